"""The chains of dimensions round a member."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from stm.member.validated import Corners, DrawnMember, ValidMember
from stm.output.export.geometry.forces import PointForce, line_loads
from stm.output.export.geometry.shape import Bounds, bounds_of, concrete_outline, openings_of
from stm.truss.analysis.truss import Point
from stm.truss.schedule.placed import heading

_SAME_PLACE = 0.5
"""Points that are closer than this along a chain share a tick, mm."""
_STRAIGHT = math.cos(math.radians(12))
"""Where an outline turns by less than this between two short edges, it follows a curve and is not dimensioned."""


class Chain(NamedTuple):
    """Dimensions that follow one another along one line.

    Args:
        axis: 0 if it measures x, and 1 if it measures y.
        side: 1 if it stands above the member or to its right, and -1 if below it or to its left.
        points: What it measures between, in order, mm. An extension line starts from each.
    """

    axis: int
    side: int
    points: tuple[Point, ...]

    @classmethod
    def through(cls, axis: int, side: int, points: Iterable[Point]) -> "Chain":
        """Make a chain.

        Args:
            axis, side: As for the class.
            points: In any order, mm. Of those that share a tick, the nearest to the chain is kept.

        Returns:
            The chain.
        """
        kept: list[Point] = []
        for point in sorted(points, key=lambda point: point[axis]):
            if kept and point[axis] - kept[-1][axis] < _SAME_PLACE:
                point = max(kept.pop(), point, key=lambda other: side * other[1 - axis])
            kept.append(point)
        return cls(axis, side, tuple(kept))

    @property
    def is_overall(self) -> bool:
        """Whether it is a single dimension."""
        return len(self.points) == 2


def _steps(outline: Corners, size: float) -> Iterator[Point]:
    for index, corner in enumerate(outline):
        before = outline[index - 1]
        after = outline[(index + 1) % len(outline)]
        cosine = sum(a * b for a, b in zip(heading(before, corner), heading(corner, after), strict=True))
        has_long_edge = max(math.dist(before, corner), math.dist(corner, after)) > size / 10
        if cosine < _STRAIGHT or (has_long_edge and cosine < 1 - 1e-9):
            yield corner


def _opening_groups(openings: Sequence[Corners], axis: int) -> list[list[Bounds]]:
    """Openings share a chain unless they overlap along it, so that each one's size is a single dimension."""
    groups: list[list[Bounds]] = []

    def clashes(one: Bounds, other: Bounds) -> bool:
        is_same = one[axis] == other[axis] and one[axis + 2] == other[axis + 2]
        return not is_same and one[axis] < other[axis + 2] and other[axis] < one[axis + 2]

    for box in map(Bounds.of, openings):
        group = next((group for group in groups if not any(clashes(box, other) for other in group)), None)
        if group is None:
            groups.append([box])
        else:
            group.append(box)
    return groups


def member_chains(member: ValidMember, forces: Sequence[PointForce], with_loads: bool = True) -> list[Chain]:
    """Dimension a member: its openings, the steps in its outline, its supports and loads, and its overall size.

    Args:
        member: The member. If it has no outline, its nodes are dimensioned instead.
        forces: Its point loads and supports.
        with_loads: Whether to give the positions of the loads.

    Returns:
        The chains, with those nearest the member first. Each runs from one end of the member to the other.
    """
    bounds = bounds_of(member)
    outline = concrete_outline(member)
    nodes = [(node.x, node.y) for node in member.nodes] if isinstance(member, DrawnMember) else []
    corners = list(_steps(outline, max(bounds.width, bounds.height))) if outline else nodes
    load_ends = [(x, bounds.top) for load in line_loads(member) for x in (load.start, load.end)]
    chains: dict[tuple[float, ...], Chain] = {}

    def add(axis: int, side: int, points: Iterable[Point], is_overall: bool = False) -> None:
        shape = Chain.through(axis, side, outline or nodes).points
        chain = Chain.through(axis, side, [shape[0], shape[-1], *points])
        if len(chain.points) > (1 if is_overall else 2):
            chains.setdefault((axis, *(round(point[axis]) for point in chain.points)), chain)

    for axis in (0, 1):
        for group in _opening_groups(openings_of(member), axis):
            is_far = axis == 1 and min(box.left for box in group) > bounds.centre[0]
            add(axis, 1 if is_far else -1, (corner for box in group for corner in box.corners))
        inner = [point for point in corners if bounds[axis] < point[axis] < bounds[axis + 2]]
        lean = sum(point[1 - axis] - bounds.centre[1 - axis] for point in inner)
        add(axis, 1 if lean > 0 else -1, inner)
        on_faces = [force for force in forces if force.outward[1 - axis]]
        for side in (-1, 1):
            points = [force.point for force in on_faces if force.outward[1 - axis] == side and force.is_support]
            add(axis, side, points)
            if with_loads:
                points = [force.point for force in on_faces if force.outward[1 - axis] == side and not force.is_support]
                add(axis, side, points + load_ends * ((axis, side) == (0, 1)))
        add(axis, -1, (), is_overall=True)
    return list(chains.values())
