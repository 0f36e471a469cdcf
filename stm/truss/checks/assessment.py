"""Every check that depends on a truss."""

from functools import cached_property

from stm.truss.analysis.truss import Network
from stm.truss.checks.anchorage import anchorage_checks
from stm.truss.checks.basis import Design
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.elements import bursting_checks, strength_checks
from stm.truss.checks.nodes import NodalZone


class Assessment:
    def __init__(self, design: Design, truss: Network) -> None:
        self.design, self.truss = design, truss
        self.zones = {joint: NodalZone(design, joint) for joint in truss.joints}
        self.strength = strength_checks(design, truss, self.zones)
        """Of the ties, struts and nodes."""

    @cached_property
    def checks(self) -> list[MemberCheck]:
        bursting = bursting_checks(self.design, self.truss, self.zones)
        return [*self.strength, *bursting, *anchorage_checks(self.design, self.zones)]

    @cached_property
    def failed(self) -> list[MemberCheck]:
        return [check for check in self.checks if not check.ok]
