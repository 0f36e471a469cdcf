"""The page's keys as a TOML file, with the comments and layout of the file that they came from."""

import tomllib
from collections.abc import MutableMapping

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT

from stm.io.files.toml import standard
from stm.web.documents import Keys, Value, plain


def _as_rows(value: Value) -> list[Keys] | None:
    """The value as a list of tables, or None if it is anything else."""
    if not isinstance(value, list):
        return None
    rows = [row for row in value if isinstance(row, dict)]
    return rows if len(rows) == len(value) else None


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
        elif key not in table or plain(old_value) != value:
            table[key] = value


def as_toml(keys: Keys, source: str = "") -> str:
    """Write the page's keys as a TOML file.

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
