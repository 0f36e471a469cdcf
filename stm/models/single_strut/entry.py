"""A code's single-strut check as a model of the registry, with its mandatory rules and warnings."""

import math
from collections.abc import Iterator
from functools import partial

from stm.base.maths import Num, atan, negate
from stm.base.notices import Notice
from stm.base.options import positive_option
from stm.base.steps import Step, steps_of
from stm.beam import StrutBeam
from stm.check_types import Category, CheckType
from stm.codes import frp, mandatory
from stm.codes.citation import CHECK_THE_STANDARD, UNCONFIRMED, cited
from stm.codes.code import MINIMUM_ANGLE, Code
from stm.codes.single_strut import section_of
from stm.geometry import lever_arm
from stm.models import strut
from stm.models.model import PRINTED, REPRODUCED, STRUT, Limit, Model
from stm.models.single_strut.truss_check import CHECKS, check, forces, node_resistances, strut_resistances
from stm.result import DESIGN, CheckDefinition, Result

_USE_A_MEMBER = "Check it as a member, with vertical ties: stm check."
_NOT_CHECKED = (
    "Anchorage of the tie, and whether its bars fit the width: a member file gives what `stm check` needs for them.",
    "Serviceability: crack widths and deflection.",
)
_ASSUMPTIONS = (
    *strut.ASSUMPTIONS,
    "Web bars only raise the strut's stress limit, and carry no shear of their own.",
    "The tie pushes on the whole back face of its node, as through an anchor plate.",
    "fc and the bars' strength are the code's specified values; for FRP, f_u after any environmental reduction.",
    CHECK_THE_STANDARD,
)


def _design_value(result: Result, name: str) -> Num:
    """NaN where the code allows no truss."""
    return result.values.get(DESIGN + name, math.nan)


def _rules(code: Code, result: Result) -> Iterator[Notice]:
    beam = StrutBeam.of(result.beam)
    section = section_of(beam)
    if code.minimum_angle:
        top_node = result.options.get("top_node")
        shallowest_node = 0.0 if top_node is None else positive_option("top_node", top_node)
        steepest = atan(lever_arm(beam.d, shallowest_node) / result.values["a_node"])
        required = f"{math.degrees(code.minimum_angle.value):g}° ({code.minimum_angle.citation})"
        text = f"No single strut reaches {required}: it is at most {{0:angle}}. {_USE_A_MEMBER}"
        yield Notice("angle", negate(_design_value(result, "l_c") > 0), text, (steepest,))
    text = f"a/d = {{0:number}} is above 2.5: this is no deep beam, and one strut does not describe it. {_USE_A_MEMBER}"
    yield Notice("range", beam.a_d > strut.DEEP, text, (beam.a_d,))
    yield from mandatory.material_faults(code, section)
    parameters = code.factors_for(True, result.options)
    yield from (rule.notice for _, rule in mandatory.web_rules(code, section, parameters))
    needed_area = _design_value(result, "T") / _design_value(result, "f_tie")
    yield from (rule.notice for rule in mandatory.tie_rules(code, section, beam.area, needed_area))


def _unchecked(code: Code, result: Result) -> Iterator[Notice]:
    yield from mandatory.unknown_spacings(section_of(StrutBeam.of(result.beam)))
    if code.frp is not None:
        yield Notice("scope", negate(result.beam.steel), frp.NOT_CHECKED)
    yield from (Notice("scope", True, text) for text in (*code.single_strut.not_checked, *_NOT_CHECKED))


def _warnings(code: Code, result: Result) -> Iterator[Notice]:
    yield from mandatory.frp_warnings(code, result.beam.steel)
    yield from mandatory.cap_notices(code, section_of(StrutBeam.of(result.beam)))
    yield from strut.plate_notices(result)
    design_angle = _design_value(result, "theta")
    if code.minimum_angle:
        nominal_angle = result.values["theta"]
        required = f"{math.degrees(code.minimum_angle.value):g}°"
        text = f"V_n has its strut at {{0:angle}}. V_design has a shallower top node, which holds it to {required}."
        yield Notice("angle", (nominal_angle < code.minimum_angle.value) & (design_angle > 0), text, (nominal_angle,))
    else:
        text = "The design's strut is at {0:angle}. This code sets no minimum angle; ACI and AASHTO ask for 25°."
        yield Notice("angle", design_angle < MINIMUM_ANGLE, text, (design_angle,))
    yield Notice("scope", True, strut.NOT_CHECKED)


def _steps(code: Code) -> list[Step]:
    return [
        Step("fc", "stress", "", "Concrete strength that counts"),
        Step("f_y", "stress", "", "Bar strength that counts"),
        Step("V", "force", "", "Shear under which the truss is checked"),
        *steps_of(forces),
        *code.single_strut.limits.steps(code),
        *steps_of(node_resistances),
        *steps_of(strut_resistances),
    ]


def _clause(code: Code, check_type: CheckType) -> str | None:
    """None for a check that this code does not have."""
    clauses = code.single_strut.clauses
    if check_type is CheckType.SECTION_LIMIT:
        return cited(code.maximum_shear).clause if code.maximum_shear else None
    if check_type is CheckType.TOP_CHORD:
        return clauses.chord
    return {Category.TIE: clauses.tie, Category.STRUT: clauses.strut}.get(check_type.category, clauses.node)


def _range(code: Code) -> tuple[Limit, ...]:
    """The code's range of fc is the model's too, where both of its ends are confirmed."""
    low, high = (
        end if end and end.citation.confirmed != UNCONFIRMED else None for end in (code.minimum_fc, code.maximum_fc)
    )
    return (Limit("fc", low.value, high.value),) if low and high else ()


def code_model(code: Code) -> Model:
    """A code's check of the single strut.

    Args:
        code: The design code.

    Returns:
        The entry for the registry of models.
    """
    rules = code.single_strut
    return Model(
        id=code.id,
        title=rules.title,
        kind=STRUT,
        function=partial(check, code),
        source=rules.source,
        equation=rules.equation,
        evidence=REPRODUCED if rules.reproduces_example else PRINTED,
        needs=(*strut.NEEDS, "bar", *rules.limits.needs),
        workings=(),
        built_steps=partial(_steps, code),
        limits=_range(code),
        scope="a/d up to 2.5",
        bars="FRP and steel" if code.frp else "steel",
        reading=rules.reading,
        assumptions=_ASSUMPTIONS,
        options=("top_node", *code.options),
        modes=tuple(definition.type.key for definition in CHECKS),
        checks=tuple(
            CheckDefinition(check_type, clause, demand, resistance)
            for check_type, demand, resistance in CHECKS
            if (clause := _clause(code, check_type))
        ),
        design=True,
        failure="the nodes do not fit in the height, or the code's stress limits leave no strength",
        warn=partial(_warnings, code),
        rules=partial(_rules, code),
        unchecked=partial(_unchecked, code),
    )
