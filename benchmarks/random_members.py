"""Seeded random members without bars, as the keys of their files. They are invented, and serve only the benchmark.

The concrete is sized from the loads by a rule of thumb, so that it is large enough.
"""

import math
from itertools import pairwise

import numpy as np

from stm.codes import REGISTRY

STRENGTH = {
    "stm-aci318-19": ("1.4 D", "1.2 D + 1.6 L", 420),
    "stm-csa": ("1.4 D", "1.25 D + 1.5 L", 400),
    "stm-aashto": ("1.5 D", "1.25 D + 1.75 L", 420),
}
EUROCODE = ("1.35 D", "1.35 D + 1.5 L", 500)


def _rounded(value: float, step: int = 50) -> int:
    return step * math.ceil(value / step)


def _common(random: np.random.Generator, number: int, may_be_frp: bool) -> dict:
    """The codes take turns. Every third rectangular member under CSA has GFRP bars."""
    model = list(REGISTRY)[number % len(REGISTRY)]
    dead, live, f_y = STRENGTH.get(model, EUROCODE)
    is_frp = may_be_frp and model == "stm-csa" and number // len(REGISTRY) % 3 == 0
    bars = {"bar": "GFRP", "f_u": 1000, "E": "60 GPa"} if is_frp else {"bar": "steel", "f_y": f_y}
    return {
        "name": f"Member {number}",
        "model": model,
        "fc": int(random.choice([30, 35, 40, 50])),
        **bars,
        "cover": int(random.choice([30, 40])),
        "self_weight": True,
        "combinations": {"dead": dead, "strength": live, "service": "D + L"},
    }


def _two_cases(random: np.random.Generator, name: str, size: float, **place: float) -> list[dict]:
    dead = random.uniform(0.4, 0.7)
    return [{**place, name: round(share * size), "case": case} for case, share in (("D", dead), ("L", 1 - dead))]


def rectangular(seed: int, number: int) -> dict:
    """One to three spans of 1.5 to 6 times the height, under point loads, a uniform load or both."""
    random = np.random.default_rng([seed, number])
    keys = _common(random, number, may_be_frp=True)
    is_frp = keys["bar"] != "steel"
    h = _rounded(random.uniform(700, 2400))
    b = _rounded(random.uniform(300, 600))
    spans = [_rounded(h * random.uniform(1.5, 6.0))] * int(random.integers(1, 4))
    spans = [_rounded(span * random.uniform(0.85, 1.15)) for span in spans]
    plate = _rounded(random.uniform(0.25, 0.35) * h + 100)
    end = _rounded(plate / 2 + random.uniform(100, 500) + 600 * is_frp)
    xs = np.cumsum([end, *spans]).tolist()
    # The service shear is kept to a stress of about 0.1 √fc, and the service moment to 0.05 fc b h².
    shear = random.uniform(0.5, 1.0) * 0.14 * math.sqrt(keys["fc"]) * b * h / 1000 * (0.4 if is_frp else 1.0)
    total = min(shear, 4 * 0.05 * keys["fc"] * b * h**2 / 1000 / max(spans))
    style = int(random.integers(3))
    loads = []
    for left, right in pairwise(xs) if style else ():
        count = int(random.integers(1, 3))
        for index in range(count):
            x = _rounded(left + (right - left) * (index + 1 + random.uniform(-0.25, 0.25)) / (count + 1))
            loads += _two_cases(
                random, "P", total * (1.3 if style == 1 else 0.8) / count, x=x, plate=_rounded(0.8 * plate)
            )
    if style != 1:
        loads += _two_cases(random, "w", total * (1.5 if style == 0 else 0.6) / max(spans) * 1000)
    supports = [{"x": x, "plate": plate if x in (xs[0], xs[-1]) else _rounded(1.5 * plate)} for x in xs]
    return keys | {"length": xs[-1] + end, "b": b, "h": h, "support": supports, "load": loads}


def _opening(random: np.random.Generator, left: float, right: float, h: float) -> list[list[int]]:
    width = min(_rounded(random.uniform(700, 1800)), right - left)
    height = _rounded(random.uniform(0.2, 0.42) * h)
    x = _rounded(random.uniform(left, right - width))
    y = _rounded(random.uniform(0.17 * h, 0.73 * h - height))
    return [[x, y], [x + width, y], [x + width, y + height], [x, y + height]]


def wall(seed: int, number: int) -> dict:
    """5 to 10 m long, with one or two openings, one to three point loads, and sometimes a uniform load."""
    random = np.random.default_rng([seed, number, 1])
    keys = _common(random, number, may_be_frp=False)
    length = _rounded(random.uniform(5000, 10_000), 100)
    h = _rounded(random.uniform(3000, 4800), 100)
    b = _rounded(random.uniform(250, 400))
    bays = (
        [(900, length - 900)]
        if random.random() < 0.5
        else [(900, length // 2 - 400), (length // 2 + 400, length - 900)]
    )
    total = random.uniform(0.5, 1.0) * 0.13 * math.sqrt(keys["fc"]) * b * h / 1000
    count = int(random.integers(1, 4))
    loads = []
    for index in range(count):
        x = _rounded(length * (index + 1 + random.uniform(-0.3, 0.3)) / (count + 1))
        loads += _two_cases(random, "P", total / count, x=x, y=h, plate=400)
    if random.random() < 0.3:
        loads += _two_cases(random, "w", 0.3 * total / length * 1000)
    end = _rounded(random.uniform(300, 600))
    return keys | {
        "kind": "wall",
        "b": b,
        "outline": [[0, 0], [length, 0], [length, h], [0, h]],
        "opening": [{"outline": _opening(random, left, right, h)} for left, right in bays],
        "support": [{"x": end, "y": 0, "plate": 500, "fixed": "xy"}, {"x": length - end, "y": 0, "plate": 500}],
        "load": loads,
    }
