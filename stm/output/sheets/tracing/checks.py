"""The facts about one check: the element, node or bars that it concerns, as the verifier measured them."""

import math
from collections.abc import Sequence
from functools import cached_property

from stm.check_types import Category, CheckType
from stm.codes.code import MINIMUM_ANGLE
from stm.output.sheets.tracing.bars import add_bars, add_resultant, add_tail, member_facts, name_area
from stm.output.sheets.tracing.trail import Facts, is_same
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import TrussElement
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.cuts import bays
from stm.truss.checks.detailing import main_ties
from stm.truss.checks.tails import Tail, tails
from stm.truss.field.bar_layout import BarLayout
from stm.truss.field.bars import BarRun, strut_runs
from stm.truss.field.bond import developed_workings
from stm.truss.field.chord_bars import as_rebar, group_name, groups_of, others_in_layer
from stm.truss.field.nodal_zone import Fan, NodalZone
from stm.truss.field.stress_field import StressField
from stm.truss.field.struts import softening_ties
from stm.truss.result import CombinationResult

_CORBEL = [check_type for check_type in CheckType if check_type.name.startswith(("CORBEL", "SHEAR_FRICTION"))]


def argument(check: MemberCheck, symbol: str) -> float | None:
    """Find a number that a check's formulas took.

    Args:
        check: The check.
        symbol: The argument's name.

    Returns:
        Its value in the last formula that has it, or None if none has.
    """
    values = (working.arguments[symbol] for working in reversed(check.workings) if symbol in working.arguments)
    return next(map(float, values), None)


def _add_band(facts: Facts, run: BarRun) -> None:
    """What limits the band of stirrups that makes a vertical tie."""
    element = run.element
    facts.add("length", a=min((*strut_runs(element, 1), *strut_runs(element, -1)), default=None), z=element.length)
    facts.add("angle", theta_min=MINIMUM_ANGLE)
    facts.state("z", element.length, "length of tie", element.name)


def _add_fan(facts: Facts, zone: NodalZone, fan: Fan, chords: Sequence[TrussElement] = ()) -> None:
    """The struts that bear on one face of a node, with any chord that is checked together with them."""
    struts = [*(end.element for end in fan.ends), *chords]
    add_resultant(facts, fan.horizontal - sum(chord.force for chord in chords), fan.vertical, [s.name for s in struts])
    if len(struts) == 1:
        facts.state("theta", struts[0].angle, "slope of", struts[0].name)
    facts.state("l_b", zone.length, "length of node", zone.node.id)
    facts.add("force", V_n=fan.vertical * zone.length / fan.length if fan.length else None)


def _add_zone(facts: Facts, zone: NodalZone) -> None:
    basis = zone.basis
    facts.add("length", l_n=zone.length, t=zone.t)
    facts.state("l_n", zone.length, "length of node", zone.node.id)
    facts.state("h_n", zone.depth, "depth of node", zone.node.id)
    facts.add("number", m_max=basis.rules.confinement.maximum)
    facts.add("number", m_0=min((bearing.confinement_ratio for bearing in zone.seat.bearings), default=None))
    facts.state("theta_s", zone.tie_angle, "minimum angle between a tie and a strut or a fan at node", zone.node.id)


def _add_node_face(facts: Facts, zone: NodalZone, check: MemberCheck) -> None:
    if check.type is CheckType.BEARING:
        facts.workings.append(zone.limit("bearing", 1.0)._replace(symbol="f_node"))
        for bearing in zone.seat.bearings:
            if bearing.force == check.demand:
                facts.add("number", m_0=bearing.confinement_ratio)
                if is_same(bearing.length, zone.length):
                    facts.state("w", zone.length, "length of node", zone.node.id)
                if not is_same(bearing.share, 1.0):
                    facts.add("force", P=bearing.force / bearing.share)
                    facts.add("length", l_plate=bearing.length / bearing.share)
    elif check.type is CheckType.STRUT_FACE:
        for fan in zone.fans:
            chords = [end.element for end in zone.struts if end.is_horizontal and end.ux * fan.side > 0]
            chords = chords if fan.horizontal else []
            force = math.hypot(fan.horizontal - sum(chord.force for chord in chords), fan.vertical)
            if is_same(force, check.demand) and (", left" if fan.side > 0 else ", right") not in check.where:
                _add_fan(facts, zone, fan, chords)
                break
    else:
        facts.state("w", zone.depth, "depth of node", zone.node.id)


def _add_yielding_bars(facts: Facts, check: MemberCheck) -> None:
    """In a flexural resistance, the set of bars that gives the whole tension at one stress, if there is one."""
    stress = next((float(working.value) for working in check.workings if working.symbol == "f_s"), 0.0)
    tension = argument(check, "F_t")
    if (
        stress
        and tension
        and any(is_same(origin.value or 0.0, tension / stress) for origin in facts.origins.get("A_s", ()))
    ):
        facts.add("area", A_s=tension / stress)


class TrussFacts:
    """Finds the facts about the checks of one load combination.

    Args:
        basis: The member under its code.
        combination: The combination, with its truss if it has one.
    """

    def __init__(self, basis: MemberBasis, combination: CombinationResult) -> None:
        self.basis = basis
        self.combination = combination

    @cached_property
    def field(self) -> StressField | None:
        """The truss as real shapes."""
        return self.combination.assessment.field if self.combination.assessment else None

    @cached_property
    def _tails(self) -> list[Tail]:
        return list(tails(self.field)) if self.field else []

    @cached_property
    def _elements(self) -> dict[object, TrussElement]:
        return {element.nodes: element for element in self.combination.elements}

    def run_of(self, check: MemberCheck) -> BarRun | None:
        """Find the element whose bars a check concerns.

        Args:
            check: One of the combination's checks.

        Returns:
            Those bars, or None if the check is not about one element that has any.
        """
        runs = self.field.runs if self.field else {}
        if element := self._elements.get(check.nodes):
            return runs.get(element)
        if self.field and check.category is Category.REINFORCEMENT_LIMITS and check.where in main_ties(self.field):
            return main_ties(self.field)[check.where]
        place = f"{check.where.replace(',', ' ')} "
        return next((run for element, run in runs.items() if f"tie {element.name} " in place), None)

    def _tail_of(self, check: MemberCheck) -> Tail | None:
        for tail in self._tails:
            is_here = check.nodes == (tail.zone.node,) and check.type is CheckType.ANCHORAGE
            by_web_bars = check.where.endswith("web bars") and is_same(tail.tie.element.force, check.demand)
            k_excess = min(tail.stress / float(self.basis.tie_limit(tail.rebar).value), 1.0)
            has_stress = is_same(argument(check, "f_s") or tail.stress, tail.stress)
            has_stress = has_stress and is_same(argument(check, "k_excess") or k_excess, k_excess)
            is_meant = by_web_bars or (f", {tail.name}, " in check.where and has_stress)
            if check.where == tail.end_name or (is_here and is_meant):
                return tail
        return None

    def _add_web_layer(self, facts: Facts) -> None:
        layer = self.basis.web_layer
        if layer.bars:
            add_bars(facts, self.basis, layer, BarLayout.of(self.basis, layer.bars, layer))

    def _add_bars(self, facts: Facts, check: MemberCheck) -> None:
        basis = self.basis
        if tail := self._tail_of(check):
            add_tail(facts, basis, tail)
            if check.where.endswith("outermost web bars"):
                self._add_web_layer(facts)
        elif (run := self.run_of(check)) and run.rebar.bars:
            # Of a chord's groups, the outermost sets the cover and the spacing.
            outer = as_rebar(sorted(run.rebar.groups, key=lambda group: group.centre)[:1])
            rebar = outer if outer.bars else run.rebar
            add_bars(facts, basis, rebar, BarLayout.of(basis, outer.bars or run.rebar.bars, rebar, run.others_in_layer))
            facts.add("area", A_s=run.rebar.area)
            name_area(facts, run.rebar.bars)
            facts.add("force", F=abs(run.element.force))
            facts.state("F F_tie F_max", run.element.force, "force of tie", run.element.name)
            if check.category is Category.ANCHORAGE and run.rebar.area:
                facts.add("stress", f_s=run.element.force / run.rebar.area)
            if check.type is CheckType.VERTICAL_TIE:
                _add_band(facts, run)
            elif run.is_stirrup:
                facts.state("A_s", run.rebar.area, "area of the stirrups in the band of tie", run.element.name)
        elif groups := groups_of(basis, check.subject) if check.subject in ("bottom", "top") else ():
            named = [group for group in groups if f"{group_name(basis, check.subject, group)} " in f"{check.where} "]
            rebar = as_rebar(named or groups)
            others = others_in_layer(basis, check.subject, named[0]) if named else 0
            assert rebar.bars is not None
            add_bars(facts, basis, rebar, BarLayout.of(basis, rebar.bars, rebar, others))

    def _add_web_bars(self, facts: Facts, check: MemberCheck) -> None:
        """Those of the member's web bars whose ratio the check took."""
        member = self.basis.member
        for bars in member.stirrup_zones.sets:
            if is_same(bars.per_length / member.b, argument(check, "rho_v") or 0.0):
                facts.add("area", A_v=bars.area)
                facts.add("length", s_v=bars.spacing)
        for web in [member.horizontal_bars] if "horizontal" in check.where else member.stirrup_zones.sets:
            if web and check.type is CheckType.WEB_RATIO and is_same(web.per_length / member.b, check.capacity):
                facts.add("area", A_web=web.area)
                facts.state("A_web", web.area, "area of", web.text)
                facts.add("length", s=web.spacing)

    def _add_strut(self, facts: Facts, field: StressField, check: MemberCheck) -> None:
        strut = next(strut for strut in field.struts if strut.element.nodes == check.nodes)
        element = strut.element
        narrower = min(element.nodes, key=lambda node: strut.ends[node].width)
        node = next((node for node in element.nodes if check.where.endswith(f", end {node.id}")), narrower)
        _add_zone(facts, field.zones[node])
        if fan := strut.ends[node].fan:
            _add_fan(facts, field.zones[node], fan)
        facts.state("F", -element.force, "force of strut", element.name)
        if element.width:
            facts.state("w", element.width, "depth of the chord" if element.chord else "width as drawn")
        for tie, angle, _ in strut.ties if softening_ties(self.basis, strut, field.runs) else ():
            rebar = field.runs[tie].rebar
            strain = float(self.basis.strain(rebar, tie.force))
            acute = min(angle, math.pi - angle)
            if is_same(strain, argument(check, "epsilon_s") or 0.0) and is_same(acute, argument(check, "theta_s") or 0):
                facts.add("force", F_tie=tie.force)
                facts.add("area", A_s=rebar.area)
                is_web = rebar.end == "stirrup" or rebar.is_web_layer
                facts.add("modulus", E=self.basis.materials.E_v if is_web else self.basis.materials.E)
                facts.state("F_tie", tie.force, "force of tie", tie.name)
                facts.state("A_s", rebar.area, "area that counts in tie", tie.name)
            facts.state("theta_s", acute, "angle to tie", tie.name)

    def _add_span(self, facts: Facts, element: TrussElement) -> None:
        """The span that a tie lies in, and the truss's lever arm."""
        x = (element.start.x + element.end.x) / 2
        for bay in bays(self.combination.forces, -math.inf, math.inf):
            if bay.start <= x <= bay.end:
                facts.add("length", l_span=bay.end - bay.start, l_clear=bay.clear)
        levels = [node.y for node in self.combination.nodes]
        facts.add("length", z_truss=max(levels) - min(levels))

    def _add_moment_path(self, facts: Facts, check: MemberCheck) -> None:
        """Where the truss has no tie, the outermost web bars may carry a small moment."""
        basis = self.basis
        if check.extent and basis.concrete.is_known and basis.web_layer.bars:
            x = check.extent[0]
            available = min(x - basis.concrete.corner_xs[0], basis.concrete.corner_xs[-1] - x) - basis.member.cover
            *limits, force = developed_workings(basis, basis.web_layer, available)
            if is_same(force.value, argument(check, "F_t") or 0.0):
                self._add_web_layer(facts)
                facts.workings += [*limits, force._replace(symbol="F_t")]
                facts.add("stress", f_s=limits[0].value)
                facts.state("l_have", available, "from the section to the end of the outermost horizontal web bars")

    def of(self, check: MemberCheck) -> Facts:
        """Gather the facts about a check.

        Args:
            check: One of the combination's checks.

        Returns:
            What its symbols may be traced to.
        """
        is_in_service = check.category in (Category.CRACK_CONTROL, Category.SUSTAINED_STRESS)
        general = ["corbel"] if check.type in _CORBEL else ["service"] if is_in_service else []
        facts = member_facts(self.basis, check.type.name.lower(), *general, check.category.value)
        facts.workings[:0] = check.workings
        self._add_bars(facts, check)
        field = self.field
        if field and check.category is Category.STRUT:
            self._add_strut(facts, field, check)
        elif field and check.nodes and check.category in (Category.NODE, Category.BEARING):
            _add_zone(facts, field.zones[check.nodes[0]])
            _add_node_face(facts, field.zones[check.nodes[0]], check)
        elif check.type is CheckType.MOMENT_PATH:
            self._add_moment_path(facts, check)
        elif is_in_service and check.nodes:
            self._add_span(facts, self._elements[check.nodes])
        self._add_web_bars(facts, check)
        _add_yielding_bars(facts, check)
        return facts
