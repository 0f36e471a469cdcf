"""Service checks and bars' ends that must not depend on a name, an opening or the way a member is drawn.

The expected values are by hand.
"""

import math
from dataclasses import replace
from pathlib import Path

import pytest
from members import KIP, drawn, failed
from support import CODES

import stm
from stm import Chord, Load, Member, Support
from stm.base.notices import say
from stm.check_types import CheckType
from stm.member.combinations import Combination

ACI, CSA, EC2, AASHTO = CODES
WEB = "2 x 12 mm @ 150"
COMMON = {"b": 400, "fc": 35, "bar": "steel", "f_u": 420, "cover": 30, "self_weight": False}
COMMON |= {"stirrups": WEB, "horizontal_bars": WEB, "combinations": {"strength": "1.35 G", "service": "G"}}
BARS = Chord(bars="5 x 25 mm", centre=60, end="hook")


def beam(span=4000, end=500, P=7e5, plate=400, **changes):
    parts = {
        "length": span + 2 * end,
        "h": 1500,
        "bottom": BARS,
        "supports": [Support(x=x, plate=plate) for x in (end, end + span)],
        "loads": [Load(x=end + span / 2, P=P, plate=400, case="G")],
    }
    return Member(**COMMON | parts | changes)


def box(left, bottom, right, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


def four_nodes(points, elements, P, plate=600, **changes):
    supports = [Support(node="A", plate=plate, fixed="xy"), Support(node="B", plate=plate)]
    loads = [Load(node=node, P=P, plate=600, case="G") for node in "CD"]
    struts = {name: {"width": 480} for name in ("AB", "AC", "CD", "DB")}
    parts = COMMON | {"kind": "wall", "supports": supports, "loads": loads} | changes
    return drawn(dict(zip("ABCD", points, strict=True)), struts | elements, **parts)


def cantilevers(**changes):
    points = [(2000, 250), (5000, 250), (600, 3930), (6400, 3930)]
    parts = {"b": 330, "f_u": 500, "outline": box(0, 0, 7000, 4000)} | changes
    return four_nodes(points, {"CD": {"bars": "5 x 25 mm", "end": "hook"}}, 1.2e6, **parts)


def wall(bars, end, holes=(), **changes):
    points = [(500, 80), (4500, 80), (1500, 4500), (3500, 4500)]
    openings = list(holes)
    elements = {"AB": {"bars": bars, "end": end}}
    return four_nodes(points, elements, 1.4e6, 700, outline=box(0, 0, 5000, 5000), openings=openings, **changes)


def triangle(end, bars_end, stub=False):
    nodes = {"A": (end, 60), "B": (end + 4000, 60), "C": (end + 2000, 1380)}
    elements = {"AB": {"bars": "5 x 25 mm", "end": bars_end}, "AC": {"width": 280}, "CB": {"width": 280}}
    if stub:
        nodes |= {"E": (end, 10), "F": (end + 4000, 10)}
        elements |= {"AE": {"width": 400}, "BF": {"width": 400}}
    left, right = "EF" if stub else "AB"
    supports = [Support(node=left, plate=400, fixed="xy"), Support(node=right, plate=400)]
    loads = [Load(node="C", P=4e5, plate=500, case="G")]
    return drawn(nodes, elements, outline=box(0, 0, 4000 + 2 * end, 1500), supports=supports, loads=loads, **COMMON)


def named(result, name, where=""):
    every = (check for combination in result.combinations for check in combination.checks)
    return [check for check in every if check.name == name and where in check.where]


def worst(result, name, where=""):
    return max(named(result, name, where), key=lambda check: check.utilisation)


def argument(check, name):
    return next(working.arguments[name] for working in check.workings if name in working.arguments)


def details(result, words):
    return [text for text in result.required_details if words in text]


@pytest.mark.parametrize("listed", [{}, {"service, characteristic": "G"}])
def test_a_member_with_only_permanent_load_gets_its_crack_check(listed):
    result = stm.check(beam(P=1.05e6, f_u=500, code_combinations=True, combinations=listed), EC2)
    assert "crack width" in failed(result)
    assert sum(checked.combination.service for checked in result.combinations) == 2


@pytest.mark.parametrize(
    ("name", "roles"),
    [
        ("Service (non-sustained)", (True, False, True)),
        ("SLS, not quasi-permanent", (True, False, True)),
        ("service, long run sustained", (True, True, False)),
        ("service, non-characteristic", (True, True, True)),
        ("sustained", (False, False, False)),
        ("characteristic", (False, False, False)),
    ],
)
def test_what_a_combination_s_name_means(name, roles):
    combination = Combination(name, "", None)
    assert (combination.service, combination.sustained, combination.characteristic) == roles


def test_a_corbel_keeps_its_rules_whatever_its_combination_is_called():
    corbel = stm.read_member(Path(__file__).parents[2] / "examples" / "corbel_us.toml")
    corbel = replace(corbel, loads=[replace(load, case="D") for load in corbel.loads])
    results = [stm.check(replace(corbel, combinations={name: "1.0 D"}), ACI) for name in ("strength", "sustained")]
    first, second = ([check.name for check in result.combinations[0].checks] for result in results)
    assert first == second


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"openings": [box(3000, 1500, 3100, 1600)]},
        {"outline": [[0, 0], [6980, 0], [7000, 20], [7000, 4000], [0, 4000]]},
    ],
)
def test_an_opening_or_a_chamfer_keeps_the_elastic_lever_arm_of_a_top_tie(changes):
    check = worst(stm.check(cantilevers(**changes), EC2), "service bar stress")
    assert argument(check, "z") == pytest.approx(0.2 * (4000 + 2 * 4000))
    assert check.demand == pytest.approx(1.2e6 * 1400 / (2400 * 2454.4), rel=1e-3)


def test_the_column_of_a_hammerhead_is_no_span():
    pier = [[1700, 0], [5300, 0], [5300, 2400], [7000, 3000], [7000, 4000], [0, 4000], [0, 3000], [1700, 2400]]
    result = stm.check(cantilevers(outline=pier), EC2)
    assert worst(result, "service bar stress").demand < 200


def overhang(h, P):
    loads = [Load(x=2500, P=1e5, plate=400, case="G"), Load(x=5500, P=P, plate=200, case="G")]
    return beam(length=6500, h=h, f_u=500, loads=loads)


def test_web_bars_that_stand_in_for_top_bars_are_checked_where_the_section_can_crack():
    # Over the plate, M / W = 35e6 / (400 * 500² / 6) = 2.1 MPa, which is over 0.27 √35 = 1.6.
    check = worst(stm.check(overhang(500, 4e4), EC2), "crack width", "T")
    assert argument(check, "A_s") == pytest.approx(226.2 * (1 - 150 / 500), rel=1e-3)
    assert argument(check, "d") == pytest.approx(500 - 30 - 12 - 6)
    assert not check.ok
    # Here it is 90e6 / (400 * 1500² / 6) = 0.6 MPa.
    assert not named(stm.check(overhang(1500, 9e4), EC2), "crack width", "T")


@pytest.mark.parametrize("sill", [150, 319, 320])
def test_a_tie_under_an_opening_still_lies_along_the_soffit(sill):
    member = wall("2 x 40 mm", "plate", [box(2300, sill, 2700, 800)], b=700, stirrups="2 x 16 mm @ 200")
    result = stm.check(member, ACI)
    spacings = {round(check.demand) for check in result.combinations[1].checks if check.kind == "length"}
    assert {700 - 2 * 46 - 40, 150} <= spacings


@pytest.mark.parametrize("holes", [[], [box(2300, 400, 2700, 800)], [box(2050, 400, 2450, 800)]])
def test_an_opening_does_not_narrow_a_crack(holes):
    result = stm.check(wall("4 x 32 mm", "hook", holes, b=350, f_u=500), EC2)
    assert worst(result, "crack width").demand == pytest.approx(0.354, abs=1e-3)


@pytest.mark.parametrize(("span", "k_2"), [(1900, 1.0), (3400, 0.75), (4900, 0.5), (4901, 0.5)])
def test_k_2_falls_smoothly_with_the_span(span, k_2):
    assert argument(worst(stm.check(beam(span), EC2), "crack width"), "k_2") == pytest.approx(k_2)


def test_bars_that_are_cut_off_do_not_close_up_the_spacing_where_they_are_absent():
    bottom = [
        Chord(bars="2 x 40 mm", centre=70, end="plate"),
        Chord(bars="4 x 25 mm", centre=70, start=1700, stop=7300),
    ]
    result = stm.check(beam(7400, 800, 5e5, b=900, h=1200, bottom=bottom, stirrups="4 x 12 mm @ 150"), ACI)
    assert any(check.demand == pytest.approx(900 - 2 * 42 - 40) for check in result.combinations[1].checks)


@pytest.mark.parametrize(("exposure", "is_exposed"), [("XC1", False), ("XC2", True), ("XC3", True), ("XC4", True)])
def test_aashto_takes_a_wet_class_as_class_2(exposure, is_exposed):
    checks = stm.check(beam(exposure=exposure), AASHTO).combinations[1].checks
    workings = (working for check in checks for working in check.workings if "is_exposed" in working.arguments)
    assert {bool(working.arguments["is_exposed"]) for working in workings} == {is_exposed}


def layered(bottom, end=350, **changes):
    return stm.check(beam(end=end, plate=300, b=620, stirrups="2 x 16 mm @ 250", bottom=bottom, **changes), ACI)


CONFINED_HOOK = 420 * 1.25 * (35 / 105 + 0.6) * 25**1.5 / (23 * math.sqrt(35))


@pytest.mark.parametrize(
    "bottom",
    [
        Chord(bars="8 x 25 mm", centre=110, layers=2, end="hook"),
        [Chord(bars="4 x 25 mm", centre=centre, end="hook") for centre in (65, 115)],
    ],
)
def test_hooks_in_close_layers_are_closely_spaced(bottom):
    assert worst(layered(bottom), "anchorage").demand == pytest.approx(1.6 * CONFINED_HOOK)


def test_a_gap_between_layers_is_listed_only_if_the_anchorage_relies_on_it():
    bottom = Chord(bars="8 x 25 mm", centre=140, layers=2, end="hook")
    result = layered(bottom)
    assert worst(result, "anchorage").demand == pytest.approx(CONFINED_HOOK)
    assert len(details(result, "space the layers at 150.0 mm")) == 2
    assert not details(layered(bottom, end=800), "space the layers")


@pytest.mark.parametrize(
    "bottom",
    [
        Chord(bars="8 x 25 mm", centre=94, layers=2, end="head"),
        [Chord(bars="4 x 25 mm", centre=centre, end="head") for centre in (69, 120)],
    ],
)
def test_heads_need_three_diameters_between_layers(bottom):
    checks = layered(bottom, cover=40).combinations[0].checks
    assert any((check.demand, check.capacity) == pytest.approx((75, 51)) for check in checks)


@pytest.mark.parametrize("stub", [False, True])
def test_excess_steel_earns_nothing_over_a_support(stub):
    assert argument(worst(stm.check(triangle(420, "straight", stub), ACI), "anchorage"), "at_support")


def test_an_anchor_plate_bears_on_its_net_area():
    result = stm.check(beam(bottom=replace(BARS, end="plate", anchor_depth=53, anchor_width=400)), EC2)
    limit = 0.85 * (1 - 35 / 250) * 35 / 1.5
    assert worst(result, "anchor plate").capacity == pytest.approx(limit * (53 * 400 - 2454.4), rel=1e-4)


@pytest.mark.parametrize("keys", [{}, {"end_strength": 600}, {"hook_ties": "2 x 10 mm @ 75"}])
def test_the_ties_round_hooks_stay_listed(keys):
    result = stm.check(beam(bottom=replace(BARS, **keys)), ACI)
    assert len(details(result, "the first within 50.0 mm")) == 2


@pytest.mark.parametrize("end", [1150, 1300, 2500])
def test_a_long_end_lists_the_ties_or_where_the_hooks_stop(end):
    assert len(details(stm.check(triangle(end, "hook"), ACI), "ties at 75.0 mm or less")) == 2


@pytest.mark.parametrize(("legs", "cause"), [(1, "two legs or more"), (20, "do not fit")])
def test_hook_ties_must_be_buildable(legs, cause):
    with pytest.raises(stm.InputError, match=cause):
        stm.check(beam(bottom=replace(BARS, hook_ties=f"{legs} x 10 mm @ 75")), ACI)


@pytest.mark.parametrize(("width", "text"), [(0.01, "0.01 mm is not between 0.05 mm and"), (1.01, "1.01 mm is not")])
def test_a_range_error_shows_enough_digits(width, text):
    with pytest.raises(stm.InputError, match=text):
        stm.check(beam(crack_width=width), EC2)


def test_required_values_round_up():
    assert say("", "{0:force+}", 11.24 * KIP).summary((), "us") == "11.3 kip"
    assert (
        say("", "{0:stress+}, {1:ratio+}, {2:ratio+}", 412.31, 0.002501, 0.003).summary(())
        == "412.4 MPa, 0.251 %, 0.3 %"
    )
    result = stm.check(stm.read_member(Path(__file__).parents[2] / "examples" / "corbel_us.toml"), AASHTO)
    assert any("H of 11.3 kip" in text for text in result.messages("us")["reasons"])


@pytest.mark.parametrize("openings", [[], [box(3000, 1500, 3100, 1600)]])
def test_an_opening_keeps_the_limit_on_a_tall_wall_s_lever_arm_in_hogging(openings):
    points = [(2000, 250), (5000, 250), (600, 5930), (6400, 5930)]
    tie = {"CD": {"bars": "5 x 25 mm", "end": "hook"}}
    result = stm.check(four_nodes(points, tie, 1.2e6, outline=box(0, 0, 7000, 6000), openings=openings), EC2)
    (check,) = (check for check in result.combinations[0].checks if check.type is CheckType.LEVER_ARM)
    assert argument(check, "z") == pytest.approx(2 * 2000)


def test_drawn_ties_in_two_layers_are_closely_spaced():
    nodes = {"A": (600, 65), "B": (4600, 65), "D": (600, 125), "E": (4600, 125), "C": (2600, 1380)}
    elements = {name: {"bars": "4 x 25 mm", "end": "hook"} for name in ("AB", "DE")}
    elements |= {name: {"width": 120} for name in ("AC", "BC", "DC", "EC", "AD", "BE")}
    keys = COMMON | {"b": 620, "stirrups": "2 x 16 mm @ 250", "outline": box(0, 0, 5200, 1500)}
    supports = [Support(node="A", plate=400, fixed="xy"), Support(node="B", plate=400)]
    elements["AB"]["force"] = {"strength": 2e5, "service": 1.5e5}
    member = drawn(nodes, elements, supports=supports, loads=[Load(node="C", P=4e5, plate=500, case="G")], **keys)
    assert argument(worst(stm.check(member, ACI), "anchorage"), "s_bar") == pytest.approx(60)
