"""The `handles` of /api/solve: the points of a rectangular member that a client can let its user drag."""

from collections.abc import Iterator, Sequence
from typing import Literal, TypedDict

from stm.member import Load, Support
from stm.member.validated import RectangularMember, UniformLoad
from stm.truss.result import MemberResult


class Handle(TypedDict):
    """A point that the user can drag along the member. Lengths are in mm."""

    table: Literal["support", "load"]
    key: Literal["x", "from", "to"]
    """The key that dragging changes."""
    rows: list[int]
    """The positions in the file's list, from 0, of the supports or loads that move together."""
    x: float
    y: float
    low: float
    """The minimum x."""
    high: float
    """The maximum x."""


def _plate_handles(
    table: Literal["support", "load"], parts: Sequence[Support | Load], y: float, length: float
) -> Iterator[Handle]:
    """A handle for each support or point load. Point loads at the same x come from one column, so they share one."""
    rows_by_x: dict[float, list[int]] = {}
    for row, part in enumerate(parts):
        if part.x is not None:
            rows_by_x.setdefault(part.x, []).append(row)
    for x, rows in rows_by_x.items():
        half_plate = max(parts[row].plate or 0.0 for row in rows) / 2
        yield Handle(table=table, key="x", rows=rows, x=x, y=y, low=half_plate, high=length - half_plate)


def _uniform_load_handles(member: RectangularMember) -> Iterator[Handle]:
    """A handle for each end of each uniform load. Loads with the same start and end share their handles."""
    rows_by_extent: dict[tuple[float, float], list[int]] = {}
    for row, load in enumerate(member.loads):
        if isinstance(load, UniformLoad):
            rows_by_extent.setdefault((load.start, load.end), []).append(row)
    for (start, end), rows in rows_by_extent.items():
        min_length = min(end - start, member.length / 100)
        yield Handle(table="load", key="from", rows=rows, x=start, y=member.h, low=0.0, high=end - min_length)
        yield Handle(table="load", key="to", rows=rows, x=end, y=member.h, low=start + min_length, high=member.length)


def handles_of(result: MemberResult) -> list[Handle]:
    """List everything that can be dragged.

    Args:
        result: The checked member.

    Returns:
        The handles; none for a member with a drawn truss.
    """
    member = result.basis.member
    if not isinstance(member, RectangularMember):
        return []
    # A handle's rows count in the file's order. `result.member` keeps that, whereas `member` sorts its supports.
    return [
        *_uniform_load_handles(member),
        *_plate_handles("support", result.member.supports, 0.0, member.length),
        *_plate_handles("load", result.member.loads, member.h, member.length),
    ]
