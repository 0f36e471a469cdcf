"""A beam's or a member's file as the page holds it: the file's own keys, as JSON."""

from dataclasses import dataclass
from pathlib import Path
from typing import NotRequired, TypedDict

from stm.base import limits
from stm.base.errors import InputError
from stm.codes import suited_code
from stm.data import EXAMPLES
from stm.io.files.beam import is_member, text_in
from stm.io.files.editing import Keys, Value, plain_keys
from stm.io.files.toml import parse_toml
from stm.io.opening import read_bytes
from stm.io.tables.columns.headers import read_header

_EXAMPLE_TITLES = {
    "transfer_girder": "Transfer girder",
    "gfrp_uniform": "Uniform load",
    "wall_opening": "Wall with an opening",
    "continuous_girder": "Continuous girder",
    "corbel_us": "Corbel, US",
    "pile_cap": "Pile cap",
    "steel_girder_us": "Steel beam, US",
    "frp_beam": "GFRP beam",
}


class Document(TypedDict):
    """A file as it is sent to the page."""

    kind: str
    """Either "beam" or "member"."""
    name: str
    """The file's name without its suffix, which downloads are named after."""
    keys: Keys
    aliases: dict[str, str]
    """The field that each key stands for, however the file spells it."""
    notes: list[str]
    """Remarks on how the file was decoded."""
    source: str
    """The file's text, so that saving can keep its comments. It is empty if it is too long to send back."""
    title: NotRequired[str]
    """The label of an example's button."""


def from_bytes(contents: bytes, name: str = "") -> Document:
    """Read a beam's or a member's file, without checking its values.

    Args:
        contents: The file, in any encoding.
        name: Its name without the suffix.

    Returns:
        The document for the page.

    Raises:
        InputError: It is not TOML, has no keys, or is nested too deeply.
    """
    text, notes = text_in(contents)
    if not (keys := parse_toml(text)):
        raise InputError("The file has no keys.")
    headers = {key: read_header(key) for key in keys}
    return Document(
        kind="member" if is_member(keys) else "beam",
        name=name,
        keys=plain_keys(keys),
        aliases={key: header.field for key, header in headers.items() if header.field and not header.doubt},
        notes=notes,
        source=text if len(contents) < limits.REQUEST_BYTES / 5 else "",
    )


def from_file(path: Path) -> Document:
    """Open a beam's or a member's file, without checking its values.

    Args:
        path: A TOML file.

    Returns:
        The document for the page.

    Raises:
        InputError: The file cannot be read, is too large, or is refused by `from_bytes`.
    """
    try:
        return from_bytes(read_bytes(path, limits.SMALL_FILE_BYTES), path.stem)
    except InputError as error:
        raise error.within(path) from None


def examples() -> list[Document]:
    """The shipped examples that the page offers, without their comments."""
    documents = {name: from_file(EXAMPLES / f"{name}.toml") for name in _EXAMPLE_TITLES}
    for name, document in documents.items():
        document["title"] = _EXAMPLE_TITLES[name]
        document["source"] = ""
    documents["steel_girder_us"]["keys"]["units"] = "us"
    return list(documents.values())


def blank() -> Document:
    """A member that has its materials but no shape, to be drawn from nothing."""
    keys: Keys = {"name": "New member", "model": suited_code("steel"), "b": 300, "fc": 35, "bar": "steel", "f_y": 420}
    keys |= {"cover": 40, "self_weight": True}
    return Document(kind="member", name="member", keys=keys, aliases={"f_y": "f_u"}, notes=[], source="")


def _calibration_files(keys: Keys) -> list[Value]:
    tables = [keys, *(value for value in keys.values() if isinstance(value, dict))]
    return [value for table in tables for key, value in table.items() if key.strip().lower() == "calibration"]


@dataclass(frozen=True)
class Start:
    """The file that `stm serve` was started with.

    Args:
        document: Its contents.
        folder: The folder that it is in.
    """

    document: Document
    folder: Path

    def folder_for(self, keys: Keys) -> Path | None:
        """Decide whether a request may open a file. It may open only the calibration that the starting file names.

        Args:
            keys: The request's keys.

        Returns:
            The starting file's folder if the keys name the same calibration, and otherwise None.
        """
        return self.folder if _calibration_files(keys) == _calibration_files(self.document["keys"]) else None
