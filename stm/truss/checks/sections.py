"""A code's limits on the shear of a whole section, from the loads as the user gave them."""

from collections.abc import Iterator, Sequence

import numpy as np

from stm.base.notices import say
from stm.base.quantities import show
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import cited
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.loads import LOAD, SUPPORT, AppliedForce
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.cuts import Cuts

_ENDS_SHEAR_SPAN = 0.1
"""A point load ends a shear span if it is at least this fraction of the shear."""


def place(basis: MemberBasis, x: float) -> str:
    """Name a section.

    Args:
        basis: The member under its code.
        x: Its position, mm.

    Returns:
        Such as "x = 900.0 mm", in the units of the member's file.
    """
    return f"x = {show(x, 'length', basis.member.units)}"


def _shear_spans(cuts: Cuts) -> np.ndarray:
    """At each cut, the distance from the support that its shear goes to, as far as the next point load, mm."""
    supports = np.array([force.x for force in cuts.forces if force.what == SUPPORT])
    loads = [(force.x, -force.Fy) for force in cuts.forces if force.what == LOAD and (force.has_plate or force.node)]
    load_xs, sizes = np.array(loads).reshape(-1, 2).T
    signs = np.sign(cuts.V)[:, None]
    behind, beyond = (side * signs * (supports - cuts.xs[:, None]) for side in (-1, 1))
    to_support, to_far_support = (
        np.where(run > 0, run, np.inf).min(axis=1, initial=np.inf) for run in (behind, beyond)
    )
    ahead = signs * (load_xs - cuts.xs[:, None])
    ends_span = (ahead > 0) & (ahead < to_far_support[:, None]) & (sizes >= _ENDS_SHEAR_SPAN * abs(cuts.V)[:, None])
    to_load = np.where(ends_span, ahead, np.inf).min(axis=1, initial=np.inf)
    return np.minimum(to_support, cuts.right - cuts.left) + np.where(np.isfinite(to_load), to_load, 0.0)


def _horizontal_shear_check(basis: MemberBasis, forces: Sequence[AppliedForce]) -> Iterator[MemberCheck]:
    """The limit on the shear in a horizontal section, whose effective depth is taken as 0.9 of its net length."""
    formula = basis.code.maximum_shear
    negligible = 1e-6 * max((abs(force.Fy) for force in forces), default=0.0)
    pushing = [force for force in forces if abs(force.Fx) > negligible]
    if not formula or not basis.concrete.is_known or len(pushing) < 2:
        return
    levels = {y + side for y in (*basis.concrete.corner_ys, *(force.y for force in pushing)) for side in (-1e-3, 1e-3)}
    sections = [
        (abs(sum(force.Fx for force in pushing if force.y > y)), 0.9 * basis.concrete.width_at(y), y)
        for y in sorted(levels)
        if basis.concrete.width_at(y) and min(force.y for force in pushing) < y < max(force.y for force in pushing)
    ]
    if sections:
        V, d, y = max(sections, key=lambda section: section[0] / section[1])
        yield _shear_check(
            basis,
            CheckType.SECTION_SHEAR,
            f"y = {show(y, 'length', basis.member.units)}",
            V,
            basis.work(formula, "V_max", d=d),
        )


def _shear_check(basis: MemberBasis, check_type: CheckType, where: str, V: float, limit: Working) -> MemberCheck:
    remedy = say("", "It needs a width of {0:length+} at this depth.", basis.member.b * V / limit.value)
    return MemberCheck(check_type, where, cited(limit.function), V, float(limit.value), (limit,), remedy)


def shear_checks(basis: MemberBasis, cuts: Cuts, service: bool) -> Iterator[MemberCheck]:
    """Check the shear at every cut beyond the supports' plates, on the net section.

    Args:
        basis: The member under its code.
        cuts: The cuts, with their shear.
        service: Whether this is a service combination, in which diagonal cracking is checked too.

    Yields:
        Each limit that the code has, at the section where it is worst.
    """
    formulas = {CheckType.SECTION_SHEAR: basis.code.maximum_shear if basis.member.kind != "corbel" else None}
    formulas |= {CheckType.SERVICE_CRACKING: basis.rules.service_shear} if service else {}
    yield from _horizontal_shear_check(basis, cuts.forces)
    V = np.where(cuts.over_support, 0.0, abs(cuts.V))
    if not any(formulas.values()) or V.max(initial=0.0) <= 1e-9 * sum(abs(force.Fy) for force in cuts.forces):
        return
    spans = _shear_spans(cuts)
    depths = np.array([basis.depths_at(x, net=True)[1] for x in cuts.xs.tolist()])
    for check_type, formula in formulas.items():
        if formula:
            index = int(np.argmax(np.round(V / basis.work(formula, "V_max", a=spans, d=depths).value, 9)))
            limit = basis.work(formula, "V_max", a=float(spans[index]), d=float(depths[index]))
            yield _shear_check(basis, check_type, place(basis, float(cuts.xs[index])), float(V[index]), limit)
