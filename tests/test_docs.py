"""The manual's examples run and print what it quotes, its generated text is current, and its links lead somewhere."""

import importlib
import math
import re
import shlex
import shutil

import nbformat
import pytest
from nbclient import NotebookClient
from pages import blocks
from support import EXAMPLES, ROOT

import stm

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
SYMBOLS = str.maketrans({"×": "*", "−": "-", "²": "**2", "^": "**", "√": "sqrt"})


def quotes(quoted, output):
    """Whether the output has these whole lines, where "..." stands for any number of others."""
    lines = (r"(?:.*\n)*?" if line == "..." else re.escape(line) + r"\n" for line in quoted.splitlines())
    return re.fullmatch("".join(lines), output) is not None


def adds_up(line):
    """Whether `name = sum = result` is right to the result's last digit."""
    _, expression, result = line.split(" = ", 2)
    number = result.split()[0]
    value = eval(expression.translate(SYMBOLS), {"sqrt": math.sqrt})
    return f"{value:.{len(number.partition('.')[2])}f}" == number


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_examples(page, run, write, tmp_path, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    shutil.copytree(ROOT / "stm" / "data", tmp_path / "stm" / "data", ignore=shutil.ignore_patterns("*.py"))
    quoted_so_far = ""
    for block in blocks(page):
        language, files, text = block
        if files:
            block.write(tmp_path)
        elif language == "sh":
            for command in re.findall(r"(?:^|&& )stm ([^&\n]*)", text, re.M):
                assert run(*shlex.split(command)).output
        elif language == "console":
            command, quoted = text.removeprefix("$ stm ").split("\n", 1)
            output = run(*shlex.split(command), status=None).stdout
            assert quotes(quoted, output), output
            quoted_so_far += quoted
        elif language == "calc":
            assert [line for line in text.splitlines() if not adds_up(line)] == []
            assert text.rpartition(" = ")[2].split()[0] in re.findall(r"\d+(?:\.\d+)?", quoted_so_far)
        elif language == "toml" and "[[support]]" in text:
            assert stm.check(write("member.toml", text)).verdict == "pass"
        elif language == "toml":
            assert stm.solve(stm.read_beam(write("example.toml", text)), "aci440.1r-15").V_n > 0
        elif language != "text":
            exec(text, {})
            assert capsys.readouterr().out


def test_a_wrong_quotation_or_sum_is_seen():
    assert quotes("a\n...\nd\n", "a\nb\nc\nd\n") and not quotes("a\nc\n...\n", "a\nb\nc\nd\n")
    assert not quotes("a 1.1\n...\n", "a 1.14\n")
    assert adds_up("C = √(3² + 4²) × 2 = 10.0 kN   a note") and not adds_up("C = 2 / 3 = 0.66")


def test_generated_text_is_current():
    stale = importlib.import_module("regenerate").stale_pages(write=False)
    assert stale == [], "Run python validation/regenerate.py --tables"


def links(page):
    return re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))


def anchors(page):
    """As GitHub makes them: without punctuation, and numbered where a heading repeats."""
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    names = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
    return [f"{name}-{names[:index].count(name)}".removesuffix("-0") for index, name in enumerate(names)]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in links(page):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    assert set(PAGES[1:]) <= {ROOT / path for path, _ in links(PAGES[0])}


def test_notebooks_run_and_keep_their_pictures(monkeypatch):
    """They share a kernel, since the imports take longer than the cells. Each starts without the others' names."""

    def pictures(cells):
        return sum("image/png" in output.get("data", {}) for cell in cells for output in cell.get("outputs", ()))

    monkeypatch.delenv("MPLBACKEND", raising=False)
    folder = ROOT / "notebooks"
    notebooks = {path.name: nbformat.read(path, as_version=4) for path in sorted(folder.glob("*.ipynb"))}
    stored = {name: pictures(notebook.cells) for name, notebook in notebooks.items()}
    joined = nbformat.v4.new_notebook()
    for name, notebook in notebooks.items():
        for cell in (nbformat.v4.new_code_cell("%reset -f"), *notebook.cells):
            cell.metadata["notebook"] = name
            joined.cells.append(cell)
    cells = NotebookClient(joined, timeout=120, resources={"metadata": {"path": folder}}).execute().cells
    assert {name: pictures(cell for cell in cells if cell.metadata["notebook"] == name) for name in stored} == stored
    assert min(stored.values()) > 0
