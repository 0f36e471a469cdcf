"""The fitted constants of `compatible`, its margins, and the record of the tests behind them."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, NotRequired, TypedDict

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
"""The sensitivity factor for resistance in EN 1990."""
INPUT_COV = 0.10
"""V_rt of EN 1990 D8.2: the scatter of strength that comes from materials and dimensions. Assumed."""

MAX_SERIES_WEIGHT = 10
"""In the pooled scatter within series, a series counts as at most this many tests."""

MATERIALS = ("steel", "FRP")


class Constants(NamedTuple):
    """The fitted constants of `compatible`.

    Each default switches its term off. With all the defaults, the model is that of a version 1 calibration.
    """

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
    """The exponent of rho E, by which a stiffer tie delays the fading of strut action."""
    c_n: float = 0.0
    """The minimum depth of the bottom node, over d."""
    p: float = 0.0
    """The exponent of 30 / fc, which reduces the effective strength of concrete above 30 MPa."""


class Factors(NamedTuple):
    """The factors on the nominal strength that give the margins.

    Args:
        lower: For the lower end of the 90 % prediction interval, which is the characteristic strength.
        upper: For the upper end of that interval.
        design: For the design strength.
    """

    lower: float
    upper: float
    design: float


class Errors(NamedTuple):
    """The cross-validated errors ln(V_test / V_n), as a distribution for a beam from a new test series.

    Args:
        n: The number of tests.
        mean: The mean error.
        sd: The standard deviation of the error, between and within series together.
        series: The number of independent series. If it is 0, every test is taken as independent, and the fields
            below are not used.
        between: The standard deviation between series, which is part of `sd`.
        se: The standard error of `mean`.
        dof: The degrees of freedom of `sd`.
    """

    n: int
    mean: float
    sd: float
    series: int = 0
    between: float = 0.0
    se: float = 0.0
    dof: float = 0.0

    @classmethod
    def of(cls, errors: np.ndarray, series: np.ndarray) -> Errors:
        """Fit a one-way random-effects model by unweighted means, so that every series counts equally.

        Args:
            errors: ln(V_test / V_n) of each test.
            series: The series of each test. There must be at least two different ones.

        Returns:
            The distribution of the errors, rounded as a calibration file stores it.
        """
        errors_by_series = [errors[series == name] for name in np.unique(series)]
        count = len(errors_by_series)
        sizes = np.array([group.size for group in errors_by_series])
        means = np.array([group.mean() for group in errors_by_series])
        variances = [group.var(ddof=1) if group.size > 1 else 0.0 for group in errors_by_series]
        weights = np.minimum(sizes, MAX_SERIES_WEIGHT) - 1
        within_dof = max(weights.sum(), 1)
        within_variance = float(weights @ variances / within_dof)
        # The scatter within series makes their means scatter too, so the variance of the means is at least this.
        sampling_variance = within_variance * float(np.mean(1 / sizes))
        variance_of_means = max(float(means.var(ddof=1)), sampling_variance)
        remaining_variance = within_variance - sampling_variance
        total_variance = variance_of_means + remaining_variance
        # Satterthwaite's approximation gives the degrees of freedom of the sum of the two variances.
        uncertainty = variance_of_means**2 / (count - 1) + remaining_variance**2 / within_dof
        dof = total_variance**2 / uncertainty if uncertainty else count - 1
        between_variance = variance_of_means - sampling_variance
        sd, between, se = np.sqrt([total_variance, between_variance, variance_of_means / count]).round(6).tolist()
        return cls(errors.size, round(float(means.mean()), 6), sd, count, between, se, round(max(float(dof), 1.0), 2))

    def factors(self) -> Factors:
        """A lognormal 90 % prediction interval, and the design value of EN 1990 Annex D (D8.2, step 7)."""
        if self.series:
            dof = self.dof
            inflation = math.hypot(1, self.se / self.sd) if self.sd else 1.0
        else:
            dof = self.n - 1.0
            inflation = math.sqrt(1 + 1 / self.n)
        k_n = float(stdtrit(dof, 0.95)) * inflation
        k_dn = float(stdtrit(dof, ndtr(ALPHA_R * BETA))) * inflation
        Q_rt = math.sqrt(math.log(1 + INPUT_COV**2))
        Q = math.hypot(Q_rt, self.sd)
        margin = (ALPHA_R * BETA * Q_rt**2 + k_dn * self.sd**2) / Q + Q_rt**2 / 2
        return Factors(
            lower=math.exp(self.mean - k_n * self.sd),
            upper=math.exp(self.mean + k_n * self.sd),
            design=math.exp(self.mean - margin),
        )


class Fold(NamedTuple):
    """One fold of the cross-validation.

    Args:
        constants: The constants that were fitted without one laboratory's tests.
        tests: Digests of that laboratory's beams, by which they are recognised under any name.
    """

    constants: Constants
    tests: tuple[str, ...]


class SavedFold(TypedDict):
    """A `Fold` as a calibration file stores it."""

    constants: dict[str, float]
    tests: str
    """The digests, separated by spaces."""


class SavedCalibration(TypedDict):
    """A `Calibration` as its file stores it."""

    format: str
    version: int
    model: str
    constants: dict[str, float]
    errors: dict[str, dict[str, float]]
    ranges: dict[str, dict[str, list[float]]]
    accuracy: dict[str, dict[str, float | None]]
    notes: list[str]
    slender: NotRequired[bool]
    """Absent in version 1."""
    folds: list[SavedFold]


@dataclass(frozen=True)
class Calibration:
    """The result of `stm.calibrate`: the constants of `compatible`, and the evidence for its margins.

    Args:
        constants: The constants that were fitted to all the tests.
        errors: The cross-validated errors by tie material, 'steel' or 'FRP', where there were enough tests.
        ranges: The range of each input among the tests, by tie material, where there were enough tests.
        accuracy: For each group of tests, the cross-validated n, series, mean, cov, overestimated share and coverage.
            `mean_low`, `mean_high`, `cov_low` and `cov_high` are the ends of 95 % confidence intervals, which an older
            file lacks. A figure that cannot be computed, such as the cov of one test, is None.
        folds: The fit without each laboratory in turn.
        notes: Remarks on the tests, such as which were duplicates and what was assumed.
        slender: Whether FRP beams beyond a/d = 2.5 were among the tests. Only then do such beams get margins.
    """

    constants: Constants
    errors: dict[str, Errors]
    ranges: dict[str, tuple[Limit, ...]]
    accuracy: dict[str, dict[str, float | None]]
    folds: tuple[Fold, ...] = ()
    notes: tuple[str, ...] = ()
    slender: bool = False

    def to_dict(self) -> SavedCalibration:
        """The calibration as JSON data. It is written in version 1 of the format if that loses nothing."""
        saved = SavedCalibration(
            format=FORMAT,
            version=VERSION,
            model="compatible",
            constants=self.constants._asdict(),
            errors={material: errors._asdict() for material, errors in self.errors.items()},
            ranges={
                material: {name: [low, high] for name, low, high in limits} for material, limits in self.ranges.items()
            },
            accuracy=self.accuracy,
            notes=list(self.notes),
            slender=self.slender,
            folds=[SavedFold(constants=fold.constants._asdict(), tests=" ".join(fold.tests)) for fold in self.folds],
        )
        version_1 = _as_version_1(saved)
        is_lossless = _from_version_1(version_1) | {"version": VERSION} == dict(saved)
        return version_1 if is_lossless else saved

    @classmethod
    def from_dict(cls, saved: object) -> Calibration:
        """Rebuild a calibration from JSON data, and check every value.

        Args:
            saved: What `to_dict` returned, in version 1 or 2 of the format.

        Returns:
            The calibration. The entries that version 1 lacks take their defaults.

        Raises:
            InputError: The data is not a calibration, is of a later version, or has a missing or impossible entry.
        """
        if not isinstance(saved, dict) or saved.get("format") != FORMAT or saved.get("model") != "compatible":
            raise InputError("This is not a calibration that `stm calibrate` saved.")
        if _number("version", saved.get("version"), 1, 1e6) not in (1, VERSION):
            raise InputError(f"Its version is {saved['version']}, and this stm reads 1 and {VERSION}. Upgrade stm.")
        try:
            sections: dict[str, object] = _from_version_1(saved) if saved["version"] == 1 else saved
            return cls(
                _constants(sections["constants"]),
                {material: _errors(material, errors) for material, errors in _table(sections["errors"]).items()},
                {material: _limits(ranges) for material, ranges in _table(sections["ranges"]).items()},
                {group: _accuracy(figures) for group, figures in _table(sections["accuracy"]).items()},
                tuple(map(_fold, _array(sections["folds"]))),
                tuple(map(str, _array(sections["notes"]))),
                sections["slender"] is True,
            )
        except KeyError as error:
            raise InputError(f"The calibration lacks {error}, or names it wrongly.") from None
        except TypeError:
            raise InputError("The calibration's entries are not laid out as `stm calibrate` saves them.") from None


LOWEST = Constants(0.05, 0.0, 0.0, 0.0, c_b=0.0, a_0=1.0, m=0.0, c_n=0.0, p=0.0)
"""The minimum of each constant, in a fit and in a saved file."""
HIGHEST = Constants(1.0, 10_000.0, 5.0, 5.0, c_b=2.0, a_0=1000.0, m=0.3, c_n=0.6, p=0.9)
"""The maximum of each constant, in a fit and in a saved file."""


def _as_version_1(saved: SavedCalibration) -> SavedCalibration:
    """Drop the entries that version 2 added, which are those with defaults."""

    def without(numbers: dict[str, float], names: Collection[str]) -> dict[str, float]:
        return {name: value for name, value in numbers.items() if name not in names}

    version_1 = saved.copy()
    del version_1["slender"]
    version_1["version"] = 1
    version_1["constants"] = without(saved["constants"], Constants._field_defaults)
    version_1["errors"] = {
        material: without(errors, Errors._field_defaults) for material, errors in saved["errors"].items()
    }
    version_1["folds"] = [
        SavedFold(constants=without(fold["constants"], Constants._field_defaults), tests=fold["tests"])
        for fold in saved["folds"]
    ]
    return version_1


def _from_version_1(saved: Mapping[str, object]) -> dict[str, object]:
    """Add the entries that version 1 lacks. It has only four constants, and takes its tests as independent."""

    def with_all_constants(table: Mapping[str, object]) -> dict[str, object]:
        return {**table, "constants": _table(table["constants"]) | Constants._field_defaults}

    return with_all_constants(saved) | {
        "errors": {
            material: _table(errors) | Errors._field_defaults for material, errors in _table(saved["errors"]).items()
        },
        "folds": [with_all_constants(_table(fold)) for fold in _array(saved["folds"])],
        "slender": False,
    }


# The readers below raise KeyError for a missing or unknown name, and TypeError for a wrong layout.
# `Calibration.from_dict` turns both into messages for the user.


def _table(saved: object) -> dict[str, object]:
    if not isinstance(saved, dict):
        raise TypeError
    return saved


def _array(saved: object) -> Collection[object]:
    if not isinstance(saved, Collection):
        raise TypeError
    return saved


def _number(name: str, value: object, low: float, high: float) -> float:
    """Check a saved number against its bounds. A whole number stays an int."""
    if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high:
        raise InputError(f"The calibration's {name} is {quote(value)}: it must be a number from {low:g} to {high:g}.")
    return value


def _constants(saved: object) -> Constants:
    table = _table(saved)
    bounds = zip(Constants._fields, LOWEST, HIGHEST, strict=True)
    return Constants(*(float(_number(name, table[name], low, high)) for name, low, high in bounds))


def _fold(saved: object) -> Fold:
    table = _table(saved)
    constants = _constants(table["constants"])
    digests = table["tests"]
    if not isinstance(digests, str):
        raise TypeError
    return Fold(constants, tuple(digests.split()))


def _errors(material: str, saved: object) -> Errors:
    if material not in MATERIALS:
        raise KeyError(material)
    table = _table(saved)
    n = int(_number("n", table["n"], 3, 1e9))
    series = int(_number("series", table["series"], 0, 1e9))
    sd, between, se = (float(_number(name, table[name], 0, 5)) for name in ("sd", "between", "se"))
    dof = float(_number("dof", table["dof"], 1 if series else 0, 1e9))
    mean = float(_number("mean", table["mean"], -5, 5))
    return Errors(n, mean, sd, series, between, se, dof)


def _accuracy(saved: object) -> dict[str, float | None]:
    """One group's figures. n, mean and overestimated must be numbers; cov must be present, but may be None."""
    table = _table(saved)
    for name in ("n", "mean", "overestimated"):
        _number(name, table[name], 0, 1e9)
    figures = {name: None if value is None else _number(name, value, 0, 1e9) for name, value in table.items()}
    if "cov" not in figures:
        raise KeyError("cov")
    return figures


def _limits(saved: object) -> tuple[Limit, ...]:
    limits = []
    for field, bounds in _table(saved).items():
        if FIELDS[field].kind in ("text", "bar") or len(_array(bounds)) != 2:
            raise KeyError(field)
        low, high = (float(_number(f"range of {field}", bound, 0, 1e12)) for bound in _array(bounds))
        limits.append(Limit(field, low, high))
    return tuple(limits)


@cache
def default_calibration() -> Calibration:
    """The calibration that ships with stm. `compatible` uses it unless it is given another."""
    return Calibration.from_dict(shipped("calibration.json"))
