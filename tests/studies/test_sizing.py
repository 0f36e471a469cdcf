import json
import math

import numpy as np
import pytest
from support import ALL_CODES, BEAM, STEEL, pick, random_beams

import stm

WEB_REINFORCEMENT = {"rho_v": 0.004, "rho_h": 0.004}


@pytest.mark.parametrize("model", ["compatible", "stm-csa"])
@pytest.mark.parametrize("what", ["area", "width", "depth"])
def test_the_size_passes_and_one_step_less_fails(model, what):
    beam = BEAM.replace(V_u=250e3, **WEB_REINFORCEMENT)
    sizing = stm.size(beam, what, model)
    less = sizing.value - 1
    changes = {"area": {"area": less}, "width": {"b": less}, "depth": {"d": less, "h": less + 100}}[what]
    assert sizing.result.verdict == "pass"
    assert stm.solve(beam.replace(**{"area": beam.area} | changes), model).verdict == "fail"


def test_a_tie_by_hand():
    """With a top node of 100 mm, tan θ = 0.6; A = 200 000 / (0.6 x 0.75 x 500) = 888.9 mm²."""
    sizing = stm.size(STEEL.replace(V_u=200e3, rho=None, **WEB_REINFORCEMENT), "area", "stm-aci318-19", top_node=100)
    assert sizing.value == 889 and "tie governs" in sizing.message


def test_none_carries_it():
    sizing = stm.size(STEEL.replace(V_u=5e6, **WEB_REINFORCEMENT), "area", "stm-aci318-19")
    assert (sizing.value, sizing.result.verdict) == (None, "fail")
    assert "No tie area up to 12000 mm²" in sizing.message and "section limit" in sizing.message


def test_a_depth_keeps_the_strut_at_25_degrees():
    """750 tan 25° = 349.7 mm, and 1 kN needs a top node of 0.3 mm."""
    sizing = stm.size(STEEL.replace(V_u=1e3, **WEB_REINFORCEMENT), "depth", "stm-aci318-19")
    assert sizing.value == 350 and math.degrees(sizing.result.design_values["theta"]) == pytest.approx(25)
    assert "25°" in sizing.message


def test_an_area_meets_the_minimum_steel():
    """Eurocode: 0.26 x 0.3 x 40^(2/3) / 500 x 300 x 500 = 273.7 mm²."""
    sizing = stm.size(STEEL.replace(V_u=1e4, **WEB_REINFORCEMENT), "area", "stm-ec2-04")
    assert sizing.value == 274 and "minimum steel" in sizing.message


def test_no_size_makes_up_for_missing_web_reinforcement():
    sizing = stm.size(STEEL.replace(V_u=1e5), "area", "stm-aci318-19")
    assert (sizing.value, sizing.result.verdict) == (None, "fail") and "web reinforcement" in sizing.message


def test_a_width_keeps_the_web_bars_as_drawn():
    """157 mm² at 100 mm is 0.25 % of a width of 628 mm, so no wider beam passes."""
    beam = STEEL.replace(stirrups="2 x 10 mm @ 100 mm", horizontal_bars="2 x 10 mm @ 100 mm", area=6000, V_u=9e5)
    sizing = stm.size(beam, "width", "stm-aci318-19")
    assert 300 < sizing.value < 628 and sizing.result.beam.rho_v * sizing.value == pytest.approx(1.5708, rel=1e-4)
    assert stm.size(beam.replace(V_u=1.3e6), "width", "stm-aci318-19").value is None


@pytest.mark.parametrize("model", ALL_CODES)
def test_no_lesser_depth_passes(model):
    beams = random_beams(8, seed=5).replace(bar="steel", E=2e5, f_u=450, fc=35, rho=0.015, **WEB_REINFORCEMENT)
    for beam in (pick(beams, row) for row in range(8)):
        beam = beam.replace(V_u=0.5 * stm.solve(beam, model).V_n, h=round(beam.h), d=round(beam.d))
        sizing = stm.size(beam, "depth", model)
        d = np.arange(math.ceil(max(beam.a / 3, beam.area / beam.b / 0.08)), sizing.value + 1)
        verdicts = stm.solve(beam.replace(d=d, h=d + beam.h - beam.d, area=beam.area), model).verdict
        assert np.flatnonzero(verdicts == "pass").tolist() == [d.size - 1]


@pytest.mark.parametrize("tie", ['rho = "1.5 %"\n"a/d" = 1.5', 'area = "5 x 25 mm"\na = 750'])
@pytest.mark.parametrize(("what", "keys"), [("area", ["area"]), ("width", ["b"]), ("depth", ["d", "h"])])
def test_a_size_passes_when_typed_back_with_the_same_file(run, write, tie, what, keys):
    fields = 'b = 300\nh = 600\nd = 500\nsupport_plate = 200\nload_plate = 200\nfc = 40\nbar = "steel"\nf_u = 500\n'
    webs = 'stirrups = "2 x 12 mm @ 70 mm"\nhorizontal_bars = "2 x 12 mm @ 70 mm"\n'
    path = write("b.toml", f'model = "stm-aci318-19"\nV_u = 380\n{fields}{webs}{tie}')
    (row,) = json.loads(run("solve", path, "--size", what, "--format", "json").stdout)
    sizes = {key: row[f"{key}_mm2" if key == "area" else f"{key}_mm"] for key in keys}
    for less in (0, 1):
        run("solve", path, *(part for key, size in sizes.items() for part in (f"--{key}", size - less)), status=less)


def test_sizing_needs_a_demand_and_a_design_strength():
    with pytest.raises(stm.InputError, match="give V_u"):
        stm.size(BEAM)
    with pytest.raises(stm.InputError, match="hanoon has no design strength"):
        stm.size(BEAM.replace(V_u=1e5), model="hanoon")
