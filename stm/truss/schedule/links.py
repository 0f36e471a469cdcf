"""Closed links and single ties: how a set's legs pair up, and their cut lengths."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from stm.base.bars import Bars, Group
from stm.codes.frp import BEND_RATIO
from stm.truss.analysis.basis import MemberBasis
from stm.truss.schedule.bending import bend_radius
from stm.truss.schedule.placed import Path, PlacedBars, Shape, Stock, across_width

_SMALL_LINK = 16.0
"""A steel link of up to this diameter, mm, is bent to an inside radius of two diameters."""
_MINIMUM_TAIL = 75.0
"""Of a steel link's 135° hook, mm."""


def _link_shape(basis: MemberBasis, stock: Stock, legs: tuple[float, ...], height: float) -> Shape:
    """Steel has 135° hooks with tails of 6 d_b, and FRP 90° hooks with tails of 12 d_b. Dimensions are outside."""
    d_b = stock.diameter
    if stock.material == "steel":
        inside = 2 * d_b if d_b <= _SMALL_LINK else bend_radius(basis, d_b, stock.material)
        hook = 0.75 * math.pi * (inside + d_b / 2) + max(6 * d_b, _MINIMUM_TAIL)
    else:
        inside = (basis.materials.bend_ratio or BEND_RATIO) * d_b
        hook = 0.5 * math.pi * (inside + d_b / 2) + 12 * d_b
    leg = max(height - 2 * (inside + d_b), 0.0)
    if len(legs) == 1:
        return Shape("single tie", (height,), leg + 2 * hook, inside)
    width = legs[1] - legs[0] + d_b
    corners = 1.5 * math.pi * (inside + d_b / 2)
    straights = 2 * (leg + max(width - 2 * (inside + d_b), 0.0))
    return Shape("closed link", (width, height), straights + corners + 2 * hook, inside)


def _paired_legs(basis: MemberBasis, bars: Bars) -> Iterator[tuple[Group, tuple[float, ...]]]:
    """One link goes round the section, and further ones pair the inner legs. An odd leg is a tie in the middle."""
    places = across_width(basis.member.b, basis.member.cover + bars.diameter / 2, bars.count)
    for size in bars.groups:
        if size.number % 2:
            yield size, (places.pop(len(places) // 2),)
    places[1:1] = [places.pop()] if places else []
    sizes = [size for size in bars.groups for _ in range(size.number // 2)]
    yield from zip(sizes, zip(places[::2], places[1::2], strict=True), strict=True)


def by_length(lines: Iterable[Path]) -> list[tuple[float, tuple[Path, ...]]]:
    """Group straight lines that are equally long.

    Args:
        lines: The two ends of each, mm.

    Returns:
        Each length, mm, with its lines.
    """
    groups = defaultdict(list)
    for line in lines:
        groups[round(math.dist(*line), 1)].append(line)
    return [(length, tuple(alike)) for length, alike in groups.items()]


def links(
    basis: MemberBasis, use: str, kind: str, bars: Bars, lines: Iterable[Path], strength: float | None = None
) -> Iterator[PlacedBars]:
    """Make sets of legs into links, of the web bars' material.

    Args:
        basis: The member under its code.
        use, kind: As for `PlacedBars`.
        bars: The legs of one set.
        lines: The outside ends of each set in elevation, mm.
        strength: Of the bars, MPa. Default: the stirrups'.

    Yields:
        The links and ties of each size and shape.
    """
    paired = list(_paired_legs(basis, bars))
    for height, paths in by_length(lines):
        for size, legs in paired:
            stock = Stock(size.diameter, size.area, basis.materials.web_bar, strength or basis.materials.f_v)
            yield PlacedBars(use, kind, stock, _link_shape(basis, stock, legs, height), paths, (legs,))


def link_sets(basis: MemberBasis, use: str, bars: Bars, lines_for: Callable[[int], list[Path]]) -> Iterator[PlacedBars]:
    """Make bars whose every leg is counted, such as hangers, into links of two legs that stand one after another.

    Args:
        basis: The member under its code.
        use: As for `PlacedBars`.
        bars: All the legs. An odd one of any size is a single tie.
        lines_for: Gives the outside ends of a number of links in elevation, mm.

    Yields:
        The links and ties of each size and shape.
    """
    sets = [
        size._replace(number=legs)
        for size in bars.groups
        for legs in [2] * (size.number // 2) + [1] * (size.number % 2)
    ]
    lines = defaultdict(list)
    for size, line in zip(sets, lines_for(len(sets)), strict=True):
        lines[size].append(line)
    for size, alike in lines.items():
        yield from links(basis, use, "extra link", Bars(bars.text, (size,)), alike)


def hook_tie_distances(length: float, d_b: float, spacing: float) -> list[float]:
    """Space the ties round hooks.

    Args:
        length: The hooks' development length, mm.
        d_b: The hooked bars' diameter, mm.
        spacing: The ties', mm.

    Returns:
        The distance of each from the outside of the bend, mm. The first is at two diameters.
    """
    return [2 * d_b + index * spacing for index in range(math.ceil(max(length - 2 * d_b, 0.0) / spacing - 1e-9) + 1)]
