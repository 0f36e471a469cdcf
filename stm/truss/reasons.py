"""Why a member fails: each kind of failure once, at its governing place and in its governing load combination."""

import re
from collections.abc import Hashable, Iterable, Sequence
from string import Formatter
from typing import NamedTuple, TypeVar

from stm.base.notices import Notice
from stm.base.quantities import rounded
from stm.check_types import Category
from stm.member.validated import RectangularMember
from stm.truss.analysis.basis import MemberBasis
from stm.truss.checks.check import MemberCheck
from stm.verdict import utilisation_text

_MAX_PLACES = 4
"""The number of further places that a reason names. It counts the rest."""
_SEPARATE_BARS = ("bottom", "top", "stirrups", "horizontal_bars", "hangers")
"""One type of check gives a reason for each of these, since they have different remedies. Drawn ties share one."""
_PLACE = re.compile(r"(?:\b(?:[Ss]trut|[Tt]ie|[Nn]ode|[Oo]pening) \{\d\}|x = \{\d:length\})")
"""The parts of a fault's format string that say where it is."""
_SEVERITY_SIGNS = {"force": 1, "angle": -1, "length-": -1}
"""A fault is worse with a larger force, a smaller angle, or a smaller width that fits."""

_TRUSS_CATEGORIES = (Category.TIE, Category.STRUT, Category.NODE, Category.BEARING, Category.TRANSVERSE_TENSION)
"""The checks with which the generator balances a chord's depth."""

_Item = TypeVar("_Item")


class _Failure(NamedTuple):
    """A failed check or a fault in one load combination. `xs` is its extent in a generated truss, where known."""

    combination: str
    place: str
    severity: float
    xs: tuple[float, float] | None = None


def _grouped(keyed: Iterable[tuple[Hashable, _Failure, _Item]]) -> list[list[tuple[_Failure, _Item]]]:
    """Gather the failures that have one key, with the worst of them first."""
    groups: dict[Hashable, list[tuple[_Failure, _Item]]] = {}
    for key, failure, item in keyed:
        groups.setdefault(key, []).append((failure, item))
    return [sorted(group, key=lambda entry: -round(entry[0].severity, 6)) for group in groups.values()]


def _is_same_place(failure: _Failure, other: _Failure, tolerance: float) -> bool:
    """A generated truss differs between combinations, so there the position decides, and not the nodes' names."""
    if failure.xs and other.xs and failure.combination != other.combination:
        return other.xs[0] - tolerance <= sum(failure.xs) / 2 <= other.xs[1] + tolerance
    return failure.place == other.place


def _other_places(failures: Sequence[_Failure], tolerance: float) -> list[_Failure]:
    """The worst failure at each place but that of the first."""
    places: list[_Failure] = []
    for failure in failures:
        if not any(_is_same_place(failure, place, tolerance) for place in places):
            places.append(failure)
    return places[1:]


def _bracketed(combination: str | None) -> str:
    return "" if combination is None else f" (load combination: {combination})"


def _governing_combination(failures: Sequence[_Failure], combination_count: int) -> str | None:
    """The combination of the first failure, or None if the failure is the same in every one."""
    worst = failures[0]
    alike = {other.combination for other in failures if (other.place, other.severity) == (worst.place, worst.severity)}
    return None if len(alike) == combination_count else worst.combination


def _elsewhere(failures: Sequence[_Failure], tolerance: float, with_utilisation: bool) -> str:
    """A sentence on the other places that fail alike, or nothing."""
    places = _other_places(failures, tolerance)
    texts = []
    for failure in places[:_MAX_PLACES]:
        notes = [utilisation_text(failure.severity)] if with_utilisation and failure.severity < float("inf") else []
        if failure.combination != failures[0].combination:
            notes.append(f"load combination: {failure.combination}")
        texts.append(f"{failure.place} ({', '.join(notes)})" if notes else failure.place)
    if len(places) > _MAX_PLACES:
        texts.append(f"and {len(places) - _MAX_PLACES} more")
    count = "one other place" if len(places) == 1 else f"{len(places)} other places"
    return f" The same failure occurs at {count}: {'; '.join(texts)}." if places else ""


def _fault_failure(combination: str, fault: Notice, units: str) -> _Failure:
    parts = (part[0].lower() + part[1:] for part in _PLACE.findall(fault.text))
    place = fault._replace(text=", ".join(parts)).summary((), units)
    severity = sum(
        _SEVERITY_SIGNS[kind] * float(fault.values[int(index)])
        for _, index, kind, _ in Formatter().parse(fault.text)
        if index and kind in _SEVERITY_SIGNS
    )
    return _Failure(combination, place, severity)


def fault_reasons(faults: Sequence[tuple[str, Sequence[Notice]]], units: str) -> list[str]:
    """Word what fails a member apart from its checks, such as uplift or a strut that does not fit.

    Args:
        faults: The name and the faults of every load combination.
        units: "si" or "us".

    Returns:
        One reason for each kind of fault: its worst case, and then the other places that have it.
    """
    reasons = []
    for group in _grouped(
        (fault.text, _fault_failure(name, fault, units), fault) for name, listed in faults for fault in listed
    ):
        failures = [failure for failure, _ in group]
        combination = _bracketed(_governing_combination(failures, len(faults)))
        worst = group[0][1]
        # The combination goes at the end of the first sentence. It is a user's text, so it is passed as a value.
        text = re.sub(r"(?=\.( [A-Z]|$))", f"{{{len(worst.values)}}}", worst.text, count=1)
        named = worst._replace(text=text, values=(*worst.values, combination))
        reasons.append(named.summary((), units) + _elsewhere(failures, 0.0, with_utilisation=False))
    return reasons


def check_figures(check: MemberCheck, units: str, combination: str | None = None) -> str:
    """State a check and its figures, rounded for a reader.

    Args:
        check: The check.
        units: "si" or "us".
        combination: The name of the load combination, if it is to be stated.

    Returns:
        A sentence with its title, demand, capacity, utilisation and clause.
    """
    demand, capacity = (rounded(value, check.kind, units) for value in (check.demand, check.capacity))
    utilisation = f", utilisation {utilisation_text(check.utilisation)}" if check.capacity > 0 else ""
    title = check.title[0].upper() + check.title[1:]
    return f"{title}{_bracketed(combination)}: demand {demand}, capacity {capacity}{utilisation} ({check.clause})."


def _check_failure(combination: str, check: MemberCheck, is_generated: bool) -> _Failure:
    xs = [node.x for node in check.nodes] or check.extent
    return _Failure(combination, check.where, check.utilisation, (min(xs), max(xs)) if xs and is_generated else None)


def _limit_of_truss(checks: Sequence[MemberCheck]) -> float:
    """The maximum utilisation that no deeper chord would ease, or 0 if that passes. A chord is sized to match it."""
    fixed = (check for check in checks if check.category in _TRUSS_CATEGORIES and not check.deepens)
    return max((check.utilisation for check in fixed if not check.ok), default=0.0)


def check_reasons(basis: MemberBasis, checks: Sequence[tuple[str, Sequence[MemberCheck]]], units: str) -> list[str]:
    """Word a member's failed checks.

    Args:
        basis: The member under its code.
        checks: The name and the checks of every load combination.
        units: "si" or "us".

    Returns:
        One reason for each type of check that fails, in order of falling utilisation: its worst case, what that
        lacks, and the other places that fail it. The checks that depend on a generated chord's depth share the last.
    """
    is_generated = isinstance(basis.member, RectangularMember)
    has_free_chords = is_generated and basis.options.get("top_node") is None
    groups = _grouped(
        (
            (check.type, check.subject in _SEPARATE_BARS and check.subject, is_generated and bool(check.deepens)),
            _check_failure(name, check, is_generated),
            check,
        )
        for name, listed in checks
        for check in listed
        if not check.ok
    )
    limits = {name: _limit_of_truss(listed) for name, listed in checks}
    reasons = []
    following = []
    for group in sorted(groups, key=lambda group: (-round(group[0][0].severity, 4), bool(group[0][1].deepens))):
        failures = [failure for failure, _ in group]
        worst = group[0][1]
        is_matched = all(failure.severity <= limits[failure.combination] * (1 + 1e-3) for failure in failures)
        if has_free_chords and worst.deepens and is_matched:
            following.append(worst.title)
            continue
        figures = check_figures(worst, units, _governing_combination(failures, len(checks)))
        elsewhere = _elsewhere(failures, basis.h / 2, with_utilisation=True)
        reasons.append(f"{figures} {worst.remedy_text(units)}{elsewhere}")
    if following:
        reasons.append(
            "A generated chord is only as deep as the weakest part of its truss needs, so fix the above first. "
            f"Until then these checks fail too, at their worst places: {'; '.join(following)}."
        )
    return reasons
