"""How far a member's result can be trusted."""

from collections.abc import Iterable

from stm.codes.citation import SECONDARY, STANDARD, STATICS, UNCONFIRMED
from stm.truss.analysis.basis import MemberBasis
from stm.truss.checks.check import MemberCheck


def rules_by_evidence(checks: Iterable[MemberCheck]) -> dict[str, dict[str, list[str]]]:
    """Sort the rules that were applied by what they rest on.

    Args:
        checks: Those of every combination.

    Returns:
        For each kind of evidence that occurs, from the firmest: the names of the checks under each clause.
    """
    rules: dict[str, dict[str, list[str]]] = {evidence: {} for evidence in (STANDARD, STATICS, SECONDARY, UNCONFIRMED)}
    for check in checks:
        labels = rules[check.evidence].setdefault(check.citation.clause, [])
        labels += [] if check.type.label in labels else [check.type.label]
    return {evidence: by_clause for evidence, by_clause in rules.items() if by_clause}


def evidence_text(rules: dict[str, dict[str, list[str]]]) -> str:
    """Say in one sentence what a result rests on.

    Args:
        rules: From `rules_by_evidence`.

    Returns:
        The number of rules with each kind of evidence.
    """
    counts = [
        f"{len(by_clause)} {'' if evidence == UNCONFIRMED else 'from '}{evidence}"
        for evidence, by_clause in rules.items()
    ]
    advice = " Check those against the standard." * (not rules.keys().isdisjoint((SECONDARY, UNCONFIRMED)))
    return f"Rules applied: {', '.join(counts) or 'none'}.{advice}"


def reservation(basis: MemberBasis, deciding: Iterable[MemberCheck]) -> str:
    """Say whether an unconfirmed rule decides the verdict.

    Args:
        basis: The member under its code.
        deciding: The check that governs, and those that fail.

    Returns:
        A sentence for the verdict's own line, or an empty text.
    """
    if basis.code.frp and not basis.materials.steel:
        return f"The rules for FRP are unconfirmed ({basis.code.frp.concrete.clause})."
    if clauses := dict.fromkeys(check.citation.clause for check in deciding if check.evidence == UNCONFIRMED):
        return f"A rule that governs is unconfirmed ({'; '.join(clauses)})."
    waiver = basis.kind_rules.citation if basis.kind_rules else None
    if waiver and waiver.confirmed == UNCONFIRMED and not basis.quantities["reinforced"]:
        return f"That it may omit a deep beam's web reinforcement is unconfirmed ({waiver.clause})."
    return ""
