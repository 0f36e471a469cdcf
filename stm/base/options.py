"""The models' options: their meaning and possible values. Light enough for `stm --help`."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from stm.base.errors import InputError, OptionError, quote
from stm.base.quantities import show


class Option(NamedTuple):
    meaning: str
    low: float = 0.0
    high: float = math.inf
    choices: tuple[str, ...] = ()


FACTORS = {
    "phi": Option("ACI: strength reduction factor. Default: 0.75.", 0.1, 1),
    "phi_c": Option("Resistance factor of concrete. Default: CSA 0.65, AASHTO 0.70.", 0.1, 1),
    "phi_t": Option("Resistance factor of a tie. Default: CSA 0.85, or 0.75 for FRP; AASHTO 0.90.", 0.1, 1),
    "gamma_c": Option("Eurocode: partial factor of concrete. Default: 1.5.", 1, 3),
    "gamma_s": Option("Eurocode: partial factor of steel. Default: 1.15.", 1, 3),
    "alpha_cc": Option("Eurocode: long-term factor on compression. Default: 1.", 0.8, 1),
    "alpha_ct": Option("Eurocode: long-term factor on tension, for bond. Default: 1.", 0.5, 1),
    "k_1": Option("Eurocode: factor of a node without ties. Default: 1.", 0.6, 1.5),
    "k_2": Option("Eurocode: factor of a node with ties one way. Default: 0.85.", 0.6, 1.1),
    "k_3": Option("Eurocode: factor of a node with ties more ways. Default: 0.75.", 0.6, 1.1),
    "nu_prime": Option("Eurocode: ν', in place of 1 - fc/250.", 0.3, 1),
    "rho_mesh": Option("Eurocode: least mesh on each face, as a fraction. Default: 0.001.", 0.0005, 0.01),
}
"""Resistance factors and national parameters. They change design values, and never V_n."""

OPTIONS = {
    "k": Option("hanoon: stress distribution factor. Default: 4."),
    "calibration": Option("compatible: constants that `stm calibrate` saved."),
    "top_node": Option("Code checks: fix the top node's depth."),
    "strut_strain": Option("stm-csa: the share of the tie's strain. Default: full.", choices=("full", "half")),
    "bounds": Option("csa-s806-12: bound after or before k_a and k_s.", choices=("after", "before")),
} | FACTORS


@dataclass(frozen=True)
class Settings:
    """How a file asks to be run. A flag or an argument overrides each part."""

    models: tuple[str, ...] = ()
    units: str | None = None
    options: Mapping[str, Any] = field(default_factory=dict)


def positive_option(name: str, value: Any, kind: str = "number") -> float:
    """An option's value, which must be one positive number."""
    if type(value) is float and 0 < value < math.inf:
        return value
    from stm.base.foreign import plain  # It loads NumPy.

    try:
        value = plain(value, "length" if name == "top_node" else kind)
    except InputError as error:
        raise OptionError(f"{name}: {error}.", name) from None
    try:
        number = math.nan if isinstance(value, str | bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not 0 < number < math.inf:
        raise OptionError(f"{name} is {quote(value)}: give one positive number.", name)
    return number


def number_option(name: str, value: object) -> float:
    number, option = positive_option(name, value), OPTIONS[name]
    if not option.low <= number <= option.high:
        raise OptionError(f"{name} is {number:g}: give from {option.low:g} to {option.high:g}.", name)
    return number


def choice_option(name: str, value: object, choices: tuple[str, ...] = ()) -> None:
    choices = choices or OPTIONS[name].choices
    if not isinstance(value, str) or value not in choices:
        raise OptionError(f"{name} is {quote(value)}: use {' or '.join(map(repr, choices))}.", name)


def _empty(value: object) -> bool:
    return isinstance(value, list | tuple) and not value


def described(options: Mapping[str, Any], units: str = "si") -> list[str]:
    """Each option that was set, as 'name = value'."""

    def text(name: str, value: Any) -> str:
        if name in ("calibration", "inclined"):
            return "the user's own"
        if isinstance(value, str):
            return value
        number = positive_option(name, value)
        return show(number, "length", units) if name == "top_node" else f"{number:g}"

    return [
        f"{name} = {text(name, value)}" for name, value in options.items() if value is not None and not _empty(value)
    ]
