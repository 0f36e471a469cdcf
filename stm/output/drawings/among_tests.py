"""A beam among the shipped tests."""

import math
from functools import cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, ScalarFormatter

from stm.base.maths import Num, or_default
from stm.base.quantities import unit
from stm.data import SET_TITLES
from stm.io.reader import SETS, read
from stm.io.tables.table import Table
from stm.output.drawings import style
from stm.output.drawings.style import BLUE, GREY, RED
from stm.result import Result

_COLOUR_AND_MARKER = {"deep": (BLUE, "o"), "slender": (GREY, "+")}
_LOG_TICKS = (0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10)


@cache
def _shipped_tests() -> dict[str, Table]:
    return {name: read(name) for name in SETS}


def _set_log_scale(ax: Axes) -> None:
    """Make the vertical axis logarithmic, with its ticks as plain decimals."""
    ax.set_yscale("log")
    bottom, top = ax.get_ylim()
    ax.set_yticks([tick for tick in _LOG_TICKS if bottom <= tick <= top])
    ax.yaxis.set_major_formatter(ScalarFormatter())
    ax.yaxis.set_minor_formatter(NullFormatter())


def _mark_tests(ax: Axes, x: Num, y: Num, test_set: str, label: str | None = None) -> None:
    colour, marker = _COLOUR_AND_MARKER[test_set]
    ax.plot(x, y, ls="", ms=4, alpha=0.7, color=colour, marker=marker, label=label)


def _mark_beam(ax: Axes, x: Num, y: Num, label: str | None = None) -> None:
    ax.plot(x, y, ls="", ms=7, color=RED, marker="D", label=label)


def among_tests(result: Result, units: str) -> Figure:
    """Show how a beam compares with the shipped tests.

    Args:
        result: The result for one beam, by a strut-and-tie model.
        units: "si" or "us", for the depth.

    Returns:
        Two charts: the normalised strength versus a/d, with any 90 % interval, and the tie's stiffness ρ E versus d.
    """
    length = unit("length", units)
    fig = style.figure(7.2, 3.4, layout=None)
    margins = {"left": 0.1, "right": 0.98, "bottom": 0.25, "wspace": 0.32}
    strength_ax, size_ax = fig.subplots(1, 2, gridspec_kw=margins)
    for name, tests in _shipped_tests().items():
        depths = tests.column("d")
        strengths = tests.column("V_test") / (tests.column("b") * depths * np.sqrt(tests.column("fc")))
        _mark_tests(strength_ax, tests.column("a_d"), strengths, name, f"{tests.size} {SET_TITLES[name]}")
        _mark_tests(size_ax, depths / length.size, tests.column("rho") * tests.column("E") / 1e3, name)

    beam = result.beam
    b, d, a_d, fc, rho = (or_default(value, math.nan) for value in (beam.b, beam.d, beam.a_d, beam.fc, beam.rho))
    reference_shear = b * d * fc**0.5
    _mark_beam(strength_ax, a_d, result.V_n / reference_shear, f"This beam, by {result.model}")
    if result.V_lower is not None and result.V_upper is not None:
        lower = result.V_lower / reference_shear
        upper = result.V_upper / reference_shear
        strength_ax.vlines(a_d, lower, upper, RED, label="90 % interval")
    if beam.E is not None:
        _mark_beam(size_ax, d / length.size, rho * beam.E / 1e3)

    _set_log_scale(strength_ax)
    _set_log_scale(size_ax)
    style.finish(strength_ax, "Strength", "a/d", "V / (b d √fc)  [√MPa]")
    style.finish(size_ax, "Size and stiffness", f"d [{length.label}]", "ρ E [GPa]")
    fig.legend(loc="lower center", ncols=4, frameon=False, fontsize=8, columnspacing=1)
    return fig
