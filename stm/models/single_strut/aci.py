"""ACI 318-19, chapter 23, in its SI form. Full-width plates, so β_c = 1."""

import math
from collections.abc import Iterator
from copy import copy

from stm.base.maths import Num, Values, anywhere, clip, maximum, minimum, where
from stm.base.notices import Notice
from stm.beam import Beam
from stm.geometry import Truss
from stm.models.model import PRINTED, Step
from stm.models.sectional.guides import size_factor
from stm.models.single_strut.truss_check import Rules, code_model, grid_notice, has_grid
from stm.result import Result

GRID = 0.0025
BETA_WEAK, BETA_STRONG = 0.4, 0.75


def _least_crossing(rho: Num) -> Num:
    """tan α of the flattest crossing at which one-way bars suffice: rho >= 0.0025/sin²α, α >= 40°."""
    slope = (GRID / maximum(rho - GRID, 1e-15)) ** 0.5
    return maximum(slope, math.tan(math.radians(40)))


class Aci(Rules):
    def __init__(self, beam: Beam, factored: bool) -> None:
        super().__init__(beam, factored)
        phi = 0.75 if factored else 1.0
        self.f_ccc = self.f_chord = phi * 0.85 * beam.fc
        self.f_cct = 0.8 * self.f_ccc
        self.f_tie = phi * beam.f_u
        root = phi * beam.fc**0.5 * beam.b * beam.d
        self.R_section = 0.83 * root
        self.shown = {"phi": phi, "lambda_s": size_factor(beam.d)}
        self.cracking = 0.42 * self.shown["lambda_s"] * root
        self.grid = has_grid(beam, GRID)
        # Vertical bars suffice up to the first slope of the strut, and horizontal ones from the second.
        self.steepest, self.flattest = 1 / _least_crossing(beam.rho_v), _least_crossing(beam.rho_h)
        self.floor = BETA_WEAK
        self.one_way = True

    def _reinforced(self, truss: Truss) -> Num:
        if not self.one_way:
            return self.grid
        return self.grid | (truss.tan <= self.steepest) | (truss.tan >= self.flattest)

    def _stress(self, truss: Truss, area: Num, reinforced: Num) -> Num:
        """Without web bars β_s is 0.75 only up to the cracking shear of 23.4.4, and 0.4 beyond it."""
        uncracked = self.cracking / truss.cos / area
        strong = BETA_STRONG * self.f_ccc
        return where(reinforced, strong, clip(uncracked, self.floor * self.f_ccc, strong))

    def strut_stresses(self, truss: Truss, V: Num) -> Values:
        bottom, top = self.strut_areas(truss)
        reinforced = self._reinforced(truss)
        return {
            "reinforced": reinforced,
            "V_cr": self.cracking * truss.tan,
            "f_bottom": self._stress(truss, bottom, reinforced),
            "f_top": self._stress(truss, top, reinforced),
        }

    def _variant(self, floor: float, cracking: Num, grid: Num) -> Rules:
        variant = copy(self)
        variant.floor, variant.cracking, variant.grid, variant.one_way = floor, cracking, grid, False
        return variant

    def regimes(self) -> Iterator[tuple[Rules, Num, Num]]:
        d, a = self.beam.d, self.beam.a
        yield self._variant(0.0, self.cracking, self.grid), 0.0, d
        yield self._variant(BETA_WEAK, 0.0, self.grid), 0.0, d
        strong = self._variant(0.0, 0.0, True)
        # The ranges stop a hair inside the rule's limit, so that rounding cannot put a peak beyond it.
        if anywhere(self.beam.rho_v > GRID):
            yield strong, clip(2 * (d - a * self.steepest) + 1e-9 * d, 0.0, d), d
        if anywhere(self.beam.rho_h > GRID):
            yield strong, 0.0, minimum(maximum(2 * (d - a * self.flattest) - 1e-9 * d, 1e-9 * d), d)


def _warn(result: Result) -> Iterator[Notice]:
    yield grid_notice(result.beam, GRID, " (9.9.3.1)")


def _strut_step(end: str) -> Step:
    formula = f"0.75 * f_ccc if reinforced else clip(V_cr / (sin(theta) * b * w_{end}), 0.4 * f_ccc, 0.75 * f_ccc)"
    return Step(f"f_{end}", "stress", formula, "Strut: β_s is 0.75 with web bars or up to V_cr, else 0.4; 23.4.3")


MODEL = code_model(
    Aci,
    id="stm-aci318-19",
    title="ACI 318-19 strut-and-tie check",
    source="ACI 318, read in its 2025 edition; its factors agree with secondary sources for 2019",
    equation="chapter 23 and 9.9",
    evidence=PRINTED,
    bars="steel",
    clauses={"tie": "23.7", "node": "23.9", "strut": "23.4", "chord": "23.4", "section": "9.9.2.1"},
    warn=_warn,
    steps=(
        Step("phi", "number", "", "Strength reduction factor"),
        Step("f_tie", "stress", "phi * f_u", "Tie stress limit"),
        Step("f_ccc", "stress", "phi * 0.85 * fc", "Top node, β_n = 1"),
        Step("f_cct", "stress", "0.8 * f_ccc", "Bottom node, β_n = 0.8"),
        Step("f_chord", "stress", "phi * 0.85 * fc", "Top chord, β_s = 1"),
        Step("reinforced", "number", "", "1 with web bars of 0.0025 each way, or 0.0025/sin²α one way at α >= 40°"),
        Step("lambda_s", "number", "min(sqrt(2 / (1 + 0.004 * d)), 1)", "Size factor", si=True),
        Step("V_cr", "force", "phi * 0.42 * tan(theta) * lambda_s * sqrt(fc) * b * d", "Limit of 23.4.4", si=True),
        _strut_step("bottom"),
        _strut_step("top"),
        Step("R_section", "force", "phi * 0.83 * sqrt(fc) * b * d", "Resistance: section, 9.9.2.1", si=True),
    ),
)
