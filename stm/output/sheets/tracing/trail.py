"""A worked calculation in which every symbol is an input, or is stated or derived before it is used.

A check records only its formulas and their arguments. The trail looks for the origin of each argument among the facts
about that check and in symbols.toml. It prints a derivation only if that gives the very value which the check used.
"""

import inspect
import math
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np

from stm.base.maths import Num
from stm.base.steps import Step, argument_kinds
from stm.base.working import Argument, Working, evaluate, names_in
from stm.codes.citation import citation_of

CONDITION = "condition"
"""The kind of an entry that says which branch of a formula applies. It has a sentence, and no value."""

LIMIT_SYMBOLS = ("f_ce", "f_tie")
"""The stress limits. Each is worked out once on a sheet, and later checks refer to it."""


class Quantity(NamedTuple):
    """A value in N, mm, MPa or radians, with its kind."""

    value: float
    kind: str


class Origin(NamedTuple):
    """One way in which a symbol may get its value.

    Args:
        note: What the value is. Without a formula, it also says where a checker finds it.
        formula: In terms of other symbols. The origin applies only if this gives the value.
        value: If it is given, the origin applies only to this value.
        source: What the note refers to, such as a node's name. It may hold a user's text.
    """

    note: str
    formula: str = ""
    value: float | None = None
    source: str = ""


class Entry(NamedTuple):
    """One line of a trail.

    Args:
        step: Its symbol, kind, formula and note. A value without a formula, a note or a source is of unknown origin.
        value: In N, mm, MPa or radians.
        operands: The symbols of its formula.
        source: As for `Origin`; or the formula's clause; or the number of the trail that derived the value.
    """

    step: Step
    value: float
    operands: tuple[tuple[str, Quantity], ...] = ()
    source: str = ""


@dataclass
class Facts:
    """What is known about one check, beside its own workings.

    Args:
        topics: The tables of symbols.toml that apply, the most specific first.
        values: The quantities that the formulas of those tables may take.
        origins: Further origins, by symbol, which are tried first.
        workings: Calls of formulas that the check relied on, but did not record.
    """

    topics: list[str]
    values: dict[str, Quantity] = field(default_factory=dict)
    origins: dict[str, list[Origin]] = field(default_factory=dict)
    workings: list[Working] = field(default_factory=list)

    def add(self, kind: str, **values: Num | None) -> None:
        """Record quantities of one kind.

        Args:
            kind: Such as "length".
            **values: In N, mm, MPa or radians. One that is None or infinite is left out.
        """
        for symbol, value in values.items():
            if value is not None and math.isfinite(value):
                self.values[symbol] = Quantity(float(value), kind)

    def state(self, symbols: str, value: Num, note: str, source: str = "") -> None:
        """Record where a value is to be found.

        Args:
            symbols: Those that may stand for it, with spaces between them.
            value, note, source: As for `Origin`.
        """
        for symbol in symbols.split():
            self.origins.setdefault(symbol, []).append(Origin(note, value=float(value), source=source))


@cache
def glossary() -> dict[str, dict[str, str | list[str] | dict[str, str]]]:
    """The tables of symbols.toml, by topic."""
    return tomllib.loads(files(__package__).joinpath("symbols.toml").read_text(encoding="utf-8"))


@cache
def _origins(topic: str, symbol: str) -> tuple[Origin, ...]:
    def parsed(text: str) -> Origin:
        rule, _, note = text.rpartition(" | ")
        if rule.startswith("= "):
            return Origin(note, rule[2:])
        return Origin(note, value=float(rule.removeprefix("if "))) if rule else Origin(note)

    texts = glossary().get(topic, {}).get(symbol, [])
    return tuple(map(parsed, [texts] if isinstance(texts, str) else texts))


def is_same(first: Num, second: Num) -> bool:
    """Whether two values agree, but for rounding error.

    Args:
        first, second: In the same unit.

    Returns:
        True if they agree to one part in 100 000.
    """
    return math.isclose(first, second, rel_tol=1e-5, abs_tol=1e-9)


def formula_name(working: Working) -> str:
    """Name the formula of a call.

    Args:
        working: The call.

    Returns:
        Its function's name, which is also its topic in symbols.toml.
    """
    return str(inspect.unwrap(working.function).__name__).lstrip("_")


def _arguments(working: Working) -> dict[str, Argument]:
    """A call's arguments, with every flag as a bool and every quantity as a float."""
    kinds = argument_kinds(working.function)
    return {
        name: bool(value) if isinstance(value, bool | np.bool_) else float(value) if name in kinds else value
        for name, value in working.arguments.items()
    }


def conditions(working: Working) -> dict[str, int | str]:
    """Pick the arguments that choose among a formula's branches.

    Args:
        working: The call.

    Returns:
        Those that are flags, counts or words.
    """
    return {name: value for name, value in _arguments(working).items() if isinstance(value, int | str)}


def condition_text(name: str, choice: int | str) -> str:
    """Say which branch of a formula applies.

    Args:
        name, choice: One of a call's `conditions`.

    Returns:
        Such as "the node anchors no tie"; empty if symbols.toml has no words for it.
    """
    sentences = glossary()["conditions"].get(name)
    return sentences.get(str(choice).lower(), "") if isinstance(sentences, dict) else ""


def entries_of(working: Working) -> list[Entry]:
    """List the steps of a call, on the branches that it took.

    Args:
        working: The call.

    Returns:
        An entry for each step.
    """
    working = working._replace(arguments=_arguments(working))
    kinds = argument_kinds(working.function)
    known = {name: Quantity(float(value), kinds[name]) for name, value in working.quantities().items() if name in kinds}
    entries = []
    for step, value in working.steps():
        entries.append(Entry(step, float(value), tuple((name, known[name]) for name in names_in(step.formula))))
        known[step.symbol] = Quantity(float(value), step.kind)
    return entries


def _key(entries: Sequence[Entry]) -> tuple[object, ...]:
    return tuple(
        (entry.step.symbol, entry.step.formula, *(f"{operand.value:.6g}" for _, operand in entry.operands))
        for entry in entries
    )


@dataclass
class Record:
    """What a sheet has printed so far.

    Args:
        inputs: The values that need no derivation, by symbol.
        numbers: The number of the trail in which each derivation first appeared.
    """

    inputs: dict[str, Quantity]
    numbers: dict[tuple[object, ...], str] = field(default_factory=dict)


class Trail:
    """The lines of one calculation, in order.

    Args:
        number: By which later trails refer to this one, such as "5.1".
        facts: What is known about it.
        record: That of its sheet, to which it adds.
    """

    def __init__(self, number: str, facts: Facts, record: Record) -> None:
        self.number = number
        self.facts = facts
        self.record = record
        self.entries: list[Entry] = []
        self.known = dict(record.inputs)
        """The value that each symbol has at the end of the trail."""

    def _append(self, entry: Entry) -> None:
        if entry.step.kind != CONDITION:
            self.known[entry.step.symbol] = Quantity(entry.value, entry.step.kind)
        elif entry in self.entries:
            return
        self.entries.append(entry)

    def _has(self, symbol: str, value: float) -> bool:
        return symbol in self.known and is_same(self.known[symbol].value, value)

    def _refers_back(self, entries: Sequence[Entry]) -> bool:
        """Cite an earlier trail that has these very lines, if there is one."""
        last = entries[-1]
        number = self.record.numbers.get(_key(entries), self.number)
        if number != self.number:
            self._append(Entry(Step(last.step.symbol, last.step.kind, ""), last.value, source=f"from {number}"))
        return number != self.number

    def work(self, working: Working, in_full: bool = True) -> None:
        """Add a call's steps, each after the origins of its arguments.

        Args:
            working: The call.
            in_full: If false, a call that the sheet has printed already is only cited.
        """
        entries = entries_of(working)
        if not in_full and (self._has(working.symbol, float(working.value)) or self._refers_back(entries)):
            return
        if citation := citation_of(working.function):
            is_limit = working.symbol in LIMIT_SYMBOLS
            source = f"{citation.clause}; {citation.confirmed}" if is_limit else str(citation)
            entries[-1] = entries[-1]._replace(source=f"[{source}]")
        for name, choice in conditions(working).items():
            self._append(Entry(Step(name, CONDITION, "", condition_text(name, choice)), 0.0))
        nearby = {name: operand for entry in reversed(entries) for name, operand in entry.operands}
        for entry in entries:
            self._add(entry, formula_name(working), nearby, ())
        self.record.numbers.setdefault(_key(entries), self.number)

    def derive(self, symbol: str, kind: str, formula: str, note: str) -> float:
        """Add a line that serves only the reader.

        Args:
            symbol, kind, formula, note: As for `Step`. The formula's symbols must be among the facts, or known.

        Returns:
            Its value.
        """
        values = self.facts.values | self.known
        operands = tuple((name, values[name]) for name in names_in(formula))
        value = evaluate(formula, {name: operand.value for name, operand in operands})
        self._add(Entry(Step(symbol, kind, formula, note), value, operands), "", {}, ())
        return value

    def need(self, symbol: str, quantity: Quantity) -> None:
        """Add the origin of a value, unless the trail has it already.

        Args:
            symbol: Its symbol.
            quantity: The value.
        """
        self._trace(symbol, quantity, "", {}, ())

    def _add(self, entry: Entry, function: str, nearby: Mapping[str, Quantity], pending: tuple[str, ...]) -> None:
        # One operand's derivation may give another's symbol a new value, which the second pass puts right.
        for name, operand in entry.operands * 2:
            self._trace(name, operand, function, nearby, pending)
        self._append(entry)

    def _candidates(self, symbol: str, function: str) -> Iterator[Origin]:
        """Those that are tied to a value come before those that would fit any."""
        listed = [origin for topic in (function, *self.facts.topics) for origin in _origins(topic, symbol)]
        yield from self.facts.origins.get(symbol, ())
        yield from sorted(listed, key=lambda origin: not origin.formula and origin.value is None)

    def _trace(
        self, symbol: str, quantity: Quantity, function: str, nearby: Mapping[str, Quantity], pending: tuple[str, ...]
    ) -> None:
        """`nearby` holds the other arguments of the formula, and `pending` the symbols that wait for this one."""
        value, kind = quantity
        if self._has(symbol, value):
            return
        for working in self.facts.workings:
            if working.symbol == symbol and is_same(working.value, value) and symbol not in pending:
                self.work(working, in_full=False)
                return
        values = {**self.known, **self.facts.values, **nearby}
        for origin in self._candidates(symbol, function):
            names = names_in(origin.formula)
            if any(name not in values or name in (symbol, *pending) for name in names):
                continue
            operands = tuple((name, values[name]) for name in names)
            if _gives(origin, operands, value):
                entry = Entry(Step(symbol, kind, origin.formula, origin.note), value, operands, origin.source)
                if not (len(origin.formula.split()) > 1 and self._refers_back([entry])):
                    self._add(entry, function, nearby, (symbol, *pending))
                    self.record.numbers.setdefault(_key([entry]), self.number)
                return
        self._append(Entry(Step(symbol, kind, ""), value))


def _gives(origin: Origin, operands: Sequence[tuple[str, Quantity]], value: float) -> bool:
    if not origin.formula:
        return origin.value is None or is_same(origin.value, value)
    try:
        return is_same(evaluate(origin.formula, {name: operand.value for name, operand in operands}), value)
    except (ArithmeticError, ValueError):
        return False
