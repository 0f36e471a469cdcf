"""Plain text for the terminal. Nothing here interprets markup, so a user's text is printed as it was typed."""

import os
import re
import shutil
import textwrap
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

_MAX_COLUMN_WIDTH = 60
"""Cells are padded to this many characters at most. A longer cell is still printed whole."""
_MIN_WRAPPED_WIDTH = 24
"""A column is not wrapped to fewer characters than this."""
_QUANTITY = re.compile(r"\d (?:mm|kN|MPa|kg|kip|ksi|lb|in\b|%)|\b[xy] = ")

_ASCII_SPELLINGS = {
    **{"≥": ">=", "≤": "<=", "−": "-", "√": "sqrt ", "′": "'", "″": '"', "≈": "~", "→": "->", "×": "x", "°": " deg"},
    **{"²": "^2", "³": "^3", "…": "...", "–": "-", "—": "-", "·": "*", "Ø": "dia ", "ø": "dia ", "⌀": "dia "},
}


def _printable(letter: str) -> str:
    if letter.isprintable():
        return letter
    return " " if letter.isspace() else "\ufffd"


def safe(text: object) -> str:
    """Make a text safe to print: on one line, and without characters that could control a terminal.

    Args:
        text: Any value, such as a name from a user's file.

    Returns:
        Its text, with a space for each line break or tab, and U+FFFD for any other unprintable character.
    """
    text = str(text)
    return text if text.isprintable() else "".join(map(_printable, text))


def shortened(text: str, max_length: int) -> str:
    """Cut a long text short.

    Args:
        text: The full text.
        max_length: The maximum number of its characters to keep.

    Returns:
        The text, followed by an ellipsis if it was cut.
    """
    return text if len(text) <= max_length else text[:max_length] + "…"


def line_width() -> int:
    """The terminal's width, taken as between 60 and 110 characters. It still counts if the output goes to a pager."""
    try:
        fallback = os.get_terminal_size(2).columns or 110
    except OSError:
        fallback = 110
    return max(60, min(shutil.get_terminal_size((fallback, 24)).columns, 110))


def _lines(text: str, width: int, prefix: str = "", indent: str = "") -> list[str]:
    """Break a text into lines, keeping each number with its unit."""
    joined = _QUANTITY.sub(lambda match: match[0].replace(" ", "\0"), safe(text))
    lines = textwrap.wrap(
        joined, width, initial_indent=prefix, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    return [line.replace("\0", " ") for line in lines]


def wrap(text: str, prefix: str = "") -> str:
    """Wrap a paragraph to the terminal's width.

    Args:
        text: The paragraph. It is passed through `safe`.
        prefix: What precedes the first line. Later lines are indented by its length.

    Returns:
        The lines, with no word or flag broken.
    """
    return "\n".join(_lines(text, line_width(), prefix, " " * len(prefix)))


def figures(values: Iterable[object], digits: str) -> list[str]:
    """Format a column of numbers.

    Args:
        values: Numbers in the unit to be shown, or None where there is no value.
        digits: A format specification, such as ".2f".

    Returns:
        A text for each value, with "-" for None.
    """
    return ["-" if value is None else format(value, digits) for value in values]


def table(columns: Mapping[str, Sequence[object]], left: Iterable[str] = ()) -> str:
    """Lay out a table in aligned columns.

    Args:
        columns: The cells of each column, by its header. None gives an empty cell.
        left: The headers of the columns to align left, as the first always is. The others are aligned right.

    Returns:
        A line of headers, and then a line for each row.
    """
    left_aligned = {next(iter(columns)), *left}
    padded = []
    for header, values in columns.items():
        cells = [safe(header), *("" if value is None else safe(value) for value in values)]
        width = min(max(map(len, cells)), _MAX_COLUMN_WIDTH)
        padded.append([cell.ljust(width) if header in left_aligned else cell.rjust(width) for cell in cells])
    return "\n".join("  ".join(row).rstrip() for row in zip(*padded, strict=True))


def _width(columns: Mapping[str, Sequence[str]]) -> int:
    return sum(max(map(len, [header, *cells])) + 2 for header, cells in columns.items()) - 2


def fitted_table(
    columns: Mapping[str, Sequence[str]], wrapped: str, left: Sequence[str] = (), movable: Sequence[str] = ()
) -> str:
    """Lay out a table within the terminal's width.

    Args:
        columns: The cells of each column, by its header.
        wrapped: The header of the column of long texts. They continue on further lines. If the other columns leave
            too little space for that, each stands below its row.
        left: The headers of further columns to align left.
        movable: The headers of the columns that may also go below their rows, if the table is still too wide.

    Returns:
        A line of headers, and then the rows.
    """
    others = {header: cells for header, cells in columns.items() if header != wrapped}
    space = min(line_width() - _width(others) - 2, _MAX_COLUMN_WIDTH)
    if space < min(_MIN_WRAPPED_WIDTH, _width({wrapped: columns[wrapped]})):
        for header in movable:
            if _width(others) > line_width():
                others.pop(header, None)
        lines = table(others, left).split("\n")
        for header, cells in columns.items():
            for row, text in enumerate(() if header in others else cells, 1):
                lines[row] = "\n".join([lines[row], *_lines(text, line_width(), f"  {header}: ", "    ")])
        return "\n".join(lines)
    broken = [_lines(text, space, indent="  ") or [""] for text in columns[wrapped]]
    spread = {
        header: [
            line
            for cell, lines in zip(cells, broken, strict=True)
            for line in (lines if header == wrapped else [cell, *[""] * (len(lines) - 1)])
        ]
        for header, cells in columns.items()
    }
    return table(spread, [wrapped, *left])


def table_of_rows(
    name_header: str, rows: Mapping[str, Mapping[str, object]], formats: Mapping[str, tuple[str, str]]
) -> str:
    """Lay out a table of named rows of numbers.

    Args:
        name_header: The header of the first column, which holds the rows' names.
        rows: The numbers of each row, by the row's name and then by key.
        formats: The header and the format specification of each key that gets a column.

    Returns:
        The aligned table, with "-" where a row lacks a key.
    """
    columns = {
        header: figures((row.get(key) for row in rows.values()), digits) for key, (header, digits) in formats.items()
    }
    return table({name_header: list(rows), **columns})


def spelt(letter: str) -> str:
    """Spell a character in ASCII, for a console that cannot print it.

    Args:
        letter: One character.

    Returns:
        Its nearest spelling, such as "beta" for β and "c" for č, or else its backslash escape.
    """
    if letter in _ASCII_SPELLINGS:
        return _ASCII_SPELLINGS[letter]
    if greek := re.fullmatch(r"GREEK (SMALL |CAPITAL )?(?:LETTER )?(\w+)( SYMBOL)?", unicodedata.name(letter, "")):
        name = greek[2].replace("LAMDA", "LAMBDA")
        return name.capitalize() if greek[1] == "CAPITAL " else name.lower()
    unaccented = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return unaccented or letter.encode("ascii", "backslashreplace").decode()
