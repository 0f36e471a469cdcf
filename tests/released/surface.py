"""What a user's program can see of stm. `python tests/released/surface.py NAME.json` records a release."""

import csv
import inspect
import io
import json
import sys
from pathlib import Path

import numpy as np
import typer
from typer.testing import CliRunner

import stm
from stm.cli import app

STORED = Path(__file__).parent / "stored"
FRP, GIRDER, TABLE = (str(STORED / name) for name in ("frp_beam.toml", "steel_girder_us.toml", "beams.csv"))
CALIBRATIONS = ("calibration_v1.json", "calibration_v1_shipped.json")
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
    }
    found = {"stm": list(stm.__all__)} | {name: public(thing) for name, thing in objects.items()}
    found |= {f"{name}()": arguments(got) for name in stm.__all__ if inspect.isfunction(got := getattr(stm, name))}
    found["InclinedBars()"] = arguments(stm.InclinedBars)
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


if __name__ == "__main__":
    parts = {"python": python_names(), "flags": flags(), "keys": keys(), "strengths": strengths()}
    lines = (
        f'"{part}": {{\n' + ",\n".join(f" {json.dumps(name)}: {json.dumps(got)}" for name, got in found.items()) + "}"
        for part, found in parts.items()
    )
    Path(sys.argv[1]).write_text("{" + ",\n".join(lines) + "}\n")
