"""Quantities from unit libraries, such as Pint. Their unit is converted or refused, and never dropped."""

from collections.abc import Iterable
from typing import Protocol, TypeGuard, overload

from stm.base.errors import InputError, quote

# For each kind: our unit as Pint spells it, its powers of kg, m and s, and how many of it make the SI unit.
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
_DIMENSIONLESS = ("dimensionless", (0, 0, 0), 1.0)


class _PintQuantity(Protocol):
    """What we use of a Pint quantity."""

    def is_compatible_with(self, unit: str) -> bool: ...

    def m_as(self, unit: str) -> object: ...


class _Physical(Protocol):
    """What we use of a forallpeople quantity."""

    value: float
    """In SI base units."""
    dimensions: tuple[float, ...]
    """The powers of kg, m, s, A, cd, K and mol."""


def _is_pint(value: object) -> TypeGuard[_PintQuantity]:
    return hasattr(value, "m_as")


def _is_forallpeople(value: object) -> TypeGuard[_Physical]:
    return type(value).__module__.startswith("forallpeople")


def has_unit(value: object) -> bool:
    """Whether a value carries a unit from any library.

    The attributes are looked up on the class, because a pandas Series makes an attribute of each of its labels.

    Args:
        value: Any input.

    Returns:
        True for a quantity with a unit, even if stm cannot convert it.
    """
    class_has_unit = any(hasattr(type(value), name) for name in ("units", "unit", "dimensions"))
    return class_has_unit or "units" in getattr(value, "__dict__", ())


def _converted(value: object, kind: str) -> object:
    unit, powers, scale = _UNITS.get(kind, _DIMENSIONLESS)
    if _is_pint(value):
        if value.is_compatible_with(unit):
            return value.m_as(unit)
    elif _is_forallpeople(value):
        if value.dimensions[:3] == powers and not any(value.dimensions[3:]):
            return value.value * scale
    else:
        raise InputError(f"{quote(value)} has a unit that stm cannot convert: give a plain number, in {unit}")
    raise InputError(f"{quote(value)} is not in a unit of {kind}")


def _may_hold_quantities(value: object) -> TypeGuard[Iterable[object]]:
    """Whether this is a list, a tuple, or an array or Series of Python objects."""
    if isinstance(value, list | tuple):
        return True
    dtype = getattr(value, "dtype", None)
    return dtype is not None and dtype.kind == "O" and getattr(value, "ndim", 0) > 0


@overload
def plain(value: float, kind: str) -> float: ...
@overload
def plain(value: object, kind: str) -> object: ...
def plain(value: object, kind: str) -> object:
    """Convert any Pint or forallpeople quantities in a value to plain numbers.

    Args:
        value: A quantity, a nested sequence or array that may hold quantities, or any other input.
        kind: The kind of quantity that is expected, such as 'length'. An unknown kind is taken as dimensionless.

    Returns:
        The value in N, mm, MPa, radians or fractions. A sequence, or an array of objects, becomes a list. Any other
        input without a unit is returned as it is, so the caller must still check that it is a number.

    Raises:
        InputError: A unit is not of this kind, or comes from a library that stm cannot convert.
    """
    if has_unit(value):
        return _converted(value, kind)
    if _may_hold_quantities(value):
        return [element if type(element) is float else plain(element, kind) for element in value]
    return value
