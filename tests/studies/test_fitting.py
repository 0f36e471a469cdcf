import importlib
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support import ROOT, STEEL, outside, random_beams

import stm
from stm.models.calibration import default_calibration
from stm.studies import fitting
from stm.studies.independence import laboratories
from stm.studies.pool import Tests as Pool

TRUE = default_calibration().constants._replace(nu_0=0.6, c_e=80.0, c_v=0.2, c_h=0.06)


@pytest.fixture(scope="module")
def exact():
    """Beams whose 'measured' strength is the model's own with known constants. They test the fit, not the model."""
    beams = random_beams(60, seed=4)
    V = stm.solve(beams, "compatible", calibration=replace(default_calibration(), constants=TRUE)).V_n
    return pd.DataFrame(beams.given()).assign(**{"V_test [N]": V, "series": list("abc") * 20})


def test_known_constants_are_recovered(exact):
    calibration = stm.calibrate(exact)
    assert calibration.constants == pytest.approx(TRUE, rel=1e-3)
    assert calibration.accuracy["steel"]["cov"] < 1e-3


def test_a_series_never_sees_itself(exact):
    """With one series 20 % weak, the fit on the other two is still exact, so its cross-validated ratio is 0.8."""
    weak = exact["series"] == "a"
    tests = exact.assign(**{"V_test [N]": exact["V_test [N]"] * np.where(weak, 0.8, 1)})
    calibration = stm.calibrate(tests)
    assert calibration.folds[0].constants == pytest.approx(TRUE, rel=1e-3)
    validation = stm.validate(tests[weak], "compatible", calibration=calibration)
    cross_validated = validation.to_dict()["models"]["compatible"]["left_out"]
    assert cross_validated["mean"] == pytest.approx(0.8, rel=1e-3)
    assert cross_validated["mean_interval"] == pytest.approx([0.8, 0.8], rel=2e-3)
    # One resample in 27 holds only the weak series, which is more than the 2.5 % below the interval.
    overall = calibration.accuracy["all"]
    assert overall["mean_low"] == pytest.approx(0.8, rel=2e-3) and overall["mean_high"] > 1


def test_what_the_tests_cannot_show_is_not_claimed():
    calibration = stm.calibrate("deep")
    assert calibration.constants.c_v == default_calibration().constants.c_v
    assert any("c_v" in note for note in calibration.notes)
    result = stm.solve(STEEL, "compatible", calibration=calibration)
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


def test_the_shipped_constants_come_from_this_code(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "validation")
    paths = map(outside, ("steel_deep.csv", "frp_deep.csv", "frp_deep_stirrups.csv"))
    tests = Pool(importlib.import_module("compilations").tables(*paths))
    ratio = np.exp(tests.log_ratio(default_calibration().constants))
    again = tests.log_ratio(fitting.fit(tests, np.ones_like(tests.steel)))
    assert (again**2).sum() == pytest.approx((np.log(ratio) ** 2).sum(), rel=1e-3)
    for name in ("FRP, a/d 2 to 2.5", "h up to 1.07 d", "fc over 80 MPa"):
        assert 0.93 < ratio[fitting.groups(tests)[name]].mean() < 1.2


def test_the_same_beams_under_other_names_count_once():
    tests = stm.load_tests()
    copy = tests.assign(name="x", **{"V_test [kN]": tests["V_test [kN]"].round()})
    copy = copy.assign(series="lab " + pd.Series(pd.factorize(tests["series"])[0]).astype(str))
    once = stm.calibrate("deep")
    twice = stm.calibrate("deep", copy)
    assert twice.errors == once.errors and "45 tests are the same beams" in twice.notes[0]


@pytest.mark.parametrize(("change", "repeats"), [(1.0, 45), (1.05, 0)])
def test_another_result_is_another_test(change, repeats):
    tests = stm.load_tests()
    other = tests.assign(**{"V_test [kN]": tests["V_test [kN]"] * change})
    assert Pool([fitting.usable(table, {}) for table in (tests, other)]).repeats == repeats


def test_series_of_one_laboratory_are_held_out_together():
    series = ["Kim et al. 2014", "Kim and Jang", "Series A", "Series B", "x", "y", "z"]
    groups = laboratories(series, ["", "", "", "", "Oak", "oak", ""], {6: 2})
    assert pd.factorize(groups)[0].tolist() == [0, 0, 1, 2, 3, 3, 1]
    assert len(set(laboratories(["Lab 2019", "Lab 2020"], ["", ""]))) == 2


def test_a_step_stands_for_the_inner_refits(monkeypatch):
    refitted = stm.calibrate("deep").accuracy["all"]
    monkeypatch.setattr(fitting, "MAX_REFITTED", 0)
    assert stm.calibrate("deep").accuracy["all"] == pytest.approx(refitted, abs=0.05)


def test_a_series_is_judged_by_margins_that_it_did_not_help_to_set(exact):
    """One series is 40 % weak and the others agree, so all of it lies below V_k. Its own errors would hide that."""
    weak = exact["series"] == "a"
    calibration = stm.calibrate(exact.assign(**{"V_test [N]": exact["V_test [N]"] * np.where(weak, 0.6, 1)}))
    group = exact[exact["bar"] == "steel"]
    assert calibration.accuracy["steel"]["below_V_k"] == pytest.approx((group["series"] == "a").mean(), abs=1e-5)
