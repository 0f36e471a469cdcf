"""Designing the bars of a rectangular member, whose truss the check generates.

The bars start from a low estimate. Each check of them shows what is lacking, and the needs only grow, so the first
proposal that passes has little steel to spare.
"""

import math
from collections.abc import Iterator
from copy import copy, deepcopy
from dataclasses import replace
from itertools import pairwise

import numpy as np

from stm.autodesign import feedback
from stm.autodesign.brief import Brief, Trial, with_stand_ins
from stm.autodesign.cut_offs import with_cut_offs
from stm.autodesign.tables import fill, has, rows, spelling
from stm.autodesign.ties import Detailer, Given, Tie
from stm.autodesign.web import Web
from stm.check_types import Category, CheckType
from stm.codes import mandatory
from stm.io.files.editing import Keys
from stm.member import Support
from stm.member.reinforcement import ChordBars
from stm.member.validated import PointLoad, RectangularMember
from stm.truss.analysis import statics
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.combinations import combinations_of
from stm.truss.analysis.factored import loads_along
from stm.truss.analysis.truss import Rebar
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.cuts import Cuts
from stm.truss.field.bars import MAXIMUM_BAND

_MAXIMUM_ROUNDS = 14
_DEEPEST_CENTRE = 0.2
"""The bars' centroid lies within this fraction of the height from their face."""
_SHORTEST_ZONE = 0.6
_LONGEST_ZONE = 3.0
"""The stirrups may change at lengths of between these multiples of the height."""
_BARS_TO_CUT_OFF = 4
"""A continuous member has at least this many top bars, so that some can be cut off."""
_TIES_OF_COMPRESSION_BARS = 200.0
"""The stirrups' spacing round compression bars, mm."""
_BEYOND_BARS = (CheckType.SECTION_SHEAR, CheckType.SERVICE_CRACKING, CheckType.BEARING, CheckType.PILE_CAP_DEPTH)
"""No bars help these checks."""


def _zone_edges(brief: Brief, member: RectangularMember) -> list[float]:
    """The stirrups may change at the supports and point loads, and at even steps in a long gap between those."""
    xs = [support.x for support in member.supports] + [load.x for load in member.loads if isinstance(load, PointLoad)]
    shortest = max(_SHORTEST_ZONE * member.h, brief.stock.spacings[-1])
    edges = [0.0]
    for x in sorted(xs):
        if edges[-1] + shortest <= x <= member.length - shortest:
            edges.append(x)
    divided = (
        np.linspace(left, right, math.ceil((right - left) / (_LONGEST_ZONE * shortest / _SHORTEST_ZONE)) + 1)[1:]
        for left, right in pairwise([*edges, member.length])
    )
    return [brief.stock.down(x, coarse=True) for x in np.concatenate(list(divided))[:-1].tolist()]


def _given(table: Keys, group: ChordBars) -> Given:
    left, right = (
        end if has(table, "end") or has(table, name) else None
        for end, name in zip(group.ends, ("left_end", "right_end"), strict=True)
    )
    return Given(
        bars=group.bars if has(table, "bars") else None,
        centre=group.centre if has(table, "centre") else None,
        layers=group.layers if has(table, "layers") else None,
        ends=(left, right),
        end_strength=group.end_strength,
        details=group.details,
    )


class _Plan:
    """The needs of all the bars that are open, and the proposal that follows from them."""

    def __init__(self, brief: Brief, basis: MemberBasis, member: RectangularMember) -> None:
        self.brief = brief
        self.basis = basis
        self.member = member
        self.web = Web(brief, basis, _zone_edges(brief, member))
        self.hangers: dict[float, float] = {}
        """The area of hangers that is needed at each x, mm²."""
        self.ties: dict[str, list[Tie]] = {}
        for face, groups in member.chords.items():
            tables = rows(brief.source.keys, face) or [{} for _ in groups]
            self.ties[face] = [self._tie(_given(table, group)) for table, group in zip(tables, groups, strict=True)]
        self._estimate()

    def _tie(self, specified: Given, area: float = 0.0) -> Tie:
        maximum_centre = self.brief.stock.down(_DEEPEST_CENTRE * self.member.h)
        return Tie(
            specified, (1.0, 0.0), area, max(maximum_centre, self.brief.stock.up(self.member.cover + 35)), self.member.h
        )

    def _fork(self) -> "_Plan":
        """A copy whose needs can change apart from these."""
        fork = copy(self)
        fork.web = deepcopy(self.web)
        fork.hangers = dict(self.hangers)
        fork.ties = {
            face: [replace(tie, barred=dict(tie.barred), caution=dict(tie.caution)) for tie in ties]
            for face, ties in self.ties.items()
        }
        return fork

    def _estimate(self) -> None:
        """Start from the moments on the longest lever arm, and the shears on the flattest struts."""
        basis = self.basis
        member = self.member
        target = self.brief.wishes.target
        z = 0.9 * (member.h - member.cover - 25)
        forces = {"bottom": 0.0, "top": 0.0}
        for combination in combinations_of(self.brief.member, basis.code):
            loads = loads_along(member, combination)
            cuts = Cuts(basis, (*loads, *statics.reactions(member, combination, loads)), None)
            hung = [force for force in cuts.forces if force.is_hung and force.has_plate]
            for x in {force.x for force in hung}:
                area = sum(abs(force.Fy) for force in hung if force.x == x) / float(basis.stirrup_limit.value) / target
                self.hangers[x] = max(self.hangers.get(x, 0.0), area)
            for face, sign, y in (("bottom", 1, member.h), ("top", -1, 0.0)):
                moments = sign * cuts.diagrams.moment(cuts.xs, np.full_like(cuts.xs, y))
                forces[face] = max(forces[face], float(moments.max()) / z / target)
            for left, right in pairwise([0.0, *self.web.edges, member.length]):
                V = float(abs(cuts.V[(cuts.xs > left) & (cuts.xs < right) & ~cuts.over_support]).min(initial=math.inf))
                for need in self.web.needs("stirrups", (left, right)):
                    if right - left > 1.2 * MAXIMUM_BAND * z and math.isfinite(V):
                        limit = target * float(basis.stirrup_limit.value)
                        need.per_length = max(need.per_length, V / (limit * MAXIMUM_BAND * z))
        f_tie = float(basis.tie_limit(Rebar(None, 0.0)).value)
        in_web_bars = self.web.minima["horizontal_bars"]
        if not self.ties["top"] and forces["top"] > 0.7 * f_tie * in_web_bars.per_length * in_web_bars.spacing:
            self.ties["top"] = [self._tie(Given())]
            self.ties["top"][0].minimum_count = _BARS_TO_CUT_OFF if len(member.supports) > 2 else 2
        for face, ties in self.ties.items():
            fixed = sum(tie.specified.bars.area for tie in ties if tie.specified.bars)
            needed = forces[face] / f_tie
            rules = mandatory.tie_rules(basis.code, basis.section._replace(d=z), needed, needed)
            minima = [float(rule.limit) for rule in rules if rule.applies and not (rule.is_maximum or basis.kind_rules)]
            for tie in ties:
                tie.area = (max([needed, *minima]) - fixed) / len(ties)

    def _write_hangers(self, keys: Keys) -> None:
        stock = self.brief.stock
        for table, part in zip([*rows(keys, "support"), *rows(keys, "load")], self.brief.member.contacts, strict=True):
            is_hung = part.indirect if isinstance(part, Support) else part.applied not in (None, "top")
            is_given = any(other.hangers for other in self.brief.member.contacts if other.x == part.x)
            if is_hung and part.x in self.hangers and not is_given:
                fill(table, {"hangers": stock.hangers(self.hangers[part.x]).text})

    def proposal(self) -> Keys:
        """Choose every bar that is open."""
        brief = self.brief
        keys = deepcopy(brief.source.keys)
        self.web.write(keys, self.member.length)
        self._write_hangers(keys)
        detailer = Detailer(brief.basis(brief.read(with_stand_ins(keys))), brief.stock, brief.wishes.target)
        in_use = self.web.diameters
        for face, ties in self.ties.items():
            if ties and not rows(keys, face):
                keys[spelling(keys, face)] = {}
            outermost = 0.0
            for tie, table in zip(ties, rows(keys, face), strict=True):
                tie.minimum_centre = max(tie.minimum_centre, outermost)
                choice = detailer.choose(tie, in_use)
                fill(table, {"bars": choice.bars.text, "centre": brief.stock.written(choice.centre)})
                choice.write(table, brief.stock, ("left_end", "right_end"))
                in_use.add(choice.bars.diameter)
                outermost = choice.centre + (choice.layers + 1) * max(choice.bars.diameter, 25.0) * 1.25
        return keys

    def learn(self, trial: Trial, was_foreseen: bool) -> list[MemberCheck]:
        """Take what the failed checks require of the bars. Return those that are checks of the concrete."""
        feedback.measure(self.ties, trial, self.web.anchorable)
        of_concrete = []
        seen = set()
        for check in self.brief.excesses(trial):
            ratio = self.brief.ratio(check)
            is_tie_rule = self.member.kind == "pile_cap" and check.category is Category.REINFORCEMENT_LIMITS
            subject = check.subject or ("bottom" if is_tie_rule else "")
            if (check.type, subject, check.extent) in seen and subject:
                continue
            seen.add((check.type, subject, check.extent))
            if subject == "top" and not any(tie.choice for tie in self.ties["top"]):
                force = check.demand / (0.8 * self.member.h if check.kind == "moment" else 1.0)
                area = force / float(self.basis.tie_limit(Rebar(None, 0.0)).value) * (check.kind in ("force", "moment"))
                self.ties["top"] = [self._tie(Given(), max([area, *(tie.area for tie in self.ties["top"])]))]
            elif subject == "hangers" and check.extent:
                area = check.demand / self.brief.wishes.target / float(self.basis.stirrup_limit.value)
                self.hangers[check.extent[0]] = max(self.hangers.get(check.extent[0], 0.0), area)
            elif not (
                self.web.learn(check, ratio) or feedback.learn(self.ties.get(subject, ()), check, ratio, was_foreseen)
            ):
                of_concrete.append(check)
        return of_concrete

    def _add_compression_bars(self, face: str, force: float) -> None:
        area = 1.3 * force / float(self.basis.tie_limit(Rebar(None, 0.0)).value)
        self.ties[face] = self.ties[face] or [self._tie(Given())]
        for tie in self.ties[face]:
            tie.area = max(tie.area, (tie.choice.bars.area if tie.choice else 0.0) + area)
        for need in self.web.stirrups:
            need.spacing = min(need.spacing, _TIES_OF_COMPRESSION_BARS)

    def reliefs(self, check: MemberCheck) -> Iterator["_Plan"]:
        """Copies with a change of the bars that may relieve a strut or a node, the likeliest first."""
        ratio = self.brief.ratio(check)
        xs = [node.x for node in check.nodes] or [0.0, self.member.length]
        extent = (min(xs), max(xs)) if min(xs) < max(xs) else (xs[0] - self.member.h, xs[0] + self.member.h)
        faces = [
            face for face in ("bottom", "top") if self.ties[face] and any(node.chord == face for node in check.nodes)
        ]
        plan = self._fork()
        plan.web.give_the_minimum()
        yield plan
        for face in faces:
            plan = self._fork()
            for tie in plan.ties[face]:
                centre = tie.choice.centre if tie.choice else 0.0
                tie.minimum_centre = max(tie.minimum_centre, centre * min(ratio**2, 2.0) + 10)
            yield plan
        for multiple in (1.6, 2.5):
            plan = self._fork()
            plan.web.multiply("stirrups", multiple, extent)
            yield plan
        softening = self.basis.code.softening
        for face in faces if softening and softening.strain_share else ():
            plan = self._fork()
            feedback.add_area(plan.ties[face], min(ratio**2, 1.5) + 0.03)
            yield plan
        if self.basis.rules.compression_bars and check.deepens:
            plan = self._fork()
            plan._add_compression_bars(check.deepens, check.demand * (1 - 1 / ratio))  # noqa: SLF001
            yield plan


def _concrete_ratio(brief: Brief, trial: Trial) -> float:
    ratios = (brief.ratio(check) for check in trial.checks if not check.subject)
    return math.inf if trial.has_faults else max(ratios, default=0.0)


def _relieved(plan: _Plan, trial: Trial, check: MemberCheck) -> tuple[_Plan, Trial] | None:
    """Try each relief of the concrete. Take the first that does half of what is needed, or else the best."""
    brief = plan.brief
    before = _concrete_ratio(brief, trial)
    outcomes: list[tuple[float, int, _Plan, Trial]] = []
    for fork in plan.reliefs(check):
        if (keys := fork.proposal()) != trial.keys:
            relieved = brief.check(keys)
            outcomes.append((_concrete_ratio(brief, relieved), len(outcomes), fork, relieved))
            if outcomes[-1][0] <= (before + 1) / 2:
                break
    best = min(outcomes, default=None)
    return best[2:] if best and best[0] < before - 0.1 * min(before - 1, 0.1) else None


def design_rectangular(brief: Brief) -> Trial:
    """Choose the bars of a rectangular member.

    Args:
        brief: The task.

    Returns:
        A proposal that passes, or else the one that came nearest.
    """
    member = brief.member.validated
    assert isinstance(member, RectangularMember)
    plan = _Plan(brief, brief.basis(brief.member), member)
    trial = best = brief.check(plan.proposal())
    for number in range(_MAXIMUM_ROUNDS):
        if brief.is_met(trial):
            return with_cut_offs(brief, trial, plan.ties)
        if trial.has_faults:
            break
        of_concrete = plan.learn(trial, was_foreseen=number > 0)
        if number and any(check.type in _BEYOND_BARS and brief.ratio(check) > 1.03 for check in of_concrete):
            break
        if (keys := plan.proposal()) != trial.keys:
            trial = brief.check(keys)
        elif of_concrete and (relieved := _relieved(plan, trial, of_concrete[0])):
            plan, trial = relieved
        elif of_concrete or not any(tie.caution for ties in plan.ties.values() for tie in ties):
            break
        best = min(trial, best, key=brief.shortfall)
    return trial if brief.is_met(trial) else best
