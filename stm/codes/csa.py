"""CSA A23.3 clause 11.4 for steel ties, and CSA S806-12 clause 8.5 for FRP."""

from collections.abc import Mapping
from typing import Any

from stm.base.maths import Angle, Area, Flag, Length, Num, Number, Ratio, Stress, maximum, minimum, tan, where
from stm.base.options import choice_option
from stm.base.quantities import Sized
from stm.codes.citation import ONE, TWO, UNCONFIRMED, bound, clause
from stm.codes.code import Code, MemberRules, Reinforcing
from stm.codes.frp import bend_share

PHI_C, PHI_S, PHI_F = 0.65, 0.85, 0.75
FRP_USABLE = 0.65
"""The share of an FRP bar's strength that a tie may use."""
FRP_UNCHECKED = "The least FRP tension bars, and their creep rupture under sustained load (S806)."
SPACING, FRP_SPACING, GAP = (Sized.of(length, "length") for length in (300, 200, 30))


@clause("A23.3 11.4.3.1", ONE)
def tie_limit(f_y: Stress, phi_t: Number = PHI_S) -> Stress:
    """Tie stress limit."""
    return phi_t * f_y


@clause("S806 8.5.3", UNCONFIRMED)
def frp_tie_limit(f_y: Stress, phi_t: Number = PHI_F) -> Stress:
    """Stress limit of an FRP tie, whose rupture strength is `f_y`."""
    return phi_t * FRP_USABLE * f_y


@clause("A23.3 11.4.4.1", ONE)
def node_limit(fc: Stress, ties: int, phi_c: Number = PHI_C) -> Stress:
    """Stress limit on a node's face.

    `ties` counts the directions in which the node anchors ties. Confinement is unconfirmed, and earns nothing.
    """
    return (0.85 if ties == 0 else 0.75 if ties == 1 else 0.65) * phi_c * fc


@clause("A23.3 11.4.2.3", TWO)
def transverse_strain(epsilon_s: Number, slope: Number) -> Number:
    """Strain across a strut.

    The strut meets a tie of strain `epsilon_s`, at an angle whose tangent is `slope`.
    """
    return epsilon_s + (epsilon_s + 0.002) / slope**2


@clause("A23.3 11.4.2.3", TWO)
def softening(epsilon_1: Number) -> Number:
    """What the strength of a strut is divided by, for the strain across it."""
    return 0.8 + 170 * epsilon_1


@clause("A23.3 11.4.2.3", TWO)
def strut_limit(fc: Stress, epsilon_1: Number, phi_c: Number = PHI_C) -> Stress:
    """Strut stress limit, f_cu."""
    return phi_c * minimum(fc / softening(epsilon_1), 0.85 * fc)


@clause("A23.3 11.4.5", ONE)
def least_web() -> Ratio:
    """Least web bars each way, over b s."""
    return 0.002


@clause("A23.3 11.4.5", ONE)
def widest_spacing() -> Length:
    """Widest spacing of web bars."""
    return SPACING


@clause("A23.3 10.5.1", UNCONFIRMED)
def least_tie(fc: Stress, f_y: Stress, b: Length, h: Length) -> Area:
    """Least tension steel."""
    return 0.2 * fc**0.5 * b * h / f_y


@clause("S806 8.5.5", UNCONFIRMED)
def frp_least_web(carbon_web: Flag) -> Ratio:
    """Least FRP web bars each way, over b s."""
    return where(carbon_web, 0.003, 0.004)


@clause("S806 8.5.5", UNCONFIRMED)
def frp_widest_spacing() -> Length:
    """Widest spacing of FRP web bars."""
    return FRP_SPACING


def strain_share(options: Mapping[str, Any]) -> float:
    """The share of a tie's strain that a strut meets, as the option `strut_strain` sets it."""
    choice_option("strut_strain", chosen := options.get("strut_strain", "full"))
    return 1.0 if chosen == "full" else 0.5


def softened_root(load: Num, rest: Num, growth: Num) -> Num:
    """The x at which x (rest + growth x) = load. A strut's softening is linear in the force that strains its tie."""
    return 2 * load / (rest + (rest * rest + 4 * growth * load) ** 0.5)


@clause("A23.3 11.4.2.3", TWO)
def untied_strut(fc: Stress, phi_c: Number = PHI_C) -> Stress:
    """Stress limit of a strut that meets no tie."""
    return 0.85 * phi_c * fc


@clause("A23.3 11.4.2.3", TWO)
def softened_strut(fc: Stress, epsilon_s: Number, theta_s: Angle, phi_c: Number = PHI_C) -> Stress:
    """Stress limit of a strut that meets a tie of strain `epsilon_s` at the angle `theta_s`."""
    epsilon_1: Number = transverse_strain(epsilon_s, tan(theta_s))
    return strut_limit(fc, epsilon_1, phi_c)


def softened_reserve(stress: Stress, fc: Stress, epsilon_s: Number, theta_s: Angle, phi_c: Number = PHI_C) -> Number:
    """The factor on all loads that brings a strut under this stress to its softened limit."""
    rest, now = (softening(transverse_strain(strain, tan(theta_s))) for strain in (0.0, epsilon_s))
    return minimum(softened_root(phi_c * fc / stress, rest, now - rest), untied_strut(fc, phi_c) / stress)


@clause("A23.3 12.2.3", TWO)
def straight_length(f_y: Stress, fc: Stress, d_b: Length, top_cast: Flag, grid: Flag) -> Length:
    """Development length of a straight bar, with no credit for excess steel."""
    k: Number = where(grid, 0.45, 0.6)  # 0.45 with minimum stirrups
    k_top: Number = where(top_cast, 1.3, 1.0)  # Casting position, k_1
    k_size: Number = where(d_b <= 20, 0.8, 1.0)  # Bar size, k_4
    return maximum(k * k_top * k_size * f_y * d_b / minimum(fc**0.5, 8.0), 300)


@clause("A23.3 12.5", TWO)
def hook_length(f_y: Stress, fc: Stress, d_b: Length) -> Length:
    """Development length of a standard hook, with no credit for cover or ties."""
    return maximum(100 * d_b * f_y / (400 * minimum(fc**0.5, 8.0)), maximum(8 * d_b, 150))


@clause("A23.1 6.6.5.2", UNCONFIRMED)
def clear_spacing(d_b: Length) -> Length:
    """Least clear spacing of bars in a layer."""
    return maximum(1.4 * d_b, GAP)


@clause("S806 8.5.3; ACI 440.1R", UNCONFIRMED)
def frp_stirrup_limit(f_y: Stress, bend_ratio: Number, phi_t: Number = PHI_F) -> Stress:
    """Stress limit of FRP stirrups as a tie, which their bend may lower."""
    return phi_t * minimum(FRP_USABLE, bend_share(bend_ratio)) * f_y


@clause("S806 9.3", UNCONFIRMED)
def frp_length(
    f_s: Stress, fc: Stress, d_b: Length, A_b: Area, c_face: Length, s_bar: Length, top_cast: Flag, aramid: Flag,
    k_surface: Number,
) -> Length:  # fmt: skip
    """Length that develops the stress `f_s` in a straight FRP bar, by CSA S806."""
    d_cs: Length = minimum(minimum(c_face + d_b / 2, 2 * s_bar / 3), 2.5 * d_b)  # Cover or spacing
    k: Number = (
        where(top_cast, 1.3, 1.0) * where(A_b <= 300, 0.8, 1.0) * where(aramid, 1.25, 1.0)
    )  # Position, size, fibre
    return maximum(1.15 * k * k_surface * f_s * A_b / (d_cs * minimum(fc**0.5, 5.0)), 300)


@clause("ACI 440.11-22 25.4.2", TWO)
def aci_frp_length(f_s: Stress, fc: Stress, d_b: Length, c_face: Length, s_bar: Length, top_cast: Flag) -> Length:
    """Length that develops the stress `f_s` in a straight FRP bar, by ACI 440.11."""
    c_b: Length = minimum(minimum(c_face + d_b / 2, s_bar / 2), 3.5 * d_b)  # Cover or half spacing
    psi_t: Number = where(top_cast, 1.5, 1.0)  # Casting position
    l_0: Length = d_b * (psi_t * f_s / (0.083 * minimum(fc**0.5, 8.3)) - 340) / (13.6 + c_b / d_b)  # Length for bond
    return maximum(l_0, maximum(20 * d_b, 300))


MEMBERS = MemberRules(
    tie_limit=tie_limit,
    node_limit=node_limit,
    boundary_strut=untied_strut,
    interior_strut=untied_strut,
    anchorage={"straight": straight_length, "hook": hook_length},
    clear_spacing=clear_spacing,
    softened_strut=softened_strut,
    softened_reserve=softened_reserve,
    frp_tie_limit=frp_tie_limit,
    frp_stirrup_limit=frp_stirrup_limit,
    frp_anchorage=(frp_length, aci_frp_length),
)
CODE = Code(
    id="stm-csa",
    edition="CSA A23.3-14 for steel, CSA S806-12 for FRP",
    factors={"phi_c": PHI_C, "phi_t": PHI_S},
    frp_factors={"phi_t": PHI_F},
    members=MEMBERS,
    steel=Reinforcing(least_web, widest_spacing, least_tie),
    frp=Reinforcing(frp_least_web, frp_widest_spacing),
    least_fc=bound(20, "A23.3 8.6.1.1", UNCONFIRMED),
    greatest_fc=bound(80, "A23.3 8.6.1.1", UNCONFIRMED),
    greatest_f_y=bound(500, "A23.3 8.5.1", UNCONFIRMED),
)
