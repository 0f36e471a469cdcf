"""Each check by hand, and a passing member with one rule broken at a time."""

import re
from dataclasses import replace

import pytest
from members import checks, drawn, failed, forces, one, span
from support import CODES

import stm
from stm import Chord, Load, Support
from stm.codes import aashto, aci, csa, eurocode

ACI, CSA, EC2, AASHTO = CODES
GOOD = span()
GFRP = span(P=2.5e5, end=1100, bar="GFRP", f_u=900, E=60_000, bottom=Chord(bars="10 x 25 mm", centre=100, layers=2))


def bottom(**changes):
    return {"bottom": replace(GOOD.bottom, **changes)}


def plates(**changes):
    return {"supports": [replace(support, **changes) for support in GOOD.supports]}


@pytest.mark.parametrize("model", CODES)
@pytest.mark.parametrize(
    ("changes", "word"),
    [
        ({}, None),
        (bottom(bars="4 x 20 mm"), "bottom tie"),
        (bottom(bars="14 x 25 mm", layers=1), "bar fit in width"),
        (bottom(layers=5), "bar fit in depth"),
        (plates(plate=40), "bearing"),
        (plates(width=20), "bearing"),
        ({"stirrups": None}, "minimum web reinforcement"),
        ({"horizontal_bars": "2 x 8 mm @ 200 mm"}, "minimum web reinforcement"),
        ({"stirrups": "4 x 20 mm @ 400 mm"}, "web reinforcement spacing"),
        ({"fc": 11}, "under the code's minimum"),
        ({"loads": [replace(load, P=3e6) for load in GOOD.loads]}, "strut"),
        (vars(span(end=220, **bottom(end="straight", bars="3 x 40 mm", layers=1))), "anchorage"),
        (vars(span(a=4500, P=3.5e5, stirrups="2 x 6 mm @ 250 mm")), "vertical tie"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_one_broken_rule_fails_the_member_and_says_what_it_lacks(model, changes, word):
    result = stm.check(GOOD.replace(**changes), model)
    assert result.verdict == ("fail" if word else "pass")
    assert not word or any(word in reason.lower() for reason in result.reasons)
    assert all(check.remedy_text() for check in result.combinations[0].checks if not check.ok)


def test_only_csa_covers_frp():
    assert [stm.check(GFRP, model).verdict for model in CODES] == ["fail", "pass", "fail", "fail"]
    assert "unconfirmed" in stm.check(GFRP, CSA).unconfirmed


def test_what_a_failure_lacks_is_enough_for_that_check():
    def advised(member, name, pattern):
        return float(re.search(pattern, one(stm.check(member, ACI, top_node=200), name).remedy_text())[1])

    count = 1 + advised(GOOD.replace(**bottom(bars="3 x 25 mm")), "bottom tie", r"needs ([\d.]+) mm²") // 490.9
    plate = advised(GOOD.replace(**plates(plate=40)), "bearing", r"of ([\d.]+) mm")
    more = advised(span(end=220), "anchorage", r"lack ([\d.]+) mm")
    light = span(a=4500, P=3.5e5, kind="wall", stirrups="2 x 6 mm @ 250 mm")
    area, band = (advised(light, "vertical tie", rf"{word} ([\d.]+) mm") for word in ("needs", "band of"))
    spacing = 56.5 * band // area
    for member, name in (
        (GOOD.replace(**bottom(bars=f"{count:.0f} x 25 mm")), "bottom tie"),
        (GOOD.replace(**plates(plate=plate)), "bearing"),
        (span(end=220 + more), "anchorage"),
        (span(a=4500, P=3.5e5, kind="wall", stirrups=f"2 x 6 mm @ {spacing} mm"), "vertical tie"),
    ):
        assert 0.8 < one(stm.check(member, ACI, top_node=200), name).utilisation <= 1, name


# With z = 1300 and a = 1500: sin θ = 0.654931 and cos θ = 0.755689, so the strut is 413.11 mm wide at each end.
@pytest.mark.parametrize(
    ("model", "tie", "cct", "ccc", "strut"),
    [
        (ACI, 315, 17.85, 22.3125, 16.7344),
        (AASHTO, 378, 17.15, 20.825, 24.5 * (0.85 - 35 / 137.9)),
        (EC2, 365.217, 17.0567, 20.0667, 12.04),
        (CSA, 357, 17.0625, 19.3375, 22.75 / (0.8 + 170 * (0.00070518 + 0.00270518 * 1.33136))),
    ],
)
def test_resistances_by_hand(model, tie, cct, ccc, strut):
    result = stm.check(GOOD.replace(**bottom(end="plate")), model, top_node=200)
    for name, where, capacity in (
        ("bottom tie", "", tie * 4908.74),
        ("bearing", "B1", cct * 200_000),
        ("bearing", "T1", ccc * 200_000),
        ("back face, anchorage plate", "B1", cct * 100_000),
        ("back face", "T1", ccc * 100_000),
        ("strut", "end B1", strut * 500 * 413.11),
    ):
        assert one(result, name, where).capacity == pytest.approx(capacity, rel=1e-4), (name, where)
    assert bool(checks(stm.check(GOOD, model), "back face", "B1")) == (model in (ACI, CSA))


@pytest.mark.parametrize(("model", "ctt"), [(ACI, 13.3875), (EC2, 15.05), (CSA, 14.7875), (AASHTO, None)])
def test_a_node_with_two_ties(model, ctt):
    faces = checks(stm.check(span(a=3900, P=4e5), model, top_node=200), "strut face", "(CTT)")
    assert [check.workings[1].value for check in faces] == pytest.approx([ctt] * 2 if ctt else [])


@pytest.mark.parametrize(("model", "width", "m"), [(ACI, 400, 1.25), (ACI, 200, 2), (AASHTO, 400, 1.25), (CSA, 200, 1)])
def test_a_narrow_plate_is_thinner_and_may_be_confined(model, width, m):
    light = span(P=2e5)
    full, narrow = (stm.check(light.replace(**plates(width=size)), model, top_node=200) for size in (500, width))
    for name in ("bearing", "strut face"):
        assert one(narrow, name, "B1").capacity == pytest.approx(one(full, name, "B1").capacity * m * width / 500)


def test_confinement_stops_at_the_members_end():
    member = span(end=220, supports=[Support(x=x, plate=400, width=250) for x in (220, 5220)])
    assert one(stm.check(member, ACI), "bearing", "B1").capacity == pytest.approx(17.85 * 1.1 * 400 * 250)


@pytest.mark.parametrize(
    ("model", "spacing", "added"), [(ACI, 200, 315), (ACI, 210, 0), (AASHTO, 200, 294), (CSA, 200, 0), (EC2, 200, 0)]
)
def test_compression_bars_count_only_where_a_confirmed_rule_says_so(model, spacing, added):
    member = GOOD.replace(stirrups=f"2 x 16 mm @ {spacing} mm")
    plain, barred = (
        stm.check(member.replace(top=top), model, top_node=200) for top in (None, Chord(bars="4 x 25 mm", centre=80))
    )
    assert one(barred, "back face", "T1").capacity - one(plain, "back face", "T1").capacity == pytest.approx(
        added * 1963.5, rel=1e-4
    )


def test_stirrups_count_420_mpa_under_aci():
    ties = (one(stm.check(span(a=3900, P=4e5, f_u=f_u), ACI, top_node=200), "vertical tie") for f_u in (400, 420, 550))
    assert [tie.workings[0].value for tie in ties] == [300, 315, 315]


def test_eurocodes_transverse_tension():
    """F = 916.1 kN and H = 1984.9 mm: each end has F (1 - 0.7 x 413.11 / 992.5) / 4."""
    check = one(stm.check(GOOD, EC2, top_node=200), "transverse tension")
    assert (check.demand, check.capacity) == pytest.approx((324_597, 2.01062 * 365.217 * 1984.94), rel=1e-4)


def test_acis_limit_on_the_sections_shear():
    assert one(stm.check(GOOD, ACI), "section shear").capacity == pytest.approx(0.75 * 0.83 * 35**0.5 * 700_000)


BAR = {"d_b": 16, "fc": 25, "c_face": 30, "c_side": 30, "s_bar": 200, "top_cast": False, "f_y": 400, "f_s": 435}
BAR |= {"A_tr": 0, "s_tr": 1000, "n": 2, "A_hs": 400, "k_excess": 1, "at_support": True}


@pytest.mark.parametrize(
    ("formula", "changes", "length"),
    [
        (eurocode.anchorage.straight_length, {}, 561),  # These two are a published test case,
        (eurocode.anchorage.hook_length, {}, 646),
        (csa.anchorage.straight_length, {"reinforced": False}, 614),  # and so are these two.
        (csa.anchorage.hook_length, {}, 320),
        (eurocode.anchorage.straight_length, {"top_cast": True}, 561 / 0.7),
        (eurocode.anchorage.straight_length, {"p": 10}, 0.7 * 646),
        (eurocode.anchorage.hook_length, {"c_side": 49}, 0.7 * 0.990625 * 646),
        (eurocode.anchorage.straight_length, {"f_s": 20}, 160),
        (
            csa.anchorage.straight_length,
            {"reinforced": True, "d_b": 25, "top_cast": True, "fc": 80},
            0.45 * 1.3 * 400 * 25 / 8,
        ),
        (aci.anchorage.straight_length, {}, 16 * 400 * 0.8 / (5.5 * 38 / 16)),
        (
            aci.anchorage.straight_length,
            {"d_b": 25, "f_y": 550, "top_cast": True, "s_bar": 50},
            25 * 550 * 1.3 * 1.15 / 5.5,
        ),
        (aci.anchorage.straight_length, {"d_b": 25, "c_face": 100, "fc": 90}, 25 * 400 / (1.1 * 8.3 * 2.5)),
        (aci.anchorage.hook_length, {}, 400 * 1.25 * (25 / 105 + 0.6) * 64 / 115),
        (aci.anchorage.hook_length, {"s_bar": 95, "c_side": 96, "fc": 49}, 400 * 1.6 * 64 / 161),
        (aci.anchorage.head_length, {"s_bar": 95}, 400 * 1.6 * 1.25 * (25 / 105 + 0.6) * 64 / 155),
        (aashto.anchorage.straight_length, {"d_b": 25.4, "f_y": 413.685, "fc": 27.579}, 72 * 25.4 * 25.4 / 42.7),
        (
            aashto.anchorage.straight_length,
            {"d_b": 25.4, "f_y": 413.685, "fc": 27.579, "top_cast": True},
            1.3 * 72 * 25.4 * 25.4 / 42.7,
        ),
        (
            csa.anchorage.frp_length,
            {"A_b": 201, "aramid": False, "k_surface": 1, "fc": 40},
            1.15 * 0.8 * 435 * 201 / (38 * 5),
        ),
        (csa.anchorage.aci_frp_length, {}, 16 * (435 / 0.415 - 340) / (13.6 + 38 / 16)),
        (csa.anchorage.aci_frp_length, {"f_s": 100}, 320),
    ],
)
def test_development_lengths(formula, changes, length):
    from stm.base.working import Working

    working = Working.of(
        formula,
        "l",
        {name: value if isinstance(value, bool) else float(value) for name, value in (BAR | changes).items()},
    )
    assert working.value == pytest.approx(length, rel=0.002)
    assert working.steps()[-1][1] == pytest.approx(working.value)


@pytest.mark.parametrize(("model", "length"), [(ACI, 200 + 100 * 15 / 13 + 760), (EC2, 200 + 760 + 169.58)])
def test_the_length_available(model, length):
    """Eurocode measures along the bar: a quarter circle of radius 100 and a tail of 125, less 112.5 to the outside."""
    assert one(stm.check(GOOD, model, top_node=200), "anchorage").capacity == pytest.approx(length)


def test_a_head_counts_only_under_its_conditions():
    """The layers can be 2 (110 - 56 - 12.5) = 83 mm apart, which is over 3 d_b. With a centre of 100 they cannot."""
    assert failed(stm.check(GOOD.replace(**bottom(end="head", centre=110)), ACI)) == set()
    assert failed(stm.check(GOOD.replace(**bottom(end="head", centre=100)), ACI)) == {"anchorage head, bar spacing"}
    assert failed(stm.check(GOOD.replace(**bottom(end="head", centre=110, bars="12 x 25 mm")), ACI)) == {
        "anchorage head, bar spacing"
    }
    assert failed(stm.check(GOOD.replace(cover=30, **bottom(end="head")), ACI)) == {"anchorage head, bar cover"}
    headed, straight = (
        one(stm.check(GOOD.replace(**bottom(end=end)), AASHTO), "anchorage") for end in ("head", "straight")
    )
    assert headed.demand == straight.demand


def test_an_frp_hook_counts_only_by_the_strength_that_is_given():
    """The bars' stress is 250 kN x 15/13 over 4909 mm², 58.8 MPa, and φ is 0.75. No stirrups leaves one truss."""
    short = span(P=2.5e5, end=220, bar="GFRP", f_u=900, E=60_000, stirrups=None)
    results = [stm.check(short.replace(**bottom(end_strength=f)), CSA, top_node=200) for f in (None, 78, 79)]
    assert "anchorage" in failed(results[0]) and one(results[2], "anchorage").utilisation == pytest.approx(
        58.76 / 59.25, rel=1e-3
    )


NODES = {"A": (500, 150), "B": (5500, 150), "C": (3000, 2850)}
TIE = {"bars": "6 x 25 mm", "end": "plate"}
STRUT = {"width": 350}
WALL = {
    "outline": [(0, 0), (6000, 0), (6000, 3000), (0, 3000)],
    "supports": [Support(node="A", plate=400, fixed="xy"), Support(node="B", plate=400)],
    "loads": [Load(node="C", P=9e5, plate=400)],
}


def wall(nodes=(), elements=(), **changes):
    elements = {name: keys for name, keys in ({"AB": TIE, "AC": STRUT, "CB": STRUT} | dict(elements)).items() if keys}
    return stm.check(drawn(NODES | dict(nodes), elements, **WALL | changes), ACI)


def test_a_drawn_truss_with_a_horizontal_load():
    """Moments about A: R_B = (900 x 2500 + 100 x 2700) / 5000."""
    result = wall(loads=[Load(node="C", P=9e5, H=1e5, plate=400)])
    assert result.verdict == "pass" and forces(result)["AB"] == pytest.approx(504 * 25 / 27)
    assert [tuple(reaction)[1:] for reaction in result.combinations[0].reactions] == [
        pytest.approx((396e3, -1e5)),
        pytest.approx((504e3, 0)),
    ]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"elements": {"AB": STRUT}}, "Strut A-B is in tension"),
        ({"elements": {"AC": TIE}}, "Tie A-C is in compression"),
        ({"elements": {"AB": None}}, "Node B cannot balance"),
        ({"openings": [[(1500, 1200), (2000, 1200), (2000, 1700), (1500, 1700)]]}, "Strut A-C crosses opening 1"),
        ({"openings": [[(1950, 1000), (2500, 1000), (2500, 1500), (1950, 1500)]]}, "Strut A-C crosses opening 1"),
        ({"outline": [(0, 0), (6000, 0), (6000, 3000), (2500, 3000), (2500, 1500), (0, 1500)]}, "Strut A-C leaves"),
        ({"nodes": {"C": (3000, 1300)}}, "meets tie A-B at 24.7°"),
        ({"elements": {"AC": {"width": 60}}}, "Strut at A-C"),
        (
            {
                "nodes": {"C": (2000, 2850), "D": (4000, 2850)},
                "elements": {"CB": STRUT, "AD": STRUT, "DB": STRUT},
                "loads": [Load(node=name, P=3e5) for name in "CD"],
            },
            "Strut C-B crosses strut A-D",
        ),
    ],
)
def test_an_inadmissible_truss_is_named(changes, words):
    result = wall(**changes)
    assert result.verdict == "fail" and words in " ".join(result.reasons)
    assert (result.utilisation is None) == any(word in words for word in ("tension", "compression", "balance"))


def test_an_indeterminate_truss_shares_its_load_by_stiffness():
    """Three like struts, the outer ones at 45°: the middle one takes P / (1 + 2 cos³ 45°)."""
    nodes = {"A": (0, 0), "B": (1000, 0), "C": (2000, 0), "D": (1000, 1000)}
    supports = [Support(node=name, fixed="xy") for name in "ABC"]
    member = drawn(nodes, dict.fromkeys(("AD", "BD", "CD"), STRUT), supports=supports, loads=[Load(node="D", P=1e5)])
    result = stm.check(member, ACI)
    assert forces(result)["BD"] == pytest.approx(-100 / (1 + 2 * 0.5**1.5))
    assert any("Anchorage" in rule for rule in result.not_checked) and any(
        "Bearing" in rule for rule in result.not_checked
    )


def test_a_drawn_members_self_weight_leaves_out_its_openings():
    result = wall(self_weight=True, density=2400, openings=[[(2500, 500), (3500, 500), (3500, 1500), (2500, 1500)]])
    assert sum(reaction.R for reaction in result.combinations[0].reactions) == pytest.approx(
        9e5 + 17 * 0.5 * 2400 * 9.80665
    )
