"""The codes' rules on anchorage and bends: published cases, and both sides of each condition."""

import pytest
from members import INCH, KSI

from stm.base.working import Working
from stm.codes import aashto, aci, csa, eurocode


def value(rule, **quantities):
    return float(Working.of(rule, "value", quantities).value)


STRAIGHT = {"f_y": 420, "fc": 25, "d_b": 25, "c_face": 40, "s_bar": 75, "top_cast": False, "A_tr": 0, "s_tr": 200}
STRAIGHT |= {"n": 4, "k_excess": 1, "at_support": True}
UNCONFINED = 25 * 420 / 5.5  # Over (c_b + K_tr)/d_b, with c_b = 37.5.


@pytest.mark.parametrize(
    ("changes", "length"),
    [
        ({}, UNCONFINED / 1.5),
        ({"A_tr": 250}, UNCONFINED / 2),  # K_tr = 40 x 250 / (200 x 4) = 12.5
        ({"A_tr": 600}, UNCONFINED / 2.5),
        ({"k_excess": 0.5}, UNCONFINED / 1.5),
        ({"k_excess": 0.5, "at_support": False}, UNCONFINED / 3),
        ({"k_excess": 0.2, "at_support": False}, 300),
    ],
)
def test_a_straight_bar_under_aci(changes, length):
    assert value(aci.anchorage.straight_length, **STRAIGHT | changes) == pytest.approx(length)


@pytest.mark.parametrize(("f_y", "s_bar", "index"), [(550, 149, 12.5), (550, 150, 0), (420, 149, 0)])
def test_close_high_strength_bars_need_stirrups_under_aci(f_y, s_bar, index):
    assert value(aci.anchorage.required_index, f_y=f_y, d_b=25, s_bar=s_bar) == index


HOOK = {"f_y": 420, "fc": 49, "d_b": 25, "c_side": 50, "s_bar": 100, "A_tr": 200, "s_tr": 100, "A_hs": 2000}
CONFINED = 420 * 1.25 * 125 / (23 * 7)  # 408, which holds four stirrups at 100.


@pytest.mark.parametrize(
    ("changes", "length"),
    [
        ({}, CONFINED),
        ({"A_tr": 199}, 1.6 * CONFINED),
        ({"A_tr": 0, "s_bar": 150}, CONFINED),
        ({"A_tr": 0, "s_bar": 149}, 1.6 * CONFINED),
        ({"A_tr": 900, "s_tr": 200}, CONFINED),
        ({"A_tr": 900, "s_tr": 201}, 1.6 * CONFINED),  # Over 8 d_b.
        ({"A_tr": 900, "s_tr": 200, "c_side": 150}, 1.6 * CONFINED / 1.25),  # Only one lies within 326.
        ({"d_b": 36}, CONFINED * 216 / 125),
        ({"d_b": 37, "c_side": 300, "s_bar": 300}, 1.6 * CONFINED * 37**1.5 / 125),
    ],
)
def test_a_hook_under_aci(changes, length):
    assert value(aci.anchorage.hook_length, **HOOK | changes) == pytest.approx(length)


@pytest.mark.parametrize(("code", "cover"), [(aci, 65), (aashto, 63.5)])
def test_hooks_need_ties_only_if_both_covers_are_thin(code, cover):
    thin = cover - 0.1
    covers = [(thin, thin), (thin, cover), (cover, thin)]
    assert [bool(code.anchorage.needs_ties(c_side=side, c_c=face)) for side, face in covers] == [True, False, False]


NUMBER_8 = {"f_y": 60 * KSI, "fc": 4 * KSI, "d_b": INCH, "c_side": 70, "c_c": 50, "s_tr": 300, "k_excess": 1}


@pytest.mark.parametrize(
    ("changes", "inches"),
    [
        ({}, 19),
        ({"k_excess": 0.92}, 0.92 * 19),
        ({"k_excess": 0.3}, 8),
        ({"s_tr": 76}, 0.8 * 19),
        ({"s_tr": 77}, 19),
        ({"s_tr": 76, "c_side": 60}, 19),  # Ties that thin cover requires earn nothing.
        ({"s_tr": 76, "d_b": 1.41 * INCH}, 0.8 * 1.41 * 19),
        ({"s_tr": 76, "d_b": 1.693 * INCH}, 1.693 * 19),
    ],
)
def test_a_hook_under_aashto(changes, inches):
    assert value(aashto.anchorage.hook_length, **NUMBER_8 | changes) / INCH == pytest.approx(inches)


@pytest.mark.parametrize(
    ("changes", "inches"),
    [
        ({}, 36),  # 2.4 x 60 / 2, with c_b = 2 d_b.
        ({"c_face": 3 * INCH}, 0.4 * 72),
        ({"k_excess": 0.5}, 18),
        ({"k_excess": 0.3}, 12),
        ({"fc": 10 * KSI}, 72 / 10**0.5),
        ({"fc": 10.24 * KSI}, 1.3 * 72 / 3.2),
    ],
)
def test_a_straight_bar_under_aashto(changes, inches):
    bar = NUMBER_8 | {"c_face": 1.5 * INCH, "s_bar": 300, "top_cast": False}
    assert value(aashto.anchorage.straight_length, **bar | changes) / INCH == pytest.approx(inches)


def test_the_published_bond_strength_and_mandrel_under_eurocode():
    assert value(eurocode.anchorage.bond_strength, fc=25, d_b=16, top_cast=False) == pytest.approx(2.69, abs=0.005)
    sizes = {"F_bt": 8e4, "s_bar": 400, "c_side": 192, "d_b": 16, "fc": 45, "alpha_cc": 1, "gamma_c": 1.5}
    assert 2 * value(eurocode.details.node_radius, **sizes) == pytest.approx(96.7, abs=0.05)


def test_a_bend_and_its_tail_add_95_mm_to_a_16_mm_bar():
    assert value(eurocode.anchorage.bend_credit, r_b=32, d_b=16, l_tail=80) == pytest.approx(94.8, abs=0.05)


@pytest.mark.parametrize(("c_side", "radius"), [(50, 120), (40, 150)])
def test_the_radius_of_a_curved_bar_node_under_aci(c_side, radius):
    sizes = {"A_ts": 2000, "f_y": 420, "fc": 35, "b_s": 400, "d_b": 25, "c_side": c_side}
    assert value(aci.details.node_radius, **sizes) == pytest.approx(radius)


def test_the_shear_and_the_minimum_tie_of_a_corbel_under_aci():
    corbel = {"b": 350, "d": 400, "fc": 35, "f_y": 420, "phi": 0.75}
    assert value(aci.details.corbel_shear, **corbel) == pytest.approx(640.5e3)
    assert value(aci.details.corbel_steel, **corbel) == pytest.approx(467, abs=0.5)


@pytest.mark.parametrize(
    ("h", "y", "is_poor"),
    [(250, 240, False), (600, 250, False), (600, 251, True), (601, 251, False), (1000, 700, False), (1000, 701, True)],
)
def test_the_zones_of_bond_under_eurocode(h, y, is_poor):
    assert eurocode.anchorage.poor_bond(y_below=y, y_above=h - y) == is_poor


@pytest.mark.parametrize(("code", "depth"), [(aci, 300), (csa, 300), (aashto, 304.8)])
def test_elsewhere_bond_depends_on_the_concrete_below(code, depth):
    assert [code.anchorage.poor_bond(y_below=depth + more) for more in (-0.1, 0.1)] == [False, True]


@pytest.mark.parametrize(
    ("code", "d_b", "d_g", "in_layer", "between_layers"),
    [
        (aci, 20, 15, 25, 25),
        (aci, 32, 15, 32, 25),
        (aci, 32, 30, 40, 25),
        (aashto, 20, 15, 38.1, 25.4),
        (aashto, 32, 15, 48, 32),
        (aashto, 32, 40, 60, 32),
        (eurocode, 16, 10, 20, 20),
        (eurocode, 32, 20, 32, 32),
        (eurocode, 32, 40, 45, 45),
        (csa, 20, 15, 30, 30),
        (csa, 30, 20, 42, 42),
        (csa, 30, 40, 56, 56),
    ],
)
def test_each_code_has_its_own_clear_spacing(code, d_b, d_g, in_layer, between_layers):
    rules = code.CODE.members
    gaps = [value(rule, d_b=d_b, d_g=d_g) for rule in (rules.clear_spacing, rules.layer_gap)]
    assert gaps == pytest.approx([in_layer, between_layers])


@pytest.mark.parametrize(("code", "shortest"), [(aci, 65), (aashto, 63.5), (csa, 60)])
def test_the_tails_of_standard_hooks(code, shortest):
    assert value(code.anchorage.tail, d_b=25) == 300
    assert [value(code.anchorage.return_tail, d_b=d_b) for d_b in (12, 25)] == pytest.approx([shortest, 100])
