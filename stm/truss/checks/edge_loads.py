"""A distributed load on a drawn outline: its pressure, and the concrete that spans past an opening to carry it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from stm.base.maths import Area, Force, Length, Moment, Number, Stress
from stm.base.notices import say
from stm.base.steps import formula
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import cited
from stm.truss.analysis.concrete import EDGE_TOLERANCE, Outline
from stm.truss.analysis.loads import LOAD, SUPPORT, AppliedForce, Diagrams, LineLoad
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.formulas import EQUILIBRIUM
from stm.truss.checks.nodes import resistance
from stm.truss.checks.sections import place
from stm.truss.field.stress_field import StressField

_PIER = 1.0
"""A pier between two openings supports a strip if it is as long as the strip is deep, or this many times b."""
_WINDOW = 100.0
"""The pressure is a mean over this length, or over the load's own if that is shorter, mm."""


@formula
def _strip_moment(f_tie: Stress, n: Number, A_h: Area, h_strip: Length) -> Moment:
    """Moment that the n layers of horizontal web bars in one half of the strip resist."""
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
    remedy = say("", "The load is too intense for concrete of this width and strength.")
    capacity = float(workings[-1].value)
    return MemberCheck(CheckType.BEARING, "distributed load", cited(limit.function), force, capacity, workings, remedy)


def _loaded_piece(concrete: Outline, x: float, y: float) -> tuple[float, float]:
    """The piece of a section that has an edge nearest to a height."""
    return min(concrete.section(x), key=lambda piece: min(abs(piece[0] - y), abs(piece[1] - y)))


class _Strip(NamedTuple):
    """A length of loaded concrete that has a gap above or below it.

    Args:
        start, end: The x of its ends, mm.
        is_held: Whether each of those is supported. A strip with a free end is a cantilever.
        loads: Those on it.
    """

    start: float
    end: float
    is_held: tuple[bool, bool]
    loads: list[AppliedForce]


def _strip_end(field: StressField, concrete: Outline, load: AppliedForce, side: int) -> tuple[float, bool]:
    """Follow the piece of concrete under a load to a loaded node, to solid concrete, or to a free end."""
    xs = sorted({*concrete.corner_xs, *(node.x for node in field.truss.nodes)}, reverse=side < 0)
    xs = [x for x in xs if side * (x - load.x) > 0]
    low, high = _loaded_piece(concrete, load.x, load.y)
    solid_from = None
    for x, next_x in zip(xs, [*xs[1:], xs[-1] + side], strict=True):
        if solid_from is not None and abs(x - solid_from) >= min(high - low, _PIER * field.basis.member.b):
            return solid_from, True
        if any(node.Fy and node.x == x and low <= node.y <= high for node in field.truss.nodes):
            return x if solid_from is None else solid_from, True
        pieces = concrete.section((x + next_x) / 2)
        joined = [piece for piece in pieces if min(piece[1], high) - max(piece[0], low) > EDGE_TOLERANCE]
        if not joined:
            return (x, False) if solid_from is None else (solid_from, True)
        before = concrete.section(x - side * 1e-3)
        rejoins = sum(min(top, joined[0][1]) > max(bottom, joined[0][0]) for bottom, top in before) > 1
        if rejoins or (solid_from is not None and len(pieces) <= len(before)):
            solid_from = x if solid_from is None else solid_from
        else:
            solid_from = None
            low, high = max(joined, key=lambda piece: min(piece[1], high) - max(piece[0], low))
    return xs[-1], False


def _strips(field: StressField, concrete: Outline, loads: Sequence[AppliedForce]) -> Iterable[_Strip]:
    strips: dict[tuple[float, float, int], _Strip] = {}
    for load in loads:
        pieces = concrete.section(load.x)
        if len(pieces) > 1:
            (start, left_is_held), (end, right_is_held) = (_strip_end(field, concrete, load, side) for side in (-1, 1))
            key = (start, end, pieces.index(_loaded_piece(concrete, load.x, load.y)))
            strips.setdefault(key, _Strip(start, end, (left_is_held, right_is_held), []))
    for (start, end, index), strip in strips.items():
        for load in (load for load in loads if start < load.x < end):
            pieces = concrete.section(load.x)
            if len(pieces) == 1 or pieces.index(_loaded_piece(concrete, load.x, load.y)) == index:
                strip.loads.append(load)
    return strips.values()


def _strip_checks(field: StressField, concrete: Outline, strip: _Strip) -> Iterator[MemberCheck]:
    """The web bars alone have to carry a strip's loads, as a simple span or a cantilever."""
    basis = field.basis
    left, right, is_held, loads = strip
    xs = np.linspace(left, right, 41)[1:-1]
    V = abs(sum(load.Fy for load in loads))
    M = abs(sum(load.Fy * (load.x - (left if is_held[0] else right)) for load in loads))
    if all(is_held):
        at_right = -sum(load.Fy * (load.x - left) for load in loads) / (right - left)
        at_left = -sum(load.Fy for load in loads) - at_right
        diagrams = Diagrams([*loads, AppliedForce(SUPPORT, left, 0.0, 0.0, at_left, 0.0, 1.0)])
        V = max(abs(at_left), abs(at_right))
        M = float(abs(diagrams.moment(xs, 0 * xs)).max())
    depth = min(top - bottom for bottom, top in (_loaded_piece(concrete, load.x, load.y) for load in loads))
    bars = basis.member.horizontal_bars
    sizes = {"n": float(math.floor(depth / 2 / bars.spacing)) if bars else 0.0, "A_h": bars.area if bars else 0.0}
    moment = Working.of(_strip_moment, "R", sizes | {"f_tie": basis.horizontal_bar_limit.value, "h_strip": depth})
    stirrups = 0.8 * depth * float(basis.member.stirrup_zones.per_length(xs).min())
    shear = Working.of(_strip_shear, "R", {"f_tie": basis.stirrup_limit.value, "A_v": stirrups})
    hung = float(field.hung.between(left, right)) * 0.8 * depth / (right - left)
    remedy = say(
        "", "The concrete beside the opening must carry this between nodes. It lacks a node there, or web bars."
    )
    for kind, demand, working in (("moment", M, moment), ("force", V + hung, shear)):
        where = f"{place(basis, (left + right) / 2)}, {'bending' if kind == 'moment' else 'shear'}"
        subject = "horizontal_bars" if kind == "moment" else "stirrups"
        sides = (demand, float(working.value))
        yield MemberCheck(
            CheckType.EDGE_LOAD, where, EQUILIBRIUM, *sides, (working,), remedy, kind=kind, subject=subject
        )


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
    checks = [check for strip in _strips(field, concrete, loads) for check in _strip_checks(field, concrete, strip)]
    yield from sorted(checks, key=lambda check: check.utilisation)[-1:]
