"""Operations that take floats or arrays, so that one equation serves both.

Floats stay plain floats: NumPy's per-call cost would dominate a single beam.
"""

import math
from typing import Annotated, Any, TypeAlias

import numpy as np

Num: TypeAlias = float | np.ndarray
"""A value for one beam, or for each of an array of beams."""

Mask: TypeAlias = bool | np.bool_ | np.ndarray
"""Whether something holds for one beam, or for each of an array of beams."""

OrNone: TypeAlias = Any
"""`Num | OrNone` may be None, without forcing a check on code that knows it is not. typeshed does the same."""

Values: TypeAlias = dict[str, Num]
"""A model's named intermediates, in N, mm, MPa and radians."""

# A value annotated with one of these kinds becomes a step of the calculation sheet.
Length = Annotated[Num, "length"]
Area = Annotated[Num, "area"]
Stress = Annotated[Num, "stress"]
Modulus = Annotated[Num, "modulus"]
Force = Annotated[Num, "force"]
Angle = Annotated[Num, "angle"]
Ratio = Annotated[Num, "ratio"]
Number = Annotated[Num, "number"]
Flag = Annotated[Mask, "number"]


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


def where(condition: Mask, yes: Any, no: Any) -> Any:
    if isinstance(condition, np.ndarray):
        return np.where(condition, yes, no)
    return yes if condition else no


def or_default(value: Num | None, otherwise: Num) -> Num:
    """An optional input, or what stands for it."""
    if value is None:
        return otherwise
    return value


def anywhere(condition: Mask) -> bool:
    return bool(condition.any() if isinstance(condition, np.ndarray) else condition)


def negate(condition: Mask) -> Mask:
    return ~condition if isinstance(condition, np.ndarray) else not condition


def absolute(x: Num) -> Num:
    """`abs`, with a result whose type a checker can follow."""
    return np.abs(x) if isinstance(x, np.ndarray) else abs(x)


def atan(x: Num) -> Num:
    return np.arctan(x) if isinstance(x, np.ndarray) else math.atan(x)


def sin(x: Num) -> Num:
    return np.sin(x) if isinstance(x, np.ndarray) else math.sin(x)


def cos(x: Num) -> Num:
    return np.cos(x) if isinstance(x, np.ndarray) else math.cos(x)


def tan(x: Num) -> Num:
    return np.tan(x) if isinstance(x, np.ndarray) else math.tan(x)


def log(x: Num) -> Num:
    return np.log(x) if isinstance(x, np.ndarray) else math.log(x)
