"""A member file: TOML with tables of supports and loads."""

import re
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from stm.base import limits
from stm.base.errors import Fault, InputError, did_you_mean, quote
from stm.base.fields import FILE_FIELDS
from stm.base.grades import class_note, class_strength
from stm.base.numbers import one_quantity, typed_unit
from stm.base.units import is_us
from stm.codes import OPTIONS
from stm.io.files.beam import file_keys, is_member
from stm.io.files.member_units import Typed, bare_note, unit_faults
from stm.io.files.settings import take_settings
from stm.io.tables.columns.headers import read_header
from stm.member import Chord, Member
from stm.member.description import Description
from stm.member.faults import NO_LIGHTWEIGHT, too_many
from stm.member.keys import QUANTITIES, Key, checked, fault, keys_of, missing_key, required
from stm.member.whole import LISTS, member_of

VERSION = 1

_REFUSED = {
    r"light_?weight|lambda|concrete(_?type)?": NO_LIGHTWEIGHT,
    r"(bar_?)?coat(ed|ing)|epoxy(_?coated)?|galvani[sz]ed": "coated bars are not covered: their bond rules differ",
    r"pre_?stress\w*|post_?tension\w*|tendons?|strands?|f_?p[eu]": "prestress is not covered",
}
_PLAIN = (False, "", "no", "none", "normal", "normal-weight", "normalweight", "uncoated", "black")


def _value(value: Any, described: Key, units: str) -> Any:
    if isinstance(value, dict) and described.by_combination:
        value = {name: one_quantity(each, described.kind) for name, each in value.items()}
    elif described.kind in (*QUANTITIES, "count"):
        value = one_quantity(value, "number" if described.kind == "count" else described.kind)
    elif described.kind == "flag" and isinstance(value, str):
        value = {"true": True, "yes": True, "false": False, "no": False}.get(value.strip().lower(), value)
    elif described.kind == "text" and hasattr(value, "isoformat"):
        value = value.isoformat()
    return checked(value, described, units)


class _Reader:
    """Reads tables of keys, and gathers every fault."""

    def __init__(self, units: str, faults: list[Fault]) -> None:
        self.units, self.faults = units, faults
        self.notes: list[str] = []
        self.quantities: list[Typed] = []

    def stray(self, table: str, key: str, value: Any, known: list[str]) -> None:
        refusal = next((why for pattern, why in _REFUSED.items() if re.fullmatch(pattern, key.lower())), None)
        if refusal is None:
            hint = " It belongs above the first table." if table and key in (*keys_of(Member), *OPTIONS) else ""
            cause = f"the key is not known.{hint or did_you_mean(key, known)}"
            self.faults.append(fault(table, key[:60], cause))
        elif (value.lower() if isinstance(value, str) else value) not in _PLAIN:
            self.faults.append(fault(table, key, refusal))

    def values(self, kind: Any, keys: Any, table: str) -> dict[str, Any]:
        """The arguments of a dataclass, from one table."""
        if not isinstance(keys, dict):
            self.faults.append(fault("", table, f"{quote(keys)} is not a table of keys"))
            return {}
        described = keys_of(kind)
        spelt = {name: each.spelling or name for name, each in described.items()}
        names = {spelling.lower(): name for name, spelling in spelt.items()}
        found: dict[str, Any] = {}
        for key, value in keys.items():
            alias = read_header(key) if kind is Member else None
            name = names.get(key.strip().lower()) or (alias.field if alias and not alias.doubt else "")
            if name not in described or (alias and alias.unit and key.strip().lower() not in names):
                self.stray(table, key, value, list(spelt.values()))
                continue
            try:
                if name in found:
                    raise InputError("it is given twice")
                found[name] = None
                if name == "fc" and (strength := class_strength(str(value))) is not None:
                    self.notes.append(class_note(value))
                    value = f"{strength} MPa"
                found[name] = _value(value, described[name], self.units)
                if described[name].kind in QUANTITIES:
                    each = zip(found[name].values(), value.values(), strict=True) if isinstance(value, dict) else None
                    for size, typed in each or [(found[name], value)]:
                        self.quantities.append(Typed(table, spelt[name], described[name].kind, size, typed_unit(typed)))
            except InputError as error:
                self.faults.append(fault(table, spelt[name], str(error)))
        for name in (name for name in required(kind) if name not in found):
            self.faults.append(missing_key(table, name, described[name]))
        return found

    def tables(self, name: str, found: Any) -> list[Any]:
        if isinstance(found, list):
            return found
        self.faults.append(fault("", name, f"write each one under [[{name}]], with two brackets"))
        return []

    def outline(self, points: Any, table: str) -> Any:
        try:
            if not isinstance(points, list) or not all(isinstance(each, list) and len(each) == 2 for each in points):
                raise InputError("give a list of corners, as in [[0, 0], [900, 0], [0, 600]]")
            return [[one_quantity(value, "length") for value in each] for each in points[: limits.OUTLINE_POINTS + 1]]
        except InputError as error:
            self.faults.append(fault(table, "outline", str(error)))
            return None

    def opening(self, keys: Any, table: str) -> Any:
        keys = {key.lower(): value for key, value in keys.items()} if isinstance(keys, dict) else {}
        for key in keys.keys() - {"outline"}:
            self.stray(table, key, keys[key], ["outline"])
        return self.outline(keys.get("outline"), table)


def _take(keys: dict[str, Any], name: str, default: Any = None) -> Any:
    """Remove a table from the keys, under its name in any case, singular or plural. A second one stays as a stray."""
    found = next((key for key in keys if key.strip().lower().rstrip("s") == name.rstrip("s")), None)
    return default if found is None else keys.pop(found)


def member_from(
    keys: Mapping[str, Any], folder: Path | None = None, name: str = "", notes: Sequence[str] = ()
) -> Member:
    """A member from the keys of its file."""
    if not is_member(keys) and any(key in FILE_FIELDS and key not in keys_of(Member) for key in keys):
        raise InputError("This describes a beam, not a member: use `stm solve`. `stm init --member` writes a member.")
    rest, settings, faults = take_settings(keys, folder)
    if (version := _take(rest, "version", VERSION)) != VERSION:
        raise InputError(f"version: it is {quote(version)}, and this stm reads {VERSION}. Upgrade stm.", "version")
    typed_us = any(is_us(str(value)) for key, value in rest.items() if key.lower() in ("b", "h", "fc", "length"))
    reader = _Reader("us" if typed_us else settings.units or "si", faults)
    lists = {name: reader.tables(name, _take(rest, name, [])) for name in (*LISTS, "opening")}
    combinations, outline = _take(rest, "combinations", {}), _take(rest, "outline")
    if not isinstance(combinations, dict):
        faults.append(fault("", "combinations", 'write them under [combinations], as in strength = "1.2 D + 1.6 L"'))
        combinations = {}
    if over := too_many({name: len(found) for name, found in lists.items()} | {"combination": len(combinations)}):
        raise InputError.of(over)
    chords = {name: found for name in ("bottom", "top") if (found := _take(rest, name)) is not None}
    values = reader.values(Member, rest, "")
    chords = {name: reader.values(Chord, found, name) for name, found in chords.items()}
    parts = {
        name: [reader.values(kind, found, f"{name}.{number}") for number, found in enumerate(lists[name], 1)]
        for name, kind in LISTS.items()
    }
    values["outline"] = None if outline is None else reader.outline(outline, "")
    values["openings"] = [reader.opening(each, f"opening.{number}") for number, each in enumerate(lists["opening"], 1)]
    faults += unit_faults(reader.quantities, values, reader.units == "us")
    reader.notes += bare_note(reader.quantities) if reader.units == "us" else []
    if faults:
        raise InputError.of(faults)
    values |= {name: Chord(**found) for name, found in chords.items()}
    values |= {name + "s": [LISTS[name](**each) for each in found] for name, found in parts.items()}
    values["name"] = values.get("name") or name
    description = Description(**values, combinations=combinations, settings=settings, notes=(*notes, *reader.notes))
    return member_of(description, reader.units)


def read_member(path: str | PathLike[str], encoding: str | None = None) -> Member:
    """The member of a member file. It remembers the file's code, units and options.

    Args:
        path: A .toml file. A bare number in it is in mm, MPa, kN or kN/m.
        encoding: The file's, if the one that is found is wrong.

    Returns:
        A `Member` in N, mm and MPa.

    Raises:
        InputError: The file cannot be read, or the member is impossible. Each fault names its table and key.
    """
    path = Path(path)
    try:
        keys, notes = file_keys(path, encoding)
        return member_from(keys, path.parent, path.stem.strip(), notes)
    except InputError as error:
        raise error.within(path) from None
