"""Every model that applies to a beam, and where strut action takes over from beam action."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from stm import models as registry
from stm.base.quantities import key
from stm.data import record
from stm.io.tables.records import cells, interleaved, with_extras
from stm.io.tables.table import Table
from stm.models.compatible import chosen
from stm.models.model import SECTIONAL, Model
from stm.studies.batch import Batch, solve_table
from stm.studies.lineup import lineup, suited_code
from stm.studies.varying import vary

BEAM_ACTION = "kara"
"""A formula fitted to slender beams, with no arch term and a mean near 1 on the slender tests."""


def applicable(table: Table, ids: Sequence[str] | None, options: Mapping[str, Any]) -> tuple[list[Model], list[str]]:
    """The models to compare, and notes on those left out."""
    models, notes = lineup(table, ids or ["all"], options, beside=False)
    struts = [model for model in models if model.kind != SECTIONAL]
    if not ids and struts and set(table.words("bar")) == {"steel"}:
        return struts, [*notes, "The sectional formulas are left out: they were made for FRP bars."]
    return models, notes


def _record_columns(batch: Batch, options: Mapping[str, Any]) -> dict[str, list[Any]]:
    """The model's record on the set of tests most like each beam."""
    table, known = batch.table, record(batch.model.id)
    if "calibration" in batch.model.options and chosen(options.get("calibration")) != chosen(None):
        known = {}
    slender = np.where(table.column("a_d") > 2.5, "slender", "deep")
    sets = np.where(np.array(table.words("bar")) == "steel", "steel", slender).tolist()
    names = ("n", "mean", "cov", "overestimated", "left_out")
    return {"record_set": [name if name in known else None for name in sets]} | {
        f"record_{figure}": [known.get(name, {}).get(figure) for name in sets] for figure in names
    }


def compare_table(
    table: Table, models: Sequence[Model], options: Mapping[str, Any], units: str = "si"
) -> dict[str, list[Any]]:
    """A row for each beam and model, with each beam's models in falling order of V_n."""
    parts, strengths = [], []
    for model in models:
        batch = solve_table(table, model, options)
        V_n = batch.numbers("V_n")
        strengths.append(np.nan_to_num(V_n, nan=-1.0))
        columns = {
            "name": table.names,
            "model": [batch.model.id] * table.size,
            "kind": [batch.model.kind] * table.size,
            key("V_n", "force", units): cells(V_n, "force", units),
            key("V_design", "force", units): cells(batch.numbers("V_design"), "force", units),
            "ratio": cells(table.column("V_test") / V_n),
            "in_range": [None if row in batch.errors else not out for row, out in enumerate(batch.out_of_range)],
            **_record_columns(batch, options),
            **({"utilisation": cells(batch.numbers("utilisation"))} if table.has("V_u") else {}),
            **batch.verdict_columns(units),
            "warnings": batch.warnings(units),
            "error": batch.located_errors(),
        }
        parts.append(with_extras(columns, table))
    ranks = np.argsort(-np.array(strengths).T, axis=1, kind="stable")
    order = (ranks + len(models) * np.arange(table.size)[:, None]).ravel().tolist()
    return {name: [values[row] for row in order] for name, values in interleaved(parts).items()}


@dataclass(frozen=True)
class Transition:
    """V_n against a/d, and for each strut model the a/d below which it exceeds beam action."""

    a_d: np.ndarray
    strengths: dict[str, np.ndarray]
    crossings: dict[str, float]


def transition(table: Table, options: Mapping[str, Any]) -> Transition:
    """For a table of one beam."""
    a_d = np.linspace(0.5, 6.0, 221)
    trials = vary(table.take([0] * a_d.size), {"a_d": a_d})
    code = suited_code(table.words("bar")[0])
    models = map(registry.get, ("hanoon", "compatible", code, BEAM_ACTION))
    strengths = {model.id: solve_table(trials, model, options).numbers("V_n") for model in models}
    strengths = {name: V_n for name, V_n in strengths.items() if (V_n > 0).any()}
    crossings = {}
    for name, V_n in strengths.items():
        gap = V_n - strengths.get(BEAM_ACTION, np.nan)
        for left in np.flatnonzero((gap[:-1] > 0) & (gap[1:] <= 0))[:1].tolist():
            crossings[name] = float(np.interp(0.0, gap[[left + 1, left]], a_d[[left + 1, left]]))
    return Transition(a_d, strengths, crossings)
