"""Researchers' shear formulas for FRP beams without web bars."""

from collections.abc import Iterator
from typing import NamedTuple

from stm.base.maths import (
    Force,
    Length,
    Modulus,
    Num,
    Number,
    Ratio,
    Stress,
    Values,
    absolute,
    clip,
    maximum,
    minimum,
    or_default,
    where,
)
from stm.base.notices import Notice
from stm.beam import E_STEEL, Beam
from stm.models.model import RECONSTRUCTED, REPRODUCED, Limit
from stm.models.sectional.common import (
    BYWALSKI,
    BYWALSKI_TESTS,
    GAO,
    GAO_TESTS,
    NADERPOUR,
    SLENDER,
    SUN,
    modular_ratio,
    neutral_axis,
    sectional,
    steel_equivalent,
)
from stm.models.sectional.guides import (
    arch_factor,
    depth_factor,
    gb_concrete,
    gb_tension,
    moment_factor,
    stiffness_factor,
)
from stm.result import Result
from stm.solver import fixed_point

AGGREGATE = 20.0
"""Assumed aggregate size, mm."""


def _steel_beam(fc: Stress, b: Length, d: Length) -> Force:
    """The strength of a steel beam, which several proposals scale."""
    return fc**0.5 * b * d / 6


def _eurocode_size(d: Length) -> Number:
    """Size factor."""
    return minimum(1 + (200 / d) ** 0.5, 2.0)


@sectional("tottori", "Tottori and Wakui", BYWALSKI, "Eq. 1", reading="Naderpour drops fc from the cube root.")
def tottori(b: Length, d: Length, a: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    v_c: Stress = 0.2 * (100 * steel_equivalent(rho, E) * fc) ** (1 / 3) * (1000 / d) ** (1 / 4)  # Shear stress
    V_n: Force = v_c * (0.75 + 1.4 * d / a) * b * d
    return locals()


@sectional("michaluk", "Michaluk et al.", NADERPOUR, "Table 1", limits=SLENDER)
def michaluk(b: Length, d: Length, fc: Stress, E: Modulus) -> Values:
    V_n: Force = E / E_STEEL * _steel_beam(fc, b, d)
    return locals()


@sectional("deitz", "Deitz et al.", NADERPOUR, "Table 1", limits=SLENDER)
def deitz(b: Length, d: Length, fc: Stress, E: Modulus) -> Values:
    V_n: Force = 3 * E / E_STEEL * _steel_beam(fc, b, d)
    return locals()


@sectional("tureyen", "Tureyen and Frosch", NADERPOUR, "Table 1", limits=SLENDER)
def tureyen(b: Length, d: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    n: Number = modular_ratio(E, fc)
    k: Number = neutral_axis(rho * n)
    V_n: Force = 5 / 12 * k * fc**0.5 * b * d
    return locals()


@sectional("el-sayed", "El-Sayed et al.", BYWALSKI, "Eq. 5", limits=SLENDER, reading="β_1, where Naderpour prints φ_c.")
def el_sayed(b: Length, d: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    beta_1: Number = clip(0.85 - 0.05 * (fc - 28) / 7, 0.65, 0.85)  # Stress block factor
    V_n: Force = minimum((rho * E / (90 * beta_1 * fc)) ** (1 / 3), 1.0) * _steel_beam(fc, b, d)
    return locals()


@sectional("kara", "Kara", BYWALSKI, "Eq. 12", evidence=REPRODUCED, limits=(*SLENDER, *BYWALSKI_TESTS[1:]))
def kara(b: Length, d: Length, a: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    V_n: Force = 0.997 * (6.837 * (d / a) ** (1 / 3) * fc * steel_equivalent(rho, E)) ** (1 / 3) * b * d
    return locals()


def _hoult_beta(epsilon_x: Number, s_ze: Length) -> Number:
    """Concrete factor."""
    return 0.3 / (0.5 + (1000 * epsilon_x + 0.15) ** 0.7) * 1300 / (1000 + s_ze)


class _HoultTerms(NamedTuple):
    """The quantities that do not depend on the trial shear, named as in `hoult`."""

    K: Num
    s_ze: Num
    V_0: Num


def _hoult_strength(V: Num, terms: _HoultTerms) -> Num:
    """The strength, N, at the mid-depth strain that the trial shear V causes."""
    return _hoult_beta(absolute(V) / terms.K, terms.s_ze) * terms.V_0


def _hoult_notices(result: Result) -> Iterator[Notice]:
    text = "aggregate is not given: taken as {0:length}."
    yield Notice("assumed", result.beam.aggregate is None, text, (AGGREGATE,))


@sectional(
    "hoult",
    "Hoult et al.",
    BYWALSKI,
    "Eq. 9",
    evidence=RECONSTRUCTED,
    limits=(*SLENDER, *BYWALSKI_TESTS[1:]),
    warn=_hoult_notices,
    reading="Implicit in V. The moment is taken d_v from the load, and is at least V d_v.",
)
def hoult(b: Length, d: Length, a: Length, fc: Stress, rho: Ratio, E: Modulus, beam: Beam) -> Values:
    aggregate: Length = or_default(beam.aggregate, AGGREGATE)  # Aggregate size; 20 mm unless given
    a_g: Length = aggregate * clip((70 - fc) / 10, 0.0, 1.0)  # Effective aggregate size
    s_ze: Length = maximum(31.5 / (16 + a_g), 0.77) * d  # Crack spacing
    d_v: Length = 0.9 * d  # Shear depth
    K: Force = 2 * E * rho * b * d / (maximum(a - d_v, d_v) / d_v + 1)  # Shear for each unit of mid-depth strain
    V_0: Force = fc**0.5 * b * d_v  # Strength at β = 1
    V: Force = fixed_point(_hoult_strength, V_0, _HoultTerms(K, s_ze, V_0))  # The shear at which V_n = V
    epsilon_x: Number = V / K  # Mid-depth strain
    beta: Number = _hoult_beta(epsilon_x, s_ze)
    V_n: Force = beta * V_0
    return locals()


@sectional(
    "thomas",
    "Thomas and Ramadass",
    BYWALSKI,
    "Eq. 19",
    evidence=RECONSTRUCTED,
    reading="The root is sqrt(1 + 5β) - 1, and p_t is in per cent.",
)
def thomas(b: Length, d: Length, a: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    beta: Number = fc / (45.55 * 100 * steel_equivalent(rho, E))  # Reinforcement index
    tau: Stress = 0.85 * fc**0.5 * ((1 + 5 * beta) ** 0.5 - 1) / (6 * beta)  # Shear stress
    k_1: Number = maximum(2.2 * d / a + 0.12, 1.0)  # Arch factor
    k_2: Number = depth_factor(d)
    V_n: Force = k_1 * k_2 * tau * b * d
    return locals()


@sectional(
    "hamid",
    "Hamid et al.",
    BYWALSKI,
    "Eq. 20",
    evidence=RECONSTRUCTED,
    reading="The leading factor is sqrt(fc). With fc, as printed, the slender tests' mean ratio is 0.21.",
)
def hamid(b: Length, d: Length, a: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    V_n: Force = fc**0.5 * (0.00203 * (rho * E * fc) ** (1 / 3) + 0.153 * d / a) * b * d
    return locals()


@sectional(
    "valivonis",
    "Valivonis et al.",
    BYWALSKI,
    "Eq. 18",
    evidence=RECONSTRUCTED,
    reading="f_ct = 0.3 fc^(2/3), and the exponent is rho as a fraction. The shear span counts up to 3.33 d, "
    "so the printed floor of 0.45 never governs.",
)
def valivonis(b: Length, d: Length, a: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    phi_f: Number = 0.4 * (E / E_STEEL) ** rho  # Stiffness factor
    f_ct: Stress = 0.3 * fc ** (2 / 3)  # Tensile strength
    V_n: Force = 2 * phi_f * f_ct * b * d**2 / minimum(a, 3.33 * d)
    return locals()


@sectional("wegian", "Wegian and Abdalla", BYWALSKI, "Eq. 6")
def wegian(b: Length, d: Length, a: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    V_n: Force = 2 * (fc * steel_equivalent(rho, E) * d / a) ** (1 / 3) * b * d
    return locals()


@sectional("nehdi", "Nehdi et al.", BYWALSKI, "Eq. 8")
def nehdi(b: Length, d: Length, a: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    k_a: Number = maximum(2.5 * d / a, 1.0)  # Arch factor
    V_n: Force = 2.1 * (fc * steel_equivalent(rho, E) * d / a) ** 0.3 * k_a * b * d
    return locals()


@sectional("razaqpur", "Razaqpur and Spadea", BYWALSKI, "Eq. 10")
def razaqpur(b: Length, d: Length, a: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    k_a: Number = maximum(2.5 * d / a, 1.0)  # Arch factor
    V_n: Force = 0.045 * (d / a) ** 0.5 * k_a * stiffness_factor(rho, E) * fc ** (1 / 3) * b * d
    return locals()


@sectional("alam", "Alam", BYWALSKI, "Eq. 11")
def alam(b: Length, d: Length, a: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    beta: Number = clip(0.2 * (d / a) ** (2 / 3) * (rho * E / d) ** (1 / 3), 0.1 * d / a, 0.2)  # Concrete factor
    V_n: Force = beta * fc**0.5 * b * d
    return locals()


@sectional("kurth", "Kurth", BYWALSKI, "Eq. 14")
def kurth(b: Length, d: Length, a: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    beta: Number = maximum(3 * d / a, 1.0)  # Arch factor
    k: Number = _eurocode_size(d)
    V_n: Force = beta / 313 * k * (100 * rho * E * fc) ** (1 / 3) * b * d
    return locals()


@sectional("jang", "Jang and Kim", BYWALSKI, "Eq. 15")
def jang(b: Length, d: Length, a: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    beta_f: Number = 0.716 + 0.466 * E / E_STEEL - 0.095 * a / d + 32.101 * rho  # FRP factor
    V_n: Force = beta_f * _steel_beam(fc, b, d)
    return locals()


@sectional("lignola", "Lignola et al.", BYWALSKI, "Eq. 16", limits=SLENDER)
def lignola(b: Length, d: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    k: Number = _eurocode_size(d)
    V_n: Force = 1.65 * (E / E_STEEL) ** 0.6 * 0.18 * k * (100 * rho * fc) ** (1 / 3) * b * d
    return locals()


@sectional(
    "gao-zhang",
    "Gao and Zhang",
    GAO,
    "Table 1",
    evidence=RECONSTRUCTED,
    limits=GAO_TESTS,
    reading="With λ = a/d, the first two branches are (1 - λ)/(2 + λ) + 2kλ and k/(λ - 0.5); all four then join.",
)
def gao_zhang(b: Length, d: Length, a: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    n: Number = modular_ratio(E, fc)
    k: Number = neutral_axis(rho * n)
    k_d: Number = maximum(1.25 - d / 1000, 0.65)  # Size factor
    # Shear span factor over k, for a beyond d
    k_long: Number = where(a <= 3 * d, 1 / (maximum(a / d, 1.0) - 0.5), minimum(0.4, 2.4 * d / a))
    # Shear span factor
    k_fad: Number = where(a <= d, (d - a) / (2 * d + a) + 2 * k * a / d, k * k_long)
    V_n: Force = k_fad * k_d * fc ** (2 / 3) * b * d
    return locals()


def _gao_notices(result: Result) -> Iterator[Notice]:
    text = "span is not given: taken as 2 a = {0:length}."
    yield Notice("assumed", result.beam.span is None, text, (result.values["span"],))


@sectional(
    "gao",
    "Gao et al.",
    GAO,
    "Eq. 8 to 10",
    limits=GAO_TESTS,
    warn=_gao_notices,
    reading="A missing span is taken as 2a, with a warning.",
)
def gao(b: Length, d: Length, a: Length, fc: Stress, rho: Ratio, E: Modulus, beam: Beam) -> Values:
    span: Length = or_default(beam.span, 2 * a)  # Span; 2 a unless given
    k_l: Number = (span / d + 9) ** -0.11  # Span factor
    k_m: Number = moment_factor(a, d)
    k_r: Number = stiffness_factor(rho, E)
    k_a: Number = arch_factor(a, d)
    k_s: Number = depth_factor(d)
    V_n: Force = maximum(0.07 * k_l * k_m * k_r * k_a * k_s * fc ** (1 / 3), 0.11 * fc**0.5) * b * d
    return locals()


@sectional("bywalski", "Bywalski et al.", BYWALSKI, "Eq. 21")
def bywalski(b: Length, d: Length, a: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    k: Number = minimum(1 + (200 / d) ** (1 / 3), 2.0)  # Size factor
    k_a: Number = maximum(2.7 * d / a, 1.0)  # Arch factor
    V_n: Force = 0.028 * (d / a) ** 0.5 * k_a * k * (rho * E * fc) ** (1 / 3) * b * d
    return locals()


@sectional(
    "sun",
    "Sun, for recycled-aggregate concrete",
    SUN,
    "Eq. 9",
    limits=(Limit("a_d", 1.1, 3.3), Limit("h", 300, 400), Limit("fc", 33.4, 50.2), Limit("rho", 0.0077, 0.0242)),
    reading="Fitted to beams of recycled-aggregate concrete. f_t = 0.623 sqrt(fc) unless given.",
)
def sun(b: Length, d: Length, a: Length, fc: Stress, rho: Ratio, E: Modulus, beam: Beam) -> Values:
    n: Number = modular_ratio(E, fc)
    k: Number = neutral_axis(rho * n)
    f_t: Stress = or_default(beam.f_t, gb_tension(fc))  # Tensile strength; 0.623 sqrt(fc) unless given
    V_c: Force = gb_concrete(f_t, b, k, d)
    V_n: Force = V_c * 5.12 * d / a
    return locals()
