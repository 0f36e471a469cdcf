import inspect

import numpy as np
import pytest
from support import BEAM, SECTIONAL, STEEL, WEBBED

import stm
from stm import models
from stm.models.sectional.guides import csa_s806_12

SECTION = stm.Beam(b=200, d=400, a=800, fc=36, rho=0.01, E=50_000)

# By hand, as V_n / (b d) in MPa, with sqrt(fc) = 6, E/Es = 0.25, rho E = 500 and d/a = 0.5.
# E_c = 28 200, so rho n = 0.017730 and k = 0.171413. fc^(1/3) = 3.30193 and (rho E)^(1/3) = 7.93701.
K = 0.171413
CUBE = 3.30193
STIFF = 7.93701
BY_HAND = {
    "aci440.1r-15": 0.4 * 6 * K,
    "aci440.11-22": 0.42 * K * (2 / 2.6) ** 0.5 * 6,
    "gb50608": 0.86 * 0.623 * 6 * K,
    "csa-s806-02": 130 / 1400 * 6,
    "csa-s806-12": 0.05 * 0.70711 * (1 + STIFF) * 1.25 * 750 / 850 * CUBE * 0.9,
    "jsce-97": 2.5**0.25 * 0.25 ** (1 / 3) * 0.2 * CUBE,
    "cnr-dt203": 1.3 * 0.5 * 0.25 * 0.21 * CUBE**2 * 1.2 * 1.6,
    "isis-m03": 260 / 1400 * 6 * 0.5,
    "bise-99": 0.79 * 0.25 ** (1 / 3) * (45 / 25) ** (1 / 3),
    "tottori": 0.2 * 9 ** (1 / 3) * 0.4**-0.25 * 1.45,
    "michaluk": 0.25,
    "deitz": 0.75,
    "tureyen": 5 / 12 * K * 6,
    "el-sayed": (500 / (90 * 0.792857 * 36)) ** (1 / 3),
    "kara": 0.997 * (6.837 * 0.79370 * 0.09) ** (1 / 3),
    # s_ze = 350. By substitution, V = 61 220 N gives ε_x = V (440/360 + 1) / 8e7 = 0.0017006, and that V again.
    "hoult": 0.3 / (0.5 + 1.8506**0.7) * 1300 / 1350 * 6 * 0.9,
    "thomas": 1.22 * 750 / 850 * 0.85 * 6 * ((1 + 5 * 3.16136) ** 0.5 - 1) / (6 * 3.16136),
    "hamid": 6 * (0.00203 * STIFF * CUBE + 0.0765),
    "valivonis": 2 * 0.4 * 0.25**0.01 * 0.3 * CUBE**2 * 0.5,
    "wegian": 2 * 0.045 ** (1 / 3),
    "nehdi": 2.1 * 0.045**0.3 * 1.25,
    "razaqpur": 0.045 * 0.70711 * 1.25 * (1 + STIFF) * CUBE,
    "alam": 0.2 / 2 ** (2 / 3) * 1.25 ** (1 / 3) * 6,
    "kurth": 1.5 / 313 * 1.70711 * 1_800_000 ** (1 / 3),
    "jang": 0.716 + 0.1165 - 0.19 + 0.32101,
    "lignola": 1.65 * 0.25**0.6 * 0.18 * 1.70711 * CUBE,
    "gao-zhang": K / 1.5 * 0.85 * CUBE**2,
    "gao": 0.07 * 13**-0.11 * 0.70711 * (1 + STIFF) * 1.25 * 750 / 850 * CUBE,
    "bywalski": 0.028 * 0.70711 * 1.35 * STIFF * 1.79370 * CUBE,
    "sun": 0.86 * 0.623 * 6 * K * 2.56,
}


@pytest.mark.parametrize("model", [model for model in SECTIONAL if model != "naderpour"])
def test_hand_calculation(model):
    assert stm.solve(SECTION, model).V_n / 80_000 == pytest.approx(BY_HAND[model], rel=1e-4)


def published_error(model, column):
    tests = stm.load_tests("slender")
    error = (stm.solve(tests, model)["ratio"] / tests[f"ratio_{column}"] - 1).abs()
    return error[tests["rho [%]"] <= 2] if model == "cnr-dt203" else error


@pytest.mark.parametrize(
    ("model", "column"),
    [("aci440.1r-15", "aci440"), ("isis-m03", "isis"), ("jsce-97", "jsce"), ("cnr-dt203", "cnr"), ("kara", "kara")],
)
def test_every_row_of_naderpours_table_a1(model, column):
    error = published_error(model, column)
    assert len(error) > 140 and round(error.max(skipna=False), 3) <= 0.015


def test_the_network_against_table_a1():
    error = published_error("naderpour", "ann")
    assert error.median() < 0.004 and error.max(skipna=False) < 0.085


@pytest.mark.parametrize(
    ("model", "changes", "stress"),
    [
        ("aci440.1r-15", {"f_v": 1000}, 0.004 * 50_000),
        ("aci440.1r-15", {"f_v": 400}, 0.45 * 400),
        ("aci440.1r-15", {"f_v": 190, "bend_ratio": 20}, 190),
        ("aci440.1r-15", {"f_v": 420, "web_bar": "steel"}, 420),
        ("gb50608", {"f_v": 1000}, 0.006 * 50_000),
        ("gb50608", {"f_v": 500}, 0.4 * 500),
    ],
)
def test_stirrup_terms(model, changes, stress):
    added = stm.solve(SECTION.replace(rho_v=0.005, **changes), model).V_n - stm.solve(SECTION, model).V_n
    assert added == pytest.approx(0.005 * stress * 80_000)


def test_csa_bounds_either_way_on_the_45_beams():
    means = [stm.validate("deep", "csa-s806-12", bounds=way).summary()["mean"].item() for way in ("after", "before")]
    assert means == pytest.approx([2.36, 1.78], abs=0.005)


def test_csa_shear_depth_takes_the_height_when_it_is_larger():
    assert [stm.solve(SECTION.replace(h=h), "csa-s806-12").values["d_v"] for h in (450, 600)] == [360, 432]


@pytest.mark.parametrize("a_d", [1, 3, 6])
def test_gao_zhangs_branches_join(a_d):
    below, above = stm.solve(SECTION.replace(a_d=a_d + np.array([-1e-7, 1e-7])), "gao-zhang").V_n
    assert below == pytest.approx(above, rel=1e-5)


def test_a_strength_that_is_not_positive_is_no_result():
    with pytest.raises(stm.SolveError, match="jang has no result"):
        stm.solve(SECTION.replace(a_d=15), "jang")
    assert stm.solve(SECTION.replace(a_d=[2, 15]), "jang").ok.tolist() == [True, False]


@pytest.mark.parametrize("model", SECTIONAL)
def test_ignored_web_bars_and_a_steel_tie_are_said(model):
    assert stm.solve(WEBBED, model).flagged("web") and stm.solve(STEEL, model).flagged("material")
    assert not stm.solve(BEAM, model).flagged("web", "material")


def test_range_and_assumed_inputs_are_said():
    assert stm.solve(SECTION.replace(a_d=[2, 3]), "jsce-97").flagged("range").tolist() == [True, False]
    assert stm.solve(SECTION, "gao").warnings == ("span is not given: taken as 2 a = 1600.0 mm.",)
    assert stm.solve(SECTION.replace(span=2000), "gao").warnings == ()


@pytest.mark.parametrize("model", SECTIONAL)
def test_a_formula_documents_every_argument_and_what_it_returns(model):
    (formula,) = models.get(model).workings
    for name in inspect.signature(formula).parameters:
        assert f"\n    {name}: " in formula.__doc__
    assert "\nReturns:\n" in formula.__doc__


def test_a_docstring_gives_meanings_units_and_choices():
    for words in ("d: Effective depth, mm.", "E: Tie modulus, MPa.", "as a fraction.", "'after', 'before'", "Raises:"):
        assert words in csa_s806_12.__doc__
