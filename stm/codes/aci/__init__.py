"""ACI 318-19, chapter 23 and section 9.9, in its SI and inch-pound editions."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from stm.base.maths import (
    Angle,
    Area,
    Flag,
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
    at_least,
    at_most,
    clip,
    maximum,
    minimum,
    negate,
    or_default,
    tan,
    where,
)
from stm.base.options import Options
from stm.base.quantities import INCH
from stm.base.steps import Step, equations, steps_of
from stm.beam import StrutBeam
from stm.codes.aci import anchorage, details, service
from stm.codes.aci.anchorage import (
    clear_spacing,
    head_cover,
    head_length,
    head_spacing,
    hook_length,
    maximum_headed_bar,
    straight_length,
)
from stm.codes.aci.constants import INCH_POUND, SI, Edition
from stm.codes.aci.details import FLATTEST_CROSSING, WEB_RATIO
from stm.codes.citation import ONE, TWO, UNCONFIRMED, bound, clause
from stm.codes.code import (
    MINIMUM_ANGLE,
    Code,
    ConfinementRules,
    FlexureRules,
    HeadConditions,
    MemberRules,
    ReinforcementRules,
)
from stm.codes.details import StrutBars
from stm.codes.editions import in_edition
from stm.codes.mandatory import SLACK, has_web_ratio
from stm.codes.single_strut import Clauses, NamedValue, Regime, SingleStrutRules, StrutLimits, StrutStresses
from stm.geometry import Truss

PHI = 0.75
BETA_WEAK = 0.4
"""β_s of a cracked interior strut without the bars of 23.5."""
BETA_STRONG = 0.75
"""β_s of an interior strut that has those bars, or is uncracked."""


@clause("23.7.2", TWO)
def tie_limit(f_y: Stress, phi: Number = PHI) -> Stress:
    """Tie stress limit.

    Args:
        f_y: Yield strength of the bars, MPa.
        phi: Strength reduction factor.

    Returns:
        The limit, MPa.
    """
    return phi * f_y


@clause("23.9.2", TWO)
def node_limit(fc: Stress, ties: int, m: Number = 1, phi: Number = PHI) -> Stress:
    """Stress limit on a node's face.

    Args:
        fc: Concrete strength, MPa.
        ties: The number of directions in which the node anchors ties: 0, 1 or 2.
        m: Confinement factor, β_c.
        phi: Strength reduction factor.

    Returns:
        The limit, MPa.
    """
    beta_n: Number = 1.0 if ties == 0 else 0.8 if ties == 1 else 0.6  # Node coefficient
    return phi * 0.85 * m * beta_n * fc


@clause("23.4.3", TWO)
def strut_limit(fc: Stress, beta_s: Number, m: Number = 1, phi: Number = PHI) -> Stress:
    """Strut stress limit.

    Args:
        fc: Concrete strength, MPa.
        beta_s: Strut coefficient; 1 for a boundary strut.
        m: Confinement factor, β_c.
        phi: Strength reduction factor.

    Returns:
        The limit, MPa.
    """
    return phi * 0.85 * m * beta_s * fc


@clause("23.4.4.1", TWO)
def size_factor(d: Length, edition: Edition = SI) -> Number:
    """Size factor.

    Args:
        d: Effective depth, mm.
        edition: The edition's constants.

    Returns:
        The factor.
    """
    return minimum((2 / (1 + edition.size_rate * d / edition.size_depth)) ** 0.5, 1.0)


@clause("23.4.4", TWO)
def cracking_shear(
    slope: Number, lambda_s: Number, fc: Stress, b: Length, d: Length, phi: Number = PHI, edition: Edition = SI
) -> Force:
    """Shear up to which a strut without web bars keeps β_s = 0.75.

    Args:
        slope: The tangent of the strut's angle to the tie.
        lambda_s: Size factor.
        fc: Concrete strength, MPa.
        b: Width, mm.
        d: Effective depth, mm.
        phi: Strength reduction factor.
        edition: The edition's constants.

    Returns:
        The force, N.
    """
    return phi * edition.cracking_shear * slope * lambda_s * fc**0.5 * b * d


@clause("9.9.2.1", TWO)
def maximum_shear(fc: Stress, b: Length, d: Length, phi: Number = PHI, edition: Edition = SI) -> Force:
    """Maximum shear of a deep beam's section.

    Args:
        fc: Concrete strength, MPa.
        b: Width, mm.
        d: Effective depth, mm.
        phi: Strength reduction factor.
        edition: The edition's constants.

    Returns:
        The force, N.
    """
    return phi * edition.maximum_shear * fc**0.5 * b * d


@clause("23.5.1", TWO)
def minimum_crossing(rho: Ratio) -> Number:
    """tan α of the flattest crossing at which bars one way suffice: rho ≥ 0.0025/sin²α, and α ≥ 40°.

    Args:
        rho: Web bars in one direction, over b s.

    Returns:
        tan α.
    """
    return maximum((WEB_RATIO / maximum(rho - WEB_RATIO, 1e-15)) ** 0.5, math.tan(FLATTEST_CROSSING))


@clause("23.5.2", TWO)
def credited_spacing(spacing: Length, edition: Edition = SI) -> Length:
    """Maximum spacing of web bars that raise β_s.

    The inch-pound edition gives this limit as 12 in, so bars at exactly that `spacing` meet the SI edition too.

    Args:
        spacing: The spacing that is provided, mm.
        edition: The edition's constants.

    Returns:
        The spacing, mm.
    """
    return where(edition.is_si & (absolute(spacing - 12 * INCH) < 1e-6 * INCH), 12 * INCH, edition.web_spacing)


@clause("9.9.3.1", TWO)
def minimum_web_ratio() -> Ratio:
    """Minimum web reinforcement each way, over b s."""
    return WEB_RATIO


@clause("9.9.4.3", TWO)
def maximum_web_spacing(d: Length, spacing: Length, edition: Edition = SI) -> Length:
    """Maximum spacing of web bars.

    Args:
        d: Effective depth, mm.
        spacing: The spacing that is provided, mm.
        edition: The edition's constants.

    Returns:
        The spacing, mm.
    """
    s_cap: Length = credited_spacing(spacing, edition)  # Limit at any depth
    return minimum(d / 5, s_cap)


@clause("9.9.3.2, 9.6.1", ONE)
def minimum_tie_area(fc: Stress, f_y: Stress, b: Length, d: Length, edition: Edition = SI) -> Area:
    """Minimum tension steel.

    Args:
        fc: Concrete strength, MPa.
        f_y: Yield strength of the bars, MPa.
        b: Width, mm.
        d: Effective depth, mm.
        edition: The edition's constants.

    Returns:
        The area, mm².
    """
    return maximum(edition.tie_factor * fc**0.5, edition.tie_stress) * b * d / f_y


@clause("23.4.3", TWO)
def boundary_strut(fc: Stress, m: Number = 1, phi: Number = PHI) -> Stress:
    """Stress limit of a boundary strut.

    Args:
        fc: Concrete strength, MPa.
        m: Confinement factor, β_c.
        phi: Strength reduction factor.

    Returns:
        The limit, MPa.
    """
    return strut_limit(fc, 1, m, phi)


@clause("23.4.3, 23.4.4", TWO)
def interior_strut(
    fc: Stress,
    reinforced: Flag,
    V: Force,
    theta: Angle,
    b: Length,
    d: Length,
    m: Number = 1,
    phi: Number = PHI,
    edition: Edition = SI,
) -> Stress:
    """Stress limit of an interior strut, which carries the shear `V`.

    Args:
        fc: Concrete strength, MPa.
        reinforced: Whether the member has the code's web reinforcement.
        V: The shear that the strut carries, N.
        theta: The strut's angle to the horizontal, radians.
        b: Width, mm.
        d: Effective depth, mm.
        m: Confinement factor, β_c.
        phi: Strength reduction factor.
        edition: The edition's constants.

    Returns:
        The limit, MPa.
    """
    # Strut coefficient: 0.75 with web reinforcement or while uncracked, else 0.4
    beta_s: Number = where(
        reinforced | (cracking_shear(tan(theta), size_factor(d, edition), fc, b, d, phi, edition) >= V),
        BETA_STRONG,
        BETA_WEAK,
    )
    return strut_limit(fc, beta_s, m, phi)


@clause("13.4.6.4, 23.4.4", ONE)
def pile_cap_strut(
    fc: Stress,
    reinforced: Flag,
    V: Force,
    theta: Angle,
    b: Length,
    d: Length,
    m: Number,
    phi: Number,
    edition: Edition = SI,
) -> Stress:
    """Stress limit of a strut in a pile cap.

    Args:
        fc: Concrete strength, MPa.
        reinforced: Whether the strut has the code's web reinforcement.
        V: The factored shear, N.
        theta: The strut's angle to the horizontal, radians.
        b: Width, mm.
        d: Effective depth, mm.
        m: Confinement factor.
        phi: Strength reduction factor.
        edition: The edition's constants.

    Returns:
        The stress, MPa.
    """
    # Strut coefficient: 0.6 with web reinforcement or while uncracked, else 0.4
    beta_s: Number = where(
        reinforced | (cracking_shear(tan(theta), size_factor(d, edition), fc, b, d, phi, edition) >= V), 0.6, BETA_WEAK
    )
    return strut_limit(fc, beta_s, m, phi)


@clause("23.4.1, 23.6, 25.4.9", ONE)
def compression_bars(
    f_y: Stress,
    fc: Stress,
    d_b: Length,
    d_tie: Length,
    s_tie: Length,
    w: Length,
    l_end: Length,
    phi: Number = PHI,
    edition: Edition = SI,
) -> Stress:
    """Stress that compression bars add, if they are developed and closely tied.

    Args:
        f_y: Yield strength of the bars, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        d_tie: Diameter of those stirrups, mm.
        s_tie: Spacing of the stirrups round the bars, mm.
        w: The strut's smaller dimension, mm.
        l_end: The bars' length beyond the strut, mm.
        phi: Strength reduction factor.
        edition: The edition's constants.

    Returns:
        The stress, MPa.
    """
    s_max: Length = minimum(w, minimum(48 * d_tie, 16 * d_b))  # Maximum spacing of the ties round them
    # Length to develop them
    l_dc: Length = maximum(
        maximum(
            edition.compression_root * f_y / minimum(fc**0.5, edition.maximum_root), edition.compression_yield * f_y
        )
        * d_b,
        edition.minimum_compression,
    )
    return where(at_most(s_tie, s_max) & at_least(l_end, l_dc), phi * minimum(f_y, edition.grade_60), 0.0)


@clause("22.2.2.1", TWO)
def crushing_strain() -> Number:
    """Strain at which the concrete crushes."""
    return 0.003


@clause("22.2.2.4.1", TWO)
def block_stress(fc: Stress) -> Stress:
    """Stress of the rectangular block.

    Args:
        fc: Concrete strength, MPa.

    Returns:
        The stress, MPa.
    """
    return 0.85 * fc


@clause("22.2.2.4.3", TWO)
def block_ratio(fc: Stress, edition: Edition = SI) -> Number:
    """Depth of the block over that of the neutral axis.

    Args:
        fc: Concrete strength, MPa.
        edition: The edition's constants.

    Returns:
        β_1.
    """
    return where(
        fc < edition.block_end, minimum(0.85 - 0.05 * (fc - edition.block_start) / edition.block_step, 0.85), 0.65
    )


@clause("20.2.2.1", TWO)
def bar_stress(epsilon: Number, E: Modulus, f_y: Stress) -> Stress:
    """Stress of the bars.

    Args:
        epsilon: Strain of the bars.
        E: Their modulus, MPa.
        f_y: Their yield strength, MPa.

    Returns:
        The stress, MPa.
    """
    return minimum(E * epsilon, f_y)


@clause("Table 21.2.2", TWO)
def moment_factor(epsilon_t: Number, E: Modulus, f_y: Stress) -> Number:
    """Strength reduction factor in flexure.

    Args:
        epsilon_t: Strain of the outermost tension bars.
        E: Their modulus, MPa.
        f_y: Their yield strength, MPa.

    Returns:
        φ.
    """
    return clip(0.65 + 0.25 * (epsilon_t - f_y / E) / 0.003, 0.65, 0.9)


@equations
def _strut_stresses(
    beam: StrutBeam, truss: Truss, w_bottom: Length, w_top: Length, reinforced: Flag, fc: Stress, phi: Number,
    lambda_s: Number, f_weak: Stress, f_strong: Stress,
) -> Values:  # fmt: skip
    V_cr: Force = cracking_shear(truss.tan, lambda_s, fc, beam.b, beam.d, phi)
    # Strut stress limit at the support
    f_bottom: Stress = _highest_stress(reinforced, V_cr / (truss.sin * beam.b * w_bottom), f_weak, f_strong)
    # The same at the load
    f_top: Stress = _highest_stress(reinforced, V_cr / (truss.sin * beam.b * w_top), f_weak, f_strong)
    return locals()


def _highest_stress(reinforced: Flag, f_cr: Stress, f_weak: Stress, f_strong: Stress) -> Stress:
    """The highest stress that `interior_strut` allows in a strut that cracks at `f_cr`. It holds for shears too."""
    return where(reinforced, f_strong, clip(f_cr, f_weak, f_strong))


class _SingleStrut(StrutLimits):
    """β_s depends on the shear, and on the angle at which the web bars cross the strut."""

    strut_limit_is_constant = False

    def __init__(self, code: Code, beam: StrutBeam, options: Options, factored: bool) -> None:
        super().__init__(code, beam, options, factored)
        self.phi = self.basis.factors["phi"]
        self.f_weak = self.workings["f_weak"]
        self.f_strong = self.workings["f_strong"]
        self.lambda_s = self.workings["lambda_s"]
        self.cracking_per_slope = cracking_shear(1.0, self.lambda_s, self.basis.fc, beam.b, beam.d, self.phi)
        self.rho_v = self._credited(beam.rho_v, beam.spacing_v)
        self.rho_h = self._credited(beam.rho_h, beam.spacing_h)
        self.both_ways = has_web_ratio(code, self.basis.section._replace(rho_v=self.rho_v, rho_h=self.rho_h))
        # Vertical bars alone suffice up to the first slope of the strut, and horizontal ones from the second.
        self.steepest = 1 / minimum_crossing(self.rho_v)
        self.flattest = minimum_crossing(self.rho_h)

    def _credited(self, rho: Num, spacing: Num | None) -> Num:
        """A design credits only steel bars that are close enough."""
        if not self.factored:
            return rho
        spacing = or_default(spacing, 0.0)
        return where(self.beam.steel_web & (spacing <= credited_spacing(spacing) * (1 + SLACK)), rho, 0.0)

    def _reinforced(self, truss: Truss) -> Mask:
        return self.both_ways | (truss.tan <= self.steepest) | (truss.tan >= self.flattest)

    @classmethod
    def strut_steps(cls) -> list[Step]:
        note = "1 with the web bars of 23.5: 0.0025 each way, or 0.0025/sin²α one way"
        return [Step("reinforced", "number", "", note), *steps_of(_strut_stresses)]

    def strut_stresses(self, truss: Truss, T: Num) -> StrutStresses:
        reinforced = self._reinforced(truss)
        constants = (self.basis.fc, self.phi, self.lambda_s, self.f_weak, self.f_strong)
        values = _strut_stresses(self.beam, truss, *self.widths(truss), reinforced, *constants)
        return StrutStresses(values["f_bottom"], values["f_top"], values | {"reinforced": where(reinforced, 1.0, 0.0)})

    def strut_shear(self, truss: Truss) -> Num:
        per_stress = self.shear_at(1.0, truss)
        shears = (self.cracking_per_slope * truss.tan, self.f_weak * per_stress, self.f_strong * per_stress)
        return _highest_stress(self._reinforced(truss), *shears)

    def _uncracked_shear(self, truss: Truss) -> Num:
        cracking = where(self.both_ways, math.inf, self.cracking_per_slope)
        return minimum(cracking * truss.tan, self.shear_at(self.f_strong, truss))

    def regimes(self) -> Iterator[Regime]:
        d = self.beam.d
        strong = partial(self.shear_at, self.f_strong)
        lacks_a_way = negate(self.both_ways)
        if anywhere(lacks_a_way):
            yield Regime(self._uncracked_shear)
        yield Regime(partial(self.shear_at, where(self.both_ways, self.f_strong, self.f_weak)))
        # The ranges stop just inside the rule's limit, so that rounding cannot put a peak beyond it.
        if anywhere(lacks_a_way & (self.rho_v > WEB_RATIO)):
            yield Regime(strong, low=clip(2 * (d - self.a * self.steepest) + 1e-9 * d, 0.0, d))
        if anywhere(lacks_a_way & (self.rho_h > WEB_RATIO)):
            yield Regime(strong, high=maximum(2 * (d - self.a * self.flattest) - 1e-9 * d, 1e-9 * d))


_SI_CODE = Code(
    id="stm-aci318-19",
    edition="ACI 318-19",
    factors={"phi": PHI},
    tie_limit=tie_limit,
    node_limit=node_limit,
    boundary_strut=boundary_strut,
    interior_strut=interior_strut,
    maximum_shear=maximum_shear,
    steel=ReinforcementRules(minimum_web_ratio, maximum_web_spacing, minimum_tie_area),
    minimum_fc=bound(SI.minimum_fc, "Table 19.2.1.1", TWO),
    maximum_f_y=bound(SI.grade_80, "Table 20.2.2.4(a)", TWO),
    minimum_angle=bound(MINIMUM_ANGLE, "23.2.7", TWO),
    members=MemberRules(
        anchorage={"straight": straight_length, "hook": hook_length, "head": head_length},
        clear_spacing=clear_spacing,
        layer_gap=details.layer_gap,
        service=service.RULES,
        hooks=anchorage.HOOKS,
        poor_bond=anchorage.poor_bond,
        kinds={"corbel": details.CORBEL, "pile_cap": details.PILE_CAP._replace(interior_strut=pile_cap_strut)},
        cut_offs=details.CUT_OFFS,
        bends=details.BENDS,
        combinations=details.COMBINATIONS,
        strut_bars=StrutBars(
            details.one_way_ratio,
            details.two_way_ratio,
            FLATTEST_CROSSING,
            credited_spacing,
            deep_span=4,
            deep_load=2,
            skin_depth=SI.skin_depth,
            stirrup_spacing=details.stirrup_spacing,
        ),
        leg_spacing=details.leg_spacing,
        flexure=FlexureRules(crushing_strain, block_stress, block_ratio, bar_stress, moment_factor),
        confinement=ConfinementRules(maximum=2.0),
        maximum_stirrup_f_y=bound(SI.grade_60, "Table 20.2.2.4(a)", TWO),
        compression_bars=compression_bars,
        head_conditions=HeadConditions(maximum_headed_bar, head_cover, head_spacing, anchorage.head_area),
        bond_stirrups=(anchorage.required_index, anchorage.transverse_index),
    ),
    single_strut=SingleStrutRules(
        title="ACI 318-19 strut-and-tie check",
        source="secondary sources, chiefly CIRSOC 201-25, which follows ACI 318-19 clause by clause",
        equation="chapter 23 and 9.9",
        clauses=Clauses(tie="23.7", node="23.9", strut="23.4", chord="23.4"),
        notes={"phi": "Strength reduction factor"},
        limits=_SingleStrut,
        more_values=(
            NamedValue("f_weak", strut_limit, "Cracked strut without web bars, 23.4.3", {"beta_s": BETA_WEAK}),
            NamedValue("f_strong", strut_limit, "Strut with web bars, or uncracked", {"beta_s": BETA_STRONG}),
            NamedValue("lambda_s", size_factor),
        ),
    ),
)


def _inch_pound_code() -> Code:
    """The same rules with the inch-pound constants, for some of which there is only one source."""
    one_source = (
        interior_strut,
        maximum_web_spacing,
        credited_spacing,
        clear_spacing,
        anchorage.required_index,
        details.layer_gap,
    )
    code = in_edition(_SI_CODE, INCH_POUND, dict.fromkeys(one_source, ONE))
    strut_bars = code.members.strut_bars
    return replace(
        code,
        edition="ACI 318-19, inch-pound",
        us_stress_unit="psi",
        minimum_fc=bound(INCH_POUND.minimum_fc, "Table 19.2.1.1", UNCONFIRMED),
        maximum_f_y=bound(INCH_POUND.grade_80, "Table 20.2.2.4(a)", ONE),
        members=code.members._replace(
            maximum_stirrup_f_y=bound(INCH_POUND.grade_60, "Table 20.2.2.4(a)", ONE),
            strut_bars=strut_bars and strut_bars._replace(skin_depth=INCH_POUND.skin_depth),
        ),
    )


CODE = replace(_SI_CODE, us_edition=_inch_pound_code())
