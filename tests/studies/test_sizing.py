import math

import pytest
from support import BEAM, STEEL

import stm


@pytest.mark.parametrize("model", ["compatible", "stm-csa"])
@pytest.mark.parametrize("what", ["area", "width", "depth"])
def test_the_size_passes_and_one_step_less_fails(model, what):
    beam = BEAM.replace(V_u=250e3)
    found = stm.size(beam, what, model)
    less = found.value - 1
    changes = {"area": {"area": less}, "width": {"b": less}, "depth": {"d": less, "h": less + 100}}[what]
    assert found.result.verdict == "pass"
    assert stm.solve(beam.replace(**{"area": beam.area} | changes), model).verdict == "fail"


def test_a_tie_by_hand():
    """With a top node of 100 mm, tan θ = 0.6; A = 200 000 / (0.6 x 0.75 x 500) = 888.9 mm²."""
    found = stm.size(STEEL.replace(V_u=200e3, rho=None), "area", "stm-aci318-19", top_node=100)
    assert found.value == 889 and "tie governs" in found.message


def test_none_carries_it():
    found = stm.size(STEEL.replace(V_u=5e6), "area", "stm-aci318-19")
    assert (found.value, found.result.verdict) == (None, "fail")
    assert "No tie area up to 12000 mm²" in found.message and "strut" in found.message


def test_a_depth_keeps_the_strut_at_25_degrees():
    found = stm.size(STEEL.replace(V_u=1e3), "depth", "compatible")
    assert math.degrees(found.result.theta) == pytest.approx(25, abs=0.1) and "25°" in found.message


def test_sizing_needs_a_demand_and_a_design_strength():
    with pytest.raises(stm.InputError, match="give V_u"):
        stm.size(BEAM)
    with pytest.raises(stm.InputError, match="hanoon has no design strength"):
        stm.size(BEAM.replace(V_u=1e5), model="hanoon")
