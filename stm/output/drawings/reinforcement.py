"""A member's reinforcement in elevation and in section, with the marks of its schedule.

Everything is drawn on one pair of axes whose unit is an inch of the figure, from the top left corner downward.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyBboxPatch, Rectangle

from stm.member.validated import DrawnMember
from stm.output.drawings import style
from stm.output.drawings.bar_sections import CutBars, cut_bars, section_places
from stm.output.drawings.labels import FONT
from stm.output.drawings.member_frame import FIGURE_WIDTH, Point, concrete_outline
from stm.output.drawings.style import BLUE, GREEN, GREY, INK, ORANGE, RED
from stm.output.text.schedule import total_line
from stm.output.text.terminal import safe, shortened
from stm.truss.result import MemberResult
from stm.truss.schedule.placed import PlacedBars
from stm.truss.schedule.table import ScheduleRow, length_text
from stm.truss.schedule.web import Core, stirrup_zones

_COLOURS = {"main": RED, "trimming": ORANGE, "link": BLUE, "extra link": INK, "web": GREEN}
_FILL = "#f7f7f5"
# Sizes on the figure, in inches.
_MARGIN = 0.2
_BUBBLE = 0.095
_PITCH = 0.23
_LINE = 0.15
_LETTER = 0.062
_MAX_HEIGHT = 4.0
_SECTION_HEIGHT = 2.6
_ROW_ASPECT_RATIO = 9.0
_MAX_ROWS = 4


class _View(NamedTuple):
    """Puts the point `origin` of the member, in mm, at `corner` on the figure, with `scale` inches to the mm."""

    origin: Point
    corner: Point
    scale: float

    def at(self, x: float, y: float) -> Point:
        return self.corner[0] + (x - self.origin[0]) * self.scale, self.corner[1] + (y - self.origin[1]) * self.scale


class _Callout(NamedTuple):
    """A mark, and the point on the figure that its leader touches."""

    mark: int
    point: Point
    colour: str


def _text(ax: Axes, x: float, y: float, text: str, align: str = "center", size: float = FONT) -> None:
    ax.text(x, y, text, ha=align, va="center", fontsize=size, color=INK, zorder=9, parse_math=False)


def _bubble(ax: Axes, centre: Point, mark: int, colour: str) -> None:
    ax.add_patch(Circle(centre, _BUBBLE, fc="white", ec=colour, lw=0.8, zorder=8))
    _text(ax, centre[0], centre[1] - 0.007, str(mark), size=FONT - 0.5 * len(str(mark)))


def _spread(wanted: Sequence[float], low: float, high: float) -> list[float]:
    """Move ascending positions until their bubbles are clear of one another, between two limits."""
    places = list(wanted)
    for index, place in enumerate(places):
        places[index] = max(place, places[index - 1] + _PITCH if index else low)
    for index in reversed(range(len(places))):
        places[index] = min(places[index], places[index + 1] - _PITCH if index + 1 < len(places) else high)
    return places


def _call_out(ax: Axes, callouts: Sequence[_Callout], axis: int, level: float, limits: tuple[float, float]) -> None:
    """Line bubbles up along x, for the axis 0, or along y. Those that find no place are left to the key."""
    ordered = sorted(callouts[: int((limits[1] - limits[0]) / _PITCH) + 1], key=lambda callout: callout.point[axis])
    for callout, place in zip(ordered, _spread([callout.point[axis] for callout in ordered], *limits), strict=True):
        centre = (level, place) if axis else (place, level)
        ax.plot(*zip(callout.point, centre, strict=True), color=INK, lw=0.45, marker="o", ms=1.8, zorder=7)
        _bubble(ax, centre, callout.mark, callout.colour)


def _leader_point(bars: PlacedBars, mark: int, left: float, right: float) -> Point | None:
    """A point on the bars between two x. It moves along them with the mark, so that leaders seldom coincide."""
    share = 0.15 + 0.7 * (mark * 0.382 % 1)
    segments = []
    for path in bars.paths:
        (x1, y1), (x2, y2) = sorted(max(pairwise(path), key=lambda pair: math.dist(*pair)))
        if x2 >= left and x1 <= right:
            segments.append((x1, y1, x2, y2))
    if not segments:
        return None
    x1, y1, x2, y2 = segments[int(share * len(segments))]
    if x2 - x1 < 1:
        return x1, y1 + (y2 - y1) * (0.8 if mark % 2 else 0.25)
    x = max(x1, left) + share * (min(x2, right) - max(x1, left))
    return x, y1 + (y2 - y1) * (x - x1) / (x2 - x1)


def _draw_bars(ax: Axes, result: MemberResult, view: _View, window: Rectangle) -> None:
    member = result.basis.member
    openings = member.openings if isinstance(member, DrawnMember) else ()
    shapes = [[view.at(*point) for point in corners] for corners in (concrete_outline(member), *openings) if corners]
    concrete = PolyCollection(shapes, fc=[_FILL, *["white"] * len(openings)], ec=INK, lw=1.0)
    ax.add_collection(concrete).set_clip_path(window)
    for kind, colour in _COLOURS.items():
        placed = [bars for row in result.schedule for bars in row.placed if bars.kind == kind]
        is_web = kind in ("link", "web")
        paths = {path: bars.stock.diameter for bars in placed for path in bars.paths}
        lines = LineCollection(
            [[view.at(*point) for point in path] for path in paths],
            linewidths=[max(72 * view.scale * d_b, 0.4 if is_web else 0.8) for d_b in paths.values()] or 1.0,
            colors=colour,
            alpha=0.5 if is_web else 1.0,
            zorder=2 if is_web else 4,
        )
        ax.add_collection(lines).set_clip_path(window)
        if fittings := [view.at(*point) for bars in placed for point in bars.fittings]:
            xs, ys = zip(*fittings, strict=True)
            ax.scatter(xs, ys, s=16, marker="s", color=INK, lw=0, zorder=5).set_clip_path(window)


def _draw_zones(ax: Axes, result: MemberResult, view: _View, xs: tuple[float, float], y: float, units: str) -> None:
    """A dimension line for each zone of stirrups, with as much of its description as fits."""
    basis = result.basis
    for start, end, bars in stirrup_zones(basis, Core(basis)) if basis.concrete.is_known else ():
        left, right = (view.at(x, 0.0)[0] for x in (max(start, xs[0]), min(end, xs[1])))
        if right > left:
            ticks = [index for index, x in enumerate((start, end)) if xs[0] <= x <= xs[1]]
            ax.plot([left, right], [y, y], color=BLUE, lw=0.6, marker="|", ms=6, markevery=ticks)
            text = safe(bars.text)
            extent = f"{length_text(start, units)} to {length_text(end, units)}"
            texts = (f"Stirrups {text}, x = {extent}", text, f"@ {length_text(bars.spacing, units)}", "")
            _text(ax, (left + right) / 2, y - 0.1, next(text for text in texts if len(text) * _LETTER < right - left))


def _draw_elevation(ax: Axes, result: MemberResult, places: Sequence[float], top: float, units: str) -> float:
    """Draw the elevation below `top`, in several rows if the member is long. Return where it ends."""
    points = concrete_outline(result.basis.member)
    points += [
        point for row in result.schedule for bars in row.placed if bars.kind != "link" for point in bars.paths[0]
    ]
    if not points:
        return top
    (left, bottom), (right, highest) = (extreme(points, axis=0).tolist() for extreme in (np.min, np.max))
    height = max(highest - bottom, 1.0)
    rows = min(math.ceil((right - left) / height / _ROW_ASPECT_RATIO), _MAX_ROWS) if places else 1
    length = max(right - left, 1.0) / rows
    scale = min((FIGURE_WIDTH - 2 * _MARGIN) / length, _MAX_HEIGHT / height)
    for index in range(rows):
        xs = (left + index * length, left + (index + 1) * length)
        top -= 0.5
        view = _View((xs[0], bottom), ((FIGURE_WIDTH - length * scale) / 2, top - height * scale), scale)
        base = view.corner[1]
        size = (length * scale + 0.04, height * scale + 0.2)
        _draw_bars(ax, result, view, Rectangle((view.corner[0] - 0.02, base - 0.1), *size, transform=ax.transData))
        sides: tuple[list[_Callout], list[_Callout]] = ([], [])
        for row in result.schedule:
            spots = ((bars, _leader_point(bars, row.mark, *xs)) for bars in row.placed)
            by_use = {bars.use: (bars.kind, point) for bars, point in spots if point}
            for kind, point in by_use.values():
                sides[point[1] > bottom + height / 2].append(_Callout(row.mark, view.at(*point), _COLOURS[kind]))
        for callouts, level in zip(sides, (base - 0.22, top + 0.22), strict=True):
            _call_out(ax, callouts, 0, level, (_MARGIN, FIGURE_WIDTH - _MARGIN))
        for letter, x in zip("ABC", places, strict=False):
            if xs[0] <= x < xs[1]:
                at = view.at(x, 0.0)[0]
                ax.plot([at, at], [base - 0.1, top + 0.34], color=GREY, lw=0.7, ls="-.", zorder=6)
                _text(ax, at, top + 0.41, letter)
        _draw_zones(ax, result, view, xs, base - 0.42, units)
        top = base - (0.65 if result.basis.member.stirrup_zones.sets else 0.4)
    return top


def _draw_cut(ax: Axes, view: _View, cut: CutBars) -> Point:
    """Draw some bars in a section, and return the point for their leader."""
    bars = cut.bars
    d_b = bars.stock.diameter
    colour = _COLOURS[bars.kind]
    width = max(72 * view.scale * d_b, 0.6)
    for legs in bars.across:
        if cut.top == cut.bottom and len(legs) == 1:
            ax.add_patch(Circle(view.at(legs[0], cut.top), max(view.scale * d_b / 2, 0.011), fc=colour, lw=0, zorder=5))
        elif cut.top == cut.bottom or len(legs) == 1:
            ends = (view.at(legs[0], cut.bottom), view.at(legs[-1], cut.top))
            ax.plot(*zip(*ends, strict=True), color=colour, lw=width, solid_capstyle="round", zorder=3)
        else:
            sides = ((legs[1] - legs[0]) * view.scale, (cut.top - cut.bottom - d_b) * view.scale)
            corners = f"round,pad=0,rounding_size={min((bars.shape.radius + d_b / 2) * view.scale, min(sides) / 2)}"
            corner = view.at(legs[0], cut.bottom + d_b / 2)
            ax.add_patch(FancyBboxPatch(corner, *sides, boxstyle=corners, fill=False, ec=colour, lw=width, zorder=3))
    share = 0.3 + 0.4 * (cut.mark * 0.382 % 1)
    return view.at(max(map(max, bars.across)), cut.bottom + share * (cut.top - cut.bottom))


def _draw_sections(ax: Axes, result: MemberResult, places: Sequence[float], top: float, units: str) -> float:
    """Draw the sections side by side below `top`, to one scale. Return where they end."""
    if not places:
        return top
    b = result.basis.member.b
    sections = [result.basis.concrete.section(x) or ((0.0, 1.0),) for x in places]
    height = max(pieces[-1][1] - pieces[0][0] for pieces in sections)
    column = FIGURE_WIDTH / len(places)
    scale = min(_SECTION_HEIGHT / height, (column - 1.0) / b)
    base = top - 0.15 - height * scale
    for index, (x, pieces) in enumerate(zip(places, sections, strict=True)):
        middle = (index + 0.5) * column
        view = _View((b / 2, pieces[0][0]), (middle, base), scale)
        for bottom, upper in pieces:
            ax.add_patch(Rectangle(view.at(0, bottom), b * scale, (upper - bottom) * scale, fc=_FILL, ec=INK, lw=1.0))
        by_mark: dict[tuple[int, str], list[_Callout]] = {}
        for cut in cut_bars(result.schedule, x):
            if any(bottom <= (cut.bottom + cut.top) / 2 <= upper for bottom, upper in pieces):
                callout = _Callout(cut.mark, _draw_cut(ax, view, cut), _COLOURS[cut.bars.kind])
                by_mark.setdefault((cut.mark, cut.bars.use), []).append(callout)
        callouts = [alike[len(alike) // 2] for alike in by_mark.values()]
        _call_out(ax, callouts, 1, middle + b * scale / 2 + 0.3, (base, top - 0.1))
        letter = "ABC"[index]
        size = f"{length_text(b, units)} × {length_text(pieces[-1][1] - pieces[0][0], units)}"
        _text(ax, middle, base - 0.2, f"Section {letter} at x = {length_text(x, units)}: {size}")
    return base - 0.4


def _draw_key(ax: Axes, rows: Sequence[ScheduleRow], top: float) -> float:
    """List the marks in two columns below `top`. Return where they end."""
    lines = math.ceil(len(rows) / 2)
    for index, row in enumerate(rows):
        x = _MARGIN + 0.1 + index // lines * FIGURE_WIDTH / 2
        y = top - (index % lines + 0.5) * _PITCH
        _bubble(ax, (x, y), row.mark, _COLOURS[row.placed[0].kind])
        _text(ax, x + _LINE, y, shortened(safe(f"{row.count} × {row.size}, {row.shape}: {row.use}"), 60), "left")
    return top - lines * _PITCH


def _draw(ax: Axes, result: MemberResult, units: str, with_key: bool) -> float:
    """Draw everything, and return its height on the figure, in inches."""
    places = section_places(result)
    title = f"{shortened(safe(result.name), 40) or 'The member'}: {result.verdict} under {result.basis.code.edition}"
    _text(ax, _MARGIN, -0.12, title, "left", 9.5)
    _text(
        ax,
        _MARGIN,
        -0.3,
        f"{total_line(result, units)} Dimensions are in {'inches' if units == 'us' else 'mm'}.",
        "left",
    )
    top = _draw_elevation(ax, result, places, -0.42, units)
    top = _draw_sections(ax, result, places, top, units)
    height = 0.1 - (_draw_key(ax, result.schedule, top) if with_key else top)
    ax.set(xlim=(0, FIGURE_WIDTH), ylim=(-height, 0), aspect="equal")
    ax.set_axis_off()
    return height


def reinforcement(result: MemberResult, units: str, with_key: bool = True) -> Figure:
    """Draw a member's reinforcement on a figure of its own.

    Args:
        result: The checked member.
        units: "si" or "us".
        with_key: Whether to list the marks, which a schedule beside the drawing makes needless.

    Returns:
        The elevation, with the sections below it.
    """
    figure = style.figure(FIGURE_WIDTH, 1.0, layout=None)
    figure.set_figheight(_draw(figure.add_axes((0, 0, 1, 1)), result, units, with_key))
    return figure


def plot_reinforcement(result: MemberResult, ax: Axes | None, units: str) -> Axes:
    """Draw a member's reinforcement for `stm.plot`.

    Args:
        result: The checked member.
        ax: The axes to draw on, or None for new ones.
        units: "si" or "us".

    Returns:
        The axes.
    """
    drawing = style.axes(ax)
    height = _draw(drawing, result, units, with_key=True)
    if ax is None and isinstance(drawing.figure, Figure):
        drawing.figure.set_size_inches(FIGURE_WIDTH + 0.1, height + 0.1)
    return drawing
