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
    Mask,
    Modulus,
    Num,
    Number,
    Ratio,
    Stress,
    Values,
    absolute,
    anywhere,
    atan,
    clip,
    maximum,
    minimum,
    negate,
    or_default,
    where,
)
from stm.base.notices import Notice
from stm.base.steps import Step, equations
from stm.beam import E_STEEL, Beam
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
STIFFNESS_0 = 1000.0
"""The rho E, in MPa, that a_0 refers to."""
FADE = 1.3
"""Strut action is gone at this many times the a/d at which it starts to fade."""
HIGH_STRENGTH = 80.0
"""With a calibration of version 1, tests with stronger concrete than this failed below V_design."""
TRUSTED_FC = 69.0
"""Stronger concrete scatters more, so it adds nothing to the lower margins. This is ACI 318's limit of 8.3 on √fc."""
WEB_UNTESTED = (strut.DEEP, 3.0)
"""No test beyond the first a/d had web bars. By the second, the lower margins count them only as a 45° truss."""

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


def _strut_action(truss: Truss, nu: Number, f_e: Stress, b: Length, w: Length) -> Force:
    """The concrete's strength in strut action."""
    return nu * f_e * b * w * truss.sin


def _concrete_share(V_b: Force, V_s: Force, strut_left: Number) -> Force:
    """Concrete's share."""
    return V_b + strut_left * maximum(V_s - V_b, 0)


def _smeared(rho: Ratio, f: Stress, E: Modulus) -> Stress:
    """Web bars' stress, smeared over the concrete."""
    return rho * minimum(f, WEB_STRAIN * E)


def _web_stress(c: Number, q: Stress, f_e: Stress) -> Stress:
    """Shear stress that they add, before their angle counts."""
    return c * (q * f_e) ** 0.5


def _vertical_share(z: Length, v_v: Stress, q_v: Stress, b: Length, a_w: Length, a_v: Length) -> Force:
    """Vertical web bars' share."""
    return b * minimum(v_v * z * (1 + (z / a_w) ** 2) ** -1.5, q_v * a_v)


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
    f_e: Num
    V_b: Num
    strut_left: Num
    a_w: Num
    a_v: Num


def _top_node(l_c: Num, t: _Terms) -> Num:
    """The top node depth that the strut could fill, if the tie were strained as a trial depth implies."""
    truss, chord = Truss(t.d, t.a, l_c), chord_capacity(t.fc, t.b)
    w = _mean_width(strut_width(truss, t.l_a, t.support_plate), strut_width(truss, t.c, t.load_share))
    nu = _softened(t.nu_0, t.brittleness, _strain_across(truss, strain(chord * absolute(l_c), t.E, t.area)))
    V_c = _concrete_share(t.V_b, _strut_action(truss, nu, t.f_e, t.b, w), t.strut_left)
    web = _vertical_share(truss.z, t.v_v, t.q_v, t.b, t.a_w, t.a_v) + _horizontal_share(truss, t.v_h, t.q_h, t.b)
    return minimum(tie_force(truss, V_c + web) / chord, t.deepest)


@equations
def _strut(
    beam: Beam, b: Length, d: Length, a: Length, fc: Stress, constants: Constants, distrust: Num | None = None
) -> Values:
    nu_0: Number = constants.nu_0  # Fitted: strength of the unstrained strut
    c_e: Number = constants.c_e  # Fitted: softening
    c_v: Number = constants.c_v  # Fitted: vertical web bars
    c_h: Number = constants.c_h  # Fitted: horizontal web bars
    c_b: Number = constants.c_b  # Fitted: beam action
    a_0: Number = constants.a_0  # Fitted: the a/d at which strut action starts to fade
    m: Number = constants.m  # Fitted: how a stiffer tie delays that
    c_n: Number = constants.c_n  # Fitted: least depth of the bottom node
    p: Number = constants.p  # Fitted: brittleness of strong concrete
    untested: Number = or_default(distrust, 0.0)  # 0 for V_n. For V_sure, it rises to 1 from a/d = 2.5 to 3
    f_e: Stress = fc * minimum(1, FC_0 / fc) ** p  # Effective concrete strength
    l_a: Length = maximum(bottom_node_depth(beam.h, d), c_n * d)  # Bottom node depth
    a_1: Length = a_0 * (beam.rho * beam.E / STIFFNESS_0) ** m * d  # Shear span at which strut action starts to fade
    a_2: Length = FADE * a_1  # Shear span at which it is gone
    strut_left: Number = clip((a_2 - a) / (a_2 - a_1), 0, 1)  # What is left of strut action
    a_w: Length = minimum(a, a_2)  # Length of the crack that the web bars cross
    a_v: Length = a_w - untested * maximum(a_w - 0.9 * d, 0)  # The part of it whose stirrups count
    v_b: Stress = c_b * (100 * beam.rho * f_e * beam.E / E_STEEL * 2.5 * d / a) ** (1 / 3)  # Beam action, as a stress
    V_b: Force = v_b * (D_0 / d) ** 0.25 * b * d  # The concrete's strength in beam action
    n: Number = beam.E / E_CONCRETE  # Modular ratio
    c: Length = d * neutral_axis(beam.rho * n)  # Elastic compression depth
    brittleness: Number = c_e * f_e / FC_0 * (d / D_0) ** 0.5  # Softening for each unit of strain
    q_v: Stress = _smeared(beam.rho_v, beam.web("f_v"), beam.web("E_v"))  # Vertical web bars, smeared
    v_v: Stress = _web_stress(c_v, q_v, f_e)
    q_h: Stress = _smeared(
        (1 - untested) * beam.rho_h, beam.web("f_h"), beam.web("E_h")
    )  # Horizontal web bars, smeared
    v_h: Stress = _web_stress(c_h, q_h, f_e)
    l_tie: Length = beam.area * beam.f_u / chord_capacity(fc, b)  # Top node depth when the tie reaches f_u
    l_max: Length = minimum(l_tie, DEEPEST_NODE * d)  # Greatest top node depth
    terms = _Terms(
        b=b, d=d, a=a, fc=fc, E=beam.E, area=beam.area, l_a=l_a, c=c, support_plate=beam.support_plate,
        load_share=beam.load_share, nu_0=nu_0, brittleness=brittleness, q_v=q_v, v_v=v_v, q_h=q_h, v_h=v_h,
        deepest=l_max, f_e=f_e, V_b=V_b, strut_left=strut_left, a_w=a_w, a_v=a_v,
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
    V_s: Force = _strut_action(truss, nu, f_e, b, w)
    V_c: Force = _concrete_share(V_b, V_s, strut_left)
    V_v: Force = _vertical_share(z, v_v, q_v, b, a_w, a_v)
    V_h: Force = _horizontal_share(truss, v_h, q_h, b)
    V_n: Force = T * truss.tan  # Nominal strength
    F_c: Force = strut_force(truss, V_n)
    mode = where(l_c >= l_max * (1 - 1e-9), where(l_tie <= l_max, 1, 2), where(V_c > V_b, 0, 3))
    residual = 1 - _top_node(l_c, terms) / l_c
    return locals()


def nominal(beam: Beam, constants: Constants) -> Values:
    """V_n and its workings, without margins."""
    return _strut(beam, beam.b, beam.d, beam.a, beam.fc, constants)


def _untested(beam: Beam) -> Num:
    start, end = WEB_UNTESTED
    return where((beam.rho_v > 0) | (beam.rho_h > 0), clip((beam.a_d - start) / (end - start), 0.0, 1.0), 0.0)


def has_margins(beam: Beam, calibration: Calibration) -> Mask:
    """As far as the shear span goes."""
    return (beam.a_d <= strut.DEEP) | (negate(beam.steel) & calibration.slender)


def sure(beam: Beam, constants: Constants, V_n: Num) -> Num:
    """The strength that the lower margins count on: V_n again, without what the tests do not vouch for."""
    untested = _untested(beam)
    if constants.c_b == 0 or not anywhere((beam.fc > TRUSTED_FC) | (untested > 0)):
        return V_n
    return _strut(beam, beam.b, beam.d, beam.a, minimum(beam.fc, TRUSTED_FC), constants, untested)["V_n"]


@equations
def _margins(V_n: Force, V_sure: Force, factors: Sequence[Num]) -> Values:
    k_5: Number = factors[0]  # 5 % fractile of V_test / V_n for a beam of a new series
    k_95: Number = factors[1]  # 95 % fractile
    k_d: Number = factors[2]  # Design fractile, EN 1990 Annex D
    V_k: Force = k_5 * V_sure  # Characteristic strength; lower end of the 90 % interval
    V_lower = V_k
    V_upper: Force = k_95 * V_n  # Upper end of the 90 % interval
    V_design: Force = k_d * V_sure  # Design strength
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
        where(has_margins(beam, calibration), where(beam.steel, of_steel, of_frp), math.nan)
        for of_steel, of_frp in zip(steel, frp, strict=True)
    ]
    V_sure = sure(beam, calibration.constants, values["V_n"])
    return values | {"V_sure": V_sure} | _margins(values["V_n"], V_sure, factors)


def _warn(result: Result) -> Iterator[Notice]:
    beam, calibration = result.beam, chosen(result.options.get("calibration"))
    yield from strut.bearing_notices(result)
    covered = has_margins(beam, calibration)
    for notice in strut.geometry_notices(result):
        as_a_beam = (beam.a_d > strut.DEEP) & (calibration.constants.c_b > 0)
        yield notice._replace(when=notice.when & negate(as_a_beam)) if notice.code in ("range", "angle") else notice
    text = "No margin or design strength is given beyond a/d = 2.5: the calibration has no such tests with these bars."
    yield Notice("margin", negate(covered), text)
    text = "No test beyond a/d = 2.5 had web bars, so V_k and V_design give them less credit than V_n does."
    yield Notice("range", covered & (_untested(beam) > 0), text)
    for material, among in zip(MATERIALS, (beam.steel, negate(beam.steel)), strict=True):
        if material not in calibration.errors:
            text = f"The calibration had too few {material} tests: no margin or design strength is given."
            yield Notice("margin", among, text)
        for limit in calibration.ranges.get(material, ()):
            yield from limit.notice(result, f"the range of the {material} tests", among)
    text = "fc = {0:stress} is above {1:stress}, where some tests failed below V_design: do not rely on the margin."
    yield Notice("range", (beam.fc > HIGH_STRENGTH) & (calibration.constants.c_b == 0), text, (beam.fc, HIGH_STRENGTH))
    text = "V_k and V_design count {0:stress} of fc, since stronger concrete scatters more in tests."
    yield Notice("cap", covered & (beam.fc > TRUSTED_FC) & (calibration.constants.c_b > 0), text, (TRUSTED_FC,))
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
    scope="within the range of its tests: steel up to a/d = 2.5, and FRP deep or slender",
    reading="A research model. The FRP tests' height and plates are assumed. It replaces no code check.",
    assumptions=(
        *strut.ASSUMPTIONS,
        "The strut softens with the strain across it, and more so in stronger concrete and deeper beams.",
        "From about a/d = 2 the strut fades, and beam action is left. A stiffer tie delays that.",
        "The tie is elastic up to f_u and carries no more. Creep rupture and ageing of FRP are not covered.",
        "The margins are lognormal, from the errors on left-out test series, for a beam of a new series.",
        f"V_design follows EN 1990 Annex D with β = {BETA}, α_R = 0.8 and an assumed 10 % scatter from the inputs.",
    ),
    options=("calibration",),
    modes=("strut", "tie", "top chord", "beam action"),
    design=True,
    failure="no top node depth is in equilibrium",
    warn=_warn,
    rules=strut.crushed_plates,
    unchecked=_unchecked,
    workings=(
        _strut,
        Step(
            "V_sure", "force", "", "V_n, less what tests do not vouch for: fc over 69 MPa, and slender beams' web bars"
        ),
        _margins,
    ),
)
