"""`stm.solve`, `stm.check`, `stm.fixes` and `stm.design`, for whatever the user passes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any, overload

from stm.beam import Beam
from stm.result import Result
from stm.studies.arguments import Frame
from stm.studies.lineup import solve_beam

if TYPE_CHECKING:
    import pandas as pd

    from stm.autodesign.fixes import Fixes
    from stm.autodesign.outcome import Design
    from stm.member import Member
    from stm.truss.result import MemberResult


@overload
def solve(beam: Beam, model: str | None = ..., **options: Any) -> Result: ...
@overload
def solve(beam: str | PathLike[str] | Frame, model: str | None = ..., **options: Any) -> pd.DataFrame: ...
def solve(beam: Beam | str | PathLike[str] | Frame, model: str | None = None, **options: Any) -> Result | pd.DataFrame:
    """The shear strength of a beam, an array of beams or a table, by one model.

    Args:
        beam: A `Beam`, in N, mm, MPa and fractions; or a DataFrame or a file's path.
        model: An id from `catalogue`. Default: the one that the beam's file names, or "hanoon".
        **options: The model's own: `k`, `inclined` and `strain_limit` (hanoon), `calibration` (compatible), `bounds`
            (csa-s806-12), and for a code `top_node` in mm, `strut_strain`, and its resistance factors and national
            parameters. `strain_limit`, such as 0.004, selects our variant for FRP ties, which is not the paper's model.
            A table also takes `assume_geometry` and `units`, and the reader's `columns`, `ignore`, `sheet`,
            `encoding`, `decimal` and `mapping`, which is the path of a file from `save_mapping`.

    Returns:
        For a `Beam`, a `Result` in N, mm, MPa and radians; in an array, a beam without a result is NaN.
        For a table, a DataFrame with a row for each beam, in the same order, whose keys carry their units.

    Raises:
        InputError: The model or an option is unknown, or the beam lacks a field that the model needs.
        SolveError: A single beam has no result.
    """
    if not isinstance(beam, Beam):
        from stm.frames import solve_frame

        return solve_frame(beam, model, **options)
    return solve_beam(beam, model, options)


def check(member: Member | str | PathLike[str], model: str | None = None, **options: Any) -> MemberResult:
    """Check a whole member against a design code, under each of its load combinations.

    Args:
        member: A `Member`, in N, mm and MPa, or a member file's path.
        model: "stm-aci318-19", "stm-csa", "stm-ec2-04", "stm-ec2-23" or "stm-aashto". Default: the one that the
            member's file names.
        **options: `top_node` in mm, `strut_strain`, and the code's resistance factors and national parameters.

    Returns:
        The verdict with its reasons, and each combination's reactions, truss and checks. A member for which there is
        no truss fails, and raises nothing.

    Raises:
        InputError: No code is named, an option is unknown, or the file or the member cannot be used.
    """
    from stm.io.files.member import read_member
    from stm.studies.members import check_under

    if isinstance(member, str | PathLike):
        member = read_member(member)
    return check_under(member, model, options)


def fixes(result: MemberResult) -> Fixes:
    """Find changes with which a failing member passes. Each is confirmed by checking the changed member.

    Args:
        result: What `check` returned.

    Returns:
        A list of fixes, of which any one will do. Each has its `text`, its changed `keys` and its `result`. If the
        member fails and the list is empty, the list's `note` or the member's reasons say why.

    Raises:
        InputError: It is not the result of `check`.
    """
    from stm.autodesign.fixes import fixes_of
    from stm.base.errors import InputError, quote
    from stm.truss.result import MemberResult

    if not isinstance(result, MemberResult):
        raise InputError(f"{quote(result)} is not the result of stm.check. Use stm.fixes(stm.check(member)).")
    return fixes_of(result)


def design(
    member: Member | str | PathLike[str] | Mapping[str, object],
    model: str | None = None,
    *,
    target: float = 1.0,
    bars: str | Sequence[object] | None = None,
    diagonal_ties: bool = False,
    **options: Any,
) -> Design:
    """Choose the bars of a member and, for an outline without nodes, its truss. Whatever is given is kept.

    Args:
        member: The path of a member file that leaves bars open, or a dict of such a file's keys. A `Member` has its
            main bars already, and gets only what else it lacks.
        model: A design code's id. Default: the one that the member's file names.
        target: The maximum utilisation of the checks that depend on the load, from 0.3 to 1.
        bars: The sizes that may be used, such as [12, 16, 25] or "#4, #8". Default: those of the code's region.
        diagonal_ties: Whether a truss that is found for an outline may have sloping ties.
        **options: As for `check`. They are written into the design's file.

    Returns:
        The design, with its file's text and the check of that file. If none is found, its verdict is "fail", it says
        what would give one, and nothing is raised.

    Raises:
        InputError: No code is named, an argument or the file cannot be used, or the member is too large to design.
    """
    from stm.autodesign.brief import Wishes
    from stm.autodesign.outcome import design_member, source_of
    from stm.base.errors import InputError

    try:
        return design_member(source_of(member), Wishes(model, options, target, bars, diagonal_ties))
    except InputError as error:
        raise error.within(member if isinstance(member, str | PathLike) else None) from None
