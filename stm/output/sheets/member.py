"""A member's calculation sheet, in the order in which an engineer checks it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from stm.base.options import described
from stm.base.quantities import show
from stm.base.working import Working
from stm.codes.citation import Citation, cited
from stm.member import Chord, Element, Load, Member, StirrupZone, Support, Trimming
from stm.member.keys import QUANTITIES, keys_of
from stm.member.validated import DrawnMember, ValidMember
from stm.output.drawings.elevation import elevation
from stm.output.drawings.reinforcement import reinforcement
from stm.output.sheets.common import Line, picture, templates, working_lines
from stm.output.text.schedule import TEXT_COLUMNS, schedule_cells, schedule_remarks, total_line
from stm.output.text.terminal import safe
from stm.truss.checks.check import MemberCheck
from stm.truss.result import CombinationResult, MemberResult

_Part: TypeAlias = Member | Chord | Support | Load | Element | StirrupZone | Trimming

_LIMIT_SYMBOLS = ("f_ce", "f_tie")
"""The stress limits that the sheet works out once, and that its checks then refer to by number."""


class _WorkedCheck(NamedTuple):
    """A check, with the numbers of the stress limits that it uses and the lines of its other workings."""

    check: MemberCheck
    limit_numbers: list[int]
    lines: list[Line]


class _CombinationSection(NamedTuple):
    """What the full sheet shows of one load combination. `drawing` is None if it needs no drawing of its own."""

    combination: CombinationResult
    drawing: str | None
    checks: list[_WorkedCheck]
    has_workings: bool


class _Input(NamedTuple):
    """One key of a member or of a part, spelt as in a file, with its label and its value as text."""

    key: str
    label: str
    text: str


class _StressLimits:
    """Numbers the distinct stress limits in the order in which the sheet first uses them."""

    def __init__(self, units: str, stress_unit: str) -> None:
        self.units = units
        self.stress_unit = stress_unit
        self.numbers: dict[tuple[Citation, tuple[Line, ...]], int] = {}

    def register(self, working: Working) -> int:
        """Add a limit to the sheet's list, unless it is there already, and return its number."""
        limit = (cited(working.function), working_lines(working, self.units, self.stress_unit))
        return self.numbers.setdefault(limit, len(self.numbers) + 1)

    def work_out(self, check: MemberCheck) -> _WorkedCheck:
        """Write a check's workings, with a number in place of each stress limit."""
        limit_numbers = []
        lines: list[Line] = []
        for working in check.workings:
            if working.symbol in _LIMIT_SYMBOLS:
                limit_numbers.append(self.register(working))
            else:
                lines += working_lines(working, self.units, self.stress_unit)
        return _WorkedCheck(check, limit_numbers, lines)


def _applies(part: _Part, name: str) -> bool:
    """Whether a key means anything for this part. Two keys have a default even where they do not."""
    if isinstance(part, Support) and name == "fixed":
        return bool(part.node) or part.fixed != "y"
    if isinstance(part, Element) and name == "end":
        return bool(part.bars)
    return True


def _value_text(name: str, value: object, kind: str, units: str) -> str:
    """A value as the sheet shows it, or "" to omit it. Bars appear as they were typed."""
    if value is None or (value is False and name != "self_weight"):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        return ", ".join(f"{combination} {show(amount, kind, units)}" for combination, amount in value.items())
    if isinstance(value, int | float) and kind in QUANTITIES:
        return show(value, kind, units)
    return str(value)


def _inputs_of(part: _Part, units: str) -> Iterator[_Input]:
    """Each key of the part that has a value."""
    for name, key in keys_of(part).items():
        text = _value_text(name, getattr(part, name), key.kind, units)
        if text and _applies(part, name):
            yield _Input(key.spelling or name, key.meaning, safe(text))


def _parts_table(parts: Sequence[_Part], units: str) -> tuple[list[str], list[list[str]]]:
    """The headers and rows of a table of parts of one type. A key that none of them has gets no column."""
    rows = [{key: text for key, _, text in _inputs_of(part, units)} for part in parts]
    spellings = [key.spelling or name for name, key in keys_of(parts[0]).items()]
    headers = [spelling for spelling in spellings if any(spelling in row for row in rows)]
    return headers, [[row.get(header, "") for header in headers] for row in rows]


def _member_inputs(member: Member, units: str) -> list[tuple[str, str]]:
    """The label and value of the dimensions, materials and bars. The template shows the name and project itself."""
    strength_label = "Tie yield strength f_y" if member.steel else "Tie rupture strength f_u"
    inputs = [
        (strength_label if key == "f_u" else label, text)
        for key, label, text in _inputs_of(member, units)
        if key not in ("name", "project", "revision")
    ]
    for table, group in member.bar_groups.items():
        face, _, number = table.partition(".")
        details = (text if key == "bars" else f"{key} {text}" for key, _, text in _inputs_of(group, units))
        inputs.append((f"{face.capitalize()} bars {number}".strip(), "; ".join(details)))
    return inputs


def _outlines(member: ValidMember, units: str) -> list[tuple[str, str]]:
    """The label and the corners of a drawn member's outline and of each opening."""
    if not isinstance(member, DrawnMember):
        return []
    outlines = {"Outline": member.outline}
    outlines |= {f"Opening {number}": corners for number, corners in enumerate(member.openings, 1)}
    return [
        (label, "; ".join(f"({show(x, 'length', units)}, {show(y, 'length', units)})" for x, y in corners))
        for label, corners in outlines.items()
        if corners is not None
    ]


def _combination_sections(result: MemberResult, limits: _StressLimits, units: str) -> Iterator[_CombinationSection]:
    """Each combination's load-dependent checks. It has workings if it heads the sheet, governs a check or fails one."""
    governing_names = {combination.name for check, combination in result.governing if not check.detailing}
    leading_name = result.leading.name
    for combination in result.combinations:
        checks = [check for check in combination.checks if not check.detailing]
        is_leading = combination.name == leading_name
        has_workings = is_leading or combination.name in governing_names or not all(check.ok for check in checks)
        worked_checks = [limits.work_out(check) if has_workings else _WorkedCheck(check, [], []) for check in checks]
        drawing = (
            picture(elevation(result, combination, units, with_details=False))
            if has_workings and not is_leading
            else None
        )
        yield _CombinationSection(combination, drawing, worked_checks, has_workings)


def _detailing_checks(result: MemberResult) -> list[MemberCheck]:
    """Each detailing check once, at its maximum utilisation over the combinations, in order of title."""
    checks = (check for combination in result.combinations for check in combination.checks if check.detailing)
    worst_by_title = {check.title: check for check in sorted(checks, key=lambda check: check.utilisation)}
    return [worst_by_title[title] for title in sorted(worst_by_title)]


def member_sheet(result: MemberResult, units: str, notes: Sequence[str], brief: bool, fixes: Sequence[str] = ()) -> str:
    """Write a member's calculation sheet.

    Args:
        result: The checked member.
        units: "si" or "us".
        notes: Further lines to show with the inputs.
        brief: Whether to omit the workings and every drawing but the first, and to shorten long lists.
        fixes: The checked fixes of a failing member, in words.

    Returns:
        A self-contained HTML page.
    """
    member = result.member
    leading = result.leading
    limits = _StressLimits(units, result.basis.code.us_stress_unit)
    for working in result.basis.derivations:
        limits.register(working)
    sections = [] if brief else list(_combination_sections(result, limits, units))
    detailing_checks = [] if brief else [limits.work_out(check) for check in _detailing_checks(result)]
    part_lists: dict[str, Sequence[_Part]] = {
        "Supports": member.supports,
        "Loads": member.loads,
        "Stirrup zones": member.stirrup_zones,
        "Trimming bars, which the check does not count": () if brief else member.trimmings,
        "Elements": () if brief else member.elements,
    }
    template = templates().get_template("member.html")
    return template.render(
        result=result,
        member=member,
        name=safe(member.name) or "Member",
        units=units,
        brief=brief,
        fixes=fixes,
        notes=[safe(note) for note in notes],
        options=described(result.options, units),
        leading=leading,
        leading_drawing=picture(elevation(result, leading, units, with_details=False)),
        inputs=_member_inputs(member, units),
        outlines=_outlines(result.basis.member, units),
        tables={title: _parts_table(parts, units) for title, parts in part_lists.items() if parts},
        sections=sections,
        detailing_checks=detailing_checks,
        limits=limits.numbers,
        schedule=schedule_cells(result, units),
        text_columns=TEXT_COLUMNS,
        schedule_total=total_line(result, units),
        schedule_remarks=schedule_remarks(result, units),
        bars_drawing=None if brief else picture(reinforcement(result, units, with_key=False)),
        **result.messages(units),
    )
