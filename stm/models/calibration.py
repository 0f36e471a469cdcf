"""The fitted constants of `compatible`, its margins, and the record of the tests behind them."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtr, stdtrit

from stm.base.errors import InputError, quote
from stm.base.fields import FIELDS
from stm.data import shipped
from stm.models.model import Limit

FORMAT = "stm-calibration"
VERSION = 2

BETA = 3.8
"""Reliability index of the design strength: EN 1990, class RC2, 50 years."""
ALPHA_R = 0.8
INPUT_COV = 0.10
"""V_rt of EN 1990 D8.2: the scatter of strength that comes from materials and dimensions. Assumed."""

FULL_SERIES = 10
"""A series of more tests has no more say in the scatter within series."""

MATERIALS = ("steel", "FRP")


class Constants(NamedTuple):
    """The defaults switch a term off, which gives the model of a version 1 calibration."""

    nu_0: float
    """The strut's strength over fc, with no strain across it."""
    c_e: float
    """Softening for each unit of strain across the strut."""
    c_v: float
    """Effect of vertical web bars."""
    c_h: float
    """Effect of horizontal web bars."""
    c_b: float = 0.0
    """Strength in beam action."""
    a_0: float = 1000.0
    """The a/d at which strut action starts to fade, where rho E = 1000 MPa."""
    m: float = 0.0
    """The power of rho E by which a stiffer tie delays that."""
    c_n: float = 0.0
    """The bottom node's least depth, over d."""
    p: float = 0.0
    """The power by which concrete over 30 MPa counts for less."""


class Factors(NamedTuple):
    """What V_n is multiplied by."""

    lower: float
    upper: float
    design: float


class Errors(NamedTuple):
    """ln(V_test / V_n) on left-out tests: their count, and the mean and standard deviation for one of a new series."""

    n: int
    mean: float
    sd: float
    series: int = 0
    """How many independent series there were. 0 takes each test as independent, and leaves the rest unused."""
    between: float = 0.0
    """The part of `sd` that lies between series."""
    se: float = 0.0
    """The standard error of `mean`."""
    dof: float = 0.0
    """The degrees of freedom of `sd`."""

    @classmethod
    def of(cls, errors: np.ndarray, series: np.ndarray) -> Errors:
        """A one-way random-effects model by unweighted means, so that each series has one voice."""
        parts = [errors[series == name] for name in np.unique(series)]
        count, sizes = len(parts), np.array([part.size for part in parts])
        means = np.array([part.mean() for part in parts])
        weights = np.minimum(sizes, FULL_SERIES) - 1
        variances = [part.var(ddof=1) if part.size > 1 else 0.0 for part in parts]
        within = float(weights @ variances / max(weights.sum(), 1))
        # The series' means scatter by `within` too, and cannot truly scatter by less.
        blur = within * float(np.mean(1 / sizes))
        of_means = max(float(means.var(ddof=1)), blur)
        rest = within - blur
        uncertainty = of_means**2 / (count - 1) + rest**2 / max(weights.sum(), 1)
        dof = (of_means + rest) ** 2 / uncertainty if uncertainty else count - 1  # Satterthwaite
        sd, between, se = np.sqrt([of_means + rest, of_means - blur, of_means / count]).round(6).tolist()
        return cls(errors.size, round(float(means.mean()), 6), sd, count, between, se, round(max(float(dof), 1.0), 2))

    def factors(self) -> Factors:
        """A lognormal 90 % prediction interval, and the design value of EN 1990 Annex D (D8.2, step 7)."""
        dof, inflation = self.n - 1.0, math.sqrt(1 + 1 / self.n)
        if self.series:
            dof, inflation = self.dof, math.hypot(1, self.se / self.sd) if self.sd else 1.0
        k_n, k_dn = (float(stdtrit(dof, p)) * inflation for p in (0.95, ndtr(ALPHA_R * BETA)))
        Q_rt = math.sqrt(math.log(1 + INPUT_COV**2))
        Q = math.hypot(Q_rt, self.sd)
        margin = (ALPHA_R * BETA * Q_rt**2 + k_dn * self.sd**2) / Q + Q_rt**2 / 2
        return Factors(*(math.exp(self.mean + x) for x in (-k_n * self.sd, k_n * self.sd, -margin)))


class Fold(NamedTuple):
    """The constants fitted without one laboratory, and fingerprints of its beams."""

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
    slender: bool = False
    """Whether FRP beams beyond a/d = 2.5 were among the tests, and so get margins."""

    def to_dict(self) -> dict[str, Any]:
        """As version 1, if that can hold it."""
        saved = {
            "format": FORMAT,
            "version": VERSION,
            "model": "compatible",
            "constants": self.constants._asdict(),
            "errors": {material: errors._asdict() for material, errors in self.errors.items()},
            "ranges": {key: {name: [low, high] for name, low, high in got} for key, got in self.ranges.items()},
            "accuracy": self.accuracy,
            "notes": list(self.notes),
            "slender": self.slender,
            "folds": [{"constants": fold.constants._asdict(), "tests": " ".join(fold.tests)} for fold in self.folds],
        }
        return old if _from_version_1(old := _as_version_1(saved)) | {"version": VERSION} == saved else saved

    @classmethod
    def from_dict(cls, saved: Any) -> Calibration:
        if not isinstance(saved, dict) or saved.get("format") != FORMAT or saved.get("model") != "compatible":
            raise InputError("This is not a calibration that `stm calibrate` saved.")
        if _number("version", saved.get("version"), 1, 1e6) not in (1, VERSION):
            raise InputError(f"Its version is {saved['version']}, and this stm reads 1 and {VERSION}. Upgrade stm.")
        try:
            saved = _from_version_1(saved) if saved["version"] == 1 else saved
            return cls(
                _constants(saved["constants"]),
                {key: _errors(key, got) for key, got in saved["errors"].items()},
                {key: tuple(_limit(*item) for item in got.items()) for key, got in saved["ranges"].items()},
                {key: _accuracy(got) for key, got in saved["accuracy"].items()},
                tuple(Fold(_constants(fold["constants"]), tuple(fold["tests"].split())) for fold in saved["folds"]),
                tuple(map(str, saved["notes"])),
                saved["slender"] is True,
            )
        except KeyError as error:
            raise InputError(f"The calibration lacks {error}, or names it wrongly.") from None
        except (TypeError, AttributeError):
            raise InputError("The calibration's entries are not laid out as `stm calibrate` saves them.") from None


def _number(name: str, value: Any, low: float, high: float) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high:
        raise InputError(f"The calibration's {name} is {quote(value)}: it must be a number from {low:g} to {high:g}.")
    return float(value)


LOWEST = Constants(0.05, 0.0, 0.0, 0.0, c_b=0.0, a_0=1.0, m=0.0, c_n=0.0, p=0.0)
HIGHEST = Constants(1.0, 10_000.0, 5.0, 5.0, c_b=2.0, a_0=1000.0, m=0.3, c_n=0.6, p=0.9)


def _as_version_1(saved: dict[str, Any]) -> dict[str, Any]:
    def without(entries: dict[str, Any], names: Iterable[str]) -> dict[str, Any]:
        return {name: value for name, value in entries.items() if name not in names}

    added = Constants._field_defaults
    return without(saved, ["slender"]) | {
        "version": 1,
        "constants": without(saved["constants"], added),
        "errors": {key: without(got, Errors._field_defaults) for key, got in saved["errors"].items()},
        "folds": [fold | {"constants": without(fold["constants"], added)} for fold in saved["folds"]],
    }


def _from_version_1(saved: dict[str, Any]) -> dict[str, Any]:
    """It has four constants, and takes its tests as independent."""
    return saved | {
        "constants": saved["constants"] | Constants._field_defaults,
        "errors": {key: got | Errors._field_defaults for key, got in saved["errors"].items()},
        "folds": [fold | {"constants": fold["constants"] | Constants._field_defaults} for fold in saved["folds"]],
        "slender": False,
    }


def _constants(saved: dict[str, Any]) -> Constants:
    bounds = zip(Constants._fields, LOWEST, HIGHEST, strict=True)
    return Constants(*(_number(name, saved[name], low, high) for name, low, high in bounds))


def _errors(material: str, saved: dict[str, Any]) -> Errors:
    if material not in MATERIALS:
        raise KeyError(material)
    n = int(_number("n", saved["n"], 3, 1e9))
    series = int(_number("series", saved["series"], 0, 1e9))
    sd, between, se = (_number(name, saved[name], 0, 5) for name in ("sd", "between", "se"))
    dof = _number("dof", saved["dof"], 1 if series else 0, 1e9)
    return Errors(n, _number("mean", saved["mean"], -5, 5), sd, series, between, se, dof)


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
