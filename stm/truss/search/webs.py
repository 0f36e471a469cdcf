"""The family of webs from which a shear span's is chosen, and their struts and ties, for many candidates at once.

Struts may not cross, so the vertical ties' positions and forces settle the whole web: the force that enters nearest the
support leaves nearest it too. The family does not depend on the size of the loads or on the materials. That is why the
load factor changes smoothly with the member, and never falls as a material is made stronger.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stm.codes.code import MINIMUM_ANGLE
from stm.truss.field.bars import MAXIMUM_BAND
from stm.truss.search.shear_spans import ShearSpan, SpanPoint

MINIMUM_RUN = math.tan(MINIMUM_ANGLE) * (1 + 1e-6)
"""A strut that meets a vertical tie runs at least this many lever arms, to keep 25° from it."""
MAXIMUM_RUN = 1 / MINIMUM_RUN
"""No strut runs more than this many lever arms, to keep 25° from the chords."""

CANDIDATE = np.dtype(
    [
        ("span", int),
        ("pivot", float),
        ("ties", int),
        ("layout", int),
        ("share", float),
        ("top", float),
        ("bottom", float),
    ]
)
"""One web with its chords. Its `ties` divide the length up to the load at `pivot` by one of the layouts below.
`share` is from 0, for the minimum force in those ties, to 1 for the maximum. `top` and `bottom` are from each face to
its chord, mm."""

_LAYOUTS = np.array([(1.0, 1.0, 1.6), (0.0, 0.0, 1.1), (0.65, 1.0, 1.35), (1.0, 0.65, 0.9)])
"""The first and the last panel over the others, and the spacing of any ties beyond the pivot over the lever arm.
With 0, the end panels are those that give every tie the same band, clear of the plates."""
_SHARES = (0.0, 1.0, 0.15, 0.3, 0.45, 0.6, 0.8)
_MANY_TIES = 12


def candidates(number: int, span: ShearSpan, lever_arm: float) -> np.ndarray:
    """List the webs of one span.

    Args:
        number: The span's index.
        span: The span.
        lever_arm: The maximum that the member could have, mm.

    Returns:
        The candidates, the plainest first. Their chords are not set.
    """
    by_moment = sorted(span.heads, key=lambda head: -round(math.log(head.force * head.s + 1e-30), 6))
    rows = [(number, 0.0, 0, layout, 0.0, 0.0, 0.0) for layout in (0, 1)]
    for pivot in dict.fromkeys((by_moment[0].s, span.length, *(head.s for head in by_moment[1:2]))):
        panels = max(math.ceil(pivot / (MAXIMUM_RUN * lever_arm)), 2)
        counts = dict.fromkeys((panels, panels + 1, math.ceil(1.7 * panels), math.ceil(2.2 * panels)))
        for count in counts if pivot > MINIMUM_RUN * lever_arm else ():
            if count == panels or pivot / count > 0.7 * MINIMUM_RUN * lever_arm:
                layouts = range(len(_LAYOUTS) if count <= min(panels + 1, _MANY_TIES) else 2)
                # The share matters most where a direct strut could take some load, and not at all for one far load.
                shares = _SHARES[: 1 if count > _MANY_TIES or (count == panels and len(span.heads) == 1) else 2]
                shares = _SHARES if count == 2 and span.heads[0].s < MAXIMUM_RUN * lever_arm else shares
                rows += [(number, pivot, count - 1, layout, share, 0.0, 0.0) for layout in layouts for share in shares]
    return np.array(rows, dtype=CANDIDATE)


class Points(NamedTuple):
    """The fields of `SpanPoint` as arrays, with a row for each candidate and a column for each point."""

    s: np.ndarray
    force: np.ndarray
    length: np.ndarray
    thickness: np.ndarray
    plate: np.ndarray
    uniform_share: np.ndarray
    hanger: np.ndarray
    hanger_strain: np.ndarray


def padded(points_by_span: Sequence[Sequence[SpanPoint]]) -> np.ndarray:
    """Put the points of all the spans in one array.

    Args:
        points_by_span: The feet, or the heads, of each span.

    Returns:
        An array by field, span and point. A span with fewer points has its last one repeated, without its force.
    """
    count = max(map(len, points_by_span))
    rows = [[*points, *[SpanPoint(points[-1].s, 0.0)] * (count - len(points))] for points in points_by_span]
    return np.array(rows).transpose(2, 0, 1)


def side_by_side(*parts: np.ndarray) -> np.ndarray:
    """Join the columns of some arrays, as `np.hstack` does but with less overhead.

    Args:
        *parts: Each has a row for each candidate.

    Returns:
        The columns of them all.
    """
    return np.concatenate(parts, axis=1)


def _of_rows(table: np.ndarray, spans: np.ndarray) -> Points:
    count = int((table[1] > 0).sum(axis=1)[spans].max())
    return Points(*table[:, :, :count].take(spans, axis=1))


def _tie_positions(rows: np.ndarray, z: np.ndarray, length: np.ndarray) -> np.ndarray:
    """The ties up to the pivot, followed by as many as could be needed to reach the end of the span."""
    first, last, spacing = _LAYOUTS[rows["layout"]].T[:, :, None]
    pivot = rows["pivot"][:, None]
    ties = rows["ties"][:, None]
    band = np.maximum(pivot - 2 * MINIMUM_RUN * z, 0.0) / np.maximum(ties, 1)
    panel = np.where(first > 0, pivot / np.maximum(ties - 1 + first + last, 1e-9), band)
    start = np.where(first > 0, first * panel, MINIMUM_RUN * z + band / 2)
    end = np.where(ties > 0, start + (ties - 1) * panel, 0.0)
    beyond = np.ceil(np.maximum(length - end - MAXIMUM_RUN * z, 0.0) / (spacing * z))
    numbers = np.arange(max(int((ties + beyond).max()), 1))
    return np.where(numbers < ties, start + numbers * panel, end + (numbers - ties + 1) * spacing * z)


def _up_to(points: Points, s: np.ndarray) -> np.ndarray:
    """The force of all the points up to each of these positions."""
    total = np.zeros_like(s)
    for position, force in zip(points.s.T, points.force.T, strict=True):
        total += (position[:, None] <= s) * force[:, None]
    return total


def _tie_forces(rows: np.ndarray, z: np.ndarray, feet: Points, heads: Points, s: np.ndarray) -> np.ndarray:
    """A tie must carry what the previous foot cannot reach, and may carry all that its own foot can."""
    earlier_feet = np.where(feet.s[:, None, :] < s[:, :, None], feet.s[:, None, :], 0.0).max(axis=2)
    previous = np.maximum(earlier_feet, side_by_side(np.zeros_like(z), s[:, :-1]))
    entered = _up_to(feet, s)
    minimum = np.maximum(entered - _up_to(heads, np.maximum(previous + MAXIMUM_RUN * z, s)), 0.0)
    maximum = np.maximum(entered - _up_to(heads, s + MINIMUM_RUN * z), minimum)
    share = rows["share"][:, None] * (np.arange(s.shape[1]) < rows["ties"][:, None])
    forces = minimum + share * (maximum - minimum)
    return np.where(forces > 1e-8 * feet.force[:, :1], forces, 0.0)


def force_before(s: np.ndarray, forces: np.ndarray) -> np.ndarray:
    """Accumulate forces in order of position.

    Args:
        s, forces: A row of positions, mm, and of forces, N, for each candidate.

    Returns:
        The sum of the forces that come before each one, N.
    """
    order = s.argsort(axis=1, kind="stable") + np.arange(0, s.size, s.shape[1])[:, None]
    up_to = np.empty(s.size)
    up_to[order] = forces.take(order).cumsum(axis=1)
    return up_to.reshape(s.shape) - forces


class Webs:
    """The struts and ties of many candidates.

    Each array has a row for each candidate. The columns of the feet are the external forces and then the ties, and so
    are those of the heads. An array of struts is by candidate, foot and head.

    Args:
        rows: The candidates.
        h: The member's height, mm.
        feet, heads: The points of all the spans, from `padded`.
    """

    def __init__(self, rows: np.ndarray, h: float, feet: np.ndarray, heads: np.ndarray) -> None:
        self.rows = rows
        self.z = z = (h - rows["top"] - rows["bottom"])[:, None]
        self.feet = _of_rows(feet, rows["span"])
        self.heads = _of_rows(heads, rows["span"])
        self.length = self.heads.s[:, -1:]
        tie_s = _tie_positions(rows, z, self.length)
        tie_forces = _tie_forces(rows, z, self.feet, self.heads, tie_s)
        used = int(np.flatnonzero(tie_forces.any(axis=0)).max(initial=0)) + 1
        self.tie_s = tie_s[:, :used]
        self.tie_forces = tie_forces[:, :used]
        self.foot_s, self.head_s = (side_by_side(points.s, self.tie_s) for points in (self.feet, self.heads))
        self.foot_forces, self.head_forces = (
            side_by_side(points.force, self.tie_forces) for points in (self.feet, self.heads)
        )
        self.foot_ties, self.head_ties = (
            side_by_side(points.hanger, self.tie_forces) for points in (self.feet, self.heads)
        )
        """The force of the vertical tie at each foot and head, N."""
        entered = force_before(self.foot_s, self.foot_forces)[:, :, None]
        left = force_before(self.head_s, self.head_forces)[:, None, :]
        flows = np.minimum(entered + self.foot_forces[:, :, None], left + self.head_forces[:, None, :])
        flows -= np.maximum(entered, left)
        self.is_strut = flows > 1e-9 * self.feet.force[:, :1, None]
        self.flows = flows * self.is_strut
        """The vertical force of each strut, N."""
        self.runs = self.head_s[:, None, :] - self.foot_s[:, :, None]
        self.bands = self._bands()

    def is_admissible(self) -> np.ndarray:
        """Whether every strut of each candidate is 25° or more from the chords and the vertical ties at its ends."""
        z = self.z[:, :, None] * (1 + 1e-9)
        meets_tie = (self.foot_ties > 0)[:, :, None] | (self.head_ties > 0)[:, None, :]
        breaks_rule = (self.runs > MAXIMUM_RUN * z) | (self.runs < meets_tie * MINIMUM_RUN * z * (1 - 1e-8))
        return ~(self.is_strut & breaks_rule).any(axis=(1, 2))

    def _bands(self) -> np.ndarray:
        """The length of each tie's band of stirrups, which is centred on it.

        It ends 25° from a plate that its struts fan out of, and shares the gap to the next tie by their forces.
        """
        z = self.z
        s = self.tie_s
        forces = self.tie_forces
        first_foot = self.feet.s.shape[1]
        first_head = self.heads.s.shape[1]
        moments = self.flows * self.runs
        from_plates = np.einsum("rfk,rf->rk", self.flows[:, :first_foot, first_head:], 1 - self.feet.uniform_share)
        to_plates = np.einsum("rkh,rh->rk", self.flows[:, first_foot:, :first_head], 1 - self.heads.uniform_share)
        behind = moments[:, :, first_head:].sum(axis=1) - MINIMUM_RUN * z * from_plates
        ahead = moments[:, first_foot:, :].sum(axis=2) - MINIMUM_RUN * z * to_plates
        half = np.minimum(np.minimum(behind, ahead) / np.maximum(forces, 1e-30), np.minimum(s, self.length - s))
        no_tie = np.zeros_like(z)
        padded_s, padded_forces = (side_by_side(no_tie, values, no_tie) for values in (s, forces))
        neighbours = [(padded_s[:, beside], padded_forces[:, beside]) for beside in (slice(-2), slice(2, None))]
        for points in (self.feet, self.heads):
            columns = np.flatnonzero(points.hanger.any(axis=0)) if points.hanger.any() else ()
            neighbours += [(points.s[:, [column]], points.hanger[:, [column]]) for column in columns]
        for other_s, other_forces in neighbours:
            share = abs(other_s - s) * forces / np.maximum(forces + other_forces, 1e-30)
            half = np.where((other_forces > 0) & (other_s != s), np.minimum(half, share), half)
        return np.clip(2 * half, 1e-6 * z, MAXIMUM_BAND * z)

    def web(self, row: int) -> "Web":
        """Take one candidate.

        Args:
            row: Its index.

        Returns:
            Its struts and ties.
        """
        struts = tuple(
            (float(self.foot_s[row, foot]), float(self.head_s[row, head]), float(self.flows[row, foot, head]))
            for foot, head in np.argwhere(self.is_strut[row]).tolist()
        )
        ties = zip(self.tie_s[row].tolist(), self.tie_forces[row].tolist(), self.bands[row].tolist(), strict=True)
        return Web(struts, tuple(tie for tie in ties if tie[1]))


class Web(NamedTuple):
    """The elements between the chords of one shear span. Positions are in mm from the span's start, and forces in N.

    Args:
        struts: Each strut's foot, head and vertical force.
        ties: Each vertical tie's position, force and band.
    """

    struts: tuple[tuple[float, float, float], ...]
    ties: tuple[tuple[float, float, float], ...]
