"""Stirrups, horizontal web bars, hangers and trimming bars."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from stm.base.bars import Bars
from stm.member.validated import DrawnMember, PointLoad, RectangularMember
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.concrete import Outline
from stm.truss.schedule.links import by_length, link_sets, links
from stm.truss.schedule.placed import Path, PlacedBars, Shape, Stock, across_width, one_by_one

_SHORTEST = 6
"""A piece of a web bar that an opening or a slope leaves shorter than this many diameters is omitted."""
_HANGER_GAP = 25.0
"""The minimum clear gap between hangers, mm."""


class Core:
    """A member's concrete inside its cover, which is where web bars run.

    Args:
        basis: A member that has an outline, or is a rectangle.
    """

    def __init__(self, basis: MemberBasis) -> None:
        cover = basis.member.cover
        concrete = basis.concrete
        is_outline = isinstance(concrete, Outline)
        self._shape = concrete.solid.buffer(-cover, join_style="mitre") if isinstance(concrete, Outline) else None
        bottom, top = (concrete.corner_ys[0], concrete.corner_ys[-1]) if is_outline else (0.0, basis.h)
        self.left = concrete.corner_xs[0] + cover
        self.right = concrete.corner_xs[-1] - cover
        self.bottom = bottom + cover
        self.top = top - cover

    def _clipped(self, lines: list[Path], d_b: float) -> list[Path]:
        if self._shape is not None and lines:
            import shapely

            pieces = shapely.get_parts(shapely.intersection(shapely.linestrings(lines), self._shape))
            bounds = shapely.bounds(pieces[~shapely.is_empty(pieces)]).tolist()
            lines = [((left, bottom), (right, top)) for left, bottom, right, top in bounds]
        return [line for line in lines if math.dist(*line) >= _SHORTEST * d_b]

    def verticals(self, xs: Sequence[float], d_b: float) -> list[Path]:
        """Run bars from the bottom to the top.

        Args:
            xs: Their positions, mm.
            d_b: Their diameter, mm.

        Returns:
            The ends of each piece that the outline and the openings leave, mm.
        """
        return self._clipped([((x, self.bottom), (x, self.top)) for x in xs], d_b)

    def horizontals(self, ys: Sequence[float], d_b: float) -> list[Path]:
        """Run bars from end to end.

        Args:
            ys: Their heights, mm.
            d_b: Their diameter, mm.

        Returns:
            The ends of each piece that the outline and the openings leave, mm.
        """
        return self._clipped([((self.left, y), (self.right, y)) for y in ys], d_b)


def _evenly(start: float, end: float, spacing: float) -> list[float]:
    """Both ends, and the fewest places between them that keep to a spacing."""
    return np.linspace(start, end, math.ceil((end - start) / spacing - 1e-6) + 1).tolist() if end > start else []


def stirrup_zones(basis: MemberBasis, core: Core) -> list[tuple[float, float, Bars]]:
    """List the lengths of a member that have the same stirrups.

    Args:
        basis: The member under its code.
        core: Its concrete inside the cover.

    Returns:
        From left to right, the x of the ends of each, mm, and its stirrups.
    """
    zones: list[tuple[float, float, Bars]] = []
    for start, end, bars in basis.member.stirrup_zones.extents():
        if bars is None:
            continue
        left = max(start, core.left + bars.diameter / 2)
        right = min(end, core.right - bars.diameter / 2)
        if (
            zones
            and zones[-1][1] == left
            and (zones[-1][2].groups, zones[-1][2].spacing) == (bars.groups, bars.spacing)
        ):
            left = zones.pop()[0]
        if right > left:
            zones.append((left, right, bars))
    return zones


def _stirrups(basis: MemberBasis, core: Core) -> Iterator[PlacedBars]:
    """Where two zones meet, the stirrup is that of the heavier."""
    zones = stirrup_zones(basis, core)
    starting = {left: bars.per_length for left, _, bars in zones}
    ending = {right: bars.per_length for _, right, bars in zones}
    for left, right, bars in zones:
        xs = _evenly(left, right, bars.spacing)
        first = int(ending.get(left, 0.0) >= bars.per_length)
        last = len(xs) - int(starting.get(right, 0.0) > bars.per_length)
        yield from links(basis, "stirrups", "link", bars, core.verticals(xs[first:last], bars.diameter))


def _straight(
    basis: MemberBasis, use: str, kind: str, bars: Bars, lines: Sequence[Path], material: tuple[str, float]
) -> Iterator[PlacedBars]:
    """Straight bars that lie side by side across the width, inside the stirrups."""
    member = basis.member
    places = across_width(member.b, member.cover + member.stirrup_zones.diameter + bars.diameter / 2, bars.count)
    by_size = defaultdict(list)
    for size, z in zip(one_by_one(bars), sorted(places, key=lambda z: -abs(z - member.b / 2)), strict=True):
        by_size[size].append((z,))
    for length, paths in by_length(lines):
        for size, across in by_size.items():
            stock = Stock(size.diameter, size.area, *material)
            yield PlacedBars(use, kind, stock, Shape("straight", (length,), length), paths, tuple(across))


def _horizontal_bars(basis: MemberBasis, core: Core, bars: Bars) -> Iterator[PlacedBars]:
    """They fill the height between the chords' bars that run the whole length, or else reach to the stirrups."""
    member = basis.member
    inset = member.stirrup_zones.diameter + bars.diameter / 2
    chords = member.chords if isinstance(member, RectangularMember) else {}
    bottom, top = (
        max((group.centre for group in chords.get(face, ()) if not any(group.is_cut)), default=0.0)
        for face in ("bottom", "top")
    )
    ys = _evenly(bottom or core.bottom + inset, basis.h - top if top else core.top - inset, bars.spacing)
    lines = core.horizontals(ys[bool(bottom) : len(ys) - bool(top)], bars.diameter)
    if member.kind == "corbel":
        yield from links(basis, "hoops", "link", bars, lines, member.materials.f_h)
    else:
        material = (member.materials.web_bar, member.materials.f_h)
        yield from _straight(basis, "horizontal web bars", "web", bars, lines, material)


def _hung_places(basis: MemberBasis) -> list[tuple[float, float | None, float, Bars]]:
    """The x, the node's y if there is a node, the plate and the hangers of each place that has them."""
    member = basis.member
    if isinstance(member, DrawnMember):
        nodes = {node.id: node for node in member.nodes}
        return [
            (nodes[support.node].x, nodes[support.node].y, support.plate or 0.0, support.hangers)
            for support in member.supports
            if support.hangers
        ]
    loads = {load.x: load for load in member.loads if isinstance(load, PointLoad) and load.hangers}
    places = [(part.x, part.plate, part.hangers) for part in member.supports]
    places += [(part.x, part.plate, part.hangers) for part in loads.values()]
    return [(x, None, plate, bars) for x, plate, bars in places if bars]


def _hanger_lines(core: Core, x: float, y: float | None, plate: float, d_b: float, count: int) -> list[Path]:
    """Hangers are spread over the joint, and beyond it where they would be too close."""
    width = core.right - core.left - d_b
    spacing = min(max(plate / count, d_b + _HANGER_GAP), width / count)
    half = spacing * (count - 1) / 2
    first = min(max(x, core.left + d_b / 2 + half), core.right - d_b / 2 - half) - half
    lines = []
    for index in range(count):
        at = first + index * spacing
        pieces = core.verticals([at], d_b) or [((at, core.bottom), (at, core.top))]
        lines.append(min(pieces, key=lambda piece: 0.0 if y is None else max(piece[0][1] - y, y - piece[1][1])))
    return lines


def web_bars(basis: MemberBasis) -> Iterator[PlacedBars]:
    """Place every bar that belongs to no tie.

    Args:
        basis: The member under its code.

    Yields:
        Its trimming bars, stirrups, hangers and horizontal web bars. There are none if its shape is not known.
    """
    if not basis.concrete.is_known:
        return
    member = basis.member
    core = Core(basis)
    for bars, start, end in member.trimmings:
        material = (member.materials.bar, member.materials.f_y)
        yield from _straight(basis, "trimming bars", "trimming", bars, [(start, end)], material)
    yield from _stirrups(basis, core)
    for x, y, plate, bars in _hung_places(basis):
        yield from link_sets(basis, "hangers", bars, partial(_hanger_lines, core, x, y, plate, bars.diameter))
    if member.horizontal_bars:
        yield from _horizontal_bars(basis, core, member.horizontal_bars)
