"""Nodes, struts and bars as real shapes, each counted once."""

import math

import pytest
import shapely
from members import checks, drawn, failed, one, span

import stm
from stm import Load, Support

ACI = "stm-aci318-19"
EC2 = "stm-ec2-04"
BOX = [(0, 0), (8000, 0), (8000, 1800), (0, 1800)]
CHORD = {"bars": "10 x 25 mm", "layers": 2, "end": "hook"}


def two_panels(hanger, code=ACI, outer=CHORD, **changes):
    """z = 1500 and the struts are at 45°. The hangers carry 500 kN."""
    nodes = {"A": (800, 100), "E": (2300, 100), "F": (5700, 100), "B": (7200, 100)}
    nodes |= {"G": (2300, 1600), "C": (3800, 1600), "D": (4200, 1600), "H": (5700, 1600)}
    elements = {"AE": outer, "EF": CHORD, "FB": outer, "EG": hanger, "FH": hanger}
    elements |= {name: {"width": 400} for name in ("AG", "EC", "FD", "BH", "GC", "CD", "DH")}
    supports = [Support(node="A", plate=400, fixed="xy"), Support(node="B", plate=400)]
    loads = [Load(node=node, P=5e5, plate=400) for node in "CD"]
    return stm.check(drawn(nodes, elements, outline=BOX, supports=supports, loads=loads, **changes), code)


def stirrups(depth):
    return {"bars": "20 x 16 mm", "end": "stirrup", "depth": depth}


def test_a_strut_is_the_polygon_between_its_nodes_faces():
    result = stm.check(span(), ACI, top_node=200)
    zones = {zone["id"]: zone for zone in result.to_dict()["combinations"][0]["zones"]}
    assert (zones["B1-T1"]["kind"], zones["B1"]["kind"]) == ("strut", "node")
    for name, corners in (
        ("B1-T1", [(600, 200), (1000, 0), (2500, 1300), (2100, 1500)]),
        ("B1", [(600, 0), (1000, 0), (1000, 200), (600, 200)]),
    ):
        assert shapely.Polygon(zones[name]["polygon_mm"]).symmetric_difference(shapely.Polygon(corners)).area < 1e-3
    assert "polygon_in" in result.to_dict("us")["combinations"][0]["zones"][0]


@pytest.mark.parametrize(("depth", "counted"), [(3000, 1.0), (4000, 0.75)])
def test_drawn_stirrups_count_only_between_the_nodes_of_their_struts(depth, counted):
    assert one(two_panels(stirrups(depth)), "vertical tie").capacity == pytest.approx(315 * 4021.24 * counted, rel=1e-5)


def test_a_hanger_without_a_depth_is_as_wide_as_its_bars_and_their_cover():
    """Twenty 16 mm legs need two layers in 500 mm, so the node is 2 x 16 + 25 + 2 x 40 = 137 mm long."""
    result = two_panels(stirrups(None))
    assert one(result, "strut", "end E").capacity == pytest.approx(16.7344 * 500 * (137 + 200) / math.sqrt(2), rel=1e-5)


@pytest.mark.parametrize(("depth", "is_checked"), [(300, True), (800, False)])
def test_the_label_stirrup_frees_a_strut_of_transverse_tension_only_if_the_band_is_long(depth, is_checked):
    assert bool(checks(two_panels(stirrups(depth), EC2), "transverse tension")) == is_checked


def test_stirrups_in_a_hanger_are_not_counted_again_across_the_strut():
    """Half of the 300 mm band crosses strut A-G. Its 302 mm² are that share of the hanger's 4021, at cos 45°."""
    check = one(two_panels(stirrups(300), EC2), "transverse tension", "A-G")
    assert check.demand - check.workings[0].value == pytest.approx(5e5 * 301.593 / 4021.24 / math.sqrt(2), rel=1e-4)


@pytest.mark.parametrize(("bars", "fails"), [("10 x 16 mm", False), ("3 x 60 mm", True)])
def test_curtailed_bars_are_anchored_within_the_next_panel(bars, fails):
    """The next panel is 1500 mm long. CSA asks for 410 mm with straight 16 mm bars, and over 1900 with 60 mm ones."""
    nodes = {"A": (800, 100), "E": (2300, 100), "B": (7200, 100), "G": (2300, 1600), "C": (4000, 1600)}
    elements = {"AE": {"bars": "3 x 16 mm", "end": "plate"}, "EB": {"bars": bars}, "EG": stirrups(800)}
    elements |= {name: {"width": 300} for name in ("AG", "EC", "GC", "CB")}
    supports = [Support(node="A", plate=400, fixed="xy"), Support(node="B", plate=400)]
    member = drawn(nodes, elements, outline=BOX, supports=supports, loads=[Load(node="C", P=2e5, plate=400)])
    result = stm.check(member, "stm-csa")
    assert one(result, "anchorage", "node E, tie E-B").ok != fails
    assert any("cut off at node E of tie E-B must run on" in text for text in result.required_details)


def test_struts_side_by_side_share_their_concrete_however_small_the_gap():
    """Two plates that do not quite touch are not much better than one plate over both."""

    def strut(gap):
        loads = [Load(x=x + side * (100 + gap / 2), P=5e5, plate=200) for x in (2300, 4300) for side in (-1, 1)]
        return one(
            stm.check(span(loads=loads, stirrups=None), "stm-aashto", top_node=300), "strut", "end T"
        ).utilisation

    whole = math.hypot(1e6, 1e6 * 1500 / 1250) / (
        0.7 * 0.45 * 35 * 500 * (400 * 1250 + 300 * 1500) / math.hypot(1250, 1500)
    )
    assert strut(0) == pytest.approx(whole)
    assert 0.85 * whole < strut(30) < 1.15 * whole


def test_two_drawn_struts_from_one_support_share_the_web_bars():
    def wall(loads):
        nodes = {"A": (700, 150), "B": (5300, 150)} | {node: (x, 2800) for node, x in loads.items()}
        left, right = (list(loads)[: len(loads) // 2], list(loads)[len(loads) // 2 :])
        elements = {"AB": {"bars": "12 x 25 mm", "layers": 2, "end": "plate"}}
        elements |= {name: {"width": 750} for name in [*("A" + node for node in left), *(node + "B" for node in right)]}
        elements |= {first + second: {"width": 400} for first, second in zip(loads, list(loads)[1:], strict=False)}
        member = drawn(
            nodes,
            elements,
            outline=[(0, 0), (6000, 0), (6000, 3000), (0, 3000)],
            supports=[Support(node="A", plate=600, fixed="xy"), Support(node="B", plate=600)],
            loads=[Load(node=node, P=4e6 / len(loads), plate=1200 / len(loads)) for node in loads],
        )
        return one(stm.check(member, EC2), "transverse tension").utilisation

    in_halves = wall({"C": 2050, "D": 2350, "E": 3650, "F": 3950})
    assert in_halves == pytest.approx(wall({"C": 2200, "D": 3800}), rel=0.05)


@pytest.mark.parametrize(("y", "limit"), [(1600, 1.0), (1300, 0.75)])
def test_a_chord_is_a_boundary_strut_only_near_a_face(y, limit):
    nodes = {"A": (800, 100), "B": (7200, 100), "C": (2800, y), "D": (5200, y)}
    elements = {"AB": CHORD} | {name: {"width": 200} for name in ("AC", "CD", "DB")}
    supports = [Support(node="A", plate=400, fixed="xy"), Support(node="B", plate=400)]
    member = drawn(
        nodes, elements, outline=BOX, supports=supports, loads=[Load(node=node, P=3e5, plate=400) for node in "CD"]
    )
    result = stm.check(member, ACI)
    assert one(result, "strut", "C-D").capacity == pytest.approx(0.6375 * limit * 35 * 500 * 200) and not failed(result)
