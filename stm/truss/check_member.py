"""Checking a member under each of its combinations: a proposer finds a truss, and the verifier decides."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from stm.base.notices import Notice, say
from stm.base.options import Options
from stm.codes import mandatory
from stm.codes.code import Code
from stm.member import Member
from stm.member.combinations import Combination
from stm.member.validated import DrawnMember, NodeSupport, PlateSupport, RectangularMember
from stm.truss import warnings
from stm.truss.analysis import statics
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.combinations import combinations_of
from stm.truss.analysis.factored import loads_along, loads_on_outline
from stm.truss.analysis.loads import AppliedForce
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.curtailment import curtailment_checks
from stm.truss.checks.cuts import Cuts
from stm.truss.checks.detailing import chord_checks
from stm.truss.checks.flexure import flexure_checks
from stm.truss.checks.kinds import kind_checks, kind_faults
from stm.truss.checks.sections import shear_checks
from stm.truss.checks.service import service_checks
from stm.truss.checks.verifier import Assessment
from stm.truss.checks.web import stirrup_spacing_checks, web_checks
from stm.truss.result import CombinationResult, MemberResult, Reaction
from stm.truss.search.drawn import DrawnSolution, solve_drawn
from stm.truss.search.generator import generate

_NO_TRUSS = "No truss between these chords keeps 25° between every strut and tie. Draw one, as nodes and elements."
_FAR_SUPPORT = "A support's point (x, y) is too far from its node for the reactions to be found. Move the node to it."
_MAXIMUM_ROUNDS = 40


def _uplift_faults(supports: Sequence[PlateSupport | NodeSupport], reactions: Sequence[Reaction]) -> Iterator[Notice]:
    tolerance = 1e-7 * sum(abs(reaction.R) for reaction in reactions)
    for support, (x, R, _) in zip(supports, reactions, strict=True):
        if -tolerance > R and not support.hold_down:
            place = f"node {support.node}, " if isinstance(support, NodeSupport) else ""
            text = (
                "Uplift of {0:force} at the support at {1}x = {2:length}. Hold it down, and say so by hold_down = true."
            )
            yield say("uplift", text, -R, place, x)


def _section_checks(basis: MemberBasis, cuts: Cuts, combination: Combination) -> list[MemberCheck]:
    """The checks that depend on the real loads and not on the truss."""
    checks = [*shear_checks(basis, cuts, combination.service), *flexure_checks(basis, cuts)]
    if isinstance(basis.member, RectangularMember):
        checks += curtailment_checks(basis, basis.member, cuts)
    return checks


def _further_checks(
    basis: MemberBasis, cuts: Cuts, combination: Combination, assessment: Assessment | None
) -> Iterator[MemberCheck]:
    """The rules for service loads, and those on the bars' amount and arrangement. They do not choose the truss."""
    if assessment and combination.service:
        yield from service_checks(assessment.field, cuts, combination)
    if assessment and basis.kind_rules and not combination.service:
        yield from kind_checks(assessment.field, cuts)
    yield from (*web_checks(basis), *stirrup_spacing_checks(basis, cuts), *chord_checks(basis))


def _check_generated(basis: MemberBasis, member: RectangularMember, combination: Combination) -> CombinationResult:
    loads = loads_along(member, combination)
    support_forces = statics.reactions(member, combination, loads)
    thrusts = {force.x: force.Fx for force in support_forces if force.is_horizontal}
    reactions = tuple(
        Reaction(force.x, force.Fy, thrusts.get(support.x, 0.0))
        for support, force in zip(member.supports, support_forces, strict=False)
    )
    forces = (*loads, *support_forces)
    cuts = Cuts(basis, forces, None)
    section_checks = _section_checks(basis, cuts, combination)
    floor = max((1 / check.load_factor for check in section_checks if check.load_factor), default=0.0)
    generated = generate(basis, member, forces, floor)
    assessment = generated.reported if generated else None
    faults = [
        *_uplift_faults(member.supports, reactions),
        *(assessment.faults if assessment else [say("truss", _NO_TRUSS)]),
    ]
    checks = [*(assessment.checks if assessment else ()), *section_checks]
    checks += _further_checks(basis, cuts, combination, assessment)
    return CombinationResult(
        combination,
        reactions,
        assessment,
        tuple(checks),
        tuple(faults),
        statics.as_loading(member, loads),
        generated.load_factor if generated else 0.0,
        forces,
    )


def _solve_with_real_reactions(
    basis: MemberBasis, member: DrawnMember, combination: Combination
) -> tuple[list[AppliedForce], DrawnSolution]:
    """The moment of a reaction that acts beside its node depends on the reaction, so the two are found in turn."""
    has_points = any(support.point for support in member.supports)
    loads = list(loads_on_outline(member, basis.concrete, combination))
    for _ in range(_MAXIMUM_ROUNDS):
        solution = solve_drawn(basis, member, combination, loads)
        reactions = solution.reactions
        if not (has_points and reactions):
            return loads, solution
        following = list(loads_on_outline(member, basis.concrete, combination, reactions))
        changes: dict[float, float] = defaultdict(float)
        for sign, forces in ((1, following), (-1, loads)):
            for force in forces:
                changes[force.x] += sign * force.Fy
        if max(map(abs, changes.values()), default=0.0) <= 1e-7 * sum(math.hypot(R.Fx, R.Fy) for R in reactions):
            return loads, solution
        loads = following
    return loads, DrawnSolution(None, [], [say("balance", _FAR_SUPPORT)])


def _check_drawn(basis: MemberBasis, member: DrawnMember, combination: Combination) -> CombinationResult:
    loads, (truss, support_forces, faults) = _solve_with_real_reactions(basis, member, combination)
    if truss is None:
        return CombinationResult(combination, (), None, tuple(web_checks(basis)), tuple(faults))
    supports = {support.node: support for support in member.supports}
    reactions = tuple(Reaction(force.x, force.Fy, force.Fx) for force in support_forces)
    forces = (*loads, *support_forces)
    assessment = Assessment(basis, truss, forces)
    faults = [*_uplift_faults([supports[force.node] for force in support_forces], reactions), *assessment.faults]
    cuts = Cuts(basis, forces, None)
    checks = (
        *assessment.checks,
        *_section_checks(basis, cuts, combination),
        *_further_checks(basis, cuts, combination, assessment),
    )
    return CombinationResult(combination, reactions, assessment, checks, tuple(faults), forces=forces)


def _material_faults(member: Member, basis: MemberBasis) -> Iterator[Notice]:
    yield from mandatory.material_faults(basis.code, basis.section)
    for name, strength, bars in (
        ("f_v", member.f_v, basis.member.stirrups),
        ("f_h", member.f_h, member.horizontal_bars),
    ):
        if bars and strength:
            yield from mandatory.weak_material(name, strength, basis.code.minimum_f_y, basis.materials.steel_web)


def check_member(
    member: Member,
    code: Code,
    options: Options,
    on_progress: Callable[[int], None] = lambda count: None,
    units: str | None = None,
) -> MemberResult:
    """Check a member against a design code, with the truss that it draws or else with a generated one.

    Args:
        member: In N, mm and MPa.
        code: The design code. The member's `input_units` chooses its edition.
        options: The user's factors, national parameters and choices, such as `top_node`.
        on_progress: Called with the number of combinations, as each of them is finished.
        units: "si" or "us", for the places that the checks name. Default: the member's own.

    Returns:
        The verdict, with each combination's reactions, truss and checks. A member for which there is no truss fails.

    Raises:
        InputError: An option is out of range, `top_node` does not fit, specified reactions are out of balance, or
            the code's combinations cannot be generated.
    """
    code = code.edition_for(member.input_units)
    valid = replace(member.validated, units=units) if units else member.validated
    basis = MemberBasis(valid, code, options)
    combinations = []
    to_check = combinations_of(member, code)
    for combination in to_check:
        if isinstance(valid, DrawnMember):
            combinations.append(_check_drawn(basis, valid, combination))
        else:
            combinations.append(_check_generated(basis, valid, combination))
        on_progress(len(to_check))
    return MemberResult(
        member=member,
        basis=basis,
        combinations=tuple(combinations),
        faults=(*_material_faults(member, basis), *kind_faults(basis)),
        unchecked=tuple(warnings.unchecked(member, basis, combinations)),
        notices=tuple(warnings.notices(member, basis, combinations)),
        assumed=tuple(warnings.assumptions(member)),
    )
