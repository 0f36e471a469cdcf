"""A truss that the user draws: its forces, and what makes it inadmissible.

It need not be rigid, so long as it balances its loads. Of all the balanced forces with ties in tension and struts in
compression, an indeterminate truss takes those of least elastic energy, from the bars' and the struts' stiffness.
"""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.optimize import nnls

from stm.base.notices import Notice, say
from stm.member.combinations import SELF_WEIGHT, Combination
from stm.member.validated import DrawnElement, DrawnMember, NodeLoad, NodeSupport
from stm.truss.analysis.truss import AXIS_TOLERANCE, Bearing, Rebar, Truss, TrussElement, TrussNode
from stm.truss.checks.basis import MemberBasis
from stm.truss.field.concrete import Outline

ROUNDING = 0.005
"""A node may miss balance by this share of its greatest force, since drawn coordinates are rounded."""
_LISTED = 8
_LEAST = 1.0
"""The size of a plate or a node that has no room at all, mm. A size of 0 would count as not known."""


class Solved(NamedTuple):
    truss: Truss | None
    reactions: list[tuple[TrussNode, float, float]]
    """Each support's node, and its reaction to the right and upward."""
    faults: list[Notice]


def _contacts(member: DrawnMember) -> list[NodeSupport | NodeLoad]:
    return [*member.supports, *member.loads]


def _self_weight(
    member: DrawnMember, outline: Outline, nodes: dict[str, TrussNode]
) -> Iterator[tuple[TrussNode, float]]:
    """Shared by the lever rule among the nodes that have a load or a support, so the reactions are exact."""
    used = {part.node for part in _contacts(member)} if member.loads else set(nodes)
    at = {node.x: node for node in sorted(nodes.values(), key=lambda node: node.y) if node.id in used}
    xs = sorted(at)
    for area, x in outline.slices(xs):
        weight, right = (
            area * member.b * member.materials.unit_weight,
            min(max(int(np.searchsorted(xs, x)), 1), len(xs) - 1),
        )
        share = (x - xs[right - 1]) / (xs[right] - xs[right - 1]) if len(xs) > 1 else 1.0
        yield from ((at[xs[right - 1]], (1 - share) * weight), (at[xs[right]], share * weight))


def _plates(member: DrawnMember) -> dict[str, float]:
    """The shortest at each node that has any."""
    plates = [(part.node, part.plate) for part in _contacts(member) if part.plate]
    return dict(sorted(plates, key=lambda plate: -plate[1]))


def _counted_plate(basis: MemberBasis, member: DrawnMember, node: TrussNode, plate: float, upright: bool) -> float:
    """The length that is centred on the node, lies on concrete, and is not under the next plate too."""
    ux, uy = (0.0, 1.0) if upright else (1.0, 0.0)
    reaches = (basis.concrete.reach(node, way * ux, way * uy) for way in (1, -1))
    lengths, plates = [plate, *(2 * reach for reach in reaches if reach is not None)], _plates(member)
    for other in (other for other in member.nodes if other.id in plates and other.id != node.id):
        dx, dy = abs(other.x - node.x), abs(other.y - node.y)
        along, across = (dy, dx) if upright else (dx, dy)
        if across < AXIS_TOLERANCE * along:
            lengths.append(2 * along * plate / (plate + plates[other.id]))
    return plate if min(lengths) > (1 - ROUNDING) * plate else max(min(lengths), _LEAST)


def _bearing(
    basis: MemberBasis, member: DrawnMember, node: TrussNode, what: str, H: float, V: float, plate: float, width: float
) -> Bearing:
    """Under the greater of its two forces. Its confinement stops at the faces, and halfway to the next plate."""
    counted = _counted_plate(basis, member, node, plate, upright=abs(H) > V)
    reaches = [basis.concrete.reach(node, *way) or 0.0 for way in ((1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0))]
    plated = _plates(member).keys() - {node.id}
    gaps = [math.hypot(other.x - node.x, other.y - node.y) for other in member.nodes if other.id in plated]
    along = min(2 * min(reaches[:2]), *gaps, math.inf)
    room = min(member.b / width, along / plate, 1 + 4 * sum(reaches[2:]) / max(plate, width))
    toward = (-math.copysign(1.0, H), 0.0) if abs(H) > V else (0.0, 1.0 if what == "load" else -1.0)
    opening = basis.concrete.opening_under(node, *toward, counted)
    return Bearing(what, max(V, abs(H)), counted, width, max(room, 1.0), cut=counted < plate, undermined_by=opening)


def _loaded_nodes(basis: MemberBasis, member: DrawnMember, combination: Combination) -> dict[str, TrussNode]:
    nodes = {node.id: TrussNode(node.id, node.x, node.y) for node in member.nodes}
    for load in member.loads:
        node, factor = nodes[load.node], combination.factor(load.case)
        node.Fx, node.Fy = node.Fx + factor * load.H, node.Fy - factor * load.P
    for node in nodes.values():
        plates = [
            load for load in member.loads if load.node == node.id and load.plate and combination.factor(load.case)
        ]
        node.pulled = node.Fy > 0
        if plates and max(-node.Fy, abs(node.Fx)) > 0 and not node.pulled:
            plate, width = min(load.plate for load in plates if load.plate), min(load.width for load in plates)
            node.bearings = (_bearing(basis, member, node, "load", node.Fx, -node.Fy, plate, width),)
    if member.self_weight and isinstance(basis.concrete, Outline):
        for node, weight in _self_weight(member, basis.concrete, nodes):
            node.Fy -= combination.factor(SELF_WEIGHT) * weight
    return nodes


def _truss_element(basis: MemberBasis, drawn: DrawnElement, nodes: dict[str, TrussNode]) -> TrussElement:
    """A tie is no deeper than twice its distance from a face. Along a face that is its depth, unless one is given."""
    element = TrussElement(nodes[drawn.from_node], nodes[drawn.to_node], 0.0, drawn.width, drawn.depth)
    centre = drawn.depth / 2 if drawn.depth else None
    if isinstance(basis.concrete, Outline):
        near, far = basis.concrete.face_distance(element)
        element.boundary = far <= 0.55 * (drawn.width or 0.0)
        clearance = basis.concrete.clearance(element)
        if far - near < 0.01 * element.length and far < 0.15 * basis.h:
            element.depth, centre = min(drawn.depth or math.inf, max(2 * near, _LEAST)), near
        elif drawn.depth:
            element.depth = min(drawn.depth, max(2 * near, _LEAST))
        if clearance < min(centre or math.inf, 0.15 * basis.h):
            centre = clearance
    else:
        levels = [node.y for node in nodes.values()]
        element.boundary = element.start.y == element.end.y and element.start.y in (min(levels), max(levels))
    if drawn.bars:
        element.rebar = Rebar(drawn.bars, drawn.bars.area, drawn.end, drawn.end_strength, drawn.layers, centre)
    return element


def _flexibility(basis: MemberBasis, element: TrussElement, sign: int) -> float:
    if sign > 0 and element.rebar:
        return element.length / (basis.materials.E * element.rebar.area)
    return element.length / (4700 * math.sqrt(basis.materials.fc) * basis.member.b * (element.width or 1.0))


def _least_energy(
    basis: MemberBasis, elements: list[TrussElement], matrix: np.ndarray, loads: np.ndarray
) -> np.ndarray:
    """Balance first and energy second, with each element held to the signs that it can take."""
    ways = [
        (place, sign)
        for place, element in enumerate(elements)
        for sign in (1, -1)
        if (element.rebar if sign > 0 else element.width)
    ]
    places, signs = (np.array(column) for column in zip(*ways, strict=True))
    weights = np.sqrt([_flexibility(basis, elements[place], sign) for place, sign in ways])
    signed, scale = matrix[:, places] * signs, float(abs(loads).max(initial=0.0)) or 1.0
    weights /= weights.max()
    stacked = np.vstack([1e6 * signed, np.diag(weights)]), np.concatenate([1e6 * loads / scale, 0 * weights])
    sizes = nnls(*stacked, maxiter=50 * len(ways))[0] * scale
    sizes[sizes < 1e-8 * scale] = 0.0
    return np.bincount(places, signs * sizes, len(elements))


def _unbalanced(
    nodes: list[TrussNode], matrix: np.ndarray, free: np.ndarray, forces: np.ndarray
) -> list[tuple[TrussNode, float]]:
    """The nodes that miss balance by more than rounding, the worst first."""
    outer = np.array([(node.Fx, node.Fy) for node in nodes]).ravel()
    left = np.hypot(*np.where(free, matrix @ forces + outer, 0.0).reshape(-1, 2).T)
    greatest = np.maximum(abs(matrix * forces).max(axis=1), abs(outer)).reshape(-1, 2).max(axis=1)
    missed = np.flatnonzero(left > ROUNDING * greatest + 1e-6 * greatest.max())
    return sorted(((nodes[place], float(left[place])) for place in missed), key=lambda pair: -round(pair[1], 3))


def _why_not(
    nodes: list[TrussNode], elements: list[TrussElement], matrix: np.ndarray, free: np.ndarray, loads: np.ndarray
) -> Iterator[Notice]:
    forces = np.linalg.lstsq(matrix[free], loads)[0]
    missed = _unbalanced(nodes, matrix, free, forces)
    for node, force in missed[:_LISTED]:
        text = "Node {0} cannot balance: {1:force} is left over. Add an element or a support, or move a node."
        yield say("balance", text, node.id, force)
    for element, force in zip(elements, forces.tolist(), strict=True) if not missed else ():
        if abs(force) > 1e-6 * abs(forces).max() and not (element.rebar if force > 0 else element.width):
            text = "Strut {0} is in tension, {1:force}: give it bars." if force > 0 else (
                "Tie {0} is in compression, {1:force}: give it a width."
            )  # fmt: skip
            yield say("sign", text, element.name, abs(force))


def _cross(one: TrussElement, other: TrussElement) -> bool:
    def side(element: TrussElement, node: TrussNode) -> float:
        offset = (element.end.x - element.start.x) * (node.y - element.start.y) - (element.end.y - element.start.y) * (
            node.x - element.start.x
        )
        return 0.0 if abs(offset) < 1e-6 * element.length else offset

    ends = [side(one, other.start) * side(one, other.end), side(other, one.start) * side(other, one.end)]
    return max(ends) <= 0 and min(ends) < 0


def _obstructions(basis: MemberBasis, truss: Truss) -> Iterator[Notice]:
    for element in truss.elements:
        if element.force and isinstance(basis.concrete, Outline) and (how := basis.concrete.obstruction(element)):
            yield say("outline", f"{'Tie' if element.force > 0 else 'Strut'} {{0}} {how}.", element.name)
    for node in truss.nodes:
        for plate in (plate for plate in node.bearings if plate.undermined_by):
            text = "Opening {0} lies between node {1} and its {2} plate. Move it, or draw struts round it."
            yield say("outline", text, str(plate.undermined_by), node.id, plate.what)
    for one, other in combinations([element for element in truss.elements if element.force < 0], 2):
        if _cross(one, other):
            yield say("crossing", "Strut {0} crosses strut {1}. Struts may meet only at a node.", one.name, other.name)


def solve_drawn(basis: MemberBasis, member: DrawnMember, combination: Combination) -> Solved:
    by_id = _loaded_nodes(basis, member, combination)
    nodes, row = list(by_id.values()), {name: 2 * place for place, name in enumerate(by_id)}
    elements = [_truss_element(basis, drawn, by_id) for drawn in member.elements]
    matrix, free = np.zeros((2 * len(nodes), len(elements))), np.ones(2 * len(nodes), dtype=bool)
    for place, element in enumerate(elements):
        along = np.array([element.end.x - element.start.x, element.end.y - element.start.y]) / element.length
        for node, sign in ((element.start, 1), (element.end, -1)):
            matrix[row[node.id] : row[node.id] + 2, place] = sign * along
    given = {support.node: support.reactions.get(combination.name) for support in member.supports}
    for support in member.supports:
        free[row[support.node]] = "x" not in support.fixed
        free[row[support.node] + 1] = "y" not in support.fixed or given[support.node] is not None
        by_id[support.node].Fy += given[support.node] or 0.0
    outer = np.array([(node.Fx, node.Fy) for node in nodes]).ravel()
    forces = _least_energy(basis, elements, matrix[free], -outer[free])
    if _unbalanced(nodes, matrix, free, forces):
        faults = list(_why_not(nodes, elements, matrix, free, -outer[free]))
        return Solved(None, [], faults or [say("balance", "No forces balance every node.")])
    held, reactions = np.where(free, 0.0, -(matrix @ forces + outer)), []
    for support in member.supports:
        node, (Rx, Ry) = by_id[support.node], held[row[support.node] : row[support.node] + 2].tolist()
        node.Fx, node.Fy, Ry = node.Fx + Rx, node.Fy + Ry, Ry + (given[support.node] or 0.0)
        reactions.append((node, Rx, Ry))
        node.pulled = node.pulled or Ry < -1e-6 * abs(outer).sum()
        if support.plate and not node.pulled and max(Ry, abs(Rx)) > 0:
            node.bearings += (_bearing(basis, member, node, "support", Rx, Ry, support.plate, support.width),)
    for node in nodes:
        if node.bearings and isinstance(basis.concrete, Outline):
            node.depth = max(2 * min(basis.concrete.reach(node, 0.0, way) for way in (1.0, -1.0)), _LEAST)
    for element, force in zip(elements, forces.tolist(), strict=True):
        element.force = force
    truss = Truss(tuple(nodes), tuple(elements))
    return Solved(truss, sorted(reactions, key=lambda each: (each[0].x, each[0].y)), list(_obstructions(basis, truss)))
