"""Moving a truss's nodes, so that its struts and nodal zones fit in the concrete and its ties are light."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.optimize import nnls
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from stm.autodesign.layout.domain import Domain
from stm.autodesign.layout.faces import cross
from stm.autodesign.layout.ground import LAWFUL_ANGLE, STRUT_COST, end_cost
from stm.autodesign.layout.topology import Frame
from stm.truss.analysis.truss import AXIS_TOLERANCE

_PENALTY = 3.0
"""A part that is twice as large as fits costs this many times the whole truss."""
_INSET_COST = 1.5
_RESERVE = 1.08
"""Struts and nodes are given this many times the size that they are estimated to need."""
_SHORTEST = 1.5
"""An element is at least this many times as long as it is wide."""
_BALANCE = 0.002
"""A node may be out of balance by this fraction of its largest force."""
_DEEPEST_TERMINAL = 0.15
"""A terminal's node lies within this fraction of the member's size from its face."""
_LARGEST_ZONE = 0.3
_STEPS = (0.08, 0.04, 0.02, 0.01, 0.005)
"""The distances by which nodes are moved, over the member's size."""
_PASSES = 3
_FLEXIBILITY = 3.0
"""A tie's strain over a strut's."""


class Shape:
    """A truss whose nodes are being moved. Elements that are horizontal or vertical stay so.

    Args:
        domain: The member.
        frame: The truss to start from.
    """

    def __init__(self, domain: Domain, frame: Frame) -> None:
        self.domain = domain
        self.points = frame.points
        self.ends = frame.ends
        count = len(frame.points)
        terminals = len(domain.terminals)
        self.caution = np.full(count, _RESERVE)
        """The factor on the sizes that are needed at each node. It grows where the check fails."""
        vectors = np.subtract(*frame.points[frame.ends.T[::-1]])
        self._is_along = [abs(vectors[:, 1 - axis]) < 1e-6 for axis in (0, 1)]
        is_square = self._is_along[0] | self._is_along[1]
        self._can_pull = is_square | (frame.forces > 0).any(axis=0)
        self._can_push = is_square | (frame.forces <= 0).any(axis=0)
        self._sizes = np.maximum(abs(frame.forces).max(axis=0), 0.01 * abs(frame.forces).max())
        self._first_forces = frame.forces
        self._free = np.ones((count, 2), dtype=bool)
        self._free[:terminals] = ~domain.holds
        self._plates = np.array([terminal.plate for terminal in domain.terminals] + [0.0] * (count - terminals))
        self._incidence = frame.ends[:, :, None] == np.arange(count)
        """Whether each end of each element is at each node."""
        self._scale = float(self._sizes @ np.hypot(*vectors.T)) * 0.4

    def _moves(self) -> Iterator[np.ndarray]:
        """Each set of nodes that can move together along an axis, as the displacement of every node."""
        count = len(self.points)
        terminals = self.domain.terminals
        for axis in (0, 1):
            across = self.ends[self._is_along[1 - axis]]
            _, lines = connected_components(
                coo_matrix((np.ones(len(across)), across.T), (count, count)), directed=False
            )
            is_fixed = np.zeros(count, dtype=bool)
            is_fixed[: len(terminals)] = [not (axis and terminal.inward[1]) for terminal in terminals]
            levels = self.points[:, axis]
            groups = [lines == line for line in np.unique(lines)] + [levels == level for level in np.unique(levels)]
            for group in {group.tobytes(): group for group in groups}.values():
                if not (group & is_fixed).any():
                    yield np.outer(group, np.eye(2)[axis])

    def _elastic_forces(self, matrix: np.ndarray, loads: np.ndarray, lengths: np.ndarray) -> np.ndarray:
        """In an indeterminate truss, the forces of least energy, as the check will find them."""
        signs = np.array([(1, -1)[side] for side in (0, 1) for _ in lengths])
        is_possible = np.concatenate([(self._first_forces > 0).any(axis=0), (self._first_forces <= 0).any(axis=0)])
        weights = np.sqrt(np.tile(lengths / self._sizes, 2) * np.where(signs > 0, _FLEXIBILITY, 1.0))[is_possible]
        coefficients = np.vstack([1e5 * (np.tile(matrix, 2) * signs)[:, is_possible], np.diag(weights / weights.max())])
        forces = np.zeros((len(loads), 2 * len(lengths)))
        for row, load in zip(forces, loads, strict=True):
            row[is_possible] = nnls(coefficients, np.concatenate([1e5 * load, 0 * weights]), maxiter=50 * len(weights))[
                0
            ]
        return forces[:, : len(lengths)] - forces[:, len(lengths) :]

    def forces(self, points: np.ndarray, every_combination: bool = False) -> np.ndarray | None:
        """Solve the truss.

        Args:
            points: Its nodes, mm.
            every_combination: Whether to solve them all, and not only the domain's patterns.

        Returns:
            The elements' forces in each, N; None if it cannot balance, or a support lifts.
        """
        loads = self.domain.loads(points)[slice(None) if every_combination else self.domain.patterns]
        external = np.zeros((len(loads), *points.shape))
        external[:, : loads.shape[1]] = loads
        vectors = points[self.ends[:, 1]] - points[self.ends[:, 0]]
        lengths = np.hypot(*vectors.T)
        if lengths.min() < 1:
            return None
        signs = self._incidence[:, 0].astype(float) - self._incidence[:, 1]
        matrix = np.einsum("en,ed->nde", signs, vectors / lengths[:, None])
        forces, _, rank, _ = np.linalg.lstsq(matrix[self._free], -external[:, self._free].T, rcond=1e-9)
        forces = forces.T
        if rank < len(lengths):
            forces = self._elastic_forces(matrix[self._free], -external[:, self._free], lengths)
        slight = 1e-7 * abs(forces).max()
        forces = forces * (((forces > slight) & self._can_pull) | ((forces < -slight) & self._can_push))
        remainders = np.einsum("nde,ke->knd", matrix, forces) + external
        largest = (abs(forces)[:, :, None] * abs(signs)).max(axis=1)
        is_balanced = (np.linalg.norm(remainders * self._free, axis=2) <= _BALANCE * largest + 5 * slight).all()
        lifts = (remainders[:, : len(self.domain.terminals), 1][:, self.domain.can_lift] > slight).any()
        return forces if is_balanced and not lifts else None

    def _struts_cross(self, starts: np.ndarray, vectors: np.ndarray, is_strut: np.ndarray) -> bool:
        starts = starts[is_strut]
        vectors = vectors[is_strut]
        offsets = starts - starts[:, None]
        straddles = cross(vectors[:, None], offsets) * cross(vectors[:, None], offsets + vectors) < -1.0
        return bool((straddles & straddles.T).any())

    def _overloads(self, points: np.ndarray, forces: np.ndarray, reaches: np.ndarray) -> np.ndarray | None:
        """Each size that is needed over the one that fits. None if the truss leaves the concrete or crosses itself."""
        domain = self.domain
        strengths = domain.strengths
        starts, ends = points[self.ends.T]
        lengths = np.hypot(*(ends - starts).T)
        tension, compression = (np.maximum(sign * forces, 0.0).max(axis=0) for sign in (1, -1))
        whole, of_strut = domain.faces.clearances(starts, ends)
        if whole.min() <= 0 or self._struts_cross(starts, ends - starts, compression > 0):
            return None
        # From here on there is a row for each end of each element.
        nodes = self.ends.T.ravel()
        away = np.vstack([ends - starts, starts - ends]) / np.tile(lengths, 2)[:, None]
        pull, push = (np.tile(values, 2) for values in (tension, compression))
        meets = (nodes[:, None] == nodes) & (push[:, None] > 0) & (pull > 0)
        np.fill_diagonal(meets, False)
        cosines = np.where(meets, away @ away.T, 0.0)
        angles = np.arccos(np.clip(cosines.max(axis=1), 0.0, 1.0))
        softening = np.arccos(np.clip(np.where(cosines > -math.cos(LAWFUL_ANGLE), abs(cosines), 0.0).max(axis=1), 0, 1))
        pulled = [np.bincount(nodes, pull * (abs(away[:, axis]) > AXIS_TOLERANCE), len(points)) > 0 for axis in (0, 1)]
        of_nodes = np.array([strengths.node(ties) for ties in range(3)])[np.add(*pulled, dtype=int)] / self.caution
        of_struts = np.tile(strengths.strut(softening).reshape(2, -1).min(axis=0), 2) / self.caution[nodes]
        widths = push / np.minimum(of_struts, of_nodes[nodes])
        depths = pull / of_nodes[nodes]
        spaces = np.minimum(2 * np.minimum(reaches[:, :2], reaches[:, 2:]), _LARGEST_ZONE * domain.size)
        for axis in (0, 1):
            # The bars of a line of ties are spread no wider than its narrowest place allows, and nor are its nodes.
            is_tie = self._is_along[axis] & (tension > 0)
            on_line = (abs(points[:, None, 1 - axis] - starts[:, 1 - axis]) < 1e-6) & is_tie & pulled[axis][:, None]
            spaces[:, 1 - axis] = np.minimum(spaces[:, 1 - axis], 2 * np.where(on_line, whole, np.inf).min(axis=1))
        zone_lengths = np.where(self._plates > 0, self._plates, spaces[:, 0])
        is_sloping = abs(away[:, 1]) >= AXIS_TOLERANCE
        fans = (4 * nodes + 2 * (away[:, 1] > 0) + (away[:, 0] > 0))[is_sloping]
        H, V, of_fans = (
            np.bincount(fans, values[is_sloping], 4 * len(points)).reshape(-1, 2, 2)
            for values in (widths * abs(away[:, 0]), widths * abs(away[:, 1]), widths)
        )
        shares = V / np.maximum(V.sum(axis=2, keepdims=True), 1e-9)
        fan_faces = (zone_lengths[:, None, None] * shares * V + spaces[:, 1, None, None] * H) / np.maximum(
            np.hypot(H, V), 1e-9
        )
        thrusts = [np.bincount(nodes, push * np.maximum(side * away[:, 0], 0.0), len(points)) for side in (1, -1)]
        sizes = np.maximum(widths, depths)
        zones = np.zeros(len(points))
        np.maximum.at(zones, nodes, sizes)
        gaps = np.linalg.norm(points[:, None] - points, axis=2) + np.diag(np.full(len(points), np.inf))
        return np.concatenate(
            [
                np.where(angles < LAWFUL_ANGLE, 1.3 + 3 * (LAWFUL_ANGLE - angles), 0.0),
                np.maximum(widths, domain.minimum_offset * (push > 0)) / np.tile(2 * of_strut, 2),
                np.maximum(depths / 2, domain.minimum_offset * (pull > 0)) / np.tile(whole, 2),
                np.maximum(_SHORTEST * sizes, 2 * domain.minimum_offset) / np.tile(lengths, 2),
                (of_fans / np.maximum(fan_faces, 1e-9)).ravel(),
                np.maximum(*thrusts) / of_nodes / spaces[:, 1],
                (domain.minimum_offset / domain.faces.distances(points).min(axis=1)) ** 2,
                self._offsets(points)
                / max(_DEEPEST_TERMINAL * domain.size, 1.5 * domain.minimum_offset + domain.stock.step),
                (np.add.outer(zones, zones) / 2 / gaps).max(axis=1),
            ]
        )

    def _offsets(self, points: np.ndarray) -> np.ndarray:
        terminals = self.domain.terminals
        return np.linalg.norm(points[: len(terminals)] - [terminal.point for terminal in terminals], axis=1)

    def _inset_cost(self, points: np.ndarray) -> float:
        """A terminal's node belongs near its face. Further in, it would shorten the ties but leave the face bare."""
        return _INSET_COST * self._scale * float(self._offsets(points).mean()) / self.domain.size

    def cost(self, points: np.ndarray) -> float:
        """Price the truss.

        Args:
            points: Its nodes, mm.

        Returns:
            Its ties and struts, their anchorage, and a penalty on whatever does not fit, N mm. It is infinite if the
            truss cannot stand.
        """
        reaches = self.domain.faces.reaches(points)
        forces = self.forces(points) if np.isfinite(reaches).all() and reaches.min() > 1 else None
        overloads = None if forces is None else self._overloads(points, forces, reaches)
        if forces is None or overloads is None:
            return math.inf
        lengths = np.hypot(*(points[self.ends[:, 1]] - points[self.ends[:, 0]]).T)
        tension, compression = (np.maximum(sign * forces, 0.0).max(axis=0) for sign in (1, -1))
        of_bars = tension * ~self._is_along[1]
        drops = np.subtract(*(np.bincount(self.ends[:, side], of_bars, len(points)) for side in (0, 1)))
        anchorage = abs(drops) @ end_cost(
            self.domain, np.where(drops > 0, reaches[:, 2], reaches[:, 0]) + self._plates / 2
        )
        penalty = _PENALTY * self._scale * np.maximum(overloads - 1, 0.0).sum()
        return float((tension + STRUT_COST * compression) @ lengths + anchorage + self._inset_cost(points) + penalty)

    def optimise(self) -> float:
        """Move the nodes by steps that shrink, for as long as that lowers the cost.

        Returns:
            The last cost.
        """
        cost = self.cost(self.points)
        moves = list(self._moves())
        for share in _STEPS:
            step = self.domain.stock.up(share * self.domain.size)
            for _ in range(_PASSES):
                before = cost
                for move in moves:
                    for sign in (1, -1):
                        if (trial := self.cost(self.points + sign * step * move)) < cost * (1 - 5e-4):
                            self.points = self.points + sign * step * move
                            cost = trial
                            break
                if cost == before:
                    break
        return cost
