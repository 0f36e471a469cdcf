"""Suggesting the columns that might hold the fields that a table lacks."""

from stm.base.errors import quote
from stm.base.fields import label
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.headers import read_header
from stm.io.tables.columns.likeness import is_typical, resembling, unread, unrecognised
from stm.io.tables.evidence.findings import Evidence

_CORE = ("b", "d", "a", "a_d", "fc", "rho", "area", "f_u", "E", "h", "bar", "support_plate", "load_plate", "V_test")
"""The fields for which a column is suggested, in order of priority."""
_REPORTED_AS = {"a_d": "a", "area": "rho"}
"""A missing quantity that has two fields is reported under one of them."""


def explain_ambiguous_headers(evidence: Evidence) -> None:
    """Explain why a header such as P, fck or rho_w was not read, if the table lacks the field that it may mean.

    Args:
        evidence: The findings so far. Doubts are added.
    """
    for column in unread(evidence.columns):
        if not column.doubt:
            continue
        name = read_header(column.header).field
        if name == "fc":
            remedy = f"Convert a cube strength. For a cylinder strength: {column.advice_for('fc')}"
        elif name == "V_test":
            remedy = f"Say which: {column.advice_for('V_test')} or {column.advice_for('total_load')}"
        else:
            name = "rho"
            remedy = f"Say which: {column.advice_for('rho')} or {column.advice_for('rho_v')}"
        if not evidence.has(name) and name not in evidence.doubts:
            evidence.doubts[name] = f"{column.doubt}. {remedy}"
            evidence.candidates[name] = column


def _suiting_by_values(columns: list[Column], name: str) -> list[Column]:
    return [column for column in unrecognised(columns) if is_typical(column, name)]


def suggest_columns(evidence: Evidence) -> None:
    """Suggest a column for each missing field: first by its header, then by its values alone. None is used twice.

    Args:
        evidence: The findings so far. Doubts are added, and marked as resting only on a resemblance.
    """
    available = [column for column in unread(evidence.columns) if not column.doubt]
    for find_candidates in (resembling, _suiting_by_values):
        for name in _CORE:
            reported_name = _REPORTED_AS.get(name, name)
            if evidence.has(name) or reported_name in evidence.doubts or not available:
                continue
            if candidates := find_candidates(available, name):
                best, *others = candidates[:4]
                subject = quote(best.header)
                if others:
                    subject += f" (or perhaps {', '.join(quote(column.header) for column in others)})"
                evidence.doubts[reported_name] = f"If {subject} is {label(name)}: {best.advice_for(name)}"
                evidence.candidates[reported_name] = best
                evidence.hinted.add(reported_name)
                available = [column for column in available if column is not best]
