"""The ground structure of one shear span, and the linear programme that picks its struts and vertical ties.

A shear span is a stretch over which the shear keeps its sign. Here it always runs left to right, from its support, so
a mirrored span is the same problem. Vertical force enters at the bottom chord, climbs a strut, and then either meets
a load or drops down a vertical tie. The chords' forces follow from those flows by statics.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array

from stm.codes.code import MINIMUM_ANGLE

TAN = math.tan(MINIMUM_ANGLE)
"""A strut's run is at most z / TAN, and at least z TAN where it meets a vertical tie."""


class Place(NamedTuple):
    """`s` runs from the span's start. `force` enters at the bottom if it is positive, or leaves at the top."""

    s: float
    force: float
    plated: bool = False
    hung: bool = False
    """Whether a vertical tie stands here in any case, as at a hold-down."""


class Web(NamedTuple):
    """Struts as (foot, head, vertical force) and vertical ties as (place, force), by distance from the span's start."""

    struts: tuple[tuple[float, float, float], ...]
    ties: tuple[tuple[float, float], ...]


Span = tuple[Place, ...]
Bands = tuple[tuple[float, float], ...]
"""The place of each possible vertical tie, and the length of stirrups that it may count on."""


def _snapped(span: Span, places: list[float], z: float, panel: float) -> Bands:
    """A tie that nearly meets a load stands under it; none stands at a support or beside a hanger."""
    kept = []
    for s in places:
        near = min(span, key=lambda place: abs(place.s - s))
        s = near.s if abs(near.s - s) < 0.02 * z else s
        taken = (near.s == s and near.force >= 0) or any(place.hung and abs(place.s - s) < 0.52 * z for place in span)
        kept += [] if taken else [s]
    gaps = [math.inf, *(right - left for left, right in pairwise(kept)), math.inf]
    return tuple((s, min(2 * (panel - TAN * z), *gaps[place : place + 2])) for place, s in enumerate(kept))


def _round_hangers(span: Span, z: float) -> Bands:
    """Panels between the hangers, short enough for a strut to pass each hanger."""
    places: list[float] = []
    for start, end in pairwise(sorted({0.0, span[-1].s, *(place.s for place in span if place.hung)})):
        panels = math.ceil(round((end - start) / (1.05 * z), 6))
        places += [start + (end - start) * number / panels for number in range(1, panels)]
    return _snapped(span, places, z, 0.9 * z)


def _layouts(span: Span, z: float) -> list[Bands]:
    """Even panels up to the heaviest load or over the whole span, with the fewest ties first."""
    length, heaviest = span[-1].s, min(span, key=lambda place: (round(place.force, 3), -place.s)).s
    found: list[Bands] = [()]
    for reach in dict.fromkeys((heaviest, length)):
        counts = {math.ceil(round(reach / (run * z), 6)) for run in (1 / TAN, 1.5, 1.1)}
        for panels in sorted(counts | {min(counts) + 1, max(counts) + 1}):
            panel = reach / panels if panels > 1 else 1.5 * z
            places = [panel * number for number in range(1, panels)]
            while length - (places or [0.0])[-1] > z / TAN:
                places.append((places or [0.0])[-1] + 1.5 * z)
            if panel > 1.1 * TAN * z:
                found.append(_snapped(span, places, z, panel))
    return list(dict.fromkeys([*sorted(found, key=len), _round_hangers(span, z)]))


def _candidates(span: Span, bands: Bands, z: float) -> list[tuple[float, float]]:
    """Every strut that keeps 25° from each tie that it meets, and from the whole band where it fans out of a plate."""
    band, at = dict(bands), {place.s: place for place in span}
    feet = sorted({*band, *(place.s for place in span if place.force > 0)})
    heads = np.array(sorted({*band, *(place.s for place in span if place.force < 0)}))

    def shortest(own: float, other: float) -> float:
        if own in band:
            return TAN * z + (band[own] / 2 if other not in band and at[other].plated else 0.0)
        return TAN * z if at[own].hung else 0.0

    return [
        (foot, head)
        for foot in feet
        for head in heads[(heads > foot) & (heads - foot <= z / TAN)].tolist()
        if head - foot >= max(shortest(foot, head), shortest(head, foot)) - 1e-6
    ]


@lru_cache(maxsize=4096)
def solve_web(span: Span, bands: Bands, z: float, allowed: float | None) -> Web | None:
    """The web that needs the least stirrups; or, given the force `allowed` for each mm, that uses them most.

    The cost grows with the square of a strut's run, so the answer is unique and no two struts cross.
    """
    struts, scale = _candidates(span, bands, z), sum(place.force for place in span if place.force > 0)
    wanted = {(place.force > 0, place.s): abs(place.force) / scale for place in span if place.force}
    rows = {
        key: row
        for row, key in enumerate(dict.fromkeys([*wanted, *((foot, s) for s, _ in bands for foot in (True, False))]))
    }
    ends = [((True, foot), (False, head)) for foot, head in struts]
    if not wanted.keys() <= {end for pair in ends for end in pair}:
        return None
    if not bands and len(struts) == len(wanted) - 1 and sum(foot for foot, _ in wanted) == 1:
        return Web(tuple((foot, head, scale * wanted[False, head]) for foot, head in struts), ())
    ends += [((True, s), (False, s)) for s, _ in bands]
    signs = np.repeat([1.0] * len(struts) + [-1.0] * len(bands), 2)
    where = ([rows[end] for pair in ends for end in pair], np.repeat(range(len(ends)), 2))
    balance = coo_array((signs, where), shape=(len(rows), len(ends) + 1))
    # The last unknown is the greatest force for each unit of band, which every vertical tie stays under.
    shares = np.hstack(
        [
            np.zeros((len(bands), len(struts))),
            np.eye(len(bands)),
            [[-band / z] for _, band in bands] or np.zeros((0, 1)),
        ]
    )
    per_tie, per_band = (20.0, 1000.0) if allowed is None else (-20.0, 0.0)
    found = linprog(
        [*(((head - foot) / z) ** 2 for foot, head in struts), *[per_tie] * len(bands), per_band],
        A_ub=shares if bands else None,
        b_ub=np.zeros(len(bands)) if bands else None,
        A_eq=balance,
        b_eq=[wanted.get(key, 0.0) for key in rows],
        bounds=[(0, None)] * len(ends) + [(0, None if allowed is None else allowed * z / scale)],
        method="highs-ds",
    )
    if not found.success:
        return None
    flows = np.where(found.x > 1e-11, found.x * scale, 0.0).tolist()
    used = tuple((foot, head, flow) for (foot, head), flow in zip(struts, flows, strict=False) if flow)
    if any(left[1] > right[1] for left, right in pairwise(used)):
        return None
    return Web(used, tuple((s, flow) for (s, _), flow in zip(bands, flows[len(struts) :], strict=False) if flow))


def webs(span: Span, z: float, stirrups: float) -> Iterator[Web]:
    """Admissible webs, the simplest first. `stirrups` is the force that they resist for each mm of the member."""
    seen = set()
    uses = [None, *(share * stirrups for share in (0.4, 0.7, 0.999) if stirrups)]
    for bands in _layouts(span, z):
        for allowed in uses if bands else uses[:1]:
            web = solve_web(span, bands, z, allowed)
            if web is None and allowed is None:
                break
            if web is not None and web not in seen:
                seen.add(web)
                yield web
