"""AASHTO LRFD Bridge Design Specifications, article 5.8.2. The strut is checked at the nodes' faces."""

from collections.abc import Iterator

from stm.base.maths import Num, Values, clip, where
from stm.base.notices import Notice
from stm.beam import Beam
from stm.geometry import Truss
from stm.models.model import REPRODUCED, Step
from stm.models.single_strut.truss_check import Rules, code_model, grid_notice, has_grid
from stm.result import Result

GRID = 0.003


class Aashto(Rules):
    def __init__(self, beam: Beam, factored: bool) -> None:
        super().__init__(beam, factored)
        phi_c, phi_t = (0.7, 0.9) if factored else (1.0, 1.0)
        grid, concrete = has_grid(beam, GRID), phi_c * beam.fc
        nu = where(grid, clip(0.85 - beam.fc / 137.9, 0.45, 0.65), 0.45)
        self.f_ccc = self.f_chord = where(grid, 0.85, 0.45) * concrete
        self.f_cct = where(grid, 0.70, 0.45) * concrete
        self.f_tie = phi_t * beam.f_u
        self.f_face = nu * concrete
        self.shown = {"phi_c": phi_c, "phi_t": phi_t, "grid": grid, "nu": nu}

    def strut_stresses(self, truss: Truss, V: Num) -> Values:
        return dict.fromkeys(("f_bottom", "f_top"), self.f_face)


def _warn(result: Result) -> Iterator[Notice]:
    yield grid_notice(result.beam, GRID, ", so every face is held to 0.45 fc")


MODEL = code_model(
    Aashto,
    id="stm-aashto",
    title="AASHTO LRFD strut-and-tie check",
    source="secondary sources; checked against FHWA-NHI-17-071, Design Example 1",
    equation="article 5.8.2",
    evidence=REPRODUCED,
    bars="steel",
    clauses={"tie": "5.8.2.4", "node": "5.8.2.5", "strut": "5.8.2.5", "chord": "5.8.2.5"},
    warn=_warn,
    reading="The top chord is held to the limit of the node's back face.",
    steps=(
        Step("phi_c", "number", "", "Resistance factor in compression"),
        Step("phi_t", "number", "", "Resistance factor of the tie"),
        Step("grid", "number", "", "1 with web bars of 0.003 each way"),
        Step("f_tie", "stress", "phi_t * f_u", "Tie stress limit"),
        Step("f_ccc", "stress", "(0.85 if grid else 0.45) * phi_c * fc", "Top node, bearing and back faces"),
        Step("f_cct", "stress", "(0.7 if grid else 0.45) * phi_c * fc", "Bottom node, bearing and back faces"),
        Step("f_chord", "stress", "f_ccc", "Top chord"),
        Step("nu", "number", "clip(0.85 - fc / 137.9, 0.45, 0.65) if grid else 0.45", "Strut face", si=True),
        Step("f_bottom", "stress", "nu * phi_c * fc", "Strut stress limit"),
        Step("f_top", "stress", "nu * phi_c * fc", "The same at the load"),
    ),
)
