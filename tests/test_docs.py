"""The manual's examples run, its generated tables are current, and its links lead somewhere."""

import re
import shlex
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbclient import NotebookClient
from support import EXAMPLES, ROOT

import stm

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"```(\w+)\n(.*?)```", page.read_text(encoding="utf-8"), re.S)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_examples(page, run, write, tmp_path, capsys):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    shutil.copytree(ROOT / "stm" / "data", tmp_path / "stm" / "data", ignore=shutil.ignore_patterns("*.py"))
    for language, code in blocks(page):
        if language == "sh":
            for command in re.findall(r"(?:^|&& )stm ([^&\n]*)", code, re.M):
                assert run(*shlex.split(command)).output
        elif language == "toml" and "[[support]]" in code:
            assert stm.check(write("member.toml", code)).verdict == "pass"
        elif language == "toml":
            assert stm.solve(stm.read_beam(write("example.toml", code)), "aci440.1r-15").V_n > 0
        else:
            exec(code, {})
            assert capsys.readouterr().out


def test_generated_tables_are_current():
    done = subprocess.run(
        [sys.executable, ROOT / "validation" / "regenerate.py", "--check"], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        assert (page.parent / path).exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / path).read_text(encoding="utf-8"), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.stem)
def test_notebooks_run_and_keep_their_pictures(path, monkeypatch):
    def pictures(notebook):
        return sum(
            "image/png" in output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", ())
        )

    monkeypatch.delenv("MPLBACKEND", raising=False)
    stored = nbformat.read(path, as_version=4)
    count = pictures(stored)
    assert (
        pictures(NotebookClient(stored, timeout=120, resources={"metadata": {"path": path.parent}}).execute())
        == count
        > 0
    )
