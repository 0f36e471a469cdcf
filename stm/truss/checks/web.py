"""The amount and spacing of the web reinforcement."""

import math
from collections.abc import Iterator
from dataclasses import replace

from stm.base.notices import say
from stm.base.working import Formula
from stm.check_types import CheckType
from stm.codes import mandatory
from stm.codes.citation import cited
from stm.codes.section import Section
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.web import crossing_bars
from stm.truss.checks.check import MemberCheck, proportion_of_limit
from stm.truss.checks.cuts import Cuts
from stm.truss.checks.detailing import as_check
from stm.truss.checks.sections import place
from stm.truss.field.stress_field import StressField

_SLIGHT_STRUT = 0.01
"""A strut with less than this fraction of the truss's maximum force needs no bars across it."""


def _zone_name(basis: MemberBasis, start: float, end: float) -> str:
    return "".join(f" {word} {place(basis, x)}" for word, x in (("from", start), ("to", end)) if math.isfinite(x))


def _rule_checks(basis: MemberBasis, section: Section, word: str, zone: str) -> Iterator[MemberCheck]:
    """The checks of the web bars in one direction."""
    for direction, rule in mandatory.web_rules(basis.code, section, basis.factors):
        if direction.word != word or not rule.applies:
            continue
        if rule.is_maximum:
            remedy = say("", "Space them at {0:length-} or less.", rule.limit)
        else:
            remedy = say("", f"It needs {direction.key} of {{0:ratio+}}.", rule.limit)
        yield replace(as_check(rule._replace(where=rule.where + zone), remedy), subject=direction.key)


def web_checks(basis: MemberBasis) -> Iterator[MemberCheck]:
    """Check a beam's or a wall's web reinforcement. A beam that is not deep keeps only the minimum of stirrups.

    Args:
        basis: The member under its code.

    Yields:
        A check for each of the code's rules that applies, in each direction and in each zone of stirrups.
    """
    if basis.kind_rules:
        return
    for start, end, bars in basis.member.stirrup_zones.extents():
        section = basis.section._replace(
            rho_v=bars.per_length / basis.member.b if bars else 0.0, spacing_v=bars.spacing if bars else math.nan
        )
        checks = _rule_checks(basis, section, "vertical", _zone_name(basis, start, end))
        yield from (check for check in checks if basis.needs_deep_web or check.type is CheckType.WEB_RATIO)
    if basis.needs_deep_web:
        yield from _rule_checks(basis, basis.section, "horizontal", "")


def _spacing_check(basis: MemberBasis, rule: Formula, spacing: float, V: float, where: str) -> MemberCheck:
    def passes(factor: float) -> bool:
        return bool(spacing <= basis.work(rule, "s_max", V=factor * V).value * (1 + mandatory.SLACK))

    limit = basis.work(rule, "s_max", V=V)
    remedy = say("", "Space them at {0:length-} or less.", limit.value)
    capacity = max(float(limit.value), spacing * passes(1.0))
    check = MemberCheck(
        CheckType.WEB_SPACING,
        where,
        cited(rule),
        spacing,
        capacity,
        (limit,),
        remedy,
        (),
        "length",
        True,
        subject="stirrups",
    )
    return replace(check, in_proportion=proportion_of_limit(passes, 1e3)) if passes(0.0) else check


def stirrup_spacing_checks(basis: MemberBasis, cuts: Cuts) -> Iterator[MemberCheck]:
    """Check the stirrups' spacing in a beam that is not deep, under a code that spares it the web bars of one.

    Args:
        basis: The member under its code.
        cuts: The cuts, with their shear.

    Yields:
        A check for each zone of stirrups.
    """
    rules = basis.rules.strut_bars
    for start, end, bars in basis.member.stirrup_zones.extents():
        if rules and bars and basis.member.kind == "beam" and not basis.needs_deep_web:
            V = float(abs(cuts.V[(cuts.xs > start) & (cuts.xs < end) & ~cuts.over_support]).max(initial=0.0))
            where = "vertical web bars" + _zone_name(basis, start, end)
            yield _spacing_check(basis, rules.stirrup_spacing, bars.spacing, V, where)


def strut_bar_checks(field: StressField) -> Iterator[MemberCheck]:
    """Check the web bars across the interior struts of a member that need not have them both ways.

    Args:
        field: The stress field.

    Yields:
        A check of the strut that is worst off, in the way that suits it best.
    """
    basis = field.basis
    rules = basis.rules.strut_bars
    checks = []
    for strut in field.struts if basis.needs_strut_bars else ():
        element = strut.element
        if rules is None or strut.is_boundary or -element.force < _SLIGHT_STRUT * field.truss.maximum_force:
            continue
        ways = []
        left, right = sorted(node.x for node in element.nodes)
        for alpha, rho in crossing_bars(basis.member, rules, left, right, element.angle):
            needed = basis.work(rules.one_way if alpha else rules.two_way, "rho_min", alpha=alpha)
            text = "It needs web bars each way, or more that cross it at {0:angle+} or over, at {1:length-} or less."
            remedy = say("", text, rules.flattest, rules.maximum_spacing(0.0))
            sides = (round(float(needed.value), 12), round(float(rho), 12))
            citation = cited(needed.function)
            ways.append(
                MemberCheck(
                    CheckType.STRUT_BARS,
                    element.name,
                    citation,
                    *sides,
                    (needed,),
                    remedy,
                    element.nodes,
                    "ratio",
                    True,
                )
            )
        checks.append(min(ways, key=lambda way: way.utilisation))
    yield from sorted(checks, key=lambda check: check.utilisation)[-1:]
