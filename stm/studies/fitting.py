"""Fitting the constants of `compatible`, and judging them on left-out test series."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
from scipy.optimize import approx_fprime, least_squares

from stm.base.errors import InputError
from stm.models.calibration import HIGHEST, LOWEST, MATERIALS, Calibration, Constants, Errors, Fold
from stm.models.compatible import chosen
from stm.models.model import Limit
from stm.models.strut import DEEP
from stm.studies.batch import assumed_note
from stm.studies.pool import Tests, usable
from stm.studies.statistics import spread

START = Constants(0.7, 50.0, 0.3, 0.05, c_b=0.3, a_0=2.0, m=0.1, c_n=0.28, p=0.2)
LEAST_TESTS = 10
"""For a fit, and for the margins of one tie material."""
LEAST_BEARING = 5
"""A constant that fewer tests bear on keeps its shipped value."""
MOST_SERIES = 500
MOST_REFITTED = 8
"""With more laboratories than this, the coverage check leaves out its second one by a Gauss-Newton step."""

Progress = Callable[[Sequence[Any]], Iterable[Any]]


def held(tests: Tests, used: np.ndarray) -> list[str]:
    """The constants that too few of these tests bear on."""
    a_d, fc, d = (tests.column(name) for name in ("a_d", "fc", "d"))
    fading = (a_d >= 1.9) & ~tests.slender
    needs = {
        "c_v": [tests.column("rho_v") > 0],
        "c_h": [tests.column("rho_h") > 0],
        "c_b": [tests.slender],
        "a_0": [tests.slender, fading],
        "m": [tests.slender, fading & tests.steel, fading & ~tests.steel],
        "c_n": [tests.column("h") <= 1.07 * d],
        "p": [fc > 70, fc < 40],
    }
    return [name for name, groups in needs.items() if min((group & used).sum() for group in groups) < LEAST_BEARING]


def _with(constants: Constants, free: Sequence[str], x: np.ndarray) -> Constants:
    return constants._replace(**dict(zip(free, x.tolist(), strict=True)))


def _free(tests: Tests, used: np.ndarray) -> list[str]:
    fixed = held(tests, used)
    return [name for name in Constants._fields if name not in fixed]


def rounded(values: Iterable[float]) -> Constants:
    return Constants(*(float(f"{value:.5g}") for value in values))


def fit(tests: Tests, used: np.ndarray) -> Constants:
    """Least squares on ln(V_test / V_n). It starts afresh, so a fold knows nothing of its left-out series."""
    shipped, free = chosen(None).constants, _free(tests, used)
    first, low, high = ([getattr(each, name) for name in free] for each in (START, LOWEST, HIGHEST))
    found = least_squares(
        lambda x: tests.log_ratio(_with(shipped, free, x))[used], first, bounds=(low, high), x_scale=first
    )
    if not found.success:
        raise InputError("The fit did not converge. Check the tests' units, and add more varied tests.")
    return rounded(_with(shipped, free, found.x))


def left_out_by_a_step(errors: np.ndarray, slopes: np.ndarray, laboratory: np.ndarray) -> np.ndarray:
    """Each laboratory's errors with it left out, by one Gauss-Newton step from a fit that has it."""
    found = np.empty(errors.size)
    for name in np.unique(laboratory):
        own = laboratory == name
        found[own] = errors[own] - slopes[own] @ np.linalg.lstsq(slopes[~own], errors[~own], rcond=1e-4)[0]
    return found


def _inner_errors(tests: Tests, fits: Mapping[str, Constants]) -> dict[str, np.ndarray]:
    """For each laboratory, the others' left-out errors from fits that it has no part in."""

    @cache
    def without(pair: frozenset[str]) -> np.ndarray:
        return tests.log_ratio(fit(tests, ~np.isin(tests.laboratory, list(pair))))

    def refitted(name: str) -> np.ndarray:
        others = np.flatnonzero(tests.laboratory != name)
        return np.array([without(frozenset([name, str(tests.laboratory[row])]))[row] for row in others])

    def stepped(name: str) -> np.ndarray:
        used, constants = tests.laboratory != name, fits[name]
        free = _free(tests, used)
        x, scale = (np.array([getattr(each, field) for field in free]) for each in (constants, START))
        slopes = approx_fprime(x, lambda x: tests.log_ratio(_with(constants, free, x))[used], 1e-5 * scale)
        return left_out_by_a_step(tests.log_ratio(constants)[used], slopes * scale, tests.laboratory[used])

    return {name: (refitted if len(fits) <= MOST_REFITTED else stepped)(name) for name in fits} if len(fits) > 2 else {}


def _materials(tests: Tests) -> dict[str, np.ndarray]:
    """The tests that each material's margins come from and apply to."""
    slender = (tests.slender & ~tests.steel).sum() >= LEAST_TESTS
    return dict(zip(MATERIALS, (tests.steel & ~tests.slender, ~tests.steel & (~tests.slender | slender)), strict=True))


def _errors(errors: np.ndarray, laboratory: np.ndarray) -> Errors | None:
    return Errors.of(errors, laboratory) if errors.size >= LEAST_TESTS and len(set(laboratory)) > 1 else None


def _bounds(tests: Tests, inner: Mapping[str, np.ndarray]) -> np.ndarray:
    """For each test, the lower, upper and design factors that a calibration without its laboratory would give."""
    bounds = np.full((tests.V_test.size, 3), math.nan)
    for name, errors in inner.items():
        others = tests.laboratory != name
        for among in _materials(tests).values():
            if found := _errors(errors[among[others]], tests.laboratory[others & among]):
                bounds[among & ~others] = found.factors()
    return bounds


def groups(tests: Tests) -> dict[str, np.ndarray]:
    """The kinds of test, which share none, and then the regimes that a model most easily gets wrong."""
    kinds = ("steel", "FRP without web bars", "FRP with web bars", "slender FRP", "slender steel")
    a_d = tests.column("a_d")
    return {name: tests.group == name for name in kinds} | {
        "FRP, a/d 2 to 2.5": ~tests.steel & (a_d > 1.999) & (a_d <= DEEP),
        "h up to 1.07 d": tests.column("h") <= 1.07 * tests.column("d"),
        "fc over 80 MPa": tests.column("fc") > 80,
        "all": np.ones_like(tests.steel),
    }


def _accuracy(tests: Tests, ratios: np.ndarray, fitted: np.ndarray, bounds: np.ndarray) -> dict[str, dict[str, Any]]:
    (ratio, of_sure), (lower, upper, design) = ratios, bounds.T
    found = {}
    for name, group in groups(tests).items():
        if not group.any():
            continue
        figures = spread(ratio[group]) | {
            "series": len(set(tests.laboratory[group])),
            "fitted_mean": float(fitted[group].mean()),
        }
        if (judged := group & ~np.isnan(lower)).any():
            figures |= {
                "in_interval": float(((of_sure >= lower) & (ratio <= upper))[judged].mean()),
                "below_V_k": float((of_sure < lower)[judged].mean()),
                "below_V_design": float((of_sure < design)[judged].mean()),
            }
        found[name] = {key: value if value is None else round(value, 6) for key, value in figures.items()}
    return found


def _ranges(tests: Tests, among: np.ndarray) -> tuple[Limit, ...]:
    names = ["a_d", "d", "fc", "rho", "rho_v", "rho_h"] + ([] if tests.steel[among].all() else ["E"])
    columns = {name: np.nan_to_num(tests.column(name)[among]) for name in names}
    return tuple(Limit(name, *(float(f"{end:.12g}") for end in (x.min(), x.max()))) for name, x in columns.items())


def _notes(tests: Tests, constants: Constants, errors: dict[str, Errors]) -> Iterable[str]:
    if tests.repeats:
        yield f"{tests.repeats} tests are the same beams as others under another name or table, and count once."
    if (joined := len(set(tests.series)) - len(set(tests.laboratory))) > 0:
        yield f"Series of one laboratory or first author are left out together, which makes {joined} fewer."
    fixed = held(tests, np.ones_like(tests.steel))
    if fixed:
        yield f"Fewer than {LEAST_BEARING} tests bear on {', '.join(fixed)}: each keeps its shipped value."
    for material in MATERIALS:
        if material not in errors:
            yield f"No margins for {material}: they need {LEAST_TESTS} such tests, in two or more series."
        elif errors[material].series < LEAST_BEARING:
            yield f"The margins for {material} rest on only {errors[material].series} series, and are wide for that."
    for name, value, low, high, scale in zip(Constants._fields, constants, LOWEST, HIGHEST, START, strict=True):
        if name not in fixed and min(value - low, high - value) < 1e-3 * scale:
            yield f"{name} ended at a bound, so these tests do not support its term."
    assumed = [table for table in tests.tables if table.assumed]
    if assumed:
        count = sum(len(table.assumed_rows) for table in assumed)
        yield f"{count} tests: {assumed_note(list(dict.fromkeys(name for t in assumed for name in t.assumed)))}"


def summarise(
    tests: Tests,
    constants: Constants,
    fits: Mapping[str, Constants],
    left_out: np.ndarray,
    inner: Mapping[str, np.ndarray],
) -> Calibration:
    """`fits` and `inner` are by the laboratory that is left out: the constants, and the others' left-out errors.

    `left_out` has two rows: ln of V_test over V_n, and over the part of it that the lower margins count on.
    """
    materials = {name: among for name, among in _materials(tests).items() if among.any()}
    errors = {
        name: found
        for name, among in materials.items()
        if (found := _errors(left_out[0, among], tests.laboratory[among]))
    }
    return Calibration(
        constants,
        errors,
        {name: _ranges(tests, among) for name, among in materials.items()},
        _accuracy(tests, np.exp(left_out), np.exp(tests.log_ratio(constants)), _bounds(tests, inner)),
        tuple(Fold(found, tests.digests(name)) for name, found in fits.items()),
        tuple(_notes(tests, constants, errors)),
        slender="FRP" in errors and bool((materials["FRP"] & tests.slender).any()),
    )


def calibrate(*tables: Any, progress: Progress = iter, **how: Any) -> Calibration:
    """Refit `compatible` on tables of tests (paths, DataFrames, "deep" or "slender"), leaving out one series at a time.

    Args:
        *tables: Tests with `series` and `V_test`, in the units that their headers name, or else mm, MPa and kN.
            A beam that comes twice counts once. Series with one name, `laboratory` or first author are left out
            together. A missing height or plate is assumed.
        progress: Wraps the loop over the series, as a progress bar does.
        **how: `columns`, `ignore`, `sheet`, `encoding` and `decimal`, as for `solve`.

    Returns:
        A calibration for `solve(beam, "compatible", calibration=...)` and `save_calibration`.

    Raises:
        InputError: A row cannot be used, or there are too few tests or series.
    """
    if not tables:
        raise InputError("Give at least one table of tests.")
    tests = Tests([usable(source, how) for source in tables])
    names = np.unique(tests.laboratory).tolist()
    if tests.V_test.size < LEAST_TESTS or not 2 <= len(names) <= MOST_SERIES:
        again = f" Another {tests.repeats} are the same beams again." if tests.repeats else ""
        raise InputError(
            f"A calibration needs {LEAST_TESTS} or more tests in 2 to {MOST_SERIES} series, and there are "
            f"{tests.V_test.size} in {len(names)}.{again}"
        )
    left_out, fits = np.empty((2, tests.V_test.size)), {}
    for name in progress(names):
        own = tests.laboratory == name
        fits[name] = fit(tests, ~own)
        left_out[:, own] = [tests.log_ratio(fits[name], of_sure)[own] for of_sure in (False, True)]
    return summarise(tests, fit(tests, np.ones_like(tests.steel)), fits, left_out, _inner_errors(tests, fits))
