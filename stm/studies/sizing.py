"""Finding the minimum tie area, width or depth at which a beam passes."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from stm import models
from stm.base.errors import InputError, SolveError
from stm.base.fields import WEB_BARS, label
from stm.base.maths import or_default
from stm.base.options import Options, choice_option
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


class SizedField(NamedTuple):
    """A property of a beam that can be sized.

    Args:
        field: The beam's field.
        kind: The field's kind of quantity, which sets its unit.
        title: Its name in messages.
        ratios: The ratios that have this field in their denominator.
    """

    field: str
    kind: str
    title: str
    ratios: tuple[str, ...]


SIZED = {
    "area": SizedField("area", "area", "tie area", ()),
    "width": SizedField("b", "length", "width", ("rho", "rho_v", "rho_h")),
    "depth": SizedField("d", "length", "depth", ("rho", "a_d")),
}

# The limits of the search. A side is a width or an effective depth, in mm.
MIN_RHO = 0.001
MAX_RHO = 0.08
MIN_SIDE = 50.0
MAX_SIDE = 10_000.0
MIN_A_D = 0.3
MAX_A_D_FRP = 4.5
"""The maximum a/d of the FRP tests, up to which `compatible` may size a beam. Otherwise the beam must stay deep."""

_CHUNK = 1024
"""The number of trial sizes that are solved as one array."""
_MAX_EXHAUSTIVE_STEPS = 12_000
"""A larger size may fail where a smaller one passes, so every size is tried if there are no more than this."""
_STEP_SIZES = {("area", "si"): 1.0, ("length", "si"): 1.0, ("area", "us"): 0.01, ("length", "us"): 0.05}
"""The increment to which a size is rounded up, in mm², mm, in² and in."""


@dataclass(frozen=True)
class Sizing:
    """The outcome of sizing one beam.

    Args:
        what: "area", "width" or "depth".
        value: The minimum tie area (mm²), b or d (mm) that passes, or None if no size passes.
        result: The result of the sized beam. If no size passes, it is that of the best size tried.
        message: The size and what governs it, or why no size passes.
    """

    what: str
    value: float | None
    result: Result
    message: str


def require_design(model: Model) -> None:
    """Refuse a model that cannot size a beam.

    Args:
        model: The model to size by.

    Raises:
        InputError: The model has no design strength.
    """
    if not model.design:
        raise InputError(f"{model.id} has no design strength, so it cannot size a beam. Use compatible or a code.")


def _is_stated(table: Table, name: str) -> bool:
    """Whether the table's only beam gives this field itself, so that it is not derived from an area or a ratio."""
    return name in table.numbers and bool(table.numbers[name][0] > 0)


@dataclass(frozen=True)
class _Search:
    """Trial sizes of a table's only beam, counted in whole steps.

    Each trial is the beam that the user would get by typing the trial size into the same file.
    """

    table: Table
    what: str
    model: Model
    options: Options
    units: str

    @property
    def sized(self) -> SizedField:
        return SIZED[self.what]

    @property
    def step(self) -> float:
        """The size of one step, mm or mm²."""
        return unit(self.sized.kind, self.units).size * _STEP_SIZES[self.sized.kind, self.units]

    def input(self, name: str) -> float:
        """A field of the original beam."""
        return float(self.table.column(name)[0])

    def bounds(self) -> tuple[float, float]:
        """The minimum and maximum size to try, mm or mm²."""
        b = self.input("b")
        d = self.input("d")
        if self.what == "area":
            return MIN_RHO * b * d, MAX_RHO * b * d
        fixed_area = self.input("area") if "area" in self.table.numbers else 0.0
        if self.what == "width":
            return max(MIN_SIDE, fixed_area / (MAX_RHO * d)), MAX_SIDE
        depth_for_max_rho = fixed_area / (MAX_RHO * b)
        if "a" not in self.table.numbers:
            return max(MIN_SIDE, depth_for_max_rho), MAX_SIDE
        may_be_slender = self.model.id == "compatible" and self.table.words("bar")[0] != "steel"
        max_a_d = MAX_A_D_FRP if may_be_slender else DEEP
        return max(self.input("a") / max_a_d, depth_for_max_rho), self.input("a") / MIN_A_D

    def solve(self, steps: np.ndarray) -> Batch:
        """Solve the beam at each size. Web bars as drawn keep their area, and the cover stays the same."""
        table = self.table
        sizes = steps * self.step
        changes = {self.sized.field: sizes}
        if self.what == "width":
            for name, (ratio, _) in WEB_BARS.items():
                if name in table.drawn and (bars := table.drawn[name][0]):
                    changes[ratio] = bars.per_length / sizes
        elif self.what == "depth":
            for name, assumed_values in assumed_geometry(sizes).items():
                if name in table.assumed:
                    changes[name] = np.asarray(assumed_values)
            # The height is rounded as it is printed, so that the printed beam is the one that was checked.
            length_unit = unit("length", self.units)
            decimals = int(length_unit.digits[1])
            h = (sizes + table.column("h") - table.column("d")) / length_unit.size
            changes["h"] = h.round(decimals) * length_unit.size
        return solve_table(table.take([0] * steps.size).changed(**changes), self.model, self.options)

    def result(self, steps: float) -> Result | None:
        """The result at one size, or None if the model has none."""
        parts = self.solve(np.array([steps])).parts
        return parts[0][1] if parts else None

    def first_pass(self, steps: np.ndarray) -> tuple[int | None, np.ndarray]:
        """The index of the first size that passes, and V_design for the sizes that were tried."""
        strengths = []
        for start in range(0, steps.size, _CHUNK):
            batch = self.solve(steps[start : start + _CHUNK])
            strengths.append(np.nan_to_num(batch.numbers("V_design")))
            if PASS in (verdicts := batch.words("verdict")):
                return start + verdicts.index(PASS), np.concatenate(strengths)
        return None, np.concatenate(strengths)


def _no_size_passes(search: _Search, steps: np.ndarray, strengths: np.ndarray, original: Result) -> Sizing:
    """Explain the failure by the minimum size that is strong enough, or else by the strongest size."""
    sized = search.sized
    units = search.units
    V_u = search.input("V_u")
    strong_enough = (strengths >= min(V_u, strengths.max() * (1 - 1e-9))) & (strengths > 0)
    best = original
    if strong_enough.any():
        best = search.result(steps[np.argmax(strong_enough)]) or original
    if best.verdict is None:
        raise SolveError(f"{best.model} gives no design strength for this beam at any {sized.title}.")
    message = (
        f"No {sized.title} up to {show(search.bounds()[1], sized.kind, units)} passes under "
        f"V_u = {show(V_u, 'force', units)}. {' '.join(best.reasons_by_beam(units)[0])}"
    )
    return Sizing(search.what, None, best, message.strip())


def _message(search: _Search, steps: float, result: Result, at_lower_bound: bool) -> str:
    """State the size, what rules out the next smaller one, and any ratios that were held constant."""
    sized = search.sized
    units = search.units
    sizes = f"{sized.field} = {show(steps * search.step, sized.kind, units)}"
    if search.what == "depth":
        sizes += f", h = {show(or_default(result.beam.h, math.nan), sized.kind, units)}"
    smaller = None if at_lower_bound else search.result(steps - 1)
    if smaller is None or smaller.verdict is None:
        limit = "the search goes no lower."
    elif smaller.utilisation is not None and smaller.utilisation > 1:
        limit = f"{smaller.design_governs} governs."
    else:
        limit = f"a smaller one fails. {smaller.reasons_by_beam(units)[0][0]}"
    message = f"Minimum {sized.title} for V_u = {show(search.input('V_u'), 'force', units)}: {sizes}; {limit}"
    from_drawn_bars = {field for name in result.beam.drawn for field in WEB_BARS.get(name, ())}
    constant_ratios = [name for name in sized.ratios if _is_stated(search.table, name) and name not in from_drawn_bars]
    if constant_ratios:
        listed = ", ".join(map(label, constant_ratios))
        message += f" {listed}: kept as given, so what each stands for changes with {sized.field}."
    return message


def size_row(table: Table, what: str, model: Model, options: Options, units: str) -> Sizing:
    """Size a table's only beam. Every other field stays as the table gives it, whether as a ratio or as an amount.

    Args:
        table: A table of one beam, with a demand `V_u`.
        what: A key of `SIZED`.
        model: A model with a design strength.
        options: Model options. Those of other models are ignored.
        units: "si" or "us", for the size's increment and for the message.

    Returns:
        The minimum size that passes, or the reason why none does.

    Raises:
        InputError: The beam is impossible or lacks a field or a demand, or the model has no design strength.
        SolveError: The model has no result for the beam, or no design strength at any size.
    """
    require_design(model)
    table = table.changed(V_test=math.nan)
    if what == "area":
        table = table.changed(rho=MAX_RHO / 2)
    for amount, ratio in (("area", "rho"), ("a", "a_d")):
        kept = amount if _is_stated(table, amount) else ratio
        table = table.changed(**{kept: table.column(kept)})
    if table.beam().V_u is None:
        raise InputError("Sizing needs one beam with a demand: give V_u.", "V_u")
    original = run(model, table.beam(), model.own_options(options))
    search = _Search(table, what, model, options, units)
    minimum_size, maximum_size = search.bounds()
    first_step = math.ceil(minimum_size / search.step)
    last_step = max(math.floor(maximum_size / search.step), first_step)
    if last_step - first_step < _MAX_EXHAUSTIVE_STEPS:
        steps = np.arange(first_step, last_step + 1.0)
    else:
        steps = np.unique(np.geomspace(first_step, last_step, 4000).round())
    index, strengths = search.first_pass(steps)
    if index is None:
        return _no_size_passes(search, steps, strengths, original)
    # A long range was only sampled, so try every step between the last failure and the first pass.
    fine_steps = np.arange(steps[index - 1] + 1 if index else first_step, steps[index] + 1)
    passing_step = float(fine_steps[search.first_pass(fine_steps)[0] or 0])
    result = search.result(passing_step) or original
    message = _message(search, passing_step, result, at_lower_bound=passing_step == first_step)
    return Sizing(what, passing_step * search.step, result, message)


def size(beam: Beam, what: str = "area", model: str | None = None, units: str | None = None, **options: Any) -> Sizing:
    """The minimum size at which a beam passes under its V_u: strength, minimum steel and every other mandatory rule.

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
    selected_model = models.get(model or next(iter(beam.settings.models), "compatible"))
    check_options([selected_model], options)
    table = Table.of(beam)
    if beam.area is not None:
        table = table.changed(area=beam.area)
    options = file_options(beam.settings, [selected_model.id])[0] | options
    return size_row(table, what, selected_model, options, units or beam.settings.units or "si")
