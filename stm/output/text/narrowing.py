"""Reading a value of a known type from columns and records, whose values are of mixed types."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

ResultColumns: TypeAlias = Mapping[str, Sequence[object]]
"""A table of results, under its JSON and CSV keys. It has a row for each beam and model."""


def as_number(value: object) -> float | None:
    """Read a number.

    Args:
        value: A cell or an entry that holds a number or None.

    Returns:
        The number, or None if there is none.
    """
    return value if isinstance(value, (float, int)) else None


def as_texts(value: object) -> Sequence[str]:
    """Read a list of messages or names.

    Args:
        value: A cell or an entry that holds a tuple or a list of texts, or None.

    Returns:
        The texts, which are empty if there are none.
    """
    return value if isinstance(value, (tuple, list)) else ()


def as_record(value: object) -> Mapping[str, object]:
    """Read a nested record, such as the statistics on one set of tests.

    Args:
        value: An entry that holds a mapping or None.

    Returns:
        The mapping, which is empty if there is none.
    """
    return value if isinstance(value, Mapping) else {}
