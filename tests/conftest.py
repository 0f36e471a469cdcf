import os
from functools import cache

import matplotlib
import pytest
import typer.testing
from hypothesis import settings
from typer.testing import CliRunner

from stm.cli import app

# Each core has a worker of its own, so threads in the linear algebra would only compete with the others.
os.environ.setdefault("OMP_NUM_THREADS", "1")
matplotlib.use("Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=80)
settings.load_profile("seeded")
# Typer's runner builds every command and flag again for each run, which takes longer than most commands do.
typer.testing._get_command = cache(typer.testing._get_command)


@pytest.fixture
def blank_pictures(monkeypatch):
    """For a test that reads only a sheet's text: its figures are still made, but not rendered."""
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda figure, target, **options: target.write(b"<svg/>"))


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Write a file into an empty working folder."""
    monkeypatch.chdir(tmp_path)

    def write_file(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write_file


@pytest.fixture
def run(write):
    """Run a command in that folder, and hold it to one exit status or several; None allows a pass or a fail."""

    def run_command(*arguments, status=0):
        result = CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)
        allowed = (status,) if isinstance(status, int) else status or (0, 1)
        assert result.exit_code in allowed, result.output
        return result

    return run_command
