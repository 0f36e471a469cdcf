"""How a tie's bars lie in the section."""

import math
from typing import NamedTuple

from stm.base.bars import Bars
from stm.base.maths import Length, Number
from stm.base.steps import formula
from stm.base.working import Working
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.memo import once_per_member
from stm.truss.analysis.truss import Rebar


@formula
def _layer_width(n: Number, d_b: Length, s_clear: Length, cover: Length, d_tie: Length) -> Length:
    """Width that the fullest layer needs."""
    return n * d_b + (n - 1) * s_clear + 2 * (cover + d_tie)


@formula
def _half_stack(layers: Number, d_b: Length, s_layer: Length, d_tie: Length) -> Length:
    """From the bars' centroid to the outside of the stirrups."""
    return (layers * d_b + (layers - 1) * s_layer) / 2 + d_tie


class BarLayout(NamedTuple):
    """A tie's bars, evenly spaced between the stirrups, in layers at the minimum clear gap.

    Args:
        gap, layer_gap: The code's minimum clear spacing in a layer and between layers, mm.
        width: The width of member that the fullest layer needs, mm.
        stack: From the bars' centroid to the outside of the stirrups, mm.
        fewest_layers: The minimum number of layers in which the bars fit.
        s_bar: Between the centres of a layer's bars, mm.
        c_side: The clear cover at the side, mm.
        c_face: The minimum clear cover, at the side or the face, mm.
        c_c: The clear cover at the face, mm. It is that at the side if the face is not known.
        layers, n: The number of layers, and of bars in the fullest.
        s_stacked: Between the centres of the layers at the minimum gap, mm. It is infinite for one layer.
        s_spread: The same, with the layers spread about their centroid as far as the cover allows, mm.
    """

    gap: Working
    layer_gap: Working
    width: Working
    stack: Working
    fewest_layers: int
    s_bar: float
    c_side: float
    c_face: float
    c_c: float
    layers: int
    n: int
    s_stacked: float = math.inf
    s_spread: float = math.inf

    @property
    def spread(self) -> float:
        """How far the outermost layer moves toward the face when the layers are spread, mm."""
        return (self.layers - 1) * (self.s_spread - self.s_stacked) / 2 if self.layers > 1 else 0.0

    @classmethod
    def of(
        cls, basis: MemberBasis, bars: Bars, rebar: Rebar, others_in_layer: int = 0, d_g: float = 0.0
    ) -> "BarLayout":
        """Lay out a tie's bars in the member's width.

        Args:
            basis: The member under its code.
            bars: The number and size of the bars.
            rebar: Their layers and their distance from the face.
            others_in_layer: How many bars of other ties share the fullest layer.
            d_g: A size of aggregate to try, mm. Default: the member's.

        Returns:
            The layout. Where the layers are not specified, it has the fewest that fit.
        """
        d_g = d_g or basis.materials.aggregate
        is_enclosed = rebar.end != "stirrup"
        return _layout(basis, bars.count, bars.diameter, rebar.layers, rebar.centre, is_enclosed, others_in_layer, d_g)


@once_per_member
def _layout(
    basis: MemberBasis,
    count: int,
    d_b: float,
    stated_layers: int | None,
    centre: float | None,
    is_enclosed: bool,
    others_in_layer: int,
    d_g: float,
) -> BarLayout:
    member = basis.member
    gap = basis.limit(basis.rules.clear_spacing, "s_clear", d_b=d_b, d_g=d_g)
    layer_gap = basis.limit(basis.rules.layer_gap, "s_layer", d_b=d_b, d_g=d_g)
    d_tie = member.stirrup_zones.diameter if is_enclosed else 0.0
    inner_width = member.b - 2 * (member.cover + d_tie)
    maximum_per_layer = max(1, math.floor((inner_width + gap.value) / (d_b + gap.value) + 1e-9))
    fewest_layers = math.ceil(count / max(maximum_per_layer - others_in_layer, 1))
    layers = min(stated_layers or fewest_layers, count)
    n = math.ceil(count / layers) + others_in_layer
    sizes = {"d_b": d_b, "s_clear": gap.value, "cover": member.cover, "d_tie": d_tie}
    width = Working.of(_layer_width, "b_min", sizes | {"n": float(n)})
    stack = Working.of(_half_stack, "c_min", sizes | {"layers": float(layers), "s_layer": layer_gap.value})
    c_side = member.cover + d_tie if n > 1 else max(member.b - d_b, 0.0) / 2
    c_c = c_side if centre is None else max(centre - float(stack.value) + d_tie, 0.0)
    s_bar = max((inner_width - d_b) / (n - 1), d_b) if n > 1 else member.b
    c_face = min(c_side, c_c)
    s_stacked = d_b + float(layer_gap.value) if layers > 1 else math.inf
    # Spreading leaves the cover on which bond and heads rely, which is up to 2 d_b.
    spare = c_c - max(member.cover + d_tie, min(c_face, 2 * d_b)) if centre else 0.0
    s_spread = s_stacked + 2 * max(spare, 0.0) / max(layers - 1, 1)
    return BarLayout(
        gap, layer_gap, width, stack, fewest_layers, s_bar, c_side, c_face, c_c, layers, n, s_stacked, s_spread
    )
