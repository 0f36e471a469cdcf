"""The bar schedule, against counts, lengths and masses that are worked out in the comments."""

import math
import pickle
import tomllib
from pathlib import Path

import pytest
from pytest import approx

import stm
from stm.io.files.member import member_from

EXAMPLES = Path(__file__).parents[2] / "examples"


def checked(example, without="", **changes):
    keys = tomllib.loads((EXAMPLES / f"{example}.toml").read_text(encoding="utf-8")) | changes
    return stm.check(member_from({name: value for name, value in keys.items() if name not in without.split()}))


def bars(result, use):
    return [(row.count, row.shape, round(row.length)) for row in result.schedule if use in row.use]


def test_a_girder():
    result = checked("transfer_girder")
    # 8320 - 2 (112 + 28) + 2 (126 π/2 + 12 × 28) = 9108.
    assert bars(result, "bottom") == [(15, "90° hook both ends", 9108)]
    # 8308 / 150 needs 56 spaces. 2 (520 + 1720) - 8 × 36 + 3 × 30 π/2 + 2 (30 × 3π/4 + 75) = 4625.
    # The inner link is 508 / 3 + 12 = 181.3 wide.
    assert bars(result, "stirrups") == [(57, "closed link", 4625), (57, "closed link", 3947)]
    # From 150 to 1740 at 200 or less: 8 levels of two bars.
    assert bars(result, "horizontal") == [(16, "straight", 8320)]
    # Bars of 28, 12 and 16 mm weigh 4.834, 0.888 and 1.578 kg/m.
    assert result.steel_kg == approx(15 * 9.108 * 4.834 + 57 * 8.572 * 0.888 + 16 * 8.32 * 1.578, rel=3e-4)
    assert pickle.loads(pickle.dumps(result)).schedule == result.schedule


def test_cut_offs_zones_and_hangers():
    result = checked("continuous_girder", live_patterns=False)
    # A hook in a 25 mm bar adds 87.5 π/2 + 300 - 100 = 337.4. The top and bottom bars that are alike share a mark.
    assert bars(result, "bottom") == [(9, "90° hook both ends", 15595), (3, "90° hook one end", 7297)]
    assert bars(result, "top bars 2") == [(4, "straight", 7000)]
    # Spaces: 3952 / 250 gives 16 at each end, and 7000 / 150 gives 47. So 80 stirrups, and 6 hangers like them.
    assert bars(result, "hangers") == [(86, "closed link", 3665)]
    assert [row.mark for row in result.schedule if "laps" in row.remark()] == [1, 5]


def test_mixed_sizes_fittings_and_an_odd_leg():
    bottom = {"bars": "4 x 32 mm + 2 x 25 mm", "centre": 90, "left_end": "head", "right_end": "continuous"}
    result = checked("transfer_girder", bottom=bottom, stirrups="3 x 12 mm @ 150 mm")
    assert bars(result, "bottom") == [(4, "continuous and head", 8360), (2, "continuous and head", 8360)]
    # 1720 - 2 × 36 + 2 (30 × 3π/4 + 75) = 1939.
    assert (57, "single tie", 1939) in bars(result, "stirrups")


def test_groups_in_one_layer_share_the_width():
    groups = [{"bars": "2 x 32 mm", "centre": 90}, {"bars": "3 x 32 mm", "centre": 90, "from": 1000, "to": 7000}]
    long, short = (row.placed[0].across for row in checked("transfer_girder", bottom=groups).schedule[:2])
    assert (sorted(long), sorted(short)) == ([(68,), (532,)], [(184,), (300,), (416,)])


def test_a_shallow_member_has_180_degree_hooks_although_it_fails():
    result = checked("transfer_girder", h=500, bottom={"bars": "4 x 28 mm", "centre": 70, "end": "hook"})
    # A 90° hook needs 462, and has 378. 8320 - 2 × 140 + 2 (126 π + 4 × 28) = 9056.
    assert (result.verdict, bars(result, "bottom")) == ("fail", [(4, "180° hook both ends", 9056)])


def test_hook_ties_cover_the_development_length():
    bottom = {"bars": "6 x 20 mm", "centre": 85, "end": "hook", "hook_ties": "2 x 10 mm @ 60 mm"}
    row = next(row for row in checked("transfer_girder", bottom=bottom).schedule if row.use == "hook ties")
    # l_dh = 420 × 1.25 × 0.981 × 20^1.5 / (23 √40) = 317, so ties stand at 40, 100, ... 340 from each end.
    assert (row.count, row.dimensions) == (12, approx((520, 1720)))


def test_frp_has_an_assumed_density():
    result = checked("gfrp_uniform")
    assert result.schedule[0].mass == approx(10 * 6.14 * math.pi * 0.01**2 * 2100)
    # 2 (340 + 1340) - 8 × 64 + 5 × 56 π/2 + 2 × 192 = 3672.
    assert bars(result, "stirrups") == [(36, "closed link", 3672)]
    assert "assumed density of 2100" in " ".join(result.schedule_notes)


def test_a_wall_with_an_opening_and_trimming():
    trimming = [{"bars": "2 x 16 mm", "from_x": 2100, "from_y": 2000, "to_x": 3000, "to_y": 3200}]
    result = checked("wall_opening", trimming=trimming)
    assert bars(result, "trimming") == [(2, "straight", 1500)]
    # 6940 - 2 × 90 + 2 (80 π/2 + 100) = 7211.
    assert bars(result, "tie A-B") == [(6, "90° hook both ends", 7211)]
    # Of 48 stirrups, at 36 + 147.4 i, those with i from 18 to 29 meet the opening.
    heights = [(row.count, row.dimensions[1]) for row in result.schedule if row.use == "stirrups"]
    assert heights == [(36, 3540), (12, 640), (12, 1240)]
    # Of 25 levels, at 48 + 146 i, those with i from 5 to 15 meet it.
    assert bars(result, "horizontal") == [(28, "straight", 6940), (44, "straight", 2640)]


def test_ties_in_line_are_one_run_and_extra_bars_pass_their_nodes_as_the_check_requires():
    keys = tomllib.loads((EXAMPLES / "wall_opening.toml").read_text(encoding="utf-8"))
    nodes = [*keys["node"], {"id": "E", "x": 2500, "y": 150}, {"id": "F", "x": 4500, "y": 150}]
    ties = [("A", "E", 6), ("F", "E", 8), ("F", "B", 6)]
    elements = [{"from": a, "to": b, "bars": f"{n} x 20 mm", "layers": 2} for a, b, n in ties]
    result = checked("wall_opening", node=nodes, element=elements + keys["element"][1:])
    through, extra = result.schedule[:2]
    assert (through.count, through.length, extra.count) == (6, approx(6940), 2)
    required = [detail.sizes[0] for detail in result.details if "cut off" in detail.key[0]]
    assert len(required) == 2
    assert extra.length == approx(2000 + sum(required))


def test_a_corbel_in_us_units():
    rows = {row["use"]: row for row in checked("corbel_us").to_dict("us")["schedule"]}
    # From the cover at the tip to the node is 20 in. The bend has 2.25 π/2 of arc, and a tail of the minimum 12 in.
    assert rows["tie C-B"]["shape"] == "bent, plate one end"
    assert rows["tie C-B"]["length_in"] == approx(20 - 2.25 + 2.25 * math.pi / 2 + 12, abs=0.01)
    # 0.79 in² at 490 lb/ft³.
    assert rows["tie B-E"]["mass_lb"] == approx(2 * 46 * 0.79 * 490 / 1728, rel=1e-3)
    assert (rows["tie B-E"]["size"], "vary" in rows["hoops"]["remark"]) == ("#8", True)


@pytest.mark.parametrize("changes", [{}, {"load": [{"node": "C", "P": 1000, "plate": 500}]}])
def test_without_an_outline_the_ties_alone_are_scheduled(changes):
    result = checked("wall_opening", without="outline opening", **changes)
    (row,) = result.schedule
    assert row.count == 6
    assert 5800 < row.length < 9000
    assert "Without an outline" in result.schedule_notes[-1]
