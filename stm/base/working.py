"""One call of a function with steps, kept so that a sheet can show how its value came about."""

import inspect
import math
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NamedTuple

from stm.base.maths import Num, clip
from stm.base.steps import Step, steps_of

NOTATION: dict[str, Any] = {name: getattr(math, name) for name in ("sqrt", "sin", "cos", "tan", "atan")}
NOTATION |= {"ln": math.log, "min": min, "max": max, "abs": abs, "clip": clip, "sized": lambda value, kind: value}
"""What the functions in a step's formula mean. Those formulas come from stm's own source, never from a user."""


@cache
def _argument_names(function: Callable[..., Any]) -> tuple[str, ...]:
    return tuple(inspect.signature(function).parameters)


class Working(NamedTuple):
    function: Callable[..., Num]
    symbol: str
    arguments: dict[str, Any]
    value: Num

    @classmethod
    def of(cls, function: Callable[..., Num], symbol: str, quantities: Mapping[str, Any]) -> "Working":
        """Call the function with those quantities that its arguments name."""
        arguments = {name: quantities[name] for name in _argument_names(function) if name in quantities}
        return cls(function, symbol, arguments, function(**arguments))

    def steps(self) -> list[tuple[Step, Num]]:
        """The steps on the branches that the call took, each with its value."""
        fixed = {name: value for name, value in self.arguments.items() if isinstance(value, int | str)}
        names, found = self.quantities(), []
        for step in steps_of(self.function, self.symbol, **fixed):
            names[step.symbol] = eval(step.formula, dict(NOTATION), names) if step.formula else self.value
            found.append((step, names[step.symbol]))
        return found

    def quantities(self) -> dict[str, Any]:
        """The arguments, with the defaults of those that were not given."""
        bound = inspect.signature(self.function).bind(**self.arguments)
        bound.apply_defaults()
        return dict(bound.arguments)
