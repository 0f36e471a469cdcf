"""The struts, ties and nodes in a member's elevation, shaded and labelled by their utilisation."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from stm.base.quantities import unit
from stm.member.validated import DrawnMember
from stm.output.drawings.labels import Labels
from stm.output.drawings.member_frame import Frame, Point
from stm.output.drawings.style import BLUE, GREY, INK, RED
from stm.output.text.terminal import safe, shortened
from stm.truss.analysis.truss import TrussElement, TrussNode
from stm.truss.field.polygons import Zone
from stm.truss.result import CombinationResult
from stm.verdict import exceeded, utilisation_text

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


def _shape(zone: Zone, utilisations: _Utilisations) -> _Shape:
    if isinstance(zone.part, TrussElement):
        utilisation = utilisations.of_element(zone.part)
        fill = next((fill for limit, fill in _STRUT_FILLS.items() if utilisation <= limit), _STRUT_FILLS[1.0])
    else:
        utilisation = utilisations.of_node(zone.part)
        fill = _NODE_FILL
    fails = bool(exceeded(utilisation))
    return _Shape(list(zone.polygon), _FAILED_FILL if fails else fill, fails)


def _draw_shapes(ax: Axes, shapes: Sequence[_Shape], failed: bool) -> None:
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


def _line_style(element: TrussElement, utilisation: float) -> _LineStyle:
    if element.force > 0:
        return _FAILED_TIE_LINE if exceeded(utilisation) else _TIE_LINE
    return _STRUT_LINE if element.force else _ZERO_FORCE_LINE


def draw_truss(ax: Axes, combination: CombinationResult) -> None:
    """Draw the verifier's struts and nodal zones, with the centre lines and nodes over them.

    Args:
        ax: One row of the elevation.
        combination: The load combination whose truss is drawn.
    """
    utilisations = _Utilisations(combination)
    elements = sorted(combination.elements, key=lambda element: abs(element.force))  # The largest force lies on top.
    shapes = [_shape(zone, utilisations) for zone in combination.zones]
    _draw_shapes(ax, shapes, failed=False)
    _draw_shapes(ax, shapes, failed=True)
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
