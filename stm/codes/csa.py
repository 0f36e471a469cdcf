"""CSA A23.3 clause 11.4 for steel ties, and CSA S806-12 clause 8.5 for FRP."""

from stm.base.maths import Area, Flag, Length, Number, Ratio, Stress, minimum, where
from stm.base.quantities import Sized
from stm.codes.citation import ONE, TWO, UNCONFIRMED, bound, clause
from stm.codes.code import Code, Reinforcing

PHI_C, PHI_S, PHI_F = 0.65, 0.85, 0.75
FRP_USABLE = 0.65
"""The share of an FRP bar's strength that a tie may use."""
FRP_UNCHECKED = "The least FRP tension bars, and their creep rupture under sustained load (S806)."
SPACING, FRP_SPACING = Sized.of(300, "length"), Sized.of(200, "length")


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


CODE = Code(
    id="stm-csa",
    edition="CSA A23.3-14 for steel, CSA S806-12 for FRP",
    factors={"phi_c": PHI_C, "phi_t": PHI_S},
    frp_factors={"phi_t": PHI_F},
    steel=Reinforcing(least_web, widest_spacing, least_tie),
    frp=Reinforcing(frp_least_web, frp_widest_spacing),
    least_fc=bound(20, "A23.3 8.6.1.1", UNCONFIRMED),
    greatest_fc=bound(80, "A23.3 8.6.1.1", UNCONFIRMED),
    greatest_f_y=bound(500, "A23.3 8.5.1", UNCONFIRMED),
)
