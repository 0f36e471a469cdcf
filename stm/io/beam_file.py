"""A beam file: flat TOML with the fields as keys."""

import math
import re
import tomllib
from pathlib import Path

from stm.base import limits
from stm.base.errors import InputError, quote
from stm.base.fields import FILE_FIELDS
from stm.io.columns import Column, is_blank
from stm.io.files import decode, read_bytes
from stm.io.headers import named_field, read_header

_BARE_KEY = re.compile(r"""^[ \t]*([^\s#="'\[][^\n#="\\]{0,200})=""", re.MULTILINE)


def single_column(key: str, value: object, what: str = "key") -> Column:
    """One field of one beam, from a key or a flag."""
    header = named_field(key, what)
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"{key} is {quote(value)}: give one number or one quoted text. A beam file is flat.")
    not_a_number = math.isnan(value) if isinstance(value, float) else str(value).strip().lower() == "nan"
    if not_a_number and FILE_FIELDS[header.field].kind != "text":
        raise InputError(f"{key} is nan: give a finite number.")
    if header.field in ("V_u", "loads") and is_blank(value):
        raise InputError(f"{key} is blank: give a number, or leave it out.")
    return Column(key, [value], header.field, header.unit)


def _parsed(text: str) -> dict[str, object]:
    try:
        # Keys such as a/d and f'c are quoted first, since TOML does not allow them bare.
        return tomllib.loads(_BARE_KEY.sub(lambda key: f'"{key[1].strip()}" =', text))
    except (ValueError, RecursionError) as error:
        at = re.search(r"line (\d+)", str(error))
        number = int(at[1]) if at else text.count("\n") + 1
        cause = str(error).split(" (at")[0]
        cause = "The key is given twice" if "overwrite" in cause else cause
        raise InputError(
            f"line {number}, {quote(text.split(chr(10))[number - 1])}: {cause}. Write key = value, with a "
            'decimal point, and quote text and quantities: E = "45 GPa".'
        ) from None


def beam_columns(path: Path, encoding: str | None = None) -> tuple[list[Column], list[str]]:
    """The file's fields as columns of one cell, and any notes."""

    def known_keys(text: str) -> int:
        return sum(bool(read_header(line.split("=")[0].strip(" \"'")).field) for line in text.splitlines())

    text, notes = decode(read_bytes(path, limits.SMALL_FILE_BYTES), encoding, known_keys)
    columns: dict[str, Column] = {}
    for key, value in _parsed(text.replace("\u00a0", " ")).items():
        if isinstance(value, dict):
            raise InputError(f"[{key}] starts a section, but a beam file is flat. Remove that line.")
        column = single_column(key, value)
        if column.field in columns:
            raise InputError(f"Both {quote(columns[column.field].header)} and {quote(key)} give {column.field}.")
        columns[column.field] = column
    return list(columns.values()), notes
