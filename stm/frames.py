"""The functions that take and give pandas DataFrames."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from stm import models as registry
from stm.io.reader import SETS, read, reading_options
from stm.io.records import frame
from stm.io.table import Table
from stm.models.model import choice_option
from stm.output.records import solve_columns
from stm.studies.batch import check_options, require, solve_table
from stm.studies.comparison import applicable, compare_table


def _with_notes(columns: dict[str, list[Any]], table: Table, notes: Sequence[str] = ()) -> pd.DataFrame:
    """How the input was read goes into every row's warnings, since a DataFrame has nowhere else to show it."""
    columns["warnings"] = [(*table.notes, *own) for own in columns["warnings"]]
    found = frame(columns)
    found.attrs.update(columns=dict(table.readings), notes=[*table.notes, *notes])
    return found


def solve_frame(
    beams: Any, model: str, *, assume_geometry: bool = False, units: str = "si", **options: Any
) -> pd.DataFrame:
    table, spec = read(beams, **reading_options(options)), registry.get(model)
    table = table.assume_geometry() if assume_geometry else table
    require(table, spec)
    check_options([spec], options)
    found = _with_notes(solve_columns(solve_table(table, spec, options), units), table)
    return found.set_axis(beams.index) if isinstance(beams, pd.DataFrame) else found


def compare(
    beams: Any, models: Sequence[str] | None = None, *, assume_geometry: bool = False, units: str = "si", **options: Any
) -> pd.DataFrame:
    """Every model that applies to a `Beam`, a DataFrame or a file, strongest first, with its record on tests."""
    table = read(beams, **reading_options(options))
    table = table.assume_geometry() if assume_geometry else table
    chosen, notes = applicable(table, models, options)
    return _with_notes(compare_table(table, chosen, options, units), table, notes)


def load_tests(name: str = "deep") -> pd.DataFrame:
    """A shipped set of tests: the 45 "deep" beams or the 177 "slender" ones. The headers carry the units."""
    choice_option("name", name, tuple(SETS))
    return pd.read_csv(SETS[name])
