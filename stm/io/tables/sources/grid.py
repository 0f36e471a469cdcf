"""From rows of cells to columns under their headings, for text files, sheets and DataFrames alike."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain, groupby, islice, zip_longest
from typing import NamedTuple

from stm.base import limits
from stm.base.errors import InputError, quote
from stm.base.units import is_unit
from stm.io.tables.cells import (
    BLOCK_ROWS,
    RECALCULATE,
    Cell,
    PackedColumn,
    UnsavedFormula,
    as_label,
    has_unsaved_formula,
    is_blank,
    is_empty,
    is_word,
)
from stm.io.tables.sources.workbooks import too_large_error

Row = tuple[int, Sequence[Cell]]
"""A row's line number in the file or row number in the sheet, and its cells."""
HeaderScore = Callable[[Sequence[Cell]], int]
"""A function that counts the fields that a row would name, if it were the header."""


class Heading(NamedTuple):
    """What the header rows say about one column.

    Args:
        text: The column's own header.
        group: The text above it, in a header of two rows.
        unit: The text in a separate row of units.
        has_formula: Whether one of these is a formula that was never calculated, and so is not known.
    """

    text: str
    group: str = ""
    unit: str = ""
    has_formula: bool = False


@dataclass
class Grid:
    """A source's cells under their headings, before any column is given a meaning.

    Args:
        headings: One for each column.
        columns: Each column's cells below the header.
        lines: Each row's line number or row number in the source.
        title: The text above the header. Footnotes are added to it later.
        errors: The message for each malformed row, by its index in the columns.
        delimiter: A text file's separator. It is empty for a sheet or a DataFrame.
        notes: Notes for the user on how the source was read.
    """

    headings: list[Heading]
    columns: list[Sequence[Cell]]
    lines: list[int]
    title: str = ""
    errors: dict[int, str] = field(default_factory=dict)
    delimiter: str = ""
    notes: list[str] = field(default_factory=list)


def no_header_error(top_rows: Sequence[Row]) -> InputError:
    """Make the error for a table in which no header was recognised.

    Args:
        top_rows: The rows that were searched.

    Returns:
        An error that quotes the row with the most text, for the caller to raise.
    """
    if any(has_unsaved_formula(cells) for _, cells in top_rows):
        return InputError(f"No header is found, and some formulas were never calculated. {RECALCULATE}.")
    words = max(([cell for cell in cells if is_word(cell)] for _, cells in top_rows), key=len, default=[])
    hint = f" The fullest row of text has {', '.join(map(quote, words[:12]))}." if len(words) > 1 else ""
    return InputError(
        f"No row names two or more fields, such as b, d and fc.{hint} Rename the headers, or give each field's "
        "header or letter with the option 'column'. A beam file's name ends in .toml."
    )


def _texts(cells: Sequence[Cell]) -> list[str]:
    return [" ".join(as_label(cell).split()) for cell in cells]


def _has_only_words(cells: Sequence[Cell]) -> bool:
    return all(is_word(cell) or is_empty(cell) or isinstance(cell, UnsavedFormula) for cell in cells)


def _unit_text(text: str) -> str:
    return "" if is_blank(text) else text.strip("()[] ")


def _is_group_row(upper: Sequence[Cell], header: Sequence[Cell]) -> bool:
    """Tell a row of group headings from a title, which is one text that starts at the left or spans the table."""
    upper_texts = _texts(upper)
    upper_positions = [position for position, text in enumerate(upper_texts) if text]
    if not upper_positions and _has_only_words(upper):
        return has_unsaved_formula(list(upper[1:]))
    if not _has_only_words(upper):
        return False
    header_positions = [position for position, text in enumerate(_texts(header)) if text]
    has_several_texts = len(set(upper_texts) - {""}) > 1
    return has_several_texts or upper_positions[0] > header_positions[0] or 1 < len(upper_positions) < 4


def _continues_header(header: Sequence[Cell], below: Sequence[Cell], score: HeaderScore) -> bool:
    """Tell whether the row below names fields too, and so is the lower half of a header of two rows."""
    pairs = zip_longest(_texts(header), _texts(below), fillvalue="")
    new_texts = [lower for upper, lower in pairs if lower and lower != upper]
    if not _has_only_words(below) or len(new_texts) < 2:
        return False
    return score([text for text in new_texts if not is_unit(_unit_text(text))]) > 0


def _combine_header_rows(upper_row: list[str], lower_row: list[str], extend_groups: bool) -> list[Heading]:
    headings = []
    group = ""
    for upper, lower in zip_longest(upper_row, lower_row, fillvalue=""):
        if is_blank(lower) or lower == upper or (upper and is_unit(_unit_text(lower))):
            unit = _unit_text(lower) if upper and lower != upper else ""
            headings.append(Heading(upper or lower, unit=unit))
            group = ""
        elif is_unit(_unit_text(upper)):
            headings.append(Heading(lower, unit=_unit_text(upper)))
            group = ""
        else:
            group = upper or (group if extend_groups else "")
            headings.append(Heading(lower, group))
    return headings


def _table_part(headings: Sequence[Heading], cells: Sequence[Cell], score: HeaderScore) -> list[Cell]:
    """Blank a row's cells in each lesser block that has numbers there, as a block beside a row of units has."""
    row = [*cells, *[""] * (len(headings) - len(cells))]
    runs = groupby(range(len(headings)), lambda position: bool(headings[position].text))
    blocks = [list(positions) for has_headers, positions in runs if has_headers]
    blocks.sort(key=lambda block: -score([headings[position].text for position in block]))
    for block in blocks[1:]:
        if not _has_only_words([row[position] for position in block if score([headings[position].text])]):
            row[block[0] : block[-1] + 1] = [""] * len(block)
    return row


def _is_units_row(headings: Sequence[Heading], rows: Sequence[Sequence[Cell]], score: HeaderScore) -> bool:
    """Tell whether the first of some rows gives units. So may formulas without values, above a row of numbers."""
    first, *later = (
        [cell for heading, cell in zip(headings, cells, strict=False) if score([heading.text])]
        for cells in (_table_part(headings, rows[0], score), *rows[1:2])
    )
    if not _has_only_words(first):
        return False
    is_above_numbers = not all(map(_has_only_words, later))
    return any(is_unit(_unit_text(text)) for text in _texts(first)) or (has_unsaved_formula(first) and is_above_numbers)


def _with_units(headings: Sequence[Heading], units_row: Sequence[Cell]) -> list[Heading]:
    texts = chain(_texts(units_row), [""] * len(headings))
    return [
        heading if text in ("", heading.text) else heading._replace(unit=_unit_text(text))
        for heading, text in zip(headings, texts, strict=False)
    ]


def _is_numbering_row(cells: Sequence[Cell]) -> bool:
    """Tell whether a row numbers the columns, as 1, 2, 3 or (1), (2), (3). A sheet stores a typed (1) as -1."""
    texts = [text.strip("()[]-") for text in _texts(cells) if text]
    return len(texts) > 3 and texts == [str(number) for number in range(1, len(texts) + 1)]


def find_header(
    top_rows: Sequence[Row], score: HeaderScore, extend_groups: bool = True
) -> tuple[list[Heading], str, int]:
    """Find the header: the row that names most fields, with any rows of groups, units or column numbers beside it.

    Args:
        top_rows: The source's first rows.
        score: Counts the fields that a row would name as the header.
        extend_groups: Whether an empty cell in a row of groups continues the group on its left. That is how a
            merged cell appears in a CSV file.

    Returns:
        The headings, the title above them, and the number of rows that title and header take together.

    Raises:
        InputError: No row names two or more fields.
    """
    rows = [cells for _, cells in top_rows]
    scores = [score(cells) for cells in rows]
    if max(scores, default=0) < 2:
        raise no_header_error(top_rows)
    first = scores.index(max(scores))
    last = first
    below = rows[last + 1] if last + 1 < len(rows) else []
    has_row_directly_above = first > 0 and top_rows[first - 1][0] == top_rows[first][0] - 1
    if _continues_header(rows[last], below, score):
        last += 1
    elif has_row_directly_above and _is_group_row(rows[first - 1], rows[first]):
        first -= 1
    upper_row = _texts(rows[first]) if first < last else []
    headings = _combine_header_rows(upper_row, _texts(rows[last]), extend_groups)
    if last + 1 < len(rows) and _is_units_row(headings, rows[last + 1 :], score):
        last += 1
        headings = _with_units(headings, _table_part(headings, rows[last], score))
    for cells in rows[first : last + 1]:
        for position, cell in enumerate(cells):
            if isinstance(cell, UnsavedFormula):
                headings += [Heading("")] * (position + 1 - len(headings))
                headings[position] = headings[position]._replace(has_formula=True)
    if last + 1 < len(rows) and _is_numbering_row(rows[last + 1]):
        last += 1
    title = "\n".join(" ".join(dict.fromkeys(_texts(cells))) for cells in rows[:first])
    return headings, title, last + 1


def _overlong_row_errors(rows: Iterable[Sequence[str]], first_row: int, column_count: int) -> dict[int, str]:
    return {
        row: f"The row has {len(cells)} cells under {column_count} headers. Quote any text or number with a separator."
        for row, cells in enumerate(rows, first_row)
        if "".join(cells[column_count:]).strip()
    }


def gather(
    rows: Iterable[Row], score: HeaderScore, delimiter: str = "", extend_groups: Callable[[], bool] = lambda: True
) -> Grid:
    """Find the header, and collect the rows below it into columns.

    A row with more cells than the header is an error in a text file. In a sheet it adds columns without a heading.

    Args:
        rows: The source's non-empty rows.
        score: Counts the fields that a row would name as the header.
        delimiter: A text file's separator, or '' for a sheet.
        extend_groups: Gives the argument of that name for `find_header`. It is called after the first rows are
            read, because only then are a sheet's merged cells known.

    Returns:
        The grid of cells.

    Raises:
        InputError: There is no header, a row cannot be read, or the table is over the size limits.
    """
    rows = iter(rows)
    top_rows = list(islice(rows, limits.HEADER_ROWS))
    headings, title, header_row_count = find_header(top_rows, score, extend_groups())
    body = chain(top_rows[header_row_count:], rows)
    columns: list[PackedColumn | list[Cell]] = [PackedColumn() if delimiter else [] for _ in headings]
    lines: list[int] = []
    errors: dict[int, str] = {}
    while block := list(islice(body, BLOCK_ROWS)):
        block_lines, block_rows = zip(*block, strict=True)
        block_columns = list(zip_longest(*block_rows, fillvalue=""))
        if delimiter and len(block_columns) > len(columns):
            errors |= _overlong_row_errors(block_rows, len(lines), len(columns))
        while not delimiter and len(columns) < len(block_columns):
            headings.append(Heading(""))
            columns.append([""] * len(lines))
        for position, column in enumerate(columns):
            column.extend(block_columns[position] if position < len(block_columns) else [""] * len(block))
        lines += block_lines
        if len(lines) > limits.ROWS or len(lines) * len(columns) > limits.CELLS:
            raise too_large_error()
    return Grid(headings, list(columns), lines, title, errors, delimiter)


def check_heading(heading: Heading, position: int, is_read: bool) -> None:
    """Refuse a column whose header, group or unit is a formula that was never calculated.

    Args:
        heading: The heading of a column that the user has not asked to ignore.
        position: The column's position, from 0.
        is_read: Whether the rest of its heading names a field. If not, only a header that is missing matters.

    Raises:
        InputError: The formula might change how the column is read.
    """
    if heading.has_formula and (is_read or not heading.text):
        subject = quote(heading.text) if heading.text else f"column {position + 1}"
        raise InputError(
            f"The header or unit of {subject} is a formula that was never calculated. {RECALCULATE}. "
            f"A column that is not needed can be left out with the option 'ignore', by its number: {position + 1}."
        )


def check_width(line: int, cells: Sequence[Cell]) -> None:
    """Refuse a row with too many cells.

    Args:
        line: The row's number in its source, for the message.
        cells: The row.

    Raises:
        InputError: The row is over the limit on columns.
    """
    if len(cells) > limits.COLUMNS:
        raise InputError(f"Line {line} is over the limit of {limits.COLUMNS} columns.")
