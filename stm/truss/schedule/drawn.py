"""The bars of a drawn truss's ties, as continuous runs and as links."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby, pairwise
from typing import NamedTuple

from stm.base.bars import Group
from stm.member.validated import DrawnMember
from stm.truss.analysis.truss import Point
from stm.truss.checks.bends import TAIL_OF_BEND
from stm.truss.schedule.bending import (
    FITTINGS,
    HOOK,
    RETURN_HOOK,
    End,
    bend_radius,
    bent_bar,
    fitting_hook,
    hook_height,
)
from stm.truss.schedule.layers import seats
from stm.truss.schedule.links import hook_tie_distances, link_sets, links
from stm.truss.schedule.placed import Path, PlacedBars, Stock, heading, left_of, moved, one_by_one
from stm.truss.schedule.runs import Leg, Ties

_STRAIGHT = math.cos(math.radians(0.25))
"""A bar that turns by less than this at a node is scheduled as straight."""
_LINK_SPACING = 75.0
"""Of the links of a tie that has no `depth`, mm."""
_NEAR_FACE = 0.25
"""A link reaches the face if that is within this fraction of its tie's length from the node."""


class _Finish(NamedTuple):
    """The points that a run has beyond its last node, that node included if it bends there, and how it ends."""

    points: list[Point]
    radii: list[float]
    end: End
    anchorage: float = 0.0


def _radius(ties: Ties, legs: Sequence[Leg], d_b: float) -> float:
    radii = (ties.elements[leg.name].bend_radius for leg in legs)
    return min(filter(None, radii), default=bend_radius(ties.basis, d_b, ties.basis.materials.bar))


def _past_node(ties: Ties, run: Sequence[Leg], to_face: float, is_cut: bool) -> tuple[float, float]:
    """How far a run goes past its last node, and its anchorage length. Near a face it runs on to the cover."""
    past_node = 0.0
    length = 0.0
    travelled = 0.0
    for leg in reversed(run):
        for need in ties.needs(leg, leg == run[-1]):
            if need.past_node >= travelled:
                past_node = max(past_node, need.past_node - travelled)
                length = max(length, need.length)
        travelled += math.dist(ties.points[leg.start], ties.points[leg.end])
    return to_face if to_face < past_node + (0.0 if is_cut else length) else past_node, length


def _finish(ties: Ties, run: Sequence[Leg], is_cut: bool, half_stack: float) -> _Finish:
    basis = ties.basis
    concrete = basis.concrete
    last = run[-1]
    node = ties.points[last.end]
    d_b = ties.bars(last.name).diameter
    if other := ties.bent_into(last):
        radius = _radius(ties, [last], d_b)
        along = ties.direction(other)
        cosine = sum(a * b for a, b in zip(along, ties.direction(last), strict=True))
        tangent = (radius + d_b / 2) * math.tan(math.acos(cosine) / 2)
        key = (TAIL_OF_BEND, "-".join(last.name), last.end)
        required = [detail.sizes[0] for detail in ties.details if detail.key == key]
        tail = tangent + max(required or [ties.full_length(last, "straight")])
        tail = min(tail, max(concrete.reach(node, *along) - basis.member.cover, d_b))
        return _Finish([node, moved(node, along, tail)], [radius], End("straight"))
    ending = ties.ending(last)
    outward = ties.direction(last)
    reach = concrete.reach(node, *outward)
    past_node, length = _past_node(ties, run, reach - basis.member.cover, is_cut)
    if ending == "continuous" and not is_cut and reach < math.inf:
        past_node = reach
    tip = moved(node, outward, past_node)
    if ending != "hook":
        return _Finish([tip], [], End("straight" if ending == "continuous" and is_cut else ending))
    sides = (left_of(outward), left_of(ties.direction(last.back)))
    depth, side = max((concrete.reach(tip, *side), side[::-1]) for side in sides)
    return _Finish([tip], [], End(fitting_hook(basis, d_b, depth - half_stack), side[::-1]), length)


def _shifted(corners: Sequence[Point], offset: float) -> list[Point]:
    """A parallel line, to the left by `offset`."""
    normals = [left_of(heading(*pair)) for pair in pairwise(corners)]
    shifted = []
    for corner, (before, after) in zip(corners, pairwise([normals[0], *normals, normals[-1]]), strict=True):
        mitre = offset / max(1 + before[0] * after[0] + before[1] * after[1], 1e-3)
        shifted.append(moved(moved(corner, before, mitre), after, mitre))
    return shifted


def _runs(ties: Ties, line: Sequence[Leg]) -> list[tuple[Group, int, int]]:
    """Each single bar with its first and last element. A bar goes on while the next element has one like it."""
    counts = [Counter(one_by_one(ties.bars(leg.name))) for leg in line]
    runs = []
    for size in dict.fromkeys(size for count in counts for size in count):
        for level in range(max(count[size] for count in counts)):
            for has_bar, stretch in groupby(enumerate(count[size] > level for count in counts), lambda pair: pair[1]):
                indices = [index for index, _ in stretch]
                runs += [(size, indices[0], indices[-1])] if has_bar else []
    return sorted(runs, key=lambda run: (run[1] - run[2], -run[0].diameter))


def _hook_ties(ties: Ties, leg: Leg, finish: _Finish, half_stack: float) -> Iterator[PlacedBars]:
    """They enclose the bars and the height of their hooks."""
    basis = ties.basis
    bars = ties.elements[leg.name].details.hook_ties
    if bars is None or finish.end.kind not in (HOOK, RETURN_HOOK):
        return
    d_b = ties.bars(leg.name).diameter
    side = finish.end.side
    outside = half_stack + bars.diameter
    lines: list[Path] = []
    for distance in hook_tie_distances(finish.anchorage, d_b, bars.spacing):
        point = moved(finish.points[-1], ties.direction(leg), -distance)
        height = outside + hook_height(basis, d_b, finish.end.kind)
        height = min(height, max(basis.concrete.reach(point, *side) - basis.member.cover, outside + d_b / 2))
        lines.append((moved(point, side, -outside - d_b / 2), moved(point, side, height)))
    yield from links(basis, "hook ties", "extra link", bars, lines)


def _line_bars(ties: Ties, line: Sequence[Leg]) -> Iterator[PlacedBars]:
    """The bars of a line take the layers of its fullest element."""
    basis = ties.basis
    fullest = max(line, key=lambda leg: ties.bars(leg.name).count).name
    layers, spacing = ties.layers(fullest)
    half_stack = (layers - 1) * spacing / 2
    taken: list[set[int]] = [set() for _ in line]
    by_run: dict[tuple[int, int], list[tuple[Group, int]]] = defaultdict(list)
    for size, first, last in _runs(ties, line):
        occupied = set().union(*taken[first : last + 1])
        seat = min(set(range(len(occupied) + 1)) - occupied)
        for in_element in taken[first : last + 1]:
            in_element.add(seat)
        by_run[first, last].append((size, seat))
    places = seats(basis, max(map(max, taken)) + 1, layers, spacing, ties.bars(fullest).diameter)
    tied: set[Leg] = set()
    for (first, last), bars in by_run.items():
        run = line[first : last + 1]
        start = _finish(ties, [leg.back for leg in reversed(run)], first > 0, half_stack)
        end = _finish(ties, run, last < len(line) - 1, half_stack)
        turns = [pair for pair in pairwise(run) if math.dist(*map(ties.direction, pair)) ** 2 > 2 * (1 - _STRAIGHT)]
        corners = [*start.points[::-1], *(ties.points[leg.end] for leg, _ in turns), *end.points]
        radii = [*start.radii, *(_radius(ties, pair, ties.bars(pair[0].name).diameter) for pair in turns), *end.radii]
        rows = defaultdict(list)
        for size, seat in bars:
            rows[size, places[seat][0]].append((places[seat][1],))
        for (size, offset), across in rows.items():
            stock = Stock(size.diameter, size.area, basis.materials.bar, basis.materials.f_y)
            points = _shifted(corners, offset)
            shape, path = bent_bar(basis, stock, points, radii, (start.end, end.end))
            tips = ((points[0], start.end), (points[-1], end.end))
            fittings = tuple(tip for tip, ending in tips if ending.kind in FITTINGS)
            yield PlacedBars(
                f"tie {run[0].start}-{run[-1].end}", "main", stock, shape, (path,), tuple(across), fittings
            )
        for leg, finish in ((run[0].back, start), (run[-1], end)):
            if leg not in tied:
                tied.add(leg)
                yield from _hook_ties(ties, leg, finish, half_stack)


def _link_overrun(ties: Ties, leg: Leg, offset: Point) -> float:
    """A link goes round the bars and the struts that meet it at a node, or to the cover of a face that is near."""
    basis = ties.basis
    member = basis.member
    assert isinstance(member, DrawnMember)
    depths = [
        max(other.depth or 0.0, other.width or 0.0)
        for other in member.elements
        if leg.end in (other.from_node, other.to_node) and (other.from_node, other.to_node) != leg.name
    ]
    for other in ties.leaving[leg.end]:
        layers, spacing = ties.layers(other.name)
        depths.append((layers - 1) * spacing + ties.bars(other.name).diameter)
    past_node = max(depths, default=0.0) / 2 + ties.bars(leg.name).diameter
    point = moved(ties.points[leg.end], offset, 1.0)
    to_face = basis.concrete.reach(point, *ties.direction(leg)) - member.cover
    is_near = to_face < past_node + _NEAR_FACE * math.dist(ties.points[leg.start], ties.points[leg.end])
    return to_face if is_near else past_node


def _link_lines(ties: Ties, leg: Leg, count: int) -> list[Path]:
    """The links of a tie are alike, and are spread over its depth within the cover."""
    clearance = min(ties.basis.concrete.clearances(ties.points[leg.start], ties.points[leg.end]))
    band = ties.elements[leg.name].depth or count * _LINK_SPACING
    spacing = max(min(band, 2 * (clearance - ties.basis.member.cover)), 0.0) / count
    normal = left_of(ties.direction(leg))
    offsets = [moved((0.0, 0.0), normal, (index - (count - 1) / 2) * spacing) for index in range(count)]
    ends = [
        moved(ties.points[way.end], ties.direction(way), min(_link_overrun(ties, way, offset) for offset in offsets))
        for way in (leg.back, leg)
    ]
    return [tuple(moved(end, offset, 1.0) for end in ends) for offset in offsets]


def tie_bars(ties: Ties) -> Iterator[PlacedBars]:
    """Place the bars of a drawn truss's elements.

    Args:
        ties: Those elements.

    Yields:
        Each run of main bars, the ties that are described for its hooks, and the links of each tie of stirrups.
    """
    for line in ties.lines():
        yield from _line_bars(ties, line)
    for name in ties.links:
        lines_for = partial(_link_lines, ties, Leg(name, *name))
        yield from link_sets(ties.basis, f"tie {'-'.join(name)}", ties.bars(name), lines_for)
