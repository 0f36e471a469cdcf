"""The modified Mohr-Coulomb strut-and-tie model of Hanoon et al. N, mm and MPa.

Equation numbers are the paper's; docs/theory.md gives our reading of it.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from stm.base.errors import InputError, OptionError
from stm.base.maths import Num, Values, anywhere, negate
from stm.base.notices import Notice
from stm.beam import Beam
from stm.data import record
from stm.geometry import Truss, bottom_node_depth, chord_capacity, describe
from stm.models import strut
from stm.models.model import RECONSTRUCTED, STRUT, Limit, Model, Step, positive_option, web_defaults
from stm.result import Result
from stm.solver import fixed_point

DEFAULT_K = 4.0
"""k_1 of Eq. 6 for a tie at the bottom node."""


@dataclass(frozen=True)
class InclinedBars:
    """Web bars that cross the strut, for the general term of Eq. 9a.

    `angle` is from the horizontal, in radians, and leans across the strut: pi/2 is vertical.
    `depth` runs from the top of the beam to where the bars cross the strut.
    """

    area: float
    strength: float
    angle: float
    depth: float

    def __post_init__(self) -> None:
        for name in ("area", "strength", "depth"):
            positive_option(f"The inclined bars' {name}", getattr(self, name))
        if not 0 <= self.angle <= math.pi / 2:
            raise InputError(f"The inclined bars' angle is {self.angle}: give radians, from 0 to pi/2.")


def concrete_tension(fc: Num) -> Num:
    """f_ct, MPa (Eq. 9b)."""
    return 0.5 * fc**0.5


def strength(
    truss: Truss, k: Num, l_a: Num, plate: Num, fc_b: Num, level: Num, spread: Num, upright: Num, f_ct_b: Num
) -> tuple[Num, Num]:
    """V, the shear at which f_1/f_t + f_2/fc = 1, and A_c f_t; both in N (Eq. 7, 9, 12 and 14).

    The arguments are the products that do not change with the truss. `level` is k A f_u plus the
    horizontal part of any inclined bars, `spread` the horizontal web bars' force for each mm of z,
    and `upright` the vertical force of all web bars.
    """
    sin, cos, z = truss.sin, truss.cos, truss.z
    tension = sin * ((level + spread * z) * sin + upright * cos) + f_ct_b * z
    crushing = fc_b * truss.width(l_a, plate) * sin
    return 1 / (k * sin * cos / tension + 1 / crushing), tension


def _top_node(l_c: Num, d: Num, a: Num, chord: Num, *terms: Num) -> Num:
    """The top node depth that the strength found with a trial depth calls for (Eq. 16)."""
    truss = Truss(d, a, l_c)
    return truss.tie_force(strength(truss, *terms)[0]) / chord


def inclined_force(area: Num, f: Num, depth: Num, d: Num) -> Num:
    """The force of Eq. 9a's web term, weighted for the bars' position, N."""
    return 2 * area * f * depth / d


def _inclined(bars: Sequence[InclinedBars], d: Num) -> tuple[Num, Num]:
    """The horizontal and vertical parts, which sin(θ + θ_w) splits into."""
    if not isinstance(bars, Sequence) or not all(isinstance(bar, InclinedBars) for bar in bars):
        raise OptionError("inclined must be a list of stm.InclinedBars.")
    level = upright = 0.0
    for bar in bars:
        if anywhere(bar.depth > d):
            raise InputError(f"The inclined bars' depth = {bar.depth:g} mm lies below the tie, at d.")
        force = inclined_force(bar.area, bar.strength, bar.depth, d)
        level, upright = level + force * math.cos(bar.angle), upright + force * math.sin(bar.angle)
    return level, upright


def hanoon(beam: Beam, k: float = DEFAULT_K, inclined: Sequence[InclinedBars] = ()) -> Values:
    k = positive_option("k", k)
    b, d, a, fc = beam.b, beam.d, beam.a, beam.fc
    P_h, P_v = _inclined(inclined, d) if inclined else (0.0, 0.0)
    chord = chord_capacity(fc, b)
    terms = (
        k,
        bottom_node_depth(beam.h, d),
        beam.support_plate,
        fc * b,
        k * beam.area * beam.f_u + P_h,
        beam.rho_h * beam.web("f_h") * b,
        beam.rho_v * beam.web("f_v") * b * a + P_v,
        concrete_tension(fc) * b,
    )
    truss = Truss(d, a, fixed_point(_top_node, d, (d, a, chord, *terms)))
    V, tension = strength(truss, *terms)
    values = describe(beam, truss, V)
    A_c, A_str = b * truss.z, b * values["w_bottom"]
    splitting = k * values["T"] * truss.sin**2
    nu = 1 - splitting / tension
    values.update(
        V_n=V,
        k=k,
        P_h=P_h,
        P_v=P_v,
        A_c=A_c,
        A_str=A_str,
        f_1=splitting / A_c,
        f_2=values["F_c"] / A_str,
        f_t=tension / A_c,
        nu=nu,
        mode=nu < 0.5,
        residual=1 - values["T"] / (chord * truss.l_c),
    )
    return values


def _warn(result: Result) -> Iterator[Notice]:
    frp = negate(result.beam.steel)
    tests = record("hanoon")["deep"]
    text = (
        f"Unsafe for FRP: this model overestimated {round(tests['overestimated'] * tests['n'])} of "
        f"{tests['n']} FRP tests ({tests['overestimated'] * 100:.0f} %), which carried on average "
        f"{tests['mean']:.2f} of V_n (k = 4, assumed geometry). Do not design with it."
    )
    yield Notice("bias", frp, text)
    yield strut.tie_notice(result)
    yield from strut.bearing_notices(result)
    yield from strut.geometry_notices(result)
    for limits, among, what in ((FRP_TESTS, frp, "FRP"), (STEEL_TESTS, result.beam.steel, "steel")):
        for limit in limits:
            yield from limit.notice(result, f"the range of the {what} tests", among)
    has_web = (result.beam.rho_v > 0) | (result.beam.rho_h > 0) | bool(result.options.get("inclined"))
    yield Notice("range", frp & has_web, "None of the FRP tests behind this model had web bars.")
    yield from web_defaults(result, "f_v", "f_h")


FRP_TESTS = (
    Limit("a_d", 1.07, 2.33),
    Limit("d", 150, 1111),
    Limit("fc", 26.1, 68.5),
    Limit("rho", 0.0026, 0.0231),
    Limit("f_u", 690, 1955.8),
)
STEEL_TESTS = (Limit("a_d", 0.29), Limit("d", 137, 1559), Limit("fc", 11.3, 120.1), Limit("rho", 0.0027, 0.1133))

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
        "All bars count at full strength, whatever their stiffness.",
        "Tie rupture and bearing do not limit V_n; a warning gives the shear at which they come first.",
    ),
    options=("k", "inclined"),
    modes=("crushing", "splitting"),
    failure="no top node depth between 0 and d is in equilibrium; check h, d and support_plate",
    warn=_warn,
    steps=(
        Step("k", "number", "", "Stress distribution factor; Eq. 6 gives 4"),
        Step("l_c", "length", "V_n / (0.85 * fc * b * tan(theta))", "Top node depth, the root of Eq. 16"),
        *strut.truss_steps(", Eq. 3"),
        Step("A_c", "area", "b * z", "Area that resists splitting, Eq. 5"),
        Step("A_str", "area", "b * (l_a * cos(theta) + support_plate * sin(theta))", "Strut area, Eq. 15"),
        Step("P_h", "force", "", "Inclined bars, horizontal part of 2 A f d_w/d, Eq. 9a"),
        Step("P_v", "force", "", "Inclined bars, vertical part, Eq. 9a"),
        Step(
            "f_t",
            "stress",
            "((k * area * f_u + rho_h * b * z * f_h + P_h) * sin(theta)**2"
            " + (rho_v * b * a * f_v + P_v) * sin(theta) * cos(theta)) / A_c + 0.5 * sqrt(fc)",
            "Tensile strength, Eq. 9",
            si=True,
        ),
        Step(
            "V_n",
            "force",
            "1 / (k * sin(theta) * cos(theta) / (A_c * f_t) + 1 / (A_str * fc * sin(theta)))",
            "Nominal strength, Eq. 7 and 14",
        ),
        Step("F_c", "force", "V_n / sin(theta)", "Strut force, Eq. 1"),
        Step("T", "force", "V_n / tan(theta)", "Tie force, Eq. 2"),
        Step("f_2", "stress", "F_c / A_str", "Compression along the strut, Eq. 4"),
        Step("f_1", "stress", "k * T * sin(theta)**2 / A_c", "Tension across the strut, Eq. 5"),
        Step("nu", "number", "1 - f_1 / f_t", "Effectiveness factor, Eq. 12"),
        Step("tie_strain", "number", "T / (E * area)", "Tie strain, Eq. 13"),
    ),
)
