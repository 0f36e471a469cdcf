import re
from dataclasses import replace
from functools import cache
from unittest.mock import patch

import pytest
from browsers import CHROMIUM, chromium
from sheet_reader import GIRDER, MEMBERS, checked, checked_text, words
from support import EXAMPLES

import stm
from stm.base.maths import Length
from stm.base.steps import formula
from stm.base.working import Working
from stm.check_types import Category
from stm.output.sheets import figures
from stm.output.sheets.common import working_lines
from stm.output.sheets.loads import factored_loads
from stm.output.sheets.member import calculations


def without_drawings(result, **options):
    with patch("stm.output.sheets.member.VIEWS", {}):
        return stm.report(result, **options)


@cache
def text_of(name, **options):
    return words(without_drawings(checked(name), **options))


def test_the_sheet_follows_the_order_of_work():
    text = text_of("in service")
    parts = ["Project Example: transfer girder", "Member TG-1", "Revision A", "Design code ACI 318-19"]
    parts += [f"stm {stm.__version__}", "Prepared by", "Checked by", "Load factor 1.19", "Governing check", "1 Inputs"]
    parts += ["2 Loads and reactions", "3 Truss geometry", "4 Forces", "5 Ties", "6 Struts", "7 Nodes", "8 Anchorage"]
    parts += ["9 Sections", "10 Detailing", "11 Service", "12 Bar schedule", "Not checked", "Assumed", "Evidence for"]
    places = [text.index(part) for part in parts]
    assert places == sorted(places)


def test_each_kind_is_worked_once_and_each_element_and_node_is_tabulated_once():
    result = checked("transfer_girder")
    sections = {section.title: section for section in calculations(result, "si").sections}
    in_full = [entry.case.check for section in sections.values() for entry in section.worked if entry.sides]
    governing = {check.type: check.utilisation for check, _ in result.governing if check.utilisation > 0.05}
    assert len(in_full) == len(governing) == 15
    assert {check.type: check.utilisation for check in in_full} == pytest.approx(governing, abs=1e-3)
    counts = [len(sections[title].table.rows) for title in ("Ties", "Struts", "Nodes")]
    assert counts == [3, 11, 9] and len(result.leading.elements) == 14
    # The tie's 2444 kN bears on a face of 600 × 300 mm, at 0.75 × 0.85 × 0.8 × 40 MPa.
    assert "strength 600 300 20.4 2444 3672 0.67" in text_of("transfer_girder")


@pytest.mark.parametrize(("utilisation", "is_worked"), [(0.049, False), (0.051, True)])
def test_a_slight_comparison_with_the_real_loads_is_only_tabulated(utilisation, is_worked):
    result = checked("transfer_girder")
    check = next(check for check in result.leading.checks if check.category is Category.LOAD_PATH)
    combination = replace(result.leading, checks=(replace(check, demand=utilisation * check.capacity),))
    (section,) = calculations(replace(result, combinations=(combination,)), "si").sections
    assert (bool(section.worked), section.table is None) == (is_worked, is_worked)


def test_all_workings_has_every_check_of_every_combination(run, tmp_path):
    result = checked("transfer_girder")
    sheet = calculations(result, "si", all_workings=True)
    worked = {id(entry.case.check) for section in sheet.sections for entry in section.worked}
    checks = [check for combination in result.combinations for check in combination.checks if not check.detailing]
    assert len(sheet.analyses) == 2 and {id(check) for check in checks} < worked
    with patch("stm.output.sheets.member.VIEWS", {}):
        run("report", EXAMPLES / "transfer_girder.toml", "--all-workings", "-o", "all.html")
    assert (tmp_path / "all.html").read_text("utf-8").count('<div class="check">') == len(worked)
    with pytest.raises(stm.InputError, match="one of the two"):
        stm.report(result, brief=True, all_workings=True)


def test_every_failing_check_is_in_its_section():
    result = checked("overloaded")
    failing = [(check, case.name) for case in result.combinations for check in case.checks if not check.ok]
    shown = {case.check.title for section in calculations(result, "si").sections for case in section.cases}
    assert len(failing) > 5 and {check.title for check, _ in failing} <= shown
    tie = next(check for check, name in failing if name == "dead" and check.name == "bottom tie")
    assert f"also {tie.utilisation:.2f} fails under dead" in text_of("overloaded")


@pytest.mark.parametrize("name", ["continuous_girder", "wall_opening", "corbel_us", "gfrp_uniform"])
def test_the_table_of_loads_balances_the_reactions(name):
    result = checked(name)
    for combination in result.combinations:
        loads = list(factored_loads(result.basis, combination.combination, "si"))
        supports = [force for force in combination.forces if force.what == "support"]
        assert sum(load.P for load in loads) == pytest.approx(sum(force.Fy for force in supports))
        of_loads = sum(load.P * load.x + load.H * load.y for load in loads)
        assert of_loads == pytest.approx(sum(force.Fy * force.x - force.Fx * force.y for force in supports), rel=1e-4)


def test_a_varying_load_acts_at_its_centroid():
    """A triangle of 30 kN/m over 6 m from x = 1 m is 90 kN at x = 5 m."""
    member = checked("transfer_girder").member
    member = replace(
        member, loads=[stm.Load(w=0.0, w_to=30.0, start=1000, end=7000)], combinations={}, self_weight=False
    )
    result = stm.check(member)
    (load,) = factored_loads(result.basis, result.leading.combination, "si")
    assert (load.P, load.x, load.working) == (pytest.approx(90e3), pytest.approx(5000), "1 × 15 kN/m × 6 m")


def test_the_sheet_sets_out_a_strength_combination_even_if_service_governs():
    result = checked("gfrp_uniform")
    (analysis,) = calculations(result, "si").analyses
    assert result.leading.combination.service and analysis.combination.name == "strength"


def test_a_member_without_a_truss_has_its_loads_and_its_reason():
    text = MEMBERS["wall_opening"].replace("P = 1000", "P = 3000", 1)
    result = checked_text(text, None)
    sheet = words(without_drawings(result))
    assert result.leading.assessment is None and words(result.reasons[0])[:30] in sheet
    assert "1 × 3000 kN" in sheet and "There is no truss." in sheet and "Bar schedule" in sheet


def test_names_are_whole_and_inert():
    name = "strength with the plant room full and the crane at midspan"
    text = GIRDER.replace("TG-1", '</style><script>\\"$x_$').replace("strength =", f'"{name} <b>" =')
    result = checked_text(text, None)
    for sheet in (without_drawings(result, units="us"), without_drawings(result, units="us", brief=True)):
        assert "<script>" not in sheet and sheet.count("</style>") == 1 and f"{name} <b>" not in sheet
        assert "bottom tie, B1-B2 C2" in words(sheet) and f"C2 {name} <b>." in words(sheet)
        assert not re.findall(r"\*\*|sqrt|clip\(|min\(min|max\(max| kN|x = \S+ mm", words(sheet))


def test_no_number_has_needless_figures():
    calculated = text_of("overloaded").partition("12 Bar schedule")[0].partition("11 Bar schedule")[0]
    assert not re.findall(r"\d\.0 (?:mm|kN)|[−-]0(?![.\d])|\d{9}|(?:demand|capacity) \d{4}\.\d", calculated)


@pytest.mark.parametrize(
    ("value", "kind", "units", "text"),
    [
        (2_443_700, "force", "si", "2444 kN"),
        (600.0, "length", "si", "600 mm"),
        (12_345.6, "length", "si", "12\u202f346 mm"),
        (17_195_450, "force", "si", "17\u202f200 kN"),
        (19.125, "stress", "si", "19.13 MPa"),
        (-1e-7, "force", "si", "0 kN"),
        (-254.0, "length", "us", "−10 in"),
    ],
)
def test_a_value_has_four_figures(value, kind, units, text):
    assert figures.with_unit(value, kind, units) == text


def test_a_check_that_only_just_fails_shows_the_difference():
    assert figures.figures_apart(2_909_600, 2_909_500, "force", "si") == 5
    assert figures.figures_apart(2_909_500, 2_909_600, "force", "si") == 4


@formula
def _gap(a: Length, b: Length) -> Length:
    """A small difference."""
    return a - b


@pytest.mark.parametrize(("a", "numbers"), [(3000.0, "3000 − 1000"), (1001.2345, "1001.235 − 1000.111")])
def test_a_line_gets_more_figures_only_if_it_needs_them(a, numbers):
    (line,) = working_lines(Working.of(_gap, "g", {"a": a, "b": 1000.1111}), "si")
    assert line.numbers == numbers


@pytest.mark.skipif(CHROMIUM is None, reason="needs Chromium")
def test_the_girder_prints_on_eight_pages_at_most_and_its_brief_sheet_on_two():
    result = checked("transfer_girder")
    with chromium() as browser:
        page = browser.new_page()
        for options, paper, most in (({"units": "us"}, "Letter", 8), ({}, "A4", 8), ({"brief": True}, "Letter", 2)):
            page.set_content(stm.report(result, **options))
            # Chromium shrinks a sheet that is too wide for its paper, which would hide a page.
            assert page.evaluate("document.body.scrollWidth - document.body.clientWidth") == 0
            assert 0 < len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) <= most
