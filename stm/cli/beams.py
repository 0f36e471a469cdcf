"""The commands that work on beams."""

from contextlib import suppress
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from stm.base.errors import InputError, SolveError
from stm.base.progress import task
from stm.cli import console, members, writing
from stm.cli.flags import BeamFile, BeamOrMemberFile, Format, FormatFlag, model_flag, output_flag, shared_flags
from stm.cli.inputs import CommandInputs
from stm.cli.writing import PICTURE_SUFFIXES, TABLE_SUFFIXES

if TYPE_CHECKING:
    from stm.base.options import Options
    from stm.io.tables.records import Columns
    from stm.io.tables.table import Table
    from stm.models.model import Model
    from stm.result import Result
    from stm.studies.batch import Batch

_MEMBER_FACTORS = ("alpha_ct", "k_3")
"""The factors for anchorage and for nodes with ties in several directions, which only a member's check has."""


class Sized(StrEnum):
    """What `stm solve --size` can find."""

    area = "area"
    width = "width"
    depth = "depth"


def solve_one(table: "Table", model: "Model", options: "Options") -> "Result":
    """Solve a table's only beam.

    Args:
        table: The table.
        model: The model to solve it by.
        options: The command's options, of which the model takes its own.

    Returns:
        The beam's result.

    Raises:
        InputError: Its input cannot be used. The error names the file and the row.
    """
    from stm.models.run import run

    try:
        return run(model, table.beam(), model.own_options(options))
    except InputError as error:
        raise error.within(table.place(0)).within(table.source) from None


def assumed_geometry_notes(table: "Table") -> list[str]:
    """Say which of a table's dimensions were assumed.

    Args:
        table: The beams.

    Returns:
        One note, or none if nothing was assumed.
    """
    from stm.studies.batch import assumed_note

    return [assumed_note(list(table.assumed))] if table.assumed else []


@shared_flags("units", "options", "reading", "beam", "fields", hidden=(*_MEMBER_FACTORS, "laboratory"))
def solve(
    inputs: CommandInputs,
    file: BeamFile = None,
    model: Annotated[
        list[str] | None,
        model_flag("A model, or 'all'. May repeat. Default: the file's, or hanoon; text adds compatible and a code."),
    ] = None,
    output_format: FormatFlag = None,
    output: Annotated[Path | None, output_flag("Write a .csv, .xlsx or .json file.")] = None,
    size: Annotated[
        Sized | None,
        typer.Option(metavar="|".join(Sized), help="Find the minimum tie area, width or depth that passes under V_u."),
    ] = None,
) -> int:
    """Solve one beam, or a table of them. A beam is loaded symmetrically; for any other loading, see stm check.

    Example:
      stm solve beam.toml --fc "5 ksi" --V-u 250
      stm solve beams.xlsx --model stm-csa -o results.xlsx
      stm solve --b 300 --d 500 --a 750 --fc 40 --bar GFRP --area "4 x 25 mm" \\
        --E "45 GPa" --f-u 750 --assume-geometry
    """
    from stm.cli.tables import TableRun
    from stm.output.export.beam import lineup_columns
    from stm.output.text import beam as result_text
    from stm.studies.batch import solve_table
    from stm.studies.lineup import lineup

    inputs.check_output(output, TABLE_SUFFIXES, file)
    table = inputs.read_table(file)
    ids = inputs.model_ids(model)
    options = inputs.options(ids)
    units = inputs.units
    if output_format is None and output is None:
        output_format = Format.text
    if size:
        from stm.cli.sizing import size_table

        return size_table(table, size, ids, options, units, output_format, output)
    models, notes = lineup(table, ids, options, with_companions=output_format == Format.text)
    console.note(*notes)
    writes_json = output_format == Format.json or (output is not None and output.suffix.lower() == ".json")
    batches: list[Batch] = []

    def solve_part(part: "Table") -> tuple["Columns", list["Batch"]]:
        batches[:] = [solve_table(part, model, options) for model in models]
        if table.lines is None and batches[0].errors:  # A single beam's faulty input is the command's error.
            with suppress(SolveError):
                solve_one(table, models[0], options)
        return lineup_columns(batches, units, with_checks=writes_json, suited_only=not ids), batches

    def as_text(columns: "Columns") -> str:
        return result_text.one_beam(batches, units) if table.size == 1 else result_text.many_beams(columns, units)

    # In JSON a code's row holds its checks too, and takes the memory of about five plain rows.
    rows_per_beam = sum(5 if writes_json and model.checks else 1 for model in models)
    run = TableRun(table, solve_part, rows_per_beam, options, units, judge_by_code=not ids)
    run.write([output] if output else [], output_format, as_text)
    if output_format != Format.text:
        console.report_failures(run.failures)
    return int(console.report_errors(run.errors) or run.failed)


@shared_flags("units", "options", "reading", "beam", "fields", hidden=("laboratory",))
def report(
    inputs: CommandInputs,
    file: BeamOrMemberFile = None,
    *,
    output: Annotated[Path, output_flag("An .html file.")],
    model: Annotated[
        list[str] | None,
        model_flag(
            "A model, or a member's code. May repeat for a beam. Default: the file's, or hanoon, compatible and a code."
        ),
    ] = None,
    brief: Annotated[bool, typer.Option("--brief", help="Two pages at most, without the workings.")] = False,
    all_workings: Annotated[
        bool, typer.Option("--all-workings", help="Work every check of a member, under every combination.")
    ] = False,
) -> int:
    """Write a calculation sheet for one beam or a member, as one HTML file.

    Example:
      stm report beam.toml -o sheet.html
      stm report member.toml --brief -o sheet.html
    """
    from stm.output.sheets.report import report as write_report
    from stm.studies.lineup import lineup

    inputs.check_output(output, (".html", ".htm"), file)
    if file and members.is_member_file(file, inputs.encoding):
        return members.report_member(inputs, file, output, model or [], brief, all_workings)
    table = inputs.read_one_beam(file)
    ids = inputs.model_ids(model)
    options = inputs.options(ids)
    models, notes = lineup(table, ids, options, with_companions=True)
    results = []
    errors = []
    for reported_model in models:
        try:
            results.append(solve_one(table, reported_model, options))
        except SolveError as error:
            errors.append(str(error))
    if results:
        sheet_notes = [*table.notes, *assumed_geometry_notes(table), *notes, *errors]
        with task("Writing the sheet"):
            write_report(results, output, inputs.units, sheet_notes, brief, all_workings=all_workings)
        console.note(*notes, f"Wrote {output}.")
    failures = [result for result in results if result.reasons]
    for result in failures:
        console.note(f"{table.names[0]} fails {result.model}: {' '.join(result.reasons_by_beam(inputs.units)[0])}")
    # Where no model is named, only a design code's verdict decides the exit status.
    failed = any(ids or result.checks for result in failures)
    return console.report_errors(errors) or int(failed)


@shared_flags("units", "options", "reading", "beam", "fields", hidden=(*_MEMBER_FACTORS, "series", "laboratory"))
def compare(
    inputs: CommandInputs,
    file: BeamFile = None,
    model: Annotated[list[str] | None, model_flag("A model. May repeat. Default: every model that applies.")] = None,
    output_format: FormatFlag = None,
    output: Annotated[
        list[Path] | None, output_flag("A chart (.png, .svg, .pdf) or a table (.csv, .xlsx, .json). May repeat.")
    ] = None,
) -> int:
    """Rank every model that applies to a beam, each with its record on the tests.

    Example:
      stm compare beam.toml -o models.png -o models.csv
    """
    from stm.cli.tables import TableRun
    from stm.output.text import beam as result_text
    from stm.studies.comparison import applicable, compare_table, transition

    paths = output or []
    for path in paths:
        inputs.check_output(path, PICTURE_SUFFIXES + TABLE_SUFFIXES, file)
    chart_paths = [path for path in paths if path.suffix.lower() in PICTURE_SUFFIXES]
    table_paths = [path for path in paths if path.suffix.lower() in TABLE_SUFFIXES]
    table = inputs.read_one_beam(file) if chart_paths else inputs.read_table(file)
    options = inputs.options(model)
    models, notes = applicable(table, model, options)
    console.note(*notes)
    units = inputs.units

    def compare_part(part: "Table") -> tuple["Columns", list["Batch"]]:
        return compare_table(part, models, options, units), []

    run = TableRun(table, compare_part, len(models), options, units, judge_by_code=not model)
    if output_format is None and (not paths or table.size == 1):
        output_format = Format.text
    run.write(table_paths, output_format, lambda columns: result_text.comparison(columns, units))
    for path in chart_paths:
        from stm.output.drawings.study_charts import comparison_chart

        writing.save_figure(path, comparison_chart(next(run.parts()), transition(table, options), table, units))
    console.report_failures(run.failures)
    # A model without a result changes the exit status only if the user named it, or if a row is no possible beam.
    unsolved = console.report_errors(run.errors) and bool(model or table.errors)
    return int(unsolved or run.failed)
