"""Quantities from other libraries. Their unit is converted or refused, and never dropped."""

from typing import Any

import numpy as np

from stm.base.errors import InputError, quote

# By kind: our unit as Pint spells it, its powers of kg, m and s, and how many of it make the SI unit.
_UNITS = {
    "length": ("mm", (0, 1, 0), 1e3),
    "area": ("mm**2", (0, 2, 0), 1e6),
    "stress": ("MPa", (1, -1, -2), 1e-6),
    "modulus": ("MPa", (1, -1, -2), 1e-6),
    "force": ("N", (1, 1, -2), 1.0),
    "line load": ("N/mm", (1, 0, -2), 1e-3),
    "density": ("kg/m**3", (1, -3, 0), 1.0),
    "angle": ("radian", (0, 0, 0), 1.0),
}
_PURE = ("dimensionless", (0, 0, 0), 1.0)


def has_unit(value: object) -> bool:
    """By its class, since a pandas Series makes an attribute of each of its labels."""
    return any(hasattr(type(value), name) for name in ("units", "unit", "dimensions")) or "units" in getattr(
        value, "__dict__", ()
    )


def _converted(value: Any, kind: str) -> Any:
    unit, powers, scale = _UNITS.get(kind, _PURE)
    if hasattr(value, "m_as"):  # Pint
        if value.is_compatible_with(unit):
            return value.m_as(unit)
    elif type(value).__module__.startswith("forallpeople"):
        found = value.dimensions
        if (found.kg, found.m, found.s) == powers and not any((found.A, found.cd, found.K, found.mol)):
            return value.value * scale
    else:
        raise InputError(f"{quote(value)} has a unit that stm cannot convert: give a plain number, in {unit}")
    raise InputError(f"{quote(value)} is not in a unit of {kind}")


def plain(value: Any, kind: str) -> Any:
    """The value with any quantities in it as numbers in N, mm, MPa, radians or fractions."""
    if has_unit(value):
        return _converted(value, kind)
    dtype = getattr(value, "dtype", None)
    if isinstance(value, list | tuple) or (dtype is not None and dtype.kind == "O" and np.ndim(value)):
        return [each if type(each) is float else plain(each, kind) for each in value]
    return value
