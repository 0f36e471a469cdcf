"""Picking a lawful truss of few elements out of a ground structure.

The linear programme alone gives many elements, some of which cross. So it is solved again with a charge on each
element that falls as its force grows; conflicts are settled one by one, the strongest element first; and then each
node and element is left out in turn. Every step is a linear programme with one best answer, and their number is
fixed, so the result does not depend on the machine's speed.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from stm.autodesign.layout.faces import cross
from stm.autodesign.layout.ground import Ground

ELEMENT_COST = 0.04
"""Each element costs this fraction of the lightest truss."""
_SLIGHT_FORCE = 0.05
"""The charge on an unused element is spread over this force, in the largest load."""
_REWEIGHTINGS = 3
_MAXIMUM_CONFLICTS = 25
_MAXIMUM_OMISSIONS = 20
_SHORTLIST_NODES = 26


class Frame(NamedTuple):
    """A truss without sizes.

    Args:
        points: Its nodes, with the terminals' first, mm.
        ends: The indices of each element's nodes, from left to right or else upward.
        forces: Each element's force, with a row for each pattern of load and tension positive, N.
    """

    points: np.ndarray
    ends: np.ndarray
    forces: np.ndarray


def _split(ground: Ground, forces: np.ndarray) -> dict[tuple[int, int], np.ndarray]:
    """Divide the used candidates at the nodes that lie on them, and add the forces of those that overlap."""
    used = np.flatnonzero(forces.any(axis=0))
    nodes = np.unique(ground.ends[used])
    pieces: dict[tuple[int, int], np.ndarray] = defaultdict(lambda: np.zeros(len(forces)))
    for index in used:
        offsets = ground.points[nodes] - ground.points[ground.ends[index, 0]]
        along = offsets @ ground.directions[index]
        is_on = (abs(cross(ground.directions[index], offsets)) < 1e-6) & (along > -1e-6)
        is_on &= along < ground.lengths[index] + 1e-6
        for pair in pairwise(sorted(nodes[is_on].tolist(), key=lambda node: tuple(ground.points[node]))):
            pieces[pair] = pieces[pair] + forces[:, index] * (1 if ground.is_tie[index] else -1)
    return {pair: force for pair, force in pieces.items() if abs(force).max() > 1e-7}


def _frame(ground: Ground, forces: np.ndarray) -> Frame:
    pieces = _split(ground, forces)
    terminals = len(ground.domain.terminals)
    for node in sorted({node for pair in pieces for node in pair if node >= terminals}):
        meeting = sorted((pair for pair in pieces if node in pair), key=lambda pair: pair[0] == node)
        if len(meeting) == 2 and meeting[0][1] == meeting[1][0]:  # Two elements alone balance only in a line.
            pieces.pop(meeting[0])
            pieces[meeting[0][0], meeting[1][1]] = pieces.pop(meeting[1])
    for terminal in range(terminals):
        if not any(terminal in pair for pair in pieces):
            # A file's every node must be joined, even if nothing loads it.
            joined = {node for pair in pieces for node in pair}
            struts = [pair for pair in ground.ends[~ground.is_tie].tolist() if terminal in pair and joined & set(pair)]
            struts.sort(key=lambda pair: float(np.linalg.norm(np.subtract(*ground.points[pair]))))
            for first, second in (sorted(pair, key=lambda node: tuple(ground.points[node])) for pair in struts[:1]):
                pieces[first, second] = np.zeros(len(forces))
    nodes = np.union1d(np.arange(terminals), np.array(list(pieces), dtype=int))
    ends = np.searchsorted(nodes, np.array(list(pieces), dtype=int).reshape(-1, 2))
    return Frame(
        ground.points[nodes], ends, np.array(list(pieces.values())).reshape(-1, len(forces)).T * ground.unit_force
    )


class _Solution(NamedTuple):
    score: float
    forces: np.ndarray
    frame: Frame


class _Search:
    def __init__(self, ground: Ground, lightest: np.ndarray, capped: bool, on_step: Callable[[], None]) -> None:
        self.ground = ground
        self.capped = capped
        self.on_step = on_step
        self.charge = ELEMENT_COST * float(lightest.max(axis=0) @ ground.costs)

    def _solve(self, allowed: np.ndarray, earlier: np.ndarray, charge: float = 1.0) -> np.ndarray | None:
        """Solve with a charge on each element and each node, over the force that it had."""
        ground = self.ground
        sizes = earlier.max(axis=0)
        at_nodes = np.bincount(ground.ends.ravel(), np.repeat(sizes, 2), len(ground.points))
        of_nodes = 1 / (at_nodes + 4 * _SLIGHT_FORCE)
        of_nodes[: len(ground.domain.terminals)] = 0.0
        charges = 0.3 / (sizes + _SLIGHT_FORCE) + of_nodes[ground.ends].sum(axis=1)
        return ground.solve(allowed, ground.costs + charge * self.charge * charges, self.capped)

    def _rough_score(self, forces: np.ndarray) -> float:
        return float(forces.max(axis=0) @ self.ground.costs + self.charge * forces.any(axis=0).sum())

    def shortlist(self, lightest: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The candidates between the busiest nodes of several solutions, and the last of those solutions."""
        ground = self.ground
        forces = lightest
        traffic = np.zeros(len(ground.points))
        for charge in np.linspace(0.3, 1.0, _REWEIGHTINGS + 1).tolist():
            self.on_step()
            traffic += np.bincount(ground.ends.ravel(), np.repeat(forces.max(axis=0), 2), len(traffic))
            solved = self._solve(np.ones(len(ground.ends), dtype=bool), forces, charge)
            forces = forces if solved is None else solved
        is_kept = np.zeros(len(traffic), dtype=bool)
        is_kept[np.argsort(-traffic.round(6), kind="stable")[:_SHORTLIST_NODES]] = True
        is_kept &= traffic > 0
        is_kept[ground.ends[forces.any(axis=0)]] = True
        is_kept[: len(ground.domain.terminals)] = True
        return is_kept[ground.ends].all(axis=1), forces

    def lawful(self, allowed: np.ndarray, earlier: np.ndarray, ceiling: float = np.inf) -> _Solution | None:
        """Settle each conflict by keeping its strongest element or by dropping that, whichever is cheaper."""
        ground = self.ground
        self.on_step()
        forces = self._solve(allowed, earlier)
        for _ in range(_MAXIMUM_CONFLICTS):
            if forces is None or float(forces.max(axis=0) @ ground.costs) > ceiling:
                return None
            used = np.flatnonzero(forces.any(axis=0))
            by_force = used[np.argsort(-forces.max(axis=0)[used].round(6), kind="stable")].tolist()
            index = next((index for index in by_force if ground.conflicts(index, used).any()), None)
            if index is None:
                frame = _frame(ground, forces)
                return _Solution(
                    float(forces.max(axis=0) @ ground.costs) + self.charge * len(frame.ends), forces, frame
                )
            everything = np.arange(len(allowed))
            ways = (allowed & ~ground.conflicts(index, everything), allowed & (everything != index))
            solved = [(way, outcome) for way in ways if (outcome := self._solve(way, forces)) is not None]
            if not solved:
                return None
            # Keeping the element settles all its conflicts, so it is worth a little more.
            allowed, forces = min(
                solved, key=lambda pair: self._rough_score(pair[1]) - self.charge * (pair[0] is ways[0])
            )
        return None

    def _omissions(self, solution: _Solution) -> Iterator[np.ndarray]:
        """The candidates at each free node, and then each element, from the weakest."""
        ground = self.ground
        sizes = solution.forces.max(axis=0).round(6)
        traffic = np.bincount(ground.ends.ravel(), np.repeat(sizes, 2), len(ground.points))
        for node in np.argsort(traffic, kind="stable").tolist():
            if traffic[node] and node >= len(ground.domain.terminals):
                yield (ground.ends == node).any(axis=1)
        for index in np.argsort(sizes, kind="stable").tolist():
            if sizes[index]:
                yield np.arange(len(sizes)) == index

    def improved(self, allowed: np.ndarray, best: _Solution) -> list[_Solution]:
        """Every lawful truss that is met while nodes and elements are left out."""
        solutions = [best]
        tried: set[bytes] = set()
        for _ in range(_MAXIMUM_OMISSIONS):
            omitted = next((mask for mask in self._omissions(best) if mask.tobytes() not in tried), None)
            if omitted is None:
                break
            tried.add(omitted.tobytes())
            if solution := self.lawful(
                allowed & ~omitted, best.forces, best.score - self.charge * len(best.frame.ends) / 2
            ):
                solutions.append(solution)
                if solution.score < best.score * (1 - 1e-6):
                    best = solution
                    allowed = allowed & ~omitted
        return solutions


def frames(ground: Ground, on_step: Callable[[], None]) -> list[Frame]:
    """Find lawful trusses in a ground structure.

    Args:
        ground: The candidates.
        on_step: Called after each step of the work.

    Returns:
        Different trusses, the best first. There are none if no truss balances the loads.
    """
    everything = np.ones(len(ground.ends), dtype=bool)
    for capped in (True, False):
        if (lightest := ground.solve(everything, ground.costs, capped)) is None:
            continue
        search = _Search(ground, lightest, capped, on_step)
        allowed, forces = search.shortlist(lightest)
        if not (first := search.lawful(allowed, forces)) and (first := search.lawful(everything, forces)):
            is_kept = np.zeros(len(ground.points), dtype=bool)
            is_kept[ground.ends[allowed | first.forces.any(axis=0)]] = True
            allowed = is_kept[ground.ends].all(axis=1)
        if first:
            solutions = sorted(search.improved(allowed, first), key=lambda solution: round(solution.score, 6))
            return list({frame.points[frame.ends].tobytes(): frame for _, _, frame in solutions}.values())
    return []
