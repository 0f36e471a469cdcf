"""The rules on a member's section: its shear, its grid, its least steel and the fit of its bars."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from stm.base.notices import Notice, say
from stm.codes import mandatory
from stm.codes.citation import cited
from stm.codes.mandatory import Rule
from stm.truss.analysis.truss import LEVEL, Link, Network, Rebar
from stm.truss.checks.anchorage import head_checks
from stm.truss.checks.bar_layout import fit_checks
from stm.truss.checks.basis import Design
from stm.truss.checks.check import MemberCheck

Forces = Sequence[tuple[float, float]]
"""The x and the upward force of everything that acts on the member, from left to right."""


def _shears(forces: Forces) -> Iterator[tuple[float, float, float]]:
    """For each stretch between two forces: its shear, the length that this shear travels to a support, and its x."""
    V, least = 0.0, 1e-9 * sum(abs(force) for _, force in forces)
    supports = [x for x, force in forces if force > 0]
    for (left, force), (right, _) in pairwise(forces):
        V += force
        if abs(V) > least and right - left > 1e-3:
            behind = [right - x for x in supports if x <= left] if V > 0 else [x - left for x in supports if x >= right]
            yield abs(V), min(behind, default=right - left), (left + right) / 2


def shear_checks(design: Design, forces: Forces, service: bool) -> Iterator[MemberCheck]:
    """A code's limits on the shear of a whole section, each where it is worst."""
    formulas = {"section shear": design.rules.greatest_shear}
    formulas |= {"service cracking": design.rules.service_shear} if service else {}
    for name, formula in formulas.items():
        found = []
        for V, a, x in _shears(forces) if formula else ():
            height = design.concrete.height(x)
            d = design.d if height is None else max(height - (design.h - design.d), 0.5 * height, 1.0)
            if formula:
                limit = design.work(formula, "V_max", a=a, d=d)
                remedy = say("", "Widen the member to {0:length+}, or deepen it.", design.member.b * V / limit.value)
                found.append(
                    MemberCheck(name, "worst section", cited(formula), V, float(limit.value), (limit,), remedy)
                )
        if found:
            yield max(found, key=lambda check: check.utilisation)


def _as_check(rule: Rule, remedy: Notice) -> MemberCheck:
    demand, capacity = map(float, (rule.provided, rule.limit) if rule.upper else (rule.limit, rule.provided))
    demand = demand if rule.broken else min(demand, capacity)
    return MemberCheck(
        rule.name, rule.where, rule.citation, demand, capacity, (rule.working,), remedy, (), rule.kind, True
    )


def grid_checks(design: Design) -> Iterator[MemberCheck]:
    for rule in mandatory.web_rules(design.code, design.section, design.factors):
        bars = design.stirrups if rule.where.startswith("vertical") else design.horizontal
        if rule.upper:
            remedy = say("", "Space them at {0:length-} or less.", rule.limit)
        elif bars:
            remedy = say(
                "", "Space these bars at {0:length-}, or use larger ones.", bars.area / design.member.b / rule.limit
            )
        else:
            key = "stirrups" if rule.where.startswith("vertical") else "horizontal_bars"
            remedy = say("", f"Give {key} of {{0:ratio}}.", rule.limit)
        if rule.applies:
            yield _as_check(rule, remedy)


def bar_checks(design: Design, rebars: dict[str, Rebar]) -> Iterator[MemberCheck]:
    for where, rebar in rebars.items():
        yield from fit_checks(design, rebar, where)
        yield from head_checks(design, rebar, where)


def steel_checks(design: Design, truss: Network) -> Iterator[MemberCheck]:
    """The least and the most steel, in each chord's most loaded tie; in a drawn truss, in its most loaded level tie."""
    main: dict[str, Link] = {}
    for link in sorted(truss.links, key=lambda link: link.force):
        if link.force > 0 and abs(link.end.y - link.start.y) < LEVEL * link.length and link.rebar and link.rebar.bars:
            main[link.chord] = link
    for chord, link in main.items():
        rebar = link.rebar or Rebar(None, 0.0)
        section = design.section._replace(d=design.h - rebar.centre) if chord and rebar.centre else design.section
        needed, where = link.force / design.tie_limit(link).value, f"{chord} bars" if chord else f"tie {link.name}"
        for rule in mandatory.tie_rules(design.code, section, rebar.area, needed, where):
            text = "Give no more than {0:area-}." if rule.upper else "Give {0:area+}."
            if rule.applies:
                yield _as_check(rule, say("", text, rule.limit))
