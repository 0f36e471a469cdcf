"""The units in which each kind of quantity is shown, in SI and US customary."""

import math
from typing import TYPE_CHECKING, NamedTuple

from stm.base.errors import InputError, quote

if TYPE_CHECKING:
    from stm.base.maths import Num


class Sized(float):
    """A constant in N, mm or MPa that knows its kind, so that a sheet can show it in the reader's units.

    Args:
        kind: The kind of quantity, such as 'length'. `Sized.of` sets it.
    """

    kind: str

    @classmethod
    def of(cls, value: float, kind: str) -> "Sized":
        """Make a constant of a given kind.

        Args:
            value: The constant, in N, mm or MPa.
            kind: The kind of quantity, such as 'length'.

        Returns:
            A number that behaves as a float. The result of arithmetic on it is a plain float, without a kind.
        """
        constant = cls(value)
        constant.kind = kind
        return constant


INCH = Sized.of(25.4, "length")
KIP = 4448.2216152605
KSI = Sized.of(KIP / INCH**2, "stress")
POUND_PER_CUBIC_FOOT = 0.45359237 / 0.3048**3
"""In kg/m³."""


class Unit(NamedTuple):
    """A unit in which results are shown.

    Args:
        label: The symbol that is printed, such as 'kN'.
        size: One of this unit, in N, mm, MPa, radians or as a fraction.
        digits: The format of a number in this unit, such as '.1f'.
        key: The suffix of a JSON or CSV key, such as 'kN_per_m'.
    """

    label: str
    size: float
    digits: str
    key: str

    @property
    def suffix(self) -> str:
        """The text that follows a number: the label, after a space unless it is a degree sign or empty."""
        return self.label if self.label in ("", "°") else " " + self.label


_SHARED = {
    "angle": Unit("°", math.pi / 180, ".1f", "deg"),
    "ratio": Unit("%", 0.01, ".3g", "percent"),
    "number": Unit("", 1.0, ".4g", ""),
}
_SYSTEMS = {
    "si": _SHARED
    | {
        "length": Unit("mm", 1.0, ".1f", "mm"),
        "crack width": Unit("mm", 1.0, ".3f", "mm"),
        "crack index": Unit("N/mm", 1.0, ".0f", "N_per_mm"),
        "area": Unit("mm²", 1.0, ".0f", "mm2"),
        "stress": Unit("MPa", 1.0, ".4g", "MPa"),
        "modulus": Unit("GPa", 1e3, ".4g", "GPa"),
        "force": Unit("kN", 1e3, ".1f", "kN"),
        "moment": Unit("kN·m", 1e6, ".1f", "kNm"),
        "line load": Unit("kN/m", 1.0, ".4g", "kN_per_m"),
        "density": Unit("kg/m³", 1.0, ".0f", "kg_per_m3"),
    },
    "us": _SHARED
    | {
        "length": Unit("in", INCH, ".2f", "in"),
        "crack width": Unit("in", INCH, ".4f", "in"),
        "crack index": Unit("kip/in", KIP / INCH, ".1f", "kip_per_in"),
        "area": Unit("in²", INCH**2, ".2f", "in2"),
        "stress": Unit("ksi", KSI, ".4g", "ksi"),
        "modulus": Unit("ksi", KSI, ".0f", "ksi"),
        "force": Unit("kip", KIP, ".1f", "kip"),
        "moment": Unit("kip·ft", KIP * 12 * INCH, ".1f", "kip_ft"),
        "line load": Unit("kip/ft", KIP / (12 * INCH), ".4g", "kip_per_ft"),
        "density": Unit("lb/ft³", POUND_PER_CUBIC_FOOT, ".0f", "lb_per_ft3"),
    },
}


def unit(kind: str, units: str = "si") -> Unit:
    """Look up the unit in which a kind of quantity is shown.

    Args:
        kind: The kind of quantity, such as 'force'.
        units: 'si' or 'us'.

    Returns:
        The unit, with its size and number format.

    Raises:
        InputError: `units` is neither 'si' nor 'us'.
    """
    if units not in _SYSTEMS:
        raise InputError(f"units is {quote(units)}: use 'si' or 'us'.")
    return _SYSTEMS[units][kind]


def show(value: "Num", kind: str, units: str = "si") -> str:
    """Format a value with its unit.

    Args:
        value: One number, in N, mm, MPa, radians or as a fraction.
        kind: The kind of quantity, such as 'force'.
        units: 'si' or 'us'.

    Returns:
        A text such as '744.4 kN'.

    Raises:
        InputError: `units` is neither 'si' nor 'us'.
    """
    shown = unit(kind, units)
    return format(value / shown.size, shown.digits) + shown.suffix


def rounded(value: float, kind: str, units: str = "si") -> str:
    """Format a value with its unit, to three significant figures or else to a whole number.

    Args:
        value: One number, in N, mm, MPa, radians or as a fraction.
        kind: The kind of quantity, such as 'force'.
        units: 'si' or 'us'.

    Returns:
        A text such as '2444 kN', '744 kN' or '1.7 kN'. It never has more decimals than `show` gives.
    """
    shown = unit(kind, units)
    number = value / shown.size
    if abs(number) >= 100:
        return f"{number:.0f}{shown.suffix}"
    return min(format(number, "z" + shown.digits), f"{number:z.3g}", key=len) + shown.suffix


def key(name: str, kind: str, units: str = "si") -> str:
    """Make a JSON or CSV key that carries its unit.

    Args:
        name: The quantity's name, such as 'V_n'.
        kind: The kind of quantity, such as 'force'.
        units: 'si' or 'us'.

    Returns:
        A key such as 'V_n_kN'. A pure number keeps its bare name.

    Raises:
        InputError: `units` is neither 'si' nor 'us'.
    """
    suffix = unit(kind, units).key
    return f"{name}_{suffix}" if suffix else name
