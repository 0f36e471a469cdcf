"""Figures of a validation."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stm.base.quantities import unit
from stm.models.model import STRUT
from stm.output.drawings import style
from stm.output.drawings.style import BLUE, COLOURS, GREY, INK, ORANGE
from stm.output.text.terminal import safe
from stm.studies.validation import Score

RATIO = "$V_{test}/V_n$"
_TRENDS = {"a_d": ("a/d", "number"), "d": ("d", "length"), "fc": ("fc", "stress"), "rho_E": ("ρE", "stress")}


def _scatter(ax: Axes, score: Score, x: np.ndarray, y: np.ndarray) -> None:
    """Coloured by series, where there are few enough to tell apart."""
    series = np.array(score.batch.table.words("series"))
    names = list(dict.fromkeys(series[score.solved].tolist()))
    if not 1 < len(names) <= len(COLOURS):
        ax.scatter(x, y, s=14, color=BLUE, alpha=0.6, lw=0, rasterized=x.size > 5000)
        return
    for name, colour, marker in zip(names, COLOURS, "os^Dv<>", strict=False):
        own, shown = series == name, " " + safe(name)[:32].replace("$", r"\$")
        ax.scatter(x[own], y[own], s=18, color=colour, marker=marker, alpha=0.85, lw=0, label=shown)


def _heading(score: Score) -> str:
    figures = score.figures
    text = f"{score.batch.model.id}: n = {figures['n']}"
    if figures["cov"] is not None:
        text += f", mean {figures['mean']:.3f}, CoV {figures['cov']:.3f}"
        if score.fitted:
            text += "\nfitted to these beams; left out: {mean:.3f}, {cov:.3f}".format(**figures["left_out"])
    return text + ("\nassumed geometry" if score.batch.table.assumed else "")


def _predicted(ax: Axes, score: Score, units: str) -> None:
    force = unit("force", units)
    test, V_n = score.batch.table.column("V_test") / force.size, score.V_n / force.size
    _scatter(ax, score, test, V_n)
    top = 1.08 * np.concatenate([test[score.solved], V_n[score.solved], [1e-9]]).max()
    ax.plot([0, top], [0, top], color=INK, lw=0.8)
    ax.text(0.03, 0.97, "overestimated", transform=ax.transAxes, va="top", color=GREY, fontsize=9)
    ax.set(xlim=(0, top), ylim=(0, top))
    if ax.get_legend_handles_labels()[0]:
        below = np.nanmedian(score.ratio) > 1
        ax.legend(
            fontsize=7.5, frameon=False, loc="upper left" if below else "lower right", borderaxespad=2.2 * below + 0.3
        )
    style.finish(ax, _heading(score), f"Measured, $V_{{test}}$ [{force.label}]", f"Predicted, $V_n$ [{force.label}]")


def _histograms(panels: list[Axes], score: Score) -> None:
    described = (("ARE_histogram", "Absolute relative error", "ARE [%]"), ("ratio_histogram", "Ratio", RATIO))
    for ax, (name, title, x) in zip(panels, described, strict=True):
        counts = score.figures[name]
        ax.bar_label(ax.bar(list(counts), list(counts.values()), color=BLUE), fontsize=8)
        ax.tick_params(axis="x", labelsize=7.5, rotation=30)
        ax.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
        style.finish(ax, title, x, "Beams")


def _trends(panels: list[Axes], score: Score, units: str) -> None:
    for ax, (name, (symbol, kind)) in zip(panels, _TRENDS.items(), strict=True):
        _scatter(ax, score, score.inputs()[name] / unit(kind, units).size, score.ratio)
        ax.axhline(1, color=INK, lw=0.8)
        trend = score.figures["trends"].get(name)
        title = f"ratio ∝ ({symbol})^{trend['exponent']:.2f}, R = {trend['R']:.2f}" if trend else "no trend to show"
        style.finish(ax, title, style.axis_label(symbol, kind, units), RATIO).set_ylim(bottom=0)


def separate(score: Score, units: str = "si") -> dict[str, Figure]:
    """The overview's three parts, each as its own figure."""
    drawn = {"predicted": style.figure(5.2, 5.2), "errors": style.figure(8.4, 3.6), "trends": style.figure(8.4, 6.2)}
    _predicted(drawn["predicted"].add_subplot(), score, units)
    _histograms(list(drawn["errors"].subplots(1, 2)), score)
    _trends(list(drawn["trends"].subplots(2, 2).flat), score, units)
    if (series := drawn["trends"].axes[0].get_legend_handles_labels())[0]:
        drawn["trends"].legend(*series, loc="outside lower center", ncols=3, frameon=False, fontsize=8)
    for name in ("errors", "trends"):
        drawn[name].suptitle(_heading(score).replace("\n", "; "), fontsize=10)
    return drawn


def overview(score: Score, units: str = "si") -> Figure:
    drawn = style.figure(12, 7.2)
    above, below = style.halves(drawn, 2, 1, height_ratios=(3, 2))
    first, *rest = above.subplots(1, 3)
    _predicted(first, score, units)
    _histograms(rest, score)
    _trends(list(below.subplots(1, 4)), score, units)
    return drawn


def ranking(scores: Mapping[str, Score]) -> Figure:
    shown = {name: score for name, score in scores.items() if score.figures["cov"] is not None}
    drawn = style.figure(9, 1.5 + 0.26 * len(shown))
    panels = drawn.subplots(1, 2, sharey=True)
    for ax, (figure, title) in zip(panels, (("mean", f"Mean of {RATIO}"), ("cov", "CoV")), strict=True):
        for place, score in enumerate(shown.values()):
            colour = BLUE if score.batch.model.kind == STRUT else ORANGE
            ax.plot(score.judged[figure], place, "o", color=colour, ms=5)
            if not score.fitted and (ends := score.figures[f"{figure}_interval"]):
                ax.hlines(place, *ends, color=colour)
        style.finish(ax, "", title).grid(color="#e6e6e6")
        ax.set_xlim(left=0)
    panels[0].axvline(1, color=INK, lw=0.8)
    panels[0].set_yticks(
        range(len(shown)), [f"{name} (left out)" if score.fitted else name for name, score in shown.items()]
    )
    panels[0].set_ylim(len(shown) - 0.4, -0.7)
    drawn.suptitle("Strut-and-tie (blue) and sectional (orange) models, with 95 % intervals by series", fontsize=10.5)
    return drawn
