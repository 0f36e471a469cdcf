"""TOML as people keep it: in any encoding, and with keys such as a/d left bare."""

import re
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from stm.base import limits
from stm.base.errors import InputError, quote
from stm.io.opening import decode, read_bytes

_BARE_KEY = re.compile(r"""^[ \t]*([^\s#="'\[{][^\n#="\\]{0,200})=""", re.MULTILINE)


def standard(text: str) -> str:
    """With keys such as a/d and f'c quoted, since TOML does not allow them bare."""

    def quoted(key: re.Match[str]) -> str:
        return key[0] if re.fullmatch(r"[A-Za-z0-9_-]+[ \t]*", key[1]) else f'"{key[1].strip()}" ='

    return _BARE_KEY.sub(quoted, text.replace("\u00a0", " "))


def parse_toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(standard(text))
    except (ValueError, RecursionError) as error:
        at = re.search(r"line (\d+)", str(error))
        number = int(at[1]) if at else text.count("\n") + 1
        cause = str(error).split(" (at")[0]
        cause = "The key is given twice" if "overwrite" in cause else cause
        raise InputError(
            f"line {number}, {quote(text.split(chr(10))[number - 1])}: {cause}. Write key = value, with a "
            'decimal point, and quote text and quantities: E = "45 GPa".'
        ) from None


def read_toml(path: Path, encoding: str | None, score: Callable[[str], int]) -> tuple[dict[str, Any], list[str]]:
    """The file's keys, and any notes on how it was read. `score` says how much sense a decoding makes."""
    text, notes = decode(read_bytes(path, limits.SMALL_FILE_BYTES), encoding, score)
    return parse_toml(text), notes
