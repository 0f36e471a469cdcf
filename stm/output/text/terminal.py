"""Plain text for the terminal. Nothing here reads markup, so users' text stays text."""

import re
import shutil
import textwrap
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import Any


def safe(text: object) -> str:
    """On one line, without characters that could steer a terminal."""
    text = str(text)
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() else " " if letter.isspace() else "\ufffd" for letter in text)


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[:most] + "…"


def wrap(text: str, first: str = "") -> str:
    """A paragraph after the prefix `first`, with its later lines lined up."""
    width = max(60, min(shutil.get_terminal_size((110, 24)).columns, 110))
    indents = {"initial_indent": first, "subsequent_indent": " " * len(first)}
    return textwrap.fill(safe(text), width, break_long_words=False, break_on_hyphens=False, **indents)  # type: ignore[arg-type]


def figures(values: Iterable[Any], digits: str) -> list[str]:
    return ["-" if value is None else format(value, digits) for value in values]


def table(columns: Mapping[str, Sequence[Any]], left: Iterable[str] = ()) -> str:
    """Aligned columns; the first, and those named in `left`, to the left."""
    lefts, padded = {next(iter(columns)), *left}, []
    for header, values in columns.items():
        cells = [safe(header), *("" if value is None else safe(value) for value in values)]
        width = min(max(map(len, cells)), 60)
        padded.append([cell.ljust(width) if header in lefts else cell.rjust(width) for cell in cells])
    return "\n".join("  ".join(row).rstrip() for row in zip(*padded, strict=True))


def transposed(first: str, rows: Mapping[str, Mapping[str, Any]], digits: Mapping[str, tuple[str, str]]) -> str:
    """A table of named rows. `digits` maps each key to its header and format."""
    columns = {
        header: figures((row.get(name) for row in rows.values()), form) for name, (header, form) in digits.items()
    }
    return table({first: list(rows), **columns})


SPREAD = {"n": ("n", "d"), "mean": ("mean", ".3f"), "cov": ("CoV", ".3f"), "overestimated": ("over", ".0%")}

_SPELT = {"≥": ">=", "≤": "<=", "−": "-", "√": "sqrt ", "′": "'", "″": '"', "≈": "~", "→": "->", "×": "x", "°": " deg"}
_SPELT |= {"²": "^2", "³": "^3", "…": "...", "–": "-", "—": "-", "·": "*", "Ø": "dia ", "ø": "dia ", "⌀": "dia "}


def spelt(letter: str) -> str:
    """In ASCII, for a console that lacks it: β as beta, and č as c."""
    if letter in _SPELT:
        return _SPELT[letter]
    if greek := re.fullmatch(r"GREEK (SMALL |CAPITAL )?(?:LETTER )?(\w+)( SYMBOL)?", unicodedata.name(letter, "")):
        name = greek[2].replace("LAMDA", "LAMBDA")
        return name.capitalize() if greek[1] == "CAPITAL " else name.lower()
    return (
        unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
        or letter.encode("ascii", "backslashreplace").decode()
    )
