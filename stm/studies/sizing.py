"""The least tie area, width or depth that carries a demand."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from stm import models
from stm.base.errors import InputError, SolveError
from stm.base.quantities import show, unit
from stm.beam import Beam
from stm.io.table import Table
from stm.models.model import Model, choice_option
from stm.models.run import run
from stm.result import Result
from stm.studies.batch import solve_table

SIZED = {"area": ("area", "area"), "width": ("b", "length"), "depth": ("d", "length")}
"""The field and kind of each thing that can be sized."""

LEAST_RHO, MOST_RHO = 0.001, 0.08
WIDTHS = (50.0, 10_000.0)
A_D = (2.5, 0.3)
_STEPS = {("area", "si"): 1.0, ("length", "si"): 1.0, ("area", "us"): 0.01, ("length", "us"): 0.05}


@dataclass(frozen=True)
class Sizing:
    """`value` is the least area (mm²), b or d (mm) that carries V_u, or None if none does.

    `result` is that of the sized beam; if none does, that of the strongest one tried.
    """

    what: str
    value: float | None
    result: Result
    message: str


def _bounds(beam: Beam, what: str) -> tuple[float, float]:
    if what == "area":
        return LEAST_RHO * beam.b * beam.d, MOST_RHO * beam.b * beam.d
    if what == "width":
        return max(WIDTHS[0], beam.area / (MOST_RHO * beam.d)), WIDTHS[1]
    return max(beam.a / A_D[0], beam.area / (MOST_RHO * beam.b)), beam.a / A_D[1]


def _changes(beam: Beam, what: str, value: Any) -> dict[str, Any]:
    """The tie's area, the cover and the web ratios stay as they are."""
    changes = {"area": beam.area, SIZED[what][0]: value}
    return changes | ({"h": value + beam.h - beam.d} if what == "depth" else {})


def require_design(model: Model) -> None:
    if not model.design:
        raise InputError(f"{model.id} has no design strength, so it cannot size a beam. Use compatible or a code.")


def size(beam: Beam, what: str = "area", model: str = "compatible", units: str = "si", **options: Any) -> Sizing:
    """The least tie "area", "width" or "depth" whose design strength reaches the beam's V_u.

    A depth must also give a strut of 25° or more. `units` sets the rounding up and the message's units.
    """
    choice_option("what", what, tuple(SIZED))
    spec, (field, kind) = models.get(model), SIZED[what]
    require_design(spec)
    if not isinstance(beam, Beam) or beam.shape or beam.V_u is None:
        raise InputError("Sizing needs one beam with a demand: give V_u.")
    if what == "area" and beam.rho is None:
        beam = beam.replace(rho=MOST_RHO)
    run(spec, beam, options)
    step = unit(kind, units).size * _STEPS[kind, units]
    low, high = _bounds(beam, what)
    base = Table.of(beam.replace(V_test=None))

    def strengths(steps: np.ndarray) -> np.ndarray:
        batch = solve_table(base.take([0] * steps.size).changed(**_changes(beam, what, steps * step)), spec, options)
        allowed = ~batch.flagged("angle") | (what != "depth")
        return np.where(allowed, np.nan_to_num(batch.numbers("V_design"), nan=-1.0), -1.0)

    def solved(steps: float) -> Result:
        return run(spec, beam.replace(V_test=None, **_changes(beam, what, float(steps) * step)), options)

    first = math.ceil(low / step)
    steps = np.unique(np.geomspace(first, max(math.floor(high / step), first), 400).round())
    found = strengths(steps)
    demand, name = show(beam.V_u, "force", units), "tie area" if what == "area" else what
    if found.max() <= 0:
        raise SolveError(f"{spec.id} gives no design strength for this beam at any {name}; see its warnings.")
    if found.max() < beam.V_u:
        best = solved(steps[np.argmax(found >= found.max() * (1 - 1e-9))])
        message = (
            f"No {name} up to {show(high, kind, units)} carries V_u = {demand}: V_design reaches "
            f"{show(best.V_design, 'force', units)}, and {best.design_governs} governs."
        )
        return Sizing(what, None, best, message)
    while (index := int(np.argmax(found >= beam.V_u))) > 0 and steps[index] - steps[index - 1] > 1:
        steps = np.unique(np.linspace(steps[index - 1], steps[index], 400).round())
        found = strengths(steps)
    result, value = solved(steps[index]), float(steps[index]) * step
    limit = f"{result.design_governs} governs"
    if steps[index] == first:
        limit = "the search goes no lower"
    elif found[index - 1] < 0:
        limit = "the 25° limit on the strut governs"
    height = f", h = {show(result.beam.h, kind, units)}" if what == "depth" else ""
    message = f"Least {name} for V_u = {demand}: {field} = {show(value, kind, units)}{height}; {limit}."
    return Sizing(what, value, result, message)
