"""A model's record on tests, and its verdict on a demand, in words."""

from collections.abc import Mapping, Sequence
from typing import Any

from stm import models
from stm.base.options import described
from stm.base.quantities import show
from stm.beam import Beam
from stm.data import SET_TITLES, record
from stm.models import strut
from stm.models.compatible import chosen
from stm.result import Result
from stm.verdict import utilisation_text


def on_tests(result: Result) -> dict[str, Mapping[str, Any]]:
    """The figures on each set of tests, by the set's title. A fitted model's come from its calibration."""
    if "calibration" in models.get(result.model).options:
        accuracy = chosen(result.options.get("calibration")).accuracy
        return {f"{group}, each series left out": figures for group, figures in accuracy.items()}
    return {SET_TITLES[name]: figures for name, figures in record(result.model).items()}


def verdict(result: Result, units: str = "si") -> str:
    """Empty where the result has no verdict."""
    if result.verdict is None:
        return ""
    used = "" if result.utilisation is None else f", utilisation {utilisation_text(float(result.utilisation))}"
    return f"V_u = {show(result.beam.V_u, 'force', units)}{used}: {result.verdict}"


def other_warnings(result: Result, warnings: Sequence[str], units: str) -> list[str]:
    """Those that a verdict's reasons and its list of what was not checked do not already say."""
    said = result.reasons_by_beam(units)[0]
    return [text for text in warnings if text not in said and not (result.verdict and text == strut.NOT_CHECKED)]


def messages(result: Result, units: str) -> dict[str, Any]:
    """All that a sheet or the page says of one beam's result."""
    return {
        "result": result,
        "verdict": verdict(result, units),
        "reasons": result.reasons_by_beam(units)[0],
        "not_checked": result.not_checked_by_beam(units)[0],
        "warnings": other_warnings(result, result.warnings_by_beam(units)[0], units),
        "options": described(result.options, units),
    }


def loading(beam: Beam) -> str:
    """How a beam is loaded, so that nobody takes it for another loading."""
    if beam.loads == 1:
        return "Loaded symmetrically, by one load of 2 V at mid-span."
    return "Loaded symmetrically, by two loads of V, each at a from its support."
