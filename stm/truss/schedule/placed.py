"""A bar's size, its shape, and its place in the member."""

import math
from typing import NamedTuple, TypeAlias

from stm.base.bars import CANADIAN_BARS, JIS_BARS, US_BARS, Bars, Group
from stm.base.quantities import INCH
from stm.truss.analysis.truss import Point

Path: TypeAlias = tuple[Point, ...]
"""A bar's centre line in elevation, mm."""

DENSITIES = {"steel": 7850.0, "GFRP": 2100.0, "BFRP": 2100.0, "CFRP": 1600.0, "AFRP": 1300.0}
"""In kg/m³. Those of FRP are assumed, and an unnamed fibre is taken as glass."""
_NAMED_SIZES: dict[tuple[float, float], str] = {
    **{(diameter * INCH, area * INCH**2): f"#{number}" for number, (diameter, area) in US_BARS.items()},
    **{(diameter, area): f"{number}M" for number, (diameter, area) in CANADIAN_BARS.items()},
    **{size: f"D{number}" for number, size in JIS_BARS.items()},
}


class Stock(NamedTuple):
    """What a bar is cut from.

    Args:
        diameter, area: Nominal, mm and mm².
        material: Such as "steel" or "GFRP".
        strength: Its yield or rupture strength, MPa.
    """

    diameter: float
    area: float
    material: str
    strength: float

    @property
    def name(self) -> str:
        """Such as "25 mm", "#8" or "25M"."""
        return _NAMED_SIZES.get((self.diameter, self.area), f"{self.diameter:.3g} mm")

    @property
    def density(self) -> float:
        """In kg/m³."""
        return DENSITIES.get(self.material, DENSITIES["GFRP"])


class Shape(NamedTuple):
    """How one bar is cut and bent.

    Args:
        name: Such as "straight", "90° hook both ends" or "closed link".
        dimensions: Its outside dimensions, in order along it, mm.
        length: Along its centre line, mm.
        radius: The inside radius of its largest bend, mm; 0 for a straight bar.
    """

    name: str
    dimensions: tuple[float, ...]
    length: float
    radius: float = 0.0


class PlacedBars(NamedTuple):
    """Identical bars that serve one purpose.

    Args:
        use: Such as "bottom bars" or "stirrups".
        kind: "main", "trimming", "web" for straight web bars, "link" for web links, or "extra link" for any other.
        stock, shape: Of each bar.
        paths: Each line that they make in elevation.
        across: The bars on each of those lines. Each is given by the distance of its legs from a side face, mm: a
            closed link has two, and any other bar one.
        fittings: The ends that have a head or a plate.
    """

    use: str
    kind: str
    stock: Stock
    shape: Shape
    paths: tuple[Path, ...]
    across: tuple[tuple[float, ...], ...]
    fittings: tuple[Point, ...] = ()

    @property
    def number(self) -> int:
        """How many bars there are."""
        return len(self.paths) * len(self.across)


def one_by_one(bars: Bars) -> list[Group]:
    """List a set of bars singly.

    Args:
        bars: Of one size or several.

    Returns:
        An entry for each bar, with the largest first.
    """
    singles = (size._replace(number=1) for size in bars.groups for _ in range(size.number))
    return sorted(singles, key=lambda size: -size.diameter)


def across_width(b: float, edge: float, count: int) -> list[float]:
    """Space bars evenly across a member.

    Args:
        b: Its width, mm.
        edge: From a side face to the centre of an outer bar, mm.
        count: The number of bars. A single one lies in the middle.

    Returns:
        Their distances from one side face, in order, mm.
    """
    edge = min(edge, b / 2)
    return [edge + (b - 2 * edge) * index / (count - 1) for index in range(count)] if count > 1 else [b / 2]


def moved(point: Point, direction: Point, distance: float) -> Point:
    """Step from a point.

    Args:
        point: mm.
        direction: A unit vector.
        distance: mm.

    Returns:
        The point that is reached, mm.
    """
    return point[0] + distance * direction[0], point[1] + distance * direction[1]


def heading(start: Point, end: Point) -> Point:
    """Find the direction of a line.

    Args:
        start, end: Its ends, mm.

    Returns:
        The unit vector from the first to the second.
    """
    length = math.dist(start, end) or 1.0
    return (end[0] - start[0]) / length, (end[1] - start[1]) / length


def left_of(direction: Point) -> Point:
    """Turn a direction anticlockwise by a right angle.

    Args:
        direction: A unit vector.

    Returns:
        The turned vector.
    """
    return -direction[1], direction[0]
