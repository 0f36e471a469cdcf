"""Values that hold for every row, from flags or a mapping, in the place of a file's own columns."""

from collections.abc import Mapping
from dataclasses import replace

from stm.base.errors import InputError
from stm.base.fields import PARTS, WEB_BARS, twin
from stm.io.files.beam import single_column
from stm.io.tables.assemble import assemble
from stm.io.tables.columns.column import Column


def superseded_fields(fields: set[str]) -> set[str | None]:
    """Find what a value for some fields replaces.

    Args:
        fields: The fields that have values.

    Returns:
        These fields, and every other field that gives the same quantity, in whole or in part.
    """
    superseded: set[str | None] = set()
    for name in fields:
        superseded |= {name, twin(name)}
        if name in PARTS:
            superseded |= {PARTS[name], twin(PARTS[name])}
    superseded |= {part for part, whole in PARTS.items() if {whole, twin(whole)} & fields}
    superseded |= {spacing for name, (_, spacing) in WEB_BARS.items() if name in fields}
    return superseded


def flag_columns(overrides: Mapping[str, str]) -> list[Column]:
    """Turn the values into columns of one cell.

    Args:
        overrides: The values, by field.

    Returns:
        A column for each.

    Raises:
        InputError: A field or a value is unusable. That is an error of the command, and not of every row.
    """
    columns = [single_column(name, value, "flag") for name, value in overrides.items()]
    faults = [
        fault
        for column in columns
        if column.field not in PARTS
        for fault in assemble([column], None, judged=False).cell_faults
    ]
    if faults:
        raise InputError.of(faults)
    return columns


def with_overrides(columns: list[Column], row_count: int, overrides: Mapping[str, str]) -> list[Column]:
    """Put the values in the place of the columns that give the same quantities.

    Args:
        columns: The file's columns.
        row_count: Their length.
        overrides: The values, by field.

    Returns:
        The other columns, and one for each value.

    Raises:
        InputError: A field or a value is unusable.
    """
    new_columns = flag_columns(overrides)
    superseded = superseded_fields({column.field for column in new_columns})
    kept = [column for column in columns if column.field not in superseded]
    return kept + [replace(column, cells=list(column.cells) * row_count) for column in new_columns]
