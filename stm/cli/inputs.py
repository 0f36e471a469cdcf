"""Turning the flags that several commands share into a command's beams, models and options."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from stm.base.errors import InputError, did_you_mean, quote
from stm.base.fields import FILE_FIELDS
from stm.base.options import Settings
from stm.base.progress import task
from stm.cli.console import note
from stm.cli.mappings import keep_mapping
from stm.codes import OPTIONS
from stm.io.tables.advice import flag, pastes

if TYPE_CHECKING:
    from stm.io.files.choices import Choices, ToSave
    from stm.io.tables.table import Table


UNSUPPORTED_LOADS = ("p", "p_u", "pu", "w", "w_u", "q", "udl", "x", "a1", "a2", "a_left", "a_right")
"""Hidden flags for loadings that a beam cannot have. They are accepted so that the error can point to `stm check`."""


def flag_spelling(name: str) -> str:
    """Spell a field or an option as its flag.

    Args:
        name: A name such as "top_node".

    Returns:
        The flag, such as "--top-node".
    """
    return "--" + name.replace("_", "-")


def parse_pairs(texts: Sequence[str] | None, flag_name: str, syntax: str) -> dict[str, str]:
    """Parse a flag that may be repeated, and whose values have the form NAME=VALUE.

    Args:
        texts: The flag's values, or None if it was not used.
        flag_name: The flag as it is typed, for the error.
        syntax: The expected form, such as "field=header", for the error.

    Returns:
        The values by name.

    Raises:
        InputError: A name or a value is empty, or a name comes twice.
    """
    values: dict[str, str] = {}
    for text in texts or ():
        name, _, value = (part.strip() for part in text.partition("="))
        if not name or not value or name in values:
            raise InputError(f"{flag_name} {quote(text)}: write {syntax}, once for each field.")
        values[name] = value
    return values


def parse_quantity(name: str, text: str, flag_name: str) -> float:
    """Read a number in a flag as the same field would be read in a beam file.

    Args:
        name: The beam's field.
        text: The number, with or without a unit.
        flag_name: The flag as it is typed, for the error.

    Returns:
        The value in N, mm, MPa or as a fraction.

    Raises:
        InputError: The text is not a number in a unit that suits the field.
    """
    from stm.io.files.beam import single_column
    from stm.io.tables.assemble import assemble

    try:
        table = assemble([single_column(name, text)], None, judged=False)
    except InputError as error:
        raise InputError(f"{flag_name}: {error}") from None
    for message in table.unreadable.values():
        without_field_name = message.partition(": ")[2]
        raise InputError(f"{flag_name}: {without_field_name}")
    note(*table.notes)
    return float(table.numbers[name][0])


@dataclass
class CommandInputs:
    """The values of a command's shared flags, and the settings of its file. A flag overrides the file.

    Args:
        field_flags: The beam fields that were given as flags, as typed.
        option_flags: The model options that were given as flags, as typed.
        units_flag: The value of --units.
        column, ignore, sheet, encoding, decimal: The flags that say how to read a table; None if not used.
        mapping, save_mapping: The mapping files to read and to write; None if not used.
        beam: The name or place of the only beam to take from a table.
        assume_geometry: Whether to assume a missing height or plate.
        settings: The model, units and options that the file names, once it has been read.
        has_table: Whether the command has begun to read a table.
    """

    field_flags: dict[str, str]
    option_flags: dict[str, str]
    units_flag: str | None
    column: list[str] | None
    ignore: list[str] | None
    sheet: str | None
    encoding: str | None
    decimal: str | None
    mapping: Path | None
    save_mapping: Path | None
    beam: str | None
    assume_geometry: bool
    settings: Settings = field(default_factory=Settings)
    has_table: bool = False

    @classmethod
    def from_flags(cls, flags: Mapping[str, object]) -> CommandInputs:
        """Sort the values that Typer parsed.

        Args:
            flags: The shared flags' values by name, with None for a flag that was not used.

        Returns:
            The inputs, before any file is read.
        """
        lists = {name: value for name, value in flags.items() if isinstance(value, list)}
        texts = {name: str(value) for name, value in flags.items() if isinstance(value, str | Path)}
        return cls(
            field_flags={name: text for name, text in texts.items() if name in (*FILE_FIELDS, *UNSUPPORTED_LOADS)},
            option_flags={name: texts[name] for name in OPTIONS if name in texts},
            units_flag=texts.get("units"),
            column=lists.get("column"),
            ignore=lists.get("ignore"),
            sheet=texts.get("sheet"),
            encoding=texts.get("encoding"),
            decimal=texts.get("decimal"),
            mapping=Path(texts["mapping"]) if "mapping" in texts else None,
            save_mapping=Path(texts["save_mapping"]) if "save_mapping" in texts else None,
            beam=texts.get("beam"),
            assume_geometry=bool(flags.get("assume_geometry")),
        )

    @property
    def units(self) -> str:
        """The units of the output: those of the flag, or else those of the file, or else "si"."""
        return self.units_flag or self.settings.units or "si"

    @property
    def table_flags(self) -> dict[str, str | list[str] | Path | None]:
        """The values of the reading flags that a member file has no use for, by name."""
        return {
            "column": self.column,
            "ignore": self.ignore,
            "sheet": self.sheet,
            "decimal": self.decimal,
            "mapping": self.mapping,
            "save_mapping": self.save_mapping,
        }

    def model_ids(self, model_flags: Sequence[str] | None) -> list[str]:
        """Find which models the user asked for.

        Args:
            model_flags: The values of --model.

        Returns:
            Those ids, or else the ones that the file names. The list is empty if neither names any.
        """
        return list(model_flags or self.settings.models)

    def options(self, model_ids: Sequence[str] | None = None) -> dict[str, object]:
        """Combine the file's model options with those of the flags, and print a note on any that go unused.

        Args:
            model_ids: The models being run. With none, all the file's options are kept.

        Returns:
            The options by name.

        Raises:
            InputError: A model is unknown, or a flag's value cannot be used.
        """
        from stm.io.files.settings import read_option
        from stm.studies.lineup import file_options

        options, notes = file_options(self.settings, model_ids)
        note(*notes)
        for name, text in self.option_flags.items():
            try:
                options[name] = read_option(name, text, Path())
            except InputError as error:
                raise error.within(flag_spelling(name)) from None
        return options

    def check_output(self, path: Path | None, suffixes: Sequence[str], *input_paths: Path | None) -> None:
        """Refuse an unusable output path before any work is done.

        Args:
            path: The file to be written, or None if there is none.
            suffixes: The suffixes that it may have. With none, any is allowed.
            *input_paths: The command's input files. Neither they, the calibration nor the mapping may be overwritten.

        Raises:
            InputError: The path is an input, has another suffix, or exists and is not a file.
        """
        from stm.io.saving import check_target

        if path is not None:
            calibration = self.option_flags.get("calibration")
            check_target(path, suffixes, (*input_paths, self.mapping, Path(calibration) if calibration else None))

    def begin_tables(self, paths: Sequence[Path]) -> Choices:
        """Prepare to read tables.

        Args:
            paths: The command's input files.

        Returns:
            The choices that the flags make.

        Raises:
            InputError: --column is malformed, or --save-mapping names a file that must not be written.
        """
        from stm.io.files.choices import Choices
        from stm.io.files.mapping import check_mapping_target

        self.has_table = True
        if self.save_mapping:
            check_mapping_target(self.save_mapping, (*paths, self.mapping))
        columns = parse_pairs(self.column, "--column", "field=header")
        return Choices.of(
            columns, self.ignore, self.field_flags, sheet=self.sheet, encoding=self.encoding, decimal=self.decimal
        )

    def read_tables(self, paths: Sequence[Path]) -> list[Table]:
        """Read several files of beams as `read_table` does, without assuming any geometry.

        Args:
            paths: Beam files or tables.

        Returns:
            The beams of each.

        Raises:
            InputError: A file cannot be read, or one mapping cannot be saved for them all.
        """
        tables = []
        mappings = []
        for path in paths:
            table, mapping = self._open(path, paths)
            tables.append(self._announced(table, path))
            mappings += mapping
        keep_mapping(self.save_mapping, mappings)
        return tables

    def _open(self, path: Path | None, input_paths: Sequence[Path]) -> tuple[Table, list[ToSave]]:
        """Read a file. The list has the choices with which a table was read, and is empty for a single beam."""
        from stm.io.reader import read_file, read_table

        if path is not None and path.suffix.lower() != ".toml":
            with task("Reading"):
                table, mapping = read_table(path, self.begin_tables(input_paths), self.mapping)
            return table, [mapping]
        if self.save_mapping:
            raise InputError("--save-mapping applies to a table, not to a single beam.", "save_mapping")
        table = read_file(
            path,
            columns=parse_pairs(self.column, "--column", "field=header"),
            ignore=self.ignore,
            sheet=self.sheet,
            encoding=self.encoding,
            decimal=self.decimal,
            mapping=self.mapping,
            overrides=self.field_flags,
        )
        return table, []

    def read_table(self, path: Path | None, may_assume: bool = True) -> Table:
        """Read the beams with the flags' changes, keep the file's settings, and print how the file was read.

        Args:
            path: A beam file or a table. With None, the flags describe the beam.
            may_assume: Whether to act on --assume-geometry. A study of tests passes False, since it assumes any
                missing geometry itself.

        Returns:
            The beams, or only the one that --beam names.

        Raises:
            InputError: There is no input, the file cannot be read, --beam does not match exactly one beam, or a single
                beam is impossible.
        """
        if path is None and not self.field_flags:
            raise InputError(
                "Give a beam file or a table, or the beam's fields as flags. `stm init` writes a file to start from."
            )
        table, mappings = self._open(path, [path] if path else [])
        table = self._announced(table, path)
        keep_mapping(self.save_mapping, mappings)
        return table.assume_geometry() if self.assume_geometry and may_assume else table

    def _announced(self, table: Table, path: Path | None) -> Table:
        """Keep the file's settings, print how it was read, and act on --beam."""
        self.settings = table.settings
        if self.units == "us":
            table = replace(table, error_units="us")
        if table.lines is not None:
            readings = (header if header == reading else f"{header} -> {reading}" for header, reading in table.readings)
            note(f"Columns of {path}: {'; '.join(readings)}")
        elif path is not None and not table.words("name")[0]:
            table = replace(table, texts=table.texts | {"name": [path.stem]})
        if self.units == "us" and table.bare:
            warning = f"{', '.join(table.bare)}: no unit given, so read in mm, MPa or kN. --units sets only the output."
            table = replace(table, notes=(*table.notes, warning))
        note(*table.notes)
        if self.beam is not None:
            table = _select_beam(table, self.beam)
        if table.lines is None:
            table.beam()  # This raises a single beam's faults, if it has any.
        return table

    def read_one_beam(self, path: Path | None) -> Table:
        """Read the input of a command that takes a single beam.

        Args:
            path: A beam file or a table. With None, the flags describe the beam.

        Returns:
            A table of one possible beam.

        Raises:
            InputError: The input cannot be read, holds several beams, or its beam is impossible.
        """
        table = self.read_table(path)
        if table.size != 1:
            first_name = table.names[0]
            name_is_usable = table.names.count(first_name) == 1 and pastes(first_name)
            example = flag("beam", first_name if name_is_usable else table.place(0))
            raise table.error(f"There are {table.size} beams. Choose one, as with {example}")
        table.beam()  # This raises the beam's faults, if it has any.
        return table


def _select_beam(table: Table, wanted: str) -> Table:
    """The beam that has this name, or this place, such as 'line 7'."""
    rows = [row for row, name in enumerate(table.names) if wanted in (name, table.place(row))]
    if not rows:
        raise table.error(f"No beam is named {quote(wanted)}.{did_you_mean(wanted, table.names[:5000])}")
    if len(rows) > 1:
        raise table.error(
            f"{len(rows)} beams are named {quote(wanted)}. Choose one, as with {flag('beam', table.place(rows[0]))}"
        )
    return table.take(rows)
