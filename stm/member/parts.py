"""The parts of a member, in N, mm and MPa. `Member` validates them."""

from collections.abc import Mapping
from dataclasses import dataclass

from stm.base.bars import Bars
from stm.member.keys import FAR, key

ENDS = ("straight", "hook", "head", "plate")
_FORCE = 1e12
_END_STRENGTH = "Bar stress that a tested hook or head develops"


@dataclass(frozen=True, kw_only=True)
class Chord:
    """The bars along the top or the bottom. They run the member's whole length.

    Args:
        bars: As drawn, such as "8 x 25 mm".
        centre: From that face to the bars' centroid, mm.
        layers: How many layers they lie in.
        end: "straight", "hook", "head" or "plate".
        end_strength: The stress that a tested hook or head develops, MPa, where the code has no formula.
    """

    bars: Bars | str = key("bars", "Bars as drawn")
    centre: float = key("length", "From the face to the bars' centroid", 5, FAR)
    layers: int = key("count", "Layers", 1, 50, default=1)
    end: str = key("choice", "How the bars end", choices=ENDS, default="straight")
    end_strength: float | None = key("stress", _END_STRENGTH, 20, 10_000, default=None)


@dataclass(frozen=True, kw_only=True)
class Support:
    """A support, at `x` from the left end or at a `node` of a drawn truss.

    Args:
        x: From the left end to its centre, mm.
        node: The id of its node.
        plate, width: The bearing's length along the member and its width, mm. The width defaults to the member's.
        reaction: Upward, N, in place of the one that statics gives; or a dict of them by combination.
        hold_down: Whether it can pull the member down.
        fixed: At a node, the directions that it holds: "y", "x" or "xy".
    """

    x: float | None = key("length", "From the left end", 0, FAR, default=None)
    node: str | None = key("text", "Node", default=None)
    plate: float | None = key("length", "Plate length", 1, FAR, default=None)
    width: float | None = key("length", "Plate width", 1, FAR, default=None)
    reaction: float | Mapping[str, float] | None = key(
        "force", "Reaction", -_FORCE, _FORCE, default=None, by_combination=True
    )
    hold_down: bool = key("flag", "Held down", default=False)
    fixed: str = key("choice", "Fixed directions", choices=("y", "x", "xy"), default="y")


@dataclass(frozen=True, kw_only=True)
class Load:
    """A point load on top at `x`, a uniform load, or a load at a `node` of a drawn truss.

    Args:
        x: From the left end to its centre, mm.
        node: The id of its node.
        P, H: Downward, and to the right, N. Only a drawn truss takes H.
        plate, width: The bearing's length along the member and its width, mm.
        w: A uniform load, downward, N/mm.
        start, end: Where the uniform load starts and ends, mm. Default: the whole length.
        case: The load case that combinations name.
    """

    x: float | None = key("length", "From the left end", 0, FAR, default=None)
    node: str | None = key("text", "Node", default=None)
    P: float | None = key("force", "Point load, downward", -_FORCE, _FORCE, default=None)
    H: float | None = key("force", "Point load, to the right", -_FORCE, _FORCE, default=None)
    plate: float | None = key("length", "Plate length", 1, FAR, default=None)
    width: float | None = key("length", "Plate width", 1, FAR, default=None)
    w: float | None = key("line load", "Uniform load, downward", -1e6, 1e6, default=None)
    start: float | None = key("length", "From", 0, FAR, default=None, spelling="from")
    end: float | None = key("length", "To", 0, FAR, default=None, spelling="to")
    case: str = key("text", "Load case", default="")


@dataclass(frozen=True, kw_only=True)
class Node:
    """A node of a drawn truss.

    Args:
        id: Its name, by which elements, supports and loads refer to it.
        x, y: To the right and upward, mm.
    """

    id: str = key("text", "Name")
    x: float = key("length", "To the right", -FAR, FAR)
    y: float = key("length", "Upward", -FAR, FAR)


@dataclass(frozen=True, kw_only=True)
class Element:
    """A tie, which has `bars`, or a strut, which has `width`. With both it may be either, or a strut with bars.

    Args:
        from_node, to_node: The ids of its nodes.
        bars: As drawn, such as "6 x 25 mm".
        depth: Of the concrete round the tie, mm.
        layers: How many layers the bars lie in. Default: the fewest that fit.
        end: "straight", "hook", "head", "plate", or "stirrup" for closed stirrups round the chords.
        end_strength: The stress that a tested hook or head develops, MPa.
        width: Of the strut, in the plane, mm.
    """

    from_node: str = key("text", "First node", spelling="from")
    to_node: str = key("text", "Second node", spelling="to")
    bars: Bars | str | None = key("bars", "A tie's bars as drawn", default=None)
    depth: float | None = key("length", "Depth of the concrete round a tie", 5, FAR, default=None)
    layers: int | None = key("count", "Layers", 1, 50, default=None)
    end: str = key("choice", "How the bars end", choices=(*ENDS, "stirrup"), default="straight")
    end_strength: float | None = key("stress", _END_STRENGTH, 20, 10_000, default=None)
    width: float | None = key("length", "A strut's width", 5, FAR, default=None)

    @property
    def name(self) -> str:
        """Such as "A-B"."""
        return f"{self.from_node}-{self.to_node}"
