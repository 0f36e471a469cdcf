"""The concrete and the reinforcement in a member's elevation."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import Polygon

from stm.member.validated import ChordBars, DrawnMember, RectangularMember, ValidMember
from stm.output.drawings.member_frame import Frame, concrete_outline
from stm.output.drawings.style import INK

_CONCRETE_FILL = "#f7f7f5"
_MIN_DRAWN_SPACING = 0.02
"""Web reinforcement is omitted if its bars would be no further apart than this on the figure, in inches."""


def _draw_web_reinforcement(ax: Axes, member: ValidMember, frame: Frame, concrete: Polygon) -> None:
    left = frame.left + member.cover
    right = frame.right - member.cover
    bottom = frame.bottom + member.cover
    top = frame.top - member.cover
    bars = []
    for start, end, stirrups in member.stirrup_zones.extents():
        if stirrups and stirrups.spacing * frame.scale > _MIN_DRAWN_SPACING:
            bars += [((x, bottom), (x, top)) for x in np.arange(max(start, left), min(end, right), stirrups.spacing)]
    if member.horizontal_bars and member.horizontal_bars.spacing * frame.scale > _MIN_DRAWN_SPACING:
        bars += [((left, y), (right, y)) for y in np.arange(bottom, top, member.horizontal_bars.spacing)[1:]]
    lines = ax.add_collection(LineCollection(bars, colors="#d4d7da", linewidths=0.4, zorder=1))
    lines.set_clip_path(concrete)


def _draw_chord_bars(ax: Axes, member: RectangularMember, chord: ChordBars, face_y: float, inward: int) -> None:
    """Draw one group of bars, and their anchorage. `inward` is 1 at the bottom face and -1 at the top."""
    y = face_y + inward * chord.centre
    ax.plot(chord.extent, [y, y], color=INK, lw=0.8, zorder=4)
    for x, end, is_cut, outward in zip(chord.extent, chord.ends, chord.is_cut, (-1, 1), strict=True):
        tick = inward * 0.03 * member.h
        xs, ys = {
            "hook": ([x, x], [y, y + inward * 0.2 * member.h]),
            "head": ([x, x], [y - chord.centre / 2, y + chord.centre / 2]),
            "plate": ([x, x], [y - chord.centre, y + chord.centre]),
            "continuous": ([x, x + outward * (member.cover + 0.1 * member.h)], [y, y]),
        }.get(end, ([x, x - outward * abs(tick) * is_cut], [y, y + tick * is_cut]))
        ax.plot(xs, ys, color=INK, lw=2.2 if end in ("head", "plate") else 0.8, solid_capstyle="butt", zorder=4)


def draw_concrete(ax: Axes, member: ValidMember, frame: Frame) -> Polygon | None:
    """Draw a member's concrete, with its openings and reinforcement.

    Args:
        ax: One row of the elevation.
        member: The member to draw.
        frame: Its position and scale.

    Returns:
        The concrete's shape, to clip other shapes to. If the member has no outline, nothing is drawn and it is None.
    """
    outline = concrete_outline(member)
    if not outline:
        return None
    concrete = Polygon(outline, fc=_CONCRETE_FILL, ec="none", zorder=0)
    ax.add_patch(concrete)
    ax.add_patch(Polygon(outline, fill=False, ec=INK, lw=1.1, zorder=6))
    openings = [np.array(corners) for corners in member.openings] if isinstance(member, DrawnMember) else []
    ax.add_collection(PolyCollection(openings, fc="white", ec=INK, lw=1.1, zorder=1.5))
    _draw_web_reinforcement(ax, member, frame, concrete)
    if isinstance(member, RectangularMember):
        for face, face_y, inward in (("bottom", 0.0, 1), ("top", member.h, -1)):
            for group in member.chords[face]:
                _draw_chord_bars(ax, member, group, face_y, inward)
    return concrete
