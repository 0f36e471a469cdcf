"""EN 1992-1-1:2004 on stresses and crack widths in service."""

from stm.base.maths import (
    Area,
    Flag,
    Length,
    Modulus,
    Number,
    Stress,
    Width,
    maximum,
    minimum,
    where,
)
from stm.base.quantities import Sized
from stm.check_types import CheckType
from stm.codes.citation import TEXT, clause
from stm.codes.eurocode.concrete import mean_tension, secant_modulus
from stm.codes.service import (
    ServiceRule,
    ServiceRules,
    State,
    TieQuantities,
    has_width_limit,
    user_width,
)

MILD_WIDTH = Sized.of(0.4, "crack width")
EXPOSED_WIDTH = Sized.of(0.3, "crack width")


@clause("7.2(5)", TEXT)
def bar_stress_limit(f_y: Stress) -> Stress:
    """Maximum stress of the bars under the characteristic loads.

    Args:
        f_y: Yield strength of the bars, MPa.

    Returns:
        The stress, MPa.
    """
    return 0.8 * f_y


@clause("7.2(2)", TEXT)
def concrete_stress_limit(fc: Stress) -> Stress:
    """Maximum stress of the concrete under the characteristic loads, in classes XD, XF and XS.

    Args:
        fc: Concrete strength, MPa.

    Returns:
        The stress, MPa.
    """
    return 0.6 * fc


@clause("Table 7.1N", TEXT)
def width_limit(is_exposed: Flag) -> Width:
    """Crack width allowed under the quasi-permanent loads.

    Args:
        is_exposed: Whether the exposure class is other than X0 or XC1.

    Returns:
        The width, mm.
    """
    return where(is_exposed, EXPOSED_WIDTH, MILD_WIDTH)


@clause("7.3.4(2)", TEXT)
def strain_difference(f_s: Stress, f_ctm: Stress, rho: Number, alpha_e: Number, E: Modulus) -> Number:
    """Mean strain of the bars less that of the concrete, under a long-term load.

    Args:
        f_s: Stress of the bars in service, MPa.
        f_ctm: Mean tensile strength of the concrete, MPa.
        rho: The bars' area over that of the concrete round them.
        alpha_e: The bars' modulus over the concrete's.
        E: Modulus of the bars, MPa.

    Returns:
        The value.
    """
    return maximum(f_s - 0.4 * f_ctm * (1 + alpha_e * rho) / rho, 0.6 * f_s) / E


@clause("7.3.4(3)", TEXT)
def crack_spacing(c_c: Length, k_2: Number, d_eq: Length, rho: Number) -> Length:
    """Maximum crack spacing, for ribbed bars that are close together.

    Args:
        c_c: Clear cover at the tension face, mm.
        k_2: From 0.5 in bending to 1 in pure tension.
        d_eq: Equivalent diameter of the bars, mm.
        rho: The bars' area over that of the concrete round them.

    Returns:
        The length, mm.
    """
    return 3.4 * c_c + 0.425 * 0.8 * k_2 * d_eq / rho


@clause("EN 1992-1-1 7.3.4", TEXT)
def crack_width(
    f_s: Stress,
    E: Modulus,
    fc: Stress,
    b: Length,
    h: Length,
    x: Length,
    A_s: Area,
    c_cen: Length,
    c_c: Length,
    d_eq: Length,
    s_bar: Length,
    k_2: Number,
    faces: Number,
) -> Width:
    """Crack width, w_k.

    Args:
        f_s: Stress of the bars in service, MPa.
        E: Modulus of the bars, MPa.
        fc: Concrete strength, MPa.
        b: Width, mm.
        h: Height, mm.
        x: Depth of the neutral axis, mm.
        A_s: Area of the bars, mm².
        c_cen: From the tension face to the bars' centroid, mm.
        c_c: Clear cover at the tension face, mm.
        d_eq: Equivalent diameter of the bars, mm.
        s_bar: Spacing of the bars' centres, mm.
        k_2: From 0.5 in bending to 1 in pure tension.
        faces: 1 for bars along a face, and 2 for bars with concrete on both sides.

    Returns:
        The width, mm.
    """
    # Depth of the concrete round the bars. It reaches past their centroid.
    h_ef: Length = faces * maximum(minimum(minimum(2.5 * c_cen, (h - x) / 3), h / 2), c_cen)
    rho: Number = A_s / (b * h_ef)  # Its reinforcement ratio
    f_ctm: Stress = mean_tension(fc)
    alpha_e: Number = E / secant_modulus(fc)  # Modular ratio
    epsilon_sm: Number = strain_difference(f_s, f_ctm, rho, alpha_e, E)
    s_r: Length = where(
        s_bar <= 5 * (c_c + d_eq / 2), crack_spacing(c_c, k_2, d_eq, rho), 1.3 * (h - x)
    )  # Crack spacing
    return s_r * epsilon_sm


def _has_no_width_limit(tie: TieQuantities) -> bool:
    return not has_width_limit(tie)


def _can_crack_in_compression(tie: TieQuantities) -> bool:
    return bool(tie["is_corrosive"] and tie["sigma_c"])


WIDTH_GIVEN = ServiceRule(CheckType.CRACK_WIDTH, crack_width, user_width, State.SUSTAINED, has_width_limit)
"""The check of a crack width that the user sets. Codes that have no formula for a width borrow it."""

RULES = ServiceRules(
    (
        ServiceRule(CheckType.BAR_STRESS, "f_s", bar_stress_limit),
        ServiceRule(CheckType.CONCRETE_STRESS, "sigma_c", concrete_stress_limit, applies=_can_crack_in_compression),
        ServiceRule(CheckType.CRACK_WIDTH, crack_width, width_limit, State.SUSTAINED, _has_no_width_limit),
        WIDTH_GIVEN,
    ),
    default_exposure="xc3",
    exposed=("xc2", "xc3", "xc4", "xd", "xs", "xf", "exterior", "class"),
)
