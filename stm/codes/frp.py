"""What the rules for FRP bars share."""

from stm.base.maths import Number

BEND_RATIO = 3.0
"""Assumed bend radius over bar diameter of an FRP stirrup."""

BEND_ASSUMED = f"bend_ratio is not given: the FRP stirrups' bend radius is taken as {BEND_RATIO:g} diameters."
NOT_CHECKED = "The minimum FRP tension bars, and their creep rupture under sustained load (S806)."


def bend_share(bend_ratio: Number) -> Number:
    """The share of a bar's strength that is left at its bend, by ACI 440.1R, before any cap.

    Args:
        bend_ratio: The stirrups' bend radius over their diameter.

    Returns:
        The share, as a fraction.
    """
    return 0.05 * bend_ratio + 0.3
