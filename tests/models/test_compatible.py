import importlib
import math
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats
from support import BEAM, ROOT, STEEL, random_beams

import stm
from stm.models.calibration import Errors, default_calibration

BEAMS = random_beams(5000, seed=3, a_d=(0.5, 5))
MANY = stm.solve(BEAMS, "compatible")


@pytest.mark.parametrize("a", [750, 1050, 1600])
def test_against_bisection_of_the_documented_equations(a):
    """As a strut, while that fades, and as a beam. The cover is thin, so c_n counts."""
    nu_0, c_e, _, _, c_b, a_0, m, c_n, p = default_calibration().constants
    c = 500 * (math.sqrt(2 * 0.0255 + 0.0255**2) - 0.0255)
    f_e = 40 * 0.75**p
    V_b = c_b * (1.7 * f_e * 0.225 * 1250 / a) ** (1 / 3) * 150_000
    a_1 = a_0 * 0.765**m * 500
    left = min(max((1.3 * a_1 - a) / (0.3 * a_1), 0), 1)
    assert (left == 1, left == 0) == (a == 750, a == 1600)
    low = 0
    high = 333
    for _ in range(60):
        l_c = (low + high) / 2
        theta = math.atan((500 - l_c / 2) / a)
        T = 0.85 * 40 * 300 * l_c
        sin = math.sin(theta)
        cos = math.cos(theta)
        w = 2 / (1 / (c_n * 500 * cos + 200 * sin) + 1 / (c * cos + 200 * sin))
        V_s = nu_0 / (1 + c_e * f_e / 30 * T / (45_000 * 2550) / sin**2) * f_e * 300 * w * sin
        V = V_b + left * max(V_s - V_b, 0)
        if T * math.tan(theta) < V:
            low = l_c
        else:
            high = l_c
    assert stm.solve(BEAM.replace(a=a, h=530), "compatible").V_n == pytest.approx(V)


def test_the_form_that_was_chosen_is_the_one_that_is_shipped(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "validation")
    forms = importlib.import_module("forms")
    tests = SimpleNamespace(**BEAMS.given(), E_h=BEAMS.E)
    tests.q_v, tests.q_h = (rho * np.minimum(BEAMS.f_u, 0.004 * BEAMS.E) for rho in (BEAMS.rho_v, BEAMS.rho_h))
    tests.load_plate = BEAMS.load_share
    V_n_of_form = forms.strength(np.array(default_calibration().constants), tests, forms.SHIPPED)[0]
    assert len(forms.FORMS) == 12 and V_n_of_form == pytest.approx(MANY.V_n, rel=1e-5)


def test_equilibrium_holds_and_the_tie_never_passes_its_strength():
    assert MANY.ok.all()
    np.testing.assert_allclose(MANY.T * MANY.z, MANY.V_n * BEAMS.a, rtol=1e-9)
    np.testing.assert_allclose(MANY.T, 0.85 * BEAMS.fc * BEAMS.b * MANY.l_c, rtol=1e-9)
    used = MANY.T / (BEAMS.area * BEAMS.f_u)
    assert used.max() < 1 + 1e-12
    assert np.array_equal(used > 1 - 1e-9, MANY.governs == "tie")


@pytest.mark.parametrize("field", ["fc", "rho", "E", "f_u", "rho_v", "rho_h"])
@pytest.mark.parametrize("factor", [1.01, 1.8])
def test_strength_never_falls_as_a_material_rises(field, factor):
    raised = getattr(BEAMS, field) * factor + 1e-5
    stronger = stm.solve(BEAMS.replace(**{field: raised}), "compatible")
    assert (stronger.V_n >= MANY.V_n * (1 - 1e-9)).all()
    assert not (stronger.V_design < MANY.V_design * (1 - 1e-9)).any()


def test_without_stirrups_strength_falls_with_the_span_from_a_d_of_0_8():
    beams = BEAMS.replace(rho_v=0.0, a=np.maximum(BEAMS.a, 0.8 * BEAMS.d))
    assert (stm.solve(beams.replace(a=beams.a * 1.02), "compatible").V_n <= stm.solve(beams, "compatible").V_n).all()


@pytest.mark.parametrize("field", ["a", "fc", "rho", "E", "f_u", "rho_v", "rho_h"])
def test_strength_is_continuous(field):
    ends = {"a": (250, 2000), "fc": (15, 120), "rho": (0.001, 0.05), "E": (3e4, 2e5), "f_u": (100, 2000)}
    V_n = stm.solve(BEAM.replace(**{field: np.linspace(*ends.get(field, (0, 0.01)), 20_000)}), "compatible").V_n
    assert np.abs(np.diff(np.log(V_n))).max() < 0.003


def test_size_and_stiffness_count_but_the_fibre_does_not():
    def V_n(**changes):
        return stm.solve(BEAM.replace(**changes), "compatible").V_n

    doubled = {name: 2 * getattr(BEAM, name) for name in ("b", "h", "d", "a", "support_plate", "load_plate")}
    assert 3 * V_n() < V_n(**doubled) < 3.9 * V_n()
    assert V_n(E=150_000) > 1.2 * V_n()
    assert V_n(bar="CFRP") == V_n(bar="steel") == V_n()
    assert V_n(b=600) == pytest.approx(2 * V_n())


def test_the_interval_is_the_lognormal_prediction_interval():
    lower, upper, _ = Errors(20, 0.1, 0.2).factors()
    assert np.log([lower, upper]) == pytest.approx(stats.t.interval(0.9, 19, 0.1, 0.2 * math.sqrt(1.05)))
    assert (0.1 - math.log(lower)) / 0.2 == pytest.approx(1.76, abs=0.015)  # EN 1990 Table D1, n = 20


def test_the_design_value_for_many_tests_is_that_of_annex_d():
    """exp(-3.04 Q - Q²/2) times the mean of the ratio, with Q² = 0.2² + ln(1.01)."""
    Q = math.sqrt(0.04 + math.log(1.01))
    assert Errors(10**7, 0.0, 0.2).factors().design == pytest.approx(
        math.exp(0.02) * math.exp(-3.04 * Q - Q**2 / 2), rel=1e-4
    )


def test_margins_are_in_order_and_wider_for_frp():
    frp, steel = (stm.solve(beam, "compatible") for beam in (BEAM, STEEL))
    for result in (frp, steel):
        assert result.V_design < result.V_k == result.V_lower < result.V_n < result.V_upper
    assert frp.V_upper / frp.V_lower > steel.V_upper / steel.V_lower


def test_slender_frp_has_margins_and_slender_steel_has_none():
    result = stm.solve(STEEL.replace(a_d=2.6, V_u=1e3), "compatible")
    assert (result.V_design, result.V_k, result.verdict) == (None, None, None)
    assert result.flagged("margin")
    assert stm.solve(STEEL.replace(a_d=[2.5, 2.6], V_u=1e3), "compatible").verdict.tolist() == ["pass", ""]
    slender = stm.solve(BEAM.replace(a_d=3.5, V_u=1e3), "compatible")
    assert (slender.verdict, slender.governs) == ("pass", "beam action") and not slender.flagged("range", "angle")


def test_strong_concrete_adds_nothing_to_the_lower_margins():
    result = stm.solve(BEAM.replace(fc=[68, 69, 100]), "compatible")
    assert result.V_design[0] < result.V_design[1] == pytest.approx(result.V_design[2])
    assert result.V_n[1] < result.V_n[2] and result.flagged("cap").tolist() == [False, False, True]


def test_untested_stirrups_count_as_a_45_degree_truss():
    result = stm.solve(BEAM.replace(a_d=[2.5, 3.2], rho_v=0.002), "compatible")
    V_sure = result.V_k / default_calibration().errors["FRP"].factors().lower
    truss = result.values["V_b"][1] + 0.002 * 0.004 * 45_000 * 300 * 450
    assert V_sure == pytest.approx([result.V_n[0], truss]) and truss < result.V_n[1]


def test_the_scatter_is_split_as_by_hand():
    """Means of 0, 0.2 and 0.4 have a variance of 0.04. Within, it is 0.02, of which a mean of two keeps half."""
    scatter = Errors.of(np.array([-0.1, 0.1, 0.1, 0.3, 0.3, 0.5]), np.repeat(list("abc"), 2))
    dof = 0.05**2 / (0.04**2 / 2 + 0.01**2 / 3)
    assert scatter == pytest.approx((6, 0.2, 0.05**0.5, 3, 0.03**0.5, (0.04 / 3) ** 0.5, dof), abs=1e-5)


def test_the_interval_covers_a_new_series_and_a_large_one_cannot_narrow_it():
    random = np.random.default_rng(2)
    series = np.repeat(np.arange(8), [1, 2, 3, 5, 8, 8, 20, 200])
    covered = []
    for _ in range(400):
        errors = random.normal(0, 0.15, 8)[series] + random.normal(0, 0.1, series.size)
        lower, upper, _ = Errors.of(errors, series).factors()
        covered.append(np.diff(stats.norm.cdf(np.log([lower, upper]), scale=math.hypot(0.15, 0.1))))
    assert np.mean(covered) == pytest.approx(0.9, abs=0.015)
    more = Errors.of(np.concatenate([errors, *[errors[-200:]] * 20]), np.concatenate([series, [7] * 4000]))
    assert more.factors() == pytest.approx(Errors.of(errors, series).factors(), rel=0.002)
