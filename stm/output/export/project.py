"""The rows of `stm check` for several members."""

from collections.abc import Sequence

from stm.io.tables.records import Columns, as_columns, output_cell
from stm.studies.project import Summary

_RESULTS = tuple(name for name in Summary._fields if name != "extras")


def summary_columns(summaries: Sequence[Summary]) -> Columns:
    """Tabulate members' summaries, for JSON, CSV and xlsx.

    Args:
        summaries: One for each member.

    Returns:
        A row for each. A schedule's unread columns follow the results, with the prefix 'input_' if a name is taken.
    """
    rows = []
    for summary in summaries:
        row = {name: getattr(summary, name) for name in _RESULTS}
        for header, cell in summary.extras:
            while header in row:
                header = f"input_{header}"
            row[header] = output_cell(cell)
        rows.append(row)
    return as_columns(rows)
