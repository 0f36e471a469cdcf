"""A sheet of paper that grows to hold what is drawn on it. Its unit is the inch, and y runs upward."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Bbox, TransformedBbox

from stm.output.drawings import style
from stm.output.drawings.member.lettering import FAMILY, NOTE, PLAIN, Lettering
from stm.output.drawings.style import INK
from stm.output.export.geometry.shape import Bounds
from stm.output.export.geometry.space import Space, Spot, Wish
from stm.truss.analysis.truss import Point
from stm.truss.schedule.placed import heading, left_of, moved

WIDTH = 8.0
"""Of every view, so that their lettering has one size on a page."""
MARGIN = 0.04
BUBBLE = 0.095
"""The radius of the ring round a bar's mark."""

_CIRCLE = np.array([(math.cos(angle), math.sin(angle)) for angle in np.linspace(0, 2 * math.pi, 24, endpoint=False)])


class Pen(NamedTuple):
    """How a line is drawn.

    Args:
        colour: Of the line.
        width: In points.
        dashes: The lengths of its dashes and gaps, over its width. There are none in a solid line.
        z: What has the higher value lies on top.
    """

    colour: str = INK
    width: float = 0.6
    dashes: tuple[float, ...] = ()
    z: float = 5


class Fill(NamedTuple):
    """How a shape is drawn.

    Args:
        colour: Of its inside, or "none".
        edge: The colour of its edge and hatching, or "none".
        width: Of its edge, in points.
        hatch: One of Matplotlib's patterns, or an empty text.
        z: What has the higher value lies on top.
    """

    colour: str
    edge: str = "none"
    width: float = 0.5
    hatch: str = ""
    z: float = 2


class Scale(NamedTuple):
    """Where a member lies on the paper.

    Args:
        origin: A point of the member, mm.
        corner: Its place on the paper.
        inches: On the paper, for each mm of the member.
    """

    origin: Point
    corner: Point
    inches: float

    def __call__(self, point: Point) -> Point:
        return (
            self.corner[0] + (point[0] - self.origin[0]) * self.inches,
            self.corner[1] + (point[1] - self.origin[1]) * self.inches,
        )


class Label(NamedTuple):
    """A text that has yet to find its place.

    Args:
        forms: The ways of writing it, with the preferred one first.
        spots, anchors, on_line, reach: As for a `Wish`.
        lettering: How it is written.
        ring: The colour of the ring round it, if it is a bar's mark.
    """

    forms: Sequence[str]
    spots: Sequence[Spot]
    anchors: Sequence[Point]
    lettering: Lettering = PLAIN
    on_line: bool = False
    reach: float = math.inf
    ring: str = ""

    @property
    def sizes(self) -> list[Point]:
        """The width and height of each form. One on a line stands clear of it, or a dash could be read as a minus."""
        if self.ring:
            return [(2.1 * BUBBLE, 2.1 * BUBBLE)]
        return [(width + 0.05 * self.on_line, height) for width, height in map(self.lettering.measure, self.forms)]


class _Writing(NamedTuple):
    text: str
    point: Point
    lettering: Lettering
    align: str


_BACKING = Fill("#fffffff2", z=8)
_LEADER = Pen(INK, 0.4, z=7)


class Paper:
    """Collects lines, shapes and texts, and then draws all that look alike as one Matplotlib artist.

    Args:
        width: Labels stay between 0 and this.
    """

    def __init__(self, width: float = WIDTH) -> None:
        self.width = width
        self.space = Space(PLAIN.line_height, MARGIN, width - MARGIN)
        self.scale: Scale | None = None
        """That of the first elevation on it, if there is one."""
        self._extent: Bounds | None = None
        self._paths: dict[tuple[Pen | Fill, tuple[float, float] | None], list[np.ndarray]] = defaultdict(list)
        self._writings: list[_Writing] = []

    @property
    def extent(self) -> Bounds:
        """The rectangle round everything that has been drawn."""
        return self._extent or Bounds(0.0, 0.0, 0.0, 0.0)

    @property
    def page(self) -> Bounds:
        """The paper's whole width, and the height that has been drawn on, with a margin."""
        extent = self.extent.grown(0.01, MARGIN)
        return extent._replace(left=min(extent.left, 0.0), right=max(extent.right, self.width))

    def cover(self, box: Bounds) -> None:
        """Make the paper's extent include a rectangle.

        Args:
            box: The rectangle.
        """
        self._extent = Bounds.of([*box.corners[::2], *(self._extent or box).corners[::2]])

    def draw(
        self, paths: Iterable[Sequence[Point] | np.ndarray], look: Pen | Fill, window: tuple[float, float] | None = None
    ) -> None:
        """Draw lines or shapes.

        Args:
            paths: The points of each.
            look: A pen for lines, or a fill for closed shapes.
            window: The x between which they show, if they are cut off.
        """
        arrays = [np.asarray(path, dtype=float) for path in paths if len(path)]
        if arrays:
            self._paths[look, window] += arrays
            points = np.concatenate(arrays)
            if window:
                points[:, 0] = points[:, 0].clip(*window)
            self.cover(Bounds(*points.min(axis=0).tolist(), *points.max(axis=0).tolist()))

    def circles(self, centres: Iterable[Point], radius: float, fill: Fill) -> None:
        """Draw dots or rings.

        Args:
            centres: Of each.
            radius: Of all.
            fill: How they look.
        """
        corners = _CIRCLE if radius > 0.03 else _CIRCLE[::2]
        self.draw([radius * corners + centre for centre in centres], fill)

    def arrow(self, tail: Point, head: Point) -> None:
        """Draw a force's arrow, and keep labels off it.

        Args:
            tail, head: Its ends.
        """
        direction = heading(tail, head)
        neck = moved(head, direction, -0.08)
        barbs = [moved(neck, left_of(direction), side * 0.03) for side in (1, -1)]
        self.draw([(tail, neck)], Pen(INK, 1.0, z=7))
        self.draw([(head, *barbs)], Fill(INK, z=7))
        self.space.reserve([Bounds.of([tail, head, *barbs])])

    def write(self, text: str, point: Point, lettering: Lettering = PLAIN, align: str = "center") -> Bounds:
        """Write a text in a place that is known to be free.

        Args:
            text: Plain text.
            point: The middle of its height, at its "left" end, its "center" or its "right" end.
            lettering: How it is written.
            align: Which of those three the point is.

        Returns:
            The space that it takes, which is now reserved.
        """
        width, height = lettering.measure(text)
        left = point[0] - width * {"left": 0.0, "center": 0.5, "right": 1.0}[align]
        box = Bounds(left, point[1] - height / 2, left + width, point[1] + height / 2)
        self._writings.append(_Writing(text, point, lettering, align))
        self.space.reserve([box])
        self.cover(box)
        return box

    def bubble(self, text: str, centre: Point, colour: str) -> None:
        """Write a bar's mark in a ring.

        Args:
            text: The mark.
            centre: Of the ring.
            colour: Of the ring.
        """
        self.circles([centre], BUBBLE, Fill("white", colour, 0.8, z=8))
        self.write(text, (centre[0], centre[1] - 0.005), Lettering(size=7.8 - 0.8 * len(text)))

    def label(self, labels: Sequence[Label]) -> None:
        """Write every label in a free place, with a leader if that place is not beside its subject.

        Args:
            labels: With the most important first.
        """
        wishes = [Wish(label.sizes, label.spots, label.anchors, label.on_line, label.reach) for label in labels]
        for label, (form, box, leader) in zip(labels, self.space.place(wishes), strict=True):
            if leader:
                self.draw([(leader[0], box.centre) if label.ring else leader], _LEADER)
                self.circles(leader[:1], 0.012, Fill(INK, z=7))
            if label.ring:
                self.bubble(label.forms[form], box.centre, label.ring)
            else:
                self.draw([box.grown(-0.008, -0.008).corners], _BACKING)
                self.write(label.forms[form], box.centre, label.lettering)

    def paste(self, other: "Paper", dx: float, dy: float) -> None:
        """Copy a finished drawing on to this paper.

        Args:
            other: The drawing.
            dx, dy: How far it moves.
        """
        for (look, window), paths in other._paths.items():  # noqa: SLF001
            self.draw([path + np.array((dx, dy)) for path in paths], look, window and (window[0] + dx, window[1] + dx))
        for writing in other._writings:  # noqa: SLF001
            self._writings.append(writing._replace(point=(writing.point[0] + dx, writing.point[1] + dy)))
        left, bottom, right, top = other.extent
        self.cover(Bounds(left + dx, bottom + dy, right + dx, top + dy))
        if other.scale and not self.scale:
            self.scale = other.scale._replace(corner=(other.scale.corner[0] + dx, other.scale.corner[1] + dy))

    def append(self, other: "Paper", gap: float = 0.08) -> None:
        """Copy a finished drawing on to this paper, below all that is there.

        Args:
            other: The drawing.
            gap: The clear space above it.
        """
        self.paste(other, 0.0, self.extent.bottom - gap * bool(self._extent) - other.extent.top)

    def paragraph(self, text: str, lettering: Lettering = NOTE, gap: float = 0.02) -> None:
        """Write a text across the paper, below all that is there.

        Args:
            text: Plain text, which is wrapped.
            lettering: How it is written.
            gap: The clear space above it.
        """
        top = self.extent.bottom - gap * bool(self._extent)
        for number, line in enumerate(lettering.wrap(text, self.width - 2 * MARGIN)):
            self.write(line, (MARGIN, top - (number + 0.5) * lettering.line_height), lettering, "left")

    def show(self, ax: Axes, box: Bounds, zoom: float = 1.0) -> None:
        """Draw the paper with Matplotlib. The axes' coordinates are the member's, in mm, if the paper has a scale.

        Args:
            ax: The axes, which lose their frame.
            box: The part of the paper that fills them.
            zoom: The size of the axes over that of the box. The lettering and the pens follow it.
        """
        to_data = Affine2D()
        if self.scale:
            origin, corner, inches = self.scale
            to_data.translate(-corner[0], -corner[1]).scale(1 / inches).translate(*origin)
        transform = to_data + ax.transData
        for (look, window), paths in self._paths.items():
            artist: LineCollection | PolyCollection
            if isinstance(look, Pen):
                dashes = (0, look.dashes) if look.dashes else "-"
                artist = LineCollection(paths, colors=look.colour, linestyles=[dashes], joinstyle="miter")
            else:
                artist = PolyCollection(paths, facecolors=look.colour, edgecolors=look.edge, hatch=look.hatch or None)
            artist.set(linewidth=look.width * zoom, zorder=look.z, transform=transform)
            ax.add_collection(artist, autolim=False)
            if window:
                artist.set_clip_box(TransformedBbox(Bbox([(window[0], box.bottom), (window[1], box.top)]), transform))
        for text, point, lettering, align in self._writings:
            written = Text(
                *point, text, color=lettering.colour, ha=align, va="center", rotation=90 * lettering.vertical,
                family=FAMILY, size=lettering.size * zoom, weight="bold" if lettering.bold else "normal",
                style="italic" if lettering.italic else "normal", parse_math=False, usetex=False,
                transform=transform, zorder=9, clip_on=False,
            )  # fmt: skip
            ax.add_artist(written)
        (left, bottom), (right, top) = to_data.transform(box.corners[::2])
        ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
        ax.set_axis_off()

    def figure(self, box: Bounds | None = None, zoom: float = 1.0) -> Figure:
        """Make a figure of the paper.

        Args:
            box: The part of the paper that it shows. Default: the whole `page`.
            zoom: Its size over that of the box.

        Returns:
            The figure.
        """
        box = box or self.page
        figure = style.figure(box.width * zoom, box.height * zoom, layout=None)
        self.show(figure.add_axes((0, 0, 1, 1)), box, zoom)
        return figure
