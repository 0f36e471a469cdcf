"""Keys that are given, but have no effect on this member. Whoever typed one expected something else."""

from collections.abc import Iterator
from typing import NamedTuple

from stm.base.bars import d_sizes
from stm.base.notices import Notice, say
from stm.member.bar_faults import all_bars, has_vertical_bars
from stm.member.cases import action_of
from stm.member.description import Description
from stm.member.keys import numbered, place
from stm.member.parts import Chord, Element, Load, Support

_UNTESTED_ENDS = {"straight", "plate", "continuous"}
_NEEDS_HOOK = 'it applies only to a hook or a head. Give end = "hook" or "head"'


class _Rule(NamedTuple):
    """A key of one table, whether it is given to no effect, and why."""

    table: str
    name: str
    is_ignored: object
    reason: str


def _materials(member: Description) -> Iterator[_Rule]:
    has_stirrups = has_vertical_bars(member)
    has_web_bars = has_stirrups or member.horizontal_bars
    is_steel_web = member.web_material == "steel"
    for name, applies, reason in (
        ("density", member.self_weight, "self_weight is false. Set it to true to add the weight"),
        ("self_weight_case", member.self_weight, "self_weight is false. Set it to true to add the weight"),
        ("occupancy", member.code_combinations, "it sets only generated factors. Give code_combinations = true"),
        ("web_bar", has_web_bars, "there are no web bars. Give stirrups or horizontal_bars"),
        ("E_v", has_web_bars, "there are no web bars. Give stirrups or horizontal_bars"),
        ("f_v", has_stirrups, "there are no stirrups. Give stirrups"),
        ("f_h", member.horizontal_bars, "there are no horizontal web bars. Give horizontal_bars"),
        ("bend_ratio", has_web_bars and not is_steel_web, "it applies only to FRP stirrups. Check web_bar"),
        ("k_surface", not (member.steel and is_steel_web), "it applies only to FRP bars. Check bar"),
    ):
        yield _Rule("", name, getattr(member, name) is not None and not applies, reason)
    has_service = member.code_combinations or any(combination.service for combination in member.cases)
    for name in ("exposure", "crack_width"):
        reason = 'there is no service combination. Give one whose name starts with "service"'
        yield _Rule("", name, getattr(member, name) and not has_service, reason)
    if member.bar_sizes == "jis":
        has_d_sizes = any(size for _, _, bars in all_bars(member) for size in d_sizes(bars))
        yield _Rule("", "bar_sizes", not has_d_sizes, 'no size is written with a D. Write a JIS bar as in "4-D25"')
    reason = "a drawn truss has the depths that its elements give. Give the top strut's width"
    yield _Rule("", "top_node", member.is_drawn and "top_node" in member.settings.options, reason)


def _end_details(table: str, tie: Chord | Element, ends: set[str]) -> Iterator[_Rule]:
    yield _Rule(table, "hook_ties", tie.hook_ties and "hook" not in ends, 'it applies only to end = "hook"')
    yield _Rule(table, "anchor_depth", tie.anchor_depth and "plate" not in ends, 'it applies only to end = "plate"')
    yield _Rule(table, "anchor_width", tie.anchor_width and not tie.anchor_depth, "give anchor_depth too")


def _bars(member: Description) -> Iterator[_Rule]:
    overridden = "each end has its own key. Remove one of the three"
    for table, group in member.bar_groups.items():
        ends = {group.left_end or group.end, group.right_end or group.end}
        yield _Rule(table, "end_strength", group.end_strength and ends <= _UNTESTED_ENDS, _NEEDS_HOOK)
        yield from _end_details(table, group, ends)
        yield _Rule(table, "end", group.end not in (*ends, "straight"), overridden)
    for table, element in numbered("element", member.elements):
        yield from _end_details(table, element, set(element.ends))
        if element.bars:
            yield _Rule(table, "end_strength", element.end_strength and {*element.ends} <= _UNTESTED_ENDS, _NEEDS_HOOK)
            yield _Rule(table, "end", element.end not in (*element.ends, "straight"), overridden)
            continue
        reason = "the element has no bars, so it is only a strut, whose size is its width. For a tie, give bars"
        yield _Rule(table, "end", element.end != "straight", reason)
        yield from (_Rule(table, name, getattr(element, name), reason) for name in ("layers", "depth", "end_strength"))


def _supports_and_loads(member: Description) -> Iterator[_Rule]:
    contacts: list[tuple[str, Support | Load]] = [*numbered("support", member.supports)]
    contacts += numbered("load", member.loads)
    for table, contact in contacts:
        if contact.width and not contact.plate:
            yield _Rule(table, "width", True, "there is no plate. Give plate, the bearing's length along the member")
        elif contact.width and contact.width > member.b * (1 + 1e-9):
            reason = "it is more than b, so b is used. The bearing's length along the member is plate"
            yield _Rule(table, "width", True, reason)
    pins = [table for table, support in numbered("support", member.supports) if support.fixed == "xy"]
    if len(pins) > 1 and not member.is_drawn:
        reason = "a generated truss takes no thrust from its supports. To rely on one, draw the truss"
        yield _Rule(pins[1], "fixed", True, reason)
    for table, support in numbered("support", member.supports):
        reason = 'the support holds only x. Give fixed = "xy"'
        yield _Rule(table, "hold_down", support.hold_down and support.fixed == "x", reason)
    cases = {load.case for load in member.loads}
    if len(cases) == 1 and not (member.combinations or member.code_combinations or member.self_weight):
        reason = "there are no combinations, so the loads count as already factored. Give [combinations]"
        yield _Rule("load.1", "case", action_of(*cases), reason)


def ignored_keys(member: Description) -> Iterator[Notice]:
    """Find the keys that have no effect on a member.

    Args:
        member: One in which no fault was found.

    Yields:
        A notice for each, with the reason and the likely correction.
    """
    for rule in (*_materials(member), *_bars(member), *_supports_and_loads(member)):
        if rule.is_ignored:
            yield say("input", f"{{0}} is ignored: {rule.reason}.", place(rule.table, rule.name))
