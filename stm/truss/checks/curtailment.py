"""What a code requires of bars that are cut off, beside their anchorage in the truss."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from stm.base.maths import Area, Number
from stm.base.notices import Notice, say
from stm.base.steps import formula
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import ONE, Bound, bound, cited
from stm.member.reinforcement import ChordBars
from stm.member.validated import RectangularMember
from stm.truss.analysis.basis import MemberBasis
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.cuts import Bay, Cuts
from stm.truss.checks.flexure import flexural_workings, is_slender
from stm.truss.checks.sections import place
from stm.truss.field.chord_bars import developed_extent, group_name

_WALL_SHARE = bound(1.0, "IS 456 29.3.1", ONE)
"""None of a wall's bottom bars is cut off."""
_PAST_INFLECTION = 1 / 3
_SLIGHT_MOMENT = 1e-3
"""A moment of less than this fraction of the member's maximum is no tension."""


@formula
def _share_of_bars(k_share: Number, A_s: Area) -> Area:
    """The code's share of the bars."""
    return k_share * A_s


class _CutOff(NamedTuple):
    """One end of a group of bars, within the member. `inward` is 1 at their left end and -1 at their right."""

    face: str
    group: ChordBars
    x: float
    inward: int
    bay: Bay


def _area(groups: Sequence[ChordBars], left: float, right: float) -> float:
    """Of the groups that run along a whole length of the member."""
    return sum(group.bars.area for group in groups if group.covers(left, right))


def _share_check(
    check_type: CheckType,
    where: str,
    share: Bound,
    of_area: float,
    area: float,
    workings: tuple[Working, ...],
    remedy: Notice,
) -> MemberCheck:
    """The check of an area against a share of another. That share is a maximum only for the bars that stop."""
    limit = Working.of(_share_of_bars, "A_limit", {"k_share": share.value, "A_s": of_area})
    sides = (round(float(limit.value), 6), round(area, 6))
    demand, capacity = sides[::-1] if check_type is CheckType.SHARE_CUT_OFF else sides
    return MemberCheck(
        check_type, where, share.citation, demand, capacity, (*workings, limit), remedy, (), "area", True
    )


def _support_checks(basis: MemberBasis, member: RectangularMember, cuts: Cuts) -> Iterator[MemberCheck]:
    rules = basis.rules.cut_offs
    groups = member.chords["bottom"]
    embedment = basis.work(rules.embedment, "l_embed", d_b=max(group.bars.diameter for group in groups))
    for (left, right), bay in zip(pairwise(member.supports), cuts.bays[1:-1], strict=True):
        xs = [left.x, *(x for group in groups for x in group.extent if left.x < x < right.x), right.x]
        fullest = max(xs, key=lambda x: (_area(groups, x, x), -abs(2 * x - left.x - right.x)))
        for support, outward in ((left, -1), (right, 1)):
            is_end = support in (member.supports[0], member.supports[-1])
            share = _WALL_SHARE if member.kind == "wall" else rules.end_share if is_end else rules.inner_share
            x = support.x + outward * (float(embedment.value) - support.plate / 2)
            if not is_end and (member.kind == "wall" or (rules.through_deep and not is_slender(basis, bay))):
                share = (
                    share if member.kind == "wall" else share._replace(citation=rules.through_deep or share.citation)
                )
                x = support.x + outward * support.plate / 2
            where = f"{'right' if outward < 0 else 'left'} of the support at {place(basis, support.x)}"
            remedy = say("", "More of the bottom bars must reach x = {0:length}.", x)
            areas = (_area(groups, fullest, fullest), _area(groups, *sorted((x, fullest))))
            if any(any(group.is_cut) for group in groups) and areas[0]:
                yield _share_check(CheckType.BARS_INTO_SUPPORT, where, share, *areas, (embedment,), remedy)


def _cut_offs(basis: MemberBasis, member: RectangularMember, cuts: Cuts) -> Iterator[_CutOff]:
    """The ends in slender spans. Those in an end support or beyond it are left to the check of their anchorage."""
    first, *_, last = member.supports
    for face, groups in member.chords.items():
        for group in groups:
            for x, is_cut, inward in zip(group.extent, group.is_cut, (1, -1), strict=True):
                bay = next(bay for bay in cuts.bays if x <= bay.end)
                is_in_spans = first.x + first.plate / 2 < x < last.x - last.plate / 2
                if is_cut and is_slender(basis, bay) and (is_in_spans or face == "top"):
                    yield _CutOff(face, group, x, inward, bay)


def _tension_moments(basis: MemberBasis, cuts: Cuts, face: str, xs: np.ndarray) -> np.ndarray:
    """The moments that put a face in tension, about the opposite one. A slight or an opposite moment is 0."""
    sign, y = (1, basis.h) if face == "bottom" else (-1, 0.0)
    largest = abs(cuts.diagrams.moment(cuts.xs, np.full_like(cuts.xs, y))).max()
    moments = sign * cuts.diagrams.moment(xs, np.full_like(xs, y))
    return moments * (moments > _SLIGHT_MOMENT * largest)


def _resistance_of_the_rest(
    basis: MemberBasis, member: RectangularMember, end: _CutOff, x: float
) -> tuple[Working, ...]:
    """The flexural resistance at a section of the bars that go on past a cut-off; nothing if there are none."""
    layers = []
    for group in member.chords[end.face]:
        left, right = developed_extent(basis, end.face, group)
        if left <= x <= right and group.covers(end.x - 1.0, end.x + 1.0):
            layers.append((basis.h - group.centre, group.bars.area))
    return flexural_workings(basis, ((0.0, basis.h),), tuple(layers)) if layers else ()


def _cut_off_checks(basis: MemberBasis, member: RectangularMember, cuts: Cuts, end: _CutOff) -> Iterator[MemberCheck]:
    rules = basis.rules.cut_offs
    sizes = {"d": basis.h - end.group.centre, "d_b": end.group.bars.diameter, "l_n": end.bay.clear}
    where = f"{group_name(basis, end.face, end.group)}, cut off at {place(basis, end.x)}"
    if rules.extension:
        extension = basis.work(rules.extension, "l_ext", **sizes)
        xs = end.x + end.inward * np.linspace(0.0, float(extension.value), 9)
        moments = _tension_moments(basis, cuts, end.face, xs)
        if moments.any():
            workings = _resistance_of_the_rest(basis, member, end, float(xs[moments.argmax()]))
            sides = (float(moments.max()), float(workings[-1].value) if workings else 0.0)
            remedy = say("", "They must run {0:length+} past the section that needs them.", extension.value)
            citation = cited(rules.extension)
            yield MemberCheck(
                CheckType.BAR_EXTENSION, where, citation, *sides, (extension, *workings), remedy, kind="moment"
            )
    M = float(_tension_moments(basis, cuts, end.face, np.array([end.x]))[0])
    if M and rules.shear_at_cut_off:
        workings = _resistance_of_the_rest(basis, member, end, end.x)
        rho_v = float(member.stirrup_zones.in_band(end.x, sizes["d"])) / member.b
        f_v = float(basis.stirrup_limit.value) / basis.tie_factor
        R = float(workings[-1].value) if workings else 0.0
        V = abs(float(cuts.diagrams.shear(np.array([end.x]))[0]))
        limit, with_surplus, without = (
            basis.work(rules.shear_at_cut_off, "V_max", rho_v=rho_v, f_v=f_v, surplus=surplus, **sizes)
            for surplus in (R / M, 2.0, 0.0)
        )
        # The higher limit lasts only while the bars that go on are twice the need.
        in_proportion = min(V / float(without.value), max(V / float(with_surplus.value), 2 * M / max(R, 1e-9)))
        remedy = say("", "The bars stop in tension, with too few stirrups round the cut-off.")
        citation = cited(rules.shear_at_cut_off)
        yield MemberCheck(
            CheckType.SHEAR_AT_CUT_OFF,
            where,
            citation,
            V,
            float(limit.value),
            (limit,),
            remedy,
            in_proportion=in_proportion,
        )
    if M and rules.maximum_share:
        groups = member.chords[end.face]
        inside = end.x + end.inward
        outside = end.x - end.inward * 15 * end.group.bars.diameter
        area = _area(groups, inside, inside)
        stopped = area - _area(groups, *sorted((inside, outside)))
        remedy = say("", "The cut-offs need a stagger of 15 bar diameters or more.")
        yield _share_check(CheckType.SHARE_CUT_OFF, where, rules.maximum_share, area, stopped, (), remedy)


def _inflection_checks(basis: MemberBasis, member: RectangularMember, cuts: Cuts) -> Iterator[MemberCheck]:
    rule = basis.rules.cut_offs.past_inflection
    groups = member.chords["top"]
    for bay in cuts.bays:
        if not rule or bay.is_overhang or not is_slender(basis, bay) or not any(any(group.is_cut) for group in groups):
            continue
        length = basis.work(rule, "l_past", d_b=max(group.bars.diameter for group in groups), l_n=bay.clear)
        for start, end, inward in ((bay.start, bay.end, 1), (bay.end, bay.start, -1)):
            xs = np.linspace(start, end, 401)
            hogging = _tension_moments(basis, cuts, "top", xs)
            if hogging[0] and (area := _area(groups, start, start)):
                x = (end if hogging.all() else float(xs[np.argmin(hogging > 0)])) + inward * float(length.value)
                where = f"{'right' if inward > 0 else 'left'} of the support at {place(basis, start)}"
                remedy = say("", "A third of the top bars must reach x = {0:length}.", x)
                share = Bound(_PAST_INFLECTION, cited(rule))
                areas = (area, _area(groups, *sorted((start, x))))
                yield _share_check(CheckType.BARS_PAST_INFLECTION, where, share, *areas, (length,), remedy)


def curtailment_checks(basis: MemberBasis, member: RectangularMember, cuts: Cuts) -> Iterator[MemberCheck]:
    """Check the bars that are cut off. These rules add to the truss's, which counts only developed bars.

    Args:
        basis: The member under its code.
        member: The member, with its groups of bars.
        cuts: The cuts along it, with the real shear and moment.

    Yields:
        The checks of the bars that run into the supports and, in a slender span, of each cut-off.
    """
    if member.has_cut_offs:
        yield from (replace(check, subject="bottom") for check in _support_checks(basis, member, cuts))
        yield from (replace(check, subject="top") for check in _inflection_checks(basis, member, cuts))
        for end in _cut_offs(basis, member, cuts):
            yield from (replace(check, subject=end.face) for check in _cut_off_checks(basis, member, cuts, end))
