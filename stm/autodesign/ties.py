"""Choosing one run of main bars: its size, number, layers and ends, from what the checks have shown that it needs."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from stm.autodesign.stock import Size, Stock
from stm.autodesign.tables import fill, has
from stm.base.bars import Bars
from stm.check_types import CheckType
from stm.codes.service import State
from stm.io.files.editing import Keys
from stm.member.reinforcement import EndDetails
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import Point, Rebar, TrussElement, TrussNode
from stm.truss.checks.detailing import bar_checks
from stm.truss.checks.service import rule_checks
from stm.truss.checks.service_stress import ServiceTie, bar_geometry
from stm.truss.field.bar_layout import BarLayout
from stm.truss.field.bars import BarRun
from stm.truss.field.bond import Site, hook_credit, longest, required_lengths

_END_COSTS = {"straight": 0.0, "hook": 0.06, "head": 0.2, "plate": 1.0}
"""What each kind of end is worth, as a fraction of the bars' mass. So a plate is the last resort."""
_LAYER_COST = 0.03
_BAR_COST = 0.008
_NEW_SIZE_COST = 0.04
_HOOK_TIES_COST = 0.03
"""The same for each layer after the first, each bar, a size that is not yet in the member, and ties round hooks."""
_UNMET = 100.0
"""The cost of a need that the bars do not meet, times the ratio by which they miss it."""
_AGGREGATE = 20.0
"""Bars leave room for aggregate of this size, mm, unless the file gives another."""
_MAXIMUM_SURPLUS = 6.0
"""Anchorage and crack control may take up to this many times the area that strength needs."""
_MAXIMUM_BARS = 200
_MANY_BARS = 12
"""Each bar beyond this number costs more than the first ones."""
_CLOSEST_STIRRUPS = 50.0
_CROWDING_COST = 0.15
"""What it is worth to double the spacing of a tie's stirrups, where they are close."""
_STIRRUP_SPACING = 100.0
"""The stirrups of a tie are this far apart, mm, where there is room."""


class Given(NamedTuple):
    """What the user has fixed of a run of bars. None stands for what is left open.

    Args:
        bars: Their number and size.
        centre: From a rectangular member's face to their centroid, mm.
        depth: Of the concrete round a drawn tie, mm.
        layers: How many layers they lie in.
        ends: How they end, at the start and the end of the run.
        end_strength: The stress that a tested hook or head develops, MPa.
        details: What is described of their anchorage.
    """

    bars: Bars | None = None
    centre: float | None = None
    depth: float | None = None
    layers: int | None = None
    ends: tuple[str | None, str | None] = (None, None)
    end_strength: float | None = None
    details: EndDetails = EndDetails()


class Anchorage(NamedTuple):
    """A place where the bars have to be developed.

    Args:
        side: 0 toward the start of the run, and 1 toward its end.
        length: The straight length that is available, mm.
        force: Theirs, N.
        p: The bearing pressure across them, MPa.
        site: Their surroundings.
    """

    side: int
    length: float
    force: float
    p: float
    site: Site


class Choice(NamedTuple):
    """A run of bars, as it is chosen.

    Args:
        bars: Their number and size.
        layers: How many layers they lie in.
        centre: From the face to their centroid or, for a drawn tie, half of its depth, mm.
        ends: How they end, at the start and the end of the run.
        hook_ties: The ties that their hooks require.
        plate_depth: That of their anchor plates, mm; 0 if they have none.
    """

    bars: Bars
    layers: int
    centre: float
    ends: tuple[str, str]
    hook_ties: Bars | None = None
    plate_depth: float = 0.0

    def write(self, table: Keys, stock: Stock, end_keys: tuple[str, str]) -> None:
        """Add the bars, their layers and their ends to a table, where it leaves them open.

        Args:
            table: That of a group of bars or of an element, which is changed.
            stock: For the file's units.
            end_keys: The keys of its two ends.
        """
        values: Keys = {"bars": self.bars.text, "layers": self.layers}
        if not has(table, "end"):
            values |= {"end": self.ends[0]} if len(set(self.ends)) == 1 else dict(zip(end_keys, self.ends, strict=True))
        if self.hook_ties and "hook" in self.ends:
            values["hook_ties"] = self.hook_ties.text
        if self.plate_depth and "plate" in self.ends:
            values["anchor_depth"] = stock.written(self.plate_depth)
        fill(table, values)


@dataclass
class Tie:
    """A run of bars that is being designed. Its needs grow as checks fail.

    Args:
        specified: What the user has fixed.
        direction: The unit vector along it.
        area: That which it needs, mm². In a rectangular member it holds at the lever arm of the last choice.
        maximum_centre: The maximum for a choice's `centre`, mm.
        h: The height of a rectangular member, mm; None for a drawn tie.
        minimum_centre: The minimum for a choice's `centre`, mm.
        minimum_count, minimum_layers, minimum_diameter, minimum_plate: More that it needs; sizes are in mm.
        barred: Each kind of end that has failed, with the smallest bar on which it did so, mm.
        anchorages, service: What the last check found at its ends, and under the service loads.
        caution: The factor on the demands that are foreseen from those, which grows if they prove too low.
        reserve: The factor on its force in anchorage, where the real loads give more than the truss carries.
        choice: The last one.
    """

    specified: Given
    direction: Point
    area: float
    maximum_centre: float
    h: float | None = None
    minimum_centre: float = 0.0
    minimum_count: int = 2
    minimum_layers: int = 1
    minimum_diameter: float = 0.0
    minimum_plate: float = 0.0
    barred: dict[str, float] = field(default_factory=dict)
    anchorages: list[Anchorage] = field(default_factory=list)
    service: list[tuple[ServiceTie, State]] = field(default_factory=list)
    caution: dict[CheckType, float] = field(default_factory=dict)
    reserve: float = 1.0
    choice: Choice | None = None

    def force_ratio(self, centre: float) -> float:
        """Find how the tie's force changes if its bars move.

        Args:
            centre: Their new distance from the face, mm.

        Returns:
            The new force over that of the last choice.
        """
        return (self.h - self.choice.centre) / (self.h - centre) if self.h and self.choice else 1.0


class _Candidate(NamedTuple):
    cost: float
    number: int
    size: Size
    layers: int


class Detailer:
    """Chooses bars as a detailer would: the lightest that meet a tie's needs, with few layers and plain ends.

    It foresees the checks of anchorage and of service by the code's own rules, so that few whole checks are needed.

    Args:
        basis: The member under its code, with its present web bars.
        stock: The sizes to choose from.
        target: The maximum utilisation.
    """

    def __init__(self, basis: MemberBasis, stock: Stock, target: float) -> None:
        self.basis = basis
        self.stock = stock
        self.target = target
        self.aggregate = basis.materials.aggregate or _AGGREGATE

    def _layout(self, bars: Bars, rebar: Rebar) -> BarLayout:
        return BarLayout.of(self.basis, bars, rebar, d_g=self.aggregate)

    def _counts(self, tie: Tie, size: Size) -> Iterator[int]:
        """From the fewest that could do, in steps that grow. Stirrups have their legs in pairs."""
        step = 2 if tie.specified.ends[0] == "stirrup" else 1
        count = step * math.ceil(max(0.93 * tie.area / size.area, tie.minimum_count) / step)
        most = min(max(_MAXIMUM_SURPLUS * count, 12), _MAXIMUM_BARS)
        first = count
        while count <= most:
            yield count
            count += step * (1 if count < 1.2 * first else math.ceil(count / 14 / step))

    def _candidates(self, tie: Tie, in_use: Collection[float]) -> Iterator[_Candidate]:
        specified = tie.specified
        is_stirrup = specified.ends[0] == "stirrup"
        sizes = self.stock.web if is_stirrup else self.stock.main
        sizes = tuple(size for size in sizes if size.diameter >= tie.minimum_diameter) or sizes[-1:]
        if specified.bars:
            sizes = (Size("", specified.bars.diameter, specified.bars.area / specified.bars.count),)
        for size in sizes:
            many = self.stock.bars(_MAXIMUM_BARS, size) if size.name else specified.bars
            assert many is not None
            layout = self._layout(many, Rebar(many, many.area, "stirrup" if is_stirrup else "straight", layers=1))
            spare = self.basis.member.b - float(layout.width.value)
            per_layer = max(many.count + math.floor(spare / (size.diameter + float(layout.gap.value)) + 1e-9), 1)
            for count in [specified.bars.count] if specified.bars else self._counts(tie, size):
                fewest = max(math.ceil(count / per_layer), min(tie.minimum_layers, count // 2), 1)
                choices = [layers for layers in range(fewest, fewest + 3) if layers == fewest or 2 * layers <= count]
                if is_stirrup:
                    choices = [
                        count // legs for legs in (2, 4, 6, 8) if count % legs == 0 and legs <= max(per_layer, 2)
                    ]
                for layers in [specified.layers] if specified.layers else choices or [fewest]:
                    extras = _BAR_COST * (
                        count + 1.5 * max(count - _MANY_BARS, 0) * (not is_stirrup)
                    ) + _NEW_SIZE_COST * (size.diameter not in in_use)
                    extras += _LAYER_COST * (count / layers / 2 - 1 if is_stirrup else (layers - 1) ** 1.4)
                    extras += (
                        _CROWDING_COST * max(layers * _STIRRUP_SPACING / (2 * tie.maximum_centre) - 1, 0.0) * is_stirrup
                    )
                    yield _Candidate(count * size.area * (1 + extras), count, size, layers)

    def _hook_ties(self, tie: Tie, bars: Bars, layout: BarLayout) -> Bars | None:
        """The ties that the code requires round hooks with thin cover, unless the stirrups will do."""
        basis = self.basis
        hooks = basis.rules.hooks
        if tie.specified.details.hook_ties or not (
            hooks.needs_ties and hooks.tie_spacing and basis.materials.steel_web
        ):
            return None
        if not hooks.needs_ties(c_side=layout.c_side, c_c=layout.c_c):
            return None
        spacing = self.stock.down(float(basis.limit(hooks.tie_spacing, "s_max", d_b=bars.diameter).value))
        size = next((size for size in self.stock.web if size.diameter >= 9.5), self.stock.web[-1])
        return self.stock.bars(2, size, max(spacing, self.stock.up(25.0)))

    def _anchorage_ratio(self, tie: Tie, rebar: Rebar, layout: BarLayout, side: int, force_ratio: float) -> float:
        """The worst length that is needed over that available, toward one end."""
        basis = self.basis
        credit = hook_credit(basis, rebar)
        ratios = [0.0]
        for anchorage in (anchorage for anchorage in tie.anchorages if anchorage.side == side):
            stress = force_ratio * tie.reserve * anchorage.force / rebar.area
            ties = rebar.details.hook_ties if rebar.end == "hook" and rebar.details.hook_ties else anchorage.site.ties
            site = anchorage.site._replace(layout=layout, ties=ties, hooked_area=0.0)
            needed = float(longest(required_lengths(basis, rebar, site, stress, anchorage.p)).value)
            ratio = needed / max(anchorage.length + (float(credit[-1].value) if credit else 0.0), 1.0)
            if rebar.end_strength and rebar.end != "straight":
                ratio = min(ratio, stress / (basis.tie_factor * rebar.end_strength))
            ratios.append(ratio)
        return max(ratios) * tie.caution.get(CheckType.ANCHORAGE, 1.0) / self.target

    def _ends(self, tie: Tie, rebar: Rebar) -> Iterator[str]:
        """The ends that these bars can have, the plainest first. FRP bars are straight, unless an end is tested."""
        assert rebar.bars is not None
        basis = self.basis
        ends = ["straight"]
        if basis.materials.steel or rebar.end_strength:
            ends.append("hook")
        if basis.materials.steel:
            conditions = bar_checks(basis, replace(rebar, end="head"), "", 0, "")
            ends += (
                ["head", "plate"] if "head" in basis.rules.anchorage and all(c.ok for c in conditions) else ["plate"]
            )
        allowed = [end for end in ends if rebar.bars.diameter < tie.barred.get(end, math.inf)]
        yield from allowed or ends[-1:]

    def _end(self, tie: Tie, rebar: Rebar, layout: BarLayout, side: int, force_ratio: float) -> tuple[float, str]:
        """The cost and the kind of the plainest end that anchors the bars."""
        specified = tie.specified.ends[side]
        costs = []
        for end in [specified] if specified else self._ends(tie, rebar):
            ratio = 0.0
            if end in ("straight", "hook", "head"):
                ratio = self._anchorage_ratio(tie, replace(rebar, end=end), layout, side, force_ratio)
            costs.append(((0.0 if specified else _END_COSTS[end]) + _UNMET * ratio * (ratio > 1), end))
            if ratio <= 1:
                break
        return min(costs)

    def _service_ratio(self, tie: Tie, rebar: Rebar, layout: BarLayout, force_ratio: float) -> float:
        assert rebar.centre is not None
        ratios = [0.0]
        for measured, state in tie.service:
            old = measured.run.element
            nodes = [TrussNode(node.id, node.x, rebar.centre if tie.h else node.y) for node in old.nodes]
            element = TrussElement(nodes[0], nodes[1], old.force, depth=None if tie.h else 2 * rebar.centre)
            run = BarRun(element, rebar, 2 * (float(layout.stack.value) + self.basis.member.cover))
            stress = measured.quantities["f_s"] * force_ratio * measured.quantities["A_s"] / rebar.area
            quantities = measured.quantities | bar_geometry(self.basis, run) | {"f_s": stress, "A_s": rebar.area}
            ratios += [
                check.utilisation
                for _, check in rule_checks(self.basis, ServiceTie(run, quantities, ()), state)
                if check.type not in (CheckType.SIDE_BAR_SPACING, CheckType.CONCRETE_STRESS)
            ]
        return max(ratios) * tie.caution.get(CheckType.CRACK_WIDTH, 1.0) / self.target

    def _plate_depth(self, tie: Tie, rebar: Rebar, layout: BarLayout, force_ratio: float) -> float:
        """A plate takes the member's whole width, and covers the bars."""
        basis = self.basis
        force = force_ratio * max((anchorage.force for anchorage in tie.anchorages), default=0.0)
        limit = float(basis.limit(basis.code.node_limit, "f_ce", ties=1, face="back", m=1.0).value)
        area = force / limit / self.target + rebar.area
        return self.stock.up(max(area / basis.member.b, 2 * float(layout.stack.value), tie.minimum_plate))

    def _detailed(self, tie: Tie, candidate: _Candidate, best_cost: float) -> tuple[float, Choice] | None:
        """Place a candidate's bars and end them. None as soon as it is seen to cost more than the best so far."""
        specified = tie.specified
        bars = specified.bars or self.stock.bars(candidate.number, candidate.size)
        rebar = Rebar(bars, bars.area, "straight", specified.end_strength, candidate.layers, details=specified.details)
        rebar = replace(rebar, end="stirrup") if specified.ends[0] == "stirrup" else rebar
        tightest = float(self._layout(bars, rebar).stack.value) + self.basis.member.cover
        fixed = specified.centre or (specified.depth and min(specified.depth / 2, tie.maximum_centre))
        spread = candidate.layers * _STIRRUP_SPACING / 2 if rebar.end == "stirrup" else 0.0
        centre = fixed or min(self.stock.up(max(tightest, spread, tie.minimum_centre)), tie.maximum_centre)
        rebar = replace(rebar, centre=centre)
        force_ratio = tie.force_ratio(centre)
        layout = self._layout(bars, rebar)
        if rebar.end == "stirrup":
            tightest += (candidate.layers - 1) * max(_CLOSEST_STIRRUPS - bars.diameter - _AGGREGATE - 5, 0.0) / 2
        ratios = (tightest / centre, force_ratio * tie.area / bars.area, layout.width.value / self.basis.member.b)
        extras = _UNMET * sum(float(ratio) for ratio in ratios if ratio > 1 + 1e-9)
        if candidate.cost + tie.area * extras >= best_cost:
            return None
        if (ratio := self._service_ratio(tie, rebar, layout, force_ratio)) > 1:
            extras += _UNMET * ratio
        if candidate.cost + tie.area * extras >= best_cost:
            return None
        hook_ties = self._hook_ties(tie, bars, layout)
        rebar = replace(rebar, details=specified.details._replace(hook_ties=hook_ties or specified.details.hook_ties))
        (first_cost, first), (last_cost, last) = (self._end(tie, rebar, layout, side, force_ratio) for side in (0, 1))
        hook_ties = hook_ties if "hook" in (first, last) else None
        extras += first_cost + last_cost + _HOOK_TIES_COST * bool(hook_ties)
        plate_depth = self._plate_depth(tie, rebar, layout, force_ratio) if "plate" in (first, last) else 0.0
        centre = fixed or min(max(centre, self.stock.up(plate_depth / 2)), tie.maximum_centre)
        plate_depth = min(plate_depth, self.stock.up(2 * centre))
        choice = Choice(bars, candidate.layers, centre, (first, last), hook_ties, plate_depth)
        return candidate.cost + tie.area * extras, choice

    def choose(self, tie: Tie, in_use: Collection[float]) -> Choice:
        """Choose a tie's bars. If none meet all its needs, those that come nearest are chosen.

        Args:
            tie: The tie. Its `choice` is set, and its `area` is brought to the new lever arm.
            in_use: The diameters that the member already has, mm.

        Returns:
            The choice.
        """
        tie.area = min(max(tie.area, 1.0), _MAXIMUM_BARS * self.stock.web[-1].area)
        best: tuple[float, Choice] | None = None
        for candidate in sorted(self._candidates(tie, in_use)):
            if best and candidate.cost >= best[0]:
                break
            outcome = self._detailed(tie, candidate, best[0] if best else math.inf)
            if outcome and (best is None or outcome[0] < best[0]):
                best = outcome
        assert best is not None
        tie.area *= tie.force_ratio(best[1].centre)
        tie.choice = best[1]
        return best[1]
