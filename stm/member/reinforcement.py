"""Bars that change along a member: the groups of a chord, and stirrups in zones."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stm.base.bars import Bars
from stm.base.maths import Num


class EndDetails(NamedTuple):
    """What the user describes of the anchorage of a tie's bars.

    Args:
        hook_ties: The closed ties along their hooks.
        anchor_plate: The depth and the width of the plate on which they end, mm.
    """

    hook_ties: Bars | None = None
    anchor_plate: tuple[float, float] | None = None


NO_DETAILS = EndDetails()


class ChordBars(NamedTuple):
    """One group of bars along the top or the bottom of a rectangular member.

    Args:
        bars: Their number and size.
        centre: From that face to their centroid, mm.
        layers: How many layers they lie in.
        ends: How they end at the left and the right: "straight", "hook", "head", "plate" or "continuous".
        end_strength: The stress that a tested hook or head develops, MPa, if it is given.
        extent: The x of their left and right ends, mm.
        is_cut: Whether each of those ends is cut off short of the member's.
        details: What is described of their anchorage.
    """

    bars: Bars
    centre: float
    layers: int
    ends: tuple[str, str]
    end_strength: float | None
    extent: tuple[float, float]
    is_cut: tuple[bool, bool]
    details: EndDetails

    @property
    def end(self) -> str:
        """How they end at the left."""
        return self.ends[0]

    @property
    def volume(self) -> float:
        """Of their straight length, mm³."""
        return self.bars.area * (self.extent[1] - self.extent[0])

    def covers(self, left: float, right: float) -> bool:
        """Tell whether the bars run along a length of the member.

        Args:
            left, right: The x of its ends, mm.

        Returns:
            False if they are cut off within it or before it.
        """
        return (not self.is_cut[0] or self.extent[0] <= left) and (not self.is_cut[1] or self.extent[1] >= right)


def centroid(groups: Sequence[ChordBars]) -> float:
    """Locate the bars of one or more groups.

    Args:
        groups: Along one face.

    Returns:
        From that face to their centroid, mm.
    """
    if len(groups) == 1:
        return groups[0].centre
    return sum(group.bars.area * group.centre for group in groups) / sum(group.bars.area for group in groups)


def innermost_centroid(groups: Sequence[ChordBars]) -> float:
    """Locate the bars of a face where they are furthest from it, whichever of those that are cut off count there.

    Args:
        groups: One or more, along one face.

    Returns:
        From that face to their centroid, mm.
    """
    counted = [group for group in groups if not any(group.is_cut)]
    for group in sorted((group for group in groups if any(group.is_cut)), key=lambda group: -group.centre):
        if not counted or group.centre > centroid(counted):
            counted.append(group)
    return centroid(counted)


@dataclass(frozen=True)
class Stirrups:
    """A member's stirrups, zone by zone.

    Args:
        edges: The x at which they change, from left to right, mm.
        zones: The stirrups before the first edge and after each one; None where there are none.
    """

    edges: tuple[float, ...]
    zones: tuple[Bars | None, ...]

    @classmethod
    def of(
        cls, elsewhere: Bars | None, zones: Iterable[tuple[float, float, Bars]], left: float, right: float
    ) -> "Stirrups":
        """Lay out the zones. A gap of no more than one spacing takes the lighter of the stirrups beside it.

        Args:
            elsewhere: The stirrups outside the zones.
            zones: The x of each zone's ends, mm, and its stirrups. They do not overlap.
            left, right: The x of the member's ends, inside the cover, mm.

        Returns:
            The stirrups along the whole member.
        """
        listed = sorted(zones, key=lambda zone: zone[0])
        pieces: list[tuple[float, Bars | None]] = []
        for index in range(len(listed) + 1):
            start = listed[index - 1][1] if index else left
            end = listed[index][0] if index < len(listed) else right
            beside = [bars for _, _, bars in listed[max(index - 1, 0) : index + 1]]
            is_short = bool(beside) and end - start <= max(bars.spacing for bars in beside)
            if end > start or not listed:
                pieces.append((start, min(beside, key=lambda bars: bars.per_length) if is_short else elsewhere))
            pieces += [(zone_start, bars) for zone_start, _, bars in listed[index : index + 1]]
        return cls(tuple(start for start, _ in pieces[1:]), tuple(bars for _, bars in pieces))

    @property
    def sets(self) -> list[Bars]:
        """The different stirrups."""
        return list(dict.fromkeys(filter(None, self.zones)))

    @property
    def diameter(self) -> float:
        """Of the largest stirrup, mm; 0 if there are none."""
        return max((bars.diameter for bars in self.zones if bars), default=0.0)

    def extents(self) -> list[tuple[float, float, Bars | None]]:
        """Each zone's left and right end, mm, and its stirrups. The outer ends are infinite."""
        return list(zip((-math.inf, *self.edges), (*self.edges, math.inf), self.zones, strict=True))

    def at(self, x: float) -> Bars | None:
        """Find the stirrups at a section.

        Args:
            x: Its position, mm.

        Returns:
            Those of its zone.
        """
        return self.zones[bisect_right(self.edges, x)]

    def lightest(self, left: float, right: float) -> Bars | None:
        """Find the stirrups that can be relied on all along a length of the member.

        Args:
            left, right: The x of its ends, mm.

        Returns:
            The lightest there, or None if a part of it has none.
        """
        zones = [bars for start, end, bars in self.extents() if start < right and end > left]
        return min(zones, key=lambda bars: bars.per_length if bars else 0.0, default=None)

    def per_length(self, x: Num) -> np.ndarray:
        """Measure the stirrups at sections.

        Args:
            x: Their positions, mm.

        Returns:
            The area for each mm of the member, mm²/mm.
        """
        areas = np.array([bars.per_length if bars else 0.0 for bars in self.zones])
        return areas[np.searchsorted(self.edges, x, side="right")]

    def in_band(self, x: Num, band: Num) -> Num:
        """Measure the stirrups that can act as a tie. Their centroid must be on the tie, so the lighter side counts.

        Args:
            x: The tie's position, mm.
            band: The length of its band, mm.

        Returns:
            Their mean area for each mm of the band, mm²/mm.
        """
        if not self.edges:
            return self.zones[0].per_length if self.zones[0] else 0.0
        centre = np.asarray(x)[..., None]
        half = np.maximum(np.asarray(band), 1e-9)[..., None] / 2
        steps = np.sort(np.minimum(abs(centre - np.array([-math.inf, *self.edges])), half), axis=-1)
        lengths = np.diff(steps, axis=-1, prepend=0.0)
        middles = steps - lengths / 2
        lighter = np.minimum(self.per_length(centre - middles), self.per_length(centre + middles))
        return (lighter * lengths / half).sum(axis=-1)

    def between(self, left: float, right: float) -> float:
        """Measure the stirrups in a length of the member.

        Args:
            left, right: The x of its ends, mm.

        Returns:
            Their area, mm².
        """
        lengths = ((max(min(end, right) - max(start, left), 0.0), bars) for start, end, bars in self.extents())
        return sum(length * bars.per_length for length, bars in lengths if bars)
