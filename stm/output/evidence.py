"""A model's record on tests, and its verdict on a demand, in words."""

from collections.abc import Mapping
from typing import Any

from stm import models
from stm.base.quantities import show
from stm.data import SET_TITLES, record
from stm.models.compatible import chosen
from stm.result import Result

DOUBTS = {
    "grid": "the code's web grid is lacking",
    "angle": "the strut is under 25°",
    "bearing": "bearing needs its own check",
    "material": "the code does not cover FRP",
    "range": "the beam is outside the model's range",
    "input": "an input looks wrong",
}
"""The warnings that qualify a pass."""


def on_tests(result: Result) -> dict[str, Mapping[str, Any]]:
    """The figures on each set of tests, by the set's title. A fitted model's come from its calibration."""
    if "calibration" in models.get(result.model).options:
        accuracy = chosen(result.options.get("calibration")).accuracy
        return {f"{group}, each series left out": figures for group, figures in accuracy.items()}
    return {SET_TITLES[name]: figures for name, figures in record(result.model).items()}


def utilisation(value: float) -> str:
    """Never '1.00' for a check that fails."""
    return f"{value:.2f}" if not 1 + 1e-6 < value < 1.005 else ">1.00"


def verdict(result: Result, units: str = "si") -> str:
    """Empty where the result has no verdict."""
    if result.verdict is None:
        return ""
    word = result.verdict
    if word == "pass":
        found = [text for code, text in DOUBTS.items() if result.flagged(code)]
        word += f" on strength, but {' and '.join(found)}" if found else ""
    return f"V_u = {show(result.beam.V_u, 'force', units)}, utilisation {utilisation(result.utilisation)}: {word}"
