"""Researchers' shear formulas for FRP beams without web bars."""

from collections.abc import Iterator

from stm.base.maths import Num, Values, clip, maximum, minimum, where
from stm.base.notices import Notice
from stm.beam import E_STEEL, Beam
from stm.models.model import RECONSTRUCTED, REPRODUCED, Limit, Step
from stm.models.sectional.common import (
    BYWALSKI,
    BYWALSKI_TESTS,
    CRACKED,
    GAO,
    GAO_TESTS,
    NADERPOUR,
    SLENDER,
    SUN,
    cracked,
    sectional,
    steel_equivalent,
    strength,
)
from stm.models.sectional.guides import CSA_FACTORS, GB_TENSION, csa_factors, gb_concrete
from stm.result import Result
from stm.solver import fixed_point

AGGREGATE = 20.0
"""Assumed aggregate size, mm."""


def _steel_beam(beam: Beam) -> Num:
    """sqrt(fc) b d / 6, the strength of a steel beam that several proposals scale, N."""
    return beam.fc**0.5 * beam.b * beam.d / 6


def _eurocode_size(d: Num) -> Num:
    return minimum(1 + (200 / d) ** 0.5, 2.0)


_EUROCODE_SIZE = Step("k", "number", "min(1 + sqrt(200 / d), 2)", "Size factor")


@sectional(
    "tottori",
    "Tottori and Wakui",
    BYWALSKI,
    "Eq. 1",
    strength("0.2 * (100 * rho * fc * E / 200000)**(1/3) * (1000 / d)**(1/4) * (0.75 + 1.4 * d / a) * b * d"),
    reading="Naderpour drops fc from the cube root.",
)
def tottori(beam: Beam) -> Values:
    v_c = 0.2 * (100 * steel_equivalent(beam) * beam.fc) ** (1 / 3) * (1000 / beam.d) ** 0.25
    return {"V_n": v_c * (0.75 + 1.4 / beam.a_d) * beam.b * beam.d}


@sectional(
    "michaluk",
    "Michaluk et al.",
    NADERPOUR,
    "Table 1",
    strength("E / 200000 * sqrt(fc) * b * d / 6"),
    needs="fc E",
    limits=SLENDER,
)
def michaluk(beam: Beam) -> Values:
    return {"V_n": beam.E / E_STEEL * _steel_beam(beam)}


@sectional(
    "deitz",
    "Deitz et al.",
    NADERPOUR,
    "Table 1",
    strength("3 * E / 200000 * sqrt(fc) * b * d / 6"),
    needs="fc E",
    limits=SLENDER,
)
def deitz(beam: Beam) -> Values:
    return {"V_n": 3 * beam.E / E_STEEL * _steel_beam(beam)}


@sectional(
    "tureyen",
    "Tureyen and Frosch",
    NADERPOUR,
    "Table 1",
    *CRACKED,
    strength("5 / 12 * k * sqrt(fc) * b * d"),
    needs="fc rho E",
    limits=SLENDER,
)
def tureyen(beam: Beam) -> Values:
    n, k = cracked(beam)
    return {"n": n, "k": k, "V_n": 5 / 12 * k * beam.fc**0.5 * beam.b * beam.d}


@sectional(
    "el-sayed",
    "El-Sayed et al.",
    BYWALSKI,
    "Eq. 5",
    Step("beta_1", "number", "clip(0.85 - 0.05 * (fc - 28) / 7, 0.65, 0.85)", "Stress block factor"),
    strength("min((rho * E / (90 * beta_1 * fc))**(1/3), 1) * sqrt(fc) * b * d / 6"),
    needs="fc rho E",
    limits=SLENDER,
    reading="β_1, where Naderpour prints φ_c.",
)
def el_sayed(beam: Beam) -> Values:
    beta_1 = clip(0.85 - 0.05 * (beam.fc - 28) / 7, 0.65, 0.85)
    share = minimum((beam.rho * beam.E / (90 * beta_1 * beam.fc)) ** (1 / 3), 1.0)
    return {"beta_1": beta_1, "V_n": share * _steel_beam(beam)}


@sectional(
    "kara",
    "Kara",
    BYWALSKI,
    "Eq. 12",
    strength("0.997 * (6.837 * (d / a)**(1/3) * fc * rho * E / 200000)**(1/3) * b * d"),
    evidence=REPRODUCED,
    limits=(*SLENDER, *BYWALSKI_TESTS[1:]),
)
def kara(beam: Beam) -> Values:
    v_c = 0.997 * (6.837 * beam.a_d ** (-1 / 3) * beam.fc * steel_equivalent(beam)) ** (1 / 3)
    return {"V_n": v_c * beam.b * beam.d}


def _hoult_strength(V: Num, strain_per_newton: Num, scale: Num) -> Num:
    return 0.3 / (0.5 + (1000 * abs(V) * strain_per_newton + 0.15) ** 0.7) * scale


def _hoult_notices(result: Result) -> Iterator[Notice]:
    text = "aggregate is not given: taken as {0:length}."
    yield Notice("assumed", result.beam.aggregate is None, text, (AGGREGATE,))


@sectional(
    "hoult",
    "Hoult et al.",
    BYWALSKI,
    "Eq. 9",
    Step("aggregate", "length", "", "Aggregate size; 20 mm unless given"),
    Step("a_g", "length", "aggregate * clip((70 - fc) / 10, 0, 1)", "Effective aggregate size"),
    Step("s_ze", "length", "max(31.5 * d / (16 + a_g), 0.77 * d)", "Crack spacing"),
    Step("d_v", "length", "0.9 * d", "Shear depth"),
    Step("epsilon_x", "number", "V_n * (max(a - d_v, d_v) / d_v + 1) / (2 * E * area)", "Mid-depth strain at V_n"),
    Step("beta", "number", "0.3 / (0.5 + (1000 * epsilon_x + 0.15)**0.7) * 1300 / (1000 + s_ze)", "Concrete factor"),
    strength("beta * sqrt(fc) * b * d_v"),
    evidence=RECONSTRUCTED,
    limits=(*SLENDER, *BYWALSKI_TESTS[1:]),
    warn=_hoult_notices,
    reading="Implicit in V. The moment is taken d_v from the load, and is at least V d_v.",
)
def hoult(beam: Beam) -> Values:
    aggregate = AGGREGATE if beam.aggregate is None else beam.aggregate
    a_g = aggregate * clip((70 - beam.fc) / 10, 0.0, 1.0)
    s_ze = maximum(31.5 / (16 + a_g), 0.77) * beam.d
    d_v = 0.9 * beam.d
    strain_per_newton = (maximum(beam.a - d_v, d_v) / d_v + 1) / (2 * beam.E * beam.area)
    base = beam.fc**0.5 * beam.b * d_v
    scale = base * 1300 / (1000 + s_ze)
    V_n = fixed_point(_hoult_strength, 0.5 * scale, (strain_per_newton, scale))
    sizes = {"aggregate": aggregate, "a_g": a_g, "s_ze": s_ze, "d_v": d_v}
    return sizes | {"epsilon_x": V_n * strain_per_newton, "beta": V_n / base, "V_n": V_n}


@sectional(
    "thomas",
    "Thomas and Ramadass",
    BYWALSKI,
    "Eq. 19",
    Step("beta", "number", "fc / (45.55 * 100 * rho * E / 200000)", "Reinforcement index"),
    Step("tau", "stress", "0.85 * sqrt(fc) * (sqrt(1 + 5 * beta) - 1) / (6 * beta)", "Shear stress"),
    Step("k_1", "number", "max(2.2 * d / a + 0.12, 1)", "Arch factor"),
    Step("k_2", "number", "min(750 / (450 + d), 1)", "Size factor"),
    strength("k_1 * k_2 * tau * b * d"),
    evidence=RECONSTRUCTED,
    reading="The root is sqrt(1 + 5β) - 1, and p_t is in per cent.",
)
def thomas(beam: Beam) -> Values:
    beta = beam.fc / (45.55 * 100 * steel_equivalent(beam))
    tau = 0.85 * beam.fc**0.5 * ((1 + 5 * beta) ** 0.5 - 1) / (6 * beta)
    k_1, k_2 = maximum(2.2 / beam.a_d + 0.12, 1.0), minimum(750 / (450 + beam.d), 1.0)
    return {"beta": beta, "tau": tau, "k_1": k_1, "k_2": k_2, "V_n": k_1 * k_2 * tau * beam.b * beam.d}


@sectional(
    "hamid",
    "Hamid et al.",
    BYWALSKI,
    "Eq. 20",
    strength("sqrt(fc) * (0.00203 * (rho * E * fc)**(1/3) + 0.153 * d / a) * b * d"),
    evidence=RECONSTRUCTED,
    reading="The leading factor is sqrt(fc). With fc, as printed, the slender tests' mean ratio is 0.21.",
)
def hamid(beam: Beam) -> Values:
    share = 0.00203 * (beam.rho * beam.E * beam.fc) ** (1 / 3) + 0.153 / beam.a_d
    return {"V_n": share * beam.fc**0.5 * beam.b * beam.d}


@sectional(
    "valivonis",
    "Valivonis et al.",
    BYWALSKI,
    "Eq. 18",
    Step("phi_f", "number", "0.4 * (E / 200000)**rho", "Stiffness factor"),
    Step("f_ct", "stress", "0.3 * fc**(2/3)", "Tensile strength"),
    strength("2 * phi_f * f_ct * b * d**2 / min(a, 3.33 * d)"),
    evidence=RECONSTRUCTED,
    reading="f_ct = 0.3 fc^(2/3), and the exponent is rho as a fraction. The shear span counts up to 3.33 d, "
    "so the printed floor of 0.45 never governs.",
)
def valivonis(beam: Beam) -> Values:
    phi_f, f_ct = 0.4 * (beam.E / E_STEEL) ** beam.rho, 0.3 * beam.fc ** (2 / 3)
    return {"phi_f": phi_f, "f_ct": f_ct, "V_n": 2 / minimum(beam.a_d, 3.33) * phi_f * f_ct * beam.b * beam.d}


@sectional(
    "wegian", "Wegian and Abdalla", BYWALSKI, "Eq. 6", strength("2 * (fc * rho * E / 200000 * d / a)**(1/3) * b * d")
)
def wegian(beam: Beam) -> Values:
    return {"V_n": 2 * (beam.fc * steel_equivalent(beam) / beam.a_d) ** (1 / 3) * beam.b * beam.d}


_ARCH = Step("k_a", "number", "max(2.5 * d / a, 1)", "Arch factor")


@sectional(
    "nehdi",
    "Nehdi et al.",
    BYWALSKI,
    "Eq. 8",
    _ARCH,
    strength("2.1 * (fc * rho * E / 200000 * d / a)**0.3 * k_a * b * d"),
)
def nehdi(beam: Beam) -> Values:
    k_a = maximum(2.5 / beam.a_d, 1.0)
    return {"k_a": k_a, "V_n": 2.1 * (beam.fc * steel_equivalent(beam) / beam.a_d) ** 0.3 * k_a * beam.b * beam.d}


@sectional(
    "razaqpur",
    "Razaqpur and Spadea",
    BYWALSKI,
    "Eq. 10",
    _ARCH,
    strength("0.045 * sqrt(d / a) * k_a * (1 + (rho * E)**(1/3)) * fc**(1/3) * b * d"),
)
def razaqpur(beam: Beam) -> Values:
    k_a, k_r = maximum(2.5 / beam.a_d, 1.0), 1 + (beam.rho * beam.E) ** (1 / 3)
    return {"k_a": k_a, "V_n": 0.045 * beam.a_d**-0.5 * k_a * k_r * beam.fc ** (1 / 3) * beam.b * beam.d}


@sectional(
    "alam",
    "Alam",
    BYWALSKI,
    "Eq. 11",
    strength("clip(0.2 * (d / a)**(2/3) * (rho * E / d)**(1/3), 0.1 * d / a, 0.2) * sqrt(fc) * b * d"),
)
def alam(beam: Beam) -> Values:
    share = 0.2 * beam.a_d ** (-2 / 3) * (beam.rho * beam.E / beam.d) ** (1 / 3)
    return {"V_n": clip(share, 0.1 / beam.a_d, 0.2) * beam.fc**0.5 * beam.b * beam.d}


@sectional(
    "kurth",
    "Kurth",
    BYWALSKI,
    "Eq. 14",
    Step("beta", "number", "max(3 * d / a, 1)", "Arch factor"),
    _EUROCODE_SIZE,
    strength("beta / 313 * k * (100 * rho * E * fc)**(1/3) * b * d"),
)
def kurth(beam: Beam) -> Values:
    beta, k = maximum(3 / beam.a_d, 1.0), _eurocode_size(beam.d)
    v_c = beta / 313 * k * (100 * beam.rho * beam.E * beam.fc) ** (1 / 3)
    return {"beta": beta, "k": k, "V_n": v_c * beam.b * beam.d}


@sectional(
    "jang",
    "Jang and Kim",
    BYWALSKI,
    "Eq. 15",
    Step("beta_f", "number", "0.716 + 0.466 * E / 200000 - 0.095 * a / d + 32.101 * rho", "FRP factor"),
    strength("beta_f * sqrt(fc) * b * d / 6"),
)
def jang(beam: Beam) -> Values:
    beta_f = 0.716 + 0.466 * beam.E / E_STEEL - 0.095 * beam.a_d + 32.101 * beam.rho
    return {"beta_f": beta_f, "V_n": beta_f * _steel_beam(beam)}


@sectional(
    "lignola",
    "Lignola et al.",
    BYWALSKI,
    "Eq. 16",
    _EUROCODE_SIZE,
    strength("1.65 * (E / 200000)**0.6 * 0.18 * k * (100 * rho * fc)**(1/3) * b * d"),
    needs="fc rho E",
    limits=SLENDER,
)
def lignola(beam: Beam) -> Values:
    k = _eurocode_size(beam.d)
    v_c = 1.65 * (beam.E / E_STEEL) ** 0.6 * 0.18 * k * (100 * beam.rho * beam.fc) ** (1 / 3)
    return {"k": k, "V_n": v_c * beam.b * beam.d}


@sectional(
    "gao-zhang",
    "Gao and Zhang",
    GAO,
    "Table 1",
    *CRACKED,
    Step("k_d", "number", "max(1.25 - d / 1000, 0.65)", "Size factor"),
    Step(
        "k_fad",
        "number",
        "(1 - a / d) / (2 + a / d) + 2 * k * a / d if a / d <= 1 else k / (a / d - 0.5) if a / d <= 3"
        " else min(0.4, 2.4 * d / a) * k",
        "Shear span factor",
    ),
    strength("k_fad * k_d * fc**(2/3) * b * d"),
    evidence=RECONSTRUCTED,
    limits=GAO_TESTS,
    reading="With λ = a/d, the first two branches are (1 - λ)/(2 + λ) + 2kλ and k/(λ - 0.5); all four then join.",
)
def gao_zhang(beam: Beam) -> Values:
    (n, k), ratio = cracked(beam), beam.a_d
    k_d = maximum(1.25 - beam.d / 1000, 0.65)
    longer = where(ratio <= 3, k / (maximum(ratio, 1.0) - 0.5), minimum(0.4, 2.4 / ratio) * k)
    k_fad = where(ratio <= 1, (1 - ratio) / (2 + ratio) + 2 * k * ratio, longer)
    return {"n": n, "k": k, "k_d": k_d, "k_fad": k_fad, "V_n": k_fad * k_d * beam.fc ** (2 / 3) * beam.b * beam.d}


def _gao_notices(result: Result) -> Iterator[Notice]:
    text = "span is not given: taken as 2 a = {0:length}."
    yield Notice("assumed", result.beam.span is None, text, (result.values["span"],))


@sectional(
    "gao",
    "Gao et al.",
    GAO,
    "Eq. 8 to 10",
    Step("span", "length", "", "Span; 2 a unless given"),
    Step("k_l", "number", "(span / d + 9)**-0.11", "Span factor"),
    *CSA_FACTORS,
    strength("max(0.07 * k_l * k_m * k_r * k_a * k_s * fc**(1/3), 0.11 * sqrt(fc)) * b * d"),
    limits=GAO_TESTS,
    warn=_gao_notices,
    reading="A missing span is taken as 2a, with a warning.",
)
def gao(beam: Beam) -> Values:
    span = 2 * beam.a if beam.span is None else beam.span
    k_l = (span / beam.d + 9) ** -0.11
    k_m, k_r, k_a, k_s = csa_factors(beam)
    v_c = maximum(0.07 * k_l * k_m * k_r * k_a * k_s * beam.fc ** (1 / 3), 0.11 * beam.fc**0.5)
    return {"span": span, "k_l": k_l, "k_m": k_m, "k_r": k_r, "k_a": k_a, "k_s": k_s, "V_n": v_c * beam.b * beam.d}


@sectional(
    "bywalski",
    "Bywalski et al.",
    BYWALSKI,
    "Eq. 21",
    Step("k", "number", "min(1 + (200 / d)**(1/3), 2)", "Size factor"),
    Step("k_a", "number", "max(2.7 * d / a, 1)", "Arch factor"),
    strength("0.028 * sqrt(d / a) * k_a * (rho * E)**(1/3) * k * fc**(1/3) * b * d"),
)
def bywalski(beam: Beam) -> Values:
    k, k_a = minimum(1 + (200 / beam.d) ** (1 / 3), 2.0), maximum(2.7 / beam.a_d, 1.0)
    v_c = 0.028 * beam.a_d**-0.5 * k_a * k * (beam.rho * beam.E * beam.fc) ** (1 / 3)
    return {"k": k, "k_a": k_a, "V_n": v_c * beam.b * beam.d}


@sectional(
    "sun",
    "Sun, for recycled-aggregate concrete",
    SUN,
    "Eq. 9",
    *CRACKED,
    GB_TENSION,
    strength("0.86 * f_t * b * k * d * 5.12 * d / a"),
    limits=(Limit("a_d", 1.1, 3.3), Limit("h", 300, 400), Limit("fc", 33.4, 50.2), Limit("rho", 0.0077, 0.0242)),
    reading="Fitted to beams of recycled-aggregate concrete. f_t = 0.623 sqrt(fc) unless given.",
)
def sun(beam: Beam) -> Values:
    concrete = gb_concrete(beam)
    return concrete | {"V_n": concrete["V_c"] * 5.12 / beam.a_d}
