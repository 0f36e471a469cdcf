"""What the calculation sheets share: the templates, a step as a line, and a figure as an image."""

from base64 import b64encode
from collections.abc import Callable, Mapping
from functools import cache
from io import BytesIO
from typing import TYPE_CHECKING, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from stm import __version__
from stm.base.dimensions import needs_si
from stm.base.maths import Num
from stm.base.quantities import show, unit
from stm.base.steps import Step, argument_kinds
from stm.base.working import Working
from stm.output.sheets import formulas
from stm.output.text.terminal import safe, shortened
from stm.verdict import load_factor_text, utilisation_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_BASE_UNITS = {"length": "mm", "area": "mm²", "stress": "MPa", "modulus": "MPa", "force": "N", "moment": "N·mm"}
_BASE_UNITS |= {"crack width": "mm", "crack index": "N/mm"}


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


def step_line(step: Step, value: Num, value_of: Callable[[str], Num], kinds: Mapping[str, str], units: str) -> Line:
    """Typeset one step of a calculation.

    Args:
        step: The step, with its formula.
        value: What it came to, in N, mm, MPa or radians.
        value_of: Gives the value of each name in the formula, in the same units.
        kinds: The kind of quantity of each of those names.
        units: "si" or "us". A formula whose constants carry units has its numbers in N, mm and MPa in either case.

    Returns:
        The line, with its result in the sheet's units.
    """
    outcome = with_unit(value, step.kind, units)
    if not step.formula:
        return Line(step.symbol, step.note, "", "", outcome)
    formula_units = "us" if units == "us" and not needs_si(step, kinds) else "si"

    def substituted(name: str) -> str:
        kind = kinds[name]
        if kind == "angle":
            return with_unit(value_of(name), kind, units)
        unit_size = unit(kind, "us").size if formula_units == "us" and kind in _BASE_UNITS else 1.0
        return formulas.number(float(value_of(name)) / unit_size)

    if step.kind in _BASE_UNITS and formula_units == "si" and unit(step.kind, units).size != 1:
        outcome = f"{formulas.number(float(value))} {_BASE_UNITS[step.kind]} = {outcome}"
    note = step.note if formula_units == units else f"{step.note} (in N, mm and MPa)"
    in_symbols = formulas.html(step.formula, units=formula_units)
    in_numbers = formulas.html(step.formula, substituted, formula_units)
    is_constant = in_symbols == in_numbers and " " not in in_symbols
    return Line(step.symbol, note, "" if is_constant else in_symbols, in_numbers, outcome)


def working_lines(working: Working, units: str) -> tuple[Line, ...]:
    """Typeset the steps of one call of a formula.

    Args:
        working: The call, with its arguments.
        units: "si" or "us".

    Returns:
        A line for each step on the branches that the call took.
    """
    steps = working.steps()
    values = {name: float(value) for name, value in working.quantities().items() if not isinstance(value, str)}
    values |= {step.symbol: float(value) for step, value in steps}
    kinds = argument_kinds(working.function) | {step.symbol: step.kind for step, _ in steps}
    return tuple(step_line(step, value, values.__getitem__, kinds, units) for step, value in steps)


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
