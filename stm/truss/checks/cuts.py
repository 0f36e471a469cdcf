"""Vertical cuts along a member, with the shear and moment of the loads as the user gave them."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.concrete import Outline
from stm.truss.analysis.loads import SUPPORT, AppliedForce, Diagrams
from stm.truss.analysis.truss import Truss
from stm.truss.field.chord_bars import developed_lines

_BESIDE = 1e-3
"""A cut lies this far to each side of any step in the loads or the concrete, mm."""
_EVEN_CUTS = 200
_SHALLOW = 2 / 3
"""A bay whose mean depth is under this fraction of that at its supports stands on a column."""


class Bay(NamedTuple):
    """A span between two supports, or an overhang.

    Args:
        start, end: The x of its supports' centres, or of the member's end, mm.
        clear: Its length between the supports' plates, mm.
        is_overhang: Whether it has a free end.
    """

    start: float
    end: float
    clear: float
    is_overhang: bool


def bays(forces: Sequence[AppliedForce], left: float, right: float) -> list[Bay]:
    """Divide a member at its supports.

    Args:
        forces: All the forces on it.
        left, right: The x of its ends, mm.

    Returns:
        The left overhang, the spans and the right overhang.
    """
    supports = sorted((force for force in forces if force.what == SUPPORT and not force.is_horizontal), key=_position)
    edges = [(left, left, left), *((force.x, *force.extent) for force in supports), (right, right, right)]
    return [
        Bay(start, end, max(clear_end - clear_start, 0.0), index in (0, len(supports)))
        for index, ((start, _, clear_start), (end, clear_end, _)) in enumerate(pairwise(edges))
    ]


def _outline_depth(basis: MemberBasis, x: float) -> float:
    pieces = basis.concrete.section(x)
    return pieces[-1][1] - pieces[0][0] if pieces else 0.0


def wall_bays(basis: MemberBasis, all_bays: Sequence[Bay]) -> list[bool]:
    """Find the bays whose length limits the lever arm in hogging. Openings, chamfers and small steps do not matter.

    Args:
        basis: The member under its code.
        all_bays: Its overhangs and spans, from left to right.

    Returns:
        For each, False if it is a corbel or the arm of a pier, or the column that carries one, or has no outline.
    """
    if not isinstance(basis.concrete, Outline) or basis.member.kind == "corbel":
        return [basis.concrete.is_known and basis.member.kind != "corbel"] * len(all_bays)
    lengths = [bay.end - bay.start for bay in all_bays]
    depths = [max(_outline_depth(basis, x) for x in (bay.start, bay.end)) for bay in all_bays]
    shallow = [
        bool(
            np.mean([_outline_depth(basis, x) for x in np.linspace(bay.start, bay.end, 41)[1::2].tolist()])
            < _SHALLOW * depth
        )
        for bay, depth in zip(all_bays, depths, strict=True)
    ]
    walls = [
        not shallow[index] and (length >= depths[index] or not any(shallow[max(index - 1, 0) : index + 2]))
        for index, length in enumerate(lengths)
    ]
    # A short overhang is only the edge of what it adjoins.
    for end, beside in ((0, 1), (-1, -2)) if len(all_bays) > 1 else ():
        walls[end] = walls[end] and (walls[beside] or 2 * lengths[end] > lengths[beside])
    return walls


def _position(force: AppliedForce) -> float:
    return force.x


def within(xs: np.ndarray, extents: Sequence[tuple[float, float]]) -> np.ndarray:
    """Find the cuts that lie within any of several lengths.

    Args:
        xs: The cuts' positions, mm.
        extents: The x of each length's left and right ends, mm.

    Returns:
        True for each such cut. One that lies just beside an end does not count.
    """
    starts, ends = np.array(extents).reshape(-1, 2).T
    has_length = ends - starts > 4 * _BESIDE
    entered = np.searchsorted(np.sort(starts[has_length] + 2 * _BESIDE), xs)
    return entered > np.searchsorted(np.sort(ends[has_length] - 2 * _BESIDE), xs, side="right")


class Cuts:
    """The cuts at which a member's sections are checked.

    They lie on each side of every plate, end of a uniform load, node and corner of the concrete, at each peak of the
    moment, and at even intervals.

    Args:
        basis: The member under its code.
        forces: All the forces on it, as the user gave them.
        truss: Its truss, if it has one.
    """

    def __init__(self, basis: MemberBasis, forces: Sequence[AppliedForce], truss: Truss | None) -> None:
        self.forces = forces
        self.diagrams = Diagrams(forces)
        nodes = truss.nodes if truss else ()
        steps = [*basis.concrete.corner_xs, *(x for force in forces for x in force.extent), *(node.x for node in nodes)]
        steps += [x for node in nodes if node.contact for x in node.contact[1:]]
        steps += [] if basis.bar_lines else [x for line in developed_lines(basis) for x, _ in (line.start, line.end)]
        ends = basis.concrete.corner_xs or sorted(steps)
        self.left = ends[0]
        self.right = ends[-1]
        even = np.linspace(self.left, self.right, _EVEN_CUTS)
        xs = np.unique(np.concatenate([np.add(steps, -_BESIDE), np.add(steps, _BESIDE), even]))
        V = self.diagrams.shear(xs)
        crossing = np.flatnonzero(V[:-1] * V[1:] < 0)
        peaks = xs[crossing] + np.diff(xs)[crossing] * V[crossing] / (V[crossing] - V[crossing + 1])
        xs = np.union1d(xs, peaks[np.diff(xs)[crossing] > 4 * _BESIDE])
        on_step = within(xs, [(x - 2.5 * _BESIDE, x + 2.5 * _BESIDE) for x in set(steps)])
        self.xs = xs[(xs > self.left) & (xs < self.right) & ~on_step]
        """From left to right, mm."""
        self.V = self.diagrams.shear(self.xs)
        """The shear at each, N."""
        self.over_support = within(self.xs, [force.extent for force in forces if force.what == SUPPORT])
        self.bays = bays(forces, self.left, self.right)
        self.bay_numbers = np.searchsorted([bay.end for bay in self.bays], self.xs)
        """The index in `bays` of the one that each cut lies in."""
