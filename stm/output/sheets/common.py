"""What the calculation sheets share: the templates, a call's steps as lines, and a figure as an image."""

from base64 import b64encode
from functools import cache
from io import BytesIO
from typing import TYPE_CHECKING

from jinja2 import Environment, PackageLoader, StrictUndefined

from stm import __version__
from stm.base.quantities import show
from stm.base.steps import argument_kinds
from stm.base.working import Working
from stm.output.sheets import figures, formulas
from stm.output.sheets.lines import Line, step_line
from stm.output.text.terminal import safe, shortened
from stm.verdict import load_factor_text, utilisation_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _css_text(text: str) -> str:
    """A text for a string in a style sheet. All but letters, digits and spaces is escaped, so none of it can act."""
    return "".join(sign if sign.isalnum() or sign == " " else f"\\{ord(sign):06x} " for sign in text)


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
        with_unit=figures.with_unit,
        restated=figures.restated,
        css=_css_text,
        plain=safe,
        short=shortened,
    )
    environment.globals.update(version=__version__)
    return environment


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
