"""ACI 318-19 on the anchorage and the spacing of bars."""

from stm.base.maths import (
    Area,
    Flag,
    Length,
    Number,
    Stress,
    above,
    at_least,
    at_most,
    below,
    floor,
    maximum,
    minimum,
    where,
)
from stm.codes.aci.constants import SI, Edition
from stm.codes.citation import ONE, TWO, clause
from stm.codes.code import HookRules


@clause("Table 25.4.2.5", TWO)
def poor_bond(y_below: Length, edition: Edition = SI) -> Flag:
    """Whether enough fresh concrete lies below a horizontal bar to weaken its bond.

    Args:
        y_below: Depth of the concrete below the bar, mm.
        edition: The edition's constants.

    Returns:
        Whether it does.
    """
    return above(y_below, edition.top_cast)


@clause("25.4.2.4", TWO)
def transverse_index(A_tr: Area, s_tr: Length, n: Number) -> Length:
    """Transverse reinforcement index, K_tr.

    Args:
        A_tr: Area of all the legs of one stirrup round the bars, mm².
        s_tr: Spacing of those stirrups, mm.
        n: Number of bars in the layer.

    Returns:
        The length, mm.
    """
    return 40 * A_tr / (s_tr * n)


@clause("25.4.2.2", TWO)
def required_index(f_y: Stress, d_b: Length, s_bar: Length, edition: Edition = SI) -> Length:
    """K_tr that high-strength bars need where they are close together.

    Args:
        f_y: Yield strength of the bars, MPa.
        d_b: Bar diameter, mm.
        s_bar: Spacing of the bars' centres, mm.
        edition: The edition's constants.

    Returns:
        The length, mm.
    """
    return where(at_least(f_y, edition.grade_80) & below(s_bar, edition.close_bars), 0.5 * d_b, 0.0)


@clause("25.4.2.4", TWO)
def straight_length(
    f_y: Stress,
    fc: Stress,
    d_b: Length,
    c_face: Length,
    s_bar: Length,
    top_cast: Flag,
    A_tr: Area,
    s_tr: Length,
    n: Number,
    k_excess: Number,
    at_support: Flag,
    edition: Edition = SI,
) -> Length:
    """Development length of a straight bar.

    Args:
        f_y: Yield strength of the bars, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        c_face: The smallest clear cover, at the side or the face, mm.
        s_bar: Spacing of the bars' centres, mm.
        top_cast: Whether the bar lies where its bond is poor.
        A_tr: Area of all the legs of one stirrup round the bars, mm².
        s_tr: Spacing of those stirrups, mm.
        n: Number of bars in the layer.
        k_excess: The area that the force needs, over the area of the bars.
        at_support: Whether the bars end at a support or in a corbel.
        edition: The edition's constants.

    Returns:
        The length, mm.
    """
    c_b: Length = minimum(c_face + d_b / 2, s_bar / 2)  # Cover or half spacing, to the bar's centre
    K_tr: Length = transverse_index(A_tr, s_tr, n)
    psi_t: Number = where(top_cast, 1.3, 1.0)  # Casting position
    psi_s: Number = where(at_most(d_b, edition.bar_6), 0.8, 1.0)  # Bar size
    # Grade
    psi_g: Number = where(at_most(f_y, edition.grade_60), 1.0, where(at_most(f_y, edition.top_of_grade_80), 1.15, 1.3))
    k_c: Number = minimum((c_b + K_tr) / d_b, 2.5)  # Confinement
    k_er: Number = where(at_support, 1.0, k_excess)  # Excess steel, which earns nothing at a support (25.4.10)
    return maximum(
        edition.bond_numerator
        * k_er
        * d_b
        * f_y
        * psi_t
        * psi_s
        * psi_g
        / (edition.bond_denominator * minimum(fc**0.5, edition.maximum_root) * k_c),
        edition.minimum_straight,
    )


def _side_factor(c_side: Length, d_b: Length, edition: Edition) -> Number:
    """Side cover."""
    return where(at_least(c_side, 6 * d_b) & at_most(d_b, edition.bar_11), 1.0, 1.25)


def _spacing_factor(s_bar: Length, d_b: Length, edition: Edition) -> Number:
    """Spacing."""
    return where(at_least(s_bar, 6 * d_b) & at_most(d_b, edition.bar_11), 1.0, 1.6)


def _concrete_factor(fc: Stress, edition: Edition) -> Number:
    """Concrete strength."""
    return minimum(fc / edition.concrete_divisor + 0.6, 1.0)


@clause("25.4.3.1", TWO)
def hook_length(
    f_y: Stress,
    fc: Stress,
    d_b: Length,
    c_side: Length,
    s_bar: Length,
    A_tr: Area,
    s_tr: Length,
    A_hs: Area,
    edition: Edition = SI,
) -> Length:
    """Development length of a standard hook, to the outside of the bend.

    Args:
        f_y: Yield strength of the bars, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        c_side: Clear side cover, mm.
        s_bar: Spacing of the bars' centres, mm.
        A_tr: Area of all the legs of one stirrup round the bars, mm².
        s_tr: Spacing of those stirrups, mm.
        A_hs: Area of all the hooked bars, mm².
        edition: The edition's constants.

    Returns:
        The length, mm.
    """
    psi_o: Number = _side_factor(c_side, d_b, edition)
    psi_c: Number = _concrete_factor(fc, edition)
    # Length of a confined hook
    l_0: Length = f_y * psi_o * psi_c * d_b**1.5 / (edition.hook_divisor * minimum(fc**0.5, edition.maximum_root))
    n_th: Number = where(at_most(s_tr, 8 * d_b), floor(l_0 / s_tr), 0.0)  # Stirrups that count within it
    # Confinement by those stirrups, or by the bars' spacing
    psi_r: Number = where(
        (n_th >= 2) & at_least(n_th * A_tr, 0.4 * A_hs) & at_most(d_b, edition.bar_11),
        1.0,
        _spacing_factor(s_bar, d_b, edition),
    )
    return maximum(psi_r * l_0, maximum(8 * d_b, edition.minimum_hook))


@clause("25.4.4.2", ONE)
def head_length(f_y: Stress, fc: Stress, d_b: Length, c_side: Length, s_bar: Length, edition: Edition = SI) -> Length:
    """Development length of a headed bar.

    Args:
        f_y: Yield strength of the bars, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        c_side: Clear side cover, mm.
        s_bar: Spacing of the bars' centres, mm.
        edition: The edition's constants.

    Returns:
        The length, mm.
    """
    psi_p: Number = _spacing_factor(s_bar, d_b, edition)
    psi_o: Number = _side_factor(c_side, d_b, edition)
    psi_c: Number = _concrete_factor(fc, edition)
    return maximum(
        f_y * psi_p * psi_o * psi_c * d_b**1.5 / (edition.head_divisor * minimum(fc**0.5, edition.maximum_root)),
        maximum(8 * d_b, edition.minimum_hook),
    )


@clause("25.4.4.1", ONE)
def maximum_headed_bar(edition: Edition = SI) -> Length:
    """Largest bar on which a head counts.

    Args:
        edition: The edition's constants.

    Returns:
        The length, mm.
    """
    return edition.bar_11


@clause("25.4.4.1", ONE)
def head_cover(d_b: Length) -> Length:
    """Minimum clear cover of a headed bar.

    Args:
        d_b: Bar diameter, mm.

    Returns:
        The cover, mm.
    """
    return 2 * d_b


@clause("25.4.4.1", ONE)
def head_spacing(d_b: Length) -> Length:
    """Minimum spacing of headed bars' centres.

    Args:
        d_b: Bar diameter, mm.

    Returns:
        The spacing, mm.
    """
    return 3 * d_b


@clause("25.4.4.1", ONE)
def head_area(A_b: Area) -> Area:
    """Minimum net bearing area of a head.

    Args:
        A_b: Area of one bar, mm².

    Returns:
        The area, mm².
    """
    return 4 * A_b


@clause("25.2.1", TWO)
def clear_spacing(d_b: Length, d_g: Length, edition: Edition = SI) -> Length:
    """Minimum clear spacing of bars in a layer.

    Args:
        d_b: Bar diameter, mm.
        d_g: Size of the largest aggregate, mm.
        edition: The edition's constants.

    Returns:
        The length, mm.
    """
    return maximum(maximum(d_b, edition.gap), 4 * d_g / 3)


@clause("Table 25.3.1", TWO)
def tail(d_b: Length) -> Length:
    """Tail of a 90° hook.

    Args:
        d_b: Bar diameter, mm.

    Returns:
        The length, mm.
    """
    return 12 * d_b


@clause("Table 25.3.1", TWO)
def return_tail(d_b: Length, edition: Edition = SI) -> Length:
    """Tail of a 180° hook.

    Args:
        d_b: Bar diameter, mm.
        edition: The edition's constants.

    Returns:
        The length, mm.
    """
    return maximum(4 * d_b, edition.return_tail)


@clause("25.4.3.4", TWO)
def needs_ties(c_side: Length, c_c: Length, edition: Edition = SI) -> Flag:
    """Whether hooks at the end of a member need close ties, as both covers are thin.

    Args:
        c_side: Clear side cover, mm.
        c_c: Clear cover at the tension face, mm.
        edition: The edition's constants.

    Returns:
        Whether it does.
    """
    return below(c_side, edition.thin_cover) & below(c_c, edition.thin_cover)


@clause("25.4.3.4", TWO)
def tie_spacing(d_b: Length) -> Length:
    """Maximum spacing of the ties round such hooks.

    Args:
        d_b: Bar diameter, mm.

    Returns:
        The length, mm.
    """
    return 3 * d_b


HOOKS = HookRules(tail, return_tail, needs_ties=needs_ties, tie_spacing=tie_spacing)
