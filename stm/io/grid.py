"""The cells of a CSV, TSV or xlsx file, from its header row down."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from stm.base import limits
from stm.base.errors import InputError, StmError, did_you_mean, quote
from stm.io.files import decode

Row = tuple[int, Sequence[Any]]
Score = Callable[[Sequence[Any]], int]
"""How many fields a row would name, if it were the header."""

_SEARCHED = 60
_NO_HEADER = (
    "No row names two or more fields, such as b, d and fc. Check the headers, or map them with "
    "--column field=header. A beam file's name ends in .toml."
)


@dataclass
class Grid:
    header: Sequence[Any]
    rows: list[Sequence[Any]]
    lines: list[int]
    """Each row's line in the file, or row in the sheet."""
    delimiter: str = ""
    """Empty for a sheet."""
    notes: list[str] = field(default_factory=list)


def _below_header(rows: Iterable[Row], score: Score) -> Grid:
    rows = iter(rows)
    top = list(islice(rows, _SEARCHED))
    scores = [score(cells) for _, cells in top]
    if max(scores, default=0) < 2:
        raise InputError(_NO_HEADER)
    first = scores.index(max(scores))
    grid, count = Grid(top[first][1], [], []), 0
    for part in (top[first + 1 :], rows):
        for line, cells in part:
            grid.lines.append(line)
            grid.rows.append(cells)
            count += max(len(cells), len(grid.header))
            if len(grid.rows) > limits.ROWS + 1 or count > limits.CELLS:
                raise InputError(f"The table is over the limit of {limits.ROWS} rows or {limits.CELLS} cells.")
    return grid


def _check_width(line: int, cells: Sequence[Any]) -> None:
    if len(cells) > limits.COLUMNS:
        raise InputError(f"Line {line} is over the limit of {limits.COLUMNS} columns.")


def _text_rows(text: str, delimiter: str) -> Iterator[Row]:
    reader, line = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True), 1
    try:
        for cells in reader:
            # A quote that is never closed would swallow the rows below it.
            if reader.line_num > line and any(
                sum(part.strip()[:1].isdigit() for part in inner.split(delimiter)) >= 3
                for cell in cells
                for inner in cell.split("\n")[1:]
            ):
                raise InputError(f"Line {line} opens a quote that runs into the next rows. Close it.")
            if "".join(cells).strip():
                _check_width(line, cells)
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"Line {line} cannot be read ({error}). Look for a quote that is not closed.") from None


def _best_delimiter(text: str, score: Score) -> tuple[int, str]:
    def best(delimiter: str) -> int:
        rows = csv.reader(io.StringIO(text[:100_000]), delimiter=delimiter, skipinitialspace=True)
        return max(map(score, islice(filter(any, rows), _SEARCHED)), default=0)

    return max(((best(delimiter), delimiter) for delimiter in ",;\t|"), key=lambda pair: pair[0])


def text_grid(data: bytes, score: Score, encoding: str | None) -> Grid:
    text, notes = decode(data, encoding, lambda start: _best_delimiter(start.replace("\r", "\n"), score)[0])
    if text.count("\n") - text.count("\n\n") > limits.ROWS + _SEARCHED:
        raise InputError(f"The table is over the limit of {limits.ROWS} rows.")
    delimiter = _best_delimiter(text, score)[1]
    grid = _below_header(_text_rows(text, delimiter), score)
    grid.delimiter, grid.notes = delimiter, notes
    return grid


def _cell(cell: Any) -> Any:
    value = cell.value
    if type(value) not in (int, float):
        return "" if value is None else str(value)
    shown_as_percent = "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
    return f"{value * 100:.12e} %" if shown_as_percent else value


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()
    count = 0
    for line, row in enumerate(sheet.iter_rows(), 1):
        count += len(row)
        if line > 2 * limits.ROWS or count > limits.CELLS:
            raise InputError(f"The sheet is over the limit of {limits.ROWS} rows or {limits.CELLS} cells.")
        cells = [_cell(cell) for cell in row]
        while cells and not str(cells[-1]).strip():
            cells.pop()
        if cells:
            _check_width(line, cells)
            yield line, cells


def _pick_sheet(book: Any, score: Score, sheet: str | None) -> Any:
    sheets = {page.title: page for page in book.worksheets}
    listed = ", ".join(map(quote, sheets))
    if sheet is not None:
        named = [page for title, page in sheets.items() if title.strip().casefold() == sheet.strip().casefold()]
        numbered = [page for number, page in enumerate(sheets.values(), 1) if str(number) == sheet]
        if not named + numbered:
            raise InputError(f"There is no sheet {quote(sheet)}, only {listed}.{did_you_mean(sheet, sheets)}")
        return (named + numbered)[0]
    found = [
        title
        for title, page in sheets.items()
        if any(score(cells) >= 2 for _, cells in islice(_sheet_rows(page), _SEARCHED))
    ]
    if len(found) > 1:
        raise InputError(f"Several sheets hold beams: {', '.join(map(quote, found))}. Choose one with --sheet.")
    if not found:
        raise InputError(_NO_HEADER)
    return sheets[found[0]]


def _inspect(data: bytes) -> list[str]:
    """Refuse a workbook that unpacks too large, and note formulas that were never calculated."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
            raise InputError(f"The workbook unpacks to over the limit of {limits.UNPACKED_BYTES // 10**6} MB.")
        sheets = (archive.read(name) for name in archive.namelist() if name.startswith("xl/worksheets/sheet"))
        if any(re.search(rb"</f>(<v ?/>|<v></v>)?</c>", xml) for xml in sheets):
            return ["Some formulas have no saved value and are read as empty. Recalculate and save the workbook."]
    return []


def sheet_grid(data: bytes, score: Score, sheet: str | None) -> Grid:
    import openpyxl

    try:
        notes = _inspect(data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            page = _pick_sheet(openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True), score, sheet)
            grid = _below_header(_sheet_rows(page), score)
    except StmError:
        raise
    except Exception:  # A damaged workbook can fail anywhere in the zip and XML readers.
        raise InputError("This is not an xlsx workbook, or it is damaged. Save it again as xlsx or CSV.") from None
    grid.notes = [f"Read the sheet {quote(page.title)}.", *notes]
    return grid
