"""The sections of a member's sheet that hold its checks: each kind worked once, and the others in a table."""

import inspect
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from markupsafe import Markup

from stm.base.working import Working
from stm.check_types import Category, CheckType
from stm.output.sheets import formulas
from stm.output.sheets.figures import bare, figures_apart, restated, with_unit
from stm.output.sheets.governing import combination_labels, featured, outcome, sides_text, worst
from stm.output.sheets.layout import Column, Row, Table
from stm.output.sheets.tracing.checks import TrussFacts, argument
from stm.output.sheets.tracing.trail import (
    LIMIT_SYMBOLS,
    Quantity,
    Record,
    Trail,
    condition_text,
    conditions,
    entries_of,
    glossary,
    is_same,
)
from stm.output.text.terminal import safe
from stm.truss.checks.check import MemberCheck
from stm.truss.result import Governing, MemberResult

_FACE = (Column("t", "length"), Column("w", "length"), Column("f_ce", "stress"))
_SECTIONS: dict[str, tuple[tuple[Category, ...], tuple[Column, ...]]] = {
    "Ties": ((Category.TIE,), (Column("A_s", "area"), Column("f_tie", "stress"))),
    "Struts": ((Category.STRUT, Category.TRANSVERSE_TENSION), _FACE),
    "Nodes": ((Category.BEARING, Category.NODE), _FACE),
    "Anchorage": ((Category.ANCHORAGE,), ()),
    "Sections": ((Category.SECTION_SHEAR, Category.FLEXURE, Category.LOAD_PATH), ()),
    "Detailing": (
        (
            Category.WEB_REINFORCEMENT,
            Category.REINFORCEMENT_LIMITS,
            Category.BAR_FIT,
            Category.CUT_OFF,
            Category.PROPORTIONS,
        ),
        (),
    ),
    "Service": ((Category.CRACK_CONTROL, Category.SUSTAINED_STRESS), ()),
}
"""Each section's categories of check, and the arguments that get a column in its table."""

FIRST_SECTION = 5
SLIGHT = 0.05
"""The comparison of the truss with the real loads is only tabulated if its utilisation is under this."""


class Worked(NamedTuple):
    """One worked check.

    Args:
        case: The check and its combination.
        trail: The calculation.
        sides: The symbols of its demand and its capacity. None where only a formula that is new is worked.
    """

    case: Governing
    trail: Trail
    sides: tuple[str, str] | None


class Section(NamedTuple):
    """One section of checks.

    Args:
        number, title: Its heading.
        worked: Its calculations.
        table: Each element, node or other check once; None if that would only repeat the calculations.
        cases: The checks that those two show.
    """

    number: int
    title: str
    worked: list[Worked]
    table: Table | None
    cases: list[Governing]


def _identity(check: MemberCheck) -> str:
    """Its title. The worst section of a member moves with the loads, and is the same check wherever it lies."""
    is_of_section = check.category in _SECTIONS["Sections"][0]
    return re.sub(r"= \S+", "", check.title) if is_of_section else check.title


def _grouped(cases: Iterable[Governing], by_part: bool = False) -> list[list[Governing]]:
    """The checks that have one title or, if asked for, those of the forces in one element or at one node."""
    groups: dict[object, list[Governing]] = {}
    for case in cases:
        check = case.check
        is_of_part = by_part and check.nodes and check.kind == "force" and check.category != "transverse_tension"
        groups.setdefault(tuple(node.id for node in check.nodes) if is_of_part else _identity(check), []).append(case)
    return list(groups.values())


def _is_slight(check: MemberCheck) -> bool:
    return check.category is Category.LOAD_PATH and check.utilisation < SLIGHT


def _branch(working: Working) -> tuple[object, ...]:
    """What makes a formula new to the reader. A stress limit is new for each class of node or strut."""
    return inspect.unwrap(working.function), *(conditions(working) if working.symbol in LIMIT_SYMBOLS else {}).items()


def _operands(working: Working) -> dict[str, Quantity]:
    """The arguments that matter on the branches that a call took."""
    pairs = (pair for entry in entries_of(working) for pair in entry.operands)
    return {name: operand for name, operand in pairs if name in working.arguments}


def _side(trail: Trail, check: MemberCheck, side: str) -> str:
    """Add the origin of a check's "demand" or "capacity" to its trail, and return its symbol."""
    value = getattr(check, side)
    named = (glossary().get(topic, {}).get(side) for topic in trail.facts.topics)
    symbols = (name.get(check.kind) if isinstance(name, dict) else name for name in named)
    symbol = next((name for name in symbols if isinstance(name, str)), "")
    results = [working.symbol for working in check.workings if is_same(working.value, value)]
    if results and not (symbol and is_same(check.demand, check.capacity)):
        symbol = results[-1]
    elif not symbol and check.workings:  # A limit such as A_s_min is named after what it limits.
        limited, _, bound = check.workings[-1].symbol.rpartition("_")
        symbol = limited if bound in ("min", "max") else ""
    trail.need(symbol or side, Quantity(value, check.kind))
    return symbol or side


class CheckSections:
    """Writes the sections of checks, in order.

    Args:
        result: The checked member.
        record: That of the sheet.
        units: "si" or "us".
        all_workings: Whether to work every check of every combination.
    """

    def __init__(self, result: MemberResult, record: Record, units: str, all_workings: bool) -> None:
        self.result = result
        self.drawn = featured(result)
        self.record = record
        self.units = units
        self.all_workings = all_workings
        self.labels = combination_labels(result)
        self.trusses = {case.name: TrussFacts(result.basis, case) for case in result.combinations}
        """The facts about each combination, by its name."""
        self._examples: dict[tuple[object, ...], Working] = {}

    def _work(self, case: Governing, number: str, only: Sequence[Working] = ()) -> Worked:
        check = case.check
        trail = Trail(number, self.trusses[case.combination.name].of(check), self.record)
        for working in only or check.workings:
            is_main = self.all_workings or working is check.workings[-1] or is_same(working.value, check.demand)
            trail.work(working, in_full=bool(only) or (is_main and working.symbol not in LIMIT_SYMBOLS))
            self._examples.setdefault(_branch(working), working)
        return Worked(case, trail, None if only else (_side(trail, check, "demand"), _side(trail, check, "capacity")))

    def _differences(self, check: MemberCheck, columns: Sequence[Column]) -> Iterator[Markup]:
        """The arguments in which a tabulated check differs from the worked one, unless they lead to a column."""
        skipped = {column.title for column in columns}
        for working in check.workings:
            if not (working.symbol in ("w", "w_face") and "w" in skipped):
                worked = self._examples.get(_branch(working))
                example = _operands(worked) if worked else {}
                for name, choice in conditions(working).items():
                    if worked and conditions(worked).get(name) != choice:
                        yield Markup.escape(condition_text(name, choice))
                for name, (value, kind) in _operands(working).items():
                    if name not in skipped and not (name in example and is_same(value, example[name].value)):
                        skipped.add(name)
                        yield Markup("{}\u00a0=\u00a0{}").format(
                            formulas.symbol(name), with_unit(value, kind, self.units)
                        )

    def _remarks(self, case: Governing, group: Sequence[Governing], clauses: set[str]) -> Iterator[str]:
        """What else a row has to say: where else its check fails, and how the part's other faces or end fare."""
        check = case.check
        if check.clause not in clauses:
            yield check.clause
        for other, combination in () if check.detailing else group:
            if _identity(other) == _identity(check) and other is not check and not other.ok:
                elsewhere = f", {restated(other.where, self.units)}" * (other.where != check.where)
                yield f"also {outcome(other)} under {self.labels[combination.name]}{elsewhere}"
        if check is worst(self.drawn, group).check:
            others = (worst(self.drawn, same_title).check for same_title in _grouped(group))
            passing = [other for other in others if other.ok and _identity(other) != _identity(check)]
            for other in passing:
                place = other.where.partition(", ")[2]
                is_unique = sum(one.type is other.type for one in (check, *passing)) == 1
                words = other.type.label if is_unique else f"{other.type.label}, {place}".rstrip(", ")
                yield f"{place if place and len(other.nodes) > 1 else words} {outcome(other)}"

    def _row(self, case: Governing, columns: Sequence[Column], remarks: Iterable[str], in_force: bool) -> Row:
        check = case.check
        where = check.where.removeprefix("node ") if columns else check.where
        title = safe(restated(f"{check.type.label}, {where}", self.units))
        notes = Markup("; ").join([*self._differences(check, columns), *map(safe, remarks)])
        name = Markup('{} <span class="quiet">({})</span>').format(title, notes) if notes else title
        label = "" if len(self.labels) == 1 or check.detailing else self.labels[case.combination.name]
        sides = sides_text(check, self.units)
        if in_force:
            figures = figures_apart(check.demand, check.capacity, check.kind, self.units)
            sides = (
                bare(check.demand, "force", self.units, figures),
                bare(check.capacity, "force", self.units, figures),
            )
        numbers = (argument(check, column.title) for column in columns)
        return Row([name, label, *numbers, *sides, outcome(check)], "" if check.ok else "fail")

    def _section(self, number: int, title: str, cases: list[Governing], columns: Sequence[Column]) -> Section:
        by_type: dict[CheckType, list[Governing]] = {}
        for case in cases:
            by_type.setdefault(case.check.type, []).append(case)
        chosen = [worst(self.drawn, by_type[check_type]) for check_type in CheckType if check_type in by_type]
        chosen = [case for case in chosen if not _is_slight(case.check)]
        if self.all_workings:
            chosen = [case for case in cases if not case.check.detailing]
            chosen += [worst(self.drawn, group) for group in _grouped(case for case in cases if case.check.detailing)]
        worked = [self._work(case, f"{number}.{index}") for index, case in enumerate(chosen, 1)]

        listed = []
        for group in _grouped(cases, by_part=bool(columns)):
            governing = worst(self.drawn, group)
            others = (worst(self.drawn, same_title) for same_title in _grouped(group))
            failing = [case for case in others if not case.check.ok and case.check is not governing.check]
            listed += [(case, group) for case in (governing, *failing)]
        in_full = {id(case.check) for case in chosen}

        def is_repeated(case: Governing, group: Sequence[Governing]) -> bool:
            fails_elsewhere = not case.check.detailing and sum(not other.check.ok for other in group) > 1
            return id(case.check) in in_full and not fails_elsewhere

        if not columns or all(is_repeated(*entry) and len(_grouped(entry[1])) == 1 for entry in listed):
            listed = [entry for entry in listed if not is_repeated(*entry)]
        for case, _ in sorted(listed, key=lambda entry: entry[0].combination is not self.drawn):
            new = [working for working in case.check.workings if _branch(working) not in self._examples]
            if new and not _is_slight(case.check):
                worked.append(self._work(case, f"{number}.{len(worked) + 1}", new))

        clauses = {entry.case.check.clause for entry in worked}
        in_force = all(case.check.kind == "force" for case, _ in listed)
        rows = [self._row(case, columns, self._remarks(case, group, clauses), in_force) for case, group in listed]
        sides = [Column(side, "force" if in_force else "number") for side in ("Demand", "Capacity")]
        headings = [Column("Check" if columns else "Other checks"), Column("Combination"), *columns, *sides]
        table = Table.of([*headings, Column("Utilisation", "number")], rows, self.units) if rows else None
        return Section(number, title, worked, table, [*chosen, *(case for case, _ in listed)])

    def __iter__(self) -> Iterator[Section]:
        combinations = self.result.combinations
        every = [Governing(check, combination) for combination in combinations for check in combination.checks]
        number = FIRST_SECTION
        for title, (categories, columns) in _SECTIONS.items():
            if cases := [case for case in every if case.check.category in categories]:
                yield self._section(number, title, cases, columns)
                number += 1
