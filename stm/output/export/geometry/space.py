"""Finding a place for each label, so that none overlaps another and none is left out."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from stm.output.export.geometry.shape import Bounds, along
from stm.truss.analysis.truss import Point

Spot: TypeAlias = tuple[Point, Point]
"""A point, and the side of it on which a label stands: (0, 0) centres it there, and (1, 0) puts it to the right."""

AROUND: tuple[Point, ...] = ((-1, 1), (1, 1), (-1, -1), (1, -1), (0, 1), (0, -1), (-1, 0), (1, 0))
ELEMENT_WEIGHT = 3.0
"""The cost of covering a strut or a tie. It is high, since the label could then be taken for that element's."""

# The other costs by which places are compared.
_LATER_SPOT = 0.02
_ACCEPTABLE = 1.0
_LEADER = 1.0
_LEADER_FOR_EACH_LINE_HEIGHT = 0.45
_LEADER_THROUGH_LABEL = 5.0

_ANGLES = np.radians(np.arange(0, 360, 22.5))
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_LEADER_LENGTHS = np.array([0.7, 1.3, 2.0, 3.0, 4.2, 5.6, 7.2])
"""In line heights. Longer ones are tried if none of these reaches a free place."""


class Wish(NamedTuple):
    """Where a label would like to be.

    Args:
        sizes: The width and height of each way of writing it, with the preferred one first.
        spots: The places that need no leader, with the preferred one first.
        anchors: The points that its leader may touch. There is at least one.
        on_line: Whether the spots lie on the label's own strut or tie, which it may therefore cover.
        reach: A spot that is further than this from the first anchor gets a leader all the same.
    """

    sizes: Sequence[Point]
    spots: Sequence[Spot]
    anchors: Sequence[Point]
    on_line: bool = False
    reach: float = math.inf


class Place(NamedTuple):
    """Where a label is.

    Args:
        form: Which of its sizes it has.
        box: The space that it takes.
        leader: From its anchor to its edge, or None if it needs no leader.
    """

    form: int
    box: Bounds
    leader: tuple[Point, Point] | None


def spots_along(start: Point, end: Point) -> tuple[list[Spot], list[Point]]:
    """List the places for the label of a strut or a tie.

    Args:
        start, end: The ends of its centre line.

    Returns:
        Spots on the line, from its middle outward, and the points for a leader.
    """
    fractions = (0.5, 0.42, 0.58, 0.34, 0.66, 0.27, 0.73, 0.2, 0.8)
    spots: list[Spot] = [(along(start, end, fraction), (0, 0)) for fraction in fractions]
    return spots, [along(start, end, fraction) for fraction in (0.5, 0.3, 0.7)]


def _crossings(starts: np.ndarray, ends: np.ndarray, centres: np.ndarray, halves: np.ndarray) -> np.ndarray:
    """Whether each segment, by row, passes through each box, by column. They do unless an axis separates them."""
    half_x, half_y = ((ends - starts) / 2).T[:, :, None]
    dx = centres[:, 0] - starts[:, :1] - half_x
    dy = centres[:, 1] - starts[:, 1:] - half_y
    width, height = halves.T
    across = abs(dx * half_y - dy * half_x) <= width * abs(half_y) + height * abs(half_x)
    return across & (abs(dx) < width + abs(half_x)) & (abs(dy) < height + abs(half_y))


class Space:
    """The free space of a drawing. It has sides, but no top or bottom, so there is always a place for one more label.

    Args:
        line_height: Of the lettering, in the drawing's units.
        left, right: The x between which labels must stay.
    """

    def __init__(self, line_height: float, left: float = -math.inf, right: float = math.inf) -> None:
        self.line_height = line_height
        self.left = left
        self.right = right
        self._boxes = np.empty((0, 4))
        self._lines = np.empty((0, 5))

    def reserve(self, boxes: Iterable[Bounds]) -> None:
        """Keep every later label off something.

        Args:
            boxes: The space that it takes.
        """
        self._boxes = np.vstack([self._boxes, *((*box.centre, box.width / 2, box.height / 2) for box in boxes)])

    def avoid(self, paths: Iterable[Sequence[Point]], weight: float) -> None:
        """Keep later labels off some lines where that is possible.

        Args:
            paths: The lines.
            weight: The cost of covering one. With less than 1, a label covers it sooner than take a leader.
        """
        segments = [(*start, *end, weight) for path in paths for start, end in pairwise(path)]
        self._lines = np.vstack([self._lines, np.array(segments).reshape(-1, 5)])

    def _costs(self, centres: np.ndarray, halves: np.ndarray) -> np.ndarray:
        """The cost of the lines that each box covers. It is infinite where the box is not free."""
        boxes = self._boxes
        overlaps = abs(centres[:, :1] - boxes[:, 0]) < halves[:, :1] + boxes[:, 2] - 1e-9
        overlaps &= abs(centres[:, 1:] - boxes[:, 1]) < halves[:, 1:] + boxes[:, 3] - 1e-9
        is_free = ~overlaps.any(axis=1)
        costs = np.full(len(centres), np.inf)
        lines = self._lines
        costs[is_free] = lines[:, 4] @ _crossings(lines[:, :2], lines[:, 2:4], centres[is_free], halves[is_free])
        return costs

    def _best_spot(self, wish: Wish) -> tuple[float, Place | None]:
        if not wish.spots:
            return math.inf, None
        points, sides = np.tile(np.array(wish.spots, dtype=float), (len(wish.sizes), 1, 1)).transpose(1, 0, 2)
        halves = np.repeat(np.array(wish.sizes) / 2, len(wish.spots), axis=0)
        centres = points + sides * halves
        costs = self._costs(centres, halves) + _LATER_SPOT * np.arange(len(centres)) - ELEMENT_WEIGHT * wish.on_line
        costs[(centres[:, 0] - halves[:, 0] < self.left) | (centres[:, 0] + halves[:, 0] > self.right)] = np.inf
        best = int(costs.argmin())
        box = Bounds(*(centres[best] - halves[best]).tolist(), *(centres[best] + halves[best]).tolist())
        x, y = anchor = wish.anchors[0]
        tip = (min(max(x, box.left), box.right), min(max(y, box.bottom), box.top))
        leader = (anchor, tip) if math.dist(anchor, tip) > wish.reach else None
        return float(costs[best]), Place(best // len(wish.spots), box, leader)

    def _best_with_leader(self, wish: Wish) -> tuple[float, Place]:
        half = np.array(wish.sizes[0]) / 2
        to_edge = (half / np.maximum(abs(_DIRECTIONS), 1e-9)).min(axis=1)
        lengths = _LEADER_LENGTHS
        while True:
            offsets = ((lengths[:, None] * self.line_height + to_edge)[:, :, None] * _DIRECTIONS).reshape(-1, 2)
            anchors = np.repeat(np.array(wish.anchors, dtype=float), len(offsets), axis=0)
            centres = anchors + np.tile(offsets, (len(wish.anchors), 1))
            centres[:, 0] = np.clip(centres[:, 0], self.left + half[0], self.right - half[0])
            costs = self._costs(centres, np.broadcast_to(half, centres.shape))
            is_free = np.isfinite(costs) & (abs(centres - anchors) > half + self.line_height / 4).any(axis=1)
            if is_free.any():
                break
            lengths = lengths + lengths[-1]
        anchors, centres, costs = (values[is_free] for values in (anchors, centres, costs))
        tips = np.clip(anchors, centres - half, centres + half)
        costs += _LEADER + _LEADER_FOR_EACH_LINE_HEIGHT * np.hypot(*(tips - anchors).T) / self.line_height
        costs += _LEADER_THROUGH_LABEL * _crossings(anchors, tips, self._boxes[:, :2], self._boxes[:, 2:]).sum(axis=1)
        best = int(costs.argmin())
        box = Bounds(*(centres[best] - half).tolist(), *(centres[best] + half).tolist())
        return float(costs[best]), Place(0, box, (tuple(anchors[best].tolist()), tuple(tips[best].tolist())))

    def _take(self, place: Place) -> None:
        self.reserve([place.box])
        if place.leader:
            self.avoid([place.leader], _LEADER_THROUGH_LABEL)

    def place(self, wishes: Sequence[Wish]) -> list[Place]:
        """Place some labels: first all that have a good spot, and then the rest, with leaders where those are better.

        Args:
            wishes: The labels, with the most important first.

        Returns:
            The place of each, which is now reserved.
        """
        places: dict[int, Place] = {}
        for index, wish in enumerate(wishes):
            cost, place = self._best_spot(wish)
            if place and cost < _ACCEPTABLE:
                places[index] = place
                self._take(place)
        for index, wish in enumerate(wishes):
            if index not in places:
                cost, place = self._best_spot(wish)
                cost_with_leader, with_leader = self._best_with_leader(wish)
                places[index] = place if place and cost <= cost_with_leader else with_leader
                self._take(places[index])
        return [places[index] for index in range(len(wishes))]
