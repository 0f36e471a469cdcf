"""What `stm.fixes` returns: changes of a failing member's file, each confirmed by checking the changed member."""

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple, TypedDict, overload

from stm.autodesign.advice import changes
from stm.autodesign.brief import Brief, Source, Trial, Wishes
from stm.autodesign.propose import propose
from stm.autodesign.reopen import END_KEYS, FACES, reopenings
from stm.autodesign.tables import rows
from stm.base import limits
from stm.base.errors import StmError
from stm.base.quantities import INCH
from stm.check_types import CheckType
from stm.io.files.editing import Keys, Value
from stm.io.files.member_keys import keys_from
from stm.member import Member
from stm.truss.result import MemberResult
from stm.verdict import PASS

_MAXIMUM_WORK = 12_000
"""The nodes of all the trusses that a search may check."""
_MAXIMUM_CHECKS = 150
_CHECKS_FOR_A_CHOICE = 25
"""Once it has a fix, a search that has made more checks than this seeks no other."""
_FEWEST_CHECKS = 8
"""A member is too large if the work allows fewer checks of it than this."""
_MAXIMUM_RESTORED = 12
"""How many times a fix is checked again with some of the user's own bars put back."""
_DESIGN_ERRORS = (StmError, ValueError, ArithmeticError, LookupError, AssertionError)
"""A proposal that ends in one of these is no fix. The verdict must still reach the user."""
_LISTS = (*FACES, "stirrup_zone", "element", "support", "load")
_NONE_FOUND = "No fix was found among other bars, or one change of the width, height, concrete, plates or ends."
_UNFINISHED = "No fix was found within the limit on the search."
_TOO_LARGE = "No fix was sought, because the member is too large for the search."


class Edit(NamedTuple):
    """One changed key of a member file.

    Args:
        path: Where it is, such as ("b",), ("bottom", "bars") or ("element", 0, "width"). Tables count from 0.
        value: Its new value, as the file takes it; None if it is to be deleted.
    """

    path: tuple[str | int, ...]
    value: Value | None


class EditJson(TypedDict):
    """An `Edit` in JSON."""

    path: list[str | int]
    value: Value | None


class FixJson(TypedDict):
    """What `Fix.to_dict` returns."""

    text: str
    keys: list[EditJson]


@dataclass(frozen=True, repr=False)
class Fix:
    """Changes of a member's file with which, taken together, it passes.

    Args:
        keys: The changed keys.
        lines: The same as a file has them, with a line for each table.
        result: The check of the changed member, which is its `member`.
    """

    keys: tuple[Edit, ...]
    lines: tuple[str, ...]
    result: MemberResult

    @property
    def text(self) -> str:
        """All the changes in one line."""
        return "; ".join(self.lines)

    def to_dict(self) -> FixJson:
        """One of the `fixes` that `stm check --format json` prints.

        Returns:
            The text, and the path and the value of each changed key.
        """
        return {"text": self.text, "keys": [{"path": list(path), "value": value} for path, value in self.keys]}

    def __repr__(self) -> str:
        return f"<Fix {self.text}>"


@dataclass(frozen=True)
class Fixes(Sequence[Fix]):
    """The fixes of a member, of which any one will do. It is used as a list.

    Args:
        alternatives: The fixes, from that which changes the least.
        note: Why there are none, unless the member passes or its reasons say what to do.
    """

    alternatives: tuple[Fix, ...] = ()
    note: str = ""

    @overload
    def __getitem__(self, index: int) -> Fix: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Fix]: ...
    def __getitem__(self, index: int | slice) -> Fix | Sequence[Fix]:
        return self.alternatives[index]

    def __len__(self) -> int:
        return len(self.alternatives)


class _OutOfWorkError(Exception):
    """The search has made all the checks that it may."""


class _Passed(Exception):
    """A design has reached a proposal that passes."""

    def __init__(self, trial: Trial) -> None:
        self.trial = trial


class _FirstPass(Brief):
    """A task that ends at the first pass. A design would go on to save steel by cut-offs, which no fix asks for."""

    def check(self, keys: Keys) -> Trial:
        """Check a proposal, and end the design if it passes.

        Args:
            keys: A complete member file's keys.

        Returns:
            The trial, if it fails.

        Raises:
            _Passed: It passes.
        """
        trial = super().check(keys)
        # A drawn truss is first checked with arbitrary bars and widths, for its forces alone.
        if self.is_met(trial) and not (self.member.is_drawn and trial.result.member == self.member):
            raise _Passed(trial)
        return trial


def _keys_of(member: Member) -> Keys:
    """A member that is described in inches keeps its width in inches, by which it gets US bars and dimensions."""
    keys = keys_from(member)
    inches = round(member.b / INCH, 6)
    is_in_inches = (4 * inches).is_integer() and not round(member.b, 6).is_integer()
    return keys | {"b": f"{inches!r} in"} if is_in_inches or member.output_units == "us" else keys


def _differences(path: tuple[str | int, ...], old: Keys, new: Keys, written: Keys) -> Iterator[Edit]:
    """`old` and `new` are as `keys_from` gives them, so that neither a default nor another unit is a difference."""
    for name in dict.fromkeys([*written, *old]):
        if old.get(name) != new.get(name) and (path or name not in _LISTS):
            yield Edit((*path, name), written.get(name))


def _edits(member: Member, trial: Trial) -> Iterator[Edit]:
    old = keys_from(member)
    new = keys_from(trial.result.member)
    yield from _differences((), old, new, trial.keys)
    for name in _LISTS:
        before, after, written = (rows(keys, name) for keys in (old, new, trial.keys))
        if len(before) != len(after):
            yield Edit((name,), written[0] if name in FACES and len(written) == 1 else list[Value](written) or None)
            continue
        for index, tables in enumerate(zip(before, after, written, strict=True)):
            yield from _differences((name,) if name in member.bar_groups else (name, index), *tables)


def _pairs(values: Sequence[tuple[str | int, Value | None]]) -> str:
    assignments = [f"{name} = {json.dumps(value, ensure_ascii=False)}" for name, value in values if value is not None]
    return ", ".join([*assignments, *(f"delete {name}" for name, value in values if value is None)])


def _lines(member: Member, edits: Sequence[Edit]) -> Iterator[str]:
    old = keys_from(member)
    for table, alike in groupby(edits, key=lambda edit: edit.path[:-1] or (edit.path[0] in _LISTS and edit.path)):
        group = list(alike)
        pairs = _pairs([(path[-1], value) for path, value in group])
        if not table:
            yield pairs
        elif len(group[0].path) == 1:
            name = str(table[0])
            if count := len(rows(old, name)):
                yield f"delete every [[{name}]]" if count > 1 or name not in FACES else f"delete [{name}]"
            heading = f"[{name}]" if isinstance(group[0].value, dict) else f"[[{name}]]"
            yield from (
                f"add {heading} {_pairs(list(row.items()))}" for row in rows({name: group[0].value or []}, name)
            )
        elif len(table) == 1:
            yield f"[{table[0]}] {pairs}"
        elif table[0] == "element":
            element = member.elements[int(table[1])]
            yield f"[[element]] {element.from_node}-{element.to_node}: {pairs}"
        else:
            yield f"[[{table[0]}]] {int(table[1]) + 1}: {pairs}"


def _take(table: Keys, source: Keys, names: Sequence[str]) -> None:
    for name in names:
        if name in source:
            table[name] = source[name]
        else:
            table.pop(name, None)


class _Part(NamedTuple):
    """Some keys that are put back together: at the top of the file, or else in one table of a list."""

    names: Sequence[str]
    table: str = ""
    number: int = 0


class _Search:
    """The search for one member's fixes, with its count of the work."""

    def __init__(self, result: MemberResult, checks: int) -> None:
        self.member = result.member
        self.original = _keys_of(result.member)
        self.wishes = Wishes(result.model, result.options)
        self.maximum_checks = checks
        self.checks_made = 0
        self.judge = Brief(Source(self.original), self.wishes)

    def _step(self) -> None:
        self.checks_made += 1
        if self.checks_made > self.maximum_checks:
            raise _OutOfWorkError

    def _designed(self, keys: Keys) -> Trial | None:
        try:
            return propose(_FirstPass(Source(keys), self.wishes, self._step))
        except _Passed as passed:
            return passed.trial
        except _DESIGN_ERRORS:
            return None

    def _parts(self) -> Iterator[_Part]:
        yield from (_Part(names) for names in (["top"], ["horizontal_bars"], ["stirrups", "stirrup_zone"], ["bottom"]))
        for name in ("support", "load"):
            yield from (_Part(["hangers"], name, number) for number in range(len(rows(self.original, name))))
        for number in range(len(self.member.elements)):
            yield _Part(["bars", "layers", "depth", "width", *END_KEYS], "element", number)

    def _details(self) -> Iterator[_Part]:
        for name in (*FACES, "element"):
            for number in range(len(rows(self.original, name))):
                yield from (_Part(names, name, number) for names in (END_KEYS, ["centre", "depth"], ["layers"]))

    def _restored(self, keys: Keys, parts: Sequence[_Part]) -> Keys:
        keys = deepcopy(keys)
        for names, table, number in parts:
            if not table:
                _take(keys, deepcopy(self.original), names)
            elif len(rows(keys, table)) == len(rows(self.original, table)):
                _take(rows(keys, table)[number], rows(self.original, table)[number], names)
        return keys

    def _least(self, trial: Trial, opened: Keys) -> Fix:
        """Put back whatever the design has changed without need: first all the bars, and then all that were fixed."""
        parts = list(self._parts())
        were_given = [part for part in parts if not self._is_open(opened, part)]
        seen = [self.member, trial.result.member]
        for group in (parts, were_given, *([part] for part in (*parts, *self._details()))):
            if len(seen) - 2 >= _MAXIMUM_RESTORED:
                break
            if (keys := self._restored(trial.keys, group)) == trial.keys:
                continue
            with suppress(*_DESIGN_ERRORS):
                if (member := self.judge.read(keys)) not in seen:
                    seen.append(member)
                    self.checks_made += 1
                    restored = self.judge.check(keys)
                    trial = restored if restored.result.verdict == PASS else trial
        edits = tuple(_edits(self.member, trial))
        return Fix(edits, tuple(_lines(self.member, edits)), trial.result)

    def _is_open(self, opened: Keys, part: _Part) -> bool:
        before, after = (
            rows(keys, part.table)[part.number] if part.table else keys for keys in (self.original, opened)
        )
        return any(name in FACES or (name in before and name not in after) for name in part.names)

    def fixes(self, failed: Trial) -> Iterator[Fix]:
        """The first fix by the bars alone, or else each by one change of the concrete with the bars that it needs."""
        opened = self.original
        trial = None
        on_plates = None
        for opened in reopenings(self.judge, self.judge.excesses(failed)):
            if (trial := self._designed(opened)) and trial.result.verdict == PASS:
                fix = self._least(trial, opened)
                if not any(edit.value == "plate" for edit in fix.keys):
                    yield fix
                    return
                # Anchor plates are a last resort, so the search goes on for a fix without them.
                if on_plates is None:
                    yield (on_plates := fix)
        if on_plates:
            return
        for change in changes(Brief(Source(opened), self.wishes, self._step), trial or failed):
            if (trial := self._designed(change.keys)) and trial.result.verdict == PASS:
                yield self._least(trial, opened)
                # The bearing plates come late among the changes, and are worth waiting for.
                is_bearing = any(check.type is CheckType.BEARING and not check.ok for check in failed.checks)
                if self.checks_made > _CHECKS_FOR_A_CHOICE and not is_bearing:
                    return


def _rank(fix: Fix) -> tuple[bool, int]:
    """Anchor plates come last, and a longer bearing plate is the least change of all."""
    return any(edit.value == "plate" for edit in fix.keys), sum(edit.path[-1] != "plate" for edit in fix.keys)


def fixes_of(result: MemberResult) -> Fixes:
    """Find changes with which a failing member passes. The work is limited by a count, and not by the clock.

    Args:
        result: The member's check.

    Returns:
        The fixes. There are none if it passes, or if it has a fault that no bars can cure, such as an uplift.
    """
    failed = Trial({}, result)
    if result.verdict == PASS or failed.has_faults:
        return Fixes()
    counts = {name: len(getattr(result.member, name + "s")) for name in ("support", "load", "element")}
    counts["combination"] = len(result.combinations)
    checks = min(_MAXIMUM_WORK // max(sum(len(checked.nodes) for checked in result.combinations), 1), _MAXIMUM_CHECKS)
    if checks < _FEWEST_CHECKS or any(count > limits.DESIGN[name] for name, count in counts.items()):
        return Fixes(note=_TOO_LARGE)
    by_text: dict[str, Fix] = {}
    note = _NONE_FOUND
    try:
        for fix in _Search(result, checks).fixes(failed):
            by_text[fix.text] = fix
    except (_OutOfWorkError, *_DESIGN_ERRORS):
        note = _UNFINISHED
    order = sorted(by_text.values(), key=_rank)
    return Fixes(tuple(order), "" if order else note)
