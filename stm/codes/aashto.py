"""AASHTO LRFD Bridge Design Specifications, article 5.8.2. Its constants are in kip, in and ksi."""

from stm.base.maths import Area, Flag, Length, Number, Ratio, Stress, clip, minimum, where
from stm.base.quantities import INCH, KSI, Sized
from stm.codes.citation import ONE, TWO, UNCONFIRMED, bound, clause
from stm.codes.code import LEAST_ANGLE, Code, Reinforcing

PHI_C, PHI_T = 0.7, 0.9
GRID = 0.003
TWENTY_KSI = Sized.of(137.9, "stress")


@clause("5.8.2.4.1", TWO)
def tie_limit(f_y: Stress, phi_t: Number = PHI_T) -> Stress:
    """Tie stress limit."""
    return phi_t * f_y


@clause("Table 5.8.2.5.3a-1", TWO)
def efficiency(fc: Stress, ties: int, face: str, grid: Flag) -> Number:
    """Concrete efficiency factor.

    `ties` counts the directions in which the node anchors ties. `face` is "bearing", "back" or "strut".
    """
    return where(
        grid, clip(0.85 - fc / TWENTY_KSI, 0.45, 0.65) if face == "strut" or ties > 1 else 0.7 if ties else 0.85, 0.45
    )


@clause("5.8.2.5.3a", TWO)
def node_limit(fc: Stress, ties: int, face: str, grid: Flag, m: Number = 1, phi_c: Number = PHI_C) -> Stress:
    """Stress limit on a node's face.

    `m` is the confinement factor.
    """
    nu: Number = efficiency(fc, ties, face, grid)
    return phi_c * m * nu * fc


@clause("5.8.2.5.2", ONE)
def stress_block(area: Area, f_y: Stress, fc: Stress, b: Length) -> Length:
    """Depth of the flexural stress block, and so of the top node's back face."""
    return area * f_y / (0.85 * fc * b)


@clause("5.8.2.6", TWO)
def least_web() -> Ratio:
    """Least web bars each way, over b s."""
    return GRID


@clause("5.8.2.6", TWO)
def widest_spacing(d: Length) -> Length:
    """Widest spacing of web bars."""
    return minimum(d / 4, 12 * INCH)


@clause("5.6.3.3", UNCONFIRMED)
def least_tie(fc: Stress, f_y: Stress, b: Length, h: Length, d: Length) -> Area:
    """Least tension steel: it carries the cracking moment, on a lever arm of 0.9 d."""
    f_r: Stress = 0.24 * (fc * KSI) ** 0.5  # Modulus of rupture
    return 0.67 * 1.6 * f_r * b * h**2 / (6 * 0.9 * f_y * 0.9 * d)


CODE = Code(
    id="stm-aashto",
    edition="AASHTO LRFD, 8th and 9th editions",
    factors={"phi_c": PHI_C, "phi_t": PHI_T},
    steel=Reinforcing(least_web, widest_spacing, least_tie),
    least_fc=bound(2.4 * KSI, "5.4.2.1", UNCONFIRMED),
    greatest_fc=bound(15 * KSI, "5.8.2.1", UNCONFIRMED),
    greatest_f_y=bound(75 * KSI, "5.8.2.1", ONE),
    least_angle=bound(LEAST_ANGLE, "5.8.2.2", TWO),
)
