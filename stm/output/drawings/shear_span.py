"""One shear span to scale, with its strut, nodes, forces and dimensions."""

import math
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Arc, Patch, Polygon, Rectangle

from stm.base.maths import or_default
from stm.base.quantities import show
from stm.output.drawings.style import BLUE, GREEN, GREY, INK, ORANGE, RED
from stm.result import Result

STRUT_FILL = "#bcd9ec"
_NODE_FILL = "#f6d58f"
_CONCRETE_FILL = "#f3f3f1"
FONT_SIZE = 8.5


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
