"""Which models stand beside the default one."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from stm import models as registry
from stm.base.options import Settings
from stm.beam import Beam
from stm.codes import FACTORS, suited_code
from stm.io.tables.table import Table
from stm.models.model import Model
from stm.models.run import run
from stm.result import Result
from stm.studies.batch import Batch, check_options, lacking, require, solve_table


def own_codes(table: Table) -> list[Model]:
    """Those that a single beam's file names, or else the one that suits its bars."""
    named = [model for model in map(registry.get, table.settings.models) if model.checks]
    return named or [registry.get(suited_code(table.words("bar")[0]))]


def suits(model: Model, bar: str) -> bool:
    """Whether a model of the default line-up is shown for a beam with this bar."""
    return not model.checks or model.id == suited_code(bar)


def lineup(
    table: Table, ids: Sequence[str] | None, options: Mapping[str, Any], beside: bool
) -> tuple[list[Model], list[str]]:
    """The models asked for, and notes on any that lack a field.

    With none asked for: the default, and `compatible` and the suited code if `beside`, or if an option is theirs.
    """
    if ids:
        models, named = registry.select(ids)
    else:
        named = [registry.get(registry.DEFAULT)]
        others = map(registry.get, ("compatible", *dict.fromkeys(map(suited_code, dict.fromkeys(table.words("bar"))))))
        models = named + [model for model in others if beside or model.own(options)]
    usable = [model for model in models if not lacking(table, model)]
    for model in named if usable else models:
        require(table, model)
    skipped = [model for model in models if model not in usable]
    for model in skipped:
        if model.own(options):
            require(table, model)
    check_options(usable, options)
    names = dict.fromkeys(name for model in skipped for name in lacking(table, model))
    if not skipped:
        return usable, []
    return usable, [f"Left out for want of {', '.join(names)}: {', '.join(model.id for model in skipped)}."]


def shown_rows(table: Table, models: Sequence[Model]) -> list[int]:
    """Of a default line-up's interleaved rows, those whose code suits the beam's bar."""
    pairs = ((model, bar) for bar in table.words("bar") for model in models)
    return [row for row, (model, bar) in enumerate(pairs) if suits(model, bar)]


def file_options(settings: Settings, ids: Sequence[str] | None) -> tuple[dict[str, Any], list[str]]:
    """A file's options for the models that are asked for, and a note on any that are left out.

    Factors that a file sets for its own code never pass to another code.
    """
    asked = registry.select(ids)[0] if ids else list(registry.REGISTRY.values())
    known = {name for model in asked for name in model.options}
    if settings.models and not any(model.id in settings.models for model in asked):
        known -= FACTORS.keys()
    left = [name for name in settings.options if name not in known]
    notes = [f"The file's {', '.join(left)}: not used with this model."] if left else []
    return {name: value for name, value in settings.options.items() if name in known}, notes


def code_failures(
    table: Table, options: Mapping[str, Any], solved: Sequence[Batch], units: str
) -> tuple[list[str], list[str]]:
    """Each beam with a demand that its own code does not pass, and notes where that code cannot be run.

    A beam's code is the one that its file names, or else the one that suits its bars.
    """
    if not table.has("V_u"):
        return [], []
    named, bars = table.settings.models, table.words("bar")
    failures, notes = [], []
    for model in map(registry.get, named or dict.fromkeys(map(suited_code, dict.fromkeys(bars)))):
        if names := lacking(table, model):
            notes.append(f"V_u gets no verdict from {model.id}, for want of {', '.join(names)}.")
            continue
        batch = next((each for each in solved if each.model is model), None) or solve_table(table, model, options)
        reasons = batch.verdict_columns(units).get("reasons", [None] * table.size)
        for row in np.flatnonzero(table.column("V_u") >= 0).tolist():
            why = batch.errors.get(row) or " ".join(reasons[row] or ())
            if why and (named or suits(model, bars[row])):
                failures.append(f"{table.names[row]} fails {model.id}: {why}")
    return failures, notes


def solve_beam(beam: Beam, model: str | None, options: dict[str, Any]) -> Result:
    """With the model and options of the beam's file, where none are given."""
    settings = beam.settings
    spec = registry.get(model or next(iter(settings.models), registry.DEFAULT))
    return run(spec, beam, file_options(settings, [spec.id])[0] | options if settings.options else options)
