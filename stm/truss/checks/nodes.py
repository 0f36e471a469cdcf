"""A node's type and shape, and the checks of its faces."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from stm.base.aliases import with_released_names
from stm.base.notices import Notice, say
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import cited
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import AXIS_TOLERANCE, IN_LINE, ElementEnd, TrussElement, TrussNode
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.formulas import concrete_force, face_width, reinforced_force, shared_width

_NODE_TYPES = ("CCC", "CCT", "CTT")
_LIGHT_PRESSURE = 0.05
"""A uniform load that presses with less than this fraction of fc is far from any bearing limit, and is not checked."""


@with_released_names
class Fan(NamedTuple):
    """The sloping struts that reach a node from one quadrant.

    Args:
        ends: The struts' ends at the node.
        horizontal, vertical: The sizes of the components of their resultant, N.
        length: Their share of the node's length, mm.
    """

    ends: list[ElementEnd]
    horizontal: float
    vertical: float
    length: float

    @property
    def side(self) -> int:
        """1 if the struts lie to the right of the node, -1 to its left, and 0 if they are vertical."""
        return _sign(self.ends[0].ux)

    @property
    def force(self) -> float:
        """The size of their resultant, N."""
        return math.hypot(self.horizontal, self.vertical)

    @property
    def theta(self) -> float:
        """The resultant's angle to the horizontal, radians."""
        return math.atan2(self.vertical, self.horizontal)


def _sign(value: float) -> int:
    return 0 if abs(value) < 1e-9 else 1 if value > 0 else -1


def continuation(tie: ElementEnd, node: TrussNode) -> TrussElement | None:
    """Find the tie that continues beyond a node, in line with this one.

    Args:
        tie: The tie's end at the node.
        node: That node.

    Returns:
        The next tie, or None if there is none.
    """
    return next((other.element for other in node.ends if other.is_tie and tie.cosine(other) < -IN_LINE), None)


def compression_bars(basis: MemberBasis, element: TrussElement) -> tuple[Working, float] | None:
    """Find what the bars in a strut add to its resistance.

    Args:
        basis: The member under its code.
        element: The strut.

    Returns:
        The stress that they add, MPa, and their area, mm². None where the code gives them no credit.
    """
    rebar = element.rebar
    formula = basis.rules.compression_bars
    stirrups = basis.member.stirrups
    if not (formula and stirrups and basis.materials.steel and rebar and rebar.bars and element.width):
        return None
    ux = (element.end.x - element.start.x) / element.length
    uy = (element.end.y - element.start.y) / element.length
    beyond = (basis.concrete.reach(element.start, -ux, -uy), basis.concrete.reach(element.end, ux, uy))
    if abs(uy) >= AXIS_TOLERANCE or None in beyond or (rebar.centre or 0.0) + rebar.bars.diameter / 2 > element.width:
        return None
    stress = basis.work(
        formula,
        "f_sc",
        f_y=basis.f_y,
        d_b=min(group.diameter for group in rebar.bars.groups),
        d_tie=stirrups.diameter,
        s_tie=stirrups.spacing,
        w=min(element.width, basis.member.b),
        l_end=min(filter(None, beyond), default=0.0) - basis.member.cover,
    )
    return (stress, rebar.area) if stress.value else None


def resistance(limit: Working, t: float, w: float, bars: tuple[Working, float] | None = None) -> tuple[Working, ...]:
    """Work out the resistance of a face of concrete.

    Args:
        limit: The concrete's stress limit, MPa.
        t, w: The face's thickness across the member and its width in the plane, mm.
        bars: The stress and area of any compression bars, from `compression_bars`.

    Returns:
        The workings, of which the last is the resistance, N.
    """
    sizes = {"f_ce": limit.value, "t": t, "w": w}
    if bars is None:
        return limit, Working.of(concrete_force, "R", sizes)
    return limit, bars[0], Working.of(reinforced_force, "R", sizes | {"f_sc": bars[0].value, "A_sc": bars[1]})


class NodalZone:
    """A node's concrete.

    Its `length` runs along the member and its `depth` is vertical, both in mm. Either is 0 if it is not known.

    Args:
        basis: The member under its code.
        node: The node, in a solved truss.
    """

    def __init__(self, basis: MemberBasis, node: TrussNode) -> None:
        self.basis = basis
        self.node = node
        self.ties = [end for end in node.ends if end.is_tie]
        self.struts = [end for end in node.ends if not end.is_tie]
        self.directions = self._tie_directions()
        narrowest = min(node.bearings, key=lambda bearing: bearing.width, default=None)
        self.t = narrowest.width if narrowest else basis.member.b
        self.m = min(narrowest.confinement_ratio, basis.rules.maximum_confinement) if narrowest else 1.0
        sizes = ((end.element.depth if end.is_tie else end.element.width) for end in node.ends if end.is_horizontal)
        self.depth = max(filter(None, sizes), default=node.depth or 0.0)
        self.plate = min((bearing.length for bearing in node.bearings), default=0.0)
        hangers = [end.element for end in self.ties if abs(end.ux) < AXIS_TOLERANCE]
        self.length = self._length(hangers)
        self.smeared = not node.bearings and bool(
            node.uniform_length or any(element.rebar and element.rebar.end == "stirrup" for element in hangers)
        )
        self.fans = self._fans()

    def _tie_directions(self) -> int:
        axes = [(0.0, 1.0)] if self.node.pulled else []
        for end in self.ties:
            if all(abs(end.ux * x + end.uy * y) < IN_LINE for x, y in axes):
                axes.append((end.ux, end.uy))
        return min(len(axes), 2)

    def _length(self, hangers: list[TrussElement]) -> float:
        """The length over which the total vertical force would give the sum of its parts' pressures; 0 if unknown."""
        external_force = 0.0 if self.node.pulled else abs(self.node.Fy)
        parts = [
            (external_force, self.plate or self.node.uniform_length),
            *((element.force, element.depth or 0.0) for element in hangers),
        ]
        parts = [(force, length) for force, length in parts if force > 0]
        if not parts or not all(length > 0 for _, length in parts):
            return 0.0
        return sum(force for force, _ in parts) / sum(force / length for force, length in parts)

    def _fans(self) -> list[Fan]:
        quarters: dict[tuple[int, int], list[ElementEnd]] = {}
        for end in self.struts:
            if not end.is_horizontal:
                quarters.setdefault((_sign(end.ux), _sign(end.uy)), []).append(end)
        total = sum(-end.element.force * abs(end.uy) for ends in quarters.values() for end in ends)
        fans = []
        for ends in quarters.values():
            vertical = sum(-end.element.force * abs(end.uy) for end in ends)
            horizontal = sum(-end.element.force * abs(end.ux) for end in ends)
            fans.append(Fan(ends, horizontal, vertical, self.length * vertical / total))
        return fans

    @property
    def type(self) -> str:
        """The node's type, "CCC", "CCT" or "CTT", by the number of directions in which ties pull on it."""
        return _NODE_TYPES[self.directions]

    @property
    def deepens(self) -> str:
        """The chord that could be deepened to relieve this node, or an empty text.

        A tie's depth is set by its bars, so only a node on a compression chord can be deepened.
        """
        tied = any(end.is_horizontal for end in self.ties) and not any(end.is_horizontal for end in self.struts)
        return "" if tied else self.node.chord

    def strut_width(self, element: TrussElement) -> tuple[float, tuple[Working, ...]]:
        """Find a sloping strut's width at this node. A drawn strut is no wider than it is drawn.

        Args:
            element: A sloping strut that ends here.

        Returns:
            The width, mm, and its workings. There are no workings where the drawn width governs.
        """
        fan = next(fan for fan in self.fans if any(end.element is element for end in fan.ends))
        if element.width and not (self.length and self.depth):
            return element.width, ()
        sizes = {"l_b": fan.length, "h_n": self.depth, "theta": fan.theta}
        workings: tuple[Working, ...] = (Working.of(face_width, "w" if len(fan.ends) == 1 else "w_face", sizes),)
        if len(fan.ends) > 1:
            workings += (
                Working.of(shared_width, "w", {"w_face": workings[0].value, "F": -element.force, "F_all": fan.force}),
            )
        width = float(workings[-1].value)
        return (element.width, ()) if element.width and element.width <= width else (width, workings)

    def _limit(self, face: str, m: float) -> Working:
        return self.basis.limit(self.basis.code.node_limit, "f_ce", ties=self.directions, face=face, m=m)

    def _check(
        self,
        check_type: CheckType,
        where: str,
        force: float,
        workings: tuple[Working, ...],
        remedy: Notice,
        deepens: str = "",
    ) -> MemberCheck:
        citation = cited(self.basis.code.node_limit)
        capacity = float(workings[-1].value)
        place = f"node {self.node.id} ({self.type}){where}"
        return MemberCheck(
            check_type, place, citation, force, capacity, workings, remedy, (self.node,), deepens=deepens
        )

    def _bearings(self) -> Iterator[MemberCheck]:
        for bearing in self.node.bearings:
            m = min(bearing.confinement_ratio, self.basis.rules.maximum_confinement)
            workings = resistance(self._limit("bearing", m), bearing.width, bearing.length)
            needed = bearing.length / bearing.share * bearing.force / workings[-1].value
            text = "Make room for a plate of {0:length+}." if bearing.cut else "Lengthen the plate to {0:length+}."
            remedy = say("", text, needed)
            yield self._check(CheckType.BEARING, f", {bearing.what}", bearing.force, workings, remedy)
        force = -self.node.Fy
        length = self.node.uniform_length
        if length and not self.node.bearings and force > _LIGHT_PRESSURE * self.basis.fc * self.t * length:
            workings = resistance(self._limit("bearing", 1.0), self.t, length)
            remedy = say("", "Spread the load over {0:length+}.", length * force / workings[-1].value)
            yield self._check(CheckType.BEARING, ", uniform load", force, workings, remedy)

    def _is_bonded(self, tie: ElementEnd) -> bool:
        anchorage = tie.element.rebar.end if tie.element.rebar else "straight"
        return anchorage not in ("head", "plate") or continuation(tie, self.node) is not None

    def back_force(self) -> float:
        """The horizontal force through the node, less what bonded ties take from it where the code allows that."""
        left, right = (sum(-end.element.force * max(side * end.ux, 0.0) for end in self.struts) for side in (-1, 1))
        pulling = [end for end in self.ties if abs(end.ux) >= AXIS_TOLERANCE]
        if pulling and self.basis.rules.bond_frees_back_face and all(map(self._is_bonded, pulling)):
            return min(left, right)
        return max(left, right, abs(sum(end.element.force * end.ux for end in pulling if end.is_horizontal)))

    def _back_faces(self) -> Iterator[MemberCheck]:
        force = self.back_force()
        limit = self._limit("back", self.m)
        if force > 0 and self.depth:
            chord = min(
                (end.element for end in self.struts if end.is_horizontal),
                key=lambda element: element.force,
                default=None,
            )
            workings = resistance(limit, self.t, self.depth, compression_bars(self.basis, chord) if chord else None)
            needed = self.depth + (force - workings[-1].value) / (limit.value * self.t)
            has_anchor_plate = any(end.is_horizontal and not self._is_bonded(end) for end in self.ties)
            text = "The node needs a depth of {0:length+}: "
            if chord is None and any(end.is_horizontal for end in self.ties):
                text += "move the tie's centre in to half of that, by more layers."
            else:
                credit = self.basis.rules.compression_bars and self.basis.materials.steel
                text += "set that, or add tied compression bars." if credit else "set that, or widen the member."
            check_type = CheckType.ANCHOR_PLATE_FACE if has_anchor_plate else CheckType.BACK_FACE
            yield self._check(check_type, "", force, workings, say("", text, needed), self.deepens)
        for end in self.ties:
            element = end.element
            beyond = continuation(end, self.node)
            is_relieved_by_bond = self.basis.rules.bond_frees_back_face and self._is_bonded(end)
            if (
                end.is_horizontal
                or is_relieved_by_bond
                or not element.depth
                or not element.rebar
                or element.rebar.end == "stirrup"
            ):
                continue
            if (force := element.force - (beyond.force if beyond else 0.0)) > 0:
                workings = resistance(limit, self.t, element.depth)
                remedy = say("", "Spread the tie over {0:length+}.", element.depth * force / workings[-1].value)
                yield self._check(CheckType.BACK_FACE, f", tie {element.name}", force, workings, remedy)

    def _strut_faces(self) -> Iterator[MemberCheck]:
        """Each fan is taken together with the chord on its side."""
        limit = self._limit("strut", self.m)
        faces: list[tuple[str, float, tuple[Working, ...]]] = []
        for fan in self.fans if self.length and self.depth else ():
            chord = sum(-end.element.force for end in self.struts if end.is_horizontal and _sign(end.ux) == fan.side)
            with_chord = fan._replace(horizontal=fan.horizontal + chord)
            width = Working.of(face_width, "w", {"l_b": fan.length, "h_n": self.depth, "theta": with_chord.theta})
            side = ("", ", right", ", left")[fan.side]
            faces.append((side, with_chord.force, (width, *resistance(limit, self.t, float(width.value)))))
        for end in self.struts if not (self.length and self.depth) else ():
            if end.element.width and not end.is_horizontal:
                faces.append(
                    (f", {end.element.name}", -end.element.force, resistance(limit, self.t, end.element.width))
                )
        for where, force, workings in faces:
            remedy = wider_face(self, force, workings[-1])
            yield self._check(CheckType.STRUT_FACE, where, force, workings, remedy, self.deepens)

    def checks(self) -> Iterator[MemberCheck]:
        """The checks of bearing, the back face and the strut faces. A code may exempt a smeared node's faces."""
        yield from self._bearings()
        if not (self.smeared and self.basis.rules.smears_panel_points):
            yield from self._back_faces()
            yield from self._strut_faces()


def wider_face(zone: NodalZone, force: float, capacity_working: Working) -> Notice:
    """The remedy for a strut, or its face at a node, that is too narrow.

    Args:
        zone: The nodal zone at that end of the strut.
        force: The force on the face, N.
        capacity_working: The working of its resistance, with the face's `w` and `t`.

    Returns:
        The advice, with the width or the thickness that would pass.
    """
    needed = float(capacity_working.arguments["w"]) * force / capacity_working.value
    advice = "Lengthen the plate or deepen the node" if zone.plate else "Widen the strut or deepen the node"
    text = f"It needs a width of {{0:length+}}. {advice}, or make it {{1:length+}} thick."
    return say("", text, needed, float(capacity_working.arguments["t"]) * force / capacity_working.value)
