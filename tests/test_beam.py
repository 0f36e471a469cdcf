import dataclasses
import inspect
import math
import pickle
import re
import subprocess
import sys

import numpy as np
import pytest
from support import BEAM, FIELDS, ROOT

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


def test_an_error_lists_every_fault_with_its_field():
    with pytest.raises(stm.InputError) as raised:
        stm.Beam(**FIELDS | {"b": -1, "fc": "forty", "d": 700, "bar": "oak", "fcc": 4})
    assert set(raised.value.fields) == {"b", "fc", "d", "bar", "fcc"} and raised.value.field == "fc"
    assert len(str(raised.value).splitlines()) == 5
    assert pickle.loads(pickle.dumps(raised.value)).fields == raised.value.fields


def test_bars_keep_their_size_and_spacing():
    beam = BEAM.replace(bars="3 #7", stirrups="2 x 10 mm @ 150 mm")
    assert (beam.area, beam.rho_v, beam.spacing_v) == pytest.approx((3 * 387.096, 157.08 / 45_000, 150), rel=1e-5)
    assert beam.replace(fc=30).drawn["bars"].diameter == pytest.approx(22.225)
    assert (beam.replace(rho_v=0.01).spacing_v, list(beam.replace(rho_v=0.01).drawn)) == (None, ["bars"])
    with pytest.raises(stm.InputError, match="does not agree with rho_v"):
        BEAM.replace(stirrups="2 x 10 mm @ 150 mm", rho_v=0.01)


MYPY_SETTINGS = """
[mypy]
cache_dir = .mypy_cache/user
follow_imports = skip
[mypy-stm.*,numpy.*]
follow_imports = silent
[mypy-stm.autodesign.*,stm.output.*,stm.truss.*,matplotlib.*,pandas.*,scipy.*]
follow_imports = skip
follow_imports_for_stubs = True
"""
"""What a beam's calculation does not use is left unread, since reading it would take most of the time."""


def test_a_users_type_checker_catches_mistakes(tmp_path):
    lines = ["import stm", "beam = stm.Beam(b=300, d=500, fc=[30.0, 40.0])", "result = stm.solve(beam)"]
    lines += ["print(result.V_n / 1e3, result.reasons[0].upper(), float(result.V_design or 0))"]
    lines += ["stm.Beam(fcc=40)", "text: str = result.V_n", "stm.slove(beam)", "beam.replace(fc='forty')"]
    lines += ["print(result.V_design / 1e3)"]  # This model has no design strength.
    (tmp_path / "user.py").write_text("\n".join(lines))
    (tmp_path / "mypy.ini").write_text(MYPY_SETTINGS)
    command = [sys.executable, "-m", "mypy", "--config-file", tmp_path / "mypy.ini", tmp_path / "user.py"]
    report = subprocess.run(command, capture_output=True, text=True, cwd=ROOT).stdout
    assert re.findall(r"user.py:(\d): error", report) == ["5", "6", "7", "8", "9"], report


def test_every_public_function_documents_its_arguments():
    for name in stm.__all__:
        function = getattr(stm, name)
        for argument in inspect.signature(function).parameters if inspect.isfunction(function) else ():
            assert re.search(rf"^ +\**{argument}: ", function.__doc__, re.M), (name, argument)
            assert "Raises:" in function.__doc__
