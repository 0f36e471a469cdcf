"""The load on a rectangular member's top face, divided into plates and strips that each go to one node.

Only the load for each mm of the face matters here, so plates that touch are the same as one plate.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from stm.member.validated import RectangularMember
from stm.truss.analysis.loads import LOAD, SUPPORT, AppliedForce, Diagrams
from stm.truss.analysis.statics import Station
from stm.truss.analysis.truss import Contact
from stm.truss.field.plates import Face

SAME_PLACE = 1e-4
"""Two positions that are closer than this are treated as one, mm."""
_LIGHT = 0.02
"""A load of less than this fraction of its span's maximum shear gets no node of its own."""
_TOUCHING = 0.015
"""Plates with a gap of less than this fraction of h share a node."""
_STRIP = 1.53
"""The maximum length of a strip, over h. It is no round number, so that round sizes do not fall on the limit."""
_BRIDGE = 0.25
"""A length of plate with less than this fraction of its neighbours' intensity does not join them."""


def negligible_force(stations: Iterable[Station]) -> float:
    """The size below which a force is only rounding error.

    Args:
        stations: All the forces on the member.

    Returns:
        A very small fraction of the total load, N.
    """
    return 1e-9 * sum(abs(station.load) + abs(station.reaction) for station in stations)


class Strips:
    """The supports and the divided load of one load combination.

    Args:
        member: The member.
        forces: All the forces on it, as the user gave them.
        face: The loads on its top face.
    """

    def __init__(self, member: RectangularMember, forces: Sequence[AppliedForce], face: Face) -> None:
        self.member = member
        self.line = face.line
        reactions = [force for force in forces if force.what == SUPPORT and not force.is_horizontal]
        self.supports = [
            Station(force.x, reaction=force.Fy, support_contact=Contact(SUPPORT, *force.extent)) for force in reactions
        ]
        self.support_xs = [support.x for support in self.supports]
        self._diagrams = Diagrams(forces)
        shears = abs(self._diagrams.shear(np.ravel([force.extent for force in reactions])))
        self._bay_shears = np.concatenate([[0.0], shears, [0.0]]).reshape(-1, 2).max(axis=1).tolist()
        """The maximum shear at the supports' faces, in the left overhang, each span and the right overhang, N."""
        self.blocks = self._blocks(face.plates)
        """The x of the ends of each length of the face that plates cover, mm."""

    def light_load(self, x: float) -> float:
        """Find which loads are too light for a node of their own.

        Args:
            x: Their position, mm.

        Returns:
            The limit, N.
        """
        return _LIGHT * self._bay_shears[bisect_left(self.support_xs, x)]

    def is_strip(self, station: Station) -> bool:
        """Tell a strip of uniform or light loads from a support or a block of plates.

        Args:
            station: The force.

        Returns:
            True for a strip.
        """
        before = bisect_right(self.blocks, (station.x, math.inf))
        return not station.support_contact and not (before and station.x <= self.blocks[before - 1][1])

    def _blocks(self, plates: Sequence[AppliedForce]) -> list[tuple[float, float]]:
        extents = sorted(plate.extent for plate in plates if abs(plate.Fy) >= self.light_load(plate.x) / 2)
        blocks = (
            part
            for block in _joined(extents, _TOUCHING * self.member.h)
            for part in _joined(self._heavy_parts(*block), self.member.h / 10)
        )
        return [block for block in blocks if abs(self.line.resultant(*block)[0]) >= self.light_load(sum(block) / 2)]

    def _heavy_parts(self, start: float, end: float) -> list[tuple[float, float]]:
        """The parts of a block without any lightly loaded length that lies between heavier ones."""
        edges, intensities = self.line.pieces(start, end)
        sizes = abs(intensities)
        neighbours = np.minimum(np.maximum.accumulate(sizes), np.maximum.accumulate(sizes[::-1])[::-1])
        return [
            part
            for part, is_heavy in zip(pairwise(edges.tolist()), sizes >= _BRIDGE * neighbours, strict=True)
            if is_heavy
        ]

    def _zero_shear_xs(self) -> list[float]:
        """Where the shear changes sign under a distributed load."""
        xs = np.union1d(self.line.xs, self.support_xs)
        middles = (xs[:-1] + xs[1:]) / 2
        loads = np.interp(xs, self.line.xs, self.line.cumulative)
        reactions = (middles[:, None] > self.support_xs) @ np.array([support.reaction for support in self.supports])
        V_start = loads[:-1] + reactions
        V_end = loads[1:] + reactions
        negligible = negligible_force(self.supports)
        crosses = (V_start * V_end < 0) & (np.minimum(abs(V_start), abs(V_end)) > negligible)
        roots = xs[:-1][crosses] + np.diff(xs)[crosses] * V_start[crosses] / (V_start - V_end)[crosses]
        return [*roots.tolist(), *xs[1:][abs(V_end) <= negligible].tolist()]

    def _cuts(self, cut_at_supports: bool) -> list[float]:
        line = self.line
        loaded = np.flatnonzero(abs(line.intensities) > 1e-9 * abs(line.intensities).max(initial=0.0))
        reverses = np.diff(np.sign(line.intensities[loaded])) != 0
        ends_run = np.diff(loaded) > 1
        cuts = [0.0, self.member.length, *(x for block in self.blocks for x in block), *line.xs[loaded[1:][reverses]]]
        cuts += self.support_xs if cut_at_supports else []
        # These end a strip, but not a block that one node can take.
        others = [*line.xs[loaded[:1]], *line.xs[loaded[-1:] + 1], *line.xs[loaded[1:][ends_run]]]
        others += [*line.xs[loaded[:-1][ends_run] + 1], *self.support_xs, *self._zero_shear_xs()]
        short_blocks = [(start, end) for start, end in self.blocks if end - start < _STRIP * self.member.h]
        xs = sorted(map(float, cuts + [x for x in others if not any(start < x < end for start, end in short_blocks)]))
        return [xs[0], *(right for left, right in pairwise(xs) if right - left >= SAME_PLACE)]

    def loads(self, cut_at_supports: bool) -> Iterator[Station]:
        """Lump each block of plates, and each strip of the load between them, at its centroid.

        Strips end at the supports and where the shear is zero, so the maximum shear and moment are kept. They are
        measured off from the end with the greater shear, so a new one grows from nothing as a load gets longer.

        Args:
            cut_at_supports: Whether a block over a support is cut in two there.

        Yields:
            The forces, from left to right.
        """
        cuts = self._cuts(cut_at_supports)
        shears = abs(self._diagrams.shear(np.array(cuts))).tolist()
        negligible = negligible_force(self.supports)
        for (left, right), (V_left, V_right) in zip(pairwise(cuts), pairwise(shears), strict=True):
            steps = np.arange(1, math.ceil((right - left) / (_STRIP * self.member.h))) * _STRIP * self.member.h
            inner = left + steps if V_left > V_right else right - steps[::-1]
            for start, end in pairwise([left, *inner.tolist(), right]):
                force, x = self.line.resultant(start, end)
                if abs(force) > negligible:
                    yield Station(x, load=-force, load_contact=Contact(LOAD, start, end))

    def overhangs_a_support(self) -> bool:
        """Whether a block over a support's centre reaches well beyond its plate."""
        reach = self.member.h / 10
        plates = (support.support_contact for support in self.supports)
        return any(
            start < (plate.start + plate.end) / 2 < end and max(plate.start - start, end - plate.end) > reach
            for plate in filter(None, plates)
            for start, end in self.blocks
        )


def _joined(extents: Iterable[tuple[float, float]], gap: float) -> list[tuple[float, float]]:
    """Join the lengths that overlap, or that are no further apart than a gap. They are in order from the left."""
    joined: list[tuple[float, float]] = []
    for start, end in extents:
        if joined and start <= joined[-1][1] + gap:
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        else:
            joined.append((start, end))
    return joined
