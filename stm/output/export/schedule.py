"""The rows of a bar schedule's file."""

from stm.io.tables.records import Columns, as_columns
from stm.truss.result import MemberResult
from stm.truss.schedule.table import POUND


def schedule_rows(result: MemberResult, units: str) -> Columns:
    """Tabulate a member's bars, for CSV and xlsx.

    Args:
        result: The checked member.
        units: "si" or "us". Each key of a quantity ends in its unit.

    Returns:
        A row for each mark, and a last one whose `use` is "total". Each has the member's name and verdict.
    """
    member_cells: dict[str, object] = {"name": result.name, "verdict": result.verdict}
    rows = [
        member_cells
        | {
            key: " x ".join(f"{side:g}" for side in value) if isinstance(value, list) else value
            for key, value in row.to_dict(units).items()
        }
        for row in result.schedule
    ]
    total = {"mass_lb": round(result.steel_kg / POUND, 3)} if units == "us" else {"mass_kg": round(result.steel_kg, 3)}
    return as_columns([*rows, {**member_cells, "use": "total", **total, "remark": " ".join(result.schedule_notes)}])
