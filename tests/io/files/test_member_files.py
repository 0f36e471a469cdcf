"""Member files in US units, with JIS bars, and with keys for what is not covered."""

import dataclasses
from pathlib import Path

import pytest
from support import EXAMPLES

import stm

GIRDER = (EXAMPLES / "transfer_girder.toml").read_text()
US_GIRDER = (Path(__file__).parent / "us_girder.toml").read_text()
WALL = (EXAMPLES / "wall_opening.toml").read_text()


@pytest.fixture
def read(write):
    def read_changed(text, old="", new=""):
        assert old in text
        return stm.read_member(write("m.toml", text.replace(old, new, 1)))

    return read_changed


def test_a_us_file_needs_no_unit(read):
    member = read(US_GIRDER)
    point, uniform = member.loads
    values = (member.length, member.fc, member.f_y, member.density, point.P, uniform.w, uniform.end)
    assert values == pytest.approx((8839.2, 34.474, 413.69, 2402.8, 1334.5e3, 21.891, 8534.4), rel=1e-4)
    assert (member.stirrups.area, member.stirrups.spacing) == pytest.approx((4 * 0.31 * 645.16, 152.4))
    assert member.settings.options["top_node"] == pytest.approx(254) and member.notes == ()
    assert member.output_units == "us" and read(US_GIRDER, "length", 'units = "si"\nlength').output_units == "si"


def test_a_us_file_is_answered_in_us_units_without_a_warning_on_its_input(run, write):
    text = run("check", write("m.toml", US_GIRDER)).stdout
    assert " kip" in text and " kN" not in text and "feet" not in text and "bare number" not in text


def test_a_us_outline_and_its_nodes_are_in_inches(read):
    text = WALL.replace("fc = 35", 'input_units = "US"\nfc = 5').replace("f_y = 500", "f_y = 60")
    member = read(text, "cover = 30", "cover = 1.5")
    assert member.outline[2] == pytest.approx((177_800, 91_440)) and member.nodes[0].x == pytest.approx(15_240)
    assert member.openings[0][0] == pytest.approx((68_580, 17_780))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("fc = 5", "fc = 5000", 'fc: .* A bare number is in ksi: if this is in psi, write "5000 psi"'),
        ("f_y = 60", "f_y = 60000", 'f_y: .* write "60000 psi"'),
        ("fc = 5", "fc = 5\nE = 29000000", 'E: .* write "29000000 psi"'),
        ("fc = 5", "fc = 15.1", 'fc = "15.1 MPa"'),
        ("f_y = 60", "f_y = 151", 'f_y = "151 MPa"'),
        ("f_y = 60", "f_y = 420", 'f_y = "420 MPa"'),
        ("density = 150", "density = 0.15", 'write "0.15 kcf"'),
        ("density = 150", "density = 2400", 'write "2400 kg/m3"'),
        ("length = 348", "length = 29", "runs off the member, which is 29.00 in long.* in feet"),
        ("length = 348", 'length = "29 ft"', 'x = "12 ft"'),
        ("h = 72", "h = 6", "no depth for a truss in h = 6.00 in. Check both units"),
        ("b = 48", "b = 4", "no space for bars in b = 4.00 in. Check both units"),
        ("cover = 2", "cover = 0.17", 'cover = "0.17 ft"'),
        ("#5 @ 6", "#5 @ 1.9", "spacing of 1.9 in. Is it in feet"),
        ("#5 @ 6", "#5 @ 49", "spacing of 49 in. Is it in mm"),
        ("16 #10", "16 x 10", "write #10 for a bar number, or 10 mm"),
        ('"us"', '"imperial"', r"input_units: 'imperial' is not one of si, us\.$"),
        ('input_units = "us"', "", 'give input_units = "us"'),
    ],
)
def test_a_us_number_in_another_unit_is_refused(read, old, new, words):
    with pytest.raises(stm.InputError, match=words):
        read(US_GIRDER, old, new)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"us"', '"ＵＳ"'),
        ('"steel"', '"ｓｔｅｅｌ"'),
        ("fc = 5", "fc = 15"),
        ("fc = 5", 'fc = "18 ksi"'),
        ("fc = 5", 'fc = "5000 psi"'),
        ("f_y = 60", "f_y = 150"),
        ("length = 348", 'length = "29\'-0\\""'),
        ("#5 @ 6", "#5 @ 2"),
        ("#5 @ 6", "#5 @ 48"),
        ("#5 @ 6", "#5 @ 150 mm"),
        ("#5 @ 6", "#5 @ 5 1/2 o.c."),
        ("16 #10", "16 x 1.27"),
    ],
)
def test_a_plausible_us_number_is_accepted(read, old, new):
    assert read(US_GIRDER, old, new).input_units == "us"


@pytest.mark.parametrize(("old", "new"), [("x = 120", "x = 10"), ("from = 12\nto = 336", "from = 1\nto = 28")])
def test_a_us_position_in_feet_gets_a_warning(read, old, new):
    assert sum("typed in feet" in warning for warning in stm.check(read(US_GIRDER, old, new)).warnings) == 1


def test_only_the_far_end_of_a_load_in_metres_is_refused(read):
    load = '[[load]]\nw = 50\ncase = "L"\n{}\n[combinations]'
    assert read(GIRDER, "[combinations]", load.format("from = 10\nto = 5000")).loads[-1].start == 10
    assert read(GIRDER, "[combinations]", load.format("to = 15")).loads[-1].end == 15
    with pytest.raises(stm.InputError, match=r'to = "14\.9 m"'):
        read(GIRDER, "[combinations]", load.format("to = 14.9"))


@pytest.mark.parametrize("line", ['self_weight_case = "D"', 'input_units = "us"', "live_patterns = true"])
def test_a_key_at_the_end_of_the_file_is_not_taken_for_a_combination(read, line):
    with pytest.raises(stm.InputError, match="belongs above the first table"):
        read(GIRDER + line)


JIS_DIAMETERS = {10: 9.53, 13: 12.7, 16: 15.9, 19: 19.1, 22: 22.2, 25: 25.4, 29: 28.6, 32: 31.8, 35: 34.9, 38: 38.1}
JIS_DIAMETERS |= {41: 41.3, 51: 50.8}


@pytest.mark.parametrize(("size", "diameter"), JIS_DIAMETERS.items())
def test_a_jis_size_has_its_nominal_diameter_and_area(read, size, diameter):
    """The standard's area is 0.7854 d², to four figures."""
    member = read(GIRDER, "15 x 28 mm", f"4-D{size}")
    jis, metric = (member.replace(bar_sizes=sizes).validated.chords["bottom"][0].bars for sizes in ("jis", "metric"))
    assert (jis.diameter, jis.area) == pytest.approx((diameter, 4 * 0.7854 * diameter**2), rel=4e-4)
    assert metric.diameter == size == member.validated.chords["bottom"][0].bars.diameter


@pytest.mark.parametrize(
    ("text", "area"),
    [
        *((text, 142.66) for text in ("2-D10@150", "2xD10@150", "2LD10@150", "2-HD10-150", "D10@150 each face")),
        *((text, 157.08) for text in ("2-legged 10 mm @ 150", "2-DB10@150", "2T10@150")),
        ("2-D10 + 2 x 10 mm @ 150", 299.74),
    ],
)
def test_only_a_size_with_a_d_is_a_jis_size(read, text, area):
    member = read(GIRDER, "2 x 16 mm @ 200 mm", text).replace(bar_sizes="jis")
    assert member.validated.horizontal_bars.area == pytest.approx(area, rel=1e-4)


def test_a_size_that_jis_lacks_is_refused(read):
    member = read(GIRDER)
    with pytest.raises(stm.InputError, match=r"\[bottom\] bars: D20 is not among the JIS sizes"):
        member.replace(bar_sizes="jis", bottom=dataclasses.replace(member.bottom, bars="4-D20"))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        *(
            (line, "flanges are not covered")
            for line in (
                "flange_width = 1200",
                "bf = 1200",
                "h_f = 200",
                "b_eff = 1200",
                'kind = "T-beam"',
                'kind = "inverted tee"',
                'section = "T"',
                'shape = "L-beam"',
                "flange = { width = 1200 }",
            )
        ),
        *(
            (line, "three-dimensional pile caps are not covered")
            for line in ("piles = 4", 'kind = "four-pile cap"', 'kind = "3D pile cap"', "pile_spacing_y = 900")
        ),
        *((line, "older editions are not covered") for line in ("edition = 2014", 'code_year = "2008"')),
        ("z = 1500", "z: the key is not known"),
        ('section = "A-A"', "section: the key is not known"),
    ],
)
def test_what_is_not_covered_is_refused_by_name(read, line, words):
    with pytest.raises(stm.InputError, match=words):
        read(GIRDER, "fc = 40", f"fc = 40\n{line}")


def test_a_third_coordinate_is_refused_unless_it_is_zero(read):
    assert read(WALL, "x = 600", "x = 600\nz = 0") == read(WALL)
    for old, new in (("x = 600", "x = 600\nz = 450"), ("[0, 0]", "[0, 0, 450]")):
        with pytest.raises(stm.InputError, match="three-dimensional pile caps are not covered"):
            read(WALL, old, new)


@pytest.mark.parametrize(
    "model", ["stm-aci318-14", "ACI 318-08", "stm-aashto-2010", "CSA A23.3-04", "ENV 1992-1-1:1991"]
)
def test_an_older_edition_is_refused_by_name(read, model):
    with pytest.raises(stm.InputError, match="no older editions"):
        read(GIRDER, "stm-aci318-19", model)
