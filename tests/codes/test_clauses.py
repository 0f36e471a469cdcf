"""Each branch of the rules on bars and their ends, worked by hand from the clause."""

import math

import pytest
from members import INCH, KSI, checks, span

import stm
from stm.codes import aashto, aci, csa, eurocode
from stm.verdict import utilisation_text

ACI_END = {"f_y": 420, "fc": 81, "d_b": 25, "c_side": 150, "s_bar": 150}
FRP = {"f_s": 400, "fc": 16, "d_b": 20, "c_face": 100, "s_bar": 300, "top_cast": False}
S806 = FRP | {"A_b": 314, "aramid": False, "k_surface": 1}
EC2 = {"f_s": 400, "fc": 27, "d_b": 20, "s_bar": 400, "top_cast": False}
L_RQD = 20 * 400 / (4 * 2.25 * 0.7 * 2.7 / 1.5)  # f_ctm = 0.3 x 27^(2/3) = 2.7
PUSHED = {"f_y": 400, "fc": 81, "d_b": 20, "d_tie": 10, "s_tie": 100, "w": 400}
ACI_STRAIGHT = {"fc": 25, "d_b": 25, "c_face": 100, "s_bar": 200, "top_cast": False}
NO_TIES = {"A_tr": 0, "s_tr": 1000}
ACI_STRAIGHT |= NO_TIES | {"n": 2, "k_excess": 1, "at_support": True}
AASHTO_HOOK = {"c_side": 75, "c_c": 75, "s_tr": 1000, "k_excess": 1}

BY_HAND = [
    (aci.anchorage.straight_length, ACI_STRAIGHT | {"f_y": 690}, 25 * 690 * 1.3 / (5.5 * 2.5)),
    (aci.anchorage.straight_length, ACI_STRAIGHT | {"f_y": 420, "d_b": 19.1}, 19.1 * 420 * 0.8 / (5.5 * 2.5)),
    (aci.anchorage.straight_length, ACI_STRAIGHT | {"f_y": 420, "d_b": 20}, 20 * 420 / (5.5 * 2.5)),
    (aci.anchorage.hook_length, ACI_END | NO_TIES | {"A_hs": 1000}, 420 * 125 / (23 * 8.3)),
    (aci.anchorage.head_length, ACI_END, 420 * 125 / (31 * 8.3)),
    (aci.compression_bars, PUSHED | {"l_end": 345}, 300),  # 0.043 f_y d_b = 344
    (aci.compression_bars, PUSHED | {"l_end": 343}, 0),
    (aci.compression_bars, PUSHED | {"fc": 25, "l_end": 385}, 300),  # 0.24 f_y d_b / 5 = 384
    (aci.compression_bars, PUSHED | {"fc": 25, "l_end": 383}, 0),
    (aci.size_factor, {"d": 200}, 1),
    (aci.size_factor, {"d": 1750}, 0.5),
    (csa.untied_strut, {"fc": 40}, 0.85 * 0.65 * 40),
    (csa.strut_limit, {"fc": 40, "epsilon_1": 0.001}, 0.85 * 0.65 * 40),
    (aci.anchorage.clear_spacing, {"d_b": 20, "d_g": 10}, 25),
    (aashto.service_shear, {"a": 0.1, "fc": 4 * KSI, "b": 1, "d": 1}, 0.158 * 2 * KSI),
    (aashto.service_shear, {"a": 1, "fc": 4 * KSI, "b": 1, "d": 1}, 0.1 * 2 * KSI),
    (aashto.service_shear, {"a": 2, "fc": 4 * KSI, "b": 1, "d": 1}, 0.0632 * 2 * KSI),
    (aashto.anchorage.hook_length, AASHTO_HOOK | {"f_y": 60 * KSI, "fc": 4 * KSI, "d_b": INCH}, 19 * INCH),
    (aashto.anchorage.clear_spacing, {"d_b": 20, "d_g": 10}, 1.5 * INCH),
    (csa.anchorage.clear_spacing, {"d_b": 25, "d_g": 10}, 35),
    (csa.anchorage.clear_spacing, {"d_b": 20, "d_g": 10}, 30),
    (csa.anchorage.hook_length, {"f_y": 400, "fc": 81, "d_b": 20}, 2000 / 8),
    (csa.frp_stirrup_limit, {"f_y": 1000, "bend_ratio": 4}, 0.75 * 500),
    (csa.frp_stirrup_limit, {"f_y": 1000, "bend_ratio": 8}, 0.75 * 650),
    (csa.anchorage.frp_length, S806, 1.15 * 400 * 314 / (50 * 4)),
    (csa.anchorage.frp_length, S806 | {"top_cast": True, "aramid": True}, 1.3 * 1.25 * 1.15 * 400 * 314 / (50 * 4)),
    (csa.anchorage.aci_frp_length, FRP | {"top_cast": True, "fc": 81}, 20 * (600 / (0.083 * 8.3) - 340) / (13.6 + 3.5)),
    (
        eurocode.anchorage.bond_strength,
        {"fc": 80, "d_b": 40, "top_cast": False},
        2.25 * 0.92 * 0.7 * 2.12 * math.log(7.8) / 1.5,
    ),
    (eurocode.anchorage.straight_length, EC2 | {"c_face": 10}, L_RQD),
    (eurocode.anchorage.straight_length, EC2 | {"c_face": 10, "p": 5}, 0.8 * L_RQD),
    (eurocode.anchorage.straight_length, EC2 | {"c_face": 100}, 0.7 * L_RQD),
    (eurocode.anchorage.hook_length, EC2 | {"c_side": 150}, 0.49 * L_RQD),
    (eurocode.anchorage.hook_length, EC2 | {"c_side": 150, "p": 10}, 0.49 * L_RQD),
    (eurocode.anchorage.straight_length, EC2 | {"c_face": 10, "p": 10}, 0.7 * L_RQD),
    (eurocode.anchorage.hook_length, EC2 | {"c_side": 80}, 0.7 * 0.85 * L_RQD),
    (eurocode.bursting, {"F": 400, "w_1": 100, "w_2": 200, "H": 1000}, 100 * (0.86 + 0.72)),
    (eurocode.minimum_tie_area, {"fc": 8, "f_y": 500, "b": 100, "d": 1000}, 130),
    (eurocode.anchorage._minimum_length, {"l_rqd": 1000, "d_b": 20}, 300),
]


@pytest.mark.parametrize(("rule", "given", "expected"), BY_HAND, ids=lambda each: getattr(each, "__name__", ""))
def test_by_hand(rule, given, expected):
    assert rule(**given) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(("code", "depth"), [("stm-aci318-19", 300), ("stm-aashto", 304.8)])
def test_bars_count_as_top_cast_over_a_depth_of_concrete(code, depth):
    def top_cast(centre):
        found = stm.check(span(bottom=stm.Chord(bars="6 x 25 mm", centre=centre)), code)
        return any(each.quantities().get("top_cast") for each in checks(found, "anchorage")[0].workings)

    assert top_cast(depth + 1) and not top_cast(depth - 1)


@pytest.mark.parametrize(
    ("code", "most"), [("stm-aci318-19", 2), ("stm-aashto", 2), ("stm-csa", 1), ("stm-ec2-04", 3 / 0.85)]
)
def test_confinement_is_capped(code, most):
    """A plate of 100 by 100 on a width of 500 has room for a factor of 5. Eurocode's cap is 3 ν' f_cd."""

    def stress(width):
        member = span(supports=[stm.Support(x=x, plate=100, width=width) for x in (800, 5800)])
        return checks(stm.check(member, code), "bearing", "support")[0].capacity / width

    assert stress(100) / stress(500) == pytest.approx(most)


def test_eurocode_takes_the_recommended_factor_on_bond():
    member = span(P=1.2e6, bottom=stm.Chord(bars="4 x 32 mm", centre=100))
    default, given, less = (
        checks(stm.check(member, "stm-ec2-04", **options), "anchorage")[0].demand
        for options in ({}, {"alpha_ct": 1}, {"alpha_ct": 0.8})
    )
    assert default == given == pytest.approx(0.8 * less)


def test_a_failing_utilisation_never_reads_as_one():
    assert [utilisation_text(value) for value in (0.999, 1.004, 1.006)] == ["1.00", ">1.00", "1.01"]
