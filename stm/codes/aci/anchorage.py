"""ACI 318-19 on the anchorage and the spacing of bars."""

from stm.base.maths import Flag, Length, Number, Stress, maximum, minimum, where
from stm.base.quantities import Sized
from stm.codes.citation import ONE, TWO, UNCONFIRMED, clause

GAP = Sized.of(25, "length")
HEADED_BAR = Sized.of(36, "length")


@clause("25.4.2.4", TWO)
def straight_length(f_y: Stress, fc: Stress, d_b: Length, c_face: Length, s_bar: Length, top_cast: Flag) -> Length:
    """Development length of a straight bar, with no credit for ties or excess steel.

    Args:
        f_y: Yield strength of the bars, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        c_face: The smallest clear cover, at the side or the face, mm.
        s_bar: Spacing of the bars' centres, mm.
        top_cast: Whether the bar is horizontal, with enough fresh concrete below it to weaken its bond.

    Returns:
        The length, mm.
    """
    c_b: Length = minimum(c_face + d_b / 2, s_bar / 2)  # Cover or half spacing, to the bar's centre
    psi_t: Number = where(top_cast, 1.3, 1.0)  # Casting position
    psi_s: Number = where(d_b <= 19.1, 0.8, 1.0)  # Bar size
    psi_g: Number = where(f_y <= 420, 1.0, where(f_y <= 552, 1.15, 1.3))  # Grade
    return maximum(d_b * f_y * psi_t * psi_s * psi_g / (1.1 * minimum(fc**0.5, 8.3) * minimum(c_b / d_b, 2.5)), 300)


def _side_factor(c_side: Length, d_b: Length) -> Number:
    """Side cover."""
    return where((c_side >= 6 * d_b) & (d_b <= 36), 1.0, 1.25)


def _spacing_factor(s_bar: Length, d_b: Length) -> Number:
    """Spacing, with no credit for ties."""
    return where((s_bar >= 6 * d_b) & (d_b <= 36), 1.0, 1.6)


def _concrete_factor(fc: Stress) -> Number:
    """Concrete strength."""
    return minimum(fc / 105 + 0.6, 1.0)


@clause("25.4.3.1", TWO)
def hook_length(f_y: Stress, fc: Stress, d_b: Length, c_side: Length, s_bar: Length) -> Length:
    """Development length of a standard hook, to the outside of the bend.

    Args:
        f_y: Yield strength of the bars, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        c_side: Clear side cover, mm.
        s_bar: Spacing of the bars' centres, mm.

    Returns:
        The length, mm.
    """
    psi_r: Number = _spacing_factor(s_bar, d_b)
    psi_o: Number = _side_factor(c_side, d_b)
    psi_c: Number = _concrete_factor(fc)
    return maximum(f_y * psi_r * psi_o * psi_c * d_b**1.5 / (23 * minimum(fc**0.5, 8.3)), maximum(8 * d_b, 150))


@clause("25.4.4.2", ONE)
def head_length(f_y: Stress, fc: Stress, d_b: Length, c_side: Length, s_bar: Length) -> Length:
    """Development length of a headed bar.

    Args:
        f_y: Yield strength of the bars, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        c_side: Clear side cover, mm.
        s_bar: Spacing of the bars' centres, mm.

    Returns:
        The length, mm.
    """
    psi_p: Number = _spacing_factor(s_bar, d_b)
    psi_o: Number = _side_factor(c_side, d_b)
    psi_c: Number = _concrete_factor(fc)
    return maximum(f_y * psi_p * psi_o * psi_c * d_b**1.5 / (31 * minimum(fc**0.5, 8.3)), maximum(8 * d_b, 150))


@clause("25.4.4.1", ONE)
def maximum_headed_bar() -> Length:
    """Largest bar on which a head counts."""
    return HEADED_BAR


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


@clause("25.2.1", UNCONFIRMED)
def clear_spacing(d_b: Length) -> Length:
    """Minimum clear spacing of bars in a layer.

    Args:
        d_b: Bar diameter, mm.

    Returns:
        The spacing, mm.
    """
    return maximum(d_b, GAP)
