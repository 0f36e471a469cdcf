"""A member file: TOML with tables of supports and loads."""

import datetime
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TypeAlias, TypeVar

from stm.base import limits
from stm.base.bars import us_bars
from stm.base.errors import Fault, InputError, did_you_mean, quote
from stm.base.fields import FILE_FIELDS
from stm.base.grades import class_note, class_strength
from stm.base.numbers import one_quantity, typed_unit
from stm.base.units import BARE, US_BARE, is_us
from stm.codes import OPTIONS
from stm.io.files.beam import file_keys, is_member
from stm.io.files.member_units import TypedQuantity, bare_number_notes, unit_faults, unit_hint
from stm.io.files.settings import take_settings
from stm.io.tables.columns.headers import read_header
from stm.member import Chord, Element, Load, Member, Node, StirrupZone, Support, Trimming
from stm.member.description import Description, Outline
from stm.member.faults import too_many
from stm.member.keys import QUANTITIES, Key, Value, checked, fault, keys_of, missing_key, numbered, required
from stm.member.scope import NO_THIRD_DIMENSION, out_of_scope
from stm.member.whole import LISTS, member_of

VERSION = 1
"""The version of the file format that this reader accepts."""

_PartType: TypeAlias = type[Member | Chord | Support | Load | Node | Element | StirrupZone | Trimming]
_Part = TypeVar("_Part")

_IN_SCOPE_VALUES = (False, "", "no", "none", "normal", "normal-weight", "normalweight", "uncoated", "black")
"""With one of these values, a key for what stm does not cover describes an ordinary member, and so is ignored."""
_FLAG_WORDS = {"true": True, "yes": True, "false": False, "no": False}


def _read_value(typed: object, key: Key, units: str, bare_units: Mapping[str, str]) -> Value:
    """Convert a value as it was typed to its standard form, in N, mm and MPa, and check its range."""
    value = typed
    if isinstance(typed, dict) and key.by_combination:
        value = {combination: one_quantity(amount, key.kind, bare_units) for combination, amount in typed.items()}
    elif key.kind in QUANTITIES:
        value = one_quantity(typed, key.kind, bare_units)
    elif key.kind == "count":
        value = one_quantity(typed, "number")
    elif key.kind == "flag" and isinstance(typed, str):
        value = _FLAG_WORDS.get(typed.strip().lower(), typed)
    elif key.kind == "text" and isinstance(typed, datetime.date | datetime.time):
        value = typed.isoformat()
    elif key.kind in ("bars", "web") and bare_units is US_BARE:
        value = us_bars(str(typed), web=key.kind == "web")
    return checked(value, key, units)


def _name_from_alias(typed_key: str) -> str:
    """The field that a key means by the rules for a table's headers, or "" if that is in doubt or it has a unit."""
    header = read_header(typed_key)
    return "" if header.doubt or header.unit else header.field


def _missing_key(table: str, name: str, key: Key) -> Fault:
    """The fault of a required key that is left out. For a flag, it shows the two values that a file may give."""
    if key.kind == "flag":
        key = key._replace(meaning=f"{key.meaning}, true or false")
    return missing_key(table, name, key)


class _Reader:
    """Reads the tables of one file. It collects faults instead of raising them, so that one error can list them all."""

    def __init__(self, units: str, bare_units: Mapping[str, str], faults: list[Fault]) -> None:
        self.units = units
        self.bare_units = bare_units
        self.faults = faults
        self.notes: list[str] = []
        self.quantities: list[TypedQuantity] = []

    def _reject_key(self, table: str, typed_key: str, value: object, known_keys: list[str]) -> None:
        """Record the fault of a key that is unknown, or that describes something which stm does not cover."""
        is_shape = typed_key.lower() in ("section", "shape", "type") and isinstance(value, str)
        shape_reason = is_shape and (out_of_scope(str(value)) or out_of_scope(f"section_{value}"))
        if reason := out_of_scope(typed_key, table) or shape_reason:
            if (value.lower() if isinstance(value, str) else value) not in _IN_SCOPE_VALUES:
                self.faults.append(fault(table, typed_key[:60], reason))
            return
        if table and typed_key in (*keys_of(Member), *OPTIONS, "f_y", "model", "units"):
            hint = " It belongs above the first table."
        else:
            hint = did_you_mean(typed_key, known_keys)
        self.faults.append(fault(table, typed_key[:60], f"the key is not known.{hint}"))

    def _read_key(self, table: str, name: str, key: Key, typed: object) -> Value:
        """Read one value, and keep each quantity in it with its typed unit, for `unit_faults`."""
        if name == "fc" and (strength := class_strength(str(typed))) is not None:
            self.notes.append(class_note(str(typed)))
            typed = f"{strength} MPa"
        value = _read_value(typed, key, self.units, self.bare_units)
        amounts: list[tuple[float, object]] = []
        if isinstance(value, Mapping) and isinstance(typed, dict):
            amounts = list(zip(value.values(), typed.values(), strict=True))
        elif isinstance(value, float):
            amounts = [(value, typed)]
        for amount, text in amounts:
            default_unit = self.bare_units.get(key.kind, "")
            self.quantities.append(
                TypedQuantity(table, key.spelling or name, key.kind, amount, typed_unit(text), default_unit)
            )
        return value

    def read_table(self, part_type: _PartType, contents: object, table: str) -> dict[str, Value]:
        """Read the table that is called `table`, such as "load.2". Return the usable arguments for `part_type`."""
        if not isinstance(contents, dict):
            self.faults.append(fault("", table, f"{quote(contents)} is not a table of keys"))
            return {}
        keys = keys_of(part_type)
        spellings = {name: key.spelling or name for name, key in keys.items()}
        names = {spelling.lower(): name for name, spelling in spellings.items()}
        arguments = {}
        names_seen = set()
        for typed_key, typed in contents.items():
            name = names.get(typed_key.strip().lower(), "")
            if not name and part_type is Member:
                name = _name_from_alias(typed_key)
            if name not in keys:
                self._reject_key(table, typed_key, typed, list(spellings.values()))
            elif name in names_seen:
                self.faults.append(fault(table, spellings[name], "it is given twice"))
            else:
                names_seen.add(name)
                try:
                    arguments[name] = self._read_key(table, name, keys[name], typed)
                except InputError as error:
                    self.faults.append(
                        fault(table, spellings[name], f"{error}{unit_hint(typed, keys[name], self.bare_units)}")
                    )
        for name in required(part_type):
            if name not in names_seen:
                self.faults.append(_missing_key(table, name, keys[name]))
        return arguments

    def list_of_tables(self, name: str, contents: object) -> list[object]:
        """The tables of a list such as [[load]], still unread."""
        if isinstance(contents, list):
            return contents
        self.faults.append(fault("", name, f"write each one under [[{name}]], with two brackets"))
        return []

    def read_chord(self, face: str, contents: object) -> Callable[[], Chord | list[Chord]]:
        """Read [bottom] or [top], or a list of them. Return a function that builds it, once no fault is found."""
        if not isinstance(contents, list):
            values = self.read_table(Chord, contents, face)
            return lambda: _build(Chord, values)
        rows = [self.read_table(Chord, row, table) for table, row in numbered(face, contents)]
        return lambda: [_build(Chord, row) for row in rows]

    def read_outline(self, corners: object, table: str) -> Outline | None:
        """Read a list of corners, in mm. One corner beyond the limit is kept, so that `Member` refuses the outline."""
        try:
            if isinstance(corners, list) and any(isinstance(xyz, list) and len(xyz) == 3 for xyz in corners):
                raise InputError(f"give each corner as [x, y], since {NO_THIRD_DIMENSION}")
            if not isinstance(corners, list) or not all(isinstance(xy, list) and len(xy) == 2 for xy in corners):
                raise InputError("give a list of corners, as in [[0, 0], [900, 0], [0, 600]]")
            kept = corners[: limits.OUTLINE_POINTS + 1]
            return [[one_quantity(value, "length", self.bare_units) for value in xy] for xy in kept]
        except InputError as error:
            self.faults.append(fault(table, "outline", str(error)))
            return None

    def read_opening(self, contents: object, table: str) -> Outline | None:
        """Read an [[opening]], whose only key is its outline."""
        keys = {key.lower(): value for key, value in contents.items()} if isinstance(contents, dict) else {}
        corners = keys.pop("outline", None)
        for key, value in keys.items():
            self._reject_key(table, key, value, ["outline"])
        return self.read_outline(corners, table)


def _pop(keys: dict[str, object], name: str, default: object = None) -> object:
    """Remove and return a key's value. Its name may be in any letter case, and singular or plural.

    A second key of that name stays, and is later reported as unknown.
    """
    typed_key = next((key for key in keys if key.strip().lower().rstrip("s") == name.rstrip("s")), None)
    return default if typed_key is None else keys.pop(typed_key)


def _build(part_type: Callable[..., _Part], arguments: Mapping[str, object]) -> _Part:
    """Create a dataclass from arguments whose names and types were checked as they were read."""
    return part_type(**arguments)


def _is_us_input(keys: Mapping[str, object]) -> bool:
    """Read `input_units` first, and refuse it alone, since no other number can be judged without it."""
    typed = next((value for key, value in keys.items() if key.strip().lower() == "input_units"), "si")
    try:
        return checked(typed, keys_of(Member)["input_units"]) == "us"
    except InputError as error:
        raise InputError.of([fault("", "input_units", str(error))]) from None


def _naming_f_y(unit_fault: Fault) -> Fault:
    """A fault in the strength of steel ties, in the words of a file that calls it f_y."""
    if unit_fault.field != "f_u":
        return unit_fault
    return unit_fault._replace(message=unit_fault.message.replace("f_u", "f_y"))


def member_from(
    keys: Mapping[str, object], folder: Path | None = None, name: str = "", notes: Sequence[str] = ()
) -> Member:
    """Create a member from the keys of its file.

    Args:
        keys: The file's keys and values. A bare number is in mm, MPa, kN or kN/m, unless `input_units` is "us".
        folder: The folder that a calibration's path starts from. None forbids such a path.
        name: The member's name, if the keys give none.
        notes: Remarks on how the file was decoded. They are shown with the member's warnings.

    Returns:
        A `Member` in N, mm and MPa.

    Raises:
        InputError: The keys describe a beam, are of another version of the format, or give an impossible member.
            Each fault names its table and key.
    """
    if not is_member(keys) and any(key in FILE_FIELDS and key not in keys_of(Member) for key in keys):
        raise InputError("This describes a beam, not a member: use `stm solve`. `stm init --member` writes a member.")
    is_us_input = _is_us_input(keys)
    bare_units = US_BARE if is_us_input else BARE
    unread, settings, faults = take_settings(keys, folder, bare_units)
    if is_us_input:
        settings = replace(settings, units=settings.units or "us")
    if (version := _pop(unread, "version", VERSION)) != VERSION:
        raise InputError(f"version: it is {quote(version)}, and this stm reads {VERSION}. Upgrade stm.", "version")
    section_in_us = any(is_us(str(value)) for key, value in unread.items() if key.lower() in ("b", "h", "fc", "length"))
    reader = _Reader("us" if section_in_us or is_us_input else settings.units or "si", bare_units, faults)

    # Take out the tables, so that only the keys at the top of the file remain.
    lists = {table: reader.list_of_tables(table, _pop(unread, table, [])) for table in (*LISTS, "opening")}
    combinations = _pop(unread, "combinations", {})
    if not isinstance(combinations, dict):
        faults.append(fault("", "combinations", 'write them under [combinations], as in strength = "1.2 D + 1.6 L"'))
        combinations = {}
    counts = {table: len(rows) for table, rows in lists.items()} | {"combination": len(combinations)}
    chord_tables = {face: contents for face in ("bottom", "top") if (contents := _pop(unread, face)) not in (None, [])}
    counts["bar group"] = sum(len(contents) for contents in chord_tables.values() if isinstance(contents, list))
    if count_faults := too_many(counts):
        raise InputError.of(count_faults)
    corners = _pop(unread, "outline")

    member_values = reader.read_table(Member, unread, "")
    chords = {face: reader.read_chord(face, contents) for face, contents in chord_tables.items()}
    part_values = {
        table: [reader.read_table(part_type, row, f"{table}.{number}") for number, row in enumerate(lists[table], 1)]
        for table, part_type in LISTS.items()
    }
    outline = None if corners is None else reader.read_outline(corners, "")
    openings = [reader.read_opening(row, f"opening.{number}") for number, row in enumerate(lists["opening"], 1)]
    faults += unit_faults(reader.quantities, member_values, in_us=reader.units == "us")
    if faults:
        says_f_y = member_values.get("bar") == "steel" and "f_u" not in unread
        raise InputError.of(map(_naming_f_y, faults) if says_f_y else faults)

    unit_notes = (
        bare_number_notes(reader.quantities) if reader.units == "us" and "input_units" not in member_values else []
    )
    arguments = {
        **member_values,
        **{face: build() for face, build in chords.items()},
        **{f"{table}s": [_build(LISTS[table], values) for values in rows] for table, rows in part_values.items()},
        "name": member_values.get("name") or name,
        "outline": outline,
        "openings": openings,
        "combinations": combinations,
        "settings": settings,
        "notes": (*notes, *reader.notes, *unit_notes),
    }
    return member_of(_build(Description, arguments), reader.units)


def read_member(path: str | PathLike[str], encoding: str | None = None) -> Member:
    """Read a member file. The member remembers the file's code, units and options.

    Args:
        path: A .toml file. A bare number in it is in mm, MPa, kN or kN/m, unless its `input_units` is "us".
        encoding: The file's encoding, such as "cp1251". Default: it is detected.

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
