"""A member under a code: the strengths that count, and the code's stress limits for them."""

import math
from functools import cached_property

from stm.base.frozen import FrozenDict
from stm.base.options import Options
from stm.base.working import Formula, Working
from stm.codes.basis import Basis, counted_f_y
from stm.codes.code import Code
from stm.codes.frp import BEND_RATIO
from stm.codes.mandatory import has_web_reinforcement
from stm.codes.section import Section
from stm.geometry import strain
from stm.member.validated import DrawnMember, ValidMember
from stm.truss.analysis.concrete import Concrete, Outline, Rectangle
from stm.truss.analysis.truss import AXIS_TOLERANCE, TrussElement

_LONGITUDINAL = math.radians(30)
"""A tie within this angle of horizontal is not held to a code's cap on the strength of stirrups."""


def _drawn_depths(member: DrawnMember, concrete: Concrete) -> tuple[float, float]:
    """h, and d to the horizontal tie that lies furthest from a face. Without an outline, the nodes' extent is both."""
    if not isinstance(concrete, Outline):
        extent = max(node.y for node in member.nodes) - min(node.y for node in member.nodes)
        return max(extent, 1.0), max(extent, 1.0)
    nodes = {node.id: node for node in member.nodes}
    ties = [(nodes[tie.from_node], nodes[tie.to_node]) for tie in member.elements if tie.bars and not tie.width]
    heights = [
        (start.y + end.y) / 2 for start, end in ties if abs(start.y - end.y) < AXIS_TOLERANCE * abs(start.x - end.x)
    ]
    h = concrete.top - concrete.bottom
    return h, min(h, max((max(concrete.top - y, y - concrete.bottom) for y in heights), default=0.9 * h))


def _section(member: ValidMember, h: float, d: float) -> Section:
    materials = member.materials
    stirrups = member.stirrups
    horizontal = member.horizontal_bars
    return Section(
        b=member.b,
        h=h,
        d=d,
        fc=materials.fc,
        f_y=materials.f_y,
        steel=materials.steel,
        steel_web=materials.steel_web,
        carbon_web=materials.web_bar == "CFRP",
        rho_v=stirrups.per_length / member.b if stirrups else 0.0,
        rho_h=horizontal.per_length / member.b if horizontal else 0.0,
        spacing_v=stirrups.spacing if stirrups else math.nan,
        spacing_h=horizontal.spacing if horizontal else math.nan,
    )


class MemberBasis(Basis):
    """All that the checks of one member share, under any combination and in any truss.

    Args:
        member: In N, mm and MPa.
        code: The design code.
        options: The user's factors, national parameters and choices.

    Raises:
        OptionError: An option is out of range.
    """

    fc: float
    f_y: float

    def __init__(self, member: ValidMember, code: Code, options: Options) -> None:
        self.member = member
        self.materials = member.materials
        self.rules = code.members
        self.options = FrozenDict(options)
        self.concrete: Concrete
        if isinstance(member, DrawnMember):
            self.concrete = Concrete() if member.outline is None else Outline(member.outline, member.openings)
            self.h, self.d = _drawn_depths(member, self.concrete)
        else:
            self.concrete = Rectangle(member.length, member.h)
            self.h = member.h
            self.d = member.h - max(chord.centre for chord in (member.bottom, member.top) if chord)
        super().__init__(code, _section(member, self.h, self.d), options)
        self.fc = float(self.fc)
        self.f_y = float(self.f_y)
        self.quantities.update(fc=self.fc, reinforced=bool(has_web_reinforcement(code, self.section)))
        self.strain_share = code.softening.strain_share(options) if code.softening else 1.0
        self._limits: dict[tuple[object, ...], Working] = {}

    def limit(self, formula: Formula, symbol: str, **more: float | str) -> Working:
        """`work`, for a limit that many checks share. It is worked out once.

        Args:
            formula: The rule.
            symbol: The name of its value on the sheet.
            **more: Quantities beside the member's, in N, mm and MPa.

        Returns:
            The call and its value.
        """
        key = (formula, symbol, *more.items())
        if key not in self._limits:
            self._limits[key] = self.work(formula, symbol, **more)
        return self._limits[key]

    def _bar_limit(self, strength: float, steel: bool, longitudinal: bool, bent: bool = False) -> Working:
        f_y = float(counted_f_y(self.code, strength, steel))
        if self.rules.maximum_stirrup_f_y and not longitudinal:
            f_y = min(f_y, self.rules.maximum_stirrup_f_y.value)
        # The user's factor on a tie is for the ties' material, so web bars of another keep the code's own.
        factors = self.factors if steel == self.materials.steel else self.code.factors_for(steel, {})
        numbers = {name: float(factor) for name, factor in factors.items()}
        bend_ratio = self.materials.bend_ratio or BEND_RATIO
        return self.limit(self.code.tie_rule(steel, bent), "f_tie", f_y=f_y, bend_ratio=bend_ratio, **numbers)

    @cached_property
    def stirrup_limit(self) -> Working:
        """The stress limit of the stirrups, MPa."""
        return self._bar_limit(self.materials.f_v, self.materials.steel_web, longitudinal=False, bent=True)

    @cached_property
    def horizontal_bar_limit(self) -> Working:
        """The stress limit of the horizontal web bars, MPa."""
        return self._bar_limit(self.materials.f_h, self.materials.steel_web, longitudinal=False)

    @cached_property
    def tie_factor(self) -> float:
        """The code's resistance factor on a tie: its stress limit for a strength of 1."""
        return float(self.work(self.code.tie_limit, "phi", f_y=1.0).value)

    def tie_limit(self, tie: TrussElement) -> Working:
        """A tie's stress limit.

        Args:
            tie: The element.

        Returns:
            The limit, MPa, with its working.
        """
        if tie.rebar and tie.rebar.end == "stirrup":
            return self.stirrup_limit
        return self._bar_limit(self.materials.f_y, self.materials.steel, longitudinal=tie.angle < _LONGITUDINAL)

    def strain(self, tie: TrussElement) -> float:
        """The strain that a strut meets at a tie.

        Args:
            tie: The element.

        Returns:
            The code's share of the bars' strain; 0 for a tie without bars, which fails by itself.
        """
        if not tie.rebar or not tie.rebar.area:
            return 0.0
        modulus = self.materials.E_v if tie.rebar.end == "stirrup" else self.materials.E
        return float(strain(self.strain_share * tie.force, modulus, tie.rebar.area))
