"""Tables of results, as they are written."""

import csv

import openpyxl
import pytest

from stm.io.tables.writing import writer

NAMES = ["=1+1", "+cmd", "-2+3", "@SUM(A1)", " =A1", "\t=A1", "x;=1", 'a "b", c\nd', "-", "-1.5"]


def test_text_is_inert_in_csv(tmp_path):
    writer.write_table(path := tmp_path / "t.csv", [{"=head": NAMES, "x": [-1.5, None] * 5}])
    header, *rows = csv.reader(path.open(newline=""))
    assert header == ["'=head", "x"]
    assert [row[0] for row in rows] == ["'" + name for name in NAMES[:6]] + NAMES[6:]
    assert [row[1] for row in rows[:2]] == ["-1.5", ""]


def test_text_is_inert_in_xlsx(tmp_path):
    writer.write_table(path := tmp_path / "t.xlsx", [{"=head": [*NAMES, "bell\a"]}])
    cells = [row[0] for row in openpyxl.load_workbook(path).active]
    assert [cell.value for cell in cells] == ["=head", *NAMES, "bell\ufffd"]
    assert {cell.data_type for cell in cells} == {"s"}


def test_an_interrupted_write_leaves_the_old_file_and_no_other(write, tmp_path):
    path = write("t.csv", "old")
    with pytest.raises(KeyboardInterrupt), writer.atomic(path) as draft:
        draft.write_text("half")
        raise KeyboardInterrupt
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])
