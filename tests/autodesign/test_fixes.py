"""Each fix is applied to the file's own keys, and the changed file is checked afresh."""

import json
import re
import tomllib

import pytest
import tomlkit
from support import EXAMPLES

import stm
from stm.autodesign import fixes as search

BEAM = """
model = "stm-aci318-19"
length = 5200
b = 400
h = 1400
fc = 35
bar = "steel"
f_y = 420
cover = 40
stirrups = "2 x 12 mm @ 200 mm"
horizontal_bars = "2 x 12 mm @ 200 mm"
self_weight = false
bottom = { bars = "8 x 25 mm", centre = 100, layers = 2, end = "hook" }
support = [{ x = 600, plate = 400 }, { x = 4600, plate = 400 }]
load = [{ x = 2600, P = 1200, plate = 500 }]
"""
US = """
model = "stm-aci318-19"
input_units = "us"
length = 208
b = 16
h = 56
fc = 5
bar = "steel"
f_y = 60
cover = 1.5
stirrups = "2 #4 @ 8"
horizontal_bars = "2 #4 @ 8"
self_weight = false
bottom = { bars = "3 #6", centre = 3, end = "hook" }
support = [{ x = 24, plate = 16 }, { x = 184, plate = 16 }]
load = [{ x = 104, P = 270, plate = 20 }]
"""
WALL = (EXAMPLES / "wall_opening.toml").read_text()
GFRP = (EXAMPLES / "gfrp_uniform.toml").read_text().replace("self_weight = true", "self_weight = false")
GFRP = re.sub(r"(?s)w = 70.*?to = 5500", "x = 3100\\nP = 250\\nplate = 400", GFRP).replace('case = "L"', 'case = "D"')
GFRP = re.sub(r" \+ [\d. ]*L", "", GFRP)
CORBEL = (EXAMPLES / "corbel_us.toml").read_text()
FEW_BARS = BEAM.replace("8 x 25", "4 x 20")
BARS = {"bars", "layers", "centre"}
STIRRUPS = {"stirrups", "stirrup_zone"}


def changed(text, *pairs):
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new, 1)
    return text


SERVICE = changed(BEAM, "stm-aci318-19", "stm-ec2-04", "P = 1200", 'P = 800, case = "D"', "fc = 35", "fc = 45")
SERVICE += 'crack_width = 0.15\ncombinations = { strength = "1.35 D", "service, sustained" = "D" }'
SLENDER = changed(BEAM, "5200", "11200", "4600", "10600", "x = 2600, P = 1200", "x = 5600, P = 700", "8 x 25", "8 x 32")
CUT = (
    '[{ bars = "4 x 25 mm", centre = 70, end = "hook" }, { bars = "4 x 25 mm", centre = 130, from = 2000, to = 3200 }]'
)
# The file, a check that it fails, and the keys that its first fix may change.
CASES = {
    "too few bars": (FEW_BARS, "bottom tie", BARS),
    "bars that do not fit": (changed(BEAM, "layers = 2", "layers = 1"), "bar fit in width", {"layers", "centre"}),
    "anchorage": (
        changed(BEAM, ', end = "hook"', "", "x = 600", "x = 400"),
        "anchorage",
        {"left_end", "right_end", "hook_ties"},
    ),
    "stirrups": (changed(SLENDER, "2 x 12 mm @ 200", "2 x 6 mm @ 250"), "vertical tie", STIRRUPS | BARS),
    "no stirrups": (changed(BEAM, 'stirrups = "2 x 12 mm @ 200 mm"', ""), "grid", STIRRUPS),
    "web spacing": (
        changed(BEAM, 'bars = "2 x 12 mm @ 200', 'bars = "2 x 20 mm @ 450'),
        "grid spacing",
        {"horizontal_bars"},
    ),
    "crack width": (SERVICE, "crack width", BARS),
    "FRP creep": (changed(GFRP, "10 x 20", "4 x 20"), "sustained strain", BARS),
    "strut": (
        changed(
            BEAM, "fc = 35", "fc = 25", "P = 1200", "P = 1800", "8 x 25", "10 x 28", "centre = 100", "centre = 110"
        ),
        "top chord strut",
        None,
    ),
    "bearing": (changed(BEAM, "x = 600, plate = 400", "x = 600, plate = 50"), "bearing", {"plate"}),
    "section shear": (changed(BEAM, "P = 1200", "P = 3900"), "section shear", None),
    "cut-off": (re.sub("bottom = .*", f"bottom = {CUT}", BEAM), "bottom tie", None),
    "no top bars": (
        changed(
            BEAM,
            "4600",
            "3600",
            "P = 1200, plate = 500 }",
            "P = 1200, plate = 500 }, { x = 4800, P = 400, plate = 300 }",
        ),
        "top tie",
        None,
    ),
    "hangers": (
        changed(BEAM, "plate = 500", 'plate = 500, applied = "soffit", hangers = "2 x 12 mm"'),
        "hanger",
        {"hangers"},
    ),
    "drawn tie": (changed(WALL, "6 x 20", "4 x 16"), "tie", {"bars", "layers"}),
    "drawn strut": (changed(WALL, "width = 450", "width = 150"), "strut", {"width"}),
    "corbel": (changed(CORBEL, "4 #4", "2 #4"), "tie", None),
    "US units": (US, "bottom tie", BARS),
}


def applied(text, fix):
    keys = tomllib.loads(text)
    for edit in json.loads(json.dumps(fix.to_dict()))["keys"]:
        *parents, name = edit["path"]
        table = keys
        for parent in parents:
            table = table[parent]
        if edit["value"] is None:
            del table[name]
        else:
            table[name] = edit["value"]
    return tomlkit.dumps(keys)


def assert_can_be_built(member):
    for bars in (member.stirrups, member.horizontal_bars, *(zone.stirrups for zone in member.stirrup_zones)):
        assert bars is None or (bars.spacing >= 50 and bars.diameter <= 25.4)
    assert all(part.bars.diameter <= 40 for part in (*member.bar_groups.values(), *member.elements) if part.bars)
    for part in (*member.supports, *member.loads):
        assert not (part.plate and member.length) or part.plate / 2 <= part.x <= member.length - part.plate / 2


@pytest.mark.parametrize("case", CASES)
def test_a_fix_passes_and_can_be_built(case, write):
    text, name, allowed = CASES[case]
    result = stm.check(write("failing.toml", text))
    assert name in {check.name for checked in result.combinations for check in checked.checks if not check.ok}
    fixes = stm.fixes(result)
    assert fixes and not fixes.note
    assert allowed is None or {edit.path[-1] for edit in fixes[0].keys} <= allowed
    for fix in fixes:
        fixed = stm.check(write("fixed.toml", applied(text, fix)))
        assert fixed.verdict == "pass" and fixed.utilisation == pytest.approx(fix.result.utilisation)
        assert_can_be_built(fixed.member)


def test_a_fix_keeps_the_units_and_the_code_of_the_check(write):
    assert re.match(r'\[bottom\] bars = "\d+ #\d+"', stm.fixes(stm.check(write("us.toml", US)))[0].text)
    path = write("m.toml", FEW_BARS)
    (fix,) = stm.fixes(stm.check(path, "stm-csa", top_node=250))
    assert stm.check(write("fixed.toml", applied(FEW_BARS, fix)), "stm-csa", top_node=250).verdict == "pass"


@pytest.mark.parametrize("text", [BEAM, changed(BEAM, "x = 2600", "x = 4940")], ids=["pass", "uplift"])
def test_nothing_is_sought_for_a_pass_or_a_fault(text, write):
    fixes = stm.fixes(stm.check(write("m.toml", text)))
    assert not fixes and not fixes.note


def test_it_says_why_there_is_no_fix(write, monkeypatch):
    hopeless = stm.check(write("m.toml", changed(WALL, "P = 1000", "P = 90000", "P = 1000", "P = 90000")))
    assert stm.fixes(hopeless).note.startswith("No fix was found")
    monkeypatch.setattr(search, "_MAXIMUM_WORK", 1)
    assert "too large" in stm.fixes(hopeless).note
    with pytest.raises(stm.InputError, match=r"result of stm\.check"):
        stm.fixes(hopeless.member)


def test_the_commands_show_the_fix(run, write, tmp_path):
    path = write("m.toml", FEW_BARS)
    (fix,) = stm.fixes(stm.check(path))
    assert f"\nFix, checked: {fix.text}\n" in run("check", path, status=1).stdout
    assert json.loads(run("check", path, "--format", "json", status=1).stdout)["fixes"] == [fix.to_dict()]
    assert "checked: [" not in run("check", path, "--no-fixes", status=1).stdout
    run("report", path, "-o", "sheet.html", "--brief", status=1)
    assert "Fix, checked: [bottom] bars" in (tmp_path / "sheet.html").read_text(encoding="utf-8")
