"""Bars round each opening and re-entrant corner.

The lightest truss need not follow the elastic load path, so it may leave bare a corner at which cracks start. These
bars are for that, and the check gives them no credit.
"""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np
import shapely

from stm.autodesign.layout.faces import Faces
from stm.autodesign.stock import Stock
from stm.base.bars import Bars
from stm.io.files.editing import Keys
from stm.member.validated import DrawnMember
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.concrete import Outline
from stm.truss.analysis.truss import Rebar
from stm.truss.field.bar_layout import BarLayout
from stm.truss.field.bond import Site, longest, required_lengths

_SMALLEST_BAR = 15.0
_LARGEST_BAR = 26.0
_SHORTEST_EXTENSION = 600.0
"""Trimming bars are of these diameters, and run at least this far past a corner, mm."""
_SHARP = math.radians(50)
"""A corner that turns by less than this is part of a curve, which is trimmed only where it is furthest out."""
_NEAR_TIE = 100.0
"""A tie along an edge trims it, if it is no more than this further from it than the trimming would be, mm."""


class _Side(NamedTuple):
    """An edge to trim. It runs along `axis` from `start` to `end` at `level`, and `inward` is 1 or -1 across it.

    `gap` is the size of the opening or the step at right angles to it. Lengths are in mm.
    """

    axis: int
    inward: int
    level: float
    start: float
    end: float
    gap: float


def _sides(solid: shapely.Polygon) -> Iterator[_Side]:
    faces = Faces(solid)
    solid = faces.solid
    inner = set(map(tuple, faces.corners))
    for ring in (solid.exterior, *solid.interiors):
        corners = shapely.get_coordinates(ring)[:-1]
        for three in zip(np.roll(corners, 1, axis=0), corners, np.roll(corners, -1, axis=0), strict=True):
            before, corner, after = three
            normals = np.array([corner - before, after - corner]) @ [[0.0, 1.0], [-1.0, 0.0]]
            normals /= np.linalg.norm(normals, axis=1)[:, None]
            if tuple(corner) not in inner:
                continue
            turn = math.acos(min(float(normals[0] @ normals[1]), 1.0))
            middle = normals.sum(axis=0) / np.linalg.norm(normals.sum(axis=0))
            for across in (0, 1):
                is_furthest_out = abs(middle[across]) >= math.cos(turn / 2) - 1e-9
                if is_furthest_out or (turn > _SHARP and abs(middle[across]) == abs(middle).max()):
                    is_curve = turn <= _SHARP and ring is not solid.exterior
                    # An edge is trimmed as far as another re-entrant corner, or else only near this one.
                    level = [
                        point for point in three if abs(point[across] - corner[across]) < 1e-6 and tuple(point) in inner
                    ]
                    along = (corners if is_curve else np.array(level))[:, 1 - across]
                    gap = float(np.ptp((corners if is_curve else np.array(three))[:, across]))
                    inward = 1 if middle[across] > 0 else -1
                    yield _Side(1 - across, inward, float(corner[across]), float(along.min()), float(along.max()), gap)


def _bars(basis: MemberBasis, stock: Stock, side: _Side) -> Bars:
    """They make up for half of the web bars that the gap interrupts."""
    web = basis.member.stirrups if side.axis else basis.member.horizontal_bars
    area = side.gap / 2 * (web.per_length if web else 0.0)
    sizes = [size for size in stock.main if _SMALLEST_BAR <= size.diameter <= _LARGEST_BAR] or stock.main[-1:]
    size = next((size for size in sizes if 2 * size.area >= area), sizes[-1])
    fitting = math.floor((basis.member.b - 2 * basis.member.cover) / (3 * size.diameter))
    return stock.bars(max(min(math.ceil(area / size.area), fitting), 2), size)


def _joined(sides: list[_Side]) -> Iterator[_Side]:
    """Sides in one line that are close enough for their bars to overlap get one set."""
    for _, in_line in groupby(sorted(sides), key=lambda side: (side.axis, side.inward, round(side.level))):
        joined, *others = sorted(in_line, key=lambda side: side.start)
        for side in others:
            if side.start > joined.end + 2 * _SHORTEST_EXTENSION:
                yield joined
                joined = side
            joined = joined._replace(end=max(joined.end, side.end), gap=max(joined.gap, side.gap))
        yield joined


def _has_a_tie(member: DrawnMember, side: _Side, offset: float) -> bool:
    """Whether ties run along the side and past its re-entrant corners."""
    points = {node.id: (node.x, node.y) for node in member.nodes}
    ties = np.array([(points[tie.from_node], points[tie.to_node]) for tie in member.elements if tie.bars]).reshape(
        -1, 2, 2
    )
    distances = side.inward * (ties[:, :, 1 - side.axis] - side.level)
    along = np.sort(ties[((distances > 0) & (distances <= offset + _NEAR_TIE)).all(axis=1), :, side.axis])
    covered = side.start
    for start, end in sorted(along.tolist()):
        covered = max(covered, end) if start <= covered else covered
    return covered > side.end


def trimming_tables(basis: MemberBasis, stock: Stock) -> Iterator[Keys]:
    """Trim a member's openings and re-entrant corners with horizontal and vertical bars.

    Args:
        basis: The designed member under its code.
        stock: The sizes to choose from.

    Yields:
        A `[[trimming]]` table for each edge that no tie runs along. Its bars are developed beyond each corner, as far
        as there is concrete.
    """
    member = basis.member
    if not isinstance(member, DrawnMember) or not isinstance(basis.concrete, Outline):
        return
    inside = basis.concrete.solid.buffer(-max(member.cover, 1.0), join_style="mitre")
    for side in _joined([side for part in shapely.get_parts(basis.concrete.solid) for side in _sides(part)]):
        bars = _bars(basis, stock, side)
        offset = stock.up(member.cover + member.stirrup_zones.diameter + bars.diameter / 2)
        if _has_a_tie(member, side, offset):
            continue
        rebar = Rebar(bars, bars.area)
        site = Site(BarLayout.of(basis, bars, rebar), top_cast=not side.axis)
        developed = float(longest(required_lengths(basis, rebar, site, basis.tie_limit(rebar).value)).value)
        extension = stock.up(max(developed, _SHORTEST_EXTENSION), coarse=True)
        level = side.level + side.inward * offset
        order = -1 if side.axis else 1
        line = shapely.LineString([(s, level)[::order] for s in (side.start - extension, side.end + extension)])
        for piece in shapely.get_parts(line.intersection(inside)):
            first, last = piece.bounds[side.axis :: 2]
            if last - first > 20 * bars.diameter and first <= side.end and last >= side.start:
                start, end = ((s, level)[::order] for s in (stock.up(first), stock.down(last)))
                ends = dict(zip(("from_x", "from_y", "to_x", "to_y"), map(stock.written, (*start, *end)), strict=True))
                yield {"bars": bars.text, **ends}
