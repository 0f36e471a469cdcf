"""A member's keys, and what follows from them directly."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from stm.base.bars import Bars
from stm.base.maths import OrNone
from stm.base.options import Settings
from stm.base.units import KGF
from stm.beam import E_STEEL
from stm.member.combinations import AS_GIVEN, Combination, parse_combination
from stm.member.keys import FAR, as_for_a_beam, key
from stm.member.parts import Chord, Element, Load, Node, Support

Outline = Sequence[Sequence[float]]

DENSITY = 2500.0
"""Of reinforced concrete, kg/m³, where none is given."""
LIGHTWEIGHT = 2150.0
"""Below this density, kg/m³, the codes' rules for lightweight concrete apply."""


@dataclass(frozen=True, kw_only=True)
class Description:
    """A `Member` before it is checked for faults."""

    name: str = key("text", "Name", default="")
    project: str = key("text", "Project", default="")
    revision: str = key("text", "Revision", default="")
    length: float | OrNone = key("length", "Length", 50, FAR, default=None)
    b: float = as_for_a_beam("b")
    h: float | OrNone = as_for_a_beam("h", default=None)
    fc: float = as_for_a_beam("fc")
    density: float | OrNone = key("density", "Concrete density", 500, 6000, default=None)
    bar: str = as_for_a_beam("bar")
    f_u: float = as_for_a_beam("f_u")
    E: float | OrNone = as_for_a_beam("E", default=None)
    cover: float = key("length", "Clear cover at the sides and ends", 0, 500)
    stirrups: Bars | str | OrNone = key("web", "Stirrups as drawn", default=None)
    horizontal_bars: Bars | str | OrNone = key("web", "Horizontal web bars as drawn", default=None)
    web_bar: str | OrNone = as_for_a_beam("web_bar", default=None)
    f_v: float | OrNone = as_for_a_beam("f_v", default=None)
    E_v: float | OrNone = as_for_a_beam("E_v", default=None)
    f_h: float | OrNone = as_for_a_beam("f_h", default=None)
    bend_ratio: float | OrNone = as_for_a_beam("bend_ratio", default=None)
    k_surface: float | OrNone = key("number", "FRP bars, surface factor on bond", 1, 1.8, default=None)
    self_weight: bool = key("flag", "Self-weight added, true or false")
    bottom: Chord | OrNone = None
    top: Chord | OrNone = None
    supports: Sequence[Support] = ()
    loads: Sequence[Load] = ()
    combinations: Mapping[str, str] = field(default_factory=dict)
    nodes: Sequence[Node] = ()
    elements: Sequence[Element] = ()
    outline: Outline | None = None
    openings: Sequence[Outline] = ()
    notes: Sequence[str] = ()
    settings: Settings = field(default_factory=Settings)

    @property
    def is_drawn(self) -> bool:
        """Whether the user gives the truss."""
        return bool(self.nodes or self.elements)

    @property
    def contacts(self) -> list[Support | Load]:
        return [*self.supports, *self.loads]

    @property
    def steel(self) -> bool:
        return self.bar == "steel"

    @property
    def web_material(self) -> str:
        return self.web_bar or self.bar

    def strength(self, name: str) -> float | OrNone:
        """`f_v` or `f_h` as given, or the ties' where the material is the same."""
        return getattr(self, name) or (self.f_u if self.web_material == self.bar else None)

    def modulus(self, web: bool) -> float | OrNone:
        own = self.E if not web else self.E_v or (self.E if self.web_material == self.bar else None)
        return own or (E_STEEL if (self.web_material if web else self.bar) == "steel" else None)

    @property
    def unit_weight(self) -> float:
        """N/mm³."""
        return (self.density or DENSITY) * KGF * 1e-9

    @cached_property
    def cases(self) -> tuple[Combination, ...]:
        """The combinations to check."""
        found = tuple(parse_combination(str(name), text) for name, text in self.combinations.items())
        return found or (Combination(AS_GIVEN, "", None),)
