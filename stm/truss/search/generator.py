"""Finding a truss that passes with the bars given: the chords' depths, and each shear span's web.

The simplest web is tried first. Only where a check fails that another truss could ease are others tried.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from stm.base.errors import InputError
from stm.base.options import positive_option
from stm.check_types import CheckType
from stm.member.validated import RectangularMember
from stm.solver import peak
from stm.truss.analysis.statics import Station, moments
from stm.truss.checks.assessment import Assessment
from stm.truss.checks.basis import MemberBasis
from stm.truss.checks.check import MemberCheck
from stm.truss.search.ground_structure import Web, webs
from stm.truss.search.shear_spans import Depths, ShearSpan, build, chord_rebar, lever_arms, shear_spans

_MOST_DEPTHS = 6
_MOST_WEBS = 24
_CHORD_DEPTH_CHECKS = (CheckType.TOP_CHORD_STRUT, CheckType.BACK_FACE)


class Trial(NamedTuple):
    chosen: tuple[Web, ...]
    depths: Depths
    found: Assessment

    @property
    def rank(self) -> tuple[int, float]:
        """Lower is better."""
        finite = (check.utilisation for check in self.found.failed if check.capacity > 0)
        return len({check.type for check in self.found.failed}), round(max(finite, default=0.0), 6)


def _depends_on_web(check: MemberCheck) -> bool:
    """No web changes a plate's pressure, a chord's greatest force, or a length that the bars' force does not set."""
    if check.type is CheckType.ANCHORAGE:
        return check.kind == "stress" or any("f_s" in working.arguments for working in check.workings)
    return check.type not in (CheckType.BEARING, CheckType.TOP_TIE, CheckType.BOTTOM_TIE)


def _fails_for_its_web(found: Assessment, span: ShearSpan) -> bool:
    low, high = span.extent
    return any(_depends_on_web(check) and all(low <= node.x <= high for node in check.nodes) for check in found.failed)


class Search:
    def __init__(self, basis: MemberBasis, member: RectangularMember, forces: Sequence[Station], floor: float) -> None:
        """`floor` is the utilisation of the checks that no truss changes."""
        self.basis, self.forces, self.floor, self.member = basis, forces, floor, member
        self.spans, found = shear_spans(forces), moments(forces)
        self.sagging, least = max(found), 1e-7 * max(map(abs, found))
        bottom = 2 * member.bottom.centre
        hogging_depth = (2 * member.top.centre if member.top else bottom) if min(found) < -least else 0.0
        self.fixed: float | None = None
        if (top_node := basis.options.get("top_node")) is not None:
            self.fixed = max(positive_option("top_node", top_node), hogging_depth if member.top else 0.0)
            if self.fixed + bottom > member.h:
                raise InputError("top_node and the bottom chord do not fit in h together.", "top_node")
        self.free = self.fixed is None and not hogging_depth
        """Whether the top chord's depth is ours to choose outright."""
        self.deepest = Depths(self.fixed or self._deepest("bottom", hogging_depth), self._deepest("top", bottom))
        self.deepest = self.deepest._replace(top=min(self.deepest.top, member.h - bottom))
        self.least = Depths(min(self.fixed or hogging_depth or self._shallowest(), self.deepest.top), bottom)
        stirrups = basis.member.stirrups
        self.stirrups = stirrups.per_length * float(basis.stirrup_limit.value) if stirrups else 0.0

    def _deepest(self, tie: str, least: float) -> float:
        """Of the compression chord that faces this tie."""
        basis, formula = self.basis, self.basis.code.maximum_node_depth
        rebar = chord_rebar(getattr(basis.member, tie))
        depth = basis.h - (rebar.centre or 0.0)
        if formula:
            depth = min(depth, float(basis.work(formula, "a", area=rebar.area, f_y=basis.f_y).value))
        return max(depth, least)

    def _shallowest(self) -> float:
        """No top chord that is shallower carries the greatest moment."""
        basis, member = self.basis, self.member
        d, f_ce = basis.h - member.bottom.centre, float(basis.limit(basis.code.boundary_strut, "f_ce", m=1.0).value)
        bars = chord_rebar(member.top).area * member.materials.f_y * d if basis.rules.compression_bars else 0.0
        return max(d - math.sqrt(max(d * d - 2 * max(self.sagging - bars, 0.0) / (f_ce * member.b), 0.0)), 1e-3 * d)

    def _z(self, depths: Depths) -> float:
        return round(self.basis.h - (depths.top + depths.bottom) / 2, 6)

    def _webs(self, span: ShearSpan, depths: Depths) -> Iterator[Web]:
        return islice(webs(span.places, self._z(depths), self.stirrups), _MOST_WEBS)

    def _simplest(self, depths: Depths) -> tuple[Web, ...] | None:
        chosen = [next(self._webs(span, depths), None) for span in self.spans]
        return None if None in chosen else tuple(filter(None, chosen))

    def _trial(self, chosen: tuple[Web, ...], depths: Depths) -> Trial:
        return Trial(
            chosen, depths, Assessment(self.basis, build(self.member, self.forces, self.spans, chosen, depths))
        )

    def _tuned(self, chosen: tuple[Web, ...], depths: Depths, steps: int) -> Trial:
        """With the top chord that carries most, as for a `Beam`; or one that fits its forces, if that fails less."""
        if not self.free:
            return self._trial(chosen, depths)
        shortest, longest = lever_arms(self.spans, chosen)
        low = min(max(self.least.top, 2 * (self.basis.h - longest) - depths.bottom), depths.top)
        high = max(min(self.deepest.top, 2 * (self.basis.h - shortest) - depths.bottom), depths.top)

        def at(top: float) -> Trial:
            return self._trial(chosen, depths._replace(top=top))

        def used(top: float, stirrups: bool) -> float:
            own = (each for each in at(top).found.strength if (each.type is CheckType.VERTICAL_TIE) == stirrups)
            return max((each.in_proportion or each.utilisation for each in own), default=0.0)

        def strongest(floor: Callable[[float], float]) -> Trial:
            return at(float(peak(lambda top: -max(used(float(top), False), floor(float(top))), low, high, steps)))

        # A deeper chord widens the stirrups' bands, but is taken for that only if they would otherwise fail.
        floor = max(self.floor, min(used(low, True), 0.99))
        trials = [strongest(lambda _: floor)]
        if trials[0].found.failed:
            trials[:0] = [self._fitted(at, low, high, types) for types in (None, _CHORD_DEPTH_CHECKS)]
            if used(low, True) > 1 and used(high, True) < 1:
                trials.append(strongest(lambda top: used(top, True)))
        return min(trials, key=lambda trial: trial.rank[0])

    @staticmethod
    def _fitted(at: Callable[[float], Trial], low: float, high: float, types: Sequence[CheckType] | None) -> Trial:
        """With the least top chord that passes those of its own checks that any depth can pass."""

        def failing(trial: Trial) -> set[CheckType]:
            own = (check for check in trial.found.strength if check.deepens == "top" and check.utilisation > 0.995)
            return {check.type for check in own if types is None or check.type in types}

        best = at(high)
        hopeless = failing(best)
        for _ in range(9):
            trial = at(middle := math.sqrt(low * high))
            if failing(trial) <= hopeless:
                best, high = trial, middle
            else:
                low = middle
        return best

    def _rewebbed(self, trial: Trial) -> tuple[Web, ...]:
        """Each span that fails for its web takes the first other web that mends all of that, if there is one."""
        failing = [place for place, span in enumerate(self.spans) if _fails_for_its_web(trial.found, span)]
        others = {place: self._webs(self.spans[place], trial.depths) for place in failing}
        chosen = list(trial.chosen)
        while tried := {place: web for place, rest in others.items() if (web := next(rest, None))}:
            mixed = tuple(tried.get(place, web) for place, web in enumerate(chosen))
            found = trial.found if mixed == trial.chosen else self._trial(mixed, trial.depths).found
            for place, web in tried.items():
                if not _fails_for_its_web(found, self.spans[place]):
                    chosen[place] = web
                    del others[place]
        return tuple(chosen)

    def _deeper(self, trial: Trial, depths: Depths) -> Depths | None:
        """The next depths to plan for, if a check fails that they could ease."""
        grown = depths._asdict()
        for chord, deepest in self.deepest._asdict().items():
            worst = max((check.utilisation for check in trial.found.failed if check.deepens == chord), default=0.0)
            if worst:
                grown[chord] = min(getattr(trial.depths, chord) * min(1.02 * worst**1.5, 2.0), deepest)
        near_miss = (
            max((check.utilisation for check in trial.found.failed if _depends_on_web(check)), default=2.0) < 1.25
        )
        if self.free and near_miss:  # Another web may pass on a deeper chord.
            grown["top"] = min(max(grown["top"], 1.3 * max(trial.depths.top, depths.top)), self.deepest.top)
        deeper = Depths(**grown)
        return deeper if sum(deeper) <= self.basis.h and sum(deeper) > sum(depths) * (1 + 1e-6) else None

    def _start(self) -> Depths:
        """Panels are planned with room for a deeper top chord, so that the 25° limit does not pinch it."""
        chosen = self._simplest(self.least)
        if not self.free or (chosen is not None and not any(web.ties for web in chosen)):
            return self.least
        return self.least._replace(top=min(2 * self.least.top, self.deepest.top))

    def best(self) -> Trial | None:
        """The first truss that passes, or else the one that fails in the fewest ways. None if there is no truss."""
        trials: list[Trial] = []
        depths: Depths | None = self._start()
        for attempt in range(_MOST_DEPTHS):
            if depths is None or (chosen := self._simplest(depths)) is None:
                break
            trial = self._tuned(chosen, depths, 14 if attempt else 30)
            trials.append(trial)
            if trial.found.failed and (other := self._rewebbed(trial)) != chosen:
                trial = self._tuned(other, trial.depths, 14)
                trials += [trial, self._trial(other, trials[-1].depths)]
            if not all(each.found.failed for each in trials):
                break
            depths = self._deeper(trial, depths)
        return min(trials, key=lambda trial: trial.rank, default=None)
