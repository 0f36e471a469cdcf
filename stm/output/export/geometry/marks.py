"""Where the leader of a bar's mark touches the bars."""

import math
from itertools import pairwise

from stm.output.export.geometry.shape import along
from stm.truss.analysis.truss import Point
from stm.truss.schedule.placed import PlacedBars
from stm.truss.schedule.table import ScheduleRow


def _points_on(bars: PlacedBars, mark: int, left: float, right: float) -> list[Point]:
    """They move along the bars with the mark, so that the marks are spread over the member."""
    share = 0.15 + 0.7 * (mark * 0.382 % 1)
    longest = (sorted(max(pairwise(path), key=lambda pair: math.dist(*pair))) for path in bars.paths)
    segments = [(start, end) for start, end in longest if end[0] >= left and start[0] < right]
    if not segments:
        return []
    start, end = segments[int(share * len(segments))]
    fractions = (share, share - 0.07, share + 0.07)
    if end[0] - start[0] < 1:
        return [along(start, end, fraction) for fraction in fractions]
    first = max(start[0], left)
    length = min(end[0], right) - first
    return [along(start, end, (first + fraction * length - start[0]) / (end[0] - start[0])) for fraction in fractions]


def leader_points(
    row: ScheduleRow, left: float = -math.inf, right: float = math.inf
) -> list[tuple[PlacedBars, list[Point]]]:
    """Find where a mark may point in an elevation.

    Args:
        row: The bars of that mark.
        left, right: The x between which the elevation shows the member, mm.

    Returns:
        For each use that they have there, some of the bars and a few points on those, mm.
    """
    choices = ((bars, _points_on(bars, row.mark, left, right)) for bars in row.placed)
    return list({bars.use: (bars, points) for bars, points in choices if points}.values())
