"""A generated truss, turned into a drawn one."""

import tomllib

import pytest
from support import EXAMPLES

from stm.autodesign.brief import Source
from stm.autodesign.redraw import redrawn
from stm.base.errors import InputError

GIRDER = tomllib.loads((EXAMPLES / "transfer_girder.toml").read_text())


def girder(loads, **changes):
    keys = {name: value for name, value in GIRDER.items() if name != "combinations"}
    return Source(keys | {"self_weight": False, "load": loads} | changes)


def forces(trial):
    return {element.name: element.force / 1e3 for element in trial.result.combinations[0].elements}


def test_the_girder_keeps_its_loads_and_its_bars_and_passes_every_combination():
    trial = redrawn(Source(GIRDER))
    assert trial.result.verdict == "pass" and len(trial.result.combinations) == 2
    assert [(load["node"], load["P"]) for load in trial.keys["load"]] == [("T1", 1100), ("T1", 650)]
    assert [node["x"] for node in trial.keys["node"] if node["id"] == "T1"] == [3000]
    bottom = [element for element in trial.keys["element"] if element["to"].startswith("B")]
    assert [element["bars"] for element in bottom] == ["15 x 28 mm"] * 2
    assert (bottom[0]["from_end"], bottom[1]["to_end"]) == ("hook", "hook") and "hook_ties" not in bottom[0]
    assert "length" in GIRDER and "node" not in GIRDER["load"][0]


def test_a_hung_load_hangs_from_a_tie_of_its_own_hangers():
    trial = redrawn(girder([{"x": 3000, "P": 600, "plate": 400, "applied": "cross_beam", "hangers": "16 x 16 mm"}]))
    assert trial.keys["load"] == [{"P": 600, "plate": 400, "node": "B2"}]
    assert forces(trial)["B2-T1"] == pytest.approx(600)
    assert (
        next(row for row in trial.keys["element"] if (row["from"], row["to"]) == ("B2", "T1"))["bars"] == "16 x 16 mm"
    )


def test_a_horizontal_load_keeps_its_lever_arm():
    supports = [{"x": 600, "plate": 600, "fixed": "xy"}, {"x": 7800, "plate": 600}]
    trial = redrawn(girder([{"x": 3000, "P": 900, "H": 200, "plate": 600}], support=supports))
    # Moments about the left support: (900 x 2400 + 200 x 1800) / 7200.
    assert pytest.approx(350e3) == trial.result.combinations[0].reactions[1].R


def test_bars_keep_their_sizes():
    bottom = [{"bars": "6 #9", "centre": 90, "end": "hook"}, {"bars": "4 x 25M", "centre": 160, "end": "hook"}]
    trial = redrawn(girder([{"x": 3000, "P": 900, "plate": 600}], bottom=bottom))
    assert trial.result.basis.member.elements[0].bars.area == pytest.approx(6 * 645.16 + 4 * 500)


def test_a_drawn_truss_is_refused():
    with pytest.raises(InputError, match="drawn already"):
        redrawn(Source(tomllib.loads((EXAMPLES / "wall_opening.toml").read_text())))
