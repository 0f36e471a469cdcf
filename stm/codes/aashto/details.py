"""AASHTO LRFD on corbels, footings, cut-offs, bends and load combinations."""

from stm.base.maths import Area, Force, Length, Ratio, Stress, clip, maximum, minimum, where
from stm.base.quantities import INCH, KSI
from stm.check_types import CheckType
from stm.codes.aci.details import node_radius
from stm.codes.citation import ONE, TWO, UNCONFIRMED, Citation, bound, clause
from stm.codes.details import BendRules, CodeCombination, CombinationRules, CutOffRules, DetailRule, KindRules


@clause("5.8.4.2.1", UNCONFIRMED)
def corbel_span(d: Length) -> Length:
    """Maximum distance from a corbel's load to the column's face.

    Args:
        d: Effective depth, mm.

    Returns:
        The length, mm.
    """
    return d


@clause("5.8.4.2.1", ONE)
def corbel_force(P: Force) -> Force:
    """Minimum outward force for which a corbel is designed.

    Args:
        P: The factored load on it, N.

    Returns:
        The force, N.
    """
    return 0.2 * P


@clause("5.8.4.2.2", ONE)
def corbel_shear(fc: Stress, b: Length, d: Length) -> Force:
    """Maximum shear of a corbel.

    Args:
        fc: Concrete strength, MPa.
        b: Width, mm.
        d: Effective depth, mm.

    Returns:
        The force, N.
    """
    return 0.9 * minimum(0.2 * fc, 0.8 * KSI) * b * d


@clause("5.8.4.2.2", ONE)
def corbel_steel(fc: Stress, f_y: Stress, b: Length, d: Length) -> Area:
    """Minimum area of a corbel's main tie.

    Args:
        fc: Concrete strength, MPa.
        f_y: Yield strength of the bars, MPa.
        b: Width, mm.
        d: Effective depth, mm.

    Returns:
        The area, mm².
    """
    return 0.04 * fc / f_y * b * d


@clause("5.8.4.2.2", ONE)
def corbel_friction(V: Force, N: Force, f_y: Stress) -> Area:
    """Area of a corbel's main tie for shear friction, in concrete that is cast in one piece.

    Args:
        V: The factored shear, N.
        N: The factored outward force, N.
        f_y: Yield strength of the bars, MPa.

    Returns:
        The area, mm².
    """
    A_vf: Area = V / (0.9 * 1.4 * minimum(f_y, 60 * KSI))  # For shear friction
    A_n: Area = N / (0.9 * f_y)  # For the horizontal force
    return 2 * A_vf / 3 + A_n


@clause("5.8.4.2.2", ONE)
def corbel_hoops(A_sc: Area, N: Force, f_y: Stress) -> Area:
    """Closed hoops needed within 2d/3 of a corbel's main tie.

    Args:
        A_sc: Area of the main tie, mm².
        N: The factored outward force, N.
        f_y: Yield strength of the bars, MPa.

    Returns:
        The area, mm².
    """
    A_n: Area = N / (0.9 * f_y)  # For the horizontal force
    return 0.5 * maximum(A_sc - A_n, 0.0)


@clause("5.10.6", TWO)
def shrinkage_steel(b: Length, h: Length, f_y: Stress) -> Length:
    """Shrinkage steel on each face and each way, as an area for each unit of length.

    Args:
        b: Width, mm.
        h: Height, mm.
        f_y: Yield strength of the bars, MPa.

    Returns:
        The length, mm.
    """
    return clip(1.3 * KSI * b * h / (2 * (b + h) * f_y), 0.11 * INCH, 0.6 * INCH) / 12


@clause("5.10.6", TWO)
def pile_cap_steel(b: Length, h: Length, f_y: Stress) -> Area:
    """Shrinkage steel along a footing's soffit.

    Args:
        b: Width, mm.
        h: Height, mm.
        f_y: Yield strength of the bars, MPa.

    Returns:
        The area, mm².
    """
    a_s: Length = shrinkage_steel(b, h, f_y)
    return a_s * b


@clause("5.10.6", TWO)
def side_ratio(b: Length, h: Length, f_y: Stress) -> Ratio:
    """Shrinkage steel on both sides together, over b s.

    Args:
        b: Width, mm.
        h: Height, mm.
        f_y: Yield strength of the bars, MPa.

    Returns:
        The ratio, as a fraction.
    """
    a_s: Length = shrinkage_steel(b, h, f_y)
    return 2 * a_s / b


@clause("5.10.6", ONE)
def side_spacing(h: Length) -> Length:
    """Maximum spacing of the shrinkage steel.

    Args:
        h: Height, mm.

    Returns:
        The length, mm.
    """
    return minimum(3 * h, 18 * INCH)


@clause("5.10.8.1.2b", UNCONFIRMED)
def embedment() -> Length:
    """Length by which bottom bars must run into a support."""
    return 6 * INCH


@clause("5.10.8.1.2a", ONE)
def extension(d: Length, d_b: Length, l_n: Length) -> Length:
    """Length by which a bar must run past the point where it is no longer needed.

    Args:
        d: Effective depth, mm.
        d_b: Bar diameter, mm.
        l_n: Clear span, mm.

    Returns:
        The length, mm.
    """
    return maximum(maximum(d, 15 * d_b), l_n / 20)


@clause("5.10.8.1.2c", UNCONFIRMED)
def past_inflection(d: Length, d_b: Length, l_n: Length) -> Length:
    """Length by which a third of the top bars must run past the point of inflection.

    Args:
        d: Effective depth, mm.
        d_b: Bar diameter, mm.
        l_n: Clear span, mm.

    Returns:
        The length, mm.
    """
    return maximum(maximum(d, 12 * d_b), l_n / 16)


@clause("Table 5.10.2.3-1", TWO)
def standard_radius(d_b: Length) -> Length:
    """Inside radius of a standard hook.

    Args:
        d_b: Bar diameter, mm.

    Returns:
        The length, mm.
    """
    return where(d_b <= 1.05 * INCH, 3.0, where(d_b <= 1.45 * INCH, 4.0, 5.0)) * d_b


@clause("5.10.3.1.3", TWO)
def layer_gap(d_b: Length) -> Length:
    """Minimum clear gap between layers of bars.

    Args:
        d_b: Bar diameter, mm.

    Returns:
        The length, mm.
    """
    return maximum(d_b, INCH)


CORBEL = KindRules(
    Citation("5.8.4.2", ONE),
    (
        DetailRule(CheckType.CORBEL_SPAN, "a_v", corbel_span, is_maximum=True),
        DetailRule(CheckType.CORBEL_FORCE, "N", corbel_force),
        DetailRule(CheckType.CORBEL_SHEAR, "V", corbel_shear, is_maximum=True, follows_load=True),
        DetailRule(CheckType.MINIMUM_STEEL, "A_sc", corbel_steel),
        DetailRule(CheckType.SHEAR_FRICTION, "A_sc", corbel_friction, follows_load=True),
        DetailRule(CheckType.CORBEL_HOOPS, "A_h", corbel_hoops),
    ),
)
PILE_CAP = KindRules(
    Citation("5.8.2.6", UNCONFIRMED),
    (
        DetailRule(CheckType.MINIMUM_STEEL, "A_s", pile_cap_steel),
        DetailRule(CheckType.WEB_RATIO, "rho_web", side_ratio),
        DetailRule(CheckType.WEB_SPACING, "s_web", side_spacing, is_maximum=True),
    ),
)
CUT_OFFS = CutOffRules(
    bound(1 / 3, "5.10.8.1.2b", UNCONFIRMED),
    bound(1 / 4, "5.10.8.1.2b", UNCONFIRMED),
    embedment,
    extension,
    past_inflection,
    maximum_share=bound(1 / 2, "5.10.8.1.2a", ONE),
)
BENDS = BendRules(standard_radius, node_radius)
"""AASHTO has no rule for a curved-bar node, so ACI's is used."""
COMBINATIONS = CombinationRules(
    Citation("Tables 3.4.1-1 and 3.4.1-2", ONE),
    (
        CodeCombination("Strength I", "(1.25 or 0.9) D + (1.5 or 0.65) DW + 1.75 L", "L"),
        CodeCombination("Strength IV", "1.5 D + 1.5 DW"),
        CodeCombination("Service I", "D + DW + L"),
    ),
    None,
)
