"""The kind and range of each key of a member. The same description serves Python, the file reader and the page."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import MISSING, field, fields
from numbers import Real
from typing import Any, NamedTuple

from stm.base.bars import as_bars
from stm.base.errors import Fault, InputError, quote
from stm.base.fields import FIELDS
from stm.base.foreign import plain
from stm.base.quantities import show
from stm.beam import bar_name

QUANTITIES = ("length", "force", "stress", "modulus", "line load", "density", "number")
FAR = 1e6
"""No coordinate of a member is larger, mm."""


class Key(NamedTuple):
    """`kind` is one of `QUANTITIES`, or "count", "text", "flag", "choice", "bar", "bars" or "web"."""

    kind: str
    meaning: str
    low: float = -math.inf
    high: float = math.inf
    choices: tuple[str, ...] = ()
    spelling: str = ""
    """In a file, where that differs from the name in Python."""


def key(kind: str, meaning: str, low: float = -math.inf, high: float = math.inf, **more: Any) -> Any:
    """A dataclass field with its description. Without `default`, it is required."""
    default = more.pop("default", MISSING)
    return field(default=default, metadata={"key": Key(kind, meaning, low, high, **more)})


def as_for_a_beam(name: str, **more: Any) -> Any:
    described = FIELDS[name]
    return key(described.kind, described.meaning, described.low, described.high, **more)


def keys_of(part: Any) -> dict[str, Key]:
    return {each.name: each.metadata["key"] for each in fields(part) if "key" in each.metadata}


def required(part: Any) -> list[str]:
    return [each.name for each in fields(part) if "key" in each.metadata and each.default is MISSING]


def _number(value: Any, described: Key, units: str) -> float:
    value = plain(value, described.kind)
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{quote(value)} is not a plain number, in N, mm or MPa")
    number = float(value) if -1e300 < value < 1e300 else math.inf  # type: ignore[operator]
    if not described.low <= number <= described.high:
        kind = "number" if described.kind == "count" else described.kind
        given, low, high = (show(each, kind, units) for each in (number, described.low, described.high))
        raise InputError(f"{given} is not between {low} and {high}. Check the value and its unit")
    return number


def checked(value: Any, described: Key, units: str = "si") -> Any:
    """The value in its standard form."""
    match described.kind:
        case "text":
            if not isinstance(value, str | int | float):
                raise InputError(f"{quote(value)} is not a text")
            return str(value).strip()
        case "flag":
            if not isinstance(value, bool):
                raise InputError(f"{quote(value)} is not true or false")
            return value
        case "choice":
            if str(value).strip().lower() not in described.choices:
                raise InputError(f"{quote(value)} is not one of {', '.join(described.choices)}")
            return str(value).strip().lower()
        case "bar":
            return bar_name("the material", value)
        case "bars" | "web":
            return as_bars(value, web=described.kind == "web")
        case "count":
            if _number(value, described, units) % 1:
                raise InputError(f"{quote(value)} is not a whole number")
            return int(value)
    if isinstance(value, Mapping) and described.kind == "force":
        return {str(name): _number(each, described, units) for name, each in value.items()}
    return _number(value, described, units)


def fault(table: str, name: str, cause: str) -> Fault:
    """Its field is a path such as 'load.2.P', and its message names the table and the key as a file has them."""
    kind, _, number = table.partition(".")
    place = f"[[{kind}]] {number}, " if number else f"[{kind}] " if kind else ""
    return Fault(f"{table}.{name}".strip("."), f"{place}{name}: {cause}{'' if cause.endswith(('.', '?')) else '.'}")


def normalise(part: Any, table: str, units: str) -> Iterator[Fault]:
    """Put a frozen dataclass's values in their standard form, and give the faults of those that have none."""
    needed = required(part)
    for name, described in keys_of(part).items():
        value = getattr(part, name)
        try:
            if value is not None:
                object.__setattr__(part, name, checked(value, described, units))
            elif name in needed:
                raise InputError(f"it is missing. Give it: {described.meaning.lower()}")
        except InputError as error:
            yield fault(table, described.spelling or name, str(error))
