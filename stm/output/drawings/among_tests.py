"""A beam among the shipped tests."""

from functools import cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, ScalarFormatter

from stm.base.quantities import unit
from stm.data import SET_TITLES
from stm.io.reader import SETS, read
from stm.io.tables.table import Table
from stm.output.drawings import style
from stm.output.drawings.style import BLUE, GREY, RED
from stm.result import Result

_LOOKS = {"deep": {"color": BLUE, "marker": "o"}, "slender": {"color": GREY, "marker": "+"}}


@cache
def _tests() -> dict[str, Table]:
    return {name: read(name) for name in SETS}


def _plain_log(ax: Axes, ticks: tuple[float, ...]) -> None:
    ax.set_yscale("log")
    ax.set_yticks([tick for tick in ticks if ax.get_ylim()[0] <= tick <= ax.get_ylim()[1]])
    ax.yaxis.set_major_formatter(ScalarFormatter())
    ax.yaxis.set_minor_formatter(NullFormatter())


def among_tests(result: Result, units: str) -> Figure:
    """Its strength, with any interval, against a/d; and its size and stiffness."""
    beam, length = result.beam, unit("length", units)
    drawn = style.figure(7.2, 3.4, layout=None)
    strength, size = drawn.subplots(1, 2, gridspec_kw={"left": 0.1, "right": 0.98, "bottom": 0.25, "wspace": 0.32})
    for name, table in _tests().items():
        b, d, fc = (table.column(field) for field in ("b", "d", "fc"))
        look = {"ls": "", "ms": 4, "alpha": 0.7, **_LOOKS[name]}
        label = f"{table.size} {SET_TITLES[name]}"
        strength.plot(table.column("a_d"), table.column("V_test") / (b * d * np.sqrt(fc)), label=label, **look)
        size.plot(d / length.size, table.column("rho") * table.column("E") / 1e3, **look)
    scale, own = beam.b * beam.d * beam.fc**0.5, {"color": RED, "marker": "D", "ms": 7}
    strength.plot(beam.a_d, result.V_n / scale, ls="", label=f"This beam, by {result.model}", **own)
    if result.V_lower is not None:
        strength.vlines(beam.a_d, result.V_lower / scale, result.V_upper / scale, RED, label="90 % interval")
    if beam.E is not None:
        size.plot(beam.d / length.size, beam.rho * beam.E / 1e3, **own)
    for ax in (strength, size):
        _plain_log(ax, (0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10))
    style.finish(strength, "Strength", "a/d", "V / (b d √fc)  [√MPa]")
    style.finish(size, "Size and stiffness", f"d [{length.label}]", "ρ E [GPa]")
    drawn.legend(loc="lower center", ncols=4, frameon=False, fontsize=8, columnspacing=1)
    return drawn
