"""The choice of the chords' depths and of each shear span's web, by the estimate."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from stm.truss.search.chords import Chords

Rank = Callable[[np.ndarray], np.ndarray]
"""Gives each candidate's penalty, utilisation and number of elements, as `Estimator.rank` does."""

_STEPS = {False: (14, 1), True: (10, 2)}
"""The steps of the first grid in the top and the bottom chord's depth, by whether the bottom one can vary."""
_REFINEMENTS = ((6, 0.0), (2, 0.05), (2, 0.015))
"""For each closer look at the depths: how many of each span's best webs are kept, and the step in their share."""


def _scores(penalties: np.ndarray, utilisations: np.ndarray) -> np.ndarray:
    """One number to minimise. It is rounded, so that a mirrored or a scaled member makes the same choice."""
    return np.round(1e3 * penalties + np.log(utilisations + 1e-300), 7)


def _with_chords(webs: np.ndarray, centres: np.ndarray) -> np.ndarray:
    """Each web with each pair of a top and a bottom centre, by pair and then by web."""
    rows = np.tile(webs, len(centres))
    rows["top"], rows["bottom"] = np.repeat(centres, len(webs), axis=0).T
    return rows


def _pairs(tops: np.ndarray, bottoms: np.ndarray) -> np.ndarray:
    return np.array([(top, bottom) for bottom in np.unique(bottoms) for top in np.unique(tops)])


def _by_span(webs: np.ndarray) -> list[np.ndarray]:
    """The indices of each span's webs."""
    return [np.flatnonzero(webs["span"] == span) for span in np.unique(webs["span"])]


def _best_of_spans(webs: np.ndarray, ranks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The penalty and the utilisation of each span's best web, by pair of centres and then by span."""
    penalties, utilisations = ranks[:2].reshape(2, -1, len(webs))
    scores = _scores(penalties, utilisations)
    best = np.array([columns[scores[:, columns].argmin(axis=1)] for columns in _by_span(webs)]).T
    return np.take_along_axis(penalties, best, axis=1), np.take_along_axis(utilisations, best, axis=1)


def _best_centres(chords: Chords, rank: Rank, webs: np.ndarray, centres: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The pair of centres at which the worst span is least stressed, with the ranks of all the webs there.

    The chords alone give each pair a lower bound. With many candidates, only a span that governs at the most promising
    pair is then estimated at the others, and only where they could still be better.
    """
    of_chords = chords.utilisation(*centres.T)
    if len(webs) * len(centres) < 800:
        ranks = rank(_with_chords(webs, centres))
        penalties, utilisations = _best_of_spans(webs, ranks)
        pair = int(_scores(penalties.sum(axis=1), np.maximum(utilisations.max(axis=1), of_chords)).argmin())
        return centres[pair], ranks.reshape(3, len(centres), -1)[:, pair]
    penalties, utilisations = np.zeros((2, len(centres), len(_by_span(webs))))
    ranks_at: dict[int, np.ndarray] = {}
    swept: set[int] = set()

    def bounds() -> np.ndarray:
        return _scores(penalties.sum(axis=1), np.maximum(utilisations.max(axis=1), of_chords))

    while (pair := int(bounds().argmin())) not in ranks_at:
        ranks_at[pair] = rank(_with_chords(webs, centres[[pair]]))
        penalties[pair], utilisations[pair] = _best_of_spans(webs, ranks_at[pair])
        promising = np.flatnonzero(bounds() < bounds()[list(ranks_at)].min())
        worst = {*np.flatnonzero(penalties[pair]).tolist(), int(utilisations[pair].argmax())} - swept
        if promising.size and worst:
            swept |= worst
            of_worst = webs[np.isin(webs["span"], list(worst))]
            place = (promising[:, None], sorted(worst))
            ranks = rank(_with_chords(of_worst, centres[promising]))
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


def optimise(chords: Chords, rank: Rank, family: np.ndarray, top_range: tuple[float, float], vary: bool) -> Optimum:
    """Search a grid of depths with every web, and then closer grids with the best webs.

    Args:
        chords: The chords.
        rank: The estimate.
        family: The webs of all the spans.
        top_range: The limits of the top chord's distance from its face, mm.
        vary: Whether the share of the vertical ties may be varied too.

    Returns:
        The best depths and webs.
    """
    # Steps grow with the depth, since a shallow chord's strength is the more sensitive to it.
    ranges = np.sqrt([top_range, chords.bottom_range])
    counts = _STEPS[chords.bottom_range[1] > chords.bottom_range[0]]
    steps = (ranges[:, 1] - ranges[:, 0]) / counts
    tops, bottoms = (np.linspace(low, high, count + 1) ** 2 for (low, high), count in zip(ranges, counts, strict=True))
    centres, ranks = _best_centres(chords, rank, family, _pairs(tops, bottoms))
    webs = family
    for count, share_step in _REFINEMENTS:
        webs = _refined(webs, ranks, count if vary else 1, share_step * vary)
        # With only one depth to choose, a finer grid costs little.
        half = 3 if steps[1] else 8
        offsets = np.arange(-half, half + 1)[:, None] / (half + 1)
        nearby = np.clip(np.sqrt(centres) + steps * offsets, *ranges.T) ** 2
        centres, ranks = _best_centres(chords, rank, webs, _pairs(nearby[:, 0], nearby[1::2, 1]))
        steps = steps / (half + 1)
    rows = _with_chords(np.concatenate([family, webs]), centres[None])
    return Optimum(rows, rank(rows), float(chords.utilisation(*centres[:, None])[0]))
