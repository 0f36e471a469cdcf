"""ACI 318-19 on the single strut. The plates are as wide as the beam, so β_c = 1."""

import math
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from stm.base.maths import (
    Flag,
    Force,
    Length,
    Mask,
    Num,
    Number,
    Stress,
    Values,
    anywhere,
    clip,
    maximum,
    minimum,
    negate,
    or_default,
    where,
)
from stm.base.steps import Step, equations
from stm.beam import Beam
from stm.codes import aci
from stm.codes.mandatory import SLACK
from stm.geometry import Truss
from stm.models.model import PRINTED
from stm.models.single_strut.entry import code_model
from stm.models.single_strut.truss_check import Limits, Regime


@equations
def _limits(b: Length, d: Length, fc: Stress, f_y: Stress, phi: Number) -> Values:
    f_tie: Stress = aci.tie_limit(f_y, phi)
    f_ccc: Stress = aci.node_limit(fc, ties=0, phi=phi)  # Top node, β_n = 1
    f_cct: Stress = aci.node_limit(fc, ties=1, phi=phi)  # Bottom node, β_n = 0.8
    f_chord: Stress = aci.strut_limit(fc, beta_s=1, phi=phi)  # Top chord, β_s = 1
    f_weak: Stress = aci.strut_limit(fc, aci.BETA_WEAK, phi=phi)  # Cracked strut without web bars, 23.4.3
    f_strong: Stress = aci.strut_limit(fc, aci.BETA_STRONG, phi=phi)  # Strut with web bars, or uncracked
    lambda_s: Number = aci.size_factor(d)
    R_section: Force = aci.greatest_shear(fc, b, d, phi)  # Resistance: section limit
    return locals()


@equations
def _strut(
    beam: Beam, truss: Truss, w_bottom: Length, w_top: Length, reinforced: Flag, fc: Stress, phi: Number,
    lambda_s: Number, f_weak: Stress, f_strong: Stress,
) -> Values:  # fmt: skip
    V_cr: Force = aci.cracking_shear(truss.tan, lambda_s, fc, beam.b, beam.d, phi)
    # Strut stress limit at the support
    f_bottom: Stress = where(reinforced, f_strong, clip(V_cr / (truss.sin * beam.b * w_bottom), f_weak, f_strong))
    # The same at the load
    f_top: Stress = where(reinforced, f_strong, clip(V_cr / (truss.sin * beam.b * w_top), f_weak, f_strong))
    return locals()


class Aci(Limits):
    code = aci.CODE

    def __init__(self, beam: Beam, design: bool, options: Mapping[str, Any]) -> None:
        super().__init__(beam, design, options)
        phi = self.factors["phi"]
        self.limits = _limits(beam.b, beam.d, self.fc, self.f_y, phi) | {"phi": phi}
        self.weak, self.strong = self.limits["f_weak"], self.limits["f_strong"]
        self.cracking_per_slope = aci.cracking_shear(1.0, self.limits["lambda_s"], self.fc, beam.b, beam.d, phi)
        self.rho_v, self.rho_h = self._credited(beam.rho_v, beam.spacing_v), self._credited(beam.rho_h, beam.spacing_h)
        self.grid = minimum(self.rho_v, self.rho_h) >= aci.GRID * (1 - SLACK)
        # Vertical bars suffice up to the first slope of the strut, and horizontal ones from the second.
        self.steepest, self.flattest = 1 / aci.least_crossing(self.rho_v), aci.least_crossing(self.rho_h)

    def _credited(self, rho: Num, spacing: Num | None) -> Num:
        if not self.design:
            return rho
        spacing = or_default(spacing, 0.0)
        return where(self.beam.steel_web & (spacing <= aci.credited_spacing(spacing) * (1 + SLACK)), rho, 0.0)

    def _reinforced(self, truss: Truss) -> Mask:
        return self.grid | (truss.tan <= self.steepest) | (truss.tan >= self.flattest)

    def strut_stresses(self, truss: Truss, state: Values) -> Values:
        reinforced = self._reinforced(truss)
        limits = {name: self.limits[name] for name in ("phi", "lambda_s", "f_weak", "f_strong")}
        stresses = _strut(self.beam, truss, state["w_bottom"], state["w_top"], reinforced, self.fc, **limits)
        return stresses | {"reinforced": where(reinforced, 1.0, 0.0)}

    def strut_shear(self, truss: Truss) -> Num:
        per_stress = self.shear_at(1.0, truss)
        plain = clip(self.cracking_per_slope * truss.tan, self.weak * per_stress, self.strong * per_stress)
        return where(self._reinforced(truss), self.strong * per_stress, plain)

    def _uncracked_shear(self, truss: Truss) -> Num:
        cracking = where(self.grid, math.inf, self.cracking_per_slope)
        return minimum(cracking * truss.tan, self.shear_at(self.strong, truss))

    def regimes(self) -> Iterator[Regime]:
        d, strong, gridless = self.beam.d, partial(self.shear_at, self.strong), negate(self.grid)
        if anywhere(gridless):
            yield Regime(self._uncracked_shear)
        yield Regime(partial(self.shear_at, where(self.grid, self.strong, self.weak)))
        # The ranges stop a hair inside the rule's limit, so that rounding cannot put a peak beyond it.
        if anywhere(gridless & (self.rho_v > aci.GRID)):
            yield Regime(strong, low=clip(2 * (d - self.a * self.steepest) + 1e-9 * d, 0.0, d))
        if anywhere(gridless & (self.rho_h > aci.GRID)):
            yield Regime(strong, high=maximum(2 * (d - self.a * self.flattest) - 1e-9 * d, 1e-9 * d))


MODEL = code_model(
    Aci,
    title="ACI 318-19 strut-and-tie check",
    source="secondary sources, chiefly CIRSOC 201-25, which follows ACI 318-19 clause by clause",
    equation="chapter 23 and 9.9",
    evidence=PRINTED,
    bars="steel",
    clauses={"tie": "23.7", "node": "23.9", "strut": "23.4", "chord": "23.4", "section": "9.9.2.1"},
    workings=(
        Step("phi", "number", "", "Strength reduction factor"),
        _limits,
        Step("reinforced", "number", "", "1 with the web bars of 23.5: 0.0025 each way, or 0.0025/sin²α one way"),
        _strut,
    ),
)
