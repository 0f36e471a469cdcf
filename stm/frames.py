"""The functions that take and give pandas DataFrames."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from stm import models as registry
from stm.base.options import choice_option
from stm.io.reader import SETS, read, reading_options
from stm.io.tables.records import Columns, frame
from stm.io.tables.table import Table
from stm.output.export.beam import solve_columns
from stm.studies.arguments import TableSource
from stm.studies.batch import check_options, require, solve_table
from stm.studies.comparison import applicable, compare_table
from stm.studies.lineup import file_options


def _frame_with_notes(columns: Columns, table: Table, notes: Sequence[str] = ()) -> pd.DataFrame:
    """The reader's notes go into every row's warnings, since a DataFrame has nowhere else to show them."""
    columns["warnings"] = [(*table.notes, *row_warnings) for row_warnings in columns["warnings"]]
    results = frame(columns)
    results.attrs.update(columns=dict(table.readings), notes=[*table.notes, *notes])
    return results


def solve_frame(
    beams: TableSource, model: str | None, *, assume_geometry: bool = False, units: str | None = None, **options: Any
) -> pd.DataFrame:
    """Solve a table of beams by one model.

    Args:
        beams: A DataFrame or a file's path.
        model: A model's id. Default: the one that the file names, or else the default model.
        assume_geometry: Fill a missing height or plate by the rule that is used for tests.
        units: "si" or "us", for the keys, values and messages. Default: those that the file names, or "si".
        **options: The model's and the reader's, as for `solve`.

    Returns:
        A row for each beam, in the same order. A DataFrame's rows keep their index.

    Raises:
        InputError: The table cannot be read or lacks a field that the model needs, or the model or an option is
            unknown.
    """
    table = read(beams, **reading_options(options))
    selected_model = registry.get(model or next(iter(table.settings.models), registry.DEFAULT))
    options = file_options(table.settings, [selected_model.id])[0] | options
    units = units or table.settings.units or "si"
    if assume_geometry:
        table = table.assume_geometry()
    require(table, selected_model)
    check_options([selected_model], options)
    results = _frame_with_notes(solve_columns(solve_table(table, selected_model, options), units), table)
    return results.set_axis(table.lines) if isinstance(beams, pd.DataFrame) else results


def compare(
    beams: TableSource,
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
    options = file_options(table.settings, models)[0] | options
    units = units or table.settings.units or "si"
    if assume_geometry:
        table = table.assume_geometry()
    selected_models, notes = applicable(table, models, options)
    return _frame_with_notes(compare_table(table, selected_models, options, units), table, notes)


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
