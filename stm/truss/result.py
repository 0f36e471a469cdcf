"""What `stm.check` returns."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from stm.base.aliases import CHECK_KEYS, released_keys, with_released_names
from stm.base.notices import Notice, say
from stm.base.options import Options, described
from stm.base.quantities import key, unit
from stm.member import Member
from stm.member.combinations import Combination
from stm.truss.analysis.statics import Loading
from stm.truss.analysis.truss import TrussElement, TrussNode
from stm.truss.checks.assessment import Assessment
from stm.truss.checks.basis import MemberBasis
from stm.truss.checks.check import MemberCheck
from stm.verdict import Judgement, judge


class Reaction(NamedTuple):
    """Upward and to the right, N."""

    x: float
    R: float
    H: float = 0.0


@dataclass(frozen=True)
class CombinationResult:
    """One combination's truss and checks. Where there is no truss, `faults` says why."""

    combination: Combination
    reactions: tuple[Reaction, ...]
    assessment: Assessment | None
    checks: tuple[MemberCheck, ...]
    faults: tuple[Notice, ...]
    loading: Loading | None = None

    @property
    def name(self) -> str:
        return self.combination.name

    @property
    def nodes(self) -> tuple[TrussNode, ...]:
        return self.assessment.truss.nodes if self.assessment else ()

    @property
    def elements(self) -> tuple[TrussElement, ...]:
        return self.assessment.truss.elements if self.assessment else ()


class Governing(NamedTuple):
    check: MemberCheck
    combination: CombinationResult

    def title(self, several: bool) -> str:
        named = several and not self.check.detailing
        return f"{self.check.title}, load combination: {self.combination.name}" if named else self.check.title


def _worst(found: Iterable[Governing]) -> Governing | None:
    """A chord is sized to match the governing check, so of two that are equal, the other one is named."""
    found = list(found)
    most = max((each.check.utilisation for each in found), default=0.0)
    near = (each for each in found if each.check.utilisation >= most * (1 - 1e-4))
    return min(near, key=lambda each: (each.check.ok, bool(each.check.deepens)), default=None)


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


@with_released_names
@dataclass(frozen=True, repr=False)
class MemberResult:
    """A member's verdict under a code, with each combination's truss and checks. N, mm and MPa. Immutable."""

    member: Member
    basis: MemberBasis
    combinations: tuple[CombinationResult, ...]
    faults: tuple[Notice, ...]
    unchecked: tuple[Notice, ...]
    notices: tuple[Notice, ...]

    @property
    def name(self) -> str:
        return self.member.name

    @property
    def model(self) -> str:
        return self.basis.code.id

    @property
    def options(self) -> Options:
        return self.basis.options

    @cached_property
    def _all(self) -> list[Governing]:
        return [Governing(check, each) for each in self.combinations for check in each.checks]

    @cached_property
    def governing(self) -> list[Governing]:
        """The worst check of each name, with its combination; the most used first."""
        types = dict.fromkeys(each.check.type for each in self._all)
        found = (_worst(each for each in self._all if each.check.type is check_type) for check_type in types)
        return sorted(
            filter(None, found), key=lambda each: (-round(each.check.utilisation, 4), bool(each.check.deepens))
        )

    def _counted(self, detailing: bool) -> list[Governing]:
        return [each for each in self._all if not each.check.detailing or (detailing and each.check.capacity > 0)]

    def worst(self, detailing: bool = True) -> Governing | None:
        """Of all checks, or of those that depend on the load. None if a combination has no truss."""
        if not all(each.assessment for each in self.combinations):
            return None
        return _worst(self._counted(detailing))

    @property
    def leading(self) -> CombinationResult:
        """The combination to show first: one that is inadmissible, or else the one that is used most."""
        worst = self.worst(detailing=False)
        faulty = next((each for each in self.combinations if each.faults), None)
        return faulty or (worst.combination if worst else self.combinations[0])

    def _utilisation(self, detailing: bool) -> float | None:
        used = (each.check.utilisation for each in self._counted(detailing))
        return _finite(max(used)) if self.worst(detailing) else None

    @property
    def utilisation(self) -> float | None:
        """The greatest of any check. None where there is no truss, or a tie has no bars."""
        return self._utilisation(True)

    @property
    def strength_utilisation(self) -> float | None:
        """The same, without the rules on the grid and on the bars' arrangement."""
        return self._utilisation(False)

    @property
    def governs(self) -> str | None:
        worst = self.worst()
        return worst and worst.title(len(self.combinations) > 1)

    def _judgement(self, units: str) -> Judgement:
        """What makes a truss inadmissible comes first, and then the checks that fail, the worst first."""

        def under(found: CombinationResult, text: str) -> Notice:
            return say("member", "{0}", f"{found.name}: {text}" if len(self.combinations) > 1 else text)

        faults = [*self.faults]
        faults += [under(each, fault.summary((), units)) for each in self.combinations for fault in each.faults]
        failed = sorted((each for each in self._all if not each.check.ok), key=lambda each: -each.check.utilisation)
        for check, each in failed:
            faults.append(
                say("member", "{0}", check.failure(units)) if check.detailing else under(each, check.failure(units))
            )
        return judge(faults, self.unchecked)

    @cached_property
    def verdict(self) -> str:
        """'pass' or 'fail'."""
        return str(self._judgement("si").verdict)

    def messages(self, units: str = "si") -> dict[str, list[str]]:
        """`reasons`, `not_checked` and `warnings`, in these units."""
        judged = self._judgement(units)
        parts = {"reasons": judged.reasons, "not_checked": judged.not_checked, "warnings": self.notices}
        return {name: list(dict.fromkeys(each.summary((), units) for each in found)) for name, found in parts.items()}

    @property
    def reasons(self) -> list[str]:
        """Why it fails, each with what would mend it."""
        return self.messages()["reasons"]

    @property
    def not_checked(self) -> list[str]:
        """The rules that the input gave no way to check."""
        return self.messages()["not_checked"]

    @property
    def warnings(self) -> list[str]:
        return self.messages()["warnings"]

    def to_dict(self, units: str = "si") -> dict[str, Any]:
        """What `stm check --format json` prints. The keys carry their units."""
        return {
            "name": self.name,
            "model": self.model,
            "verdict": self.verdict,
            "utilisation": self.utilisation,
            "governs": self.governs,
            "strength_utilisation": self.strength_utilisation,
            **self.messages(units),
            "options": described(self.options, units),
            "combinations": [_combination_dict(each, units) for each in self.combinations],
        }

    def __repr__(self) -> str:
        return f"<MemberResult {self.name!r} under {self.model}: {self.verdict}, {len(self.reasons)} reasons>"


def _keyed(kind: str, units: str, **values: float) -> dict[str, float]:
    return {key(name, kind, units): value / unit(kind, units).size for name, value in values.items()}


def _check_dict(check: MemberCheck, units: str) -> dict[str, str | float | None]:
    entries: dict[str, str | float | None] = {
        "name": check.name,
        "title": check.title,
        "category": check.category.value,
        "where": check.where,
        "clause": check.clause,
        "utilisation": _finite(check.utilisation),
        "ok": check.ok,
        **_keyed(check.kind, units, demand=check.demand, capacity=check.capacity),
    }
    if not check.ok:
        entries["remedy"] = check.remedy_text(units)
    return entries | released_keys(entries, CHECK_KEYS)


def _combination_dict(found: CombinationResult, units: str) -> dict[str, Any]:
    return {
        "name": found.name,
        "reactions": [_keyed("length", units, x=x) | _keyed("force", units, R=R, H=H) for x, R, H in found.reactions],
        "nodes": [
            {"id": node.id}
            | _keyed("length", units, x=node.x, y=node.y)
            | _keyed("force", units, Fx=node.Fx, Fy=node.Fy)
            for node in found.nodes
        ],
        "elements": [
            {"from": element.start.id, "to": element.end.id} | _keyed("force", units, force=element.force)
            for element in found.elements
        ],
        "checks": [_check_dict(check, units) for check in found.checks],
    }
