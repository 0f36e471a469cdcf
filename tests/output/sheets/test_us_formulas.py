"""A reader with a calculator gets each result on the sheet of a member in US units from the numbers printed there."""

import inspect
import re
from functools import cache
from unittest.mock import patch

import pytest
from sheet_reader import checked, follows, rules_of, words

import stm
from stm.base.steps import argument_kinds
from stm.base.working import Working, argument_names
from stm.codes import CODES
from stm.output.sheets.common import working_lines
from stm.output.sheets.layout import paragraphs
from stm.output.sheets.member import calculations

US_CODES = ["stm-aci318-19", "stm-aashto"]
MEMBERS = ["corbel_us", "us girder", "us crack width", "us pile cap", "us slender", "us without web bars"]


@cache
def text_of(name, code_id, units=None):
    with patch("stm.output.sheets.member.VIEWS", {}):  # The drawings take most of a sheet's time.
        return words(stm.report(checked(name, code_id), units=units))


@pytest.mark.parametrize("code_id", US_CODES)
@pytest.mark.parametrize("name", MEMBERS)
def test_every_printed_step_can_be_repeated(name, code_id):
    result = checked(name, code_id)
    system = result.basis.code.us_stress_unit
    trails = calculations(result, "us").trails
    lines = [line for trail in trails for part in paragraphs(trail, "us", system) for line, _ in part.worked]
    assert len(lines) > 20
    assert [line for line in lines if not follows(line, system)] == []
    text = text_of(name, code_id)
    assert not re.findall(r".{0,40}(?:\bmm\b|MPa|GPa|kN).{0,20}", text)
    assert ("an SI formula" in text) == (name == "us crack width")
    assert f"in {'lb, in and psi' if code_id == 'stm-aci318-19' else 'kip, in and ksi'}, with ratios" in text


@pytest.mark.parametrize("code_id", US_CODES)
def test_every_rule_of_the_edition_prints_in_us_units(code_id):
    """This covers the rules that the members above do not reach."""
    code = CODES[code_id].edition_for("us")
    samples = {"length": 31.0, "area": 900.0, "stress": 37.0, "modulus": 2e5, "force": 9e4, "angle": 0.9}
    named = {"ties": 1, "face": "strut", "h": 900.0, "d": 800.0, "f_y": 410.0, "x": 200.0}
    named |= dict.fromkeys(("reinforced", "top_cast", "at_support", "is_exposed"), False)
    rules = {rule for rule in rules_of(code) if inspect.unwrap(rule).__name__ != "crack_width"}
    assert len(rules) > 35
    for rule in rules:
        kinds = argument_kinds(rule)
        values = {name: named.get(name, samples.get(kinds.get(name), 0.8)) for name in argument_names(rule)}
        working = Working.of(rule, "R", values)
        assert working.steps()[-1][1] == pytest.approx(working.value)
        for line in working_lines(working, "us", code.us_stress_unit):
            assert "SI formula" not in line.note and "mm" not in line.note
            assert follows(line, code.us_stress_unit), line


@pytest.mark.parametrize(
    ("code_id", "name", "texts"),
    [
        (
            "stm-aci318-19",
            "us girder",
            ["under ACI 318-19, inch-pound.", "0.75 × 10 × √5000 × 48", "55 × min(√5000, 100)"],
        ),
        ("stm-aci318-19", "us crack width", ["3 × 1 × 1.27 × 60000", "40 × min(√5000, 100)", "15 × 40000"]),
        ("stm-aci318-19", "corbel_us", ["= 0.75 × min(0.2 × 5000, 480 + 0.08 × 5000, 1600)"]),
        ("stm-aashto", "us girder", ["700 × 0.75", "0.85 − 5/20,", "0.24 × √5 ", "38 × 1.27 × 6060 × √5"]),
    ],
)
def test_the_constants_are_the_standards_own(code_id, name, texts):
    assert [text for text in texts if text not in text_of(name, code_id)] == []


def test_a_sheet_in_si_units_converts_the_inch_pound_constants():
    text = text_of("us girder", "stm-aci318-19", "si")
    assert "ACI 318-19, inch-pound" in text and "0.75 × 0.8303 × √" in text and "psi" not in text
