import math

import numpy as np
import pytest
from scipy import stats
from support import BEAM, STEEL, random_beams

import stm
from stm.models.calibration import Errors, default_calibration

BEAMS = random_beams(5000, seed=3)
MANY = stm.solve(BEAMS, "compatible")


def test_against_bisection_of_the_documented_equations():
    nu_0, c_e, *_ = default_calibration().constants
    c = 500 * (math.sqrt(2 * 0.0255 + 0.0255**2) - 0.0255)
    low, high = 0, 333
    for _ in range(60):
        l_c = (low + high) / 2
        theta, T = math.atan((500 - l_c / 2) / 750), 0.85 * 40 * 300 * l_c
        sin, cos = math.sin(theta), math.cos(theta)
        w = 2 / (1 / (200 * cos + 200 * sin) + 1 / (c * cos + 200 * sin))
        V = nu_0 / (1 + c_e * 40 / 30 * T / (45_000 * 2550) / sin**2) * 40 * 300 * w * sin
        low, high = (l_c, high) if T * math.tan(theta) < V else (low, l_c)
    assert stm.solve(BEAM, "compatible").V_n == pytest.approx(V)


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
    assert (stm.solve(BEAMS.replace(**{field: raised}), "compatible").V_n >= MANY.V_n * (1 - 1e-9)).all()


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


def test_no_margin_or_verdict_beyond_a_deep_beam():
    result = stm.solve(BEAM.replace(a_d=2.6, V_u=1e3), "compatible")
    assert (result.V_design, result.V_k, result.verdict) == (None, None, None)
    assert result.flagged("margin")
    assert stm.solve(BEAM.replace(a_d=[2.5, 2.6], V_u=1e3), "compatible").verdict.tolist() == ["pass", ""]


def test_very_strong_concrete_is_warned_of():
    assert stm.solve(STEEL.replace(fc=[80, 81]), "compatible").flagged("range").tolist() == [False, True]
