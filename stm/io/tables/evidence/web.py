"""Rules for web reinforcement that is partly read or not read at all, which would leave the beams without it."""

import re
from typing import NamedTuple

from stm.base.errors import quote
from stm.io.tables.advice import flag
from stm.io.tables.cells import RECALCULATE, as_label, has_unsaved_formula
from stm.io.tables.columns.column import NO_BARS, Column
from stm.io.tables.columns.headers import name_and_unit
from stm.io.tables.columns.likeness import (
    header_resembles,
    is_typical,
    resembling,
    stem,
    unread,
    unrecognised,
    values_as,
    web_direction,
)
from stm.io.tables.evidence.choice import advice_or_choice, advisable, choice_among
from stm.io.tables.evidence.findings import Evidence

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


def _stirrup_area_and_spacing(evidence: Evidence, web: _WebFields) -> dict[str, list[Column]]:
    """Return the unread columns that seem to give the vertical bars as a stirrup's area and its spacing, if both do."""
    candidates = {name: resembling(evidence.columns, name) for name in ("stirrup_area", "spacing_v")}
    return candidates if web is _VERTICAL and all(candidates.values()) else {}


def _may_give(column: Column, name: str) -> bool:
    """Tell from its header alone whether a column may give a field of the web bars, or their amount in another form."""
    is_detail = re.search(r"spac|dia|size|leg|type|mat|strength|yield|modul|^rho|^(no|num)|^a[sfv]?h", stem(column))
    is_drawn = name == f"rho_{web_direction(column)}" and not is_detail
    return header_resembles(column, name) or is_drawn or (name == "rho_v" and header_resembles(column, "stirrup_area"))


def _ask_about_formulas(evidence: Evidence, name: str) -> bool:
    """Ask about unread columns whose header resembles a field, but whose values are unknown. Tell whether any are."""
    columns = [c for c in unread(evidence.columns) if has_unsaved_formula(c.cells) and _may_give(c, name)]
    for column in columns:
        if not evidence.is_asked_about(column):
            problem = f"{quote(column.header)} looks like the web bars' {name}, but its formulas were never calculated."
            evidence.ask(name, f"{problem} {RECALCULATE}. If it is something else: {column.advice_to_ignore()}", column)
    return bool(columns)


def _ask_whether_web_bars(evidence: Evidence, name: str, candidates: list[Column], problem: str) -> None:
    """Ask about the unread columns that resemble a field of the web bars."""
    if column := advisable(evidence, name, candidates):
        remedy = f"Say which: {column.advice_for(name)} or {column.advice_to_ignore()}"
    else:
        column = candidates[0]
        remedy = f"{choice_among(candidates, name)} Give any that is not to the option 'ignore'."
    question = f"{quote(column.header)} looks like {problem}, and is not read. {remedy}"
    evidence.ask({"stirrups": "rho_v", "horizontal_bars": "rho_h"}.get(name, name), question, *candidates)


def _may_hold_ratio(column: Column, web: _WebFields) -> bool:
    return has_unsaved_formula(column.cells) or is_typical(column, web.ratio)


def _ask_for_ratio(evidence: Evidence, web: _WebFields, property_column: Column) -> None:
    """Ask for the ratio of web bars whose strength or modulus the table gives."""
    problem = f"{quote(property_column.header)} belongs to web bars, but no column gives their {web.ratio}."
    if pair := _stirrup_area_and_spacing(evidence, web):
        columns = [*pair["stirrup_area"], *pair["spacing_v"]]
        evidence.ask(web.ratio, f"{problem} {advice_or_choice(evidence, pair)}", property_column, *columns)
    elif candidates := [column for column in unrecognised(evidence.columns) if _may_hold_ratio(column, web)]:
        evidence.ask(web.ratio, f"{problem} {choice_among(candidates, web.ratio)}", property_column, candidates[0])
    else:
        remedy = f"Add that column, or say that there are none: {flag(web.ratio, '0')}"
        evidence.ask(web.ratio, f"{problem} {remedy}", property_column)


def _advice_on_weak_signs(evidence: Evidence, web: _WebFields) -> str:
    """Return advice on a column that may describe web bars, but is too doubtful to stop the reading for."""
    if pair := _stirrup_area_and_spacing(evidence, web):
        return advice_or_choice(evidence, pair)
    for column in unread(evidence.columns):
        if web_direction(column) == web.direction:
            texts = {as_label(cell).lower() for cell in column.sample("name").cells}
            if texts - NO_BARS or has_unsaved_formula(column.cells):
                return f"If {quote(column.header)} belongs to them, add a column {web.ratio} or {web.drawn}."
    if web is _VERTICAL:
        ratios = [
            column
            for column in unrecognised(evidence.columns)
            if (re.match(r"rh?o", stem(column)) or name_and_unit(column.header)[1] == "%")
            and not re.fullmatch(_OTHER_RATIOS, stem(column))
            and _may_hold_ratio(column, web)
            and not (is_typical(column, web.ratio) and evidence.repeats_tie_ratio(column))
        ]
        if ratios:
            return choice_among(ratios, web.ratio)
    return ""


def _look_for_missing_ratio(evidence: Evidence, web: _WebFields) -> None:
    """Read, ask about or note any sign of web bars in a table that gives no amount for them."""
    if _ask_about_formulas(evidence, web.ratio):
        return
    property_columns = map(evidence.recognised_column, (web.strength, web.modulus))
    property_column = next((column for column in property_columns if column and is_typical(column, column.field)), None)
    ratio_columns = _possible_ratio_columns(evidence, web)
    candidates = ratio_columns or resembling(evidence.columns, web.drawn)
    if property_column and len(ratio_columns) == 1:
        reason = f"{quote(property_column.header)} needs a ratio, and its symbol and values suit that"
        evidence.assign(ratio_columns[0], web.ratio, reason)
    elif candidates:
        _ask_whether_web_bars(evidence, web.ratio if ratio_columns else web.drawn, candidates, "web bars")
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
        if evidence.has(name) or _ask_about_formulas(evidence, name):
            continue
        if candidates := resembling(evidence.columns, name):
            _ask_whether_web_bars(evidence, name, candidates, f"the web bars' {name}")


def check_web_reinforcement(evidence: Evidence) -> None:
    """Look for unread columns that give the amount, strength or modulus of the vertical and horizontal web bars.

    Args:
        evidence: The findings so far. A column may be read as a web ratio, and notes or questions may be added.
    """
    for web in (_VERTICAL, _HORIZONTAL):
        if not evidence.has(web.ratio):
            _look_for_missing_ratio(evidence, web)
        _look_for_missing_properties(evidence, web)
