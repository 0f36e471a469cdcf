"""The length that bars need to develop a stress, and the length that they have beyond a node."""

import math

from stm.base.maths import Angle, Area, Force, Length, Num, Stress, clip, tan
from stm.base.steps import formula
from stm.base.working import Working
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import ElementEnd, Rebar, TrussNode
from stm.truss.field.bar_layout import BarLayout

NO_LENGTH = ("plate", "continuous")
"""The ends that need no anchorage length within the member."""


@formula
def _length_from_zone(l_b: Length, h_n: Length, theta: Angle, l_end: Length, cover: Length) -> Length:
    """Length available, from where the tie leaves the extended node.

    Args:
        l_b: The plate's length, mm.
        h_n: The tie's depth, mm.
        theta: The angle between the struts' resultant and the tie, radians.
        l_end: From the node to the concrete's face beyond it, mm.
        cover: At the bars' end, mm.

    Returns:
        The anchorage length, mm.
    """
    return l_b / 2 + h_n / (2 * tan(theta)) + l_end - cover


@formula
def _length_from_plate(l_b: Length, l_end: Length, cover: Length) -> Length:
    """Length available, from the plate's inner edge.

    Args:
        l_b: The plate's length, mm.
        l_end: From the node to the concrete's face beyond it, mm.
        cover: At the bars' end, mm.

    Returns:
        The anchorage length, mm.
    """
    return l_b / 2 + l_end - cover


@formula
def _developed_force(f_tie: Stress, A_s: Area, l_have: Length, l_need: Length) -> Force:
    """Resistance of the bars, as far as they are developed."""
    return f_tie * A_s * clip(l_have / l_need, 0.0, 1.0)


def required_lengths(
    basis: MemberBasis, rebar: Rebar, layout: BarLayout, f_s: Num, p: Num, top_cast: bool
) -> list[Working]:
    """Work out the anchorage length by each formula that applies. An end that has no formula counts as straight.

    Args:
        basis: The member under its code.
        rebar: The bars.
        layout: How they lie in the section.
        f_s: The stress to develop, MPa.
        p: The bearing pressure across them, MPa.
        top_cast: Whether they are horizontal, with enough fresh concrete below to weaken their bond.

    Returns:
        The lengths, mm. The longest counts.
    """
    materials = basis.materials
    bars = rebar.bars
    assert bars is not None
    material = materials.web_bar if rebar.is_web_layer else materials.bar
    quantities = {
        "f_y": materials.f_h if rebar.is_web_layer else materials.f_y,
        "f_s": f_s,
        "d_b": bars.diameter,
        "A_b": max(group.area for group in bars.groups),
        "c_side": layout.c_side,
        "c_face": layout.c_face,
        "s_bar": layout.s_bar,
        "top_cast": top_cast,
        "p": p,
        "aramid": material in ("AFRP", "FRP"),
        "k_surface": materials.k_surface,
    }
    steel_formulas = (basis.rules.anchorage.get(rebar.end, basis.rules.anchorage["straight"]),)
    formulas = basis.code.frp.anchorage if basis.code.frp and material != "steel" else steel_formulas
    return [basis.work(rule, "l_need", **quantities) for rule in formulas]


def longest(lengths: list[Working]) -> Working:
    """Pick the length that counts.

    Args:
        lengths: From `required_lengths`, for one stress.

    Returns:
        The longest.
    """
    return max(lengths, key=lambda working: float(working.value))


def developed_workings(basis: MemberBasis, rebar: Rebar, available: Num, top_cast: bool = True) -> tuple[Working, ...]:
    """Work out the tension that bars can carry near their end, in proportion to the length that they have there.

    Args:
        basis: The member under its code.
        rebar: The bars, such as the outermost horizontal web bars.
        available: The length in which they can develop it, mm.
        top_cast: Whether they have enough fresh concrete below to weaken their bond.

    Returns:
        The workings, of which the last is the resistance, N. It is 0 if there are no bars.
    """
    limit = basis.tie_limit(rebar)
    sizes = {"f_tie": limit.value, "A_s": rebar.area, "l_have": available}
    if rebar.bars is None or rebar.end in NO_LENGTH:
        return limit, Working.of(_developed_force, "R", sizes | {"l_need": 1.0})
    needed = longest(required_lengths(basis, rebar, BarLayout.of(basis, rebar.bars, rebar), limit.value, 0.0, top_cast))
    return limit, needed, Working.of(_developed_force, "R", sizes | {"l_need": needed.value})


def available_length(
    basis: MemberBasis, node: TrussNode, tie: ElementEnd, plate: float, depth: float, l_end: float
) -> Working:
    """Work out the length in which a tie's bars can be anchored at a node.

    Args:
        basis: The member under its code.
        node: The node.
        tie: The tie's end there.
        plate, depth: The length of the node's plate, and the tie's depth, mm.
        l_end: How far the bars can run on from the node, with the cover at their end, mm.

    Returns:
        The length, mm.
    """
    sizes = {"l_b": plate if tie.is_horizontal else 0.0, "l_end": l_end, "cover": basis.member.cover}
    struts_over_tie = [end for end in node.ends if not end.is_tie and end.cosine(tie) > 1e-9]
    along = sum(-strut.element.force * strut.cosine(tie) for strut in struts_over_tie)
    across = abs(sum(strut.element.force * (strut.ux * tie.uy - strut.uy * tie.ux) for strut in struts_over_tie))
    if basis.rules.anchors_from_plate or not depth or not across:
        return Working.of(_length_from_plate, "l_have", sizes)
    return Working.of(_length_from_zone, "l_have", sizes | {"h_n": depth, "theta": math.atan2(across, along)})
