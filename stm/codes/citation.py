"""Where a rule stands in its code, and how well we could confirm it."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias, TypeVar

from stm.base.maths import Mask, Num
from stm.base.source import keep_source

Rule: TypeAlias = Callable[..., Num | Mask]
Decorated = TypeVar("Decorated", bound=Rule)

TEXT = "read in the standard"
TWO = "two secondary sources"
ONE = "one secondary source"
STATICS = "plain statics"
UNCONFIRMED = "unconfirmed"
"""No source was found. Such a rule may lower a strength or fail a member, and never grants credit."""

STANDARD = "the standard's text"
SECONDARY = "secondary sources"
CHECK_THE_STANDARD = "The rules come mostly from secondary sources: check them against the standard."


class Citation(NamedTuple):
    """A rule's place in its code.

    Args:
        clause: Its number, such as "23.9.2".
        confirmed: The evidence for it: `TEXT`, `TWO`, `ONE` or `UNCONFIRMED`.
    """

    clause: str
    confirmed: str

    @property
    def evidence(self) -> str:
        """How far the rule is confirmed, with one or two secondary sources taken as alike."""
        return {TEXT: STANDARD, TWO: SECONDARY, ONE: SECONDARY}.get(self.confirmed, self.confirmed)

    def __str__(self) -> str:
        return f"{self.clause}, {UNCONFIRMED}" if self.confirmed == UNCONFIRMED else self.clause


class Bound(NamedTuple):
    """A limit that is one number.

    Args:
        value: In MPa or radians.
        citation: Its clause.
    """

    value: float
    citation: Citation


def bound(value: float, number: str, confirmed: str) -> Bound:
    """A limit with its clause.

    Args:
        value: In MPa or radians.
        number: The clause's number.
        confirmed: The evidence for it.

    Returns:
        The limit.
    """
    return Bound(value, Citation(number, confirmed))


_CITATIONS: dict[Rule, Citation] = {}


def clause(number: str, confirmed: str) -> Callable[[Decorated], Decorated]:
    """Mark a function as a code's rule, whose steps a sheet may print.

    Args:
        number: The clause's number.
        confirmed: The evidence for it.

    Returns:
        A decorator, which adds the citation to the function's docstring.
    """

    def mark(function: Decorated) -> Decorated:
        keep_source(function)
        _CITATIONS[function] = Citation(number, confirmed)
        function.__doc__ = f"{function.__doc__}\n    Clause {number} ({confirmed})."
        return function

    return mark


def cite_as(variant: Rule, function: Rule, confirmed: str | None) -> None:
    """Give a rule's clause, if it has one, to the same rule in another edition.

    Args:
        variant: The rule in that edition.
        function: The rule as it is written.
        confirmed: The evidence for the variant, or None if it is the same.
    """
    if citation := _CITATIONS.get(function):
        _CITATIONS[variant] = Citation(citation.clause, confirmed or citation.confirmed)


def cited(function: Rule) -> Citation:
    """The clause of a rule.

    Args:
        function: A function that is marked with `clause`.

    Returns:
        Its citation.
    """
    return _CITATIONS[function]


def citation_of(function: Rule) -> Citation | None:
    """The clause of a function that may be no rule.

    Args:
        function: Any function.

    Returns:
        Its citation, or None if it is not marked with `clause`.
    """
    return _CITATIONS.get(function)
