"""The records of `stm solve`."""

from collections.abc import Sequence
from itertools import repeat
from typing import Any

import numpy as np

from stm.base.quantities import key
from stm.io.tables.records import KINDS, Columns, cells, interleaved, with_extras
from stm.result import DESIGN, Check
from stm.studies.batch import Batch
from stm.studies.lineup import shown_rows


def solve_columns(batch: Batch, units: str = "si") -> Columns:
    table = batch.table
    columns: Columns = {"name": table.names, "model": [batch.model.id] * table.size}
    if table.has("series"):
        columns["series"] = table.words("series")
    numbers = {name: (batch.numbers(name), kind) for name, kind in KINDS.items()}
    numbers["V_u"], numbers["utilisation"] = ((table.column("V_u"), "force"), (batch.numbers("utilisation"), "number"))
    numbers["V_test"], numbers["ratio"] = (
        (table.column("V_test"), "force"),
        (table.column("V_test") / numbers["V_n"][0], "number"),
    )
    numbers |= {f"design_{name}": (batch.numbers(DESIGN + name), KINDS[name]) for name in ("theta", "z", "l_c")}
    for name, (values, kind) in numbers.items():
        if name == "V_n" or not np.isnan(values).all():
            columns[key(name, kind, units)] = cells(values, kind, units)
    for name in ("governs", "design_governs"):
        if any(words := batch.words(name)):
            columns[name] = [word or None for word in words]
    columns |= batch.verdict_columns(units)
    columns["warnings"], columns["error"] = batch.warnings(units), batch.located_errors()
    return with_extras(columns, table)


def check_columns(batch: Batch, units: str = "si") -> Columns:
    """A code's checks for each row, as lists of objects. Only JSON can hold them."""
    columns: Columns = {name: [None] * batch.table.size for name in ("checks", "design_checks")}

    demand_key, resistance_key = key("demand", "force", units), key("resistance", "force", units)

    def entries(check: Check, size: int) -> list[dict[str, Any] | None]:
        demand, resistance = (np.broadcast_to(force, size) for force in (check.demand, check.resistance))
        name, clause = check.name, check.clause
        found = zip(
            cells(demand, "force", units), cells(resistance, "force", units), cells(demand / resistance), strict=True
        )
        return [
            None
            if used is None
            else {"name": name, "clause": clause, demand_key: acting, resistance_key: held, "utilisation": used}
            for acting, held, used in found
        ]

    for rows, result in batch.parts if batch.model.checks else ():
        for name, column in columns.items():
            found = [entries(check, rows.size) for check in getattr(result, name)]
            for row, checks in zip(rows.tolist(), zip(*found, strict=True) if found else repeat(()), strict=False):
                column[row] = None if row in batch.errors else list(filter(None, checks))
    return columns


def lineup_columns(batches: Sequence[Batch], units: str, with_checks: bool, suited_only: bool) -> Columns:
    """Several models on one table, with each beam's rows together. `suited_only` drops a code that is not the bar's."""
    models = [batch.model for batch in batches]
    columns = interleaved(
        [
            solve_columns(batch, units) | (check_columns(batch, units) if with_checks and batch.model.checks else {})
            for batch in batches
        ]
    )
    if suited_only and sum(bool(model.checks) for model in models) > 1:
        rows = shown_rows(batches[0].table, models)
        return {name: [values[row] for row in rows] for name, values in columns.items()}
    return columns
