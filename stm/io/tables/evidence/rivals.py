"""Rules for a rival: an unread column that is as likely to hold a field as the column whose header names it.

Many columns resemble a field, so each rule needs the values to confirm the resemblance.
"""

import re

import numpy as np

from stm.base.errors import quote
from stm.base.fields import label
from stm.io.tables.cells import RECALCULATE, has_unsaved_formula
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.likeness import (
    FRP_SUBSCRIPT,
    header_resembles,
    is_typical,
    resembling,
    stem,
    symbol,
    unread,
    values_as,
)
from stm.io.tables.evidence.choice import advisable, choice_among, is_borne_out
from stm.io.tables.evidence.findings import Evidence, median_as

_RIVALLED = ("b", "h", "d", "a", "E", "f_u", "area", "rho")
"""The fields for which the rules below compare a rival."""


def _unquestioned_column(evidence: Evidence, name: str) -> Column | None:
    """Return the table's column that is read as this field by its header, unless it is already questioned."""
    column = evidence.recognised_column(name)
    return column if column and column.address and name not in evidence.asked_fields else None


def _ask_which(evidence: Evidence, column: Column, rival: Column, rival_field: str, reason: str) -> None:
    """Ask the user to choose. The rival's field may be the twin of the column's, as rho is of the tie's area."""
    rivals = resembling(evidence.columns, rival_field)
    remedy = choice_among([*rivals, column] if rival_field == column.field else rivals, rival_field)
    if advisable(evidence, rival_field, rivals) is rival:
        flags = rival.advice_for(rival_field)
        if rival_field != column.field:
            flags += f" {column.advice_to_ignore()}"
        remedy = f"If {quote(rival.header)} is {label(rival_field)}: {flags}"
        if is_borne_out(evidence, column, column.field):
            remedy = f"Choose: {flags} or {column.advice_for(column.field)}"
    elif rival_field != column.field:
        remedy += f" Then give {quote(column.header)} to the option 'ignore'. To keep it, give {column.field}=HEADER."
    problem = f"{quote(column.header)} is read as {label(column.field)}, but {reason}."
    evidence.ask(column.field, f"{problem} {remedy}", column, *rivals)


def _median_ratio(rival: Column, column: Column) -> float:
    return median_as(rival, column.field) / median_as(column, column.field)


def check_atypical_dimensions(evidence: Evidence) -> None:
    """Ask about b, h, d or a if its values are atypical and a rival's are typical.

    This happens where a is the aggregate's size, A the section's area, or d the bars' diameter.

    Args:
        evidence: The findings so far. Questions may be added.
    """
    for name in ("b", "h", "d", "a"):
        column = _unquestioned_column(evidence, name)
        if not column or not values_as(column, name).size or is_typical(column, name):
            continue
        section = [other for field in ("b", "d") if field != name for other in evidence.columns_for(field)]
        is_section_in_mm = all(is_typical(other, other.field) for other in section)
        if is_section_in_mm and (rivals := resembling(evidence.columns, name)):
            rival = advisable(evidence, name, rivals) or rivals[0]
            _ask_which(evidence, column, rival, name, f"the values of {quote(rival.header)} suit that far better")


def check_uncalculated_rivals(evidence: Evidence) -> None:
    """Ask about a column that may rival a dimension or the tie, but whose formulas have no values to judge it by.

    Args:
        evidence: The findings so far. Questions may be added.
    """
    for rival in unread(evidence.columns):
        names = (name for name in _RIVALLED if header_resembles(rival, name) and _unquestioned_column(evidence, name))
        if (name := next(names, "")) and has_unsaved_formula(rival.cells) and not evidence.is_asked_about(rival):
            problem = f"{quote(rival.header)} may be {label(name)}, but its formulas were never calculated."
            evidence.ask(name, f"{problem} {RECALCULATE}. If it is something else: {rival.advice_to_ignore()}", rival)


def check_web_width(evidence: Evidence) -> None:
    """Ask about b if a rival is much narrower, since b is then likely to be the width of a flange.

    Args:
        evidence: The findings so far. A question may be added.
    """
    column = _unquestioned_column(evidence, "b")
    if not column:
        return
    for rival in resembling(evidence.columns, "b"):
        if _median_ratio(rival, column) < 0.67:
            _ask_which(evidence, column, rival, "b", f"{quote(rival.header)} may be the width of a narrower web")
            return


def check_clear_span(evidence: Evidence) -> None:
    """Ask about av if a rival is longer, since av is often the clear shear span between the plates' edges.

    A rival that is at least twice as long may be the whole span, and raises no question.

    Args:
        evidence: The findings so far. A question may be added.
    """
    column = _unquestioned_column(evidence, "a")
    if not column or symbol(column) != "av" or evidence.columns_for("a_d"):
        return
    for rival in resembling(evidence.columns, "a"):
        if 1.02 < _median_ratio(rival, column) < 2:
            reason = f"{quote(rival.header)} is longer, and may run between the plates' centres"
            _ask_which(evidence, column, rival, "a", reason)
            return


def check_frp_subscripts(evidence: Evidence) -> None:
    """Ask about the tie's modulus, strength or area if a rival with other values is marked as the FRP's.

    The unmarked column is then likely to belong to the concrete or to steel bars.

    Args:
        evidence: The findings so far. Questions may be added.
    """
    if "steel" in evidence.tie_materials():
        return
    for name in ("E", "f_u", "area"):
        column = _unquestioned_column(evidence, name)
        if not column or "f" in stem(column)[1:]:
            continue
        for rival in resembling(evidence.columns, name):
            is_marked = re.search(f"{FRP_SUBSCRIPT}$", stem(rival))
            if is_marked and not np.isclose(_median_ratio(rival, column), 1, rtol=0.02):
                _ask_which(evidence, column, rival, name, f"{quote(rival.header)} is marked as the bars'")
                break


def check_second_tie_ratio(evidence: Evidence) -> None:
    """Ask about the tie if an unread ratio that is marked as the tie's disagrees with it.

    The tolerance of 30 % allows for a ratio that is based on b h instead of b d.

    Args:
        evidence: The findings so far. A question may be added.
    """
    column = _unquestioned_column(evidence, "rho") or _unquestioned_column(evidence, "area")
    is_ratio_known = evidence.columns_for("rho") or (evidence.columns_for("b") and evidence.columns_for("d"))
    if not column or not is_ratio_known:
        return
    tie_marks = r"long|tens|flex|main|^p[sl]%?$"
    if "steel" not in evidence.tie_materials():
        tie_marks += "|frp"
    compared = [column, *evidence.columns_for("b"), *evidence.columns_for("d")]
    sample_sizes = {values_as(other, other.field).size for other in compared}
    for rival in resembling(evidence.columns, "rho"):
        is_comparable = sample_sizes == {values_as(rival, "rho").size}
        if is_comparable and re.search(tie_marks, stem(rival)) and not evidence.repeats_tie_ratio(rival, 0.3):
            _ask_which(evidence, column, rival, "rho", f"{quote(rival.header)} gives the tie another size")
            return
