"""A truss that the user draws, and its forces.

It need not be rigid, so long as it balances its loads. Of all the balanced forces with ties in tension and struts in
compression, an indeterminate truss takes those of minimum elastic energy, from the bars' and the struts' stiffness.

The equilibrium matrix has a column for each element, and two rows for each node: x and then y. `free` marks the rows
that no support restrains.
"""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import nnls

from stm.base.notices import Notice, say
from stm.member.combinations import Combination
from stm.member.validated import DrawnElement, DrawnMember
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.loads import LOAD, SUPPORT, AppliedForce, on_its_face, on_support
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


def _share_out(load: AppliedForce, nodes: Sequence[TrussNode]) -> None:
    """Share a load by the lever rule between two of these nodes, which are in order of x."""
    index = min(max(bisect_left(nodes, load.x, key=lambda node: node.x), 1), len(nodes) - 1)
    left = nodes[index - 1]
    right = nodes[index]
    right_share = (load.x - left.x) / (right.x - left.x) if len(nodes) > 1 else 1.0
    left.Fy += (1 - right_share) * load.Fy
    right.Fy += right_share * load.Fy


def _highest(nodes: Iterable[TrussNode]) -> list[TrussNode]:
    """The highest of these nodes at each x, from left to right."""
    highest_at = {node.x: node for node in sorted(nodes, key=lambda node: node.y)}
    return [highest_at[x] for x in sorted(highest_at)]


def lump(basis: MemberBasis, loads: Sequence[AppliedForce], nodes: Sequence[TrussNode]) -> None:
    """Add distributed loads to the forces of nodes. One on an edge goes to those that no opening hides from it.

    Args:
        basis: The member under its code.
        loads: The distributed loads, in slices.
        nodes: Those that may take them.
    """
    highest = _highest(nodes)
    for load in loads:
        in_sight = []
        if load.what == LOAD:
            lines = {node: ((load.x, load.y), node.point) for node in nodes if load.is_hung or node.y <= load.y}
            in_sight = _highest(node for node, line in lines.items() if not basis.concrete.obstruction(line))
        _share_out(load, in_sight if len(in_sight) > 1 else highest)


def _carriers(member: DrawnMember, loads: Sequence[AppliedForce]) -> list[set[str]]:
    """The sets of nodes that could take the distributed loads, the largest first. A mechanism needs a small one."""
    if all(load.node for load in loads):
        return [set()]
    supported = {support.node for support in member.supports}
    loaded = supported | {load.node for load in member.loads}
    if marked := {node.id for node in member.nodes if node.takes_loads}:
        return [loaded | marked]
    with_struts = {
        node for element in member.elements if element.width for node in (element.from_node, element.to_node)
    }
    candidates = [loaded | with_struts]
    if member.edge_loads:
        mid_height = (min(node.y for node in member.nodes) + max(node.y for node in member.nodes)) / 2
        upper = with_struts & {node.id for node in member.nodes if node.y > mid_height}
        candidates += [loaded | upper, upper or loaded]
    else:
        candidates += [loaded, supported | {load.node for load in loads if load.node}]
    return [ids for index, ids in enumerate(candidates) if ids not in candidates[:index]]


def _truss_element(drawn: DrawnElement, nodes: dict[str, TrussNode]) -> TrussElement:
    rebar = None
    if drawn.bars:
        rebar = Rebar(drawn.bars, drawn.bars.area, drawn.ends[0], drawn.end_strength, drawn.layers)
        if rebar.end != "stirrup":
            rebar = replace(rebar, ends=drawn.ends, bend_radius=drawn.bend_radius, details=drawn.details)
    ends = (nodes[drawn.from_node], nodes[drawn.to_node])
    return TrussElement(*ends, 0.0, drawn.width, drawn.depth, rebar, strut_class=drawn.strut_class)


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
    lump(basis, [load for load in loads if not load.node], [node for node in nodes if node.id in carriers])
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
    # A force that the user prescribes acts on its nodes as a load does.
    prescribed = np.array([drawn.forces.get(combination.name, math.nan) for drawn in member.elements])
    is_unknown = np.isnan(prescribed)
    forces = np.nan_to_num(prescribed)
    unknown = [element for element, force in zip(elements, prescribed, strict=True) if math.isnan(force)]
    if unknown:
        remaining = -(external + matrix @ forces)[free]
        forces[is_unknown] = _minimum_energy_forces(basis, unknown, matrix[free][:, is_unknown], remaining)
    if unbalanced := _unbalanced(nodes, matrix, free, forces):
        faults = list(_equilibrium_faults(nodes, elements, matrix, free, -external[free]))
        if not is_unknown.all():
            text = "With the prescribed forces, node {0} is out of balance by {1:force}. Change them, or give fewer."
            faults.insert(0, say("balance", text, unbalanced[0][0].id, unbalanced[0][1]))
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
        reaction = AppliedForce(SUPPORT, node.x, node.y, H, R, *plate, node.id)
        reactions.append(on_support(support, on_its_face(basis.concrete, reaction)))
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
        The solved truss and its reactions, or else why it cannot balance. The distributed loads go to as many nodes as
        the truss can balance.
    """
    solutions = []
    for carriers in _carriers(member, loads):
        solutions.append(_solve(basis, member, combination, loads, carriers))
        if solutions[-1].truss:
            return solutions[-1]
    return solutions[0 if member.edge_loads else -1]
