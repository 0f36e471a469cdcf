"""Bars for which the check gives no credit."""

import tomllib
from pathlib import Path

import pytest

import stm
from stm.io.files.member import member_from
from stm.io.files.member_keys import keys_from

EXAMPLES = Path(__file__).parents[2] / "examples"
SILL = {"bars": "2 x 16 mm", "from_x": 2000, "from_y": 640, "to_x": "5 m", "to_y": 640}


def trimmed(example="wall_opening", without="", **changes):
    keys = tomllib.loads((EXAMPLES / f"{example}.toml").read_text(encoding="utf-8"))
    keys = {name: value for name, value in keys.items() if name not in without.split()}
    return member_from(keys | {"trimming": [SILL | changes]})


def test_they_are_read_and_written_and_earn_nothing():
    member = trimmed()
    assert member.trimmings[0].to_x == 5000
    assert member_from(keys_from(member)).trimmings == member.trimmings
    assert stm.check(member).load_factor == stm.check(member.replace(trimmings=[])).load_factor


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"to_x": 2000}, "only 0.0 mm long"),
        ({"to_y": 1500}, "must lie in the concrete"),
        ({"to_x": 7100}, "must lie in the concrete"),
        ({"example": "transfer_girder", "to_y": 9000}, "must lie in the concrete"),
        ({"without": "outline opening"}, "trimming bars need it"),
    ],
)
def test_impossible_bars_are_refused(changes, message):
    with pytest.raises(stm.InputError, match=message):
        trimmed(**changes)
