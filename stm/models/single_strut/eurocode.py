"""EN 1992-1-1:2004 on the single strut."""

from collections.abc import Iterator, Mapping
from typing import Any

from stm.base.maths import Num, Number, Stress, Values
from stm.base.notices import Notice
from stm.base.steps import Step, equations
from stm.beam import Beam
from stm.codes import eurocode
from stm.geometry import Truss
from stm.models.model import PRINTED, Limit
from stm.models.single_strut.entry import code_model
from stm.models.single_strut.truss_check import Limits
from stm.result import Result

_NOTES = {
    "gamma_c": "Partial factor of concrete",
    "gamma_s": "Partial factor of the tie",
    "alpha_cc": "Long-term factor",
    "k_1": "Factor of a node without ties",
    "k_2": "Factor of a node with one tie",
}


@equations
def _limits(
    fc: Stress, f_y: Stress, nu_0: Number, gamma_c: Number, gamma_s: Number, alpha_cc: Number, k_1: Number, k_2: Number
) -> Values:
    f_tie: Stress = eurocode.tie_limit(f_y, gamma_s)
    f_chord: Stress = eurocode.design_strength(fc, alpha_cc, gamma_c)  # Top chord, f_cd
    f_ccc: Stress = eurocode.node_limit(f_chord, nu_0, 0, k_1=k_1)  # Top node
    f_cct: Stress = eurocode.node_limit(f_chord, nu_0, 1, k_2=k_2)  # Bottom node
    f_bottom: Stress = eurocode.strut_limit(f_chord, nu_0)
    f_top: Stress = f_bottom  # The same at the load
    return locals()


class Eurocode(Limits):
    code = eurocode.CODE

    def __init__(self, beam: Beam, design: bool, options: Mapping[str, Any]) -> None:
        super().__init__(beam, design, options)
        factors = {name: self.factors[name] for name in _NOTES} | ({} if design else {"k_2": eurocode.K_2})
        factors["nu_0"] = eurocode.national_nu(self.fc, options if design else {})
        self.limits = _limits(self.fc, self.f_y, **factors) | factors

    def strut_stresses(self, truss: Truss, state: Values) -> Values:
        return {name: self.limits[name] for name in ("f_bottom", "f_top")}

    def strut_shear(self, truss: Truss) -> Num:
        return self.shear_at(self.limits["f_top"], truss)


def _unchecked(result: Result) -> Iterator[Notice]:
    yield Notice("scope", True, "The bars that tie the strut's transverse tension (6.5.3(3)): `stm check` checks them.")


MODEL = code_model(
    Eurocode,
    title="Eurocode 2 (2004) strut-and-tie check",
    source="the standard's text, without its figures",
    equation="EN 1992-1-1 6.5",
    evidence=PRINTED,
    bars="steel",
    limits=(Limit("fc", 12, 90),),
    options=("nu_prime",),
    clauses={"tie": "6.5.3", "node": "6.5.4", "strut": "6.5.2", "chord": "6.5.2"},
    unchecked=_unchecked,
    reading="The national parameters are the recommended ones unless they are set.",
    workings=(
        *(Step(name, "number", "", note) for name, note in _NOTES.items()),
        Step("nu_0", "number", "", "Reduction for cracking, ν': 1 − f_ck/250 unless it is set"),
        _limits,
    ),
)
