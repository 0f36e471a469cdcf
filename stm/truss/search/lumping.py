"""A rectangular member's loads as forces at nodes.

The verifier confirms the outcome against the real loads, so these rules can cost capacity but not safety.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from stm.truss.analysis.loads import LOAD
from stm.truss.analysis.statics import Station
from stm.truss.analysis.truss import Contact
from stm.truss.field.plates import OFF_CENTRE
from stm.truss.search.strips import SAME_PLACE, Strips, negligible_force

_MAXIMUM_RELIEF = 0.45
"""An overhang's moment may take no more than this fraction from the load that balances it."""
_BESIDE_HANGER = 0.5
"""A strut cannot keep 25° from a hanger if its other end is within this fraction of h."""


def direct_tension(station: Station) -> float:
    """Find the force that passes straight between the chords at a station.

    Args:
        station: The external forces there.

    Returns:
        A hanger's tension, or a negative force for a load over a support, N.
    """
    return -min(station.load, station.reaction)


def moments(stations: Sequence[Station]) -> list[float]:
    """Find the bending moment at each station.

    Args:
        stations: All the forces on the member, from left to right.

    Returns:
        The moments, N mm. Sagging is positive.
    """
    bending_moments = [0.0]
    V = 0.0
    for left, right in pairwise(stations):
        V += left.net
        bending_moments.append(bending_moments[-1] + V * (right.x - left.x))
    return bending_moments


def _merged(stations: Iterable[Station]) -> list[Station]:
    """Sort stations from left to right, and add together those at the same position."""
    merged: list[Station] = []
    for station in sorted(stations, key=lambda station: station.x):
        if merged and station.x - merged[-1].x < SAME_PLACE:
            previous = merged.pop()
            ends = [x for contact in (previous.load_contact, station.load_contact) if contact for x in contact[1:]]
            station = Station(
                station.x if station.support_contact else previous.x,
                previous.load + station.load,
                previous.reaction + station.reaction,
                Contact(LOAD, min(ends), max(ends)) if ends else None,
                previous.support_contact or station.support_contact,
            )
        merged.append(station)
    return merged


def _at_centroid(stations: Sequence[Station], contact: Contact | None) -> Station:
    load = sum(station.load for station in stations)
    return Station(sum(station.x * station.load for station in stations) / load, load, load_contact=contact)


def _shared_out(stations: Sequence[Station], is_removed: Callable[[Station], bool], on_top: bool) -> list[Station]:
    """Share some loads between the two nearest other stations, by the lever rule.

    The share of a support goes straight into its node, unless there is a load over it already, or unless it is the
    larger share of a load that has to stay `on_top`.
    """
    removed = [station for station in stations if not station.support_contact and is_removed(station)]
    kept = [station for station in stations if station.support_contact or not is_removed(station)]
    xs = [station.x for station in kept]
    kept_whole = []
    for station in removed:
        right = min(max(bisect_left(xs, station.x), 1), len(xs) - 1)
        right_share = (station.x - xs[right - 1]) / (xs[right] - xs[right - 1])
        if not -1 <= right_share <= 2:
            kept_whole.append(station)  # It lies too far beyond the others to be shared between them.
            continue
        for index, share in ((right - 1, 1 - right_share), (right, right_share)):
            taker = kept[index]
            if contact := taker.load_contact or (station.load_contact if on_top and share > 0.5 else None):
                kept[index] = replace(taker, load=taker.load + share * station.load, load_contact=contact)
            else:
                kept[index] = replace(taker, reaction=taker.reaction - share * station.load)
    return _merged([*kept, *kept_whole])


def _lightest_first(pair: tuple[Station, Station]) -> tuple[float, float]:
    lighter, heavier = sorted(abs(station.load) for station in pair)
    return lighter, -heavier


class Lumping:
    """The nodal forces of one load combination.

    Args:
        strips: Its supports and loads.
        cut_at_supports: Whether a block of plates over a support is cut in two there.
    """

    def __init__(self, strips: Strips, cut_at_supports: bool = False) -> None:
        self.strips = strips
        self.h = strips.member.h
        self._unmoved = _merged([*strips.supports, *strips.loads(cut_at_supports)])

    def _is_light(self, station: Station) -> bool:
        return abs(station.load) < self.strips.light_load(station.x)

    def _overhang(self, stations: Sequence[Station], side: int) -> tuple[Station, list[Station], list[Station]]:
        """The left end's support, for a `side` of -1, or the right end's, with the loads beyond it and in its span."""
        x, next_x = self.strips.support_xs[::-side][:2]
        support = next(station for station in stations if station.x == x)
        beyond = [station for station in stations if side * (station.x - x) > 0]
        return support, beyond, [station for station in stations[::-side] if 0 < (station.x - x) / (next_x - x) < 1]

    def _is_column(self, load: Station, support: Station) -> bool:
        plate = support.support_contact
        return bool(plate and plate.start <= load.x <= plate.end and load.load > 0 and not self.strips.is_strip(load))

    def overhang_share(self, side: int) -> float:
        """Compare an overhang's moment with the largest in the member. A column over the support's plate is left out.

        Args:
            side: -1 for the left overhang, and 1 for the right.

        Returns:
            The fraction; 0 if the overhang has no load.
        """
        support, loads, _ = self._overhang(self._unmoved, side)
        moment = sum(abs(load.load * (load.x - support.x)) for load in loads if not self._is_column(load, support))
        return moment and moment / max(*map(abs, moments(self._unmoved)), moment)

    def _with_overhang_in_first_strip(self, stations: list[Station], side: int) -> list[Station]:
        """An overhang's uniform load may join the span's first strip, which keeps the shear at the support."""
        support, loads, in_span = self._overhang(stations, side)
        parts = [*in_span[:1], *loads]
        if not (loads and in_span and all(self.strips.is_strip(part) and part.load > 0 for part in parts)):
            return stations
        joined = _at_centroid(parts, parts[0].load_contact)
        if (joined.x - support.x) / (parts[0].x - support.x) < 0.5:
            return stations
        return _merged([joined, *(station for station in stations if station not in parts)])

    def _with_overhang_on_support(self, stations: list[Station], side: int) -> list[Station]:
        """Move an overhang's loads to its support, and balance their moment by relieving a load in the span."""
        support, loads, in_span = self._overhang(stations, side)
        target = max(in_span, key=lambda station: station.load * abs(station.x - support.x), default=None)
        if not loads or target is None:
            return stations
        relief = sum(load.load * abs(load.x - support.x) for load in loads) / abs(target.x - support.x)
        if abs(relief) > _MAXIMUM_RELIEF * target.load:
            return stations
        columns = [load for load in loads if self._is_column(load, support)]
        columns = [load for load in columns if load.load > self.strips.light_load(target.x)]
        direct = relief + sum(load.load for load in loads if load not in columns)
        kept = [station for station in stations if station is not target and station not in loads]
        moved = [Station(support.x, reaction=-direct), *(replace(column, x=support.x) for column in columns)]
        return _merged([*kept, *moved, replace(target, load=target.load - relief)])

    def _can_join(self, left: Station, right: Station) -> bool:
        if not (left.load_contact and right.load_contact and (self._is_light(left) or self._is_light(right))):
            return False
        touch = right.load_contact.start - left.load_contact.end < SAME_PLACE
        is_short = right.load_contact.end - left.load_contact.start < 2.5 * self.h
        return touch and is_short and left.load * right.load > 0 and all(map(self.strips.is_strip, (left, right)))

    def _with_light_strips_joined(self, stations: list[Station]) -> list[Station]:
        """Join each light strip, the lightest first, to the heavier of the strips that it touches."""
        stations = list(stations)
        while joins := [pair for pair in pairwise(stations) if self._can_join(*pair)]:
            left, right = min(joins, key=_lightest_first)
            assert left.load_contact and right.load_contact
            index = stations.index(left)
            contact = left.load_contact._replace(end=right.load_contact.end)
            stations[index : index + 2] = [_at_centroid((left, right), contact)]
        return stations

    def _clear_of_hangers(self, stations: list[Station]) -> list[Station]:
        """Of a hanger and a force close beside it, the one that is no support, or else the lighter, is shared out."""
        for _ in stations:
            pairs = (pair for pair in pairwise(stations) if pair[1].x - pair[0].x < _BESIDE_HANGER * self.h)
            crowded = [station for pair in pairs if max(map(direct_tension, pair)) > 0 for station in pair]
            if not (loads := [station for station in crowded if not station.support_contact]):
                break
            lightest = min(loads, key=lambda station: abs(station.load))
            stations = _shared_out(stations, lightest.__eq__, on_top=True)
        return stations

    def _without_small_shears(self, stations: list[Station]) -> list[Station]:
        """Where a very small shear passes between two loads, move it into the load that is nearer its support."""
        shears = np.cumsum([station.net for station in stations[:-1]])
        for index in np.argsort(abs(shears)).tolist():
            V = float(shears[index])
            near, far = (index, index + 1)[:: 1 if V > 0 else -1]
            taker = stations[near]
            giver = stations[far]
            if taker.support_contact or giver.support_contact or min(taker.load, giver.load) <= abs(V):
                continue
            shift = abs(V) * (giver.x - taker.x) / (taker.load + abs(V))
            if abs(V) < self.strips.light_load(taker.x) and abs(shift) <= OFF_CENTRE * self.h:
                stations[near] = replace(taker, x=taker.x + shift, load=taker.load + abs(V))
                stations[far] = replace(giver, load=giver.load - abs(V))
        return stations

    def _split(self, stations: list[Station]) -> Iterator[Station]:
        """Split each load that goes to two supports into two, each on its share of the plate."""
        line = self.strips.line
        tolerance = negligible_force(stations)
        V_right = 0.0
        for station in stations:
            V_left = V_right
            V_right = V_left + station.net
            contact = station.load_contact
            goes_both_ways = contact and not station.support_contact and min(V_left, -V_right) > tolerance
            if (
                not contact
                or not goes_both_ways
                or any(contact.start < x < contact.end for x in self.strips.support_xs)
            ):
                yield station
                continue
            share = V_left / station.load
            divide = line.position(contact.start, contact.end, share)
            parts = (contact._replace(end=divide), contact._replace(start=divide))
            left_x, right_x = (line.resultant(part.start, part.end)[1] for part in parts)
            yield Station(station.x - (1 - share) * (right_x - left_x), V_left, load_contact=parts[0])
            yield Station(station.x + share * (right_x - left_x), -V_right, load_contact=parts[1])

    def stations(self, overhang_limit: float, clear_of_hangers: bool = False) -> list[Station]:
        """Lump the loads.

        Args:
            overhang_limit: An overhang whose `overhang_share` is no more than this has no truss, where possible.
            clear_of_hangers: Whether to remove the nodes that stand too close to a hanger for a strut to join them.

        Returns:
            The forces at the nodes, from left to right. They are in equilibrium.
        """
        stations = self._unmoved
        sides = [side for side in (-1, 1) if self.overhang_share(side) <= overhang_limit]
        for move in (self._with_overhang_in_first_strip, self._with_overhang_on_support):
            for side in sides:
                stations = move(stations, side)
        stations = _shared_out(self._with_light_strips_joined(stations), self._is_light, on_top=False)
        if clear_of_hangers:
            stations = self._clear_of_hangers(stations)
        return _merged(self._split(self._without_small_shears(stations)))
