"""A member's shear spans, and the truss that is built from two chords and a web for each span."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from stm.member.validated import ChordBars, RectangularMember
from stm.truss.analysis.statics import Station, negligible_force
from stm.truss.analysis.truss import Rebar, Truss, TrussElement, TrussNode
from stm.truss.search.ground_structure import MINIMUM_SLOPE, Span, SpanPoint, Web

_HangerBands = dict[float, tuple[float, float]]
"""By each hanger's x, the left and right edges of its band of stirrups, mm."""


class Depths(NamedTuple):
    """The depths of the two chords.

    Args:
        top, bottom: mm. A chord's centre lies half of its depth from its face.
    """

    top: float
    bottom: float


class ShearSpan(NamedTuple):
    """A length of the member over which the shear keeps its sign.

    Args:
        points: Its external forces, from the support onward.
        xs: The x of each of those points in the member, mm.
    """

    points: Span
    xs: tuple[float, ...]

    @property
    def extent(self) -> tuple[float, float]:
        """The x of its left and right ends, mm."""
        return min(self.xs), max(self.xs)

    def x_of(self, s: float) -> float:
        """Convert a position in the span to one in the member.

        Args:
            s: The distance from the span's start, mm.

        Returns:
            x, mm. At an external force it is exactly that force's x, although `s` is rounded.
        """
        index = min(bisect_left(self.points, s, key=lambda point: point.s), len(self.xs) - 1)
        if self.points[index].s == s:
            return self.xs[index]
        return self.xs[0] + math.copysign(s, self.xs[-1] - self.xs[0])


class _Bay(NamedTuple):
    """The length between two neighbouring stations, with its shear in N."""

    left: Station
    right: Station
    V: float


def _direct_tension(station: Station) -> float:
    """The force that passes straight between the chords: a hanger's tension, or negative for a load over a support."""
    return -min(station.load, station.reaction)


def shear_spans(forces: Sequence[Station]) -> list[ShearSpan]:
    """Divide a member into shear spans.

    Lengths and forces are rounded, so that a mirrored span is exactly the same problem.

    Args:
        forces: All the forces on the member, from left to right.

    Returns:
        The spans from left to right. A length without shear belongs to none.
    """
    tolerance = negligible_force(forces)
    bays = []
    V = 0.0
    for left, right in pairwise(forces):
        V += left.net
        bays.append(_Bay(left, right, V if abs(V) > tolerance else 0.0))
    spans = []
    for sign, group in groupby(bays, key=lambda bay: (bay.V > 0) - (bay.V < 0)):
        if not sign:
            continue
        span_bays = list(group)
        # A span of negative shear is reversed, so that it too starts at its support.
        stations = [span_bays[0].left, *(bay.right for bay in span_bays)][::sign]
        shears = [0.0, *(round(abs(bay.V), 6) for bay in span_bays), 0.0][::sign]
        points = (
            SpanPoint(
                s=round(abs(station.x - stations[0].x), 6),
                force=V_after - V_before,
                has_plate=bool(station.load_plate or station.reaction > tolerance),
                has_hanger=_direct_tension(station) > tolerance,
            )
            for station, (V_before, V_after) in zip(stations, pairwise(shears), strict=True)
        )
        spans.append(ShearSpan(tuple(points), tuple(station.x for station in stations)))
    return spans


def lever_arm_limits(spans: Sequence[ShearSpan], span_webs: Sequence[Web]) -> tuple[float, float]:
    """Find the range of lever arms in which these webs keep 25° between every strut and tie.

    Args:
        spans: The member's shear spans.
        span_webs: The web of each.

    Returns:
        The minimum and maximum z, mm. The maximum is infinite if no strut meets a vertical tie.
    """
    minimum = 0.0
    maximum = math.inf
    for span, web in zip(spans, span_webs, strict=True):
        tie_positions = {s for s, _ in web.ties} | {point.s for point in span.points if point.has_hanger}
        for foot, head, _ in web.struts:
            minimum = max(minimum, (head - foot) * MINIMUM_SLOPE)
            if tie_positions & {foot, head}:
                maximum = min(maximum, (head - foot) / MINIMUM_SLOPE)
    return minimum * (1 + 1e-9), maximum * (1 - 1e-9)


def _hanger_bands(member: RectangularMember, forces: Sequence[Station], z: float) -> _HangerBands:
    """A hold-down or an upward load hangs from the stirrups within z/2 of it."""
    tolerance = negligible_force(forces)
    xs = [station.x for station in forces if _direct_tension(station) > tolerance]
    edges = [member.cover, *((left + right) / 2 for left, right in pairwise(xs)), member.length - member.cover]
    return {
        x: (max(x - z / 2, left), min(x + z / 2, right)) for x, (left, right) in zip(xs, pairwise(edges), strict=False)
    }


def _band_length(span: ShearSpan, web: Web, s: float, z: float, hangers: _HangerBands) -> float:
    """The length of the band of stirrups that is centred on the vertical tie at `s`.

    It stays clear of the next tie's band, and 25° or more from a plate that the tie's strut fans out of.
    """
    x = span.x_of(s)
    ties = {position for position, _ in web.ties}
    plates = {point.s for point in span.points if point.has_plate} - ties
    half_lengths = [s, span.points[-1].s - s, *(abs(other - s) / 2 for other in ties - {s})]
    half_lengths += [
        head - foot - MINIMUM_SLOPE * z for foot, head, _ in web.struts if s in (foot, head) and plates & {foot, head}
    ]
    half_lengths += [max(left - x, x - right) for left, right in hangers.values()]
    return max(2 * min(half_lengths), 1e-6 * z)


def chord_rebar(chord: ChordBars | None) -> Rebar:
    """Describe a chord's bars as those of a truss element.

    Args:
        chord: The member's top or bottom bars; None if it has none there.

    Returns:
        The element's bars, with an area of 0 where there are none.
    """
    if chord is None:
        return Rebar(None, 0.0)
    return Rebar(chord.bars, chord.bars.area, chord.end, chord.end_strength, chord.layers, chord.centre)


class _Builder:
    """Collects a truss's nodes and elements. The chords come last, since their forces balance the struts' thrusts."""

    def __init__(self, member: RectangularMember, forces: Sequence[Station], depths: Depths) -> None:
        self.member = member
        self.depths = depths
        self.stations = {station.x: station for station in forces}
        self.z = member.h - (depths.top + depths.bottom) / 2
        self.tolerance = negligible_force(forces)
        self.nodes: dict[str, dict[float, TrussNode]] = {"bottom": {}, "top": {}}
        self.thrusts: dict[TrussNode, float] = defaultdict(float)
        self.elements: list[TrussElement] = []

    def node(self, chord: str, x: float) -> TrussNode:
        """The node of a chord at x, which is created if it is new."""
        if x not in self.nodes[chord]:
            station = self.stations.get(x, Station(x))
            is_top = chord == "top"
            depth = getattr(self.depths, chord)
            inward_force = station.load if is_top else station.reaction
            plate = station.load_plate if is_top else station.support_plate
            self.nodes[chord][x] = TrussNode(
                id="",
                x=x,
                y=self.member.h - depth / 2 if is_top else depth / 2,
                Fy=(-inward_force if is_top else inward_force) + 0.0,  # Adding 0.0 turns -0.0 into 0.0.
                bearings=(plate._replace(force=inward_force),) if plate and inward_force > self.tolerance else (),
                uniform_length=station.uniform_length if is_top else 0.0,
                pulled=inward_force < -self.tolerance,
                depth=depth,
                chord=chord,
            )
        return self.nodes[chord][x]

    def add_strut(self, foot: float, head: float, vertical_force: float) -> None:
        start = self.node("bottom", foot)
        end = self.node("top", head)
        self.elements.append(TrussElement(start, end, -vertical_force * math.hypot(head - foot, self.z) / self.z))
        thrust = vertical_force * (head - foot) / self.z
        self.thrusts[start] -= thrust
        self.thrusts[end] += thrust

    def add_vertical_tie(self, x: float, force: float, band: float) -> None:
        bars = self.member.stirrups
        rebar = Rebar(bars, bars.per_length * band if bars else 0.0, "stirrup", band=band)
        self.elements.append(TrussElement(self.node("bottom", x), self.node("top", x), force, depth=band, rebar=rebar))

    def add_chord(self, name: str) -> list[TrussNode]:
        """Number a chord's nodes, join them, and return them from left to right."""
        nodes = sorted(self.nodes[name].values(), key=lambda node: node.x)
        rebar = chord_rebar(getattr(self.member, name))
        width = getattr(self.depths, name)
        depth = 2 * rebar.centre if rebar.centre else width
        for number, node in enumerate(nodes, 1):
            node.id = f"{name[0].upper()}{number}"
        force = 0.0
        for left, right in pairwise(nodes):
            force -= self.thrusts[left]
            if abs(force) > 100 * self.tolerance:
                self.elements.append(TrussElement(left, right, force, width, depth, rebar, boundary=True, chord=name))
        return nodes


def build_truss(
    member: RectangularMember,
    forces: Sequence[Station],
    spans: Sequence[ShearSpan],
    span_webs: Sequence[Web],
    depths: Depths,
) -> Truss:
    """Assemble the chords, the hangers and the webs into one truss.

    Args:
        member: The member, with its bars.
        forces: All the forces on it, from left to right.
        spans: Its shear spans.
        span_webs: The web of each span.
        depths: The chords' depths, which set the lever arm.

    Returns:
        The truss with its forces. Its elements are the bottom chord, the top chord and the web, each from the left.
    """
    builder = _Builder(member, forces, depths)
    hangers = _hanger_bands(member, forces, builder.z)
    for station in forces:
        if station.x in hangers:
            left, right = hangers[station.x]
            builder.add_vertical_tie(station.x, _direct_tension(station), max(right - left, 1e-6 * builder.z))
        elif _direct_tension(station) < -builder.tolerance:
            builder.add_strut(station.x, station.x, -_direct_tension(station))
        for chord, inward_force in (("bottom", station.reaction), ("top", station.load)):
            if abs(inward_force) > builder.tolerance:
                builder.node(chord, station.x)
    for span, web in zip(spans, span_webs, strict=True):
        for foot, head, vertical_force in web.struts:
            builder.add_strut(span.x_of(foot), span.x_of(head), vertical_force)
        for s, force in web.ties:
            builder.add_vertical_tie(span.x_of(s), force, _band_length(span, web, s, builder.z, hangers))
    nodes = (*builder.add_chord("bottom"), *builder.add_chord("top"))
    order = {"bottom": 0, "top": 1, "": 2}
    elements = sorted(builder.elements, key=lambda element: (order[element.chord], element.start.x + element.end.x))
    return Truss(nodes, tuple(elements))
