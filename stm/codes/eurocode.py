"""EN 1992-1-1:2004, clauses 6.5 and 9.7. fc is f_ck, and the defaults are the recommended values."""

from collections.abc import Mapping
from typing import Any

from stm.base.maths import Area, Length, Number, Ratio, Stress, log, maximum, minimum, where
from stm.base.options import number_option
from stm.base.quantities import Sized
from stm.codes.citation import ONE, TEXT, bound, clause
from stm.codes.code import Code, Reinforcing

GAMMA_C, GAMMA_S = 1.5, 1.15
K_1, K_2, K_3 = 1.0, 0.85, 0.75
MESH = 0.001
MESH_PER_LENGTH = Sized.of(0.15, "length")
"""150 mm² for each metre."""
SPACING = Sized.of(300, "length")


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


CODE = Code(
    id="stm-ec2-04",
    edition="EN 1992-1-1:2004",
    factors={"gamma_c": GAMMA_C, "gamma_s": GAMMA_S, "alpha_cc": 1.0, "alpha_ct": 1.0}
    | {"k_1": K_1, "k_2": K_2, "k_3": K_3, "rho_mesh": MESH},
    steel=Reinforcing(least_web, widest_spacing, least_tie, greatest_tie),
    least_fc=bound(12, "Table 3.1", TEXT),
    greatest_fc=bound(90, "3.1.2(2)", TEXT),
    least_f_y=bound(400, "3.2.2(3)", TEXT),
    greatest_f_y=bound(600, "3.2.2(3)", TEXT),
    waives_least_tie=False,
)
