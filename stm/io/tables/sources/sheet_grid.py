"""The table in a workbook."""

import warnings
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from stm.base import limits
from stm.base.errors import InputError, StmError, did_you_mean, quote
from stm.base.progress import Task, task
from stm.io.tables.advice import flag, pastes
from stm.io.tables.cells import SheetCell, is_empty
from stm.io.tables.sources.grid import Grid, HeaderScore, Row, check_width, gather, no_header_error
from stm.io.tables.sources.workbooks import SheetMarkup, SheetRows, Sheets, open_workbook, too_large_error


class _MergedCell(NamedTuple):
    last_line: int
    columns: range
    value: SheetCell


def _non_empty_rows(rows: SheetRows, markup: SheetMarkup) -> Iterator[Row]:
    """Yield the rows that hold something, with a merged cell's value copied into each cell that it covers."""
    cell_count = 0
    merged_cells: list[_MergedCell] = []
    for line, cells in rows:
        cell_count += len(cells)
        if line > 2 * limits.ROWS or cell_count > limits.CELLS:
            raise too_large_error()
        markup.formulas.mark(line, cells)
        while cells and is_empty(cells[-1]):
            cells.pop()
        merged_cells = [merged for merged in merged_cells if merged.last_line >= line]
        for last_line, columns in markup.merged.get(line, ()):
            if columns.start < len(cells):
                merged_cells.append(_MergedCell(last_line, columns, cells[columns.start]))
        if not cells:
            continue
        check_width(line, cells)
        for _, columns, value in merged_cells:
            if not is_empty(value):
                for position in range(columns.start, min(columns.stop, limits.COLUMNS)):
                    cells += [""] * (position + 1 - len(cells))
                    cells[position] = value
        yield line, cells


def _reported(rows: Iterator[Row], markup: SheetMarkup, reading: Task) -> Iterator[Row]:
    for row in rows:
        reading.advance(markup.row_count)
        yield row


def _top_rows(read_rows: Callable[[SheetMarkup], SheetRows]) -> list[Row]:
    markup = SheetMarkup()
    return list(islice(_non_empty_rows(read_rows(markup), markup), limits.HEADER_ROWS))


def _find_sheet(sheets: Sheets, name_or_number: str) -> str:
    matches = [name for name in sheets if name.strip().casefold() == name_or_number.strip().casefold()]
    matches += [name for number, name in enumerate(sheets, 1) if str(number) == name_or_number]
    if not matches:
        listed = ", ".join(map(quote, sheets))
        hint = did_you_mean(name_or_number, sheets)
        raise InputError(f"There is no sheet {quote(name_or_number)}, only {listed}.{hint}")
    return matches[0]


def _only_sheet_with_beams(sheets: Sheets, score: HeaderScore) -> str:
    if len(sheets) == 1:
        return next(iter(sheets))
    top_rows = {name: _top_rows(read_rows) for name, read_rows in sheets.items()}
    with_beams = [name for name, rows in top_rows.items() if any(score(cells) >= 2 for _, cells in rows)]
    if not with_beams:
        raise no_header_error([row for rows in top_rows.values() for row in rows])
    first = with_beams[0]
    if len(with_beams) > 1:
        example = first if pastes(first) else str(list(sheets).index(first) + 1)
        listed = ", ".join(map(quote, with_beams))
        raise InputError(f"Several sheets hold beams: {listed}. Choose one with {flag('sheet', example)}")
    return first


def sheet_grid(content: bytes, score: HeaderScore, sheet: str | None) -> Grid:
    """Read one sheet of a workbook.

    Args:
        content: The bytes of an xlsx, xls or ods file.
        score: Counts the fields that a row would name as the header.
        sheet: The sheet's name, or its number from 1. None takes the only sheet that holds beams.

    Returns:
        The grid, with notes on the sheet that was read and on hidden rows.

    Raises:
        InputError: The workbook is damaged or too large, the sheet does not exist or has no header, or several
            sheets hold beams.
    """
    markup = SheetMarkup()
    try:
        with warnings.catch_warnings(), task("Reading the workbook") as reading:
            warnings.simplefilter("ignore")
            sheets = open_workbook(content)
            name = _only_sheet_with_beams(sheets, score) if sheet is None else _find_sheet(sheets, str(sheet))
            rows = _reported(_non_empty_rows(sheets[name](markup), markup), markup, reading)
            grid = gather(rows, score, extend_groups=lambda: not markup.merged)
    except (StmError, MemoryError):
        raise
    except Exception:  # A damaged workbook can fail anywhere in its library.
        raise InputError(
            "This workbook is damaged, protected by a password, or of another kind. Save it as plain xlsx or CSV."
        ) from None
    grid.notes = [f"Read the sheet {quote(name)}."]
    if hidden := sorted(set(markup.hidden).intersection(grid.lines)):
        listed = ", ".join(map(str, hidden[:10])) + (f" and {len(hidden) - 10} more" if len(hidden) > 10 else "")
        grid.notes.append(f"Rows that are hidden or filtered out are solved too: {listed}.")
    return grid
