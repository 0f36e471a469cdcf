"""The member in one row. It is built from the keys that its file would have, and so gets the same checks."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from stm.base.errors import Fault, InputError
from stm.io.files.member import member_from
from stm.io.schedule.cells import Entry, RowCells
from stm.io.schedule.columns import ScheduleColumn
from stm.io.schedule.headers import Meaning
from stm.io.schedule.loads import read_combinations, read_loads
from stm.io.schedule.span import place_supports
from stm.io.tables.cells import Cell, as_label, is_blank
from stm.member import Member
from stm.member.keys import fault

_DEPTH = Meaning("span", "d")
_CENTRE = Meaning("bottom", "centre")
_HEIGHT = Meaning("", "h")

_Entries = Mapping[str, Entry]


def _take_effective_depth(row: RowCells) -> None:
    """Give the bottom bars the centre that `d` implies. Where the row has both, they must agree."""
    d = row.length(_DEPTH)
    h = row.length(_HEIGHT)
    if d is None or h is None:
        return
    centre = row.length(_CENTRE)
    if d >= h:
        row.refuse(_DEPTH, f"it is not less than {row.header(_HEIGHT)}")
    elif any(meaning.part == "bottom" and meaning.number for meaning in row.entries):
        row.refuse(_DEPTH, "there are several groups of bottom bars. Give the centre of each instead")
    elif centre is None:
        row.entries[_CENTRE] = row.derived(h - d, _DEPTH)
    elif abs(h - d - centre) > 2.0:
        row.refuse(_DEPTH, f"it is not {row.header(_HEIGHT)} less {row.header(_CENTRE)}. Keep one of the two")


def _part(row: RowCells, part: str, number: str) -> dict[str, Entry]:
    return {
        meaning.key: entry
        for meaning, entry in row.entries.items()
        if meaning.part == part and meaning.number == number
    }


class _Keys:
    """The keys of a row's member, and the header that stands for each in a message."""

    def __init__(self, row: RowCells) -> None:
        self.row = row
        self.values: dict[str, object] = {}
        self.headers: dict[str, str] = {}

    def table(self, table: str, entries: _Entries, part: str = "", number: str = "") -> dict[str, object]:
        """Convert the entries of the table that a file would call `table`, such as "load.2"."""
        for key in ("bars", "centre", "plate", "fixed") if part else ():
            general = Meaning(part, key)
            particular = general._replace(number=number)
            is_general = general in self.row.headers and particular not in self.row.headers and part == "support"
            self.headers[f"{table}.{key}"] = self.row.header(general if is_general else particular)
        self.headers |= {f"{table}.{key}".strip("."): entry.header for key, entry in entries.items()}
        return {key: entry.for_file for key, entry in entries.items()}

    def add_chord(self, face: str) -> None:
        """Add the groups of bars along a face. Apart from the first at the bottom, one without bars is not there."""
        numbers = sorted({meaning.number for meaning in self.row.headers if meaning.part == face})
        filled = [number for number in numbers if "bars" in _part(self.row, face, number)]
        numbers = filled or (numbers[:1] if face == "bottom" else [])
        for number in {meaning.number for meaning in self.row.entries if meaning.part == face} - {*numbers}:
            if Meaning(face, "bars", number) not in self.row.headers:
                self.row.refuse(Meaning(face, "bars", number), "there is no such column, and others describe its bars")
        groups = [
            self.table(f"{face}.{count}" if len(numbers) > 1 else face, _part(self.row, face, number), face, number)
            for count, number in enumerate(numbers, 1)
        ]
        if groups:
            self.values[face] = groups if len(groups) > 1 else groups[0]

    def in_headers(self, file_fault: Fault) -> Fault:
        """Reword a fault so that it names the row's column, and not a file's table and key."""
        field = file_fault.field or ""
        table, _, key = field.rpartition(".")
        prefix = fault(table, key, ".").message[:-1]
        if field not in self.headers or not file_fault.message.startswith(prefix):
            return file_fault
        return Fault(field, f"{self.headers[field]}: {file_fault.message.removeprefix(prefix)}")


class ScheduleRow(NamedTuple):
    """One row of a schedule, still unread. It is small, so that it can be sent to another process.

    Args:
        columns: The table's columns, without their cells.
        cells: The row's cell in each.
        decimal: The table's decimal mark, or None if it is not known.
        notes: Warnings on how the table was read.
        error: Why the row cannot be read, if that is already known.
    """

    columns: Sequence[ScheduleColumn]
    cells: Sequence[Cell]
    decimal: str | None
    notes: Sequence[str]
    error: str = ""

    def text(self, field: str) -> str:
        """Read one cell as text.

        Args:
            field: Its column's key, such as "name".

        Returns:
            The text, which is empty if the table has no such column.
        """
        pairs = zip(self.columns, self.cells, strict=True)
        return next((as_label(cell) for column, cell in pairs if column.field == field), "")

    def member(self) -> Member:
        """Build the row's member, in N, mm and MPa.

        Raises:
            InputError: A cell cannot be read, or the member is incomplete or impossible. Each fault names its column.
        """
        if self.error:
            raise InputError(self.error)
        row = RowCells(self.columns, self.cells, self.decimal)
        supports = None if row.faults else place_supports(row)
        if supports is None:
            raise InputError.of(row.faults)
        _take_effective_depth(row)
        combinations = read_combinations(row)
        loads = read_loads(row, supports, combinations)
        keys = _Keys(row)
        keys.headers = {meaning.key: header for meaning, header in row.headers.items() if not meaning.part}
        keys.values = keys.table("", _part(row, "", ""))
        keys.add_chord("bottom")
        keys.add_chord("top")
        keys.values["support"] = [
            keys.table(
                f"support.{number}", _part(row, "support", "") | _part(row, "support", number), "support", number
            )
            for number in "12"
        ]
        keys.values["load"] = [keys.table(f"load.{number}", load) for number, load in enumerate(loads, 1)]
        keys.values["combinations"] = keys.table("combinations", combinations)
        for column, cell in zip(self.columns, self.cells, strict=True):
            if column.scope_key and not is_blank(cell) and as_label(cell).lower() not in ("0", "n", "false"):
                keys.values[column.scope_key] = as_label(cell)  # The reader of member files refuses it by name.
        if row.faults:
            raise InputError.of(dict.fromkeys(row.faults))
        try:
            return member_from(keys.values, notes=[*self.notes, *dict.fromkeys(row.notes)])
        except InputError as error:
            by_message = {reworded.message: reworded for reworded in map(keys.in_headers, error.faults)}
            raise InputError.of(by_message.values()) from None
