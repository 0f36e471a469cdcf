"""The ground structure: every strut and tie that could join the nodes of a grid, and the lightest use of them."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from stm.autodesign.layout.domain import Domain
from stm.autodesign.layout.faces import cross
from stm.codes.code import MINIMUM_ANGLE

STRUT_COST = 0.1
"""The cost of a strut over that of a tie, for the same force and length."""
LAWFUL_ANGLE = MINIMUM_ANGLE + math.radians(0.3)
_OVERLOAD = 1.25
"""An element may carry this many times what fits in the concrete, since its nodes will be moved."""
_LONGEST_STRUT = 3.0
"""A sloping strut is at most this many times the member's size long."""
_HOOK_LENGTH = 400.0
_FRP_LENGTH = 900.0
"""The usual length of a steel hook and of a straight FRP bar, mm."""
_SHORT_END = 3.0
"""Each mm that a tie lacks of that length costs as much as this many mm of the tie."""


def end_cost(domain: Domain, available: np.ndarray) -> np.ndarray:
    """Price the anchorage of a horizontal or sloping tie.

    Args:
        domain: The member.
        available: The length beyond its node, with half of any plate, mm.

    Returns:
        The length of tie that costs as much, mm.
    """
    usual = _HOOK_LENGTH if domain.member.materials.steel else _FRP_LENGTH
    return min(usual, domain.size / 4) / 2 + _SHORT_END * np.maximum(usual + domain.member.cover - available, 0.0)


class Ground:
    """The candidates for a truss. Lengths are in the member's size, and forces in its largest load.

    Args:
        domain: The member.
        points: The nodes, with the terminals' first, mm.
        diagonal_ties: Whether ties may slope.
    """

    def __init__(self, domain: Domain, points: np.ndarray, diagonal_ties: bool) -> None:
        self.domain = domain
        self.points = points
        self._loads = domain.loads(points)[domain.patterns]
        self.unit_force = float(abs(self._loads).max()) or 1.0
        pairs = np.column_stack(np.triu_indices(len(self.points), 1))
        starts, ends = self.points[pairs.T]
        lengths = np.hypot(*(ends - starts).T)
        directions = (ends - starts) / lengths[:, None]
        whole, of_strut = domain.faces.clearances(starts, ends)
        from_axis = np.arcsin(abs(directions).min(axis=1))
        is_square = from_axis < 1e-9
        is_strut = (of_strut > 0.3 * domain.minimum_offset) & (is_square | (lengths < _LONGEST_STRUT * domain.size))
        is_tie = (whole >= 0.9 * domain.minimum_offset) & (is_square | (diagonal_ties & (from_axis > math.radians(30))))
        chosen = np.concatenate([np.flatnonzero(is_tie), np.flatnonzero(is_strut)])
        self.ends = pairs[chosen]
        """Each candidate's two nodes. The ties come first."""
        self.is_tie = np.arange(len(chosen)) < is_tie.sum()
        self.directions = directions[chosen]
        self.lengths = lengths[chosen]
        strengths = domain.strengths
        of_struts = strengths.strut(np.where(is_square, math.pi / 2, np.maximum(from_axis, math.radians(35))))[chosen]
        widths = np.minimum(2 * np.where(self.is_tie, whole[chosen], of_strut[chosen]), self.lengths / 1.5)
        self.capacities = _OVERLOAD * widths * np.where(self.is_tie, strengths.node(1), of_struts) / self.unit_force
        costs = np.where(
            self.is_tie, self.lengths + self._anchorage(), STRUT_COST * (self.lengths + domain.minimum_offset)
        )
        # A slight difference between all the costs leaves one best truss, whichever way the solver goes.
        self.costs = costs / domain.size * (1 + 1e-4 * (np.arange(len(chosen)) * 0.6180339887 % 1))
        self._build_constraints()

    def _anchorage(self) -> np.ndarray:
        """The length of tie that its two ends cost. A vertical tie is of stirrups, which need no length."""
        domain = self.domain
        reaches = domain.faces.reaches(self.points)
        reaches[: len(domain.terminals)] += np.array([[terminal.plate / 2] for terminal in domain.terminals])
        is_rightward = self.directions[:, 0] > 0
        beyond = (reaches[self.ends[:, 0], 2 * is_rightward], reaches[self.ends[:, 1], 2 * ~is_rightward])
        of_bars = sum(end_cost(domain, available) for available in beyond)
        return np.where(abs(self.directions[:, 0]) < 1e-9, 2 * domain.minimum_offset, of_bars)

    def _build_constraints(self) -> None:
        """The unknowns are each candidate's force in each pattern, and then each tie's largest force."""
        domain = self.domain
        count = len(self.ends)
        ties = int(self.is_tie.sum())
        patterns = len(domain.patterns)
        pulls = self.directions * np.where(self.is_tie, 1.0, -1.0)[:, None]
        dofs = 2 * self.ends[:, :, None] + np.arange(2)
        entries = (np.stack([pulls, -pulls], axis=1).ravel(), (dofs.ravel(), np.repeat(np.arange(count), 4)))
        equilibrium = sparse.coo_matrix(entries, shape=(2 * len(self.points), count))
        of_ties = sparse.eye(ties, count)
        matrix = sparse.bmat(
            [
                [sparse.kron(sparse.eye(patterns), equilibrium), None],
                [sparse.kron(sparse.eye(patterns), of_ties), -sparse.kron(np.ones((patterns, 1)), sparse.eye(ties))],
            ],
            format="csr",
        )
        matrix.eliminate_zeros()
        upper = np.zeros((patterns, len(self.points), 2))
        terminals = len(domain.terminals)
        upper[:, :terminals] = -self._loads / self.unit_force
        lower = upper.copy()
        lower[:, :terminals][:, domain.holds] = -np.inf
        upper[:, :terminals][:, domain.holds & ~np.outer(domain.can_lift, [False, True])] = np.inf
        lower_limits = np.concatenate([lower.ravel(), np.full(patterns * ties, -np.inf)])
        upper_limits = np.concatenate([upper.ravel(), np.zeros(patterns * ties)])
        is_equal = lower_limits == upper_limits
        is_limited = ~is_equal & np.isfinite(upper_limits)
        self._equalities = (matrix[is_equal].tocsc(), upper_limits[is_equal])
        self._inequalities = (matrix[is_limited].tocsc(), upper_limits[is_limited])

    def solve(self, allowed: np.ndarray, costs: np.ndarray, capped: bool = True) -> np.ndarray | None:
        """Find the cheapest forces that balance every pattern of load, by linear programming with HiGHS.

        Args:
            allowed: Whether each candidate may be used.
            costs: Of each candidate, for a unit force.
            capped: Whether the forces are limited to what fits in the concrete.

        Returns:
            The size of each candidate's force, with a row for each pattern; None if no forces balance.
        """
        patterns = len(self.domain.patterns)
        used = np.flatnonzero(allowed)
        ties = used[self.is_tie[used]]
        columns = np.concatenate(
            [(used + len(allowed) * np.arange(patterns)[:, None]).ravel(), patterns * len(allowed) + ties]
        )
        prices = np.concatenate(
            [np.tile(costs[used] * np.where(self.is_tie[used], 1e-3, 1.0), patterns) / patterns, costs[ties]]
        )
        limits = (
            np.concatenate([np.tile(self.capacities[used], patterns), np.full(len(ties), np.inf)]) if capped else np.inf
        )
        if not len(columns):
            return None
        A_eq, b_eq = self._equalities
        A_ub, b_ub = self._inequalities
        bounds = np.column_stack([np.zeros(len(columns)), np.broadcast_to(limits, len(columns))])
        solution = linprog(prices, A_ub[:, columns], b_ub, A_eq[:, columns], b_eq, bounds, method="highs-ds")
        if not solution.success:
            return None
        forces = np.zeros((patterns, len(allowed)))
        forces[:, used] = solution.x[: patterns * len(used)].reshape(patterns, -1)
        return np.round(forces, 9) * (forces > 1e-7)

    def conflicts(self, index: int, others: Sequence[int] | np.ndarray) -> np.ndarray:
        """Find the candidates that cannot be in one truss with another.

        Args:
            index: That one.
            others: Those to test.

        Returns:
            Whether each of them is a strut that crosses this strut, or meets it as a strut and a tie at too sharp an
            angle.
        """
        direction = self.directions[index]
        sines = cross(direction, self.directions[others])
        cosines = self.directions[others] @ direction
        offsets = self.points[self.ends[others, 0]] - self.points[self.ends[index, 0]]
        divisors = np.where(abs(sines) > 1e-9, sines, np.nan)
        s = cross(offsets, self.directions[others]) / divisors / self.lengths[index]
        t = cross(offsets, direction) / divisors / self.lengths[others]
        margin = 1e-7
        touch = (s > -margin) & (s < 1 + margin) & (t > -margin) & (t < 1 + margin)
        within_this, within_other = ((share > margin) & (share < 1 - margin) for share in (s, t))
        # Two that meet at their ends, and lead away from one another, make an obtuse angle.
        is_acute = within_this | within_other | (cosines * (0.5 - s) * (0.5 - t) > 0)
        is_sharp = touch & is_acute & (abs(sines) < math.sin(LAWFUL_ANGLE))
        are_struts = ~self.is_tie[others] & ~self.is_tie[index]
        return np.where(are_struts, within_this & within_other, is_sharp & (self.is_tie[others] != self.is_tie[index]))
