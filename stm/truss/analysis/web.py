"""Which rule a member's web bars have to meet: a deep beam's, or that for the bars across each strut."""

import math
from collections.abc import Iterator
from itertools import pairwise

from stm.base.maths import Mask, Num, maximum, where
from stm.codes.details import StrutBars
from stm.codes.mandatory import SLACK
from stm.member.validated import DrawnMember, PointLoad, UniformLoad, ValidMember


def _plates(member: ValidMember, h: float) -> tuple[list[tuple[float, float]], list[float]]:
    """The x of the ends of each support, from left to right, and that of each point load or short patch."""
    if isinstance(member, DrawnMember):
        xs = {node.id: node.x for node in member.nodes}
        supports = [(xs[support.node], support.plate or 0.0) for support in member.supports]
        loads = [xs[load.node] for load in member.loads]
    else:
        supports = [(support.x, support.plate) for support in member.supports]
        loads = [load.x for load in member.loads if isinstance(load, PointLoad)]
    patches = member.edge_loads if isinstance(member, DrawnMember) else member.loads
    loads += [
        (load.start + load.end) / 2
        for load in patches
        if isinstance(load, UniformLoad) and load.end - load.start <= 2 * h
    ]
    return sorted((x - plate / 2, x + plate / 2) for x, plate in supports), loads


def is_slender_beam(member: ValidMember, h: float, rules: StrutBars) -> bool:
    """Tell whether a member is outside the code's definition of a deep beam, and has the bars of an ordinary one.

    Args:
        member: The member.
        h: Its height, mm.
        rules: The code's.

    Returns:
        True for a beam of one depth with stirrups throughout, long spans, no load near a support, and side bars if it
        is tall.
    """
    if isinstance(member, DrawnMember) and (member.openings or len(member.outline or ()) != 4):
        return False
    supports, loads = _plates(member, h)
    has_short_span = any(right[0] - left[1] <= rules.deep_span * h for left, right in pairwise(supports))
    has_near_load = any(
        start - rules.deep_load * h <= x <= end + rules.deep_load * h for start, end in supports for x in loads
    )
    side_bars = member.horizontal_bars
    has_side_bars = h <= rules.skin_depth or (
        side_bars and side_bars.spacing <= rules.maximum_spacing(side_bars.spacing)
    )
    has_bars = all(member.stirrup_zones.zones) and bool(has_side_bars)
    return member.kind == "beam" and len(supports) > 1 and has_bars and not has_short_span and not has_near_load


def is_restrained(member: ValidMember) -> bool:
    """Tell whether a pile cap's concrete holds its struts sideways.

    Args:
        member: The member.

    Returns:
        True for a pile cap that is at least twice as wide as every pile and column.
    """
    widths = [getattr(part, "width", member.b) for part in (*member.supports, *member.loads) if hasattr(part, "plate")]
    return member.kind == "pile_cap" and 2 * max(widths) <= member.b * (1 + SLACK)


def _credited(member: ValidMember, rules: StrutBars, left: float, right: float) -> Iterator[float]:
    """The ratios of the vertical and the horizontal steel web bars that are close enough to count."""
    zones = [bars for start, end, bars in member.stirrup_zones.extents() if start <= right and end >= left]
    for sets in (zones, [member.horizontal_bars]):
        counts = [bars for bars in sets if bars and bars.spacing <= rules.maximum_spacing(bars.spacing) * (1 + SLACK)]
        is_whole = len(counts) == len(sets) and member.materials.steel_web
        yield min(bars.per_length for bars in counts) / member.b if is_whole else 0.0


def crossing_bars(
    member: ValidMember, rules: StrutBars, left: float, right: float, theta: Num
) -> list[tuple[Num, Num]]:
    """List the ways in which the web bars can reinforce a strut.

    Args:
        member: The member.
        rules: The code's.
        left, right: The x of the strut's ends, mm.
        theta: Its angle to the horizontal, radians.

    Returns:
        For bars both ways, for the vertical ones and for the horizontal ones: their angle to the strut, radians, and
        the ratio that counts. The first has the angle 0.
    """
    rho_v, rho_h = _credited(member, rules, left, right)
    one_way = ((math.pi / 2 - theta, rho_v), (theta, rho_h))
    steep = rules.flattest * (1 - SLACK)
    return [
        (0.0, min(rho_v, rho_h)),
        *((maximum(alpha, steep), where(alpha >= steep, rho, 0.0)) for alpha, rho in one_way),
    ]


def has_crossing_bars(member: ValidMember, rules: StrutBars, left: float, right: float, theta: Num) -> Mask:
    """Tell whether the web bars reinforce a strut.

    Args:
        member, rules, left, right, theta: As for `crossing_bars`.

    Returns:
        Whether they do so in any of the ways.
    """
    (_, both), *one_way = crossing_bars(member, rules, left, right, theta)
    vertical, horizontal = (rho * (1 + SLACK) >= rules.one_way(alpha) for alpha, rho in one_way)
    return (both * (1 + SLACK) >= rules.two_way()) | vertical | horizontal
