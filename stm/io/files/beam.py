"""A beam file: flat TOML with the fields as keys."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Literal

from stm.base import limits
from stm.base.errors import Fault, InputError, quote
from stm.base.fields import FILE_FIELDS
from stm.base.options import Settings
from stm.io.files.settings import take_settings
from stm.io.files.toml import TomlTable, parse_toml
from stm.io.opening import decode, read_bytes
from stm.io.tables.cells import is_blank
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.headers import named_field, read_header


def single_column(key: str, value: object, origin: Literal["key", "flag"] = "key") -> Column:
    """Turn one field of one beam into a column, so that it is read as a table's would be.

    Args:
        key: The field's name as the user wrote it, perhaps with a unit.
        value: A number, or a text such as "45 GPa".
        origin: Whether it came from a file's key or a command's flag.

    Returns:
        A column of one cell.

    Raises:
        InputError: The key is unknown or ambiguous, the value is not one number or text, a number is NaN,
            or `V_u` or `loads` is blank.
    """
    header = named_field(key, origin)
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"{key} is {quote(value)}: give one number or one quoted text. A beam file is flat.")
    is_nan = math.isnan(value) if isinstance(value, float) else str(value).strip().lower() == "nan"
    if is_nan and FILE_FIELDS[header.field].kind != "text":
        raise InputError(f"{key} is nan: give a finite number.")
    if header.field in ("V_u", "loads") and is_blank(value):
        raise InputError(f"{key} is blank: give a number, or leave it out.")
    return Column(key, [value], header.field, header.unit, from_flag=origin == "flag")


def _count_known_keys(text: str) -> int:
    keys = (line.split("=")[0].strip(" \"'") for line in text.splitlines())
    return sum(bool(read_header(key).field) for key in keys)


def beam_columns(keys: Mapping[str, object], folder: Path | None) -> tuple[list[Column], Settings]:
    """Separate a beam file's keys into the beam's fields and the file's settings.

    Args:
        keys: The file's keys and values.
        folder: The folder that a calibration's path starts from. None forbids such a path.

    Returns:
        A column of one cell for each field, and the file's model, units and options.

    Raises:
        InputError: The file describes a member, or some keys are unusable. One error lists all of those.
    """
    if is_member(keys):
        raise InputError("This describes a member, not a beam: use `stm check`, or stm.read_member.")
    field_keys, settings, faults = take_settings(keys, folder)
    columns: dict[str, Column] = {}
    for key, value in field_keys.items():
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


def is_member(keys: Mapping[str, object]) -> bool:
    """Tell a member file from a beam file, which is flat.

    Args:
        keys: The file's keys and values.

    Returns:
        Whether the file has tables of supports or nodes.
    """
    return any(key.lower().rstrip("s") in ("support", "node") and isinstance(keys[key], list | dict) for key in keys)


def text_in(content: bytes) -> tuple[str, list[str]]:
    """Decode a beam or member file that is already in memory.

    Args:
        content: The file's bytes, in any encoding.

    Returns:
        Its text, and any notes on its encoding.

    Raises:
        InputError: The bytes are not text.
    """
    return decode(content, None, _count_known_keys)


def text_of(path: Path, encoding: str | None = None) -> tuple[str, list[str]]:
    """Read the text of a beam or member file.

    Args:
        path, encoding: As for `file_keys`.

    Returns:
        The text, and any notes on its encoding.

    Raises:
        InputError: The file cannot be read or decoded.
    """
    return decode(read_bytes(path, limits.SMALL_FILE_BYTES), encoding, _count_known_keys)


def file_keys(path: Path, encoding: str | None = None) -> tuple[TomlTable, list[str]]:
    """Read a beam or member file without interpreting its keys.

    Args:
        path: A .toml file.
        encoding: The encoding that the user named, or None to detect it.

    Returns:
        The file's keys and values, and any notes on its encoding.

    Raises:
        InputError: The file cannot be read, decoded or parsed.
    """
    text, notes = text_of(path, encoding)
    return parse_toml(text), notes
