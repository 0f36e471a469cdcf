"""Every number in a member's workings is an input, or is stated or derived above the line that takes it."""

import inspect
import math
from dataclasses import replace
from functools import cache

import pytest
from sheet_reader import checked, follows, rules_of

from stm.base.maths import Force, Length, Stress
from stm.base.steps import formula
from stm.base.working import Working, argument_names, names_in
from stm.codes import CODES, aashto
from stm.output.sheets.inputs import new_record
from stm.output.sheets.layout import paragraphs
from stm.output.sheets.member import calculations
from stm.output.sheets.tracing.trail import glossary

CODE_IDS = ["stm-aci318-19", "stm-csa", "stm-ec2-04", "stm-ec2-23", "stm-aashto"]
CASES = [(name, code_id) for name in ("in service", "corbel_us", "wall_opening", "pile_cap") for code_id in CODE_IDS]
CASES += [("gfrp_uniform", None), ("continuous_girder", None), ("us slender", "stm-aci318-19")]


@cache
def worked(name, code_id):
    return calculations(checked(name, code_id), "si", all_workings=name in ("corbel_us", "gfrp_uniform"))


def untraced(result, sheet):
    """Read the sheet from the top, as it is printed, and list each symbol that comes from nowhere."""
    inputs = {symbol: quantity.value for symbol, quantity in new_record(result).inputs.items()}
    printed = {}
    for trail in sheet.trails:
        above = dict(inputs)
        for entry in trail.entries:
            symbol, _, step_formula, note = entry.step
            operands = dict(entry.operands)
            for name in names_in(step_formula):
                if not math.isclose(above.get(name, math.nan), operands[name].value, rel_tol=1e-4, abs_tol=1e-9):
                    yield trail.number, name
            if entry.source.startswith("from ") and not note:
                earlier = printed.get(entry.source.removeprefix("from "), ())
                if not any(name == symbol and value == pytest.approx(entry.value, rel=1e-4) for name, value in earlier):
                    yield trail.number, symbol
            elif not step_formula and not note:
                yield trail.number, symbol
            above[symbol] = entry.value
        printed.setdefault(trail.number, []).extend((entry.step.symbol, entry.value) for entry in trail.entries)
        if trail is sheet.design_values:
            inputs = above


@pytest.mark.parametrize(("name", "code_id"), CASES)
def test_every_symbol_has_an_origin(name, code_id):
    sheet = worked(name, code_id)
    assert sum(len(trail.entries) for trail in sheet.trails) > 50
    assert list(untraced(checked(name, code_id), sheet)) == []


@pytest.mark.parametrize(("name", "code_id"), CASES)
def test_every_line_can_be_repeated_with_a_calculator(name, code_id):
    trails = worked(name, code_id).trails
    lines = [line for trail in trails for part in paragraphs(trail, "si", "") for line, _ in part.worked]
    assert len(lines) > 20 and [line for line in lines if not follows(line, "si")] == []


@pytest.mark.parametrize(("name", "code_id"), [("gfrp_uniform", None), ("in service", "stm-ec2-23")])
def test_so_can_those_of_a_metric_code_in_us_units(name, code_id):
    trails = worked(name, code_id).trails
    lines = [line for trail in trails for part in paragraphs(trail, "us", "") for line, _ in part.worked]
    assert len(lines) > 20 and [line for line in lines if not follows(line, "ksi")] == []


@formula
def _new_rule(fc: Stress, b: Length, l_new: Length) -> Force:
    """A rule whose last argument nothing explains."""
    return fc * b * l_new


def test_a_new_symbol_without_an_origin_is_noticed():
    result = checked("transfer_girder")
    tie = result.leading.checks[0]
    working = Working.of(_new_rule, "R", {"fc": 40.0, "b": 600.0, "l_new": tie.capacity / 24_000})
    combination = replace(result.leading, checks=(replace(tie, workings=(working,)),))
    result = replace(result, combinations=(combination,))
    assert list(untraced(result, calculations(result, "si"))) == [("5.1", "l_new")]


@pytest.mark.parametrize("code_id", CODE_IDS)
def test_the_rules_that_those_members_do_not_reach_take_no_unknown_symbol(code_id):
    code = CODES[code_id]
    known = {symbol for table in glossary().values() for symbol in table}
    known |= {*code.factors, *code.parameters, *(derived.symbol for derived in code.derived)}
    known |= {"b", "E", "bend_ratio", "w_user", "A_ts"}  # Inputs, and the area of a set of bars
    known |= {"epsilon_t", "f_node", "l_tail", "x"}  # The values of other formulas of the same check
    # These two serve a search and a beam, and are on no member's sheet.
    unprinted = {code.softening and code.softening.load_factor, aashto.stress_block}
    rules = rules_of(code) - unprinted
    unknown = {(inspect.unwrap(rule).__name__, name) for rule in rules for name in {*argument_names(rule)} - known}
    assert len(rules) > 30 and not unknown


def test_the_girders_geometry_is_derived_and_agrees_with_a_hand_calculation():
    derived = {}
    for trail in calculations(checked("transfer_girder"), "si").trails:
        derived = {entry.step.symbol: entry.value for entry in trail.entries if entry.operands} | derived
    weight = 1.2 * 2500 * 9.80665e-9 * 8400 * 1800 * 600
    h_top = 0.75 * 420 * 15 * math.pi * 14**2 / (0.75 * 0.85 * 40 * 600)
    z = 1800 - 150 - h_top / 2
    # The far shear span runs from the centre of its share of the plate to the support, in two panels.
    run = (7800 - 3204.4) / 2
    by_hand = {"R_2": 2360e3 / 3 + weight / 2, "h_bal": h_top, "z": z, "d": 1650, "c_side": 52}
    by_hand |= {"l_band": 2 * (run - z * math.tan(math.radians(25))), "s_bar": 150 - 52 - 14}
    assert {symbol: derived[symbol] for symbol in by_hand} == pytest.approx(by_hand, rel=1e-4)
