"""The drawing in Chromium, as a user edits it."""

import json
import tomllib

import pytest
from browsers import click, download, edit, field, opened, settled, start_from
from playwright.sync_api import expect
from support import ROOT


def keys(page):
    """The member as the browser keeps it."""
    settled(page)
    return json.loads(page.evaluate("sessionStorage['stm-work-1']"))["work"]["member"]["keys"]


def part(page, name):
    return page.locator(f'#canvas [aria-label="{name}"]')


def pixels(page, length):
    """Gives the screen position of a point, measured from the outline, which has this length and starts at 0, 0."""
    box = page.evaluate("document.querySelector('#canvas .concrete').getBoundingClientRect().toJSON()")
    scale = box["width"] / length
    return lambda x, y: (box["left"] + x * scale, box["bottom"] - y * scale)


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()
    return settled(page)


def type_lines(page, *lines):
    for line in lines:
        page.keyboard.type(line + "\n")


def design(page, choice=None):
    click(page, "Design")
    if choice:
        page.get_by_label(choice).check()
    page.get_by_role("button", name="Start", exact=True).click()


def outcome(page):
    page.wait_for_selector("#outcome:visible", timeout=120_000)
    return page.inner_text("#outcome")


def test_a_wall_is_drawn_from_nothing_designed_saved_and_checked(page, run, tmp_path):
    assert "Draw the member's outline" in start_from(page, "A blank sheet")
    page.select_option('[data-path="kind"]', "wall")
    field(page, "self_weight").uncheck()
    page.locator("#canvas").focus()
    type_lines(page, "0, 0", "8 m, 3600", "")
    expect(part(page, "Outline")).to_be_attached()
    at = pixels(page, 8000)
    click(page, "Opening")
    drag(page, at(1310, 690), at(2790, 2110))
    click(page, "Support")
    for x in (500, 7500):
        page.mouse.click(*at(x + 10, -20))
    click(page, "Load")
    page.mouse.click(*at(4590, 3640))
    page.keyboard.type("900")
    assert "Press Design" in settled(page)
    drawn = keys(page)
    assert drawn["outline"] == [[0, 0], [8000, 0], [8000, 3600], [0, 3600]]
    assert drawn["opening"] == [{"outline": [[1300, 700], [2800, 700], [2800, 2100], [1300, 2100]]}]
    assert [(row["x"], row["y"]) for row in drawn["support"] + drawn["load"]] == [(500, 0), (7500, 0), (4600, 3600)]

    design(page)
    expect(page.get_by_role("progressbar")).to_be_visible()
    assert "Designed" in outcome(page)
    verdict = settled(page)
    saved = download(page, "Save", tmp_path)
    checked = json.loads(run("check", saved, "--format", "json").stdout)
    assert checked["verdict"] == "pass" and "PASS" in verdict
    assert f"{checked['utilisation']:.2f}: {checked['governs']}" in verdict
    assert tomllib.loads(saved.read_text())["load"][0]["P"] == 900
    click(page, "Undo")
    assert keys(page) == drawn


def test_a_column_is_dragged_as_one_step_and_a_support_moved_by_keys(page):
    start_from(page, "Transfer girder")
    at = pixels(page, 8400)
    drag(page, at(3000, 2050), at(4210, 2300))
    assert [field(page, f"load.{row}.x").input_value() for row in (1, 2)] == ["4200", "4200"]
    # By symmetry each reaction is half of 1.2 (1100 + 222.4 of self-weight) + 1.6 (650).
    assert page.inner_text("#reactions").count("1313") == 2
    part(page, "Support 2").press("ArrowLeft")
    assert keys(page)["support"][1]["x"] == 7750
    expect(part(page, "Support 2")).to_be_focused()
    for shortcut, xs in (("z", (4200, 7800)), ("z", (3000, 7800)), ("y", (4200, 7800))):
        page.keyboard.press(f"Control+{shortcut}")
        assert tuple(float(field(page, path).input_value()) for path in ("load.1.x", "support.2.x")) == xs


def test_faults_stand_on_the_drawing_and_parts_are_deleted(page):
    assert "PASS" in start_from(page, "Wall with an opening")
    at = pixels(page, 7000)
    assert "cannot balance" in drag(page, at(2500, 3400), at(2000, 3400))
    assert page.locator("#canvas circle.fault").count() == 2
    expect(page.locator("#canvas").get_by_text("out of balance").first).to_be_visible()
    click(page, "Undo")
    assert "crosses opening 1" in drag(page, at(2700, 2300), at(1800, 2300))
    assert keys(page)["opening"][0]["outline"] == [[1800, 700], [4300, 700], [4300, 2300], [1800, 2300]]
    expect(page.locator("#canvas").get_by_text("does not fit")).to_be_visible()
    part(page, "Opening 1").press("Delete")
    assert "PASS" in settled(page) and page.locator("#canvas .fault").count() == 0

    # A node takes its elements with it, but no load is lost, and a new node in line takes that load again.
    part(page, "Node D").press("Delete")
    assert len(keys(page)["element"]) == 2 and keys(page)["load"][1] == {"P": 1000, "plate": 500, "x": 4500, "y": 3600}
    page.keyboard.press("e")
    page.fill("#point", "C")
    type_lines(page, "", "@2000, 0", "B")
    expect(page.locator("#verdict")).to_contain_text("The truss balances")
    assert keys(page)["load"][1]["node"] == "D"
    # The thrust is 1000 kN x 1900 / 3250.
    expect(page.locator("#canvas").get_by_text("−585", exact=True)).to_be_visible()


def test_dimensions_are_typed_and_corners_added_at_any_zoom(page):
    start_from(page, "Transfer girder")
    page.locator("#canvas .figure", has_text="1800").click()
    type_lines(page, "2 m")
    expect(field(page, "h")).to_have_value("2000")
    before = pixels(page, 8400)
    page.mouse.move(*before(8400, 2000))
    page.mouse.wheel(0, -200)
    page.wait_for_function("(left) => document.querySelector('#canvas .concrete').getBBox().x < left", arg=0)
    at = pixels(page, 8400)
    assert at(8400, 2000) == pytest.approx(before(8400, 2000), abs=2) and at(0, 0)[0] < before(0, 0)[0] - 100
    page.mouse.dblclick(*at(8400, 1000))
    assert "no longer generated" in page.inner_text("#message")
    part(page, "Corner 4 of the outline").press("Enter")
    type_lines(page, "8000")
    member = keys(page)
    assert member["outline"] == [[0, 0], [8400, 0], [8400, 1000], [8000, 2000], [0, 2000]]
    assert not {"length", "h", "bottom"} & member.keys() and [load["y"] for load in member["load"]] == [2000, 2000]
    part(page, "Corner 3 of the outline").press("Delete")
    assert len(keys(page)["outline"]) == 4


def test_a_member_that_is_typed_with_units_is_edited_as_any_other(page):
    start_from(page, "Transfer girder")
    edit(page, "length", "8.4 m")
    expect(page.locator("#canvas .figure", has_text="8400")).to_be_visible()
    click(page, "Opening")
    type_lines(page, "4000, 500", "5000, 1200", "")
    page.keyboard.press("l")
    type_lines(page, "4500, 500")
    page.keyboard.type("20 kN")
    # A load on the sill goes with its opening, and a dimension counts without Enter.
    part(page, "Opening 1").press("Enter")
    page.keyboard.type("5500")
    member = keys(page)
    assert member["outline"][2] == ["8400 mm", "1800 mm"] and member["opening"][0]["outline"][0] == [
        "5500 mm",
        "500 mm",
    ]
    assert member["load"][2] == {"x": "6000 mm", "y": "500 mm", "plate": "600 mm", "P": "20 kN"}


def test_a_uniform_load_is_added_and_its_ends_are_moved(page):
    start_from(page, "Transfer girder")
    at = pixels(page, 8400)
    page.click("[data-tool=strip]")
    drag(page, at(5000, 1800), at(7000, 1800))
    page.keyboard.type("20")
    part(page, "End of load 3").press("ArrowRight")
    part(page, "Start of load 3").press("Shift+ArrowLeft")
    assert keys(page)["load"][2] == {"w": 20, "from": 4990, "to": 7050}
    assert "case" in settled(page) and "PASS" in edit(page, "load.3.case", "L")


def test_a_us_member_is_moved_and_saved_without_units(page, tmp_path):
    path = ROOT / "tests" / "io" / "files" / "us_girder.toml"
    assert "PASS" in opened(page, path) and "kip" in page.inner_text("#reactions")
    part(page, "Load 1").press("ArrowRight")
    settled(page)
    assert download(page, "Save", tmp_path).read_text() == path.read_text().replace("x = 120", "x = 122")


def test_a_job_is_cancelled_and_never_overwrites_a_later_edit(page):
    start_from(page, "Transfer girder")
    before = keys(page)
    design(page)
    page.get_by_role("button", name="Cancel").click()
    assert "Cancelled" in outcome(page) and keys(page) == before
    page.get_by_role("button", name="Edit the truss").click()
    field(page, "name").fill("Meanwhile")
    assert "before your last changes" in outcome(page) and "node" not in keys(page)
    assert "PASS" in click(page, "Use it all the same")
    level = keys(page)["node"][3]["y"]
    part(page, "Node T1").press("ArrowDown")
    assert keys(page)["node"][3]["y"] == level - 50


def test_each_view_is_shown_for_the_chosen_combination(page):
    start_from(page, "Transfer girder")
    pictures = set()
    for tab in page.locator("#views button").all()[1:]:
        tab.click()
        expect(page.locator("#drawing")).to_be_visible()
        pictures.add(page.get_attribute("#drawing", "src"))
    page.select_option("#combination", "dead")
    settled(page)
    assert len(pictures | {page.get_attribute("#drawing", "src")}) == 6
    click(page, "Draw")
    click(page, "bottom tie at B1-B2")
    assert page.locator("#canvas .mark").count() == 1 and page.input_value("#combination") == "strength"
