"""`stm.report`: the calculation sheet of a beam or a member."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from stm.base.errors import InputError
from stm.base.quantities import unit
from stm.io.saving import write_text
from stm.output.sheets.beam import beam_sheet
from stm.output.sheets.member import member_sheet
from stm.result import Result
from stm.truss.result import MemberResult

if TYPE_CHECKING:
    from stm.autodesign.fixes import Fixes


def report(
    results: Result | Sequence[Result] | MemberResult,
    path: str | PathLike[str] | None = None,
    units: str | None = None,
    notes: Sequence[str] = (),
    brief: bool = False,
    fixes: "Fixes | None" = None,
    all_workings: bool = False,
) -> str:
    """A self-contained HTML calculation sheet, which prints on A4 or Letter.

    Args:
        results: One or more results of `solve` for one beam, or the result of `check`.
        path: A file to write it to.
        units: "si" or "us". Default: those of a member's file, or "si".
        notes: Further lines to show with the inputs.
        brief: Leave out the workings, so that it takes two pages at most.
        fixes: What `stm.fixes` gave for a failing member, to show below its reasons.
        all_workings: Work every check of a member under every combination, and not only the governing one of each
            kind. A beam's sheet always has all its workings.

    Returns:
        The sheet's HTML, whether or not it was written to a file.

    Raises:
        InputError: The results are of an array or of several beams, the units are unknown, both `brief` and
            `all_workings` are set, or the file cannot be written.
    """
    unit("force", units or "si")  # This refuses unknown units before any work is done.
    if brief and all_workings:
        raise InputError("A brief sheet has no workings, so it cannot have all of them. Ask for one of the two.")
    if isinstance(results, MemberResult):
        texts = [f"{'Or' if number else 'Fix'}, checked: {fix.text}" for number, fix in enumerate(fixes or ())]
        texts += [fixes.note] if fixes is not None and fixes.note else []
        html = member_sheet(results, units or results.member.output_units, notes, brief, texts, all_workings)
    else:
        html = beam_sheet(list(results) if isinstance(results, Sequence) else [results], units or "si", notes, brief)
    if path is not None:
        write_text(Path(path), html)
    return html
