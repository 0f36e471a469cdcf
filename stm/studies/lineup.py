"""Choosing the models to run and their options, from the user's request and the beam's file."""

from collections.abc import Sequence

import numpy as np

from stm import models as registry
from stm.base.options import Options, Settings
from stm.beam import Beam
from stm.codes import FACTORS, suited_code
from stm.io.tables.table import Table
from stm.models.model import Model
from stm.models.run import run
from stm.result import Result
from stm.studies.batch import Batch, check_options, lacking, require, solve_table


def _suited_codes(table: Table) -> list[str]:
    """The ids of the default codes for the tie materials in a table, once each."""
    materials = dict.fromkeys(table.words("bar"))
    return list(dict.fromkeys(map(suited_code, materials)))


def deciding_codes(table: Table) -> list[Model]:
    """Find the design codes that decide a single beam's verdict.

    Args:
        table: A table of one beam.

    Returns:
        The codes that the beam's file names, or else the default code for its tie material.
    """
    named = [model for model in map(registry.get, table.settings.models) if model.checks]
    return named or [registry.get(suited_code(table.words("bar")[0]))]


def suits(model: Model, bar: str) -> bool:
    """Decide whether a model of the default line-up is shown for a beam.

    Args:
        model: A model of the default line-up.
        bar: The material of the beam's tie.

    Returns:
        False for a design code that is not the default one for this material, and otherwise True.
    """
    return not model.checks or model.id == suited_code(bar)


def lineup(
    table: Table, ids: Sequence[str] | None, options: Options, with_companions: bool
) -> tuple[list[Model], list[str]]:
    """Choose the models to run on a table.

    A model that lacks a field is skipped, unless the user named it or set one of its options.

    Args:
        table: The beams.
        ids: The ids that the user named, or "all" among them. With none, the default model is run.
        options: The options that the user set.
        with_companions: Whether the default model is joined by `compatible` and by the default code for each tie
            material. Otherwise each of those is added only if one of its options is set.

    Returns:
        The models, and a note on any that are skipped.

    Raises:
        InputError: An id or an option is unknown, or the table lacks a field for a model that cannot be skipped.
    """
    if ids:
        models, named = registry.select(ids)
    else:
        named = [registry.get(registry.DEFAULT)]
        companions = map(registry.get, ("compatible", *_suited_codes(table)))
        models = named + [model for model in companions if with_companions or model.own_options(options)]
    usable = [model for model in models if not lacking(table, model)]
    required = named if usable else models
    for model in required:
        require(table, model)
    skipped = [model for model in models if model not in usable]
    for model in skipped:
        if model.own_options(options):
            require(table, model)
    check_options(usable, options)
    if not skipped:
        return usable, []
    missing = dict.fromkeys(name for model in skipped for name in lacking(table, model))
    return usable, [
        f"Skipped because the input lacks {', '.join(missing)}: {', '.join(model.id for model in skipped)}."
    ]


def shown_rows(table: Table, models: Sequence[Model]) -> list[int]:
    """Select the output rows of a default line-up, so that each beam shows only the code for its tie material.

    Args:
        table: The beams.
        models: The default line-up.

    Returns:
        Indices into the output, which has a row for each beam and model with each beam's rows together.
    """
    pairs = ((model, bar) for bar in table.words("bar") for model in models)
    return [row for row, (model, bar) in enumerate(pairs) if suits(model, bar)]


def file_options(settings: Settings, ids: Sequence[str] | None) -> tuple[dict[str, object], list[str]]:
    """Select those of a file's options that apply to the models being run.

    Factors that a file sets for its own code never pass to another code.

    Args:
        settings: The models and options that the file names.
        ids: The ids of the models being run. With none, any model may be run.

    Returns:
        The options that apply, and a note on any that do not.

    Raises:
        InputError: An id is unknown.
    """
    models = registry.select(ids)[0] if ids else list(registry.REGISTRY.values())
    known = {name for model in models for name in model.options}
    if settings.models and not any(model.id in settings.models for model in models):
        known -= FACTORS.keys()
    unused = [name for name in settings.options if name not in known]
    notes = [f"The file's {', '.join(unused)}: not used with this model."] if unused else []
    return {name: value for name, value in settings.options.items() if name in known}, notes


def code_failures(table: Table, options: Options, solved: Sequence[Batch], units: str) -> tuple[list[str], list[str]]:
    """Check each beam that has a demand under its own design code.

    A beam's code is the one that its file names, or else the default one for its tie material.

    Args:
        table: The beams.
        options: Model options. Each code takes its own.
        solved: Results for this table that are already known, so that no code is run twice.
        units: "si" or "us", for the messages.

    Returns:
        A message for each beam that does not pass, and a note for each code that cannot be run.

    Raises:
        OptionError: An option's value cannot be used.
    """
    if not table.has("V_u"):
        return [], []
    named = table.settings.models
    bars = table.words("bar")
    known = {batch.model.id: batch for batch in solved}
    failures = []
    notes = []
    for model in map(registry.get, named or _suited_codes(table)):
        if missing := lacking(table, model):
            notes.append(f"V_u gets no verdict from {model.id}, because the input lacks {', '.join(missing)}.")
            continue
        batch = known.get(model.id) or solve_table(table, model, options)
        reasons = batch.reasons(units)
        for row in np.flatnonzero(table.column("V_u") >= 0).tolist():
            explanation = batch.errors.get(row) or " ".join(reasons[row])
            if explanation and (named or suits(model, bars[row])):
                failures.append(f"{table.names[row]} fails {model.id}: {explanation}")
    return failures, notes


def solve_beam(beam: Beam, model: str | None, options: dict[str, object]) -> Result:
    """Solve a beam, using the model and options of its file where the caller gives none.

    Args:
        beam: One beam, or an array of beams.
        model: A model's id. Default: the one that the beam's file names, or else the default model.
        options: The model's options. They override those of the file.

    Returns:
        The result, in N, mm, MPa and radians.

    Raises:
        InputError: The model or an option is unknown, or the beam lacks a field that the model needs.
        SolveError: A single beam has no result.
    """
    settings = beam.settings
    selected_model = registry.get(model or next(iter(settings.models), registry.DEFAULT))
    if settings.options:
        options = file_options(settings, [selected_model.id])[0] | options
    return run(selected_model, beam, options)
