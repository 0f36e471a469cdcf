"""The checks of ties and struts."""

import math
from collections.abc import Iterator, Mapping

from stm.base.notices import Notice, say
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import cited
from stm.codes.code import MINIMUM_ANGLE
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import AXIS_TOLERANCE, Rebar, Truss, TrussElement, TrussNode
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


def _tie_check(basis: MemberBasis, element: TrussElement) -> MemberCheck:
    rebar = element.rebar or Rebar(None, 0.0)
    limit = basis.tie_limit(element)
    workings: tuple[Working, ...] = (limit,)
    if rebar.band is not None and rebar.bars:
        band = {"A_v": rebar.bars.area, "s": rebar.bars.spacing, "l_band": rebar.band}
        workings += (Working.of(band_area, "A_s", band),)
    capacity_working = Working.of(bar_force, "R", {"f_tie": limit.value, "A_s": rebar.area})
    return MemberCheck(
        type=CheckType.VERTICAL_TIE if rebar.end == "stirrup" else _TIES[element.chord],
        where=element.name,
        citation=cited(limit.function),
        demand=element.force,
        capacity=float(capacity_working.value),
        workings=(*workings, capacity_working),
        remedy=_more_bars(element, rebar, element.force / float(limit.value)),
        nodes=(element.start, element.end),
    )


def _ties_met(element: TrussElement) -> Iterator[tuple[TrussNode, TrussElement, float]]:
    """Each tie at either end of a strut, with the angle between the two as seen from that node."""
    for node in (element.start, element.end):
        strut_end = next(end for end in node.ends if end.element is element)
        yield from ((node, end.element, math.acos(strut_end.cosine(end))) for end in node.ends if end.is_tie)


def _softened_limits(basis: MemberBasis, element: TrussElement) -> list[Working]:
    """A strut's stress limit at each tie that crosses it, under a code whose struts soften.

    A tie that only continues the strut's line does not cross it.
    """
    if not basis.code.softening:
        return []
    formula = basis.code.softening.strut_limit
    return [
        basis.work(formula, "f_ce", epsilon_s=basis.strain(tie), theta_s=max(min(angle, math.pi - angle), 1e-3))
        for _, tie, angle in _ties_met(element)
        if angle < math.pi - MINIMUM_ANGLE + 1e-6
    ]


def _strut_end(basis: MemberBasis, element: TrussElement, zone: NodalZone, softened: list[Working]) -> MemberCheck:
    rules = basis.rules
    force = -element.force
    is_horizontal = math.sin(element.angle) < AXIS_TOLERANCE
    width, width_workings = (element.width or zone.depth, ()) if is_horizontal else zone.strut_width(element)
    t = basis.member.b if is_horizontal else zone.t
    m = 1.0 if is_horizontal else zone.m
    if softened:
        limit = min(softened, key=lambda working: float(working.value))
    elif element.boundary and (is_horizontal or not rules.smears_panel_points):
        limit = basis.limit(basis.code.boundary_strut, "f_ce", m=m)
    else:
        shear = max(
            (fan.vertical for fan in zone.fans if any(end.element is element for end in fan.ends)), default=force
        )
        limit = basis.work(basis.code.interior_strut, "f_ce", m=m, V=shear, theta=min(element.angle, 1.57))
    workings = (*width_workings, *resistance(limit, t, width, compression_bars(basis, element)))
    in_proportion = None
    if softened and basis.code.softening and width > 0:
        load_factors = (
            basis.work(
                basis.code.softening.load_factor,
                "lambda",
                stress=force / (t * width),
                epsilon_s=softened_limit.arguments["epsilon_s"],
                slope=math.tan(float(softened_limit.arguments["theta_s"])),
            )
            for softened_limit in softened
        )
        in_proportion = 1 / min(float(working.value) for working in load_factors)
    return MemberCheck(
        type=_STRUTS[element.chord],
        where=element.name if is_horizontal else f"{element.name}, end {zone.node.id}",
        citation=cited(limit.function),
        demand=force,
        capacity=float(workings[-1].value),
        workings=workings,
        remedy=wider_face(zone, force, workings[-1]),
        nodes=(element.start, element.end),
        deepens=element.chord or zone.deepens,
        in_proportion=in_proportion,
    )


def _strut_checks(basis: MemberBasis, element: TrussElement, zones: Zones) -> list[MemberCheck]:
    """A sloping strut is checked at each end. A chord has one size throughout, so it is checked once."""
    ends = (element.start,) if math.sin(element.angle) < AXIS_TOLERANCE else (element.start, element.end)
    softened = _softened_limits(basis, element)
    return [_strut_end(basis, element, zones[node], softened) for node in ends]


def strength_checks(basis: MemberBasis, truss: Truss, zones: Zones) -> list[MemberCheck]:
    """Check the strength of every part of a truss.

    Args:
        basis: The member under its code.
        truss: The truss, with its forces.
        zones: The nodal zone of each node.

    Returns:
        The checks of the ties, then the struts, then the nodes.
    """
    checks = [_tie_check(basis, element) for element in truss.elements if element.force > 0]
    checks += (
        check for element in truss.elements if element.force < 0 for check in _strut_checks(basis, element, zones)
    )
    return checks + [check for zone in zones.values() for check in zone.checks()]


def bursting_checks(basis: MemberBasis, truss: Truss, zones: Zones) -> Iterator[MemberCheck]:
    """Check the web bars across each strut that runs between two concentrated nodes. A fan has no such tension.

    Args:
        basis: The member under its code.
        truss: The truss, with its forces.
        zones: The nodal zone of each node.

    Yields:
        A check for each strut with transverse tension, if the code has a rule for it.
    """
    formula = basis.rules.bursting
    for element in truss.elements:
        ends = (zones[element.start], zones[element.end])
        if not formula or element.force >= 0 or element.boundary or any(zone.smeared for zone in ends):
            continue
        is_horizontal = math.sin(element.angle) < AXIS_TOLERANCE
        w_1, w_2 = ((element.width or 0.0) if is_horizontal else zone.strut_width(element)[0] for zone in ends)
        tension = basis.work(formula, "T", F=-element.force, w_1=w_1, w_2=w_2, H=element.length)
        bars = {"f_v": basis.stirrup_limit.value, "f_h": basis.horizontal_bar_limit.value}
        ratios = {"rho_v": basis.section.rho_v, "rho_h": basis.section.rho_h}
        capacity_working = basis.work(crossing_force, "R", H=element.length, theta=element.angle, **bars, **ratios)
        demand = float(tension.value)
        capacity = float(capacity_working.value)
        remedy = say("", "Give web bars each way.")
        if capacity > 0:
            remedy = say("", "Give {0} times these web bars.", f"{math.ceil(100 * demand / capacity) / 100:.2f}")
        if demand > 0:
            nodes = (element.start, element.end)
            workings = (tension, capacity_working)
            yield MemberCheck(
                CheckType.TRANSVERSE_TENSION, element.name, cited(formula), demand, capacity, workings, remedy, nodes
            )


def angle_faults(basis: MemberBasis, truss: Truss) -> Iterator[Notice]:
    """Find the struts that meet a tie at less than the code's minimum angle.

    Args:
        basis: The member under its code.
        truss: The truss, with its forces.

    Yields:
        A fault for each such strut and tie, if the code has a minimum.
    """
    minimum_angle = basis.code.minimum_angle
    if not minimum_angle:
        return
    for element in truss.elements:
        if element.force >= 0:
            continue
        for node, tie, angle in _ties_met(element):
            if angle < minimum_angle.value - 1e-7:
                required = f"{math.degrees(minimum_angle.value):g}° ({minimum_angle.citation})"
                text = f"Strut {{0}} meets tie {{1}} at {{2:angle}} in node {{3}}, under {required}."
                yield say("angle", text, element.name, tie.name, angle, node.id)
