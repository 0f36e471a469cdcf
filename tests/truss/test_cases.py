"""Invented members that a checker can get wrong, with their sound twins. expected.toml has the hand calculations."""

import tomllib
from functools import cache
from pathlib import Path

import pytest
from members import assert_zones_are_sound, one

import stm

CASES = Path(__file__).parent / "cases"
EXPECTED = {
    f"{folder}/{name}": expected
    for folder in ("drawn", "generated", "awkward", "detailed", "inputs")
    for name, expected in tomllib.loads((CASES / folder / "expected.toml").read_text(encoding="utf-8")).items()
}


@cache
def result_of(case):
    return stm.check(CASES / f"{case}.toml")


def mentions(told, expected):
    return any(word.lower() in told.lower() for word in expected.get("mentions", [""]))


@pytest.mark.parametrize("case", EXPECTED)
def test_a_case_gets_its_verdict(case):
    expected = EXPECTED[case]
    try:
        result = result_of(case)
    except stm.InputError as error:
        refusal = str(error).removeprefix(str(CASES / f"{case}.toml"))  # The file's name must not count as a mention.
        assert "refused" in expected["outcome"] and mentions(refusal, expected)
        return
    assert result.verdict in expected["outcome"]
    assert mentions(" ".join([*result.reasons, *result.warnings]), expected)
    margin = 1 + expected.get("within", 0.05)
    folder = case.split("/")[0]
    if twin := expected.get("no_better_than"):
        assert result.utilisation * margin >= result_of(f"{folder}/{twin}").utilisation
    if twin := expected.get("no_worse_than"):
        assert result.utilisation <= margin * result_of(f"{folder}/{twin}").utilisation
    if twin := expected.get("same_as"):
        assert result.load_factor == pytest.approx(result_of(f"{folder}/{twin}").load_factor, rel=margin - 1)
    if result.verdict == "pass":
        assert_zones_are_sound(result)


@pytest.mark.parametrize(
    ("case", "check", "utilisation"),
    [
        ("drawn/shallow_node_at_raised_seat", "strut", 1.39),
        ("drawn/upward_load_on_small_plate", "bearing", 1.50),
        ("drawn/main_tie_marked_as_stirrup", "bar fit in width", 1.53),
        ("drawn/main_tie_marked_as_stirrup", "anchorage", 720 / 545),
        ("drawn/tie_through_unjoined_node", "bearing", 1.17),
        ("drawn/self_weight_between_loaded_nodes", "tie", 2.15),
        ("drawn/wide_diagonal_strut", "strut", 1.31),
        ("drawn/section_shear_at_opening", "section shear", 1.32),
        ("drawn/collinear_ties_overlap", "bar fit in width", 1.65),
        ("drawn/corbel_minimum_steel", "minimum steel", 407 / 1206),
        ("drawn/corbel_minimum_steel_sound", "minimum steel", 407 / 1206),
        ("drawn/corbel_section_shear", "section shear", 650 / 899),
        ("drawn/corbel_section_shear", "minimum steel", 859 / 2513),
        ("drawn/opening_far_from_node", "strut", 1271 / 1800),
        ("drawn/unplated_apex_with_outline", "back face", 1.43),
        ("generated/gfrp_above_flexural_resistance", "flexure", 1260 / 940),
        ("generated/slender_over_reinforced", "flexure", 1386 / 1070),
        ("generated/column_50_mm_inside_support", "section shear", 535 / 2730),
    ],
)
def test_a_case_has_the_utilisation_of_its_hand_calculation(case, check, utilisation):
    assert one(result_of(case), check).utilisation == pytest.approx(utilisation, rel=0.005)


def test_a_thrust_is_stated_with_its_size():
    """The arch's thrust is 900 x 2000/2000, less what the tie would take if the supports could move."""
    assert (
        sum("horizontal reaction of 900.0 kN" in text for text in result_of("drawn/two_pinned_supports").warnings) == 2
    )
    assert not any("horizontal reaction" in text for text in result_of("drawn/two_pinned_supports_sound").warnings)


def test_a_band_of_stirrups_is_no_longer_than_z_cot_25():
    result = result_of("generated/stirrup_band_too_long")
    tie = one(result, "vertical tie")
    z = abs(tie.nodes[0].y - tie.nodes[1].y)
    assert tie.capacity == pytest.approx(0.75 * 420 * 226.195 / 140 * z * 2.144507, rel=1e-5)


def test_a_tall_wall_has_a_lever_arm_of_one_span():
    assert one(result_of("generated/wall_twice_as_tall_as_its_span"), "bottom tie").demand == pytest.approx(1800e3 / 4)


def test_an_outline_leaves_no_node_unchecked():
    assert not any("outline" in text for text in result_of("drawn/unplated_apex_with_outline_sound").not_checked)
