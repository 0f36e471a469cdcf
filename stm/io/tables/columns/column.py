"""One column's cells as numbers in N, mm, MPa or fractions."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from numbers import Real
from typing import Any

import numpy as np

from stm.base import bars
from stm.base.bars import Bars
from stm.base.errors import InputError, quote
from stm.base.fields import FILE_FIELDS, MAX_RATIO, WORDS, label
from stm.base.foreign import has_unit, plain
from stm.base.grades import class_note, class_strength
from stm.base.numbers import readings
from stm.base.units import BARE, fits, is_unit, unit_size
from stm.io.tables.advice import flag
from stm.io.tables.cells import Shown, as_label, is_blank

NO_BARS = frozenset(["0", "0.0", "no", "without", "no stirrups"])

_LEAST_PERCENT = {"rho": 0.05, "rho_v": 0.02, "rho_h": 0.02}
"""No beam has less reinforcement than this many per cent, so a smaller bare number is a fraction."""


@dataclass
class Column:
    header: str
    cells: Sequence[Any]
    field: str = ""
    """Empty for a column that is only carried through."""
    unit: str = ""
    doubt: str = ""
    flag: bool = False
    """Whether it was typed as a flag, and so says nothing of how the file writes its numbers."""

    address: str = ""
    """What --column finds it by: its header, or its number. Empty for a key or a flag."""
    said: bool = False
    """Whether the user said what it is, or to ignore it."""
    rank: int = 0
    """Of several columns of labels, the lowest is read."""

    @property
    def text(self) -> str:
        """The cells that are text, one to a line."""
        try:
            return "\n".join(self.cells)
        except TypeError:  # A sheet or a DataFrame holds true numbers too.
            return "\n".join(cell for cell in self.cells if isinstance(cell, str))

    def read_as(self, name: str, unit: str = "") -> str:
        """What the user types to have it read as this field."""
        if self.address:
            unit = unit or self._unit_in_place_of_a_remark(name)
            return flag("column", f"{name} [{unit}]={self.address}" if unit else f"{name}={self.address}")
        value = f"{self.cells[0]} {unit}".strip()
        return flag(name, value) if self.flag else f'{name} = "{value}"'

    def _unit_in_place_of_a_remark(self, name: str) -> str:
        """A header's bracket that holds no unit would be refused, so the advice has to name one."""
        if not self.unit or is_unit(self.unit) or FILE_FIELDS[name].kind in WORDS:
            return ""
        try:
            return read_numbers(replace(self.sample(name), unit=""), ".").unit or "-"
        except InputError:
            return BARE.get(FILE_FIELDS[name].kind, "-")

    def ignoring(self) -> str:
        return flag("ignore", self.address) if self.address else f"remove {self.header}"

    def sample(self, name: str) -> "Column":
        """Its first cells that hold something, as if it were this field."""
        cells = list(islice((cell for cell in self.cells if not is_blank(cell)), 200))
        return replace(self, cells=cells, field=name)


@dataclass
class Numbers:
    values: np.ndarray
    """NaN where a cell is blank or bad."""
    bare: np.ndarray
    """Where neither the cell nor its column has a unit."""
    unit: str = ""
    """The unit of the cells that name none."""
    errors: dict[int, str] = field(default_factory=dict)
    note: str = ""
    drawn: list[Bars | None] | None = None


def _plain_numbers(column: Column, decimal: str | None) -> np.ndarray | None:
    """The quick way, for a column of nothing but simple numbers, empty cells and dashes."""
    if isinstance(column.cells, np.ndarray) or (type(column.cells) is list and {*map(type, column.cells)} == {float}):
        return np.array(column.cells, dtype=float)
    if decimal is None or re.search(rf"[^0-9{decimal}\n-]", text := column.text):
        return None
    cells = text.replace(",", ".").split("\n")
    if len(cells) != len(column.cells) or (type(column.cells) is list and {*map(type, column.cells)} != {str}):
        return None
    try:
        return np.array([math.nan if cell in ("", "-") else float(cell) for cell in cells])
    except ValueError:
        return None


def _read_number(cell: Any, kind: str) -> tuple[float, bool]:
    if has_unit(cell):
        return float(plain(cell, kind)), False
    if isinstance(cell, Shown) and (cell.suffix == "%" or fits(cell.suffix, kind)):
        return cell * unit_size(cell.suffix, kind), False
    return float(cell) if abs(cell) < 1e300 else math.inf, True


def read_cell(cell: Any, column: Column, decimal: str | None) -> tuple[float | Bars, bool]:
    """The value, and whether it still lacks a unit."""
    described = FILE_FIELDS[column.field]
    if is_blank(cell):
        return math.nan, False
    if described.kind == "drawn":
        return 0.0 if as_label(cell).lower() in NO_BARS else bars.web_bars(str(cell), column.unit), False
    if not isinstance(cell, str | bool) and (isinstance(cell, Real) or has_unit(cell)):
        return _read_number(cell, described.kind)
    text = str(cell)
    if column.field == "area" and bars.DRAWN.search(text):
        return bars.tie_bars(text, column.unit), False
    if column.field == "fc" and (strength := class_strength(text)) is not None:
        return strength, False
    values, unit = readings(text, decimal, column.unit)
    size = unit_size(unit or column.unit or BARE.get(described.kind, "-"), described.kind)
    if len(values) > 1:
        possible = [value for value in values if described.low <= value * size <= described.high]
        if len(possible) != 1 or (described.kind == "ratio" and not unit + column.unit):
            mark, other = (",", ".") if "," in text else (".", ",")
            raise InputError(
                f"{quote(text)} might be {values[0]:g} or {values[1]:g}: drop the thousands separator, or give "
                f"{flag('decimal', mark)} for the first and {flag('decimal', other)} for the second"
            )
        values = (possible[0],)
    return (values[0] * size, False) if unit else (values[0], True)


def span_of(values: np.ndarray) -> str:
    return f"{values.min():g}" + (f" to {values.max():g}" if values.min() != values.max() else "")


def _only_reading(column: Column, values: np.ndarray, usual: tuple[str, Any], other: tuple[str, Any]) -> str:
    """The one unit, of two, in which the bare values are possible. Each comes with the values that prove it."""
    (first, proves_first), (second, proves_second) = usual, other
    if proves_first.any() != proves_second.any():
        return first if proves_first.any() else second
    raise InputError(
        f"{quote(column.header)} has no unit, and {span_of(values)} is not clearly in {second} or {first}. Give the "
        f"unit: {column.read_as(column.field, second)} or {column.read_as(column.field, first)}",
        column.field,
    )


def _bare_unit(column: Column, values: np.ndarray, force: str | None) -> str:
    kind = FILE_FIELDS[column.field].kind
    values = values[values > 0]
    if kind == "modulus" and values.size:
        gigapascals = (values >= 10) & (values <= 1000)
        return _only_reading(column, values, ("MPa", values >= 10_000), ("GPa", gigapascals))
    if kind == "ratio" and values.size:
        least = _LEAST_PERCENT[column.field]
        return _only_reading(column, values, ("fraction", values < least), ("%", values > MAX_RATIO))
    if kind == "force" and force is None and values.size:
        return _only_reading(column, values, ("N", values > 20_000), ("kN", values < 2_000))
    return BARE.get(kind, "")


def _class_note(column: Column) -> str:
    found = (
        re.search(r"^ *(C[ -]?[0-9]+|C?[ -]?[0-9]+ ?/ ?[0-9]+) *$", column.text, re.I | re.M)
        if column.field == "fc"
        else None
    )
    return class_note(found[1]) if found else ""


def read_numbers(column: Column, decimal: str | None, force: str | None = "kN") -> Numbers:
    """`force` is None where a bare force may be in N, as in a DataFrame."""
    kind, errors = FILE_FIELDS[column.field].kind, {}
    drawn: list[Bars | None] | None = None
    values = None if kind == "drawn" else _plain_numbers(column, decimal)
    if values is not None:
        bare = ~np.isnan(values)
    else:
        values, bare = np.full(len(column.cells), math.nan), np.zeros(len(column.cells), dtype=bool)
        seen: dict[str, tuple[float | Bars, bool]] = {}
        for row, cell in enumerate(column.cells):
            try:
                if isinstance(cell, str) and cell not in seen:
                    seen = seen if len(seen) < 10_000 else {}
                    seen[cell] = read_cell(cell, column, decimal)
                value, bare[row] = seen[cell] if isinstance(cell, str) else read_cell(cell, column, decimal)
                if isinstance(value, Bars):
                    drawn = drawn or [None] * len(values)
                    drawn[row], value = value, value.per_length if kind == "drawn" else value.area
                values[row] = value
            except InputError as error:
                errors[row] = f"{label(column.field)}: {error}."
    for row in np.flatnonzero(np.abs(values) > 1e30).tolist():
        errors[row] = f"{label(column.field)}: {quote(column.cells[row])} is far too large."
        values[row], bare[row] = math.nan, False
    if not bare.any():
        return Numbers(values, bare, column.unit, errors, _class_note(column), drawn)
    unit = column.unit or _bare_unit(column, values[bare], force)
    values[bare] *= unit_size(unit or "-", kind)
    judged = not column.unit and (unit != BARE.get(kind, "") or (kind == "force" and force is None))
    note = f"{quote(column.header)} has no unit, and is read in {unit}: no other reading is possible."
    return Numbers(values, bare & (not column.unit), unit, errors, note if judged else _class_note(column), drawn)
