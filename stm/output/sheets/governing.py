"""Which of a member's checks and combinations a sheet shows, and how it states them."""

from collections.abc import Iterable

from stm.output.sheets.figures import figures_apart, with_unit
from stm.truss.checks.check import MemberCheck
from stm.truss.result import CombinationResult, Governing, MemberResult
from stm.verdict import utilisation_text

_LONGEST_LABEL = 16
"""If any combination's name is longer than this, the tables of checks give their numbers."""


def combination_labels(result: MemberResult) -> dict[str, str]:
    """Choose what stands for each combination in a table.

    Args:
        result: The checked member.

    Returns:
        By each combination's name: that name if they are all short, and otherwise a number such as "C3".
    """
    names = [combination.name for combination in result.combinations]
    are_short = len(names) == 1 or max(map(len, names)) <= _LONGEST_LABEL
    return {name: name if are_short else f"C{number}" for number, name in enumerate(names, 1)}


def outcome(check: MemberCheck) -> str:
    """State how a check ends.

    Args:
        check: The check.

    Returns:
        Its utilisation, and whether it fails.
    """
    return (utilisation_text(check.utilisation) if check.capacity > 0 else "none provided") + " fails" * (not check.ok)


def sides_text(check: MemberCheck, units: str) -> tuple[str, str]:
    """Write a check's demand and capacity.

    Args:
        check: The check.
        units: "si" or "us".

    Returns:
        Both with their unit, and with enough figures to differ if the check fails.
    """
    figures = figures_apart(check.demand, check.capacity, check.kind, units)
    return with_unit(check.demand, check.kind, units, figures), with_unit(check.capacity, check.kind, units, figures)


def featured(result: MemberResult) -> CombinationResult:
    """Choose the combination whose loads, geometry and forces a sheet sets out and draws.

    Args:
        result: The checked member.

    Returns:
        The leading one. If that is a sound one for service, it is instead the one that governs strength, since most
        of the worked checks belong to that.
    """
    leading = result.leading
    if leading.faults or not leading.combination.service:
        return leading
    return max(
        (case for case in result.combinations if not case.combination.service),
        key=lambda case: max((check.utilisation for check in case.checks if not check.detailing), default=0.0),
        default=leading,
    )


def worst(drawn: CombinationResult, cases: Iterable[Governing]) -> Governing:
    """Pick the governing one of some checks.

    Args:
        drawn: The combination that the sheet sets out.
        cases: At least one check.

    Returns:
        That with the maximum utilisation. Of equals, it is one in that combination.
    """
    return max(cases, key=lambda case: (not case.check.ok, round(case.check.utilisation, 6), case.combination is drawn))
