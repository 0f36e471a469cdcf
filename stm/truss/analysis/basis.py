"""A member under a code: the strengths that count, and the code's stress limits for them."""

import math
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stm.base.frozen import FrozenDict
from stm.base.maths import Mask, Num, anywhere, where
from stm.base.options import Options
from stm.base.working import Formula, Working, argument_names
from stm.codes.basis import Basis, counted_f_y
from stm.codes.citation import Citation, cited
from stm.codes.code import Code
from stm.codes.frp import BEND_RATIO
from stm.codes.mandatory import has_web_reinforcement
from stm.codes.section import Section
from stm.geometry import strain
from stm.member.reinforcement import innermost_centroid
from stm.member.validated import DrawnMember, ValidMember
from stm.truss.analysis.concrete import Concrete, Intervals, Outline, Rectangle
from stm.truss.analysis.truss import Point, Rebar
from stm.truss.analysis.web import has_crossing_bars, is_restrained, is_slender_beam

LONGITUDINAL = math.radians(30)
"""A tie within this angle of horizontal is not held to a code's cap on the strength of stirrups."""
_STEEPEST_BAR_LINE = math.radians(60)
"""Steeper bars play no part in a vertical section."""
_STEP_IN_DEPTH = 1.5
"""A section that is this many times deeper than another along the same tie belongs to a column or a wall."""


class BarLine(NamedTuple):
    """Longitudinal bars as the user described them, whatever the truss.

    Args:
        start, end: The ends of their centroid's line, from left to right, mm.
        area: mm².
    """

    start: Point
    end: Point
    area: float

    def level(self, x: float) -> float:
        """Find the height of the bars in a section.

        Args:
            x: The section's position, mm.

        Returns:
            Their y, mm.
        """
        return self.start[1] + (self.end[1] - self.start[1]) * (x - self.start[0]) / (self.end[0] - self.start[0])


def _bar_lines(member: DrawnMember) -> Iterator[BarLine]:
    points = {node.id: (node.x, node.y) for node in member.nodes}
    for element in member.elements:
        start, end = sorted((points[element.from_node], points[element.to_node]))
        angle = math.atan2(abs(end[1] - start[1]), end[0] - start[0])
        if element.bars and angle < _STEEPEST_BAR_LINE:
            yield BarLine(start, end, element.bars.area * math.cos(angle))


def _depths_at(pieces: Intervals, y: float, net: bool) -> tuple[float, float]:
    """A section's h, and its d to bars at the height y. Net depths leave out the openings."""
    if not net:
        pieces = ((pieces[0][0], pieces[-1][1]),)
    above = sum(max(top - max(bottom, y), 0.0) for bottom, top in pieces)
    below = sum(max(min(top, y) - bottom, 0.0) for bottom, top in pieces)
    return above + below, max(above, below, 1.0)


def _drawn_depths(member: DrawnMember, concrete: Concrete, lines: Sequence[BarLine]) -> tuple[float, float]:
    """h and d of the section that the main tie reinforces. Without an outline, the nodes' extent is both."""
    if not isinstance(concrete, Outline):
        extent = max(max(node.y for node in member.nodes) - min(node.y for node in member.nodes), 1.0)
        return extent, extent
    depths = []
    if main := max(lines, key=lambda line: line.area * (line.end[0] - line.start[0]), default=None):
        xs = np.linspace(main.start[0], main.end[0], 21).tolist()
        depths = [_depths_at(concrete.section(x), main.level(x), net=False) for x in xs if concrete.section(x)]
    h = concrete.top - concrete.bottom
    return max((pair for pair in depths if pair[0] <= _STEP_IN_DEPTH * min(depths)[0]), default=(h, 0.9 * h))


def _section(member: ValidMember, h: float, d: float) -> Section:
    materials = member.materials
    stirrups = member.stirrup_zones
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
        rho_v=min(bars.per_length if bars else 0.0 for bars in stirrups.zones) / member.b,
        rho_h=horizontal.per_length / member.b if horizontal else 0.0,
        spacing_v=max((bars.spacing for bars in stirrups.sets), default=math.nan),
        spacing_h=horizontal.spacing if horizontal else math.nan,
        f_v=materials.f_v,
        f_h=materials.f_h,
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
        self.bar_lines = tuple(_bar_lines(member)) if isinstance(member, DrawnMember) else ()
        """The longitudinal bars of a drawn truss."""
        self.concrete: Concrete
        if isinstance(member, DrawnMember):
            self.concrete = Concrete() if member.outline is None else Outline(member.outline, member.openings)
            self.h, self.d = _drawn_depths(member, self.concrete, self.bar_lines)
        else:
            self.concrete = Rectangle(member.length, member.h)
            self.h = member.h
            self.d = member.h - max(innermost_centroid(groups) for groups in member.chords.values() if groups)
        super().__init__(code, _section(member, self.h, self.d), options)
        self.fc = float(self.fc)
        self.f_y = float(self.f_y)
        has_both_ways = bool(has_web_reinforcement(code, self.section))
        self.quantities.update(fc=self.fc, reinforced=has_both_ways, d_g=self.materials.aggregate)
        self.kind_rules = self.rules.kinds.get(member.kind)
        self.interior_strut = (self.kind_rules and self.kind_rules.interior_strut) or code.interior_strut
        strut_bars = self.rules.strut_bars
        is_slender = bool(strut_bars and not has_both_ways and is_slender_beam(member, self.h, strut_bars))
        self.needs_deep_web = not self.kind_rules and not is_slender
        """Whether it must have a deep beam's web reinforcement, both ways."""
        self.needs_strut_bars = bool(strut_bars and self.kind_rules) and not is_restrained(member)
        """Whether it is a corbel or a pile cap in which enough web bars must cross each interior strut."""
        strain_share = code.softening.strain_share if code.softening else None
        self.strain_share = strain_share(options) if strain_share else 1.0
        self.tables: dict[tuple[object, ...], np.ndarray] = {}
        """What the checks tabulate once for the member, by keys of their own."""
        self.answers: dict[Hashable, object] = {}
        """Those of the functions that are marked `once_per_member`."""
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
        working = self._limits.get(key)
        if working is None:
            working = self._limits[key] = self.work(formula, symbol, **more)
        return working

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
    def _longitudinal_bar_limit(self) -> Working:
        return self._bar_limit(self.materials.f_y, self.materials.steel, longitudinal=True)

    @cached_property
    def _steep_bar_limit(self) -> Working:
        return self._bar_limit(self.materials.f_y, self.materials.steel, longitudinal=False)

    @cached_property
    def tie_factor(self) -> float:
        """The code's resistance factor on a tie: its stress limit for a strength of 1."""
        return float(self.work(self.code.tie_limit, "phi", f_y=1.0).value)

    def tie_limit(self, rebar: Rebar, angle: float = 0.0) -> Working:
        """A tie's stress limit.

        Args:
            rebar: Its bars.
            angle: To the horizontal, radians.

        Returns:
            The limit, MPa, with its working.
        """
        if rebar.end == "stirrup":
            return self.stirrup_limit
        if rebar.is_web_layer:
            return self.horizontal_bar_limit
        return self._longitudinal_bar_limit if angle < LONGITUDINAL else self._steep_bar_limit

    def strain(self, rebar: Rebar, force: Num) -> Num:
        """The strain that a strut meets at a tie.

        Args:
            rebar: The tie's bars.
            force: Its force, N.

        Returns:
            The code's share of the bars' strain; 0 for a tie without bars, which fails by itself.
        """
        if not rebar.area:
            return 0.0 * force
        modulus = self.materials.E_v if rebar.end == "stirrup" or rebar.is_web_layer else self.materials.E
        return strain(self.strain_share * force, modulus, rebar.area)

    @cached_property
    def web_layer(self) -> Rebar:
        """The horizontal web bars nearest a face. Their area is reduced, as they may lie one spacing from it."""
        bars = self.member.horizontal_bars
        if bars is None:
            return Rebar(None, 0.0)
        return Rebar(bars, bars.area * max(1 - bars.spacing / self.h, 0.0), layers=1, is_web_layer=True)

    def is_reinforced(self, theta: Num, left: float = -math.inf, right: float = math.inf) -> Mask:
        """Tell whether a strut has the web bars on which the code's higher stress limit depends.

        Args:
            theta: Its angle to the horizontal, radians.
            left, right: The x of its ends, mm. Default: it may lie anywhere.

        Returns:
            True if it has.
        """
        if self.quantities["reinforced"] or self.rules.strut_bars is None:
            return bool(self.quantities["reinforced"])
        return has_crossing_bars(self.member, self.rules.strut_bars, left, right, theta)

    def interior_load_factor(self, stress: Num, V: Num, theta: Num, reinforced: Mask, m: Num = 1.0) -> Num:
        """The multiple of the loads that brings an interior strut to its limit, which may fall as its shear rises.

        Args:
            stress: The strut's stress under the present loads, MPa.
            V: The shear that it carries, N.
            theta: Its angle to the horizontal, radians.
            reinforced: From `is_reinforced`.
            m: The confinement factor.

        Returns:
            The multiple.
        """

        unloaded = self.work(self.interior_strut, "f_ce", m=m, V=0.0 * V, theta=theta, reinforced=reinforced)

        def allowed(factor: Num) -> Num:
            return unloaded.value_with({"V": factor * V}) / stress

        high = unloaded.value / stress
        low = allowed(high) if "V" in unloaded.arguments else high
        if anywhere(low < high):
            for _ in range(12 if isinstance(stress, np.ndarray) else 40):
                middle = (low + high) / 2
                holds = allowed(middle) >= middle
                low = where(holds, middle, low)
                high = where(holds, high, middle)
        return low

    def has_poor_bond(self, y_below: float, y_above: float) -> bool:
        """Tell whether a horizontal bar lies where the code takes its bond as poor.

        Args:
            y_below, y_above: The depth of concrete below it and above it, mm.

        Returns:
            True if it does.
        """
        depths = {"y_below": y_below, "y_above": y_above}
        return bool(self.rules.poor_bond(**{name: depths[name] for name in argument_names(self.rules.poor_bond)}))

    def concrete_citation(self, rule: Formula) -> Citation:
        """Cite a limit on a strut or a node.

        Args:
            rule: Its formula.

        Returns:
            Its clause or, with FRP ties, the one by which it holds for those.
        """
        return self.code.frp.concrete if self.code.frp and not self.materials.steel else cited(rule)

    def section_at(self, x: float) -> Intervals:
        """Cut the concrete vertically.

        Args:
            x: The section's position, mm.

        Returns:
            Its pieces. Without an outline there is one, which just holds the drawn nodes and chords.
        """
        if self.concrete.is_known or not isinstance(self.member, DrawnMember):
            return self.concrete.section(x)
        ys = [node.y for node in self.member.nodes]
        margin = min((element.width for element in self.member.elements if element.width), default=0.0) / 2
        return ((min(ys) - margin, max(ys) + margin),)

    def depths_at(self, x: float, net: bool) -> tuple[float, float]:
        """Measure one section.

        Args:
            x: Its position, mm.
            net: Whether to leave out the openings.

        Returns:
            Its height, and its effective depth to the largest group of bars that crosses it, mm.
        """
        if not isinstance(self.concrete, Outline):
            return self.h, self.d
        pieces = self.concrete.section(x) or ((0.0, 1.0),)
        crossing = (line for line in self.bar_lines if line.start[0] <= x <= line.end[0])
        if main := max(crossing, key=lambda line: line.area, default=None):
            return _depths_at(pieces, main.level(x), net)
        h = _depths_at(pieces, 0.0, net)[0]
        return h, 0.9 * h
