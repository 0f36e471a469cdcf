"""The bars of each element where they really lie, and the share of them that the element may count."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from stm.base.bars import LARGEST_STIRRUP, Bars
from stm.codes.code import MINIMUM_ANGLE
from stm.member.reinforcement import ChordBars, centroid
from stm.member.validated import DrawnMember
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.concrete import EDGE_TOLERANCE
from stm.truss.analysis.memo import once_per_member
from stm.truss.analysis.truss import IN_LINE, Rebar, Truss, TrussElement, TrussNode
from stm.truss.field.bar_layout import BarLayout
from stm.truss.field.bond import available_length
from stm.truss.field.chord_bars import bond_curve, chord_rebar, groups_of
from stm.truss.field.plates import MINIMUM_SIZE, Seat

MAXIMUM_BAND = 1 / math.tan(MINIMUM_ANGLE)
"""A band of stirrups is at most this many times as long as its tie: no more of them cross a plane at 25°."""
PILE_BAND = 3.0
"""The bars of a pile cap count within a band of this many times a pile's width, which is our assumption."""
_STEEP = math.radians(45)


@dataclass
class BarRun:
    """The bars of one element.

    Args:
        element: The element.
        rebar: Its bars. Their `end` is "stirrup" only if they lie as stirrups do, their `area` is that which counts,
            and their `centre` is measured.
        thickness: Of the concrete that the bars alone make into a tie, at right angles to it and in the plane, mm.
        band: For stirrups, or other bars that are spread along the member, the length over which they count, mm.
        others_in_layer: How many bars of other elements lie in the same layer.
        others_throughout: How many of those lie there at the section that has fewest.
        undeveloped: Each group of a chord that reaches the tie but does not count, with the x between which it would
            have to run, mm.
    """

    element: TrussElement
    rebar: Rebar
    thickness: float
    band: float = math.inf
    others_in_layer: int = 0
    undeveloped: tuple[tuple[ChordBars, float, float], ...] = ()
    others_throughout: int = 0

    def at(self, node: TrussNode) -> Rebar:
        """Take one end of the bars.

        Args:
            node: One of the element's two nodes.

        Returns:
            The bars, whose `end` is the one toward that node.
        """
        return self.rebar.at(int(node is self.element.end))

    @property
    def is_stirrup(self) -> bool:
        """Whether these are closed stirrups, which the chords' bars anchor."""
        return self.rebar.end == "stirrup"

    @property
    def subject(self) -> str:
        """Which of the member's bars these are, as a check's `subject` names them."""
        return self.element.chord or ("stirrups" if self.rebar.band is not None else self.element.name)

    @property
    def needs_anchorage(self) -> bool:
        """Whether the bars have to be developed. Bars that are too large for a stirrup's bend count as hooked."""
        bars = self.rebar.bars
        is_large = bars is not None and bars.count > 1 and bars.diameter > LARGEST_STIRRUP and self.rebar.band is None
        return bars is not None and (is_large or not self.is_stirrup)

    @property
    def band_xs(self) -> tuple[float, float]:
        """The x of the left and right edges of a band of stirrups, at its mid-height, mm."""
        element = self.element
        x = (element.start.x + element.end.x) / 2
        half_length = self.band / 2 * abs(element.direction[1])
        return x - half_length, x + half_length


Runs = dict[TrussElement, BarRun]


def _lies_as_stirrups(basis: MemberBasis, element: TrussElement, seats: Mapping[TrussNode, Seat]) -> bool:
    """Stirrups run across a beam or a column. Bars that run along it, or from a load or a support, are main bars."""
    if element.rebar and element.rebar.band is not None:
        return True
    concrete = basis.concrete
    is_steep = element.angle >= _STEEP
    # A closed stirrup is anchored by what it bends round, so something else has to meet it at each end.
    if any(all(end.element is element for end in node.ends) for node in element.nodes) and element.force:
        return False
    if not concrete.is_known:
        return is_steep
    ux, uy = element.direction
    middle = ((element.start.x + element.end.x) / 2, (element.start.y + element.end.y) / 2)
    along = concrete.extent(middle, ux, uy, True)
    across = concrete.extent(middle, -uy, ux, True)
    if is_steep:
        return along <= 2 * across
    member = basis.member
    # The supports of a corbel's truss are only the place at which its column is cut.
    in_column = set()
    if isinstance(member, DrawnMember) and member.kind == "corbel":
        in_column = {support.node for support in member.supports}
    return along <= across and not any(node in seats and node.id not in in_column for node in element.nodes)


@once_per_member
def maximum_tie_depth(basis: MemberBasis, rebar: Rebar) -> float:
    """Find how deep a nodal zone a group of bars can pull on.

    Args:
        basis: The member under its code.
        rebar: The bars.

    Returns:
        Their layers and ten diameters on each side or, if it is more, the depth that their full force needs at the
        node's stress limit (ACI R23.8.1), mm.
    """
    if rebar.bars is None:
        return math.inf
    limit = basis.limit(basis.code.node_limit, "f_ce", ties=1, face="back", m=1.0)
    for_force = rebar.area * float(basis.tie_limit(rebar).value / limit.value) / basis.member.b
    return max(2 * (float(BarLayout.of(basis, rebar.bars, rebar).stack.value) + 10 * rebar.bars.diameter), for_force)


def _development(
    basis: MemberBasis, tie: TrussElement, group: ChordBars, seats: Mapping[TrussNode, Seat], depth: float
) -> tuple[float, float, float]:
    """The share of its strength that a group develops in a tie, and the x between which it would develop it all."""
    share = float(group.covers(tie.start.x, tie.end.x))
    xs = list(group.extent)
    for side, (node, outward) in enumerate(zip(tie.nodes, (-1, 1), strict=True)):
        if group.is_cut[side]:
            tie_end = next(end for end in node.ends if end.element is tie)
            plate = seats[node].plate if node in seats else 0.0
            within_node = float(available_length(basis, node, tie_end, plate, depth, basis.member.cover).value)
            lengths, shares = bond_curve(basis, tie.chord, group, side)
            past_node = outward * (group.extent[side] - node.x)
            share = min(share, float(np.interp(within_node + past_node, lengths, shares, left=0.0)))
            xs[side] = node.x + outward * max(float(lengths[-1]) - within_node, past_node, 0.0)
    return share, max(xs[0], basis.member.cover), min(xs[1], basis.concrete.corner_xs[-1] - basis.member.cover)


def _chord_run(basis: MemberBasis, element: TrussElement, seats: Mapping[TrussNode, Seat]) -> BarRun:
    """Of the groups that are cut off, a strut counts none, and a tie those that make it strongest."""
    groups = groups_of(basis, element.chord)
    counted = [group for group in groups if not any(group.is_cut)]
    undeveloped = []
    if element.force > 0 and len(counted) < len(groups):
        covering = [group for group in groups if group.covers(element.start.x, element.end.x)]
        depth = min(element.depth or 0.0, maximum_tie_depth(basis, chord_rebar(basis, element.chord, covering)))
        developed = [(group, *_development(basis, element, group, seats, depth)) for group in groups]
        choices = {
            share: [group for group, other, _, _ in developed if other >= share]
            for _, share, _, _ in developed
            if share
        }
        level = basis.concrete.reach(element.start.point, 0.0, -1.0 if element.chord == "bottom" else 1.0)
        resistances = {
            share: share * chord_rebar(basis, element.chord, choice).area
            for share, choice in choices.items()
            if centroid(choice) <= level + EDGE_TOLERANCE
        }
        # If no group is developed at all, the check of their anchorage says what is lacking.
        counted = choices[max(resistances, key=resistances.__getitem__)] if resistances else covering
        undeveloped = [
            (group, left, right)
            for group, share, left, right in developed
            if share < 1 and not any(group is other for other in counted)
            if group.extent[0] < element.end.x and group.extent[1] > element.start.x
        ]
    rebar = chord_rebar(basis, element.chord, counted) if counted or element.chord == "bottom" else basis.web_layer
    return BarRun(element, rebar, element.depth or 0.0, undeveloped=tuple(undeveloped))


def _over_the_piles(basis: MemberBasis, runs: Runs) -> None:
    """In a very wide pile cap, only the share of the horizontal bars that lies over the piles counts."""
    member = basis.member
    share = PILE_BAND * max(support.width for support in member.supports) / member.b
    for element, run in runs.items() if member.kind == "pile_cap" and share < 1 else ():
        if element.force > 0 and element.is_horizontal and not run.rebar.is_web_layer:
            run.rebar = replace(run.rebar, area=share * run.rebar.area)


def _run(basis: MemberBasis, element: TrussElement, rebar: Rebar, seats: Mapping[TrussNode, Seat]) -> BarRun:
    if element.chord:
        return _chord_run(basis, element, seats)
    if rebar.end == "stirrup" and not _lies_as_stirrups(basis, element, seats):
        rebar = replace(rebar, end="hook")
    if rebar.band is not None or rebar.bars is None:
        return BarRun(element, rebar, element.depth or 0.0)
    centre = min(*basis.concrete.clearances(element.start.point, element.end.point), (element.depth or math.inf) / 2)
    rebar = replace(rebar, centre=centre if math.isfinite(centre) else None)
    assert rebar.bars is not None
    stack = float(BarLayout.of(basis, rebar.bars, rebar).stack.value)
    return BarRun(element, rebar, 2 * (stack + basis.member.cover))


def strut_runs(element: TrussElement, side: int) -> Iterator[float]:
    """Measure how far the sloping struts at a tie's ends run from it.

    Args:
        element: The tie.
        side: 1 for its left, and -1 for its right.

    Yields:
        At each end that has struts on that side, their mean distance by force, mm.
    """
    ux, uy = element.direction
    for node in element.nodes:
        runs = [
            (-end.element.force, side * (ux * end.uy - uy * end.ux) * end.element.length)
            for end in node.ends
            if not end.is_tie and 0.2 < abs(ux * end.ux + uy * end.uy) < IN_LINE
        ]
        if runs := [(force, run) for force, run in runs if run > 0]:
            yield sum(force * run for force, run in runs) / sum(force for force, _ in runs)


def _maximum_band(element: TrussElement) -> float:
    """A tie's bars count only as far as the other ends of its struts, and over no more than z cot 25°."""
    return min(
        MAXIMUM_BAND * element.length, *(2 * run for side in (1, -1) for run in strut_runs(element, side)), math.inf
    )


def _band(basis: MemberBasis, run: BarRun, claimed: float) -> float:
    """A band of stirrups is centred on its tie, and lies in the concrete."""
    element = run.element
    cover = 0.0 if run.rebar.band is None else basis.member.cover
    clearance = min(basis.concrete.clearances(element.start.point, element.end.point)) - cover
    return max(min(claimed, _maximum_band(element), 2 * clearance), 0.0)


def _count_stirrups(basis: MemberBasis, runs: list[BarRun]) -> None:
    """Give each band its area. Two that overlap share the stirrups there by the force that each puts in them."""
    stirrups = basis.member.stirrup_zones
    claims = [run.rebar.band if run.rebar.band is not None else run.element.depth or run.thickness for run in runs]
    for run, claimed in zip(runs, claims, strict=True):
        run.band = _band(basis, run, claimed)
    lengths = np.array([run.band for run in runs])
    intensities = np.array([run.element.force for run in runs]) / np.maximum(lengths, 1e-9)
    left, right = np.array([run.band_xs for run in runs]).T
    bottom, top = np.sort([[node.y for node in run.element.nodes] for run in runs]).T
    overlaps = np.maximum(np.minimum.outer(right, right) - np.maximum.outer(left, left), 0.0)
    overlaps *= np.minimum.outer(top, top) - np.maximum.outer(bottom, bottom) > MINIMUM_SIZE
    np.fill_diagonal(overlaps, 0.0)
    lost = (overlaps * intensities / np.add.outer(intensities, intensities)).sum(axis=1)
    for run, claimed, counted in zip(runs, claims, np.maximum(lengths - lost, 0.0).tolist(), strict=True):
        if run.rebar.band is None:
            run.rebar = replace(run.rebar, area=run.rebar.area * min(counted / claimed, 1.0))
        else:
            x = run.element.start.x
            area = float(stirrups.in_band(x, run.band)) * counted
            run.rebar = replace(run.rebar, bars=stirrups.at(x), area=area, band=counted)


def _share_layers(basis: MemberBasis, runs: list[BarRun]) -> None:
    """Ties that run side by side, with no space between their layers, have to fit in the width together."""
    starts = np.array([run.element.start.point for run in runs])
    ends = np.array([run.element.end.point for run in runs])
    half_stacks = np.array([run.thickness / 2 - basis.member.cover for run in runs])
    half_stacks -= basis.member.stirrup_zones.diameter
    directions = np.array([run.element.direction for run in runs])
    for index, run in enumerate(runs):
        along = directions[index]
        across = np.array([-along[1], along[0]])
        first, last = np.sort([(points - starts[index]) @ along for points in (starts, ends)], axis=0)
        offsets = np.minimum(*(abs((points - starts[index]) @ across) for points in (starts, ends)))
        overlaps = np.minimum(last, run.element.length) - np.maximum(first, 0.0) > MINIMUM_SIZE
        shares = overlaps & (abs(directions @ along) > IN_LINE) & (offsets < half_stacks + half_stacks[index])
        shares[index] = False
        others = {other: _bars_in_layer(basis, runs[other]) for other in np.flatnonzero(shares).tolist()}
        # Ties that follow one another along this one are not there at the same place.
        steps = [0.0, *(max(s, 0.0) for other in others for s in (first[other], last[other]))]
        places = (s + MINIMUM_SIZE / 2 for s in steps if s + MINIMUM_SIZE <= run.element.length)
        counts = [sum(count for other, count in others.items() if first[other] < s < last[other]) for s in places]
        run.others_in_layer = max(counts, default=0)
        run.others_throughout = min(counts, default=0)


def _bars_in_layer(basis: MemberBasis, run: BarRun) -> int:
    bars = run.rebar.bars
    assert bars is not None
    return math.ceil(bars.count / (run.rebar.layers or BarLayout.of(basis, bars, run.rebar).fewest_layers))


def bar_runs(basis: MemberBasis, truss: Truss, seats: Mapping[TrussNode, Seat]) -> Runs:
    """Place the bars of a truss in the concrete.

    Args:
        basis: The member under its code.
        truss: The truss, with its forces.
        seats: How the loads and reactions bear on the nodes.

    Returns:
        A run for every tie, and for every other element that has bars.
    """
    runs = {
        element: _run(basis, element, element.rebar or Rebar(None, 0.0), seats)
        for element in truss.elements
        if element.rebar or element.force > 0
    }
    if stirrups := [run for run in runs.values() if run.is_stirrup and run.element.force > 0]:
        _count_stirrups(basis, stirrups)
    for element, run in runs.items():
        if element.force > 0 and element.depth and element.angle >= _STEEP and not run.is_stirrup:
            run.band = _maximum_band(element)
            run.rebar = replace(run.rebar, area=run.rebar.area * min(run.band / element.depth, 1.0))
    if main_bars := [run for run in runs.values() if run.rebar.bars and not run.is_stirrup and not run.element.chord]:
        _share_layers(basis, main_bars)
    _over_the_piles(basis, runs)
    return runs


class Continuations:
    """Which element's bars go on where those of another end.

    Args:
        runs: The bars of a truss.
    """

    def __init__(self, runs: Runs) -> None:
        self._at_node: dict[TrussNode, list[BarRun]] = defaultdict(list)
        for run in runs.values():
            for node in run.element.nodes if run.rebar.bars else ():
                self._at_node[node].append(run)

    def beyond(self, run: BarRun, node: TrussNode) -> Iterator[BarRun]:
        """Follow a line of bars.

        Args:
            run: The bars to start from.
            node: The end of their element at which to go on.

        Yields:
            The runs that continue it in a straight line, in order.
        """
        ux, uy = _away_from(run.element, node)
        while in_line := [
            other
            for other in self._at_node[node]
            if np.dot(_away_from(other.element, node), (ux, uy)) < -IN_LINE and other.is_stirrup == run.is_stirrup
        ]:
            following = max(in_line, key=lambda other: other.rebar.area)
            yield following
            node = following.element.end if following.element.start is node else following.element.start


def includes(following: BarRun, run: BarRun) -> bool:
    """Find whether all the bars of one element go on through the next.

    Args:
        following: The bars of the next element.
        run: Those of this one.

    Returns:
        Whether the next has at least as many of each size. Bars that are given as one area are compared by that.
    """
    ours = run.rebar.bars
    theirs = following.rebar.bars
    if ours is None or theirs is None:
        return False
    if ours.count == theirs.count == 1:
        return theirs.area >= ours.area

    def count(bars: Bars, diameter: float) -> int:
        return sum(group.number for group in bars.groups if math.isclose(group.diameter, diameter, rel_tol=0.03))

    return all(count(theirs, group.diameter) >= count(ours, group.diameter) for group in ours.groups)


def _away_from(element: TrussElement, node: TrussNode) -> tuple[float, float]:
    ux, uy = element.direction
    return (ux, uy) if element.start is node else (-ux, -uy)
