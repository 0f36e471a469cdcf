"""What the sectional formulas share, and the decorator that registers one."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from stm.base.maths import Num, Values
from stm.base.notices import Notice
from stm.beam import E_STEEL, Beam
from stm.models.model import PRINTED, SECTIONAL, Limit, Model, Step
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

CRACKED = (
    Step("n", "number", "E / (4700 * sqrt(fc))", "Modular ratio"),
    Step("k", "number", "sqrt(2 * rho * n + (rho * n)**2) - rho * n", "Neutral axis depth over d"),
)

_ASSUMPTIONS = (
    "The beam is rectangular, of normal-weight concrete, under point loads and no axial force: V d/M = d/a.",
    "Every safety factor is 1, and E_s is 200 000 MPa.",
)


def neutral_axis(rho_n: Num) -> Num:
    """The cracked elastic section's compression depth over d, from rho times the modular ratio."""
    return (2 * rho_n + rho_n * rho_n) ** 0.5 - rho_n


def cracked(beam: Beam) -> tuple[Num, Num]:
    """The modular ratio n, with E_c = 4700 sqrt(fc), and the neutral axis depth over d."""
    n = beam.E / (4700 * beam.fc**0.5)
    return n, neutral_axis(beam.rho * n)


def steel_equivalent(beam: Beam) -> Num:
    """The ratio of steel that is as stiff as the tie."""
    return beam.rho * beam.E / E_STEEL


def strength(formula: str) -> Step:
    return Step("V_n", "force", formula, "Nominal strength")


def _warn(stirrups: bool, own: Callable[[Result], Iterable[Notice]] | None, result: Result) -> Iterator[Notice]:
    beam = result.beam
    if stirrups:
        yield Notice("web", beam.rho_h > 0, "This model ignores the beam's horizontal web bars.")
    else:
        text = "This model ignores the strength of the beam's web bars."
        yield Notice("web", (beam.rho_v > 0) | (beam.rho_h > 0), text)
    if own:
        yield from own(result)


def sectional(
    id: str,
    title: str,
    source: str,
    equation: str,
    *steps: Step,
    needs: str = "a fc rho E",
    evidence: str = PRINTED,
    limits: tuple[Limit, ...] = BYWALSKI_TESTS,
    stirrups: bool = False,
    warn: Callable[[Result], Iterable[Notice]] | None = None,
    **rest: Any,
) -> Callable[[Callable[..., Values]], Callable[..., Values]]:
    """Register a formula. `source` and `equation` say where we read it."""

    def register(function: Callable[..., Values]) -> Callable[..., Values]:
        function.__doc__ = f"{title}, as in {source}, {equation}. N, mm and MPa."
        shown = tuple(step._replace(si=True) for step in steps)
        MODELS.append(
            Model(
                *(id, title, SECTIONAL, function, source, equation, evidence, tuple(needs.split()), shown),
                limits=limits,
                assumptions=_ASSUMPTIONS,
                warn=partial(_warn, stirrups, warn),
                **rest,
            )
        )
        return function

    return register


BYWALSKI = "Bywalski et al. (2020)"
GAO = "Gao et al. (2022)"
NADERPOUR = "Naderpour et al."
SUN = "Sun"
