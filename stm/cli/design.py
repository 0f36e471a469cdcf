"""`stm design`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from stm.base.errors import InputError
from stm.base.progress import task
from stm.cli import console, writing
from stm.cli.flags import model_flag, output_flag, shared_flags
from stm.cli.inputs import CommandInputs
from stm.cli.members import CODE_OPTIONS, SCHEDULE_SUFFIXES, ScheduleFile
from stm.codes import OPTIONS, REGISTRY


class TextOrJson(StrEnum):
    """The formats of a design's outcome."""

    text = "text"
    json = "json"


@shared_flags("units", "options", "reading", hidden=OPTIONS.keys() - CODE_OPTIONS)
def design(
    inputs: CommandInputs,
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A member file (.toml) that leaves bars open.", show_default=False)
    ],
    output: Annotated[Path | None, output_flag("Write the designed member to this .toml file.")] = None,
    model: Annotated[str | None, model_flag(f"The code: {', '.join(REGISTRY)}. Default: the file's.")] = None,
    target: Annotated[
        float, typer.Option(metavar="NUMBER", help="The maximum utilisation of the checks that depend on the load.")
    ] = 1.0,
    bars: Annotated[
        str | None,
        typer.Option(
            metavar="SIZES", help='The sizes to use, such as "12, 16, 25" or "#4, #8". Default: the usual ones.'
        ),
    ] = None,
    diagonal_ties: Annotated[bool, typer.Option("--diagonal-ties", help="Let an outline's ties slope.")] = False,
    output_format: Annotated[
        TextOrJson, typer.Option("--format", metavar="FORMAT", help="Print text or json.")
    ] = TextOrJson.text,
    schedule_file: ScheduleFile = None,
) -> int:
    """Choose a member's bars and, for an outline without nodes, its truss.

    Whatever the file gives is kept. The verdict is that of `stm check` on the file that is written.

    Example:
      stm design girder.toml -o designed.toml
      stm design wall.toml -o designed.toml --target 0.9 --bars "12, 16, 25"
    """
    from stm.autodesign.brief import Wishes
    from stm.autodesign.outcome import design_member, source_of
    from stm.cli.project import refuse_table_flags
    from stm.output.export.schedule import schedule_rows
    from stm.output.text.design import design_text

    inputs.check_output(output, (".toml",), file)
    inputs.check_output(schedule_file, SCHEDULE_SUFFIXES, file)
    refuse_table_flags(inputs)
    wishes = Wishes(model, inputs.options(), target, bars, diagonal_ties)
    try:
        with task("Designing") as designing:
            outcome = design_member(source_of(file, inputs.encoding), wishes, designing.advance)
    except InputError as error:
        raise error.within(file) from None
    if outcome.text is not None and output:
        outcome.save(output)
    units = inputs.units_flag or outcome.units
    result = outcome.result
    if result and schedule_file:
        writing.save_table(schedule_file, [schedule_rows(result, units)])
    if output_format == "json":
        schedule = [row.to_dict(units) for row in result.schedule] if result else []
        notes = result.schedule_notes if result else []
        print(writing.as_json({**outcome.to_dict(units), "schedule": schedule, "schedule_notes": notes}))
    else:
        print(design_text(outcome, units))
    if outcome.text is None:
        for path in (output, schedule_file):
            if path and path.exists():
                console.note(f"{path} is from an earlier run, and is no design for this member.")
        return 1
    console.note(f"Wrote {output}." if output else "Give -o designed.toml to write the design.")
    return 0
