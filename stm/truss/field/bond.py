"""The length that bars need to develop a stress, and the length that they have beyond a node."""

import math
from typing import NamedTuple

from stm.base.bars import Bars
from stm.base.maths import Angle, Area, Force, Length, Num, Stress, clip, minimum, tan
from stm.base.steps import formula
from stm.base.working import Working
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.memo import once_per_member
from stm.truss.analysis.truss import ElementEnd, Rebar, TrussNode
from stm.truss.field.bar_layout import BarLayout

ANCHORAGE_ZONE = 80
"""The stirrups within this many diameters of a bar's end are those that confine it."""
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


class Site(NamedTuple):
    """The surroundings of a bar's end, as far as they affect its anchorage.

    Args:
        layout: How the bars lie in the section.
        top_cast: Whether they lie where their bond is poor.
        ties: The steel stirrups or ties that enclose them there.
        hooked_area: That of all the bars whose hooks those ties confine, mm². Default: these bars' own.
        at_support: Whether they end at a support or in a corbel.
        s_others: Between their centres and those of other groups that are anchored there in another layer, mm.
    """

    layout: BarLayout
    top_cast: bool
    ties: Bars | None = None
    hooked_area: float = 0.0
    at_support: bool = True
    s_others: float = math.inf

    @property
    def spacing(self) -> float:
        """The least distance between the centres of the bars that are anchored, in a layer or between layers, mm."""
        return min(self.layout.s_bar, self.layout.s_spread, self.s_others)


def spacing_between(offset: float, layers: int, end: str, other_end: str) -> float:
    """Find how closely the layers of two groups that end together are spaced.

    Args:
        offset: Between the groups' centroids, mm.
        layers: The number of layers in the two together.
        end, other_end: How the group that is checked ends, and how the other does.

    Returns:
        The spacing of evenly spread layers, mm. It is infinite if the other's end does not affect this one.
    """
    rivals = ("hook", "head") if end in ("hook", "head") else ("straight", "hook", "head")
    return 2 * abs(offset) / layers if other_end in rivals else math.inf


def enclosing_ties(basis: MemberBasis, rebar: Rebar, left: float, right: float) -> Bars | None:
    """Find the ties round the end of horizontal bars that run along a face.

    Args:
        basis: The member under its code.
        rebar: The bars, with the end that is meant.
        left, right: The x of the ends of the length in which they are anchored, mm.

    Returns:
        The ties that are described for their hooks, or else the member's stirrups. None unless those are steel.
    """
    described = rebar.details.hook_ties if rebar.end == "hook" else None
    return (described or basis.member.stirrup_zones.lightest(left, right)) if basis.materials.steel_web else None


def hook_credit(basis: MemberBasis, rebar: Rebar) -> tuple[Working, ...]:
    """Work out what a hook adds to the length available, under a code that measures along the bar.

    Args:
        basis: The member under its code.
        rebar: The bars, with the end that is meant.

    Returns:
        The workings, of which the last is the length, mm. There are none if it adds nothing.
    """
    hooks = basis.rules.hooks
    if not (hooks.credit and rebar.bars and rebar.end == "hook" and basis.materials.steel):
        return ()
    d_b = min(size.diameter for size in rebar.bars.groups)
    radius = basis.limit(basis.rules.bends.standard_radius, "r_b", d_b=d_b)
    tail = basis.limit(hooks.tail, "l_tail", d_b=d_b)
    return radius, tail, basis.limit(hooks.credit, "l_bend", d_b=d_b, r_b=float(radius.value), l_tail=float(tail.value))


def _loading(basis: MemberBasis, rebar: Rebar, f_s: Num, p: Num) -> dict[str, Num]:
    """All the quantities of an anchorage length that depend on the loads."""
    return {"f_s": f_s, "k_excess": minimum(f_s / basis.tie_limit(rebar).value, 1.0), "p": p}


def required_lengths(basis: MemberBasis, rebar: Rebar, site: Site, f_s: Num, p: Num = 0.0) -> list[Working]:
    """Work out the anchorage length by each formula that applies. An end that has no formula counts as straight.

    Args:
        basis: The member under its code.
        rebar: The bars.
        site: Their surroundings.
        f_s: The stress to develop, MPa.
        p: The bearing pressure across them, MPa.

    Returns:
        The lengths, mm. The longest counts.
    """
    materials = basis.materials
    layout = site.layout
    bars = rebar.bars
    assert bars is not None
    material = materials.web_bar if rebar.is_web_layer else materials.bar
    quantities = {
        "f_y": materials.f_h if rebar.is_web_layer else materials.f_y,
        "d_b": bars.diameter,
        "A_b": max(group.area for group in bars.groups),
        "c_side": layout.c_side,
        "c_face": layout.c_face,
        "s_bar": site.spacing if basis.rules.spacing_between_layers else layout.s_bar,
        "c_c": layout.c_c,
        "n": float(layout.n),
        "layers": float(layout.layers),
        "top_cast": site.top_cast,
        "A_tr": site.ties.area if site.ties else 0.0,
        "s_tr": site.ties.spacing if site.ties else basis.h,
        "A_hs": site.hooked_area or bars.area,
        "at_support": site.at_support,
        "aramid": material in ("AFRP", "FRP"),
        "k_surface": materials.k_surface,
        **_loading(basis, rebar, f_s, p),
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


def length_at_stress(basis: MemberBasis, rebar: Rebar, lengths: list[Working], f_s: float, p: float) -> float:
    """Work out the anchorage length of the same bars at the same site under other loads.

    Args:
        basis, rebar, f_s, p: As for `required_lengths`.
        lengths: What that returned for these bars, at any stress.

    Returns:
        The length that counts, mm.
    """
    loading = _loading(basis, rebar, f_s, p)
    return max(float(length.value_with(loading)) for length in lengths)


@once_per_member
def _full_length(basis: MemberBasis, rebar: Rebar, top_cast: bool) -> Working:
    """The length in which bars develop their design strength, with no help from stirrups or a bearing."""
    assert rebar.bars is not None
    site = Site(BarLayout.of(basis, rebar.bars, rebar), top_cast)
    return longest(required_lengths(basis, rebar, site, basis.tie_limit(rebar).value))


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
    needed = _full_length(basis, rebar, top_cast)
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
