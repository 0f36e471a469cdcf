"""What describes a model: its function, source, range and the steps that a report shows."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from stm.base.absurd import as_warnings
from stm.base.fields import FIELDS, label
from stm.base.maths import Mask, Values, negate
from stm.base.notices import Notice
from stm.base.options import Options
from stm.base.quantities import show
from stm.base.steps import Step, steps_of
from stm.beam import E_STEEL
from stm.data import record
from stm.result import CheckDefinition, Result

STRUT = "strut-and-tie"
SECTIONAL = "sectional"

REPRODUCED = "reproduces published values"
PRINTED = "follows the printed equation"
RECONSTRUCTED = "reconstructed from a misprint"
UNCHECKED = "not checked against its source"
FITTED = "fitted, and cross-validated by test series"

ROUNDING = 0.002
"""An input this near to a range's end counts as inside it."""


class Limit(NamedTuple):
    """The range of one input over which a model applies or was tested.

    Args:
        field: The beam's field.
        low, high: The range's ends, in mm, MPa or as fractions.
    """

    field: str
    low: float = 0.0
    high: float = math.inf

    def describe(self, units: str = "si") -> str:
        """The range in words.

        Args:
            units: "si" or "us".

        Returns:
            Such as "d 150 mm to 1111 mm".
        """
        low, high = (show(value, FIELDS[self.field].kind, units).replace(".0 ", " ") for value in (self.low, self.high))
        span = f"from {low}" if self.high == math.inf else f"{low} to {high}" if self.low else f"up to {high}"
        return f"{label(self.field)} {span}"

    def notice(self, result: Result, what: str, among: Mask = True) -> Iterator[Notice]:
        """Warn of beams outside the range.

        Args:
            result: The beams' result.
            what: What the message calls the range.
            among: The beams that the range concerns.

        Yields:
            A notice for each end of the range, unless the beam lacks the field.
        """
        value = getattr(result.beam, self.field)
        if value is None:
            return
        kind = FIELDS[self.field].kind
        subject = f"{label(self.field)} = {{0:{kind}}} is"
        for when, side, bound in (
            (value < self.low * (1 - ROUNDING), "below", self.low),
            (value > self.high * (1 + ROUNDING), "above", self.high),
        ):
            yield Notice("range", when & among, f"{subject} {side} {what} ({{1:{kind}}}).", (value, bound))


Notices = Callable[[Result], Iterable[Notice]]


def _nothing(result: Result) -> Iterable[Notice]:
    return ()


@dataclass(frozen=True)
class Model:
    """A registry entry.

    Args:
        id, title: Its name for programs and for people.
        kind: `STRUT` or `SECTIONAL`.
        function: `function(beam, **options)` returns named values in N, mm, MPa and radians, among them `V_n`.
        source, equation: Where we read it.
        evidence: How far our reading is confirmed.
        needs: The beam's fields that it needs, beside b and d.
        limits: The ranges of its inputs.
        assumptions: What the sheet says that it assumes.
        options: The names of its options.
        failure: Why a beam may have no result.
        warn: Its own warnings.
    """

    id: str
    title: str
    kind: str
    function: Callable[..., Values]
    source: str
    equation: str
    evidence: str
    needs: tuple[str, ...]
    workings: tuple[Callable[..., Values] | Step, ...]
    """The functions whose steps the calculation sheet shows, in order, and any values that it only states."""
    built_steps: Callable[[], list[Step]] | None = None
    """Gives further steps, for a model that is assembled from a code's rules."""
    limits: tuple[Limit, ...] = ()
    scope: str = ""
    """The range in words, for a model whose own warnings watch it."""
    bars: str = "FRP"
    """The ties that it was made for: 'FRP', 'steel' or 'FRP and steel'."""
    reading: str = ""
    """Misprints corrected and choices made where the source is silent."""
    assumptions: tuple[str, ...] = ()
    options: tuple[str, ...] = ()
    modes: tuple[str, ...] = ()
    """The names of the values that `mode` takes."""
    checks: tuple[CheckDefinition, ...] = ()
    """A design code's checks. Any other model has none."""
    design: bool = False
    """Whether it gives a design strength."""
    failure: str = "the formula gives no positive strength for this beam"
    warn: Notices = _nothing
    rules: Notices = _nothing
    """What fails a beam whatever its strength. Without a demand, these are warnings."""
    unchecked: Notices = _nothing
    """The rules that a verdict of this model does not cover."""
    vary: Callable[[Options], Model] | None = None
    """Gives the entry that describes it under some options, if an option makes it depart from its source."""
    variant: str = ""
    """How this entry departs from the source, such as 'strain limit 0.004'. It is empty in the registry."""

    def under(self, options: Options) -> Model:
        """The entry that describes this model as it is run.

        Args:
            options: Those of any models, by name.

        Returns:
            The variant that the options select, which has the same id; or else this entry.

        Raises:
            OptionError: The value of the option that selects a variant cannot be used.
        """
        return self.vary(options) if self.vary else self

    @property
    def name(self) -> str:
        """The id, followed by any variant. The records on tests are kept under this name."""
        return f"{self.id}, {self.variant}" if self.variant else self.id

    @property
    def label(self) -> str:
        """The name for a title or a table, which marks a variant as ours."""
        return f"{self.name} (ours)" if self.variant else self.id

    @property
    def steps(self) -> list[Step]:
        """The lines of its calculation sheet, in order."""
        steps = [step for part in self.workings for step in ([part] if isinstance(part, Step) else steps_of(part))]
        return steps + self.built_steps() if self.built_steps else steps

    @property
    def range(self) -> str:
        """Where it applies, in words."""
        parts = [f"{self.bars} ties", self.scope, *(limit.describe() for limit in self.limits)]
        return "; ".join(filter(None, parts))

    @property
    def no_result(self) -> str:
        """The error for a beam that has no result."""
        return f"{self.id} has no result: {self.failure}."

    def own_options(self, options: Options) -> dict[str, object]:
        """Pick out the options that this model takes.

        Args:
            options: Those of any models, by name.

        Returns:
            The ones that belong to this model.
        """
        return {name: value for name, value in options.items() if name in self.options}

    def notices(self, result: Result) -> Iterator[Notice]:
        """What limits trust in a result of this model.

        Args:
            result: The result.

        Yields:
            Each warning, with the beams that it concerns.
        """
        beam = result.beam
        if self.bars == "FRP":
            yield Notice("material", beam.steel, "This model was made for FRP bars, and the tie is steel.")
        elif self.bars == "steel":
            text = "This code does not cover FRP ties: the result is an adaptation, not a code check."
            if tests := record(self.id).get("deep"):
                text += f" Its V_n overestimated {tests['overestimated'] * 100:.0f} % of {tests['n']} FRP tests."
            yield Notice("material", negate(beam.steel), text)
        yield from self.rules(result)
        yield from self.warn(result)
        for limit in self.limits:
            yield from limit.notice(result, "this model's range")
        sizes = {name: value for name, value in beam.given().items() if not isinstance(value, str)}
        if beam.area is not None:
            sizes["area"] = beam.area
        yield from as_warnings(sizes, beam.bar, beam.web_material)
        if beam.modulus_assumed and "E" in self.needs:
            yield Notice("assumed", True, "E is not given: taken as {0:modulus}, that of steel.", (E_STEEL,))
        if beam.V_u is not None and not self.design:
            text = "This model has no design strength, so it gives no verdict on V_u."
            yield Notice("no verdict", True, text)


def web_defaults(result: Result, *names: str) -> Iterator[Notice]:
    """Say which of the web bars' properties were not given, and what stood for them.

    Args:
        result: The beams' result.
        *names: The properties that the model uses, such as "f_v".

    Yields:
        A notice for each one that was not given.
    """
    beam = result.beam
    for name in names:
        if getattr(beam, name) is None:
            text = f"{name} is not given: taken as {{0:{FIELDS[name].kind}}}, from the bars' material."
            yield Notice("assumed", getattr(beam, "rho" + name[1:]) > 0, text, (beam.web(name),))
