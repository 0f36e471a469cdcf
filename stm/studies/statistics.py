"""How well predictions match tests. Ratios are V_test / V_n."""

import math
from collections.abc import Mapping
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
    """Each beam's share of each resample. Every model of a validation uses the same ones."""
    return np.random.default_rng(seed).multinomial(size, np.full(size, 1 / size), resamples) / size


def intervals(ratio: np.ndarray) -> dict[str, list[float] | None]:
    """95 % percentile bootstrap intervals of the mean and the CoV, seeded.

    SciPy's bootstrap gives the same, but loading scipy.stats takes longer than a whole validation.
    """
    if ratio.size < 3:
        return {"mean_interval": None, "cov_interval": None}
    resamples = RESAMPLES if ratio.size <= 10_000 else RESAMPLES // 10
    at_once = max(1, min(resamples, 1_000_000 // ratio.size))
    centred = ratio - ratio.mean()
    powers = np.column_stack([centred, centred**2])
    parts = [_shares(ratio.size, at_once, seed) @ powers for seed in range(math.ceil(resamples / at_once))]
    first, second = np.concatenate(parts).T
    means = ratio.mean() + first
    covs = np.sqrt(np.maximum(second - first**2, 0.0)) / means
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
