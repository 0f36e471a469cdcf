"""A truss that the user draws: its forces, and what makes it inadmissible.

It need not be rigid, so long as it balances its loads. Of all the balanced forces with ties in tension and struts in
compression, an indeterminate truss takes those of minimum elastic energy, from the bars' and the struts' stiffness.

The equilibrium matrix has a column for each element, and two rows for each node: x and then y. `free` marks the rows
that no support restrains.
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
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.concrete import Outline
from stm.truss.analysis.truss import AXIS_TOLERANCE, Bearing, Rebar, Truss, TrussElement, TrussNode

_ROUNDING = 0.005
"""A node may be out of balance by this fraction of its maximum force, since drawn coordinates are rounded."""
_MAXIMUM_NODES_LISTED = 8
_MINIMUM_SIZE = 1.0
"""The size of a plate or a node for which the concrete has no space, mm. A size of 0 would mean that it is unknown."""


class NodeReaction(NamedTuple):
    """The reaction at a support of a drawn truss.

    Args:
        node: The supported node.
        H, R: To the right and upward, N.
    """

    node: TrussNode
    H: float
    R: float


class DrawnSolution(NamedTuple):
    """A drawn truss under one combination.

    Args:
        truss: With its forces; None if it cannot balance the loads.
        reactions: From left to right.
        faults: Why there is no truss, or what makes it inadmissible.
    """

    truss: Truss | None
    reactions: list[NodeReaction]
    faults: list[Notice]


def _contacts(member: DrawnMember) -> list[NodeSupport | NodeLoad]:
    return [*member.supports, *member.loads]


def _self_weight(
    member: DrawnMember, outline: Outline, nodes: dict[str, TrussNode]
) -> Iterator[tuple[TrussNode, float]]:
    """Share the weight by the lever rule among the nodes that have a load or a support, so the reactions are exact."""
    carrying_ids = {contact.node for contact in _contacts(member)} if member.loads else set(nodes)
    highest_at = {node.x: node for node in sorted(nodes.values(), key=lambda node: node.y) if node.id in carrying_ids}
    xs = sorted(highest_at)
    for area, x in outline.slices(xs):
        weight = area * member.b * member.materials.unit_weight
        index = min(max(int(np.searchsorted(xs, x)), 1), len(xs) - 1)
        left = xs[index - 1]
        right = xs[index]
        right_share = (x - left) / (right - left) if len(xs) > 1 else 1.0
        yield highest_at[left], (1 - right_share) * weight
        yield highest_at[right], right_share * weight


def _plate_lengths(member: DrawnMember) -> dict[str, float]:
    """The length of the shortest plate at each node that has one."""
    plates = [(contact.node, contact.plate) for contact in _contacts(member) if contact.plate]
    return dict(sorted(plates, key=lambda plate: -plate[1]))


def _counted_plate(basis: MemberBasis, member: DrawnMember, node: TrussNode, plate: float, is_vertical: bool) -> float:
    """The length of plate that is centred on the node, lies on concrete, and does not overlap the next plate."""
    ux, uy = (0.0, 1.0) if is_vertical else (1.0, 0.0)
    reaches = (basis.concrete.reach(node, sign * ux, sign * uy) for sign in (1, -1))
    lengths = [plate, *(2 * reach for reach in reaches if reach is not None)]
    plates = _plate_lengths(member)
    for other in member.nodes:
        if other.id not in plates or other.id == node.id:
            continue
        dx = abs(other.x - node.x)
        dy = abs(other.y - node.y)
        along = dy if is_vertical else dx
        across = dx if is_vertical else dy
        if across < AXIS_TOLERANCE * along:
            lengths.append(2 * along * plate / (plate + plates[other.id]))
    return plate if min(lengths) > (1 - _ROUNDING) * plate else max(min(lengths), _MINIMUM_SIZE)


def _bearing(
    basis: MemberBasis, member: DrawnMember, node: TrussNode, what: str, H: float, V: float, plate: float, width: float
) -> Bearing:
    """A plate under the greater of its two forces. Confinement stops at the faces, and halfway to the next plate."""
    is_vertical = abs(H) > V
    counted = _counted_plate(basis, member, node, plate, is_vertical)
    directions = ((1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0))
    right, left, above, below = (basis.concrete.reach(node, *direction) or 0.0 for direction in directions)
    other_plates = _plate_lengths(member).keys() - {node.id}
    gaps = [math.hypot(other.x - node.x, other.y - node.y) for other in member.nodes if other.id in other_plates]
    available_length = min(2 * min(right, left), *gaps, math.inf)
    ratio = min(member.b / width, available_length / plate, 1 + 4 * (above + below) / max(plate, width))
    toward_plate = (-math.copysign(1.0, H), 0.0) if is_vertical else (0.0, 1.0 if what == "load" else -1.0)
    opening = basis.concrete.opening_under(node, *toward_plate, counted)
    return Bearing(what, max(V, abs(H)), counted, width, max(ratio, 1.0), cut=counted < plate, undermined_by=opening)


def _loaded_nodes(basis: MemberBasis, member: DrawnMember, combination: Combination) -> dict[str, TrussNode]:
    """The nodes by id, with their factored loads, their load plates and their share of the self-weight."""
    nodes = {node.id: TrussNode(node.id, node.x, node.y) for node in member.nodes}
    for load in member.loads:
        factor = combination.factor(load.case)
        nodes[load.node].Fx += factor * load.H
        nodes[load.node].Fy -= factor * load.P
    for node in nodes.values():
        plated_loads = [
            load for load in member.loads if load.node == node.id and load.plate and combination.factor(load.case)
        ]
        node.pulled = node.Fy > 0
        if plated_loads and max(-node.Fy, abs(node.Fx)) > 0 and not node.pulled:
            plate = min(load.plate for load in plated_loads if load.plate)
            width = min(load.width for load in plated_loads)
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
        nearest, furthest = basis.concrete.face_distance(element)
        element.boundary = furthest <= 0.55 * (drawn.width or 0.0)
        clearance = basis.concrete.clearance(element)
        maximum_depth = max(2 * nearest, _MINIMUM_SIZE)
        runs_along_face = furthest - nearest < 0.01 * element.length and furthest < 0.15 * basis.h
        if runs_along_face:
            element.depth = min(drawn.depth or math.inf, maximum_depth)
            centre = nearest
        elif drawn.depth:
            element.depth = min(drawn.depth, maximum_depth)
        if clearance < min(centre or math.inf, 0.15 * basis.h):
            centre = clearance
    else:
        ys = [node.y for node in nodes.values()]
        element.boundary = element.start.y == element.end.y and element.start.y in (min(ys), max(ys))
    if drawn.bars:
        element.rebar = Rebar(drawn.bars, drawn.bars.area, drawn.end, drawn.end_strength, drawn.layers, centre)
    return element


def _can_carry(element: TrussElement, force: float) -> bool:
    """Tension needs bars, and compression needs a width."""
    return bool(element.rebar if force > 0 else element.width)


def _flexibility(basis: MemberBasis, element: TrussElement, sign: int) -> float:
    """L / EA, of the bars in tension or of the concrete in compression, mm/N."""
    if sign > 0 and element.rebar:
        return element.length / (basis.materials.E * element.rebar.area)
    return element.length / (4700 * math.sqrt(basis.materials.fc) * basis.member.b * (element.width or 1.0))


def _minimum_energy_forces(
    basis: MemberBasis, elements: list[TrussElement], matrix: np.ndarray, loads: np.ndarray
) -> np.ndarray:
    """The element forces, with equilibrium weighted far above energy, and only of the signs that each can carry."""
    unknowns = [
        (index, sign) for index, element in enumerate(elements) for sign in (1, -1) if _can_carry(element, sign)
    ]
    indices, signs = (np.array(column) for column in zip(*unknowns, strict=True))
    weights = np.sqrt([_flexibility(basis, elements[index], sign) for index, sign in unknowns])
    weights /= weights.max()
    scale = float(abs(loads).max(initial=0.0)) or 1.0
    coefficients = np.vstack([1e6 * (matrix[:, indices] * signs), np.diag(weights)])
    targets = np.concatenate([1e6 * loads / scale, 0 * weights])
    magnitudes = nnls(coefficients, targets, maxiter=50 * len(unknowns))[0] * scale
    magnitudes[magnitudes < 1e-8 * scale] = 0.0
    return np.bincount(indices, signs * magnitudes, len(elements))


def _external_forces(nodes: list[TrussNode]) -> np.ndarray:
    return np.array([(node.Fx, node.Fy) for node in nodes]).ravel()


def _unbalanced(
    nodes: list[TrussNode], matrix: np.ndarray, free: np.ndarray, forces: np.ndarray
) -> list[tuple[TrussNode, float]]:
    """Each node that is out of balance by more than rounding, with its unbalanced force, the worst first."""
    external = _external_forces(nodes)
    residuals = np.hypot(*np.where(free, matrix @ forces + external, 0.0).reshape(-1, 2).T)
    maximum_forces = np.maximum(abs(matrix * forces).max(axis=1), abs(external)).reshape(-1, 2).max(axis=1)
    indices = np.flatnonzero(residuals > _ROUNDING * maximum_forces + 1e-6 * maximum_forces.max())
    return sorted(((nodes[index], float(residuals[index])) for index in indices), key=lambda pair: -round(pair[1], 3))


def _equilibrium_faults(
    nodes: list[TrussNode], elements: list[TrussElement], matrix: np.ndarray, free: np.ndarray, loads: np.ndarray
) -> Iterator[Notice]:
    """Why a truss cannot carry its loads: no forces balance a node, or an element needs a force of the wrong sign."""
    forces = np.linalg.lstsq(matrix[free], loads)[0]
    if unbalanced := _unbalanced(nodes, matrix, free, forces):
        text = "Node {0} cannot balance: {1:force} is left over. Add an element or a support, or move a node."
        for node, force in unbalanced[:_MAXIMUM_NODES_LISTED]:
            yield say("balance", text, node.id, force)
        return
    for element, force in zip(elements, forces.tolist(), strict=True):
        if abs(force) > 1e-6 * abs(forces).max() and not _can_carry(element, force):
            if force > 0:
                yield say("sign", "Strut {0} is in tension, {1:force}: give it bars.", element.name, force)
            else:
                yield say("sign", "Tie {0} is in compression, {1:force}: give it a width.", element.name, -force)


def _side(element: TrussElement, node: TrussNode) -> float:
    """Positive for a node to the left of the element's line, negative to its right, and 0 on it."""
    start = element.start
    end = element.end
    cross_product = (end.x - start.x) * (node.y - start.y) - (end.y - start.y) * (node.x - start.x)
    return 0.0 if abs(cross_product) < 1e-6 * element.length else cross_product


def _cross(first: TrussElement, second: TrussElement) -> bool:
    """Whether two elements cross, or one ends part of the way along the other."""
    products = [
        _side(first, second.start) * _side(first, second.end),
        _side(second, first.start) * _side(second, first.end),
    ]
    return max(products) <= 0 and min(products) < 0


def _geometry_faults(basis: MemberBasis, truss: Truss) -> Iterator[Notice]:
    """Elements that leave the concrete, openings under plates, and struts that cross."""
    if isinstance(basis.concrete, Outline):
        for element in truss.elements:
            if element.force and (obstruction := basis.concrete.obstruction(element)):
                yield say("outline", f"{'Tie' if element.force > 0 else 'Strut'} {{0}} {obstruction}.", element.name)
    for node in truss.nodes:
        for plate in node.bearings:
            if plate.undermined_by:
                text = "Opening {0} lies between node {1} and its {2} plate. Move it, or draw struts round it."
                yield say("outline", text, str(plate.undermined_by), node.id, plate.what)
    for first, second in combinations([element for element in truss.elements if element.force < 0], 2):
        if _cross(first, second):
            text = "Strut {0} crosses strut {1}. Struts may meet only at a node."
            yield say("crossing", text, first.name, second.name)


def _equilibrium_matrix(elements: list[TrussElement], x_rows: dict[str, int]) -> np.ndarray:
    matrix = np.zeros((2 * len(x_rows), len(elements)))
    for column, element in enumerate(elements):
        direction = np.array([element.end.x - element.start.x, element.end.y - element.start.y]) / element.length
        for node, sign in ((element.start, 1), (element.end, -1)):
            row = x_rows[node.id]
            matrix[row : row + 2, column] = sign * direction
    return matrix


def solve_drawn(basis: MemberBasis, member: DrawnMember, combination: Combination) -> DrawnSolution:
    """Find the forces and reactions of a drawn truss.

    Args:
        basis: The member under its code, for its concrete and its materials' stiffness.
        member: The member, with its nodes and elements.
        combination: The load factors. Its name selects any reactions that the user specifies.

    Returns:
        The solved truss, its reactions, and any faults of equilibrium or geometry.
    """
    nodes_by_id = _loaded_nodes(basis, member, combination)
    nodes = list(nodes_by_id.values())
    x_rows = {node.id: 2 * index for index, node in enumerate(nodes)}
    elements = [_truss_element(basis, drawn, nodes_by_id) for drawn in member.elements]
    matrix = _equilibrium_matrix(elements, x_rows)
    free = np.ones(2 * len(nodes), dtype=bool)
    # A reaction that the user specifies is applied as a load, in place of the vertical restraint.
    specified = {support.node: support.reactions.get(combination.name) for support in member.supports}
    for support in member.supports:
        row = x_rows[support.node]
        free[row] = "x" not in support.fixed
        free[row + 1] = "y" not in support.fixed or specified[support.node] is not None
        nodes_by_id[support.node].Fy += specified[support.node] or 0.0
    external = _external_forces(nodes)
    forces = _minimum_energy_forces(basis, elements, matrix[free], -external[free])
    if _unbalanced(nodes, matrix, free, forces):
        faults = list(_equilibrium_faults(nodes, elements, matrix, free, -external[free]))
        return DrawnSolution(None, [], faults or [say("balance", "No forces balance every node.")])
    restraint_forces = np.where(free, 0.0, -(matrix @ forces + external))
    reactions = []
    for support in member.supports:
        node = nodes_by_id[support.node]
        row = x_rows[support.node]
        H, R = restraint_forces[row : row + 2].tolist()
        node.Fx += H
        node.Fy += R
        R += specified[support.node] or 0.0
        reactions.append(NodeReaction(node, H, R))
        node.pulled = node.pulled or -1e-6 * abs(external).sum() > R
        if support.plate and not node.pulled and max(R, abs(H)) > 0:
            node.bearings += (_bearing(basis, member, node, "support", H, R, support.plate, support.width),)
    reactions.sort(key=lambda reaction: (reaction.node.x, reaction.node.y))
    for node in nodes:
        if node.bearings and isinstance(basis.concrete, Outline):
            node.depth = max(2 * min(basis.concrete.reach(node, 0.0, uy) for uy in (1.0, -1.0)), _MINIMUM_SIZE)
    for element, force in zip(elements, forces.tolist(), strict=True):
        element.force = force
    truss = Truss(tuple(nodes), tuple(elements))
    return DrawnSolution(truss, reactions, list(_geometry_faults(basis, truss)))
