import math
import tomllib
from copy import deepcopy

import numpy as np
import pytest
import shapely
from support import ALL_CODES, EXAMPLES
from to_design import OUTLINES, at, box, without_bars

import stm
from stm.autodesign.layout.faces import Faces

WALL = OUTLINES["wall"]


def designed(keys, **wishes):
    design = stm.design(keys, **wishes)
    assert design.verdict == "pass", design.reasons
    return design


def lines(member):
    """Every tie and every set of trimming bars."""
    points = {node.id: (node.x, node.y) for node in member.nodes}
    ties = [(points[tie.from_node], points[tie.to_node]) for tie in member.elements if tie.bars]
    return ties + [((bars.from_x, bars.from_y), (bars.to_x, bars.to_y)) for bars in member.trimmings]


# The benchmark designs all six.
@pytest.mark.parametrize("name", ["deep beam with an opening", "dapped end"])
def test_a_truss_of_few_elements_is_found_and_every_corner_is_trimmed(name, write):
    design = designed(OUTLINES[name])
    member = design.member
    assert stm.check(write("designed.toml", design.text)).verdict == "pass"
    assert len(member.elements) <= 22
    assert all(start[0] == end[0] or start[1] == end[1] for start, end in lines(member))
    hooked = {tie.from_node for tie in member.elements if tie.ends[0] == "hook"}
    hooked |= {tie.to_node for tie in member.elements if tie.ends[1] == "hook"}
    assert {text.split()[2] for text in design.result.required_details if "hooks" in text} <= hooked
    solid = shapely.Polygon(member.outline, member.openings)
    for corner in Faces(solid).corners:
        assert shapely.MultiLineString(lines(member)).distance(shapely.Point(corner)) < 200


@pytest.mark.parametrize("model", ALL_CODES)
def test_the_wall_gets_the_truss_that_an_engineer_draws(model):
    """Two struts, a chord and a tie. The tie's force is 1000 kN x 1900 mm over the lever arm."""
    design = designed(WALL, model=model)
    (tie,) = (element for element in design.result.combinations[0].elements if element.force > 0)
    heights = [node.y for node in design.member.nodes]
    assert len(design.member.elements) == 4
    assert tie.force == pytest.approx(1e6 * 1900 / (max(heights) - min(heights)))
    assert max(heights) - min(heights) > 3200


def test_one_truss_carries_every_pattern_with_the_weight_and_a_uniform_load():
    loads = [at(2000, 3600, 400, P=400, case="L1"), at(5000, 3600, 400, P=300, case="L2"), {"w": 60, "case": "D"}]
    combinations = {"left": "1.2 D + 1.6 L1", "right": "1.2 D + 1.6 L2", "service": "D + L1 + L2"}
    result = designed(WALL | {"self_weight": True, "load": loads, "combinations": combinations}).result
    weight = (7 * 3.6 - 1.6 * 1.6) * 0.3 * 2500 * 9.80665
    assert sum(reaction.R for reaction in result.combinations[0].reactions) == pytest.approx(
        1.2 * (weight + 420e3) + 640e3
    )


def test_a_file_keeps_its_comments_and_gets_the_same_design_each_time():
    path = EXAMPLES / "design" / "wall.toml"
    text = designed(path).text
    assert designed(WALL).text == designed(WALL).text
    assert "# The column from the floors above.\n[[load]]" in text
    assert set(path.read_text().splitlines()) <= set(text.splitlines())
    assert all("node" in load for load in tomllib.loads(text)["load"])


@pytest.mark.parametrize(("H", "left"), [(200, 150 - 200 * 3 / 5.4), (420, 150 - 420 * 3 / 5.4)])
def test_a_horizontal_load_keeps_its_lever_arm(H, left):
    """It acts on the top of the wall, 3000 mm above the bearings, whose centres are 5400 mm apart."""
    supports = [at(300, 0, 400, hold_down=True), at(5700, 0, 400, fixed="xy")]
    wall = WALL | {
        "outline": box(0, 0, 6000, 3000),
        "opening": [],
        "support": supports,
        "load": [at(3000, 3000, 400, P=300, H=H)],
    }
    assert pytest.approx(left * 1e3) == designed(wall).result.combinations[0].reactions[0].R
    supports[0]["hold_down"] = False
    assert stm.design(wall).reasons[:1] == (
        ["Uplift of 83.3 kN at x = 300.0 mm. Hold that support down, and give hold_down = true."] if left < 0 else []
    )


def test_ties_slope_only_on_request():
    member = designed(OUTLINES["deep beam with an opening"], diagonal_ties=True).member
    assert any(start[0] != end[0] and start[1] != end[1] for start, end in lines(member))


def test_a_round_opening_is_trimmed_on_four_sides():
    circle = [[3500 + 500 * math.cos(angle), 1500 + 500 * math.sin(angle)] for angle in np.arange(16) * math.pi / 8]
    trimmings = designed(WALL | {"opening": [{"outline": circle}]}).member.trimmings
    middles = {(round((bars.from_x + bars.to_x) / 200), round((bars.from_y + bars.to_y) / 200)) for bars in trimmings}
    assert len(trimmings) == 4
    assert all(4 <= math.dist(middle, (35, 15)) <= 7 for middle in middles)


def test_a_drawn_truss_keeps_its_nodes_and_gets_its_bars(write):
    """The tie carries 1000 x 1900 / 3250 = 585 kN, and the Eurocode's minimum is 1728 mm²."""
    member = designed(write("open.toml", without_bars("wall_opening"))).member
    example = stm.read_member(EXAMPLES / "wall_opening.toml")
    assert member.nodes == example.nodes
    assert [element.width for element in member.elements] == [None, 450, 400, 450]
    assert 1728 <= member.elements[0].bars.area < 2000


@pytest.mark.parametrize(
    ("table", "keys", "message"),
    [
        ("support", {"y": 300}, r"\[\[support\]\] 1, y: .*300.0 mm from the concrete's edge"),
        ("load", {"y": "high"}, r"\[\[load\]\] 1, y"),
        ("load", {"y": None}, r"\[\[load\]\] 1, y: it is missing"),
    ],
)
def test_a_contact_must_be_on_the_edge(table, keys, message):
    wall = deepcopy(WALL)
    wall[table][0] |= keys
    with pytest.raises(stm.InputError, match=message):
        stm.design(wall)


def test_too_many_points_are_refused_at_once():
    with pytest.raises(stm.InputError, match="31 points, over the limit of 30"):
        stm.design(WALL | {"load": [at(1000 + 100 * index, 3600, 50, P=10) for index in range(29)]})


def test_lines_are_measured_as_shapely_measures_them():
    solid = shapely.Polygon([(0, 0), (900, 0), (1000, 600), (0, 600)], [box(300, 200, 500, 350)])
    points = np.random.default_rng(1).uniform((0, 0), (1000, 600), (200, 2))
    points = points[shapely.contains_xy(solid, *points.T)]
    faces = Faces(solid)
    assert faces.distances(points).min(axis=1) == pytest.approx(
        shapely.distance(shapely.points(points), solid.boundary)
    )
    clearances, _ = faces.clearances(points[:-1], points[1:])
    for clearance, line in zip(
        clearances, shapely.linestrings(np.stack([points[:-1], points[1:]], axis=1)), strict=True
    ):
        assert (clearance > 0) == solid.contains(line)
        if clearance > 0:
            assert solid.contains(line.buffer(0.999 * clearance, cap_style="flat"))
            assert not solid.contains(line.buffer(1.001 * clearance, cap_style="flat"))
    for (x, y), reaches in zip(points[:20], faces.reaches(points[:20]), strict=True):
        hits = [(x + reaches[0], y), (x, y + reaches[1]), (x - reaches[2], y), (x, y - reaches[3])]
        assert shapely.distance(shapely.points(hits), solid.boundary) == pytest.approx(0, abs=1e-9)


def test_a_support_close_to_a_side_face_can_have_a_tie_above_it():
    """The column's back support is held down, 2 in from its face. By moments about the other, it takes 14 kip."""
    corners = [[0, 0], [14, 0], [14, 14], [23, 23], [23, 32], [14, 32], [14, 46], [0, 46]]
    contacts = {"support": [at(2, 0, 3, hold_down=True), at(12, 0, 4, fixed="xy")], "load": [at(19, 32, 6, P=20)]}
    corbel = {"input_units": "us", "kind": "corbel", "b": 14, "fc": 5, "f_y": 60, "cover": 1.5, "outline": corners}
    result = designed(WALL | corbel | contacts | {"opening": []}).result
    assert pytest.approx(-14 * 4448.22, rel=1e-4) == result.combinations[0].reactions[0].R


def test_a_check_of_an_outline_without_a_truss_points_to_the_design():
    with pytest.raises(stm.InputError, match="stm design"):
        stm.check(EXAMPLES / "design" / "wall.toml")
