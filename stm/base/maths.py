"""Operations that take floats or arrays, so that one equation serves both.

Floats stay plain floats: NumPy's per-call cost would dominate a single beam.
"""

import math
from typing import Any, TypeAlias

import numpy as np

Num: TypeAlias = Any
"""A float or a NumPy array; in the symbolic checks, a SymPy expression."""

Values: TypeAlias = dict[str, Num]
"""A model's named intermediates, in N, mm, MPa and radians."""


def minimum(x: Num, y: Num) -> Num:
    if isinstance(x, np.ndarray) or isinstance(y, np.ndarray):
        return np.minimum(x, y)
    return y if y < x or y != y else x


def maximum(x: Num, y: Num) -> Num:
    if isinstance(x, np.ndarray) or isinstance(y, np.ndarray):
        return np.maximum(x, y)
    return y if y > x or y != y else x


def clip(x: Num, low: Num, high: Num) -> Num:
    """Where the bounds cross, the upper one holds."""
    return minimum(maximum(x, low), high)


def where(condition: Num, yes: Num, no: Num) -> Num:
    if isinstance(condition, np.ndarray):
        return np.where(condition, yes, no)
    return yes if condition else no


def anywhere(condition: Num) -> bool:
    return bool(condition.any() if isinstance(condition, np.ndarray) else condition)


def negate(condition: Num) -> Num:
    return ~condition if isinstance(condition, np.ndarray) else not condition


def atan(x: Num) -> Num:
    return np.arctan(x) if isinstance(x, np.ndarray) else math.atan(x)
