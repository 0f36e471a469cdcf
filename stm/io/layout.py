"""Giving each column of a table its field and unit."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import Any

from stm.base import limits
from stm.base.errors import InputError, did_you_mean, quote
from stm.base.fields import FILE_FIELDS, label
from stm.base.units import is_unit, unit_size
from stm.io.columns import Column, is_blank
from stm.io.grid import Grid
from stm.io.headers import Header, header_unit, named_field, plain_name, read_header

WORDS = ("text", "bar", "drawn")


def _key(header: Any) -> str:
    return " ".join(str(header).split()).casefold()


class Layout:
    """Reads headers, with the user's own map from fields to headers taking first place."""

    def __init__(self, mapping: Mapping[str, str] | None = None) -> None:
        self.mapping = [(named_field(field, "field"), str(header)) for field, header in (mapping or {}).items()]
        self.keys = {_key(header) for _, header in self.mapping}

    def score(self, cells: Sequence[Any]) -> int:
        texts = {cell for cell in cells[: limits.COLUMNS] if isinstance(cell, str) and not cell[:1].isdigit()}
        return len({_key(text) if _key(text) in self.keys else read_header(text).field for text in texts} - {""})

    def _mapped(self, headers: list[str]) -> dict[int, Header]:
        found: dict[int, Header] = {}
        for target, wanted in self.mapping:
            for same in (str.strip, _key, lambda text: plain_name(text.split("(")[0].split("[")[0])):
                places = [place for place, header in enumerate(headers) if same(header) == same(wanted)]
                if places:
                    break
            if len(places) != 1 or places[0] in found:
                fault = "is not the only one with that header or field" if places else "does not exist"
                hint = "" if places else did_you_mean(wanted, headers)
                raise InputError(f"The column {quote(wanted)}, given for {target.field}, {fault}.{hint}")
            found[places[0]] = Header(target.field, target.unit or header_unit(headers[places[0]]), rank=-1)
        return found

    def columns(self, headers: Sequence[Any], cells: Sequence[Sequence[Any]]) -> list[Column]:
        texts = [" ".join(str(header).split()) for header in headers]
        mapped = self._mapped(texts)
        read = [mapped.get(place) or read_header(text) for place, text in enumerate(texts)]
        columns = [
            Column(text or f"column {place + 1}", column, doubt=header.doubt)
            for place, (text, header, column) in enumerate(zip(texts, read, cells, strict=True))
        ]
        for field in dict.fromkeys(header.field for header in read if header.field):
            rivals = [place for place, header in enumerate(read) if header.field == field]
            chosen = _choose(field, {place: read[place] for place in rivals if not read[place].doubt}, texts)
            for place in rivals:
                if place == chosen:
                    columns[place].field = field
                    columns[place].unit = "" if FILE_FIELDS[field].kind in WORDS else read[place].unit
                elif chosen is not None:
                    columns[place].doubt = ""
        return [column for column, text in zip(columns, texts, strict=True) if text or not _empty(column)]

    def split(self, grid: Grid) -> tuple[list[Column], list[int], dict[int, str]]:
        """A grid's columns, each row's line, and the rows that do not fit under the header."""
        width = len(grid.header) if grid.delimiter else max(map(len, [grid.header, *grid.rows]))
        cells = list(zip_longest(*grid.rows, fillvalue=""))[:width]
        cells += [("",) * len(grid.rows)] * (width - len(cells))
        columns = self.columns([*grid.header, *[""] * (width - len(grid.header))], cells)
        skip = _take_units_row(columns)
        errors = {
            row: f"The row has {len(found)} cells under {width} headers. Quote any text or number with a separator."
            for row, found in enumerate(grid.rows[skip:])
            if len(found) > width and "".join(found[width:]).strip()
        }
        return columns, grid.lines[skip:], errors


def _empty(column: Column) -> bool:
    return all(map(is_blank, column.cells))


def _choose(field: str, rivals: dict[int, Header], texts: list[str]) -> int | None:
    """Which of the columns that name one field is read; the others are carried through."""
    best = min(rivals, key=lambda place: rivals[place].rank, default=None)
    if best is None or rivals[best].rank < 0 or FILE_FIELDS[field].kind == "text":
        return best
    sound = [place for place, header in rivals.items() if not header.unit or is_unit(header.unit)]
    if len(sound) > 1:
        first, second = (quote(texts[place]) for place in sound[:2])
        raise InputError(f"Both {first} and {second} name {label(field)}. Choose with --column {field}={first}.")
    return sound[0] if sound else best


def _take_units_row(columns: list[Column]) -> int:
    """Move a first row of units into the columns. Returns how many rows that took."""
    numeric = [column for column in columns if column.field and FILE_FIELDS[column.field].kind not in WORDS]
    if not numeric or not numeric[0].cells:
        return 0
    units = [str(column.cells[0]).strip().strip("()[]").strip() for column in numeric]
    if any(unit[:1].isdigit() for unit in units) or not any(is_unit(unit) and not is_blank(unit) for unit in units):
        return 0
    for column, unit in zip(numeric, units, strict=True):
        if not is_blank(unit):
            if column.unit and checked_unit(column, column.unit) != checked_unit(column, unit):
                raise InputError(f"{quote(column.header)} is in {column.unit}, but the row below says {unit}.")
            column.unit = unit
    for column in columns:
        if not column.field and not is_blank(column.cells[0]):
            column.header += f" [{str(column.cells[0]).strip(' ()[]')}]"
        column.cells = column.cells[1:]
    return 1


def checked_unit(column: Column, unit: str) -> float:
    try:
        return unit_size(unit, FILE_FIELDS[column.field].kind)
    except InputError as error:
        raise InputError(f"{quote(column.header)} is read as {label(column.field)}, but {error}.") from None
