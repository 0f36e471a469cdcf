"""The table in a pandas DataFrame. Its header and first rows are read in the same way as a sheet's."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from stm.base import limits
from stm.base.foreign import has_unit
from stm.io.tables.cells import Cell
from stm.io.tables.sources.grid import Grid, HeaderScore, Heading, find_header
from stm.io.tables.sources.workbooks import too_large_error

if TYPE_CHECKING:
    import pandas as pd


def _cells(series: pd.Series) -> Sequence[Cell]:
    """Return a numeric column as a NumPy array, which is read quickly, and any other as a list."""
    if has_unit(series.dtype):  # A column of pint-pandas keeps its unit in each cell.
        return list(series)
    if series.dtype.kind in "iuf":
        return series.to_numpy(na_value=float("nan"), dtype=float) if series.hasnans else series.to_numpy()
    return series.astype(object).where(series.notna(), None).tolist()


def _original_labels(labels: list[Cell]) -> list[Cell]:
    """Undo the names that pandas gives to an empty header and to a repeated one."""

    def original(label: Cell) -> Cell:
        if not isinstance(label, str):
            return label
        if label.startswith("Unnamed: "):
            return ""
        repeated = re.fullmatch(r"(.+)\.[0-9]+", label)
        return repeated[1] if repeated and repeated[1] in labels else label

    return [original(label) for label in labels]


def frame_grid(frame: pd.DataFrame, score: HeaderScore) -> Grid:
    """Read a DataFrame.

    Args:
        frame: The beams. The header may be in its column labels or in its first rows.
        score: Counts the fields that a row would name as the header.

    Returns:
        The grid, whose `lines` are the rows' positions in the frame.

    Raises:
        InputError: The frame is over the size limits.
    """
    if len(frame) > limits.ROWS or frame.size > limits.CELLS or frame.shape[1] > limits.COLUMNS:
        raise too_large_error()
    columns = [_cells(frame.iloc[:, position]) for position in range(frame.shape[1])]
    levels = range(frame.columns.nlevels)
    label_rows = [_original_labels(list(frame.columns.get_level_values(level))) for level in levels]
    top_rows = [*label_rows, *zip(*(column[: limits.HEADER_ROWS] for column in columns), strict=True)]
    if max(map(score, top_rows)) < 2:  # Unlike a file, a frame has a header even if it names no field.
        headings = [Heading(str(label)) for label in label_rows[-1]]
        title = ""
        header_row_count = len(label_rows)
    else:
        headings, title, header_row_count = find_header(list(enumerate(top_rows)), score)
    first_row = max(0, header_row_count - len(label_rows))
    return Grid(headings, [column[first_row:] for column in columns], list(range(first_row, len(frame))), title)
