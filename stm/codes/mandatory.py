"""The rules that a section must meet whatever its strength. The same ones judge a beam, an array and a member."""

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from stm.base.maths import Mask, Num, Values, anywhere, minimum, negate
from stm.base.notices import Notice
from stm.base.working import Formula, Working
from stm.check_types import CheckType
from stm.codes import suited_code
from stm.codes.basis import counted_f_y, counted_fc
from stm.codes.citation import Bound, Citation, cited
from stm.codes.code import Code, ReinforcementRules
from stm.codes.section import Section

SLACK = 1e-9
"""A value that misses a limit by no more than this share meets it, since a change of units rounds it."""
WAIVER = 4 / 3
"""A tie with this many times the area that its force needs may be exempt from the minimum area."""


class WebDirection(NamedTuple):
    """The web bars that run in one direction.

    Args:
        word: "vertical" or "horizontal".
        key: The key that gives them as drawn.
        rho: Their area over b s.
        spacing: mm; NaN where only the ratio is known.
    """

    word: str
    key: str
    rho: Num
    spacing: Num


def _web_directions(section: Section) -> tuple[WebDirection, WebDirection]:
    return (
        WebDirection("vertical", "stirrups", section.rho_v, section.spacing_v),
        WebDirection("horizontal", "horizontal_bars", section.rho_h, section.spacing_h),
    )


class Rule(NamedTuple):
    """A limit on the reinforcement, applied to a section.

    Args:
        type: Which rule it is.
        where: The bars that it concerns.
        topic: The code of its notice, which `Result.flagged` takes.
        kind: The kind of quantity of `limit` and `provided`.
        limit, provided: What the code requires and what there is, in mm, mm² or as a fraction.
        working: How the limit comes about.
        text: Its message, with the place {0} for the limit and {1} for what is provided.
        is_maximum: Whether `provided` may be at most `limit`. Otherwise it must be at least that.
        applies: Whether it concerns the section.
    """

    type: CheckType
    where: str
    topic: str
    kind: str
    limit: Num
    provided: Num
    working: Working
    text: str
    is_maximum: bool = False
    applies: Mask = True

    @property
    def citation(self) -> Citation:
        """Its clause."""
        return cited(self.working.function)

    @property
    def broken(self) -> Mask:
        """Whether it applies and is not met."""
        larger, smaller = (self.provided, self.limit) if self.is_maximum else (self.limit, self.provided)
        return self.applies & (larger > smaller * (1 + SLACK))

    @property
    def notice(self) -> Notice:
        """The reason for a fail, wherever it is broken."""
        text = self.text.format(f"{{0:{self.kind}}}", f"{{1:{self.kind}}}")
        return Notice(self.topic, self.broken, f"{text} ({self.citation}).", (self.limit, self.provided))


def cap_notices(code: Code, section: Section) -> Iterator[Notice]:
    """Warn where a design counts less than a material's specified strength.

    Args:
        code: The design code.
        section: The section.

    Yields:
        A notice for each cap that the code has.
    """
    for name, specified, counted, cap in (
        ("fc", section.fc, counted_fc(code, section.fc), code.maximum_fc),
        ("The bars' strength", section.f_y, counted_f_y(code, section.f_y, section.steel), code.maximum_f_y),
    ):
        if cap is not None:
            text = f"{name} is {{0:stress}}, and the design counts {{1:stress}} of it ({cap.citation})."
            yield Notice("cap", specified > counted * (1 + SLACK), text, (specified, counted))


def weak_material(name: str, strength: Num, required: Bound | None, applies: Mask = True) -> Iterator[Notice]:
    """Fail a material that is weaker than the code's range.

    Args:
        name: What the message calls the strength.
        strength: As specified, MPa.
        required: The code's minimum, if it has one.
        applies: Whether that minimum concerns the material.

    Yields:
        The reason for a fail, wherever the material is too weak.
    """
    if required is not None:
        text = f"{name} is {{0:stress}}, under the code's minimum of {{1:stress}} ({required.citation})."
        yield Notice("strength", applies & (strength < required.value * (1 - SLACK)), text, (strength, required.value))


def material_faults(code: Code, section: Section) -> Iterator[Notice]:
    """Fail concrete and bars that the code does not cover.

    Args:
        code: The design code.
        section: The section.

    Yields:
        The reasons for a fail, each wherever it holds.
    """
    yield from weak_material("fc", section.fc, code.minimum_fc)
    yield from weak_material("The steel's yield strength", section.f_y, code.minimum_f_y, section.steel)
    if code.frp is None:
        advice = f"use {suited_code('FRP')}"
        yield Notice("frp", negate(section.steel), f"This code covers steel bars, and the tie is FRP: {advice}.")
        frp_web = negate(section.steel_web) & ((section.rho_v > 0) | (section.rho_h > 0))
        yield Notice("frp", frp_web, f"This code covers steel bars, and the web bars are FRP: {advice}.")


def frp_warnings(code: Code, steel: Mask) -> Iterator[Notice]:
    """Warn of the evidence for a code's rules for FRP.

    Args:
        code: The design code.
        steel: Whether the ties are steel.

    Yields:
        The code's warning, wherever the ties are FRP.
    """
    if code.frp is not None:
        yield Notice("scope", negate(steel), code.frp.warning)


def _by_material(code: Code, steel: Mask) -> Iterator[tuple[ReinforcementRules, Mask]]:
    """The rules for each material that is present, and where they apply."""
    cases = [(code.steel, True)] if code.frp is None else [(code.steel, steel), (code.frp.reinforcement, negate(steel))]
    return ((rules, applies) for rules, applies in cases if anywhere(applies))


def _working(code: Code, section: Section, formula: Formula, symbol: str, more: Values) -> Working:
    """A minimum area rises with fc, so it takes fc as specified. It falls with f_y, so it takes the f_y that counts."""
    f_y = counted_f_y(code, section.f_y, section.steel)
    return Working.of(formula, symbol, section._asdict() | {"f_y": f_y} | more)


def web_rules(code: Code, section: Section, factors: Values) -> Iterator[tuple[WebDirection, Rule]]:
    """The minimum ratio and the maximum spacing of the web reinforcement.

    Args:
        code: The design code.
        section: The section.
        factors: The design's national parameters.

    Yields:
        The two rules with the bars that they concern, for each direction and each material that is present.
    """
    for (rules, applies), direction in product(_by_material(code, section.steel_web), _web_directions(section)):
        word, _, rho, spacing = direction
        place = f"{word} web bars"
        is_vertical = word == "vertical"
        f_yw = counted_f_y(code, section.f_v if is_vertical else section.f_h, section.steel_web)
        ratio = _working(code, section, rules.minimum_web_ratio, "rho_min", factors | {"f_yw": f_yw})
        text = f"The {word} web reinforcement is {{1}}, under the minimum of {{0}}"
        yield (
            direction,
            Rule(CheckType.WEB_RATIO, place, "grid", "ratio", ratio.value, rho, ratio, text, False, applies),
        )
        limit = _working(
            code, section, rules.maximum_web_spacing, "s_max", {"spacing": spacing, "vertical": is_vertical}
        )
        text = f"The spacing of the {word} web reinforcement is {{1}}, over the maximum of {{0}}"
        known = applies & (rho > 0) & (spacing < math.inf)
        rule = Rule(CheckType.WEB_SPACING, place, "grid", "length", limit.value, spacing, limit, text, True, known)
        yield direction, rule


def has_web_ratio(code: Code, section: Section) -> Mask:
    """Whether the web bars have the ratio that steel needs each way, whatever their material and spacing.

    Args:
        code: The design code.
        section: The section.

    Returns:
        What a nominal strength takes as the code's web reinforcement.
    """
    required = Working.of(code.steel.minimum_web_ratio, "rho_min", section._asdict()).value
    return minimum(section.rho_v, section.rho_h) >= required * (1 - SLACK)


def has_web_reinforcement(code: Code, section: Section) -> Mask:
    """Whether steel web bars meet every rule of the code's web reinforcement.

    Args:
        code: The design code.
        section: The section.

    Returns:
        Whether a design may take the higher limits that depend on it.
    """
    meets_all = section.steel_web
    for _, rule in web_rules(code, section, {}):
        meets_all = meets_all & negate(rule.broken)
    return meets_all


def tie_rules(code: Code, section: Section, area: Num, needed: Num, place: str = "tie") -> Iterator[Rule]:
    """The minimum and the maximum area of a steel tie.

    Args:
        code: The design code.
        section: The section.
        area: The tie's area, mm².
        needed: The area that its force needs, mm².
        place: What the messages call the tie.

    Yields:
        Those of the two rules that the code has.
    """
    for rules, of_material in _by_material(code, section.steel):
        applies = of_material & section.steel
        if rules.minimum_tie_area is not None:
            lower = _working(code, section, rules.minimum_tie_area, "A_min", {})
            limit = minimum(lower.value, WAIVER * needed) if code.waives_minimum_tie_area else lower.value
            text = f"The {place} has {{1}}, under the minimum steel of {{0}}"
            yield Rule(CheckType.MINIMUM_STEEL, place, "steel", "area", limit, area, lower, text, applies=applies)
        if rules.maximum_tie_area is not None:
            upper = _working(code, section, rules.maximum_tie_area, "A_max", {})
            text = f"The {place} has {{1}}, over the maximum steel of {{0}}"
            yield Rule(CheckType.MAXIMUM_STEEL, place, "steel", "area", upper.value, area, upper, text, True, applies)


def unknown_spacings(section: Section) -> Iterator[Notice]:
    """List the spacing as not checked where only a ratio of web bars is given.

    Args:
        section: The section.

    Yields:
        A notice for each direction.
    """
    for word, key, rho, spacing in _web_directions(section):
        text = f"The spacing of the {word} web bars: only their ratio is given. Give {key} as drawn."
        yield Notice("spacing", (rho > 0) & negate(spacing < math.inf), text)
