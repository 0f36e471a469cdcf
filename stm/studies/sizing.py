"""The least tie area, width or depth at which a beam passes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from stm import models
from stm.base.errors import InputError, SolveError
from stm.base.fields import WEB_BARS, label
from stm.base.options import choice_option
from stm.base.quantities import show, unit
from stm.beam import Beam, assumed_geometry
from stm.io.tables.table import Table
from stm.models.model import Model
from stm.models.run import run
from stm.models.strut import DEEP
from stm.result import Result
from stm.studies.batch import Batch, check_options, solve_table
from stm.studies.lineup import file_options
from stm.verdict import PASS

SIZED = {"area": ("area", "area"), "width": ("b", "length"), "depth": ("d", "length")}
"""The field and kind of each thing that can be sized."""

LEAST_RHO, MOST_RHO = 0.001, 0.08
SIDES = (50.0, 10_000.0)
A_D = (DEEP, 0.3)
SLENDEREST = 4.5
"""The largest a/d of the FRP tests, up to which compatible may size a beam."""
_NAMES = {"area": "tie area", "width": "width", "depth": "depth"}
_RATIOS = {"area": (), "width": ("rho", "rho_v", "rho_h"), "depth": ("rho", "a_d")}
_AT_ONCE = 1024
_EVERY_STEP = 12_000
"""Passing need not be monotonic in the size, so up to this many sizes are all tried."""
_STEPS = {("area", "si"): 1.0, ("length", "si"): 1.0, ("area", "us"): 0.01, ("length", "us"): 0.05}


@dataclass(frozen=True)
class Sizing:
    """`value` is the least area (mm²), b or d (mm) that passes, or None if none does.

    `result` is that of the sized beam; if none does, that of the best one tried.
    """

    what: str
    value: float | None
    result: Result
    message: str


def require_design(model: Model) -> None:
    if not model.design:
        raise InputError(f"{model.id} has no design strength, so it cannot size a beam. Use compatible or a code.")


@dataclass(frozen=True)
class _Search:
    """Sizes of a table's one beam, counted in steps. Each trial is that beam with the size typed over its own."""

    table: Table
    what: str
    model: Model
    options: Mapping[str, Any]
    units: str

    @property
    def step(self) -> float:
        kind = SIZED[self.what][1]
        return unit(kind, self.units).size * _STEPS[kind, self.units]

    def bounds(self) -> tuple[float, float]:
        b, d, a, area = (float(self.table.column(name)[0]) for name in ("b", "d", "a", "area"))
        if self.what == "area":
            return LEAST_RHO * b * d, MOST_RHO * b * d
        fixed_area = area if "area" in self.table.numbers else 0.0
        if self.what == "width":
            return max(SIDES[0], fixed_area / (MOST_RHO * d)), SIDES[1]
        slender = self.model.id == "compatible" and self.table.words("bar")[0] != "steel"
        low, high = (a / (SLENDEREST if slender else A_D[0]), a / A_D[1]) if "a" in self.table.numbers else SIDES
        return max(low, fixed_area / (MOST_RHO * b)), high

    def solve(self, steps: np.ndarray) -> Batch:
        table, values = self.table, steps * self.step
        changes = {SIZED[self.what][0]: values}
        if self.what == "width":
            drawn = {ratio: table.drawn[key][0] for key, (ratio, _) in WEB_BARS.items() if key in table.drawn}
            changes |= {ratio: bars.per_length / values for ratio, bars in drawn.items() if bars}
        elif self.what == "depth":
            shown = unit("length", self.units)
            h = (values + table.column("h") - table.column("d")) / shown.size
            changes |= {
                name: np.asarray(rule) for name, rule in assumed_geometry(values).items() if name in table.assumed
            }
            changes["h"] = h.round(int(shown.digits[1])) * shown.size
        return solve_table(table.take([0] * steps.size).changed(**changes), self.model, self.options)

    def result(self, steps: float) -> Result | None:
        parts = self.solve(np.array([steps])).parts
        return parts[0][1] if parts else None

    def first_pass(self, steps: np.ndarray) -> tuple[int | None, np.ndarray]:
        """The index of the first size that passes, and V_design for the sizes that were tried."""
        strengths = []
        for start in range(0, steps.size, _AT_ONCE):
            batch = self.solve(steps[start : start + _AT_ONCE])
            strengths.append(np.nan_to_num(batch.numbers("V_design")))
            if PASS in (verdicts := batch.words("verdict")):
                return start + verdicts.index(PASS), np.concatenate(strengths)
        return None, np.concatenate(strengths)


def _none_passes(search: _Search, steps: np.ndarray, strengths: np.ndarray, own: Result) -> Sizing:
    """Explained on the least size that is strong enough, or else on the strongest."""
    kind, units = SIZED[search.what][1], search.units
    enough = (strengths >= min(own.beam.V_u, strengths.max() * (1 - 1e-9))) & (strengths > 0)
    best = (search.result(steps[np.argmax(enough)]) if enough.any() else None) or own
    if best.verdict is None:
        raise SolveError(f"{best.model} gives no design strength for this beam at any {_NAMES[search.what]}.")
    message = (
        f"No {_NAMES[search.what]} up to {show(search.bounds()[1], kind, units)} passes under "
        f"V_u = {show(own.beam.V_u, 'force', units)}. {' '.join(best.reasons_by_beam(units)[0])}"
    )
    return Sizing(search.what, None, best, message.strip())


def _message(search: _Search, steps: float, result: Result, lowest: bool) -> str:
    (field, kind), units, beam = SIZED[search.what], search.units, result.beam
    sizes = f"{field} = {show(steps * search.step, kind, units)}"
    if search.what == "depth":
        sizes += f", h = {show(beam.h, kind, units)}"
    less = None if lowest else search.result(steps - 1)
    if less is None or less.verdict is None:
        limit = "the search goes no lower."
    elif less.utilisation is not None and less.utilisation > 1:
        limit = f"{less.design_governs} governs."
    else:
        limit = f"any less fails. {less.reasons_by_beam(units)[0][0]}"
    kept = [name for name in _RATIOS[search.what] if search.table.numbers.get(name, np.zeros(1))[0] > 0]
    kept = [label(name) for name in kept if not any(name in WEB_BARS.get(key, ()) for key in beam.drawn)]
    note = f" {', '.join(kept)}: kept as given, so what each stands for changes with {field}." if kept else ""
    return f"Least {_NAMES[search.what]} for V_u = {show(beam.V_u, 'force', units)}: {sizes}; {limit}{note}"


def size_row(table: Table, what: str, model: Model, options: Mapping[str, Any], units: str) -> Sizing:
    """Size a table's only beam. Every other field stays as the table gives it, be that a ratio or an amount."""
    require_design(model)
    table = table.changed(V_test=math.nan, **({"rho": MOST_RHO / 2} if what == "area" else {}))
    for amount, ratio in (("area", "rho"), ("a", "a_d")):
        kept = amount if table.numbers.get(amount, np.zeros(1))[0] > 0 else ratio
        table = table.changed(**{kept: table.column(kept)})
    if table.beam().V_u is None:
        raise InputError("Sizing needs one beam with a demand: give V_u.", "V_u")
    own = run(model, table.beam(), model.own(options))
    search = _Search(table, what, model, options, units)
    low, high = (bound / search.step for bound in search.bounds())
    first, last = math.ceil(low), max(math.floor(high), math.ceil(low))
    steps = (
        np.arange(first, last + 1.0)
        if last - first < _EVERY_STEP
        else np.unique(np.geomspace(first, last, 4000).round())
    )
    index, strengths = search.first_pass(steps)
    if index is None:
        return _none_passes(search, steps, strengths, own)
    between = np.arange(steps[index - 1] + 1 if index else first, steps[index] + 1)
    least = float(between[search.first_pass(between)[0] or 0])
    result = search.result(least) or own
    return Sizing(what, least * search.step, result, _message(search, least, result, least == first))


def size(beam: Beam, what: str = "area", model: str | None = None, units: str | None = None, **options: Any) -> Sizing:
    """The least size at which a beam passes under its V_u: strength, minimum steel and every other mandatory rule.

    The tie's area, the cover, the plates, a and any web bars as drawn stay as they are.

    Args:
        beam: One beam with a demand `V_u`.
        what: "area" of the tie, "width" or "depth".
        model: A model with a design strength. Default: the one that the beam's file names, or "compatible".
        units: "si" rounds up to 1 mm or 1 mm², and "us" to 0.05 in or 0.01 in². It sets the message's units too.
        **options: The model's options, as for `solve`.

    Returns:
        A `Sizing`, whose `value` is in mm or mm², or None if no size passes.

    Raises:
        InputError: There is no demand, or the model has no design strength.
        SolveError: The model has no result for the beam.
    """
    choice_option("what", what, tuple(SIZED))
    if not isinstance(beam, Beam) or beam.shape:
        raise InputError("Sizing needs one beam with a demand: give V_u.", "V_u")
    spec = models.get(model or next(iter(beam.settings.models), "compatible"))
    check_options([spec], options)
    table = Table.of(beam) if beam.rho is None else Table.of(beam).changed(area=beam.area)
    options = file_options(beam.settings, [spec.id])[0] | options
    return size_row(table, what, spec, options, units or beam.settings.units or "si")
