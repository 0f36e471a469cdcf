"""Each likely slip gets a warning that names it, and the nearest sound input gets none."""

import re
from dataclasses import replace

import pytest
from members import span
from support import EXAMPLES, ROOT

import stm
from stm import Chord, Load, StirrupZone, Support
from stm.member.slips import slips

WALL = stm.read_member(EXAMPLES / "wall_opening.toml")
"""7000 by 3600 mm and 300 mm wide, with a truss 5800 mm across."""
WINDOW = WALL.openings[0]
COLUMN = Load(x=3300, P=6e5, plate=400, case="D")
BARS = Chord(bars="10 x 25 mm", centre=100, layers=2, end="hook")
LINKS = "2 x 16 mm @ 100 mm"


def told(member):
    return " ".join(notice.summary(()) for notice in slips(member, member.h or 3600))


def beside_a_column(**keys):
    """The span is 6600 mm long, 500 by 1500 mm and of 35 MPa, with supports at 800 and 5800 mm."""
    return span(loads=[replace(COLUMN, case=""), Load(**keys)])


def combined(*texts, cases="L", **changes):
    loads = [COLUMN, *(replace(COLUMN, case=case) for case in cases.split())]
    combinations = {f"c{number}": text for number, text in enumerate(texts, 1)}
    return span(**{"loads": loads, "combinations": combinations} | changes)


def on_supports(**keys):
    return span(supports=[Support(**{"x": x, "plate": 400} | keys) for x in (800, 5800)])


def with_group(**keys):
    return span(bottom=[BARS, replace(BARS, bars="2 x 25 mm", **keys)])


def with_zones(*extents):
    return span(stirrup_zones=[StirrupZone(start=start, end=end, stirrups=LINKS) for start, end in extents])


def with_element(index, **keys):
    elements = list(WALL.elements)
    elements[index] = replace(elements[index], **keys)
    return WALL.replace(elements=elements)


def shrunk(points, factor):
    return [(x / factor, y / factor) for x, y in points]


def shrunk_nodes(factor):
    return [replace(node, x=node.x / factor, y=node.y / factor) for node in WALL.nodes]


def short_span(length):
    supports = [Support(x=x, plate=200) for x in (100, length - 100)]
    return span(length=length, supports=supports, loads=[Load(x=length / 2, P=6e5, plate=200)])


LENGTHS = [
    (span(cover=7.9), span(cover=8), "cover: 7.9 mm is absurdly small. Was it typed in metres, cm or feet"),
    (on_supports(plate=79), on_supports(plate=80), r"support\]\] 1, plate: 79.0 mm is absurdly small"),
    (short_span(1499), short_span(1500), "length: 1499.0 mm is less than the height"),
    (span(h=274), span(h=275), "h: 274.0 mm is absurdly small for a length of 6600"),
    (*(span(loads=[Load(x=x, P=6e5, plate=400)]) for x in (660, 661)), "Every point load has its x within 660"),
    (*(span(input_units="us", loads=[Load(x=x, P=6e5, plate=400)]) for x in (550, 551)), "typed in feet. Give inches"),
    (*(beside_a_column(x=x, P=6e5, plate=400) for x in (330, 340)), "330.0 mm, and another load is at 3300"),
    (*(span(supports=[Support(x=x, plate=100) for x in (80, end)]) for end in (660, 661)), "Every support"),
    (*(beside_a_column(w=50, start=175, end=end) for end in (660, 661)), "acts only from 175.0 mm to 660.0 mm"),
    (*(beside_a_column(w=50, start=start, end=end) for start, end in ((1.75, 4.25), (1750, 4250))), "1.8 mm to 4.2"),
    (*(beside_a_column(w=50, end=end) for end in (330, 600)), "from 0.0 mm to 330.0 mm"),
    (*(beside_a_column(w=50, start=3000, end=end) for end in (3099, 3100)), "a very short part of the member"),
    (*(beside_a_column(w=50, start=start) for start in (14.9, 15)), "from: 14.9 mm is absurdly near x = 0"),
    (*(with_group(start=100, stop=stop) for stop in (660, 661)), r"bottom\]\] 2, to: the bars run only from"),
    (with_group(start=1.2, stop=5400), with_group(start=1200, stop=5400), "from: 1.2 mm is absurdly near"),
    (with_group(start=120), with_group(start=1200), "the bars start at 120.0 mm"),
    (*(with_zones((0, 150), (500, end)) for end in (660, 661)), "the zones run only from 0.0 mm to 660.0 mm"),
    (with_zones((1.5, 3000)), with_zones((1500, 3000)), "from: 1.5 mm is absurdly near"),
    (
        *(WALL.replace(stirrup_zones=[StirrupZone(start=x, end=9000, stirrups=LINKS)]) for x in (7000, 6000)),
        "the zone lies beyond the member",
    ),
    (WALL.replace(nodes=shrunk_nodes(10)), WALL, "a truss only 580.0 mm across"),
    (WALL.replace(nodes=shrunk_nodes(1000), outline=None, openings=[]), WALL, "a truss only 5.8 mm across"),
    (WALL.replace(nodes=[*WALL.nodes[:3], shrunk_nodes(1000)[3]]), WALL, r"4, x: the node at \(4.5 mm, 3.4 mm\)"),
    (WALL.replace(outline=shrunk(WALL.outline, 10), openings=[]), WALL, "outline: it is only 700.0 mm across"),
    (*(WALL.replace(openings=[shrunk(WINDOW, factor)]) for factor in (10, 5)), "opening is only 160.0 mm across"),
    (
        *(WALL.replace(openings=[[(x, y - drop) for x, y in WINDOW]]) for drop in (1100, 700)),
        "25 % of the opening lies outside the concrete",
    ),
]
# fc b h is 26 250 kN, 0.3 of which is a thousand times 7875 N. The self-weight is 18.39 N/mm, and 3 % of it 0.552.
LOADS = [
    (*(beside_a_column(x=2000, P=P, plate=400) for P in (7870, 7880)), "2, P: 7.9 kN is tiny.* Python takes N"),
    (*(span(loads=[Load(w=60), Load(x=2000, P=P, plate=400)]) for P in (900, 900e3)), "kN or kip typed for N"),
    (*(beside_a_column(w=w) for w in (0.55, 0.56)), "2, w: 0.55 kN/m is tiny"),
    (*(span(P=P) for P in (14_990, 15_010)), "The loads add up to 30.0 kN"),
    (*(span(P=P) for P in (52.6e6, 52.4e6)), "absurdly large .* in N or lb"),
    (*(beside_a_column(x=2000, P=P, plate=400) for P in (-1e5, 1e5)), "2, P: it is negative.* drop the minus sign"),
    (beside_a_column(w=-50, w_to=-20), beside_a_column(w=50, w_to=0), "2, w and w_to: it is negative"),
    (beside_a_column(w=50, w_to=-20), beside_a_column(w=50, w_to=20), "2, w_to: it is negative"),
    *(
        (beside_a_column(w=-50, case="L"), beside_a_column(w=-50, case=case), "acts upward")
        for case in ("W", "Ex", "wind_left", "uplift")
    ),
    (span(loads=[Load(w=-50, case="W")]), span(loads=[Load(w=-50, case="W")], self_weight=True), "acts upward"),
    (on_supports(reaction=-6e5), on_supports(reaction=6e5), "1, reaction: it is negative"),
    (combined("1.4 D", "1.6 L"), combined("1.4 D", "1.2 D + 1.6 L"), "D holds a dead load.* left out of 'c2'"),
    (
        *(
            combined("1.2 SW + 1.2 D", f"{weight}1.2 D + 1.6 L", self_weight=True, self_weight_case="SW")
            for weight in ("", "1.2 SW + ")
        ),
        "SW holds the self-weight.* left out of 'c2'",
    ),
    (combined("1.2 D - 1.6 L"), combined("0.9 D - W", cases="W"), "L has a negative factor in 'c1'"),
    (combined("1.2 D - T", cases="T"), combined("1.2 D ± T", cases="T"), "T has a negative factor"),
    (*(combined("1.4 D", f"{factor} D + 1.6 L") for factor in (0.49, 0.5)), "D has a factor of only 0.49 in 'c2'"),
    (*(combined(f"1.2 D + {factor} S", cases="S") for factor in (0.19, 0.2)), "S has a factor of only 0.19"),
    (*(combined(f"{factor} D + 1.6 L") for factor in (0.9, 1)), "D has a factor of at most 0.9"),
    (combined("1.2 D + 1.6 L + 0.5 (Lr or S)"), combined("1.2 D + 1.6 L"), "count as nothing: Lr and S"),
    (combined("1.2 (SW + D) + 1.6 L"), combined("1.2 (D + L)"), "nothing: SW.* only with self_weight = true"),
    (
        *(
            span(loads=[Load(w=50, case="G")], combinations={"c": "1.35 G"}, self_weight=True, self_weight_case=case)
            for case in (None, "G")
        ),
        "The self-weight joins case G",
    ),
]
IGNORED = [
    (span(density=2400), span(density=2400, self_weight=True), "density is ignored: self_weight is false"),
    (span(self_weight_case="D"), span(self_weight_case="D", self_weight=True), "self_weight_case is ignored"),
    (*(combined(occupancy="office", code_combinations=flag) for flag in (False, True)), "occupancy is ignored"),
    (span(f_v=500, stirrups=None), span(f_v=500), "f_v is ignored: there are no stirrups"),
    (span(f_h=500, horizontal_bars=None), span(f_h=500), "f_h is ignored"),
    (span(web_bar="steel", stirrups=None, horizontal_bars=None), span(web_bar="steel"), "web_bar is ignored"),
    (span(bend_ratio=4), span(bend_ratio=4, bar="GFRP", E=6e4), "bend_ratio is ignored"),
    (span(k_surface=1.2), span(k_surface=1.2, bar="GFRP", E=6e4), "k_surface is ignored"),
    (span(bar_sizes="jis"), span(bar_sizes="jis", stirrups="2-D13@150"), "bar_sizes is ignored"),
    (*(with_group(end=end, end_strength=400) for end in ("straight", "head")), "2, end_strength is ignored"),
    (with_group(left_end="head", right_end="head"), with_group(left_end="head"), "2, end is ignored"),
    (*(with_element(0, end=end, end_strength=400) for end in ("straight", "hook")), "1, end_strength is ignored"),
    *(
        (with_element(1, **{name: value}), with_element(0, **{name: value}), f"2, {name} is ignored.* only a strut")
        for name, value in (("layers", 2), ("depth", 300), ("end", "hook"), ("end_strength", 400))
    ),
    (on_supports(width=501), on_supports(width=500), "1, width is ignored: it is more than b"),
    (*(WALL.replace(loads=[Load(node="C", P=1e6, width=200, plate=plate)]) for plate in (None, 500)), "no plate"),
    (on_supports(fixed="xy"), WALL, "2, fixed is ignored: a generated truss takes no thrust"),
    (*(span(loads=[replace(COLUMN, case=case)]) for case in ("L", "ULS")), "case is ignored.* already factored"),
]
SIZES = [
    (span(stirrups="2-D10@100"), span(stirrups="2-D10@100", bar_sizes="metric"), "D10 is read as .* 10 mm.* 9.53 mm"),
    (span(stirrups="2-HD13@100"), span(stirrups="2-D12@100"), "D13 is read as .* 126.7 mm²"),
]


@pytest.mark.parametrize(
    ("slip", "sound", "words"),
    LENGTHS + LOADS + IGNORED + SIZES,
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_slip_is_named_and_its_sound_neighbour_is_not(slip, sound, words):
    assert re.search(words, told(slip))
    assert told(sound) == ""


def test_sound_files_get_no_warning_of_a_slip():
    cases = ROOT / "tests" / "truss" / "cases"
    paths = [*cases.glob("inputs/*_twin.toml"), *cases.glob("generated/overhang*"), *cases.glob("inputs/true_uplift*")]
    paths += [path for path in EXAMPLES.glob("*.toml") if "[[support]]" in path.read_text(encoding="utf-8")]
    paths.append(ROOT / "stm" / "data" / "starter_member.toml")
    assert len(paths) > 15 and [path.name for path in paths if told(stm.read_member(path))] == []


def test_a_repeated_slip_is_counted_after_three_warnings():
    text = told(span(loads=[Load(x=1000 * x, P=-1e5, plate=400) for x in range(1, 6)]))
    assert text.count("acts upward") == 3 and text.endswith("The same holds for 2 more.")


def test_top_node_is_questioned_in_metres_and_on_a_drawn_truss(write):
    for name, depth, words in (("transfer_girder", 0.2, "0.2 mm is absurdly"), ("wall_opening", 200, "is ignored")):
        text = f"top_node = {depth}\n" + (EXAMPLES / f"{name}.toml").read_text()
        assert words in told(stm.read_member(write("m.toml", text)))


@pytest.mark.parametrize(
    ("member", "words"),
    [
        (WALL.replace(nodes=shrunk_nodes(1000)), "a truss only 5.8 mm across"),
        (WALL.replace(outline=shrunk(WALL.outline, 1000), openings=[], self_weight=True), "only 7.0 mm across"),
        (beside_a_column(w=50, start=1.75, end=4.25), "a very short part"),
        (combined("1.2 D + 1.6 L", "1.0 W"), "count as nothing: W"),
    ],
    ids=range(4),
)
def test_the_result_carries_the_warning(member, words):
    assert words in " ".join(stm.check(member, "stm-ec2-04").warnings)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: WALL.replace(openings=[shrunk(WINDOW, 1000)]), "opening is only 2.3 mm across. If it is in metres"),
        (lambda: WALL.replace(openings=[[(x, -y) for x, y in WINDOW]]), "opening lies outside the concrete"),
        (lambda: beside_a_column(x=3.3, P=6e5, plate=400), "runs off the member.* in metres or cm"),
        (lambda: with_group(start=1.2, stop=5.4), "to: the bars must run .* Check the units"),
        (lambda: with_zones((0, 1.5)), "to: the zone must run .* Check the units"),
        (lambda: on_supports(fixed="x"), "fixed: every support of a generated truss holds y"),
    ],
    ids=range(6),
)
def test_an_impossible_slip_is_refused(make, words):
    with pytest.raises(stm.InputError, match=words):
        make()
