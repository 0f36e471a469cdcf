"""The units in which each kind of quantity is shown, in SI and US customary."""

import math
from typing import TYPE_CHECKING, NamedTuple

from stm.base.errors import InputError, quote

if TYPE_CHECKING:
    from stm.base.maths import Num


class Sized(float):
    """A constant in N, mm or MPa that knows its kind, so that a sheet can show it in the reader's units."""

    kind: str

    @classmethod
    def of(cls, value: float, kind: str) -> "Sized":
        constant = cls(value)
        constant.kind = kind
        return constant


INCH = Sized.of(25.4, "length")
KIP = 4448.2216152605
KSI = Sized.of(KIP / INCH**2, "stress")
POUND_PER_CUBIC_FOOT = 0.45359237 / 0.3048**3
"""In kg/m³."""


class Unit(NamedTuple):
    label: str
    size: float
    """In N, mm, MPa, radians or as a fraction."""
    digits: str
    key: str
    """The suffix of a JSON or CSV key."""

    @property
    def suffix(self) -> str:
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
        "area": Unit("mm²", 1.0, ".0f", "mm2"),
        "stress": Unit("MPa", 1.0, ".4g", "MPa"),
        "modulus": Unit("GPa", 1e3, ".4g", "GPa"),
        "force": Unit("kN", 1e3, ".1f", "kN"),
        "line load": Unit("kN/m", 1.0, ".4g", "kN_per_m"),
        "density": Unit("kg/m³", 1.0, ".0f", "kg_per_m3"),
    },
    "us": _SHARED
    | {
        "length": Unit("in", INCH, ".2f", "in"),
        "area": Unit("in²", INCH**2, ".2f", "in2"),
        "stress": Unit("ksi", KSI, ".4g", "ksi"),
        "modulus": Unit("ksi", KSI, ".0f", "ksi"),
        "force": Unit("kip", KIP, ".1f", "kip"),
        "line load": Unit("kip/ft", KIP / (12 * INCH), ".4g", "kip_per_ft"),
        "density": Unit("lb/ft³", POUND_PER_CUBIC_FOOT, ".0f", "lb_per_ft3"),
    },
}


def unit(kind: str, units: str = "si") -> Unit:
    if units not in _SYSTEMS:
        raise InputError(f"units is {quote(units)}: use 'si' or 'us'.")
    return _SYSTEMS[units][kind]


def show(value: "Num", kind: str, units: str = "si") -> str:
    """A value with its unit, such as '744.4 kN'."""
    shown = unit(kind, units)
    return format(value / shown.size, shown.digits) + shown.suffix


def key(name: str, kind: str, units: str = "si") -> str:
    """A JSON or CSV key that carries its unit, such as 'V_n_kN'."""
    suffix = unit(kind, units).key
    return f"{name}_{suffix}" if suffix else name
