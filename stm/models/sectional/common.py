"""What the sectional formulas share, and the decorator that registers one."""

import inspect
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from stm.base.maths import Modulus, Number, Ratio, Stress, Values
from stm.base.notices import Notice
from stm.base.steps import equations
from stm.beam import E_STEEL, Beam
from stm.models.model import PRINTED, SECTIONAL, Limit, Model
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


def neutral_axis(rho_n: Number) -> Number:
    """Neutral axis depth over d, in the cracked elastic section."""
    return (2 * rho_n + rho_n**2) ** 0.5 - rho_n


def modular_ratio(E: Modulus, fc: Stress) -> Number:
    """Modular ratio."""
    return E / (4700 * fc**0.5)


def steel_equivalent(rho: Ratio, E: Modulus) -> Ratio:
    """The ratio of steel that is as stiff as the tie."""
    return rho * E / E_STEEL


def _warn(stirrups: bool, own: Callable[[Result], Iterable[Notice]] | None, result: Result) -> Iterator[Notice]:
    beam = result.beam
    if stirrups:
        yield Notice("web", beam.rho_h > 0, "This model ignores the beam's horizontal web bars.")
    else:
        text = "This model ignores the strength of the beam's web bars."
        yield Notice("web", (beam.rho_v > 0) | (beam.rho_h > 0), text)
    if own:
        yield from own(result)


class _OnBeam:
    """Calls a formula with the beam's fields that its arguments name; an argument `beam` gets the beam itself."""

    def __init__(self, formula: Callable[..., Values], fields: list[str]) -> None:
        self.formula, self.fields = formula, fields

    def __call__(self, beam: Beam, **options: Any) -> Values:
        return self.formula(*(beam if name == "beam" else getattr(beam, name) for name in self.fields), **options)


def sectional(
    id: str,
    title: str,
    source: str,
    equation: str,
    *,
    evidence: str = PRINTED,
    limits: tuple[Limit, ...] = BYWALSKI_TESTS,
    stirrups: bool = False,
    warn: Callable[[Result], Iterable[Notice]] | None = None,
    **rest: Any,
) -> Callable[[Callable[..., Values]], Callable[..., Values]]:
    """Register a formula that ends in `return locals()`. `source` and `equation` say where we read it.

    Its arguments are the fields that it needs, and its keyword-only arguments are its options.
    """

    def register(function: Callable[..., Values]) -> Callable[..., Values]:
        function.__doc__ = f"{title}, as in {source}, {equation}. N, mm and MPa."
        formula, arguments = equations(function), inspect.signature(function).parameters.values()
        fields = [each.name for each in arguments if each.kind != each.KEYWORD_ONLY]
        model = Model(
            id=id,
            title=title,
            kind=SECTIONAL,
            function=_OnBeam(formula, fields),
            source=source,
            equation=equation,
            evidence=evidence,
            needs=tuple(name for name in ("a", "fc", "rho", "E") if name in fields),
            options=tuple(each.name for each in arguments if each.kind == each.KEYWORD_ONLY),
            workings=(formula,),
            limits=limits,
            assumptions=_ASSUMPTIONS,
            warn=partial(_warn, stirrups, warn),
            **rest,
        )
        MODELS.append(model)
        return formula

    return register


BYWALSKI = "Bywalski et al. (2020)"
GAO = "Gao et al. (2022)"
NADERPOUR = "Naderpour et al."
SUN = "Sun"
