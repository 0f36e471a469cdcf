"""A generated truss, assembled from two chords and a web for each shear span."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from stm.truss.analysis.loads import AppliedForce
from stm.truss.analysis.statics import Station
from stm.truss.analysis.truss import Rebar, Truss, TrussElement, TrussNode
from stm.truss.field.plates import OFF_CENTRE
from stm.truss.search.chords import Chords
from stm.truss.search.horizontal import chord_of
from stm.truss.search.lumping import direct_tension
from stm.truss.search.shear_spans import ShearSpan
from stm.truss.search.strips import SAME_PLACE, negligible_force
from stm.truss.search.webs import Web

_MAXIMUM_SHIFT = 0.5
"""A horizontal force may move a node by this fraction of the distance from its plate's centre to the edge."""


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
        self._shifts: dict[tuple[str, float], float] = defaultdict(float)
        self._pushes: list[tuple[str, float, float]] = []
        self._unshifted = [force for force in chords.horizontal if not self._shift_onto_line(force)]

    def _shift_onto_line(self, force: AppliedForce) -> bool:
        """Put a plate's nodes on the line of its inclined force, if that leaves them well within the plate."""
        chord = chord_of(force)
        half = force.length / 2
        takers = {}
        for x, station in self.stations.items():
            contact = station.load_contact if chord == "top" else station.support_contact
            if contact and abs(x - force.x) <= half + SAME_PLACE and direct_tension(station) <= 0:
                takers[x] = -station.load if chord == "top" else station.reaction
        Fy = sum(takers.values())
        shift = (self.levels[chord] - force.y) * force.Fx / Fy if Fy else math.inf
        if not takers or any(abs(self._shifts[chord, x] + shift) > _MAXIMUM_SHIFT * half for x in takers):
            return False
        for x in takers:
            self._shifts[chord, x] += shift
        self._pushes += [(chord, x, force.Fx * part / Fy) for x, part in takers.items()]
        return True

    def node(self, chord: str, x: float) -> TrussNode:
        """The node of a chord at x, which is created if it is new."""
        if x not in self.nodes[chord]:
            station = self.stations.get(x, Station(x))
            is_top = chord == "top"
            self.nodes[chord][x] = TrussNode(
                id="",
                x=x + self._shifts[chord, x],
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
        run = end.x - start.x
        self.elements.append(TrussElement(start, end, -vertical_force * math.hypot(run, self.z) / self.z))
        thrust = vertical_force * run / self.z
        self.thrusts[start] -= thrust
        self.thrusts[end] += thrust

    def add_vertical_tie(self, x: float, force: float, band: float) -> None:
        stirrups = self.chords.member.stirrup_zones
        rebar = Rebar(stirrups.at(x), float(stirrups.in_band(x, band)) * band, "stirrup", band=band)
        self.elements.append(TrussElement(self.node("bottom", x), self.node("top", x), force, depth=band, rebar=rebar))

    def add_horizontal_forces(self) -> None:
        """Apply them. One whose nodes could not shift is shared between the chords by the lever rule."""
        for force in self._unshifted:
            top_share = (force.y - self.levels["bottom"]) / self.z
            for chord, share in (("top", top_share), ("bottom", 1 - top_share)):
                distances = {x: abs(x - force.x) for x in self.nodes[chord]}
                nearest = min(distances, key=distances.__getitem__, default=force.x)
                is_near = abs(nearest - force.x) <= max(force.length / 2, OFF_CENTRE * self.z)
                self._pushes.append((chord, nearest if is_near else force.x, share * force.Fx))
                self.node(*self._pushes[-1][:2])
        for chord, x, Fx in self._pushes:
            self.node(chord, x).Fx += Fx
            self.thrusts[self.node(chord, x)] += Fx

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
    builder.add_horizontal_forces()
    nodes = (*builder.add_chord("bottom"), *builder.add_chord("top"))
    order = {"bottom": 0, "top": 1, "": 2}
    elements = sorted(builder.elements, key=lambda element: (order[element.chord], element.start.x + element.end.x))
    return Truss(nodes, tuple(elements))
