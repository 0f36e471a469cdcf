"""What a table's cells can hold, and how a long column of them is stored."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import TypeAlias, overload

from stm.base.errors import quote

SheetCell: TypeAlias = str | float
"""A cell of a workbook. Dates and truth values are text, and an empty cell is ''."""
Cell: TypeAlias = object
"""A cell from any source. A DataFrame can hold any Python object, so a cell must be narrowed before it is used."""

_BLANKS = frozenset(["", "-", "--", "---", "–", "—", "−", "n/a", "na", "n.a.", "nan", "none", "null", "nil"])
SUMMARY_LABELS = frozenset(["total", "totals", "sum", "mean", "average", "avg", "median", "std", "stdev", "cov"])

RECALCULATE = (
    "Recalculate the workbook and save it: in Excel, enable editing and press Ctrl+Alt+F9; in LibreOffice, choose "
    "Data > Calculate > Recalculate Hard (Ctrl+Shift+F9), as opening it there is not enough"
)
"""What to do about a formula that was never calculated."""

BLOCK_ROWS = 4096
"""The number of rows that are read and stored together."""


def is_blank(cell: Cell) -> bool:
    """Tell whether a cell gives no value.

    Args:
        cell: Any cell.

    Returns:
        Whether it is empty, None, NaN, or a placeholder such as a dash or 'n/a'.
    """
    return cell.strip().lower() in _BLANKS if isinstance(cell, str) else cell is None or cell != cell


def is_empty(cell: Cell) -> bool:
    """Tell whether a cell holds nothing at all. Unlike `is_blank`, this counts a placeholder as content.

    Args:
        cell: Any cell.

    Returns:
        Whether it is None, NaN, or nothing but white space. A formula is content, even without a value.
    """
    return not (cell.strip() or isinstance(cell, UnsavedFormula)) if isinstance(cell, str) else is_blank(cell)


def is_word(cell: Cell) -> bool:
    """Tell whether a cell holds words and not a quantity.

    Args:
        cell: Any cell.

    Returns:
        Whether it is non-empty text that does not start with a number.
    """
    return isinstance(cell, str) and bool(cell.strip()) and not re.match(r"\s*[-+−]?[.,]?[0-9]", cell)


class FormattedNumber(float):
    """A workbook's number together with the way that it is displayed. A cell that shows 25 % has the value 25."""

    __slots__ = ("suffix", "text")
    text: str
    """What the sheet displays."""
    suffix: str
    """The unit in that text, or ''. If this were called `unit`, `has_unit` would take the cell for a quantity."""

    @classmethod
    def of(cls, value: float, text: str, suffix: str = "") -> "FormattedNumber":
        """Attach the displayed text to a number.

        Args:
            value: The number, in the displayed unit.
            text: What the sheet displays.
            suffix: The unit in that text, if any.

        Returns:
            A float that also has `text` and `suffix`.
        """
        cell = cls(value)
        cell.text = text
        cell.suffix = suffix
        return cell


class UnsavedFormula(str):
    """An empty text that stands for a formula that was never calculated."""

    __slots__ = ()


class UnprovenZero(float):
    """A formula's 0 in a sheet whose every formula gives 0, as when LibreOffice saves it without calculating it."""

    __slots__ = ()


def formula_fault(cell: Cell, is_load: bool = False) -> str:
    """Tell whether a cell is a formula whose saved value cannot be believed.

    Args:
        cell: Any cell.
        is_load: Whether it gives a load, for which a false 0 would be a false pass.

    Returns:
        The cause and the remedy, without a last full stop, or '' if the cell is sound.
    """
    if isinstance(cell, UnsavedFormula):
        return f"its formula was never calculated. {RECALCULATE}"
    if is_load and isinstance(cell, UnprovenZero):
        return f"every formula gives 0, so this one may never have been calculated. {RECALCULATE}. If it is 0, type 0"
    return ""


def has_unsaved_formula(cells: Sequence[Cell]) -> bool:
    """Tell whether some cells include a formula that was never calculated.

    Args:
        cells: A row or a column.

    Returns:
        Whether any of them is an `UnsavedFormula`.
    """
    return isinstance(cells, list) and UnsavedFormula in set(map(type, cells))


def as_label(cell: Cell) -> str:
    """Read a cell as text, as for a beam's name or a header.

    Args:
        cell: Any cell.

    Returns:
        The text that it displays, without surrounding spaces. None and NaN give '', and 7.0 gives '7'.
    """
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, FormattedNumber):
        return cell.text.strip()
    if is_blank(cell):
        return ""
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


def _samples(cells: Sequence[Cell]) -> str:
    texts = (as_label(cell)[:20] for cell in cells if not is_blank(cell))
    listed = ", ".join(text if text.isprintable() else quote(text) for text in islice(texts, 3))
    return listed or ("formulas that were never calculated" if has_unsaved_formula(cells) else "empty")


def with_samples(columns: Iterable[tuple[str, Sequence[Cell]]]) -> str:
    """List columns so that the user can tell what they hold.

    Args:
        columns: Each column's header and cells.

    Returns:
        The first twelve headers, each with its first three values, and the number of any others.
    """
    columns = list(columns)
    listed = "; ".join(f"{quote(header)} ({_samples(cells)})" for header, cells in columns[:12])
    return listed + (f"; and {len(columns) - 12} more" if len(columns) > 12 else "")


class PackedColumn(Sequence[str]):
    """A text file's column, with each block of cells stored as one string. That takes a tenth of a list's memory."""

    _SEPARATOR = "\0"  # A file that contains this character is refused as not being text.

    def __init__(self) -> None:
        self._blocks: list[str] = []
        self._size = 0
        self._last_unpacked: tuple[int, list[str]] = (-1, [])

    def extend(self, cells: Sequence[str]) -> None:
        """Add one block of cells.

        Args:
            cells: Exactly `BLOCK_ROWS` cells. Only the last block may have fewer.
        """
        self._blocks.append(self._SEPARATOR.join(cells))
        self._size += len(cells)

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[str]:
        return chain.from_iterable(block.split(self._SEPARATOR) for block in self._blocks)

    @overload
    def __getitem__(self, row: int) -> str: ...

    @overload
    def __getitem__(self, row: slice) -> list[str]: ...

    def __getitem__(self, row: int | slice) -> str | list[str]:
        if isinstance(row, slice):
            return [self[index] for index in range(self._size)[row]]
        block, offset = divmod(range(self._size)[row], BLOCK_ROWS)
        if self._last_unpacked[0] != block:
            self._last_unpacked = (block, self._blocks[block].split(self._SEPARATOR))
        return self._last_unpacked[1][offset]
