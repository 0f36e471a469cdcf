"""Root-finding and maximising, for one beam and for arrays."""

import math
import warnings
from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np
from scipy.optimize import brentq, newton

from stm.base.maths import Mask, Num, maximum, negate

RESIDUAL = 1e-10
"""The largest residual of an accepted root, as a share of that root."""

Terms = TypeVar("Terms", bound=NamedTuple)

_GOLDEN = (math.sqrt(5) - 1) / 2


def fixed_point(update: Callable[[Num, Terms], Num], high: Num, terms: Terms) -> Num:
    """The x between 0 and `high` at which x = update(x, terms); NaN where there is none.

    `terms` is a named tuple of what does not change with x. `update` must be positive at 0. A root counts only
    if the residual changes sign over the bracket, and the root lies inside it and leaves a negligible residual.
    Arrays must be one-dimensional.
    """
    if isinstance(high, np.ndarray) or np.ndarray in map(type, terms):
        return _many(lambda x, *some: x - update(x, terms._make(some)), high, tuple(terms))
    try:
        root = brentq(lambda x: x - update(x, terms), 0.0, high, xtol=1e-300, rtol=1e-13)
    except (ValueError, RuntimeError):
        return math.nan
    return root if abs(root - update(root, terms)) <= RESIDUAL * root else math.nan


def _many(residual: Callable[..., np.ndarray], high: Num, args: tuple[Num, ...]) -> np.ndarray:
    """The fast secant method first, then a bracketed method for the beams that it leaves."""
    at_zero, at_high = residual(0.0, *args), residual(high, *args)
    bracketed = (at_zero < 0) & (at_high >= 0)
    root = high * at_zero / (at_zero - at_high)
    if root.size > 1:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)
            try:
                root = newton(residual, root, args=args, tol=1e-8 * float(np.min(high)), maxiter=8)
            except RuntimeError:  # Raised only when no beam at all converged.
                root = np.full(root.shape, math.nan)

    def accepted(x: Num, high: Num, args: tuple[Num, ...]) -> np.ndarray:
        return (abs(residual(x, *args)) <= RESIDUAL * x) & (x <= high)

    good = bracketed & accepted(root, high, args)
    if good.all():
        return root
    root[~good] = math.nan
    left = bracketed & ~good
    if left.any():
        from scipy.optimize.elementwise import find_root

        top, *rest = (np.broadcast_to(value, left.shape)[left] for value in (high, *args))
        found = find_root(residual, (np.zeros_like(top), top), args=tuple(rest)).x
        root[left] = np.where(accepted(found, top, tuple(rest)), found, math.nan)
    return root


def peak(function: Callable[[Num], Num], low: Num, high: Num, steps: int = 50) -> Num:
    """Where a single-peaked function is largest; on a level top, its lowest point.

    A golden-section search. SciPy's minimisers take any point of a level top and need an interior
    peak to work on arrays, while a code check often has a level top or a peak at an end.
    """
    width = high - low
    best, new = function(low + (1 - _GOLDEN) * width), function(low + _GOLDEN * width)
    goes_left: Mask = best >= new
    # Masks are used as factors, which is several times as fast on arrays as choosing by them.
    for _ in range(steps):
        best = maximum(best, new)
        low, width = low + negate(goes_left) * (1 - _GOLDEN) * width, _GOLDEN * width
        new = function(low + (_GOLDEN - goes_left * (2 * _GOLDEN - 1)) * width)
        goes_left = ((new > best) == goes_left) | (new == best)
    return low + (_GOLDEN - goes_left * (2 * _GOLDEN - 1)) * width
