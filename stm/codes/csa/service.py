"""CSA A23.3 and S806 on crack control, creep rupture, and the minimum FRP bars."""

from stm.base.maths import (
    Area,
    CrackIndex,
    Flag,
    Length,
    Modulus,
    Moment,
    Number,
    Stress,
    maximum,
    where,
)
from stm.base.quantities import Sized
from stm.check_types import CheckType
from stm.codes.citation import ONE, STATICS, TWO, UNCONFIRMED, clause
from stm.codes.eurocode.service import WIDTH_GIVEN
from stm.codes.service import (
    ELASTIC_BARS,
    ServiceRule,
    ServiceRules,
    State,
    TieQuantities,
    frp_crack_width,
    has_width_limit,
    user_width,
)

COVER = Sized.of(50, "length")
"""Clear cover beyond this need not be counted."""
INDOORS = Sized.of(30_000, "crack index")
OUTDOORS = Sized.of(25_000, "crack index")
FRP_INDOORS = Sized.of(45_000, "crack index")
FRP_OUTDOORS = Sized.of(38_000, "crack index")
E_STEEL = Sized.of(200_000, "modulus")


@clause("A23.3 10.6.1", TWO)
def crack_index(f_s: Stress, d_c: Length, c_c: Length, c_cen: Length, b: Length, n_eq: Number) -> CrackIndex:
    """Crack control parameter, z.

    Args:
        f_s: Stress of the bars in service, MPa.
        d_c: From the tension face to the nearest bar's centre, mm.
        c_c: Clear cover at the tension face, mm.
        c_cen: From the tension face to the bars' centroid, mm.
        b: Width, mm.
        n_eq: The bars' area over that of the largest one.

    Returns:
        The value, N/mm.
    """
    c_extra: Length = maximum(c_c - COVER, 0.0)  # Cover that is not counted
    A: Area = 2 * b * (c_cen - c_extra) / n_eq  # Concrete round one bar
    return f_s * ((d_c - c_extra) * A) ** (1 / 3)


@clause("A23.3 10.6.1", ONE)
def index_limit(is_exposed: Flag) -> CrackIndex:
    """Maximum z.

    Args:
        is_exposed: Whether the member is outdoors or in a corrosive environment.

    Returns:
        The value, N/mm.
    """
    return where(is_exposed, OUTDOORS, INDOORS)


@clause("S806 8.3.1.1", UNCONFIRMED)
def frp_crack_index(f_s: Stress, E: Modulus, d_c: Length, c_cen: Length, b: Length, n_eq: Number) -> CrackIndex:
    """Crack control parameter of FRP bars, z, for a bond factor of 1.2.

    Args:
        f_s: Stress of the bars in service, MPa.
        E: Modulus of the bars, MPa.
        d_c: From the tension face to the nearest bar's centre, mm.
        c_cen: From the tension face to the bars' centroid, mm.
        b: Width, mm.
        n_eq: The bars' area over that of the largest one.

    Returns:
        The value, N/mm.
    """
    A: Area = 2 * b * c_cen / n_eq  # Concrete round one bar
    return 1.2 * E_STEEL / E * f_s * (d_c * A) ** (1 / 3)


@clause("S806 8.3.1.1", UNCONFIRMED)
def frp_index_limit(is_exposed: Flag) -> CrackIndex:
    """Maximum z with FRP bars.

    Args:
        is_exposed: Whether the member is outdoors or in a corrosive environment.

    Returns:
        The value, N/mm.
    """
    return where(is_exposed, FRP_OUTDOORS, FRP_INDOORS)


@clause("elastic bars", STATICS)
def frp_strain(f_s: Stress, E: Modulus) -> Number:
    """Strain of the bars.

    Args:
        f_s: Stress of the bars in service, MPa.
        E: Modulus of the bars, MPa.

    Returns:
        The value.
    """
    return f_s / E


@clause("S806 8.3.1.1", UNCONFIRMED)
def uncontrolled_strain() -> Number:
    """Strain up to which z need not be checked."""
    return 0.0015


@clause("S806 7.1.2", UNCONFIRMED)
def sustained_strain() -> Number:
    """Maximum sustained strain of glass FRP."""
    return 0.002


@clause("S806 7.1.2", UNCONFIRMED)
def frp_stress_limit(f_y: Stress, carbon: Flag, aramid: Flag) -> Stress:
    """Maximum stress of FRP bars in service. Basalt and an unknown fibre count as glass.

    Args:
        f_y: Rupture strength of the bars, MPa.
        carbon: Whether the fibre is carbon.
        aramid: Whether it is aramid.

    Returns:
        The stress, MPa.
    """
    return where(carbon, 0.65, where(aramid, 0.35, 0.25)) * f_y


@clause("S806 8.4.2", ONE)
def frp_minimum_moment(fc: Stress, b: Length, h: Length) -> Moment:
    """Minimum flexural resistance with FRP bars: 1.5 times the cracking moment.

    Args:
        fc: Concrete strength, MPa.
        b: Width, mm.
        h: Height, mm.

    Returns:
        The moment, N mm.
    """
    f_r: Stress = 0.6 * fc**0.5  # Modulus of rupture
    return 1.5 * f_r * b * h**2 / 6


def _is_glass(tie: TieQuantities) -> bool:
    return not (tie["carbon"] or tie["aramid"])


_LOW_STRAIN = ServiceRule(CheckType.CRACK_INDEX, frp_strain, uncontrolled_strain)
RULES = ServiceRules(
    steel=(ELASTIC_BARS, ServiceRule(CheckType.CRACK_INDEX, crack_index, index_limit), WIDTH_GIVEN),
    frp=(
        ServiceRule(CheckType.FRP_STRESS, "f_s", frp_stress_limit, for_stirrups=True),
        ServiceRule(
            CheckType.SUSTAINED_STRAIN, frp_strain, sustained_strain, State.SUSTAINED, _is_glass, for_stirrups=True
        ),
        ServiceRule(CheckType.CRACK_INDEX, frp_crack_index, frp_index_limit, unless=_LOW_STRAIN),
        ServiceRule(CheckType.CRACK_WIDTH, frp_crack_width, user_width, State.SUSTAINED, has_width_limit),
    ),
    default_exposure="exterior",
    exposed=("exterior", "class", "xc2", "xc3", "xc4", "xd", "xs", "xf"),
)
