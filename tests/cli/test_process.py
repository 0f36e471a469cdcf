"""What only a real process shows."""

import os
import signal
import subprocess
import sys

import pytest
from support import EXAMPLES, HEADER, ROW

STM = [sys.executable, "-m", "stm"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals, named pipes and a pseudo-terminal")


def imported(*arguments, **environment):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *STM[1:], *arguments],
        capture_output=True,
        text=True,
        check=True,
        env=os.environ | environment,
    )
    return {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}, done.stdout


def test_help_loads_no_numerical_library_and_shows_an_example():
    modules, text = imported("solve", "--help")
    assert "typer" in modules and not modules & {"scipy", "numpy"}
    assert "stm solve beam.toml" in text


def test_a_solve_loads_only_what_it_needs_and_prints_without_greek_letters():
    modules, text = imported("solve", EXAMPLES / "frp_beam.toml", PYTHONIOENCODING="ascii")
    assert "scipy" in modules and not modules & {"pandas", "matplotlib", "sympy", "pint", "openpyxl"}
    assert text.isascii() and "744.4" in text


@posix
def test_a_closed_pipe_ends_quietly(write):
    command = [*STM, "solve", write("t.csv", "\n".join([HEADER, *[ROW] * 5000])), "--format", "csv"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert b"rror" not in process.stderr.read() and process.wait() == 141


@posix
def test_ctrl_c_ends_quietly(tmp_path):
    os.mkfifo(path := tmp_path / "slow.csv")

    def as_in_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen([*STM, "solve", path], stderr=subprocess.PIPE, preexec_fn=as_in_a_terminal) as process:
        with path.open("w"):  # This returns once the command is reading.
            process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == (b"", 130)
