"""A code's single-strut check as a model of the registry, with its mandatory rules and warnings."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from stm.base.maths import Values, atan, negate, or_default
from stm.base.notices import Notice
from stm.base.steps import Step
from stm.codes import mandatory
from stm.codes.code import LEAST_ANGLE, Code
from stm.geometry import lever_arm
from stm.models import strut
from stm.models.model import STRUT, Model, Notices
from stm.models.single_strut.truss_check import (
    CHECKS,
    Limits,
    check,
    forces,
    node_resistances,
    section_of,
    strut_resistances,
)
from stm.result import DESIGN, Result

_MEMBER = "Check it as a member, with vertical ties: stm check."
_UNCHECKED = (
    "Anchorage of the tie, and whether its bars fit the width: a member file gives what `stm check` needs for them.",
    "Serviceability: crack widths and deflection.",
)


def _design(result: Result, name: str) -> Any:
    return result.values.get(DESIGN + name, math.nan)


def _rules(code: Code, result: Result) -> Iterator[Notice]:
    beam, section = result.beam, section_of(result.beam)
    if code.least_angle:
        steepest = atan(lever_arm(beam.d, or_default(result.options.get("top_node"), 0.0)) / result.values["a_node"])
        text = f"No single strut reaches 25° ({code.least_angle.citation}): it is at most {{0:angle}}. {_MEMBER}"
        yield Notice("angle", negate(_design(result, "l_c") > 0), text, (steepest,))
    text = f"a/d = {{0:number}} is above 2.5: this is no deep beam, and one strut does not describe it. {_MEMBER}"
    yield Notice("range", beam.a_d > strut.DEEP, text, (beam.a_d,))
    yield from mandatory.material_faults(code, section)
    needed = _design(result, "T") / _design(result, "f_tie")
    yield from (rule.notice for rule in mandatory.web_rules(code, section, code.factors_for(True, result.options)))
    yield from (rule.notice for rule in mandatory.tie_rules(code, section, beam.area, needed))


def _unchecked(own: Notices | None, result: Result) -> Iterator[Notice]:
    yield from mandatory.unknown_spacings(section_of(result.beam))
    yield from own(result) if own else ()
    yield from (Notice("scope", True, text) for text in _UNCHECKED)


def _warn(code: Code, own: Notices | None, result: Result) -> Iterator[Notice]:
    yield from own(result) if own else ()
    yield from mandatory.cap_notices(code, section_of(result.beam))
    yield from strut.plate_notices(result)
    theta = _design(result, "theta")
    if code.least_angle:
        text = "V_n has its strut at {0:angle}. V_design has a shallower top node, which holds the strut to 25°."
        yield Notice("angle", (result.theta < LEAST_ANGLE) & (theta > 0), text, (result.theta,))
    else:
        text = "The design's strut is at {0:angle}. This code sets no least angle; ACI and AASHTO ask for 25°."
        yield Notice("angle", theta < LEAST_ANGLE, text, (theta,))
    yield Notice("scope", True, strut.NOT_CHECKED)


def code_model(
    stress_limits: type[Limits],
    *,
    clauses: dict[str, str],
    workings: tuple[Callable[..., Values] | Step, ...],
    warn: Notices | None = None,
    unchecked: Notices | None = None,
    options: tuple[str, ...] = (),
    needs: tuple[str, ...] = (),
    **described: Any,
) -> Model:
    """A registry entry. `clauses` has the keys 'tie', 'node', 'strut', 'chord' and maybe 'section'."""
    code = stress_limits.code
    parts = {"R_tie": "tie", "R_section": "section", "R_bottom": "strut", "R_top": "strut", "R_chord": "chord"}
    clause = {name: clauses.get(parts.get(name, "node")) for name in CHECKS}
    counted = (
        Step("fc", "stress", "", "Concrete strength that counts"),
        Step("f_y", "stress", "", "Bar strength that counts"),
        Step("V", "force", "", "Shear under which the truss is checked"),
    )
    return Model(
        id=code.id,
        kind=STRUT,
        function=partial(check, stress_limits),
        needs=(*strut.NEEDS, "bar", *needs),
        workings=(*counted, forces, *workings, node_resistances, strut_resistances),
        scope="a/d up to 2.5",
        assumptions=(
            *strut.ASSUMPTIONS,
            "Web bars only raise the strut's stress limit, and carry no shear of their own.",
            "The tie pushes on the whole back face of its node, as through an anchor plate.",
            "fc and f_u are the code's specified strengths; for FRP, f_u after any environmental reduction.",
            "The rules come mostly from secondary sources: check them against the standard.",
        ),
        options=("top_node", *options, *code.factors),
        modes=tuple(name for name, _ in CHECKS.values()),
        checks=tuple((name, cited, demand, key) for key, (name, demand) in CHECKS.items() if (cited := clause[key])),
        design=True,
        failure="the nodes do not fit in the height, or the code's stress limits leave no strength",
        warn=partial(_warn, code, warn),
        rules=partial(_rules, code),
        unchecked=partial(_unchecked, unchecked),
        **described,
    )
