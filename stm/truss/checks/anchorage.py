"""Anchorage of the ties: the length that is needed against the length that is available."""

import math
from collections.abc import Iterator
from dataclasses import replace

from stm.base.bars import Bars
from stm.base.maths import Number, Stress
from stm.base.notices import Notice, say
from stm.base.steps import formula
from stm.base.working import Working
from stm.codes.citation import Citation, cited
from stm.truss.analysis.truss import Arm, Rebar
from stm.truss.checks.bar_layout import BarLayout
from stm.truss.checks.basis import Design
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.elements import Zones
from stm.truss.checks.formulas import available_length, length_from_plate
from stm.truss.checks.nodes import NodalZone, continuation

GIVEN = Citation("the strength given for the end", "the user's")


@formula
def end_limit(f_end: Stress, phi: Number) -> Stress:
    """Stress that the hook or head anchors, with the tie's factor."""
    return phi * f_end


def _available(design: Design, zone: NodalZone, arm: Arm, l_end: float) -> Working:
    sizes = {"l_b": zone.plate if arm.is_level else 0.0, "l_end": l_end, "cover": design.member.cover}
    leaning = [strut for strut in zone.struts if strut.cosine(arm) > 1e-9]
    along = sum(-strut.link.force * strut.cosine(arm) for strut in leaning)
    across = abs(sum(strut.link.force * (strut.ux * arm.uy - strut.uy * arm.ux) for strut in leaning))
    if design.rules.anchors_from_plate or not arm.link.depth or not across:
        return Working.of(length_from_plate, "l_have", sizes)
    return Working.of(available_length, "l_have", sizes | {"h_n": arm.link.depth, "theta": math.atan2(across, along)})


def _needed(design: Design, zone: NodalZone, arm: Arm, rebar: Rebar, bars: Bars) -> list[Working]:
    """By each formula that applies. An end for which the code has none counts as straight."""
    member, rules, layout = design.member, design.rules, BarLayout.of(design, bars, rebar)
    below = design.concrete.reach(zone.joint, 0.0, -1.0) or 0.0
    pressures = (each.force / (each.length * member.b) for each in zone.joint.bearings if arm.is_level)
    quantities = {
        "f_y": member.f_u,
        "f_s": arm.link.force / rebar.area,
        "d_b": bars.diameter,
        "A_b": max(group.area for group in bars.groups),
        "c_side": layout.c_side,
        "c_face": layout.c_face,
        "s_bar": layout.s_bar,
        "top_cast": abs(arm.uy) < math.sqrt(0.5) and below > rules.top_cast_depth,
        "p": min(pressures, default=0.0),
        "l_b": zone.plate if arm.is_level else 0.0,
        "aramid": member.bar in ("AFRP", "FRP"),
        "k_surface": member.k_surface or 1.0,
    }
    of_steel = (rules.anchorage.get(rebar.end, rules.anchorage["straight"]),)
    formulas = of_steel if member.steel else rules.frp_anchorage or of_steel
    return [design.work(rule, "l_need", **quantities) for rule in formulas]


def _remedy(design: Design, rebar: Rebar, short: float, by_stress: bool) -> Notice:
    text = "Lengthen the end by {0:length+}, " + ("add bars, " if by_stress else "")
    if not design.member.steel or (rebar.end == "head" and "head" not in design.rules.anchorage):
        text += "or give end_strength for a tested hook or head: without it, the bar counts as straight."
    else:
        text += "use smaller bars, or end them " + (
            "in hooks or on a plate." if rebar.end == "straight" else "on a plate."
        )
    return say("", text, short)


def _end_check(design: Design, zone: NodalZone, arm: Arm, rebar: Rebar, bars: Bars, l_end: float) -> MemberCheck:
    available, lengths = _available(design, zone, arm, l_end), _needed(design, zone, arm, rebar, bars)
    needed = max(lengths, key=lambda working: float(working.value))
    check = MemberCheck(
        name="anchorage",
        where=f"node {zone.joint.id}, {arm.link.chord or 'tie ' + arm.link.name} bars, {rebar.end}",
        citation=cited(needed.function),
        demand=float(needed.value),
        capacity=max(float(available.value), 0.0),
        workings=(*lengths, available),
        remedy=_remedy(design, rebar, float(needed.value - available.value), "f_s" in needed.arguments),
        joints=(zone.joint,),
        kind="length",
    )
    if rebar.end_strength is None or rebar.end == "straight":
        return check
    factors = design.factors
    phi = factors.get("phi") or factors.get("phi_t") or 1 / factors["gamma_s"]
    limit, stress = (
        Working.of(end_limit, "f_anchor", {"f_end": rebar.end_strength, "phi": phi}),
        arm.link.force / rebar.area,
    )
    remedy = say("", "It needs an end_strength of {0:stress}, or more bars.", stress / phi)
    by_end = replace(
        check, citation=GIVEN, demand=stress, capacity=float(limit.value), workings=(limit,), remedy=remedy
    )
    return min(check, replace(by_end, kind="stress"), key=lambda each: each.utilisation)


def anchorage_checks(design: Design, zones: Zones) -> list[MemberCheck]:
    """Wherever a tie's force falls or bars stop, it must be developed beyond that node. Each end's worst is kept."""
    worst: dict[tuple[object, bool], MemberCheck] = {}
    for zone in zones.values():
        for arm in zone.ties:
            link, rebar, beyond = arm.link, arm.link.rebar, continuation(arm, zone.joint)
            l_end = design.concrete.reach(zone.joint, -arm.ux, -arm.uy)
            if not rebar or not rebar.bars or rebar.end in ("plate", "stirrup") or l_end is None:
                continue
            if beyond and beyond.rebar and beyond.force >= link.force and beyond.rebar.area >= rebar.area:
                continue
            check, end = (
                _end_check(design, zone, arm, rebar, rebar.bars, l_end),
                (link.chord or link, link.start is zone.joint),
            )
            if end not in worst or check.utilisation > worst[end].utilisation:
                worst[end] = check
    return list(worst.values())


def head_checks(design: Design, rebar: Rebar, where: str) -> Iterator[MemberCheck]:
    """The conditions under which a code's formula for heads holds."""
    if rebar.end != "head" or rebar.bars is None or not design.member.steel:
        return
    layout, d_b = BarLayout.of(design, rebar.bars, rebar), rebar.bars.diameter
    for name, rule in design.rules.head_conditions.items():
        limit = design.work(rule, "l_limit", d_b=d_b)
        given = {"size": d_b, "cover": layout.c_face, "spacing": layout.s_bar}[name]
        demand, capacity = (given, float(limit.value)) if name == "size" else (float(limit.value), given)
        remedy = say("", f"A head counts only with a bar {name} of {{0:length}}: mend that, or use hooks.", limit.value)
        yield MemberCheck(
            f"anchorage head, bar {name}", where, cited(rule), demand, capacity, (limit,), remedy, (), "length", True
        )
