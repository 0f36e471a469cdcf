"""Which of a grid's columns and rows are the table, and which only stand near it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise

from stm.base.errors import InputError, quote
from stm.io.cells import SUMMARIES, as_label, is_blank, is_empty
from stm.io.columns import Column
from stm.io.grid import Grid
from stm.io.layout import is_unused

_STATISTICS = SUMMARIES | {"min", "max", "minimum", "maximum", "count", "sd", "std dev", "standard deviation", "range"}
_DITTO = frozenset(['"', "''", "〃", "”", "ditto", "do."])


def _labels_statistics(column: Column) -> bool:
    words = {as_label(cell).lower().rstrip(":.") for cell in islice(column.cells, 200) if not is_blank(cell)}
    return not column.field and 2 * len(words & _STATISTICS) >= max(len(words), 1)


def _depth(columns: Sequence[Column]) -> int:
    return max(sum(not is_empty(cell) for cell in column.cells) for column in columns)


def _blocks(columns: list[Column], grid: Grid) -> list[list[Column]]:
    """Runs of columns, parted by empty ones and before a column that labels statistics."""
    blocks: list[list[Column]] = [[]]
    for column, heading in zip(columns, grid.headings, strict=True):
        unused = is_unused(column, heading)
        if unused or _labels_statistics(column):
            blocks.append([])
        if not unused:
            blocks[-1].append(column)
    return [block for block in blocks if block]


def _fields(block: Sequence[Column]) -> set[str]:
    return {column.field for column in block} - {""}


def _is_aside(block: list[Column], main: list[Column]) -> bool:
    if block is main or any(column.said and column.field for column in block):
        return False
    own = _fields(block)
    if _labels_statistics(block[0]) and own <= _fields(main):
        return bool(own) or len(block) < 4 or _depth(block) != _depth(main)
    if len(own) > 2 and {"b", "d"} <= own <= _fields(main) and len(own) >= len(_fields(main)) - 1:
        raise InputError(f"A second table starts at {quote(block[0].header)}. Put its rows under the first one's.")
    return bool(own) and own <= _fields(main) and _depth(block) < _depth(main)


def _without_rows(columns: list[Column], grid: Grid, gone: set[int]) -> None:
    kept = [row for row in range(len(grid.lines)) if row not in gone]
    for column in columns:
        column.cells = [column.cells[row] for row in kept]
    grid.errors = {new: grid.errors[old] for new, old in enumerate(kept) if old in grid.errors}
    grid.lines = [grid.lines[row] for row in kept]


def _empty_rows(columns: Sequence[Column], size: int) -> set[int]:
    rows = set(range(size))
    for column in columns:
        rows = {row for row in sorted(rows) if is_empty(column.cells[row])}
    return rows


def table_columns(columns: list[Column], grid: Grid) -> list[Column]:
    """Without empty columns and a block of statistics at the side. Rows that only that block fills leave the grid."""
    blocks = _blocks(columns, grid)
    main = max(blocks, key=lambda block: len(_fields(block)), default=[])
    kept: list[Column] = []
    aside: list[Column] = []
    for block in blocks:
        (aside if _is_aside(block, main) else kept).extend(block)
    if aside:
        grid.notes.append(f"Not part of the table: {', '.join(quote(column.header) for column in aside[:12])}.")
        _without_rows(kept, grid, _empty_rows(kept, len(grid.lines)))
    return kept


def with_series_filled(columns: list[Column], grid: Grid) -> list[Column]:
    """Where each series is named only once, the name holds for the rows below it."""
    series = next((column for column in columns if column.field == "series"), None)
    if series is None:
        return columns
    names = ["" if (name := as_label(cell)).lower() in _DITTO else name for cell in series.cells]
    repeated = any(name and name == following for name, following in pairwise(names))
    if not names or not names[0] or all(names) or repeated:
        return columns
    for row in range(1, len(names)):
        names[row] = names[row] or names[row - 1]
    grid.notes.append(f"{quote(series.header)} names each series once: an empty cell takes the name above it.")
    others = [column for column in columns if column is not series]
    headings = {row for row in _empty_rows(others, len(names)) if not is_empty(series.cells[row])}
    columns = [replace(column, cells=names) if column is series else column for column in columns]
    if headings:
        _without_rows(columns, grid, headings)
    return columns
