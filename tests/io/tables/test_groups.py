"""A neutral group above a header, or a block beside the table, changes nothing."""

import io

import openpyxl
import pandas as pd
import pytest

import stm
from stm.io.reader import read, read_file

BEAM = {"b": 300, "d": 500, "a": 750, "As": 2000, "bar": "steel"}
COLUMNS = {"fc (ksi)": 4, "fcu": 40, "fck (MPa)": 30, "fc (cube, MPa)": 40, "P (kN)": 900, "Vmax": 400, "D": 600}
COLUMNS |= {"fy (stirrups, MPa)": 400, "rho_w (%)": 0.4, "Av": 157, "Vexp [kip]": 90, "Stirrup type": "A"}


def reading(write, *rows):
    try:
        table = read_file(write("t.csv", "\n".join("\t".join(map(str, row)) for row in rows)))
    except stm.InputError as error:
        return str(error)
    return {name: values.tolist() for name, values in table.numbers.items()}, table.doubts


@pytest.mark.parametrize("group", ["Geometry", "Concrete", "Test results"])
@pytest.mark.parametrize("header", COLUMNS)
def test_a_neutral_group_changes_nothing(write, group, header):
    cells = BEAM | {header: COLUMNS[header]}
    assert reading(write, [*[""] * 5, group], cells, cells.values()) == reading(write, cells, cells.values())


FULL = BEAM | {"h": 600, "fy": 500, "fc": 30, "support_plate": 200, "load_plate": 200, "rho_v (%)": 0.4}
# A header of one row, the same in two, the value, and the column that it replaces.
TWO_ROWS = [
    ("fcu", "Concrete", "fcu", 40, "fc"),
    ("fck", "Concrete", "fck", 30, "fc"),
    ("fck [MPa]", "fck", "MPa", 30, "fc"),
    ("fcu [MPa]", "fcu", "(MPa)", 40, "fc"),
    ("fc [ksi]", "fc", "ksi", 4, "fc"),
    ("P", "Results", "P", 900, ""),
    ("P [kN]", "P", "kN", 900, ""),
    ("Vu", "Results", "Vu", 400, ""),
    ("Vu [kip]", "Vu", "kip", 90, ""),
    ("D", "Section", "D", 600, "h"),
    ("D", "Section", "D", 500, "h d"),
    ("D [cm]", "D", "cm", 60, "h"),
    ("Av", "Section", "Av", 157, ""),
    ("Av [mm2]", "Av", "mm2", 157, "a"),
    ("fy (stirrups)", "Stirrups", "fy", 400, ""),
    ("fy (stirrups, ksi)", "Stirrups", "fy (ksi)", 60, ""),
]


def findings(source):
    try:
        table = read(source)
    except stm.InputError as error:
        return [(fault.field, "--column" in fault.message) for fault in error.faults]
    doubts = {name: "--column" in text for name, text in table.doubts.items()}
    notes = [note for note in table.notes if "Read the sheet" not in note and "read in kN" not in note]
    return {name: values.tolist() for name, values in table.numbers.items()}, doubts, len(notes)


@pytest.mark.parametrize(("single", "upper", "lower", "value", "without"), TWO_ROWS)
def test_merged_headers_and_a_multiindex_say_what_one_row_does(write, single, upper, lower, value, without):
    cells = {name: cell for name, cell in FULL.items() if name not in without.split()}
    row = [*cells.values(), value, "x"]
    expected = findings(pd.DataFrame([row], columns=[*cells, single, "Remark"]))
    is_group = upper.lower() not in single.lower() or upper == "Stirrups"
    last = (upper, "Remark") if is_group else ("Remark", "")
    for others in ([(name, "") for name in cells], [("", name) for name in cells])[: 1 + is_group]:
        frame = pd.DataFrame([row], columns=pd.MultiIndex.from_tuples([*others, (upper, lower), last]))
        assert findings(frame) == expected
    book = openpyxl.Workbook()
    for line in ([*cells, upper, last[0]], [*[None] * len(cells), lower, last[1]], row):
        book.active.append(line)
    for column in range(1, len(cells) + 1):
        book.active.merge_cells(start_row=1, end_row=2, start_column=column, end_column=column)
    if is_group:
        book.active.merge_cells(start_row=1, end_row=1, start_column=len(row) - 1, end_column=len(row))
    book.save(data := io.BytesIO())
    assert findings(write("t.xlsx", data.getvalue())) == expected


def test_a_lookup_table_is_left_out_but_sparse_columns_are_read(write):
    def beside(*side):
        rows = [list(BEAM), *[list(BEAM.values())] * 3]
        return reading(write, *([*row, "", *cells] for row, cells in zip(rows, [*side, [], []], strict=True)))[0]

    assert "E" not in beside(["bar", "E (GPa)"], ["GFRP", 45])
    assert beside(["rho_v (%)", "f_v"], [0.4, 400])["rho_v"] == [0.004, 0, 0]


@pytest.mark.parametrize("block", [[["name", "b", "d"], ["Mean", 1, 2]], [["Symbol", "Meaning"], ["x", "a place"]]])
def test_a_block_at_the_side_is_left_out(write, block):
    rows = [list(BEAM), list(BEAM.values())]
    assert reading(write, *([*row, "", *side] for row, side in zip(rows, block, strict=True))) == reading(write, *rows)
