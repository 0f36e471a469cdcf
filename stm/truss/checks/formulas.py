"""The formulas of plain statics and geometry that the checks share."""

from stm.base.maths import Angle, Area, Force, Length, Number, Stress, cos, sin, tan
from stm.base.steps import formula


@formula
def bar_force(f_tie: Stress, A_s: Area) -> Force:
    """Resistance."""
    return f_tie * A_s


@formula
def band_area(A_v: Area, s: Length, l_band: Length) -> Area:
    """Stirrups within the band."""
    return A_v * l_band / s


@formula
def concrete_force(f_ce: Stress, t: Length, w: Length) -> Force:
    """Resistance."""
    return f_ce * t * w


@formula
def reinforced_force(f_ce: Stress, t: Length, w: Length, f_sc: Stress, A_sc: Area) -> Force:
    """Resistance, with the compression bars."""
    return f_ce * t * w + f_sc * A_sc


@formula
def face_width(l_b: Length, h_n: Length, theta: Angle) -> Length:
    """Width across the strut, from the node's length and depth."""
    return l_b * sin(theta) + h_n * cos(theta)


@formula
def shared_width(w_face: Length, F: Force, F_all: Force) -> Length:
    """This strut's share of the face, beside the others that meet it."""
    return w_face * F / F_all


@formula
def crossing_force(rho_v: Number, f_v: Stress, rho_h: Number, f_h: Stress, b: Length, H: Length, theta: Angle) -> Force:
    """Resistance of the web bars across the strut."""
    return (rho_v * f_v * cos(theta) ** 2 + rho_h * f_h * sin(theta) ** 2) * b * H


@formula
def available_length(l_b: Length, h_n: Length, theta: Angle, l_end: Length, cover: Length) -> Length:
    """Length available, from where the tie leaves the extended node."""
    return l_b / 2 + h_n / (2 * tan(theta)) + l_end - cover


@formula
def length_from_plate(l_b: Length, l_end: Length, cover: Length) -> Length:
    """Length available, from the plate's inner edge."""
    return l_b / 2 + l_end - cover
