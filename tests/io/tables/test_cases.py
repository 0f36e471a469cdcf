"""Invented tables with the quirks of real sheets. Each `X.twin.csv` holds the same beams cleanly."""

import json
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
from support import advised

import stm

CASES = Path(__file__).parent / "cases"
CSA = ["-m", "stm-csa"]


def case(number, twin=False):
    paths = [path for path in CASES.glob(number.split(".")[0] + "_*") if (".twin" in path.name) == twin]
    return min(path for path in paths if twin or "." not in number or path.suffix == number[-5:])


@pytest.fixture
def results(run):
    def rows(path, *flags):
        tested = re.search("Vexp|Vtest", case(path.name.split("_")[0], twin=True).read_text())
        if tested:
            report = json.loads(run("validate", path, "--format", "json", *flags, status=None).stdout)
            beams = [beam for model in report["models"].values() for beam in model["beams"]]
        else:
            model = [] if "-m" in flags else ["-m", "stm-aci318-19"]
            done = run("solve", path, *model, "--assume-geometry", "--format", "json", *flags, status=None)
            beams = json.loads(done.stdout)
        kept = ("name", "series", "model", "V_n_kN", "V_design_kN", "V_u_kN", "V_test_kN", "verdict")
        return [{key: beam[key] for key in kept if key in beam} for beam in beams]

    return rows


def assert_same(actual, expected):
    assert all("V_n_kN" in row for row in expected)
    pd.testing.assert_frame_equal(pd.DataFrame(actual), pd.DataFrame(expected), rtol=1e-9)


TWINS = "02 03 05 05b 06 06.xlsx 07b 08 10c 12 12b 13 20 22 23 24 26 29 30 32 37"


@pytest.mark.parametrize("number", TWINS.split())
def test_is_read_as_its_twin(results, number):
    assert_same(results(case(number)), results(case(number, twin=True)))


@pytest.mark.parametrize("number", ["03", "06.xlsx", "12", "12b", "20"])
def test_a_sheet_is_read_the_same_through_pandas(number):
    frame = pd.read_excel(case(number))
    solved, twin = (stm.solve(source, assume_geometry=True) for source in (frame, case(number, twin=True)))
    assert solved["V_n_kN"].tolist() == pytest.approx(twin["V_n_kN"].tolist())
    assert list(solved.index) == list(frame.index[-len(solved) :])


@pytest.mark.parametrize("number", ["03", "12", "12b"])
def test_a_multiindex_is_a_header_of_two_rows(number):
    solved = stm.solve(pd.read_excel(case(number), header=[0, 1]))
    assert solved["V_n_kN"].tolist() == pytest.approx(stm.solve(case(number, twin=True))["V_n_kN"].tolist())


@pytest.mark.parametrize(
    ("number", "column", "flags"),
    [
        ("01", "f'c", []),
        ("02b", "stirrups", []),
        ("07", "D (mm)", []),
        ("09", "Av", []),
        ("10", "Es", CSA),
        ("14", "'b'", []),
        ("39", "Stirrup_Type", []),
    ],
)
def test_asks_and_its_flags_give_the_twin(run, results, number, column, flags):
    error = run("solve", case(number), *flags, status=2).stderr
    assert column in error
    assert_same(results(case(number), *flags, *advised(error)), results(case(number, twin=True), *flags))


@pytest.mark.parametrize(
    ("number", "words"), [("06", "names each series once"), ("26", "negative shear"), ("20", "Not part")]
)
def test_says_what_it_settled(number, words):
    assert words in stm.solve(case(number))["warnings"].iloc[0]


def test_padding_by_a_per_cent_sign_is_no_per_cent():
    first, second = stm.solve(case("15"))["V_n_kN"]
    assert first == second > 0


def test_studies_take_the_field_flags_and_steel_needs_no_modulus(run, results):
    assert_same(results(case("21"), "--bar", "steel"), results(case("21", twin=True)))
    assert "compatible" in run("compare", case("21"), "--bar", "steel").stdout
    assert "series" in run("calibrate", case("21"), "--bar", "steel", status=2).stderr


def test_bar_codes_stop_only_the_models_that_need_a_bar(run, results):
    error = run("validate", case("22b"), status=2).stderr
    assert "'FRP type' holds codes" in error
    assert_same(results(case("22b"), *advised(error)), results(case("22b", twin=True)))
    assert_same(results(case("22b"), "-m", "kara"), results(case("22b", twin=True), "-m", "kara"))
    assert "holds codes" not in run("validate", case("22b"), "--ignore", "J").stderr


def test_assumed_plates_that_overlap_are_said_to_be_assumed(run):
    error = run("solve", case("25"), "--assume-geometry", status=1).stderr
    assert "assumed, not given" in error and "Give support_plate and load_plate" in error and "Shorten" not in error
    with pytest.raises(stm.InputError, match="assumed, not given"):
        stm.Beam(b=200, d=700, a=200).assume_geometry()


@pytest.mark.parametrize(("name", "words"), [("out.csv", "b, d, a"), ("out.xlsx", "b, d, a"), ("out.json", "JSON")])
def test_our_own_output_says_why_it_is_no_input(run, name, words):
    run("solve", shutil.copy(case("27"), "in.csv"), "-o", name)
    error = run("solve", name, status=2).stderr
    assert words in error and "results" in error


def test_output_joined_to_its_input_is_read_again():
    beams = pd.read_csv(case("27"))
    first = stm.solve(beams)
    again = stm.solve(beams.join(first.drop(columns=["name", "V_test_kN"])))
    assert again["V_n_kN"].equals(first["V_n_kN"]) and again.attrs["columns"]["f_t_MPa"] == "carried through"


def test_a_column_is_not_advised_by_its_values_alone(run, results):
    error = run("solve", case("40"), status=2).stderr
    assert "rho=l0/h" not in error and "'Bewehrung' (0.7, 0.8, 0.9)" in error
    assert_same(results(case("40"), "--column", "rho=Bewehrung"), results(case("40", twin=True)))


def test_concrete_classes():
    solved = stm.solve(case("33"))
    twin = stm.solve(case("33", twin=True))
    assert solved["V_n_kN"][[0, 1, 3]].tolist() == twin["V_n_kN"][[0, 1, 3]].tolist()
    assert "'M30' is a cube grade" in solved["error"][2]


def test_stirrups_without_legs_are_asked_about():
    solved = stm.solve(case("31"))
    twin = stm.solve(case("31", twin=True))
    assert solved["V_n_kN"][:5].tolist() == pytest.approx(twin["V_n_kN"][:5].tolist())
    assert "needs the number of legs" in solved["error"][5]


def test_a_ton_is_ambiguous():
    assert all("tf" in error and "kip" in error for error in stm.solve(case("34"))["error"])
