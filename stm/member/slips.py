"""Input that is possible, but is more likely to be a slip. Each gets a warning that names the likely correction."""

import math
from collections.abc import Iterator

from stm.base.absurd import MIN_SHEAR_STRESS
from stm.base.notices import Notice
from stm.member.whole import Member


def slips(member: Member, h: float) -> Iterator[Notice]:
    """Find the likely slips in a member's input.

    Args:
        member: As the user described it.
        h: Its height, mm.

    Yields:
        A notice for each kind of slip. It applies to this member only if its `when` is true.
    """
    uniform_total = sum(abs(load.w or 0.0) for load in member.loads) * (member.length or 0.0)
    total = uniform_total + sum(math.hypot(load.P or 0.0, load.H or 0.0) for load in member.loads)
    text = "The loads add up to {0:force}, which is absurdly small for this section. Check them and their unit."
    yield Notice("input", 0 < total < 2 * MIN_SHEAR_STRESS * member.b * h, text, (total,))
