"""A beam's calculation sheet, and a result's summary in a notebook. Every number comes from the result."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from stm import models
from stm.base.errors import InputError
from stm.base.fields import FIELDS, FILE_FIELDS
from stm.base.quantities import show
from stm.beam import Beam
from stm.io.tables.records import KINDS
from stm.output.sheets.common import Line, line, picture, shown, templates
from stm.output.text import evidence
from stm.output.text.terminal import safe
from stm.result import Result

_WEB = ("f_v", "E_v", "f_h", "E_h")


def quantity(name: str, values: Mapping[str, Any], beam: Beam) -> Any:
    """What a name in a formula stands for: a value of the result, or else of the beam. None if neither has it."""
    if name in values:
        return float(values[name])
    return beam.web(name) if name in _WEB else getattr(beam, name, None)


def kinds_in(model: str) -> dict[str, str]:
    """The kind of every name that a model's formulas use."""
    kinds = {name: field.kind for name, field in FIELDS.items()} | {"load_share": "length", "steel": "number"}
    return kinds | {step.symbol: step.kind for step in models.get(model).steps}


def stages(result: Result) -> dict[str, Mapping[str, Any]]:
    """The values of each pass through the steps: a code makes one with its factors, and one without."""
    return ({"factored": result.design_values} if result.design_values else {}) | {"nominal": result.values}


def _lines(result: Result, values: Mapping[str, Any], units: str) -> list[Line]:
    kinds, named = kinds_in(result.model), partial(quantity, values=values, beam=result.beam)
    steps = (step for step in models.get(result.model).steps if step.symbol in values)
    return [line(step, values[step.symbol], named, kinds, units) for step in steps]


def _inputs(beam: Beam, units: str) -> Iterator[tuple[str, str, str]]:
    given = beam.given() | {"a_d": beam.a_d, "area": beam.area, "loads": beam.loads}
    for name, field in FIELDS.items():
        if field.kind != "text" and (value := given.get(name)) is not None:
            yield name, field.meaning, str(value) if field.kind == "bar" else shown(value, field.kind, units)
        if name == "loads" and beam.load_plate is not None:
            yield "load_share", "Load plate for one shear span", shown(beam.load_share, "length", units)
    for name, bars in beam.drawn.items():
        yield "", FILE_FIELDS[name].meaning.split(",")[0] if name in FILE_FIELDS else "Tie as drawn", safe(bars)


def _pictures(result: Result, units: str) -> Iterator[tuple[str, str]]:
    from stm.output.drawings.beam import sheet

    for view, drawn in (("strut", result.theta), ("envelope", result.f_1)):
        if drawn is not None:
            yield view, picture(sheet(result, view, units))


def _section(result: Result, units: str, detailed: bool, drawn: bool) -> dict[str, Any]:
    return evidence.messages(result, units) | {
        "model": models.get(result.model),
        "own_calibration": result.options.get("calibration") is not None,
        "pictures": list(_pictures(result, units)) if drawn else [],
        "stages": {name: _lines(result, values, units) for name, values in stages(result).items() if detailed},
        "record": evidence.on_tests(result),
    }


def beam_sheet(results: Sequence[Result], units: str, notes: Sequence[str], brief: bool) -> str:
    """A code that gives a verdict comes first, and one that fails before one that passes."""
    if not results or not all(isinstance(each, Result) and not each.beam.shape for each in results):
        raise InputError("A report takes the results of stm.solve for one beam, or that of stm.check.")
    beam = results[0].beam
    if any(each.beam != beam for each in results):
        raise InputError("A report covers one beam, and these results are of several.")
    results = sorted(results, key=lambda each: (not (each.checks and each.verdict), not (each.checks and each.reasons)))
    return (
        templates()
        .get_template("beam.html")
        .render(
            name=safe(beam.name) or "Beam",
            series=safe(beam.series),
            loading=evidence.loading(beam),
            units=units,
            brief=brief,
            inputs=list(_inputs(beam, units)),
            notes=[safe(note) for note in notes],
            sections=[_section(each, units, not brief, not brief or each is results[0]) for each in results],
            force=lambda value: "–" if value is None else show(value, "force", units),
        )
    )


def summary_html(result: Result) -> str:
    def extent(values: Any, kind: str) -> str:
        known = np.asarray(values)[np.isfinite(values)]
        return " to ".join(dict.fromkeys(show(end, kind) for end in (known.min(), known.max()))) if known.size else "–"

    single = not result.beam.shape
    return (
        templates()
        .get_template("summary.html")
        .render(
            result=result,
            name=safe(result.beam.name),
            count="" if single else f"{np.sum(result.ok)} of {np.size(result.ok)} beams solved",
            rows=[(name, extent(result.values[name], kind)) for name, kind in KINDS.items() if name in result.values],
            governs=result.governs if single else None,
            verdict=evidence.verdict(result) if single else "",
        )
    )
