"""The fields of a beam: their meaning, kind and possible range. Light enough for `stm --help`."""

import re
from typing import NamedTuple


class Field(NamedTuple):
    kind: str
    meaning: str
    low: float = 0.0
    high: float = 0.0
    """The bounds lie far outside practice: a value beyond them is in another unit."""
    zero: bool = False
    """Whether 0 is possible too."""


_SIZE = (5.0, 1e6)
_STRENGTH = (20.0, 10_000.0)
_MODULUS = (10_000.0, 1e6)
MAX_RATIO = 0.15

FIELDS = {
    "name": Field("text", "Label of the beam"),
    "series": Field("text", "Test series"),
    "b": Field("length", "Width", *_SIZE),
    "h": Field("length", "Height", *_SIZE),
    "d": Field("length", "Effective depth", *_SIZE),
    "a": Field("length", "Shear span, between plate centres", *_SIZE),
    "a_d": Field("number", "Shear span over effective depth", 0.01, 100.0),
    "span": Field("length", "Span", *_SIZE),
    "support_plate": Field("length", "Support plate, length along the span", 1.0, 1e6),
    "load_plate": Field("length", "Load plate, length along the span", 1.0, 1e6),
    "loads": Field("number", "Symmetric point loads: 2, or 1 at mid-span", 1.0, 2.0),
    "fc": Field("stress", "Concrete cylinder strength", 2.0, 300.0),
    "f_t": Field("stress", "Concrete tensile strength", 0.1, 30.0),
    "aggregate": Field("length", "Largest aggregate size", 0.1, 200.0, zero=True),
    "bar": Field("bar", "Tie material"),
    "rho": Field("ratio", "Tie area over b d", 1e-5, MAX_RATIO),
    "area": Field("area", "Tie area", 0.1, 1e9),
    "E": Field("modulus", "Tie modulus", *_MODULUS),
    "f_u": Field("stress", "Tie rupture strength, or yield for steel", *_STRENGTH),
    "web_bar": Field("bar", "Web bar material"),
    "rho_v": Field("ratio", "Vertical web bars, area over b s", 0.0, MAX_RATIO, zero=True),
    "spacing_v": Field("length", "Vertical web bars, spacing", *_SIZE),
    "f_v": Field("stress", "Vertical web bars, strength", *_STRENGTH),
    "E_v": Field("modulus", "Vertical web bars, modulus", *_MODULUS),
    "bend_ratio": Field("number", "FRP stirrups, bend radius over bar diameter", 0.1, 100.0),
    "rho_h": Field("ratio", "Horizontal web bars, area over b s", 0.0, MAX_RATIO, zero=True),
    "spacing_h": Field("length", "Horizontal web bars, spacing", *_SIZE),
    "f_h": Field("stress", "Horizontal web bars, strength", *_STRENGTH),
    "E_h": Field("modulus", "Horizontal web bars, modulus", *_MODULUS),
    "V_test": Field("force", "Measured shear in one span at failure", 1.0, 1e12),
    "V_u": Field("force", "Factored shear in one span", 0.0, 1e12, zero=True),
}

FILE_FIELDS = FIELDS | {
    "stirrups": Field("drawn", "Vertical web bars as drawn, such as '2 x 10 mm @ 150 mm'"),
    "horizontal_bars": Field("drawn", "Horizontal web bars as drawn, such as '2 #4 @ 8 in'"),
    "total_load": Field("force", "Measured total load at failure, twice V_test", 2.0, 2e12),
    "laboratory": Field("text", "Laboratory, whose series are left out together"),
    "tie_centre": Field("length", "From the soffit to the tie's centroid, h - d", *_SIZE),
    "bar_count": Field("number", "Number of bars in the tie", 1.0, 999.0),
    "bar_diameter": Field("length", "Diameter of the tie's bars", 3.0, 100.0),
    "stirrup_area": Field("area", "Area of all legs of one stirrup, with spacing_v", 1.0, 1e6, zero=True),
}
"""With the keys that only files have, which stand for the fields above."""

PARTS = {"tie_centre": "d", "bar_count": "area", "bar_diameter": "area", "stirrup_area": "rho_v"}
"""The keys of a file that make up a field together with another."""

WORDS = ("text", "bar", "drawn")
"""The kinds of field that are not numbers."""

BARS = ("GFRP", "CFRP", "AFRP", "BFRP", "FRP", "steel")

SAME = {"a": "a_d", "rho": "area", "rho_v": "stirrups", "rho_h": "horizontal_bars", "V_test": "total_load"}
"""Fields that can be given in a second way."""


def label(name: str) -> str:
    """A field's name as people write it."""
    return "a/d" if name == "a_d" else name


def twin(name: str) -> str | None:
    """The other way to give a field, if it has one."""
    return SAME.get(name) or next((first for first, second in SAME.items() if second == name), None)


WEB_BARS = {"stirrups": ("rho_v", "spacing_v"), "horizontal_bars": ("rho_h", "spacing_h")}
"""The fields that web bars as drawn stand for."""

SYMMETRIC = "A beam is loaded symmetrically, by one point load at mid-span or two equal ones"
USE_A_MEMBER = "describe a member and run `stm check`; `stm init --member` writes a start"
_LOADINGS = {
    r"[wq](u|f|d|l|ed|dead|live)?|udl|(uniform|distributed|line)(load)?|selfweight": (
        f"is a uniform load. {SYMMETRIC}. For a uniform load, {USE_A_MEMBER}."
    ),
    r"x|xp|[ap]([12]|left|right)|xload|load(x|at|position)|offset|offcent(re|er)|eccentricity": (
        f"places a load off centre. {SYMMETRIC}. For an off-centre load, {USE_A_MEMBER}."
    ),
    r"p(u|f|ed)|(factored|point|design|column)load": (
        f"is a factored load. {SYMMETRIC}, and takes V_u, the shear in one span: half of one central load, or one of "
        f"two equal loads. For an off-centre load, {USE_A_MEMBER}."
    ),
}


def loading_advice(key: str) -> str:
    """What to say of a key that describes a loading which a beam cannot have; empty for any other key."""
    plain = re.sub(r"[\W_]", "", re.split(r"[(\[]", key)[0]).lower()
    return next((advice for pattern, advice in _LOADINGS.items() if re.fullmatch(pattern, plain)), "")
