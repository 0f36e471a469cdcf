"""The rules of a corbel or a pile cap, which take the place of a deep beam's web reinforcement and minimum steel."""

import math
from collections.abc import Iterator, Mapping

from stm.base.maths import Force, Length
from stm.base.notices import Notice, say
from stm.base.quantities import show
from stm.base.steps import formula, returned_kind
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import cited
from stm.codes.details import DetailRule
from stm.codes.mandatory import SLACK
from stm.member.validated import DrawnMember
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import Rebar
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.corbels import column_face, corbels
from stm.truss.checks.cuts import Cuts
from stm.truss.checks.detailing import critical_section, main_ties, provided_area
from stm.truss.checks.formulas import bar_force
from stm.truss.checks.sections import place
from stm.truss.field.stress_field import StressField

_REMEDIES = {
    CheckType.CORBEL_SPAN: "It is too shallow for the rules of a corbel.",
    CheckType.CORBEL_EDGE: "It needs a depth of {0:length+} at the plate's outer edge.",
    CheckType.CORBEL_PLATE: "It needs {0:length+} beyond the plate, unless the tie ends on a plate.",
    CheckType.CORBEL_STRUT: "The strut's slope is outside the code's range.",
    CheckType.CORBEL_FORCE: "Give the load an outward H of {0:force+} or more.",
    CheckType.CORBEL_SHEAR: "The corbel's section is too small for this shear.",
    CheckType.CORBEL_HOOPS: "It needs closed hoops of {0:area+} next to the tie, as horizontal_bars.",
    CheckType.CORBEL_LINKS: "It needs stirrups of {0:area+} between the load and the column.",
    CheckType.PILE_CAP_DEPTH: "It needs an effective depth of {0:length+}.",
    CheckType.BAR_SIZE: "It needs bars of {0:length+} or larger.",
    CheckType.WEB_RATIO: "It needs web bars of {0:ratio+} each way.",
    CheckType.WEB_SPACING: "Space them at {0:length-} or less.",
}
_USUAL_HORIZONTAL_FORCE = 0.2


def _rule_check(basis: MemberBasis, rule: DetailRule, quantities: Mapping[str, float], where: str) -> MemberCheck:
    # A minimum area rises with fc, so it takes fc as specified.
    fc = basis.fc if rule.is_maximum else basis.materials.fc
    limit = Working.of(
        rule.limit,
        f"{rule.quantity}_{'max' if rule.is_maximum else 'min'}",
        {**basis.quantities, **quantities, "fc": fc},
    )
    demand, capacity = (quantities[rule.quantity], float(limit.value))[:: 1 if rule.is_maximum else -1]
    return MemberCheck(
        type=rule.type,
        where="web bars" if rule.type in (CheckType.WEB_RATIO, CheckType.WEB_SPACING) else where,
        citation=cited(rule.limit),
        demand=min(demand, capacity) if demand <= capacity * (1 + SLACK) else demand,
        capacity=capacity,
        workings=(limit,),
        remedy=say("", _REMEDIES.get(rule.type, "It needs {0:area+}."), limit.value),
        kind=returned_kind(rule.limit),
        detailing=not rule.follows_load,
    )


@formula
def _tie_with_eccentricity(F_t: Force, N: Force, e: Length, z: Length) -> Force:
    """The truss's tie force, and that from the horizontal force at its real height e above the node."""
    return F_t + N * e / z


def _eccentricity_check(basis: MemberBasis, where: str, quantities: Mapping[str, float]) -> MemberCheck:
    force = Working.of(_tie_with_eccentricity, "F", quantities)
    limit = basis.tie_limit(Rebar(None, 0.0))
    resistance = Working.of(bar_force, "R", {"f_tie": limit.value, "A_s": quantities["A_sc"]})
    remedy = say("", "It needs {0:area+}.", force.value / limit.value)
    sides = (float(force.value), float(resistance.value))
    return MemberCheck(CheckType.CORBEL_TIE, where, cited(limit.function), *sides, (limit, force, resistance), remedy)


def _corbels_by_name(field: StressField) -> list[tuple[str, dict[str, float]]]:
    measured = list(corbels(field))
    faces = [corbel.face for corbel in measured]
    units = field.basis.member.units
    return [
        (
            f"corbel at {place(field.basis, face)}" + f", y = {show(top, 'length', units)}" * (faces.count(face) > 1),
            sizes,
        )
        for face, top, sizes in measured
    ]


def _pile_cap_ties(field: StressField, cuts: Cuts) -> Iterator[tuple[str, dict[str, float]]]:
    """The place and the quantities of each main tie."""
    basis = field.basis
    section = basis.section
    spacings = [float(spacing) for spacing in (section.spacing_v, section.spacing_h) if not math.isnan(spacing)]
    web = {"rho_web": float(min(section.rho_v, section.rho_h)), "s_web": max(spacings, default=0.0), "f_y": basis.f_y}
    for where, run in main_ties(field).items():
        critical = critical_section(basis, run, cuts)
        d_b = min(size.diameter for size in run.rebar.bars.groups) if run.rebar.bars else 0.0
        yield (
            where,
            web | {"h": float(critical.h), "d": float(critical.d), "A_s": provided_area(basis, run), "d_b": d_b},
        )


def kind_checks(field: StressField, cuts: Cuts) -> Iterator[MemberCheck]:
    """Apply the code's rules for the member's kind.

    Args:
        field: The stress field.
        cuts: The cuts along the member.

    Yields:
        The checks of each corbel, or of each main tie of a pile cap. A beam or a wall has none.
    """
    basis = field.basis
    if basis.kind_rules is None:
        return
    if basis.member.kind == "corbel":
        measured = _corbels_by_name(field)
        yield from (
            _eccentricity_check(basis, where, sizes) for where, sizes in measured if sizes["N"] and sizes["A_sc"]
        )
    else:
        measured = list(_pile_cap_ties(field, cuts))
    checks = [
        _rule_check(basis, rule, quantities, where)
        for where, quantities in measured
        for rule in basis.kind_rules.rules
        if rule.applies is None or rule.applies(quantities)
    ]
    # Two rules may limit one quantity from both sides, and two ties share the web bars. The worse check is kept.
    worst = {check.title: check for check in sorted(checks, key=lambda check: check.utilisation) if check.demand}
    yield from worst.values()


def kind_faults(basis: MemberBasis) -> Iterator[Notice]:
    """Fail a member that is said to be a corbel, but is not one. It would escape the rules of a beam.

    Args:
        basis: The member under its code.

    Yields:
        The reason for a fail, if no load stands on a corbel, or if the loaded concrete spans between two supports.
    """
    member = basis.member
    if member.kind != "corbel" or not isinstance(member, DrawnMember):
        return
    nodes = {node.id: node for node in member.nodes}
    points = [(nodes[load.node].x, nodes[load.node].y) for load in member.loads]
    for load in member.edge_loads:
        x = (load.start + load.end) / 2
        points.append((x, basis.concrete.section(x)[-1][1] if load.y is None else load.y))
    columns = [column for x, y in points if (column := column_face(basis.concrete, x, y))]
    support_xs = [nodes[support.node].x for support in member.supports if "y" in support.fixed]
    if not columns or any(outward * (x - face) > 0 for face, outward in columns for x in support_xs):
        text = 'No load stands on a corbel. Draw a length of its column in the outline, or give kind = "beam".'
        yield say("kind", text)


def corbel_notices(field: StressField) -> Iterator[Notice]:
    """Warn of a corbel that has little horizontal force, under a code that sets no minimum.

    Args:
        field: The stress field.

    Yields:
        A warning for each such corbel.
    """
    rules = field.basis.kind_rules
    if (
        rules
        and field.basis.member.kind == "corbel"
        and all(rule.type is not CheckType.CORBEL_FORCE for rule in rules.rules)
    ):
        text = (
            "The corbel at x = {0:length} has an outward force of under a fifth of its load. Shrinkage and creep give "
            "about that, unless the bearing slides."
        )
        for face, _, quantities in corbels(field):
            yield Notice("assumed", quantities["N"] < 0.99 * _USUAL_HORIZONTAL_FORCE * quantities["P"], text, (face,))
