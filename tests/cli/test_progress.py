"""The progress bar, on a pseudo-terminal."""

import os
import sys

import pytest
from support import EXAMPLES

from stm.base import progress
from stm.base.progress import Task, task
from stm.cli import progress_bar
from stm.cli.progress_bar import bar_line, showing_progress


@pytest.fixture
def terminal(monkeypatch):
    """A stream to a terminal, and a function that reads the terminal until some text has come."""
    if os.name != "posix":
        pytest.skip("needs a pseudo-terminal")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(progress_bar, "DELAY", 0)
    ours, theirs = os.openpty()
    received = bytearray()

    def read_until(text):
        while text.encode() not in received:
            received.extend(os.read(ours, 4096))
        return received.decode()

    with open(theirs, "w") as stream:
        yield stream, read_until
    os.close(ours)


def screen(received):
    """The lines that are left once each carriage return has had its effect."""
    lines = []
    for line in received.split("\n"):
        visible = ""
        for text in line.split("\r"):
            visible = text + visible[len(text) :]
        lines.append(visible.rstrip())
    return lines


def test_the_bar_gives_way_to_results_notes_and_ctrl_c(terminal, monkeypatch):
    stream, read_until = terminal
    monkeypatch.setattr(sys, "stdout", stream)
    monkeypatch.setattr(sys, "stderr", stream)
    with pytest.raises(KeyboardInterrupt), showing_progress(), task("Solving", 4) as solving:
        for text, target in (("result", sys.stdout), ("note", sys.stderr)):
            read_until(f"{solving.done}/4")
            print(text, file=target)
            solving.advance()
        read_until("2/4")
        raise KeyboardInterrupt
    print("$", file=stream, flush=True)
    assert screen(read_until("$"))[:3] == ["result", "note", "$"]


def test_a_short_run_shows_nothing(terminal, monkeypatch):
    stream, read_until = terminal
    monkeypatch.setattr(progress_bar, "DELAY", 600)
    monkeypatch.setattr(sys, "stdout", stream)
    monkeypatch.setattr(sys, "stderr", stream)
    with showing_progress(), task("Solving", 4):
        print("result")
    assert read_until("\n") == "result\r\n"


@pytest.mark.parametrize(
    ("output", "errors", "is_shown"),
    [
        ("terminal", "terminal", True),
        ("file", "terminal", True),
        ("pipe", "terminal", False),
        ("terminal", "pipe", False),
        ("terminal", "file", False),
    ],
)
def test_there_is_no_bar_in_a_pipeline(terminal, monkeypatch, tmp_path, output, errors, is_shown):
    reading_end, writing_end = os.pipe()
    with open(reading_end), open(writing_end, "w") as pipe, open(tmp_path / "out", "w") as file:
        streams = {"terminal": terminal[0], "pipe": pipe, "file": file}
        monkeypatch.setattr(sys, "stdout", streams[output])
        monkeypatch.setattr(sys, "stderr", streams[errors])
        with showing_progress():
            assert (sys.stderr is not streams[errors]) == is_shown


def test_the_line_shows_the_outermost_count_and_fits_the_terminal():
    tasks = [Task("Writing"), Task("Solving", 4000, 1000), Task("Inner", 5, 1)]
    assert bar_line(tasks, 65, 80) == f"Solving [{'=' * 6}{' ' * 18}] 1,000/4,000  1:05"
    assert bar_line(tasks, 65, 30) == "Solving 1,000/4,000  1:05"
    assert bar_line([], 2, 80).startswith("Working [") and bar_line([], 2, 80) != bar_line([], 2.5, 80)


@pytest.mark.parametrize(
    ("arguments", "description", "total"),
    [
        (["solve", EXAMPLES / "frp_beam.toml", "--V-u", "200", "--size", "area"], "Sizing", 1),
        (["check", EXAMPLES / "transfer_girder.toml"], "Checking the load combinations", None),
    ],
)
def test_a_command_counts_its_steps(run, monkeypatch, arguments, description, total):
    opened = []
    monkeypatch.setattr(progress, "Task", lambda *fields: opened.append(Task(*fields)) or opened[-1])
    with progress.watching():
        run(*arguments, status=None)
    counted = next(item for item in opened if item.description == description)
    assert counted.done == counted.total == (total or counted.total) and counted.done > 0
