"""What `stm.design` returns, and the steps that lead to it."""

from collections.abc import Callable, Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TypedDict

from stm.autodesign.advice import SPECIFIED_BARS, changes
from stm.autodesign.brief import Brief, Source, Trial, Wishes
from stm.autodesign.layout.search import NO_TRUSS, why_no_truss
from stm.autodesign.propose import propose
from stm.autodesign.tables import has, put_rows, spelling
from stm.autodesign.trimming import trimming_tables
from stm.base.errors import InputError, quote
from stm.base.notices import Notice
from stm.io.files.beam import text_of
from stm.io.files.editing import as_toml, plain, plain_keys
from stm.io.files.member_keys import keys_from
from stm.io.files.toml import parse_toml
from stm.io.saving import check_target, write_text
from stm.member import Member
from stm.studies.members import check_under
from stm.truss.reasons import check_figures, fault_reasons
from stm.truss.result import MemberResult
from stm.verdict import FAIL, PASS, utilisation_text


class DesignJson(TypedDict):
    """What `Design.to_dict` returns."""

    name: str
    model: str
    verdict: str
    steel_kg: float | None
    utilisation: float | None
    strength_utilisation: float | None
    load_factor: float | None
    governs: str | None
    reasons: list[str]
    changes: list[str]
    required_details: list[str]
    not_checked: list[str]
    warnings: list[str]
    unconfirmed: str | None


@dataclass(frozen=True, repr=False)
class Design:
    """A designed member, or the reasons why there is none.

    Args:
        name, model: The member's name, and the design code's id.
        text: The member file, with the user's comments; None if no design was found.
        result: The check of that text, as `stm check` gives it; None if no design was found.
        nearest: If no design was found, the check of the proposal that came nearest. None if there was no truss.
        remedies: If no design was found, the changes that would give one. `changes` gives them in words.
        target: The maximum utilisation that was asked for.
        units: "si" or "us": those of the member's file.
        obstacle: Why there is no truss at all, if there is none.
    """

    name: str
    model: str
    text: str | None
    result: MemberResult | None
    nearest: MemberResult | None = None
    remedies: tuple[Notice, ...] = ()
    target: float = 1.0
    units: str = "si"
    obstacle: Notice = NO_TRUSS

    @property
    def verdict(self) -> str:
        """'pass', or 'fail' if no design was found."""
        return self.result.verdict if self.result else FAIL

    @property
    def member(self) -> Member | None:
        """The designed member."""
        return self.result.member if self.result else None

    @property
    def steel_kg(self) -> float | None:
        """The mass of all its bars, kg."""
        return self.result.steel_kg if self.result else None

    def _reasons(self, units: str) -> list[str]:
        nearest = self.nearest
        if self.result or nearest is None:
            return [] if self.result else [self.obstacle.summary((), units)]
        reasons = [fault.summary((), units) for fault in nearest.faults if fault.when]
        reasons += fault_reasons([(checked.name, checked.faults) for checked in nearest.combinations], units)
        # The checks of the concrete come first, unless it is the user's own bars that are too few.
        blames_bars = any(remedy.code == SPECIFIED_BARS for remedy in self.remedies)
        for check, combination in sorted(nearest.governing, key=lambda worst: bool(worst.check.subject) != blames_bars):
            if not check.ok or (check.utilisation > self.target and not check.detailing):
                is_named = len(nearest.combinations) > 1 and not check.detailing
                figures = check_figures(check, units, combination.name if is_named else None)
                reasons.append(figures + f" The target is {utilisation_text(self.target)}." * check.ok)
        return list(dict.fromkeys(reasons))

    @property
    def reasons(self) -> list[str]:
        """Why no design was found, in SI units: what the nearest proposal fails."""
        return self._reasons("si")

    @property
    def changes(self) -> list[str]:
        """The changes of the member of which any one gives a design, in SI units. Each was confirmed by designing."""
        return self.to_dict()["changes"]

    def to_dict(self, units: str = "si") -> DesignJson:
        """What `stm design --format json` prints.

        Args:
            units: "si" or "us".

        Returns:
            The verdict, the mass of the bars and the messages.
        """
        result = self.result
        messages = result.messages(units) if result else None
        return {
            "name": self.name,
            "model": self.model,
            "verdict": self.verdict,
            "steel_kg": self.steel_kg,
            "utilisation": result.utilisation if result else None,
            "strength_utilisation": result.strength_utilisation if result else None,
            "load_factor": result.load_factor if result else None,
            "governs": result.governs if result else None,
            "reasons": self._reasons(units),
            "changes": [remedy.summary((), units) for remedy in self.remedies],
            "required_details": messages["required_details"] if messages else [],
            "not_checked": messages["not_checked"] if messages else [],
            "warnings": messages["warnings"] if messages else [],
            "unconfirmed": result.unconfirmed if result else None,
        }

    def save(self, path: str | PathLike[str]) -> None:
        """Write the member file, whole or not at all.

        Args:
            path: A .toml file.

        Raises:
            InputError: No design was found, or the file cannot be written.
        """
        if self.text is None:
            raise InputError("No design was found, so there is no file to write. See its reasons and changes.")
        check_target(Path(path), (".toml",))
        write_text(Path(path), self.text)

    def __repr__(self) -> str:
        return f"<Design {self.name!r} under {self.model}: {self.verdict}>"


def source_of(member: Member | str | PathLike[str] | Mapping[str, object], encoding: str | None = None) -> Source:
    """Read what is to be designed.

    Args:
        member: A member file's path or its keys, or a whole member.
        encoding: The file's encoding. Default: it is detected.

    Returns:
        Its keys, and its text if it is a file.

    Raises:
        InputError: The file cannot be read.
    """
    if isinstance(member, Mapping):
        return Source(plain_keys(member))
    if isinstance(member, Member):
        return Source(keys_from(member))
    if not isinstance(member, str | PathLike):
        raise InputError(f"{quote(member)} is not a member file's path, a dict of its keys, or a Member.")
    path = Path(member)
    text, _ = text_of(path, encoding)
    return Source(plain_keys(parse_toml(text)), text, path.parent, path.stem.strip())


def _file_text(brief: Brief, trial: Trial) -> str:
    """The file names the code and the options of the design, so that a plain check of it gives the same verdict."""
    keys = deepcopy(trial.keys)
    if not has(keys, "trimming"):
        put_rows(keys, "trimming", list(trimming_tables(trial.result.basis, brief.stock)))
    wishes = brief.wishes
    if wishes.model:
        keys[spelling(keys, "model")] = trial.result.model
    for name, value in wishes.options.items():
        if value is not None:
            keys[spelling(keys, name)] = f"{value} mm" if name == "top_node" else plain(value)
    if brief.source.name:
        keys.setdefault(spelling(keys, "name"), brief.source.name)
    return as_toml(keys, brief.source.text)


def design_member(source: Source, wishes: Wishes, on_step: Callable[[], None] = lambda: None) -> Design:
    """Design a member, write its file, and check that file.

    Args:
        source: The user's file.
        wishes: How it is to be designed.
        on_step: Called after each step of the work. It may raise an exception, to cancel the design.

    Returns:
        The design, or the reasons why there is none and the changes that would give one.

    Raises:
        InputError: The file or a wish cannot be used, or the member is too large to design.
    """
    brief = Brief(source, wishes, on_step)
    member = brief.member
    trial = propose(brief)
    none = Design(member.name, brief.basis(member).code.id, None, None, target=wishes.target, units=member.output_units)
    if trial is None:
        return replace(none, obstacle=why_no_truss(brief))
    if brief.is_met(trial):
        text = _file_text(brief, trial)
        written = brief.read(plain_keys(parse_toml(text)))
        # The check is repeated unless the text reads as the very member that it was made on.
        if written != trial.result.member:
            trial = Trial(trial.keys, check_under(written, None, {}))
        if trial.result.verdict == PASS:
            return replace(none, text=text, result=trial.result)
    return replace(none, nearest=trial.result, remedies=tuple(change.notice for change in changes(brief, trial)))
