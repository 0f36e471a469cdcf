"""A truss that the user draws, and its forces.

It need not be rigid, so long as it balances its loads. Of all the balanced forces with ties in tension and struts in
compression, an indeterminate truss takes those of minimum elastic energy, from the bars' and the struts' stiffness.

The equilibrium matrix has a column for each element, and two rows for each node: x and then y. `free` marks the rows
that no support restrains.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import nnls

from stm.base.notices import Notice, say
from stm.member.combinations import Combination
from stm.member.validated import DrawnElement, DrawnMember
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.loads import SUPPORT, WEIGHT, AppliedForce, on_its_face
from stm.truss.analysis.truss import Rebar, Truss, TrussElement, TrussNode
from stm.truss.checks.admissibility import BALANCE_TOLERANCE

_MAXIMUM_NODES_LISTED = 8


class DrawnSolution(NamedTuple):
    """A drawn truss under one combination.

    Args:
        truss: With its forces; None if it cannot balance the loads.
        reactions: From left to right.
        faults: Why there is no truss.
    """

    truss: Truss | None
    reactions: list[AppliedForce]
    faults: list[Notice]


def _lump_weight(weight: Sequence[AppliedForce], nodes: Iterable[TrussNode]) -> None:
    """Share the weight by the lever rule among the highest of these nodes at each x, so the reactions are exact."""
    highest_at = {node.x: node for node in sorted(nodes, key=lambda node: node.y)}
    xs = sorted(highest_at)
    for part in weight:
        index = min(max(int(np.searchsorted(xs, part.x)), 1), len(xs) - 1)
        left = xs[index - 1]
        right = xs[index]
        right_share = (part.x - left) / (right - left) if len(xs) > 1 else 1.0
        highest_at[left].Fy += (1 - right_share) * part.Fy
        highest_at[right].Fy += right_share * part.Fy


def _weight_carriers(member: DrawnMember, loads: Sequence[AppliedForce]) -> list[set[str]]:
    """The sets of nodes that could take the self-weight, the largest first. A mechanism needs a small one."""
    if not any(load.what == WEIGHT for load in loads):
        return [set()]
    supported = {support.node for support in member.supports}
    loaded = supported | {load.node for load in member.loads}
    with_struts = {
        node for element in member.elements if element.width for node in (element.from_node, element.to_node)
    }
    candidates = [loaded | with_struts, loaded, supported | {load.node for load in loads if load.node}]
    return [ids for index, ids in enumerate(candidates) if ids not in candidates[:index]]


def _truss_element(drawn: DrawnElement, nodes: dict[str, TrussNode]) -> TrussElement:
    rebar = Rebar(drawn.bars, drawn.bars.area, drawn.ends[0], drawn.end_strength, drawn.layers) if drawn.bars else None
    return TrussElement(nodes[drawn.from_node], nodes[drawn.to_node], 0.0, drawn.width, drawn.depth, rebar)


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
    indices = np.flatnonzero(residuals > BALANCE_TOLERANCE * maximum_forces + 1e-6 * maximum_forces.max())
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


def _equilibrium_matrix(elements: list[TrussElement], x_rows: dict[str, int]) -> np.ndarray:
    matrix = np.zeros((2 * len(x_rows), len(elements)))
    for column, element in enumerate(elements):
        direction = np.array([element.end.x - element.start.x, element.end.y - element.start.y]) / element.length
        for node, sign in ((element.start, 1), (element.end, -1)):
            row = x_rows[node.id]
            matrix[row : row + 2, column] = sign * direction
    return matrix


def _solve(
    basis: MemberBasis, member: DrawnMember, combination: Combination, loads: Sequence[AppliedForce], carriers: set[str]
) -> DrawnSolution:
    nodes_by_id = {node.id: TrussNode(node.id, node.x, node.y) for node in member.nodes}
    nodes = list(nodes_by_id.values())
    for load in loads:
        if load.node:
            nodes_by_id[load.node].Fx += load.Fx
            nodes_by_id[load.node].Fy += load.Fy
    _lump_weight([load for load in loads if load.what == WEIGHT], (node for node in nodes if node.id in carriers))
    x_rows = {node.id: 2 * index for index, node in enumerate(nodes)}
    elements = [_truss_element(drawn, nodes_by_id) for drawn in member.elements]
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
        plate = (support.plate or 0.0, support.width, bool(support.plate))
        reactions.append(on_its_face(basis.concrete, AppliedForce(SUPPORT, node.x, node.y, H, R, *plate, node.id)))
    reactions.sort(key=lambda reaction: (reaction.x, reaction.y))
    for element, force in zip(elements, forces.tolist(), strict=True):
        element.force = force
    return DrawnSolution(Truss(tuple(nodes), tuple(elements)), reactions, [])


def solve_drawn(
    basis: MemberBasis, member: DrawnMember, combination: Combination, loads: Sequence[AppliedForce]
) -> DrawnSolution:
    """Find the forces and reactions of a drawn truss.

    Args:
        basis: The member under its code, for its materials' stiffness.
        member: The member, with its nodes and elements.
        combination: Its name selects any reactions that the user specifies.
        loads: The factored loads and self-weight.

    Returns:
        The solved truss and its reactions, or else why it cannot balance. The self-weight goes to as many nodes as the
        truss can balance.
    """
    for carriers in _weight_carriers(member, loads):
        solution = _solve(basis, member, combination, loads, carriers)
        if solution.truss:
            break
    return solution
