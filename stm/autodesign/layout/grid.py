"""The nodes from which a truss is sought: where lines through the terminals and inside the faces cross."""

import math
from itertools import pairwise

import numpy as np
import shapely

from stm.autodesign.layout.domain import Domain

MAXIMUM_NODES = 120
_SHARED_LINE = 0.1
"""A line serves an edge that is up to this fraction of the member's size further from it than its own would be."""


def _offset(domain: Domain, thickness: float, wanted: float) -> float:
    """How far inside a face its line lies. Thin concrete has its lines nearer the faces, or one in the middle."""
    if thickness < 3.5 * domain.minimum_offset:
        return domain.stock.down(thickness / 2)
    return domain.stock.up(max(min(wanted, thickness / 4), domain.minimum_offset))


def _nearest_line(lines: list[float], position: float, tolerance: float) -> float:
    """Take a line that is near enough, or add one."""
    nearest = min(lines, key=lambda line: abs(line - position), default=math.inf)
    if abs(nearest - position) > tolerance:
        lines.append(position)
        return position
    return nearest


def _lines(domain: Domain, offset: float) -> tuple[list[list[float]], np.ndarray]:
    """The x and the y of lines through the terminals and inside each edge, and the terminals' nodes."""
    faces = domain.faces
    lines: list[list[float]] = [[], []]
    tolerance = 0.6 * domain.minimum_offset
    nodes = []
    for terminal in domain.terminals:
        x, y = terminal.point
        up = terminal.inward[1]
        if up:
            depth = _offset(domain, float(faces.reaches(np.array([(x, y + up)]))[0, 1 if up > 0 else 3]), offset)
            y = _nearest_line(lines[1], y + up * depth, min(tolerance, depth - domain.minimum_offset))
        nodes.append((x + domain.side_offset(terminal), y))
        for axis in (0, 1):
            _nearest_line(lines[axis], nodes[-1][axis], 0.0)
    wanted = []
    for start, end, normal in zip(faces.starts, faces.ends, faces.inward, strict=True):
        samples = start + np.outer([0.1, 0.3, 0.5, 0.7, 0.9], end - start) + normal
        for axis in np.flatnonzero(abs(normal) > 0.3).tolist():
            side = 1 if normal[axis] > 0 else -1
            thickness = float(faces.reaches(samples)[:, axis + 2 * (side < 0)].min())
            depth = _offset(domain, thickness, offset)
            slack = max(min(_SHARED_LINE * domain.size, thickness / 3 - depth), 0.6 * offset)
            wanted += [(side * corner + depth, side, axis, slack) for corner in (start[axis], end[axis])]
    for position, side, axis, slack in sorted(set(wanted), reverse=True):
        if not any(-0.3 * offset <= side * line - position <= slack for line in lines[axis]):
            lines[axis].append(float(side * position))
    return lines, np.array(nodes)


def grid(domain: Domain, offset: float, spacing: float) -> np.ndarray:
    """Lay a grid over the concrete. It is made coarser if it would have too many nodes.

    Args:
        domain: The member.
        offset: From a face to the nearest nodes, mm.
        spacing: The maximum between the grid's lines, mm.

    Returns:
        The terminals' nodes, and then the others, mm.
    """
    lines, terminals = _lines(domain, offset)
    faces = domain.faces
    while True:
        xs, ys = (
            [
                position if position == start else domain.stock.up(position)
                for start, end in pairwise([*sorted(of_axis), max(of_axis) + 1e-9])
                for position in np.linspace(start, end, math.ceil((end - start) / spacing) + 1)[:-1].tolist()
            ]
            for of_axis in lines
        )
        points = np.array([(x, y) for x in xs for y in ys])
        points = points[shapely.contains_xy(faces.solid, *points.T)]
        points = points[faces.distances(points).min(axis=1) >= 0.9 * domain.minimum_offset]
        points = points[np.linalg.norm(points[:, None] - terminals, axis=2).min(axis=1) > 2 * domain.minimum_offset]
        if len(points) <= MAXIMUM_NODES:
            return np.vstack([terminals, points])
        if spacing > faces.lengths.sum():
            return np.vstack([terminals, points[np.linspace(0, len(points) - 1, MAXIMUM_NODES).astype(int)]])
        spacing *= 1.25
