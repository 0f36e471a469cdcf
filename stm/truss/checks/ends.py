"""The conditions that a code sets at a bar's end. Each is a check if the file describes it, and otherwise a detail."""

import math
from collections.abc import Iterator
from dataclasses import replace

from stm.base.maths import Area, Force, Length, Stress, maximum
from stm.base.notices import Notice, say
from stm.base.steps import formula
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import cited
from stm.codes.mandatory import SLACK
from stm.truss.analysis.basis import MemberBasis
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.required import Detail
from stm.truss.checks.tails import Tail
from stm.truss.field.bar_layout import BarLayout
from stm.truss.field.bond import hook_credit, longest, required_lengths
from stm.truss.field.nodal_zone import continuation

Requirements = Iterator[MemberCheck | Detail]
SPREAD_LAYERS = "At {0}, space the layers at {1:length+} between centres, about the same centroid."
"""The text of a detail that the bar schedule follows."""
_AGGREGATES = (20.0, 16.0, 14.0, 10.0, 6.0)
"""The usual sizes, mm. Bars that leave room for the first need no word on the aggregate."""


@formula
def _hook_height(r_b: Length, d_b: Length, l_tail: Length) -> Length:
    """From the bar's centre to the end of a 90° hook."""
    return d_b / 2 + r_b + l_tail


@formula
def _return_height(r_b: Length, d_b: Length) -> Length:
    """From the bar's centre to the outside of a 180° hook."""
    return 2 * r_b + 1.5 * d_b


@formula
def _plate_resistance(f_ce: Stress, t: Length, w: Length, A_s: Area) -> Force:
    """Bearing resistance of an anchor plate, net of the bars."""
    return f_ce * maximum(t * w - A_s, 0.0)


def _limit_check(
    tail: Tail, check_type: CheckType, workings: tuple[Working, ...], sides: tuple[float, float], remedy: Notice
) -> MemberCheck:
    """A rule on a length, which cites the first of its workings."""
    demand, capacity = (round(side, 6) for side in sides)
    citation = cited(workings[0].function)
    return MemberCheck(check_type, tail.end_name, citation, demand, capacity, workings, remedy, (), "length", True)


def _past_node(basis: MemberBasis, tail: Tail, by_length: MemberCheck) -> float:
    """How far beyond the node the bars' end has to be."""
    return max(by_length.demand - by_length.capacity + tail.l_end - basis.member.cover, 0.0)


def _hook_fit(basis: MemberBasis, tail: Tail, d_b: float, distance: float) -> Requirements:
    """The hook turns toward the deeper concrete, from the innermost layer."""
    hooks = basis.rules.hooks
    layout = tail.site.layout
    point = tail.point(distance)
    across = [basis.concrete.reach(point, -side * tail.tie.uy, side * tail.tie.ux) for side in (1, -1)]
    depth = sum(across) - tail.rebar.centre if tail.tie.element.chord and tail.rebar.centre else max(across)
    space = depth - basis.member.cover - float(layout.stack.value) - layout.spread + d_b / 2
    radius = basis.limit(basis.rules.bends.standard_radius, "r_b", d_b=d_b)
    straight = basis.limit(hooks.tail, "l_tail", d_b=d_b)
    sizes = {"r_b": radius.value, "d_b": d_b, "l_tail": straight.value}
    workings: tuple[Working, ...] = (radius, straight, Working.of(_hook_height, "h_hook", sizes))
    returned = Working.of(_return_height, "h_hook", sizes)
    if workings[-1].value > space and returned.value < workings[-1].value:
        workings = (radius, returned)
        return_tail = float(basis.limit(hooks.return_tail, "l_tail", d_b=d_b).value)
        text = "At {0}, only a 180° hook fits: give a mandrel of {1:length+} and a tail of {2:length+}."
        yield Detail.of(text, (tail.end_name,), point, 2 * float(radius.value), return_tail)
    remedy = say("", "A hook on these bars needs {0:length+} within the cover.", workings[-1].value)
    yield _limit_check(tail, CheckType.HOOK_FIT, workings, (float(workings[-1].value), max(space, 0.0)), remedy)


def _needs_ties(basis: MemberBasis, tail: Tail) -> bool:
    """Whether hooks with this cover need close ties at a member's end."""
    layout = tail.site.layout
    rule = basis.rules.hooks.needs_ties
    return bool(rule and rule(c_side=layout.c_side, c_c=layout.c_c - layout.spread))


def _hook_ties(
    basis: MemberBasis, tail: Tail, d_b: float, length: float, distance: float, is_at_face: bool
) -> Requirements:
    """The ties' spacing may be a check. Where they lie is always a detail, since no key describes it."""
    rule = basis.rules.hooks.tie_spacing
    if rule is None:
        return
    limit = basis.limit(rule, "s_max", d_b=d_b)
    spacing = float(limit.value)
    ties = tail.site.ties
    described = ties if tail.rebar.details.hook_ties else None
    names = (tail.end_name,)
    point = tail.point(distance)
    first = f"the first within {{3:length-}} of the outside of the bend ({cited(rule)})."
    enclose = "At {0}, enclose the hooks in ties at {2:length-} or less over {1:length+}, " + first
    is_thin = _needs_ties(basis, tail)
    if is_thin and is_at_face:
        if ties and (described or ties.spacing <= spacing * (1 + SLACK)):
            remedy = say("", "The code allows a spacing of {0:length-} at most.", spacing)
            yield _limit_check(tail, CheckType.HOOK_TIES, (limit,), (ties.spacing, spacing), remedy)
            spacing = min(spacing, ties.spacing)
        yield Detail.of(enclose, names, point, length, spacing, 2 * d_b)
        return
    if described:
        yield Detail.of(enclose, names, point, length, described.spacing, 2 * d_b)
    if is_thin and not (tail.is_cut or tail.curtailed_in):
        text = (
            "At {0}, stop the hooks {1:length+} beyond the node. If they run on to the member's end, give ties at "
            "{2:length-} or less over {4:length+}, "
        )
        yield Detail.of(text + first, names, point, distance, spacing, 2 * d_b, length)


def _hook_requirements(basis: MemberBasis, tail: Tail, d_b: float, by_length: MemberCheck) -> Requirements:
    if tail.ends_later and _past_node(basis, tail, by_length) <= tail.run_on:
        return
    to_end = max(tail.l_end - basis.member.cover, 0.0)
    past_node = max(_past_node(basis, tail, by_length), tail.run_on)
    # A drawn tie's hook stands at the concrete's face unless that is much further than it needs.
    is_at_face = not (tail.is_cut or tail.curtailed_in) and (
        bool(tail.tie.element.chord) or to_end < past_node + by_length.demand
    )
    distance = to_end if is_at_face or tail.is_cut else min(past_node, to_end)
    yield from _hook_fit(basis, tail, d_b, distance)
    yield from _hook_ties(basis, tail, d_b, by_length.demand, distance, is_at_face)
    credit = hook_credit(basis, tail.rebar)
    if credit and by_length.demand > by_length.capacity - credit[-1].value:
        radius, straight = (
            float(basis.limit(working.function, working.symbol, d_b=d_b).value) for working in credit[:2]
        )
        text = "At {0}, the anchorage counts the bend: give a mandrel of {1:length+} and a tail of {2:length+}."
        yield Detail.of(text, (tail.end_name,), tail.point(distance), 2 * radius, straight)


def _bond_requirements(basis: MemberBasis, tail: Tail, d_b: float, by_length: MemberCheck) -> Requirements:
    site = tail.site
    names = (tail.end_name,)
    if tail.curtailed_in:
        text = "The bars that are cut off at {0} must run on {1:length+} past it, for anchorage."
        yield Detail.of(text, names, tail.zone.node.point, _past_node(basis, tail, by_length))
    if site.ties and by_length.ok and not (tail.rebar.end == "hook" and tail.rebar.details.hook_ties):
        alone = longest(required_lengths(basis, tail.rebar, site._replace(ties=None), tail.stress))
        if "s_tr" in alone.arguments and alone.value > by_length.capacity:
            text = "At {0}, the anchorage relies on the stirrups: continue them at {1:length-} to the bars' very end."
            yield Detail.of(text, names, tail.point(tail.l_end - basis.member.cover), site.ties.spacing)
    if basis.rules.bond_stirrups and basis.materials.steel and tail.rebar.end == "straight":
        sizes = {"A_tr": site.ties.area if site.ties else 0.0, "s_tr": site.ties.spacing if site.ties else basis.h}
        sizes |= {"n": float(site.layout.n), "f_y": basis.materials.f_y, "d_b": d_b, "s_bar": site.layout.s_bar}
        needed, provided = (
            basis.work(rule, symbol, **sizes)
            for rule, symbol in zip(basis.rules.bond_stirrups, ("K_min", "K_tr"), strict=True)
        )
        if needed.value:
            remedy = say("", "The stirrups round them are too light for bars at this spacing.")
            sides = (float(needed.value), float(provided.value))
            yield _limit_check(tail, CheckType.CONFINEMENT, (needed, provided), sides, remedy)


def _plate_requirements(basis: MemberBasis, tail: Tail) -> Requirements:
    """A corbel's tie must develop its full strength at the tip, and any other tie its force."""
    zone = tail.zone
    rebar = tail.rebar
    if continuation(tail.tie, zone.node) and not (tail.is_cut or tail.curtailed_in):
        return
    is_corbel = basis.member.kind == "corbel"
    force = rebar.area * max(tail.stress, float(basis.tie_limit(rebar).value) * is_corbel)
    limit = zone.limit("back", 1.0)
    area = force / float(limit.value)
    if rebar.details.anchor_plate is None:
        text = "At {0}, give an anchor plate with a net bearing area of {1:area+}, centred on the bars, for {2:force+}."
        distance = tail.l_end - basis.member.cover if math.isfinite(tail.l_end) else 0.0
        yield Detail.of(text, (tail.end_name,), tail.point(distance), area, force)
        return
    depth, width = rebar.details.anchor_plate
    sizes = {"f_ce": limit.value, "t": width, "w": min(depth, 2 * (rebar.centre or math.inf))}
    workings = (limit, Working.of(_plate_resistance, "R", sizes | {"A_s": rebar.bars.area if rebar.bars else 0.0}))
    remedy = say("", "It needs a net bearing area of {0:area+}, centred on the bars and within the concrete.", area)
    sides = (force, float(workings[-1].value))
    citation = basis.concrete_citation(limit.function)
    yield MemberCheck(CheckType.ANCHOR_PLATE, tail.end_name, citation, *sides, workings, remedy, detailing=is_corbel)


def _aggregate_details(basis: MemberBasis, tail: Tail) -> Requirements:
    """Where the aggregate is not given and the bars are close, the largest that they leave room for."""
    rebar = tail.rebar
    layout = tail.site.layout
    if basis.materials.aggregate or rebar.bars is None or rebar.is_web_layer:
        return
    for d_g in _AGGREGATES:
        trial = BarLayout.of(basis, rebar.bars, rebar, d_g=d_g)
        has_space = layout.n == 1 or layout.s_bar - rebar.bars.diameter >= trial.gap.value * (1 - SLACK)
        if has_space and (trial.stack.value <= (rebar.centre or math.inf) or trial.stack.value == layout.stack.value):
            if d_g < _AGGREGATES[0]:
                text = "The {0} leave room for aggregate of no more than {1:length-}."
                yield Detail.of(text, (tail.name,), tail.zone.node.point, d_g)
            return


def _length_needed(basis: MemberBasis, tail: Tail) -> float:
    return float(longest(required_lengths(basis, tail.rebar, tail.site, tail.stress)).value)


def _with_layers_at(tail: Tail, spacing: float) -> Tail:
    return tail._replace(site=tail.site._replace(layout=tail.site.layout._replace(s_spread=spacing)))


def _head_spacing(basis: MemberBasis, tail: Tail, d_b: float) -> Working | None:
    conditions = basis.rules.head_conditions
    applies = tail.rebar.end == "head" and basis.materials.steel
    return basis.limit(conditions.minimum_spacing, "l_limit", d_b=d_b) if conditions and applies else None


def _layer_spacing(basis: MemberBasis, tail: Tail, d_b: float, anchorage: MemberCheck | None) -> float:
    """The least spacing of a group's layers with which its checks hold, mm."""
    layout = tail.site.layout
    for_heads = _head_spacing(basis, tail, d_b)
    high = layout.s_spread
    low = min(max(layout.s_stacked, float(for_heads.value) if for_heads else 0.0), high)
    by_length = anchorage if anchorage and anchorage.kind == "length" else None
    if low == high or not (by_length or tail.is_cut):
        return low
    # The share for which bars that are cut off count was found with the layers fully spread.
    stress = float(basis.tie_limit(tail.rebar).value) if tail.is_cut else tail.stress

    def length(spacing: float) -> float:
        return float(longest(required_lengths(basis, tail.rebar, _with_layers_at(tail, spacing).site, stress)).value)

    allowed = max(length(high), by_length.capacity if by_length and not tail.is_cut else 0.0)
    if length(low) <= allowed:
        return low
    while high - low > 0.01:
        middle = (low + high) / 2
        low, high = (low, middle) if length(middle) <= allowed else (middle, high)
    return min(math.ceil(high - 0.01), layout.s_spread) if length(math.ceil(high - 0.01)) <= allowed else high


def _layer_requirements(basis: MemberBasis, tail: Tail, d_b: float) -> Requirements:
    site = tail.site
    if site.layout.spread > 0:
        yield Detail.of(SPREAD_LAYERS, (tail.end_name,), tail.zone.node.point, site.layout.s_spread)
    limit = _head_spacing(basis, tail, d_b)
    if limit and site.s_others < site.layout.s_bar:
        remedy = say("", "A head counts only with its layers {0:length+} apart.", limit.value)
        yield _limit_check(tail, CheckType.HEADED_BAR_SPACING, (limit,), (float(limit.value), site.s_others), remedy)


def end_requirements(basis: MemberBasis, tail: Tail, anchorage: MemberCheck | None = None) -> Requirements:
    """Apply the code's conditions to one end of a tie.

    Args:
        basis: The member under its code.
        tail: The bars there.
        anchorage: The check by which they are anchored, if they need one.

    Yields:
        A check of each condition that the file describes, and a detail for each one that it does not.
    """
    rebar = tail.rebar
    if rebar.bars is None or rebar.is_web_layer:
        return
    d_b = rebar.bars.diameter
    names = (tail.end_name,)
    node = tail.zone.node
    yield from _aggregate_details(basis, tail)
    if rebar.end != "plate":
        widest = tail
        tail = _with_layers_at(tail, _layer_spacing(basis, tail, d_b, anchorage))
        yield from _layer_requirements(basis, tail, d_b)
        if anchorage and anchorage.kind == "length" and tail.site.spacing < widest.site.spacing:
            anchorage = replace(anchorage, demand=max(anchorage.demand, _length_needed(basis, tail)))
    if rebar.end == "plate":
        yield from _plate_requirements(basis, tail)
    elif rebar.end == "continuous":
        length = float(longest(required_lengths(basis, rebar, tail.site._replace(ties=None), tail.stress)).value)
        if length > tail.l_end:
            yield Detail.of(
                "At {0}, the bars must run on {1:length+} beyond the member.",
                names,
                tail.point(tail.l_end),
                length - tail.l_end,
            )
    elif anchorage and anchorage.kind == "stress":
        text = f"At {{0}}, use a {rebar.end} that is tested to develop {{1:stress+}} in the bar."
        yield Detail.of(text, names, node.point, rebar.end_strength or 0.0)
        to_end = max(tail.l_end - basis.member.cover, 0.0)
        if rebar.end == "hook":
            yield from _hook_fit(basis, tail, d_b, to_end)
        if rebar.end == "hook" and basis.materials.steel:
            is_at_face = not (tail.is_cut or tail.curtailed_in)
            yield from _hook_ties(basis, tail, d_b, _length_needed(basis, tail), to_end, is_at_face)
    elif anchorage and anchorage.kind == "length":
        conditions = basis.rules.head_conditions
        head_area = conditions.minimum_area if conditions else basis.rules.head_area
        yield from _bond_requirements(basis, tail, d_b, anchorage)
        if rebar.end == "hook" and basis.materials.steel:
            yield from _hook_requirements(basis, tail, d_b, anchorage)
        elif rebar.end == "head" and basis.materials.steel and head_area:
            area = basis.work(head_area, "A_brg", A_b=max(size.area for size in rebar.bars.groups))
            text = f"At {{0}}, each head needs a net bearing area of {{1:area+}} ({cited(area.function)})."
            yield Detail.of(text, names, tail.point(tail.l_end - basis.member.cover), float(area.value))
