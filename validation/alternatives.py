"""Other mechanisms for `compatible`, each refitted and judged on left-out series. Takes some minutes.

    python validation/alternatives.py STEEL.csv FRP.csv [FRP.csv ...]

The model is written again here, with a switch for each change. The first row must equal the shipped figures.
"""

import sys
from types import SimpleNamespace

import numpy as np
from pages import fill, markdown
from scipy.optimize import least_squares

from stm.io.reader import read
from stm.studies.fitting import START, Tests

# The switch of each alternative, and the starting values of any further constants.
ALTERNATIVES = {
    "As shipped": ("", ()),
    "No softening by strain; powers of fc and d instead": ("powers", (0.3, 0.2)),
    "No size in the softening": ("no size", ()),
    "Free powers of fc and d in the softening": ("free", (1.0, 0.5)),
    "Bažant's size law on the whole strut": ("bazant", (0.3,)),
    "CSA's strain, ε + (ε + 0.002) cot²θ": ("csa", ()),
    "Softening as a Mohr-Coulomb line in f_1/f_t": ("mohr", (0.1,)),
    "The strut's width at the load only": ("top width", ()),
    "The lesser of the two widths": ("least width", ()),
    "A sectional strength as the floor": ("floor", (1.0,)),
    "No tie limit": ("no tie", ()),
    "Equal weight for each series": ("weights", ()),
    "Fitted on steel alone": ("steel", ()),
}


def strength(x: np.ndarray, t: SimpleNamespace, switch: str) -> np.ndarray:
    nu_0, c_e, c_v, c_h, *more = x
    rho_n = t.rho * t.E / 30_000
    c, area = t.d * (np.sqrt(2 * rho_n + rho_n**2) - rho_n), t.rho * t.b * t.d
    chord, fc, size = 0.85 * t.fc * t.b, t.fc / 30, t.d / 500
    low, high = 0 * t.d, 2 / 3 * t.d if switch == "no tie" else np.minimum(2 / 3 * t.d, area * t.f_u / chord)
    for _ in range(42):
        l_c = (low + high) / 2
        z = t.d - l_c / 2
        sin, cos = z / np.hypot(z, t.a), t.a / np.hypot(z, t.a)
        V, strain = chord * l_c * z / t.a, chord * l_c / (t.E * area)
        bottom, top = 2 * (t.h - t.d) * cos + t.support_plate * sin, c * cos + t.load_plate * sin
        w = {"top width": top, "least width": np.minimum(top, bottom)}.get(switch, 2 / (1 / bottom + 1 / top))
        across = strain + (strain + 0.002) * (cos / sin) ** 2 if switch == "csa" else strain / sin**2
        powers = more if switch == "free" else (1, 0 if switch in ("no size", "bazant") else 0.5)
        nu = nu_0 / (1 + c_e * fc ** powers[0] * size ** powers[1] * across)
        if switch == "powers":
            nu = nu_0 * fc ** -more[0] * size ** -more[1]
        elif switch == "bazant":
            nu = nu / np.sqrt(1 + more[0] * size)
        elif switch == "mohr":
            nu = nu_0 * (
                1 - V * sin * cos / (t.b * z) / (np.sqrt(t.fc / size**0.5) * (more[0] + c_e / 50 * rho_n**0.5))
            )
        V_v = np.minimum(c_v * np.sqrt(t.q_v * t.fc) * z * cos**3, t.q_v * t.a)
        V_h = np.minimum(c_h * np.sqrt(t.q_h * t.fc), t.q_h * z / t.a) * z
        holds = t.b * (nu * t.fc * w * sin + V_v + V_h) > V
        low, high = np.where(holds, l_c, low), np.where(holds, high, l_c)
    if switch == "floor":
        return np.maximum(V, more[0] * 2 * np.cbrt(t.fc * t.rho * t.E / 2e5 * t.d / t.a) * t.b * t.d)
    return V


def left_out(tests: Tests, t: SimpleNamespace, switch: str, more: tuple[float, ...]) -> np.ndarray:
    names, index, counts = np.unique(tests.series, return_inverse=True, return_counts=True)
    weight = counts[index] ** -0.5 if switch == "weights" else 1.0 * (tests.steel | (switch != "steel"))
    start, ratio = np.array([*START, *more]), np.empty(index.size)
    for number in range(len(names)):
        used = weight * (index != number)

        def errors(x: np.ndarray, used: np.ndarray = used) -> np.ndarray:
            return used * np.log(tests.V_test / strength(x, t, switch))

        x = least_squares(errors, start, x_scale=start, bounds=(0, np.inf), diff_step=1e-5, ftol=1e-6).x
        ratio[index == number] = (tests.V_test / strength(x, t, switch))[index == number]
    return ratio


def main(*paths: str) -> None:
    tests = Tests([read(path).assume_geometry() for path in ("deep", *paths)])
    names = ("b", "h", "d", "a", "support_plate", "load_plate", "fc", "rho", "E", "f_u")
    t = SimpleNamespace(**{name: tests.column(name) for name in names})
    for way in "vh":
        modulus = np.where(np.isnan(tests.column(f"E_{way}")), t.E, tests.column(f"E_{way}"))
        stress = np.minimum(tests.column(f"f_{way}"), 0.004 * modulus)
        setattr(t, f"q_{way}", np.nan_to_num(tests.column(f"rho_{way}") * stress))
    groups, rows = (tests.steel, ~tests.steel & (t.q_v == 0), ~tests.steel & (t.q_v > 0)), []
    for title, (switch, more) in ALTERNATIVES.items():
        ratio = left_out(tests, t, switch, more)
        figures = (f"{ratio[group].mean():.3f} / {ratio[group].std() / ratio[group].mean():.3f}" for group in groups)
        rows.append([title, 4 + len(more) - (switch == "powers"), *figures])
        print(*rows[-1], flush=True)
    header = ["Mechanism", "Constants", "Steel", "FRP without web bars", "FRP with web bars"]
    fill("docs/compatible.md", {"alternatives": markdown(header, rows)})


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
