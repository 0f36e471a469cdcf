"""Opening a file within its size limit, and finding its text's encoding."""

import codecs
import os
import re
from collections.abc import Callable
from pathlib import Path

from stm.base.errors import InputError, quote

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1256", "gb18030", "cp932", "cp949")


def describe_os_error(error: OSError, path: Path) -> str:
    """Explain to the user why a file could not be read or written.

    Windows denies access to a file that another program has open, so a permission error suggests closing it.

    Args:
        error: The operating system's error.
        path: The file concerned.

    Returns:
        The cause as a sentence, followed by a remedy if the file may be locked.
    """
    may_be_locked = isinstance(error, PermissionError) and os.path.isfile(path)
    remedy = " Is it open in another program, such as Excel? Close it there, and try again." if may_be_locked else ""
    return f"{error.strerror or error}.{remedy}"


def read_bytes(path: Path, limit: int) -> bytes:
    """Read a whole file, unless it is too large.

    Args:
        path: The file.
        limit: Its maximum size, bytes.

    Returns:
        The file's content.

    Raises:
        InputError: The file cannot be read, is over the limit, or holds nothing but white space.
    """
    try:
        with path.open("rb") as file:
            content = b"" if path.stat().st_size > limit else file.read(limit + 1)
            if max(len(content), path.stat().st_size) > limit:
                raise InputError(f"The file is over the limit of {limit // 10**6} MB.")
    except OSError as error:
        raise InputError(f"Cannot read the file: {describe_os_error(error, path)}") from None
    if not content or content.isspace():
        raise InputError("The file is empty.")
    return content


def _try_decoding(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding).lstrip("\ufeff")
    except UnicodeError:
        return None
    except (LookupError, ValueError):
        raise InputError(f"The encoding {quote(encoding)} is not known. Try utf-8 or cp1252.") from None


def _unicode_encoding(content: bytes) -> str | None:
    """Return the encoding that a byte order mark or the zero bytes of UTF-16 show, if any."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:200]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return None


def _best_code_page(content: bytes, score: Callable[[str], int]) -> str:
    """Choose the code page in which most headers are recognised. Among equals, take the most natural text."""
    from charset_normalizer import from_bytes

    non_ascii_words = re.findall(rb"[\x80-\xff][\x40-\xff ]*", content)[:2000]
    matches = from_bytes(b" ".join(non_ascii_words), cp_isolation=list(_CODE_PAGES))
    likely = [page for match in matches for page in match.could_be_from_charset]
    # In Western European text, accented letters come only one or two at a time.
    western = [] if re.search(rb"[\x80-\xff]{3}", content) else ["cp1252"]
    pages = dict.fromkeys([*western, *likely, *_CODE_PAGES, "latin-1"])
    readable = [page for page in pages if _try_decoding(content, page) is not None]
    return max(readable, key=lambda page: score(content[:20_000].decode(page, "ignore")))


def _damaged_utf8(content: bytes) -> str | None:
    """Return the text if it is UTF-8 with a few invalid bytes, and None if it is in another encoding."""
    text = content.decode("utf-8", "replace")
    invalid_count = text.count("\ufffd")
    valid_non_ascii_count = len(text) - len(text.encode("ascii", "ignore")) - invalid_count
    return text if valid_non_ascii_count > invalid_count else None


def decode(content: bytes, encoding: str | None, score: Callable[[str], int]) -> tuple[str, list[str]]:
    """Decode a text file.

    Args:
        content: The file's bytes.
        encoding: The encoding that the user named, or None to detect it.
        score: Counts the headers or keys that are recognised in a trial decoding. It chooses between code pages.

    Returns:
        The text with Unix line ends, and a note for the user if the encoding was uncertain.

    Raises:
        InputError: The encoding is unknown or does not fit the file, or the file is not text.
    """
    notes = []
    encoding = encoding or _unicode_encoding(content)
    text = _try_decoding(content, encoding or "utf-8")
    if text is None and not encoding:
        text = _damaged_utf8(content)
        if text:
            line = text.count("\n", 0, text.index("\ufffd")) + 1
            notes.append(
                f"Line {line} has a byte that is not UTF-8, shown as \ufffd. If names look wrong, give --encoding."
            )
        else:
            encoding = _best_code_page(content, score)
            text = _try_decoding(content, encoding)
            notes.append(f"The file is not UTF-8, and is read as {encoding}. If names look wrong, give --encoding.")
    if text is None:
        raise InputError(
            f"The file is not valid {encoding} text. Save it as UTF-8, or give its code page, as in --encoding cp1252"
        )
    if "\0" in text:
        raise InputError("This is not a text file. Use TOML for a beam, and CSV, TSV, xlsx, xls or ods for a table.")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a"), notes
