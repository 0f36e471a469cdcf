"""A sheet's steps are the code that ran, whatever happens to the files afterwards."""

import importlib
import os
import shutil
import subprocess
import sys

import pytest
from support import EXAMPLES, ROOT

from stm.base.errors import StmError
from stm.base.steps import steps_of

SHEETS = """
import pathlib, re, sys, stm

beam = stm.read_beam(sys.argv[1]).replace(stirrups="2 x 10 mm @ 150 mm")
results = [[stm.solve(beam, entry["id"]) for entry in stm.catalogue()]]
results += [stm.check(sys.argv[2], code) for code in ("stm-aci318-19", "stm-csa", "stm-ec2-04", "stm-aashto")]
for name, module in list(sys.modules.items()):
    if name.startswith("stm.") and sys.argv[3] == "edit":
        path = pathlib.Path(module.__file__)
        path.write_text("# An upgrade.\\n\\n" + path.read_text("utf-8").replace("0.85", "0.58"), "utf-8")
for result in results:
    print(ascii(re.sub("<img[^>]*>", "", stm.report(result, None))))
"""


def test_files_that_change_after_the_calculation_do_not_change_its_sheet(tmp_path):
    shutil.copytree(ROOT / "stm", tmp_path / "stm", ignore=shutil.ignore_patterns("__pycache__"))
    command = [sys.executable, "-c", SHEETS, EXAMPLES / "frp_beam.toml", EXAMPLES / "transfer_girder.toml"]
    before, after = (
        subprocess.run([*command, action], capture_output=True, text=True, cwd=tmp_path, check=True).stdout
        for action in ("keep", "edit")
    )
    assert "0.58" in (tmp_path / "stm" / "geometry.py").read_text("utf-8")
    assert "0.85" in before and before == after


def test_stale_bytecode_is_never_shown_as_the_source(tmp_path, monkeypatch):
    """Python trusts its cache if a file's size and time are unchanged, and then runs the old code."""
    text = "from stm.base.steps import formula\n@formula\ndef limit(fc):\n    return {} * fc\n"
    path = tmp_path / "stale_limit.py"
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    path.write_text(text.format(0.85))
    written = path.stat()
    subprocess.run([sys.executable, "-m", "py_compile", path], check=True)
    path.write_text(text.format(0.95))
    os.utime(path, ns=(written.st_atime_ns, written.st_mtime_ns))
    limit = importlib.import_module("stale_limit").limit
    assert limit(100) == 85
    with pytest.raises(StmError, match="not the code that ran"):
        steps_of(limit, "f_ce")
