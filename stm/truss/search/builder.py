"""A generated truss, assembled from two chords and a web for each shear span."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from stm.truss.analysis.statics import Station
from stm.truss.analysis.truss import Rebar, Truss, TrussElement, TrussNode
from stm.truss.search.chords import Chords
from stm.truss.search.lumping import direct_tension
from stm.truss.search.shear_spans import ShearSpan
from stm.truss.search.strips import negligible_force
from stm.truss.search.webs import Web


class _Builder:
    """Collects a truss's nodes and elements. The chords come last, since their forces balance the struts' thrusts."""

    def __init__(self, chords: Chords, stations: Sequence[Station], top: float, bottom: float) -> None:
        self.chords = chords
        self.stations = {station.x: station for station in stations}
        self.z = chords.member.h - top - bottom
        self.levels = {"bottom": bottom, "top": bottom + self.z}
        self.depths = {
            name: float(chords.depth(name, centre, self.z)) for name, centre in (("top", top), ("bottom", bottom))
        }
        self.tolerance = negligible_force(stations)
        self.nodes: dict[str, dict[float, TrussNode]] = {"bottom": {}, "top": {}}
        self.thrusts: dict[TrussNode, float] = defaultdict(float)
        self.elements: list[TrussElement] = []

    def node(self, chord: str, x: float) -> TrussNode:
        """The node of a chord at x, which is created if it is new."""
        if x not in self.nodes[chord]:
            station = self.stations.get(x, Station(x))
            is_top = chord == "top"
            self.nodes[chord][x] = TrussNode(
                id="",
                x=x,
                y=self.levels[chord],
                Fy=(-station.load if is_top else station.reaction) + 0.0,  # Adding 0.0 turns -0.0 into 0.0.
                depth=self.depths[chord],
                chord=chord,
                contact=station.load_contact if is_top else station.support_contact,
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
        bars = self.chords.member.stirrups
        rebar = Rebar(bars, bars.per_length * band if bars else 0.0, "stirrup", band=band)
        self.elements.append(TrussElement(self.node("bottom", x), self.node("top", x), force, depth=band, rebar=rebar))

    def add_chord(self, name: str) -> list[TrussNode]:
        """Number a chord's nodes, join them, and return them from left to right."""
        nodes = sorted(self.nodes[name].values(), key=lambda node: node.x)
        rebar = self.chords.rebars[name]
        width = self.depths[name]
        depth = 2 * rebar.centre if rebar.centre else width
        for number, node in enumerate(nodes, 1):
            node.id = f"{name[0].upper()}{number}"
        force = 0.0
        for left, right in pairwise(nodes):
            force -= self.thrusts[left]
            if abs(force) > 100 * self.tolerance:
                self.elements.append(TrussElement(left, right, force, width, depth, rebar, chord=name))
        return nodes


def build_truss(
    chords: Chords,
    stations: Sequence[Station],
    spans: Sequence[ShearSpan],
    webs: Sequence[Web],
    top: float,
    bottom: float,
) -> Truss:
    """Assemble the chords, the hangers and the webs into one truss.

    Args:
        chords: The chords' bars and depths.
        stations: The lumped forces, from left to right.
        spans: The shear spans.
        webs: The web of each span.
        top, bottom: From each face to its chord, mm.

    Returns:
        The truss with its forces. Its elements are the bottom chord, the top chord and the web, each from the left.
    """
    builder = _Builder(chords, stations, top, bottom)
    ties = [(span.x_of(s), force, band) for span, web in zip(spans, webs, strict=True) for s, force, band in web.ties]
    for station in stations:
        tension = direct_tension(station)
        if tension > builder.tolerance:
            # A hold-down or an upward load hangs from the stirrups within z/2 of it that no other tie has taken.
            gaps = (2 * abs(x - station.x) - band for x, _, band in ties)
            builder.add_vertical_tie(station.x, tension, max(min([builder.z, *gaps]), 1e-6 * builder.z))
        elif tension < -builder.tolerance:
            builder.add_strut(station.x, station.x, -tension)
        for chord, inward_force in (("bottom", station.reaction), ("top", station.load)):
            if abs(inward_force) > builder.tolerance:
                builder.node(chord, station.x)
    for span, web in zip(spans, webs, strict=True):
        for foot, head, vertical_force in web.struts:
            if head > foot:  # A column over a support has its strut already.
                builder.add_strut(span.x_of(foot), span.x_of(head), vertical_force)
    for tie in ties:
        builder.add_vertical_tie(*tie)
    nodes = (*builder.add_chord("bottom"), *builder.add_chord("top"))
    order = {"bottom": 0, "top": 1, "": 2}
    elements = sorted(builder.elements, key=lambda element: (order[element.chord], element.start.x + element.end.x))
    return Truss(nodes, tuple(elements))
