"""The shape of a member's concrete: a rectangle, an outline with openings, or not known."""

import math
from collections.abc import Callable, Sequence
from functools import wraps
from importlib import import_module
from itertools import pairwise
from types import ModuleType
from typing import TYPE_CHECKING, Concatenate, ParamSpec, TypeVar, cast

import numpy as np

from stm.member.validated import Corners
from stm.truss.analysis.truss import Point

if TYPE_CHECKING:
    from shapely import Geometry

EDGE_TOLERANCE = 1.0
"""A point no further than this outside the concrete is treated as inside it, mm."""
LEAVES = "leaves the concrete"

Intervals = tuple[tuple[float, float], ...]
"""The bottom and top of each piece of concrete in a vertical section, from the lowest up, mm."""

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")


def _shapely() -> ModuleType:
    """Shapely is imported on demand, since a rectangle can be measured without it."""
    return import_module("shapely")


class Concrete:
    """The concrete of a member that has no outline. Every distance in it is infinite. Subclasses have a shape."""

    is_known = False
    corner_xs: tuple[float, ...] = ()
    """The x of every corner, from left to right, mm."""
    corner_ys: tuple[float, ...] = ()
    """The y of every corner of an outline, from the lowest up, mm."""

    def reach(self, point: Point, ux: float, uy: float, through_openings: bool = False) -> float:
        """Measure from a point to the first face in a direction.

        Args:
            point: Where to start, mm.
            ux, uy: The direction, as a unit vector.
            through_openings: Whether to go on to the outline.

        Returns:
            The distance, mm.
        """
        return math.inf

    def extent(self, point: Point, ux: float, uy: float, through_openings: bool = False) -> float:
        """Measure the concrete along a line, both ways from a point.

        Args:
            point, ux, uy, through_openings: As for `reach`.

        Returns:
            The distance from face to face, mm.
        """
        return self.reach(point, ux, uy, through_openings) + self.reach(point, -ux, -uy, through_openings)

    def clearances(self, start: Point, end: Point) -> tuple[float, float]:
        """Measure the concrete on each side of a line, at right angles to it and along its whole length.

        Args:
            start, end: The line's ends, mm.

        Returns:
            The minimum distance to a face on its left, as seen from its start, and on its right, mm.
        """
        return math.inf, math.inf

    def section(self, x: float) -> Intervals:
        """Cut the concrete vertically.

        Args:
            x: The section's position, mm.

        Returns:
            Its pieces; none if the shape is not known.
        """
        return ()

    def width_at(self, y: float) -> float:
        """Cut the concrete horizontally.

        Args:
            y: The section's height, mm.

        Returns:
            The length of concrete in it, without the openings, mm.
        """
        return math.inf

    def obstruction(self, corners: Corners) -> str:
        """Say how a convex shape, or a line, leaves the concrete.

        Args:
            corners: Its corners, mm.

        Returns:
            "crosses opening 1", "leaves the concrete", or an empty text if it stays inside.
        """
        return ""

    def opening_under(self, point: Point, ux: float, uy: float, plate: float) -> int | None:
        """Find an opening between a node and its plate.

        The plate stands in the first opening that is as long as itself, or else on the outline.

        Args:
            point: The node, mm.
            ux, uy: The unit vector from the node toward its plate, along an axis.
            plate: The plate's length, mm.

        Returns:
            The opening's number, from 1, or None if there is none.
        """
        return None

    def slices(self, cuts: Sequence[float]) -> list[tuple[float, float, float]]:
        """Divide an outline into vertical slices, at its corners and elsewhere.

        Args:
            cuts: The x of the further cuts, mm.

        Returns:
            Each slice's area, mm², the x of its centroid, and its length, mm.
        """
        return []

    def trimmed(self, shape: "Geometry") -> "Geometry":
        """Cut a shape down to the concrete.

        Args:
            shape: A Shapely polygon, mm.

        Returns:
            The part of it that lies in the concrete.
        """
        return shape


class Rectangle(Concrete):
    """A solid rectangle whose bottom left corner is the origin.

    The generator's trusses are all measured in one of these, and arithmetic does that far faster than Shapely.

    Args:
        length, h: Its length and height, mm.
    """

    is_known = True

    def __init__(self, length: float, h: float) -> None:
        self.length = length
        self.h = h
        self.corner_xs = (0.0, length)

    def reach(self, point: Point, ux: float, uy: float, through_openings: bool = False) -> float:
        x, y = point
        along = ((self.length if ux > 0 else 0.0) - x) / ux if ux else math.inf
        return max(min(along, ((self.h if uy > 0 else 0.0) - y) / uy if uy else math.inf), 0.0)

    def clearances(self, start: Point, end: Point) -> tuple[float, float]:
        nx, ny = _normal(start, end)
        left = min(self.reach(start, nx, ny), self.reach(end, nx, ny))
        right = min(self.reach(start, -nx, -ny), self.reach(end, -nx, -ny))
        return left, right

    def section(self, x: float) -> Intervals:
        return ((0.0, self.h),)

    def width_at(self, y: float) -> float:
        return self.length

    def obstruction(self, corners: Corners) -> str:
        outside = max(max(-x, x - self.length, -y, y - self.h) for x, y in corners)
        return LEAVES if outside > EDGE_TOLERANCE else ""

    def trimmed(self, shape: "Geometry") -> "Geometry":
        return _shapely().clip_by_rect(shape, 0.0, 0.0, self.length, self.h)


def _normal(start: Point, end: Point) -> Point:
    """The unit vector to the left of a line."""
    length = math.dist(start, end)
    return (start[1] - end[1]) / length, (end[0] - start[0]) / length


def _remembered(
    measure: Callable[Concatenate["Outline", Arguments], Answer],
) -> Callable[Concatenate["Outline", Arguments], Answer]:
    """Keep a measurement, since each load combination asks for the same ones."""

    @wraps(measure)
    def remembering(outline: "Outline", /, *args: Arguments.args, **keywords: Arguments.kwargs) -> Answer:
        key = (measure.__name__, args, *keywords.items())
        if key not in outline.measurements:
            outline.measurements[key] = measure(outline, *args, **keywords)
        return cast(Answer, outline.measurements[key])

    return remembering


class Outline(Concrete):
    """A polygon with openings.

    Args:
        outline: Its corners, mm.
        openings: The corners of each opening, mm.
    """

    is_known = True

    def __init__(self, outline: Corners, openings: Sequence[Corners]) -> None:
        shapely = _shapely()
        self.outer = shapely.Polygon(outline)
        self.openings = [shapely.Polygon(corners) for corners in openings]
        self.solid = self.outer.difference(shapely.union_all(self.openings))
        self.left, self.bottom, self.right, self.top = self.outer.bounds
        self.corner_xs = tuple(np.unique(shapely.get_coordinates(self.solid)[:, 0]).tolist())
        self.corner_ys = tuple(np.unique(shapely.get_coordinates(self.solid)[:, 1]).tolist())
        self.measurements: dict[tuple[object, ...], object] = {}
        self._outer_with_tolerance = self.outer.buffer(EDGE_TOLERANCE, join_style="mitre")
        self._openings_with_tolerance = shapely.buffer(self.openings, -EDGE_TOLERANCE, join_style="mitre")

    def _ray(self, point: Point, ux: float, uy: float, length: float) -> "Geometry":
        return _shapely().LineString([point, (point[0] + length * ux, point[1] + length * uy)])

    @_remembered
    def reach(self, point: Point, ux: float, uy: float, through_openings: bool = False) -> float:
        outside = self._ray(point, ux, uy, self.outer.length).difference(self.outer if through_openings else self.solid)
        return float(_shapely().Point(point).distance(outside))

    @_remembered
    def clearances(self, start: Point, end: Point) -> tuple[float, float]:
        shapely = _shapely()
        normal = np.array(_normal(start, end))
        # The line is shortened a little, so that a face at right angles to it at its very end does not count.
        trim = np.subtract(end, start) * min(EDGE_TOLERANCE / math.dist(start, end), 0.25)
        first = np.add(start, trim)
        last = np.subtract(end, trim)

        def clearance(side: int) -> float:
            offset = side * self.outer.length * normal
            outside = shapely.Polygon([first, last, last + offset, first + offset]).difference(self.solid)
            return max(float((side * (shapely.get_coordinates(outside) - first) @ normal).min()), 0.0)

        return clearance(1), clearance(-1)

    @_remembered
    def section(self, x: float) -> Intervals:
        shapely = _shapely()
        cut = shapely.LineString([(x, self.bottom), (x, self.top)]).intersection(self.solid)
        return tuple(sorted((piece.bounds[1], piece.bounds[3]) for piece in shapely.get_parts(cut) if piece.length))

    @_remembered
    def width_at(self, y: float) -> float:
        return float(_shapely().LineString([(self.left, y), (self.right, y)]).intersection(self.solid).length)

    def obstruction(self, corners: Corners) -> str:
        shapely = _shapely()
        shape = shapely.multipoints(corners).convex_hull
        crossed = np.flatnonzero(shapely.intersects(self._openings_with_tolerance, shape))
        if crossed.size:
            return f"crosses opening {crossed[0] + 1}"
        return "" if self._outer_with_tolerance.covers(shape) else LEAVES

    @_remembered
    def opening_under(self, point: Point, ux: float, uy: float, plate: float) -> int | None:
        half = max(plate / 2 - EDGE_TOLERANCE, 1e-6)
        start = _shapely().Point(point)
        band = self._ray(point, ux, uy, self.reach(point, ux, uy, True)).buffer(half, cap_style="flat")
        parts = [(band.intersection(opening), number) for number, opening in enumerate(self.openings, 1)]
        parts = [(part, number) for part, number in parts if part.area]
        if not parts:
            return None
        nearest, number = min(parts, key=lambda numbered_part: start.distance(numbered_part[0]))
        left, bottom, right, top = nearest.bounds
        return number if (right - left if uy else top - bottom) < 2 * half - EDGE_TOLERANCE else None

    def slices(self, cuts: Sequence[float]) -> list[tuple[float, float, float]]:
        return self._slices(tuple(cuts))

    @_remembered
    def _slices(self, cuts: tuple[float, ...]) -> list[tuple[float, float, float]]:
        xs = sorted({*self.corner_xs, *cuts, *np.linspace(self.left, self.right, 17).tolist()})
        slices = []
        for left, right in pairwise(xs):
            part = self.solid.intersection(_shapely().box(left, self.bottom, right, self.top))
            if part.area > 0:
                x = float(part.centroid.x)
                slices.append((float(part.area), x, 2 * min(x - left, right - x)))
        return slices

    def trimmed(self, shape: "Geometry") -> "Geometry":
        return shape.intersection(self.solid)
