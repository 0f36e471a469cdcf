"""Changing some fields of a beam while the rest of it stays in proportion."""

from collections.abc import Mapping

import numpy as np

from stm.base.errors import InputError, did_you_mean, quote
from stm.base.fields import FIELDS
from stm.base.maths import Num
from stm.io.tables.table import Table

RULE = "With d, the cover, a/d and rho stay as they are; with a or a/d, the distance between the loads does."

VARIABLE = [name for name, field in FIELDS.items() if field.high and name not in ("loads", "V_test", "V_u")]


def variable(name: str) -> str:
    name = "a_d" if name == "a/d" else name
    if name not in VARIABLE:
        raise InputError(f"The field {quote(name)} cannot be varied.{did_you_mean(name, VARIABLE)}")
    return name


def vary(table: Table, changes: Mapping[str, Num]) -> Table:
    """New values for some fields of every row. The measured strength and the demand no longer apply."""
    column = table.column
    d = changes.get("d", column("d"))
    a = changes["a"] if "a" in changes else changes.get("a_d", column("a_d")) * d
    kept = {"h": column("h") - column("d") + d, "a": a, "span": column("span") + 2 * (a - column("a"))}
    kept |= {} if "area" in changes else {"rho": column("rho")}
    kept |= {"V_test": np.nan, "V_u": np.nan}
    given = {name: value for name, value in changes.items() if name != "a_d"}
    return table.changed(**{name: value for name, value in kept.items() if table.has(name)} | given | {"a": a})
