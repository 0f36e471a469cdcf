"""Bars as they are drawn: '4 x 25 mm', '6 #8', '2 legs 10 mm @ 150 mm'."""

import math
import re

from stm.base import limits
from stm.base.errors import InputError, quote
from stm.base.numbers import readings, tidy
from stm.base.quantities import INCH
from stm.base.units import SIZES, unit_size

US_BARS = {2: 0.05, 3: 0.11, 4: 0.20, 5: 0.31, 6: 0.44, 7: 0.60, 8: 0.79, 9: 1.0, 10: 1.27, 11: 1.56, 14: 2.25, 18: 4.0}
"""Nominal areas in in², by inch-pound bar number (ASTM A615)."""
CANADIAN_BARS = {10: 100, 15: 200, 20: 300, 25: 500, 30: 700, 35: 1000, 45: 1500, 55: 2500}
"""Nominal areas in mm² (CSA G30.18)."""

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


def _bar_area(size: str) -> float:
    if numbered := re.fullmatch(_NUMBERED, size, re.I):
        if int(numbered[1]) not in US_BARS:
            raise InputError(f"{quote(size)} is no inch-pound bar number: give the diameter, as in '4 x 16 mm'")
        return US_BARS[int(numbered[1])] * INCH**2
    if (canadian := re.fullmatch(r"([0-9]{2})M", size)) and int(canadian[1]) in CANADIAN_BARS:
        return CANADIAN_BARS[int(canadian[1])]
    value, kind = _quantity(re.sub(r"^[ø⌀φϕ] ?", "", size, flags=re.I), ("area",))
    area = value if kind == "area" else math.pi * value**2 / 4
    if not 3 <= area <= 8000:
        raise InputError(f"{quote(size)} is no bar's size: give the count first, then the size with its unit")
    return area


def tie_area(text: str) -> float:
    """The area of groups of bars joined by '+', mm²."""
    groups = [_GROUP.fullmatch(part.strip()) for part in tidy(text[: limits.TEXT + 1]).split("+")]
    if len(text) > limits.TEXT or not all(groups):
        raise InputError(f"{quote(text)} is not a count and a size, such as '4 x 25 mm' or '6 #8'")
    return sum(int(group[1]) * _bar_area(group[2]) for group in groups if group)


def web_area(text: str) -> float:
    """The web bars' area for each mm of their spacing, mm²/mm."""
    plain = tidy(text[: limits.TEXT + 1])
    if legs_last := re.fullmatch(r"(.+?),? \(?([0-9]+ ?-?legs?)\)?", plain, re.I):
        plain = f"{legs_last[2]} {legs_last[1]}"
    parts = re.split(r" ?@ ?| at ", plain, flags=re.I)
    if len(text) > limits.TEXT or len(parts) != 2 or not _GROUP.fullmatch(parts[0]):
        raise InputError(f"{quote(text)} needs legs, size and spacing, as in '2 x 10 mm @ 150 mm' or '2 #4 @ 8 in'")
    spacing = _quantity(re.sub(r" ?(c/c|o\.?c\.?)$", "", parts[1], flags=re.I), ())[0]
    if spacing < 20:
        raise InputError(f"{quote(text)} has a spacing of {spacing:g} mm: give the spacing's unit")
    return tie_area(parts[0]) / spacing
