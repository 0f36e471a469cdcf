"""The commands that work on a member file."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from stm.base.errors import InputError
from stm.base.progress import task
from stm.cli import console, writing
from stm.cli.flags import Format, FormatFlag, model_flag, output_flag, shared_flags
from stm.cli.inputs import CommandInputs, flag_spelling
from stm.cli.writing import TABLE_SUFFIXES
from stm.codes import OPTIONS, REGISTRY

if TYPE_CHECKING:
    from stm.autodesign.fixes import Fixes
    from stm.truss.result import MemberResult

CODE_OPTIONS = {"top_node", *(name for entry in REGISTRY.values() for name in entry.options)}
SCHEDULE_SUFFIXES = (".csv", ".xlsx")
ScheduleFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write the bar schedule to this .csv or .xlsx file.")
]


def is_member_file(file: Path, encoding: str | None) -> bool:
    """Tell a member file from a beam file or a table.

    Args:
        file: The command's input.
        encoding: The file's encoding, or None to detect it.

    Returns:
        Whether it is a .toml file with a member's keys.

    Raises:
        InputError: It is a .toml file that cannot be read.
    """
    from stm.io.files.beam import file_keys, is_member

    if file.suffix.lower() != ".toml":
        return False
    try:
        keys, _ = file_keys(file, encoding)
        return is_member(keys)
    except InputError as error:
        raise error.within(file) from None


def _check_file(inputs: CommandInputs, file: Path, ids: list[str]) -> "MemberResult":
    """Read a member file and check the member. Flags that only a beam can use are refused."""
    from stm.io.files.member import read_member
    from stm.studies.members import check_under

    reading_flags = {**inputs.table_flags, "beam": inputs.beam, "assume_geometry": inputs.assume_geometry}
    beam_flags = [*inputs.field_flags, *(name for name, value in reading_flags.items() if value)]
    if beam_flags:
        raise InputError(f"{flag_spelling(beam_flags[0])} is for a beam. Change a member in its file.", beam_flags[0])
    if len(ids) > 1:
        raise InputError("A member is checked under one code: give --model once.", "model")
    member = read_member(file, inputs.encoding)
    inputs.settings = member.settings
    options = inputs.options(inputs.model_ids(ids))
    try:
        with task("Checking the load combinations") as checking:
            return check_under(member, ids[0] if ids else None, options, checking.advance, inputs.units_flag)
    except InputError as error:
        raise error.within(file) from None


def _fixes(result: "MemberResult", is_wanted: bool = True) -> "Fixes | None":
    """Search for the fixes of a member that fails. The design is loaded only then."""
    if not (is_wanted and result.reasons):
        return None
    from stm.autodesign.fixes import fixes_of

    with task("Searching for a fix"):
        return fixes_of(result)


def _as_json(result: "MemberResult", units: str, fixes: "Fixes | None") -> str:
    records = [fix.to_dict() for fix in fixes or ()]
    note = None if fixes is None else fixes.note or None
    return writing.as_json({**result.to_dict(units), "fixes": records, "fixes_note": note})


def _note_verdict(result: "MemberResult", units: str) -> None:
    """State the verdict and its first reasons, for a command that writes only to a file."""
    from stm.output.text.member import headline

    messages = result.messages(units)
    details = (f"Required detail: {text}" for text in messages["required_details"])
    console.note(headline(result), *messages["reasons"][:5], *details)


def _exit_status(result: "MemberResult") -> int:
    return 1 if result.reasons else 0


@shared_flags("units", "options", "reading", hidden=OPTIONS.keys() - CODE_OPTIONS)
def check(
    inputs: CommandInputs,
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...",
            help="Member files (.toml), or CSV, TSV, xlsx, xls or ods tables with one member in each row.",
            show_default=False,
        ),
    ],
    model: Annotated[str | None, model_flag(f"The code: {', '.join(REGISTRY)}. Default: the file's.")] = None,
    output_format: FormatFlag = None,
    output: Annotated[Path | None, output_flag("Write a .json, .csv or .xlsx file.")] = None,
    show_all: Annotated[
        bool, typer.Option("--all", help="In text, list each truss and every check; for several members, every reason.")
    ] = False,
    schedule: Annotated[bool, typer.Option("--schedule", help="In text, list the bar schedule.")] = False,
    schedule_file: ScheduleFile = None,
    no_fixes: Annotated[bool, typer.Option("--no-fixes", help="Do not search for a fix of a failing member.")] = False,
) -> int:
    """Check a whole member against a design code, from its loads to its anchorage.

    Several files, or a table, give one summary row for each member.

    Example:
      stm init --member
      stm check member.toml
      stm report member.toml -o sheet.html
      stm check members.xlsx wall.toml -o summary.xlsx
    """
    from stm.cli.project import check_project, refuse_table_flags
    from stm.io.saving import write_text
    from stm.io.schedule.table import is_table
    from stm.output.export.member import check_rows
    from stm.output.export.schedule import schedule_rows
    from stm.output.text.member import member_text

    inputs.check_output(output, TABLE_SUFFIXES, *files)
    inputs.check_output(schedule_file, SCHEDULE_SUFFIXES, *files)
    if output and schedule_file and output.resolve() == schedule_file.resolve():
        raise InputError("--schedule-file and --output name the same file. Choose another name.")
    if len(files) > 1 or is_table(files[0]):
        if schedule or schedule_file:
            raise InputError("A bar schedule is for one member file. The summary of several has each one's steel_kg.")
        return check_project(inputs, files, model, output_format, output, show_all)
    refuse_table_flags(inputs)
    result = _check_file(inputs, files[0], [model] if model else [])
    units = inputs.units
    is_json_file = output is not None and output.suffix.lower() == ".json"
    is_only_a_table = not is_json_file and (output_format == Format.csv or bool(output and not output_format))
    fixes = _fixes(result, not (no_fixes or is_only_a_table))
    if output and is_json_file:
        write_text(output, _as_json(result, units, fixes) + "\n")
        console.note(f"Wrote {output}.")
    elif output:
        writing.save_table(output, [check_rows(result, units)])
    if schedule_file:
        writing.save_table(schedule_file, [schedule_rows(result, units)])
    if output_format == Format.json:
        print(_as_json(result, units, fixes))
    elif output_format == Format.csv:
        writing.print_table([check_rows(result, units)], output_format)
    elif output_format == Format.text or schedule or not output:
        print(member_text(result, units, show_all, schedule, fixes))
    else:
        _note_verdict(result, units)
    return _exit_status(result)


def check_and_write(inputs: CommandInputs, file: Path, ids: list[str], write: Callable[["MemberResult"], None]) -> int:
    """Check a member, write a file from the result, and state the verdict.

    Args:
        inputs: The command's shared flags.
        file: The member file.
        ids: The values of --model: one design code, or none for that of the file.
        write: Writes the file.

    Returns:
        The exit status: 1 if the member fails, and otherwise 0.

    Raises:
        InputError: The member file or a flag cannot be used.
    """
    result = _check_file(inputs, file, ids)
    write(result)
    _note_verdict(result, inputs.units)
    return _exit_status(result)


def report_member(
    inputs: CommandInputs, file: Path, output: Path, ids: list[str], brief: bool, all_workings: bool
) -> int:
    """Check a member and write its calculation sheet, for `stm report`.

    Args:
        inputs: The command's shared flags.
        file: The member file.
        output: The HTML file to write.
        ids: The values of --model: one design code, or none for that of the file.
        brief: Whether to omit the workings.
        all_workings: Whether to work every check of every combination.

    Returns:
        The exit status: 1 if the member fails, and otherwise 0.

    Raises:
        InputError: The file or a flag cannot be used, or the sheet cannot be written.
    """
    from stm.output.sheets.report import report

    result = _check_file(inputs, file, ids)
    fixes = _fixes(result)
    with task("Writing the sheet"):
        report(result, output, inputs.units, brief=brief, fixes=fixes, all_workings=all_workings)
    console.note(f"Wrote {output}.")
    _note_verdict(result, inputs.units)
    return _exit_status(result)
