"""Dimension lines, with their ticks and extension lines."""

from collections.abc import Sequence
from itertools import pairwise

from stm.output.drawings.member.lettering import NOTE
from stm.output.drawings.member.paper import MARGIN, Label, Paper, Pen
from stm.output.drawings.member.rows import Row
from stm.output.export.geometry.dimensions import Chain
from stm.output.export.geometry.shape import Bounds, along
from stm.output.export.geometry.space import Spot
from stm.output.export.geometry.wording import dimension_text
from stm.truss.analysis.truss import Point
from stm.truss.schedule.placed import heading, moved

EXTENSION = Pen("#a9aeb5", 0.35, z=1)
_LINE = Pen(NOTE.colour, 0.4, z=6)
_TICK = Pen(NOTE.colour, 0.9, z=6)
_TICK_SIZE = 0.022
_CLEARANCE = 0.035
_PITCH = NOTE.line_height + _CLEARANCE + _TICK_SIZE + 0.01
"""From one chain to the next, in inches."""
_MAX_CHAINS = 10
"""No more space than for this many chains is left beside a member."""


def dimension(paper: Paper, start: Point, end: Point, text: str, ticks: tuple[bool, bool] = (True, True)) -> Label:
    """Draw a horizontal or vertical dimension line.

    Args:
        paper: The drawing.
        start, end: Its ends on the paper.
        text: What it measures.
        ticks: Whether each end has a tick. An end at which a row breaks off has none.

    Returns:
        Its text, which goes above the line or to its left if it fits there, and otherwise as near as it can.
    """
    is_vertical = abs(end[1] - start[1]) > abs(end[0] - start[0])
    tick_ends = [point for point, has_tick in zip((start, end), ticks, strict=True) if has_tick]
    paper.draw([(start, end)], _LINE)
    paper.draw([[moved(point, (1, 1), side * _TICK_SIZE) for side in (-1, 1)] for point in tick_ends], _TICK)
    paper.space.avoid([(start, end)], 1.5)
    side: Point = (-1, 0) if is_vertical else (0, 1)
    middle = along(start, end, 0.5)
    spots: list[Spot] = [
        (moved(along(start, end, fraction), side, sign * 0.008), (sign * side[0], sign * side[1]))
        for sign in (1, -1)
        for fraction in (0.5, 0.35, 0.65)
    ]
    return Label([text], spots, [middle], NOTE._replace(vertical=is_vertical))


def beyond_ends(start: Point, end: Point) -> list[Spot]:
    """List the places for the text of a short dimension that stands alone.

    Args:
        start, end: The ends of its line.

    Returns:
        A spot in line with it, beyond each end.
    """
    pairs = ((start, end), (end, start))
    return [(moved(last, heading(first, last), 0.03), heading(first, last)) for first, last in pairs]


def side_margins(chains: Sequence[Chain]) -> tuple[float, float]:
    """Find the space that the vertical chains need.

    Args:
        chains: All of a member's chains.

    Returns:
        On its left and on its right, in inches.
    """
    left, right = (sum(chain.axis == 1 and chain.side == side for chain in chains) for side in (-1, 1))
    return MARGIN + 0.02 + _PITCH * min(left, _MAX_CHAINS), MARGIN + 0.02 + _PITCH * min(right, _MAX_CHAINS)


def keep_clear(row: Row, chains: Sequence[Chain]) -> None:
    """Keep the labels out of the side margins and off the extension lines, until the chains are drawn.

    Args:
        row: One row of an elevation.
        chains: The member's chains.
    """
    space = row.paper.space
    left, right = side_margins(chains)
    space.left = left
    space.right = row.paper.width - right
    for axis, side, points in chains:
        outward = (side * axis, side * (1 - axis))
        space.avoid([(row.scale(point), moved(row.scale(point), outward, 9.0)) for point in points], 0.15)


def draw_chain(row: Row, chain: Chain, texts: Sequence[str]) -> None:
    """Draw one chain, outside all that the row holds so far.

    Args:
        row: One row of an elevation.
        chain: The chain.
        texts: Of its dimensions, in order. One that has an empty text is a gap in the chain.
    """
    paper = row.paper
    axis, side, points = chain
    level = paper.extent[1 - axis + (side + 1)] + side * _CLEARANCE
    if (axis, side) in ((0, -1), (1, 1)):  # The text stands between the line and the member.
        level += side * NOTE.line_height
    if axis:
        level = min(max(level, MARGIN), paper.width - MARGIN)

    def on_line(point: Point) -> Point:
        return (level, point[1]) if axis else (point[0], level)

    outward = (side * axis, side * (1 - axis))
    for point in points:
        if axis or row.holds(point[0]):
            start = row.scale(point)
            paper.draw([(moved(start, outward, 0.03), moved(on_line(start), outward, _TICK_SIZE))], EXTENSION)
    labels = []
    for (first, last), text in zip(pairwise(points), texts, strict=True):
        start, end = map(on_line, (row.scale(first), row.scale(last)) if axis else row.part(first, last))
        is_shown = axis or (first[0] < row.end and last[0] > row.start)
        if text and is_shown:
            ticks = (True, True) if axis else (row.holds(first[0]), row.holds(last[0]))
            labels.append((end[axis] - start[axis], dimension(paper, start, end, text, ticks)))
            paper.space.reserve([Bounds.of([start, end])])
    paper.label([label for _, label in sorted(labels, key=lambda pair: -pair[0])])


def draw_chains(row: Row, chains: Sequence[Chain], units: str) -> None:
    """Dimension one row of an elevation. This comes last, so that the chains lie outside everything else.

    Args:
        row: The row. Of several, the end ones have the heights, and the first has the overall length.
        chains: The member's chains.
        units: "si" or "us".
    """
    row.paper.space.left = MARGIN
    row.paper.space.right = row.paper.width - MARGIN
    for chain in sorted(chains, key=lambda chain: -chain.axis):
        texts = [dimension_text(last[chain.axis] - first[chain.axis], units) for first, last in pairwise(chain.points)]
        if chain.axis:
            if row.holds(row.bounds.right if chain.side > 0 else row.bounds.left):
                draw_chain(row, chain, texts)
        elif row.is_whole or not chain.is_overall:
            draw_chain(row, chain, texts)
        elif row.holds(row.bounds.left):
            draw_chain(row, chain, [f"{texts[0]} overall"])
