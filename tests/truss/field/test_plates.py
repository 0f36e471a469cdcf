"""A member gets no credit for plates, bars and nodes that its concrete has no space for."""

import pytest
from members import drawn, failed, one, span

import stm
from stm import Chord, Load, Support

ACI = "stm-aci318-19"


def triangle(x=200, y=150, top=2000, plate=300, depth=None, **rest):
    """In a wall of 4400 by 2200 mm."""
    tie = {"bars": "8 x 25 mm", "layers": 2, "end": "plate", "depth": depth}
    member = drawn(
        {"A": (x, y), "B": (4400 - x, y), "C": (2200, top)},
        {"AB": tie, "AC": {"width": 300}, "CB": {"width": 300}},
        outline=[[0, 0], [4400, 0], [4400, 2200], [0, 2200]],
        supports=[Support(node="A", plate=plate, fixed="xy"), Support(node="B", plate=plate)],
        loads=[Load(node="C", P=1e6, plate=500)],
        **rest,
    )
    return stm.check(member, ACI)


@pytest.mark.parametrize(("plate", "counted"), [(300, 300), (400, 400), (420, 400), (1500, 400)])
def test_a_plate_counts_only_on_concrete(plate, counted):
    result = triangle(plate=plate)
    assert one(result, "bearing", "node A").capacity == pytest.approx(0.75 * 0.85 * 0.8 * 35 * 500 * counted)
    assert any("node A counts for 400" in text for text in result.warnings) == (plate > 400)


@pytest.mark.parametrize(("plate", "counted"), [(200, 200), (400, 200)])
def test_two_nodes_do_not_both_count_one_plate(plate, counted):
    member = drawn(
        {"A": (0, 0), "B": (2200, 0), "C": (1000, 900), "D": (1200, 900)},
        {"AB": {"bars": "8 x 25 mm"}, **{name: {"width": 300} for name in ("AC", "CD", "DB")}},
        supports=[Support(node="A", plate=400, fixed="xy"), Support(node="B", plate=400)],
        loads=[Load(node=node, P=5e5, plate=plate) for node in "CD"],
    )
    assert one(stm.check(member, ACI), "bearing", "node C").capacity == pytest.approx(0.75 * 0.85 * 35 * 500 * counted)


@pytest.mark.parametrize(("depth", "counted"), [(700, 700), (3000, 800)])
def test_a_tie_is_no_deeper_than_the_concrete_round_it(depth, counted):
    face = one(triangle(y=400, depth=depth), "back face, anchorage plate", "node A")
    assert face.capacity == pytest.approx(0.75 * 0.85 * 0.8 * 35 * 500 * counted)


@pytest.mark.parametrize(
    ("changes", "check"),
    [
        ({"y": 0}, "bar fit in depth"),
        ({"top": 2200}, "back face"),
        ({"x": 0}, "bearing"),
        ({"openings": [[[1800, 160], [2600, 160], [2600, 600], [1800, 600]]]}, "bar fit in depth"),
    ],
)
def test_a_node_or_a_tie_on_a_face_fails(changes, check):
    assert triangle().verdict == "pass" and check in failed(triangle(**changes))


def box(left, right, bottom, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


@pytest.mark.parametrize(
    ("openings", "reason"),
    [
        ([box(2220, 2400, 2080, 2160)], "Opening 1 lies between node C and its load plate"),
        ([box(2150, 2250, 2120, 2170)], "Opening 1 lies between node C and its load plate"),
        ([box(2440, 2600, 2080, 2160)], "Opening 1 lies between node C and its load plate"),
        ([box(2450, 2600, 2080, 2160)], None),  # The plate ends at 2450.
        ([box(1960, 2440, 2080, 2160)], "Opening 1 lies between node C and its load plate"),
        ([box(1950, 2450, 2080, 2160)], None),  # It stands on the sill.
        ([box(2150, 2250, 2170, 2190), box(1950, 2450, 2080, 2160)], None),
        (
            [box(1950, 2450, 2170, 2190), box(2150, 2250, 2120, 2160)],
            "Opening 2 lies between node C and its load plate",
        ),
        ([box(2150, 2250, 1000, 1100)], None),
        ([box(100, 180, 20, 60)], "Opening 1 lies between node A and its support plate"),
    ],
)
def test_an_opening_under_a_plate_fails(openings, reason):
    result = triangle(top=1800, openings=openings)
    assert result.verdict == ("fail" if reason else "pass")
    assert [text.split(".")[0] for text in result.reasons] == ([reason] if reason else [])


@pytest.mark.parametrize(("H", "undermined"), [(1e5, True), (-1e5, False)])
def test_a_vertical_plate_is_on_the_side_that_pushes(H, undermined):
    member = drawn(
        {"A": (400, 200), "B": (2400, 200), "C": (400, 1800)},
        {name: {"bars": "2 x 25 mm", "end": "plate", "width": 100} for name in ("AB", "AC", "CB")},
        outline=box(0, 2800, 0, 2200),
        openings=[box(50, 150, 1750, 1850)],
        supports=[Support(node="A", plate=300, fixed="xy"), Support(node="B", plate=300)],
        loads=[Load(node="C", H=H, plate=300)],
    )
    assert any("Opening 1 lies between node C" in text for text in stm.check(member, ACI).reasons) == undermined


@pytest.mark.parametrize(("share", "ok"), [(0.99, True), (1.01, False)])
def test_a_short_uniform_load_can_crush_the_concrete(share, ok):
    result = stm.check(span(loads=[Load(w=share * 0.75 * 0.85 * 35 * 500, start=2000, end=2050)]), ACI)
    assert one(result, "bearing", "uniform").utilisation == pytest.approx(share) and ("bearing" in failed(result)) != ok


@pytest.mark.parametrize(("fits", "too_many"), [("26 x 16 mm @ 200", "27 x 16 mm @ 200"), ("2T25@25 mm", "2T25@24 mm")])
@pytest.mark.parametrize("key", ["stirrups", "horizontal_bars"])
def test_web_bars_that_would_overlap_are_refused(key, fits, too_many):
    span(**{key: fits})
    with pytest.raises(stm.InputError, match=key):
        span(**{key: too_many})


@pytest.mark.parametrize(("centre", "thin"), [(67, True), (69, False)])
def test_a_thin_cover_at_the_soffit_is_said(centre, thin):
    result = stm.check(span(bottom=Chord(bars="5 x 32 mm", centre=centre)), ACI)  # 16 + 16 + 0.9 x 40 = 68
    assert any("clear cover of 35.0 mm" in text for text in result.warnings) == thin
    assert sum("clear cover" in text for text in result.warnings) == thin
