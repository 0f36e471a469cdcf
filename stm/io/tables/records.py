"""Tables of results as plain values, in columns or rows, under keys that carry their units."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, repeat
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

import numpy as np

from stm.base.quantities import key, unit
from stm.io.tables.cells import Cell, FormattedNumber
from stm.io.tables.table import Table

if TYPE_CHECKING:
    import pandas as pd

Columns: TypeAlias = dict[str, list[Any]]
"""A table of results: each key's values, one for each row. The columns hold values of different types."""
ReadOnlyColumns: TypeAlias = Mapping[str, Sequence[object]]
"""Any table of results, for a function that only reads it."""

_Value = TypeVar("_Value")

KINDS = {
    **dict.fromkeys(("V_n", "V_lower", "V_upper", "V_k", "V_design"), "force"),
    "theta": "angle",
    "nu": "number",
    **dict.fromkeys(("z", "l_a", "l_c"), "length"),
    "A_str": "area",
    **dict.fromkeys(("f_1", "f_2", "f_t"), "stress"),
    "F_c": "force",
    "T": "force",
    "tie_strain": "number",
}
"""The kind of quantity of each result that a table can show."""


def cells(values: np.ndarray, kind: str = "number", units: str = "si") -> list[Any]:
    """Convert an array of results to an output column.

    Args:
        values: The results, in N, mm, MPa and radians.
        kind: Their kind of quantity, such as 'force'.
        units: The output's system of units, 'si' or 'us'.

    Returns:
        The values as floats in the output's unit, with None for NaN and infinity.
    """
    converted = values / unit(kind, units).size
    gaps = ~np.isfinite(values)
    return (np.where(gaps, np.array(None), converted) if gaps.any() else converted).tolist()


def output_cell(cell: Cell) -> object:
    """Prepare an input's cell to be carried through to the results.

    Args:
        cell: Any cell.

    Returns:
        A plain value. A number that a sheet displays with a unit becomes that text, and NaN becomes None.
    """
    if isinstance(cell, FormattedNumber) and cell.suffix:
        return cell.text
    if isinstance(cell, float):
        return float(cell) if math.isfinite(cell) else None
    return cell


def with_extras(columns: Columns, table: Table) -> Columns:
    """Add the input's unread columns to the results. One that could be mistaken for a result gets the prefix 'input_'.

    Args:
        columns: The results, with one row for each row of the table. They are changed in place.
        table: The input.

    Returns:
        `columns`.
    """
    reserved = {"checks", "design_checks", "governs", "design_governs", "utilisation", "verdict", "ratio", "sizing"}
    reserved |= {"reasons", "not_checked", "options", "design_theta_deg"}
    kinds = KINDS | {"design_z": "length", "design_l_c": "length"}
    kinds |= {name: "force" for name in ("V_u", "V_test") if table.has(name)}
    reserved |= {key(name, kind, units) for name, kind in kinds.items() for units in ("si", "us")}
    for header, input_cells in table.extras.items():
        while header in columns or header in reserved:
            header = "input_" + header
        if isinstance(input_cells, np.ndarray):
            input_cells = input_cells.tolist()
        columns[header] = [output_cell(cell) for cell in input_cells]
    return columns


def merged_headers(parts: Iterable[Iterable[str]]) -> list[str]:
    """Merge several lists of headers into one.

    Args:
        parts: The headers of each part of a table.

    Returns:
        Every header once. A new header is placed after the one that it follows in its own part.
    """
    headers: list[str] = []
    for part in parts:
        position = 0
        for name in part:
            if name not in headers:
                headers.insert(position, name)
            position = headers.index(name) + 1
    return headers


def _column_of_each_part(parts: Sequence[ReadOnlyColumns], name: str) -> list[Sequence[object]]:
    return [part.get(name) or [None] * len(part["model"]) for part in parts]


def interleaved(parts: Sequence[Columns]) -> Columns:
    """Join several models' results for the same beams, keeping each beam's rows together.

    Args:
        parts: Each model's results. All have the column 'model' and the same number of rows.

    Returns:
        One table, with None where a model lacks a column.
    """
    if len(parts) == 1:
        return parts[0]
    return {
        name: list(chain.from_iterable(zip(*_column_of_each_part(parts, name), strict=True)))
        for name in merged_headers(parts)
    }


def stacked(parts: Sequence[ReadOnlyColumns]) -> dict[str, list[object]]:
    """Join several tables of results, one below another.

    Args:
        parts: The tables. All have the column 'model'.

    Returns:
        One table, with None where a part lacks a column.
    """
    return {name: list(chain.from_iterable(_column_of_each_part(parts, name))) for name in merged_headers(parts)}


def as_rows(columns: Mapping[str, Sequence[_Value | None]]) -> list[dict[str, _Value]]:
    """Turn columns into rows.

    Args:
        columns: Each key's values, with None where the key does not apply.

    Returns:
        A dictionary for each row, without the keys that do not apply to it.
    """
    # Building whole rows with `map` and then deleting the gaps keeps the loop over cells out of Python.
    rows = list(map(dict, map(zip, repeat(tuple(columns)), zip(*columns.values(), strict=True))))
    for name, values in columns.items():
        if None in values:
            for row, value in zip(rows, values, strict=True):
                if value is None:
                    del row[name]
    return rows


def as_columns(rows: Sequence[Mapping[str, _Value]]) -> dict[str, list[_Value | None]]:
    """Turn rows into columns.

    Args:
        rows: A mapping for each row. Their keys may differ.

    Returns:
        Each key's values, with None where a row lacks the key.
    """
    return {name: [row.get(name) for row in rows] for name in merged_headers(rows)}


def flattened(columns: ReadOnlyColumns) -> ReadOnlyColumns:
    """Remove the nested values that CSV, xlsx and DataFrames cannot hold.

    Args:
        columns: A table of results. One without the column 'warnings' is taken to be flat already.

    Returns:
        The table without its lists of checks, and with each tuple of messages joined by ' | '.
    """
    if "warnings" not in columns:
        return columns
    flat = {name: values for name, values in columns.items() if name not in ("checks", "design_checks")}
    for name in ("warnings", "reasons", "not_checked", "options", "required_details", "assumptions"):
        if name in columns:
            flat[name] = [" | ".join(texts) if isinstance(texts, tuple) else texts for texts in columns[name]]
    return flat


def frame(columns: ReadOnlyColumns) -> pd.DataFrame:
    """Convert a table of results to a DataFrame.

    Args:
        columns: The results.

    Returns:
        The flattened table. A column without any value is of type float, unless it is 'error'.
    """
    import pandas as pd

    results = pd.DataFrame(flattened(columns))
    return results.astype({name: float for name in results if name != "error" and results[name].isna().all()})
