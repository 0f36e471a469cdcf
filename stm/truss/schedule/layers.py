"""Where each bar of a group lies in the section."""

import math
from collections.abc import Iterable, Sequence

from stm.truss.analysis.basis import MemberBasis
from stm.truss.checks.ends import SPREAD_LAYERS
from stm.truss.checks.required import Detail
from stm.truss.field.bar_layout import BarLayout
from stm.truss.schedule.placed import across_width


def layer_spacing(layout: BarLayout, details: Iterable[Detail], end_names: Sequence[str]) -> float:
    """Find how far apart a group's layers lie.

    Args:
        layout: The group's.
        details: The member's required details.
        end_names: What those call the group's ends.

    Returns:
        Between centres, the minimum or what a detail requires, mm; 0 for one layer.
    """
    required = (detail.sizes[0] for detail in details if detail.key[0] == SPREAD_LAYERS and detail.key[1] in end_names)
    return max([layout.s_stacked, *required]) if layout.layers > 1 else 0.0


def seats(basis: MemberBasis, count: int, layers: int, spacing: float, d_b: float) -> list[tuple[float, float]]:
    """Lay out bars in layers. They are dealt to the layers in turn, and in each from the sides inward.

    Args:
        basis: The member under its code.
        count, layers: The number of bars, and of their layers.
        spacing: Between the layers' centres, mm.
        d_b: The largest bar's diameter, mm.

    Returns:
        For each bar, its distance from the middle of the layers, with the fullest on the negative side, and its
        distance from a side face, mm.
    """
    member = basis.member
    edge = member.cover + member.stirrup_zones.diameter + d_b / 2
    rows = [
        sorted(across_width(member.b, edge, math.ceil((count - layer) / layers)), key=lambda z: -abs(z - member.b / 2))
        for layer in range(layers)
    ]
    return [((bar % layers - (layers - 1) / 2) * spacing, rows[bar % layers][bar // layers]) for bar in range(count)]
