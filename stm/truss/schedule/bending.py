"""The shape and the cut length of a main bar, with its bends and hooks."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from stm.codes.frp import BEND_RATIO
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import Point
from stm.truss.schedule.placed import Path, Shape, Stock, heading, left_of, moved

HOOK = "90° hook"
RETURN_HOOK = "180° hook"
FITTINGS = ("head", "plate")
_ARC_STEP = math.radians(15)


class End(NamedTuple):
    """How a bar finishes.

    Args:
        kind: "straight", "head", "plate", "continuous", `HOOK` or `RETURN_HOOK`.
        side: The unit vector toward which a hook turns.
    """

    kind: str
    side: Point = (0.0, 0.0)


def bend_radius(basis: MemberBasis, d_b: float, material: str) -> float:
    """Find the standard bend of a main bar.

    Args:
        basis: The member under its code.
        d_b: The bar's diameter, mm.
        material: Such as "steel" or "GFRP".

    Returns:
        The inside radius, mm.
    """
    radius = float(basis.limit(basis.rules.bends.standard_radius, "r_b", d_b=d_b).value)
    return radius if material == "steel" else max(radius, BEND_RATIO * d_b)


def _tail(basis: MemberBasis, d_b: float, kind: str) -> float:
    hooks = basis.rules.hooks
    return float(basis.limit(hooks.tail if kind == HOOK else hooks.return_tail, "l_tail", d_b=d_b).value)


def hook_height(basis: MemberBasis, d_b: float, kind: str) -> float:
    """Measure a standard hook across its bar.

    Args:
        basis: The member under its code.
        d_b: The bar's diameter, mm.
        kind: `HOOK` or `RETURN_HOOK`.

    Returns:
        From the bar's centre to the hook's furthest point, mm.
    """
    radius = bend_radius(basis, d_b, basis.materials.bar)
    return d_b / 2 + radius + _tail(basis, d_b, kind) if kind == HOOK else 2 * radius + 1.5 * d_b


def fitting_hook(basis: MemberBasis, d_b: float, depth: float) -> str:
    """Choose a hook as the check of its fit does.

    Args:
        basis: The member under its code.
        d_b: The diameter of the largest bar, mm.
        depth: From the innermost layer to the face toward which the hook turns, mm.

    Returns:
        `HOOK`, or `RETURN_HOOK` where that does not fit and this is smaller.
    """
    space = depth - basis.member.cover - basis.member.stirrup_zones.diameter
    return RETURN_HOOK if hook_height(basis, d_b, HOOK) > max(space, hook_height(basis, d_b, RETURN_HOOK)) else HOOK


def _arc(start: Point, along: Point, side: Point, radius: float, turn: float) -> list[Point]:
    """The points of a bend that leaves `start` in the direction `along`, and turns toward `side`."""
    steps = max(round(turn / _ARC_STEP), 1)
    angles = (turn * step / steps for step in range(steps + 1))
    return [moved(moved(start, along, radius * math.sin(a)), side, radius * (1 - math.cos(a))) for a in angles]


def _hook(basis: MemberBasis, stock: Stock, tip: Point, outward: Point, end: End) -> tuple[list[Point], float]:
    """The centre line of a hook whose outside is at `tip`, and what it adds to the length up to there."""
    d_b = stock.diameter
    radius = bend_radius(basis, d_b, stock.material) + d_b / 2
    turn = math.pi / 2 if end.kind == HOOK else math.pi
    tail = _tail(basis, d_b, end.kind)
    points = _arc(moved(tip, outward, -radius - d_b / 2), outward, end.side, radius, turn)
    points.append(moved(points[-1], end.side, tail) if end.kind == HOOK else moved(points[-1], outward, -tail))
    return points, turn * radius + tail - radius - d_b / 2


def _name(ends: Sequence[End], is_bent: bool) -> str:
    kinds = sorted(end.kind for end in ends if end.kind != "straight")
    if len(kinds) == 2:
        ending = f"{kinds[0]} both ends" if kinds[0] == kinds[1] else " and ".join(kinds)
    else:
        ending = "".join(f"{kind} one end" for kind in kinds)
    return ", ".join(filter(None, ("bent" * is_bent, ending))) or "straight"


def bent_bar(
    basis: MemberBasis, stock: Stock, corners: Sequence[Point], radii: Sequence[float], ends: Sequence[End]
) -> tuple[Shape, Path]:
    """Bend a main bar.

    Args:
        basis: The member under its code.
        stock: What it is cut from.
        corners: Its two ends, which for a hook are the outside of the bend, and between them the points at which the
            centre lines of its legs meet, mm.
        radii: The inside radius at each of the points between, mm.
        ends: How it finishes at the first point and at the last.

    Returns:
        Its shape, and its centre line.
    """
    d_b = stock.diameter
    legs = [math.dist(*pair) for pair in pairwise(corners)]
    directions = [heading(*pair) for pair in pairwise(corners)]
    length = sum(legs)
    middle: list[Point] = []
    for index, (inside, (before, after)) in enumerate(zip(radii, pairwise(directions), strict=True)):
        cross = before[0] * after[1] - before[1] * after[0]
        turn = math.atan2(abs(cross), before[0] * after[0] + before[1] * after[1])
        radius = inside + d_b / 2
        tangent = min(radius * math.tan(turn / 2), legs[index], legs[index + 1])
        length += turn * radius - 2 * tangent
        side = moved((0.0, 0.0), left_of(before), math.copysign(1.0, cross))
        middle += _arc(moved(corners[index + 1], before, -tangent), before, side, radius, turn)
        for leg in (index, index + 1):
            legs[leg] += d_b / 2 * math.tan(min(turn, math.pi / 2) / 2)
    tips: list[list[Point]] = []
    for end, tip, inner in zip(ends, (corners[0], corners[-1]), (corners[1], corners[-2]), strict=True):
        points = [tip]
        if end.kind in (HOOK, RETURN_HOOK):
            points, added = _hook(basis, stock, tip, heading(inner, tip), end)
            length += added
            legs.insert(len(legs) if tips else 0, hook_height(basis, d_b, end.kind) + d_b / 2)
            radii = [*radii, bend_radius(basis, d_b, stock.material)]
        tips.append(points)
    dimensions = max(tuple(legs), tuple(legs[::-1]))
    shape = Shape(_name(ends, bool(middle)), dimensions, length, max(radii, default=0.0))
    return shape, (*tips[0][::-1], *middle, *tips[1])
