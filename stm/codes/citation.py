"""Where a rule stands in its code, and how well we could confirm it."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from stm.base.source import keep_source

Function = TypeVar("Function", bound=Callable[..., Any])

TEXT = "read in the standard"
TWO = "two secondary sources"
ONE = "one secondary source"
UNCONFIRMED = "unconfirmed"
"""No source was found. Such a rule may lower a strength or fail a member, and never grants credit."""


class Citation(NamedTuple):
    clause: str
    confirmed: str

    def __str__(self) -> str:
        return f"{self.clause}, {UNCONFIRMED}" if self.confirmed == UNCONFIRMED else self.clause


class Bound(NamedTuple):
    """A limit that is one number."""

    value: float
    citation: Citation


def bound(value: float, number: str, confirmed: str) -> Bound:
    return Bound(value, Citation(number, confirmed))


_CITATIONS: dict[Callable[..., Any], Citation] = {}


def clause(number: str, confirmed: str) -> Callable[[Function], Function]:
    """Mark a function as a code's rule. Its docstring gets the citation."""

    def mark(function: Function) -> Function:
        keep_source(function)
        _CITATIONS[function] = Citation(number, confirmed)
        function.__doc__ = f"{function.__doc__}\n\nClause {number} ({confirmed}). In N, mm, MPa and radians."
        return function

    return mark


def cited(function: Callable[..., Any]) -> Citation:
    return _CITATIONS[function]
