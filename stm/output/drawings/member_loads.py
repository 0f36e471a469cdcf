"""The loads and reactions in a member's elevation."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from stm.base.quantities import show, unit
from stm.output.drawings.labels import Labels
from stm.output.drawings.member_frame import Frame
from stm.output.drawings.style import GREY, INK
from stm.truss.analysis.loads import SUPPORT, WEIGHT, AppliedForce, LineLoad
from stm.truss.result import CombinationResult, MemberResult

_MAX_LABELLED_STEPS = 8
_MIN_DRAWN_FORCE = 50.0
"""An external force on a node is drawn only if it is larger than this, N."""


class _Step(NamedTuple):
    """A length of even load `w`, N/mm, on an edge at the height `y`. `side` is 1 above that edge and -1 below it."""

    start: float
    end: float
    y: float
    w: float
    side: int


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


def _vertical_forces(result: MemberResult, combination: CombinationResult) -> Iterator[_VerticalForce]:
    """The point loads and reactions. Those in the same place are added together."""
    concrete = result.basis.concrete
    by_place: dict[tuple[float, float, int], list[AppliedForce]] = defaultdict(list)
    for force in combination.forces:
        if force.has_plate or force.node:
            is_below = force.what == SUPPORT or force.is_hung
            by_place[force.x, force.y, -1 if is_below else 1].append(force)
    for (x, y, side), forces in by_place.items():
        upward = sum(force.Fy for force in forces)
        if abs(upward) > _MIN_DRAWN_FORCE:
            face_y = y + side * (concrete.reach((x, y), 0.0, side) if concrete.is_known else 0.0)
            yield _VerticalForce(x, face_y, upward, max(force.length for force in forces), side)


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
    totals: dict[tuple[float, float], float] = defaultdict(float)
    for force in combination.forces:
        totals[force.x, force.y] += force.Fx
    for (x, y), Fx in totals.items():
        if abs(Fx) > _MIN_DRAWN_FORCE:
            offsets = [(dx, dy) for dy in (0.12, -0.12, 0.3, -0.3) for dx in (-0.3, 0.3)]
            spots = [(x + dx * frame.inch, y + dy * frame.inch) for dx, dy in offsets]
            labels.place(f"{'→' if Fx > 0 else '←'} {abs(Fx) / unit('force', units).size:.0f}", spots)


def _distributed_loads(result: MemberResult, combination: CombinationResult) -> Iterator[list[_Step]]:
    """Each unbroken length of load on an edge, as its steps. A rectangular member's weight is shown on top."""
    is_drawn = result.member.is_drawn
    by_edge: dict[tuple[float, int], list[AppliedForce]] = defaultdict(list)
    for force in combination.forces:
        if not (force.has_plate or force.node or force.is_horizontal or (is_drawn and force.what == WEIGHT)):
            y = force.y if is_drawn or not force.is_hung else 0.0
            by_edge[y, -1 if force.is_hung else 1].append(force)
    for (y, side), forces in by_edge.items():
        line = LineLoad(forces)
        steps = [
            _Step(*ends, y, -w, side)
            for ends, w in zip(pairwise(line.xs.tolist()), line.intensities.tolist(), strict=True)
        ]
        yield from (list(run) for is_loaded, run in groupby(steps, lambda step: step.w != 0) if is_loaded)


def _label_steps(labels: Labels, steps: Sequence[_Step], frame: Frame, units: str) -> None:
    """Label each intensity, or only the highest and the lowest of a load that varies."""
    groups = [list(group) for _, group in groupby(steps, lambda step: round(step.w, 6))]
    if len(groups) > _MAX_LABELLED_STEPS:
        groups = [pick(groups, key=lambda group: group[0].w) for pick in (max, min)]
    fractions = [(row + fraction) / frame.rows for row in range(frame.rows) for fraction in (0.5, 0.3, 0.7, 0.15, 0.85)]
    for first, last in ((group[0], group[-1]) for group in groups):
        y = first.y + first.side * 0.19 * frame.inch
        xs = [first.start + fraction * (last.end - first.start) for fraction in fractions]
        xs += [xs[0] + side * 0.3 * frame.inch for side in (1, -1)]
        labels.place(show(first.w, "line load", units), [(x, y) for x in xs])


def _draw_distributed_loads(ax: Axes, labels: Labels, runs: Sequence[list[_Step]], frame: Frame, units: str) -> None:
    """Draw a hatched band for each, whose height follows its intensity."""
    heaviest = max((abs(step.w) for steps in runs for step in steps), default=0.0)
    for steps in runs:
        xs = [x for step in steps for x in (step.start, step.end)]
        ys = [
            step.y + step.side * (0.03 + 0.08 * abs(step.w) / heaviest) * frame.inch for step in steps for _ in range(2)
        ]
        ax.fill_between(xs, steps[0].y, ys, fc="white", ec=GREY, lw=0.5, hatch="||||", zorder=2)
        _label_steps(labels, steps, frame, units)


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
    for force in sorted(_vertical_forces(result, combination), key=lambda force: -abs(force.upward)):
        _draw_vertical_force(ax, labels, force, frame, units)
    _label_horizontal_forces(labels, combination, frame, units)
    _draw_distributed_loads(ax, labels, list(_distributed_loads(result, combination)), frame, units)
