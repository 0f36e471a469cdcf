"""The shared flags' values, and the tables and options that they ask for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from stm.base.errors import InputError, did_you_mean, quote
from stm.base.fields import FILE_FIELDS
from stm.base.options import Settings
from stm.cli.console import busy, note
from stm.codes import OPTIONS
from stm.io.tables.advice import flag, pastes

if TYPE_CHECKING:
    from stm.io.tables.table import Table


READING = ("column", "ignore", "sheet", "decimal")
"""The flags that only a table can use."""
LOADINGS = ("p", "p_u", "pu", "w", "w_u", "q", "udl", "x", "a1", "a2", "a_left", "a_right")
"""Flags for loadings that a beam cannot have. They exist to say so."""


def pairs(texts: Sequence[str] | None, flag: str, form: str) -> dict[str, str]:
    """The values of a flag that repeats as NAME=VALUE."""
    found: dict[str, str] = {}
    for text in texts or ():
        name, _, value = (part.strip() for part in text.partition("="))
        if not name or not value or name in found:
            raise InputError(f"{flag} {quote(text)}: write {form}, once for each field.")
        found[name] = value
    return found


def quantity(name: str, text: str, flag: str) -> float:
    """A flag's number, read as that field's value in a beam file would be."""
    from stm.io.files.beam import single_column
    from stm.io.tables.assemble import assemble

    try:
        table = assemble([single_column(name, text)], None, judged=False)
    except InputError as error:
        raise InputError(f"{flag}: {error}") from None
    for error_text in table.unreadable.values():
        raise InputError(f"{flag}: {error_text.partition(': ')[2]}")
    note(*table.notes)
    return float(table.numbers[name][0])


@dataclass
class Given:
    flags: dict[str, Any]
    settings: Settings = field(default_factory=Settings)
    """Those of the file, once it is read."""

    @property
    def units(self) -> str:
        return str(self.flags.get("units") or self.settings.units or "si")

    @property
    def fields(self) -> dict[str, str]:
        return {name: value for name, value in self.flags.items() if name in (*FILE_FIELDS, *LOADINGS)}

    def models(self, asked: Sequence[str] | None) -> list[str]:
        """The models that the flags name, or else the file."""
        return list(asked or self.settings.models)

    def options(self, models: Sequence[str] | None = None) -> dict[str, Any]:
        """The file's options for these models, under those of the flags."""
        from stm.io.files.settings import read_option
        from stm.studies.lineup import file_options

        options, notes = file_options(self.settings, models)
        note(*notes)
        for name in (name for name in OPTIONS if name in self.flags):
            try:
                options[name] = read_option(name, self.flags[name], Path())
            except InputError as error:
                raise error.within("--" + name.replace("_", "-")) from None
        return options

    def check_output(self, path: Path | None, suffixes: Sequence[str], *inputs: Path | None) -> None:
        from stm.io.saving import check_target

        if path is not None:
            check_target(path, suffixes, (*inputs, self.flags.get("calibration")))

    def table(self, path: Path | None, assume: bool = True) -> Table:
        """Read the file with the flags' changes, and say how it was read. A study of tests assumes for itself."""
        from stm.io.reader import read_file

        if path is None and not self.fields:
            raise InputError("Give a beam file or a table, or the beam's fields as flags. `stm init` writes a start.")
        how = {name: self.flags.get(name) for name in ("ignore", "sheet", "encoding", "decimal")}
        columns = pairs(self.flags.get("column"), "--column", "field=header")
        with busy("Reading", path is not None and path.is_file() and path.stat().st_size > 300_000):
            table = read_file(path, columns=columns, overrides=self.fields, **how)
        self.settings = table.settings
        if self.units == "us":
            table = replace(table, error_units="us")
        if table.lines is not None:
            note(
                f"Columns of {path}: "
                + "; ".join(header if header == how else f"{header} -> {how}" for header, how in table.readings)
            )
        elif path is not None and not table.words("name")[0]:
            table = replace(table, texts=table.texts | {"name": [path.stem]})
        if self.units == "us" and table.bare:
            bare = f"{', '.join(table.bare)}: no unit given, so read in mm, MPa or kN. --units sets only the output."
            table = replace(table, notes=(*table.notes, bare))
        note(*table.notes)
        if "beam" in self.flags:
            table = _named(table, self.flags["beam"])
        if table.lines is None:
            table.beam()
        return table.assume_geometry() if self.flags.get("assume_geometry") and assume else table

    def one_beam(self, path: Path | None) -> Table:
        table = self.table(path)
        if table.size != 1:
            unique = table.names.count(table.names[0]) == 1 and pastes(table.names[0])
            first = flag("beam", table.names[0] if unique else table.place(0))
            raise table.error(f"There are {table.size} beams. Choose one, as with {first}")
        table.beam()
        return table


def _named(table: Table, wanted: str) -> Table:
    """A beam by its name, or by its place such as 'line 7'."""
    rows = [row for row, name in enumerate(table.names) if wanted in (name, table.place(row))]
    if not rows:
        raise table.error(f"No beam is named {quote(wanted)}.{did_you_mean(wanted, table.names[:5000])}")
    if len(rows) > 1:
        raise table.error(
            f"{len(rows)} beams are named {quote(wanted)}. Choose one, as with {flag('beam', table.place(rows[0]))}"
        )
    return table.take(rows)
