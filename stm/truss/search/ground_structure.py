"""The ground structure of one shear span, and the linear programme that picks its struts and vertical ties.

A shear span is a length over which the shear keeps its sign. Here it always runs left to right, from its support, so
a mirrored span is the same problem. Vertical force enters at the bottom chord, climbs a strut, and then either meets
a load or drops down a vertical tie. The chords' forces follow from those flows by statics.

A strut's foot is its end on the bottom chord, its head is its end on the top chord, and its run is the horizontal
distance between the two. `z` is the lever arm between the chords.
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

MINIMUM_SLOPE = math.tan(MINIMUM_ANGLE)
"""tan 25°. A strut's run is at most z / tan 25°, and at least z tan 25° where it meets a vertical tie."""


class SpanPoint(NamedTuple):
    """A point of a shear span at which an external force acts.

    Args:
        s: Its distance from the span's start, mm.
        force: The step in the shear, N. A positive force enters at the bottom, and a negative one leaves at the top.
        has_plate: Whether the force acts through a plate.
        has_hanger: Whether a vertical tie stands here whatever the web, as at a hold-down.
    """

    s: float
    force: float
    has_plate: bool = False
    has_hanger: bool = False


class Web(NamedTuple):
    """The elements between the chords of one shear span. Positions are in mm from the span's start, and forces in N.

    Args:
        struts: Each strut's foot, head and vertical force.
        ties: Each vertical tie's position and force.
    """

    struts: tuple[tuple[float, float, float], ...]
    ties: tuple[tuple[float, float], ...]


Span = tuple[SpanPoint, ...]
Bands = tuple[tuple[float, float], ...]
"""The position of each possible vertical tie, and the length of the band of stirrups that it may count, mm."""


def _bands_at(span: Span, positions: list[float], z: float, panel: float) -> Bands:
    """A tie that nearly meets a load is moved under it. A tie at a support or beside a hanger is left out."""
    kept = []
    for s in positions:
        nearest = min(span, key=lambda point: abs(point.s - s))
        if abs(nearest.s - s) < 0.02 * z:
            s = nearest.s
        at_support = nearest.s == s and nearest.force >= 0
        if not at_support and not any(point.has_hanger and abs(point.s - s) < 0.52 * z for point in span):
            kept.append(s)
    gaps = [math.inf, *(right - left for left, right in pairwise(kept)), math.inf]
    return tuple((s, min(2 * (panel - MINIMUM_SLOPE * z), *gaps[index : index + 2])) for index, s in enumerate(kept))


def _layout_between_hangers(span: Span, z: float) -> Bands:
    """Panels between the hangers, short enough for a strut to pass each hanger."""
    positions: list[float] = []
    for start, end in pairwise(sorted({0.0, span[-1].s, *(point.s for point in span if point.has_hanger)})):
        panels = math.ceil(round((end - start) / (1.05 * z), 6))
        positions += [start + (end - start) * number / panels for number in range(1, panels)]
    return _bands_at(span, positions, z, 0.9 * z)


def _layouts(span: Span, z: float) -> list[Bands]:
    """Layouts of equal panels, up to the heaviest load or over the whole span, with the fewest ties first."""
    length = span[-1].s
    heaviest_load = min(span, key=lambda point: (round(point.force, 3), -point.s))
    layouts: list[Bands] = [()]
    for divided_length in dict.fromkeys((heaviest_load.s, length)):
        counts = {math.ceil(round(divided_length / (aspect * z), 6)) for aspect in (1 / MINIMUM_SLOPE, 1.5, 1.1)}
        for panels in sorted(counts | {min(counts) + 1, max(counts) + 1}):
            panel = divided_length / panels if panels > 1 else 1.5 * z
            positions = [panel * number for number in range(1, panels)]
            last = positions[-1] if positions else 0.0
            while length - last > z / MINIMUM_SLOPE:
                last += 1.5 * z
                positions.append(last)
            if panel > 1.1 * MINIMUM_SLOPE * z:
                layouts.append(_bands_at(span, positions, z, panel))
    return list(dict.fromkeys([*sorted(layouts, key=len), _layout_between_hangers(span, z)]))


def _candidate_struts(span: Span, bands: Bands, z: float) -> list[tuple[float, float]]:
    """Every strut that keeps 25° from each tie that it meets, and from the whole band where it fans out of a plate."""
    band_lengths = dict(bands)
    points = {point.s: point for point in span}
    feet = sorted({*band_lengths, *(point.s for point in span if point.force > 0)})
    heads = np.array(sorted({*band_lengths, *(point.s for point in span if point.force < 0)}))

    def minimum_run(end: float, far_end: float) -> float:
        if end in band_lengths:
            fans_from_plate = far_end not in band_lengths and points[far_end].has_plate
            return MINIMUM_SLOPE * z + (band_lengths[end] / 2 if fans_from_plate else 0.0)
        return MINIMUM_SLOPE * z if points[end].has_hanger else 0.0

    return [
        (foot, head)
        for foot in feet
        for head in heads[(heads > foot) & (heads - foot <= z / MINIMUM_SLOPE)].tolist()
        if head - foot >= max(minimum_run(foot, head), minimum_run(head, foot)) - 1e-6
    ]


@lru_cache(maxsize=4096)
def solve_web(span: Span, bands: Bands, z: float, stirrup_allowance: float | None) -> Web | None:
    """Choose the struts and vertical ties for one layout of possible ties.

    The cost grows with the square of a strut's run, so the answer is unique and no two struts cross.

    Args:
        span: The external forces on the shear span.
        bands: The possible vertical ties.
        z: The lever arm, mm.
        stirrup_allowance: The force that the stirrups may carry, N per mm of band. The web then uses them as much as
            it can. With None, it needs the minimum of stirrups.

    Returns:
        The web, or None if this layout has no admissible one.
    """
    struts = _candidate_struts(span, bands, z)
    total_force = sum(point.force for point in span if point.force > 0)
    # A node is a pair: whether it is on the bottom chord, and its position. Forces are fractions of the total.
    external = {(point.force > 0, point.s): abs(point.force) / total_force for point in span if point.force}
    strut_nodes = [((True, foot), (False, head)) for foot, head in struts]
    if not external.keys() <= {node for pair in strut_nodes for node in pair}:
        return None
    if not bands and len(struts) == len(external) - 1 and sum(on_bottom for on_bottom, _ in external) == 1:
        # A single fan from the support is statically determinate.
        return Web(tuple((foot, head, total_force * external[False, head]) for foot, head in struts), ())
    tie_nodes = [((True, s), (False, s)) for s, _ in bands]
    nodes = dict.fromkeys([*external, *(node for pair in tie_nodes for node in pair)])
    rows = {node: row for row, node in enumerate(nodes)}
    elements = strut_nodes + tie_nodes
    signs = np.repeat([1.0] * len(struts) + [-1.0] * len(bands), 2)
    indices = ([rows[node] for pair in elements for node in pair], np.repeat(range(len(elements)), 2))
    equilibrium = coo_array((signs, indices), shape=(len(rows), len(elements) + 1))
    # The last unknown is the maximum force per unit length of band, which no vertical tie may exceed.
    tie_limits = np.hstack(
        [
            np.zeros((len(bands), len(struts))),
            np.eye(len(bands)),
            [[-band / z] for _, band in bands] or np.zeros((0, 1)),
        ]
    )
    if stirrup_allowance is None:
        tie_cost = 20.0
        intensity_cost = 1000.0
        maximum_intensity = None
    else:
        tie_cost = -20.0
        intensity_cost = 0.0
        maximum_intensity = stirrup_allowance * z / total_force
    solution = linprog(
        [*(((head - foot) / z) ** 2 for foot, head in struts), *[tie_cost] * len(bands), intensity_cost],
        A_ub=tie_limits if bands else None,
        b_ub=np.zeros(len(bands)) if bands else None,
        A_eq=equilibrium,
        b_eq=[external.get(node, 0.0) for node in rows],
        bounds=[(0, None)] * len(elements) + [(0, maximum_intensity)],
        method="highs-ds",
    )
    if not solution.success:
        return None
    flows = np.where(solution.x > 1e-11, solution.x * total_force, 0.0).tolist()
    loaded_struts = tuple((foot, head, flow) for (foot, head), flow in zip(struts, flows, strict=False) if flow)
    if any(left_head > right_head for (_, left_head, _), (_, right_head, _) in pairwise(loaded_struts)):
        return None
    loaded_ties = tuple((s, flow) for (s, _), flow in zip(bands, flows[len(struts) :], strict=False) if flow)
    return Web(loaded_struts, loaded_ties)


def webs(span: Span, z: float, stirrup_resistance: float) -> Iterator[Web]:
    """Generate the admissible webs of a shear span.

    Args:
        span: The external forces on it.
        z: The lever arm, mm.
        stirrup_resistance: The force that the stirrups resist, N per mm of the member.

    Yields:
        Each distinct web, the simplest first.
    """
    seen = set()
    allowances = [None, *(share * stirrup_resistance for share in (0.4, 0.7, 0.999) if stirrup_resistance)]
    for bands in _layouts(span, z):
        for allowance in allowances if bands else [None]:
            web = solve_web(span, bands, z, allowance)
            if web is None and allowance is None:
                break
            if web is not None and web not in seen:
                seen.add(web)
                yield web
