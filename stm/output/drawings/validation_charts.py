"""Figures of a validation."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from stm.base.quantities import unit
from stm.models.model import STRUT
from stm.output.drawings import style
from stm.output.drawings.style import BLUE, COLOURS, GREY, INK, ORANGE
from stm.output.text.terminal import safe
from stm.studies.validation import Score

_RATIO = "$V_{test}/V_n$"
_TRENDS = {"a_d": ("a/d", "number"), "d": ("d", "length"), "fc": ("fc", "stress"), "rho_E": ("ρE", "stress")}
"""The symbol and kind of each input that the ratio is plotted against."""


def _scatter(ax: Axes, score: Score, x: np.ndarray, y: np.ndarray) -> None:
    """Draw a point for each test, coloured by series if there are few enough series to tell apart."""
    series = np.array(score.batch.table.words("series"))
    names = list(dict.fromkeys(series[score.solved].tolist()))
    if not 1 < len(names) <= len(COLOURS):
        ax.scatter(x, y, s=14, color=BLUE, alpha=0.6, lw=0, rasterized=x.size > 5000)
        return
    for name, colour, marker in zip(names, COLOURS, "os^Dv<>", strict=False):
        in_series = series == name
        # Matplotlib hides a label that starts with an underscore, and reads dollar signs as mathematics.
        label = " " + safe(name)[:32].replace("$", r"\$")
        ax.scatter(x[in_series], y[in_series], s=18, color=colour, marker=marker, alpha=0.85, lw=0, label=label)


def _heading(score: Score) -> str:
    statistics = score.figures
    model = score.batch.model
    text = f"{model.id}: n = {statistics['n']}"
    if statistics["cov"] is not None:
        text += f", mean {statistics['mean']:.3f}, CoV {statistics['cov']:.3f}"
        if score.fitted:
            text += "\nfitted to these beams\ncross-validated: {mean:.3f}, {cov:.3f}".format(**statistics["left_out"])
    if model.variant:
        text += f"\nour variant, {model.variant}"
    if score.batch.table.assumed:
        text += "\nassumed geometry"
    return text


def _draw_predictions(ax: Axes, score: Score, units: str) -> None:
    force = unit("force", units)
    V_test = score.batch.table.column("V_test") / force.size
    V_n = score.V_n / force.size
    _scatter(ax, score, V_test, V_n)
    axis_limit = 1.08 * np.concatenate([V_test[score.solved], V_n[score.solved], [1e-9]]).max()
    ax.plot([0, axis_limit], [0, axis_limit], color=INK, lw=0.8)
    ax.text(0.03, 0.97, "overestimated", transform=ax.transAxes, va="top", color=GREY, fontsize=9)
    ax.set(xlim=(0, axis_limit), ylim=(0, axis_limit))
    series_handles, _ = ax.get_legend_handles_labels()
    if series_handles:
        # The legend goes on the side of the diagonal that has fewer points.
        if np.nanmedian(score.ratio) > 1:
            ax.legend(fontsize=7.5, frameon=False, loc="upper left", borderaxespad=2.5)
        else:
            ax.legend(fontsize=7.5, frameon=False, loc="lower right", borderaxespad=0.3)
    style.finish(ax, _heading(score), f"Measured, $V_{{test}}$ [{force.label}]", f"Predicted, $V_n$ [{force.label}]")


def _draw_histograms(panels: list[Axes], score: Score) -> None:
    histograms = (
        (score.figures["ARE_histogram"], "Absolute relative error", "ARE [%]"),
        (score.figures["ratio_histogram"], "Ratio", _RATIO),
    )
    for ax, (counts, title, x_label) in zip(panels, histograms, strict=True):
        ax.bar_label(ax.bar(list(counts), list(counts.values()), color=BLUE), fontsize=8)
        ax.tick_params(axis="x", labelsize=7.5, rotation=30)
        if isinstance(locator := ax.yaxis.get_major_locator(), MaxNLocator):
            locator.set_params(integer=True)
        style.finish(ax, title, x_label, "Beams")


def _draw_trends(panels: list[Axes], score: Score, units: str) -> None:
    for ax, (name, (symbol, kind)) in zip(panels, _TRENDS.items(), strict=True):
        _scatter(ax, score, score.inputs()[name] / unit(kind, units).size, score.ratio)
        ax.axhline(1, color=INK, lw=0.8)
        trend = score.figures["trends"].get(name)
        title = f"ratio ∝ ({symbol})^{trend['exponent']:.2f}, R = {trend['R']:.2f}" if trend else "no trend to show"
        style.finish(ax, title, style.axis_label(symbol, kind, units), _RATIO)
        ax.set_ylim(bottom=0)


def separate(score: Score, units: str = "si") -> dict[str, Figure]:
    """Draw the three parts of `overview` as separate figures.

    Args:
        score: One model on the tests.
        units: "si" or "us".

    Returns:
        The figures, under the names "predicted", "errors" and "trends".
    """
    predicted = style.figure(5.2, 5.2)
    errors = style.figure(8.4, 3.6)
    trends = style.figure(8.4, 6.2)
    _draw_predictions(predicted.add_subplot(), score, units)
    _draw_histograms(list(errors.subplots(1, 2)), score)
    _draw_trends(list(trends.subplots(2, 2).flat), score, units)
    handles, series_names = trends.axes[0].get_legend_handles_labels()
    if handles:
        trends.legend(handles, series_names, loc="outside lower center", ncols=3, frameon=False, fontsize=8)
    for fig in (errors, trends):
        fig.suptitle(_heading(score).replace("\n", "; "), fontsize=10)
    return {"predicted": predicted, "errors": errors, "trends": trends}


def overview(score: Score, units: str = "si") -> Figure:
    """Draw one model's accuracy in a single figure.

    Args:
        score: The model on the tests.
        units: "si" or "us".

    Returns:
        Predicted versus measured strength and two histograms above, and the ratio's trend with four inputs below.
    """
    fig = style.figure(12, 7.2)
    above, below = style.split(fig, heights=(3, 2))
    predictions_ax, *histogram_axes = above.subplots(1, 3)
    _draw_predictions(predictions_ax, score, units)
    _draw_histograms(histogram_axes, score)
    _draw_trends(list(below.subplots(1, 4)), score, units)
    return fig


def ranking(scores: Mapping[str, Score]) -> Figure:
    """Draw each model's mean and CoV of V_test / V_n.

    Args:
        scores: The models by id, in the order to draw them. One that solves fewer than two beams is omitted.

    Returns:
        The two statistics side by side, with 95 % intervals. A fitted model's are cross-validated.
    """
    ranked = {model: score for model, score in scores.items() if score.figures["cov"] is not None}
    fig = style.figure(9, 1.5 + 0.26 * len(ranked))
    mean_ax, cov_ax = fig.subplots(1, 2, sharey=True)
    for row, score in enumerate(ranked.values()):
        colour = BLUE if score.batch.model.kind == STRUT else ORANGE
        for ax, value, interval in (
            (mean_ax, score.judged["mean"], score.judged["mean_interval"]),
            (cov_ax, score.judged["cov"], score.judged["cov_interval"]),
        ):
            ax.plot(value, row, "o", color=colour, ms=5)
            if interval:
                ax.hlines(row, *interval, color=colour)
    for ax, x_label in ((mean_ax, f"Mean of {_RATIO}"), (cov_ax, "CoV")):
        style.finish(ax, "", x_label)
        ax.grid(color="#e6e6e6")
        ax.set_xlim(left=0)
    mean_ax.axvline(1, color=INK, lw=0.8)
    labels = [score.batch.model.label + (" (cross-validated)" if score.fitted else "") for score in ranked.values()]
    mean_ax.set_yticks(range(len(ranked)), labels)
    mean_ax.set_ylim(len(ranked) - 0.4, -0.7)
    fig.suptitle("Strut-and-tie (blue) and sectional (orange) models, with 95 % intervals by series", fontsize=10.5)
    return fig
