"""What `stm check` prints."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from stm.base.options import described
from stm.base.quantities import show, unit
from stm.output.text.schedule import schedule_text, total_line
from stm.output.text.terminal import figures, table, wrap
from stm.truss.result import CombinationResult, Governing, MemberResult
from stm.verdict import load_factor_text, utilisation_text

if TYPE_CHECKING:
    from stm.autodesign.fixes import Fixes

_MAX_REASONS = 12
"""The maximum number of reasons for a failure that are listed without --all."""


def _check_table(rows: Sequence[Governing], units: str, with_combination: bool) -> str:
    checks = [row.check for row in rows]
    columns = {
        "check": [check.type.label for check in checks],
        "where": [check.where for check in checks],
        "combination": ["any" if check.detailing else combination.name for check, combination in rows],
        "clause": [check.clause for check in checks],
        "demand": [show(check.demand, check.kind, units) for check in checks],
        "capacity": [show(check.capacity, check.kind, units) for check in checks],
        "utilisation": [utilisation_text(check.utilisation) if check.capacity > 0 else "-" for check in checks],
        "": ["" if check.ok else "fails" for check in checks],
    }
    if not with_combination:
        del columns["combination"]
    return table(columns, left=["where", "combination", "clause", ""])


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


def _reactions_line(combination: CombinationResult, units: str) -> str:
    if not combination.reactions:
        return wrap(f"There is no truss (load combination: {combination.name}).")
    reactions = (f"{show(R, 'force', units)} at {show(x, 'length', units)}" for x, R, _ in combination.reactions)
    return wrap(f"Reactions (load combination: {combination.name}): {'; '.join(reactions)}.")


def _fix_lines(fixes: "Fixes") -> Iterator[str]:
    for number, fix in enumerate(fixes):
        label = "  Or, checked:  " if number else "  Fix, checked: "
        yield from (wrap(line, " " * len(label) if index else label) for index, line in enumerate(fix.lines))
    if fixes.note:
        yield wrap(fixes.note, "  ")


def headline(result: MemberResult) -> str:
    """Summarise a member's result in one line.

    Args:
        result: The checked member.

    Returns:
        Its name, verdict and code, and then the governing check and the load factor, if it has them.
    """
    text = f"{result.name or 'The member'}: {result.verdict} under {result.basis.code.edition}."
    missing = [check for check, _ in result.governing if check.capacity <= 0]
    if missing and (result.utilisation or 0.0) <= 1:
        text += f" Nothing is provided for: {missing[0].title}."
    elif result.utilisation is not None:
        text += f" Utilisation {utilisation_text(result.utilisation)}: {result.governs}."
    if result.load_factor is not None:
        text += f" Load factor {load_factor_text(result.load_factor)}."
    return f"{text} {result.unconfirmed}" if result.unconfirmed else text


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
        The verdict, the governing check of each type, the reactions, what was not checked, and the warnings.
    """
    messages = result.messages(units)
    reasons = messages["reasons"] if everything else messages["reasons"][:_MAX_REASONS]
    summary = [wrap(headline(result)), *(wrap(reason, "  Fails: ") for reason in reasons)]
    if omitted_count := len(messages["reasons"]) - len(reasons):
        summary.append(f"  And {omitted_count} more: --all lists them.")
    summary += () if fixes is None else _fix_lines(fixes)
    if messages["required_details"]:
        summary.append("Required details:")
        summary += [wrap(text, f"  D{number}. ") for number, text in enumerate(messages["required_details"], 1)]
    if options := described(result.options, units):
        summary.append(wrap(f"Options: {', '.join(options)}."))
    paragraphs = [
        "\n".join(summary),
        _check_table(result.governing, units, with_combination=len(result.combinations) > 1),
    ]
    for combination in result.combinations:
        paragraphs.append(_reactions_line(combination, units))
        if everything and combination.nodes:
            rows = [Governing(check, combination) for check in combination.checks]
            paragraphs.append(_node_table(combination, units))
            paragraphs.append(_element_table(combination, units))
            paragraphs.append(_check_table(rows, units, with_combination=False))
    paragraphs.append(schedule_text(result, units) if everything or with_schedule else wrap(total_line(result, units)))
    remarks = [wrap(text, "Not checked: ") for text in messages["not_checked"]]
    remarks.append(wrap(" ".join([*messages["assumptions"], result.evidence])))
    remarks += [wrap(text, "! ") for text in messages["warnings"]]
    return "\n\n".join([*paragraphs, "\n".join(remarks)])
