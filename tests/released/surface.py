"""What a user's program can see of stm. `python tests/released/surface.py NAME.json` records a release."""

import asyncio
import csv
import dataclasses
import inspect
import io
import json
import sys
import tomllib
from functools import cache
from pathlib import Path

import httpx
import numpy as np
import typer
from typer.testing import CliRunner

import stm
from stm.cli import app
from stm.web.app import application

STORED = Path(__file__).parent / "stored"
FRP, GIRDER, TABLE = (str(STORED / name) for name in ("frp_beam.toml", "steel_girder_us.toml", "beams.csv"))
CALIBRATIONS = ("calibration_v1.json", "calibration_v1_shipped.json", "calibration_v2.json")
MEMBERS = sorted((STORED / "members").glob("*.toml"))
GENERATED, DRAWN = (str(STORED / "members" / f"every_key_{truss}.toml") for truss in ("generated", "drawn"))
CODES = ("stm-aci318-19", "stm-csa", "stm-ec2-04", "stm-aashto")
COMMANDS = {
    "solve": ["solve", FRP],
    "solve all": ["solve", GIRDER, "-m", "all", "--V-test", "2000"],
    "solve us": ["solve", GIRDER, "-m", "all", "--units", "us"],
    "solve table": ["solve", TABLE, "-m", "compatible", "-m", "stm-csa", "--V-u", "100"],
    **{f"size {what}": ["solve", GIRDER, "--size", what] for what in ("area", "width", "depth")},
    "compare": ["compare", FRP],
    "validate": ["validate", "-m", "hanoon", "-m", "compatible"],
    "validate beams": ["validate", "-m", "compatible", "--beams"],
    **{method: ["sensitivity", "--method", method] for method in ("factorial", "gao", "grey", "garson")},
    "sweep": ["sensitivity", FRP, "--field", "fc"],
    "models": ["models"],
    "check": ["check", GENERATED, "--no-fixes"],
    "check us": ["check", GENERATED, "--no-fixes", "--units", "us"],
    # The bond is weakened so that the tested hook governs, since only that check has keys in MPa.
    "check drawn": ["check", DRAWN, "--no-fixes", "--alpha-ct", "0.5"],
}


def public(thing):
    return sorted(name for name in dir(thing) if not name.startswith("_"))


def arguments(function):
    """Each argument, with its place if it may be given by position."""
    found = inspect.signature(function).parameters.values()
    named = (each for each in found if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY))
    return [
        each.name if each.kind == each.KEYWORD_ONLY else f"{place}: {each.name}" for place, each in enumerate(named)
    ]


@cache
def _checked(path, code):
    return stm.check(path, code)


def checked(path, code=None):
    """A stored member's result, which the tests share and must not change."""
    return _checked(Path(path), code or toml(path)["model"])


def member_objects():
    member, drawn = stm.read_member(GENERATED), stm.read_member(DRAWN)
    result = checked(GENERATED)
    combination = result.combinations[0]
    support = next(node for node in combination.nodes if node.bearings)
    return {
        "Member": member,
        "Chord": member.bottom,
        "Support": member.supports[0],
        "Load": member.loads[0],
        "Node": drawn.nodes[0],
        "Element": drawn.elements[0],
        "Bars": member.bottom.bars,
        "Settings": member.settings,
        "Combination": member.cases[0],
        "MemberResult": result,
        "Governing": result.governing[0],
        "CombinationResult": combination,
        "Reaction": combination.reactions[0],
        "MemberCheck": combination.checks[0],
        "Citation": combination.checks[0].citation,
        "a result's node": support,
        "a result's bearing": support.bearings[0],
        "a result's element": combination.elements[0],
        "a result's bars": combination.elements[0].rebar,
    }


def python_names():
    beam = stm.read_beam(GIRDER)
    result, calibration = stm.solve(beam, "stm-aci318-19"), stm.load_calibration(STORED / CALIBRATIONS[0])
    objects = {
        "Beam": beam,
        "Result": result,
        "Check": result.checks[0],
        "InclinedBars": stm.InclinedBars(1, 400, 1, 1),
        "Sizing": stm.size(beam),
        "Validation": stm.validate(models="gao"),
        "Sensitivity": stm.sensitivity(),
        "Calibration": calibration,
        "Constants": calibration.constants,
        "Errors": calibration.errors["FRP"],
        "Fold": calibration.folds[0],
        "Derivation": (derivation := stm.derive()),
        "Proof": derivation.proofs[0],
        "InputError": (error := stm.InputError("A message.", "b")),
        "Fault": error.faults[0],
    } | member_objects()
    found = {"stm": list(stm.__all__)} | {name: public(thing) for name, thing in objects.items()}
    found |= {f"{name}()": arguments(got) for name in stm.__all__ if inspect.isfunction(got := getattr(stm, name))}
    for name in ("InclinedBars", "InputError", "Member", "Chord", "Support", "Load", "Node", "Element"):
        found[f"{name}()"] = arguments(getattr(stm, name))
    for name, thing in objects.items():
        methods = (each for each in public(thing) if inspect.isfunction(getattr(type(thing), each, None)))
        found |= {f"{name}.{each}()": arguments(getattr(thing, each)) for each in methods}
    for entry in stm.catalogue():
        found[f"{entry['id']} values"] = sorted(stm.solve(beam.replace(fc=[30, 40]), entry["id"]).values)
        found[f"{entry['id']} options"] = entry["options"]
    return found


def flags():
    commands = typer.main.get_command(app).commands
    return {
        f"stm {name}": [flag for each in command.params for flag in each.opts if flag.startswith("-")]
        for name, command in commands.items()
    }


def paths(data, above=""):
    if isinstance(data, list):
        return {path for item in data for path in paths(item, above)}
    if isinstance(data, dict):
        return {path for name, item in data.items() for path in (above + name, *paths(item, f"{above}{name}/"))}
    return set()


def keys():
    found = {}
    for name, command in COMMANDS.items():
        as_json, as_csv = (CliRunner().invoke(app, [*command, "--format", form]).stdout for form in ("json", "csv"))
        found[f"{name} json"] = sorted(paths(json.loads(as_json)))
        found[f"{name} csv"] = next(csv.reader(io.StringIO(as_csv)))
    return found


def strengths():
    """V_n in kN of the stored beams, by every model, and every strength of the stored calibrations."""
    found = {}
    for name in ("frp_beam.toml", "steel_girder_us.toml", "starter.toml", "beams.csv", "beams.xlsx"):
        for model in (entry["id"] for entry in stm.catalogue() if entry["id"] != "compatible"):
            found[f"{name} {model}"] = np.nan_to_num(stm.solve(STORED / name, model)["V_n_kN"]).tolist()
    beams = stm.read_beam(FRP).replace(
        a_d=[[0.8], [2.2], [3.0]], h=[520, 600, 700], fc=[25, 60, 110], bar=["steel", "GFRP", "CFRP"], rho_v=0.003
    )
    for name in CALIBRATIONS:
        result = stm.solve(beams, "compatible", calibration=stm.load_calibration(STORED / name))
        for strength in ("V_n", "V_k", "V_upper", "V_design"):
            found[f"{name} {strength}"] = np.nan_to_num(result.values[strength] / 1e3).ravel().tolist()
    return found


def toml(path):
    return tomllib.loads(Path(path).read_text(encoding="utf-8"))


def ask(method, route, **content):
    """The page's answer, from its application in this process."""
    client = httpx.AsyncClient(transport=httpx.ASGITransport(application(8000)), base_url="http://127.0.0.1:8000")
    return asyncio.run(client.request(method, route, **content))


def routes():
    """The keys of each answer of the page, or else its media type."""
    answers = {}
    answers["/"] = ask("GET", "/")
    answers["/api/begin"] = ask("POST", "/api/begin")
    answers["/api/open"] = ask("POST", "/api/open", content=Path(GENERATED).read_bytes())
    answers["/api/solve refused"] = ask("POST", "/api/solve", json={"kind": "beam", "keys": {"b": -1}})
    for kind, path in (("beam", FRP), ("member", GENERATED)):
        for route in ("solve", "charts", "sheet", "drawing", "save"):
            request = {"kind": kind, "keys": toml(path), "view": {}}
            answers[f"/api/{route} {kind}"] = ask("POST", f"/api/{route}", json=request)
    surface = {}
    for route, answer in answers.items():
        media_type = answer.headers["content-type"].split(";")[0]
        keys = paths(answer.json()) if media_type == "application/json" else ()
        own_keys = sorted(key for key in keys if not key.startswith(("examples/keys/", "examples/aliases/")))
        surface[route] = [f"status {answer.status_code}", media_type, *own_keys]
    return surface


def file_keys():
    """The keys that the page's forms offer for each table of a file."""
    offered = {}
    for kind, sections in ask("POST", "/api/begin").json()["forms"].items():
        for section in sections:
            table = f"{kind} {section.get('table') or section.get('list') or 'file'}"
            offered.setdefault(table, []).extend(field["key"] for field in section["fields"])
    return offered


def leaves(value, path=""):
    """Every number and text in a member, by its path. Bars count by their area and spacing."""
    if hasattr(value, "groups"):
        value = {"area": value.area, "spacing": np.nan_to_num(value.spacing)}
    elif dataclasses.is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    elif isinstance(value, list | tuple):
        value = dict(enumerate(value))
    if not hasattr(value, "items"):
        return {} if value is None else {path: value}
    return {key: leaf for name, part in value.items() for key, leaf in leaves(part, f"{path}/{name}").items()}


def members():
    """What each stored member file means. Its verdict is not recorded, since a wrong one may be corrected."""
    meanings = {}
    for path in MEMBERS:
        member = stm.read_member(path)
        meanings[path.name] = {key: value for key, value in leaves(member).items() if not key.startswith("/notes")}
        reactions = [combination.reactions for combination in checked(path).combinations]
        meanings[f"{path.name} reactions"] = leaves(reactions)
    return meanings


def check_names():
    """The `name` of each kind of check, which programs select by."""
    results = [checked(path, code) for path in MEMBERS for code in CODES]
    names = {check.name for result in results for combination in result.combinations for check in combination.checks}
    beam = stm.read_beam(GIRDER)
    return {"member": sorted(names)} | {code: [check.name for check in stm.solve(beam, code).checks] for code in CODES}


NAMES = {
    "python": python_names,
    "flags": flags,
    "keys": keys,
    "routes": routes,
    "file keys": file_keys,
    "check names": check_names,
}
"""The parts of a record that list names, which may only grow."""
VALUES = {"strengths": strengths, "members": members}
"""The parts that hold values, which may not change."""

if __name__ == "__main__":
    parts = {part: record() for part, record in (NAMES | VALUES).items()}
    lines = (
        f'"{part}": {{\n' + ",\n".join(f" {json.dumps(name)}: {json.dumps(got)}" for name, got in found.items()) + "}"
        for part, found in parts.items()
    )
    Path(sys.argv[1]).write_text("{" + ",\n".join(lines) + "}\n")
