"""The constants of ACI 318-19 that have a unit. Its SI and inch-pound editions round them separately."""

from typing import NamedTuple

from stm.base.dimensions import inch_pound
from stm.base.quantities import Sized


class Edition(NamedTuple):
    """One edition's constants, in N, mm and MPa.

    Args:
        is_si: Whether it is the SI edition.
        maximum_shear, cracking_shear: The factors on √fc b d in 9.9.2.1 and 23.4.4.
        size_rate, size_depth: The size factor has the term size_rate d / size_depth.
        web_spacing: The maximum spacing of web bars.
        tie_factor, tie_stress: The factor on √fc for the minimum tension steel, and the floor on their product.
        minimum_fc: Weaker concrete fails.
        grade_60, grade_80: The yield strengths of those grades, which are the SI grades 420 and 550.
        top_of_grade_80: The highest yield strength for which ψ_g is that of grade 80.
        block_start, block_step, block_end: β_1 falls from the first fc, by 0.05 a step, and is 0.65 from the last.
        maximum_root: The cap on √fc in anchorage and in the concrete's shear strength.
        bar_6, bar_8, bar_11: The largest diameters that count as those bar sizes.
        top_cast: A bar with more concrete than this below it has poor bond.
        close_bars: High-strength bars whose centres are closer than this need stirrups.
        bond_numerator, bond_denominator: The factor of a straight bar's development length, as a fraction.
        hook_divisor, head_divisor: The divisors in the development lengths of a hook and of a head.
        concrete_divisor: The divisor of fc in ψ_c.
        compression_root, compression_yield: The factors on f_y/√fc and on f_y for a bar in compression.
        minimum_straight, minimum_hook, minimum_compression: The minimum development lengths.
        thin_cover: Hooks with less cover than this need close ties.
        return_tail: The minimum tail of a 180° hook.
        gap: The minimum clear spacing of bars, and between layers.
        crack_stress, crack_spacing, crack_cap: The reference stress and the two spacings of 24.3.2.
        skin_depth: A deeper beam needs bars on its side faces.
        corbel_base, corbel_cap: The stresses in the limit on a corbel's shear.
        pile_cap_depth: The minimum effective depth of a pile cap.
        embedment: How far bottom bars run into a support.
        concrete_shear, stirrup_shear: The factors on √fc b d for V_c, and for the cap on V_s.
        high_shear: The factor on √fc b d above which the stirrups' maximum spacing is halved.
        leg_spacing: The cap on the spacing of a stirrup's legs.
    """

    is_si: bool
    maximum_shear: float
    cracking_shear: float
    size_rate: float
    size_depth: float
    web_spacing: float
    tie_factor: float
    tie_stress: float
    minimum_fc: float
    grade_60: float
    grade_80: float
    top_of_grade_80: float
    block_start: float
    block_step: float
    block_end: float
    maximum_root: float
    bar_6: float
    bar_8: float
    bar_11: float
    top_cast: float
    close_bars: float
    bond_numerator: float
    bond_denominator: float
    hook_divisor: float
    head_divisor: float
    concrete_divisor: float
    compression_root: float
    compression_yield: float
    minimum_straight: float
    minimum_hook: float
    minimum_compression: float
    thin_cover: float
    return_tail: float
    gap: float
    crack_stress: float
    crack_spacing: float
    crack_cap: float
    skin_depth: float
    corbel_base: float
    corbel_cap: float
    pile_cap_depth: float
    embedment: float
    concrete_shear: float
    stirrup_shear: float
    high_shear: float
    leg_spacing: float


SI = Edition(
    is_si=True,
    maximum_shear=0.83,
    cracking_shear=0.42,
    size_rate=0.004,
    size_depth=1,
    web_spacing=Sized.of(300, "length"),
    tie_factor=0.25,
    tie_stress=1.4,
    minimum_fc=17,
    grade_60=Sized.of(420, "stress"),
    grade_80=Sized.of(550, "stress"),
    top_of_grade_80=552,
    block_start=28,
    block_step=7,
    block_end=55,
    maximum_root=8.3,
    bar_6=19.1,
    bar_8=26,
    bar_11=Sized.of(36, "length"),
    top_cast=Sized.of(300, "length"),
    close_bars=Sized.of(150, "length"),
    bond_numerator=1,
    bond_denominator=1.1,
    hook_divisor=23,
    head_divisor=31,
    concrete_divisor=105,
    compression_root=0.24,
    compression_yield=0.043,
    minimum_straight=300,
    minimum_hook=150,
    minimum_compression=200,
    thin_cover=Sized.of(65, "length"),
    return_tail=Sized.of(65, "length"),
    gap=Sized.of(25, "length"),
    crack_stress=Sized.of(280, "stress"),
    crack_spacing=Sized.of(380, "length"),
    crack_cap=Sized.of(300, "length"),
    skin_depth=Sized.of(900, "length"),
    corbel_base=Sized.of(3.3, "stress"),
    corbel_cap=Sized.of(11, "stress"),
    pile_cap_depth=Sized.of(300, "length"),
    embedment=Sized.of(150, "length"),
    concrete_shear=0.17,
    stirrup_shear=0.66,
    high_shear=0.5,
    leg_spacing=Sized.of(600, "length"),
)
"""A sheet prints a formula that has one of the bare numbers in N, mm and MPa, whatever its own units."""

INCH_POUND = Edition(
    is_si=False,
    maximum_shear=inch_pound(10, "root stress"),
    cracking_shear=inch_pound(5, "root stress"),
    size_rate=1,
    size_depth=inch_pound(10, "length"),
    web_spacing=inch_pound(12, "length"),
    tie_factor=inch_pound(3, "root stress"),
    tie_stress=inch_pound(200, "stress"),
    minimum_fc=inch_pound(2500, "stress"),
    grade_60=inch_pound(60_000, "stress"),
    grade_80=inch_pound(80_000, "stress"),
    top_of_grade_80=inch_pound(80_000, "stress"),
    block_start=inch_pound(4000, "stress"),
    block_step=inch_pound(1000, "stress"),
    block_end=inch_pound(8000, "stress"),
    maximum_root=inch_pound(100, "root stress"),
    bar_6=inch_pound(0.75, "length"),
    bar_8=inch_pound(1, "length"),
    bar_11=inch_pound(1.41, "length"),
    top_cast=inch_pound(12, "length"),
    close_bars=inch_pound(6, "length"),
    bond_numerator=3,
    bond_denominator=inch_pound(40, "root stress"),
    hook_divisor=inch_pound(55, "root line load"),
    head_divisor=inch_pound(75, "root line load"),
    concrete_divisor=inch_pound(15_000, "stress"),
    compression_root=inch_pound(0.02, "per root stress"),
    compression_yield=inch_pound(0.0003, "per stress"),
    minimum_straight=inch_pound(12, "length"),
    minimum_hook=inch_pound(6, "length"),
    minimum_compression=inch_pound(8, "length"),
    thin_cover=inch_pound(2.5, "length"),
    return_tail=inch_pound(2.5, "length"),
    gap=inch_pound(1, "length"),
    crack_stress=inch_pound(40_000, "stress"),
    crack_spacing=inch_pound(15, "length"),
    crack_cap=inch_pound(12, "length"),
    skin_depth=inch_pound(36, "length"),
    corbel_base=inch_pound(480, "stress"),
    corbel_cap=inch_pound(1600, "stress"),
    pile_cap_depth=inch_pound(12, "length"),
    embedment=inch_pound(6, "length"),
    concrete_shear=inch_pound(2, "root stress"),
    stirrup_shear=inch_pound(8, "root stress"),
    high_shear=inch_pound(6, "root stress"),
    leg_spacing=inch_pound(24, "length"),
)
