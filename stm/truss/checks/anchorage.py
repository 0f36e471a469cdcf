"""Anchorage of the ties: the length that is needed and the length that is available."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from stm.base.maths import Number, Stress
from stm.base.notices import Notice, say
from stm.base.steps import formula
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import Citation, cited
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import ElementEnd, Rebar
from stm.truss.checks.check import MemberCheck, proportion_of_limit
from stm.truss.checks.corbels import column_face
from stm.truss.field.bar_layout import BarLayout
from stm.truss.field.bars import BarRun, Continuations, includes
from stm.truss.field.bond import NO_LENGTH, available_length, developed_workings, longest, required_lengths
from stm.truss.field.chord_bars import as_rebar, group_name, is_top_cast, others_in_layer
from stm.truss.field.nodal_zone import NodalZone, continuation
from stm.truss.field.stress_field import StressField
from stm.verdict import ROUNDING

SMALL_TENSION = 0.1
"""The outermost web bars may anchor a tension of up to this fraction of the truss's maximum tie force."""
_UNCHANGED = 1e-3
"""A tie's force does not drop at a node if it falls by less than this fraction."""
_USER_END_STRENGTH = Citation("the strength given for the end", "the user's")


@formula
def _end_limit(f_end: Stress, phi: Number) -> Stress:
    """Stress that the hook or head anchors, with the tie's factor."""
    return phi * f_end


class _Tail(NamedTuple):
    """A tie's bars beyond one of its nodes.

    Args:
        rebar: The bars, with the end in which they finish.
        l_end: How far they can run on from the node, with the cover at their end, mm.
        curtailed_in: The next length of the tie if it lacks some of these bars, so that they stop within it.
        name: What the check calls them.
        others_in_layer: How many other bars share their layer.
        top_cast: Whether they have enough fresh concrete below to weaken their bond.
        is_cut: Whether they are a group of a chord that is cut off at this end.
    """

    rebar: Rebar
    l_end: float
    curtailed_in: BarRun | None
    name: str
    others_in_layer: int
    top_cast: bool
    is_cut: bool = False


def _chord_tails(basis: MemberBasis, zone: NodalZone, tie: ElementEnd) -> Iterator[_Tail]:
    """One for each group of the chord's bars, or for the web bars that stand in for them."""
    face = tie.element.chord
    run = zone.runs[tie.element]
    side = int(tie.ux < 0)
    if not run.rebar.groups:
        l_end = basis.concrete.reach(zone.node.point, -tie.ux, 0.0)
        yield _Tail(run.rebar, l_end, None, f"{face} bars", 0, zone.is_top_cast(tie))
    for group in run.rebar.groups:
        l_end = tie.ux * (zone.node.x - group.extent[side]) + basis.member.cover
        details = (group_name(basis, face, group), others_in_layer(basis, face, group))
        top_cast = is_top_cast(basis, face, group.centre)
        yield _Tail(as_rebar([group]).at(side), l_end, None, *details, top_cast, group.is_cut[side])


def _drawn_tail(basis: MemberBasis, lines: Continuations, zone: NodalZone, tie: ElementEnd) -> _Tail:
    run = zone.runs[tie.element]
    rebar = run.at(zone.node)
    ray = (zone.node.point, -tie.ux, -tie.uy)
    l_end = basis.concrete.reach(*ray)
    curtailed_in = None
    travelled = 0.0
    node = zone.node
    for following in lines.beyond(run, node) if rebar.end != "bend" else ():
        if not includes(following, run):
            l_end = min(l_end, travelled + following.element.length + basis.member.cover)
            curtailed_in = None if travelled else following
            break
        travelled += following.element.length
        node = following.element.end if following.element.start is node else following.element.start
        if not run.is_stirrup:
            rebar = replace(rebar, end=following.at(node).end, end_strength=following.rebar.end_strength)
    if run.is_stirrup or rebar.end == "bend":
        rebar = replace(rebar, end="hook")
    elif rebar.end == "continuous":
        meets_opening = basis.concrete.reach(*ray) < basis.concrete.reach(*ray, True) - 1.0
        at_tip = basis.member.kind == "corbel" and tie.is_horizontal and column_face(basis.concrete, *node.point)
        rebar = replace(rebar, end="straight") if meets_opening or at_tip else rebar
    return _Tail(rebar, l_end, curtailed_in, f"tie {tie.element.name} bars", run.others_in_layer, zone.is_top_cast(tie))


def _remedy(basis: MemberBasis, tail: _Tail, shortfall: float, by_stress: bool) -> Notice:
    rebar = tail.rebar
    if rebar.is_web_layer:
        return say("", "Give [top] bars.")
    if tail.curtailed_in:
        text = "The bars that are cut off here cannot be developed before the next node: give them in {0} too."
        return say("", text, tail.curtailed_in.element.name)
    text = ("Run them on by {0:length+}, " if tail.is_cut else "Lengthen the end by {0:length+}, ") + (
        "add bars, " if by_stress else ""
    )
    if not basis.materials.steel or (rebar.end == "head" and "head" not in basis.rules.anchorage):
        text += "or give end_strength for a tested hook or head: without it, the bar counts as straight."
    else:
        text += "use smaller bars, or end them " + (
            "in hooks or on a plate." if rebar.end == "straight" else "on a plate."
        )
    return say("", text, shortfall)


def _length_check(basis: MemberBasis, zone: NodalZone, tie: ElementEnd, tail: _Tail) -> MemberCheck:
    element = tie.element
    rebar = tail.rebar
    assert rebar.bars is not None
    layout = BarLayout.of(basis, rebar.bars, rebar, tail.others_in_layer)
    top_cast = tail.top_cast
    f_s = element.force / zone.runs[element].rebar.area
    p = abs(zone.node.Fy) / (zone.length * basis.member.b) if zone.plate and tie.is_horizontal else 0.0
    p = 0.0 if zone.node.pulled or zone.seat.hanger_strain else p
    available = available_length(basis, zone.node, tie, zone.plate, zone.tie_depth(element), tail.l_end)
    lengths = required_lengths(basis, rebar, layout, f_s, p, top_cast)

    def fits(factor: float) -> bool:
        needed = longest(required_lengths(basis, rebar, layout, factor * f_s, factor * p, top_cast))
        return bool(needed.value <= available.value * (1 + ROUNDING))

    needed = longest(lengths)
    return MemberCheck(
        type=CheckType.ANCHORAGE,
        where=f"node {zone.node.id}, {tail.name}, {rebar.end}",
        citation=cited(needed.function),
        demand=float(needed.value),
        capacity=max(float(available.value), 0.0),
        workings=(*lengths, available),
        remedy=_remedy(basis, tail, float(needed.value - available.value), "f_s" in needed.arguments),
        nodes=(zone.node,),
        kind="length",
        # Beyond twice the bars' strength the tie itself has long failed, so the search stops there.
        in_proportion=proportion_of_limit(fits, 2 * basis.materials.f_y / f_s),
    )


def _ways_to_anchor(
    basis: MemberBasis, zone: NodalZone, tie: ElementEnd, tail: _Tail, is_small: bool
) -> Iterator[MemberCheck]:
    """By bond, by a tested hook or head, or, for a very small tension, by the web bars. Any one is enough."""
    rebar = tail.rebar
    force = tie.element.force
    by_length = _length_check(basis, zone, tie, tail)
    if not rebar.is_web_layer:
        yield by_length
    other = replace(by_length, in_proportion=None)
    if rebar.end_strength is not None and rebar.end != "straight":
        limit = Working.of(_end_limit, "f_anchor", {"f_end": rebar.end_strength, "phi": basis.tie_factor})
        stress = force / zone.runs[tie.element].rebar.area
        remedy = say("", "It needs an end_strength of {0:stress}, or more bars.", stress / basis.tie_factor)
        other = replace(other, citation=_USER_END_STRENGTH, workings=(limit,), remedy=remedy, kind="stress")
        yield replace(other, demand=stress, capacity=float(limit.value))
    if rebar.is_web_layer or (is_small and tie.is_horizontal and basis.web_layer.bars and _is_at_face(basis, zone)):
        workings = (by_length.workings[-1], *developed_workings(basis, basis.web_layer, by_length.capacity))
        yield replace(
            by_length,
            where=f"node {zone.node.id}, {tie.element.chord or 'tie ' + tie.element.name}, by the outermost web bars",
            demand=force,
            capacity=float(workings[-1].value),
            workings=workings,
            kind="force",
            in_proportion=None,
        )


def _is_at_face(basis: MemberBasis, zone: NodalZone) -> bool:
    distances = [basis.concrete.reach(zone.node.point, 0.0, side) for side in (1.0, -1.0)]
    return bool(zone.node.chord) or min(distances) <= 0.25 * sum(distances)


def _tails_to_check(field: StressField) -> Iterator[tuple[NodalZone, ElementEnd, _Tail]]:
    """The bars at each end of each tie, unless all their force goes on, they bend, or they need no length."""
    lines = Continuations(field.runs)
    for zone in field.zones.values():
        for tie in zone.ties:
            run = field.runs[tie.element]
            if not run.rebar.area or not run.needs_anchorage or zone.bent_into(tie):
                continue
            beyond = continuation(tie, zone.node)
            goes_on = beyond and beyond.force >= tie.element.force * (1 - _UNCHANGED)
            basis = field.basis
            for tail in _chord_tails(basis, zone, tie) if tie.element.chord else [_drawn_tail(basis, lines, zone, tie)]:
                stops = tail.curtailed_in or tail.is_cut or run.at(zone.node).end == "bend"
                if (stops or not goes_on) and tail.rebar.end not in NO_LENGTH and math.isfinite(tail.l_end):
                    yield zone, tie, tail


def anchorage_checks(field: StressField) -> tuple[list[MemberCheck], list[Notice]]:
    """Check that a tie's force is developed beyond each node at which the force falls or the bars stop.

    Args:
        field: The stress field.

    Returns:
        The worst check at each end of each chord or drawn tie; stirrups and bars that end on a plate have none. With
        them comes a warning of how far each group of curtailed bars has to run.
    """
    basis = field.basis
    small = SMALL_TENSION * max((element.force for element in field.truss.elements), default=0.0)
    by_end: dict[tuple[str, bool], list[MemberCheck]] = {}
    notices = []
    for zone, tie, tail in _tails_to_check(field):
        element = tie.element
        ways = list(_ways_to_anchor(basis, zone, tie, tail, element.force <= small))
        check = min(ways, key=lambda way: way.utilisation)
        load_factor = max(way.load_factor for way in ways)
        check = replace(check, in_proportion=1 / load_factor if load_factor else math.inf)
        by_end.setdefault((tail.name, element.start is zone.node), []).append(check)
        if tail.curtailed_in and check.kind == "length":
            past_node = max(check.demand - (check.capacity - tail.l_end + basis.member.cover), 0.0)
            text = "The bars of {0} that are cut off at node {1} must run on {2:length+} past it, for anchorage."
            notices.append(say("anchorage", text, element.name, zone.node.id, past_node))
    checks = []
    for at_end in by_end.values():
        worst = max(at_end, key=lambda check: check.utilisation)
        first_to_fail = min(at_end, key=lambda check: check.load_factor)
        checks += [worst] if first_to_fail.load_factor >= worst.load_factor else [worst, first_to_fail]
    return checks, notices
