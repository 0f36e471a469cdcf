"""The errors that stm raises on purpose. Their messages are written for the user."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple


class Fault(NamedTuple):
    """One thing that is wrong with the input.

    Args:
        field: The field or key at fault, or None if the fault belongs to no single one.
        message: What is wrong, written for the user.
    """

    field: str | None
    message: str


class StmError(ValueError):
    """Base of every error that stm raises on purpose."""


class InputError(StmError):
    """A beam, member, file or option cannot be used.

    The attribute `faults` lists everything that is wrong.

    Args:
        message: What is wrong, written for the user.
        field: The field or key at fault, if there is a single one.
    """

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.faults: tuple[Fault, ...] = (Fault(field, message),)

    @classmethod
    def of(cls, faults: Iterable[Fault]) -> "InputError":
        """Combine several faults into one error.

        Args:
            faults: At least one fault.

        Returns:
            An error whose message has one line for each fault.
        """
        faults = tuple(faults)
        error = cls("\n".join(fault.message for fault in faults))
        error.faults = faults
        return error

    @property
    def field(self) -> str | None:
        """The field of the first fault, or None if that fault has none."""
        return self.faults[0].field

    @property
    def fields(self) -> tuple[str, ...]:
        """The fields of all the faults, in order and without repeats."""
        return tuple(dict.fromkeys(fault.field for fault in self.faults if fault.field))

    def within(self, place: object) -> "InputError":
        """Say where the error was found.

        Args:
            place: The file or row. If it is empty or None, the message is unchanged.

        Returns:
            An error of the same type and with the same faults, whose message starts with the place.
        """
        error = type(self)(f"{place}: {self}" if place else str(self))
        error.faults = self.faults
        return error


class UnitError(InputError):
    """A number needs its unit."""


class AmbiguousTonError(InputError):
    """A force is in tons, which may be metric, short or long."""


class OptionError(InputError):
    """A model's option cannot be used, whatever the beam."""


class SolveError(StmError):
    """A model has no result for a possible beam."""


def did_you_mean(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str:
    """Suggest the choice that is closest to a misspelt word, ignoring letter case.

    Args:
        word: What the user typed.
        choices: The valid spellings.
        cutoff: The minimum similarity for a suggestion, from 0 to 1.

    Returns:
        A sentence with a leading space, to append to a message. Empty if no choice is close enough.
    """
    by_lower = {choice.lower(): choice for choice in choices}
    near = get_close_matches(word[:80].lower(), by_lower, n=1, cutoff=cutoff)
    return f" Did you mean '{by_lower[near[0]]}'?" if near else ""


def quote(text: object) -> str:
    """Quote the user's input for a message.

    Args:
        text: Any value; its `str` is used.

    Returns:
        The text in quotation marks, shortened to 60 characters if it is longer.
    """
    text = str(text)
    return repr(text if len(text) <= 60 else text[:57] + "...")
