"""The bar schedule and the drawing of the reinforcement, from the commands."""

import csv
import json
from pathlib import Path

import openpyxl
import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
GIRDER = EXAMPLES / "transfer_girder.toml"
WALL = EXAMPLES / "wall_opening.toml"


def test_the_total_is_printed_and_the_table_on_request(run):
    plain = run("check", GIRDER).stdout
    assert "Reinforcement: 1304 kg in 4 bar marks." in plain
    assert "closed link" not in plain
    # 9108 mm and 1304.2 kg.
    table = run("check", GIRDER, "--schedule", "--units", "us").stdout
    assert "29'-10.6\"" in table
    assert "2875 lb" in table


def test_files_keep_a_name_as_text(run, write):
    member = write("girder.toml", GIRDER.read_text(encoding="utf-8").replace('"TG-1"', '"=1+1"'))
    run("check", member, "--schedule-file", "bars.xlsx")
    cell = openpyxl.load_workbook("bars.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    run("check", member, "--schedule-file", "bars.csv")
    *rows, total = csv.DictReader(Path("bars.csv").read_text(encoding="utf-8-sig").splitlines())
    assert [row["count"] for row in rows] == ["15", "57", "57", "16"]
    assert not total["name"].startswith("=")
    assert float(total["mass_kg"]) == pytest.approx(1304.2, abs=0.1)


def test_several_members_have_a_total_each_and_no_table(run):
    summaries = json.loads(run("check", GIRDER, WALL, "--format", "json").stdout)
    assert [round(summary["steel_kg"]) for summary in summaries] == [1304, 682]
    assert "one member file" in run("check", GIRDER, WALL, "--schedule-file", "bars.csv", status=2).stderr
    assert "same file" in run("check", GIRDER, "-o", "a.csv", "--schedule-file", "a.csv", status=2).stderr


def test_a_design_has_its_schedule(run, write):
    member = write("open.toml", GIRDER.read_text(encoding="utf-8").replace("horizontal_bars", "# horizontal_bars"))
    record = json.loads(run("design", member, "--format", "json", "--schedule-file", "bars.csv").stdout)
    assert sum(row["mass_kg"] for row in record["schedule"]) == pytest.approx(record["steel_kg"], abs=0.01)
    assert Path("bars.csv").exists()


def test_the_view_is_for_members(run):
    run("plot", WALL, "--view", "reinforcement", "-o", "bars.svg")
    assert "Section B" in Path("bars.svg").read_text(encoding="utf-8")
    beam = EXAMPLES / "frp_beam.toml"
    assert "for a member" in run("plot", beam, "--view", "reinforcement", "-o", "beam.svg", status=2).stderr
