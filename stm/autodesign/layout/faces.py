"""Measuring many points and lines against the concrete's faces at once.

The search measures thousands of lines, hundreds of times. Shapely answers for one shape at a time what these do for
an array, and would take most of a design's time. The verifier measures the chosen truss again, with Shapely.
"""

import numpy as np
import shapely

_AXES = np.array([(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)])


def cross(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Take the cross products of vectors in the plane.

    Args:
        first, second: Arrays whose last axis holds x and y.

    Returns:
        The products, which are positive where the second vector points to the left of the first.
    """
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


class Faces:
    """The edges of an outline and of its openings, each with the concrete on its left.

    Args:
        solid: The concrete, as one polygon.
    """

    def __init__(self, solid: shapely.Polygon) -> None:
        solid = shapely.geometry.polygon.orient(solid.simplify(1e-6))
        rings = [shapely.get_coordinates(ring)[:-1] for ring in (solid.exterior, *solid.interiors)]
        self.solid = solid
        self.starts = np.concatenate(rings)
        self.ends = np.concatenate([np.roll(ring, -1, axis=0) for ring in rings])
        self.lengths = np.hypot(*(self.ends - self.starts).T)
        self.directions = (self.ends - self.starts) / self.lengths[:, None]
        self.inward = self.directions @ np.array([[0.0, 1.0], [-1.0, 0.0]])
        before = np.concatenate([np.roll(ring, 1, axis=0) for ring in rings])
        self.corners = self.starts[cross(self.starts - before, self.directions) < 0]
        """The re-entrant corners."""

    def reaches(self, points: np.ndarray) -> np.ndarray:
        """Measure from points in the concrete to the first face.

        Args:
            points: One in each row, mm.

        Returns:
            For each, the distances to the right, upward, to the left and downward, mm.
        """
        offsets = self.starts - points[:, None, None]
        sines = cross(_AXES[:, None], self.directions)
        divisors = np.where(sines > 1e-9, sines, np.nan)
        distances = cross(offsets, self.directions) / divisors
        along = cross(offsets, _AXES[:, None]) / divisors
        hits = (distances >= -1e-6) & (along >= -1e-6) & (along <= self.lengths + 1e-6)
        return np.where(hits, distances, np.inf).min(axis=2)

    def distances(self, points: np.ndarray) -> np.ndarray:
        """Measure from points to each edge.

        Args:
            points: One in each row, mm.

        Returns:
            A row of distances for each, mm.
        """
        offsets = points[:, None] - self.starts
        along = np.clip((offsets * self.directions).sum(axis=2), 0.0, self.lengths)
        return np.linalg.norm(offsets - along[..., None] * self.directions, axis=2)

    def clearances(self, starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Measure the concrete beside lines, at right angles to them and on their narrower side.

        Args:
            starts, ends: The lines' ends, one in each row, mm.

        Returns:
            The clearance along each whole line, which is 0 if it crosses a face; and that which limits a strut, which
            is the least at a re-entrant corner or along its middle third. Both are in mm.
        """
        lengths = np.hypot(*(ends - starts).T)[:, None]
        directions = ((ends - starts) / lengths)[:, None]

        def local(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            offsets = points - starts[:, None]
            return (offsets * directions).sum(axis=2) / lengths, cross(directions, offsets)

        s_1, t_1 = local(self.starts)
        s_2, t_2 = local(self.ends)
        is_square = abs(s_2 - s_1) < 1e-12
        slopes = (t_2 - t_1) / np.where(is_square, 1.0, s_2 - s_1)

        def between(first: float, last: float) -> np.ndarray:
            near = np.where(is_square, t_1, t_1 + slopes * (np.clip(s_1, first, last) - s_1))
            far = np.where(is_square, t_2, t_1 + slopes * (np.clip(s_2, first, last) - s_1))
            is_beside = (np.maximum(s_1, s_2) >= first) & (np.minimum(s_1, s_2) <= last)
            return np.where(is_beside, np.minimum(abs(near), abs(far)) * (near * far > 0), np.inf).min(axis=1)

        s, t = local(self.corners)
        at_corners = np.where((s > 0) & (s < 1), abs(t), np.inf).min(axis=1, initial=np.inf)
        whole = between(0.0, 1.0)
        return whole, np.minimum(between(1 / 3, 2 / 3), at_corners) * (whole > 0)
