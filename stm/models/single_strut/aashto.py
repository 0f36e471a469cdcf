"""AASHTO LRFD on the single strut, which is checked at the nodes' faces."""

from collections.abc import Mapping
from typing import Any

from stm.base.maths import Flag, Num, Number, Stress, Values, minimum, where
from stm.base.steps import Step, equations
from stm.beam import Beam
from stm.codes import aashto
from stm.codes.mandatory import SLACK, has_grid
from stm.geometry import Truss
from stm.models.model import REPRODUCED
from stm.models.single_strut.entry import code_model
from stm.models.single_strut.truss_check import Limits, section_of


@equations
def _limits(fc: Stress, f_y: Stress, grid: Flag, phi_c: Number, phi_t: Number) -> Values:
    f_tie: Stress = aashto.tie_limit(f_y, phi_t)
    f_ccc: Stress = aashto.node_limit(fc, 0, "back", grid, phi_c=phi_c)  # Top node, bearing and back faces
    f_cct: Stress = aashto.node_limit(fc, 1, "back", grid, phi_c=phi_c)  # Bottom node, bearing and back faces
    f_chord: Stress = f_ccc  # Top chord
    nu: Number = aashto.efficiency(fc, 1, "strut", grid)  # Efficiency of a strut's face
    f_bottom: Stress = phi_c * nu * fc  # Strut stress limit
    f_top: Stress = f_bottom  # The same at the load
    return locals()


class Aashto(Limits):
    code = aashto.CODE

    def __init__(self, beam: Beam, design: bool, options: Mapping[str, Any]) -> None:
        super().__init__(beam, design, options)
        enough = minimum(beam.rho_v, beam.rho_h) >= aashto.GRID * (1 - SLACK)
        grid = has_grid(self.code, section_of(beam)) if design else enough
        self.limits = _limits(self.fc, self.f_y, grid, **self.factors) | self.factors | {"grid": where(grid, 1.0, 0.0)}

    def strut_stresses(self, truss: Truss, state: Values) -> Values:
        return {name: self.limits[name] for name in ("f_bottom", "f_top")}

    def strut_shear(self, truss: Truss) -> Num:
        return self.shear_at(self.limits["f_top"], truss)

    def deepest_node(self) -> Num:
        return aashto.stress_block(self.beam.area, self.f_y, self.fc, self.beam.b)


MODEL = code_model(
    Aashto,
    title="AASHTO LRFD strut-and-tie check",
    source="secondary sources; checked against FHWA-NHI-17-071, Design Example 1",
    equation="article 5.8.2",
    evidence=REPRODUCED,
    bars="steel",
    clauses={"tie": "5.8.2.4", "node": "5.8.2.5", "strut": "5.8.2.5", "chord": "5.8.2.5"},
    reading="The top chord is held to the limit of the node's back face.",
    workings=(
        Step("phi_c", "number", "", "Resistance factor in compression"),
        Step("phi_t", "number", "", "Resistance factor of the tie"),
        Step("grid", "number", "", "1 with the crack control grid of 5.8.2.6"),
        _limits,
    ),
)
