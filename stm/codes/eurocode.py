"""EN 1992-1-1:2004, clauses 6.5 and 9.7. fc is f_ck, and the defaults are the recommended values."""

from collections.abc import Mapping
from typing import Any

from stm.base.maths import (
    Area,
    Flag,
    Force,
    Length,
    Number,
    Ratio,
    Stress,
    clip,
    log,
    maximum,
    minimum,
    where,
)
from stm.base.options import number_option
from stm.base.quantities import Sized
from stm.codes.citation import ONE, TEXT, UNCONFIRMED, bound, clause
from stm.codes.code import Code, MemberRules, Reinforcing

GAMMA_C, GAMMA_S = 1.5, 1.15
K_1, K_2, K_3 = 1.0, 0.85, 0.75
MESH = 0.001
MESH_PER_LENGTH = Sized.of(0.15, "length")
"""150 mm² for each metre."""
SPACING, GAP = Sized.of(300, "length"), Sized.of(20, "length")


@clause("6.5.3(1)", TEXT)
def tie_limit(f_y: Stress, gamma_s: Number = GAMMA_S) -> Stress:
    """Tie stress limit, f_yd."""
    return f_y / gamma_s


@clause("3.1.6, 6.5.2(1)", TEXT)
def design_strength(fc: Stress, alpha_cc: Number = 1, gamma_c: Number = GAMMA_C) -> Stress:
    """Design strength f_cd, which a strut without transverse tension may reach."""
    return alpha_cc * fc / gamma_c


@clause("6.5.2(2)", TEXT)
def cracking_factor(fc: Stress) -> Number:
    """Reduction for cracking, ν'."""
    return 1 - fc / 250


def national_nu(fc: Stress, options: Mapping[str, Any]) -> Number:
    """ν' as the option `nu_prime` sets it, or else as recommended."""
    chosen = options.get("nu_prime")
    return cracking_factor(fc) if chosen is None else number_option("nu_prime", chosen)


@clause("6.5.2(2)", TEXT)
def strut_limit(f_cd: Stress, nu_0: Number) -> Stress:
    """Stress limit of a strut with transverse tension."""
    return 0.6 * nu_0 * f_cd


@clause("6.5.4(4)", TEXT)
def node_limit(
    f_cd: Stress, nu_0: Number, ties: int, k_1: Number = K_1, k_2: Number = K_2, k_3: Number = K_3
) -> Stress:
    """Stress limit on a node's face.

    `ties` counts the directions in which the node anchors ties.
    """
    return (k_1 if ties == 0 else k_2 if ties == 1 else k_3) * nu_0 * f_cd


@clause("Table 3.1", ONE)
def mean_tension(fc: Stress) -> Stress:
    """Mean tensile strength, f_ctm."""
    return where(fc <= 50, 0.3 * fc ** (2 / 3), 2.12 * log(1 + (fc + 8) / 10))


@clause("9.7(1)", TEXT)
def least_web(b: Length, rho_mesh: Ratio = MESH) -> Ratio:
    """Least mesh each way, both faces together, over b s."""
    return 2 * maximum(rho_mesh, MESH_PER_LENGTH / b)


@clause("9.7(2)", TEXT)
def widest_spacing(b: Length) -> Length:
    """Widest spacing of the mesh."""
    return minimum(2 * b, SPACING)


@clause("9.2.1.1(1)", TEXT)
def least_tie(fc: Stress, f_y: Stress, b: Length, d: Length) -> Area:
    """Least tension steel."""
    f_ctm: Stress = mean_tension(fc)
    return maximum(0.26 * f_ctm / f_y, 0.0013) * b * d


@clause("9.2.1.1(3)", TEXT)
def greatest_tie(b: Length, h: Length) -> Area:
    """Most tension steel."""
    return 0.04 * b * h


@clause("6.5.2(1)", TEXT)
def boundary_strut(f_cd: Stress) -> Stress:
    """Stress limit of a strut without transverse tension."""
    return f_cd


@clause("6.5.3(3)", TEXT)
def bursting(F: Force, w_1: Length, w_2: Length, H: Length) -> Force:
    """Tension across a strut of length `H` that spreads freely from its end widths, both ends together."""
    return F / 4 * (maximum(1 - 0.7 * w_1 / (H / 2), 0.0) + maximum(1 - 0.7 * w_2 / (H / 2), 0.0))


@clause("8.4.2", TEXT)
def bond_strength(fc: Stress, d_b: Length, top_cast: Flag, alpha_ct: Number = 1, gamma_c: Number = GAMMA_C) -> Stress:
    """Design bond stress, f_bd."""
    eta: Number = where(top_cast, 0.7, 1.0) * minimum((132 - d_b) / 100, 1.0)
    return 2.25 * eta * alpha_ct * 0.7 * mean_tension(minimum(fc, 60.0)) / gamma_c


def _basic_length(d_b: Length, f_s: Stress, f_bd: Stress) -> Length:
    """Basic anchorage length."""
    return d_b * f_s / (4 * f_bd)


def _pressure_factor(p: Stress) -> Number:
    """Bearing pressure."""
    return clip(1 - 0.04 * p, 0.7, 1.0)


def _least_length(l_rqd: Length, d_b: Length, l_b: Length) -> Length:
    """Least length, which also runs over the whole plate."""
    return maximum(maximum(0.3 * l_rqd, 10 * d_b), maximum(l_b, 100))


@clause("8.4.4, 6.5.4(7)", TEXT)
def straight_length(
    f_s: Stress, fc: Stress, d_b: Length, c_face: Length, s_bar: Length, top_cast: Flag, p: Stress = 0,
    l_b: Length = 0, alpha_ct: Number = 1, gamma_c: Number = GAMMA_C,
) -> Length:  # fmt: skip
    """Length that anchors the stress `f_s` in a straight bar, under a plate of length `l_b` and pressure `p`."""
    f_bd: Stress = bond_strength(fc, d_b, top_cast, alpha_ct, gamma_c)
    l_rqd: Length = _basic_length(d_b, f_s, f_bd)
    c_d: Length = minimum((s_bar - d_b) / 2, c_face)  # Cover or half the clear spacing
    alpha_2: Number = clip(1 - 0.15 * (c_d - d_b) / d_b, 0.7, 1.0)  # Cover
    alpha_5: Number = _pressure_factor(p)
    l_min: Length = _least_length(l_rqd, d_b, l_b)
    return maximum(maximum(alpha_2 * alpha_5, 0.7) * l_rqd, l_min)


@clause("8.4.4, 6.5.4(7)", TEXT)
def hook_length(
    f_s: Stress, fc: Stress, d_b: Length, c_side: Length, s_bar: Length, top_cast: Flag, p: Stress = 0,
    l_b: Length = 0, alpha_ct: Number = 1, gamma_c: Number = GAMMA_C,
) -> Length:  # fmt: skip
    """Length that anchors the stress `f_s` in a bent or hooked bar, to the outside of the bend."""
    f_bd: Stress = bond_strength(fc, d_b, top_cast, alpha_ct, gamma_c)
    l_rqd: Length = _basic_length(d_b, f_s, f_bd)
    c_d: Length = minimum((s_bar - d_b) / 2, c_side)  # Side cover or half the clear spacing
    alpha_1: Number = where(c_d > 3 * d_b, 0.7, 1.0)  # Shape
    alpha_2: Number = clip(1 - 0.15 * (c_d - 3 * d_b) / d_b, 0.7, 1.0)  # Cover
    alpha_5: Number = _pressure_factor(p)
    l_min: Length = _least_length(l_rqd, d_b, l_b)
    return maximum(alpha_1 * maximum(alpha_2 * alpha_5, 0.7) * l_rqd, l_min)


@clause("8.2(2)", UNCONFIRMED)
def clear_spacing(d_b: Length) -> Length:
    """Least clear spacing of bars in a layer."""
    return maximum(d_b, GAP)


MEMBERS = MemberRules(
    tie_limit=tie_limit,
    node_limit=node_limit,
    boundary_strut=boundary_strut,
    interior_strut=strut_limit,
    anchorage={"straight": straight_length, "hook": hook_length},
    clear_spacing=clear_spacing,
    basics={"f_cd": design_strength, "nu_0": cracking_factor},
    bond_frees_back_face=True,
    anchors_from_plate=True,
    top_cast_depth=250.0,
    bursting=bursting,
)
CODE = Code(
    id="stm-ec2-04",
    edition="EN 1992-1-1:2004",
    factors={"gamma_c": GAMMA_C, "gamma_s": GAMMA_S, "alpha_cc": 1.0, "alpha_ct": 1.0}
    | {"k_1": K_1, "k_2": K_2, "k_3": K_3, "rho_mesh": MESH},
    members=MEMBERS,
    steel=Reinforcing(least_web, widest_spacing, least_tie, greatest_tie),
    least_fc=bound(12, "Table 3.1", TEXT),
    greatest_fc=bound(90, "3.1.2(2)", TEXT),
    least_f_y=bound(400, "3.2.2(3)", TEXT),
    greatest_f_y=bound(600, "3.2.2(3)", TEXT),
    waives_least_tie=False,
)
