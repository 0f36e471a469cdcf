"""A member's truss with its forces, whether it was generated or drawn. N and mm; y runs upward."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

from stm.base.aliases import with_released_names
from stm.base.bars import Bars
from stm.member.reinforcement import NO_DETAILS, ChordBars, EndDetails

Point: TypeAlias = tuple[float, float]

AXIS_TOLERANCE = math.sin(math.radians(10))
"""Elements within 10° of horizontal are treated as chords, and ties within 10° of vertical as hangers."""
IN_LINE = math.cos(math.radians(5))
"""Two elements within 5° of one another are treated as being in line."""


@with_released_names
class Bearing(NamedTuple):
    """A plate, or the part of it that serves one node.

    Args:
        what: "load" or "support".
        force: What it presses with, N.
        length, width: Along the member and across it, mm.
        confinement_ratio: √(A2/A1), before a code's cap.
        share: The fraction of the whole plate's length that this is.
        cut: Whether the plate is longer than this, and the rest has no concrete of its own to bear on.
        undermined_by: The number of an opening between the plate and its node.
    """

    what: str
    force: float
    length: float
    width: float
    confinement_ratio: float = 1.0
    share: float = 1.0
    cut: bool = False
    undermined_by: int | None = None


@dataclass(frozen=True)
class Rebar:
    """The bars of a tie, or those in a strut.

    Args:
        bars: As drawn; None where the member has none here.
        area: mm².
        end: "straight", "hook", "head", "plate", "continuous", "bend" or "stirrup".
        end_strength: The stress that a tested hook or head develops, MPa.
        layers: How many layers they lie in.
        centre: From their centroid to the nearest face, mm.
        band: For the member's stirrups as a vertical tie, the length over which they count, mm.
        is_web_layer: Whether these are the outermost horizontal web bars, which stand in for a chord's bars.
        ends: How they end at the element's start and at its end, if that may differ. `at` picks one.
        bend_radius: The inside radius of their bend, mm, if it is given.
        groups: In a chord, the member's groups of bars that they consist of.
        details: What the user describes of their anchorage.
    """

    bars: Bars | None
    area: float
    end: str = "straight"
    end_strength: float | None = None
    layers: int | None = None
    centre: float | None = None
    band: float | None = None
    is_web_layer: bool = False
    ends: tuple[str, str] | None = None
    bend_radius: float | None = None
    groups: tuple[ChordBars, ...] = ()
    details: EndDetails = NO_DETAILS

    def at(self, side: int) -> "Rebar":
        """Take one end of the bars.

        Args:
            side: 0 for that toward the element's start, and 1 for that toward its end.

        Returns:
            The same bars, whose `end` is that one.
        """
        return replace(self, end=self.ends[side]) if self.ends and self.ends[side] != self.end else self


class Contact(NamedTuple):
    """The length of a face whose loads, or whose support, a node takes.

    Args:
        what: "load" or "support".
        start, end: The x of its left and right ends, mm.
    """

    what: str
    start: float
    end: float


@with_released_names
@dataclass(eq=False)
class TrussNode:
    """A node of a solved truss.

    Args:
        id: Its name.
        x, y: mm.
        Fx, Fy: The external force on it, to the right and upward, N.
        bearings: The plates that press on it. The verifier fills in this and the next two.
        uniform_length: The length of uniform load that is lumped here, mm.
        pulled: Whether the external force pulls, as a hold-down does.
        depth: Its depth where no chord gives it one, mm.
        chord: "top" or "bottom", in a generated truss.
        contact: Where its external force comes from, unless the loads name their nodes.
    """

    id: str
    x: float
    y: float
    Fx: float = 0.0
    Fy: float = 0.0
    bearings: tuple[Bearing, ...] = ()
    uniform_length: float = 0.0
    pulled: bool = False
    depth: float | None = None
    chord: str = ""
    contact: Contact | None = None

    @property
    def point(self) -> Point:
        """Its x and y, mm."""
        return self.x, self.y

    def __post_init__(self) -> None:
        # This is no field, and is not pickled: it leads from node to node through the whole truss, which would exhaust
        # the stack of `pickle`, `copy.deepcopy` and `dataclasses.asdict`.
        self.ends: list[ElementEnd] = []
        """The ends of the elements that carry force here. The node's `Truss` fills it."""

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "ends": []}


@dataclass(eq=False)
class TrussElement:
    """A strut or a tie of a solved truss.

    Args:
        start, end: Its nodes.
        force: N; tension is positive.
        width: Its size as a strut, in the plane, mm.
        depth: The depth of concrete round it as a tie, mm.
        rebar: Its bars.
        boundary: Whether it is a strut that runs along a face of the concrete. The verifier decides that.
        chord: "top" or "bottom", if it is part of a generated truss's chord.
        strut_class: The class that the user states for it as a strut, or an empty text.
    """

    start: TrussNode
    end: TrussNode
    force: float
    width: float | None = None
    depth: float | None = None
    rebar: Rebar | None = None
    boundary: bool = False
    chord: str = ""
    strut_class: str = ""

    @property
    def nodes(self) -> tuple[TrussNode, TrussNode]:
        """Its start and its end."""
        return self.start, self.end

    @property
    def name(self) -> str:
        """Such as "B1-T1"."""
        return f"{self.start.id}-{self.end.id}"

    @property
    def length(self) -> float:
        """Between its nodes, mm."""
        return math.hypot(self.end.x - self.start.x, self.end.y - self.start.y)

    @property
    def direction(self) -> tuple[float, float]:
        """The unit vector from its start to its end."""
        length = self.length
        return (self.end.x - self.start.x) / length, (self.end.y - self.start.y) / length

    @property
    def is_horizontal(self) -> bool:
        """Whether it is treated as a chord."""
        return abs(self.end.y - self.start.y) < AXIS_TOLERANCE * self.length

    @property
    def angle(self) -> float:
        """To the horizontal, from 0 to π/2 radians."""
        return math.atan2(abs(self.end.y - self.start.y), abs(self.end.x - self.start.x))


@with_released_names
class ElementEnd(NamedTuple):
    """An element that carries force, seen from one of its nodes.

    Args:
        element: The element.
        ux, uy: The unit vector from that node along it.
    """

    element: TrussElement
    ux: float
    uy: float

    @property
    def is_tie(self) -> bool:
        """Whether the element is in tension."""
        return self.element.force > 0

    @property
    def is_horizontal(self) -> bool:
        """Whether it is treated as a chord."""
        return abs(self.uy) < AXIS_TOLERANCE

    def cosine(self, other: "ElementEnd") -> float:
        """The cosine of the angle to another element at the same node.

        Args:
            other: That element's end.

        Returns:
            From -1, where the two are in line, to 1.
        """
        return max(-1.0, min(1.0, self.ux * other.ux + self.uy * other.uy))


@dataclass(frozen=True)
class Truss:
    """A truss with its forces.

    Args:
        nodes, elements: Its parts. No node belongs to two trusses.
    """

    nodes: tuple[TrussNode, ...]
    elements: tuple[TrussElement, ...]

    def __post_init__(self) -> None:
        for node in self.nodes:
            node.ends = []
        for element in self.elements:
            if element.force:
                ux, uy = element.direction
                element.start.ends.append(ElementEnd(element, ux, uy))
                element.end.ends.append(ElementEnd(element, -ux, -uy))

    def __reduce__(self) -> tuple[type["Truss"], tuple[tuple[TrussNode, ...], tuple[TrussElement, ...]]]:
        return Truss, (self.nodes, self.elements)

    @cached_property
    def maximum_force(self) -> float:
        """Of any element, in tension or compression, N."""
        return max((abs(element.force) for element in self.elements), default=0.0)

    def out_of_balance(self) -> Iterator[tuple[TrussNode, float]]:
        """Each node with its unbalanced force in N, from the coordinates and forces alone, whatever found them."""
        for node in self.nodes:
            Fx = node.Fx + sum(end.element.force * end.ux for end in node.ends)
            Fy = node.Fy + sum(end.element.force * end.uy for end in node.ends)
            yield node, math.hypot(Fx, Fy)
