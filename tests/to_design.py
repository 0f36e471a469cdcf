"""Members whose bars are left open, as the keys of their files.

The first outline is the deep beam of Schlaich, Schäfer and Jennewein (1987), with assumed concrete and plates. The
others are invented.
"""

import re

from support import EXAMPLES


def box(left, bottom, right, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


def at(x, y, plate, **keys):
    return {"x": x, "y": y, "plate": plate, **keys}


def outline(b, fc, corners, openings, supports, loads):
    materials = {"model": "stm-aci318-19", "b": b, "fc": fc, "bar": "steel", "f_y": 420, "cover": 30}
    parts = {"opening": [{"outline": box(*opening)} for opening in openings], "support": supports, "load": loads}
    return materials | {"self_weight": False, "outline": corners} | parts


OUTLINES = {
    "deep beam with an opening": outline(
        400, 30, box(0, 0, 7500, 4700), [(500, 500, 2000, 2000)],
        [at(250, 0, 500, fixed="xy"), at(7250, 0, 500)], [at(4750, 4700, 700, P=3000)],
    ),
    "wall": outline(
        300, 35, box(0, 0, 7000, 3600), [(2700, 700, 4300, 2300)],
        [at(600, 0, 500, fixed="xy"), at(6400, 0, 500)], [at(2500, 3600, 500, P=1000), at(4500, 3600, 500, P=1000)],
    ),
    "dapped end": outline(
        400, 35, [[450, 0], [4000, 0], [4000, 900], [0, 900], [0, 450], [450, 450]], [],
        [at(200, 450, 200), at(3700, 0, 250, fixed="xy")], [at(2200, 900, 300, P=600), {"x": 200, "y": 450, "H": -50}],
    ),
    "corbel on a column": outline(
        400, 35, [[0, 0], [600, 0], [600, 900], [1100, 1200], [1100, 1500], [600, 1500], [600, 2400], [0, 2400]], [],
        [at(80, 0, 160, hold_down=True), at(470, 0, 260, fixed="xy")],
        [at(850, 1500, 200, P=400, H=80), at(300, 2400, 400, P=600)],
    ),
    "girder with a duct": outline(
        600, 40, box(0, 0, 8000, 2000), [(1400, 750, 2000, 1250)],
        [at(400, 0, 500, fixed="xy"), at(7600, 0, 500)], [at(3000, 2000, 600, P=3000)],
    ),
    "wall with a door and a window": outline(
        250, 30, [[0, 0], [1800, 0], [1800, 2200], [2800, 2200], [2800, 0], [9000, 0], [9000, 4000], [0, 4000]],
        [(5500, 1200, 7300, 2500)], [at(300, 0, 400, fixed="xy"), at(8700, 0, 400)],
        [at(1500, 4000, 400, P=400), at(4200, 4000, 400, P=500), at(6800, 4000, 400, P=400)],
    ),
}  # fmt: skip


def span(P=1500, end=700, **changes):
    """A span of 4000 mm and a height of 1500, with a factored load at its middle."""
    supports = [{"x": x, "plate": 400} for x in (end, end + 4000)]
    section = {"length": 4000 + 2 * end, "b": 400, "h": 1500, "fc": 35, "bar": "steel", "f_y": 420, "cover": 40}
    loads = [{"x": end + 2000, "P": P, "plate": 500}]
    return {"model": "stm-aci318-19", **section, "self_weight": False, "support": supports, "load": loads} | changes


def without_bars(example):
    """The text of an example, without its groups of bars and its web bars."""
    text = (EXAMPLES / f"{example}.toml").read_text(encoding="utf-8")
    text = re.sub(r"(?ms)^\[+(bottom|top|stirrup_zone)\]+\n.*?(?=^\[|\Z)", "", text)
    return re.sub(r"(?m)^(stirrups|horizontal_bars|hangers|bars|layers|end) =.*\n", "", text)
