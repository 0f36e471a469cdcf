"""Loads as they arrive: hung, horizontal, varying and along an edge; and the codes' own combinations."""

from dataclasses import replace

import pytest
from members import checks, drawn, failed, one, span, verify
from support import CODES, EXAMPLES

import stm
from stm import Chord, Load, StirrupZone, Support

ACI, CSA, EC2, AASHTO = CODES
SUPPORTS = [Support(x=800, plate=400, fixed="xy"), Support(x=5800, plate=400)]


def reactions(result, index=0):
    return [reaction.R / 1e3 for reaction in result.combinations[index].reactions]


def hung(**keys):
    return span(f_u=500, loads=[Load(x=3300, P=300e3, plate=300, applied="cross_beam", **keys)])


@pytest.mark.parametrize(("hangers", "ok"), [("9 x 10 mm", True), ("6 x 12 mm", False)])
def test_hangers_lift_the_whole_load(hangers, ok):
    """300 kN at 500/1.15 needs 690 mm². These have 707 and 679."""
    check = one(stm.check(hung(hangers=hangers), EC2), "hanger")
    assert (check.ok, check.demand / check.workings[0].value) == (ok, pytest.approx(690, abs=0.5))


def test_without_hangers_the_stirrups_beside_the_load_lift_it():
    """The band is 300 + 2 x 100 mm long, and has 402.1 x 500/200 mm²."""
    result = stm.check(hung(), EC2)
    assert one(result, "hanger").capacity == pytest.approx(1005.3 * 500 / 1.15, rel=1e-4)
    assert "(CCT)" in one(result, "bearing", "load").where
    assert "(CCC)" in one(stm.check(span(), EC2), "bearing", "load").where


def test_stirrups_do_not_count_both_for_a_hung_load_and_for_shear():
    loads = [Load(x=4600, P=8e5, plate=400), Load(w=100, applied="soffit")]
    member = span(a=3800, between=0, loads=loads)
    result = stm.check(member, ACI)
    tie = one(result, "vertical tie")
    element = next(element for element in result.combinations[0].elements if element.nodes == tie.nodes)
    band = tie.capacity / (0.75 * 420 * 402.124 / 200)
    assert tie.demand == pytest.approx(element.force + 100 * band, rel=1e-4)
    assert one(result, "hanger").utilisation > 100 / (0.75 * 420 * 402.124 / 200)


def test_a_hung_load_with_no_stirrups_fails():
    assert "hanger" in failed(stm.check(hung().replace(stirrups=None), EC2))


@pytest.mark.parametrize(("hangers", "ok"), [("10 x 16 mm", True), ("9 x 16 mm", False), (None, False)])
def test_an_indirect_support_needs_hangers_for_its_reaction(hangers, ok):
    """600 kN at 0.75 x 420 needs 1905 mm², which is 9.5 bars."""
    result = stm.check(span(supports=[SUPPORTS[0], replace(SUPPORTS[1], indirect=True, hangers=hangers)]), ACI)
    assert one(result, "hanger").ok is ok
    assert [check.where for check in checks(result, "bearing", "support")] == [
        "node B1 (CCT), support",
        "node B2 (CTT), support",
    ]


@pytest.mark.parametrize("model", CODES)
def test_a_horizontal_load_tilts_the_reactions_and_pulls_on_the_tie(model):
    """H = 100 kN at 1.5 m over a span of 5 m shifts 30 kN. z is 1.3 m."""
    loads = [Load(x=2300, P=6e5, plate=400), Load(x=4300, P=6e5, H=1e5, plate=400)]
    result = stm.check(span(supports=SUPPORTS, loads=loads), model, top_node=200)
    assert reactions(result) == pytest.approx([570, 630])
    assert [reaction.H for reaction in result.combinations[0].reactions] == pytest.approx([-1e5, 0])
    # 570 kN of the first load goes left, from 10 mm left of its centre: (570 x 1.49 + 100 x 1.4) / 1.3.
    assert one(result, "bottom tie").demand == pytest.approx(761.0e3, rel=0.001)
    assert result.reasons == []
    verify(result.to_dict()["combinations"][0])


def test_tension_between_the_bearings_adds_to_the_tie():
    """120 kN at the soffit acts 1.4 m below the top chord: (600 x 1.5 + 120 x 1.4) / 1.3."""
    member = span(supports=SUPPORTS)
    member = member.replace(loads=[*member.loads, Load(x=5800, H=120e3, plate=400, applied="soffit")])
    result = stm.check(member, ACI, top_node=200)
    assert (one(result, "bottom tie").demand, result.reasons) == (pytest.approx(821.5e3, rel=0.001), [])


def test_a_horizontal_load_on_a_continuous_member_follows_the_elastic_beam():
    """A clockwise couple C over the middle of two equal spans L gives -C/2L, 0 and C/2L."""
    supports = [Support(x=x, plate=400, hold_down=True, fixed="xy" if x == 4800 else "y") for x in (800, 4800, 8800)]
    top = Chord(bars="6 x 25 mm", centre=100, end="hook")
    result = stm.check(span(length=9600, top=top, supports=supports, loads=[Load(x=4800, H=80e3)]), ACI)
    assert reactions(result) == pytest.approx([-15, 0, 15], abs=1e-6)


def test_a_triangular_load_has_its_reactions_and_its_moment():
    """W = 300 x 5/2 kN goes a third and two thirds to the supports, and M = 0.1283 W L."""
    result = stm.check(span(loads=[Load(w=0, w_to=300, start=800, end=5800)]), ACI, top_node=200)
    assert reactions(result) == pytest.approx([250, 500])
    assert one(result, "bottom tie").demand * 1300 == pytest.approx(0.1283 * 750e3 * 5000, rel=0.002)


def wall(**changes):
    elements = {"AB": {"bars": "6 x 20 mm", "layers": 2, "end": "hook"}}
    keys = {"b": 300, "loads": [Load(w=200)], "horizontal_bars": "2 x 12 mm @ 200 mm"}
    return drawn(
        {"A": (500, 150), "B": (5500, 150), "C": (2000, 2800), "D": (4000, 2800)},
        elements | {name: {"width": 400} for name in ("AC", "CD", "DB")},
        outline=[[0, 0], [6000, 0], [6000, 3000], [0, 3000]],
        supports=[Support(node=name, plate=500) for name in "AB"],
        **keys | changes,
    )


def opening(top):
    return [[[2400, 700], [3600, 700], [3600, top], [2400, top]]]


def test_a_load_along_an_edge_reaches_the_supports():
    result = stm.check(wall(), ACI)
    assert (reactions(result), result.reasons) == (pytest.approx([600, 600]), [])
    assert reactions(stm.check(wall(loads=[Load(w=200, start=1000, end=5000)]), ACI)) == pytest.approx([400, 400])


def test_the_concrete_over_an_opening_must_span_between_nodes():
    """M = 200 x 1.2²/8. A strip of 1100 mm has two layers of 226 mm² in its lower half, on 550 mm; one of 390, none."""
    check = one(stm.check(wall(openings=opening(1900)), ACI), "edge load")
    assert (check.demand, check.capacity) == pytest.approx((36e6, 315 * 2 * 226.2 * 550), rel=0.001)
    assert "edge load" in failed(stm.check(wall(openings=opening(2610)), ACI))


def test_a_load_on_an_outlines_soffit_hangs_from_the_stirrups():
    check = one(stm.check(wall(loads=[Load(w=200, applied="soffit")]), ACI), "hanger")
    assert check.utilisation == pytest.approx(200 / (315 * 402.124 / 200), rel=1e-4)


def test_a_zone_of_stirrups_counts_where_it_lies():
    light = span(
        a=4000,
        between=1000,
        stirrups="2 x 10 mm @ 250 mm",
        P=9e5,
        bottom=Chord(bars="20 x 28 mm", centre=160, layers=4, end="plate"),
    )
    zones = [StirrupZone(start=x, end=x + 4000, stirrups="2 x 16 mm @ 150 mm") for x in (800, 5800)]
    assert "vertical tie" in failed(stm.check(light, ACI))
    assert "vertical tie" in failed(stm.check(light.replace(stirrup_zones=zones[:1]), ACI))
    assert "vertical tie" not in failed(stm.check(light.replace(stirrup_zones=zones), ACI))


def test_each_zone_must_have_the_minimum_web_reinforcement():
    """2 x 10 mm at 200 in b = 500 is 0.157 %."""
    result = stm.check(span(stirrup_zones=[StirrupZone(start=2500, end=4000, stirrups="2 x 10 mm @ 200 mm")]), ACI)
    assert [check.where for check in result.combinations[0].checks if not check.ok] == [
        "vertical web bars from x = 2500.0 mm to x = 4000.0 mm"
    ]


def by_cases(dead, live, **changes):
    loads = [Load(x=3300, P=P * 1e3, plate=400, case=case) for case, P in (("D", dead), ("L", live))]
    return span(**{"loads": loads, "code_combinations": True} | changes)


@pytest.mark.parametrize(("live", "totals"), [(60, (216, 215, 225, 230)), (10, (140, 140, 150, 150))])
def test_the_codes_own_combinations_give_the_loads_found_by_hand(live, totals):
    for model, total in zip(CODES, totals, strict=True):
        result = stm.check(by_cases(100, live), model)
        assert max(sum(reactions(result, index)) for index in range(len(result.combinations))) == pytest.approx(total)
        assert any(checked.combination.service for checked in result.combinations)


def test_aci_lightens_the_dead_load_only_with_wind():
    def texts(*more):
        member = by_cases(100, 60)
        return {
            case.combination.text for case in stm.check(member.replace(loads=[*member.loads, *more]), ACI).combinations
        }

    assert texts() == {"1.4 D", "1.2 D + 1.6 L", "1 D + 1 L"}
    assert texts(Load(w=-1, case="W")) - texts() == {"1.2 D + 1 L + 1 W", "1.2 D + 1 W", "0.9 D + 1 W"}


def two_spans(**changes):
    loads = [Load(w=w, start=800, end=10800, case=case) for case, w in (("D", 100), ("L", 50))]
    supports = [Support(x=x, plate=400) for x in (800, 5800, 10800)]
    top = Chord(bars="6 x 25 mm", centre=100, end="hook")
    return span(length=11600, top=top, supports=supports, loads=loads, live_patterns=True, **changes)


def test_patterns_load_each_span_alone(blank_pictures):
    """With both spans loaded the end reaction is 3wL/8. With one, it is 7wL/16 at that end and -wL/16 at the other."""
    result = stm.check(two_spans(combinations={"strength": "1.2 D + 1.6 L"}), ACI)
    left = {checked.name: checked.reactions[0].R / 1e3 for checked in result.combinations}
    assert left == pytest.approx(
        {"strength": 375, "strength, live load on span 1": 225 + 175, "strength, live load on span 2": 225 - 25}
    )
    assert "live load on span 2" in stm.report(result)


def test_eurocode_checks_equilibrium_with_less_dead_load_where_it_helps():
    """The reaction at the left: (0.9 x 100 x 2.5 - (1.1 x 100 + 1.5 x 30) x 1.5) / 5 = -1.5 kN."""
    loads = [
        Load(x=x, P=P, plate=400, case=case)
        for x, P, case in ((3300, 1e5, "G"), (3300, 1e4, "Q"), (7300, 1e5, "G"), (7300, 3e4, "Q"))
    ]
    top = Chord(bars="6 x 25 mm", centre=100, end="hook")
    result = stm.check(span(length=8000, top=top, loads=loads, code_combinations=True, live_patterns=True), EC2)
    assert min(checked.reactions[0].R for checked in result.combinations) == pytest.approx(-1500)
    assert result.verdict == "fail"


def test_what_a_code_cannot_generate_is_refused():
    with pytest.raises(stm.InputError, match=r"live_patterns: .* lanes"):
        stm.check(two_spans(code_combinations=True), AASHTO)
    with pytest.raises(stm.InputError, match="no place for 'S'"):
        stm.check(by_cases(1, 1, loads=[Load(w=10, case="D"), Load(w=10, case="S")]), AASHTO)


def arch(supports, load, xs=(500, 6500, 2500)):
    """A tied arch in a wall that is 7000 by 3600, with nodes A and B at a height of 150 and C at 3400."""
    return stm.read_member(EXAMPLES / "wall_opening.toml").replace(
        openings=[],
        nodes=[stm.Node(id=name, x=x, y=y) for name, x, y in zip("ABC", xs, (150, 150, 3400), strict=True)],
        elements=[
            stm.Element(from_node="A", to_node="B", bars="6 x 20 mm", layers=2, end="hook"),
            *(stm.Element(from_node=name, to_node="C", width=400) for name in "AB"),
        ],
        supports=[Support(node=name, plate=300, **keys) for name, keys in zip("AB", supports, strict=True)],
        loads=[Load(node="C", P=1e6, plate=500, **load)],
    )


@pytest.mark.parametrize("inset", [100, 210])
def test_a_node_inside_a_side_support_does_not_shorten_the_span(inset):
    """Supports at 0 and 6500 and 1000 kN at 2500 give 615.4 kN and a moment of 1538 kN m, wherever node A is."""
    result = stm.check(arch([{"x": 0, "y": 150, "fixed": "xy"}, {}], {}, (inset, 6500, 2500)))
    assert reactions(result) == pytest.approx([1e3 * 4000 / 6500, 1e3 * 2500 / 6500], rel=1e-5)
    assert result.combinations[0].elements[0].force == pytest.approx(1e6 * 4000 / 6500 * 2500 / 3250, rel=1e-5)


@pytest.mark.parametrize("H", [3e5, -3e5])
def test_a_horizontal_load_above_its_node_gives_the_tie_at_least_its_true_force(H):
    """The load's line meets the level of C at 2500 + 200 H / P. Moments about that point give the tie's force."""
    result = stm.check(arch([{"x": 500, "y": 0, "fixed": "xy"}, {}], {"H": H, "x": 2500, "y": 3600}))
    R_B = (1e6 * 2000 + H * 3600) / 6000
    true_force = R_B * (4000 - 200 * H / 1e6) / 3250
    assert reactions(result)[1] == pytest.approx(R_B / 1e3)
    assert true_force <= result.combinations[0].elements[0].force <= 1.1 * true_force


def test_the_thrust_between_two_pins_acts_at_their_bearings():
    """Without a tie, the thrust is the moment over the rise from the bearings: 1333 kN m over 3400 mm."""
    member = arch([{"x": x, "y": 0, "fixed": "xy"} for x in (500, 6500)], {})
    thrust = stm.check(member.replace(elements=member.elements[1:])).combinations[0].reactions[0].H
    assert thrust == pytest.approx(2e6 / 3 * 2000 / 3400, rel=1e-4)


@pytest.mark.parametrize(
    ("support", "load", "x_A", "cause"),
    [
        ({"x": 350, "y": 0}, {}, 500, "150.0 mm out of line"),
        ({}, {"x": 2506, "y": 3600}, 500, "6.0 mm out of line"),
        ({"x": 0, "y": 150}, {}, 211, "may be 210.0 mm at most"),
        ({"x": 500, "y": -200}, {}, 500, "200.0 mm from the concrete's edge"),
        ({}, {"x": 2600, "y": 3400}, 500, "200.0 mm from the concrete's edge"),
    ],
)
def test_a_node_must_lie_straight_in_from_its_plate(support, load, x_A, cause):
    with pytest.raises(stm.InputError, match=cause):
        arch([support | {"fixed": "xy"}, {}], load, (x_A, 6500, 2500))


def test_a_corbels_horizontal_load_has_its_lever_arm_once():
    """Moments about node D: (56.2 kip x 6.88 in + 11.2 kip x 18 in) / 16.4 in, whether or not the point is given."""
    member = stm.read_member(EXAMPLES / "corbel_us.toml")
    at_its_plate = member.replace(loads=[replace(member.loads[0], x=19.32 * 25.4, y=32 * 25.4)])
    for corbel in (member, at_its_plate):
        check = next(check for check in stm.check(corbel).combinations[0].checks if "at its plate" in check.title)
        assert check.demand / 4448.22 == pytest.approx((56.2 * 6.88 + 11.2 * 18) / 16.4, rel=1e-4)
