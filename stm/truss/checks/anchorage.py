"""Anchorage of the ties: the length that is needed and the length that is available."""

import math
from collections.abc import Iterator
from dataclasses import replace

from stm.base.bars import Bars
from stm.base.maths import Number, Stress
from stm.base.notices import Notice, say
from stm.base.steps import formula
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import Citation, cited
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import ElementEnd, Rebar
from stm.truss.checks.bar_layout import BarLayout
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.elements import Zones
from stm.truss.checks.formulas import available_length, length_from_plate
from stm.truss.checks.nodes import NodalZone, continuation

_USER_END_STRENGTH = Citation("the strength given for the end", "the user's")


@formula
def _end_limit(f_end: Stress, phi: Number) -> Stress:
    """Stress that the hook or head anchors, with the tie's factor."""
    return phi * f_end


def _available_length(basis: MemberBasis, zone: NodalZone, tie: ElementEnd, l_end: float) -> Working:
    sizes = {"l_b": zone.plate if tie.is_horizontal else 0.0, "l_end": l_end, "cover": basis.member.cover}
    struts_over_tie = [strut for strut in zone.struts if strut.cosine(tie) > 1e-9]
    along = sum(-strut.element.force * strut.cosine(tie) for strut in struts_over_tie)
    across = abs(sum(strut.element.force * (strut.ux * tie.uy - strut.uy * tie.ux) for strut in struts_over_tie))
    if basis.rules.anchors_from_plate or not tie.element.depth or not across:
        return Working.of(length_from_plate, "l_have", sizes)
    return Working.of(
        available_length, "l_have", sizes | {"h_n": tie.element.depth, "theta": math.atan2(across, along)}
    )


def _required_lengths(basis: MemberBasis, zone: NodalZone, tie: ElementEnd, rebar: Rebar, bars: Bars) -> list[Working]:
    """The length by each formula that applies. An end for which the code has no formula counts as straight."""
    member = basis.member
    rules = basis.rules
    layout = BarLayout.of(basis, bars, rebar)
    depth_below = basis.concrete.reach(zone.node, 0.0, -1.0) or 0.0
    pressures = (bearing.force / (bearing.length * member.b) for bearing in zone.node.bearings if tie.is_horizontal)
    quantities = {
        "f_y": member.materials.f_y,
        "f_s": tie.element.force / rebar.area,
        "d_b": bars.diameter,
        "A_b": max(group.area for group in bars.groups),
        "c_side": layout.c_side,
        "c_face": layout.c_face,
        "s_bar": layout.s_bar,
        "top_cast": abs(tie.uy) < math.sqrt(0.5) and depth_below > rules.top_cast_depth,
        "p": min(pressures, default=0.0),
        "l_b": zone.plate if tie.is_horizontal else 0.0,
        "aramid": member.materials.bar in ("AFRP", "FRP"),
        "k_surface": member.materials.k_surface,
    }
    steel_formulas = (rules.anchorage.get(rebar.end, rules.anchorage["straight"]),)
    formulas = basis.code.frp.anchorage if basis.code.frp and not basis.materials.steel else steel_formulas
    return [basis.work(rule, "l_need", **quantities) for rule in formulas]


def _remedy(basis: MemberBasis, rebar: Rebar, shortfall: float, by_stress: bool) -> Notice:
    text = "Lengthen the end by {0:length+}, " + ("add bars, " if by_stress else "")
    if not basis.materials.steel or (rebar.end == "head" and "head" not in basis.rules.anchorage):
        text += "or give end_strength for a tested hook or head: without it, the bar counts as straight."
    else:
        text += "use smaller bars, or end them " + (
            "in hooks or on a plate." if rebar.end == "straight" else "on a plate."
        )
    return say("", text, shortfall)


def _end_check(
    basis: MemberBasis, zone: NodalZone, tie: ElementEnd, rebar: Rebar, bars: Bars, l_end: float
) -> MemberCheck:
    available = _available_length(basis, zone, tie, l_end)
    lengths = _required_lengths(basis, zone, tie, rebar, bars)
    needed = max(lengths, key=lambda working: float(working.value))
    check = MemberCheck(
        type=CheckType.ANCHORAGE,
        where=f"node {zone.node.id}, {tie.element.chord or 'tie ' + tie.element.name} bars, {rebar.end}",
        citation=cited(needed.function),
        demand=float(needed.value),
        capacity=max(float(available.value), 0.0),
        workings=(*lengths, available),
        remedy=_remedy(basis, rebar, float(needed.value - available.value), "f_s" in needed.arguments),
        nodes=(zone.node,),
        kind="length",
    )
    if rebar.end_strength is None or rebar.end == "straight":
        return check
    phi = basis.tie_factor
    limit = Working.of(_end_limit, "f_anchor", {"f_end": rebar.end_strength, "phi": phi})
    stress = tie.element.force / rebar.area
    remedy = say("", "It needs an end_strength of {0:stress}, or more bars.", stress / phi)
    by_end_strength = replace(
        check, citation=_USER_END_STRENGTH, demand=stress, capacity=float(limit.value), workings=(limit,), remedy=remedy
    )
    return min(check, replace(by_end_strength, kind="stress"), key=lambda candidate: candidate.utilisation)


def anchorage_checks(basis: MemberBasis, zones: Zones) -> list[MemberCheck]:
    """Check that a tie's force is developed beyond each node at which the force falls or the bars stop.

    Args:
        basis: The member under its code.
        zones: The nodal zone of each node.

    Returns:
        The worst check at each end of each chord or drawn tie. Stirrups and bars that end on a plate have none.
    """
    worst: dict[tuple[object, bool], MemberCheck] = {}
    for zone in zones.values():
        for tie in zone.ties:
            element = tie.element
            rebar = tie.element.rebar
            beyond = continuation(tie, zone.node)
            l_end = basis.concrete.reach(zone.node, -tie.ux, -tie.uy)
            if not rebar or not rebar.bars or rebar.end in ("plate", "stirrup") or l_end is None:
                continue
            if beyond and beyond.rebar and beyond.force >= element.force and beyond.rebar.area >= rebar.area:
                continue
            check = _end_check(basis, zone, tie, rebar, rebar.bars, l_end)
            bar_end = (element.chord or element, element.start is zone.node)
            if bar_end not in worst or check.utilisation > worst[bar_end].utilisation:
                worst[bar_end] = check
    return list(worst.values())


def head_checks(basis: MemberBasis, rebar: Rebar, where: str) -> Iterator[MemberCheck]:
    """Check the conditions under which a code's formula for headed bars holds.

    Args:
        basis: The member under its code.
        rebar: The tie's bars.
        where: The bars' name in the checks, such as "bottom bars".

    Yields:
        The checks of bar size, cover and spacing, for headed steel bars under a code that has such conditions.
    """
    conditions = basis.rules.head_conditions
    if rebar.end != "head" or rebar.bars is None or not basis.materials.steel or conditions is None:
        return
    layout = BarLayout.of(basis, rebar.bars, rebar)
    d_b = rebar.bars.diameter
    for check_type, dimension, rule, provided in (
        (CheckType.HEADED_BAR_SIZE, "size", conditions.maximum_size, d_b),
        (CheckType.HEADED_BAR_COVER, "cover", conditions.minimum_cover, layout.c_face),
        (CheckType.HEADED_BAR_SPACING, "spacing", conditions.minimum_spacing, layout.s_bar),
    ):
        working = basis.work(rule, "l_limit", d_b=d_b)
        limit = float(working.value)
        demand, capacity = (provided, limit) if check_type is CheckType.HEADED_BAR_SIZE else (limit, provided)
        remedy = say("", f"A head counts only with a bar {dimension} of {{0:length}}: fix that, or use hooks.", limit)
        yield MemberCheck(check_type, where, cited(rule), demand, capacity, (working,), remedy, (), "length", True)
