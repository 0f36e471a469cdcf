"""The figures of one beam: its shear span to scale, and the Mohr-Coulomb envelope."""

import math
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Arc, Patch, Polygon, Rectangle

from stm.base.errors import InputError
from stm.base.maths import or_default
from stm.base.quantities import show, unit
from stm.beam import Beam
from stm.codes.code import LEAST_ANGLE
from stm.member import Member
from stm.output.drawings import style
from stm.output.drawings.elevation import plot_member
from stm.output.drawings.style import BLUE, GREEN, GREY, INK, ORANGE, RED
from stm.output.text.terminal import safe, shortened
from stm.result import Result
from stm.studies.lineup import solve_beam
from stm.studies.members import check_under
from stm.truss.result import MemberResult

STRUT_FILL = "#bcd9ec"
_NODE_FILL = "#f6d58f"
_CONCRETE_FILL = "#f3f3f1"
FONT_SIZE = 8.5

_ENVELOPE_SIZE = (5.6, 4.4)
"""Width and height, in inches."""
_CAUTIONS = {
    "bias": "unsafe for FRP",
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


class ShearSpan(NamedTuple):
    """The dimensions and forces that are drawn. The origin is on the soffit, at the centre of the support plate.

    Args:
        b, h, d, a: Width, height, effective depth and shear span, mm.
        support_plate, load_plate: The plates' lengths along the span, mm.
        load_share: The length of load plate that serves this shear span, mm.
        area: The tie's area, mm².
        rho_v, rho_h: The ratios of vertical and horizontal web reinforcement.
        a_node: The horizontal distance between the centres of the two nodes, mm.
        l_a, l_c: The depths of the bottom node and the top node, mm.
        c: The depth over which the strut meets the top node, mm: the elastic compression zone, or else l_c.
        z: The lever arm, mm.
        theta: The strut's angle to the horizontal, radians.
        w_bottom, w_top: The strut's width at the support and at the load, mm.
        V, F_c, T: The shear, the strut force and the tie force, N.
        at_demand: Whether the forces are those at V_u, and not at V_n.
    """

    b: float
    h: float
    d: float
    a: float
    support_plate: float
    load_plate: float
    load_share: float
    area: float
    rho_v: float
    rho_h: float
    a_node: float
    l_a: float
    l_c: float
    c: float
    z: float
    theta: float
    w_bottom: float
    w_top: float
    V: float
    F_c: float
    T: float
    at_demand: bool

    @classmethod
    def of(cls, result: Result) -> "ShearSpan":
        """Collect what is drawn of a result.

        Args:
            result: The result for one beam, by a strut-and-tie model.

        Returns:
            The truss of a code's checks at V_u, if there is one, and otherwise the truss at V_n.
        """
        beam = result.beam
        at_demand = bool(result.design_checks) and beam.V_u is not None
        values = {"a_node": or_default(beam.a, math.nan), "c": result.values["l_c"], "V": result.V_n, **result.values}
        if at_demand:
            values |= result.design_values
            values["c"] = values["l_c"]
        names = [name for name in cls._fields if name != "at_demand"]
        numbers = {name: float(values[name] if name in values else getattr(beam, name, 0)) for name in names}
        return cls(**numbers, at_demand=at_demand)

    @property
    def gap(self) -> float:
        """The spacing, in mm, by which arrows and dimensions are set off from the beam."""
        return 0.075 * max(1.25 * self.h, self.a)

    @property
    def left(self) -> float:
        """The x of the beam's end, mm."""
        return -self.support_plate / 2 - 0.8 * self.gap

    @property
    def right(self) -> float:
        """The x of the break line, beyond which the beam is not drawn, mm."""
        return self.a + self.load_plate / 2 + 1.2 * self.gap

    @property
    def tie_height(self) -> float:
        """The height of the tie's centroid above the soffit, mm."""
        return self.h - self.d

    @property
    def chord_height(self) -> float:
        """The height of the top chord's centroid above the soffit, mm."""
        return self.h - self.l_c / 2

    @property
    def figure_size(self) -> tuple[float, float]:
        """The figure's width and height in inches, with space for the legend. Any beam is drawn at about one size."""
        width = self.a + (self.support_plate + self.load_plate) / 2 + 6.2 * self.gap
        height = self.h + 4.5 * self.gap
        scale = min(6.4 / width, 4.0 / height)
        return max(width * scale, 3.4) + 2.5, max(height * scale, 2.6) + 0.9


def _draw_beam(ax: Axes, span: ShearSpan) -> None:
    """Draw the outline with its break line, the plates and the bars."""
    h = span.h
    left = span.left
    right = span.right
    ax.add_patch(Rectangle((left, 0), right - left, h, fc=_CONCRETE_FILL, ec="none", zorder=0))
    ax.plot([right, left, left, right], [0, 0, h, h], color=INK, lw=1.1, zorder=5)
    zigzag = np.array([0, 0, 1, -1, 0, 0]) * 0.2 * span.gap
    ax.plot(right + zigzag, np.array([-0.04, 0.44, 0.48, 0.52, 0.56, 1.04]) * h, color=INK, lw=0.7, zorder=5)

    thickness = 0.3 * span.gap
    ax.add_patch(Rectangle((-span.support_plate / 2, -thickness), span.support_plate, thickness, color=INK, lw=0))
    ax.add_patch(Rectangle((span.a - span.load_plate / 2, h), span.load_plate, thickness, color=INK, lw=0))

    bar_end = left + 0.2 * span.gap
    ax.plot([bar_end, right], [span.tie_height] * 2, color=RED, lw=2.2, solid_capstyle="butt", zorder=4)
    if span.rho_v > 0:
        cover = min(span.tie_height / 2, 0.04 * h)
        stirrup_count = 4 + round(3 * min(span.a / span.d, 5))
        ax.vlines(np.linspace(0, span.a, stirrup_count), cover, h - cover, GREEN, lw=0.7, zorder=3)
    if span.rho_h > 0:
        ax.hlines(np.linspace(span.tie_height, h, 6)[1:-1], bar_end, right, GREEN, lw=0.7, zorder=3)


def _draw_truss(ax: Axes, span: ShearSpan) -> None:
    """The strut runs between the nodes' sloping faces, so its width at each end is the true one."""
    h = span.h
    a = span.a_node
    half_support = span.support_plate / 2
    chord_start = a + span.load_share / 2
    bottom_face = [(half_support, 0.0), (-half_support, span.l_a)]
    top_face = [(a - span.load_share / 2, h), (chord_start, h - span.c)]
    chord_length = span.right - chord_start
    ax.add_patch(Rectangle((chord_start, h - span.l_c), chord_length, span.l_c, fc=STRUT_FILL, ec="none", zorder=1))
    ax.add_patch(Polygon([*bottom_face, *top_face], fc=STRUT_FILL, ec=BLUE, lw=0.8, zorder=1, gid="strut"))
    for node_corners in ([*bottom_face, (-half_support, 0.0)], [*top_face, (chord_start, h)]):
        ax.add_patch(Polygon(node_corners, fc=_NODE_FILL, ec=ORANGE, lw=0.8, zorder=2))
    node_heights = [span.tie_height, span.chord_height]
    ax.plot([0, a, span.right], [*node_heights, span.chord_height], color=BLUE, lw=1.1, ls=(0, (5, 3)), zorder=4)
    ax.plot([0, a], node_heights, "o", color=INK, ms=3.5, zorder=6)


def _draw_angle(ax: Axes, span: ShearSpan) -> None:
    radius = 0.3 * math.hypot(span.a_node, span.z)
    degrees = math.degrees(span.theta)
    ax.add_patch(Arc((0, span.tie_height), 2 * radius, 2 * radius, theta2=degrees, color=INK, lw=0.8, zorder=5))
    mid_arc = (radius * math.cos(span.theta / 2), span.tie_height + radius * math.sin(span.theta / 2))
    backing = {"boxstyle": "round,pad=0.15", "fc": "white", "ec": "none", "alpha": 0.9}
    label = f"θ = {show(span.theta, 'angle')}"
    ax.annotate(
        label, mid_arc, (5, 0), textcoords="offset points", va="center", fontsize=FONT_SIZE, bbox=backing, zorder=7
    )


def _draw_forces(ax: Axes, span: ShearSpan, single_load: bool, units: str) -> None:
    """Draw the reaction and the load as labelled arrows. A single load serves both shear spans, so it is 2 V."""
    symbol = "$V_u$" if span.at_demand else "$V_n$"
    reaction = f"{symbol} = {show(span.V, 'force', units)}"
    load = f"2 {symbol} = {show(2 * span.V, 'force', units)}" if single_load else reaction
    arrow = {"arrowstyle": "-|>", "color": INK, "lw": 1.4, "shrinkA": 0, "shrinkB": 0}
    for x, tip, tail, label, offset, alignment in (
        (0, -0.3 * span.gap, -1.5 * span.gap, reaction, 6, "left"),
        (span.a, span.h + 0.3 * span.gap, span.h + 1.5 * span.gap, load, -6, "right"),
    ):
        ax.annotate("", (x, tip), (x, tail), arrowprops=arrow)
        anchor = (x, (tip + 2 * tail) / 3)
        ax.annotate(
            label, anchor, (offset, 0), textcoords="offset points", ha=alignment, va="center", fontsize=FONT_SIZE + 0.5
        )


def _draw_dimension(ax: Axes, start: tuple[float, float], end: tuple[float, float], text: str) -> None:
    ax.annotate("", start, end, arrowprops={"arrowstyle": "<->", "lw": 0.7, "shrinkA": 0, "shrinkB": 0, "color": INK})
    middle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
    is_vertical = start[0] == end[0]
    label = ax.annotate(text, middle, (0, 0), textcoords="offset points", fontsize=FONT_SIZE)
    if is_vertical:
        label.set(position=(-2, 0), ha="right", va="center", rotation=90)
    else:
        label.set(position=(0, -3), ha="center", va="top")


def _draw_dimensions(ax: Axes, span: ShearSpan, units: str) -> None:
    """Dimension a, d, h and z, with their extension lines."""
    gap = span.gap
    left = span.left
    right = span.right
    for symbol, start, end in (
        ("a", (0.0, -1.9 * gap), (span.a, -1.9 * gap)),
        ("d", (left - 0.5 * gap, span.tie_height), (left - 0.5 * gap, span.h)),
        ("h", (left - 1.5 * gap, 0.0), (left - 1.5 * gap, span.h)),
        ("z", (right + 1.3 * gap, span.tie_height), (right + 1.3 * gap, span.chord_height)),
    ):
        _draw_dimension(ax, start, end, f"{symbol} = {show(math.dist(start, end), 'length', units)}")
    ax.vlines([0, span.a], -2.1 * gap, [-1.6 * gap, -0.15 * gap], GREY, lw=0.5)
    ax.hlines([0, span.h, span.tie_height], [left - 1.7 * gap] * 2 + [left - 0.7 * gap], left, GREY, lw=0.5)
    ax.hlines([span.tie_height, span.chord_height], right, right + 1.5 * gap, GREY, lw=0.5)


def _legend_entries(span: ShearSpan, result: Result, units: str) -> list[Artist]:
    def length(value: float) -> str:
        return show(value, "length", units)

    strut = f"Strut: $F_c$ = {show(span.F_c, 'force', units)}"
    strut += f"\n{length(span.w_bottom)} wide at the support\n{length(span.w_top)} wide at the load"
    if result.nu and not result.checks:
        strut += f"\nν = {result.nu:.3f}"
    tie = f"Tie: T = {show(span.T, 'force', units)}\n{show(span.area, 'area', units)} {result.beam.bar or ''}"
    nodes = f"Nodes: $l_a$ = {length(span.l_a)}\ntop $l_c$ = {length(span.l_c)}"
    if "c" in result.values:
        nodes += f"\nelastic zone c = {length(span.c)}"
    plates = f"Plates: {length(span.support_plate)} support\n{length(span.load_plate)} load; b = {length(span.b)}"
    entries: list[Artist] = [
        Patch(fc=STRUT_FILL, ec=BLUE, label=strut),
        Line2D([], [], color=RED, lw=2.2, label=tie),
        Patch(fc=_NODE_FILL, ec=ORANGE, label=nodes),
        Patch(color=INK, label=plates),
    ]
    if span.rho_v > 0 or span.rho_h > 0:
        web = f"Web bars (schematic):\nρv = {show(span.rho_v, 'ratio')}, ρh = {show(span.rho_h, 'ratio')}"
        entries.append(Line2D([], [], color=GREEN, lw=0.9, label=web))
    return entries


def draw_shear_span(ax: Axes, result: Result, units: str) -> None:
    """Draw a shear span to scale, with its truss, forces, dimensions and legend.

    Args:
        ax: The axes to draw on. Their coordinates become mm.
        result: The result for one beam, by a strut-and-tie model.
        units: "si" or "us", for the labels.
    """
    span = ShearSpan.of(result)
    _draw_beam(ax, span)
    _draw_truss(ax, span)
    _draw_angle(ax, span)
    _draw_forces(ax, span, bool(result.beam.loads == 1), units)
    _draw_dimensions(ax, span, units)
    gap = span.gap
    ax.set(xlim=(span.left - 2.5 * gap, span.right + 1.7 * gap), ylim=(-2.8 * gap, span.h + 1.7 * gap), aspect="equal")
    ax.set_axis_off()
    ax.legend(
        handles=_legend_entries(span, result, units),
        loc="center left",
        bbox_to_anchor=(1, 0.5),
        frameon=False,
        fontsize=FONT_SIZE,
        labelspacing=0.9,
        handlelength=1.4,
    )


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
    return f"{shortened(name, 40)}: {summary}" if name else summary


def _draw_cautions(ax: Axes, result: Result, offset: tuple[float, float], note: str = "") -> None:
    """List the result's warnings in short, at an offset in points from the axes' bottom left corner."""
    cautions = {code: text for code, text in _CAUTIONS.items() if result.flagged(code)}
    # A code's warning on the angle does not concern a drawn truss that meets the minimum angle.
    if result.checks and ShearSpan.of(result).theta > LEAST_ANGLE - 1e-9:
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
    subject: Beam | Result | Member | MemberResult, ax: Axes | None = None, units: str = "si", note: str = ""
) -> Axes:
    """Draw a member's elevation, or a beam's shear span, to scale.

    A member is drawn under its governing combination. A beam has its code's design truss at V_u if there is a demand,
    and otherwise its strut at V_n.

    Args:
        subject: A result; or a `Member` or a `Beam`, which is solved by its file's model, or a beam by "hanoon".
        ax: The Matplotlib axes to draw on. Default: new ones.
        units: "si" or "us", for the labels.
        note: A caution to add under a beam's drawing.

    Returns:
        The axes that were drawn on.

    Raises:
        InputError: The subject is an array of beams, or lacks an input that its model needs, or its model has no strut.
        SolveError: The model has no result for the beam.
    """
    if isinstance(subject, Member):
        subject = check_under(subject, None, {})
    if isinstance(subject, MemberResult):
        return plot_member(subject, ax, units)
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
