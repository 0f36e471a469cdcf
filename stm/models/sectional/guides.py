"""The shear formulas of design codes and guides, as the comparison papers print them."""

import math
from collections.abc import Iterator
from functools import partial

from stm.base.maths import (
    Flag,
    Force,
    Length,
    Modulus,
    Number,
    Ratio,
    Stress,
    Values,
    clip,
    maximum,
    minimum,
    negate,
    or_default,
    where,
)
from stm.base.notices import Notice
from stm.base.options import choice_option
from stm.beam import E_STEEL, Beam
from stm.codes.aci import size_factor
from stm.codes.frp import BEND_RATIO, bend_share
from stm.models.model import REPRODUCED, UNCHECKED, Limit, web_defaults
from stm.models.sectional.common import (
    BYWALSKI,
    BYWALSKI_TESTS,
    GAO,
    NADERPOUR,
    SLENDER,
    SUN,
    modular_ratio,
    neutral_axis,
    sectional,
    steel_equivalent,
)
from stm.result import Result


def _bend_strength(bend_ratio: Number, f_v: Stress) -> Stress:
    """Strength at the bend."""
    return minimum(bend_share(bend_ratio), 1.0) * f_v


def _stirrup_notices(uses_bend_ratio: bool, result: Result) -> Iterator[Notice]:
    beam = result.beam
    yield from web_defaults(result, "f_v", "E_v")
    if uses_bend_ratio and beam.bend_ratio is None:
        text = f"bend_ratio is not given: the stirrups' bend radius is taken as {BEND_RATIO:g} diameters."
        yield Notice("assumed", (beam.rho_v > 0) & negate(beam.steel_web), text)
    if "V_f" in result.values:
        text = "The stirrups add {0:force}, more than 0.66 sqrt(fc) b d: the web may crush first."
        V_f = result.values["V_f"]
        yield Notice("range", V_f > 0.66 * or_default(beam.fc, math.nan) ** 0.5 * beam.b * beam.d, text, (V_f,))


@sectional(
    "aci440.1r-15",
    "ACI 440.1R-15",
    f"{BYWALSKI}; {SUN}",
    "Eq. 17; Eq. 5 and 8",
    evidence=REPRODUCED,
    limits=SLENDER,
    stirrups=True,
    warn=partial(_stirrup_notices, True),
    reading="The same as the 2006 edition. Sun's bend term lacks its factor, the bar's strength. "
    "The published values check the concrete term only.",
)
def aci440_1r(b: Length, d: Length, fc: Stress, rho: Ratio, E: Modulus, beam: Beam) -> Values:
    n: Number = modular_ratio(E, fc)
    k: Number = neutral_axis(rho * n)
    V_c: Force = 0.4 * fc**0.5 * b * k * d  # Concrete's share
    steel_web: Flag = beam.steel_web  # 1 for steel stirrups, which count at yield
    bend_ratio: Number = or_default(beam.bend_ratio, BEND_RATIO)  # Stirrup bend radius over diameter; 3 unless given
    f_fb: Stress = _bend_strength(bend_ratio, beam.web("f_v"))
    f_fv: Stress = where(steel_web, beam.web("f_v"), minimum(0.004 * beam.web("E_v"), f_fb))  # Stirrup stress
    V_f: Force = beam.rho_v * f_fv * b * d  # Stirrups' share
    V_n: Force = V_c + V_f
    return locals()


@sectional(
    "aci440.11-22",
    "ACI CODE-440.11-22",
    "secondary sources",
    "concrete term",
    evidence=UNCHECKED,
    limits=SLENDER,
    warn=partial(_stirrup_notices, True),
    reading="Stirrups only lift the size factor. Their minimum is our recollection of the standard.",
)
def aci440_11(b: Length, d: Length, fc: Stress, rho: Ratio, E: Modulus, beam: Beam) -> Values:
    n: Number = modular_ratio(E, fc)
    k: Number = neutral_axis(rho * n)
    steel_web: Flag = beam.steel_web  # 1 for steel stirrups, which count at yield
    bend_ratio: Number = or_default(beam.bend_ratio, BEND_RATIO)  # Stirrup bend radius over diameter; 3 unless given
    f_fb: Stress = _bend_strength(bend_ratio, beam.web("f_v"))
    f_fv: Stress = where(steel_web, beam.web("f_v"), minimum(0.005 * beam.web("E_v"), f_fb))  # Stirrup stress
    # Size factor; 1 with minimum stirrups
    lambda_s: Number = where(beam.rho_v * f_fv >= maximum(0.062 * fc**0.5, 0.35), 1.0, size_factor(d))
    V_n: Force = maximum(0.42 * k, 0.066) * lambda_s * fc**0.5 * b * d
    return locals()


def gb_tension(fc: Stress) -> Stress:
    """Tensile strength of the concrete, for GB 50608.

    Args:
        fc: Concrete cylinder strength, MPa.

    Returns:
        The f_t to use where the beam gives none, MPa.
    """
    return 0.623 * fc**0.5


def gb_concrete(f_t: Stress, b: Length, k: Number, d: Length) -> Force:
    """Concrete's share, by GB 50608.

    Args:
        f_t: Concrete tensile strength, MPa.
        b, d: Width and effective depth, mm.
        k: Neutral axis depth over d.

    Returns:
        The shear that the uncracked compression zone carries, N.
    """
    return 0.86 * f_t * b * k * d


@sectional(
    "gb50608",
    "GB 50608-2020",
    f"{GAO}; {SUN}",
    "Table 1; Eq. 2 to 4",
    limits=SLENDER,
    stirrups=True,
    warn=partial(_stirrup_notices, False),
    reading="f_t = 0.623 sqrt(fc) unless given. Sun's Eq. 3 lacks brackets, and Eq. 4 a comma.",
)
def gb50608(b: Length, d: Length, fc: Stress, rho: Ratio, E: Modulus, beam: Beam) -> Values:
    n: Number = modular_ratio(E, fc)
    k: Number = neutral_axis(rho * n)
    f_t: Stress = or_default(beam.f_t, gb_tension(fc))  # Tensile strength; 0.623 sqrt(fc) unless given
    V_c: Force = gb_concrete(f_t, b, k, d)
    steel_web: Flag = beam.steel_web  # 1 for steel stirrups, which count at yield
    # Stirrup stress
    f_fv: Stress = where(steel_web, beam.web("f_v"), minimum(0.4 * beam.web("f_v"), 0.006 * beam.web("E_v")))
    V_f: Force = beam.rho_v * f_fv * b * d  # Stirrups' share
    V_n: Force = V_c + V_f
    return locals()


@sectional("csa-s806-02", "CSA S806-02", NADERPOUR, "Table 1", limits=SLENDER)
def csa_s806_02(b: Length, d: Length, a: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    # Shear stress
    v_c: Stress = where(
        d <= 300,
        clip(0.035 * (fc * rho * E * minimum(d / a, 1.0)) ** (1 / 3), 0.1 * fc**0.5, 0.2 * fc**0.5),
        maximum(130 / (1000 + d), 0.08) * fc**0.5,
    )
    V_n: Force = v_c * b * d
    return locals()


def moment_factor(a: Length, d: Length) -> Number:
    """Moment factor.

    Args:
        a, d: Shear span and effective depth, mm.

    Returns:
        k_m of CSA S806-12, which is at most 1.
    """
    return minimum((d / a) ** 0.5, 1.0)


def stiffness_factor(rho: Ratio, E: Modulus) -> Number:
    """Stiffness factor.

    Args:
        rho: Tie area over b d, as a fraction.
        E: Tie modulus, MPa.

    Returns:
        k_r of CSA S806-12.
    """
    return 1 + (rho * E) ** (1 / 3)


def arch_factor(a: Length, d: Length) -> Number:
    """Arch factor.

    Args:
        a, d: Shear span and effective depth, mm.

    Returns:
        k_a of CSA S806-12: 1 for a/d of 2.5 or more, rising to 2.5 at a/d = 1.
    """
    return clip(2.5 * d / a, 1.0, 2.5)


def depth_factor(d: Length) -> Number:
    """Size factor.

    Args:
        d: Effective depth, mm.

    Returns:
        k_s of CSA S806-12, which is 1 up to d = 300 mm and less beyond.
    """
    return minimum(750 / (450 + d), 1.0)


def _bounded(v: Stress, fc: Stress) -> Stress:
    return clip(v, 0.11 * fc**0.5, 0.22 * fc**0.5)


@sectional(
    "csa-s806-12",
    "CSA S806-12",
    BYWALSKI,
    "Eq. 13",
    limits=(*BYWALSKI_TESTS[:2], Limit("fc", 20, 60)),
    reading="The cube root of fc, where Gao prints a square root. The papers bound the value after k_a and "
    "k_s, which is the default; the standard probably bounds it before (option `bounds`). "
    "fc over 60 MPa is out of range, and is not capped.",
)
def csa_s806_12(
    b: Length, d: Length, a: Length, fc: Stress, rho: Ratio, E: Modulus, beam: Beam, *, bounds: str = "after"
) -> Values:
    choice_option("bounds", bounds)
    k_m: Number = moment_factor(a, d)
    k_r: Number = stiffness_factor(rho, E)
    k_a: Number = arch_factor(a, d)
    k_s: Number = depth_factor(d)
    # Shear depth: max(0.9 d, 0.72 h), or 0.9 d without h
    d_v: Length = maximum(0.9 * d, 0.72 * or_default(beam.h, 0.0))
    v_0: Stress = 0.05 * k_m * k_r * fc ** (1 / 3)  # Shear stress before arch and size factors
    before: Flag = bool(bounds == "before")  # 1 if the bounds apply before k_a and k_s
    v_c: Stress = _bounded(v_0, fc) * k_a * k_s if before else _bounded(v_0 * k_a * k_s, fc)  # Shear stress
    V_n: Force = v_c * b * d_v
    return locals()


@sectional(
    "jsce-97",
    "JSCE 1997",
    f"{NADERPOUR}; {BYWALSKI}",
    "Table 1; Eq. 2",
    evidence=REPRODUCED,
    limits=SLENDER,
    reading="γ_b = 1 reproduces Naderpour's Table A1.",
)
def jsce(b: Length, d: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    beta_d: Number = minimum((1000 / d) ** (1 / 4), 1.5)  # Size factor
    beta_p: Number = minimum((100 * steel_equivalent(rho, E)) ** (1 / 3), 1.5)  # Stiffness factor
    f_vcd: Stress = minimum(0.2 * fc ** (1 / 3), 0.72)  # Shear strength of the concrete
    V_n: Force = beta_d * beta_p * f_vcd * b * d
    return locals()


@sectional(
    "cnr-dt203",
    "CNR-DT 203/2006",
    f"{GAO}; {BYWALSKI}",
    "Table 1; Eq. 7",
    evidence=REPRODUCED,
    limits=SLENDER,
    reading="f_t = 0.21 fc^(2/3). Naderpour's Table A1 omits the cap on rho, so only rows up to 2 % check it. "
    "The crushing limit of Bywalski's Eq. 7 can never govern without stirrups.",
)
def cnr(b: Length, d: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    k_E: Number = minimum(1.3 * (E / E_STEEL) ** 0.5, 1.0)  # Stiffness factor
    tau: Stress = 0.25 * 0.21 * fc ** (2 / 3)  # Basic shear stress
    k_d: Number = maximum(1.6 - d / 1000, 1.0)  # Size factor
    V_n: Force = k_E * tau * k_d * (1.2 + 40 * minimum(rho, 0.02)) * b * d
    return locals()


@sectional(
    "isis-m03",
    "ISIS-M03-07",
    NADERPOUR,
    "Table 1",
    evidence=REPRODUCED,
    limits=SLENDER,
    reading="For d over 300 mm the 0.1 is a lower bound; it is printed as an upper one.",
)
def isis(b: Length, d: Length, fc: Stress, E: Modulus) -> Values:
    k_s: Number = clip(260 / (1000 + d), 0.1, 0.2)  # Size factor
    V_n: Force = k_s * (fc * E / E_STEEL) ** 0.5 * b * d
    return locals()


@sectional(
    "bise-99",
    "Institution of Structural Engineers 1999",
    NADERPOUR,
    "Table 1",
    limits=SLENDER,
    reading="The slender set's V_test was recovered with this formula, so that set does not check it.",
)
def bise(b: Length, d: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    f_cu: Stress = 1.25 * fc  # Cube strength
    V_n: Force = 0.79 * (100 * steel_equivalent(rho, E) * f_cu / 25) ** (1 / 3) * (400 / d) ** (1 / 4) * b * d
    return locals()
