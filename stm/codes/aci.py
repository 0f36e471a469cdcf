"""ACI 318-19, chapter 23 and section 9.9, in its SI form."""

import math

from stm.base.maths import Area, Force, Length, Number, Ratio, Stress, absolute, maximum, minimum, where
from stm.base.quantities import INCH, Sized
from stm.codes.citation import ONE, TWO, bound, clause
from stm.codes.code import LEAST_ANGLE, Code, Reinforcing

PHI = 0.75
GRID = 0.0025
BETA_WEAK, BETA_STRONG = 0.4, 0.75
"""β_s of an interior strut, without and with the bars of 23.5."""
SPACING = Sized.of(300, "length")


@clause("23.7.2", TWO)
def tie_limit(f_y: Stress, phi: Number = PHI) -> Stress:
    """Tie stress limit."""
    return phi * f_y


@clause("23.9.2", TWO)
def node_limit(fc: Stress, ties: int, m: Number = 1, phi: Number = PHI) -> Stress:
    """Stress limit on a node's face.

    `ties` counts the directions in which the node anchors ties, and `m` is the confinement factor β_c.
    """
    beta_n: Number = 1.0 if ties == 0 else 0.8 if ties == 1 else 0.6  # Node coefficient
    return phi * 0.85 * m * beta_n * fc


@clause("23.4.3", TWO)
def strut_limit(fc: Stress, beta_s: Number, m: Number = 1, phi: Number = PHI) -> Stress:
    """Strut stress limit.

    `beta_s` is 1 for a boundary strut, and `m` is the confinement factor β_c.
    """
    return phi * 0.85 * m * beta_s * fc


@clause("23.4.4.1", TWO)
def size_factor(d: Length) -> Number:
    """Size factor."""
    return minimum((2 / (1 + 0.004 * d)) ** 0.5, 1.0)


@clause("23.4.4", TWO)
def cracking_shear(slope: Number, lambda_s: Number, fc: Stress, b: Length, d: Length, phi: Number = PHI) -> Force:
    """Shear up to which a strut without web bars keeps β_s = 0.75.

    `slope` is tan θ.
    """
    return phi * 0.42 * slope * lambda_s * fc**0.5 * b * d


@clause("9.9.2.1", TWO)
def greatest_shear(fc: Stress, b: Length, d: Length, phi: Number = PHI) -> Force:
    """Greatest shear of a deep beam's section."""
    return phi * 0.83 * fc**0.5 * b * d


@clause("23.5.1", TWO)
def least_crossing(rho: Ratio) -> Number:
    """tan α of the flattest crossing at which bars one way suffice: rho ≥ 0.0025/sin²α, and α ≥ 40°."""
    return maximum((GRID / maximum(rho - GRID, 1e-15)) ** 0.5, math.tan(math.radians(40)))


@clause("23.5.2", TWO)
def credited_spacing(spacing: Length) -> Length:
    """Widest spacing of web bars that raise β_s.

    The inch-pound edition gives this limit as 12 in, so bars at exactly that `spacing` meet it.
    """
    return where(absolute(spacing - 12 * INCH) < 1e-6 * INCH, 12 * INCH, SPACING)


@clause("9.9.3.1", TWO)
def least_web() -> Ratio:
    """Least web bars each way, over b s."""
    return GRID


@clause("9.9.4.3", TWO)
def widest_spacing(d: Length, spacing: Length) -> Length:
    """Widest spacing of web bars."""
    s_cap: Length = credited_spacing(spacing)  # 300 mm, or 12 in
    return minimum(d / 5, s_cap)


@clause("9.9.3.2, 9.6.1", ONE)
def least_tie(fc: Stress, f_y: Stress, b: Length, d: Length) -> Area:
    """Least tension steel."""
    return maximum(0.25 * fc**0.5, 1.4) * b * d / f_y


CODE = Code(
    id="stm-aci318-19",
    edition="ACI 318-19",
    factors={"phi": PHI},
    steel=Reinforcing(least_web, widest_spacing, least_tie),
    least_fc=bound(17, "Table 19.2.1.1", TWO),
    greatest_f_y=bound(550, "Table 20.2.2.4(a)", TWO),
    least_angle=bound(LEAST_ANGLE, "23.2.7", TWO),
)
