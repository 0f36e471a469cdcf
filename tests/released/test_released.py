"""A release's interface only grows, and its stored files give what they gave. The records are never regenerated."""

import json
from pathlib import Path

import pytest
from released import surface

import stm

RELEASES = {path.stem: json.loads(path.read_text()) for path in Path(__file__).parent.glob("*.json")}


def test_each_release_has_a_record():
    assert RELEASES.keys() >= {"75312e8", "ebc3ed6"}
    assert RELEASES["ebc3ed6"].keys() == surface.NAMES.keys() | surface.VALUES.keys()


@pytest.mark.parametrize("part", surface.NAMES)
def test_nothing_released_is_gone(part, blank_pictures):
    today = surface.NAMES[part]()
    for release, record in RELEASES.items():
        lost = {name: set(names) - set(today.get(name, ())) for name, names in record.get(part, {}).items()}
        assert {name: names for name, names in lost.items() if names} == {}, release


def test_stored_files_give_the_released_strengths():
    today = surface.strengths()
    for release, record in RELEASES.items():
        for name, strengths in record["strengths"].items():
            assert today[name] == pytest.approx(strengths, rel=1e-9), (release, name)


def test_stored_member_files_keep_their_meaning():
    today = surface.members()
    for name, values in RELEASES["ebc3ed6"]["members"].items():
        for key, value in values.items():
            expected = value if isinstance(value, str | bool) else pytest.approx(value, rel=1e-9, abs=1e-6)
            assert today[name].get(key) == expected, (name, key)


@pytest.mark.parametrize("name", surface.CALIBRATIONS)
def test_stored_calibrations_are_saved_again_whole(name, tmp_path):
    stm.save_calibration(stm.load_calibration(surface.STORED / name), tmp_path / name)
    assert json.loads((tmp_path / name).read_text()) == json.loads((surface.STORED / name).read_text())
