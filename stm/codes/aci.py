"""ACI 318-19, chapter 23 and section 9.9, in its SI form."""

import math

from stm.base.maths import (
    Angle,
    Area,
    Flag,
    Force,
    Length,
    Number,
    Ratio,
    Stress,
    absolute,
    maximum,
    minimum,
    tan,
    where,
)
from stm.base.quantities import INCH, Sized
from stm.codes.citation import ONE, TWO, UNCONFIRMED, bound, clause
from stm.codes.code import LEAST_ANGLE, Code, MemberRules, Reinforcing

PHI = 0.75
GRID = 0.0025
BETA_WEAK, BETA_STRONG = 0.4, 0.75
"""β_s of an interior strut, without and with the bars of 23.5."""
SPACING, GAP, HEADED_BAR = (Sized.of(length, "length") for length in (300, 25, 36))
STIRRUP_F_Y = Sized.of(420, "stress")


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


@clause("23.4.3", TWO)
def boundary_strut(fc: Stress, m: Number = 1, phi: Number = PHI) -> Stress:
    """Stress limit of a boundary strut."""
    return strut_limit(fc, 1, m, phi)


@clause("23.4.3, 23.4.4", TWO)
def interior_strut(
    fc: Stress, grid: Flag, V: Force, theta: Angle, b: Length, d: Length, m: Number = 1, phi: Number = PHI
) -> Stress:
    """Stress limit of an interior strut, which carries the shear `V`."""
    # Strut coefficient: 0.75 with the grid or while uncracked, else 0.4
    beta_s: Number = where(
        grid | (cracking_shear(tan(theta), size_factor(d), fc, b, d, phi) >= V), BETA_STRONG, BETA_WEAK
    )
    return strut_limit(fc, beta_s, m, phi)


@clause("23.4.1, 23.6, 25.4.9", ONE)
def compression_bars(
    f_y: Stress, fc: Stress, d_b: Length, d_tie: Length, s_tie: Length, w: Length, l_end: Length, phi: Number = PHI
) -> Stress:
    """Stress that compression bars add, if they are developed and closely tied.

    `w` is the strut's least size, and `l_end` the bars' length beyond it.
    """
    s_max: Length = minimum(w, minimum(48 * d_tie, 16 * d_b))  # Widest spacing of the ties round them
    l_dc: Length = maximum(
        maximum(0.24 * f_y / minimum(fc**0.5, 8.3), 0.043 * f_y) * d_b, 200
    )  # Length to develop them
    return where((s_tie <= s_max) & (l_end >= l_dc), phi * minimum(f_y, STIRRUP_F_Y), 0.0)


@clause("25.4.2.4", TWO)
def straight_length(f_y: Stress, fc: Stress, d_b: Length, c_face: Length, s_bar: Length, top_cast: Flag) -> Length:
    """Development length of a straight bar, with no credit for ties or excess steel.

    `c_face` is the least clear cover, and `s_bar` the spacing of the bars' centres.
    """
    c_b: Length = minimum(c_face + d_b / 2, s_bar / 2)  # Cover or half spacing, to the bar's centre
    psi_t: Number = where(top_cast, 1.3, 1.0)  # Casting position
    psi_s: Number = where(d_b <= 19.1, 0.8, 1.0)  # Bar size
    psi_g: Number = where(f_y <= 420, 1.0, where(f_y <= 552, 1.15, 1.3))  # Grade
    return maximum(d_b * f_y * psi_t * psi_s * psi_g / (1.1 * minimum(fc**0.5, 8.3) * minimum(c_b / d_b, 2.5)), 300)


def _side_factor(c_side: Length, d_b: Length) -> Number:
    """Side cover."""
    return where((c_side >= 6 * d_b) & (d_b <= 36), 1.0, 1.25)


def _spacing_factor(s_bar: Length, d_b: Length) -> Number:
    """Spacing, with no credit for ties."""
    return where((s_bar >= 6 * d_b) & (d_b <= 36), 1.0, 1.6)


def _concrete_factor(fc: Stress) -> Number:
    """Concrete strength."""
    return minimum(fc / 105 + 0.6, 1.0)


@clause("25.4.3.1", TWO)
def hook_length(f_y: Stress, fc: Stress, d_b: Length, c_side: Length, s_bar: Length) -> Length:
    """Development length of a standard hook, to the outside of the bend."""
    psi_r: Number = _spacing_factor(s_bar, d_b)
    psi_o: Number = _side_factor(c_side, d_b)
    psi_c: Number = _concrete_factor(fc)
    return maximum(f_y * psi_r * psi_o * psi_c * d_b**1.5 / (23 * minimum(fc**0.5, 8.3)), maximum(8 * d_b, 150))


@clause("25.4.4.2", ONE)
def head_length(f_y: Stress, fc: Stress, d_b: Length, c_side: Length, s_bar: Length) -> Length:
    """Development length of a headed bar."""
    psi_p: Number = _spacing_factor(s_bar, d_b)
    psi_o: Number = _side_factor(c_side, d_b)
    psi_c: Number = _concrete_factor(fc)
    return maximum(f_y * psi_p * psi_o * psi_c * d_b**1.5 / (31 * minimum(fc**0.5, 8.3)), maximum(8 * d_b, 150))


@clause("25.4.4.1", ONE)
def largest_headed_bar() -> Length:
    """Largest bar on which a head counts."""
    return HEADED_BAR


@clause("25.4.4.1", ONE)
def head_cover(d_b: Length) -> Length:
    """Least clear cover of a headed bar."""
    return 2 * d_b


@clause("25.4.4.1", ONE)
def head_spacing(d_b: Length) -> Length:
    """Least spacing of headed bars' centres."""
    return 3 * d_b


@clause("25.2.1", UNCONFIRMED)
def clear_spacing(d_b: Length) -> Length:
    """Least clear spacing of bars in a layer."""
    return maximum(d_b, GAP)


MEMBERS = MemberRules(
    tie_limit=tie_limit,
    node_limit=node_limit,
    boundary_strut=boundary_strut,
    interior_strut=interior_strut,
    anchorage={"straight": straight_length, "hook": hook_length, "head": head_length},
    clear_spacing=clear_spacing,
    greatest_confinement=2.0,
    greatest_stirrup_f_y=bound(STIRRUP_F_Y, "Table 20.2.2.4(a)", TWO),
    compression_bars=compression_bars,
    greatest_shear=greatest_shear,
    head_conditions={"size": largest_headed_bar, "cover": head_cover, "spacing": head_spacing},
)
CODE = Code(
    id="stm-aci318-19",
    edition="ACI 318-19",
    factors={"phi": PHI},
    members=MEMBERS,
    steel=Reinforcing(least_web, widest_spacing, least_tie),
    least_fc=bound(17, "Table 19.2.1.1", TWO),
    greatest_f_y=bound(550, "Table 20.2.2.4(a)", TWO),
    least_angle=bound(LEAST_ANGLE, "23.2.7", TWO),
)
