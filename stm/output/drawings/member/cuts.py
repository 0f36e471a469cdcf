"""Cross-sections through a member's reinforcement: where to cut, and what each one shows."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from stm.member.validated import DrawnMember
from stm.truss.result import MemberResult
from stm.truss.schedule.placed import Path, PlacedBars
from stm.truss.schedule.table import ScheduleRow

_STEEPEST = 2.0
"""A length of bar that rises more steeply than this, as a hook's tail does, is not shown as cut."""
_MAX_TRIALS = 60


class CutBars(NamedTuple):
    """Bars that a section shows.

    Args:
        mark: Their mark.
        bars: The bars.
        bottom, top: The heights between which a link stands, mm. They are equal for bars that the section cuts.
    """

    mark: int
    bars: PlacedBars
    bottom: float
    top: float


def _crossings(path: Path, x: float) -> Iterator[float]:
    for (x1, y1), (x2, y2) in pairwise(path):
        if min(x1, x2) <= x < max(x1, x2) and abs(y2 - y1) <= _STEEPEST * abs(x2 - x1):
            yield y1 + (y2 - y1) * (x - x1) / (x2 - x1)


def cut_bars(rows: Sequence[ScheduleRow], x: float) -> list[CutBars]:
    """Find what a vertical section shows.

    Args:
        rows: The member's schedule.
        x: The section's position, mm.

    Returns:
        The nearest stirrups, and every bar that crosses the section.
    """
    lines = [(row.mark, bars, path) for row in rows for bars in row.placed for path in bars.paths]
    stirrups = [(mark, bars, path) for mark, bars, path in lines if bars.use == "stirrups"]
    nearest = min((path[0][0] for _, _, path in stirrups), key=lambda at: abs(at - x), default=x)
    shown = [CutBars(mark, bars, path[0][1], path[1][1]) for mark, bars, path in stirrups if path[0][0] == nearest]
    return shown + [CutBars(mark, bars, y, y) for mark, bars, path in lines for y in _crossings(path, x)]


def section_places(result: MemberResult) -> list[float]:
    """Choose where to cut a member.

    Args:
        result: The checked member.

    Returns:
        From left to right, the x at which its lower half and its upper half have the most main bars, if those
        sections differ, and the middle of its first opening, mm. There are none if its shape is not known.
    """
    concrete = result.basis.concrete
    if not concrete.is_known:
        return []
    main = [bars for row in result.schedule for bars in row.placed if bars.kind == "main"]
    edges = {round(extreme(x for x, _ in bars.paths[0])) for bars in main for extreme in (min, max)}
    stretches = sorted(pairwise(sorted({*edges, *concrete.corner_xs})), key=lambda pair: pair[0] - pair[1])
    if result.member.kind == "corbel":  # Its tie is the same in the column, whose section says less.
        stretches.sort(key=lambda pair: sum(top - bottom for bottom, top in concrete.section(sum(pair) / 2)))
    areas: dict[float, tuple[int, int]] = {}
    for x in ((left + right) / 2 for left, right in stretches[:_MAX_TRIALS]):
        if pieces := concrete.section(x):
            middle = (pieces[0][0] + pieces[-1][1]) / 2
            cut = [(y, bars.number * bars.stock.area) for bars in main for y in _crossings(bars.paths[0], x)]
            lower = sum(area for y, area in cut if y < middle)
            areas[x] = (round(lower), round(sum(area for _, area in cut) - lower))
    places = [max(areas, key=lambda x: areas[x][0])] if areas else []
    if places and areas[upper := max(areas, key=lambda x: areas[x][1])][1] > areas[places[0]][1]:
        places = [upper] if areas[upper][0] == areas[places[0]][0] else [*places, upper]
    member = result.basis.member
    if isinstance(member, DrawnMember) and member.openings:
        xs = [x for x, _ in member.openings[0]]
        if not any(min(xs) < x < max(xs) for x in places):
            places.append((min(xs) + max(xs)) / 2)
    return sorted(places)
