"""The one reader, for beam files, CSV, TSV, workbooks, DataFrames and the shipped sets."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Final, TypedDict, Unpack

from stm.base.errors import InputError, quote
from stm.beam import Beam
from stm.data import FOLDER
from stm.io.files.beam import beam_columns, file_keys
from stm.io.files.overrides import with_overrides
from stm.io.tables.assemble import assemble
from stm.io.tables.columns.extent import table_columns, with_series_filled, without_remarks
from stm.io.tables.columns.layout import Layout
from stm.io.tables.sources.file_grid import file_grid
from stm.io.tables.sources.frame_grid import frame_grid
from stm.io.tables.sources.grid import Grid
from stm.io.tables.table import Table

if TYPE_CHECKING:
    import pandas as pd

SETS = {"deep": FOLDER / "frp_deep_45.csv", "slender": FOLDER / "frp_slender_177.csv"}
_READING_OPTIONS: Final = ("columns", "ignore", "sheet", "encoding", "decimal")


class ReadingOptions(TypedDict, total=False):
    """The user's options for reading a table. `read_file` describes them."""

    columns: Mapping[str, str | int] | None
    ignore: Iterable[str | int] | None
    sheet: str | None
    encoding: str | None
    decimal: str | None


def _table_from_grid(
    grid: Grid, layout: Layout, overrides: Mapping[str, str], decimal: str | None, *, forces_in_kN: bool
) -> Table:
    columns = table_columns(layout.columns(grid), grid)
    columns = without_remarks(columns, grid)
    columns = with_series_filled(columns, grid)
    columns = with_overrides(columns, len(grid.lines), overrides)
    table = assemble(
        columns,
        grid.lines,
        decimal=decimal,
        usual_decimal=None if grid.delimiter == ";" else ".",
        forces_in_kN=forces_in_kN,
        errors=grid.errors,
        notes=grid.notes,
        title=grid.title,
    )
    return replace(table, row_term="line" if grid.delimiter else "row")


def read_keys(
    keys: Mapping[str, object],
    folder: Path | None,
    overrides: Mapping[str, str] | None = None,
    *,
    decimal: str | None = None,
    notes: Sequence[str] = (),
    source: str = "",
) -> Table:
    """Read one beam from the keys of its file.

    Args:
        keys: The file's keys and values.
        folder: The folder that a calibration's path starts from. None forbids such a path.
        overrides: Values from flags, by field. They replace those of the file.
        decimal: The decimal mark in quoted numbers, '.' or ','. None detects it.
        notes: Notes on how the file was decoded, to be kept with the table.
        source: The file's name, for messages.

    Returns:
        A table of one row, with the file's settings.

    Raises:
        InputError: A key or a flag is unusable, or a value needs its unit.
    """
    columns, settings = beam_columns(keys, folder)
    table = assemble(with_overrides(columns, 1, overrides or {}), None, decimal=decimal, notes=notes)
    error_units = "us" if settings.units == "us" else table.error_units
    return replace(table, source=source, settings=settings, error_units=error_units)


def read_file(
    path: Path | None,
    *,
    columns: Mapping[str, str | int] | None = None,
    ignore: Iterable[str | int] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    overrides: Mapping[str, str] | None = None,
) -> Table:
    """Read a beam file or a table of beams.

    Args:
        path: A .toml beam file, a text table or a workbook. If it is None, `overrides` describes the whole beam.
        columns: The header, letter or number of a field's column, by field. A field may carry a unit: 'fc [psi]'.
        ignore: The headers, letters or numbers of columns that are not to be read as fields.
        sheet: The name or number of a workbook's sheet. None takes the only sheet that holds beams.
        encoding: A text file's encoding. None detects it.
        decimal: The decimal mark, '.' or ','. None detects it.
        overrides: Values from flags, by field. They replace the file's in every row.

    Returns:
        The beams. A faulty row does not stop the others: see `Table.errors`.

    Raises:
        InputError: The file cannot be read, an option does not apply, or a column's meaning or unit is unclear.
    """
    try:
        layout = Layout(columns, ignore)
        if path is None or path.suffix.lower() == ".toml":
            if columns or ignore or sheet:
                raise InputError("The options 'column', 'ignore' and 'sheet' apply to a table, not to a single beam.")
            if path is None:
                return read_keys({}, None, overrides, decimal=decimal)
            keys, notes = file_keys(path, encoding)
            return read_keys(keys, path.parent, overrides, decimal=decimal, notes=notes, source=str(path))
        grid = file_grid(path, layout.score, sheet, encoding)
        table = _table_from_grid(grid, layout, overrides or {}, decimal, forces_in_kN=True)
        return replace(table, source=str(path))
    except InputError as error:
        raise error.within(path) from None


def _read_frame(frame: pd.DataFrame, options: ReadingOptions) -> Table:
    layout = Layout(options.get("columns"), options.get("ignore"))
    table = _table_from_grid(frame_grid(frame, layout.score), layout, {}, options.get("decimal"), forces_in_kN=False)
    return replace(table, lines=frame.index[table.lines])


def read(source: object, **options: Unpack[ReadingOptions]) -> Table:
    """Read beams from whatever the user passes.

    Args:
        source: A file's path, the name of a shipped set, a DataFrame, a `Beam` or a `Table`.
        **options: As for `read_file`. A DataFrame uses only `columns`, `ignore` and `decimal`.

    Returns:
        The beams. A faulty row does not stop the others: see `Table.errors`.

    Raises:
        InputError: The source is of another type or cannot be read, or a column's meaning or unit is unclear.
    """
    if isinstance(source, Table):
        return source
    if isinstance(source, Beam):
        return Table.of(source)
    if isinstance(source, str) and source in SETS:
        return replace(read_file(SETS[source]), source=source)
    if isinstance(source, str | PathLike):
        return read_file(Path(source), **options)
    if hasattr(source, "iloc") and hasattr(source, "columns"):
        return _read_frame(source, options)
    raise InputError(f"{quote(source)} is not a Beam, a DataFrame or a file's path.")


def reading_options(options: dict[str, Any]) -> ReadingOptions:
    """Take the reader's options out of a public function's keyword arguments.

    Args:
        options: The function's `**options`. The reader's are removed from it.

    Returns:
        The options that were removed.
    """
    removed = ReadingOptions()
    for name in _READING_OPTIONS:
        if name in options:
            removed[name] = options.pop(name)
    return removed


def read_beam(path: str | PathLike[str], **how: Unpack[ReadingOptions]) -> Beam:
    """Read the beam of a beam file, or of a table with one row. It remembers the file's model and options.

    Args:
        path: A .toml beam file, or a table.
        **how: `columns`, `ignore`, `sheet`, `encoding` and `decimal`, as for `solve`.

    Returns:
        A `Beam` in N, mm, MPa and fractions. A unit that had to be inferred raises a Python warning.

    Raises:
        InputError: The file cannot be read or holds several beams, or the beam is impossible.
    """
    table = read_file(Path(path), **how)
    if table.size != 1:
        raise table.error(f"There are {table.size} beams, not one. Give a table to stm.solve instead.")
    for note in table.notes:
        warnings.warn(f"{path}: {note}", stacklevel=2)
    return table.beam()
