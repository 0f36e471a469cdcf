"""A fixed box round a member's elevation, for a caller that draws over the picture."""

from typing import Literal, NamedTuple

from stm.output.drawings.member.paper import WIDTH
from stm.output.export.geometry.shape import bounds_of
from stm.truss.analysis.truss import Point
from stm.truss.result import MemberResult

__all__ = ["Frame", "Point"]

# The space round the member for its loads, dimensions and legend, in inches.
_BESIDE = 0.6
_ABOVE = 0.8
_BELOW = 1.3
_FOR_EACH_LABEL = 0.025


class Frame(NamedTuple):
    """The rectangle round a member, and its scale in a figure of one row.

    Args:
        left, right, bottom, top: The rectangle's edges in the member's coordinates, mm.
        scale: Inches on the figure for each mm of the member.
        spare: The further space above the member and below it, for labels that do not fit within it, in inches.
    """

    left: float
    right: float
    bottom: float
    top: float
    scale: float
    spare: float = 0.0

    @classmethod
    def of(cls, result: MemberResult, max_height: float = 4.2, rows: Literal[1] = 1) -> "Frame":
        """Fit a member into the figure at the largest scale.

        Args:
            result: The checked member.
            max_height: The member's maximum height on the figure, in inches.
            rows: A frame always has one row.

        Returns:
            The frame round the concrete or, if that has no outline, round the nodes with a margin.
        """
        bounds = bounds_of(result.basis.member)
        if not result.basis.concrete.is_known:
            margin = 0.06 * max(bounds.width, bounds.height)
            bounds = bounds.grown(margin, margin)
        scale = min((WIDTH - 2 * _BESIDE) / bounds.width, max_height / bounds.height)
        labels = max(len(combination.nodes) + len(combination.elements) for combination in result.combinations)
        spare = max(_FOR_EACH_LABEL * labels - bounds.height * scale, 0.0) / 2
        return cls(bounds.left, bounds.right, bounds.bottom, bounds.top, scale, spare)

    def figure_box(self) -> tuple[float, float, float, float]:
        """The left, top, width and height of the whole figure, in the member's coordinates, mm."""
        width = WIDTH / self.scale
        height = self.top - self.bottom + (_ABOVE + _BELOW + 2 * self.spare) / self.scale
        return (self.left + self.right - width) / 2, self.top + (_ABOVE + self.spare) / self.scale, width, height
