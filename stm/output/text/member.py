"""What `stm check` prints."""

from collections.abc import Iterator, Sequence
from typing import Any

from stm.base.options import described
from stm.base.quantities import show, unit
from stm.output.text.terminal import figures, safe, table, wrap
from stm.truss.result import CombinationResult, Governing, MemberResult
from stm.verdict import utilisation_text

_LISTED = 12


def _checks(found: Sequence[Governing], several: bool, units: str) -> str:
    checks = [each.check for each in found]
    columns: dict[str, Sequence[Any]] = {
        "check": [check.type.label for check in checks],
        "where": [check.where for check in checks],
        "combination": ["any" if each.check.detailing else each.combination.name for each in found],
        "clause": [check.clause for check in checks],
        "demand": [show(check.demand, check.kind, units) for check in checks],
        "capacity": [show(check.capacity, check.kind, units) for check in checks],
        "utilisation": [utilisation_text(check.utilisation) if check.capacity > 0 else "-" for check in checks],
        "": ["" if check.ok else "fails" for check in checks],
    }
    return table(
        {name: cells for name, cells in columns.items() if several or name != "combination"},
        ["where", "combination", "clause", ""],
    )


def _truss(found: CombinationResult, units: str) -> Iterator[str]:
    length, force = unit("length", units), unit("force", units)
    yield table(
        {"node": [node.id for node in found.nodes]}
        | {
            f"{name} [{kind.label}]": figures(
                (getattr(node, name) / kind.size for node in found.nodes), "z" + kind.digits
            )
            for name, kind in (("x", length), ("y", length), ("Fx", force), ("Fy", force))
        }
    )
    yield table(
        {
            "element": [element.name for element in found.elements],
            "angle": [show(element.angle, "angle") for element in found.elements],
            f"force [{force.label}]": figures((element.force / force.size for element in found.elements), force.digits),
        }
    )


def headline(result: MemberResult) -> str:
    text = f"{result.name or 'The member'}: {result.verdict} under {result.basis.code.edition}."
    if result.utilisation is not None:
        text += f" Utilisation {utilisation_text(result.utilisation)}: {result.governs}."
    return text


def member_text(result: MemberResult, units: str, everything: bool) -> str:
    """The verdict and the worst check of each kind; with `everything`, each truss and every check."""
    messages, several = result.messages(units), len(result.combinations) > 1
    reasons = messages["reasons"] if everything else messages["reasons"][:_LISTED]
    top = [wrap(headline(result)), *(wrap(reason, "  Fails: ") for reason in reasons)]
    if more := len(messages["reasons"]) - len(reasons):
        top.append(f"  And {more} more: --all lists them.")
    if options := described(result.options, units):
        top.append(wrap(f"Options: {', '.join(options)}."))
    parts = ["\n".join(top), _checks(result.governing, several, units)]
    for each in result.combinations:
        held = "; ".join(f"{show(R, 'force', units)} at {show(x, 'length', units)}" for x, R, _ in each.reactions)
        parts.append(wrap(f"Reactions, {each.name}: {held}." if held else f"{safe(each.name)}: there is no truss."))
        if everything and each.nodes:
            parts += [*_truss(each, units), _checks([Governing(check, each) for check in each.checks], False, units)]
    notes = [wrap(text, "Not checked: ") for text in messages["not_checked"]]
    return "\n\n".join([*parts, "\n".join(notes + [wrap(text, "! ") for text in messages["warnings"]])])
