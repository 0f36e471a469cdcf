"""What would let a member be designed. Each change is confirmed by designing the changed member."""

import math
from collections.abc import Callable, Iterator
from copy import deepcopy
from typing import NamedTuple

from stm.autodesign.brief import Brief, Trial, point_contacts
from stm.autodesign.propose import propose
from stm.autodesign.tables import has, rows, spelling
from stm.base.errors import InputError
from stm.base.notices import Notice, say
from stm.base.quantities import KSI
from stm.check_types import Category
from stm.io.files.editing import Keys

SPECIFIED_BARS = "specified bars"
"""The code of the change that leaves out the bars which the user gave."""
_MAXIMUM_FACTOR = 4.0
_STRONGEST_CONCRETE = 80.0
_TRIES = 3
_GROWTH = 1.2
"""A change that is not enough is made this many times larger."""
_GIVEN_BARS = ("bottom", "top", "stirrups", "stirrup_zone", "horizontal_bars")


class Change(NamedTuple):
    """A change of the member with which a design passes.

    Args:
        notice: The change in words.
        keys: The changed file, before its design.
    """

    notice: Notice
    keys: Keys


_Changer = Callable[[Brief, Trial, float], Change | None]
"""Makes one kind of change, by a factor. It gives None if that kind does not apply."""


def _with_key(brief: Brief, name: str, value: int | float | str, notice: Notice) -> Change:
    keys = deepcopy(brief.source.keys)
    keys[spelling(keys, name)] = value
    return Change(notice, keys)


def _wider(brief: Brief, trial: Trial, factor: float) -> Change:
    b = brief.stock.up(factor * brief.member.b, coarse=True)
    return _with_key(brief, "b", brief.stock.written(b), say("change", "A width b of {0:length}.", b))


def _deeper(brief: Brief, trial: Trial, factor: float) -> Change | None:
    if brief.member.h is None:
        return None
    h = brief.stock.up(factor * brief.member.h, coarse=True)
    return _with_key(brief, "h", brief.stock.written(h), say("change", "A height h of {0:length}.", h))


def _stronger(brief: Brief, trial: Trial, factor: float) -> Change | None:
    step, unit, size = (0.5, "ksi", KSI) if brief.stock.inches else (5.0, "MPa", 1.0)
    fc = step * math.ceil(factor**1.2 * brief.member.fc / size / step)
    if fc * size > _STRONGEST_CONCRETE:
        return None
    return _with_key(brief, "fc", f"{fc:g} {unit}", say("change", "A concrete strength fc of {0:stress}.", fc * size))


def _longer_plates(brief: Brief, trial: Trial, factor: float) -> Change | None:
    """Lengthen the plates at the nodes that fail."""
    failed = (check for check in brief.excesses(trial) if check.category is not Category.TIE)
    nodes = [node for check in failed for node in check.nodes if node.bearings]
    keys = deepcopy(brief.source.keys)
    parts = [part for part in trial.result.member.contacts if getattr(part, "w", None) is None]
    lengths = {}
    for (name, table), part in zip(point_contacts(keys), parts, strict=True):
        if part.plate and any(
            node.id == part.node if part.node or part.x is None else abs(node.x - part.x) <= part.plate / 2
            for node in nodes
        ):
            lengths[name.replace(".", " ")] = length = brief.stock.up(factor * part.plate, coarse=True)
            table[spelling(table, "plate")] = brief.stock.written(length)
    text = ", ".join(f"{{{index}:length}} at {name}" for index, name in enumerate(lengths))
    return Change(say("change", f"A plate of {text}.", *lengths.values()), keys) if lengths else None


def _longer_ends(brief: Brief, trial: Trial, factor: float) -> Change | None:
    """Give the bars of a rectangular member more length beyond its end supports."""
    member = brief.member
    shortfalls = [
        check.demand - check.capacity
        for check in brief.excesses(trial)
        if check.category is Category.ANCHORAGE and check.kind == "length"
    ]
    keys = deepcopy(brief.source.keys)
    positioned = [*rows(keys, "bottom"), *rows(keys, "top"), *rows(keys, "stirrup_zone")]
    if member.length is None or not shortfalls or any(has(table, "from") or has(table, "to") for table in positioned):
        return None
    extra = brief.stock.up(max(*shortfalls, (factor - 1) * trial.result.basis.h / 4), coarse=True)
    keys[spelling(keys, "length")] = brief.stock.written(member.length + 2 * extra)
    for table, part in zip([*rows(keys, "support"), *rows(keys, "load")], member.contacts, strict=True):
        for name, x in (("x", part.x), ("from", getattr(part, "start", None)), ("to", getattr(part, "end", None))):
            if x is not None:
                table[spelling(table, name)] = brief.stock.written(x + extra)
    return Change(say("change", "A member that is {0:length} longer at each end, for the anchorage.", extra), keys)


def _passing(brief: Brief, change: Change) -> tuple[bool, float]:
    """Whether the changed member can be designed, and if not, by what ratio it fails."""
    try:
        changed = Brief(brief.source._replace(keys=change.keys), brief.wishes, brief.on_step)
        trial = propose(changed, is_quick=True)
    except InputError:  # Such as a plate that runs off the member.
        return False, math.inf
    return (changed.is_met(trial), changed.shortfall(trial)) if trial else (False, math.inf)


def _smallest(brief: Brief, trial: Trial, make: _Changer) -> Change | None:
    """Start from the ratio by which the member fails, and go on for as long as the change helps."""
    shortfall = brief.shortfall(trial)
    factor = min(1.02 * shortfall, _MAXIMUM_FACTOR)
    for number in range(_TRIES):
        if (change := make(brief, trial, factor)) is None:
            return None
        passes, remaining = _passing(brief, change)
        if passes:
            halfway = make(brief, trial, factor**0.6) if number == 0 and not brief.member.is_drawn else None
            return halfway if halfway and halfway.keys != change.keys and _passing(brief, halfway)[0] else change
        if (remaining > 0.98 * shortfall and shortfall < _MAXIMUM_FACTOR) or factor >= _MAXIMUM_FACTOR:
            return None
        shortfall = remaining
        factor = min(factor * max(1.02 * remaining, _GROWTH), _MAXIMUM_FACTOR)
    return None


def changes(brief: Brief, trial: Trial) -> Iterator[Change]:
    """Find single changes of a member with which it can be designed.

    Args:
        brief: The task.
        trial: The proposal that came nearest.

    Yields:
        Each kind of change that is confirmed: of the bars that the user gave, the width, the height, the concrete, the
        plates or the ends.
    """
    specified = [
        name
        for name in _GIVEN_BARS
        if has(brief.source.keys, name) and brief.source.keys[spelling(brief.source.keys, name)]
    ]
    if specified:
        keys = {
            key: value
            for key, value in brief.source.keys.items()
            if key not in {spelling(brief.source.keys, name) for name in specified}
        }
        change = Change(say(SPECIFIED_BARS, "Leaving out {0}, for the design to choose.", ", ".join(specified)), keys)
        if _passing(brief, change)[0]:
            yield change
            return
    if not any(combination.faults for combination in trial.result.combinations):
        makers: tuple[_Changer, ...] = (_wider, _deeper, _stronger, _longer_plates, _longer_ends)
        yield from filter(None, (_smallest(brief, trial, make) for make in makers))
