"""A member's whole elevation to scale, with its bars, truss, forces and utilisation."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Polygon

from stm.base.quantities import show, unit
from stm.member.validated import ChordBars, DrawnMember, PointLoad, RectangularMember, ValidMember
from stm.output.drawings import style
from stm.output.drawings.labels import FONT, Labels
from stm.output.drawings.style import BLUE, GREY, INK, RED
from stm.output.text.terminal import safe, shortened
from stm.truss.analysis.truss import AXIS_TOLERANCE, TrussElement, TrussNode
from stm.truss.result import CombinationResult, MemberResult
from stm.verdict import exceeded, utilisation_text

Point: TypeAlias = tuple[float, float]
"""A position (x, y) in the member's coordinates, mm."""

# The layout of the figure, in inches. The spaces above and below each row hold its loads, reactions and dimensions.
FIGURE_WIDTH = 8.0
LEGEND_HEIGHT = 0.42
TITLE_HEIGHT = 0.3
_MAX_MEMBER_HEIGHT = 4.2
_SIDE_MARGIN = 0.35
_SPACE_ABOVE = 0.62
_SPACE_BELOW = 0.72

_ROW_ASPECT_RATIO = 7.0
"""A long member is drawn in several rows to one scale, each about this many times as long as the member is high."""
_MAX_ROWS = 4


def concrete_outline(member: ValidMember) -> list[Point]:
    """List the corners of a member's concrete.

    Args:
        member: A rectangular member, or one with a drawn truss.

    Returns:
        The corners, mm. The list is empty for a drawn truss that has no outline.
    """
    if isinstance(member, DrawnMember):
        return list(member.outline or ())
    return [(0.0, 0.0), (member.length, 0.0), (member.length, member.h), (0.0, member.h)]


class Frame(NamedTuple):
    """The rectangle round a member, and how it is laid out in the figure.

    Args:
        left, right, bottom, top: The rectangle's edges in the member's coordinates, mm.
        rows: The number of rows that the member's length is divided into.
        scale: Inches on the figure for each mm of the member.
    """

    left: float
    right: float
    bottom: float
    top: float
    rows: int
    scale: float

    @classmethod
    def of(cls, result: MemberResult, max_height: float = _MAX_MEMBER_HEIGHT, rows: int | None = None) -> "Frame":
        """Fit a member into the figure at the largest scale.

        Args:
            result: The checked member.
            max_height: The member's maximum height on the figure, in inches.
            rows: The number of rows. Default: up to four, to suit the member's proportions.

        Returns:
            The frame round the concrete or, if that has no outline, round the nodes with a margin.
        """
        outline = concrete_outline(result.basis.member)
        points = np.array(outline or [(node.x, node.y) for node in result.member.nodes], dtype=float)
        margin = 0.0 if outline else 0.06 * float(np.ptp(points, axis=0).max())
        left, bottom = (points.min(axis=0) - margin).tolist()
        right, top = (points.max(axis=0) + margin).tolist()
        length = right - left
        height = top - bottom
        if rows is None:
            rows = min(max(round(length / height / _ROW_ASPECT_RATIO), 1), _MAX_ROWS)
        scale = min((FIGURE_WIDTH - 2 * _SIDE_MARGIN) * rows / length, max_height / height)
        return cls(left, right, bottom, top, rows, scale)

    @property
    def inch(self) -> float:
        """The length on the member that one inch of the figure covers, mm."""
        return 1 / self.scale

    @property
    def row_height(self) -> float:
        """The height of one row on the figure, with the spaces above and below the member, in inches."""
        return (self.top - self.bottom) * self.scale + _SPACE_ABOVE + _SPACE_BELOW

    def row_limits(self, row: int) -> tuple[tuple[float, float], tuple[float, float]]:
        """Find the part of the member that a row shows.

        Args:
            row: The row's index. Row 0 shows the left end.

        Returns:
            The limits (left, right) and (bottom, top) of the row's axes, mm.
        """
        middle = self.left + (row + 0.5) * (self.right - self.left) / self.rows
        half_width = FIGURE_WIDTH / 2 / self.scale
        x_limits = (middle - half_width, middle + half_width)
        y_limits = (self.bottom - _SPACE_BELOW / self.scale, self.top + _SPACE_ABOVE / self.scale)
        return x_limits, y_limits

    def figure_box(self) -> tuple[float, float, float, float]:
        """The left, top, width and height of a whole untitled figure of one row, in the member's coordinates, mm."""
        (left, right), (bottom, top) = self.row_limits(0)
        return left, top, right - left, top - bottom + LEGEND_HEIGHT / self.scale


_CONCRETE_FILL = "#f7f7f5"
_MIN_DRAWN_SPACING = 0.02
"""Web reinforcement is omitted if its bars would be no further apart than this on the figure, in inches."""


def _draw_web_reinforcement(ax: Axes, member: ValidMember, frame: Frame, concrete: Polygon) -> None:
    left = frame.left + member.cover
    right = frame.right - member.cover
    bottom = frame.bottom + member.cover
    top = frame.top - member.cover
    bars = []
    if member.stirrups and member.stirrups.spacing * frame.scale > _MIN_DRAWN_SPACING:
        bars += [((x, bottom), (x, top)) for x in np.arange(left, right, member.stirrups.spacing)]
    if member.horizontal_bars and member.horizontal_bars.spacing * frame.scale > _MIN_DRAWN_SPACING:
        bars += [((left, y), (right, y)) for y in np.arange(bottom, top, member.horizontal_bars.spacing)[1:]]
    lines = ax.add_collection(LineCollection(bars, colors="#d4d7da", linewidths=0.4, zorder=1))
    lines.set_clip_path(concrete)


def _draw_chord_bars(ax: Axes, member: RectangularMember, chord: ChordBars, face_y: float, inward: int) -> None:
    """Draw the bars along one face, and their anchorage. `inward` is 1 at the bottom face and -1 at the top."""
    ends = [member.cover, member.length - member.cover]
    y = face_y + inward * chord.centre
    ax.plot(ends, [y, y], color=INK, lw=0.8, zorder=4)
    anchorage_extents = {
        "hook": (0.0, inward * 0.2 * member.h),
        "head": (-chord.centre / 2, chord.centre / 2),
        "plate": (-chord.centre, chord.centre),
    }
    start, end = anchorage_extents.get(chord.end, (0.0, 0.0))
    ax.vlines(ends, y + start, y + end, INK, lw=0.8 if chord.end == "hook" else 2.2, zorder=4)


def draw_concrete(ax: Axes, member: ValidMember, frame: Frame) -> Polygon | None:
    """Draw a member's concrete, with its openings and reinforcement.

    Args:
        ax: One row of the elevation.
        member: The member to draw.
        frame: Its position and scale.

    Returns:
        The concrete's shape, to clip other shapes to. If the member has no outline, nothing is drawn and it is None.
    """
    outline = concrete_outline(member)
    if not outline:
        return None
    concrete = Polygon(outline, fc=_CONCRETE_FILL, ec="none", zorder=0)
    ax.add_patch(concrete)
    ax.add_patch(Polygon(outline, fill=False, ec=INK, lw=1.1, zorder=6))
    openings = [np.array(corners) for corners in member.openings] if isinstance(member, DrawnMember) else []
    ax.add_collection(PolyCollection(openings, fc="white", ec=INK, lw=1.1, zorder=1.5))
    _draw_web_reinforcement(ax, member, frame, concrete)
    if isinstance(member, RectangularMember):
        _draw_chord_bars(ax, member, member.bottom, face_y=0.0, inward=1)
        if member.top:
            _draw_chord_bars(ax, member, member.top, face_y=member.h, inward=-1)
    return concrete


_STRUT_FILLS = {0.5: "#e1eef7", 0.8: "#afd0e8", 1.0: "#74abd3"}
"""By maximum utilisation. A strut darkens as its utilisation rises, so the drawing can be read in greyscale too."""
_NODE_FILL = "#f6d58f"
_FAILED_FILL = "#f4b9a8"
_FAILED_HATCH = "////"
_SHAPE_EDGE = "#5b7f99"
_MAX_ID_LENGTH = 8


class _Shape(NamedTuple):
    """A strut or a nodal zone."""

    corners: list[Point]
    fill: str
    fails: bool


class _LineStyle(NamedTuple):
    colour: str
    width: float
    dashes: str | tuple[float, tuple[float, float]]


_TIE_LINE = _LineStyle(INK, 2.0, "-")
_FAILED_TIE_LINE = _LineStyle(RED, 3.2, (0, (1.2, 0.5)))
_STRUT_LINE = _LineStyle(BLUE, 0.7, (0, (5, 3)))
_ZERO_FORCE_LINE = _LineStyle(GREY, 0.7, (0, (5, 3)))


class _Utilisations:
    """The maximum utilisation of each node and element in one load combination. It is 0 where there is no check."""

    def __init__(self, combination: CombinationResult) -> None:
        self._by_nodes: dict[frozenset[TrussNode], float] = {}
        for check in combination.checks:
            nodes = frozenset(check.nodes)
            self._by_nodes[nodes] = max(self._by_nodes.get(nodes, 0.0), check.utilisation)

    def of_node(self, node: TrussNode) -> float:
        return self._by_nodes.get(frozenset([node]), 0.0)

    def of_element(self, element: TrussElement) -> float:
        return self._by_nodes.get(frozenset([element.start, element.end]), 0.0)


def _strut_corners(combination: CombinationResult, strut: TrussElement) -> list[Point]:
    """The corners of a strut. An inclined one runs between its nodes' faces, so it has its true width at each end."""
    normal = np.array([strut.start.y - strut.end.y, strut.end.x - strut.start.x]) / strut.length
    end_faces = []
    for node in (strut.start, strut.end):
        half_face = normal * (strut.width or 0.0) / 2
        if combination.assessment and math.sin(strut.angle) >= AXIS_TOLERANCE:
            zone = combination.assessment.zones[node]
            face = np.sign(normal) * (zone.length, zone.depth) if zone.length and zone.depth else normal
            half_face = face * zone.strut_width(strut)[0] / (face @ normal) / 2
        end_faces.append([(node.x + side * half_face[0], node.y + side * half_face[1]) for side in (1, -1)])
    return [*end_faces[0], *reversed(end_faces[1])]


def _strut_shape(combination: CombinationResult, strut: TrussElement, utilisation: float) -> _Shape:
    fill = next((fill for limit, fill in _STRUT_FILLS.items() if utilisation <= limit), _FAILED_FILL)
    return _Shape(_strut_corners(combination, strut), fill, bool(exceeded(utilisation)))


def _nodal_zone_shapes(combination: CombinationResult, utilisations: _Utilisations) -> Iterator[_Shape]:
    """A rectangle for each nodal zone that has a plate and a depth."""
    zones = combination.assessment.zones.values() if combination.assessment else ()
    for zone in zones:
        if zone.depth and zone.plate:
            left = zone.node.x - zone.plate / 2
            right = zone.node.x + zone.plate / 2
            bottom = zone.node.y - zone.depth / 2
            top = zone.node.y + zone.depth / 2
            corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
            fails = bool(exceeded(utilisations.of_node(zone.node)))
            yield _Shape(corners, _FAILED_FILL if fails else _NODE_FILL, fails)


def _draw_shapes(ax: Axes, shapes: Sequence[_Shape], concrete: Polygon | None, failed: bool) -> None:
    """Draw either the shapes that pass, or those that fail. The latter are hatched, and lie on top."""
    selected = [shape for shape in shapes if shape.fails == failed]
    collection = PolyCollection(
        [shape.corners for shape in selected],
        fc=[shape.fill for shape in selected],
        ec=RED if failed else _SHAPE_EDGE,
        hatch=_FAILED_HATCH if failed else None,
        lw=0.4,
        alpha=0.9,
        zorder=2.5 if failed else 2.0,
    )
    ax.add_collection(collection).set_gid("failed" if failed else "struts")
    if concrete:
        collection.set_clip_path(concrete)


def _line_style(element: TrussElement, utilisation: float) -> _LineStyle:
    if element.force > 0:
        return _FAILED_TIE_LINE if exceeded(utilisation) else _TIE_LINE
    return _STRUT_LINE if element.force else _ZERO_FORCE_LINE


def draw_truss(ax: Axes, combination: CombinationResult, concrete: Polygon | None) -> None:
    """Draw the struts and nodal zones to scale, with the centre lines and nodes over them.

    Args:
        ax: One row of the elevation.
        combination: The load combination whose truss is drawn.
        concrete: The shape that the struts and nodal zones are clipped to, if the member has an outline.
    """
    utilisations = _Utilisations(combination)
    elements = sorted(combination.elements, key=lambda element: abs(element.force))  # The largest force lies on top.
    struts = [element for element in elements if element.force < 0]
    shapes = [_strut_shape(combination, strut, utilisations.of_element(strut)) for strut in struts]
    shapes += _nodal_zone_shapes(combination, utilisations)
    _draw_shapes(ax, shapes, concrete, failed=False)
    _draw_shapes(ax, shapes, concrete, failed=True)
    if elements:
        segments = [((element.start.x, element.start.y), (element.end.x, element.end.y)) for element in elements]
        styles = [_line_style(element, utilisations.of_element(element)) for element in elements]
        colours, widths, dashes = zip(*styles, strict=True)
        ax.add_collection(LineCollection(segments, colors=colours, linewidths=widths, linestyles=dashes, zorder=5))
    nodes = combination.nodes
    ax.plot([node.x for node in nodes], [node.y for node in nodes], "o", color=INK, ms=2.8, zorder=7)


def draw_unsolved_truss(ax: Axes, labels: Labels, member: DrawnMember) -> None:
    """Draw the user's truss without forces, to help the user find why it could not be solved.

    Args:
        ax: One row of the elevation.
        labels: That row's labels, to which the nodes' ids are added.
        member: The member as it was drawn.
    """
    positions = {node.id: (node.x, node.y) for node in member.nodes}
    segments = [(positions[element.from_node], positions[element.to_node]) for element in member.elements]
    ax.add_collection(LineCollection(segments, colors=GREY, linewidths=1, zorder=5))
    for node_id, position in positions.items():
        labels.place(shortened(safe(node_id), _MAX_ID_LENGTH), [position], slant="italic")


def _utilisation_label(utilisation: float) -> str:
    if math.isinf(utilisation):
        return "no bars ✗"
    return utilisation_text(utilisation) + (" ✗" if exceeded(utilisation) else "")


def _label_node(labels: Labels, node: TrussNode, utilisation: float, frame: Frame) -> None:
    """Write a node's id, with its utilisation if it has a bearing or fails. Near a face, prefer to write it outside."""
    fails = bool(exceeded(utilisation))
    text = shortened(safe(node.id), _MAX_ID_LENGTH)
    if utilisation and (node.bearings or fails):
        text += f" {_utilisation_label(utilisation)}"
    outward = 1 if node.y > (frame.bottom + frame.top) / 2 else -1
    y_outside = (frame.top if outward > 0 else frame.bottom) + outward * 0.17 * frame.inch
    y_inside = node.y - outward * 0.12 * frame.inch
    heights = [y_outside, y_inside] if abs(y_outside - node.y) < 0.7 * frame.inch else [y_inside]
    x_offset = (0.08 + 0.032 * len(text)) * frame.inch
    labels.place(text, [(node.x + side * x_offset, y) for y in heights for side in (-1, 1)], fails, "italic")


def _label_element(labels: Labels, element: TrussElement, utilisation: float, units: str) -> None:
    """Write an element's force and utilisation as near its middle as possible, unless the force rounds to zero."""
    unit_size = unit("force", units).size
    if abs(element.force) <= 0.05 * unit_size:
        return
    start = element.start
    end = element.end
    spots = [
        (start.x + fraction * (end.x - start.x), start.y + fraction * (end.y - start.y))
        for fraction in (0.5, 0.35, 0.65, 0.22, 0.78)
    ]
    digits = "+.0f" if abs(element.force) > 10 * unit_size else "+.1f"
    text = f"{element.force / unit_size:{digits}} ({_utilisation_label(utilisation)})"
    labels.place(text.replace("-", "−"), spots, bool(exceeded(utilisation)))


def label_truss(labels: Labels, combination: CombinationResult, frame: Frame, units: str) -> None:
    """Label the nodes and elements: first those that fail, and then those with the largest forces.

    A label that does not fit is omitted. The calculation sheet's tables still give its figures.

    Args:
        labels: The labels of one row of the elevation.
        combination: The load combination whose truss is drawn.
        frame: The member's position and scale.
        units: "si" or "us".
    """
    utilisations = _Utilisations(combination)

    def priority(element: TrussElement) -> tuple[bool, int]:
        return not exceeded(utilisations.of_element(element)), -round(abs(element.force))

    passing_nodes = []
    for node in combination.nodes:
        if exceeded(utilisations.of_node(node)):
            _label_node(labels, node, utilisations.of_node(node), frame)
        else:
            passing_nodes.append(node)
    for element in sorted(combination.elements, key=priority):
        _label_element(labels, element, utilisations.of_element(element), units)
    for node in sorted(passing_nodes, key=lambda node: -abs(node.Fy)):
        _label_node(labels, node, utilisations.of_node(node), frame)


def legend_handles() -> list[Artist]:
    """The legend's samples of the struts' shades, a tie, a nodal zone and a failure."""
    struts = [
        Patch(fc=fill, ec=_SHAPE_EDGE, lw=0.4, label=f"Strut ≤ {limit:g}" if index == 0 else f"≤ {limit:g}")
        for index, (limit, fill) in enumerate(_STRUT_FILLS.items())
    ]
    return [
        *struts,
        Line2D([], [], color=_TIE_LINE.colour, lw=_TIE_LINE.width, label="Tie"),
        Patch(fc=_NODE_FILL, ec=_SHAPE_EDGE, lw=0.4, label="Nodal zone"),
        Patch(fc=_FAILED_FILL, ec=RED, lw=0.4, hatch=_FAILED_HATCH, label="Fails ✗"),
    ]


_MIN_DRAWN_FORCE = 50.0
"""An external force on a node is drawn only if it is larger than this, N."""


class _VerticalForce(NamedTuple):
    """A point load or a reaction on a face of the member.

    Args:
        x, y: Where it meets the face, mm.
        upward: Its value, N.
        plate: The length of its plate, mm.
        side: 1 if it is drawn above the face, and -1 if below.
    """

    x: float
    y: float
    upward: float
    plate: float
    side: int


def _vertical_forces(result: MemberResult, combination: CombinationResult, frame: Frame) -> Iterator[_VerticalForce]:
    member = result.basis.member
    if isinstance(member, DrawnMember):
        supported_ids = {support.node for support in member.supports}
        plates_by_id = {support.node: support.plate for support in member.supports}
        plates_by_id |= {load.node: load.plate for load in member.loads}
        for node in combination.nodes:
            if abs(node.Fy) > _MIN_DRAWN_FORCE:
                side = -1 if node.id in supported_ids else 1
                face_y = node.y + side * (result.basis.concrete.reach(node, 0.0, side) or 0.0)
                yield _VerticalForce(node.x, face_y, node.Fy, plates_by_id.get(node.id) or 0.0, side)
    elif combination.loading:
        plates_by_x = {load.x: load.plate for load in member.loads if isinstance(load, PointLoad)}
        for point in combination.loading.points:
            yield _VerticalForce(point.x, frame.top, -point.load, plates_by_x[point.x], 1)
        for support, reaction in zip(member.supports, combination.reactions, strict=True):
            yield _VerticalForce(reaction.x, frame.bottom, reaction.R, support.plate, -1)


def _draw_vertical_force(ax: Axes, labels: Labels, force: _VerticalForce, frame: Frame, units: str) -> None:
    """Draw a force's plate, its arrow and its value."""
    inch = frame.inch

    def y_at(inches_from_face: float) -> float:
        return force.y + force.side * inches_from_face * inch

    left = force.x - force.plate / 2
    right = force.x + force.plate / 2
    plate_corners = [(left, force.y), (right, force.y), (right, y_at(0.04)), (left, y_at(0.04))]
    ax.add_patch(Polygon(plate_corners, color=INK, lw=0, zorder=6))
    arrow_bottom, arrow_top = sorted((y_at(0.05), y_at(0.33)))
    ax.arrow(
        force.x,
        arrow_bottom if force.upward > 0 else arrow_top,
        0,
        math.copysign(arrow_top - arrow_bottom, force.upward),
        width=0.008 * inch,
        head_width=0.06 * inch,
        head_length=0.08 * inch,
        length_includes_head=True,
        color=INK,
        lw=0.3,
        zorder=7,
    )
    unit_size = unit("force", units).size
    digits = ".0f" if abs(force.upward) > 20 * unit_size else ".1f"
    distances = (0.4, 0.52) if force.side > 0 else (0.4,)  # Below the member, the dimension line takes the second spot.
    labels.place(f"{abs(force.upward) / unit_size:{digits}}", [(force.x, y_at(distance)) for distance in distances])


def _label_horizontal_forces(labels: Labels, combination: CombinationResult, frame: Frame, units: str) -> None:
    for node in combination.nodes:
        if abs(node.Fx) > _MIN_DRAWN_FORCE:
            arrow = "→" if node.Fx > 0 else "←"
            spots = [
                (node.x + dx * frame.inch, node.y + dy * frame.inch) for dy in (0.12, -0.12) for dx in (-0.25, 0.25)
            ]
            labels.place(f"{arrow} {abs(node.Fx) / unit('force', units).size:.0f}", spots)


def _draw_uniform_loads(ax: Axes, labels: Labels, combination: CombinationResult, frame: Frame, units: str) -> None:
    """Draw a hatched band, with the total load on it, for each length over which that total is constant."""
    loads = combination.loading.uniforms if combination.loading else []
    boundaries = sorted({x for load in loads for x in (load.start, load.end)})
    band_top = frame.top + 0.1 * frame.inch
    label_y = frame.top + 0.19 * frame.inch
    fractions = [(row + fraction) / frame.rows for row in range(frame.rows) for fraction in (0.5, 0.3, 0.7, 0.15, 0.85)]
    for start, end in pairwise(boundaries):
        if w := sum(load.w for load in loads if load.start < (start + end) / 2 < load.end):
            ax.fill_between([start, end], frame.top, band_top, fc="white", ec=GREY, lw=0.5, hatch="||||", zorder=1)
            spots = [(start + fraction * (end - start), label_y) for fraction in fractions]
            labels.place(show(w, "line load", units), spots)


def draw_loads(
    ax: Axes, labels: Labels, result: MemberResult, combination: CombinationResult, frame: Frame, units: str
) -> None:
    """Draw and label the factored loads and the reactions. The largest vertical forces are labelled first.

    Args:
        ax: One row of the elevation.
        labels: That row's labels.
        result: The checked member.
        combination: The load combination to draw.
        frame: The member's position and scale.
        units: "si" or "us".
    """
    for force in sorted(_vertical_forces(result, combination, frame), key=lambda force: -abs(force.upward)):
        _draw_vertical_force(ax, labels, force, frame, units)
    _label_horizontal_forces(labels, combination, frame, units)
    _draw_uniform_loads(ax, labels, combination, frame, units)


def _draw_dimension_line(ax: Axes, labels: Labels, combination: CombinationResult, frame: Frame, units: str) -> None:
    """Mark the x of each support and of the member's ends. The supports are labelled first."""
    ends = (frame.left, frame.right)
    ticks = sorted({*ends, *(reaction.x for reaction in combination.reactions)})
    y = frame.bottom - 0.55 / frame.scale
    ax.plot(ticks, [y] * len(ticks), "|-", color=GREY, lw=0.6, ms=5)
    for x in sorted(ticks, key=lambda x: x in ends):
        labels.place(f"{x / unit('length', units).size:.5g}", [(x, y - 0.1 / frame.scale)])


def _draw_row(
    ax: Axes, result: MemberResult, combination: CombinationResult, frame: Frame, row: int, units: str
) -> None:
    """Draw the whole member, and set the axes' limits so that they show this row's part of it."""
    member = result.basis.member
    x_limits, y_limits = frame.row_limits(row)
    labels = Labels(ax, frame.scale, *x_limits)
    concrete = draw_concrete(ax, member, frame)
    draw_truss(ax, combination, concrete)
    if not combination.assessment and isinstance(member, DrawnMember):
        draw_unsolved_truss(ax, labels, member)
    draw_loads(ax, labels, result, combination, frame, units)
    label_truss(labels, combination, frame, units)
    if concrete:
        _draw_dimension_line(ax, labels, combination, frame, units)
    ax.set(xlim=x_limits, ylim=y_limits, aspect="equal")
    ax.set_axis_off()


def _title(result: MemberResult, combination: CombinationResult, units: str) -> str:
    member = result.basis.member
    name = f"{shortened(safe(result.name), 30)}: " if result.name else ""
    combination_name = shortened(safe(combination.name), 20)
    section = f"b = {show(member.b, 'length', units)}"
    if isinstance(member, RectangularMember):
        section += f", h = {show(member.h, 'length', units)}"
    return f"{name}{result.verdict} under {result.model}; load combination: {combination_name}; {section}"


def elevation(result: MemberResult, combination: CombinationResult, units: str, frame: Frame | None = None) -> Figure:
    """Draw a member's elevation as a figure of its own. A long member is drawn in several rows.

    Args:
        result: The checked member.
        combination: The load combination to draw, from `result.combinations`.
        units: "si" or "us".
        frame: The layout, for a caller that draws over the figure. The figure then has no title, and covers the
            frame's `figure_box`.

    Returns:
        The figure, with its legend.
    """
    has_title = frame is None
    frame = frame or Frame.of(result)
    height = frame.rows * frame.row_height + LEGEND_HEIGHT + (TITLE_HEIGHT if has_title else 0)
    figure = style.figure(FIGURE_WIDTH, height, layout=None)
    for row in range(frame.rows):
        row_bottom = LEGEND_HEIGHT + (frame.rows - 1 - row) * frame.row_height
        ax = figure.add_axes((0, row_bottom / height, 1, frame.row_height / height))
        _draw_row(ax, result, combination, frame, row, units)
    if has_title:
        title = _title(result, combination, units)
        figure.text(0.01, 1 - 0.08 / height, title, va="top", fontsize=9.5, parse_math=False)
    figure.legend(
        handles=legend_handles(),
        loc="lower left",
        bbox_to_anchor=(0, 0.14 / height),
        ncols=6,
        frameon=False,
        fontsize=FONT,
    )
    if combination.nodes:
        force_unit = unit("force", units).label
        length_unit = unit("length", units).label
        note = f"Forces in {force_unit}, tension positive; utilisation in brackets or beside a node; x [{length_unit}]."
    else:
        note = "There is no truss in equilibrium."
    figure.text(0.012, 0.05 / height, note, fontsize=FONT, color="#555b63")
    return figure


def plot_member(result: MemberResult, ax: Axes | None, units: str) -> Axes:
    """Draw a member's elevation in one row, for its `leading` load combination.

    Args:
        result: The checked member.
        ax: The axes to draw on, or None for new ones.
        units: "si" or "us".

    Returns:
        The axes, with a title and a legend.
    """
    frame = Frame.of(result, rows=1)
    combination = result.leading
    ax = style.axes(ax, FIGURE_WIDTH + 0.1, frame.row_height + TITLE_HEIGHT + LEGEND_HEIGHT)
    _draw_row(ax, result, combination, frame, 0, units)
    ax.set_title(_title(result, combination, units), loc="left", fontsize=9.5, parse_math=False)
    heading = f"Forces in {unit('force', units).label}, with utilisation; x [{unit('length', units).label}]"
    ax.legend(
        handles=legend_handles(),
        loc="upper left",
        bbox_to_anchor=(0, 0),
        ncols=6,
        frameon=False,
        fontsize=FONT,
        title=heading,
        title_fontsize=FONT,
    )
    return ax
