"""Labels on a drawing that never cover one another."""

from collections.abc import Iterable
from typing import Literal

from matplotlib.axes import Axes

from stm.output.drawings.style import INK, RED

FONT = 7.5
_LETTER, _LINE = 0.064, 0.135
"""The room that a letter and a line take, in inches. Measuring each text would take longer than the whole check."""


class Labels:
    def __init__(self, ax: Axes, scale: float, left: float, right: float) -> None:
        """`scale` is in inches for each unit of the axes, which run from `left` to `right`."""
        self.ax, self.scale, self.left, self.right = ax, scale, left, right
        self.taken: list[tuple[float, float, float]] = []

    def place(
        self,
        text: str,
        spots: Iterable[tuple[float, float]],
        failed: bool = False,
        slant: Literal["normal", "italic"] = "normal",
    ) -> None:
        """Centre it on the first spot that is free. Where none is, it is left out."""
        half = ((1.15 if failed else 1.0) * _LETTER * len(text) + 0.04) / 2 / self.scale
        for x, y in spots:
            clear = all(abs(x - u) >= half + other or abs(y - v) * self.scale >= _LINE for u, v, other in self.taken)
            if clear and self.left <= x - half and x + half <= self.right:
                self.taken.append((x, y, half))
                backing = {"boxstyle": "square,pad=0.1", "fc": "white", "ec": "none", "alpha": 0.85}
                self.ax.text(
                    x, y, text, ha="center", va="center", fontsize=FONT, color=RED if failed else INK, style=slant,
                    weight="bold" if failed else "normal", bbox=backing, zorder=9, parse_math=False,
                )  # fmt: skip
                return
