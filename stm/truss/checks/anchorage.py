"""Anchorage of the ties: the length that is needed and the length that is available."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from stm.base.maths import Length, Number, Stress
from stm.base.notices import Notice, say
from stm.base.steps import formula
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import STATICS, Citation, cited
from stm.truss.analysis.basis import MemberBasis
from stm.truss.checks.check import MemberCheck, proportion_of_limit
from stm.truss.checks.ends import end_requirements
from stm.truss.checks.required import Detail
from stm.truss.checks.tails import Tail, tails
from stm.truss.field.bond import (
    NO_LENGTH,
    available_length,
    developed_workings,
    hook_credit,
    length_at_stress,
    longest,
    required_lengths,
)
from stm.truss.field.nodal_zone import NodalZone
from stm.truss.field.stress_field import StressField
from stm.verdict import ROUNDING

SMALL_TENSION = 0.1
"""The outermost web bars may anchor a tension of up to this fraction of the truss's maximum tie force."""
_USER_END_STRENGTH = Citation("the strength given for the end", STATICS)


@formula
def _end_limit(f_end: Stress, phi: Number) -> Stress:
    """Stress that the hook or head anchors, with the tie's factor."""
    return phi * f_end


def _remedy(basis: MemberBasis, tail: Tail, shortfall: float, by_stress: bool) -> Notice:
    rebar = tail.rebar
    if rebar.is_web_layer:
        return say("", "It needs [top] bars.")
    if tail.curtailed_in:
        text = "The bars that are cut off here cannot be developed before the next node: {0} needs them too."
        return say("", text, tail.curtailed_in.element.name)
    text = "These bars lack {0:length+} " + ("before their cut-off" if tail.is_cut else "at this end")
    text += ", at this stress." if by_stress else "."
    if not basis.materials.steel or (rebar.end == "head" and "head" not in basis.rules.anchorage):
        text += " A hook or a head counts as straight without a tested end_strength."
    return say("", text, shortfall)


@formula
def _length_along_bar(l_have: Length, l_bend: Length) -> Length:
    """Length available along the bar, round its bend and to the end of its tail."""
    return l_have + l_bend


def anchorage_space(basis: MemberBasis, tail: Tail) -> tuple[Working, float]:
    """Measure what the concrete offers at one end of a tie, whatever its bars.

    Args:
        basis: The member under its code.
        tail: The bars there.

    Returns:
        The straight length available, mm, and the bearing pressure across it, MPa.
    """
    zone = tail.zone
    is_pressed = zone.plate and tail.tie.is_horizontal and not (zone.node.pulled or zone.seat.hanger_strain)
    p = abs(zone.node.Fy) / (zone.length * basis.member.b) if is_pressed else 0.0
    return available_length(basis, zone.node, tail.tie, zone.plate, zone.tie_depth(tail.tie.element), tail.l_end), p


def _length_check(basis: MemberBasis, tail: Tail) -> MemberCheck:
    zone = tail.zone
    rebar = tail.rebar
    f_s = tail.stress
    straight, p = anchorage_space(basis, tail)
    available = [straight]
    if credit := hook_credit(basis, rebar):
        lengths = {"l_have": available[0].value, "l_bend": credit[-1].value}
        available += [*credit, Working.of(_length_along_bar, "l_along", lengths)]
    capacity = float(available[-1].value)
    required = required_lengths(basis, rebar, tail.site, f_s, p)

    def fits(factor: float) -> bool:
        return length_at_stress(basis, rebar, required, factor * f_s, factor * p) <= capacity * (1 + ROUNDING)

    needed = longest(required)
    by_stress = length_at_stress(basis, rebar, required, f_s / 2, p) < needed.value
    return MemberCheck(
        type=CheckType.ANCHORAGE,
        where=f"node {zone.node.id}, {tail.name}, {rebar.end}",
        citation=cited(needed.function),
        demand=float(needed.value),
        capacity=max(capacity, 0.0),
        workings=(*required, *available),
        remedy=_remedy(basis, tail, float(needed.value) - capacity, bool(by_stress)),
        nodes=(zone.node,),
        kind="length",
        # Beyond twice the bars' strength the tie itself has long failed, so the search stops there.
        in_proportion=proportion_of_limit(fits, 2 * basis.materials.f_y / f_s),
    )


def _ways_to_anchor(basis: MemberBasis, tail: Tail, is_small: bool) -> Iterator[MemberCheck]:
    """By bond, by a tested hook or head, or, for a very small tension, by the web bars. Any one is enough."""
    zone = tail.zone
    tie = tail.tie
    rebar = tail.rebar
    force = tie.element.force
    by_length = _length_check(basis, tail)
    if not rebar.is_web_layer:
        yield by_length
    other = replace(by_length, in_proportion=None)
    if rebar.end_strength is not None and rebar.end != "straight":
        limit = Working.of(_end_limit, "f_anchor", {"f_end": rebar.end_strength, "phi": basis.tie_factor})
        stress = tail.stress
        remedy = say("", "It needs an end_strength of {0:stress+} with these bars.", stress / basis.tie_factor)
        other = replace(other, citation=_USER_END_STRENGTH, workings=(limit,), remedy=remedy, kind="stress")
        yield replace(other, demand=stress, capacity=float(limit.value))
    if rebar.is_web_layer or (is_small and tie.is_horizontal and basis.web_layer.bars and _is_at_face(basis, zone)):
        available = next(working for working in by_length.workings if working.symbol == "l_have")
        workings = (available, *developed_workings(basis, basis.web_layer, available.value))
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


def anchorage_checks(field: StressField) -> tuple[list[MemberCheck], list[Detail]]:
    """Check that a tie's force is developed beyond each node at which the force falls or the bars stop.

    Args:
        field: The stress field.

    Returns:
        The worst check of each kind at each end of each group of bars, and the details that those ends require.
    """
    basis = field.basis
    small = SMALL_TENSION * max((element.force for element in field.truss.elements), default=0.0)
    by_end: dict[tuple[CheckType, str, bool], list[MemberCheck]] = defaultdict(list)
    details: list[Detail] = []
    for tail in tails(field):
        checks = []
        if tail.rebar.end not in NO_LENGTH and math.isfinite(tail.l_end):
            ways = list(_ways_to_anchor(basis, tail, tail.tie.element.force <= small))
            load_factor = max(way.load_factor for way in ways)
            best = min(ways, key=lambda way: way.utilisation)
            checks = [replace(best, in_proportion=1 / load_factor if load_factor else math.inf)]
        for outcome in [*checks, *end_requirements(basis, tail, *checks)]:
            if isinstance(outcome, Detail):
                details.append(outcome)
            else:
                check = replace(outcome, subject=field.runs[tail.tie.element].subject)
                by_end[check.type, tail.name, tail.tie.element.start is tail.zone.node].append(check)
    checks = []
    for at_end in by_end.values():
        worst = max(at_end, key=lambda check: check.utilisation)
        first_to_fail = min(at_end, key=lambda check: check.load_factor)
        checks += [worst] if first_to_fail.load_factor >= worst.load_factor else [worst, first_to_fail]
    return checks, details
