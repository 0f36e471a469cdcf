"""A rectangular member as a beam: its factored loads, its reactions, and its loads as forces at stations."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from stm.base.errors import InputError
from stm.base.quantities import show
from stm.member.combinations import SELF_WEIGHT, Combination
from stm.member.keys import fault
from stm.member.validated import RectangularMember, UniformLoad
from stm.truss.analysis.truss import Bearing

NEAR = 1e-4
"""Two places that are no further apart are one, mm."""
NEGLIGIBLE = 1e-9
"""Of all the forces together."""
BALANCE = 0.01
"""The share of the loads by which a user's reactions may miss them, through rounding."""


class Uniform(NamedTuple):
    start: float
    end: float
    w: float


@dataclass(frozen=True)
class Station:
    """The forces at one x: a load, downward on the top, and a reaction, upward on the bottom."""

    x: float
    load: float = 0.0
    reaction: float = 0.0
    load_plate: Bearing | None = None
    support_plate: Bearing | None = None
    spread: float = 0.0
    """The length of uniform load that is lumped here."""

    @property
    def net(self) -> float:
        return self.reaction - self.load


class Loading(NamedTuple):
    """One combination's factored loads."""

    points: list[Station]
    uniforms: list[Uniform]

    def macaulay(self, x: float, order: int) -> float:
        """The loads' shear at x (order 0), their moment (1), or its second integral (3), from the left."""
        total = sum(each.load * (x - each.x) ** order for each in self.points if each.x < x) / math.factorial(order)
        spread = sum(w * (max(x - a, 0) ** (order + 1) - max(x - b, 0) ** (order + 1)) for a, b, w in self.uniforms)
        return total + spread / math.factorial(order + 1)


def negligible(forces: Iterable[Station]) -> float:
    """A force that is only rounding, beside these loads."""
    return NEGLIGIBLE * sum(abs(each.load) for each in forces)


def _smaller(one: Bearing | None, other: Bearing | None) -> Bearing | None:
    if one is None or other is None:
        return one or other
    force = one.force + other.force
    length = force / (one.force / one.length + other.force / other.length)
    return one._replace(
        force=force,
        length=length,
        width=min(one.width, other.width),
        confinement_ratio=min(one.confinement_ratio, other.confinement_ratio),
    )


def merged(stations: Iterable[Station]) -> list[Station]:
    """From left to right, with those at one place added together."""
    found: list[Station] = []
    for each in sorted(stations, key=lambda station: station.x):
        if found and each.x - found[-1].x < NEAR:
            last = found.pop()
            each = Station(
                last.x,
                last.load + each.load,
                last.reaction + each.reaction,
                _smaller(last.load_plate, each.load_plate),
                last.support_plate or each.support_plate,
                max(last.spread, each.spread),
            )
        found.append(each)
    return found


def confined(member: RectangularMember, plate: Bearing, x: float, others: Iterable[float]) -> Bearing:
    """With √(A2/A1). A2 is like the plate, spreads 2 for 1, and stops at the edges and halfway to the next plate."""
    along = min(2 * x, 2 * (member.length - x), *(abs(other - x) for other in others if abs(other - x) >= NEAR))
    room = min(member.b / plate.width, along / plate.length, 1 + 4 * member.h / max(plate.length, plate.width))
    return plate._replace(confinement_ratio=max(room, 1.0))


def _with_overlaps(points: list[Station]) -> Iterator[Station]:
    """Where plates overlap, each counts as the shorter plate that would bear at their combined pressure."""
    plates = [(each.x, each.load_plate) for each in points if each.load_plate]
    x, half = np.array([x for x, _ in plates]), np.array([plate.length / 2 for _, plate in plates]) - NEAR
    pressure = np.array([plate.force / plate.length for _, plate in plates])
    edges = x - half
    at_edges = (abs(edges[:, None] - x) <= half + 1e-9) @ pressure if plates else pressure
    for each in points:
        if plate := each.load_plate:
            peak = float(at_edges[abs(edges - each.x) < plate.length / 2].max())
            each = replace(each, load_plate=plate._replace(length=min(plate.length, plate.force / peak)))
        yield each


def factored(member: RectangularMember, combination: Combination) -> Loading:
    points, uniforms = [], []
    for load in member.loads:
        factor = combination.factor(load.case)
        if isinstance(load, UniformLoad):
            uniforms.append(Uniform(load.start, load.end, factor * load.w))
        elif P := factor * load.P:
            plate = Bearing("load", P, load.plate, load.width) if P > 0 else None
            points.append(Station(load.x, load=P, load_plate=plate))
    if member.self_weight:
        weight = member.materials.unit_weight * member.b * member.h
        uniforms.append(Uniform(0.0, member.length, combination.factor(SELF_WEIGHT) * weight))
    points = merged(points)
    places = [each.x for each in points]
    for place, each in enumerate(points):
        if each.load_plate:
            plate = confined(member, each.load_plate, each.x, places[max(place - 1, 0) : place + 2])
            points[place] = replace(each, load_plate=plate)
    return Loading(list(_with_overlaps(points)), [uniform for uniform in uniforms if uniform.w])


def _elastic(xs: Sequence[float], loading: Loading, length: float) -> list[float]:
    """By equilibrium; and on more than two supports, by no deflection at any, with constant stiffness."""
    x, beyond = np.array(xs) / length, 2.0 * length
    if len(xs) == 2:
        left = (loading.macaulay(beyond, 1) - loading.macaulay(beyond, 0) * (beyond - xs[1])) / (xs[1] - xs[0])
        return [left, loading.macaulay(beyond, 0) - left]
    deflections = np.column_stack([np.maximum(x[:, None] - x, 0) ** 3 / 6, x, np.ones_like(x)])
    balance = np.column_stack([np.vstack([np.ones_like(x), 2.0 - x]), np.zeros((2, 2))])
    loads = [loading.macaulay(each, 3) / length**3 for each in xs]
    loads += [loading.macaulay(beyond, 0), loading.macaulay(beyond, 1) / length]
    return np.linalg.solve(np.vstack([deflections, balance]), loads)[:-2].tolist()


def _balanced(
    member: RectangularMember, xs: list[float], given: list[float | None], loading: Loading, name: str
) -> list[float]:
    """The user's reactions, moved by the least that takes out their rounding. One that is not given takes the rest."""
    total = loading.macaulay(2.0 * member.length, 0)
    rest = total - sum(filter(None, given))
    found = np.array([rest if reaction is None else reaction for reaction in given])
    arms = np.vstack([np.ones(len(xs)), 2.0 - np.array(xs) / member.length])
    missing = [total, loading.macaulay(2.0 * member.length, 1) / member.length] - arms @ found
    change = np.linalg.lstsq(arms, missing)[0]
    if abs(change).sum() > BALANCE * abs(found).sum():
        units = member.units
        cause = (
            f"in {name!r} the reactions add up to {show(found.sum(), 'force', units)} and the loads to "
            f"{show(total, 'force', units)}; they must balance in force and in moment. Give factored reactions"
        )
        raise InputError.of([fault("support.1", "reaction", cause)])
    return (found + change).tolist()


def reactions(member: RectangularMember, combination: Combination, loading: Loading) -> list[float]:
    """Upward, for the supports from left to right."""
    supports = member.supports
    xs, given = [each.x for each in supports], [each.reactions.get(combination.name) for each in supports]
    if given.count(None) < 2:
        return _balanced(member, xs, given, loading, combination.name)
    known = [Station(x, load=-reaction) for x, reaction in zip(xs, given, strict=True) if reaction is not None]
    free = [x for x, reaction in zip(xs, given, strict=True) if reaction is None]
    found = iter(_elastic(free, loading._replace(points=loading.points + known), member.length))
    return [next(found) if reaction is None else reaction for reaction in given]


def _stretches(member: RectangularMember, loading: Loading, forces: list[Station]) -> tuple[list[Uniform], list[float]]:
    """The net uniform load between every two places where something changes, and where the shear passes zero."""
    ends = [Station(x) for each in loading.uniforms for x in (each.start, each.end)]
    places = merged([*forces, *ends, Station(0.0), Station(member.length)])
    stretches, zeros, V = [], [], 0.0
    least = NEGLIGIBLE * sum(abs(each.reaction) for each in forces)
    for left, right in pairwise(places):
        w = sum(each.w for each in loading.uniforms if each.start < (left.x + right.x) / 2 < each.end)
        stretches.append(Uniform(left.x, right.x, w))
        before, V = V, V + left.net
        zeros += [left.x] if before * V < 0 or min(abs(before), abs(V)) <= least else []
        before, V = V, V - w * (right.x - left.x)
        zeros += [left.x + before / w] if before * V < 0 and min(abs(before), abs(V)) > least else []
    return stretches, zeros


def _lump(stretches: list[Uniform], start: float, end: float) -> Station | None:
    parts = [(max(a, start), min(b, end), w) for a, b, w in stretches if w and a < end and b > start]
    total = sum(w * (b - a) for a, b, w in parts)
    if end - start < NEAR or not total:
        return None
    x = sum(w * (b - a) * (a + b) / 2 for a, b, w in parts) / total
    return Station(x, load=total, spread=abs(total) / max(abs(w) for *_, w in parts))


def _without_short_overhangs(
    member: RectangularMember, cuts: list[float], stretches: list[Uniform], forces: list[Station]
) -> list[float]:
    """A short overhang's uniform load joins the span's first strip, as it reaches the support with no top tie."""
    for end, outer in ((0.0, forces[0]), (member.length, forces[-1])):
        overhang, inward = abs(end - outer.x), 1 if end == 0 else -1
        if not outer.support_plate or outer.load or overhang > max(member.h, outer.support_plate.length) / 2 + NEAR:
            continue
        kept = [x for x in cuts if abs(x - end) < NEAR or abs(x - end) > overhang + NEAR]
        inner = min((x for x in kept if abs(x - end) >= NEAR), key=lambda x: abs(x - end))
        strip = sorted((end, inner))
        lump = _lump(stretches, *strip)
        downward = all(w >= 0 for a, b, w in stretches if a < strip[1] and b > strip[0])
        if lump and downward and inward * (lump.x - outer.x) > -NEAR:
            cuts = kept
    return cuts


def lumped(member: RectangularMember, loading: Loading, forces: list[Station]) -> list[Station]:
    """The uniform loads in strips about as long as the member is high, each as one force at its centroid.

    Strips end at the supports and where the shear is zero, so the greatest shear and moment are kept.
    """
    if not loading.uniforms:
        return []
    stretches, zeros = _stretches(member, loading, forces)
    changes = [right.start for left, right in pairwise(stretches) if np.sign(left.w) != np.sign(right.w)]
    supports = [each.x for each in forces if each.support_plate]
    fixed = [each.x for each in merged(map(Station, (0.0, member.length, *supports, *zeros, *changes)))]
    cuts = [0.0]
    for start, end in pairwise(fixed):
        strips = max(1, math.floor(round((end - start) / member.h, 6)))
        cuts += np.linspace(start, end, strips + 1)[1:].tolist()
    cuts = _without_short_overhangs(member, cuts, stretches, forces)
    return [lump for start, end in pairwise(cuts) if (lump := _lump(stretches, start, end))]


def stations(member: RectangularMember, loading: Loading, found: Sequence[float]) -> list[Station]:
    """Every force on the member, with its plate."""
    supports = member.supports
    xs, forces = [support.x for support in supports], list(loading.points)
    for support, reaction in zip(supports, found, strict=True):
        plate = Bearing("support", reaction, support.plate, support.width)
        forces.append(Station(support.x, reaction=reaction, support_plate=confined(member, plate, support.x, xs)))
    forces = merged(forces)
    return merged([*forces, *lumped(member, loading, forces)])


def split_plates(forces: list[Station]) -> list[Station]:
    """A load that feeds two supports becomes two, each at the centre of its share of the plate."""
    found, V = [], 0.0
    least = negligible(forces)
    supports = [each.x for each in forces if each.support_plate]
    for each in forces:
        left, V, plate = V, V + each.net, each.load_plate
        if not plate or min(left, -V) <= least or any(abs(x - each.x) < plate.length / 2 for x in supports):
            found.append(each)
            continue
        for side, share in ((-1, left / each.load), (1, -V / each.load)):
            part = plate._replace(force=share * plate.force, length=share * plate.length, share=share)
            found.append(Station(each.x + side * (1 - share) * plate.length / 2, share * each.load, load_plate=part))
    return merged(found)


def moments(forces: Sequence[Station]) -> list[float]:
    """At each station; sagging is positive."""
    found, V = [0.0], 0.0
    for left, right in pairwise(forces):
        V += left.net
        found.append(found[-1] + V * (right.x - left.x))
    return found
