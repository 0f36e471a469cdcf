"""Beam fields that a file gives indirectly, such as d by the tie's centroid or rho_v by the stirrups."""

from collections.abc import Sequence

import numpy as np

from stm.base.bars import Bars, Group
from stm.base.errors import Fault, InputError
from stm.base.faults import disagree
from stm.base.fields import PARTS, SAME, WEB_BARS

_REQUIRED_PARTNERS = {"tie_centre": "h", "bar_count": "bar_diameter", "stirrup_area": "spacing_v"}


def _merge(numbers: dict[str, np.ndarray], name: str, derived: np.ndarray, source: str, errors: dict[int, str]) -> None:
    """Put values that were derived from the field `source` into the field `name`. Refuse rows where the two differ."""
    stated = numbers.get(name, derived)
    for row in np.flatnonzero(disagree(derived, stated, 0.001 if name.startswith("rho") else 1.0)).tolist():
        message = f"{source} makes {name} {derived[row]:.4g}, but {name} is {stated[row]:.4g}. Keep one of them."
        errors.setdefault(row, message)
    numbers[name] = np.where(np.isnan(derived), stated, derived)


def _counted_bars(count: float, diameter: float) -> Bars | None:
    if not (count >= 1 and count % 1 == 0 and 3 <= diameter <= 100):
        return None
    return Bars(f"{count:g} x {diameter:g} mm", (Group(int(count), diameter, np.pi * diameter**2 / 4),))


def derive_fields(
    numbers: dict[str, np.ndarray], drawn: dict[str, Sequence[Bars | None]], errors: dict[int, str]
) -> None:
    """Replace the fields that only files have with the beam's own fields. All three arguments are changed in place.

    Args:
        numbers: The numeric columns by field, in N, mm, MPa and fractions. Drawn web bars are in mm²/mm.
            A blank web reinforcement ratio becomes 0.
        drawn: Each row's bars as drawn, by field. Ties that are given by count and diameter are added.
        errors: The message for each unreadable row. Rows whose fields are incomplete or contradictory are added.

    Raises:
        InputError: A column lacks the one that it must be combined with, such as `tie_centre` without `h`.
    """
    faults = [
        Fault(name, f"{name} needs {partner} too.")
        for name, partner in _REQUIRED_PARTNERS.items()
        if name in numbers and partner not in numbers
    ]
    if faults:
        raise InputError.of(faults)
    b = numbers.get("b", np.nan)
    if "tie_centre" in numbers:
        _merge(numbers, "d", numbers["h"] - numbers["tie_centre"], "tie_centre", errors)
    if "bar_count" in numbers:
        drawn["bars"] = list(map(_counted_bars, numbers["bar_count"].tolist(), numbers["bar_diameter"].tolist()))
        tie_area = np.array([bars.area if bars else np.nan for bars in drawn["bars"]])
        _merge(numbers, "area", tie_area, "bar_count", errors)
    if "stirrup_area" in numbers:
        stirrup_area = numbers["stirrup_area"]
        for row in np.flatnonzero((stirrup_area > 0) & ~(numbers["spacing_v"] > 0)).tolist():
            errors.setdefault(row, "stirrup_area needs spacing_v too.")
        rho_v = np.where(stirrup_area == 0, 0.0, stirrup_area / (b * numbers["spacing_v"]))
        _merge(numbers, "rho_v", rho_v, "stirrup_area", errors)
    for name in PARTS:
        numbers.pop(name, None)
    for bars_field, (_, spacing_field) in WEB_BARS.items():
        if bars_field in drawn:
            spacing = np.array([bars.spacing if bars else np.nan for bars in drawn[bars_field]])
            numbers[spacing_field] = np.fmax(spacing, numbers.get(spacing_field, np.nan))
    for name, divisor in (("rho_v", b), ("rho_h", b), ("V_test", 2.0)):
        source = SAME[name]
        if source in numbers:
            _merge(numbers, name, numbers.pop(source) / divisor, source, errors)
    for name in numbers.keys() & {"rho_v", "rho_h"}:
        numbers[name] = np.where(np.isnan(numbers[name]), 0.0, numbers[name])
