"""The ties of a drawn truss as lines of bars: which elements the same bars pass through, and what their ends need."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from stm.base.bars import LARGEST_STIRRUP, Bars
from stm.member.validated import DrawnMember
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import IN_LINE, Point, Rebar, TrussElement
from stm.truss.checks.anchorage import anchorage_space
from stm.truss.checks.required import Detail
from stm.truss.checks.tails import Tail, tails
from stm.truss.field.bar_layout import BarLayout
from stm.truss.field.bond import Site, hook_credit, longest, required_lengths
from stm.truss.field.stress_field import StressField
from stm.truss.schedule.layers import layer_spacing
from stm.truss.schedule.placed import heading


class Leg(NamedTuple):
    """An element that has bars, taken in one direction.

    Args:
        name: The ids of its nodes, in the order of the file.
        start, end: The ids of the nodes that it leaves and reaches.
    """

    name: tuple[str, str]
    start: str
    end: str

    @property
    def back(self) -> "Leg":
        """The same element in the other direction."""
        return Leg(self.name, self.end, self.start)


class Need(NamedTuple):
    """What bars need at one end of an element.

    Args:
        past_node: How far beyond the node they have to run, mm.
        length: Their anchorage length, mm.
    """

    past_node: float
    length: float


class Ties:
    """The elements of a drawn truss that have bars, with what the verifier relied on under every combination.

    Args:
        basis, member: The member under its code.
        fields: The stress field of each combination that has one.
        details: The member's required details.
    """

    def __init__(
        self, basis: MemberBasis, member: DrawnMember, fields: Iterator[StressField], details: Sequence[Detail]
    ) -> None:
        self.basis = basis
        self.details = details
        self.points = {node.id: (node.x, node.y) for node in member.nodes}
        self.elements = {(tie.from_node, tie.to_node): tie for tie in member.elements if tie.bars}
        self._needs: dict[Leg, list[Need]] = defaultdict(list)
        self._hooked = {name for name in self.elements if self._is_too_large_for_links(name)}
        self._compressed: set[tuple[str, str]] = set()
        self._stopped: set[Leg] = set()
        self._bends: dict[Leg, Leg] = {}
        for field in fields:
            self._read(field)
        self.links = [name for name, tie in self.elements.items() if "stirrup" in tie.ends and name not in self._hooked]
        """The elements whose bars are closed links."""
        self.leaving: dict[str, list[Leg]] = defaultdict(list)
        """The main bars that leave each node."""
        for name in self.elements:
            for leg in () if name in self.links else (Leg(name, *name), Leg(name, *name).back):
                self.leaving[leg.start].append(leg)

    def _is_too_large_for_links(self, name: tuple[str, str]) -> bool:
        return self.bars(name).count > 1 and self.bars(name).diameter > LARGEST_STIRRUP

    def _read(self, field: StressField) -> None:
        for element, run in field.runs.items():
            name = (element.start.id, element.end.id)
            if not run.is_stirrup:
                self._hooked.add(name)
            if element.force < 0:
                self._compressed.add(name)
        for node, zone in field.zones.items():
            for tie in zone.ties:
                if other := zone.bent_into(tie):
                    self._bends[_toward(tie.element, node.id)] = _toward(other.element, node.id).back
        for tail in tails(field):
            leg = _toward(tail.tie.element, tail.zone.node.id)
            if leg.name in self.elements:
                self._needs[leg].append(self._need_of(leg, tail))
                if tail.rebar.end == "straight":
                    self._stopped.add(leg)

    def _need_of(self, leg: Leg, tail: Tail) -> Need:
        """Bars pass the far edge of a node's plate. A tested end is checked at the face, and so stands there."""
        basis = self.basis
        rebar = tail.rebar
        layout = tail.site.layout
        site = tail.site._replace(layout=layout._replace(s_spread=self.layers(leg.name)[1] or math.inf))
        within_node, p = anchorage_space(basis, tail._replace(l_end=basis.member.cover))
        length = float(longest(required_lengths(basis, rebar, site, tail.stress, p)).value)
        back = tail.zone.plate / 2 if tail.tie.is_horizontal else 0.0
        if rebar.end == "plate":
            return Need(max(back, (tail.zone.length if tail.tie.is_horizontal else tail.zone.depth) / 2), length)
        if rebar.end_strength and rebar.end != "straight" and math.isfinite(tail.l_end):
            return Need(tail.l_end - basis.member.cover, length)
        credit = sum(float(working.value) for working in hook_credit(basis, rebar)[-1:])
        return Need(max(length - float(within_node.value) - credit, back), length)

    def bars(self, name: tuple[str, str]) -> Bars:
        """Look up an element's bars.

        Args:
            name: The ids of its nodes.

        Returns:
            Their number and size.
        """
        bars = self.elements[name].bars
        assert bars is not None
        return bars

    def direction(self, leg: Leg) -> Point:
        """Find which way a leg runs.

        Args:
            leg: An element, in one direction.

        Returns:
            A unit vector.
        """
        return heading(self.points[leg.start], self.points[leg.end])

    def _rebar(self, name: tuple[str, str]) -> Rebar:
        tie = self.elements[name]
        clearances = self.basis.concrete.clearances(*(self.points[node] for node in name))
        centre = min(*clearances, (tie.depth or math.inf) / 2)
        return Rebar(tie.bars, self.bars(name).area, layers=tie.layers, centre=centre if centre < math.inf else None)

    def layers(self, name: tuple[str, str]) -> tuple[int, float]:
        """Arrange an element's bars. They are spread over its `depth`, if it has one, as far as the cover allows.

        Args:
            name: The ids of its nodes.

        Returns:
            The number of layers, and the distance between their centres, mm.
        """
        layout = BarLayout.of(self.basis, self.bars(name), self._rebar(name))
        spacing = layer_spacing(layout, self.details, [f"node {node} of tie {'-'.join(name)}" for node in name])
        over_depth = min((self.elements[name].depth or 0.0) / layout.layers, layout.s_spread)
        return layout.layers, spacing and max(spacing, over_depth)

    def ending(self, leg: Leg) -> str:
        """Find how bars end, as the verifier takes it.

        Args:
            leg: Their element, toward that end.

        Returns:
            One of an element's ends, other than "stirrup".
        """
        end = self.elements[leg.name].ends[leg.end == leg.name[1]]
        if end == "continuous":
            ray = (self.points[leg.end], *self.direction(leg))
            meets_opening = self.basis.concrete.reach(*ray) < self.basis.concrete.reach(*ray, True) - 1.0
            return "straight" if meets_opening or leg in self._stopped else end
        return "hook" if end == "stirrup" or (end == "bend" and not self.bent_into(leg)) else end

    def full_length(self, leg: Leg, end: str) -> float:
        """Work out the length that develops the bars' full strength, without credit for stirrups.

        Args:
            leg: Their element, toward the end that is meant.
            end: How they end there.

        Returns:
            The length, mm.
        """
        basis = self.basis
        rebar = replace(self._rebar(leg.name), end=end)
        below, above = (basis.concrete.reach(self.points[leg.end], 0.0, up) for up in (-1.0, 1.0))
        top_cast = abs(self.direction(leg)[1]) < math.sqrt(0.5) and basis.has_poor_bond(below, above)
        layout = BarLayout.of(basis, self.bars(leg.name), rebar)
        site = Site(layout._replace(s_spread=self.layers(leg.name)[1] or math.inf), top_cast)
        return float(longest(required_lengths(basis, rebar, site, basis.tie_limit(rebar).value)).value)

    def needs(self, leg: Leg, is_last: bool) -> list[Need]:
        """List what the combinations need of bars beyond a node.

        Args:
            leg: Their element, toward that node.
            is_last: Whether it is the last element that has them. Bars in compression, and those that no truss puts
                in tension, are then developed in full.

        Returns:
            The needs.
        """
        needs = self._needs.get(leg, [])
        if is_last and (not needs or leg.name in self._compressed):
            length = self.full_length(leg, self.ending(leg))
            return [*needs, Need(0.0 if self.ending(leg) == "plate" else length, length)]
        return needs

    def _is_bend(self, leg: Leg) -> bool:
        return self.elements[leg.name].ends[leg.end == leg.name[1]] == "bend"

    def _cosine(self, leg: Leg, other: Leg) -> float:
        return sum(a * b for a, b in zip(self.direction(leg), self.direction(other), strict=True))

    def bent_into(self, leg: Leg) -> Leg | None:
        """Find the tie into whose line bars bend.

        Args:
            leg: Their element, toward the bend.

        Returns:
            That tie, leaving the node. None if there is no bend, or if no truss bends them and no tie bends to them.
        """
        if leg in self._bends or not self._is_bend(leg):
            return self._bends.get(leg)
        others = (other for other in self.leaving[leg.end] if abs(self._cosine(leg, other)) < IN_LINE)
        return next((other for other in others if self._is_bend(other.back)), None)

    def _next(self, leg: Leg) -> Leg | None:
        if self._is_bend(leg):
            return self.bent_into(leg)
        in_line = (other for other in self.leaving[leg.end] if self._cosine(leg, other) > IN_LINE)
        return max(in_line, key=lambda other: self.bars(other.name).area, default=None)

    def lines(self) -> Iterator[list[Leg]]:
        """Join the ties that are in line, or that bend into one another.

        Yields:
            The elements of each line, in order along it.
        """
        joined = set(self.links)
        for name in self.elements:
            if name in joined:
                continue
            joined.add(name)
            line = [Leg(name, *name)]
            for _ in range(2):
                line = [leg.back for leg in reversed(line)]
                while (
                    (leg := self._next(line[-1])) and leg.name not in joined and self._next(leg.back) == line[-1].back
                ):
                    joined.add(leg.name)
                    line.append(leg)
            yield line


def _toward(element: TrussElement, node: str) -> Leg:
    leg = Leg((element.start.id, element.end.id), element.start.id, element.end.id)
    return leg if leg.end == node else leg.back
