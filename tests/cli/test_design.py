import json
import re

import pytest
import tomlkit
from support import EXAMPLES
from to_design import OUTLINES, span

import stm
from stm.autodesign import outcome


@pytest.fixture
def open_file(write):
    return lambda keys: write("open.toml", tomlkit.dumps(keys))


def test_the_verdict_and_the_mass_are_those_of_the_check(run, open_file):
    flags = ("-m", "stm-ec2-04", "--gamma-c", "1.6", "--format", "json")
    design = json.loads(run("design", open_file(span()), "-o", "out.toml", *flags).stdout)
    check = json.loads(run("check", "out.toml", "--format", "json").stdout)
    assert design["verdict"] == "pass"
    assert all(design[key] == check[key] for key in ("verdict", "model", "steel_kg", "utilisation"))
    assert any("1.6" in option for option in check["options"])


def test_without_a_design_it_says_what_gives_one_and_writes_nothing(run, open_file, tmp_path):
    """ACI allows a shear of 0.75 x 0.83 x √35 x 400 x 1400 = 2060 kN at the most, and this has 2400."""
    keys = span(
        P=4800, support=[{"x": x, "plate": 700} for x in (700, 4700)], load=[{"x": 2700, "P": 4800, "plate": 900}]
    )
    record = json.loads(run("design", open_file(keys), "-o", "out.toml", "--format", "json", status=1).stdout)
    assert (record["verdict"], record["steel_kg"]) == ("fail", None)
    assert not (tmp_path / "out.toml").exists()
    assert any("Section shear" in reason for reason in record["reasons"])
    b = float(re.search(r"width b of ([\d.]+) mm", " ".join(record["changes"]))[1])
    assert 400 * 2400 / 2060 < b <= 900
    assert stm.design(keys | {"b": b}).verdict == "pass"


def test_a_plate_that_is_too_short_is_named(run, open_file):
    """750 kN on 400 mm of width at 17.85 MPa needs 105 mm."""
    keys = span(support=[{"x": 700, "plate": 60}, {"x": 4700, "plate": 400}])
    text = run("design", open_file(keys), status=1).stdout
    assert 105 <= float(re.search(r"plate of ([\d.]+) mm at support 1\.", text)[1]) <= 300


def test_bars_that_the_user_gave_are_not_changed_even_if_they_fail():
    design = stm.design(span(bottom={"bars": "2 x 16 mm"}))
    assert (design.verdict, design.text, design.member) == ("fail", None, None)
    assert design.changes == ["Leaving out bottom, for the design to choose."]
    with pytest.raises(stm.InputError, match="No design"):
        design.save("out.toml")


def test_an_outline_that_its_supports_cannot_hold_has_no_design():
    wall = OUTLINES["wall"]
    design = stm.design(wall | {"support": [{"x": x, "y": 0, "plate": 300} for x in (300, 1200)]})
    assert design.verdict == "fail" and "hold_down" in design.reasons[0]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--target", "1.2"], "target: it is 1.2"),
        (["--target", "0.29"], "must be from 0.3 to 1"),
        (["--bars", "12, fat"], "'fat' is not one size"),
        (["--bars", "32"], "for the stirrups"),
        (["-m", "hanoon"], "name one code"),
        (["-o", "open.toml"], "never writes over"),
        (["-o", "out.csv"], "must end in .toml"),
    ],
)
def test_bad_flags_are_refused(run, open_file, flags, message):
    assert message in " ".join(run("design", open_file(span()).name, *flags, status=2).stderr.split())


def test_a_beam_file_is_refused(run):
    assert "not a member" in run("design", EXAMPLES / "frp_beam.toml", status=2).stderr


def test_an_interrupt_leaves_the_earlier_file_as_it_was(run, open_file, write, tmp_path, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    path = open_file(span())
    earlier = write("out.toml", "# earlier")
    monkeypatch.setattr(outcome.Path, "replace", interrupt)
    run("design", path, "-o", "out.toml", status=130)
    assert earlier.read_text() == "# earlier"
    assert {file.name for file in tmp_path.iterdir()} == {"open.toml", "out.toml"}
