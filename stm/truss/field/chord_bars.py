"""The groups of bars along a rectangular member's top and bottom, and which of them count where."""

import math
from collections.abc import Sequence

import numpy as np

from stm.base.bars import Bars
from stm.base.maths import Num
from stm.member.reinforcement import ChordBars, centroid
from stm.member.validated import RectangularMember
from stm.truss.analysis.basis import BarLine, MemberBasis
from stm.truss.analysis.concrete import EDGE_TOLERANCE
from stm.truss.analysis.memo import once_per_member
from stm.truss.analysis.truss import Rebar
from stm.truss.field.bar_layout import BarLayout
from stm.truss.field.bond import (
    ANCHORAGE_ZONE,
    NO_LENGTH,
    Site,
    enclosing_ties,
    hook_credit,
    required_lengths,
    spacing_between,
)

_SHARES = np.linspace(0.0, 1.0, 41)


def groups_of(basis: MemberBasis, face: str) -> tuple[ChordBars, ...]:
    """List the groups of bars along a face.

    Args:
        basis: The member under its code.
        face: "bottom" or "top".

    Returns:
        The groups; none if the member's truss is drawn.
    """
    return basis.member.chords[face] if isinstance(basis.member, RectangularMember) else ()


def group_name(basis: MemberBasis, face: str, group: ChordBars) -> str:
    """Name a group of bars for a reader.

    Args:
        basis: The member under its code.
        face: "bottom" or "top".
        group: One of the groups along that face.

    Returns:
        Such as "bottom bars", or "bottom bars 2" if there are several.
    """
    groups = groups_of(basis, face)
    number = next(number for number, other in enumerate(groups, 1) if other is group)
    return f"{face} bars {number}" if len(groups) > 1 else f"{face} bars"


def as_rebar(groups: Sequence[ChordBars]) -> Rebar:
    """Describe groups of bars as those of one truss element.

    Args:
        groups: Any number of groups along one face.

    Returns:
        Their bars together, with the ends of the largest group. The area is 0 if there are none.
    """
    if not groups:
        return Rebar(None, 0.0)
    main = max(groups, key=lambda group: group.volume)
    text = " + ".join(group.bars.text for group in groups)
    bars = Bars(text, tuple(size for group in groups for size in group.bars.groups))
    layers = sum({group.centre: group.layers for group in sorted(groups, key=lambda group: group.layers)}.values())
    return Rebar(
        bars,
        bars.area,
        main.end,
        main.end_strength,
        layers,
        centroid(groups),
        ends=main.ends,
        groups=tuple(groups),
        details=main.details,
    )


def chord_rebar(basis: MemberBasis, face: str, groups: Sequence[ChordBars]) -> Rebar:
    """`as_rebar`, for the member's own groups. It is worked out once.

    Args:
        basis: The member under its code.
        face: "bottom" or "top".
        groups: Any of those that `groups_of` lists for that face.

    Returns:
        Their bars together.
    """
    # Two groups may be alike, so they are told apart by their places in the list.
    places = {id(group): place for place, group in enumerate(groups_of(basis, face))}
    return _rebar_of_places(basis, face, *(places[id(group)] for group in groups))


@once_per_member
def _rebar_of_places(basis: MemberBasis, face: str, *places: int) -> Rebar:
    return as_rebar([groups_of(basis, face)[place] for place in places])


@once_per_member
def _is_beside(basis: MemberBasis, group: ChordBars, other: ChordBars) -> bool:
    """Whether two groups lie side by side, for want of a clear gap between their layers."""
    stacks = sum(float(BarLayout.of(basis, bars.bars, as_rebar([bars])).stack.value) for bars in (group, other))
    gap = basis.limit(basis.rules.layer_gap, "s_layer", d_b=max(group.bars.diameter, other.bars.diameter)).value
    return abs(other.centre - group.centre) < stacks - 2 * basis.member.stirrup_zones.diameter + float(gap) - 1e-6


def others_in_layer(basis: MemberBasis, face: str, group: ChordBars, along: tuple[float, float] | None = None) -> int:
    """Count the bars of other groups that lie beside a group, for want of a clear gap between their layers.

    Args:
        basis: The member under its code.
        face: "bottom" or "top".
        group: One of the groups along that face.
        along: The x of the left and right ends of a length, mm.

    Returns:
        The minimum number at any section of that length or, without one, the maximum at any section of the group.
    """
    beside = [other for other in groups_of(basis, face) if other is not group and _is_beside(basis, group, other)]
    left, right = along or group.extent
    steps = {left, *(x for other in beside for x in other.extent if left < x < right - EDGE_TOLERANCE)}
    counts = [
        sum(math.ceil(other.bars.count / other.layers) for other in beside if other.extent[0] <= x < other.extent[1])
        for x in steps
    ]
    return min(counts) if along else max(counts)


@once_per_member
def site_of(basis: MemberBasis, face: str, group: ChordBars, side: int) -> Site:
    """Describe the surroundings of one end of a group.

    Args:
        basis: The member under its code.
        face: "bottom" or "top".
        group: One of the groups along that face.
        side: 0 for its left end, and 1 for its right.

    Returns:
        What its anchorage depends on.
    """
    member = basis.member
    assert isinstance(member, RectangularMember)
    rebar = as_rebar([group]).at(side)
    layout = BarLayout.of(basis, group.bars, rebar, others_in_layer(basis, face, group))
    depths = (group.centre, basis.h - group.centre)[:: 1 if face == "bottom" else -1]
    x = group.extent[side]
    length = ANCHORAGE_ZONE * group.bars.diameter
    ties = enclosing_ties(basis, rebar, *((x - length, x) if side else (x, x + length)))
    ending = [other for other in groups_of(basis, face) if abs(other.extent[side] - x) < length / 2]
    hooked_area = sum(other.bars.area for other in ending if other.ends[side] == "hook")
    spacings = [
        spacing_between(other.centre - group.centre, other.layers + group.layers, rebar.end, other.ends[side])
        for other in ending
        if other is not group and not _is_beside(basis, group, other)
    ]
    first, *_, last = member.supports
    is_in_spans = first.x + first.plate / 2 < x < last.x - last.plate / 2
    return Site(
        layout, basis.has_poor_bond(*depths), ties, hooked_area, not is_in_spans, min(spacings, default=math.inf)
    )


def straight_lengths(
    basis: MemberBasis, face: str, group: ChordBars, side: int, stresses: np.ndarray, p: Num
) -> np.ndarray:
    """Find the distance to a group's end in which it develops each of several stresses.

    Args:
        basis, face, group, side: As for `site_of`.
        stresses: MPa.
        p: The bearing pressure across the bars at each, MPa.

    Returns:
        The distances, mm.
    """
    rebar = as_rebar([group]).at(side)
    workings = required_lengths(basis, rebar, site_of(basis, face, group, side), stresses, p)
    credit = hook_credit(basis, rebar)
    return np.max([length.value + 0 * stresses for length in workings], axis=0) - (credit[-1].value if credit else 0.0)


def bond_curve(basis: MemberBasis, face: str, group: ChordBars, side: int) -> tuple[np.ndarray, np.ndarray]:
    """Tabulate the length in which one end of a group develops each share of its design strength.

    Args:
        basis: The member under its code.
        face: "bottom" or "top".
        group: One of the groups along that face.
        side: 0 for its left end, and 1 for its right.

    Returns:
        The lengths, mm, which rise, and the shares, from 0 to 1.
    """
    key = ("bond curve", face, group, side)
    if key not in basis.tables:
        rebar = as_rebar([group]).at(side)
        stresses = float(basis.tie_limit(rebar).value) * _SHARES
        lengths = straight_lengths(basis, face, group, side, stresses, 0.0)
        tested = basis.tie_factor * (rebar.end_strength or 0.0) * (rebar.end != "straight")
        needs_length = (stresses > tested) | (not tested)
        basis.tables[key] = lengths * needs_length * (rebar.end not in NO_LENGTH) + 1e-9 * (_SHARES - 1)
    return basis.tables[key], _SHARES


def strongest_share(areas: Sequence[float], shares: Sequence[Num]) -> Num:
    """Find what groups of bars resist together. They share one stress, so a weakly anchored group may be left out.

    Args:
        areas: Of each group, mm².
        shares: The share of its design strength that each develops.

    Returns:
        The area of fully developed bars that would resist as much, mm².
    """
    resistances = (
        share * sum(area * (other >= share) for area, other in zip(areas, shares, strict=True)) for share in shares
    )
    return np.array(list(resistances)).max(axis=0)


def developed_extent(basis: MemberBasis, face: str, group: ChordBars) -> tuple[float, float]:
    """Find where a group counts in full.

    Args:
        basis: The member under its code.
        face: "bottom" or "top".
        group: One of the groups along that face.

    Returns:
        The x of that length's ends, mm. It is unlimited toward an end that is not cut off, where the truss's own check
        of the anchorage decides.
    """
    left, right = (
        x + inward * float(bond_curve(basis, face, group, side)[0][-1]) if group.is_cut[side] else -inward * math.inf
        for side, (x, inward) in enumerate(zip(group.extent, (1, -1), strict=True))
    )
    return left, right


@once_per_member
def developed_lines(basis: MemberBasis) -> tuple[BarLine, ...]:
    """List the longitudinal bars that count in a vertical section.

    Args:
        basis: The member under its code.

    Returns:
        The bars of a drawn truss, or each group of a rectangular member over the length in which it is developed.
    """
    lines = list(basis.bar_lines)
    for face in ("bottom", "top"):
        for group in groups_of(basis, face):
            left, right = developed_extent(basis, face, group)
            y = group.centre if face == "bottom" else basis.h - group.centre
            if left < right:
                end = min(right, basis.concrete.corner_xs[-1])
                lines.append(BarLine((max(left, 0.0), y), (end, y), group.bars.area))
    return tuple(lines)
