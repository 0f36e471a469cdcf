"""A combination's loads and reactions, where they meet the member's faces."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from stm.member.validated import DrawnMember, UniformLoad, ValidMember
from stm.output.export.geometry.shape import bounds_of
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.factored import loads_on_outline
from stm.truss.analysis.loads import SUPPORT, WEIGHT, AppliedForce, LineLoad, on_its_face
from stm.truss.analysis.truss import Point
from stm.truss.result import CombinationResult
from stm.truss.schedule.placed import left_of, moved

MINIMUM_FORCE = 1.0
"""A smaller force is rounding error, and has no arrow, N."""
_FAR_FACE = 4.0
"""A force is drawn on the face that it pulls on, if the one that it would press on is this many times as far."""


class PointForce(NamedTuple):
    """A point load or a reaction, on a face of the member.

    Args:
        is_support: Whether it is a reaction.
        point: Where it meets the face, mm.
        outward: The face's normal, which is horizontal or vertical.
        Fx, Fy: To the right and upward, N.
        plate: The length of its plate, mm; 0 if it has none.
    """

    is_support: bool
    point: Point
    outward: Point
    Fx: float
    Fy: float
    plate: float

    @property
    def plate_ends(self) -> tuple[Point, Point]:
        """The ends of its plate, mm."""
        tangent = left_of(self.outward)
        return moved(self.point, tangent, -self.plate / 2), moved(self.point, tangent, self.plate / 2)

    def arrows(self, middle: Point, gap: float, length: float) -> Iterator[tuple[Point, Point, float]]:
        """Lay out an arrow for each component, outside the concrete.

        Args:
            middle: The member's centre, mm. An arrow along the face stands at the plate's end that is further from it.
            gap: From the face or the plate to an arrow, mm.
            length: Of an arrow, mm.

        Yields:
            The end of each arrow that is nearer the plate, its other end, and the force toward that other end, N.
        """
        tangent = left_of(self.outward)
        if (self.point[0] - middle[0]) * tangent[0] + (self.point[1] - middle[1]) * tangent[1] < 0:
            tangent = (-tangent[0], -tangent[1])
        base = moved(self.point, self.outward, gap)
        for start, direction in ((base, self.outward), (moved(base, tangent, self.plate / 2 + gap / 2), tangent)):
            force = self.Fx * direction[0] + self.Fy * direction[1]
            if abs(force) >= MINIMUM_FORCE:
                yield start, moved(start, direction, length), force


class Step(NamedTuple):
    """A length of even load on an edge.

    Args:
        start, end: The x of its ends, mm.
        y: The edge's height, mm.
        w: Downward, N/mm.
        side: 1 if it is drawn above the edge, and -1 if below.
        varies: Whether it stands for a part of a load that varies linearly.
    """

    start: float
    end: float
    y: float
    w: float
    side: int
    varies: bool = False


def line_loads(member: ValidMember) -> list[UniformLoad]:
    """List a member's distributed loads.

    Args:
        member: A rectangular member, or one with a drawn truss.

    Returns:
        Those of every load case, unfactored.
    """
    loads = member.edge_loads if isinstance(member, DrawnMember) else member.loads
    return [load for load in loads if isinstance(load, UniformLoad)]


def _static_reactions(basis: MemberBasis, member: DrawnMember, loads: Sequence[AppliedForce]) -> list[AppliedForce]:
    """The reactions of a truss that cannot balance. There are none unless equilibrium alone decides them."""
    nodes = {node.id: node for node in member.nodes}
    size = max(bounds_of(member).width, bounds_of(member).height)
    places = [
        AppliedForce(SUPPORT, nodes[part.node].x, nodes[part.node].y, 0.0, 0.0, part.plate or 0.0, part.width)._replace(
            has_plate=bool(part.plate), node=part.node
        )
        for part in member.supports
    ]
    restraints = [(index, axis) for index, part in enumerate(member.supports) for axis in part.fixed]
    columns = [(1, 0, -places[i].y / size) if axis == "x" else (0, 1, places[i].x / size) for i, axis in restraints]
    totals = np.array([(load.Fx, load.Fy, (load.x * load.Fy - load.y * load.Fx) / size) for load in loads])
    total = totals.reshape(-1, 3).sum(axis=0)
    matrix = np.array(columns, dtype=float).reshape(-1, 3).T
    sizes, _, rank, _ = np.linalg.lstsq(matrix, -total)
    if rank < len(restraints) or not np.allclose(matrix @ sizes, -total, atol=MINIMUM_FORCE):
        return []
    for (index, axis), force in zip(restraints, sizes.tolist(), strict=True):
        places[index] = places[index]._replace(Fx=force) if axis == "x" else places[index]._replace(Fy=force)
    return [on_its_face(basis.concrete, place) for place in places]


def forces_as_given(basis: MemberBasis, combination: CombinationResult) -> list[AppliedForce]:
    """List the factored loads, the self-weight and the reactions, each where it really acts.

    A drawn truss takes a force at its node, with a couple for any offset. Here the force is at its own point instead.

    Args:
        basis: The member under its code.
        combination: The load combination.

    Returns:
        The forces. The reactions are missing only if no truss balances and equilibrium alone does not decide them.
    """
    member = basis.member
    if not isinstance(member, DrawnMember):
        return list(combination.forces)
    factors = combination.combination
    loads = list(loads_on_outline(replace(member, loads=(), supports=()), basis.concrete, factors))
    for load in member.loads:
        alone = replace(member, loads=(load,), supports=(), edge_loads=(), self_weight=False)
        for force in loads_on_outline(alone, basis.concrete, factors):
            loads.append(force._replace(x=load.point[0], y=load.point[1]) if load.point else force)
    if not combination.assessment:
        return [*loads, *_static_reactions(basis, member, loads)]
    points = {support.node: support.point for support in member.supports}
    for force in (force for force in combination.forces if force.what == SUPPORT):
        x, y = points[force.node] or (force.x, force.y)
        loads.append(force._replace(x=x, y=y))
    return loads


def _face(basis: MemberBasis, force: AppliedForce, zone: Point) -> tuple[Point, Point]:
    """The point at which a force meets the concrete's edge, and the outward normal there.

    Where there is no outline, it meets its nodal zone, whose length and depth `zone` gives.
    """
    member = basis.member
    point = (force.x, force.y)
    if not isinstance(member, DrawnMember):
        is_below = force.what == SUPPORT or force.is_hung or force.y == 0
        return ((force.x, 0.0), (0.0, -1.0)) if is_below else (point, (0.0, 1.0))
    is_sideways = force.is_horizontal
    if not basis.concrete.is_known:
        x, y = bounds_of(member).centre
        is_below = force.y < y or (force.y == y and force.what == SUPPORT)
        outward = (1.0 if force.x > x else -1.0, 0.0) if is_sideways else (0.0, -1.0 if is_below else 1.0)
        return moved(point, outward, zone[not is_sideways] / 2), outward
    pushes_forward = force.Fx > 0 if is_sideways else force.what == SUPPORT or force.Fy > 0
    sign = -1.0 if pushes_forward else 1.0
    normals = [(side, 0.0) if is_sideways else (0.0, side) for side in (sign, -sign)]
    node = next((node.x, node.y) for node in member.nodes if node.id == force.node)
    if point != node and abs(point[1] - node[1]) > abs(point[0] - node[0]):
        return point, (0.0, 1.0 if point[1] > node[1] else -1.0)
    pressed, pulled = (basis.concrete.reach(node, *normal) for normal in normals)
    outward, distance = (normals[1], pulled) if pressed > _FAR_FACE * pulled else (normals[0], pressed)
    return moved(node, outward, distance) if point == node else point, outward


def point_forces(basis: MemberBasis, combination: CombinationResult) -> list[PointForce]:
    """Put the point loads and the reactions on the member's faces.

    Args:
        basis: The member under its code.
        combination: The load combination.

    Returns:
        One entry for each loaded place and for each support, even if its reaction is zero or unknown.
    """
    member = basis.member
    forces = [
        force for force in forces_as_given(basis, combination) if force.has_plate or force.node or force.is_horizontal
    ]
    zones = combination.assessment.zones if combination.assessment and not basis.concrete.is_known else {}
    sizes = {node.id: (zone.length, zone.depth) for node, zone in zones.items()}
    if isinstance(member, DrawnMember) and not any(force.what == SUPPORT for force in forces):
        nodes = {node.id: (node.x, node.y) for node in member.nodes}
        for part in member.supports:
            place = AppliedForce(SUPPORT, *nodes[part.node], 0.0, 0.0, part.plate or 0.0, part.width, node=part.node)
            forces.append(place._replace(is_horizontal=part.fixed == "x"))
    plates = {part.node: part.point for part in member.supports} if isinstance(member, DrawnMember) else {}
    by_place: dict[tuple[bool, Point, Point], list[AppliedForce]] = defaultdict(list)
    for force in forces:
        if force.what == SUPPORT and (point := plates.get(force.node)):
            force = force._replace(x=point[0], y=point[1])
        by_place[force.what == SUPPORT, *_face(basis, force, sizes.get(force.node, (0.0, 0.0)))].append(force)
    return [
        PointForce(
            *place,
            Fx=sum(force.Fx for force in together),
            Fy=sum(force.Fy for force in together),
            plate=max(force.length for force in together),
        )
        for place, together in by_place.items()
    ]


def distributed_loads(basis: MemberBasis, combination: CombinationResult) -> list[list[Step]]:
    """Add up the distributed loads on each edge. A rectangular member's weight counts as being on its top.

    Args:
        basis: The member under its code.
        combination: The load combination.

    Returns:
        Each unbroken length of load, as its steps from left to right. Neighbouring steps differ in intensity.
    """
    is_drawn = isinstance(basis.member, DrawnMember)
    by_edge: dict[tuple[float, int], list[AppliedForce]] = defaultdict(list)
    for force in forces_as_given(basis, combination):
        if not (force.has_plate or force.node or force.is_horizontal or (is_drawn and force.what == WEIGHT)):
            by_edge[force.y if is_drawn or not force.is_hung else 0.0, -1 if force.is_hung else 1].append(force)
    varying = [load for load in line_loads(basis.member) if load.w != load.w_to]
    runs = []
    for (y, side), on_edge in by_edge.items():
        line = LineLoad(on_edge)
        pieces = zip(pairwise(line.xs.tolist()), line.intensities.round(6).tolist(), strict=True)
        steps = []
        for w, alike in groupby(pieces, lambda piece: piece[1]):
            xs = [x for ends, _ in alike for x in ends]
            varies = any(load.start < (xs[0] + xs[-1]) / 2 < load.end for load in varying)
            steps.append(Step(xs[0], xs[-1], y, -w, side, varies))
        runs += [list(run) for is_loaded, run in groupby(steps, lambda step: step.w != 0) if is_loaded]
    return runs


def stated_steps(run: Sequence[Step]) -> list[tuple[Step, float]]:
    """Choose the steps whose intensity is written on a drawing.

    Args:
        run: An unbroken length of load.

    Returns:
        Each with that intensity, N/mm. A load that varies linearly is stated only at its two ends.
    """

    def slope(pair: tuple[Step, Step]) -> float:
        first, second = pair
        return 2 * (second.w - first.w) / (second.end - first.start) if first.varies and second.varies else 0.0

    slopes: list[list[Step]] = []
    for step in run:
        last = slopes[-1] if slopes else []
        rate = slope((last[-1], step)) if last else 0.0
        if rate and (len(last) == 1 or abs(rate / slope((last[0], last[1])) - 1) < 0.3):
            last.append(step)
        else:
            slopes.append([step])
    stated = []
    for steps in slopes:
        # The steps have the load's total and its centroid, and those two fix a straight line.
        length = steps[-1].end - steps[0].start
        middle = steps[0].start + length / 2
        mean = sum(step.w * (step.end - step.start) for step in steps) / length
        moment = sum(step.w * (step.end - step.start) * ((step.start + step.end) / 2 - middle) for step in steps)
        ends = [(steps[0], -1), (steps[-1], 1)][: len(steps)]
        stated += [(step, round(mean + side * 6 * moment / length**2, 4) + 0.0) for step, side in ends]
    return stated


def load_band(run: Sequence[Step], heaviest: float, height: float) -> list[Point]:
    """Outline the band that stands for a distributed load.

    Args:
        run: An unbroken length of load.
        heaviest: The maximum intensity on the member, N/mm.
        height: Of the band at that intensity, mm.

    Returns:
        The band's corners, mm.
    """
    outer = [
        (x, step.y + step.side * height * (0.3 + 0.7 * abs(step.w) / heaviest))
        for step in run
        for x in (step.start, step.end)
    ]
    return [(run[0].start, run[0].y), *outer, (run[-1].end, run[-1].y)]
