"""The loads and reactions in a member's elevation."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from stm.base.quantities import show, unit
from stm.member.validated import DrawnMember, PointLoad
from stm.output.drawings.labels import Labels
from stm.output.drawings.member_frame import Frame
from stm.output.drawings.style import GREY, INK
from stm.truss.result import CombinationResult, MemberResult

_MIN_DRAWN_FORCE = 50.0
"""An external force on a node is drawn only if it is larger than this, N."""


class _VerticalForce(NamedTuple):
    """A point load or a reaction on a face of the member.

    Args:
        x, y: Where it meets the face, mm.
        upward: Its value, N.
        plate: The length of its plate, mm.
        side: 1 if it is drawn above the face, and -1 if below.
    """

    x: float
    y: float
    upward: float
    plate: float
    side: int


def _vertical_forces(result: MemberResult, combination: CombinationResult, frame: Frame) -> Iterator[_VerticalForce]:
    member = result.basis.member
    if isinstance(member, DrawnMember):
        supported_ids = {support.node for support in member.supports}
        plates_by_id = {support.node: support.plate for support in member.supports}
        plates_by_id |= {load.node: load.plate for load in member.loads}
        for node in combination.nodes:
            if abs(node.Fy) > _MIN_DRAWN_FORCE:
                side = -1 if node.id in supported_ids else 1
                concrete = result.basis.concrete
                face_y = node.y + side * (concrete.reach(node.point, 0.0, side) if concrete.is_known else 0.0)
                yield _VerticalForce(node.x, face_y, node.Fy, plates_by_id.get(node.id) or 0.0, side)
    elif combination.loading:
        plates_by_x = {load.x: load.plate for load in member.loads if isinstance(load, PointLoad)}
        for point in combination.loading.points:
            yield _VerticalForce(point.x, frame.top, -point.load, plates_by_x[point.x], 1)
        for support, reaction in zip(member.supports, combination.reactions, strict=True):
            yield _VerticalForce(reaction.x, frame.bottom, reaction.R, support.plate, -1)


def _draw_vertical_force(ax: Axes, labels: Labels, force: _VerticalForce, frame: Frame, units: str) -> None:
    """Draw a force's plate, its arrow and its value."""
    inch = frame.inch

    def y_at(inches_from_face: float) -> float:
        return force.y + force.side * inches_from_face * inch

    left = force.x - force.plate / 2
    right = force.x + force.plate / 2
    plate_corners = [(left, force.y), (right, force.y), (right, y_at(0.04)), (left, y_at(0.04))]
    ax.add_patch(Polygon(plate_corners, color=INK, lw=0, zorder=6))
    arrow_bottom, arrow_top = sorted((y_at(0.05), y_at(0.33)))
    ax.arrow(
        force.x,
        arrow_bottom if force.upward > 0 else arrow_top,
        0,
        math.copysign(arrow_top - arrow_bottom, force.upward),
        width=0.008 * inch,
        head_width=0.06 * inch,
        head_length=0.08 * inch,
        length_includes_head=True,
        color=INK,
        lw=0.3,
        zorder=7,
    )
    unit_size = unit("force", units).size
    digits = ".0f" if abs(force.upward) > 20 * unit_size else ".1f"
    distances = (0.4, 0.52) if force.side > 0 else (0.4,)  # Below the member, the dimension line takes the second spot.
    labels.place(f"{abs(force.upward) / unit_size:{digits}}", [(force.x, y_at(distance)) for distance in distances])


def _label_horizontal_forces(labels: Labels, combination: CombinationResult, frame: Frame, units: str) -> None:
    for node in combination.nodes:
        if abs(node.Fx) > _MIN_DRAWN_FORCE:
            arrow = "→" if node.Fx > 0 else "←"
            spots = [
                (node.x + dx * frame.inch, node.y + dy * frame.inch) for dy in (0.12, -0.12) for dx in (-0.25, 0.25)
            ]
            labels.place(f"{arrow} {abs(node.Fx) / unit('force', units).size:.0f}", spots)


def _draw_uniform_loads(ax: Axes, labels: Labels, combination: CombinationResult, frame: Frame, units: str) -> None:
    """Draw a hatched band, with the total load on it, for each length over which that total is constant."""
    loads = combination.loading.uniforms if combination.loading else []
    boundaries = sorted({x for load in loads for x in (load.start, load.end)})
    band_top = frame.top + 0.1 * frame.inch
    label_y = frame.top + 0.19 * frame.inch
    fractions = [(row + fraction) / frame.rows for row in range(frame.rows) for fraction in (0.5, 0.3, 0.7, 0.15, 0.85)]
    for start, end in pairwise(boundaries):
        if w := sum(load.w for load in loads if load.start < (start + end) / 2 < load.end):
            ax.fill_between([start, end], frame.top, band_top, fc="white", ec=GREY, lw=0.5, hatch="||||", zorder=1)
            spots = [(start + fraction * (end - start), label_y) for fraction in fractions]
            labels.place(show(w, "line load", units), spots)


def draw_loads(
    ax: Axes, labels: Labels, result: MemberResult, combination: CombinationResult, frame: Frame, units: str
) -> None:
    """Draw and label the factored loads and the reactions. The largest vertical forces are labelled first.

    Args:
        ax: One row of the elevation.
        labels: That row's labels.
        result: The checked member.
        combination: The load combination to draw.
        frame: The member's position and scale.
        units: "si" or "us".
    """
    for force in sorted(_vertical_forces(result, combination, frame), key=lambda force: -abs(force.upward)):
        _draw_vertical_force(ax, labels, force, frame, units)
    _label_horizontal_forces(labels, combination, frame, units)
    _draw_uniform_loads(ax, labels, combination, frame, units)
