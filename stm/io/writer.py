"""Writing files whole or not at all, with users' text kept inert."""

import os
import re
import secrets
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Any, TextIO

from stm.base.errors import InputError

Columns = Mapping[str, Sequence[Any]]

SHEET_ROWS = 1_048_575

_FORMULA = re.compile(r"\s*[=+\-@]")
_NUMBER = re.compile(r"\s*([+-]?[0-9.,]+([eE][+-]?[0-9]+)?|-+)\s*")
_QUOTED = re.compile('[,;"\t\n]')
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def check_target(path: Path, suffixes: Sequence[str], inputs: Iterable[Path | None] = ()) -> None:
    """Refuse an output's path before any work is done."""
    for source in inputs:
        if source is not None and source.exists() and path.exists() and path.samefile(source):
            raise InputError(f"{path} is an input, and stm never writes over one. Choose another name.")
    if suffixes and path.suffix.lower() not in suffixes:
        raise InputError(f"{path} must end in {' or '.join(suffixes)}.")
    if path.exists() and not path.is_file():
        raise InputError(f"{path} exists and is not a file. Choose another name.")


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """A temporary path that takes the target's place once it is written."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".stm-{secrets.token_hex(4)}{target.suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        draft.touch(exist_ok=False)
        try:
            yield draft
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from None


def write_text(path: Path, text: str) -> None:
    with atomic(path) as draft:
        draft.write_text(text, encoding="utf-8", errors="replace")


def _csv_text(cell: Any) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else _csv_text(str(cell))
    cell = cell if cell.isprintable() else _CONTROL.sub("\ufffd", cell.replace("\r\n", "\n"))
    if _FORMULA.match(cell) and not _NUMBER.fullmatch(cell):
        cell = "'" + cell  # This makes a spreadsheet show text that it would otherwise run.
    return '"' + cell.replace('"', '""') + '"' if _QUOTED.search(cell) else cell


def _csv_column(cells: Sequence[Any]) -> tuple[str, Iterable[Any]]:
    """A column's place in the row's template, and what fills it. Fourteen digits hide the noise of rounding."""
    kinds = set(map(type, cells))
    if kinds == {float}:
        return "%.14g", cells
    if kinds <= {float, type(None)}:
        return "%s", ("" if cell is None else f"{cell:.14g}" for cell in cells)
    return "%s", map(lru_cache(maxsize=4096)(_csv_text) if kinds == {str} else _csv_text, cells)


def write_csv(file: TextIO, columns: Columns) -> None:
    """RFC 4180 with plain line ends. The csv module takes twice as long, since it scans each repeated warning."""
    file.write(",".join(map(_csv_text, columns)) + "\n")
    places, cells = zip(*map(_csv_column, columns.values()), strict=True)
    rows = map(",".join(places).__mod__, zip(*cells, strict=True))
    while some := list(islice(rows, 2000)):
        file.write("\n".join(some) + "\n")


def _write_sheet(path: Path, columns: Columns) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    if max(map(len, columns.values())) > SHEET_ROWS:
        raise InputError(f"A sheet holds {SHEET_ROWS} rows, and there are more. Write CSV instead.")
    book = Workbook(write_only=True)
    sheet = book.create_sheet("stm")
    sheet.freeze_panes = "A2"

    def typed(value: Any) -> Any:
        if not isinstance(value, str):
            return value
        cell = WriteOnlyCell(sheet, _CONTROL.sub("\ufffd", value))
        cell.data_type = "s"
        return cell

    sheet.append([typed(header) for header in columns])
    for row in zip(*columns.values(), strict=True):
        sheet.append([typed(value) for value in row])
    book.save(path)


def write_table(path: Path, columns: Columns) -> None:
    """As xlsx or CSV, by the path's ending."""
    with atomic(path) as draft:
        if path.suffix.lower() == ".xlsx":
            _write_sheet(draft, columns)
        else:
            with draft.open("w", encoding="utf-8", newline="") as file:
                write_csv(file, columns)
