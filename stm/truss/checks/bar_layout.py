"""How a tie's bars lie in the section, and whether they fit."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from stm.base.bars import Bars
from stm.base.maths import Length, Number
from stm.base.notices import say
from stm.base.steps import formula
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import cited
from stm.truss.analysis.truss import Rebar
from stm.truss.checks.basis import MemberBasis
from stm.truss.checks.check import MemberCheck


@formula
def layer_width(n: Number, d_b: Length, s_clear: Length, cover: Length, d_tie: Length) -> Length:
    """Width that the fullest layer needs."""
    return n * d_b + (n - 1) * s_clear + 2 * (cover + d_tie)


@formula
def half_stack(layers: Number, d_b: Length, s_clear: Length, d_tie: Length) -> Length:
    """From the bars' centroid to the outside of the stirrups."""
    return (layers * d_b + (layers - 1) * s_clear) / 2 + d_tie


class BarLayout(NamedTuple):
    """The bars are spread evenly between the stirrups, in layers at the least clear spacing."""

    gap: Working
    width: Working
    stack: Working
    fewest_layers: int
    s_bar: float
    """Between the centres of a layer's bars."""
    c_side: float
    c_face: float
    """The least clear cover, at the side or the face."""

    @classmethod
    def of(cls, basis: MemberBasis, bars: Bars, rebar: Rebar) -> "BarLayout":
        member, d_b = basis.member, bars.diameter
        gap = basis.limit(basis.rules.clear_spacing, "s_clear", d_b=d_b)
        d_tie = basis.member.stirrups.diameter if basis.member.stirrups else 0.0
        room = member.b - 2 * (member.cover + d_tie)
        fewest = math.ceil(bars.count / max(1, math.floor((room + gap.value) / (d_b + gap.value) + 1e-9)))
        layers = min(rebar.layers or fewest, bars.count)
        n = math.ceil(bars.count / layers)
        sizes = {"d_b": d_b, "s_clear": gap.value, "cover": member.cover, "d_tie": d_tie}
        width = Working.of(layer_width, "b_min", sizes | {"n": float(n)})
        stack = Working.of(half_stack, "c_min", sizes | {"layers": float(layers)})
        c_side = member.cover + d_tie if n > 1 else max(member.b - d_b, 0.0) / 2
        c_face = c_side if rebar.centre is None else min(c_side, max(rebar.centre - float(stack.value) + d_tie, 0.0))
        return cls(gap, width, stack, fewest, max((room - d_b) / (n - 1), d_b) if n > 1 else member.b, c_side, c_face)


def fit_checks(basis: MemberBasis, rebar: Rebar, where: str) -> Iterator[MemberCheck]:
    if rebar.bars is None:
        return
    layout = BarLayout.of(basis, rebar.bars, rebar)
    wider = say("", "Use {0} layers, or a width of {1:length+}.", str(layout.fewest_layers), layout.width.value)
    deeper = say("", "Put their centre {0:length+} from the face, and add the cover.", layout.stack.value)
    for check_type, needed, room, remedy in (
        (CheckType.BAR_FIT_WIDTH, layout.width, basis.member.b, wider),
        (CheckType.BAR_FIT_DEPTH, layout.stack, rebar.centre, deeper),
    ):
        if room is not None:
            citation, workings = cited(layout.gap.function), (layout.gap, needed)
            demand = round(float(needed.value), 6)
            yield MemberCheck(check_type, where, citation, demand, room, workings, remedy, (), "length", True)
