"""What the rules for FRP stirrups share."""

from stm.base.maths import Number

BEND_RATIO = 3.0
"""Assumed bend radius over bar diameter of an FRP stirrup."""


def bend_share(bend_ratio: Number) -> Number:
    """The share of a bar's strength that is left at its bend, by ACI 440.1R, before any cap."""
    return 0.05 * bend_ratio + 0.3
