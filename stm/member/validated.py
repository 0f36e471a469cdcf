"""The member that the calculations receive: nothing in it is missing, unparsed or mutable.

A `Member` holds what the user typed, where most keys are optional. It is validated once, and then gives one of these.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias, TypeVar

from stm.base.bars import Bars, as_bars
from stm.base.frozen import FrozenDict
from stm.member.combinations import Combination
from stm.member.description import Description, Outline
from stm.member.parts import Chord, Element, Load, Node, Support

Corners: TypeAlias = tuple[tuple[float, float], ...]
"""The corners (x, y) of an outline or an opening, mm."""

Present = TypeVar("Present")


class Materials(NamedTuple):
    """A member's concrete and bars, with every default filled in.

    Args:
        fc: The concrete's specified strength, MPa.
        unit_weight: N/mm³.
        bar, web_bar: The materials of the ties and of the web bars, such as "steel" or "GFRP".
        f_y: The ties' yield strength, or their rupture strength if they are FRP, MPa.
        E: Their modulus, MPa.
        f_v, E_v, f_h: The stirrups' strength and modulus, and the horizontal web bars' strength, MPa.
        bend_ratio: The FRP stirrups' bend radius over their diameter, if it is given.
        k_surface: The factor for the surface of FRP bars, on their bond.
    """

    fc: float
    unit_weight: float
    bar: str
    web_bar: str
    f_y: float
    E: float
    f_v: float
    E_v: float
    f_h: float
    bend_ratio: float | None
    k_surface: float

    @property
    def steel(self) -> bool:
        """Whether the ties are steel."""
        return self.bar == "steel"

    @property
    def steel_web(self) -> bool:
        """Whether the web bars are steel."""
        return self.web_bar == "steel"


class ChordBars(NamedTuple):
    """The bars along the top or the bottom of a rectangular member.

    Args:
        bars: Their number and size.
        centre: From that face to their centroid, mm.
        layers: How many layers they lie in.
        end: "straight", "hook", "head" or "plate".
        end_strength: The stress that a tested hook or head develops, MPa, if it is given.
    """

    bars: Bars
    centre: float
    layers: int
    end: str
    end_strength: float | None


@dataclass(frozen=True, kw_only=True)
class Restraint:
    """What every support has.

    Args:
        width: Of its bearing, mm. It is no more than the member's.
        reactions: Those that the user prescribes, upward, N, by the name of the combination.
        hold_down: Whether it can pull the member down.
        fixed: The directions that it holds: "y", "x" or "xy".
    """

    width: float
    reactions: Mapping[str, float]
    hold_down: bool
    fixed: str


@dataclass(frozen=True, kw_only=True)
class PlateSupport(Restraint):
    """A support under a rectangular member.

    Args:
        x: From the left end to its centre, mm.
        plate: Its length along the member, mm.
    """

    x: float
    plate: float


@dataclass(frozen=True, kw_only=True)
class NodeSupport(Restraint):
    """A support of a drawn truss.

    Args:
        node: The id of its node.
        plate: Its length, mm, if it has a plate.
    """

    node: str
    plate: float | None


class PointLoad(NamedTuple):
    """A load on a plate on top of a rectangular member.

    Args:
        x: From the left end to its centre, mm.
        P: Downward, N.
        plate, width: Its length along the member, and its width, which is no more than the member's, mm.
        case: Its load case.
    """

    x: float
    P: float
    plate: float
    width: float
    case: str


class UniformLoad(NamedTuple):
    """A uniform load on top of a rectangular member.

    Args:
        start, end: From the member's left end, mm.
        w: Downward, N/mm.
        case: Its load case.
    """

    start: float
    end: float
    w: float
    case: str


class NodeLoad(NamedTuple):
    """A load on a drawn truss.

    Args:
        node: The id of its node.
        P, H: Downward, and to the right, N.
        plate: Its length, mm, if it has a plate.
        width: The plate's width, which is no more than the member's, mm.
        case: Its load case.
    """

    node: str
    P: float
    H: float
    plate: float | None
    width: float
    case: str


class DrawnElement(NamedTuple):
    """An element of a drawn truss. It has bars, a width or both.

    Args:
        from_node, to_node: The ids of its nodes.
        bars: With these it can be a tie.
        depth: Of the concrete round the tie, mm, if it is given.
        layers: How many layers the bars lie in, if it is given.
        end: "straight", "hook", "head", "plate" or "stirrup".
        end_strength: The stress that a tested hook or head develops, MPa, if it is given.
        width: With this it can be a strut, mm.
    """

    from_node: str
    to_node: str
    bars: Bars | None
    depth: float | None
    layers: int | None
    end: str
    end_strength: float | None
    width: float | None


@dataclass(frozen=True, kw_only=True)
class _Shared:
    b: float
    cover: float
    materials: Materials
    stirrups: Bars | None
    horizontal_bars: Bars | None
    self_weight: bool
    combinations: tuple[Combination, ...]
    units: str


@dataclass(frozen=True, kw_only=True)
class RectangularMember(_Shared):
    """A member whose truss stm generates.

    Args:
        length, b, h: mm.
        cover: Clear, at the sides and ends, mm.
        materials: Its concrete and bars.
        bottom, top, stirrups, horizontal_bars: Its reinforcement.
        supports: From left to right.
        loads: In the order in which they were given.
        self_weight: Whether it is added.
        combinations: Those to check. There is at least one.
        units: "si" or "us", for an error.
    """

    length: float
    h: float
    bottom: ChordBars
    top: ChordBars | None
    supports: tuple[PlateSupport, ...]
    loads: tuple[PointLoad | UniformLoad, ...]


@dataclass(frozen=True, kw_only=True)
class DrawnMember(_Shared):
    """A member whose truss the user draws.

    Args:
        b, cover, materials, stirrups, horizontal_bars, self_weight, combinations, units: As for `RectangularMember`.
        nodes, elements: The truss.
        supports, loads: In the order in which they were given.
        outline: The concrete, if it is given.
        openings: The holes in it.
    """

    nodes: tuple[Node, ...]
    elements: tuple[DrawnElement, ...]
    supports: tuple[NodeSupport, ...]
    loads: tuple[NodeLoad, ...]
    outline: Corners | None
    openings: tuple[Corners, ...]


ValidMember: TypeAlias = RectangularMember | DrawnMember


def _present(value: Present | None) -> Present:
    """A key that `stm.member.faults` requires of this kind of member."""
    assert value is not None
    return value


def _bars(value: Bars | str | None, web: bool = False) -> Bars | None:
    return None if value is None else as_bars(value, web)


def _materials(member: Description) -> Materials:
    """A property of web bars that the member does not have may be missing. The ties' then fills its place."""
    E = _present(member.modulus(web=False))
    return Materials(
        fc=member.fc,
        unit_weight=member.unit_weight,
        bar=member.bar,
        web_bar=member.web_material,
        f_y=member.f_u,
        E=E,
        f_v=member.strength("f_v") or member.f_u,
        E_v=member.modulus(web=True) or E,
        f_h=member.strength("f_h") or member.f_u,
        bend_ratio=member.bend_ratio,
        k_surface=member.k_surface or 1.0,
    )


def _chord(chord: Chord) -> ChordBars:
    return ChordBars(as_bars(chord.bars, web=False), chord.centre, chord.layers, chord.end, chord.end_strength)


def _width(member: Description, part: Support | Load) -> float:
    return min(part.width or member.b, member.b)


def _restraint(member: Description, support: Support) -> Restraint:
    reactions = support.reaction
    if not isinstance(reactions, Mapping):
        reactions = FrozenDict({} if reactions is None else {case.name: reactions for case in member.cases})
    return Restraint(
        width=_width(member, support), reactions=reactions, hold_down=support.hold_down, fixed=support.fixed
    )


def _load_on_top(member: Description, load: Load, length: float) -> PointLoad | UniformLoad:
    if load.w is not None:
        return UniformLoad(load.start or 0.0, min(load.end or length, length), load.w, load.case)
    return PointLoad(_present(load.x), _present(load.P), _present(load.plate), _width(member, load), load.case)


def _rectangular(member: Description, shared: _Shared) -> RectangularMember:
    length = _present(member.length)
    supports = (
        PlateSupport(**vars(_restraint(member, support)), x=_present(support.x), plate=_present(support.plate))
        for support in member.supports
    )
    return RectangularMember(
        **vars(shared),
        length=length,
        h=_present(member.h),
        bottom=_chord(_present(member.bottom)),
        top=None if member.top is None else _chord(member.top),
        supports=tuple(sorted(supports, key=lambda support: support.x)),
        loads=tuple(_load_on_top(member, load, length) for load in member.loads),
    )


def _element(element: Element) -> DrawnElement:
    return DrawnElement(**vars(element))._replace(bars=_bars(element.bars))


def corners(points: Outline) -> Corners:
    """An outline in its immutable form.

    Args:
        points: Its corners (x, y), mm.

    Returns:
        The same, as tuples of floats.
    """
    return tuple((float(x), float(y)) for x, y in points)


def _drawn(member: Description, shared: _Shared) -> DrawnMember:
    return DrawnMember(
        **vars(shared),
        nodes=tuple(member.nodes),
        elements=tuple(map(_element, member.elements)),
        supports=tuple(
            NodeSupport(**vars(_restraint(member, support)), node=_present(support.node), plate=support.plate)
            for support in member.supports
        ),
        loads=tuple(
            NodeLoad(_present(load.node), load.P or 0.0, load.H or 0.0, load.plate, _width(member, load), load.case)
            for load in member.loads
        ),
        outline=None if member.outline is None else corners(member.outline),
        openings=tuple(map(corners, member.openings)),
    )


def validated(member: Description) -> ValidMember:
    """The form of a member that the calculations receive.

    Args:
        member: One in which no fault was found.

    Returns:
        The same member, in N, mm and MPa.
    """
    shared = _Shared(
        b=member.b,
        cover=member.cover,
        materials=_materials(member),
        stirrups=_bars(member.stirrups, web=True),
        horizontal_bars=_bars(member.horizontal_bars, web=True),
        self_weight=member.self_weight,
        combinations=member.cases,
        units=member.settings.units or "si",
    )
    return _drawn(member, shared) if member.is_drawn else _rectangular(member, shared)
