"""The shear formulas of design codes and guides, as the comparison papers print them."""

from collections.abc import Iterator
from functools import partial

from stm.base.maths import Num, Values, clip, maximum, minimum, negate, where
from stm.base.notices import Notice
from stm.beam import E_STEEL, Beam
from stm.models.model import REPRODUCED, UNCHECKED, Limit, Step, choice_option, web_defaults
from stm.models.sectional.common import (
    BYWALSKI,
    BYWALSKI_TESTS,
    CRACKED,
    GAO,
    NADERPOUR,
    SLENDER,
    SUN,
    cracked,
    sectional,
    steel_equivalent,
    strength,
)
from stm.result import Result

BEND_RATIO = 3.0
"""Assumed bend radius over bar diameter of an FRP stirrup."""

_STIRRUPS = (Step("V_f", "force", "rho_v * f_fv * b * d", "Stirrups' share"), strength("V_c + V_f"))
_STEEL_WEB = Step("steel_web", "number", "", "1 for steel stirrups, which count at yield")
_BEND = (
    _STEEL_WEB,
    Step("bend_ratio", "number", "", "Stirrup bend radius over diameter; 3 unless given"),
    Step("f_fb", "stress", "min(0.05 * bend_ratio + 0.3, 1) * f_v", "Strength at the bend"),
)


def _stirrup_stress(beam: Beam, strain: float) -> Values:
    """ACI 440: an FRP stirrup is held to a strain and to its strength at the bend."""
    ratio = BEND_RATIO if beam.bend_ratio is None else beam.bend_ratio
    f_v = beam.web("f_v")
    f_fb = minimum(0.05 * ratio + 0.3, 1.0) * f_v
    f_fv = where(beam.steel_web, f_v, minimum(strain * beam.web("E_v"), f_fb))
    return {"steel_web": beam.steel_web, "bend_ratio": ratio, "f_fb": f_fb, "f_fv": f_fv}


def _with_stirrups(beam: Beam, V_c: Num, f_fv: Num) -> Values:
    V_f = beam.rho_v * f_fv * beam.b * beam.d
    return {"V_c": V_c, "V_f": V_f, "V_n": V_c + V_f}


def _stirrup_notices(bend: bool, result: Result) -> Iterator[Notice]:
    beam = result.beam
    yield from web_defaults(result, "f_v", "E_v")
    if bend and beam.bend_ratio is None:
        text = f"bend_ratio is not given: the stirrups' bend radius is taken as {BEND_RATIO:g} diameters."
        yield Notice("assumed", (beam.rho_v > 0) & negate(beam.steel_web), text)
    if "V_f" in result.values:
        text = "The stirrups add {0:force}, more than 0.66 sqrt(fc) b d: the web may crush first."
        V_f = result.values["V_f"]
        yield Notice("range", V_f > 0.66 * beam.fc**0.5 * beam.b * beam.d, text, (V_f,))


@sectional(
    "aci440.1r-15",
    "ACI 440.1R-15",
    f"{BYWALSKI}; {SUN}",
    "Eq. 17; Eq. 5 and 8",
    *CRACKED,
    Step("V_c", "force", "0.4 * sqrt(fc) * b * k * d", "Concrete's share"),
    *_BEND,
    Step("f_fv", "stress", "f_v if steel_web else min(0.004 * E_v, f_fb)", "Stirrup stress"),
    *_STIRRUPS,
    needs="fc rho E",
    evidence=REPRODUCED,
    limits=SLENDER,
    stirrups=True,
    warn=partial(_stirrup_notices, True),
    reading="The same as the 2006 edition. Sun's bend term lacks its factor, the bar's strength. "
    "The published values check the concrete term only.",
)
def aci440_1r(beam: Beam) -> Values:
    n, k = cracked(beam)
    stirrup = _stirrup_stress(beam, 0.004)
    V_c = 0.4 * beam.fc**0.5 * beam.b * k * beam.d
    return {"n": n, "k": k} | stirrup | _with_stirrups(beam, V_c, stirrup["f_fv"])


def size_factor(d: Num) -> Num:
    """λ_s of ACI 318-19 and ACI 440.11-22; d in mm."""
    return minimum((2 / (1 + 0.004 * d)) ** 0.5, 1.0)


@sectional(
    "aci440.11-22",
    "ACI CODE-440.11-22",
    "secondary sources",
    "concrete term",
    *CRACKED,
    *_BEND,
    Step("f_fv", "stress", "f_v if steel_web else min(0.005 * E_v, f_fb)", "Stirrup stress"),
    Step(
        "lambda_s",
        "number",
        "1 if rho_v * f_fv >= max(0.062 * sqrt(fc), 0.35) else min(sqrt(2 / (1 + 0.004 * d)), 1)",
        "Size factor; 1 with minimum stirrups",
    ),
    strength("max(0.42 * k, 0.066) * lambda_s * sqrt(fc) * b * d"),
    needs="fc rho E",
    evidence=UNCHECKED,
    limits=SLENDER,
    warn=partial(_stirrup_notices, True),
    reading="Stirrups only lift the size factor. Their minimum is our recollection of the standard.",
)
def aci440_11(beam: Beam) -> Values:
    n, k = cracked(beam)
    stirrup, root = _stirrup_stress(beam, 0.005), beam.fc**0.5
    enough = beam.rho_v * stirrup["f_fv"] >= maximum(0.062 * root, 0.35)
    lambda_s = where(enough, 1.0, size_factor(beam.d))
    V_n = maximum(0.42 * k, 0.066) * lambda_s * root * beam.b * beam.d
    return {"n": n, "k": k, "lambda_s": lambda_s, "V_n": V_n} | stirrup


GB_TENSION = Step("f_t", "stress", "", "Tensile strength; 0.623 sqrt(fc) unless given")


def gb_concrete(beam: Beam) -> Values:
    """The concrete term of GB 50608, on which Sun builds."""
    n, k = cracked(beam)
    f_t = 0.623 * beam.fc**0.5 if beam.f_t is None else beam.f_t
    return {"n": n, "k": k, "f_t": f_t, "V_c": 0.86 * f_t * beam.b * k * beam.d}


@sectional(
    "gb50608",
    "GB 50608-2020",
    f"{GAO}; {SUN}",
    "Table 1; Eq. 2 to 4",
    *CRACKED,
    GB_TENSION,
    Step("V_c", "force", "0.86 * f_t * b * k * d", "Concrete's share"),
    _STEEL_WEB,
    Step("f_fv", "stress", "f_v if steel_web else min(0.4 * f_v, 0.006 * E_v)", "Stirrup stress"),
    *_STIRRUPS,
    needs="fc rho E",
    limits=SLENDER,
    stirrups=True,
    warn=partial(_stirrup_notices, False),
    reading="f_t = 0.623 sqrt(fc) unless given. Sun's Eq. 3 lacks brackets, and Eq. 4 a comma.",
)
def gb50608(beam: Beam) -> Values:
    concrete, f_v = gb_concrete(beam), beam.web("f_v")
    f_fv = where(beam.steel_web, f_v, minimum(0.4 * f_v, 0.006 * beam.web("E_v")))
    return concrete | {"steel_web": beam.steel_web, "f_fv": f_fv} | _with_stirrups(beam, concrete["V_c"], f_fv)


@sectional(
    "csa-s806-02",
    "CSA S806-02",
    NADERPOUR,
    "Table 1",
    Step(
        "v_c",
        "stress",
        "clip(0.035 * (fc * rho * E * min(d / a, 1))**(1/3), 0.1 * sqrt(fc), 0.2 * sqrt(fc)) if d <= 300"
        " else max(130 / (1000 + d), 0.08) * sqrt(fc)",
        "Shear stress",
    ),
    strength("v_c * b * d"),
    limits=SLENDER,
)
def csa_s806_02(beam: Beam) -> Values:
    root = beam.fc**0.5
    shallow = 0.035 * (beam.fc * beam.rho * beam.E * minimum(1 / beam.a_d, 1.0)) ** (1 / 3)
    deep = maximum(130 / (1000 + beam.d), 0.08) * root
    v_c = where(beam.d <= 300, clip(shallow, 0.1 * root, 0.2 * root), deep)
    return {"v_c": v_c, "V_n": v_c * beam.b * beam.d}


CSA_FACTORS = (
    Step("k_m", "number", "min(sqrt(d / a), 1)", "Moment factor"),
    Step("k_r", "number", "1 + (rho * E)**(1/3)", "Stiffness factor"),
    Step("k_a", "number", "clip(2.5 * d / a, 1, 2.5)", "Arch factor"),
    Step("k_s", "number", "min(750 / (450 + d), 1)", "Size factor"),
)


def csa_factors(beam: Beam) -> tuple[Num, Num, Num, Num]:
    """k_m, k_r, k_a and k_s of CSA S806-12, on which Gao builds."""
    return (
        minimum(beam.a_d**-0.5, 1.0),
        1 + (beam.rho * beam.E) ** (1 / 3),
        clip(2.5 / beam.a_d, 1.0, 2.5),
        minimum(750 / (450 + beam.d), 1.0),
    )


@sectional(
    "csa-s806-12",
    "CSA S806-12",
    BYWALSKI,
    "Eq. 13",
    *CSA_FACTORS,
    Step("d_v", "length", "", "Shear depth: max(0.9 d, 0.72 h), or 0.9 d without h"),
    Step("v_0", "stress", "0.05 * k_m * k_r * fc**(1/3)", "Shear stress before arch and size factors"),
    Step("before", "number", "", "1 if the bounds apply before k_a and k_s"),
    Step(
        "v_c",
        "stress",
        "clip(v_0, 0.11 * sqrt(fc), 0.22 * sqrt(fc)) * k_a * k_s if before"
        " else clip(v_0 * k_a * k_s, 0.11 * sqrt(fc), 0.22 * sqrt(fc))",
        "Shear stress",
    ),
    strength("v_c * b * d_v"),
    limits=(*BYWALSKI_TESTS[:2], Limit("fc", 20, 60)),
    options=("bounds",),
    reading="The cube root of fc, where Gao prints a square root. The papers bound the value after k_a and "
    "k_s, which is the default; the standard probably bounds it before (option `bounds`). "
    "fc over 60 MPa is out of range, and is not capped.",
)
def csa_s806_12(beam: Beam, bounds: str = "after") -> Values:
    choice_option("bounds", bounds, ("after", "before"))
    k_m, k_r, k_a, k_s = csa_factors(beam)
    d_v = 0.9 * beam.d if beam.h is None else maximum(0.9 * beam.d, 0.72 * beam.h)
    v_0 = 0.05 * k_m * k_r * beam.fc ** (1 / 3)
    low, high = 0.11 * beam.fc**0.5, 0.22 * beam.fc**0.5
    before = bounds == "before"
    v_c = clip(v_0, low, high) * k_a * k_s if before else clip(v_0 * k_a * k_s, low, high)
    factors = {"k_m": k_m, "k_r": k_r, "k_a": k_a, "k_s": k_s, "before": before}
    return factors | {"d_v": d_v, "v_0": v_0, "v_c": v_c, "V_n": v_c * beam.b * d_v}


@sectional(
    "jsce-97",
    "JSCE 1997",
    f"{NADERPOUR}; {BYWALSKI}",
    "Table 1; Eq. 2",
    Step("beta_d", "number", "min((1000 / d)**(1/4), 1.5)", "Size factor"),
    Step("beta_p", "number", "min((100 * rho * E / 200000)**(1/3), 1.5)", "Stiffness factor"),
    Step("f_vcd", "stress", "min(0.2 * fc**(1/3), 0.72)", "Shear strength of the concrete"),
    strength("beta_d * beta_p * f_vcd * b * d"),
    needs="fc rho E",
    evidence=REPRODUCED,
    limits=SLENDER,
    reading="γ_b = 1 reproduces Naderpour's Table A1.",
)
def jsce(beam: Beam) -> Values:
    beta_d = minimum((1000 / beam.d) ** 0.25, 1.5)
    beta_p = minimum((100 * steel_equivalent(beam)) ** (1 / 3), 1.5)
    f_vcd = minimum(0.2 * beam.fc ** (1 / 3), 0.72)
    return {"beta_d": beta_d, "beta_p": beta_p, "f_vcd": f_vcd, "V_n": beta_d * beta_p * f_vcd * beam.b * beam.d}


@sectional(
    "cnr-dt203",
    "CNR-DT 203/2006",
    f"{GAO}; {BYWALSKI}",
    "Table 1; Eq. 7",
    Step("k_E", "number", "min(1.3 * sqrt(E / 200000), 1)", "Stiffness factor"),
    Step("tau", "stress", "0.25 * 0.21 * fc**(2/3)", "Basic shear stress"),
    Step("k_d", "number", "max(1.6 - d / 1000, 1)", "Size factor"),
    strength("k_E * tau * k_d * (1.2 + 40 * min(rho, 0.02)) * b * d"),
    needs="fc rho E",
    evidence=REPRODUCED,
    limits=SLENDER,
    reading="f_t = 0.21 fc^(2/3). Naderpour's Table A1 omits the cap on rho, so only rows up to 2 % check it. "
    "The crushing limit of Bywalski's Eq. 7 can never govern without stirrups.",
)
def cnr(beam: Beam) -> Values:
    k_E = minimum(1.3 * (beam.E / E_STEEL) ** 0.5, 1.0)
    tau = 0.25 * 0.21 * beam.fc ** (2 / 3)
    k_d = maximum(1.6 - beam.d / 1000, 1.0)
    V_n = k_E * tau * k_d * (1.2 + 40 * minimum(beam.rho, 0.02)) * beam.b * beam.d
    return {"k_E": k_E, "tau": tau, "k_d": k_d, "V_n": V_n}


@sectional(
    "isis-m03",
    "ISIS-M03-07",
    NADERPOUR,
    "Table 1",
    Step("k_s", "number", "0.2 if d <= 300 else max(260 / (1000 + d), 0.1)", "Size factor"),
    strength("k_s * sqrt(fc) * sqrt(E / 200000) * b * d"),
    needs="fc E",
    evidence=REPRODUCED,
    limits=SLENDER,
    reading="For d over 300 mm the 0.1 is a lower bound; it is printed as an upper one.",
)
def isis(beam: Beam) -> Values:
    k_s = clip(260 / (1000 + beam.d), 0.1, 0.2)
    return {"k_s": k_s, "V_n": k_s * (beam.fc * beam.E / E_STEEL) ** 0.5 * beam.b * beam.d}


@sectional(
    "bise-99",
    "Institution of Structural Engineers 1999",
    NADERPOUR,
    "Table 1",
    strength("0.79 * (100 * rho * E / 200000)**(1/3) * (400 / d)**(1/4) * (1.25 * fc / 25)**(1/3) * b * d"),
    needs="fc rho E",
    limits=SLENDER,
    reading="The slender set's V_test was recovered with this formula, so that set does not check it.",
)
def bise(beam: Beam) -> Values:
    cube_strength = 1.25 * beam.fc
    v_c = 0.79 * (100 * steel_equivalent(beam) * cube_strength / 25) ** (1 / 3) * (400 / beam.d) ** 0.25
    return {"V_n": v_c * beam.b * beam.d}
