"""The forces on a member as the user gave them, before any lumping. The verifier holds every truss to these."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stm.base.bars import Bars
from stm.member.validated import Restraint
from stm.truss.analysis.concrete import Concrete

LOAD = "load"
SUPPORT = "support"
WEIGHT = "weight"


class AppliedForce(NamedTuple):
    """A factored load, a reaction, or a part of the self-weight.

    Args:
        what: `LOAD`, `SUPPORT` or `WEIGHT`.
        x, y: Its centre, mm.
        Fx, Fy: To the right and upward, N.
        length: Of its plate, or of a uniform load, mm. It is 0 for a force at a node that has no plate.
        width: Across the member, mm.
        has_plate: Whether it acts through a plate.
        node: The id of the node at which the user put it, if any.
        is_horizontal: Whether it acts on a vertical face, so that its plate stands vertically.
        is_hung: Whether hanger steel has to lift it, as for a load on the soffit or an indirect support's reaction.
        hangers: The bars that do so, if it has its own.
    """

    what: str
    x: float
    y: float
    Fx: float
    Fy: float
    length: float
    width: float
    has_plate: bool = False
    node: str = ""
    is_horizontal: bool = False
    is_hung: bool = False
    hangers: Bars | None = None

    @property
    def extent(self) -> tuple[float, float]:
        """The x of its left and right ends, mm."""
        half_length = 0.0 if self.is_horizontal else self.length / 2
        return self.x - half_length, self.x + half_length


def on_its_face(concrete: Concrete, force: AppliedForce) -> AppliedForce:
    """Decide whether a force at a node acts on a horizontal or a vertical face.

    Args:
        concrete: The member's shape.
        force: The force.

    Returns:
        The force, with `is_horizontal` set if it has hardly any vertical component, or if it is mainly horizontal and a
        vertical face is the nearest.
    """
    point = (force.x, force.y)
    is_horizontal = abs(force.Fy) < 0.1 * abs(force.Fx)
    if abs(force.Fx) > abs(force.Fy) and not is_horizontal:
        to_side, to_top = (min(concrete.reach(point, s * ux, s * uy) for s in (1, -1)) for ux, uy in ((1, 0), (0, 1)))
        is_horizontal = to_side < to_top
    return force._replace(is_horizontal=is_horizontal)


def on_support(support: Restraint, reaction: AppliedForce) -> AppliedForce:
    """Mark the reaction of an indirect support as one that hangs.

    Args:
        support: The support.
        reaction: Its force on the member.

    Returns:
        The reaction, with its hangers.
    """
    return reaction._replace(is_hung=support.indirect and reaction.Fy > 0, hangers=support.hangers)


class Diagrams:
    """The shear and moment along a member, from the forces to the left of each section.

    Args:
        forces: All the forces on the member.
    """

    def __init__(self, forces: Sequence[AppliedForce]) -> None:
        rows = [(*force.extent, force.y, force.Fx, force.Fy) for force in forces]
        self.starts, ends, self.ys, self.Fx, self.Fy = np.array(rows, dtype=float).reshape(-1, 5).T
        self.lengths = np.maximum(ends - self.starts, 1e-9)

    def _shares(self, xs: np.ndarray) -> np.ndarray:
        """The share of each force that lies to the left of each section."""
        return np.clip((xs[:, None] - self.starts) / self.lengths, 0.0, 1.0)

    def shear(self, xs: np.ndarray) -> np.ndarray:
        """Find the shear.

        Args:
            xs: The sections' positions, mm.

        Returns:
            The net upward force to the left of each, N.
        """
        return self._shares(xs) @ self.Fy

    def moment(self, xs: np.ndarray, ys: np.ndarray) -> np.ndarray:
        """Find the moment about a point in each section.

        Args:
            xs, ys: The points, mm. The height matters only where there are horizontal forces.

        Returns:
            The moments, N mm. Sagging is positive.
        """
        shares = self._shares(xs)
        arms = xs[:, None] - self.starts - shares * self.lengths / 2
        return (shares * arms) @ self.Fy - ys * (shares @ self.Fx) + shares @ (self.ys * self.Fx)


class LineLoad:
    """The force for each mm along one face, from plates and uniform loads together. Upward is positive.

    Args:
        forces: Those on the face. Each has a length.
    """

    def __init__(self, forces: Sequence[AppliedForce]) -> None:
        starts, ends, totals = np.array([(*force.extent, force.Fy) for force in forces], dtype=float).reshape(-1, 3).T
        self.xs = np.unique(np.round([*starts, *ends, 0.0], 6))
        """Where the intensity changes, mm."""
        self._edges = self.xs.tolist()
        middles = (self.xs[:-1, None] + self.xs[1:, None]) / 2
        self.intensities = ((starts < middles) & (middles < ends)) @ (totals / (ends - starts))
        """Between those positions, N/mm."""
        self.cumulative = np.concatenate([[0.0], np.cumsum(self.intensities * np.diff(self.xs))])
        """The force to the left of each position, N."""

    def pieces(self, start: float, end: float) -> tuple[np.ndarray, np.ndarray]:
        """Take the load on a length of the face.

        Args:
            start, end: The x of its ends, mm.

        Returns:
            The positions at which the intensity changes, mm, and the intensities between them, N/mm.
        """
        first = max(bisect_right(self._edges, start) - 1, 0)
        last = bisect_left(self._edges, end)
        return np.minimum(np.maximum(self.xs[first : last + 1], start), end), self.intensities[first:last]

    def resultant(self, start: float, end: float) -> tuple[float, float]:
        """Add up the load on a length of the face.

        Args:
            start, end: The x of its ends, mm.

        Returns:
            The force, N, and the x of its centroid, mm.
        """
        edges, intensities = self.pieces(start, end)
        parts = intensities * (edges[1:] - edges[:-1])
        total = float(parts.sum())
        return total, float(parts @ (edges[1:] + edges[:-1])) / (2 * total) if total else (start + end) / 2

    def loaded_length(self, start: float, end: float) -> float:
        """Measure how concentrated the load on a length of the face is.

        Args:
            start, end: The x of its ends, mm.

        Returns:
            The length of a lone plate or of an even load, mm. A light load beside a heavy one adds little to it.
        """
        edges, intensities = self.pieces(start, end)
        lengths = edges[1:] - edges[:-1]
        total = float(abs(intensities) @ lengths)
        return total**2 / float(intensities**2 @ lengths) if total else end - start

    def peak(self, start: float, end: float, window: float) -> float:
        """Find the maximum intensity on a length of the face, as a mean over a short window.

        So two plates that overlap by a millimetre, or a very small load on a very small plate, do not set it.

        Args:
            start, end: The range of the window's centre, mm.
            window: Its length, mm.

        Returns:
            The size of the intensity, N/mm.
        """
        edges = self.pieces(start - window / 2, end + window / 2)[0]
        starts = np.minimum(np.maximum(np.concatenate([edges, edges - window]), start - window / 2), end - window / 2)
        forces = np.interp(starts + window, self.xs, self.cumulative) - np.interp(starts, self.xs, self.cumulative)
        return float(abs(forces).max(initial=0.0)) / window

    def position(self, start: float, end: float, share: float) -> float:
        """Find where to divide the load on a length of the face. The load there must have one sign.

        Args:
            start, end: The x of its ends, mm.
            share: The fraction of the load that is to lie to the left.

        Returns:
            The x of the division, mm.
        """
        edges, intensities = self.pieces(start, end)
        cumulative = np.concatenate([[0.0], np.cumsum(abs(intensities) * np.diff(edges))])
        return float(np.interp(share * cumulative[-1], cumulative, edges))
