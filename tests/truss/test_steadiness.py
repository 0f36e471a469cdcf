"""The load factor of seeded random members, under every code and with FRP."""

import math
from dataclasses import replace
from functools import cache

import pytest
from members import assert_zones_are_sound, detailed_member, mirrored, nudged, one, scaled, span, verify
from support import ALL_CODES, CODES

import stm
from stm import Chord, Load, Support

SEEDS = range(15)


@cache
def checked(seed):
    member, code = detailed_member(seed)
    return member, code, stm.check(member, code)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_member_passes_below_its_load_factor_and_fails_above_it(seed):
    member, code, result = checked(seed)
    verify(result.to_dict()["combinations"][0])
    assert_zones_are_sound(result)
    below, above, far_above = (
        stm.check(scaled(member, share * result.load_factor), code) for share in (0.999, 1.001, 1.2)
    )
    assert (below.verdict, above.verdict) == ("pass", "fail")
    assert 0.995 < below.utilisation <= 1 < above.utilisation < 1.005
    assert far_above.load_factor == pytest.approx(1 / 1.2, rel=1e-5)
    assert_zones_are_sound(below)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_small_change_makes_a_small_difference(seed):
    member, code, result = checked(seed)
    for change, changed in nudged(member, seed).items():
        assert stm.check(changed, code).load_factor == pytest.approx(result.load_factor, rel=0.02), change


@pytest.mark.parametrize("seed", SEEDS)
def test_stronger_concrete_is_no_worse_and_a_mirror_image_is_the_same(seed):
    member, code, result = checked(seed)
    assert stm.check(member.replace(fc=member.fc + 5), code).load_factor >= 0.995 * result.load_factor
    mirror = stm.check(mirrored(member), code)
    assert (mirror.load_factor, mirror.utilisation) == pytest.approx((result.load_factor, result.utilisation), rel=1e-4)


@pytest.mark.parametrize("code", ALL_CODES)
def test_a_column_bears_straight_into_its_support_wherever_it_stands_on_it(code):
    def load_factor(offset):
        loads = [Load(x=3300, P=6e5, plate=400), Load(x=800 + offset, P=1.5e6, plate=400)]
        return stm.check(span(loads=loads, supports=[Support(x=x, plate=700) for x in (800, 5800)]), code).load_factor

    assert [load_factor(-1), load_factor(1)] == pytest.approx([load_factor(0)] * 2, rel=0.02)


@pytest.mark.parametrize(("share", "verdict"), [(1 + 1e-12, "pass"), (1 + 1e-6, "fail")])
def test_a_demand_that_equals_its_capacity_passes(share, verdict):
    """Six 25 mm bars resist 0.75 x 420 x 2945 mm², and the tie carries P x 1500/1300."""
    P = share * 0.75 * 420 * 6 * math.pi * 25**2 / 4 * 13 / 15
    result = stm.check(span(P=P, bottom=Chord(bars="6 x 25 mm", centre=100, end="hook")), CODES[0], top_node=200)
    assert (result.verdict, result.load_factor) == (verdict, pytest.approx(1 / share))


def test_the_load_factor_is_the_minimum_of_the_combinations_and_zero_where_there_is_none():
    loads = [replace(load, case="D") for load in span().loads]
    result = stm.check(span(loads=loads, combinations={"light": "D", "heavy": "1.4 D"}), CODES[0], top_node=200)
    tie = 0.75 * 420 * 4908.74 / (6e5 * 15 / 13)
    record = result.to_dict()
    assert [combination["load_factor"] for combination in record["combinations"]] == pytest.approx(
        [tie, tie / 1.4], rel=1e-5
    )
    assert record["load_factor"] == result.load_factor == pytest.approx(tie / 1.4, rel=1e-5)
    uplift = span(end=1500, loads=[Load(x=300, P=3e5, plate=300)], top=Chord(bars="4 x 20 mm", centre=100, end="plate"))
    unanchored = span(end=220, bottom=Chord(bars="4 x 32 mm", centre=100))
    assert [stm.check(member, CODES[0]).load_factor for member in (uplift, unanchored)] == [0, 0]


def test_bars_under_the_minimum_pass_only_with_a_third_to_spare():
    """Three 20 mm bars are under ACI's 2465 mm², so they count for three quarters of their 297 kN."""
    result = stm.check(span(P=1e5, bottom=Chord(bars="3 x 20 mm", centre=100, end="hook")), CODES[0], top_node=200)
    assert result.load_factor == pytest.approx(0.75 * one(result, "bottom tie").capacity / (1e5 * 15 / 13))
