"""CSA A23.3 on corbels, footings, cut-offs and bends, and the load combinations of NBCC 2020."""

from stm.base.maths import Area, Force, Length, Stress, maximum, where
from stm.base.quantities import Sized
from stm.check_types import CheckType
from stm.codes.aci.details import node_radius
from stm.codes.citation import ONE, TWO, UNCONFIRMED, Citation, bound, clause
from stm.codes.details import BendRules, CodeCombination, CombinationRules, CutOffRules, DetailRule, KindRules

EMBEDMENT = Sized.of(150, "length")


@clause("A23.3 11.6.1", UNCONFIRMED)
def corbel_span(d: Length) -> Length:
    """Maximum distance from a corbel's load to the column's face.

    Args:
        d: Effective depth, mm.

    Returns:
        The length, mm.
    """
    return d


@clause("A23.3 11.6", UNCONFIRMED)
def corbel_force(P: Force) -> Force:
    """Minimum outward force for which a corbel is designed.

    Args:
        P: The factored load on it, N.

    Returns:
        The force, N.
    """
    return 0.2 * P


@clause("A23.3 11.6", UNCONFIRMED)
def corbel_edge(h: Length) -> Length:
    """Minimum depth of a corbel at its plate's outer edge.

    Args:
        h: Height, mm.

    Returns:
        The length, mm.
    """
    return h / 2


@clause("A23.3 11.6", UNCONFIRMED)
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


@clause("A23.3 11.6", UNCONFIRMED)
def corbel_hoops(A_sc: Area) -> Area:
    """Closed hoops needed within 2d/3 of a corbel's main tie.

    Args:
        A_sc: Area of the main tie, mm².

    Returns:
        The area, mm².
    """
    return 0.5 * A_sc


@clause("A23.3 7.8.1", ONE)
def pile_cap_steel(b: Length, h: Length) -> Area:
    """Minimum tension steel of a footing.

    Args:
        b: Width, mm.
        h: Height, mm.

    Returns:
        The area, mm².
    """
    return 0.002 * b * h


@clause("A23.3 12.11", UNCONFIRMED)
def embedment() -> Length:
    """Length by which bottom bars must run into a support."""
    return EMBEDMENT


@clause("A23.3 12.12", UNCONFIRMED)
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


@clause("A23.1 6.6.2", UNCONFIRMED)
def standard_radius(d_b: Length) -> Length:
    """Inside radius of a standard hook in a bar of grade 400R.

    Args:
        d_b: Bar diameter, mm.

    Returns:
        The length, mm.
    """
    return where(d_b <= 12, 35.0, where(d_b <= 16, 50.0, where(d_b <= 20, 60.0, where(d_b <= 26, 75.0, 4.2 * d_b))))


CORBEL = KindRules(
    Citation("A23.3 11.6", UNCONFIRMED),
    (
        DetailRule(CheckType.CORBEL_SPAN, "a_v", corbel_span, is_maximum=True),
        DetailRule(CheckType.CORBEL_FORCE, "N", corbel_force),
        DetailRule(CheckType.CORBEL_EDGE, "h_edge", corbel_edge),
        DetailRule(CheckType.MINIMUM_STEEL, "A_sc", corbel_steel),
        DetailRule(CheckType.CORBEL_HOOPS, "A_h", corbel_hoops),
    ),
)
PILE_CAP = KindRules(
    Citation("A23.3 11.4.5", UNCONFIRMED), (DetailRule(CheckType.MINIMUM_STEEL, "A_s", pile_cap_steel),)
)
CUT_OFFS = CutOffRules(
    bound(1 / 3, "A23.3 12.11", UNCONFIRMED),
    bound(1 / 4, "A23.3 12.11", UNCONFIRMED),
    embedment,
    past_inflection=past_inflection,
)
BENDS = BendRules(standard_radius, node_radius)
"""No rule of CSA's was found for a curved-bar node, so ACI's is used."""
COMBINATIONS = CombinationRules(
    Citation("NBCC 2020 Table 4.1.3.2-A", TWO),
    (
        CodeCombination("dead", "1.4 D"),
        CodeCombination("live", "(1.25 or 0.9) D + 1.5 L + (1 or 0)(S or 0.4 W)", "L"),
        CodeCombination("snow", "(1.25 or 0.9) D + 1.5 S + (1 or 0)((0.5 + {psi_0}) L or 0.4 W)", "S"),
        CodeCombination("wind", "(1.25 or 0.9) D + 1.4 W + (1 or 0)({psi_0} L or 0.5 S)", "W"),
        CodeCombination("earthquake", "D ± E + ({psi_0} or 0) L + (0.25 or 0) S", "E"),
        CodeCombination("service", "D + L + S"),
    ),
    Citation("A23.3 9.2.3.1", UNCONFIRMED),
    {"office": {"psi_0": 0.5}, "assembly": {"psi_0": 0.5}, "storage": {"psi_0": 1.0}},
)
