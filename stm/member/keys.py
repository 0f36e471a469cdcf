"""The kind and range of each key of a member. The same description serves Python, the file reader and the page."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import MISSING, field, fields
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, TypeVar

import numpy as np

from stm.base.bars import Bars, as_bars
from stm.base.errors import Fault, InputError, quote
from stm.base.fields import FIELDS
from stm.base.foreign import plain
from stm.base.frozen import FrozenDict
from stm.base.numbers import tidy
from stm.base.quantities import unit
from stm.beam import bar_name
from stm.member.scope import out_of_scope

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

QUANTITIES = ("length", "force", "stress", "modulus", "line load", "density", "number")
FAR = 1e6
"""No coordinate of a member is larger, mm."""

Part = TypeVar("Part")
Value: TypeAlias = str | bool | int | float | Bars | Mapping[str, float]
"""A key's value in its standard form."""


class Key(NamedTuple):
    """What a key of a member holds.

    Args:
        kind: One of `QUANTITIES`, or "count", "text", "flag", "choice", "bar", "bars" or "web".
        meaning: For messages, the sheet and the page.
        low, high: The range of a number, in N, mm and MPa.
        choices: The words that a choice may be.
        spelling: Its name in a file, where that differs from the name in Python.
        by_combination: Whether it may have a value for each load combination.
    """

    kind: str
    meaning: str
    low: float = -math.inf
    high: float = math.inf
    choices: tuple[str, ...] = ()
    spelling: str = ""
    by_combination: bool = False


def key(
    kind: str,
    meaning: str,
    low: float = -math.inf,
    high: float = math.inf,
    *,
    default: object = MISSING,
    choices: tuple[str, ...] = (),
    spelling: str = "",
    by_combination: bool = False,
) -> Any:
    """A dataclass field with its description.

    Args:
        kind, meaning, low, high, choices, spelling, by_combination: As for `Key`.
        default: Without one, the key is required.

    Returns:
        The field. Like that of `dataclasses.field`, it stands for a value of any type.
    """
    return field(default=default, metadata={"key": Key(kind, meaning, low, high, choices, spelling, by_combination)})


def as_for_a_beam(name: str) -> tuple[str, str, float, float]:
    """The description of a key that a `Beam` has too.

    Args:
        name: The beam's field.

    Returns:
        The first four arguments of `key`.
    """
    beam_field = FIELDS[name]
    return beam_field.kind, beam_field.meaning, beam_field.low, beam_field.high


def keys_of(part: DataclassInstance | type[DataclassInstance]) -> dict[str, Key]:
    """The keys of a member or of one of its parts.

    Args:
        part: The class, or an instance.

    Returns:
        Each key's description, by its name in Python.
    """
    return {attribute.name: attribute.metadata["key"] for attribute in fields(part) if "key" in attribute.metadata}


def required(part: DataclassInstance | type[DataclassInstance]) -> list[str]:
    """The keys that a member or one of its parts must have.

    Args:
        part: The class, or an instance.

    Returns:
        Their names in Python.
    """
    return [
        attribute.name for attribute in fields(part) if "key" in attribute.metadata and attribute.default is MISSING
    ]


def _range_texts(amounts: tuple[float, float, float], kind: str, units: str) -> list[str]:
    """A value and its two bounds, with more digits wherever the usual ones would mislead."""
    shown = unit(kind, units)
    sizes = [amount / shown.size for amount in amounts]
    usual = [format(size, shown.digits) for size in sizes]
    texts = [
        text if math.isclose(float(text), size, rel_tol=0.02) else f"{size:.3g}"
        for text, size in zip(usual, sizes, strict=True)
    ]
    if float(texts[1]) <= float(texts[0]) <= float(texts[2]):
        texts = [f"{size:.8g}" for size in sizes]
    return [text + shown.suffix for text in texts]


def _number(value: object, description: Key, units: str) -> float:
    value = plain(value, description.kind)
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{quote(value)} is not a plain number, in N, mm or MPa")
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    if not description.low <= number <= description.high:
        kind = "number" if description.kind == "count" else description.kind
        typed, low, high = _range_texts((number, description.low, description.high), kind, units)
        raise InputError(f"{typed} is not between {low} and {high}. Check the value and its unit")
    return number


def checked(value: object, description: Key, units: str = "si") -> Value:
    """A key's value in its standard form.

    Args:
        value: As Python gives it, in N, mm and MPa. NumPy's scalars count as Python's.
        description: The key's.
        units: "si" or "us", for the error.

    Returns:
        The value, which is immutable.

    Raises:
        InputError: The value is of the wrong kind, or out of range.
    """
    if isinstance(value, np.generic) or (type(value) is np.ndarray and value.ndim == 0):
        value = value.item()
    match description.kind:
        case "text":
            if not isinstance(value, str | int | float):
                raise InputError(f"{quote(value)} is not a text")
            return str(value).strip()
        case "flag":
            if not isinstance(value, bool):
                raise InputError(f"{quote(value)} is not true or false")
            return value
        case "choice":
            choice = tidy(str(value)).lower().replace(" ", "_").replace("-", "_")
            if choice not in description.choices:
                raise InputError(
                    out_of_scope(choice) or f"{quote(value)} is not one of {', '.join(description.choices)}"
                )
            return choice
        case "bar":
            return bar_name("the material", tidy(value) if isinstance(value, str) else value)
        case "bars" | "web":
            return as_bars(value, web=description.kind == "web")
        case "count":
            if (count := _number(value, description, units)) % 1:
                raise InputError(f"{quote(value)} is not a whole number")
            return int(count)
    if isinstance(value, Mapping) and description.by_combination:
        return FrozenDict({str(name): _number(amount, description, units) for name, amount in value.items()})
    return _number(value, description, units)


def place(table: str, name: str) -> str:
    """Name a key as a file has it.

    Args:
        table: Such as "load.2" or "bottom"; empty for the member's own keys.
        name: The key.

    Returns:
        Such as "[[load]] 2, P" or "[bottom] bars".
    """
    kind, _, number = table.partition(".")
    return f"[[{kind}]] {number}, {name}" if number else f"[{kind}] {name}" if kind else name


def fault(table: str, name: str, cause: str) -> Fault:
    """A fault that names its table and its key as a file has them.

    Args:
        table: Such as "load.2" or "bottom"; empty for the member's own keys.
        name: The key.
        cause: What is wrong.

    Returns:
        The fault, whose field is a path such as "load.2.P".
    """
    full_stop = "" if cause.endswith((".", "?")) else "."
    return Fault(f"{table}.{name}".strip("."), f"{place(table, name)}: {cause}{full_stop}")


def numbered(kind: str, parts: Sequence[Part]) -> Iterator[tuple[str, Part]]:
    """Name the tables of a list.

    Args:
        kind: Such as "load".
        parts: The list.

    Returns:
        Each part with its table, such as "load.2".
    """
    return ((f"{kind}.{number}", part) for number, part in enumerate(parts, 1))


def missing_key(table: str, name: str, description: Key) -> Fault:
    """The fault of a required key that is left out.

    Args:
        table: As for `fault`.
        name: The key's name in Python.
        description: The key's.

    Returns:
        The fault.
    """
    spelling = description.spelling or name
    meaning = description.meaning.lower()
    return fault(table, spelling, "it is missing" if meaning == spelling else f"it is missing. Give it: {meaning}")


def normalise(part: DataclassInstance, table: str, units: str) -> Iterator[Fault]:
    """Put the values of a frozen dataclass in their standard form, in place.

    Args:
        part: A member, or its private copy of a part.
        table: As for `fault`.
        units: "si" or "us", for the messages.

    Yields:
        The faults of the values that have no standard form.
    """
    needed = required(part)
    for name, description in keys_of(part).items():
        value = getattr(part, name)
        if value is None:
            if name in needed:
                yield missing_key(table, name, description)
            continue
        try:
            object.__setattr__(part, name, checked(value, description, units))
        except InputError as error:
            yield fault(table, description.spelling or name, str(error))
