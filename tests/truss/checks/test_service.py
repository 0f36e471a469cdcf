"""Stresses and crack control in service, through `stm.check`, against a hand calculation of one girder.

It is 500 by 1500 and spans 5000, with a load 1500 from each support. Its 32 mm bars lie 80 above the soffit, so d is
1420, with a clear cover of 64 below them and 56 beside them.
"""

import math

import pytest
from members import span

import stm
from stm import Chord, Load, Support
from stm.base.errors import InputError

ACI, AASHTO, CSA, EC2 = "stm-aci318-19", "stm-aashto", "stm-csa", "stm-ec2-04"
A_B = math.pi * 16**2
GLASS = {"bar": "GFRP", "f_u": 1000, "E": 60_000}
CREEP = 1.5
STRENGTH = {"strength": "1.2 D"}
SUSTAINED, CHARACTERISTIC = "service, sustained", "service, characteristic"


def neutral_axis(count=5, E=2e5, creep=0.0, d=1420):
    """From b x²/2 = n A (d - x)."""
    nA = E * (1 + creep) / (4700 * 35**0.5) * count * A_B
    return (math.sqrt(nA**2 + 2 * 500 * nA * d) - nA) / 500


def girder(f_s=150, count=5, creep=0.0, a=1500, service=SUSTAINED, **changes):
    """Under the loads that stress its bars to f_s on the cracked section's lever arm.

    Every rule applies to sustained loads, so they are the default.
    """
    d = changes.get("h", 1500) - 80
    P = f_s * count * A_B * (d - neutral_axis(count, changes.get("E", 2e5), creep, d) / 3) / a
    parts = {
        "bottom": Chord(bars=f"{count} x 32 mm", centre=80, end="plate"),
        "loads": [Load(x=x, P=P, plate=400, case="D") for x in (800 + a, 2800 + a)],
        "combinations": STRENGTH | ({service: "D"} if service else {}),
    }
    return span(a=a, **parts | changes)


def named(result, name):
    return [check for check in result.combinations[-1].checks if check.name == name]


def worst(result, name):
    return max(named(result, name), key=lambda check: check.utilisation)


def worked(check, symbol):
    return next(float(working.value) for working in check.workings if working.symbol == symbol)


def says(texts, words):
    return any(words in text for text in texts)


K_2_ACI = 1 - 0.5 * (4600 - 1500) / (6000 - 1500)
"""The clear span of 4600 lies between h and ACI's slender limit of 4 h. It is past the Eurocode's 3 h."""


def stress_at_width(w_k, k_2=0.5):
    """h_ef = 2.5 x 80, f_ctm = 3.210 and E_cm = 34 077."""
    rho = 5 * A_B / (500 * 200)
    return w_k / (3.4 * 64 + 0.34 * k_2 * 32 / rho) * 2e5 + 0.4 * 3.210 * (1 + 2e5 / 34_077 * rho) / rho


BETA_S = 1 + 80 / (0.7 * 1420)
STEEL_Z = (66 * 2 * 500 * 66 / 5) ** (1 / 3)  # z over f_s. Of the cover, 14 is not counted.
FRP_Z = 1.2 * 200 / 60 * (80 * 2 * 500 * 80 / 5) ** (1 / 3)
FRP_X = neutral_axis(E=60_000, creep=CREEP)
FRP_WIDTH = 2 / 60_000 * (1500 - FRP_X) / (1420 - FRP_X) * 1.2 * math.hypot(80, 89 / 2)
LIMITS = [
    (ACI, "service bar stress", 420, {}),
    (ACI, "crack control spacing", 380 * 280 / (356 + 2.5 * 64), {"count": 2}),  # Two bars are 356 apart.
    (ACI, "crack control spacing", 380 * 280 / (500 + 2.5 * 64), {"count": 1}),  # One takes the face's width.
    (ACI, "side bar spacing", 380 * 280 / (200 + 2.5 * 56), {}),
    (AASHTO, "service bar stress", 0.6 * 420, {}),
    (AASHTO, "crack control spacing", 700 * 175.127 / (BETA_S * (356 + 160)), {"count": 2, "exposure": "class_1"}),
    (AASHTO, "crack control spacing", 525 * 175.127 / (BETA_S * (356 + 160)), {"count": 2}),
    (CSA, "crack control z", 30_000 / STEEL_Z, {"exposure": "interior"}),
    (CSA, "crack control z", 25_000 / STEEL_Z, {}),
    (EC2, "service bar stress", 0.8 * 420, {}),
    (EC2, "crack width", stress_at_width(0.3), {"creep": CREEP}),
    (EC2, "crack width", stress_at_width(0.4), {"creep": CREEP, "exposure": "XC1"}),
    (EC2, "crack width", stress_at_width(0.35), {"creep": CREEP, "crack_width": 0.35}),
    (ACI, "crack width", stress_at_width(0.2, K_2_ACI), {"creep": CREEP, "crack_width": 0.2}),
    (CSA, "FRP service stress", 250, GLASS),
    (CSA, "FRP service stress", 350, GLASS | {"bar": "AFRP"}),
    (CSA, "FRP service stress", 0.65 * 700, {"bar": "CFRP", "f_u": 700, "E": 140_000}),
    (CSA, "sustained strain", 0.002 * 60_000, GLASS | {"creep": CREEP}),
    (CSA, "crack control z", 45_000 / FRP_Z, GLASS | {"exposure": "interior"}),  # 104, a strain of 0.0017.
    (CSA, "crack control z", 0.0015 * 60_000, GLASS),  # z passes 38 000 at 88, while the strain still exempts it.
    (CSA, "crack width", 0.5 / FRP_WIDTH, GLASS | {"creep": CREEP, "crack_width": 0.5}),
]


@pytest.mark.parametrize(("code", "name", "f_s", "changes"), LIMITS)
def test_each_rule_passes_just_inside_its_limit_and_fails_just_outside(code, name, f_s, changes):
    member = girder(f_s, **changes)
    combinations = STRENGTH | {f"{SUSTAINED}, inside": "0.998 D", f"{SUSTAINED}, outside": "1.002 D"}
    result = stm.check(member.replace(combinations=combinations), code)
    inside, outside = ([check for check in case.checks if check.name == name] for case in result.combinations[1:])
    assert {check.ok for check in inside} == {True}
    assert not all(check.ok for check in outside)
    assert min(check.load_factor for check in outside) == pytest.approx(1 / 1.002, rel=5e-4)


def test_a_crack_width_alone_fails_the_member_and_without_service_loads_it_passes():
    f_s = 1.01 * stress_at_width(0.3)
    result = stm.check(girder(f_s, creep=CREEP, service="service"), EC2)
    assert result.verdict == "fail"
    assert [reason.split(" at ")[0] for reason in result.reasons] == ["Crack width"]
    assert says(result.not_checked, "Deflection") and not says(result.not_checked, "crack")
    result = stm.check(girder(f_s, creep=CREEP, service=None), EC2)
    assert result.verdict == "pass" and not named(result, "crack width")
    assert says(result.not_checked, 'service = "D + L"') and says(result.not_checked, "Deflection")


def test_without_service_loads_an_frp_member_is_told_of_creep_rupture():
    assert says(stm.check(girder(80, service=None, **GLASS), CSA).not_checked, "Creep rupture")


@pytest.mark.parametrize(
    ("name", "has_width", "missing"),
    [
        ("SLS", True, []),
        ("service characteristic", False, ["The sustained loads"]),
        ("SLS rare", False, ["The sustained loads"]),
        ("service sustained", True, ["The full service loads"]),
        ("SLS quasi-permanent", True, ["The full service loads"]),
    ],
)
def test_a_combination_is_marked_by_its_name_and_an_unmarked_one_counts_as_both(name, has_width, missing):
    result = stm.check(girder(service=name), EC2)
    assert bool(named(result, "crack width")) == has_width
    assert worst(result, "service bar stress").demand == pytest.approx(150)
    assert [text.split(":")[0] for text in result.not_checked if "service" in text] == missing


def test_a_member_with_service_loads_alone_is_refused():
    with pytest.raises(InputError, match="no strength combination uses 'D'"):
        stm.check(girder(combinations={CHARACTERISTIC: "D", SUSTAINED: "0.6 D"}), EC2)


@pytest.mark.parametrize(
    ("code", "name", "changes", "default"),
    [
        (EC2, "crack width", {}, "XC3"),
        (CSA, "crack control z", GLASS | {"f_s": 95}, "exterior"),  # It would pass indoors.
        (AASHTO, "crack control spacing", {}, "class_2"),
    ],
)
def test_the_default_exposure_is_stated(code, name, changes, default):
    taken, stated = (stm.check(girder(**changes, exposure=exposure), code) for exposure in (None, default))
    assert says(taken.warnings, f'takes "{default}"') and not says(stated.warnings, "exposure")
    assert worst(taken, name).capacity == worst(stated, name).capacity


def test_frp_bars_that_fail_on_z_are_reported_by_z():
    check = worst(stm.check(girder(95, **GLASS), CSA), "crack control z")
    assert (check.demand, check.capacity) == pytest.approx((95 * FRP_Z, 38_000))
    exempt = worst(stm.check(girder(89, **GLASS), CSA), "crack control z")
    assert exempt.ok and exempt.clause == check.clause == "S806 8.3.1.1, unconfirmed"


@pytest.mark.parametrize(("exposure", "width"), [("X0", 0.4), ("XC2", 0.3)])
def test_the_exposure_sets_the_width(exposure, width):
    assert worst(stm.check(girder(exposure=exposure), EC2), "crack width").capacity == width


def test_a_width_under_another_code_names_the_standard_that_its_formula_comes_from():
    assert worst(stm.check(girder(crack_width=0.3), ACI), "crack width").clause.startswith("EN 1992")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"exposure": "XC9"}, "exposure: 'XC9' is not one of"),
        ({"crack_width": 3}, "crack_width: 3.0 mm is not between"),
        ({"crack_width": 0}, "crack_width: .* is not between"),
        ({"aggregate": 1}, "aggregate: .* is not between"),
    ],
)
def test_an_impossible_value_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        stm.check(girder(**changes), EC2)


def test_exposure_and_width_without_service_loads_are_said_to_be_ignored():
    warnings = stm.check(girder(service=None, exposure="XC1", crack_width=0.2), EC2).warnings
    assert says(warnings, "exposure is ignored") and says(warnings, "crack_width is ignored")


def test_only_glass_has_a_limit_on_its_sustained_strain():
    assert not named(stm.check(girder(**GLASS | {"bar": "AFRP"}), CSA), "sustained strain")
    assert not named(stm.check(girder(**GLASS, service=CHARACTERISTIC), CSA), "sustained strain")


@pytest.mark.parametrize(("h", "applies"), [(900, False), (901, True)])
def test_side_bars_are_checked_in_a_beam_over_900_mm_deep(h, applies):
    assert bool(named(stm.check(girder(h=h), ACI), "side bar spacing")) == applies


@pytest.mark.parametrize(("h", "verdict"), [(900, "pass"), (1000, "fail")])
def test_a_slender_beam_over_900_mm_deep_fails_without_side_bars(h, verdict):
    result = stm.check(girder(a=2600, h=h, horizontal_bars=None, stirrups="2 x 16 mm @ 150 mm"), ACI)
    assert result.verdict == verdict
    assert all("horizontal web bars" in reason for reason in result.reasons)


def test_the_concrete_is_limited_to_six_tenths_of_its_strength_in_a_corrosive_class():
    """The triangle of compression, σ b x/2, balances the bars."""
    f_s = 0.6 * 35 * 500 * neutral_axis(d=420) / (2 * 5 * A_B)
    utilisations = [
        [check.utilisation for check in named(stm.check(member, EC2), "service concrete stress")]
        for member in (
            girder(share * f_s, h=500, a=600, exposure=exposure)
            for share, exposure in ((0.99, "XD1"), (1.01, "XF1"), (1.01, "XC4"))
        )
    ]
    assert utilisations == [[pytest.approx(0.99, rel=1e-3)], [pytest.approx(1.01, rel=1e-3)], []]


def wall(L, h, spans=1, plate=300):
    xs = [400 + L * index for index in range(spans + 1)]
    bars = Chord(bars="5 x 32 mm", centre=80, end="plate")
    loads = [Load(x=x + L / 2, P=1e6, plate=400, case="D") for x in xs[:-1]]
    supports = [Support(x=x, plate=plate) for x in xs]
    return girder(h=h, length=xs[-1] + 400, supports=supports, loads=loads, top=bars if spans > 1 else None)


@pytest.mark.parametrize(
    ("L", "h", "plate", "z"),
    [
        (3000, 2000, 300, 1400),
        (5750, 10_920, 300, 3450),
        (3000, 2000, 600, 0.2 * (1.15 * 2400 + 4000)),
        (3990, 2000, 300, 0.2 * (3990 + 4000)),
        (4010, 2000, 300, 1920 - neutral_axis(d=1920) / 3),
    ],
)
def test_a_very_deep_span_takes_the_elastic_lever_arm(L, h, plate, z):
    check = worst(stm.check(wall(L, h, plate=plate), ACI), "service bar stress")
    assert check.demand == pytest.approx(1e6 * (L / 4 - 400 / 8) / (z * 5 * A_B), rel=1e-3)


def test_a_continuous_wall_takes_a_shorter_lever_arm():
    checks = named(stm.check(wall(8500, 4000, spans=2), ACI), "service bar stress")
    assert [worked(check, "z") for check in checks] == pytest.approx([2900, 2900])


@pytest.mark.parametrize(("area", "ok"), [(970, True), (960, False)])
def test_frp_bars_must_resist_one_and_a_half_times_the_cracking_moment(area, ok):
    """1.5 x 0.6 √35 x 500 x 1500²/6 = 998.3 kN m. The bars rupture at 750 A (1420 - 0.0413 A), so A is 965."""
    bars = Chord(bars=f"2 x {area / 2} mm2", centre=80, end="plate")
    check = worst(stm.check(girder(20, service=None, bottom=bars, **GLASS), CSA), "minimum FRP")
    assert (check.demand, check.ok) == (pytest.approx(998.3e6, rel=1e-4), ok)


@pytest.mark.parametrize("exposure", ["XC2", "XC3", "XC4", "XS1", "XD1", "XF1"])
def test_aashto_takes_moisture_salt_and_frost_as_class_2(exposure):
    check = worst(stm.check(girder(exposure=exposure), AASHTO), "crack control spacing")
    assert check.capacity == pytest.approx(525 * 175.127 / (BETA_S * 150) - 160, rel=1e-4)


def test_bars_of_two_sizes_count_by_their_equivalent_diameter():
    member = girder(100, bottom=Chord(bars="3 x 32 mm + 2 x 20 mm", centre=80, end="plate"))
    width = next(
        working for working in worst(stm.check(member, EC2), "crack width").workings if working.symbol == "w_k"
    )
    assert width.quantities()["d_eq"] == pytest.approx((3 * 32**2 + 2 * 20**2) / (3 * 32 + 2 * 20))


def test_bars_that_run_on_past_a_cut_off_take_the_moment_at_the_far_end_of_their_panel():
    """Shear shifts the tension toward the support, so two bars carry the moment at the first stirrup tie."""
    bottom = [Chord(bars="2 x 32 mm", centre=80, end="plate")]
    bottom += [Chord(bars="6 x 32 mm", centre=150, end="plate", start=2000, stop=9600)]
    loads = [Load(x=x, P=4e5, plate=400, case="D") for x in (4800, 6800)]
    result = stm.check(girder(a=4000, bottom=bottom, loads=loads), ACI)
    check = worst(result, "service bar stress")
    shear_span = max(min(node.x - 800, 10_800 - node.x) for node in check.nodes)
    assert check.demand == pytest.approx(4e5 * shear_span / (worked(check, "z") * 2 * A_B))
