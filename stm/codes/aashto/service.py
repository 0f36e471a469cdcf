"""AASHTO LRFD on crack control under Service I."""

from stm.base.maths import (
    Flag,
    Length,
    Number,
    Stress,
    where,
)
from stm.base.quantities import INCH, KSI
from stm.check_types import CheckType
from stm.codes.citation import ONE, TWO, clause
from stm.codes.eurocode.service import WIDTH_GIVEN
from stm.codes.service import (
    ServiceRule,
    ServiceRules,
)


@clause("5.6.7", ONE)
def bar_stress_limit(f_y: Stress) -> Stress:
    """Maximum stress of the bars in service.

    Args:
        f_y: Yield strength of the bars, MPa.

    Returns:
        The stress, MPa.
    """
    return 0.6 * f_y


@clause("5.6.7", TWO)
def bar_spacing(f_s: Stress, d_c: Length, h: Length, is_exposed: Flag) -> Length:
    """Maximum spacing of the bars nearest the tension face.

    Args:
        f_s: Stress of the bars in service, MPa.
        d_c: From the tension face to the nearest bar's centre, mm.
        h: Height, mm.
        is_exposed: Whether the member is outdoors or in a corrosive environment.

    Returns:
        The length, mm.
    """
    gamma_e: Number = where(is_exposed, 0.75, 1.0)  # Exposure class 2 or 1
    beta_s: Number = 1 + d_c / (0.7 * (h - d_c))  # Strain at the face over that at the bars
    return 700 * gamma_e * KSI * INCH / (beta_s * f_s) - 2 * d_c


RULES = ServiceRules(
    (
        ServiceRule(CheckType.BAR_STRESS, "f_s", bar_stress_limit),
        ServiceRule(CheckType.CRACK_SPACING, "s_bar", bar_spacing),
        WIDTH_GIVEN,
    ),
    default_exposure="class_2",
    exposed=("class_2", "exterior", "xc2", "xc3", "xc4", "xd", "xs", "xf"),
)
