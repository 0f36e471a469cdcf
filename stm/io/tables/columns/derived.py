"""Beam fields that a file gives indirectly, such as d by the tie's centroid or rho_v by the stirrups."""

from collections.abc import Sequence

import numpy as np

from stm.base.bars import Bars, Group
from stm.base.errors import Fault, InputError
from stm.base.faults import disagree
from stm.base.fields import PARTS, SAME, WEB_BARS


def _merge(numbers: dict[str, np.ndarray], name: str, derived: np.ndarray, source: str, errors: dict[int, str]) -> None:
    """Put what a file gives in another way into the beam's field that it stands for."""
    given = numbers.get(name, derived)
    for row in np.flatnonzero(disagree(derived, given, 0.001 if name.startswith("rho") else 1.0)).tolist():
        text = f"{source} makes {name} {derived[row]:.4g}, but {name} is {given[row]:.4g}. Keep one of them."
        errors.setdefault(row, text)
    numbers[name] = np.where(np.isnan(derived), given, derived)


def _counted_bars(count: float, diameter: float) -> Bars | None:
    if not (count >= 1 and count % 1 == 0 and 3 <= diameter <= 100):
        return None
    return Bars(f"{count:g} x {diameter:g} mm", (Group(int(count), diameter, np.pi * diameter**2 / 4),))


def derive_fields(
    numbers: dict[str, np.ndarray], drawn: dict[str, Sequence[Bars | None]], errors: dict[int, str]
) -> None:
    """Replace the fields that only files have."""
    needs = {"tie_centre": "h", "bar_count": "bar_diameter", "stirrup_area": "spacing_v"}
    if alone := [
        Fault(name, f"{name} needs {other} too.")
        for name, other in needs.items()
        if name in numbers and other not in numbers
    ]:
        raise InputError.of(alone)
    b = numbers.get("b", np.nan)
    if "tie_centre" in numbers:
        _merge(numbers, "d", numbers["h"] - numbers["tie_centre"], "tie_centre", errors)
    if "bar_count" in numbers:
        drawn["bars"] = list(map(_counted_bars, numbers["bar_count"].tolist(), numbers["bar_diameter"].tolist()))
        _merge(
            numbers, "area", np.array([each.area if each else np.nan for each in drawn["bars"]]), "bar_count", errors
        )
    if "stirrup_area" in numbers:
        area = numbers["stirrup_area"]
        for row in np.flatnonzero((area > 0) & ~(numbers["spacing_v"] > 0)).tolist():
            errors.setdefault(row, "stirrup_area needs spacing_v too.")
        _merge(numbers, "rho_v", np.where(area == 0, 0.0, area / (b * numbers["spacing_v"])), "stirrup_area", errors)
    for name in PARTS:
        numbers.pop(name, None)
    for key, (_, name) in WEB_BARS.items():
        if key in drawn:
            spacing = np.array([bars.spacing if bars else np.nan for bars in drawn[key]])
            numbers[name] = np.fmax(spacing, numbers.get(name, np.nan))
    for name in ("rho_v", "rho_h", "V_test"):
        if SAME[name] in numbers:
            _merge(numbers, name, numbers.pop(SAME[name]) / (2.0 if name == "V_test" else b), SAME[name], errors)
    for name in numbers.keys() & {"rho_v", "rho_h"}:
        numbers[name] = np.where(np.isnan(numbers[name]), 0.0, numbers[name])
