"""What the calculation sheets share: the templates, a step as a line, and a figure as an image."""

from base64 import b64encode
from collections.abc import Callable, Mapping
from functools import cache
from io import BytesIO
from typing import TYPE_CHECKING, Any, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from stm import __version__
from stm.base.dimensions import needs_si
from stm.base.quantities import show, unit
from stm.base.steps import Step, argument_kinds
from stm.base.working import Working
from stm.output.sheets import formulas
from stm.output.text.terminal import safe, shortened
from stm.verdict import utilisation_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_BASE_UNITS = {"length": "mm", "area": "mm²", "stress": "MPa", "modulus": "MPa", "force": "N"}


class Line(NamedTuple):
    symbol: str
    note: str
    formula: str
    numbers: str
    result: str


@cache
def templates() -> Environment:
    found = Environment(
        loader=PackageLoader("stm.output.sheets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    found.filters.update(symbol=formulas.symbol, utilisation=utilisation_text, show=show, plain=safe, short=shortened)
    found.filters.update(prose=formulas.prose)
    found.globals.update(version=__version__)
    return found


def shown(value: Any, kind: str, units: str) -> str:
    """With more figures than `show` gives, so that a reader can repeat the sums."""
    return formulas.number(value / unit(kind, units).size) + unit(kind, units).suffix


def line(step: Step, value: Any, quantity: Callable[[str], Any], kinds: Mapping[str, str], units: str) -> Line:
    """A formula whose constants carry units has its numbers in N, mm and MPa, whatever the sheet's units."""
    outcome = shown(value, step.kind, units)
    if not step.formula:
        return Line(step.symbol, step.note, "", "", outcome)
    system = "us" if units == "us" and not needs_si(step, kinds) else "si"

    def put_in(name: str) -> str:
        if kinds[name] == "angle":
            return shown(quantity(name), "angle", units)
        in_us = system == "us" and kinds[name] in _BASE_UNITS
        return formulas.number(quantity(name) / (unit(kinds[name], "us").size if in_us else 1.0))

    if step.kind in _BASE_UNITS and system == "si" and unit(step.kind, units).size != 1:
        outcome = f"{formulas.number(value)} {_BASE_UNITS[step.kind]} = {outcome}"
    note = step.note if system == units else f"{step.note} (in N, mm and MPa)"
    symbols, numbers = formulas.html(step.formula, units=system), formulas.html(step.formula, put_in, system)
    return Line(step.symbol, note, "" if symbols == numbers and " " not in symbols else symbols, numbers, outcome)


def working_lines(working: Working, units: str) -> tuple[Line, ...]:
    steps = working.steps()
    values = working.quantities() | {step.symbol: value for step, value in steps}
    kinds = argument_kinds(working.function) | {step.symbol: step.kind for step, _ in steps}
    return tuple(line(step, value, values.__getitem__, kinds, units) for step, value in steps)


def picture(figure: "Figure", crop: bool = False) -> str:
    """As the source of an <img>, in which a user's text can never be markup."""
    from stm.output.drawings.style import render

    render(figure, data := BytesIO(), "svg", crop)
    return "data:image/svg+xml;base64," + b64encode(data.getvalue()).decode()
