"""Figures of a comparison and of a sensitivity study."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from stm.base.quantities import key, unit
from stm.io.tables.table import Table
from stm.models.model import SECTIONAL, STRUT
from stm.output.drawings import style
from stm.output.drawings.style import BLUE, COLOURS, GREY, INK, ORANGE
from stm.output.text.terminal import safe
from stm.studies.comparison import BEAM_ACTION, Transition
from stm.studies.sensitivity import Sensitivity

_MOST_BARS = 15
_LINES = ("-", "--", ":", "-.")


def _sweep(ax: Axes, study: Sensitivity, units: str) -> None:
    name, *models = study.columns
    x, force = study.columns[name] / unit(study.kinds[name], units).size, unit("force", units)
    for place, model in enumerate(models):
        look: dict[str, Any] = {"color": COLOURS[place % len(COLOURS)], "ls": _LINES[place // len(COLOURS) % 4]}
        ax.plot(x, study.columns[model] / force.size, label=model, **look)
    ax.legend(frameon=False, fontsize=8.5, loc="center left", bbox_to_anchor=(1, 0.5), ncols=1 + len(models) // 20)
    ax.set_ylim(0, 1.05 * ax.get_ylim()[1])
    style.finish(ax, study.title, style.axis_label(name, units=units), f"$V_n$ [{force.label}]").grid(color="#e6e6e6")


def _pareto(ax: Axes, study: Sensitivity, units: str) -> None:
    force, names = unit("force", units), study.columns["input"][:_MOST_BARS]
    effects = study.columns["effect"][:_MOST_BARS] / force.size
    bars = ax.barh(names, np.abs(effects), color=np.where(effects < 0, ORANGE, BLUE))
    ax.bar_label(
        bars,
        [f"{share:.0%}" for share in np.cumsum(study.columns["variance_share"])[:_MOST_BARS]],
        padding=3,
        fontsize=8,
    )
    handles = [Patch(color=BLUE, label="raises $V_n$"), Patch(color=ORANGE, label="lowers $V_n$")]
    ax.legend(handles=handles, frameon=False, loc="lower right")
    ax.invert_yaxis()
    style.finish(ax, study.title, f"Effect [{force.label}]; labels give the running share of the variance").margins(
        x=0.1
    )


def _bars(ax: Axes, study: Sensitivity) -> None:
    series = {name: values for name, values in study.columns.items() if name != "input"}
    places, thickness = np.arange(len(study.columns["input"])), 0.8 / len(series)
    for number, (name, values) in enumerate(series.items()):
        shown = np.round(values * (100 if name == "change" else 1), 3) + 0.0
        bars = ax.barh(
            places + number * thickness, shown, thickness, color=COLOURS[number], label=name.replace("_", " ", 1)
        )
        ax.bar_label(bars, [f"{round(value, 2) + 0.0:.2f}" for value in shown], padding=3, fontsize=8)
    ax.set_yticks(places + thickness * (len(series) - 1) / 2, study.columns["input"])
    ax.invert_yaxis()
    ax.axvline(0, color=INK, lw=0.8)
    if len(series) > 1:
        ax.legend(frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
    x = {
        "gao": "Change of $V_n$ [%]",
        "grey": "Grade",
        "garson": "Share of the weights",
        "sobol": "Share of the variance",
    }
    style.finish(ax, study.title, x[study.method]).margins(x=0.12)


def sensitivity_chart(study: Sensitivity, ax: Axes | None, units: str = "si") -> Axes:
    ax = style.axes(ax)
    if study.method == "sweep":
        _sweep(ax, study, units)
    elif study.method == "factorial":
        _pareto(ax, study, units)
    else:
        _bars(ax, study)
    return ax


def _ranked(ax: Axes, columns: Mapping[str, list[Any]], table: Table, units: str) -> None:
    force, strengths = unit("force", units), columns[key("V_n", "force", units)]
    for place, V_n in enumerate(strengths):
        colour = BLUE if columns["kind"][place] == STRUT else ORANGE
        bar = ax.barh(place, V_n or 0, color=colour, alpha=1 if columns["in_range"][place] else 0.35)
        mean = columns["record_mean"][place]
        text = "no result" if V_n is None else f"{V_n:.0f}" + (f"  ({mean:.2f})" if mean else "")
        ax.bar_label(bar, [text], padding=3, fontsize=7.5)
    handles: list[Any] = [Patch(color=BLUE, label=STRUT), Patch(color=ORANGE, label=SECTIONAL)][
        : 1 + (SECTIONAL in columns["kind"])
    ]
    handles.append(Patch(color=GREY, alpha=0.35, label="pale: outside its range"))
    if (measured := table.column("V_test")[0]) > 0:
        handles.append(ax.axvline(measured / force.size, color=INK, lw=1, ls="--", label="measured"))
    ax.set_yticks(range(len(strengths)), columns["model"], fontsize=8)
    ax.set_ylim(len(strengths) - 0.3, -0.7)
    ax.legend(
        handles=handles,
        frameon=False,
        fontsize=8,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        borderaxespad=4.5,
        ncols=4,
    )
    x = f"$V_n$ [{force.label}]; in brackets, the mean $V_{{test}}/V_n$ on like tests"
    style.finish(ax, f"{safe(table.names[0])[:50]}: nominal strengths", x).margins(x=0.2)


def _transition(ax: Axes, curves: Transition, table: Table, units: str) -> None:
    force = unit("force", units)
    for (name, V_n), colour in zip(curves.strengths.items(), COLOURS, strict=False):
        if name == BEAM_ACTION:
            ax.plot(curves.a_d, V_n / force.size, color=INK, ls="--", label=f"beam action ({name}, an FRP formula)")
            continue
        at = curves.crossings.get(name)
        text = f"{name}: " + (f"takes over below a/d = {at:.1f}" if at else "no crossing")
        ax.plot(curves.a_d, V_n / force.size, color=colour, label=text)
        if at:
            ax.plot(at, np.interp(at, curves.a_d, V_n) / force.size, "o", color=colour, mec=INK)
    ax.axvspan(2.5, curves.a_d[-1], color="#f1f1f1", zorder=0, label="no deep beam: only compatible still applies")
    ax.axvline(table.column("a_d")[0], color=GREY, lw=1, ls=":", label="this beam")
    ax.set(yscale="log", xlim=(curves.a_d[0], curves.a_d[-1]))
    ax.yaxis.set(
        major_locator=LogLocator(subs=(1, 2, 5)),
        major_formatter=FormatStrFormatter("%g"),
        minor_formatter=NullFormatter(),
    )
    ax.legend(frameon=False, fontsize=8, loc="upper center", bbox_to_anchor=(0.5, 0), borderaxespad=4.5)
    style.finish(ax, "Strut action and beam action", "a/d", f"$V_n$ [{force.label}]")


def comparison_chart(columns: Mapping[str, list[Any]], curves: Transition, table: Table, units: str = "si") -> Figure:
    drawn = style.figure(12, max(5.6, 1.6 + 0.18 * len(columns["model"])))
    left, right = style.halves(drawn, 1, 2, width_ratios=(6, 5))
    _ranked(left.add_subplot(), columns, table, units)
    _transition(right.add_subplot(), curves, table, units)
    return drawn
