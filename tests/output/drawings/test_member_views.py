"""A member's views. Every overlap is judged by the extents that the renderer gives."""

import re
from collections import Counter
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from drawn_text import faults_of, texts_of
from matplotlib.figure import Figure
from members import KIP, cap, drawn, span
from support import EXAMPLES
from to_design import OUTLINES

import stm
from stm import Load, Support
from stm.output.drawings.elevation import elevation
from stm.output.drawings.member.diagrams import shear_and_moment
from stm.output.drawings.member.field import fill_of
from stm.output.drawings.member.paper import Label, Paper
from stm.output.drawings.member_frame import Frame
from stm.output.drawings.views import VIEWS, member_view
from stm.output.export.geometry.forces import forces_as_given
from stm.output.export.geometry.shape import bounds_of, tie_bands

ACI = "stm-aci318-19"
TRIANGLE = {"A": (0, 0), "B": (4000, 0), "C": (1000, 1500)}
SIDES = {"AB": {"bars": "6 x 25 mm", "end": "hook"}, "AC": {"width": 300}, "BC": {"width": 300}}
LONG = r"WIDE $\frac{ node with a long name "


def triangle(elements=SIDES, **changes):
    supports = [Support(node="A", plate=300, fixed="xy"), Support(node="B")]
    parts = {"supports": supports, "loads": [Load(node="C", P=8e5, H=2e5)]}
    return drawn(TRIANGLE, elements, **parts | changes)


def with_long_names():
    member = triangle()
    return member.replace(
        name=LONG * 9,
        nodes=[replace(node, id=LONG + node.id) for node in member.nodes],
        elements=[replace(e, from_node=LONG + e.from_node, to_node=LONG + e.to_node) for e in member.elements],
        supports=[replace(part, node=LONG + part.node) for part in member.supports],
        loads=[replace(part, node=LONG + part.node) for part in member.loads],
    )


MEMBERS = {
    # One combination is drawn, so the patterns of live load would add only time.
    "continuous_girder": lambda: stm.check(
        stm.read_member(EXAMPLES / "continuous_girder.toml").replace(live_patterns=False)
    ),
    "cap": lambda: stm.check(cap(), "stm-aashto"),
    "designed wall": lambda: stm.design(OUTLINES["deep beam with an opening"]).result,
    "span": lambda: stm.check(span(), ACI, top_node=200),
    "failing": lambda: stm.check(span(P=4e6), ACI, top_node=200),
    "no outline": lambda: stm.check(triangle(), ACI),
    "no truss": lambda: stm.check(triangle({name: SIDES[name] for name in ("AC", "BC")}), ACI),
    "long names": lambda: stm.check(with_long_names(), ACI),
}
EXAMPLE_NAMES = ["transfer_girder", "continuous_girder", "wall_opening", "corbel_us", "pile_cap", "gfrp_uniform"]


@cache
def checked(name):
    return MEMBERS[name]() if name in MEMBERS else stm.check(EXAMPLES / f"{name}.toml")


@cache
def view(name, which, units="si", titled=False):
    return member_view(checked(name), which, checked(name).leading, units, titled=titled)


def assert_truss_is_labelled(figure, combination, units):
    firsts = Counter(re.split(r"\s\(", text)[0] for text in texts_of(figure))
    assert all(firsts[node.id] == 1 for node in combination.nodes)
    written = sorted(float(text.replace("−", "-")) for text in firsts.elements() if re.fullmatch(r"[+−][\d.]+|0", text))
    forces = sorted(element.force / (KIP if units == "us" else 1e3) for element in combination.elements)
    assert written == pytest.approx(forces, rel=0.005, abs=0.006)


@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("name", [*EXAMPLE_NAMES, "cap", "designed wall"])
def test_every_node_and_element_has_a_label_that_is_clear_of_all_else(name, units):
    figure = view(name, "truss", units, titled=units == "us")
    assert faults_of(figure) == []
    assert_truss_is_labelled(figure, checked(name).leading, units)


@pytest.mark.parametrize(
    ("name", "units"),
    [("cap", "us"), ("designed wall", "si"), ("no truss", "si")],
)
@pytest.mark.parametrize("which", list(VIEWS)[1:])
def test_no_label_of_another_view_overlaps_or_is_dropped(name, which, units):
    result = checked(name)
    figure = view(name, which, units)
    texts = texts_of(figure)
    assert faults_of(figure) == []
    if which == "field" and result.leading.assessment:
        assert {node.id for node in result.leading.nodes} <= {re.split(r"\s\(", text)[0] for text in texts}
        assert sum(bool(re.fullmatch(r"\d\.\d\d", text)) for text in texts) == len(result.leading.elements)
    if which == "reinforcement":  # Each mark is in the elevation and in the key.
        assert all(texts.count(str(row.mark)) >= 2 for row in result.schedule)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("which", ["truss", "nodes"])
def test_long_names_stay_plain_text_and_can_be_told_apart(which):
    figure = view("long names", which, titled=True)
    assert faults_of(figure) == []
    if which == "truss":
        assert {text.split(" (")[0].split("\n")[0][-1] for text in texts_of(figure) if "…long name" in text} == set(
            "ABC"
        )


def test_labels_that_all_want_one_spot_are_all_written():
    paper = Paper(2.0)
    paper.arrow((1.0, 0.5), (1.0, 0.1))
    paper.label([Label([f"label {number}"], [((1.0, 0.0), (0, 0))], [(1.0, 0.0)]) for number in range(60)])
    figure = paper.figure()
    assert len(set(texts_of(figure))) == 60 and faults_of(figure) == []
    paper.write("on the arrow", (1.0, 0.3))
    assert ("on the arrow", "an arrow") in faults_of(paper.figure())


def test_the_member_its_plates_and_its_openings_are_dimensioned():
    # The wall is 7000 by 3600, with an opening of 1600 by 1600 at (2700, 700), supports at 600 and 6400, and loads at
    # 2500 and 4500. Its four plates are 500 long.
    expected = [7000, 3600, 2700, 1600, 2700, 700, 1600, 1300, 600, 5800, 600, 2500, 2000, 2500, 500, 500, 500, 500]
    assert sorted(int(text) for text in texts_of(view("wall_opening", "truss")) if text.isdigit()) == sorted(expected)
    # The corbel's steps are at x = 14 and at y = 14, 23 and 32 in; its supports at 2 and 12.44; a 6 in plate at 19.32.
    expected = [23, 46, 14, 9, 14, 9, 9, 14, 2, 10.44, 10.56, 19.32, 3.68, 6]
    texts = texts_of(view("corbel_us", "truss", "us", titled=True))
    assert sorted(float(text) for text in texts if re.fullmatch(r"[\d.]+", text)) == sorted(expected)


def diagrams(result):
    return shear_and_moment(forces_as_given(result.basis, result.leading), bounds_of(result.basis.member))


def test_the_diagrams_of_a_uniform_load_are_those_of_a_textbook():
    # 100 kN/m between supports 5 m apart: M = w L² / 8, and V = 250 − 20 kN at the edge of a 400 mm plate.
    result = stm.check(span(loads=[Load(w=100, start=800, end=5800)]), ACI)
    shear, moment = diagrams(result)
    assert moment.peaks() == [pytest.approx((3300, 100 * 5000**2 / 8))]
    assert shear.peaks() == [pytest.approx((1000, 230e3), rel=1e-5), pytest.approx((5600, -230e3), rel=1e-5)]
    assert {"+230", "−230", "+312 at x = 3300"} <= set(texts_of(member_view(result, "diagrams", result.leading, "si")))


def test_a_load_that_varies_is_stated_at_its_ends_and_steps_are_stated_each():
    loads = [Load(w=50, w_to=200, start=0, end=3000), *(Load(w=10, start=x, end=6600) for x in (3600, 4600, 5600))]
    result = stm.check(span(loads=loads), ACI, top_node=200)
    texts = texts_of(member_view(result, "diagrams", result.leading, "si"))
    assert sorted(float(text.split()[0]) for text in texts if text.endswith("kN/m")) == [10, 20, 30, 50, 200]


@pytest.mark.parametrize("name", ["no outline", "no truss"])
def test_a_horizontal_load_makes_the_moment_jump(name):
    # R_B = (800 × 1 + 200 × 1.5) / 4 = 275 kN and R_A = 525 kN. About y = 0.75 m, each of the two horizontal forces of
    # 200 kN adds 150 kN·m: M is 150 beside A, 675 just left of C, and 825 = 275 × 3 just right of it.
    shear, moment = diagrams(checked(name))
    assert [value for _, value in shear.peaks()] == pytest.approx([525e3, -275e3])
    assert moment.peaks() == [pytest.approx((1000, 825e6), rel=1e-5)]
    assert moment.values[moment.xs < 1000][-1] == pytest.approx(675e6, rel=1e-5)
    assert abs(moment.values[-1]) < 1e3


def test_a_load_beside_its_node_is_in_the_diagrams_where_it_really_acts():
    # H acts at the top face, 1800 mm above the pin's plate: R_B = (800 × 1 + 200 × 1.8) / 4 = 290 kN.
    supports = [Support(node="A", plate=300, fixed="xy", x=0, y=-150), Support(node="B", plate=300)]
    loads = [Load(node="C", P=8e5, H=2e5, plate=300, x=1000, y=1650)]
    outline = [(-400, -150), (4400, -150), (4400, 1650), (-400, 1650)]
    shear, moment = diagrams(stm.check(triangle(supports=supports, loads=loads, outline=outline), ACI))
    assert [value for _, value in shear.peaks()] == pytest.approx([510e3, -290e3])
    assert abs(moment.values[-1]) < 1e3


def test_a_node_gives_the_width_force_stress_and_limit_of_each_face():
    # The support's plate is 400 × 500 under 600 kN; the tie is 200 deep and pulls 600 × 1500 / 1300 = 692 kN.
    # A CCT node's limit is 0.75 × 0.85 × 0.8 × 35 = 17.85 MPa.
    figure = view("span", "nodes")
    texts = figure.axes[0].texts
    assert any(re.fullmatch(r"Node B\d \(CCT\)", text.get_text()) for text in texts)
    cells = sorted((round(-text.get_position()[1], 3), text.get_position()[0], text.get_text()) for text in texts)
    table = " ".join(text for _, _, text in cells)
    assert re.search(r"a Bearing 400 500 600 3\.00 17\.[89] 0\.17", table)
    assert re.search(r"b Back 200 500 692 6\.92 17\.[89] 0\.39", table)


def test_every_failing_node_is_enlarged_and_marked():
    failing = {
        check.nodes[0].id for check in checked("failing").leading.checks if len(check.nodes) == 1 and not check.ok
    }
    figure = view("failing", "nodes", titled=True)
    assert len(failing) == 4 and {text.split()[1] for text in texts_of(figure) if text.startswith("Node ")} == failing
    assert faults_of(figure) == [] and any("fail under" in text for text in texts_of(figure))
    assert sum("✗" in text for text in texts_of(view("failing", "field"))) == 4 + 4


def test_the_stress_field_has_the_tie_s_band_and_hatches_only_what_fails():
    [band] = tie_bands(checked("span").leading).values()
    assert sorted(band) == [pytest.approx(corner) for corner in [(800, 0), (800, 200), (5800, 0), (5800, 200)]]
    assert not fill_of(1.0).hatch and fill_of(1.001).hatch
    assert len({fill_of(value).colour for value in (None, 0.2, 0.21, 0.5, 0.8, 0.81)}) == 6


def test_a_framed_elevation_covers_its_box_and_keeps_every_label():
    result = checked("continuous_girder")
    frame = Frame.of(result, max_height=2.4, rows=1)
    figure = elevation(result, result.leading, "si", frame)
    left, top, width, height = frame.figure_box()
    assert figure.axes[0].axis() == pytest.approx((left, left + width, top - height, top))
    assert figure.get_size_inches() == pytest.approx((8, 8 * height / width))
    assert faults_of(figure) == []
    assert_truss_is_labelled(figure, result.leading, "si")


def test_the_function_draws_any_combination_on_the_caller_s_axes_in_mm():
    result = checked("transfer_girder")
    ax = stm.plot(result, Figure(figsize=(6, 5), dpi=200).add_subplot(), view="strut", combination="dead")
    assert faults_of(ax.figure) == [] and any("Load combination: dead." in text for text in texts_of(ax.figure))
    to_mm = ax.collections[0].get_transform() - ax.transData
    corners = [to_mm.transform(shapes.get_paths()[0].vertices) for shapes in ax.collections if shapes.get_zorder() == 0]
    assert corners[0][2] == pytest.approx((8400, 1800))
    for keys, words in (({"view": "bars"}, "no view 'bars'"), ({"combination": "daed"}, "Did you mean 'dead'")):
        with pytest.raises(stm.InputError, match=words):
            stm.plot(result, Figure().add_subplot(), **keys)


def test_the_command_draws_a_view_of_a_member_only(run):
    run("plot", EXAMPLES / "wall_opening.toml", "--view", "diagrams", "-o", "v.svg")
    assert "Shear and moment" in Path("v.svg").read_text(encoding="utf-8")
    assert "for a member" in run("plot", EXAMPLES / "frp_beam.toml", "--view", "nodes", "-o", "b.svg", status=2).stderr
