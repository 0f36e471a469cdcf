"""What a table's cells can hold, and how a long column of them is kept."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

BLANKS = frozenset(["", "-", "--", "---", "–", "—", "−", "n/a", "na", "n.a.", "nan", "none", "null", "nil"])
SUMMARIES = frozenset(["total", "totals", "sum", "mean", "average", "avg", "median", "std", "stdev", "cov"])

BLOCK = 4096
"""Rows that are read together."""


def is_blank(cell: Any) -> bool:
    return cell.strip().lower() in BLANKS if isinstance(cell, str) else cell is None or cell != cell


def is_empty(cell: Any) -> bool:
    """Not even a dash."""
    return not cell.strip() if isinstance(cell, str) else is_blank(cell)


def is_word(cell: Any) -> bool:
    """Text that does not start as a number does."""
    return isinstance(cell, str) and bool(cell.strip()) and not re.match(r"\s*[-+−]?[.,]?[0-9]", cell)


class Shown(float):
    """A sheet's number with a format: the `text` that it shows, and any unit in that text, as `suffix`. 25 % is 25."""

    __slots__ = ("suffix", "text")
    text: str
    suffix: str

    @classmethod
    def of(cls, value: float, text: str, suffix: str = "") -> "Shown":
        cell = cls(value)
        cell.text, cell.suffix = text, suffix
        return cell


class Unsaved(str):
    """The empty text of a formula whose value the workbook does not hold."""

    __slots__ = ()


def as_label(cell: Any) -> str:
    if isinstance(cell, str | Shown):
        return (cell.text if isinstance(cell, Shown) else cell).strip()
    return "" if is_blank(cell) else str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


class Packed(Sequence[Any]):
    """A text file's column, with each block of cells as one string. That takes a tenth of a list's memory."""

    _GAP = "\0"  # No text file has one.

    def __init__(self) -> None:
        self._blocks: list[str] = []
        self._size = 0
        self._open: tuple[int, list[str]] = (-1, [])

    def extend(self, cells: Sequence[str]) -> None:
        """Add `BLOCK` cells, or the last few."""
        self._blocks.append(self._GAP.join(cells))
        self._size += len(cells)

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[str]:
        return chain.from_iterable(block.split(self._GAP) for block in self._blocks)

    def __getitem__(self, row: Any) -> Any:
        if isinstance(row, slice):
            return [self[each] for each in range(self._size)[row]]
        number, place = divmod(range(self._size)[row], BLOCK)
        if self._open[0] != number:
            self._open = (number, self._blocks[number].split(self._GAP))
        return self._open[1][place]
