"""Numbers as a sheet prints them: to four significant figures, in the reader's units."""

import math
import re

from stm.base.maths import Num
from stm.base.quantities import INCH, unit
from stm.verdict import exceeded

FIGURES = 4
MOST_FIGURES = 9
_SHORT = 6
_NOISE = 1e-9
"""A number that is smaller than this is rounding error."""
_DECIMALS = {"force": 2, "moment": 2, "length": 3, "angle": 2}
"""A value of these kinds that stands alone has no more decimals than this, however small it is."""


def rounded(value: float, figures: int = FIGURES) -> float:
    """Round a number to some significant figures.

    Args:
        value: The number, in the unit in which it will be printed.
        figures: How many to keep.

    Returns:
        The rounded number, which is never −0. A half is rounded away from zero, as by hand.
    """
    return 0.0 if abs(value) < _NOISE else float(f"{value * (1 + 1e-13):.{figures}g}")


def number(value: float, figures: int = FIGURES) -> str:
    """Write a number without an exponent or trailing zeros.

    Args:
        value: The number.
        figures: How many significant figures to keep.

    Returns:
        Its digits, with a true minus sign. From 10 000 up they are in groups of three.
    """
    value = rounded(value, figures)
    if not value or not math.isfinite(value):
        return "∞" if value else "0"
    decimals = max(0, figures - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:.{decimals}f}"
    if decimals:
        text = text.rstrip("0").rstrip(".")
    if abs(value) >= 1e4:
        text = re.sub(r"(?<!\.)\b\d{5,}", lambda whole: f"{int(whole[0]):,}".replace(",", "\u202f"), text)
    return text.replace("-", "−")


def figures_for(value: float, kind: str, figures: int = FIGURES) -> int:
    """Choose how many figures a value gets. A length keeps every whole millimetre, since coordinates are subtracted.

    Args:
        value: The number, in the unit in which it will be printed.
        kind: Its kind of quantity.
        figures: The minimum.

    Returns:
        The number of significant figures.
    """
    return max(figures, len(f"{abs(value):.0f}")) if kind == "length" else figures


def bare(value: Num, kind: str, units: str, figures: int = FIGURES) -> str:
    """Write a value for a table whose heading has the unit.

    Args:
        value: One number, in N, mm, MPa, radians or as a fraction.
        kind: Its kind of quantity, such as "force".
        units: "si" or "us".
        figures: How many significant figures to keep.

    Returns:
        A text such as "744.4".
    """
    size = float(value) / unit(kind, units).size
    if kind in _DECIMALS and abs(size) < 1:
        size = round(size, _DECIMALS[kind] + figures - FIGURES + 1)
    return number(size, figures_for(size, kind, figures))


def with_unit(value: Num, kind: str, units: str, figures: int = FIGURES) -> str:
    """Write a value with its unit.

    Args:
        value, kind, units, figures: As for `bare`.

    Returns:
        A text such as "744.4 kN".
    """
    return bare(value, kind, units, figures) + unit(kind, units).suffix


def figures_in_full(value: float, figures: int = FIGURES) -> int:
    """Choose how many figures an input or a constant gets.

    Args:
        value: The number, in the unit in which it will be printed.
        figures: Those for a number that was converted from another unit.

    Returns:
        Enough for the whole of a short number, such as 1234.5, and otherwise `figures`.
    """
    return _SHORT if math.isclose(value, rounded(value, _SHORT), rel_tol=1e-11) else figures


def as_typed(value: Num, kind: str, units: str) -> str:
    """Write an input. One that is a short number in these units keeps all its figures.

    Args:
        value, kind, units: As for `bare`.

    Returns:
        A text such as "1234.5 kN".
    """
    return with_unit(value, kind, units, figures_in_full(float(value) / unit(kind, units).size))


def figures_apart(demand: float, capacity: float, kind: str, units: str) -> int:
    """Find how many figures show that a demand exceeds its capacity.

    Args:
        demand, capacity: In N, mm, MPa or as fractions.
        kind, units: As for `bare`.

    Returns:
        `FIGURES`, unless the check fails and the two would then read the same.
    """
    figures = FIGURES
    while capacity > 0 and exceeded(demand / capacity) and figures < MOST_FIGURES:
        if bare(demand, kind, units, figures) != bare(capacity, kind, units, figures):
            break
        figures += 1
    return figures


def restated(text: str, units: str) -> str:
    """Give the numbers in one of stm's messages the sheet's form. What a remedy asks for is never rounded again.

    Args:
        text: The message, or a check's place. The coordinates in a place are in the units of the member's file.
        units: "si" or "us".

    Returns:
        The message with its coordinates in the sheet's units, and without trailing zeros.
    """

    def coordinate(match: re.Match[str]) -> str:
        size = INCH if match[3] == "in" else 1.0
        is_place = match.string[: match.start()].endswith((", ", "at ")) or not match.start()
        is_foreign = match[3] != unit("length", units).label
        return match[1] + with_unit(float(match[2]) * size, "length", units) if is_foreign or is_place else match[0]

    def sides(match: re.Match[str]) -> str:
        demand, capacity = (number(float(match[index])) for index in (1, 3))
        return f"demand {demand}{match[2]}, capacity {capacity}" if demand != capacity else match[0]

    text = re.sub(r"\b([xy] = )(-?\d+\.\d+) (mm|in)\b", coordinate, text)
    text = re.sub(r"\bdemand (\d+\.\d+)( \S+), capacity (\d+\.\d+)", sides, text)
    return re.sub(r"(?<![\w.])(\d+)(?:\.0+|(\.\d*[1-9])0+)(?= (?:mm|in|kN|kip)\b|°)", r"\1\2", text)
