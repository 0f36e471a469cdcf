"""What the commands write, and how they end."""

import io
import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import wraps
from operator import length_hint
from pathlib import Path
from typing import Any, TypeVar

import typer

from stm.base.errors import SolveError, StmError
from stm.output.text.terminal import safe, wrap

Item = TypeVar("Item")
Columns = dict[str, list[Any]]

TABLES = (".csv", ".xlsx", ".json")
PICTURES = (".png", ".svg", ".pdf")
_LISTED = 20


def guarded(command: Callable[..., int | None]) -> Callable[..., None]:
    """Turn a command's returned status, or its error, into the exit status."""

    @wraps(command)
    def run(**arguments: Any) -> None:
        try:
            status = command(**arguments) or 0
            sys.stdout.flush()
        except StmError as error:
            print("Error: " + "\n".join(map(safe, str(error).split("\n"))), file=sys.stderr)
            status = 1 if isinstance(error, SolveError) else 2
        except MemoryError:
            print("Error: There is not enough memory. Split the table, or name fewer models.", file=sys.stderr)
            status = 2
        except KeyboardInterrupt:
            status = 130
        except OSError as error:
            closed = isinstance(error, BrokenPipeError)
            if not closed:
                print(f"Error: {safe(error)}", file=sys.stderr)
            if sys.stdout is sys.__stdout__:  # Or Python would fail to flush it again on its way out.
                os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            status = 141 if closed else 2
        raise typer.Exit(status)

    return run


def note(*texts: str) -> None:
    for text in texts:
        print(safe(text) if " --" in text else wrap(text), file=sys.stderr)  # A flag has to stay on one line.


class Listing:
    """The first few of any number of messages, and a count of the rest."""

    def __init__(self, texts: Iterable[str | None] = ()) -> None:
        self.first: list[str] = []
        self.more = 0
        self.add(texts)

    def add(self, texts: Iterable[str | None]) -> None:
        new = [text for text in dict.fromkeys(texts) if text and text not in self.first]
        room = _LISTED - len(self.first)
        self.first += new[:room]
        self.more += len(new[room:])


def report_errors(errors: Iterable[str | None] | Listing) -> int:
    """List the first few, and give the exit status."""
    found = errors if isinstance(errors, Listing) else Listing(errors)
    for error in found.first:
        print(f"Error: {safe(error)}", file=sys.stderr)
    if found.more:
        note(f"{found.more} more errors are in the 'error' column of the CSV, xlsx or JSON output.")
    return 1 if found.first else 0


def report_failures(failures: Listing) -> None:
    note(*failures.first)
    if failures.more:
        note(f"{failures.more} more beams fail. Name their code as the model, to get every verdict.")


def progress(items: Iterable[Item], what: str, count: int | None = None) -> Iterator[Item]:
    """With a bar on a terminal. Items that have no length need their `count`."""
    count = length_hint(items) if count is None else count
    if count < 2 or not sys.stderr.isatty():
        yield from items
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        yield from bar.track(items, total=count, description=what)


@contextmanager
def busy(what: str, long: bool = True) -> Iterator[None]:
    """A moving bar on a terminal, for long work that has no steps to count."""
    if not (long and sys.stderr.isatty()):
        yield
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        bar.add_task(what, total=None)
        yield


def as_json(data: Any) -> str:
    return json.dumps(data, indent=1, allow_nan=False, default=str)


def print_parts(parts: Iterable[Columns], form: str) -> None:
    from stm.io.tables.writing.spool import spooled
    from stm.io.tables.writing.writer import write_csv, write_json

    if form == "json":
        write_json(sys.stdout, parts)
        return
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    with spooled(parts) as table:
        write_csv(sys.stdout, table)


def write_parts(path: Path, parts: Iterable[Columns]) -> None:
    from stm.io.tables.writing.writer import write_table

    rows = 0

    def counted() -> Iterator[Columns]:
        nonlocal rows
        for part in parts:
            rows += len(next(iter(part.values())))
            yield part

    write_table(path, counted())
    note(f"Wrote {path} ({rows} {'row' if rows == 1 else 'rows'}).")


def print_columns(columns: Columns, form: str) -> None:
    print_parts([columns], form)


def write_columns(path: Path, columns: Columns) -> None:
    write_parts(path, [columns])


def write_figure(path: Path, figure: Any) -> None:
    from stm.output.drawings.style import save

    save(figure, path)
    note(f"Wrote {path}.")
