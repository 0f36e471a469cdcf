"""A member's keys, and what follows from them directly."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import cast

from stm.base.bars import Bars
from stm.base.options import Settings
from stm.base.units import KGF
from stm.beam import E_STEEL, web_property
from stm.member.combinations import AS_GIVEN, Combination, parse_combinations, self_weight_cases
from stm.member.keys import FAR, as_for_a_beam, key
from stm.member.parts import Chord, Element, Load, Node, StirrupZone, Support, Trimming
from stm.member.sums import Factors, parse_sum

Outline = Sequence[Sequence[float]]

KINDS = ("beam", "wall", "corbel", "pile_cap")
OCCUPANCIES = ("office", "assembly", "storage")
EXPOSURES = (
    *("interior", "exterior", "class_1", "class_2", "x0"),
    *(f"x{kind}{number}" for kind, count in (("c", 4), ("d", 3), ("s", 3), ("f", 4)) for number in range(1, count + 1)),
)
DENSITY = 2500.0
"""Of reinforced concrete, kg/m³, where none is given."""
LIGHTWEIGHT = 2150.0
"""Below this density, kg/m³, the codes' rules for lightweight concrete apply."""


@dataclass(frozen=True, kw_only=True)
class Description:
    """What the user typed of a member, before it is validated.

    Args:
        name, project, revision, length, b, h, fc, density, bar, f_u, E, cover, stirrups, horizontal_bars: See `Member`.
        web_bar, f_v, E_v, f_h, bend_ratio, k_surface, self_weight, bottom, top, supports, loads: See `Member`.
        combinations, nodes, elements, outline, openings, notes, settings, kind, input_units, bar_sizes: See `Member`.
        self_weight_case, code_combinations, live_patterns, occupancy, stirrup_zones: See `Member`.
        exposure, crack_width, aggregate, trimmings: See `Member`.
    """

    name: str = key("text", "Name", default="")
    project: str = key("text", "Project", default="")
    revision: str = key("text", "Revision", default="")
    kind: str = key("choice", "Kind of member", choices=KINDS, default="beam")
    input_units: str | None = key("choice", "Input units", choices=("si", "us"), default=None)
    length: float | None = key("length", "Length", 50, FAR, default=None)
    b: float = key(*as_for_a_beam("b"))
    h: float | None = key(*as_for_a_beam("h"), default=None)
    fc: float = key(*as_for_a_beam("fc"))
    density: float | None = key("density", "Concrete density", 500, 6000, default=None)
    bar: str = key(*as_for_a_beam("bar"))
    f_u: float = key(*as_for_a_beam("f_u"))
    E: float | None = key(*as_for_a_beam("E"), default=None)
    cover: float = key("length", "Clear cover, sides and ends", 0, 500)
    stirrups: Bars | str | None = key("web", "Stirrups", default=None)
    horizontal_bars: Bars | str | None = key("web", "Horizontal web bars", default=None)
    web_bar: str | None = key(*as_for_a_beam("web_bar"), default=None)
    f_v: float | None = key(*as_for_a_beam("f_v"), default=None)
    E_v: float | None = key(*as_for_a_beam("E_v"), default=None)
    f_h: float | None = key(*as_for_a_beam("f_h"), default=None)
    bend_ratio: float | None = key(*as_for_a_beam("bend_ratio"), default=None)
    k_surface: float | None = key("number", "Bar surface factor", 1, 1.8, default=None)
    self_weight: bool = key("flag", "Self-weight added")
    self_weight_case: str | None = key("text", "Load case of the self-weight", default=None)
    code_combinations: bool = key("flag", "Code's load combinations", default=False)
    live_patterns: bool = key("flag", "Live load patterns", default=False)
    occupancy: str | None = key("choice", "Occupancy", choices=OCCUPANCIES, default=None)
    bar_sizes: str | None = key("choice", "Series of D bar sizes", choices=("metric", "jis"), default=None)
    exposure: str | None = key("choice", "Exposure", choices=EXPOSURES, default=None)
    crack_width: float | None = key("length", "Crack width limit", 0.05, 1, default=None)
    aggregate: float | None = key("length", "Maximum aggregate size", 4, 80, default=None)
    bottom: Chord | Sequence[Chord] | None = None
    top: Chord | Sequence[Chord] | None = None
    stirrup_zones: Sequence[StirrupZone] = ()
    trimmings: Sequence[Trimming] = ()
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
        """The supports, then the loads."""
        return [*self.supports, *self.loads]

    @property
    def bar_groups(self) -> dict[str, Chord]:
        """The groups of bottom and top bars, by their table in a file: "bottom", or "bottom.2" for one of a list."""
        groups: dict[str, Chord] = {}
        for face, chord in (("bottom", self.bottom), ("top", self.top)):
            if isinstance(chord, Sequence) and not isinstance(chord, str):
                groups |= {f"{face}.{number}": group for number, group in enumerate(chord, 1)}
            elif chord is not None:
                groups[face] = cast(Chord, chord)
        return groups

    @property
    def output_units(self) -> str:
        """The units that the file names for the output, or else those of its input: "si" or "us"."""
        return self.settings.units or ("us" if self.input_units == "us" else "si")

    @property
    def steel(self) -> bool:
        """Whether the ties are steel."""
        return self.bar == "steel"

    @property
    def web_material(self) -> str:
        """The web bars' material: the ties', unless it is given."""
        return self.web_bar or self.bar

    def _of_web(self, stated: float | None, of_tie: float | None, steel_modulus: bool = False) -> float | None:
        value = float(web_property(stated, of_tie, self.web_material == self.bar, steel_modulus))
        return None if math.isnan(value) else value

    def strength(self, name: str) -> float | None:
        """The strength of the web bars in one direction.

        Args:
            name: "f_v" or "f_h".

        Returns:
            As given, or else that of ties of the same material, MPa; None if it is neither.
        """
        return self._of_web(getattr(self, name), self.f_u)

    def modulus(self, web: bool) -> float | None:
        """The modulus of the ties or of the stirrups.

        Args:
            web: True for the stirrups.

        Returns:
            As given, or else that of ties of the same material, or that of steel, MPa; None if it is none of these.
        """
        of_ties = self.E or (E_STEEL if self.steel else None)
        return self._of_web(self.E_v, of_ties, self.web_material == "steel") if web else of_ties

    @property
    def unit_weight(self) -> float:
        """The concrete's unit weight, N/mm³."""
        return (self.density or DENSITY) * KGF * 1e-9

    @property
    def readings(self) -> list[Factors]:
        """The factors of every combination that is listed, with the cases that have no loads too."""
        cases = {load.case for load in self.loads}
        return [factors for text in self.combinations.values() for factors in parse_sum(text, cases)]

    @property
    def weight_cases(self) -> list[str]:
        """The load case that takes the self-weight, or the candidates if that is ambiguous. Empty without it."""
        if not self.self_weight or self.self_weight_case:
            return [self.self_weight_case] if self.self_weight and self.self_weight_case else []
        return self_weight_cases([load.case for load in self.loads], self.readings)

    @property
    def loaded_cases(self) -> list[str]:
        """The load cases that have a load or the self-weight."""
        return list(dict.fromkeys([*self.weight_cases[:1], *(load.case for load in self.loads)]))

    @property
    def cases(self) -> tuple[Combination, ...]:
        """The combinations that are listed, without the code's own and without patterns."""
        if not self.combinations:
            return () if self.code_combinations else (Combination(AS_GIVEN, "", None),)
        cases = self.loaded_cases
        entries = (parse_combinations(str(name), text, cases) for name, text in self.combinations.items())
        return tuple(combination for entry in entries for combination in entry)
