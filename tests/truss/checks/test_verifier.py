"""The verifier trusts no proposer: it rejects a sound truss once that is corrupted."""

import copy
from dataclasses import replace
from functools import cache

import pytest
from members import checks, detailed_member, one, scaled, span

import stm
from stm import Load
from stm.truss.analysis.truss import Truss
from stm.truss.checks.verifier import Assessment

ACI = "stm-aci318-19"


def accepts(assessment, truss, forces=None):
    again = Assessment(assessment.basis, Truss(truss.nodes, truss.elements), forces or assessment.field.forces)
    return not again.faults and all(check.ok for check in again.checks)


def largest(truss, selected):
    return max(filter(selected, truss.elements), key=lambda element: abs(element.force))


def move_a_node(truss):
    largest(truss, lambda element: not element.chord).end.x += 60


def scale_a_force(truss):
    largest(truss, lambda element: element.force > 0).force *= 0.9


def scale_every_force(truss):
    for element in truss.elements:
        element.force *= 0.8
    for node in truss.nodes:
        node.Fy *= 0.8


def widen_a_strut(truss):
    largest(truss, lambda element: element.force < 0 and element.chord).width *= 1.5


def drop_a_load(truss):
    min(truss.nodes, key=lambda node: node.Fy).Fy = 0.0


def lower_the_tie(truss):
    """Every thrust falls as the lever arm grows, so the truss still balances."""
    z = max(node.y for node in truss.nodes) - min(node.y for node in truss.nodes)
    lengths = [element.length for element in truss.elements]
    for node in truss.nodes:
        node.y -= 40 * (node.chord == "bottom")
    for element, length in zip(truss.elements, lengths, strict=True):
        element.force *= element.length / length * z / (z + 40)


@cache
def sound_assessment(seed):
    member, code = detailed_member(seed)
    assessment = stm.check(scaled(member, 0.5), code).combinations[0].assessment
    assert accepts(assessment, copy.deepcopy(assessment.truss))
    return assessment


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("corrupt", [move_a_node, scale_a_force, widen_a_strut, drop_a_load], ids=lambda f: f.__name__)
def test_a_corrupted_truss_is_rejected(seed, corrupt):
    assessment = sound_assessment(seed)
    truss = copy.deepcopy(assessment.truss)
    corrupt(truss)
    assert not accepts(assessment, truss)


def test_a_truss_in_balance_under_smaller_loads_cannot_hide_an_overload():
    assessment = stm.check(span(P=1.5e6), ACI, top_node=200).combinations[0].assessment
    assert 0.8 < assessment.load_factor < 1
    truss = copy.deepcopy(assessment.truss)
    scale_every_force(truss)
    again = Assessment(assessment.basis, Truss(truss.nodes, truss.elements), assessment.field.forces)
    assert {check.name for check in again.checks if not check.ok} == {"moment path"}


def test_a_truss_that_omits_a_load_is_rejected_though_it_balances():
    member = span(P=2e5)
    sound = stm.check(member, ACI).combinations[0].assessment
    more = (
        stm.check(member.replace(loads=[*member.loads, Load(x=3300, P=1e5, plate=400)]), ACI).combinations[0].assessment
    )
    assert not accepts(sound, copy.deepcopy(sound.truss), more.field.forces)


def test_a_tie_may_not_lie_outside_its_bars():
    assessment = stm.check(span(), ACI).combinations[0].assessment
    truss = copy.deepcopy(assessment.truss)
    lower_the_tie(truss)
    faults = Assessment(assessment.basis, Truss(truss.nodes, truss.elements), assessment.field.forces).faults
    assert [fault.summary(()) for fault in faults] == ["Tie B1-B2 lies outside its bars."]


def test_a_band_that_claims_too_much_is_cut_down():
    result = stm.check(span(a=5400, P=2e5), ACI, top_node=200)
    assessment = result.combinations[0].assessment
    truss = copy.deepcopy(assessment.truss)
    for element in truss.elements:
        if element.rebar and element.rebar.band:
            element.rebar = replace(element.rebar, band=1e4, area=1e6)
    again = Assessment(assessment.basis, Truss(truss.nodes, truss.elements), assessment.field.forces)
    ties = [check.capacity for check in again.checks if check.name == "vertical tie"]
    assert ties == pytest.approx(
        [315 * 402.124 / 200 * 1300 * 2.144507] * len(checks(result, "vertical tie")), rel=1e-5
    )
    assert one(result, "vertical tie").capacity <= ties[0]
