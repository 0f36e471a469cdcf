"""One step of a calculation as a printed line, with as many figures as a reader needs to repeat it."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from stm.base.dimensions import needs_si, unit_in, with_conversions
from stm.base.maths import Num
from stm.base.quantities import unit
from stm.base.steps import Step
from stm.base.working import evaluate, names_in
from stm.output.sheets import formulas
from stm.output.sheets.figures import FIGURES, MOST_FIGURES, figures_for, figures_in_full, number, rounded, with_unit

AGREEMENT = 9e-4
"""The printed numbers of a line give its printed result to within this fraction."""

_KINDS = ("length", "crack width", "area", "stress", "modulus", "force", "moment", "crack index")
_LABELS = {
    "si": dict(zip(_KINDS, ("mm", "mm", "mm²", "MPa", "MPa", "N", "N·mm", "N/mm"), strict=True)),
    "us": dict(zip(_KINDS, ("in", "in", "in²", "ksi", "ksi", "kip", "kip·in", "kip/in"), strict=True)),
    "psi": dict(zip(_KINDS, ("in", "in", "in²", "psi", "psi", "lb", "lb·in", "lb/in"), strict=True)),
}
"""The consistent units in which a formula's numbers may be."""


class Line(NamedTuple):
    """One step of a calculation, ready to print as symbol = formula = numbers = result.

    Args:
        symbol: The name of the quantity that the step computes.
        note: What the step is, in words.
        formula: The formula in symbols, as HTML. It is empty if the step only states a value.
        numbers: The formula with its numbers substituted, as HTML.
        result: The value, with its unit.
    """

    symbol: str
    note: str
    formula: str
    numbers: str
    result: str


class _Operand(NamedTuple):
    """A number in a formula: its HTML, and what a reader takes it to be, in the formula's units."""

    html: str
    value: float


def _in_thousands(size: float, figures: int) -> str:
    """A large force or moment as a design office writes it, such as 2444×10³."""
    if abs(size) < 1e5:
        return number(size, figures)
    power = 3 if abs(size) < 1e8 else 6 if abs(size) < 1e11 else 9
    return f"{number(size / 10**power, figures)}×10{'³⁶⁹'[power // 3 - 1]}"


def _operand(value: float, kind: str, system: str, units: str, figures: int, has_unit: bool) -> _Operand:
    """`has_unit` puts a force or a moment in the sheet's unit, which is then printed beside it."""
    if kind == "angle" or (has_unit and kind in ("force", "moment")):
        shown = unit(kind, units)
        size = rounded(value / shown.size, figures)
        text = number(size, figures) + shown.suffix.replace(" ", "\u00a0")
        return _Operand(text, size * shown.size / unit_in(kind, system))
    size = value / unit_in(kind, system)
    figures = figures_for(size, kind, figures)
    size = rounded(size, figures)
    return _Operand(_in_thousands(size, figures) if kind in ("force", "moment") else number(size, figures), size)


def _follows(formula: str, operands: Mapping[str, _Operand], system: str, figures: int, printed: float) -> bool:
    """Whether the rounded numbers give the printed result. A difference or a condition may need more figures."""

    def sized(constant: float, kind: str) -> float:
        size = constant / unit_in(kind, system)
        return rounded(size, figures_in_full(size, figures))

    try:
        repeated = evaluate(formula, {name: operand.value for name, operand in operands.items()} | {"sized": sized})
    except (ArithmeticError, ValueError):
        return False
    return math.isclose(repeated, printed, rel_tol=AGREEMENT, abs_tol=1e-9)


def _result(value: float, kind: str, system: str, units: str) -> tuple[str, float]:
    """A step's value as it is printed, and what a reader takes that to be in the formula's units."""
    shown = unit(kind, units)
    figures = figures_for(value / shown.size, kind)
    size = rounded(value / shown.size, figures)
    text = number(size, figures) + shown.suffix
    label = _LABELS[system].get(kind)
    if label == "psi" or (label and system == "si" and units == "us"):
        in_formula = _operand(value, kind, system, units, FIGURES, has_unit=False)
        return f"{in_formula.html} {label}" + f" = {text}" * (label != "psi"), in_formula.value
    return text, size * shown.size / unit_in(kind, system)


def step_line(
    step: Step, value: Num, value_of: Callable[[str], Num], kinds: Mapping[str, str], units: str, stress_unit: str = ""
) -> Line:
    """Typeset one step of a calculation.

    Args:
        step: The step, with its formula.
        value: What it came to, in N, mm, MPa or radians.
        value_of: Gives the value of each name in the formula, in the same units.
        kinds: The kind of quantity of each of those names.
        units: "si" or "us".
        stress_unit: "psi" or "ksi", to print every formula of a sheet in US units in that unit and in inches. Without
            it, a formula that holds only in N, mm and MPa has its numbers in those.

    Returns:
        The line, with its result in the sheet's units.
    """
    system = "psi" if (units, stress_unit) == ("us", "psi") else units
    if not step.formula:
        is_in_psi = _LABELS[system].get(step.kind) == "psi"
        text = _result(float(value), step.kind, system, units)[0] if is_in_psi else with_unit(value, step.kind, units)
        return Line(step.symbol, step.note, "", "", text)
    kinds = {**kinds, "pi": "number"}
    formula = step.formula
    note = step.note
    if units == "us" and needs_si(step, kinds):
        if stress_unit:
            formula = with_conversions(step, kinds)
            note += " (an SI formula, with its conversions)"
        else:
            system = "si"
            note += " (in N, mm and MPa)"
    result, printed = _result(float(value), step.kind, system, units)
    names = names_in(formula)
    # Among lengths and ratios alone, a force or a moment can keep the sheet's unit.
    used = {step.kind, *(kinds[name] for name in names)} - {"length", "angle", "number", "ratio"}
    has_unit = len(used) == 1 and system != "us" and (system, units) != ("si", "us")
    for figures in range(FIGURES, MOST_FIGURES + 1):
        operands = {
            name: _operand(float(value_of(name)), kinds[name], system, units, figures, has_unit) for name in names
        }
        if _follows(formula, operands, system, figures, printed):
            break
    in_symbols = formulas.html(formula, units=system, figures=figures)
    in_numbers = formulas.html(formula, lambda name: operands[name].html, system, figures)
    in_numbers = in_symbols if formula.isidentifier() else in_numbers
    is_constant = not names and " " not in in_symbols and "/" not in in_symbols.replace("</", "")
    return Line(step.symbol, note, "" if is_constant else in_symbols, in_numbers, result)
