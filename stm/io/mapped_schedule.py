"""Reading a schedule of members with a mapping."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

from stm.base.errors import InputError, quote
from stm.io.files.choices import Choices, Reading, ToSave
from stm.io.files.mapping import load_mapping
from stm.io.files.saved_columns import Headers
from stm.io.schedule.columns import NUMERIC, ScheduleLayout
from stm.io.schedule.headers import read_member_header
from stm.io.schedule.table import Schedule, read_schedule
from stm.io.tables.sources.file_grid import file_grid


class MappedSchedule(NamedTuple):
    """A schedule that has been read.

    Args:
        schedule: The table.
        notes: What was taken from the mapping, for the user.
        to_save: Gives the choices with which it was read.
    """

    schedule: Schedule
    notes: list[str]
    to_save: ToSave


def _key_of(name: str) -> str:
    meaning, _ = read_member_header(name)
    if meaning is None:
        raise InputError(f"{quote(name)} is no key of a member.", name)
    return meaning.header


def check_mapping(path: Path) -> None:
    """Refuse a mapping that no table of members could use.

    Args:
        path: The mapping file.

    Raises:
        InputError: It cannot be read, names an unknown key, or has values for every row.
    """
    if load_mapping(path, _key_of).fields:
        raise InputError(f"The mapping {path}: [fields] is for a table of beams. A member's keys need columns.")


def read_mapped_schedule(path: Path, typed: Choices, mapping: Path | None) -> MappedSchedule:
    """Read a table of members.

    Args:
        path: A text table or a workbook.
        typed: The choices that are given with this run.
        mapping: A mapping file for the other choices, if there is one. It must have passed `check_mapping`.

    Returns:
        The table, and how it was read.

    Raises:
        InputError: The table or the mapping cannot be read, or they do not fit each other.
    """
    ScheduleLayout(typed.columns, typed.ignore)  # This refuses a misspelt key, and suggests the right one.
    reading = Reading(typed, mapping, path, _key_of)
    choices = reading.choices
    headings = None
    if mapping:
        score = ScheduleLayout(choices.columns, choices.ignore).score
        headings = file_grid(path, score, choices.texts.get("sheet"), choices.texts.get("encoding")).headings
        reading.locate(Headers(headings))
    schedule = read_schedule(path, columns=choices.columns, ignore=choices.ignore, **choices.texts)
    if headings and headings != schedule.grid.headings:
        raise reading.error("It is not clear which row is the header.")
    reading.check_decimal(column for column in schedule.columns if column.kind in NUMERIC)
    headers = Headers(schedule.grid.headings)
    keys = {address: _key_of(name) for name, address in choices.columns.items()} | dict.fromkeys(choices.ignore, "")
    positions = {address: headers.typed(address, key) for address, key in keys.items()}
    chosen = {position: keys[address] for address, position in positions.items() if position is not None}
    return MappedSchedule(schedule, reading.notes, partial(reading.to_save, headers, chosen))
