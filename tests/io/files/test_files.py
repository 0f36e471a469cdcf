import json

import pytest
from support import BEAM, EXAMPLES, ROOT, V_BEAM

import stm

TOML = (EXAMPLES / "frp_beam.toml").read_text()


@pytest.mark.parametrize(
    "content",
    [
        TOML.encode("utf-8-sig"),
        TOML.replace("\n", "\r\n").encode("utf-16"),
        TOML.upper(),
        TOML.replace("a = 750", "a/d = 1.5").replace("fc =", "f'c (MPa) ="),
        TOML.replace('E = "45 GPa"', '"E [GPa]" = 45').replace('rho = "1.7 %"', "rho = 0.017"),
    ],
    ids=range(5),
)
def test_beam_files_as_people_keep_them(write, content):
    assert stm.solve(stm.read_beam(write("b.toml", content))).V_n == pytest.approx(V_BEAM)


def test_a_judged_unit_or_code_page_is_a_python_warning(write):
    with pytest.warns(UserWarning, match="cp1252"):
        assert (
            stm.read_beam(write("b.toml", TOML.replace("GFRP deep", "Façade").encode("cp1252"))).name == "Façade beam"
        )
    with pytest.warns(UserWarning, match="read in GPa"):
        assert stm.read_beam(write("b.toml", TOML.replace('"45 GPa"', "45"))).E == 45_000


@pytest.mark.parametrize("model", ["hanoon", "compatible", "stm-csa", "gao"])
def test_the_same_beam_in_us_units(write, model):
    us = 'b = "12 in"\nh = "2 ft"\nd = "20 in"\na = "30 in"\nsupport_plate = "8 in"\nload_plate = "8 in"\n'
    us += 'fc = "5000 psi"\nbar = "GFRP"\narea = "6 #8"\nE = "6500 ksi"\nf_u = "100 ksi"'
    si = BEAM.replace(b=304.8, h=609.6, d=508, a=762, support_plate=203.2, load_plate=203.2)
    si = si.replace(fc=34.47379, area=3058.058, E=44_815.92, f_u=689.4757)
    assert stm.solve(stm.read_beam(write("b.toml", us)), model).V_n == pytest.approx(stm.solve(si, model).V_n, rel=1e-6)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (TOML + "rho_vv = 0.002", "Did you mean 'rho_v'"),
        (TOML + "B = 200", "Both 'b' and 'B'"),
        (TOML + "b = 200", "given twice"),
        (TOML + "rho_v = nan", "rho_v is nan"),
        (TOML + "V_u = [1, 2]", "V_u is .* flat"),
        (TOML + "fcu = 50", "cube"),
        ("[beam]\n" + TOML, "flat"),
        (TOML.replace('"45 GPa"', "45 GPa"), "line 12, 'E = 45 GPa'.* quote"),
        (TOML.replace("d = 500", "d = 700"), "b.toml: d = 700.0 mm must be less"),
    ],
    ids=range(9),
)
def test_a_bad_beam_file(write, content, words):
    with pytest.raises(stm.InputError, match=words):
        stm.read_beam(write("b.toml", content))


def test_a_version_1_calibration_opens_whole(tmp_path):
    """The stored file is never regenerated: users' saved calibrations must open in every later release."""
    stored = ROOT / "tests" / "released" / "stored" / "calibration_v1.json"
    stm.save_calibration(stm.load_calibration(stored), tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text()) == json.loads(stored.read_text())


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"version": 3}, "Upgrade stm"),
        ({"format": "other"}, "not a calibration"),
        ({"constants": {"nu_0": 0.7}}, "lacks 'c_e'"),
        ({"errors": {"FRP": {"n": 45, "mean": 0, "sd": -1}}}, "sd is '-1'"),
        ({"folds": 3}, "not laid out"),
        ({"accuracy": {"steel": {"n": "many"}}}, "n is 'many'"),
    ],
)
def test_a_damaged_calibration_is_refused(write, change, words):
    saved = json.loads((ROOT / "tests" / "released" / "stored" / "calibration_v1.json").read_text())
    with pytest.raises(stm.InputError, match=words):
        stm.load_calibration(write("c.json", json.dumps(saved | change)))


def test_a_version_2_calibration_opens_whole(tmp_path):
    stm.save_calibration(calibration := stm.calibrate("deep"), path := tmp_path / "c.json")
    assert json.loads(path.read_text())["version"] == 2 and stm.load_calibration(path) == calibration
