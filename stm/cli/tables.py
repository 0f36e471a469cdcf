"""Running a table through models in parts, so that memory does not grow with its length."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from stm.cli import console
from stm.cli.console import Columns, Listing
from stm.io.tables.table import Table
from stm.studies.batch import Batch
from stm.studies.lineup import code_failures
from stm.verdict import FAIL

RECORDS = 40_000
"""Plain rows of output that are in memory at once. A part has from a twentieth to a quarter as many beams."""

Solver = Callable[[Table], tuple[Columns, Sequence[Batch]]]


@dataclass
class Run:
    """A table's results, and what they mean for the exit status."""

    table: Table
    solve: Solver
    weight: int
    """The memory that one beam's results take, in plain rows of output."""
    options: dict[str, Any]
    units: str
    by_code: bool
    """Where no model is named, each beam's own code decides, whether or not it is shown."""
    errors: Listing = field(default_factory=Listing)
    failures: Listing = field(default_factory=Listing)
    failed: bool = False
    _kept: Columns | None = None

    def parts(self) -> Iterator[Columns]:
        """Each output runs through a long table again. A short one is solved once."""
        if self._kept:
            yield self._kept
            return
        size = max(RECORDS // 20, RECORDS // max(4, self.weight))
        self.errors, self.failures = Listing(), Listing()
        notes: dict[str, None] = {}
        for part in console.progress(self.table.parts(size), "Solving", math.ceil(self.table.size / size)):
            columns, batches = self.solve(part)
            self.errors.add(columns["error"])
            if self.by_code:
                failures, said = code_failures(part, self.options, batches, self.units)
                self.failures.add(failures)
                notes |= dict.fromkeys(said)
            self.failed |= bool(self.failures.first) if self.by_code else FAIL in columns.get("verdict", ())
            self._kept = columns if part is self.table else None
            yield columns
        console.note(*notes)

    def emit(self, outputs: Sequence[Path], form: str | None, text: Callable[[Columns], str]) -> None:
        for path in outputs:
            console.write_parts(path, self.parts())
        if form == "text":
            for number, columns in enumerate(self.parts()):
                print(("\n" if number else "") + text(columns))
        elif form:
            console.print_parts(self.parts(), form)
