"""Values that are possible, but absurd for their material or for a beam. Most were meant in another unit.

A file that gives such a value without a unit is refused until the unit is added. A value with a unit, or one that
is passed in Python, only gets a warning.
"""

import math
from collections.abc import Iterator, Mapping
from typing import TypeAlias

import numpy as np

from stm.base.fields import FIELDS
from stm.base.maths import Mask, Num, anywhere, negate
from stm.base.notices import Notice

Material: TypeAlias = str | np.ndarray | None
"""The name of a bar material, or an array of names for an array of beams. None if it is not known."""

STEEL_STRENGTH = (150.0, 2100.0)
"""MPa: from below the yield strength of mild steel to above that of prestressing strand."""
BAR_STRENGTH = (130.0, 4000.0)
"""MPa: from below the strength of an FRP stirrup at its bend to above that of the strongest carbon bar."""
CONCRETE_STRENGTH = (8.5, 200.0)
"""MPa: the plausible range of the cylinder strength."""
MIN_TEST_STRESS = 0.1
"""The minimum plausible V_test / (b d), MPa. It is far below what any beam in our test sets carried."""
MIN_WEB_RATIO = 1e-4
"""The minimum plausible ratio of web reinforcement, where there is any."""
MIN_SHEAR_STRESS = 0.02
"""The minimum plausible V_u / (b d), MPa.

No section carries a thousand times this, so a force in kN that is mistaken for one in N always falls below it.
"""
MIN_LENGTHS = {"cover": 8.0, "centre": 15.0, "plate": 25.0, "width": 25.0, "depth": 25.0}
"""By the key of a member, mm. A smaller value is likely to be in another unit."""
MIN_POSITION = 15.0
"""mm. A smaller position along a member, other than zero, is likely to be in metres."""


def _notice(name: str, value: Num, when: Mask, description: str) -> Notice:
    return Notice(name, when, f"{name} = {{0:{FIELDS[name].kind}}} is {{1}}.", (value, description))


def complaint(notice: Notice) -> str:
    """What is wrong with an absurd value, for a caller that prints the value in its own way.

    Args:
        notice: One of the notices from `absurdities`.

    Returns:
        The end of a sentence, with a leading space, such as ' is absurd for concrete.'
    """
    _, description = notice.values
    return f" is {description}."


def _outside(value: Num, bounds: tuple[float, float]) -> Mask:
    """Whether a positive value lies outside the bounds."""
    return ((value > 0) & (value < bounds[0])) | (value > bounds[1])


def _bar_notices(values: Mapping[str, Num], strength: str, modulus: str, bar: Material) -> Iterator[Notice]:
    """Compare the fields that `strength` and `modulus` name with what is plausible for the material."""
    is_steel = bar == "steel"
    is_glass_or_basalt = (bar == "GFRP") | (bar == "BFRP")
    if (f := values.get(strength)) is not None:
        yield _notice(strength, f, is_steel & _outside(f, STEEL_STRENGTH), "absurd for steel")
        yield _notice(strength, f, negate(is_steel) & _outside(f, BAR_STRENGTH), "absurd for a bar")
    if (E := values.get(modulus)) is not None:
        yield _notice(modulus, E, is_steel & _outside(E, (150e3, 250e3)), "far from the modulus of steel")
        yield _notice(modulus, E, is_glass_or_basalt & (E > 125e3), "absurd for glass or basalt bars")
        yield _notice(modulus, E, (bar == "CFRP") & _outside(E, (30e3, 700e3)), "absurd for carbon bars")


def _size_notices(values: Mapping[str, Num]) -> Iterator[Notice]:
    """Compare the dimensions, the tie area and the test load with the section. Without d, h stands for it."""
    depth_field = "d" if "d" in values else "h"
    b = values.get("b", math.nan)
    d = values.get(depth_field, math.nan)
    yield _notice("b", b, (b < 50) | ((b < 100) & (d < 100)), "absurdly small for a beam")
    yield _notice(depth_field, d, (d < 100) & (d < b / 20), "absurdly small beside b")
    for name, share in (("a", 0.18), ("support_plate", 0.025), ("load_plate", 0.025)):
        if (value := values.get(name)) is not None:
            yield _notice(name, value, (value < share * d) & (value < 1000 * share), "absurdly small beside the depth")
    if (a := values.get("a")) is not None:
        yield _notice("a", a, (d > 0) & (a > 50 * d), "absurdly large beside the depth")
    if (V := values.get("V_test")) is not None:
        yield _notice("V_test", V, values.get("fc", math.nan) * b * d < V, "more than fc b d")
    if (area := values.get("area")) is not None:
        yield _notice("area", area, area < 0.0004 * b * d, "absurdly small beside b d")


def absurdities(values: Mapping[str, Num], bar: Material, web_bar: Material) -> list[Notice]:
    """Find the dimensions, strengths and moduli that are absurd.

    Args:
        values: The numeric fields by name, in N, mm, MPa and fractions. A field that is absent is not checked.
        bar: The material of the tie.
        web_bar: The material of the web reinforcement, after any default has been applied.

    Returns:
        The notices that apply to at least one beam. The code of each is the name of its field.
    """
    notices = [*_size_notices(values), *_bar_notices(values, "f_u", "E", bar)]
    for direction in "vh":
        has_bars = values.get(f"rho_{direction}", 1.0) > 0
        for notice in _bar_notices(values, f"f_{direction}", f"E_{direction}", web_bar):
            notices.append(notice._replace(when=notice.when & has_bars))
    if (fc := values.get("fc")) is not None:
        notices.append(_notice("fc", fc, _outside(fc, CONCRETE_STRENGTH), "absurd for concrete"))
    return [notice for notice in notices if anywhere(notice.when)]


def as_warnings(values: Mapping[str, Num], bar: Material, web_bar: Material) -> Iterator[Notice]:
    """Warn of the absurd values, and also of a very small shear or ratio of web reinforcement.

    Those two may be intended, so they are not among the `absurdities` for which a file must add a unit.

    Args:
        values: The numeric fields by name, in N, mm, MPa and fractions. V_u and V_test need b and d with them.
        bar: The material of the tie.
        web_bar: The material of the web reinforcement, after any default has been applied.

    Yields:
        Warnings with the code 'input'. Some may apply to no beam.
    """
    notices = absurdities(values, bar, web_bar)
    for name, min_stress in (("V_u", MIN_SHEAR_STRESS), ("V_test", MIN_TEST_STRESS)):
        if (V := values.get(name)) is not None:
            too_small = (V > 0) & (min_stress * values["b"] * values["d"] > V)
            notices.append(_notice(name, V, too_small, "absurdly small for this section"))
    for name in ("rho_v", "rho_h"):
        if (ratio := values.get(name)) is not None:
            notices.append(_notice(name, ratio, _outside(ratio, (MIN_WEB_RATIO, 1.0)), "absurdly few web bars"))
    for notice in notices:
        yield notice._replace(code="input", text=f"{notice.text} Check {notice.code} and its unit.")
