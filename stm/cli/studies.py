"""The commands that study models."""

from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from stm.base.errors import InputError, quote
from stm.cli import console
from stm.cli.console import PICTURES, TABLES
from stm.cli.flags import BeamFile, Format, FormatFlag, model_flag, output_flag, shared
from stm.cli.given import READING, Given, pairs, quantity


class Set(StrEnum):
    deep = "deep"
    slender = "slender"


class Method(StrEnum):
    factorial = "factorial"
    gao = "gao"
    grey = "grey"
    garson = "garson"
    sobol = "sobol"
    sweep = "sweep"


def _write_validation(given: Given, found: Any, folder: Path, named: list[str], file: Path | None) -> None:
    """The tables and the ranking, and figures of the named models; by default, of hanoon and the best."""
    from stm.io.tables.writing.writer import write_table
    from stm.output.drawings.style import save
    from stm.output.drawings.validation_charts import ranking, separate

    scores = {model: score for model, score in found.scores.items() if score.solved.any()}
    tables = {"summary.csv": found.summary_columns(given.units), "beams.csv": found.beam_columns(given.units)}
    figures = {"ranking.png": ranking(scores)} if len(scores) > 1 else {}
    for model in scores.keys() & (named or ["hanoon", *list(scores)[:1]]):
        figures |= {f"{model}-{part}.png": drawn for part, drawn in separate(scores[model], given.units).items()}
    for name in (*tables, *figures):
        given.check_output(folder / name, (), file)
    for name, columns in tables.items():
        write_table(folder / name, [columns])
    for name in console.progress(list(figures), "Drawing"):
        save(figures[name], folder / name)
    console.note(f"Wrote to {folder}: {', '.join([*tables, *sorted(figures)])}.")


@shared("units", "options", "reading", "fields")
def validate(
    given: Given,
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help="Your own tests, with V_test.", show_default=False)
    ] = None,
    tests: Annotated[Set | None, typer.Option("--set", help="Shipped tests: 45 deep (default) or 177 slender.")] = None,
    model: Annotated[
        list[str] | None,
        model_flag("May repeat, or be 'all'. Default: the strut-and-tie models and the main baselines."),
    ] = None,
    beams: Annotated[
        bool, typer.Option("--beams", help="Give each beam, as text or CSV. Text does so for a single model.")
    ] = False,
    form: FormatFlag = None,
    output: Annotated[Path | None, output_flag("Write CSV tables and figures into this folder.", "DIR")] = None,
) -> int:
    """Rank models against tests: the 45 FRP deep beams, the slender set or your own table."""
    from stm.io.reader import SETS, read_file
    from stm.models import select
    from stm.output.text.studies import validation_text
    from stm.studies.validation import validate as run_validation

    if file and tests:
        raise InputError("Give a file or --set, not both.")
    if not file and given.flags.keys() & {*READING, "encoding"}:
        raise InputError("The flags for reading a table need a file of your own.")
    if output and output.exists() and not output.is_dir():
        raise InputError(f"{output} is a file, and -o needs a folder here.")
    name = str(tests or "deep")
    source = (
        given.table(file, assume=False) if file else replace(read_file(SETS[name], overrides=given.fields), source=name)
    )
    options = given.options()
    with console.busy("Validating", file is not None):
        found = run_validation(source, model, **options)
    named = [each.id for each in select(model or [])[1]]
    if output:
        _write_validation(given, found, output, named, file)
    if form in (Format.json, Format.csv):
        console.note(*found.notes)
    if form == Format.json:
        print(console.as_json(found.to_dict(given.units)))
    elif form == Format.csv:
        console.print_columns(found.beam_columns(given.units) if beams else found.summary_columns(given.units), form)
    else:
        print(validation_text(found, beams or len(found.scores) == 1, given.units))
    table = found.table
    bad = console.report_errors(table.located(row, error) for row, error in sorted(table.errors.items()))
    return bad or int(any(found.scores[name].batch.errors for name in named))


@shared("units", "options", "reading", "beam", "fields")
def sensitivity(
    given: Given,
    file: BeamFile = None,
    method: Annotated[
        Method | None, typer.Option(help="Default: factorial; with --field, sweep.", show_default=False)
    ] = None,
    model: Annotated[list[str] | None, model_flag("Default: hanoon. May repeat in a sweep.")] = None,
    field: Annotated[
        str | None, typer.Option("--field", metavar="FIELD", help="The field that a sweep varies.")
    ] = None,
    spans: Annotated[
        list[str] | None,
        typer.Option("--range", metavar="FIELD=LOW:HIGH", help="Such as 'E=40 GPa:150 GPa'. May repeat."),
    ] = None,
    points: Annotated[int, typer.Option(metavar="COUNT", help="In a sweep.")] = 41,
    form: FormatFlag = None,
    output: Annotated[
        list[Path] | None, output_flag("A chart (.png, .svg, .pdf) or a table (.csv, .xlsx, .json). May repeat.")
    ] = None,
) -> None:
    """Find which inputs matter to a model.

    factorial, sobol: 20 % either side of FILE's beam, or over Hanoon's ranges.
    gao, grey: on FILE, or on the 45 tests.
    garson: the weights of the network, naderpour.
    sweep: one field of FILE's beam.
    """
    from stm.io.tables.columns.headers import named_field
    from stm.output.text.studies import sensitivity_text
    from stm.studies.sensitivity import sensitivity as run_study
    from stm.studies.varying import variable

    for path in output or ():
        given.check_output(path, PICTURES + TABLES, file)
    ranges = {}
    for name, text in pairs(spans, "--range", "field=low:high").items():
        name, ends = variable(named_field(name, "field").field), text.split(":")
        if len(ends) != 2:
            raise InputError(f"--range {quote(text)}: write the two ends as low:high.")
        ranges[name] = (quantity(name, ends[0], "--range"), quantity(name, ends[1], "--range"))
    table = given.table(file) if file or given.fields else None
    model = given.models(model)
    options = given.options(model or ["hanoon"])
    with console.busy("Solving"):
        study = run_study(
            *(str(method or ("sweep" if field else "factorial")), model, table),
            field=field and named_field(field, "field").field,
            ranges=ranges,
            points=points,
            units=given.units,
            **options,
        )
    for path in output or ():
        if path.suffix.lower() in PICTURES:
            from stm.output.drawings.style import figure

            study.plot((drawn := figure(7, 4.4)).add_subplot(), given.units)
            console.write_figure(path, drawn)
        else:
            console.write_columns(path, study.to_dict(given.units))
    if form in (Format.json, Format.csv):
        console.note(*study.notes)
        console.print_columns(study.to_dict(given.units), form)
    else:
        print(sensitivity_text(study, given.units))


@shared("reading", "fields")
def calibrate(
    given: Given,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Tables of tests, with series and V_test.")],
    shipped: Annotated[bool, typer.Option("--with-shipped", help="Add the 45 shipped tests.")] = False,
    form: FormatFlag = None,
    output: Annotated[Path | None, output_flag("Save the calibration, a .json file for --calibration.")] = None,
) -> None:
    """Refit `compatible` on your own tests, and report its left-out accuracy."""
    from stm.io.files.calibration import save_calibration
    from stm.io.tables.records import as_columns
    from stm.output.text.studies import calibration_text
    from stm.studies.fitting import calibrate as run_fit

    given.check_output(output, (".json",), *files)
    tables = [*(given.table(file, assume=False) for file in files), *(["deep"] if shipped else [])]
    found = run_fit(*tables, progress=lambda series: console.progress(series, "Leaving out each series"))
    if output:
        save_calibration(found, output)
    if form == Format.json:
        print(console.as_json(found.to_dict()))
    elif form == Format.csv:
        console.note(*found.notes)
        console.print_columns(as_columns([{"tests": name, **got} for name, got in found.accuracy.items()]), form)
    else:
        print(calibration_text(found))
    console.note(f"Wrote {output}." if output else "Nothing is saved: give -o calibration.json to keep it.")
