"""What validation and calibration share about a table of tests."""

from hashlib import sha256

import numpy as np

from stm.base.errors import quote
from stm.io.table import Table

NO_STRENGTH = "V_test is missing: give the measured shear."


def require_strengths(table: Table) -> None:
    if table.has("V_test"):
        return
    if "V_test" in table.doubts:
        raise table.error(table.doubts["V_test"] + ".")
    demand = next((header for header, how in table.readings if how.startswith("V_u")), None)
    hint = f"{quote(demand)} is read as a demand; if it is that shear, say" if demand else "Add it, or say"
    raise table.error(
        f"V_test, the measured shear in one span, is missing. {hint} --column V_test={quote(demand or 'header')}."
    )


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
