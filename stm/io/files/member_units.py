"""The numbers of a member file that name no unit, and that the rest of the file shows to be in another one."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from stm.base.absurd import absurdities, complaint
from stm.base.errors import Fault
from stm.base.units import BARE, is_us, unit_size
from stm.io.tables.columns.bare_units import is_likelier, likely_unit
from stm.member.keys import fault

_LEAST = {"cover": 8.0, "centre": 15.0, "plate": 25.0, "width": 25.0, "depth": 25.0}
"""In mm. Less, without a unit, is likely to be in inches or cm."""
_LOADS = {"force": ("kip", "tf"), "line load": ("kip/ft", "tf/m")}
"""The units that go with inches, and with kgf/cm²."""


class Typed(NamedTuple):
    """A quantity as the file has it. `value` is in N, mm and MPa, and `unit` is empty if it names none."""

    table: str
    key: str
    kind: str
    value: float
    unit: str

    @property
    def text(self) -> str:
        unit = self.unit or BARE[self.kind]
        return f"{self.value / unit_size(unit, self.kind):.10g} {unit}"

    def asking(self, cause: str, unit: str) -> Fault:
        number, usual = self.text.split()
        mend = f'Give its unit, even if that is {usual}: {self.key} = "{number} {unit}"'
        return fault(self.table, self.key, f"{number} {usual}{cause} {mend}")


def _bare(quantities: Sequence[Typed]) -> list[Typed]:
    return [each for each in quantities if each.value and not each.unit and each.kind in BARE]


def _absurd(bare: Sequence[Typed], values: Mapping[str, Any], us: bool) -> Iterator[Fault]:
    given = {name: value for name, value in values.items() if value is not None}
    own = {each.key.lower(): each for each in bare if not each.table}
    for notice in absurdities(given, given.get("bar"), given.get("web_bar", given.get("bar"))):
        if each := own.get(notice.code.lower()):
            yield each.asking(complaint(notice), likely_unit(notice.code, np.array([each.value]), us))
    for each in bare:
        if 0 < each.value < _LEAST.get(each.key, 0):
            yield each.asking(" is absurdly small.", "in" if us else "cm")


def _unit_along(x: float, length: Typed) -> str:
    """The length's unit, if this bare x would lie on the member in it too. Feet go with inches."""
    units = (length.unit, "in") if is_us(length.unit) else (length.unit or "mm",)
    return next((unit for unit in units if x < x * unit_size(unit, "length") <= length.value * (1 + 1e-9)), "")


def _out_of_keeping(bare: Sequence[Typed], own: Mapping[str, Typed]) -> Iterator[Fault]:
    """A load that is read in kN, but meant in kip or tf, would let a member pass that fails."""
    section = [own[key] for key in ("b", "h", "length", "fc", "f_u") if key in own]
    in_us = next((each for each in section if is_us(each.unit)), None)
    in_kgf = next((each for each in section if each.unit.lower().startswith("kg")), None)
    length = own.get("length")
    for each in bare:
        if each.kind in _LOADS and (other := in_us or in_kgf):
            unit = _LOADS[each.kind][other is in_kgf]
        elif each.key in ("x", "from", "to") and length and (unit := _unit_along(each.value, length)):
            other = length
        elif each.key == "fc" and in_kgf and is_likelier("fc", np.array([each.value]), in_kgf.unit):
            other, unit = in_kgf, in_kgf.unit
        else:
            continue
        yield each.asking(f" may not be meant, beside {other.key} = {other.text}.", unit)


def unit_faults(quantities: Sequence[Typed], values: Mapping[str, Any], us: bool) -> list[Fault]:
    """At most one for each key. `values` are the member's own."""
    bare, own = _bare(quantities), {each.key: each for each in quantities if not each.table}
    faults = (*_out_of_keeping(bare, own), *_absurd(bare, values, us))
    return list({each.field: each for each in faults}.values())


def bare_note(quantities: Sequence[Typed]) -> list[str]:
    """For a file that is typed, or shown, in US units."""
    keys = dict.fromkeys(each.key for each in _bare(quantities))
    return [f"No unit is given for {', '.join(keys)}: a bare number is in mm, MPa, kN or kN/m."] if keys else []
