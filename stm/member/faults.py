"""What makes a member impossible, beyond the range of any one key."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import pairwise

from stm.base import limits
from stm.base.bars import as_bars
from stm.base.errors import Fault, did_you_mean, quote
from stm.base.quantities import show
from stm.member.bar_faults import bar_faults
from stm.member.description import Description, Outline
from stm.member.keys import FAR, fault, keys_of, numbered
from stm.member.load_faults import load_faults
from stm.member.parts import Load, Support

_SLACK = 1e-6
_SMALLEST_OPENING = 20.0
"""An opening that is no larger than this, mm, was typed in another unit."""
_SIDE_INSET = 150.0
"""A node may lie this far, plus twice the cover, from a force on a side face, mm. That leaves space for its bars."""
_ON_EDGE = 5.0
"""A loaded edge may be this far from the height that is given for it, mm."""


def too_many(counts: Mapping[str, int]) -> list[Fault]:
    """Refuse a member that is over the limits of size.

    Args:
        counts: How many of each part it has, by the table's name, such as "load".

    Returns:
        A fault for each kind of part of which there are too many.
    """
    return [
        Fault(name, f"There are {count} {name}s, over the limit of {limits.MEMBER[name]}.".replace("_", " "))
        for name, count in counts.items()
        if count > limits.MEMBER[name]
    ]


def _presence(part: Description | Support | Load, table: str, needs: str, refuses: str, what: str) -> Iterator[Fault]:
    spelt = {name: described.spelling or name for name, described in keys_of(part).items()}
    for name in needs.split():
        if getattr(part, name) is None:
            yield fault(table, spelt.get(name, name), f"it is missing, and {what} needs it")
    for name in refuses.split():
        if getattr(part, name) is not None:
            yield fault(table, spelt.get(name, name), f"{what} does not take it")


def _check_units(units: str) -> str:
    """The question for lengths that do not fit together."""
    return f"Is one of the lengths in {'feet' if units == 'us' else 'metres or cm'}, without its unit?"


def _on_the_member(part: Support | Load, table: str, length: float, units: str) -> Iterator[Fault]:
    half_plate = (part.plate or 0.0) / 2
    if part.x is not None and (part.x - half_plate < -_SLACK or part.x + half_plate > length + _SLACK):
        x, plate, end = (show(value, "length", units) for value in (part.x, 2 * half_plate, length))
        cause = f"a plate of {plate} centred at {x} runs off the member, which is {end} long"
        yield fault(table, "x", f"{cause}. x is to the plate's centre. {_check_units(units)}")


def _distributed_load(load: Load, table: str, left: float, right: float) -> Iterator[Fault]:
    yield from _presence(load, table, "", "x node P H plate width hangers", "a uniform load")
    start = left if load.start is None else load.start
    if not left - _SLACK <= start < (right if load.end is None else load.end) <= right + _SLACK:
        yield fault(table, "to", "the load must run from left to right, and end on the member. Check the units")
    if load.applied == "cross_beam":
        yield fault(table, "applied", 'a cross beam brings a point load. For a slab that hangs, give "soffit"')


def _loads_along(member: Description, length: float, units: str) -> Iterator[Fault]:
    hangers: dict[float | None, str] = {}
    for table, load in numbered("load", member.loads):
        yield from _presence(load, table, "", "y", "a load on a generated truss")
        if load.w is not None:
            yield from _distributed_load(load, table, 0.0, length)
            continue
        needs = "x" if load.H is not None and load.P is None else "x P plate"
        yield from _presence(load, table, needs, "node start end w_to", "a point load on a generated truss")
        yield from _on_the_member(load, table, length, units)
        if load.hangers and load.applied in (None, "top"):
            yield fault(table, "hangers", 'a load on top needs none. Give applied = "soffit" or "cross_beam"')
        elif load.hangers and hangers.setdefault(load.x, str(load.hangers)) != str(load.hangers):
            yield fault(table, "hangers", "another load at this x has different hangers. Give them all, once")


def _horizontal_restraint(member: Description) -> Iterator[Fault]:
    pins = [table for table, support in numbered("support", member.supports) if support.fixed == "xy"]
    for table, support in numbered("support", member.supports):
        if support.fixed == "x":
            yield fault(
                table, "fixed", 'every support of a generated truss holds y. Give "y" or "xy", or draw the truss'
            )
    totals: dict[str, float] = {}
    for load in member.loads:
        totals[load.case] = totals.get(load.case, 0.0) + (load.H or 0.0)
    largest = max((abs(load.H or 0.0) for load in member.loads), default=0.0)
    if not pins and any(abs(total) > _SLACK * largest for total in totals.values()):
        yield fault("support.1", "fixed", 'the horizontal loads do not balance: give one support fixed = "xy"')
    elif len(pins) > 1 and largest:
        yield fault(
            pins[1], "fixed", "with horizontal loads, only one support may hold x. Give another's force as a load"
        )


def _overlapping_supports(member: Description, units: str) -> Iterator[Fault]:
    placed = [
        (support.x, support.plate, table)
        for table, support in numbered("support", member.supports)
        if support.x is not None and support.plate is not None
    ]
    placed.sort(key=lambda support: support[0])
    for (left_x, left_plate, _), (right_x, right_plate, table) in pairwise(placed):
        if right_x - left_x < (left_plate + right_plate) / 2 - _SLACK:
            cause = f"its plate overlaps that of the support at {show(left_x, 'length', units)}"
            yield fault(table, "x", f"{cause}. {_check_units(units)}")


def _generated(member: Description, units: str) -> Iterator[Fault]:
    if member.outline is not None and member.length is None:
        yield fault("", "outline", "it has no truss. Give nodes and elements, or let `stm design` find them")
        return
    lacking = list(_presence(member, "", "length h bottom", "outline", "a member without nodes and elements"))
    lacking += [fault("", "opening", "an opening needs a drawn truss")] if member.openings else []
    yield from lacking
    if lacking or member.length is None or member.h is None:
        return
    if member.length > limits.SLENDERNESS * member.h:
        yield fault("", "length", f"it is over the limit of {limits.SLENDERNESS} times h. Check both units")
    if member.kind == "corbel":
        yield fault("", "kind", "a corbel needs an outline and a drawn truss. `stm init --kind corbel` writes one")
    if len(member.supports) < 2:
        yield fault("", "support", "a member needs two or more [[support]] tables")
    for table, support in numbered("support", member.supports):
        yield from _presence(support, table, "x plate", "node y", "a support of a generated truss")
        yield from _on_the_member(support, table, member.length, units)
    yield from _overlapping_supports(member, units)
    yield from _horizontal_restraint(member)
    yield from _loads_along(member, member.length, units)


def _outline(points: Outline, table: str) -> Iterator[Fault]:
    from shapely import Polygon

    try:
        corners = [(float(x), float(y)) for x, y in points[: limits.OUTLINE_POINTS + 1]]
    except (TypeError, ValueError, KeyError):
        corners = []
    if not 3 <= len(corners) <= limits.OUTLINE_POINTS or not all(math.hypot(*corner) < FAR for corner in corners):
        yield fault(table, "outline", f"give 3 to {limits.OUTLINE_POINTS} corners, as in [[0, 0], [900, 0], [0, 600]]")
    elif not Polygon(corners).is_valid:
        yield fault(table, "outline", "its edges cross, or it has no area. List the corners in order round it")


def _concrete(member: Description, outline: Outline, units: str) -> Iterator[Fault]:
    """The openings must lie in the outline, and each distributed load on an edge."""
    import shapely

    faults = [*_outline(outline, "")]
    faults += [fault for table, opening in numbered("opening", member.openings) for fault in _outline(opening, table)]
    yield from faults
    if faults:
        return
    outer = solid = shapely.Polygon(outline)
    for table, corners in numbered("opening", member.openings):
        opening = shapely.Polygon(corners)
        solid = solid.difference(opening)
        if (size := 2 * shapely.minimum_bounding_radius(opening)) <= _SMALLEST_OPENING:
            cause = f"the opening is only {show(size, 'length', units)} across"
            yield fault(
                table, "outline", f'{cause}. If it is in metres or feet, give each unit, as in ["2.7 m", "1 m"]'
            )
        elif opening.intersection(outer).area < 0.01 * opening.area:
            cause = "the opening lies outside the concrete. It has the outline's origin, and y runs upward"
            yield fault(table, "outline", f"{cause}. {_check_units(units)}")
    nodes = {node.id: (node.x, node.y) for node in member.nodes}
    parts: list[tuple[str, Support | Load]] = [*numbered("support", member.supports), *numbered("load", member.loads)]
    for table, part in parts:
        if part.x is not None and part.y is not None and part.node in nodes:
            gap = solid.boundary.distance(shapely.Point(part.x, part.y))
            if gap > _ON_EDGE and math.dist((part.x, part.y), nodes[part.node]) > _ON_EDGE:
                cause = f"the point (x, y) is {show(gap, 'length', units)} from the concrete's edge, and must be on it"
                yield fault(table, "y", cause)
    left, _, right, _ = outer.bounds
    for table, load in numbered("load", member.loads):
        if load.w is not None:
            yield from _distributed_load(load, table, left, right)
            xs = (left if load.start is None else load.start, right if load.end is None else load.end)
            if load.y is not None and load.applied:
                yield fault(table, "applied", "y says which edge is loaded, so leave this out")
            elif load.y is not None and not solid.boundary.buffer(_ON_EDGE).covers(
                shapely.LineString([(x, load.y) for x in xs])
            ):
                yield fault(
                    table, "y", "no horizontal edge of the concrete runs the load's whole length at this height"
                )


def _real_point(part: Support | Load, table: str, member: Description, units: str) -> Iterator[Fault]:
    """The point at which a force really acts needs both its coordinates.

    The checks take the plate as centred on the node, so the node must lie straight in from that point.
    """
    node = next((node for node in member.nodes if node.id == part.node), None)
    if (part.x is None) != (part.y is None):
        cause = "on a drawn truss, give only the node, or both x and y of the point at which the force really acts"
        yield fault(table, "y" if part.x is None else "x", cause)
    elif node and part.x is not None and part.y is not None and abs(part.x - node.x) > _ON_EDGE:
        gap = show(abs(part.x - node.x), "length", units)
        maximum = 2 * member.cover + _SIDE_INSET
        if abs(part.y - node.y) > _ON_EDGE:
            yield fault(table, "x", f"the point (x, y) is {gap} out of line with its node. Move the node, or the point")
        elif abs(part.x - node.x) > maximum:
            cause = (
                f"its node is {gap} from the point (x, y). At a side face it may be {show(maximum, 'length', units)}"
            )
            yield fault(table, "x", f"{cause} at most. Move the node, or the point")


def _drawn(member: Description, units: str) -> Iterator[Fault]:
    yield from _presence(member, "", "", "length h bottom top", "a drawn truss")
    nodes = {node.id: node for node in member.nodes}

    def unknown(table: str, name: str, node: str | None) -> Iterator[Fault]:
        if node is not None and node not in nodes:
            yield fault(table, name, f"there is no node {quote(node)}.{did_you_mean(node, nodes)}")

    joined = {node for element in member.elements for node in (element.from_node, element.to_node)}
    ids = Counter(node.id for node in member.nodes)
    places = Counter((node.x, node.y) for node in member.nodes)
    for table, node in numbered("node", member.nodes):
        if ids[node.id] > 1 or places[node.x, node.y] > 1:
            yield fault(table, "id", f"{quote(node.id)} has the name or the place of another node")
        elif node.id not in joined:
            yield fault(table, "id", f"no element joins {quote(node.id)}")
    pairs = Counter(frozenset((element.from_node, element.to_node)) for element in member.elements)
    for table, element in numbered("element", member.elements):
        yield from (*unknown(table, "from", element.from_node), *unknown(table, "to", element.to_node))
        if element.from_node == element.to_node or pairs[frozenset((element.from_node, element.to_node))] > 1:
            yield fault(table, "to", f"{quote(element.name)} joins a node to itself, or is given twice")
        if element.bars is None and element.width is None:
            yield fault(table, "bars", "give bars for a tie, or width for a strut")
    if not member.supports:
        yield fault("", "support", "a truss needs [[support]] tables")
    held = Counter(support.node for support in member.supports)
    for table, support in numbered("support", member.supports):
        yield from _presence(support, table, "node", "", "a support of a drawn truss")
        yield from _real_point(support, table, member, units)
        yield from unknown(table, "node", support.node)
        if support.node and held[support.node] > 1:
            yield fault(table, "node", f"{quote(support.node)} has two supports")
        if support.reaction is not None and support.fixed == "x":
            yield fault(table, "reaction", "it is vertical, and this support holds only x")
    for table, load in numbered("load", member.loads):
        if load.w is None:
            needs = "node P" if load.H is None else "node"
            refuses = "start end w_to applied hangers"
            yield from _presence(load, table, needs, refuses, "a point load on a drawn truss, which acts at a node,")
            yield from unknown(table, "node", load.node)
            yield from _real_point(load, table, member, units)
    if member.outline is not None:
        yield from _concrete(member, member.outline, units)
    elif member.openings or member.self_weight or any(load.w is not None for load in member.loads):
        yield fault("", "outline", "it is missing, and openings, uniform loads and the self-weight need it")
    elif member.kind in ("corbel", "pile_cap"):
        yield fault("", "outline", "it is missing, and the rules for this kind of member need it")


def _trimmings(member: Description, units: str) -> Iterator[Fault]:
    """Trimming bars must have a length, and lie in the concrete. The concrete's own shape has no fault."""
    import shapely

    if member.length and member.h:
        solid = shapely.box(0.0, 0.0, member.length, member.h)
    elif member.outline is not None:
        openings = shapely.union_all([shapely.Polygon(corners) for corners in member.openings])
        solid = shapely.Polygon(member.outline).difference(openings)
    else:
        yield fault("", "outline", "it is missing, and trimming bars need it")
        return
    for table, trimming in numbered("trimming", member.trimmings):
        line = shapely.LineString([(trimming.from_x, trimming.from_y), (trimming.to_x, trimming.to_y)])
        if line.length <= as_bars(trimming.bars, web=False).diameter:
            cause = f"the bars are only {show(line.length, 'length', units)} long. Give their two ends"
            yield fault(table, "to_x", f"{cause}. {_check_units(units)}")
        elif not solid.contains_properly(line):
            cause = "the bars must lie in the concrete, clear of its faces and openings, and y runs upward"
            yield fault(table, "to_x", f"{cause}. {_check_units(units)}")


def relations(member: Description, units: str) -> Iterator[Fault]:
    """The faults of a member whose keys are each in range.

    Args:
        member: What the user typed, with each value in its standard form.
        units: "si" or "us", for the messages.

    Yields:
        Each way in which its keys do not fit together.
    """
    yield from bar_faults(member, units)
    shape_faults = list(_drawn(member, units) if member.is_drawn else _generated(member, units))
    yield from shape_faults
    if member.trimmings and not shape_faults:
        yield from _trimmings(member, units)
    for table, support in numbered("support", member.supports):
        if support.hangers and not support.indirect:
            yield fault(table, "hangers", "only an indirect support has them. Give indirect = true")
        elif support.indirect and not support.plate:
            yield fault(table, "plate", "it is missing. For an indirect support it is the width of the carrying beam")
    yield from load_faults(member)
