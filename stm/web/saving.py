"""The page's keys as a TOML file, with the comments and layout of the file that they came from."""

import tomllib
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT

from stm.io.files.toml import standard
from stm.web.documents import Keys, plain


def _update_rows(rows: AoT, wanted: list[Keys]) -> None:
    """A row that was removed takes its own comments with it, and not those of the last row."""
    while len(rows) > len(wanted):
        del rows[next((place for place, each in enumerate(wanted) if rows[place].unwrap() != each), len(wanted))]
    for row, keys in zip(rows, wanted, strict=False):
        _update(row, keys)
    rows.extend(wanted[len(rows) :])


def _update(table: Any, keys: Keys) -> None:
    for key in [key for key in table if key not in keys]:
        del table[key]
    for key, value in keys.items():
        old = table.get(key)
        if isinstance(old, dict) and isinstance(value, dict):
            _update(old, value)
        elif isinstance(old, AoT) and isinstance(value, list) and all(isinstance(row, dict) for row in value):
            _update_rows(old, value)
        elif key not in table or plain(old) != value:
            table[key] = value


def as_toml(keys: Keys, source: str = "") -> str:
    """The keys count for more than the comments: a text that does not read back as they are is written afresh."""
    try:
        _update(document := tomlkit.parse(standard(source)), keys)
        if plain(tomllib.loads(text := tomlkit.dumps(document))) == keys:
            return text
    except (TOMLKitError, ValueError, RecursionError):
        pass
    return tomlkit.dumps(keys)
