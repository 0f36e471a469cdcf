"""Checking every part of the single-strut truss, and finding the top node depth that carries most.

A code supplies its stress limits as a `Limits` subclass; the mechanics here are the same for all.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from functools import reduce
from typing import Any, ClassVar, NamedTuple

from stm.base.errors import InputError
from stm.base.maths import Angle, Force, Length, Mask, Num, Stress, Values, anywhere, atan, minimum, or_default, where
from stm.base.options import positive_option
from stm.base.steps import equations
from stm.beam import Beam
from stm.codes.code import LEAST_ANGLE, Code
from stm.codes.mandatory import Section, counted_f_y, counted_fc
from stm.geometry import Truss, bottom_node_depth, lever_arm, strut_force, strut_width, tie_force
from stm.models import strut
from stm.result import DESIGN
from stm.solver import peak

# Resistance, name and demand of each check. When several reach 1 together the first is said to govern:
# the top node's own checks come last, because its depth is chosen to make one of them reach 1.
CHECKS = {
    "R_tie": ("tie", "T"),
    "R_support": ("support bearing", "V"),
    "R_load": ("load bearing", "V"),
    "R_section": ("section limit", "V"),
    "R_bottom": ("strut at the support", "F_c"),
    "R_anchor": ("back face at the support", "T"),
    "R_top": ("strut at the load", "F_c"),
    "R_back": ("back face at the load", "T"),
    "R_chord": ("top chord", "T"),
}


def section_of(beam: Beam) -> Section:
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
    )


def node_distance(a: Length, load_plate: Length, load_share: Length) -> Length:
    """From the support to the top node, which is centred on the load plate's share."""
    return a - (load_plate - load_share) / 2


class Regime(NamedTuple):
    """The shear that the strut can carry, with a range of l_c over which the truss's strength has one peak."""

    shear: Callable[[Truss], Num]
    low: Num = 0.0
    high: Num = math.inf


class Limits(ABC):
    """A code's stress limits for one beam: nominal, or for design with its factors, caps and conditions."""

    code: ClassVar[Code]
    limits: Values
    """`f_tie`, `f_ccc`, `f_cct` and `f_chord` in MPa, any `R_section` in N, and their workings."""

    def __init__(self, beam: Beam, design: bool, options: Mapping[str, Any]) -> None:
        self.beam, self.design = beam, design
        self.fc = counted_fc(self.code, beam.fc) if design else beam.fc
        self.f_y = counted_f_y(self.code, beam.f_u, beam.steel) if design else beam.f_u
        self.l_a, self.load_share = bottom_node_depth(beam.h, beam.d), beam.load_share
        self.a = node_distance(beam.a, beam.load_plate, self.load_share)
        self.factors = self.code.factors_for(beam.steel, options) if design else dict.fromkeys(self.code.factors, 1.0)

    @abstractmethod
    def strut_stresses(self, truss: Truss, state: Values) -> Values:
        """`f_bottom` and `f_top`, the strut's limits at its ends, and their workings. `state` has the forces."""

    @abstractmethod
    def strut_shear(self, truss: Truss) -> Num:
        """The shear that the strut can carry."""

    def regimes(self) -> Iterator[Regime]:
        yield Regime(self.strut_shear)

    def deepest_node(self) -> Num:
        """Any limit of the code's own on the depth that a design gives its top node."""
        return math.inf

    def widths(self, truss: Truss) -> tuple[Num, Num]:
        """The strut's, at the support and at the load."""
        return strut_width(truss, self.l_a, self.beam.support_plate), strut_width(truss, truss.l_c, self.load_share)

    def shear_at(self, stress: Num, truss: Truss) -> Num:
        """The shear that brings the strut's narrower end to this stress."""
        return stress * self.beam.b * minimum(*self.widths(truss)) * truss.sin


@equations
def forces(beam: Beam, truss: Truss, V: Force) -> Values:
    a_node: Length = node_distance(beam.a, beam.load_plate, beam.load_share)
    l_a: Length = bottom_node_depth(beam.h, beam.d)
    l_c: Length = truss.l_c  # Top node depth: the one that carries most within the code's limits, unless it is fixed
    z: Length = lever_arm(beam.d, l_c)
    theta: Angle = atan(z / a_node)  # Strut angle
    w_bottom: Length = strut_width(truss, l_a, beam.support_plate)  # Strut width at the support
    w_top: Length = strut_width(truss, l_c, beam.load_share)  # Strut width at the load
    F_c: Force = strut_force(truss, V)
    T: Force = tie_force(truss, V)
    return locals()


@equations
def node_resistances(
    beam: Beam, l_a: Length, l_c: Length, f_tie: Stress, f_ccc: Stress, f_cct: Stress, f_chord: Stress
) -> Values:
    R_tie: Force = f_tie * beam.area  # Resistance: tie
    R_support: Force = f_cct * beam.b * beam.support_plate  # Resistance: support bearing
    R_load: Force = f_ccc * beam.b * beam.load_share  # Resistance: load bearing
    R_anchor: Force = f_cct * beam.b * l_a  # Resistance: back face at the support
    R_back: Force = f_ccc * beam.b * l_c  # Resistance: back face at the load
    R_chord: Force = f_chord * beam.b * l_c  # Resistance: top chord
    return locals()


@equations
def strut_resistances(b: Length, f_bottom: Stress, w_bottom: Length, f_top: Stress, w_top: Length) -> Values:
    R_bottom: Force = f_bottom * b * w_bottom  # Resistance: strut at the support
    R_top: Force = f_top * b * w_top  # Resistance: strut at the load
    return locals()


def _resistances(limits: Limits, l_c: Num) -> Values:
    """The stress limits, and every resistance but the strut's."""
    stresses = {name: limits.limits[name] for name in ("f_tie", "f_ccc", "f_cct", "f_chord")}
    return limits.limits | node_resistances(limits.beam, limits.l_a, l_c, **stresses)


def _strength_curve(limits: Limits, strut_shear: Callable[[Truss], Num]) -> Callable[[Num], Num]:
    """The largest shear that passes every check, as a function of the top node's depth."""
    fixed = _resistances(limits, 1.0)
    bearing = reduce(minimum, (fixed[name] for name, (_, force) in CHECKS.items() if force == "V" and name in fixed))
    tie, chord_per_mm = minimum(fixed["R_tie"], fixed["R_anchor"]), minimum(fixed["R_back"], fixed["R_chord"])

    def strength(l_c: Num) -> Num:
        truss = Truss(limits.beam.d, limits.a, l_c)
        return minimum(minimum(bearing, minimum(tie, chord_per_mm * l_c) * truss.tan), strut_shear(truss))

    return strength


def _best_depth(limits: Limits, deepest: Num) -> Num:
    """NaN where `deepest` leaves no room for a node."""
    strength, deepest = _strength_curve(limits, limits.strut_shear), _only(deepest > 0, deepest)
    depths = (
        peak(_strength_curve(limits, shear), minimum(low, deepest), minimum(high, deepest))
        for shear, low, high in limits.regimes()
    )
    return reduce(lambda best, depth: where(strength(depth) > strength(best), depth, best), depths)


def _only(condition: Mask, value: Num) -> Num:
    return where(condition, value, math.nan)


def _state(limits: Limits, l_c: Num, V: Num | None = None) -> Values:
    """Geometry, forces and resistances under the shear V, or else under the most that this truss carries."""
    beam, truss = limits.beam, Truss(limits.beam.d, limits.a, l_c)
    V = _strength_curve(limits, limits.strut_shear)(l_c) if V is None else V
    state = forces(beam, truss, V) | {"V": V}
    state |= limits.strut_stresses(truss, state) | _resistances(limits, l_c) | {"fc": limits.fc, "f_y": limits.f_y}
    state |= strut_resistances(beam.b, **{name: state[name] for name in ("f_bottom", "w_bottom", "f_top", "w_top")})
    return state if beam.E is None else state | strut.elastic_tie(state["T"], beam.E, beam.area)


def _governing(state: Values) -> Num:
    mode = _only(state["V"] > 0, len(CHECKS) - 1)
    for index, (resistance, (_, demand)) in reversed(list(enumerate(CHECKS.items()))):
        if resistance in state:
            mode = where(state[demand] >= state[resistance] * (1 - 1e-7), index, mode)
    return mode


def _capacity(limits: Limits, deepest: Num, top_node: float | None) -> Values:
    if top_node is None:
        l_c = _best_depth(limits, minimum(deepest, limits.deepest_node()) if limits.design else deepest)
    else:
        l_c = _only(top_node <= deepest * (1 + 1e-9), top_node)
    state = _state(limits, l_c)
    return state | {"mode": _governing(state)}


def check(code: type[Limits], beam: Beam, top_node: float | None = None, **options: Any) -> Values:
    """V_n and V_design, each at its own best top node depth unless `top_node` fixes it."""
    if top_node is not None:
        top_node = positive_option("top_node", top_node)
        if anywhere(top_node > beam.d):
            raise InputError("top_node is deeper than d.", "top_node")
    unfactored, factored = code(beam, False, options), code(beam, True, options)
    fits = minimum(beam.d, beam.h - factored.l_a)
    steep_enough = minimum(fits, 2 * (beam.d - factored.a * math.tan(LEAST_ANGLE)))
    nominal = _capacity(unfactored, fits, top_node)
    design = _capacity(factored, steep_enough if code.code.least_angle else fits, top_node)
    values = nominal | {"V_n": nominal["V"], "V_design": design["V"], "V_design_25": design["V"]}
    if not code.code.least_angle:
        too_flat = (design["theta"] < LEAST_ANGLE) & (steep_enough > 0)
        # The strength rises up to its peak, so short of a peak that is too flat the deepest node is the best.
        l_c = _best_depth(factored, steep_enough) if top_node is not None and anywhere(too_flat) else steep_enough
        values["V_design_25"] = _strength_curve(factored, factored.strut_shear)(_only(too_flat, l_c))
    if beam.V_u is not None:
        design |= _state(factored, design["l_c"], beam.V_u)
    return values | {DESIGN + name: value for name, value in design.items()}
