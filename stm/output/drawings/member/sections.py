"""Cross-sections through a member's reinforcement, with the marks of its schedule."""

from collections.abc import Sequence

import shapely

from stm.output.drawings.member.cuts import CutBars, cut_bars
from stm.output.drawings.member.dimensions import draw_chain
from stm.output.drawings.member.lettering import NOTE, PLAIN
from stm.output.drawings.member.paper import BUBBLE, Fill, Label, Paper, Pen, Scale
from stm.output.drawings.member.rows import CONCRETE, EDGE, Row
from stm.output.drawings.style import BLUE, GREEN, INK, ORANGE, RED
from stm.output.export.geometry.dimensions import Chain
from stm.output.export.geometry.shape import Bounds
from stm.output.export.geometry.wording import dimension_text
from stm.truss.analysis.truss import Point
from stm.truss.result import MemberResult

COLOURS = {"main": RED, "trimming": ORANGE, "link": BLUE, "extra link": INK, "web": GREEN}
"""By the kind of bar."""
SECTION_NAMES = "ABC"
_MAX_WIDTH = 1.7
_LEFT = 0.25
_RIGHT = 0.6
"""The space beside a section for its dimensions and for its marks, in inches."""


def _draw_cut(row: Row, cut: CutBars) -> Point:
    """Draw some bars in a section, and return the point on the paper for their leader."""
    bars = cut.bars
    d_b = bars.stock.diameter
    colour = COLOURS[bars.kind]
    pen = Pen(colour, max(72 * d_b / row.inch, 0.6), z=3)
    for legs in bars.across:
        if cut.top == cut.bottom and len(legs) == 1:
            row.paper.circles([row.scale((legs[0], cut.top))], max(d_b / 2 / row.inch, 0.011), Fill(colour, z=5))
        elif cut.top == cut.bottom or len(legs) == 1:
            row.draw([((legs[0], cut.bottom), (legs[-1], cut.top))], pen)
        else:
            link = Bounds(legs[0], cut.bottom + d_b / 2, legs[1], cut.top - d_b / 2)
            radius = max(min(bars.shape.radius + d_b / 2, 0.49 * link.width, 0.49 * link.height), 1e-3)
            row.draw([shapely.box(*link.grown(-radius, -radius)).buffer(radius, quad_segs=4).exterior.coords[:]], pen)
    share = 0.3 + 0.4 * (cut.mark * 0.382 % 1)
    return row.scale((max(map(max, bars.across)), cut.bottom + share * (cut.top - cut.bottom)))


def _section(result: MemberResult, name: str, x: float, inches: float, units: str) -> Paper:
    b = result.basis.member.b
    pieces = result.basis.concrete.section(x) or ((0.0, 1.0),)
    bounds = Bounds(0.0, pieces[0][0], b, pieces[-1][1])
    row = Row(bounds, 0.0, b, Scale((0.0, bounds.bottom), (_LEFT, 0.0), inches), _LEFT + b * inches + _RIGHT)
    paper = row.paper
    paper.scale = None
    boxes = [Bounds(0.0, bottom, b, top).corners for bottom, top in pieces]
    row.draw(boxes, CONCRETE)
    row.draw([(*corners, *corners[:2]) for corners in boxes], EDGE)
    points: dict[tuple[int, str], list[Point]] = {}
    for cut in cut_bars(result.schedule, x):
        if any(bottom <= (cut.bottom + cut.top) / 2 <= top for bottom, top in pieces):
            points.setdefault((cut.mark, cut.bars.kind), []).append(_draw_cut(row, cut))
    paper.space.left = _LEFT + b * inches + BUBBLE / 2
    paper.label(
        [
            Label([str(mark)], (), alike[len(alike) // 2 :][:3], ring=COLOURS[kind])
            for (mark, kind), alike in points.items()
        ]
    )
    paper.space.left = 0.0
    ys = [y for piece in pieces for y in piece]
    heights = [dimension_text(top - bottom, units) for bottom, top in zip(ys, ys[1:], strict=False)]  # noqa: RUF007
    draw_chain(row, Chain(1, -1, tuple((0.0, y) for y in ys)), heights)
    draw_chain(row, Chain(0, -1, bounds.corners[:2]), [dimension_text(b, units)])
    middle = max(_LEFT + b * inches / 2, 0.42)
    paper.write(f"Section {name}", (middle, paper.extent.bottom - 0.09), PLAIN)
    paper.write(f"x = {dimension_text(x, units)}", (middle, paper.extent.bottom - 0.065), NOTE)
    return paper


def draw_sections(result: MemberResult, places: Sequence[float], height: float, units: str) -> Paper:
    """Draw the sections side by side, to one scale.

    Args:
        result: The checked member.
        places: The x of each section, mm.
        height: Of the highest on the paper, in inches.
        units: "si" or "us".

    Returns:
        The sections, on a paper that is as wide as they are.
    """
    sections = [result.basis.concrete.section(x) or ((0.0, 1.0),) for x in places]
    highest = max((pieces[-1][1] - pieces[0][0] for pieces in sections), default=1.0)
    inches = min(height / highest, _MAX_WIDTH / result.basis.member.b)
    paper = Paper(0.0)
    for name, x in zip(SECTION_NAMES, places, strict=False):
        section = _section(result, name, x, inches, units)
        paper.paste(section, paper.width, 0.0)
        paper.width += section.extent.right + 0.08
    return paper
