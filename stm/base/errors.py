"""The errors that stm raises on purpose. Their messages are written for the user."""

from collections.abc import Iterable
from difflib import get_close_matches


class StmError(ValueError):
    """Base of every error that stm raises on purpose."""


class InputError(StmError):
    """A beam, file or option cannot be used."""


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
