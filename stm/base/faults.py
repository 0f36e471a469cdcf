"""What makes a beam impossible. The same rules serve `Beam` and the rows of a table."""

import math
from collections.abc import Collection, Iterator

import numpy as np

from stm.base.errors import Fault
from stm.base.fields import FIELDS, MAX_RATIO, SYMMETRIC, USE_A_MEMBER, label
from stm.base.maths import Mask, Num, Values, absolute, anywhere, negate, where
from stm.base.notices import Notice
from stm.base.quantities import show

AGREEMENT = 0.02
"""Two ways of giving one quantity may differ by this share, which covers rounding."""

SHORTEN = "Shorten a plate, or check that a runs between the plates' centres."
ASSUMED_PLATES = (
    "These plates are assumed, not given, and this span is too short for the rule. Give support_plate and load_plate."
)

_OFF_CENTRE = f"{SYMMETRIC}. For an off-centre load, {USE_A_MEMBER}."
_WEB_OF = {"f_v": "rho_v", "E_v": "rho_v", "f_h": "rho_h", "E_h": "rho_h", "spacing_v": "rho_v", "spacing_h": "rho_h"}

# By kind: the unit that a value is held in, and the likely mend when it is too small and too large.
_MENDS = {
    "length": (" mm", "Is it in metres? Give it in mm.", "Give it in mm."),
    "area": (" mm²", "Is it in m²? Give it in mm².", "Give it in mm²."),
    "stress": (" MPa", "Is it in GPa or ksi? Give it in MPa.", "Is it in psi, kPa or Pa? Give it in MPa."),
    "modulus": (
        " MPa",
        "Is it in GPa or ksi? Give it in MPa: 45 GPa is 45000.",
        "Is it in psi or Pa, or in MPa and marked GPa? 45 GPa is 45000 MPa.",
    ),
    "ratio": (
        "",
        "Is it a fraction marked as per cent? 1.7 % is 0.017.",
        "Is it in per cent? As a fraction, 1.7 % is 0.017.",
    ),
    "force": (" N", "Check its unit.", "Check its unit."),
    "number": ("", "Check the value.", "Check the value."),
}


def disagree(exact: Num, given: Num, step: float) -> Mask:
    """Whether `given` is neither near the exact value, nor that value rounded to a multiple of `step`."""
    rounded = (absolute(exact - given) <= 0.5001 * step) & (absolute((given / step + 0.5) % 1 - 0.5) < 1e-6)
    return (absolute(exact - given) > AGREEMENT * given) & negate(rounded)


def _range(name: str, value: Num, values: Values, typed_us: bool) -> Iterator[Notice]:
    field = FIELDS[name]
    if isinstance(value, np.ndarray):
        if value.size == 0 or field.low <= value.min() <= value.max() <= field.high:
            return
    elif field.low <= value <= field.high:
        return
    unit, too_small, too_large = _MENDS[field.kind]
    used = np.asarray(values.get(_WEB_OF[name], 0.0)) > 0 if name in _WEB_OF else np.True_
    said, low, high = f"{label(name)} = {{0:g}}{unit}", f"{field.low:g}{unit}", f"{field.high:g}{unit}"
    if typed_us and unit:
        said = f"{label(name)} = {{0:{field.kind}}}"
        low, high = (show(bound, field.kind, "us") for bound in (field.low, field.high))
        too_small = too_large = "Check its unit."
    finite = np.isfinite(value)
    least = "must not be negative" if field.zero else "must be positive"
    for when, text in (
        (~finite & used, f"{label(name)} is {{0:g}}: give a finite number."),
        (finite & ((value < 0) | ((value == 0) & used & (not field.zero))), f"{said} {least}."),
        ((value > 0) & (value < field.low), f"{said} is below {low}. {too_small}"),
        (finite & (value > field.high), f"{said} is above {high}. {too_large}"),
    ):
        yield Notice(name, when, text, (value,))


def _relations(v: Values) -> Iterator[Notice]:
    if "loads" in v:
        yield Notice("loads", v["loads"] % 1 > 0, "loads = {0:g} must be 1 or 2.", (v["loads"],))
    if "d" in v and "h" in v:
        text = "d = {0:length} must be less than h = {1:length}. Are the two swapped?"
        yield Notice("d", v["d"] >= v["h"], text, (v["d"], v["h"]))
    if "a" in v and "a_d" in v and "d" in v:
        a, ratio = v["a"], v["a"] / v["d"]
        text = "a = {0:length} makes a/d {1:number}, but a/d is given as {2:number}. Keep one of them."
        yield Notice("a", disagree(ratio, v["a_d"], 0.1), text, (a, ratio, v["a_d"]))
    if "area" in v and "b" in v and "d" in v:
        rho = v["area"] / (v["b"] * v["d"])
        text = "area = {0:area} is {1:ratio} of b d, which no beam has. Check the unit of area, b and d."
        yield Notice("area", (rho > MAX_RATIO) | (rho < FIELDS["rho"].low), text, (v["area"], rho))
        if "rho" in v:
            text = "area = {0:area} makes rho {1:ratio}, but rho is given as {2:ratio}. Keep one of them."
            yield Notice("area", disagree(rho, v["rho"], 0.001), text, (v["area"], rho, v["rho"]))
    if "V_test" in v and all(name in v for name in ("b", "d", "fc")):
        text = "V_test = {0:force} is more than fc b d, which no beam carries. Check its unit."
        yield Notice("V_test", v["V_test"] > v["fc"] * v["b"] * v["d"], text, (v["V_test"],))
    if "a" in v or ("a_d" in v and "d" in v):
        yield from _along_span(v["a"] if "a" in v else v["a_d"] * v["d"], v)


def _along_span(a: Num, v: Values) -> Iterator[Notice]:
    if "support_plate" in v and "load_plate" in v:
        plates = (v["support_plate"], v["load_plate"])
        text = "support_plate = {0:length} and load_plate = {1:length} overlap over a = {2:length}. " + SHORTEN
        yield Notice("support_plate", (plates[0] + plates[1]) / 2 > a * (1 + 1e-9), text, (*plates, a))
    if "span" in v:
        excess = v["span"] / (2 * a) - 1
        text = "span = {0:length} is less than twice a = {1:length}. " + _OFF_CENTRE
        yield Notice("span", excess < -AGREEMENT, text, (v["span"], a))
        text = "span = {0:length} must be twice a = {1:length} under one load. " + _OFF_CENTRE
        yield Notice("span", (excess > AGREEMENT) & (v.get("loads", 2) == 1), text, (v["span"], a))


def missing(names: Collection[str]) -> list[Fault]:
    """The faults of a beam that lacks a field which every beam needs."""
    lacking = (name for name in ("b", "d") if name not in names)
    return [Fault(name, f"{name} is missing: give the {FIELDS[name].meaning.lower()}.") for name in lacking]


def problems(values: Values, typed_us: Collection[str] = ()) -> Iterator[Notice]:
    """Every fault of the given numeric fields, with the field as its code.

    A value that is faulty by itself takes no part in the rules that relate it to others.
    """
    sound = dict(values)
    for name, value in values.items():
        for notice in _range(name, value, values, name in typed_us):
            if anywhere(notice.when):
                sound[name] = where(notice.when, math.nan, sound[name])
                yield notice
    yield from (notice for notice in _relations(sound) if anywhere(notice.when))
