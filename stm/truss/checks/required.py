"""A detail that a code or the truss requires, and that the member's file does not describe."""

from collections.abc import Iterable
from typing import NamedTuple

from stm.base.notices import Notice, say
from stm.truss.analysis.truss import Point


class Detail(NamedTuple):
    """What has to be on the drawings for the verdict to hold.

    Args:
        notice: The requirement, with its numbers.
        point: Where it is, mm.
        key: What it is and where, without the numbers.
        sizes: Those numbers. Of several combinations, the one with the largest first number counts.
    """

    notice: Notice
    point: Point
    key: tuple[str, ...]
    sizes: tuple[float, ...]

    @classmethod
    def of(cls, text: str, names: tuple[str, ...], point: Point, *sizes: float) -> "Detail":
        """Make a detail.

        Args:
            text: A format string, as for `Notice`. It takes the names and then the sizes.
            names: The bars or the place that it concerns.
            point: Where it is, mm.
            *sizes: Its numbers, in N, mm and MPa.

        Returns:
            The detail.
        """
        return cls(say("detail", text, *names, *sizes), point, (text, *names), sizes)


def most_demanding(details: Iterable[Detail]) -> tuple[Detail, ...]:
    """Keep one of each detail.

    Args:
        details: Those of every combination.

    Returns:
        The most demanding of each, from left to right.
    """
    by_key = {detail.key: detail for detail in sorted(details, key=lambda detail: detail.sizes)}
    return tuple(sorted(by_key.values(), key=lambda detail: (detail.point, detail.key)))
