"""A member's shear spans, and the truss that a web for each of them makes between two chords."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from stm.member.validated import ChordBars, RectangularMember
from stm.truss.analysis.statics import Station, negligible
from stm.truss.analysis.truss import Rebar, Truss, TrussElement, TrussNode
from stm.truss.search.ground_structure import TAN, Place, Span, Web


class Depths(NamedTuple):
    """Of the two chords, whose centres are half of this from their faces."""

    top: float
    bottom: float


class ShearSpan(NamedTuple):
    """A stretch over which the shear keeps its sign. `xs` are its places' own x, from the support onward."""

    places: Span
    xs: tuple[float, ...]

    @property
    def extent(self) -> tuple[float, float]:
        return min(self.xs), max(self.xs)

    def x_of(self, s: float) -> float:
        index = min(bisect_left(self.places, s, key=lambda place: place.s), len(self.xs) - 1)
        if self.places[index].s == s:
            return self.xs[index]
        return self.xs[0] + math.copysign(s, self.xs[-1] - self.xs[0])


def _through(station: Station) -> float:
    """The tension in a station's vertical before any web: a hanger's, or below 0 for a load over a support."""
    return -min(station.load, station.reaction)


def shear_spans(forces: Sequence[Station]) -> list[ShearSpan]:
    """Lengths and forces are rounded, so that a mirrored span is the very same problem."""
    least = negligible(forces)
    bays, V = [], 0.0
    for left, right in pairwise(forces):
        V += left.net
        bays.append((left, right, V if abs(V) > least else 0.0))
    found = []
    for sign, run in groupby(bays, key=lambda bay: (bay[2] > 0) - (bay[2] < 0)):
        own = list(run)
        stations, shears = [own[0][0], *(bay[1] for bay in own)], [0.0, *(round(abs(bay[2]), 6) for bay in own), 0.0]
        if sign:
            stations, shears = stations[::sign], shears[::sign]
            places = (
                Place(
                    round(abs(each.x - stations[0].x), 6),
                    after - before,
                    bool(each.load_plate or each.reaction > least),
                    _through(each) > least,
                )
                for each, (before, after) in zip(stations, pairwise(shears), strict=True)
            )
            found.append(ShearSpan(tuple(places), tuple(each.x for each in stations)))
    return found


def lever_arms(spans: Sequence[ShearSpan], chosen: Sequence[Web]) -> tuple[float, float]:
    """The least and the greatest z at which these webs keep 25° between every strut and tie."""
    least, greatest = 0.0, math.inf
    for span, web in zip(spans, chosen, strict=True):
        tied = {s for s, _ in web.ties} | {place.s for place in span.places if place.hung}
        for foot, head, _ in web.struts:
            least = max(least, (head - foot) * TAN)
            greatest = min(greatest, (head - foot) / TAN) if tied & {foot, head} else greatest
    return least * (1 + 1e-9), greatest * (1 - 1e-9)


def _hanger_bands(member: RectangularMember, forces: Sequence[Station], z: float) -> dict[float, tuple[float, float]]:
    """A hold-down or an upward load hangs from the stirrups within z/2 of it."""
    least = negligible(forces)
    xs = [each.x for each in forces if _through(each) > least]
    edges = [member.cover, *((left + right) / 2 for left, right in pairwise(xs)), member.length - member.cover]
    return {x: (max(x - z / 2, low), min(x + z / 2, high)) for x, (low, high) in zip(xs, pairwise(edges), strict=False)}


def _band(span: ShearSpan, web: Web, s: float, z: float, hangers: dict[float, tuple[float, float]]) -> float:
    """Centred on the tie: clear of the next tie's band, and 25° or more from a plate that its strut fans out of."""
    ties, x = {other for other, _ in web.ties}, span.x_of(s)
    plated = {place.s for place in span.places if place.plated} - ties
    halves = [s, span.places[-1].s - s, *(abs(other - s) / 2 for other in ties - {s})]
    halves += [head - foot - TAN * z for foot, head, _ in web.struts if s in (foot, head) and plated & {foot, head}]
    halves += [max(low - x, x - high) for low, high in hangers.values()]
    return max(2 * min(halves), 1e-6 * z)


def chord_rebar(chord: ChordBars | None) -> Rebar:
    if chord is None:
        return Rebar(None, 0.0)
    return Rebar(chord.bars, chord.bars.area, chord.end, chord.end_strength, chord.layers, chord.centre)


class _Builder:
    def __init__(self, member: RectangularMember, forces: Sequence[Station], depths: Depths) -> None:
        self.member, self.depths, self.stations = member, depths, {each.x: each for each in forces}
        self.z = member.h - (depths.top + depths.bottom) / 2
        self.least = negligible(forces)
        self.nodes: dict[str, dict[float, TrussNode]] = {"bottom": {}, "top": {}}
        self.thrusts: dict[TrussNode, float] = defaultdict(float)
        self.elements: list[TrussElement] = []

    def node(self, chord: str, x: float) -> TrussNode:
        if x not in self.nodes[chord]:
            station, top, depth = self.stations.get(x, Station(x)), chord == "top", getattr(self.depths, chord)
            push, plate = (station.load, station.load_plate) if top else (station.reaction, station.support_plate)
            self.nodes[chord][x] = TrussNode(
                id="",
                x=x,
                y=self.member.h - depth / 2 if top else depth / 2,
                Fy=(-push if top else push) + 0.0,
                bearings=(plate._replace(force=push),) if plate and push > self.least else (),
                uniform_length=station.spread if top else 0.0,
                pulled=push < -self.least,
                depth=depth,
                chord=chord,
            )
        return self.nodes[chord][x]

    def strut(self, foot: float, head: float, vertical: float) -> None:
        start, end = self.node("bottom", foot), self.node("top", head)
        self.elements.append(TrussElement(start, end, -vertical * math.hypot(head - foot, self.z) / self.z))
        self.thrusts[start] -= vertical * (head - foot) / self.z
        self.thrusts[end] += vertical * (head - foot) / self.z

    def stirrups(self, x: float, force: float, band: float) -> None:
        bars = self.member.stirrups
        rebar = Rebar(bars, bars.per_length * band if bars else 0.0, "stirrup", band=band)
        self.elements.append(TrussElement(self.node("bottom", x), self.node("top", x), force, depth=band, rebar=rebar))

    def chord(self, name: str) -> list[TrussNode]:
        nodes = sorted(self.nodes[name].values(), key=lambda node: node.x)
        rebar, width, force = chord_rebar(getattr(self.member, name)), getattr(self.depths, name), 0.0
        depth = 2 * rebar.centre if rebar.centre else width
        for number, node in enumerate(nodes, 1):
            node.id = f"{name[0].upper()}{number}"
        for left, right in pairwise(nodes):
            force -= self.thrusts[left]
            if abs(force) > 100 * self.least:
                self.elements.append(TrussElement(left, right, force, width, depth, rebar, boundary=True, chord=name))
        return nodes


def build(
    member: RectangularMember,
    forces: Sequence[Station],
    spans: Sequence[ShearSpan],
    chosen: Sequence[Web],
    depths: Depths,
) -> Truss:
    builder = _Builder(member, forces, depths)
    hangers = _hanger_bands(member, forces, builder.z)
    for station in forces:
        if station.x in hangers:
            low, high = hangers[station.x]
            builder.stirrups(station.x, _through(station), max(high - low, 1e-6 * builder.z))
        elif _through(station) < -builder.least:
            builder.strut(station.x, station.x, -_through(station))
        for chord, push in (("bottom", station.reaction), ("top", station.load)):
            if abs(push) > builder.least:
                builder.node(chord, station.x)
    for span, web in zip(spans, chosen, strict=True):
        for foot, head, vertical in web.struts:
            builder.strut(span.x_of(foot), span.x_of(head), vertical)
        for s, force in web.ties:
            builder.stirrups(span.x_of(s), force, _band(span, web, s, builder.z, hangers))
    nodes = (*builder.chord("bottom"), *builder.chord("top"))
    order = {"bottom": 0, "top": 1, "": 2}
    elements = sorted(builder.elements, key=lambda element: (order[element.chord], element.start.x + element.end.x))
    return Truss(nodes, tuple(elements))
