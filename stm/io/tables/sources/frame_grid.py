"""The table in a pandas DataFrame. Its header and first rows are read as a sheet's are."""

import re
from typing import Any

from stm.base import limits
from stm.base.foreign import has_unit
from stm.io.tables.sources.grid import Grid, Heading, Score, find_header
from stm.io.tables.sources.workbooks import too_large


def _cells(series: Any) -> Any:
    if has_unit(series.dtype):  # pint-pandas
        return list(series)
    if series.dtype.kind in "iuf":
        return series.to_numpy(na_value=float("nan"), dtype=float) if series.hasnans else series.to_numpy()
    return series.astype(object).where(series.notna(), None).tolist()


def _as_typed(labels: list[Any]) -> list[Any]:
    """Undo the names that pandas gives to an empty header and to a repeated one."""

    def typed(label: Any) -> Any:
        if not isinstance(label, str):
            return label
        repeated = re.fullmatch(r"(.+)\.[0-9]+", label)
        return "" if label.startswith("Unnamed: ") else repeated[1] if repeated and repeated[1] in labels else label

    return [typed(label) for label in labels]


def frame_grid(frame: Any, score: Score) -> Grid:
    """Its `lines` are the rows' places in the frame."""
    if len(frame) > limits.ROWS or frame.size > limits.CELLS or frame.shape[1] > limits.COLUMNS:
        raise too_large()
    columns = [_cells(frame.iloc[:, place]) for place in range(frame.shape[1])]
    labels = [_as_typed(list(frame.columns.get_level_values(level))) for level in range(frame.columns.nlevels)]
    top = [*labels, *zip(*(column[: limits.HEADER_ROWS] for column in columns), strict=True)]
    if max(map(score, top)) < 2:  # Unlike a file, a frame has a header even if no field is in it.
        headings, title, taken = [Heading(str(label)) for label in labels[-1]], "", len(labels)
    else:
        headings, title, taken = find_header(list(enumerate(top)), score)
    skipped = max(0, taken - len(labels))
    return Grid(headings, [column[skipped:] for column in columns], list(range(skipped, len(frame))), title)
