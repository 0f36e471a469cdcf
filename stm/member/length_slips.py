"""Lengths and positions that were probably typed in a larger unit than the one in which they are read."""

import math
from collections.abc import Iterable, Iterator, Sequence

from stm.base.absurd import MIN_LENGTHS, MIN_POSITION
from stm.base.notices import Notice, say
from stm.member.description import Description, Outline
from stm.member.keys import numbered, place

_SHORT_MEMBER = 2000.0
"""A member that is shorter than this, mm, and than its own height, is more likely to be in another unit."""
_SHORT_PLATE = 80.0
"""So is a plate that is shorter than this, mm, and than a twelfth of the height."""
_SHALLOW_NODE = 40.0
"""So is a top node that is shallower than this, mm, and than a twentieth of the height."""
_SHORT_LOAD = 100.0
"""So is a uniform load that is shorter than this, mm, and than a fiftieth of the member."""
_SLENDER = 24
"""So is a height that is less than the width, and less than the length divided by this."""
_OUT_OF_SCALE = 8
"""A truss and its outline whose sizes differ by more than this factor are unlikely to be in the same unit."""


def _scale(member: Description) -> float:
    """The smallest factor by which a slip of unit shrinks a length: from feet to inches, or from cm to mm."""
    return 12.0 if member.input_units == "us" else 10.0


def _suspect(member: Description, text: str, *values: float | str) -> Notice:
    if member.input_units == "us":
        return say("input", f'{text} Was it typed in feet? Give inches, or the unit, as in "10 ft".', *values)
    return say("input", f'{text} Was it typed in metres, cm or feet? Give mm, or in a file the unit: "3 m".', *values)


def _is_among(x: float, positions: Iterable[float]) -> bool:
    return any(math.isclose(x, position, abs_tol=0.5) for position in positions)


def _size(points: Outline) -> float:
    """The longer side of the rectangle that encloses the points, mm."""
    return max(max(coordinates) - min(coordinates) for coordinates in zip(*points, strict=True))


def _small_dimensions(member: Description, h: float) -> Iterator[Notice]:
    minima = MIN_LENGTHS | {"plate": max(MIN_LENGTHS["plate"], min(_SHORT_PLATE, h / 12))}
    parts: list[tuple[str, object]] = [("", member), *member.bar_groups.items()]
    parts += [*numbered("support", member.supports), *numbered("load", member.loads)]
    parts += numbered("element", member.elements)
    for table, part in parts:
        for name, minimum in minima.items():
            if 0 < (value := getattr(part, name, None) or 0.0) < minimum:
                yield _suspect(member, "{0}: {1:length} is absurdly small.", place(table, name), value)
    top_node = member.settings.options.get("top_node")
    if isinstance(top_node, float) and top_node < min(_SHALLOW_NODE, h / 20):
        yield _suspect(member, "{0}: {1:length} is absurdly small.", "top_node", top_node)


def _proportions(member: Description, length: float, h: float) -> Iterator[Notice]:
    if length < min(h, _SHORT_MEMBER):
        yield _suspect(member, "length: {0:length} is less than the height of {1:length}.", length, h)
    if h < min(member.b, length / _SLENDER):
        yield _suspect(member, "h: {0:length} is absurdly small for a length of {1:length}.", h, length)


def _positions(member: Description, length: float) -> Iterator[Notice]:
    """Supports or point loads are suspect if they would all still lie on the member in the larger unit."""
    scale = _scale(member)
    supports = [support.x for support in member.supports if support.x is not None]
    loads = {table: load.x for table, load in numbered("load", member.loads) if load.x}
    text = "Every {0} has its x within {1:length} of the left end, in a length of {2:length}."
    if scale * max(supports) <= length:
        yield _suspect(member, text, "support", max(supports), length)
    suspects = {table: x for table, x in loads.items() if scale * x <= length and not _is_among(x, supports)}
    if suspects and scale * max(loads.values()) <= length:
        yield _suspect(member, text, "point load", max(loads.values()), length)
        return
    for table, x in suspects.items():
        if _is_among(scale * x, loads.values()):
            yield _suspect(
                member, "{0}: it is {1:length}, and another load is at {2:length}.", place(table, "x"), x, scale * x
            )


def _shrunken(member: Description, table: str, what: str, start: float, end: float) -> Notice:
    text = "{0}: {1} only from {2:length} to {3:length}, a very short part of the member."
    return _suspect(member, text, place(table, "to"), what, start, end)


def _near_the_origin(member: Description, table: str, start: float | None) -> Iterator[Notice]:
    if start and 0 < start < MIN_POSITION:
        yield _suspect(member, "{0}: {1:length} is absurdly near x = 0.", place(table, "from"), start)


def _uniform_loads(member: Description, left: float, right: float) -> Iterator[Notice]:
    """A load may well be short if it stops at a support or at the next load, or is one patch among longer ones."""
    scale = _scale(member)
    stops = [load.start for load in member.loads if load.start]
    for support in member.supports:
        if support.x is not None:
            stops += [support.x + side * (support.plate or 0.0) / 2 for side in (-1, 0, 1)]
    supports = [support.x for support in member.supports if support.x is not None]
    has_longer_patch = any(load.end and scale * load.end > right for load in member.loads)
    for table, load in numbered("load", member.loads):
        if load.w is None:
            continue
        start = left if load.start is None else load.start
        end = right if load.end is None else load.end
        fits_when_scaled = load.end is not None and left <= scale * (load.start or 0.0) < scale * end <= right
        is_explained = _is_among(end, stops) or (has_longer_patch and end < min(supports, default=left))
        is_explained &= not _is_among(scale * end, (right, *supports))
        if (fits_when_scaled and not is_explained) or end - start < min(_SHORT_LOAD, (right - left) / 50):
            yield _shrunken(member, table, "the uniform load acts", start, end)
        else:
            yield from _near_the_origin(member, table, load.start)


def _bar_ends(member: Description, length: float) -> Iterator[Notice]:
    scale = _scale(member)
    first_support = min(support.x or 0.0 for support in member.supports)
    for table, group in member.bar_groups.items():
        start = group.start or 0.0
        if group.stop is not None and scale * group.stop <= length:
            yield _shrunken(member, table, "the bars run", start, group.stop)
        elif group.stop is None and member.cover < start < min(first_support, length / scale):
            text = "{0}: the bars start at {1:length}, so they run almost the whole length."
            yield _suspect(member, text, place(table, "from"), start)
        else:
            yield from _near_the_origin(member, table, start)


def _stirrup_zones(member: Description, left: float, right: float) -> Iterator[Notice]:
    scale = _scale(member)
    zones = member.stirrup_zones
    if zones and all(left <= scale * zone.start and scale * zone.end <= right for zone in zones):
        table, last = max(numbered("stirrup_zone", zones), key=lambda pair: pair[1].end)
        yield _shrunken(member, table, "the zones run", min(zone.start for zone in zones), last.end)
        return
    for table, zone in numbered("stirrup_zone", zones):
        yield from _near_the_origin(member, table, zone.start)
        if zone.end <= left or zone.start >= right:
            text = "{0}: the zone lies beyond the member, so it is ignored. Its x has the same origin as the nodes'."
            yield say("input", text, place(table, "from"))


def _nodes(member: Description) -> Iterator[Notice]:
    size = _size([(node.x, node.y) for node in member.nodes])
    widths = [contact.plate or 0.0 for contact in member.contacts] + [
        element.width or 0.0 for element in member.elements
    ]
    concrete = size if member.outline is None else _size(member.outline)
    if size < max(1.5 * max(widths), member.b / 2, concrete / _OUT_OF_SCALE):
        text = "The nodes make a truss only {0:length} across, which is absurdly small beside its concrete or plates."
        yield _suspect(member, text, size)
        return
    if concrete < size / _OUT_OF_SCALE:
        yield _suspect(member, "outline: it is only {0:length} across, and the truss {1:length}.", concrete, size)
    for table, node in numbered("node", member.nodes):
        if 0 < min(abs(node.x), abs(node.y)) <= max(abs(node.x), abs(node.y)) < MIN_POSITION:
            text = "{0}: the node at ({1:length}, {2:length}) is absurdly near the origin."
            yield _suspect(member, text, place(table, "x"), node.x, node.y)


def _openings(member: Description, outline: Outline, openings: Sequence[Outline]) -> Iterator[Notice]:
    """An opening is suspect if it would still lie in the concrete in the larger unit."""
    from shapely import Polygon

    scale = _scale(member)
    concrete = Polygon(outline)
    for table, corners in numbered("opening", openings):
        opening = Polygon(corners)
        scaled = Polygon([(scale * x, scale * y) for x, y in corners])
        outside = opening.difference(concrete).area / opening.area
        if scaled.intersection(concrete).area > 0.9 * scaled.area:
            text = "{0}: the opening is only {1:length} across, and lies close to the origin."
            yield _suspect(member, text, place(table, "outline"), _size(corners))
        elif outside > 0.001:
            text = (
                "{0}: {1:ratio} of the opening lies outside the concrete, and only the rest is cut out. It has the "
                "outline's origin, and y runs upward. For a notch, end it at the edge."
            )
            yield say("input", text, place(table, "outline"), outside)


def length_slips(member: Description, h: float) -> Iterator[Notice]:
    """Find the lengths and positions that are probably in the wrong unit, or from the wrong origin.

    Args:
        member: One in which no fault was found.
        h: Its height, mm.

    Yields:
        A notice for each.
    """
    yield from _small_dimensions(member, h)
    if member.length:
        xs = [0.0, member.length]
        yield from _proportions(member, member.length, h)
        yield from _positions(member, member.length)
        yield from _bar_ends(member, member.length)
    else:
        xs = [node.x for node in member.nodes] if member.outline is None else [x for x, _ in member.outline]
        yield from _nodes(member)
    if member.outline is not None and member.openings:
        yield from _openings(member, member.outline, member.openings)
    yield from _uniform_loads(member, min(xs), max(xs))
    yield from _stirrup_zones(member, min(xs), max(xs))
