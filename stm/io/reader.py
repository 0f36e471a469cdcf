"""The one reader, for beam files, CSV, TSV, workbooks, DataFrames and the shipped sets."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Final, TypedDict, TypeGuard, Unpack

from stm.base.errors import InputError, did_you_mean, quote
from stm.base.fields import BARS, FILE_FIELDS, WORDS
from stm.beam import Beam
from stm.codes import OPTIONS
from stm.data import FOLDER
from stm.io.files.beam import beam_columns, file_keys
from stm.io.files.choices import Choices, Reading, ToSave
from stm.io.files.mapping import check_mapping_target, is_mapping, write_mapping
from stm.io.files.overrides import with_overrides
from stm.io.files.saved_columns import Headers
from stm.io.tables.assemble import assemble
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.extent import table_columns, with_series_filled, without_remarks
from stm.io.tables.columns.headers import named_field, read_header
from stm.io.tables.columns.layout import Layout
from stm.io.tables.sources.file_grid import file_grid
from stm.io.tables.sources.frame_grid import frame_grid
from stm.io.tables.sources.grid import Grid
from stm.io.tables.table import Table

if TYPE_CHECKING:
    import pandas as pd

SETS = {"deep": FOLDER / "frp_deep_45.csv", "slender": FOLDER / "frp_slender_177.csv"}
_READING_OPTIONS: Final = ("columns", "ignore", "sheet", "encoding", "decimal", "mapping")


class ReadingOptions(TypedDict, total=False):
    """The user's options for reading a table. `read_file` describes them."""

    columns: Mapping[str, str | int] | None
    ignore: Iterable[str | int] | None
    sheet: str | None
    encoding: str | None
    decimal: str | None
    mapping: str | PathLike[str] | None


def _cautions(table: Table, columns: Sequence[Column]) -> Iterator[str]:
    """Remark on what was read as it stands, but is unlikely to be what the user meant."""
    if table.has("V_u") and (table.column("V_u") == 0).all():
        yield "Every V_u is 0, so no beam carries a load. If they are formulas, recalculate and save the workbook."
    for column in columns:
        name = column.header.strip().lower().replace(" ", "_")
        if not (column.field or column.user_specified) and "_" in name and name in OPTIONS:
            yield f"The column {quote(column.header)} is not used. An option is given once, for the whole table."


def _passed_over_field(column: Column) -> str:
    """The field that an unread column plainly gives, by its header or by its names of bar materials; or else ''."""
    if column.user_specified:
        return ""
    header = read_header(column.header)
    if header.field and not header.doubt:
        return header.field
    texts = [str(cell).strip().lower() for cell in column.sample("bar").cells]
    return "bar" if texts and set(texts) <= {bar.lower() for bar in BARS} else ""


def _table_from_grid(grid: Grid, columns: list[Column], choices: Choices, *, forces_in_kN: bool) -> Table:
    columns = table_columns(columns, grid)
    columns = without_remarks(columns, grid)
    columns = with_series_filled(columns, grid)
    columns = with_overrides(columns, len(grid.lines), choices.fields)
    table = assemble(
        columns,
        grid.lines,
        decimal=choices.texts.get("decimal"),
        usual_decimal=None if grid.delimiter == ";" else ".",
        forces_in_kN=forces_in_kN,
        errors=grid.errors,
        notes=grid.notes,
        title=grid.title,
    )
    return replace(
        table, notes=(*table.notes, *_cautions(table, columns)), row_term="line" if grid.delimiter else "row"
    )


def _field_of(name: str) -> str:
    return named_field(name, "field").field


def _read_table(source: Path | pd.DataFrame, typed: Choices, mapping: object) -> tuple[Table, ToSave]:
    """Read a table, and describe the choices with which it was read."""
    if not isinstance(mapping, str | PathLike | None):
        raise InputError(
            f"mapping is {quote(mapping)}: give a mapping file's path. A dict goes in 'columns'.", "mapping"
        )
    path = source if isinstance(source, Path) else None
    reading = Reading(typed, None if mapping is None else Path(mapping), path, _field_of)
    choices = reading.choices
    score = Layout(choices.columns, choices.ignore).score
    if isinstance(source, Path):
        grid = file_grid(source, score, choices.texts.get("sheet"), choices.texts.get("encoding"))
    else:
        grid = frame_grid(source, score)
    headers = Headers(grid.headings)
    reading.locate(headers)
    columns = Layout(choices.columns, choices.ignore).columns(grid)
    fields = [column.field or _passed_over_field(column) for column in columns]
    chosen = {position: column.field for position, column in enumerate(columns) if column.user_specified}
    reading.check_decimal(column for column in columns if column.field and FILE_FIELDS[column.field].kind not in WORDS)
    reading.check_rivals(headers, chosen, fields)
    reading.add_fields(headers, fields)
    grid.notes[:0] = reading.notes
    table = _table_from_grid(grid, columns, choices, forces_in_kN=path is not None)
    table = (
        replace(table, source=str(source))
        if isinstance(source, Path)
        else replace(table, lines=source.index[table.lines])
    )
    return table, partial(reading.to_save, headers, chosen, fields)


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
    mapping: str | PathLike[str] | None = None,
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
        mapping: A file that `save_mapping` wrote. The other arguments win over it.
        overrides: Values from flags, by field. They replace the file's in every row.

    Returns:
        The beams. A faulty row does not stop the others: see `Table.errors`.

    Raises:
        InputError: The file cannot be read, an option does not apply, or a column's meaning or unit is unclear.
    """
    typed = Choices.of(columns, ignore, overrides, sheet=sheet, encoding=encoding, decimal=decimal)
    if path is not None and path.suffix.lower() != ".toml":
        return read_table(path, typed, mapping)[0]
    try:
        if columns or ignore or sheet:
            raise InputError("The options 'column', 'ignore' and 'sheet' apply to a table, not to a single beam.")
        if mapping is not None:
            raise InputError("The option 'mapping' applies to a table, not to a single beam.", "mapping")
        if path is None:
            return read_keys({}, None, overrides, decimal=decimal)
        keys, notes = file_keys(path, encoding)
        if is_mapping(keys):
            raise InputError("This is a mapping, not a beam file. Name the table, and give this file as its 'mapping'.")
        return read_keys(keys, path.parent, overrides, decimal=decimal, notes=notes, source=str(path))
    except InputError as error:
        raise error.within(path) from None


def read_table(path: Path, typed: Choices, mapping: str | PathLike[str] | None) -> tuple[Table, ToSave]:
    """Read a table of beams.

    Args:
        path: A text table or a workbook.
        typed: The choices that are given with this run.
        mapping: A mapping file for the other choices, if there is one.

    Returns:
        The beams, and the function that gives all the choices with which they were read.

    Raises:
        InputError: The table or the mapping cannot be read, or they do not fit each other.
    """
    try:
        return _read_table(path, typed, mapping)
    except InputError as error:
        raise error.within(path) from None


def _typed(options: ReadingOptions, fields: Mapping[str, object] | None = None) -> Choices:
    texts = {name: options.get(name) for name in ("sheet", "encoding", "decimal")}
    return Choices.of(options.get("columns"), options.get("ignore"), fields, **texts)


def _is_frame(source: object) -> TypeGuard[pd.DataFrame]:
    return hasattr(source, "iloc") and hasattr(source, "columns")


def read(source: object, **options: Unpack[ReadingOptions]) -> Table:
    """Read beams from whatever the user passes.

    Args:
        source: A file's path, the name of a shipped set, a DataFrame, a `Beam` or a `Table`.
        **options: As for `read_file`. A DataFrame uses only `columns`, `ignore`, `decimal` and `mapping`.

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
    if _is_frame(source):
        return _read_table(source, _typed(options), options.get("mapping"))[0]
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
        **how: `columns`, `ignore`, `sheet`, `encoding`, `decimal` and `mapping`, as for `solve`.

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


def save_mapping(
    table: str | PathLike[str] | pd.DataFrame,
    path: str | PathLike[str],
    *,
    fields: Mapping[str, str | float] | None = None,
    **how: Unpack[ReadingOptions],
) -> None:
    """Read a table of beams, and save the choices with which it was read, for `mapping=` and `--mapping`.

    Args:
        table: A table's path, or a DataFrame.
        path: The .toml file to write. It replaces only an earlier mapping.
        fields: Values for every row, written as in a beam file, such as {"bar": "steel", "E": "200 GPa"}.
        **how: `columns`, `ignore`, `sheet`, `encoding`, `decimal` and `mapping`, as for `solve`.

    Raises:
        InputError: The table cannot be read with these choices, or the file cannot be written.
    """
    for name in how.keys() - set(_READING_OPTIONS):
        raise InputError(f"The option {quote(name)} is not known.{did_you_mean(name, _READING_OPTIONS)}", name)
    mapping = how.get("mapping")
    inputs = [Path(source) for source in (table, mapping) if isinstance(source, str | PathLike)]
    check_mapping_target(Path(path), inputs)
    if isinstance(table, str | PathLike) and Path(table).suffix.lower() != ".toml":
        _, to_save = read_table(Path(table), _typed(how, fields), mapping)
    elif _is_frame(table):
        _, to_save = _read_table(table, _typed(how, fields), mapping)
    else:
        raise InputError(f"{quote(table)} is not a DataFrame or a table's path.")
    write_mapping(to_save(), Path(path))
