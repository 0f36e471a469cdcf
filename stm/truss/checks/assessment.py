"""Every check that depends on a truss."""

from functools import cached_property

from stm.truss.analysis.truss import Truss
from stm.truss.checks.anchorage import anchorage_checks
from stm.truss.checks.basis import MemberBasis
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.elements import bursting_checks, strength_checks
from stm.truss.checks.nodes import NodalZone


class Assessment:
    def __init__(self, basis: MemberBasis, truss: Truss) -> None:
        self.basis, self.truss = basis, truss
        self.zones = {node: NodalZone(basis, node) for node in truss.nodes}
        self.strength = strength_checks(basis, truss, self.zones)
        """Of the ties, struts and nodes."""

    @cached_property
    def checks(self) -> list[MemberCheck]:
        bursting = bursting_checks(self.basis, self.truss, self.zones)
        return [*self.strength, *bursting, *anchorage_checks(self.basis, self.zones)]

    @cached_property
    def failed(self) -> list[MemberCheck]:
        return [check for check in self.checks if not check.ok]
