"""The errors that stm raises on purpose. Their messages are written for the user."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple


class Fault(NamedTuple):
    field: str | None
    message: str


class StmError(ValueError):
    """Base of every error that stm raises on purpose."""


class InputError(StmError):
    """A beam, member, file or option cannot be used.

    `faults` lists everything that is wrong, and `field` is the first one's field, or None if it has none.
    """

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.faults: tuple[Fault, ...] = (Fault(field, message),)

    @classmethod
    def of(cls, faults: Iterable[Fault]) -> "InputError":
        """One error for several faults, a line each."""
        faults = tuple(faults)
        error = cls("\n".join(fault.message for fault in faults))
        error.faults = faults
        return error

    @property
    def field(self) -> str | None:
        return self.faults[0].field

    @property
    def fields(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(fault.field for fault in self.faults if fault.field))

    def within(self, place: object) -> "InputError":
        """The same faults, said to be in this file or row."""
        error = type(self)(f"{place}: {self}" if place else str(self))
        error.faults = self.faults
        return error


class UnitError(InputError):
    """A number needs its unit."""


class OptionError(InputError):
    """A model's option cannot be used, whatever the beam."""


class SolveError(StmError):
    """A model has no result for a possible beam."""


def did_you_mean(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str:
    """A sentence that offers the nearest choice, or nothing when none is near."""
    by_lower = {choice.lower(): choice for choice in choices}
    near = get_close_matches(word[:80].lower(), by_lower, n=1, cutoff=cutoff)
    return f" Did you mean '{by_lower[near[0]]}'?" if near else ""


def quote(text: object) -> str:
    """A user's text, quoted and cut short enough for a message."""
    text = str(text)
    return repr(text if len(text) <= 60 else text[:57] + "...")
