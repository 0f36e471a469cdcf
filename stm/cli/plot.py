"""The `stm plot` command."""

from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from stm.base.errors import InputError, did_you_mean, quote
from stm.cli import console, members, writing
from stm.cli.beams import assumed_geometry_notes, solve_one
from stm.cli.flags import BeamOrMemberFile, model_flag, output_flag, shared_flags
from stm.cli.inputs import CommandInputs
from stm.cli.writing import PICTURE_SUFFIXES

if TYPE_CHECKING:
    from stm.truss.result import MemberResult

_SECTIONAL_INPUTS = ("bounds", "f_t", "aggregate", "bend_ratio")
"""The option and fields that only sectional formulas use. Those have no strut to draw."""
_TEST_RECORD = ("series", "laboratory", "V_test", "total_load")
"""The fields that describe a test rather than its beam."""


class View(StrEnum):
    """What `stm plot` can draw of a beam."""

    strut = "strut"
    envelope = "envelope"
    both = "both"
    reinforcement = "reinforcement"


def _plot_member(
    result: "MemberResult", output: Path, combination: str | None, view: View, inputs: CommandInputs
) -> None:
    from stm.output.drawings.elevation import elevation
    from stm.output.drawings.reinforcement import reinforcement

    by_name = {checked.name: checked for checked in result.combinations}
    if combination is not None and combination not in by_name:
        raise InputError(f"There is no combination {quote(combination)}.{did_you_mean(combination, by_name)}")
    drawn_combination = by_name[combination] if combination else result.leading
    if view == "reinforcement":
        writing.save_figure(output, reinforcement(result, inputs.units))
    else:
        writing.save_figure(output, elevation(result, drawn_combination, inputs.units))


@shared_flags("units", "options", "reading", "beam", "fields", hidden=(*_SECTIONAL_INPUTS, *_TEST_RECORD))
def plot(
    inputs: CommandInputs,
    file: BeamOrMemberFile = None,
    *,
    output: Annotated[Path, output_flag("A .png, .svg or .pdf file.")],
    model: Annotated[
        str | None, model_flag("A strut-and-tie model, or a member's code. Default: the file's, or hanoon.")
    ] = None,
    view: Annotated[
        View,
        typer.Option(
            metavar="VIEW",
            help="For a beam: strut, envelope (hanoon's Mohr-Coulomb) or both. For a member: strut, which is its "
            "truss, or reinforcement.",
        ),
    ] = View.strut,
    combination: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="For a member: the load combination. Default: the one that governs."),
    ] = None,
) -> int:
    """Draw a beam's strut, or a member's elevation, to scale.

    Example:
      stm plot beam.toml -o strut.png
      stm plot member.toml -o elevation.pdf
      stm plot member.toml --view reinforcement -o bars.png
    """
    from stm.models import DEFAULT, get
    from stm.output.drawings.beam import sheet
    from stm.studies.lineup import lineup

    inputs.check_output(output, PICTURE_SUFFIXES, file)
    if file and members.is_member_file(file, inputs.encoding):
        write = partial(_plot_member, output=output, combination=combination, view=view, inputs=inputs)
        return members.check_and_write(inputs, file, [model] if model else [], write)
    if view == View.reinforcement:
        raise InputError("--view reinforcement is for a member file. `stm init --member` writes one.", "view")
    table = inputs.read_one_beam(file)
    ids = [get(model or next(iter(inputs.settings.models), DEFAULT)).id]
    options = inputs.options(ids)
    models, _ = lineup(table, ids, options, with_companions=False)
    result = solve_one(table, models[0], options)
    writing.save_figure(output, sheet(result, view, inputs.units, "assumed geometry" if table.assumed else ""))
    console.note(*result.warnings_by_beam(inputs.units)[0], *assumed_geometry_notes(table))
    return 0
