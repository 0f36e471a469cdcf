"""What makes a member's load cases and combinations impossible."""

import re
from collections.abc import Iterator, Mapping

from stm.base import limits
from stm.base.errors import Fault, InputError, did_you_mean, quote
from stm.member.cases import IMPACT, PERMANENT, Action, action_of, is_dead_load
from stm.member.description import Description
from stm.member.keys import fault, keys_of, numbered
from stm.member.sums import CASE, parse_sum

_MISPLACED = "this is a key of the member, and not a combination. It belongs above the first table"


def _are_siblings(case: str, other: str) -> bool:
    """Whether two cases are parts or variants of one load, as W1 and W2, Ex and Ey, or LL and IM are."""
    names = (case.lower(), other.lower())
    return names[0] != names[1] and (IMPACT in names or any(re.search("[0-9]$|^[we][xyhv]$", name) for name in names))


def _meant_instead(case: str, loaded: list[str]) -> str:
    """A sentence that names the loaded case of which this one is likely to be a misspelling, or an empty text."""
    candidates = [other for other in loaded if not _are_siblings(case, other)]
    action = action_of(case)
    if action is None:
        return did_you_mean(case, candidates, 0.7)
    for other in candidates:
        is_synonym = is_dead_load(case) and is_dead_load(other) if action is Action.DEAD else action_of(other) is action
        if is_synonym or other.lower() == case.lower():
            return f" Did you mean {quote(other)}?"
    return ""


def _is_key(name: str) -> bool:
    """A key that is added at the end of a file falls into its last table, which is usually [combinations]."""
    return str(name).lower() in (*keys_of(Description), "f_y", "model", "units", "top_node")


def _empty_cases(member: Description) -> Iterator[Fault]:
    """A case without loads counts as nothing, unless it is more likely to be a slip."""
    loaded = member.loaded_cases
    for name, text in member.combinations.items():
        cases = dict.fromkeys(case for factors in parse_sum(text, loaded) for case in factors)
        if name == "self_weight_case" or (_is_key(name) and cases.keys().isdisjoint(loaded)):
            yield fault("combinations", name, _MISPLACED)
            continue
        for case in (case for case in cases if case not in loaded):
            if case != name and case in member.combinations and action_of(case) is None:
                yield fault("combinations", name, f"{quote(case)} is a combination. Write out its load cases")
            elif hint := _meant_instead(case, [other for other in loaded if other and other not in cases]):
                yield fault("combinations", name, f"no load has the case {quote(case)}.{hint}")
        if cases.keys().isdisjoint(loaded) and len(member.combinations) == 1:
            yield fault("combinations", name, f"no load has the case {quote(next(iter(cases)))}")


def _unused_cases(member: Description) -> Iterator[Fault]:
    """A load that no strength combination uses would be lost."""
    for_strength = [combination for combination in member.cases if not combination.service]

    def is_used(case: str) -> bool:
        return member.code_combinations or any(combination.factor(case) for combination in for_strength)

    for table, load in numbered("load", member.loads):
        if not re.fullmatch(CASE, load.case):
            yield fault(table, "case", "with load combinations, each load needs a case: one word, such as D or L")
        elif not is_used(load.case):
            yield fault(table, "case", f"no strength combination uses {quote(load.case)}")
    rivals = member.weight_cases
    if len(rivals) > 1:
        cause = f'the self-weight could join {" or ".join(rivals)}. Say which, as in self_weight_case = "{rivals[0]}"'
        yield fault("", "self_weight", cause)
    elif rivals and not is_used(rivals[0]):
        cause = f"it belongs to case {rivals[0]}, which no strength combination uses. Name its case by self_weight_case"
        yield fault("", "self_weight", cause)


def _generated_combinations(member: Description) -> Iterator[Fault]:
    """The code's combinations and patterns need to know what kind of load each case is."""
    cases = [case for case in member.loaded_cases if case]
    actions = {case: action_of(case) for case in cases}
    if member.live_patterns and (
        Action.LIVE not in actions.values() or not (member.combinations or member.code_combinations)
    ):
        yield fault("", "live_patterns", "it needs load combinations, and a live load whose case is L, LL, Q or Qk")
    elif member.live_patterns and not member.code_combinations:
        for case in (case for case, action in actions.items() if action is None):
            cause = f"it is not known whether {quote(case)} is a live load. Use names such as L, L2, D, D2, S, W and E"
            yield fault("", "live_patterns", cause)
    if not member.code_combinations:
        return
    for case, action in actions.items():
        rivals = [other for other in cases if actions[other] is action and other.lower() != IMPACT]
        if action is None:
            cause = (
                f"the kind of load {quote(case)} is not known. Use D, DW, L, Lr, S, R, W or E, or list the combinations"
            )
            yield fault("", "code_combinations", cause)
        elif action not in PERMANENT and len(rivals) > 1 and case == rivals[0]:
            cause = f"{' and '.join(rivals)} may act together or in turn. Give them one case, or list the combinations"
            yield fault("", "code_combinations", cause)


def _prescribed_forces(member: Description) -> Iterator[Fault]:
    names = [combination.name for combination in member.cases] if member.combinations else []
    prescribed = [(table, "reaction", support.reaction) for table, support in numbered("support", member.supports)]
    prescribed += [(table, "force", element.force) for table, element in numbered("element", member.elements)]
    for table, name, value in prescribed:
        if value is not None and (member.code_combinations or member.live_patterns):
            yield fault(table, name, "it differs in each combination, so list those, and do not have them generated")
        elif isinstance(value, Mapping) and (not names or set(value) != set(names)):
            listed = f": {', '.join(map(quote, names[:8]))}" if names else ""
            yield fault(table, name, f"give one for each of the [combinations], by its name{listed}")
        elif isinstance(value, float) and len(names) > 1:
            yield fault(table, name, f"give one for each combination, as in {{ {names[0]} = 500, ... }}")


def _unreadable(member: Description) -> Iterator[Fault]:
    for name, text in member.combinations.items():
        try:
            parse_sum(text, {load.case for load in member.loads})
        except InputError as error:
            yield fault("combinations", name, _MISPLACED if _is_key(name) else str(error))


def load_faults(member: Description) -> Iterator[Fault]:
    """Find the faults of a member's load cases and combinations.

    Args:
        member: What the user typed, with each value in its standard form.

    Yields:
        Each combination that cannot be read or names a case in error, and each load that would be lost.
    """
    if not member.loads and not member.self_weight:
        yield fault("", "load", "there is none. Give [[load]] tables")
    if unreadable := list(_unreadable(member)):
        yield from unreadable
        return
    names = [combination.name for combination in member.cases]
    if len(names) > limits.MEMBER["combination"]:
        yield fault(
            "", "combinations", f"they stand for {len(names)}, over the limit of {limits.MEMBER['combination']}"
        )
    elif len(set(names)) < len(names):
        yield fault("", "combinations", "two of them get the same name. Rename one")
    yield from _empty_cases(member)
    if member.combinations or member.code_combinations:
        yield from _unused_cases(member)
    yield from _generated_combinations(member)
    yield from _prescribed_forces(member)
