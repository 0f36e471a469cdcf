"""Concrete is counted once: nodal zones or struts that overlap share it, in proportion to their forces."""

import math
from collections.abc import Sequence

import numpy as np

from stm.base.working import Working
from stm.codes.code import MINIMUM_ANGLE
from stm.truss.analysis.truss import IN_LINE, TrussNode
from stm.truss.field.formulas import group_width
from stm.truss.field.nodal_zone import NodalZone
from stm.truss.field.struts import Strut

_SIDE_BY_SIDE = math.cos(MINIMUM_ANGLE)
"""Struts that overlap at less than 25° compete for the same concrete. At a wider angle the overlap is a nodal zone."""


def _narrowest_group(force: float, neighbours: list[tuple[float, float, float]]) -> Working | None:
    """The minimum share that a strut has of any group of overlapping struts.

    `neighbours` holds the offset, half width and force of each strut in a section. This one is first, at 0.
    """
    ordered = sorted(neighbours, key=lambda neighbour: neighbour[0])
    index = next(place for place, neighbour in enumerate(ordered) if neighbour is neighbours[0])
    worst = (math.inf, 0.0, 0.0)
    for first in range(index, -1, -1):
        low = math.inf
        high = -math.inf
        total = 0.0
        moment = 0.0
        for last in range(first, len(ordered)):
            offset, half_width, part = ordered[last]
            if last > first and offset - half_width >= high:
                break
            low = min(low, offset - half_width)
            high = max(high, offset + half_width)
            total += part
            moment += part * offset
            if last >= index and last > first:
                width = 2 * min(moment / total - low, high - moment / total)
                worst = min(worst, (width / total, width, total))
    _, width, total = worst
    return Working.of(group_width, "w", {"w_group": width, "F": force, "F_all": total}) if total else None


def share_between_struts(struts: Sequence[Strut]) -> None:
    """Cut across each end of each strut, and narrow it to its share of the concrete that it overlaps with others.

    Args:
        struts: Those of a truss.
    """
    if not struts:
        return
    elements = [strut.element for strut in struts]
    starts = np.array([element.start.point for element in elements])
    directions = np.array([element.direction for element in elements])
    lengths = np.array([element.length for element in elements])
    forces = np.array([-element.force for element in elements])
    is_chord = np.array([element.is_horizontal for element in elements])
    widths = np.array([[strut.ends[node].width for node in strut.element.nodes] for strut in struts])
    numbers: dict[TrussNode, int] = {}
    nodes = np.array([[numbers.setdefault(node, len(numbers)) for node in element.nodes] for element in elements])
    cosines = directions @ directions.T
    slopes = np.sign(directions.prod(axis=1))
    same_way = (np.equal.outer(slopes, slopes) & (abs(cosines) > _SIDE_BY_SIDE + 1e-6)) | (abs(cosines) > IN_LINE)
    same_way |= np.outer(is_chord, is_chord)
    np.fill_diagonal(same_way, False)
    cosines = np.where(same_way, cosines, 1.0)
    normals = directions @ [[0.0, 1.0], [-1.0, 0.0]]
    for which in (0, 1):
        inset = np.minimum(lengths / 2, 0.5)
        cuts = starts + directions * (lengths - inset if which else inset)[:, None]
        along = ((cuts * directions).sum(axis=1)[:, None] - directions @ starts.T) / cosines
        offsets = normals @ starts.T + along * (normals @ directions.T) - (cuts * normals).sum(axis=1)[:, None]
        half_widths = (widths[:, 0] + (widths[:, 1] - widths[:, 0]) * along / lengths) / 2 / abs(cosines)
        # Struts of one fan have divided this node's face already.
        same_node = (nodes[:, which, None, None] == nodes).any(axis=2) & ~np.outer(is_chord, is_chord)
        beside = same_way & ~same_node & (along > 0) & (along < lengths)
        touching = beside & (abs(offsets) < half_widths + widths[:, which, None] / 2)
        for index in np.flatnonzero(touching.any(axis=1)).tolist():
            others = np.column_stack([offsets[index], half_widths[index], forces * abs(cosines[index])])[beside[index]]
            this = (0.0, float(widths[index, which]) / 2, float(forces[index]))
            if working := _narrowest_group(this[2], [this, *map(tuple, others.tolist())]):
                end = struts[index].ends[elements[index].nodes[which]]
                toward_others = (offsets[index] * forces)[touching[index]].sum()
                toward_second = np.subtract(end.face[1], end.face[0]) @ normals[index]
                end.narrow(float(working.value), (working,), kept=float(toward_others * toward_second < 0))


def _shared_size(zone: NodalZone, others: Sequence[NodalZone], axis: int) -> float:
    """A zone's share of its length, for the axis 0, or of its depth, for 1. The force acts across that axis."""
    size = (zone.length, zone.depth)[axis]
    force = zone.through_force(1 - axis)
    neighbours = [(0.0, size / 2, force)]
    for other in others:
        # What passes from the one zone into the other is the same force, and not a second one.
        joining = (end for end in zone.struts if other.node in end.element.nodes)
        in_common = sum(abs(end.element.force * (end.uy, end.ux)[axis]) for end in joining)
        if (part := other.through_force(1 - axis) - in_common) > 0:
            neighbours.append(
                (other.node.point[axis] - zone.node.point[axis], (other.length, other.depth)[axis] / 2, part)
            )
    working = _narrowest_group(force, neighbours) if force else None
    return min(size, float(working.value)) if working else size


def share_between_zones(zones: Sequence[NodalZone]) -> None:
    """Reduce the nodal zones that overlap to their shares.

    The smeared nodes along a chord overlap by their nature, and there it is their struts that share the concrete.

    Args:
        zones: Those of a truss.
    """
    zones = [zone for zone in zones if zone.struts and not zone.node.chord]
    points = np.array([zone.node.point for zone in zones]).reshape(-1, 2)
    halves = np.array([(zone.length / 2, zone.depth / 2) for zone in zones]).reshape(-1, 2)
    overlaps = (abs(points[:, None] - points) < halves[:, None] + halves - 1e-6).all(axis=2)
    np.fill_diagonal(overlaps, False)
    sizes = {}
    for zone, row in zip(zones, overlaps, strict=True):
        if others := [zones[index] for index in np.flatnonzero(row)]:
            sizes[zone] = (_shared_size(zone, others, 0), _shared_size(zone, others, 1))
    for zone, size in sizes.items():
        zone.resize(*size)
