"""EN 1992-1-1:2004 on corbels, pile caps, cut-offs and bends, and the load combinations of EN 1990."""

from collections.abc import Mapping

from stm.base.maths import (
    Area,
    Force,
    Length,
    Number,
    Stress,
    minimum,
    where,
)
from stm.base.quantities import Sized
from stm.check_types import CheckType
from stm.codes.citation import ONE, TEXT, UNCONFIRMED, Citation, bound, clause
from stm.codes.details import (
    BendRules,
    CodeCombination,
    CombinationRules,
    CutOffRules,
    DetailRule,
    KindRules,
)

SMALLEST_BAR = Sized.of(8, "length")
LEG_SPACING = Sized.of(600, "length")


@clause("J.3(1)", TEXT)
def corbel_span(z: Length) -> Length:
    """Maximum distance from a corbel's load to the column's face.

    Args:
        z: Lever arm, mm.

    Returns:
        The length, mm.
    """
    return z


@clause("J.3(1)", TEXT)
def flattest_strut() -> Number:
    """Minimum slope of a corbel's strut."""
    return 1.0


@clause("J.3(1)", TEXT)
def steepest_strut() -> Number:
    """Maximum slope of a corbel's strut."""
    return 2.5


@clause("J.3(2)", TEXT)
def corbel_hoops(A_sc: Area) -> Area:
    """Closed horizontal links needed in a short corbel.

    Args:
        A_sc: Area of the main tie, mm².

    Returns:
        The area, mm².
    """
    return 0.25 * A_sc


@clause("J.3(3)", TEXT)
def corbel_links(V: Force, f_v: Stress, gamma_s: Number) -> Area:
    """Closed vertical links needed in a long corbel. No credit is taken for the concrete's shear resistance.

    Args:
        V: The factored shear, N.
        f_v: Yield strength of the stirrups, MPa.
        gamma_s: Partial factor of steel.

    Returns:
        The area, mm².
    """
    return 0.5 * V * gamma_s / f_v


@clause("9.8.1(3)", TEXT)
def pile_cap_bar() -> Length:
    """Minimum diameter of a pile cap's main bars."""
    return SMALLEST_BAR


@clause("9.2.1.4, 9.2.1.5", TEXT)
def embedment(d_b: Length) -> Length:
    """Length by which bottom bars must run into a support.

    Args:
        d_b: Bar diameter, mm.

    Returns:
        The length, mm.
    """
    return 10 * d_b


@clause("Table 8.1N", TEXT)
def standard_radius(d_b: Length) -> Length:
    """Half of the minimum diameter of the mandrel.

    Args:
        d_b: Bar diameter, mm.

    Returns:
        The length, mm.
    """
    return where(d_b <= 16, 2.0, 3.5) * d_b


@clause("8.3(3)", TEXT)
def node_radius(
    F_bt: Force, d_b: Length, c_side: Length, s_bar: Length, fc: Stress, alpha_cc: Number, gamma_c: Number
) -> Length:
    """Half of the mandrel's diameter at which the concrete in the bend does not fail.

    Args:
        F_bt: The force in one bar, N.
        d_b: Bar diameter, mm.
        c_side: Clear side cover, mm.
        s_bar: Spacing of the bars' centres, mm.
        fc: Concrete strength, MPa.
        alpha_cc: Long-term factor on compression.
        gamma_c: Partial factor of concrete.

    Returns:
        The length, mm.
    """
    a_b: Length = minimum(s_bar / 2, c_side + d_b / 2)  # Half the spacing, or the side cover to the bar's centre
    f_bend: Stress = alpha_cc * minimum(fc, 55.0) / gamma_c  # f_cd, no higher than that of C55
    return F_bt * (1 / a_b + 1 / (2 * d_b)) / (2 * f_bend)


@clause("9.2.2(8)", UNCONFIRMED)
def leg_spacing(d: Length) -> Length:
    """Maximum spacing of a stirrup's legs across a beam, in sectional design.

    Args:
        d: Effective depth, mm.

    Returns:
        The length, mm.
    """
    return minimum(0.75 * d, LEG_SPACING)


def _is_short(corbel: Mapping[str, float]) -> bool:
    return corbel["a_v"] <= corbel["h"] / 2


def _is_long(corbel: Mapping[str, float]) -> bool:
    return not _is_short(corbel)


CORBEL = KindRules(
    Citation("J.3", TEXT),
    (
        DetailRule(CheckType.CORBEL_SPAN, "a_v", corbel_span, is_maximum=True),
        DetailRule(CheckType.CORBEL_STRUT, "slope", flattest_strut),
        DetailRule(CheckType.CORBEL_STRUT, "slope", steepest_strut, is_maximum=True),
        DetailRule(CheckType.CORBEL_HOOPS, "A_lnk", corbel_hoops, applies=_is_short),
        DetailRule(CheckType.CORBEL_LINKS, "A_v", corbel_links, follows_load=True, applies=_is_long),
    ),
)
PILE_CAP = KindRules(
    Citation("9.8.1(3)", TEXT), (DetailRule(CheckType.BAR_SIZE, "d_b", pile_cap_bar),), keeps_minimum_steel=True
)
CUT_OFFS = CutOffRules(bound(1 / 4, "9.2.1.4", TEXT), bound(1 / 4, "9.2.1.5", TEXT), embedment)
BENDS = BendRules(standard_radius, node_radius)
COMBINATIONS = CombinationRules(
    Citation("EN 1990 Eq. 6.10, Tables A1.1 and A1.2", ONE),
    (
        CodeCombination("permanent", "1.35 D"),
        CodeCombination("imposed", "(1.35 or 1) D + 1.5 (L + (0.7 or 0) S + (0.7 or 0) W)", "L"),
        CodeCombination("snow", "(1.35 or 1) D + 1.5 (S + ({psi_0} or 0) L + (0.7 or 0) W)", "S"),
        CodeCombination("wind", "(1.35 or 1) D + 1.5 (W + ({psi_0} or 0) L + (0.7 or 0) S)", "W"),
        CodeCombination("equilibrium", "1.1 D + 1.5 L", relieving_dead=0.9),
        CodeCombination("wind uplift", "0.9 D + 1.5 W", "W"),
        CodeCombination("service, characteristic", "D + L + 0.7 S + 0.7 W"),
        CodeCombination("service, characteristic, snow", "D + S + {psi_0} L + 0.7 W", "S"),
        CodeCombination("service, characteristic, wind", "D + W + {psi_0} L + 0.7 S", "W"),
        CodeCombination("service, quasi-permanent", "D + {psi_2} L + 0.2 S"),
    ),
    Citation("5.1.3", TEXT),
    {
        "office": {"psi_0": 0.7, "psi_2": 0.3},
        "assembly": {"psi_0": 0.7, "psi_2": 0.6},
        "storage": {"psi_0": 1.0, "psi_2": 0.8},
    },
    "Snow and wind that accompany another load are taken with ψ_0 = 0.7, and snow with ψ_2 = 0.2. Check the annex.",
)
