"""The commands that work on beams."""

from contextlib import suppress
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from stm.base.errors import InputError, SolveError
from stm.cli import console, members
from stm.cli.console import PICTURES, TABLES
from stm.cli.flags import BeamFile, Format, FormatFlag, model_flag, output_flag, shared
from stm.cli.given import Given

if TYPE_CHECKING:
    from stm.io.tables.table import Table
    from stm.models.model import Model
    from stm.result import Result
    from stm.studies.batch import Batch


class Sized(StrEnum):
    area = "area"
    width = "width"
    depth = "depth"


class View(StrEnum):
    strut = "strut"
    envelope = "envelope"
    both = "both"


def _solve_one(table: "Table", model: "Model", options: dict[str, Any]) -> "Result":
    """The result of a table's only beam, or its error."""
    from stm.models.run import run

    try:
        return run(model, table.beam(), model.own(options))
    except InputError as error:
        raise error.within(table.place(0)).within(table.source) from None


def _assumed(table: "Table") -> list[str]:
    from stm.studies.batch import assumed_note

    return [assumed_note(list(table.assumed))] if table.assumed else []


@shared("units", "options", "reading", "beam", "fields")
def solve(
    given: Given,
    file: BeamFile = None,
    model: Annotated[
        list[str] | None, model_flag("May repeat, or be 'all'. Default: the file's, or hanoon; as text, with two more.")
    ] = None,
    form: FormatFlag = None,
    output: Annotated[Path | None, output_flag("Write a .csv, .xlsx or .json file.")] = None,
    size: Annotated[
        Sized | None, typer.Option(help="Find the least tie area, width or depth that passes under V_u.")
    ] = None,
) -> int:
    """Solve one beam, or a table of them. A beam is loaded symmetrically; for any other loading, see stm check.

    Examples:
      stm solve beam.toml --fc "5 ksi" --V-u 250
      stm solve beams.xlsx --model stm-csa -o results.xlsx
      stm solve --b 300 --d 500 --a 750 --fc 40 --bar GFRP --area "4 x 25 mm" \\
        --E "45 GPa" --f-u 750 --assume-geometry
    """
    from stm.cli.tables import Run
    from stm.output.export.beam import lineup_columns
    from stm.output.text import beam as result_text
    from stm.studies.batch import solve_table
    from stm.studies.lineup import lineup

    given.check_output(output, TABLES, file)
    table = given.table(file)
    model = given.models(model)
    options, units = given.options(model), given.units
    as_text = form == Format.text or (form is None and output is None)
    if size:
        from stm.cli.sizing import size_table

        return size_table(table, size, model, options, units, Format.text if as_text else form, output)
    models, notes = lineup(table, model, options, beside=as_text)
    console.note(*notes)
    as_json = form == Format.json or (output is not None and output.suffix.lower() == ".json")
    batches: list[Batch] = []

    def solved(part: "Table") -> tuple[console.Columns, list["Batch"]]:
        batches[:] = [solve_table(part, each, options) for each in models]
        if table.lines is None and batches[0].errors:  # A single beam's faulty input is the command's error.
            with suppress(SolveError):
                _solve_one(table, models[0], options)
        return lineup_columns(batches, units, with_checks=as_json, suited_only=not model), batches

    def text(columns: console.Columns) -> str:
        return result_text.one_beam(batches, units) if table.size == 1 else result_text.many_beams(columns, units)

    weight = sum(5 if as_json and each.checks else 1 for each in models)  # In JSON, a code's row holds its checks.
    run = Run(table, solved, weight, options, units, by_code=not model)
    run.emit([output] if output else [], Format.text if as_text else form, text)
    if not as_text:
        console.report_failures(run.failures)
    return int(console.report_errors(run.errors) or run.failed)


@shared("units", "options", "reading", "beam", "fields")
def plot(
    given: Given,
    file: BeamFile = None,
    output: Annotated[Path, output_flag("A .png, .svg or .pdf file.")] = ...,  # type: ignore[assignment]
    model: Annotated[str | None, model_flag("A strut-and-tie model. Default: the file's, or hanoon.")] = None,
    view: Annotated[View, typer.Option(help="The strut, hanoon's Mohr-Coulomb envelope, or both.")] = View.strut,
    combination: Annotated[str | None, typer.Option(help="Of a member. Default: the one that governs.")] = None,
) -> int:
    """Draw a beam's strut, or a member's elevation, to scale."""
    from stm.models import get
    from stm.output.drawings.beam import sheet
    from stm.studies.lineup import lineup

    given.check_output(output, PICTURES, file)
    if file and members.is_member_file(file, given):
        return members.plot_member(given, file, output, [model] if model else [], combination)
    table = given.one_beam(file)
    ids = [get(model or next(iter(given.settings.models), "hanoon")).id]
    options = given.options(ids)
    result = _solve_one(table, lineup(table, ids, options, beside=False)[0][0], options)
    console.write_figure(output, sheet(result, view, given.units, "assumed geometry" if table.assumed else ""))
    console.note(*result.warnings_by_beam(given.units)[0], *_assumed(table))
    return 0


@shared("units", "options", "reading", "beam", "fields")
def report(
    given: Given,
    file: BeamFile = None,
    output: Annotated[Path, output_flag("An .html file.")] = ...,  # type: ignore[assignment]
    model: Annotated[list[str] | None, model_flag("May repeat. Default: hanoon, compatible and a code.")] = None,
    brief: Annotated[bool, typer.Option("--brief", help="Two pages at most, without the workings.")] = False,
) -> int:
    """Write a calculation sheet for one beam or a member, as one HTML file."""
    from stm.output.sheets.report import report as write_report
    from stm.studies.lineup import lineup

    given.check_output(output, (".html", ".htm"), file)
    if file and members.is_member_file(file, given):
        return members.report_member(given, file, output, model or [], brief)
    table = given.one_beam(file)
    model = given.models(model)
    options = given.options(model)
    models, notes = lineup(table, model, options, beside=True)
    results, errors = [], []
    for each in models:
        try:
            results.append(_solve_one(table, each, options))
        except SolveError as error:
            errors.append(str(error))
    if results:
        write_report(results, output, given.units, [*table.notes, *_assumed(table), *notes, *errors], brief)
        console.note(*notes, f"Wrote {output}.")
    failed = [result for result in results if result.reasons]
    for result in failed:
        console.note(f"{table.names[0]} fails {result.model}: {' '.join(result.reasons_by_beam(given.units)[0])}")
    return console.report_errors(errors) or int(any(model or result.checks for result in failed))


@shared("units", "options", "reading", "beam", "fields")
def compare(
    given: Given,
    file: BeamFile = None,
    model: Annotated[list[str] | None, model_flag("May repeat. Default: every model that applies.")] = None,
    form: FormatFlag = None,
    output: Annotated[
        list[Path] | None, output_flag("A chart (.png, .svg, .pdf) or a table (.csv, .xlsx, .json). May repeat.")
    ] = None,
) -> int:
    """Rank every model that applies to a beam, each with its record on the tests."""
    from stm.cli.tables import Run
    from stm.output.text import beam as result_text
    from stm.studies.comparison import applicable, compare_table, transition

    for path in output or ():
        given.check_output(path, PICTURES + TABLES, file)
    charted = any(path.suffix.lower() in PICTURES for path in output or ())
    table = given.one_beam(file) if charted else given.table(file)
    options = given.options(model)
    models, notes = applicable(table, model, options)
    console.note(*notes)
    units = given.units
    run = Run(
        table, lambda part: (compare_table(part, models, options, units), ()), len(models), options, units, not model
    )
    form = form or (Format.text if not output or table.size == 1 else None)
    tables = [path for path in output or () if path.suffix.lower() in TABLES]
    run.emit(tables, form, lambda columns: result_text.comparison(columns, units))
    for path in (path for path in output or () if path not in tables):
        from stm.output.drawings.study_charts import comparison_chart

        console.write_figure(path, comparison_chart(next(run.parts()), transition(table, options), table, units))
    console.report_failures(run.failures)
    unsolved = console.report_errors(run.errors) and bool(model or table.errors)
    return int(unsolved or run.failed)
