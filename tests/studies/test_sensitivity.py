import numpy as np
import pytest
from support import BEAM, STEEL, V_BEAM

import stm
from stm.io.tables.table import Table
from stm.studies.comparison import transition
from stm.studies.sensitivity import garson, grey_grades


def study(method, model=None, beams=None, **more):
    return stm.sensitivity(method, model, beams, **more).table().set_index("input")


def test_factorial_effects_of_a_product():
    """Michaluk's V = E/Es sqrt(fc) b d / 6: b's effect is its range times the means of the other factors."""
    effects = study("factorial", "michaluk")["effect_kN"]
    rest = (26.1**0.5 + 68.5**0.5) / 2 * 250 / 6 / 200_000 / 1e3
    assert effects[["b", "b × E", "rho"]].tolist() == pytest.approx([160 * 90_950 * rest, 160 * 106_100 / 2 * rest, 0])


def test_the_factorial_says_where_a_d_ranks():
    assert "a/d ranks 4 and rho comes first" in stm.sensitivity().notes[0]
    assert "a/d comes first" in stm.sensitivity(ranges={"a/d": (0.4, 2.5), "rho": (0.01, 0.011)}).notes[0]


def test_gaos_index_gives_the_exponents():
    changes = study("gao", "wegian")["change_percent"]
    expected = [20, 20, 100 * (1.2 ** (1 / 3) - 1), 100 * (1.2 ** (-1 / 3) - 1), 0]
    assert changes[["b", "d", "fc", "a/d", "f_u"]].tolist() == pytest.approx(expected)


def test_sobol_indices_of_a_product():
    """b, d and E enter Michaluk's formula alike, each with a CoV² of 0.04/3; sqrt(fc) has a quarter of that."""
    indices = study("sobol", "michaluk", BEAM)["first_order"]
    assert indices[["b", "d", "E", "fc", "rho"]].tolist() == pytest.approx([0.303, 0.303, 0.303, 0.076, 0], abs=0.006)


def test_grey_grades_by_hand():
    """Over their means the gaps are 0, 0 and 1, 1; so the coefficients are 1 and 0.5/1.5."""
    assert grey_grades(np.array([1.0, 3]), np.array([[2.0, 6], [3, 1]])) == pytest.approx([1, 1 / 3])
    assert study("grey").index[0] == "d"


def test_garson_by_hand_and_against_naderpours_order():
    assert garson(np.array([[1.0, -3], [2, 2]]), np.array([2.0, -1])) == pytest.approx([1 / 3, 2 / 3])
    order = list(study("garson").index)
    assert set(order[:2]) == {"b", "d"} and order[-1] == "fc"


def test_a_sweep_keeps_impossible_points_as_gaps():
    sweep = stm.sensitivity("sweep", ["hanoon", "gao"], BEAM, ranges={"a": (150, 750)}, points=3)
    assert sweep.to_dict()["hanoon_kN"][::2] == [None, pytest.approx(V_BEAM / 1e3)]
    assert any("no result at 1 points" in note and "overlap" in note for note in sweep.notes)


@pytest.mark.parametrize(
    ("arguments", "more", "words"),
    [
        (("sweep", None, BEAM), {"field": "fc", "points": 10**9}, "limit"),
        (("sweep", None, BEAM), {"field": "fcc"}, "Did you mean 'fc'"),
        (("sweep", None, BEAM), {"ranges": {"fc": (50, 20)}}, "lower one first"),
        (("sobol", None, BEAM), {"ranges": {"a": (10, 700)}}, "narrow the ranges"),
        (("garson", "hanoon"), {}, "only naderpour"),
        (("grey", None, BEAM), {}, "V_test"),
        (("gao", ["gao", "kara"]), {}, "one model"),
    ],
)
def test_a_study_that_cannot_be_made(arguments, more, words):
    with pytest.raises(stm.InputError, match=words):
        stm.sensitivity(*arguments, **more)


def test_compare_ranks_what_applies():
    ranking = stm.compare(BEAM).set_index("model")
    assert len(ranking) == 38 and ranking["V_n_kN"].is_monotonic_decreasing
    assert ranking.loc["hanoon", ["V_n_kN", "record_mean"]].tolist() == pytest.approx([V_BEAM / 1e3, 0.703], abs=1e-3)
    assert set(stm.compare(STEEL)["kind"]) == {"strut-and-tie"}
    assert set(stm.compare(BEAM.replace(h=None))["kind"]) == {"sectional"}


def test_the_curves_cross_where_the_two_models_agree():
    beam = BEAM.replace(a_d=transition(Table.of(BEAM), {}).crossings["compatible"])
    assert stm.solve(beam, "compatible").V_n == pytest.approx(stm.solve(beam, "kara").V_n, rel=1e-3)
