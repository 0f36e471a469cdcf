"""Checking every part of the single-strut truss, and finding the top node depth that carries most.

A code supplies its stress limits through `StrutLimits`; the mechanics here are the same for all.
"""

import math
from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

from stm.base.errors import InputError
from stm.base.maths import Angle, Force, Length, Mask, Num, Stress, Values, anywhere, atan, minimum, where
from stm.base.options import positive_option
from stm.base.steps import equations
from stm.beam import Beam, StrutBeam
from stm.check_types import CheckType
from stm.codes.code import Code
from stm.codes.single_strut import StrutLimits, node_distance
from stm.geometry import Truss, bottom_node_depth, lever_arm, strut_force, strut_width, tie_force
from stm.models import strut
from stm.result import DESIGN
from stm.solver import peak


class _Check(NamedTuple):
    """A check, with the symbols of its demand and its resistance."""

    type: CheckType
    demand: str
    resistance: str


CHECKS = (
    _Check(CheckType.TIE, "T", "R_tie"),
    _Check(CheckType.SUPPORT_BEARING, "V", "R_support"),
    _Check(CheckType.LOAD_BEARING, "V", "R_load"),
    _Check(CheckType.SECTION_LIMIT, "V", "R_section"),
    _Check(CheckType.STRUT_AT_SUPPORT, "F_c", "R_bottom"),
    _Check(CheckType.BACK_FACE_AT_SUPPORT, "T", "R_anchor"),
    _Check(CheckType.STRUT_AT_LOAD, "F_c", "R_top"),
    _Check(CheckType.BACK_FACE_AT_LOAD, "T", "R_back"),
    _Check(CheckType.TOP_CHORD, "T", "R_chord"),
)
"""When several reach 1 together, the first is said to govern. The top node's own checks come last, because its depth is
chosen to make one of them reach 1."""


@equations
def forces(beam: StrutBeam, truss: Truss, V: Force) -> Values:
    """The truss's geometry and forces.

    Args:
        beam: The beam.
        truss: Its truss.
        V: The shear, N.

    Returns:
        Each step's value, by symbol, in N, mm and radians.
    """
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
    beam: StrutBeam, l_a: Length, l_c: Length, f_tie: Stress, f_ccc: Stress, f_cct: Stress, f_chord: Stress
) -> Values:
    """The resistances of the tie, the nodes' faces and the top chord.

    Args:
        beam: The beam.
        l_a, l_c: The depths of the bottom and the top node, mm.
        f_tie, f_ccc, f_cct, f_chord: The stress limits of the tie, the top node, the bottom node and the chord, MPa.

    Returns:
        Each resistance, by symbol, N.
    """
    R_tie: Force = f_tie * beam.area  # Resistance: tie
    R_support: Force = f_cct * beam.b * beam.support_plate  # Resistance: support bearing
    R_load: Force = f_ccc * beam.b * beam.load_share  # Resistance: load bearing
    R_anchor: Force = f_cct * beam.b * l_a  # Resistance: back face at the support
    R_back: Force = f_ccc * beam.b * l_c  # Resistance: back face at the load
    R_chord: Force = f_chord * beam.b * l_c  # Resistance: top chord
    return locals()


@equations
def strut_resistances(b: Length, f_bottom: Stress, w_bottom: Length, f_top: Stress, w_top: Length) -> Values:
    """The strut's resistance at each end.

    Args:
        b: The beam's width, mm.
        f_bottom, f_top: The strut's stress limits at the support and at the load, MPa.
        w_bottom, w_top: Its widths there, mm.

    Returns:
        Each resistance, by symbol, N.
    """
    R_bottom: Force = f_bottom * b * w_bottom  # Resistance: strut at the support
    R_top: Force = f_top * b * w_top  # Resistance: strut at the load
    return locals()


def _node_resistances(limits: StrutLimits, l_c: Num, f_cct: Num) -> Values:
    f_tie, f_ccc, _, f_chord, _ = limits.stresses
    return node_resistances(limits.beam, limits.l_a, l_c, f_tie, f_ccc, f_cct, f_chord)


def _strength_curve(limits: StrutLimits, strut_shear: Callable[[Truss], Num]) -> Callable[[Num], Num]:
    """The maximum shear that passes every check, as a function of the top node's depth."""
    per_mm = _node_resistances(limits, 1.0, limits.stresses.f_cct)
    direct_shear = minimum(per_mm["R_support"], per_mm["R_load"])
    if limits.stresses.R_section is not None:
        direct_shear = minimum(direct_shear, limits.stresses.R_section)
    tie = minimum(per_mm["R_tie"], per_mm["R_anchor"])
    chord_per_mm = minimum(per_mm["R_back"], per_mm["R_chord"])

    def strength(l_c: Num) -> Num:
        truss = Truss(limits.beam.d, limits.a, l_c)
        return minimum(minimum(direct_shear, minimum(tie, chord_per_mm * l_c) * truss.tan), strut_shear(truss))

    return strength


def _only(condition: Mask, value: Num) -> Num:
    return where(condition, value, math.nan)


def _best_depth(limits: StrutLimits, deepest: Num) -> Num:
    """The top node depth that carries most; NaN where `deepest` leaves no space for a node."""
    strength = _strength_curve(limits, limits.strut_shear)
    deepest = _only(deepest > 0, deepest)
    depths = (
        peak(_strength_curve(limits, shear), minimum(low, deepest), minimum(high, deepest))
        for shear, low, high in limits.regimes()
    )
    return reduce(lambda best, depth: where(strength(depth) > strength(best), depth, best), depths)


def _values(limits: StrutLimits, l_c: Num, V: Num | None = None) -> Values:
    """Geometry, forces and resistances under the shear V, or else under the most that this truss carries."""
    beam = limits.beam
    truss = Truss(beam.d, limits.a, l_c)
    if V is None:
        V = _strength_curve(limits, limits.strut_shear)(l_c)
    values = forces(beam, truss, V) | {"V": V}
    f_bottom, f_top, strut_workings = limits.strut_stresses(truss, values["T"])
    values |= limits.workings | strut_workings | {"f_bottom": f_bottom, "f_top": f_top}
    values |= _node_resistances(limits, l_c, values["f_cct"])
    values |= strut_resistances(beam.b, f_bottom, values["w_bottom"], f_top, values["w_top"])
    return values if beam.E is None else values | strut.elastic_tie(values["T"], beam.E, beam.area)


def _governing(values: Values) -> Num:
    """The place in `CHECKS` of the check that governs."""
    mode = _only(values["V"] > 0, len(CHECKS) - 1)
    for index, (_, demand, resistance) in reversed(list(enumerate(CHECKS))):
        if resistance in values:
            mode = where(values[demand] >= values[resistance] * (1 - 1e-7), index, mode)
    return mode


def _capacity(limits: StrutLimits, deepest: Num, top_node: float | None) -> Values:
    if top_node is None:
        l_c = _best_depth(limits, minimum(deepest, limits.maximum_node_depth()))
    else:
        l_c = _only(top_node <= deepest * (1 + 1e-9), top_node)
    values = _values(limits, l_c)
    return values | {"mode": _governing(values)}


def check(code: Code, beam: Beam, top_node: float | None = None, **options: object) -> Values:
    """V_n and V_design, each at its own best top node depth.

    Args:
        code: The design code.
        beam: One beam or a flat array of them, in N, mm and MPa.
        top_node: Fixes the top node's depth, mm.
        **options: The code's factors, national parameters and choices.

    Returns:
        The nominal values by symbol, and the factored ones under the prefix `DESIGN`, in N, mm, MPa and radians.

    Raises:
        InputError: An option is out of range, or `top_node` is deeper than d.
    """
    beam = StrutBeam.of(beam)
    if top_node is not None:
        top_node = positive_option("top_node", top_node)
        if anywhere(top_node > beam.d):
            raise InputError("top_node is deeper than d.", "top_node")
    unfactored = code.single_strut.limits(code, beam, options, factored=False)
    factored = code.single_strut.limits(code, beam, options, factored=True)
    angle = code.flattest_angle
    depth_that_fits = minimum(beam.d, beam.h - factored.l_a)
    depth_at_angle = minimum(depth_that_fits, 2 * (beam.d - factored.a * math.tan(angle)))
    nominal = _capacity(unfactored, depth_that_fits, top_node)
    design = _capacity(factored, depth_at_angle if code.minimum_angle else depth_that_fits, top_node)
    values = nominal | {"V_n": nominal["V"], "V_design": design["V"], "V_design_25": design["V"]}
    if not code.minimum_angle:
        too_flat = (design["theta"] < angle) & (depth_at_angle > 0)
        # The strength rises up to its peak, so short of a peak that is too flat the deepest node is the best.
        l_c = _best_depth(factored, depth_at_angle) if top_node is not None and anywhere(too_flat) else depth_at_angle
        values["V_design_25"] = _strength_curve(factored, factored.strut_shear)(_only(too_flat, l_c))
    if beam.V_u is not None:
        design |= _values(factored, design["l_c"], beam.V_u)
    return values | {DESIGN + name: value for name, value in design.items()}
