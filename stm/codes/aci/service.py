"""ACI 318-19 on crack control."""

from stm.base.maths import (
    Length,
    Stress,
    minimum,
)
from stm.base.quantities import Sized
from stm.check_types import CheckType
from stm.codes.citation import ONE, TWO, clause
from stm.codes.eurocode.service import WIDTH_GIVEN
from stm.codes.service import (
    ELASTIC_BARS,
    ServiceRule,
    ServiceRules,
    TieQuantities,
    is_at_face,
)

STRESS = Sized.of(280, "stress")
WIDE_SPACING = Sized.of(380, "length")
SPACING = Sized.of(300, "length")
SKIN_DEPTH = Sized.of(900, "length")
"""A deeper beam needs bars on its side faces."""


@clause("24.3.2", TWO)
def bar_spacing(f_s: Stress, c_c: Length) -> Length:
    """Maximum spacing of the bars nearest the tension face.

    Args:
        f_s: Stress of the bars in service, MPa.
        c_c: Clear cover at the tension face, mm.

    Returns:
        The length, mm.
    """
    return minimum(WIDE_SPACING * (STRESS / f_s) - 2.5 * c_c, SPACING * (STRESS / f_s))


@clause("9.7.2.3", ONE)
def side_bar_spacing(f_s: Stress, c_skin: Length) -> Length:
    """Maximum spacing of the bars on the side faces.

    Args:
        f_s: Stress of the bars in service, MPa.
        c_skin: Clear cover of those bars, mm.

    Returns:
        The length, mm.
    """
    return bar_spacing(f_s, c_skin)


def _needs_side_bars(tie: TieQuantities) -> bool:
    return is_at_face(tie) and tie["h"] > SKIN_DEPTH and tie["s_skin"] > 0


RULES = ServiceRules(
    (
        ELASTIC_BARS,
        ServiceRule(CheckType.CRACK_SPACING, "s_bar", bar_spacing),
        ServiceRule(CheckType.SIDE_BAR_SPACING, "s_skin", side_bar_spacing, applies=_needs_side_bars),
        WIDTH_GIVEN,
    )
)
