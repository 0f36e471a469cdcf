"""A DXF drawing in the reader's units, to which lines, plain texts and dimensions are added in mm."""

import re
from collections.abc import Iterable, Mapping, Sequence
from io import StringIO
from typing import NamedTuple

from ezdxf import zoom
from ezdxf.enums import MTextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.units import IN, MM

from stm.base.quantities import unit
from stm.output.export.geometry.shape import Bounds, along
from stm.output.export.geometry.space import Space, Spot, Wish
from stm.output.export.geometry.wording import dimension_text
from stm.truss.analysis.truss import Point
from stm.truss.schedule.placed import moved

DIMENSIONS = "DIMENSIONS"
_STYLE = "STM"
_LINE_SPACING = 1.7
"""Over the height of a capital letter."""


class Layer(NamedTuple):
    """How a layer looks.

    Args:
        colour: From AutoCAD's index of colours.
        weight: Of its lines, in hundredths of a millimetre.
        is_dashed: Whether its lines are.
    """

    colour: int
    weight: int = 18
    is_dashed: bool = False


class Note(NamedTuple):
    """A text that has yet to find its place.

    Args:
        text: One line of plain text.
        layer: Its layer, which its leader shares.
        spots, anchors: As for a `Wish`, in mm.
    """

    text: str
    layer: str
    spots: Sequence[Spot]
    anchors: Sequence[Point]


def literal(text: str) -> str:
    """Write a text for an MTEXT entity so that a CAD program reads none of it as a code.

    Args:
        text: Any text, such as a name from a user's file.

    Returns:
        Printable characters only. An empty group, which does not show, breaks up each sequence that would be a code.
    """
    text = "".join(letter if letter.isprintable() else " " if letter.isspace() else "?" for letter in text)
    escapes = {"\\": "\\\\{}", "{": "\\{", "}": "\\}", "^": "^ ", "%": "%{}"}
    return re.sub(r"[\\{}^]|%(?=[%<])", lambda match: escapes[match[0]], text)


class DxfSheet:
    """A DXF document.

    Args:
        layers: By name.
        text_height: Of a capital letter, mm.
        units: "si" for a drawing in mm, or "us" for one in inches.
    """

    def __init__(self, layers: Mapping[str, Layer], text_height: float, units: str) -> None:
        self.text_height = text_height
        self.units = units
        self.space = Space(_LINE_SPACING * text_height)
        self.extent: Bounds | None = None
        """The rectangle round all that has been drawn, mm."""
        self._unit = unit("length", units).size
        height = text_height / self._unit
        self._document = new("R2013", units=IN if units == "us" else MM)
        self._document.linetypes.add("DASHED", [1.8 * height, 1.2 * height, -0.6 * height], description="Dashed")
        for name, (colour, weight, is_dashed) in layers.items():
            linetype = "DASHED" if is_dashed else "Continuous"
            self._document.layers.add(name, color=colour, lineweight=weight, linetype=linetype)
        self._document.styles.add(_STYLE, font="arial.ttf")
        sizes = {"dimtxt": 1.0, "dimtsz": 0.35, "dimasz": 0.35, "dimexo": 0.4, "dimexe": 0.4, "dimgap": 0.3}
        numbers = {"dimdec": 2 if units == "us" else 0, "dimzin": 8, "dimdsep": ord("."), "dimlfac": 1.0}
        text = {"dimtxsty": _STYLE, "dimtad": 1, "dimtih": 0, "dimtoh": 0}
        pens = dict.fromkeys(("dimclrd", "dimclre"), layers[DIMENSIONS].colour)
        pens |= dict.fromkeys(("dimlwd", "dimlwe"), layers[DIMENSIONS].weight)
        sizes = {name: size * height for name, size in sizes.items()}
        self._document.dimstyles.new(_STYLE, {**sizes, **numbers, **text, **pens})
        self._model = self._document.modelspace()

    def _scaled(self, point: Point) -> Point:
        return point[0] / self._unit, point[1] / self._unit

    def _cover(self, points: Sequence[Point]) -> None:
        self.extent = Bounds.of([*points, *(self.extent.corners if self.extent else ())])

    def _size(self, text: str) -> Point:
        """Enough for the usual fonts of a CAD program, mm."""
        widths = (0.9 if letter in "0123456789.+-() " else 1.35 for letter in text)
        return (sum(widths) + 0.6) * self.text_height, _LINE_SPACING * self.text_height

    def lines(self, layer: str, paths: Iterable[Sequence[Point]], closed: bool = False) -> None:
        """Draw straight lines or polylines.

        Args:
            layer: Their layer.
            paths: The points of each, mm.
            closed: Whether each returns to its first point.
        """
        for path in filter(None, paths):
            points = [self._scaled(point) for point in path]
            if len(points) == 2:
                self._model.add_line(points[0], points[1], dxfattribs={"layer": layer})
            else:
                self._model.add_lwpolyline(points, close=closed, dxfattribs={"layer": layer})
            self._cover(path)

    def circle(self, layer: str, centre: Point, radius: float) -> None:
        """Draw a circle, and keep the texts off it.

        Args:
            layer: Its layer.
            centre, radius: mm.
        """
        self._model.add_circle(self._scaled(centre), radius / self._unit, dxfattribs={"layer": layer})
        self.space.reserve([Bounds.of([centre]).grown(radius, radius)])

    def write(self, layer: str, text: str, point: Point, is_centred: bool = False) -> None:
        """Write one line of plain text.

        Args:
            layer: Its layer.
            text: The text.
            point: The middle of its left end or its centre, mm.
            is_centred: Which of those two the point is.
        """
        attributes = {"layer": layer, "style": _STYLE, "char_height": self.text_height / self._unit}
        entity = self._model.add_mtext(literal(text), dxfattribs=attributes)
        alignment = MTextEntityAlignment.MIDDLE_CENTER if is_centred else MTextEntityAlignment.MIDDLE_LEFT
        entity.set_location(self._scaled(point), attachment_point=alignment)
        if not is_centred:
            self._cover([point, moved(point, self._size(text), 1.0)])

    def annotate(self, notes: Sequence[Note]) -> None:
        """Write every note in a free place, with a leader if that place is not beside its subject.

        Args:
            notes: With the most important first.
        """
        wishes = [Wish([self._size(note.text)], note.spots, note.anchors) for note in notes]
        for note, (_, box, leader) in zip(notes, self.space.place(wishes), strict=True):
            self.lines(note.layer, [leader or ()])
            self.write(note.layer, note.text, box.centre, is_centred=True)
            self._cover(box.corners)

    def dimension(self, axis: int, first: Point, last: Point, level: float) -> None:
        """Add a dimension that a CAD program can edit. Its text moves aside if its usual place is taken.

        Args:
            axis: 0 to measure x, and 1 to measure y.
            first, last: The points that it measures between, mm.
            level: The other coordinate of its line, mm.
        """
        start, end = ((level, point[1]) if axis else (point[0], level) for point in (first, last))
        size = self._size(dimension_text(abs(last[axis] - first[axis]), self.units))
        side = (-1, 0) if axis else (0, 1)
        points = [along(start, end, fraction) for fraction in (0.5, 0.25, 0.75)]
        spots = [(point, (sign * side[0], sign * side[1])) for sign in (1, -1) for point in points]
        [(_, box, leader)] = self.space.place([Wish([size[::-1] if axis else size], spots, points[:1])])
        dimension = self._model.add_linear_dim(
            self._scaled(start), self._scaled(first), self._scaled(last), angle=90 * axis, dimstyle=_STYLE,
            dxfattribs={"layer": DIMENSIONS}, override={"dimtad": 0},
        )  # fmt: skip
        dimension.set_location(self._scaled(box.centre), leader=False)
        dimension.render()
        self.lines(DIMENSIONS, [leader or ()])
        self.space.avoid([(start, end)], 1.5)
        self._cover([start, end, *box.corners])

    def to_bytes(self) -> bytes:
        """The file, which opens with the whole drawing in view."""
        if self.extent:
            zoom.window(self._model, *(self._scaled(corner) for corner in self.extent.corners[::2]))
        text = StringIO()
        self._document.write(text)
        return self._document.encode(text.getvalue())
