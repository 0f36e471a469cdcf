"""The fields of a beam: their meaning, kind and possible range.

`stm --help` imports this module, so it must not load NumPy.
"""

import re
from typing import NamedTuple


class Field(NamedTuple):
    """The description of one input of a beam.

    The bounds lie far outside practice: a value beyond them was meant in another unit.

    Args:
        kind: A kind of quantity, such as 'length', or one of `WORDS`.
        meaning: The description that help texts and calculation sheets show.
        low, high: The minimum and maximum possible value, in N, mm, MPa or as a fraction.
        zero: Whether 0 is possible too.
        example: A typical value, for a field whose notation needs one.
    """

    kind: str
    meaning: str
    low: float = 0.0
    high: float = 0.0
    zero: bool = False
    example: str = ""

    @property
    def help(self) -> str:
        """The meaning, followed by the example if there is one."""
        return f"{self.meaning}, such as '{self.example}'" if self.example else self.meaning


_SIZE = (5.0, 1e6)
_STRENGTH = (20.0, 10_000.0)
_MODULUS = (10_000.0, 1e6)
MAX_RATIO = 0.15
"""The maximum possible reinforcement ratio, of the tie or of the web."""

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
    "aggregate": Field("length", "Maximum aggregate size", 0.1, 200.0, zero=True),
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
    "stirrups": Field("drawn", "Vertical web bars as drawn", example="2 x 10 mm @ 150 mm"),
    "horizontal_bars": Field("drawn", "Horizontal web bars as drawn", example="2 #4 @ 8 in"),
    "total_load": Field("force", "Measured total load at failure, twice V_test", 2.0, 2e12),
    "laboratory": Field("text", "Laboratory, whose series form one group in cross-validation"),
    "tie_centre": Field("length", "From the soffit to the tie's centroid, h - d", *_SIZE),
    "bar_count": Field("number", "Number of bars in the tie", 1.0, 999.0),
    "bar_diameter": Field("length", "Diameter of the tie's bars", 3.0, 100.0),
    "stirrup_area": Field("area", "Area of all legs of one stirrup, with spacing_v", 1.0, 1e6, zero=True),
}
"""The fields above, and the keys that only files have. Most of those are other ways to give one of the fields."""

PARTS = {"tie_centre": "d", "bar_count": "area", "bar_diameter": "area", "stirrup_area": "rho_v"}
"""The keys of a file that define a field only in combination with another key, and the field that each defines."""

WORDS = ("text", "bar", "drawn")
"""The kinds of field that are not numbers."""

BARS = ("GFRP", "CFRP", "AFRP", "BFRP", "FRP", "steel")

SAME = {"a": "a_d", "rho": "area", "rho_v": "stirrups", "rho_h": "horizontal_bars", "V_test": "total_load"}
"""The fields that can be given in a second way, and the key of that second way."""


def label(name: str) -> str:
    """A field's name as engineers write it.

    Args:
        name: The field's name in the code.

    Returns:
        'a/d' for 'a_d', and any other name unchanged.
    """
    return "a/d" if name == "a_d" else name


def twin(name: str) -> str | None:
    """The other way to give the same quantity.

    Args:
        name: A field or file key, from either side of `SAME`.

    Returns:
        Its counterpart, such as 'area' for 'rho' and 'rho' for 'area'. None if it has none.
    """
    return SAME.get(name) or next((first for first, second in SAME.items() if second == name), None)


WEB_BARS = {"stirrups": ("rho_v", "spacing_v"), "horizontal_bars": ("rho_h", "spacing_h")}
"""The ratio and spacing fields that are derived from web reinforcement as drawn, such as '2 #4 @ 8 in'."""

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
    """Explain an unknown key that describes a loading which a `Beam` cannot take.

    Args:
        key: A file key or column header, such as 'w (kN/m)'. Its unit, punctuation and letter case are ignored.

    Returns:
        The rest of a sentence that starts with the key. Empty if the key does not describe a loading.
    """
    without_unit = re.split(r"[(\[]", key)[0]
    plain = re.sub(r"[\W_]", "", without_unit).lower()
    return next((advice for pattern, advice in _LOADINGS.items() if re.fullmatch(pattern, plain)), "")
