"""A pass means that the code is met, in every format."""

import json
import math
import re
import shlex

import pandas as pd
import pytest
from support import CODES, EXAMPLES

import stm

ACI, CSA, EC2, AASHTO = CODES
KSI = 6.894757293168361
G = "--b 400 --h 1200 --d 1080 --support-plate 400 --load-plate 400 --bar steel"
W = "--rho-v 0.3% --rho-h 0.3%"
WIDE = '--stirrups "2 x 25 mm @ 800 mm" --horizontal-bars "2 x 25 mm @ 800 mm"'
GOOD = stm.Beam(b=400, h=1200, d=1080, a=1500, support_plate=400, load_plate=400, fc=40, bar="steel", area=6000)
GOOD = GOOD.replace(E=2e5, f_u=420, rho_v=0.005, rho_h=0.005, spacing_v=150, spacing_h=150, V_u=1e5)


# By hand. In the first, 25° leaves l_c = 2 (1080 - 2200 tan 25°) = 108.2 mm, and V = 0.75 x 34 x 400 l_c tan 25°.
@pytest.mark.parametrize(
    ("flags", "V_design", "reason"),
    [
        (f"{W} --a 2200 --fc 40 --area 6000 --f-u 420 --V-u 800", 514.9, "exceeds V_design"),
        (f"{W} --a 2600 --fc 40 --area 6000 --f-u 420 --V-u 650", None, "No single strut reaches 25°"),
        (f"{W} --a 1500 --fc 50 --area 2400 --f-u 690 --V-u 800", 687.2, "tie governs"),
        (f"{WIDE} --a 1500 --fc 40 --area 8000 --f-u 420 --V-u 1150", 918.8, "spacing"),
        ("--a 1500 --fc 40 --area 6000 --f-u 420 --V-u 550", 918.8, "web reinforcement"),
    ],
)
def test_beams_that_aci_rejects_fail_in_every_format(run, tmp_path, flags, V_design, reason):
    beam = [*shlex.split(f"{G} {flags}"), "-m", ACI]
    (found,) = json.loads(run("solve", *beam, "--format", "json", status=1).stdout)
    assert found.get("V_design_kN") == (V_design and pytest.approx(V_design, abs=0.05))
    assert found["verdict"] == "fail" and reason in " ".join(found["reasons"]) and found["not_checked"]
    for command, name, read in (("solve", "o.csv", pd.read_csv), ("compare", "o.xlsx", pd.read_excel)):
        run(command, *beam, "-o", name, status=1)
        row = (read(name, engine="openpyxl") if "xlsx" in name else read(name)).iloc[0]
        assert (row["verdict"], row["reasons"]) == ("fail", " | ".join(found["reasons"]))
    run("report", *beam, "-o", "r.html", status=1)
    texts = [run(command, *beam, status=1).stdout for command in ("solve", "compare")]
    for text in (*texts, (tmp_path / "r.html").read_text()):
        assert "fail" in text and reason in " ".join(text.split()) and not re.search(r"\bpass\b", text)


def both(name, value):
    return {f"{name}_v": value, f"{name}_h": value}


# The rule's word, the fields that just meet it, and the one that then moves past its limit.
@pytest.mark.parametrize(
    ("model", "word", "fields", "name", "factor"),
    [
        *(
            (model, "web reinforcement is", {**more, name: rho, "spacing" + name[3:]: 100}, name, 0.999)
            for name in ("rho_v", "rho_h")
            for model, rho, more in (
                (ACI, 0.0025, {}),
                (AASHTO, 0.003, {}),
                (CSA, 0.002, {}),
                (CSA, 0.004, {"bar": "GFRP"}),
                (CSA, 0.003, {"bar": "CFRP"}),
                (EC2, 0.002, {}),
                (EC2, 0.003, {"b": 100}),  # 150 mm²/m on each face
            )
        ),
        *(
            (model, "spacing", {**more, name: spacing}, name, 1.001)
            for name in ("spacing_v", "spacing_h")
            for model, spacing, more in (
                (ACI, 216, {}),
                (ACI, 300, {"h": 2200, "d": 2000}),
                (ACI, 304.8, {"h": 2200, "d": 2000}),
                (AASHTO, 270, {}),
                (AASHTO, 304.8, {"h": 2200, "d": 2000}),
                (CSA, 300, {}),
                (CSA, 200, {"bar": "GFRP"}),
                (EC2, 300, {}),
                (EC2, 240, {"b": 120}),
            )
        ),
        *((model, "fc is", {"fc": fc}, "fc", 0.999) for model, fc in zip(CODES, (17, 20, 12, 2.4 * KSI), strict=True)),
        (EC2, "yield strength", {"f_u": 400}, "f_u", 0.999),
        (ACI, "minimum steel", {"rho": 0.25 * 40**0.5 / 420, "V_u": 3e5}, "rho", 0.999),
        (ACI, "minimum steel", {"rho": 1.4 / 420, "fc": 25, "V_u": 2.8e5}, "rho", 0.999),
        (ACI, "minimum steel", {"rho": 0.25 * 40**0.5 / 550, "f_u": 690, "V_u": 3e5}, "rho", 0.999),
        (CSA, "minimum steel", {"area": 0.2 * 40**0.5 * 480_000 / 420, "V_u": 3e5}, "area", 0.999),
        (AASHTO, "minimum steel", {"area": 1116.5, "V_u": 2.25e5}, "area", 0.999),  # M_cr = 410.2 kN m
        (EC2, "minimum steel", {"rho": 0.078 * 40 ** (2 / 3) / 420}, "rho", 0.999),
        (EC2, "minimum steel", {"rho": 0.26 * 2.12 * math.log(7.8) / 420, "fc": 60}, "rho", 0.999),
        (EC2, "minimum steel", {"rho": 0.0013, "fc": 16}, "rho", 0.999),
        (EC2, "maximum steel", {"area": 19_200}, "area", 1.001),
        (CSA, "no deep beam", {"a": 2700}, "a", 1.003),
        (EC2, "no deep beam", {"a": 2700}, "a", 1.003),
        ("compatible", "support plate", {"support_plate": 20, "V_u": 0.65 * 34 * 7999}, "V_u", 1.001),
        ("compatible", "load plate", {"load_plate": 40, "loads": 1, "V_u": 0.65 * 34 * 7999}, "V_u", 1.001),
    ],
)
def test_both_sides_of_every_mandatory_rule(model, word, fields, name, factor):
    meets, breaks = (stm.solve(GOOD.replace(**fields | more), model) for more in ({}, {name: fields[name] * factor}))
    assert (meets.verdict, meets.reasons) == ("pass", [])
    assert breaks.verdict == "fail" and len(breaks.reasons) == 1 and word in breaks.reasons[0]
    assert stm.solve(
        GOOD.replace(**fields | {name: [fields[name], fields[name] * factor]}), model
    ).verdict.tolist() == [
        "pass",
        "fail",
    ]


def test_a_third_more_steel_than_is_needed_waives_acis_minimum():
    """tan θ = 0.7, so 600 mm² less a quarter carries 450 x 0.75 x 420 x 0.7 = 99 225 N."""
    beam = GOOD.replace(area=600, V_u=[99_200, 99_250])
    assert stm.solve(beam, ACI, top_node=60).verdict.tolist() == ["pass", "fail"]


@pytest.mark.parametrize("model", CODES)
@pytest.mark.parametrize("change", [{"bar": "GFRP", "web_bar": "steel", "f_v": 420, "f_h": 420}, {"web_bar": "GFRP"}])
def test_only_csa_covers_frp(model, change):
    result = stm.solve(GOOD.replace(**change), model)
    assert (result.verdict, ["FRP" in reason for reason in result.reasons]) == (
        ("pass", []) if model == CSA else ("fail", [True])
    )


@pytest.mark.parametrize(("model", "widest"), [(ACI, 300), (AASHTO, 270)])
def test_web_bars_too_far_apart_or_of_frp_earn_no_credit(model, widest):
    def V_design(**changes):
        return stm.solve(GOOD.replace(**changes), model).V_design

    plain = V_design(**both("rho", 0))
    assert V_design(**both("spacing", widest)) == V_design() > 1.05 * plain
    assert (V_design(**both("spacing", widest + 1)), V_design(web_bar="GFRP")) == pytest.approx((plain, plain))


@pytest.mark.parametrize("model", CODES)
def test_the_least_angle_binds_aci_and_aashto_alone(model):
    """1080 / tan 25° = 2316.07 mm."""
    result = stm.solve(GOOD.replace(a=[2310, 2317], V_u=1e3), model)
    assert result.verdict.tolist() == ["pass", "fail" if model in (ACI, AASHTO) else "pass"]
    fixed = [stm.solve(GOOD.replace(a=2200), model, top_node=depth).verdict for depth in (108, 109)]
    assert fixed == result.verdict.tolist()


@pytest.mark.parametrize("model", CODES)
def test_the_verdict_and_the_checks_agree(model):
    V_design = stm.solve(GOOD, model).V_design
    for share, verdict in ((0.999, "pass"), (1.001, "fail")):
        result = stm.solve(GOOD.replace(V_u=share * V_design), model)
        assert (result.verdict, result.utilisation) == (verdict, pytest.approx(share))
        assert (max(check.utilisation for check in result.design_checks) > 1) == (verdict == "fail")


def test_a_spacing_that_is_not_given_is_not_checked():
    assert not any("spacing" in rule for rule in stm.solve(GOOD, ACI).not_checked)
    (rule,) = (rule for rule in stm.solve(GOOD.replace(rho_h=0.004), ACI).not_checked if "spacing" in rule)
    assert "horizontal" in rule
    without_demand = stm.solve(GOOD.replace(V_u=None, rho_v=0), ACI)
    assert (without_demand.verdict, without_demand.reasons, without_demand.flagged("grid")) == (None, [], True)


@pytest.mark.parametrize("command", ["solve", "compare"])
@pytest.mark.parametrize("form", [[], ["--format", "json"], ["--format", "csv"], ["-o", "o.xlsx"]])
def test_without_a_model_the_beams_code_decides_the_exit_status(run, command, form):
    beam = [EXAMPLES / "frp_beam.toml", "--rho-v", "0.4 %", "--rho-h", "0.4 %"]
    run(command, *beam, "--V-u", 100, *form)
    assert "stm-csa" in run(command, *beam, "--V-u", 5000, *form, status=1).output
    run(command, EXAMPLES / "frp_beam.toml", "--V-u", 100, *form, status=1)


def test_a_file_names_its_model_units_and_options(run, write):
    girder = (EXAMPLES / "steel_girder_us.toml").read_text()
    path = write(
        "b.toml", f'model = "stm-ec2-04"\nunits = "us"\nalpha_cc = 0.85\n{girder}\n[options]\ntop_node = "8 in"'
    )
    (found,) = json.loads(run("solve", path, "--format", "json").stdout)
    assert (found["model"], found["options"]) == (EC2, ["alpha_cc = 0.85", "top_node = 8.00 in"])
    assert found["design_checks"][-1]["resistance_kip"] == pytest.approx(0.85 * 5 / 1.5 * 16 * 8)
    assert "alpha_cc = 0.85" in run("solve", path).stdout and "alpha_cc = 0.85" in run("compare", path).stdout
    in_python = stm.solve(stm.read_beam(path).replace(name="x"))
    assert (in_python.model, in_python.utilisation) == (EC2, pytest.approx(found["utilisation"]))
    assert stm.solve(path)["V_design_kip"].item() == pytest.approx(found["V_design_kip"])
    assert "alpha_cc: not used" in run("solve", path, "-m", ACI).stderr
    assert "alpha_cc = 0.9," in run("solve", path, "--alpha-cc", 0.9).stdout
    assert (
        "phi is no option of stm-ec2-04"
        in run("solve", write("c.toml", "phi = 0.7\n" + path.read_text()), status=2).stderr
    )


def test_one_codes_factors_do_not_pass_to_another(write):
    girder = (EXAMPLES / "steel_girder_us.toml").read_text()
    beam = stm.read_beam(write("b.toml", f'model = "stm-aashto"\nphi_t = 1.0\n{girder}'))
    assert [stm.solve(beam, model).design_values["phi_t"] for model in (AASHTO, CSA)] == [1.0, 0.85]


def test_the_text_shows_the_truss_that_its_checks_use(run):
    text = run("solve", *shlex.split(f"{G} {W} --a 2200 --fc 40 --area 6000 --f-u 420 --V-u 466.31"), "-m", ACI).stdout
    assert re.findall(r"theta (\S+),", text) == ["25.0°"] and "T 1000.0 kN" in " ".join(text.split())
    assert re.search(r"tie +23.7 +1000.0", text) and "symmetrically" in text


def test_errors_speak_the_users_units_and_list_every_fault(run):
    error = run("solve", EXAMPLES / "steel_girder_us.toml", "--d", "50 in", "--fc", "500 ksi", status=2).stderr
    assert "d = 50.00 in must be less than h = 48.00 in" in error and "fc = 500 ksi" in error


@pytest.mark.parametrize(
    "key", ["P_u = 900", "P = 900", 'w = "20 kN/m"', "x = 500", "span = 4000\nloads = 1", "span = 1200"]
)
def test_a_loading_that_a_beam_cannot_have_is_named(run, write, key):
    error = run("solve", write("b.toml", f"{(EXAMPLES / 'frp_beam.toml').read_text()}\n{key}"), status=2).stderr
    assert "symmetrically" in error and "stm check" in error and "Use the name V_test" not in error
    assert "V_u" in run("solve", EXAMPLES / "frp_beam.toml", "--P-u", 900, status=2).stderr


def test_each_beam_of_an_array_fails_for_its_own_reason():
    result = stm.solve(GOOD.replace(V_u=[1e5, 1e7, 1e5], fc=[40, 40, 16]), ACI)
    assert result.verdict.tolist() == ["pass", "fail", "fail"]
    assert [len(reasons) for reasons in result.reasons_by_beam()] == [0, 1, 1]
