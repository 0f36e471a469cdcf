"""The outlines of a member's concrete and of its ties."""

from typing import NamedTuple

import numpy as np

from stm.member.validated import Corners, DrawnMember, ValidMember
from stm.truss.analysis.truss import Point, TrussElement
from stm.truss.result import CombinationResult
from stm.truss.schedule.placed import left_of, moved


class Bounds(NamedTuple):
    """A rectangle whose sides are horizontal and vertical.

    Args:
        left, bottom, right, top: Its edges.
    """

    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def of(cls, points: Corners | list[Point]) -> "Bounds":
        """Enclose some points.

        Args:
            points: At least one.

        Returns:
            The smallest rectangle that holds them.
        """
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        """From left to right."""
        return self.right - self.left

    @property
    def height(self) -> float:
        """From bottom to top."""
        return self.top - self.bottom

    @property
    def centre(self) -> Point:
        """Its middle."""
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    @property
    def corners(self) -> Corners:
        """Anticlockwise from the bottom left."""
        return (self.left, self.bottom), (self.right, self.bottom), (self.right, self.top), (self.left, self.top)

    def grown(self, sideways: float, vertically: float) -> "Bounds":
        """Add a margin.

        Args:
            sideways, vertically: How far each edge moves outward.

        Returns:
            The larger rectangle.
        """
        return Bounds(self.left - sideways, self.bottom - vertically, self.right + sideways, self.top + vertically)


def concrete_outline(member: ValidMember) -> Corners:
    """List the corners of a member's concrete.

    Args:
        member: A rectangular member, or one with a drawn truss.

    Returns:
        The corners, mm. There are none for a drawn truss that has no outline.
    """
    if isinstance(member, DrawnMember):
        return member.outline or ()
    return Bounds(0.0, 0.0, member.length, member.h).corners


def openings_of(member: ValidMember) -> tuple[Corners, ...]:
    """List a member's openings.

    Args:
        member: A rectangular member, or one with a drawn truss.

    Returns:
        The corners of each, mm.
    """
    return member.openings if isinstance(member, DrawnMember) else ()


def bounds_of(member: ValidMember) -> Bounds:
    """Enclose a member.

    Args:
        member: A rectangular member, or one with a drawn truss.

    Returns:
        The rectangle round its concrete or, if that has no outline, round its nodes, mm. It always has an area.
    """
    nodes = [(node.x, node.y) for node in member.nodes] if isinstance(member, DrawnMember) else []
    bounds = Bounds.of(concrete_outline(member) or nodes)
    minimum = max(bounds.width, bounds.height, 1.0) / 1000
    return bounds.grown(minimum * (bounds.width < minimum), minimum * (bounds.height < minimum))


def along(start: Point, end: Point, fraction: float) -> Point:
    """Find a point on a line.

    Args:
        start, end: The line's ends.
        fraction: From 0 at the start to 1 at the end.

    Returns:
        The point.
    """
    return start[0] + fraction * (end[0] - start[0]), start[1] + fraction * (end[1] - start[1])


def tie_bands(combination: CombinationResult) -> dict[TrussElement, Corners]:
    """Outline the concrete that each tie is taken to occupy: its depth at its nodes, or its band of stirrups.

    Args:
        combination: A load combination's truss.

    Returns:
        The corners of each band, mm. A tie whose depth is not known has none.
    """
    import shapely

    if not combination.assessment:
        return {}
    field = combination.assessment.field
    bands = {}
    for tie in (element for element in combination.elements if element.force > 0):
        depth = min(field.zones[node].tie_depth(tie) for node in tie.nodes)
        if 0 < depth < np.inf:
            normal = left_of(tie.direction)
            corners = [moved(node.point, normal, side * depth / 2) for node in tie.nodes for side in (1, -1)]
            band = field.basis.concrete.trimmed(shapely.multipoints(corners).convex_hull)
            pieces = [piece for piece in shapely.get_parts(band) if piece.area]
            if pieces:
                bands[tie] = tuple(max(pieces, key=lambda piece: piece.area).exterior.coords[:-1])
    return bands
