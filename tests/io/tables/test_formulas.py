"""A formula that was never calculated is a bad cell, and a true 0 is read."""

import io
import re
import zipfile
from pathlib import Path

import odfdo
import openpyxl
import pytest
from support import HEADER

import stm
from stm.base.progress import watching
from stm.io.reader import read_file
from stm.io.schedule.table import read_schedule
from stm.io.tables.sources import sheet_grid, text_grid

HEADERS = HEADER.split(",")
CELLS = ["B1", 300, 600, 500, 750, 200, 200, 40, "GFRP", 1.7, 45, 750]
PENDING = '<calcPr calcId="124519" fullCalcOnLoad="1"/>'
MANUAL = '<calcPr calcId="124519" calcMode="manual" calcOnSave="0"/>'
LIBREOFFICE = '<calcPr iterateCount="100" refMode="A1"/>'
EXCEL = '<calcPr calcId="191029"/>'
ZERO = "<f>Loads!A1*factor</f><v>0</v>"


@pytest.fixture
def workbook(write):
    def make(rows, contents, settings=PENDING):
        """Write the rows, and then give some cells other XML."""
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(plain := io.BytesIO())
        with zipfile.ZipFile(plain) as source, zipfile.ZipFile(changed := io.BytesIO(), "w") as target:
            for name in source.namelist():
                xml = re.sub("<calcPr[^>]*>", settings, source.read(name).decode())
                for address, content in contents.items():
                    kind = ' t="str"' * ('"&' in content)
                    xml = re.sub(f'<c r="{address}".*?</c>', f'<c r="{address}"{kind}>{content}</c>', xml)
                target.writestr(name, xml)
            if settings == EXCEL:
                target.writestr("xl/calcChain.xml", "<calcChain/>")
        return write("t.xlsx", changed.getvalue())

    return make


def test_the_demands_that_xlsxwriter_left_at_zero_are_bad_rows():
    errors = read_file(Path(__file__).parent / "cases" / "38_formula_never_calculated.xlsx").errors
    assert len(errors) == 3 and all(re.match("V_u.*never calculated.*Excel.*LibreOffice", e) for e in errors.values())


@pytest.mark.parametrize(
    ("header", "content", "settings", "bad_rows"),
    [
        *(("rho_v (%)", ZERO, settings, {0}) for settings in (PENDING, MANUAL, "")),
        *(("rho_v (%)", ZERO, settings, set()) for settings in (EXCEL, LIBREOFFICE)),
        ("V_u", ZERO, LIBREOFFICE, {0}),
        ("V_u", ZERO, EXCEL, set()),
        ("V_u", "<f>100*3</f><v>300</v>", PENDING, set()),
        ("V_u", "<f>100*3</f>", EXCEL, {0}),
        ("V_u", '<f t="shared" si="0"/><v>0.0</v>', PENDING, {0}),
        ("V_u", '<f t="array" ref="M2:M3">B2:B3</f><v>0</v>', PENDING, {0, 1}),
        ("V_u", '<f t="array" ref="M2:M3">B2:B3</f><v>300</v>', PENDING, {1}),
        ("V_u", '<f>""&amp;A9</f><v></v>', PENDING, {0}),
        ("V_u", '<f>""&amp;A9</f><v></v>', EXCEL, set()),
        ("web_bar", ZERO, PENDING, {0}),
        ("series", ZERO, PENDING, {0}),
        ("remark", ZERO, PENDING, set()),
    ],
)
def test_a_saved_zero_is_believed_only_if_it_was_calculated(workbook, header, content, settings, bad_rows):
    errors = read_file(workbook([[*HEADERS, header], [*CELLS, 0], [*CELLS, 0]], {"M2": content}, settings)).errors
    assert errors.keys() == bad_rows and all("Recalculate" in error for error in errors.values())


@pytest.mark.parametrize(
    "rows",
    [
        [[*HEADERS, "=Z1"], [*CELLS, 300]],
        [["=Z1"] * 12, CELLS],
        [[*HEADERS, "V_u"], [None, "mm", *[None] * 10, "=Z1"], [*CELLS, 300]],
        [[*HEADERS, "V_u"], [*[None] * 12, "=Z1"], [*CELLS, 300]],
        [[*[None] * 12, "=Z1"], [*HEADERS, "V_u"], [*CELLS, 300]],
    ],
)
def test_a_formula_in_a_header_or_a_unit_stops_the_table(workbook, rows):
    with pytest.raises(stm.InputError, match="never calculated"):
        read_file(workbook(rows, {}))


@pytest.mark.parametrize(
    "header",
    ["Stirrup ratio (%)", "ρw (%)", "Shear reinf.", "Stirrup layout", "Horizontal web (%)", "Asv", "fyw", "tw"],
)
def test_formulas_that_look_like_web_bars_or_a_narrower_web_are_asked_about(workbook, header):
    ratio = {"rho_v (%)": 0.4} if header == "fyw" else {}
    path = workbook([[*HEADERS, header, *ratio], [*CELLS, 0, *ratio.values()]], {"M2": ZERO})
    with pytest.raises(stm.InputError, match=f"{re.escape(header)}.*never calculated.*--ignore"):
        read_file(path)
    assert not read_file(path, ignore=[header]).errors


@pytest.mark.parametrize("header", ["Stirrup spacing", "Bügel (%)"])
def test_formulas_that_faintly_suggest_web_bars_get_a_note(workbook, header):
    notes = read_file(workbook([[*HEADERS, header], [*CELLS, 0]], {"M2": ZERO})).notes
    assert any("No stirrups are read" in note and header in note for note in notes)


def test_a_row_of_formulas_is_kept_only_if_they_would_be_read(workbook):
    table = read_file(workbook([[*HEADERS, "=Z1"], CELLS, ["=Z1"] * 12, [*[None] * 12, "=Z1"]], {}), ignore=["M"])
    assert table.size == 2 and table.errors.keys() == {1} and table.errors[1].count("Excel") == 1


@pytest.mark.parametrize(("generator", "bad_rows"), [("a script", {0, 1}), ("LibreOffice/7.6", {1})])
def test_an_ods_formula(write, generator, bad_rows):
    document = odfdo.Document("spreadsheet")
    table = odfdo.Table("Beams")
    table.set_values([[*HEADERS, "V_u"], CELLS, CELLS, CELLS])
    for address, value in (("M2", 0), ("M3", None), ("M4", 300)):
        table.set_cell(address, odfdo.Cell(value, formula="of:=[.B2]"))
    document.body.clear()
    document.body.append(table)
    document.meta.generator = generator
    document.save(data := io.BytesIO())
    assert read_file(write("t.ods", data.getvalue())).errors.keys() == bad_rows


@pytest.mark.parametrize("settings", [PENDING, LIBREOFFICE])
def test_a_member_never_gets_a_load_of_zero_from_a_formula(workbook, settings):
    headers = [
        "span",
        "b",
        "h",
        "fc",
        "bar",
        "f_y",
        "cover",
        "bottom_bars",
        "bottom_centre",
        "support_plate",
        "self_weight",
        "w",
    ]
    cells = [4000, 500, 1500, 35, "steel", 420, 40, "10 x 25 mm", 110, 450, "yes", 0]
    ((_, row),) = read_schedule(workbook([headers, cells], {"L2": ZERO}, settings)).rows()
    with pytest.raises(stm.InputError, match="Recalculate"):
        row.member()


@pytest.mark.parametrize("is_text", [False, True])
def test_reading_reports_its_progress(workbook, write, monkeypatch, is_text):
    rows = [HEADERS, CELLS, CELLS]
    path = write("t.csv", "".join(",".join(map(str, row)) + "\n" for row in rows)) if is_text else workbook(rows, {})
    seen = []
    with watching() as tasks:
        for module in (sheet_grid, text_grid):
            monkeypatch.setattr(module, "check_width", lambda *_: seen.extend(tasks))
        read_file(path)
    assert (seen[-1].done, seen[-1].total) == (3, 3)
