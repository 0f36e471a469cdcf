"""Fitting the constants of `compatible`, and cross-validating them by holding out one laboratory at a time."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Unpack

import numpy as np
from scipy.optimize import approx_fprime, least_squares

from stm.base.errors import InputError
from stm.io.reader import ReadingOptions
from stm.models.calibration import HIGHEST, LOWEST, MATERIALS, Calibration, Constants, Errors, Fold
from stm.models.compatible import calibration_or_default
from stm.models.model import Limit
from stm.models.strut import DEEP
from stm.studies.arguments import TableSource
from stm.studies.batch import assumed_note
from stm.studies.pool import Tests, usable
from stm.studies.statistics import interval_ends, intervals, spread

START = Constants(0.7, 50.0, 0.3, 0.05, c_b=0.3, a_0=2.0, m=0.1, c_n=0.28, p=0.2)
"""The starting point of every fit. It also gives each constant's scale."""
MIN_TESTS = 10
"""The minimum number of tests for a fit, and for the margins of one tie material."""
MIN_RELEVANT_TESTS = 5
"""A constant that affects fewer tests than this keeps its shipped value."""
FEW_SERIES = 5
"""Margins that are based on fewer series than this get a note."""
MAX_SERIES = 500
MAX_REFITTED = 8
"""With more laboratories than this, the inner cross-validation takes a Gauss-Newton step in place of each refit."""

Progress = Callable[[Sequence[str]], Iterable[str]]


def _fixed_constants(tests: Tests, used: np.ndarray) -> list[str]:
    """The names of the constants that affect too few of the used tests to be fitted."""
    fc = tests.column("fc")
    in_transition = (tests.column("a_d") >= 1.9) & ~tests.slender
    groups_needed = {
        "c_v": [tests.column("rho_v") > 0],
        "c_h": [tests.column("rho_h") > 0],
        "c_b": [tests.slender],
        "a_0": [tests.slender, in_transition],
        "m": [tests.slender, in_transition & tests.steel, in_transition & ~tests.steel],
        "c_n": [tests.column("h") <= 1.07 * tests.column("d")],
        "p": [fc > 70, fc < 40],
    }
    return [
        name
        for name, needed in groups_needed.items()
        if any((group & used).sum() < MIN_RELEVANT_TESTS for group in needed)
    ]


def _free_constants(tests: Tests, used: np.ndarray) -> list[str]:
    fixed = _fixed_constants(tests, used)
    return [name for name in Constants._fields if name not in fixed]


def _values(constants: Constants, names: Sequence[str]) -> np.ndarray:
    return np.array([getattr(constants, name) for name in names])


def _replaced(constants: Constants, names: Sequence[str], values: np.ndarray) -> Constants:
    return constants._replace(**dict(zip(names, values.tolist(), strict=True)))


def rounded(values: Iterable[float]) -> Constants:
    """Round fitted constants for storage.

    Args:
        values: The constants, in the order of the fields of `Constants`.

    Returns:
        The constants to five significant figures.
    """
    return Constants(*(float(f"{value:.5g}") for value in values))


def fit(tests: Tests, used: np.ndarray) -> Constants:
    """Fit the constants by least squares on ln(V_test / V_n).

    Every fit begins at `START`, so that a fit in cross-validation knows nothing of its held-out series.

    Args:
        tests: The pool of tests.
        used: Whether each test takes part in the fit.

    Returns:
        The rounded constants. One that affects too few of the tests keeps its shipped value.

    Raises:
        InputError: The fit does not converge.
    """
    shipped = calibration_or_default(None).constants
    free = _free_constants(tests, used)
    solution = least_squares(
        lambda values: tests.log_ratio(_replaced(shipped, free, values))[used],
        _values(START, free),
        bounds=(_values(LOWEST, free), _values(HIGHEST, free)),
        x_scale=_values(START, free),
    )
    if not solution.success:
        raise InputError("The fit did not converge. Check the tests' units, and add more varied tests.")
    return rounded(_replaced(shipped, free, solution.x))


def cross_validate_by_one_step(errors: np.ndarray, slopes: np.ndarray, laboratory: np.ndarray) -> np.ndarray:
    """Estimate cross-validated errors without refitting, by one Gauss-Newton step from the fit to all the tests.

    Args:
        errors: ln(V_test / V_n) for each test, from the fit to all of them.
        slopes: The derivatives of those errors, with a row for each test and a column for each constant.
        laboratory: Each test's laboratory.

    Returns:
        The error that each test would have in a fit without its laboratory.
    """
    cross_validated = np.empty(errors.size)
    for name in np.unique(laboratory):
        held_out = laboratory == name
        step = np.linalg.lstsq(slopes[~held_out], errors[~held_out], rcond=1e-4)[0]
        cross_validated[held_out] = errors[held_out] - slopes[held_out] @ step
    return cross_validated


def _inner_errors(tests: Tests, fits: Mapping[str, Constants]) -> dict[str, np.ndarray]:
    """For each laboratory, the cross-validated errors of the other tests, from fits in which it takes no part."""

    @cache
    def errors_without(pair: frozenset[str]) -> np.ndarray:
        return tests.log_ratio(fit(tests, ~np.isin(tests.laboratory, list(pair))))

    def by_refitting(name: str) -> np.ndarray:
        other_rows = np.flatnonzero(tests.laboratory != name)
        return np.array([errors_without(frozenset([name, str(tests.laboratory[row])]))[row] for row in other_rows])

    def by_one_step(name: str) -> np.ndarray:
        used = tests.laboratory != name
        constants = fits[name]
        free = _free_constants(tests, used)
        scale = _values(START, free)
        slopes = approx_fprime(
            _values(constants, free),
            lambda values: tests.log_ratio(_replaced(constants, free, values))[used],
            1e-5 * scale,
        )
        return cross_validate_by_one_step(tests.log_ratio(constants)[used], slopes * scale, tests.laboratory[used])

    if len(fits) <= 2:
        return {}
    method = by_refitting if len(fits) <= MAX_REFITTED else by_one_step
    return {name: method(name) for name in fits}


def _tests_by_material(tests: Tests) -> dict[str, np.ndarray]:
    """The tests that each tie material's margins come from and apply to."""
    enough_slender_frp = (tests.slender & ~tests.steel).sum() >= MIN_TESTS
    steel = tests.steel & ~tests.slender
    frp = ~tests.steel & (~tests.slender | enough_slender_frp)
    return dict(zip(MATERIALS, (steel, frp), strict=True))


def _error_model(errors: np.ndarray, laboratory: np.ndarray) -> Errors | None:
    """The distribution of the errors, or None if there are too few tests or laboratories to estimate it."""
    if errors.size < MIN_TESTS or len(set(laboratory)) < 2:
        return None
    return Errors.of(errors, laboratory)


def _cross_validated_factors(tests: Tests, inner_errors: Mapping[str, np.ndarray]) -> np.ndarray:
    """For each test, the lower, upper and design factors that a calibration without its laboratory would give."""
    factors = np.full((tests.V_test.size, 3), math.nan)
    for name, errors in inner_errors.items():
        others = tests.laboratory != name
        for of_material in _tests_by_material(tests).values():
            if error_model := _error_model(errors[of_material[others]], tests.laboratory[others & of_material]):
                factors[of_material & ~others] = error_model.factors()
    return factors


def groups(tests: Tests) -> dict[str, np.ndarray]:
    """Divide the tests into the groups for which a calibration reports its accuracy.

    Args:
        tests: The pool of tests.

    Returns:
        A mask for each group, by name. First come the kinds of test, which do not overlap; then the ranges in which a
        model is most easily wrong; and last "all".
    """
    kinds = ("steel", "FRP without web bars", "FRP with web bars", "slender FRP", "slender steel")
    a_d = tests.column("a_d")
    return {name: tests.group == name for name in kinds} | {
        "FRP, a/d 2 to 2.5": ~tests.steel & (a_d > 1.999) & (a_d <= DEEP),
        "h up to 1.07 d": tests.column("h") <= 1.07 * tests.column("d"),
        "fc over 80 MPa": tests.column("fc") > 80,
        "all": np.ones_like(tests.steel),
    }


def _accuracy(
    tests: Tests, cross_validated_ratios: np.ndarray, fitted_ratio: np.ndarray, factors: np.ndarray
) -> dict[str, dict[str, float | None]]:
    """For each group, the statistics of V_test / V_n with their intervals, and the shares outside the margins."""
    ratio, dependable_ratio = cross_validated_ratios
    lower, upper, design = factors.T
    accuracy = {}
    for name, group in groups(tests).items():
        if not group.any():
            continue
        scatter = spread(ratio[group])
        figures = {
            "n": scatter["n"],
            "mean": scatter["mean"],
            "cov": scatter["cov"],
            "overestimated": scatter["overestimated"],
            "series": len(set(tests.laboratory[group])),
            "fitted_mean": float(fitted_ratio[group].mean()),
        }
        with_margins = group & ~np.isnan(lower)
        if with_margins.any():
            figures["in_interval"] = float(((dependable_ratio >= lower) & (ratio <= upper))[with_margins].mean())
            figures["below_V_k"] = float((dependable_ratio < lower)[with_margins].mean())
            figures["below_V_design"] = float((dependable_ratio < design)[with_margins].mean())
        figures |= interval_ends(intervals(ratio[group], tests.laboratory[group].tolist()))
        accuracy[name] = {figure: None if value is None else round(value, 6) for figure, value in figures.items()}
    return accuracy


def _tested_ranges(tests: Tests, of_material: np.ndarray) -> tuple[Limit, ...]:
    names = ["a_d", "d", "fc", "rho", "rho_v", "rho_h"]
    if not tests.steel[of_material].all():
        names.append("E")
    ranges = []
    for name in names:
        values = np.nan_to_num(tests.column(name)[of_material])
        ranges.append(Limit(name, float(f"{values.min():.12g}"), float(f"{values.max():.12g}")))
    return tuple(ranges)


def _notes(tests: Tests, constants: Constants, errors: dict[str, Errors]) -> Iterator[str]:
    if tests.repeats:
        yield f"{tests.repeats} tests are the same beams as others under another name or table, and count once."
    if (joined := len(set(tests.series)) - len(set(tests.laboratory))) > 0:
        yield f"Series of one laboratory or first author are cross-validated as one, which makes {joined} fewer."
    fixed = _fixed_constants(tests, np.ones_like(tests.steel))
    if fixed:
        yield f"Fewer than {MIN_RELEVANT_TESTS} tests depend on {', '.join(fixed)}: each keeps its shipped value."
    for material in MATERIALS:
        if material not in errors:
            yield f"No margins for {material}: they need {MIN_TESTS} such tests, in two or more series."
        elif errors[material].series < FEW_SERIES:
            yield f"The margins for {material} are wide, because they come from only {errors[material].series} series."
    for name, value, low, high, scale in zip(Constants._fields, constants, LOWEST, HIGHEST, START, strict=True):
        if name not in fixed and min(value - low, high - value) < 1e-3 * scale:
            yield f"{name} ended at a bound, so these tests do not support its term."
    tables_with_assumptions = [table for table in tests.tables if table.assumed]
    if tables_with_assumptions:
        count = sum(len(table.assumed_rows) for table in tables_with_assumptions)
        assumed_fields = dict.fromkeys(name for table in tables_with_assumptions for name in table.assumed)
        yield f"{count} tests: {assumed_note(list(assumed_fields))}"


def summarise(
    tests: Tests,
    constants: Constants,
    fits: Mapping[str, Constants],
    cross_validated: np.ndarray,
    inner_errors: Mapping[str, np.ndarray],
) -> Calibration:
    """Turn a fit and its cross-validation into a calibration.

    Args:
        tests: The pool of tests.
        constants: The fit to all the tests.
        fits: For each laboratory, the fit without it.
        cross_validated: Each test's error in the fit without its laboratory. The first row is ln(V_test / V_n). The
            second has the dependable strength, on which V_k and V_design are based, in place of V_n.
        inner_errors: For each laboratory, the cross-validated errors of the other tests, from fits without it.

    Returns:
        The constants with their margins, tested ranges, accuracy and notes.
    """
    by_material = {material: mask for material, mask in _tests_by_material(tests).items() if mask.any()}
    errors = {}
    for material, mask in by_material.items():
        if error_model := _error_model(cross_validated[0, mask], tests.laboratory[mask]):
            errors[material] = error_model
    fitted_ratio = np.exp(tests.log_ratio(constants))
    return Calibration(
        constants,
        errors,
        {material: _tested_ranges(tests, mask) for material, mask in by_material.items()},
        _accuracy(tests, np.exp(cross_validated), fitted_ratio, _cross_validated_factors(tests, inner_errors)),
        tuple(Fold(fold_constants, tests.digests(name)) for name, fold_constants in fits.items()),
        tuple(_notes(tests, constants, errors)),
        slender="FRP" in errors and bool((by_material["FRP"] & tests.slender).any()),
    )


def calibrate(*tables: TableSource, progress: Progress = iter, **options: Unpack[ReadingOptions]) -> Calibration:
    """Refit `compatible` on tables of tests, and cross-validate it by holding out one series at a time.

    Args:
        *tables: Paths, DataFrames, "deep" or "slender". The tests need `series` and `V_test`, and are in the units
            that their headers name, or else mm, MPa and kN. A beam that comes twice counts once. Series with one name,
            `laboratory` or first author are held out together. A missing height or plate is assumed.
        progress: Wraps the loop over the series, as a progress bar does.
        **options: The reader's `columns`, `ignore`, `sheet`, `encoding`, `decimal` and `mapping`, as for `solve`.

    Returns:
        A calibration for `solve(beam, "compatible", calibration=...)` and `save_calibration`.

    Raises:
        InputError: A row cannot be used, there are too few tests or series, or the fit does not converge.
    """
    if not tables:
        raise InputError("Give at least one table of tests.")
    tests = Tests([usable(source, options) for source in tables])
    laboratories = np.unique(tests.laboratory).tolist()
    if tests.V_test.size < MIN_TESTS or not 2 <= len(laboratories) <= MAX_SERIES:
        copies = f" Another {tests.repeats} are the same beams again." if tests.repeats else ""
        raise InputError(
            f"A calibration needs {MIN_TESTS} or more tests in 2 to {MAX_SERIES} series, and there are "
            f"{tests.V_test.size} in {len(laboratories)}.{copies}"
        )
    cross_validated = np.empty((2, tests.V_test.size))
    fits = {}
    for name in progress(laboratories):
        held_out = tests.laboratory == name
        fits[name] = fit(tests, ~held_out)
        cross_validated[0, held_out] = tests.log_ratio(fits[name])[held_out]
        cross_validated[1, held_out] = tests.log_ratio(fits[name], dependable=True)[held_out]
    constants = fit(tests, np.ones_like(tests.steel))
    return summarise(tests, constants, fits, cross_validated, _inner_errors(tests, fits))
