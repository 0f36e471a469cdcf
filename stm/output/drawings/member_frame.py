"""The position and scale of a member in its elevation."""

from typing import NamedTuple, TypeAlias

import numpy as np

from stm.member.validated import DrawnMember, ValidMember
from stm.truss.result import MemberResult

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
