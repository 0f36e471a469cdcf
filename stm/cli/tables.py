"""Running a table through models in parts, so that memory does not grow with its length."""

import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from stm.base.options import Options
from stm.base.progress import task
from stm.cli import console, writing
from stm.cli.console import Listing
from stm.cli.kept_parts import KeptParts
from stm.io.tables.records import Columns
from stm.io.tables.table import Table
from stm.studies.batch import Batch
from stm.studies.lineup import code_failures
from stm.verdict import FAIL

ROWS_IN_MEMORY = 40_000
"""The number of plain output rows held at once. A part has from a twentieth to a quarter as many beams."""

Solver = Callable[[Table], tuple[Columns, Sequence[Batch]]]


@dataclass
class TableRun:
    """A table's results, and what they mean for the exit status.

    Args:
        table: The beams.
        solve: Gives the output columns for a part of the table, and any batches that the verdict can reuse.
        rows_per_beam: The memory that one beam's results take, in plain output rows.
        options: Model options. Each model takes its own.
        units: "si" or "us", for the messages.
        judge_by_code: Whether each beam's own design code decides the exit status, even if its result is not shown.
            This is so when no model is named.
        errors: The rows' errors, once the table has been solved.
        failures: The beams that fail their own code, likewise.
        failed: Whether a verdict that decides the exit status is "fail", likewise.
    """

    table: Table
    solve: Solver
    rows_per_beam: int
    options: Options
    units: str
    judge_by_code: bool
    errors: Listing = field(default_factory=Listing)
    failures: Listing = field(default_factory=Listing)
    failed: bool = False
    _cached_columns: Columns | None = None

    @property
    def _part_size(self) -> int:
        return max(ROWS_IN_MEMORY // 20, ROWS_IN_MEMORY // max(4, self.rows_per_beam))

    def _counted_parts(self) -> Iterator[Table]:
        with task("Solving", self.table.size if self.table.size > self._part_size else None) as solving:
            for part in self.table.parts(self._part_size):
                yield part
                solving.done += part.size

    def parts(self) -> Iterator[Columns]:
        """Solve the table, and give its output columns part by part. A table of one part keeps them for later calls."""
        if self._cached_columns:
            yield self._cached_columns
            return
        notes: list[str] = []
        for part in self._counted_parts():
            columns, batches = self.solve(part)
            self.errors.add(columns["error"])
            if self.judge_by_code:
                failures, part_notes = code_failures(part, self.options, batches, self.units)
                self.failures.add(failures)
                notes += part_notes
                self.failed |= bool(self.failures.first)
            else:
                self.failed |= FAIL in columns.get("verdict", ())
            self._cached_columns = columns if part is self.table else None
            yield columns
        console.note(*dict.fromkeys(notes))

    def write(self, paths: Sequence[Path], output_format: str | None, as_text: Callable[[Columns], str]) -> None:
        """Solve the table once, and write the results to files and to standard output.

        Args:
            paths: The table files to write.
            output_format: "text", "json" or "csv", or None to print nothing.
            as_text: Formats the columns of one part as text.

        Raises:
            InputError: An option or a single beam cannot be used, or a file cannot be written.
        """
        writers: list[Callable[[Iterable[Columns]], None]] = [partial(writing.save_table, path) for path in paths]
        if output_format == "text":
            writers.append(partial(_print_text, as_text=as_text))
        elif output_format:
            writers.append(partial(writing.print_table, output_format=output_format))
        if len(writers) == 1 or self.table.size <= self._part_size:
            for write in writers:
                write(self.parts())
            return
        with tempfile.TemporaryFile() as file:
            kept: KeptParts[Columns] = KeptParts(file)
            for number, write in enumerate(writers):
                write(kept if number else map(kept.add, self.parts()))


def _print_text(parts: Iterable[Columns], as_text: Callable[[Columns], str]) -> None:
    for number, columns in enumerate(parts):
        print(("\n" if number else "") + as_text(columns))
