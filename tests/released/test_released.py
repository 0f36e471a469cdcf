"""A release's interface only grows, and its stored files give what they gave. The records are never regenerated."""

import json
from pathlib import Path

import pytest
from released import surface

RELEASED = json.loads((Path(__file__).parent / "75312e8.json").read_text())


@pytest.mark.parametrize(
    ("part", "today"), [("python", surface.python_names), ("flags", surface.flags), ("keys", surface.keys)]
)
def test_nothing_released_is_gone(part, today):
    found = today()
    lost = {name: set(names) - set(found.get(name, ())) for name, names in RELEASED[part].items()}
    assert {name: names for name, names in lost.items() if names} == {}


def test_stored_files_give_the_released_strengths():
    found = surface.strengths()
    for name, strengths in RELEASED["strengths"].items():
        assert found[name] == pytest.approx(strengths, rel=1e-9), name
