"""The rows of `stm check`."""

from collections.abc import Mapping

from stm.io.tables.records import Columns, as_columns
from stm.truss.result import MemberResult


def check_rows(result: MemberResult, units: str) -> Columns:
    """Tabulate a member's checks, for CSV and xlsx.

    Args:
        result: The checked member.
        units: "si" or "us". Each key of a quantity ends in its unit.

    Returns:
        A row for each check in each load combination. Every row has the member's name, code and verdict, and the
        first row also has its messages and options.
    """
    record = result.to_dict(units)
    member_cells = {key: record[key] for key in ("name", "model", "verdict")}
    rows: list[Mapping[str, object]] = []
    for combination in record["combinations"]:
        for check in combination["checks"]:
            # The column "name" holds the member's name, so the check's name goes in the column "check".
            check_cells = {key: value for key, value in check.items() if key != "name"}
            rows.append(member_cells | {"combination": combination["name"], "check": check["name"]} | check_cells)
    messages = {
        key: tuple(record[key])
        for key in ("reasons", "not_checked", "warnings", "options", "required_details", "assumptions")
    }
    rows[0] = {**rows[0], **messages, "unconfirmed": record["unconfirmed"]}
    return as_columns(rows)
