"""A file's keys as TOML, with the comments and layout of the file that they came from."""

import math
import tomllib
from collections.abc import Mapping, MutableMapping
from typing import TypeAlias

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array, Item, Key, Null, Table

from stm.base.errors import InputError
from stm.io.files.toml import standard

Value: TypeAlias = str | int | float | bool | list["Value"] | dict[str, "Value"]
"""What both JSON and TOML can hold."""
Keys: TypeAlias = dict[str, Value]
"""The contents of a beam's or a member's file."""
_MAX_DEPTH = 6


def plain_text(value: object) -> str:
    """Convert a value to a text that can be sent or saved.

    Args:
        value: Any value from a request or a file.

    Returns:
        Its text, with a question mark for each character that UTF-8 cannot encode.
    """
    return str(value).encode("utf-8", "replace").decode()


def plain(value: object, depth: int = 0) -> Value:
    """Reduce a value to what both JSON and TOML can hold.

    Args:
        value: A value that was read from either.
        depth: The number of tables and lists that enclose it.

    Returns:
        A copy in which a date, or a number that is not finite, has become text, and no key has the value None.

    Raises:
        InputError: It is nested too deeply.
    """
    if depth > _MAX_DEPTH:
        raise InputError("The tables are nested more deeply than those of any beam or member.")
    if isinstance(value, dict):
        return plain_keys(value, depth)
    if isinstance(value, list):
        return [plain(element, depth + 1) for element in value]
    if isinstance(value, int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    return plain_text(value)


def plain_keys(table: Mapping[str, object], depth: int = 0) -> Keys:
    """Apply `plain` to a whole table.

    Args:
        table: A file's keys, or a table among them.
        depth: The number of tables and lists that enclose it.

    Returns:
        The keys whose value is not None.

    Raises:
        InputError: It is nested too deeply.
    """
    return {plain_text(key): plain(value, depth + 1) for key, value in table.items() if value is not None}


def _as_rows(value: Value) -> list[Keys] | None:
    """The value as a list of tables, or None if it is anything else."""
    if not isinstance(value, list):
        return None
    rows = [row for row in value if isinstance(row, dict)]
    return rows if len(rows) == len(value) else None


def _set_key(table: MutableMapping[str, object], key: str, value: Value) -> None:
    """Set a key of a parsed table. A new one goes above any comments that end it, which belong to the next table."""
    body = table.value.body if isinstance(table, Table) and key not in table else []
    trailing: list[tuple[Key | None, Item]] = []
    while body and body[-1][0] is None and not isinstance(body[-1][1], Null):
        trailing.insert(0, body.pop())
    table[key] = value
    body.extend(trailing)


def _update_rows(rows: AoT, new_rows: list[Keys]) -> None:
    """Delete the first row that differs, and not the last row, so that a removed row takes its own comments with it."""
    while len(rows) > len(new_rows):
        differing = (index for index, new_row in enumerate(new_rows) if rows[index].unwrap() != new_row)
        del rows[next(differing, len(new_rows))]
    for row, new_row in zip(rows, new_rows, strict=False):
        _update_table(row, new_row)
    rows.extend(new_rows[len(rows) :])


def _update_table(table: MutableMapping[str, object], keys: Keys) -> None:
    """Make a parsed table hold these keys. A value that has not changed is left exactly as it was written."""
    for key in [key for key in table if key not in keys]:
        del table[key]
    for key, value in keys.items():
        old_value = table.get(key)
        if isinstance(old_value, dict) and isinstance(value, dict):
            _update_table(old_value, value)
        elif isinstance(old_value, AoT) and (new_rows := _as_rows(value)) is not None:
            _update_rows(old_value, new_rows)
        elif isinstance(old_value, Array) and (new_rows := _as_rows(value)) and len(new_rows) == len(old_value):
            for index, new_row in enumerate(new_rows):
                if plain(old_value[index]) != new_row:
                    inline = tomlkit.inline_table()
                    inline.update(new_row)
                    old_value[index] = inline
        elif key not in table or plain(old_value) != value:
            _set_key(table, key, value)


def as_toml(keys: Keys, source: str = "") -> str:
    """Write keys as a TOML file.

    Args:
        keys: The keys to save.
        source: The text of the file that they came from, if any.

    Returns:
        The source, edited to hold the keys. The keys matter more than the comments, so if that text would not read
        back as exactly these keys, a new one is written without the comments.
    """
    try:
        document = tomlkit.parse(standard(source))
        _update_table(document, keys)
        text = tomlkit.dumps(document)
        if plain(tomllib.loads(text)) == keys:
            return text
    except (TOMLKitError, ValueError, RecursionError):
        pass
    return tomlkit.dumps(keys)
