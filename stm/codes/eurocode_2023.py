"""EN 1992-1-1:2023, clause 8.5, from secondary sources. fc is f_ck, and the defaults are the recommended values.

Where no source gives this edition's rule, that of 2004 is carried over. It is cited as such, and as unconfirmed.
"""

import math

from stm.base.maths import (
    Angle,
    Area,
    Flag,
    Force,
    Length,
    Modulus,
    Number,
    Ratio,
    Stress,
    Width,
    clip,
    maximum,
    minimum,
    tan,
    where,
)
from stm.base.quantities import Sized
from stm.check_types import CheckType
from stm.codes import eurocode
from stm.codes.carried_over import CarriedOver
from stm.codes.citation import ONE, TWO, UNCONFIRMED, bound, clause
from stm.codes.code import (
    Code,
    ConfinementRules,
    DerivedQuantity,
    FlexureRules,
    HookRules,
    MemberRules,
    ReinforcementRules,
    Softening,
)
from stm.codes.details import BendRules, DetailRule
from stm.codes.eurocode import anchorage, details, service
from stm.codes.single_strut import AngleLimits, Clauses, SingleStrutRules

GAMMA_C = 1.5
GAMMA_S = 1.15
K_TC = 0.85
FCK_REF = 40.0
K_LB = 50.0
K_MESH = 0.25
K_W = 1.7
"""Unconfirmed, and on the safe side: structuralcodes gives 1.3 as the recommended value."""
SPACING = Sized.of(400, "length")
BOND_ZONE = Sized.of(300, "length")

_from_2004 = CarriedOver(eurocode.CODE.edition, __name__)


@clause("Eq. 5.4", TWO)
def brittleness_factor(fc: Stress, fck_ref: Stress = FCK_REF) -> Number:
    """Reduction for the brittleness of strong concrete.

    Args:
        fc: Concrete strength, MPa.
        fck_ref: The strength above which it applies, MPa.

    Returns:
        η_cc.
    """
    return minimum((fck_ref / fc) ** (1 / 3), 1.0)


@clause("Eq. 5.3", TWO)
def design_strength(fc: Stress, eta_cc: Number, k_tc: Number = K_TC, gamma_c: Number = GAMMA_C) -> Stress:
    """Design strength of the concrete.

    Args:
        fc: Concrete strength, MPa.
        eta_cc: Reduction for brittleness.
        k_tc: Factor for sustained load and the age at loading.
        gamma_c: Partial factor of concrete.

    Returns:
        f_cd, MPa.
    """
    return eta_cc * k_tc * fc / gamma_c


@clause("Table 5.1", ONE)
def mean_tension(fc: Stress) -> Stress:
    """Mean tensile strength, f_ctm.

    Args:
        fc: Concrete strength, MPa.

    Returns:
        The stress, MPa.
    """
    return where(fc <= 50, 0.3 * fc ** (2 / 3), 1.1 * fc ** (1 / 3))


@clause("Eq. 8.122", ONE)
def tie_limit(f_y: Stress, gamma_s: Number = GAMMA_S) -> Stress:
    """Tie stress limit, f_yd.

    Args:
        f_y: Yield strength of the bars, MPa.
        gamma_s: Partial factor of steel.

    Returns:
        The limit, MPa.
    """
    return f_y / gamma_s


def _strength_factor(slope: Number) -> Number:
    """Reduction for the angle between a strut and a tie."""
    return 1 / (1.11 + 0.22 / slope**2)


@clause("8.5.2, Eq. 8.119", TWO)
def strut_limit(f_cd: Stress, theta_s: Angle) -> Stress:
    """Stress limit of a strut that meets or crosses a tie.

    Args:
        f_cd: Design strength of the concrete, MPa.
        theta_s: Angle between the strut and that tie, radians.

    Returns:
        The limit, MPa.
    """
    nu: Number = _strength_factor(tan(theta_s))
    return nu * f_cd


def strut_load_factor(stress: Stress, f_cd: Stress, slope: Number) -> Number:
    """The factor on all loads that brings a strut under this stress to its limit.

    Args:
        stress: The strut's stress under the present loads, MPa.
        f_cd: Design strength of the concrete, MPa.
        slope: The tangent of the strut's angle to the tie.

    Returns:
        The factor.
    """
    return _strength_factor(slope) * f_cd / stress


@clause("8.5.2, Eq. 8.119", TWO)
def interior_strut(f_cd: Stress) -> Stress:
    """Stress limit of a strut that meets no tie but spreads, so that its own transverse tension crosses it at 90°.

    Args:
        f_cd: Design strength of the concrete, MPa.

    Returns:
        The limit, MPa.
    """
    return f_cd / 1.11


@clause("8.5.2, Eq. 8.120", TWO)
def boundary_strut(f_cd: Stress) -> Stress:
    """Stress limit of a strut without transverse cracks.

    Args:
        f_cd: Design strength of the concrete, MPa.

    Returns:
        The limit, MPa.
    """
    return f_cd


@clause("8.5.4", ONE)
def node_limit(f_cd: Stress, ties: int, theta_s: Angle = math.pi / 2, anchored_beyond: Flag = False) -> Stress:
    """Stress limit on a node's face.

    Args:
        f_cd: Design strength of the concrete, MPa.
        ties: The number of directions in which the node anchors ties: 0, 1 or 2.
        theta_s: The minimum angle between its struts and those ties, radians.
        anchored_beyond: Whether the ties are anchored wholly beyond the node.

    Returns:
        The limit, MPa.
    """
    # Reduction for a tie that is anchored within the node
    nu: Number = 1.0 if ties == 0 else where(anchored_beyond, 1.0, _strength_factor(tan(theta_s)))
    return nu * f_cd


@clause("Eq. 8.126", ONE)
def confined_bearing(f_node: Stress, m: Number, l_b: Length, t: Length) -> Stress:
    """Stress limit under a narrow plate. The node's own reduction for its ties still holds.

    Args:
        f_node: The node's limit without confinement, MPa.
        m: The factor, up to 3, by which both sides of the plate could grow within the concrete.
        l_b, t: The plate's length and width, mm.

    Returns:
        The stress, MPa.
    """
    growth: Length = (m - 1) * minimum(l_b, t)  # What each side of A_c1 adds to the plate's
    return f_node * ((l_b + growth) * (t + growth) / (l_b * t)) ** 0.5


@clause("Eq. 8.123, 8.124", TWO)
def splitting(F: Force, t: Length, b: Length, h: Length) -> Force:
    """Tension across the member under a narrow plate.

    Args:
        F: The plate's force, N.
        t: Its width, mm.
        b, h: The member's width and height, mm.

    Returns:
        The force, N.
    """
    return F * where(b <= t + h / 2, 1 - t / b, 1.0) / 4


@clause("Eq. 8.123, 8.124", TWO)
def bursting(F: Force) -> Force:
    """Tension across a strut that spreads freely, both ends together.

    Args:
        F: Strut force, N.

    Returns:
        The force, N.
    """
    return 2 * F / 4


@clause("Table 12.4, taken for each face", UNCONFIRMED)
def minimum_web_ratio(fc: Stress, f_yw: Stress, k_mesh: Number = K_MESH) -> Ratio:
    """Minimum mesh each way, both faces together, over b s.

    The source does not show whether the amount is for each face, so the safe reading is taken.

    Args:
        fc: Concrete strength, MPa.
        f_yw: Yield strength of the web bars, MPa.
        k_mesh: The mesh on each face, over A_c f_ctm/f_yk.

    Returns:
        The ratio, as a fraction. It is never under a beam's minimum of stirrups, Eq. 12.4.
    """
    f_ctm: Stress = mean_tension(fc)
    return maximum(2 * k_mesh * f_ctm, 0.08 * fc**0.5) / f_yw


@clause("Tables 12.1, 12.4", ONE)
def maximum_web_spacing(b: Length, d: Length, vertical: Flag) -> Length:
    """Maximum spacing of the mesh.

    Args:
        b: Width, mm.
        d: Effective depth, mm.
        vertical: Whether the bars are vertical, and so are a beam's stirrups too.

    Returns:
        The spacing, mm.
    """
    return where(vertical, minimum(minimum(3 * b, 0.75 * d), SPACING), SPACING)


@clause("Eq. 12.1", UNCONFIRMED)
def minimum_tie_area(fc: Stress, f_y: Stress, b: Length, h: Length, d: Length) -> Area:
    """Minimum tension steel, which resists the cracking moment on a lever arm of 0.9 d.

    Args:
        fc: Concrete strength, MPa.
        f_y: Yield strength of the bars, MPa.
        b, h, d: Width, height and effective depth, mm.

    Returns:
        The area, mm².
    """
    f_ctm: Stress = mean_tension(fc)
    return f_ctm * b * h**2 / (6 * 0.9 * d * f_y)


@clause("Table 12.1", ONE)
def leg_spacing(d: Length) -> Length:
    """Maximum spacing of a stirrup's legs across a beam, in sectional design.

    Args:
        d: Effective depth, mm.

    Returns:
        The length, mm.
    """
    return details.leg_spacing(d)


@clause("11.2", ONE)
def clear_spacing(d_b: Length, d_g: Length) -> Length:
    """Minimum clear spacing of bars, in a layer and between layers.

    Args:
        d_b: Bar diameter, mm.
        d_g: Size of the largest aggregate, mm.

    Returns:
        The length, mm.
    """
    return anchorage.clear_spacing(d_b, d_g)


@clause("11.3", ONE)
def standard_radius(d_b: Length) -> Length:
    """Half of the minimum diameter of the mandrel.

    Args:
        d_b: Bar diameter, mm.

    Returns:
        The length, mm.
    """
    return details.standard_radius(d_b)


@clause(f"{_from_2004.edition} 8.3(3)", UNCONFIRMED)
def node_radius(
    F_bt: Force, d_b: Length, c_side: Length, s_bar: Length, fc: Stress, k_tc: Number, fck_ref: Stress, gamma_c: Number
) -> Length:
    """Half of the mandrel's diameter at which the concrete in the bend does not fail, with this edition's f_cd.

    Args:
        F_bt: The force in one bar, N.
        d_b: Bar diameter, mm.
        c_side: Clear side cover, mm.
        s_bar: Spacing of the bars' centres, mm.
        fc: Concrete strength, MPa.
        k_tc: Factor for sustained load and the age at loading.
        fck_ref: The strength above which the concrete counts as brittle, MPa.
        gamma_c: Partial factor of concrete.

    Returns:
        The length, mm.
    """
    alpha_cc: Number = k_tc * brittleness_factor(minimum(fc, 55.0), fck_ref)  # Factor on a strength of up to C55
    return details.node_radius(F_bt, d_b, c_side, s_bar, fc, alpha_cc, gamma_c)


@clause("11.4.2", ONE)
def poor_bond(y_below: Length, y_above: Length) -> Flag:
    """Whether a horizontal bar lies in a zone of poor bond.

    Args:
        y_below, y_above: The depth of the concrete below the bar and above it, mm.

    Returns:
        Whether it does.
    """
    return (y_below > BOND_ZONE) & (y_above < BOND_ZONE)


def _effective_cover(d_b: Length, c_face: Length, s_bar: Length) -> Length:
    """Cover or half the clear spacing. The floor keeps the length finite for bars that touch, and so fail to fit."""
    return clip(minimum((s_bar - d_b) / 2, c_face), 0.01 * d_b, 3.75 * d_b)


def _bond_length(f_s: Stress, fc: Stress, d_b: Length, c_d: Length, top_cast: Flag, k_lb: Number) -> Length:
    """Length of a straight bar, before the minimum."""
    k_cp: Number = where(top_cast, 1.2, 1.0)
    of_materials: Number = (f_s / 435) ** 1.5 * maximum(25 / fc, 0.3) ** 0.5
    return k_lb * k_cp * d_b * of_materials * maximum(d_b / 20, 0.6) ** (1 / 3) * (1.5 * d_b / c_d) ** 0.5


@clause("Eq. 11.3", TWO)
def straight_length(
    f_s: Stress, fc: Stress, d_b: Length, c_face: Length, s_bar: Length, top_cast: Flag, k_lb: Number = K_LB
) -> Length:
    """Length that anchors the stress `f_s` in a straight bar.

    Args:
        f_s: The stress to develop, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        c_face: The smallest clear cover, at the side or the face, mm.
        s_bar: Spacing of the bars' centres, mm.
        top_cast: Whether the bar lies where its bond is poor.
        k_lb: Factor on the anchorage length.

    Returns:
        The length, mm.
    """
    c_d: Length = _effective_cover(d_b, c_face, s_bar)  # Cover or half the clear spacing
    l_bd: Length = _bond_length(f_s, fc, d_b, c_d, top_cast, k_lb)
    return maximum(l_bd, 10 * d_b)


@clause("11.4.4", TWO)
def hook_length(
    f_s: Stress, fc: Stress, d_b: Length, c_face: Length, s_bar: Length, top_cast: Flag, k_lb: Number = K_LB
) -> Length:
    """Length that anchors the stress `f_s` in a bar with a standard hook, to the outside of the bend.

    Args:
        f_s: The stress to develop, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        c_face: The smallest clear cover, at the side or the face, mm.
        s_bar: Spacing of the bars' centres, mm.
        top_cast: Whether the bar lies where its bond is poor.
        k_lb: Factor on the anchorage length.

    Returns:
        The length, mm.
    """
    c_d: Length = _effective_cover(d_b, c_face, s_bar)  # Cover or half the clear spacing
    l_bd: Length = _bond_length(f_s, fc, d_b, c_d, top_cast, k_lb)
    return maximum(l_bd - 15 * d_b, 10 * d_b)


@clause("11.4.7, Eq. 11.3", ONE)
def head_length(
    f_s: Stress, fc: Stress, d_b: Length, c_side: Length, c_c: Length, s_bar: Length, layers: Number, top_cast: Flag,
    k_lb: Number = K_LB,
) -> Length:  # fmt: skip
    """Length for a headed bar: one diameter, for the head itself, or else the length of a straight bar.

    The head is three diameters across, and the concrete counts as cracked.

    Args:
        f_s: The stress to develop, MPa.
        fc: Concrete strength, MPa.
        d_b: Bar diameter, mm.
        c_side, c_c: The clear cover at the side and at the face, mm.
        s_bar: Spacing of the bars' centres in a layer, mm.
        layers: The number of layers. Two are always too close together for their heads to count.
        top_cast: Whether the bar lies where its bond is poor.
        k_lb: Factor on the anchorage length.

    Returns:
        The length, mm.
    """
    a_y: Length = minimum(c_side, c_c) + d_b / 2  # From the bar's centre to the nearer edge
    a_x: Length = maximum(c_side, c_c) + d_b / 2  # From the bar's centre to the corner
    c_d: Length = _effective_cover(d_b, minimum(c_side, c_c), s_bar)  # Cover or half the clear spacing
    l_bd: Length = _bond_length(f_s, fc, d_b, c_d, top_cast, k_lb)
    return where(
        (fc >= 25) & (d_b <= 25) & (a_y >= 4 * d_b) & (a_x >= 2 * a_y + 3.6 * d_b) & (s_bar >= 4 * a_y) & (layers <= 1),
        d_b,
        maximum(l_bd, 10 * d_b),
    )


@clause("11.4.7", ONE)
def head_area(A_b: Area) -> Area:
    """Net bearing area of a head that is three diameters across.

    Args:
        A_b: The bar's area, mm².

    Returns:
        The area, mm².
    """
    return 8 * A_b


@clause("8.1.2", ONE)
def crushing_strain() -> Number:
    """Strain at which the concrete crushes."""
    return 0.0035


@clause("8.1.2", ONE)
def block_ratio() -> Number:
    """Depth of the block that has the centroid of the parabola and rectangle, over that of the neutral axis."""
    return 99 / 119


@clause("8.1.2", ONE)
def block_stress(f_cd: Stress) -> Stress:
    """Stress of the block that has the force of the parabola and rectangle.

    Args:
        f_cd: Design strength of the concrete, MPa.

    Returns:
        The stress, MPa.
    """
    return 289 / 297 * f_cd


@clause("Eq. 5.1", ONE)
def secant_modulus(fc: Stress) -> Modulus:
    """Secant modulus of the concrete, E_cm.

    Args:
        fc: Concrete strength, MPa.

    Returns:
        The modulus, MPa.
    """
    return 9500 * (fc + 8) ** (1 / 3)


@clause("Eq. 9.11", ONE)
def strain_difference(f_s: Stress, f_ctm: Stress, rho: Number, alpha_e: Number, E: Modulus) -> Number:
    """Mean strain of the bars less that of the concrete, under a long-term load.

    Args:
        f_s: Stress of the most tensioned bar in service, MPa.
        f_ctm: Mean tensile strength of the concrete, MPa.
        rho: The bars' area over that of the concrete round them.
        alpha_e: The bars' modulus over the concrete's.
        E: Modulus of the bars, MPa.

    Returns:
        The value.
    """
    return service.strain_difference(f_s, f_ctm, rho, alpha_e, E)


@clause("Eq. 9.15", UNCONFIRMED)
def crack_spacing(c: Length, k_fl: Number, d_eq: Length, rho: Number) -> Length:
    """Mean crack spacing, before its cap. No source gives k_b, so every bar takes 1.2, as for poor bond.

    Args:
        c: The larger of the clear covers at the face and at the side, mm.
        k_fl: Factor for the distribution of stress before cracking.
        d_eq: Equivalent diameter of the bars, mm.
        rho: The bars' area over that of the concrete round them.

    Returns:
        The length, mm.
    """
    return 1.5 * c + k_fl * 1.2 / 7.2 * d_eq / rho


@clause("9.2.3", UNCONFIRMED)
def crack_width(
    f_s: Stress, E: Modulus, fc: Stress, b: Length, h: Length, d: Length, x: Length, A_s: Area, c_cen: Length,
    c_c: Length, c_skin: Length, d_c: Length, d_eq: Length, n_eq: Number, s_bar: Length, k_2: Number, faces: Number,
    k_w: Number = K_W,
) -> Width:  # fmt: skip
    """Crack width, w_k,cal.

    No source gives the effective area of concrete. More of it spaces the cracks wider but stiffens the bars, so of two
    estimates the spacing takes the larger and the strain the smaller.

    Args:
        f_s: Stress of the bars in service, at their centroid, MPa.
        E: Modulus of the bars, MPa.
        fc: Concrete strength, MPa.
        b, h, d: Width, height and effective depth, mm.
        x: Depth of the neutral axis, mm.
        A_s: Area of the bars, mm².
        c_cen: From the tension face to the bars' centroid, or half the depth of a tie inside the member, mm.
        c_c, c_skin: Clear cover at the tension face and at the side, mm.
        d_c: From the tension face to the nearest bar's centre, mm.
        d_eq: Equivalent diameter of the bars, mm.
        n_eq: The bars' area over that of the largest one.
        s_bar: Spacing of the bars' centres, mm.
        k_2: From 0.5 in bending to 1 in pure tension.
        faces: 1 for bars along a face, and 2 for bars with concrete on both sides.
        k_w: The calculated crack width over the mean one.

    Returns:
        The width, mm.
    """
    # The larger cover. A bar that is alone in its layer lies in the middle of the width.
    c: Length = maximum(c_c, where(s_bar >= b, maximum((b - d_eq) / 2, c_skin), c_skin))
    # Depth of the concrete round the bars, as in 2004
    h_1: Length = faces * maximum(minimum(minimum(2.5 * c_cen, (h - x) / 3), h / 2), c_cen)
    # Depth of the concrete round the outer layer
    h_bar: Length = minimum(minimum(d_c + 5 * d_eq, 10 * d_eq), 3.5 * d_c)
    # Depth of the concrete round all the layers
    h_2: Length = where(
        faces > 1, minimum(2 * c_cen + 10 * d_eq, h), minimum(h_bar + 2 * maximum(c_cen - d_c, 0.0), h - x)
    )
    # Width of the concrete within five diameters of a bar
    b_ef: Length = 10 * d_eq * minimum(b / maximum(s_bar, 10 * d_eq), n_eq)
    h_ef: Length = maximum(h_1, h_2)  # The larger depth
    rho_min: Number = A_s / (b * h_ef)  # Reinforcement ratio for the spacing
    rho_max: Number = A_s / (b_ef * minimum(h_1, h_2))  # Reinforcement ratio for the strain
    # Factor for the stresses before cracking: Eq. 9.17 in bending, and 1 in pure tension
    k_fl: Number = where(faces > 1, 1.0, 1 - 2 * (1 - k_2) * minimum(h_ef / h, 0.5))
    s_0: Length = crack_spacing(c, k_fl, d_eq, rho_min)
    # Mean crack spacing. Only in bending does the cracked depth cap it.
    s_rm: Length = where((k_2 <= 0.5) & (faces <= 1), minimum(s_0, 1.3 * (h - x) / k_w), s_0)
    # Factor for curvature, Eq. 9.9. The floor keeps it finite under a very thick side cover.
    k_r: Number = where(faces > 1, 1.0, (h - x) / maximum(h - x - c - d_eq / 2, (d - x) / 2))
    # Stress of the outer layer
    sigma_s: Stress = f_s * where(faces > 1, 1.0, maximum((h - x - d_c) / (d - x), 1.0))
    f_ctm: Stress = mean_tension(fc)
    alpha_e: Number = E / secant_modulus(fc)  # Modular ratio
    epsilon_sm: Number = strain_difference(sigma_s, f_ctm, rho_max, alpha_e, E)
    return k_w * k_r * s_rm * epsilon_sm


_SERVICE = service.RULES._replace(
    steel=tuple(
        _from_2004(rule)._replace(demand=crack_width) if rule.type is CheckType.CRACK_WIDTH else _from_2004(rule)
        for rule in service.RULES.steel
    )
)
_CORBEL = _from_2004(details.CORBEL)

CODE = Code(
    id="stm-ec2-23",
    edition="EN 1992-1-1:2023",
    factors={"gamma_c": GAMMA_C, "gamma_s": GAMMA_S},
    parameters={"k_tc": K_TC, "fck_ref": FCK_REF, "k_lb": K_LB, "k_mesh": K_MESH, "k_w": K_W},
    derived=(DerivedQuantity("eta_cc", brittleness_factor), DerivedQuantity("f_cd", design_strength)),
    tie_limit=tie_limit,
    node_limit=node_limit,
    boundary_strut=boundary_strut,
    interior_strut=interior_strut,
    softening=Softening(strut_limit, strut_load_factor),
    steel=ReinforcementRules(
        minimum_web_ratio, maximum_web_spacing, minimum_tie_area, _from_2004(eurocode.maximum_tie_area)
    ),
    waives_minimum_tie_area=False,
    minimum_fc=_from_2004(eurocode.CODE.minimum_fc),
    maximum_fc=_from_2004(eurocode.CODE.maximum_fc),
    minimum_f_y=_from_2004(eurocode.CODE.minimum_f_y),
    maximum_f_y=_from_2004(eurocode.CODE.maximum_f_y),
    minimum_angle=bound(math.radians(20), "8.5.2(4)", ONE),
    members=MemberRules(
        anchorage={"straight": straight_length, "hook": hook_length, "head": head_length},
        head_area=head_area,
        clear_spacing=clear_spacing,
        layer_gap=clear_spacing,
        service=_SERVICE,
        hooks=_from_2004(HookRules(anchorage.tail, anchorage.tail)),
        poor_bond=poor_bond,
        kinds={
            "corbel": _CORBEL._replace(
                rules=(*_CORBEL.rules, DetailRule(CheckType.MINIMUM_STEEL, "A_sc", minimum_tie_area))
            ),
            "pile_cap": _from_2004(details.PILE_CAP),
        },
        cut_offs=_from_2004(details.CUT_OFFS),
        bends=BendRules(standard_radius, node_radius),
        combinations=details.COMBINATIONS._replace(patterns=_from_2004(details.COMBINATIONS.patterns)),
        leg_spacing=leg_spacing,
        flexure=FlexureRules(
            crushing_strain, block_stress, block_ratio, _from_2004(eurocode.bar_stress), slender_span=3.0
        ),
        anchors_from_plate=True,
        confinement=ConfinementRules(3.0, spread=1.0, bearing=confined_bearing, splitting=splitting),
        bursting=bursting,
    ),
    single_strut=SingleStrutRules(
        title="Eurocode 2 (2023) strut-and-tie check",
        source="secondary sources; the materials against structuralcodes",
        equation="EN 1992-1-1:2023 8.5",
        clauses=Clauses(tie="Eq. 8.122", node="8.5.4", strut="8.5.2", chord="8.5.2"),
        notes={
            "gamma_c": "Partial factor of concrete",
            "gamma_s": "Partial factor of the tie",
            "k_tc": "Factor for sustained load",
            "fck_ref": "Reference strength, in MPa",
        },
        reading="The national parameters are the recommended ones unless they are set, and V_n keeps k_tc = 0.85. "
        "The tie counts as anchored within its node, which therefore has the strut's limit.",
        limits=AngleLimits,
        not_checked=("The bars that tie the strut's transverse tension (Eq. 8.123): `stm check` checks them.",),
    ),
)
