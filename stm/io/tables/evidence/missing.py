"""Suggesting the columns that might hold the fields that a table lacks."""

from collections.abc import Sequence

from stm.base.errors import quote
from stm.base.fields import label
from stm.io.tables.cells import as_label
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.headers import read_header
from stm.io.tables.columns.likeness import is_typical, names_cube, resembling, unread
from stm.io.tables.evidence.findings import Evidence, median_as
from stm.io.tables.evidence.letters import letters_question

_CORE = ("b", "d", "a", "a_d", "fc", "rho", "area", "f_u", "E", "h", "bar", "support_plate", "load_plate", "V_test")
"""The fields for which a column is suggested, in order of priority."""
_REPORTED_AS = {"a_d": "a", "area": "rho"}
"""A missing quantity that has two fields is reported under one of them."""
_PROPORTIONS = {"d": ("h", 0.6, 0.999), "h": ("d", 1.001, 1.7), "a": ("d", 0.2, 12)}
_PROPORTIONS |= dict.fromkeys(("support_plate", "load_plate"), ("d", 0.03, 1.5))
"""For a length, another one and the range of their ratio."""
_OPTIONAL = ("h", "bar", "support_plate", "load_plate")
"""The fields that have other remedies than a column."""


def choice_among(columns: Sequence[Column], name: str) -> str:
    """Let the user choose a field's column, where the file does not single one out.

    Args:
        columns: The unread columns to be listed.
        name: The field.

    Returns:
        Their headers with sample values, and how to name one. No flag is offered for pasting.
    """
    listed = "; ".join(
        f"{quote(column.header)} ({', '.join(as_label(cell)[:20] for cell in column.sample(name).cells[:3])})"
        for column in columns[:12]
    )
    return f"Not read: {listed}. If one is {label(name)}, give {name}=HEADER to the option 'column'."


def _is_consistent(evidence: Evidence, column: Column, name: str) -> bool:
    """Tell whether a column, read as a field, would agree with the columns that are read."""
    if name == "bar":
        return not letters_question(column, name, evidence.columns)
    if name == "fc":
        return not names_cube(column)
    other_name, low, high = _PROPORTIONS.get(name, ("", 0, 0))
    others = [other for other in evidence.columns_for(other_name) if other_name and is_typical(other, other_name)]
    return all(low <= median_as(column, name) / median_as(other, other_name) <= high for other in others)


def explain_ambiguous_headers(evidence: Evidence) -> None:
    """Explain why a header such as P, fck or rho_w was not read, if the table lacks the field that it may mean.

    Args:
        evidence: The findings so far. Doubts are added.
    """
    for column in unread(evidence.columns):
        if not column.doubt:
            continue
        name = read_header(column.lower_header).field
        rivals = [other for other in unread(evidence.columns) if read_header(other.lower_header).field == name]
        cylinders = [other for other in rivals if not names_cube(other)]
        if name == "fc" and names_cube(column):
            if cylinders:
                continue
            remedy = "Convert a cube strength, and give the cylinder strength in a column fc."
        elif name == "fc" and (len(cylinders) > 1 or not is_typical(column, name)):
            remedy = choice_among(rivals, name)
        elif name == "V_test" and len(rivals) > 1:
            remedy = choice_among(rivals, name) + " If it is the total load, give total_load=HEADER."
        elif name == "fc":
            remedy = f"Convert a cube strength. For a cylinder strength: {column.advice_for('fc')}"
        elif name == "V_test":
            remedy = f"Say which: {column.advice_for('V_test')} or {column.advice_for('total_load')}"
        else:
            name = "rho"
            remedy = f"Say which: {column.advice_for('rho')} or {column.advice_for('rho_v')}"
        if not evidence.has(name) and name not in evidence.doubts:
            evidence.doubts[name] = f"{column.doubt}. {remedy}"
            evidence.candidates[name] = column


def suggest_columns(evidence: Evidence) -> None:
    """Advise a column for a missing field if header, unit and values bear it out and it has no rival. Else list them.

    Args:
        evidence: The findings so far. Doubts are added, and marked as resting only on a resemblance.
    """
    available = [column for column in unread(evidence.columns) if not column.doubt]
    missing = [name for name in _CORE if not evidence.has(name)]
    alike = {name: [c for c in resembling(available, name) if _is_consistent(evidence, c, name)] for name in missing}
    for name in missing:
        reported_name = _REPORTED_AS.get(name, name)
        claims = [column for columns in alike.values() for column in columns]
        if reported_name in evidence.doubts or len(alike[name]) != 1:
            continue
        (best,) = alike[name]
        if sum(column is best for column in claims) == 1:
            evidence.doubts[reported_name] = f"If {quote(best.header)} is {label(name)}: {best.advice_for(name)}"
            evidence.candidates[reported_name] = best
            evidence.hinted.add(reported_name)
            available = [column for column in available if column is not best]
    for name in missing:
        if name in evidence.doubts or name in _REPORTED_AS or not (alike[name] if name in _OPTIONAL else available):
            continue
        suited = [column for column in available if is_typical(column, name)]
        listed = suited + [column for column in available if not any(column is other for other in suited)]
        if suited or name not in ("E", "V_test"):
            evidence.doubts[name] = choice_among(listed, name)
            evidence.hinted.add(name)
        if suited:
            evidence.candidates[name] = suited[0]
