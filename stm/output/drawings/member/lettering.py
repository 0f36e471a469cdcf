"""The lettering of a member's drawings, and the space that it takes."""

from functools import cache
from typing import NamedTuple

from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.ft2font import LoadFlags

from stm.output.drawings.style import INK, RED

FAMILY = "DejaVu Sans"
"""It comes with Matplotlib, so a label has the same size on every computer."""
_LINE_SPACING = 1.24
_HINTING = 1.04
"""Letters that are fitted to a picture's pixels may be wider than their outlines by this factor."""
_MISSING_GLYPH = 1.2
"""The width of a character that the font lacks, over the font's size."""


@cache
def _advance(letter: str, bold: bool) -> float:
    """A character's width over the font's size. Laying out every label with Matplotlib would double a view's time."""
    font = get_font(findfont(FontProperties(family=[FAMILY], style="normal", weight="bold" if bold else "normal")))
    if not font.get_char_index(ord(letter)):
        return _MISSING_GLYPH
    font.set_size(100, 72)
    return font.load_char(ord(letter), LoadFlags.NO_HINTING).linearHoriAdvance / 65536 / 100


class Lettering(NamedTuple):
    """How a text is written.

    Args:
        size: In points.
        colour: Of the letters.
        bold, italic: The font's weight and slant.
        vertical: Whether it reads from the bottom upward.
    """

    size: float = 7.5
    colour: str = INK
    bold: bool = False
    italic: bool = False
    vertical: bool = False

    @property
    def line_height(self) -> float:
        """In inches."""
        return _LINE_SPACING * self.size / 72

    def measure(self, text: str) -> tuple[float, float]:
        """Find the space that a text takes.

        Args:
            text: One or more lines.

        Returns:
            Its width and height on the figure, with a little clearance, in inches.
        """
        lines = text.split("\n")
        advance = max(sum(_advance(letter, self.bold) for letter in line) for line in lines)
        size = (_HINTING * advance * self.size / 72 + 0.03, len(lines) * self.line_height)
        return size[::-1] if self.vertical else size

    def wrap(self, text: str, width: float) -> list[str]:
        """Break a text into lines.

        Args:
            text: Words, of which one that is too long for a line is broken too.
            width: Of a line, in inches.

        Returns:
            The lines.
        """
        lines = [""]
        for word in text.split():
            if lines[-1] and self.measure(f"{lines[-1]} {word}")[0] <= width:
                lines[-1] += f" {word}"
                continue
            lines += [""] * bool(lines[-1])
            for letter in word:
                lines += [""] * (self.measure(lines[-1] + letter)[0] > width)
                lines[-1] += letter
        return lines


PLAIN = Lettering()
FAILED = Lettering(colour=RED, bold=True)
NOTE = Lettering(size=7.0, colour="#555b63")
