"""What makes a truss inadmissible whatever its stresses: a lack of balance, a missing load or an impossible shape."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from stm.base.notices import Notice, say
from stm.truss.analysis.concrete import EDGE_TOLERANCE, Concrete
from stm.truss.analysis.loads import LOAD, SUPPORT
from stm.truss.analysis.truss import TrussElement
from stm.truss.field.stress_field import StressField
from stm.truss.field.struts import BOUNDARY_DEPTH, crossings

BALANCE_TOLERANCE = 0.005
"""A node may be out of balance by this fraction of its maximum force, since drawn coordinates are rounded."""
_MAJOR_LOAD = 0.1
"""A plate's force has to appear at a node if it is more than this fraction of the largest reaction."""
_KEPT_SHARE = 0.5
"""The fraction of such a force that its nodes must still have after lumping. The cuts check the remainder."""


def _balance_faults(field: StressField) -> Iterator[Notice]:
    truss = field.truss
    for node, force in truss.out_of_balance():
        largest = max([abs(node.Fx), abs(node.Fy), *(abs(end.element.force) for end in node.ends)])
        if not force <= BALANCE_TOLERANCE * largest + 1e-5 * truss.maximum_force:  # So that NaN is a fault too.
            yield say("balance", "Node {0} is out of balance by {1:force}.", node.id, force)


def _missing_loads(field: StressField) -> Iterator[Notice]:
    """Each large downward load must be at a node. For a load that names its node, that means the whole of it."""
    forces = field.forces
    largest = max(
        (math.hypot(force.Fx, force.Fy) for force in forces if force.node or force.what == SUPPORT), default=0.0
    )
    weight = sum(abs(force.Fy) for force in forces if not force.node)
    by_node = defaultdict(list)
    for force in forces:
        by_node[force.node].append(force)
    for node in field.truss.nodes:
        if at_node := by_node.get(node.id):
            Fx = sum(force.Fx for force in at_node)
            Fy = sum(force.Fy for force in at_node)
            if math.hypot(node.Fx - Fx, max(abs(node.Fy - Fy) - 2 * weight, 0.0)) > 1e-4 * largest:
                yield say("balance", "The truss does not carry the load at node {0}.", node.id)
    loaded = [
        (*node.contact[1:], abs(node.Fy)) for node in field.truss.nodes if node.contact and node.contact.what == LOAD
    ]
    starts, ends, sizes = np.array(loaded).reshape(-1, 3).T
    line = field.faces[LOAD].line
    for force in field.faces[LOAD].plates:
        left, right = force.extent
        on_plate = -line.resultant(left, right)[0]
        with_neighbours = -line.resultant(left - force.length, right + force.length)[0]
        is_major = with_neighbours > _MAJOR_LOAD * largest and -force.Fy > _MAJOR_LOAD * with_neighbours
        if is_major and sizes[(starts < right) & (ends > left)].sum() < _KEPT_SHARE * on_plate:
            yield say("balance", "The truss does not carry the load at x = {0:length}.", force.x)


def _missing_horizontal_forces(field: StressField) -> Iterator[Notice]:
    """Midway between two horizontal forces on a face, the truss must carry the axial force of those to its left."""
    forces = [force for force in field.forces if force.is_horizontal and not force.node]
    largest = max((abs(force.Fx) for force in forces), default=0.0)
    for left, right in pairwise(sorted(forces, key=lambda force: force.x)):
        if right.x - left.x > field.basis.h / 2 + left.length + right.length:
            x = (left.x + right.x) / 2
            real, carried = (sum(part.Fx for part in parts if part.x < x) for parts in (forces, field.truss.nodes))
            if abs(real - carried) > 1e-4 * largest:
                yield say("balance", "The truss does not carry the horizontal force at x = {0:length}.", left.x)


def _misplaced_supports(field: StressField) -> Iterator[Notice]:
    """A node that takes a reaction must stand on a support."""
    plates = [force.extent for force in field.forces if force.what == SUPPORT]
    for node in field.truss.nodes:
        if node.contact and node.contact.what == SUPPORT and not any(left <= node.x <= right for left, right in plates):
            yield say("balance", "Node {0} takes a reaction, but is not over a support.", node.id)


def _obstruction(field: StressField, element: TrussElement) -> str:
    """How an element leaves the concrete. A strut counts at its whole drawn width, except near its nodes."""
    concrete = field.basis.concrete
    if obstruction := concrete.obstruction((element.start.point, element.end.point)):
        return obstruction
    if element.force > 0:
        # A chord may lie further in than its bars, which only shortens its lever arm, but no nearer to its face.
        centre = field.runs[element].rebar.centre if element.chord else None
        clearance = min(concrete.clearances(element.start.point, element.end.point)) if centre else math.inf
        if centre and clearance > centre + BOUNDARY_DEPTH * field.basis.h:
            return "lies too far from its bars"
        return "lies outside its bars" if centre and clearance < centre - EDGE_TOLERANCE else ""
    return strut_obstruction(concrete, element, element.width) if element.width else ""


def strut_obstruction(concrete: Concrete, element: TrussElement, width: float) -> str:
    """Say how a strut leaves the concrete between its nodal zones.

    Args:
        concrete: The member's concrete.
        element: The strut.
        width: The width to try, mm.

    Returns:
        As `Concrete.obstruction` does.
    """
    ux, uy = element.direction
    inset = min(width, element.length / 3)
    half = 0.49 * width
    corners = tuple(
        (node.x + inward * inset * ux - side * half * uy, node.y + inward * inset * uy + side * half * ux)
        for node, inward in ((element.start, 1), (element.end, -1))
        for side in (1, -1)
    )
    return concrete.obstruction(corners)


def _geometry_faults(field: StressField) -> Iterator[Notice]:
    concrete = field.basis.concrete
    for element in field.truss.elements:
        if element.force and (obstruction := _obstruction(field, element)):
            text = f"{'Tie' if element.force > 0 else 'Strut'} {{0}} {obstruction}."
            widths = np.linspace(element.width, 0.0, 50)[1:-1].tolist() if element.force < 0 and element.width else []
            fitting = next((width for width in widths if not strut_obstruction(concrete, element, width)), 0.0)
            yield say("outline", text + " It fits at a width of {1:length-}." * bool(fitting), element.name, fitting)
    for node in field.truss.nodes:
        for plate in node.bearings:
            if plate.undermined_by:
                text = "Opening {0} lies between node {1} and its {2} plate. Move it, or draw struts round it."
                yield say("outline", text, str(plate.undermined_by), node.id, plate.what)
    struts = [strut.element for strut in field.struts]
    for first, second in crossings(struts, struts):
        if first < second:
            text = "Strut {0} crosses strut {1}. Struts may meet only at a node."
            yield say("crossing", text, struts[first].name, struts[second].name)


def _angle_faults(field: StressField) -> Iterator[Notice]:
    minimum_angle = field.basis.code.minimum_angle
    for strut in field.struts if minimum_angle else ():
        for tie, angle, node in strut.ties:
            if minimum_angle and node and angle < minimum_angle.value - 1e-7:
                required = f"{math.degrees(minimum_angle.value):g}° ({minimum_angle.citation})"
                text = f"Strut {{0}} meets tie {{1}} at {{2:angle}} in node {{3}}, under {required}."
                yield say("angle", text, strut.element.name, tie.name, angle, node.id)


def faults_of(field: StressField) -> list[Notice]:
    """Find what makes a truss inadmissible, from its coordinates and forces alone.

    Args:
        field: The stress field.

    Returns:
        The nodes that do not balance, the loads that are missing, the elements that leave the concrete, the struts
        that cross, and the struts that meet a tie at less than the code's minimum angle.
    """
    finders = (
        _balance_faults,
        _missing_loads,
        _missing_horizontal_forces,
        _misplaced_supports,
        _geometry_faults,
        _angle_faults,
    )
    return [fault for finder in finders for fault in finder(field)]
