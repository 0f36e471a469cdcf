"""Knowing a column again after its sheet has been edited. Only its exact header counts, and never its place alone."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from string import ascii_uppercase

from stm.base.errors import InputError, did_you_mean, quote
from stm.io.files.mapping import SavedColumn
from stm.io.tables.columns.layout import find_column, position_of
from stm.io.tables.sources.grid import Heading


def _letter(position: int) -> str:
    rest, digit = divmod(position, 26)
    return (_letter(rest - 1) if rest else "") + ascii_uppercase[digit]


class Headers:
    """A table's headers, as a mapping spells them.

    Args:
        headings: What the header rows say about each column.

    Attributes:
        texts: Each column's header, with any heading above it and any unit below it, since either may change its
            meaning.
    """

    def __init__(self, headings: Sequence[Heading]) -> None:
        self._plain = [heading.text for heading in headings]
        self._grouped = [f"{heading.group} {heading.text}".strip() for heading in headings]
        counts = Counter(self._plain)
        pairs = zip(self._plain, self._grouped, strict=True)
        self._distinct = [grouped if counts[plain] > 1 else plain for plain, grouped in pairs]
        units = (f"[{heading.unit}]" if heading.unit else "" for heading in headings)
        self.texts = [" ".join(f"{text} {unit}".split()) for text, unit in zip(self._grouped, units, strict=True)]

    def _positions(self, header: str) -> list[int]:
        return [position for position, text in enumerate(self.texts) if text == header]

    def typed(self, address: str, field: str = "") -> int | None:
        """Find the column that a flag names.

        Args:
            address: Its header, letter or number.
            field: What it is to be read as, if anything.

        Returns:
            Its position from 0, or None if there is not exactly one such column.
        """
        for headers in (self._distinct, self._grouped):
            with suppress(InputError):
                return find_column(address, headers, field)
        return None

    def address(self, position: int, field: str = "") -> str:
        """Name a column for the reader, which takes a letter or a number as a header if it can.

        Args:
            position: The column's position, from 0.
            field: What it is to be read as, if anything.

        Returns:
            An address that can mean only this column.

        Raises:
            InputError: Its number and its letter are both the headers of other columns, and its own is not unique.
        """
        for address in (str(position + 1), _letter(position), self._distinct[position]):
            if self.typed(address, field) == position:
                return address
        raise InputError(f"Column {_letter(position)} needs a header of its own.")

    def saved(self, position: int, by_place: bool) -> SavedColumn:
        """Describe a column for a mapping.

        Args:
            position: The column's position, from 0.
            by_place: Whether it was chosen by its letter or number.

        Returns:
            Its header, with its letter if it was chosen so or if the header does not identify it.
        """
        header = self.texts[position]
        positions = self._positions(header)
        among = tuple(map(_letter, positions)) if len(positions) > 1 else ()
        return SavedColumn(header, _letter(position) if by_place or among or not header else "", among)

    def find(self, saved: SavedColumn, key: str) -> tuple[int, str]:
        """Find a mapping's column.

        Args:
            saved: The column.
            key: Its key in the mapping, for the error.

        Returns:
            Its position from 0, and its description for the user, which says if it has moved.

        Raises:
            InputError: Its header is gone, or no longer tells which column is meant.
        """
        positions = self._positions(saved.header)
        old_position = position_of(saved.column)
        name = quote(saved.header) if saved.header else "without a header"
        if not positions:
            hint = did_you_mean(saved.header, self.texts)
            if 0 <= old_position < len(self.texts):
                hint = f" Column {saved.column} is now {quote(self.texts[old_position])}.{hint}"
            elif position_of(saved.header) >= 0:
                hint += ' Give a letter or number with its header: { column = "H", header = "Beton" }.'
            raise InputError(f"{key}: the table has no column {name}.{hint}", key)
        letters = ", ".join(map(_letter, positions))
        if len(positions) == 1 and saved.header and not saved.among:
            has_moved = saved.column and old_position != positions[0]
            return positions[0], name + (f" (moved from column {saved.column} to {letters})" if has_moved else "")
        if old_position in positions and positions == (sorted(map(position_of, saved.among)) or [old_position]):
            return old_position, f"column {saved.column}, {name}"
        before = ", ".join(saved.among) or saved.column or "one column"
        raise InputError(f"{key}: the column {name} was in {before} and is now in {letters}, so it is not clear.", key)
