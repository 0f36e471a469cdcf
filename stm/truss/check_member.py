"""Checking a member under each of its combinations."""

from collections.abc import Iterator, Sequence

from stm.base.notices import Notice, say
from stm.base.options import Options
from stm.check_types import CheckType
from stm.codes import mandatory
from stm.codes.code import Code
from stm.member import Member
from stm.member.combinations import Combination
from stm.member.validated import DrawnMember, NodeSupport, PlateSupport, RectangularMember
from stm.truss import warnings
from stm.truss.analysis import statics
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import Truss
from stm.truss.checks import sections
from stm.truss.checks.assessment import Assessment
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.elements import angle_faults
from stm.truss.result import CombinationResult, MemberResult, Reaction
from stm.truss.search.drawn import solve_drawn
from stm.truss.search.generator import Search
from stm.truss.search.shear_spans import chord_rebar

_NO_TRUSS = "No truss between these chords keeps 25° between every strut and tie. Draw one, as nodes and elements."


def _balance_faults(truss: Truss, support_forces: Sequence[float]) -> Iterator[Notice]:
    tolerance = 1e-5 * max(truss.maximum_force, *map(abs, support_forces))
    for node, force in truss.out_of_balance():
        if not force <= tolerance:  # Written this way so that NaN is a fault too.
            yield say("balance", "Node {0} is out of balance by {1:force}.", node.id, force)


def _uplift_faults(supports: Sequence[PlateSupport | NodeSupport], reactions: Sequence[Reaction]) -> Iterator[Notice]:
    tolerance = 1e-7 * sum(abs(reaction.R) for reaction in reactions)
    for support, (x, R, _) in zip(supports, reactions, strict=True):
        if -tolerance > R and not support.hold_down:
            place = f"node {support.node}, " if isinstance(support, NodeSupport) else ""
            text = (
                "Uplift of {0:force} at the support at {1}x = {2:length}. Hold it down, and say so by hold_down = true."
            )
            yield say("uplift", text, -R, place, x)


def _truss_checks(basis: MemberBasis, assessment: Assessment | None) -> list[MemberCheck]:
    return [*assessment.checks, *sections.steel_checks(basis, assessment.truss)] if assessment else []


def _check_generated(basis: MemberBasis, member: RectangularMember, combination: Combination) -> CombinationResult:
    loading = statics.factored(member, combination)
    support_forces = statics.reactions(member, combination, loading)
    reactions = tuple(Reaction(support.x, R) for support, R in zip(member.supports, support_forces, strict=True))
    forces = statics.stations(member, loading, support_forces)
    net_forces = [(station.x, station.net) for station in forces]
    shear_checks = list(sections.shear_checks(basis, net_forces, combination.service))
    section_utilisation = max(
        (check.utilisation for check in shear_checks if check.type is CheckType.SECTION_SHEAR), default=0.0
    )
    trial = Search(basis, member, statics.split_plates(forces), section_utilisation).best()
    assessment = trial.assessment if trial else None
    faults = list(_uplift_faults(member.supports, reactions))
    if assessment is None:
        faults.append(say("truss", _NO_TRUSS))
    else:
        faults += angle_faults(basis, assessment.truss)
        faults += _balance_faults(assessment.truss, support_forces)
    rebars = {f"{name} bars": chord_rebar(getattr(member, name)) for name in ("bottom", "top")}
    checks = (
        *_truss_checks(basis, assessment),
        *shear_checks,
        *sections.web_checks(basis),
        *sections.bar_checks(basis, rebars),
    )
    return CombinationResult(combination, reactions, assessment, checks, tuple(faults), loading)


def _check_drawn(basis: MemberBasis, member: DrawnMember, combination: Combination) -> CombinationResult:
    truss, node_reactions, faults = solve_drawn(basis, member, combination)
    if truss is None:
        return CombinationResult(combination, (), None, tuple(sections.web_checks(basis)), tuple(faults))
    supports = {support.node: support for support in member.supports}
    reactions = tuple(Reaction(node.x, R, H) for node, H, R in node_reactions)
    faults += _uplift_faults([supports[reaction.node.id] for reaction in node_reactions], reactions)
    faults += angle_faults(basis, truss)
    assessment = Assessment(basis, truss)
    forces = sorted((node.x, node.Fy) for node in truss.nodes if node.Fy)
    ties = (element for element in truss.elements if element.rebar and element.rebar.end != "stirrup")
    checks = (
        *_truss_checks(basis, assessment),
        *sections.shear_checks(basis, forces, combination.service),
        *sections.web_checks(basis),
        *sections.bar_checks(basis, {f"tie {element.name}": element.rebar for element in ties if element.rebar}),
    )
    return CombinationResult(combination, reactions, assessment, checks, tuple(faults))


def _material_faults(member: Member, basis: MemberBasis) -> Iterator[Notice]:
    yield from mandatory.material_faults(basis.code, basis.section)
    for name, strength, bars in (("f_v", member.f_v, member.stirrups), ("f_h", member.f_h, member.horizontal_bars)):
        if bars and strength:
            yield from mandatory.weak_material(name, strength, basis.code.minimum_f_y, basis.materials.steel_web)


def check_member(member: Member, code: Code, options: Options) -> MemberResult:
    """Check a member against a design code, with the truss that it draws or else with a generated one.

    Args:
        member: In N, mm and MPa.
        code: The design code.
        options: The user's factors, national parameters and choices, such as `top_node`.

    Returns:
        The verdict, with each combination's reactions, truss and checks. A member for which there is no truss fails.

    Raises:
        InputError: An option is out of range, `top_node` does not fit, or specified reactions are out of balance.
    """
    valid = member.validated
    basis = MemberBasis(valid, code, options)
    if isinstance(valid, DrawnMember):
        combinations = tuple(_check_drawn(basis, valid, combination) for combination in valid.combinations)
    else:
        combinations = tuple(_check_generated(basis, valid, combination) for combination in valid.combinations)
    return MemberResult(
        member=member,
        basis=basis,
        combinations=combinations,
        faults=tuple(_material_faults(member, basis)),
        unchecked=tuple(warnings.unchecked(member, basis, combinations)),
        notices=tuple(warnings.notices(member, basis, combinations)),
    )
