"""Beams and helpers that the tests share."""

import os
import re
import shlex
from pathlib import Path

import numpy as np
import pytest

import stm

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples"

FIELDS = {"b": 300, "h": 600, "d": 500, "a": 750, "support_plate": 200, "load_plate": 200, "fc": 40}
FIELDS |= {"bar": "GFRP", "rho": 0.017, "E": 45_000, "f_u": 750}
BEAM = stm.Beam(**FIELDS)
WEBBED = BEAM.replace(rho_v=0.004, rho_h=0.002, f_v=400, f_h=400)
STEEL = BEAM.replace(bar="steel", E=200_000, f_u=500)

V_BEAM, V_WEBBED = 744_408.5, 771_122.4
"""Hanoon's model on BEAM and WEBBED, from an independent fixed-point iteration."""

HEADER = "name,b,h,d,a,support_plate,load_plate,fc,bar,rho [%],E [GPa],f_u"
ROW = "B1,300,600,500,750,200,200,40,GFRP,1.7,45,750"

MODELS = [entry["id"] for entry in stm.catalogue()]
SECTIONAL = [entry["id"] for entry in stm.catalogue() if entry["kind"] == "sectional"]
CODES = ["stm-aci318-19", "stm-csa", "stm-ec2-04", "stm-aashto"]
ALL_CODES = [*CODES, "stm-ec2-23"]


def random_beams(count, seed=0, a_d=(0.5, 2.5)):
    """Seeded beams over wide ranges, with steel or FRP ties, and half of them with web bars each way."""
    random = np.random.default_rng(seed)

    def between(low, high):
        return np.exp(random.uniform(np.log(low), np.log(high), count))

    def web():
        return between(0.0005, 0.015) * (random.random(count) < 0.5)

    d, steel = between(100, 2500), random.random(count) < 0.4
    return stm.Beam(
        **{"b": between(80, 900), "d": d, "h": d * between(1.04, 1.3), "a": d * between(*a_d), "fc": between(15, 120)},
        **{"support_plate": d * between(0.05, 0.45), "load_plate": d * between(0.05, 0.45)},
        **{"loads": random.integers(1, 3, count), "rho": between(0.001, 0.06), "rho_v": web(), "rho_h": web()},
        bar=np.where(steel, "steel", "GFRP"),
        E=np.where(steel, 200_000, between(30e3, 190e3)),
        f_u=np.where(steel, between(250, 700), between(300, 2500)),
    )


def pick(beams, index):
    return stm.Beam(**{name: value[index] if np.ndim(value) else value for name, value in beams.given().items()})


def outside(name):
    """One of the compilations that cannot be shipped; the test skips without it."""
    path = Path(os.environ.get("STM_OUTSIDE_TESTS", ROOT.parent / "shared" / "data" / "outside")) / name
    if not path.exists():
        pytest.skip("set STM_OUTSIDE_TESTS to the folder of the outside compilations")
    return path


def advised(text):
    """The flags of an error's lines, up to each line's first alternative."""
    lines = (re.search(r"--(?!save-mapping)[a-z].*", line) for line in text[text.index("Error:") :].splitlines())
    return [word for line in lines if line for word in shlex.split(line[0].split(" or --")[0])]
