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
from stm.beam import E_STEEL, Beam, ElasticBeam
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
"""MPa. It is held constant: if it rose with fc, stronger concrete could narrow the strut and weaken the beam."""
WEB_STRAIN = 0.004
"""The maximum strain of the web reinforcement."""
MAX_NODE_DEPTH = 2 / 3
"""The maximum depth of the top node, over d."""
STIFFNESS_0 = 1000.0
"""The rho E, in MPa, that a_0 refers to."""
FADE = 1.3
"""Strut action is gone at this many times the a/d at which it starts to fade."""
HIGH_STRENGTH = 80.0
"""MPa. With a version 1 calibration, some tests with concrete stronger than this failed below V_design."""
MAX_MARGIN_FC = 69.0
"""The maximum fc, in MPa, that V_k and V_design use, because tests with stronger concrete scatter more.

It corresponds to ACI 318's limit of 8.3 MPa on √fc.
"""
WEB_UNTESTED = (strut.DEEP, 3.0)
"""The range of a/d over which V_k and V_design reduce the web reinforcement's share to that of a 45° truss.

No test beyond the start of this range had web reinforcement.
"""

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
    """Shear stress that these web bars add, before allowing for the angle."""
    return c * (q * f_e) ** 0.5


def _vertical_share(z: Length, v_v: Stress, q_v: Stress, b: Length, a_w: Length, a_v: Length) -> Force:
    """Vertical web bars' share."""
    return b * minimum(v_v * z * (1 + (z / a_w) ** 2) ** -1.5, q_v * a_v)


def _horizontal_share(truss: Truss, v_h: Stress, q_h: Stress, b: Length) -> Force:
    """Horizontal web bars' share."""
    return b * truss.z * minimum(v_h, q_h * truss.tan)


class _Terms(NamedTuple):
    """The quantities that do not depend on the top node's depth, named as in `_strut`."""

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
    l_max: Num
    f_e: Num
    V_b: Num
    strut_left: Num
    a_w: Num
    a_v: Num


def _top_node(l_c: Num, terms: _Terms) -> Num:
    """The top node depth that the shear strength requires, with the tie strained as the trial depth `l_c` implies."""
    truss = Truss(terms.d, terms.a, l_c)
    chord = chord_capacity(terms.fc, terms.b)
    w = _mean_width(strut_width(truss, terms.l_a, terms.support_plate), strut_width(truss, terms.c, terms.load_share))
    epsilon_1 = _strain_across(truss, strain(chord * absolute(l_c), terms.E, terms.area))
    nu = _softened(terms.nu_0, terms.brittleness, epsilon_1)
    V_c = _concrete_share(terms.V_b, _strut_action(truss, nu, terms.f_e, terms.b, w), terms.strut_left)
    V_v = _vertical_share(truss.z, terms.v_v, terms.q_v, terms.b, terms.a_w, terms.a_v)
    V_h = _horizontal_share(truss, terms.v_h, terms.q_h, terms.b)
    return minimum(tie_force(truss, V_c + (V_v + V_h)) / chord, terms.l_max)


@equations
def _strut(
    beam: ElasticBeam,
    b: Length,
    d: Length,
    a: Length,
    fc: Stress,
    constants: Constants,
    web_reduction: Num | None = None,
) -> Values:
    nu_0: Number = constants.nu_0  # Fitted: strength of the unstrained strut
    c_e: Number = constants.c_e  # Fitted: softening
    c_v: Number = constants.c_v  # Fitted: vertical web bars
    c_h: Number = constants.c_h  # Fitted: horizontal web bars
    c_b: Number = constants.c_b  # Fitted: beam action
    a_0: Number = constants.a_0  # Fitted: the a/d at which strut action starts to fade
    m: Number = constants.m  # Fitted: how a stiffer tie delays the fading
    c_n: Number = constants.c_n  # Fitted: minimum depth of the bottom node
    p: Number = constants.p  # Fitted: brittleness of strong concrete
    # Reduction of the web bars' share: 0 for V_n. For V_counted, it rises to 1 from a/d = 2.5 to 3
    untested: Number = or_default(web_reduction, 0.0)
    f_e: Stress = fc * minimum(1, FC_0 / fc) ** p  # Effective concrete strength
    l_a: Length = maximum(bottom_node_depth(beam.h, d), c_n * d)  # Bottom node depth
    a_1: Length = a_0 * (beam.rho * beam.E / STIFFNESS_0) ** m * d  # Shear span at which strut action starts to fade
    a_2: Length = FADE * a_1  # Shear span at which strut action ends
    strut_left: Number = clip((a_2 - a) / (a_2 - a_1), 0, 1)  # Remaining share of strut action
    a_w: Length = minimum(a, a_2)  # Length of the crack that the web bars cross
    a_v: Length = a_w - untested * maximum(a_w - 0.9 * d, 0)  # Length of the crack over which stirrups count
    v_b: Stress = c_b * (100 * beam.rho * f_e * beam.E / E_STEEL * 2.5 * d / a) ** (1 / 3)  # Beam action, as a stress
    V_b: Force = v_b * (D_0 / d) ** 0.25 * b * d  # The concrete's strength in beam action
    n: Number = beam.E / E_CONCRETE  # Modular ratio
    c: Length = d * neutral_axis(beam.rho * n)  # Elastic compression depth
    brittleness: Number = c_e * f_e / FC_0 * (d / D_0) ** 0.5  # Softening for each unit of strain
    q_v: Stress = _smeared(beam.rho_v, beam.web("f_v"), beam.web("E_v"))  # Vertical web bars, smeared
    v_v: Stress = _web_stress(c_v, q_v, f_e)
    # Horizontal web bars, smeared
    q_h: Stress = _smeared((1 - untested) * beam.rho_h, beam.web("f_h"), beam.web("E_h"))
    v_h: Stress = _web_stress(c_h, q_h, f_e)
    l_tie: Length = beam.area * beam.f_u / chord_capacity(fc, b)  # Top node depth when the tie reaches f_u
    l_max: Length = minimum(l_tie, MAX_NODE_DEPTH * d)  # Maximum top node depth
    terms = _Terms(
        b=b, d=d, a=a, fc=fc, E=beam.E, area=beam.area, l_a=l_a, c=c, support_plate=beam.support_plate,
        load_share=beam.load_share, nu_0=nu_0, brittleness=brittleness, q_v=q_v, v_v=v_v, q_h=q_h, v_h=v_h,
        l_max=l_max, f_e=f_e, V_b=V_b, strut_left=strut_left, a_w=a_w, a_v=a_v,
    )  # fmt: skip
    # Top node depth: the root at which the three shares add up to the truss's shear, or else the maximum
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
    # The index in MODEL.modes. At l_max the tie (1) or top chord (2) governs; below it, strut (0) or beam action (3).
    mode = where(l_c >= l_max * (1 - 1e-9), where(l_tie <= l_max, 1, 2), where(V_c > V_b, 0, 3))
    residual = 1 - _top_node(l_c, terms) / l_c
    return locals()


def nominal(beam: Beam, constants: Constants) -> Values:
    """Compute the nominal strength, without margins.

    Args:
        beam: One beam, or a one-dimensional array of beams, with every field that the model needs.
        constants: The fitted constants.

    Returns:
        V_n and its intermediate values, in N, mm, MPa and radians.
    """
    beam = ElasticBeam.of(beam)
    return _strut(beam, beam.b, beam.d, beam.a, beam.fc, constants)


def _web_reduction(beam: ElasticBeam) -> Num:
    """How far V_k and V_design reduce the web reinforcement's share, from 0 to 1 over `WEB_UNTESTED`."""
    start, end = WEB_UNTESTED
    return where((beam.rho_v > 0) | (beam.rho_h > 0), clip((beam.a_d - start) / (end - start), 0.0, 1.0), 0.0)


def _has_margins(beam: ElasticBeam, calibration: Calibration) -> Mask:
    """Whether the calibration's tests cover this a/d: deep beams always, and slender FRP beams if it had any."""
    return (beam.a_d <= strut.DEEP) | (negate(beam.steel) & calibration.slender)


def margin_strength(beam: Beam, constants: Constants, V_n: Num) -> Num:
    """Compute the strength on which V_k and V_design are based, which results call V_counted.

    It is V_n with fc limited to `MAX_MARGIN_FC`, and with a reduced share for the web reinforcement of a slender beam,
    because the tests do not support more. A version 1 calibration, which has no beam action, makes neither change.

    Args:
        beam: One beam, or a one-dimensional array of beams, with every field that the model needs.
        constants: The fitted constants.
        V_n: The beam's nominal strength with these constants, N.

    Returns:
        The strength, N. It is V_n itself where neither limit applies.
    """
    beam = ElasticBeam.of(beam)
    web_reduction = _web_reduction(beam)
    if constants.c_b == 0 or not anywhere((beam.fc > MAX_MARGIN_FC) | (web_reduction > 0)):
        return V_n
    return _strut(beam, beam.b, beam.d, beam.a, minimum(beam.fc, MAX_MARGIN_FC), constants, web_reduction)["V_n"]


@equations
def _margins(V_n: Force, V_counted: Force, factors: Sequence[Num]) -> Values:
    k_5: Number = factors[0]  # 5 % fractile of V_test / V_n for a beam of a new series
    k_95: Number = factors[1]  # 95 % fractile
    k_d: Number = factors[2]  # Design fractile, EN 1990 Annex D
    V_k: Force = k_5 * V_counted  # Characteristic strength; lower end of the 90 % interval
    V_lower = V_k
    V_upper: Force = k_95 * V_n  # Upper end of the 90 % interval
    V_design: Force = k_d * V_counted  # Design strength
    return locals()


def calibration_or_default(calibration: object) -> Calibration:
    """Resolve the `calibration` option.

    Args:
        calibration: The user's calibration, or None.

    Returns:
        That calibration, or the shipped one for None.

    Raises:
        OptionError: The value is not a calibration.
    """
    if calibration is None:
        return default_calibration()
    if not isinstance(calibration, Calibration):
        raise OptionError("calibration must come from stm.calibrate or stm.load_calibration.")
    return calibration


def compatible(beam: Beam, calibration: Calibration | None = None) -> Values:
    """Compute the nominal strength, its 90 % prediction interval and the design strength.

    Args:
        beam: One beam, or a one-dimensional array of beams, with every field that the model needs.
        calibration: The constants and margins to use. By default, the shipped ones.

    Returns:
        V_n, V_k, V_upper, V_design and their intermediate values, in N, mm, MPa and radians. The margins are NaN
        where the calibration has too few tests of such a beam.

    Raises:
        OptionError: `calibration` is not a calibration.
    """
    calibration = calibration_or_default(calibration)
    beam = ElasticBeam.of(beam)
    values = nominal(beam, calibration.constants)
    steel_factors, frp_factors = (
        calibration.errors[material].factors() if material in calibration.errors else _NO_MARGIN
        for material in MATERIALS
    )
    factors = [
        where(_has_margins(beam, calibration), where(beam.steel, steel_factor, frp_factor), math.nan)
        for steel_factor, frp_factor in zip(steel_factors, frp_factors, strict=True)
    ]
    V_counted = margin_strength(beam, calibration.constants, values["V_n"])
    return values | {"V_counted": V_counted} | _margins(values["V_n"], V_counted, factors)


def _warn(result: Result) -> Iterator[Notice]:
    beam = ElasticBeam.of(result.beam)
    calibration = calibration_or_default(result.options.get("calibration"))
    yield from strut.bearing_notices(result)
    covered = _has_margins(beam, calibration)
    # Beam action covers a slender span, so the warnings about a long, flat strut do not apply to it.
    acts_as_beam = (beam.a_d > strut.DEEP) & (calibration.constants.c_b > 0)
    for notice in strut.geometry_notices(result):
        if notice.code in ("range", "angle"):
            yield notice._replace(when=notice.when & negate(acts_as_beam))
        else:
            yield notice
    text = "No margin or design strength is given beyond a/d = 2.5: the calibration has no such tests with these bars."
    yield Notice("margin", negate(covered), text)
    text = "No test beyond a/d = 2.5 had web bars, so V_k and V_design give them less credit than V_n does."
    yield Notice("range", covered & (_web_reduction(beam) > 0), text)
    for material, has_material in zip(MATERIALS, (beam.steel, negate(beam.steel)), strict=True):
        if material not in calibration.errors:
            text = f"The calibration had too few {material} tests: no margin or design strength is given."
            yield Notice("margin", has_material, text)
        for limit in calibration.ranges.get(material, ()):
            yield from limit.notice(result, f"the range of the {material} tests", has_material)
    text = "fc = {0:stress} is above {1:stress}, where some tests failed below V_design: do not rely on the margin."
    yield Notice("range", (beam.fc > HIGH_STRENGTH) & (calibration.constants.c_b == 0), text, (beam.fc, HIGH_STRENGTH))
    text = "V_k and V_design count {0:stress} of fc, since stronger concrete scatters more in tests."
    yield Notice("cap", covered & (beam.fc > MAX_MARGIN_FC) & (calibration.constants.c_b > 0), text, (MAX_MARGIN_FC,))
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
        "The margins are lognormal, from the cross-validated errors, for a beam of a new series.",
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
            "V_counted", "force", "", "V_n with fc limited to 69 MPa, and a reduced share for a slender beam's web bars"
        ),
        _margins,
    ),
)
