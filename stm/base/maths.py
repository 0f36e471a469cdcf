"""Operations that take floats or arrays, so that one equation serves both.

Floats stay plain floats: NumPy's per-call cost would dominate a single beam.
"""

import math
from typing import Annotated, TypeAlias, overload

import numpy as np

Num: TypeAlias = float | np.ndarray
"""A value for one beam, or for each of an array of beams."""

Mask: TypeAlias = bool | np.bool_ | np.ndarray
"""Whether something holds for one beam, or for each of an array of beams."""

Text: TypeAlias = str | np.ndarray
"""A word for one beam, or for each of an array of beams."""

Values: TypeAlias = dict[str, Num]
"""A model's named intermediates, in N, mm, MPa and radians. Each model has its own names."""

# A value annotated with one of these kinds becomes a step of the calculation sheet.
Length = Annotated[Num, "length"]
Area = Annotated[Num, "area"]
Stress = Annotated[Num, "stress"]
Modulus = Annotated[Num, "modulus"]
Force = Annotated[Num, "force"]
Width = Annotated[Num, "crack width"]
CrackIndex = Annotated[Num, "crack index"]
Moment = Annotated[Num, "moment"]
Angle = Annotated[Num, "angle"]
Ratio = Annotated[Num, "ratio"]
Number = Annotated[Num, "number"]
Flag = Annotated[Mask, "number"]

_ROUNDING = 1e-12
"""The share by which a change of units may move a value, so that 6 × 0.75 in is not quite 4.5 in."""


def minimum(x: Num, y: Num) -> Num:
    """The smaller of two values.

    Args:
        x, y: In the same unit.

    Returns:
        The smaller, or NaN where either is NaN.
    """
    if isinstance(x, np.ndarray) or isinstance(y, np.ndarray):
        return np.minimum(x, y)
    return y if y < x or y != y else x


def maximum(x: Num, y: Num) -> Num:
    """The larger of two values.

    Args:
        x, y: In the same unit.

    Returns:
        The larger, or NaN where either is NaN.
    """
    if isinstance(x, np.ndarray) or isinstance(y, np.ndarray):
        return np.maximum(x, y)
    return y if y > x or y != y else x


def clip(x: Num, low: Num, high: Num) -> Num:
    """A value held between two bounds.

    Args:
        x, low, high: In the same unit.

    Returns:
        The bounded value. Where the bounds cross, the upper one holds.
    """
    return minimum(maximum(x, low), high)


@overload
def where(condition: Mask, yes: Num, no: Num) -> Num: ...  # type: ignore[overload-overlap]
@overload
def where(condition: Mask, yes: Text, no: Text) -> Text: ...
def where(condition: Mask, yes: Num | Text, no: Num | Text) -> Num | Text:
    """Choose between two values, beam by beam.

    Args:
        condition: Which to take.
        yes, no: The values where it holds and where it does not.

    Returns:
        The chosen value.
    """
    if isinstance(condition, np.ndarray):
        return np.where(condition, yes, no)
    return yes if condition else no


def or_default(value: Num | None, otherwise: Num) -> Num:
    """An optional input, or what stands for it.

    Args:
        value: The input, or None.
        otherwise: Its default, in the same unit.

    Returns:
        The input if there is one.
    """
    if value is None:
        return otherwise
    return value


def anywhere(condition: Mask) -> bool:
    """Whether a condition holds for any beam.

    Args:
        condition: For one beam, or for each.

    Returns:
        True if it holds at least once.
    """
    return bool(condition.any() if isinstance(condition, np.ndarray) else condition)


def negate(condition: Mask) -> Mask:
    """`not`, beam by beam.

    Args:
        condition: For one beam, or for each.

    Returns:
        True where it does not hold.
    """
    return ~condition if isinstance(condition, np.ndarray) else not condition


def absolute(x: Num) -> Num:
    """`abs`, with a result whose type a checker can follow.

    Args:
        x: In any unit.

    Returns:
        Its magnitude.
    """
    return np.abs(x) if isinstance(x, np.ndarray) else abs(x)


def at_most(x: Num, limit: Num) -> Mask:
    """Whether a value is no more than a limit. One that differs from it only by rounding error counts as equal.

    Args:
        x, limit: In the same unit.

    Returns:
        x ≤ limit.
    """
    return x <= limit + _ROUNDING * absolute(limit)


def at_least(x: Num, limit: Num) -> Mask:
    """Whether a value is no less than a limit. One that differs from it only by rounding error counts as equal.

    Args:
        x, limit: In the same unit.

    Returns:
        x ≥ limit.
    """
    return x >= limit - _ROUNDING * absolute(limit)


def above(x: Num, limit: Num) -> Mask:
    """Whether a value is more than a limit. One that differs from it only by rounding error counts as equal.

    Args:
        x, limit: In the same unit.

    Returns:
        x > limit.
    """
    return x > limit + _ROUNDING * absolute(limit)


def below(x: Num, limit: Num) -> Mask:
    """Whether a value is less than a limit. One that differs from it only by rounding error counts as equal.

    Args:
        x, limit: In the same unit.

    Returns:
        x < limit.
    """
    return x < limit - _ROUNDING * absolute(limit)


def floor(x: Num) -> Num:
    """Round down. A value that only rounding error keeps below a whole number counts as that number.

    Args:
        x: A finite number.

    Returns:
        The whole number, as a float.
    """
    return np.floor(x + 1e-9) if isinstance(x, np.ndarray) else float(math.floor(x + 1e-9))


def atan(x: Num) -> Num:
    """The inverse tangent.

    Args:
        x: A slope.

    Returns:
        The angle, radians.
    """
    return np.arctan(x) if isinstance(x, np.ndarray) else math.atan(x)


def sin(x: Num) -> Num:
    """The sine.

    Args:
        x: An angle, radians.

    Returns:
        sin x.
    """
    return np.sin(x) if isinstance(x, np.ndarray) else math.sin(x)


def cos(x: Num) -> Num:
    """The cosine.

    Args:
        x: An angle, radians.

    Returns:
        cos x.
    """
    return np.cos(x) if isinstance(x, np.ndarray) else math.cos(x)


def tan(x: Num) -> Num:
    """The tangent.

    Args:
        x: An angle, radians.

    Returns:
        tan x.
    """
    return np.tan(x) if isinstance(x, np.ndarray) else math.tan(x)


def log(x: Num) -> Num:
    """The natural logarithm.

    Args:
        x: A positive number.

    Returns:
        ln x.
    """
    return np.log(x) if isinstance(x, np.ndarray) else math.log(x)
