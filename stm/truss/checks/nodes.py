"""The checks of a nodal zone's faces."""

from collections.abc import Iterator

from stm.base.maths import Num, minimum
from stm.base.notices import Notice, say
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import cited
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import AXIS_TOLERANCE, Bearing, ElementEnd, Rebar, TrussElement
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.formulas import concrete_force, reinforced_force
from stm.truss.checks.required import Detail
from stm.truss.checks.sections import place
from stm.truss.field.formulas import face_width
from stm.truss.field.nodal_zone import NodalZone, continuation
from stm.truss.field.plates import UNIFORM_LOAD
from stm.truss.field.stress_field import StressField

SMEARED = 0.5
"""A node counts as a panel point, which some codes do not check, if its smearing is at least this."""


def compression_stress(basis: MemberBasis, rebar: Rebar, width: Num, l_end: float) -> Working | None:
    """Find the stress that bars add to a chord that contains them.

    Args:
        basis: The member under its code.
        rebar: The bars.
        width: The chord's depth, mm.
        l_end: How far the concrete runs on beyond the chord, mm.

    Returns:
        The working, MPa. None where the code, or a member with no stirrups or with FRP, gives such bars no credit.
    """
    formula = basis.rules.compression_bars
    stirrups = basis.member.stirrup_zones
    if not (formula and all(stirrups.zones) and basis.materials.steel and rebar.bars) or rebar.is_web_layer:
        return None
    return basis.work(
        formula,
        "f_sc",
        f_y=basis.f_y,
        d_b=min(group.diameter for group in rebar.bars.groups),
        d_tie=min(bars.diameter for bars in stirrups.sets),
        s_tie=basis.section.spacing_v,
        w=minimum(width, basis.member.b),
        l_end=l_end - basis.member.cover,
    )


def compression_bars(field: StressField, element: TrussElement) -> tuple[Working, float] | None:
    """Find what the bars in a strut add to its resistance.

    Args:
        field: The stress field.
        element: The strut.

    Returns:
        The stress that they add, MPa, and their area, mm². None where they get no credit.
    """
    concrete = field.basis.concrete
    run = field.runs.get(element)
    if not (run and run.rebar.bars and element.width and element.is_horizontal and concrete.is_known):
        return None
    if (run.rebar.centre or 0.0) + run.rebar.bars.diameter / 2 > element.width:
        return None
    ux, uy = element.direction
    l_end = min(concrete.reach(element.start.point, -ux, -uy), concrete.reach(element.end.point, ux, uy))
    stress = compression_stress(field.basis, run.rebar, element.width, l_end)
    return (stress, run.rebar.area) if stress and stress.value else None


def resistance(limit: Working, t: float, w: float, bars: tuple[Working, float] | None = None) -> tuple[Working, ...]:
    """Work out the resistance of a face of concrete.

    Args:
        limit: The concrete's stress limit, MPa.
        t, w: The face's thickness across the member and its width in the plane, mm.
        bars: The stress and area of any compression bars, from `compression_bars`.

    Returns:
        The workings, of which the last is the resistance, N.
    """
    sizes = {"f_ce": limit.value, "t": t, "w": w}
    if bars is None:
        return limit, Working.of(concrete_force, "R", sizes)
    return limit, bars[0], Working.of(reinforced_force, "R", sizes | {"f_sc": bars[0].value, "A_sc": bars[1]})


def wider_face(zone: NodalZone, force: float, capacity_working: Working) -> Notice:
    """Say what a strut, or its face at a node, lacks if it is too narrow.

    Args:
        zone: The nodal zone at that end of the strut.
        force: The force on the face, N.
        capacity_working: The working of its resistance, with the face's `w` and `t`.

    Returns:
        The width or the thickness that it needs.
    """
    needed = float(capacity_working.arguments["w"]) * force / capacity_working.value
    text = "It needs a width of {0:length+}, or a thickness of {1:length+}, in this truss."
    if any(not (end.element.depth or end.element.chord or end.is_horizontal) for end in zone.ties):
        text += " A tie at this node has no depth given."
    return say("", text, needed, float(capacity_working.arguments["t"]) * force / capacity_working.value)


def _check(
    zone: NodalZone, check_type: CheckType, where: str, force: float, workings: tuple[Working, ...], remedy: Notice
) -> MemberCheck:
    return MemberCheck(
        type=check_type,
        where=f"node {zone.node.id} ({zone.type}){where}",
        citation=zone.basis.concrete_citation(
            [working for working in workings if working.symbol == "f_ce"][-1].function
        ),
        demand=force,
        capacity=float(workings[-1].value),
        workings=workings,
        remedy=remedy,
        nodes=(zone.node,),
        deepens="" if check_type is CheckType.BEARING else zone.deepens,
    )


def _bearing_limits(zone: NodalZone, bearing: Bearing) -> tuple[Working, ...]:
    """The stress limit under a plate comes last. A code that confines only the bearing starts from the node's limit."""
    rules = zone.basis.rules.confinement
    m = min(bearing.confinement_ratio, rules.maximum)
    if rules.bearing is None or m == 1:
        return (zone.limit("bearing", m),)
    unconfined = zone.limit("bearing", 1.0)
    plate = {"l_b": bearing.length / bearing.share, "t": bearing.width}
    return unconfined, zone.basis.work(rules.bearing, "f_ce", f_node=float(unconfined.value), m=m, **plate)


def splitting_details(field: StressField) -> Iterator[Detail]:
    """List the bars that a confined bearing needs across the member, where it relies on that confinement.

    Args:
        field: The stress field.

    Yields:
        A detail for each such plate.
    """
    basis = field.basis
    rule = basis.rules.confinement.splitting
    for zone in field.zones.values():
        for bearing in zone.seat.bearings:
            unconfined, *confined = _bearing_limits(zone, bearing)
            if rule and confined and bearing.force > unconfined.value * bearing.width * bearing.length:
                T = float(basis.work(rule, "T", F=bearing.force / bearing.share, t=bearing.width).value)
                text = "Under the {0} at {1}, give {2:area+} across the width within b of the plate, for splitting"
                where = place(
                    basis,
                    min(
                        field.forces, key=lambda force: abs(force.x - zone.node.x) + (force.what != bearing.what) * 1e9
                    ).x,
                )
                area = T / float(basis.stirrup_limit.value)
                yield Detail.of(f"{text} ({cited(rule)}).", (bearing.what, where), zone.node.point, area)


def _bearing_checks(zone: NodalZone) -> Iterator[MemberCheck]:
    """Of the plates of one kind at a node, only the worst is reported."""
    checks: dict[str, list[MemberCheck]] = {}
    for bearing in zone.seat.bearings:
        *unconfined, limit = _bearing_limits(zone, bearing)
        workings = (*unconfined, *resistance(limit, bearing.width, bearing.length))
        text = "It needs a bearing length of {0:length+}."
        text += " Only a part of the plate counts here." * bool(bearing.cut and bearing.what != UNIFORM_LOAD)
        remedy = say("", text, bearing.length / bearing.share * bearing.force / workings[-1].value)
        check = _check(zone, CheckType.BEARING, f", {bearing.what}", bearing.force, workings, remedy)
        checks.setdefault(bearing.what, []).append(check)
    return (max(of_kind, key=lambda check: check.utilisation) for of_kind in checks.values())


def _is_bonded(zone: NodalZone, tie: ElementEnd) -> bool:
    run = zone.runs[tie.element]
    ends = {run.at(zone.node).end, *(group.ends[tie.ux < 0] for group in run.rebar.groups)}
    return ends.isdisjoint(("head", "plate")) or continuation(tie, zone.node) is not None


def back_force(zone: NodalZone) -> float:
    """Find the force on a node's back face.

    Args:
        zone: The nodal zone.

    Returns:
        The horizontal force through the node, less what bonded ties take from it where the code allows that, N.
    """
    left, right = (sum(-end.element.force * max(side * end.ux, 0.0) for end in zone.struts) for side in (-1, 1))
    pulling = [end for end in zone.ties if abs(end.ux) >= AXIS_TOLERANCE]
    if pulling and zone.basis.rules.bond_frees_back_face and all(_is_bonded(zone, tie) for tie in pulling):
        return min(left, right)
    return max(left, right, abs(sum(end.element.force * end.ux for end in pulling if end.is_horizontal)))


def _back_face_check(field: StressField, zone: NodalZone, force: float) -> MemberCheck:
    basis = zone.basis
    limit = zone.limit("back", zone.m)
    chords = (end.element for end in zone.struts if end.is_horizontal)
    chord = min(chords, key=lambda element: element.force, default=None)
    workings = resistance(limit, zone.t, zone.depth, compression_bars(field, chord) if chord else None)
    needed = zone.depth + (force - workings[-1].value) / (limit.value * zone.t)
    text = "The node needs a depth of {0:length+}: "
    if chord is None and any(end.is_horizontal for end in zone.ties):
        text += "move the tie's centre in to half of that, by more layers."
    elif basis.rules.compression_bars and basis.materials.steel:
        text += "set that, or add tied compression bars."
    else:
        text += "set that, or widen the member."
    has_anchor_plate = any(end.is_horizontal and not _is_bonded(zone, end) for end in zone.ties)
    check_type = CheckType.ANCHOR_PLATE_FACE if has_anchor_plate else CheckType.BACK_FACE
    return _check(zone, check_type, "", force, workings, say("", text, needed))


def _sloping_tie_checks(zone: NodalZone) -> Iterator[MemberCheck]:
    """The face behind each vertical or sloping tie whose force drops here. Stirrups bear on the chord's bars."""
    for end in zone.ties:
        element = end.element
        beyond = continuation(end, zone.node)
        force = element.force - (beyond.force if beyond else 0.0)
        is_relieved_by_bond = zone.basis.rules.bond_frees_back_face and _is_bonded(zone, end)
        if force > 0 and not (end.is_horizontal or is_relieved_by_bond or zone.runs[element].is_stirrup):
            depth = zone.tie_depth(element)
            workings = resistance(zone.limit("back", zone.m), zone.t, depth)
            remedy = say("", "The tie needs a depth of {0:length+}.", depth * force / workings[-1].value)
            yield _check(zone, CheckType.BACK_FACE, f", tie {element.name}", force, workings, remedy)


def _strut_face_checks(zone: NodalZone) -> Iterator[MemberCheck]:
    """Each fan is taken together with the chord on its side."""
    limit = zone.limit("strut", zone.m)
    for fan in zone.fans:
        chord = sum(-end.element.force for end in zone.struts if end.is_horizontal and end.ux * fan.side > 0)
        with_chord = fan._replace(horizontal=fan.horizontal + chord * (fan.horizontal > 0))
        width = Working.of(face_width, "w", {"l_b": fan.length, "h_n": zone.depth, "theta": with_chord.theta})
        workings = (width, *resistance(limit, zone.t, float(width.value)))
        where = "" if not fan.horizontal else ", right" if fan.side > 0 else ", left"
        if sum(other.side == fan.side for other in zone.fans) > 1:
            where += ", above" if fan.ends[0].uy > 0 else ", below"
        remedy = wider_face(zone, with_chord.force, workings[-1])
        yield _check(zone, CheckType.STRUT_FACE, where, with_chord.force, workings, remedy)


def node_checks(field: StressField) -> Iterator[MemberCheck]:
    """Check the faces of every nodal zone.

    Args:
        field: The stress field.

    Yields:
        The checks of bearing, the back face and the strut faces. A code may exempt the faces of a smeared node,
        and those of a curved-bar node, whose radius it checks instead.
    """
    for zone in field.zones.values():
        yield from _bearing_checks(zone)
        if zone.smearing >= SMEARED and field.basis.rules.smears_panel_points:
            continue
        if field.basis.rules.bends.replaces_faces and zone.is_curved_bar_node:
            continue
        if zone.has_known_depth and (force := back_force(zone)) > 0:
            yield _back_face_check(field, zone, force)
        yield from _sloping_tie_checks(zone)
        yield from _strut_face_checks(zone)
