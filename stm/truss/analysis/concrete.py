"""The shape of a member's concrete: a rectangle, an outline with openings, or not known."""

import math
from collections.abc import Iterator, Sequence
from importlib import import_module
from itertools import pairwise
from types import ModuleType
from typing import TYPE_CHECKING

from stm.member.validated import Corners
from stm.truss.analysis.truss import TrussElement, TrussNode

if TYPE_CHECKING:
    from shapely import Geometry, LineString

_EDGE_TOLERANCE = 1.0
"""A point no further than this outside the concrete is treated as inside it, mm."""


def _shapely() -> ModuleType:
    """Only an outline needs Shapely, so it is imported on demand."""
    return import_module("shapely")


class Concrete:
    """The concrete of a member that has no outline, so that nothing can be measured. Subclasses have a shape."""

    def reach(self, node: TrussNode, ux: float, uy: float) -> float | None:
        """Measure from a node to the first face in a direction.

        Args:
            node: Where to start.
            ux, uy: The direction, as a unit vector.

        Returns:
            The distance, mm, or None if the shape is not known.
        """
        return None

    def height(self, x: float) -> float | None:
        """Measure the concrete in a vertical section.

        Args:
            x: The section's position, mm.

        Returns:
            Its height, mm, or None if the shape is not known.
        """
        return None

    def opening_under(self, node: TrussNode, ux: float, uy: float, plate: float) -> int | None:
        """Find an opening between a node and its plate.

        Args:
            node: The node.
            ux, uy: The unit vector from the node toward its plate, along an axis.
            plate: The plate's length, mm.

        Returns:
            The opening's number, from 1, or None if there is none.
        """
        return None


class Rectangle(Concrete):
    """A solid rectangle whose bottom left corner is the origin.

    Args:
        length, h: Its length and height, mm.
    """

    def __init__(self, length: float, h: float) -> None:
        self.length = length
        self.h = h

    def reach(self, node: TrussNode, ux: float, uy: float) -> float:
        """Measure from a node to the first face in a direction.

        Args:
            node: Where to start.
            ux, uy: The direction, as a unit vector.

        Returns:
            The distance, mm.
        """
        along = ((self.length if ux > 0 else 0.0) - node.x) / ux if ux else math.inf
        return min(along, ((self.h if uy > 0 else 0.0) - node.y) / uy if uy else math.inf)

    def height(self, x: float) -> float:
        """Measure the concrete in a vertical section.

        Args:
            x: The section's position, mm.

        Returns:
            h, mm, at any section.
        """
        return self.h


class Outline(Concrete):
    """A polygon with openings.

    Args:
        outline: Its corners, mm.
        openings: The corners of each opening, mm.
    """

    def __init__(self, outline: Corners, openings: Sequence[Corners]) -> None:
        shapely = _shapely()
        self.outer = shapely.Polygon(outline)
        self.openings = [shapely.Polygon(corners) for corners in openings]
        self.solid = self.outer.difference(shapely.union_all(self.openings))
        self.left, self.bottom, self.right, self.top = self.outer.bounds
        self.outer_with_tolerance = self.outer.buffer(_EDGE_TOLERANCE)
        self.faces = self.solid.boundary

    def _ray(self, node: TrussNode, ux: float, uy: float, length: float) -> "LineString":
        return _shapely().LineString([(node.x, node.y), (node.x + length * ux, node.y + length * uy)])

    def _reach(self, shape: "Geometry", node: TrussNode, ux: float, uy: float) -> float:
        outside = self._ray(node, ux, uy, self.outer.length).difference(shape)
        return float(_shapely().Point(node.x, node.y).distance(outside))

    def reach(self, node: TrussNode, ux: float, uy: float) -> float:
        """Measure from a node to the first face in a direction.

        Args:
            node: Where to start.
            ux, uy: The direction, as a unit vector.

        Returns:
            The distance to the outline or to an opening, mm.
        """
        return self._reach(self.solid, node, ux, uy)

    def opening_under(self, node: TrussNode, ux: float, uy: float, plate: float) -> int | None:
        """Find an opening between a node and its plate.

        The plate stands in the first opening that is as long as itself, or else on the outline.

        Args:
            node: The node.
            ux, uy: The unit vector from the node toward its plate, along an axis.
            plate: The plate's length, mm.

        Returns:
            The opening's number, from 1, or None if there is none.
        """
        half = max(plate / 2 - _EDGE_TOLERANCE, 1e-6)
        start = _shapely().Point(node.x, node.y)
        band = self._ray(node, ux, uy, self._reach(self.outer, node, ux, uy)).buffer(half, cap_style="flat")
        parts = [(band.intersection(opening), number) for number, opening in enumerate(self.openings, 1)]
        parts = [(part, number) for part, number in parts if part.area]
        if not parts:
            return None
        nearest, number = min(parts, key=lambda numbered_part: start.distance(numbered_part[0]))
        left, bottom, right, top = nearest.bounds
        return number if (right - left if uy else top - bottom) < 2 * half - _EDGE_TOLERANCE else None

    def height(self, x: float) -> float:
        """Measure the concrete in a vertical section.

        Args:
            x: The section's position, mm.

        Returns:
            Its height without the openings, mm.
        """
        return float(_shapely().LineString([(x, self.bottom), (x, self.top)]).intersection(self.solid).length)

    def _line(self, element: TrussElement, trim: float = 0.0) -> "LineString":
        line = _shapely().LineString([(node.x, node.y) for node in (element.start, element.end)])
        return _shapely().LineString([line.interpolate(trim), line.interpolate(line.length - trim)])

    def obstruction(self, element: TrussElement) -> str:
        """Say how an element leaves the concrete. A strut counts at its full width, except inside its nodes.

        Args:
            element: The element, with its force.

        Returns:
            "crosses opening 1", "leaves the concrete", or an empty text if it stays inside.
        """
        width = (element.width or 0.0) if element.force < 0 else 0.0
        whole = self._line(element)
        body = self._line(element, min(width, element.length / 3)).buffer(0.49 * width, cap_style="flat")
        band = whole.buffer(max(0.49 * width - _EDGE_TOLERANCE, 1e-6), cap_style="flat")
        for number, opening in enumerate(self.openings, 1):
            if band.intersects(opening):
                return f"crosses opening {number}"
        return "" if self.outer_with_tolerance.covers(whole.union(body)) else "leaves the concrete"

    def face_distance(self, element: TrussElement) -> tuple[float, float]:
        """Measure how far an element lies from the nearest face, at three points of its middle part.

        Args:
            element: The element.

        Returns:
            The minimum and the maximum of the three distances, mm.
        """
        points = (self._line(element).interpolate(share, normalized=True) for share in (0.3, 0.5, 0.7))
        distances = [float(point.distance(self.faces)) for point in points]
        return min(distances), max(distances)

    def clearance(self, element: TrussElement) -> float:
        """Measure an element's clearance, away from its ends.

        Args:
            element: The element.

        Returns:
            The minimum distance from its middle 40% to a face or an opening, mm.
        """
        return float(self._line(element, 0.3 * element.length).distance(self.faces))

    def slices(self, cuts: Sequence[float]) -> Iterator[tuple[float, float]]:
        """Divide the concrete by vertical cuts.

        Args:
            cuts: The x of each cut from left to right, mm.

        Yields:
            Each slice's area, mm², and the x of its centroid, mm, including the slices beyond the outer cuts.
        """
        for left, right in pairwise([self.left - 1, *cuts, self.right + 1]):
            part = self.solid.intersection(_shapely().box(left, self.bottom, right, self.top))
            if part.area > 0:
                yield float(part.area), float(part.centroid.x)
