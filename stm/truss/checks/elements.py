"""The checks of ties and struts."""

import math
from collections.abc import Iterator, Mapping

from stm.base.notices import Notice, say
from stm.base.working import Working
from stm.codes.citation import cited
from stm.codes.code import LEAST_ANGLE
from stm.truss.analysis.truss import LEVEL, Joint, Link, Network, Rebar
from stm.truss.checks.basis import Design
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.formulas import band_area, bar_force, crossing_force
from stm.truss.checks.nodes import NodalZone, compression_bars, resistance, wider_face

Zones = Mapping[Joint, NodalZone]


def _more_bars(link: Link, rebar: Rebar, needed: float) -> Notice:
    if rebar.band is not None and rebar.bars and rebar.band > 0:
        spacing = rebar.bars.area * rebar.band / needed
        return say("", "Space these stirrups at {0:length-}, or add legs.", spacing)
    if rebar.band is not None:
        return say("", "Give stirrups, with {0:area+} within a band of {1:length}.", needed, rebar.band)
    if rebar.bars is None:
        return say("", "Give [{1}] bars of {0:area+}.", needed, link.chord)
    largest = max(rebar.bars.groups, key=lambda group: group.area)
    return say("", "It needs {0:area+}: {1} bars of this size.", needed, str(math.ceil(needed / largest.area)))


def tie_check(design: Design, link: Link) -> MemberCheck:
    rebar, limit = link.rebar or Rebar(None, 0.0), design.tie_limit(link)
    workings: tuple[Working, ...] = (limit,)
    if rebar.band is not None and rebar.bars:
        band = {"A_v": rebar.bars.area, "s": rebar.bars.spacing, "l_band": rebar.band}
        workings += (Working.of(band_area, "A_s", band),)
    resisted = Working.of(bar_force, "R", {"f_tie": limit.value, "A_s": rebar.area})
    return MemberCheck(
        name="vertical tie" if rebar.end == "stirrup" else f"{link.chord} tie".strip(),
        where=link.name,
        citation=cited(limit.function),
        demand=link.force,
        capacity=float(resisted.value),
        workings=(*workings, resisted),
        remedy=_more_bars(link, rebar, link.force / float(limit.value)),
        joints=(link.start, link.end),
    )


def meetings(link: Link) -> Iterator[tuple[Joint, Link, float]]:
    """Each tie at either end of a strut, with the angle between the two as seen from that joint."""
    for joint in (link.start, link.end):
        own = next(arm for arm in joint.arms if arm.link is link)
        yield from ((joint, arm.link, math.acos(own.cosine(arm))) for arm in joint.arms if arm.is_tie)


def _softened_limits(design: Design, link: Link) -> list[Working]:
    """Under a code whose struts soften. A tie that only carries on in the strut's line does not cross it."""
    formula = design.rules.softened_strut
    return [
        design.work(formula, "f_ce", epsilon_s=design.strain(tie), theta_s=max(min(angle, math.pi - angle), 1e-3))
        for _, tie, angle in meetings(link)
        if angle < math.pi - LEAST_ANGLE + 1e-6
    ] if formula else []  # fmt: skip


def _strut_end(design: Design, link: Link, zone: NodalZone, softened: list[Working]) -> MemberCheck:
    rules, force, level = design.rules, -link.force, math.sin(link.angle) < LEVEL
    width, shape = (link.width or zone.depth, ()) if level else zone.strut_width(link)
    t, m = (design.member.b, 1.0) if level else (zone.t, zone.m)
    if softened:
        limit = min(softened, key=lambda working: float(working.value))
    elif link.boundary and (level or not rules.smears_panel_points):
        limit = design.limit(rules.boundary_strut, "f_ce", m=m)
    else:
        shear = max((fan.vertical for fan in zone.fans if any(arm.link is link for arm in fan.arms)), default=force)
        limit = design.work(rules.interior_strut, "f_ce", m=m, V=shear, theta=min(link.angle, 1.57))
    workings = (*shape, *resistance(limit, t, width, compression_bars(design, link)))
    in_proportion = None
    if softened and rules.softened_reserve and width > 0:
        reserves = (rules.softened_reserve(force / (t * width), **each.arguments) for each in softened)
        in_proportion = 1 / float(min(map(float, reserves)))
    return MemberCheck(
        name=f"{link.chord} chord strut" if link.chord else "strut",
        where=link.name if level else f"{link.name}, end {zone.joint.id}",
        citation=cited(limit.function),
        demand=force,
        capacity=float(workings[-1].value),
        workings=workings,
        remedy=wider_face(zone, force, workings[-1]),
        joints=(link.start, link.end),
        deepens=link.chord or zone.deepens,
        in_proportion=in_proportion,
    )


def strut_checks(design: Design, link: Link, zones: Zones) -> list[MemberCheck]:
    """At each end; a chord is of one size throughout."""
    ends = (link.start,) if math.sin(link.angle) < LEVEL else (link.start, link.end)
    softened = _softened_limits(design, link)
    return [_strut_end(design, link, zones[joint], softened) for joint in ends]


def strength_checks(design: Design, truss: Network, zones: Zones) -> list[MemberCheck]:
    found = [tie_check(design, link) for link in truss.links if link.force > 0]
    found += (check for link in truss.links if link.force < 0 for check in strut_checks(design, link, zones))
    return found + [check for zone in zones.values() for check in zone.checks()]


def bursting_checks(design: Design, truss: Network, zones: Zones) -> Iterator[MemberCheck]:
    """The web bars across each strut that runs between two concentrated nodes. A fan has no such tension."""
    formula = design.rules.bursting
    for link in truss.links:
        ends = (zones[link.start], zones[link.end])
        if not formula or link.force >= 0 or link.boundary or any(zone.smeared for zone in ends):
            continue
        level = math.sin(link.angle) < LEVEL
        w_1, w_2 = ((link.width or 0.0) if level else zone.strut_width(link)[0] for zone in ends)
        tension = design.work(formula, "T", F=-link.force, w_1=w_1, w_2=w_2, H=link.length)
        bars = {name: design.web_limit(name).value for name in ("f_v", "f_h")}
        ratios = {"rho_v": design.section.rho_v, "rho_h": design.section.rho_h}
        resisted = design.work(crossing_force, "R", H=link.length, theta=link.angle, **bars, **ratios)
        demand, capacity = float(tension.value), float(resisted.value)
        remedy = say("", "Give web bars each way.")
        if capacity > 0:
            remedy = say("", "Give {0} times these web bars.", f"{math.ceil(100 * demand / capacity) / 100:.2f}")
        if demand > 0:
            joints, workings = (link.start, link.end), (tension, resisted)
            yield MemberCheck(
                "transverse tension", link.name, cited(formula), demand, capacity, workings, remedy, joints
            )


def angle_faults(design: Design, truss: Network) -> Iterator[Notice]:
    least = design.code.least_angle
    for link in truss.links:
        for joint, tie, angle in meetings(link) if least and link.force < 0 else ():
            if least and angle < least.value - 1e-7:
                text = f"Strut {{0}} meets tie {{1}} at {{2:angle}} in node {{3}}, under 25° ({least.citation})."
                yield say("angle", text, link.name, tie.name, angle, joint.id)
