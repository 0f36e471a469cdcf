"""Finding the corbels of a drawn member, and measuring what the codes' rules ask about."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stm.member.validated import DrawnMember
from stm.truss.analysis.basis import LONGITUDINAL, MemberBasis
from stm.truss.analysis.concrete import EDGE_TOLERANCE, Concrete
from stm.truss.analysis.loads import LOAD, WEIGHT, AppliedForce
from stm.truss.field.bars import BarRun, Continuations
from stm.truss.field.stress_field import StressField

_BESIDE = 1e-3
_STEP = 0.1
"""A section steps where it suddenly becomes deeper by this fraction."""


class Corbel(NamedTuple):
    """One corbel under one load combination.

    Args:
        face, top: The x of the column's face, and the y of the corbel's top there, mm.
        quantities: In N, mm and MPa, by the names that the codes' rules use.
    """

    face: float
    top: float
    quantities: dict[str, float]


def _piece(concrete: Concrete, x: float, y: float) -> tuple[float, float]:
    """The bottom and top of the concrete nearest to a point, in its section."""
    return min(concrete.section(x) or ((y, y),), key=lambda piece: max(piece[0] - y, y - piece[1]))


def column_face(concrete: Concrete, x: float, y: float) -> tuple[float, int] | None:
    """Find the column from which the concrete at a point projects.

    Args:
        concrete: The member's shape.
        x, y: The point, mm.

    Returns:
        The x of the column's face, mm, and 1 if the corbel lies to its right or -1 if to its left. None if the point is
        on no corbel.
    """
    foot = concrete.corner_ys[0] + EDGE_TOLERANCE
    faces = []
    for corner in concrete.corner_xs[1:-1]:
        outward = 1 if x > corner else -1
        (bottom, top), (column_bottom, column_top) = (
            _piece(concrete, corner + side * outward * _BESIDE, y) for side in (1, -1)
        )
        step = _STEP * (min(top, _piece(concrete, x, y)[1]) - bottom)
        # The column is what holds the corbel up. Another step, such as a seat or a wider column above, is no face.
        if step > 0 and bottom - column_bottom > step:
            faces.append(
                (0, abs(x - corner), corner, outward)
                if column_bottom <= foot
                else (1, -abs(x - corner), corner, outward)
            )
        elif step > 0 and column_top - top > step and _piece(concrete, x, y)[1] < column_top and bottom <= foot:
            faces.append((2, -abs(x - corner), corner, outward))
    return min(faces)[2:] if faces else None


def _level(run: BarRun, x: float) -> float:
    start, end = run.element.nodes
    return start.y + (end.y - start.y) * (x - start.x) / (end.x - start.x)


def _main_ties(field: StressField, x: float, bottom: float, top: float) -> list[BarRun]:
    return [
        run
        for element, run in field.runs.items()
        if element.force > 0 and element.angle < LONGITUDINAL and run.rebar.bars
        if (element.start.x - x) * (element.end.x - x) < 0 and (bottom + top) / 2 < _level(run, x) < top
    ]


def _bend_length(field: StressField, run: BarRun, outward: int) -> float:
    """How much of the corbel's tip lies beyond the straight part of a tie, or beyond its anchor, mm."""
    basis = field.basis
    outer = max(run.element.nodes, key=lambda node: outward * node.x)
    run = [run, *Continuations(field.runs).beyond(run, outer)][-1]
    end = run.at(max(run.element.nodes, key=lambda node: outward * node.x)).end
    d_b = run.rebar.bars.diameter if run.rebar.bars else 0.0
    if end == "plate":
        return 0.0
    radius = float(basis.limit(basis.rules.bends.standard_radius, "r_min", d_b=d_b).value)
    return basis.member.cover + {"straight": 0.0, "continuous": 0.0, "head": d_b}.get(
        end, d_b + (run.rebar.bend_radius or radius)
    )


def _web_bars(basis: MemberBasis, d: float, left: float, right: float) -> dict[str, float]:
    """The hoops count for less if they are weaker than the main tie."""
    hoops = basis.member.horizontal_bars
    area = hoops.area * min(basis.materials.f_h / basis.f_y, 1.0) if hoops else 0.0
    spacing = hoops.spacing if hoops else math.inf
    return {
        "A_h": area * math.floor(2 * d / 3 / spacing + 1e-9),
        "A_lnk": area * math.floor((d - basis.member.cover) / spacing + 1e-9),
        "A_v": basis.member.stirrup_zones.between(left, right),
        "f_v": float(basis.stirrup_limit.value) / basis.tie_factor,
    }


def _measured(field: StressField, face: float, outward: int, loads: Sequence[AppliedForce]) -> dict[str, float]:
    basis = field.basis
    concrete = basis.concrete
    main = min(loads, key=lambda load: load.Fy)
    x = face + outward * _BESIDE
    bottom, top = _piece(concrete, x, main.y)
    loaded_face = _piece(concrete, main.x, main.y)[1]
    top = min(top, max(loaded_face, main.y))
    ties = _main_ties(field, x, bottom, top)
    area = sum(run.rebar.area for run in ties)
    d = (sum(run.rebar.area * _level(run, x) for run in ties) / area if area else top) - bottom
    P = -sum(load.Fy for load in loads)
    weight = -sum(force.Fy for force in field.forces if force.what == WEIGHT and outward * (force.x - face) > 0)
    a_v = -sum(load.Fy * abs(load.x - face) for load in loads) / P
    struts = [strut.element for strut in field.struts if (strut.element.start.x - x) * (strut.element.end.x - x) < 0]
    struts = [
        strut
        for strut in struts
        if min(node.y for node in strut.nodes) < top and max(node.y for node in strut.nodes) > bottom
    ]
    strut = min(struts, key=lambda strut: strut.force * math.sin(strut.angle), default=None)
    tip = main.x + outward * concrete.reach((main.x, main.y), outward, 0.0)
    plate_edge = min(max(outward * edge for load in loads for edge in load.extent), outward * tip) * outward
    edge_bottom, edge_top = _piece(concrete, plate_edge - outward * _BESIDE, main.y)
    # The truss already carries the moment of a load that is given its real point.
    drawn_loads = basis.member.loads if isinstance(basis.member, DrawnMember) else ()
    is_carried = all(load.point for load in drawn_loads if load.H) and any(load.H for load in drawn_loads)
    heights = [load.point[1] for load in drawn_loads if load.point and load.node == main.node and is_carried]
    return {
        "P": P,
        "V": P + weight,
        "N": max(outward * sum(load.Fx for load in loads), 0.0) + 0.0,
        "F_t": sum(run.element.force for run in ties),
        "e": max(loaded_face - min(heights), 0.0) if heights else loaded_face - main.y,
        "a_v": a_v,
        "h": top - bottom,
        "d": d,
        "z": min(bottom + d - min(node.y for node in strut.nodes), d) if strut else d,
        "slope": math.tan(strut.angle) if strut else 0.0,
        "h_edge": edge_top - edge_bottom,
        "l_edge": abs(tip - plate_edge),
        "l_bend": max((_bend_length(field, run, outward) for run in ties), default=0.0),
        "A_sc": area,
        "f_y": basis.f_y,
        **_web_bars(basis, d, *sorted((face, face + outward * a_v))),
    }


def corbels(field: StressField) -> Iterator[Corbel]:
    """Measure each corbel that carries a downward load.

    Args:
        field: The stress field.

    Yields:
        The corbels. A load on the column itself belongs to none.
    """
    by_corbel = defaultdict(list)
    concrete = field.basis.concrete
    for force in field.forces:
        if force.what == LOAD and (column := column_face(concrete, force.x, force.y)):
            face, outward = column
            by_corbel[face, outward, _piece(concrete, face + outward * _BESIDE, force.y)].append(force)
    for (face, outward, (_, top)), loads in by_corbel.items():
        if sum(load.Fy for load in loads) < 0:
            yield Corbel(face, top, _measured(field, face, outward, loads))
