"""One column's cells as numbers in N, mm, MPa or fractions."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from stm.base import bars
from stm.base.bars import Bars
from stm.base.errors import InputError, quote
from stm.base.fields import FILE_FIELDS, MAX_RATIO, label
from stm.base.numbers import readings
from stm.base.units import BARE, unit_size

BLANKS = frozenset(["", "-", "--", "---", "–", "—", "−", "n/a", "na", "n.a.", "nan", "none", "null", "nil"])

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

    @cached_property
    def _joined(self) -> str | None:
        try:
            return "\n".join(self.cells)
        except TypeError:  # A sheet or a DataFrame holds true numbers too.
            return None

    @property
    def all_text(self) -> bool:
        return self._joined is not None

    @property
    def text(self) -> str:
        """The cells that are text, one to a line."""
        return self._joined or "\n".join(cell for cell in self.cells if isinstance(cell, str))


@dataclass
class Numbers:
    values: np.ndarray
    """NaN where a cell is blank or bad."""
    unit: str = ""
    """The unit of the cells that name none."""
    errors: dict[int, str] = field(default_factory=dict)
    note: str = ""
    drawn: list[Bars | None] | None = None


def is_blank(cell: Any) -> bool:
    return cell.strip().lower() in BLANKS if isinstance(cell, str) else cell is None or cell != cell


def _plain_numbers(column: Column, decimal: str | None) -> np.ndarray | None:
    """The quick way, for a column of nothing but simple numbers, empty cells and dashes."""
    if isinstance(column.cells, np.ndarray):
        return column.cells.astype(float)
    if decimal is None or re.search(rf"[^0-9{decimal}\n-]", column.text):
        return None
    cells = column.text.replace(",", ".").split("\n")
    if not column.all_text or len(cells) != len(column.cells):
        return None
    try:
        return np.array([math.nan if cell in ("", "-") else float(cell) for cell in cells])
    except ValueError:
        return None


def _read_cell(cell: Any, column: Column, decimal: str | None) -> tuple[float | Bars, bool]:
    """The value, and whether it still lacks a unit."""
    described = FILE_FIELDS[column.field]
    if is_blank(cell):
        return math.nan, False
    if isinstance(cell, Real) and not isinstance(cell, bool):
        number: Any = cell
        if described.kind != "drawn" or number == 0:
            return float(number) if abs(number) < 1e300 else math.inf, described.kind != "drawn"
    text = str(cell)
    if described.kind == "drawn":
        return 0.0 if text.strip() == "0" else bars.web_bars(text), False
    if column.field == "area" and bars.DRAWN.search(text):
        return bars.tie_bars(text), False
    values, unit = readings(text, decimal)
    size = unit_size(unit or column.unit or BARE.get(described.kind, "-"), described.kind)
    if len(values) > 1:
        possible = [value for value in values if described.low <= value * size <= described.high]
        if len(possible) != 1 or (described.kind == "ratio" and not unit + column.unit):
            raise InputError(
                f"{quote(text)} might be {values[0]:g} or {values[1]:g}: drop the thousands separator, "
                "or give --decimal"
            )
        values = (possible[0],)
    return (values[0] * size, False) if unit else (values[0], True)


def _only_reading(column: Column, values: np.ndarray, usual: tuple[str, Any], other: tuple[str, Any]) -> str:
    """The one unit, of two, in which the bare values are possible. Each comes with the values that prove it."""
    (first, proves_first), (second, proves_second) = usual, other
    if proves_first.any() != proves_second.any():
        return first if proves_first.any() else second
    shown = f"{values.min():g}" + (f" to {values.max():g}" if values.min() != values.max() else "")
    raise InputError(
        f"{quote(column.header)} has no unit, and {shown} is not clearly in {second} or {first}. Give the unit, "
        f"in the value or as in '{column.field} [{second}]' or '{column.field} [{first}]'."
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
                    seen[cell] = _read_cell(cell, column, decimal)
                value, bare[row] = seen[cell] if isinstance(cell, str) else _read_cell(cell, column, decimal)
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
        return Numbers(values, column.unit, errors, drawn=drawn)
    unit = column.unit or _bare_unit(column, values[bare], force)
    values[bare] *= unit_size(unit or "-", kind)
    judged = not column.unit and (unit != BARE.get(kind, "") or (kind == "force" and force is None))
    note = f"{quote(column.header)} has no unit, and is read in {unit}: no other reading is possible."
    return Numbers(values, unit, errors, note if judged else "", drawn)
