"""Fitting the constants of `compatible`, and judging them on left-out test series."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from stm import models
from stm.base.errors import InputError
from stm.beam import Beam
from stm.io.reader import read
from stm.io.table import Table
from stm.models.calibration import HIGHEST, LOWEST, MATERIALS, Calibration, Constants, Errors, Fold
from stm.models.compatible import chosen, nominal
from stm.models.model import Limit
from stm.studies.batch import assumed_note, require, solve_table
from stm.studies.measured import fingerprints, with_strengths
from stm.studies.statistics import spread

START = Constants(0.7, 50.0, 0.3, 0.05)
LEAST_TESTS = 10
"""For a fit, and for the margins of one tie material."""
LEAST_WEB_TESTS = 5
MOST_SERIES = 500

Progress = Callable[[Sequence[Any]], Iterable[Any]]


class Tests:
    """Several tables of tests as one, every row of them usable."""

    def __init__(self, tables: Sequence[Table]) -> None:
        self.tables = tables
        self.groups: list[tuple[np.ndarray, Beam]] = []
        start = 0
        for table in tables:
            self.groups += [(start + rows, beam) for rows, beam in table.groups]
            start += table.size
        self.V_test = self.column("V_test")
        self.series = np.array([name.casefold() for table in tables for name in table.words("series")])
        self.steel = np.array([bar == "steel" for table in tables for bar in table.words("bar")])
        self.web = {"c_v": self.column("rho_v") > 0, "c_h": self.column("rho_h") > 0}

    def column(self, name: str) -> np.ndarray:
        return np.concatenate([table.column(name) for table in self.tables])

    def log_ratio(self, constants: Constants) -> np.ndarray:
        V_n = np.empty(self.V_test.size)
        with np.errstate(all="ignore"):
            for rows, beam in self.groups:
                V_n[rows] = nominal(beam, constants)["V_n"]
        return np.log(self.V_test / V_n)

    def held(self, used: np.ndarray) -> list[str]:
        """The web constants that too few of these tests bear on."""
        return [name for name, has in self.web.items() if (has & used).sum() < LEAST_WEB_TESTS]

    def fit(self, used: np.ndarray) -> Constants:
        """Least squares on ln(V_test / V_n). It starts afresh, so a fold knows nothing of its left-out series."""
        held = self.held(used)
        start = START._replace(**{name: getattr(chosen(None).constants, name) for name in held})
        free = [name for name in Constants._fields if name not in held]

        def constants(x: np.ndarray) -> Constants:
            return start._replace(**dict(zip(free, x.tolist(), strict=True)))

        first, low, high = ([getattr(each, name) for name in free] for each in (start, LOWEST, HIGHEST))
        found = least_squares(lambda x: self.log_ratio(constants(x))[used], first, bounds=(low, high), x_scale=first)
        if not found.success:
            raise InputError("The fit did not converge. Check the tests' units, and add more varied tests.")
        return Constants(*(float(f"{value:.5g}") for value in constants(found.x)))


def _usable(source: Any, how: dict[str, Any]) -> Table:
    """A fit must not drop a test quietly, so any bad row stops it."""
    table = with_strengths(read(source, **how)).assume_geometry()
    require(table, models.get("compatible"))
    if not table.has("series"):
        raise table.error("series is missing: name each test's series, so that one can be left out at a time.")
    errors = {row: "series is missing." for row, name in enumerate(table.words("series")) if not name}
    errors |= solve_table(table, models.get("compatible"), {"calibration": Calibration(START, {}, {}, {})}).errors
    if errors:
        listed = "".join(f"\n  {table.located(row, errors[row])}" for row in sorted(errors)[:20])
        raise table.error(f"{len(errors)} of {table.size} rows cannot be used. Mend or remove them:{listed}")
    return table


def _errors(log_ratio: np.ndarray) -> Errors:
    return Errors(log_ratio.size, round(float(log_ratio.mean()), 6), round(float(log_ratio.std(ddof=1)), 6))


def _bounds(tests: Tests, left_out: np.ndarray) -> np.ndarray:
    """For each test, ln of the lower, upper and design factors that the other series' errors give."""
    bounds = np.full((left_out.size, 3), math.nan)
    for series in np.unique(tests.series):
        for material in (tests.steel, ~tests.steel):
            others = material & (tests.series != series)
            if others.sum() >= LEAST_TESTS:
                bounds[material & (tests.series == series)] = np.log(_errors(left_out[others]).factors())
    return bounds


def _accuracy(tests: Tests, left_out: np.ndarray) -> dict[str, dict[str, Any]]:
    lower, upper, design = _bounds(tests, left_out).T
    web, frp = tests.web["c_v"] | tests.web["c_h"], ~tests.steel
    found = {}
    for name, group in {
        "steel": tests.steel,
        "FRP without web bars": frp & ~web,
        "FRP with web bars": frp & web,
    }.items():
        if not group.any():
            continue
        figures = spread(np.exp(left_out[group])) | {"series": len(set(tests.series[group]))}
        if (judged := group & ~np.isnan(lower)).any():
            figures |= {
                "in_interval": float(((left_out >= lower) & (left_out <= upper))[judged].mean()),
                "below_V_k": float((left_out < lower)[judged].mean()),
                "below_V_design": float((left_out < design)[judged].mean()),
            }
        found[name] = {key: value if value is None else round(value, 6) for key, value in figures.items()}
    return found


def _ranges(tests: Tests, among: np.ndarray) -> tuple[Limit, ...]:
    names = ["a_d", "d", "fc", "rho", "rho_v", "rho_h"] + ([] if tests.steel[among].all() else ["E"])
    columns = {name: np.nan_to_num(tests.column(name)[among]) for name in names}
    return tuple(Limit(name, *(float(f"{end:.12g}") for end in (x.min(), x.max()))) for name, x in columns.items())


def _notes(tests: Tests, constants: Constants, errors: dict[str, Errors]) -> Iterable[str]:
    for name in tests.held(np.ones_like(tests.steel)):
        yield f"Fewer than {LEAST_WEB_TESTS} tests bear on {name}, so it keeps its shipped value."
    for material in MATERIALS:
        if material not in errors:
            yield f"No margins for {material}: they need {LEAST_TESTS} such tests, in two or more series."
    for name, value, low, high, scale in zip(Constants._fields, constants, LOWEST, HIGHEST, START, strict=True):
        if min(value - low, high - value) < 1e-3 * scale:
            yield f"{name} ended at a bound, so these tests do not support its term."
    assumed = [table for table in tests.tables if table.assumed]
    if assumed:
        count = sum(len(table.assumed_rows) for table in assumed)
        yield f"{count} tests: {assumed_note(list(dict.fromkeys(name for t in assumed for name in t.assumed)))}"


def calibrate(*tables: Any, progress: Progress = iter, **how: Any) -> Calibration:
    """Refit `compatible` on tables of tests (paths, DataFrames or "deep"), leaving out one series at a time.

    Args:
        *tables: Tests with `series` and `V_test`, in the units that their headers name, or else mm, MPa and kN.
            Series of the same name in two tables are one series. A missing height or plate is assumed.
        progress: Wraps the loop over the series, as a progress bar does.
        **how: `columns`, `sheet`, `encoding` and `decimal`, as for `solve`.

    Returns:
        A calibration for `solve(beam, "compatible", calibration=...)` and `save_calibration`.

    Raises:
        InputError: A row cannot be used, or there are too few tests or series.
    """
    if not tables:
        raise InputError("Give at least one table of tests.")
    tests = Tests([_usable(source, how) for source in tables])
    names = np.unique(tests.series).tolist()
    if tests.V_test.size < LEAST_TESTS or not 2 <= len(names) <= MOST_SERIES:
        raise InputError(
            f"A calibration needs {LEAST_TESTS} or more tests in 2 to {MOST_SERIES} series, and there are "
            f"{tests.V_test.size} in {len(names)}."
        )
    prints = np.array([digest for table in tests.tables for digest in fingerprints(table)])
    left_out, folds = np.empty(tests.V_test.size), []
    for name in progress(names):
        own = tests.series == name
        folds.append(Fold(tests.fit(~own), tuple(sorted(set(prints[own].tolist())))))
        left_out[own] = tests.log_ratio(folds[-1].constants)[own]
    constants = tests.fit(np.ones_like(tests.steel))
    materials = {name: among for name, among in zip(MATERIALS, (tests.steel, ~tests.steel), strict=True) if among.any()}
    errors = {
        name: _errors(left_out[among])
        for name, among in materials.items()
        if among.sum() >= LEAST_TESTS and len(set(tests.series[among])) > 1
    }
    ranges = {name: _ranges(tests, among) for name, among in materials.items()}
    notes = tuple(_notes(tests, constants, errors))
    return Calibration(constants, errors, ranges, _accuracy(tests, left_out), tuple(folds), notes)
