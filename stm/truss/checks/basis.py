"""A member under a code: the strengths that count, and the code's stress limits for them."""

import math
from collections.abc import Mapping
from typing import Any

from stm.base.bars import Bars, as_bars
from stm.base.options import number_option
from stm.base.working import Working
from stm.codes.code import Code, Formula
from stm.codes.csa import strain_share
from stm.codes.frp import BEND_RATIO
from stm.codes.mandatory import Section, counted_f_y, counted_fc, has_grid
from stm.member import Member
from stm.truss.analysis.truss import LEVEL, Link
from stm.truss.field.concrete import Concrete, Outline, Rectangle

_LONGITUDINAL = math.radians(30)


def _drawn_depths(member: Member, concrete: Concrete) -> tuple[float, float]:
    """h, and d to the level tie that lies furthest from a face. Without an outline, the nodes' extent is both."""
    nodes = {node.id: node for node in member.nodes}
    if not isinstance(concrete, Outline):
        extent = max(node.y for node in member.nodes) - min(node.y for node in member.nodes)
        return max(extent, 1.0), max(extent, 1.0)
    ends = [(nodes[each.from_node], nodes[each.to_node]) for each in member.elements if each.bars and not each.width]
    levels = [(one.y + other.y) / 2 for one, other in ends if abs(one.y - other.y) < LEVEL * abs(one.x - other.x)]
    h = concrete.top - concrete.bottom
    return h, min(h, max((max(concrete.top - y, y - concrete.bottom) for y in levels), default=0.9 * h))


class Design:
    def __init__(self, member: Member, code: Code, options: Mapping[str, Any]) -> None:
        self.member, self.code, self.rules, self.options = member, code, code.members, options
        self.stirrups: Bars | None = as_bars(member.stirrups, web=True) if member.stirrups else None
        self.horizontal: Bars | None = as_bars(member.horizontal_bars, web=True) if member.horizontal_bars else None
        self.concrete: Concrete
        if member.is_drawn:
            self.concrete = Concrete() if member.outline is None else Outline(member)
            self.h, self.d = _drawn_depths(member, self.concrete)
        else:
            self.concrete, self.h = Rectangle(member.length, member.h), member.h
            self.d = member.h - max(chord.centre for chord in (member.bottom, member.top) if chord)
        self.section = self._section()
        self.factors = code.factors_for(member.steel, options)
        self.fc = float(counted_fc(code, member.fc))
        self.f_y = float(counted_f_y(code, member.f_u, member.steel))
        self.quantities: dict[str, Any] = {"fc": self.fc, "b": member.b, "h": self.h, "d": self.d, **self.factors}
        self.quantities["grid"] = bool(has_grid(code, self.section))
        self.basics = self._basics()
        self.strain_share = strain_share(options)
        self._known: dict[Any, Working] = {}

    def _section(self) -> Section:
        member = self.member
        (rho_v, spacing_v), (rho_h, spacing_h) = (
            (bars.per_length / member.b, bars.spacing) if bars else (0.0, math.nan)
            for bars in (self.stirrups, self.horizontal)
        )
        return Section(
            b=member.b,
            h=self.h,
            d=self.d,
            fc=member.fc,
            f_y=member.f_u,
            steel=member.steel,
            steel_web=member.web_material == "steel",
            carbon_web=member.web_material == "CFRP",
            rho_v=rho_v,
            rho_h=rho_h,
            spacing_v=spacing_v,
            spacing_h=spacing_h,
        )

    def _basics(self) -> list[Working]:
        found = []
        for symbol, formula in self.rules.basics.items():
            if symbol == "nu_0" and self.options.get("nu_prime") is not None:
                self.quantities[symbol] = number_option("nu_prime", self.options["nu_prime"])
            else:
                found.append(Working.of(formula, symbol, self.quantities))
                self.quantities[symbol] = found[-1].value
        return found

    def work(self, formula: Formula, symbol: str, **more: Any) -> Working:
        """A clause's formula on the member's quantities and these."""
        return Working.of(formula, symbol, self.quantities | more)

    def limit(self, formula: Formula, symbol: str, **more: Any) -> Working:
        """The same, for a limit that many checks share."""
        key = (formula, symbol, *more.items())
        if key not in self._known:
            self._known[key] = self.work(formula, symbol, **more)
        return self._known[key]

    def bar_limit(self, f_u: float, steel: bool, longitudinal: bool, bent: bool = False) -> Working:
        f_y, rules = float(counted_f_y(self.code, f_u, steel)), self.rules
        if rules.greatest_stirrup_f_y and not longitudinal:
            f_y = min(f_y, rules.greatest_stirrup_f_y.value)
        formula = (None if steel else rules.frp_stirrup_limit if bent else rules.frp_tie_limit) or rules.tie_limit
        factors = self.factors if steel == self.member.steel else self.code.factors_for(steel, {})
        return self.limit(formula, "f_tie", f_y=f_y, bend_ratio=self.member.bend_ratio or BEND_RATIO, **factors)

    def web_limit(self, name: str) -> Working:
        """Of the stirrups (`f_v`) or the horizontal web bars (`f_h`)."""
        f_u = self.member.strength(name) or self.member.f_u
        return self.bar_limit(f_u, self.member.web_material == "steel", longitudinal=False, bent=name == "f_v")

    def tie_limit(self, link: Link) -> Working:
        if link.rebar and link.rebar.end == "stirrup":
            return self.web_limit("f_v")
        return self.bar_limit(self.member.f_u, self.member.steel, longitudinal=link.angle < _LONGITUDINAL)

    def strain(self, tie: Link) -> float:
        """That which a strut meets; 0 for a tie without bars, which fails by itself."""
        if not tie.rebar or not tie.rebar.area:
            return 0.0
        modulus = self.member.modulus(web=tie.rebar.end == "stirrup") or self.member.modulus(web=False)
        return float(self.strain_share * tie.force / (modulus * tie.rebar.area))
