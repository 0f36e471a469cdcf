import math

import numpy as np
import pytest
from support import ALL_CODES, BEAM, STEEL, pick, random_beams

import stm
from stm.codes import csa
from stm.models.single_strut import truss_check

INCH, KIP = 25.4, 4448.222
KSI = KIP / INCH**2
BEAMS = random_beams(400, seed=2)
GRID = STEEL.replace(rho_v=0.004, rho_h=0.004)


def test_fhwa_nhi_17_071_design_example_1():
    inches = {"b": 48, "h": 72, "d": 67, "a": 108, "support_plate": 14, "load_plate": 14}
    beam = GRID.replace(**{name: size * INCH for name, size in inches.items()}, fc=5 * KSI, V_u=600 * KIP)
    result = stm.solve(beam, "stm-aashto", top_node=6 * INCH)
    checks = {check.name: check for check in result.design_checks}
    assert math.degrees(result.theta) == pytest.approx(30.7, abs=0.05)
    assert (result.w_top / INCH, result.w_bottom / INCH) == pytest.approx((12.3, 15.7), abs=0.05)
    forces = (checks["strut at the load"].demand, checks["tie"].demand, checks["strut at the load"].resistance)
    assert np.array(forces) / KIP == pytest.approx([1177, 1013, 1239], rel=0.002)


def test_nchrp_20_07_217_strut():
    epsilon_1 = csa.transverse_strain(0.00105, math.tan(math.radians(37.376)))
    f_cu = csa.strut_limit(4.13 * KSI, epsilon_1, phi_c=1)
    assert epsilon_1 == pytest.approx(0.0063, abs=5e-5)
    assert f_cu / (4.13 * KSI) == pytest.approx(0.53, abs=0.006)
    assert f_cu * 12 * 13.73 * INCH**2 / KIP == pytest.approx(363.5, rel=0.006)


# By hand, for a top node 100 mm deep: z = 450, tan θ = 0.6, sin θ = 0.514496 and cos θ = 0.857493.
# The strut is 274.398 mm wide at the support and 188.648 mm at the load. Stress limits in MPa.
@pytest.mark.parametrize(
    ("model", "beam", "tie", "cct", "ccc", "strut", "concrete_factor", "tie_factor"),
    [
        ("stm-aci318-19", GRID, 500, 27.2, 34, 25.5, 0.75, 0.75),
        ("stm-ec2-04", STEEL, 500, 28.56, 33.6, 20.16, 1 / 1.5, 1 / 1.15),
        ("stm-aashto", GRID, 500, 28, 34, 40 * (0.85 - 40 / 137.9), 0.7, 0.9),
        ("stm-aashto", STEEL, 500, 18, 18, 18, 0.7, 0.9),
        ("stm-csa", STEEL, 500, 30, 34, None, 0.65, 0.85),
        ("stm-csa", BEAM, 0.65 * 750, 30, 34, None, 0.65, 0.75),
    ],
)
def test_resistances_by_hand(model, beam, tie, cct, ccc, strut, concrete_factor, tie_factor):
    expected = {"tie": tie * 2550, "support bearing": cct * 60_000, "load bearing": ccc * 60_000}
    expected |= {"back face at the support": cct * 60_000, "back face at the load": ccc * 30_000}
    if strut:
        expected |= {"strut at the support": strut * 300 * 274.398, "strut at the load": strut * 300 * 188.648}
    result = stm.solve(beam, model, top_node=100)
    nominal, factored = (
        {check.name: check.resistance for check in got} for got in (result.checks, result.design_checks)
    )
    for name, resistance in expected.items():
        factor = tie_factor if name == "tie" else concrete_factor
        assert (nominal[name], factored[name]) == pytest.approx((resistance, factor * resistance), rel=1e-5), name


@pytest.mark.parametrize("model", ALL_CODES)
def test_the_governing_check_is_at_1_and_none_is_above(model):
    result = stm.solve(BEAMS, model)
    allowed = result.V_design > 0
    assert result.ok.all() and allowed.mean() > 0.8 and (result.V_design < result.V_n)[allowed].all()
    result = stm.solve(pick(BEAMS, allowed), model)
    for checks, governs in ((result.checks, result.governs), (result.design_checks, result.design_governs)):
        used = {check.name: check.utilisation for check in checks}
        np.testing.assert_allclose(np.max(list(used.values()), axis=0), 1, rtol=1e-7)
        np.testing.assert_allclose([used[name][row] for row, name in enumerate(governs)], 1, rtol=1e-6)


@pytest.mark.parametrize("model", ALL_CODES)
def test_no_fixed_top_node_carries_more(model, monkeypatch):
    scale = 500 / BEAMS.d
    beams = BEAMS.replace(
        **{name: scale * getattr(BEAMS, name) for name in ("h", "a", "support_plate", "load_plate")}, d=500
    )
    found = stm.solve(beams, model).V_n
    # With a fixed node, the search serves only V_design_25. It would take most of the time, and V_n must not need it.
    monkeypatch.setattr(truss_check, "_best_depth", lambda limits, deepest: np.nan * deepest)
    best = np.nanmax([stm.solve(beams, model, top_node=depth).V_n for depth in np.geomspace(0.3, 500, 400)], axis=0)
    assert (found >= best * (1 - 1e-9)).all()
    assert (found <= best * 1.02).all()


@pytest.mark.parametrize(
    ("web", "strong"),
    [
        ({"rho_v": 0.0025, "rho_h": 0.0025}, True),
        ({"rho_v": 0.0025, "rho_h": 0.0024}, False),
        ({"rho_v": 0.00341}, True),  # 0.0025 / cos²θ = 0.0034
        ({"rho_v": 0.00339}, False),
        ({"rho_h": 0.02}, False),  # They cross the strut at 31°, under 40°.
        ({"rho_h": 0.0051, "a": 450}, True),  # At 45°, 0.005 is needed.
        ({"rho_h": 0.0049, "a": 450}, False),
        ({"rho_v": 0.02, "a": 370}, False),  # They cross at 39.4°.
    ],
)
def test_acis_web_bar_rule(web, strong):
    assert stm.solve(STEEL.replace(**web), "stm-aci318-19", top_node=100).values["reinforced"] == strong


def test_aci_without_web_bars_holds_the_stronger_strut_to_the_cracking_shear():
    """0.42 x 0.6 x 0.8165 x sqrt(40) x 150 000 = 195.2 kN; β_s = 0.4 carries 13.6 x 300 x 188.648 x 0.5145 N."""
    result = stm.solve(STEEL, "stm-aci318-19", top_node=100)
    assert (result.values["V_cr"], result.V_n) == pytest.approx((195_198, 396_000), rel=1e-4)
    narrow = stm.solve(STEEL.replace(h=540, support_plate=20), "stm-aci318-19", top_node=100)
    assert (narrow.governs, narrow.values["R_bottom"] * 0.514496) == (
        "support bearing",
        pytest.approx(195_198, rel=1e-4),
    )


def test_acis_section_limit():
    result = stm.solve(GRID.replace(a=300, rho=0.04), "stm-aci318-19")
    assert (result.governs, result.V_n) == ("section limit", pytest.approx(0.83 * 40**0.5 * 150_000))


def test_half_the_ties_strain_is_an_option():
    full, half = (stm.solve(BEAM, "stm-csa", strut_strain=share) for share in ("full", "half"))
    assert (full.values["epsilon_s"], half.values["epsilon_s"]) == pytest.approx((full.tie_strain, half.tie_strain / 2))


@pytest.mark.parametrize("model", ALL_CODES)
def test_flags(model):
    assert stm.solve(BEAM, model).flagged("material") == (model != "stm-csa")
    assert stm.solve(STEEL, model).flagged("grid")
    assert stm.solve(GRID.replace(a=1200), model).flagged("angle")
    (only,) = stm.solve(GRID, model).warnings
    assert "anchorage, serviceability" in only


def test_one_load_puts_the_node_at_the_half_plates_centre():
    """fib Bulletin 61, example 1-3, as transcribed in acheruel/QuickerStrut-Tie: the tie carries 1192 kN."""
    cap = GRID.replace(b=400, h=1100, d=1050, a=599, support_plate=350, load_plate=400, loads=1, V_u=2150e3)
    for model in ALL_CODES:
        assert stm.solve(cap, model, top_node=300).design_checks[0].demand == pytest.approx(1192e3, rel=1e-3)
    assert stm.solve(cap).z / math.tan(stm.solve(cap).theta) == pytest.approx(599)


@pytest.mark.parametrize("model", ALL_CODES)
def test_the_nodes_fit_in_the_height(model):
    beam = GRID.replace(h=900, a=600, rho=0.1, fc=25, support_plate=300, load_plate=300)
    result = stm.solve(beam, model)
    assert (result.l_c, result.design_values["l_c"]) == pytest.approx((100, 100))
    assert stm.solve(beam, model, top_node=100).ok
    with pytest.raises(stm.SolveError, match="do not fit"):
        stm.solve(beam, model, top_node=101)


def test_aashtos_top_node_is_no_deeper_than_the_stress_block():
    """a = 1500 x 500 / (0.85 x 40 x 300) = 73.53 mm; its back face carries 0.7 x 0.85 x 40 x 300 a = 525 kN."""
    beam = GRID.replace(area=1500)
    result = stm.solve(beam, "stm-aashto")
    assert result.V_design == pytest.approx(525e3 * (500 - 73.53 / 2) / 750, rel=1e-4)
    assert stm.solve(beam, "stm-aashto", top_node=95).V_design > 1.1 * result.V_design


@pytest.mark.parametrize(
    ("model", "field", "cap"),
    [
        ("stm-aci318-19", "f_u", 550),
        ("stm-aashto", "f_u", 75 * KSI),
        ("stm-csa", "f_u", 500),
        ("stm-ec2-04", "f_u", 600),
        ("stm-aashto", "fc", 15 * KSI),
        ("stm-csa", "fc", 80),
        ("stm-ec2-04", "fc", 90),
    ],
)
def test_a_design_counts_no_strength_above_the_cap(model, field, cap):
    beam = GRID.replace(rho=0.004) if field == "f_u" else GRID.replace(rho=0.1, support_plate=50)
    result = stm.solve(beam.replace(**{field: cap * np.array([0.99, 0.9999999, 1.01, 1.2])}), model)
    under, at, over, far = result.V_design
    assert under < 0.999 * at and (over, far) == pytest.approx((at, at), rel=1e-6)
    assert result.V_n[3] > 1.02 * result.V_n[1] and result.flagged("cap").tolist() == [False, False, True, True]


def test_csas_cap_on_steel_does_not_bind_frp():
    assert stm.solve(BEAM, "stm-csa").design_checks[0].resistance == pytest.approx(0.75 * 0.65 * 750 * 2550)


@pytest.mark.parametrize(
    ("model", "option", "value", "check", "factor"),
    [
        ("stm-aci318-19", "phi", 0.6, "tie", 0.8),
        ("stm-csa", "phi_c", 0.7, "load bearing", 0.7 / 0.65),
        ("stm-csa", "phi_t", 0.68, "tie", 0.8),
        ("stm-aashto", "phi_c", 0.56, "top chord", 0.8),
        ("stm-aashto", "phi_t", 0.72, "tie", 0.8),
        ("stm-ec2-04", "gamma_c", 1.2, "top chord", 1.25),
        ("stm-ec2-04", "gamma_s", 1.0, "tie", 1.15),
        ("stm-ec2-04", "alpha_cc", 0.85, "strut at the load", 0.85),
        ("stm-ec2-04", "k_1", 1.1, "load bearing", 1.1),
        ("stm-ec2-04", "k_2", 0.68, "support bearing", 0.8),
        ("stm-ec2-04", "nu_prime", 0.42, "strut at the load", 0.5),
    ],
)
def test_factors_can_be_set_and_leave_v_n_alone(model, option, value, check, factor):
    usual, own = (stm.solve(GRID, model, top_node=100, **options) for options in ({}, {option: value}))
    before, after = ({each.name: each.resistance for each in got.design_checks}[check] for got in (usual, own))
    assert (after, own.V_n) == pytest.approx((factor * before, usual.V_n))
    with pytest.raises(stm.InputError, match=f"{option} is 5: give from"):
        stm.solve(GRID, model, **{option: 5})


@pytest.mark.parametrize(("ksi", "nu"), [(3, 0.65), (4.2, 0.64), (7.8, 0.46), (10, 0.45)])
def test_aashtos_strut_face_between_its_bounds(ksi, nu):
    assert stm.solve(GRID.replace(fc=ksi * KSI), "stm-aashto").nu == pytest.approx(nu, abs=1e-4)


@pytest.mark.parametrize("model", ["stm-csa", "stm-ec2-04"])
def test_the_strength_at_25_degrees_is_that_of_the_best_node_that_keeps_them(model):
    beam = STEEL.replace(a=2 * STEEL.d, rho=0.04)
    deepest = 2 * (beam.d - beam.a * math.tan(math.radians(25)))
    best = max(stm.solve(beam, model, top_node=depth).V_design for depth in np.linspace(1, deepest, 50))
    result = stm.solve(beam, model)
    assert result.values["V_design_25"] == pytest.approx(best) and best < result.V_design
