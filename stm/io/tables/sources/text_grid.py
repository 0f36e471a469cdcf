"""The table in a CSV or TSV file."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from stm.base import limits
from stm.base.errors import InputError
from stm.base.progress import tracked
from stm.io.opening import decode
from stm.io.tables.sources.grid import Grid, HeaderScore, Row, check_width, find_header, gather
from stm.io.tables.sources.workbooks import too_large_error

_DELIMITERS = ",;\t|"


def _lines(text: str) -> Iterator[str]:
    """Yield the lines a block at a time. One StringIO would hold a second copy, at four bytes a character."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + 100_000) + 1 or len(text)
        yield from io.StringIO(text[start:end])
        start = end


def _has_swallowed_rows(cells: list[str], delimiter: str) -> bool:
    """Tell whether a cell's later lines look like rows of numbers, as they do after a quote that is not closed."""
    return any(
        sum(part.strip()[:1].isdigit() for part in later_line.split(delimiter)) >= 3
        for cell in cells
        for later_line in cell.split("\n")[1:]
    )


def _non_empty_rows(text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and _has_swallowed_rows(cells, delimiter):
                raise InputError(f"Line {line} opens a quote that runs into the next rows. Close it.")
            if "".join(cells).strip():
                check_width(line, cells)
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"Line {line} cannot be read ({error}). Look for a quote that is not closed.") from None


def _header_score(text: str, delimiter: str, score: HeaderScore) -> int:
    """Return the maximum number of fields that any of the first rows names, when split at this delimiter."""
    rows = csv.reader(io.StringIO(text[:100_000]), delimiter=delimiter, skipinitialspace=True)
    return max(map(score, islice(filter(any, rows), limits.HEADER_ROWS)), default=0)


def _check_size(text: str, delimiter: str, score: HeaderScore) -> None:
    """Refuse a table that is too large by counting its lines, before its body is parsed."""
    top_rows = list(islice(_non_empty_rows(text, delimiter), limits.HEADER_ROWS))
    headings, _, header_row_count = find_header(top_rows, score)
    max_lines = min(limits.ROWS, limits.CELLS // len(headings)) + header_row_count
    if text.count("\n") >= max_lines:
        non_empty_lines = re.finditer(rf"[^\s{re.escape(delimiter)}].*", text)
        if next(islice(non_empty_lines, max_lines, None), None):
            raise too_large_error()


def text_grid(content: bytes, score: HeaderScore, encoding: str | None) -> Grid:
    """Read a text table, separated by commas, semicolons, tabs or vertical bars.

    Args:
        content: The file's bytes.
        score: Counts the fields that a row would name as the header. It also chooses the separator and code page.
        encoding: The encoding that the user named, or None to detect it.

    Returns:
        The grid, with any notes on the encoding.

    Raises:
        InputError: The file cannot be decoded, is JSON, has no header or an unclosed quote, or is too large.
    """

    def score_decoding(start: str) -> int:
        return max(_header_score(start.replace("\r", "\n"), delimiter, score) for delimiter in _DELIMITERS)

    text, notes = decode(content, encoding, score_decoding)
    if re.match(r'\s*[\[{]\s*[{"]\s*"?\w+":', text):
        raise InputError("This is JSON, such as stm writes its results in. Give the beams as a table or a .toml file.")
    delimiter = max(_DELIMITERS, key=lambda candidate: _header_score(text, candidate, score))
    _check_size(text, delimiter, score)
    rows = tracked(_non_empty_rows(text, delimiter), "Reading the table", text.count("\n"))
    grid = gather(rows, score, delimiter)
    grid.notes = notes
    return grid
