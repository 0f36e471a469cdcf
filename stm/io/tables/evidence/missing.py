"""Suggesting the columns that might hold the fields that a table lacks."""

from stm.io.tables.columns.column import Column
from stm.io.tables.columns.headers import read_header
from stm.io.tables.columns.likeness import is_typical, names_cube, resembling, unread
from stm.io.tables.evidence.choice import CORE, advice_or_choice, advisable, choice_among, is_borne_out
from stm.io.tables.evidence.findings import Evidence

_REPORTED_AS = {"a_d": "a", "area": "rho"}
"""A missing quantity that has two fields is reported under one of them."""
_OPTIONAL = ("h", "bar", "support_plate", "load_plate")
"""The fields that have other remedies than a column."""


def _same_doubt(evidence: Evidence, name: str) -> list[Column]:
    """Return the unread columns whose header may mean a field."""
    return [column for column in unread(evidence.columns) if read_header(column.lower_header).field == name]


def cylinder_strength_remedy(evidence: Evidence, column: Column) -> str:
    """Say what to do about a column that may hold a cube strength, in a table of beams or of members.

    Args:
        evidence: The findings so far.
        column: An unread column such as fck or fcu.

    Returns:
        Its flag if it can only be the cylinder strength, or else the columns to choose from, or how to convert it.
    """
    if names_cube(column):
        return "Convert a cube strength, and give the cylinder strength in a column fc."
    rivals = _same_doubt(evidence, "fc")
    rivals += [other for other in resembling(evidence.columns, "fc") if not any(other is rival for rival in rivals)]
    if not evidence.has("fc") and advisable(evidence, "fc", rivals) is column:
        return f"Convert a cube strength. For a cylinder strength: {column.advice_for('fc')}"
    return choice_among(rivals, "fc")


def explain_ambiguous_headers(evidence: Evidence) -> None:
    """Explain why a header such as P, fck or rho_w was not read, if the table lacks the field that it may mean.

    Args:
        evidence: The findings so far. Doubts are added.
    """
    for column in unread(evidence.columns):
        if not column.doubt:
            continue
        name = read_header(column.lower_header).field
        rivals = _same_doubt(evidence, name)
        if name == "fc":
            if names_cube(column) and not all(map(names_cube, rivals)):
                continue
            remedy = cylinder_strength_remedy(evidence, column)
        elif name == "V_test":
            remedy = f"Say which: {column.advice_for('V_test')} or {column.advice_for('total_load')}"
            if advisable(evidence, name, rivals) is not column:
                remedy = choice_among(rivals, name) + " If it is the total load, give total_load=HEADER."
        else:
            name = "rho"
            rivals += [other for other in resembling(evidence.columns, name) if not other.doubt]
            remedy = f"Say which: {column.advice_for('rho')} or {column.advice_for('rho_v')}"
            if advisable(evidence, name, rivals) is not column:
                remedy = choice_among(rivals, name)
        if not evidence.has(name) and name not in evidence.doubts:
            evidence.doubts[name] = f"{column.doubt}. {remedy}"
            evidence.candidates[name] = column


def suggest_columns(evidence: Evidence) -> None:
    """Advise a column for a missing field if header, unit and values bear it out and it has no rival. Else list them.

    Args:
        evidence: The findings so far. Doubts are added, and marked as resting only on a resemblance.
    """
    available = [column for column in unread(evidence.columns) if not column.doubt]
    missing = [name for name in CORE if not evidence.has(name)]
    alike = {name: [c for c in resembling(available, name) if is_borne_out(evidence, c, name)] for name in missing}
    for name in missing:
        reported_name = _REPORTED_AS.get(name, name)
        if reported_name not in evidence.doubts and (best := advisable(evidence, name, alike[name])):
            evidence.doubts[reported_name] = advice_or_choice(evidence, {name: [best]})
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
