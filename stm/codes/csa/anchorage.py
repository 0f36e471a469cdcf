"""CSA A23.3 and S806 on the anchorage and the spacing of bars."""

from stm.base.maths import (
    Area,
    Flag,
    Length,
    Number,
    Stress,
    maximum,
    minimum,
    where,
)
from stm.base.quantities import Sized
from stm.codes.citation import ONE, TWO, UNCONFIRMED, clause
from stm.codes.code import HookRules

GAP = Sized.of(30, "length")
RETURN_TAIL = Sized.of(60, "length")
TOP_CAST = Sized.of(300, "length")


@clause("A23.3 12.2.3", TWO)
def straight_length(f_y: Stress, fc: Stress, d_b: Length, top_cast: Flag, reinforced: Flag) -> Length:
    """Development length of a straight bar, with no credit for excess steel.

    Args:
        f_y: Yield strength of the bars, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        top_cast: Whether the bar is horizontal, with enough fresh concrete below it to weaken its bond.
        reinforced: Whether the member has the code's web reinforcement.

    Returns:
        The length, mm.
    """
    k: Number = where(reinforced, 0.45, 0.6)  # 0.45 with minimum stirrups
    k_top: Number = where(top_cast, 1.3, 1.0)  # Casting position, k_1
    k_size: Number = where(d_b <= 20, 0.8, 1.0)  # Bar size, k_4
    return maximum(k * k_top * k_size * f_y * d_b / minimum(fc**0.5, 8.0), 300)


@clause("A23.3 12.5", TWO)
def hook_length(f_y: Stress, fc: Stress, d_b: Length) -> Length:
    """Development length of a standard hook, with no credit for cover or ties.

    Args:
        f_y: Yield strength of the bars, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.

    Returns:
        The length, mm.
    """
    return maximum(100 * d_b * f_y / (400 * minimum(fc**0.5, 8.0)), maximum(8 * d_b, 150))


@clause("A23.1 6.6.5.2", ONE)
def clear_spacing(d_b: Length, d_g: Length) -> Length:
    """Minimum clear spacing of bars, in a layer and between layers.

    Args:
        d_b: Bar diameter, mm.
        d_g: Size of the largest aggregate, mm.

    Returns:
        The length, mm.
    """
    return maximum(1.4 * maximum(d_b, d_g), GAP)


@clause("S806 9.3", UNCONFIRMED)
def frp_length(
    f_s: Stress, fc: Stress, d_b: Length, A_b: Area, c_face: Length, s_bar: Length, top_cast: Flag, aramid: Flag,
    k_surface: Number,
) -> Length:  # fmt: skip
    """Length that develops the stress `f_s` in a straight FRP bar, by CSA S806.

    Args:
        f_s: The stress to develop, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        A_b: Area of one bar, mm².
        c_face: The smallest clear cover, at the side or the face, mm.
        s_bar: Spacing of the bars' centres, mm.
        top_cast: Whether the bar is horizontal, with enough fresh concrete below it to weaken its bond.
        aramid: Whether the fibre is aramid, or is not known.
        k_surface: Factor for the bar's surface.

    Returns:
        The length, mm.
    """
    d_cs: Length = minimum(minimum(c_face + d_b / 2, 2 * s_bar / 3), 2.5 * d_b)  # Cover or spacing
    # Position, size, fibre
    k: Number = where(top_cast, 1.3, 1.0) * where(A_b <= 300, 0.8, 1.0) * where(aramid, 1.25, 1.0)
    return maximum(1.15 * k * k_surface * f_s * A_b / (d_cs * minimum(fc**0.5, 5.0)), 300)


@clause("ACI 440.11-22 25.4.2", TWO)
def aci_frp_length(f_s: Stress, fc: Stress, d_b: Length, c_face: Length, s_bar: Length, top_cast: Flag) -> Length:
    """Length that develops the stress `f_s` in a straight FRP bar, by ACI 440.11.

    Args:
        f_s: The stress to develop, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        c_face: The smallest clear cover, at the side or the face, mm.
        s_bar: Spacing of the bars' centres, mm.
        top_cast: Whether the bar is horizontal, with enough fresh concrete below it to weaken its bond.

    Returns:
        The length, mm.
    """
    c_b: Length = minimum(minimum(c_face + d_b / 2, s_bar / 2), 3.5 * d_b)  # Cover or half spacing
    psi_t: Number = where(top_cast, 1.5, 1.0)  # Casting position
    l_0: Length = d_b * (psi_t * f_s / (0.083 * minimum(fc**0.5, 8.3)) - 340) / (13.6 + c_b / d_b)  # Length for bond
    return maximum(l_0, maximum(20 * d_b, 300))


@clause("A23.3 12.2.4", ONE)
def poor_bond(y_below: Length) -> Flag:
    """Whether enough fresh concrete lies below a horizontal bar to weaken its bond.

    Args:
        y_below: Depth of the concrete below the bar, mm.

    Returns:
        Whether it does.
    """
    return y_below > TOP_CAST


@clause("A23.1 6.6.2", UNCONFIRMED)
def tail(d_b: Length) -> Length:
    """Tail of a 90° hook.

    Args:
        d_b: Bar diameter, mm.

    Returns:
        The length, mm.
    """
    return 12 * d_b


@clause("A23.1 6.6.2", UNCONFIRMED)
def return_tail(d_b: Length) -> Length:
    """Tail of a 180° hook.

    Args:
        d_b: Bar diameter, mm.

    Returns:
        The length, mm.
    """
    return maximum(4 * d_b, RETURN_TAIL)


HOOKS = HookRules(tail, return_tail)
