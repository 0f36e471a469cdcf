"""The member that the calculations receive: nothing in it is missing, unparsed or mutable.

A `Member` holds what the user typed, where most keys are optional. It is validated once, and then gives one of these.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias, TypeVar

from stm.base.bars import Bars, as_bars, with_jis_sizes
from stm.base.frozen import FrozenDict
from stm.member.description import Description, Outline
from stm.member.parts import Chord, Element, Load, Node, Support
from stm.member.reinforcement import ChordBars, EndDetails, Stirrups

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
        aggregate: The size of the largest, mm; 0 if it is not given.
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
    aggregate: float

    @property
    def steel(self) -> bool:
        """Whether the ties are steel."""
        return self.bar == "steel"

    @property
    def steel_web(self) -> bool:
        """Whether the web bars are steel."""
        return self.web_bar == "steel"


@dataclass(frozen=True, kw_only=True)
class Restraint:
    """What every support has.

    Args:
        width: Of its bearing, mm. It is no more than the member's.
        reactions: Those that the user prescribes, upward, N, by the name of the combination.
        hold_down: Whether it can pull the member down.
        fixed: The directions that it holds: "y", "x" or "xy".
        indirect: Whether it is a cross beam, into whose side the member frames.
        hangers: The bars that then lift the reaction.
    """

    width: float
    reactions: Mapping[str, float]
    hold_down: bool
    fixed: str
    indirect: bool
    hangers: Bars | None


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
        point: Where its reaction really acts, mm, if that is given.
    """

    node: str
    plate: float | None
    point: tuple[float, float] | None = None


class PointLoad(NamedTuple):
    """A point load on a rectangular member.

    Args:
        x: From the left end to its centre, mm.
        P: Downward, N.
        plate, width: Its length along the member, and its width, which is no more than the member's, mm.
        case: Its load case.
        H: To the right, N.
        applied: "top", "soffit" or "cross_beam".
        hangers: The bars that lift it to the top, if the stirrups do not.
    """

    x: float
    P: float
    plate: float
    width: float
    case: str
    H: float = 0.0
    applied: str = "top"
    hangers: Bars | None = None


class UniformLoad(NamedTuple):
    """A distributed load on a horizontal or sloping edge.

    Args:
        start, end: The x of its ends, mm.
        w, w_to: Its intensity at each, downward, N for each mm of x.
        case: Its load case.
        applied: "top" or "soffit".
        y: The height of its edge of an outline, if it is given, mm.
    """

    start: float
    end: float
    w: float
    case: str
    w_to: float
    applied: str = "top"
    y: float | None = None


class NodeLoad(NamedTuple):
    """A load on a drawn truss.

    Args:
        node: The id of its node.
        P, H: Downward, and to the right, N.
        plate: Its length, mm, if it has a plate.
        width: The plate's width, which is no more than the member's, mm.
        case: Its load case.
        point: Where it really acts, mm, if that is given.
    """

    node: str
    P: float
    H: float
    plate: float | None
    width: float
    case: str
    point: tuple[float, float] | None = None


class DrawnElement(NamedTuple):
    """An element of a drawn truss. It has bars, a width or both.

    Args:
        from_node, to_node: The ids of its nodes.
        bars: With these it can be a tie.
        depth: The depth of the concrete round the tie, mm, if it is given.
        layers: How many layers the bars lie in, if it is given.
        ends: How the bars end at each node.
        end_strength: The stress that a tested hook or head develops, MPa, if it is given.
        width: With this it can be a strut, mm.
        bend_radius: The inside radius of the bars' bend, mm, if it is given.
        forces: Those that the user prescribes, N, by the name of the combination.
        strut_class: The class that the user states, or an empty text.
        details: What is described of the bars' anchorage.
    """

    from_node: str
    to_node: str
    bars: Bars | None
    depth: float | None
    layers: int | None
    ends: tuple[str, str]
    end_strength: float | None
    width: float | None
    bend_radius: float | None
    forces: Mapping[str, float]
    strut_class: str
    details: EndDetails


class TrimmingBars(NamedTuple):
    """Straight bars for which the check gives no credit.

    Args:
        bars: Their number and size.
        start, end: The (x, y) of their own ends, mm.
    """

    bars: Bars
    start: tuple[float, float]
    end: tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class _Shared:
    b: float
    cover: float
    materials: Materials
    kind: str
    stirrup_zones: Stirrups
    stirrups: Bars | None
    horizontal_bars: Bars | None
    trimmings: tuple[TrimmingBars, ...]
    self_weight: bool
    self_weight_case: str
    exposure: str
    crack_width: float | None
    units: str


@dataclass(frozen=True, kw_only=True)
class RectangularMember(_Shared):
    """A member whose truss stm generates.

    Args:
        length, b, h: mm.
        cover: Clear, at the sides and ends, mm.
        materials: Its concrete and bars.
        kind: "beam", "wall", "corbel" or "pile_cap".
        chords: The groups of bars along the "bottom" and the "top".
        stirrup_zones, horizontal_bars: Its web bars.
        stirrups: The lightest of its stirrups.
        trimmings: The bars for which the check gives no credit.
        supports: From left to right.
        loads: In the order in which they were given.
        self_weight, self_weight_case: Whether it is added, and to which load case.
        exposure, crack_width: For crack control, if they are given.
        units: "si" or "us", for an error.
    """

    length: float
    h: float
    chords: Mapping[str, tuple[ChordBars, ...]]
    supports: tuple[PlateSupport, ...]
    loads: tuple[PointLoad | UniformLoad, ...]

    @property
    def bottom(self) -> ChordBars:
        """The group of bottom bars that has the most steel."""
        return max(self.chords["bottom"], key=lambda group: group.volume)

    @property
    def has_cut_offs(self) -> bool:
        """Whether any bars stop short of its ends."""
        return any(any(group.is_cut) for groups in self.chords.values() for group in groups)

    @property
    def top(self) -> ChordBars | None:
        """The group of top bars that has the most steel, if there is one."""
        return max(self.chords["top"], key=lambda group: group.volume, default=None)


@dataclass(frozen=True, kw_only=True)
class DrawnMember(_Shared):
    """A member whose truss the user draws.

    Args:
        b, cover, materials, stirrups, horizontal_bars, trimmings, self_weight, units: As for `RectangularMember`.
        nodes, elements: The truss.
        supports, loads: In the order in which they were given.
        edge_loads: The distributed loads.
        outline: The concrete, if it is given.
        openings: The holes in it.
    """

    nodes: tuple[Node, ...]
    elements: tuple[DrawnElement, ...]
    supports: tuple[NodeSupport, ...]
    loads: tuple[NodeLoad, ...]
    edge_loads: tuple[UniformLoad, ...]
    outline: Corners | None
    openings: tuple[Corners, ...]


ValidMember: TypeAlias = RectangularMember | DrawnMember


def _present(value: Present | None) -> Present:
    """A key that `stm.member.faults` requires of this kind of member."""
    assert value is not None
    return value


def _bars(member: Description, value: Bars | str | None, web: bool = False) -> Bars | None:
    if value is None:
        return None
    return with_jis_sizes(as_bars(value, web)) if member.bar_sizes == "jis" else as_bars(value, web)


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
        aggregate=member.aggregate or 0.0,
    )


def _end_details(member: Description, tie: Chord | Element) -> EndDetails:
    plate = (tie.anchor_depth, min(tie.anchor_width or member.b, member.b)) if tie.anchor_depth else None
    return EndDetails(_bars(member, tie.hook_ties, web=True), plate)


def _chord(member: Description, chord: Chord, length: float) -> ChordBars:
    start = max(chord.start or 0.0, member.cover)
    stop = min(length if chord.stop is None else chord.stop, length - member.cover)
    return ChordBars(
        bars=_present(_bars(member, chord.bars)),
        centre=chord.centre,
        layers=chord.layers,
        ends=(chord.left_end or chord.end, chord.right_end or chord.end),
        end_strength=chord.end_strength,
        extent=(start, stop),
        is_cut=(start > member.cover, stop < length - member.cover),
        details=_end_details(member, chord),
    )


def _by_combination(member: Description, values: float | Mapping[str, float] | None) -> Mapping[str, float]:
    if isinstance(values, Mapping):
        return values
    return FrozenDict({} if values is None else {case.name: values for case in member.cases})


def _width(member: Description, part: Support | Load) -> float:
    return min(part.width or member.b, member.b)


def _restraint(member: Description, support: Support) -> Restraint:
    return Restraint(
        width=member.b if support.indirect else _width(member, support),
        reactions=_by_combination(member, support.reaction),
        hold_down=support.hold_down,
        fixed=support.fixed,
        indirect=support.indirect,
        hangers=_bars(member, support.hangers),
    )


def _distributed(load: Load, left: float, right: float) -> UniformLoad:
    w = _present(load.w)
    start = left if load.start is None else load.start
    end = right if load.end is None else min(load.end, right)
    return UniformLoad(start, end, w, load.case, w if load.w_to is None else load.w_to, load.applied or "top", load.y)


def _load_along(member: Description, load: Load, length: float) -> PointLoad | UniformLoad:
    if load.w is not None:
        return _distributed(load, 0.0, length)
    return PointLoad(
        x=_present(load.x),
        P=load.P or 0.0,
        plate=load.plate or 0.0,
        width=_width(member, load),
        case=load.case,
        H=load.H or 0.0,
        applied=load.applied or "top",
        hangers=_bars(member, load.hangers),
    )


def _rectangular(member: Description, shared: _Shared) -> RectangularMember:
    length = _present(member.length)
    supports = (
        PlateSupport(**vars(_restraint(member, support)), x=_present(support.x), plate=_present(support.plate))
        for support in member.supports
    )
    chords = {
        face: tuple(
            _chord(member, group, length) for table, group in member.bar_groups.items() if table.startswith(face)
        )
        for face in ("bottom", "top")
    }
    return RectangularMember(
        **vars(shared),
        length=length,
        h=_present(member.h),
        chords=FrozenDict(chords),
        supports=tuple(sorted(supports, key=lambda support: support.x)),
        loads=tuple(_load_along(member, load, length) for load in member.loads),
    )


def _element(member: Description, element: Element) -> DrawnElement:
    return DrawnElement(
        from_node=element.from_node,
        to_node=element.to_node,
        bars=_bars(member, element.bars),
        depth=element.depth,
        layers=element.layers,
        ends=element.ends,
        end_strength=element.end_strength,
        width=element.width,
        bend_radius=element.bend_radius,
        forces=_by_combination(member, element.force),
        strut_class=element.strut_class or "",
        details=_end_details(member, element),
    )


def corners(points: Outline) -> Corners:
    """An outline in its immutable form.

    Args:
        points: Its corners (x, y), mm.

    Returns:
        The same, as tuples of floats.
    """
    return tuple((float(x), float(y)) for x, y in points)


def _point(part: Support | Load) -> tuple[float, float] | None:
    return None if part.x is None or part.y is None else (part.x, part.y)


def _drawn(member: Description, shared: _Shared) -> DrawnMember:
    xs = [float(x) for x, _ in member.outline] if member.outline is not None else [0.0]
    return DrawnMember(
        **vars(shared),
        nodes=tuple(member.nodes),
        elements=tuple(_element(member, element) for element in member.elements),
        supports=tuple(
            NodeSupport(
                **vars(_restraint(member, support)),
                node=_present(support.node),
                plate=support.plate,
                point=_point(support),
            )
            for support in member.supports
        ),
        loads=tuple(
            NodeLoad(
                _present(load.node),
                load.P or 0.0,
                load.H or 0.0,
                load.plate,
                _width(member, load),
                load.case,
                _point(load),
            )
            for load in member.loads
            if load.w is None
        ),
        edge_loads=tuple(_distributed(load, min(xs), max(xs)) for load in member.loads if load.w is not None),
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
    zones = ((zone.start, zone.end, _present(_bars(member, zone.stirrups, web=True))) for zone in member.stirrup_zones)
    xs = (
        [0.0, member.length]
        if member.length
        else [float(x) for x, _ in (() if member.outline is None else member.outline)]
    )
    xs = xs or [node.x for node in member.nodes]
    stirrups = Stirrups.of(
        _bars(member, member.stirrups, web=True), zones, min(xs) + member.cover, max(xs) - member.cover
    )
    shared = _Shared(
        b=member.b,
        cover=member.cover,
        materials=_materials(member),
        kind=member.kind,
        stirrup_zones=stirrups,
        stirrups=min(stirrups.sets, key=lambda bars: bars.per_length, default=None),
        horizontal_bars=_bars(member, member.horizontal_bars, web=True),
        trimmings=tuple(
            TrimmingBars(_present(_bars(member, part.bars)), (part.from_x, part.from_y), (part.to_x, part.to_y))
            for part in member.trimmings
        ),
        self_weight=member.self_weight,
        self_weight_case="".join(member.weight_cases),
        exposure=member.exposure or "",
        crack_width=member.crack_width,
        units=member.output_units,
    )
    return _drawn(member, shared) if member.is_drawn else _rectangular(member, shared)
