"""The table in a workbook."""

import warnings
from collections.abc import Iterator
from itertools import islice
from typing import Any

from stm.base import limits
from stm.base.errors import InputError, StmError, did_you_mean, quote
from stm.io.tables.advice import flag, pastes
from stm.io.tables.cells import Unsaved
from stm.io.tables.sources.grid import Grid, Row, Score, check_width, gather, no_header
from stm.io.tables.sources.workbooks import Looks, Rows, Sheets, open_workbook, too_large


def _filled(rows: Rows, looks: Looks) -> Iterator[Row]:
    """The rows that hold something, with a merged cell's value in each cell that it covers."""
    count = 0
    spans: list[tuple[int, range, Any]] = []
    for line, cells in rows:
        count += len(cells)
        if line > 2 * limits.ROWS or count > limits.CELLS:
            raise too_large()
        while cells and not str(cells[-1]).strip() and not isinstance(cells[-1], Unsaved):
            cells.pop()
        spans = [span for span in spans if span[0] >= line]
        spans += [
            (last, part, cells[part.start]) for last, part in looks.merged.get(line, ()) if part.start < len(cells)
        ]
        if all(cell == "" for cell in cells):
            continue
        check_width(line, cells)
        for _, part, value in spans:
            for place in range(part.start, min(part.stop, limits.COLUMNS)) if value != "" else ():
                cells += [""] * (place + 1 - len(cells))
                cells[place] = value
        yield line, cells


def _pick(sheets: Sheets, score: Score, wanted: str | None) -> str:
    if wanted is not None:
        named = [title for title in sheets if title.strip().casefold() == wanted.strip().casefold()]
        named += [title for number, title in enumerate(sheets, 1) if str(number) == wanted]
        if not named:
            listed = ", ".join(map(quote, sheets))
            raise InputError(f"There is no sheet {quote(wanted)}, only {listed}.{did_you_mean(wanted, sheets)}")
        return named[0]
    if len(sheets) == 1:
        return next(iter(sheets))
    tops = {title: list(islice(_filled(read(Looks()), Looks()), limits.HEADER_ROWS)) for title, read in sheets.items()}
    found = [title for title, top in tops.items() if any(score(cells) >= 2 for _, cells in top)]
    if len(found) > 1:
        first = found[0] if pastes(found[0]) else str(list(sheets).index(found[0]) + 1)
        listed = ", ".join(map(quote, found))
        raise InputError(f"Several sheets hold beams: {listed}. Choose one with {flag('sheet', first)}")
    if not found:
        raise no_header([row for top in tops.values() for row in top])
    return found[0]


def sheet_grid(data: bytes, score: Score, sheet: str | None) -> Grid:
    looks = Looks()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            sheets = open_workbook(data)
            title = _pick(sheets, score, None if sheet is None else str(sheet))
            grid = gather(_filled(sheets[title](looks), looks), score, spread=lambda: not looks.merged)
    except (StmError, MemoryError):
        raise
    except Exception:  # A damaged workbook can fail anywhere in its library.
        raise InputError(
            "This workbook is damaged, protected by a password, or of another kind. Save it as plain xlsx or CSV."
        ) from None
    grid.notes = [f"Read the sheet {quote(title)}."]
    if looks.unsaved:
        grid.notes.append("Some formulas have no saved value. Recalculate and save the workbook.")
    if hidden := sorted(set(looks.hidden).intersection(grid.lines)):
        listed = ", ".join(map(str, hidden[:10])) + (f" and {len(hidden) - 10} more" if len(hidden) > 10 else "")
        grid.notes.append(f"Rows that are hidden or filtered out are solved too: {listed}.")
    return grid
