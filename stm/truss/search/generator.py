"""The trusses of a rectangular member: the plain one that an engineer would draw first, and the strongest.

Both are chosen by an estimate and then handed to the verifier. Neither depends on the size of the loads, but only on
their pattern. The strongest gives the load factor. The plain one is reported for as long as it has a good margin, and
the strongest after that, so the utilisation passes through 1 without a jump.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from stm.check_types import Category
from stm.member.reinforcement import ChordBars, centroid
from stm.member.validated import RectangularMember
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.loads import LOAD, AppliedForce
from stm.truss.analysis.statics import Station
from stm.truss.analysis.truss import Truss
from stm.truss.checks.admissibility import faults_of
from stm.truss.checks.verifier import Assessment
from stm.truss.field.hangers import HungLoads
from stm.truss.field.plates import Face, faces
from stm.truss.field.stress_field import StressField
from stm.truss.search.builder import build_truss
from stm.truss.search.chords import Chords
from stm.truss.search.estimate import INADMISSIBLE, Estimator
from stm.truss.search.lumping import Lumping
from stm.truss.search.optimiser import Goal, Optimum, optimise
from stm.truss.search.shear_spans import shear_spans
from stm.truss.search.strips import Strips
from stm.truss.search.webs import Web, candidates

_PLAINER = 1.002
"""A plainer truss is as good as another if it costs no more than this factor on the load."""
_KEPT_MARGIN = 0.25
"""The plain truss is reported if it keeps this fraction of the strongest one's margin below a utilisation of 1."""
_MANY_STATIONS = 150
"""A member with more nodal forces than this gets only its strongest truss, to save time."""
_SLIGHT_OVERHANG = 0.03
_LIGHT_OVERHANG = 0.2
"""An overhang whose moment is under the first fraction of the member's maximum gets no truss. Up to the second,
a truss is tried both with it and without it."""


class Generated(NamedTuple):
    """What the generator found, as verified.

    Args:
        reported: The truss to show, which decides the verdict.
        load_factor: That of the strongest truss, which may be the same one.
    """

    reported: Assessment
    load_factor: float


def _merit(assessment: Assessment) -> tuple[int, int, float]:
    """Higher is better: first no faults, then no check that fails under any load, and then the load factor."""
    factors = [check.load_factor for check in assessment.checks]
    hopeless = {
        check.type
        for check, factor in zip(assessment.checks, factors, strict=True)
        if not factor or (math.isinf(factor) and not check.ok)
    }
    load_factor = min(filter(None, factors), default=math.inf)
    return -len(assessment.faults), -len(hopeless), round(math.log(load_factor), 6)


class _Search:
    """The trusses for one way of lumping the loads. The `rival` is the best truss of the earlier searches."""

    def __init__(
        self,
        chords: Chords,
        forces: Sequence[AppliedForce],
        by_face: dict[str, Face],
        stations: Sequence[Station],
        rival: Assessment | None,
    ) -> None:
        self.rival = rival
        self.basis = chords.basis
        self.chords = chords
        self.forces = forces
        self.stations = stations
        self.spans = shear_spans(self.basis, by_face, stations, chords.horizontal)
        self.is_large = len(stations) > _MANY_STATIONS
        self.plain: Assessment | None = None
        self._assessments: dict[tuple[tuple[Web, ...], tuple[float, float]], Assessment | None] = {}

    def _verified(self, estimator: Estimator, optimum: Optimum, choice: tuple[int, ...]) -> Assessment | None:
        """None for a truss that its faults alone rule out."""
        rows = optimum.rows[list(choice)]
        laid_out = estimator.webs(rows)
        webs = tuple(laid_out.web(span) for span in range(len(self.spans)))
        centres = (float(rows["top"][0]), float(rows["bottom"][0]))
        # Different candidates can be the same truss, which is verified only once.
        if (webs, centres) not in self._assessments:
            build = partial(build_truss, self.chords, self.stations, self.spans, webs, *centres)
            is_ruled_out = self._has_more_faults_than_rival(build)
            self._assessments[webs, centres] = None if is_ruled_out else Assessment(self.basis, build(), self.forces)
        return self._assessments[webs, centres]

    def _has_more_faults_than_rival(self, build: Callable[[], Truss]) -> bool:
        """Chords that suit only some of the bars often lie outside the others, so their faults are counted first."""
        if self.rival is None or self.chords.groups == self.chords.member.chords:
            return False
        return len(faults_of(StressField(self.basis, build(), self.forces))) > len(self.rival.faults)

    def proposals(self, floor: float) -> Iterator[Assessment]:
        """The plain truss, and then stronger ones until the verifier confirms the estimate of the strongest."""
        chords = self.chords
        if not self.spans:
            truss = build_truss(
                chords, self.stations, [], [], max(chords.top_range[0], chords.bottom_range[0]), chords.bottom_range[0]
            )
            yield Assessment(self.basis, truss, self.forces)
            return
        estimator = Estimator(self.basis, chords, self.spans, HungLoads(self.basis, self.forces))
        lever_arm = self.basis.h - chords.top_range[0] - chords.bottom_range[0]
        family = np.concatenate([candidates(number, span, lever_arm) for number, span in enumerate(self.spans)])
        any_web = Goal(family, chords.top_range, is_plain=False)
        if self.is_large:
            (strongest,) = optimise(chords, estimator.rank, [any_web])
            if strongest.penalty < INADMISSIBLE and (
                assessment := self._verified(estimator, strongest, strongest.choice())
            ):
                yield assessment
            return
        even_panels = Goal(
            family[(family["layout"] == 0) & (family["share"] == 0)], chords.plain_top_range, is_plain=True
        )
        strongest, plain = optimise(chords, estimator.rank, [any_web, even_panels])
        target = _PLAINER * max(strongest.utilisation, floor)
        trials = [(strongest, choice) for choice in dict.fromkeys((strongest.choice(target), strongest.choice()))]
        if strongest.penalty >= INADMISSIBLE:
            trials = []
        if plain.penalty < INADMISSIBLE:
            trials.insert(0, (plain, plain.choice()))
        for optimum, choice in trials:
            assessment = self._verified(estimator, optimum, choice)
            if assessment is None:
                continue
            self.plain = assessment if optimum is plain else self.plain
            yield assessment
            faults, hopeless, log_load_factor = _merit(assessment)
            is_anchored = not hopeless or (strongest.penalty and optimum is strongest)
            if not faults and is_anchored and log_load_factor + math.log(target * _PLAINER) >= 0:
                return


def _has_margin(plain: Assessment, strongest: Assessment, floor: float) -> bool:
    """Whether the plain truss is worth reporting. Near the member's capacity it has to be as strong as any."""
    plain_merit, strongest_merit = map(_merit, (plain, strongest))
    of_plain, of_strongest = (max(math.exp(-merit[2]), floor) for merit in (plain_merit, strongest_merit))
    allowed = max(1 - _KEPT_MARGIN * (1 - of_strongest), of_strongest) if of_strongest < 1 else 0.0
    return plain_merit[:2] >= strongest_merit[:2] and of_plain <= allowed


def _lumpings(
    member: RectangularMember, forces: Sequence[AppliedForce], face: Face, is_limited: Callable[[], bool]
) -> Iterator[list[Station]]:
    """Each way of lumping the loads that is worth a search, the usual one first. For most members they are alike."""
    strips = Strips(member, forces, face)
    usual = Lumping(strips)
    yield usual.stations(_SLIGHT_OVERHANG)
    yield usual.stations(_LIGHT_OVERHANG)
    yield usual.stations(_LIGHT_OVERHANG, clear_of_hangers=True)
    if strips.overhangs_a_support():
        yield Lumping(strips, cut_at_supports=True).stations(_SLIGHT_OVERHANG)
    if is_limited():
        yield usual.stations(-1.0)


def _choices_of_bars(member: RectangularMember) -> Iterator[Mapping[str, Sequence[ChordBars]]]:
    """All the groups and then, if those that are cut off shorten the lever arm, the others alone."""
    yield member.chords
    outer = {}
    for chord, groups in member.chords.items():
        uncut = [group for group in groups if not any(group.is_cut)]
        outer[chord] = tuple(
            group for group in groups if not (uncut and any(group.is_cut) and group.centre > centroid(uncut))
        )
    if outer != member.chords:
        yield outer


def generate(
    basis: MemberBasis, member: RectangularMember, forces: Sequence[AppliedForce], floor: float
) -> Generated | None:
    """Find a rectangular member's truss under one combination.

    Args:
        basis: The member under its code.
        member: The member, with its bars.
        forces: All the forces on it, as the user gave them.
        floor: The utilisation of the checks that no truss changes. The search gains nothing below it.

    Returns:
        The trusses, whether they pass or fail; None if no truss keeps 25° between its struts and ties.

    Raises:
        InputError: `top_node` is not a positive number, or does not fit in h together with the bottom chord.
    """
    by_face = faces(basis, forces)
    searches: list[_Search] = []
    best: Assessment | None = None

    def is_limited_by_lumping() -> bool:
        if best is None:
            return True
        return any(
            check.category is Category.LOAD_PATH and check.load_factor <= best.load_factor for check in best.checks
        )

    for stations in _lumpings(member, forces, by_face[LOAD], is_limited_by_lumping):
        for groups in _choices_of_bars(member) if all(stations != search.stations for search in searches) else ():
            searches.append(_Search(Chords(basis, member, stations, forces, groups), forces, by_face, stations, best))
            best = max([*filter(None, [best]), *searches[-1].proposals(floor)], key=_merit, default=None)
        if best and searches[0].is_large:
            break
    if best is None:
        return None
    plain_trusses = (search.plain for search in searches if search.plain)
    return Generated(
        next((plain for plain in plain_trusses if _has_margin(plain, best, floor)), best), best.load_factor
    )
