"""Checking every part of the truss, and finding the top node depth that carries most.

A code supplies its stress limits as a `Rules` subclass; the mechanics here are the same for all.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import partial, reduce
from typing import Any

from stm.base.errors import InputError
from stm.base.maths import Num, Values, anywhere, minimum, negate, where
from stm.base.notices import Notice
from stm.beam import Beam
from stm.geometry import Truss, bottom_node_depth, describe
from stm.models import strut
from stm.models.model import STRUT, Model, Step, positive_option
from stm.result import DESIGN, Result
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


class Rules(ABC):
    """A code's limits for one beam, nominal or factored. Stresses in MPa, with the factors in them."""

    f_ccc: Num
    f_cct: Num
    f_chord: Num
    f_tie: Num
    R_section: Num = None

    def __init__(self, beam: Beam, factored: bool) -> None:
        self.beam = beam
        self.l_a, self.load_share = bottom_node_depth(beam.h, beam.d), beam.load_share
        self.shown: Values = {}
        """Further values for the calculation sheet."""

    @abstractmethod
    def strut_stresses(self, truss: Truss, V: Num) -> Values:
        """`f_bottom` and `f_top`, the strut's limits at its ends under the shear V, and their workings."""

    def strut_areas(self, truss: Truss) -> tuple[Num, Num]:
        """At the support and at the load, mm²."""
        b = self.beam.b
        return b * truss.width(self.l_a, self.beam.support_plate), b * truss.width(truss.l_c, self.load_share)

    def strut_shear(self, truss: Truss) -> Num:
        """The shear that the strut can carry."""
        bottom, top = self.strut_areas(truss)
        stresses = self.strut_stresses(truss, 0.0)
        return minimum(stresses["f_bottom"] * bottom, stresses["f_top"] * top) * truss.sin

    def regimes(self) -> Iterator[tuple["Rules", Num, Num]]:
        """Variants of these rules, each with a range of l_c over which its strength has one peak."""
        yield self, 0.0, self.beam.d


def _resistances(rules: Rules, l_c: Num) -> Values:
    """Every resistance but the strut's, N."""
    beam = rules.beam
    found = {
        "R_tie": rules.f_tie * beam.area,
        "R_support": rules.f_cct * beam.b * beam.support_plate,
        "R_load": rules.f_ccc * beam.b * beam.load_share,
        "R_anchor": rules.f_cct * beam.b * rules.l_a,
        "R_back": rules.f_ccc * beam.b * l_c,
        "R_chord": rules.f_chord * beam.b * l_c,
    }
    return found if rules.R_section is None else found | {"R_section": rules.R_section}


def _strength_curve(rules: Rules) -> Callable[[Num], Num]:
    """The largest shear that passes every check, as a function of the top node's depth."""
    beam, fixed = rules.beam, _resistances(rules, 1.0)
    upright = reduce(minimum, (value for name, value in fixed.items() if CHECKS[name][1] == "V"))
    bottom, top = minimum(fixed["R_tie"], fixed["R_anchor"]), minimum(fixed["R_back"], fixed["R_chord"])

    def strength(l_c: Num) -> Num:
        truss = Truss(beam.d, beam.a, l_c)
        level = minimum(bottom, top * l_c) * truss.tan
        return minimum(minimum(upright, level), rules.strut_shear(truss))

    return strength


def _best_depth(rules: Rules, strength: Callable[[Num], Num], deepest: Num) -> Num:
    best = None
    for regime, low, high in rules.regimes():
        depth = peak(_strength_curve(regime), minimum(low, deepest), minimum(high, deepest))
        best = depth if best is None else where(strength(depth) > strength(best), depth, best)
    return best


def _held_to_least_angle(rules: Rules, theta: Num) -> Num:
    """Where the best truss is too flat and a shallower top node would mend that: the strength of that one."""
    deepest = 2 * (rules.beam.d - rules.beam.a * math.tan(strut.LEAST_ANGLE))
    mendable = (theta < strut.LEAST_ANGLE) & (deepest > 0)
    if not anywhere(mendable):
        return math.nan
    strength = _strength_curve(rules)
    return where(mendable, strength(_best_depth(rules, strength, deepest)), math.nan)


def _state(rules: Rules, truss: Truss, V: Num) -> Values:
    """Geometry, forces and resistances under the shear V."""
    beam = rules.beam
    values = describe(beam, truss, V) | rules.strut_stresses(truss, V) | _resistances(rules, truss.l_c)
    values.update(
        V=V,
        f_ccc=rules.f_ccc,
        f_cct=rules.f_cct,
        f_chord=rules.f_chord,
        f_tie=rules.f_tie,
        R_bottom=values["f_bottom"] * beam.b * values["w_bottom"],
        R_top=values["f_top"] * beam.b * values["w_top"],
    )
    return values | rules.shown


def _governing(state: Values) -> Num:
    mode = len(CHECKS) - 1
    for index, (resistance, (_, demand)) in reversed(list(enumerate(CHECKS.items()))):
        if resistance in state:
            mode = where(state[demand] >= state[resistance] * (1 - 1e-7), index, mode)
    return mode


def _capacity(rules: Rules, top_node: float | None) -> tuple[Truss, Values]:
    strength = _strength_curve(rules)
    l_c = _best_depth(rules, strength, rules.beam.d) if top_node is None else top_node
    truss = Truss(rules.beam.d, rules.beam.a, l_c)
    state = _state(rules, truss, strength(l_c))
    return truss, state | {"mode": _governing(state)}


def check(code: Callable[..., Rules], beam: Beam, top_node: float | None = None, **options: Any) -> Values:
    """V_n and V_design, each at its own best top node depth unless `top_node` fixes it."""
    if top_node is not None:
        top_node = positive_option("top_node", top_node)
        if anywhere(top_node > beam.d):
            raise InputError(f"top_node = {top_node:g} mm is deeper than d.")
    _, nominal = _capacity(code(beam, False, **options), top_node)
    factored = code(beam, True, **options)
    truss, design = _capacity(factored, top_node)
    values = nominal | {"V_n": nominal["V"], "V_design": design["V"]}
    values["V_design_25"] = _held_to_least_angle(factored, design["theta"])
    if beam.V_u is not None:
        design |= _state(factored, truss, beam.V_u)
    return values | {DESIGN + name: value for name, value in design.items()}


def has_grid(beam: Beam, least: Num) -> Num:
    return minimum(beam.rho_v, beam.rho_h) >= least * (1 - 1e-9)


def grid_notice(beam: Beam, least: Num, effect: str) -> Notice:
    text = f"The code demands web bars of {{0:ratio}} each way, and the beam has {{1:ratio}} and {{2:ratio}}{effect}."
    return Notice("grid", negate(has_grid(beam, least)), text, (least, beam.rho_v, beam.rho_h))


def _warn(own: Callable[[Result], Iterator[Notice]] | None, result: Result) -> Iterator[Notice]:
    if own:
        yield from own(result)
    yield from strut.geometry_notices(result)
    theta = result.values[DESIGN + "theta"]
    text = "The strut angle at V_design is {0:angle}, under 25°."
    yield Notice("angle", (theta < strut.LEAST_ANGLE) & (result.theta >= strut.LEAST_ANGLE), text, (theta,))
    if (held := result.values.get("V_design_25")) is not None:
        text = "With a shallower top node that holds the strut to 25°, V_design would be {0:force}."
        yield Notice("angle", held > 0, text, (held,))
    text = "Not checked: anchorage, serviceability and detailing. Check these rules against the standard."
    yield Notice("scope", True, text)


_FORCES = (
    Step("l_c", "length", "", "Top node depth: the one that carries most, unless it is fixed"),
    *strut.truss_steps(),
    Step("w_bottom", "length", "l_a * cos(theta) + support_plate * sin(theta)", "Strut width at the support"),
    Step("w_top", "length", "l_c * cos(theta) + load_share * sin(theta)", "Strut width at the load"),
    Step("V", "force", "", "Shear under which the truss is checked"),
    Step("F_c", "force", "V / sin(theta)", "Strut force"),
    Step("T", "force", "V / tan(theta)", "Tie and top chord force"),
)
_RESISTANCES = {
    "R_tie": "f_tie * area",
    "R_support": "f_cct * b * support_plate",
    "R_load": "f_ccc * b * load_share",
    "R_bottom": "f_bottom * b * w_bottom",
    "R_anchor": "f_cct * b * l_a",
    "R_top": "f_top * b * w_top",
    "R_back": "f_ccc * b * l_c",
    "R_chord": "f_chord * b * l_c",
}


def code_model(
    rules: Callable[..., Rules],
    *,
    clauses: dict[str, str],
    steps: tuple[Step, ...],
    warn: Callable[[Result], Iterator[Notice]] | None = None,
    options: tuple[str, ...] = (),
    needs: tuple[str, ...] = (),
    **described: Any,
) -> Model:
    """A registry entry. `clauses` has the keys 'tie', 'node', 'strut', 'chord' and maybe 'section'."""
    parts = {"R_tie": "tie", "R_section": "section", "R_bottom": "strut", "R_top": "strut", "R_chord": "chord"}
    clause = {name: clauses.get(parts.get(name, "node")) for name in CHECKS}
    resistances = (
        Step(name, "force", formula, f"Resistance: {CHECKS[name][0]}, {clause[name]}")
        for name, formula in _RESISTANCES.items()
    )
    return Model(
        kind=STRUT,
        function=partial(check, rules),
        needs=(*strut.NEEDS, "bar", *needs),
        steps=(*_FORCES, *steps, *resistances),
        scope="a/d up to 2.5",
        assumptions=(
            *strut.ASSUMPTIONS,
            "Web bars only raise the strut's stress limit, and carry no shear of their own.",
            "The tie pushes on the whole back face of its node, as through an anchor plate.",
            "fc and f_u are the code's specified strengths; for FRP, f_u after any environmental reduction.",
            "The rules come from secondary sources, apart from ACI's: check them against the standard.",
        ),
        options=("top_node", *options),
        modes=tuple(name for name, _ in CHECKS.values()),
        checks=tuple((name, cited, demand, key) for key, (name, demand) in CHECKS.items() if (cited := clause[key])),
        design=True,
        failure="the code's stress limits leave no strength",
        warn=partial(_warn, warn),
        **described,
    )
