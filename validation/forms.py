"""The twelve candidate forms of `compatible`, and the choice among them inside the cross-validation.

The model is written again here, with a switch for each choice. Every form has nine constants. An error is always
ln(V_test / V_n).
"""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from stm.models.compatible import MAX_MARGIN_FC
from stm.studies.fitting import cross_validate_by_one_step
from stm.studies.pool import Tests

FADES = {
    "level": "between two fitted a/d, to a beam action that does not depend on a",
    "falling": "between two fitted a/d, to a beam action that falls as (d/a)^⅓",
    "stiffness": "from an a/d that grows with the tie's stiffness, to that falling beam action",
}
MINIMUM_FADE = 0.5
"""The minimum range of a/d over which the strut fades. If free to narrow, it becomes a step in a gap between tests."""
TIES = {"main": "main bars", "web": "with half the horizontal web bars"}
CONCRETES = {"power": "a power of fc above 30 MPa", "cap": "fc up to a fitted cap"}

_FADE_SHAPE = 6
"""The index, among the constants, of the fade's range of a/d, or of its power of the tie's stiffness."""


class Form(NamedTuple):
    """One candidate form of the model.

    Args:
        fade: How strut action gives way to beam action: a key of `FADES`.
        tie: Which bars make up the tie: a key of `TIES`.
        concrete: How strong concrete is discounted: a key of `CONCRETES`.
    """

    fade: str
    tie: str
    concrete: str

    def start(self) -> np.ndarray:
        """Starting values of nu_0, c_e, c_v, c_h, c_b, the fade's two constants, c_n and the concrete's constant."""
        fade = (2.0, 0.1) if self.fade == "stiffness" else (2.0, 0.6)
        return np.array([0.7, 50.0, 0.3, 0.05, 0.3, *fade, 0.28, 0.2 if self.concrete == "power" else 70.0])


FORMS = [Form(*choices) for choices in product(FADES, TIES, CONCRETES)]
SHIPPED = Form("stiffness", "main", "power")


@dataclass(frozen=True)
class Specimens:
    """The tested beams as plain arrays, with an element for each test.

    Args:
        b, h, d, a, support_plate, load_plate: Dimensions as in `Beam`, mm.
        fc: The concrete's strength, MPa.
        rho, E, f_u: The tie's ratio, and its modulus and strength in MPa.
        rho_h, E_h: The horizontal web bars' ratio, and their modulus in MPa.
        q_v, q_h: The web bars' ratio times their stress at a strain of 0.004 or at their strength, if lower, MPa.
        V_test: The measured shear strength, N.
        laboratory: The name under which tests are held out together.
        group: The kind of test. Each kind has its own scatter.
    """

    b: np.ndarray
    h: np.ndarray
    d: np.ndarray
    a: np.ndarray
    support_plate: np.ndarray
    load_plate: np.ndarray
    fc: np.ndarray
    rho: np.ndarray
    E: np.ndarray
    f_u: np.ndarray
    rho_h: np.ndarray
    E_h: np.ndarray
    q_v: np.ndarray
    q_h: np.ndarray
    V_test: np.ndarray
    laboratory: np.ndarray
    group: np.ndarray


def _web_bars(tests: Tests, direction: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The ratio, the modulus and q of the web bars in the direction "v" or "h"."""
    stated_modulus = tests.column(f"E_{direction}")
    modulus = np.where(np.isnan(stated_modulus), tests.column("E"), stated_modulus)
    ratio = np.nan_to_num(tests.column(f"rho_{direction}"))
    stress = np.nan_to_num(np.minimum(tests.column(f"f_{direction}"), 0.004 * modulus))
    return ratio, modulus, ratio * stress


def specimens(tests: Tests) -> Specimens:
    """Extract what the forms need from the pooled tests.

    Args:
        tests: The pooled tests.

    Returns:
        Their fields as arrays. Web bars without a modulus take the tie's.
    """
    names = ("b", "h", "d", "a", "support_plate", "load_plate", "fc", "rho", "E", "f_u", "V_test")
    columns = {name: tests.column(name) for name in names}
    _, _, q_v = _web_bars(tests, "v")
    rho_h, E_h, q_h = _web_bars(tests, "h")
    return Specimens(**columns, rho_h=rho_h, E_h=E_h, q_v=q_v, q_h=q_h, laboratory=tests.laboratory, group=tests.group)


def _subset(beams: Specimens, selected: np.ndarray) -> Specimens:
    return Specimens(**{name: values[selected] for name, values in vars(beams).items()})


def strength(constants: np.ndarray, beams: Specimens, form: Form) -> np.ndarray:
    """Compute V_n by one form of the model.

    Args:
        constants: The nine constants in the order of `Form.start`, or a row for each of several sets of them.
        beams: The beams.
        form: The form.

    Returns:
        A row of strengths for each set of constants, N.
    """
    nu_0, c_e, c_v, c_h, c_b, fade_start, fade_shape, c_n, c_f = np.atleast_2d(constants).T[:, :, None]
    b = beams.b
    d = beams.d
    a = beams.a
    fc = beams.fc
    f_e = fc * np.minimum(1, 30 / fc) ** c_f if form.concrete == "power" else np.minimum(fc, c_f)

    tie_area = beams.rho * b * d
    web_area_in_tie = b * d / 2 if form.tie == "web" else 0.0
    tie_stiffness = beams.E * tie_area + web_area_in_tie * beams.rho_h * beams.E_h
    T_max = tie_area * beams.f_u + web_area_in_tie * beams.q_h

    if form.fade == "stiffness":
        fade_start = fade_start * (beams.rho * beams.E / 1000) ** fade_shape
        fade_end = 1.3 * fade_start
    else:
        fade_end = fade_start + fade_shape
    strut_share = np.clip((fade_end - a / d) / (fade_end - fade_start), 0, 1)
    V_b = c_b * np.cbrt(100 * beams.rho * f_e * beams.E / 2e5) * (d / 500) ** -0.25 * b * d
    if form.fade != "level":
        V_b = V_b * np.cbrt(2.5 * d / a)

    chord_force_per_depth = 0.85 * fc * b
    rho_n = beams.rho * beams.E / 30_000
    c = d * (np.sqrt(2 * rho_n + rho_n**2) - rho_n)
    l_a = np.maximum(2 * (beams.h - d), c_n * d)
    brittleness = c_e * f_e / 30 * np.sqrt(d / 500)
    crack_run = np.minimum(a, fade_end * d)
    v_v = c_v * np.sqrt(beams.q_v * f_e)
    v_h = c_h * np.sqrt(beams.q_h * f_e)

    def reserve(l_c: np.ndarray) -> np.ndarray:
        """The resistance, less the shear that a top node of this depth is in equilibrium with."""
        z = d - l_c / 2
        length = np.sqrt(z * z + a * a)
        sin = z / length
        cos = a / length
        crack_cos = crack_run / np.sqrt(z * z + crack_run * crack_run)
        w = 2 / (1 / (l_a * cos + beams.support_plate * sin) + 1 / (c * cos + beams.load_plate * sin))
        V_s = nu_0 / (1 + brittleness * chord_force_per_depth * l_c / tie_stiffness / sin**2) * f_e * b * w * sin
        vertical_bars = np.minimum(v_v * z * crack_cos * crack_cos * crack_cos, beams.q_v * crack_run)
        horizontal_bars = z * np.minimum(v_h, beams.q_h * z / a)
        resistance = V_b + strut_share * np.maximum(V_s - V_b, 0) + b * (vertical_bars + horizontal_bars)
        return resistance - chord_force_per_depth * l_c * z / a

    # Bisect for the top node's depth, and then interpolate within the last interval.
    l_c_max = np.minimum(2 / 3 * d, T_max / chord_force_per_depth)
    low = np.zeros_like(V_b)
    step = l_c_max
    for _ in range(15):
        step = step / 2
        low = low + step * (reserve(low + step) > 0)
    low_reserve = reserve(low)
    high_reserve = reserve(low + step)
    l_c = np.minimum(low + step * low_reserve / (low_reserve - high_reserve), l_c_max)
    return chord_force_per_depth * l_c * (d - l_c / 2) / a


def _errors(constants: np.ndarray, beams: Specimens, form: Form) -> np.ndarray:
    return np.log(beams.V_test / strength(constants, beams, form))


def _slopes(constants: np.ndarray, beams: Specimens, form: Form) -> np.ndarray:
    """The slope of each test's error with each constant, by forward differences."""
    steps = 1e-5 * form.start()
    errors = _errors(np.vstack([constants, constants + np.diag(steps)]), beams, form)
    return (errors[1:] - errors[0]).T / steps


def _fit(beams: Specimens, form: Form, start: np.ndarray | None = None) -> np.ndarray:
    lower_bounds = np.zeros(9)
    if form.fade != "stiffness":
        lower_bounds[_FADE_SHAPE] = MINIMUM_FADE
    return least_squares(
        lambda constants: _errors(constants, beams, form)[0],
        form.start() if start is None else start,
        lambda constants: _slopes(constants, beams, form),
        (lower_bounds, np.inf),
        x_scale=form.start(),
        ftol=1e-6,
    ).x


def _approximate_inner_errors(constants: np.ndarray, beams: Specimens, form: Form) -> np.ndarray:
    """Each laboratory's cross-validated errors, by one Gauss-Newton step from the fit that includes it."""
    errors = _errors(constants, beams, form)[0]
    slopes = _slopes(constants, beams, form) * form.start()
    if form.fade != "stiffness" and constants[_FADE_SHAPE] < MINIMUM_FADE + 1e-3:
        slopes[:, _FADE_SHAPE] = 0  # A constant that is at its bound stays there.
    return cross_validate_by_one_step(errors, slopes, beams.laboratory)


def _deviance(errors: np.ndarray, group: np.ndarray) -> float:
    """Twice the negative log-likelihood, with a separate scatter for each group of tests. Lower is better."""
    return sum((group == name).sum() * np.log(np.mean(errors[group == name] ** 2)) for name in np.unique(group))


class Trial(NamedTuple):
    """Every form, fitted with one laboratory held out.

    Args:
        constants: Each form's constants, in the order of `FORMS`.
        errors: Each form's errors on the held-out tests.
        best: The index of the form that the other tests choose.
        inner_errors: That form's cross-validated errors on the other tests, each from a fit without either laboratory.
        capped_fc_errors: Its errors on the held-out tests, with fc capped as it is for the lower margins.
    """

    constants: list[np.ndarray]
    errors: list[np.ndarray]
    best: int
    inner_errors: np.ndarray
    capped_fc_errors: np.ndarray


def _trial(beams: Specimens, laboratory: str) -> Trial:
    is_held_out = beams.laboratory == laboratory
    held_out = _subset(beams, is_held_out)
    training = _subset(beams, ~is_held_out)
    fits = {form: _fit(training, form) for form in FORMS}
    deviances = [_deviance(_approximate_inner_errors(fits[form], training, form), training.group) for form in FORMS]
    best = int(np.argmin(deviances))
    best_form = FORMS[best]
    inner_errors = np.empty(training.d.size)
    for name in np.unique(training.laboratory):
        also_held_out = training.laboratory == name
        refitted = _fit(_subset(training, ~also_held_out), best_form, fits[best_form])
        inner_errors[also_held_out] = _errors(refitted, _subset(training, also_held_out), best_form)[0]
    capped = replace(held_out, fc=np.minimum(held_out.fc, MAX_MARGIN_FC))
    return Trial(
        constants=list(fits.values()),
        errors=[_errors(fits[form], held_out, form)[0] for form in FORMS],
        best=best,
        inner_errors=inner_errors,
        capped_fc_errors=_errors(fits[best_form], capped, best_form)[0],
    )


def trials(beams: Specimens) -> dict[str, Trial]:
    """Fit every form with each laboratory held out in turn, on all of the processor's cores.

    Args:
        beams: All the tests.

    Returns:
        The trials, by the laboratory that is held out. The trial under "" is fitted to every test.
    """
    names = ["", *np.unique(beams.laboratory).tolist()]
    with ProcessPoolExecutor() as pool:
        return dict(zip(names, pool.map(partial(_trial, beams), names), strict=True))
