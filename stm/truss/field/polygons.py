"""The outlines of a stress field's struts and nodal zones, for the drawing and for JSON."""

import math
from collections import defaultdict
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stm.member.validated import Corners
from stm.truss.analysis.truss import TrussElement, TrussNode
from stm.truss.field.stress_field import StressField

if TYPE_CHECKING:
    from shapely import Geometry

STRUT = "strut"
NODE = "node"


class Zone(NamedTuple):
    """A strut or a nodal zone.

    Args:
        kind: "strut" or "node".
        id: The element's name, such as "B1-T1", or the node's id.
        polygon: Its corners, mm.
        part: That element or node.
    """

    kind: str
    id: str
    polygon: Corners
    part: TrussElement | TrussNode


def _corners(shape: "Geometry") -> Corners:
    """The corners of the largest piece of a shape; none if it has no area."""
    import shapely

    largest = shape
    if not isinstance(shape, shapely.Polygon):
        largest = max(shapely.get_parts(shape), key=lambda piece: piece.area, default=None)
    if largest is None or not largest.area:
        return ()
    return tuple((x, y) for x, y in shapely.get_coordinates(largest.exterior)[:-1].tolist())


def zones_of(field: StressField) -> tuple[Zone, ...]:
    """Outline the struts and nodal zones.

    Where a chord and a sloping strut overlap, or any two struts that are not side by side, the overlap joins the
    nearest node's zone: it is the extended nodal zone. Struts that are side by side have shared their concrete, and the
    longer one gives way to the shorter.

    Args:
        field: The stress field.

    Returns:
        The struts in the order of the elements, and then the nodal zones. All lie in the concrete.
    """
    import shapely

    concrete = field.basis.concrete
    elements = [strut.element for strut in field.struts]
    corners = np.array([strut.corners for strut in field.struts]).reshape(-1, 4, 2)
    shapes = list(shapely.convex_hull(shapely.multipoints(corners))) if elements else []
    extensions: dict[TrussNode, list[list[float]]] = defaultdict(list)
    pairs = shapely.STRtree(shapes).query(shapes, "intersects").T.tolist() if elements else []
    for first, second in sorted((first, second) for first, second in pairs if first < second):
        overlap = shapes[first].intersection(shapes[second])
        if overlap.area < 1e-6:
            continue
        one = elements[first]
        other = elements[second]
        slopes = math.prod((*one.direction, *other.direction))
        if one.is_horizontal == other.is_horizontal and (one.is_horizontal or slopes >= 0):
            shorter, longer = sorted((first, second), key=lambda index: round(elements[index].length, 3))
            remainder = shapes[longer].difference(shapes[shorter])
            if remainder.area > 0.2 * shapes[longer].area:
                shapes[longer] = remainder
                continue
            shapes[shorter] = shapes[shorter].difference(remainder.convex_hull) if remainder.area else shapes[shorter]
            overlap = shapes[first].intersection(shapes[second])
            if not overlap.area:
                continue
        overlap_corners = shapely.get_coordinates(overlap)
        centre = overlap_corners.mean(axis=0).tolist()
        shared = set(one.nodes) & set(other.nodes)
        distances = {node: math.dist(centre, node.point) for node in (*one.nodes, *other.nodes)}
        nearest = min(distances, key=lambda node: (node not in shared, distances[node]))
        extensions[nearest] += overlap_corners.tolist()
    nodes = [node for node in field.zones if node.ends or node.bearings]
    shapes += [shapely.linestrings([*field.zones[node].corners, *extensions[node]]).convex_hull for node in nodes]
    parts: list[tuple[str, str, TrussElement | TrussNode]] = [
        *((STRUT, element.name, element) for element in elements),
        *((NODE, node.id, node) for node in nodes),
    ]
    polygons = (_corners(concrete.trimmed(shape)) for shape in shapes)
    return tuple(
        Zone(kind, name, polygon, part) for (kind, name, part), polygon in zip(parts, polygons, strict=True) if polygon
    )
