"""Loads and combinations that probably have the wrong sign, unit or factor."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

from stm.base.absurd import MIN_SHEAR_STRESS
from stm.base.errors import quote
from stm.base.notices import Notice, say
from stm.member.cases import PERMANENT, REVERSIBLE, SELF_WEIGHT, Action, action_of, is_own_weight, may_lift
from stm.member.combinations import Combination
from stm.member.description import Description
from stm.member.keys import numbered, place
from stm.member.parts import Load

_SMALL_POINT_LOAD = 20e3
"""A point load below this, N, is suspect if the section could carry a thousand times as much."""
_CAPACITY = 0.3
"""A generous estimate of the point load that a section can carry, over fc b h."""
_IMPOSSIBLE = 2.0
"""No member carries a load of this many times fc b h."""
_SMALL_UNIFORM_LOAD = 0.03
"""A uniform load is suspect below this share of the member's own weight, and below 1 N/mm."""
_MIN_PERMANENT_FACTOR = 0.5
"""Below every code's factor on a dead load that helps."""
_MIN_VARIABLE_FACTOR = 0.2
"""The minimum factor that a code puts on a companion load, and above a leading factor that has lost a decimal place."""


def _listed(names: Iterable[str]) -> str:
    """The names in a sentence. A long list is cut short."""
    *first, last = dict.fromkeys(names)
    if len(first) > 5:
        return f"{', '.join(first[:5])} and {len(first) - 4} more"
    return f"{', '.join(first)} and {last}" if first else last


def _resultant(member: Description, load: Load) -> float:
    """A load's size, whatever its direction, N."""
    if load.w is None:
        return math.hypot(load.P or 0.0, load.H or 0.0)
    xs = [0.0, member.length or 0.0] if member.outline is None else [x for x, _ in member.outline]
    extent = (max(xs) if load.end is None else load.end) - (min(xs) if load.start is None else load.start)
    return extent * (abs(load.w) + abs(load.w if load.w_to is None else load.w_to)) / 2


def _sizes(member: Description, h: float) -> Iterator[Notice]:
    in_a_file = "kip and kip/ft" if member.input_units == "us" else "kN and kN/m"
    units = f"Python takes N and N/mm, and a file {in_a_file}."
    resultants = [_resultant(member, load) for load in member.loads]
    if 0 < sum(resultants) < 2 * MIN_SHEAR_STRESS * member.b * h:
        text = "The loads add up to {0:force}, which is absurdly small for this section. Check them and their unit: {1}"
        yield say("input", text, sum(resultants), units)
        return
    crushing_load = member.fc * member.b * h
    small_force = min(_SMALL_POINT_LOAD, _CAPACITY * crushing_load / 1000)
    small_intensity = min(1.0, _SMALL_UNIFORM_LOAD * member.unit_weight * member.b * h)
    for (table, load), resultant in zip(numbered("load", member.loads), resultants, strict=True):
        intensity = max(abs(load.w or 0.0), abs(load.w_to or 0.0))
        for name, force in (("P", load.P), ("H", load.H)):
            if force and abs(force) < small_force:
                text = "{0}: {1:force} is tiny beside the other loads. Was kN or kip typed for N? Check its unit: {2}"
                yield say("input", text, place(table, name), force, units)
        if 0 < intensity < small_intensity:
            text = "{0}: {1:line load} is tiny beside the other loads. Check its unit: {2}"
            yield say("input", text, place(table, "w"), intensity, units)
        if resultant > _IMPOSSIBLE * crushing_load:
            text = "{0}: a load of {1:force} is absurdly large for this section. Was it typed in N or lb? {2}"
            yield say("input", text, place(table, "w" if intensity else "P"), resultant, units)


def _signs(member: Description) -> Iterator[Notice]:
    """Wind, an earthquake or a case that is named as an uplift may act upward, unless nothing resists it."""
    is_resisted = member.self_weight or any(support.hold_down for support in member.supports)
    is_resisted |= any((load.P or load.w or 0.0) > 0 for load in member.loads)
    for table, load in numbered("load", member.loads):
        negative = [name for name in ("P", "w", "w_to") if (getattr(load, name) or 0.0) < 0]
        if negative and not (is_resisted and may_lift(load.case)):
            text = (
                "{0}: it is negative, so the load acts upward. Downward is positive: drop the minus sign, unless this "
                "is a true uplift."
            )
            yield say("input", text, place(table, " and ".join(negative)))
    for table, support in numbered("support", member.supports):
        reactions = support.reaction.values() if isinstance(support.reaction, Mapping) else [support.reaction or 0.0]
        if min(reactions) < 0 and not support.hold_down:
            text = "{0}: it is negative, so the support pulls down. For one that bears, drop the minus sign."
            yield say("input", text, place(table, "reaction"))


def _omissions(member: Description, combinations: Sequence[Combination]) -> Iterator[Notice]:
    weight_cases = member.weight_cases
    for case in member.loaded_cases:
        names = [quote(combination.name) for combination in combinations if not combination.factor(case)]
        if names and (case in weight_cases or action_of(case) in PERMANENT):
            what = "the self-weight" if case in weight_cases else "a dead load"
            text = "Case {0} holds {1}, which always acts, but it is left out of {2}. Add {0} there, with its factor."
            yield say("input", text, case, what, _listed(names))


def _factors(member: Description, combinations: Sequence[Combination]) -> Iterator[Notice]:
    actions = {case: action_of(case) for case in member.loaded_cases} | dict.fromkeys(member.weight_cases, Action.DEAD)
    is_gravity_only = not member.code_combinations and not any(map(may_lift, actions))
    for case, action in actions.items():
        factors = {combination.name: combination.factor(case) for combination in combinations}
        if action in REVERSIBLE or (
            action is None and (may_lift(case) or min(factors.values()) < 0 < max(factors.values()))
        ):
            continue
        minimum = _MIN_PERMANENT_FACTOR if action in PERMANENT else _MIN_VARIABLE_FACTOR
        peak = max((factors[combination.name] for combination in combinations if not combination.service), default=1.0)
        if negative := [quote(name) for name, factor in factors.items() if factor < 0]:
            text = (
                "Case {0} has a negative factor in {1}, which turns its loads upward. For gravity, write a plus sign."
            )
            yield say("input", text, case, _listed(negative))
        elif low := {quote(name): factor for name, factor in factors.items() if 0 < factor < minimum}:
            text = "Case {0} has a factor of only {1:g} in {2}. Is the decimal point misplaced?"
            yield say("input", text, case, min(low.values()), _listed(low))
        elif peak < 1 and is_gravity_only and action in (*PERMANENT, Action.LIVE):
            text = "Case {0} has a factor of at most {1:g} for strength. Add the combination in which it acts in full."
            yield say("input", text, case, peak)


def _readings(member: Description) -> Iterator[Notice]:
    """State which cases count as nothing, and which one the self-weight has joined."""
    loaded = member.loaded_cases
    empty = [case for factors in member.readings for case in factors if case not in loaded]
    if empty:
        text = "The combinations name cases without loads, which count as nothing: {0}. Check their spelling."
        if not member.self_weight and any(is_own_weight(case) or action_of(case) is Action.DEAD for case in empty):
            text += " The self-weight is added only with self_weight = true."
        yield say("assumed", text, _listed(empty))
    for case in member.weight_cases:
        is_plain = member.self_weight_case and action_of(case) in (Action.DEAD, None)
        if case != SELF_WEIGHT and not is_plain:
            yield say("assumed", "The self-weight joins case {0}. Give self_weight_case for another.", case)


def load_slips(member: Description, h: float) -> Iterator[Notice]:
    """Find the likely slips in a member's loads and combinations.

    Args:
        member: One in which no fault was found.
        h: Its height, mm.

    Yields:
        A notice for each, and for the reading of each case that is not plain from the input.
    """
    yield from _sizes(member, h)
    yield from _signs(member)
    if member.combinations:
        combinations = member.cases
        yield from _omissions(member, combinations)
        yield from _factors(member, combinations)
    if member.combinations or member.code_combinations:
        yield from _readings(member)
