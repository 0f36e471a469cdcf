"""A distributed load on a drawn outline: its pressure, and the concrete that spans past an opening to carry it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from stm.base.maths import Area, Force, Length, Moment, Number, Stress
from stm.base.notices import say
from stm.base.steps import formula
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import cited
from stm.truss.analysis.concrete import Outline
from stm.truss.analysis.loads import LOAD, SUPPORT, AppliedForce, Diagrams, LineLoad
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.formulas import EQUILIBRIUM
from stm.truss.checks.nodes import resistance
from stm.truss.checks.sections import place
from stm.truss.field.stress_field import StressField

_WINDOW = 100.0
"""The pressure is a mean over this length, or over the load's own if that is shorter, mm."""


@formula
def _strip_moment(f_tie: Stress, n: Number, A_h: Area, h_strip: Length) -> Moment:
    """Moment that the n layers of horizontal web bars in the lower half of the strip resist."""
    return f_tie * n * A_h * h_strip / 2


@formula
def _strip_shear(f_tie: Stress, A_v: Area) -> Force:
    """Shear that the stirrups carry across a plane at 45°."""
    return f_tie * A_v


def _bearing_check(field: StressField, loads: Sequence[AppliedForce]) -> MemberCheck:
    basis = field.basis
    line = LineLoad(loads)
    left = min(load.extent[0] for load in loads)
    right = max(load.extent[1] for load in loads)
    window = min(line.loaded_length(left, right), _WINDOW)
    force = line.peak(left + window / 2, right - window / 2, window) * window
    limit = basis.limit(basis.code.node_limit, "f_ce", ties=1, face="bearing", m=1.0)
    workings = resistance(limit, basis.member.b, window)
    remedy = say("", "Spread the load over a greater length.")
    capacity = float(workings[-1].value)
    return MemberCheck(CheckType.BEARING, "distributed load", cited(limit.function), force, capacity, workings, remedy)


def _loaded_piece(concrete: Outline, x: float, y: float) -> tuple[float, float]:
    """The piece of a section that has an edge nearest to a height."""
    return min(concrete.section(x), key=lambda piece: min(abs(piece[0] - y), abs(piece[1] - y)))


def _strip_checks(field: StressField, concrete: Outline, loads: Sequence[AppliedForce]) -> Iterator[MemberCheck]:
    """The loads between two nodes, or the ends of an opening, on a simple span of the concrete that they stand on."""
    basis = field.basis
    left = min(load.extent[0] for load in loads)
    right = max(load.extent[1] for load in loads)
    ends = loads[-2:]
    loads = loads[:-2]
    right_share = sum(-load.Fy * (load.x - left) for load in loads) / (right - left)
    reactions = (sum(-load.Fy for load in loads) - right_share, right_share)
    diagrams = Diagrams([*loads, *(end._replace(Fy=R) for end, R in zip(ends, reactions, strict=True))])
    xs = np.linspace(left, right, 41)[1:-1]
    depth = min(top - bottom for bottom, top in (_loaded_piece(concrete, load.x, load.y) for load in loads))
    bars = basis.member.horizontal_bars
    sizes = {"n": float(math.floor(depth / 2 / bars.spacing)) if bars else 0.0, "A_h": bars.area if bars else 0.0}
    moment = Working.of(_strip_moment, "R", sizes | {"f_tie": basis.horizontal_bar_limit.value, "h_strip": depth})
    stirrups = 0.8 * depth * float(basis.member.stirrup_zones.per_length(xs).min())
    shear = Working.of(_strip_shear, "R", {"f_tie": basis.stirrup_limit.value, "A_v": stirrups})
    hung = float(field.hung.between(left, right)) * 0.8 * depth / (right - left)
    remedy = say("", "The concrete beside the opening must span between nodes. Add a node there, or more web bars.")
    for kind, demand, working in (
        ("moment", float(abs(diagrams.moment(xs, 0 * xs)).max()), moment),
        ("force", max(map(abs, reactions)) + hung, shear),
    ):
        where = f"{place(basis, (left + right) / 2)}, {'bending' if kind == 'moment' else 'shear'}"
        capacity = float(working.value)
        yield MemberCheck(CheckType.EDGE_LOAD, where, EQUILIBRIUM, demand, capacity, (working,), remedy, kind=kind)


def _spans_past_openings(
    field: StressField, concrete: Outline, loads: Sequence[AppliedForce]
) -> Iterator[list[AppliedForce]]:
    """The loads of each such span, followed by its two supports."""
    for opening in concrete.openings:
        left, bottom, right, top = opening.intersection(concrete.outer).bounds
        by_side = defaultdict(list)
        for load in (load for load in loads if left < load.x < right):
            low, high = _loaded_piece(concrete, load.x, load.y)
            if low <= top + 1e-6 and high >= bottom - 1e-6:
                by_side[low + high > bottom + top].append(load)
        for beside in by_side.values():
            xs = {left, right}
            for node in field.truss.nodes:
                if node.Fy and left < node.x < right:
                    low, high = _loaded_piece(concrete, node.x, min(beside, key=lambda load: abs(load.x - node.x)).y)
                    xs |= {node.x} if low <= node.y <= high else set()
            for ends in pairwise(sorted(xs)):
                if in_span := [load for load in beside if ends[0] < load.x < ends[1]]:
                    yield [*in_span, *(AppliedForce(SUPPORT, x, 0.0, 0.0, 0.0, 0.0, 1.0) for x in ends)]


def edge_load_checks(field: StressField) -> Iterator[MemberCheck]:
    """Check what the truss does not show of the loads along an outline's edges.

    Args:
        field: The stress field.

    Yields:
        A check of their pressure, and the worst one of the concrete that carries them past an opening.
    """
    concrete = field.basis.concrete
    loads = [force for force in field.forces if force.what == LOAD and not force.node]
    if not loads or not isinstance(concrete, Outline):
        return
    yield _bearing_check(field, loads)
    spans = _spans_past_openings(field, concrete, loads)
    checks = [check for span in spans for check in _strip_checks(field, concrete, span)]
    yield from sorted(checks, key=lambda check: check.utilisation)[-1:]
