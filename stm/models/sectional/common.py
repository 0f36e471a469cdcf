"""What the sectional formulas share, and the decorator that registers one."""

import inspect
from collections.abc import Callable, Collection, Iterator
from functools import partial

from stm.base.fields import FIELDS
from stm.base.maths import Modulus, Number, Ratio, Stress, Values
from stm.base.notices import Notice
from stm.base.options import MODEL_OPTIONS
from stm.base.steps import equations
from stm.beam import E_STEEL, Beam
from stm.models.model import PRINTED, SECTIONAL, Limit, Model, Notices
from stm.result import Result

MODELS: list[Model] = []

SLENDER = (Limit("a_d", 2.5),)
"""Our range for a formula that ignores arch action."""
BYWALSKI_TESTS = (
    Limit("a_d", 0.8, 12.5),
    Limit("d", 73, 937),
    Limit("fc", 20, 93),
    Limit("rho", 0.0012, 0.1157),
    Limit("E", 29_400, 192_000),
)
"""Table 2 of Bywalski et al.: the tests on which the formulas with an a/d term were compared."""
GAO_TESTS = (
    Limit("a_d", 0.5, 9.52),
    Limit("d", 105, 1111),
    Limit("fc", 13, 88.3),
    Limit("rho", 0.0012, 0.0566),
    Limit("E", 32_000, 210_000),
)
"""Table 3 of Gao et al."""

_ASSUMPTIONS = (
    "The beam is rectangular, of normal-weight concrete, under point loads and no axial force: V d/M = d/a.",
    "Every safety factor is 1, and E_s is 200 000 MPa.",
)
_UNIT_OF_KIND = {"length": "mm", "stress": "MPa", "modulus": "MPa", "ratio": "as a fraction"}
"""The units of a formula's arguments, for its docstring."""


def neutral_axis(rho_n: Number) -> Number:
    """Neutral axis depth over d, in the cracked elastic section.

    Args:
        rho_n: The tie's reinforcement ratio times the modular ratio.

    Returns:
        The ratio k, between 0 and 1, of a rectangular section without compression bars.
    """
    return (2 * rho_n + rho_n**2) ** 0.5 - rho_n


def modular_ratio(E: Modulus, fc: Stress) -> Number:
    """Modular ratio.

    Args:
        E: Tie modulus, MPa.
        fc: Concrete cylinder strength, MPa.

    Returns:
        E over the concrete's modulus, which is taken as 4700 sqrt(fc).
    """
    return E / (4700 * fc**0.5)


def steel_equivalent(rho: Ratio, E: Modulus) -> Ratio:
    """The ratio of steel that is as stiff as the tie.

    Args:
        rho: Tie area over b d, as a fraction.
        E: Tie modulus, MPa.

    Returns:
        The equivalent steel area over b d, as a fraction.
    """
    return rho * E / E_STEEL


def _warn(stirrups: bool, formula_warnings: Notices | None, result: Result) -> Iterator[Notice]:
    beam = result.beam
    if stirrups:
        yield Notice("web", beam.rho_h > 0, "This model ignores the beam's horizontal web bars.")
    else:
        text = "This model ignores the strength of the beam's web bars."
        yield Notice("web", (beam.rho_v > 0) | (beam.rho_h > 0), text)
    if formula_warnings:
        yield from formula_warnings(result)


class _OnBeam:
    """Calls a formula with the beam's fields that its arguments name; an argument `beam` gets the beam itself."""

    def __init__(self, formula: Callable[..., Values], fields: list[str]) -> None:
        self.formula = formula
        self.fields = fields

    def __call__(self, beam: Beam, **options: object) -> Values:
        arguments = (beam if name == "beam" else getattr(beam, name) for name in self.fields)
        return self.formula(*arguments, **options)


def _argument_description(argument: inspect.Parameter) -> str:
    if argument.kind == argument.KEYWORD_ONLY:
        option = MODEL_OPTIONS[argument.name]
        choices = f" One of {', '.join(map(repr, option.choices))}." if option.choices else ""
        return option.meaning + choices
    if argument.name == "beam":
        return "The beam itself, from which the formula reads its optional fields."
    field = FIELDS[argument.name]
    unit = _UNIT_OF_KIND.get(field.kind)
    return f"{field.meaning}, {unit}." if unit else f"{field.meaning}."


def _docstring(summary: str, arguments: Collection[inspect.Parameter]) -> str:
    """A formula's docstring, with each argument described as in `FIELDS` or `MODEL_OPTIONS`."""
    lines = [summary, "", "Args:"]
    lines += [f"    {argument.name}: {_argument_description(argument)}" for argument in arguments]
    lines += [
        "",
        "Returns:",
        "    The nominal shear strength V_n and its intermediate values by name, in N, mm and MPa.",
    ]
    if any(argument.kind == argument.KEYWORD_ONLY for argument in arguments):
        lines += ["", "Raises:", "    OptionError: An option has a value that it cannot take."]
    return "\n".join(lines)


def sectional(
    id: str,
    title: str,
    source: str,
    equation: str,
    *,
    evidence: str = PRINTED,
    limits: tuple[Limit, ...] = BYWALSKI_TESTS,
    stirrups: bool = False,
    warn: Notices | None = None,
    reading: str = "",
    failure: str = Model.failure,
) -> Callable[[Callable[..., Values]], Callable[..., Values]]:
    """Register a sectional formula as a model, and write its docstring.

    The formula ends in `return locals()`. Its arguments are named after the fields that it needs, and one named
    `beam` receives the beam itself. Its keyword-only arguments are its options, which `MODEL_OPTIONS` must describe.

    Args:
        id: The id by which users ask for the model.
        title: The model's name in output.
        source: The publication in which we read the formula.
        equation: The equation or table in that publication.
        evidence: How far our version has been checked against the source.
        limits: The ranges of the inputs, outside which a result gets a warning.
        stirrups: Whether the formula adds the strength of vertical web reinforcement.
        warn: Gives any further warnings that belong to this formula.
        reading: The misprints that we corrected, and our choices where the source is silent.
        failure: The reason to give when the formula has no positive result.

    Returns:
        A decorator that adds the model to `MODELS`, and returns the formula as wrapped by `equations`.
    """

    def register(function: Callable[..., Values]) -> Callable[..., Values]:
        arguments = inspect.signature(function).parameters.values()
        function.__doc__ = _docstring(f"Shear strength by {title}, as in {source}, {equation}.", arguments)
        formula = equations(function)
        fields = [argument.name for argument in arguments if argument.kind != argument.KEYWORD_ONLY]
        model = Model(
            id=id,
            title=title,
            kind=SECTIONAL,
            function=_OnBeam(formula, fields),
            source=source,
            equation=equation,
            evidence=evidence,
            needs=tuple(name for name in ("a", "fc", "rho", "E") if name in fields),
            options=tuple(argument.name for argument in arguments if argument.kind == argument.KEYWORD_ONLY),
            workings=(formula,),
            limits=limits,
            assumptions=_ASSUMPTIONS,
            warn=partial(_warn, stirrups, warn),
            reading=reading,
            failure=failure,
        )
        MODELS.append(model)
        return formula

    return register


BYWALSKI = "Bywalski et al. (2020)"
GAO = "Gao et al. (2022)"
NADERPOUR = "Naderpour et al."
SUN = "Sun"
