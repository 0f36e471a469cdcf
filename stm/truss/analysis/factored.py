"""A member's loads under one combination, as forces in their real places."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from stm.member.combinations import Combination
from stm.member.validated import DrawnMember, PointLoad, RectangularMember, UniformLoad, ValidMember
from stm.truss.analysis.concrete import Concrete
from stm.truss.analysis.loads import LOAD, SUPPORT, WEIGHT, AppliedForce, on_its_face

COUPLE_LENGTH = 1.0
"""Each force of a couple is spread over this length, mm."""
_STEPS = 20
"""A load that varies linearly is taken as this many uniform steps, which have its total and its centroid."""
_MAXIMUM_STEPS = 400
"""If a member has very many such loads, each has fewer steps."""
_SAME_EDGE = 5.0
"""An edge is the loaded one if it is within this distance of the load's `y`, mm."""


def pattern_edges(combination: Combination) -> list[float]:
    """Find where a combination's factors may change.

    Args:
        combination: The combination.

    Returns:
        The x of the ends of each length that its pattern loads, mm.
    """
    return [x for extent in combination.pattern.extents for x in extent] if combination.pattern else []


def _steps(
    loads: Sequence[UniformLoad], combination: Combination, cuts: Sequence[float] = ()
) -> Iterator[tuple[UniformLoad, float, float, float]]:
    """Each factored length of even load: the load that it belongs to, its two ends, and its intensity."""
    varying = sum(load.w != load.w_to for load in loads)
    steps = max(min(_STEPS, _MAXIMUM_STEPS // max(varying, 1)), 2)
    for load in loads:
        slope = (load.w_to - load.w) / (load.end - load.start)
        inner = {x for x in (*pattern_edges(combination), *cuts) if load.start + 1e-3 < x < load.end - 1e-3}
        for left, right in pairwise([load.start, *sorted(inner), load.end]):
            middle = (left + right) / 2
            factor = combination.factor(load.case, middle)
            count = max(round(steps * (right - left) / (load.end - load.start)), 2) if slope else 1
            # Steps at the mean intensities would have less moment than the real load, so they rise a little faster.
            rise = slope * count**2 / max(count**2 - 1, 1)
            for start, end in pairwise(np.linspace(left, right, count + 1).tolist()):
                w = load.w + slope * (middle - load.start) + rise * ((start + end) / 2 - middle)
                if factor * w:
                    yield load, start, end, factor * w


def _weight_factor(member: ValidMember, combination: Combination, x: float) -> float:
    """The factored weight of each mm² of the elevation, N."""
    unit_weight = member.materials.unit_weight * member.b * member.self_weight
    return combination.factor(member.self_weight_case, x) * unit_weight


def _point_loads(member: RectangularMember, combination: Combination) -> Iterator[tuple[AppliedForce, float]]:
    """Each point load's place, with its factored size. Its horizontal force is a force of its own."""
    loads = [load for load in member.loads if isinstance(load, PointLoad)]
    hangers = {load.x: load.hangers for load in loads if load.hangers}
    for load in loads:
        factor = combination.factor(load.case, load.x)
        place = AppliedForce(LOAD, load.x, member.h, 0.0, 0.0, load.plate, load.width, has_plate=True)
        if load.applied != "top":
            place = place._replace(width=member.b, is_hung=True, hangers=hangers.get(load.x))
        yield place, factor * load.P
        y = member.h if load.applied == "top" else 0.0
        yield AppliedForce(LOAD, load.x, y, 0.0, 0.0, load.plate, member.b, is_horizontal=True), factor * load.H


def loads_along(member: RectangularMember, combination: Combination) -> list[AppliedForce]:
    """List the loads on a rectangular member. One that hangs is placed on top, where its hangers deliver it.

    Args:
        member: The member, with its loads by case.
        combination: The factor on each case.

    Returns:
        The factored loads and the self-weight. Loads on the same plate are added together.
    """
    totals: dict[AppliedForce, float] = defaultdict(float)
    for place, size in _point_loads(member, combination):
        totals[place] += size
    for load, start, end, w in _steps([load for load in member.loads if isinstance(load, UniformLoad)], combination):
        place = AppliedForce(LOAD, (start + end) / 2, member.h, 0.0, 0.0, end - start, member.b)
        totals[place._replace(is_hung=load.applied != "top")] += w * (end - start)
    weight = UniformLoad(0.0, member.length, 1.0, member.self_weight_case, 1.0)
    for _, start, end, _ in _steps([weight], combination):
        place = AppliedForce(WEIGHT, (start + end) / 2, member.h, 0.0, 0.0, end - start, member.b)
        totals[place] += _weight_factor(member, combination, place.x) * member.h * place.length
    return [
        place._replace(Fx=size) if place.is_horizontal else place._replace(Fy=-size, is_hung=place.is_hung and size > 0)
        for place, size in totals.items()
        if size
    ]


def _edge_loads(member: DrawnMember, concrete: Concrete, combination: Combination) -> Iterator[AppliedForce]:
    cuts = [*concrete.corner_xs, *(node.x for node in member.nodes)]
    for load, start, end, w in _steps(member.edge_loads, combination, cuts):
        x = (start + end) / 2
        pieces = concrete.section(x)
        is_hung = load.applied != "top"
        y = pieces[0][0] if is_hung else pieces[-1][1]
        if load.y is not None:
            y = load.y
            is_hung = any(abs(bottom - y) <= _SAME_EDGE for bottom, _ in pieces)
        yield AppliedForce(LOAD, x, y, 0.0, -w * (end - start), end - start, member.b, is_hung=is_hung and w > 0)


def _moments(
    member: DrawnMember, combination: Combination, reactions: Sequence[AppliedForce]
) -> dict[tuple[str, float], float]:
    """The clockwise moments of the forces about their own nodes, by `LOAD` or `SUPPORT` and the node's x.

    Until the reactions are known, the horizontal one goes to the support that holds x furthest from its node.
    """
    nodes = {node.id: node for node in member.nodes}
    moments: dict[tuple[str, float], float] = defaultdict(float)
    total_H = 0.0
    for load in member.loads:
        node = nodes[load.node]
        factor = combination.factor(load.case, node.x)
        total_H += factor * load.H
        x, y = load.point or (node.x, node.y)
        moments[LOAD, node.x] += factor * (load.P * (x - node.x) + load.H * (y - node.y))
    points = {support.node: support.point for support in member.supports}
    for reaction in reactions:
        x, y = points[reaction.node] or (reaction.x, reaction.y)
        moments[SUPPORT, reaction.x] += reaction.Fx * (y - reaction.y) - reaction.Fy * (x - reaction.x)
    pins = [
        (pin.point[1] - nodes[pin.node].y, nodes[pin.node].x)
        for pin in member.supports
        if pin.point and "x" in pin.fixed
    ]
    if pins and not reactions:
        offset, x = max(pins, key=lambda pin: abs(pin[0]))
        moments[SUPPORT, x] -= total_H * offset
    return moments


def _couples(
    member: DrawnMember, combination: Combination, reactions: Sequence[AppliedForce]
) -> Iterator[AppliedForce]:
    """The moment of each force that really acts beside its node, as two vertical forces: there, and to one side.

    The real bending moment steps at such a node, whereas a truss has one value there. The side is chosen so that it is
    the greater: in sagging under a load, and in hogging over a support.
    """
    nodes = {node.id: node for node in member.nodes}
    supported = {nodes[support.node].x for support in member.supports}
    loaded = supported | {nodes[load.node].x for load in member.loads}
    for (what, x), clockwise in _moments(member, combination, reactions).items():
        toward = -clockwise if what == LOAD else clockwise
        on_that_side = [other for other in (supported if what == LOAD else loaded) if toward * (other - x) > 0]
        others = on_that_side or [other for other in loaded if other != x]
        if clockwise and others:
            # The two forces of a very short couple would be large enough to fail the truss by themselves.
            longest = max(abs(other - x) for other in others)
            other = min((other for other in others if abs(other - x) >= longest / 10), key=lambda other: abs(other - x))
            for at, sign in ((x, 1), (other, -1)):
                yield AppliedForce(WEIGHT, at, 0.0, 0.0, sign * clockwise / (other - x), COUPLE_LENGTH, member.b)


def loads_on_outline(
    member: DrawnMember, concrete: Concrete, combination: Combination, reactions: Sequence[AppliedForce] = ()
) -> Iterator[AppliedForce]:
    """List the loads on a member whose truss is drawn.

    Args:
        member: The member, with its loads by case.
        concrete: Its shape.
        combination: The factor on each case.
        reactions: Those of an earlier solution, for the moment of one that really acts beside its node.

    Yields:
        Each load at its node, and then the loads along its edges and the self-weight, in vertical slices.
    """
    nodes = {node.id: node for node in member.nodes}
    for load in member.loads:
        node = nodes[load.node]
        if factor := combination.factor(load.case, node.x):
            plate = (load.plate or 0.0, load.width, bool(load.plate))
            yield on_its_face(
                concrete, AppliedForce(LOAD, node.x, node.y, factor * load.H, -factor * load.P, *plate, node.id)
            )
    yield from _edge_loads(member, concrete, combination)
    yield from _couples(member, combination, reactions)
    for area, x, length in concrete.slices([node.x for node in member.nodes]) if member.self_weight else ():
        if weight := _weight_factor(member, combination, x):
            yield AppliedForce(WEIGHT, x, 0.0, 0.0, -weight * area, length, member.b)
