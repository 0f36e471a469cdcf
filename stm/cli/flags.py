"""The flags that several commands share, gathered into one `Given` argument."""

import inspect
from collections.abc import Callable
from enum import StrEnum
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from stm.base.fields import BARS, FILE_FIELDS
from stm.cli.given import LOADINGS, Given
from stm.codes import FACTORS, OPTIONS


class Format(StrEnum):
    text = "text"
    json = "json"
    csv = "csv"


class Units(StrEnum):
    si = "si"
    us = "us"


BeamFile = Annotated[
    Path | None,
    typer.Argument(metavar="FILE", help="A .toml file, or a CSV, TSV, xlsx, xls or ods table.", show_default=False),
]
FormatFlag = Annotated[
    Format | None, typer.Option("--format", help="Of standard output. Default: text.", show_default=False)
]


def model_flag(text: str) -> Any:
    return typer.Option("--model", "-m", metavar="ID", help=text, show_default=False)


def output_flag(text: str, metavar: str = "OUT") -> Any:
    return typer.Option("--output", "-o", metavar=metavar, help=text, show_default=False)


def _flag(
    name: str, kind: Any, panel: str | None, metavar: str | None, text: str, default: Any = None
) -> inspect.Parameter:
    spelling = "--" + name.replace("_", "-")
    option = typer.Option(
        spelling, metavar=metavar, help=text, rich_help_panel=panel, show_default=False, hidden=not text
    )
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, option])


def _option_flag(name: str) -> inspect.Parameter:
    option = OPTIONS[name]
    metavar = {"calibration": "FILE", "top_node": "MM"}.get(name) or "|".join(option.choices) or "NUMBER"
    panel = "Resistance factors and national parameters" if name in FACTORS else "Model options"
    return _flag(name, Path | None if name == "calibration" else str | None, panel, metavar, option.meaning)


_BARE = {
    "length": "MM",
    "area": "MM2",
    "stress": "MPA",
    "modulus": "MPA",
    "force": "KN",
    "ratio": "RATIO",
    "number": "NUMBER",
}
_GROUPS = {
    "units": [_flag("units", Units | None, None, None, "Of the output. Default: the file's, or si.")],
    "options": [_option_flag(name) for name in OPTIONS],
    "reading": [
        _flag(name, kind, "Reading a table", metavar, text)
        for name, kind, metavar, text in (
            (
                "column",
                list[str] | None,
                "FIELD=HEADER",
                "Read a column, by its header, letter or number, as a field; 'fc (psi)=Strength' adds its unit.",
            ),
            ("ignore", list[str] | None, "HEADER", "Only carry a column through, by its header, letter or number."),
            ("sheet", str | None, "NAME", "The workbook's sheet, by name or number."),
            ("encoding", str | None, "NAME", "Such as cp1251, if the one found is wrong."),
            ("decimal", str | None, ".|,", "The decimal mark, where the numbers do not show it."),
        )
    ],
    "encoding": [_flag("encoding", str | None, None, "NAME", "Such as cp1251, if the one found is wrong.")],
    "beam": [
        _flag("beam", str | None, "Reading a table", "NAME", "Take only the beam of this name."),
    ],
    "fields": [
        _flag("assume_geometry", bool, None, None, "Assume a missing height or plate, as for the tests.", False),
        *(
            _flag(
                *(name, str | None, "Beam fields (these override the file's; a unit may follow the number)"),
                _BARE.get(field.kind, "TEXT"),
                field.meaning + (f": {', '.join(BARS)}" if name == "bar" else ""),
            )
            for name, field in FILE_FIELDS.items()
        ),
        *(_flag(name, str | None, None, None, "") for name in LOADINGS),
    ],
}


def shared(*groups: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Add these groups of flags to a command, which gets them as its argument `given`."""

    def add(command: Callable[..., Any]) -> Callable[..., Any]:
        own = inspect.signature(command).parameters
        parameters = [parameter for name, parameter in own.items() if name != "given"]
        parameters += [flag for group in groups for flag in _GROUPS[group]]

        @wraps(command)
        def gathered(**arguments: Any) -> Any:
            flags = {name: value for name, value in arguments.items() if name not in own and value is not None}
            return command(Given(flags), **{name: value for name, value in arguments.items() if name in own})

        vars(gathered)["__signature__"] = inspect.Signature(parameters)
        gathered.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return gathered

    return add
