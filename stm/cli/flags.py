"""Declaring the flags that several commands share. A command receives their values as one `CommandInputs`."""

import inspect
from collections.abc import Callable, Collection
from enum import StrEnum
from functools import wraps
from pathlib import Path
from typing import Annotated, NamedTuple

import typer
from typer.models import OptionInfo

from stm.base.errors import InputError
from stm.base.fields import BARS, FILE_FIELDS
from stm.cli.console import Command
from stm.cli.inputs import UNSUPPORTED_LOADS, CommandInputs, flag_spelling
from stm.cli.mappings import with_advice_to_save
from stm.codes import FACTORS, OPTIONS


class Format(StrEnum):
    """The formats of standard output."""

    text = "text"
    json = "json"
    csv = "csv"


class Units(StrEnum):
    """The systems of units for the output."""

    si = "si"
    us = "us"


BeamFile = Annotated[
    Path | None,
    typer.Argument(metavar="FILE", help="A .toml file, or a CSV, TSV, xlsx, xls or ods table.", show_default=False),
]
BeamOrMemberFile = Annotated[
    Path | None,
    typer.Argument(
        metavar="FILE", help="A beam or member file (.toml), or a CSV, TSV, xlsx, xls or ods table.", show_default=False
    ),
]
FormatFlag = Annotated[
    Format | None,
    typer.Option("--format", metavar="|".join(Format), help="The format to print. Default: text.", show_default=False),
]


def model_flag(help_text: str) -> OptionInfo:
    """Declare --model, whose default differs between commands.

    Args:
        help_text: The flag's line in the command's help.

    Returns:
        The option, for use in `Annotated`.
    """
    return typer.Option("--model", "-m", metavar="ID", help=help_text, show_default=False)


def output_flag(help_text: str, metavar: str = "OUT") -> OptionInfo:
    """Declare --output, whose file types differ between commands.

    Args:
        help_text: The flag's line in the command's help.
        metavar: The word that stands for its value there.

    Returns:
        The option, for use in `Annotated`.
    """
    return typer.Option("--output", "-o", metavar=metavar, help=help_text, show_default=False)


class _Flag(NamedTuple):
    """A shared flag. One without a help text is not listed, and one without a panel is listed under "Options"."""

    name: str
    value_type: object
    metavar: str | None = None
    help_text: str = ""
    panel: str | None = None

    def parameter(self, hidden: bool) -> inspect.Parameter:
        """The parameter from which Typer builds the flag. A hidden flag is accepted, but not listed in the help."""
        option = typer.Option(
            flag_spelling(self.name),
            metavar=self.metavar,
            help=self.help_text,
            rich_help_panel=self.panel,
            show_default=False,
            hidden=hidden or not self.help_text,
        )
        return inspect.Parameter(
            self.name,
            inspect.Parameter.KEYWORD_ONLY,
            default=False if self.value_type is bool else None,
            annotation=Annotated[self.value_type, option],
        )


def _option_flag(name: str) -> _Flag:
    option = OPTIONS[name]
    value_type = Path | None if name == "calibration" else str | None
    metavar = {"calibration": "FILE", "top_node": "MM"}.get(name) or "|".join(option.choices) or "NUMBER"
    panel = "Resistance factors and national parameters" if name in FACTORS else "Model options"
    return _Flag(name, value_type, metavar, option.meaning, panel)


_METAVAR_BY_KIND = {
    "length": "MM",
    "area": "MM2",
    "stress": "MPA",
    "modulus": "MPA",
    "force": "KN",
    "ratio": "RATIO",
    "number": "NUMBER",
}
"""The word for a field's value in the help. It names the unit in which a bare number is read."""


def _field_flag(name: str) -> _Flag:
    field = FILE_FIELDS[name]
    help_text = f"{field.meaning}: {', '.join(BARS)}" if name == "bar" else field.meaning
    panel = "Beam fields (these override the file's; a unit may follow the number)"
    return _Flag(name, str | None, _METAVAR_BY_KIND.get(field.kind, "TEXT"), help_text, panel)


_READING_PANEL = "Reading a table"
_ENCODING = _Flag("encoding", str | None, "NAME", "The file's encoding, such as cp1251, if it is detected wrongly.")
_GROUPS = {
    "units": [_Flag("units", Units | None, "|".join(Units), "The output's units. Default: the file's, or si.")],
    "options": [_option_flag(name) for name in OPTIONS],
    "reading": [
        _Flag(
            "column",
            list[str] | None,
            "FIELD=HEADER",
            "Read a column, by its header, letter or number, as a field; 'fc (psi)=Strength' adds its unit.",
            _READING_PANEL,
        ),
        _Flag(
            "ignore",
            list[str] | None,
            "HEADER",
            "Do not read this column as a field. Give its header, letter or number.",
            _READING_PANEL,
        ),
        _Flag("sheet", str | None, "NAME", "The workbook's sheet, by name or number.", _READING_PANEL),
        _ENCODING._replace(panel=_READING_PANEL),
        _Flag("decimal", str | None, ".|,", "The decimal mark, where the numbers do not show it.", _READING_PANEL),
        _Flag("mapping", Path | None, "FILE", "Read the table as this file says. Flags win over it.", _READING_PANEL),
        _Flag(
            "save_mapping", Path | None, "FILE", "Save these choices in a .toml file, for --mapping.", _READING_PANEL
        ),
    ],
    "encoding": [_ENCODING],
    "beam": [_Flag("beam", str | None, "NAME", "Take only the beam of this name.", _READING_PANEL)],
    "fields": [
        _Flag("assume_geometry", bool, None, "Assume a missing height or plate, as for the tests."),
        *(_field_flag(name) for name in FILE_FIELDS),
        *(_Flag(name, str | None) for name in UNSUPPORTED_LOADS),
    ],
}


def shared_flags(*groups: str, hidden: Collection[str] = ()) -> Callable[[Command], Command]:
    """Add groups of shared flags to a command.

    Args:
        *groups: Any of "units", "options", "reading", "encoding", "beam" and "fields".
        hidden: The names of the flags in those groups that the command refuses, or that cannot change its results. Its
            help omits them. They are still parsed, because a released flag is never removed.

    Returns:
        A decorator for a command whose first argument is a `CommandInputs`. Typer sees the flags in its place.
    """

    def add_flags(command: Command) -> Command:
        _, *command_parameters = inspect.signature(command).parameters.values()
        flags = [flag for group in groups for flag in _GROUPS[group]]
        flag_names = {flag.name for flag in flags}

        @wraps(command)
        def with_inputs(**arguments: object) -> int | None:
            flag_values = {name: value for name, value in arguments.items() if name in flag_names}
            command_arguments = {name: value for name, value in arguments.items() if name not in flag_names}
            inputs = CommandInputs.from_flags(flag_values)
            try:
                return command(inputs, **command_arguments)
            except InputError as error:
                if inputs.has_table and not inputs.save_mapping:
                    raise with_advice_to_save(error) from None
                raise

        parameters = [*command_parameters, *(flag.parameter(flag.name in hidden) for flag in flags)]
        vars(with_inputs)["__signature__"] = inspect.Signature(parameters)
        with_inputs.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return with_inputs

    return add_flags
