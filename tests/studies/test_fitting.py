from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support import STEEL, fitted, random_beams

import stm
from stm.models.calibration import Constants, default_calibration

TRUE = Constants(0.6, 80.0, 0.2, 0.06)


@pytest.fixture(scope="module")
def exact():
    """Beams whose 'measured' strength is the model's own with known constants. They test the fit, not the model."""
    beams = random_beams(60, seed=4)
    V = stm.solve(beams, "compatible", calibration=replace(default_calibration(), constants=TRUE)).V_n
    return pd.DataFrame(beams.given()).assign(**{"V_test [N]": V, "series": list("abc") * 20})


def test_known_constants_are_recovered(exact):
    found = stm.calibrate(exact)
    assert found.constants == pytest.approx(TRUE, rel=1e-3)
    assert found.accuracy["steel"]["cov"] < 1e-3


def test_a_series_never_sees_itself(exact):
    """With one series 20 % weak, the fit on the other two is still exact, so its left-out ratio is 0.8."""
    weak = exact["series"] == "a"
    tests = exact.assign(**{"V_test [N]": exact["V_test [N]"] * np.where(weak, 0.8, 1)})
    found = stm.calibrate(tests)
    assert found.folds[0].constants == pytest.approx(TRUE, rel=1e-3)
    left_out = stm.validate(tests[weak], "compatible", calibration=found).to_dict()["models"]["compatible"]["left_out"]
    assert left_out["mean"] == pytest.approx(0.8, rel=1e-3)


def test_what_the_tests_cannot_show_is_not_claimed():
    found = stm.calibrate("deep")
    assert found.constants.c_v == default_calibration().constants.c_v
    assert any("c_v" in note for note in found.notes)
    result = stm.solve(STEEL, "compatible", calibration=found)
    assert result.V_design is None and result.flagged("margin")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda tests: tests.drop(columns="series"), "series is missing"),
        (lambda tests: tests.assign(series="one"), "45 in 1"),
        (lambda tests: tests[10:19], "9 in 2"),
        (lambda tests: tests.replace({"fc [MPa]": {34.7: -1}}), "row 0: fc"),
    ],
)
def test_unusable_tests_stop_the_fit(change, words):
    with pytest.raises(stm.InputError, match=words):
        stm.calibrate(change(stm.load_tests()))


def test_the_shipped_constants_come_from_this_code_and_their_margins_cover():
    found = stm.calibrate("deep", *map(fitted, ("steel_deep.csv", "frp_deep.csv", "frp_deep_stirrups.csv")))
    assert found.constants == pytest.approx(default_calibration().constants, rel=2e-3)
    for group, figures in found.accuracy.items():
        assert figures == pytest.approx(default_calibration().accuracy[group], abs=0.003)
        assert figures["below_V_k"] < 0.07 and 0.8 < figures["in_interval"] < 0.97


def test_a_series_is_judged_by_margins_that_it_did_not_help_to_set(exact):
    """One series is 40 % weak and the others agree, so all of it lies below V_k. Its own errors would hide that."""
    weak = exact["series"] == "a"
    found = stm.calibrate(exact.assign(**{"V_test [N]": exact["V_test [N]"] * np.where(weak, 0.6, 1)}))
    group = exact[exact["bar"] == "steel"]
    assert found.accuracy["steel"]["below_V_k"] == pytest.approx((group["series"] == "a").mean(), abs=1e-5)
