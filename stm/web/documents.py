"""A beam's or a member's file as the page holds it: its own keys, as JSON."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from stm.base import limits
from stm.base.errors import InputError
from stm.data import EXAMPLES
from stm.io.files.beam import is_member, text_in
from stm.io.files.toml import parse_toml
from stm.io.opening import read_bytes
from stm.io.tables.columns.headers import read_header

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


def opened(data: bytes, name: str = "") -> dict[str, Any]:
    """`aliases` gives the field of each key that is spelt in another way, and `source` holds the comments."""
    text, notes = text_in(data)
    if not (keys := parse_toml(text)):
        raise InputError("The file has no keys.")
    read = {key: read_header(key) for key in keys}
    aliases = {key: header.field for key, header in read.items() if header.field and not header.doubt}
    kind, source = "member" if is_member(keys) else "beam", text if len(data) < limits.REQUEST_BYTES / 5 else ""
    return {"kind": kind, "name": name, "keys": plain(keys), "aliases": aliases, "notes": notes, "source": source}


def from_file(path: Path) -> dict[str, Any]:
    try:
        return opened(read_bytes(path, limits.SMALL_FILE_BYTES), path.stem)
    except InputError as error:
        raise error.within(path) from None


def examples() -> list[dict[str, Any]]:
    found: dict[str, Any] = {
        name: from_file(EXAMPLES / f"{name}.toml") | {"title": title, "source": ""} for name, title in _EXAMPLES.items()
    }
    found["steel_girder_us"]["keys"]["units"] = "us"
    return list(found.values())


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
