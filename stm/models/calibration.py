"""The fitted constants of `compatible`, its margins, and the record of the tests behind them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from scipy.special import ndtr, stdtrit

from stm.base.errors import InputError, quote
from stm.base.fields import FIELDS
from stm.data import shipped
from stm.models.model import Limit

FORMAT = "stm-calibration"
VERSION = 1

BETA = 3.8
"""Reliability index of the design strength: EN 1990, class RC2, 50 years."""
ALPHA_R = 0.8
INPUT_COV = 0.10
"""V_rt of EN 1990 D8.2: the scatter of strength that comes from materials and dimensions. Assumed."""

MATERIALS = ("steel", "FRP")


class Constants(NamedTuple):
    nu_0: float
    """The strut's strength over fc, with no strain across it."""
    c_e: float
    """Softening for each unit of strain across the strut."""
    c_v: float
    """Effect of vertical web bars."""
    c_h: float
    """Effect of horizontal web bars."""


class Factors(NamedTuple):
    """What V_n is multiplied by."""

    lower: float
    upper: float
    design: float


class Errors(NamedTuple):
    """The count, mean and sample standard deviation of ln(V_test / V_n) on left-out series."""

    n: int
    mean: float
    sd: float

    def factors(self) -> Factors:
        """A lognormal 90 % prediction interval, and the design value of EN 1990 Annex D (D8.2, step 7)."""
        inflation = math.sqrt(1 + 1 / self.n)
        k_n, k_dn = (float(stdtrit(self.n - 1, p)) * inflation for p in (0.95, ndtr(ALPHA_R * BETA)))
        Q_rt = math.sqrt(math.log(1 + INPUT_COV**2))
        Q = math.hypot(Q_rt, self.sd)
        margin = (ALPHA_R * BETA * Q_rt**2 + k_dn * self.sd**2) / Q + Q_rt**2 / 2
        return Factors(*(math.exp(self.mean + x) for x in (-k_n * self.sd, k_n * self.sd, -margin)))


class Fold(NamedTuple):
    """The constants fitted without one series, and fingerprints of that series' beams."""

    constants: Constants
    tests: tuple[str, ...]


@dataclass(frozen=True)
class Calibration:
    """What `stm.calibrate` finds. `errors` and `ranges` are by tie material, where there were enough tests."""

    constants: Constants
    errors: dict[str, Errors]
    ranges: dict[str, tuple[Limit, ...]]
    accuracy: dict[str, dict[str, float]]
    """Left-out n, series, mean, cov, overestimated share and coverage, for each group of tests."""
    folds: tuple[Fold, ...] = ()
    notes: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "version": VERSION,
            "model": "compatible",
            "constants": self.constants._asdict(),
            "errors": {material: errors._asdict() for material, errors in self.errors.items()},
            "ranges": {key: {name: [low, high] for name, low, high in got} for key, got in self.ranges.items()},
            "accuracy": self.accuracy,
            "notes": list(self.notes),
            "folds": [{"constants": fold.constants._asdict(), "tests": " ".join(fold.tests)} for fold in self.folds],
        }

    @classmethod
    def from_dict(cls, saved: Any) -> Calibration:
        if not isinstance(saved, dict) or saved.get("format") != FORMAT or saved.get("model") != "compatible":
            raise InputError("This is not a calibration that `stm calibrate` saved.")
        if _number("version", saved.get("version"), 1, 1e6) != VERSION:
            raise InputError(f"Its version is {saved['version']}, and this stm reads {VERSION}. Upgrade stm.")
        try:
            return cls(
                _constants(saved["constants"]),
                {key: _errors(key, got) for key, got in saved["errors"].items()},
                {key: tuple(_limit(*item) for item in got.items()) for key, got in saved["ranges"].items()},
                {key: _accuracy(got) for key, got in saved["accuracy"].items()},
                tuple(Fold(_constants(fold["constants"]), tuple(fold["tests"].split())) for fold in saved["folds"]),
                tuple(map(str, saved["notes"])),
            )
        except KeyError as error:
            raise InputError(f"The calibration lacks {error}, or names it wrongly.") from None
        except (TypeError, AttributeError):
            raise InputError("The calibration's entries are not laid out as `stm calibrate` saves them.") from None


def _number(name: str, value: Any, low: float, high: float) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high:
        raise InputError(f"The calibration's {name} is {quote(value)}: it must be a number from {low:g} to {high:g}.")
    return float(value)


LOWEST, HIGHEST = Constants(0.05, 0.0, 0.0, 0.0), Constants(1.0, 10_000.0, 5.0, 5.0)


def _constants(saved: dict[str, Any]) -> Constants:
    bounds = zip(Constants._fields, LOWEST, HIGHEST, strict=True)
    return Constants(*(_number(name, saved[name], low, high) for name, low, high in bounds))


def _errors(material: str, saved: dict[str, Any]) -> Errors:
    if material not in MATERIALS:
        raise KeyError(material)
    n = int(_number("n", saved["n"], 3, 1e9))
    return Errors(n, _number("mean", saved["mean"], -5, 5), _number("sd", saved["sd"], 0, 5))


def _accuracy(saved: dict[str, Any]) -> dict[str, float]:
    for name in ("n", "mean", "overestimated", *(name for name, value in saved.items() if value is not None)):
        _number(name, saved[name], 0, 1e9)
    return {**saved, "cov": saved["cov"]}


def _limit(field: str, bounds: list[Any]) -> Limit:
    if FIELDS[field].kind in ("text", "bar") or len(bounds) != 2:
        raise KeyError(field)
    return Limit(field, *(_number(f"range of {field}", bound, 0, 1e12) for bound in bounds))


@cache
def default_calibration() -> Calibration:
    return Calibration.from_dict(shipped("calibration.json"))
