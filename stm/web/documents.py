"""A beam's or a member's file as the page holds it: its own keys, as JSON."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tomlkit

from stm.base.errors import InputError
from stm.data import EXAMPLES
from stm.io.beam_file import file_keys, is_member, keys_in
from stm.io.headers import read_header

Keys = dict[str, Any]

_DEEPEST = 6
_EXAMPLES = {
    "transfer_girder": "Transfer girder",
    "gfrp_uniform": "Uniform load",
    "wall_opening": "Wall with an opening",
    "steel_girder_us": "Steel beam, US",
    "frp_beam": "GFRP beam",
}


def plain(value: Any, depth: int = 0) -> Any:
    """What both JSON and TOML can hold. A date, or a number that is not finite, becomes text."""
    if depth > _DEEPEST:
        raise InputError("The tables are nested more deeply than those of any beam or member.")
    if isinstance(value, dict):
        return {plain(key): plain(each, depth + 1) for key, each in value.items() if each is not None}
    if isinstance(value, list):
        return [plain(each, depth + 1) for each in value]
    if isinstance(value, int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    return str(value).encode("utf-8", "replace").decode()


def _document(keys: Keys, name: str, notes: list[str]) -> dict[str, Any]:
    """`aliases` gives the field of each key that is spelt in another way."""
    read = {key: read_header(key) for key in keys}
    aliases = {key: header.field for key, header in read.items() if header.field and not header.doubt}
    kind = "member" if is_member(keys) else "beam"
    return {"kind": kind, "name": name, "keys": plain(keys), "aliases": aliases, "notes": notes}


def opened(data: bytes) -> dict[str, Any]:
    keys, notes = keys_in(data)
    if not keys:
        raise InputError("The file has no keys.")
    return _document(keys, "", notes)


def from_file(path: Path) -> dict[str, Any]:
    try:
        keys, notes = file_keys(path)
        return _document(keys, path.stem, notes)
    except InputError as error:
        raise error.within(path) from None


def examples() -> list[dict[str, Any]]:
    found: dict[str, Any] = {
        name: from_file(EXAMPLES / f"{name}.toml") | {"title": title} for name, title in _EXAMPLES.items()
    }
    found["steel_girder_us"]["keys"]["units"] = "us"
    return list(found.values())


def as_toml(keys: Keys) -> str:
    return tomlkit.dumps(keys)


def _named_files(keys: Mapping[str, Any]) -> list[Any]:
    tables = [keys, *(value for value in keys.values() if isinstance(value, dict))]
    return [value for table in tables for key, value in table.items() if key.strip().lower() == "calibration"]


@dataclass(frozen=True)
class Start:
    """The file that `stm serve` was started with."""

    document: dict[str, Any]
    folder: Path

    def folder_for(self, keys: Keys) -> Path | None:
        """A request can name no file but the calibration that this one names."""
        return self.folder if _named_files(keys) == _named_files(self.document["keys"]) else None
