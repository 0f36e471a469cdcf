"""A member's whole elevation to scale, with its bars, truss, forces and utilisation."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Polygon

from stm.base.quantities import show, unit
from stm.member.validated import DrawnMember, PointLoad, RectangularMember
from stm.output.drawings import style
from stm.output.drawings.labels import FONT, Labels
from stm.output.drawings.style import BLUE, GREY, INK, RED
from stm.output.text.terminal import safe, shortened
from stm.truss.analysis.truss import AXIS_TOLERANCE, TrussElement, TrussNode
from stm.truss.result import CombinationResult, MemberResult
from stm.verdict import exceeded, utilisation_text

WIDTH, TALLEST = 8.0, 4.2
"""Of the figure, and of one row of it, in inches."""
_MARGIN, _ABOVE, _BELOW, _TITLE, _KEY = 0.35, 0.62, 0.72, 0.3, 0.42
_LONGEST_ROW = 7.0
"""A member that is longer than this many times its height is drawn in several rows, all to one scale."""
_SHADES = {0.5: "#e1eef7", 0.8: "#afd0e8", 1.0: "#74abd3"}
"""A strut darkens with its utilisation, so the drawing reads in grey too."""
_FAILED, _NODE, _CONCRETE = "#f4b9a8", "#f6d58f", "#f7f7f5"

Point = tuple[float, float]


class Frame(NamedTuple):
    """Where the member lies in the figure. `scale` is in inches for each mm."""

    left: float
    right: float
    bottom: float
    top: float
    rows: int
    scale: float

    @classmethod
    def of(cls, result: MemberResult, width: float = WIDTH, tallest: float = TALLEST, rows: int = 0) -> "Frame":
        corners = np.array(_outline(result) or [(node.x, node.y) for node in result.member.nodes], dtype=float)
        pad = 0.0 if _outline(result) else 0.06 * float(np.ptp(corners, axis=0).max())
        (left, bottom), (right, top) = (corners.min(axis=0) - pad).tolist(), (corners.max(axis=0) + pad).tolist()
        rows = rows or min(max(round((right - left) / (top - bottom) / _LONGEST_ROW), 1), 4)
        return cls(
            left, right, bottom, top, rows, min((width - 2 * _MARGIN) * rows / (right - left), tallest / (top - bottom))
        )

    def window(self, row: int, width: float = WIDTH) -> tuple[Point, Point]:
        """The x and y limits of a row's axes."""
        middle, half = self.left + (row + 0.5) * (self.right - self.left) / self.rows, width / 2 / self.scale
        return (middle - half, middle + half), (self.bottom - _BELOW / self.scale, self.top + _ABOVE / self.scale)

    def picture(self) -> tuple[float, float, float, float]:
        """The left, top, width and height of the whole figure, in the member's mm, if it has one row."""
        (left, right), (bottom, top) = self.window(0)
        return left, top, right - left, top - bottom + _KEY / self.scale


def _outline(result: MemberResult) -> list[Point]:
    member = result.basis.member
    if isinstance(member, DrawnMember):
        return [] if member.outline is None else [(x, y) for x, y in member.outline]
    return [(0.0, 0.0), (member.length, 0.0), (member.length, member.h), (0.0, member.h)]


def _utilisations(found: CombinationResult) -> dict[frozenset[TrussNode], float]:
    """The greatest of each element, and of each node."""
    worst: dict[frozenset[TrussNode], float] = {}
    for check in found.checks:
        place = frozenset(check.nodes)
        worst[place] = max(worst.get(place, 0.0), check.utilisation)
    return worst


def _used(value: float) -> str:
    return "no bars ✗" if math.isinf(value) else f"{utilisation_text(value)}{' ✗' if exceeded(value) else ''}"


def _concrete(ax: Axes, result: MemberResult, frame: Frame) -> Polygon | None:
    member, basis = result.member, result.basis
    if not (corners := _outline(result)):
        return None
    body = Polygon(corners, fc=_CONCRETE, ec="none", zorder=0)
    ax.add_patch(body)
    ax.add_patch(Polygon(corners, fill=False, ec=INK, lw=1.1, zorder=6))
    ax.add_collection(
        PolyCollection([np.array(each) for each in member.openings], fc="white", ec=INK, lw=1.1, zorder=1.5)
    )
    left, right, bottom, top = (
        frame.left + member.cover,
        frame.right - member.cover,
        frame.bottom + member.cover,
        frame.top - member.cover,
    )
    web = []
    if basis.member.stirrups and basis.member.stirrups.spacing * frame.scale > 0.02:
        web += [((x, bottom), (x, top)) for x in np.arange(left, right, basis.member.stirrups.spacing)]
    if basis.member.horizontal_bars and basis.member.horizontal_bars.spacing * frame.scale > 0.02:
        web += [((left, y), (right, y)) for y in np.arange(bottom, top, basis.member.horizontal_bars.spacing)[1:]]
    lines = ax.add_collection(LineCollection(web, colors="#d4d7da", linewidths=0.4, zorder=1))
    lines.set_clip_path(body)
    for chord, face, inward in ((member.bottom, frame.bottom, 1), (member.top, frame.top, -1)):
        if chord:
            y, hook = face + inward * chord.centre, inward * 0.2 * basis.h
            ax.plot([left, right], [y, y], color=INK, lw=0.8, zorder=4)
            low, high = {
                "hook": (0, hook),
                "head": (-chord.centre / 2, chord.centre / 2),
                "plate": (-chord.centre, chord.centre),
            }.get(chord.end, (0, 0))
            ax.vlines([left, right], y + low, y + high, INK, lw=0.8 if chord.end == "hook" else 2.2, zorder=4)
    return body


def _strut_corners(found: CombinationResult, element: TrussElement) -> list[Point]:
    """A sloping strut runs between its nodes' faces, so it has its true width at each end."""
    across = np.array([element.start.y - element.end.y, element.end.x - element.start.x]) / element.length
    ends = []
    for node in (element.start, element.end):
        half = across * (element.width or 0.0) / 2
        if found.assessment and math.sin(element.angle) >= AXIS_TOLERANCE:
            zone = found.assessment.zones[node]
            face = np.sign(across) * (zone.length, zone.depth) if zone.length and zone.depth else across
            half = face * zone.strut_width(element)[0] / (face @ across) / 2
        ends.append([(node.x + side * half[0], node.y + side * half[1]) for side in (1, -1)])
    return [*ends[0], *reversed(ends[1])]


def _truss(ax: Axes, found: CombinationResult, body: Polygon | None) -> None:
    worst = _utilisations(found)
    shapes: dict[bool, list[tuple[list[Point], str]]] = {False: [], True: []}
    lines: list[tuple[Any, ...]] = []
    for element in sorted(found.elements, key=lambda element: abs(element.force)):
        used, ends = (
            worst.get(frozenset((element.start, element.end)), 0.0),
            ((element.start.x, element.start.y), (element.end.x, element.end.y)),
        )
        if element.force < 0:
            shade = next((shade for limit, shade in _SHADES.items() if used <= limit), _FAILED)
            shapes[bool(exceeded(used))].append((_strut_corners(found, element), shade))
        tie = (RED, 3.2, (0, (1.2, 0.5))) if exceeded(used) else (INK, 2.0, "-")
        lines.append((ends, *(tie if element.force > 0 else (BLUE if element.force else GREY, 0.7, (0, (5, 3))))))
    zones = found.assessment.zones.values() if found.assessment else ()
    for zone in (zone for zone in zones if zone.depth and zone.plate):
        x, y, dx, dy = zone.node.x, zone.node.y, zone.plate / 2, zone.depth / 2
        failed = bool(exceeded(worst.get(frozenset([zone.node]), 0.0)))
        shapes[failed].append(
            ([(x - dx, y - dy), (x + dx, y - dy), (x + dx, y + dy), (x - dx, y + dy)], _FAILED if failed else _NODE)
        )
    for failed, some in shapes.items():
        look: dict[str, Any] = {"hatch": "////", "ec": RED} if failed else {"ec": "#5b7f99"}
        drawn = PolyCollection(
            [corners for corners, _ in some],
            fc=[shade for _, shade in some],
            lw=0.4,
            alpha=0.9,
            zorder=2 + failed / 2,
            **look,
        )
        ax.add_collection(drawn).set_gid("failed" if failed else "struts")
        if body:
            drawn.set_clip_path(body)
    if lines:
        ends, colours, widths, dashes = zip(*lines, strict=True)
        ax.add_collection(LineCollection(ends, colors=colours, linewidths=widths, linestyles=dashes, zorder=5))
    ax.plot([node.x for node in found.nodes], [node.y for node in found.nodes], "o", color=INK, ms=2.8, zorder=7)


def _as_drawn(ax: Axes, labels: Labels, result: MemberResult) -> None:
    """A drawn truss that has no forces, so that its fault can be found."""
    places = {node.id: (node.x, node.y) for node in result.member.nodes}
    ends = [(places[each.from_node], places[each.to_node]) for each in result.member.elements]
    ax.add_collection(LineCollection(ends, colors=GREY, linewidths=1, zorder=5))
    for name, place in places.items():
        labels.place(shortened(safe(name), 8), [place], slant="italic")


class _Force(NamedTuple):
    """An outer force at a face: `size` is upward, `side` is 1 above the member and -1 below."""

    x: float
    y: float
    size: float
    plate: float
    side: int


def _outer_forces(result: MemberResult, found: CombinationResult, frame: Frame) -> Iterator[_Force]:
    member, valid = result.member, result.basis.member
    if found.loading and isinstance(valid, RectangularMember):
        plates = {load.x: load.plate for load in valid.loads if isinstance(load, PointLoad)}
        yield from (_Force(each.x, frame.top, -each.load, plates[each.x], 1) for each in found.loading.points)
        for support, (x, R, _) in zip(valid.supports, found.reactions, strict=True):
            yield _Force(x, frame.bottom, R, support.plate, -1)
    supported, lengths = {each.node for each in member.supports}, {each.node: each.plate for each in member.contacts}
    for node in found.nodes if member.is_drawn else ():
        side = -1 if node.id in supported else 1
        if abs(node.Fy) > 50:
            y = node.y + side * (result.basis.concrete.reach(node, 0.0, side) or 0.0)
            yield _Force(node.x, y, node.Fy, lengths.get(node.id) or 0.0, side)


def _loads(ax: Axes, labels: Labels, result: MemberResult, found: CombinationResult, frame: Frame, units: str) -> None:
    inch, force = 1 / frame.scale, unit("force", units)
    outer = sorted(_outer_forces(result, found, frame), key=lambda each: -abs(each.size))
    for x, y, size, plate, side in outer:
        ax.add_patch(
            Polygon(
                [(x + dx * plate / 2, y + side * dy * inch) for dx, dy in ((-1, 0), (1, 0), (1, 0.04), (-1, 0.04))],
                color=INK,
                lw=0,
                zorder=6,
            )
        )
        low, high = sorted((y + side * 0.05 * inch, y + side * 0.33 * inch))
        ax.arrow(
            x,
            low if size > 0 else high,
            0,
            math.copysign(high - low, size),
            width=0.008 * inch,
            head_width=0.06 * inch,
            head_length=0.08 * inch,
            length_includes_head=True,
            color=INK,
            lw=0.3,
            zorder=7,
        )
        spots = [(x, y + side * step * inch) for step in (0.4, 0.52)[: 2 if side > 0 else 1]]
        labels.place(
            f"{abs(size) / force.size:.0f}" if abs(size) > 20 * force.size else f"{abs(size) / force.size:.1f}", spots
        )
    for node in (node for node in found.nodes if abs(node.Fx) > 50):
        text = f"{'→' if node.Fx > 0 else '←'} {abs(node.Fx) / force.size:.0f}"
        labels.place(
            text, [(node.x + way * 0.25 * inch, node.y + up * inch) for up in (0.12, -0.12) for way in (-1, 1)]
        )
    uniforms = found.loading.uniforms if found.loading else []
    cuts = sorted({x for each in uniforms for x in (each.start, each.end)})
    for start, end in pairwise(cuts):
        if w := sum(each.w for each in uniforms if each.start < (start + end) / 2 < each.end):
            ax.fill_between(
                [start, end], frame.top, frame.top + 0.1 * inch, fc="white", ec=GREY, lw=0.5, hatch="||||", zorder=1
            )
            shares = [(row + share) / frame.rows for row in range(frame.rows) for share in (0.5, 0.3, 0.7, 0.15, 0.85)]
            labels.place(
                show(w, "line load", units),
                [(start + share * (end - start), frame.top + 0.19 * inch) for share in shares],
            )


def _annotate(labels: Labels, found: CombinationResult, frame: Frame, units: str) -> None:
    """Failures first, then the greatest forces; a label for which there is no room is left to the sheet's tables."""
    worst, inch, force = _utilisations(found), 1 / frame.scale, unit("force", units)

    def used(*nodes: TrussNode) -> float:
        return worst.get(frozenset(nodes), 0.0)

    def name(node: TrussNode) -> None:
        text = shortened(safe(node.id), 8) + (
            f" {_used(used(node))}" if used(node) and (node.bearings or exceeded(used(node))) else ""
        )
        outward = 1 if node.y > (frame.bottom + frame.top) / 2 else -1
        reach = (0.08 + 0.032 * len(text)) * inch
        edge = (frame.top if outward > 0 else frame.bottom) + outward * 0.17 * inch
        heights = [edge] if abs(edge - node.y) < 0.7 * inch else []
        spots = [(node.x + side * reach, y) for y in (*heights, node.y - outward * 0.12 * inch) for side in (-1, 1)]
        labels.place(text, spots, bool(exceeded(used(node))), "italic")

    for node in (node for node in found.nodes if exceeded(used(node))):
        name(node)
    for element in sorted(
        found.elements, key=lambda element: (not exceeded(used(element.start, element.end)), -round(abs(element.force)))
    ):
        one, other, value = element.start, element.end, used(element.start, element.end)
        if abs(element.force) > 0.05 * force.size:
            spots = [
                (one.x + share * (other.x - one.x), one.y + share * (other.y - one.y))
                for share in (0.5, 0.35, 0.65, 0.22, 0.78)
            ]
            digits = "+.0f" if abs(element.force) > 10 * force.size else "+.1f"
            labels.place(
                f"{element.force / force.size:{digits}} ({_used(value)})".replace("-", "−"),
                spots,
                bool(exceeded(value)),
            )
    for node in sorted((node for node in found.nodes if not exceeded(used(node))), key=lambda node: -abs(node.Fy)):
        name(node)


def draw_row(
    ax: Axes, result: MemberResult, found: CombinationResult, frame: Frame, row: int, width: float, units: str
) -> None:
    (left, right), heights = frame.window(row, width)
    labels = Labels(ax, frame.scale, left, right)
    _truss(ax, found, _concrete(ax, result, frame))
    if not found.assessment:
        _as_drawn(ax, labels, result)
    _loads(ax, labels, result, found, frame, units)
    _annotate(labels, found, frame, units)
    y, length = frame.bottom - 0.55 / frame.scale, unit("length", units)
    marks = sorted({frame.left, frame.right, *(each.x for each in found.reactions)}) if _outline(result) else []
    ax.plot(marks, [y] * len(marks), "|-", color=GREY, lw=0.6, ms=5)
    for x in sorted(marks, key=lambda x: x in (frame.left, frame.right)):
        labels.place(f"{x / length.size:.5g}", [(x, y - 0.1 / frame.scale)])
    ax.set(xlim=(left, right), ylim=heights, aspect="equal")
    ax.set_axis_off()


def title(result: MemberResult, found: CombinationResult, units: str) -> str:
    name = f"{shortened(safe(result.name), 30)}: " if result.name else ""
    size = f"b = {show(result.member.b, 'length', units)}" + (
        "" if result.member.is_drawn else f", h = {show(result.basis.h, 'length', units)}"
    )
    return f"{name}{result.verdict} under {result.model}; combination '{shortened(safe(found.name), 20)}'; {size}"


def key() -> list[Any]:
    return [
        *(
            Patch(fc=shade, ec="#5b7f99", lw=0.4, label=f"{'Strut ' if limit == 0.5 else ''}≤ {limit:g}")
            for limit, shade in _SHADES.items()
        ),
        Line2D([], [], color=INK, lw=2, label="Tie"),
        Patch(fc=_NODE, ec="#5b7f99", lw=0.4, label="Nodal zone"),
        Patch(fc=_FAILED, ec=RED, lw=0.4, hatch="////", label="Fails ✗"),
    ]


def elevation(result: MemberResult, found: CombinationResult, units: str, frame: Frame | None = None) -> Figure:
    """With a `frame` of the caller's it has no title, and covers that frame's `picture`."""
    titled = frame is None
    frame = frame or Frame.of(result)
    row_height = (frame.top - frame.bottom) * frame.scale + _ABOVE + _BELOW
    height = frame.rows * row_height + _KEY + (_TITLE if titled else 0)
    figure = style.figure(WIDTH, height, layout=None)
    for row in range(frame.rows):
        ax = figure.add_axes((0, (_KEY + (frame.rows - 1 - row) * row_height) / height, 1, row_height / height))
        draw_row(ax, result, found, frame, row, WIDTH, units)
    if titled:
        figure.text(0.01, 1 - 0.08 / height, title(result, found, units), va="top", fontsize=9.5, parse_math=False)
    figure.legend(
        handles=key(), loc="lower left", bbox_to_anchor=(0, 0.14 / height), ncols=6, frameon=False, fontsize=FONT
    )
    force, length = (unit(kind, units).label for kind in ("force", "length"))
    note = f"Forces in {force}, tension positive; utilisation in brackets or beside a node; x [{length}]."
    figure.text(
        0.012, 0.05 / height, note if found.nodes else "There is no truss in balance.", fontsize=FONT, color="#555b63"
    )
    return figure


def plot_member(result: MemberResult, ax: Axes | None, units: str) -> Axes:
    """In one row, on the caller's axes or on new ones."""
    frame = Frame.of(result, rows=1)
    ax = style.axes(ax, WIDTH + 0.1, (frame.top - frame.bottom) * frame.scale + _ABOVE + _BELOW + _TITLE + _KEY)
    draw_row(ax, result, result.leading, frame, 0, WIDTH, units)
    ax.set_title(title(result, result.leading, units), loc="left", fontsize=9.5, parse_math=False)
    heading = f"Forces in {unit('force', units).label}, with utilisation; x [{unit('length', units).label}]"
    ax.legend(
        handles=key(),
        loc="upper left",
        bbox_to_anchor=(0, 0),
        ncols=6,
        frameon=False,
        fontsize=FONT,
        title=heading,
        title_fontsize=FONT,
    )
    return ax
