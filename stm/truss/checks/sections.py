"""The rules on a member's section: its shear, its web reinforcement, its minimum steel and the fit of its bars."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from stm.base.notices import Notice, say
from stm.check_types import CheckType
from stm.codes import mandatory
from stm.codes.citation import cited
from stm.codes.mandatory import Rule
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import AXIS_TOLERANCE, Rebar, Truss, TrussElement
from stm.truss.checks.anchorage import head_checks
from stm.truss.checks.bar_layout import fit_checks
from stm.truss.checks.check import MemberCheck

Forces = Sequence[tuple[float, float]]
"""The x and the upward force of everything that acts on the member, from left to right."""


def _shears(forces: Forces) -> Iterator[tuple[float, float, float]]:
    """For each length between two forces: its shear, the shear span back to a support, and the x of its middle."""
    V = 0.0
    tolerance = 1e-9 * sum(abs(force) for _, force in forces)
    supports = [x for x, force in forces if force > 0]
    for (left, force), (right, _) in pairwise(forces):
        V += force
        if abs(V) > tolerance and right - left > 1e-3:
            distances = (
                [right - x for x in supports if x <= left] if V > 0 else [x - left for x in supports if x >= right]
            )
            yield abs(V), min(distances, default=right - left), (left + right) / 2


def shear_checks(basis: MemberBasis, forces: Forces, service: bool) -> Iterator[MemberCheck]:
    """Check a code's limits on the shear of a whole section.

    Args:
        basis: The member under its code.
        forces: The x, mm, and the upward force, N, of each load and reaction, from left to right.
        service: Whether this is a service combination, in which diagonal cracking is checked too.

    Yields:
        Each limit that the code has, at the section where it is worst.
    """
    formulas = {CheckType.SECTION_SHEAR: basis.code.maximum_shear}
    formulas |= {CheckType.SERVICE_CRACKING: basis.rules.service_shear} if service else {}
    for check_type, formula in formulas.items():
        if not formula:
            continue
        checks = []
        for V, a, x in _shears(forces):
            height = basis.concrete.height(x)
            d = basis.d if height is None else max(height - (basis.h - basis.d), 0.5 * height, 1.0)
            limit = basis.work(formula, "V_max", a=a, d=d)
            remedy = say("", "Widen the member to {0:length+}, or deepen it.", basis.member.b * V / limit.value)
            checks.append(
                MemberCheck(check_type, "worst section", cited(formula), V, float(limit.value), (limit,), remedy)
            )
        if checks:
            yield max(checks, key=lambda check: check.utilisation)


def _as_check(rule: Rule, remedy: Notice) -> MemberCheck:
    demand, capacity = map(float, (rule.provided, rule.limit) if rule.is_maximum else (rule.limit, rule.provided))
    demand = demand if rule.broken else min(demand, capacity)
    return MemberCheck(
        rule.type, rule.where, rule.citation, demand, capacity, (rule.working,), remedy, (), rule.kind, True
    )


def web_checks(basis: MemberBasis) -> Iterator[MemberCheck]:
    """Check the amount and spacing of the web reinforcement.

    Args:
        basis: The member under its code.

    Yields:
        A check for each of the code's rules that applies, in each direction.
    """
    member = basis.member
    for direction, rule in mandatory.web_rules(basis.code, basis.section, basis.factors):
        bars = getattr(member, direction.key)
        if rule.is_maximum:
            remedy = say("", "Space them at {0:length-} or less.", rule.limit)
        elif bars:
            spacing = bars.area / member.b / rule.limit
            remedy = say("", "Space these bars at {0:length-}, or use larger ones.", spacing)
        else:
            remedy = say("", f"Give {direction.key} of {{0:ratio}}.", rule.limit)
        if rule.applies:
            yield _as_check(rule, remedy)


def bar_checks(basis: MemberBasis, rebars: dict[str, Rebar]) -> Iterator[MemberCheck]:
    """Check the arrangement of the ties' bars.

    Args:
        basis: The member under its code.
        rebars: The bars, by their name in the checks, such as "bottom bars".

    Yields:
        The checks of fit, and of the conditions on headed bars.
    """
    for where, rebar in rebars.items():
        yield from fit_checks(basis, rebar, where)
        yield from head_checks(basis, rebar, where)


def steel_checks(basis: MemberBasis, truss: Truss) -> Iterator[MemberCheck]:
    """Check the minimum and maximum area of tension bars.

    Args:
        basis: The member under its code.
        truss: The truss, with its forces.

    Yields:
        The checks of each chord's most loaded tie or, in a drawn truss, of its most loaded horizontal tie.
    """
    main_ties: dict[str, TrussElement] = {}
    for element in sorted(truss.elements, key=lambda element: element.force):
        if (
            element.force > 0
            and abs(element.end.y - element.start.y) < AXIS_TOLERANCE * element.length
            and element.rebar
            and element.rebar.bars
        ):
            main_ties[element.chord] = element
    for chord, element in main_ties.items():
        rebar = element.rebar or Rebar(None, 0.0)
        section = basis.section._replace(d=basis.h - rebar.centre) if chord and rebar.centre else basis.section
        needed = element.force / basis.tie_limit(element).value
        where = f"{chord} bars" if chord else f"tie {element.name}"
        for rule in mandatory.tie_rules(basis.code, section, rebar.area, needed, where):
            text = "Give no more than {0:area-}." if rule.is_maximum else "Give {0:area+}."
            if rule.applies:
                yield _as_check(rule, say("", text, rule.limit))
