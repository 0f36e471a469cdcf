"""The choice of the chords' depths and of each shear span's web, by the estimate.

The estimate costs little more for hundreds of candidates than for one. So a search does not call it, but yields its
candidates and is sent their ranks, and `optimise` has those of all the searches estimated together.
"""

from collections.abc import Callable, Generator, Sequence
from typing import NamedTuple

import numpy as np

from stm.truss.search.chords import Chords
from stm.truss.search.estimate import UNANCHORED

Rank = Callable[[np.ndarray], np.ndarray]
"""Gives each candidate's penalty, utilisation and number of elements, as `Estimator.rank` does."""

_PER_ELEMENT = UNANCHORED / 100
"""The penalty on each element, in the search for the plain truss."""
_STEPS = {False: (14, 1), True: (10, 2)}
"""The steps of the first grid in the top and the bottom chord's depth, by whether the bottom one can vary."""
_REFINEMENTS = ((6, 0.0), (2, 0.05), (2, 0.015))
"""For each closer look at the depths: how many of each span's best webs are kept, and the step in their share."""


def _scores(penalties: np.ndarray, utilisations: np.ndarray) -> np.ndarray:
    """One number to minimise. It is rounded, so that a mirrored or a scaled member makes the same choice."""
    return (1e3 * penalties + np.log(utilisations + 1e-300)).round(7)


def _with_chords(webs: np.ndarray, centres: np.ndarray) -> np.ndarray:
    """Each web with each pair of a top and a bottom centre, by pair and then by web."""
    rows = webs.take(np.arange(len(centres) * len(webs)) % len(webs))
    rows["top"], rows["bottom"] = centres.repeat(len(webs), axis=0).T
    return rows


def _pairs(tops: np.ndarray, bottoms: np.ndarray) -> np.ndarray:
    different_tops, different_bottoms = (sorted(set(centres.tolist())) for centres in (tops, bottoms))
    return np.array([(top, bottom) for bottom in different_bottoms for top in different_tops])


def _by_span(webs: np.ndarray) -> list[np.ndarray]:
    """The indices of each span's webs."""
    spans = webs["span"]
    return [(spans == span).nonzero()[0] for span in sorted(set(spans.tolist()))]


def _best_of_spans(webs: np.ndarray, ranks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The penalty and the utilisation of each span's best web, by pair of centres and then by span."""
    penalties, utilisations = ranks[:2].reshape(2, -1, len(webs))
    scores = _scores(penalties, utilisations)
    best = np.array([columns[scores[:, columns].argmin(axis=1)] for columns in _by_span(webs)]).T
    pairs = np.arange(len(best))[:, None]
    return penalties[pairs, best], utilisations[pairs, best]


def _best_centres(
    chords: Chords, webs: np.ndarray, centres: np.ndarray
) -> Generator[np.ndarray, np.ndarray, tuple[np.ndarray, np.ndarray]]:
    """The pair of centres at which the worst span is least stressed, with the ranks of all the webs there.

    The chords alone give each pair a lower bound. With many candidates, only a span that governs at the most promising
    pair is then estimated at the others, and only where they could still be better.
    """
    of_chords = chords.utilisation(*centres.T)
    if len(webs) * len(centres) < 800:
        ranks = yield _with_chords(webs, centres)
        penalties, utilisations = _best_of_spans(webs, ranks)
        pair = int(_scores(penalties.sum(axis=1), np.maximum(utilisations.max(axis=1), of_chords)).argmin())
        return centres[pair], ranks.reshape(3, len(centres), -1)[:, pair]
    penalties, utilisations = np.zeros((2, len(centres), len(_by_span(webs))))
    ranks_at: dict[int, np.ndarray] = {}
    swept: set[int] = set()

    def bounds() -> np.ndarray:
        return _scores(penalties.sum(axis=1), np.maximum(utilisations.max(axis=1), of_chords))

    while (pair := int(bounds().argmin())) not in ranks_at:
        ranks_at[pair] = yield _with_chords(webs, centres[[pair]])
        penalties[pair], utilisations[pair] = _best_of_spans(webs, ranks_at[pair])
        promising = np.flatnonzero(bounds() < bounds()[list(ranks_at)].min())
        worst = {*np.flatnonzero(penalties[pair]).tolist(), int(utilisations[pair].argmax())} - swept
        if promising.size and worst:
            swept |= worst
            of_worst = webs[np.isin(webs["span"], list(worst))]
            place = (promising[:, None], sorted(worst))
            ranks = yield _with_chords(of_worst, centres[promising])
            penalties[place], utilisations[place] = _best_of_spans(of_worst, ranks)
    return centres[pair], ranks_at[pair]


def _refined(webs: np.ndarray, ranks: np.ndarray, count: int, step: float) -> np.ndarray:
    """Each span's best webs, of which no two have the same score, and the same webs with nearby shares."""
    scores = _scores(ranks[0], ranks[1])
    webs = webs[
        np.concatenate([rows[np.unique(scores[rows], return_index=True)[1][:count]] for rows in _by_span(webs)])
    ]
    nearby = np.repeat(webs[webs["ties"] > 0], 4 if step else 0)
    nearby["share"] = np.clip(nearby["share"] + np.resize([-step, step, -2 * step, 2 * step], len(nearby)), 0.0, 1.0)
    return np.concatenate([webs, nearby])


class Optimum(NamedTuple):
    """The best depths, with the webs to choose from at those depths.

    Args:
        rows: The candidates.
        ranks: Their penalties, utilisations and numbers of elements.
        of_chords: The chords' own utilisation.
    """

    rows: np.ndarray
    ranks: np.ndarray
    of_chords: float

    def choice(self, target: float = 0.0) -> tuple[int, ...]:
        """Choose the webs.

        Args:
            target: A utilisation that is low enough.

        Returns:
            For each span, the index of the plainest web that is within the target, or else that of its best web.
        """
        penalties, utilisations, elements = self.ranks
        scores = _scores(penalties, utilisations)
        chosen = []
        for rows in _by_span(self.rows):
            best = rows[scores[rows].argmin()]
            enough = rows[(penalties[rows] <= penalties[best]) & (utilisations[rows] <= target)]
            chosen.append(int(enough[np.lexsort((scores[enough], elements[enough]))[0]] if enough.size else best))
        return tuple(chosen)

    @property
    def penalty(self) -> float:
        """The sum over the best webs."""
        return float(self.ranks[0, list(self.choice())].sum())

    @property
    def utilisation(self) -> float:
        """The maximum over the chords and the best webs."""
        return max(float(self.ranks[1, list(self.choice())].max()), self.of_chords)


class Goal(NamedTuple):
    """What one search looks for.

    Args:
        family: The webs of all the spans.
        top_range: The limits of the top chord's distance from its face, mm.
        is_plain: Whether few elements come before strength. The share of the vertical ties is then not varied.
    """

    family: np.ndarray
    top_range: tuple[float, float]
    is_plain: bool


def _plainest_first(rows: np.ndarray, ranks: np.ndarray) -> np.ndarray:
    penalties, utilisations, elements = ranks
    # Of two webs with as many elements, the one in even panels is the plainer.
    return np.array([penalties + _PER_ELEMENT * (elements + (rows["ties"] == 0) / 2), utilisations, elements])


def _search(chords: Chords, goal: Goal) -> Generator[np.ndarray, np.ndarray, Optimum]:
    """Search a grid of depths with every web, and then closer grids with the best webs."""
    family, top_range, is_plain = goal
    # Steps grow with the depth, since a shallow chord's strength is the more sensitive to it.
    ranges = np.sqrt([top_range, chords.bottom_range])
    counts = _STEPS[chords.bottom_range[1] > chords.bottom_range[0]]
    steps = (ranges[:, 1] - ranges[:, 0]) / counts
    tops, bottoms = (np.linspace(low, high, count + 1) ** 2 for (low, high), count in zip(ranges, counts, strict=True))
    first_centres, family_ranks = yield from _best_centres(chords, family, _pairs(tops, bottoms))
    centres = first_centres
    ranks = family_ranks
    webs = family
    for count, share_step in _REFINEMENTS:
        webs = _refined(webs, ranks, 1, 0.0) if is_plain else _refined(webs, ranks, count, share_step)
        # With only one depth to choose, a finer grid costs little.
        half = 3 if steps[1] else 8
        offsets = np.arange(-half, half + 1)[:, None] / (half + 1)
        nearby = np.clip(np.sqrt(centres) + steps * offsets, *ranges.T) ** 2
        centres, ranks = yield from _best_centres(chords, webs, _pairs(nearby[:, 0], nearby[1::2, 1]))
        steps = steps / (half + 1)
    if not np.array_equal(centres, first_centres):
        family_ranks = yield _with_chords(family, centres[None])
    rows = _with_chords(np.concatenate([family, webs]), centres[None])
    return Optimum(rows, np.hstack([family_ranks, ranks]), float(chords.utilisation(*centres[:, None])[0]))


def optimise(chords: Chords, rank: Rank, goals: Sequence[Goal]) -> list[Optimum]:
    """Make a search for each goal, all in step. None of them affects another's outcome.

    Args:
        chords: The chords.
        rank: The estimate.
        goals: What to look for.

    Returns:
        The best depths and webs for each goal.
    """
    searches = [_search(chords, goal) for goal in goals]
    waiting = {number: next(search) for number, search in enumerate(searches)}
    optima = {}
    while waiting:
        remaining = rank(np.concatenate(list(waiting.values())))
        for number, rows in list(waiting.items()):
            ranks = remaining[:, : len(rows)]
            remaining = remaining[:, len(rows) :]
            try:
                waiting[number] = searches[number].send(
                    _plainest_first(rows, ranks) if goals[number].is_plain else ranks
                )
            except StopIteration as finished:
                optima[number] = finished.value
                del waiting[number]
    return [optima[number] for number in range(len(goals))]
