"""The strength of the struts."""

from collections.abc import Iterator

from stm.base.notices import Notice, say
from stm.base.working import Working
from stm.check_types import CheckType
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.nodes import compression_bars, resistance, wider_face
from stm.truss.field.nodal_zone import NodalZone
from stm.truss.field.stress_field import StressField
from stm.truss.field.struts import Strut, softened_load_factor, softening_ties

_STRUTS = {"": CheckType.STRUT, "bottom": CheckType.BOTTOM_CHORD_STRUT, "top": CheckType.TOP_CHORD_STRUT}
"""The type of a strut's check, by the chord that it belongs to."""


def _limit(field: StressField, strut: Strut, m: float, stress: float) -> tuple[Working, float | None]:
    """A strut's stress limit and, where that falls as the load rises, the multiple of the loads that reaches it."""
    basis = field.basis
    element = strut.element
    if basis.code.softening and (ties := softening_ties(basis, strut, field.runs)):
        formula = basis.code.softening.strut_limit
        limits = (basis.work(formula, "f_ce", epsilon_s=strain, theta_s=angle) for strain, angle in ties)
        return min(limits, key=lambda limit: float(limit.value)), softened_load_factor(basis, stress, ties)
    if strut.is_boundary and (element.is_horizontal or not basis.rules.smears_panel_points):
        return basis.limit(basis.code.boundary_strut, "f_ce", m=m), None
    # The shear that cracks a strut is that of its whole fan, at the fan's angle.
    fans = [(end.fan.vertical, end.fan.theta) for end in strut.ends.values() if end.fan]
    V, theta = max(fans, default=(-element.force, element.angle))
    theta = min(theta, 1.57)
    limit = basis.work(basis.interior_strut, "f_ce", m=m, V=V, theta=theta, reinforced=strut.is_reinforced)
    return limit, float(basis.interior_load_factor(stress, V, theta, strut.is_reinforced, m))


def _end_check(field: StressField, strut: Strut, zone: NodalZone) -> MemberCheck:
    element = strut.element
    end = strut.ends[zone.node]
    force = -element.force
    is_chord = element.is_horizontal
    t = field.basis.member.b if is_chord else zone.t
    limit, load_factor = _limit(field, strut, 1.0 if is_chord else zone.m, force / (t * end.width))
    bars = compression_bars(field, element)
    workings = (*end.workings, *resistance(limit, t, end.width, bars))
    return MemberCheck(
        type=_STRUTS[element.chord],
        where=element.name if is_chord else f"{element.name}, end {zone.node.id}",
        citation=field.basis.concrete_citation(limit.function),
        demand=force,
        capacity=float(workings[-1].value),
        workings=workings,
        remedy=wider_face(zone, force, workings[-1]),
        nodes=element.nodes,
        deepens=element.chord or zone.deepens,
        in_proportion=None if load_factor is None or bars else 1 / load_factor,
    )


def strut_checks(field: StressField) -> Iterator[MemberCheck]:
    """Check the stress in every strut.

    Args:
        field: The stress field.

    Yields:
        A check at each end of a sloping strut, and one at the narrower end of a chord.
    """
    for strut in field.struts:
        nodes = list(strut.element.nodes)
        if strut.element.is_horizontal:
            widths = {node: strut.ends[node].width for node in nodes}
            nodes = [min(widths, key=widths.__getitem__)]
        yield from (_end_check(field, strut, field.zones[node]) for node in nodes)


def class_notices(field: StressField) -> Iterator[Notice]:
    """Say where the class that the user states gives a strut more strength than its geometry and bars would.

    Args:
        field: The stress field.

    Yields:
        A warning for each such strut.
    """
    for strut in field.struts:
        if measured := strut.as_measured:
            stated, derived = (float(_limit(field, version, 1.0, 1.0)[0].value) for version in (strut, measured))
            spares_web_bars = field.basis.rules.bursting or field.basis.needs_strut_bars
            if stated > derived or (spares_web_bars and strut.is_boundary and not measured.is_boundary):
                text = (
                    'Strut {0} counts as "{1}" by the user\'s assumption, which gives it more strength than stm would.'
                )
                yield say("assumed", text, strut.element.name, strut.element.strut_class)
