"""A saved mapping reads a table as its flags did, or else says what has changed."""

import json
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from support import EXAMPLES, HEADER, ROW

import stm

ODD = "name,b,h,d,a,support_plate,load_plate,Beton,rho [%],E [GPa],f_u,Av"
VALUES = "B1,300,600,500,750,200,200,0.04,1.7,45,750,9"
FLAGS = ("--column", "fc [GPa]=H", "--ignore", "Av", "--bar", "GFRP")
JSON = ("-m", "hanoon", "--format", "json")


def strength(result):
    return json.loads(result.stdout)[0]["V_n_kN"]


@pytest.fixture
def expected(run, write):
    """The strength of the same beam from a plain table. The odd table and its mapping are left in the folder."""
    run("solve", write("t.csv", f"{ODD}\n{VALUES}"), *FLAGS, *JSON, "--save-mapping", "m.toml")
    return pytest.approx(strength(run("solve", write("plain.csv", f"{HEADER}\n{ROW}"), *JSON)))


def test_a_mapping_gives_what_its_flags_gave_and_says_so(run, expected):
    result = run("solve", "t.csv", "--mapping", "m.toml", *JSON)
    assert strength(result) == expected
    assert "fc [GPa] from 'Beton'; ignore 'Av'; bar = 'GFRP' in every row" in " ".join(result.stderr.split())
    assert '"fc [GPa]" = { column = "H", header = "Beton" }' in Path("m.toml").read_text()


def test_python_saves_the_same_file_and_reads_it(expected):
    stm.save_mapping("t.csv", "p.toml", columns={"fc [GPa]": 8}, ignore="Av", fields={"bar": "GFRP"})
    assert Path("p.toml").read_text() == Path("m.toml").read_text()
    for table in ("t.csv", pd.read_csv("t.csv")):
        assert stm.solve(table, mapping="p.toml")["V_n_kN"][0] == expected
    assert stm.compare("t.csv", ["hanoon"], mapping="p.toml")["V_n_kN"][0] == expected


def test_a_column_that_has_moved_is_followed(run, write, expected):
    result = run("solve", write("t.csv", f"remark,{ODD}\nx,{VALUES}"), "--mapping", "m.toml", *JSON)
    assert strength(result) == expected and "moved from column H to I" in " ".join(result.stderr.split())


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (f"{ODD.replace('Beton', 'Age')}\n{VALUES}", "no column 'Beton'. Column H is now 'Age'"),
        (f"{ODD.replace('Beton', 'Beton (psi)')}\n{VALUES}", "no column 'Beton'"),
        (f"{ODD}\n,mm,mm,mm,mm,mm,mm,psi,,,MPa,\n{VALUES}", "is now 'Beton [psi]'"),
        (f"{ODD.replace('Av', 'Asv')}\n{VALUES}", "ignore: the table has no column 'Av'"),
        (f"{ODD},Beton\n{VALUES},1", "is now in H, M"),
        (f"{ODD},bar\n{VALUES},steel", "the table has the column 'bar'"),
    ],
)
def test_an_edit_that_could_change_the_meaning_is_refused(run, write, expected, table, cause):
    assert cause in run("solve", write("t.csv", table), "--mapping", "m.toml", status=2).stderr


def test_equal_headers_are_told_apart_only_while_they_stay(run, write, expected):
    table = [ODD.replace("Beton", "Beton,Beton"), VALUES.replace("0.04", "0.09,0.04")]
    flags = ("--column", "fc [GPa]=I", *FLAGS[2:], *JSON)
    run("solve", write("t.csv", "\n".join(table)), *flags, "--save-mapping", "m.toml")
    assert strength(run("solve", "t.csv", "--mapping", "m.toml", *JSON)) == expected
    shifted = write("t.csv", "\n".join(f"x,{line}" for line in table))
    assert "was in H, I and is now in I, J" in run("solve", shifted, "--mapping", "m.toml", status=2).stderr


@pytest.mark.parametrize("flags", [("--column", "fc=Cylinder"), ("--fc", "40")])
@pytest.mark.parametrize("header", ["Beton", "Renamed"])
def test_flags_win(run, write, expected, flags, header):
    write("t.csv", f"{ODD.replace('Beton', header)},Cylinder\n{VALUES.replace('0.04', '0.09')},40")
    assert strength(run("solve", "t.csv", "--mapping", "m.toml", *flags, *JSON)) == expected


def test_a_value_replaces_the_column_that_it_replaced_when_saved(run, write, expected):
    run("solve", write("t.csv", f"{HEADER}\n{ROW.replace(',40,', ',90,')}"), "--fc", 40, "--save-mapping", "m.toml")
    assert strength(run("solve", "t.csv", "--mapping", "m.toml", *JSON)) == expected


def test_a_sheet_is_kept_by_name(run, expected):
    book = openpyxl.Workbook()
    for sheet, row in ((book.active, ROW.replace(",40,", ",90,")), (book.create_sheet("Tests"), ROW)):
        sheet.append(HEADER.split(","))
        sheet.append(row.split(","))
    book.save("t.xlsx")
    run("solve", "t.xlsx", "--sheet", 2, *JSON, "--save-mapping", "m.toml")
    book.move_sheet("Tests", -1)
    book.save("t.xlsx")
    assert strength(run("solve", "t.xlsx", "--mapping", "m.toml", *JSON)) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("version = 2", "version is 2"),
        ('sheet = "A"', "'version' is missing"),
        ('version = 1\nshet = "A"', "'shet' is not known. Did you mean 'sheet'"),
        ('version = 1\n[columns]\nfcc9 = "b"', "[columns]: The field 'fcc9' is not known"),
        ("version = 1\n[columns]\nfc = 8", "columns.fc needs the column's header"),
        ('version = 1\n[columns]\nfc = "H"', "Give a letter or number with its header"),
        ('version = 1\n[columns]\nfc = "b"\n"fc [psi]" = "h"', "Both 'fc' and 'fc [psi]'"),
        ('version = 1\nignore = ["b"]\n[columns]\nfc = "b"', "Both columns.fc and ignore"),
        ('version = 1\n[columns]\nignore = "b"', "ignore stands under [columns]"),
        ('version = 1\n[fields]\nbar = "wood"', "[fields]: bar"),
        ('version = 1\ndecimal = ","', "numbers have the other mark"),
        ('version = 1\nencoding = "cp1251"', "the file is Unicode"),
        ((EXAMPLES / "frp_beam.toml").read_text("utf-8"), "a beam file, not a mapping"),
        ((EXAMPLES / "transfer_girder.toml").read_text("utf-8"), "a member file, not a mapping"),
    ],
    ids=lambda text: text[:20],
)
def test_a_faulty_mapping_is_refused(run, write, text, cause):
    table = write("t.csv", f"{HEADER}\n{ROW.replace('B1', 'Träger')}")
    error = run("solve", table, "--mapping", write("m.toml", text), status=2).stderr
    assert cause in error and "m.toml" in error


def test_only_a_mapping_that_is_no_input_is_replaced(run, write, expected):
    write("beam.toml", "b = 300")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    for flags, cause in [
        (("--save-mapping", "t.csv"), "is an input"),
        (("--mapping", "m.toml", "--save-mapping", "m.toml"), "is an input"),
        (("--save-mapping", "beam.toml"), "is not a mapping"),
        (("--column", "fc=Gone", "--save-mapping", "m.toml"), "does not exist"),
    ]:
        assert cause in run("solve", "t.csv", *flags, status=2).stderr
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize("flag", ["--mapping", "--save-mapping"])
@pytest.mark.parametrize(
    "command",
    [("solve", EXAMPLES / "frp_beam.toml"), ("check", EXAMPLES / "corbel_us.toml"), ("validate",), ("sensitivity",)],
)
def test_a_run_without_a_table_refuses_a_mapping(run, command, flag):
    assert "table" in run(*command, flag, "m.toml", status=2).stderr


def test_an_error_with_several_flags_points_to_saving_them(run, write):
    table = write("t.csv", f"{HEADER},P\n{ROW},500")
    assert "--save-mapping" in run("validate", table, status=2).stderr
    assert "--save-mapping" not in run("solve", table, "--column", "fc=Gone", status=2).stderr


def test_schedules_of_members_share_a_mapping(run, write, monkeypatch):
    strengths = []

    def record(member, *others, **keywords):
        strengths.append(member.fc)
        raise stm.InputError("not checked")

    monkeypatch.setattr("stm.studies.project.check_under", record)
    header, row = (EXAMPLES / "members.csv").read_text("utf-8").replace("fc (MPa)", "Mix").splitlines()[:2]
    first = write("a.csv", f"{header}\n{row}")
    second = write("b.csv", f"level,{header}\nL1,{row}")
    run("check", first, "--column", "fc [MPa]=G", "--save-mapping", "m.toml", status=1)
    run("check", first, second, "--mapping", "m.toml", status=1)
    assert strengths == [40] * 3
    renamed = write("c.csv", f"{header.replace('Mix', 'Age')}\n{row}")
    assert "no column 'Mix'" in run("check", renamed, "--mapping", "m.toml", status=2).stderr
