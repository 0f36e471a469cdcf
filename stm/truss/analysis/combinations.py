"""Every load combination of a member: those that it lists, the code's own, and their patterns of live load."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from stm.base import limits
from stm.base.errors import InputError, quote
from stm.base.frozen import FrozenDict
from stm.codes.code import Code
from stm.member import Member
from stm.member.cases import Action, action_of
from stm.member.combinations import Combination, Pattern, distinct, named
from stm.member.keys import fault
from stm.member.sums import Factors, parse_sum
from stm.member.validated import DrawnMember, NodeLoad, PointLoad, ValidMember

DEFAULT_OCCUPANCY = "storage"
"""Its factors on an accompanying live load are the highest."""
_SHORT_OVERHANG = 0.1
"""An end that reaches no more than this fraction of h beyond its plate is loaded together with its span."""
_SYMBOLS = [action.value for action in Action]


class _Bay(NamedTuple):
    name: str
    start: float
    end: float


def _symbols_of_cases(member: Member, code: Code, templates: Sequence[Sequence[Factors]]) -> dict[str, str]:
    """The symbol in the code's combinations of each of the member's load cases."""
    in_code = {symbol for readings in templates for factors in readings for symbol in factors}
    symbols = {}
    for case in member.loaded_cases:
        action = action_of(case)
        symbols[case] = Action.DEAD if action is Action.SURFACING and action not in in_code else action or ""
        if symbols[case] not in in_code:
            cause = f"those of {code.edition} that stm holds have no place for {quote(case)}. List the combinations"
            raise InputError.of([fault("", "code_combinations", cause)])
    return symbols


def _purposes(name: str) -> set[str]:
    """What a combination of this name is checked for. It repeats another only if that serves the same purposes."""
    combination = Combination(name, "", None)
    marks = {
        "strength": not combination.service,
        "sustained": combination.sustained,
        "characteristic": combination.characteristic,
    }
    return {purpose for purpose, is_meant in marks.items() if is_meant}


def _of_the_code(member: Member, code: Code) -> Iterator[tuple[Combination, float | None]]:
    """The code's combinations that differ for this member, each with its factor on a dead load that relieves."""
    rules = code.members.combinations
    occupancy = rules.occupancies[member.occupancy or DEFAULT_OCCUPANCY] if rules.occupancies else {}
    templates = [parse_sum(entry.text.format(**occupancy), _SYMBOLS) for entry in rules.combinations]
    symbols = _symbols_of_cases(member, code, templates)
    taken = [(purpose, listed.factors) for listed in member.cases for purpose in _purposes(listed.name)]
    has_sustained = any(combination.sustained and not combination.characteristic for combination in member.cases)
    for entry, template in zip(rules.combinations, templates, strict=True):
        if entry.needs and set(entry.needs.split()).isdisjoint(symbols.values()):
            continue
        readings = [{case: factors.get(symbol, 0.0) for case, symbol in symbols.items()} for factors in template]
        is_listed = any(name.partition(" (")[0] == entry.name for name in map(str, member.combinations))
        name = entry.name + ", by the code" * is_listed
        if has_sustained and _purposes(name) == {"sustained", "characteristic"}:
            name += ", characteristic"
        purposes = _purposes(name)
        readings = [
            factors
            for factors in distinct(readings, symbols)
            if factors and (entry.relieving_dead or any((purpose, factors) not in taken for purpose in purposes))
        ]
        taken += [(purpose, factors) for factors in readings for purpose in purposes]
        for combination in named(name, readings):
            yield combination, entry.relieving_dead


def _bays(member: ValidMember) -> list[_Bay]:
    if isinstance(member, DrawnMember):
        node_xs = {node.id: node.x for node in member.nodes}
        plates = {node_xs[support.node]: support.plate or 0.0 for support in member.supports if "y" in support.fixed}
        xs, ys = zip(*(member.outline or [(node.x, node.y) for node in member.nodes]), strict=True)
    else:
        plates = {support.x: support.plate for support in member.supports}
        xs = (0.0, member.length)
        ys = (0.0, member.h)
    edges = sorted(plates) or [min(xs)]
    bays = [_Bay(f"span {number}", *ends) for number, ends in enumerate(pairwise(edges), 1)]
    short = _SHORT_OVERHANG * (max(ys) - min(ys))
    if not bays or edges[0] - plates[edges[0]] / 2 - min(xs) > short:
        bays.insert(0, _Bay("the left overhang", -math.inf, edges[0]))
    if len(edges) < 2 or max(xs) - edges[-1] - plates[edges[-1]] / 2 > short:
        bays.append(_Bay("the right overhang", edges[-1], math.inf))
    bays[0] = bays[0]._replace(start=-math.inf)
    bays[-1] = bays[-1]._replace(end=math.inf)
    return bays


def _live_extents(member: ValidMember) -> Iterator[tuple[float, float]]:
    node_xs = {node.id: node.x for node in member.nodes} if isinstance(member, DrawnMember) else {}
    for load in (*member.loads, *(member.edge_loads if isinstance(member, DrawnMember) else ())):
        if action_of(load.case) is not Action.LIVE:
            continue
        if isinstance(load, NodeLoad):
            yield node_xs[load.node], node_xs[load.node]
        else:
            yield (load.x, load.x) if isinstance(load, PointLoad) else (load.start, load.end)


def _alternate(bays: Sequence[_Bay]) -> list[Sequence[_Bay]]:
    """Every other bay, also without either overhang."""
    choices = [bays[::2], bays[1::2]]
    for overhang in (bay for bay in bays if "overhang" in bay.name):
        choices += [[bay for bay in choice if bay is not overhang] for choice in choices[:2]]
    return choices


def _live_patterns(member: ValidMember) -> list[tuple[_Bay, ...]]:
    """The loaded bays of each pattern that differs from the whole live load: alternate ones, and two that adjoin."""
    bays = _bays(member)
    extents = list(_live_extents(member))

    def has_live_load(bay: _Bay) -> bool:
        return any(
            bay.start <= start <= bay.end if start == end else bay.start < end and start < bay.end
            for start, end in extents
        )

    choices = (*_alternate(bays), *pairwise(bays))
    patterns = dict.fromkeys(tuple(filter(has_live_load, choice)) for choice in choices)
    return [pattern for pattern in patterns if 0 < len(pattern) < sum(map(has_live_load, bays))]


def _overturning_patterns(member: ValidMember) -> list[tuple[_Bay, ...]]:
    """The bays whose loads could lift a support. A simple span cannot lift one."""
    bays = _bays(member)
    spans = [bay for bay in bays if "overhang" not in bay.name]
    choices = _alternate(bays) if len(spans) > 1 else [[bay] for bay in bays if bay not in spans]
    return [pattern for pattern in dict.fromkeys(map(tuple, choices)) if pattern]


def _under_pattern(combination: Combination, bays: Sequence[_Bay], elsewhere: Mapping[str, float]) -> Combination:
    places = " and ".join(bay.name for bay in bays).replace(" and ", ", ", max(len(bays) - 2, 0))
    relieved = [f"{factor:g} {case}" for case, factor in elsewhere.items() if factor]
    return combination._replace(
        name=f"{combination.name}, {'more' if relieved else 'live'} load on {places}",
        text=f"{combination.text} on {places}; elsewhere "
        + (f"{' + '.join(relieved)} alone" if relieved else "without the live load"),
        pattern=Pattern(tuple((bay.start, bay.end) for bay in bays), FrozenDict(elsewhere)),
    )


def combinations_of(member: Member, code: Code) -> tuple[Combination, ...]:
    """List the combinations under which a member is checked.

    Args:
        member: As the user described it.
        code: The design code.

    Returns:
        Those that the member lists and then, if it asks for them, the code's own. Each is followed by its patterns.

    Raises:
        InputError: The code has no place for one of the load cases or no rule for patterns, or there are too many.
    """
    if member.live_patterns and code.members.combinations.patterns is None:
        cause = f"{code.edition} places whole lanes. Give the reactions of each placing as a load case of its own"
        raise InputError.of([fault("", "live_patterns", cause)])
    entries: list[tuple[Combination, float | None]] = [(combination, None) for combination in member.cases]
    entries += _of_the_code(member, code) if member.code_combinations else ()
    patterns = _live_patterns(member.validated) if member.live_patterns else []
    combinations = []
    for combination, relieving_dead in entries:
        actions = {case: action_of(case) for case, factor in (combination.factors or {}).items() if factor}
        elsewhere = {case: 0.0 for case, action in actions.items() if action is Action.LIVE}
        of_combination = patterns if elsewhere else []
        if relieving_dead is None:
            combinations.append(combination)
        else:
            of_combination = _overturning_patterns(member.validated)
            elsewhere = dict.fromkeys(actions, relieving_dead) | elsewhere
        combinations += [_under_pattern(combination, bays, elsewhere) for bays in of_combination]
    if len(combinations) > limits.MEMBER["combination"]:
        cause = f"they come to {len(combinations)} combinations, over the limit of {limits.MEMBER['combination']}"
        name = "live_patterns" if patterns else "code_combinations"
        raise InputError.of([fault("", name, f"{cause}. List only those that can govern")])
    return tuple(combinations)
