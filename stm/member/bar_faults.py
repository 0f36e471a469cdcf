"""What makes a member's bars impossible, beyond the range of any one key."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from stm.base.bars import LARGEST_STIRRUP, Bars, as_bars, with_jis_sizes
from stm.base.errors import Fault, InputError
from stm.base.quantities import show
from stm.member.description import LIGHTWEIGHT, Description
from stm.member.keys import fault, numbered
from stm.member.scope import NO_LIGHTWEIGHT

_SLACK = 1e-6
_LEG_GAP = 25.0
"""The clear gap that the legs of the ties round hooks must leave for the concrete, mm."""


def all_bars(member: Description) -> Iterator[tuple[str, str, Bars]]:
    """List every set of bars that a member describes.

    Args:
        member: What the user typed, with each value in its standard form.

    Yields:
        The table, the key and the bars.
    """
    places: list[tuple[str, str, object]] = [("", name, member) for name in ("stirrups", "horizontal_bars")]
    places += [(table, "stirrups", zone) for table, zone in numbered("stirrup_zone", member.stirrup_zones)]
    places += [(table, "bars", group) for table, group in member.bar_groups.items()]
    places += [(table, "bars", element) for table, element in numbered("element", member.elements)]
    places += [(table, "hook_ties", tie) for table, name, tie in places if name == "bars"]
    places += [(table, "bars", trimming) for table, trimming in numbered("trimming", member.trimmings)]
    places += [(table, "hangers", support) for table, support in numbered("support", member.supports)]
    places += [(table, "hangers", load) for table, load in numbered("load", member.loads)]
    for table, name, part in places:
        if text := getattr(part, name):
            yield table, name, as_bars(text, web=name in ("stirrups", "horizontal_bars", "hook_ties"))


def has_vertical_bars(member: Description) -> bool:
    """Tell whether a member has any bars whose strength is `f_v`.

    Args:
        member: What the user typed, with each value in its standard form.

    Returns:
        True if it has stirrups, hangers, or a tie that is made of stirrups.
    """
    has_stirrups = any(name in ("stirrups", "hangers") for _, name, _ in all_bars(member))
    return has_stirrups or any(element.end == "stirrup" for element in member.elements)


def _materials(member: Description, units: str) -> Iterator[Fault]:
    if member.density is not None and member.density < LIGHTWEIGHT:
        yield fault("", "density", NO_LIGHTWEIGHT)
    if member.modulus(web=False) is None:
        yield fault("", "E", "it is missing, and FRP bars need it")
    has_stirrups = has_vertical_bars(member)
    for name, used, value in (
        ("f_v", has_stirrups, member.strength("f_v")),
        ("E_v", has_stirrups and member.web_material != member.bar, member.modulus(web=True)),
        ("f_h", member.horizontal_bars, member.strength("f_h")),
    ):
        if used and value is None:
            yield fault("", name, "it is missing, and the ties' value cannot stand for it")
    if 2 * member.cover >= member.b:
        width = show(member.b, "length", units)
        yield fault("", "cover", f"it leaves no space for bars in b = {width}. Check both units")
    if member.kind in ("corbel", "pile_cap") and not (member.steel and member.web_material == "steel"):
        yield fault("", "kind", f"the rules for a {member.kind.replace('_', ' ')} cover steel bars only")


def _sizes(member: Description, units: str) -> Iterator[Fault]:
    for table, name, bars in all_bars(member):
        gaps = (bars.count - 1) * _LEG_GAP if name == "hook_ties" else 0.0
        if bars.spacing > 0 and bars.count * bars.diameter + gaps > member.b - 2 * member.cover > 0:
            width = show(member.b, "length", units)
            yield fault(table, name, f"{bars.count} legs do not fit side by side in b = {width}")
        elif name == "hook_ties" and bars.count < 2:
            yield fault(table, name, 'a tie that encloses the hooks has two legs or more, as in "2 x 10 mm @ 75 mm"')
        elif bars.spacing < bars.diameter:
            yield fault(table, name, "the spacing is less than the bars' diameter")
        elif name == "hangers" and bars.count > 1 and bars.diameter > LARGEST_STIRRUP:
            yield fault(table, name, "hangers are anchored as stirrups are, so they may be of up to 25 mm or #8")
        try:
            if member.bar_sizes == "jis":
                with_jis_sizes(bars)
        except InputError as error:
            yield fault(table, name, str(error))


def _stirrup_zones(member: Description, units: str) -> Iterator[Fault]:
    zones = sorted(numbered("stirrup_zone", member.stirrup_zones), key=lambda pair: pair[1].start)
    for table, zone in zones:
        if zone.end - zone.start < as_bars(zone.stirrups, web=True).spacing - _SLACK:
            yield fault(table, "to", "the zone must run from left to right, for at least one spacing. Check the units")
        elif member.length and (zone.start < 0 or zone.end > member.length + _SLACK):
            yield fault(
                table, "to", f"the zone runs off the member, which is {show(member.length, 'length', units)} long"
            )
    for (_, left), (table, right) in pairwise(zones):
        if right.start < left.end - _SLACK:
            yield fault(table, "from", f"it overlaps the zone that ends at {show(left.end, 'length', units)}")


def _groups(member: Description, length: float, h: float, units: str) -> Iterator[Fault]:
    groups = member.bar_groups
    centres = {
        table.partition(".")[0]: group.centre
        for table, group in sorted(groups.items(), key=lambda pair: pair[1].centre)
    }
    for table, group in groups.items():
        start = group.start or 0.0
        stop = length if group.stop is None else group.stop
        if 2 * sum(centres.values()) >= h and group.centre >= h / 4:
            yield fault(
                table, "centre", f"it leaves no depth for a truss in h = {show(h, 'length', units)}. Check both units"
            )
        shortest = 2 * member.cover + 10 * as_bars(group.bars, web=False).diameter
        if (start or group.stop is not None) and not start + shortest <= stop <= length + _SLACK:
            yield fault(table, "to", "the bars must run from left to right and end in the member. Check the units")
        for name, end, gap in (("left_end", group.left_end, start), ("right_end", group.right_end, length - stop)):
            if (end or group.end) == "continuous" and gap > member.cover:
                yield fault(table, name if end else "end", "bars that are cut off in the member cannot be continuous")


def _elements(member: Description) -> Iterator[Fault]:
    for table, element in numbered("element", member.elements):
        for name in ("from_end", "to_end"):
            if getattr(element, name) and (element.end == "stirrup" or not element.bars):
                yield fault(table, name, "only a tie that is not made of stirrups takes it")
        if element.bend_radius is not None and "bend" not in element.ends:
            yield fault(table, "bend_radius", 'it needs an end that is a "bend"')
        if "bend" in element.ends and not member.steel:
            yield fault(table, "end", "a bend weakens an FRP bar, and no code gives a rule for such a node")
        if element.strut_class and not element.width:
            yield fault(table, "strut_class", "only a strut takes it: give the element a width")
        forces = element.force.values() if isinstance(element.force, Mapping) else [element.force]
        if any(force and not (element.bars if force > 0 else element.width) for force in forces):
            yield fault(
                table, "force", "tension is positive, and needs bars; compression is negative, and needs a width"
            )


def bar_faults(member: Description, units: str) -> Iterator[Fault]:
    """Find the faults of a member's materials and bars.

    Args:
        member: What the user typed, with each value in its standard form.
        units: "si" or "us", for the messages.

    Yields:
        Each property that is missing, and each set of bars that cannot be where it is said to be.
    """
    yield from _materials(member, units)
    yield from _sizes(member, units)
    yield from _stirrup_zones(member, units)
    yield from _elements(member)
    if member.length and member.h:
        yield from _groups(member, member.length, member.h, units)
