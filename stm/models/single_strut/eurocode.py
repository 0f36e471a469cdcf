"""EN 1992-1-1:2004, clause 6.5, with the recommended factors and fc as f_ck."""

from stm.base.maths import Num, Values
from stm.beam import Beam
from stm.geometry import Truss
from stm.models.model import UNCHECKED, Limit, Step
from stm.models.single_strut.truss_check import Rules, code_model


class Eurocode(Rules):
    def __init__(self, beam: Beam, factored: bool) -> None:
        super().__init__(beam, factored)
        gamma_c, gamma_s = (1.5, 1.15) if factored else (1.0, 1.0)
        nu_0 = 1 - beam.fc / 250
        self.f_chord = beam.fc / gamma_c
        self.f_ccc = nu_0 * self.f_chord
        self.f_cct = 0.85 * self.f_ccc
        self.f_tie = beam.f_u / gamma_s
        self.shown = {"gamma_c": gamma_c, "gamma_s": gamma_s, "nu_0": nu_0}

    def strut_stresses(self, truss: Truss, V: Num) -> Values:
        return dict.fromkeys(("f_bottom", "f_top"), 0.6 * self.f_ccc)


MODEL = code_model(
    Eurocode,
    id="stm-ec2-04",
    title="Eurocode 2 (2004) strut-and-tie check",
    source="secondary sources",
    equation="EN 1992-1-1 6.5",
    evidence=UNCHECKED,
    bars="steel",
    limits=(Limit("fc", 12, 90),),
    clauses={"tie": "6.5.3", "node": "6.5.4", "strut": "6.5.2", "chord": "6.5.2"},
    reading="α_cc = 1; a national annex may set less. The code's minimum mesh, and the bars that tie a "
    "strut's transverse tension, are not checked.",
    steps=(
        Step("gamma_c", "number", "", "Partial factor of concrete"),
        Step("gamma_s", "number", "", "Partial factor of the tie"),
        Step("nu_0", "number", "1 - fc / 250", "Reduction for cracking, ν'", si=True),
        Step("f_tie", "stress", "f_u / gamma_s", "Tie stress limit"),
        Step("f_chord", "stress", "fc / gamma_c", "Top chord, f_cd"),
        Step("f_ccc", "stress", "nu_0 * f_chord", "Top node"),
        Step("f_cct", "stress", "0.85 * nu_0 * f_chord", "Bottom node"),
        Step("f_bottom", "stress", "0.6 * nu_0 * f_chord", "Strut stress limit"),
        Step("f_top", "stress", "0.6 * nu_0 * f_chord", "The same at the load"),
    ),
)
