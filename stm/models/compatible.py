"""Our own strain-compatible single-strut model, for steel and FRP. N, mm and MPa.

docs/compatible.md explains each term and gives the evidence.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stm.base.errors import OptionError
from stm.base.maths import (
    Angle,
    Area,
    Force,
    Length,
    Modulus,
    Num,
    Number,
    Ratio,
    Stress,
    Values,
    absolute,
    atan,
    minimum,
    negate,
    where,
)
from stm.base.notices import Notice
from stm.base.steps import equations
from stm.beam import Beam
from stm.geometry import (
    Truss,
    bottom_node_depth,
    chord_capacity,
    lever_arm,
    strain,
    strut_force,
    strut_width,
    tie_force,
)
from stm.models import strut
from stm.models.calibration import BETA, MATERIALS, Calibration, Constants, Factors, default_calibration
from stm.models.model import FITTED, STRUT, Model, web_defaults
from stm.models.sectional.common import neutral_axis
from stm.result import Result
from stm.solver import fixed_point

# Reference values that make the softening dimensionless. Other values would only rescale c_e.
FC_0 = 30.0
D_0 = 500.0

E_CONCRETE = 30_000.0
"""Held constant: were it to rise with fc, stronger concrete could narrow the strut and weaken the beam."""
WEB_STRAIN = 0.004
DEEPEST_NODE = 2 / 3
"""The top node's greatest depth, over d."""
HIGH_STRENGTH = 80.0
"""Every test that failed below the shipped V_design had stronger concrete than this."""

_NO_MARGIN = Factors(math.nan, math.nan, math.nan)


def _mean_width(w_bottom: Length, w_top: Length) -> Length:
    """Effective strut width."""
    return 2 / (1 / w_bottom + 1 / w_top)


def _strain_across(truss: Truss, tie_strain: Number) -> Number:
    """Strain across the strut."""
    return tie_strain / truss.sin**2


def _softened(nu_0: Number, brittleness: Number, epsilon_1: Number) -> Number:
    """Effectiveness factor."""
    return nu_0 / (1 + brittleness * epsilon_1)


def _concrete_share(truss: Truss, nu: Number, fc: Stress, b: Length, w: Length) -> Force:
    """Concrete's share."""
    return nu * fc * b * w * truss.sin


def _smeared(rho: Ratio, f: Stress, E: Modulus) -> Stress:
    """Web bars' stress, smeared over the concrete."""
    return rho * minimum(f, WEB_STRAIN * E)


def _web_stress(c: Number, q: Stress, fc: Stress) -> Stress:
    """Shear stress that they add, before their angle counts."""
    return c * (q * fc) ** 0.5


def _vertical_share(truss: Truss, v_v: Stress, q_v: Stress, b: Length, a: Length) -> Force:
    """Vertical web bars' share."""
    return b * minimum(v_v * truss.z * truss.cos**3, q_v * a)


def _horizontal_share(truss: Truss, v_h: Stress, q_h: Stress, b: Length) -> Force:
    """Horizontal web bars' share."""
    return b * truss.z * minimum(v_h, q_h * truss.tan)


class _Terms(NamedTuple):
    """What does not change with the top node's depth."""

    b: Num
    d: Num
    a: Num
    fc: Num
    E: Num
    area: Num
    l_a: Num
    c: Num
    support_plate: Num
    load_share: Num
    nu_0: Num
    brittleness: Num
    q_v: Num
    v_v: Num
    q_h: Num
    v_h: Num
    deepest: Num


def _top_node(l_c: Num, t: _Terms) -> Num:
    """The top node depth that the strut could fill, if the tie were strained as a trial depth implies."""
    truss, chord = Truss(t.d, t.a, l_c), chord_capacity(t.fc, t.b)
    w = _mean_width(strut_width(truss, t.l_a, t.support_plate), strut_width(truss, t.c, t.load_share))
    nu = _softened(t.nu_0, t.brittleness, _strain_across(truss, strain(chord * absolute(l_c), t.E, t.area)))
    web = _vertical_share(truss, t.v_v, t.q_v, t.b, t.a) + _horizontal_share(truss, t.v_h, t.q_h, t.b)
    return minimum(tie_force(truss, _concrete_share(truss, nu, t.fc, t.b, w) + web) / chord, t.deepest)


@equations
def _strut(beam: Beam, b: Length, d: Length, a: Length, fc: Stress, constants: Constants) -> Values:
    nu_0: Number = constants.nu_0  # Fitted: strength of the unstrained strut
    c_e: Number = constants.c_e  # Fitted: softening
    c_v: Number = constants.c_v  # Fitted: vertical web bars
    c_h: Number = constants.c_h  # Fitted: horizontal web bars
    l_a: Length = bottom_node_depth(beam.h, d)
    n: Number = beam.E / E_CONCRETE  # Modular ratio
    c: Length = d * neutral_axis(beam.rho * n)  # Elastic compression depth
    brittleness: Number = c_e * fc / FC_0 * (d / D_0) ** 0.5  # Softening for each unit of strain
    q_v: Stress = _smeared(beam.rho_v, beam.web("f_v"), beam.web("E_v"))  # Vertical web bars, smeared
    v_v: Stress = _web_stress(c_v, q_v, fc)
    q_h: Stress = _smeared(beam.rho_h, beam.web("f_h"), beam.web("E_h"))  # Horizontal web bars, smeared
    v_h: Stress = _web_stress(c_h, q_h, fc)
    l_tie: Length = beam.area * beam.f_u / chord_capacity(fc, b)  # Top node depth when the tie reaches f_u
    l_max: Length = minimum(l_tie, DEEPEST_NODE * d)  # Greatest top node depth
    terms = _Terms(
        b=b, d=d, a=a, fc=fc, E=beam.E, area=beam.area, l_a=l_a, c=c, support_plate=beam.support_plate,
        load_share=beam.load_share, nu_0=nu_0, brittleness=brittleness, q_v=q_v, v_v=v_v, q_h=q_h, v_h=v_h,
        deepest=l_max,
    )  # fmt: skip
    # Top node depth: the root at which the three shares add up to the truss's shear, or else the greatest
    l_c: Length = minimum(fixed_point(_top_node, d, terms), l_max)
    truss = Truss(d, a, l_c)
    z: Length = lever_arm(d, l_c)
    theta: Angle = atan(z / a)  # Strut angle
    w_bottom: Length = strut_width(truss, l_a, beam.support_plate)  # Strut width at the support
    w_top: Length = strut_width(truss, c, beam.load_share)  # Strut width at the load
    w: Length = _mean_width(w_bottom, w_top)
    A_str: Area = b * w  # Strut area
    T: Force = chord_capacity(fc, b) * l_c  # Tie force
    tie_strain: Number = strain(T, beam.E, beam.area)
    epsilon_1: Number = _strain_across(truss, tie_strain)
    nu: Number = _softened(nu_0, brittleness, epsilon_1)
    V_c: Force = _concrete_share(truss, nu, fc, b, w)
    V_v: Force = _vertical_share(truss, v_v, q_v, b, a)
    V_h: Force = _horizontal_share(truss, v_h, q_h, b)
    V_n: Force = T * truss.tan  # Nominal strength
    F_c: Force = strut_force(truss, V_n)
    mode = where(l_c >= l_max * (1 - 1e-9), where(l_tie <= l_max, 1, 2), 0)
    residual = 1 - _top_node(l_c, terms) / l_c
    return locals()


def nominal(beam: Beam, constants: Constants) -> Values:
    """V_n and its workings, without margins."""
    return _strut(beam, beam.b, beam.d, beam.a, beam.fc, constants)


@equations
def _margins(V_n: Force, factors: Sequence[Num]) -> Values:
    k_5: Number = factors[0]  # 5 % fractile of V_test / V_n on left-out series
    k_95: Number = factors[1]  # 95 % fractile
    k_d: Number = factors[2]  # Design fractile, EN 1990 Annex D
    V_k: Force = k_5 * V_n  # Characteristic strength; lower end of the 90 % interval
    V_lower = V_k
    V_upper: Force = k_95 * V_n  # Upper end of the 90 % interval
    V_design: Force = k_d * V_n  # Design strength
    return locals()


def chosen(calibration: Calibration | None) -> Calibration:
    if calibration is None:
        return default_calibration()
    if not isinstance(calibration, Calibration):
        raise OptionError("calibration must come from stm.calibrate or stm.load_calibration.")
    return calibration


def compatible(beam: Beam, calibration: Calibration | None = None) -> Values:
    calibration = chosen(calibration)
    values = nominal(beam, calibration.constants)
    steel, frp = (calibration.errors[key].factors() if key in calibration.errors else _NO_MARGIN for key in MATERIALS)
    factors = [
        where(beam.a_d <= strut.DEEP, where(beam.steel, of_steel, of_frp), math.nan)
        for of_steel, of_frp in zip(steel, frp, strict=True)
    ]
    return values | _margins(values["V_n"], factors)


def _warn(result: Result) -> Iterator[Notice]:
    beam, calibration = result.beam, chosen(result.options.get("calibration"))
    yield from strut.bearing_notices(result)
    yield from strut.geometry_notices(result)
    yield Notice("margin", beam.a_d > strut.DEEP, "No margin or design strength is given beyond a/d = 2.5.")
    for material, among in zip(MATERIALS, (beam.steel, negate(beam.steel)), strict=True):
        if material not in calibration.errors:
            text = f"The calibration had too few {material} tests: no margin or design strength is given."
            yield Notice("margin", among, text)
        for limit in calibration.ranges.get(material, ()):
            yield from limit.notice(result, f"the range of the {material} tests", among)
    text = "fc = {0:stress} is above {1:stress}, where some tests failed below V_design: do not rely on the margin."
    yield Notice("range", beam.fc > HIGH_STRENGTH, text, (beam.fc, HIGH_STRENGTH))
    yield from web_defaults(result, "f_v", "E_v", "f_h", "E_h")
    yield Notice("scope", True, f"A research model, with V_design at β = {BETA}. It replaces no code check.")


def _unchecked(result: Result) -> Iterator[Notice]:
    yield Notice("scope", True, "Every rule of a design code, anchorage included: this is a research model.")


MODEL = Model(
    id="compatible",
    title="Strain-compatible strut model",
    kind=STRUT,
    function=compatible,
    source="this project",
    equation="docs/compatible.md",
    evidence=FITTED,
    needs=(*strut.NEEDS, "bar", "E"),
    bars="FRP and steel",
    scope="a/d up to 2.5, within the range of its tests",
    reading="A research model. The FRP tests' height and plates are assumed. It replaces no code check.",
    assumptions=(
        *strut.ASSUMPTIONS,
        "The strut softens with the strain across it, and more so in stronger concrete and deeper beams.",
        "The tie is elastic up to f_u and carries no more. Creep rupture and ageing of FRP are not covered.",
        "The margins are lognormal, from the errors on left-out test series.",
        f"V_design follows EN 1990 Annex D with β = {BETA}, α_R = 0.8 and an assumed 10 % scatter from the inputs.",
    ),
    options=("calibration",),
    modes=("strut", "tie", "top chord"),
    design=True,
    failure="no top node depth is in equilibrium",
    warn=_warn,
    rules=strut.crushed_plates,
    unchecked=_unchecked,
    workings=(_strut, _margins),
)
