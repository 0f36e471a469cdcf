"""`stm solve --size`."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from stm.base.errors import OptionError, StmError
from stm.base.options import Options
from stm.base.progress import tracked
from stm.base.quantities import key, unit
from stm.cli import console, writing
from stm.io.tables.records import as_columns, as_rows
from stm.io.tables.table import Table
from stm.models import get
from stm.models.model import Model
from stm.output.export.beam import solve_columns
from stm.output.text.beam import one_beam
from stm.output.text.terminal import wrap
from stm.studies.batch import Batch, require
from stm.studies.lineup import lineup, suits
from stm.studies.sizing import MAX_RHO, SIZED, require_design, size_row
from stm.verdict import FAIL


@dataclass(frozen=True)
class _SizedBeam:
    """One beam's output row under one model, and its batch. The batch has a result only if a size passes."""

    row: dict[str, object]
    batch: Batch


def _size_beam(beam: Table, what: str, model: Model, options: Options, units: str) -> _SizedBeam:
    """The output for a table of one beam: the results of the sized beam, or else why there is none."""
    batch = Batch(beam, model, [], dict(beam.errors))
    sizing = None
    if not beam.errors:
        try:
            sizing = size_row(beam, what, model, options, units)
        except OptionError:
            raise
        except StmError as error:
            batch.errors[0] = str(error)
    row: dict[str, object] = {"name": beam.names[0], "model": model.id}
    if sizing and sizing.value is None:
        best_tried = Batch(beam, model, [(np.array([0]), sizing.result)], {})
        row |= as_rows(best_tried.verdict_columns(units))[0]
        row |= {"sizing": sizing.message, "design_governs": sizing.result.design_governs}
    elif sizing:
        batch.parts.append((np.array([0]), sizing.result))
        sized = SIZED[what]
        names = [sized.field, "h"] if what == "depth" else [sized.field]
        for name in names:
            row[key(name, sized.kind, units)] = getattr(sizing.result.beam, name) / unit(sized.kind, units).size
        row["sizing"] = sizing.message
    row |= as_rows(solve_columns(batch, units))[0]
    return _SizedBeam(row, batch)


def _text_lines(sized_beam: _SizedBeam, units: str, detailed: bool) -> list[str]:
    """The size that was found, followed by the sized beam's whole result or only its warnings."""
    row = sized_beam.row
    batch = sized_beam.batch
    lines = [wrap(f"{row['name']}, {row['model']}: {row.get('sizing', 'no result.')}")]
    if batch.parts and detailed:
        without_name = one_beam([batch], units).partition("\n")[2]
        lines.append(without_name + "\n")
    elif batch.parts:
        lines += [wrap(warning, "  ! ") for warning in batch.warnings(units)[0]]
    return lines


def size_table(
    table: Table,
    what: str,
    ids: Sequence[str] | None,
    options: Options,
    units: str,
    output_format: str | None,
    output: Path | None,
) -> int:
    """Size every beam of a table, and write the results.

    Args:
        table: The beams, with their demands.
        what: "area", "width" or "depth".
        ids: The models to size by. With none, `compatible` and the default code for each beam's tie material.
        options: Model options. Each model takes its own.
        units: "si" or "us", for the sizes' increments and for the output.
        output_format: "text", "json" or "csv", or None to print nothing.
        output: A table file to write, if any.

    Returns:
        The exit status: 1 if a beam has no result or no passing size, and otherwise 0. Where no model is named and a
        design code is run, only the code's verdict counts.

    Raises:
        InputError: The table lacks V_u or another field, a named model has no design strength, an option cannot be
            used, or the file cannot be written.
    """
    if not table.has("V_u"):
        raise table.error("Sizing needs a demand: give V_u.")
    table = table.changed(V_test=np.nan)
    if what == "area":
        table = table.changed(rho=MAX_RHO)  # The input need not give the area that is being sized.
    models, _ = lineup(table, ids, options, with_companions=True)
    if not ids or "all" in ids:
        models = [model for model in models if model.design]
    if not models:
        require(table, get("compatible"))
    for model in models:
        require_design(model)
    rows = []
    code_rows = []
    lines = []
    for index in tracked(range(table.size), "Sizing"):
        beam = table.take([index])
        for model in models:
            if ids or suits(model, beam.words("bar")[0]):
                sized_beam = _size_beam(beam, what, model, options, units)
                rows.append(sized_beam.row)
                if model.checks:
                    code_rows.append(sized_beam.row)
                lines += _text_lines(sized_beam, units, detailed=table.size == 1)
    columns = as_columns(rows)
    if output:
        writing.save_table(output, [columns])
    if output_format == "text":
        print("\n".join(lines).rstrip())
    elif output_format:
        writing.print_table([columns], output_format)
    deciding_rows = code_rows if code_rows and not ids else rows
    failed = any(row.get("verdict") == FAIL for row in deciding_rows)
    return console.report_errors(str(row["error"]) for row in rows if row.get("error")) or int(failed)
