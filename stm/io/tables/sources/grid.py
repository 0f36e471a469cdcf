"""From rows of cells to columns under their headings, for text files, sheets and DataFrames alike."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice, zip_longest
from typing import Any, NamedTuple

from stm.base import limits
from stm.base.errors import InputError, quote
from stm.base.units import is_unit
from stm.io.tables.cells import BLOCK, Packed, as_label, is_blank, is_empty, is_word
from stm.io.tables.sources.workbooks import too_large

Row = tuple[int, Sequence[Any]]
"""Its line in the file or row in the sheet, and its cells."""
Score = Callable[[Sequence[Any]], int]
"""How many fields a row would name, if it were the header."""


class Heading(NamedTuple):
    text: str
    group: str = ""
    """The text over it, in a header of two rows."""
    unit: str = ""
    """From a row of units under it."""


@dataclass
class Grid:
    headings: list[Heading]
    columns: list[Sequence[Any]]
    lines: list[Any]
    title: str = ""
    """What stands above the header."""
    errors: dict[int, str] = field(default_factory=dict)
    delimiter: str = ""
    """Empty for a sheet."""
    notes: list[str] = field(default_factory=list)


def no_header(top: Sequence[Row]) -> InputError:
    widest = max(([cell for cell in cells if is_word(cell)] for _, cells in top), key=len, default=[])
    found = f" The fullest row of text has {', '.join(map(quote, widest[:12]))}." if len(widest) > 1 else ""
    return InputError(
        f"No row names two or more fields, such as b, d and fc.{found} Rename the headers, or give each field's "
        "header or letter with the option 'column'. A beam file's name ends in .toml."
    )


def _texts(cells: Sequence[Any]) -> list[str]:
    return [" ".join(as_label(cell).split()) for cell in cells]


def _only_words(cells: Sequence[Any]) -> bool:
    return all(is_word(cell) or is_empty(cell) for cell in cells)


def _unit(text: str) -> str:
    return "" if is_blank(text) else text.strip("()[] ")


def _is_group_row(upper: Sequence[Any], lower: Sequence[Any]) -> bool:
    """A title has one text, which starts at the left or spans the whole table."""
    texts, places = _texts(upper), [place for place, text in enumerate(_texts(lower)) if text]
    spanned = [place for place, text in enumerate(texts) if text]
    several = len(set(texts) - {""}) > 1
    return _only_words(upper) and bool(spanned) and (several or spanned[0] > places[0] or 1 < len(spanned) < 4)


def _under(upper: list[str], lower: list[str], spread: bool) -> list[Heading]:
    """With `spread`, an empty cell of the upper row continues the one before it, as a merged cell does in a CSV."""
    headings, group = [], ""
    for over, text in zip_longest(upper, lower, fillvalue=""):
        if not text or text == over or (over and is_unit(_unit(text))) or is_blank(text):
            headings.append(Heading(over or text, unit=_unit(text) if text != over and over else ""))
            group = ""
        elif is_unit(_unit(over)):
            headings.append(Heading(text, unit=_unit(over)))
            group = ""
        else:
            group = over or (group if spread else "")
            headings.append(Heading(text, group))
    return headings


def _is_units_row(headings: Sequence[Heading], cells: Sequence[Any], score: Score) -> bool:
    named = [cell for heading, cell in zip(headings, cells, strict=False) if score([heading.text])]
    return _only_words(named) and any(is_unit(_unit(text)) for text in _texts(named))


def _numbers_the_columns(cells: Sequence[Any]) -> bool:
    """As 1, 2, 3 or (1), (2), (3). A sheet takes a typed (1) for -1."""
    texts = [text.strip("()[]-") for text in _texts(cells) if text]
    return len(texts) > 3 and texts == [str(number) for number in range(1, len(texts) + 1)]


def find_header(top: Sequence[Row], score: Score, spread: bool = True) -> tuple[list[Heading], str, int]:
    """The headings, the title above them, and how many of the top rows these take."""
    rows = [cells for _, cells in top]
    scores = [score(cells) for cells in rows]
    if max(scores, default=0) < 2:
        raise no_header(top)
    first = last = scores.index(max(scores))
    below = rows[last + 1] if last + 1 < len(rows) else []
    own = [new for old, new in zip_longest(_texts(rows[last]), _texts(below), fillvalue="") if new and new != old]
    if _only_words(below) and len(own) > 1 and score([text for text in own if not is_unit(_unit(text))]):
        last += 1
    elif first and top[first - 1][0] == top[first][0] - 1 and _is_group_row(rows[first - 1], rows[first]):
        first -= 1
    headings = _under(_texts(rows[first]) if first < last else [], _texts(rows[last]), spread)
    if last + 1 < len(rows) and _is_units_row(headings, rows[last + 1], score):
        last += 1
        pairs = zip(headings, chain(_texts(rows[last]), [""] * len(headings)), strict=False)
        headings = [each if text in ("", each.text) else each._replace(unit=_unit(text)) for each, text in pairs]
    if last + 1 < len(rows) and _numbers_the_columns(rows[last + 1]):
        last += 1
    return headings, "\n".join(" ".join(dict.fromkeys(_texts(cells))) for cells in rows[:first]), last + 1


def gather(rows: Iterable[Row], score: Score, delimiter: str = "", spread: Callable[[], bool] = lambda: True) -> Grid:
    """The table in these rows. In a text file, a row with more cells than the header is bad."""
    rows = iter(rows)
    top = list(islice(rows, limits.HEADER_ROWS))
    headings, title, taken = find_header(top, score, spread())
    columns: list[Any] = [Packed() if delimiter else [] for _ in headings]
    grid, rows = Grid(headings, columns, [], title, delimiter=delimiter), chain(top[taken:], rows)
    while block := list(islice(rows, BLOCK)):
        lines, cells = zip(*block, strict=True)
        found = list(zip_longest(*cells, fillvalue=""))
        for row, each in enumerate(cells, len(grid.lines)) if delimiter and len(found) > len(columns) else ():
            if "".join(each[len(columns) :]).strip():
                grid.errors[row] = (
                    f"The row has {len(each)} cells under {len(columns)} headers. "
                    "Quote any text or number with a separator."
                )
        while not delimiter and len(columns) < len(found):
            headings.append(Heading(""))
            columns.append([""] * len(grid.lines))
        for place, column in enumerate(columns):
            column.extend(found[place] if place < len(found) else [""] * len(block))
        grid.lines += lines
        if len(grid.lines) > limits.ROWS or len(grid.lines) * len(columns) > limits.CELLS:
            raise too_large()
    return grid


def check_width(line: int, cells: Sequence[Any]) -> None:
    if len(cells) > limits.COLUMNS:
        raise InputError(f"Line {line} is over the limit of {limits.COLUMNS} columns.")
