"""The table in a CSV or TSV file."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from stm.base import limits
from stm.base.errors import InputError
from stm.io.opening import decode
from stm.io.tables.sources.grid import Grid, Row, Score, check_width, find_header, gather
from stm.io.tables.sources.workbooks import too_large


def _lines(text: str) -> Iterator[str]:
    """StringIO would hold a second copy, at four bytes a letter."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + 100_000) + 1 or len(text)
        yield from io.StringIO(text[start:end])
        start = end


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    reader, line = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True), 1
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
                check_width(line, cells)
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"Line {line} cannot be read ({error}). Look for a quote that is not closed.") from None


def _best_delimiter(text: str, score: Score) -> tuple[int, str]:
    def best(delimiter: str) -> int:
        rows = csv.reader(io.StringIO(text[:100_000]), delimiter=delimiter, skipinitialspace=True)
        return max(map(score, islice(filter(any, rows), limits.HEADER_ROWS)), default=0)

    return max(((best(delimiter), delimiter) for delimiter in ",;\t|"), key=lambda pair: pair[0])


def _check_size(text: str, delimiter: str, score: Score) -> None:
    """By counting lines, before any is parsed."""
    headings, _, taken = find_header(list(islice(_rows(text, delimiter), limits.HEADER_ROWS)), score)
    most = min(limits.ROWS, limits.CELLS // len(headings)) + taken
    if text.count("\n") >= most:
        filled = re.finditer(rf"[^\s{re.escape(delimiter)}].*", text)
        if next(islice(filled, most, None), None):
            raise too_large()


def text_grid(data: bytes, score: Score, encoding: str | None) -> Grid:
    text, notes = decode(data, encoding, lambda start: _best_delimiter(start.replace("\r", "\n"), score)[0])
    if re.match(r'\s*[\[{]\s*[{"]\s*"?\w+":', text):
        raise InputError("This is JSON, such as stm writes its results in. Give the beams as a table or a .toml file.")
    delimiter = _best_delimiter(text, score)[1]
    _check_size(text, delimiter, score)
    grid = gather(_rows(text, delimiter), score, delimiter)
    grid.notes = notes
    return grid
