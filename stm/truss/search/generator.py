"""Finding a truss that passes with the bars given: the chords' depths, and each shear span's web.

The simplest web is tried first. Only where a check fails that another truss could ease are others tried.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from stm.base.errors import InputError
from stm.base.options import positive_option
from stm.solver import peak
from stm.truss.analysis.statics import Station, moments
from stm.truss.checks.assessment import Assessment
from stm.truss.checks.basis import Design
from stm.truss.checks.check import MemberCheck
from stm.truss.search.ground_structure import Web, webs
from stm.truss.search.shear_spans import Depths, ShearSpan, build, chord_rebar, lever_arms, shear_spans

_MOST_DEPTHS = 6
_MOST_WEBS = 24


class Trial(NamedTuple):
    chosen: tuple[Web, ...]
    depths: Depths
    found: Assessment

    @property
    def rank(self) -> tuple[int, float]:
        """Lower is better."""
        finite = (check.utilisation for check in self.found.failed if check.capacity > 0)
        return len({check.name for check in self.found.failed}), round(max(finite, default=0.0), 6)


def _depends_on_web(check: MemberCheck) -> bool:
    """No web changes a plate's pressure, a chord's greatest force, or a length that the bars' force does not set."""
    if check.name == "anchorage":
        return check.kind == "stress" or any("f_s" in working.arguments for working in check.workings)
    return check.name not in ("bearing", "top tie", "bottom tie")


def _fails_for_its_web(found: Assessment, span: ShearSpan) -> bool:
    low, high = span.extent
    return any(
        _depends_on_web(check) and all(low <= joint.x <= high for joint in check.joints) for check in found.failed
    )


class Search:
    def __init__(self, design: Design, forces: Sequence[Station], floor: float) -> None:
        """`floor` is the utilisation of the checks that no truss changes."""
        self.design, self.forces, self.floor, member = design, forces, floor, design.member
        self.spans, found = shear_spans(forces), moments(forces)
        self.sagging, least = max(found), 1e-7 * max(map(abs, found))
        bottom = 2 * member.bottom.centre
        hogging_depth = (2 * member.top.centre if member.top else bottom) if min(found) < -least else 0.0
        self.fixed = design.options.get("top_node")
        if self.fixed is not None:
            self.fixed = max(positive_option("top_node", self.fixed), hogging_depth if member.top else 0.0)
            if self.fixed + bottom > member.h:
                raise InputError("top_node and the bottom chord do not fit in h together.", "top_node")
        self.free = self.fixed is None and not hogging_depth
        """Whether the top chord's depth is ours to choose outright."""
        self.deepest = Depths(self.fixed or self._deepest("bottom", hogging_depth), self._deepest("top", bottom))
        self.deepest = self.deepest._replace(top=min(self.deepest.top, member.h - bottom))
        self.least = Depths(min(self.fixed or hogging_depth or self._shallowest(), self.deepest.top), bottom)
        stirrups = design.stirrups
        self.stirrups = stirrups.per_length * float(design.web_limit("f_v").value) if stirrups else 0.0

    def _deepest(self, tie: str, least: float) -> float:
        """Of the compression chord that faces this tie."""
        design, formula = self.design, self.design.rules.deepest_node
        rebar = chord_rebar(getattr(design.member, tie))
        depth = design.h - (rebar.centre or 0.0)
        if formula:
            depth = min(depth, float(design.work(formula, "a", area=rebar.area, f_y=design.f_y).value))
        return max(depth, least)

    def _shallowest(self) -> float:
        """No top chord that is shallower carries the greatest moment."""
        design, member = self.design, self.design.member
        d, f_ce = design.h - member.bottom.centre, float(design.limit(design.rules.boundary_strut, "f_ce", m=1.0).value)
        bars = chord_rebar(member.top).area * member.f_u * d if design.rules.compression_bars else 0.0
        return max(d - math.sqrt(max(d * d - 2 * max(self.sagging - bars, 0.0) / (f_ce * member.b), 0.0)), 1e-3 * d)

    def _z(self, depths: Depths) -> float:
        return round(self.design.h - (depths.top + depths.bottom) / 2, 6)

    def _webs(self, span: ShearSpan, depths: Depths) -> Iterator[Web]:
        return islice(webs(span.places, self._z(depths), self.stirrups), _MOST_WEBS)

    def _simplest(self, depths: Depths) -> tuple[Web, ...] | None:
        chosen = [next(self._webs(span, depths), None) for span in self.spans]
        return None if None in chosen else tuple(filter(None, chosen))

    def _trial(self, chosen: tuple[Web, ...], depths: Depths) -> Trial:
        return Trial(
            chosen, depths, Assessment(self.design, build(self.design, self.forces, self.spans, chosen, depths))
        )

    def _tuned(self, chosen: tuple[Web, ...], depths: Depths, steps: int) -> Trial:
        """With the top chord that carries most, as for a `Beam`; or one that fits its forces, if that fails less."""
        if not self.free:
            return self._trial(chosen, depths)
        shortest, longest = lever_arms(self.spans, chosen)
        low = min(max(self.least.top, 2 * (self.design.h - longest) - depths.bottom), depths.top)
        high = max(min(self.deepest.top, 2 * (self.design.h - shortest) - depths.bottom), depths.top)

        def at(top: float) -> Trial:
            return self._trial(chosen, depths._replace(top=top))

        def used(top: float, stirrups: bool) -> float:
            own = (each for each in at(top).found.strength if (each.name == "vertical tie") == stirrups)
            return max((each.in_proportion or each.utilisation for each in own), default=0.0)

        def strongest(floor: Callable[[float], float]) -> Trial:
            return at(float(peak(lambda top: -max(used(float(top), False), floor(float(top))), low, high, steps)))

        # A deeper chord widens the stirrups' bands, but is taken for that only if they would otherwise fail.
        floor = max(self.floor, min(used(low, True), 0.99))
        trials = [strongest(lambda _: floor)]
        if trials[0].found.failed:
            trials[:0] = [self._fitted(at, low, high, names) for names in (None, ("top chord strut", "back face"))]
            if used(low, True) > 1 and used(high, True) < 1:
                trials.append(strongest(lambda top: used(top, True)))
        return min(trials, key=lambda trial: trial.rank[0])

    @staticmethod
    def _fitted(at: Callable[[float], Trial], low: float, high: float, names: Sequence[str] | None) -> Trial:
        """With the least top chord that passes those of its own checks that any depth can pass."""

        def failing(trial: Trial) -> set[str]:
            own = (check for check in trial.found.strength if check.deepens == "top" and check.utilisation > 0.995)
            return {check.name for check in own if names is None or check.name in names}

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
        return deeper if sum(deeper) <= self.design.h and sum(deeper) > sum(depths) * (1 + 1e-6) else None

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
