"""Checking a member under each of its combinations."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from stm.base.notices import Notice, say
from stm.codes import mandatory
from stm.codes.code import Code
from stm.member import Member, Support
from stm.member.combinations import Combination
from stm.truss import warnings
from stm.truss.analysis import statics
from stm.truss.checks import sections
from stm.truss.checks.assessment import Assessment
from stm.truss.checks.basis import Design
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.elements import angle_faults
from stm.truss.result import CombinationResult, MemberResult, Reaction
from stm.truss.search.drawn import solve_drawn
from stm.truss.search.generator import Search
from stm.truss.search.shear_spans import chord_rebar

NO_TRUSS = "No truss between these chords keeps 25° between every strut and tie. Draw one, as nodes and elements."


def _uplift(supports: Sequence[Support], reactions: Sequence[Reaction]) -> Iterator[Notice]:
    least = 1e-7 * sum(abs(each.R) for each in reactions)
    for support, (x, R, _) in zip(supports, reactions, strict=True):
        if -least > R and not support.hold_down:
            place = f"node {support.node}, " if support.node else ""
            text = (
                "Uplift of {0:force} at the support at {1}x = {2:length}. Hold it down, and say so by hold_down = true."
            )
            yield say("uplift", text, -R, place, x)


def _truss_checks(design: Design, found: Assessment | None) -> list[MemberCheck]:
    return [*found.checks, *sections.steel_checks(design, found.truss)] if found else []


def _generated(design: Design, combination: Combination) -> CombinationResult:
    member = design.member
    loading, supports = statics.factored(member, combination), sorted(member.supports, key=lambda each: each.x)
    found = statics.reactions(member, combination, loading)
    reactions = tuple(Reaction(support.x, R) for support, R in zip(supports, found, strict=True))
    forces = statics.stations(member, loading, found)
    shear = list(sections.shear_checks(design, [(each.x, each.net) for each in forces], combination.service))
    floor = max((check.utilisation for check in shear if check.name == "section shear"), default=0.0)
    trial = Search(design, statics.split_plates(forces), floor).best()
    assessment, faults = trial.found if trial else None, list(_uplift(supports, reactions))
    if assessment is None:
        faults.append(say("truss", NO_TRUSS))
    else:
        faults += angle_faults(design, assessment.truss)
        least = 1e-5 * max(assessment.truss.greatest_force, *map(abs, found))
        missed = ((joint, force) for joint, force in assessment.truss.out_of_balance() if not force <= least)
        faults += [say("balance", "Node {0} misses balance by {1:force}.", joint.id, force) for joint, force in missed]
    rebars = {f"{name} bars": chord_rebar(getattr(member, name)) for name in ("bottom", "top")}
    checks = (
        *_truss_checks(design, assessment),
        *shear,
        *sections.grid_checks(design),
        *sections.bar_checks(design, rebars),
    )
    return CombinationResult(combination, reactions, assessment, checks, tuple(faults), loading)


def _drawn(design: Design, combination: Combination) -> CombinationResult:
    truss, held, faults = solve_drawn(design, combination)
    if truss is None:
        return CombinationResult(combination, (), None, tuple(sections.grid_checks(design)), tuple(faults))
    supports = {support.node: support for support in design.member.supports}
    reactions = tuple(Reaction(joint.x, R, H) for joint, H, R in held)
    faults += [*_uplift([supports[joint.id] for joint, *_ in held], reactions), *angle_faults(design, truss)]
    assessment = Assessment(design, truss)
    forces = sorted((joint.x, joint.Fy) for joint in truss.joints if joint.Fy)
    ties = (link for link in truss.links if link.rebar and link.rebar.end != "stirrup")
    checks = (
        *_truss_checks(design, assessment),
        *sections.shear_checks(design, forces, combination.service),
        *sections.grid_checks(design),
        *sections.bar_checks(design, {f"tie {link.name}": link.rebar for link in ties if link.rebar}),
    )
    return CombinationResult(combination, reactions, assessment, checks, tuple(faults))


def _material_faults(design: Design) -> Iterator[Notice]:
    yield from mandatory.material_faults(design.code, design.section)
    member, least = design.member, design.code.least_f_y
    for name, bars in (("f_v", design.stirrups), ("f_h", design.horizontal)):
        if least and bars and member.web_material == "steel" and getattr(member, name):
            text = f"{name} is {{0:stress}}, under the code's least of {{1:stress}} ({least.citation})."
            yield Notice("strength", getattr(member, name) < least.value, text, (getattr(member, name), least.value))


def check_member(member: Member, code: Code, options: Mapping[str, Any]) -> MemberResult:
    design = Design(member, code, options)
    results = tuple((_drawn if member.is_drawn else _generated)(design, combination) for combination in member.cases)
    gaps, notices = tuple(warnings.gaps(design, results)), tuple(warnings.notices(design, results))
    return MemberResult(design, results, tuple(_material_faults(design)), gaps, notices)
