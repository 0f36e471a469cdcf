"""Every check that depends on a truss."""

from functools import cached_property

from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import Truss
from stm.truss.checks.anchorage import anchorage_checks
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.elements import bursting_checks, strength_checks
from stm.truss.checks.nodes import NodalZone


class Assessment:
    """A truss with its nodal zones and checks. Those that a search seldom needs are worked out on demand.

    Args:
        basis: The member under its code.
        truss: The truss, with its forces.
    """

    def __init__(self, basis: MemberBasis, truss: Truss) -> None:
        self.basis = basis
        self.truss = truss
        self.zones = {node: NodalZone(basis, node) for node in truss.nodes}
        self.strength = strength_checks(basis, truss, self.zones)
        """The strength checks of the ties, struts and nodes."""

    @cached_property
    def checks(self) -> list[MemberCheck]:
        """The strength checks, followed by those of transverse tension and anchorage."""
        bursting = bursting_checks(self.basis, self.truss, self.zones)
        return [*self.strength, *bursting, *anchorage_checks(self.basis, self.zones)]

    @cached_property
    def failed(self) -> list[MemberCheck]:
        """The checks that fail."""
        return [check for check in self.checks if not check.ok]
