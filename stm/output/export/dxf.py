"""A member as a DXF drawing at true size, on named layers."""

import math
from collections.abc import Sequence
from itertools import pairwise

from stm.base.quantities import show, unit
from stm.member.validated import DrawnMember
from stm.output.export.dxf_sheet import DIMENSIONS, DxfSheet, Layer, Note
from stm.output.export.geometry.dimensions import member_chains
from stm.output.export.geometry.forces import (
    PointForce,
    Step,
    distributed_loads,
    load_band,
    point_forces,
    stated_steps,
)
from stm.output.export.geometry.marks import leader_points
from stm.output.export.geometry.shape import Bounds, along, bounds_of, concrete_outline, openings_of
from stm.output.export.geometry.space import AROUND, ELEMENT_WEIGHT, spots_along
from stm.output.export.geometry.wording import length_words, node_name, number_text, utilisation_label, utilisations
from stm.truss.field.polygons import NODE
from stm.truss.result import CombinationResult, MemberResult
from stm.truss.schedule.placed import PlacedBars, heading, left_of, moved

LAYERS = {
    "OUTLINE": Layer(7, 50),
    "OPENINGS": Layer(7, 50),
    "PLATES": Layer(7, 35),
    "STRUTS": Layer(5, 35, is_dashed=True),
    "TIES": Layer(6, 35),
    "ZERO_FORCE": Layer(8, is_dashed=True),
    "NODES": Layer(7),
    "NODAL_ZONES": Layer(40),
    "STRUT_ZONES": Layer(151, 13),
    "TRUSS_TEXT": Layer(7),
    "BARS_MAIN": Layer(1, 50),
    "BARS_STIRRUPS": Layer(4, 13),
    "BARS_HORIZONTAL": Layer(3, 13),
    "BARS_TRIMMING": Layer(30, 35),
    "BARS_HANGERS": Layer(200, 25),
    "BARS_LINKS": Layer(140, 25),
    "BAR_MARKS": Layer(1),
    "LOADS": Layer(7, 25),
    DIMENSIONS: Layer(8, 13),
    "TEXT": Layer(7),
}
_BAR_LAYERS = {
    "main": "BARS_MAIN",
    "trimming": "BARS_TRIMMING",
    "link": "BARS_STIRRUPS",
    "web": "BARS_HORIZONTAL",
    "extra link": "BARS_LINKS",
}
_ASCII = str.maketrans({"−": "-", "✗": "FAILS"})
"""Many CAD fonts lack these two signs."""

# Sizes as multiples of the text's height.
_PLATE = 0.5
_ARROW = 6.0
_BAND = 1.5
_PLATE_DIMENSION = 2.4
_LINE = 1.8


def _bar_layer(bars: PlacedBars) -> str:
    if bars.use == "hangers":
        return "BARS_HANGERS"
    is_hoop = bars.kind == "link" and all(path[0][1] == path[-1][1] for path in bars.paths)
    return _BAR_LAYERS["web" if is_hoop else bars.kind]


def _draw_bars(sheet: DxfSheet, result: MemberResult) -> list[Note]:
    """Bars that lie one behind another share a line."""
    placed = [bars for row in result.schedule for bars in row.placed]
    for layer, path in dict.fromkeys((_bar_layer(bars), path) for bars in placed for path in bars.paths):
        sheet.lines(layer, [path])
    for bars in placed:
        size = bars.stock.diameter
        sheet.lines(_bar_layer(bars), [Bounds.of([end]).grown(size, size).corners for end in bars.fittings], True)
    return [
        Note(f"[{row.mark}]", "BAR_MARKS", (), points) for row in result.schedule for _, points in leader_points(row)
    ]


def _draw_truss(sheet: DxfSheet, result: MemberResult, combination: CombinationResult) -> list[Note]:
    """A drawn truss that cannot balance is shown as the user drew it, with the elements that have bars as ties."""
    member = result.basis.member
    points = {node.id: node.point for node in combination.nodes}
    lines = [
        ("TIES" if part.force > 0 else "STRUTS" if part.force else "ZERO_FORCE", (part.start.point, part.end.point))
        for part in combination.elements
    ]
    if isinstance(member, DrawnMember) and not combination.assessment:
        points = {node.id: (node.x, node.y) for node in member.nodes}
        lines = [
            ("TIES" if part.bars else "STRUTS", (points[part.from_node], points[part.to_node]))
            for part in member.elements
        ]
    for zone in combination.zones:
        sheet.lines("NODAL_ZONES" if zone.kind == NODE else "STRUT_ZONES", [zone.polygon], closed=True)
    for layer, line in lines:
        sheet.lines(layer, [line])
    sheet.space.avoid([line for _, line in lines], ELEMENT_WEIGHT)
    notes = []
    gap = 0.2 * sheet.text_height
    by_part = utilisations(combination)
    for element in sorted(combination.elements, key=lambda element: element.length):
        text = number_text(element.force, "force", sheet.units, signed=True)
        text += f" ({utilisation_label(by_part[element])})" if element in by_part else ""
        spots, anchors = spots_along(element.start.point, element.end.point)
        # The text stands beside the line, since not every CAD program can mask what lies behind a text.
        normal = left_of(element.direction)
        side = (math.copysign(abs(normal[0]) > 0.1, normal[0]), math.copysign(abs(normal[1]) > 0.1, normal[1]))
        beside = [
            (moved(point, normal, sign * gap), (sign * side[0], sign * side[1]))
            for point, _ in spots
            for sign in (1, -1)
        ]
        notes.append(Note(text.translate(_ASCII), "TRUSS_TEXT", beside, anchors))
    radius = 0.35 * sheet.text_height
    for name, point in points.items():
        sheet.circle("NODES", point, radius)
        notes.append(
            Note(node_name(name), "TRUSS_TEXT", [(moved(point, side, radius), side) for side in AROUND], [point])
        )
    return notes


def _draw_point_forces(sheet: DxfSheet, forces: Sequence[PointForce], bounds: Bounds) -> list[Note]:
    height = sheet.text_height
    notes = []
    for force in forces:
        if force.plate:
            ends = force.plate_ends
            corners = [*ends, *(moved(end, force.outward, _PLATE * height) for end in reversed(ends))]
            sheet.lines("PLATES", [corners], closed=True)
            sheet.space.reserve([Bounds.of(corners)])
        for inner, outer, size in force.arrows(bounds.centre, _PLATE * height, _ARROW * height):
            tail, head = (inner, outer) if size > 0 else (outer, inner)
            neck = moved(head, heading(head, tail), height)
            barbs = [moved(neck, left_of(heading(tail, head)), side * 0.35 * height) for side in (1, -1)]
            sheet.lines("LOADS", [(tail, neck), (head, *barbs)], closed=True)
            sheet.space.reserve([Bounds.of([tail, head, *barbs])])
            text = number_text(abs(size), "force", sheet.units) + unit("force", sheet.units).suffix
            way = heading(inner, outer)
            notes.append(Note(text, "LOADS", [(outer, (way[0] or side, way[1])) for side in (1, -1)], [outer]))
    return notes


def _draw_distributed_loads(sheet: DxfSheet, runs: Sequence[Sequence[Step]]) -> list[Note]:
    heaviest = max((abs(step.w) for run in runs for step in run), default=0.0)
    notes = []
    for run in runs:
        sheet.lines("LOADS", [load_band(run, heaviest, _BAND * sheet.text_height)], closed=True)
        for step, w in stated_steps(run):
            start, end = load_band([step], heaviest, _BAND * sheet.text_height)[1:3]
            points = [along(start, end, fraction) for fraction in (0.5, 0.65, 0.35, 0.8, 0.2)]
            spots = [(point, (0, step.side)) for point in points]
            notes.append(Note(show(w, "line load", sheet.units), "LOADS", spots, points[:1]))
    return notes


def _dimension_plates(sheet: DxfSheet, forces: Sequence[PointForce]) -> None:
    for force in forces:
        if force.plate:
            axis = int(force.outward[0] != 0)
            level = moved(force.point, force.outward, _PLATE_DIMENSION * sheet.text_height)[1 - axis]
            sheet.dimension(axis, min(force.plate_ends), max(force.plate_ends), level)


def _title_lines(result: MemberResult, combination: CombinationResult, units: str) -> list[str]:
    force = unit("force", units).label
    lines = [
        f"{result.name or 'The member'}: {result.verdict} under {result.basis.code.edition}",
        f"Width b = {show(result.basis.member.b, 'length', units)}. Load combination: {combination.name}.",
        f"Dimensions in {length_words(units)}. Forces in {force}, tension positive (utilisation).",
    ]
    lines += ["There is no truss in equilibrium."] * (not combination.assessment)
    lines += [f"[{row.mark}] {row.count} x {row.size}, {row.shape}: {row.use}" for row in result.schedule]
    details = enumerate(result.details, 1)
    return lines + [f"Required detail D{number}. {detail.notice.summary((), units)}" for number, detail in details]


def member_dxf(result: MemberResult, combination: CombinationResult, units: str) -> bytes:
    """Draw a member for a CAD program, in the coordinates of its file.

    Args:
        result: The checked member.
        combination: The load combination whose truss and loads are drawn.
        units: "si" for a drawing in mm, or "us" for one in inches.

    Returns:
        The DXF file, with the `LAYERS`.
    """
    member = result.basis.member
    bounds = bounds_of(member)
    text_height = min(max(bounds.width, bounds.height) / 70, min(bounds.width, bounds.height) / 28)
    sheet = DxfSheet(LAYERS, max(text_height, max(bounds.width, bounds.height) / 1500), units)
    sheet.lines("OUTLINE", [concrete_outline(member)], closed=True)
    sheet.lines("OPENINGS", openings_of(member), closed=True)
    edges = (concrete_outline(member), *openings_of(member))
    sheet.space.avoid([(*corners, *corners[:1]) for corners in edges], 1.0)
    on_faces = point_forces(result.basis, combination)
    marks = _draw_bars(sheet, result)
    notes = _draw_point_forces(sheet, on_faces, bounds) + _draw_truss(sheet, result, combination)
    notes += _draw_distributed_loads(sheet, distributed_loads(result.basis, combination))
    notes += [Note(f"D{number}", "TEXT", (), [detail.point]) for number, detail in enumerate(result.details, 1)]
    _dimension_plates(sheet, on_faces)
    sheet.annotate([*notes, *marks])
    for axis, side, points in sorted(member_chains(member, on_faces), key=lambda chain: -chain.axis):
        level = (sheet.extent or bounds)[2 - axis + side] + side * 2.5 * sheet.text_height
        for first, last in pairwise(points):
            sheet.dimension(axis, first, last, level)
    top = (sheet.extent or bounds).bottom - 3 * sheet.text_height
    for number, line in enumerate(_title_lines(result, combination, units)):
        sheet.write("TEXT", line, (bounds.left, top - number * _LINE * sheet.text_height))
    return sheet.to_bytes()
