"""The rows of `stm check`."""

from stm.io.tables.records import Columns, as_columns
from stm.truss.result import MemberResult


def check_rows(result: MemberResult, units: str) -> Columns:
    """A row for each check, with the member's verdict on every row, for CSV and xlsx."""
    found = result.to_dict(units)
    member = {name: found[name] for name in ("name", "model", "verdict")}
    messages = {name: tuple(found[name]) for name in ("reasons", "not_checked", "warnings", "options")}
    rows = [
        member | {"combination": each["name"], "check": check["name"]} | check | {"name": found["name"]}
        for each in found["combinations"]
        for check in each["checks"]
    ]
    return as_columns([rows[0] | messages, *rows[1:]])
