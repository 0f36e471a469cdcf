"""Values that are possible, but absurd for their material or for a beam. Most are in another unit.

A file that gives such a value without a unit is asked for one. With a unit, or in Python, it gets a warning.
"""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from stm.base.fields import FIELDS
from stm.base.maths import Mask, Num, anywhere, negate
from stm.base.notices import Notice

STEEL_STRENGTH = (150.0, 2100.0)
"""MPa: from under mild steel's yield to over that of strand."""
BAR_STRENGTH = (130.0, 4000.0)
"""MPa: from under the bend of an FRP stirrup to over the strongest carbon bar."""
CONCRETE = (8.5, 200.0)
LEAST_TEST = 0.1
"""MPa, over the section: far under what any beam in our test sets carried."""
LEAST_WEB = 1e-4
LEAST_SHEAR = 0.02
"""MPa, over the section. No section carries a thousand times this, so a force in kN that is taken as N is under it."""


def _notice(name: str, value: Num, when: Mask, what: str) -> Notice:
    return Notice(name, when, f"{name} = {{0:{FIELDS[name].kind}}} is {what}.", (value,))


def complaint(notice: Notice) -> str:
    """What one of these notices says after its value, such as ' is absurd for concrete.'"""
    return notice.text.partition("}")[2]


def _outside(value: Num, ends: tuple[float, float]) -> Mask:
    return ((value > 0) & (value < ends[0])) | (value > ends[1])


def _bars(values: Mapping[str, Num], strength: str, modulus: str, bar: Any) -> Iterator[Notice]:
    steel, glass = bar == "steel", (bar == "GFRP") | (bar == "BFRP")
    if (f := values.get(strength)) is not None:
        yield _notice(strength, f, steel & _outside(f, STEEL_STRENGTH), "absurd for steel")
        yield _notice(strength, f, negate(steel) & _outside(f, BAR_STRENGTH), "absurd for a bar")
    if (E := values.get(modulus)) is not None:
        yield _notice(modulus, E, steel & _outside(E, (150e3, 250e3)), "far from the modulus of steel")
        yield _notice(modulus, E, glass & (E > 125e3), "absurd for glass or basalt bars")
        yield _notice(modulus, E, (bar == "CFRP") & _outside(E, (30e3, 700e3)), "absurd for carbon bars")


def _sizes(values: Mapping[str, Num]) -> Iterator[Notice]:
    b, d = values.get("b", math.nan), values.get("d", values.get("h", math.nan))
    yield _notice("b", b, (b < 50) | ((b < 100) & (d < 100)), "absurdly small for a beam")
    yield _notice("d" if "d" in values else "h", d, (d < 100) & (d < b / 20), "absurdly small beside b")
    for name, share in (("a", 0.18), ("support_plate", 0.025), ("load_plate", 0.025)):
        if (value := values.get(name)) is not None:
            yield _notice(name, value, (value < share * d) & (value < 1000 * share), "absurdly small beside the depth")
    if (a := values.get("a")) is not None:
        yield _notice("a", a, (d > 0) & (a > 50 * d), "absurdly large beside the depth")
    if (V := values.get("V_test")) is not None:
        yield _notice("V_test", V, values.get("fc", math.nan) * b * d < V, "more than fc b d")
    if (area := values.get("area")) is not None:
        yield _notice("area", area, area < 0.0004 * b * d, "absurdly small beside b d")


def absurdities(values: Mapping[str, Num], bar: Any, web_bar: Any) -> list[Notice]:
    """Each has its field as its code. The materials are names, or arrays of them; `web_bar` is the one in force."""
    found = [*_sizes(values), *_bars(values, "f_u", "E", bar)]
    for way in "vh":
        present = values.get(f"rho_{way}", 1.0) > 0
        found += [each._replace(when=each.when & present) for each in _bars(values, f"f_{way}", f"E_{way}", web_bar)]
    if (fc := values.get("fc")) is not None:
        found.append(_notice("fc", fc, _outside(fc, CONCRETE), "absurd for concrete"))
    return [notice for notice in found if anywhere(notice.when)]


def as_warnings(values: Mapping[str, Num], bar: Any, web_bar: Any) -> Iterator[Notice]:
    """Also of a tiny shear or web ratio. Either may be meant, so a file is not asked about them."""
    found = absurdities(values, bar, web_bar)
    for name, least in (("V_u", LEAST_SHEAR), ("V_test", LEAST_TEST)):
        if (V := values.get(name)) is not None:
            light = (V > 0) & (least * values["b"] * values["d"] > V)
            found.append(_notice(name, V, light, "absurdly small for this section"))
    for name in (name for name in ("rho_v", "rho_h") if name in values):
        found.append(_notice(name, values[name], _outside(values[name], (LEAST_WEB, 1.0)), "absurdly few web bars"))
    for notice in found:
        yield notice._replace(code="input", text=f"{notice.text} Check {notice.code} and its unit.")
