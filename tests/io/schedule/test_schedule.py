"""A row of a schedule gives the member that the equivalent file gives, or an error that names its column."""

import csv
import io

import pytest
from openpyxl import Workbook
from support import EXAMPLES

import stm
from stm.io.schedule.headers import read_member_header
from stm.io.schedule.table import read_schedule

INCH = 25.4
KIP = 4448.2216152605
ROW = {"name": "M1", "span": 4000, "overhang": 600, "b": 500, "h": 1500, "fc": 35, "bar": "steel", "f_y": 420}
ROW |= {"cover": 40, "stirrups": "2 x 16 mm @ 200 mm", "bottom_bars": "10 x 25 mm", "bottom_centre": 110}
ROW |= {"support_plate": 450, "self_weight": "yes", "P": 700, "x": 2600, "load_plate": 500}
BY_CASE = {"P": None, "P_D": 700, "combination": "1.2 D + 1.6 L"}


def cells_of(changes):
    return {header: cell for header, cell in (ROW | changes).items() if cell is not None}


def members(path, **options):
    return [row.member() for _, row in read_schedule(path, **options).rows()]


@pytest.fixture
def member(write):
    """Read `ROW` with some cells changed. None removes a column."""

    def read(changes, delimiter=",", above="", **options):
        cells = cells_of(changes)
        text = io.StringIO()
        csv.writer(text, delimiter=delimiter).writerows([cells, cells.values()])
        return members(write("t.csv", above + text.getvalue()), **options)[0]

    return read


def test_the_example_row_is_the_example_file():
    from_row = members(EXAMPLES / "members.csv")[0]
    from_file = stm.read_member(EXAMPLES / "transfer_girder.toml")
    for key in vars(from_file).keys() - {"project", "revision", "combinations", "notes"}:
        assert getattr(from_row, key) == getattr(from_file, key), key
    assert list(from_row.combinations.values()) == list(from_file.combinations.values())


@pytest.mark.parametrize(
    ("usual", "spellings"),
    [
        ("name", "Member;Mark;Beam ID"),
        ("model", "Code"),
        ("b", "bw (mm);Width"),
        ("h", "H;H (mm);Overall depth"),
        ("fc", "f'c (ksi);fc_psi"),
        ("f_u", "fy;f_y [MPa];ffu"),
        ("f_v", "fyt;fy (stirrups)"),
        ("span", "L (m);Span"),
        ("bottom_bars", "bars;Bottom bars;bottom.bars;Tie"),
        ("bottom_centre", "Bottom center;tie_centre;bottom bar centroid"),
        ("top_bars", "Top;bars (top)"),
        ("bottom2_to", "bottom2_to;bottom to 2"),
        ("support_plate", "Support plates;bearing length"),
        ("left_support_plate", "left_plate;support1_plate;support_plate_left"),
        ("right_support", "support2_x;x_right;Right support (m)"),
        ("P", "Point load (kN);p"),
        ("P_u", "Pu;P_Ed;P (factored)"),
        ("P2_L", "P2_L;P_L2;P_2_L (kip);Point load 2 L"),
        ("P_dead", "dead load (kN);P (dead, kN);P (dead) [kN]"),
        ("w_D", "wD;w_D kN/m;UDL D;D (klf)"),
        ("x2", "x_2;P2_x;load 2 x"),
        ("load_plate", "plate;Loading plate;P_plate"),
        ("H", "H (kN)"),
        ("combination2", "Combination 2;ULS2"),
        ("service", "SLS;combination (service)"),
        (None, "d';fck;fcu;P_test;w_from;a/d;a_d;loads;support plate width;support 3;V_u;wind"),
    ],
)
def test_headers(usual, spellings):
    for spelling in spellings.split(";"):
        meaning, _ = read_member_header(spelling)
        assert (meaning and meaning.header) == usual, spelling


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, (600, 4600, 5200)),
        ({"span": None, "length": 5200}, (600, 4600, 5200)),
        ({"overhang": None, "length": 5000}, (500, 4500, 5000)),
        ({"right_overhang": 900}, (600, 4600, 5500)),
        ({"overhang": None, "length": 5000, "left_overhang": 300}, (300, 4300, 5000)),
        ({"span": None, "overhang": None, "length": 5000, "left_support": 0.3e3, "x_right": 4400}, (300, 4400, 5000)),
        ({"span": "4 m", "overhang": "600 mm", "x": "2.6 m"}, (600, 4600, 5200)),
    ],
)
def test_the_supports_follow_from_any_sufficient_dimensions(member, changes, expected):
    read = member(changes)
    assert (*(support.x for support in read.supports), read.length) == pytest.approx(expected)


def test_loads_share_a_position_only_within_their_number(member):
    more = {"P_L": 300, "P2_L": 50, "a2": 1000, "plate2": 200, "P3_D": 0, "w_D": 10, "w_L": 20, "from_L": 600}
    loads = {(load.case, load.P or load.w, load.x, load.plate, load.start) for load in member(BY_CASE | more).loads}
    points = {("D", 700e3, 2600, 500, None), ("L", 300e3, 2600, 500, None), ("L", 50e3, 1600, 200, None)}
    assert loads == points | {("D", 10, None, None, None), ("L", 20, None, None, 600)}


def test_mid_span_effective_depth_and_combinations(member):
    changes = {"x": "mid", "right_overhang": 900, "bottom_centre": None, "d": 1380, "SLS": "D"}
    read = member(BY_CASE | changes | {"combination": "dead = 1.4 D; 1.2 D"})
    assert (read.loads[0].x, read.bottom.centre) == (2600, 120)
    assert dict(read.combinations) == {"dead": "1.4 D", "strength 2": "1.2 D", "service": "D"}


def test_us_units_come_from_the_row_or_from_the_headers(member):
    numbers = {"span": 160, "overhang": 24, "b": 20, "h": 60, "fc": 5, "f_y": 60, "cover": 1.5, "bottom_centre": 4}
    numbers |= {"support_plate": 18, "P": 150, "x": 104, "load_plate": 20}
    units = {"fc": "ksi", "f_y": "ksi", "P": "kip"}
    headed = {f"{key} ({units.get(key, 'in')})": value for key, value in numbers.items()}
    for changes in (
        numbers | {"input_units": "US", "stirrups": "2 #5 @ 8"},
        dict.fromkeys([*numbers, "stirrups"]) | headed | {"stirrups (in)": "2 #5 @ 8"},
    ):
        read = member(changes)
        values = (read.length, read.supports[1].x, read.loads[0].P, read.stirrups.spacing)
        assert values == pytest.approx((208 * INCH, 184 * INCH, 150 * KIP, 8 * INCH))


def test_decimal_marks(member):
    assert member({"fc": "35,5", "P": "1.100"}, ";").loads[0].P == 1100e3
    assert member({"P": "1,100"}, decimal=".").loads[0].P == 1100e3
    with pytest.raises(stm.InputError, match=r"P: '1,100' might be 1.1 or 1100"):
        member({"P": "1,100"})


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"P": None, "P_D": 700}, "P_D: it has a load case, and the row has no factors"),
        (BY_CASE | {"combination": "", "code_combinations": "no"}, "P_D: it has a load case"),
        (BY_CASE | {"w": 20}, "w: .* needs a case"),
        (BY_CASE | {"P_crane": 50}, "P_crane: no strength combination uses 'crane'"),
        ({"P": ""}, "P: the row has no load"),
        ({"P": "#REF!"}, "P: '#REF!' is not a number"),
        ({"P2": "", "x2": 1500}, "x2: it belongs to no load"),
        ({"P2": 100}, "x2: it is missing"),
        ({"load_plate": ""}, "load_plate: it is missing"),
        ({"support_plate": ""}, "^support_plate: it is missing[^\n]*$"),
        ({"self_weight": ""}, "self_weight: it is missing"),
        ({"bottom_bars": "ten"}, "bottom_bars: 'ten' is not a count"),
        ({"overhang": None}, "overhang: it is missing"),
        ({"length": 5000}, "overhang: it is 600.0 mm, and .* give 400.0 mm"),
        ({"x": 5100}, "x: .* runs off the member"),
        ({"x": None, "a": 2.4}, "a: .* very near the support"),
        ({"x": None, "a": 240, "span": "4 m", "overhang": "0.6 m"}, "a: it has no unit, and span is in m"),
        ({"b": "20 in"}, "P: 700 kN may not be meant"),
        ({"d": 1200}, "d: it is not h less bottom_centre"),
        ({"flange width": 1200}, "flanges are not covered"),
        ({"prestressed": "yes"}, "prestress is not covered"),
        ({"Crane": 50}, "'Crane' is not understood.* --ignore Crane"),
        ({"Floor (kN/m)": 50}, "is not understood"),
        ({"opening": "yes"}, "'opening' is not understood"),
        ({"": 50}, "'column 18' is not understood"),
        ({"fc": None, "fck": 35}, "--column fc=fck"),
        ({"w (kPa)": 5}, "not a unit of line load"),
        ({"Point load": 5}, "Both 'P' and 'Point load' give P"),
        ({"cover": None, "P": None}, "no column for: cover; a load"),
    ],
)
def test_nothing_doubtful_is_read(member, changes, words):
    with pytest.raises(stm.InputError, match=words):
        member(changes)


def test_a_title_in_other_units_questions_bare_numbers(member):
    with pytest.raises(stm.InputError, match=r"speaks of kips.*'P'"):
        member({}, above="Loads in kips\n\n")


def test_other_columns_are_labels_or_get_a_warning(member):
    plain = member({})
    assert member({"Remarks": "See 3/S-2", "Level": 3, "prestress": "no"}) == plain
    assert member({"Crane": 50}, ignore=["Crane"]) == plain
    assert member({"P": None, "N": 700}, columns={"P (kN)": "N"}) == plain
    assert "'Finish' is not understood" in member({"Finish": "fair-faced"}).notes[0]


@pytest.mark.parametrize(("group", "case"), [("Dead loads", "D"), ("Unfactored", None)])
def test_a_workbook_with_groups_and_a_row_of_units(tmp_path, group, case):
    cells = cells_of({"bottom_bars": None, "bars": "10 x 25 mm", "span": 4, "overhang": 0.6, "x": 2.6, "ULS": "1.4 D"})
    book = Workbook()
    book.active.append([{"bars": "Bottom", "P": group, "x": "Column", "ULS": "Other"}.get(key) for key in cells])
    book.active.append(list(cells))
    book.active.append([{"span": "m", "overhang": "m", "x": "m", "P": "kip"}.get(key) for key in cells])
    book.active.append(list(cells.values()))
    book.save(tmp_path / "t.xlsx")
    if case is None:
        with pytest.raises(stm.InputError, match="'P' is not understood"):
            members(tmp_path / "t.xlsx")
        return
    (read,) = members(tmp_path / "t.xlsx")
    assert (read.length, read.loads[0].P, read.loads[0].case) == (pytest.approx(5200), pytest.approx(700 * KIP), case)


def test_a_formula_without_a_value_is_not_an_absent_load(tmp_path):
    book = Workbook()
    book.active.append([*ROW, "w"])
    book.active.append([*ROW.values(), "=2*30"])
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(stm.InputError, match="w: its formula was never calculated"):
        members(tmp_path / "t.xlsx")


def test_letters_that_may_be_shape_codes_are_asked_about(member):
    with pytest.raises(stm.InputError, match=r'shape codes.*--ignore "Stirrup type"'):
        member({"Stirrup type": "A"})
    assert member({"Stirrup type": "A"}, ignore=["Stirrup type"]) == member({})
    assert member({"Stirrup type": "S"}).web_bar == "steel"


@pytest.mark.parametrize(
    ("changes", "is_advised"),
    [({"fck": 35}, True), ({"fck": 35, "fcm": 43}, False), ({"fck": 3500}, False), ({"fcu": 45}, False)],
)
def test_a_strength_is_advised_only_if_it_is_borne_out(member, changes, is_advised):
    with pytest.raises(stm.InputError) as error:
        member({"fc": None} | changes)
    assert ("--column" in str(error.value)) == is_advised
