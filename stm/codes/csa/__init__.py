"""CSA A23.3 clause 11.4 for steel ties, and CSA S806-12 clause 8.5 for FRP."""

from stm.base.maths import (
    Angle,
    Area,
    Flag,
    Force,
    Length,
    Modulus,
    Num,
    Number,
    Ratio,
    Stress,
    Values,
    maximum,
    minimum,
    tan,
    where,
)
from stm.base.options import Options, choice_option
from stm.base.quantities import Sized
from stm.base.steps import Step, equations, steps_of
from stm.beam import ElasticBeam, StrutBeam
from stm.codes.citation import ONE, TWO, UNCONFIRMED, Citation, bound, clause
from stm.codes.code import Code, FlexureRules, FrpRules, MemberRules, ReinforcementRules, Softening
from stm.codes.csa import anchorage, details, service
from stm.codes.csa.anchorage import aci_frp_length, clear_spacing, frp_length, hook_length, straight_length
from stm.codes.frp import bend_share
from stm.codes.single_strut import Clauses, SingleStrutRules, StrutLimits, StrutStresses
from stm.geometry import Truss, strain

PHI_C = 0.65
PHI_S = 0.85
PHI_F = 0.75
FRP_USABLE = 0.65
"""The share of an FRP bar's strength that a tie may use."""
SPACING = Sized.of(300, "length")
FRP_SPACING = Sized.of(200, "length")
_STRAIN_SHARES = {"full": 1.0, "half": 0.5}


@clause("A23.3 11.4.3.1", ONE)
def tie_limit(f_y: Stress, phi_t: Number = PHI_S) -> Stress:
    """Tie stress limit.

    Args:
        f_y: Yield strength of the bars, MPa.
        phi_t: Resistance factor of the tie.

    Returns:
        The limit, MPa.
    """
    return phi_t * f_y


@clause("S806 8.5.3", UNCONFIRMED)
def frp_tie_limit(f_y: Stress, phi_t: Number = PHI_F) -> Stress:
    """Stress limit of an FRP tie.

    Args:
        f_y: Rupture strength of the bars, MPa.
        phi_t: Resistance factor of the tie.

    Returns:
        The limit, MPa.
    """
    return phi_t * FRP_USABLE * f_y


@clause("A23.3 11.4.4.1", ONE)
def node_limit(fc: Stress, ties: int, phi_c: Number = PHI_C) -> Stress:
    """Stress limit on a node's face.

    Confinement is unconfirmed, and earns nothing.

    Args:
        fc: Concrete strength, MPa.
        ties: The number of directions in which the node anchors ties: 0, 1 or 2.
        phi_c: Resistance factor of concrete.

    Returns:
        The limit, MPa.
    """
    return (0.85 if ties == 0 else 0.75 if ties == 1 else 0.65) * phi_c * fc


@clause("A23.3 11.4.2.3", TWO)
def transverse_strain(epsilon_s: Number, slope: Number) -> Number:
    """Strain across a strut.

    Args:
        epsilon_s: Strain of the tie that the strut meets.
        slope: The tangent of the strut's angle to the tie.

    Returns:
        The principal tensile strain.
    """
    return epsilon_s + (epsilon_s + 0.002) / slope**2


@clause("A23.3 11.4.2.3", TWO)
def softening(epsilon_1: Number) -> Number:
    """What the strength of a strut is divided by, for the strain across it.

    Args:
        epsilon_1: Strain across the strut.

    Returns:
        The divisor.
    """
    return 0.8 + 170 * epsilon_1


@clause("A23.3 11.4.2.3", TWO)
def strut_limit(fc: Stress, epsilon_1: Number, phi_c: Number = PHI_C) -> Stress:
    """Strut stress limit, f_cu.

    Args:
        fc: Concrete strength, MPa.
        epsilon_1: Strain across the strut.
        phi_c: Resistance factor of concrete.

    Returns:
        The limit, MPa.
    """
    return phi_c * minimum(fc / softening(epsilon_1), 0.85 * fc)


@clause("A23.3 11.4.5", ONE)
def minimum_web_ratio() -> Ratio:
    """Minimum web reinforcement each way, over b s."""
    return 0.002


@clause("A23.3 11.4.5", ONE)
def maximum_web_spacing() -> Length:
    """Maximum spacing of web bars."""
    return SPACING


@clause("A23.3 10.5.1.2", TWO)
def minimum_tie_area(fc: Stress, f_y: Stress, b: Length, h: Length) -> Area:
    """Minimum tension steel.

    Args:
        fc: Concrete strength, MPa.
        f_y: Yield strength of the bars, MPa.
        b: Width, mm.
        h: Height, mm.

    Returns:
        The area, mm².
    """
    return 0.2 * fc**0.5 * b * h / f_y


@clause("S806 8.5.5", UNCONFIRMED)
def frp_minimum_web_ratio(carbon_web: Flag) -> Ratio:
    """Minimum FRP web reinforcement each way, over b s.

    Args:
        carbon_web: Whether the web bars are carbon FRP.

    Returns:
        The ratio, as a fraction.
    """
    return where(carbon_web, 0.003, 0.004)


@clause("S806 8.5.5", UNCONFIRMED)
def frp_maximum_web_spacing() -> Length:
    """Maximum spacing of FRP web bars."""
    return FRP_SPACING


def strain_share(options: Options) -> float:
    """The share of a tie's strain that a strut meets.

    Args:
        options: The user's options, of which `strut_strain` sets it.

    Returns:
        1 or 0.5.

    Raises:
        OptionError: `strut_strain` is neither "full" nor "half".
    """
    chosen = options.get("strut_strain", "full")
    choice_option("strut_strain", chosen, tuple(_STRAIN_SHARES))
    return _STRAIN_SHARES[str(chosen)]


def _softened_root(load: Num, rest: Num, growth: Num) -> Num:
    """The x at which x (rest + growth x) = load. A strut's softening is linear in the force that strains its tie."""
    return 2 * load / (rest + (rest * rest + 4 * growth * load) ** 0.5)


@clause("A23.3 11.4.2.3", TWO)
def untied_strut(fc: Stress, phi_c: Number = PHI_C) -> Stress:
    """Stress limit of a strut that meets no tie.

    Args:
        fc: Concrete strength, MPa.
        phi_c: Resistance factor of concrete.

    Returns:
        The limit, MPa.
    """
    return 0.85 * phi_c * fc


@clause("A23.3 11.4.2.3", TWO)
def softened_strut(fc: Stress, epsilon_s: Number, theta_s: Angle, phi_c: Number = PHI_C) -> Stress:
    """Stress limit of a strut that meets a tie of strain `epsilon_s` at the angle `theta_s`.

    Args:
        fc: Concrete strength, MPa.
        epsilon_s: Strain of the tie that the strut meets.
        theta_s: Angle between the strut and that tie, radians.
        phi_c: Resistance factor of concrete.

    Returns:
        The limit, MPa.
    """
    epsilon_1: Number = transverse_strain(epsilon_s, tan(theta_s))
    return strut_limit(fc, epsilon_1, phi_c)


def softened_load_factor(stress: Stress, fc: Stress, epsilon_s: Number, slope: Number, phi_c: Number = PHI_C) -> Number:
    """The factor on all loads that brings a strut under this stress to its softened limit.

    Args:
        stress: The strut's stress under the present loads, MPa.
        fc: Concrete strength, MPa.
        epsilon_s: Strain of the tie that the strut meets.
        slope: The tangent of the strut's angle to the tie.
        phi_c: Resistance factor of concrete.

    Returns:
        The factor.
    """
    unloaded = softening(transverse_strain(0.0, slope))
    loaded = softening(transverse_strain(epsilon_s, slope))
    return minimum(_softened_root(phi_c * fc / stress, unloaded, loaded - unloaded), untied_strut(fc, phi_c) / stress)


@clause("A23.3 10.1.3", ONE)
def crushing_strain() -> Number:
    """Strain at which the concrete crushes."""
    return 0.0035


@clause("A23.3 10.1.7", TWO)
def block_stress(fc: Stress, phi_c: Number = PHI_C) -> Stress:
    """Stress of the rectangular block.

    Args:
        fc: Concrete strength, MPa.
        phi_c: Resistance factor of concrete.

    Returns:
        The stress, MPa.
    """
    return maximum(0.85 - 0.0015 * fc, 0.67) * phi_c * fc


@clause("A23.3 10.1.7", TWO)
def block_ratio(fc: Stress) -> Number:
    """Depth of the block over that of the neutral axis.

    Args:
        fc: Concrete strength, MPa.

    Returns:
        β_1.
    """
    return maximum(0.97 - 0.0025 * fc, 0.67)


@clause("A23.3 10.1.4; S806 8.4.1", ONE)
def bar_stress(epsilon: Number, E: Modulus, f_y: Stress, phi_t: Number = PHI_S) -> Stress:
    """Factored stress of the bars.

    Args:
        epsilon: Strain of the bars.
        E: Their modulus, MPa.
        f_y: Their yield strength, or their rupture strength if they are FRP, MPa.
        phi_t: Resistance factor of the bars.

    Returns:
        The stress, MPa.
    """
    return phi_t * minimum(E * epsilon, f_y)


@clause("S806 8.5.3; ACI 440.1R", UNCONFIRMED)
def frp_stirrup_limit(f_y: Stress, bend_ratio: Number, phi_t: Number = PHI_F) -> Stress:
    """Stress limit of FRP stirrups as a tie, which their bend may lower.

    Args:
        f_y: Rupture strength of the bars, MPa.
        bend_ratio: The stirrups' bend radius over their diameter.
        phi_t: Resistance factor of the tie.

    Returns:
        The limit, MPa.
    """
    return phi_t * minimum(FRP_USABLE, bend_share(bend_ratio)) * f_y


@equations
def _strut_stresses(
    beam: ElasticBeam, truss: Truss, T: Force, share: Number, fc: Stress, phi_c: Number, f_cct: Stress
) -> Values:
    epsilon_s: Number = share * strain(T, beam.E, beam.area)  # Tie strain at the strut
    epsilon_1: Number = transverse_strain(epsilon_s, truss.tan)
    f_top: Stress = strut_limit(fc, epsilon_1, phi_c)
    f_bottom: Stress = minimum(f_top, f_cct)  # The same at the bottom node
    return locals()


class _SingleStrut(StrutLimits):
    """The strut's limit falls with the tie's strain, and so with the shear."""

    needs = ("E",)
    strut_limit_is_constant = False

    def __init__(self, code: Code, beam: StrutBeam, options: Options, factored: bool) -> None:
        super().__init__(code, beam, options, factored)
        self.elastic = ElasticBeam.of(beam)
        self.share = strain_share(options)
        self.phi_c = self.basis.factors["phi_c"]
        self.workings.update(share=self.share, usable=where(beam.steel, 1.0, FRP_USABLE))
        # Any trial shear gives the same answer. One of a realistic size keeps the rounding small.
        self.trial_shear_per_width = self.basis.fc * beam.d
        self.trial_shear = self.trial_shear_per_width * beam.b
        self.trial_strain = self.share * strain(self.trial_shear, self.elastic.E, beam.area)

    @classmethod
    def strut_steps(cls) -> list[Step]:
        return [
            Step("share", "number", "", "Share of the tie's strain that the strut meets"),
            *steps_of(_strut_stresses),
        ]

    def strut_stresses(self, truss: Truss, T: Num) -> StrutStresses:
        values = _strut_stresses(self.elastic, truss, T, self.share, self.basis.fc, self.phi_c, self.stresses.f_cct)
        return StrutStresses(values["f_bottom"], values["f_top"], values)

    def strut_shear(self, truss: Truss) -> Num:
        w_bottom, w_top = self.widths(truss)
        stress = self.trial_shear_per_width / (minimum(w_bottom, w_top) * truss.sin)
        factor = softened_load_factor(stress, self.basis.fc, self.trial_strain / truss.tan, truss.tan, self.phi_c)
        return minimum(factor * self.trial_shear, self.stresses.f_cct * w_bottom * self.beam.b * truss.sin)


_CLAUSES = "A23.3 11.4; S806 8.5"

CODE = Code(
    id="stm-csa",
    edition="CSA A23.3-14 for steel, CSA S806-12 for FRP",
    factors={"phi_c": PHI_C, "phi_t": PHI_S},
    tie_limit=tie_limit,
    node_limit=node_limit,
    boundary_strut=untied_strut,
    interior_strut=untied_strut,
    softening=Softening(softened_strut, softened_load_factor, strain_share),
    steel=ReinforcementRules(minimum_web_ratio, maximum_web_spacing, minimum_tie_area),
    frp=FrpRules(
        reinforcement=ReinforcementRules(frp_minimum_web_ratio, frp_maximum_web_spacing),
        tie_limit=frp_tie_limit,
        stirrup_limit=frp_stirrup_limit,
        anchorage=(frp_length, aci_frp_length),
        factors={"phi_t": PHI_F},
        warning=f"The rules of CSA S806 for FRP are unconfirmed: φ_F = {PHI_F}, a tie stress up to {FRP_USABLE} f_u, "
        "and the limits on struts, nodes and web reinforcement.",
        concrete=Citation("S806 8.5", UNCONFIRMED),
        minimum_moment=service.frp_minimum_moment,
    ),
    minimum_fc=bound(20, "A23.3 8.6.1.1", UNCONFIRMED),
    maximum_fc=bound(80, "A23.3 8.6.1.1", UNCONFIRMED),
    maximum_f_y=bound(500, "A23.3 8.5.1", UNCONFIRMED),
    members=MemberRules(
        anchorage={"straight": straight_length, "hook": hook_length},
        clear_spacing=clear_spacing,
        layer_gap=clear_spacing,
        service=service.RULES,
        hooks=anchorage.HOOKS,
        poor_bond=anchorage.poor_bond,
        kinds={"corbel": details.CORBEL, "pile_cap": details.PILE_CAP},
        cut_offs=details.CUT_OFFS,
        bends=details.BENDS,
        combinations=details.COMBINATIONS,
        flexure=FlexureRules(crushing_strain, block_stress, block_ratio, bar_stress),
    ),
    single_strut=SingleStrutRules(
        title="CSA A23.3 and S806-12 strut-and-tie check",
        source="secondary sources; the strut law against NCHRP 20-07/217",
        equation="A23.3 11.4; S806-12 8.5",
        clauses=Clauses(tie=_CLAUSES, node=_CLAUSES, strut=_CLAUSES, chord=_CLAUSES),
        notes={"phi_c": "Resistance factor of concrete", "phi_t": "Resistance factor of the tie"},
        reading="Only the strut law is checked against a published example. It applies at both ends of the strut. "
        "The FRP factors are unconfirmed, and the limit of 0.65 f_u holds for V_n too.",
        reproduces_example=True,
        limits=_SingleStrut,
    ),
)
