"""A member's reinforcement, for a sheet that has the schedule beside it."""

from matplotlib.figure import Figure

from stm.output.drawings.member.bars import draw_reinforcement
from stm.truss.result import MemberResult


def reinforcement(result: MemberResult, units: str, with_key: bool = True) -> Figure:
    """Draw the view of a member's reinforcement, without a title.

    Args:
        result: The checked member.
        units: "si" or "us".
        with_key: Whether to list the marks, which a schedule beside the drawing makes needless.

    Returns:
        The elevation and the sections.
    """
    return draw_reinforcement(result, units, is_large=False, with_key=with_key).figure()
