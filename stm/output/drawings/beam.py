"""The figures of one beam: its shear span to scale, and the Mohr-Coulomb envelope."""

import math

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stm import models
from stm.base.errors import InputError
from stm.base.maths import or_default
from stm.base.quantities import show, unit
from stm.beam import Beam
from stm.codes.code import MINIMUM_ANGLE
from stm.member import Member
from stm.output.drawings import style
from stm.output.drawings.shear_span import FONT_SIZE, STRUT_FILL, ShearSpan, draw_shear_span
from stm.output.drawings.style import BLUE, INK, RED
from stm.output.text.terminal import safe, shortened
from stm.result import Result
from stm.studies.lineup import solve_beam
from stm.studies.members import check_under
from stm.truss.result import MemberResult

_ENVELOPE_SIZE = (5.6, 4.4)
"""Width and height, in inches."""
_CAUTIONS = {
    "bias": "unsafe for FRP",
    "prediction": "not a design value",
    "tie": "the tie fails first",
    "bearing": "a plate crushes first",
    "angle": "strut under 25°",
    "nodes": "nodes overlap",
    "range": "outside its range",
    "material": "not made for this bar",
    "grid": "web reinforcement lacking",
}
"""The short form of each kind of warning, by the warning's code."""
_CAUTIONS_PER_LINE = 3


def _single_result(subject: Beam | Result, model: str | None = None) -> Result:
    result = solve_beam(subject, model, {}) if isinstance(subject, Beam) else subject
    if not isinstance(result, Result) or result.beam.shape:
        raise InputError("A plot shows one beam: give a single Beam, or its Result.")
    return result


def _require_strut(result: Result) -> None:
    if result.theta is None:
        raise InputError(f"{result.model} is a sectional formula, with no strut to draw.")


def _title(result: Result, summary: str) -> str:
    name = safe(result.beam.name)
    if variant := models.behind(result).variant:
        summary += f"\nOur variant ({variant}), not the paper's model"
    return f"{shortened(name, 40)}: {summary}" if name else summary


def _draw_cautions(ax: Axes, result: Result, offset: tuple[float, float], note: str = "") -> None:
    """List the result's warnings in short, at an offset in points from the axes' bottom left corner."""
    cautions = {code: text for code, text in _CAUTIONS.items() if result.flagged(code)}
    # A code's warning on the angle does not concern a drawn truss that meets the minimum angle.
    if result.checks and ShearSpan.of(result).theta > MINIMUM_ANGLE - 1e-9:
        cautions.pop("angle", None)
    texts = list(cautions.values())
    if note:
        texts.append(note)
    if not texts:
        return
    starts = range(0, len(texts), _CAUTIONS_PER_LINE)
    lines = ["; ".join(texts[start : start + _CAUTIONS_PER_LINE]) for start in starts]
    ax.annotate(
        "Caution: " + ";\n".join(lines) + ".",
        (0, 0),
        offset,
        xycoords="axes fraction",
        textcoords="offset points",
        va="top",
        color=RED,
        fontsize=FONT_SIZE,
    )


def plot(
    subject: Beam | Result | Member | MemberResult,
    ax: Axes | None = None,
    units: str = "si",
    note: str = "",
    view: str = "truss",
    combination: str | None = None,
) -> Axes:
    """Draw a view of a member, or a beam's shear span, to scale.

    A beam has its code's design truss at V_u if there is a demand, and otherwise its strut at V_n.

    Args:
        subject: A result; or a `Member` or a `Beam`, which is solved by its file's model, or a beam by "hanoon".
        ax: The Matplotlib axes to draw on. Default: new ones.
        units: "si" or "us", for the labels.
        note: A caution to add under a beam's drawing.
        view: "truss", or its other name "strut". A member also has "field" for its stress field, "reinforcement",
            "diagrams" for its shear and moment, and "nodes" for its governing nodes.
        combination: The name of a member's load combination. Default: the one that governs.

    Returns:
        The axes that were drawn on.

    Raises:
        InputError: The subject is an array of beams, or lacks an input that its model needs, or its model has no strut,
            or it has no such view or combination.
        SolveError: The model has no result for the beam.
    """
    if isinstance(subject, Member | MemberResult):
        from stm.output.drawings.views import combination_named, plot_member

        checked = check_under(subject, None, {}) if isinstance(subject, Member) else subject
        return plot_member(checked, view, combination_named(checked, combination), units, ax)
    if view not in ("truss", "strut"):
        raise InputError('view: a beam has only "truss". The other views are for a member.', "view")
    if combination is not None:
        raise InputError("combination: a beam has no load combinations. It is for a member.", "combination")
    result = _single_result(subject)
    _require_strut(result)
    span = ShearSpan.of(result)
    ax = style.axes(ax, *span.figure_size)
    draw_shear_span(ax, result, units)
    governs = result.design_governs if span.at_demand else result.governs
    verdict = f": {result.verdict}" if result.verdict else ""
    title = _title(result, f"{result.model}{verdict}, {governs} governs the strength")
    ax.set_title(title, loc="left", fontsize=10.5, parse_math=False)
    _draw_cautions(ax, result, (0, -3), note)
    return ax


def plot_envelope(subject: Beam | Result, ax: Axes | None = None, units: str = "si") -> Axes:
    """Draw the modified Mohr-Coulomb envelope of `hanoon`, with the bottom node's stresses at V_n on it.

    Args:
        subject: One beam's `Result` by "hanoon", or a `Beam`.
        ax: The Matplotlib axes to draw on. Default: new ones.
        units: "si" or "us", for the labels.

    Returns:
        The axes that were drawn on.

    Raises:
        InputError: The subject is an array of beams, or lacks an input that "hanoon" needs, or is the result of
            another model.
        SolveError: "hanoon" has no result for the beam.
    """
    result = _single_result(subject, "hanoon")
    if result.f_1 is None:
        raise InputError(f"Only hanoon has a Mohr-Coulomb envelope, and this result is of {result.model}.")
    ax = style.axes(ax, *_ENVELOPE_SIZE)
    stress = unit("stress", units)
    stresses = {name: result.values[name] for name in ("f_t", "f_1", "f_2")}
    stresses["f_c"] = or_default(result.beam.fc, math.nan)
    f_t, f_1, f_2, f_c = (float(value) / stress.size for value in stresses.values())

    def stated(*symbols: str) -> str:
        return ", ".join(f"${symbol}$ = {show(stresses[symbol], 'stress', units)}" for symbol in symbols)

    ax.fill([0, f_c, 0], [0, 0, f_t], color=STRUT_FILL, alpha=0.5, lw=0)
    ax.plot([0, f_c], [f_t, 0], color=BLUE, label=f"$f_1/f_t + f_2/f_c = 1$\n{stated('f_t', 'f_c')}")
    ax.plot([0, f_2], [0, f_1], color=INK, lw=0.9, ls="--", label="Rising load, on the truss at $V_n$")
    strength = f"$V_n$ = {show(result.V_n, 'force', units)}, ν = {result.nu:.3f}"
    ax.plot(f_2, f_1, "o", color=RED, label=f"{strength}\n{stated('f_1', 'f_2')}")
    ax.set(xlim=(0, 1.08 * f_c), ylim=(0, 1.5 * f_t))
    ax.legend(frameon=False, fontsize=FONT_SIZE, loc="upper right")
    _draw_cautions(ax, result, (0, -38))
    title = _title(result, f"{result.governs} takes the larger share")
    return style.finish(
        ax, title, f"Compression along the strut, $f_2$ [{stress.label}]", f"Tension across it, $f_1$ [{stress.label}]"
    )


def sheet(result: Result, view: str = "strut", units: str = "si", note: str = "") -> Figure:
    """Draw a beam's result as a whole figure, sized to suit the beam.

    Args:
        result: The result for one beam.
        view: "strut" for the shear span, "envelope" for the Mohr-Coulomb envelope, or "both".
        units: "si" or "us", for the labels.
        note: A caution to add under the shear span.

    Returns:
        A figure that is ready to save.

    Raises:
        InputError: The result's model has no strut, or has no envelope where one is asked for.
    """
    _require_strut(result)
    width, height = ShearSpan.of(result).figure_size
    if view == "both":
        envelope_height = 4.2
        fig = style.figure(width, height + envelope_height)
        above, below = style.split(fig, heights=(height, envelope_height))
        plot(result, above.add_subplot(), units, note)
        plot_envelope(result, below.add_subplot(), units)
    elif view == "envelope":
        fig = style.figure(*_ENVELOPE_SIZE)
        plot_envelope(result, fig.add_subplot(), units)
    else:
        fig = style.figure(width, height)
        plot(result, fig.add_subplot(), units, note)
    return fig
