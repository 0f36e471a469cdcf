"""A table that is solved in parts gives what it would whole. And the ways of Windows."""

import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from support import HEADER, ROW

from stm.cli import tables
from stm.io.tables.writing import xlsx_writer
from stm.studies import batch

READ = {".csv": pd.read_csv, ".xlsx": pd.read_excel, ".json": lambda path: pd.DataFrame(json.loads(path.read_text()))}


@pytest.fixture
def long(write):
    """Only late rows have a demand, a fault, a steel tie or a name that is not ASCII."""
    rows = [ROW.replace("B1,300", f"B{row},{200 + row}") + "," for row in range(150)]
    rows += [ROW.replace("B1", "Träger β") + ",5000", ROW.replace("40", "x") + ",", ROW.replace("GFRP", "steel") + ",1"]
    return write("t.csv", "\n".join([HEADER + ",V_u", *rows]))


@pytest.mark.parametrize("suffix", READ)
@pytest.mark.parametrize("command", ["solve -m hanoon -m stm-csa", "solve", "compare -m kara -m stm-csa"])
def test_parts_give_what_the_whole_does(run, long, monkeypatch, suffix, command):
    first = run(*command.split(), long, "-o", whole := Path("first" + suffix), status=1)
    monkeypatch.setattr(tables, "ROWS_IN_MEMORY", 200)
    second = run(*command.split(), long, "-o", parts := Path("other" + suffix), status=1)
    written = READ[suffix](parts)
    assert "Träger β" in written["name"].tolist() and first.stderr.replace("first", "other") == second.stderr
    nested = ["checks", "design_checks"]
    expected = READ[suffix](whole).drop(columns=nested, errors="ignore")
    pd.testing.assert_frame_equal(written.drop(columns=nested, errors="ignore"), expected, check_like=True, rtol=1e-6)


@pytest.mark.parametrize("output_format", ["text", "json"])
def test_a_table_for_a_file_and_the_terminal_is_solved_once(run, long, monkeypatch, output_format):
    solved = []
    solve_table = batch.solve_table

    def counting(part, *others):
        solved.append(part.size)
        return solve_table(part, *others)

    monkeypatch.setattr(tables, "ROWS_IN_MEMORY", 200)
    command = ["solve", long, "-m", "kara", "--format", output_format]
    alone = run(*command, status=1)
    monkeypatch.setattr(batch, "solve_table", counting)
    both = run(*command, "-o", "out.csv", status=1)
    assert solved == [50, 50, 50, 3] and both.stdout == alone.stdout and len(pd.read_csv("out.csv")) == 153


def test_an_error_in_a_late_part_leaves_the_old_file(run, long, monkeypatch, write):
    def failing(part, *others):
        if part.lines[0] > 120:
            raise MemoryError
        return [], []

    monkeypatch.setattr(tables, "ROWS_IN_MEMORY", 200)
    monkeypatch.setattr(tables, "code_failures", failing)
    old = write("out.json", "old")
    assert "not enough memory" in run("solve", long, "-o", old, status=2).stderr
    assert old.read_text() == "old" and sorted(os.listdir()) == ["out.json", "t.csv"]


def test_rows_past_a_sheet_go_on_the_next(run, long, monkeypatch):
    monkeypatch.setattr(xlsx_writer, "SHEET_ROWS", 100)
    run("solve", long, "-o", "out.xlsx", status=1)
    assert {name: len(sheet) for name, sheet in pd.read_excel("out.xlsx", None).items()} == {"stm": 100, "stm 2": 53}


def test_a_csv_that_is_not_ascii_is_marked_for_excel(run, long, write):
    printed = run("solve", long, "-o", "out.csv", "--format", "csv", status=1).stdout
    assert Path("out.csv").read_bytes() == printed.encode("utf-8-sig")
    assert len(pd.read_csv(io.StringIO(printed))) == 153
    run("solve", write("a.csv", f"{HEADER}\n{ROW}"), "-m", "kara", "-o", "out.csv")
    assert Path("out.csv").read_bytes().startswith(b"name,")


def test_a_target_that_is_open_elsewhere(run, long, write, monkeypatch):
    def locked(*arguments):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path, "replace", locked)
    assert "open in another program" in run("solve", long, "-o", write("out.xlsx", "old"), status=2).stderr
    assert Path("out.xlsx").read_text() == "old"


def test_a_cp1252_console_spells_what_it_lacks(write):
    path = write("t.csv", f"{HEADER}\n{ROW.replace('B1', 'βΔ ≥ č')}")
    done = subprocess.run(
        [sys.executable, "-m", "stm", "solve", path],
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
    )
    assert b"betaDelta >= c" in done.stdout and b"?" not in done.stdout
