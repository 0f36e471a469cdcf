"""Which of a grid's columns and rows are the table, and which only stand near it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise

from stm.base.errors import InputError, quote
from stm.io.tables.cells import SUMMARIES, as_label, is_blank, is_empty, is_word
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.layout import is_unused
from stm.io.tables.sources.grid import Grid

_STATISTICS = SUMMARIES | {"min", "max", "minimum", "maximum", "count", "sd", "std dev", "standard deviation", "range"}
_DITTO = frozenset(['"', "''", "〃", "”", "ditto", "do."])
_FOOTNOTE = re.compile(r"[*†‡¹²³]|(notes?|source|units?)\b|(\S+ ){3}", re.I)
_SOURCE = re.compile(r"[^\W\d]{3}.*[ (](19|20)[0-9]{2}|\bet al\b")
"""A text that names a test series, and cannot be a beam whose row is empty."""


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


def _filled_down(names: list[str]) -> list[str]:
    filled = names[:1]
    for name in names[1:]:
        filled.append(name or filled[-1])
    return filled


def _rows_without_a_number(column: Column) -> list[int]:
    starts = (cell[:1].isdigit() if isinstance(cell, str) else not is_blank(cell) for cell in column.cells)
    return [row for row, is_number in enumerate(starts) if not is_number]


def _lone_texts(columns: Sequence[Column]) -> dict[int, tuple[str, bool]]:
    """The rows that hold one text and nothing else, and whether it is merged across the table."""
    width = next((column for column in columns if column.field == "b"), None)
    found = {}
    for row in _rows_without_a_number(width) if width else ():
        filled = [column for column in columns if not is_empty(column.cells[row])]
        texts = {as_label(column.cells[row]) for column in filled}
        if len(texts) == 1 and filled[0] is columns[0] and is_word(text := texts.pop()):
            found[row] = (text, len(filled) > 2)
    return found


def without_remarks(columns: list[Column], grid: Grid) -> list[Column]:
    """Footnotes join the title. Rows that only name the series below them become a column."""
    lone, size = _lone_texts(columns), len(grid.lines)
    while size - 1 in lone and (lone[size - 1][1] or _FOOTNOTE.match(lone[size - 1][0])):
        size -= 1
    gone = set(range(size, len(grid.lines)))
    if gone:
        grid.title += "".join(f"\n{lone[row][0]}" for row in sorted(gone))
        grid.notes.append(f"Not part of the table: the text under it, from {quote(lone[size][0])}.")
    named = {row: text for row, (text, merged) in lone.items() if row < size and (merged or _SOURCE.search(text))}
    if 0 in named and not any(column.field == "series" for column in columns):
        names = _filled_down([named.get(row, "") for row in range(len(grid.lines))])
        columns = [*columns, Column("series", names, "series")]
        grid.notes.append(f"A row with one text, such as {quote(named[0])}, names the series below it.")
        gone |= named.keys()
    if gone:
        _without_rows(columns, grid, gone)
    return columns


def with_series_filled(columns: list[Column], grid: Grid) -> list[Column]:
    """Where each series is named only once, the name holds for the rows below it."""
    series = next((column for column in columns if column.field == "series"), None)
    if series is None:
        return columns
    names = ["" if (name := as_label(cell)).lower() in _DITTO else name for cell in series.cells]
    repeated = any(name and name == following for name, following in pairwise(names))
    if not names or not names[0] or all(names) or repeated:
        return columns
    names = _filled_down(names)
    grid.notes.append(f"{quote(series.header)} names each series once: an empty cell takes the name above it.")
    others = [column for column in columns if column is not series]
    headings = {row for row in _empty_rows(others, len(names)) if not is_empty(series.cells[row])}
    columns = [replace(column, cells=names) if column is series else column for column in columns]
    if headings:
        _without_rows(columns, grid, headings)
    return columns
