"""Horizontal forces on a generated truss. Each goes into the chord at the face on which it acts."""

from collections.abc import Sequence

import numpy as np

from stm.truss.analysis.loads import AppliedForce
from stm.truss.analysis.statics import Station
from stm.truss.search.lumping import moments


def chord_of(force: AppliedForce) -> str:
    """Name the chord that takes a horizontal force.

    Args:
        force: It acts on the top face or on the soffit.

    Returns:
        "top" or "bottom".
    """
    return "top" if force.y > 0 else "bottom"


def chord_moments(
    stations: Sequence[Station], horizontal: Sequence[AppliedForce], z: float
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """Estimate the chords' forces, as moments.

    The small couples between a face and its chord are left out, so the forces to the left of a section and those to its
    right do not quite agree. The smaller answer is taken, which is exact at both ends of the member.

    Args:
        stations: The lumped vertical forces, from left to right.
        horizontal: The horizontal loads and reaction.
        z: The likely lever arm, mm.

    Returns:
        The x of some sections, mm, and each chord's tension there times the lever arm, N mm.
    """
    station_xs = [station.x for station in stations]
    xs = np.array(station_xs)
    if horizontal:
        xs = np.sort(np.add.outer([*station_xs, *(force.x for force in horizontal)], [-1e-6, 1e-6]).ravel())
    bending = np.interp(xs, station_xs, moments(stations))
    tensions = {}
    for chord, sign in (("bottom", 1), ("top", -1)):
        pushes = sum((force.Fx * (xs > force.x) for force in horizontal if chord_of(force) == chord), 0 * xs)
        from_left = sign * bending - z * pushes
        from_right = from_left - from_left[-1]
        tension = np.where(from_left * from_right > 0, np.minimum(abs(from_left), abs(from_right)), 0.0)
        tensions[chord] = np.sign(from_left) * tension if horizontal else from_left
    largest = max(abs(tension).max() for tension in tensions.values())
    return xs, {chord: tension * (abs(tension) >= 1e-7 * largest) for chord, tension in tensions.items()}


def pushes_behind(horizontal: Sequence[AppliedForce], x: float, direction: int) -> tuple[float, float]:
    """Add up the horizontal forces at the start of a shear span and behind it.

    Args:
        horizontal: The horizontal loads and reaction.
        x: The span's start, mm.
        direction: 1 if the span runs to the right, and -1 if to the left.

    Returns:
        The compression that they put in the bottom chord and in the top chord, N.
    """
    behind = [force for force in horizontal if direction * (force.x - x) <= force.length / 2]
    bottom, top = (sum(force.Fx for force in behind if chord_of(force) == chord) for chord in ("bottom", "top"))
    return direction * bottom, direction * top
