"""Figures of a comparison and of a sensitivity study."""

from collections.abc import Mapping

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from stm.base.quantities import key, unit
from stm.io.tables.table import Table
from stm.models.model import SECTIONAL, STRUT
from stm.output.drawings import style
from stm.output.drawings.style import BLUE, COLOURS, GREY, INK, ORANGE
from stm.output.text.narrowing import ResultColumns, as_number
from stm.output.text.terminal import safe
from stm.studies.comparison import BEAM_ACTION, Transition
from stm.studies.sensitivity import Sensitivity

_MAX_BARS = 15
_LINE_STYLES = ("-", "--", ":", "-.")
_BAR_AXIS_LABELS = {
    "gao": "Change of $V_n$ [%]",
    "grey": "Grade",
    "garson": "Share of the weights",
    "sobol": "Share of the variance",
}


def _draw_sweep(ax: Axes, study: Sensitivity, units: str) -> None:
    """Draw each model's strength as one input varies. The line style changes when the colours run out."""
    field, *models = study.columns
    force = unit("force", units)
    inputs = np.asarray(study.columns[field]) / unit(study.kinds[field], units).size
    for index, model in enumerate(models):
        colour = COLOURS[index % len(COLOURS)]
        line_style = _LINE_STYLES[index // len(COLOURS) % len(_LINE_STYLES)]
        ax.plot(inputs, np.asarray(study.columns[model]) / force.size, label=model, color=colour, ls=line_style)
    ax.legend(frameon=False, fontsize=8.5, loc="center left", bbox_to_anchor=(1, 0.5), ncols=1 + len(models) // 20)
    ax.set_ylim(0, 1.05 * ax.get_ylim()[1])
    style.finish(ax, study.title, style.axis_label(field, units=units), f"$V_n$ [{force.label}]")
    ax.grid(color="#e6e6e6")


def _draw_pareto(ax: Axes, study: Sensitivity, units: str) -> None:
    """Draw the largest effects of a factorial study."""
    force = unit("force", units)
    names = study.columns["input"][:_MAX_BARS]
    effects = np.asarray(study.columns["effect"][:_MAX_BARS]) / force.size
    running_shares = np.cumsum(study.columns["variance_share"])[:_MAX_BARS]
    bars = ax.barh(names, np.abs(effects), color=np.where(effects < 0, ORANGE, BLUE))
    ax.bar_label(bars, [f"{share:.0%}" for share in running_shares], padding=3, fontsize=8)
    handles = [Patch(color=BLUE, label="raises $V_n$"), Patch(color=ORANGE, label="lowers $V_n$")]
    ax.legend(handles=handles, frameon=False, loc="lower right")
    ax.invert_yaxis()
    style.finish(ax, study.title, f"Effect [{force.label}]; labels give the running share of the variance")
    ax.margins(x=0.1)


def _draw_bars(ax: Axes, study: Sensitivity) -> None:
    """Draw a group of bars for each input, with one bar for each of the method's measures."""
    measures = {name: np.asarray(values) for name, values in study.columns.items() if name != "input"}
    positions = np.arange(len(study.columns["input"]))
    thickness = 0.8 / len(measures)
    for index, (name, values) in enumerate(measures.items()):
        scale = 100 if name == "change" else 1
        lengths = np.round(values * scale, 3) + 0.0  # Adding zero turns -0.0 into 0.0.
        label = name.replace("_", " ", 1)
        bars = ax.barh(positions + index * thickness, lengths, thickness, color=COLOURS[index], label=label)
        ax.bar_label(bars, [f"{round(length, 2) + 0.0:.2f}" for length in lengths], padding=3, fontsize=8)
    ax.set_yticks(positions + thickness * (len(measures) - 1) / 2, study.columns["input"])
    ax.invert_yaxis()
    ax.axvline(0, color=INK, lw=0.8)
    if len(measures) > 1:
        ax.legend(frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
    style.finish(ax, study.title, _BAR_AXIS_LABELS[study.method])
    ax.margins(x=0.12)


def sensitivity_chart(study: Sensitivity, ax: Axes | None, units: str = "si") -> Axes:
    """Draw a sensitivity study: curves for a sweep, a Pareto chart for a factorial study, and otherwise bars.

    Args:
        study: The outcome of any of the methods.
        ax: The axes to draw on, or None for new ones.
        units: "si" or "us".

    Returns:
        The axes that were drawn on.
    """
    ax = style.axes(ax)
    if study.method == "sweep":
        _draw_sweep(ax, study, units)
    elif study.method == "factorial":
        _draw_pareto(ax, study, units)
    else:
        _draw_bars(ax, study)
    return ax


def _strength_label(V_n: float | None, mean_ratio: float | None) -> str:
    if V_n is None:
        return "no result"
    return f"{V_n:.0f}  ({mean_ratio:.2f})" if mean_ratio else f"{V_n:.0f}"


def _draw_strengths(ax: Axes, columns: ResultColumns, variants: Mapping[str, str], table: Table, units: str) -> None:
    """Draw a bar for each model's V_n, and a line at any measured strength."""
    force = unit("force", units)
    strengths = [as_number(cell) for cell in columns[key("V_n", "force", units)]]
    for row, V_n in enumerate(strengths):
        colour = BLUE if columns["kind"][row] == STRUT else ORANGE
        bar = ax.barh(row, V_n or 0, color=colour, alpha=1 if columns["in_range"][row] else 0.35)
        ax.bar_label(bar, [_strength_label(V_n, as_number(columns["record_mean"][row]))], padding=3, fontsize=7.5)
    handles: list[Artist] = [Patch(color=BLUE, label=STRUT)]
    if SECTIONAL in columns["kind"]:
        handles.append(Patch(color=ORANGE, label=SECTIONAL))
    handles.append(Patch(color=GREY, alpha=0.35, label="pale: outside its range"))
    if (V_test := table.column("V_test")[0]) > 0:
        handles.append(ax.axvline(V_test / force.size, color=INK, lw=1, ls="--", label="measured"))
    ax.set_yticks(
        range(len(strengths)), [variants.get(model, model) for model in map(str, columns["model"])], fontsize=8
    )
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
    x_label = f"$V_n$ [{force.label}]; in brackets, the mean $V_{{test}}/V_n$ on similar tests"
    style.finish(ax, f"{safe(table.names[0])[:50]}: nominal strengths", x_label)
    ax.margins(x=0.2)


def _draw_transition(ax: Axes, curves: Transition, table: Table, units: str) -> None:
    """Draw V_n versus a/d, and mark where each strut model crosses beam action."""
    force = unit("force", units)
    for (model, V_n), colour in zip(curves.strengths.items(), COLOURS, strict=False):
        if model == BEAM_ACTION:
            ax.plot(curves.a_d, V_n / force.size, color=INK, ls="--", label=f"beam action ({model}, an FRP formula)")
            continue
        crossing = curves.crossings.get(model)
        remark = f"takes over below a/d = {crossing:.1f}" if crossing else "no crossing"
        ax.plot(curves.a_d, V_n / force.size, color=colour, label=f"{curves.variants.get(model, model)}: {remark}")
        if crossing:
            ax.plot(crossing, np.interp(crossing, curves.a_d, V_n) / force.size, "o", color=colour, mec=INK)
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


def comparison_chart(columns: ResultColumns, curves: Transition, table: Table, units: str = "si") -> Figure:
    """Draw the figure of `stm compare`.

    Args:
        columns: Every model's result for one beam, from `compare_table`.
        curves: That beam's strength as a/d varies.
        table: The table that holds the beam.
        units: "si" or "us", as the columns were made.

    Returns:
        The models' strengths as bars on the left, and the transition from strut action to beam action on the right.
    """
    fig = style.figure(12, max(5.6, 1.6 + 0.18 * len(columns["model"])))
    left, right = style.split(fig, widths=(6, 5))
    _draw_strengths(left.add_subplot(), columns, curves.variants, table, units)
    _draw_transition(right.add_subplot(), curves, table, units)
    return fig
