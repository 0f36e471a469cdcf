"""Giving each column of a table the field and unit that its header, or the user, names."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from stm.base import limits
from stm.base.errors import InputError, did_you_mean, quote
from stm.base.fields import FILE_FIELDS
from stm.base.units import fits, is_unit, unit_size
from stm.io.tables.advice import pastes
from stm.io.tables.cells import Cell
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.headers import (
    Header,
    bar_set,
    name_and_unit,
    named_field,
    plain_name,
    read_grouped_header,
    read_header,
)
from stm.io.tables.sources.grid import Grid, Heading, check_heading


def _normalised(header: str) -> str:
    return " ".join(header.split()).casefold()


def _before_brackets(header: str) -> str:
    return re.split(r"[(\[]", header)[0].strip()


def position_of(address: str) -> int:
    """Read a column's letter or number.

    Args:
        address: Such as "C" or "3".

    Returns:
        The column's position, from 0. Any other text gives -1.
    """
    if re.fullmatch(r"[0-9]{1,4}", address):
        return int(address) - 1
    if not re.fullmatch(r"[A-Z]{1,3}", address):
        return -1
    digits = [ord(letter) - ord("A") + 1 for letter in address]
    return sum(digit * 26**power for power, digit in enumerate(reversed(digits))) - 1


def _matching_headers(address: str, headers: list[str]) -> list[int]:
    """Return the positions of the headers that match, trying ever looser comparisons until some do."""
    for simplify in (str.strip, _normalised, lambda text: plain_name(_before_brackets(text))):
        if matches := [position for position, header in enumerate(headers) if simplify(header) == simplify(address)]:
            return matches
    return []


def _belongs_to_another_field(header: str, address: str, field: str) -> bool:
    """Tell whether a header has a unit that does not suit the field, or matches loosely and names another field."""
    meaning = read_header(header)
    if field in FILE_FIELDS and is_unit(meaning.unit) and not fits(meaning.unit, FILE_FIELDS[field].kind):
        return True
    return meaning.field not in ("", field) and _before_brackets(header) != address


def find_column(address: str, headers: list[str], field: str) -> int:
    """Find the column that the user means.

    The address is taken as a header first. It is taken as a letter or number if no header matches, or if the one
    that matches plainly belongs to another field.

    Args:
        address: The column's header, letter or number.
        headers: The table's headers.
        field: What the column is to be read as. It is empty for a column to be ignored.

    Returns:
        The column's position, from 0.

    Raises:
        InputError: There is no such column, or there are several.
    """
    matches = _matching_headers(address, headers)
    position = position_of(address)
    if 0 <= position < len(headers) and (not matches or _belongs_to_another_field(headers[matches[0]], address, field)):
        return position
    purpose = f"for {field}" if field else "to be ignored"
    subject = f"The column {quote(address)}, given {purpose},"
    if not matches:
        raise InputError(f"{subject} does not exist.{did_you_mean(address, headers)}", field)
    if len(matches) > 1:
        numbers = " or ".join(str(match + 1) for match in matches)
        raise InputError(f"{subject} is not the only one with that header. Give its number instead: {numbers}.", field)
    return matches[0]


def _full_headers(headings: Sequence[Heading]) -> list[str]:
    """Return each column's header, with its group in front where that tells columns or sets of bars apart."""
    counts = Counter(heading.text for heading in headings)
    return [f"{group} {text}".strip() if counts[text] > 1 or bar_set(group) else text for text, group, *_ in headings]


def _column_unit(header: str, header_unit: str, row_unit: str, field: str) -> str:
    """Return the unit in the row of units, or else the one in the header. Refuse two that differ."""
    kind = FILE_FIELDS[field].kind if field else ""
    if kind in ("text", "bar"):
        return ""
    sizes = {unit_size(unit, kind) if fits(unit, kind) else unit for unit in (header_unit, row_unit) if unit}
    if field and len(sizes) > 1:
        raise InputError(f"{quote(header)} is in {header_unit}, but the row below says {row_unit}.", field)
    return row_unit or header_unit


class Layout:
    """Reads a table's headers. The user's own choice of columns takes priority over them.

    Args:
        mapping: The header, letter or number of a field's column, by field. A field may carry a unit: 'fc [psi]'.
        ignore: The header, letter or number of one or more columns that are not to be read as fields.

    Raises:
        InputError: A field in `mapping` is unknown or ambiguous.
    """

    def __init__(
        self, mapping: Mapping[str, str | int] | None = None, ignore: Iterable[str | int] | int | None = None
    ) -> None:
        if isinstance(ignore, str | int):
            ignore = [ignore]
        self._mapping = [(named_field(field, "field"), str(address)) for field, address in (mapping or {}).items()]
        self._ignored = [str(address) for address in ignore or ()]
        self._mapped_headers = {_normalised(address) for _, address in self._mapping}

    def score(self, cells: Sequence[Cell]) -> int:
        """Rate a row as a possible header.

        Args:
            cells: The row.

        Returns:
            The number of different fields that it names, counting the columns that the user has mapped.
        """
        texts = {cell for cell in cells[: limits.COLUMNS] if isinstance(cell, str) and not cell[:1].isdigit()}
        recognised = {
            _normalised(text) if _normalised(text) in self._mapped_headers else read_header(text).field
            for text in texts
        }
        recognised.discard("")
        if len(texts) <= 2:
            return len(recognised)
        # A column that is mapped by its letter or number counts if the row has text there.
        positions = {position_of(address) for _, address in self._mapping if _normalised(address) not in recognised}
        return len(recognised) + sum(0 <= position < len(cells) and cells[position] in texts for position in positions)

    def _user_choices(self, headers: list[str]) -> dict[int, Header]:
        """Return the meaning that the user gave to each column, by position. An ignored column has no field."""
        choices: dict[int, Header] = {}
        for meaning, address in self._mapping:
            position = find_column(address, headers, meaning.field)
            for earlier_position, earlier in choices.items():
                # Giving the same column for the same field again is allowed, and only changes its unit.
                if (earlier_position == position) != (earlier.field == meaning.field):
                    raise InputError(
                        f"The column {quote(address)}, given for {meaning.field}, is not the only one with that header "
                        "or field. Give each column and each field once."
                    )
            choices[position] = meaning
        return choices | {find_column(address, headers, ""): Header() for address in self._ignored}

    def columns(self, grid: Grid) -> list[Column]:
        """Give each of a grid's columns its field and unit.

        Args:
            grid: The cells under their headings.

        Returns:
            One column for each of the grid's. Several may name the same field until the evidence has been weighed.

        Raises:
            InputError: A column that the user named does not exist, is not unique or is named twice, or a header's
                unit differs from the one in the row of units.
        """
        headers = _full_headers(grid.headings)
        choices = self._user_choices(headers)
        counts = Counter(headers)
        columns = []
        for position, (heading, header, cells) in enumerate(zip(grid.headings, headers, grid.columns, strict=True)):
            meaning = read_grouped_header(heading.group, heading.text) if heading.group else read_header(heading.text)
            header_unit = meaning.unit if meaning.field else name_and_unit(heading.text)[1]
            meaning = choices.get(position, meaning)
            if position not in choices or (meaning.field and not meaning.unit):
                check_heading(heading, position, is_read=bool(meaning.field))
            field = "" if meaning.doubt else meaning.field
            if position in choices and meaning.unit:
                unit = meaning.unit
            else:
                unit = _column_unit(header, header_unit, heading.unit, field)
            group_unit = name_and_unit(heading.group)[1]
            if not unit and is_unit(group_unit) and (not field or fits(group_unit, FILE_FIELDS[field].kind)):
                unit = group_unit
            displayed_header = header + (f" [{heading.unit}]" if heading.unit and not field else "")
            column = Column(
                header=displayed_header or f"column {position + 1}",
                cells=cells,
                field=field,
                unit=unit,
                doubt=meaning.doubt,
                address=header if header and counts[header] == 1 and pastes(header) else str(position + 1),
                user_specified=position in choices,
                rank=meaning.rank,
                group=heading.group,
            )
            columns.append(column)
        return columns
