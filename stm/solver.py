"""Root-finding and maximising, for one beam and for arrays."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np
from scipy.optimize import brentq

from stm.base.maths import Mask, Num, maximum, negate

_MAX_RESIDUAL = 1e-10
"""The maximum residual of an accepted root, as a share of that root."""

Terms = TypeVar("Terms", bound=NamedTuple)

_TOLERANCE = 1e-13
_SECANT_STEPS = 9
_GOLDEN = (math.sqrt(5) - 1) / 2


def fixed_point(update: Callable[[Num, Terms], Num], high: Num, terms: Terms) -> Num:
    """Solve x = update(x, terms) for x between 0 and `high`.

    A root counts only if the residual changes sign over that bracket, and the root lies inside it and leaves a
    negligible residual.

    Args:
        update: Gives the next x. It must be positive at x = 0.
        high: The upper end of the bracket, in the unit of x.
        terms: A named tuple of what does not change with x. Any array here or in `high` must be one-dimensional.

    Returns:
        The root, or an array with one for each beam. It is NaN where there is none.
    """
    if isinstance(high, np.ndarray) or np.ndarray in map(type, terms):
        return _array_roots(lambda x, *values: x - update(x, terms._make(values)), high, tuple(terms))
    try:
        root = brentq(lambda x: x - update(x, terms), 0.0, high, xtol=1e-300, rtol=_TOLERANCE)
    except (ValueError, RuntimeError):
        return math.nan
    return root if abs(root - update(root, terms)) <= _MAX_RESIDUAL * root else math.nan


def _secant(residual: Callable[[Num], np.ndarray], high: Num) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Whether each root is bracketed, an estimate of it, and the residual there.

    SciPy's `newton` cannot start from the residuals at the bracket's ends, and the benchmark takes far longer with it.
    """
    previous_residual = residual(0.0)
    high_residual = residual(high)
    bracketed = (previous_residual < 0) & (high_residual >= 0)
    root = high * previous_residual / (previous_residual - high_residual)
    step = root
    root_residual = residual(root)
    for _ in range(_SECANT_STEPS):
        unconverged = bracketed & (abs(root_residual) > _TOLERANCE * root)
        if not unconverged.any():
            break
        step = np.where(unconverged, step * root_residual / (previous_residual - root_residual), 0.0)
        root = root + step
        previous_residual = root_residual
        root_residual = residual(root)
    return bracketed, root, root_residual


def _array_roots(residual: Callable[..., np.ndarray], high: Num, args: tuple[Num, ...]) -> np.ndarray:
    """Try the fast secant method first, and then SciPy's bracketed method for the beams that it does not solve."""
    with np.errstate(all="ignore"):
        bracketed, root, root_residual = _secant(lambda x: residual(x, *args), high)

    def accepted(x: np.ndarray, x_residual: np.ndarray, high: Num) -> np.ndarray:
        return (abs(x_residual) <= _MAX_RESIDUAL * x) & (x <= high)

    solved = bracketed & accepted(root, root_residual, high)
    if solved.all():
        return root
    root[~solved] = math.nan
    remaining = bracketed & ~solved
    if remaining.any():
        from scipy.optimize.elementwise import find_root

        remaining_high, *remaining_args = (
            np.broadcast_to(value, remaining.shape)[remaining] for value in (high, *args)
        )
        solution = find_root(residual, (np.zeros_like(remaining_high), remaining_high), args=tuple(remaining_args))
        root[remaining] = np.where(accepted(solution.x, solution.f_x, remaining_high), solution.x, math.nan)
    return root


def peak(function: Callable[[Num], Num], low: Num, high: Num, steps: int = 50) -> Num:
    """Find where a function with a single peak has its maximum, by a golden-section search.

    SciPy's minimisers take any point of a flat top, and need an interior peak to work on arrays. A code check often
    has a flat top, or its peak at an end.

    Args:
        function: The function to maximise. It may take and give arrays.
        low, high: The ends of the interval to search, in the unit of its argument.
        steps: The number of iterations. Each narrows the interval to 0.618 of its width.

    Returns:
        The argument at the maximum. On a flat top it is the lowest such argument.
    """
    width = high - low
    best = function(low + (1 - _GOLDEN) * width)
    latest = function(low + _GOLDEN * width)
    goes_left: Mask = best >= latest
    # Masks are used as factors, which is several times as fast on arrays as choosing by them.
    for _ in range(steps):
        best = maximum(best, latest)
        low = low + negate(goes_left) * (1 - _GOLDEN) * width
        width = _GOLDEN * width
        latest = function(low + (_GOLDEN - goes_left * (2 * _GOLDEN - 1)) * width)
        goes_left = ((latest > best) == goes_left) | (latest == best)
    return low + (_GOLDEN - goes_left * (2 * _GOLDEN - 1)) * width
