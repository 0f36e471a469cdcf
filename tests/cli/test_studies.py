import json

import pandas as pd
import pytest
from support import EXAMPLES

import stm

FRP = EXAMPLES / "frp_beam.toml"


@pytest.mark.parametrize("width", [80, 110])
def test_validate_fits_one_screen_and_tells_the_truth(run, monkeypatch, width):
    monkeypatch.setenv("COLUMNS", str(width))
    text = run("validate").stdout
    assert len(text.splitlines()) <= 24
    flat = " ".join(text.split())
    for part in (
        "hanoon 45 0.703",
        "0.268",
        "not reproduced",
        "compatible, cross-validated",
        "assumed geometry",
        "No original",
    ):
        assert part in flat


def test_validate_one_model_in_detail(run):
    text = run("validate", "-m", "hanoon").stdout
    assert all(
        part in text
        for part in ("G1.47", "Kim et al. 2014", "the paper", "RRMSE", "cover and plates times", "option k")
    )


def test_validate_json_and_csv(run):
    entry = json.loads(run("validate", "--format", "json").stdout)["models"]["hanoon"]
    assert (entry["n"], entry["mean"], entry["cov"], entry["R"]) == pytest.approx((45, 0.703, 0.268, 0.968), abs=6e-4)
    assert entry["beams"][0].keys() >= {"name", "V_test_kN", "V_n_kN"}
    assert len(run("validate", "--set", "slender", "-m", "all", "--format", "csv").stdout.splitlines()) == 39
    assert len(run("validate", "-m", "gao", "-m", "kara", "--beams", "--format", "csv").stdout.splitlines()) == 91


def test_validate_lists_what_it_cannot_solve(run):
    assert "Unsolved by hanoon: every beam" in run("validate", "--set", "slender", "-m", "all").stdout
    assert "f_u" in run("validate", "--set", "slender", "-m", "hanoon", status=2).stderr
    tests = stm.load_tests()
    tests.loc[0, "fc [MPa]"] = -1
    tests.loc[1, "f_u [MPa]"] = None
    tests.to_excel("own.xlsx", index=False)
    result = run("validate", "own.xlsx", status=1)
    assert "row 2: fc" in result.stderr and "CF-B-1.5" in result.stdout


def test_validate_writes_tables_and_figures(run, tmp_path):
    run("validate", "-m", "hanoon", "-o", "out", "--units", "us")
    names = {"summary.csv", "beams.csv", "hanoon-predicted.png", "hanoon-errors.png", "hanoon-trends.png"}
    assert {path.name for path in (tmp_path / "out").iterdir()} == names
    assert pd.read_csv("out/beams.csv")["V_test_kip"][0] == pytest.approx(92.6 / 4.448222)


def test_a_calibration_is_saved_and_used(run):
    stm.load_tests().to_csv("own.csv", index=False)
    assert "leaving one series out" in run("calibrate", "own.csv", "-o", "c.json").stdout
    refitted, shipped = (
        json.loads(run("solve", FRP, "-m", "compatible", "--format", "json", *more).stdout)[0]["V_n_kN"]
        for more in (["--calibration", "c.json"], [])
    )
    assert refitted != pytest.approx(shipped, rel=0.01)
    validation = json.loads(run("validate", "-m", "compatible", "--calibration", "c.json", "--format", "json").stdout)
    saved = stm.load_calibration("c.json").accuracy["FRP without web bars"]
    assert validation["models"]["compatible"]["left_out"]["cov"] == pytest.approx(saved["cov"], abs=1e-5)


@pytest.mark.parametrize("method", ["factorial", "gao", "grey", "garson", "sobol"])
def test_each_study_prints_and_plots(run, tmp_path, method):
    assert "a/d" in run("sensitivity", "--method", method, "-o", "s.svg").stdout
    assert (tmp_path / "s.svg").stat().st_size > 5000


def test_a_sweep_with_units(run):
    points = json.loads(
        run("sensitivity", FRP, "--field", "E", "--range", "E=40 GPa:80 GPa", "--points", 3, "--format", "json").stdout
    )
    assert [point["E_GPa"] for point in points] == [40, 60, 80]
    assert [point["hanoon_kN"] for point in points] == pytest.approx([744.4085] * 3)


def test_models_and_derive(run):
    assert json.loads(run("models", "--format", "json").stdout)[0].keys() >= {"id", "source", "range", "evidence"}
    assert len(run("models", "--format", "csv").stdout.splitlines()) == 39
    assert "naderpour" in run("models").stdout and "sqrt(1 + 5β)" in run("models", "thomas").stdout
    assert run("derive", "--format", "latex").stdout.count("verified}") == 10
