from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import outside

import stm
from stm.output.text.studies import validation_text
from stm.studies import statistics
from stm.studies.statistics import intervals


def test_indicators_by_hand():
    """Σtp = 17, Σt² = 14, Σp² = 21; errors 0, 0, 1; R² = 27/28; Ro² = 1 - (3/14)² x 21 / (14/3)."""
    measured = np.array([1.0, 2, 3])
    predicted = np.array([1.0, 2, 4])
    R = (27 / 28) ** 0.5
    rrmse = 3**-0.5 / 2
    R_m = 27 / 28 * (1 - (27 / 28 - (1 - 9 / 196 * 4.5)) ** 0.5)
    expected = {"R": R, "k": 17 / 14, "k_prime": 17 / 21, "R_m": R_m, "RRMSE": rrmse, "PI": rrmse / (1 + R)}
    assert statistics.indicators(measured, predicted) == pytest.approx(
        expected | {"MAPE": 100 / 9, "X": 14 / 17, "MSE": 1 / 3}
    )
    assert statistics.spread(np.array([0.5, 1.5])) == {"n": 2, "mean": 1, "cov": 0.5, "overestimated": 0.5}


def test_the_bootstrap_agrees_with_scipy():
    ratio = np.random.default_rng(0).lognormal(0, 0.25, 60)
    ends = statistics.intervals(ratio)
    for name, statistic in (("mean", np.mean), ("cov", stats.variation)):
        theirs = stats.bootstrap((ratio,), statistic, method="percentile", rng=np.random.default_rng(1))
        assert ends[f"{name}_interval"] == pytest.approx(tuple(theirs.confidence_interval), abs=0.006)


def test_a_trend_recovers_a_power_law():
    x = np.array([1.0, 2, 4, 8])
    assert statistics.trends(x**-0.5, {"x": x, "fixed": x * 0 + 3}) == {"x": pytest.approx({"exponent": -0.5, "R": -1})}


def test_hanoon_on_the_45_beams_against_an_independent_run():
    figures = stm.validate(models="hanoon").to_dict()["models"]["hanoon"]
    names = ("mean", "cov", "R", "k", "k_prime")
    expected = {"1": (0.703, 0.268, 0.968, 1.564, 0.618), "0.5": (1.01, 0.281, 0.961, 1.083, 0.886)}
    for scale, values in (expected | {"1.5": (0.602, 0.264, 0.970, 1.833, 0.528)}).items():
        assert [figures["geometry_scale"][scale][name] for name in names] == pytest.approx(values, abs=0.0015)
    assert [figures[name] for name in names] == pytest.approx(expected["1"], abs=0.001)
    assert figures["overestimated"] == 44 / 45
    assert (
        sum(figures["ARE_histogram"].values())
        == sum(figures["ratio_histogram"].values())
        == len(figures["beams"])
        == 45
    )
    assert [series["n"] for series in figures["series"].values()] == [15, 12, 4, 13, 1]


def test_hanoon_on_the_steel_beams_against_an_independent_run():
    tests = pd.read_csv(outside("steel_deep.csv"))
    figures = stm.validate(tests[~tests["series"].isin(["Kong", "Birrcher"])], "hanoon").summary().iloc[0]
    assert (figures["n"], figures["mean"], figures["cov"]) == pytest.approx((501, 1.247, 0.191), abs=0.001)


def test_beams_without_a_result_are_counted_and_listed():
    tests = stm.load_tests()
    tests.loc[3, "fc [MPa]"] = -1
    tests.loc[5, "V_test [kN]"] = None
    tests.loc[7, "f_u [MPa]"] = None
    entries = stm.validate(tests, ["hanoon", "gao"]).to_dict()["models"]
    assert [(entries[model]["n"], entries[model]["unsolved"]) for model in ("hanoon", "gao")] == [(42, 3), (43, 2)]
    assert [beam["error"][:5] for beam in entries["hanoon"]["beams"] if "error" in beam] == ["row 3", "row 5", "row 7"]


def test_fitted_beams_are_known_under_other_names_and_units():
    tests = stm.load_tests().rename(columns={"d [mm]": "d [in]"}).drop(columns=["name", "series"])
    tests["d [in]"] /= 25.4
    validation = stm.validate(tests, "compatible")
    entry = validation.to_dict()["models"]["compatible"]
    assert entry["fitted_to"] == 45 and entry["left_out"]["cov"] > entry["cov"]
    assert any("fitted to 45" in note for note in validation.notes)
    tests["fc [MPa]"] += 3
    assert "left_out" not in stm.validate(tests, "compatible").to_dict()["models"]["compatible"]


def test_models_are_ranked_by_scatter_and_one_test_has_none():
    summary = stm.validate("slender", "all").summary()
    assert summary["left_out_cov"].fillna(summary["cov"]).dropna().is_monotonic_increasing
    entry = stm.validate(stm.load_tests()[:1], "gao").to_dict()["models"]["gao"]
    assert (entry["n"], entry["cov"], entry["R"]) == (1, None, None)


def test_the_bootstrap_resamples_whole_series():
    """Two series, each of one value: a resample holds one of them twice in a quarter of the draws."""
    ratio = np.repeat([0.8, 1.2], 50)
    assert intervals(ratio, ["a"] * 50 + ["b"] * 50)["mean_interval"] == pytest.approx([0.8, 1.2])
    assert intervals(ratio, ["a"] * 100)["mean_interval"] == pytest.approx([0.96, 1.04], abs=0.005)


def test_compatible_is_judged_on_the_slender_set_with_its_bars_assumed():
    validation = stm.validate("slender", "compatible")
    assert validation.scores["compatible"].fitted == 177 and any("names no bar" in note for note in validation.notes)


@pytest.fixture(scope="module")
def by_default():
    return stm.validate()


def test_the_variant_follows_the_released_rows_and_leaves_hanoon_as_published(by_default):
    summary = by_default.summary()
    names = ["mean", "cov", "overestimated"]
    assert list(summary.loc["hanoon", names]) == pytest.approx([0.70, 0.27, 0.98], abs=0.005)
    assert list(summary.loc["hanoon-strain-limit", names]) == pytest.approx([1.15, 0.30, 0.29], abs=0.005)
    assert summary["variant"].dropna().to_dict() == {summary.index[-1]: "strain limit 0.004: ours, not the paper's"}
    assert set(by_default.beams()["model"]) == set(summary.index)
    variant = by_default.to_dict()["models"]["hanoon-strain-limit"]
    assert "paper" not in variant and variant["geometry_scale"]["1"]["mean"] == variant["mean"]
    assert variant["k_option"]["4"]["mean"] == variant["mean"]


def test_the_text_has_the_variant_under_hanoon_and_fits_80_columns(by_default, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    lines = validation_text(by_default, False, "si").splitlines()
    row = next(row for row, line in enumerate(lines) if line.startswith("hanoon "))
    assert lines[row + 1].startswith("hanoon-strain-limit (ours)") and max(map(len, lines)) <= 80
    assert "is our variant, and is not fitted" in " ".join(lines)


def test_a_strain_limit_sets_the_variant_or_else_the_named_model():
    """No bar of these tests ruptures at a strain above 0.05, so that limit gives the published model."""
    scores = stm.validate(strain_limit=0.05).scores
    assert scores["hanoon-strain-limit"].V_n == pytest.approx(scores["hanoon"].V_n)
    assert stm.validate(strain_limit=0.002).scores["hanoon"].figures["mean"] == pytest.approx(0.703, abs=0.001)
    named = stm.validate(models="hanoon", strain_limit=0.004).to_dict()["models"]
    assert list(named) == ["hanoon"] and "paper" not in named["hanoon"] and "ours" in named["hanoon"]["variant"]
    assert named["hanoon"]["mean"] == pytest.approx(1.15, abs=0.005)


def test_frp_tests_without_a_modulus_have_no_variant():
    tests = stm.load_tests().filter(regex="^(?!E )")
    assert "hanoon-strain-limit" not in stm.validate(tests).scores
    with pytest.raises(stm.InputError, match=r"strain limit 0\.004: E"):
        stm.validate(tests, strain_limit=0.004)


def test_cross_validated_intervals_agree_with_resampling_the_series(by_default):
    """Five series have only 5^5 resamples, so every one of them can be listed."""
    beams = by_default.beams().query("model == 'compatible'")
    by_series = [
        group.to_numpy() for _, group in (beams["V_test_kN"] / beams["V_n_left_out_kN"]).groupby(beams["series"])
    ]
    resamples = [np.concatenate(chosen) for chosen in product(by_series, repeat=5)]
    row = by_default.summary().loc["compatible"]
    for name, statistic in (("mean", np.mean), ("cov", lambda ratios: ratios.std() / ratios.mean())):
        expected = np.percentile(list(map(statistic, resamples)), (2.5, 97.5))
        assert [row[f"left_out_{name}_low"], row[f"left_out_{name}_high"]] == pytest.approx(expected, abs=0.012)
