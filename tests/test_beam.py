import dataclasses
import math
import pickle

import numpy as np
import pytest
from support import BEAM, FIELDS

import stm


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"d": 600}, "d = 600.0 mm must be less than h"),
        ({"b": -300}, "b = -300 mm must be positive"),
        ({"fc": 0}, "fc = 0 MPa must be positive"),
        ({"fc": math.nan}, "fc is nan"),
        ({"a": math.inf}, "a is inf"),
        ({"b": None}, "b is missing"),
        ({"b": 0.3}, "b = 0.3 mm .* metres"),
        ({"E": 45}, "E = 45 MPa .* GPa"),
        ({"E": 45e9}, "E = .* Pa"),
        ({"rho": 1.7}, "rho = 1.7 .* per cent"),
        ({"fc": 5000}, "fc = 5000 MPa .* psi"),
        ({"rho_v": -0.001}, "rho_v .* negative"),
        ({"a": 199}, "support_plate .* overlap"),
        ({"a_d": 2}, "a/d is given as 2"),
        ({"area": 1000}, "rho is given as 1.7 %"),
        ({"span": 1000}, "span .* less than twice"),
        ({"span": 3000, "loads": 1}, "span .* must be twice"),
        ({"loads": 1.5}, "loads = 1.5 must be 1 or 2"),
        ({"V_test": 7e6}, "V_test .* no beam carries"),
        ({"bar": "wood"}, "bar is 'wood'"),
        ({"fc": "40"}, "fc is '40'"),
        ({"fc": True}, "fc is 'True'"),
        ({"suport_plate": 100}, "Did you mean 'support_plate'"),
        ({"fc": [40, -1, -2]}, "2 of 3 beams, first at index 1: fc"),
        ({"fc": [30, 40], "b": [1e2, 2e2, 3e2]}, "do not broadcast"),
    ],
)
def test_an_impossible_beam_names_its_field_and_the_mend(changes, message):
    with pytest.raises(stm.InputError, match=message):
        stm.Beam(**FIELDS | changes)


def test_either_way_of_giving_a_field_makes_the_same_beam():
    other = stm.Beam(**FIELDS | {"a": None, "rho": None, "a/d": 1.5, "area": 2550, "bar": "gfrp"})
    assert (other.a, other.rho, other.bar) == (750, pytest.approx(0.017), "GFRP")


def test_a_model_asks_only_for_what_it_uses():
    section = stm.Beam(b=300, d=500, fc=40, rho=0.017, E=45_000)
    assert stm.solve(section, "jsce-97").V_n > 0
    with pytest.raises(stm.InputError, match=r"Missing for hanoon: h .* f_u"):
        stm.solve(section)


@pytest.mark.parametrize(("d", "h", "plate"), [(100, 140, 50), (500, 575, 150), (1200, 1310, 300)])
def test_the_geometry_rule_and_its_bounds(d, h, plate):
    beam = stm.Beam(b=200, d=d, a_d=1.5).assume_geometry()
    assert (beam.h, beam.support_plate, beam.load_plate) == (h, plate, plate)
    assert BEAM.assume_geometry() == BEAM


def test_web_bars_of_another_material_never_borrow_the_ties_strength():
    assert BEAM.replace(rho_v=0.003).web("f_v") == 750
    with pytest.raises(stm.InputError, match="f_v is missing"):
        stm.solve(BEAM.replace(rho_v=0.003, web_bar="steel"))


def test_beams_and_results_are_immutable_and_pickle():
    strengths = np.array([30.0, 40.0])
    result = stm.solve(BEAM.replace(fc=strengths))
    strengths[0] = 99
    assert result.beam.fc[0] == 30
    with pytest.raises(dataclasses.FrozenInstanceError):
        BEAM.b = 1
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.V_n = 1
    with pytest.raises(ValueError, match="read-only"):
        result.V_n[0] = 1
    assert pickle.loads(pickle.dumps(result)).V_n.tolist() == result.V_n.tolist()


def test_every_public_name_loads():
    assert all(callable(getattr(stm, name)) for name in stm.__all__)
