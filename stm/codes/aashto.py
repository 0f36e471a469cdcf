"""AASHTO LRFD Bridge Design Specifications, article 5.8.2. Its constants are in kip, in and ksi."""

from stm.base.maths import Area, Flag, Force, Length, Number, Ratio, Stress, clip, maximum, minimum, where
from stm.base.quantities import INCH, KSI, Sized
from stm.codes.citation import ONE, TWO, UNCONFIRMED, bound, clause
from stm.codes.code import LEAST_ANGLE, Code, MemberRules, Reinforcing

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


@clause("5.8.2.5.3a", TWO)
def boundary_strut(fc: Stress, grid: Flag, m: Number = 1, phi_c: Number = PHI_C) -> Stress:
    """Stress limit of a compression chord: that of a back face."""
    return node_limit(fc, 0, "back", grid, m, phi_c)


@clause("5.8.2.5.3a", TWO)
def interior_strut(fc: Stress, grid: Flag, m: Number = 1, phi_c: Number = PHI_C) -> Stress:
    """Stress limit of a strut, where it meets a node."""
    nu: Number = efficiency(fc, 0, "strut", grid)
    return phi_c * m * nu * fc


@clause("5.8.2.5.1", ONE)
def compression_bars(
    f_y: Stress, fc: Stress, d_b: Length, s_tie: Length, l_end: Length, phi_c: Number = PHI_C
) -> Stress:
    """Stress that compression bars add, if stirrups hold them and they run on for a hook's length."""
    return where((s_tie <= 12 * INCH) & (l_end >= hook_length(f_y, fc, d_b)), phi_c * f_y, 0.0)


@clause("C5.8.2.2-1", ONE)
def service_shear(a: Length, fc: Stress, b: Length, d: Length) -> Force:
    """Shear at which a diagonal crack forms."""
    return clip(0.2 - 0.1 * a / d, 0.0632, 0.158) * (fc * KSI) ** 0.5 * b * d


@clause("5.10.8.2.1", TWO)
def straight_length(f_y: Stress, fc: Stress, d_b: Length, top_cast: Flag) -> Length:
    """Development length of a straight bar, with no credit for confinement or excess steel."""
    lambda_rl: Number = where(top_cast | (fc > 10 * KSI), 1.3, 1.0)  # Top bars, or concrete over 10 ksi
    return maximum(2.4 * d_b * f_y / (fc * KSI) ** 0.5 * lambda_rl, 12 * INCH)


@clause("5.10.8.2.4a", ONE)
def hook_length(f_y: Stress, fc: Stress, d_b: Length) -> Length:
    """Development length of a standard hook, with no credit for confinement or excess steel."""
    return maximum(38 * d_b * f_y / (60 * (fc * KSI) ** 0.5), maximum(8 * d_b, 6 * INCH))


@clause("5.10.3.1.1", UNCONFIRMED)
def clear_spacing(d_b: Length) -> Length:
    """Least clear spacing of bars in a layer."""
    return 1.5 * maximum(d_b, INCH)


MEMBERS = MemberRules(
    tie_limit=tie_limit,
    node_limit=node_limit,
    boundary_strut=boundary_strut,
    interior_strut=interior_strut,
    anchorage={"straight": straight_length, "hook": hook_length},
    clear_spacing=clear_spacing,
    greatest_confinement=2.0,
    bond_frees_back_face=True,
    smears_panel_points=True,
    compression_bars=compression_bars,
    deepest_node=stress_block,
    service_shear=service_shear,
)
CODE = Code(
    id="stm-aashto",
    edition="AASHTO LRFD, 8th and 9th editions",
    factors={"phi_c": PHI_C, "phi_t": PHI_T},
    members=MEMBERS,
    steel=Reinforcing(least_web, widest_spacing, least_tie),
    least_fc=bound(2.4 * KSI, "5.4.2.1", UNCONFIRMED),
    greatest_fc=bound(15 * KSI, "5.8.2.1", UNCONFIRMED),
    greatest_f_y=bound(75 * KSI, "5.8.2.1", ONE),
    least_angle=bound(LEAST_ANGLE, "5.8.2.2", TWO),
)
