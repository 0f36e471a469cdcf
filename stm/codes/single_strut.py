"""A code's stress limits on the single strut of a `Beam`, from the same rules that check a whole member.

`StrutLimits` serves any code whose limit for a strut is one stress. `AngleLimits` serves one whose limits for the strut
and its bottom node depend only on the strut's angle. A code whose limit depends on the load has a subclass in its own
module, which solves that same rule for the shear.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import ClassVar, NamedTuple

from stm.base.maths import Length, Num, Values, anywhere, atan, minimum, negate, or_default, where
from stm.base.options import Options
from stm.base.steps import Constant, Step, formula, returned_kind, single_step
from stm.base.working import Formula, argument_names
from stm.beam import StrutBeam
from stm.codes.basis import Basis
from stm.codes.code import Code
from stm.codes.mandatory import has_web_ratio, has_web_reinforcement
from stm.codes.section import Section
from stm.geometry import Truss, bottom_node_depth, strut_width


def _web_strength(f_web: Num | None, of_tie: Num) -> Num:
    """A table may give 0, or nothing, where a beam has no web bars."""
    return of_tie if f_web is None else where(f_web > 0, f_web, of_tie)


def section_of(beam: StrutBeam) -> Section:
    """A beam's cross-section.

    Args:
        beam: One beam, or an array of them.

    Returns:
        The section, in mm and MPa.
    """
    return Section(
        b=beam.b,
        h=beam.h,
        d=beam.d,
        fc=beam.fc,
        f_y=beam.f_u,
        steel=beam.steel,
        steel_web=beam.steel_web,
        carbon_web=beam.web_material == "CFRP",
        rho_v=beam.rho_v,
        rho_h=beam.rho_h,
        spacing_v=or_default(beam.spacing_v, math.nan),
        spacing_h=or_default(beam.spacing_h, math.nan),
        f_v=_web_strength(beam.f_v, beam.f_u),
        f_h=_web_strength(beam.f_h, beam.f_u),
    )


@formula
def node_distance(a: Length, load_plate: Length, load_share: Length) -> Length:
    """From the support to the top node, which is centred on the load plate's share.

    Args:
        a: Shear span, between the plates' centres, mm.
        load_plate: The load plate's length, mm.
        load_share: The part of it that serves this shear span, mm.

    Returns:
        The strut's horizontal length, mm.
    """
    return a - (load_plate - load_share) / 2


class NamedValue(NamedTuple):
    """One of a code's rules as the single strut uses it. It gives both a value of the result and a step of the sheet.

    Args:
        symbol: Its key in `Result.values`.
        rule: The code's formula.
        note: What the sheet calls it. Default: the first line of the formula's docstring.
        fixed: The arguments that say which node or strut is meant.
    """

    symbol: str
    rule: Formula
    note: str = ""
    fixed: Mapping[str, Constant] = {}

    @property
    def step(self) -> Step:
        """Its line on the sheet. The plates are as wide as the beam, so nothing is confined."""
        return single_step(self.rule, self.symbol, self.note, m=1, **self.fixed)


class StressLimits(NamedTuple):
    """The limits that do not depend on the truss.

    Args:
        f_tie, f_ccc, f_cct, f_chord: Of the tie, the top node, the bottom node and the top chord, MPa. That of the
            bottom node is infinite here if it depends on the truss.
        R_section: The section's maximum shear, N, if the code has one.
    """

    f_tie: Num
    f_ccc: Num
    f_cct: Num
    f_chord: Num
    R_section: Num | None


class StrutStresses(NamedTuple):
    """The strut's limits in one truss.

    Args:
        f_bottom, f_top: At the support and at the load, MPa.
        workings: The values that lead to them, by symbol.
    """

    f_bottom: Num
    f_top: Num
    workings: Values


class Regime(NamedTuple):
    """A range of top node depths over which the truss's strength has one peak.

    Args:
        shear: The shear that the strut of a truss can carry there, N.
        low, high: The ends of the range, mm.
    """

    shear: Callable[[Truss], Num]
    low: Num = 0.0
    high: Num = math.inf


class StrutLimits:
    """A code's stress limits for one beam, or for an array of beams.

    Args:
        code: The design code.
        beam: In N, mm and MPa.
        options: The user's factors and national parameters.
        factored: True for a design, with the code's factors, caps and conditions. False for the nominal strength.

    Raises:
        OptionError: An option is out of range.
        TypeError: The code's struts or nodes soften, which this class would ignore.
    """

    needs: ClassVar[tuple[str, ...]] = ()
    """The beam's fields that it needs, beyond those of every strut model."""
    strut_limit_is_constant: ClassVar[bool] = True
    """False in a subclass that works out the strut's limit for each truss."""

    def __init__(self, code: Code, beam: StrutBeam, options: Options, factored: bool) -> None:
        if (code.softening or code.has_angled_nodes) and self.strut_limit_is_constant:
            raise TypeError(f"{code.id} softens its struts or nodes, so it needs a subclass of StrutLimits.")
        self.code = code
        self.beam = beam
        self.factored = factored
        self.l_a = bottom_node_depth(beam.h, beam.d)
        self.load_share = beam.load_share
        self.a = node_distance(beam.a, beam.load_plate, self.load_share)
        self.basis = basis = Basis(code, section_of(beam), options, factored)
        values = {"fc": basis.fc, "f_y": basis.f_y} | basis.factors | basis.derived
        if "reinforced" in self._arguments(code):
            reinforced = (has_web_reinforcement if factored else has_web_ratio)(code, basis.section)
            basis.quantities["reinforced"] = reinforced
            values["reinforced"] = where(reinforced, 1.0, 0.0)
        values["f_tie"] = self._tie_limit()
        for symbol, rule, _, fixed in self.named_values(code):
            values[symbol] = basis.work(rule, symbol, **fixed).value
        self.workings = values
        """The limits and the values that lead to them, by symbol."""
        self.stresses = StressLimits(
            values["f_tie"], values["f_ccc"], values.get("f_cct", math.inf), values["f_chord"], values.get("R_section")
        )

    def _tie_limit(self) -> Num:
        steel = self.beam.steel
        limit = self.basis.work(self.code.tie_rule(steel=True), "f_tie", f_y=self.basis.f_y).value
        if self.code.frp is None or not anywhere(negate(steel)):
            return limit
        return where(steel, limit, self.basis.work(self.code.tie_rule(steel=False), "f_tie", f_y=self.basis.f_y).value)

    @classmethod
    def named_values(cls, code: Code) -> list[NamedValue]:
        """The code's rules that the single strut uses, apart from the tie's.

        Args:
            code: The design code.

        Returns:
            Each rule with its symbol, in the order of the sheet.
        """
        values = [
            NamedValue("f_ccc", code.node_limit, "Stress limit of the top node", {"ties": 0, "face": "back"}),
            NamedValue("f_cct", code.node_limit, "Stress limit of the bottom node", {"ties": 1, "face": "back"}),
            NamedValue("f_chord", code.boundary_strut, "Stress limit of the top chord"),
        ]
        if code.maximum_shear:
            values.append(NamedValue("R_section", code.maximum_shear, "Resistance: section limit"))
        values += code.single_strut.more_values
        if cls.strut_limit_is_constant:
            values.append(NamedValue("f_bottom", code.interior_strut, "Stress limit of the strut"))
        return values

    @classmethod
    def _arguments(cls, code: Code) -> set[str]:
        """Every quantity that those rules take."""
        rules = [code.tie_limit, *(value.rule for value in cls.named_values(code))]
        rules += (quantity.formula for quantity in code.derived)
        return {name for rule in rules for name in argument_names(rule)}

    @classmethod
    def steps(cls, code: Code) -> list[Step]:
        """The sheet's steps, from the factors to the strut's limits.

        Args:
            code: The design code.

        Returns:
            The steps, in order.
        """
        notes = code.single_strut.notes
        steps = [Step(name, "number", "", note) for name, note in notes.items()]
        for symbol, rule, option in code.derived:
            step = single_step(rule, symbol)
            stated = Step(symbol, returned_kind(rule), "", f"{step.note}: as recommended, unless {option} is set")
            steps.append(stated if option else step)
        tie = single_step(code.tie_limit, "f_tie")
        if code.frp is not None:
            tie = tie._replace(formula=f"{tie.formula} if steel else {single_step(code.frp.tie_limit, '').formula}")
        return [*steps, tie, *(value.step for value in cls.named_values(code)), *cls.strut_steps()]

    @classmethod
    def strut_steps(cls) -> list[Step]:
        """The sheet's steps that `strut_stresses` works out."""
        return [Step("f_top", "stress", "f_bottom", "The same at the load")]

    def strut_stresses(self, truss: Truss, T: Num) -> StrutStresses:
        """The strut's stress limits.

        Args:
            truss: The truss.
            T: Its tie's force, N.

        Returns:
            The limit at each end.
        """
        return StrutStresses(self.workings["f_bottom"], self.workings["f_bottom"], {})

    def strut_shear(self, truss: Truss) -> Num:
        """The shear that the strut can carry.

        Args:
            truss: The truss.

        Returns:
            The shear, N.
        """
        return self.shear_at(self.workings["f_bottom"], truss)

    def regimes(self) -> Iterator[Regime]:
        """The ranges in which to look for the best top node depth."""
        yield Regime(self.strut_shear)

    def maximum_node_depth(self) -> Num:
        """The code's own limit on the depth that a design gives its top node, mm. It is infinite if there is none."""
        if self.code.maximum_node_depth is None or not self.factored:
            return math.inf
        return self.basis.work(self.code.maximum_node_depth, "a", area=self.beam.area, f_y=self.basis.f_y).value

    def widths(self, truss: Truss) -> tuple[Num, Num]:
        """The strut's width at each end.

        Args:
            truss: The truss.

        Returns:
            At the support and at the load, mm.
        """
        return strut_width(truss, self.l_a, self.beam.support_plate), strut_width(truss, truss.l_c, self.load_share)

    def shear_at(self, stress: Num, truss: Truss) -> Num:
        """The shear that brings the strut's narrower end to a stress.

        Args:
            stress: MPa.
            truss: The truss.

        Returns:
            The shear, N.
        """
        return stress * self.beam.b * minimum(*self.widths(truss)) * truss.sin


class AngleLimits(StrutLimits):
    """The limits of a code under which the strut and the bottom node weaken as the strut's angle to the tie falls.

    A `Beam` does not describe its anchorage, so the tie counts as anchored within the node.
    """

    strut_limit_is_constant = False

    @classmethod
    def named_values(cls, code: Code) -> list[NamedValue]:
        return [value for value in super().named_values(code) if value.symbol != "f_cct"]

    @classmethod
    def _angled_values(cls, code: Code) -> tuple[NamedValue, NamedValue]:
        assert code.softening is not None
        within_node: dict[str, Constant] = {"ties": 1, "face": "back", "anchored_beyond": False}
        return (
            NamedValue("f_cct", code.node_limit, "Stress limit of the bottom node", within_node),
            NamedValue("f_bottom", code.softening.strut_limit, "Stress limit of the strut"),
        )

    @classmethod
    def steps(cls, code: Code) -> list[Step]:
        *constant, at_load = super().steps(code)
        angle = Step("theta_s", "angle", "theta", "Angle between the strut and the tie")
        return [*constant, angle, *(value.step for value in cls._angled_values(code)), at_load]

    def strut_stresses(self, truss: Truss, T: Num) -> StrutStresses:
        values: Values = {"theta_s": atan(truss.tan)}
        for symbol, rule, _, fixed in self._angled_values(self.code):
            values[symbol] = self.basis.work(rule, symbol, theta_s=values["theta_s"], **fixed).value
        return StrutStresses(values["f_bottom"], values["f_bottom"], values)

    def strut_shear(self, truss: Truss) -> Num:
        """The shear that the strut and the faces of the bottom node can carry, N."""
        values = self.strut_stresses(truss, 0.0).workings
        of_node = values["f_cct"] * self.beam.b * minimum(self.beam.support_plate, self.l_a * truss.tan)
        return minimum(self.shear_at(values["f_bottom"], truss), of_node)


class Clauses(NamedTuple):
    """The clause that each check of the single strut cites.

    Args:
        tie, node, strut, chord: The clauses' numbers.
    """

    tie: str
    node: str
    strut: str
    chord: str


class SingleStrutRules(NamedTuple):
    """How a code checks the single strut, and what the catalogue of models says of it.

    Args:
        title, source, equation, reading: For the catalogue.
        clauses: What its checks cite.
        notes: What the sheet calls each factor or condition that it states before the limits, by symbol.
        reproduces_example: Whether the tests reproduce a published example with it.
        limits: The class that gives the stress limits.
        more_values: Other rules whose values the result holds.
        not_checked: What the code requires that only the check of a member covers.
    """

    title: str
    source: str
    equation: str
    clauses: Clauses
    notes: Mapping[str, str]
    reading: str = ""
    reproduces_example: bool = False
    limits: type[StrutLimits] = StrutLimits
    more_values: tuple[NamedValue, ...] = ()
    not_checked: tuple[str, ...] = ()
