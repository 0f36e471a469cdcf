"""The rules that a section must meet whatever its strength. The same ones judge a beam, an array and a member."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from stm.base.maths import Mask, Num, anywhere, minimum, negate, where
from stm.base.notices import Notice
from stm.base.working import Working
from stm.codes.citation import Citation, cited
from stm.codes.code import Code, Formula, Reinforcing

SLACK = 1e-9
"""A value that meets a limit but for the rounding of a change of units does meet it."""
WAIVER = 4 / 3
WAYS = {"v": "vertical", "h": "horizontal"}


class Section(NamedTuple):
    """`fc` and `f_y` are as given. A spacing is NaN where only the ratio is known."""

    b: Num
    h: Num
    d: Num
    fc: Num
    f_y: Num
    steel: Mask
    steel_web: Mask
    carbon_web: Mask
    rho_v: Num
    rho_h: Num
    spacing_v: Num
    spacing_h: Num


class Rule(NamedTuple):
    """`provided` must be at least `limit`, or at most that if `upper`. `text` has places for the two."""

    name: str
    where: str
    code: str
    kind: str
    limit: Num
    provided: Num
    working: Working
    text: str
    upper: bool = False
    applies: Mask = True

    @property
    def citation(self) -> Citation:
        return cited(self.working.function)

    @property
    def broken(self) -> Mask:
        larger, smaller = (self.provided, self.limit) if self.upper else (self.limit, self.provided)
        return self.applies & (larger > smaller * (1 + SLACK))

    @property
    def notice(self) -> Notice:
        text = self.text.format(f"{{0:{self.kind}}}", f"{{1:{self.kind}}}")
        return Notice(self.code, self.broken, f"{text} ({self.citation}).", (self.limit, self.provided))


def counted_fc(code: Code, fc: Num) -> Num:
    """The concrete strength that a design may count on."""
    return fc if code.greatest_fc is None else minimum(fc, code.greatest_fc.value)


def counted_f_y(code: Code, f_y: Num, steel: Mask) -> Num:
    """The bar strength that a design may count on. A code's cap for steel does not bind its own rules for FRP."""
    return where(steel | (code.frp is None), minimum(f_y, code.greatest_f_y.value), f_y)


def cap_notices(code: Code, section: Section) -> Iterator[Notice]:
    for name, value, counted, cap in (
        ("fc", section.fc, counted_fc(code, section.fc), code.greatest_fc),
        ("The bars' strength", section.f_y, counted_f_y(code, section.f_y, section.steel), code.greatest_f_y),
    ):
        if cap is not None:
            text = f"{name} is {{0:stress}}, and the design counts {{1:stress}} of it ({cap.citation})."
            yield Notice("cap", value > counted * (1 + SLACK), text, (value, counted))


def material_faults(code: Code, section: Section) -> Iterator[Notice]:
    for name, value, least, among in (
        ("fc", section.fc, code.least_fc, True),
        ("The steel's yield strength", section.f_y, code.least_f_y, section.steel),
    ):
        if least is not None:
            text = f"{name} is {{0:stress}}, under the code's least of {{1:stress}} ({least.citation})."
            yield Notice("strength", among & (value < least.value * (1 - SLACK)), text, (value, least.value))
    if code.frp is None:
        yield Notice("frp", negate(section.steel), "This code covers steel bars, and the tie is FRP: use stm-csa.")
        frp_web = negate(section.steel_web) & ((section.rho_v > 0) | (section.rho_h > 0))
        yield Notice("frp", frp_web, "This code covers steel bars, and the web bars are FRP: use stm-csa.")


def _by_material(code: Code, steel: Mask) -> Iterator[tuple[Reinforcing, Mask]]:
    cases = [(code.steel, True)] if code.frp is None else [(code.steel, steel), (code.frp, negate(steel))]
    return ((rules, among) for rules, among in cases if anywhere(among))


def _working(code: Code, section: Section, formula: Formula, symbol: str, more: Mapping[str, Any]) -> Working:
    """A least area rises with fc, so it takes fc as given; it falls with f_y, so it takes the f_y that counts."""
    f_y = counted_f_y(code, section.f_y, section.steel)
    return Working.of(formula, symbol, section._asdict() | {"f_y": f_y} | dict(more))


def web_rules(code: Code, section: Section, factors: Mapping[str, Num]) -> Iterator[Rule]:
    """The grid and its spacing, each way."""
    for rules, among in _by_material(code, section.steel_web):
        for way, rho, spacing in (("v", section.rho_v, section.spacing_v), ("h", section.rho_h, section.spacing_h)):
            place = f"{WAYS[way]} web bars"
            least = _working(code, section, rules.least_web, "rho_min", factors)
            text = f"The grid needs {place} of {{0}}, and has {{1}}"
            yield Rule("grid", place, "grid", "ratio", least.value, rho, least, text, applies=among)
            widest = _working(code, section, rules.widest_spacing, "s_max", {"spacing": spacing})
            text = f"The spacing of the grid's {place} is {{1}}, and may be at most {{0}}"
            known = among & (rho > 0) & (spacing < math.inf)
            yield Rule("grid spacing", place, "grid", "length", widest.value, spacing, widest, text, True, known)


def has_grid(code: Code, section: Section) -> Mask:
    """Whether steel web bars meet every rule of the grid."""
    found = section.steel_web
    for rule in web_rules(code, section, {}):
        found = found & negate(rule.broken)
    return found


def tie_rules(code: Code, section: Section, area: Num, needed: Num, place: str = "tie") -> Iterator[Rule]:
    """The least and the most bars of a tie whose force needs the area `needed`."""
    for rules, among in _by_material(code, section.steel):
        among = among & section.steel
        if rules.least_tie is not None:
            least = _working(code, section, rules.least_tie, "A_min", {})
            limit = minimum(least.value, WAIVER * needed) if code.waives_least_tie else least.value
            text = f"The {place} has {{1}}, under the minimum steel of {{0}}"
            yield Rule("minimum steel", place, "steel", "area", limit, area, least, text, applies=among)
        if rules.greatest_tie is not None:
            most = _working(code, section, rules.greatest_tie, "A_max", {})
            text = f"The {place} has {{1}}, over the maximum steel of {{0}}"
            yield Rule("maximum steel", place, "steel", "area", most.value, area, most, text, True, among)


def unknown_spacings(section: Section) -> Iterator[Notice]:
    for way, key, rho, spacing in (
        ("v", "stirrups", section.rho_v, section.spacing_v),
        ("h", "horizontal_bars", section.rho_h, section.spacing_h),
    ):
        text = f"The spacing of the {WAYS[way]} web bars: only their ratio is given. Give {key} as drawn."
        yield Notice("spacing", (rho > 0) & negate(spacing < math.inf), text)
