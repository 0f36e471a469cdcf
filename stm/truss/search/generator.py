"""The search for a truss that passes with the member's bars. It chooses the chords' depths and each shear span's web.

The simplest web is tried first. Others are tried only where a check fails that a different truss could relieve.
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
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.statics import Station, moments
from stm.truss.checks.assessment import Assessment
from stm.truss.checks.check import MemberCheck
from stm.truss.search.ground_structure import Web, webs
from stm.truss.search.shear_spans import Depths, ShearSpan, build_truss, chord_rebar, lever_arm_limits, shear_spans

_MAXIMUM_DEPTH_ATTEMPTS = 6
_MAXIMUM_WEBS_PER_SPAN = 24
_CHORD_DEPTH_CHECKS = (CheckType.TOP_CHORD_STRUT, CheckType.BACK_FACE)


class Trial(NamedTuple):
    """One candidate truss with its checks.

    Args:
        span_webs: The web of each shear span.
        depths: The chords' depths.
        assessment: The truss and its checks.
    """

    span_webs: tuple[Web, ...]
    depths: Depths
    assessment: Assessment

    @property
    def rank(self) -> tuple[int, float]:
        """The number of types of check that fail, and their maximum finite utilisation. Lower is better."""
        failed = self.assessment.failed
        utilisations = (check.utilisation for check in failed if check.capacity > 0)
        return len({check.type for check in failed}), round(max(utilisations, default=0.0), 6)


def _depends_on_web(check: MemberCheck) -> bool:
    """Whether another web could change this check.

    No web changes a plate's pressure, a chord's maximum force, or an anchorage length that ignores the bars' stress.
    """
    if check.type is CheckType.ANCHORAGE:
        return check.kind == "stress" or any("f_s" in working.arguments for working in check.workings)
    return check.type not in (CheckType.BEARING, CheckType.TOP_TIE, CheckType.BOTTOM_TIE)


def _web_fails(assessment: Assessment, span: ShearSpan) -> bool:
    """Whether a check that depends on the web fails within this span."""
    left, right = span.extent
    return any(
        _depends_on_web(check) and all(left <= node.x <= right for node in check.nodes) for check in assessment.failed
    )


class Search:
    """The search for a rectangular member's truss under one combination.

    Args:
        basis: The member under its code. Its option `top_node` fixes the top chord's depth.
        member: The member, with its bars.
        forces: All the forces on it, from left to right.
        section_utilisation: The utilisation of the checks that no truss changes. The search gains nothing below it.

    Raises:
        InputError: `top_node` is not a positive number, or does not fit in h together with the bottom chord.
    """

    def __init__(
        self, basis: MemberBasis, member: RectangularMember, forces: Sequence[Station], section_utilisation: float
    ) -> None:
        self.basis = basis
        self.member = member
        self.forces = forces
        self.section_utilisation = section_utilisation
        self.spans = shear_spans(forces)
        bending_moments = moments(forces)
        self.sagging_moment = max(bending_moments)
        bottom_depth = 2 * member.bottom.centre
        hogging_depth = 0.0
        if min(bending_moments) < -1e-7 * max(map(abs, bending_moments)):
            hogging_depth = 2 * member.top.centre if member.top else bottom_depth
        fixed_depth: float | None = None
        if (top_node := basis.options.get("top_node")) is not None:
            fixed_depth = max(positive_option("top_node", top_node), hogging_depth if member.top else 0.0)
            if fixed_depth + bottom_depth > member.h:
                raise InputError("top_node and the bottom chord do not fit in h together.", "top_node")
        self.top_depth_is_free = fixed_depth is None and not hogging_depth
        """Whether the search may choose the top chord's depth, since neither the user nor a top tie sets it."""
        maximum_top = min(fixed_depth or self._maximum_depth("bottom", hogging_depth), member.h - bottom_depth)
        minimum_top = min(fixed_depth or hogging_depth or self._minimum_top_depth(), maximum_top)
        self.maximum_depths = Depths(maximum_top, self._maximum_depth("top", bottom_depth))
        self.minimum_depths = Depths(minimum_top, bottom_depth)
        stirrups = member.stirrups
        self.stirrup_resistance = stirrups.per_length * float(basis.stirrup_limit.value) if stirrups else 0.0
        """N per mm of the member."""

    def _maximum_depth(self, tie_chord: str, minimum_depth: float) -> float:
        """The maximum depth of the compression chord that lies opposite this tie."""
        basis = self.basis
        rebar = chord_rebar(getattr(self.member, tie_chord))
        depth = basis.h - (rebar.centre or 0.0)
        if formula := basis.code.maximum_node_depth:
            depth = min(depth, float(basis.work(formula, "a", area=rebar.area, f_y=basis.f_y).value))
        return max(depth, minimum_depth)

    def _minimum_top_depth(self) -> float:
        """The depth of the shallowest top chord that could carry the maximum sagging moment."""
        basis = self.basis
        member = self.member
        d = basis.h - member.bottom.centre
        f_ce = float(basis.limit(basis.code.boundary_strut, "f_ce", m=1.0).value)
        bar_moment = chord_rebar(member.top).area * member.materials.f_y * d if basis.rules.compression_bars else 0.0
        concrete_moment = max(self.sagging_moment - bar_moment, 0.0)
        return max(d - math.sqrt(max(d * d - 2 * concrete_moment / (f_ce * member.b), 0.0)), 1e-3 * d)

    def _webs(self, span: ShearSpan, depths: Depths) -> Iterator[Web]:
        z = round(self.basis.h - (depths.top + depths.bottom) / 2, 6)
        return islice(webs(span.points, z, self.stirrup_resistance), _MAXIMUM_WEBS_PER_SPAN)

    def _simplest_webs(self, depths: Depths) -> tuple[Web, ...] | None:
        """The first web of each span, or None if any span has no admissible web."""
        span_webs = [next(self._webs(span, depths), None) for span in self.spans]
        return None if None in span_webs else tuple(filter(None, span_webs))

    def _trial(self, span_webs: tuple[Web, ...], depths: Depths) -> Trial:
        truss = build_truss(self.member, self.forces, self.spans, span_webs, depths)
        return Trial(span_webs, depths, Assessment(self.basis, truss))

    def _with_best_top_depth(self, span_webs: tuple[Web, ...], depths: Depths, steps: int) -> Trial:
        """Choose the top chord's depth that carries the most load, as for a `Beam`.

        If that truss fails, a chord that just fits its own forces is taken instead, unless more types of check fail.
        """
        if not self.top_depth_is_free:
            return self._trial(span_webs, depths)
        minimum_z, maximum_z = lever_arm_limits(self.spans, span_webs)
        shallowest = min(max(self.minimum_depths.top, 2 * (self.basis.h - maximum_z) - depths.bottom), depths.top)
        deepest = max(min(self.maximum_depths.top, 2 * (self.basis.h - minimum_z) - depths.bottom), depths.top)

        def trial_at(top: float) -> Trial:
            return self._trial(span_webs, depths._replace(top=top))

        def utilisation(top: float, of_stirrups: bool) -> float:
            """The maximum over the vertical ties, or else over all the other checks of strength."""
            checks = trial_at(top).assessment.strength
            selected = (check for check in checks if (check.type is CheckType.VERTICAL_TIE) == of_stirrups)
            return max((check.in_proportion or check.utilisation for check in selected), default=0.0)

        def strongest(lower_bound: Callable[[float], float]) -> Trial:
            def governing(top: float) -> float:
                return max(utilisation(top, of_stirrups=False), lower_bound(top))

            return trial_at(float(peak(lambda top: -governing(float(top)), shallowest, deepest, steps)))

        # A deeper chord widens the stirrups' bands, but is chosen for that reason only if they would otherwise fail.
        stirrup_utilisation = utilisation(shallowest, of_stirrups=True)
        target = max(self.section_utilisation, min(stirrup_utilisation, 0.99))
        trials = [strongest(lambda _: target)]
        if trials[0].assessment.failed:
            fitted = [self._just_fitting(trial_at, shallowest, deepest, types) for types in (None, _CHORD_DEPTH_CHECKS)]
            trials = [*fitted, *trials]
            if stirrup_utilisation > 1 and utilisation(deepest, of_stirrups=True) < 1:
                trials.append(strongest(lambda top: utilisation(top, of_stirrups=True)))
        return min(trials, key=lambda trial: trial.rank[0])

    @staticmethod
    def _just_fitting(
        trial_at: Callable[[float], Trial], shallowest: float, deepest: float, types: Sequence[CheckType] | None
    ) -> Trial:
        """Bisect for the shallowest top chord that passes every check of its own that the deepest one passes.

        Only checks of these `types` count; with None, all do.
        """

        def failing_types(trial: Trial) -> set[CheckType]:
            return {
                check.type
                for check in trial.assessment.strength
                if check.deepens == "top" and check.utilisation > 0.995 and (types is None or check.type in types)
            }

        best = trial_at(deepest)
        unavoidable = failing_types(best)
        for _ in range(9):
            middle = math.sqrt(shallowest * deepest)
            trial = trial_at(middle)
            if failing_types(trial) <= unavoidable:
                best = trial
                deepest = middle
            else:
                shallowest = middle
        return best

    def _improved_webs(self, trial: Trial) -> tuple[Web, ...]:
        """Give each span whose web fails the first other web that fixes all those failures, if there is one."""
        failing = [index for index, span in enumerate(self.spans) if _web_fails(trial.assessment, span)]
        untried = {index: self._webs(self.spans[index], trial.depths) for index in failing}
        span_webs = list(trial.span_webs)
        while candidates := {index: web for index, remaining in untried.items() if (web := next(remaining, None))}:
            mixed = tuple(candidates.get(index, web) for index, web in enumerate(span_webs))
            assessment = trial.assessment if mixed == trial.span_webs else self._trial(mixed, trial.depths).assessment
            for index, web in candidates.items():
                if not _web_fails(assessment, self.spans[index]):
                    span_webs[index] = web
                    del untried[index]
        return tuple(span_webs)

    def _next_depths(self, trial: Trial, depths: Depths) -> Depths | None:
        """The deeper chords to lay out webs for next, or None if no failed check would gain from them."""
        failed = trial.assessment.failed

        def deepened(chord: str) -> float:
            worst = max((check.utilisation for check in failed if check.deepens == chord), default=0.0)
            if not worst:
                return getattr(depths, chord)
            return min(getattr(trial.depths, chord) * min(1.02 * worst**1.5, 2.0), getattr(self.maximum_depths, chord))

        top = deepened("top")
        nearly_passes = max((check.utilisation for check in failed if _depends_on_web(check)), default=2.0) < 1.25
        if self.top_depth_is_free and nearly_passes:  # Another web may pass with a deeper chord.
            top = min(max(top, 1.3 * max(trial.depths.top, depths.top)), self.maximum_depths.top)
        deeper = Depths(top, deepened("bottom"))
        return deeper if sum(depths) * (1 + 1e-6) < sum(deeper) <= self.basis.h else None

    def _first_depths(self) -> Depths:
        """Panels are laid out for a top chord deeper than the minimum, so that the 25° limit leaves it free to grow."""
        minimum = self.minimum_depths
        span_webs = self._simplest_webs(minimum)
        if not self.top_depth_is_free or (span_webs is not None and not any(web.ties for web in span_webs)):
            return minimum
        return minimum._replace(top=min(2 * minimum.top, self.maximum_depths.top))

    def best(self) -> Trial | None:
        """The first truss that passes, or else the one that fails in the fewest ways. None if there is no truss."""
        trials: list[Trial] = []
        depths: Depths | None = self._first_depths()
        for attempt in range(_MAXIMUM_DEPTH_ATTEMPTS):
            if depths is None or (span_webs := self._simplest_webs(depths)) is None:
                break
            latest = self._with_best_top_depth(span_webs, depths, steps=14 if attempt else 30)
            trials.append(latest)
            if latest.assessment.failed and (improved := self._improved_webs(latest)) != span_webs:
                previous_depths = latest.depths
                latest = self._with_best_top_depth(improved, previous_depths, steps=14)
                trials += [latest, self._trial(improved, previous_depths)]
            if not all(trial.assessment.failed for trial in trials):
                break
            depths = self._next_depths(latest, depths)
        return min(trials, key=lambda trial: trial.rank, default=None)
