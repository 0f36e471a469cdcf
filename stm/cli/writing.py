"""Writing a command's answer to standard output or to a file."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from stm.base.progress import task
from stm.cli.console import note

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from stm.io.tables.records import Columns

TABLE_SUFFIXES = (".csv", ".xlsx", ".json")
PICTURE_SUFFIXES = (".png", ".svg", ".pdf")


def as_json(document: object) -> str:
    """Format a command's answer as JSON.

    Args:
        document: Dictionaries, lists and plain values, without NaN or infinity. Any other value is written as text.

    Returns:
        The indented JSON text.
    """
    return json.dumps(document, indent=1, allow_nan=False, default=str)


def print_table(parts: Iterable[Columns], output_format: str) -> None:
    """Print a table on standard output. CSV is printed in UTF-8, whatever the terminal's encoding.

    Args:
        parts: The table, in one or more consecutive runs of rows.
        output_format: "json" or "csv".
    """
    from stm.io.tables.writing.spool import spooled
    from stm.io.tables.writing.writer import write_csv, write_json

    if output_format == "json":
        write_json(sys.stdout, parts)
        return
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    with spooled(parts) as table:
        write_csv(sys.stdout, table)


def save_table(path: Path, parts: Iterable[Columns]) -> None:
    """Write a table to a file, and tell the user how many rows it has.

    Args:
        path: A file with one of `TABLE_SUFFIXES`.
        parts: The table, in one or more consecutive runs of rows.

    Raises:
        InputError: The file cannot be written.
    """
    from stm.io.tables.writing.writer import write_table

    row_count = 0

    def counted_parts() -> Iterator[Columns]:
        nonlocal row_count
        for part in parts:
            row_count += len(next(iter(part.values())))
            yield part

    with task("Writing the file"):
        write_table(path, counted_parts())
    note(f"Wrote {path} ({row_count} {'row' if row_count == 1 else 'rows'}).")


def save_figure(path: Path, figure: Figure) -> None:
    """Write a figure to a file, and tell the user.

    Args:
        path: A file with one of `PICTURE_SUFFIXES`.
        figure: The drawing or chart.

    Raises:
        InputError: The file cannot be written.
    """
    from stm.output.drawings.style import save

    with task("Drawing"):
        save(figure, path)
    note(f"Wrote {path}.")
