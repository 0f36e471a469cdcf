"""A beam file: flat TOML with the fields as keys."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from stm.base.errors import Fault, InputError, quote
from stm.base.fields import FILE_FIELDS
from stm.base.options import Settings
from stm.io.files.settings import take_settings
from stm.io.files.toml import read_toml
from stm.io.opening import decode
from stm.io.tables.cells import is_blank
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.headers import named_field, read_header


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
    return Column(key, [value], header.field, header.unit, flag=what == "flag")


def _known_keys(text: str) -> int:
    return sum(bool(read_header(line.split("=")[0].strip(" \"'")).field) for line in text.splitlines())


def beam_columns(keys: dict[str, Any], folder: Path | None) -> tuple[list[Column], Settings]:
    """A beam file's fields as columns of one cell, and its settings."""
    if is_member(keys):
        raise InputError("This describes a member, not a beam: use `stm check`, or stm.read_member.")
    keys, settings, faults = take_settings(keys, folder)
    columns: dict[str, Column] = {}
    for key, value in keys.items():
        try:
            if isinstance(value, dict):
                raise InputError(f"[{key}] starts a section, but a beam file is flat. Remove that line.")
            column = single_column(key, value)
            if column.field in columns:
                raise InputError(f"Both {quote(columns[column.field].header)} and {quote(key)} give {column.field}.")
            columns[column.field] = column
        except InputError as error:
            faults.append(Fault(key, str(error)))
    if faults:
        raise InputError.of(faults)
    return list(columns.values()), settings


def is_member(keys: Mapping[str, Any]) -> bool:
    """A member's file has tables of supports or nodes, and a beam's is flat."""
    return any(key.lower().rstrip("s") in ("support", "node") and isinstance(keys[key], list | dict) for key in keys)


def text_in(data: bytes) -> tuple[str, list[str]]:
    """The text of a file that is already in memory, and any notes on how it was read."""
    return decode(data, None, _known_keys)


def file_keys(path: Path, encoding: str | None = None) -> tuple[dict[str, Any], list[str]]:
    return read_toml(path, encoding, _known_keys)
