"""The rules on the amount and arrangement of the bars: minimum steel, fit and heads."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from stm.base.notices import Notice, say
from stm.check_types import CheckType
from stm.codes import mandatory
from stm.codes.citation import cited
from stm.codes.mandatory import Rule
from stm.codes.section import Section
from stm.member.reinforcement import ChordBars
from stm.truss.analysis.basis import LONGITUDINAL, MemberBasis
from stm.truss.analysis.truss import Rebar
from stm.truss.checks.anchorage import SMALL_TENSION
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.cuts import Cuts
from stm.truss.checks.flexure import flexural_workings
from stm.truss.field.bar_layout import BarLayout
from stm.truss.field.bars import BarRun
from stm.truss.field.chord_bars import as_rebar, group_name, groups_of, others_in_layer
from stm.truss.field.stress_field import StressField
from stm.truss.field.struts import BOUNDARY_DEPTH


def as_check(rule: Rule, remedy: Notice) -> MemberCheck:
    """Turn one of a code's limits on the reinforcement into a check.

    Args:
        rule: The limit, as applied to the member.
        remedy: What it lacks, if it fails.

    Returns:
        The check.
    """
    demand, capacity = map(float, (rule.provided, rule.limit) if rule.is_maximum else (rule.limit, rule.provided))
    demand = demand if rule.broken else min(demand, capacity)
    return MemberCheck(
        rule.type, rule.where, rule.citation, demand, capacity, (rule.working,), remedy, (), rule.kind, True
    )


def _fit_checks(basis: MemberBasis, rebar: Rebar, layout: BarLayout, where: str) -> Iterator[MemberCheck]:
    width_remedy = say("", "A layer of these bars needs a width of {0:length+}.", layout.width.value)
    depth_remedy = say(
        "", "These layers need {0:length+} from the face to their centre, and the cover too.", layout.stack.value
    )
    for check_type, gap, needed, available, remedy in (
        (CheckType.BAR_FIT_WIDTH, layout.gap, layout.width, basis.member.b, width_remedy),
        (CheckType.BAR_FIT_DEPTH, layout.layer_gap, layout.stack, rebar.centre, depth_remedy),
    ):
        if available is not None:
            sides = (round(float(needed.value), 6), available)
            yield MemberCheck(check_type, where, cited(gap.function), *sides, (gap, needed), remedy, (), "length", True)


def _head_checks(basis: MemberBasis, d_b: float, layout: BarLayout, where: str) -> Iterator[MemberCheck]:
    """The conditions under which a code's formula for headed bars holds."""
    conditions = basis.rules.head_conditions
    if not basis.materials.steel or conditions is None:
        return
    for check_type, dimension, rule, provided in (
        (CheckType.HEADED_BAR_SIZE, "size", conditions.maximum_size, d_b),
        (CheckType.HEADED_BAR_COVER, "cover", conditions.minimum_cover, layout.c_face),
        (CheckType.HEADED_BAR_SPACING, "spacing", conditions.minimum_spacing, min(layout.s_bar, layout.s_spread)),
    ):
        working = basis.work(rule, "l_limit", d_b=d_b)
        limit = float(working.value)
        demand, capacity = (provided, limit) if check_type is CheckType.HEADED_BAR_SIZE else (limit, provided)
        amount = "{0:length-}" if check_type is CheckType.HEADED_BAR_SIZE else "{0:length+}"
        remedy = say("", f"A head counts only with a bar {dimension} of {amount}.", limit)
        yield MemberCheck(check_type, where, cited(rule), demand, capacity, (working,), remedy, (), "length", True)


def bar_checks(basis: MemberBasis, rebar: Rebar, where: str, others: int, subject: str) -> Iterator[MemberCheck]:
    """Check the arrangement of one group of bars.

    Args:
        basis: The member under its code.
        rebar: The bars.
        where: Their name in the checks, such as "bottom bars".
        others: How many bars of other ties share their fullest layer.
        subject: Which of the member's bars they are.

    Yields:
        The checks of their fit in the width and the depth, and of the conditions on heads. Nothing without bars.
    """
    if rebar.bars is None:
        return
    layout = BarLayout.of(basis, rebar.bars, rebar, others)
    where += " with the ties that overlap it" if others else ""
    checks = list(_fit_checks(basis, rebar, layout, where))
    if "head" in (rebar.ends or (rebar.end,)):
        checks += _head_checks(basis, rebar.bars.diameter, layout, where)
    yield from (replace(check, subject=subject) for check in checks)


def chord_checks(basis: MemberBasis) -> Iterator[MemberCheck]:
    """Check the arrangement of a rectangular member's top and bottom bars.

    Args:
        basis: The member under its code.

    Yields:
        The checks of `bar_checks`, for each group.
    """
    for face in ("bottom", "top"):
        for group in groups_of(basis, face):
            yield from bar_checks(
                basis, as_rebar([group]), group_name(basis, face, group), others_in_layer(basis, face, group), face
            )


def critical_section(basis: MemberBasis, run: BarRun, cuts: Cuts) -> Section:
    """Find the section along a tie at which the moment over the depth is greatest.

    Args:
        basis: The member under its code.
        run: The tie's bars.
        cuts: The cuts along the member.

    Returns:
        That section. For a corbel, it is at the column's face.
    """
    if run.element.chord and run.rebar.centre:
        return basis.section._replace(d=basis.h - run.rebar.centre)
    left, right = sorted(node.x for node in run.element.nodes)
    xs = cuts.xs[(cuts.xs > left) & (cuts.xs < right)]
    if not len(xs):
        return basis.section
    moments = abs(cuts.diagrams.moment(xs, np.full_like(xs, run.element.start.y)))
    depths = np.array([basis.depths_at(x, net=False) for x in xs.tolist()])
    h, d = depths[np.argmax(moments / depths[:, 1])].tolist()
    return basis.section._replace(h=h, d=d)


def main_ties(field: StressField) -> dict[str, BarRun]:
    """Pick the ties that are subject to the minimum steel.

    Args:
        field: The stress field.

    Returns:
        The most loaded longitudinal tie, and the most loaded along each face unless its force is very small, by their
        names in a check. Where a chord's bars change, each length of it counts.
    """
    basis = field.basis
    ties = [
        run
        for element, run in sorted(field.runs.items(), key=lambda pair: pair[0].force)
        if element.force > 0 and element.angle < LONGITUDINAL and run.rebar.bars
        if not run.is_stirrup and not run.rebar.is_web_layer
    ]
    by_face: dict[tuple[str, tuple[ChordBars, ...]], BarRun] = {}
    for run in ties:
        element = run.element
        x, y = (np.add(element.start.point, element.end.point) / 2).tolist()
        pieces = basis.section_at(x) or ((y, y + 1),)
        height = (y - pieces[0][0]) / (pieces[-1][1] - pieces[0][0])
        face = element.chord or (
            "bottom" if height <= BOUNDARY_DEPTH else "top" if height >= 1 - BOUNDARY_DEPTH else ""
        )
        is_small = element.force <= SMALL_TENSION * ties[-1].element.force and not basis.code.waives_minimum_tie_area
        if run is ties[-1] or (face and not is_small):
            by_face[face, run.rebar.groups] = run

    def name(run: BarRun) -> str:
        chord = run.element.chord
        return f"{chord} bars" if chord and run.rebar.groups == groups_of(basis, chord) else f"tie {run.element.name}"

    return {name(run): run for run in by_face.values()}


def provided_area(basis: MemberBasis, run: BarRun) -> float:
    """Measure a tie's bars for the rules on their minimum and maximum area.

    Args:
        basis: The member under its code.
        run: The tie's bars.

    Returns:
        The area, mm². In a chord it is that of all the bars at the tie's middle, whether or not the truss counts them.
    """
    x = (run.element.start.x + run.element.end.x) / 2
    groups = groups_of(basis, run.element.chord) if run.element.chord else ()
    return max(
        sum(group.bars.area for group in groups if group.covers(x, x)), run.rebar.bars.area if run.rebar.bars else 0.0
    )


def _frp_minimum(field: StressField, section: Section, run: BarRun, where: str) -> Iterator[MemberCheck]:
    """A section with FRP bars must be stronger once it has cracked than before. A very small tension is exempt."""
    basis = field.basis
    largest = max(element.force for element in field.truss.elements)
    if basis.code.frp and run.element.force > SMALL_TENSION * largest:
        required = basis.work(basis.code.frp.minimum_moment, "M_min", fc=basis.materials.fc, h=section.h)
        area = provided_area(basis, run)
        workings = flexural_workings(basis, ((0.0, float(section.h)),), ((float(section.d), area),))
        sides = (float(required.value), float(workings[-1].value))
        remedy = say("", "It needs about {0:area+} of bars.", area * sides[0] / sides[1])
        citation = cited(required.function)
        yield MemberCheck(
            CheckType.MINIMUM_FRP,
            where,
            citation,
            *sides,
            (required, *workings),
            remedy,
            (),
            "moment",
            True,
            subject=run.subject,
        )


def steel_checks(field: StressField, cuts: Cuts) -> Iterator[MemberCheck]:
    """Check the minimum and maximum area of tension bars.

    Args:
        field: The stress field.
        cuts: The cuts along the member.

    Yields:
        The checks of the main tie in sagging, and of that in hogging.
    """
    basis = field.basis
    is_replaced = basis.kind_rules and not basis.kind_rules.keeps_minimum_steel
    for where, run in main_ties(field).items():
        area = provided_area(basis, run)
        if basis.code.frp and not basis.materials.steel:
            yield from _frp_minimum(field, critical_section(basis, run, cuts), run, where)
        needed = run.element.force / float(basis.tie_limit(run.rebar).value)
        for rule in mandatory.tie_rules(basis.code, critical_section(basis, run, cuts), area, needed, where):
            text = "The code allows {0:area-} at most." if rule.is_maximum else "It needs {0:area+}."
            check = replace(as_check(rule, say("", text, rule.limit)), subject=run.subject)
            if not rule.is_maximum and basis.code.waives_minimum_tie_area and rule.working.value > area:
                # Too few bars pass only by the waiver, and that depends on the load.
                check = replace(check, in_proportion=mandatory.WAIVER * needed / area)
            if rule.applies and (rule.is_maximum or not is_replaced):
                yield check
