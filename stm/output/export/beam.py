"""The records of `stm solve`."""

from collections.abc import Sequence
from itertools import repeat

import numpy as np

from stm.base.quantities import key
from stm.io.tables.records import KINDS, Columns, cells, interleaved, with_extras
from stm.result import DESIGN, Check
from stm.studies.batch import Batch
from stm.studies.lineup import shown_rows


def solve_columns(batch: Batch, units: str = "si") -> Columns:
    """Tabulate one model's results, with a row for each beam.

    Args:
        batch: The model's run on a table of beams.
        units: "si" or "us". Each key of a quantity ends in its unit.

    Returns:
        The results, verdicts, warnings and errors, and then the input's other columns. Apart from V_n, a quantity
        that no beam has gets no column.
    """
    table = batch.table
    columns: Columns = {"name": table.names, "model": [batch.model.id] * table.size}
    if table.has("series"):
        columns["series"] = table.words("series")
    quantities = {name: (batch.numbers(name), kind) for name, kind in KINDS.items()}
    V_n, _ = quantities["V_n"]
    quantities["V_u"] = (table.column("V_u"), "force")
    quantities["utilisation"] = (batch.numbers("utilisation"), "number")
    quantities["V_test"] = (table.column("V_test"), "force")
    quantities["ratio"] = (table.column("V_test") / V_n, "number")
    for name in ("theta", "z", "l_c"):
        quantities[f"design_{name}"] = (batch.numbers(DESIGN + name), KINDS[name])
    for name, (values, kind) in quantities.items():
        if name == "V_n" or not np.isnan(values).all():
            columns[key(name, kind, units)] = cells(values, kind, units)
    for name in ("governs", "design_governs"):
        if any(modes := batch.words(name)):
            columns[name] = [mode or None for mode in modes]
    columns |= batch.verdict_columns(units)
    columns["warnings"] = batch.warnings(units)
    columns["error"] = batch.located_errors()
    return with_extras(columns, table)


def _check_records(check: Check, beam_count: int, units: str) -> list[dict[str, object] | None]:
    """One check as a JSON object for each beam, or None for a beam to which it does not apply."""
    described = {"name": check.name, "title": check.title, "category": check.category.value, "clause": check.clause}
    demand_key = key("demand", "force", units)
    resistance_key = key("resistance", "force", units)
    demands = np.broadcast_to(check.demand, beam_count)
    resistances = np.broadcast_to(check.resistance, beam_count)
    rows = zip(
        cells(demands, "force", units), cells(resistances, "force", units), cells(demands / resistances), strict=True
    )
    return [
        None
        if utilisation is None
        else {**described, demand_key: demand, resistance_key: capacity, "utilisation": utilisation}
        for demand, capacity, utilisation in rows
    ]


def _check_columns(batch: Batch, units: str) -> Columns:
    """A code's checks for each row, as lists of objects. Only JSON can hold them."""
    columns: Columns = {name: [None] * batch.table.size for name in ("checks", "design_checks")}
    for rows, result in batch.parts:
        for name, checks in (("checks", result.checks), ("design_checks", result.design_checks)):
            column = columns[name]
            by_check = [_check_records(check, rows.size, units) for check in checks]
            by_beam = zip(*by_check, strict=True) if by_check else repeat(())
            for row, records in zip(rows.tolist(), by_beam, strict=False):
                column[row] = None if row in batch.errors else list(filter(None, records))
    return columns


def lineup_columns(batches: Sequence[Batch], units: str, with_checks: bool, suited_only: bool) -> Columns:
    """Tabulate several models' results for the same beams.

    Args:
        batches: Each model's run on the one table.
        units: "si" or "us".
        with_checks: Whether to add each code's checks, which only JSON can hold.
        suited_only: Whether, among several codes, to drop the rows of a code that does not suit the beam's bars.

    Returns:
        The columns of `solve_columns`, with each beam's rows together.
    """
    columns_by_model = []
    for batch in batches:
        columns = solve_columns(batch, units)
        if with_checks and batch.model.checks:
            columns |= _check_columns(batch, units)
        columns_by_model.append(columns)
    columns = interleaved(columns_by_model)
    models = [batch.model for batch in batches]
    code_count = sum(bool(model.checks) for model in models)
    if suited_only and code_count > 1:
        rows = shown_rows(batches[0].table, models)
        return {name: [values[row] for row in rows] for name, values in columns.items()}
    return columns
