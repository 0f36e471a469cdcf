"""Reading a schedule's file. Its rows are built into members one at a time, and only when they are needed."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from stm.base.errors import InputError, quote
from stm.io.schedule.columns import NUMERIC, ScheduleColumn, ScheduleLayout, title_faults
from stm.io.schedule.row import ScheduleRow
from stm.io.tables.cells import SUMMARY_LABELS
from stm.io.tables.columns.column import decimal_mark
from stm.io.tables.columns.extent import without_remarks
from stm.io.tables.sources.file_grid import file_grid
from stm.io.tables.sources.grid import Grid
from stm.io.tables.sources.workbooks import XLS_SIGNATURE, ZIP_SIGNATURE

_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")


def is_table(path: Path) -> bool:
    """Tell a table from a member file.

    Args:
        path: A file, which need not exist.

    Returns:
        Whether its name ends as a table's does. With an unusual ending, whether it is a workbook, or a text in which
        no line sets a key.
    """
    suffix = path.suffix.lower()
    try:
        if suffix in (".toml", *_TABLE_SUFFIXES) or not path.is_file():
            return suffix in _TABLE_SUFFIXES
        with path.open("rb") as file:
            start = file.read(100_000)
    except OSError:
        return False
    has_keys = re.search(rb"(?m)^[ \t]*[\w\"'-]+[ \t]*=", start.replace(b"\0", b""))
    return start.startswith((ZIP_SIGNATURE, XLS_SIGNATURE)) or not has_keys


@dataclass(frozen=True)
class Schedule:
    """A table with one single-span member in each row.

    Args:
        grid: The rows' numbers and errors, and the notes on how the file was read.
        columns: Its columns, with their meanings.
        decimal: Its decimal mark, or None if that is not known.
    """

    grid: Grid
    columns: Sequence[ScheduleColumn]
    decimal: str | None

    @property
    def row_term(self) -> str:
        """What a message calls a row: "line" in a text file, and "row" in a workbook."""
        return "line" if self.grid.delimiter else "row"

    @property
    def readings(self) -> list[str]:
        """How each column is read, for the user."""
        texts = []
        for column in self.columns:
            reading = f"{column.field} [{column.unit}]" if column.unit else column.field or "carried through"
            texts.append(column.header if column.header == reading else f"{column.header} -> {reading}")
        return texts

    def rows(self) -> Iterator[tuple[int, ScheduleRow]]:
        """Each row, with its number in the file."""
        headings = [replace(column, cells=()) for column in self.columns]
        notes = [note for note in self.grid.notes if not note.startswith("Read the sheet")]
        for index, cells in enumerate(zip(*(column.cells for column in self.columns), strict=True)):
            row = ScheduleRow(headings, cells, self.decimal, notes, self.grid.errors.get(index, ""))
            if (name := row.text("name")).lower().rstrip(":.") in SUMMARY_LABELS:
                row = row._replace(error=f"The name {quote(name)} marks a summary row. Remove the row, or rename it.")
            yield self.grid.lines[index], row


def read_schedule(
    path: Path,
    *,
    columns: Mapping[str, str] | None = None,
    ignore: Sequence[str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Schedule:
    """Read a table of members.

    Args:
        path: A text table or a workbook.
        columns: The header, letter or number of a key's column, by key. A key may carry a unit: 'P_D [kip]'.
        ignore: The headers, letters or numbers of the columns that are only to be carried through.
        sheet: The name or number of a workbook's sheet. None takes the only sheet that holds a table.
        encoding: A text file's encoding. None detects it.
        decimal: The decimal mark, '.' or ','. None detects it.

    Returns:
        The table. A faulty row raises its error only when its member is built.

    Raises:
        InputError: The file cannot be read, has no rows or holds beams, or a column is missing or not understood.
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal is {quote(decimal)}: use '.' or ','.")
    layout = ScheduleLayout(columns or {}, ignore or ())
    grid = file_grid(path, layout.score, sheet, encoding)
    table_columns = layout.columns(grid)
    without_remarks(list(table_columns), grid)
    if not grid.lines:
        raise InputError("There is no member under the header.")
    if faults := list(title_faults(table_columns, grid.title)):
        raise InputError.of(faults)
    numeric = (column for column in table_columns if column.kind in NUMERIC)
    return Schedule(grid, table_columns, decimal or decimal_mark(numeric, None if grid.delimiter == ";" else "."))
