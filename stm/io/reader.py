"""The one reader, for beam files, CSV, TSV, xlsx, DataFrames and the shipped sets."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from stm.base import limits
from stm.base.errors import InputError, quote
from stm.base.fields import PARTS, WEB_BARS, twin
from stm.beam import Beam
from stm.data import FOLDER
from stm.io.files.beam import beam_columns, file_keys, single_column
from stm.io.opening import read_bytes
from stm.io.tables.assemble import assemble
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.extent import table_columns, with_series_filled, without_remarks
from stm.io.tables.columns.layout import Layout
from stm.io.tables.sources.frame_grid import frame_grid
from stm.io.tables.sources.grid import Grid
from stm.io.tables.sources.sheet_grid import sheet_grid
from stm.io.tables.sources.text_grid import text_grid
from stm.io.tables.sources.workbooks import OLD, ZIPPED
from stm.io.tables.table import Table

SETS = {"deep": FOLDER / "frp_deep_45.csv", "slender": FOLDER / "frp_slender_177.csv"}
READING = ("columns", "ignore", "sheet", "encoding", "decimal")


def _overridden(columns: list[Column], size: int, overrides: Mapping[str, str]) -> list[Column]:
    given = [single_column(name, value, "flag") for name, value in overrides.items()]
    fields = {column.field for column in given}
    replaced = {name for each in fields for name in (each, twin(each), PARTS.get(each), twin(PARTS.get(each, "")))}
    replaced |= {part for part, whole in PARTS.items() if {whole, twin(whole)} & fields}
    replaced |= {spacing for key, (_, spacing) in WEB_BARS.items() if key in fields}
    # A bad flag is an error of the command, not of every row.
    alone = (column for column in given if column.field not in PARTS)
    if faults := [fault for column in alone for fault in assemble([column], None, judged=False).cell_faults]:
        raise InputError.of(faults)
    kept = [column for column in columns if column.field not in replaced]
    return kept + [replace(column, cells=list(column.cells) * size) for column in given]


def _from_grid(grid: Grid, layout: Layout, overrides: Mapping[str, str], **how: Any) -> Table:
    columns = with_series_filled(without_remarks(table_columns(layout.columns(grid), grid), grid), grid)
    columns = _overridden(columns, len(grid.lines), overrides)
    return assemble(columns, grid.lines, errors=grid.errors, notes=grid.notes, title=grid.title, **how)


def read_keys(
    keys: dict[str, Any], folder: Path | None, overrides: Mapping[str, str] | None = None, **how: Any
) -> Table:
    """One beam, from the keys of its file."""
    found, settings = beam_columns(keys, folder)
    table = assemble(_overridden(found, 1, overrides or {}), None, settings=settings, **how)
    return replace(table, error_units="us") if settings.units == "us" else table


def _file_grid(path: Path, layout: Layout, sheet: str | None, encoding: str | None) -> Grid:
    data = read_bytes(path, limits.FILE_BYTES)
    if data.startswith((ZIPPED, OLD)):
        return sheet_grid(data, layout.score, sheet)
    if sheet is not None:
        raise InputError("The option 'sheet' applies to a workbook, and this is a text file.")
    return text_grid(data, layout.score, encoding)


def read_file(
    path: Path | None,
    *,
    columns: Mapping[str, Any] | None = None,
    ignore: Iterable[Any] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    overrides: Mapping[str, str] | None = None,
) -> Table:
    """A beam file or a table. `overrides` gives fields for every row; without a path, it is the beam."""
    try:
        layout = Layout(columns, ignore)
        if path is None or path.suffix.lower() == ".toml":
            if columns or ignore or sheet:
                raise InputError("The options 'column', 'ignore' and 'sheet' apply to a table, not to a single beam.")
            keys, notes = file_keys(path, encoding) if path else ({}, [])
            return read_keys(
                keys, path and path.parent, overrides, decimal=decimal, notes=notes, source=str(path or "")
            )
        grid = _file_grid(path, layout, sheet, encoding)
        word, usual = "line" if grid.delimiter else "row", None if grid.delimiter == ";" else "."
        return _from_grid(
            grid, layout, overrides or {}, decimal=decimal, usual_decimal=usual, source=str(path), word=word
        )
    except InputError as error:
        raise error.within(path) from None


def read_frame(frame: Any, **how: Any) -> Table:
    layout = Layout(how.get("columns"), how.get("ignore"))
    table = _from_grid(frame_grid(frame, layout.score), layout, {}, decimal=how.get("decimal"), force=None, word="row")
    return replace(table, lines=frame.index[table.lines])


def read(source: Any, **how: Any) -> Table:
    """A table from a path, the name of a shipped set, a DataFrame or a `Beam`."""
    if isinstance(source, Table):
        return source
    if isinstance(source, Beam):
        return Table.of(source)
    if isinstance(source, str) and source in SETS:
        return replace(read_file(SETS[source]), source=source)
    if isinstance(source, str | PathLike):
        return read_file(Path(source), **how)
    if hasattr(source, "iloc") and hasattr(source, "columns"):
        return read_frame(source, **how)
    raise InputError(f"{quote(source)} is not a Beam, a DataFrame or a file's path.")


def reading_options(options: dict[str, Any]) -> dict[str, Any]:
    """Take the reader's options out of a function's keyword arguments."""
    return {name: options.pop(name) for name in READING if name in options}


def read_beam(path: str | PathLike[str], **how: Any) -> Beam:
    """The beam of a beam file, or of a table with one row. It remembers the file's model and options.

    Args:
        path: A .toml beam file, or a table.
        **how: `columns`, `ignore`, `sheet`, `encoding` and `decimal`, as for `solve`.

    Returns:
        A `Beam` in N, mm, MPa and fractions. A unit that had to be judged raises a Python warning.

    Raises:
        InputError: The file cannot be read, or the beam is impossible.
    """
    table = read_file(Path(path), **how)
    if table.size != 1:
        raise table.error(f"There are {table.size} beams, not one. Give a table to stm.solve instead.")
    for note in table.notes:
        warnings.warn(f"{path}: {note}", stacklevel=2)
    return table.beam()
