"""A command's notes, errors and progress bars on standard error, and its exit status."""

import os
import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from functools import wraps
from operator import length_hint
from typing import TypeVar

import typer

from stm.base.errors import SolveError, StmError
from stm.output.text.terminal import safe, wrap

Step = TypeVar("Step")

PROGRESS_DELAY = 1.5
"""How long a check runs before its progress is shown, in seconds."""
Command = Callable[..., int | None]
"""A command's function. It returns its exit status, or None for 0."""

_MAX_LISTED = 20


def with_exit_status(command: Command) -> Command:
    """Make a command end with the right exit status, and report its errors without a traceback.

    Args:
        command: The command's function.

    Returns:
        A function that ends with the status that the command returns. After an error the status is 1 for a beam
        without a result, 2 for unusable input or a failure of the system, 130 for Ctrl-C and 141 for a closed pipe.

    Raises:
        typer.Exit: From the returned function, always.
    """

    @wraps(command)
    def run(**arguments: object) -> None:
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
            pipe_closed = isinstance(error, BrokenPipeError)
            if not pipe_closed:
                print(f"Error: {safe(error)}", file=sys.stderr)
            if sys.stdout is sys.__stdout__:  # Otherwise Python would fail to flush it again as it exits.
                os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            status = 141 if pipe_closed else 2
        raise typer.Exit(status)

    return run


def note(*texts: str) -> None:
    """Print notes on standard error, wrapped to the terminal's width.

    Args:
        *texts: The notes. One that contains a flag is not wrapped, so that the flag can be copied.
    """
    for text in texts:
        print(safe(text) if " --" in text else wrap(text), file=sys.stderr)


class Listing:
    """The first few of any number of messages, and a count of the rest.

    Args:
        texts: The messages to start with.

    Attributes:
        first: The messages to print.
        more: The number of further messages.
    """

    def __init__(self, texts: Iterable[str | None] = ()) -> None:
        self.first: list[str] = []
        self.more = 0
        self.add(texts)

    def add(self, texts: Iterable[str | None]) -> None:
        """Add messages.

        Args:
            texts: The messages. Empty ones, None and repeats of a listed message are ignored.
        """
        new_texts = [text for text in dict.fromkeys(texts) if text and text not in self.first]
        free_places = _MAX_LISTED - len(self.first)
        self.first += new_texts[:free_places]
        self.more += len(new_texts[free_places:])


def report_errors(errors: Iterable[str | None] | Listing) -> int:
    """Print the first few errors of a table's rows, and count the rest.

    Args:
        errors: The errors. None stands for a row without one.

    Returns:
        The exit status: 1 if there is any error, and otherwise 0.
    """
    listing = errors if isinstance(errors, Listing) else Listing(errors)
    for error in listing.first:
        print(f"Error: {safe(error)}", file=sys.stderr)
    if listing.more:
        note(f"{listing.more} more errors are in the 'error' column of the CSV, xlsx or JSON output.")
    return 1 if listing.first else 0


def report_failures(failures: Listing) -> None:
    """Print the first few beams that fail their design code, and count the rest.

    Args:
        failures: A message for each beam that fails.
    """
    note(*failures.first)
    if failures.more:
        note(f"{failures.more} more beams fail. Name their code as the model, to get every verdict.")


def progress(steps: Iterable[Step], description: str, count: int | None = None) -> Generator[Step, None, None]:
    """Show a progress bar during a loop of two or more steps, if standard error is a terminal.

    Args:
        steps: What the loop runs over.
        description: The bar's label.
        count: The number of steps. It is needed only if `steps` has no length.

    Yields:
        The steps, unchanged.
    """
    count = length_hint(steps) if count is None else count
    if count < 2 or not sys.stderr.isatty():
        yield from steps
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        yield from bar.track(steps, total=count, description=description)


@contextmanager
def busy(description: str, is_slow: bool = True) -> Iterator[None]:
    """Show a moving bar during work that has no steps to count, if standard error is a terminal.

    Args:
        description: The bar's label.
        is_slow: Whether the work takes long enough to need a bar.

    Yields:
        None, while the bar is shown.
    """
    if not (is_slow and sys.stderr.isatty()):
        yield
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        bar.add_task(description, total=None)
        yield


@contextmanager
def delayed_progress(description: str) -> Iterator[Callable[[int], None]]:
    """Show a progress bar once work has lasted a while, if standard error is a terminal.

    Args:
        description: The bar's label.

    Yields:
        The function to call after each step, with the number of steps in all, or 0 if that is not known.
    """
    if not sys.stderr.isatty():
        yield lambda count: None
        return
    from threading import Timer

    from rich.console import Console
    from rich.progress import Progress, TimeElapsedColumn

    columns = (*Progress.get_default_columns(), TimeElapsedColumn())
    bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    task = bar.add_task(description, total=None)
    timer = Timer(PROGRESS_DELAY, bar.start)
    timer.start()
    try:
        yield lambda count: bar.update(task, total=count or None, advance=1)
    finally:
        timer.cancel()
        timer.join()
        if bar.live.is_started:
            bar.stop()
