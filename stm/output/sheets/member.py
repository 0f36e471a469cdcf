"""A member's calculation sheet, in the order in which an engineer checks it."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from stm.base.options import described
from stm.base.quantities import show
from stm.base.working import Working
from stm.codes.citation import Citation, cited
from stm.member import Member
from stm.member.keys import QUANTITIES, keys_of
from stm.output.drawings.elevation import elevation
from stm.output.sheets.common import Line, picture, templates, working_lines
from stm.output.text.terminal import safe
from stm.truss.checks.check import MemberCheck
from stm.truss.result import MemberResult

_SHARED = ("f_ce", "f_tie")
"""The limits that the sheet works out once, and that its checks then refer to by number."""


class Worked(NamedTuple):
    check: MemberCheck
    limits: list[int]
    lines: list[Line]


class _Limits:
    def __init__(self, units: str) -> None:
        self.units = units
        self.numbers: dict[tuple[Citation, tuple[Line, ...]], int] = {}

    def number(self, working: Working) -> int:
        entry = (cited(working.function), working_lines(working, self.units))
        return self.numbers.setdefault(entry, len(self.numbers) + 1)

    def worked(self, check: MemberCheck) -> Worked:
        limits = [self.number(each) for each in check.workings if each.symbol in _SHARED]
        own = (each for each in check.workings if each.symbol not in _SHARED)
        return Worked(check, limits, [line for each in own for line in working_lines(each, self.units)])


def _values(part: Any, units: str) -> Iterator[tuple[str, str, str]]:
    """Each key that has a value, with its meaning; bars as they were typed."""
    for name, key in keys_of(part).items():
        value = getattr(part, name)
        if isinstance(value, dict):
            value = ", ".join(f"{case} {show(force, key.kind, units)}" for case, force in value.items())
        elif isinstance(value, bool):
            value = "yes" if value else "no" if name == "self_weight" else ""
        elif value is not None and key.kind in QUANTITIES:
            value = show(value, key.kind, units)
        unused = (name == "fixed" and not part.node) or (name == "end" and key.kind == "choice" and not part.bars)
        if value not in (None, "") and not unused:
            yield key.spelling or name, key.meaning.split(", true")[0], safe(value)


def _table(parts: Sequence[Any], units: str) -> tuple[list[str], list[list[str]]]:
    rows = [{name: value for name, _, value in _values(part, units)} for part in parts]
    spelt = [key.spelling or name for name, key in keys_of(parts[0]).items()]
    headers = [name for name in spelt if any(name in row for row in rows)]
    return headers, [[row.get(name, "") for name in headers] for row in rows]


def _inputs(member: Member, units: str) -> list[tuple[str, str]]:
    found = [
        (meaning, value)
        for name, meaning, value in _values(member, units)
        if name not in ("name", "project", "revision")
    ]
    for name in ("bottom", "top"):
        if chord := getattr(member, name):
            parts = (value if key == "bars" else f"{key} {value}" for key, _, value in _values(chord, units))
            found.append((f"{name.title()} bars", "; ".join(parts)))
    return found


def _outlines(member: Member, units: str) -> list[tuple[str, str]]:
    named = {"Outline": member.outline} | {f"Opening {number}": each for number, each in enumerate(member.openings, 1)}
    return [
        (name, "; ".join(f"({show(x, 'length', units)}, {show(y, 'length', units)})" for x, y in corners))
        for name, corners in named.items()
        if corners is not None
    ]


def member_sheet(result: MemberResult, units: str, notes: Sequence[str], brief: bool) -> str:
    member, limits, drawn = result.member, _Limits(units), result.leading
    parts = {"Supports": member.supports, "Loads": member.loads, "Elements": () if brief else member.elements}
    for working in result.basis.derivations:
        limits.number(working)
    worked_out = {each.combination.name for each in result.governing if not each.check.detailing} | {drawn.name}
    worked_out |= {
        each.name for each in result.combinations if not all(check.ok for check in each.checks if not check.detailing)
    }
    combinations = []
    for each in () if brief else result.combinations:
        own = [check for check in each.checks if not check.detailing]
        checks = [limits.worked(check) if each.name in worked_out else Worked(check, [], []) for check in own]
        figure = picture(elevation(result, each, units)) if each.name in worked_out - {drawn.name} else None
        combinations.append((each, figure, checks))
    rules = sorted(
        (check for each in result.combinations for check in each.checks if check.detailing),
        key=lambda check: check.utilisation,
    )
    worst_rules = sorted({check.title: check for check in rules}.values(), key=lambda check: check.title)
    return (
        templates()
        .get_template("member.html")
        .render(
            result=result,
            member=member,
            name=safe(member.name) or "Member",
            units=units,
            brief=brief,
            notes=[safe(note) for note in notes],
            options=described(result.options, units),
            drawn=drawn,
            drawing=picture(elevation(result, drawn, units)),
            inputs=_inputs(member, units),
            outlines=_outlines(member, units),
            tables={title: _table(found, units) for title, found in parts.items() if found},
            combinations=combinations,
            worked_out=worked_out,
            common=[] if brief else list(map(limits.worked, worst_rules)),
            limits=limits.numbers,
            **result.messages(units),
        )
    )
