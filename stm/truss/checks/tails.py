"""The bars beyond each end of each tie: how far they run, how they end, and what surrounds them."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from stm.member.validated import DrawnMember
from stm.truss.analysis.basis import LONGITUDINAL, MemberBasis
from stm.truss.analysis.concrete import EDGE_TOLERANCE
from stm.truss.analysis.truss import IN_LINE, ElementEnd, Point, Rebar, TrussNode
from stm.truss.checks.corbels import column_face
from stm.truss.field.bar_layout import BarLayout
from stm.truss.field.bars import BarRun, Continuations, includes
from stm.truss.field.bond import ANCHORAGE_ZONE, Site, enclosing_ties, spacing_between
from stm.truss.field.chord_bars import chord_rebar, group_name, site_of
from stm.truss.field.nodal_zone import NodalZone, continuation
from stm.truss.field.stress_field import StressField
from stm.truss.field.struts import BOUNDARY_DEPTH

_UNCHANGED = 1e-3
"""A tie's force does not drop at a node if it falls by less than this fraction."""


class Tail(NamedTuple):
    """A tie's bars beyond one of its nodes.

    Args:
        zone, tie: That node, and the tie's end there.
        rebar: The bars, with the end in which they finish.
        site: Their surroundings there.
        l_end: How far they can run on from the node, with the cover at their end, mm.
        name: What a check calls them.
        end_name: What a detail calls their end, in words that do not depend on the truss.
        curtailed_in: The next length of the tie if it lacks some of these bars, so that they stop within it.
        is_cut: Whether they are a group of a chord that is cut off at this end.
        run_on: How far they go on through further elements, mm.
        ends_later: Whether the last of those is a tie too, so that the bars' end is dealt with there.
    """

    zone: NodalZone
    tie: ElementEnd
    rebar: Rebar
    site: Site
    l_end: float
    name: str
    end_name: str
    curtailed_in: BarRun | None = None
    is_cut: bool = False
    run_on: float = 0.0
    ends_later: bool = False

    @property
    def stress(self) -> float:
        """That of the bars at the node, MPa."""
        return self.tie.element.force / self.zone.runs[self.tie.element].rebar.area

    def point(self, distance: float) -> Point:
        """Find a point on the bars.

        Args:
            distance: Beyond the node, mm.

        Returns:
            Its x and y, mm.
        """
        return self.zone.node.x - distance * self.tie.ux, self.zone.node.y - distance * self.tie.uy


def _chord_tails(basis: MemberBasis, zone: NodalZone, tie: ElementEnd) -> Iterator[Tail]:
    """One for each group of the chord's bars, or for the web bars that stand in for them."""
    face = tie.element.chord
    rebar = zone.runs[tie.element].rebar
    side = int(tie.ux < 0)
    end = f"the {'right' if side else 'left'} end of the"
    if rebar.bars and not rebar.groups:
        site = Site(BarLayout.of(basis, rebar.bars, rebar), zone.is_top_cast(tie))
        yield Tail(
            zone,
            tie,
            rebar,
            site,
            basis.concrete.reach(zone.node.point, -tie.ux, 0.0),
            f"{face} bars",
            f"{end} web bars",
        )
    for group in rebar.groups:
        l_end = tie.ux * (zone.node.x - group.extent[side]) + basis.member.cover
        name = group_name(basis, face, group)
        site = site_of(basis, face, group, side)
        of_group = chord_rebar(basis, face, [group]).at(side)
        yield Tail(zone, tie, of_group, site, l_end, name, f"{end} {name}", None, group.is_cut[side])


def _is_over_support(basis: MemberBasis, node: TrussNode) -> bool:
    """Whether a node lies over a support's plate, which spreads at 45° over the first quarter of the height."""
    member = basis.member
    assert isinstance(member, DrawnMember)
    plates = {support.node: support.plate or 0.0 for support in member.supports if "y" in support.fixed}
    return any(support.node == node.id for support in member.supports) or any(
        abs(node.x - seat.x)
        <= plates[seat.id] / 2 + min(abs(node.y - seat.y), BOUNDARY_DEPTH * basis.h) + EDGE_TOLERANCE
        for seat in member.nodes
        if seat.id in plates
    )


def _spacing_to_others(zone: NodalZone, tie: ElementEnd, rebar: Rebar, layout: BarLayout, last: TrussNode) -> float:
    """To the parallel ties that end beside this one, in layers of their own."""
    assert rebar.bars is not None
    basis = zone.basis
    spacing = math.inf
    for element, run in zone.runs.items():
        cosine = element.direction[0] * tie.ux + element.direction[1] * tie.uy
        if abs(cosine) < IN_LINE or element.force <= 0 or run.is_stirrup or run.rebar.bars is None:
            continue
        node = element.start if cosine > 0 else element.end
        along = (node.x - last.x) * tie.ux + (node.y - last.y) * tie.uy
        offset = abs((node.y - last.y) * tie.ux - (node.x - last.x) * tie.uy)
        if abs(along) < ANCHORAGE_ZONE / 2 * rebar.bars.diameter:
            other = BarLayout.of(basis, run.rebar.bars, run.rebar)
            if offset >= float(layout.stack.value + other.stack.value) - 2 * basis.member.stirrup_zones.diameter:
                spacing = min(
                    spacing, spacing_between(offset, layout.layers + other.layers, rebar.end, run.at(node).end)
                )
    return spacing


def _drawn_site(basis: MemberBasis, zone: NodalZone, tie: ElementEnd, rebar: Rebar, last: TrussNode) -> Site:
    """The member's stirrups enclose only longitudinal bars near the top or the bottom of a section."""
    assert rebar.bars is not None
    member = basis.member
    length = ANCHORAGE_ZONE * rebar.bars.diameter
    below, above = (basis.concrete.reach(last.point, 0.0, up) for up in (-1.0, 1.0))
    is_enclosed = tie.element.angle < LONGITUDINAL and min(below, above) <= BOUNDARY_DEPTH * (below + above)
    ties = None
    if is_enclosed or (rebar.details.hook_ties and rebar.end == "hook"):
        ties = enclosing_ties(basis, rebar, last.x - length, last.x + length)
    at_support = member.kind == "corbel" or any(_is_over_support(basis, node) for node in (zone.node, last))
    layout = BarLayout.of(basis, rebar.bars, rebar, zone.runs[tie.element].others_in_layer)
    s_others = _spacing_to_others(zone, tie, rebar, layout, last)
    return Site(layout, zone.is_top_cast(tie), ties, at_support=at_support, s_others=s_others)


def _drawn_tail(basis: MemberBasis, lines: Continuations, zone: NodalZone, tie: ElementEnd) -> Tail:
    run = zone.runs[tie.element]
    rebar = run.at(zone.node)
    ray = (zone.node.point, -tie.ux, -tie.uy)
    l_end = basis.concrete.reach(*ray)
    curtailed_in = None
    travelled = 0.0
    ends_later = False
    node = zone.node
    for following in lines.beyond(run, node) if rebar.end != "bend" else ():
        if not includes(following, run):
            l_end = min(l_end, travelled + following.element.length + basis.member.cover)
            curtailed_in = None if travelled else following
            break
        travelled += following.element.length
        ends_later = following.element.force > 0
        node = following.element.end if following.element.start is node else following.element.start
        if not run.is_stirrup:
            ending = following.at(node)
            rebar = replace(rebar, end=ending.end, end_strength=ending.end_strength, details=ending.details)
    if run.is_stirrup or rebar.end == "bend":
        rebar = replace(rebar, end="hook")
    elif rebar.end == "continuous":
        meets_opening = basis.concrete.reach(*ray) < basis.concrete.reach(*ray, True) - 1.0
        at_tip = basis.member.kind == "corbel" and tie.is_horizontal and column_face(basis.concrete, *node.point)
        rebar = replace(rebar, end="straight") if meets_opening or at_tip else rebar
    name = f"tie {tie.element.name} bars"
    site = _drawn_site(basis, zone, tie, rebar, node)
    tail = Tail(zone, tie, rebar, site, l_end, name, f"node {zone.node.id} of tie {tie.element.name}", curtailed_in)
    return tail._replace(run_on=travelled, ends_later=ends_later)


def tails(field: StressField) -> Iterator[Tail]:
    """List the bars that have a force to anchor.

    Args:
        field: The stress field.

    Yields:
        The bars at each end of each tie, unless all their force goes on, or they are bent round or are stirrups.
    """
    basis = field.basis
    lines = Continuations(field.runs)
    for zone in field.zones.values():
        for tie in zone.ties:
            run = field.runs[tie.element]
            if not run.rebar.area or not run.needs_anchorage or zone.bent_into(tie):
                continue
            beyond = continuation(tie, zone.node)
            goes_on = beyond and beyond.force >= tie.element.force * (1 - _UNCHANGED)
            for tail in _chord_tails(basis, zone, tie) if tie.element.chord else [_drawn_tail(basis, lines, zone, tie)]:
                if not goes_on or tail.curtailed_in or tail.is_cut or run.at(zone.node).end == "bend":
                    yield tail
