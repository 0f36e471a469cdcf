import tomllib

import pytest
from support import ALL_CODES, EXAMPLES
from to_design import span, without_bars

import stm


def designed(keys, **wishes):
    design = stm.design(keys, **wishes)
    assert design.verdict == "pass", design.reasons
    return design


def continuous(**changes):
    supports = [{"x": x, "plate": 400} for x in (600, 6600, 12_600)]
    return span(length=13_200, h=900, support=supports, load=[{"w": 130}], **changes)


@pytest.mark.parametrize("model", ALL_CODES)
def test_the_written_file_passes_under_every_code(model, write):
    design = designed(span(), model=model)
    design.save(write("designed.toml", ""))
    result = stm.check("designed.toml")
    assert (result.verdict, result.model, result.steel_kg) == ("pass", model, design.steel_kg)


def test_the_tie_has_little_more_than_its_force_needs():
    """M = 750 kN x 1875 mm, to the middle of half the plate. No lever arm reaches 1430 mm, and 1270 is easily had."""
    area = designed(span()).member.bottom.bars.area
    assert 750e3 * 1875 / 1430 / 315 < area < 1.1 * 750e3 * 1875 / 1270 / 315


def test_the_web_has_little_more_than_the_codes_minimum():
    member = designed(span()).member
    for bars in (member.stirrups, member.horizontal_bars):
        assert 0.0025 <= bars.per_length / 400 < 0.003
        assert bars.spacing % 25 == 0


@pytest.mark.parametrize("example", ["transfer_girder", "gfrp_uniform"])
def test_an_example_needs_no_more_steel_than_it_has(example, write):
    design = designed(write("open.toml", without_bars(example)))
    assert design.steel_kg <= stm.check(EXAMPLES / f"{example}.toml").steel_kg


def test_whatever_is_given_is_kept_with_its_comments(write):
    text = without_bars("transfer_girder").replace("cover = 40", 'cover = 40  # nominal\nstirrups = "4 x 12 mm @ 150"')
    text += '\n# Over the column bars.\n[bottom]\ncentre = 150  # fixed\nend = "hook"\n'
    design = designed(write("open.toml", text))
    assert set(text.splitlines()) <= set(design.text.splitlines())
    keys = tomllib.loads(design.text)
    assert keys.keys() - tomllib.loads(text).keys() == {"horizontal_bars"}
    assert keys["bottom"].keys() == {"centre", "end", "bars", "layers"}


def test_given_bars_get_their_layers_and_centre():
    """Six 25 mm bars fit in a layer of 400 mm, inside 40 mm of cover and the stirrups."""
    bottom = designed(span(bottom={"bars": "9 x 25 mm"})).member.bottom
    assert (str(bottom.bars), bottom.layers) == ("9 x 25 mm", 2)
    assert bottom.centre >= 40 + 10 + 25 + 12.5


@pytest.mark.parametrize(("end", "ends"), [(1200, {"straight"}), (550, {"hook"})])
def test_bars_are_straight_where_there_is_room(end, ends):
    assert designed(span(end=end, bottom={"bars": "8 x 25 mm"})).member.bottom.end in ends


def test_a_plate_is_the_last_resort_and_gets_its_size():
    assert designed(span(end=200)).member.bottom.end != "plate"
    forced = designed(span(end=200, bottom={"bars": "3 x 40 mm"}))
    assert forced.member.bottom.end == "plate"
    # The tie's force is at least 983 kN, and a CCT node takes 0.75 x 0.68 x 35 MPa.
    assert forced.member.bottom.anchor_depth * 400 >= 983e3 / 17.85
    assert not any("anchor plate" in detail for detail in forced.result.required_details)


def test_hooks_with_thin_cover_get_their_ties():
    bottom = designed(span(cover=30, bottom={"end": "hook"})).member.bottom
    assert bottom.hook_ties.spacing <= 3 * bottom.bars.diameter


def test_the_target_is_met():
    assert 0.6 < designed(span(P=1000), target=0.7).result.strength_utilisation <= 0.7


@pytest.mark.parametrize(
    ("changes", "wishes", "mark"),
    [({}, {"bars": "14, 28"}, "x 28 mm"), ({"model": "stm-csa"}, {}, "M"), ({"bar_sizes": "jis"}, {}, "x D")],
)
def test_the_sizes_are_those_of_the_region_or_the_list(changes, wishes, mark):
    assert mark in str(designed(span(**changes), **wishes).member.bottom.bars)


def test_a_us_file_gets_us_bars_and_inches():
    contacts = {"support": [{"x": x, "plate": 16} for x in (24, 184)], "load": [{"x": 104, "P": 330, "plate": 20}]}
    keys = span(input_units="us", length=208, b=16, h=60, fc=5, f_y=60, cover=1.5, **contacts)
    written = tomllib.loads(designed(keys).text)
    assert "#" in written["bottom"]["bars"] and written["stirrups"].endswith(" in")
    assert written["bottom"]["centre"] % 0.25 == 0 and written["bottom"]["centre"] < 12


def test_a_continuous_beam_gets_top_bars_that_are_cut_off():
    member = designed(continuous()).member
    cut = [group for group in member.top if group.start]
    assert cut and all(group.start < 6600 < group.stop for group in cut)


def test_stirrups_are_closer_where_the_shear_is_high():
    """The shear is 900 kN left of the load and 300 right of it."""
    loads = [{"x": 3700, "P": 1200, "plate": 500}]
    supports = [{"x": x, "plate": 400} for x in (700, 12_700)]
    member = designed(span(length=13_400, b=500, h=1300, support=supports, load=loads)).member
    stirrups = member.validated.stirrup_zones
    assert stirrups.at(2200).per_length > stirrups.at(9000).per_length


def test_a_hung_load_and_an_indirect_support_get_hangers():
    keys = span(P=800)
    keys["load"][0]["applied"] = "soffit"
    keys["support"][1]["indirect"] = True
    member = designed(keys).member
    assert 800e3 / 315 <= member.loads[0].hangers.area < 1.25 * 800e3 / 315
    assert member.supports[1].hangers.area >= 400e3 / 315


def test_a_whole_member_keeps_its_bars_and_gets_what_it_lacks():
    member = stm.read_member(EXAMPLES / "transfer_girder.toml")
    completed = designed(member.replace(horizontal_bars=None)).member
    assert (
        completed.replace(horizontal_bars=member.horizontal_bars, settings=member.settings).validated
        == member.validated
    )
