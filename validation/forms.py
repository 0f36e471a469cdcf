"""The twelve candidate forms of `compatible`, and the choice among them inside the leave-one-out loop.

The model is written again here, with a switch for each choice. Every form has nine constants.
"""

from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from stm.models.compatible import TRUSTED_FC
from stm.studies.fitting import left_out_by_a_step
from stm.studies.pool import Tests

FADES = {
    "level": "between two fitted a/d, to a level beam action",
    "falling": "between two fitted a/d, to a beam action that falls as (d/a)^⅓",
    "stiffness": "from an a/d that grows with the tie's stiffness, to that falling beam action",
}
LEAST_FADE = 0.5
"""In a/d. A fade that is free to narrow becomes a step in a gap between the tests."""
TIES = {"main": "main bars", "web": "with half the horizontal web bars"}
CONCRETES = {"power": "a power of fc above 30 MPa", "cap": "fc up to a fitted cap"}


class Form(NamedTuple):
    fade: str
    tie: str
    concrete: str

    def start(self) -> np.ndarray:
        """nu_0, c_e, c_v, c_h, c_b, the fade's two constants, c_n, and that of the concrete."""
        fade = (2.0, 0.1) if self.fade == "stiffness" else (2.0, 0.6)
        return np.array([0.7, 50.0, 0.3, 0.05, 0.3, *fade, 0.28, 0.2 if self.concrete == "power" else 70.0])


FORMS = [Form(*choices) for choices in product(FADES, TIES, CONCRETES)]
SHIPPED = Form("stiffness", "main", "power")


def strength(x: np.ndarray, t: SimpleNamespace, form: Form) -> np.ndarray:
    """`x` has a row for each set of constants, and the result a row of strengths for each."""
    nu_0, c_e, c_v, c_h, c_b, start, shape, c_n, c_f = np.atleast_2d(x).T[:, :, None]
    f_e = t.fc * np.minimum(1, 30 / t.fc) ** c_f if form.concrete == "power" else np.minimum(t.fc, c_f)
    area, chord, rho_n = t.rho * t.b * t.d, 0.85 * t.fc * t.b, t.rho * t.E / 30_000
    web = t.b * t.d / 2 if form.tie == "web" else 0.0
    stiffness, T_max = t.E * area + web * t.rho_h * t.E_h, area * t.f_u + web * t.q_h
    if form.fade == "stiffness":
        start = start * (t.rho * t.E / 1000) ** shape
    end = 1.3 * start if form.fade == "stiffness" else start + shape
    left = np.clip((end - t.a / t.d) / (end - start), 0, 1)
    V_b = c_b * np.cbrt(100 * t.rho * f_e * t.E / 2e5) * (t.d / 500) ** -0.25 * t.b * t.d
    V_b = V_b * (1 if form.fade == "level" else np.cbrt(2.5 * t.d / t.a))
    c, l_a = t.d * (np.sqrt(2 * rho_n + rho_n**2) - rho_n), np.maximum(2 * (t.h - t.d), c_n * t.d)
    brittleness, reach = c_e * f_e / 30 * np.sqrt(t.d / 500), np.minimum(t.a, end * t.d)
    v_v, v_h = c_v * np.sqrt(t.q_v * f_e), c_h * np.sqrt(t.q_h * f_e)

    def spare(l_c: np.ndarray) -> np.ndarray:
        z = t.d - l_c / 2
        length = np.sqrt(z * z + t.a * t.a)
        sin, cos, crack = z / length, t.a / length, reach / np.sqrt(z * z + reach * reach)
        w = 2 / (1 / (l_a * cos + t.support_plate * sin) + 1 / (c * cos + t.load_plate * sin))
        V_s = nu_0 / (1 + brittleness * chord * l_c / stiffness / sin**2) * f_e * t.b * w * sin
        bars = np.minimum(v_v * z * crack * crack * crack, t.q_v * reach) + z * np.minimum(v_h, t.q_h * z / t.a)
        return V_b + left * np.maximum(V_s - V_b, 0) + t.b * bars - chord * l_c * z / t.a

    deepest = np.minimum(2 / 3 * t.d, T_max / chord)
    low, step = np.zeros_like(V_b), deepest
    for _ in range(15):
        step = step / 2
        low = low + step * (spare(low + step) > 0)
    before, after = spare(low), spare(low + step)
    l_c = np.minimum(low + step * before / (before - after), deepest)
    return chord * l_c * (t.d - l_c / 2) / t.a


def _errors(x: np.ndarray, t: SimpleNamespace, form: Form) -> np.ndarray:
    return np.log(t.V_test / strength(x, t, form))


def _slopes(x: np.ndarray, t: SimpleNamespace, form: Form) -> np.ndarray:
    steps = 1e-5 * form.start()
    found = _errors(np.vstack([x, x + np.diag(steps)]), t, form)
    return (found[1:] - found[0]).T / steps


def _among(t: SimpleNamespace, used: np.ndarray) -> SimpleNamespace:
    return SimpleNamespace(**{name: values[used] for name, values in vars(t).items()})


def fit(t: SimpleNamespace, form: Form, near: np.ndarray | None = None) -> np.ndarray:
    start, lowest = form.start() if near is None else near, np.zeros(9)
    lowest[6] = 0.0 if form.fade == "stiffness" else LEAST_FADE
    return least_squares(
        lambda x: _errors(x, t, form)[0],
        start,
        lambda x: _slopes(x, t, form),
        (lowest, np.inf),
        x_scale=form.start(),
        ftol=1e-6,
    ).x


def inner_errors(x: np.ndarray, t: SimpleNamespace, form: Form) -> np.ndarray:
    """Each laboratory's errors with it left out too, by one Gauss-Newton step from the fit that has it."""
    errors, slopes = _errors(x, t, form)[0], _slopes(x, t, form) * form.start()
    if form.fade != "stiffness" and x[6] < LEAST_FADE + 1e-3:
        slopes[:, 6] = 0
    return left_out_by_a_step(errors, slopes, t.laboratory)


def score(errors: np.ndarray, group: np.ndarray) -> float:
    """Twice the negative log-likelihood, with a scatter of its own for each group of tests. Less is better."""
    return sum((group == name).sum() * np.log(np.mean(errors[group == name] ** 2)) for name in np.unique(group))


class Trial(NamedTuple):
    """Every form, fitted without one laboratory."""

    constants: list[np.ndarray]
    errors: list[np.ndarray]
    """On that laboratory's tests."""
    best: int
    inner: np.ndarray
    """The best form's left-out errors on the other tests, each from a fit without either laboratory."""
    trusted: np.ndarray
    """Its errors on that laboratory's tests, with the fc that the lower margins count."""


def trial(t: SimpleNamespace, laboratory: str) -> Trial:
    own = t.laboratory == laboratory
    others = _among(t, ~own)
    constants = [fit(others, form) for form in FORMS]
    inner = [inner_errors(x, others, form) for x, form in zip(constants, FORMS, strict=True)]
    best = int(np.argmin([score(errors, others.group) for errors in inner]))
    errors = [_errors(x, _among(t, own), form)[0] for x, form in zip(constants, FORMS, strict=True)]
    refitted = np.empty(others.d.size)
    for name in np.unique(others.laboratory):
        second = others.laboratory == name
        x = fit(_among(others, ~second), FORMS[best], constants[best])
        refitted[second] = _errors(x, _among(others, second), FORMS[best])[0]
    trusted = _among(t, own)
    trusted.fc = np.minimum(trusted.fc, TRUSTED_FC)
    return Trial(constants, errors, best, refitted, _errors(constants[best], trusted, FORMS[best])[0])


def trials(t: SimpleNamespace) -> dict[str, Trial]:
    """By the laboratory that is left out. Under '' none is."""
    names = ["", *np.unique(t.laboratory).tolist()]
    with ProcessPoolExecutor() as pool:
        return dict(zip(names, pool.map(partial(trial, t), names), strict=True))


def arrays(tests: Tests) -> SimpleNamespace:
    """The fields that `strength` needs."""
    names = ("b", "h", "d", "a", "support_plate", "load_plate", "fc", "rho", "E", "f_u", "V_test")
    t = SimpleNamespace(**{name: tests.column(name) for name in names})
    for way in "vh":
        modulus = np.where(np.isnan(tests.column(f"E_{way}")), t.E, tests.column(f"E_{way}"))
        ratio = np.nan_to_num(tests.column(f"rho_{way}"))
        stress = np.nan_to_num(np.minimum(tests.column(f"f_{way}"), 0.004 * modulus))
        vars(t).update({f"rho_{way}": ratio, f"E_{way}": modulus, f"q_{way}": ratio * stress})
    t.laboratory, t.group = tests.laboratory, tests.group
    return t
