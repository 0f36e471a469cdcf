"""`Member`: a description that has no fault."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

from stm.base.errors import Fault, InputError, quote
from stm.base.foreign import plain
from stm.member.description import Description
from stm.member.faults import relations, too_many
from stm.member.keys import fault, normalise
from stm.member.parts import Chord, Element, Load, Node, Support

LISTS: dict[str, Any] = {"support": Support, "load": Load, "node": Node, "element": Element}
"""The parts that come in lists, by their table's name in a file."""


@dataclass(frozen=True, kw_only=True)
class Member(Description):
    """A concrete member of one width, with its supports and loads. Values are in N, mm and MPa.

    Give `length`, `h` and `bottom` to have the truss found, or `nodes` and `elements` to draw it.

    Args:
        name, project, revision: For the sheet.
        length, b, h: Length, width and height, mm.
        fc, density: The concrete's specified strength, MPa, and its density, kg/m³ (default 2500).
        bar, f_u, E: The ties' material, their yield or rupture strength, and their modulus, MPa.
        cover: Clear, to the outermost bars at the sides and ends, mm.
        stirrups, horizontal_bars: Web bars as drawn, such as "2 x 12 mm @ 150 mm".
        web_bar, f_v, E_v, f_h: Their material, strengths and modulus, MPa, if not the ties'.
        bend_ratio, k_surface: For FRP: the stirrups' bend radius over diameter, and S806's factor on bond.
        self_weight: Whether to add it, to case D.
        bottom, top: Each a `Chord`.
        supports, loads: Lists of `Support` and `Load`.
        combinations: Such as {"strength": "1.2 D + 1.6 L"}. Without any, the loads are already factored.
        nodes, elements: A drawn truss, as lists of `Node` and `Element`.
        outline, openings: Its concrete, as lists of corners (x, y), mm.
        notes: How its file was read. They are shown with the warnings.
        settings: The code, units and options that its file names.

    Raises:
        InputError: The member is impossible. The error lists each fault, with its table and key.
    """

    def __post_init__(self) -> None:
        units = self.settings.units or "si"
        counts = {name: len(getattr(self, name + "s")) for name in (*LISTS, "opening", "combination")}
        faults = too_many(counts) or [*normalise(self, "", units), *self._own_parts(units)]
        if faults := faults or list(relations(self, units)):
            raise InputError.of(faults)

    def _own_parts(self, units: str) -> Iterator[Fault]:
        """Hold checked copies of the parts, so that the caller's stay as they were."""
        tables: list[tuple[str, Any, type]] = []
        for name in ("bottom", "top"):
            vars(self)[name] = copy(getattr(self, name))
            tables += [] if getattr(self, name) is None else [(name, getattr(self, name), Chord)]
        for name, kind in LISTS.items():
            vars(self)[name + "s"] = parts = tuple(map(copy, getattr(self, name + "s")))
            tables += [(f"{name}.{number}", part, kind) for number, part in enumerate(parts, 1)]
        vars(self)["combinations"] = dict(self.combinations)
        try:
            vars(self).update(outline=plain(self.outline, "length"), openings=plain(self.openings, "length"))
        except InputError as error:
            yield fault("", "outline", str(error))
        for table, part, kind in tables:
            if isinstance(part, kind):
                yield from normalise(part, table, units)
            else:
                yield fault("", table, f"{quote(part)} is not a stm.{kind.__name__}")

    def replace(self, **changes: Any) -> "Member":
        """A copy with some keys changed, which are given as to `Member`."""
        return replace(self, **changes)
