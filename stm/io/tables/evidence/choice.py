"""The one rule for advising a column: its header, unit and values bear it out, and it has no rival."""

from collections.abc import Mapping, Sequence

from stm.base.errors import quote
from stm.base.fields import FILE_FIELDS, label
from stm.io.tables.cells import with_samples
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.likeness import TYPICAL_RANGES, is_typical, names_cube, resembling, values_as
from stm.io.tables.evidence.findings import Evidence, median_as
from stm.io.tables.evidence.letters import letters_question

CORE = ("b", "d", "a", "a_d", "fc", "rho", "area", "f_u", "E", "h", "bar", "support_plate", "load_plate", "V_test")
"""The fields for which a column is suggested, in order of priority."""
_PROPORTIONS = {"d": ("h", 0.6, 0.999), "h": ("d", 1.001, 1.7), "a": ("d", 0.2, 12), "tie_centre": ("h", 0.001, 0.4)}
_PROPORTIONS |= dict.fromkeys(("support_plate", "load_plate"), ("d", 0.03, 1.5))
"""For a length, another one and the range of their ratio."""


def choice_among(columns: Sequence[Column], *names: str) -> str:
    """Let the user choose a field's column, where the file does not single one out.

    Args:
        columns: The unread columns to be listed.
        *names: The field, or several that are given together.

    Returns:
        Their headers with sample values, and how to name one. No flag is offered for pasting.
    """
    listed = with_samples((column.header, column.cells) for column in columns)
    subject = f"one is {label(names[0])}" if len(names) == 1 else f"they hold {' and '.join(map(label, names))}"
    mappings = " and ".join(f"{name}=HEADER" for name in names)
    return f"Not read: {listed}. If {subject}, give {mappings} to the option 'column'."


def _typical_value(evidence: Evidence, name: str) -> float | None:
    """Return the median of the column that is read as a field, if its values are typical as they stand."""
    return next((median_as(column, name) for column in evidence.columns_for(name) if is_typical(column, name)), None)


def is_borne_out(evidence: Evidence, column: Column, name: str) -> bool:
    """Tell whether a column's unit and values suit a field, and agree with the columns that are read.

    Args:
        evidence: The findings so far.
        column: Any column.
        name: The field.

    Returns:
        Whether nothing in the table speaks against reading it so.
    """
    if not is_typical(column, name):
        return False
    if FILE_FIELDS[name].kind == "bar":
        return not letters_question(column, name, evidence.columns)
    if name == "fc":
        return not names_cube(column)
    if name == "bar_count":
        return not (values_as(column, name) % 1).any()
    value = median_as(column, name)
    b = _typical_value(evidence, "b")
    d = _typical_value(evidence, "d")
    if name == "area" and b and d:
        low, high = TYPICAL_RANGES["rho"]
        return low <= value / (b * d) <= high
    if name == "a" and d and (a_d := _typical_value(evidence, "a_d")):
        return abs(value / d / a_d - 1) < 0.1
    other_name, low, high = _PROPORTIONS.get(name, ("", 0, 0))
    other = _typical_value(evidence, other_name) if other_name else None
    return other is None or low <= value / other <= high


def advisable(evidence: Evidence, name: str, candidates: Sequence[Column]) -> Column | None:
    """Single out the column that may be advised for a field.

    Args:
        evidence: The findings so far.
        name: The field.
        candidates: All the columns whose header might mean that field.

    Returns:
        The only one that is borne out, unless it would suit another missing field as well. Otherwise None.
    """
    suited = [column for column in candidates if is_borne_out(evidence, column, name)]
    if len(suited) != 1:
        return None
    (column,) = suited
    others = (other for other in CORE if other != name and not evidence.has(other))
    is_claimed = any(resembling([column], other) and is_borne_out(evidence, column, other) for other in others)
    return None if is_claimed else column


def advice_or_choice(evidence: Evidence, candidates: Mapping[str, Sequence[Column]], more_flags: str = "") -> str:
    """Advise a column for each of some fields, or list the candidates if any of the fields is in doubt.

    Args:
        evidence: The findings so far.
        candidates: By field, all the columns whose header might mean it.
        more_flags: Flags that must be given with the advised ones.

    Returns:
        A sentence that ends with the flags, or the text of `choice_among`.
    """
    chosen = {name: column for name in candidates if (column := advisable(evidence, name, candidates[name]))}
    if len({id(column) for column in chosen.values()}) < len(candidates):
        listed = {id(column): column for columns in candidates.values() for column in columns}
        return choice_among(list(listed.values()), *candidates)
    conditions = " and ".join(f"{quote(column.header)} is {label(name)}" for name, column in chosen.items())
    flags = " ".join(column.advice_for(name) for name, column in chosen.items())
    return f"If {conditions}: {flags} {more_flags}".rstrip()
