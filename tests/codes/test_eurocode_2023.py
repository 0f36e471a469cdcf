"""EN 1992-1-1:2023: each rule by hand and against structuralcodes, then a beam and a member by hand."""

import math
import pickle

import numpy as np
import pytest
from members import drawn, failed, one, span
from structuralcodes.codes import ec2_2023 as reference
from support import BEAM, EXAMPLES, STEEL

import stm
from stm import Chord, Load, Support
from stm.check_types import CheckType
from stm.codes import eurocode
from stm.codes import eurocode_2023 as rules
from stm.codes.citation import TEXT, cited

CODE = "stm-ec2-23"
F_CD = 17.0  # C30: 0.85 x 30 / 1.5
BAR = {"f_s": 435, "fc": 25, "d_b": 16, "c_face": 30, "s_bar": 200, "top_cast": False}
PLAIN = BAR | {"d_b": 20}  # Every factor is 1, so the length is 50 d_b.
HEAD = {"f_s": 435, "fc": 25, "d_b": 20, "c_side": 222, "c_c": 70, "s_bar": 320, "layers": 1, "top_cast": False}
WEB = {"stirrups": "2 x 12 mm @ 200 mm", "horizontal_bars": "2 x 12 mm @ 200 mm"}
WEBBED = STEEL.replace(fc=30, V_u=2e5, **WEB)


def nu(tangent):
    return 1 / (1.11 + 0.22 / tangent**2)


@pytest.mark.parametrize("fc", [12, 30, 39.9, 40, 40.1, 50, 50.1, 70, 90])
@pytest.mark.parametrize(("age", "fck_ref", "gamma_c"), [(28, 40, 1.5), (91, 30, 1.3)])
def test_the_materials_agree_with_structuralcodes(fc, age, fck_ref, gamma_c):
    k_tc = reference.k_tc(28, age, "CN")
    options = {} if age == 28 else {"k_tc": k_tc, "fck_ref": fck_ref, "gamma_c": gamma_c}
    values = stm.solve(WEBBED.replace(fc=fc), CODE, **options).design_values
    eta_cc = reference.eta_cc(fc, fck_ref)
    expected = (k_tc, eta_cc, reference.fcd(fc, eta_cc, k_tc, gamma_c), reference.fyd(500, 1.15))
    assert (values["k_tc"], values["eta_cc"], values["f_cd"], values["f_tie"]) == pytest.approx(expected)
    assert rules.mean_tension(fc) == pytest.approx(reference.fctm(fc))


def test_the_block_has_the_force_and_the_centroid_of_structuralcodes_parabola():
    depths = (np.arange(20_000) + 0.5) / 20_000
    strains = np.minimum(reference.eps_cu2() * (1 - depths) / reference.eps_c2(), 1)
    stresses = 1 - (1 - strains) ** reference.n_parabolic_rectangular()
    assert rules.crushing_strain() == pytest.approx(reference.eps_cu2())
    assert rules.block_stress(1.0) * rules.block_ratio() == pytest.approx(stresses.mean())
    assert rules.block_ratio() / 2 == pytest.approx(np.average(depths, weights=stresses))


@pytest.mark.parametrize(
    ("rule", "arguments", "expected"),
    [
        (rules.strut_limit, {"f_cd": F_CD, "theta_s": math.radians(45)}, 12.78),  # A published test case.
        (rules.strut_limit, {"f_cd": 1, "theta_s": math.radians(20)}, 0.3609),
        (rules.strut_limit, {"f_cd": 1, "theta_s": math.radians(90)}, 0.9009),
        (rules.interior_strut, {"f_cd": 1}, 0.9009),
        (rules.boundary_strut, {"f_cd": F_CD}, F_CD),
        (rules.node_limit, {"f_cd": F_CD, "ties": 0, "theta_s": 0.5}, F_CD),
        (rules.node_limit, {"f_cd": F_CD, "ties": 1, "theta_s": math.radians(45)}, 12.78),
        (rules.node_limit, {"f_cd": F_CD, "ties": 2, "theta_s": math.radians(30)}, F_CD / 1.77),
        (rules.node_limit, {"f_cd": F_CD, "ties": 2, "theta_s": 0.5, "anchored_beyond": True}, F_CD),
        (rules.splitting, {"F": 400, "t": 200, "b": 500, "h": 600}, 60),
        (rules.splitting, {"F": 400, "t": 200, "b": 501, "h": 600}, 100),
        (rules.confined_bearing, {"f_node": F_CD, "m": 3, "l_b": 200, "t": 200}, 3 * F_CD),
        (rules.confined_bearing, {"f_node": 1, "m": 2, "l_b": 400, "t": 200}, 3**0.5),  # 600 x 400 over 400 x 200
        (rules.minimum_web_ratio, {"fc": 27, "f_yw": 500}, 0.0027),  # f_ctm is 2.7.
        (rules.minimum_web_ratio, {"fc": 64, "f_yw": 400, "k_mesh": 0.125}, 0.25 * 4.4 / 400),
        (rules.minimum_web_ratio, {"fc": 25, "f_yw": 500, "k_mesh": 0}, 0.0008),
        (rules.maximum_web_spacing, {"b": 133, "d": 1000, "vertical": True}, 399),
        (rules.maximum_web_spacing, {"b": 134, "d": 534, "vertical": True}, 400),
        (rules.maximum_web_spacing, {"b": 134, "d": 532, "vertical": True}, 399),
        (rules.maximum_web_spacing, {"b": 100, "d": 300, "vertical": False}, 400),
        (rules.minimum_tie_area, {"fc": 27, "f_y": 500, "b": 300, "h": 600, "d": 500}, 216),  # 48.6 kN m / 450 / 500
        (rules.leg_spacing, {"d": 796}, 597),
        (rules.leg_spacing, {"d": 804}, 600),
        (rules.clear_spacing, {"d_b": 16, "d_g": 14}, 20),
        (rules.clear_spacing, {"d_b": 16, "d_g": 16}, 21),
        (rules.clear_spacing, {"d_b": 25, "d_g": 16}, 25),
        (rules.standard_radius, {"d_b": 16}, 32),
        (rules.standard_radius, {"d_b": 20}, 70),
        (rules.straight_length, BAR, 664),  # These two are a published test case.
        (rules.hook_length, BAR, 424),
        (rules.straight_length, PLAIN, 1000),
        (rules.straight_length, PLAIN | {"top_cast": True}, 1200),
        (rules.straight_length, PLAIN | {"k_lb": 40}, 800),
        (rules.straight_length, PLAIN | {"f_s": 0.36 * 435}, 216),
        (rules.straight_length, PLAIN | {"f_s": 0.33 * 435}, 200),
        (rules.straight_length, PLAIN | {"fc": 81}, 1000 * 5 / 9),
        (rules.straight_length, PLAIN | {"fc": 90}, 1000 * 0.3**0.5),
        (rules.straight_length, PLAIN | {"d_b": 10, "c_face": 15}, 500 * 0.6 ** (1 / 3)),
        (rules.straight_length, PLAIN | {"c_face": 74}, 1000 * (30 / 74) ** 0.5),
        (rules.straight_length, PLAIN | {"c_face": 76}, 1000 * (30 / 75) ** 0.5),
        (rules.straight_length, PLAIN | {"s_bar": 60}, 1000 * 1.5**0.5),
        (rules.hook_length, PLAIN | {"f_s": 0.64 * 435}, 212),
        (rules.hook_length, PLAIN | {"f_s": 0.62 * 435}, 200),
        (rules.head_area, {"A_b": 100}, 800),
    ],
)
def test_a_rule_by_hand(rule, arguments, expected):
    assert rule(**arguments) == pytest.approx(expected, rel=8e-4)


@pytest.mark.parametrize(("degrees", "step"), [(20, 0.40), (30, 0.55), (40, 0.70), (60, 0.85)])
def test_the_formula_for_a_strut_is_near_each_of_the_codes_steps(degrees, step):
    assert rules.strut_limit(1.0, math.radians(degrees)) == pytest.approx(step, abs=0.04)


@pytest.mark.parametrize(
    ("below", "above", "is_poor"), [(300, 100, False), (301, 100, True), (900, 299, True), (900, 300, False)]
)
def test_bond_zones(below, above, is_poor):
    assert rules.poor_bond(below, above) == is_poor


@pytest.mark.parametrize(
    "change",
    [
        {"fc": 24.9},
        {"c_c": 69},
        {"c_side": 221},
        {"s_bar": 319},
        {"layers": 2},
        {"d_b": 25.1, "c_c": 100, "c_side": 400, "s_bar": 500},
    ],
)
def test_a_head_counts_only_on_every_condition(change):
    assert rules.head_length(**HEAD) == 20
    assert rules.head_length(**HEAD | {"d_b": 25, "c_c": 100, "c_side": 400, "s_bar": 500}) == 25
    assert rules.head_length(**HEAD | change) > 600


def test_a_beam_by_hand():
    """z = 450 and a = 750, so tan θ = 0.6 and ν = 0.58102. The bottom node is 200 mm deep and the top one 100 mm."""
    result = stm.solve(WEBBED, CODE, top_node=100)
    expected = {
        "tie": 2550 * 500 / 1.15,
        "support bearing": 0.58102 * F_CD * 300 * 200,
        "back face at the support": 0.58102 * F_CD * 300 * 200,
        "strut at the support": 0.58102 * F_CD * 300 * 274.398,
        "strut at the load": 0.58102 * F_CD * 300 * 188.648,
        "load bearing": F_CD * 300 * 200,
        "back face at the load": F_CD * 300 * 100,
        "top chord": F_CD * 300 * 100,
    }
    assert {check.name: check.resistance for check in result.design_checks} == pytest.approx(expected, rel=1e-5)
    assert (result.V_design, result.V_n) == pytest.approx((287_604, 1.5 * 287_604), rel=1e-4)
    assert (result.design_governs, result.verdict) == ("strut at the load", "pass")
    assert stm.solve(WEBBED.replace(V_u=288_000), CODE, top_node=100).verdict == "fail"


@pytest.mark.parametrize(("degrees", "verdict"), [(20.05, "pass"), (19.95, "fail")])
def test_a_beams_strut_is_at_20_degrees_or_more(degrees, verdict):
    beam = WEBBED.replace(a=450 / math.tan(math.radians(degrees)), V_u=5e4)
    assert stm.solve(beam, CODE, top_node=100).verdict == verdict


@pytest.mark.parametrize(("name", "strength"), [("rho_v", "f_v"), ("rho_h", "f_h")])
@pytest.mark.parametrize(("share", "verdict"), [(1.001, "pass"), (0.999, "fail")])
def test_the_mesh_takes_the_web_bars_own_strength(name, strength, share, verdict):
    web = {"rho_v": 0.0027, "rho_h": 0.0027} | {name: share * 0.5 * 2.7 / 400, strength: 400}
    assert stm.solve(STEEL.replace(fc=27, V_u=1e5, **web), CODE).verdict == verdict


def girder(end="hook", **changes):
    """z = 1300 and a = 1500. Both nodes are 200 mm deep, and the plates are 400 mm long."""
    bottom = Chord(bars="10 x 25 mm", centre=100, layers=2, end=end)
    return span(**{"fc": 30, "f_u": 500, "bottom": bottom} | changes)


def test_a_member_by_hand():
    """ν = 0.71281. The strut is 400 sin θ + 200 cos θ = 413.11 mm wide and 1984.9 mm long."""
    result = stm.check(girder(), CODE, top_node=200)
    T = 6e5 * 15 / 13
    F = 6e5 * 1984.94 / 1300
    across = 402.12 / 200 * 500 / 1.15 * 1984.94
    for name, where, demand, capacity in (
        ("bottom tie", "", T, 4908.74 * 500 / 1.15),
        ("top chord strut", "", T, F_CD * 500 * 200),
        ("strut", "", F, 0.71281 * F_CD * 500 * 413.11),
        ("bearing", "support", 6e5, 0.71281 * F_CD * 500 * 400),
        ("bearing", "load", 6e5, F_CD * 500 * 400),
        ("back face", "CCT", T, 0.71281 * F_CD * 500 * 200),
        ("transverse tension", "", F / 2, across),
        ("anchorage", "", 250, 960),
    ):
        check = one(result, name, where)
        assert (check.demand, check.capacity) == pytest.approx((demand, capacity), rel=1e-4), name
    assert result.verdict == "pass"


@pytest.mark.parametrize(("overhang", "factor"), [(240, 1), (239, nu(13 / 15))])
def test_an_anchor_plate_beyond_the_node_restores_its_limit_but_not_the_struts(overhang, factor):
    """The support's plate reaches 200 mm past its centre, and the cover is 40 mm."""
    bottom = Chord(bars="10 x 25 mm", centre=100, layers=2, end="plate")
    result = stm.check(span(end=overhang, fc=30, f_u=500, bottom=bottom), CODE, top_node=200)
    assert one(result, "bearing", "support").capacity == pytest.approx(factor * F_CD * 500 * 400)
    assert one(result, "strut").capacity == pytest.approx(nu(13 / 15) * F_CD * 500 * 413.11, rel=1e-4)


def triangle(degrees):
    nodes = {"A": (500, 100), "B": (4500, 100), "C": (2500, 100 + 2000 * math.tan(math.radians(degrees)))}
    elements = {"AB": {"bars": "6 x 25 mm", "end": "plate"}, "AC": {"width": 200}, "BC": {"width": 200}}
    supports = [Support(node=name, plate=400) for name in "AB"]
    return drawn(nodes, elements, fc=30, f_u=500, supports=supports, loads=[Load(node="C", P=1e5, plate=400)])


@pytest.mark.parametrize(("degrees", "is_refused"), [(20.05, False), (19.95, True)])
def test_a_drawn_strut_is_at_20_degrees_or_more(degrees, is_refused):
    result = stm.check(triangle(degrees), CODE)
    assert any("under 20°" in reason for reason in result.reasons) == is_refused


def test_an_anchor_plate_earns_nothing_without_an_outline_to_place_it():
    assert one(stm.check(triangle(45), CODE), "bearing", "support").capacity == pytest.approx(F_CD / 1.33 * 500 * 400)


def test_a_vertical_tie_sets_the_limit_of_a_steep_strut_and_of_its_nodes():
    """The struts rise 2 in 1, so they are at 63.4° to the chords and at 26.6° to the vertical tie D-E."""
    nodes = {"A": (0, 0), "D": (500, 0), "B": (3000, 0), "E": (500, 1000), "C": (1000, 1000)}
    bars = {"bars": "6 x 25 mm", "end": "hook"}
    elements = dict.fromkeys(("AD", "DB", "DE"), bars) | {name: {"width": 200} for name in ("AE", "EC", "DC", "CB")}
    supports = [Support(node=name, plate=400) for name in "AB"]
    member = drawn(nodes, elements, fc=30, f_u=500, supports=supports, loads=[Load(node="C", P=1e5, plate=400)])
    result = stm.check(member, CODE)
    for name, where, factor in (
        ("strut", "A-E", nu(0.5)),
        ("strut", "E-C", 1 / 1.11),
        ("strut face", "node D (CTT)", nu(0.5)),
        ("strut face", "node E (CCT)", nu(0.5)),
        ("bearing", "node A", nu(2)),
        ("bearing", "node C", 1),
    ):
        limit = next(working for working in one(result, name, where).workings if working.symbol == "f_ce")
        assert limit.value == pytest.approx(factor * F_CD), where


def test_a_member_without_anchor_plates_has_the_truss_of_the_same_beam():
    sizes = {"b": 500, "h": 1500, "d": 1400, "a": 1500, "support_plate": 400, "load_plate": 400}
    beam = WEBBED.replace(**sizes, area=4908.74, V_u=6e5)
    tie = one(stm.check(girder(), CODE), "bottom tie").demand
    assert tie == pytest.approx(stm.solve(beam, CODE).design_values["T"], rel=1e-3)


def test_a_narrow_plate_is_confined():
    loads = [Load(x=x, P=6e5, plate=400, width=250) for x in (2300, 4300)]
    result = stm.check(girder(loads=loads), CODE, top_node=200)
    assert one(result, "bearing", "load").capacity == pytest.approx(F_CD * (650 * 500 * 400 * 250) ** 0.5)


def test_heads_that_miss_the_conditions_count_as_straight_bars():
    headed, straight = (stm.check(girder(end, P=9e5), CODE, top_node=200) for end in ("head", "straight"))
    assert one(headed, "anchorage").demand == pytest.approx(one(straight, "anchorage").demand)
    assert not failed(headed)


def test_a_head_that_meets_them_needs_no_bond_and_has_its_size_stated():
    """The bars' centres are 82 mm from the soffit and 246 mm from the sides, where 80 mm and 236 mm are needed."""
    bottom = Chord(bars="2 x 20 mm", centre=82, end="head")
    result = stm.check(girder(b=900, P=2e5, cover=220, bottom=bottom), CODE)
    assert one(result, "anchorage").demand == 20
    assert "net bearing area of 2514 mm²" in result.to_dict()["required_details"][0]


def test_a_rule_of_2004_is_cited_as_one_and_as_unconfirmed():
    loads = [Load(x=x, P=4e5, plate=400, case="D") for x in (2300, 4300)]
    member = girder(loads=loads, combinations={"service": "D", "strength": "1.35 D"})
    results = [stm.check(member, code, top_node=200) for code in ("stm-ec2-04", CODE)]
    old, new = (
        next(check for case in result.combinations for check in case.checks if check.type is CheckType.BAR_STRESS)
        for result in results
    )
    assert (new.clause, new.evidence) == ("EN 1992-1-1:2004 7.2(5), unconfirmed", "unconfirmed")
    assert (old.clause, cited(eurocode.service.bar_stress_limit).confirmed) == ("7.2(5)", TEXT)
    assert new.demand == pytest.approx(old.demand)
    assert pickle.loads(pickle.dumps(new.workings)) == new.workings
    assert all(check.evidence != "the standard's text" for case in results[1].combinations for check in case.checks)


# Both estimates of the effective depth are 150 mm: 2.5 x 60, and 60 + 5 x 18.
TIE = {"f_s": 250, "E": 2e5, "fc": 30, "b": 300, "h": 900, "d": 840, "x": 250, "A_s": 1018, "c_cen": 60, "c_c": 51}
TIE |= {"c_skin": 40, "d_c": 60, "d_eq": 18, "n_eq": 4, "s_bar": 70, "k_2": 0.5, "faces": 1}


def reference_strain(tie, f_s, area):
    alpha_e = tie["E"] / reference.Ecm(reference.fcm(tie["fc"]))
    return reference.epssm_epscm(f_s, 0.4, reference.fctm(tie["fc"]), tie["A_s"] / area, alpha_e, tie["E"])


def reference_width(tie, h_ef, k_w=1.7, k_b=1.2):
    alpha_e = tie["E"] / reference.Ecm(reference.fcm(tie["fc"]))
    cover = max(tie["c_c"], tie["c_skin"])
    section = (tie["h"], tie["h"] / 2, h_ef, cover, k_b, tie["d_eq"], tie["A_s"] / tie["b"] / h_ef, tie["x"])
    return reference.wk_cal(k_w, *section, tie["f_s"], 0.4, reference.fctm(tie["fc"]), alpha_e, tie["E"])[0]


@pytest.mark.parametrize("k_w", [1.3, 1.7])
@pytest.mark.parametrize("change", [{}, {"f_s": 80}, {"fc": 70}, {"c_skin": 75}, {"A_s": 100}])
def test_the_crack_width_in_bending_agrees_with_structuralcodes(change, k_w):
    """The changes reach the floor of the strain, strong concrete, the side cover and the cap on the spacing."""
    assert rules.crack_width(**TIE | change, k_w=k_w) == pytest.approx(reference_width(TIE | change, 150, k_w))


@pytest.mark.parametrize(("k_2", "k_fl"), [(0.75, 11 / 12), (1, 1)])
@pytest.mark.parametrize("A_s", [1018, 100])
def test_tension_widens_a_crack_and_lifts_the_cap_on_the_spacing(k_2, k_fl, A_s):
    tie = TIE | {"k_2": k_2, "A_s": A_s}
    spacing = reference.srm_cal(51, k_fl, 1.2, 18, A_s / 45_000, 1.7, math.inf, 0)
    expected = reference.wk_cal2(1.7, reference.k_1_r(900, 250, 60), spacing, reference_strain(tie, 250, 45_000))
    assert rules.crack_width(**tie) == pytest.approx(expected)


def test_a_tie_inside_the_member_has_concrete_on_both_sides_and_no_curvature():
    spacing = reference.srm_cal(51, 1, 1.2, 18, 1018 / 90_000, 1.7, math.inf, 0)
    expected = reference.wk_cal2(1.7, 1, spacing, reference_strain(TIE, 250, 90_000))
    assert rules.crack_width(**TIE | {"faces": 2, "k_2": 1}) == pytest.approx(expected)


def test_the_outer_of_two_layers_sets_the_strain():
    """The layers are 60 mm and 180 mm from the face, so the estimates of the depth are 300 mm and 270 mm."""
    tie = TIE | {"h": 1500, "d": 1380, "c_cen": 120, "A_s": 2036, "n_eq": 8}
    spacing = reference.srm_cal(51, reference.kfl(1500, 750, 300), 1.2, 18, 2036 / 90_000, 1.7, 1500, 250)
    strain = reference_strain(tie, 250 * 1190 / 1130, 81_000)
    assert rules.crack_width(**tie) == pytest.approx(1.7 * reference.k_1_r(1500, 250, 60) * spacing * strain)


@pytest.mark.parametrize("f_s", [100, 200, 300])
@pytest.mark.parametrize("h_ef", [150, 180, 210])
@pytest.mark.parametrize("s_bar", [70, 400])
def test_the_width_covers_every_effective_depth_between_the_estimates(f_s, h_ef, s_bar):
    tie = TIE | {"f_s": f_s, "d_eq": 30, "c_c": 45, "s_bar": s_bar}
    assert rules.crack_width(**tie) >= reference_width(tie, h_ef) * (1 - 1e-12)


def test_a_lone_bar_has_half_the_width_as_its_side_cover():
    tie = TIE | {"b": 170, "A_s": 254, "n_eq": 1, "s_bar": 170}
    assert rules.crack_width(**tie) == pytest.approx(reference_width(tie | {"c_skin": 76}, 150))


def in_service(options=None, **changes):
    loads = [Load(x=x, P=4e5, plate=400, case="D") for x in (2300, 4300)]
    member = girder(loads=loads, combinations={"service": "D", "strength": "1.35 D"}, **changes)
    result = stm.check(member, CODE, top_node=200, **options or {})
    (check,) = (check for case in result.combinations for check in case.checks if check.name == "crack width")
    return result, check


@pytest.mark.parametrize(("given", "limit"), [({}, 0.3), ({"exposure": "XC1"}, 0.4), ({"crack_width": 0.2}, 0.2)])
def test_every_limit_on_a_crack_takes_this_editions_width(given, limit):
    _, check = in_service(**given)
    width = next(working for working in check.workings if working.symbol == "w_k")
    assert (width.function, check.demand, check.capacity) == (rules.crack_width, width.value, limit)
    assert (check.clause, check.evidence) == ("9.2.3, unconfirmed", "unconfirmed")
    assert width.steps()[-1][1] == pytest.approx(check.demand)
    assert pickle.loads(pickle.dumps(check.workings)) == check.workings


def test_the_width_decides_the_verdict_and_follows_k_w():
    width = in_service()[1].demand
    assert [in_service(crack_width=share * width)[0].verdict for share in (1.001, 0.999)] == ["pass", "fail"]
    assert in_service({"k_w": 1.3})[1].demand == pytest.approx(width * 1.3 / 1.7)


def test_a_corbel_keeps_the_minimum_steel_of_its_section_at_the_columns_face():
    """5 ksi is 34.47 MPa and 60 ksi is 413.7 MPa. The section is 14 in by 18 in, and d is 16.4 in."""
    result = stm.check(EXAMPLES / "corbel_us.toml", CODE)
    expected = 0.3 * 34.474 ** (2 / 3) * 355.6 * 457.2**2 / (5.4 * 416.56 * 413.69)
    assert one(result, "minimum steel").demand == pytest.approx(expected, rel=1e-4)


def test_frp_is_refused():
    for result in (stm.solve(BEAM.replace(V_u=1e4), CODE), stm.check(span(bar="GFRP", E=5e4, f_u=900), CODE)):
        assert result.verdict == "fail" and "use stm-csa" in " ".join(result.reasons)


@pytest.mark.parametrize(
    "options", [{"k_tc": 1.01}, {"fck_ref": 5.8}, {"k_lb": 0}, {"k_mesh": 0.1}, {"k_w": 1.2}, {"alpha_cc": 1}]
)
def test_a_parameter_out_of_range_or_of_the_other_edition_is_refused(options):
    with pytest.raises(stm.InputError):
        stm.solve(WEBBED, CODE, **options)
