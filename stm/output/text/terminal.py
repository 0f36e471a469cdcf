"""Plain text for the terminal. Nothing here interprets markup, so a user's text is printed as it was typed."""

import re
import shutil
import textwrap
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

_MAX_COLUMN_WIDTH = 60
"""Cells are padded to this many characters at most. A longer cell is still printed whole."""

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


def wrap(text: str, prefix: str = "") -> str:
    """Wrap a paragraph to the terminal's width, taken as between 60 and 110 characters.

    Args:
        text: The paragraph. It is passed through `safe`.
        prefix: What precedes the first line. Later lines are indented by its length.

    Returns:
        The lines, with no word or flag broken.
    """
    width = max(60, min(shutil.get_terminal_size((110, 24)).columns, 110))
    return textwrap.fill(
        safe(text),
        width,
        initial_indent=prefix,
        subsequent_indent=" " * len(prefix),
        break_long_words=False,
        break_on_hyphens=False,
    )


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
