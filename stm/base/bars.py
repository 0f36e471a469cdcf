"""Bars as they are drawn: '4 x 25 mm', '6 #8', '2 legs 10 mm @ 150 mm'."""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

from stm.base import limits
from stm.base.errors import InputError, quote
from stm.base.numbers import readings, tidy
from stm.base.quantities import INCH
from stm.base.units import SIZES, unit_size

US_BARS = {
    2: (0.25, 0.05), 3: (0.375, 0.11), 4: (0.5, 0.20), 5: (0.625, 0.31), 6: (0.75, 0.44), 7: (0.875, 0.60),
    8: (1.0, 0.79), 9: (1.128, 1.0), 10: (1.27, 1.27), 11: (1.41, 1.56), 14: (1.693, 2.25), 18: (2.257, 4.0),
}  # fmt: skip
"""Nominal diameters in in and areas in in², by inch-pound bar number (ASTM A615)."""
CANADIAN_BARS = {
    10: (11.3, 100), 15: (16.0, 200), 20: (19.5, 300), 25: (25.2, 500), 30: (29.9, 700), 35: (35.7, 1000),
    45: (43.7, 1500), 55: (56.4, 2500),
}  # fmt: skip
"""Nominal diameters in mm and areas in mm² (CSA G30.18)."""


class Group(NamedTuple):
    """Bars of one size. The area is one bar's."""

    number: int
    diameter: float
    area: float


@dataclass(frozen=True)
class Bars:
    """Bars as they were typed, in mm and mm². Web bars have a spacing, and their groups are one set's legs."""

    text: str
    groups: tuple[Group, ...]
    spacing: float = math.nan

    @property
    def area(self) -> float:
        return sum(group.number * group.area for group in self.groups)

    @property
    def count(self) -> int:
        return sum(group.number for group in self.groups)

    @property
    def diameter(self) -> float:
        """That of the largest bar."""
        return max(group.diameter for group in self.groups)

    @property
    def per_length(self) -> float:
        """Web bars' area for each mm of their spacing, mm²/mm."""
        return self.area / self.spacing

    def __str__(self) -> str:
        return self.text


_NUMBERED = r"(?:#|no\.?) ?([0-9]{1,2})"
_GROUP = re.compile(
    r"([0-9]{1,3})(?: ?(?:[x×*]|-? ?legs?(?: of| [x×])?|bars?) ?|[ -]*(?=#|no|[ø⌀φϕ])|-(?=[0-9]{2}M))(.+)", re.I
)
DRAWN = re.compile(r"[x×*#ø⌀φϕ]|no|bar|[0-9]-[0-9]{2}M", re.I)


def _quantity(text: str, kinds: tuple[str, ...]) -> tuple[float, str]:
    values, unit = readings(text, None if "," in text else ".")
    if len(values) > 1 or not 0 < values[0] < 1e6:
        raise InputError(f"{quote(text)} is not one positive size")
    kind = next((kind for kind in kinds if unit.lower().replace("^", "") in SIZES[kind]), "length")
    return values[0] * unit_size(unit or "mm", kind), kind


def _bar(size: str) -> tuple[float, float]:
    """Diameter and area."""
    if numbered := re.fullmatch(_NUMBERED, size, re.I):
        if int(numbered[1]) not in US_BARS:
            raise InputError(f"{quote(size)} is no inch-pound bar number: give the diameter, as in '4 x 16 mm'")
        diameter, area = US_BARS[int(numbered[1])]
        return diameter * INCH, area * INCH**2
    if (canadian := re.fullmatch(r"([0-9]{2})M", size)) and int(canadian[1]) in CANADIAN_BARS:
        return CANADIAN_BARS[int(canadian[1])]
    value, kind = _quantity(re.sub(r"^[ø⌀φϕ] ?", "", size, flags=re.I), ("area",))
    diameter, area = (math.sqrt(4 * value / math.pi), value) if kind == "area" else (value, math.pi * value**2 / 4)
    if not 3 <= area <= 8000:
        raise InputError(f"{quote(size)} is no bar's size: give the count first, then the size with its unit")
    return diameter, area


def tie_bars(text: str) -> Bars:
    """Groups of bars joined by '+'."""
    groups = [_GROUP.fullmatch(part.strip()) for part in tidy(text[: limits.TEXT + 1]).split("+")]
    if len(text) > limits.TEXT or not all(group and int(group[1]) for group in groups):
        raise InputError(f"{quote(text)} is not a count and a size, such as '4 x 25 mm' or '6 #8'")
    return Bars(text.strip(), tuple(Group(int(group[1]), *_bar(group[2])) for group in groups if group))


def web_bars(text: str) -> Bars:
    """Legs, size and spacing."""
    plain = tidy(text[: limits.TEXT + 1])
    if legs_last := re.fullmatch(r"(.+?),? \(?([0-9]+ ?-?legs?)\)?", plain, re.I):
        plain = f"{legs_last[2]} {legs_last[1]}"
    parts = re.split(r" ?@ ?| at ", plain, flags=re.I)
    if len(text) > limits.TEXT or len(parts) != 2 or not _GROUP.fullmatch(parts[0]):
        raise InputError(f"{quote(text)} needs legs, size and spacing, as in '2 x 10 mm @ 150 mm' or '2 #4 @ 8 in'")
    spacing = _quantity(re.sub(r" ?(c/c|o\.?c\.?)$", "", parts[1], flags=re.I), ())[0]
    if spacing < 20:
        raise InputError(f"{quote(text)} has a spacing of {spacing:g} mm: give the spacing's unit")
    return Bars(text.strip(), tie_bars(parts[0]).groups, spacing)


def as_bars(value: object, web: bool) -> Bars:
    """Bars from their text, or as they are."""
    if isinstance(value, Bars) and web == (value.spacing > 0):
        return value
    return web_bars(str(value)) if web else tie_bars(str(value))
