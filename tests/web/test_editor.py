"""The drawing in Chromium, as a user edits it."""

import pytest
from browsers import click, download, field, opened, settled
from playwright.sync_api import expect
from support import ROOT


def test_a_column_is_dragged_and_a_support_moved_by_keys(page):
    handle, end = (page.get_by_role("slider", name=f"Move {name}") for name in ("load 1 and 2", "support 2"))
    start, first, last = (
        slider.bounding_box() for slider in (handle, page.get_by_role("slider", name="Move support 1"), end)
    )
    page.mouse.move(start["x"] + 10, start["y"] + 10)
    page.mouse.down()
    page.mouse.move(start["x"] + 10 + (last["x"] - first["x"]) / 6, start["y"] + 10, steps=8)
    page.mouse.up()
    settled(page)
    assert [float(field(page, f"load.{row}.x").input_value()) for row in (1, 2)] == pytest.approx([4200] * 2, abs=20)
    end.press("ArrowLeft")
    settled(page)
    assert field(page, "support.2.x").input_value() == "7750" and "7750.0 mm" in page.inner_text("#reactions")
    expect(end).to_be_focused()


def test_the_ends_of_a_uniform_load_are_moved(page):
    click(page, "Uniform load")
    before = page.inner_text("#reactions")
    length = float(field(page, "length").input_value())
    page.get_by_role("slider", name="Move the end of load 1").press("PageDown")
    settled(page)
    page.get_by_role("slider", name="Move the start of load 1").press("ArrowRight")
    settled(page)
    assert [float(field(page, f"load.1.{key}").input_value()) for key in ("from", "to")] == [50, length - 500]
    assert page.inner_text("#reactions") != before


def test_a_us_member_is_dragged_and_saved_without_units(page, tmp_path):
    path = ROOT / "tests" / "io" / "files" / "us_girder.toml"
    assert "PASS" in opened(page, path) and "kip" in page.inner_text("#reactions")
    page.select_option('[data-path="units"]', "si")
    settled(page)
    page.get_by_role("slider", name="Move load 1").press("ArrowRight")
    page.select_option('[data-path="units"]', "")
    settled(page)
    assert download(page, "Save", tmp_path).read_text() == path.read_text().replace("x = 120", "x = 122")
