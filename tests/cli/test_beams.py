import csv
import io
import json
import re

import pandas as pd
import pytest
from support import EXAMPLES, HEADER, ROW, V_BEAM

FRP, GIRDER, TABLE = (EXAMPLES / name for name in ("frp_beam.toml", "steel_girder_us.toml", "beams.csv"))
WEB_REINFORCEMENT = ("--rho-v", "0.4 %", "--rho-h", "0.4 %")


def test_json_has_the_promised_keys(run):
    (row,) = json.loads(run("solve", FRP, "--format", "json").stdout)
    expected = {"V_n_kN": V_BEAM / 1e3, "theta_deg": 30.2528, "nu": 0.45015, "l_a_mm": 200, "l_c_mm": 125.129}
    assert {name: row[name] for name in expected} == pytest.approx(expected, rel=1e-5)
    assert (row["name"], row["model"], len(row["warnings"])) == ("GFRP deep beam", "hanoon", 1)
    assert not row.keys() & {"error", "V_design_kN"}
    ours, code = json.loads(run("solve", FRP, "-m", "compatible", "-m", "stm-csa", "--format", "json").stdout)
    assert ours["V_design_kN"] < ours["V_k_kN"] < ours["V_n_kN"]
    assert max(check["utilisation"] for check in code["checks"]) == pytest.approx(1)


def test_the_default_text_shows_three_models_and_the_bias(run):
    text = run("solve", FRP).stdout
    assert all(part in text for part in ("744.4", "compatible", "90 % interval", "stm-csa", "44 of 45"))
    rows = [line.split()[:2] for line in run("solve", TABLE).stdout.splitlines() if " stm-" in line]
    assert rows == [["B1", "stm-csa"], ["B2", "stm-csa"], ["B3", "stm-csa"], ["B4", "stm-aci318-19"]]


def test_flags_override_a_file_or_stand_for_one(run):
    def V_n(*arguments):
        return json.loads(run("solve", *arguments, "--format", "json").stdout)[0]["V_n_kN"]

    assert V_n(FRP, "--b", "0.6 m", "--a-d", 1.5) == pytest.approx(2 * V_BEAM / 1e3)
    flags = ["--b", 300, "--d", 500, "--a", 750, "--fc", 40, "--area", 2550, "--f_u", 750]
    assert "--assume-geometry" in run("solve", *flags, status=2).stderr
    assert V_n(*flags, "--assume-geometry") == V_n(*flags, "--h", 575, "--support-plate", 150, "--load-plate", 150)
    assert "Assumed, not given: h" in run("solve", *flags, "--assume-geometry").stdout


def test_us_units_out(run):
    (row,) = csv.DictReader(io.StringIO(run("solve", FRP, "--units", "us", "--format", "csv").stdout))
    assert (float(row["V_n_kip"]), float(row["l_a_in"])) == pytest.approx((V_BEAM / 4448.222, 200 / 25.4))
    text = run("solve", GIRDER, "--units", "us").stdout
    assert "kip" in text and not re.search(r"\b(kN|mm|MPa)\b", text)
    assert "--units sets only the output" in " ".join(run("solve", FRP, "--units", "us").stderr.split())


def test_the_exit_status_follows_the_verdict(run):
    assert "pass" in run("solve", FRP, *WEB_REINFORCEMENT, "--V-u", 100).stdout
    assert "fail" in run("solve", FRP, "--V-u", 400, status=1).stdout
    assert "no verdict" in run("solve", FRP, "--V-u", 4000, "-m", "hanoon").stdout
    assert "fails compatible" in run("report", FRP, "--V-u", 400, "-m", "compatible", "-o", "r.html", status=1).stderr


def test_no_root_is_an_error_and_no_number(run):
    result = run("solve", FRP, "--h", 3000, "--rho", "10 %", "--f-u", 3000, "--format", "json", status=1)
    (row,) = json.loads(result.stdout)
    assert "no result" in row["error"] and "V_n_kN" not in row


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve"], "stm init"),
        (["solve", "absent.csv"], "absent.csv: Cannot read"),
        (["solve", FRP, "--d", 700], "d = 700.0 mm must be less"),
        (["solve", TABLE, "--fc", "high"], "fc: 'high' is not a number"),
        (["solve", TABLE, "--k", 0], "k is"),
        (["solve", FRP, "-m", "gao", "--k", 2], "belongs to none"),
        (["solve", FRP, "--top-node", "wide"], "--top-node"),
        (["solve", TABLE, "--column", "fc"], "field=header"),
        (["solve", FRP, "-o", "out.doc"], "must end in"),
        (["solve", FRP, "--size", "area"], "give V_u"),
        (["solve", GIRDER, "--size", "area", "-m", "hanoon"], "no design strength"),
        (["plot", TABLE, "-o", "p.png"], "--beam B1"),
        (["plot", TABLE, "-o", "p.png", "--beam", "B11"], "Did you mean 'B1'"),
        (["report", FRP, "-o", "r.html", "--calibration", TABLE], "not the JSON"),
    ],
)
def test_unusable_input(run, tmp_path, arguments, words):
    result = run(*arguments, status=2)
    assert words in result.stderr and result.stdout == "" and not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.json"])
def test_a_table_with_a_bad_row_is_written_whole(run, write, name):
    path = write("t.csv", "\n".join([HEADER, ROW, ROW.replace(",40,", ",x,"), ROW]))
    result = run("solve", path, "-o", name, status=1)
    assert "line 3: fc" in result.stderr and "rho [%]" in result.stderr
    written = {"csv": pd.read_csv, "xlsx": pd.read_excel, "json": pd.read_json}[name[4:]](name)
    assert written["V_n_kN"].fillna(0).tolist() == pytest.approx([V_BEAM / 1e3, 0, V_BEAM / 1e3])


def test_never_over_an_input(run, write, tmp_path):
    path = write("t.csv", content := f"{HEADER}\n{ROW}")
    (tmp_path / "link.csv").symlink_to(path)
    for target in ("t.csv", "link.csv"):
        assert "is an input" in run("solve", path, "-o", target, status=2).stderr
    assert path.read_text() == content


def test_a_name_is_inert_in_the_terminal(run):
    text = run("solve", FRP, "--name", "[red]x\x1b[2J").stdout
    assert "[red]x" in text and "\x1b" not in text


def test_sizing(run):
    rows = json.loads(run("solve", GIRDER, "--size", "area", "--units", "us", "--format", "json").stdout)
    assert [(row["model"], row["verdict"]) for row in rows] == [("compatible", "pass"), ("stm-aci318-19", "pass")]
    assert all(0.99 < row["utilisation"] <= 1 and row["area_in2"] < 9 for row in rows)
    assert "No width up to" in run("solve", FRP, "--V-u", 1e5, "--size", "width", status=1).stdout
    assert run("solve", TABLE, *WEB_REINFORCEMENT, "--V-u", 250, "--size", "depth").stdout.count("Minimum depth") == 8


@pytest.mark.parametrize(("name", "start"), [("p.png", b"\x89PNG"), ("p.svg", b"<?xml"), ("p.pdf", b"%PDF")])
def test_plot_formats(run, tmp_path, name, start):
    assert "Unsafe for FRP" in run("plot", TABLE, "--beam", "B2", "-o", name).stderr
    assert (tmp_path / name).read_bytes().startswith(start)


def test_compare(run, tmp_path):
    text = run("compare", FRP, "-o", "c.png", "-o", "c.csv").stdout
    assert "45 deep, cross-validated" in text and (tmp_path / "c.png").stat().st_size > 20_000
    assert len(pd.read_csv("c.csv")) == 38
    assert len(json.loads(run("compare", TABLE, "-m", "gao", "-m", "kara", "--format", "json").stdout)) == 8


def test_the_starter_file_solves_with_every_line_uncommented(run, tmp_path):
    run("init")
    assert "exists already" in run("init", status=2).stderr
    path = tmp_path / "beam.toml"
    text = path.read_text()
    for key in ("stirrups", "horizontal_bars", "V_u"):
        text = text.replace(f"# {key} =", f"{key} =")
    path.write_text(text)
    assert "utilisation" in run("solve", path).stdout
