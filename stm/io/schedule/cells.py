"""The cells of one row, as the values of a member file."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from stm.base.bars import Bars, tie_bars, web_bars
from stm.base.errors import Fault, InputError, quote
from stm.base.grades import class_strength
from stm.base.numbers import readings
from stm.base.units import BARE, US_BARE, fits, is_unit, unit_size
from stm.io.schedule.columns import NUMERIC, ScheduleColumn
from stm.io.schedule.headers import KEYS, Meaning
from stm.io.tables.advice import flag
from stm.io.tables.cells import Cell, FormattedNumber, as_label, formula_fault, is_blank
from stm.io.tables.columns.column import NO_BARS

_FLAG_WORDS = {"y": "yes", "1": "yes", "n": "no", "0": "no"}
MID_SPAN = ("mid", "midspan", "mid-span", "mid span")
"""The ways in which a cell places a load at mid-span."""


class Amount(NamedTuple):
    """A number as it was typed.

    Args:
        number: Its value, in its own unit.
        unit: That of its cell or its column. It is empty for a bare number.
    """

    number: float
    unit: str


class Entry(NamedTuple):
    """A cell that has been read.

    Args:
        header: That of its column, for messages.
        value: A number with its unit, bars, or a text.
    """

    header: str
    value: Amount | Bars | str

    @property
    def for_file(self) -> float | Bars | str:
        """The value as a member file would hold it. A bare number stays bare, so that it is questioned as there."""
        if not isinstance(self.value, Amount):
            return self.value
        return f"{self.value.number:.15g} {self.value.unit}" if self.value.unit else self.value.number


def _amount(cell: Cell, column: ScheduleColumn, meaning: Meaning, decimal: str | None, bare_unit: str) -> Amount:
    """Read a number. Of the two readings of '1,250', take the one that the key allows, as for a beam."""
    key = KEYS[meaning.part][meaning.key]
    kind = "number" if key.kind == "count" else key.kind
    values: tuple[float, ...]
    if isinstance(cell, float | int):
        values = (float(cell),)
        unit = cell.suffix if isinstance(cell, FormattedNumber) and is_unit(cell.suffix) else ""
    else:
        values, unit = readings(str(cell), decimal, column.unit or bare_unit)
    unit = unit or column.unit
    size = unit_size(unit or bare_unit or "-", kind)
    if len(values) > 1:
        possible = tuple(value for value in values if key.low <= value * size <= key.high)
        if len(possible) != 1:
            mark, other_mark = ",." if "," in str(cell) else ".,"
            smaller, larger = sorted(values, key=abs)
            raise InputError(
                f"{quote(cell)} might be {smaller:g} or {larger:g}: drop the thousands separator, or give "
                f"{flag('decimal', mark)} for the first and {flag('decimal', other_mark)} for the second"
            )
        values = possible
    if not abs(values[0]) < 1e30:
        raise InputError(f"{quote(cell)} is far too large")
    return Amount(values[0], unit)


class RowCells:
    """One row's cells by their meaning, with what has been found wrong with them or worth a warning.

    Args:
        columns: The table's columns.
        cells: The row's cell in each.
        decimal: The table's decimal mark, or None if it is not known.

    Attributes:
        entries: The cells that have a value.
        headers: The header of each column that is read, whether or not its cell has a value.
        bare_units: The unit of a bare number in this row, by kind.
        faults: What is wrong with the row.
        notes: The warnings on how it is read.
    """

    def __init__(self, columns: Sequence[ScheduleColumn], cells: Sequence[Cell], decimal: str | None) -> None:
        pairs = list(zip(columns, cells, strict=True))
        is_us = any(column.field == "input_units" and as_label(cell).lower() == "us" for column, cell in pairs)
        self.bare_units: Mapping[str, str] = US_BARE if is_us else BARE
        self.entries: dict[Meaning, Entry] = {}
        self.headers = {column.meaning: column.header for column in columns if column.meaning}
        self.faults: list[Fault] = []
        self.notes: list[str] = []
        for column, cell in pairs:
            cause = formula_fault(cell, is_load=column.kind in ("force", "line load"))
            if cause and column.meaning:
                self.refuse(column.meaning, cause)
            elif cause and column.scope_key:
                self.faults.append(Fault(column.header, f"{column.header}: {cause}."))
            elif column.meaning and not is_blank(cell):
                try:
                    if (value := self._read(cell, column, column.meaning, decimal)) is not None:
                        self.entries[column.meaning] = Entry(column.header, value)
                except InputError as error:
                    self.refuse(column.meaning, str(error))
            elif column.is_unknown and not is_blank(cell):
                self.notes.append(f"The column {quote(column.header)} is not understood, and is not in the check.")

    def _read(
        self, cell: Cell, column: ScheduleColumn, meaning: Meaning, decimal: str | None
    ) -> Amount | Bars | str | None:
        """Read a cell that is not blank. Return None if it says that there are no bars."""
        text = as_label(cell)
        kind = column.kind
        if kind in ("bars", "web") or meaning.key == "web_bar":
            if text.lower() in NO_BARS:
                return None
            is_bare_unit = fits(column.unit, "length") and unit_size(column.unit, "length") == self.size("")
            if column.unit and not is_bare_unit:
                return (web_bars if kind == "web" else tie_bars)(text, column.unit)
        if kind == "flag":
            return _FLAG_WORDS.get(text.lower(), text)
        if meaning.part == "load" and meaning.key in ("x", "a") and text.lower() in MID_SPAN:
            return text
        if kind not in NUMERIC or (meaning.key == "fc" and class_strength(text) is not None):
            return text
        return _amount(cell, column, meaning, decimal, self.bare_units.get(kind, ""))

    def header(self, meaning: Meaning) -> str:
        """Name a column in a message.

        Args:
            meaning: What it gives.

        Returns:
            Its header, or the usual one if the table has no such column.
        """
        return self.headers.get(meaning, meaning.header)

    def refuse(self, meaning: Meaning, cause: str) -> None:
        """Record a fault.

        Args:
            meaning: What the column at fault gives.
            cause: What is wrong, as a sentence without its full stop.
        """
        self.faults.append(Fault(meaning.header, f"{self.header(meaning)}: {cause}."))

    def size(self, unit: str) -> float:
        """Measure a unit of length.

        Args:
            unit: Its name, or an empty text for that of a bare number in this row.

        Returns:
            Its size, mm.
        """
        return unit_size(unit or self.bare_units["length"], "length")

    def amount(self, meaning: Meaning) -> Amount | None:
        """Find a number.

        Args:
            meaning: What its column gives.

        Returns:
            The number as it was typed, or None if the row has none.
        """
        entry = self.entries.get(meaning)
        return entry.value if entry and isinstance(entry.value, Amount) else None

    def length(self, meaning: Meaning) -> float | None:
        """Find a length.

        Args:
            meaning: What its column gives.

        Returns:
            The length, mm, or None if the row has none.
        """
        amount = self.amount(meaning)
        return None if amount is None else amount.number * self.size(amount.unit)

    def derived(self, length: float, source: Meaning) -> Entry:
        """Make an entry for a length that follows from other cells.

        Args:
            length: Its value, mm.
            source: The cell that it chiefly follows from.

        Returns:
            The entry, under that cell's header and in its unit.
        """
        amount = self.amount(source)
        unit = amount.unit if amount else self.bare_units["length"]
        return Entry(self.header(source), Amount(length / self.size(unit), unit))
