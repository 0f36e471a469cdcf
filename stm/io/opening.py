"""Opening a file within its size limit, and finding its text's encoding."""

import codecs
import os
import re
from collections.abc import Callable
from pathlib import Path

from stm.base.errors import InputError, quote

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1256", "gb18030", "cp932", "cp949")


def cause(error: OSError, path: Path) -> str:
    """Windows denies access to a file that another program has open."""
    locked = isinstance(error, PermissionError) and os.path.isfile(path)
    mend = " Is it open in another program, such as Excel? Close it there, and try again." if locked else ""
    return f"{error.strerror or error}.{mend}"


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = b"" if path.stat().st_size > limit else file.read(limit + 1)
            if max(len(data), path.stat().st_size) > limit:
                raise InputError(f"The file is over the limit of {limit // 10**6} MB.")
    except OSError as error:
        raise InputError(f"Cannot read the file: {cause(error, path)}") from None
    if not data or data.isspace():
        raise InputError("The file is empty.")
    return data


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeError:
        return None
    except (LookupError, ValueError):
        raise InputError(f"The encoding {quote(encoding)} is not known. Try utf-8 or cp1252.") from None


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:200]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return None


def _code_page(data: bytes, score: Callable[[str], int]) -> str:
    """The page under which most headers make sense; among equals, the one that reads most like text."""
    from charset_normalizer import from_bytes

    matches = from_bytes(
        b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff ]*", data)[:2000]), cp_isolation=list(_CODE_PAGES)
    )
    likely = [page for match in matches for page in match.could_be_from_charset]
    western = [] if re.search(rb"[\x80-\xff]{3}", data) else ["cp1252"]  # Its accents come one or two at a time.
    pages = dict.fromkeys([*western, *likely, *_CODE_PAGES, "latin-1"])
    readable = [page for page in pages if _decoded(data, page) is not None]
    return max(readable, key=lambda page: score(data[:20_000].decode(page, "ignore")))


def _mostly_utf8(data: bytes) -> str | None:
    """The text of a UTF-8 file that a few stray bytes have spoilt."""
    text = data.decode("utf-8", "replace")
    stray = text.count("\ufffd")
    return text if len(text) - len(text.encode("ascii", "ignore")) - stray > stray else None


def decode(data: bytes, encoding: str | None, score: Callable[[str], int]) -> tuple[str, list[str]]:
    """The text with plain line ends, and a note if its encoding had to be judged."""
    notes = []
    encoding = encoding or _marked(data)
    text = _decoded(data, encoding or "utf-8")
    if text is None and not encoding and (mended := _mostly_utf8(data)):
        text, line = mended, mended.count("\n", 0, mended.index("\ufffd")) + 1
        notes.append(
            f"Line {line} has a byte that is not UTF-8, shown as \ufffd. If names look wrong, give --encoding."
        )
    elif text is None and not encoding:
        encoding = _code_page(data, score)
        text = _decoded(data, encoding)
        notes.append(f"The file is not UTF-8, and is read as {encoding}. If names look wrong, give --encoding.")
    if text is None:
        raise InputError(
            f"The file is not valid {encoding} text. Save it as UTF-8, or give its code page, as in --encoding cp1252"
        )
    if "\0" in text:
        raise InputError("This is not a text file. Use TOML for a beam, and CSV, TSV, xlsx, xls or ods for a table.")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a"), notes
