"""The hanger steel of hung loads and indirect supports. Stirrups cannot count both for these and for shear."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from stm.base.bars import Bars
from stm.base.maths import Force, Length, Number
from stm.base.notices import Notice, say
from stm.base.steps import formula
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import cited
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.loads import AppliedForce
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.formulas import band_area, bar_force
from stm.truss.checks.sections import place
from stm.truss.field.hangers import hangs_from_stirrups
from stm.truss.field.stress_field import StressField


@formula
def stirrup_tension(F_hung: Force, F_tie: Force) -> Force:
    """Tension in these stirrups, from the loads that hang from them and from the truss's vertical ties.

    Args:
        F_hung, F_tie: Those two forces, N.

    Returns:
        Their sum, N.
    """
    return F_hung + F_tie


def _check(
    basis: MemberBasis, where: str, force: float, area: float, workings: tuple[Working, ...], remedy: Notice
) -> MemberCheck:
    limit = basis.stirrup_limit
    resistance = Working.of(bar_force, "R", {"f_tie": limit.value, "A_s": area})
    workings = (limit, *workings, resistance)
    return MemberCheck(CheckType.HANGER, where, cited(limit.function), force, float(resistance.value), workings, remedy)


@formula
def _hanger_length(n: Number, d_b: Length, s_clear: Length, b: Length, cover: Length) -> Length:
    """Length of member that the hangers take, in rows across its width at the minimum clear spacing."""
    return n * (d_b + s_clear) ** 2 / (b - 2 * cover + s_clear)


def _fit_check(basis: MemberBasis, bars: Bars, plate: float, where: str) -> MemberCheck:
    """Hangers stand in the joint, or within a quarter of the height on each side of it."""
    gap = basis.limit(basis.rules.clear_spacing, "s_clear", d_b=bars.diameter)
    sizes = {"n": float(bars.count), "d_b": bars.diameter, "s_clear": gap.value, "cover": basis.member.cover}
    length = basis.work(_hanger_length, "l_need", **sizes)
    sides = (float(length.value), plate + basis.h / 2)
    remedy = say("", "They need {0:length+}, and must lie within h/4 of the joint.", length.value)
    return MemberCheck(
        CheckType.HANGER_FIT, where, cited(gap.function), *sides, (gap, length), remedy, (), "length", True
    )


def _own_hanger_checks(field: StressField) -> Iterator[MemberCheck]:
    basis = field.basis
    by_place: dict[tuple[str, float], list[AppliedForce]] = defaultdict(list)
    for force in field.forces:
        if force.is_hung and not hangs_from_stirrups(force):
            by_place[force.what, force.x].append(force)
    for (what, x), forces in by_place.items():
        total = sum(abs(force.Fy) for force in forces)
        bars = forces[0].hangers
        where = f"{what} at {place(basis, x)}"
        remedy = say("", "It needs hangers of {0:area+}, with every leg counted.", total / basis.stirrup_limit.value)
        check = _check(basis, where, total, bars.area if bars else 0.0, (), remedy)
        yield replace(check, subject="hangers", extent=(x, x))
        if bars:
            yield _fit_check(basis, bars, max(force.length for force in forces), f"hangers of the {where}")


def _stirrup_checks(field: StressField) -> Iterator[MemberCheck]:
    """A check of each length over which the hung load and the stirrups are constant."""
    basis = field.basis
    stirrups = basis.member.stirrup_zones
    bands = [(*run.band_xs, tie.force) for tie, run in field.runs.items() if run.is_stirrup and tie.force > 0]
    hung_edges = field.hung.edges.tolist()
    edges = sorted({*hung_edges, *(x for x in stirrups.edges if hung_edges and hung_edges[0] < x < hung_edges[-1])})
    for left, right in pairwise(edges):
        hung = float(field.hung.between(left, right))
        if right - left < 1e-3 or hung <= 1e-9 * field.truss.maximum_force:
            continue
        of_ties = sum(
            force * max(min(right, end) - max(left, start), 0.0) / (end - start)
            for start, end, force in bands
            if end > start
        )
        tension = Working.of(stirrup_tension, "F", {"F_hung": hung, "F_tie": of_ties})
        bars = stirrups.at((left + right) / 2)
        sizes = {"A_v": bars.area if bars else 0.0, "s": bars.spacing if bars else 1.0, "l_band": right - left}
        area = Working.of(band_area, "A_s", sizes)
        text = "The load needs its own hangers, or stirrups of {0:area+} from {1:length} to {2:length}."
        remedy = say("", text, tension.value / basis.stirrup_limit.value, left, right)
        where = f"stirrups at {place(basis, (left + right) / 2)}"
        check = _check(basis, where, float(tension.value), float(area.value), (tension, area), remedy)
        yield replace(check, subject="stirrups", extent=(left, right))


def hanger_checks(field: StressField) -> Iterator[MemberCheck]:
    """Check the bars that lift each hung load and each indirect support's reaction.

    Args:
        field: The stress field.

    Yields:
        A check of each set of hangers, and one of the worst length of stirrups from which a load hangs.
    """
    yield from _own_hanger_checks(field)
    yield from sorted(_stirrup_checks(field), key=lambda check: round(check.utilisation, 9))[-1:]
