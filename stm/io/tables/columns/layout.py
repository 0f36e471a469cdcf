"""Giving each column of a table the field and unit that its header, or the user, names."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from stm.base import limits
from stm.base.errors import InputError, did_you_mean, quote
from stm.base.fields import FILE_FIELDS
from stm.base.units import fits, is_unit, unit_size
from stm.io.tables.advice import pastes
from stm.io.tables.cells import is_blank
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.headers import (
    Header,
    bar_set,
    name_and_unit,
    named_field,
    plain_name,
    read_header,
    read_under,
)
from stm.io.tables.sources.grid import Grid, Heading


def _key(header: Any) -> str:
    return " ".join(str(header).split()).casefold()


def _stem(header: str) -> str:
    return re.split(r"[(\[]", header)[0].strip()


def _by_position(wanted: str) -> int:
    """The place of a column's letter or number, from 0; -1 for any other text."""
    if re.fullmatch(r"[0-9]{1,4}", wanted):
        return int(wanted) - 1
    letters = [ord(letter) - 64 for letter in wanted] if re.fullmatch(r"[A-Z]{1,3}", wanted) else []
    return sum(value * 26**power for power, value in enumerate(reversed(letters))) - 1


def _find(wanted: str, headers: list[str], field: str) -> int:
    """By header; or else by letter or number, which also wins over a header that is plainly another field's."""
    places: list[int] = []
    for same in (str.strip, _key, lambda text: plain_name(_stem(text))):
        places = places or [place for place, header in enumerate(headers) if same(header) == same(wanted)]
    position = _by_position(wanted)
    if 0 <= position < len(headers):
        own = read_header(headers[places[0]]) if places else Header()
        wrong_unit = field and is_unit(own.unit) and not fits(own.unit, FILE_FIELDS[field].kind)
        if not places or wrong_unit or (own.field not in ("", field) and _stem(headers[places[0]]) != wanted):
            return position
    said = f"The column {quote(wanted)}, given {f'for {field}' if field else 'to be ignored'},"
    if not places:
        raise InputError(f"{said} does not exist.{did_you_mean(wanted, headers)}", field)
    if len(places) > 1:
        numbers = " or ".join(str(place + 1) for place in places)
        raise InputError(f"{said} is not the only one with that header. Give its number instead: {numbers}.", field)
    return places[0]


def _headers(headings: Sequence[Heading]) -> list[str]:
    """A heading's group is part of its header where it tells the columns apart."""
    counts = Counter(heading.text for heading in headings)
    return [
        f"{each.group} {each.text}".strip() if counts[each.text] > 1 or bar_set(each.group) else each.text
        for each in headings
    ]


def _unit(header: str, own: str, below: str, field: str) -> str:
    """The header's unit, or the one in the row of units."""
    kind = FILE_FIELDS[field].kind if field else ""
    if kind in ("text", "bar"):
        return ""
    sizes = {unit_size(unit, kind) if fits(unit, kind) else unit for unit in (own, below) if unit}
    if field and len(sizes) > 1:
        raise InputError(f"{quote(header)} is in {own}, but the row below says {below}.", field)
    return below or own


class Layout:
    """Reads headers, with the user's own map from fields to columns taking first place."""

    def __init__(self, mapping: Mapping[str, Any] | None = None, ignore: Iterable[Any] | str | None = None) -> None:
        self.mapping = [(named_field(field, "field"), str(header)) for field, header in (mapping or {}).items()]
        self.ignore = [str(each) for each in ([ignore] if isinstance(ignore, str | int) else ignore or ())]
        self.keys = {_key(header) for _, header in self.mapping}

    def score(self, cells: Sequence[Any]) -> int:
        texts = {cell for cell in cells[: limits.COLUMNS] if isinstance(cell, str) and not cell[:1].isdigit()}
        found = {_key(text) if _key(text) in self.keys else read_header(text).field for text in texts} - {""}
        places = {_by_position(header) for _, header in self.mapping if _key(header) not in found}
        return len(found) + (
            sum(0 <= place < len(cells) and cells[place] in texts for place in places) if len(texts) > 2 else 0
        )

    def _said(self, headers: list[str]) -> dict[int, Header]:
        found: dict[int, Header] = {}
        for target, wanted in self.mapping:
            place = _find(wanted, headers, target.field)
            for other, earlier in found.items():
                if (other == place) != (earlier.field == target.field):  # The same pair again only changes its unit.
                    raise InputError(
                        f"The column {quote(wanted)}, given for {target.field}, is not the only one with that header "
                        "or field. Give each column and each field once."
                    )
            found[place] = target
        return found | {_find(wanted, headers, ""): Header() for wanted in self.ignore}

    def columns(self, grid: Grid) -> list[Column]:
        """One for each of the grid's. Several may name one field, until the evidence has been weighed."""
        headers = _headers(grid.headings)
        said, counts, columns = self._said(headers), Counter(headers), []
        for place, (heading, header, cells) in enumerate(zip(grid.headings, headers, grid.columns, strict=True)):
            read = read_under(heading.group, heading.text) if heading.group else read_header(heading.text)
            own_unit = read.unit if read.field else name_and_unit(heading.text)[1]
            read = said.get(place, read)
            field = "" if read.doubt else read.field
            unit = read.unit if place in said and read.unit else _unit(header, own_unit, heading.unit, field)
            address = header if header and counts[header] == 1 and pastes(header) else str(place + 1)
            shown = header + (f" [{heading.unit}]" if heading.unit and not field else "")
            columns.append(Column(shown or f"column {place + 1}", cells, field, unit, read.doubt))
            columns[-1].address, columns[-1].said, columns[-1].rank = address, place in said, read.rank
        return columns


def is_unused(column: Column, heading: Heading) -> bool:
    """Without a header or a cell."""
    return not heading.text and not column.said and all(map(is_blank, column.cells))
