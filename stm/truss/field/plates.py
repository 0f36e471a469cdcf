"""How the loads and reactions bear on the nodes: on what length, how thick a node they make, and how well confined."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.loads import LOAD, SUPPORT, WEIGHT, AppliedForce, LineLoad, on_its_face
from stm.truss.analysis.truss import Bearing, Contact, Point, Truss, TrussNode
from stm.truss.field.hangers import hanger_strain

MINIMUM_SIZE = 1.0
"""The size of a plate or a node for which the concrete has no space, mm. A size of 0 would mean that it is unknown."""
OFF_CENTRE = 0.02
"""A node may lie this fraction of h from the centre of its plate before it loses any of the plate's length."""
UNIFORM_LOAD = "uniform load"
SLIGHT_TIE = 0.01
"""A tie with less than this fraction of the force of a node's largest strut does not affect the node's type."""
_ROUNDING = 0.005
_WINDOW = 100.0
"""Where plates overlap, their combined pressure is a mean over this length, mm."""
_LIGHT_PRESSURE = 0.25
"""A uniform load that presses with less than this fraction of the plates' maximum pressure cannot govern."""
_PULLED_DEPTH = 0.25
"""A force pulls on its node if the concrete ahead of it is less than this fraction of that behind it."""


class Seat(NamedTuple):
    """What the external forces make of one node.

    Args:
        length: The horizontal length on which they act, mm; 0 if it is not known.
        thickness: Across the member, mm.
        confinement: The code's confinement factor.
        plate: The length of horizontal plate, mm; 0 if there is none.
        uniform_share: The fraction of the force that is uniform load.
        height: The length of a vertical plate, mm; 0 if there is none.
        bearings: The plates, and any heavy uniform load, whose bearing is to be checked.
        pull: The axis along which a force pulls on the node, as a hold-down does; None if it only presses.
        hanger_strain: That of the hanger steel which is anchored in the node; 0 if there is none.
    """

    length: float
    thickness: float
    confinement: float = 1.0
    plate: float = 0.0
    uniform_share: float = 0.0
    height: float = 0.0
    bearings: tuple[Bearing, ...] = ()
    pull: Point | None = None
    hanger_strain: float = 0.0


def _maximum_confinement(basis: MemberBasis) -> float:
    """The cap on the confinement of a whole node. It is 1 under a code that confines only the bearing."""
    return 1.0 if basis.rules.confinement.bearing else basis.rules.confinement.maximum


def _confinement_ratios(basis: MemberBasis, plates: Sequence[AppliedForce]) -> list[float]:
    """√(A2/A1) of the plates on one face, which are in order from the left.

    A2 has the plate's shape and widens at the code's slope. It stops at the member's edges and halfway to the next
    plate. Plates that are close together may instead count as one long plate.
    """
    if all(plate.width >= basis.member.b for plate in plates):
        return [1.0] * len(plates)

    def ratio(first: int, last: int) -> float:
        left = min(plate.extent[0] for plate in plates[first : last + 1])
        right = max(plate.extent[1] for plate in plates[first : last + 1])
        x = (left + right) / 2
        neighbours = [*plates[max(first - 1, 0) : first], *plates[last + 1 : last + 2]]
        to_ends = (2 * abs(x - end) for end in basis.concrete.corner_xs)
        available = min(*to_ends, *(abs(other.x - x) for other in neighbours))
        return min(
            available / (right - left),
            1 + basis.rules.confinement.spread * basis.h / max(right - left, plates[first].width),
        )

    ratios = []
    first = 0
    for last, plate in enumerate(plates):
        following = plates[last + 1 : last + 2]
        if not any(other.x - plate.x < 2 * max(plate.length, other.length) for other in following):
            together = ratio(first, last)
            ratios += [max(ratio(index, index), together) for index in range(first, last + 1)]
            first = last + 1
    return [max(min(ratio, basis.member.b / plate.width), 1.0) for ratio, plate in zip(ratios, plates, strict=True)]


class Face:
    """The loads along the top of a rectangular member, or the reactions along its soffit.

    Args:
        basis: The member under its code.
        forces: Those on this face. The self-weight counts as being on the top.
    """

    def __init__(self, basis: MemberBasis, forces: Sequence[AppliedForce]) -> None:
        self.basis = basis
        self.line = LineLoad(forces)
        pressing = [force._replace(Fy=force.Fy / force.width) for force in forces if force.what != WEIGHT]
        self.pressure = LineLoad(pressing)
        """In MPa, and without the self-weight."""
        self.plates = sorted((force for force in forces if force.has_plate and force.Fy), key=lambda force: force.x)
        self._lefts, self._rights = np.array([plate.extent for plate in self.plates]).reshape(-1, 2).T
        self.ratios = _confinement_ratios(basis, self.plates)
        self._hung = [force for force in forces if force.is_hung]

    def _plate_shares(self, contact: Contact) -> Iterator[tuple[int, float]]:
        """The index of each plate that lies within a length of the face, and the fraction of it that does."""
        overlaps = np.minimum(self._rights, contact.end) - np.maximum(self._lefts, contact.start)
        for index in np.flatnonzero(overlaps > 1e-4).tolist():
            yield index, float(overlaps[index]) / self.plates[index].length

    def _hanger_strain(self, contact: Contact, force: float) -> float:
        """That of the hangers within a length of the face, unless they lift only a slight part of its force."""
        overlaps = [
            (min(hung.extent[1], contact.end) - max(hung.extent[0], contact.start), hung) for hung in self._hung
        ]
        parts = [(abs(hung.Fy) * overlap / hung.length, hung) for overlap, hung in overlaps if overlap > 1e-4]
        if sum(part for part, _ in parts) <= SLIGHT_TIE * force:
            return 0.0
        return max(hanger_strain(self.basis, hung) for _, hung in parts)

    def seat(self, contact: Contact, x: float, force: float) -> Seat:
        """Size a node from the forces on its length of the face.

        Args:
            contact: That length.
            x: The node's position, mm.
            force: The size of its external force, N.

        Returns:
            Its seat, without the bearings. The length is that which would carry the force at the peak intensity, but
            no more than is centred on the node.
        """
        basis = self.basis
        b = basis.member.b
        centred = 2 * min(x - contact.start, contact.end - x) + 2 * OFF_CENTRE * basis.h
        extent = max(min(contact.end - contact.start, centred), MINIMUM_SIZE)
        window = max(self.line.loaded_length(contact.start, contact.end) / 2, 1e-6)
        peak = self.line.peak(contact.start + window / 2, contact.end - window / 2, window)
        length = min(extent, force / peak) if peak else extent
        parts = [
            (share * abs(self.plates[index].Fy), self.plates[index].width, self.ratios[index])
            for index, share in self._plate_shares(contact)
        ]
        on_plates = sum(part for part, _, _ in parts)
        uniform = max(abs(self.line.resultant(contact.start, contact.end)[0]) - on_plates, 0.0)
        strain = self._hanger_strain(contact, force)
        if not on_plates:
            return Seat(length, b, uniform_share=1.0, hanger_strain=strain)
        # Plates of different widths give the thickness and the confinement at which they would be equally stressed.
        parts.append((uniform, b, 1.0))
        total = on_plates + uniform
        thickness = total / sum(part / width for part, width, _ in parts)
        cap = _maximum_confinement(basis)
        confined = total / sum(part / (width * min(ratio, cap)) for part, width, ratio in parts)
        plate = extent if on_plates > uniform else 0.0
        return Seat(length, thickness, min(confined / thickness, cap), plate, uniform / total, hanger_strain=strain)

    def bearings(self, nodes: Sequence[TrussNode], lightest: float) -> Iterator[tuple[TrussNode | float, Bearing]]:
        """Share the plates among the nodes. Plates that overlap count as shorter ones, at their combined pressure.

        Args:
            nodes: Those whose contact is on this face.
            lightest: The minimum pressure of a uniform load that is to be listed, MPa.

        Yields:
            Each bearing with its node, or with its x if it is a light load that no one node takes.
        """
        windows = [
            min(self.pressure.loaded_length(left - _WINDOW / 2, right + _WINDOW / 2), _WINDOW)
            for left, right in (plate.extent for plate in self.plates)
        ]

        def bearing(index: int, share: float, start: float, end: float) -> Bearing:
            plate = self.plates[index]
            left, right = plate.extent
            alone = abs(plate.Fy) / (plate.length * plate.width)
            pressure = self.pressure.peak(max(start, left), min(end, right), windows[index])
            length = share * plate.length * min(alone / max(pressure, 1e-30), 1.0)
            return Bearing(plate.what, share * abs(plate.Fy), length, plate.width, self.ratios[index], share)

        unclaimed = set(range(len(self.plates)))
        for node in nodes:
            assert node.contact is not None
            _, start, end = node.contact
            shares = dict(self._plate_shares(node.contact))
            unclaimed -= shares.keys()
            yield from ((node, bearing(index, share, start, end)) for index, share in shares.items())
            line_load = abs(self.pressure.resultant(start, end)[0])
            if not shares and line_load > 1e-3 * lightest * (end - start):
                window = min(self.pressure.loaded_length(start, end), _WINDOW)
                if (pressure := self.pressure.peak(start + window / 2, end - window / 2, window)) > lightest:
                    b = self.basis.member.b
                    yield node, Bearing(UNIFORM_LOAD, line_load * b, line_load / pressure, b)
        for index in sorted(unclaimed):
            yield self.plates[index].x, bearing(index, 1.0, *self.plates[index].extent)


def faces(basis: MemberBasis, forces: Sequence[AppliedForce]) -> dict[str, Face]:
    """Sort the forces on a rectangular member by the face on which they act.

    Args:
        basis: The member under its code.
        forces: All the forces on it.

    Returns:
        The top face under the key `LOAD`, and the soffit under `SUPPORT`.
    """
    forces = [force for force in forces if not force.is_horizontal]
    return {
        LOAD: Face(basis, [force for force in forces if force.what != SUPPORT]),
        SUPPORT: Face(basis, [force for force in forces if force.what == SUPPORT]),
    }


def _seats_on_faces(basis: MemberBasis, truss: Truss, by_face: Mapping[str, Face]) -> dict[TrussNode, Seat]:
    seats = {}
    bearings = defaultdict(list)
    pressures = (abs(plate.Fy) / (plate.length * plate.width) for face in by_face.values() for plate in face.plates)
    lightest = _LIGHT_PRESSURE * max(pressures, default=0.0)
    for what, face in by_face.items():
        contacts = {node: node.contact for node in truss.nodes if node.contact and node.contact.what == what}
        for node, contact in contacts.items():
            pulls = node.Fy > 0 if what == LOAD else node.Fy < 0
            seats[node] = face.seat(contact, node.x, abs(node.Fy))._replace(pull=(0.0, 1.0) if pulls else None)
        for place, bearing in face.bearings(list(contacts), lightest):
            if isinstance(place, TrussNode):
                bearings[place].append(bearing)
            elif truss.nodes:
                distances = {node: abs(node.x - place) for node in contacts or truss.nodes}
                bearings[min(distances, key=distances.__getitem__)].append(bearing)
    for node, of_node in bearings.items():
        seats[node] = seats.get(node, Seat(0.0, basis.member.b))._replace(bearings=tuple(of_node))
    return seats


def _resultant(forces: Sequence[AppliedForce]) -> AppliedForce:
    """The loads at one node as a single load, on the plate that would bear at the sum of their pressures."""
    total = forces[0]._replace(Fx=sum(force.Fx for force in forces), Fy=sum(force.Fy for force in forces))
    plated = [(size, force) for force in forces if force.has_plate and (size := math.hypot(force.Fx, force.Fy))]
    if not plated:
        return total._replace(has_plate=False, length=0.0)
    on_plates = sum(size for size, _ in plated)
    length = on_plates / sum(size / force.length for size, force in plated)
    area = on_plates / sum(size / (force.length * force.width) for size, force in plated)
    return total._replace(has_plate=True, length=length, width=min(area / length, max(force.width for force in forces)))


def _direction(force: AppliedForce) -> Point:
    """The axis along which a force mainly acts, as a unit vector in its sense."""
    return (math.copysign(1.0, force.Fx), 0.0) if force.is_horizontal else (0.0, math.copysign(1.0, force.Fy))


def _pulls(basis: MemberBasis, force: AppliedForce) -> bool:
    """Whether a force points out of the face that it is near. With no outline, loads are on top, supports below."""
    if not basis.concrete.is_known:
        return not force.is_horizontal and (force.Fy > 0) == (force.what == LOAD)
    ux, uy = _direction(force)
    ahead, behind = (basis.concrete.reach((force.x, force.y), sign * ux, sign * uy, True) for sign in (1, -1))
    return ahead < _PULLED_DEPTH * behind


def _on_one_face(basis: MemberBasis, first: AppliedForce, second: AppliedForce) -> bool:
    """Whether two plates lie on the same face. Their nodes may be at different depths behind it."""
    ux, uy = _direction(first)
    levels = [force.x * ux + force.y * uy for force in (first, second)]
    if first.is_horizontal != second.is_horizontal:
        return False
    if abs(levels[0] - levels[1]) < max(first.length, second.length) / 2:
        return True
    if not basis.concrete.is_known or _direction(second) != (ux, uy):
        return False
    depths = [basis.concrete.reach((force.x, force.y), -ux, -uy) for force in (first, second)]
    return abs(levels[0] - depths[0] - levels[1] + depths[1]) < first.length / 2


def _counted_plate(basis: MemberBasis, force: AppliedForce, others: Sequence[AppliedForce], pulls: bool) -> float:
    """The length of plate that is centred on the node, lies on concrete, and does not overlap the next plate."""
    concrete = basis.concrete
    ux, uy = _direction(force)
    points = [(force.x, force.y)]
    if concrete.is_known and not pulls:
        # The outline may be narrower at the plate than at the node. A face that only slopes does not shorten it.
        depth = max(concrete.reach(points[0], -ux, -uy, True) - force.length / 4, 0.0)
        points.append((force.x - depth * ux, force.y - depth * uy))
    lengths = [2 * concrete.reach(points[0], sign * uy, sign * ux) for sign in (1, -1)]
    lengths += [2 * concrete.reach(points[-1], sign * uy, sign * ux, True) for sign in (1, -1)]
    for other in others:
        along = abs((other.x - force.x) * uy + (other.y - force.y) * ux)
        if along < (force.length + other.length) / 2 and _on_one_face(basis, force, other):
            sizes = [math.hypot(plate.Fx, plate.Fy) for plate in (force, other)]
            lengths.append(force.length * max(2 * along / (force.length + other.length), sizes[0] / sum(sizes)))
    return force.length if min(lengths) > (1 - _ROUNDING) * force.length else max(min(lengths), MINIMUM_SIZE)


def _bearing_at_node(basis: MemberBasis, force: AppliedForce, plates: Sequence[AppliedForce], pulls: bool) -> Bearing:
    """A plate under the greater of its two forces. Confinement stops at the faces, and halfway to the next plate."""
    concrete = basis.concrete
    point = (force.x, force.y)
    ux, uy = _direction(force)
    others = [plate for plate in plates if plate.node != force.node]
    length = _counted_plate(basis, force, others, pulls)
    ratio = 1.0
    if concrete.is_known and force.width < basis.member.b:
        sideways = (2 * concrete.reach(point, sign * uy, sign * ux) for sign in (1, -1))
        available = min(*sideways, *(math.dist(point, (other.x, other.y)) for other in others))
        by_depth = 1 + basis.rules.confinement.spread * concrete.extent(point, ux, uy) / max(force.length, force.width)
        ratio = max(min(basis.member.b / force.width, available / force.length, by_depth), 1.0)
    opening = None if pulls else concrete.opening_under(point, -ux, -uy, length)
    size = max(abs(force.Fx), abs(force.Fy))
    return Bearing(force.what, size, length, force.width, ratio, cut=length < force.length, undermined_by=opening)


def _seats_at_nodes(basis: MemberBasis, truss: Truss, forces: Sequence[AppliedForce]) -> dict[TrussNode, Seat]:
    by_place = defaultdict(list)
    for force in forces:
        by_place[force.node, force.what].append(force)
    negligible = 1e-6 * truss.maximum_force
    resultants = [on_its_face(basis.concrete, _resultant(at_place)) for at_place in by_place.values()]
    resultants = [force for force in resultants if math.hypot(force.Fx, force.Fy) > negligible]
    plates = [force for force in resultants if force.has_plate]
    nodes = {node.id: node for node in truss.nodes}
    seats: dict[TrussNode, Seat] = {}
    for force in resultants:
        seat = seats.get(nodes[force.node], Seat(0.0, basis.member.b))
        if pulls := _pulls(basis, force):
            seat = seat._replace(pull=_direction(force))
        if force.is_hung:
            seat = seat._replace(hanger_strain=hanger_strain(basis, force))
        if force.has_plate:
            bearing = _bearing_at_node(basis, force, plates, pulls)
            if not seat.bearings or bearing.width < seat.thickness:
                confinement = min(bearing.confinement_ratio, _maximum_confinement(basis))
                seat = seat._replace(thickness=bearing.width, confinement=confinement)
            if force.is_horizontal:
                seat = seat._replace(height=min(seat.height or math.inf, bearing.length))
            else:
                length = min(seat.length or math.inf, bearing.length)
                seat = seat._replace(length=length, plate=length)
            seat = seat._replace(bearings=(*seat.bearings, bearing))
        seats[nodes[force.node]] = seat
    return seats


def seats(
    basis: MemberBasis, truss: Truss, forces: Sequence[AppliedForce], by_face: Mapping[str, Face]
) -> dict[TrussNode, Seat]:
    """Find how the real loads and reactions bear on each node.

    Args:
        basis: The member under its code.
        truss: The truss, with its forces.
        forces: All the forces on the member, as the user gave them.
        by_face: Those that name no node, from `faces`.

    Returns:
        The seat of each node that has an external force.
    """
    at_nodes = [force for force in forces if force.node]
    return _seats_at_nodes(basis, truss, at_nodes) if at_nodes else _seats_on_faces(basis, truss, by_face)
