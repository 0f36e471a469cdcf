"""The views of a member, by name."""

from collections.abc import Mapping

from matplotlib.figure import Figure

from stm.base.errors import InputError
from stm.output.drawings.elevation import elevation
from stm.output.drawings.member_frame import Frame
from stm.output.drawings.reinforcement import reinforcement
from stm.truss.result import CombinationResult, MemberResult

VIEWS: Mapping[str, str] = {"truss": "Truss", "field": "Stress field", "reinforcement": "Reinforcement"}
"""Each view's title, by its name."""


def member_view(
    result: MemberResult, view: str, combination: CombinationResult, units: str, *, titled: bool = True
) -> Figure:
    """Draw one view of a member.

    Args:
        result: The checked member.
        view: A name from `VIEWS`.
        combination: The load combination to draw, from `result.combinations`.
        units: "si" or "us".
        titled: Whether the figure has a title with the verdict, and lists the required details.

    Returns:
        The figure.

    Raises:
        InputError: There is no such view.
    """
    if view not in VIEWS:
        raise InputError(f"view: give one of {', '.join(VIEWS)}.", "view")
    if view == "reinforcement":
        return reinforcement(result, units, with_key=titled)
    return elevation(result, combination, units, None if titled else Frame.of(result, max_height=1.6))
