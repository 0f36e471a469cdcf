"""The calculation sheet, and a result's summary in a notebook. Every number comes from the result."""

from base64 import b64encode
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined

from stm import __version__, models
from stm.base.dimensions import needs_si
from stm.base.errors import InputError
from stm.base.fields import FIELDS
from stm.base.options import described
from stm.base.quantities import show, unit
from stm.base.steps import Step
from stm.beam import Beam
from stm.io.records import KINDS
from stm.io.writer import write_text
from stm.output import evidence, formulas
from stm.output.text import safe
from stm.result import Result
from stm.verdict import utilisation_text

_BASE_UNITS = {"length": "mm", "area": "mm²", "stress": "MPa", "modulus": "MPa", "force": "N"}
_WEB = ("f_v", "E_v", "f_h", "E_h")


class Line(NamedTuple):
    symbol: str
    note: str
    formula: str
    numbers: str
    result: str


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("stm.output"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(symbol=formulas.symbol, utilisation=utilisation_text)
    return templates


def quantity(name: str, values: Mapping[str, Any], beam: Beam) -> Any:
    """What a name in a formula stands for: a value of the result, or else of the beam. None if neither has it."""
    if name in values:
        return float(values[name])
    return beam.web(name) if name in _WEB else getattr(beam, name, None)


def _shown(value: Any, kind: str, units: str) -> str:
    shown = unit(kind, units)
    return formulas.number(value / shown.size) + shown.suffix


def kinds_in(model: str) -> dict[str, str]:
    """The kind of every name that a model's formulas use."""
    kinds = {name: field.kind for name, field in FIELDS.items()} | {"load_share": "length", "steel": "number"}
    return kinds | {step.symbol: step.kind for step in models.get(model).steps}


def _line(step: Step, values: Mapping[str, Any], result: Result, units: str) -> Line:
    kinds = kinds_in(result.model)
    in_us = units == "us" and bool(step.formula) and not needs_si(step, kinds)

    def put_in(name: str) -> str:
        value, kind = quantity(name, values, result.beam), kinds[name]
        if kind == "angle":
            return _shown(value, kind, units)
        return formulas.number(value / (unit(kind, "us").size if in_us and kind in _BASE_UNITS else 1.0))

    outcome = _shown(values[step.symbol], step.kind, units)
    if not step.formula:
        return Line(step.symbol, step.note, "", "", outcome)
    if step.kind in _BASE_UNITS and not in_us and unit(step.kind, units).size != 1:
        outcome = f"{formulas.number(values[step.symbol])} {_BASE_UNITS[step.kind]} = {outcome}"
    note = f"{step.note} (in N, mm and MPa)" if units == "us" and not in_us else step.note
    system = "us" if in_us else "si"
    symbols, numbers = formulas.html(step.formula, units=system), formulas.html(step.formula, put_in, system)
    return Line(step.symbol, note, symbols, numbers, outcome)


def stages(result: Result) -> dict[str, Mapping[str, Any]]:
    """The values of each pass through the steps: a code makes a second one with its factors."""
    factored = result.design_values
    return {"nominal": result.values} | ({"factored": factored} if factored else {})


def _lines(result: Result, values: Mapping[str, Any], units: str) -> Iterator[Line]:
    for step in models.get(result.model).steps:
        if step.symbol in values:
            yield _line(step, values, result, units)


def _inputs(beam: Beam, units: str) -> Iterator[tuple[str, str, str]]:
    given = beam.given() | {"a_d": beam.a_d, "area": beam.area, "loads": beam.loads}
    for name, field in FIELDS.items():
        if field.kind != "text" and (value := given.get(name)) is not None:
            yield name, field.meaning, str(value) if field.kind == "bar" else _shown(value, field.kind, units)
        if name == "loads" and beam.load_plate is not None:
            yield "load_share", "Load plate for one shear span", _shown(beam.load_share, "length", units)


def _pictures(result: Result, units: str) -> Iterator[tuple[str, str]]:
    from stm.output.drawing import sheet
    from stm.output.style import render

    for view, drawn in (("strut", result.theta), ("envelope", result.f_1)):
        if drawn is not None:
            render(sheet(result, view, units), picture := BytesIO(), "svg")
            yield view, b64encode(picture.getvalue()).decode()


def _section(result: Result, units: str) -> dict[str, Any]:
    return {
        "result": result,
        "model": models.get(result.model),
        "options": described(result.options, units),
        "reasons": result.reasons_by_beam(units)[0],
        "not_checked": result.not_checked_by_beam(units)[0],
        "own_calibration": result.options.get("calibration") is not None,
        "verdict": evidence.verdict(result, units),
        "warnings": evidence.other_warnings(result, result.warnings_by_beam(units)[0], units),
        "pictures": list(_pictures(result, units)),
        "stages": {name: list(_lines(result, values, units)) for name, values in stages(result).items()},
        "record": evidence.on_tests(result),
    }


def report(
    results: Result | Sequence[Result],
    path: str | PathLike[str] | None = None,
    units: str = "si",
    notes: Sequence[str] = (),
) -> str:
    """A self-contained HTML calculation sheet.

    Args:
        results: One or more results of `solve` for one beam.
        path: A file to write it to.
        units: "si" or "us".
        notes: Further lines to show with the inputs.

    Raises:
        InputError: The results are of an array or of several beams, or the file cannot be written.
    """
    results = list(results) if isinstance(results, Sequence) else [results]
    if not results or not all(isinstance(each, Result) and not each.beam.shape for each in results):
        raise InputError("A report takes the results of stm.solve for one beam.")
    beam = results[0].beam
    if any(each.beam != beam for each in results):
        raise InputError("A report covers one beam, and these results are of several.")
    page = _templates().get_template("report.html")
    html = page.render(
        name=safe(beam.name),
        series=safe(beam.series),
        loading=evidence.loading(beam),
        version=__version__,
        units=units,
        inputs=list(_inputs(beam, units)),
        notes=[safe(note) for note in notes],
        sections=[_section(result, units) for result in results],
        force=lambda value: "–" if value is None else show(value, "force", units),
    )
    if path is not None:
        write_text(Path(path), html)
    return html


def summary_html(result: Result) -> str:
    def shown(values: Any, kind: str) -> str:
        known = np.asarray(values)[np.isfinite(values)]
        return " to ".join(dict.fromkeys(show(end, kind) for end in (known.min(), known.max()))) if known.size else "–"

    single = not result.beam.shape
    return (
        _templates()
        .get_template("summary.html")
        .render(
            result=result,
            name=safe(result.beam.name),
            count="" if single else f"{np.sum(result.ok)} of {np.size(result.ok)} beams solved",
            rows=[(name, shown(result.values[name], kind)) for name, kind in KINDS.items() if name in result.values],
            governs=result.governs if single else None,
            verdict=evidence.verdict(result) if single else "",
        )
    )
