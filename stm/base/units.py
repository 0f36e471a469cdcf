"""The size of a named unit, in N, mm, MPa or as a fraction."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from stm.base.errors import AmbiguousTonError, InputError, quote
from stm.base.quantities import INCH, KIP, KSI, POUND_PER_CUBIC_FOOT

if TYPE_CHECKING:
    import pint

KGF = 9.80665
"""One kilogram-force, N."""

_STRESS = {
    "mpa n/mm2 mn/m2": 1.0,
    "gpa kn/mm2": 1e3,
    "kpa kn/m2": 1e-3,
    "pa n/m2": 1e-6,
    "psi lbf/in2 lb/in2": KSI / 1e3,
    "ksi kip/in2": KSI,
    "msi mpsi": KSI * 1e3,
    "kgf/cm2 kg/cm2": KGF / 100,
}
_SPELLINGS = {
    "length": {"mm": 1.0, "cm": 10.0, "m": 1e3, "in inch inches \" ''": INCH, "ft foot feet '": 12 * INCH},
    "area": {"mm2 sqmm": 1.0, "cm2": 100.0, "m2": 1e6, "in2 sqin": INCH**2, "ft2": (12 * INCH) ** 2},
    "stress": _STRESS,
    "modulus": _STRESS,
    "force": {"n": 1.0, "kn": 1e3, "mn": 1e6, "kip kips": KIP, "lbf lb lbs": KIP / 1e3, "kgf": KGF, "tf": KGF * 1e3},
    "line load": {
        "kn/m n/mm": 1.0,
        "n/m": 1e-3,
        "kn/mm mn/m": 1e3,
        "kip/ft kips/ft k/ft klf": KIP / (12 * INCH),
        "kip/in kips/in k/in": KIP / INCH,
        "lb/ft lbf/ft plf": KIP / (12e3 * INCH),
        "lb/in lbf/in": KIP / (1e3 * INCH),
        "tf/m": KGF,
        "kgf/m": KGF / 1e3,
    },
    "density": {
        "kg/m3": 1.0,
        "kn/m3": 1e3 / KGF,
        "lb/ft3 pcf": POUND_PER_CUBIC_FOOT,
        "kcf": 1e3 * POUND_PER_CUBIC_FOOT,
    },
    "ratio": {"% percent pct": 0.01, "‰ permille ×10-3 x10-3 10-3": 1e-3, "- fraction": 1.0},
    "number": {"- fraction ratio": 1.0},
}
SIZES = {
    kind: {name: size for names, size in table.items() for name in names.split()} for kind, table in _SPELLINGS.items()
}
"""The everyday units, in lower case. They are listed because loading Pint takes longer than a whole solve."""

BARE = {"length": "mm", "area": "mm2", "stress": "MPa", "modulus": "MPa", "force": "kN", "ratio": "fraction"}
BARE |= {"line load": "kN/m", "density": "kg/m3"}
"""For each kind, the unit that is assumed for a number which is typed without one."""
US_BARE = BARE | {"length": "in", "area": "in2", "stress": "ksi", "modulus": "ksi", "force": "kip"}
US_BARE |= {"line load": "kip/ft", "density": "pcf"}
"""The same, in a member file whose `input_units` is "us"."""

_EXAMPLES = {
    "length": "mm, m, in or ft",
    "area": "mm2 or in2",
    "stress": "MPa, psi or ksi",
    "modulus": "GPa, MPa or ksi",
    "force": "kN, N or kip",
    "line load": "kN/m or kip/ft",
    "density": "kg/m3, kN/m3 or pcf",
    "ratio": "% or fraction",
    "number": "no unit",
}
_BASES = {"length": "mm", "area": "mm**2", "stress": "MPa", "modulus": "MPa", "force": "N"}


_TON = re.compile(r"(t|m?ton(ne)?s?_?(f|force)?)(/m|/ft)?")
_US_UNIT = re.compile(r"(?<![a-z])(in|inch|inches|ft|feet|psi|ksi|kips?|lbf?)(?![a-z])|[\"'″′”]\s*$", re.I)


def is_us(text: str) -> bool:
    """Whether a quantity is typed in a US customary unit.

    Args:
        text: A unit, or a number with its unit.

    Returns:
        True if it names inches, feet, psi, ksi, kips or pounds, or ends in a foot or inch mark.
    """
    return bool(_US_UNIT.search(text))


def _normalised(text: str) -> str:
    """A unit's spelling as `SIZES` has it: in lower case, without spaces, full stops or signs for powers."""
    text = unicodedata.normalize("NFKC", text).lower().translate(str.maketrans("–—−′’”", "---''\""))
    return re.sub(r"\s|\^|\*\*|\.", "", text)


def is_unit(text: str) -> bool:
    """Whether a text is an everyday unit of any kind.

    Args:
        text: The text, in any letter case.

    Returns:
        True if `SIZES` lists it. Units that only Pint knows do not count.
    """
    spelling = _normalised(text)
    return any(spelling in sizes for sizes in SIZES.values())


def fits(text: str, kind: str) -> bool:
    """Whether a text is an everyday unit of one kind.

    Args:
        text: The text, in any letter case.
        kind: The kind of quantity, such as 'length'.

    Returns:
        True if `SIZES` lists it under that kind.
    """
    return _normalised(text) in SIZES.get(kind, ())


@lru_cache(maxsize=1024)
def unit_size(text: str, kind: str) -> float:
    """The factor that converts from a named unit to the internal units.

    The name is only looked up, in `SIZES` and then in Pint. It is never evaluated as an expression.

    Args:
        text: The unit's name, such as 'ksi'.
        kind: The kind of quantity, such as 'stress'.

    Returns:
        One of that unit, in N, mm, MPa or as a fraction. A density is in kg/m³.

    Raises:
        InputError: The unit is unknown, is of another kind, or is an ambiguous ton.
    """
    size = SIZES[kind].get(_normalised(text))
    if size is None and kind in ("force", "line load") and _TON.fullmatch(_normalised(text)):
        raise AmbiguousTonError(
            f"{quote(text)} is ambiguous, as tons differ: use tf for the tonne-force, or kip for 1000 lbf"
        )
    if size is None and kind in _BASES and re.fullmatch(r"[A-Za-z_]{2,30}", text) and not is_unit(text):
        size = _from_pint(text, kind)
    if size is None:
        raise InputError(f"{quote(text)} is not a unit of {kind}: use {_EXAMPLES[kind]}")
    return size


@cache
def _registry() -> "pint.UnitRegistry":
    import pint

    return pint.UnitRegistry()


def _from_pint(name: str, kind: str) -> float | None:
    import pint

    registry = _registry()
    for spelling in (name, name.lower()):
        try:
            return float(registry.Quantity(1.0, registry.get_name(spelling)).to(_BASES[kind]).magnitude)
        except (pint.PintError, ValueError, TypeError):
            continue
    return None
