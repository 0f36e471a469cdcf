"""The one reader, for beam files, CSV, TSV, xlsx, DataFrames and the shipped sets."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from stm.base import limits
from stm.base.errors import InputError, quote
from stm.base.fields import WEB_BARS, twin
from stm.beam import Beam
from stm.data import FOLDER
from stm.io.assemble import assemble
from stm.io.beam_file import beam_columns, file_keys, single_column
from stm.io.columns import Column
from stm.io.files import read_bytes
from stm.io.grid import sheet_grid, text_grid
from stm.io.layout import Layout
from stm.io.table import Table

SETS = {"deep": FOLDER / "frp_deep_45.csv", "slender": FOLDER / "frp_slender_177.csv"}

_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"


def _overridden(columns: list[Column], size: int, overrides: Mapping[str, str]) -> list[Column]:
    given = [single_column(name, value, "flag") for name, value in overrides.items()]
    replaced = {name for column in given for name in (column.field, twin(column.field))}
    replaced |= {spacing for key, (_, spacing) in WEB_BARS.items() if key in {column.field for column in given}}
    # A bad flag is an error of the command, not of every row.
    if faults := [fault for column in given for fault in assemble([column], None).cell_faults]:
        raise InputError.of(faults)
    kept = [column for column in columns if column.field not in replaced]
    return kept + [replace(column, cells=list(column.cells) * size, flag=True) for column in given]


def read_file(
    path: Path | None,
    *,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    overrides: Mapping[str, str] | None = None,
) -> Table:
    """A beam file or a table. `overrides` gives fields for every row; without a path, it is the beam."""
    try:
        return _read(path, Layout(columns), sheet, encoding, decimal, overrides or {})
    except InputError as error:
        raise error.within(path) from None


def _read(
    path: Path | None,
    layout: Layout,
    sheet: str | None,
    encoding: str | None,
    decimal: str | None,
    overrides: Mapping[str, str],
) -> Table:
    if path is None or path.suffix.lower() == ".toml":
        if layout.mapping or sheet:
            raise InputError("--column and --sheet apply to a table, not to a single beam.")
        keys, notes = file_keys(path, encoding) if path else ({}, [])
        found, settings = beam_columns(keys, path and path.parent)
        found = _overridden(found, 1, overrides)
        table = assemble(found, None, decimal=decimal, notes=notes, source=str(path or ""), settings=settings)
        return replace(table, error_units="us") if settings.units == "us" else table
    data = read_bytes(path, limits.FILE_BYTES)
    if data.startswith(_OLD_WORKBOOK):
        raise InputError("This is an old or a password-protected workbook. Save it as plain xlsx or CSV.")
    if data.startswith(b"PK\x03\x04"):
        grid = sheet_grid(data, layout.score, sheet)
    elif sheet is None:
        grid = text_grid(data, layout.score, encoding)
    else:
        raise InputError("--sheet applies to an xlsx workbook, and this is a text file.")
    found, lines, errors = layout.split(grid)
    if len(lines) > limits.ROWS:
        raise InputError(f"The table is over the limit of {limits.ROWS} rows.")
    return assemble(
        _overridden(found, len(lines), overrides),
        lines,
        decimal=decimal,
        usual_decimal=None if grid.delimiter == ";" else ".",
        errors=errors,
        notes=grid.notes,
        source=str(path),
        word="line" if grid.delimiter else "row",
    )


def _frame_cells(series: Any) -> Any:
    if series.dtype.kind in "iuf":
        return series.to_numpy(na_value=float("nan"), dtype=float) if series.hasnans else series.to_numpy()
    return series.astype(object).where(series.notna(), None).tolist()


def read_frame(frame: Any, columns: Mapping[str, str] | None = None, decimal: str | None = None) -> Table:
    cells = [_frame_cells(frame.iloc[:, place]) for place in range(frame.shape[1])]
    found = Layout(columns).columns(list(frame.columns), cells)
    return assemble(found, list(frame.index), decimal=decimal, force=None, word="row")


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
        return read_frame(source, how.get("columns"), how.get("decimal"))
    raise InputError(f"{quote(source)} is not a Beam, a DataFrame or a file's path.")


def reading_options(options: dict[str, Any]) -> dict[str, Any]:
    """Take the reader's options out of a function's keyword arguments."""
    return {name: options.pop(name) for name in ("columns", "sheet", "encoding", "decimal") if name in options}


def read_beam(path: str | PathLike[str], **how: Any) -> Beam:
    """The beam of a beam file, or of a table with one row. It remembers the file's model and options.

    Args:
        path: A .toml beam file, or a table.
        **how: `columns`, `sheet`, `encoding` and `decimal`, as for `solve`.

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
