import pytest
from support import MODELS, outside

import stm
from stm.data import record


@pytest.mark.parametrize(
    ("column", "printed", "tolerance"),
    [
        ("b [mm]", 9695, 0),
        ("a/d", 71.7, 0.001),
        ("fc [MPa]", 1744.5, 0.0003),
        ("rho [%]", 50.24, 0.004),
        ("E [GPa]", 3490, 0.001),
        ("f_u [MPa]", 53966, 0.03),  # Seven of these are assumed.
    ],
)
def test_the_first_44_beams_sum_to_hanoons_table_2(column, printed, tolerance):
    assert stm.load_tests()[column][:44].sum() == pytest.approx(printed, rel=tolerance)


def test_the_slender_set_matches_naderpours_table_2():
    V_test = stm.load_tests("slender")["V_test [kN]"]
    assert (len(V_test), V_test.mean(), V_test.std()) == pytest.approx((177, 47.18, 30.93), abs=0.02)


@pytest.mark.parametrize("name", ["deep", "slender", "steel"])
def test_the_shipped_records_are_current(name):
    models = [model for model in MODELS if name in record(model)]
    found = stm.validate(outside("steel_deep.csv") if name == "steel" else name, models).to_dict()["models"]
    assert len(found) == {"deep": 38, "slender": 32, "steel": 7}[name]
    for model, entry in found.items():
        figures = entry.get("left_out", entry)
        for figure in ("n", "mean", "cov", "overestimated"):
            assert record(model)[name][figure] == pytest.approx(figures[figure], abs=1e-4), model


@pytest.mark.parametrize("name", ["deep", "steel"])
def test_the_record_of_the_variant_is_current(name):
    tests = outside("steel_deep.csv") if name == "steel" else name
    figures = stm.validate(tests, "hanoon", strain_limit=0.004).scores["hanoon"].figures
    shipped = record("hanoon, strain limit 0.004")[name]
    assert shipped == pytest.approx({figure: figures[figure] for figure in shipped}, abs=1e-4) and len(shipped) == 4
