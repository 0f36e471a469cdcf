"""The records of `stm solve`."""

from typing import Any

import numpy as np

from stm.base.quantities import key
from stm.io.records import KINDS, Columns, as_rows, cells, with_extras
from stm.result import DESIGN, Check
from stm.studies.batch import Batch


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

    def entries(check: Check, size: int) -> list[dict[str, Any]]:
        demand, resistance = (np.broadcast_to(force, size) for force in (check.demand, check.resistance))
        return as_rows(
            {
                "name": [check.name] * size,
                "clause": [check.clause] * size,
                key("demand", "force", units): cells(demand, "force", units),
                key("resistance", "force", units): cells(resistance, "force", units),
                "utilisation": cells(demand / resistance),
            }
        )

    for rows, result in batch.parts if batch.model.checks else ():
        for name, column in columns.items():
            found = [entries(check, rows.size) for check in getattr(result, name)]
            for place, row in enumerate(rows.tolist()):
                checks = [each[place] for each in found if "utilisation" in each[place]]
                column[row] = None if row in batch.errors else checks
    return columns
