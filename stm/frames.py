"""The functions that take and give pandas DataFrames."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from stm import models as registry
from stm.base.options import choice_option
from stm.io.reader import SETS, read, reading_options
from stm.io.tables.records import frame
from stm.io.tables.table import Table
from stm.output.export.beam import solve_columns
from stm.studies.batch import check_options, require, solve_table
from stm.studies.comparison import applicable, compare_table
from stm.studies.lineup import file_options


def _with_notes(columns: dict[str, list[Any]], table: Table, notes: Sequence[str] = ()) -> pd.DataFrame:
    """How the input was read goes into every row's warnings, since a DataFrame has nowhere else to show it."""
    columns["warnings"] = [(*table.notes, *own) for own in columns["warnings"]]
    found = frame(columns)
    found.attrs.update(columns=dict(table.readings), notes=[*table.notes, *notes])
    return found


def solve_frame(
    beams: Any, model: str | None, *, assume_geometry: bool = False, units: str | None = None, **options: Any
) -> pd.DataFrame:
    table = read(beams, **reading_options(options))
    spec = registry.get(model or next(iter(table.settings.models), registry.DEFAULT))
    options, units = file_options(table.settings, [spec.id])[0] | options, units or table.settings.units or "si"
    table = table.assume_geometry() if assume_geometry else table
    require(table, spec)
    check_options([spec], options)
    found = _with_notes(solve_columns(solve_table(table, spec, options), units), table)
    return found.set_axis(table.lines) if isinstance(beams, pd.DataFrame) else found


def compare(
    beams: Any,
    models: Sequence[str] | None = None,
    *,
    assume_geometry: bool = False,
    units: str | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Every model that applies to a beam, strongest first, with its record on tests and any verdict.

    Args:
        beams: A `Beam` in N, mm and MPa, a DataFrame or a file's path.
        models: Ids. Default: every model that applies.
        assume_geometry: Fill a missing height or plate by the rule that is used for tests.
        units: "si" or "us", for the keys and messages.
        **options: The models' and the reader's, as for `solve`.

    Returns:
        A row for each beam and model, whose keys carry their units.

    Raises:
        InputError: The table cannot be read, or lacks a field that a named model needs.
    """
    table = read(beams, **reading_options(options))
    options, units = file_options(table.settings, models)[0] | options, units or table.settings.units or "si"
    table = table.assume_geometry() if assume_geometry else table
    chosen, notes = applicable(table, models, options)
    return _with_notes(compare_table(table, chosen, options, units), table, notes)


def load_tests(name: str = "deep") -> pd.DataFrame:
    """A shipped set of tests.

    Args:
        name: "deep" for the 45 deep beams, or "slender" for the 177 slender ones.

    Returns:
        A row for each test. The headers carry the units.

    Raises:
        InputError: There is no such set.
    """
    choice_option("name", name, tuple(SETS))
    return pd.read_csv(SETS[name])
