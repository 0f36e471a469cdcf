"""Choosing the way to design a member."""

from stm.autodesign.brief import Brief, Trial, needs_layout
from stm.autodesign.drawn import design_drawn
from stm.autodesign.layout.search import design_outline
from stm.autodesign.rectangular import design_rectangular


def propose(brief: Brief, is_quick: bool = False) -> Trial | None:
    """Design a member.

    Args:
        brief: The task.
        is_quick: Whether to seek a truss for an outline on the first grid alone.

    Returns:
        A proposal that passes, or else the one that came nearest; None if no truss balances the loads.

    Raises:
        InputError: The member cannot be designed as it is described.
    """
    if needs_layout(brief.source.keys):
        return design_outline(brief, is_quick)
    return design_drawn(brief) if brief.member.is_drawn else design_rectangular(brief)
