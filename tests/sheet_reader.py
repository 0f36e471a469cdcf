"""A checker of calculation sheets: the members that they are shown, and their calculator."""

import html
import inspect
import math
import re
import tempfile
from dataclasses import fields
from functools import cache
from pathlib import Path

from support import EXAMPLES, ROOT

import stm
from stm.base.maths import Flag
from stm.base.steps import returned_kind

US_GIRDER = (ROOT / "tests" / "io" / "files" / "us_girder.toml").read_text()
GIRDER = (EXAMPLES / "transfer_girder.toml").read_text()
MEMBERS = {path.stem: path.read_text() for path in EXAMPLES.glob("*.toml")} | {
    "in service": GIRDER.replace('dead = "1.4 D"', 'service = "D + L"'),
    "overloaded": GIRDER.replace("P = 1100", "P = 2500"),
    "us girder": US_GIRDER,
    "us crack width": "crack_width = 0.012\n" + US_GIRDER.replace('"hook"', '"straight"'),
    "us pile cap": 'kind = "pile_cap"\n' + US_GIRDER.replace('"hook"', '"head"'),
    "us slender": US_GIRDER.replace("h = 72", "h = 30").replace("top_node = 10", "").replace("P = 300", "P = 60"),
    "us without web bars": re.sub(r"(stirrups|horizontal_bars) = .*", "", US_GIRDER),
}

KEYS = {name: getattr(math, name) for name in ("sqrt", "sin", "cos", "tan", "floor", "pi", "isclose")}
KEYS |= {"ln": math.log, "arctan": math.atan}
SPAN = r"<span(?: class=\"(\w+)\")?>((?:(?!</?span).)*)</span>"
PRINTED_UNITS = {
    "si": {"kN·m": 1e6, "kN": 1e3, "GPa": 1e3},
    "ksi": {"kip·ft": 12.0},
    "psi": {"kip·ft": 12e3, "kip": 1e3, "kip/in": 1e3},
}
"""The size of each unit that is not a base unit of the system in which a sheet's formulas are."""


@cache
def checked_text(text, code_id):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "member.toml"
        path.write_text(text, encoding="utf-8")
        return stm.check(path, code_id)


def checked(name, code_id=None):
    return checked_text(MEMBERS[name], code_id)


def words(sheet):
    text = html.unescape(re.sub(r"<style>.*?</style>|<[^>]+>", "", sheet.replace("</td>", " "), flags=re.S))
    return " ".join(text.replace("\u202f", "").split())


def _read_span(match):
    """Read an innermost span. Plain ones are the parts of a fraction or of a list of cases."""
    if not match[1]:
        return f"[{match[2]}]"
    parts = re.findall(r"\[(.*?)\]", match[2])
    if match[1] == "over":
        return f"(({parts[0]})/({parts[1]}))"
    if match[1] == "cases":
        parts = [re.sub(r"if (.*) ≈ (.*)", r"if isclose(\1, \2)", part) for part in parts]
        return "(" + " else ".join(parts).replace("&emsp;otherwise", "") + ")"
    return f"({match[2]})"


def calculate(numbers, system):
    """The value of a formula as it is typeset with its numbers, or of a result, in the system's base units."""
    while "<span" in numbers:
        numbers = re.sub(SPAN, _read_span, numbers)
    text = html.unescape(numbers.replace("<sup>", "**(").replace("</sup>", ")")).replace("\u202f", "")
    text = re.sub("×10([³⁶⁹])", lambda match: f"e{3 + 3 * '³⁶⁹'.index(match[1])}", text)
    sizes = PRINTED_UNITS[system] | {"%": 0.01}
    unit = r"([\d.e]+)\s(%|(?:kN|kip|N|mm|in|MPa|GPa|ksi|psi)(?![a-z])(?:[·/][a-z]+|²)?)"
    text = re.sub(unit, lambda match: f"{float(match[1]) * sizes.get(match[2], 1):.12g}", text)
    text = re.sub(r"([\d.]+)°", lambda match: f"({math.radians(float(match[1]))})", text)
    text = re.sub(r"(sin|cos|tan)(\*\*\(2\))\s(\([\d.]+\))", r"\1\3\2", text)
    for sign, operator in {"×": "*", "−": "-", "√": "sqrt", " = ": " == ", "≤": "<=", "≥": ">=", "π": "pi"}.items():
        text = text.replace(sign, operator)
    return eval(re.sub(r"\s", " ", text), dict(KEYS))


def follows(line, system):
    """Whether a line's numbers give its result to 0.1 %, as the sheet says that they do."""
    if "<i>" in line.numbers or not line.numbers:  # It states a value, or gives one a second name.
        return True
    system = "si" if "(in N, mm and MPa)" in line.note else system
    printed = calculate(line.result.partition(" = ")[0], system)
    return math.isclose(calculate(line.numbers, system), printed, rel_tol=1e-3, abs_tol=1e-9)


def _rules_in(part):
    if callable(part):
        if returned_kind(part) and inspect.signature(part).return_annotation != Flag:
            yield part
    elif isinstance(part, dict | tuple):
        for entry in part.values() if isinstance(part, dict) else part:
            yield from _rules_in(entry)


def rules_of(code):
    """Every formula of a code that a member's sheet may print."""
    return {*_rules_in(tuple(getattr(code, field.name) for field in fields(code) if field.name != "single_strut"))}
