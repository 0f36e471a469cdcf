"""Where each bar of a group lies in the section."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from stm.truss.analysis.basis import MemberBasis
from stm.truss.checks.ends import SPREAD_LAYERS
from stm.truss.checks.required import Detail
from stm.truss.field.bar_layout import BarLayout
from stm.truss.schedule.placed import PlacedBars, across_width


class _Level(NamedTuple):
    """The height and the ends of horizontal bars, mm, and their place in a list."""

    y: float
    left: float
    right: float
    row: int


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


def side_by_side(basis: MemberBasis, placed: Sequence[PlacedBars]) -> list[PlacedBars]:
    """Share the width between horizontal main bars of different groups that lie in one layer.

    Args:
        basis: The member under its code.
        placed: Bars whose groups were each laid out as if they were alone.

    Returns:
        The same bars. In a shared layer, the longest take the outer places.
    """
    levels = []
    for index, bars in enumerate(placed):
        (x1, y1), (x2, y2) = max(pairwise(bars.paths[0]), key=lambda pair: math.dist(*pair))
        if bars.kind == "main" and abs(y2 - y1) < 1:
            levels.append(_Level(y1, min(x1, x2), max(x1, x2), index))
    layers: list[list[_Level]] = []
    for level in sorted(levels):
        if not layers or level.y - layers[-1][0].y >= placed[level.row].stock.diameter:
            layers.append([])
        layers[-1].append(level)
    shared = list(placed)
    for layer in layers:
        taken: dict[_Level, list[int]] = {}
        for level in sorted(layer, key=lambda level: level.left - level.right):
            beside = (other for other in taken if other.left < level.right and level.left < other.right)
            occupied = {seat for other in beside for seat in taken[other]}
            number = placed[level.row].number
            taken[level] = sorted(set(range(len(occupied) + number)) - occupied)[:number]
        if any(numbers[0] for numbers in taken.values()):
            d_b = max(placed[level.row].stock.diameter for level in layer)
            places = seats(basis, max(map(max, taken.values())) + 1, 1, 0.0, d_b)
            for level, numbers in taken.items():
                shared[level.row] = placed[level.row]._replace(across=tuple((places[seat][1],) for seat in numbers))
    return shared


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
