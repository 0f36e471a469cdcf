"""A model's record on tests, and its verdict on a demand, in words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from stm import models
from stm.base.options import described
from stm.base.quantities import show
from stm.beam import Beam
from stm.data import SET_TITLES, record
from stm.models import strut
from stm.models.compatible import calibration_or_default
from stm.result import Result
from stm.verdict import utilisation_text


def record_on_tests(result: Result) -> dict[str, Mapping[str, object]]:
    """Look up how well a result's model predicts tests.

    Args:
        result: A result of the model. A fitted model's figures come from the calibration that this result used.

    Returns:
        The statistics of V_test / V_n (`n`, `mean`, `cov` and `overestimated`), by the title of each set of tests.
    """
    if "calibration" in models.get(result.model).options:
        accuracy = calibration_or_default(result.options.get("calibration")).accuracy
        return {f"{group}, cross-validated by series": statistics for group, statistics in accuracy.items()}
    return {SET_TITLES[name]: statistics for name, statistics in record(models.behind(result).name).items()}


def _demand(result: Result, units: str) -> str:
    """V_u, with its utilisation if there is a design strength. It is empty if the beam has no V_u."""
    if result.beam.V_u is None:
        return ""
    text = f"V_u = {show(result.beam.V_u, 'force', units)}"
    if result.utilisation is not None:
        text += f", utilisation {utilisation_text(float(result.utilisation))}"
    return text


def verdict(result: Result, units: str = "si") -> str:
    """State the demand and the verdict on it.

    Args:
        result: The result for one beam.
        units: "si" or "us".

    Returns:
        A text such as "V_u = 210.0 kN, utilisation 0.85: pass". It is empty if the result has no verdict.
    """
    return "" if result.verdict is None else f"{_demand(result, units)}: {result.verdict}"


def other_warnings(result: Result, warnings: Sequence[str], units: str) -> list[str]:
    """Drop the warnings that would repeat the verdict.

    Args:
        result: The result for one beam.
        warnings: That beam's warnings.
        units: "si" or "us", as the warnings were worded.

    Returns:
        The warnings that neither the verdict's reasons nor its list of unchecked rules already give.
    """
    repeated = set(result.reasons_by_beam(units)[0])
    if result.verdict:
        repeated.add(strut.NOT_CHECKED)
    return [warning for warning in warnings if warning not in repeated]


@dataclass(frozen=True)
class Messages:
    """Everything that a sheet or the page says about one beam's result.

    Args:
        demand: V_u and its utilisation; empty without a demand.
        verdict: The demand followed by "pass" or "fail"; empty without a verdict.
        reasons: Why the verdict is "fail".
        not_checked: The rules that the verdict does not cover.
        warnings: The warnings that do not repeat either of those.
        options: The options that were set, with their values.
    """

    demand: str
    verdict: str
    reasons: Sequence[str]
    not_checked: Sequence[str]
    warnings: Sequence[str]
    options: Sequence[str]


def messages(result: Result, units: str) -> Messages:
    """Put a result's verdict, warnings and options into words.

    Args:
        result: The result for one beam.
        units: "si" or "us".

    Returns:
        The texts, with their quantities in those units.
    """
    return Messages(
        demand=_demand(result, units),
        verdict=verdict(result, units),
        reasons=result.reasons_by_beam(units)[0],
        not_checked=result.not_checked_by_beam(units)[0],
        warnings=other_warnings(result, result.warnings_by_beam(units)[0], units),
        options=described(result.options, units),
    )


def loading(beam: Beam) -> str:
    """Describe how a beam is loaded, so that nobody applies its result to another loading.

    Args:
        beam: One beam.

    Returns:
        A sentence that gives the number of loads and their positions.
    """
    if beam.loads == 1:
        return "Loaded symmetrically, by one load of 2 V at mid-span."
    return "Loaded symmetrically, by two loads of V, each at a from its support."
