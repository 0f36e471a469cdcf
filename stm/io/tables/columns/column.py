"""One column's cells as numbers in N, mm, MPa or fractions."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from numbers import Real

import numpy as np

from stm.base import bars
from stm.base.bars import Bars
from stm.base.errors import InputError, quote
from stm.base.fields import FILE_FIELDS, MAX_RATIO, WORDS, label
from stm.base.foreign import has_unit, plain
from stm.base.grades import class_note, class_strength
from stm.base.numbers import decimal_marks, readings
from stm.base.units import BARE, fits, is_unit, unit_size
from stm.io.tables.advice import flag
from stm.io.tables.cells import Cell, FormattedNumber, PackedColumn, as_label, is_blank

NO_BARS = frozenset(["0", "0.0", "no", "without", "no stirrups"])
"""The ways in which a cell says that a beam has no web reinforcement."""

_MINIMUM_PERCENT = {"rho": 0.05, "rho_v": 0.02, "rho_h": 0.02}
"""No beam has less reinforcement than this many per cent, so a smaller number without a unit is a fraction."""


@dataclass
class Column:
    """One column of a table, or one key or flag of a single beam, with the meaning that it has been given so far.

    Args:
        header: Its header, as messages quote it.
        cells: Its cells, one for each row.
        field: The field that it is read as. It is empty for a column that is only carried through.
        unit: The unit that its header or the user names.
        doubt: Why its header is ambiguous, if it is.
        from_flag: Whether it was typed as a flag, and so says nothing of how the file writes its numbers.
        address: The header or number by which --column finds it. It is empty for a key or a flag.
        user_specified: Whether the user named its field or asked to ignore it. No rule then changes its field.
        rank: The priority of its header's spelling. Of several columns for one label, the lowest rank is read.
        group: The text above its header, in a header of two rows.
    """

    header: str
    cells: Sequence[Cell]
    field: str = ""
    unit: str = ""
    doubt: str = ""
    from_flag: bool = False
    address: str = ""
    user_specified: bool = False
    rank: int = 0
    group: str = ""

    @property
    def lower_header(self) -> str:
        """Its header without the group that may stand in front."""
        return self.header.removeprefix(f"{self.group} ") if self.group else self.header

    @property
    def text(self) -> str:
        """The cells that are text, one to a line. The true numbers of a sheet or a DataFrame are omitted."""
        if isinstance(self.cells, PackedColumn):
            return "\n".join(self.cells)
        return "\n".join([cell for cell in self.cells if isinstance(cell, str)])

    def advice_for(self, name: str, unit: str = "") -> str:
        """Say what the user should type to have this column read as a certain field.

        Args:
            name: The field.
            unit: The unit to be named with it, if any.

        Returns:
            A --column flag for a table's column, the field's own flag for a flag, or a line of TOML for a key.
        """
        if self.address:
            unit = unit or self._unit_to_replace_remark(name)
            return flag("column", f"{name} [{unit}]={self.address}" if unit else f"{name}={self.address}")
        value = f"{self.cells[0]} {unit}".strip()
        return flag(name, value) if self.from_flag else f'{name} = "{value}"'

    def _unit_to_replace_remark(self, name: str) -> str:
        """Choose a unit for the advice if the header's bracket holds a remark, which would be refused as a unit."""
        if not self.unit or is_unit(self.unit) or FILE_FIELDS[name].kind in WORDS:
            return ""
        try:
            return read_numbers(replace(self.sample(name), unit=""), ".").unit or "-"
        except InputError:
            return BARE.get(FILE_FIELDS[name].kind, "-")

    def advice_to_ignore(self) -> str:
        """Say what the user should type or do to leave this column unread."""
        return flag("ignore", self.address) if self.address else f"remove {self.header}"

    def sample(self, name: str) -> "Column":
        """Take the first 200 cells that are not blank, to try them as a certain field.

        Args:
            name: The field.

        Returns:
            A copy of the column with those cells and that field.
        """
        cells = list(islice((cell for cell in self.cells if not is_blank(cell)), 200))
        return replace(self, cells=cells, field=name)


@dataclass
class Numbers:
    """The values of a numeric column.

    Args:
        values: Each row's value in N, mm, MPa or as a fraction, with NaN where the cell is blank or bad.
            Web bars as drawn give their area per unit of spacing, mm²/mm.
        bare: A mask of the rows in which neither the cell nor the column names a unit.
        unit: The unit in which the cells without their own unit were read.
        errors: The message for each bad cell, by row.
        note: A note for the user on an inferred unit or on concrete classes.
        drawn: Each row's bars, if any cell gives them as on a drawing.
    """

    values: np.ndarray
    bare: np.ndarray
    unit: str = ""
    errors: dict[int, str] = field(default_factory=dict)
    note: str = ""
    drawn: list[Bars | None] | None = None


NumericColumns = Mapping[str, tuple[Column, Numbers]]
"""A table's numeric columns with their values, by field."""


def decimal_mark(columns: Iterable[Column], usual_decimal: str | None) -> str | None:
    """Find a table's decimal mark.

    Args:
        columns: Its numeric columns.
        usual_decimal: '.' if a point may be assumed where the numbers have no comma, or None if it must be proved.

    Returns:
        The mark that the numbers prove, or the usual point if they have no comma, or else None.
    """
    seen: set[str] = set()
    proved: set[str] = set()
    for column in columns:
        text = column.text
        seen |= {mark for mark in ".," if mark in text}
        proved |= decimal_marks([text])
    if "," not in seen and (usual_decimal or not seen):
        return "."
    return proved.pop() if len(proved) == 1 else None


def _read_simple_numbers(column: Column, decimal: str | None) -> np.ndarray | None:
    """Quickly read a column of nothing but simple numbers, empty cells and dashes. Return None for any other."""
    is_list = type(column.cells) is list
    cell_types = set(map(type, column.cells)) if is_list else set()
    if isinstance(column.cells, np.ndarray) or cell_types == {float}:
        return np.array(column.cells, dtype=float)
    if decimal is None or (is_list and cell_types != {str}):
        return None
    text = column.text
    if re.search(rf"[^0-9{decimal}\n-]", text):
        return None
    cells = text.replace(",", ".").split("\n")
    if len(cells) != len(column.cells):
        return None
    try:
        return np.array([math.nan if cell in ("", "-") else float(cell) for cell in cells])
    except ValueError:
        return None


def _read_quantity(text: str, column: Column, decimal: str | None) -> tuple[float, bool]:
    """Read a number that is written as text. Of the two readings of '1,250', take the one that the field allows."""
    spec = FILE_FIELDS[column.field]
    values, unit = readings(text, decimal, column.unit)
    size = unit_size(unit or column.unit or BARE.get(spec.kind, "-"), spec.kind)
    value = values[0]
    if len(values) > 1:
        possible = [candidate for candidate in values if spec.low <= candidate * size <= spec.high]
        is_bare_ratio = spec.kind == "ratio" and not unit and not column.unit
        if len(possible) != 1 or is_bare_ratio:
            mark, other_mark = ",." if "," in text else ".,"
            raise InputError(
                f"{quote(text)} might be {values[0]:g} or {values[1]:g}: drop the thousands separator, or give "
                f"{flag('decimal', mark)} for the first and {flag('decimal', other_mark)} for the second"
            )
        value = possible[0]
    return (value * size, False) if unit else (value, True)


def read_cell(cell: Cell, column: Column, decimal: str | None) -> tuple[float | Bars, bool]:
    """Read one cell of a numeric column.

    Args:
        cell: A number, a quantity with its unit, a concrete class, or bars as on a drawing.
        column: Its column, which gives the field and perhaps a unit.
        decimal: The decimal mark, or None if it is unknown.

    Returns:
        The value, and whether it still lacks a unit. If it does, it is the number as typed; otherwise it is in
        N, mm, MPa or a fraction. A blank cell gives NaN.

    Raises:
        InputError: The cell cannot be read as this field, or its decimal mark is ambiguous.
    """
    kind = FILE_FIELDS[column.field].kind
    if is_blank(cell):
        return math.nan, False
    if kind == "drawn":
        if as_label(cell).lower() in NO_BARS:
            return 0.0, False
        return bars.web_bars(str(cell), column.unit), False
    if not isinstance(cell, str | bool):
        if has_unit(cell):
            return float(np.asarray(plain(cell, kind))), False
        if isinstance(cell, FormattedNumber) and (cell.suffix == "%" or fits(cell.suffix, kind)):
            return cell * unit_size(cell.suffix, kind), False
        if isinstance(cell, Real):
            is_huge = cell <= -1e300 or not cell < 1e300  # A huge integer cannot be converted to a float.
            return (math.inf if is_huge else float(cell)), True
    text = str(cell)
    if column.field == "area" and bars.DRAWN.search(text):
        return bars.tie_bars(text, column.unit), False
    if column.field == "fc" and (strength := class_strength(text)) is not None:
        return strength, False
    return _read_quantity(text, column, decimal)


def _read_cell_by_cell(column: Column, decimal: str | None) -> Numbers:
    """Read any numeric column. The values that lack a unit are left as typed."""
    is_web_bars = FILE_FIELDS[column.field].kind == "drawn"
    values = np.full(len(column.cells), math.nan)
    bare = np.zeros(len(column.cells), dtype=bool)
    errors = {}
    drawn: list[Bars | None] | None = None
    cache: dict[str, tuple[float | Bars, bool]] = {}
    for row, cell in enumerate(column.cells):
        try:
            if isinstance(cell, str):
                if cell not in cache:
                    if len(cache) >= 10_000:
                        cache.clear()
                    cache[cell] = read_cell(cell, column, decimal)
                value, bare[row] = cache[cell]
            else:
                value, bare[row] = read_cell(cell, column, decimal)
        except InputError as error:
            errors[row] = f"{label(column.field)}: {error}."
            continue
        if isinstance(value, Bars):
            drawn = drawn or [None] * len(values)
            drawn[row] = value
            value = value.per_length if is_web_bars else value.area
        values[row] = value
    return Numbers(values, bare, errors=errors, drawn=drawn)


def range_text(values: np.ndarray) -> str:
    """Describe the range of some values for a message.

    Args:
        values: At least one number.

    Returns:
        Text such as '0.017 to 1.7', or one number if they are all equal.
    """
    return f"{values.min():g}" + (f" to {values.max():g}" if values.min() != values.max() else "")


def _only_possible_unit(column: Column, values: np.ndarray, proofs: Mapping[str, np.ndarray]) -> str:
    """Choose between two units. `proofs` has a mask for each, of the values that can only be in that unit."""
    proved = [unit for unit, mask in proofs.items() if mask.any()]
    if len(proved) == 1:
        return proved[0]
    first, second = proofs
    raise InputError(
        f"{quote(column.header)} has no unit, and {range_text(values)} is not clearly in {second} or {first}. Give the "
        f"unit: {column.advice_for(column.field, second)} or {column.advice_for(column.field, first)}",
        column.field,
    )


def _infer_unit(column: Column, values: np.ndarray, forces_in_kN: bool) -> str:
    """Return the unit of values that name none."""
    kind = FILE_FIELDS[column.field].kind
    values = values[values > 0]
    if kind == "modulus" and values.size:
        proofs = {"MPa": values >= 10_000, "GPa": (values >= 10) & (values <= 1000)}
    elif kind == "ratio" and values.size:
        proofs = {"fraction": values < _MINIMUM_PERCENT[column.field], "%": values > MAX_RATIO}
    elif kind == "force" and not forces_in_kN and values.size:
        proofs = {"N": values > 20_000, "kN": values < 2_000}
    else:
        return BARE.get(kind, "")
    return _only_possible_unit(column, values, proofs)


def _concrete_class_note(column: Column) -> str:
    if column.field != "fc":
        return ""
    concrete_class = re.search(r"^ *(C[ -]?[0-9]+|C?[ -]?[0-9]+ ?/ ?[0-9]+) *$", column.text, re.I | re.M)
    return class_note(concrete_class[1]) if concrete_class else ""


def read_numbers(column: Column, decimal: str | None, forces_in_kN: bool = True) -> Numbers:
    """Read a numeric column.

    Args:
        column: A column whose field is settled.
        decimal: The decimal mark, or None if it is unknown.
        forces_in_kN: Whether a force without a unit is in kN. In a DataFrame it may also be in N.

    Returns:
        The values in N, mm, MPa or fractions, with a message for each bad cell.

    Raises:
        InputError: The column's unit does not suit its field, or it has none and its values do not show which.
    """
    kind = FILE_FIELDS[column.field].kind
    simple = None if kind == "drawn" else _read_simple_numbers(column, decimal)
    parsed = _read_cell_by_cell(column, decimal) if simple is None else Numbers(simple, ~np.isnan(simple))
    for row in np.flatnonzero(np.abs(parsed.values) > 1e30).tolist():
        parsed.errors[row] = f"{label(column.field)}: {quote(column.cells[row])} is far too large."
        parsed.values[row] = math.nan
        parsed.bare[row] = False
    parsed.unit = column.unit
    if parsed.bare.any():
        parsed.unit = column.unit or _infer_unit(column, parsed.values[parsed.bare], forces_in_kN)
        parsed.values[parsed.bare] *= unit_size(parsed.unit or "-", kind)
        if column.unit:
            parsed.bare[:] = False
        elif parsed.unit != BARE.get(kind, "") or (kind == "force" and not forces_in_kN):
            header = quote(column.header)
            parsed.note = f"{header} has no unit, and is read in {parsed.unit}: no other reading is possible."
    parsed.note = parsed.note or _concrete_class_note(column)
    return parsed
