"""What describes an option, and the options that belong to no one design code. Light enough for `stm --help`."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, SupportsFloat, TypeAlias

from stm.base.errors import InputError, OptionError, quote
from stm.base.frozen import FrozenDict
from stm.base.quantities import show

Options: TypeAlias = Mapping[str, object]
"""Options as the user gave them, by name. Whatever uses one checks its value."""


class Option(NamedTuple):
    """What an option means, and the values that it may take.

    Args:
        meaning: For the help and the page.
        low, high: The range of a number.
        choices: The words that it may be, if it is not a number.
        kind: The kind of quantity of a number, such as "length".
        advice: What to add to the error for a number that is out of range.
    """

    meaning: str
    low: float = 0.0
    high: float = math.inf
    choices: tuple[str, ...] = ()
    kind: str = "number"
    advice: str = ""

    def number(self, name: str, value: object) -> float:
        """A value of this option, as a number within its range.

        Args:
            name: The option's name, for the error.
            value: What the user gave.

        Returns:
            The number, in mm or as a fraction.

        Raises:
            OptionError: The value is not a number, or is out of range.
        """
        number = positive_option(name, value)
        if not self.low <= number <= self.high:
            message = f"{name} is {number:g}: give from {self.low:g} to {self.high:g}. {self.advice}"
            raise OptionError(message.rstrip(), name)
        return number


MODEL_OPTIONS = {
    "k": Option("hanoon: stress distribution factor. Default: 4."),
    "strain_limit": Option(
        "hanoon: limit the tie's stress in f_t to this strain times E, such as 0.004. Our variant, not the paper's.",
        low=0.0001,
        high=0.05,
        kind="ratio",
        advice="A strain is a fraction: 0.4 % is 0.004.",
    ),
    "calibration": Option("compatible: constants that `stm calibrate` saved."),
    "bounds": Option("csa-s806-12: bound after or before k_a and k_s.", choices=("after", "before")),
    "top_node": Option("Code checks: fix the top node's depth.", kind="length"),
}


@dataclass(frozen=True)
class Settings:
    """How a file asks to be run. A flag or an argument overrides each part. Immutable.

    Args:
        models: The ids of the models or the code that it names.
        units: "si" or "us", for the output.
        options: The models' options, by name, in mm or as fractions.
    """

    models: tuple[str, ...] = ()
    units: str | None = None
    options: Options = field(default_factory=FrozenDict)

    def __post_init__(self) -> None:
        vars(self).update(models=tuple(self.models), options=FrozenDict(self.options))


def positive_option(name: str, value: object, kind: str = "number") -> float:
    """An option's value, which must be one positive number.

    Args:
        name: The option's name.
        value: A number, or a quantity of Pint's or forallpeople's.
        kind: Its kind of quantity, if `MODEL_OPTIONS` does not list it.

    Returns:
        The number, in N, mm or MPa.

    Raises:
        OptionError: It is anything else.
    """
    if type(value) is float and 0 < value < math.inf:
        return value
    import numpy as np

    from stm.base.foreign import plain

    try:
        value = plain(value, MODEL_OPTIONS[name].kind if name in MODEL_OPTIONS else kind)
    except InputError as error:
        raise OptionError(f"{name}: {error}.", name) from None
    number = math.nan
    if isinstance(value, SupportsFloat) and not isinstance(value, str | bool | np.bool_):
        try:
            number = float(value)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
    if not 0 < number < math.inf:
        raise OptionError(f"{name} is {quote(value)}: give one positive number.", name)
    return number


def choice_option(name: str, value: object, choices: tuple[str, ...] = ()) -> None:
    """Refuse a value that is not one of the choices.

    Args:
        name: The option's or the argument's name.
        value: What the user gave.
        choices: Default: those that `MODEL_OPTIONS` lists for this name.

    Raises:
        OptionError: The value is none of them.
    """
    choices = choices or MODEL_OPTIONS[name].choices
    if not isinstance(value, str) or value not in choices:
        raise OptionError(f"{name} is {quote(value)}: use {' or '.join(map(repr, choices))}.", name)


def _is_set(value: object) -> bool:
    return value is not None and not (isinstance(value, list | tuple) and not value)


def _value_text(name: str, value: object, units: str) -> str:
    if name in ("calibration", "inclined"):
        return "the user's own"
    if isinstance(value, str):
        return value
    number = positive_option(name, value)
    return show(number, "length", units) if name == "top_node" else f"{number:g}"


def described(options: Options, units: str = "si") -> list[str]:
    """The options that were set, in words.

    Args:
        options: By name, in mm or as fractions.
        units: "si" or "us".

    Returns:
        A text such as 'phi = 0.7' for each.
    """
    return [f"{name} = {_value_text(name, value, units)}" for name, value in options.items() if _is_set(value)]
