"""A cross-section as the codes' rules see it, whether it is a beam's or a member's."""

from typing import NamedTuple

from stm.base.maths import Mask, Num


class Section(NamedTuple):
    """One section, or an array of them.

    Args:
        b, h, d: Width, height and effective depth, mm.
        fc, f_y: The strengths of the concrete and the ties as specified, before any cap, MPa.
        steel, steel_web, carbon_web: Whether the ties are steel, and whether the web bars are steel or carbon FRP.
        rho_v, rho_h: The vertical and the horizontal web bars, over b s.
        spacing_v, spacing_h: Their spacing, mm; NaN where only the ratio is known.
        f_v, f_h: Their strength as specified, MPa.
    """

    b: Num
    h: Num
    d: Num
    fc: Num
    f_y: Num
    steel: Mask
    steel_web: Mask
    carbon_web: Mask
    rho_v: Num
    rho_h: Num
    spacing_v: Num
    spacing_h: Num
    f_v: Num
    f_h: Num
