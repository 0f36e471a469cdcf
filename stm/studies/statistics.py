"""Measures of how well predictions match tests. Every ratio is V_test / V_n."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import TypedDict

import numpy as np

ARE_EDGES = (0, 10, 20, 30, 40, 50, math.inf)
RATIO_EDGES = (0, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, math.inf)
RESAMPLES = 2000


class Spread(TypedDict):
    """The number of ratios, their mean and population CoV, and the share of them below 1."""

    n: int
    mean: float | None
    cov: float | None
    overestimated: float | None


class Indicators(TypedDict):
    """The indicators of Hanoon et al. and Bywalski et al. that docs/validation.md defines. MSE is in N²."""

    R: float | None
    k: float | None
    k_prime: float | None
    R_m: float | None
    RRMSE: float | None
    PI: float | None
    MAPE: float | None
    X: float | None
    MSE: float | None


class Intervals(TypedDict):
    """The two ends of the 95 % confidence intervals of the ratios' mean and CoV."""

    mean_interval: list[float] | None
    cov_interval: list[float] | None


class Estimates(Spread, Intervals):
    """The ratios' statistics, with the confidence intervals of their mean and CoV."""


class Trend(TypedDict):
    """The exponent p of ratio ∝ input^p, and the correlation of the two logarithms."""

    exponent: float
    R: float


def spread(ratio: np.ndarray) -> Spread:
    """Summarise the ratios of a set of tests.

    Args:
        ratio: V_test / V_n for each test.

    Returns:
        Their count, mean, CoV and share overestimated. A figure is None if there are too few tests for it.
    """
    if ratio.size == 0:
        return {"n": 0, "mean": None, "cov": None, "overestimated": None}
    mean = float(ratio.mean())
    cov = float(ratio.std()) / mean if ratio.size > 1 else None
    return {"n": ratio.size, "mean": mean, "cov": cov, "overestimated": float((ratio < 1).mean())}


def _varies(values: np.ndarray) -> bool:
    return values.size > 2 and bool(np.ptp(values) > 1e-12 * np.abs(values).max())


def _correlation(x: np.ndarray, y: np.ndarray) -> float | None:
    return float(np.corrcoef(x, y)[0, 1]) if _varies(x) and _varies(y) else None


def indicators(measured: np.ndarray, predicted: np.ndarray) -> Indicators:
    """Compute the indicators of accuracy that the source papers report.

    Args:
        measured, predicted: V_test and V_n for each test, N.

    Returns:
        The indicators. All are None without tests; R, R_m and PI also need three tests whose strengths differ.
    """
    if measured.size == 0:
        return Indicators(R=None, k=None, k_prime=None, R_m=None, RRMSE=None, PI=None, MAPE=None, X=None, MSE=None)
    R = _correlation(measured, predicted)
    k = float(measured @ predicted / (measured @ measured))
    mse = float(np.mean((measured - predicted) ** 2))
    rrmse = math.sqrt(mse) / float(measured.mean())
    R_m = PI = None
    if R is not None:
        through_origin = 1 - np.sum((predicted - k * predicted) ** 2) / np.sum((predicted - predicted.mean()) ** 2)
        R_m = R**2 * (1 - math.sqrt(abs(R**2 - through_origin)))
        PI = rrmse / (1 + R) if R > -1 else None
    return {
        "R": R,
        "k": k,
        "k_prime": float(measured @ predicted / (predicted @ predicted)),
        "R_m": R_m,
        "RRMSE": rrmse,
        "PI": PI,
        "MAPE": float(relative_error(measured, predicted).mean()),
        "X": 1 / k,
        "MSE": mse,
    }


def relative_error(measured: np.ndarray, predicted: np.ndarray) -> np.ndarray:
    """Compute the absolute relative error, ARE (Hanoon et al., Eq. 20).

    Args:
        measured, predicted: V_test and V_n for each test, N.

    Returns:
        The error of each test, in per cent of V_test.
    """
    return 100 * np.abs(measured - predicted) / measured


def histogram(values: np.ndarray, edges: tuple[float, ...]) -> dict[str, int]:
    """Count values in bins.

    Args:
        values: The values to count.
        edges: The bins' edges, in ascending order. The last may be infinite.

    Returns:
        Each bin's count, under a label such as "10-20" or "50+".
    """
    counts = np.histogram(values, edges)[0].tolist()
    labels = (f"{low:g}-{high:g}" if high < math.inf else f"{low:g}+" for low, high in pairwise(edges))
    return dict(zip(labels, counts, strict=True))


@lru_cache(maxsize=1)
def _resampling_weights(clusters: int, resamples: int, seed: int) -> np.ndarray:
    """Each cluster's share of each resample. Every model of a validation uses the same ones."""
    return np.random.default_rng(seed).multinomial(clusters, np.full(clusters, 1 / clusters), resamples) / clusters


def intervals(ratio: np.ndarray, series: Sequence[str] = ()) -> Intervals:
    """Estimate 95 % intervals of the mean and the CoV, by a seeded percentile bootstrap.

    SciPy's bootstrap is not used, because loading it takes longer than a whole validation.

    Args:
        ratio: V_test / V_n for each test.
        series: Each test's series. Whole series are resampled, since the tests of one share their errors. A test
            without a series is resampled alone, and so is every test if there is only one series.

    Returns:
        The two intervals, or None for each if there are fewer than three tests.
    """
    if ratio.size < 3:
        return {"mean_interval": None, "cov_interval": None}
    names = [name or f"\0{row}" for row, name in enumerate(series)]
    if len(set(names)) > 1:
        cluster = np.unique(np.array(names, dtype=object), return_inverse=True)[1]
    else:
        cluster = np.arange(ratio.size)
    deviation = ratio - ratio.mean()
    cluster_sums = np.column_stack([np.bincount(cluster, deviation**power) for power in (0, 1, 2)])
    clusters = len(cluster_sums)
    resamples = RESAMPLES if clusters <= 10_000 else RESAMPLES // 10
    chunk_size = max(1, min(resamples, 1_000_000 // clusters))
    seeds = range(math.ceil(resamples / chunk_size))
    chunks = [_resampling_weights(clusters, chunk_size, seed) @ cluster_sums for seed in seeds]
    count, deviation_sum, square_sum = np.concatenate(chunks).T
    means = ratio.mean() + deviation_sum / count
    covs = np.sqrt(np.maximum(square_sum / count - (deviation_sum / count) ** 2, 0.0)) / means
    return {
        "mean_interval": np.percentile(means, (2.5, 97.5)).tolist(),
        "cov_interval": np.percentile(covs, (2.5, 97.5)).tolist(),
    }


def interval_ends(ends: Intervals, prefix: str = "") -> dict[str, float | None]:
    """Give each end of the intervals a key of its own, as a table needs.

    Args:
        ends: The intervals of the mean and the CoV.
        prefix: The start of each key.

    Returns:
        `mean_low`, `mean_high`, `cov_low` and `cov_high`, which are None where there is no interval.
    """
    return {
        f"{prefix}{name}_{end}": interval[index] if interval else None
        for name, interval in (("mean", ends["mean_interval"]), ("cov", ends["cov_interval"]))
        for index, end in enumerate(("low", "high"))
    }


def trends(ratio: np.ndarray, inputs: Mapping[str, np.ndarray]) -> dict[str, Trend]:
    """Fit a power law to the ratio as a function of each input.

    Args:
        ratio: V_test / V_n for each test.
        inputs: Each input's value for each test. Only positive values are used.

    Returns:
        The trend with each input that varies, by the input's name.
    """
    trend_by_input: dict[str, Trend] = {}
    for name, values in inputs.items():
        positive = values > 0
        log_input = np.log(values[positive])
        log_ratio = np.log(ratio[positive])
        if (R := _correlation(log_input, log_ratio)) is not None:
            trend_by_input[name] = {"exponent": R * float(log_ratio.std() / log_input.std()), "R": R}
    return trend_by_input
