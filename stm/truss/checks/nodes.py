"""A node's type and shape, and the checks of its faces."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from stm.base.notices import Notice, say
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import cited
from stm.truss.analysis.truss import AXIS_TOLERANCE, IN_LINE, ElementEnd, TrussElement, TrussNode
from stm.truss.checks.basis import MemberBasis
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.formulas import concrete_force, face_width, reinforced_force, shared_width

TYPES = ("CCC", "CCT", "CTT")
_LIGHT = 0.05
"""Of fc. A uniform load that presses less than this is far from any limit on bearing, and gets no row."""


class Fan(NamedTuple):
    """The sloping struts that reach a node from one quarter, and the node's length that is theirs."""

    arms: list[ElementEnd]
    horizontal: float
    vertical: float
    length: float

    @property
    def side(self) -> int:
        return _sign(self.arms[0].ux)

    @property
    def force(self) -> float:
        return math.hypot(self.horizontal, self.vertical)

    @property
    def theta(self) -> float:
        return math.atan2(self.vertical, self.horizontal)


def _sign(value: float) -> int:
    return 0 if abs(value) < 1e-9 else 1 if value > 0 else -1


def continuation(arm: ElementEnd, node: TrussNode) -> TrussElement | None:
    """The tie that carries on beyond the node, in line with this one."""
    return next((other.element for other in node.ends if other.is_tie and arm.cosine(other) < -IN_LINE), None)


def compression_bars(basis: MemberBasis, element: TrussElement) -> tuple[Working, float] | None:
    """The stress that a strut's bars add, and their area; None where they earn nothing."""
    rebar, formula, stirrups = element.rebar, basis.rules.compression_bars, basis.member.stirrups
    if not (formula and stirrups and basis.materials.steel and rebar and rebar.bars and element.width):
        return None
    ux, uy = (element.end.x - element.start.x) / element.length, (element.end.y - element.start.y) / element.length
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
    """The workings that end in a concrete face's resistance."""
    sizes = {"f_ce": limit.value, "t": t, "w": w}
    if bars is None:
        return limit, Working.of(concrete_force, "R", sizes)
    return limit, bars[0], Working.of(reinforced_force, "R", sizes | {"f_sc": bars[0].value, "A_sc": bars[1]})


class NodalZone:
    """A node's concrete. `length` runs along the member and `depth` across it; either is 0 if it is not known."""

    def __init__(self, basis: MemberBasis, node: TrussNode) -> None:
        self.basis, self.node = basis, node
        self.ties = [arm for arm in node.ends if arm.is_tie]
        self.struts = [arm for arm in node.ends if not arm.is_tie]
        self.directions = self._tie_directions()
        narrowest = min(node.bearings, key=lambda bearing: bearing.width, default=None)
        self.t = narrowest.width if narrowest else basis.member.b
        self.m = min(narrowest.confinement_ratio, basis.rules.maximum_confinement) if narrowest else 1.0
        sizes = ((arm.element.depth if arm.is_tie else arm.element.width) for arm in node.ends if arm.is_horizontal)
        self.depth = max(filter(None, sizes), default=node.depth or 0.0)
        self.plate = min((bearing.length for bearing in node.bearings), default=0.0)
        hangers = [arm.element for arm in self.ties if abs(arm.ux) < AXIS_TOLERANCE]
        self.length = self._length(hangers)
        self.smeared = not node.bearings and bool(
            node.uniform_length or any(element.rebar and element.rebar.end == "stirrup" for element in hangers)
        )
        self.fans = self._fans()

    def _tie_directions(self) -> int:
        axes = [(0.0, 1.0)] if self.node.pulled else []
        for arm in self.ties:
            if all(abs(arm.ux * x + arm.uy * y) < IN_LINE for x, y in axes):
                axes.append((arm.ux, arm.uy))
        return min(len(axes), 2)

    def _length(self, hangers: list[TrussElement]) -> float:
        """The length over which the vertical forces would give the pressure that they give together."""
        own = 0.0 if self.node.pulled else abs(self.node.Fy)
        parts = [
            (own, self.plate or self.node.uniform_length),
            *((element.force, element.depth or 0.0) for element in hangers),
        ]
        parts = [(force, length) for force, length in parts if force > 0]
        if not parts or not all(length > 0 for _, length in parts):
            return 0.0
        return sum(force for force, _ in parts) / sum(force / length for force, length in parts)

    def _fans(self) -> list[Fan]:
        quarters: dict[tuple[int, int], list[ElementEnd]] = {}
        for arm in self.struts:
            if not arm.is_horizontal:
                quarters.setdefault((_sign(arm.ux), _sign(arm.uy)), []).append(arm)
        total = sum(-arm.element.force * abs(arm.uy) for arms in quarters.values() for arm in arms)
        fans = []
        for arms in quarters.values():
            vertical = sum(-arm.element.force * abs(arm.uy) for arm in arms)
            horizontal = sum(-arm.element.force * abs(arm.ux) for arm in arms)
            fans.append(Fan(arms, horizontal, vertical, self.length * vertical / total))
        return fans

    @property
    def type(self) -> str:
        return TYPES[self.directions]

    @property
    def deepens(self) -> str:
        """A tie's depth is set by its bars, so only a node on a compression chord can be deepened."""
        tied = any(arm.is_horizontal for arm in self.ties) and not any(arm.is_horizontal for arm in self.struts)
        return "" if tied else self.node.chord

    def strut_width(self, element: TrussElement) -> tuple[float, tuple[Working, ...]]:
        """A sloping strut's width here, and its workings. A drawn strut is no wider than it is drawn."""
        fan = next(fan for fan in self.fans if any(arm.element is element for arm in fan.arms))
        if element.width and not (self.length and self.depth):
            return element.width, ()
        sizes = {"l_b": fan.length, "h_n": self.depth, "theta": fan.theta}
        found: tuple[Working, ...] = (Working.of(face_width, "w" if len(fan.arms) == 1 else "w_face", sizes),)
        if len(fan.arms) > 1:
            found += (
                Working.of(shared_width, "w", {"w_face": found[0].value, "F": -element.force, "F_all": fan.force}),
            )
        width = float(found[-1].value)
        return (element.width, ()) if element.width and element.width <= width else (width, found)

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
        citation, capacity = cited(self.basis.code.node_limit), float(workings[-1].value)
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
        force, length = -self.node.Fy, self.node.uniform_length
        if length and not self.node.bearings and force > _LIGHT * self.basis.fc * self.t * length:
            workings = resistance(self._limit("bearing", 1.0), self.t, length)
            remedy = say("", "Spread the load over {0:length+}.", length * force / workings[-1].value)
            yield self._check(CheckType.BEARING, ", uniform load", force, workings, remedy)

    def _is_bonded(self, arm: ElementEnd) -> bool:
        end = arm.element.rebar.end if arm.element.rebar else "straight"
        return end not in ("head", "plate") or continuation(arm, self.node) is not None

    def back_force(self) -> float:
        """The horizontal force through the node, less what bonded ties take from it where the code allows that."""
        left, right = (sum(-arm.element.force * max(side * arm.ux, 0.0) for arm in self.struts) for side in (-1, 1))
        pulling = [arm for arm in self.ties if abs(arm.ux) >= AXIS_TOLERANCE]
        if pulling and self.basis.rules.bond_frees_back_face and all(map(self._is_bonded, pulling)):
            return min(left, right)
        return max(left, right, abs(sum(arm.element.force * arm.ux for arm in pulling if arm.is_horizontal)))

    def _back_faces(self) -> Iterator[MemberCheck]:
        force, limit = self.back_force(), self._limit("back", self.m)
        if force > 0 and self.depth:
            chord = min(
                (arm.element for arm in self.struts if arm.is_horizontal),
                key=lambda element: element.force,
                default=None,
            )
            workings = resistance(limit, self.t, self.depth, compression_bars(self.basis, chord) if chord else None)
            needed = self.depth + (force - workings[-1].value) / (limit.value * self.t)
            plated = any(arm.is_horizontal and not self._is_bonded(arm) for arm in self.ties)
            text = "The node needs a depth of {0:length+}: "
            if chord is None and any(arm.is_horizontal for arm in self.ties):
                text += "move the tie's centre in to half of that, by more layers."
            else:
                credit = self.basis.rules.compression_bars and self.basis.materials.steel
                text += "set that, or add tied compression bars." if credit else "set that, or widen the member."
            check_type = CheckType.ANCHOR_PLATE_FACE if plated else CheckType.BACK_FACE
            yield self._check(check_type, "", force, workings, say("", text, needed), self.deepens)
        for arm in self.ties:
            element, beyond = arm.element, continuation(arm, self.node)
            freed = self.basis.rules.bond_frees_back_face and self._is_bonded(arm)
            if arm.is_horizontal or freed or not element.depth or not element.rebar or element.rebar.end == "stirrup":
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
            chord = sum(-arm.element.force for arm in self.struts if arm.is_horizontal and _sign(arm.ux) == fan.side)
            whole = fan._replace(horizontal=fan.horizontal + chord)
            width = Working.of(face_width, "w", {"l_b": fan.length, "h_n": self.depth, "theta": whole.theta})
            side = ("", ", right", ", left")[fan.side]
            faces.append((side, whole.force, (width, *resistance(limit, self.t, float(width.value)))))
        for arm in self.struts if not (self.length and self.depth) else ():
            if arm.element.width and not arm.is_horizontal:
                faces.append(
                    (f", {arm.element.name}", -arm.element.force, resistance(limit, self.t, arm.element.width))
                )
        for where, force, workings in faces:
            remedy = wider_face(self, force, workings[-1])
            yield self._check(CheckType.STRUT_FACE, where, force, workings, remedy, self.deepens)

    def checks(self) -> Iterator[MemberCheck]:
        yield from self._bearings()
        if not (self.smeared and self.basis.rules.smears_panel_points):
            yield from self._back_faces()
            yield from self._strut_faces()


def wider_face(zone: NodalZone, force: float, resisted: Working) -> Notice:
    """The remedy for a strut, or its face at a node, that is too narrow."""
    needed = float(resisted.arguments["w"]) * force / resisted.value
    more = "Lengthen the plate or deepen the node" if zone.plate else "Widen the strut or deepen the node"
    text = f"It needs a width of {{0:length+}}. {more}, or make it {{1:length+}} thick."
    return say("", text, needed, float(resisted.arguments["t"]) * force / resisted.value)
