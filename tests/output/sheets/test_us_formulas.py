"""A reader with a calculator gets each result on the sheet of a member in US units from the numbers printed there."""

import html
import inspect
import math
import re
from dataclasses import fields

import pytest
from support import EXAMPLES, ROOT

import stm
from stm.base.maths import Flag
from stm.base.steps import argument_kinds, returned_kind
from stm.base.working import Working, argument_names
from stm.codes import CODES
from stm.output.sheets.common import working_lines

US_CODES = ["stm-aci318-19", "stm-aashto"]
GIRDER = (ROOT / "tests" / "io" / "files" / "us_girder.toml").read_text()
MEMBERS = {
    "corbel": (EXAMPLES / "corbel_us.toml").read_text(),
    "girder": GIRDER,
    "crack width": "crack_width = 0.012\n" + GIRDER.replace('"hook"', '"straight"'),
    "pile cap": 'kind = "pile_cap"\n' + GIRDER.replace('"hook"', '"head"'),
    "slender": GIRDER.replace("h = 72", "h = 30").replace("top_node = 10", "").replace("P = 300", "P = 60"),
    "no web bars": re.sub(r"(stirrups|horizontal_bars) = .*", "", GIRDER),
}
KEYS = {name: getattr(math, name) for name in ("sqrt", "sin", "cos", "tan", "floor")} | {"ln": math.log}
SPAN = r"<span(?: class=\"(\w+)\")?>((?:(?!</?span).)*)</span>"


def _read_span(match):
    """Read an innermost span. Plain ones are the parts of a fraction or of a list of cases."""
    if not match[1]:
        return f"[{match[2]}]"
    parts = re.findall(r"\[(.*?)\]", match[2])
    if match[1] == "over":
        return f"(({parts[0]})/({parts[1]}))"
    if match[1] == "cases":
        return "(" + " else ".join(parts).replace("&emsp;otherwise", "") + ")"
    return f"({match[2]})"


def calculate(numbers):
    """The value of a formula as it is typeset with its numbers."""
    while "<span" in numbers:
        numbers = re.sub(SPAN, _read_span, numbers)
    text = html.unescape(numbers.replace("<sup>", "**(").replace("</sup>", ")")).replace("\u202f", "")
    text = re.sub(r"([\d.]+)°", lambda match: f"({math.radians(float(match[1]))})", text)
    text = re.sub(r"(sin|cos|tan)(\*\*\(2\))\s(\([\d.]+\))", r"\1\3\2", text)
    for sign, operator in {"×": "*", "−": "-", "√": "sqrt", " = ": " == ", "≤": "<=", "≥": ">="}.items():
        text = text.replace(sign, operator)
    return eval(re.sub(r"\s", " ", text), dict(KEYS))


def assert_follows(numbers, result):
    number, _, unit = result.partition(" = ")[0].partition(" ")
    printed = float(number.replace("\u202f", "").replace("−", "-")) / (100 if unit == "%" else 1)
    assert calculate(numbers) == pytest.approx(printed, rel=5e-4, abs=1e-9), (numbers, result)


def words(sheet):
    return html.unescape(re.sub(r"<style>.*?</style>|<[^>]+>", "", sheet, flags=re.S))


@pytest.mark.parametrize("code_id", US_CODES)
@pytest.mark.parametrize("name", MEMBERS)
def test_every_printed_step_can_be_repeated(write, name, code_id):
    sheet = stm.report(stm.check(write("member.toml", MEMBERS[name]), code_id))
    steps = re.findall(r'<span class="maths">(.*) = <b>(.*?)</b></span>', sheet)
    worked = [(re.split(r" = (?!1 </span>)", left)[-1], result) for left, result in steps if " = " in left]
    assert len(worked) > 20
    for numbers, result in worked:
        assert_follows(numbers, result)
    text = words(sheet)
    assert not re.findall(r".{0,40}(?:\bmm|MPa|GPa|kN).{0,20}", text)
    assert ("an SI formula" in text) == (name == "crack width")
    assert f"in {'lb, in and psi' if code_id == 'stm-aci318-19' else 'kip, in and ksi'}, with ratios" in text


def rules_in(part):
    if callable(part):
        if returned_kind(part) and inspect.signature(part).return_annotation != Flag:
            yield part
    elif isinstance(part, dict | tuple):
        for entry in part.values() if isinstance(part, dict) else part:
            yield from rules_in(entry)


@pytest.mark.parametrize("code_id", US_CODES)
def test_every_rule_of_the_edition_prints_in_us_units(code_id):
    """This covers the rules that the members above do not reach."""
    code = CODES[code_id].edition_for("us")
    rules = {*rules_in(tuple(getattr(code, field.name) for field in fields(code) if field.name != "single_strut"))}
    samples = {"length": 31.0, "area": 900.0, "stress": 37.0, "modulus": 2e5, "force": 9e4, "angle": 0.9}
    named = {"ties": 1, "face": "strut", "h": 900.0, "d": 800.0, "f_y": 410.0, "x": 200.0}
    named |= dict.fromkeys(("reinforced", "top_cast", "at_support", "is_exposed"), False)
    rules = {rule for rule in rules if inspect.unwrap(rule).__name__ != "crack_width"}
    assert len(rules) > 35
    for rule in rules:
        kinds = argument_kinds(rule)
        values = {name: named.get(name, samples.get(kinds.get(name), 0.8)) for name in argument_names(rule)}
        working = Working.of(rule, "R", values)
        assert working.steps()[-1][1] == pytest.approx(working.value)
        for line in working_lines(working, "us", code.us_stress_unit):
            assert "SI formula" not in line.note and "mm" not in line.note
            assert_follows(line.numbers, line.result)


@pytest.mark.parametrize(
    ("code_id", "name", "texts"),
    [
        (
            "stm-aci318-19",
            "girder",
            ["under ACI 318-19, inch-pound.", "0.75 × 10 × √5000 × 48", "55 × min(√5000, 100)"],
        ),
        ("stm-aci318-19", "crack width", ["3 × 1 × 1.27 × 60\u202f000", "40 × min(√5000, 100)", "15 × 40\u202f000"]),
        ("stm-aci318-19", "corbel", ["min(min(0.2 × 5000, 480 + 0.08 × 5000), 1600)"]),
        ("stm-aashto", "girder", ["700 × 0.75", "0.85 − 520,", "0.24 × √5 ", "38 × 1.27 × 6060 × √5"]),
    ],
)
def test_the_constants_are_the_standards_own(write, code_id, name, texts):
    sheet = words(stm.report(stm.check(write("member.toml", MEMBERS[name]), code_id)))
    assert [text for text in texts if text not in sheet] == []


def test_a_sheet_in_si_units_converts_the_inch_pound_constants(write):
    sheet = words(stm.report(stm.check(write("member.toml", GIRDER), "stm-aci318-19"), units="si"))
    assert "ACI 318-19, inch-pound" in sheet and "0.75 × 0.83035 × √" in sheet and "psi" not in sheet
