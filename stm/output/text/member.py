"""What `stm check` prints."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from stm.base.options import described
from stm.base.quantities import rounded, show, unit
from stm.output.text.schedule import schedule_text, total_line
from stm.output.text.terminal import figures, fitted_table, line_width, table, wrap
from stm.truss.result import CombinationResult, Governing, MemberResult
from stm.verdict import PASS, exceeded, load_factor_text, utilisation_text

if TYPE_CHECKING:
    from stm.autodesign.fixes import Fixes

_MAX_REASONS = 6
"""The maximum number of reasons for a failure that are listed without --all."""
_MAX_COMBINATION_COLUMNS = 5
"""With more load combinations than this, the reactions are given as envelopes."""
_WIDTH_WITHOUT_CLAUSES = 80
"""The clauses get a column only if they leave this much for the others. Otherwise each follows its check's title."""


class _Numbering:
    """Numbers the load combinations for the tables, and remembers which of them were cited."""

    def __init__(self, result: MemberResult) -> None:
        self._numbers = {id(combination): number for number, combination in enumerate(result.combinations, 1)}
        self._cited: dict[int, str] = {}

    def cite(self, combination: CombinationResult) -> int:
        number = self._numbers[id(combination)]
        self._cited[number] = combination.name
        return number

    def legend(self) -> str:
        names = "; ".join(f"{number} = {name}" for number, name in sorted(self._cited.items()))
        count = "" if len(self._cited) == len(self._numbers) else f", {len(self._cited)} of {len(self._numbers)}"
        return wrap(f"Load combinations (LC){count}: {names}.")


def _check_table(rows: Sequence[Governing], units: str, header: str, numbering: _Numbering | None = None) -> str:
    checks = [row.check for row in rows]
    columns = {header: [check.title for check in checks], "clause": [check.clause for check in checks]}
    if line_width() - max(map(len, columns["clause"]), default=0) < _WIDTH_WITHOUT_CLAUSES:
        columns = {header: [f"{check.title} ({check.clause})" for check in checks]}
    if numbering:
        columns["LC"] = ["" if check.detailing else str(numbering.cite(combination)) for check, combination in rows]
    columns["demand"] = [rounded(check.demand, check.kind, units) for check in checks]
    columns["capacity"] = [rounded(check.capacity, check.kind, units) for check in checks]
    columns["utilisation"] = [
        "fails " * (not check.ok) + (utilisation_text(check.utilisation) if check.capacity > 0 else "-")
        for check in checks
    ]
    return fitted_table(columns, header, left=["clause"])


def _node_table(combination: CombinationResult, units: str) -> str:
    columns = {"node": [node.id for node in combination.nodes]}
    for name, kind in (("x", "length"), ("y", "length"), ("Fx", "force"), ("Fy", "force")):
        column_unit = unit(kind, units)
        values = (getattr(node, name) / column_unit.size for node in combination.nodes)
        columns[f"{name} [{column_unit.label}]"] = figures(values, "z" + column_unit.digits)
    return table(columns)


def _element_table(combination: CombinationResult, units: str) -> str:
    force_unit = unit("force", units)
    forces = (element.force / force_unit.size for element in combination.elements)
    return table(
        {
            "element": [element.name for element in combination.elements],
            "angle": [show(element.angle, "angle") for element in combination.elements],
            f"force [{force_unit.label}]": figures(forces, force_unit.digits),
        }
    )


def _reaction_column(combination: CombinationResult, with_horizontal: Sequence[bool]) -> list[float]:
    """Each support's vertical reaction, followed by its horizontal one if that is tabulated."""
    pairs = zip(combination.reactions, with_horizontal, strict=True)
    return [force for (_, R, H), is_listed in pairs for force in ([R, H] if is_listed else [R])]


def _reaction_table(combinations: Sequence[CombinationResult], units: str, numbering: _Numbering | None) -> str:
    """A row for each support, and a column for each combination or, if there are many, for their envelopes."""
    supports = list(zip(*(combination.reactions for combination in combinations), strict=True))
    with_horizontal = [any(abs(reaction.H) > 1 for reaction in support) for support in supports]
    columns = {
        "reaction": [
            f"x = {rounded(support[0].x, 'length', units)}{direction}"
            for support, is_listed in zip(supports, with_horizontal, strict=True)
            for direction in (["", ", horizontal"] if is_listed else [""])
        ]
    }
    forces = [(combination, _reaction_column(combination, with_horizontal)) for combination in combinations]
    if numbering is None or len(combinations) <= _MAX_COMBINATION_COLUMNS:
        for combination, column in forces:
            header = f"LC {numbering.cite(combination)}" if numbering else "force"
            columns[header] = [rounded(force, "force", units) for force in column]
        return table(columns)
    rows = []
    for state, is_service in (("strength", False), ("service", True)):
        of_state = [(checked, column) for checked, column in forces if bool(checked.combination.service) == is_service]
        for index, place in enumerate(columns["reaction"] if of_state else ()):
            ordered = sorted(of_state, key=lambda entry: entry[1][index])
            extremes = (
                f"{rounded(column[index], 'force', units)} (LC {numbering.cite(checked)})"
                for checked, column in (ordered[-1], ordered[0])
            )
            rows.append((place, state, *extremes))
    headers = ("reaction", "combinations", "maximum", "minimum")
    return table(dict(zip(headers, zip(*rows, strict=True), strict=True)), left=["combinations"])


def _summary_tables(result: MemberResult, units: str) -> list[str]:
    """The governing checks, the reactions, and the names of the load combinations that they cite."""
    numbering = _Numbering(result) if len(result.combinations) > 1 else None
    tables = [_check_table(result.governing, units, "governing check", numbering)] if result.governing else []
    if balanced := [combination for combination in result.combinations if combination.reactions]:
        tables.append(_reaction_table(balanced, units, numbering))
    if numbering and balanced:
        tables.append(numbering.legend())
    if len(balanced) < len(result.combinations):
        names = "; ".join(combination.name for combination in result.combinations if not combination.reactions)
        tables.append(wrap(f"There is no truss (load combination: {names})."))
    return tables


def _combination_tables(combination: CombinationResult, units: str) -> Iterator[str]:
    yield wrap(f"Load combination: {combination.name}")
    if combination.reactions:
        yield _reaction_table([combination], units, None)
    if combination.nodes:
        yield _node_table(combination, units)
        yield _element_table(combination, units)
    if combination.checks:
        yield _check_table([Governing(check, combination) for check in combination.checks], units, "check")
    yield "\n".join(wrap(fault.summary((), units), "Fails: ") for fault in combination.faults)


def _fix_lines(fixes: "Fixes") -> Iterator[str]:
    for number, fix in enumerate(fixes):
        label = "Or, checked:  " if number else "Fix, checked: "
        yield from (wrap(line, " " * len(label) if index else label) for index, line in enumerate(fix.lines))
    if fixes.note:
        yield wrap(fixes.note)


def listed(heading: str, texts: Sequence[str], mark: str = "- ") -> str:
    """Write a list under its heading.

    Args:
        heading: Such as "Not checked".
        texts: The items.
        mark: What precedes each. A "{}" in it stands for the item's number.

    Returns:
        The lines, or an empty text if there are no items.
    """
    items = [wrap(text, "  " + mark.format(number)) for number, text in enumerate(texts, 1)]
    return "\n".join([f"{heading}:", *items]) if items else ""


def verdict_lines(result: MemberResult) -> list[str]:
    """State a member's verdict.

    Args:
        result: The checked member.

    Returns:
        Its name, verdict, code and load factor; then the governing check, and any reservation on the rules.
    """
    lines = [f"{result.name or 'The member'}: {result.verdict} under {result.basis.code.edition}."]
    if result.load_factor is not None:
        lines[0] += f" Load factor {load_factor_text(result.load_factor)}."
    missing = [check for check, _ in result.governing if check.capacity <= 0]
    if missing and (result.utilisation or 0.0) <= 1:
        lines.append(f"Nothing is provided for: {missing[0].title}.")
    elif result.utilisation is not None and (result.verdict == PASS or exceeded(result.utilisation)):
        # If a fault alone fails the member, a utilisation below 1 would mislead.
        lines.append(f"Utilisation {utilisation_text(result.utilisation)}: {result.governs}.")
    return [*lines, result.unconfirmed] if result.unconfirmed else lines


def headline(result: MemberResult) -> str:
    """Summarise a member's result in one paragraph.

    Args:
        result: The checked member.

    Returns:
        The sentences of `verdict_lines`.
    """
    return " ".join(verdict_lines(result))


def member_text(
    result: MemberResult, units: str, everything: bool, with_schedule: bool = False, fixes: "Fixes | None" = None
) -> str:
    """Write a member's result for the terminal.

    Args:
        result: The checked member.
        units: "si" or "us".
        everything: Whether to list every reason for a failure, and each load combination's truss and checks.
        with_schedule: Whether to list the bar schedule, as `everything` does too, and not only its total.
        fixes: Those of a failing member, if they were sought.

    Returns:
        The verdict and the fixes; the reasons, warnings and required details; the governing check of each type; the
        reactions; and what was not checked.
    """
    messages = result.messages(units)
    reasons = messages["reasons"] if everything else messages["reasons"][:_MAX_REASONS]
    if omitted_count := len(messages["reasons"]) - len(reasons):
        reasons = [*reasons, f"And {omitted_count} more: --all lists them."]
    options = described(result.options, units)
    paragraphs = [
        "\n".join(map(wrap, verdict_lines(result))),
        "" if fixes is None else "\n".join(_fix_lines(fixes)),
        listed("Why it fails", reasons),
        listed("Required details", messages["required_details"], "D{}. "),
        listed("Warnings", messages["warnings"], "! "),
        *_summary_tables(result, units),
    ]
    for combination in result.combinations if everything else ():
        paragraphs += _combination_tables(combination, units)
    paragraphs += [
        schedule_text(result, units) if everything or with_schedule else wrap(total_line(result, units)),
        listed("Not checked", messages["not_checked"]),
        wrap(f"Options: {', '.join(options)}.") if options else "",
        wrap(" ".join([*messages["assumptions"], result.evidence])),
    ]
    return "\n\n".join(filter(None, paragraphs))
