import io
import re
import zipfile

import openpyxl
import pandas as pd
import pytest
from support import BEAM, EXAMPLES, HEADER, ROW, V_BEAM

import stm
from stm.base import limits
from stm.io.reader import read_file

CLEAN = f"{HEADER}\n{ROW}\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
GREEK = CLEAN.replace("rho [%]", "ρf (%)")


def strengths(path, **how):
    return stm.solve(path, **how)["V_n_kN"].tolist()


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        GREEK.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        GREEK.encode("cp1253"),
        CLEAN.replace("fc", "f’c").replace("B1", "Träger").encode("cp1252"),
        GREEK.replace("B1", "Träger").encode().replace(b"ger", b"g\xe9r"),
        GERMAN,
        "sep=;\n" + GERMAN.replace("E [GPa]", "E [MPa]").replace(";45;", ";45.000;"),
        CLEAN.replace("E [GPa]", "E").replace(",45,", ',"45,000",'),
        CLEAN.replace(",", "\t"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\n").rstrip(),
        "Beam schedule, level 2\n\n" + CLEAN,
        HEADER.replace(" [%]", "").replace(" [GPa]", "") + "\n,mm,(mm),[mm],mm,mm,mm,MPa,-,%,GPa,MPa\n" + ROW,
        f",{HEADER},,\n,,,\n\n,{ROW},,\n,,,,\n",
        CLEAN.replace(",", " , "),
        CLEAN.upper(),
        CLEAN.lower(),
        f"{HEADER},rho_v,f_v,rho_h\n{ROW},-,–,\n",
        f'{HEADER},notes\n{ROW},"two,\nlines"\n',
        CLEAN.replace(",300,", ",0.3 m,").replace("1.7", "1.7%"),
        CLEAN.replace("fc", "fc [psi]").replace(",40,", ",5801.50951,"),
    ],
    ids=lambda content: repr(content[:12]),
)
def test_tables_as_people_keep_them(write, content):
    assert strengths(write("t.csv", content)) == pytest.approx([V_BEAM / 1e3])


def test_a_bad_row_keeps_its_place_and_the_others_are_solved(write):
    bad = [ROW.replace(",40,", ",forty,"), ROW.replace("600", "400"), ROW.replace(",750", ","), ROW + ",5"]
    bad += [ROW.replace("GFRP", "oak"), ROW.replace("B1", "Total"), ROW.replace("B1,300", "B1,")]
    solved = stm.solve(write("t.csv", "\n".join(["Title", HEADER, ROW, "", *bad, ROW])))
    assert solved["V_n_kN"].iloc[[0, -1]].tolist() == pytest.approx([V_BEAM / 1e3] * 2)
    assert solved["V_n_kN"].iloc[1:-1].isna().all()
    starts = [
        "fc: 'forty' is not",
        "d = 500.0 mm must",
        "Missing for hanoon: a",
        "The row has 13",
        "bar is",
        "The name",
        "b is",
    ]
    for line, (start, error) in enumerate(zip(starts, solved["error"].iloc[1:-1], strict=True), 5):
        assert error.startswith(f"line {line}: {start}")


def test_a_bare_unit_is_judged_only_when_it_can_be_and_is_said(write):
    solved = stm.solve(write("t.csv", CLEAN.replace(" [%]", "").replace(" [GPa]", "")))
    assert solved["tie_strain"].item() == pytest.approx(stm.solve(BEAM).tie_strain)
    assert "'rho' has no unit, and is read in %" in solved["warnings"].item()
    assert "'E' has no unit, and is read in GPa" in solved["warnings"].item()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (CLEAN.replace(" [%]", "").replace("1.7", "0.12"), "'rho' has no unit.*Give the unit"),
        (CLEAN.replace(" [%]", "") + ROW.replace("1.7", "0.017"), "'rho' has no unit, and 0.017 to 1.7"),
        (CLEAN.replace(" [GPa]", "").replace(",45,", ",6500,"), "'E' has no unit"),
        (CLEAN.replace("fc", "fcu (MPa)"), "'fcu .MPa.' might be a cube"),
        (CLEAN.replace("fc", "fc (cube)"), "'fc .cube.' might be a cube"),
        (CLEAN.replace("fc", "fc (dry)"), "'dry' is not a unit of stress"),
        (CLEAN.replace("fc", "Beton"), "Missing for hanoon: fc .*\nIf 'Beton' is fc: --column fc=Beton"),
        (f"{HEADER},B\n{ROW},600", "Both 'b' and 'B' name b"),
        (f"{HEADER}\n,in,,,,,,,,,MPa,\n{ROW}", "is in GPa, but the row below says MPa"),
        (f'{HEADER}\n"{ROW}\n{ROW}\n', "Line 2 opens a quote"),
        (HEADER, "no beam under the header"),
        ("", "empty"),
        ("just,some\nwords,here", "No row names two or more fields"),
        (b"\x89PNG\r\n\x1a\n\x00\x00", "not a text file"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 old", "Save it as plain xlsx"),
    ],
    ids=lambda value: repr(value[-14:]),
)
def test_nothing_is_guessed(write, content, words):
    with pytest.raises(stm.InputError, match=words):
        stm.solve(write("t.csv", content))


def test_fields_that_contradict_each_other(write):
    solved = stm.solve(
        write("t.csv", f"{HEADER},a/d,rho_v [%],stirrups\n{ROW},1.5,,\n{ROW},2,,\n{ROW},,1,2 x 10 @ 150")
    )
    assert solved["V_n_kN"].notna().tolist() == [True, False, False]
    assert "a/d is given as 2" in solved["error"][1] and "stirrups makes rho_v" in solved["error"][2]


def test_a_number_that_reads_two_ways_needs_its_decimal_mark(write):
    path = write("t.csv", f"{HEADER};V_test\n{ROW};1.250".replace(",", ";").replace("1.7", "2"))
    assert "might be 1.25 or 1250" in stm.solve(path)["error"].item()
    assert [stm.solve(path, decimal=mark)["V_test_kN"].item() for mark in ".,"] == [1.25, 1250]


@pytest.mark.parametrize(("text", "value"), [("40.5", 40.5), ("40,5", 40.5), ("40.125", 40.125)])
def test_a_flag_and_its_file_never_settle_each_others_decimal_mark(write, text, value):
    unclear = write("t.csv", "b;d;V_test\n300;500;1.250")
    assert "might be 1.25 or 1250" in read_file(unclear, overrides={"fc": text}).errors[0]
    assert read_file(write("t.csv", GERMAN), overrides={"fc": text}).beam().fc == value


def test_load_or_shear_must_be_said(write):
    path = write("t.csv", f"{HEADER},P (kN)\n{ROW},900")
    with pytest.raises(stm.InputError, match="total load or the shear"):
        stm.validate(path)
    shears = [stm.solve(path, columns={field: "P (kN)"})["V_test_kN"].item() for field in ("V_test", "total_load")]
    assert shears == [900, 450]


def test_any_header_can_be_mapped(write):
    path = write(
        "t.csv",
        CLEAN.replace("fc", "Beton").replace(",40,", ",0.04,").replace(",b,", ",Breite (cm),").replace("300", "30"),
    )
    assert strengths(path, columns={"fc [GPa]": "beton", "b": "Breite"}) == pytest.approx([V_BEAM / 1e3])
    with pytest.raises(stm.InputError, match="Did you mean 'Beton'"):
        stm.solve(path, columns={"fc": "Betonn"})


def test_extra_columns_are_carried_and_never_pass_for_results(write):
    solved = stm.solve(write("t.csv", f"{HEADER},Job,V_n_kN,model,rho_vv\n{ROW},007,1,old,2"))
    assert solved.iloc[0][["Job", "input_V_n_kN", "input_model", "model"]].tolist() == ["007", "1", "old", "hanoon"]
    assert "Did you mean 'rho_v'" in solved["warnings"].item()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the job"])
    for title, width in sheets.items():
        sheet = book.create_sheet(title)
        for row in (
            ["Schedule"],
            [],
            HEADER.split(","),
            [7, width, 600, 500, "750", 200, 200, 40, "GFRP", 0.017, 45, 750],
        ):
            sheet.append([None, *row])
        sheet["K4"].number_format = "0.00%"
    book.save(data := io.BytesIO())
    return data.getvalue()


def test_a_workbook_with_a_percent_format_and_several_sheets(write):
    solved = stm.solve(write("one.xlsx", workbook(Beams=300)))
    assert (solved["name"].item(), solved["V_n_kN"].item()) == ("7", pytest.approx(V_BEAM / 1e3))
    path = write("two.xlsx", workbook(A=300, B=600))
    assert strengths(path, sheet="b") == strengths(path, sheet="3") == pytest.approx([2 * V_BEAM / 1e3])
    for how, words in (({}, "Choose one with --sheet"), ({"sheet": "C"}, "no sheet 'C'")):
        with pytest.raises(stm.InputError, match=words):
            stm.solve(path, **how)


def test_a_dataframe_goes_in_and_comes_out():
    beams = pd.read_csv(EXAMPLES / "beams.csv").set_axis(list("wxyz"))
    beams.loc["y", "bw (mm)"] = None
    solved = stm.solve(beams)
    assert list(solved.index) == list("wxyz") and solved["Location"]["z"] == "Façade"
    assert solved["V_n_kN"]["w"] == pytest.approx(V_BEAM / 1e3)
    assert solved["error"]["y"].startswith("row y: b is missing")
    assert stm.solve(beams.convert_dtypes())["V_n_kN"].equals(solved["V_n_kN"])


@pytest.mark.parametrize("V_test", [500, 500_000])
def test_a_bare_force_in_a_dataframe_is_read_the_only_way_it_can_be(V_test):
    frame = pd.DataFrame([BEAM.given() | {"V_test": V_test}])
    assert stm.solve(frame)["V_test_kN"].item() == 500
    with pytest.raises(stm.InputError, match="'V_test' has no unit"):
        stm.solve(frame.assign(V_test=5000))


@pytest.mark.parametrize(("limit", "value"), [("FILE_BYTES", 50), ("ROWS", 2), ("COLUMNS", 11), ("CELLS", 30)])
def test_limits(write, monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(stm.InputError, match="over the limit"):
        read_file(write("t.csv", CLEAN + f"{ROW}\n" * 2))


def test_a_workbook_that_unpacks_too_large_is_not_opened(write, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10**6)
    with zipfile.ZipFile(path := write("t.xlsx", workbook(A=300)), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2 * 10**6))
    with pytest.raises(stm.InputError, match="unpacks to over the limit of 1 MB"):
        read_file(path)


def test_a_sheet_that_understates_its_size_loses_no_row(write):
    with zipfile.ZipFile(io.BytesIO(workbook(A=300))) as whole, zipfile.ZipFile(data := io.BytesIO(), "w") as wrong:
        for name in whole.namelist():
            wrong.writestr(name, re.sub(rb'<dimension ref="[^"]*"', b'<dimension ref="A1:B2"', whole.read(name)))
    assert strengths(write("t.xlsx", data.getvalue())) == pytest.approx([V_BEAM / 1e3])
