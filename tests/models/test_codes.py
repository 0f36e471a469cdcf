import math

import numpy as np
import pytest
from support import BEAM, CODES, STEEL, pick, random_beams

import stm
from stm.geometry import Truss
from stm.models.single_strut.csa import Csa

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
    beam = STEEL.replace(fc=4.13 * KSI)
    tan = math.tan(math.radians(37.376))
    found = Csa(beam, False).strut_stresses(Truss(tan, 1, 0), V=0.00105 * beam.E * beam.area * tan)
    assert found["epsilon_1"] == pytest.approx(0.0063, abs=5e-5)
    assert found["f_top"] / beam.fc == pytest.approx(0.53, abs=0.006)
    assert found["f_top"] * 12 * 13.73 * INCH**2 / KIP == pytest.approx(363.5, rel=0.006)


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


@pytest.mark.parametrize("model", CODES)
def test_the_governing_check_is_at_1_and_none_is_above(model):
    result = stm.solve(BEAMS, model)
    assert result.ok.all() and (result.V_design < result.V_n).all()
    for checks, governs in ((result.checks, result.governs), (result.design_checks, result.design_governs)):
        used = {check.name: check.utilisation for check in checks}
        np.testing.assert_allclose(np.max(list(used.values()), axis=0), 1, rtol=1e-7)
        np.testing.assert_allclose([used[name][row] for row, name in enumerate(governs)], 1, rtol=1e-6)


@pytest.mark.parametrize("model", CODES)
def test_no_fixed_top_node_carries_more(model):
    scale = 500 / BEAMS.d
    beams = BEAMS.replace(
        **{name: scale * getattr(BEAMS, name) for name in ("h", "a", "support_plate", "load_plate")}, d=500
    )
    best = np.max([stm.solve(beams, model, top_node=depth).V_n for depth in np.geomspace(0.3, 500, 400)], axis=0)
    found = stm.solve(beams, model).V_n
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


@pytest.mark.parametrize("model", CODES)
def test_flags(model):
    assert stm.solve(BEAM, model).flagged("material") == (model != "stm-csa")
    assert stm.solve(STEEL, model).flagged("grid") == (model != "stm-ec2-04")
    assert stm.solve(GRID.replace(a=1200), model).flagged("angle")
    (only,) = stm.solve(GRID, model).warnings
    assert "anchorage, serviceability" in only


def test_a_truss_that_is_too_flat_gives_the_strength_at_25_degrees_too():
    beam = GRID.replace(a=1000, rho=0.03)
    at_limit = stm.solve(beam, "stm-aci318-19", top_node=2 * (500 - 1000 * math.tan(math.radians(25))))
    assert f"V_design would be {at_limit.V_design / 1e3:.1f} kN" in " ".join(stm.solve(beam, "stm-aci318-19").warnings)


@pytest.mark.parametrize("model", CODES)
def test_the_verdict_and_the_checks_agree(model):
    for row in range(10):
        beam = pick(BEAMS, row)
        V_design = stm.solve(beam, model).V_design
        for share, verdict in ((0.999, "pass"), (1.001, "fail")):
            result = stm.solve(beam.replace(V_u=share * V_design), model)
            assert (result.verdict, result.utilisation) == (verdict, pytest.approx(share))
            assert (max(check.utilisation for check in result.design_checks) > 1) == (verdict == "fail")
