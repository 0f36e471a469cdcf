"""The `stm plot` command."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from stm.base.errors import InputError
from stm.base.progress import task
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
    """What `stm plot` can draw. For a member, "strut" is another name for "truss"; for a beam, it is the other way."""

    strut = "strut"
    envelope = "envelope"
    both = "both"
    truss = "truss"
    field = "field"
    reinforcement = "reinforcement"
    diagrams = "diagrams"
    nodes = "nodes"


_DXF = ".dxf"
_BEAM_VIEWS = (View.strut, View.truss, View.envelope, View.both)


def _plot_member(result: "MemberResult", output: Path, combination: str | None, view: View, units: str) -> None:
    from stm.output.drawings.views import combination_named, member_view

    chosen = combination_named(result, combination)
    if output.suffix.lower() == _DXF:
        from stm.io.saving import atomic
        from stm.output.export.dxf import member_dxf

        with atomic(output) as draft:
            draft.write_bytes(member_dxf(result, chosen, units))
        console.note(f"Wrote {output}.")
        return
    if view in (View.envelope, View.both):
        console.note("Only a beam has a Mohr-Coulomb envelope, so this is the member's truss.")
    writing.save_figure(output, member_view(result, View.truss if view in _BEAM_VIEWS else view, chosen, units))


@shared_flags("units", "options", "reading", "beam", "fields", hidden=(*_SECTIONAL_INPUTS, *_TEST_RECORD))
def plot(
    inputs: CommandInputs,
    file: BeamOrMemberFile = None,
    *,
    output: Annotated[Path, output_flag("A .png, .svg or .pdf file or, for a member, a .dxf file.")],
    model: Annotated[
        str | None, model_flag("A strut-and-tie model, or a member's code. Default: the file's, or hanoon.")
    ] = None,
    view: Annotated[
        View,
        typer.Option(
            metavar="VIEW",
            help="For a beam: strut, envelope (hanoon's Mohr-Coulomb) or both. For a member: truss (or strut), "
            "field (its stress field), reinforcement, diagrams (shear and moment) or nodes.",
        ),
    ] = View.strut,
    combination: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="For a member: the load combination. Default: the one that governs."),
    ] = None,
) -> int:
    """Draw a beam's strut, or a view of a member, to scale.

    A .dxf file has the member, its truss and its bars at true size, on named layers.

    Example:
      stm plot beam.toml -o strut.png
      stm plot member.toml -o elevation.pdf
      stm plot member.toml --view reinforcement -o bars.png
      stm plot member.toml -o member.dxf
    """
    from stm.models import DEFAULT, get
    from stm.output.drawings.beam import sheet
    from stm.studies.lineup import lineup

    inputs.check_output(output, (*PICTURE_SUFFIXES, _DXF), file)
    is_dxf = output.suffix.lower() == _DXF
    if file and members.is_member_file(file, inputs.encoding):
        if is_dxf and view in (View.diagrams, View.nodes):
            raise InputError(f"A .dxf file has no view '{view}'. Write it to a .png, .svg or .pdf file.", "view")

        def write(result: "MemberResult") -> None:
            with task("Drawing"):
                _plot_member(result, output, combination, view, inputs.units)

        return members.check_and_write(inputs, file, [model] if model else [], write)
    if is_dxf:
        advice = "Draw a beam to a .png, .svg or .pdf file, or describe it as a member: `stm init --member` writes one."
        raise InputError(f"A .dxf file is for a member file. {advice}", "output")
    if view not in _BEAM_VIEWS:
        raise InputError(f"--view {view} is for a member file. `stm init --member` writes one.", "view")
    table = inputs.read_one_beam(file)
    ids = [get(model or next(iter(inputs.settings.models), DEFAULT)).id]
    options = inputs.options(ids)
    models, _ = lineup(table, ids, options, with_companions=False)
    result = solve_one(table, models[0], options)
    writing.save_figure(output, sheet(result, view, inputs.units, "assumed geometry" if table.assumed else ""))
    console.note(*result.warnings_by_beam(inputs.units)[0], *assumed_geometry_notes(table))
    return 0
