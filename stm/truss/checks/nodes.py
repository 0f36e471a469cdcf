"""A node's type and shape, and the checks of its faces."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from stm.base.notices import Notice, say
from stm.base.working import Working
from stm.codes.citation import cited
from stm.truss.analysis.truss import IN_LINE, LEVEL, Arm, Joint, Link
from stm.truss.checks.basis import Design
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.formulas import concrete_force, face_width, reinforced_force, shared_width

TYPES = ("CCC", "CCT", "CTT")
_LIGHT = 0.05
"""Of fc. A uniform load that presses less than this is far from any limit on bearing, and gets no row."""


class Fan(NamedTuple):
    """The sloping struts that reach a node from one quarter, and the node's length that is theirs."""

    arms: list[Arm]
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


def continuation(arm: Arm, joint: Joint) -> Link | None:
    """The tie that carries on beyond the joint, in line with this one."""
    return next((other.link for other in joint.arms if other.is_tie and arm.cosine(other) < -IN_LINE), None)


def compression_bars(design: Design, link: Link) -> tuple[Working, float] | None:
    """The stress that a strut's bars add, and their area; None where they earn nothing."""
    rebar, formula, stirrups = link.rebar, design.rules.compression_bars, design.stirrups
    if not (formula and stirrups and design.member.steel and rebar and rebar.bars and link.width):
        return None
    ux, uy = (link.end.x - link.start.x) / link.length, (link.end.y - link.start.y) / link.length
    beyond = (design.concrete.reach(link.start, -ux, -uy), design.concrete.reach(link.end, ux, uy))
    if abs(uy) >= LEVEL or None in beyond or (rebar.centre or 0.0) + rebar.bars.diameter / 2 > link.width:
        return None
    stress = design.work(
        formula,
        "f_sc",
        f_y=design.f_y,
        d_b=min(group.diameter for group in rebar.bars.groups),
        d_tie=stirrups.diameter,
        s_tie=stirrups.spacing,
        w=min(link.width, design.member.b),
        l_end=min(filter(None, beyond), default=0.0) - design.member.cover,
    )
    return (stress, rebar.area) if stress.value else None


def resistance(limit: Working, t: float, w: float, bars: tuple[Working, float] | None = None) -> tuple[Working, ...]:
    """The workings that end in a concrete face's resistance."""
    sizes = {"f_ce": limit.value, "t": t, "w": w}
    if bars is None:
        return limit, Working.of(concrete_force, "R", sizes)
    return limit, bars[0], Working.of(reinforced_force, "R", sizes | {"f_sc": bars[0].value, "A_sc": bars[1]})


class NodalZone:
    """A joint's concrete. `length` runs along the member and `depth` across it; either is 0 if it is not known."""

    def __init__(self, design: Design, joint: Joint) -> None:
        self.design, self.joint = design, joint
        self.ties = [arm for arm in joint.arms if arm.is_tie]
        self.struts = [arm for arm in joint.arms if not arm.is_tie]
        self.directions = self._tie_directions()
        narrowest = min(joint.bearings, key=lambda bearing: bearing.width, default=None)
        self.t = narrowest.width if narrowest else design.member.b
        self.m = min(narrowest.room, design.rules.greatest_confinement) if narrowest else 1.0
        sizes = ((arm.link.depth if arm.is_tie else arm.link.width) for arm in joint.arms if arm.is_level)
        self.depth = max(filter(None, sizes), default=joint.depth or 0.0)
        self.plate = min((bearing.length for bearing in joint.bearings), default=0.0)
        hangers = [arm.link for arm in self.ties if abs(arm.ux) < LEVEL]
        self.length = self._length(hangers)
        self.smeared = not joint.bearings and bool(
            joint.spread or any(link.rebar and link.rebar.end == "stirrup" for link in hangers)
        )
        self.fans = self._fans()

    def _tie_directions(self) -> int:
        axes = [(0.0, 1.0)] if self.joint.pulled else []
        for arm in self.ties:
            if all(abs(arm.ux * x + arm.uy * y) < IN_LINE for x, y in axes):
                axes.append((arm.ux, arm.uy))
        return min(len(axes), 2)

    def _length(self, hangers: list[Link]) -> float:
        """The length over which the vertical forces would give the pressure that they give together."""
        own = 0.0 if self.joint.pulled else abs(self.joint.Fy)
        parts = [(own, self.plate or self.joint.spread), *((link.force, link.depth or 0.0) for link in hangers)]
        parts = [(force, length) for force, length in parts if force > 0]
        if not parts or not all(length > 0 for _, length in parts):
            return 0.0
        return sum(force for force, _ in parts) / sum(force / length for force, length in parts)

    def _fans(self) -> list[Fan]:
        quarters: dict[tuple[int, int], list[Arm]] = {}
        for arm in self.struts:
            if not arm.is_level:
                quarters.setdefault((_sign(arm.ux), _sign(arm.uy)), []).append(arm)
        total = sum(-arm.link.force * abs(arm.uy) for arms in quarters.values() for arm in arms)
        fans = []
        for arms in quarters.values():
            vertical = sum(-arm.link.force * abs(arm.uy) for arm in arms)
            horizontal = sum(-arm.link.force * abs(arm.ux) for arm in arms)
            fans.append(Fan(arms, horizontal, vertical, self.length * vertical / total))
        return fans

    @property
    def type(self) -> str:
        return TYPES[self.directions]

    @property
    def deepens(self) -> str:
        """A tie's depth is set by its bars, so only a node on a compression chord can be deepened."""
        tied = any(arm.is_level for arm in self.ties) and not any(arm.is_level for arm in self.struts)
        return "" if tied else self.joint.chord

    def strut_width(self, link: Link) -> tuple[float, tuple[Working, ...]]:
        """A sloping strut's width here, and its workings. A drawn strut is no wider than it is drawn."""
        fan = next(fan for fan in self.fans if any(arm.link is link for arm in fan.arms))
        if link.width and not (self.length and self.depth):
            return link.width, ()
        sizes = {"l_b": fan.length, "h_n": self.depth, "theta": fan.theta}
        found: tuple[Working, ...] = (Working.of(face_width, "w" if len(fan.arms) == 1 else "w_face", sizes),)
        if len(fan.arms) > 1:
            found += (Working.of(shared_width, "w", {"w_face": found[0].value, "F": -link.force, "F_all": fan.force}),)
        width = float(found[-1].value)
        return (link.width, ()) if link.width and link.width <= width else (width, found)

    def _limit(self, face: str, m: float) -> Working:
        return self.design.limit(self.design.rules.node_limit, "f_ce", ties=self.directions, face=face, m=m)

    def _check(
        self, name: str, where: str, force: float, workings: tuple[Working, ...], remedy: Notice, deepens: str = ""
    ) -> MemberCheck:
        citation, capacity = cited(self.design.rules.node_limit), float(workings[-1].value)
        place = f"node {self.joint.id} ({self.type}){where}"
        return MemberCheck(name, place, citation, force, capacity, workings, remedy, (self.joint,), deepens=deepens)

    def _bearings(self) -> Iterator[MemberCheck]:
        for bearing in self.joint.bearings:
            m = min(bearing.room, self.design.rules.greatest_confinement)
            workings = resistance(self._limit("bearing", m), bearing.width, bearing.length)
            needed = bearing.length / bearing.share * bearing.force / workings[-1].value
            text = "Make room for a plate of {0:length+}." if bearing.cut else "Lengthen the plate to {0:length+}."
            remedy = say("", text, needed)
            yield self._check("bearing", f", {bearing.what}", bearing.force, workings, remedy)
        force, length = -self.joint.Fy, self.joint.spread
        if length and not self.joint.bearings and force > _LIGHT * self.design.fc * self.t * length:
            workings = resistance(self._limit("bearing", 1.0), self.t, length)
            remedy = say("", "Spread the load over {0:length+}.", length * force / workings[-1].value)
            yield self._check("bearing", ", uniform load", force, workings, remedy)

    def _is_bonded(self, arm: Arm) -> bool:
        end = arm.link.rebar.end if arm.link.rebar else "straight"
        return end not in ("head", "plate") or continuation(arm, self.joint) is not None

    def back_force(self) -> float:
        """The horizontal force through the node, less what bonded ties take from it where the code allows that."""
        left, right = (sum(-arm.link.force * max(side * arm.ux, 0.0) for arm in self.struts) for side in (-1, 1))
        pulling = [arm for arm in self.ties if abs(arm.ux) >= LEVEL]
        if pulling and self.design.rules.bond_frees_back_face and all(map(self._is_bonded, pulling)):
            return min(left, right)
        return max(left, right, abs(sum(arm.link.force * arm.ux for arm in pulling if arm.is_level)))

    def _back_faces(self) -> Iterator[MemberCheck]:
        force, limit = self.back_force(), self._limit("back", self.m)
        if force > 0 and self.depth:
            chord = min((arm.link for arm in self.struts if arm.is_level), key=lambda link: link.force, default=None)
            workings = resistance(limit, self.t, self.depth, compression_bars(self.design, chord) if chord else None)
            needed = self.depth + (force - workings[-1].value) / (limit.value * self.t)
            plated = any(arm.is_level and not self._is_bonded(arm) for arm in self.ties)
            text = "The node needs a depth of {0:length+}: "
            if chord is None and any(arm.is_level for arm in self.ties):
                text += "move the tie's centre in to half of that, by more layers."
            else:
                credit = self.design.rules.compression_bars and self.design.member.steel
                text += "set that, or add tied compression bars." if credit else "set that, or widen the member."
            name = "back face, anchorage plate" if plated else "back face"
            yield self._check(name, "", force, workings, say("", text, needed), self.deepens)
        for arm in self.ties:
            link, beyond = arm.link, continuation(arm, self.joint)
            freed = self.design.rules.bond_frees_back_face and self._is_bonded(arm)
            if arm.is_level or freed or not link.depth or not link.rebar or link.rebar.end == "stirrup":
                continue
            if (force := link.force - (beyond.force if beyond else 0.0)) > 0:
                workings = resistance(limit, self.t, link.depth)
                remedy = say("", "Spread the tie over {0:length+}.", link.depth * force / workings[-1].value)
                yield self._check("back face", f", tie {link.name}", force, workings, remedy)

    def _strut_faces(self) -> Iterator[MemberCheck]:
        """Each fan is taken together with the chord on its side."""
        limit = self._limit("strut", self.m)
        faces: list[tuple[str, float, tuple[Working, ...]]] = []
        for fan in self.fans if self.length and self.depth else ():
            chord = sum(-arm.link.force for arm in self.struts if arm.is_level and _sign(arm.ux) == fan.side)
            whole = fan._replace(horizontal=fan.horizontal + chord)
            width = Working.of(face_width, "w", {"l_b": fan.length, "h_n": self.depth, "theta": whole.theta})
            side = ("", ", right", ", left")[fan.side]
            faces.append((side, whole.force, (width, *resistance(limit, self.t, float(width.value)))))
        for arm in self.struts if not (self.length and self.depth) else ():
            if arm.link.width and not arm.is_level:
                faces.append((f", {arm.link.name}", -arm.link.force, resistance(limit, self.t, arm.link.width)))
        for where, force, workings in faces:
            remedy = wider_face(self, force, workings[-1])
            yield self._check("strut face", where, force, workings, remedy, self.deepens)

    def checks(self) -> Iterator[MemberCheck]:
        yield from self._bearings()
        if not (self.smeared and self.design.rules.smears_panel_points):
            yield from self._back_faces()
            yield from self._strut_faces()


def wider_face(zone: NodalZone, force: float, resisted: Working) -> Notice:
    """The remedy for a strut, or its face at a node, that is too narrow."""
    needed = float(resisted.arguments["w"]) * force / resisted.value
    more = "Lengthen the plate or deepen the node" if zone.plate else "Widen the strut or deepen the node"
    text = f"It needs a width of {{0:length+}}. {more}, or make it {{1:length+}} thick."
    return say("", text, needed, float(resisted.arguments["t"]) * force / resisted.value)
