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

_TOUCH = 1.0
"""What lies no further than this outside the concrete is in it, mm."""


def _shapely() -> ModuleType:
    """Only an outline needs Shapely, so it is imported on demand."""
    return import_module("shapely")


class Concrete:
    """With no outline, nothing can be measured."""

    def reach(self, node: TrussNode, ux: float, uy: float) -> float | None:
        """From a node to the first face in a direction."""
        return None

    def height(self, x: float) -> float | None:
        """Of the concrete in a vertical section."""
        return None

    def opening_under(self, node: TrussNode, ux: float, uy: float, plate: float) -> int | None:
        """The number of an opening between a node and its plate, which lies in a direction along an axis."""
        return None


class Rectangle(Concrete):
    def __init__(self, length: float, h: float) -> None:
        self.length, self.h = length, h

    def reach(self, node: TrussNode, ux: float, uy: float) -> float:
        along = ((self.length if ux > 0 else 0.0) - node.x) / ux if ux else math.inf
        return min(along, ((self.h if uy > 0 else 0.0) - node.y) / uy if uy else math.inf)

    def height(self, x: float) -> float:
        return self.h


class Outline(Concrete):
    def __init__(self, outline: Corners, openings: Sequence[Corners]) -> None:
        shapely = _shapely()
        self.outer = shapely.Polygon(outline)
        self.openings = [shapely.Polygon(corners) for corners in openings]
        self.solid = self.outer.difference(shapely.union_all(self.openings))
        self.left, self.bottom, self.right, self.top = self.outer.bounds
        self.loose_outer, self.faces = self.outer.buffer(_TOUCH), self.solid.boundary

    def _ray(self, node: TrussNode, ux: float, uy: float, length: float) -> "LineString":
        return _shapely().LineString([(node.x, node.y), (node.x + length * ux, node.y + length * uy)])

    def _reach(self, shape: "Geometry", node: TrussNode, ux: float, uy: float) -> float:
        outside = self._ray(node, ux, uy, self.outer.length).difference(shape)
        return float(_shapely().Point(node.x, node.y).distance(outside))

    def reach(self, node: TrussNode, ux: float, uy: float) -> float:
        return self._reach(self.solid, node, ux, uy)

    def opening_under(self, node: TrussNode, ux: float, uy: float, plate: float) -> int | None:
        """The plate stands in the first opening that is as long as itself, or else on the outline."""
        half, start = max(plate / 2 - _TOUCH, 1e-6), _shapely().Point(node.x, node.y)
        band = self._ray(node, ux, uy, self._reach(self.outer, node, ux, uy)).buffer(half, cap_style="flat")
        parts = [(band.intersection(opening), number) for number, opening in enumerate(self.openings, 1)]
        parts = [(part, number) for part, number in parts if part.area]
        if not parts:
            return None
        nearest, number = min(parts, key=lambda each: start.distance(each[0]))
        left, bottom, right, top = nearest.bounds
        return number if (right - left if uy else top - bottom) < 2 * half - _TOUCH else None

    def height(self, x: float) -> float:
        return float(_shapely().LineString([(x, self.bottom), (x, self.top)]).intersection(self.solid).length)

    def _line(self, element: TrussElement, trim: float = 0.0) -> "LineString":
        line = _shapely().LineString([(node.x, node.y) for node in (element.start, element.end)])
        return _shapely().LineString([line.interpolate(trim), line.interpolate(line.length - trim)])

    def obstruction(self, element: TrussElement) -> str:
        """How an element leaves the concrete, if it does. A strut counts at its width, except inside its nodes."""
        width = (element.width or 0.0) if element.force < 0 else 0.0
        whole = self._line(element)
        body = self._line(element, min(width, element.length / 3)).buffer(0.49 * width, cap_style="flat")
        band = whole.buffer(max(0.49 * width - _TOUCH, 1e-6), cap_style="flat")
        for number, opening in enumerate(self.openings, 1):
            if band.intersects(opening):
                return f"crosses opening {number}"
        return "" if self.loose_outer.covers(whole.union(body)) else "leaves the concrete"

    def face_distance(self, element: TrussElement) -> tuple[float, float]:
        """The least and the greatest distance to a face, along an element's middle part."""
        points = (self._line(element).interpolate(share, normalized=True) for share in (0.3, 0.5, 0.7))
        distances = [float(point.distance(self.faces)) for point in points]
        return min(distances), max(distances)

    def clearance(self, element: TrussElement) -> float:
        """The least distance to a face or an opening, away from the element's ends."""
        return float(self._line(element, 0.3 * element.length).distance(self.faces))

    def slices(self, cuts: Sequence[float]) -> Iterator[tuple[float, float]]:
        """The area and the centroid's x of the concrete between vertical cuts, and beyond the outer ones."""
        for left, right in pairwise([self.left - 1, *cuts, self.right + 1]):
            part = self.solid.intersection(_shapely().box(left, self.bottom, right, self.top))
            if part.area > 0:
                yield float(part.area), float(part.centroid.x)
