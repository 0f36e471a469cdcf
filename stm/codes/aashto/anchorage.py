"""AASHTO LRFD on the anchorage and the spacing of bars."""

from stm.base.maths import Flag, Length, Number, Stress, maximum, where
from stm.base.quantities import INCH, KSI
from stm.codes.citation import ONE, TWO, UNCONFIRMED, clause


@clause("5.10.8.2.1", TWO)
def straight_length(f_y: Stress, fc: Stress, d_b: Length, top_cast: Flag) -> Length:
    """Development length of a straight bar, with no credit for confinement or excess steel.

    Args:
        f_y: Yield strength of the bars, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        top_cast: Whether the bar is horizontal, with enough fresh concrete below it to weaken its bond.

    Returns:
        The length, mm.
    """
    lambda_rl: Number = where(top_cast | (fc > 10 * KSI), 1.3, 1.0)  # Top bars, or concrete over 10 ksi
    return maximum(2.4 * d_b * f_y / (fc * KSI) ** 0.5 * lambda_rl, 12 * INCH)


@clause("5.10.8.2.4a", ONE)
def hook_length(f_y: Stress, fc: Stress, d_b: Length) -> Length:
    """Development length of a standard hook, with no credit for confinement or excess steel.

    Args:
        f_y: Yield strength of the bars, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.

    Returns:
        The length, mm.
    """
    return maximum(38 * d_b * f_y / (60 * (fc * KSI) ** 0.5), maximum(8 * d_b, 6 * INCH))


@clause("5.10.3.1.1", UNCONFIRMED)
def clear_spacing(d_b: Length) -> Length:
    """Minimum clear spacing of bars in a layer.

    Args:
        d_b: Bar diameter, mm.

    Returns:
        The spacing, mm.
    """
    return 1.5 * maximum(d_b, INCH)
