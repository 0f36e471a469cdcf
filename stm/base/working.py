"""One call of a function with steps, kept so that a sheet can show how its value came about."""

import inspect
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NamedTuple

from stm.base.maths import Num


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
