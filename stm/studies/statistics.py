"""How well predictions match tests. Ratios are V_test / V_n."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

ARE_EDGES = (0, 10, 20, 30, 40, 50, math.inf)
RATIO_EDGES = (0, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, math.inf)
RESAMPLES = 2000


def spread(ratio: np.ndarray) -> dict[str, Any]:
    """The count, mean, population CoV and share overestimated."""
    if ratio.size == 0:
        return {"n": 0, "mean": None, "cov": None, "overestimated": None}
    mean = float(ratio.mean())
    cov = float(ratio.std()) / mean if ratio.size > 1 else None
    return {"n": ratio.size, "mean": mean, "cov": cov, "overestimated": float((ratio < 1).mean())}


def _varies(values: np.ndarray) -> bool:
    return values.size > 2 and bool(np.ptp(values) > 1e-12 * np.abs(values).max())


def correlation(x: np.ndarray, y: np.ndarray) -> float | None:
    return float(np.corrcoef(x, y)[0, 1]) if _varies(x) and _varies(y) else None


def indicators(test: np.ndarray, predicted: np.ndarray) -> dict[str, float | None]:
    """The indicators of Hanoon et al. and Bywalski et al., as docs/validation.md defines them. MSE is in N²."""
    if test.size == 0:
        return dict.fromkeys(("R", "k", "k_prime", "R_m", "RRMSE", "PI", "MAPE", "X", "MSE"))
    R, k = correlation(test, predicted), float(test @ predicted / (test @ test))
    mse = float(np.mean((test - predicted) ** 2))
    rrmse = math.sqrt(mse) / float(test.mean())
    R_m = PI = None
    if R is not None:
        through_origin = 1 - np.sum((predicted - k * predicted) ** 2) / np.sum((predicted - predicted.mean()) ** 2)
        R_m = R**2 * (1 - math.sqrt(abs(R**2 - through_origin)))
        PI = rrmse / (1 + R) if R > -1 else None
    return {
        "R": R,
        "k": k,
        "k_prime": float(test @ predicted / (predicted @ predicted)),
        "R_m": R_m,
        "RRMSE": rrmse,
        "PI": PI,
        "MAPE": float(relative_error(test, predicted).mean()),
        "X": 1 / k,
        "MSE": mse,
    }


def relative_error(test: np.ndarray, predicted: np.ndarray) -> np.ndarray:
    """ARE, per cent (Hanoon et al., Eq. 20)."""
    return 100 * np.abs(test - predicted) / test


def histogram(values: np.ndarray, edges: tuple[float, ...]) -> dict[str, int]:
    counts = np.histogram(values, edges)[0].tolist()
    labels = (f"{low:g}-{high:g}" if high < math.inf else f"{low:g}+" for low, high in pairwise(edges))
    return dict(zip(labels, counts, strict=True))


@lru_cache(maxsize=1)
def _shares(size: int, resamples: int, seed: int) -> np.ndarray:
    """Each unit's share of each resample. Every model of a validation uses the same ones."""
    return np.random.default_rng(seed).multinomial(size, np.full(size, 1 / size), resamples) / size


def intervals(ratio: np.ndarray, series: Sequence[str] = ()) -> dict[str, list[float] | None]:
    """95 % percentile bootstrap intervals of the mean and the CoV, seeded.

    Whole series are resampled, since the tests of one share their errors. A test without a series stands alone, and
    so does each test where there is only one series. Loading SciPy's bootstrap takes longer than a whole validation.
    """
    if ratio.size < 3:
        return {"mean_interval": None, "cov_interval": None}
    names = [name or f"\0{row}" for row, name in enumerate(series)]
    unit = (
        np.unique(np.array(names, dtype=object), return_inverse=True)[1]
        if len(set(names)) > 1
        else np.arange(ratio.size)
    )
    centred = ratio - ratio.mean()
    sums = np.column_stack([np.bincount(unit, centred**power) for power in (0, 1, 2)])
    resamples = RESAMPLES if len(sums) <= 10_000 else RESAMPLES // 10
    at_once = max(1, min(resamples, 1_000_000 // len(sums)))
    parts = [_shares(len(sums), at_once, seed) @ sums for seed in range(math.ceil(resamples / at_once))]
    count, first, second = np.concatenate(parts).T
    means = ratio.mean() + first / count
    covs = np.sqrt(np.maximum(second / count - (first / count) ** 2, 0.0)) / means
    mean, cov = (np.percentile(found, (2.5, 97.5)).tolist() for found in (means, covs))
    return {"mean_interval": mean, "cov_interval": cov}


def trends(ratio: np.ndarray, inputs: Mapping[str, np.ndarray]) -> dict[str, dict[str, float]]:
    """For each input that varies: the exponent p of ratio ∝ input^p, and the correlation of their logarithms."""
    found = {}
    for name, values in inputs.items():
        known = values > 0
        x, y = np.log(values[known]), np.log(ratio[known])
        if (R := correlation(x, y)) is not None:
            found[name] = {"exponent": R * float(y.std() / x.std()), "R": R}
    return found
