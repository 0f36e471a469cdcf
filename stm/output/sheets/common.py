"""What the calculation sheets share: the templates, a step as a line, and a figure as an image."""

from base64 import b64encode
from collections.abc import Callable, Mapping
from functools import cache
from io import BytesIO
from typing import TYPE_CHECKING, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from stm import __version__
from stm.base.dimensions import needs_si, unit_in, with_conversions
from stm.base.maths import Num
from stm.base.quantities import show, unit
from stm.base.steps import Step, argument_kinds
from stm.base.working import Working
from stm.output.sheets import formulas
from stm.output.text.terminal import safe, shortened
from stm.verdict import load_factor_text, utilisation_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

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


@cache
def templates() -> Environment:
    """The sheets' Jinja templates, with their filters. Every text is escaped, and an undefined name is an error."""
    environment = Environment(
        loader=PackageLoader("stm.output.sheets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        symbol=formulas.symbol,
        prose=formulas.prose,
        utilisation=utilisation_text,
        load_factor=load_factor_text,
        show=show,
        plain=safe,
        short=shortened,
    )
    environment.globals.update(version=__version__)
    return environment


def with_unit(value: Num, kind: str, units: str) -> str:
    """Write a value with more figures than `show` gives, so that a reader can repeat the arithmetic.

    Args:
        value: One number, in N, mm, MPa, radians or as a fraction.
        kind: Its kind of quantity, such as "force".
        units: "si" or "us".

    Returns:
        A text such as "744.41 kN".
    """
    sheet_unit = unit(kind, units)
    return formulas.number(float(value) / sheet_unit.size) + sheet_unit.suffix


def _result(value: Num, kind: str, system: str, units: str) -> str:
    """A step's value in the units of its formula, and then in the sheet's if they differ."""
    in_sheet_units = with_unit(value, kind, units)
    label = _LABELS[system].get(kind)
    if label in (None, unit(kind, units).label):
        return in_sheet_units
    in_formula_units = f"{formulas.number(float(value) / unit_in(kind, system))} {label}"
    return in_formula_units if label == "psi" else f"{in_formula_units} = {in_sheet_units}"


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
    if not step.formula:
        return Line(step.symbol, step.note, "", "", with_unit(value, step.kind, units))
    system = "psi" if (units, stress_unit) == ("us", "psi") else units
    formula = step.formula
    note = step.note
    if units == "us" and needs_si(step, kinds):
        if stress_unit:
            formula = with_conversions(step, kinds)
            note += " (an SI formula, with its conversions)"
        else:
            system = "si"
            note += " (in N, mm and MPa)"

    def substituted(name: str) -> str:
        if kinds[name] == "angle":
            return with_unit(value_of(name), "angle", units)
        return formulas.number(float(value_of(name)) / unit_in(kinds[name], system))

    in_symbols = formulas.html(formula, units=system)
    in_numbers = formulas.html(formula, substituted, system)
    is_constant = in_symbols == in_numbers and " " not in in_symbols
    result = _result(value, step.kind, system, units)
    return Line(step.symbol, note, "" if is_constant else in_symbols, in_numbers, result)


def working_lines(working: Working, units: str, stress_unit: str = "") -> tuple[Line, ...]:
    """Typeset the steps of one call of a formula.

    Args:
        working: The call, with its arguments.
        units: "si" or "us".
        stress_unit: As for `step_line`.

    Returns:
        A line for each step on the branches that the call took.
    """
    steps = working.steps()
    values = {name: float(value) for name, value in working.quantities().items() if not isinstance(value, str)}
    values |= {step.symbol: float(value) for step, value in steps}
    kinds = argument_kinds(working.function) | {step.symbol: step.kind for step, _ in steps}
    return tuple(step_line(step, value, values.__getitem__, kinds, units, stress_unit) for step, value in steps)


def picture(figure: "Figure", crop: bool = False) -> str:
    """Encode a figure as the source of an <img>, in which a user's text can never act as markup.

    Args:
        figure: The figure.
        crop: Whether to trim its empty margins.

    Returns:
        A data URL that holds the figure as SVG.
    """
    from stm.output.drawings.style import render

    svg = BytesIO()
    render(figure, svg, "svg", crop)
    return "data:image/svg+xml;base64," + b64encode(svg.getvalue()).decode()
