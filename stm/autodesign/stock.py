"""The bars that a design may use, and the round dimensions in which it writes them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from stm.base.bars import LARGEST_STIRRUP, Bars, tie_bars, us_bars, web_bars, with_jis_sizes
from stm.base.errors import InputError, quote
from stm.base.quantities import INCH

_SERIES = {
    "metric": ("8 mm, 10 mm, 12 mm, 16 mm, 20 mm, 25 mm", "12 mm, 16 mm, 20 mm, 25 mm, 32 mm, 40 mm"),
    "canadian": ("10M, 15M, 20M, 25M", "10M, 15M, 20M, 25M, 30M, 35M"),
    "us": ("#3, #4, #5, #6, #7, #8", "#4, #5, #6, #7, #8, #9, #10, #11"),
    "jis": ("D10, D13, D16, D19, D22, D25", "D13, D16, D19, D22, D25, D29, D32, D35"),
    "frp": ("10 mm, 13 mm, 16 mm, 19 mm, 25 mm", "13 mm, 16 mm, 19 mm, 22 mm, 25 mm, 29 mm, 32 mm"),
}
"""The sizes of web bars and of main bars, by series."""
_SPACINGS_MM = (50, 75, 100, 125, 150, 175, 200, 225, 250, 275, 300, 350, 400)
_SPACINGS_IN = (2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 18)
_MAXIMUM_SIZES = 20
_USUAL_HANGERS = 12
"""Hangers are of the smallest size that needs no more legs than this."""


class Size(NamedTuple):
    """One size of bar.

    Args:
        name: As a file gives it, such as "20 mm" or "#6".
        diameter: mm.
        area: mm².
    """

    name: str
    diameter: float
    area: float


def _counted(count: int, name: str) -> str:
    return f"{count} {name}" if name.startswith("#") else f"{count} x {name}"


@dataclass(frozen=True)
class Stock:
    """What a design chooses from.

    Args:
        web, main: The sizes of the web bars and of the ties, from the smallest.
        inches: Whether dimensions are round in inches, and not in mm.
        bare: Whether the file's lengths need no unit.
        jis: Whether a size such as D10 is Japanese.
    """

    web: tuple[Size, ...]
    main: tuple[Size, ...]
    inches: bool
    bare: bool
    jis: bool

    @property
    def step(self) -> float:
        """Dimensions are multiples of this, mm."""
        return INCH / 4 if self.inches else 5.0

    @property
    def spacings(self) -> list[float]:
        """Those of web bars, from the closest, mm."""
        return [spacing * INCH for spacing in _SPACINGS_IN] if self.inches else list(map(float, _SPACINGS_MM))

    def up(self, length: float, coarse: bool = False) -> float:
        """Round a length up.

        Args:
            length: mm.
            coarse: Whether to round to 50 mm or 1 in, as for a position along the member.

        Returns:
            The round length, mm.
        """
        step = (INCH if self.inches else 50.0) if coarse else self.step
        return math.ceil(length / step - 1e-6) * step

    def down(self, length: float, coarse: bool = False) -> float:
        """Round a length down.

        Args:
            length, coarse: As for `up`.

        Returns:
            The round length, mm.
        """
        return -self.up(-length, coarse)

    def written(self, length: float) -> int | float | str:
        """Put a length as the file should have it.

        Args:
            length: mm.

        Returns:
            A number in the file's unit, or a text with a unit.
        """
        rounded = round(length / INCH if self.inches else length, 6)
        number = int(rounded) if rounded == int(rounded) else rounded
        return number if self.bare else f"{number} {'in' if self.inches else 'mm'}"

    def bars(self, count: int, size: Size, spacing: float = 0.0) -> Bars:
        """Describe bars as they are drawn.

        Args:
            count: The number of bars, or of legs.
            size: Their size.
            spacing: That of web bars, mm.

        Returns:
            The bars, whose text a file can take.
        """
        text = _counted(count, size.name)
        if spacing:
            text += f" @ {spacing / INCH:g} in" if self.inches else f" @ {spacing:g} mm"
        bars = web_bars(text) if spacing else tie_bars(text)
        return with_jis_sizes(bars) if self.jis else bars

    def hangers(self, area: float) -> Bars:
        """Choose the hangers of a load or a support.

        Args:
            area: That which they need, mm².

        Returns:
            Pairs of legs, of the smallest size that does not need many.
        """
        counts = {size: 2 * math.ceil(area / size.area / 2) for size in self.web}
        size = next((size for size in self.web if counts[size] <= _USUAL_HANGERS), self.web[-1])
        return self.bars(min(counts[size], 998), size)


def _sizes(names: Sequence[str], jis: bool, inches: bool = False) -> tuple[Size, ...]:
    sizes = {}
    for typed in names:
        name = f"{typed} mm" if typed.isdecimal() and not inches else typed
        try:
            bars = us_bars(_counted(2, name), web=False) if inches else tie_bars(_counted(2, name))
            (group,) = (with_jis_sizes(bars) if jis else bars).groups
        except ValueError:
            raise InputError(
                f"bars: {quote(typed)} is not one size, such as 20, '20 mm', 20M or '#6'.", "bars"
            ) from None
        sizes[group.area] = Size(name, group.diameter, group.area)
    return tuple(sizes[area] for area in sorted(sizes))


def stock_of(series: tuple[str, str], listed: str | Sequence[object] | None, inches: bool, bare: bool) -> Stock:
    """Gather the sizes for a design.

    Args:
        series: The usual series of the web bars and of the ties, such as "metric".
        listed: The sizes that the user allows, as a list or with commas between them.
        inches, bare: As for `Stock`.

    Returns:
        The stock.

    Raises:
        InputError: The list is empty or too long, has something that is no size, or has no size for a stirrup.
    """
    jis = "jis" in series
    if listed is None:
        web, main = (_sizes(_SERIES[name][index].split(", "), jis) for index, name in enumerate(series))
        return Stock(web, main, inches, bare, jis)
    typed = listed.split(",") if isinstance(listed, str) else listed if isinstance(listed, list | tuple) else [listed]
    names = [name for name in (str(size).strip() for size in typed) if name]
    if not 0 < len(names) <= _MAXIMUM_SIZES:
        raise InputError(f'bars: list 1 to {_MAXIMUM_SIZES} sizes, as in "12, 16, 25".', "bars")
    main = _sizes(names, jis, inches)
    web = tuple(size for size in main if size.diameter <= LARGEST_STIRRUP)
    if not web:
        raise InputError("bars: list a size of 25 mm or #8 or less too, for the stirrups.", "bars")
    return Stock(web, main, inches, bare, jis)
