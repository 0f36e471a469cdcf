"""ACI 318-19 on crack control."""

from stm.base.maths import (
    Length,
    Stress,
    above,
    minimum,
)
from stm.check_types import CheckType
from stm.codes.aci.constants import SI, Edition
from stm.codes.citation import ONE, TWO, clause
from stm.codes.eurocode.service import WIDTH_GIVEN
from stm.codes.service import (
    ELASTIC_BARS,
    ServiceRule,
    ServiceRules,
    TieQuantities,
    is_at_face,
)


@clause("24.3.2", TWO)
def bar_spacing(f_s: Stress, c_c: Length, edition: Edition = SI) -> Length:
    """Maximum spacing of the bars nearest the tension face.

    Args:
        f_s: Stress of the bars in service, MPa.
        c_c: Clear cover at the tension face, mm.
        edition: The edition's constants.

    Returns:
        The length, mm.
    """
    return minimum(
        edition.crack_spacing * (edition.crack_stress / f_s) - 2.5 * c_c,
        edition.crack_cap * (edition.crack_stress / f_s),
    )


@clause("9.7.2.3", ONE)
def side_bar_spacing(f_s: Stress, c_skin: Length, edition: Edition = SI) -> Length:
    """Maximum spacing of the bars on the side faces.

    Args:
        f_s: Stress of the bars in service, MPa.
        c_skin: Clear cover of those bars, mm.
        edition: The edition's constants.

    Returns:
        The length, mm.
    """
    return bar_spacing(f_s, c_skin, edition)


def _needs_side_bars(tie: TieQuantities, edition: Edition = SI) -> bool:
    return is_at_face(tie) and bool(above(tie["h"], edition.skin_depth)) and tie["s_skin"] > 0


RULES = ServiceRules(
    (
        ELASTIC_BARS,
        ServiceRule(CheckType.CRACK_SPACING, "s_bar", bar_spacing),
        ServiceRule(CheckType.SIDE_BAR_SPACING, "s_skin", side_bar_spacing, applies=_needs_side_bars),
        WIDTH_GIVEN,
    )
)
