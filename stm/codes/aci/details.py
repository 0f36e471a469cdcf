"""ACI 318-19 on corbels, pile caps, bars across struts, cut-offs, bends and load combinations."""

import math

from stm.base.maths import (
    Angle,
    Area,
    Force,
    Length,
    Number,
    Ratio,
    Stress,
    at_most,
    maximum,
    minimum,
    sin,
    where,
)
from stm.check_types import CheckType
from stm.codes.aci.constants import SI, Edition
from stm.codes.citation import ONE, TWO, UNCONFIRMED, Citation, bound, clause
from stm.codes.details import (
    BendRules,
    CodeCombination,
    CombinationRules,
    CutOffRules,
    DetailRule,
    KindRules,
)

WEB_RATIO = 0.0025
FLATTEST_CROSSING = math.radians(40)


@clause("23.5.1", TWO)
def one_way_ratio(alpha: Angle) -> Ratio:
    """Web bars needed across a strut in one direction alone, over b s. They must cross it at 40° or more.

    Args:
        alpha: Between the bars and the strut, radians.

    Returns:
        The ratio, as a fraction.
    """
    return WEB_RATIO / sin(alpha) ** 2


@clause("23.5.1", TWO)
def two_way_ratio() -> Ratio:
    """Web bars needed across a strut in each of two directions, over b s."""
    return WEB_RATIO


@clause("23.2.10", TWO)
def corbel_span(d: Length) -> Length:
    """Maximum distance from a corbel's load to the column's face.

    Args:
        d: Effective depth, mm.

    Returns:
        The length, mm.
    """
    return 2 * d


@clause("16.5.2.4", TWO)
def corbel_shear(fc: Stress, b: Length, d: Length, phi: Number, edition: Edition = SI) -> Force:
    """Maximum shear of a corbel.

    Args:
        fc: Concrete strength, MPa.
        b: Width, mm.
        d: Effective depth, mm.
        phi: Strength reduction factor.
        edition: The edition's constants.

    Returns:
        The force, N.
    """
    return phi * minimum(minimum(0.2 * fc, edition.corbel_base + 0.08 * fc), edition.corbel_cap) * b * d


@clause("16.5.2.2", ONE)
def corbel_edge(d: Length) -> Length:
    """Minimum depth of a corbel at its plate's outer edge.

    Args:
        d: Effective depth, mm.

    Returns:
        The length, mm.
    """
    return d / 2


@clause("16.5.2.3", TWO)
def corbel_plate(l_bend: Length) -> Length:
    """Minimum distance from a corbel's plate to its tip, so that the plate stays over the tie's straight part.

    Args:
        l_bend: The length of the tip that the tie's bend or anchor takes, with the cover, mm.

    Returns:
        The length, mm.
    """
    return l_bend


@clause("23.2.10", TWO)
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


@clause("16.5.5.2, 16.5.6", TWO)
def corbel_hoops(A_sc: Area, N: Force, f_y: Stress, phi: Number) -> Area:
    """Closed hoops needed within 2d/3 of a corbel's main tie.

    Args:
        A_sc: Area of the main tie, mm².
        N: The factored outward force, N.
        f_y: Yield strength of the bars, MPa.
        phi: Strength reduction factor.

    Returns:
        The area, mm².
    """
    A_n: Area = N / (phi * f_y)  # For the horizontal force
    return 0.5 * maximum(A_sc - A_n, 0.0)


@clause("13.4.6.1", TWO)
def pile_cap_depth(edition: Edition = SI) -> Length:
    """Minimum effective depth of a pile cap.

    Args:
        edition: The edition's constants.

    Returns:
        The length, mm.
    """
    return edition.pile_cap_depth


@clause("13.3, 7.6.1.1", ONE)
def pile_cap_steel(b: Length, h: Length) -> Area:
    """Minimum tension steel of a pile cap.

    Args:
        b: Width, mm.
        h: Height, mm.

    Returns:
        The area, mm².
    """
    return 0.0018 * b * h


@clause("9.7.3.8", TWO)
def embedment(edition: Edition = SI) -> Length:
    """Length by which bottom bars must run into a support.

    Args:
        edition: The edition's constants.

    Returns:
        The length, mm.
    """
    return edition.embedment


@clause("9.7.3.3", TWO)
def extension(d: Length, d_b: Length) -> Length:
    """Length by which a bar must run past the point where it is no longer needed.

    Args:
        d: Effective depth, mm.
        d_b: Bar diameter, mm.

    Returns:
        The length, mm.
    """
    return maximum(d, 12 * d_b)


@clause("9.7.3.8.4", ONE)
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


@clause("9.7.3.5, 22.5", TWO)
def shear_at_cut_off(
    fc: Stress,
    f_v: Stress,
    rho_v: Ratio,
    b: Length,
    d: Length,
    d_b: Length,
    surplus: Number,
    phi: Number,
    edition: Edition = SI,
) -> Force:
    """Maximum shear where bars stop in a tension zone.

    Args:
        fc: Concrete strength, MPa.
        f_v: Yield strength of the stirrups, MPa.
        rho_v: The stirrups, over b s.
        b: Width, mm.
        d: Effective depth, mm.
        d_b: Bar diameter, mm.
        surplus: The resistance of the bars that go on, over the moment.
        phi: Strength reduction factor.
        edition: The edition's constants.

    Returns:
        The force, N.
    """
    V_c: Force = edition.concrete_shear * minimum(fc**0.5, edition.maximum_root) * b * d  # Concrete
    V_s: Force = minimum(rho_v * f_v, edition.stirrup_shear * fc**0.5) * b * d  # Stirrups
    # 3/4 if the bars that go on are twice the need
    k: Number = where((surplus >= 2) & at_most(d_b, edition.bar_11), 3 / 4, 2 / 3)
    return k * phi * (V_c + V_s)


@clause("Table 25.3.1", TWO)
def standard_radius(d_b: Length, edition: Edition = SI) -> Length:
    """Inside radius of a standard hook.

    Args:
        d_b: Bar diameter, mm.
        edition: The edition's constants.

    Returns:
        The length, mm.
    """
    return where(at_most(d_b, edition.bar_8), 3.0, where(at_most(d_b, edition.bar_11), 4.0, 5.0)) * d_b


@clause("ACI 318-19 23.10.2, 23.10.3", TWO)
def node_radius(A_ts: Area, f_y: Stress, fc: Stress, b_s: Length, d_b: Length, c_side: Length) -> Length:
    """Inside radius that a curved-bar node needs.

    Args:
        A_ts: Area of the bent bars, mm².
        f_y: Yield strength of the bars, MPa.
        fc: Concrete strength, MPa.
        b_s: The strut's thickness, mm.
        d_b: Bar diameter, mm.
        c_side: Clear side cover, mm.

    Returns:
        The length, mm.
    """
    k_cover: Number = maximum(2 * d_b / c_side, 1.0)  # Thin side cover
    return k_cover * 2 * A_ts * f_y / (b_s * fc)


@clause("25.2.2", TWO)
def layer_gap(edition: Edition = SI) -> Length:
    """Minimum clear gap between layers of bars.

    Args:
        edition: The edition's constants.

    Returns:
        The length, mm.
    """
    return edition.gap


@clause("9.7.6.2.2", UNCONFIRMED)
def stirrup_spacing(V: Force, fc: Stress, b: Length, d: Length, phi: Number, edition: Edition = SI) -> Length:
    """Maximum spacing of the stirrups along a beam that is not deep.

    Args:
        V: The factored shear, N.
        fc: Concrete strength, MPa.
        b: Width, mm.
        d: Effective depth, mm.
        phi: Strength reduction factor.
        edition: The edition's constants.

    Returns:
        The length, mm.
    """
    return where(phi * edition.high_shear * fc**0.5 * b * d >= V, d / 2, d / 4)


@clause("9.7.6.2.2", UNCONFIRMED)
def leg_spacing(d: Length, edition: Edition = SI) -> Length:
    """Maximum spacing of a stirrup's legs across a beam, in sectional design.

    Args:
        d: Effective depth, mm.
        edition: The edition's constants.

    Returns:
        The length, mm.
    """
    return minimum(d, edition.leg_spacing)


CORBEL = KindRules(
    Citation("23.2.10", TWO),
    (
        DetailRule(CheckType.CORBEL_SPAN, "a_v", corbel_span, is_maximum=True),
        DetailRule(CheckType.CORBEL_SHEAR, "V", corbel_shear, is_maximum=True, follows_load=True),
        DetailRule(CheckType.CORBEL_EDGE, "h_edge", corbel_edge),
        DetailRule(CheckType.CORBEL_PLATE, "l_edge", corbel_plate),
        DetailRule(CheckType.MINIMUM_STEEL, "A_sc", corbel_steel),
        DetailRule(CheckType.CORBEL_HOOPS, "A_h", corbel_hoops),
    ),
)
PILE_CAP = KindRules(
    Citation("13.2.6.5", TWO),
    (
        DetailRule(CheckType.PILE_CAP_DEPTH, "d", pile_cap_depth),
        DetailRule(CheckType.MINIMUM_STEEL, "A_s", pile_cap_steel),
    ),
)
CUT_OFFS = CutOffRules(
    bound(1 / 3, "9.7.3.8.1", TWO),
    bound(1 / 4, "9.7.3.8.2", TWO),
    embedment,
    extension,
    past_inflection,
    shear_at_cut_off,
    through_deep=Citation("9.9.4.6", ONE),
)
BENDS = BendRules(standard_radius, node_radius, replaces_faces=True)
COMBINATIONS = CombinationRules(
    Citation("Table 5.3.1", TWO),
    (
        CodeCombination("dead", "1.4 D"),
        CodeCombination("live", "1.2 D + 1.6 L + (0.5 or 0)(Lr, S or R)", "L"),
        CodeCombination("roof", "1.2 D + 1.6 (Lr, S or R) + (1 or 0)(L or 0.5 W)", "Lr S R"),
        CodeCombination("wind", "1.2 D + W + (1 or 0) L + (0.5 or 0)(Lr, S or R)", "W"),
        CodeCombination("earthquake", "1.2 D ± E + (1 or 0) L + (0.2 or 0) S", "E"),
        CodeCombination("wind uplift", "0.9 D + W", "W"),
        CodeCombination("earthquake uplift", "0.9 D ± E", "E"),
        CodeCombination("service", "D + L + (Lr, S or R)"),
    ),
    Citation("6.4.2", ONE),
)
