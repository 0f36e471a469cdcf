"""Which of a grid's columns and rows belong to the table, and which are notes or statistics beside it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice, pairwise
from typing import NamedTuple, TypeVar

from stm.base.errors import InputError, quote
from stm.io.tables.cells import SUMMARY_LABELS, as_label, has_unsaved_formula, is_blank, is_empty, is_word
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.likeness import header_resembles, web_direction
from stm.io.tables.sources.grid import Grid

_STATISTICS = SUMMARY_LABELS | {"min", "max", "minimum", "maximum", "count", "range"}
_STATISTICS |= {"sd", "std dev", "standard deviation", "stdev.s", "st. dev", "std. dev", "stddev", "variance", "n"}
_STATISTICS |= {"s.d", "c.o.v", "cv", "std. deviation", "coefficient of variation"}
_LEGEND = re.compile(r"legend|key|symbols?|notation|abbreviations?|meaning|look-?up.*", re.I)
_LOOKUP_FIELDS = {"name", "bar", "E", "f_u", "area", "bar_diameter", "fc", "f_t", "bottom_bars"}
_VALUE_HEADER = re.compile(r"parameters?|constants?|statistics?|values?", re.I)
_DITTO = frozenset(['"', "''", "〃", "”", "ditto", "do."])
_FOOTNOTE = re.compile(r"[*†‡¹²³]|(notes?|source|units?)\b|(\S+ ){3}", re.I)
_CITATION = re.compile(r"[^\W\d]{3}.*[ (](19|20)[0-9]{2}|\bet al\b")
"""A text that names a test series, and cannot be the name of a beam whose row is empty."""

_AnyColumn = TypeVar("_AnyColumn", bound=Column)


class _TextRow(NamedTuple):
    """A row that holds one text and nothing else. The text may be merged across the table."""

    text: str
    is_merged: bool


def _labels(column: Column) -> set[str]:
    """Return a column's different texts, in lower case and without a unit such as that of 'CoV (%)'."""
    texts = (as_label(cell).lower() for cell in islice(column.cells, 200) if not is_blank(cell))
    return {re.sub(r" ?(\(%\)|\[%\]|%)$", "", text).rstrip(":.") for text in texts}


def _holds_statistics_labels(column: Column) -> bool:
    """Tell whether at least half of an unread column's different texts are words such as 'mean' and 'max'."""
    words = _labels(column)
    return (
        column.field in ("", "name", "series")
        and 2 * len(words & _STATISTICS) >= max(len(words), 1)
        and words & _STATISTICS != {"n"}
    )


def _filled_row_count(columns: Sequence[Column]) -> int:
    return max(sum(not is_empty(cell) for cell in column.cells) for column in columns)


def _blocks(columns: list[_AnyColumn], grid: Grid) -> list[list[_AnyColumn]]:
    """Split the columns into blocks, at each empty column and before each column of statistics' labels."""
    blocks: list[list[_AnyColumn]] = [[]]
    for column, heading in zip(columns, grid.headings, strict=True):
        is_gap = not heading.text and not column.user_specified and all(map(is_blank, column.cells))
        if is_gap or _holds_statistics_labels(column):
            blocks.append([])
        if not is_gap:
            blocks[-1].append(column)
    return [block for block in blocks if block]


def _fields(block: Sequence[Column]) -> set[str]:
    return {column.field for column in block} - {""}


def _main_block(blocks: list[list[_AnyColumn]]) -> list[_AnyColumn]:
    """Return the block that names most fields. Statistics may repeat all its headers, and so do not count."""
    plain = [block for block in blocks if not _holds_statistics_labels(block[0])]
    plain_fields = {"name", "series"}.union(*map(_fields, plain))
    tables = plain if all(_fields(block) <= plain_fields for block in blocks) else blocks
    return max(tables or blocks, key=lambda block: len(_fields(block)), default=[])


def _has_header(column: Column) -> bool:
    return column.header != f"column {column.address}"


def _has_lower_header(column: Column) -> bool:
    """Tell whether a column holds one word above nothing but numbers, as in a block that starts below the header."""
    cells = [cell for cell in column.cells if not is_blank(cell)]
    return len(cells) > 1 and is_word(cells[0]) and not any(map(is_word, cells[1:]))


def _is_apart(block: Sequence[Column], table: Sequence[Column], is_strict: bool) -> bool:
    """Tell whether a small block that names no field has rows of its own, and not one for each of the table's."""
    count = _filled_row_count(block)
    if not table or not 0 < count <= 40 or any(column.user_specified for column in block):
        return False
    labels = [cell for cell in block[0].cells if not is_empty(cell)]
    if not any(map(_has_header, block)):
        if len(block) > 1 and any(map(_has_lower_header, block)):
            return True
        is_a_remark = len(block) == 1 and all(map(is_word, labels))
        row_count = len(block[0].cells)
        is_row_for_row = _empty_rows(block, row_count) == _empty_rows(table, row_count)
        if is_row_for_row or (is_a_remark and count <= _filled_row_count(table)):
            return False
        return any(is_word(next((cell for cell in column.cells if not is_empty(cell)), "")) for column in block)
    if len(block) < 2:
        return False
    if any(not is_word(column.header) for column in block) or all(_VALUE_HEADER.match(c.header) for c in block[:2]):
        return True
    if count > _filled_row_count(table):
        return True
    has_labels = len(set(filter(is_word, labels))) == count and not any(map(is_empty, block[0].cells[:count]))
    has_values = any(not is_word(cell) and not is_blank(cell) for column in block[1:] for cell in column.cells)
    return is_strict and has_labels and has_values and count < _filled_row_count(table)


def _is_lookup_table(block: Sequence[Column], main_block: Sequence[Column], other_fields: set[str]) -> bool:
    """Tell whether a small block of materials or sizes repeats a field of the table, on rows of its own."""
    fields = _fields(block)
    repeated = fields & other_fields
    if len(block) < 2 or not repeated or not fields <= _LOOKUP_FIELDS:
        return False
    count = _filled_row_count(block)
    is_compact = not any(is_empty(cell) for column in block for cell in column.cells[: min(count, 40)])
    continues_rows = all(
        any(other.field == column.field and other.cells[:count] == column.cells[:count] for other in main_block)
        for column in block
        if column.field in repeated & {"name"}
    )
    is_keyed_by_beam = "name" in repeated and continues_rows
    return count <= 40 and is_compact and count != _filled_row_count(main_block) and not is_keyed_by_beam


def _is_side_block(block: Sequence[Column], main_block: Sequence[Column], other_fields: set[str]) -> bool:
    """Tell whether a block only summarises the main one. Refuse a block that is a second table of beams."""
    if block is main_block or any(column.user_specified and column.field for column in block):
        return False
    fields = _fields(block)
    main_fields = _fields(main_block)
    if _is_lookup_table(block, main_block, other_fields):
        return True
    if not fields - {"name", "series"} <= other_fields:
        return False
    if len(block) > 1 and any(_LEGEND.fullmatch(column.lower_header) for column in block):
        return _filled_row_count(block) <= 40 and len(fields) < 3
    if not fields <= other_fields and not _holds_statistics_labels(block[0]):
        return False
    if _holds_statistics_labels(block[0]):
        return bool(fields) or len(block) < 4 or _filled_row_count(block) != _filled_row_count(main_block)
    if len(fields) > 2 and {"b", "d"} <= fields and len(fields) >= len(main_fields) - 1:
        raise InputError(f"A second table starts at {quote(block[0].header)}. Put its rows under the first one's.")
    return bool(fields) and _filled_row_count(block) != _filled_row_count(main_block) and fields <= main_fields


def _remove_rows(columns: Sequence[Column], grid: Grid, removed: set[int]) -> None:
    kept = [row for row in range(len(grid.lines)) if row not in removed]
    for column in columns:
        column.cells = [column.cells[row] for row in kept]
    grid.errors = {new: grid.errors[old] for new, old in enumerate(kept) if old in grid.errors}
    grid.lines = [grid.lines[row] for row in kept]


def _empty_rows(columns: Sequence[Column], row_count: int) -> set[int]:
    rows = set(range(row_count))
    for column in columns:
        rows = {row for row in sorted(rows) if is_empty(column.cells[row])}
    return rows


def _may_be_web_bars(column: Column) -> bool:
    return bool(web_direction(column)) or any(header_resembles(column, name) for name in ("rho_v", "rho_h"))


def table_columns(
    columns: list[_AnyColumn], grid: Grid, may_be_load: Callable[[_AnyColumn], bool] | None = None
) -> list[_AnyColumn]:
    """Drop the empty columns, and any block at the side that is not part of the table.

    Args:
        columns: One for each of the grid's columns.
        grid: Their grid. It gets a note on a dropped block, and loses the rows that only that block fills.
        may_be_load: For a schedule, tells whether a column may hold a load. Its block is then dropped only if it is
            one of statistics. A schedule refuses unknown numbers, so a short list of labels and values is dropped too.

    Returns:
        The columns that belong to the table.

    Raises:
        InputError: A second table of beams stands beside the first.
    """
    blocks = _blocks(columns, grid)
    main_block = _main_block(blocks)
    table = [column for column in main_block if column.field]
    kept: list[_AnyColumn] = []
    dropped: list[_AnyColumn] = []
    for block in blocks:
        others = [other for other in blocks if other is not block and not any(other[0] is c for c in dropped)]
        tables = [other for other in others if other is main_block or not _holds_statistics_labels(other[0])]
        is_summary = _holds_statistics_labels(block[0]) and not _labels(block[0]) <= {"max", "min", "total"}
        is_side = _is_side_block(block, main_block, {name for other in tables for name in _fields(other)})
        if not is_side and not _fields(block) and not any(map(_may_be_web_bars, block)):
            is_side = _is_apart(block, table, is_strict=may_be_load is not None)
        if is_side and (is_summary or not may_be_load or not any(map(may_be_load, block))):
            dropped += block
        else:
            kept += block
    if dropped:
        grid.notes.append(f"Not part of the table: {', '.join(quote(column.header) for column in dropped[:12])}.")
        _remove_rows(kept, grid, _empty_rows(kept, len(grid.lines)))
    return kept


def _filled_down(names: list[str]) -> list[str]:
    filled = names[:1]
    for name in names[1:]:
        filled.append(name or filled[-1])
    return filled


def _rows_without_a_number(column: Column) -> list[int]:
    are_numbers = (cell[:1].isdigit() if isinstance(cell, str) else not is_blank(cell) for cell in column.cells)
    return [row for row, is_number in enumerate(are_numbers) if not is_number]


def _text_rows(columns: Sequence[Column]) -> dict[int, _TextRow]:
    """Find the rows that hold only one text, starting in the first column."""
    width_column = next((column for column in columns if column.field == "b"), None)
    if width_column is None:
        return {}
    text_rows = {}
    for row in _rows_without_a_number(width_column):
        filled = [column for column in columns if not is_empty(column.cells[row])]
        texts = {as_label(column.cells[row]) for column in filled}
        if len(texts) == 1 and filled[0] is columns[0] and is_word(text := texts.pop()):
            text_rows[row] = _TextRow(text, is_merged=len(filled) > 2)
    return text_rows


def _remove_rows_of_unread_formulas(columns: list[Column], grid: Grid) -> None:
    """Remove the rows that hold only uncalculated formulas in unread columns, as when one is filled down too far."""
    if not any(not column.field and has_unsaved_formula(column.cells) for column in columns):
        return
    unread_cells = [column.cells for column in columns if not column.field]
    rows = _empty_rows([column for column in columns if column.field], len(grid.lines))
    _remove_rows(columns, grid, {row for row in rows if all(is_blank(cells[row]) for cells in unread_cells)})


def without_remarks(columns: list[Column], grid: Grid) -> list[Column]:
    """Remove the footnotes under the table, and the rows that only name the test series below them.

    Args:
        columns: The table's columns. They lose those rows in place.
        grid: Their grid. It loses the same rows, and gets notes on them. The footnotes are added to its title.

    Returns:
        The columns, with a new one for the series if rows named them.
    """
    _remove_rows_of_unread_formulas(columns, grid)
    text_rows = _text_rows(columns)
    table_end = len(grid.lines)
    while (last := text_rows.get(table_end - 1)) and (last.is_merged or _FOOTNOTE.match(last.text)):
        table_end -= 1
    removed = set(range(table_end, len(grid.lines)))
    if removed:
        grid.title += "".join(f"\n{text_rows[row].text}" for row in sorted(removed))
        grid.notes.append(f"Not part of the table: the text under it, from {quote(text_rows[table_end].text)}.")
    series_rows = {
        row: text
        for row, (text, is_merged) in text_rows.items()
        if row < table_end and (is_merged or _CITATION.search(text))
    }
    if 0 in series_rows and not any(column.field == "series" for column in columns):
        names = _filled_down([series_rows.get(row, "") for row in range(len(grid.lines))])
        columns = [*columns, Column("series", names, "series")]
        grid.notes.append(f"A row with one text, such as {quote(series_rows[0])}, names the series below it.")
        removed |= series_rows.keys()
    if removed:
        _remove_rows(columns, grid, removed)
    return columns


def with_series_filled(columns: list[Column], grid: Grid) -> list[Column]:
    """Where each test series is named only once, copy its name into the empty and ditto cells below it.

    Args:
        columns: The table's columns.
        grid: Their grid. It gets a note, and loses any row that holds only a series' name.

    Returns:
        The columns, with the series filled in if that applies.
    """
    series = next((column for column in columns if column.field == "series"), None)
    if series is None or has_unsaved_formula(series.cells):
        return columns
    names = ["" if name.lower() in _DITTO else name for name in map(as_label, series.cells)]
    is_repeated = any(name and name == following for name, following in pairwise(names))
    if not names or not names[0] or all(names) or is_repeated:
        return columns
    names = _filled_down(names)
    grid.notes.append(f"{quote(series.header)} names each series once: an empty cell takes the name above it.")
    other_columns = [column for column in columns if column is not series]
    name_only_rows = {row for row in _empty_rows(other_columns, len(names)) if not is_empty(series.cells[row])}
    columns = [replace(column, cells=names) if column is series else column for column in columns]
    if name_only_rows:
        _remove_rows(columns, grid, name_only_rows)
    return columns
