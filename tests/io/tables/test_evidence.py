"""Other files of the kinds in test_cases.py: each is read rightly, or asks with flags that work."""

import json
import re

import forallpeople
import numpy as np
import pandas as pd
import pint
import pytest
from members import span
from support import BEAM, EXAMPLES, FIELDS, advised

import stm
from stm.base.bars import tie_bars, web_bars
from stm.base.numbers import one_quantity
from stm.io.files.member import member_from
from stm.io.reader import read_file

CLEAN = {"b": 300, "h": 600, "d": 500, "a": 750, "support_plate": 200, "load_plate": 200, "fc": 30, "bar": "steel"}
CLEAN |= {"As": 2000, "fy": 500}
WEB = {"rho_v (%)": 0.4, "f_v": 400}


def table(changes, without="", title=""):
    cells = {name: value for name, value in CLEAN.items() if name not in without.split()} | changes
    return title + pd.DataFrame([cells] * 2).to_csv(index=False)


def strength(run, path, *flags):
    return json.loads(run("solve", path, "-m", "hanoon", "--format", "json", *flags).stdout)[0]["V_n_kN"]


# What the file says, what it lacks, and the clean file that it stands for.
ASKS = {
    "ksi": ({"fc": 4, "fy": 60}, "", {"fc": "4 ksi", "fy": "60 ksi"}),
    "psi": ({"fc": 4000}, "", {"fc": "4000 psi"}),
    "cm2": ({"As": 20}, "", {}),
    "cm": ({"b": 30, "h": 60, "d": 50, "a": 75, "support_plate": 20, "load_plate": 20, "As": "2000 mm2"}, "", {}),
    "a in cm": ({"a": 75, "support_plate": "200 mm", "load_plate": "200 mm"}, "", {}),
    "weak kgf": ({"fc": 175, "fy": 4200}, "", {"fc": "175 kgf/cm2", "fy": "4200 kgf/cm2"}),
    "beside kgf": ({"fc": 175, "fy (kg/cm2)": 4200}, "fy", {"fc": "175 kgf/cm2", "fy": "4200 kgf/cm2"}),
    "beside cm": ({"b (cm)": 30, "a": 200}, "b", {"a": 2000}),
    "plate beside cm": ({"b": "30 cm", "load_plate": 20}, "", {}),
    "inches and psi": (
        {"b": 12, "h": 24, "d": 20, "a": 30, "support_plate": 8, "load_plate": 8, "As": 3, "fc": 4000},
        "",
        {"b": 304.8, "h": 609.6, "d": 508, "a": 762, "As": "3 in2", "fc": "4000 psi"}
        | {"support_plate": 203.2, "load_plate": 203.2},
    ),
    "count": ({"bars": 4, "dia (mm)": 25}, "As", {"As": "4 x 25 mm"}),
    "unread ratio": ({"Stirrup ratio (%)": 0.4}, "", {"rho_v (%)": 0.4}),
    **{
        header: ({header: 0.4}, "", {"rho_v (%)": 0.4})
        for header in ("Stirrup ratio", "Web reinforcement (%)", "ρt (%)", "ρy (%)", "Asv/bs (%)", "Av/(b·s)", "Ro_v")
    },
    **{header: ({header: 0.4}, "", {"rho_h (%)": 0.4}) for header in ("Horizontal web (%)", "ρx (%)", "Ash/bs (%)")},
    "test in N": ({"V_test": 500_000}, "", {}),
    "remark": ({"Concrete (on the day)": 30}, "fc", {}),
    "flange": ({"b": 900, "tw": 300}, "", {}),
    "clear span": ({"av": 550, "Ls": 750}, "a", {}),
    "aggregate": ({"a": 20, "Ls": 750}, "", {}),
    "gross area": ({"A": 180_000, "Ls": 750}, "a", {}),
    "bar size": ({"d": 25, "de": 500}, "", {}),
    "cover as": ({"as": 100, "ps (%)": 1.2}, "As", {"rho (%)": 1.2}),
    "top steel": ({"bar": "GFRP", "fu": 900, "As": 400, "A_GFRP": 2000}, "fy", {"bar": "GFRP", "fy": 900}),
    "FRP's strength": ({"bar": "GFRP", "fu": 600, "f_GFRP": 900}, "fy", {"bar": "GFRP", "fy": 900}),
    "one bar": ({"As": 491, "n": 4, "db": 25}, "", {"As": "4 x 25 mm"}),
    "rho_w": ({"rho_w (%)": 0.4}, "", {"rho_v (%)": 0.4}),
    "unread bars": ({"Shear reinf.": "2T10@150"}, "", {"stirrups": "2 x 10 @ 150"}),
    "unread strength": ({"rho_v (%)": 0.4, "fyw": 400}, "", WEB),
    "Asv and s": ({"Asv": 180, "s": 150, "fyv": 400}, "", WEB),
    "no ratio": ({"fyv": 400}, "", {}),
    "Av in mm2": ({"Av (mm2)": 157, "Ls": 750}, "a", {}),
    "wrong kind": ({"L (kN)": 100}, "", {}),
    "rival width": ({"Width": 900, "web thickness": 300}, "b", None),
    "twice": ({"bw": 350}, "", {}),
    "prime": ({"f'y": 400, "f_long": 500}, "fy", {}),
    "tonnes": ({"Vu (t)": 1}, "", {}),
    "bare spacing": ({"stirrups": "2Ø8@25"}, "", {"stirrups": "2 x 8 mm @ 250 mm"}),
    "unclear ratio": ({"rho": 0.12}, "As", {"rho (%)": 0.12}),
    "cube or not": ({"fck": 30}, "fc", {}),
    "odd header": ({'Beton "$x"': 30}, "fc", {}),
    "several": ({"Breite": 300, "eff. depth": 500, "Ls": 750, "Concrete": 30}, "b d a fc", {}),
    "asked and missing": ({"fck": 30, "rho_w (%)": 0.4}, "fc", {"rho_v (%)": 0.4}),
    "no plates": ({}, "support_plate load_plate", {"support_plate": 150, "load_plate": 150}),
}


@pytest.mark.parametrize("name", ASKS)
def test_one_error_gives_flags_that_work(run, write, name):
    changes, without, clean = ASKS[name]
    path = write("t.csv", table(changes, without))
    V_n = strength(run, path, *advised(run("solve", path, status=2).stderr))
    assert clean is None or V_n == pytest.approx(
        strength(run, write("c.csv", table(clean, "As" * ("rho (%)" in clean))))
    )


@pytest.mark.parametrize(
    ("command", "content"),
    [
        ("validate", table({"Vu": 500})),
        ("validate", table({"P (kN)": 900})),
        ("validate", table({"Shear capacity": 500, "Concrete": 30}, "fc")),
        ("plot -o a.png", table({"name": "it's B 1"})),
        ("sensitivity", table({})),
        ("solve --encoding utf-8", table({"name": "Träger"}).encode("cp1252")),
        ("solve -m stm-csa", table({}, "bar")),
        ("solve", table({"V_test": "1.250"}).replace(",", ";")),
        ("solve --column fc=Beton", table({"Beton": 300}, "fc")),
    ],
)
def test_the_flags_of_other_errors_work(run, write, command, content):
    arguments = [*command.split(), write("t.csv", content)]
    error = run(*arguments, status=(1, 2)).stderr
    run(*arguments, *advised(re.sub(" for the first.*", "", error)))


SETTLED = {
    "mm beside cm": ({"b (cm)": 30}, "b", {}),
    "strong beside MPa": ({"fc": 175, "fy (MPa)": 500}, "fy", {"fc": "175 MPa"}),
    "flange beside": ({"bf": 900, "b0": 240}, "", {}),
    "whole span": ({"av": 750, "Ls": 1500}, "a", {}),
    "pt of the tie": ({"pt (%)": 1.33, "pl (%)": 1.11, "ρb (%)": 2.5}, "", {}),
    "all the bars": ({"As": 452, "n": 4}, "", {"As": 452}),
    "steel with a sheet": ({"ρCFRP (%)": 0.2, "E_CFRP": 230}, "", {}),
    "measurements": ({"Vertical deflection": 3.2, "Web crack width": 0.3, "No. of stirrups": 0}, "", {}),
    **{header: ({"fu": 650, header: 500}, "fy", {}) for header in ("σy", "Re (MPa)", "Rp0.2")},
    "bracket": ({"fy (stirrups, MPa)": 400, "ρ (stirrups) (%)": 0.4, "fy (top)": 300}, "", WEB),
    "cylinder": ({"fc (cylinder)": 30, "fc (cube)": 37}, "fc", {}),
    "per mille": ({"ρv (×10⁻³)": 4, "f_v": 400}, "", WEB),
    "capitals": ({"B": 300, "D": 500}, "b d", {}),
    "D under h": ({"D": 500}, "d", {}),
    "av": ({"av": 750}, "a", {}),
    "Av beside a": ({"Av": 157, "s": 150}, "", {}),
    "h0 beside d": ({"h0": 450}, "", {}),
    "fu beside fy": ({"fu": 650}, "", {}),
    "top bars": ({"As'": 400, "fy'": 300, "d'": 50, "ρ' (%)": 0.3}, "", {}),
    "class": ({"Grade": "C30/37"}, "fc", {}),
    "small beam": ({"b [mm]": 30, "As": 200}, "b", {"b": "30 mm", "As": 200}),
    "header's unit": ({"bars (in)": "4 x 1"}, "As", {"As": "4 x 25.4 mm"}),
    "ACI's rho_w": ({"ρw (%)": 1.33}, "", {}),
    "bars twice": ({"bars": "4T25", "Main bars": "4 x 25 mm"}, "As", {"As": "4T25"}),
    "a result": ({"Shear strength ratio": 1.1}, "", {}),
    "empty pair": ({"fyv": "-"}, "", {}),
}


@pytest.mark.parametrize("name", SETTLED)
def test_evidence_that_settles_it_asks_nothing(run, write, name):
    changes, without, clean = SETTLED[name]
    expected = strength(run, write("c.csv", table(clean)))
    assert strength(run, write("t.csv", table(changes, without))) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("title", "asks"), [("Units: in, kip", False), ("Tests in Tokyo, 6 m span", False), ("Sizes (cm)", True)]
)
def test_a_title_speaks_only_of_units_that_would_fit(run, write, title, asks):
    sizes = {"b": 60, "h": 180, "d": 160, "a": 240, "support_plate": 50, "load_plate": 50, "As": 200} if asks else {}
    run("solve", write("t.csv", table(sizes, title=f'"{title}"\n')), status=2 * asks)


@pytest.mark.parametrize("group_cells", [",,", ",Stirrups,Stirrups"])
def test_a_group_says_which_bars_its_columns_belong_to(write, group_cells):
    upper = ",Size (cm),,,,,,,Tension steel,,Top bars,,Stirrups" + group_cells[: len(group_cells) // 2]
    lower = "bar,b,h,d,a,support_plate,load_plate,fc (MPa),As,fy,As,fy,ρ (%),fy"
    beam = read_file(write("t.csv", f"{upper}\n{lower}\nsteel,30,60,50,75,20,20,30,2000,500,400,300,0.4,400")).beam()
    assert (beam.b, beam.area, beam.f_u, beam.rho_v, beam.f_v) == pytest.approx((300, 2000, 500, 0.004, 400))


@pytest.mark.parametrize(
    ("changes", "without"),
    [
        *(({header: 30}, "fc") for header in ("fc (cube, MPa)", "fcu", "Concrete cover", "Concrete age")),
        ({"fck": 30, "fcm": 38}, "fc"),
        ({"Ls": 750, "Lv": 600}, "a"),
        ({"d1": 200}, "d"),
        ({"Bügel (%)": 0.4, "fyv": 400}, ""),
        ({"fck": 30, "Concrete": 38}, "fc"),
        ({"fc (150 mm cubes)": 38}, "fc"),
        ({"fc (at 28 days)": 4000}, "fc"),
        ({"D": 600, "d1": 150}, "d h"),
        ({"D": 600, "de": 500, "ds": 540}, "d h"),
        ({"D": 600, "clear cover": 40}, "d h"),
        ({"Av": 157, "Ls": 750, "Lv": 600}, "a"),
        ({"a": 20, "Ls": 750, "Lv": 600}, ""),
        ({"b": 900, "tw": 300, "b0": 250}, ""),
        ({"bw": 350, "width": 900}, ""),
        ({"fu": 650, "fsy": 500, "fyk": 450}, "fy"),
        ({"bars": 4, "dia": 25, "db": 10}, "As"),
        ({"As": 491, "n": 4, "db": 10}, ""),
        ({"Shear reinf.": "2T10@150", "Ties": "2T8@200"}, ""),
    ],
)
def test_no_flag_is_advised_that_the_file_does_not_bear_out(run, write, changes, without):
    error = run("solve", write("t.csv", table(changes, without)), status=2).stderr
    assert "--column" not in error and all(header in error.split("Error:")[1] for header in changes)


@pytest.mark.parametrize(
    ("changes", "without", "listed"),
    [
        ({"Av": 157, "s": 150}, "a", "'Av' (157, 157)"),
        (WEB | {"Ew": 200, "Esw": 45}, "", "'Ew' (200, 200); 'Esw' (45, 45)"),
        ({"Asv": 157, "s": 150, "sv": 200, "fyv": 400}, "", "'Asv' (157, 157); 's' (150, 150); 'sv' (200, 200)"),
        ({"bar": "GFRP", "f_GFRP": 900, "f_bar": 700}, "", "'f_GFRP' (900, 900); 'f_bar' (700, 700)"),
        ({"Remark": "cracked"}, "bar", "'Remark' (cracked, cracked)"),
    ],
)
def test_columns_in_doubt_are_listed_with_their_values(run, write, changes, without, listed):
    error = run("solve", write("t.csv", table(changes, without)), "-m", "stm-csa", status=2).stderr
    assert "--column" not in error and f"Not read: {listed}." in error


def test_a_lone_absurd_cell_spoils_only_its_row():
    solved = stm.solve(pd.DataFrame([CLEAN, CLEAN | {"fc": 240}, CLEAN, CLEAN | {"fc": "240 MPa"}]))
    assert solved["error"].notna().tolist() == [False, True, False, False]
    assert "absurd for concrete" in solved["error"][1] and "absurd for concrete" in solved["warnings"][3]


@pytest.mark.parametrize("name", ["B", "2", 2, "x"])
def test_a_column_by_letter_or_number(write, name):
    path = write("t.csv", "bar,x,d\nsteel,300,500")
    assert read_file(path, columns={"b": name}).beam().b == 300
    assert read_file(write("t.csv", "b,B,d\n300,900,500"), ignore=["B" if name == "x" else name]).beam().b == 300


@pytest.mark.parametrize(
    ("name", "key", "value"),
    [("frp_beam", "fc", 240), ("transfer_girder", "f_y", 4200), ("transfer_girder", "cover", 2)],
)
def test_a_file_asks_for_the_unit_of_an_absurd_value(run, write, name, key, value):
    command = "solve" if "beam" in name else "check"
    text = (EXAMPLES / f"{name}.toml").read_text()
    bare = write("a.toml", re.sub(rf"(?m)^{key} =.*", f"{key} = {value}", text))
    assert re.search(f"{key[0]}.*absurd.*unit", run(command, bare, status=2).stderr)
    unit = "mm" if key == "cover" else "MPa"
    stated = write("a.toml", re.sub(rf"(?m)^{key} =.*", f'{key} = "{value} {unit}"', text))
    run(command, stated, *(["--no-fixes"] if command == "check" else []), status=None)


@pytest.mark.parametrize(
    ("fields", "absurd"),
    [
        *(({"fc": fc}, absurd) for fc, absurd in ((8, True), (9, False), (200, False), (201, True))),
        *(
            ({"bar": "steel", "E": 2e5, "f_u": f}, absurd)
            for f, absurd in ((149, True), (150, False), (2100, False), (2101, True))
        ),
        *(({"b": b}, absurd) for b, absurd in ((49, True), (50, False))),
        ({"E": 200_000}, True),
        *(({"rho_v": ratio}, absurd) for ratio, absurd in ((0.99e-4, True), (1e-4, False))),
        *(({"V_test": v * BEAM.b * BEAM.d}, absurd) for v, absurd in ((0.099, True), (0.101, False))),
        *(({"a": share * BEAM.d}, absurd) for share, absurd in ((50, False), (50.1, True))),
    ],
)
def test_python_warns_of_an_absurd_value(fields, absurd):
    assert any("absurd" in text for text in stm.solve(BEAM.replace(**fields)).warnings) == absurd


def test_python_warns_of_absurd_inclined_bars_and_members():
    assert "absurd" in " ".join(stm.solve(BEAM, inclined=[stm.InclinedBars(200, 60_000, 0.8, 300)]).warnings)
    assert "absurd" in " ".join(stm.check(span().replace(fc=240), "stm-aci318-19").warnings)


def test_quantities_are_converted_or_refused():
    units = pint.UnitRegistry()
    forallpeople.environment("structural")
    for mm, kN, MPa in ((units.mm, units.kN, units.MPa), (forallpeople.mm, forallpeople.kN, forallpeople.MPa)):
        beam = stm.Beam(**FIELDS | {"b": [300 * mm, 0.6e3 * mm], "fc": 40 * MPa, "V_u": 900 * kN})
        assert (*beam.b, beam.fc, beam.V_u) == pytest.approx((300, 600, 40, 900e3))
        assert stm.solve(pd.DataFrame([CLEAN | {"V_u": 900 * kN}]))["V_u_kN"].item() == pytest.approx(900)
        assert stm.solve(BEAM, "stm-csa", top_node=80 * mm).l_c == pytest.approx(80)
        assert pytest.approx(900e3) == span(loads=[stm.Load(x=1500 * mm, P=900 * kN, plate=300 * mm)]).loads[0].P
        assert stm.InclinedBars(200, 400 * MPa, 0.8, 300 * mm).depth == pytest.approx(300)
        with pytest.raises(stm.InputError, match=r"b: .* not in a unit of length"):
            BEAM.replace(b=300 * kN)
    assert BEAM.replace(b=np.array([12.0]) * units.inch, rho=1.7 * units.percent).b == pytest.approx([304.8])

    class Other(float):
        unit = "in"

    with pytest.raises(stm.InputError, match="cannot convert"):
        BEAM.replace(b=Other(12))


@pytest.mark.parametrize(
    "text",
    [
        "4T25",
        "4 H25",
        "4Y25",
        "4-D25",
        "4HD25",
        "4 nos. 25 mm dia",
        "4-25mm",
        "4-25Ø",
        "2T25+2T25",
        "4HA25",
        "4 dia 25",
        "(4) T25",
        "2T25 & 2T25",
    ],
)
def test_ties_as_engineers_write_them(text):
    assert tie_bars(text).area == pytest.approx(1963.495)


@pytest.mark.parametrize(
    "text",
    [
        "2R10-150",
        "2L-T10@150",
        "H10-150 (2 legs)",
        "2 legged 10 mm dia at 150 crs",
        "2Ø10/15 cm",
        "2LT10-150",
        "2N10-150 cts",
        "2T10 @ 150 mm c/c.",
        "2Ø10 c/15 cm",
        "φ10@150(2)",
        "T10@150 E.F.",
        "10 mm @ 150 each face",
        "two-legged 10 mm @ 150",
        "10 mm dia 2-legged stirrups at 150 mm c/c",
    ],
)
def test_stirrups_as_engineers_write_them(text):
    assert web_bars(text).per_length == pytest.approx(157.0796 / 150)


@pytest.mark.parametrize("text", ["T10@150", "Ø10/150", "10 mm @ 150", "R10-150"])
def test_stirrups_without_legs_are_asked_about(text):
    with pytest.raises(stm.InputError, match="number of legs"):
        web_bars(text)


@pytest.mark.parametrize(
    ("text", "inches"),
    [
        ("2′-6″", 30),
        ("2'6", 30),
        ("2'-6 1/2\"", 30.5),
        ("30-1/2 in", 30.5),
        ("¾ in", 0.75),
        ("30 ½ in", 30.5),
        ("2'", 24),
    ],
)
def test_feet_and_inches(text, inches):
    assert one_quantity(text, "length") == pytest.approx(25.4 * inches)


@pytest.mark.parametrize(("a_d", "agrees"), [(0.4, True), (0.43, True), (0.5, False), (0.41, False)])
def test_a_rounded_ratio_agrees_only_if_it_is_the_rounding(a_d, agrees):
    assert read_file(None, overrides={"b": "200", "d": "700", "a": "300", "a_d": str(a_d)}).errors.keys() == (
        set() if agrees else {0}
    )


def test_the_code_that_a_member_is_advised_works(run, write):
    path = write("m.toml", re.sub("model =.*", "", (EXAMPLES / "gfrp_uniform.toml").read_text()))
    run("check", path, *advised(run("check", path, status=2).stderr))


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([CLEAN | {"rho_w (%)": ratio} for ratio in (0.3, 1.33, 2.0)], "looks like web bars"),
        ([CLEAN | {"bw": 300, "width": 900}], "Both 'b' and 'width'"),
        ([CLEAN | {"fu": 650}] * 250 + [CLEAN | {"bar": "GFRP", "fu": 900}], "ultimate strength"),
    ],
    ids=["only the median is the tie's", "a third rival", "FRP far down"],
)
def test_evidence_from_some_rows_or_columns_settles_nothing(rows, words):
    with pytest.raises(stm.InputError, match=words):
        stm.solve(pd.DataFrame(rows))


def test_a_missing_field_is_mentioned_unless_a_question_names_its_column(run, write):
    """The header 'w' occurs in the words of the question about 'fyv', but is not one of that question's columns."""
    assert (
        "b is missing. Not read: 'w' (300, 300)"
        in run("solve", write("t.csv", table({"w": 300, "fyv": 400}, "b")), status=2).stderr
    )
    error = run("solve", write("t.csv", table({"Asv": 180, "s": 150, "fyv": 400}, "b")), status=2).stderr
    assert "stirrup_area=Asv" in error and "--column b=" not in error


def test_a_member_refuses_the_flags_of_a_table(run):
    assert (
        "is for a beam" in run("plot", EXAMPLES / "gfrp_uniform.toml", "-o", "a.png", "--ignore", "x", status=2).stderr
    )


US_MEMBER = {
    **{"model": "stm-aashto", "length": "348 in", "b": "48 in", "h": "72 in", "fc": "5 ksi", "f_u": "60 ksi"},
    **{"bar": "steel", "cover": "2 in", "self_weight": False, "bottom": {"bars": "16 #10", "centre": "5 in"}},
    "support": [{"x": "12 in", "plate": "14 in"}, {"x": "336 in", "plate": "14 in"}],
}
METRIC = {"length": "8.84 m", "b": 1200, "h": 1800, "fc": "350 kgf/cm2", "f_u": "4200 kgf/cm2"}
POINT = {"x": "120 in", "P": "600 kip", "plate": "14 in"}


@pytest.mark.parametrize(
    ("changes", "load", "advice"),
    [
        ({}, POINT | {"P": 600}, 'P = "600 kip"'),
        ({}, POINT | {"x": 348}, 'x = "348 in"'),
        ({}, {"w": 2.5}, 'w = "2.5 kip/ft"'),
        ({"length": "29 ft"}, POINT | {"x": 10}, 'x = "10 ft"'),
        ({"length": "29 ft"}, {"w": "2 klf", "to": 120}, 'to = "120 in"'),
        ({"support": [{"x": "1 ft", "plate": 400, "reaction": {"a": 300}}]}, POINT, 'reaction = "300 kip"'),
        (METRIC, POINT | {"P": 270}, 'P = "270 tf"'),
        (METRIC, {"w": "30 kN/m", "from": 3}, 'from = "3 m"'),
        (METRIC | {"fc": 175}, POINT, 'fc = "175 kgf/cm2"'),
    ],
)
def test_a_member_asks_for_a_unit_that_its_other_values_suggest(changes, load, advice):
    with pytest.raises(stm.InputError, match=advice):
        member_from(US_MEMBER | changes | {"load": [load]})


def test_a_bare_place_that_only_mm_suits_is_read_and_said():
    member = member_from(US_MEMBER | {"load": [POINT | {"x": 349, "P": "600 kN"}]})
    assert (member.loads[0].x, member.loads[0].P) == (349, 600e3)
    assert "No unit is given for x" in stm.check(member).warnings[0]
    assert member_from(US_MEMBER | METRIC | {"fc": 35, "load": [POINT]}).fc == 35


@pytest.mark.parametrize(("share", "warned"), [(0.0, False), (0.99, True), (1.01, False)])
def test_python_warns_of_a_load_that_is_likely_in_kilonewtons(share, warned):
    beam = BEAM.replace(V_u=share * 0.02 * BEAM.b * BEAM.d)
    member = span()
    member = member.replace(loads=[stm.Load(x=1500, P=share * 0.04 * member.b * member.h, plate=300)], self_weight=True)
    for result in (stm.solve(beam, "stm-csa"), stm.check(member, "stm-csa")):
        assert any("absurdly small for this section" in text for text in result.warnings) == warned


@pytest.mark.parametrize("text", ["2T10@150 EF", "2 x 10 mm @ 150 each face", "2 #4 @ 8 in E.F.", "2T10@150(4)"])
def test_legs_that_are_counted_twice_are_refused(text):
    with pytest.raises(stm.InputError):
        web_bars(text)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"配箍率(%)": 0.4}, "No stirrups are read. Not read: '配箍率(%)' (0.4, 0.4)"),
        ({"stirrup dia": 10, "stirrup spacing": 150}, "No stirrups are read. If 'stirrup dia'"),
        ({"ρv·fyv (MPa)": 1.2}, "No stirrups are read"),
        ({"Ah (mm2)": 180, "sh (mm)": 200}, "No horizontal bars are read. If 'Ah (mm2)'"),
        ({"Stirrups used": "no", "ρb (%)": 2.5, "ρ/ρb": 0.5, "ρ' (%)": 0.3}, None),
    ],
)
def test_a_faint_sign_of_web_bars_is_said(write, changes, words):
    notes = read_file(write("t.csv", table(changes))).notes
    assert any(words in note for note in notes) if words else not notes
