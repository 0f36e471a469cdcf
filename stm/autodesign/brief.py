"""What a design starts from: the user's file, with whatever it leaves open, and the user's wishes."""

import math
from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from stm.autodesign.stock import Stock, stock_of
from stm.autodesign.tables import fill, has, put_rows, rows, spelling
from stm.base import limits
from stm.base.errors import InputError
from stm.base.numbers import one_quantity, typed_unit
from stm.base.options import Options
from stm.base.units import BARE, US_BARE, is_us
from stm.codes import REGISTRY
from stm.io.files.beam import is_member
from stm.io.files.editing import Keys, Value
from stm.io.files.member import member_from
from stm.member import Member
from stm.member.keys import fault, numbered
from stm.studies.members import check_under, code_of
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.combinations import combinations_of
from stm.truss.checks.check import MemberCheck
from stm.truss.result import MemberResult
from stm.verdict import PASS, exceeded

_ANY_BARS = "2 x 12 mm"
_ANY_LENGTH = "20 mm"
"""These stand in for what is left open, so that the rest of the file can be read and validated."""
_LOWEST_TARGET = 0.3
TIE_KEYS = ("bars", "depth", "layers", "end", "from_end", "to_end")
"""An element that has any of these is a tie."""


class Wishes(NamedTuple):
    """How the user wants a member designed.

    Args:
        model: A design code's id. Default: the one that the file names.
        options: The code's options. They override the file's.
        target: The maximum utilisation of the checks that depend on the load.
        bars: The sizes that may be used. Default: the usual ones of the code's region.
        diagonal_ties: Whether a truss that is found for an outline may have sloping ties.
    """

    model: str | None = None
    options: Options = {}  # noqa: RUF012
    target: float = 1.0
    bars: str | Sequence[object] | None = None
    diagonal_ties: bool = False


class Source(NamedTuple):
    """A member file as it was read.

    Args:
        keys: Its contents.
        text: Its text, for the comments.
        folder: The folder that it lies in, if it is a file.
        name: The member's name, if the keys give none.
    """

    keys: Keys
    text: str = ""
    folder: Path | None = None
    name: str = ""


class Trial(NamedTuple):
    """A complete member file that was checked.

    Args:
        keys: Its contents.
        result: Its check.
    """

    keys: Keys
    result: MemberResult

    @property
    def checks(self) -> list[MemberCheck]:
        """Those of every combination."""
        return [check for combination in self.result.combinations for check in combination.checks]

    @property
    def has_wrong_materials(self) -> bool:
        """Whether it fails under any load and with any bars, as with a material that the code does not allow."""
        return any(fault.when for fault in self.result.faults)

    @property
    def has_faults(self) -> bool:
        """Whether it fails for a reason that no bars can change, such as an uplift or an inadmissible truss."""
        return self.has_wrong_materials or any(combination.faults for combination in self.result.combinations)


def needs_layout(keys: Keys) -> bool:
    """Tell whether a truss has to be found for an outline.

    Args:
        keys: A member file's keys.

    Returns:
        True if it has an outline, and neither nodes nor elements.
    """
    return has(keys, "outline") and not (rows(keys, "node") or rows(keys, "element"))


def point_contacts(keys: Keys) -> list[tuple[str, Keys]]:
    """List the supports and the point loads.

    Args:
        keys: A member file's keys.

    Returns:
        Each one's name in an error, and its table.
    """
    tables = [*numbered("support", rows(keys, "support")), *numbered("load", rows(keys, "load"))]
    return [(name, table) for name, table in tables if not has(table, "w")]


def _with_nodes_on_the_edge(keys: Keys) -> None:
    """Give each place of a support or a point load a node, named by its number, and join those by struts."""
    bare_units = US_BARE if str(keys.get(spelling(keys, "input_units"), "")).strip().lower() == "us" else BARE
    places: dict[tuple[float, ...], str] = {}
    faults = []
    for name, table in point_contacts(keys):
        point = []
        for axis in "xy":
            try:
                point.append(one_quantity(table[spelling(table, axis)], "length", bare_units))
            except KeyError:
                faults.append(fault(name, axis, "it is missing. On an outline, give x and y on the concrete's edge"))
            except InputError as error:
                faults.append(fault(name, axis, str(error)))
        if has(table, "node"):
            faults.append(fault(name, "node", "the file has no nodes. Give only x and y"))
        table["node"] = places.setdefault(tuple(round(value, 6) for value in point), str(len(places)))
    if len(places) < 2 and not faults:
        faults.append(fault("", "support", "give the supports and loads, each with x and y on the concrete's edge"))
    if faults:
        raise InputError.of(faults)
    put_rows(keys, "node", [{"id": node, "x": f"{x} mm", "y": f"{y} mm"} for (x, y), node in places.items()])
    put_rows(keys, "element", [{"from": "0", "to": node} for node in places.values() if node != "0"])


def with_stand_ins(specified: Keys) -> Keys:
    """Complete a file with arbitrary bars and widths.

    Args:
        specified: A member file's keys, of which some may be left open.

    Returns:
        A copy that can be read as a member.

    Raises:
        InputError: A support or a load on an outline has no usable place.
    """
    keys = deepcopy(specified)
    if needs_layout(keys):
        _with_nodes_on_the_edge(keys)
    for element in rows(keys, "element"):
        is_tie = any(has(element, name) for name in TIE_KEYS)
        either: Keys = {"bars": _ANY_BARS, "width": _ANY_LENGTH}
        fill(element, {"bars": _ANY_BARS} if is_tie else {} if has(element, "width") else either)
    if not (rows(keys, "node") or rows(keys, "element")) and keys.get(spelling(keys, "bottom"), []) == []:
        keys[spelling(keys, "bottom")] = dict[str, Value]()
    for group in (*rows(keys, "bottom"), *rows(keys, "top")):
        fill(group, {"bars": _ANY_BARS, "centre": _ANY_LENGTH})
    for zone in rows(keys, "stirrup_zone"):
        fill(zone, {"stirrups": "2 x 6 mm @ 100 mm"})
    return keys


def _stock(keys: Keys, member: Member, model: str, wishes: Wishes) -> Stock:
    lengths = [keys.get(spelling(keys, name), "") for name in ("b", "h", "length")]
    inches = member.input_units == "us" or any(is_us(str(length)) for length in lengths)
    steel = "jis" if member.bar_sizes == "jis" else "us" if inches else member.bar_sizes or REGISTRY[model].bars
    web, main = (steel if material == "steel" or inches else "frp" for material in (member.web_material, member.bar))
    bare = member.input_units == "us" or not any(map(typed_unit, lengths))
    return stock_of((web, main), wishes.bars, inches, bare)


def _refuse_size(counts: dict[str, int]) -> None:
    for name, count in counts.items():
        if count > limits.DESIGN[name]:
            text = f"There are {count} {name}s, over the limit of {limits.DESIGN[name]} for a design."
            raise InputError(f"{text} `stm check` takes larger members.", name)


@dataclass
class Brief:
    """A design's task, with the means to check a proposal.

    Args:
        source: The user's file.
        wishes: How it is to be designed.
        on_step: Called after each step of the work. It may raise an exception, to cancel the design.

    Raises:
        InputError: The file or a wish cannot be used, or the member is too large to design.
    """

    source: Source
    wishes: Wishes
    on_step: Callable[[], None] = lambda: None
    member: Member = field(init=False)
    """The user's member, with arbitrary bars wherever they are left open."""
    stock: Stock = field(init=False)

    def __post_init__(self) -> None:
        keys = self.source.keys
        target = self.wishes.target
        if isinstance(target, bool) or not isinstance(target, int | float) or not _LOWEST_TARGET <= target <= 1:
            raise InputError(f"target: it is {target!r}, and must be from {_LOWEST_TARGET} to 1.", "target")
        if needs_layout(keys):
            _refuse_size({"point": len(point_contacts(keys))})
        # A file that is no member is read as it is, for the error that says so.
        self.member = self.read(with_stand_ins(keys) if is_member(keys) else keys)
        code, _ = code_of(self.member, self.wishes.model, self.wishes.options)
        self.stock = _stock(keys, self.member, code.id, self.wishes)
        counts = {name: len(getattr(self.member, name + "s")) for name in ("support", "load", "element")}
        counts["combination"] = len(combinations_of(self.member, code))
        if needs_layout(keys):
            counts["corner"] = sum(map(len, (self.member.outline or (), *self.member.openings)))
        _refuse_size(counts)

    def read(self, keys: Keys) -> Member:
        """Read a proposal.

        Args:
            keys: A complete member file's keys.

        Returns:
            The member.

        Raises:
            InputError: It is impossible.
        """
        return member_from(keys, self.source.folder, self.source.name)

    def basis(self, member: Member) -> MemberBasis:
        """Put a proposal under the design's code.

        Args:
            member: The proposal.

        Returns:
            Its strengths and limits.
        """
        return MemberBasis(member.validated, *code_of(member, self.wishes.model, self.wishes.options))

    def check(self, keys: Keys) -> Trial:
        """Check a proposal, as `stm check` would.

        Args:
            keys: A complete member file's keys.

        Returns:
            The trial.

        Raises:
            InputError: It is impossible.
        """
        self.on_step()
        return Trial(keys, check_under(self.read(keys), self.wishes.model, self.wishes.options))

    def ratio(self, check: MemberCheck) -> float:
        """Measure a check against the design's aim.

        Args:
            check: Any check. The target does not apply to a detailing rule.

        Returns:
            Its utilisation over the one that is allowed.
        """
        return check.utilisation / (1.0 if check.detailing else self.wishes.target)

    def excesses(self, trial: Trial) -> list[MemberCheck]:
        """List what a proposal still lacks.

        Args:
            trial: The proposal.

        Returns:
            The checks that exceed the aim, the worst first.
        """
        return sorted((check for check in trial.checks if exceeded(self.ratio(check))), key=self.ratio, reverse=True)

    def is_met(self, trial: Trial) -> bool:
        """Tell whether a proposal will do.

        Args:
            trial: The proposal.

        Returns:
            True if it passes, and meets the target.
        """
        return not trial.has_faults and not self.excesses(trial) and trial.result.verdict == PASS

    def shortfall(self, trial: Trial) -> float:
        """Rank a proposal among those that will not do.

        Args:
            trial: The proposal.

        Returns:
            The ratio of its worst check, or infinity if it has a fault.
        """
        return math.inf if trial.has_faults else min(max(map(self.ratio, trial.checks), default=0.0), 1e9)
