"""The formulas of plain statics and geometry that the checks share."""

from stm.base.maths import Angle, Area, Force, Length, Number, Stress, cos, sin
from stm.base.steps import formula
from stm.codes.citation import STATICS, Citation

EQUILIBRIUM = Citation("equilibrium", STATICS)


@formula
def bar_force(f_tie: Stress, A_s: Area) -> Force:
    """Resistance.

    Args:
        f_tie: The bars' stress limit, MPa.
        A_s: Their area, mm².

    Returns:
        The tie's resistance, N.
    """
    return f_tie * A_s


@formula
def band_area(A_v: Area, s: Length, l_band: Length) -> Area:
    """Stirrups within the band.

    Args:
        A_v: The area of all the legs of one stirrup, mm².
        s: The stirrups' spacing, mm.
        l_band: The band's length along the member, mm.

    Returns:
        The area of the vertical tie, mm².
    """
    return A_v * l_band / s


@formula
def concrete_force(f_ce: Stress, t: Length, w: Length) -> Force:
    """Resistance.

    Args:
        f_ce: The concrete's stress limit, MPa.
        t, w: The face's thickness across the member and its width in the plane, mm.

    Returns:
        The resistance of a strut or of a node's face, N.
    """
    return f_ce * t * w


@formula
def reinforced_force(f_ce: Stress, t: Length, w: Length, f_sc: Stress, A_sc: Area) -> Force:
    """Resistance, with the compression bars.

    Args:
        f_ce: The concrete's stress limit, MPa.
        t, w: The face's thickness across the member and its width in the plane, mm.
        f_sc: The stress that the compression bars add, MPa.
        A_sc: Their area, mm².

    Returns:
        The resistance of the concrete and the bars together, N.
    """
    return f_ce * t * w + f_sc * A_sc


@formula
def crossing_force(rho_v: Number, f_v: Stress, rho_h: Number, f_h: Stress, b: Length, H: Length, theta: Angle) -> Force:
    """Resistance of the web bars across the strut.

    Args:
        rho_v, rho_h: The vertical and horizontal web reinforcement ratios.
        f_v, f_h: Those bars' stress limits, MPa.
        b: The member's width, mm.
        H: The strut's length, mm.
        theta: Its angle to the horizontal, radians.

    Returns:
        The resistance at right angles to the strut, N.
    """
    return (rho_v * f_v * cos(theta) ** 2 + rho_h * f_h * sin(theta) ** 2) * b * H
