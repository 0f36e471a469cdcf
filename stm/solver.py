"""Root-finding and maximising, for one beam and for arrays."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np
from scipy.optimize import brentq

from stm.base.maths import Mask, Num, maximum, negate

RESIDUAL = 1e-10
"""The largest residual of an accepted root, as a share of that root."""

Terms = TypeVar("Terms", bound=NamedTuple)

_TOLERANCE = 1e-13
_SECANT_STEPS = 9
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
        root = brentq(lambda x: x - update(x, terms), 0.0, high, xtol=1e-300, rtol=_TOLERANCE)
    except (ValueError, RuntimeError):
        return math.nan
    return root if abs(root - update(root, terms)) <= RESIDUAL * root else math.nan


def _secant(residual: Callable[[Num], np.ndarray], high: Num) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Whether each root is bracketed, an estimate of it, and the residual there.

    SciPy's `newton` cannot start from the residuals at the bracket's ends, and the benchmark takes far longer with it.
    """
    at_last, at_high = residual(0.0), residual(high)
    bracketed = (at_last < 0) & (at_high >= 0)
    step = root = high * at_last / (at_last - at_high)
    at_root = residual(root)
    for _ in range(_SECANT_STEPS):
        moving = bracketed & (abs(at_root) > _TOLERANCE * root)
        if not moving.any():
            break
        step = np.where(moving, step * at_root / (at_last - at_root), 0.0)
        root, at_last = root + step, at_root
        at_root = residual(root)
    return bracketed, root, at_root


def _many(residual: Callable[..., np.ndarray], high: Num, args: tuple[Num, ...]) -> np.ndarray:
    """The fast secant method first, then SciPy's bracketed method for the beams that it leaves."""
    with np.errstate(all="ignore"):
        bracketed, root, at_root = _secant(lambda x: residual(x, *args), high)

    def accepted(x: np.ndarray, at_x: np.ndarray, high: Num) -> np.ndarray:
        return (abs(at_x) <= RESIDUAL * x) & (x <= high)

    good = bracketed & accepted(root, at_root, high)
    if good.all():
        return root
    root[~good] = math.nan
    left = bracketed & ~good
    if left.any():
        from scipy.optimize.elementwise import find_root

        top, *rest = (np.broadcast_to(value, left.shape)[left] for value in (high, *args))
        found = find_root(residual, (np.zeros_like(top), top), args=tuple(rest))
        root[left] = np.where(accepted(found.x, found.f_x, top), found.x, math.nan)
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
