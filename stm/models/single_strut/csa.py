"""CSA A23.3 and S806-12 on the single strut."""

from collections.abc import Iterator, Mapping
from typing import Any

from stm.base.maths import Flag, Force, Num, Number, Stress, Values, minimum, negate, where
from stm.base.notices import Notice
from stm.base.steps import Step, equations
from stm.beam import Beam
from stm.codes import csa
from stm.geometry import Truss, strain, tie_force
from stm.models.model import REPRODUCED
from stm.models.single_strut.entry import code_model
from stm.models.single_strut.truss_check import Limits
from stm.result import Result


@equations
def _limits(fc: Stress, f_y: Stress, steel: Flag, phi_c: Number, phi_t: Number) -> Values:
    usable: Number = where(steel, 1.0, csa.FRP_USABLE)  # Usable share of the bars' strength
    f_tie: Stress = csa.tie_limit(usable * f_y, phi_t)
    f_ccc: Stress = csa.node_limit(fc, 0, phi_c)  # Top node
    f_cct: Stress = csa.node_limit(fc, 1, phi_c)  # Bottom node
    f_chord: Stress = f_ccc  # Top chord
    return locals()


@equations
def _strut(beam: Beam, truss: Truss, T: Force, share: Number, fc: Stress, phi_c: Number, f_cct: Stress) -> Values:
    epsilon_s: Number = share * strain(T, beam.E, beam.area)  # Tie strain at the strut
    epsilon_1: Number = csa.transverse_strain(epsilon_s, truss.tan)
    f_top: Stress = csa.strut_limit(fc, epsilon_1, phi_c)
    f_bottom: Stress = minimum(f_top, f_cct)  # The same at the bottom node
    return locals()


class Csa(Limits):
    code = csa.CODE

    def __init__(self, beam: Beam, design: bool, options: Mapping[str, Any]) -> None:
        super().__init__(beam, design, options)
        self.share = csa.strain_share(options)
        self.limits = _limits(self.fc, self.f_y, beam.steel, **self.factors) | self.factors | {"share": self.share}
        self.concrete = self.factors["phi_c"] * self.fc * beam.b
        self.strain_per_newton = self.share * strain(1.0, beam.E, beam.area)

    def strut_stresses(self, truss: Truss, state: Values) -> Values:
        return _strut(self.beam, truss, state["T"], self.share, self.fc, self.factors["phi_c"], self.limits["f_cct"])

    def strut_shear(self, truss: Truss) -> Num:
        """The softening is linear in V, so V (rest + growth V) = fc A sin θ is a quadratic."""
        bottom, top = self.widths(truss)
        rest = csa.softening(csa.transverse_strain(0.0, truss.tan))
        growth = (csa.softening(1.0) - csa.softening(0.0)) * tie_force(truss, self.strain_per_newton) / truss.sin**2
        load = self.concrete * minimum(bottom, top) * truss.sin
        nodes = minimum(self.limits["f_cct"] * bottom, self.limits["f_ccc"] * top) * self.beam.b * truss.sin
        return minimum(csa.softened_root(load, rest, growth), nodes)


def _warn(result: Result) -> Iterator[Notice]:
    text = "The FRP factors of CSA S806 (φ_F 0.75, tie up to 0.65 f_u, web grid) are unconfirmed."
    yield Notice("scope", negate(result.beam.steel), text)


def _unchecked(result: Result) -> Iterator[Notice]:
    yield Notice("scope", negate(result.beam.steel), csa.FRP_UNCHECKED)


MODEL = code_model(
    Csa,
    title="CSA A23.3 and S806-12 strut-and-tie check",
    source="secondary sources; the strut law against NCHRP 20-07/217",
    equation="A23.3 11.4; S806-12 8.5",
    evidence=REPRODUCED,
    bars="FRP and steel",
    needs=("E",),
    options=("strut_strain",),
    clauses=dict.fromkeys(("tie", "node", "strut", "chord"), "A23.3 11.4; S806 8.5"),
    warn=_warn,
    unchecked=_unchecked,
    reading="Only the strut law is checked against a published example. It applies at both ends of the strut. "
    "The FRP factors are unconfirmed, and the limit of 0.65 f_u holds for V_n too.",
    workings=(
        Step("phi_c", "number", "", "Resistance factor of concrete"),
        Step("phi_t", "number", "", "Resistance factor of the tie"),
        _limits,
        Step("share", "number", "", "Share of the tie's strain that the strut meets"),
        _strut,
    ),
)
