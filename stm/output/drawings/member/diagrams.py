"""The shear and moment diagrams of the factored loads, under a small elevation."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from stm.base.quantities import show, unit
from stm.member.validated import DrawnMember, RectangularMember, ValidMember
from stm.output.drawings.member import loads
from stm.output.drawings.member.dimensions import EXTENSION
from stm.output.drawings.member.lettering import FAILED, NOTE, PLAIN
from stm.output.drawings.member.paper import WIDTH, Fill, Label, Paper, Pen
from stm.output.drawings.member.rows import Row, row_ends, rows_of
from stm.output.drawings.member.truss import draw_unsolved_truss
from stm.output.drawings.style import BLUE, GREY, INK
from stm.output.export.geometry.forces import (
    MINIMUM_FORCE,
    PointForce,
    Step,
    distributed_loads,
    forces_as_given,
    point_forces,
)
from stm.output.export.geometry.shape import Bounds, bounds_of
from stm.output.export.geometry.space import Spot
from stm.output.export.geometry.wording import dimension_text, length_words, number_text
from stm.truss.analysis.loads import SUPPORT, AppliedForce, Diagrams
from stm.truss.result import CombinationResult, MemberResult

_BESIDE = 1e-4
"""The diagrams are worked out this far to each side of a force, where they may jump, mm."""
_SLIGHT = 0.02
"""A peak with less than this fraction of a diagram's maximum is not labelled."""
_FORCES_IN_A_ROW = 14
_MARGINS = (0.75, 0.45)


class Curve(NamedTuple):
    """A shear or moment diagram.

    Args:
        xs: From left to right, mm. They include every jump, kink and peak.
        values: The shear, N, or the moment, N mm, at each.
    """

    xs: np.ndarray
    values: np.ndarray

    def peaks(self) -> list[tuple[float, float]]:
        """The x and the value of the maximum in each length that has one sign. A level peak is given at its middle."""
        maximum = abs(self.values).max()
        if maximum < MINIMUM_FORCE:
            return []
        signs = np.sign(self.values) * (abs(self.values) > 1e-6 * maximum)
        peaks = []
        for _, indices in groupby(range(len(signs)), signs.__getitem__):
            part = list(indices)
            sizes = abs(self.values[part])
            if sizes.max() >= _SLIGHT * maximum:
                is_level = np.append(sizes >= sizes.max() * (1 - 1e-12), False)
                first = int(is_level.argmax())
                last = first + int(is_level[first:].argmin()) - 1
                peaks.append((float(self.xs[part[first]] + self.xs[part[last]]) / 2, float(self.values[part[first]])))
        return peaks


def shear_and_moment(forces: Sequence[AppliedForce], bounds: Bounds) -> tuple[Curve, Curve]:
    """Work out the diagrams. A plate spreads its force evenly, as in the checks.

    Args:
        forces: The loads and the reactions.
        bounds: The member's extent, mm.

    Returns:
        The net upward force to the left of each section, and the sagging moment about the member's mid-height.
    """
    diagrams = Diagrams(forces)
    edges = np.array([bounds.left, bounds.right, *(x for force in forces for x in force.extent)])
    xs = np.unique([*(edges - _BESIDE), *(edges + _BESIDE), *np.linspace(bounds.left, bounds.right, 120)])
    V = diagrams.shear(xs)
    crossing = np.flatnonzero(V[:-1] * V[1:] < 0)
    zeros = xs[crossing] + np.diff(xs)[crossing] * V[crossing] / (V[crossing] - V[crossing + 1])
    xs = np.unique([*xs, *zeros[np.diff(xs)[crossing] > 3 * _BESIDE]])
    return Curve(xs, diagrams.shear(xs)), Curve(xs, diagrams.moment(xs, np.full_like(xs, bounds.centre[1])))


def _draw_curve(row: Row, curve: Curve, kind: str, height: float, guides: Sequence[float], units: str) -> Paper:
    """One row of a diagram. A moment is drawn on the side that is in tension."""
    is_moment = kind == "moment"
    paper = Paper()
    extent = max(curve.values.max(), 0.0) - min(curve.values.min(), 0.0)
    inches = (-height if is_moment else height) / extent if extent >= MINIMUM_FORCE else 0.0
    xs = np.unique([*curve.xs, *(x for x in (row.start, row.end) if math.isfinite(x))])
    xs = xs[(row.start <= xs) & (xs <= row.end)]
    ys = np.interp(xs, *curve) * inches
    points = [(row.scale((x, 0.0))[0], y) for x, y in zip(xs.tolist(), ys.tolist(), strict=True)]
    axis = [(points[0][0], 0.0), (points[-1][0], 0.0)]
    colour, tint = ("#b06f00", "#fbebc8") if is_moment else (BLUE, "#dcebf5")
    paper.draw([(axis[0], *points, axis[1])], Fill(tint, z=0))
    paper.draw([points], Pen(colour, 1.0))
    paper.draw([axis], Pen(INK, 0.6))
    paper.draw([[(row.scale((x, 0.0))[0], y) for y in (ys.min(), ys.max())] for x in guides if row.holds(x)], EXTENSION)
    paper.space.avoid([points], 0.3)
    paper.space.avoid([axis], 0.5)
    name = f"{'Moment' if is_moment else 'Shear'}\n{unit(kind, units).label}"
    paper.write(name, (max(axis[0][0] - 0.12, _MARGINS[0] - 0.15), 0.0), PLAIN, "right")
    labels = []
    peaks = sorted(curve.peaks(), key=lambda peak: -abs(peak[1]))
    for x, value in peaks:
        if row.holds(x):
            point = (row.scale((x, 0.0))[0], value * inches)
            paper.circles([point], 0.018, Fill(colour, z=6))
            up = math.copysign(1, point[1])
            text = number_text(value, kind, units, signed=True)
            text += f" at x = {dimension_text(x, units)}" * is_moment
            forms = [text, text.replace(" at ", "\n")]
            spots: list[Spot] = [((point[0], point[1] + up * 0.02), (dx, up)) for dx in (0, 1, -1)]
            labels.append(Label(forms[::-1] if len(peaks) > 4 else forms, spots, [point]))
    paper.label(labels)
    return paper


def _draw_elevation(
    row: Row, member: ValidMember, forces: Sequence[PointForce], runs: Sequence[Sequence[Step]], units: str
) -> None:
    row.draw_concrete(member)
    loads.draw_plates(row, forces)
    labels = loads.draw_point_forces(row, forces, units) + loads.draw_distributed_loads(row, runs, units)
    if isinstance(member, DrawnMember) and not member.outline:
        labels += draw_unsolved_truss(row, member)
    row.paper.label(labels)


def draw_diagrams(result: MemberResult, combination: CombinationResult, units: str, is_large: bool) -> Paper:
    """Draw the view.

    Args:
        result: The checked member.
        combination: The load combination.
        units: "si" or "us".
        is_large: Whether it has a page to itself.

    Returns:
        The elevation with its loads, and the two diagrams in line with it. A member with many loads has several rows.
    """
    member = result.basis.member
    bounds = bounds_of(member)
    forces = forces_as_given(result.basis, combination)
    on_faces = point_forces(result.basis, combination)
    runs = distributed_loads(result.basis, combination)
    has_reactions = any(force.what == SUPPORT for force in forces)
    has_thrust = any(abs(force.Fx) >= MINIMUM_FORCE for force in forces)
    curves = dict(zip(("force", "moment"), shear_and_moment(forces, bounds), strict=True)) if has_reactions else {}
    count = min(math.ceil(len(on_faces) / _FORCES_IN_A_ROW), math.ceil(bounds.width / bounds.height / 4)) or 1
    xs = [force.point[0] for force in on_faces]
    ends = row_ends(bounds, count, xs)
    # A tall member may be higher, since the diagrams are no wider than its elevation.
    height = min(max(3.0 * bounds.height / bounds.width, 0.85), 1.8) * (1.4 if is_large else 1.0)
    is_flattened = False
    if isinstance(member, RectangularMember):
        flattened = (0.8 if is_large else 0.3) * bounds.width / count / (WIDTH - sum(_MARGINS))
        if is_flattened := flattened < member.h:
            on_faces = [force._replace(point=(force.point[0], flattened * bool(force.point[1]))) for force in on_faces]
            runs = [[step._replace(y=flattened * bool(step.y)) for step in run] for run in runs]
            member = replace(member, h=flattened)
    paper = Paper()
    for row in rows_of(bounds_of(member), ends, _MARGINS, height):
        _draw_elevation(row, member, on_faces, runs, units)
        if has_thrust:
            axis = [(x, row.bounds.centre[1]) for x in (bounds.left, bounds.right)]
            row.draw([axis], Pen(GREY, 0.5, (10, 3, 2, 3)))
        paper.append(row.paper, gap=0.2)
        for kind, curve in curves.items():
            paper.append(_draw_curve(row, curve, kind, 1.2 if is_large else 0.5, xs, units), gap=0.04)
    if not has_reactions:
        paper.paragraph("No truss is in equilibrium, so the reactions and the diagrams are not known.", FAILED, 0.08)
        return paper
    note = f"Sagging is positive. Each plate spreads its force evenly. x is in {length_words(units)}."
    note += " The self-weight is included." * member.self_weight
    note += " The height is not to scale." * is_flattened
    note += f" Moments are about the axis at y = {show(bounds.centre[1], 'length', units)}." * has_thrust
    paper.paragraph(note, NOTE, gap=0.05)
    return paper
