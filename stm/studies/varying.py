"""Changing some fields of a beam while the rest of it stays in proportion."""

from collections.abc import Mapping

import numpy as np

from stm.base.errors import InputError, did_you_mean, quote
from stm.base.fields import FIELDS
from stm.base.maths import Num
from stm.io.tables.table import Table

RULE = "Varying d keeps the cover, a/d and rho. Varying a or a/d keeps the distance between the loads."
"""The note that tells the user what `vary` keeps constant."""

_VARIABLE_FIELDS = [name for name, field in FIELDS.items() if field.high and name not in ("loads", "V_test", "V_u")]


def variable(name: str) -> str:
    """Check that a study can vary a field.

    Args:
        name: The field's name. "a/d" may stand for "a_d".

    Returns:
        The name as `Beam` spells it.

    Raises:
        InputError: The field is unknown, or is not a numeric property of the beam itself.
    """
    name = "a_d" if name == "a/d" else name
    if name not in _VARIABLE_FIELDS:
        raise InputError(f"The field {quote(name)} cannot be varied.{did_you_mean(name, _VARIABLE_FIELDS)}")
    return name


def vary(table: Table, changes: Mapping[str, Num]) -> Table:
    """Give some fields of every row new values, and adjust the others as `RULE` says.

    Args:
        table: The beams.
        changes: The new values by field, in N, mm, MPa and fractions: one for all rows, or one for each.

    Returns:
        The changed beams. They have no V_test or V_u, since those belong to the original beams.
    """
    column = table.column
    d = changes.get("d", column("d"))
    a = changes["a"] if "a" in changes else changes.get("a_d", column("a_d")) * d
    adjusted: dict[str, Num] = {
        "h": column("h") - column("d") + d,
        "a": a,
        "span": column("span") + 2 * (a - column("a")),
    }
    if "area" not in changes:
        adjusted["rho"] = column("rho")
    adjusted |= {"V_test": np.nan, "V_u": np.nan}
    new_values = {name: value for name, value in adjusted.items() if table.has(name)}
    new_values |= {name: value for name, value in changes.items() if name != "a_d"}
    new_values["a"] = a
    return table.changed(**new_values)
