"""A rectangular member as a beam: its factored loads, its reactions, and its loads as forces at stations."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from stm.base.aliases import with_released_names
from stm.base.errors import InputError
from stm.base.quantities import show
from stm.member.combinations import SELF_WEIGHT, Combination
from stm.member.keys import fault
from stm.member.validated import RectangularMember, UniformLoad
from stm.truss.analysis.truss import Bearing

_POSITION_TOLERANCE = 1e-4
"""Two positions that are closer than this are treated as one, mm."""
_NEGLIGIBLE_SHARE = 1e-9
"""A force below this fraction of the sum of all the forces is treated as rounding error."""
_BALANCE_TOLERANCE = 0.01
"""The fraction by which the user's reactions may fail to balance the loads, since they are rounded."""


class Uniform(NamedTuple):
    """A factored uniform load.

    Args:
        start, end: The x of its left and right ends, mm.
        w: Its intensity, downward, N/mm.
    """

    start: float
    end: float
    w: float


@with_released_names
@dataclass(frozen=True)
class Station:
    """The external forces at one position along the member.

    Args:
        x: From the member's left end, mm.
        load: Downward on the top face, N.
        reaction: Upward on the bottom face, N.
        load_plate, support_plate: The plates through which those two forces act, if any.
        uniform_length: The length of uniform load that is lumped here, mm.
    """

    x: float
    load: float = 0.0
    reaction: float = 0.0
    load_plate: Bearing | None = None
    support_plate: Bearing | None = None
    uniform_length: float = 0.0

    @property
    def net(self) -> float:
        """The net upward force, N."""
        return self.reaction - self.load


class Loading(NamedTuple):
    """One combination's factored loads.

    Args:
        points: The point loads.
        uniforms: The uniform loads, including any self-weight.
    """

    points: list[Station]
    uniforms: list[Uniform]

    def macaulay(self, x: float, order: int) -> float:
        """Sum the effect of the loads to the left of a section, by Macaulay's method.

        Args:
            x: The section's position, mm.
            order: 0 for the shear, 1 for the moment, or 3 for the moment's second integral.

        Returns:
            The effect in N and mm, positive for downward loads. It leaves out the reactions.
        """
        of_points = sum(point.load * (x - point.x) ** order for point in self.points if point.x < x)
        of_uniforms = sum(
            w * (max(x - start, 0) ** (order + 1) - max(x - end, 0) ** (order + 1)) for start, end, w in self.uniforms
        )
        return of_points / math.factorial(order) + of_uniforms / math.factorial(order + 1)


def negligible_force(forces: Iterable[Station]) -> float:
    """The size below which a force is only rounding error.

    Args:
        forces: All the forces on the member.

    Returns:
        A very small fraction of the total load, N.
    """
    return _NEGLIGIBLE_SHARE * sum(abs(station.load) for station in forces)


def _combined_plate(first: Bearing | None, second: Bearing | None) -> Bearing | None:
    """Two plates at one position act as a single plate that bears at the sum of their pressures."""
    if first is None or second is None:
        return first or second
    force = first.force + second.force
    length = force / (first.force / first.length + second.force / second.length)
    return first._replace(
        force=force,
        length=length,
        width=min(first.width, second.width),
        confinement_ratio=min(first.confinement_ratio, second.confinement_ratio),
    )


def _merged(forces: Iterable[Station]) -> list[Station]:
    """Sort stations from left to right, and add together those at the same position."""
    merged: list[Station] = []
    for station in sorted(forces, key=lambda station: station.x):
        if merged and station.x - merged[-1].x < _POSITION_TOLERANCE:
            previous = merged.pop()
            station = Station(
                previous.x,
                previous.load + station.load,
                previous.reaction + station.reaction,
                _combined_plate(previous.load_plate, station.load_plate),
                previous.support_plate or station.support_plate,
                max(previous.uniform_length, station.uniform_length),
            )
        merged.append(station)
    return merged


def _with_confinement(member: RectangularMember, plate: Bearing, x: float, plate_xs: Iterable[float]) -> Bearing:
    """The plate with its confinement ratio, √(A2/A1).

    A2 has the plate's shape and widens at a slope of 2 to 1. It stops at the edges and halfway to the next plate.
    """
    gaps = (abs(other - x) for other in plate_xs if abs(other - x) >= _POSITION_TOLERANCE)
    available_length = min(2 * x, 2 * (member.length - x), *gaps)
    ratio = min(
        member.b / plate.width, available_length / plate.length, 1 + 4 * member.h / max(plate.length, plate.width)
    )
    return plate._replace(confinement_ratio=max(ratio, 1.0))


def _with_overlaps(points: list[Station]) -> Iterator[Station]:
    """Where plates overlap, each counts as the shorter plate that would bear at their combined pressure."""
    plates = [(point.x, point.load_plate) for point in points if point.load_plate]
    centres = np.array([x for x, _ in plates])
    half_lengths = np.array([plate.length / 2 for _, plate in plates]) - _POSITION_TOLERANCE
    pressures = np.array([plate.force / plate.length for _, plate in plates])
    left_edges = centres - half_lengths
    edge_pressures = (abs(left_edges[:, None] - centres) <= half_lengths + 1e-9) @ pressures if plates else pressures
    for point in points:
        if plate := point.load_plate:
            peak_pressure = float(edge_pressures[abs(left_edges - point.x) < plate.length / 2].max())
            point = replace(point, load_plate=plate._replace(length=min(plate.length, plate.force / peak_pressure)))
        yield point


def factored(member: RectangularMember, combination: Combination) -> Loading:
    """Apply a combination's load factors.

    Args:
        member: The member, with its loads by case.
        combination: The factor on each case.

    Returns:
        The factored loads and self-weight. The point loads run from left to right, and each downward one has its plate.
    """
    points = []
    uniforms = []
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
    points = _merged(points)
    xs = [point.x for point in points]
    for index, point in enumerate(points):
        if point.load_plate:
            neighbours = xs[max(index - 1, 0) : index + 2]
            points[index] = replace(point, load_plate=_with_confinement(member, point.load_plate, point.x, neighbours))
    return Loading(list(_with_overlaps(points)), [uniform for uniform in uniforms if uniform.w])


def _elastic_reactions(xs: Sequence[float], loading: Loading, length: float) -> list[float]:
    """Equilibrium gives two reactions. With more, a beam of constant stiffness must not deflect at any support."""
    beyond_end = 2.0 * length  # Every load lies to the left of this section.
    total_load = loading.macaulay(beyond_end, 0)
    total_moment = loading.macaulay(beyond_end, 1)
    if len(xs) == 2:
        left = (total_moment - total_load * (beyond_end - xs[1])) / (xs[1] - xs[0])
        return [left, total_load - left]
    # The unknowns are the reactions and two constants of integration. Positions are fractions of the length.
    positions = np.array(xs) / length
    ones = np.ones_like(positions)
    deflections = np.column_stack([np.maximum(positions[:, None] - positions, 0) ** 3 / 6, positions, ones])
    equilibrium = np.column_stack([np.vstack([ones, 2.0 - positions]), np.zeros((2, 2))])
    load_terms = [loading.macaulay(x, 3) / length**3 for x in xs]
    load_terms += [total_load, total_moment / length]
    return np.linalg.solve(np.vstack([deflections, equilibrium]), load_terms)[:-2].tolist()


def _balanced_reactions(
    member: RectangularMember, xs: list[float], specified: list[float | None], loading: Loading, combination_name: str
) -> list[float]:
    """The user's reactions, with the smallest correction that removes their rounding error.

    A single reaction that is not specified takes the rest of the load.
    """
    total_load = loading.macaulay(2.0 * member.length, 0)
    remainder = total_load - sum(filter(None, specified))
    rounded = np.array([remainder if reaction is None else reaction for reaction in specified])
    equilibrium = np.vstack([np.ones(len(xs)), 2.0 - np.array(xs) / member.length])
    imbalance = [total_load, loading.macaulay(2.0 * member.length, 1) / member.length] - equilibrium @ rounded
    correction = np.linalg.lstsq(equilibrium, imbalance)[0]
    if abs(correction).sum() > _BALANCE_TOLERANCE * abs(rounded).sum():
        units = member.units
        cause = (
            f"in {combination_name!r} the reactions add up to {show(rounded.sum(), 'force', units)} and the loads to "
            f"{show(total_load, 'force', units)}; they must balance in force and in moment. Give factored reactions"
        )
        raise InputError.of([fault("support.1", "reaction", cause)])
    return (rounded + correction).tolist()


def reactions(member: RectangularMember, combination: Combination, loading: Loading) -> list[float]:
    """Find the support reactions. Those that the user does not specify come from an elastic beam.

    Args:
        member: The member, with its supports.
        combination: The combination, whose name selects the user's reactions.
        loading: Its factored loads.

    Returns:
        The upward reaction at each support from left to right, N.

    Raises:
        InputError: The user's reactions do not balance the loads.
    """
    xs = [support.x for support in member.supports]
    specified = [support.reactions.get(combination.name) for support in member.supports]
    if specified.count(None) < 2:
        return _balanced_reactions(member, xs, specified, loading, combination.name)
    as_loads = [Station(x, load=-R) for x, R in zip(xs, specified, strict=True) if R is not None]
    unknown_xs = [x for x, R in zip(xs, specified, strict=True) if R is None]
    solved = iter(_elastic_reactions(unknown_xs, loading._replace(points=loading.points + as_loads), member.length))
    return [next(solved) if R is None else R for R in specified]


def _segments(member: RectangularMember, loading: Loading, forces: list[Station]) -> tuple[list[Uniform], list[float]]:
    """The net uniform load on each segment between changes of loading, and each x at which the shear is zero."""
    load_ends = [Station(x) for uniform in loading.uniforms for x in (uniform.start, uniform.end)]
    boundaries = _merged([*forces, *load_ends, Station(0.0), Station(member.length)])
    tolerance = _NEGLIGIBLE_SHARE * sum(abs(station.reaction) for station in forces)
    segments = []
    zero_shear_xs = []
    V_end = 0.0
    for left, right in pairwise(boundaries):
        w = sum(uniform.w for uniform in loading.uniforms if uniform.start < (left.x + right.x) / 2 < uniform.end)
        segments.append(Uniform(left.x, right.x, w))
        V_before = V_end
        V_start = V_before + left.net
        if V_before * V_start < 0 or min(abs(V_before), abs(V_start)) <= tolerance:
            zero_shear_xs.append(left.x)
        V_end = V_start - w * (right.x - left.x)
        if V_start * V_end < 0 and min(abs(V_start), abs(V_end)) > tolerance:
            zero_shear_xs.append(left.x + V_start / w)
    return segments, zero_shear_xs


def _resultant(segments: list[Uniform], start: float, end: float) -> Station | None:
    """The uniform load on one strip, as a single force at its centroid. None if the strip carries no load."""
    parts = [(max(a, start), min(b, end), w) for a, b, w in segments if w and a < end and b > start]
    total = sum(w * (b - a) for a, b, w in parts)
    if end - start < _POSITION_TOLERANCE or not total:
        return None
    x = sum(w * (b - a) * (a + b) / 2 for a, b, w in parts) / total
    return Station(x, load=total, uniform_length=abs(total) / max(abs(w) for *_, w in parts))


def _without_short_overhangs(
    member: RectangularMember, cuts: list[float], segments: list[Uniform], forces: list[Station]
) -> list[float]:
    """A short overhang's uniform load joins the span's first strip, since it reaches the support with no top tie."""
    for end, outermost in ((0.0, forces[0]), (member.length, forces[-1])):
        if not outermost.support_plate or outermost.load:
            continue
        overhang = abs(end - outermost.x)
        if overhang > max(member.h, outermost.support_plate.length) / 2 + _POSITION_TOLERANCE:
            continue
        kept = [x for x in cuts if abs(x - end) < _POSITION_TOLERANCE or abs(x - end) > overhang + _POSITION_TOLERANCE]
        inner_cut = min((x for x in kept if abs(x - end) >= _POSITION_TOLERANCE), key=lambda x: abs(x - end))
        left, right = sorted((end, inner_cut))
        resultant = _resultant(segments, left, right)
        downward = all(w >= 0 for a, b, w in segments if a < right and b > left)
        inward = 1 if end == 0 else -1
        if resultant and downward and inward * (resultant.x - outermost.x) > -_POSITION_TOLERANCE:
            cuts = kept
    return cuts


def _lumped(member: RectangularMember, loading: Loading, forces: list[Station]) -> list[Station]:
    """The uniform loads in strips about as long as the member is high, each as one force at its centroid.

    Strips end at the supports and where the shear is zero, so the maximum shear and moment are kept.
    """
    if not loading.uniforms:
        return []
    segments, zero_shear_xs = _segments(member, loading, forces)
    reversal_xs = [right.start for left, right in pairwise(segments) if np.sign(left.w) != np.sign(right.w)]
    support_xs = [station.x for station in forces if station.support_plate]
    required_cuts = _merged(map(Station, (0.0, member.length, *support_xs, *zero_shear_xs, *reversal_xs)))
    cuts = [0.0]
    for start, end in pairwise(station.x for station in required_cuts):
        strips = max(1, math.floor(round((end - start) / member.h, 6)))
        cuts += np.linspace(start, end, strips + 1)[1:].tolist()
    cuts = _without_short_overhangs(member, cuts, segments, forces)
    return [resultant for start, end in pairwise(cuts) if (resultant := _resultant(segments, start, end))]


def stations(member: RectangularMember, loading: Loading, support_reactions: Sequence[float]) -> list[Station]:
    """List every force on the member, with its plate.

    Args:
        member: The member, with its supports.
        loading: The factored loads.
        support_reactions: Upward, for the supports from left to right, N.

    Returns:
        The point loads, the reactions and the lumped uniform loads, from left to right.
    """
    support_xs = [support.x for support in member.supports]
    forces = list(loading.points)
    for support, reaction in zip(member.supports, support_reactions, strict=True):
        plate = Bearing("support", reaction, support.plate, support.width)
        plate = _with_confinement(member, plate, support.x, support_xs)
        forces.append(Station(support.x, reaction=reaction, support_plate=plate))
    forces = _merged(forces)
    return _merged([*forces, *_lumped(member, loading, forces)])


def split_plates(forces: list[Station]) -> list[Station]:
    """Split each load that goes to two supports into two loads, each at the centre of its share of the plate.

    Args:
        forces: All the forces on the member, from left to right.

    Returns:
        The forces after splitting, from left to right. A load whose plate lies over a support stays whole.
    """
    tolerance = negligible_force(forces)
    support_xs = [station.x for station in forces if station.support_plate]
    split = []
    V_right = 0.0
    for station in forces:
        V_left = V_right
        V_right = V_left + station.net
        plate = station.load_plate
        goes_both_ways = min(V_left, -V_right) > tolerance
        if not plate or not goes_both_ways or any(abs(x - station.x) < plate.length / 2 for x in support_xs):
            split.append(station)
            continue
        for side, share in ((-1, V_left / station.load), (1, -V_right / station.load)):
            part = plate._replace(force=share * plate.force, length=share * plate.length, share=share)
            x = station.x + side * (1 - share) * plate.length / 2
            split.append(Station(x, share * station.load, load_plate=part))
    return _merged(split)


def moments(forces: Sequence[Station]) -> list[float]:
    """Find the bending moment at each station.

    Args:
        forces: All the forces on the member, from left to right.

    Returns:
        The moments, N mm. Sagging is positive.
    """
    bending_moments = [0.0]
    V = 0.0
    for left, right in pairwise(forces):
        V += left.net
        bending_moments.append(bending_moments[-1] + V * (right.x - left.x))
    return bending_moments
