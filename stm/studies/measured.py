"""Preparing a table of tests for validation or calibration."""

from dataclasses import replace
from hashlib import sha256

import numpy as np

from stm.base.errors import quote
from stm.io.tables.advice import flag
from stm.io.tables.table import Table
from stm.studies.batch import missing_fields_error

_NO_STRENGTH = "V_test is missing: give the measured shear."

SLENDER_BARS = (
    "The slender set names no bar: compatible takes FRP, with f_u = 1900 MPa if E is over 100 GPa, or else 800."
)
"""The note that tells the user what `with_assumed_bars` does."""


def _require_strengths(table: Table) -> None:
    """Refuse a table without V_test. The error also lists any other missing field that every model needs."""
    if table.has("V_test"):
        return
    also_missing = [name for name in ("b", "d", "a", "fc", "rho") if not table.has(name)]
    message = "V_test, the measured shear in one span, is missing."
    if also_missing:
        message += f" So is {', '.join(also_missing)}."
    demand_header = next((header for header, reading in table.readings if reading.startswith("V_u")), None)
    if demand_header and ("V_test" not in table.doubts or "V_test" in table.hinted):
        remedy = flag("column", f"V_test={demand_header}")
        hint = f"{quote(demand_header)} is read as a demand. If it is that shear: {remedy}"
        table = replace(table, doubts=table.doubts | {"V_test": hint})
    raise missing_fields_error(table, ["V_test", *also_missing], message)


def with_strengths(table: Table) -> Table:
    """Require a measured strength for every test.

    Args:
        table: The tests.

    Returns:
        The table, with an error on each row that lacks V_test.

    Raises:
        InputError: The table has no column for V_test.
    """
    _require_strengths(table)
    blank_rows = np.flatnonzero(np.isnan(table.column("V_test"))).tolist()
    return table.without({row: _NO_STRENGTH for row in blank_rows if row not in table.errors})


def fingerprints(table: Table) -> list[str]:
    """Identify beams by their properties, so that a calibration recognises its tests under any name or unit.

    Args:
        table: The tests.

    Returns:
        A short digest of each beam's b, d, fc, rho, E and a/d, each taken to three significant figures.
    """
    columns = (table.column(name).tolist() for name in ("b", "d", "fc", "rho", "E", "a_d"))
    # The small factor keeps a value such as 215.5 from rounding either way after a change of units.
    texts = (" ".join(f"{value * 1.00003:.3g}" for value in row) for row in zip(*columns, strict=True))
    return [sha256(text.encode()).hexdigest()[:10] for text in texts]


def with_assumed_bars(table: Table) -> Table:
    """Supply the bar material and strength that the shipped slender set does not record.

    Args:
        table: The tests.

    Returns:
        The slender set with FRP ties, at the typical strengths of carbon and glass bars. Any other table is unchanged.
    """
    if table.source != "slender":
        return table
    if not table.has("f_u"):
        table = table.changed(f_u=np.where(table.column("E") > 100_000, 1900.0, 800.0))
    return replace(table, texts={"bar": ["FRP"] * table.size} | table.texts)
