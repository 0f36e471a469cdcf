"""The rules that reject an impossible beam. They serve both `Beam` and the rows of a table."""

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
"""The ratio that each property of the web reinforcement belongs to. Where it is 0, the property may be 0 or NaN."""

# For each kind: its internal unit, the likely remedy for a value that is too small, and for one that is too large.
_REMEDIES = {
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


def disagree(exact: Num, stated: Num, step: float) -> Mask:
    """Whether two ways of giving one quantity contradict each other.

    Args:
        exact: The value that is computed from other fields.
        stated: The value that the user gave directly, in the same unit.
        step: The precision to which the user may have rounded it, such as 0.1 for a/d.

    Returns:
        True where `stated` is neither within `AGREEMENT` of the exact value, nor that value rounded to `step`.
    """
    difference = absolute(exact - stated)
    is_multiple = absolute((stated / step + 0.5) % 1 - 0.5) < 1e-6
    is_rounded = (difference <= 0.5001 * step) & is_multiple
    return (difference > AGREEMENT * stated) & negate(is_rounded)


def _range_faults(name: str, value: Num, values: Values, typed_us: bool) -> Iterator[Notice]:
    """Check one field against its possible range. With `typed_us`, the message gives the range in US units."""
    field = FIELDS[name]
    if isinstance(value, np.ndarray):
        if value.size == 0 or field.low <= value.min() <= value.max() <= field.high:
            return
    elif field.low <= value <= field.high:
        return
    unit, too_small, too_large = _REMEDIES[field.kind]
    used = np.asarray(values.get(_WEB_OF[name], 0.0)) > 0 if name in _WEB_OF else np.True_
    subject = f"{label(name)} = {{0:g}}{unit}"
    low = f"{field.low:g}{unit}"
    high = f"{field.high:g}{unit}"
    if typed_us and unit:
        subject = f"{label(name)} = {{0:{field.kind}}}"
        low = show(field.low, field.kind, "us")
        high = show(field.high, field.kind, "us")
        too_small = too_large = "Check its unit."
    finite = np.isfinite(value)
    sign_rule = "must not be negative" if field.zero else "must be positive"
    for when, text in (
        (~finite & used, f"{label(name)} is {{0:g}}: give a finite number."),
        (finite & ((value < 0) | ((value == 0) & used & (not field.zero))), f"{subject} {sign_rule}."),
        ((value > 0) & (value < field.low), f"{subject} is below {low}. {too_small}"),
        (finite & (value > field.high), f"{subject} is above {high}. {too_large}"),
    ):
        yield Notice(name, when, text, (value,))


def _relation_faults(values: Values) -> Iterator[Notice]:
    """Check the fields against each other. Each rule applies only if all its fields are present."""
    if "loads" in values:
        yield Notice("loads", values["loads"] % 1 > 0, "loads = {0:g} must be 1 or 2.", (values["loads"],))
    if "d" in values and "h" in values:
        text = "d = {0:length} must be less than h = {1:length}. Are the two swapped?"
        yield Notice("d", values["d"] >= values["h"], text, (values["d"], values["h"]))
    if "a" in values and "a_d" in values and "d" in values:
        a = values["a"]
        ratio = a / values["d"]
        text = "a = {0:length} makes a/d {1:number}, but a/d is given as {2:number}. Keep one of them."
        yield Notice("a", disagree(ratio, values["a_d"], 0.1), text, (a, ratio, values["a_d"]))
    if "area" in values and "b" in values and "d" in values:
        rho = values["area"] / (values["b"] * values["d"])
        text = "area = {0:area} is {1:ratio} of b d, which no beam has. Check the unit of area, b and d."
        yield Notice("area", (rho > MAX_RATIO) | (rho < FIELDS["rho"].low), text, (values["area"], rho))
        if "rho" in values:
            text = "area = {0:area} makes rho {1:ratio}, but rho is given as {2:ratio}. Keep one of them."
            yield Notice("area", disagree(rho, values["rho"], 0.001), text, (values["area"], rho, values["rho"]))
    if "V_test" in values and all(name in values for name in ("b", "d", "fc")):
        text = "V_test = {0:force} is more than fc b d, which no beam carries. Check its unit."
        yield Notice("V_test", values["V_test"] > values["fc"] * values["b"] * values["d"], text, (values["V_test"],))
    if "a" in values or ("a_d" in values and "d" in values):
        yield from _span_faults(values["a"] if "a" in values else values["a_d"] * values["d"], values)


def _span_faults(a: Num, values: Values) -> Iterator[Notice]:
    """Check the plates and the span against the shear span `a`."""
    if "support_plate" in values and "load_plate" in values:
        support_plate = values["support_plate"]
        load_plate = values["load_plate"]
        overlap = (support_plate + load_plate) / 2 > a * (1 + 1e-9)
        text = "support_plate = {0:length} and load_plate = {1:length} overlap over a = {2:length}. " + SHORTEN
        yield Notice("support_plate", overlap, text, (support_plate, load_plate, a))
    if "span" in values:
        excess = values["span"] / (2 * a) - 1
        text = "span = {0:length} is less than twice a = {1:length}. " + _OFF_CENTRE
        yield Notice("span", excess < -AGREEMENT, text, (values["span"], a))
        text = "span = {0:length} must be twice a = {1:length} under one load. " + _OFF_CENTRE
        yield Notice("span", (excess > AGREEMENT) & (values.get("loads", 2) == 1), text, (values["span"], a))


def missing(names: Collection[str]) -> list[Fault]:
    """Check that a beam has b and d, which every model needs.

    Args:
        names: The fields that the beam has.

    Returns:
        A fault for each of the two that is absent.
    """
    lacking = (name for name in ("b", "d") if name not in names)
    return [Fault(name, f"{name} is missing: give the {FIELDS[name].meaning.lower()}.") for name in lacking]


def problems(values: Values, typed_us: Collection[str] = ()) -> Iterator[Notice]:
    """Find the values that are out of range, or that contradict each other.

    A value that is out of range is left out of the rules that relate it to others, so it is reported only once.

    Args:
        values: The numeric fields that the user gave, in N, mm, MPa and fractions.
        typed_us: The fields that were typed in US units. Their messages give the range in those units.

    Yields:
        A notice for each fault that applies to at least one beam. Its code is the name of the field.
    """
    valid_values = dict(values)
    for name, value in values.items():
        for notice in _range_faults(name, value, values, name in typed_us):
            if anywhere(notice.when):
                valid_values[name] = where(notice.when, math.nan, valid_values[name])
                yield notice
    yield from (notice for notice in _relation_faults(valid_values) if anywhere(notice.when))
