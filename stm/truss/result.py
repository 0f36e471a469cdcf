"""What `stm.check` returns."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias, TypedDict

from stm.base.aliases import CHECK_KEYS, released_keys, with_released_names
from stm.base.notices import Notice, say
from stm.base.options import Options, described
from stm.base.quantities import key, unit
from stm.check_types import CheckType
from stm.member import Member
from stm.member.combinations import Combination
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.loads import AppliedForce
from stm.truss.analysis.statics import Loading
from stm.truss.analysis.truss import TrussElement, TrussNode
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.required import Detail, most_demanding
from stm.truss.checks.verifier import Assessment
from stm.truss.evidence import evidence_text, reservation, rules_by_evidence
from stm.truss.field.polygons import Zone
from stm.truss.reasons import check_reasons, fault_reasons
from stm.truss.schedule.table import ScheduleRow, bar_schedule, schedule_notes
from stm.verdict import Judgement, judge

JsonRecord: TypeAlias = dict[str, str | float | None]
"""A check, reaction, node or element in JSON. Its keys are not fixed, since they carry units, as `x_mm` does."""


class CombinationJson(TypedDict):
    """One load combination in `MemberResult.to_dict`."""

    name: str
    load_factor: float | None
    reactions: list[JsonRecord]
    nodes: list[JsonRecord]
    elements: list[JsonRecord]
    zones: list[dict[str, str | list[list[float]]]]
    checks: list[JsonRecord]


class Messages(TypedDict):
    """A result's texts for its reader, as `MemberResult.messages` returns them."""

    reasons: list[str]
    required_details: list[str]
    not_checked: list[str]
    assumptions: list[str]
    warnings: list[str]


class MemberJson(TypedDict):
    """What `MemberResult.to_dict` returns."""

    name: str
    model: str
    verdict: str
    utilisation: float | None
    governs: str | None
    strength_utilisation: float | None
    load_factor: float | None
    reasons: list[str]
    not_checked: list[str]
    warnings: list[str]
    required_details: list[str]
    assumptions: list[str]
    unconfirmed: str | None
    evidence: str
    options: list[str]
    steel_kg: float
    schedule: list[dict[str, str | float | list[float]]]
    schedule_notes: list[str]
    combinations: list[CombinationJson]


class Reaction(NamedTuple):
    """The reaction at one support.

    Args:
        x: The support's position, mm.
        R, H: Upward and to the right, N.
    """

    x: float
    R: float
    H: float = 0.0


@dataclass(frozen=True)
class CombinationResult:
    """One load combination's truss and checks.

    Args:
        combination: Its name and load factors.
        reactions: Each support's `x`, `R` and `H`, from left to right. There are none if a drawn truss cannot balance.
        assessment: The truss with its nodal zones. None where there is no truss, and `faults` then says why.
        checks: Those of the truss, the section and the bars.
        faults: What fails the combination apart from its checks, such as uplift or an inadmissible truss.
        loading: The factored loads on a member whose truss is generated; None for a drawn truss.
        strongest_truss: The load factor of the strongest generated truss. A plainer one may be the one reported.
        forces: The factored loads in their real places, and the reactions.
    """

    combination: Combination
    reactions: tuple[Reaction, ...]
    assessment: Assessment | None
    checks: tuple[MemberCheck, ...]
    faults: tuple[Notice, ...]
    loading: Loading | None = None
    strongest_truss: float = 0.0
    forces: tuple[AppliedForce, ...] = ()

    @property
    def name(self) -> str:
        """The combination's name."""
        return self.combination.name

    @property
    def nodes(self) -> tuple[TrussNode, ...]:
        """The truss's nodes; empty if there is no truss."""
        return self.assessment.truss.nodes if self.assessment else ()

    @property
    def elements(self) -> tuple[TrussElement, ...]:
        """The truss's struts and ties; empty if there is no truss."""
        return self.assessment.truss.elements if self.assessment else ()

    @property
    def zones(self) -> tuple[Zone, ...]:
        """The polygon of each strut and nodal zone, as the verifier built them; empty if there is no truss."""
        return self.assessment.polygons if self.assessment else ()

    @cached_property
    def load_factor(self) -> float | None:
        """The maximum multiple of the factored loads at which every check that depends on them passes.

        It is 0 if there is none, as with uplift or an inadmissible truss, and None if there are no loads.
        """
        if self.faults or self.assessment is None:
            return 0.0
        of_truss = set(map(id, self.assessment.checks))
        others = (check.load_factor for check in self.checks if id(check) not in of_truss)
        best = max(self.assessment.load_factor, self.strongest_truss)
        return _finite(min([best, *others]))


class Governing(NamedTuple):
    """A check together with the load combination in which it arises.

    Args:
        check: The check.
        combination: That combination's truss and checks.
    """

    check: MemberCheck
    combination: CombinationResult

    def title(self, several: bool) -> str:
        """Name the check for a reader.

        Args:
            several: Whether the member has more than one load combination.

        Returns:
            The check's title. It names the combination if there are several and the check depends on the load.
        """
        names_combination = several and not self.check.detailing
        return (
            f"{self.check.title}, load combination: {self.combination.name}" if names_combination else self.check.title
        )


def _worst(candidates: list[Governing]) -> Governing | None:
    """The check with the maximum utilisation.

    A chord's depth is chosen to match the governing check. So where the two are equal, the chord's check is not named.
    """
    maximum = max((candidate.check.utilisation for candidate in candidates), default=0.0)
    equal = (candidate for candidate in candidates if candidate.check.utilisation >= maximum * (1 - 1e-4))
    return min(equal, key=lambda candidate: (candidate.check.ok, bool(candidate.check.deepens)), default=None)


def _texts(notices: Iterable[Notice], units: str) -> list[str]:
    """The notices in words, without repeats."""
    return list(dict.fromkeys(notice.summary((), units) for notice in notices))


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


@with_released_names
@dataclass(frozen=True, repr=False)
class MemberResult:
    """A member's verdict under a code, with each combination's truss and checks. N, mm and MPa. Immutable.

    Args:
        member: As the user described it.
        basis: The member under its code: the strengths that count, and the stress limits.
        combinations: The truss and checks of each load combination.
        faults: What fails the member under any load, such as a material that the code does not allow.
        unchecked: What the verdict does not cover. `not_checked` gives it in words.
        notices: The warnings. `warnings` gives them in words.
        assumed: The safe defaults that were taken. `assumptions` gives them in words.
    """

    member: Member
    basis: MemberBasis
    combinations: tuple[CombinationResult, ...]
    faults: tuple[Notice, ...]
    unchecked: tuple[Notice, ...]
    notices: tuple[Notice, ...]
    assumed: tuple[Notice, ...] = ()

    @property
    def name(self) -> str:
        """The member's name."""
        return self.member.name

    @property
    def model(self) -> str:
        """The design code's id, such as "stm-csa"."""
        return self.basis.code.id

    @property
    def options(self) -> Options:
        """The options with which the member was checked."""
        return self.basis.options

    @cached_property
    def _all_checks(self) -> list[Governing]:
        return [Governing(check, combination) for combination in self.combinations for check in combination.checks]

    @cached_property
    def governing(self) -> list[Governing]:
        """The worst check of each type, with its combination, in order of falling utilisation."""
        by_type: dict[CheckType, list[Governing]] = {}
        for candidate in self._all_checks:
            by_type.setdefault(candidate.check.type, []).append(candidate)
        return sorted(
            filter(None, map(_worst, by_type.values())),
            key=lambda worst: (-round(worst.check.utilisation, 4), bool(worst.check.deepens)),
        )

    def _counted_checks(self, detailing: bool) -> list[Governing]:
        """Every check that depends on the load and, if asked for, the detailing rules whose utilisation is finite."""
        return [
            candidate
            for candidate in self._all_checks
            if not candidate.check.detailing or (detailing and candidate.check.capacity > 0)
        ]

    def worst(self, detailing: bool = True) -> Governing | None:
        """Find the check with the maximum utilisation in any combination.

        Args:
            detailing: Whether to include the detailing rules, which do not depend on the load.

        Returns:
            The check with its combination, or None if any combination has no truss.
        """
        if not all(combination.assessment for combination in self.combinations):
            return None
        return _worst(self._counted_checks(detailing))

    @property
    def leading(self) -> CombinationResult:
        """The combination to show first: one that has a fault, or else the one with the maximum utilisation."""
        worst = self.worst(detailing=False)
        faulty = next((combination for combination in self.combinations if combination.faults), None)
        return faulty or (worst.combination if worst else self.combinations[0])

    def _utilisation(self, detailing: bool) -> float | None:
        utilisations = (candidate.check.utilisation for candidate in self._counted_checks(detailing))
        return _finite(max(utilisations)) if self.worst(detailing) else None

    @property
    def utilisation(self) -> float | None:
        """The maximum utilisation of any check. None where there is no truss, or a tie has no bars."""
        return self._utilisation(True)

    @property
    def strength_utilisation(self) -> float | None:
        """As `utilisation`, but without the rules on web reinforcement and on the bars' arrangement."""
        return self._utilisation(False)

    @property
    def load_factor(self) -> float | None:
        """The minimum of the combinations' load factors. A rule that no load affects may fail the member even so."""
        factors = (combination.load_factor for combination in self.combinations)
        return min((factor for factor in factors if factor is not None), default=None)

    @property
    def governs(self) -> str | None:
        """The title of the check with the maximum utilisation. None if a combination has no truss."""
        worst = self.worst()
        return worst and worst.title(len(self.combinations) > 1)

    @cached_property
    def details(self) -> tuple[Detail, ...]:
        """What must be on the drawings for the verdict to hold. `required_details` gives them in words."""
        assessments = filter(None, (combination.assessment for combination in self.combinations))
        return most_demanding(detail for assessment in assessments for detail in assessment.details)

    @cached_property
    def schedule(self) -> tuple[ScheduleRow, ...]:
        """The bar schedule: a row for each mark, in mm and kg. A member that fails has one too."""
        assessments = [combination.assessment for combination in self.combinations if combination.assessment]
        return bar_schedule(self.basis, assessments, self.details)

    @property
    def steel_kg(self) -> float:
        """The mass of all the scheduled bars, whether steel or FRP, kg."""
        return round(math.fsum(row.mass for row in self.schedule), 3)

    @property
    def schedule_notes(self) -> list[str]:
        """What the schedule assumes and omits."""
        return list(schedule_notes(self.basis, self.schedule))

    @property
    def rules(self) -> dict[str, dict[str, list[str]]]:
        """The names of the checks that were made, by their evidence and then by their clause."""
        return rules_by_evidence(check for check, _ in self._all_checks)

    @property
    def evidence(self) -> str:
        """One sentence on what the rules that were applied rest on."""
        return evidence_text(self.rules)

    @property
    def unconfirmed(self) -> str | None:
        """A caution that goes with the verdict if an unconfirmed rule governs or fails the member; otherwise None."""
        deciding = [check for check, _ in self._all_checks if not check.ok]
        deciding += [worst.check for worst in (self.worst(), self.worst(detailing=False)) if worst]
        return reservation(self.basis, deciding) or None

    def _judgement(self, units: str) -> Judgement:
        """The reasons start with what makes a truss inadmissible. The failed checks follow, the worst first."""
        texts = [
            *fault_reasons([(checked.name, checked.faults) for checked in self.combinations], units),
            *check_reasons(self.basis, [(checked.name, checked.checks) for checked in self.combinations], units),
        ]
        return judge([*self.faults, *(say("member", "{0}", text) for text in texts)], self.unchecked)

    @cached_property
    def verdict(self) -> str:
        """'pass' or 'fail'."""
        return str(self._judgement("si").verdict)

    def messages(self, units: str = "si") -> Messages:
        """The result's texts in a system of units.

        Args:
            units: "si" or "us".

        Returns:
            The lists `reasons`, `required_details`, `not_checked`, `assumptions` and `warnings`, by those names.
        """
        judgement = self._judgement(units)
        return {
            "reasons": _texts(judgement.reasons, units),
            "required_details": [detail.notice.summary((), units) for detail in self.details],
            "not_checked": _texts(judgement.not_checked, units),
            "assumptions": _texts(self.assumed, units),
            "warnings": _texts(self.notices, units),
        }

    @property
    def reasons(self) -> list[str]:
        """Why the member fails, in SI units: each kind of failure once, for its governing place and combination."""
        return self.messages()["reasons"]

    @property
    def required_details(self) -> list[str]:
        """What must be on the drawings for the verdict to hold, and is not in the member's description, in SI units."""
        return self.messages()["required_details"]

    @property
    def assumptions(self) -> list[str]:
        """The safe defaults that were taken, in SI units."""
        return self.messages()["assumptions"]

    @property
    def not_checked(self) -> list[str]:
        """The rules that the input gave no way to check."""
        return self.messages()["not_checked"]

    @property
    def warnings(self) -> list[str]:
        """What the reader should know that does not affect the verdict, in SI units."""
        return self.messages()["warnings"]

    def to_dict(self, units: str = "si") -> MemberJson:
        """What `stm check --format json` prints.

        Args:
            units: "si" or "us".

        Returns:
            The verdict, the messages, the schedule, and each combination's truss and checks.
            A quantity's key names its unit.

        Raises:
            InputError: `units` is neither of those.
        """
        return {
            "name": self.name,
            "model": self.model,
            "verdict": self.verdict,
            "utilisation": self.utilisation,
            "governs": self.governs,
            "strength_utilisation": self.strength_utilisation,
            "load_factor": self.load_factor,
            **self.messages(units),
            "unconfirmed": self.unconfirmed,
            "evidence": self.evidence,
            "options": described(self.options, units),
            "steel_kg": self.steel_kg,
            "schedule": [row.to_dict(units) for row in self.schedule],
            "schedule_notes": self.schedule_notes,
            "combinations": [_combination_dict(combination, units) for combination in self.combinations],
        }

    def __repr__(self) -> str:
        return f"<MemberResult {self.name!r} under {self.model}: {self.verdict}, {len(self.reasons)} reasons>"


def _keyed(kind: str, units: str, **values: float) -> JsonRecord:
    """Quantities of one kind in these units, each under a key that names its unit."""
    return {key(name, kind, units): value / unit(kind, units).size for name, value in values.items()}


def _check_dict(check: MemberCheck, units: str) -> JsonRecord:
    entries: JsonRecord = {
        "name": check.name,
        "title": check.title,
        "category": check.category.value,
        "where": check.where,
        "clause": check.clause,
        "evidence": check.evidence,
        "utilisation": _finite(check.utilisation),
        "ok": check.ok,
        **_keyed(check.kind, units, demand=check.demand, capacity=check.capacity),
    }
    if not check.ok:
        entries["remedy"] = check.remedy_text(units)
    return entries | released_keys(entries, CHECK_KEYS)


def _zone_dict(zone: Zone, units: str) -> dict[str, str | list[list[float]]]:
    size = unit("length", units).size
    polygon = [[x / size, y / size] for x, y in zone.polygon]
    return {"kind": zone.kind, "id": zone.id, key("polygon", "length", units): polygon}


def _combination_dict(combination: CombinationResult, units: str) -> CombinationJson:
    return {
        "name": combination.name,
        "load_factor": combination.load_factor,
        "reactions": [
            _keyed("length", units, x=x) | _keyed("force", units, R=R, H=H) for x, R, H in combination.reactions
        ],
        "nodes": [
            {"id": node.id}
            | _keyed("length", units, x=node.x, y=node.y)
            | _keyed("force", units, Fx=node.Fx, Fy=node.Fy)
            for node in combination.nodes
        ],
        "elements": [
            {"from": element.start.id, "to": element.end.id} | _keyed("force", units, force=element.force)
            for element in combination.elements
        ],
        "zones": [_zone_dict(zone, units) for zone in combination.zones],
        "checks": [_check_dict(check, units) for check in combination.checks],
    }
