"""Each failure is reported once, for its governing combination, and the text for the terminal leads with what to do."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from support import EXAMPLES

import stm
from stm.autodesign.fixes import Fix, Fixes
from stm.base.quantities import rounded
from stm.output.text.member import member_text


def checked(name, *changes):
    text = (EXAMPLES / f"{name}.toml").read_text(encoding="utf-8")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    with TemporaryDirectory() as folder:
        path = Path(folder, "member.toml")
        path.write_text(text, encoding="utf-8")
        return stm.check(path)


@cache
def few_bars():
    """Six 25 mm bars resist 0.75 x 420 x 2945 = 928 kN, which is too little under either combination."""
    return checked("transfer_girder", ("15 x 28", "6 x 25"))


@cache
def two_weak_spans():
    return checked("continuous_girder", ("5 x 25 mm", "3 x 20 mm"), ("w = 50", "w = 110"))


def test_one_cause_gives_one_reason_and_every_check_stays_in_the_record():
    tie, minimum_steel, following = few_bars().reasons
    assert tie.startswith("Bottom tie at B1-B2 (load combination: strength): ") and "capacity 928 kN" in tie
    assert "at one other place: B2-B3" in tie and "dead" not in tie
    assert minimum_steel.startswith("Minimum steel, bottom bars: ")
    assert "top chord strut" in following and "back face" in following
    for combination in few_bars().to_dict()["combinations"]:
        assert {"bottom tie", "back face"} <= {check["name"] for check in combination["checks"] if not check["ok"]}


def test_a_chord_that_fails_for_itself_has_its_own_reason():
    """A node of 60 mm resists 0.75 x 0.85 x 40 x 600 x 60 = 918 kN."""
    result = checked("transfer_girder", ("15 x 28", "6 x 25"), ("cover = 40", "cover = 40\ntop_node = 60"))
    assert sum(reason.startswith("Top chord strut") and "capacity 918 kN" in reason for reason in result.reasons) == 1


def test_a_place_that_fails_only_under_another_pattern_is_named_with_it():
    (tie,) = (reason for reason in two_weak_spans().reasons if reason.startswith("Bottom tie"))
    governing, others = tie.split("The same failure")
    assert "span 2" in governing and "B1-B2" in others and "span 1" in others
    assert "span 2" not in others and "service" not in others


def test_uplift_is_reported_once_at_its_maximum():
    """(1.2 x 1100 + 1.6 x 650) x 1000 / 1400 = 1685.7 kN, and 1100 kN under 1.4 D."""
    result = checked("transfer_girder", ("x = 7800", "x = 2000"), ("self_weight = true", "self_weight = false"))
    (uplift,) = (reason for reason in result.reasons if "Uplift" in reason)
    assert uplift.startswith("Uplift of 1685.7 kN at the support at x = 600.0 mm (load combination: strength). Hold")


def test_struts_that_do_not_fit_share_a_reason_and_a_combinations_name_stays_text():
    loads = ("P = 1000", 'P = 1000\ncase = "D"')
    combinations = ("[[opening]]", '[combinations]\n"{0}" = "1.4 D"\nlight = "1.2 D"\n[[opening]]')
    result = checked("wall_opening", loads, combinations, ("width = 450", "width = 2500"), ("6 x 20", "2 x 20"))
    (strut,) = (reason for reason in result.reasons if "It fits at" in reason)
    assert "A-C" in strut and "D-B" in strut and "load combination" not in strut
    assert any(reason.startswith("Tie at A-B (load combination: {0})") for reason in result.reasons)


def test_a_utilisation_below_one_does_not_head_a_failure():
    text = member_text(checked("wall_opening", ("width = 450", "width = 2500")), "si", False)
    assert text.startswith(
        "W-1: fail under EN 1992-1-1:2004. Load factor 0.00.\n\nWhy it fails:\n  - Strut A-C crosses"
    )


@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("result", [few_bars, two_weak_spans])
def test_the_text_leads_with_what_to_do_and_fits_the_terminal(result, units, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    fixes = Fixes((Fix((), ('[bottom] bars = "12 x 32 mm"',), result()),))
    text = member_text(result(), units, False, True, fixes)
    parts = (
        "fail under",
        "Load factor",
        "Fix, checked",
        "Why it fails",
        "governing check",
        "\nreaction",
        "Not checked",
    )
    places = [text.index(part) for part in parts]
    assert places == sorted(places)
    assert max(map(len, (text + "\n" + member_text(result(), units, True)).split("\n"))) <= 80


def test_many_combinations_give_the_envelope_of_the_reactions():
    result = two_weak_spans()
    strength = [checked.reactions[1].R for checked in result.combinations if not checked.combination.service]
    (row,) = (
        line for line in member_text(result, "si", False).split("\n") if line.startswith("x = 7500 mm   strength")
    )
    assert row.index(f"{max(strength) / 1e3:.0f} kN") < row.index(f"{min(strength) / 1e3:.0f} kN")


@pytest.mark.parametrize(
    ("force", "text"),
    [(2443.7e3, "2444 kN"), (99.96e3, "100 kN"), (11.14e3, "11.1 kN"), (1.66e3, "1.7 kN"), (-3, "0.0 kN")],
)
def test_figures_are_rounded(force, text):
    assert rounded(force, "force") == text
