"""Curved-bar nodes: where the bars of one tie bend round a node into the line of another."""

import math
from collections.abc import Iterator
from dataclasses import replace

from stm.base.maths import Angle, Force, Length, sin, tan
from stm.base.notices import Notice, say
from stm.base.steps import formula
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import Citation, cited
from stm.truss.analysis.truss import ElementEnd
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.formulas import EQUILIBRIUM
from stm.truss.checks.required import Detail
from stm.truss.field.bar_layout import BarLayout
from stm.truss.field.bars import includes
from stm.truss.field.bond import Site, longest, required_lengths
from stm.truss.field.nodal_zone import NodalZone
from stm.truss.field.stress_field import StressField

TAIL_OF_BEND = "Run the bars of {0} on {2:length+} past their bend at node {1}."
"""The text of a detail that the bar schedule follows."""


@formula
def _tangent_length(r_b: Length, d_b: Length, alpha: Angle) -> Length:
    """Length that the bend takes along each tie. alpha is the angle between the two."""
    return (r_b + d_b / 2) / tan(alpha / 2)


@formula
def _centre_distance(r_b: Length, d_b: Length, alpha: Angle) -> Length:
    """From the node to the bend's centre, which must lie within the joint."""
    return (r_b + d_b / 2) / sin(alpha / 2)


@formula
def _arc_needed(l_need: Length, F_max: Force, F_min: Force) -> Length:
    """Length of the bend that develops the difference between the two ties' forces."""
    return l_need * (1 - F_min / F_max)


class _Bend:
    """The bars of `tie`, bent round a node into the line of `other`."""

    def __init__(self, zone: NodalZone, tie: ElementEnd, other: ElementEnd) -> None:
        self.zone = zone
        self.tie = tie
        self.other = other
        self.run = zone.runs[tie.element]
        rebar = self.run.rebar
        assert rebar.bars is not None
        self.bars = rebar.bars
        self.layout = BarLayout.of(zone.basis, rebar.bars, rebar, self.run.others_in_layer)
        self.is_one_bar = zone.bent_into(other) is not None and includes(zone.runs[other.element], self.run)
        """Whether the same bars make the other tie. Otherwise their tail laps with its bars."""
        self.standard = zone.basis.work(zone.basis.rules.bends.standard_radius, "r_min", d_b=self.bars.diameter)
        of_other = zone.runs[other.element].rebar.bend_radius if self.is_one_bar else None
        self.radius = min(filter(None, (rebar.bend_radius, of_other)), default=float(self.standard.value))
        self.angle = math.acos(tie.cosine(other))

    def _check(
        self, check_type: CheckType, citation: Citation, workings: tuple[Working, ...], capacity: float, remedy: Notice
    ) -> MemberCheck:
        where = f"node {self.zone.node.id}, tie {self.tie.element.name}"
        demand = round(float(workings[-1].value), 6)
        is_detailing = not any({"F_bt", "f_s", "k_excess"} & working.arguments.keys() for working in workings)
        capacity = round(capacity, 6)
        return MemberCheck(
            check_type, where, citation, demand, capacity, workings, remedy, (self.zone.node,), "length", is_detailing
        )

    def radius_checks(self) -> Iterator[MemberCheck]:
        basis = self.zone.basis
        d_b = self.bars.diameter
        for_node = basis.work(
            basis.rules.bends.node_radius,
            "r_need",
            A_ts=self.bars.area,
            F_bt=self.tie.element.force * max(size.area for size in self.bars.groups) / self.bars.area,
            f_y=basis.f_y,
            b_s=self.zone.t,
            d_b=d_b,
            c_side=max(self.layout.c_side, 1.0),
            s_bar=self.layout.s_bar,
        )
        for check_type, needed in ((CheckType.BEND_RADIUS, self.standard), (CheckType.CURVED_BAR_NODE, for_node)):
            remedy = say("", "It needs a bend_radius of {0:length+}.", needed.value)
            yield self._check(check_type, cited(needed.function), (needed,), self.radius, remedy)
        tangent = Working.of(_tangent_length, "l_bend", {"r_b": self.radius, "d_b": d_b, "alpha": self.angle})
        shorter = min(self.tie.element.length, self.other.element.length)
        remedy = say("", "A bend of this radius does not fit in the joint.")
        centre = Working.of(_centre_distance, "l_centre", tangent.arguments)
        size = math.hypot(self.tie.ux + self.other.ux, self.tie.uy + self.other.uy)
        bisector = ((self.tie.ux + self.other.ux) / size, (self.tie.uy + self.other.uy) / size)
        joint = basis.concrete.reach(self.zone.node.point, *bisector)
        ways = (
            self._check(CheckType.BEND_FIT, EQUILIBRIUM, (needed,), length, remedy)
            for needed, length in ((tangent, shorter), (centre, joint))
        )
        yield max(ways, key=lambda check: check.utilisation)

    def straight_length(self, along: ElementEnd) -> Working:
        basis = self.zone.basis
        rebar = replace(self.run.rebar, end="straight")
        site = Site(self.layout, self.zone.is_top_cast(along))
        return longest(required_lengths(basis, rebar, site, self.tie.element.force / rebar.area))

    def bond_checks(self) -> Iterator[MemberCheck]:
        # A load that presses along the other tie holds a lapped tail down, as that tie's force does.
        node = self.zone.node
        pressing = 0.0 if self.is_one_bar else max(node.Fx * self.other.ux + node.Fy * self.other.uy, 0.0)
        forces = {"F_max": self.tie.element.force, "F_min": self.other.element.force + pressing}
        if forces["F_max"] > forces["F_min"] * (1 + 1e-6):
            length = self.straight_length(self.tie)
            arc = Working.of(_arc_needed, "l_arc", forces | {"l_need": length.value})
            turn = math.pi - self.angle
            radius = float(arc.value) / turn - self.bars.diameter / 2
            remedy = say("", "It needs a bend_radius of {0:length+} with the strut at this angle.", radius)
            available = turn * (self.radius + self.bars.diameter / 2)
            yield self._check(CheckType.BEND_ANCHORAGE, cited(length.function), (length, arc), available, remedy)
        if not self.is_one_bar:
            basis = self.zone.basis
            tail = self.straight_length(self.other)
            reach = basis.concrete.reach(self.zone.node.point, self.other.ux, self.other.uy) - basis.member.cover
            available = (reach if math.isfinite(reach) else self.other.element.length) - self.radius
            remedy = say("", "Their tail needs {0:length+}, which does not fit.", tail.value)
            check = self._check(CheckType.ANCHORAGE, cited(tail.function), (tail,), available, remedy)
            yield replace(check, where=f"{check.where}, tail of the bend")


def bend_checks(field: StressField) -> tuple[list[MemberCheck], list[Detail]]:
    """Check each bend's radius, its fit and its bond.

    Args:
        field: The stress field.

    Returns:
        The checks, and how far each tail has to run where the other tie has bars of its own.
    """
    checks: list[MemberCheck] = []
    details = []
    for zone in field.zones.values():
        for tie in zone.ties:
            if other := zone.bent_into(tie):
                bend = _Bend(zone, tie, other)
                checks += [*bend.radius_checks(), *bend.bond_checks()]
                if not bend.is_one_bar:
                    length = float(bend.straight_length(other).value)
                    details.append(Detail.of(TAIL_OF_BEND, (tie.element.name, zone.node.id), zone.node.point, length))
    return checks, details
