"""Labels on a drawing that never cover one another."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from matplotlib.axes import Axes

from stm.output.drawings.style import INK, RED

FONT = 7.5
"""The labels' font size, in points."""

# A label's size is estimated from these, in inches. Measuring each text would take longer than the whole check.
_LETTER_WIDTH = 0.064
_LINE_HEIGHT = 0.135
_PADDING = 0.04
_BOLD_WIDTH_FACTOR = 1.15


class _PlacedLabel(NamedTuple):
    """A label's centre and half its width, in the units of the axes."""

    x: float
    y: float
    half_width: float


class Labels:
    """Places the labels of one drawing, each clear of those before it.

    Args:
        ax: The drawing.
        scale: Inches on the figure for each unit of the axes.
        left, right: The limits of x that a label must stay within, in the units of the axes.
    """

    def __init__(self, ax: Axes, scale: float, left: float, right: float) -> None:
        self.ax = ax
        self.scale = scale
        self.left = left
        self.right = right
        self._placed: list[_PlacedLabel] = []

    def _fits(self, x: float, y: float, half_width: float) -> bool:
        if x - half_width < self.left or x + half_width > self.right:
            return False
        return all(
            abs(x - other.x) >= half_width + other.half_width or abs(y - other.y) * self.scale >= _LINE_HEIGHT
            for other in self._placed
        )

    def place(
        self,
        text: str,
        spots: Iterable[tuple[float, float]],
        failed: bool = False,
        slant: Literal["normal", "italic"] = "normal",
    ) -> None:
        """Draw a label at the first free position. If no position is free, the label is omitted.

        Args:
            text: One line of plain text.
            spots: Positions (x, y) for its centre, in the units of the axes, in order of preference.
            failed: Whether it marks a failed check, and so is bold and red.
            slant: The font's style.
        """
        letter_width = _BOLD_WIDTH_FACTOR * _LETTER_WIDTH if failed else _LETTER_WIDTH
        half_width = (letter_width * len(text) + _PADDING) / 2 / self.scale
        for x, y in spots:
            if self._fits(x, y, half_width):
                self._placed.append(_PlacedLabel(x, y, half_width))
                backing = {"boxstyle": "square,pad=0.1", "fc": "white", "ec": "none", "alpha": 0.85}
                self.ax.text(
                    x, y, text, ha="center", va="center", fontsize=FONT, color=RED if failed else INK, style=slant,
                    weight="bold" if failed else "normal", bbox=backing, zorder=9, parse_math=False,
                )  # fmt: skip
                return
