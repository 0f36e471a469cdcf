"""A code is one module and one registry entry, and both jobs take their rules from it."""

import ast
import json
import math
import re
import shutil
import subprocess
import sys

import pytest
from members import one, span
from released.surface import STORED
from support import ROOT, STEEL

import stm
from stm.codes import CODES, REGISTRY, aci

INVENTED = '''
from dataclasses import replace

from stm.base.maths import Number, Stress
from stm.codes import eurocode
from stm.codes.citation import ONE, clause


@clause("1.1", ONE)
def tie_limit(f_y: Stress, k_tie: Number) -> Stress:
    """Tie stress limit."""
    return k_tie * f_y


RULES = eurocode.CODE.single_strut
CODE = replace(
    eurocode.CODE,
    id="stm-invented",
    edition="An invented code",
    factors=eurocode.CODE.factors | {"k_tie": 0.5},
    tie_limit=tie_limit,
    single_strut=RULES._replace(notes=RULES.notes | {"k_tie": "Factor on the tie"}),
)
'''
ENTRY = '    "stm-invented": Entry("invented", {"k_tie": Option("Invented: factor on a tie.", 0.1, 1)}),\n'


def test_a_new_code_is_one_module_and_one_entry(tmp_path):
    shutil.copytree(ROOT / "stm", tmp_path / "stm")
    (tmp_path / "stm" / "codes" / "invented.py").write_text(INVENTED)
    registry = tmp_path / "stm" / "codes" / "__init__.py"
    registry.write_text(registry.read_text("utf-8").replace("REGISTRY = {\n", "REGISTRY = {\n" + ENTRY), "utf-8")

    def run(*arguments):
        command = [sys.executable, "-m", "stm", *map(str, arguments), "-m", "stm-invented", "--k-tie", "0.6"]
        done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
        assert done.returncode < 2 and "Traceback" not in done.stderr, done.stderr
        return done.stdout

    def tie(checks):
        return next(check for check in checks if check["category"] == "tie")

    member = json.loads(run("check", STORED / "members" / "starter.toml", "--no-fixes", "--format", "json"))
    assert tie(member["combinations"][0]["checks"])["capacity_kN"] == pytest.approx(0.6 * 420 * 4908.74 / 1e3, rel=1e-6)
    beam = ["--bar", "steel", "--area", "2000", "--f-u", "500", "--E", "200000", "--V-u", "100"]
    solved = json.loads(run("solve", STORED / "frp_beam.toml", *beam, "--format", "json"))[0]
    assert tie(solved["design_checks"])["resistance_kN"] == pytest.approx(0.6 * 500 * 2000 / 1e3)
    run("report", STORED / "frp_beam.toml", *beam, "-o", "sheet.html")
    assert "Factor on the tie" in (tmp_path / "sheet.html").read_text("utf-8")


@pytest.mark.parametrize("code_id", REGISTRY)
def test_an_entry_describes_its_codes_own_factors(code_id):
    code = CODES[code_id]
    assert code.id == code_id
    for name, default in {**code.factors, **code.parameters}.items():
        assert float(re.search(r"Default: ([0-9]+(\.[0-9]+)?)", code.options[name].meaning)[1]) == default


def test_no_shared_code_names_a_design_code():
    modules = (*(f"stm/codes/{entry.module}" for entry in REGISTRY.values()), "stm/codes/__init__.py")
    imports = re.compile(rf"stm.codes(\.| import .*)({'|'.join(entry.module for entry in REGISTRY.values())})\b")
    named = []
    for path in (ROOT / "stm").rglob("*.py"):
        name = path.relative_to(ROOT).as_posix()
        text = path.read_text("utf-8")
        nodes = ast.walk(ast.parse(text)) if any(code_id in text for code_id in REGISTRY) else ()
        constants = {node.value for node in nodes if isinstance(node, ast.Constant)}
        # The sectional formula of ACI 440.11 quotes the size factor of ACI 318.
        quotes_a_clause = name.startswith("stm/models/sectional/")
        if not name.startswith(modules) and (
            constants & REGISTRY.keys() or (imports.search(text) and not quotes_a_clause)
        ):
            named.append(name)
    assert named == []


@pytest.mark.parametrize(
    ("code_id", "options"),
    [*((code_id, {}) for code_id in REGISTRY), ("stm-ec2-04", {"nu_prime": 0.6, "k_2": 0.9, "gamma_s": 1.3})],
)
@pytest.mark.parametrize("materials", [{"fc": 35}, {"fc": 120, "f_u": 700}, {"bar": "GFRP", "E": 5e4, "f_u": 900}])
def test_a_beam_and_a_member_have_the_same_limits(code_id, options, materials):
    member = span(**materials)
    fields = {
        name: getattr(member, name) for name in ("b", "h", "fc", "bar", "f_u", "E", "stirrups", "horizontal_bars")
    }
    beam = stm.Beam(**fields, d=1400, a=1500, support_plate=400, load_plate=400, bars="10 x 25 mm", V_u=6e5)
    values = stm.solve(beam, code_id, top_node=200, **options).design_values
    result = stm.check(member, code_id, top_node=200, **options)
    for symbol, name, where in (
        ("R_tie", "bottom tie", ""),
        ("R_support", "bearing", "support"),
        ("R_load", "bearing", "load"),
        ("R_chord", "top chord strut", ""),
        ("R_top", "strut", "end T1"),
    ):
        if symbol == "R_top" and not member.steel:
            continue  # Without steel web bars, ACI's limit on a strut depends on its shear. The next test covers that.
        assert values[symbol] == pytest.approx(one(result, name, where).capacity, rel=1e-9), symbol


@pytest.mark.parametrize("plate", [60, 120, 250, 400])
def test_acis_single_strut_carries_just_the_shear_that_the_clause_allows(plate):
    beam = STEEL.replace(h=530, support_plate=plate, load_plate=plate, rho=0.03)
    values = stm.solve(beam, "stm-aci318-19", top_node=100).design_values
    per_stress = beam.b * values["w_bottom"] * math.sin(values["theta"])

    def is_allowed(V):
        return V / per_stress <= aci.interior_strut(beam.fc, False, V, values["theta"], beam.b, beam.d)

    assert is_allowed(0.999 * values["f_bottom"] * per_stress) and not is_allowed(
        1.001 * values["f_bottom"] * per_stress
    )
