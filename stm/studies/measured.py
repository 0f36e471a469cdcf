"""What validation and calibration share about a table of tests."""

from dataclasses import replace
from hashlib import sha256

import numpy as np

from stm.base.errors import quote
from stm.io.tables.advice import flag
from stm.io.tables.table import Table
from stm.studies.batch import unmapped

NO_STRENGTH = "V_test is missing: give the measured shear."


def require_strengths(table: Table) -> None:
    """The error lists the other fields that every model needs, too."""
    if table.has("V_test"):
        return
    others = [name for name in ("b", "d", "a", "fc", "rho") if not table.has(name)]
    message = "V_test, the measured shear in one span, is missing."
    message += f" So is {', '.join(others)}." if others else ""
    demand = next((header for header, how in table.readings if how.startswith("V_u")), None)
    if demand and ("V_test" not in table.doubts or "V_test" in table.hinted):
        hint = f"{quote(demand)} is read as a demand. If it is that shear: {flag('column', f'V_test={demand}')}"
        table = replace(table, doubts=table.doubts | {"V_test": hint})
    raise unmapped(table, ["V_test", *others], message)


def with_strengths(table: Table) -> Table:
    """The table, with a row that lacks its measured strength marked as bad."""
    require_strengths(table)
    gaps = np.flatnonzero(np.isnan(table.column("V_test"))).tolist()
    return table.without({row: NO_STRENGTH for row in gaps if row not in table.errors})


def fingerprints(table: Table) -> list[str]:
    """A short digest of each beam, by which a calibration knows its own tests under any name or unit."""
    columns = (table.column(name).tolist() for name in ("b", "d", "fc", "rho", "E", "a_d"))
    # The nudge keeps a value such as 215.5 from rounding either way after a change of units.
    texts = (" ".join(f"{value * 1.00003:.3g}" for value in row) for row in zip(*columns, strict=True))
    return [sha256(text.encode()).hexdigest()[:10] for text in texts]


SLENDER_BARS = (
    "The slender set names no bar: compatible takes FRP, with f_u = 1900 MPa if E is over 100 GPa, or else 800."
)


def with_assumed_bars(table: Table) -> Table:
    """The slender set with the typical strengths of carbon and glass bars; any other table as it is."""
    if table.source != "slender":
        return table
    table = table if table.has("f_u") else table.changed(f_u=np.where(table.column("E") > 100_000, 1900.0, 800.0))
    return replace(table, texts={"bar": ["FRP"] * table.size} | table.texts)
