"""Sizing a drawn truss: the bars of its ties, the widths of its struts, and the web bars."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from copy import deepcopy
from typing import NamedTuple

import numpy as np

from stm.autodesign import feedback
from stm.autodesign.brief import TIE_KEYS, Brief, Trial, with_stand_ins
from stm.autodesign.strengths import Strengths
from stm.autodesign.tables import fill, has, rows
from stm.autodesign.ties import Detailer, Given, Tie
from stm.autodesign.web import Web
from stm.check_types import Category, CheckType
from stm.io.files.editing import Keys
from stm.member.validated import DrawnElement, DrawnMember
from stm.truss.analysis.truss import AXIS_TOLERANCE, IN_LINE, Rebar, TrussElement, TrussNode
from stm.truss.checks.admissibility import strut_obstruction
from stm.truss.checks.check import MemberCheck

_MAXIMUM_ROUNDS = 12
_IDLE_ROUNDS = 2
"""After more rounds than this without a gain, only another geometry can help."""
_NARROWEST_STRUT = 80.0
_FIRST_RESERVE = 1.15
"""Struts and nodes start this many times as wide as their force needs."""
_MAXIMUM_GROWTH = 1.8
_MAIN_TIE_CHECKS = (CheckType.CORBEL_TIE, CheckType.SHEAR_FRICTION, CheckType.MINIMUM_STEEL, CheckType.BAR_SIZE)
"""The rules of a corbel or a pile cap name no tie, and are meant for the main one."""


class Envelope(NamedTuple):
    """An element's largest tension and its largest compression in any combination, both positive, N."""

    tension: float
    compression: float


def _given(table: Keys, element: DrawnElement) -> Given:
    start, end = (
        kind if has(table, "end") or has(table, name) else None
        for kind, name in zip(element.ends, ("from_end", "to_end"), strict=True)
    )
    bars = element.bars if has(table, "bars") else None
    return Given(bars, None, element.depth, element.layers, (start, end), element.end_strength, element.details)


def _joins(first: TrussElement, second: TrussElement) -> bool:
    return first.end is second.start and float(np.dot(first.direction, second.direction)) > IN_LINE


class _Sizes:
    """The needs of everything that is open in a drawn truss, and the proposal that follows from them."""

    def __init__(self, brief: Brief, member: DrawnMember, envelopes: Sequence[Envelope]) -> None:
        self.brief = brief
        self.basis = brief.basis(brief.member)
        self.strengths = Strengths(self.basis, brief.wishes.target)
        self.web = Web(brief, self.basis)
        nodes = {node.id: TrussNode(node.id, node.x, node.y) for node in member.nodes}
        self.elements = [TrussElement(nodes[drawn.from_node], nodes[drawn.to_node], 0.0) for drawn in member.elements]
        self.envelopes = dict(zip(self.elements, envelopes, strict=True))
        self.tables = dict(zip(self.elements, rows(brief.source.keys, "element"), strict=True))
        self.at_node: dict[str, list[TrussElement]] = defaultdict(list)
        for element in self.elements:
            for node in element.nodes:
                self.at_node[node.id].append(element)
        self.widths = {element: self._first_width(element) for element in self.elements if self._is_open_strut(element)}
        specifications = {
            element: _given(self.tables[element], drawn)
            for element, drawn in zip(self.elements, member.elements, strict=True)
            if self._is_tie(element)
        }
        self.runs = [(run, self._tie(run, specifications[run[0]])) for run in self._runs(specifications)]
        self.ties = {element.name: [tie] for run, tie in self.runs for element in run}

    def _is_tie(self, element: TrussElement) -> bool:
        table = self.tables[element]
        return any(has(table, name) for name in TIE_KEYS) or self.envelopes[element].tension > 0

    def _is_open_strut(self, element: TrussElement) -> bool:
        needs_width = self.envelopes[element].compression > 0 or not self._is_tie(element)
        return needs_width and not has(self.tables[element], "width")

    def _runs(self, specifications: dict[TrussElement, Given]) -> Iterator[list[TrussElement]]:
        """Ties that follow one another in a line, and of which the user gives the same, are one run of bars."""
        following = {
            first: second
            for first in specifications
            for second in self.at_node[first.end.id]
            if _joins(first, second) and specifications.get(second) == specifications[first]
        }
        for element in specifications:
            if element not in following.values():
                run = [element]
                while run[-1] in following:
                    run.append(following[run[-1]])
                yield run

    def _fitting(self, element: TrussElement, width: float) -> float:
        """The largest round width, up to this one, at which a strut stays in the concrete."""
        stock = self.brief.stock
        width = stock.up(min(width, max(self.basis.h, element.length)))
        while width > _NARROWEST_STRUT / 2 and strut_obstruction(self.basis.concrete, element, width):
            width = stock.down(0.97 * width)
        return width

    def _first_width(self, element: TrussElement) -> float:
        ties = (tie for node in element.nodes for tie in self.at_node[node.id] if self.envelopes[tie].tension)
        cosines = (abs(float(np.dot(tie.direction, element.direction))) for tie in ties)
        angle = math.acos(max((cosine for cosine in cosines if cosine < IN_LINE), default=0.0))
        needed = self.envelopes[element].compression / float(self.strengths.strut(angle))
        return self._fitting(element, max(_FIRST_RESERVE * needed, _NARROWEST_STRUT))

    def _lies_as_stirrups(self, run: Sequence[TrussElement]) -> bool:
        concrete = self.basis.concrete
        middles = [((tie.start.x + tie.end.x) / 2, (tie.start.y + tie.end.y) / 2) for tie in run]
        is_across = all(
            concrete.extent(middle, 0.0, 1.0, True) <= 2 * concrete.extent(middle, 1.0, 0.0, True) for middle in middles
        )
        is_held = all(len(self.at_node[node.id]) > 1 for node in (run[0].start, run[-1].end))
        return abs(run[0].direction[0]) < AXIS_TOLERANCE and is_across and is_held

    def _tie(self, run: Sequence[TrussElement], specified: Given) -> Tie:
        basis = self.basis
        if specified.ends == (None, None) and not specified.bars and self._lies_as_stirrups(run):
            specified = specified._replace(ends=("stirrup", "stirrup"))
        force = max(self.envelopes[element].tension for element in run)
        limit = basis.tie_limit(Rebar(None, 0.0, specified.ends[0] or "straight"), run[0].angle)
        clearance = min(min(basis.concrete.clearances(element.start.point, element.end.point)) for element in run)
        maximum_centre = min(clearance, basis.h / 4)
        half_depth = _FIRST_RESERVE * force / self.strengths.node(1) / 2
        area = force / float(limit.value) / self.brief.wishes.target
        # A tie near a face takes all the concrete up to it.
        centre = maximum_centre if maximum_centre < 1.5 * half_depth + basis.member.cover + 60 else half_depth
        return Tie(specified, run[0].direction, area, maximum_centre, minimum_centre=centre)

    def proposal(self) -> Keys:
        """Choose everything that is open."""
        brief = self.brief
        stock = brief.stock
        keys = deepcopy(brief.source.keys)
        self.web.write(keys)
        basis = brief.basis(brief.read(with_stand_ins(keys)))
        basis.concrete = self.basis.concrete  # It remembers its measurements.
        detailer = Detailer(basis, stock, brief.wishes.target)
        tables = dict(zip(self.elements, rows(keys, "element"), strict=True))
        in_use = self.web.diameters
        for run, tie in sorted(self.runs, key=lambda pair: -pair[1].area):
            choice = detailer.choose(tie, in_use)
            in_use.add(choice.bars.diameter)
            for element in run:
                start, end = (
                    kind if is_last or kind == "stirrup" else "straight"
                    for kind, is_last in zip(choice.ends, (element is run[0], element is run[-1]), strict=True)
                )
                choice._replace(ends=(start, end)).write(tables[element], stock, ("from_end", "to_end"))
                fill(tables[element], {"depth": stock.written(stock.down(2 * choice.centre))})
        for element, width in self.widths.items():
            fill(tables[element], {"width": stock.written(width)})
        return keys

    def _widen(self, elements: Sequence[TrussElement], ratio: float, widened: set[TrussElement]) -> None:
        growth = min(1.03 * ratio**1.5, _MAXIMUM_GROWTH)
        for element in (element for element in elements if element not in widened):
            widened.add(element)
            if element in self.widths:
                self.widths[element] = max(self._fitting(element, growth * self.widths[element]), self.widths[element])
            for tie in self.ties.get(element.name, ()):
                assert tie.choice is not None
                tie.minimum_centre = max(tie.minimum_centre, growth * tie.choice.centre)
                # One layer of bars engages only the concrete near it.
                if tie.choice.centre > 10 * tie.choice.bars.diameter:
                    tie.minimum_layers = max(tie.minimum_layers, 2)

    def _meeting(self, check: MemberCheck) -> list[TrussElement]:
        """The elements whose size decides a check of the concrete: a strut alone, if it is its drawn width."""
        elements = list(dict.fromkeys(element for node in check.nodes for element in self.at_node[node.id]))
        ids = {node.id for node in check.nodes}
        width = check.workings[-1].arguments.get("w")
        return [
            element
            for element in elements
            if {node.id for node in element.nodes} == ids and not element.is_horizontal
            if isinstance(width, float) and math.isclose(self.widths.get(element, 0.0), width, rel_tol=1e-4)
        ] or elements

    def _learn_from_a_cut(self, check: MemberCheck, ratio: float, widened: set[TrussElement]) -> None:
        """The real loads exceed the truss's here. Strengthen whichever came nearest to carrying the difference."""
        assert check.extent is not None
        x = check.extent[0]
        crossing = [element for element in self.elements if (element.start.x - x) * (element.end.x - x) <= 0]
        if "k_reserve" in check.workings[-1].arguments and ratio < 1.5:
            self._widen(
                [other for tie in crossing for node in tie.nodes for other in self.at_node[node.id]], ratio, widened
            )
        elif check.category is Category.LOAD_PATH:
            self.web.multiply("stirrups" if check.subject == "stirrups" else "horizontal_bars", ratio)
            return
        for element in crossing:
            feedback.add_area(self.ties.get(element.name, ()), ratio)
            for tie in self.ties.get(element.name, ()):
                tie.reserve = max(tie.reserve, min(tie.reserve * ratio, 1.5))

    def learn(self, trial: Trial, was_foreseen: bool) -> list[MemberCheck]:
        """Take what the failed checks require. Return those that are checks of the concrete."""
        feedback.measure(self.ties, trial, self.web.anchorable)
        for assessment in filter(None, (combination.assessment for combination in trial.result.combinations)):
            for element, run in assessment.field.runs.items():
                for tie in self.ties.get(element.name, ()) if element.force > 0 else ():
                    tie.maximum_centre = (
                        min(tie.maximum_centre, max(run.band / 2, self.basis.member.cover + 20))
                        if run.band < (element.depth or 0.0) - 1
                        else tie.maximum_centre
                    )
        horizontal = [(run, tie) for run, tie in self.runs if run[0].is_horizontal]
        main = [max(horizontal, key=lambda pair: pair[1].area)[1]] if horizontal else []
        of_concrete = []
        widened: set[TrussElement] = set()
        seen = set()
        for check in self.brief.excesses(trial):
            ratio = self.brief.ratio(check)
            ties = self.ties.get(check.subject, main if check.type in _MAIN_TIE_CHECKS else [])
            if ties and (check.type, id(ties[0])) in seen:
                continue
            seen |= {(check.type, id(tie)) for tie in ties}
            if check.extent and check.category in (Category.LOAD_PATH, Category.FLEXURE):
                self._learn_from_a_cut(check, ratio, widened)
            elif check.type is CheckType.CORBEL_PLATE:
                for tie in main:
                    tie.barred.update(straight=0.0, hook=0.0, head=0.0)
            elif not (self.web.learn(check, ratio) or feedback.learn(ties, check, ratio, was_foreseen)):
                of_concrete.append(check)
                if check.category in (Category.STRUT, Category.NODE):
                    self._widen(self._meeting(check), ratio, widened)
        return of_concrete

    def relieve(self, checks: Sequence[MemberCheck]) -> None:
        """The concrete is used up. Web bars may still raise its strength, or more bars lessen its softening."""
        self.web.give_the_minimum()
        softening = self.basis.code.softening
        for check in checks if softening and softening.strain_share else ():
            ratio = self.brief.ratio(check)
            for element in self._meeting(check) if check.category is Category.STRUT and ratio < 1.2 else ():
                feedback.add_area(self.ties.get(element.name, ()), ratio**2)


def _envelopes(trial: Trial) -> list[Envelope]:
    forces = np.array([[element.force for element in checked.elements] for checked in trial.result.combinations])
    forces[abs(forces) < 1e-7 * abs(forces).max()] = 0.0
    return [Envelope(max(column.max(), 0.0), max(-column.min(), 0.0)) for column in forces.T]


def design_drawn(brief: Brief, envelopes: Sequence[Envelope] | None = None) -> Trial:
    """Choose whatever a drawn truss leaves open.

    Args:
        brief: The task.
        envelopes: Each element's forces, if they are known. They decide which are ties and which are struts.

    Returns:
        A proposal that passes, or else the one that came nearest.
    """
    member = brief.member.validated
    assert isinstance(member, DrawnMember)
    if envelopes is None:
        trial = brief.check(with_stand_ins(brief.source.keys))
        if not all(combination.assessment for combination in trial.result.combinations):
            return trial
        envelopes = _envelopes(trial)
    sizes = _Sizes(brief, member, envelopes)
    trial = best = brief.check(sizes.proposal())
    idle_rounds = 0
    for number in range(_MAXIMUM_ROUNDS):
        if brief.is_met(trial) or trial.has_faults or idle_rounds > _IDLE_ROUNDS:
            break
        of_concrete = sizes.learn(trial, was_foreseen=number > 0)
        if (keys := sizes.proposal()) == trial.keys:
            sizes.relieve(of_concrete)
            keys = sizes.proposal()
        trial = trial if keys == trial.keys else brief.check(keys)
        idle_rounds = idle_rounds + 1 if brief.shortfall(trial) > 0.995 * brief.shortfall(best) else 0
        best = min(trial, best, key=brief.shortfall)
    return trial if brief.is_met(trial) else best
