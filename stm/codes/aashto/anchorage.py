"""AASHTO LRFD on the anchorage and the spacing of bars."""

from stm.base.maths import (
    Flag,
    Length,
    Number,
    Stress,
    above,
    below,
    clip,
    maximum,
    minimum,
    where,
)
from stm.base.quantities import INCH, KSI
from stm.codes.citation import ONE, TWO, clause
from stm.codes.code import HookRules


@clause("5.10.8.2.1b", TWO)
def poor_bond(y_below: Length) -> Flag:
    """Whether enough fresh concrete lies below a horizontal bar to weaken its bond.

    Args:
        y_below: Depth of the concrete below the bar, mm.

    Returns:
        Whether it does.
    """
    return above(y_below, 12 * INCH)


@clause("5.10.8.2.4b", ONE)
def needs_ties(c_side: Length, c_c: Length) -> Flag:
    """Whether hooks at the end of a member need close ties, as both covers are thin.

    Args:
        c_side: Clear side cover, mm.
        c_c: Clear cover at the tension face, mm.

    Returns:
        Whether it does.
    """
    return below(c_side, 2.5 * INCH) & below(c_c, 2.5 * INCH)


@clause("5.10.8.2.1", TWO)
def straight_length(
    f_y: Stress, fc: Stress, d_b: Length, c_face: Length, s_bar: Length, top_cast: Flag, k_excess: Number
) -> Length:
    """Development length of a straight bar. The credit for stirrups is unconfirmed, and is not taken.

    Args:
        f_y: Yield strength of the bars, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        c_face: The smallest clear cover, at the side or the face, mm.
        s_bar: Spacing of the bars' centres, mm.
        top_cast: Whether the bar lies where its bond is poor.
        k_excess: The area that the force needs, over the area of the bars.

    Returns:
        The length, mm.
    """
    c_b: Length = minimum(c_face + d_b / 2, s_bar / 2)  # Cover or half spacing, to the bar's centre
    lambda_rl: Number = where(top_cast | above(fc, 10 * KSI), 1.3, 1.0)  # Top bars, or concrete over 10 ksi
    lambda_rc: Number = clip(d_b / c_b, 0.4, 1.0)  # Confinement by the cover
    return maximum(2.4 * d_b * f_y / (fc * KSI) ** 0.5 * lambda_rl * lambda_rc * k_excess, 12 * INCH)


@clause("5.10.8.2.4a", TWO)
def basic_hook_length(f_y: Stress, fc: Stress, d_b: Length) -> Length:
    """Basic development length of a standard hook.

    Args:
        f_y: Yield strength of the bars, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.

    Returns:
        The length, mm.
    """
    return 38 * d_b * f_y / (60 * (fc * KSI) ** 0.5)


@clause("5.10.8.2.4", TWO)
def hook_length(
    f_y: Stress, fc: Stress, d_b: Length, c_side: Length, c_c: Length, s_tr: Length, k_excess: Number
) -> Length:
    """Development length of a standard hook. The credit for side cover is unconfirmed, and is not taken.

    Args:
        f_y: Yield strength of the bars, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        c_side: Clear side cover, mm.
        c_c: Clear cover at the tension face, mm.
        s_tr: Spacing of those stirrups, mm.
        k_excess: The area that the force needs, over the area of the bars.

    Returns:
        The length, mm.
    """
    l_hb: Length = basic_hook_length(f_y, fc, d_b)
    # Close ties, unless thin cover requires them
    lambda_rc: Number = where(needs_ties(c_side, c_c) | above(s_tr, 3 * d_b) | (d_b > 1.45 * INCH), 1.0, 0.8)
    return maximum(l_hb * lambda_rc * k_excess, maximum(8 * d_b, 6 * INCH))


@clause("5.10.3.1.1", TWO)
def clear_spacing(d_b: Length, d_g: Length) -> Length:
    """Minimum clear spacing of bars in a layer.

    Args:
        d_b: Bar diameter, mm.
        d_g: Size of the largest aggregate, mm.

    Returns:
        The length, mm.
    """
    return 1.5 * maximum(maximum(d_b, d_g), INCH)


@clause("5.10.2.1", TWO)
def tail(d_b: Length) -> Length:
    """Tail of a 90° hook.

    Args:
        d_b: Bar diameter, mm.

    Returns:
        The length, mm.
    """
    return 12 * d_b


@clause("5.10.2.1", TWO)
def return_tail(d_b: Length) -> Length:
    """Tail of a 180° hook.

    Args:
        d_b: Bar diameter, mm.

    Returns:
        The length, mm.
    """
    return maximum(4 * d_b, 2.5 * INCH)


@clause("5.10.8.2.4b", ONE)
def tie_spacing(d_b: Length) -> Length:
    """Maximum spacing of the ties round hooks with thin cover.

    Args:
        d_b: Bar diameter, mm.

    Returns:
        The length, mm.
    """
    return 3 * d_b


HOOKS = HookRules(tail, return_tail, needs_ties=needs_ties, tie_spacing=tie_spacing)
