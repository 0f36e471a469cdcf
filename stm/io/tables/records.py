"""Tables of plain values, as columns or rows, under keys that carry their units."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, repeat
from typing import TYPE_CHECKING, Any

import numpy as np

from stm.base.quantities import key, unit
from stm.io.tables.cells import Shown
from stm.io.tables.table import Table

if TYPE_CHECKING:
    import pandas as pd

Columns = dict[str, list[Any]]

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


def cells(values: np.ndarray, kind: str = "number", units: str = "si") -> list[Any]:
    """In the shown unit, with None for NaN and infinity."""
    shown, gaps = values / unit(kind, units).size, ~np.isfinite(values)
    return (np.where(gaps, np.array(None), shown) if gaps.any() else shown).tolist()


def _plain(cell: Any) -> Any:
    if isinstance(cell, Shown) and cell.suffix:
        return cell.text
    if isinstance(cell, float):
        return float(cell) if math.isfinite(cell) else None
    return cell


def with_extras(columns: Columns, table: Table) -> Columns:
    """Add the input's other columns. One that might pass for a result gets the prefix 'input_'."""
    taken = {"checks", "design_checks", "governs", "design_governs", "utilisation", "verdict", "ratio", "sizing"}
    taken |= {"reasons", "not_checked", "options", "design_theta_deg"}
    kinds = KINDS | {"design_z": "length", "design_l_c": "length"}
    kinds |= {name: "force" for name in ("V_u", "V_test") if table.has(name)}
    taken |= {key(name, kind, units) for name, kind in kinds.items() for units in ("si", "us")}
    for header, found in table.extras.items():
        while header in columns or header in taken:
            header = "input_" + header
        columns[header] = [_plain(cell) for cell in (found.tolist() if isinstance(found, np.ndarray) else found)]
    return columns


def merged_headers(parts: Iterable[Iterable[str]]) -> list[str]:
    """Every part's keys, each new one placed after the key that it follows in its own part."""
    order: list[str] = []
    for part in parts:
        place = 0
        for name in part:
            if name not in order:
                order.insert(place, name)
            place = order.index(name) + 1
    return order


def _filled(parts: Sequence[Columns], name: str) -> list[list[Any]]:
    return [part.get(name) or [None] * len(part["model"]) for part in parts]


def interleaved(parts: Sequence[Columns]) -> Columns:
    """Several models' columns for the same beams, with each beam's rows together."""
    if len(parts) == 1:
        return parts[0]
    return {name: list(chain.from_iterable(zip(*_filled(parts, name), strict=True))) for name in merged_headers(parts)}


def stacked(parts: Sequence[Columns]) -> Columns:
    return {name: list(chain.from_iterable(_filled(parts, name))) for name in merged_headers(parts)}


def as_rows(columns: Mapping[str, Sequence[Any]]) -> list[dict[str, Any]]:
    """A key is left out where it does not apply."""
    rows = list(map(dict, map(zip, repeat(tuple(columns)), zip(*columns.values(), strict=True))))
    for name, values in columns.items():
        for row in (row for row, value in zip(rows, values, strict=True) if value is None) if None in values else ():
            del row[name]
    return rows


def as_columns(rows: Sequence[Mapping[str, Any]]) -> Columns:
    return {name: [row.get(name) for row in rows] for name in merged_headers(rows)}


def flat(columns: Columns) -> Columns:
    """With each row's lists of text as one text, for CSV, xlsx and DataFrames."""
    if "warnings" not in columns:
        return columns
    kept = {name: values for name, values in columns.items() if name not in ("checks", "design_checks")}
    return kept | {
        name: [" | ".join(texts) if isinstance(texts, tuple) else texts for texts in columns[name]]
        for name in ("warnings", "reasons", "not_checked", "options")
        if name in columns
    }


def frame(columns: Columns) -> pd.DataFrame:
    import pandas as pd

    found = pd.DataFrame(flat(columns))
    return found.astype({name: float for name in found if name != "error" and found[name].isna().all()})
