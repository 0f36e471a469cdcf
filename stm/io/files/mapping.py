"""A mapping file: the choices with which a table is read, kept for later runs."""

import codecs
import json
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from stm.base.errors import Fault, InputError, did_you_mean, quote
from stm.io.files.beam import file_keys, is_member, single_column
from stm.io.files.overrides import flag_columns
from stm.io.files.toml import TomlTable, TomlValue
from stm.io.saving import check_target, write_text
from stm.io.tables.columns.headers import read_header

VERSION = 1
TEXT_KEYS = ("sheet", "encoding", "decimal")
"""The keys that hold one text. Each has the name of its flag."""
_KEYS = ("version", *TEXT_KEYS, "ignore", "replaced", "columns", "fields")
_COLUMN_KEYS = ("header", "column", "among")

FieldOf = Callable[[str], str]
"""Gives the field that a name such as 'fc [psi]' stands for, or raises an `InputError`."""


class SavedColumn(NamedTuple):
    """A column, as a mapping knows it.

    Args:
        header: Its header, with any heading above it in front, and any unit from a row of units behind in brackets.
        column: Its letter or number, if it was chosen so.
        among: The letters of all the columns that have this header, if there are several.
    """

    header: str
    column: str = ""
    among: tuple[str, ...] = ()


@dataclass
class SavedMapping:
    """The content of a mapping file.

    Args:
        columns: Each field's column. A field may carry a unit: 'fc [psi]'.
        ignore: The columns that are only carried through.
        fields: The values that hold for every row, by field.
        replaced: The headers of the columns that those values may replace.
        texts: Those of `TEXT_KEYS` that are given.
    """

    columns: dict[str, SavedColumn] = field(default_factory=dict)
    ignore: list[SavedColumn] = field(default_factory=list)
    fields: dict[str, str] = field(default_factory=dict)
    replaced: list[str] = field(default_factory=list)
    texts: dict[str, str] = field(default_factory=dict)


def is_mapping(keys: Mapping[str, object]) -> bool:
    """Tell a mapping from a beam or member file.

    Args:
        keys: A TOML file's keys and values.

    Returns:
        Whether it has a version, and only the keys of a mapping.
    """
    return "version" in keys and keys.keys() <= set(_KEYS)


def _text(key: str, value: TomlValue) -> str:
    if not isinstance(value, str):
        raise InputError(f"{key} is {quote(value)}: give one text in quotation marks.", key)
    return " ".join(value.split())


def _list(key: str, value: TomlValue) -> list[TomlValue]:
    if isinstance(value, str):
        return [value]
    if not isinstance(value, list):
        raise InputError(f'{key} is {quote(value)}: give a list, as in {key} = ["A", "B"].', key)
    return value


def _section(keys: TomlTable, name: str) -> TomlTable:
    section = keys.get(name, {})
    if not isinstance(section, dict):
        raise InputError(f"{name} is {quote(section)}: write the line [{name}], and one field on each line below it.")
    for key in section:
        if key in _KEYS:
            raise InputError(f"{key} stands under [{name}]. Move it above the first line in brackets.", key)
    return section


def _refuse_unknown(keys: Iterable[str], known: tuple[str, ...], prefix: str = "") -> None:
    faults = [
        Fault(key, f"The key {quote(prefix + key)} is not known.{did_you_mean(key, known)} Use {', '.join(known)}.")
        for key in keys
        if key not in known
    ]
    if faults:
        raise InputError.of(faults)


def _saved_column(key: str, value: TomlValue) -> SavedColumn:
    if isinstance(value, str) and value.strip():
        return SavedColumn(_text(key, value))
    if isinstance(value, dict):
        _refuse_unknown(value, _COLUMN_KEYS, f"{key}.")
    if not isinstance(value, dict) or "header" not in value:
        raise InputError(
            f'{key} needs the column\'s header, as in "Beton" or {{ column = "H", header = "Beton" }}.', key
        )
    column = str(value.get("column", ""))
    among = tuple(map(str, _list(f"{key}.among", value.get("among", []))))
    for address in filter(None, (column, *among)):
        if not re.fullmatch("[A-Z]{1,3}|[1-9][0-9]{0,3}", address):
            raise InputError(f"{key}: {quote(address)} is not a column's capital letter or number.", key)
    return SavedColumn(_text(f"{key}.header", value["header"]), column, among)


def _check_kind(keys: TomlTable) -> None:
    """Refuse a file that is no mapping, or one of a version that this program does not know."""
    advice = "Write a mapping with --save-mapping, or stm.save_mapping."
    if is_member(keys):
        raise InputError(f"This is a member file, not a mapping: it has supports or nodes. {advice}")
    if "version" not in keys:
        beam_keys = [key for key in keys if key not in _KEYS and read_header(key).field]
        if len(beam_keys) > 1 and keys.keys().isdisjoint(_KEYS):
            raise InputError(f"This is a beam file, not a mapping: it has the key {quote(beam_keys[0])}. {advice}")
        raise InputError(f"The key 'version' is missing. A mapping starts with the line version = {VERSION}.")
    version = keys["version"]
    if type(version) is int and version > VERSION:
        raise InputError(f"version is {version}, and this stm reads only version {VERSION}. Upgrade stm.", "version")
    if type(version) is not int or version != VERSION:
        raise InputError(f"version is {quote(version)}: write version = {VERSION}, without quotation marks.", "version")


def _by_field(keys: TomlTable, section: str, field_of: FieldOf) -> dict[str, str]:
    """Return a section's keys by their fields. Refuse an unknown field, and one that comes twice."""
    names: dict[str, str] = {}
    for name in _section(keys, section):
        try:
            earlier = names.setdefault(field_of(name), name)
        except InputError as error:
            raise error.within(f"[{section}]") from None
        if earlier != name:
            raise InputError(f"[{section}]: Both {quote(earlier)} and {quote(name)} give {field_of(name)}.", name)
    return names


def _parse(keys: TomlTable, field_of: FieldOf) -> SavedMapping:
    _check_kind(keys)
    _refuse_unknown(keys, _KEYS)
    columns = _section(keys, "columns")
    fields = _section(keys, "fields")
    _by_field(keys, "columns", field_of)
    _by_field(keys, "fields", lambda name: single_column(name, fields[name]).field)
    try:
        flag_columns({name: str(value) for name, value in fields.items()})
    except InputError as error:
        raise error.within("[fields]") from None
    texts = {key: _text(key, keys[key]) for key in TEXT_KEYS if key in keys}
    if texts.get("decimal") not in (None, ".", ","):
        raise InputError(f"decimal is {quote(texts['decimal'])}: use '.' or ','.", "decimal")
    if "encoding" in texts:
        try:
            codecs.lookup(texts["encoding"])
        except (LookupError, ValueError):
            raise InputError(f"encoding {quote(texts['encoding'])} is not known. Try utf-8 or cp1252.") from None
    return SavedMapping(
        columns={name: _saved_column(f"columns.{name}", value) for name, value in columns.items()},
        ignore=[_saved_column("ignore", value) for value in _list("ignore", keys.get("ignore", []))],
        fields={name: str(value) for name, value in fields.items()},
        replaced=[_text("replaced", value) for value in _list("replaced", keys.get("replaced", []))],
        texts=texts,
    )


def load_mapping(path: Path, field_of: FieldOf) -> SavedMapping:
    """Read a mapping file.

    Args:
        path: The file.
        field_of: Recognises the fields of the kind of table that is to be read.

    Returns:
        Its content, which has not yet been compared with a table.

    Raises:
        InputError: The file cannot be read, is no mapping or of a newer version, or has an unknown key or field.
    """
    try:
        return _parse(file_keys(path)[0], field_of)
    except InputError as error:
        raise error.within(f"The mapping {path}") from None


def _quoted(text: str) -> str:
    return re.sub("[\x7f-\xa0]", lambda match: f"\\u{ord(match[0]):04x}", json.dumps(text, ensure_ascii=False))


def _line(key: str, value: str) -> str:
    return f"{key if re.fullmatch('[A-Za-z0-9_-]+', key) else _quoted(key)} = {value}"


def _column_text(saved: SavedColumn) -> str:
    if not saved.column:
        return _quoted(saved.header)
    among = f", among = [{', '.join(map(_quoted, saved.among))}]" if saved.among else ""
    return f"{{ column = {_quoted(saved.column)}, header = {_quoted(saved.header)}{among} }}"


def check_mapping_target(path: Path, inputs: Iterable[Path | None]) -> None:
    """Check where a mapping is to be saved, before any work is done.

    Args:
        path: The file to be written.
        inputs: The files that are read.

    Raises:
        InputError: It is an input, does not end in .toml, or exists and is not a mapping, as a beam file is not.
    """
    check_target(path, (".toml",), inputs)
    try:
        may_replace = not path.exists() or not path.stat().st_size or is_mapping(file_keys(path)[0])
    except InputError:
        may_replace = False
    if not may_replace:
        raise InputError(f"{path} exists and is not a mapping, so it is not replaced. Choose another name.")


def write_mapping(mapping: SavedMapping, path: Path) -> None:
    """Write a mapping file, whole or not at all.

    Args:
        mapping: The choices.
        path: The file.

    Raises:
        InputError: The file cannot be written.
    """
    lines = ["# How stm reads a table. Give this file to --mapping. Flags win over it.", f"version = {VERSION}"]
    lines += [_line(key, _quoted(text)) for key, text in mapping.texts.items()]
    if mapping.ignore:
        lines += ["", "# The columns that are only carried through to the output.", "ignore = ["]
        lines += [*(f"    {_column_text(saved)}," for saved in mapping.ignore), "]"]
    if mapping.replaced:
        lines += ["", "# The columns in whose place the values under [fields] are read."]
        lines.append(f"replaced = [{', '.join(map(_quoted, mapping.replaced))}]")
    lines += ["", '# The header of each field\'s column, as in fc = "Beton" or "fc [psi]" = "Beton".', "[columns]"]
    lines += [_line(name, _column_text(saved)) for name, saved in mapping.columns.items()]
    if mapping.fields:
        lines += ["", "# The values that hold for every row.", "[fields]"]
        lines += [_line(name, _quoted(value)) for name, value in mapping.fields.items()]
    write_text(path, "\n".join(lines) + "\n")
