"""EN 1992-1-1:2004, clauses 6.5 and 9.7. fc is f_ck, and the defaults are the recommended values."""

from stm.base.maths import (
    Area,
    Force,
    Length,
    Modulus,
    Number,
    Ratio,
    Stress,
    maximum,
    minimum,
    where,
)
from stm.base.quantities import Sized
from stm.codes.citation import ONE, TEXT, bound, clause
from stm.codes.code import Code, ConfinementRules, DerivedQuantity, FlexureRules, MemberRules, ReinforcementRules
from stm.codes.eurocode import anchorage, details, service
from stm.codes.eurocode.anchorage import clear_spacing, hook_length, straight_length
from stm.codes.eurocode.concrete import GAMMA_C, mean_tension
from stm.codes.single_strut import Clauses, SingleStrutRules

GAMMA_S = 1.15
K_1 = 1.0
K_2 = 0.85
K_3 = 0.75
MESH = 0.001
MESH_PER_LENGTH = Sized.of(0.15, "length")
"""150 mm² for each metre."""
SPACING = Sized.of(300, "length")


@clause("6.5.3(1)", TEXT)
def tie_limit(f_y: Stress, gamma_s: Number = GAMMA_S) -> Stress:
    """Tie stress limit, f_yd.

    Args:
        f_y: Yield strength of the bars, MPa.
        gamma_s: Partial factor of steel.

    Returns:
        The limit, MPa.
    """
    return f_y / gamma_s


@clause("3.1.6, 6.5.2(1)", TEXT)
def design_strength(fc: Stress, alpha_cc: Number = 1, gamma_c: Number = GAMMA_C) -> Stress:
    """Design strength f_cd, which a strut without transverse tension may reach.

    Args:
        fc: Concrete strength, MPa.
        alpha_cc: Long-term factor on compression.
        gamma_c: Partial factor of concrete.

    Returns:
        The stress, MPa.
    """
    return alpha_cc * fc / gamma_c


@clause("6.5.2(2)", TEXT)
def cracking_factor(fc: Stress) -> Number:
    """Reduction for cracking, ν' = 1 − f_ck/250.

    Args:
        fc: Concrete strength, MPa.

    Returns:
        The factor.
    """
    return 1 - fc / 250


@clause("6.5.2(2)", TEXT)
def strut_limit(f_cd: Stress, nu_0: Number) -> Stress:
    """Stress limit of a strut with transverse tension.

    Args:
        f_cd: Design strength of the concrete, MPa.
        nu_0: Reduction for cracking, ν'.

    Returns:
        The limit, MPa.
    """
    return 0.6 * nu_0 * f_cd


@clause("6.5.4(4)", TEXT)
def node_limit(
    f_cd: Stress, nu_0: Number, ties: int, k_1: Number = K_1, k_2: Number = K_2, k_3: Number = K_3
) -> Stress:
    """Stress limit on a node's face.

    Args:
        f_cd: Design strength of the concrete, MPa.
        nu_0: Reduction for cracking, ν'.
        ties: The number of directions in which the node anchors ties: 0, 1 or 2.
        k_1: Factor of a CCC node.
        k_2: Factor of a CCT node.
        k_3: Factor of a CTT node.

    Returns:
        The limit, MPa.
    """
    return (k_1 if ties == 0 else k_2 if ties == 1 else k_3) * nu_0 * f_cd


@clause("6.7, 6.5.4(6)", TEXT)
def confined_bearing(f_node: Stress, f_cd: Stress, nu_0: Number, m: Number) -> Stress:
    """Stress limit under a narrow plate. Once the load has spread, the node's own limit holds again.

    Args:
        f_node: The node's limit without confinement, MPa.
        f_cd: Design strength of the concrete, MPa.
        nu_0: Reduction for cracking, ν'.
        m: √(A_c1/A_c0).

    Returns:
        The stress, MPa.
    """
    return maximum(minimum(minimum(m * f_cd, 3 * nu_0 * f_cd), m**2 * f_node), f_node)


@clause("6.7(4), 6.5.3(3)", TEXT)
def splitting(F: Force, t: Length, b: Length) -> Force:
    """Tension across the member under a narrow plate.

    Args:
        F: The plate's force, N.
        t: Its width, mm.
        b: Width, mm.

    Returns:
        The force, N.
    """
    return F * (b - t) / (4 * b)


@clause("9.7(1)", TEXT)
def minimum_web_ratio(b: Length, rho_mesh: Ratio = MESH) -> Ratio:
    """Minimum mesh each way, both faces together, over b s.

    Args:
        b: Width, mm.
        rho_mesh: Minimum mesh on each face, as a fraction.

    Returns:
        The ratio, as a fraction.
    """
    return 2 * maximum(rho_mesh, MESH_PER_LENGTH / b)


@clause("9.7(2)", TEXT)
def maximum_web_spacing(b: Length) -> Length:
    """Maximum spacing of the mesh.

    Args:
        b: Width, mm.

    Returns:
        The spacing, mm.
    """
    return minimum(2 * b, SPACING)


@clause("9.2.1.1(1)", TEXT)
def minimum_tie_area(fc: Stress, f_y: Stress, b: Length, d: Length) -> Area:
    """Minimum tension steel.

    Args:
        fc: Concrete strength, MPa.
        f_y: Yield strength of the bars, MPa.
        b: Width, mm.
        d: Effective depth, mm.

    Returns:
        The area, mm².
    """
    f_ctm: Stress = mean_tension(fc)
    return maximum(0.26 * f_ctm / f_y, 0.0013) * b * d


@clause("9.2.1.1(3)", TEXT)
def maximum_tie_area(b: Length, h: Length) -> Area:
    """Maximum tension steel.

    Args:
        b: Width, mm.
        h: Height, mm.

    Returns:
        The area, mm².
    """
    return 0.04 * b * h


@clause("6.5.2(1)", TEXT)
def boundary_strut(f_cd: Stress) -> Stress:
    """Stress limit of a strut without transverse tension.

    Args:
        f_cd: Design strength of the concrete, MPa.

    Returns:
        The limit, MPa.
    """
    return f_cd


@clause("6.5.3(3)", TEXT)
def bursting(F: Force, w_1: Length, w_2: Length, H: Length) -> Force:
    """Tension across a strut of length `H` that spreads freely from its end widths, both ends together.

    Args:
        F: Strut force, N.
        w_1: The strut's width at one end, mm.
        w_2: Its width at the other end, mm.
        H: The strut's length, mm.

    Returns:
        The force, N.
    """
    return F / 4 * (maximum(1 - 0.7 * w_1 / (H / 2), 0.0) + maximum(1 - 0.7 * w_2 / (H / 2), 0.0))


@clause("Table 3.1", ONE)
def crushing_strain(fc: Stress) -> Number:
    """Strain at which the concrete crushes.

    Args:
        fc: Concrete strength, MPa.

    Returns:
        ε_cu3.
    """
    return where(fc <= 50, 0.0035, 0.0026 + 0.035 * ((90 - fc) / 100) ** 4)


@clause("6.1, 3.1.7(3)", TEXT)
def block_stress(fc: Stress, f_cd: Stress) -> Stress:
    """Stress of the rectangular block.

    Args:
        fc: Concrete strength, MPa.
        f_cd: Design strength of the concrete, MPa.

    Returns:
        η f_cd, MPa.
    """
    return minimum(1 - (fc - 50) / 200, 1.0) * f_cd


@clause("3.1.7(3)", TEXT)
def block_ratio(fc: Stress) -> Number:
    """Depth of the block over that of the neutral axis.

    Args:
        fc: Concrete strength, MPa.

    Returns:
        λ.
    """
    return minimum(0.8 - (fc - 50) / 400, 0.8)


@clause("3.2.7(2)", TEXT)
def bar_stress(epsilon: Number, E: Modulus, f_y: Stress, gamma_s: Number = GAMMA_S) -> Stress:
    """Design stress of the bars.

    Args:
        epsilon: Strain of the bars.
        E: Their modulus, MPa.
        f_y: Their yield strength, MPa.
        gamma_s: Partial factor of steel.

    Returns:
        The stress, MPa.
    """
    return minimum(E * epsilon, f_y / gamma_s)


CODE = Code(
    id="stm-ec2-04",
    edition="EN 1992-1-1:2004",
    factors={"gamma_c": GAMMA_C, "gamma_s": GAMMA_S},
    parameters={"alpha_cc": 1.0, "alpha_ct": 1.0, "k_1": K_1, "k_2": K_2, "k_3": K_3, "rho_mesh": MESH},
    derived=(DerivedQuantity("f_cd", design_strength), DerivedQuantity("nu_0", cracking_factor, option="nu_prime")),
    tie_limit=tie_limit,
    node_limit=node_limit,
    boundary_strut=boundary_strut,
    interior_strut=strut_limit,
    steel=ReinforcementRules(minimum_web_ratio, maximum_web_spacing, minimum_tie_area, maximum_tie_area),
    waives_minimum_tie_area=False,
    minimum_fc=bound(12, "Table 3.1", TEXT),
    maximum_fc=bound(90, "3.1.2(2)", TEXT),
    minimum_f_y=bound(400, "3.2.2(3)", TEXT),
    maximum_f_y=bound(600, "3.2.2(3)", TEXT),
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
        leg_spacing=details.leg_spacing,
        flexure=FlexureRules(crushing_strain, block_stress, block_ratio, bar_stress, slender_span=3.0),
        bond_frees_back_face=True,
        anchors_from_plate=True,
        spacing_between_layers=False,
        confinement=ConfinementRules(3.0, spread=1.0, bearing=confined_bearing, splitting=splitting),
        bursting=bursting,
    ),
    single_strut=SingleStrutRules(
        title="Eurocode 2 (2004) strut-and-tie check",
        source="the standard's text, without its figures",
        equation="EN 1992-1-1 6.5",
        clauses=Clauses(tie="6.5.3", node="6.5.4", strut="6.5.2", chord="6.5.2"),
        notes={
            "gamma_c": "Partial factor of concrete",
            "gamma_s": "Partial factor of the tie",
            "alpha_cc": "Long-term factor",
            "k_1": "Factor of a CCC node",
            "k_2": "Factor of a CCT node",
        },
        reading="The national parameters are the recommended ones unless they are set.",
        not_checked=("The bars that tie the strut's transverse tension (6.5.3(3)): `stm check` checks them.",),
    ),
)
