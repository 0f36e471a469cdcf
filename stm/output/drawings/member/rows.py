"""A member's elevation, in one row or, if it is long, in several to one scale."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from stm.member.validated import ValidMember
from stm.output.drawings.member.paper import WIDTH, Fill, Paper, Pen, Scale
from stm.output.drawings.style import GREY, INK
from stm.output.export.geometry.shape import Bounds, concrete_outline, openings_of
from stm.truss.analysis.truss import Point

CONCRETE = Fill("#f6f6f3", z=0)
EDGE = Pen(INK, 1.0, z=6)
_OVERLAP = 0.1
"""How far a row runs on past the place where the next one starts, in inches."""
_BREAK = Pen(GREY, 0.6, (8, 2, 1, 2), z=6)


def row_ends(bounds: Bounds, count: int, busy: Iterable[float]) -> list[float]:
    """Divide a member into rows of nearly equal length.

    Args:
        bounds: The member's extent, mm.
        count: The number of rows.
        busy: The x of its nodes and loads, mm. The breaks keep as far from these as they can.

    Returns:
        The x of the member's ends and of the breaks between, in order, mm.
    """
    length = bounds.width / count
    xs = [bounds.left, *busy]
    breaks = []
    for index in range(1, count):
        choices = [bounds.left + length * (index + shift / 100) for shift in sorted(range(-6, 7), key=abs)]
        breaks.append(max(choices, key=lambda choice: min(length / 15, *(abs(choice - x) for x in xs))))
    return [bounds.left, *breaks, bounds.right]


class Row:
    """One row of an elevation, on a paper of its own.

    Args:
        bounds: The member's extent, mm.
        start, end: The x between which the row shows it, mm.
        scale: Where it lies on the paper.
        width: Of the paper, in inches.
    """

    def __init__(self, bounds: Bounds, start: float, end: float, scale: Scale, width: float = WIDTH) -> None:
        self.bounds = bounds
        self.scale = scale
        self.paper = Paper(width)
        self.paper.scale = scale
        self.inch = 1 / scale.inches
        """The length of the member that an inch of the paper covers, mm."""
        self.start = start if start > bounds.left else -math.inf
        self.end = end if end < bounds.right else math.inf
        self.is_whole = math.isinf(self.start) and math.isinf(self.end)
        left, right = (scale((x, 0.0))[0] for x in (self.start, self.end))
        self.window = None if self.is_whole else (max(left - _OVERLAP, 0.0), min(right + _OVERLAP, width))

    def holds(self, x: float) -> bool:
        """Tell whether something is labelled in this row. Exactly one row holds each x.

        Args:
            x: Its position, mm.

        Returns:
            True if it is.
        """
        return self.start <= x < self.end

    def part(self, start: Point, end: Point) -> tuple[Point, Point]:
        """Cut a line off at the row's ends.

        Args:
            start, end: Its ends, mm.

        Returns:
            The ends of the part that the row shows, on the paper.
        """

        def cut(point: Point) -> Point:
            x = min(max(point[0], self.start), self.end)
            if x == point[0] or start[0] == end[0]:
                return self.scale(point)
            return self.scale((x, start[1] + (end[1] - start[1]) * (x - start[0]) / (end[0] - start[0])))

        return cut(start), cut(end)

    def draw(self, paths: Iterable[Sequence[Point]], look: Pen | Fill, weight: float = 0.0) -> None:
        """Draw the parts of some lines or shapes that lie in this row.

        Args:
            paths: The points of each, mm.
            look: A pen for lines, or a fill for closed shapes.
            weight: The cost to a label of covering one of the lines.
        """
        shown = [[self.scale(point) for point in path] for path in paths if path]
        if self.window:
            left, right = self.window
            shown = [path for path in shown if min(path)[0] <= right and max(path)[0] >= left]
        self.paper.draw(shown, look, self.window)
        if weight:
            self.paper.space.avoid(shown, weight)

    def draw_concrete(self, member: ValidMember) -> None:
        """Draw the outline and the openings, and mark where the row breaks off.

        Args:
            member: The member.
        """
        outline = concrete_outline(member)
        openings = openings_of(member)
        self.draw([outline], CONCRETE)
        self.draw(openings, Fill("white", z=0.5))
        self.draw([(*corners, *corners[:2]) for corners in (outline, *openings)], EDGE)
        edges = [[self.scale(point) for point in (*corners, *corners[:1])] for corners in (outline, *openings)]
        self.paper.space.avoid(edges, 1.0)
        bottom, top = (self.scale((0.0, y))[1] for y in (self.bounds.bottom, self.bounds.top))
        for x, cut in zip(self.window or (), (self.start, self.end), strict=False):
            if math.isfinite(cut):
                self.paper.draw([((x, bottom - 0.08), (x, top + 0.08))], _BREAK)


def rows_of(
    bounds: Bounds, ends: Sequence[float], margins: tuple[float, float], max_height: float, width: float = WIDTH
) -> list[Row]:
    """Fit a member on to the paper at the largest scale.

    Args:
        bounds: The member's extent, mm.
        ends: From `row_ends`.
        margins: The space to leave on its left and right, in inches.
        max_height: Of the member on the paper, in inches.
        width: Of the paper, in inches.

    Returns:
        The rows, which are still empty.
    """
    available = width - sum(margins)
    longest = max(end - start for start, end in pairwise(ends))
    inches = min(available / longest, max_height / bounds.height)
    left = margins[0] + (available - longest * inches) / 2
    return [
        Row(bounds, start, end, Scale((start, bounds.bottom), (left, 0.0), inches), width)
        for start, end in pairwise(ends)
    ]
