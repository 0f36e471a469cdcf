"""A command's notes and errors on standard error, and its exit status."""

import os
import sys
from collections.abc import Callable, Iterable
from functools import wraps

import typer

from stm.base.errors import SolveError, StmError
from stm.output.text.terminal import safe, wrap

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
