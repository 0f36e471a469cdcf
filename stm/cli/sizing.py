"""`stm solve --size`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from stm.base.errors import OptionError, StmError
from stm.base.quantities import key, unit
from stm.cli import console
from stm.io.tables.records import as_columns, as_rows
from stm.io.tables.table import Table
from stm.models import get
from stm.models.model import Model
from stm.output.export.beam import solve_columns
from stm.output.text.beam import one_beam
from stm.output.text.terminal import wrap
from stm.studies.batch import Batch, require
from stm.studies.lineup import lineup, suits
from stm.studies.sizing import MOST_RHO, SIZED, require_design, size_row
from stm.verdict import FAIL


def _sized(beam: Table, what: str, model: Model, options: dict[str, Any], units: str) -> tuple[dict[str, Any], Batch]:
    """One beam's record: that of the sized beam, or else why there is none."""
    batch = Batch(beam, model, [], dict(beam.errors))
    found: dict[str, Any] = {}
    try:
        sizing = None if beam.errors else size_row(beam, what, model, options, units)
    except OptionError:
        raise
    except StmError as error:
        batch.errors[0], sizing = str(error), None
    if sizing and sizing.value is None:
        found = as_rows(Batch(beam, model, [(np.array([0]), sizing.result)], {}).verdict_columns(units))[0]
        found |= {"sizing": sizing.message, "design_governs": sizing.result.design_governs}
    elif sizing:
        batch.parts.append((np.array([0]), sizing.result))
        kinds = dict([SIZED[what]]) | ({"h": "length"} if what == "depth" else {})
        found = {
            key(name, kind, units): getattr(sizing.result.beam, name) / unit(kind, units).size
            for name, kind in kinds.items()
        }
        found["sizing"] = sizing.message
    record = as_rows(solve_columns(batch, units))[0]
    return {"name": record["name"], "model": model.id} | found | record, batch


def size_table(
    table: Table,
    what: str,
    ids: Sequence[str] | None,
    options: dict[str, Any],
    units: str,
    form: str | None,
    output: Path | None,
) -> int:
    if not table.has("V_u"):
        raise table.error("Sizing needs a demand: give V_u.")
    table = table.changed(V_test=np.nan, **({"rho": MOST_RHO} if what == "area" else {}))
    models = [
        model for model in lineup(table, ids, options, beside=True)[0] if model.design or (ids and "all" not in ids)
    ]
    if not models:
        require(table, get("compatible"))
    for model in models:
        require_design(model)
    records, lines = [], []
    for row in console.progress(range(table.size), "Sizing"):
        beam = table.take([row])
        suited = [model for model in models if ids or suits(model, beam.words("bar")[0])]
        for record, batch in (_sized(beam, what, model, options, units) for model in suited):
            records.append(record)
            lines.append(wrap(f"{record['name']}, {record['model']}: {record.get('sizing', 'no result.')}"))
            if batch.parts:
                details = one_beam([batch], units).partition("\n")[2] + "\n"
                lines += [details] if table.size == 1 else [wrap(warning, "  ! ") for warning in record["warnings"]]
    columns = as_columns(records)
    if output:
        console.write_columns(output, columns)
    if form == "text":
        print("\n".join(lines).rstrip())
    elif form:
        console.print_columns(columns, form)
    deciding = [record for record in records if ids or get(record["model"]).checks] or records
    return console.report_errors(columns.get("error", ())) or int(any(each.get("verdict") == FAIL for each in deciding))
