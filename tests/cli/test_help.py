"""Each command's help lists the flags that apply to it. The other released flags are hidden, and still accepted."""

import io
import re

import pandas as pd
import pytest
import typer
from support import ALL_CODES, EXAMPLES

import stm
from stm.cli import app
from stm.cli.inputs import UNSUPPORTED_LOADS, flag_spelling
from stm.codes import FACTORS, OPTIONS

COMMANDS = typer.main.get_command(app).commands
GIRDER = EXAMPLES / "steel_girder_us.toml"
MEMBER = EXAMPLES / "transfer_girder.toml"

HIDDEN = {
    "solve": {"alpha_ct", "k_3", "laboratory"},
    "check": {"k", "strain_limit", "calibration", "bounds"},
    "design": {"k", "strain_limit", "calibration", "bounds"},
    "plot": {"bounds", "f_t", "aggregate", "bend_ratio", "series", "laboratory", "V_test", "total_load"},
    "report": {"laboratory"},
    "compare": {"alpha_ct", "k_3", "series", "laboratory"},
    "validate": {*FACTORS, "V_u", "laboratory", "assume_geometry"},
    "sensitivity": {*FACTORS, "V_u", "name", "series", "laboratory"},
    "calibrate": {"name", "span", "f_t", "aggregate", "bend_ratio", "spacing_h", "V_u", "assume_geometry"},
}
VALUES = {name: option.low for name, option in FACTORS.items()} | {
    "name": "Other",
    "series": "Other",
    "laboratory": "Other",
    "span": 9000,
    "f_t": 1.5,
    "aggregate": 5,
    "bend_ratio": 1,
    "spacing_h": 900,
    "V_u": 60,
    "V_test": 500,
    "total_load": 1000,
}


def help_text(run, monkeypatch, command, width=120):
    monkeypatch.setattr("typer.rich_utils.MAX_WIDTH", width)
    monkeypatch.setenv("COLUMNS", str(width))
    return re.sub(r"\x1b\[[\d;]*m", "", run(*command.split(), "--help").stdout)


def listed_flags(text):
    """The flags that begin a row of the help."""
    return set(re.findall(r"^[│|] [* ]{0,3}(--[\w-]+)", text, re.M))


def with_values(names):
    arguments = []
    for name in sorted(names):
        arguments += [flag_spelling(name)] if name == "assume_geometry" else [flag_spelling(name), VALUES[name]]
    return arguments


@pytest.mark.parametrize("command", COMMANDS)
def test_the_help_omits_only_the_flags_that_do_not_apply(run, monkeypatch, command):
    accepted = {flag for parameter in COMMANDS[command].params for flag in parameter.opts if flag.startswith("--")}
    hidden = set(map(flag_spelling, HIDDEN.get(command, ())))
    assert hidden <= accepted
    expected = (accepted | {"--help"}) - hidden - set(map(flag_spelling, UNSUPPORTED_LOADS))
    assert listed_flags(help_text(run, monkeypatch, command)) == expected


@pytest.mark.parametrize("command", ["check", "plot"])
def test_a_model_option_is_listed_only_if_one_of_the_commands_models_takes_it(run, monkeypatch, command):
    models = [entry for entry in stm.catalogue() if entry["kind"] == "strut-and-tie"]
    if command == "check":
        models = [entry for entry in models if entry["id"] in ALL_CODES]
    taken = {name for entry in models for name in entry["options"]}
    listed = listed_flags(help_text(run, monkeypatch, command))
    assert {name for name in OPTIONS if flag_spelling(name) in listed} == taken & OPTIONS.keys()


def test_a_hidden_option_is_refused_with_its_reason(run):
    assert "'k' belongs to none of" in run("check", MEMBER, "--k", 2, status=2).stderr
    assert "'bounds' belongs to none of" in run("plot", GIRDER, "--bounds", "after", "-o", "p.png", status=2).stderr


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", GIRDER, "-m", "all"],
        ["compare", GIRDER],
        ["validate", "-m", "all"],
        ["sensitivity", GIRDER, "--field", "fc", "--points", 5, "-m", "all"],
        ["calibrate", "tests.csv"],
    ],
    ids=lambda arguments: arguments[0],
)
def test_the_hidden_flags_change_no_result(run, arguments):
    def results(*flags):
        printed = run(*arguments, *flags, "--format", "csv", status=None).stdout
        # The column `options` only repeats the flags.
        return pd.read_csv(io.StringIO(printed)).drop(columns="options", errors="ignore")

    stm.load_tests().assign(**{"rho_h [%]": 0.3}).to_csv("tests.csv", index=False)
    pd.testing.assert_frame_equal(results(*with_values(HIDDEN[arguments[0]])), results())


@pytest.mark.parametrize(("command", "name"), [("plot", "strut.png"), ("report", "sheet.html")])
def test_the_hidden_fields_change_no_drawing_or_sheet(run, tmp_path, command, name):
    def written(*flags):
        run(command, GIRDER, "-m", "hanoon", "-o", name, *flags)
        return (tmp_path / name).read_bytes()

    assert written(*with_values(HIDDEN[command] - {"bounds"})) == written()


@pytest.mark.parametrize("width", [80, 120])
@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_the_help_shows_no_type_for_a_flag_and_cuts_nothing_short(run, monkeypatch, command, width):
    text = help_text(run, monkeypatch, command, width)
    assert re.search(r"--help +Show this message", text)
    rows = [line for line in text.splitlines() if listed_flags(line)]
    assert [row for row in rows if re.search(r"<[a-z]|BOOLEAN", row)] == []
    assert "…" not in text and max(map(len, text.splitlines())) <= width


@pytest.mark.parametrize("command", COMMANDS)
def test_each_example_fits_a_narrow_terminal(run, monkeypatch, command):
    _, heading, example = COMMANDS[command].help.partition("Example:")
    text = help_text(run, monkeypatch, command, 80)
    assert heading and all(line.strip() in text for line in example.splitlines())
