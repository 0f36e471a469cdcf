"""The one verifier. It turns a truss into real shapes and checks them, and does not know who proposed the truss."""

import math
from collections.abc import Sequence
from functools import cached_property

from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.loads import AppliedForce
from stm.truss.analysis.truss import Truss, TrussNode
from stm.truss.checks.admissibility import faults_of
from stm.truss.checks.anchorage import anchorage_checks
from stm.truss.checks.bends import bend_checks
from stm.truss.checks.cuts import Cuts
from stm.truss.checks.detailing import bar_checks, steel_checks
from stm.truss.checks.edge_loads import edge_load_checks
from stm.truss.checks.hangers import hanger_checks
from stm.truss.checks.load_path import load_path_checks
from stm.truss.checks.nodes import node_checks, splitting_details
from stm.truss.checks.struts import class_notices, strut_checks
from stm.truss.checks.ties import tie_check
from stm.truss.checks.transverse import transverse_tension_checks
from stm.truss.checks.web import strut_bar_checks
from stm.truss.field.nodal_zone import NodalZone
from stm.truss.field.polygons import Zone, zones_of
from stm.truss.field.stress_field import StressField

_MANY_NODES = 300
"""The shapes of a truss with more nodes than this are not kept, to save memory. They are built again if needed."""


class Assessment:
    """A truss as verified: its stress field, what makes it inadmissible, and every check that depends on it.

    Args:
        basis: The member under its code.
        truss: The truss, with its forces.
        forces: All the forces on the member, as the user gave them.
    """

    def __init__(self, basis: MemberBasis, truss: Truss, forces: Sequence[AppliedForce]) -> None:
        self.basis = basis
        self.truss = truss
        self.forces = tuple(forces)
        field = StressField(basis, truss, forces)
        self._field = field if len(truss.nodes) <= _MANY_NODES else None
        self.faults = faults_of(field)
        cuts = Cuts(basis, forces, truss)
        anchorage, end_details = anchorage_checks(field)
        bends, bend_details = bend_checks(field)
        self.details = [*end_details, *bend_details, *splitting_details(field)]
        self.notices = list(class_notices(field))
        self.checks = [
            *(tie_check(basis, run, field.hung) for element, run in field.runs.items() if element.force > 0),
            *strut_checks(field),
            *node_checks(field),
            *transverse_tension_checks(field),
            *anchorage,
        ]
        self.checks += list(load_path_checks(field, cuts, self.checks))
        self.checks += [*bends, *hanger_checks(field), *edge_load_checks(field), *strut_bar_checks(field)]
        self.checks += steel_checks(field, cuts)
        for element, run in field.runs.items():
            if not element.chord and run.rebar.band is None:
                self.checks += bar_checks(basis, run.rebar, f"tie {element.name}", run.others_in_layer, run.subject)

    @property
    def field(self) -> StressField:
        """The bars, nodal zones and struts."""
        return self._field or StressField(self.basis, self.truss, self.forces)

    @property
    def zones(self) -> dict[TrussNode, NodalZone]:
        """The nodal zone of each node."""
        return self.field.zones

    @cached_property
    def load_factor(self) -> float:
        """The maximum multiple of the loads at which these checks pass; 0 for an inadmissible truss."""
        return 0.0 if self.faults else min((check.load_factor for check in self.checks), default=math.inf)

    @property
    def polygons(self) -> tuple[Zone, ...]:
        """The outline of each strut and nodal zone. They are worked out afresh, since a large member has very many."""
        return zones_of(self.field)
