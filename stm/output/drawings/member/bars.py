"""A member's reinforcement in elevation and in section, with the marks of its schedule."""

import math
from collections.abc import Sequence
from itertools import pairwise

from stm.output.drawings.member.cuts import section_places
from stm.output.drawings.member.dimensions import draw_chain, draw_chains, keep_clear, side_margins
from stm.output.drawings.member.lettering import NOTE, PLAIN
from stm.output.drawings.member.loads import draw_plates
from stm.output.drawings.member.notes import mark_details
from stm.output.drawings.member.paper import BUBBLE, MARGIN, WIDTH, Fill, Label, Paper, Pen
from stm.output.drawings.member.rows import Row, row_ends, rows_of
from stm.output.drawings.member.sections import COLOURS, SECTION_NAMES, draw_sections
from stm.output.drawings.style import BLUE, GREEN, GREY, INK
from stm.output.export.geometry.dimensions import Chain, member_chains
from stm.output.export.geometry.forces import point_forces
from stm.output.export.geometry.marks import leader_points
from stm.output.export.geometry.shape import Bounds, bounds_of, concrete_outline
from stm.output.export.geometry.wording import dimension_text, length_words
from stm.output.text.schedule import total_line
from stm.output.text.terminal import safe, shortened
from stm.truss.result import MemberResult
from stm.truss.schedule.table import ScheduleRow
from stm.truss.schedule.web import Core, stirrup_zones

_ROW_ASPECT_RATIO = 12.0
_LARGE_ROW_ASPECT_RATIO = 9.0
_MAX_ROWS = 6
_MAX_BESIDE = 1.75
"""Sections that are no wider than this stand beside the elevation even if it has to shrink for them, in inches."""
_WEB_COLOURS = {"link": BLUE + "80", "web": GREEN + "80"}


def _draw_bars(row: Row, schedule: Sequence[ScheduleRow]) -> list[Label]:
    """Draw the bars, and return a mark for each use of each row of the schedule."""
    labels = []
    for entry in schedule:
        for bars in entry.placed:
            is_web = bars.kind in _WEB_COLOURS
            width = max(72 * bars.stock.diameter / row.inch, 0.4 if is_web else 0.8)
            pen = Pen(_WEB_COLOURS.get(bars.kind, COLOURS[bars.kind]), width, z=2 if is_web else 4)
            row.draw(bars.paths, pen, weight=0.0 if is_web else 2.0)
            heads = [Bounds.of([point]).grown(0.028 * row.inch, 0.028 * row.inch).corners for point in bars.fittings]
            row.draw(heads, Fill(INK, z=5))
        for bars, points in leader_points(entry, row.start, row.end):
            labels.append(Label([str(entry.mark)], (), [row.scale(point) for point in points], ring=COLOURS[bars.kind]))
    return labels


def _draw_section_lines(row: Row, places: Sequence[float]) -> list[Label]:
    labels = []
    for name, x in zip(SECTION_NAMES, places, strict=False):
        if row.holds(x):
            ends = [(x, row.bounds.bottom - 0.06 * row.inch), (x, row.bounds.top + 0.1 * row.inch)]
            row.draw([ends], Pen(GREY, 0.7, (8, 2, 1, 2), z=6), weight=0.8)
            top = row.scale(ends[1])
            labels.append(Label([name], [(top, (dx, 1)) for dx in (0, 1, -1)], [top], PLAIN._replace(bold=True)))
    return labels


def _draw_stirrup_zones(row: Row, result: MemberResult, units: str) -> None:
    """A chain with the length and the stirrups of each zone."""
    basis = result.basis
    zones = stirrup_zones(basis, Core(basis)) if basis.concrete.is_known else []
    texts = {
        (start, end): f"Stirrups {shortened(safe(bars.text), 40)} over {dimension_text(end - start, units)}"
        for start, end, bars in zones
    }
    for (start, end), text in texts.items():
        if NOTE.measure(text)[0] * row.inch > end - start:
            texts[start, end] = text.removeprefix("Stirrups ")
    if xs := sorted({x for ends in texts for x in ends}):
        chain = Chain(0, -1, tuple((x, row.bounds.bottom) for x in xs))
        draw_chain(row, chain, [texts.get(ends, "") for ends in pairwise(xs)])


def _key(schedule: Sequence[ScheduleRow], is_full: bool) -> Paper:
    """The marks in as many columns as fit."""
    paper = Paper()
    texts = [
        shortened(safe(f"{row.count} × {row.size}{f', {row.shape}' * is_full}: {row.use}"), 90) for row in schedule
    ]
    columns = len(texts)
    sizes = [NOTE.measure(text)[0] + 2 * BUBBLE + 0.1 for text in texts]
    while columns > 1 and sum(max(sizes[column::columns]) for column in range(columns)) > WIDTH - MARGIN:
        columns -= 1
    for index, (row, text) in enumerate(zip(schedule, texts, strict=True)):
        x = MARGIN + BUBBLE + sum(max(sizes[column::columns]) for column in range(index % columns))
        y = -(index // columns) * 2.2 * BUBBLE
        paper.bubble(str(row.mark), (x, y), COLOURS[row.placed[0].kind])
        paper.write(text, (x + BUBBLE + 0.03, y), NOTE, "left")
    return paper


def draw_reinforcement(result: MemberResult, units: str, is_large: bool, with_key: bool = True) -> Paper:
    """Draw the view, which is the same for every load combination.

    Args:
        result: The checked member.
        units: "si" or "us".
        is_large: Whether it has a page to itself. The key then gives the bars' shapes too.
        with_key: Whether to list the marks.

    Returns:
        The elevation, with the sections beside it or below it.
    """
    member = result.basis.member
    places = section_places(result)
    supports = point_forces(result.basis, result.leading)
    supports = [force._replace(Fx=0.0, Fy=0.0) for force in supports if force.is_support]
    chains = member_chains(member, supports, with_loads=False)
    bounds = bounds_of(member)
    if not concrete_outline(member):
        points = [point for row in result.schedule for bars in row.placed for path in bars.paths for point in path]
        bounds = Bounds.of([*bounds.corners, *points])
    aspect = _LARGE_ROW_ASPECT_RATIO if is_large else _ROW_ASPECT_RATIO
    count = min(math.ceil(bounds.width / bounds.height / aspect), _MAX_ROWS) if places else 1
    left, right = (margin + 0.15 for margin in side_margins(chains))
    height = 4.0 if is_large else 2.6
    sections = draw_sections(result, places, 2.6 if is_large else 1.6, units)
    natural_width = height * bounds.width / bounds.height + left + right
    is_beside = count == 1 and sections.width <= max(WIDTH - natural_width, 0.0 if is_large else _MAX_BESIDE)
    width = WIDTH - sections.width * is_beside
    paper = Paper()
    for row in rows_of(bounds, row_ends(bounds, count, places), (left, right), height, width):
        row.draw_concrete(member)
        keep_clear(row, chains)
        draw_plates(row, supports)
        row.paper.label(
            [*_draw_section_lines(row, places), *mark_details(row, result), *_draw_bars(row, result.schedule)]
        )
        _draw_stirrup_zones(row, result, units)
        draw_chains(row, chains, units)
        paper.append(row.paper, gap=0.15)
    if places and is_beside:
        paper.paste(sections, width, paper.extent.centre[1] - sections.extent.centre[1])
    elif places:
        paper.paste(sections, (WIDTH - sections.width) / 2, paper.extent.bottom - 0.15 - sections.extent.top)
    if with_key and result.schedule:
        paper.append(_key(result.schedule, is_large))
    paper.paragraph(f"{total_line(result, units)} Dimensions in {length_words(units)}.", gap=0.04)
    return paper
