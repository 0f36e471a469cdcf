import json
import re

import pandas as pd
import pytest
from support import EXAMPLES

import stm

GIRDER = (EXAMPLES / "transfer_girder.toml").read_text()
WALL = (EXAMPLES / "wall_opening.toml").read_text()


@pytest.mark.parametrize("name", ["transfer_girder", "gfrp_uniform", "wall_opening"])
def test_the_examples_pass_and_are_drawn(run, tmp_path, name):
    assert ": pass under" in run("check", EXAMPLES / f"{name}.toml", "--all").stdout
    run("plot", EXAMPLES / f"{name}.toml", "-o", "p.png")
    assert (tmp_path / "p.png").stat().st_size > 30_000


def test_the_starter_passes(run):
    run("init", "--member")
    assert "M1: pass" in run("check", "member.toml").stdout


def test_the_json_has_its_keys_in_either_units(run):
    record = json.loads(run("check", EXAMPLES / "transfer_girder.toml", "--format", "json").stdout)
    assert record.keys() >= {"name", "model", "verdict", "utilisation", "governs", "reasons", "not_checked", "warnings"}
    keys = {part: set(record["combinations"][1][part][0]) for part in ("reactions", "nodes", "elements", "checks")}
    assert keys["reactions"] >= {"x_mm", "R_kN"}
    assert keys["nodes"] == {"id", "x_mm", "y_mm", "Fx_kN", "Fy_kN"}
    assert keys["elements"] == {"from", "to", "force_kN"}
    assert keys["checks"] >= {"name", "where", "clause", "utilisation", "ok"}
    us = json.loads(run("check", EXAMPLES / "transfer_girder.toml", "--format", "json", "--units", "us").stdout)
    assert us["combinations"][0]["reactions"][0]["x_in"] == pytest.approx(600 / 25.4)
    assert record == stm.check(EXAMPLES / "transfer_girder.toml").to_dict() | {"fixes": [], "fixes_note": None}


def test_a_failure_is_a_failure_in_every_format(run, write, tmp_path, monkeypatch):
    monkeypatch.setattr("stm.autodesign.fixes._MAXIMUM_WORK", 0)  # The fixes have their own tests.
    path = write("m.toml", GIRDER.replace('end = "hook"', 'end = "straight"').replace("15 x 28", "6 x 50"))
    assert "Why it fails:\n  - Anchorage" in run("check", path, status=1).stdout
    for name in ("o.json", "o.csv", "o.xlsx"):
        assert "fail under" in run("check", path, "-o", name, status=1).stderr
    assert json.loads((tmp_path / "o.json").read_text())["verdict"] == "fail"
    assert (
        set(pd.read_csv("o.csv")["verdict"]) == set(pd.read_excel("o.xlsx", engine="openpyxl")["verdict"]) == {"fail"}
    )
    run("plot", path, "-o", "p.svg", "--combination", "dead", status=1)
    for brief in ([], ["--brief"]):
        run("report", path, "-o", "r.html", *brief, status=1)
        assert "<strong>fail</strong>" in (tmp_path / "r.html").read_text()


@pytest.mark.parametrize(
    ("text", "old", "new", "words"),
    [
        (GIRDER, "self_weight = true", "", "self_weight: it is missing. .*true or false"),
        (GIRDER, 'model = "stm-aci318-19"', "", "name one code"),
        (GIRDER, "stm-aci318-19", "hanoon", "name one code"),
        (GIRDER, "P = 650", 'P = "650 mm"', r"\[\[load\]\] 2, P: 'mm' is not a unit of force"),
        (GIRDER, "P = 650", "P = nan", r"\[\[load\]\] 2, P: .* finite"),
        (GIRDER, "P = 650", "PP = 650", r"\[\[load\]\] 2, PP: the key is not known. Did you mean 'P'"),
        (GIRDER, "P = 650", "P = 650\nH = 5", r"\[\[support\]\] 1, fixed: the horizontal loads do not balance"),
        (GIRDER, "x = 7800", "x = 8200", r"\[\[support\]\] 2, x: .* runs off"),
        (GIRDER, "x = 7800", "x = 900", r"\[\[support\]\] 2, x: .* overlaps"),
        (GIRDER, "layers = 3", "layers = 2.5", r"\[bottom\] layers: .* whole"),
        (GIRDER, "layers = 3", "top_node = 200", r"\[bottom\] top_node: .* above the first table"),
        (GIRDER, '"hook"', '"bent"', r"\[bottom\] end: 'bent' is not one of"),
        (GIRDER, "centre = 150", "centre = 1650", r"\[bottom\] centre: .* no depth"),
        (GIRDER, 'case = "L"', "", r"\[\[load\]\] 2, case: .* each load needs a case"),
        (GIRDER, " + 1.6 L", "", r"\[\[load\]\] 2, case: no strength combination uses 'L'"),
        (GIRDER, "strength =", "service =", r"no strength combination uses 'L'"),
        *(
            (GIRDER, "1.4 D", bad, r"\[combinations\] dead: ")
            for bad in ("1.4 (D + L", "__import__('os')", "D D", "D + D", "14 D", "")
        ),
        (GIRDER, "fc = 40", "fc = 40\nlightweight = true", "lightweight concrete is not covered"),
        (GIRDER, "fc = 40", "fc = 40\ndensity = 1800", "lightweight concrete is not covered"),
        (GIRDER, "layers = 3", 'coating = "epoxy"', "coated bars are not covered"),
        (GIRDER, "fc = 40", "fc = 40\nprestress = 900", "prestress is not covered"),
        (GIRDER, '"steel"', '"GFRP"', "E: it is missing"),
        (GIRDER, "fc = 40", "fc = 40\nversion = 2", "Upgrade stm"),
        (GIRDER, "[combinations]", "[[load]]\nw = 1\n" * 500 + "[combinations]", "502 loads, over the limit of 500"),
        (WALL, 'to = "B"\nbars', 'to = "Z"\nbars', r"\[\[element\]\] 1, to: there is no node 'Z'"),
        (WALL, "width = 400", "", r"\[\[element\]\] 3, bars: give bars for a tie, or width"),
        (WALL, "[7000, 3600], [0, 3600]", "[0, 3600], [7000, 3600]", "outline: its edges cross"),
        (WALL, "b = 300", "b = 300\nh = 3600", "h: a drawn truss does not take it"),
    ],
    ids=lambda value: value[-20:] if len(value) < 200 else "",
)
def test_a_bad_file_names_its_table_key_and_cause(run, write, text, old, new, words):
    assert old in text
    assert re.search(words, run("check", write("m.toml", text.replace(old, new)), status=2).stderr)


def test_every_fault_is_listed_with_its_field(write):
    with pytest.raises(stm.InputError) as raised:
        stm.read_member(write("m.toml", GIRDER.replace("P = 650", 'P = "x"').replace("b = 600", "b = -1")))
    assert raised.value.fields == ("b", "load.2.P")


def test_each_command_points_to_the_other(run):
    assert "stm check" in run("solve", EXAMPLES / "transfer_girder.toml", status=2).stderr
    assert "stm solve" in run("check", EXAMPLES / "frp_beam.toml", status=2).stderr
    assert (
        "is for a beam" in run("report", EXAMPLES / "transfer_girder.toml", "--fc", 30, "-o", "r.html", status=2).stderr
    )


@pytest.mark.parametrize(
    ("name", "label", "wrong_label"),
    [("transfer_girder", "Tie yield", "Tie rupture"), ("gfrp_uniform", "Tie rupture", "Tie yield")],
)
def test_the_sheet_names_the_ties_strength_by_their_material(name, label, wrong_label):
    html = stm.report(stm.check(EXAMPLES / f"{name}.toml"), brief=True)
    assert f"<span>{label} strength" in html
    assert f"<span>{wrong_label} strength" not in html


def test_a_detected_encoding_is_reported(write):
    result = stm.check(write("m.toml", GIRDER.replace("TG-1", "Träger").encode("cp1252")))
    assert result.name == "Träger" and "cp1252" in result.warnings[0]
