"""Bars as they are detailed: groups, cut-offs, ends, bends and web bars one way; and each kind of member's rules."""

import math
from dataclasses import replace

import pytest
from members import checks, drawn, failed, one, span
from support import CODES

import stm
from stm import Chord, Load, Member, Support
from stm.data import FOLDER

ACI, CSA, EC2, AASHTO = CODES
THROUGH = Chord(bars="5 x 25 mm", centre=75, end="hook")


def upper(**keys):
    return Chord(**{"bars": "5 x 25 mm", "centre": 125} | keys)


def test_two_groups_are_the_same_as_one_in_two_layers():
    as_groups = stm.check(span(bottom=[THROUGH, upper(end="hook")]), ACI)
    assert as_groups.load_factor == pytest.approx(stm.check(span(), ACI).load_factor, rel=0.005)
    assert one(as_groups, "bottom tie").capacity == pytest.approx(315 * 4908.7, rel=1e-4)


def test_groups_without_a_gap_between_their_layers_must_fit_side_by_side():
    """Ten 25 mm bars need 10 x 25 + 9 x 25 + 2 x 56 = 587 mm. The layers are apart at centres of 50 mm."""
    assert one(stm.check(span(bottom=[THROUGH, upper(centre=124, end="hook")]), ACI), "bar fit in width").demand == 587
    assert one(stm.check(span(bottom=[THROUGH, upper(end="hook")]), ACI), "bar fit in width").demand == 337


def test_no_bar_may_stop_in_a_span_of_one_panel():
    result = stm.check(span(a=900, between=3200, P=15e5, bottom=[THROUGH, upper(start=1500, stop=5100)]), ACI)
    tie = one(result, "bottom tie")
    assert not tie.ok and tie.capacity == pytest.approx(315 * 2454.4, rel=1e-4)
    assert "bottom bars 2 would count if they ran from" in tie.remedy_text()


def long_span(cut, **changes):
    """The span is 12 m, and M = 300 kN times the distance from the support, up to 4.5 m."""
    bottom = [THROUGH, upper(start=800 + cut, stop=12800 - cut)]
    return span(**{"a": 4500, "between": 3000, "P": 3e5, "bottom": bottom} | changes)


def test_bars_that_are_cut_off_count_where_they_are_developed():
    result = stm.check(long_span(1000), ACI)
    assert result.reasons == []
    assert {round(check.capacity / 315) for check in checks(result, "bottom tie")} == {2454, 4909}
    assert "bottom tie" in failed(stm.check(long_span(4000), ACI))


def test_bars_run_on_past_the_section_that_needs_them():
    """d = 1375 mm inside the cut-off, M = 300 x 2.375. The rest resist 0.9 x 2454 x 420 x (1425 - 69.3/2)."""
    check = one(stm.check(long_span(1000), ACI), "bar extension")
    assert (check.demand, check.capacity) == pytest.approx((712.5e6, 1289.9e6), rel=0.001)
    assert not checks(stm.check(long_span(1000, f_u=500), EC2), "bar extension")


def test_the_shear_is_limited_where_bars_stop_in_tension():
    """The rest are more than twice the need, so 3/4 x 0.75 x (0.17 √35 + 0.004021 x 420) x 500 x 1375."""
    assert one(stm.check(long_span(1000), ACI), "shear at cut-off").capacity == pytest.approx(1042.1e3, rel=0.001)


@pytest.mark.parametrize(("count", "ok"), [(5, True), (6, False)])
def test_aashto_stops_no_more_than_half_of_the_bars_at_once(count, ok):
    bottom = [THROUGH, upper(bars=f"{count} x 25 mm", start=1800, stop=11800)]
    assert one(stm.check(long_span(0, bottom=bottom), AASHTO), "share cut off").ok is ok


@pytest.mark.parametrize(("model", "count", "ok"), [(ACI, 4, True), (ACI, 5, False), (EC2, 6, True), (EC2, 7, False)])
def test_a_share_of_the_bottom_bars_runs_into_the_support(model, count, ok):
    """A third under ACI, and a quarter under Eurocode. Two bars run through."""
    bottom = [replace(THROUGH, bars="2 x 25 mm"), upper(bars=f"{count} x 25 mm", start=1800, stop=11800)]
    assert one(stm.check(long_span(0, bottom=bottom), model), "bars into support").ok is ok


def test_a_wall_has_no_cut_offs_in_its_bottom_bars():
    assert failed(stm.check(long_span(1000, kind="wall"), ACI)) == {"bars into support"}


@pytest.mark.parametrize(("reach", "ok"), [(3450, True), (3350, False)])
def test_a_third_of_the_top_bars_run_past_the_point_of_inflection(reach, ok):
    """In two spans of 8 m under a uniform load it lies 2 m from the middle support, and d is 1400 mm."""
    member = span(
        length=17600,
        top=Chord(bars="5 x 25 mm", centre=100, start=8800 - reach, stop=8800 + reach),
        supports=[Support(x=x, plate=400) for x in (800, 8800, 16800)],
        loads=[Load(w=60, start=800, end=16800)],
    )
    assert one(stm.check(member, ACI), "bars past inflection").ok is ok


def test_each_end_has_its_own_anchorage():
    chord = Chord(bars="10 x 25 mm", centre=100, layers=2, left_end="straight", right_end="hook")
    wheres = [check.where for check in checks(stm.check(span(bottom=chord), ACI), "anchorage")]
    assert wheres == ["node B1, bottom bars, straight", "node B2, bottom bars, hook"]
    result = stm.check(span(end=220, bottom=replace(chord, left_end="continuous")), ACI)
    assert [check.nodes[0].id for check in checks(result, "anchorage")] == ["B2"]
    assert any("beyond the member" in text for text in result.required_details)


def knee(radius, cover=40, strut_end=(2000, 0), **keys):
    """Two ties at right angles, with a strut from the corner. There are no stirrups."""
    bars = {"bars": "4 x 500 mm2", "layers": 1, "end": "plate", "to_end": "bend", "bend_radius": radius}
    return drawn(
        {"A": (0, 0), "B": (0, 2000), "C": (2000, 2000), "D": strut_end},
        {"AB": bars, "CB": bars, "BD": {"width": 300, **keys}},
        **{"b": 400, "cover": cover, "stirrups": None},
        supports=[Support(node=name, fixed="xy", hold_down=True) for name in "AD"] + [Support(node="C")],
        loads=[Load(node="C", H=4e5)],
    )


@pytest.mark.parametrize(("cover", "needed"), [(60, 120), (40, 120 * 2 * 25.231 / 40)])
def test_a_curved_bar_node_needs_its_radius(cover, needed):
    """2 x 2000 x 420 / (400 x 35) = 120 mm, and more with a side cover of under two diameters."""
    assert one(stm.check(knee(needed + 0.1, cover), ACI), "curved-bar node").demand == pytest.approx(needed, rel=1e-4)
    assert one(stm.check(knee(needed + 0.1, cover), ACI), "curved-bar node").ok
    assert not one(stm.check(knee(needed - 0.1, cover), ACI), "curved-bar node").ok


def test_eurocode_sizes_the_bend_by_the_force_in_one_bar():
    """100 kN x (1/49.13 + 1/50.46) / 23.33 is the mandrel's diameter. a_b is half of the bars' centres."""
    assert one(stm.check(knee(100), EC2), "curved-bar node").demand == pytest.approx(172.2 / 2, rel=0.001)


def test_a_bend_must_develop_the_difference_between_its_ties():
    assert not checks(stm.check(knee(200), ACI), "bend anchorage")
    check = one(stm.check(knee(200, strut_end=(2000, 500)), ACI), "bend anchorage")
    assert check.demand == pytest.approx(check.workings[0].value * (1 - 0.75))
    assert check.capacity == pytest.approx(math.pi / 2 * 212.616, rel=1e-5)


def test_a_stated_class_is_named_as_an_assumption_only_where_it_adds_strength():
    def stated(name):
        result = stm.check(knee(200, strut_class=name), ACI)
        return one(result, "strut").workings[-2].value, any("user's assumption" in text for text in result.warnings)

    assert stated("boundary") == (pytest.approx(0.75 * 0.85 * 35), True)
    assert stated("interior")[1] is False


def slender(**changes):
    keys = {"a": 1500, "between": 600, "P": 1e5, "b": 300, "h": 600, "stirrups": "2 x 12 mm @ 150 mm"}
    return span(**keys | {"horizontal_bars": None, "bottom": Chord(bars="4 x 20 mm", centre=65, end="hook")} | changes)


def test_under_aci_a_beam_that_is_not_deep_may_have_stirrups_alone():
    assert stm.check(slender(), ACI).reasons == []
    assert "grid" in failed(stm.check(slender(a=1390), ACI))  # The load is within 2h of the support's face.
    assert "grid" in failed(stm.check(slender(stirrups="2 x 8 mm @ 150 mm"), ACI))
    assert "grid spacing" in failed(stm.check(slender(stirrups="2 x 16 mm @ 270 mm"), ACI))  # d/2 is 267.5.
    assert "grid" in failed(stm.check(slender(), CSA))


def corbel(model, P=2.5e5, H=5e4, **changes):
    """b = 400, d = 490 and h = 550 at the column's face, a_v = 200, and A_sc = 1005 mm²."""
    member = stm.read_member(FOLDER / "starter_corbel.toml")
    return stm.check(member.replace(loads=[replace(member.loads[0], P=P, H=H)], **changes), model)


def test_a_corbel_under_aci():
    result = corbel(ACI)
    assert result.reasons == []
    assert one(result, "corbel shear").capacity == pytest.approx(0.75 * 6.1 * 400 * 490, rel=1e-5)
    assert one(result, "minimum steel").demand == pytest.approx(0.04 * 35 / 420 * 400 * 490, rel=1e-5)
    hoops = one(result, "corbel hoops")
    assert (hoops.demand, hoops.capacity) == pytest.approx((0.5 * (1005.3 - 5e4 / 315), 3 * 226.2), rel=1e-4)
    assert {"corbel hoops", "bars across strut"} <= failed(corbel(ACI, horizontal_bars="2 x 8 mm @ 100 mm"))
    assert any("outward force" in text for text in corbel(ACI, H=0).warnings)


@pytest.mark.parametrize("model", [CSA, AASHTO])
def test_a_corbel_is_designed_for_a_fifth_of_its_load_outward(model):
    assert one(corbel(model), "corbel force").ok
    assert not one(corbel(model, H=4.99e4), "corbel force").ok


def test_a_corbel_under_eurocode():
    result = corbel(EC2)
    assert one(result, "corbel hoops").demand == pytest.approx(0.25 * 1005.3, rel=1e-4)
    assert one(result, "corbel strut").utilisation == pytest.approx(550 / 280 / 2.5)
    assert not checks(result, "corbel links")


def test_a_beam_cannot_escape_its_rules_by_being_called_a_corbel():
    wall = stm.read_member(FOLDER / "starter_wall.toml").replace(
        kind="corbel", loads=[Load(node=name, P=1e5, case="D") for name in "CD"]
    )
    assert any("No load stands on a corbel" in reason for reason in stm.check(wall, ACI).reasons)


def pile_cap(**changes) -> Member:
    return stm.read_member(FOLDER / "starter_pile_cap.toml").replace(**changes)


def test_a_pile_cap_under_aci_needs_no_web_bars_if_it_is_twice_as_wide_as_its_struts():
    result = stm.check(pile_cap())
    assert result.reasons == []
    assert one(result, "minimum steel").demand == pytest.approx(0.0018 * 900 * 1100)
    strut = one(result, "strut", "end B1")
    assert strut.workings[-2].value == pytest.approx(0.75 * 0.85 * 0.6 * 30 * strut.workings[-2].arguments["m"])
    assert failed(stm.check(pile_cap(b=899))) == {"bars across strut"}
    assert "grid" in failed(stm.check(pile_cap(kind="beam")))


def test_an_unconfirmed_waiver_is_stated():
    assert "unconfirmed" in stm.check(pile_cap(), CSA).unconfirmed


@pytest.mark.parametrize("kind", ["beam", "wall", "corbel", "pile_cap"])
def test_each_kinds_starter_passes(kind, run, tmp_path):
    run("init", tmp_path / "member.toml", "--kind", kind)
    assert stm.read_member(tmp_path / "member.toml").kind == kind
    assert ": pass under" in run("check", tmp_path / "member.toml").stdout
