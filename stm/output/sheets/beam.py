"""A beam's calculation sheet, and a result's summary in a notebook. Every number comes from the result."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from stm import models
from stm.base.errors import InputError
from stm.base.fields import FIELDS, FILE_FIELDS
from stm.base.maths import Num
from stm.base.quantities import show
from stm.beam import Beam
from stm.io.tables.records import KINDS
from stm.models.model import Model
from stm.output.sheets.common import picture, templates
from stm.output.sheets.figures import as_typed, with_unit
from stm.output.sheets.lines import Line, step_line
from stm.output.text import evidence
from stm.output.text.terminal import safe
from stm.result import Result

_WEB_PROPERTIES = ("f_v", "E_v", "f_h", "E_h")


def quantity(name: str, values: Mapping[str, Num], beam: Beam) -> Num:
    """Look up what a name in a formula stands for.

    Args:
        name: A name that one of the model's steps uses.
        values: The values of one pass through the steps, from `stages`.
        beam: The one beam that was solved.

    Returns:
        The result's value of that name, or else the beam's, in N, mm, MPa or radians.
    """
    if name in values:
        return float(values[name])
    return beam.web(name) if name in _WEB_PROPERTIES else getattr(beam, name)


def kinds_in(model: Model) -> dict[str, str]:
    """List the kind of quantity of every name that a model's formulas use.

    Args:
        model: The model, or its variant.

    Returns:
        The kind, such as "length", of each field of a beam and of each of the model's steps.
    """
    kinds = {name: field.kind for name, field in FIELDS.items()} | {"load_share": "length", "steel": "number"}
    return kinds | {step.symbol: step.kind for step in model.steps}


def stages(result: Result) -> dict[str, Mapping[str, Num]]:
    """Separate a result's passes through its steps. A code makes one with its resistance factors and one without.

    Args:
        result: The result for one beam.

    Returns:
        The values of the "factored" pass, if there is one, and then those of the "nominal" pass.
    """
    if result.design_values:
        return {"factored": result.design_values, "nominal": result.values}
    return {"nominal": result.values}


def _step_lines(result: Result, values: Mapping[str, Num], units: str) -> list[Line]:
    def value_of(name: str) -> Num:
        return quantity(name, values, result.beam)

    model = models.behind(result)
    kinds = kinds_in(model)
    steps = (step for step in model.steps if step.symbol in values)
    return [step_line(step, values[step.symbol], value_of, kinds, units) for step in steps]


def _inputs(beam: Beam, units: str) -> Iterator[tuple[str, str, str]]:
    """Each input's symbol, meaning and value. Bars as drawn come last, and have no symbol."""
    listed = {*beam.given(), "a_d", "area", "loads"}
    for name, field in FIELDS.items():
        if name in listed and field.kind != "text" and (value := getattr(beam, name)) is not None:
            written = with_unit if field.kind == "ratio" else as_typed  # A ratio is seldom typed, and often exact.
            yield name, field.meaning, str(value) if field.kind == "bar" else written(value, field.kind, units)
        if name == "loads" and beam.load_share is not None:
            yield "load_share", "Load plate for one shear span", with_unit(beam.load_share, "length", units)
    for name, bars in beam.drawn.items():
        meaning = FILE_FIELDS[name].meaning if name in FILE_FIELDS else "Tie as drawn"
        yield "", meaning, safe(bars)


def _pictures(result: Result, units: str) -> list[tuple[str, str]]:
    """The name and the image of each view that the result's model has."""
    from stm.output.drawings.beam import sheet

    has_view = {"strut": result.theta is not None, "envelope": result.f_1 is not None}
    return [(view, picture(sheet(result, view, units))) for view in has_view if has_view[view]]


@dataclass(frozen=True)
class _Section:
    """What the template shows of one model's result."""

    result: Result
    model: Model
    messages: evidence.Messages
    has_user_calibration: bool
    pictures: list[tuple[str, str]]
    stages: dict[str, list[Line]]
    record: Mapping[str, Mapping[str, object]]


def _section(result: Result, units: str, with_steps: bool, with_pictures: bool) -> _Section:
    return _Section(
        result=result,
        model=models.behind(result),
        messages=evidence.messages(result, units),
        has_user_calibration=result.options.get("calibration") is not None,
        pictures=_pictures(result, units) if with_pictures else [],
        stages={name: _step_lines(result, values, units) for name, values in stages(result).items() if with_steps},
        record=evidence.record_on_tests(result),
    )


def _order_on_sheet(result: Result) -> int:
    """A code that fails comes first, then a code that passes, and then every other model."""
    if not (result.checks and result.verdict):
        return 2
    return 0 if result.reasons else 1


def beam_sheet(results: Sequence[Result], units: str, notes: Sequence[str], brief: bool) -> str:
    """Write a beam's calculation sheet. A code's verdict leads it, and a code that fails precedes one that passes.

    Args:
        results: One or more models' results for the same beam.
        units: "si" or "us".
        notes: Further lines to show with the inputs.
        brief: Whether to omit the workings, and every drawing but the first.

    Returns:
        A self-contained HTML page.

    Raises:
        InputError: There is no result, or the results are of an array or of several beams.
    """
    if not results or not all(isinstance(result, Result) and not result.beam.shape for result in results):
        raise InputError("A report takes the results of stm.solve for one beam, or that of stm.check.")
    beam = results[0].beam
    if any(result.beam != beam for result in results):
        raise InputError("A report covers one beam, and these results are of several.")
    results = sorted(results, key=_order_on_sheet)
    sections = [
        _section(result, units, with_steps=not brief, with_pictures=not brief or result is results[0])
        for result in results
    ]
    template = templates().get_template("beam.html")
    return template.render(
        name=safe(beam.name) or "Beam",
        series=safe(beam.series),
        loading=evidence.loading(beam),
        units=units,
        brief=brief,
        inputs=list(_inputs(beam, units)),
        notes=[safe(note) for note in notes],
        sections=sections,
        force=lambda value: "–" if value is None else with_unit(value, "force", units),
    )


def _range_text(values: Num, kind: str) -> str:
    """One value, or the minimum and the maximum of an array."""
    finite = np.asarray(values)[np.isfinite(values)]
    if not finite.size:
        return "–"
    minimum = show(finite.min(), kind)
    maximum = show(finite.max(), kind)
    return minimum if minimum == maximum else f"{minimum} to {maximum}"


def summary_html(result: Result) -> str:
    """Summarise a result for a notebook, in SI units.

    Args:
        result: The result for one beam, or for an array of beams.

    Returns:
        An HTML fragment with the main quantities, or their ranges over an array, and any verdict and warnings.
    """
    is_single = not result.beam.shape
    template = templates().get_template("summary.html")
    return template.render(
        result=result,
        name=safe(result.beam.name),
        count="" if is_single else f"{np.sum(result.ok)} of {np.size(result.ok)} beams solved",
        rows=[(name, _range_text(result.values[name], kind)) for name, kind in KINDS.items() if name in result.values],
        governs=result.governs if is_single else None,
        verdict=evidence.verdict(result) if is_single else "",
    )
