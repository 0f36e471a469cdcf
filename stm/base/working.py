"""One call of a function with steps, kept so that a sheet can show how its value came about."""

import inspect
import math
from collections.abc import Callable, Mapping
from functools import cache
from types import CodeType
from typing import NamedTuple, TypeAlias

from stm.base.maths import Mask, Num, above, at_least, at_most, below, clip, floor
from stm.base.steps import EDITION, Step, steps_of

Formula: TypeAlias = Callable[..., Num]
"""A function with steps. Its caller passes it those quantities that its arguments name."""

Argument: TypeAlias = Num | Mask | str

_NOTATION: dict[str, object] = {name: getattr(math, name) for name in ("sqrt", "sin", "cos", "tan", "atan", "pi")}
_NOTATION |= {function.__name__: function for function in (floor, at_most, at_least, above, below)}
_NOTATION |= {"ln": math.log, "min": min, "max": max, "abs": abs, "clip": clip, "sized": lambda value, kind: value}
"""What the functions in a step's formula mean. Those formulas come from stm's own source, never from a user."""


@cache
def _compiled(formula: str) -> CodeType:
    return compile(formula, "<formula>", "eval")


def names_in(formula: str) -> list[str]:
    """The quantities that a step's formula takes.

    Args:
        formula: A step's formula. It may be empty.

    Returns:
        Their symbols.
    """
    return [name for name in _compiled(formula).co_names if name not in _NOTATION] if formula else []


def evaluate(formula: str, values: Mapping[str, object]) -> float:
    """Work out a step's formula.

    Args:
        formula: One of stm's own formulas. It must never hold a user's text.
        values: The value of each of its symbols, in consistent units. They may also redefine `sized`.

    Returns:
        Its value, in the same units.
    """
    return float(eval(_compiled(formula), dict(_NOTATION), values))


@cache
def argument_names(function: Callable[..., object]) -> tuple[str, ...]:
    """The names of a formula's arguments.

    Args:
        function: The formula.

    Returns:
        The names, in order, without the one for the constants of an edition.
    """
    return tuple(name for name in inspect.signature(function).parameters if name != EDITION)


class Working(NamedTuple):
    """One call of a formula.

    Args:
        function: The formula.
        symbol: The name of its value on the sheet.
        arguments: What it was given, in N, mm, MPa and radians.
        value: What it returned, in the same units.
    """

    function: Formula
    symbol: str
    arguments: Mapping[str, Argument]
    value: Num

    @classmethod
    def of(cls, function: Formula, symbol: str, quantities: Mapping[str, Argument]) -> "Working":
        """Call a formula.

        Args:
            function: The formula.
            symbol: The name of its value on the sheet.
            quantities: In N, mm, MPa and radians. The formula gets those that its arguments name.

        Returns:
            The call and its value.
        """
        arguments = {name: quantities[name] for name in argument_names(function) if name in quantities}
        return cls(function, symbol, arguments, function(**arguments))

    def value_with(self, changes: Mapping[str, Argument]) -> Num:
        """Repeat the call with some quantities changed, as a search does.

        Args:
            changes: In N, mm, MPa and radians. Those that the call was not given are ignored.

        Returns:
            The formula's value.
        """
        return self.function(**{name: changes.get(name, value) for name, value in self.arguments.items()})

    def steps(self) -> list[tuple[Step, Num]]:
        """The steps on the branches that the call took, each with its value."""
        fixed = {name: value for name, value in self.arguments.items() if isinstance(value, int | str)}
        names = self.quantities()
        steps = []
        for step in steps_of(self.function, self.symbol, **fixed):
            value = evaluate(step.formula, names) if step.formula else self.value
            names[step.symbol] = value
            steps.append((step, value))
        return steps

    def quantities(self) -> dict[str, Argument]:
        """The arguments, with the defaults of those that were not passed. An edition's constants are left out."""
        bound = inspect.signature(self.function).bind(**self.arguments)
        bound.apply_defaults()
        return {name: value for name, value in bound.arguments.items() if name != EDITION}
