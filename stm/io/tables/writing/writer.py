"""Writing a table as CSV, JSON or xlsx, with users' text kept inert."""

import codecs
import json
import re
import shutil
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain, islice
from pathlib import Path
from typing import Any, TextIO

from stm.io.saving import atomic
from stm.io.tables.records import Columns, as_rows
from stm.io.tables.writing.spool import Spooled, spooled
from stm.io.tables.writing.xlsx_writer import CONTROL, write_xlsx

_FORMULA = re.compile(r"\s*[=+\-@]")
_NUMBER = re.compile(r"\s*([+-]?[0-9.,]+([eE][+-]?[0-9]+)?|-+)\s*")
_QUOTED = re.compile('[,;"\t\n]')
_INDENTED = 200
"""A longer list in JSON has one line for each item."""

codecs.register_error("json", lambda error: (json.dumps(error.object[error.start : error.end])[1:-1], error.end))


def _csv_text(cell: Any) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else _csv_text(str(cell))
    cell = cell if cell.isprintable() else CONTROL.sub("\ufffd", cell.replace("\r\n", "\n"))
    if _FORMULA.match(cell) and not _NUMBER.fullmatch(cell):
        cell = "'" + cell  # This makes a spreadsheet show text that it would otherwise run.
    return '"' + cell.replace('"', '""') + '"' if _QUOTED.search(cell) else cell


def _csv_column(cells: Sequence[Any]) -> tuple[str, Iterable[Any]]:
    """A column's place in the row's template, and what fills it. Fourteen digits hide the noise of rounding."""
    kinds = set(map(type, cells))
    if kinds == {float}:
        return "%.14g", cells
    if kinds <= {float, type(None)}:
        return "%s", ["" if cell is None else f"{cell:.14g}" for cell in cells]
    return "%s", map(lru_cache(maxsize=4096)(_csv_text) if kinds <= {str, type(None)} else _csv_text, cells)


def write_csv(file: TextIO, table: Spooled) -> bool:
    """RFC 4180 with plain line ends. Returns whether it was all ASCII.

    The csv module takes twice as long, since it scans each repeated warning.
    """
    file.write(header := ",".join(map(_csv_text, table.headers)) + "\n")
    plain = header.isascii()
    for part in table.parts:
        places, cells = zip(*map(_csv_column, part), strict=True)
        rows = map(",".join(places).__mod__, zip(*cells, strict=True))
        while some := "\n".join(islice(rows, 2000)):
            file.write(some + "\n")
            plain = plain and some.isascii()
    return plain


def _json_lines(rows: Sequence[dict[str, Any]]) -> str:
    import orjson

    try:
        text = b",\n".join(orjson.dumps(row, default=str) for row in rows).decode()
    except TypeError:  # A whole number beyond 64 bits, or text that is not Unicode.
        return ",\n".join(json.dumps(row, default=str) for row in rows)
    return text if text.isascii() else text.encode("ascii", "json").decode()


def write_json(file: TextIO, parts: Iterable[Columns]) -> None:
    """A list of rows, in ASCII."""
    rows = chain.from_iterable(map(as_rows, parts))
    some = list(islice(rows, _INDENTED + 1))
    if len(some) <= _INDENTED:
        file.write(json.dumps(some, indent=1, allow_nan=False, default=str) + "\n")
        return
    file.write("[\n" + _json_lines(some))
    while some := list(islice(rows, _INDENTED)):
        file.write(",\n" + _json_lines(some))
    file.write("\n]\n")


def _mark_as_utf8(path: Path) -> None:
    """Without this mark Excel reads a CSV in the local code page. An ASCII file needs none, and scripts like none."""
    with atomic(path) as marked, marked.open("wb") as new, path.open("rb") as old:
        new.write(codecs.BOM_UTF8)
        shutil.copyfileobj(old, new)


def write_table(path: Path, parts: Iterable[Columns]) -> None:
    """As xlsx, JSON or CSV, by the path's ending. Only one part is in memory at a time."""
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
                plain = write_csv(file, table)
        if not plain:
            _mark_as_utf8(draft)
