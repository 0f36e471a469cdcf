"""The plates, loads and reactions in a member's elevation."""

from collections.abc import Sequence

from stm.base.quantities import show, unit
from stm.output.drawings.member.dimensions import EXTENSION, beyond_ends, dimension
from stm.output.drawings.member.paper import Fill, Label
from stm.output.drawings.member.rows import Row
from stm.output.drawings.style import GREY, INK
from stm.output.export.geometry.forces import MINIMUM_FORCE, PointForce, Step, load_band, stated_steps
from stm.output.export.geometry.shape import Bounds, along
from stm.output.export.geometry.space import Spot
from stm.output.export.geometry.wording import dimension_text, number_text
from stm.truss.schedule.placed import heading, left_of, moved

# Sizes on the paper, in inches.
_PLATE = 0.04
_ARROW = 0.26
_BAND = 0.085
_PLATE_DIMENSION = 0.145


def arrow_margins(forces: Sequence[PointForce], bounds: Bounds) -> tuple[float, float]:
    """Find the space that horizontal arrows may need beside a member.

    Args:
        forces: Its point loads and reactions.
        bounds: Its extent, mm.

    Returns:
        On its left and on its right, in inches.
    """
    xs = [force.point[0] for force in forces if abs(force.Fx) >= MINIMUM_FORCE or force.outward[0]]
    near = 0.15 * bounds.width
    left, right = (0.1 + (_ARROW + 0.1) * any(abs(x - end) < near for x in xs) for end in (bounds.left, bounds.right))
    return left, right


def draw_plates(row: Row, forces: Sequence[PointForce]) -> None:
    """Draw each plate, and a triangle for a support that has neither a plate nor a reaction.

    Args:
        row: One row of an elevation.
        forces: The point loads and reactions.
    """
    for force in forces:
        if force.plate:
            ends = force.plate_ends
            corners = [*ends, *(moved(end, force.outward, _PLATE * row.inch) for end in reversed(ends))]
        elif force.is_support and max(abs(force.Fx), abs(force.Fy)) < MINIMUM_FORCE:
            base = moved(force.point, force.outward, 0.1 * row.inch)
            corners = [force.point, *(moved(base, left_of(force.outward), side * 0.06 * row.inch) for side in (1, -1))]
        else:
            continue
        row.draw([corners], Fill(INK, z=6))
        row.paper.space.reserve([Bounds.of([row.scale(corner) for corner in corners])])


def plate_dimensions(row: Row, forces: Sequence[PointForce], units: str) -> list[Label]:
    """Draw a dimension line along each plate.

    Args:
        row: One row of an elevation.
        forces: The point loads and reactions.
        units: "si" or "us".

    Returns:
        The plates' lengths, to be written beside those lines.
    """
    labels = []
    for force in forces:
        if force.plate and row.holds(force.point[0]):
            ends = sorted(row.scale(end) for end in force.plate_ends)
            start, end = (moved(point, force.outward, _PLATE_DIMENSION) for point in ends)
            row.paper.draw([(point, moved(point, force.outward, _PLATE_DIMENSION + 0.02)) for point in ends], EXTENSION)
            label = dimension(row.paper, start, end, dimension_text(force.plate, units))
            anchors = [along(start, end, fraction) for fraction in (0.2, 0.8)]
            labels.append(label._replace(spots=beyond_ends(start, end), anchors=anchors))
    return labels


def draw_point_forces(row: Row, forces: Sequence[PointForce], units: str) -> list[Label]:
    """Draw the arrows of the point loads and reactions.

    Args:
        row: One row of an elevation.
        forces: The point loads and reactions.
        units: "si" or "us".

    Returns:
        Their values, to be written at the arrows' outer ends.
    """
    labels = []
    for force in (force for force in forces if row.holds(force.point[0])):
        for inner, outer, size in force.arrows(row.bounds.centre, (_PLATE + 0.01) * row.inch, _ARROW * row.inch):
            near = row.scale(inner)
            far = row.scale(outer)
            row.paper.arrow(*((near, far) if size > 0 else (far, near)))
            direction = heading(near, far)
            sideways = (abs(direction[1]), abs(direction[0]))
            tail = moved(far, direction, -0.035)
            spots: list[Spot] = [
                (moved(tail, sideways, side * 0.035), (side * sideways[0], side * sideways[1])) for side in (1, -1)
            ]
            spots.insert(0 if direction[0] else 2, (moved(far, direction, 0.005), direction))
            number = number_text(abs(size), "force", units)
            labels.append(Label([number + unit("force", units).suffix], spots, [moved(far, direction, 0.005)]))
    return labels


def draw_distributed_loads(row: Row, runs: Sequence[Sequence[Step]], units: str) -> list[Label]:
    """Draw a hatched band for each distributed load, whose height follows its intensity.

    Args:
        row: One row of an elevation.
        runs: Each unbroken length of load.
        units: "si" or "us".

    Returns:
        The intensities, to be written along the bands.
    """
    heaviest = max((abs(step.w) for run in runs for step in run), default=0.0)
    labels = []
    for run in runs:
        band = load_band(run, heaviest, _BAND * row.inch)
        row.draw([band], Fill("white", GREY, 0.4, "||||||", z=1.5), weight=0.5)
        for step, w in stated_steps(run):
            if step.start < row.end and step.end > row.start:
                y = load_band([step], heaviest, _BAND * row.inch)[1][1]
                start, end = row.part((step.start, y), (step.end, y))
                points = [along(start, end, fraction) for fraction in (0.5, 0.6, 0.4, 0.7, 0.3, 0.8, 0.2, 0.9, 0.1)]
                spots: list[Spot] = [((x, y + step.side * 0.01), (0, step.side)) for x, y in points]
                labels.append(Label([show(w, "line load", units)], spots, points[::4]))
    return labels
