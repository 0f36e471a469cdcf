import datetime
import io
import warnings

import odfdo
import openpyxl
import pytest
from support import HEADER, V_BEAM

import stm
from stm.base import limits
from stm.io.tables.cells import as_label
from stm.io.tables.sources import sheet_grid, text_grid
from stm.io.tables.sources.number_formats import date_cell, number_cell

CELLS = ["B1", 300, 600, 500, 750, 200, 200, 40, "GFRP", 1.7, 45, 750]


def xlsx(rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.parametrize(
    ("value", "form", "shown"),
    [
        (1.1, "0.00", "1.10"),
        (7, "000", "007"),
        (3, '"B-"00', "B-03"),
        (1.5, "#,##0.0#;[Red]-0", "1.5"),
        (0.25, "0%", "25 %"),
        (0.1, "0.0_%", "0.1"),
        (datetime.datetime(2020, 3, 1), "d-mmm", "1-Mar"),
        (datetime.datetime(2020, 1, 2), "m/d;@", "1/2"),
        (datetime.datetime(2020, 1, 2), "mm-dd-yy", "2020-01-02"),
        (datetime.time(1, 5), "h:mm", "1:05"),
    ],
)
def test_a_cell_as_it_is_shown(value, form, shown):
    assert as_label((number_cell if isinstance(value, float | int) else date_cell)(value, form)) == shown


def test_hidden_rows_a_shown_unit_and_a_carried_per_cent(write, run):
    def change(sheet):
        sheet.row_dimensions[3].hidden = True
        sheet["M2"].number_format = "0%"
        sheet["B3"] = 30
        sheet["B3"].number_format = '0 "cm"'

    solved = stm.solve(write("t.xlsx", xlsx([[*HEADER.split(","), "share"], [*CELLS, 0.25], [*CELLS, 3]], change)))
    assert solved["V_n_kN"].tolist() == pytest.approx([V_BEAM / 1e3] * 2)
    assert solved["share"].tolist() == ["25 %", 3]
    assert "hidden or filtered out are solved too: 3." in solved["warnings"][0]


def test_a_longer_block_of_statistics_adds_no_rows(write):
    rows = [
        [*HEADER.split(","), "", "fc"],
        [*CELLS, "mean", 40],
        *([*[None] * 12, word, 40] for word in ("min", "max")),
    ]
    assert stm.solve(write("t.xlsx", xlsx(rows)))["V_n_kN"].tolist() == pytest.approx([V_BEAM / 1e3])


def test_a_second_table_at_the_side_is_never_dropped(write):
    with pytest.raises(stm.InputError, match="A second table"):
        stm.solve(write("t.xlsx", xlsx([[*HEADER.split(","), None, *HEADER.split(",")], [*CELLS, None, *CELLS]])))


def ods(repeated=1):
    document = odfdo.Document("spreadsheet")
    table = odfdo.Table("Beams")
    table.set_values([HEADER.split(","), CELLS, CELLS])
    table.set_cell("A2", odfdo.Cell(1.1, text="1.10"))
    table.set_cell("J2", odfdo.Cell(0.017, text="1.7%", cell_type="percentage"))
    table.set_value("H3", None)
    table.set_span("H2:H3")
    last = table.get_elements("table:table-row")[-1]
    last.set_attribute("table:visibility", "collapse")
    last.set_attribute("table:number-rows-repeated", str(repeated))
    document.body.clear()
    document.body.append(table)
    document.save(data := io.BytesIO())
    return data.getvalue()


def test_an_ods_sheet_as_it_looks(write):
    solved = stm.solve(write("t.ods", ods()))
    assert solved["name"].tolist() == ["1.10", "B1"] and "hidden" in solved["warnings"][0]
    assert solved["V_n_kN"].tolist() == pytest.approx([V_BEAM / 1e3] * 2)


def test_a_table_past_a_limit_is_refused_before_its_rows_are_read(write, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 100)
    monkeypatch.setattr(text_grid, "gather", None)
    monkeypatch.setattr(sheet_grid, "check_width", None)
    text = "\n".join([HEADER, *[",".join(map(str, CELLS))] * 101])
    for name, content in (
        ("t.csv", text),
        ("t.ods", ods(10**6)),
        ("t.xlsx", xlsx([HEADER.split(","), *[CELLS] * 200])),
    ):
        with pytest.raises(stm.InputError, match="over the limit"):
            stm.solve(write(name, content))


HEADERS = HEADER.split(",")
NAMES = ("B1", "B2")
ROWS = [[name, *CELLS[1:]] for name in NAMES]


def solve_sheet(write, rows, change=lambda sheet: None):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return stm.solve(write("t.xlsx", xlsx(rows, change)))


@pytest.mark.parametrize(
    "rows",
    [
        [HEADERS, list(range(1, 13)), *ROWS],
        [HEADERS, [f"({number})" for number in range(1, 13)], *ROWS],
        [HEADERS, *ROWS, [], ["* failed in flexure"], ["Source: our own tests"]],
        [["", "cm", "(cm)"], HEADERS, *([name, 30, 60, *CELLS[3:]] for name in NAMES)],
    ],
    ids=["numbered", "numbered in brackets", "footnotes", "units above"],
)
def test_rows_that_are_no_beams_are_not_solve_sheet(write, rows):
    solved = solve_sheet(write, rows)
    assert tuple(solved["name"]) == NAMES and solved["V_n_kN"].tolist() == pytest.approx([V_BEAM / 1e3] * 2, rel=1e-3)


@pytest.mark.parametrize("name", ["B3", "Beam 3", "B3 (spare)"])
def test_a_last_beam_without_values_keeps_its_row(write, name):
    assert "b is missing" in solve_sheet(write, [HEADERS, *ROWS, [name]])["error"][2]


def test_a_footnote_speaks_of_units_as_a_title_does(write):
    with pytest.raises(stm.InputError, match=r"V_test.*speaks of kips"):
        solve_sheet(write, [[*HEADERS, "V_test"], [*CELLS, 112], ["Note: forces in kips"]])


@pytest.mark.parametrize(("first", "second", "merged"), [("Set A", "Set B", True), ("Lab (1982)", "Lab et al.", False)])
def test_a_row_may_name_the_series_below_it(write, first, second, merged):
    def merge(sheet):
        for line in (2, 5) if merged else ():
            sheet.merge_cells(f"A{line}:L{line}")

    assert solve_sheet(write, [HEADERS, [first], *ROWS, [second], CELLS], merge)["series"].tolist() == [
        first,
        first,
        second,
    ]


def test_an_unsaved_formula_spoils_its_row_only_where_it_is_read(write):
    solved = solve_sheet(write, [[*HEADERS, "note", "rho_v (%)"], [*CELLS, "=1+1", 0.3], [*CELLS, "", "=157/300/1.75"]])
    assert solved["V_n_kN"][0] > 0 and "rho_v: its formula was never calculated" in solved["error"][1]
