"""Reading bars as they are written on drawings: '4 x 25 mm', '6 #8', '2 legs 10 mm @ 150 mm'."""

import math
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from stm.base import limits
from stm.base.errors import InputError, UnitError, quote
from stm.base.numbers import readings, tidy
from stm.base.quantities import INCH
from stm.base.units import fits, unit_size

US_BARS = {
    2: (0.25, 0.05), 3: (0.375, 0.11), 4: (0.5, 0.20), 5: (0.625, 0.31), 6: (0.75, 0.44), 7: (0.875, 0.60),
    8: (1.0, 0.79), 9: (1.128, 1.0), 10: (1.27, 1.27), 11: (1.41, 1.56), 14: (1.693, 2.25), 18: (2.257, 4.0),
}  # fmt: skip
"""Nominal diameter (in) and area (in²), by inch-pound bar number (ASTM A615)."""
CANADIAN_BARS = {
    10: (11.3, 100), 15: (16.0, 200), 20: (19.5, 300), 25: (25.2, 500), 30: (29.9, 700), 35: (35.7, 1000),
    45: (43.7, 1500), 55: (56.4, 2500),
}  # fmt: skip
"""Nominal diameter (mm) and area (mm²), by Canadian bar size (CSA G30.18)."""
JIS_BARS = {
    10: (9.53, 71.33), 13: (12.7, 126.7), 16: (15.9, 198.6), 19: (19.1, 286.5), 22: (22.2, 387.1), 25: (25.4, 506.7),
    29: (28.6, 642.4), 32: (31.8, 794.2), 35: (34.9, 956.6), 38: (38.1, 1140), 41: (41.3, 1340), 51: (50.8, 2027),
}  # fmt: skip
"""Nominal diameter (mm) and area (mm²), by the number after the D in Japan and Korea (JIS G 3112, KS D 3504)."""
LARGEST_STIRRUP = 26.0
"""The codes give a stirrup's hook for bars of up to 25 mm or #8."""


class Group(NamedTuple):
    """Bars of one size.

    Args:
        number: How many bars there are.
        diameter: The diameter of one bar, mm.
        area: The area of one bar, mm².
    """

    number: int
    diameter: float
    area: float


@dataclass(frozen=True)
class Bars:
    """The bars of a tie, or one set of web reinforcement.

    Args:
        text: The bars as the user typed them.
        groups: The bars of each size. For web reinforcement, these are the legs of one set.
        spacing: The distance between sets of web reinforcement, mm. NaN for a tie.
    """

    text: str
    groups: tuple[Group, ...]
    spacing: float = field(default=math.nan, compare=False)  # The text has it too, and NaN never equals itself.

    @property
    def area(self) -> float:
        """The total area of the bars, mm²."""
        return sum(group.number * group.area for group in self.groups)

    @property
    def count(self) -> int:
        """The total number of bars, or of legs in one set."""
        return sum(group.number for group in self.groups)

    @property
    def diameter(self) -> float:
        """The diameter of the largest bar, mm."""
        return max(group.diameter for group in self.groups)

    @property
    def per_length(self) -> float:
        """The area of web reinforcement per unit length, mm²/mm."""
        return self.area / self.spacing

    def __str__(self) -> str:
        return self.text


_NUMBERED = r"(?:#|no\.?) ?([0-9]{1,2})"
_MARK = r"(?:[ø⌀φϕ∅ф]|dia\.?(?= ?[0-9])|HA|HD|HB|DB|[THNDYRB](?= ?[0-9]))"
"""A mark before a diameter in mm. The letters are those of British, French, Australian and Asian drawings."""
_GROUP = re.compile(
    r"\(?([0-9]{1,3})\)?(?:"
    r" ?(?:[x×*]|-? ?(?:legged|legs?|L(?![a-z]{2}))(?: of| [x×]| ?-)?|bars?(?: of)?|nos\.?(?: of| ?-)?) ?"
    rf"|[ -]*(?=#|no|{_MARK})| ?- ?(?=[0-9]{{1,2}} ?(?:M|[ø⌀φϕ∅])))(.+)",
    re.I,
)
DRAWN = re.compile(rf"[x×*#ø⌀φϕ∅]|no|bar|[0-9] ?- ?[0-9]{{1,2}} ?M|[0-9][) -]*{_MARK}", re.I)
"""Matches part of a text that describes bars, as opposed to an area."""

_MIN_BARE_SPACING = 50.0
"""In mm. A smaller spacing without a unit is as likely to be in cm or inches as in mm."""
_US_SPACINGS = (2 * INCH, 48 * INCH)
"""The range of a spacing without a unit in a US file, mm. Outside it, feet or mm are as likely to be meant."""


def _positive_quantity(text: str, header: str = "") -> tuple[float, str]:
    """The value of a size or spacing, and the unit that it names, if any."""
    values, unit = readings(text, None if "," in text else ".", header)
    if len(values) > 1 or not 0 < values[0] < 1e6:
        raise InputError(f"{quote(text)} is not one positive size")
    return values[0], unit


def _bare_size_unit(size: str, value: float, header: str) -> str:
    """The unit of a bar size that names none.

    The size is a diameter in mm, as on drawings, unless it cannot be one and the column's header has a unit.
    """
    if not header or 6 <= value <= 60:
        if fits(header, "area") and value % 1 and 50 <= value * unit_size(header, "area") <= 1000:
            raise InputError(f"{quote(size)} might be a diameter in mm or an area in {header}: give its unit")
        return "mm"
    return header if value < 3 or fits(header, "area") else "mm"


def _diameter_and_area(size: str, header: str) -> tuple[float, float]:
    """The diameter (mm) and area (mm²) of one bar, from a size such as '#8', '25M', 'T25' or '510 mm²'."""
    if numbered := re.fullmatch(_NUMBERED, size, re.I):
        if int(numbered[1]) not in US_BARS:
            raise InputError(f"{quote(size)} is no inch-pound bar number: give the diameter, as in '4 x 16 mm'")
        diameter, area = US_BARS[int(numbered[1])]
        return diameter * INCH, area * INCH**2
    if (canadian := re.fullmatch(r"([0-9]{2})M", size)) and int(canadian[1]) in CANADIAN_BARS:
        return CANADIAN_BARS[int(canadian[1])]
    number = re.sub(rf"^{_MARK} ?| ?(?:[ø⌀φϕ∅]|dia\.?)$", "", size, flags=re.I)
    if number != size and fits(header, "area"):
        header = ""  # The size is marked as a diameter, so the column's unit of area does not apply.
    value, unit = _positive_quantity(number, header)
    unit = unit or _bare_size_unit(size, value, header)
    if fits(unit, "area"):
        area = value * unit_size(unit, "area")
        diameter = math.sqrt(4 * area / math.pi)
    else:
        diameter = value * unit_size(unit, "length")
        area = math.pi * diameter**2 / 4
    if not 3 <= area <= 8000:
        raise InputError(f"{quote(size)} is no bar's size: give the count first, then the size with its unit")
    return diameter, area


def tie_bars(text: str, header: str = "") -> Bars:
    """Read the bars of a tie.

    Args:
        text: Groups of a count and a size, joined by '+' or '&', such as '2 x 25 mm + 2 x 20 mm'.
        header: The unit in the header of the text's column, if it has one.

    Returns:
        The bars, without a spacing.

    Raises:
        InputError: The text is too long or is not in that form, or a size is ambiguous or is that of no bar.
    """
    parts = re.split("[+&]", tidy(text[: limits.TEXT + 1]))
    matches = [_GROUP.fullmatch(part.strip()) for part in parts]
    if len(text) > limits.TEXT or not all(match and int(match[1]) for match in matches):
        raise InputError(f"{quote(text)} is not a count and a size, such as '4 x 25 mm', '4T25' or '6 #8'")
    groups = tuple(Group(int(match[1]), *_diameter_and_area(match[2], header)) for match in matches if match)
    return Bars(text.strip(), groups)


_LEGS = r"[0-9]+ ?-?(?:legs?|legged|L)"
_WEB_SPELLINGS = (
    (r"\btwo(?=[ -]leg)", "2"),
    (r"\bfour(?=[ -]leg)", "4"),
    (r" (?:stirrups?|links?|ties?)\b", ""),
    (r" ?(?:c/c|o\.?c|crs|ctrs|cts|centres)\.?(?=$|[ ,])", ""),
    (r" at | ?c/", "@"),
    (r"^(.+?),? (?:E\.?F\.?|each face)$", r"2 legs \1"),
    (r"^([^@]+@[0-9]+) ?\(([1-9])\)$", r"\2 legs \1"),
    (rf"^(.+?),? \(?({_LEGS})\)?(?=$| ?@)", r"\2 \1"),
)
"""Substitutions, applied in order, that give the form 'legs size @ spacing'. A bar on each face is two legs."""


def _set_and_spacing(text: str) -> list[str]:
    """Split web reinforcement into the bars of one set and their spacing. A valid text gives two parts."""
    plain = tidy(text[: limits.TEXT + 1])
    for pattern, replacement in _WEB_SPELLINGS:
        plain = re.sub(pattern, replacement, plain, flags=re.I)
    if "@" in plain:
        return re.split(r" ?@ ?", plain)
    match = re.fullmatch(r"(.*[0-9mM]) ?[/-] ?([0-9.,]+ ?[a-z]*)", plain)
    return list(match.groups()) if match else []


def web_bars(text: str, header: str = "") -> Bars:
    """Read one direction of web reinforcement.

    Args:
        text: The number of legs, the bar size and the spacing, such as '2 x 10 mm @ 150 mm'.
        header: The unit in the header of the text's column, if it has one.

    Returns:
        The legs of one set, with their spacing.

    Raises:
        UnitError: The spacing is so small that it was probably meant in another unit.
        InputError: The legs, the size or the spacing is missing or cannot be read.
    """
    parts = _set_and_spacing(text)
    if len(text) > limits.TEXT or len(parts) != 2 or not _GROUP.fullmatch(parts[0]):
        lacks = "the number of legs too" if len(parts) == 2 else "legs, size and spacing"
        raise InputError(f"{quote(text)} needs {lacks}, as in '2 x 10 mm @ 150 mm', '2T10@150' or '2 #4 @ 8 in'")
    value, unit = _positive_quantity(parts[1], header)
    spacing = value * unit_size(unit or header or "mm", "length")
    if spacing < (20 if unit or header else _MIN_BARE_SPACING):
        raise UnitError(f"{quote(text)} has a spacing of {spacing:g} mm: give the spacing's unit")
    typed = text.strip() + (f" ({header})" if header and not unit else "")
    return Bars(typed, tie_bars(parts[0], header).groups, spacing)


def _typed_sizes(bars: Bars) -> list[str]:
    """Each group's size as it was typed, such as 'D10' or '#8'. It is empty if the text does not give the groups."""
    text = re.sub(r" \([a-z]+\)$", "", bars.text)  # `web_bars` adds the unit of a bare spacing.
    one_set = "".join(_set_and_spacing(text)[:1]) if bars.spacing > 0 else tidy(text)
    sizes = [match[2] for part in re.split("[+&]", one_set) if (match := _GROUP.fullmatch(part.strip()))]
    return sizes if len(sizes) == len(bars.groups) else []


def us_bars(text: str, web: bool) -> Bars:
    """Read bars in a file whose bare numbers are in inches.

    Args:
        text: Such as '8 #9' or '2 #4 @ 8'.
        web: True for web reinforcement, which has a spacing, and False for a tie.

    Returns:
        The bars.

    Raises:
        UnitError: A bare size or spacing is unlikely to be in inches.
        InputError: The text does not describe bars of that kind.
    """
    bars = web_bars(text, "in") if web else tie_bars(text, "in")
    for size in _typed_sizes(bars):
        if size.isdecimal() and int(size) >= 3:
            raise UnitError(f"{quote(text)} has a size of {size}: write #{size} for a bar number, or {size} mm")
    is_spacing_bare = bars.text != text.strip()
    if is_spacing_bare and not _US_SPACINGS[0] <= bars.spacing <= _US_SPACINGS[1]:
        meant = "feet" if bars.spacing < _US_SPACINGS[0] else "mm"
        raise UnitError(f"{quote(text)} has a spacing of {bars.spacing / INCH:g} in. Is it in {meant}? Give its unit")
    return bars


def d_sizes(bars: Bars) -> list[int | None]:
    """Find the sizes that are written as D10 or HD10, which have two meanings.

    Args:
        bars: As they were read, with each such number as the diameter in mm.

    Returns:
        For each group, the number after its D, or None if its size is written in another way.
    """
    marks = [re.match(r"H?D ?([0-9]{1,2})(?![0-9.,])", size, re.I) for size in _typed_sizes(bars)]
    return [int(mark[1]) if mark else None for mark in marks] or [None] * len(bars.groups)


def with_jis_sizes(bars: Bars) -> Bars:
    """Read the sizes that are written as D10 as those of Japan and Korea.

    Args:
        bars: As they were read.

    Returns:
        The same bars, with the nominal diameters and areas of JIS G 3112.

    Raises:
        InputError: That standard has no such size.
    """
    groups = []
    for group, size in zip(bars.groups, d_sizes(bars), strict=True):
        if size is not None and size not in JIS_BARS:
            raise InputError(f"D{size} is not among the JIS sizes D10 to D51. Give its diameter, as in '{size} mm'")
        groups.append(group if size is None else Group(group.number, *JIS_BARS[size]))
    return Bars(bars.text, tuple(groups), bars.spacing)


def as_bars(value: object, web: bool) -> Bars:
    """Accept bars either as text or already read.

    Args:
        value: A `Bars`, or a text that describes bars.
        web: True for web reinforcement, which has a spacing, and False for a tie.

    Returns:
        The value itself if it is a `Bars` of the right kind, and otherwise the bars that its text describes.

    Raises:
        InputError: The text does not describe bars of that kind.
    """
    if isinstance(value, Bars) and web == (value.spacing > 0):
        return value
    return web_bars(str(value)) if web else tie_bars(str(value))
