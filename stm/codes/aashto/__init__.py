"""AASHTO LRFD Bridge Design Specifications, article 5.8.2. Its constants are in kip, in and ksi."""

from dataclasses import replace
from typing import NamedTuple

from stm.base.maths import (
    Area,
    Flag,
    Force,
    Length,
    Modulus,
    Number,
    Ratio,
    Stress,
    at_most,
    clip,
    maximum,
    minimum,
    where,
)
from stm.base.quantities import INCH, KSI, Sized
from stm.codes.aashto import anchorage, details, service
from stm.codes.aashto.anchorage import basic_hook_length, clear_spacing, hook_length, straight_length
from stm.codes.citation import ONE, TWO, UNCONFIRMED, bound, clause
from stm.codes.code import MINIMUM_ANGLE, Code, ConfinementRules, FlexureRules, MemberRules, ReinforcementRules
from stm.codes.editions import in_edition
from stm.codes.single_strut import Clauses, NamedValue, SingleStrutRules

PHI_C = 0.7
PHI_T = 0.9
WEB_RATIO = 0.003


class Edition(NamedTuple):
    """The one constant that is rounded for a member in SI units.

    Args:
        efficiency_divisor: The divisor of fc in the efficiency of a strut's face, MPa.
    """

    efficiency_divisor: float


SI = Edition(Sized.of(137.9, "stress"))
US = Edition(Sized.of(20 * KSI, "stress"))


@clause("5.8.2.4.1", TWO)
def tie_limit(f_y: Stress, phi_t: Number = PHI_T) -> Stress:
    """Tie stress limit.

    Args:
        f_y: Yield strength of the bars, MPa.
        phi_t: Resistance factor of the tie.

    Returns:
        The limit, MPa.
    """
    return phi_t * f_y


@clause("Table 5.8.2.5.3a-1", TWO)
def efficiency(fc: Stress, ties: int, face: str, reinforced: Flag, edition: Edition = SI) -> Number:
    """Concrete efficiency factor.

    Args:
        fc: Concrete strength, MPa.
        ties: The number of directions in which the node anchors ties: 0, 1 or 2.
        face: "bearing", "back" or "strut".
        reinforced: Whether the member has the code's web reinforcement.
        edition: The edition's constants.

    Returns:
        The factor.
    """
    return where(
        reinforced,
        clip(0.85 - fc / edition.efficiency_divisor, 0.45, 0.65)
        if face == "strut" or ties > 1
        else 0.7
        if ties
        else 0.85,
        0.45,
    )


@clause("5.8.2.5.3a", TWO)
def node_limit(
    fc: Stress, ties: int, face: str, reinforced: Flag, m: Number = 1, phi_c: Number = PHI_C, edition: Edition = SI
) -> Stress:
    """Stress limit on a node's face.

    Args:
        fc: Concrete strength, MPa.
        ties: The number of directions in which the node anchors ties: 0, 1 or 2.
        face: "bearing", "back" or "strut".
        reinforced: Whether the member has the code's web reinforcement.
        m: Confinement factor.
        phi_c: Resistance factor of concrete.
        edition: The edition's constants.

    Returns:
        The limit, MPa.
    """
    nu: Number = efficiency(fc, ties, face, reinforced, edition)
    return phi_c * m * nu * fc


@clause("5.8.2.5.2", ONE)
def stress_block(area: Area, f_y: Stress, fc: Stress, b: Length) -> Length:
    """Depth of the flexural stress block, and so of the top node's back face.

    Args:
        area: Area of the tension bars, mm².
        f_y: Yield strength of the bars, MPa.
        fc: Concrete strength, MPa.
        b: Width, mm.

    Returns:
        The depth, mm.
    """
    return area * f_y / (0.85 * fc * b)


@clause("5.8.2.6", TWO)
def minimum_web_ratio() -> Ratio:
    """Minimum crack control reinforcement each way, over b s."""
    return WEB_RATIO


@clause("5.8.2.6", TWO)
def maximum_web_spacing(d: Length) -> Length:
    """Maximum spacing of the crack control reinforcement.

    Args:
        d: Effective depth, mm.

    Returns:
        The spacing, mm.
    """
    return minimum(d / 4, 12 * INCH)


@clause("5.6.3.3", ONE)
def minimum_tie_area(fc: Stress, f_y: Stress, b: Length, h: Length, d: Length) -> Area:
    """Minimum tension steel: it carries the cracking moment, on a lever arm of 0.9 d.

    Args:
        fc: Concrete strength, MPa.
        f_y: Yield strength of the bars, MPa.
        b: Width, mm.
        h: Height, mm.
        d: Effective depth, mm.

    Returns:
        The area, mm².
    """
    f_r: Stress = 0.24 * (fc * KSI) ** 0.5  # Modulus of rupture
    return 0.67 * 1.6 * f_r * b * h**2 / (6 * 0.9 * f_y * 0.9 * d)


@clause("5.8.2.5.3a", TWO)
def boundary_strut(fc: Stress, reinforced: Flag, m: Number = 1, phi_c: Number = PHI_C, edition: Edition = SI) -> Stress:
    """Stress limit of a compression chord: that of a back face.

    Args:
        fc: Concrete strength, MPa.
        reinforced: Whether the member has the code's web reinforcement.
        m: Confinement factor.
        phi_c: Resistance factor of concrete.
        edition: The edition's constants.

    Returns:
        The limit, MPa.
    """
    return node_limit(fc, 0, "back", reinforced, m, phi_c, edition)


@clause("5.8.2.5.3a", TWO)
def interior_strut(fc: Stress, reinforced: Flag, m: Number = 1, phi_c: Number = PHI_C, edition: Edition = SI) -> Stress:
    """Stress limit of a strut, where it meets a node.

    Args:
        fc: Concrete strength, MPa.
        reinforced: Whether the member has the code's web reinforcement.
        m: Confinement factor.
        phi_c: Resistance factor of concrete.
        edition: The edition's constants.

    Returns:
        The limit, MPa.
    """
    nu: Number = efficiency(fc, 0, "strut", reinforced, edition)
    return phi_c * m * nu * fc


@clause("5.8.2.5.1", ONE)
def compression_bars(
    f_y: Stress, fc: Stress, d_b: Length, s_tie: Length, l_end: Length, phi_c: Number = PHI_C
) -> Stress:
    """Stress that compression bars add, if stirrups hold them and they run on for a hook's length.

    Args:
        f_y: Yield strength of the bars, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        s_tie: Spacing of the stirrups round the bars, mm.
        l_end: The bars' length beyond the strut, mm.
        phi_c: Resistance factor of concrete.

    Returns:
        The stress, MPa.
    """
    return where(
        at_most(s_tie, 12 * INCH) & (l_end >= maximum(basic_hook_length(f_y, fc, d_b), 8 * d_b)), phi_c * f_y, 0.0
    )


@clause("C5.8.2.2-1", ONE)
def service_shear(a: Length, fc: Stress, b: Length, d: Length) -> Force:
    """Shear at which a diagonal crack forms.

    Args:
        a: Shear span, mm.
        fc: Concrete strength, MPa.
        b: Width, mm.
        d: Effective depth, mm.

    Returns:
        The force, N.
    """
    return clip(0.2 - 0.1 * a / d, 0.0632, 0.158) * (fc * KSI) ** 0.5 * b * d


@clause("5.6.2.1", ONE)
def crushing_strain() -> Number:
    """Strain at which the concrete crushes."""
    return 0.003


@clause("5.6.2.2", ONE)
def block_stress(fc: Stress) -> Stress:
    """Stress of the rectangular block.

    Args:
        fc: Concrete strength, MPa.

    Returns:
        The stress, MPa. Its fall above 10 ksi is unconfirmed.
    """
    return clip(0.85 - 0.02 * (fc / KSI - 10), 0.75, 0.85) * fc


@clause("5.6.2.2", ONE)
def block_ratio(fc: Stress) -> Number:
    """Depth of the block over that of the neutral axis.

    Args:
        fc: Concrete strength, MPa.

    Returns:
        β_1.
    """
    return clip(0.85 - 0.05 * (fc / KSI - 4), 0.65, 0.85)


@clause("5.6.2.1", ONE)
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


@clause("5.5.4.2", ONE)
def moment_factor(epsilon_t: Number, f_y: Stress) -> Number:
    """Resistance factor in flexure. Its strain limits are interpolated between grades 60 and 100.

    Args:
        epsilon_t: Strain of the outermost tension bars.
        f_y: Their yield strength, MPa.

    Returns:
        φ.
    """
    grade: Number = clip((f_y / KSI - 60) / 40, 0.0, 1.0)  # From 0 at grade 60 to 1 at grade 100
    return clip(0.75 + 0.15 * (epsilon_t - 0.002 - 0.002 * grade) / (0.003 + 0.001 * grade), 0.75, 0.9)


_SI_CODE = Code(
    id="stm-aashto",
    edition="AASHTO LRFD, 8th and 9th editions",
    factors={"phi_c": PHI_C, "phi_t": PHI_T},
    tie_limit=tie_limit,
    node_limit=node_limit,
    boundary_strut=boundary_strut,
    interior_strut=interior_strut,
    maximum_node_depth=stress_block,
    steel=ReinforcementRules(minimum_web_ratio, maximum_web_spacing, minimum_tie_area),
    minimum_fc=bound(2.4 * KSI, "5.4.2.1", UNCONFIRMED),
    maximum_fc=bound(15 * KSI, "5.8.2.1", UNCONFIRMED),
    maximum_f_y=bound(75 * KSI, "5.8.2.1", ONE),
    minimum_angle=bound(MINIMUM_ANGLE, "5.8.2.2", TWO),
    members=MemberRules(
        anchorage={"straight": straight_length, "hook": hook_length},
        clear_spacing=clear_spacing,
        layer_gap=details.layer_gap,
        service=service.RULES,
        hooks=anchorage.HOOKS,
        poor_bond=anchorage.poor_bond,
        kinds={"corbel": details.CORBEL, "pile_cap": details.PILE_CAP},
        cut_offs=details.CUT_OFFS,
        bends=details.BENDS,
        combinations=details.COMBINATIONS,
        flexure=FlexureRules(crushing_strain, block_stress, block_ratio, bar_stress, moment_factor),
        confinement=ConfinementRules(maximum=2.0),
        bond_frees_back_face=True,
        smears_panel_points=True,
        compression_bars=compression_bars,
        service_shear=service_shear,
    ),
    single_strut=SingleStrutRules(
        title="AASHTO LRFD strut-and-tie check",
        source="secondary sources; checked against FHWA-NHI-17-071, Design Example 1",
        equation="article 5.8.2",
        clauses=Clauses(tie="5.8.2.4", node="5.8.2.5", strut="5.8.2.5", chord="5.8.2.5"),
        notes={
            "phi_c": "Resistance factor in compression",
            "phi_t": "Resistance factor of the tie",
            "reinforced": "1 with the crack control reinforcement of 5.8.2.6",
        },
        reading="The top chord is held to the limit of the node's back face.",
        reproduces_example=True,
        more_values=(NamedValue("nu", efficiency, "Efficiency of a strut's face", {"ties": 0, "face": "strut"}),),
    ),
)
CODE = replace(_SI_CODE, us_edition=replace(in_edition(_SI_CODE, US, {}), us_stress_unit="ksi"))
