"""An enlarged view of each governing node, with a table of the stresses on its faces."""

import math
from collections.abc import Iterator, Sequence
from string import ascii_lowercase

import shapely

from stm.base.quantities import unit
from stm.check_types import Category
from stm.member.validated import Corners
from stm.output.drawings.member.dimensions import EXTENSION, beyond_ends, dimension
from stm.output.drawings.member.field import Shapes, shapes_of
from stm.output.drawings.member.lettering import FAILED, NOTE, PLAIN, Lettering
from stm.output.drawings.member.loads import draw_plates, draw_point_forces
from stm.output.drawings.member.node_faces import Face, faces_of, governing_nodes
from stm.output.drawings.member.notes import NO_TRUSS
from stm.output.drawings.member.paper import MARGIN, WIDTH, Fill, Label, Paper, Pen, Scale
from stm.output.drawings.member.rows import CONCRETE, EDGE, Row
from stm.output.drawings.member.truss import STRUT, STRUT_LETTERING, TIE
from stm.output.drawings.style import GREY, INK, RED
from stm.output.export.geometry.forces import PointForce, point_forces
from stm.output.export.geometry.shape import Bounds, along, concrete_outline, openings_of
from stm.output.export.geometry.space import AROUND, ELEMENT_WEIGHT, Spot
from stm.output.export.geometry.wording import length_words, node_name, number_text, utilisation_label
from stm.truss.checks.check import MemberCheck
from stm.truss.field.nodal_zone import NodalZone
from stm.truss.result import CombinationResult, MemberResult
from stm.truss.schedule.placed import moved

_CELL = Lettering(size=6.8)
_ZONE = Fill("#f6d58f", INK, 0.5, z=3)
_STRUT = Fill("#cfe3f1", "#5b7f99", 0.4)
_TIE_BAND = Fill("#e2e2df", z=1.5)
_FACE = Pen("#9a5b00", 1.8, z=6.5)
_MAX_COLUMNS = 3


def _table(faces: Sequence[Face], units: str) -> Paper:
    """A line for each face, with its letter, and columns as wide as their contents."""
    length, force, stress = (unit(kind, units).label for kind in ("length", "force", "stress"))
    lines = [(["Face", "w", "t", "Force", "Stress", "Limit", "Util."], NOTE)]
    lines.append((["", length, length, force, stress, stress, ""], NOTE))
    for letter, face in zip(ascii_lowercase, faces, strict=False):
        area = face.width * face.thickness or math.inf
        cells = [
            f"{letter} {face.name}",
            *(number_text(size, "length", units) for size in (face.width, face.thickness)),
            number_text(face.check.demand, "force", units),
            number_text(face.check.demand / area, "stress", units),
            number_text(face.check.capacity / area, "stress", units) + "*" * face.has_bars,
            utilisation_label(face.check.utilisation),
        ]
        lines.append((cells, _CELL if face.check.ok else _CELL._replace(colour=RED)))
    paper = Paper()
    x = MARGIN
    for column in range(7 if faces else 0):
        width = max(_CELL.measure(cells[column])[0] for cells, _ in lines) + 0.035
        for number, (cells, lettering) in enumerate(lines):
            if cells[column]:
                point = (x + width * bool(column), -number * _CELL.line_height - 0.025 * (number > 1))
                paper.write(cells[column], point, lettering._replace(size=_CELL.size), "right" if column else "left")
        x += width
    if faces:
        paper.draw([[(at, -1.5 * _CELL.line_height - 0.01) for at in (MARGIN, x)]], Pen(GREY, 0.4))
    return paper


def _within(shape: shapely.Geometry, window: Bounds) -> Iterator[Corners]:
    """The pieces of a line or a polygon that lie in a window."""
    for piece in shapely.get_parts(shapely.clip_by_rect(shape, *window)):
        yield tuple(getattr(piece, "exterior", piece).coords)


def _plates_at(zone: NodalZone, forces: Sequence[PointForce]) -> list[PointForce]:
    """The point forces that stand over the node or beside it, on a face that is near enough to be in the picture."""
    near = []
    for force in forces:
        dx, dy = (abs(at - centre) for at, centre in zip(force.point, zone.node.point, strict=True))
        offset, distance, size = (dy, dx, zone.depth) if force.outward[0] else (dx, dy, zone.length)
        if offset < (force.plate + size) / 2 and distance <= 1.5 * max(zone.length, zone.depth, force.plate):
            near.append(force)
    return near


def _draw_elements(row: Row, zone: NodalZone, shapes: Shapes, window: Bounds, units: str) -> list[Label]:
    labels = []
    for end in zone.node.ends:
        element = end.element
        if element in shapes:
            row.draw(_within(shapely.Polygon(shapes[element]), window), _TIE_BAND if end.is_tie else _STRUT)
        far = moved(zone.node.point, (end.ux, end.uy), element.length)
        for line in _within(shapely.LineString([zone.node.point, far]), window):
            row.draw([line], TIE._replace(width=1.6) if end.is_tie else STRUT._replace(width=0.7), ELEMENT_WEIGHT)
            centre = row.scale(zone.node.point)
            tip = row.scale(max(line, key=lambda point: math.dist(point, zone.node.point)))
            side = (round(end.ux), round(end.uy)) if max(abs(end.ux), abs(end.uy)) > 0.5 else (0, 1)
            spots: list[Spot] = [(moved(tip, (end.ux, end.uy), 0.02), way) for way in (side, (0, side[1] or 1))]
            text = number_text(element.force, "force", units, signed=True)
            anchors = [along(centre, tip, fraction) for fraction in (0.97, 0.8)]
            labels.append(Label([text], spots, anchors, PLAIN if end.is_tie else STRUT_LETTERING))
    return labels


def _draw_sizes(row: Row, zone: NodalZone, units: str) -> None:
    """Dimension the zone's length and depth, outside all else."""
    paper = row.paper
    box = Bounds.of([row.scale(corner) for corner in zone.corners])
    y = paper.extent.bottom - NOTE.line_height - 0.02
    x = max(paper.extent.left - 0.04, MARGIN + NOTE.line_height + 0.01)
    paper.draw([((at, box.bottom), (at, y - 0.02)) for at in (box.left, box.right)], EXTENSION)
    paper.draw([((box.left, at), (x - 0.02, at)) for at in (box.bottom, box.top)], EXTENSION)
    labels = []
    for ends, size in ((((box.left, y), (box.right, y)), zone.length), (((x, box.bottom), (x, box.top)), zone.depth)):
        label = dimension(paper, *ends, number_text(size, "length", units))
        labels.append(label._replace(spots=[*label.spots, *beyond_ends(*ends)]))
    paper.space.left = MARGIN
    paper.label(labels)


def _picture(
    zone: NodalZone, faces: Sequence[Face], forces: Sequence[PointForce], shapes: Shapes, size: Bounds, units: str
) -> Paper:
    """The zone to scale, with the ends of its struts and ties, and its plates."""
    plates = _plates_at(zone, forces)
    core = Bounds.of([*zone.corners, *(end for force in plates for end in force.plate_ends)])
    stub = 0.42 * max(core.width, core.height)
    window = core.grown(0.75 * stub, stub)
    member = zone.basis.member
    outline = concrete_outline(member)
    solid = shapely.Polygon(outline, openings_of(member)) if outline else None
    shown = Bounds(*shapely.clip_by_rect(solid, *window).bounds) if solid else window
    shown = Bounds.of([*core.corners, *(shown.corners if math.isfinite(shown.left) else ())])
    inches = min((size.width - 0.95) / shown.width, size.height / shown.height)
    row = Row(shown, shown.left, shown.right, Scale(shown.centre, (size.width / 2 + 0.05, 0.0), inches), size.width)
    row.paper.scale = None
    row.paper.space.left = MARGIN + NOTE.line_height + 0.05
    if solid:
        row.draw(_within(solid, window), CONCRETE)
        for opening in openings_of(member):
            row.draw(_within(shapely.Polygon(opening), window), Fill("white", z=0.5))
        row.draw(_within(solid.boundary, window), EDGE, weight=0.6)
    if zone.node in shapes:
        row.draw(_within(shapely.Polygon(shapes[zone.node]), window), _STRUT._replace(colour="#fbeed0", z=2.5))
    row.draw([zone.corners], _ZONE)
    row.paper.circles([row.scale(zone.node.point)], 0.022, Fill("white", INK, 0.7, z=7.5))
    draw_plates(row, plates)
    labels = []
    for letter, face in zip(ascii_lowercase, faces, strict=False):
        pen = _FACE if face.check.ok else _FACE._replace(colour=RED)
        row.draw([face.ends], pen, weight=1.0)
        points = [row.scale(along(*face.ends, fraction)) for fraction in (0.3, 0.7, 0.15, 0.85)]
        spots = [(moved(point, side, 0.015), side) for point in points for side in AROUND[4:] + AROUND[:4]]
        labels.append(Label([letter], spots, points[:2], Lettering(colour=pen.colour, bold=True)))
    labels += _draw_elements(row, zone, shapes, window, units) + draw_point_forces(row, plates, units)
    row.paper.label(labels)
    _draw_sizes(row, zone, units)
    return row.paper


def _remarks(paper: Paper, faces: Sequence[Face], checks: Sequence[MemberCheck]) -> None:
    """The node's other checks: the worst of each type that concerns its concrete or an anchorage, or that fails."""
    if any(face.has_bars for face in faces):
        paper.paragraph("* With the compression bars' share.")
    others = [check for check in checks if not any(check is face.check for face in faces)]
    for check in {check.type: check for check in sorted(others, key=lambda check: check.utilisation)}.values():
        if not check.ok or (check.category in (Category.NODE, Category.ANCHORAGE) and not check.detailing):
            label = check.type.label
            figure = utilisation_label(check.utilisation) if check.capacity > 0 else "fails ✗"
            paper.paragraph(
                f"{label[0].upper()}{label[1:]}: {figure}", _CELL if check.ok else _CELL._replace(colour=RED)
            )


def draw_nodes(result: MemberResult, combination: CombinationResult, units: str, is_large: bool) -> Paper:
    """Draw the view.

    Args:
        result: The checked member.
        combination: The load combination.
        units: "si" or "us".
        is_large: Whether it has a page to itself.

    Returns:
        The governing nodes side by side, up to three in a row, each to its own scale.
    """
    paper = Paper()
    nodes = governing_nodes(combination)
    if not (combination.assessment and nodes):
        paper.paragraph("No node has a check." if combination.assessment else f"{NO_TRUSS} No node is checked.", FAILED)
        return paper
    zones = combination.assessment.zones
    shapes = shapes_of(combination)
    forces = point_forces(result.basis, combination)
    faces = {node: faces_of(zones[node], checks) for node, checks in nodes.items()}
    tables = {node: _table(faces[node], units) for node in nodes}
    fitting = int(WIDTH / (max(table.extent.right for table in tables.values()) + MARGIN))
    columns = min(max(len(nodes), 2), 2 if len(nodes) == 4 else _MAX_COLUMNS, fitting)
    size = Bounds(0.0, 0.0, WIDTH / columns, (1.7 if is_large else 0.95) * (1.15 if len(nodes) < 3 else 1.0))
    for first in range(0, len(nodes), columns):
        in_row = list(nodes)[first : first + columns]
        pictures = [Paper(size.width) for _ in in_row]
        for node, picture in zip(in_row, pictures, strict=True):
            is_ok = all(check.ok for check in nodes[node])
            picture.paragraph(
                f"Node {node_name(node.id)} ({zones[node].type})", PLAIN._replace(bold=True) if is_ok else FAILED
            )
            picture.append(_picture(zones[node], faces[node], forces, shapes, size, units), gap=0.02)
        bottom = min(picture.extent.bottom for picture in pictures)
        strip = Paper()
        for column, (node, panel) in enumerate(zip(in_row, pictures, strict=True)):
            panel.cover(panel.extent._replace(bottom=bottom))
            panel.append(tables[node], gap=0.04)
            _remarks(panel, faces[node], nodes[node])
            strip.paste(panel, column * size.width, 0.0)
        paper.append(strip, gap=0.18)
    force = unit("force", units).label
    length = length_words(units)
    note = (
        f"Forces in {force}, tension positive. Dimensions in {length}. A face's width w is square to its force, and t"
    )
    paper.paragraph(f"{note} is across the member. Stress = force / (w t).", gap=0.05)
    return paper
