"""Released names that have since been given clearer ones. They all keep working, and stm itself uses none of them."""

from collections.abc import Mapping
from inspect import isfunction
from operator import attrgetter
from typing import TypeVar

Class = TypeVar("Class", bound=type)
Value = TypeVar("Value")

ATTRIBUTES = {
    "Bearing": {"room": "confinement_ratio"},
    "ElementEnd": {"link": "element", "is_level": "is_horizontal"},
    "Fan": {"arms": "ends"},
    "MemberCheck": {"joints": "nodes", "mend": "remedy_text"},
    "MemberResult": {"design": "basis", "gaps": "unchecked"},
    "TrussNode": {"arms": "ends", "spread": "uniform_length"},
}
"""By class: each released attribute or method, and its name today."""

CHECK_KEYS = {"mend": "remedy"}
"""Each released key of a check in JSON and CSV, and its name today."""

VALUE_KEYS = {"grid": "reinforced", "design.grid": "design.reinforced", "V_sure": "V_counted"}
"""Each released key of `Result.values`, and its name today."""


def with_released_names(cls: Class) -> Class:
    """A class decorator that adds the class's released attributes.

    Args:
        cls: A class that `ATTRIBUTES` lists.

    Returns:
        The same class.
    """
    for released, current in ATTRIBUTES[cls.__name__].items():
        method = getattr(cls, current, None)
        attribute = property(attrgetter(current), doc=f"The released name of `{current}`.")
        setattr(cls, released, method if isfunction(method) else attribute)
    return cls


def released_keys(entries: Mapping[str, Value], renamed: Mapping[str, str]) -> dict[str, Value]:
    """Those entries that also have a released key, under that key.

    Args:
        entries: By their keys of today.
        renamed: `CHECK_KEYS` or `VALUE_KEYS`.

    Returns:
        The entries to add.
    """
    return {released: entries[current] for released, current in renamed.items() if current in entries}
