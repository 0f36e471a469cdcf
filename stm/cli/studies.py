"""The commands that study models."""

from collections.abc import Sequence
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from stm.base.errors import InputError, quote
from stm.base.progress import task, tracked
from stm.cli import console, writing
from stm.cli.flags import BeamFile, Format, FormatFlag, model_flag, output_flag, shared_flags
from stm.cli.inputs import CommandInputs, parse_pairs, parse_quantity
from stm.cli.writing import PICTURE_SUFFIXES, TABLE_SUFFIXES
from stm.codes import FACTORS

if TYPE_CHECKING:
    from stm.studies.arguments import TableSource
    from stm.studies.validation import Validation

_DESIGN_INPUTS = (*FACTORS, "V_u")
"""These change only design values and verdicts, and the studies work on V_n."""
_UNUSED_IN_A_FIT = ("name", "span", "f_t", "aggregate", "bend_ratio", "spacing_h")
"""The fields on which a calibration does not depend. It can need spacing_v, to turn stirrup_area into a ratio."""


class ShippedSet(StrEnum):
    """The sets of tests that come with the package."""

    deep = "deep"
    slender = "slender"


class Method(StrEnum):
    """The methods of `stm sensitivity`."""

    factorial = "factorial"
    gao = "gao"
    grey = "grey"
    garson = "garson"
    sobol = "sobol"
    sweep = "sweep"


def _write_validation(
    inputs: CommandInputs, validation: "Validation", folder: Path, named_ids: list[str], file: Path | None
) -> None:
    """Write the tables, the ranking, and charts of the named models; else of hanoon, its variant and the best one."""
    from stm.io.tables.writing.writer import write_table
    from stm.output.drawings.style import save
    from stm.output.drawings.validation_charts import ranking, separate

    units = inputs.units
    scores = {model_id: score for model_id, score in validation.side_by_side.items() if score.solved.any()}
    tables = {"summary.csv": validation.summary_columns(units), "beams.csv": validation.beam_columns(units)}
    figures = {"ranking.png": ranking(scores)} if len(scores) > 1 else {}
    charted_ids = named_ids or ["hanoon", "hanoon-strain-limit", *list(scores)[:1]]
    for model_id in scores.keys() & charted_ids:
        figures |= {f"{model_id}-{name}.png": figure for name, figure in separate(scores[model_id], units).items()}
    for name in (*tables, *figures):
        inputs.check_output(folder / name, (), file)
    for name, columns in tables.items():
        write_table(folder / name, [columns])
    for name in tracked(figures, "Drawing"):
        save(figures[name], folder / name)
    console.note(f"Wrote to {folder}: {', '.join([*tables, *sorted(figures)])}.")


# Missing geometry is always assumed for tests, with or without --assume-geometry.
@shared_flags("units", "options", "reading", "fields", hidden=(*_DESIGN_INPUTS, "laboratory", "assume_geometry"))
def validate(
    inputs: CommandInputs,
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help="Your own tests, with V_test.", show_default=False)
    ] = None,
    shipped_set: Annotated[
        ShippedSet | None,
        typer.Option("--set", metavar="|".join(ShippedSet), help="Shipped tests: 45 deep (default) or 177 slender."),
    ] = None,
    model: Annotated[
        list[str] | None,
        model_flag("A model, or 'all'. May repeat. Default: the strut-and-tie models and the main baselines."),
    ] = None,
    list_beams: Annotated[
        bool, typer.Option("--beams", help="List each beam, in text or CSV. For a single model, text always does.")
    ] = False,
    output_format: FormatFlag = None,
    output: Annotated[Path | None, output_flag("Write CSV tables and figures into this folder.", "DIR")] = None,
) -> int:
    """Rank models against tests: the 45 FRP deep beams, the slender set or your own table.

    Example:
      stm validate
      stm validate tests.xlsx --model compatible -o results
    """
    from stm.io.reader import SETS, read_file
    from stm.models import select
    from stm.output.text.studies import validation_text
    from stm.studies.validation import validate as run_validation

    if file and shipped_set:
        raise InputError("Give a file or --set, not both.")
    if not file and any(value is not None for value in (*inputs.table_flags.values(), inputs.encoding)):
        raise InputError("The flags for reading a table need a file of your own.")
    if output and output.exists() and not output.is_dir():
        raise InputError(f"{output} is a file, and -o needs a folder here.")
    if file:
        tests = inputs.read_table(file, may_assume=False)
    else:
        set_name = str(shipped_set or ShippedSet.deep)
        tests = replace(read_file(SETS[set_name], overrides=inputs.field_flags), source=set_name)
    options = inputs.options()
    units = inputs.units
    with task("Validating"):
        validation = run_validation(tests, model, **options)
    _, named_models = select(model or [])
    named_ids = [named_model.id for named_model in named_models]
    if output:
        _write_validation(inputs, validation, output, named_ids, file)
    if output_format == Format.json:
        console.note(*validation.notes)
        print(writing.as_json(validation.to_dict(units)))
    elif output_format == Format.csv:
        console.note(*validation.notes)
        columns = validation.beam_columns(units) if list_beams else validation.summary_columns(units)
        writing.print_table([columns], output_format)
    else:
        print(validation_text(validation, list_beams or len(validation.scores) == 1, units))
    table = validation.table
    row_errors = [table.located(row, error) for row, error in sorted(table.errors.items())]
    unsolved = any(validation.scores[model_id].batch.errors for model_id in named_ids)
    return console.report_errors(row_errors) or int(unsolved)


def _parse_ranges(texts: Sequence[str] | None) -> dict[str, tuple[float, float]]:
    """The values of --range by field, in N, mm, MPa and fractions."""
    from stm.io.tables.columns.headers import named_field
    from stm.studies.varying import variable

    ranges = {}
    for typed_name, text in parse_pairs(texts, "--range", "field=low:high").items():
        name = variable(named_field(typed_name, "field").field)
        ends = text.split(":")
        if len(ends) != 2:
            raise InputError(f"--range {quote(text)}: write the two ends as low:high.")
        ranges[name] = (parse_quantity(name, ends[0], "--range"), parse_quantity(name, ends[1], "--range"))
    return ranges


@shared_flags("units", "options", "reading", "beam", "fields", hidden=(*_DESIGN_INPUTS, "name", "series", "laboratory"))
def sensitivity(
    inputs: CommandInputs,
    file: BeamFile = None,
    method: Annotated[
        Method | None,
        typer.Option(
            metavar="METHOD",
            help="One of the methods above. Default: factorial; with --field, sweep.",
            show_default=False,
        ),
    ] = None,
    model: Annotated[list[str] | None, model_flag("A model. May repeat in a sweep. Default: hanoon.")] = None,
    field: Annotated[
        str | None, typer.Option("--field", metavar="FIELD", help="The field that a sweep varies.")
    ] = None,
    range_texts: Annotated[
        list[str] | None,
        typer.Option(
            "--range", metavar="FIELD=LOW:HIGH", help="A field's range, such as 'E=40 GPa:150 GPa'. May repeat."
        ),
    ] = None,
    points: Annotated[int, typer.Option(metavar="COUNT", help="The number of points in a sweep.")] = 41,
    output_format: FormatFlag = None,
    output: Annotated[
        list[Path] | None, output_flag("A chart (.png, .svg, .pdf) or a table (.csv, .xlsx, .json). May repeat.")
    ] = None,
) -> None:
    """Find which inputs matter to a model.

    Methods:
      factorial, sobol  20 % either side of FILE's beam, or over Hanoon's ranges
      gao, grey         on the beams in FILE, or on the 45 tests
      garson            from the weights of the neural network, naderpour
      sweep             over one field of FILE's beam

    Example:
      stm sensitivity beam.toml --method sobol --model compatible
      stm sensitivity beam.toml --field fc --range fc=25:60 -o sweep.png
    """
    from stm.io.tables.columns.headers import named_field
    from stm.models import DEFAULT
    from stm.output.text.studies import sensitivity_text
    from stm.studies.sensitivity import sensitivity as run_study

    paths = output or []
    for path in paths:
        inputs.check_output(path, PICTURE_SUFFIXES + TABLE_SUFFIXES, file)
    ranges = _parse_ranges(range_texts)
    table = inputs.read_table(file) if file or inputs.field_flags or inputs.mapping or inputs.save_mapping else None
    ids = inputs.model_ids(model)
    options = inputs.options(ids or [DEFAULT])
    units = inputs.units
    if method is None:
        method = Method.sweep if field else Method.factorial
    swept_field = named_field(field, "field").field if field else None
    with task("Solving"):
        study = run_study(
            str(method), ids, table, field=swept_field, ranges=ranges, points=points, units=units, **options
        )
    for path in paths:
        if path.suffix.lower() in PICTURE_SUFFIXES:
            from stm.output.drawings.style import figure

            chart = figure(7, 4.4)
            study.plot(chart.add_subplot(), units)
            writing.save_figure(path, chart)
        else:
            writing.save_table(path, [study.to_dict(units)])
    if output_format in (Format.json, Format.csv):
        console.note(*study.notes)
        writing.print_table([study.to_dict(units)], output_format)
    else:
        print(sensitivity_text(study, units))


@shared_flags("reading", "fields", hidden=(*_UNUSED_IN_A_FIT, "V_u", "assume_geometry"))
def calibrate(
    inputs: CommandInputs,
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE", help="One or more tables of tests, with series and V_test.")
    ],
    with_shipped: Annotated[bool, typer.Option("--with-shipped", help="Add the 45 shipped tests.")] = False,
    output_format: FormatFlag = None,
    output: Annotated[Path | None, output_flag("Save the calibration, a .json file for --calibration.")] = None,
) -> None:
    """Refit `compatible` on your own tests, and report its cross-validated accuracy.

    Example:
      stm calibrate tests.csv --with-shipped -o calibration.json
      stm solve beam.toml --model compatible --calibration calibration.json
    """
    from stm.io.files.calibration import save_calibration
    from stm.io.tables.records import as_columns
    from stm.output.text.studies import calibration_text
    from stm.studies.fitting import calibrate as run_fit

    inputs.check_output(output, (".json",), *files)
    tables: list[TableSource] = [*inputs.read_tables(files)]
    if with_shipped:
        tables.append("deep")
    with task("Fitting"):
        calibration = run_fit(*tables, progress=lambda series: tracked(series, "Cross-validating"))
    if output:
        save_calibration(calibration, output)
    if output_format == Format.json:
        print(writing.as_json(calibration.to_dict()))
    elif output_format == Format.csv:
        console.note(*calibration.notes)
        rows = [{"tests": group, **figures} for group, figures in calibration.accuracy.items()]
        writing.print_table([as_columns(rows)], output_format)
    else:
        print(calibration_text(calibration))
    console.note(f"Wrote {output}." if output else "Nothing is saved: give -o calibration.json to keep it.")
