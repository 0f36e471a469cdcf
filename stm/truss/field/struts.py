"""Each strut's shape: its width at each end, its class, and the ties that it meets."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from stm.base.working import Working
from stm.member.validated import Corners
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import IN_LINE, Point, TrussElement, TrussNode
from stm.truss.field.bars import Runs
from stm.truss.field.formulas import face_width, shared_width
from stm.truss.field.nodal_zone import Fan, NodalZone

Zones = Mapping[TrussNode, NodalZone]

BOUNDARY_DEPTH = 0.25
"""A strut that runs beside a face, within this fraction of the section's depth, is a boundary strut."""
_SLIGHT_FORCE = 0.1
"""A strut runs straight on through a node at which every other force is less than this fraction of its own."""


class MetTie(NamedTuple):
    """A tie that a strut meets or crosses.

    Args:
        tie: The element.
        angle: Between the two, radians. It is over 90° where the tie leaves a node on the side away from the strut.
        node: Where they meet; None if that is not at one of the strut's own nodes.
    """

    tie: TrussElement
    angle: float
    node: TrussNode | None


@dataclass
class StrutEnd:
    """A strut where it meets a nodal zone.

    Args:
        width: In the plane and at right angles to the strut, mm.
        face: The two corners of its polygon there, mm.
        workings: How the width comes about. There are none where it is the drawn width.
        fan: The fan that it belongs to; None for a chord.
    """

    width: float
    face: tuple[Point, Point]
    workings: tuple[Working, ...] = ()
    fan: Fan | None = None

    def narrow(self, width: float, workings: tuple[Working, ...] = (), kept: float = 0.5) -> None:
        """Reduce the width, and the face with it, unless it is smaller already.

        Args:
            width: The new width, mm.
            workings: How it comes about.
            kept: The point of the face that stays in place, from 0 at its first corner to 1 at its second.
        """
        if width < self.width * (1 - 1e-9):
            lost = 1 - width / self.width
            self.face = _part(self.face, kept * lost, 1 - (1 - kept) * lost)
            self.width = width
            self.workings = workings


def _part(face: tuple[Point, Point], first: float, last: float) -> tuple[Point, Point]:
    (x_1, y_1), (x_2, y_2) = face
    start, end = ((x_1 + share * (x_2 - x_1), y_1 + share * (y_2 - y_1)) for share in (first, last))
    return start, end


@dataclass
class Strut:
    """A strut as a quadrilateral between the faces of its two nodal zones.

    Args:
        element: The element.
        ties: The ties that it meets or crosses.
        ends: Its end at each of its nodes.
        is_boundary: Whether it runs along a face of the concrete, so that it cannot spread.
        hanger_strain: That of any hanger steel which is anchored in its nodes.
        is_reinforced: Whether it has the web bars on which the code's higher stress limit depends.
        as_measured: The same strut in the class that its geometry gives, if the user states one.
    """

    element: TrussElement
    ties: list[MetTie]
    ends: dict[TrussNode, StrutEnd] = field(default_factory=dict)
    is_boundary: bool = False
    hanger_strain: float = 0.0
    is_reinforced: bool = False
    as_measured: "Strut | None" = None

    @property
    def corners(self) -> Corners:
        """Its four corners, in order round it, mm."""
        ux, uy = self.element.direction
        start, end = (
            sorted(self.ends[node].face, key=lambda corner: ux * corner[1] - uy * corner[0])
            for node in self.element.nodes
        )
        return start[0], end[0], end[1], start[1]


def softening_ties(basis: MemberBasis, strut: Strut, runs: Runs) -> list[tuple[float, float]]:
    """List what softens a strut, under a code whose struts soften. A tie that only continues its line does not.

    Args:
        basis: The member under its code.
        strut: The strut.
        runs: The truss's bars.

    Returns:
        The strain of each tie that it meets, and the acute angle between the two in radians.
    """
    if not basis.code.softening:
        return []
    ties = [
        (float(basis.strain(runs[tie].rebar, tie.force)), max(min(angle, math.pi - angle), 1e-3))
        for tie, angle, _ in strut.ties
        if angle < math.pi - basis.code.flattest_angle + 1e-6
    ]
    if strut.hanger_strain:
        ties.append((strut.hanger_strain, max(math.pi / 2 - strut.element.angle, basis.code.flattest_angle)))
    return ties


def softened_load_factor(basis: MemberBasis, stress: float, ties: Sequence[tuple[float, float]]) -> float:
    """Find the multiple of the loads that brings a softening strut to its limit.

    Args:
        basis: The member under its code.
        stress: The strut's stress under the present loads, MPa.
        ties: From `softening_ties`.

    Returns:
        The multiple.
    """
    if not ties or basis.code.softening is None:
        return float(basis.limit(basis.code.interior_strut, "f_ce").value) / stress
    formula = basis.code.softening.load_factor
    return min(
        float(basis.work(formula, "lambda", stress=stress, epsilon_s=strain, slope=math.tan(angle)).value)
        for strain, angle in ties
    )


def crossings(first: Sequence[TrussElement], second: Sequence[TrussElement]) -> list[tuple[int, int]]:
    """Find the elements whose centre lines cross, or of which one ends part of the way along the other.

    Args:
        first, second: Two lists of elements.

    Returns:
        The indices of each such pair.
    """

    def straddles(lines: Sequence[TrussElement], others: Sequence[TrussElement]) -> np.ndarray:
        """The product of the sides on which each other element's two ends lie: negative if they are opposite."""
        normals = np.array([(-line.direction[1], line.direction[0]) for line in lines])
        origins = (normals * [line.start.point for line in lines]).sum(axis=1)[:, None]
        start, end = (normals @ np.array([other.nodes[end].point for other in others]).T - origins for end in (0, 1))
        return np.where(np.minimum(abs(start), abs(end)) < 1e-6, 0.0, start * end)

    if not first or not second:
        return []
    products = np.array([straddles(first, second), straddles(second, first).T])
    return [(i, j) for i, j in np.argwhere((products.max(axis=0) <= 0) & (products.min(axis=0) < 0)).tolist()]


def _acute_angle(first: TrussElement, second: TrussElement) -> float:
    return math.acos(min(abs(float(np.dot(first.direction, second.direction))), 1.0))


def _ties_at_ends(element: TrussElement, zones: Zones, runs: Runs) -> Iterator[MetTie]:
    for node in element.nodes:
        strut_end = next(end for end in node.ends if end.element is element)
        yield from (MetTie(end.element, math.acos(strut_end.cosine(end)), node) for end in node.ends if end.is_tie)
        for tie in zones[node].passing:
            if not runs[tie].is_stirrup and (angle := _acute_angle(element, tie)) > math.acos(IN_LINE):
                yield MetTie(tie, angle, node)


def _straight_on(element: TrussElement, node: TrussNode) -> TrussElement | None:
    """The strut that continues this one through a node at which little else happens."""
    this = next(end for end in node.ends if end.element is element)
    slight = -_SLIGHT_FORCE * element.force
    others = [end for end in node.ends if end is not this and abs(end.element.force) > slight]
    if len(others) != 1 or math.hypot(node.Fx, node.Fy) > slight or element.chord:
        return None
    return others[0].element if not others[0].is_tie and this.cosine(others[0]) < -IN_LINE else None


def straight_lines(struts: Sequence[Strut]) -> list[list[Strut]]:
    """Group the struts that are drawn in pieces. The concrete knows nothing of the nodes between them.

    Args:
        struts: Those of a truss.

    Returns:
        The pieces of each straight strut, in order along it.
    """
    remaining = {strut.element: strut for strut in struts}
    lines = []
    while remaining:
        line = [remaining.pop(next(iter(remaining)))]
        for node in line[0].element.nodes:
            line.reverse()
            while (following := _straight_on(line[-1].element, node)) in remaining and following:
                line.append(remaining.pop(following))
                node = following.end if following.start is node else following.start
        lines.append(line)
    return lines


def _has_both_classes(basis: MemberBasis, struts: Sequence[Strut]) -> bool:
    """Whether a fan has boundary and interior struts, under a code that gives those different limits."""
    differ = not basis.code.softening and not basis.rules.smears_panel_points
    return differ and len({strut.is_boundary for strut in struts}) > 1


def _width_factors(basis: MemberBasis, struts: Sequence[Strut], stress: float, runs: Runs) -> list[float]:
    """In a fan, each strut's share of the width over its share of the force, so that they all fail at the same load."""
    factors = np.ones(len(struts))
    if basis.code.softening and len(struts) > 1:
        forces = np.array([-strut.element.force for strut in struts])
        ties = [softening_ties(basis, strut, runs) for strut in struts]
        for _ in range(4):
            pairs = zip(factors.tolist(), ties, strict=True)
            factors /= np.array([softened_load_factor(basis, stress / factor, met) for factor, met in pairs]) ** 1.2
            factors *= forces.sum() / (factors @ forces)
    elif _has_both_classes(basis, struts):
        forces = np.array([-strut.element.force for strut in struts])
        at_face = basis.limit(basis.code.boundary_strut, "f_ce", m=1.0).value
        inside = basis.limit(basis.interior_strut, "f_ce", m=1.0, V=0.0, theta=0.0).value
        factors = np.array([1 / (at_face if strut.is_boundary else inside) for strut in struts])
        factors *= forces.sum() / (factors @ forces)
    return factors.tolist()


def _add_fan(basis: MemberBasis, zone: NodalZone, fan: Fan, struts: Mapping[TrussElement, Strut], runs: Runs) -> None:
    """Divide a node's face among the struts of a fan, which lie side by side on it."""
    members = [struts[end.element] for end in fan.ends]
    sizes = {"l_b": fan.length, "h_n": zone.depth, "theta": fan.theta}
    whole = Working.of(face_width, "w" if len(members) == 1 else "w_face", sizes)
    factors = _width_factors(basis, members, fan.force / (zone.t * float(whole.value)), runs)
    total = sum(-factor * strut.element.force for factor, strut in zip(factors, members, strict=True))
    used = 0.0
    for strut, factor in zip(members, factors, strict=True):
        force = -strut.element.force
        workings: tuple[Working, ...] = (whole,)
        if len(members) > 1 or not math.isclose(force, fan.force):
            shares = {"w_face": whole.value, "F": force, "F_all": fan.force, "k_w": factor}
            workings = (whole._replace(symbol="w_face"), Working.of(shared_width, "w", shares))
        face = _part(fan.face, used, used + factor * force / total)
        used += factor * force / total
        strut.ends[zone.node] = end = StrutEnd(float(workings[-1].value), face, workings, fan)
        end.narrow(strut.element.width or math.inf)


def _chord_end(element: TrussElement, zone: NodalZone) -> StrutEnd:
    width = element.width or zone.depth
    x, y = zone.node.point
    half_height = width / 2 / abs(element.direction[0])
    return StrutEnd(width, ((x, y - half_height), (x, y + half_height)))


def _kept_part(offsets: Sequence[float], share: float, widest: float) -> tuple[float, float]:
    """The part of a face that is left when a strut is narrowed about its centre line, as fractions along that face.

    `offsets` are those of the face's corners from that line, and `widest` is the largest of any corner of the strut.
    """
    first, last = offsets
    if first * last >= 0:
        return (1 - share) / 2, (1 + share) / 2
    start, end = ((max(-share * widest, min(offset, share * widest)) - first) / (last - first) for offset in offsets)
    return start, end


def _fit_in_concrete(basis: MemberBasis, strut: Strut) -> None:
    """Narrow a strut, by bisection, until its polygon lies in the concrete."""
    if not basis.concrete.obstruction(strut.corners):
        return
    faces = {node: end.face for node, end in strut.ends.items()}
    ux, uy = strut.element.direction
    offsets = {node: [ux * (y - node.y) - uy * (x - node.x) for x, y in face] for node, face in faces.items()}
    widest = max(abs(offset) for pair in offsets.values() for offset in pair)
    low = 0.0
    high = 1.0
    for _ in range(12):
        share = (low + high) / 2
        for node, face in faces.items():
            strut.ends[node].face = _part(face, *_kept_part(offsets[node], share, widest))
        if basis.concrete.obstruction(strut.corners):
            high = share
        else:
            low = share
    for node, face in faces.items():
        end = strut.ends[node]
        end.face = face
        first, last = _kept_part(offsets[node], low, widest)
        # With no width at all, the centre line itself is at fault, and the verifier says that instead.
        if low and last - first < 1:
            end.narrow((last - first) * end.width, kept=first / (1 - last + first))


def _is_boundary(basis: MemberBasis, strut: Strut, zones: Zones) -> bool:
    """Whether a face runs beside the middle of a strut and near it, or the strut fills a column from face to face."""
    element = strut.element
    concrete = basis.concrete
    if not concrete.is_known:
        ys = [node.y for node in zones]
        return element.start.y == element.end.y and element.start.y in (min(ys), max(ys))
    if basis.member.kind == "corbel" and element.is_horizontal:
        # The column's own compression keeps a strut within it from splitting.
        sections = (concrete.section(node.x) for node in element.nodes)
        if all(pieces and pieces[0][0] <= concrete.corner_ys[0] and len(pieces) == 1 for pieces in sections):
            return True
    ux, uy = element.direction
    points = [_part((element.start.point, element.end.point), share, share)[0] for share in (0.3, 0.5, 0.7)]
    section = min(concrete.extent(point, -uy, ux) for point in points)
    fills_section = min(end.width for end in strut.ends.values()) >= 0.9 * section
    section = min(section, concrete.extent(points[1], ux, uy, True))
    for side in (1, -1):
        distances = [concrete.reach(point, -side * uy, side * ux) for point in points]
        is_parallel = max(distances) - min(distances) <= 0.4 * element.length * math.sin(math.acos(IN_LINE))
        if is_parallel and (fills_section or max(distances) <= BOUNDARY_DEPTH * section * (1 + 1e-6)):
            return True
    return False


def _classify(basis: MemberBasis, strut: Strut, zones: Zones) -> None:
    element = strut.element
    strut.is_boundary = _is_boundary(basis, strut, zones)
    strut.is_reinforced = bool(basis.is_reinforced(element.angle, *sorted(node.x for node in element.nodes)))
    if stated := element.strut_class:
        strut.as_measured = replace(strut)
        strut.is_boundary = stated == "boundary"
        strut.is_reinforced = stated == "reinforced" or (strut.is_reinforced and stated != "unreinforced")
    element.boundary = strut.is_boundary


def strut_shapes(basis: MemberBasis, elements: Sequence[TrussElement], zones: Zones, runs: Runs) -> list[Strut]:
    """Build the struts of a truss.

    Args:
        basis: The member under its code.
        elements: The truss's elements, with their forces.
        zones: The nodal zone of each node.
        runs: The truss's bars.

    Returns:
        A strut for each element in compression. It is no wider than drawn, or than its nodes and the concrete allow.
    """
    compressed = [element for element in elements if element.force < 0]
    struts = {element: Strut(element, list(_ties_at_ends(element, zones, runs))) for element in compressed}
    for element, strut in struts.items():
        strut.hanger_strain = max(zones[node].seat.hanger_strain for node in element.nodes)
    main_ties = [
        element for element in elements if element.force > 0 and not (element.chord or runs[element].is_stirrup)
    ]
    for strut_index, tie_index in crossings(compressed, main_ties):
        element = compressed[strut_index]
        if (angle := _acute_angle(element, main_ties[tie_index])) > math.acos(IN_LINE):
            struts[element].ties.append(MetTie(main_ties[tie_index], angle, None))
    for line in straight_lines(list(struts.values())):
        ties = [tie for strut in line for tie in strut.ties]
        for strut in line:
            strut.ties = (
                ties if len(line) == 1 else [tie if tie in strut.ties else tie._replace(node=None) for tie in ties]
            )
    for zone in zones.values():
        for fan in zone.fans:
            _add_fan(basis, zone, fan, struts, runs)
        for end in zone.struts:
            if end.is_horizontal:
                struts[end.element].ends[zone.node] = _chord_end(end.element, zone)
    for strut in struts.values():
        _fit_in_concrete(basis, strut)
        _classify(basis, strut, zones)
    # A strut's class follows from its shape, so a fan that turns out to have both classes is divided again.
    for zone in zones.values():
        for fan in zone.fans:
            members = [struts[end.element] for end in fan.ends]
            if _has_both_classes(basis, members):
                _add_fan(basis, zone, fan, struts, runs)
                for strut in members:
                    _fit_in_concrete(basis, strut)
    return list(struts.values())
