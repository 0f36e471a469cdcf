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

CALCULATE = f"""
import pathlib, re, sys, matplotlib.figure, stm

beam = stm.read_beam({str(EXAMPLES / "frp_beam.toml")!r}).replace(stirrups="2 x 10 mm @ 150 mm")
member = stm.read_member({str(EXAMPLES / "transfer_girder.toml")!r})
results = [[stm.solve(beam, entry["id"]) for entry in stm.catalogue()]]
results += [stm.check(member, code) for code in ("stm-aci318-19", "stm-csa", "stm-ec2-04", "stm-aashto")]
"""
EDIT = """
assert pathlib.Path(stm.__file__).resolve().parents[1] == pathlib.Path.cwd().resolve(), "Only the copy may be edited."
for name, module in list(sys.modules.items()):
    if name.startswith("stm."):
        path = pathlib.Path(module.__file__)
        path.write_text("# An upgrade.\\n\\n" + path.read_text("utf-8").replace("0.85", "0.58"), "utf-8")
"""
BLANK_PICTURES = """
matplotlib.figure.Figure.savefig = lambda figure, target, **options: target.write(b"<svg/>")
"""
PRINT = """
for result in results:
    print(ascii(re.sub("<img[^>]*>", "", stm.report(result, None))))
"""


def test_files_that_change_after_the_calculation_do_not_change_its_sheet(tmp_path, capsys, blank_pictures):
    exec(CALCULATE + PRINT, {})
    before = capsys.readouterr().out
    shutil.copytree(ROOT / "stm", tmp_path / "stm")
    command = [sys.executable, "-c", CALCULATE + EDIT + BLANK_PICTURES + PRINT]
    after = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, check=True).stdout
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
