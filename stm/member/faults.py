"""What makes a member impossible, beyond the range of any one key."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import TypeVar

from stm.base import limits
from stm.base.bars import as_bars
from stm.base.errors import Fault, InputError, did_you_mean, quote
from stm.base.quantities import show
from stm.member.combinations import CASE, SELF_WEIGHT, parse_combination
from stm.member.description import LIGHTWEIGHT, Description, Outline
from stm.member.keys import FAR, fault, keys_of
from stm.member.parts import Load, Support

NO_LIGHTWEIGHT = "lightweight concrete is not covered: its strut, shear and bond rules differ"
_SLACK = 1e-6

Part = TypeVar("Part")


def too_many(counts: Mapping[str, int]) -> list[Fault]:
    """Refuse a member that is over the limits of size.

    Args:
        counts: How many of each part it has, by the table's name, such as "load".

    Returns:
        A fault for each kind of part of which there are too many.
    """
    return [
        Fault(name, f"There are {count} {name}s, over the limit of {limits.MEMBER[name]}.")
        for name, count in counts.items()
        if count > limits.MEMBER[name]
    ]


def _numbered(kind: str, parts: Sequence[Part]) -> Iterator[tuple[str, Part]]:
    return ((f"{kind}.{number}", part) for number, part in enumerate(parts, 1))


def _presence(part: Description | Support | Load, table: str, needs: str, refuses: str, what: str) -> Iterator[Fault]:
    spelt = {name: described.spelling or name for name, described in keys_of(part).items()}
    for name in needs.split():
        if getattr(part, name) is None:
            yield fault(table, spelt.get(name, name), f"it is missing, and {what} needs it")
    for name in refuses.split():
        if getattr(part, name) is not None:
            yield fault(table, spelt.get(name, name), f"{what} does not take it")


def _materials(member: Description, units: str) -> Iterator[Fault]:
    if member.density is not None and member.density < LIGHTWEIGHT:
        yield fault("", "density", NO_LIGHTWEIGHT)
    if member.modulus(web=False) is None:
        yield fault("", "E", "it is missing, and FRP bars need it")
    has_stirrups = member.stirrups or any(element.end == "stirrup" for element in member.elements)
    for name, used, value in (
        ("f_v", has_stirrups, member.strength("f_v")),
        ("E_v", has_stirrups and member.web_material != member.bar, member.modulus(web=True)),
        ("f_h", member.horizontal_bars, member.strength("f_h")),
    ):
        if used and value is None:
            yield fault("", name, "it is missing, and the ties' value cannot stand for it")
    if 2 * member.cover >= member.b:
        yield fault("", "cover", f"it leaves no space for bars in b = {show(member.b, 'length', units)}")


def _web_fit(member: Description, units: str) -> Iterator[Fault]:
    for name in ("stirrups", "horizontal_bars"):
        bars = as_bars(text, web=True) if (text := getattr(member, name)) else None
        if bars and bars.count * bars.diameter > member.b - 2 * member.cover > 0:
            yield fault("", name, f"{bars.count} legs do not fit side by side in b = {show(member.b, 'length', units)}")
        elif bars and bars.spacing < bars.diameter:
            yield fault("", name, "the spacing is less than the bars' diameter")


def _on_the_member(part: Support | Load, table: str, length: float, units: str) -> Iterator[Fault]:
    if part.x is None or part.plate is None:
        return
    if part.x - part.plate / 2 < -_SLACK or part.x + part.plate / 2 > length + _SLACK:
        x, plate, end = (show(value, "length", units) for value in (part.x, part.plate, length))
        yield fault(table, "x", f"a plate of {plate} centred at {x} runs off the member, which is {end} long")


def _loads_along(member: Description, length: float, units: str) -> Iterator[Fault]:
    for table, load in _numbered("load", member.loads):
        if load.w is None:
            yield from _presence(load, table, "x P plate", "node H start end", "a point load on a generated truss")
            yield from _on_the_member(load, table, length, units)
            continue
        yield from _presence(load, table, "", "x node P H plate width", "a uniform load")
        if not (load.start or 0) < (length if load.end is None else load.end) <= length + _SLACK:
            yield fault(table, "to", "the load must run from left to right, and end on the member")


def _overlapping_supports(member: Description, units: str) -> Iterator[Fault]:
    placed = [
        (support.x, support.plate, table)
        for table, support in _numbered("support", member.supports)
        if support.x is not None and support.plate is not None
    ]
    placed.sort(key=lambda support: support[0])
    for (left_x, left_plate, _), (right_x, right_plate, table) in pairwise(placed):
        if right_x - left_x < (left_plate + right_plate) / 2 - _SLACK:
            yield fault(table, "x", f"its plate overlaps that of the support at {show(left_x, 'length', units)}")


def _generated(member: Description, units: str) -> Iterator[Fault]:
    lacking = list(_presence(member, "", "length h bottom", "outline", "a member without nodes and elements"))
    lacking += [fault("", "opening", "an opening needs a drawn truss")] if member.openings else []
    yield from lacking
    if lacking or member.length is None or member.h is None:
        return
    if member.length > limits.SLENDERNESS * member.h:
        yield fault("", "length", f"it is over the limit of {limits.SLENDERNESS} times h. Check both units")
    chords = {name: chord for name in ("bottom", "top") if (chord := getattr(member, name))}
    for name, chord in chords.items():
        if 2 * sum(other.centre for other in chords.values()) >= member.h and chord.centre >= member.h / 4:
            yield fault(name, "centre", f"it leaves no depth for a truss in h = {show(member.h, 'length', units)}")
    if len(member.supports) < 2:
        yield fault("", "support", "a member needs two or more [[support]] tables")
    for table, support in _numbered("support", member.supports):
        yield from _presence(support, table, "x plate", "node", "a support of a generated truss")
        yield from _on_the_member(support, table, member.length, units)
    yield from _overlapping_supports(member, units)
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


def _drawn(member: Description) -> Iterator[Fault]:
    yield from _presence(member, "", "", "length h bottom top", "a drawn truss")
    nodes = {node.id: node for node in member.nodes}

    def unknown(table: str, name: str, node: str | None) -> Iterator[Fault]:
        if node is not None and node not in nodes:
            yield fault(table, name, f"there is no node {quote(node)}.{did_you_mean(node, nodes)}")

    joined = {node for element in member.elements for node in (element.from_node, element.to_node)}
    ids = Counter(node.id for node in member.nodes)
    places = Counter((node.x, node.y) for node in member.nodes)
    for table, node in _numbered("node", member.nodes):
        if ids[node.id] > 1 or places[node.x, node.y] > 1:
            yield fault(table, "id", f"{quote(node.id)} has the name or the place of another node")
        elif node.id not in joined:
            yield fault(table, "id", f"no element joins {quote(node.id)}")
    pairs = Counter(frozenset((element.from_node, element.to_node)) for element in member.elements)
    for table, element in _numbered("element", member.elements):
        yield from (*unknown(table, "from", element.from_node), *unknown(table, "to", element.to_node))
        if element.from_node == element.to_node or pairs[frozenset((element.from_node, element.to_node))] > 1:
            yield fault(table, "to", f"{quote(element.name)} joins a node to itself, or is given twice")
        if element.bars is None and element.width is None:
            yield fault(table, "bars", "give bars for a tie, or width for a strut")
    if not member.supports:
        yield fault("", "support", "a truss needs [[support]] tables")
    held = Counter(support.node for support in member.supports)
    for table, support in _numbered("support", member.supports):
        yield from _presence(support, table, "node", "x", "a support of a drawn truss")
        yield from unknown(table, "node", support.node)
        if support.node and held[support.node] > 1:
            yield fault(table, "node", f"{quote(support.node)} has two supports")
        if support.reaction is not None and support.fixed == "x":
            yield fault(table, "reaction", "it is vertical, and this support holds only x")
    for table, load in _numbered("load", member.loads):
        needs = "node P" if load.H is None else "node"
        yield from _presence(load, table, needs, "x w start end", "a load on a drawn truss, which acts at a node,")
        yield from unknown(table, "node", load.node)
    if member.outline is not None:
        yield from _outline(member.outline, "")
    elif member.openings or member.self_weight:
        yield fault("", "outline", "it is missing, and openings and the self-weight need it")
    for table, opening in _numbered("opening", member.openings):
        yield from _outline(opening, table)


def _combinations(member: Description) -> Iterator[Fault]:
    if not member.loads and not member.self_weight:
        yield fault("", "load", "there is none. Give [[load]] tables")
    cases = {load.case for load in member.loads} | ({SELF_WEIGHT} if member.self_weight else set())
    named: set[str] | None = set()
    for name, text in member.combinations.items():
        try:
            factors = parse_combination(name, text).factors or {}
        except InputError as error:
            named = None
            yield fault("combinations", name, str(error))
            continue
        named = None if named is None else named | {case for case, factor in factors.items() if factor}
        for case in (case for case in factors if case not in cases):
            yield fault("combinations", name, f"no load has the case {quote(case)}")
    if member.combinations and named is not None:
        yield from _unused_cases(member, named)
    for table, support in _numbered("support", member.supports):
        names = list(member.combinations)
        if isinstance(support.reaction, Mapping) and (not names or set(support.reaction) != set(names)):
            yield fault(table, "reaction", "give one for each of the [combinations], by its name")
        elif isinstance(support.reaction, float) and len(names) > 1:
            yield fault(table, "reaction", f"give one for each combination, as in {{ {names[0]} = 500, ... }}")


def _unused_cases(member: Description, named: set[str]) -> Iterator[Fault]:
    """A load that no strength combination uses would be lost."""
    for_strength = {
        case for combination in member.cases if not combination.service for case in named if combination.factor(case)
    }
    for table, load in _numbered("load", member.loads):
        if not re.fullmatch(CASE, load.case):
            yield fault(table, "case", "with [combinations], each load needs a case: one word, such as D or L")
        elif load.case not in for_strength:
            yield fault(table, "case", f"no strength combination uses {quote(load.case)}")
    if member.self_weight and SELF_WEIGHT not in for_strength:
        yield fault("", "self_weight", f"it belongs to case {SELF_WEIGHT}, which no strength combination uses")


def relations(member: Description, units: str) -> Iterator[Fault]:
    """The faults of a member whose keys are each in range.

    Args:
        member: What the user typed, with each value in its standard form.
        units: "si" or "us", for the messages.

    Yields:
        Each way in which its keys do not fit together.
    """
    yield from _materials(member, units)
    yield from _web_fit(member, units)
    yield from _drawn(member) if member.is_drawn else _generated(member, units)
    yield from _combinations(member)
