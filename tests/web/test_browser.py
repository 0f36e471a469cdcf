"""The page in Chromium, as a user works it."""

import json
import tomllib

from browsers import click, download, edit, field, opened, served, settled, start_from, watched_page
from playwright.sync_api import expect
from support import EXAMPLES

GIRDER = EXAMPLES / "transfer_girder.toml"
WALL = EXAMPLES / "wall_opening.toml"


def assert_labelled_and_within_the_screen(page):
    unnamed = """[...document.querySelectorAll("input, select, button, [role=button]")]
        .filter((control) => !(control.labels?.length || control.ariaLabel))
        .filter((control) => !(control.tagName === "BUTTON" && control.textContent))"""
    assert page.evaluate(unnamed + ".length") == 0
    assert page.evaluate("[document.documentElement.scrollWidth, document.documentElement.scrollHeight]") == [1280, 720]


def at_once(page, values):
    """Fill several fields, by their paths, and wait only for the last answer."""
    script = """(values) => Object.entries(values).forEach(([path, value]) => {
        const input = document.querySelector(`[data-path="${path}"]`);
        input.value = value;
        input.dispatchEvent(new Event("input"));
    })"""
    page.evaluate(script, values)
    return settled(page)


def test_a_member_gives_the_downloads_the_workings_and_the_numbers_of_the_commands(page, run, tmp_path):
    assert "PASS" in opened(page, GIRDER)
    assert_labelled_and_within_the_screen(page)
    for name, command, ending in (("calculation sheet", "report", ".html"), ("drawing", "plot", ".svg")):
        run(command, GIRDER, "-o", theirs := tmp_path / f"theirs{ending}")
        assert download(page, name, tmp_path).read_bytes() == theirs.read_bytes().replace(b"\r\n", b"\n")

    click(page, "bottom tie at B1-B2")
    assert page.locator("#canvas .mark.along").count() == 1
    assert "capacity" in page.inner_text("#workings") and page.locator("#workings .maths").count() > 1
    expect(page.get_by_role("button", name="bottom tie at B1-B2").first).to_be_focused()
    click(page, "bottom tie at B1-B2")

    before = page.text_content("#canvas")
    verdict = edit(page, "load.1.P", "450 kip")
    checked = json.loads(run("check", download(page, "Save", tmp_path), "--format", "json", status=1).stdout)
    assert "FAIL" in verdict and f"{checked['utilisation']:.2f}: {checked['governs']}" in verdict
    assert page.text_content("#canvas") != before
    assert checked["reasons"][0] in page.inner_text("#workings")
    for reaction in checked["combinations"][1]["reactions"]:
        assert f"{reaction['R_kN']:.1f} kN" in page.inner_text("#reactions")


def test_a_beam_gives_the_numbers_of_the_command_and_an_error_at_its_field(page, run, tmp_path):
    assert "No verdict" in opened(page, EXAMPLES / "frp_beam.toml")
    assert "FAIL under stm-csa" in edit(page, "V_u", "900")
    models = ["-m", "hanoon", "-m", "compatible", "-m", "stm-csa"]
    for row in json.loads(run("solve", download(page, "Save", tmp_path), *models, "--format", "json", status=1).stdout):
        shown = page.locator("#models tr", has_text=row["model"]).inner_text()
        assert all(
            f"{row[key]:.1f} kN" in shown for key in row.keys() & {"V_n_kN", "V_lower_kN", "V_upper_kN", "V_design_kN"}
        )
    for chart in ("#envelope", "#tests"):
        page.wait_for_selector(chart)
    assert_labelled_and_within_the_screen(page)
    assert "kip" in at_once(page, {"units": "us"})
    assert "No result" in at_once(page, {"h": "48 in", "d": "50 in"})
    assert "must be less than h = 48.00 in" in page.inner_text(".error")


def test_an_error_stands_at_its_field_and_no_pass_is_left(page):
    assert "PASS" in opened(page, WALL)
    assert_labelled_and_within_the_screen(page)
    assert "No result" in edit(page, "support.2.plate", "wide")
    error = page.locator("#" + field(page, "support.2.plate").get_attribute("aria-describedby"))
    assert "'wide' is not a number" in error.inner_text() and "pass" not in page.inner_text("#answer").lower()
    expect(page.locator("#below")).to_have_css("opacity", "0.3")
    assert page.get_attribute("#canvas .invalid", "aria-label") == "Support 2"
    expect(page.locator("#sheet")).to_be_disabled()
    assert "PASS" in edit(page, "support.2.plate", "500") and page.locator(".error").count() == 0

    assert "No result" in click(page, "Add node")
    assert "PASS" in click(page, "Remove node 5")
    assert "cannot balance" in edit(page, "node.3.x", "2000")


def test_a_late_reply_never_overwrites_a_newer_one(page):
    opened(page, WALL)
    held = []
    page.evaluate(
        """() => {
            const { abort } = AbortController.prototype;
            const { json } = Response.prototype;
            AbortController.prototype.abort = () => {};  // So that the late reply does arrive.
            window.repliesHandled = 0;
            Response.prototype.json = function () {
                return json.call(this).finally(() => setTimeout(() => repliesHandled++));
            };
            window.restore = () => {
                AbortController.prototype.abort = abort;
                Response.prototype.json = json;
            };
        }"""
    )
    page.route("**/api/solve", lambda route: held.append((route, route.fetch())), times=1)
    with page.expect_request("**/api/solve"):
        field(page, "fc").fill("40")
    assert "Working" in page.inner_text("#verdict")
    assert "FAIL" in edit(page, "fc", "12")
    drawing = page.text_content("#canvas")
    held[0][0].fulfill(response=held[0][1])
    page.wait_for_function("() => repliesHandled === 2")
    page.evaluate("restore()")
    assert "FAIL" in page.inner_text("#verdict") and page.text_content("#canvas") == drawing


def test_a_file_is_opened_and_saved_without_losing_a_key(page, write, tmp_path):
    text = GIRDER.read_text().replace("b = 600", "bw = 600").replace("[[load]]", "[[Loads]]")
    text += '\n[options]\nphi = 0.7\n[mine]\nlist = [1, "two"]\n'
    assert "No result" in opened(page, write("my girder.toml", text))
    assert field(page, "b").input_value() == "600" and field(page, "phi").input_value() == "0.7"
    edit(page, "b", "")
    edit(page, "b", "650")
    saved = download(page, "Save", tmp_path / "out")
    assert saved.name == "my girder.toml" and saved.read_text() == text.replace("bw = 600", "bw = 650")
    assert "under ACI" in edit(page, "mine", "")
    page.set_input_files("#file", write("bad.toml", "b = "))
    expect(page.locator("#message")).to_contain_text("Cannot open bad.toml: line 1")


def test_a_likely_slip_is_in_sight_beside_a_pass_and_users_text_stays_text(page):
    opened(page, GIRDER)
    assert page.inner_text("#slips").strip() == ""
    markup = '"><img id=planted src=x>'
    page.get_by_label("Combination 2: name").fill(markup)
    assert "PASS" in edit(page, "load.2.P", "-100")
    expect(page.get_by_text("drop the minus sign")).to_be_in_viewport()
    assert markup[:20] in page.inner_text("#details")
    assert markup in edit(page, "fc", markup) and page.locator("#planted").count() == 0


def test_bar_groups_and_stirrup_zones_are_added_and_saved(page, tmp_path):
    opened(page, GIRDER)
    assert "No result" in click(page, "Add bottom bar group")
    assert field(page, "bottom.2.bars").get_attribute("aria-invalid") == "true"
    click(page, "More fields of bottom bar group 2")
    page.get_by_text("Stirrup zones").click()
    click(page, "Add stirrup zone")
    group = {"bars": "2 x 20 mm", "centre": 250, "from": 1000, "to": 6000}
    zone = {"from": 0, "to": 3000, "stirrups": "4 x 12 mm @ 100 mm"}
    tables = {"bottom.2": group, "stirrup_zone.1": zone}
    values = {f"{table}.{key}": value for table, keys in tables.items() for key, value in keys.items()}
    assert "No result" not in at_once(page, values)
    text = download(page, "Save", tmp_path).read_text()
    original = tomllib.loads(GIRDER.read_text())
    assert tomllib.loads(text) == original | {"bottom": [original["bottom"], group], "stirrup_zone": [zone]}


def test_the_first_visit_offers_each_kind_of_member(page):
    assert page.first_choices == ["Transfer girder", "Wall with an opening", "Corbel, US", "Pile cap", "A blank sheet"]
    for title, kind in zip(page.first_choices[1:], ("wall", "corbel", "pile_cap"), strict=False):
        assert "PASS" in start_from(page, title) and field(page, "kind").input_value() == kind


def test_it_starts_from_a_file_and_work_outlives_a_reload_and_an_example(browser):
    with served(WALL) as process, watched_page(browser, process.address) as page:
        assert field(page, "name").input_value() == "W-1" and page.is_hidden("#starts")
        field(page, "name").fill("Mine")
        page.reload()
        assert field(page, "name").input_value() == "Mine"
        start_from(page, "Pile cap")
        field(page, "name").fill("Mine too")
        start_from(page, "A blank sheet")
        click(page, "Back to mine")
        assert field(page, "name").input_value() == "Mine too"
        click(page, "Back to mine")
        assert field(page, "name").input_value() == "Mine" and page.faults == []
