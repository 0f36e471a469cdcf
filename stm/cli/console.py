"""What the commands write, and how they end."""

import io
import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar

import typer

from stm.base.errors import SolveError, StmError
from stm.output.text import safe, wrap

Item = TypeVar("Item")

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
        print(wrap(text), file=sys.stderr)


def report_errors(errors: Iterable[str | None]) -> int:
    """List the first few, and give the exit status."""
    found = list(dict.fromkeys(filter(None, errors)))
    for error in found[:_LISTED]:
        print(f"Error: {safe(error)}", file=sys.stderr)
    if len(found) > _LISTED:
        note(f"{len(found) - _LISTED} more errors are in the 'error' column of --format csv or -o.")
    return 1 if found else 0


def report_failures(failures: Sequence[str]) -> None:
    note(*failures[:_LISTED])
    if len(failures) > _LISTED:
        note(f"{len(failures) - _LISTED} more beams fail. Name their code with --model to get every verdict.")


def progress(items: Sequence[Item], what: str) -> Iterable[Item]:
    """With a bar on a terminal."""
    if len(items) < 2 or not sys.stderr.isatty():
        return items
    from rich.console import Console
    from rich.progress import track

    return track(items, what, console=Console(stderr=True), transient=True)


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
    """A long list gets one line for each item, which the fast encoder can write."""
    if isinstance(data, list) and len(data) > 200:
        return "[\n" + ",\n".join(json.dumps(item, allow_nan=False, default=str) for item in data) + "\n]"
    return json.dumps(data, indent=1, allow_nan=False, default=str)


def print_columns(columns: Mapping[str, list[Any]], form: str) -> None:
    from stm.io.records import as_rows, flat
    from stm.io.writer import write_csv

    if form == "json":
        print(as_json(as_rows(columns)))
        return
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    write_csv(sys.stdout, flat(dict(columns)))


def write_columns(path: Path, columns: Mapping[str, list[Any]]) -> None:
    from stm.io.records import as_rows, flat
    from stm.io.writer import write_table, write_text

    rows = len(next(iter(columns.values())))
    with busy("Writing", rows > 5000):
        if path.suffix.lower() == ".json":
            write_text(path, as_json(as_rows(columns)) + "\n")
        else:
            write_table(path, flat(dict(columns)))
    note(f"Wrote {path} ({rows} {'row' if rows == 1 else 'rows'}).")


def write_figure(path: Path, figure: Any) -> None:
    from stm.output.style import save

    save(figure, path)
    note(f"Wrote {path}.")
