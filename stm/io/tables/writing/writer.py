"""Writing a table as CSV, JSON or xlsx. A spreadsheet never runs a user's text in these files as a formula."""

import codecs
import json
import re
import shutil
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import chain, islice
from pathlib import Path
from typing import TextIO

from stm.io.saving import atomic
from stm.io.tables.records import ReadOnlyColumns, as_rows
from stm.io.tables.writing.spool import Spooled, spooled
from stm.io.tables.writing.xlsx_writer import CONTROL_CHARACTERS, write_xlsx

_FORMULA_START = re.compile(r"\s*[=+\-@]")
_NUMBER_OR_DASH = re.compile(r"\s*([+-]?[0-9.,]+([eE][+-]?[0-9]+)?|-+)\s*")
_NEEDS_QUOTES = re.compile('[,;"\t\n]')
_MAX_INDENTED_ROWS = 200
"""A longer table in JSON has one line for each row."""

codecs.register_error("json", lambda error: (json.dumps(error.object[error.start : error.end])[1:-1], error.end))


def _csv_text(cell: object) -> str:
    if cell is None:
        return ""
    text = cell if isinstance(cell, str) else str(cell)
    if not text.isprintable():
        text = CONTROL_CHARACTERS.sub("\ufffd", text.replace("\r\n", "\n"))
    if _FORMULA_START.match(text) and not _NUMBER_OR_DASH.fullmatch(text):
        text = "'" + text  # This makes a spreadsheet show text that it would otherwise run.
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _csv_column(cells: Sequence[object]) -> tuple[str, Iterable[object]]:
    """Return a column's placeholder in the row template, and its values. Fourteen digits hide rounding noise."""
    types = set(map(type, cells))
    if types == {float}:
        return "%.14g", cells
    if types <= {float, type(None)}:
        return "%s", ["" if cell is None else f"{cell:.14g}" for cell in cells]
    if types <= {str, type(None)}:
        return "%s", map(lru_cache(maxsize=4096)(_csv_text), cells)
    return "%s", map(_csv_text, cells)


def write_csv(file: TextIO, table: Spooled) -> bool:
    """Write a table as RFC 4180 CSV, but with Unix line ends.

    The csv module takes twice as long, since it scans each repeated warning.

    Args:
        file: An open text stream.
        table: The results.

    Returns:
        Whether everything written was ASCII.
    """
    header = ",".join(map(_csv_text, table.headers)) + "\n"
    file.write(header)
    is_ascii = header.isascii()
    for part in table.parts:
        placeholders, columns = zip(*map(_csv_column, part), strict=True)
        row_template = ",".join(placeholders)
        rows = map(row_template.__mod__, zip(*columns, strict=True))
        while block := "\n".join(islice(rows, 2000)):
            file.write(block + "\n")
            is_ascii = is_ascii and block.isascii()
    return is_ascii


def _json_lines(rows: Sequence[Mapping[str, object]]) -> str:
    import orjson

    try:
        text = b",\n".join(orjson.dumps(row, default=str) for row in rows).decode()
    except TypeError:  # orjson refuses an integer beyond 64 bits, and text that is not valid Unicode.
        return ",\n".join(json.dumps(row, default=str) for row in rows)
    return text if text.isascii() else text.encode("ascii", "json").decode()


def write_json(file: TextIO, parts: Iterable[ReadOnlyColumns]) -> None:
    """Write a table as a JSON list of rows, in ASCII. A row omits the keys that do not apply to it.

    Args:
        file: An open text stream.
        parts: The results, a run of rows at a time.
    """
    rows = chain.from_iterable(map(as_rows, parts))
    block = list(islice(rows, _MAX_INDENTED_ROWS + 1))
    if len(block) <= _MAX_INDENTED_ROWS:
        file.write(json.dumps(block, indent=1, allow_nan=False, default=str) + "\n")
        return
    file.write("[\n" + _json_lines(block))
    while block := list(islice(rows, _MAX_INDENTED_ROWS)):
        file.write(",\n" + _json_lines(block))
    file.write("\n]\n")


def _add_byte_order_mark(path: Path) -> None:
    """Mark a CSV file as UTF-8, which Excel otherwise reads in the local code page.

    An ASCII file is left unmarked, since it needs no mark and scripts work better without one.
    """
    with atomic(path) as draft, draft.open("wb") as marked, path.open("rb") as unmarked:
        marked.write(codecs.BOM_UTF8)
        shutil.copyfileobj(unmarked, marked)


def write_table(path: Path, parts: Iterable[ReadOnlyColumns]) -> None:
    """Write a table to a file, whole or not at all.

    Args:
        path: The file. The ending .json or .xlsx chooses that format, and any other ending chooses CSV.
        parts: The results, a run of rows at a time. Only one part is in memory at once.

    Raises:
        InputError: The file cannot be written.
    """
    with atomic(path) as draft:
        if path.suffix.lower() == ".json":
            with draft.open("w", encoding="ascii") as file:
                write_json(file, parts)
            return
        with spooled(parts) as table:
            if path.suffix.lower() == ".xlsx":
                write_xlsx(draft, table)
                return
            with draft.open("w", encoding="utf-8", newline="") as file:
                is_ascii = write_csv(file, table)
        if not is_ascii:
            _add_byte_order_mark(draft)
