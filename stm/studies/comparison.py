"""Comparing every model that applies to a beam, and finding where strut action takes over from beam action."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from stm import models as registry
from stm.base.options import Options
from stm.base.quantities import key
from stm.data import record
from stm.io.tables.records import Columns, cells, interleaved, with_extras
from stm.io.tables.table import Table
from stm.models.compatible import calibration_or_default
from stm.models.model import SECTIONAL, Model
from stm.studies.batch import Batch, solve_table
from stm.studies.lineup import lineup, suited_code
from stm.studies.varying import vary

BEAM_ACTION = "kara"
"""A formula fitted to slender beams, with no arch term and a mean near 1 on the slender tests."""


def applicable(table: Table, ids: Sequence[str] | None, options: Options) -> tuple[list[Model], list[str]]:
    """Choose the models to compare.

    Args:
        table: The beams.
        ids: The ids that the user named. With none, every model that applies is chosen.
        options: The options that the user set.

    Returns:
        The models, and notes on those that are skipped.

    Raises:
        InputError: An id or an option is unknown, or the table lacks a field that a named model needs.
    """
    models, notes = lineup(table, ids or ["all"], options, with_companions=False)
    strut_models = [model for model in models if model.kind != SECTIONAL]
    if not ids and strut_models and set(table.words("bar")) == {"steel"}:
        return strut_models, [*notes, "The sectional formulas are skipped: they were made for FRP bars."]
    return models, notes


def _record_columns(batch: Batch, options: Options) -> Columns:
    """The model's record on the set of tests most like each beam. A user's calibration has no such record."""
    table = batch.table
    model = batch.model
    records = record(model.name)
    if "calibration" in model.options and calibration_or_default(
        model.own_options(options).get("calibration")
    ) != calibration_or_default(None):
        records = {}
    frp_sets = np.where(table.column("a_d") > 2.5, "slender", "deep")
    test_sets = np.where(np.array(table.words("bar")) == "steel", "steel", frp_sets).tolist()
    columns: Columns = {"record_set": [name if name in records else None for name in test_sets]}
    for figure in ("n", "mean", "cov", "overestimated", "left_out"):
        by_set = {name: figures.get(figure) for name, figures in records.items()}
        columns[f"record_{figure}"] = [by_set.get(name) for name in test_sets]
    return columns


def compare_table(table: Table, models: Sequence[Model], options: Options, units: str = "si") -> Columns:
    """Run several models on a table, and rank them for each beam.

    Args:
        table: The beams.
        models: The models to compare.
        options: Model options. Each model takes its own.
        units: "si" or "us", for the keys, values and messages.

    Returns:
        A row for each beam and model. Each beam's rows are together, in descending order of V_n.

    Raises:
        OptionError: An option's value cannot be used.
    """
    columns_by_model = []
    strengths = []
    for model in models:
        batch = solve_table(table, model, options)
        V_n = batch.numbers("V_n")
        strengths.append(np.nan_to_num(V_n, nan=-1.0))
        in_range = [None if row in batch.errors else not outside for row, outside in enumerate(batch.out_of_range)]
        columns: Columns = {
            "name": table.names,
            "model": [model.id] * table.size,
            "kind": [model.kind] * table.size,
            key("V_n", "force", units): cells(V_n, "force", units),
            key("V_design", "force", units): cells(batch.numbers("V_design"), "force", units),
            "ratio": cells(table.column("V_test") / V_n),
            "in_range": in_range,
            **_record_columns(batch, options),
            **({"utilisation": cells(batch.numbers("utilisation"))} if table.has("V_u") else {}),
            **batch.verdict_columns(units),
            "warnings": batch.warnings(units),
            "error": batch.located_errors(),
        }
        columns_by_model.append(with_extras(columns, table))
    ranks = np.argsort(-np.array(strengths).T, axis=1, kind="stable")
    first_rows = len(models) * np.arange(table.size)[:, None]
    order = (first_rows + ranks).ravel().tolist()
    return {name: [values[row] for row in order] for name, values in interleaved(columns_by_model).items()}


@dataclass(frozen=True)
class Transition:
    """How one beam's strength changes with a/d, in strut action and in beam action.

    Args:
        a_d: The shear span ratios at which the beam was solved.
        strengths: V_n at each of them, N, by model id.
        crossings: The a/d below which a strut model's strength exceeds that of beam action, by model id.
        variants: The label of each model that was run as a variant, by model id.
    """

    a_d: np.ndarray
    strengths: dict[str, np.ndarray]
    crossings: dict[str, float]
    variants: dict[str, str] = field(default_factory=dict)


def transition(table: Table, options: Options) -> Transition:
    """Solve a beam for a/d from 0.5 to 6, by the strut models and by the formula for beam action.

    Args:
        table: A table of one beam.
        options: Model options. Each model takes its own.

    Returns:
        The curves of the models that have any result, and where they cross that of beam action.

    Raises:
        OptionError: An option's value cannot be used.
    """
    a_d = np.linspace(0.5, 6.0, 221)
    trials = vary(table.take([0] * a_d.size), {"a_d": a_d})
    code = suited_code(table.words("bar")[0])
    models = [registry.get(name).under(options) for name in ("hanoon", "compatible", code, BEAM_ACTION)]
    strengths = {model.id: solve_table(trials, model, options).numbers("V_n") for model in models}
    strengths = {model_id: V_n for model_id, V_n in strengths.items() if (V_n > 0).any()}
    crossings = {}
    for model_id, V_n in strengths.items():
        excess = V_n - strengths.get(BEAM_ACTION, np.nan)
        sign_changes = np.flatnonzero((excess[:-1] > 0) & (excess[1:] <= 0))
        if sign_changes.size:
            bracket = [sign_changes[0] + 1, sign_changes[0]]  # np.interp needs the excess in ascending order.
            crossings[model_id] = float(np.interp(0.0, excess[bracket], a_d[bracket]))
    return Transition(a_d, strengths, crossings, {model.id: model.label for model in models if model.variant})
