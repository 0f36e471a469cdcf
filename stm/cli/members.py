"""The commands on a member file."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from stm.base.errors import InputError, did_you_mean, quote
from stm.cli import console
from stm.cli.console import TABLES
from stm.cli.flags import Format, FormatFlag, model_flag, output_flag, shared
from stm.cli.given import READING, Given

if TYPE_CHECKING:
    from stm.truss.result import MemberResult


def is_member_file(file: Path | None, given: Given) -> bool:
    from stm.io.files.beam import file_keys, is_member

    try:
        return bool(
            file and file.suffix.lower() == ".toml" and is_member(file_keys(file, given.flags.get("encoding"))[0])
        )
    except InputError as error:
        raise error.within(file) from None


def _checked(given: Given, file: Path, models: list[str]) -> "MemberResult":
    from stm.io.files.member import read_member
    from stm.studies.members import check_under

    if strays := [
        *given.fields,
        *(name for name in (*READING, "beam", "assume_geometry") if given.flags.get(name)),
    ]:
        raise InputError(f"--{strays[0].replace('_', '-')} is for a beam. Change a member in its file.", strays[0])
    if len(models) > 1:
        raise InputError("A member is checked under one code: give --model once.", "model")
    member = read_member(file, given.flags.get("encoding"))
    given.settings = member.settings
    options = given.options(given.models(models))
    try:
        return check_under(member, next(iter(models), None), options)
    except InputError as error:
        raise error.within(file) from None


def _status(result: "MemberResult", given: Given, shown: bool) -> int:
    from stm.output.text.member import headline

    if not shown:
        console.note(headline(result), *result.messages(given.units)["reasons"][:5])
    return 1 if result.reasons else 0


@shared("units", "options", "encoding")
def check(
    given: Given,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A member file (.toml).", show_default=False)],
    model: Annotated[
        str | None, model_flag("stm-aci318-19, stm-csa, stm-ec2-04 or stm-aashto. Default: the file's.")
    ] = None,
    form: FormatFlag = None,
    output: Annotated[Path | None, output_flag("Write a .json, .csv or .xlsx file.")] = None,
    everything: Annotated[bool, typer.Option("--all", help="As text, give each truss and every check.")] = False,
) -> int:
    """Check a whole member against a design code, from its loads to its anchorage.

    Example:
      stm init --member && stm check member.toml && stm report member.toml -o sheet.html
    """
    from stm.io.saving import write_text
    from stm.output.export.member import check_rows
    from stm.output.text.member import member_text

    given.check_output(output, TABLES, file)
    result, as_text = _checked(given, file, [model] if model else []), form == Format.text or not (form or output)
    if output and output.suffix.lower() == ".json":
        write_text(output, console.as_json(result.to_dict(given.units)) + "\n")
        console.note(f"Wrote {output}.")
    elif output:
        console.write_columns(output, check_rows(result, given.units))
    if as_text:
        print(member_text(result, given.units, everything))
    elif form == Format.json:
        print(console.as_json(result.to_dict(given.units)))
    elif form:
        console.print_columns(check_rows(result, given.units), form)
    return _status(result, given, as_text or form is not None)


def plot_member(given: Given, file: Path, output: Path, models: list[str], combination: str | None) -> int:
    from stm.output.drawings.elevation import elevation

    result = _checked(given, file, models)
    named = {each.name: each for each in result.combinations}
    if combination is not None and combination not in named:
        raise InputError(f"There is no combination {quote(combination)}.{did_you_mean(combination, named)}")
    console.write_figure(output, elevation(result, named[combination] if combination else result.leading, given.units))
    return _status(result, given, False)


def report_member(given: Given, file: Path, output: Path, models: list[str], brief: bool) -> int:
    from stm.output.sheets.report import report

    result = _checked(given, file, models)
    report(result, output, given.units, brief=brief)
    console.note(f"Wrote {output}.")
    return _status(result, given, False)
