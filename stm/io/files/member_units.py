"""Finding the numbers in a member file that have no unit, and that were probably not meant in mm, MPa or kN."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from stm.base.absurd import MIN_LENGTHS, MIN_POSITION, absurdities, complaint
from stm.base.errors import Fault, InputError
from stm.base.numbers import one_quantity, typed_unit
from stm.base.quantities import KSI
from stm.base.units import BARE, is_us, unit_size
from stm.io.tables.columns.bare_units import is_likelier, likely_unit
from stm.member.keys import Key, Value, fault

_MAX_BARE_FC = 15 * KSI
_MAX_BARE_F_Y = 150 * KSI
"""In a US file, a higher strength of concrete or of steel without a unit is more likely to be in MPa."""
_OTHER_UNITS = {
    "mm": ("m",),
    "MPa": ("psi", "GPa"),
    "kg/m3": ("kN/m3", "pcf"),
    "in": ("ft",),
    "ksi": ("psi", "MPa", "Msi"),
    "pcf": ("kcf", "kg/m3"),
}
"""By the unit of a bare number, those in which one that is out of range may be meant, with the likeliest first."""
_LARGER = {"in": "ft"}
_US_LOAD_UNITS = {"force": "kip", "line load": "kip/ft"}
"""The units of load that go with inches."""
_KGF_LOAD_UNITS = {"force": "tf", "line load": "tf/m"}
"""The units of load that go with kgf/cm²."""


class TypedQuantity(NamedTuple):
    """A quantity as the user typed it in a member file.

    Args:
        table: Its table, such as "load.2" or "bottom". It is empty for a key at the top of the file.
        key: Its key, as a file spells it.
        kind: The kind of quantity, such as "length".
        value: In N, mm and MPa.
        unit: The unit that was typed after the number. It is empty for a bare number.
        default_unit: The unit of a bare number in this file.
    """

    table: str
    key: str
    kind: str
    value: float
    unit: str
    default_unit: str

    @property
    def text(self) -> str:
        """The number and the unit in which it was read, such as "600 mm"."""
        unit = self.unit or self.default_unit
        return f"{self.value / unit_size(unit, self.kind):.10g} {unit}"


def _ask_for_unit(quantity: TypedQuantity, cause: str, suggested_unit: str) -> Fault:
    """The fault of a bare number. `cause` ends a sentence that starts with the number, so it has a leading space."""
    number, default_unit = quantity.text.split()
    remedy = f'Give its unit, even if that is {default_unit}: {quantity.key} = "{number} {suggested_unit}"'
    return fault(quantity.table, quantity.key, f"{number} {default_unit}{cause} {remedy}")


def _without_unit(quantities: Sequence[TypedQuantity]) -> list[TypedQuantity]:
    """The quantities that have no unit. Zeros and pure numbers need none, so they are omitted."""
    return [quantity for quantity in quantities if quantity.value and not quantity.unit and quantity.kind in BARE]


def _absurd_values(bare: Sequence[TypedQuantity], member_values: Mapping[str, Value], in_us: bool) -> Iterator[Fault]:
    """Find the bare numbers that are absurd in the default unit."""
    numbers = {name: value for name, value in member_values.items() if isinstance(value, float)}
    texts = {name: value for name, value in member_values.items() if isinstance(value, str)}
    bar = texts.get("bar")
    web_bar = texts.get("web_bar", bar)
    top_level = {quantity.key.lower(): quantity for quantity in bare if not quantity.table}
    for notice in absurdities(numbers, bar, web_bar):
        if quantity := top_level.get(notice.code.lower()):
            suggested_unit = likely_unit(notice.code, np.array([quantity.value]), in_us)
            if quantity.default_unit != BARE[quantity.kind]:
                suggested_unit = BARE[quantity.kind]
            yield _ask_for_unit(quantity, complaint(notice), suggested_unit)
    for quantity in bare:
        if 0 < quantity.value < MIN_LENGTHS.get(quantity.key, 0):
            yield _ask_for_unit(
                quantity, " is absurdly small.", _LARGER.get(quantity.default_unit, "in" if in_us else "cm")
            )
        elif quantity.key == "to" and 0 < quantity.value < MIN_POSITION and "length" in member_values:
            yield _ask_for_unit(quantity, " is absurdly near the member's left end.", "ft" if in_us else "m")
    maxima = {"fc": _MAX_BARE_FC}
    for name, material in (("f_u", bar), ("f_v", web_bar), ("f_h", web_bar)):
        maxima[name] = _MAX_BARE_F_Y if material == "steel" else math.inf
    for name, maximum in maxima.items():
        if (strength := top_level.get(name)) and strength.default_unit == "ksi" and strength.value > maximum:
            yield _ask_for_unit(strength, " is very high, and is more likely to be in MPa.", "MPa")


def _other_unit_of_position(x: float, length: TypedQuantity) -> str:
    """The unit of the member's length, if a bare position x would lie on the member in that unit too, or else "".

    If the length is in feet, x may also be in inches.
    """
    candidates = (length.unit, "in") if is_us(length.unit) else (length.unit or length.default_unit,)
    number = x / unit_size(length.default_unit, "length")
    limit = length.value * (1 + 1e-9)
    return next((unit for unit in candidates if x * (1 + 1e-9) < number * unit_size(unit, "length") <= limit), "")


def _mixed_units(bare: Sequence[TypedQuantity], top_level: Mapping[str, TypedQuantity]) -> Iterator[Fault]:
    """Find the bare numbers that may be meant in the units that the section is given in.

    A load that is read in kN, but meant in kip or tf, could let a member pass that should fail.
    """
    section = [top_level[key] for key in ("b", "h", "length", "fc", "f_u") if key in top_level]
    us_quantity = next((quantity for quantity in section if is_us(quantity.unit)), None)
    kgf_quantity = next((quantity for quantity in section if quantity.unit.lower().startswith("kg")), None)
    length = top_level.get("length")
    for quantity in bare:
        if quantity.kind in _US_LOAD_UNITS and us_quantity and not is_us(quantity.default_unit):
            evidence = us_quantity
            unit = _US_LOAD_UNITS[quantity.kind]
        elif quantity.kind in _KGF_LOAD_UNITS and kgf_quantity:
            evidence = kgf_quantity
            unit = _KGF_LOAD_UNITS[quantity.kind]
        elif quantity.key in ("x", "from", "to") and length:
            evidence = length
            unit = _other_unit_of_position(quantity.value, length)
        elif quantity.key == "fc" and kgf_quantity and is_likelier("fc", np.array([quantity.value]), kgf_quantity.unit):
            evidence = kgf_quantity
            unit = kgf_quantity.unit
        else:
            continue
        if unit:
            yield _ask_for_unit(quantity, f" may not be meant, beside {evidence.key} = {evidence.text}.", unit)


def unit_faults(quantities: Sequence[TypedQuantity], member_values: Mapping[str, Value], in_us: bool) -> list[Fault]:
    """Ask for the unit of each bare number that is absurd, or that the rest of the file suggests is in another unit.

    Args:
        quantities: Every quantity in the file.
        member_values: The values of the keys at the top of the file, in N, mm and MPa.
        in_us: Whether to suggest US units.

    Returns:
        At most one fault for each key.
    """
    bare = _without_unit(quantities)
    top_level = {quantity.key: quantity for quantity in quantities if not quantity.table}
    faults = [*_mixed_units(bare, top_level), *_absurd_values(bare, member_values, in_us)]
    strengths = [quantity for quantity in bare if quantity.key in ("fc", "f_u") and quantity.default_unit == "MPa"]
    if len(strengths) == 2 and {"fc", "f_u"} <= {unit_fault.field for unit_fault in faults}:
        cause = 'if every bare number is in inches, ksi, kip or kip/ft, give input_units = "us"'
        faults.insert(0, fault("", "input_units", cause))
    return list({unit_fault.field: unit_fault for unit_fault in faults}.values())


def unit_hint(typed: object, key: Key, bare_units: Mapping[str, str]) -> str:
    """Suggest the unit in which a bare number that is out of range was meant.

    Args:
        typed: The value as the file has it.
        key: Its key's description.
        bare_units: The unit of a bare number, by kind.

    Returns:
        A sentence to append to the error, or an empty text if no usual unit would put the number in range.
    """
    try:
        number = one_quantity(typed, "number")
    except InputError:
        return ""
    default_unit = bare_units.get(key.kind, "")
    for unit in () if typed_unit(typed) else _OTHER_UNITS.get(default_unit, ()):
        in_range = key.low <= number * unit_size(unit, key.kind) <= key.high
        if in_range and (unit != "psi" or number >= 2000):
            return f'. A bare number is in {default_unit}: if this is in {unit}, write "{number:.10g} {unit}"'
    return ""


def bare_number_notes(quantities: Sequence[TypedQuantity]) -> list[str]:
    """Remind the user of a file that is typed or shown in US units that its bare numbers are metric.

    Args:
        quantities: Every quantity in the file.

    Returns:
        One note that lists the keys without a unit, or no note if there are none.
    """
    keys = dict.fromkeys(quantity.key for quantity in _without_unit(quantities))
    return [f"No unit is given for {', '.join(keys)}: a bare number is in mm, MPa, kN or kN/m."] if keys else []
