"""Rules for web reinforcement that is partly read or not read at all, which would leave the beams without it."""

import re
from typing import NamedTuple

from stm.base.errors import quote
from stm.io.tables.advice import flag
from stm.io.tables.cells import as_label
from stm.io.tables.columns.column import NO_BARS, Column
from stm.io.tables.columns.headers import name_and_unit
from stm.io.tables.columns.likeness import is_typical, resembling, stem, unread, unrecognised, values_as, web_direction
from stm.io.tables.evidence.findings import Evidence
from stm.io.tables.evidence.missing import choice_among

_TIE_OR_STIRRUP_RATIO = r"(rho|r|p)(w|s?t)%?"
"""Symbols that mean the tie's ratio in some countries, and the stirrups' in others."""
_OTHER_RATIOS = r"(rho|r|p)[sf]?(b|bal\w*|c|2|m(in|ax)\w*|eff|eq\w*|req\w*)%?|.*/.*"
"""Ratios that are not the stirrups', such as the balanced, minimum or required ratio, or a quotient of two."""


class _WebFields(NamedTuple):
    """The names of the fields that describe the web reinforcement in one direction."""

    direction: str
    ratio: str
    drawn: str
    strength: str
    modulus: str


_VERTICAL = _WebFields("v", "rho_v", "stirrups", "f_v", "E_v")
_HORIZONTAL = _WebFields("h", "rho_h", "horizontal_bars", "f_h", "E_h")


def _possible_ratio_columns(evidence: Evidence, web: _WebFields) -> list[Column]:
    """Return the unread columns that resemble the web ratio, except those that may be the tie's ratio."""
    return [
        column
        for column in resembling(evidence.columns, web.ratio)
        if not re.fullmatch(_TIE_OR_STIRRUP_RATIO, stem(column))
        or (evidence.has("rho") and not evidence.repeats_tie_ratio(column))
    ]


def _stirrup_area_and_spacing(evidence: Evidence, web: _WebFields) -> tuple[Column, Column] | None:
    """Return two unread columns that seem to give the vertical bars as a stirrup's area and its spacing."""
    if web is not _VERTICAL:
        return None
    areas = resembling(evidence.columns, "stirrup_area")
    spacings = resembling(evidence.columns, "spacing_v")
    return (areas[0], spacings[0]) if areas and spacings else None


def _area_and_spacing_advice(area: Column, spacing: Column) -> str:
    flags = f"{area.advice_for('stirrup_area')} {spacing.advice_for('spacing_v')}"
    return f"If {quote(area.header)} is a stirrup's area: {flags}"


def _ask_for_ratio(evidence: Evidence, web: _WebFields, property_column: Column) -> None:
    """Ask for the ratio of web bars whose strength or modulus the table gives."""
    problem = f"{quote(property_column.header)} belongs to web bars, but no column gives their {web.ratio}."
    if pair := _stirrup_area_and_spacing(evidence, web):
        evidence.ask(web.ratio, f"{problem} {_area_and_spacing_advice(*pair)}", property_column, *pair)
    elif candidates := [column for column in unrecognised(evidence.columns) if is_typical(column, web.ratio)]:
        column = candidates[0]
        remedy = f"If {quote(column.header)} is that: {column.advice_for(web.ratio)}"
        if len(candidates) > 1 or column.unit != "%" or "/" in stem(column) or not evidence.has("rho"):
            remedy = choice_among(candidates, web.ratio)
        evidence.ask(web.ratio, f"{problem} {remedy}", property_column, column)
    else:
        remedy = f"Add that column, or say that there are none: {flag(web.ratio, '0')}"
        evidence.ask(web.ratio, f"{problem} {remedy}", property_column)


def _advice_on_weak_signs(evidence: Evidence, web: _WebFields) -> str:
    """Return advice on a column that may describe web bars, but is too doubtful to stop the reading for."""
    if pair := _stirrup_area_and_spacing(evidence, web):
        return _area_and_spacing_advice(*pair)
    for column in unread(evidence.columns):
        if web_direction(column) == web.direction:
            texts = {as_label(cell).lower() for cell in column.sample("name").cells}
            if texts - NO_BARS:
                return f"If {quote(column.header)} belongs to them, add a column {web.ratio} or {web.drawn}."
    if web is _VERTICAL:
        for column in unrecognised(evidence.columns):
            is_ratio = re.match(r"rh?o", stem(column)) or name_and_unit(column.header)[1] == "%"
            is_other_ratio = re.fullmatch(_OTHER_RATIOS, stem(column)) or evidence.repeats_tie_ratio(column)
            if is_ratio and not is_other_ratio and is_typical(column, web.ratio):
                return f"If {quote(column.header)} is their ratio: {column.advice_for(web.ratio)}"
    return ""


def _look_for_missing_ratio(evidence: Evidence, web: _WebFields) -> None:
    """Read, ask about or note any sign of web bars in a table that gives no amount for them."""
    property_columns = map(evidence.recognised_column, (web.strength, web.modulus))
    property_column = next((column for column in property_columns if column and is_typical(column, column.field)), None)
    ratio_columns = _possible_ratio_columns(evidence, web)
    candidates = ratio_columns or resembling(evidence.columns, web.drawn)
    if property_column and len(ratio_columns) == 1:
        reason = f"{quote(property_column.header)} needs a ratio, and its symbol and values suit that"
        evidence.assign(ratio_columns[0], web.ratio, reason)
    elif len(ratio_columns) > 1:
        question = f"Several columns look like web bars. {choice_among(ratio_columns, web.ratio)}"
        evidence.ask(web.ratio, question, *ratio_columns)
    elif candidates:
        column = candidates[0]
        choices = f"{column.advice_for(web.ratio if ratio_columns else web.drawn)} or {column.advice_to_ignore()}"
        question = f"{quote(column.header)} looks like web bars, and is not read. Say which: {choices}"
        evidence.ask(web.ratio, question, column)
    elif property_column and property_column.address:
        _ask_for_ratio(evidence, web, property_column)
    elif property_column:
        evidence.notes.append(
            f"{property_column.field} is given without {web.ratio} or {web.drawn}, so the beam has no such web bars."
        )
    elif advice := _advice_on_weak_signs(evidence, web):
        evidence.notes.append(f"No {web.drawn.replace('_', ' ')} are read. {advice}")


def _look_for_missing_properties(evidence: Evidence, web: _WebFields) -> None:
    """Ask about unread columns that resemble the strength or modulus of web bars that the beams do have."""
    amounts = [*evidence.columns_for(web.ratio), *evidence.columns_for(web.drawn)]
    has_web_bars = any(values_as(column, column.field).size for column in amounts)
    if not has_web_bars or "f_u" in evidence.asked_fields:
        return
    for name in (web.strength, web.modulus):
        if not evidence.has(name) and (candidates := resembling(evidence.columns, name)):
            column = candidates[0]
            problem = f"{quote(column.header)} looks like the web bars' {name}, and is not read."
            evidence.ask(name, f"{problem} Say which: {column.advice_for(name)} or {column.advice_to_ignore()}", column)


def check_web_reinforcement(evidence: Evidence) -> None:
    """Look for unread columns that give the amount, strength or modulus of the vertical and horizontal web bars.

    Args:
        evidence: The findings so far. A column may be read as a web ratio, and notes or questions may be added.
    """
    for web in (_VERTICAL, _HORIZONTAL):
        if not evidence.has(web.ratio):
            _look_for_missing_ratio(evidence, web)
        _look_for_missing_properties(evidence, web)
