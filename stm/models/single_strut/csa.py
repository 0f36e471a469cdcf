"""CSA A23.3 clause 11.4 for steel ties, and CSA S806-12 clause 8.5 for FRP."""

from collections.abc import Iterator

from stm.base.maths import Num, Values, minimum, negate, where
from stm.base.notices import Notice
from stm.beam import Beam
from stm.geometry import Truss
from stm.models.model import REPRODUCED, Step, choice_option
from stm.models.single_strut.truss_check import Rules, code_model, grid_notice
from stm.result import Result


def transverse_strain(epsilon_s: Num, tan: Num) -> Num:
    """ε_1, across a strut that meets a tie of strain ε_s."""
    return epsilon_s + (epsilon_s + 0.002) / tan**2


def _softening(epsilon_1: Num) -> Num:
    return 0.8 + 170 * epsilon_1


class Csa(Rules):
    def __init__(self, beam: Beam, factored: bool, strut_strain: str = "full") -> None:
        super().__init__(beam, factored)
        choice_option("strut_strain", strut_strain, ("full", "half"))
        phi_c = 0.65 if factored else 1.0
        phi_t = where(beam.steel, 0.85, 0.75) if factored else 1.0
        usable = where(beam.steel, 1.0, 0.65)
        share = 1.0 if strut_strain == "full" else 0.5
        self.concrete = phi_c * beam.fc
        self.f_ccc = self.f_chord = 0.85 * self.concrete
        self.f_cct = 0.75 * self.concrete
        self.f_tie = phi_t * usable * beam.f_u
        self.strain_per_newton = share / (beam.E * beam.area)
        self.shown = {"phi_c": phi_c, "phi_t": phi_t, "usable": usable, "share": share}

    def strut_stresses(self, truss: Truss, V: Num) -> Values:
        epsilon_s = truss.tie_force(V) * self.strain_per_newton
        epsilon_1 = transverse_strain(epsilon_s, truss.tan)
        f_cu = minimum(self.concrete / _softening(epsilon_1), self.f_ccc)
        return {"epsilon_s": epsilon_s, "epsilon_1": epsilon_1, "f_top": f_cu, "f_bottom": minimum(f_cu, self.f_cct)}

    def strut_shear(self, truss: Truss) -> Num:
        """The softening is linear in V, so V (rest + slope V) = fc A sin θ is a quadratic."""
        bottom, top = self.strut_areas(truss)
        rest = _softening(transverse_strain(0.0, truss.tan))
        slope = 170 * truss.tie_force(self.strain_per_newton) / truss.sin**2
        load = self.concrete * minimum(bottom, top) * truss.sin
        softened = 2 * load / (rest + (rest * rest + 4 * slope * load) ** 0.5)
        return minimum(softened, minimum(self.f_cct * bottom, self.f_ccc * top) * truss.sin)


def _warn(result: Result) -> Iterator[Notice]:
    beam = result.beam
    web = beam.bar if beam.web_bar is None else beam.web_bar
    yield grid_notice(beam, where(beam.steel_web, 0.002, where(web == "CFRP", 0.003, 0.004)), "")
    text = "The FRP factors of CSA S806 (φ_F 0.75, tie up to 0.65 f_u, web grid) are unconfirmed."
    yield Notice("scope", negate(beam.steel), text)


MODEL = code_model(
    Csa,
    id="stm-csa",
    title="CSA A23.3 and S806-12 strut-and-tie check",
    source="secondary sources; the strut law against NCHRP 20-07/217",
    equation="A23.3 11.4; S806-12 8.5",
    evidence=REPRODUCED,
    bars="FRP and steel",
    needs=("E",),
    options=("strut_strain",),
    clauses=dict.fromkeys(("tie", "node", "strut", "chord"), "A23.3 11.4; S806 8.5"),
    warn=_warn,
    reading="Only the strut law is checked against a published example. It applies at both ends of the strut. "
    "The FRP factors are unconfirmed, and the limit of 0.65 f_u holds for V_n too.",
    steps=(
        Step("phi_c", "number", "", "Resistance factor of concrete"),
        Step("phi_t", "number", "", "Resistance factor of the tie"),
        Step("usable", "number", "", "Usable share of f_u: 1 for steel, 0.65 for FRP"),
        Step("f_tie", "stress", "phi_t * usable * f_u", "Tie stress limit"),
        Step("f_ccc", "stress", "0.85 * phi_c * fc", "Top node"),
        Step("f_cct", "stress", "0.75 * phi_c * fc", "Bottom node"),
        Step("f_chord", "stress", "0.85 * phi_c * fc", "Top chord"),
        Step("share", "number", "", "Share of the tie's strain that the strut meets"),
        Step("epsilon_s", "number", "share * T / (E * area)", "Tie strain at the strut"),
        Step("epsilon_1", "number", "epsilon_s + (epsilon_s + 0.002) / tan(theta)**2", "Strain across the strut"),
        Step("f_top", "stress", "min(phi_c * fc / (0.8 + 170 * epsilon_1), f_ccc)", "Strut stress limit, f_cu"),
        Step("f_bottom", "stress", "min(f_top, f_cct)", "The same at the bottom node"),
    ),
)
