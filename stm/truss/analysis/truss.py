"""A member's truss with its forces, whether it was generated or drawn. N and mm; y runs upward."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from stm.base.bars import Bars

LEVEL = math.sin(math.radians(10))
"""An element whose slope is less than this is a chord at its nodes; one as near to the vertical is a hanger."""
IN_LINE = math.cos(math.radians(5))


class Bearing(NamedTuple):
    """A plate, or its part that serves one node."""

    what: str
    force: float
    length: float
    width: float
    room: float = 1.0
    """√(A2/A1), before a code's cap."""
    share: float = 1.0
    """Of the whole plate's length."""
    cut: bool = False
    """Whether the plate is longer than this, and the rest has no concrete of its own to bear on."""
    undermined_by: int | None = None
    """The number of an opening between the plate and its node."""


@dataclass(frozen=True)
class Rebar:
    """The bars of a tie, or those in a strut."""

    bars: Bars | None
    area: float
    end: str = "straight"
    end_strength: float | None = None
    layers: int | None = None
    centre: float | None = None
    """From their centroid to the nearest face."""
    band: float | None = None
    """For the member's stirrups as a vertical tie, the length over which they count."""


@dataclass(eq=False)
class Joint:
    """`Fx` and `Fy` are the outer force on it."""

    id: str
    x: float
    y: float
    Fx: float = 0.0
    Fy: float = 0.0
    bearings: tuple[Bearing, ...] = ()
    spread: float = 0.0
    """The length of uniform load that is lumped here."""
    pulled: bool = False
    """Whether the outer force pulls, as a hold-down does."""
    depth: float | None = None
    """Its depth where no chord gives it one."""
    chord: str = ""
    arms: list["Arm"] = field(default_factory=list, repr=False)


@dataclass(eq=False)
class Link:
    """An element. Tension is positive. `width` is its size as a strut, and `depth` as a tie."""

    start: Joint
    end: Joint
    force: float
    width: float | None = None
    depth: float | None = None
    rebar: Rebar | None = None
    boundary: bool = False
    chord: str = ""

    @property
    def name(self) -> str:
        return f"{self.start.id}-{self.end.id}"

    @property
    def length(self) -> float:
        return math.hypot(self.end.x - self.start.x, self.end.y - self.start.y)

    @property
    def angle(self) -> float:
        """To the horizontal, from 0 to π/2."""
        return math.atan2(abs(self.end.y - self.start.y), abs(self.end.x - self.start.x))


class Arm(NamedTuple):
    """A link that carries force, seen from one of its joints: (ux, uy) points along it."""

    link: Link
    ux: float
    uy: float

    @property
    def is_tie(self) -> bool:
        return self.link.force > 0

    @property
    def is_level(self) -> bool:
        return abs(self.uy) < LEVEL

    def cosine(self, other: "Arm") -> float:
        return max(-1.0, min(1.0, self.ux * other.ux + self.uy * other.uy))


@dataclass(frozen=True)
class Network:
    joints: tuple[Joint, ...]
    links: tuple[Link, ...]

    def __post_init__(self) -> None:
        for link in self.links:
            if link.force:
                ux, uy = (link.end.x - link.start.x) / link.length, (link.end.y - link.start.y) / link.length
                link.start.arms.append(Arm(link, ux, uy))
                link.end.arms.append(Arm(link, -ux, -uy))

    @cached_property
    def greatest_force(self) -> float:
        return max((abs(link.force) for link in self.links), default=0.0)

    def out_of_balance(self) -> Iterator[tuple[Joint, float]]:
        """Each joint's leftover force, from the coordinates and forces alone, whatever found them."""
        for joint in self.joints:
            Fx = joint.Fx + sum(arm.link.force * arm.ux for arm in joint.arms)
            Fy = joint.Fy + sum(arm.link.force * arm.uy for arm in joint.arms)
            yield joint, math.hypot(Fx, Fy)
