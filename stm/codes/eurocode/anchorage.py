"""EN 1992-1-1:2004 on the anchorage and the spacing of bars."""

from stm.base.maths import (
    Flag,
    Length,
    Number,
    Stress,
    clip,
    maximum,
    minimum,
    where,
)
from stm.base.quantities import Sized
from stm.codes.citation import ONE, TEXT, clause
from stm.codes.code import HookRules
from stm.codes.eurocode.concrete import GAMMA_C, mean_tension

GAP = Sized.of(20, "length")
OVER_AGGREGATE = Sized.of(5, "length")


@clause("8.4.2", TEXT)
def bond_strength(fc: Stress, d_b: Length, top_cast: Flag, alpha_ct: Number = 1, gamma_c: Number = GAMMA_C) -> Stress:
    """Design bond stress, f_bd.

    Args:
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        top_cast: Whether the bar is horizontal, with enough fresh concrete below it to weaken its bond.
        alpha_ct: Long-term factor on tension.
        gamma_c: Partial factor of concrete.

    Returns:
        The stress, MPa.
    """
    eta: Number = where(top_cast, 0.7, 1.0) * minimum((132 - d_b) / 100, 1.0)
    return 2.25 * eta * alpha_ct * 0.7 * mean_tension(minimum(fc, 60.0)) / gamma_c


def _basic_length(d_b: Length, f_s: Stress, f_bd: Stress) -> Length:
    """Basic anchorage length."""
    return d_b * f_s / (4 * f_bd)


def _pressure_factor(p: Stress) -> Number:
    """Bearing pressure."""
    return clip(1 - 0.04 * p, 0.7, 1.0)


def _minimum_length(l_rqd: Length, d_b: Length) -> Length:
    """Minimum length."""
    return maximum(maximum(0.3 * l_rqd, 10 * d_b), 100)


@clause("8.4.4, 6.5.4(7)", TEXT)
def straight_length(
    f_s: Stress, fc: Stress, d_b: Length, c_face: Length, s_bar: Length, top_cast: Flag, p: Stress = 0,
    alpha_ct: Number = 1, gamma_c: Number = GAMMA_C,
) -> Length:  # fmt: skip
    """Length that anchors the stress `f_s` in a straight bar, under a bearing pressure `p`.

    Args:
        f_s: The stress to develop, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        c_face: The smallest clear cover, at the side or the face, mm.
        s_bar: Spacing of the bars' centres, mm.
        top_cast: Whether the bar is horizontal, with enough fresh concrete below it to weaken its bond.
        p: Bearing pressure across the bar, MPa.
        alpha_ct: Long-term factor on tension.
        gamma_c: Partial factor of concrete.

    Returns:
        The length, mm.
    """
    f_bd: Stress = bond_strength(fc, d_b, top_cast, alpha_ct, gamma_c)
    l_rqd: Length = _basic_length(d_b, f_s, f_bd)
    c_d: Length = minimum((s_bar - d_b) / 2, c_face)  # Cover or half the clear spacing
    alpha_2: Number = clip(1 - 0.15 * (c_d - d_b) / d_b, 0.7, 1.0)  # Cover
    alpha_5: Number = _pressure_factor(p)
    l_min: Length = _minimum_length(l_rqd, d_b)
    return maximum(maximum(alpha_2 * alpha_5, 0.7) * l_rqd, l_min)


@clause("8.4.4, 6.5.4(7)", TEXT)
def hook_length(
    f_s: Stress, fc: Stress, d_b: Length, c_side: Length, s_bar: Length, top_cast: Flag, p: Stress = 0,
    alpha_ct: Number = 1, gamma_c: Number = GAMMA_C,
) -> Length:  # fmt: skip
    """Length that anchors the stress `f_s` in a bent or hooked bar, along its centre line.

    Args:
        f_s: The stress to develop, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        c_side: Clear side cover, mm.
        s_bar: Spacing of the bars' centres, mm.
        top_cast: Whether the bar is horizontal, with enough fresh concrete below it to weaken its bond.
        p: Bearing pressure across the bar, MPa.
        alpha_ct: Long-term factor on tension.
        gamma_c: Partial factor of concrete.

    Returns:
        The length, mm.
    """
    f_bd: Stress = bond_strength(fc, d_b, top_cast, alpha_ct, gamma_c)
    l_rqd: Length = _basic_length(d_b, f_s, f_bd)
    c_d: Length = minimum((s_bar - d_b) / 2, c_side)  # Side cover or half the clear spacing
    alpha_1: Number = where(c_d > 3 * d_b, 0.7, 1.0)  # Shape
    alpha_2: Number = clip(1 - 0.15 * (c_d - 3 * d_b) / d_b, 0.7, 1.0)  # Cover
    alpha_5: Number = _pressure_factor(p)
    l_min: Length = _minimum_length(l_rqd, d_b)
    return maximum(alpha_1 * maximum(alpha_2 * alpha_5, 0.7) * l_rqd, l_min)


@clause("8.2(2)", TEXT)
def clear_spacing(d_b: Length, d_g: Length) -> Length:
    """Minimum clear spacing of bars, in a layer and between layers.

    Args:
        d_b: Bar diameter, mm.
        d_g: Size of the largest aggregate, mm.

    Returns:
        The length, mm.
    """
    return maximum(maximum(d_b, d_g + OVER_AGGREGATE), GAP)


@clause("8.4.2(2)", ONE)
def poor_bond(y_below: Length, y_above: Length) -> Flag:
    """Whether a horizontal bar lies in a zone of poor bond.

    Args:
        y_below: Depth of the concrete below the bar, mm.
        y_above: Depth of the concrete above it, mm.

    Returns:
        Whether it does.
    """
    return (y_below > 250) & ((y_below + y_above <= 600) | (y_above < 300))


@clause("8.3(3)", TEXT)
def tail(d_b: Length) -> Length:
    """Tail that may count without a check of the concrete in the bend.

    Args:
        d_b: Bar diameter, mm.

    Returns:
        The length, mm.
    """
    return 5 * d_b


@clause("8.4.3(3)", TEXT)
def bend_credit(r_b: Length, d_b: Length, l_tail: Length) -> Length:
    """What a 90° bend and its tail add to the straight distance to the outside of the bend.

    Args:
        r_b: Inside radius of the bend, mm.
        d_b: Bar diameter, mm.
        l_tail: Straight length beyond it, mm.

    Returns:
        The length, mm.
    """
    return 3.1416 * (2 * r_b + d_b) / 4 - r_b - d_b + l_tail


HOOKS = HookRules(tail, tail, credit=bend_credit)
