"""`Member`: a description that has no fault."""

from collections.abc import Callable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass, field
from functools import wraps
from typing import TYPE_CHECKING

from stm.base.errors import Fault, InputError, quote
from stm.base.foreign import plain
from stm.base.frozen import FrozenDict
from stm.member.description import Description
from stm.member.faults import relations, too_many
from stm.member.keys import fault, normalise
from stm.member.parts import Chord, Element, Load, Node, StirrupZone, Support, Trimming
from stm.member.validated import ValidMember, corners, validated

LISTS: dict[str, type[Support | Load | Node | Element | StirrupZone | Trimming]] = {
    "support": Support,
    "load": Load,
    "node": Node,
    "element": Element,
    "stirrup_zone": StirrupZone,
    "trimming": Trimming,
}
"""The parts that come in lists, by their table's name in a file."""


def _with_f_y_as_f_u(keys: Mapping[str, object]) -> dict[str, object]:
    renamed = dict(keys)
    if (f_y := renamed.pop("f_y", None)) is not None:
        if renamed.get("f_u") is not None:
            raise InputError.of([fault("", "f_u", "f_y and f_u are two names for the ties' strength. Keep one")])
        renamed["f_u"] = f_y
    return renamed


def _accepting_f_y(initialise: Callable[..., None]) -> Callable[..., None]:
    """A dataclass cannot have two names for one field, so its `__init__` is wrapped."""

    @wraps(initialise)
    def with_either_name(self: object, **keys: object) -> None:
        initialise(self, **_with_f_y_as_f_u(keys))

    return with_either_name


@dataclass(frozen=True, kw_only=True)
class Member(Description):
    """A concrete member of one width, with its supports and loads. Values are in N, mm and MPa.

    Give `length`, `h` and `bottom` to have the truss generated, or `nodes` and `elements` to draw it. A member is
    immutable all the way down: it keeps its lists as tuples, and `replace` gives a changed copy.

    Args:
        name, project, revision: For the sheet.
        length, b, h: Length, width and height, mm.
        fc, density: The concrete's specified strength, MPa, and its density, kg/m³ (default 2500).
        bar, E: The ties' material, and their modulus, MPa.
        f_y, f_u: The ties' yield strength, or for FRP their rupture strength, MPa. These are two names for one key.
        cover: The clear cover to the outermost bars at the sides and ends, mm.
        stirrups, horizontal_bars: Web bars as drawn, such as "2 x 12 mm @ 150 mm".
        web_bar, f_v, E_v, f_h: Their material, strengths and modulus, MPa, if not the ties'.
        bend_ratio, k_surface: For FRP: the stirrups' bend radius over diameter, and S806's factor on bond.
        self_weight, self_weight_case: Whether to add it, and to which load case. Default: that of the dead load.
        bottom, top: Each a `Chord`, or a list of them for several groups of bars.
        stirrup_zones: A list of `StirrupZone`. `stirrups` applies outside them.
        trimmings: A list of `Trimming`: bars for which the check gives no credit.
        kind: "beam", "wall", "corbel" or "pile_cap". It selects the detailing rules.
        bar_sizes: "jis" if a size such as D10 is Japanese or Korean, or "metric" if it is the diameter in mm.
        input_units: "us" for a member whose file is in US units. In Python its values are still in N, mm and MPa.
        code_combinations, live_patterns: Whether to add the code's own combinations, and its patterns of live load.
        occupancy: "office", "assembly" or "storage", for the factors on a live load that accompanies another.
        exposure: For crack control: "interior" or "exterior", "class_1" or "class_2", or a class such as "XC3".
        crack_width: The maximum crack width under the sustained loads, mm, in place of the one that the exposure gives.
        aggregate: The maximum aggregate size, mm, for the bars' clear spacing.
        supports, loads: Lists of `Support` and `Load`.
        combinations: Such as {"strength": "1.2 D + 1.6 L"}. Without any, the loads are already factored.
        nodes, elements: A drawn truss, as lists of `Node` and `Element`.
        outline, openings: Its concrete, as lists of corners (x, y), mm.
        notes: How its file was read. They are shown with the warnings.
        settings: The code, units and options that its file names.

    Raises:
        InputError: The member is impossible. The error lists each fault, with its table and key.
    """

    if TYPE_CHECKING:
        f_y: float | None = None
        _validated: ValidMember = field(init=False)
    else:
        __slots__ = ("_validated",)  # So `vars(member)` holds only the keys.
        f_y = property(lambda self: self.f_u, doc="The yield strength of steel ties, MPa: the same key as `f_u`.")

    def __post_init__(self) -> None:
        units = self.output_units
        counts = {name: len(getattr(self, name + "s")) for name in (*LISTS, "opening", "combination")}
        counts["bar group"] = len(self.bar_groups)
        if faults := too_many(counts) or [*normalise(self, "", units), *self._copy_parts(units)]:
            raise InputError.of(faults)
        _complete(self, units)

    def _copy_parts(self, units: str) -> Iterator[Fault]:
        """Hold validated copies of the parts, so that the caller's stay as they were."""
        tables: list[tuple[str, object, type[Chord | Support | Load | Node | Element | StirrupZone | Trimming]]] = []
        for name in ("bottom", "top"):
            chord = getattr(self, name)
            vars(self)[name] = (tuple(map(copy, chord)) or None) if isinstance(chord, list | tuple) else copy(chord)
        tables += [(table, group, Chord) for table, group in self.bar_groups.items()]
        for name, part_type in LISTS.items():
            vars(self)[name + "s"] = parts = tuple(map(copy, getattr(self, name + "s")))
            tables += [(f"{name}.{number}", part, part_type) for number, part in enumerate(parts, 1)]
        try:
            vars(self)["outline"] = plain(self.outline, "length")
            vars(self)["openings"] = [plain(opening, "length") for opening in self.openings]
        except InputError as error:
            yield fault("", "outline", str(error))
        for table, part, expected in tables:
            if isinstance(part, expected):
                yield from normalise(part, table, units)
            else:
                yield fault("", table, f"{quote(part)} is not a stm.{expected.__name__}")

    @property
    def validated(self) -> ValidMember:
        """The form of the member that the calculations receive, in which no value is missing."""
        return self._validated

    def __getstate__(self) -> dict[str, object]:
        return vars(self)

    def __setstate__(self, keys: dict[str, object]) -> None:
        vars(self).update(keys)
        object.__setattr__(self, "_validated", validated(self))

    def replace(self, **changes: object) -> "Member":
        """A copy with some keys changed.

        Args:
            **changes: The keys to change, as `Member` takes them, in N, mm and MPa.

        Returns:
            The copy.

        Raises:
            InputError: The changed member is impossible.
        """
        keys = dict(vars(self))
        keys.update(_with_f_y_as_f_u(changes))
        return type(self)(**keys)


if not TYPE_CHECKING:
    Member.__init__ = _accepting_f_y(Member.__init__)


def _complete(member: Member, units: str) -> None:
    """Validate how the keys relate to one another, and then freeze the member."""
    if faults := list(relations(member, units)):
        raise InputError.of(faults)
    vars(member).update(
        {name + "s": tuple(getattr(member, name + "s")) for name in (*LISTS, "note")},
        combinations=FrozenDict(member.combinations),
        outline=None if member.outline is None else corners(member.outline),
        openings=tuple(map(corners, member.openings)),
    )
    vars(member).update(
        {face: tuple(chord) for face in ("bottom", "top") if isinstance(chord := vars(member)[face], list)}
    )
    object.__setattr__(member, "_validated", validated(member))


def member_of(description: Description, units: str) -> Member:
    """A member from a description whose keys have each been through `checked`, as a file's have.

    Args:
        description: In N, mm and MPa.
        units: "si" or "us", for the error.

    Returns:
        The member.

    Raises:
        InputError: Its keys do not fit together.
    """
    member = object.__new__(Member)
    vars(member).update(vars(description))
    _complete(member, units)
    return member
