"""The checks of ties and struts."""

import math
from collections.abc import Iterator, Mapping

from stm.base.notices import Notice, say
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import cited
from stm.codes.code import MINIMUM_ANGLE
from stm.truss.analysis.truss import AXIS_TOLERANCE, Rebar, Truss, TrussElement, TrussNode
from stm.truss.checks.basis import MemberBasis
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.formulas import band_area, bar_force, crossing_force
from stm.truss.checks.nodes import NodalZone, compression_bars, resistance, wider_face

Zones = Mapping[TrussNode, NodalZone]

_TIES = {"": CheckType.TIE, "bottom": CheckType.BOTTOM_TIE, "top": CheckType.TOP_TIE}
_STRUTS = {"": CheckType.STRUT, "bottom": CheckType.BOTTOM_CHORD_STRUT, "top": CheckType.TOP_CHORD_STRUT}
"""The type of an element's check, by the chord that it belongs to."""


def _more_bars(element: TrussElement, rebar: Rebar, needed: float) -> Notice:
    if rebar.band is not None and rebar.bars and rebar.band > 0:
        spacing = rebar.bars.area * rebar.band / needed
        return say("", "Space these stirrups at {0:length-}, or add legs.", spacing)
    if rebar.band is not None:
        return say("", "Give stirrups, with {0:area+} within a band of {1:length}.", needed, rebar.band)
    if rebar.bars is None:
        return say("", "Give [{1}] bars of {0:area+}.", needed, element.chord)
    largest = max(rebar.bars.groups, key=lambda group: group.area)
    return say("", "It needs {0:area+}: {1} bars of this size.", needed, str(math.ceil(needed / largest.area)))


def tie_check(basis: MemberBasis, element: TrussElement) -> MemberCheck:
    rebar, limit = element.rebar or Rebar(None, 0.0), basis.tie_limit(element)
    workings: tuple[Working, ...] = (limit,)
    if rebar.band is not None and rebar.bars:
        band = {"A_v": rebar.bars.area, "s": rebar.bars.spacing, "l_band": rebar.band}
        workings += (Working.of(band_area, "A_s", band),)
    resisted = Working.of(bar_force, "R", {"f_tie": limit.value, "A_s": rebar.area})
    return MemberCheck(
        type=CheckType.VERTICAL_TIE if rebar.end == "stirrup" else _TIES[element.chord],
        where=element.name,
        citation=cited(limit.function),
        demand=element.force,
        capacity=float(resisted.value),
        workings=(*workings, resisted),
        remedy=_more_bars(element, rebar, element.force / float(limit.value)),
        nodes=(element.start, element.end),
    )


def meetings(element: TrussElement) -> Iterator[tuple[TrussNode, TrussElement, float]]:
    """Each tie at either end of a strut, with the angle between the two as seen from that node."""
    for node in (element.start, element.end):
        own = next(arm for arm in node.ends if arm.element is element)
        yield from ((node, arm.element, math.acos(own.cosine(arm))) for arm in node.ends if arm.is_tie)


def _softened_limits(basis: MemberBasis, element: TrussElement) -> list[Working]:
    """Under a code whose struts soften. A tie that only carries on in the strut's line does not cross it."""
    formula = basis.code.softening.strut_limit if basis.code.softening else None
    return [
        basis.work(formula, "f_ce", epsilon_s=basis.strain(tie), theta_s=max(min(angle, math.pi - angle), 1e-3))
        for _, tie, angle in meetings(element)
        if angle < math.pi - MINIMUM_ANGLE + 1e-6
    ] if formula else []  # fmt: skip


def _strut_end(basis: MemberBasis, element: TrussElement, zone: NodalZone, softened: list[Working]) -> MemberCheck:
    rules, force, level = basis.rules, -element.force, math.sin(element.angle) < AXIS_TOLERANCE
    width, shape = (element.width or zone.depth, ()) if level else zone.strut_width(element)
    t, m = (basis.member.b, 1.0) if level else (zone.t, zone.m)
    if softened:
        limit = min(softened, key=lambda working: float(working.value))
    elif element.boundary and (level or not rules.smears_panel_points):
        limit = basis.limit(basis.code.boundary_strut, "f_ce", m=m)
    else:
        shear = max(
            (fan.vertical for fan in zone.fans if any(arm.element is element for arm in fan.arms)), default=force
        )
        limit = basis.work(basis.code.interior_strut, "f_ce", m=m, V=shear, theta=min(element.angle, 1.57))
    workings = (*shape, *resistance(limit, t, width, compression_bars(basis, element)))
    in_proportion = None
    if softened and basis.code.softening and width > 0:
        load_factors = (
            basis.work(
                basis.code.softening.load_factor,
                "lambda",
                stress=force / (t * width),
                epsilon_s=meeting.arguments["epsilon_s"],
                slope=math.tan(float(meeting.arguments["theta_s"])),
            )
            for meeting in softened
        )
        in_proportion = 1 / min(float(working.value) for working in load_factors)
    return MemberCheck(
        type=_STRUTS[element.chord],
        where=element.name if level else f"{element.name}, end {zone.node.id}",
        citation=cited(limit.function),
        demand=force,
        capacity=float(workings[-1].value),
        workings=workings,
        remedy=wider_face(zone, force, workings[-1]),
        nodes=(element.start, element.end),
        deepens=element.chord or zone.deepens,
        in_proportion=in_proportion,
    )


def strut_checks(basis: MemberBasis, element: TrussElement, zones: Zones) -> list[MemberCheck]:
    """At each end; a chord is of one size throughout."""
    ends = (element.start,) if math.sin(element.angle) < AXIS_TOLERANCE else (element.start, element.end)
    softened = _softened_limits(basis, element)
    return [_strut_end(basis, element, zones[node], softened) for node in ends]


def strength_checks(basis: MemberBasis, truss: Truss, zones: Zones) -> list[MemberCheck]:
    found = [tie_check(basis, element) for element in truss.elements if element.force > 0]
    found += (check for element in truss.elements if element.force < 0 for check in strut_checks(basis, element, zones))
    return found + [check for zone in zones.values() for check in zone.checks()]


def bursting_checks(basis: MemberBasis, truss: Truss, zones: Zones) -> Iterator[MemberCheck]:
    """The web bars across each strut that runs between two concentrated nodes. A fan has no such tension."""
    formula = basis.rules.bursting
    for element in truss.elements:
        ends = (zones[element.start], zones[element.end])
        if not formula or element.force >= 0 or element.boundary or any(zone.smeared for zone in ends):
            continue
        level = math.sin(element.angle) < AXIS_TOLERANCE
        w_1, w_2 = ((element.width or 0.0) if level else zone.strut_width(element)[0] for zone in ends)
        tension = basis.work(formula, "T", F=-element.force, w_1=w_1, w_2=w_2, H=element.length)
        bars = {"f_v": basis.stirrup_limit.value, "f_h": basis.horizontal_bar_limit.value}
        ratios = {"rho_v": basis.section.rho_v, "rho_h": basis.section.rho_h}
        resisted = basis.work(crossing_force, "R", H=element.length, theta=element.angle, **bars, **ratios)
        demand, capacity = float(tension.value), float(resisted.value)
        remedy = say("", "Give web bars each way.")
        if capacity > 0:
            remedy = say("", "Give {0} times these web bars.", f"{math.ceil(100 * demand / capacity) / 100:.2f}")
        if demand > 0:
            nodes, workings = (element.start, element.end), (tension, resisted)
            yield MemberCheck(
                CheckType.TRANSVERSE_TENSION, element.name, cited(formula), demand, capacity, workings, remedy, nodes
            )


def angle_faults(basis: MemberBasis, truss: Truss) -> Iterator[Notice]:
    least = basis.code.minimum_angle
    for element in truss.elements:
        for node, tie, angle in meetings(element) if least and element.force < 0 else ():
            if least and angle < least.value - 1e-7:
                required = f"{math.degrees(least.value):g}° ({least.citation})"
                text = f"Strut {{0}} meets tie {{1}} at {{2:angle}} in node {{3}}, under {required}."
                yield say("angle", text, element.name, tie.name, angle, node.id)
