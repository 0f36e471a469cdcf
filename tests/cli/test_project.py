"""`stm check` of several files or a table."""

import io
import json

import pandas as pd
import pytest
from support import EXAMPLES

import stm
from stm.studies import project

GIRDER = EXAMPLES / "transfer_girder.toml"
HEADER, GIRDER_ROW, _, ROW, _ = (EXAMPLES / "members.csv").read_text().splitlines()
FAILING = ROW.replace("TG-3", "=heavy").replace("600,300,", "6000,300,")
BAD = ROW.replace("TG-3", "bad").replace(",35,", ",strong,")


def table(*rows):
    return "\n".join([HEADER, *rows]) + "\n"


def test_a_row_and_its_file_give_the_single_files_result(run, write):
    single = stm.check(GIRDER).to_dict()
    from_row, from_file = json.loads(run("check", write("t.csv", table(GIRDER_ROW)), GIRDER, "--format", "json").stdout)
    for key in single.keys() - {"schedule", "schedule_notes", "combinations"}:
        assert from_file.get(key) == single[key]
    for key in ("name", "model", "verdict", "utilisation", "load_factor", "not_checked"):
        assert from_row[key] == single[key]
    assert (from_row["row"], from_row["remarks"]) == (2, "As transfer_girder.toml")


def test_bad_members_keep_their_rows_in_every_format(run, write, tmp_path):
    write("t.csv", table(BAD, ROW, FAILING))
    files = ("t.csv", "missing.toml", EXAMPLES / "beams.csv")
    done = run("check", *files, "-o", "o.xlsx", "--format", "csv", status=1)
    for rows in (pd.read_csv(io.StringIO(done.stdout)), pd.read_excel("o.xlsx")):
        assert list(rows["verdict"].fillna("")) == ["", "pass", "fail", "", ""]
        assert rows["error"][0] == "t.csv, line 2: fc (MPa): 'strong' is not a number."
        assert "Cannot read" in rows["error"][3] and "stm solve" in rows["error"][4]
        assert rows["reasons"][2] and rows["load_factor"][2] < 1
    assert "'=heavy" in done.stdout and pd.read_excel("o.xlsx")["name"][2] == "=heavy"
    assert "5 members: 1 pass, 1 fail, 3 without a result." in done.stderr


def test_the_text_has_the_reasons_and_the_warnings_in_each_part(run, write, monkeypatch):
    monkeypatch.setattr("stm.cli.project.ROWS_IN_MEMORY", 2)
    done = run("check", write("t.txt", table(ROW, FAILING, BAD)), status=1)
    for words in ("Why =heavy fails:", "! Each member: Each a places", "Not checked: ", "error", "3 members: 1 pass"):
        assert words in done.stdout
    assert "Error: " in done.stderr and "Checking" not in done.stderr


def test_a_flag_overrides_every_member(run, write):
    write("t.csv", table(ROW).replace("remarks", "verdict"))
    done = run("check", "t.csv", "-m", "stm-aci318-19", "--phi", 0.7, "--format", "json", status=None)
    (row,) = json.loads(done.stdout)
    assert (row["model"], row["input_verdict"]) == ("stm-aci318-19", "Off-centre column")
    assert "0.7" in row["options"][0]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([EXAMPLES / "beams.csv"], "use `stm solve`"),
        ([EXAMPLES.parent / "stm" / "data" / "frp_deep_45.csv"], "use `stm solve`"),
        (["missing.csv"], "Cannot read"),
        (["empty.csv"], "no member under the header"),
        (["t.csv", "--ignore", "model"], "--model"),
        (["t.csv", "-m", "hanoon"], "name one code"),
        (["t.csv", "--k", 2], "belongs to none"),
        ([GIRDER, "t.csv", "-o", "t.csv"], "is an input"),
        ([GIRDER, "--sheet", 1], "is for a table"),
        ([GIRDER, GIRDER, "--sheet", 1], "is for a table"),
    ],
)
def test_unusable_input(run, write, arguments, words):
    write("t.csv", table(ROW))
    write("empty.csv", table())
    assert words in run("check", *arguments, status=2).stderr


def test_a_member_file_may_have_another_ending(run, write):
    path = write("member.txt", GIRDER.read_text().replace("b = 600", "b = -1"))
    assert "member.txt: b: " in run("check", path, status=2).stderr


@pytest.mark.parametrize(("error", "status"), [(KeyboardInterrupt, 130), (ZeroDivisionError, 1)])
def test_only_ctrl_c_stops_a_project_and_it_writes_nothing(run, write, monkeypatch, tmp_path, error, status):
    def interrupted(*arguments, **keywords):
        raise error

    monkeypatch.setattr(project, "check_under", interrupted)
    run("check", write("t.csv", table(ROW, ROW)), "-o", "o.json", status=status)
    assert {path.name for path in tmp_path.iterdir()} == ({"t.csv"} if status == 130 else {"t.csv", "o.json"})


def test_several_processes_give_the_same_rows(run, write, monkeypatch):
    arguments = ("check", write("t.csv", table(ROW, *[BAD] * 40)), "missing.toml", "--format", "json")
    printed = []
    for workers in (1, 2):
        monkeypatch.setattr("stm.base.parallel.worker_count", lambda count, workers=workers: workers)
        printed.append(run(*arguments, status=1).stdout)
    assert printed[0] == printed[1]


def test_a_place_is_named_in_the_readers_units(run):
    """The girder's shear is checked at the edge of its plate, 900 mm from the end."""
    text = run("check", EXAMPLES / "transfer_girder.toml", "--units", "us").stdout
    assert "x = 35.43 in" in text and " mm" not in text
