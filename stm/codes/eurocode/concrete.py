"""EN 1992-1-1:2004 on the properties of concrete."""

from stm.base.maths import Stress, log, where
from stm.codes.citation import ONE, clause

GAMMA_C = 1.5


@clause("Table 3.1", ONE)
def mean_tension(fc: Stress) -> Stress:
    """Mean tensile strength, f_ctm.

    Args:
        fc: Concrete strength, MPa.

    Returns:
        The stress, MPa.
    """
    return where(fc <= 50, 0.3 * fc ** (2 / 3), 2.12 * log(1 + (fc + 8) / 10))


@clause("Table 3.1", ONE)
def secant_modulus(fc: Stress) -> Stress:
    """Secant modulus, E_cm.

    Args:
        fc: Concrete strength, MPa.

    Returns:
        The stress, MPa.
    """
    return 22_000 * ((fc + 8) / 10) ** 0.3
