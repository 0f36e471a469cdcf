"""The modified Mohr-Coulomb strut-and-tie model of Hanoon et al. N, mm and MPa.

Equation numbers are the paper's; docs/theory.md gives our reading of it.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from stm.base.absurd import BAR_STRENGTH
from stm.base.errors import InputError, OptionError
from stm.base.foreign import plain
from stm.base.maths import (
    Angle,
    Area,
    Force,
    Length,
    Modulus,
    Num,
    Number,
    Stress,
    Values,
    anywhere,
    atan,
    minimum,
    negate,
)
from stm.base.notices import Notice
from stm.base.options import MODEL_OPTIONS, Options, positive_option
from stm.base.steps import Step, equations
from stm.beam import Beam, ElasticBeam, StrutBeam
from stm.data import Record, record
from stm.geometry import Truss, bottom_node_depth, chord_capacity, lever_arm, strut_force, strut_width, tie_force
from stm.models import strut
from stm.models.model import RECONSTRUCTED, STRUT, Limit, Model, web_defaults
from stm.result import Result
from stm.solver import fixed_point

DEFAULT_K = 4.0
"""k_1 of Eq. 6 for a tie at the bottom node."""
ACI_STRAIN_LIMIT = 0.004
"""ACI 440's limit on the strain of FRP shear reinforcement. It is not fitted to any tests."""
_FULL_STRENGTH = "All bars count at full strength, whatever their stiffness."


@dataclass(frozen=True)
class InclinedBars:
    """Web bars that cross the strut, for the general term of Eq. 9a.

    Args:
        area: The total area of the bars, mm².
        strength: Their yield or rupture strength, MPa.
        angle: Their angle from the horizontal, in radians, leaning across the strut: pi/2 is vertical.
        depth: The distance from the top of the beam to where the bars cross the strut, mm.

    Raises:
        InputError: A value is not positive, or the angle is not from 0 to pi/2.
    """

    area: float
    strength: float
    angle: float
    depth: float

    def __post_init__(self) -> None:
        for name, kind in (("area", "area"), ("strength", "stress"), ("depth", "length")):
            vars(self)[name] = positive_option(f"The inclined bars' {name}", getattr(self, name), kind)
        vars(self)["angle"] = plain(self.angle, "angle")
        if not 0 <= self.angle <= math.pi / 2:
            raise InputError(f"The inclined bars' angle is {self.angle}: give radians, from 0 to pi/2.")


def concrete_tension(fc: Stress) -> Stress:
    """Tensile strength of the concrete, Eq. 9b.

    Args:
        fc: Concrete cylinder strength, MPa.

    Returns:
        f_ct, MPa.
    """
    return 0.5 * fc**0.5


def _tensile_strength(
    truss: Truss, P_horizontal: Force, P_vertical: Force, q_h: Stress, f_ct: Stress, A_c: Area
) -> Stress:
    """Tensile strength across the strut, Eq. 9."""
    return ((P_horizontal / A_c + q_h) * truss.sin + P_vertical / A_c * truss.cos) * truss.sin + f_ct


def strength(truss: Truss, k: Number, A_c: Area, f_t: Stress, A_str: Area, fc: Stress) -> Force:
    """Nominal strength, at which f_1/f_t + f_2/fc = 1; Eq. 7 and 14.

    Args:
        truss: Gives the strut's angle.
        k: Stress distribution factor.
        A_c: Area that resists splitting, mm².
        f_t: Tensile strength across the strut, MPa.
        A_str: Strut area, mm².
        fc: Concrete cylinder strength, MPa.

    Returns:
        The shear at which the bottom node fails, N.
    """
    return truss.sin / (k * truss.sin**2 * truss.cos / (A_c * f_t) + 1 / (A_str * fc))


class Terms(NamedTuple):
    """The quantities that do not depend on the top node's depth.

    Args:
        b, d, a: Width, effective depth and shear span, mm.
        fc: Concrete cylinder strength, MPa.
        l_a: Bottom node depth, mm.
        plate: Length of the support plate, mm.
        k: Stress distribution factor.
        P_horizontal: k times the tie's strength, plus the horizontal part of the inclined bars' force, N.
        P_vertical: The strength of the vertical web bars, plus the vertical part of the inclined bars' force, N.
        q_h: The strength of the horizontal web bars, smeared over the concrete, MPa.
        f_ct: Tensile strength of the concrete, MPa.
        chord: The top chord's capacity for each mm of its depth, N/mm.
    """

    b: Num
    d: Num
    a: Num
    fc: Num
    l_a: Num
    plate: Num
    k: Num
    P_horizontal: Num
    P_vertical: Num
    q_h: Num
    f_ct: Num
    chord: Num


def shear(truss: Truss, terms: Terms) -> Num:
    """The shear strength of a trial truss.

    Args:
        truss: The geometry for a trial top node depth.
        terms: The beam's other quantities.

    Returns:
        The strength, N. It is V_n only if the trial depth satisfies Eq. 16.
    """
    A_c = terms.b * truss.z
    A_str = terms.b * strut_width(truss, terms.l_a, terms.plate)
    f_t = _tensile_strength(truss, terms.P_horizontal, terms.P_vertical, terms.q_h, terms.f_ct, A_c)
    return strength(truss, terms.k, A_c, f_t, A_str, terms.fc)


def _top_node(l_c: Num, terms: Terms) -> Num:
    """The top node depth that Eq. 16 requires for the strength of a truss with the trial depth `l_c`."""
    truss = Truss(terms.d, terms.a, l_c)
    return tie_force(truss, shear(truss, terms)) / terms.chord


def inclined_force(area: Num, f: Num, depth: Num, d: Num) -> Num:
    """The force in the web term of Eq. 9a, weighted for the bars' position.

    Args:
        area: The total area of the bars, mm².
        f: Their strength, MPa.
        depth: The distance from the top of the beam to where they cross the strut, mm.
        d: Effective depth, mm.

    Returns:
        The force along the bars, N. At half of d it equals their area times their strength.
    """
    return 2 * area * f * depth / d


def _inclined(bars: Sequence[InclinedBars], d: Num, component: Callable[[float], float]) -> Num:
    """One component of the bars' force, from expanding sin(θ + θ_w): cos gives the horizontal, sin the vertical."""
    return sum((inclined_force(bar.area, bar.strength, bar.depth, d) * component(bar.angle) for bar in bars), 0.0)


@equations
def _limited_tie(f_u: Stress, E: Modulus, epsilon_lim: Number) -> Values:
    f_tie: Stress = minimum(f_u, epsilon_lim * E)  # The tie's stress in Eq. 9, at the strain limit; the paper has f_u
    return locals()


@equations
def _solved(
    beam: StrutBeam,
    b: Length,
    d: Length,
    a: Length,
    fc: Stress,
    k: Number,
    f_tie: Stress,
    inclined: Sequence[InclinedBars],
) -> Values:
    P_h: Force = _inclined(inclined, d, math.cos)  # Inclined bars, horizontal part of 2 A f d_w/d, Eq. 9a
    P_v: Force = _inclined(inclined, d, math.sin)  # Inclined bars, vertical part, Eq. 9a
    P_horizontal: Force = k * beam.area * f_tie + P_h  # Strength of the tie and inclined bars, horizontally
    P_vertical: Force = beam.rho_v * beam.web("f_v") * b * a + P_v  # Strength of the web bars, vertically
    q_h: Stress = beam.rho_h * beam.web("f_h")  # Horizontal web bars, smeared
    f_ct: Stress = concrete_tension(fc)
    l_a: Length = bottom_node_depth(beam.h, d)
    terms = Terms(b, d, a, fc, l_a, beam.support_plate, k, P_horizontal, P_vertical, q_h, f_ct, chord_capacity(fc, b))
    l_c: Length = fixed_point(_top_node, d, terms)  # Top node depth: the root of Eq. 16, T = 0.85 fc b l_c
    truss = Truss(d, a, l_c)
    z: Length = lever_arm(d, l_c)  # Lever arm, Eq. 3
    theta: Angle = atan(z / a)  # Strut angle, Eq. 3
    w_bottom: Length = strut_width(truss, l_a, beam.support_plate)  # Strut width at the support, Eq. 15
    w_top: Length = strut_width(truss, l_c, beam.load_share)  # Strut width at the load
    A_c: Area = b * z  # Area that resists splitting, Eq. 5
    A_str: Area = b * w_bottom  # Strut area, Eq. 15
    f_t: Stress = _tensile_strength(truss, P_horizontal, P_vertical, q_h, f_ct, A_c)
    V_n: Force = strength(truss, k, A_c, f_t, A_str, fc)  # Nominal strength, Eq. 7 and 14
    F_c: Force = strut_force(truss, V_n)  # Strut force, Eq. 1
    T: Force = tie_force(truss, V_n)  # Tie force, Eq. 2
    f_2: Stress = F_c / A_str  # Compression along the strut, Eq. 4
    f_1: Stress = k * T * truss.sin**2 / A_c  # Tension across the strut, Eq. 5
    nu: Number = 1 - f_1 / f_t  # Effectiveness factor, Eq. 12
    mode = nu < 0.5
    residual = 1 - T / (terms.chord * l_c)
    return locals()


def _inclined_option(value: object) -> Sequence[InclinedBars]:
    if not isinstance(value, Sequence) or not all(isinstance(bar, InclinedBars) for bar in value):
        raise OptionError("inclined must be a list of stm.InclinedBars.")
    return value


def _strain_limit_option(value: object) -> float:
    return MODEL_OPTIONS["strain_limit"].number("strain_limit", value)


def _tie_stress(beam: StrutBeam, strain_limit: float | None) -> Values:
    """The stress `f_tie` with which the tie counts in f_t, and the strain limit if there is one."""
    if strain_limit is None:
        return {"f_tie": beam.f_u}
    limit = _strain_limit_option(strain_limit)
    return {"epsilon_lim": limit} | _limited_tie(beam.f_u, ElasticBeam.of(beam.with_steel_modulus()).E, limit)


def hanoon(
    beam: Beam, k: float = DEFAULT_K, inclined: Sequence[InclinedBars] = (), strain_limit: float | None = None
) -> Values:
    """Compute the nominal strength by the modified Mohr-Coulomb model.

    Args:
        beam: One beam, or a one-dimensional array of beams, with every field that the model needs.
        k: Stress distribution factor. Eq. 6 gives 4.
        inclined: Web bars at any angle, in addition to the beam's vertical and horizontal ones.
        strain_limit: With it, the tie counts in f_t at min(f_u, strain_limit E). This is our variant. Without it, the
            tie counts at f_u, as in the paper.

    Returns:
        V_n and its intermediate values, in N, mm, MPa and radians, with the tie's strain if the beam has E. V_n is
        NaN where no top node depth is in equilibrium.

    Raises:
        OptionError: `k` is not one positive number, `inclined` is not a list of `InclinedBars`, or `strain_limit` is
            not a bar's strain.
        InputError: Inclined bars cross the strut below the tie, or there is a strain limit and an FRP tie has no E.
    """
    k = positive_option("k", k)
    beam = StrutBeam.of(beam)
    for bar in _inclined_option(inclined):
        if anywhere(bar.depth > beam.d):
            raise InputError(f"The inclined bars' depth = {bar.depth:g} mm lies below the tie, at d.")
    tie = _tie_stress(beam, strain_limit)
    values = _solved(beam, beam.b, beam.d, beam.a, beam.fc, k, tie["f_tie"], inclined) | tie | {"k": k}
    return values if beam.E is None else values | strut.elastic_tie(values["T"], beam.E, beam.area)


def _frp_record(tests: Record) -> str:
    return (
        f"overestimated {round(tests['overestimated'] * tests['n'])} of {tests['n']} FRP tests "
        f"({tests['overestimated'] * 100:.0f} %), which carried on average {tests['mean']:.2f} of V_n "
        "(k = 4, assumed geometry)"
    )


def _bias_notices(result: Result) -> Iterator[Notice]:
    """Say how far the published model, or the variant that was run, can be trusted with FRP ties."""
    frp = negate(result.beam.steel)
    model = MODEL.under(result.options)
    unsafe = f"Unsafe for FRP: this model {_frp_record(record(MODEL.id)['deep'])}. Do not design with it."
    if not model.variant:
        remedy = (
            f"Our variant with a strain limit (--strain-limit {ACI_STRAIN_LIMIT}, or the option strain_limit) "
            "removes the unsafe bias."
        )
        yield Notice("bias", frp, f"{unsafe} {remedy}")
        return
    yield Notice("variant", True, f"This is our variant ({model.variant}), not the paper's model.")
    limit_governs = result.values["f_tie"] < StrutBeam.of(result.beam).f_u
    text = "The strain limit is not reached before the tie ruptures, so V_n is that of the published model."
    yield Notice("bias", frp & negate(limit_governs), f"{text} {unsafe}")
    if tests := record(model.name).get("deep"):
        evidence = f"with this limit the model {_frp_record(tests)}"
    else:
        evidence = (
            f"only a limit of {ACI_STRAIN_LIMIT} has a record on tests, and a higher one is unsafe for FRP. "
            "`stm validate` measures any other"
        )
    code = "bias" if _strain_limit_option(result.options["strain_limit"]) > ACI_STRAIN_LIMIT else "prediction"
    yield Notice(code, frp & limit_governs, f"V_n is a prediction, not a design value: {evidence}.")


def _warn(result: Result) -> Iterator[Notice]:
    frp = negate(result.beam.steel)
    yield from _bias_notices(result)
    yield strut.tie_notice(result)
    yield from strut.bearing_notices(result)
    yield from strut.geometry_notices(result)
    for limits, has_material, material in ((FRP_TESTS, frp, "FRP"), (STEEL_TESTS, result.beam.steel, "steel")):
        for limit in limits:
            yield from limit.notice(result, f"the range of the {material} tests", has_material)
    has_web = (result.beam.rho_v > 0) | (result.beam.rho_h > 0) | bool(result.options.get("inclined"))
    yield Notice("range", frp & has_web, "None of the FRP tests behind this model had web bars.")
    yield from web_defaults(result, "f_v", "f_h")
    for bars in _inclined_option(result.options.get("inclined", ())):
        text = "The inclined bars' strength = {0:stress} is absurd for a bar. Check it and its unit."
        yield Notice("input", not BAR_STRENGTH[0] <= bars.strength <= BAR_STRENGTH[1], text, (bars.strength,))


FRP_TESTS = (
    Limit("a_d", 1.07, 2.33),
    Limit("d", 150, 1111),
    Limit("fc", 26.1, 68.5),
    Limit("rho", 0.0026, 0.0231),
    Limit("f_u", 690, 1955.8),
)
STEEL_TESTS = (Limit("a_d", 0.29), Limit("d", 137, 1559), Limit("fc", 11.3, 120.1), Limit("rho", 0.0027, 0.1133))

_K_STEP = Step("k", "number", "", "Stress distribution factor; Eq. 6 gives 4")


def _variant(options: Options) -> Model:
    """The published model, or our variant of it if the options set a strain limit."""
    if options.get("strain_limit") is None:
        return MODEL
    limit = _strain_limit_option(options["strain_limit"])
    limited = "The tie's stress in f_t is limited by its strain. Web bars count at full strength."
    return replace(
        MODEL,
        title="Modified Mohr-Coulomb model, our variant with a strain limit",
        variant=f"strain limit {limit:g}",
        reading=f"The strain limit is ours, not the paper's. ACI 440's value for shear reinforcement is "
        f"{ACI_STRAIN_LIMIT}, which is not fitted to any tests.",
        needs=ElasticBeam.NEEDS,
        assumptions=tuple(limited if text == _FULL_STRENGTH else text for text in MODEL.assumptions),
        workings=(
            _K_STEP,
            Step("epsilon_lim", "number", "", "Strain limit of the tie; our variant"),
            _limited_tie,
            _solved,
            strut.elastic_tie,
        ),
    )


MODEL = Model(
    id="hanoon",
    title="Modified Mohr-Coulomb strut-and-tie model",
    kind=STRUT,
    function=hanoon,
    source="Hanoon, Al Zaidee, Banyhussan and Abdulhameed",
    equation="Eq. 1 to 16",
    evidence=RECONSTRUCTED,
    needs=strut.NEEDS,
    bars="FRP and steel",
    scope="a/d up to 2.5; tested for FRP over " + ", ".join(limit.describe() for limit in FRP_TESTS),
    reading="The paper's accuracy is not reproduced, and the model is on the unsafe side for FRP.",
    assumptions=(
        *strut.ASSUMPTIONS,
        "The bottom node fails when f_1/f_t + f_2/fc = 1, with tension spread linearly along the strut.",
        _FULL_STRENGTH,
        "Tie rupture and bearing do not limit V_n; a warning gives the shear at which they come first.",
    ),
    options=("k", "inclined", "strain_limit"),
    modes=("crushing", "splitting"),
    failure="no top node depth between 0 and d is in equilibrium; check h, d and support_plate",
    warn=_warn,
    workings=(_K_STEP, Step("f_tie", "stress", "f_u", "The tie's stress in Eq. 9"), _solved, strut.elastic_tie),
    vary=_variant,
)
