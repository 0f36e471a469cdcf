"""A truss turned into real shapes in the concrete. Every check of a truss is made on these."""

from collections.abc import Sequence

import numpy as np

from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.loads import AppliedForce
from stm.truss.analysis.truss import Truss
from stm.truss.field.bars import bar_runs
from stm.truss.field.hangers import HungLoads
from stm.truss.field.nodal_zone import NodalZone
from stm.truss.field.plates import UNIFORM_LOAD, Seat, faces, seats
from stm.truss.field.sharing import share_between_struts, share_between_zones
from stm.truss.field.struts import strut_shapes


class StressField:
    """The bars, nodal zones and struts of a truss. It takes the proposer's sizes only as upper limits.

    Args:
        basis: The member under its code.
        truss: The truss, with its forces.
        forces: All the forces on the member, as the user gave them.
    """

    def __init__(self, basis: MemberBasis, truss: Truss, forces: Sequence[AppliedForce]) -> None:
        self.basis = basis
        self.truss = truss
        self.forces = tuple(forces)
        self.faces = faces(basis, [force for force in forces if not force.node])
        """The forces that are given by their position on a face, and not by a node."""
        self.hung = HungLoads(basis, forces)
        node_seats = seats(basis, truss, forces, self.faces)
        self.runs = bar_runs(basis, truss, node_seats)
        """The bars of each element that has any, and of each tie."""
        no_seat = Seat(0.0, basis.member.b)
        self.zones = {node: NodalZone(basis, node, node_seats.get(node, no_seat), self.runs) for node in truss.nodes}
        for node, zone in self.zones.items():
            node.bearings = tuple(bearing for bearing in zone.seat.bearings if bearing.what != UNIFORM_LOAD)
            node.pulled = zone.seat.pull is not None
            node.uniform_length = zone.seat.length if zone.seat.uniform_share > 0.5 else 0.0
        share_between_zones(list(self.zones.values()))
        self._find_passing_ties()
        self.struts = strut_shapes(basis, truss.elements, self.zones, self.runs)
        share_between_struts(self.struts)

    def _find_passing_ties(self) -> None:
        """A tie counts at every node whose zone its centre line enters, whether or not the two are joined.

        Stirrups stand everywhere in a web, so a band of them counts only under a plate.
        """
        ties = [element for element in self.truss.elements if element.force > 0]
        zones = list(self.zones.values())
        if not ties:
            return
        starts = np.array([tie.start.point for tie in ties])
        directions = np.array([tie.direction for tie in ties])
        normals = directions @ [[0.0, 1.0], [-1.0, 0.0]]
        points = np.array([zone.node.point for zone in zones])
        half_sizes = np.array([(zone.length / 2, zone.depth / 2) for zone in zones])
        has_plate = np.array([bool(zone.plate or zone.seat.height) for zone in zones])[:, None]
        along = points @ directions.T - (starts * directions).sum(axis=1)
        across = points @ normals.T - (starts * normals).sum(axis=1)
        overrun = has_plate * (half_sizes @ abs(directions).T)
        enters = (abs(across) < half_sizes @ abs(normals).T) & (along > -overrun)
        enters &= along < np.array([tie.length for tie in ties]) + overrun
        enters &= has_plate | ~np.array([self.runs[tie].is_stirrup for tie in ties])
        for zone_index, tie_index in np.argwhere(enters).tolist():
            zone = zones[zone_index]
            tie = ties[tie_index]
            # The next length of a chord is the same bars, and so is no other tie.
            continues = tie.chord and any(end.element.chord == tie.chord for end in zone.ties)
            if zone.node not in tie.nodes and not continues:
                zone.passing.append(tie)
