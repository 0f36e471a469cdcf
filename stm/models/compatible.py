"""Our own strain-compatible single-strut model, for steel and FRP. N, mm and MPa.

docs/compatible.md explains each term and gives the evidence.
"""

import math
from collections.abc import Iterator

from stm.base.errors import OptionError
from stm.base.maths import Num, Values, minimum, negate, where
from stm.base.notices import Notice
from stm.beam import Beam
from stm.geometry import Truss, bottom_node_depth, chord_capacity, describe
from stm.models import strut
from stm.models.calibration import BETA, MATERIALS, Calibration, Constants, Factors, default_calibration
from stm.models.model import FITTED, STRUT, Model, Step, web_defaults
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


def _web_stress(c: Num, smeared: Num, fc: Num) -> Num:
    """The shear stress that web bars add before their angle counts; `smeared` is rho f."""
    return c * (smeared * fc) ** 0.5


def _strut(truss: Truss, V: Num, *terms: Num) -> tuple[Num, ...]:
    """Under the shear V: the strut's width, the strain across it, nu, and the three shares of strength."""
    b, a, fc, l_a, support, c, load, stiffness, nu_0, brittleness, vertical, q_v, horizontal, q_h = terms
    w = 2 / (1 / truss.width(l_a, support) + 1 / truss.width(c, load))
    epsilon_1 = truss.tie_force(V) / stiffness / truss.sin**2
    nu = nu_0 / (1 + brittleness * abs(epsilon_1))
    V_v = b * minimum(vertical * truss.z * truss.cos**3, q_v * a)
    V_h = b * truss.z * minimum(horizontal, q_h * truss.tan)
    return w, epsilon_1, nu, nu * fc * b * w * truss.sin, V_v, V_h


def _top_node(l_c: Num, d: Num, chord: Num, deepest: Num, *terms: Num) -> Num:
    """The top node depth that the strut could fill, if the tie were strained as a trial depth implies."""
    truss = Truss(d, terms[1], l_c)
    *_, V_c, V_v, V_h = _strut(truss, chord * l_c * truss.tan, *terms)
    return minimum(truss.tie_force(V_c + V_v + V_h) / chord, deepest)


def nominal(beam: Beam, constants: Constants) -> Values:
    """V_n and its workings, without margins."""
    b, d, a, fc = beam.b, beam.d, beam.a, beam.fc
    q_v, q_h = (
        getattr(beam, f"rho_{way}") * minimum(beam.web(f"f_{way}"), WEB_STRAIN * beam.web(f"E_{way}")) for way in "vh"
    )
    n = beam.E / E_CONCRETE
    c = d * neutral_axis(beam.rho * n)
    brittleness = constants.c_e * fc / FC_0 * (d / D_0) ** 0.5
    terms = (
        *(b, a, fc, bottom_node_depth(beam.h, d), beam.support_plate, c, beam.load_share),
        *(beam.E * beam.area, constants.nu_0, brittleness),
        *(_web_stress(constants.c_v, q_v, fc), q_v, _web_stress(constants.c_h, q_h, fc), q_h),
    )
    chord = chord_capacity(fc, b)
    at_rupture = beam.area * beam.f_u / chord
    deepest = minimum(at_rupture, DEEPEST_NODE * d)
    args = (d, chord, deepest, *terms)
    l_c = minimum(fixed_point(_top_node, d, args), deepest)
    truss = Truss(d, a, l_c)
    V_n = chord * l_c * truss.tan
    w, epsilon_1, nu, V_c, V_v, V_h = _strut(truss, V_n, *terms)
    limited = l_c >= deepest * (1 - 1e-9)
    return (
        describe(beam, truss, V_n)
        | constants._asdict()
        | {
            "V_n": V_n,
            "n": n,
            "c": c,
            "w_top": truss.width(c, beam.load_share),
            "w": w,
            "A_str": b * w,
            "epsilon_1": epsilon_1,
            "nu": nu,
            "q_v": q_v,
            "q_h": q_h,
            "V_c": V_c,
            "V_v": V_v,
            "V_h": V_h,
            "mode": where(limited, where(at_rupture <= deepest, 1, 2), 0),
            "residual": 1 - _top_node(l_c, *args) / l_c,
        }
    )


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
    lower, upper, design = (
        where(beam.a_d <= strut.DEEP, where(beam.steel, of_steel, of_frp), math.nan)
        for of_steel, of_frp in zip(steel, frp, strict=True)
    )
    V_n = values["V_n"]
    factors = {"k_5": lower, "k_95": upper, "k_d": design}
    return (
        values
        | factors
        | {"V_lower": lower * V_n, "V_k": lower * V_n, "V_upper": upper * V_n, "V_design": design * V_n}
    )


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
    steps=(
        Step("nu_0", "number", "", "Fitted: strength of the unstrained strut"),
        Step("c_e", "number", "", "Fitted: softening"),
        Step("c_v", "number", "", "Fitted: vertical web bars"),
        Step("c_h", "number", "", "Fitted: horizontal web bars"),
        Step("l_c", "length", "V_n / (0.85 * fc * b * tan(theta))", "Top node depth, the root"),
        *strut.truss_steps(),
        Step("n", "number", "E / 30000", "Modular ratio", si=True),
        Step("c", "length", "(sqrt(2 * rho * n + (rho * n)**2) - rho * n) * d", "Elastic compression depth"),
        Step("w_bottom", "length", "l_a * cos(theta) + support_plate * sin(theta)", "Strut width at the support"),
        Step("w_top", "length", "c * cos(theta) + load_share * sin(theta)", "Strut width at the load"),
        Step("w", "length", "2 / (1 / w_bottom + 1 / w_top)", "Effective strut width"),
        Step("T", "force", "V_n / tan(theta)", "Tie force"),
        Step("tie_strain", "number", "T / (E * area)", "Tie strain"),
        Step("epsilon_1", "number", "tie_strain / sin(theta)**2", "Strain across the strut"),
        Step("nu", "number", "nu_0 / (1 + c_e * fc / 30 * sqrt(d / 500) * epsilon_1)", "Effectiveness factor", si=True),
        Step("V_c", "force", "nu * fc * b * w * sin(theta)", "Concrete's share"),
        Step("q_v", "stress", "rho_v * min(f_v, 0.004 * E_v)", "Vertical web bars, smeared"),
        Step("V_v", "force", "min(c_v * sqrt(q_v * fc) * z * cos(theta)**3, q_v * a) * b", "Their share"),
        Step("q_h", "stress", "rho_h * min(f_h, 0.004 * E_h)", "Horizontal web bars, smeared"),
        Step("V_h", "force", "min(c_h * sqrt(q_h * fc), q_h * tan(theta)) * b * z", "Their share"),
        Step(
            "V_n",
            "force",
            "min(V_c + V_v + V_h, area * f_u * tan(theta), 0.85 * fc * b * 2 / 3 * d * tan(theta))",
            "Nominal strength: strut, tie or top chord",
        ),
        Step("F_c", "force", "V_n / sin(theta)", "Strut force"),
        Step("k_5", "number", "", "5 % fractile of V_test / V_n on left-out series"),
        Step("k_95", "number", "", "95 % fractile"),
        Step("k_d", "number", "", f"Design fractile, EN 1990 Annex D, β = {BETA}"),
        Step("V_k", "force", "k_5 * V_n", "Characteristic strength; lower end of the 90 % interval"),
        Step("V_upper", "force", "k_95 * V_n", "Upper end of the 90 % interval"),
        Step("V_design", "force", "k_d * V_n", "Design strength"),
    ),
)
