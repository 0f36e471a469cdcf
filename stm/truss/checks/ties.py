"""The strength of the ties."""

import math

from stm.base.notices import Notice, say
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import cited
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import Rebar
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.formulas import band_area, bar_force
from stm.truss.checks.hangers import stirrup_tension
from stm.truss.field.bars import PILE_BAND, BarRun
from stm.truss.field.chord_bars import group_name
from stm.truss.field.hangers import HungLoads

_TIES = {"": CheckType.TIE, "bottom": CheckType.BOTTOM_TIE, "top": CheckType.TOP_TIE}
"""The type of a tie's check, by the chord that it belongs to."""


def _more_bars(basis: MemberBasis, run: BarRun, needed: float) -> Notice:
    rebar = run.rebar
    if rebar.band is not None and basis.member.stirrup_zones.edges:
        return say("", "It needs {0:area+} of stirrups from {1:length} to {2:length}.", needed, *run.band_xs)
    if rebar.band is not None:
        return say("", "It needs {0:area+} of stirrups within a band of {1:length}.", needed, rebar.band)
    if run.undeveloped:
        group, left, right = max(run.undeveloped, key=lambda entry: entry[0].bars.area)
        text = "It needs {0:area+}. The {1} would count if they ran from x = {2:length-} to {3:length+}."
        name = group_name(basis, run.element.chord, group)
        return say("", text, needed, name, left, right)
    if rebar.bars is None or rebar.is_web_layer:
        area = run.element.force / float(basis.tie_limit(Rebar(None, 0.0)).value)
        return say("", "It needs [{1}] bars of {0:area+}.", area, run.element.chord)
    if rebar.area < rebar.bars.area * (1 - 1e-9) and math.isinf(run.band):
        text = "Only the bars in a band of {0:g} piles' widths count, which is {1:area}. It needs {2:area+} there."
        return say("", text, PILE_BAND, rebar.area, needed)
    if rebar.area < rebar.bars.area * (1 - 1e-9):
        text = "Only the bars within {0:length} count, which is {1:area}. It needs {2:area+} there."
        return say("", text, run.band, rebar.area, needed)
    return say("", "It needs {0:area+} in this truss.", needed)


def tie_check(basis: MemberBasis, run: BarRun, hung: HungLoads) -> MemberCheck:
    """Check that a tie's bars carry its force.

    Args:
        basis: The member under its code.
        run: The tie's bars.
        hung: The loads that hang from the stirrups. Those within a vertical tie's band add to its force.

    Returns:
        The check.
    """
    element = run.element
    rebar = run.rebar
    limit = basis.tie_limit(rebar, element.angle)
    workings: tuple[Working, ...] = (limit,)
    if rebar.band is not None and rebar.bars and math.isclose(rebar.area, rebar.bars.per_length * rebar.band):
        band = {"A_v": rebar.bars.area, "s": rebar.bars.spacing, "l_band": rebar.band}
        workings += (Working.of(band_area, "A_s", band),)
    force = element.force
    if run.is_stirrup and (F_hung := float(hung.between(*run.band_xs))):
        workings += (Working.of(stirrup_tension, "F", {"F_hung": F_hung, "F_tie": force}),)
        force += F_hung
    resistance = Working.of(bar_force, "R", {"f_tie": limit.value, "A_s": rebar.area})
    return MemberCheck(
        type=CheckType.VERTICAL_TIE if run.is_stirrup else _TIES[element.chord],
        where=element.name + (", outermost web bars" if rebar.is_web_layer else ""),
        citation=cited(limit.function),
        demand=force,
        capacity=float(resistance.value),
        workings=(*workings, resistance),
        remedy=_more_bars(basis, run, force / float(limit.value)),
        nodes=element.nodes,
        subject=run.subject,
        extent=run.band_xs if run.is_stirrup else None,
    )
