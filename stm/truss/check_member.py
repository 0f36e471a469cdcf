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
from stm.truss.checks import sections
from stm.truss.checks.assessment import Assessment
from stm.truss.checks.basis import MemberBasis
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.elements import angle_faults
from stm.truss.result import CombinationResult, MemberResult, Reaction
from stm.truss.search.drawn import solve_drawn
from stm.truss.search.generator import Search
from stm.truss.search.shear_spans import chord_rebar

NO_TRUSS = "No truss between these chords keeps 25° between every strut and tie. Draw one, as nodes and elements."


def _uplift(supports: Sequence[PlateSupport | NodeSupport], reactions: Sequence[Reaction]) -> Iterator[Notice]:
    least = 1e-7 * sum(abs(each.R) for each in reactions)
    for support, (x, R, _) in zip(supports, reactions, strict=True):
        if -least > R and not support.hold_down:
            place = f"node {support.node}, " if isinstance(support, NodeSupport) else ""
            text = (
                "Uplift of {0:force} at the support at {1}x = {2:length}. Hold it down, and say so by hold_down = true."
            )
            yield say("uplift", text, -R, place, x)


def _truss_checks(basis: MemberBasis, found: Assessment | None) -> list[MemberCheck]:
    return [*found.checks, *sections.steel_checks(basis, found.truss)] if found else []


def _generated(basis: MemberBasis, member: RectangularMember, combination: Combination) -> CombinationResult:
    loading, supports = statics.factored(member, combination), member.supports
    found = statics.reactions(member, combination, loading)
    reactions = tuple(Reaction(support.x, R) for support, R in zip(supports, found, strict=True))
    forces = statics.stations(member, loading, found)
    shear = list(sections.shear_checks(basis, [(each.x, each.net) for each in forces], combination.service))
    floor = max((check.utilisation for check in shear if check.type is CheckType.SECTION_SHEAR), default=0.0)
    trial = Search(basis, member, statics.split_plates(forces), floor).best()
    assessment, faults = trial.found if trial else None, list(_uplift(supports, reactions))
    if assessment is None:
        faults.append(say("truss", NO_TRUSS))
    else:
        faults += angle_faults(basis, assessment.truss)
        least = 1e-5 * max(assessment.truss.maximum_force, *map(abs, found))
        missed = ((node, force) for node, force in assessment.truss.out_of_balance() if not force <= least)
        faults += [say("balance", "Node {0} misses balance by {1:force}.", node.id, force) for node, force in missed]
    rebars = {f"{name} bars": chord_rebar(getattr(member, name)) for name in ("bottom", "top")}
    checks = (
        *_truss_checks(basis, assessment),
        *shear,
        *sections.web_checks(basis),
        *sections.bar_checks(basis, rebars),
    )
    return CombinationResult(combination, reactions, assessment, checks, tuple(faults), loading)


def _drawn(basis: MemberBasis, member: DrawnMember, combination: Combination) -> CombinationResult:
    truss, held, faults = solve_drawn(basis, member, combination)
    if truss is None:
        return CombinationResult(combination, (), None, tuple(sections.web_checks(basis)), tuple(faults))
    supports = {support.node: support for support in member.supports}
    reactions = tuple(Reaction(node.x, R, H) for node, H, R in held)
    faults += [*_uplift([supports[node.id] for node, *_ in held], reactions), *angle_faults(basis, truss)]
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
    valid = member.validated
    basis = MemberBasis(valid, code, options)
    results = tuple(
        _drawn(basis, valid, combination) if isinstance(valid, DrawnMember) else _generated(basis, valid, combination)
        for combination in valid.combinations
    )
    return MemberResult(
        member=member,
        basis=basis,
        combinations=results,
        faults=tuple(_material_faults(member, basis)),
        unchecked=tuple(warnings.unchecked(member, basis, results)),
        notices=tuple(warnings.notices(member, basis, results)),
    )
