"""The parts of a member, in N, mm and MPa. `Member` validates them."""

from collections.abc import Mapping
from dataclasses import dataclass

from stm.base.bars import Bars
from stm.member.keys import FAR, key

ENDS = ("straight", "hook", "head", "plate", "continuous")
TIE_ENDS = (*ENDS, "bend")
STRUT_CLASSES = ("boundary", "interior", "reinforced", "unreinforced")
PLACES = ("top", "soffit", "cross_beam")
_HANGERS = "Hanger bars, all legs"
_FORCE = 1e12
_END_STRENGTH = "Tested strength of hook or head"


@dataclass(frozen=True, kw_only=True)
class Chord:
    """One group of bars along the top or the bottom.

    Args:
        bars: As drawn, such as "8 x 25 mm".
        centre: From that face to the bars' centroid, mm.
        layers: How many layers they lie in.
        end: "straight", "hook", "head", "plate", or "continuous" for bars that run on beyond the member.
        end_strength: The stress that a tested hook or head develops, MPa, where the code has no formula.
        left_end, right_end: In place of `end`, at one end.
        start, stop: From the member's left end to the bars' own ends, mm. Default: the whole length.
        hook_ties: The closed ties along the bars' hooks, such as "2 x 10 mm @ 75 mm". Default: the stirrups.
        anchor_depth, anchor_width: The size of the plate on which the bars end, mm. The width defaults to the member's.
    """

    bars: Bars | str = key("bars", "Bars")
    centre: float = key("length", "Face to centroid", 5, FAR)
    layers: int = key("count", "Layers", 1, 50, default=1)
    end: str = key("choice", "Anchorage", choices=ENDS, default="straight")
    end_strength: float | None = key("stress", _END_STRENGTH, 20, 10_000, default=None)
    left_end: str | None = key("choice", "Left anchorage", choices=ENDS, default=None)
    right_end: str | None = key("choice", "Right anchorage", choices=ENDS, default=None)
    start: float | None = key("length", "Bars start at", 0, FAR, default=None, spelling="from")
    stop: float | None = key("length", "Bars stop at", 0, FAR, default=None, spelling="to")
    hook_ties: Bars | str | None = key("web", "Ties round the hooks", default=None)
    anchor_depth: float | None = key("length", "Anchor plate depth", 10, FAR, default=None)
    anchor_width: float | None = key("length", "Anchor plate width", 10, FAR, default=None)


@dataclass(frozen=True, kw_only=True)
class StirrupZone:
    """A length of the member that has its own stirrups, in place of the member's.

    Args:
        start, end: The x of its left and right ends, mm.
        stirrups: As drawn, such as "2 x 12 mm @ 100 mm".
    """

    start: float = key("length", "From", -FAR, FAR, spelling="from")
    end: float = key("length", "To", -FAR, FAR, spelling="to")
    stirrups: Bars | str = key("web", "Stirrups")


@dataclass(frozen=True, kw_only=True)
class Trimming:
    """Straight bars that are scheduled and drawn, but for which the check gives no credit, as round an opening.

    Args:
        bars: As drawn, such as "2 x 16 mm". They lie side by side across the width, and are of the ties' material.
        from_x, from_y, to_x, to_y: The bars' own ends, to the right and upward, mm.
    """

    bars: Bars | str = key("bars", "Bars")
    from_x: float = key("length", "Start x", -FAR, FAR)
    from_y: float = key("length", "Start y", -FAR, FAR)
    to_x: float = key("length", "End x", -FAR, FAR)
    to_y: float = key("length", "End y", -FAR, FAR)


@dataclass(frozen=True, kw_only=True)
class Support:
    """A support, at `x` from the left end or at a `node` of a drawn truss.

    Args:
        x: From the left end to its centre, mm.
        node: The id of its node.
        y: With `node` and `x`, the point at which the reaction really acts, mm. Default: the node.
        plate, width: The bearing's length along the member and its width, mm. The width defaults to the member's.
        reaction: Upward, N, in place of the one that statics gives; or a dict of them by combination.
        hold_down: Whether it can pull the member down.
        fixed: The directions that it holds: "y", "xy" or, at a node, "x".
        indirect: Whether the member frames into the side of another beam here, whose width is then `plate`.
        hangers: The bars that lift an indirect support's reaction, such as "8 x 12 mm". Every leg counts.
    """

    x: float | None = key("length", "Position x", -FAR, FAR, default=None)
    node: str | None = key("text", "Node", default=None)
    plate: float | None = key("length", "Plate length", 1, FAR, default=None)
    width: float | None = key("length", "Plate width", 1, FAR, default=None)
    reaction: float | Mapping[str, float] | None = key(
        "force", "Prescribed reaction", -_FORCE, _FORCE, default=None, by_combination=True
    )
    hold_down: bool = key("flag", "Held down", default=False)
    fixed: str = key("choice", "Restraint", choices=("y", "x", "xy"), default="y")
    indirect: bool = key("flag", "Carried by a cross beam", default=False)
    hangers: Bars | str | None = key("bars", _HANGERS, default=None)
    y: float | None = key("length", "Level y", -FAR, FAR, default=None)


@dataclass(frozen=True, kw_only=True)
class Load:
    """A point load at `x`, a distributed load, or a load at a `node` of a drawn truss.

    Args:
        x: From the left end to its centre, mm.
        node: The id of its node.
        P, H: Downward, and to the right, N.
        plate, width: The bearing's length along the member and its width, mm.
        w: A uniform load, downward, N/mm.
        start, end: Where the uniform load starts and ends, mm. Default: the whole length.
        case: The load case that combinations name.
        w_to: The intensity at `end`, N/mm, of a load that varies linearly from `w` at `start`.
        applied: "top" (the default), "soffit", or "cross_beam" for a beam of the width `plate` that frames in.
        hangers: The bars that lift a point load to the top, with every leg counted. Default: the stirrups do.
        y: The height of the edge of an outline that a distributed load is on, mm. Default: its top or soffit.
            With `node` and `x`, the point at which a point load really acts. Default: the node.
    """

    x: float | None = key("length", "Position x", -FAR, FAR, default=None)
    node: str | None = key("text", "Node", default=None)
    P: float | None = key("force", "Point load", -_FORCE, _FORCE, default=None)
    H: float | None = key("force", "Horizontal load", -_FORCE, _FORCE, default=None)
    plate: float | None = key("length", "Plate length", 1, FAR, default=None)
    width: float | None = key("length", "Plate width", 1, FAR, default=None)
    w: float | None = key("line load", "Line load", -1e6, 1e6, default=None)
    start: float | None = key("length", "From", -FAR, FAR, default=None, spelling="from")
    end: float | None = key("length", "To", -FAR, FAR, default=None, spelling="to")
    case: str = key("text", "Load case", default="")
    w_to: float | None = key("line load", "Line load at right end", -1e6, 1e6, default=None)
    applied: str | None = key("choice", "Applied at", choices=PLACES, default=None)
    hangers: Bars | str | None = key("bars", _HANGERS, default=None)
    y: float | None = key("length", "Level y", -FAR, FAR, default=None)


@dataclass(frozen=True, kw_only=True)
class Node:
    """A node of a drawn truss.

    Args:
        id: Its name, by which elements, supports and loads refer to it.
        x, y: To the right and upward, mm.
        takes_loads: If any node is so marked, the distributed loads go only to those, and to the nodes that have a
            load or a support.
    """

    id: str = key("text", "Name")
    x: float = key("length", "Position x", -FAR, FAR)
    y: float = key("length", "Level y", -FAR, FAR)
    takes_loads: bool = key("flag", "Takes distributed loads", default=False)


@dataclass(frozen=True, kw_only=True)
class Element:
    """A tie, which has `bars`, or a strut, which has `width`. With both it may be either, or a strut with bars.

    Args:
        from_node, to_node: The ids of its nodes.
        bars: As drawn, such as "6 x 25 mm".
        depth: The depth of the concrete round the tie, mm.
        layers: How many layers the bars lie in. Default: the fewest that fit.
        end: "straight", "hook", "head" or "plate"; "continuous" for bars that run on beyond the outline; "bend" for
            bars that bend round the node into another tie; or "stirrup" for closed stirrups round the chords.
        end_strength: The stress that a tested hook or head develops, MPa.
        width: The strut's width in the plane, mm.
        from_end, to_end: In place of `end`, at one node.
        bend_radius: The inside radius of a bend, mm. Default: that of a standard hook.
        force: A redundant force to prescribe, N, with tension positive; or a dict of them by combination.
        strut_class: In place of the one that the geometry gives: "boundary" or "interior", or for an interior strut
            with or without the code's web bars, "reinforced" or "unreinforced".
        hook_ties, anchor_depth, anchor_width: As for a `Chord`.
    """

    from_node: str = key("text", "From node", spelling="from")
    to_node: str = key("text", "To node", spelling="to")
    bars: Bars | str | None = key("bars", "Bars", default=None)
    depth: float | None = key("length", "Tie depth", 5, FAR, default=None)
    layers: int | None = key("count", "Layers", 1, 50, default=None)
    end: str = key("choice", "Anchorage", choices=(*TIE_ENDS, "stirrup"), default="straight")
    end_strength: float | None = key("stress", _END_STRENGTH, 20, 10_000, default=None)
    width: float | None = key("length", "Strut width", 5, FAR, default=None)
    from_end: str | None = key("choice", "Anchorage at start", choices=TIE_ENDS, default=None)
    to_end: str | None = key("choice", "Anchorage at end", choices=TIE_ENDS, default=None)
    bend_radius: float | None = key("length", "Inside bend radius", 5, FAR, default=None)
    force: float | Mapping[str, float] | None = key(
        "force", "Prescribed force", -_FORCE, _FORCE, default=None, by_combination=True
    )
    strut_class: str | None = key("choice", "Strut class", choices=STRUT_CLASSES, default=None)
    hook_ties: Bars | str | None = key("web", "Ties round the hooks", default=None)
    anchor_depth: float | None = key("length", "Anchor plate depth", 10, FAR, default=None)
    anchor_width: float | None = key("length", "Anchor plate width", 10, FAR, default=None)

    @property
    def ends(self) -> tuple[str, str]:
        """How the bars end at the first node and at the second."""
        return self.from_end or self.end, self.to_end or self.end

    @property
    def name(self) -> str:
        """Such as "A-B"."""
        return f"{self.from_node}-{self.to_node}"
