"""The credits and conditions at the ends of bars, and the details that they require, through `stm.check`.

Unless a test says otherwise, four 25 mm bars lie 70 above the soffit of a member 500 wide, inside 16 mm stirrups. They
are 121 apart, with a clear cover of 56 beside them and 57.5 below. The lever arm is 1330.
"""

import math

import pytest
from members import KSI, checks, drawn, one, span

import stm
from stm import Chord, Load, StirrupZone, Support
from stm.output.drawings.elevation import elevation
from stm.output.text.member import member_text

ACI, AASHTO, CSA, EC2 = "stm-aci318-19", "stm-aashto", "stm-csa", "stm-ec2-04"
A_S = math.pi * 25**2
FORCE = 4e5 * 1500 / 1330
ACI_HOOK = 420 * 1.25 * (35 / 105 + 0.6) * 125 / (23 * 35**0.5)  # 450, if it is confined.
AASHTO_HOOK = 38 * 25 * (420 / KSI / 60) / (35 / KSI) ** 0.5 * FORCE / (0.9 * 420 * A_S)
F_BD = 2.25 * 0.7 * 0.3 * 35 ** (2 / 3) / 1.5


def bars(end="hook", **changes):
    return Chord(**{"bars": "4 x 25 mm", "centre": 70, "end": end} | changes)


def checked(code, bottom=None, **changes):
    return stm.check(span(**{"P": 4e5, "bottom": bottom or bars()} | changes), code, top_node=200)


def details(result, words):
    return [text for text in result.required_details if words in text]


@pytest.mark.parametrize(
    ("stirrups", "index"), [("2 x 10 mm @ 300 mm", 40 * 157.08 / (300 * 6)), ("2 x 10 mm @ 100 mm", 40 * 157.08 / 600)]
)
def test_stirrups_shorten_a_straight_bar_under_aci_and_excess_steel_at_a_support_does_not(stirrups, index):
    """Six bars are 75 apart."""
    check = one(checked(ACI, bars("straight", bars="6 x 25 mm"), stirrups=stirrups), "anchorage")
    assert check.demand == pytest.approx(25 * 420 / (1.1 * 35**0.5 * (37.5 + index) / 25), rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "factor"),
    [
        ({}, 1),  # Two stirrups give 804 mm², and 0.4 of the bars is 785.
        ({"stirrups": "2 x 16 mm @ 201 mm"}, 1.6),
        ({"stirrups": "2 x 15 mm @ 200 mm"}, 1.6),
        ({"stirrups": "2 x 15 mm @ 200 mm", "bottom": bars(hook_ties="2 x 10 mm @ 75 mm")}, 1),
        ({"stirrup_zones": [StirrupZone(start=0, end=500, stirrups="2 x 10 mm @ 200 mm")]}, 1.6),
    ],
)
def test_ties_confine_a_hook_under_aci(changes, factor):
    assert one(checked(ACI, **changes), "anchorage").demand == pytest.approx(factor * ACI_HOOK)


def test_an_anchorage_that_relies_on_the_stirrups_says_so():
    """450 fits beyond a support 400 from the end, and 720 does not."""
    short = checked(ACI, end=400)
    assert one(short, "anchorage").ok and len(details(short, "continue them at 200.0 mm")) == 2
    assert not details(checked(ACI), "relies on the stirrups")


def test_ties_at_one_ends_hooks_do_not_stand_for_the_stirrups_at_a_straight_end():
    """Six straight bars need 1108 alone and 816 with the stirrups."""
    bottom = bars("straight", bars="6 x 25 mm", left_end="hook", hook_ties="2 x 12 mm @ 75 mm")
    (text,) = details(checked(ACI, bottom, end=700), "relies on the stirrups")
    assert "right end" in text


@pytest.mark.parametrize(("spacing", "ok"), [(214, True), (215, False)])
def test_close_high_strength_bars_need_stirrups_under_aci(spacing, ok):
    """K_tr = 40 x 402.1 / (6 s) is half a diameter at s = 214.5."""
    result = checked(ACI, bars("straight", bars="6 x 25 mm"), f_u=550, stirrups=f"2 x 16 mm @ {spacing} mm")
    assert one(result, "anchorage confinement").ok == ok


@pytest.mark.parametrize(
    ("centre", "spacing", "factor"), [(70, 200, 1), (70, 75, 1), (80, 75, 0.8), (80, 76, 1)], ids=str
)
def test_aashto_credits_excess_steel_and_ties_that_the_cover_does_not_require(centre, spacing, factor):
    check = one(checked(AASHTO, bars(centre=centre), stirrups=f"2 x 16 mm @ {spacing} mm"), "anchorage")
    assert check.demand == pytest.approx(factor * AASHTO_HOOK * 1330 / (1400 - centre))


def test_a_hook_that_relies_on_the_stirrups_under_aashto_says_so():
    """It needs 245 with them and 307 without, and has 291."""
    supports = [Support(x=x, plate=200) for x in (140, 5140)]
    result = checked(AASHTO, bars(centre=80), end=140, supports=supports, P=5e5, stirrups="2 x 16 mm @ 75 mm", fc=40)
    assert one(result, "anchorage").ok and len(details(result, "continue them at 75.0 mm")) == 2


def test_csa_takes_no_credit_that_is_unconfirmed():
    result = checked(CSA, bars(hook_ties="2 x 10 mm @ 75 mm"), cover=70)
    assert one(result, "anchorage").demand == pytest.approx(100 * 25 * 1.05 / 35**0.5)


def test_eurocode_measures_a_hook_along_the_bar():
    """The mandrel is 175 and the tail 125. The plate presses on the bars with 2 MPa."""
    credit = math.pi * 200 / 4 - 87.5 - 25 + 125
    needed = 0.92 * 25 * FORCE / A_S / (4 * F_BD)
    result = checked(EC2, end=200)
    check = one(result, "anchorage")
    assert (check.demand, check.capacity) == pytest.approx((needed, 360 + credit), rel=1e-5)
    assert len(details(result, "a mandrel of 175.0 mm and a tail of 125.0 mm")) == 2
    assert not details(checked(EC2, end=240), "mandrel")  # 392 fits in the straight 400.
    assert one(checked(EC2, bars("straight"), end=200), "anchorage").capacity == pytest.approx(360)


@pytest.mark.parametrize(("code", "poor"), [(EC2, False), (ACI, True)])
def test_bars_well_below_the_top_of_a_deep_member_have_good_bond_under_eurocode(code, poor):
    workings = one(checked(code, bars("straight", centre=320)), "anchorage").workings
    assert bool(workings[0].quantities()["top_cast"]) == poor


@pytest.mark.parametrize(("h", "height", "ok"), [(514, 387.5, True), (513, 187.5, True), (313, 187.5, False)])
def test_a_hook_must_fit_in_the_depth(h, height, ok):
    """It has h - 70 - 56. At 90° it needs 12.5 + 75 + 300, and at 180° 150 + 37.5."""
    result = stm.check(span(a=400, between=600, P=5e4, h=h, bottom=bars()), ACI)
    check = one(result, "hook fit")
    assert (check.demand, check.capacity, check.ok) == (height, h - 126, ok)
    assert bool(details(result, "180° hook fits: give a mandrel of 150.0 mm and a tail of 100.0 mm")) == (h < 514)


@pytest.mark.parametrize(("code", "centre"), [(ACI, 77.5), (AASHTO, 76)])
def test_hooks_with_thin_cover_require_close_ties(code, centre):
    (left, _) = details(checked(code, bars(centre=centre - 0.1)), "enclose the hooks")
    assert "ties at 75.0 mm or less" in left and "the first within 50.0 mm" in left
    assert not details(checked(code, bars(centre=centre + 0.1)), "enclose the hooks")


@pytest.mark.parametrize(("spacing", "verdict"), [(75, "pass"), (76, "fail")])
def test_ties_that_are_described_are_checked_and_their_extent_is_listed(spacing, verdict):
    """They enclose the hook's length of 450.2, and start within two diameters of the bend."""
    result = checked(ACI, bars(hook_ties=f"2 x 10 mm @ {spacing} mm"), P=3e5)
    assert (result.verdict, one(result, "hook ties").capacity) == (verdict, 75)
    words = "enclose the hooks in ties at 75.0 mm or less over 450.2 mm, the first within 50.0 mm"
    assert len(details(result, words)) == len(result.required_details) == 2


PLATE_STRESS = 0.75 * 0.85 * 0.8 * 35


def test_an_anchor_plate_is_listed_for_the_heaviest_combination():
    loads = [Load(x=x, P=4e5, plate=400, case="D") for x in (2300, 4300)]
    result = checked(ACI, bars("plate"), loads=loads, combinations={"a": "0.5 D", "b": "D", "c": "0.7 D"})
    assert len(details(result, f"net bearing area of {math.ceil(FORCE / PLATE_STRESS)} mm²")) == 2
    assert not checks(result, "anchor plate")


@pytest.mark.parametrize(("width", "ok"), [(273, True), (272, False)])
def test_an_anchor_plate_that_is_described_is_checked(width, ok):
    """451.1 kN at 17.85 MPa needs 25 273 mm² net, or 27 237 with the bars' 1963.

    Without stirrups, no other truss can lessen that force.
    """
    result = checked(ACI, bars("plate", anchor_depth=100, anchor_width=width), stirrups=None)
    check = one(result, "anchor plate")
    assert (check.demand, check.capacity) == pytest.approx((FORCE, PLATE_STRESS * (100 * width - A_S)))
    assert (check.ok, result.required_details) == (ok, [])
    assert any("anchor plates' thickness" in text for text in result.not_checked)


def test_a_head_is_listed_with_four_times_the_bars_area():
    assert len(details(checked(ACI, bars("head")), "each head needs a net bearing area of 1964 mm²")) == 2


def test_bars_that_continue_are_listed_with_the_length_that_they_need():
    """100 x 25 x 0.45 x 4.2 / √35 = 799, of which 300 lies in the member."""
    result = checked(CSA, bars("continuous"), end=300)
    assert len(details(result, "must run on 498.7 mm beyond the member")) == 2


def test_a_tested_end_is_listed_with_its_strength():
    result = checked(CSA, bars("head", end_strength=600), end=200, bar="GFRP", f_u=1000, E=60_000)
    assert len(details(result, "use a head that is tested to develop 600 MPa")) == 2


def test_keys_for_another_kind_of_end_are_said_to_be_ignored():
    warnings = " ".join(checked(ACI, bars("straight", hook_ties="2 x 10 mm @ 75 mm", anchor_depth=100)).warnings)
    assert 'only to end = "hook"' in warnings and 'only to end = "plate"' in warnings


@pytest.mark.parametrize(("code", "largest"), [(ACI, 35.7), (AASHTO, 31.7), (CSA, 34), (EC2, 42.6)])
def test_the_aggregate_must_pass_between_the_bars(code, largest):
    """Six bars leave 47.6 between them."""
    bottom = bars("plate", bars="6 x 25 mm", layers=1)
    fits = [one(checked(code, bottom, aggregate=largest + more), "bar fit in width").ok for more in (-0.1, 0.1)]
    assert fits == [True, False]


def test_close_bars_are_listed_with_the_aggregate_that_they_allow():
    """Eight bars leave 26.9, which is 4/3 of 20 in a width of 500 and not in one of 495."""
    bottom = bars("plate", bars="8 x 25 mm", layers=1)
    assert not details(checked(ACI, bottom), "aggregate")
    assert details(checked(ACI, bottom, b=495), "aggregate of no more than 16.0 mm")
    assert not details(checked(ACI, bottom, b=495, aggregate=16), "aggregate")


F_CD = 35 / 1.5
F_NODE = 0.85 * 0.86 * F_CD


@pytest.mark.parametrize(
    ("width", "stress"),
    [(500, F_NODE), (450, F_NODE / 0.9**2), (250, 2 * F_CD), (125, 3 * 0.86 * F_CD)],
)
def test_eurocode_confines_a_narrow_bearing(width, stress):
    """√(A_c1/A_c0) f_cd, but no more than the node's limit on A_c1, nor the triaxial limit."""
    result = checked(EC2, supports=[Support(x=x, plate=100, width=width) for x in (800, 5800)])
    assert one(result, "bearing", "support").capacity == pytest.approx(stress * 100 * width)


@pytest.mark.parametrize(("P", "count"), [(4.2e5, 0), (4.3e5, 2)])
def test_a_bearing_that_relies_on_confinement_requires_bars_against_splitting(P, count):
    """Unconfined it carries 426 kN. 430 kN x (500 - 250)/2000 at 365.2 MPa needs 147.2 mm²."""
    result = checked(EC2, P=P, supports=[Support(x=x, plate=100, width=250) for x in (800, 5800)])
    assert len(details(result, "splitting")) == len(details(result, "give 148 mm² across the width")) == count


def test_required_details_are_in_every_output(monkeypatch):
    monkeypatch.setenv("COLUMNS", "110")  # The text is wrapped to the terminal.
    result = checked(ACI, P=3e5)
    words = "At the left end of the bottom bars, enclose the hooks in ties at 75.0 mm or less"
    verdict, listed = member_text(result, "si", False).replace("Required details:\n", "").split("\n\n")[:2]
    assert verdict.startswith("The member: pass") and listed.startswith(f"  D1. {words}") and "  D2. " in listed
    assert result.to_dict()["required_details"][0].startswith(words)
    assert "ties at 2.95 in or less" in result.to_dict("us")["required_details"][0]
    sheet = stm.report(result, None)
    assert (
        sheet.index("Utilisation <b>")
        < sheet.index(f"<b>D1.</b> {words}".replace(".0 mm", " mm"))
        < sheet.index('alt="The elevation')
    )
    figure = elevation(result, result.leading, "si")
    assert any(text.get_text().startswith(f"D1. {words}") for text in figure.axes[0].texts)
    assert {"D1", "D2"} <= {text.get_text() for ax in figure.axes for text in ax.texts}


def test_an_anchor_plate_counts_only_as_far_as_it_is_centred_on_the_bars():
    check = one(checked(ACI, bars("plate", anchor_depth=300)), "anchor plate")
    assert check.capacity == pytest.approx(PLATE_STRESS * (140 * 500 - A_S))


def test_the_load_under_a_plate_spreads_by_no_more_than_the_depth_under_eurocode():
    """The plate's 400 grows to 900, although the width has room for four times its 125."""
    supports = [Support(x=x, plate=400, width=125) for x in (800, 4200)]
    result = checked(EC2, h=500, a=700, P=1e5, supports=supports)
    assert one(result, "bearing", "support").capacity == pytest.approx(2.25 * F_CD * 400 * 125)


def test_frp_stirrups_confine_no_hook():
    result = checked(ACI, web_bar="GFRP", f_v=1000, f_h=1000, E_v=60_000)
    assert one(result, "anchorage").demand == pytest.approx(1.6 * ACI_HOOK)


def test_a_drawn_tie_earns_nothing_for_excess_steel_at_a_support_under_aci():
    member = drawn(
        {"A": (800, 70), "B": (3800, 70), "C": (2300, 1400)},
        {"AB": {"bars": "4 x 25 mm", "end": "straight"}, "AC": {"width": 300}, "BC": {"width": 300}},
        outline=[(0, 0), (4600, 0), (4600, 1500), (0, 1500)],
        supports=[Support(node="A", plate=400, fixed="xy"), Support(node="B", plate=400)],
        loads=[Load(node="C", P=4e5, plate=400)],
    )
    assert one(stm.check(member, ACI), "anchorage").demand == pytest.approx(25 * 420 / (1.1 * 35**0.5 * 2.5))
