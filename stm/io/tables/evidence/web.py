"""Web bars that are half read, or not read at all, and would leave the beams without them."""

import re

from stm.base.errors import quote
from stm.io.tables.advice import flag
from stm.io.tables.cells import as_label
from stm.io.tables.columns.column import NO_BARS, Column
from stm.io.tables.columns.headers import name_and_unit
from stm.io.tables.columns.likeness import alike, is_typical, nameless, speaks_of_web, stem, unread, values_as
from stm.io.tables.evidence.findings import Evidence

_EITHER = r"(rho|r|p)(w|s?t)%?"
"""The tie's ratio in some traditions, and the stirrups' in others."""
_OTHER_RATIOS = r"(rho|r|p)[sf]?(b|bal\w*|c|2|m(in|ax)\w*|eff|eq\w*|req\w*)%?|.*/.*"


def _ratios(found: Evidence, ratio: str) -> list[Column]:
    return [
        column
        for column in alike(found.columns, ratio)
        if not re.fullmatch(_EITHER, stem(column)) or (found.has("rho") and not found.repeats_the_tie(column))
    ]


def _stirrup_parts(found: Evidence) -> str:
    """What to say if a stirrup's area and its spacing seem to stand in two columns."""
    pair = [*alike(found.columns, "stirrup_area")[:1], *alike(found.columns, "spacing_v")[:1]]
    if len(pair) < 2:
        return ""
    flags = f"{pair[0].read_as('stirrup_area')} {pair[1].read_as('spacing_v')}"
    return f"If {quote(pair[0].header)} is a stirrup's area: {flags}"


def _without_a_ratio(found: Evidence, way: str, drawn: str) -> None:
    ratio, properties = f"rho_{way}", map(found.guessed, (f"f_{way}", f"E_{way}"))
    half = next((each for each in properties if each and is_typical(each, each.field)), None)
    ratios, texts = _ratios(found, ratio), alike(found.columns, drawn)
    if half and len(ratios) == 1:
        found.read(ratios[0], ratio, f"{quote(half.header)} needs a ratio, and its symbol and values suit that")
    elif ratios or texts:
        column, name = (ratios[0], ratio) if ratios else (texts[0], drawn)
        text = f"{quote(column.header)} looks like web bars, and is not read. Say which: {column.read_as(name)}"
        found.ask(ratio, f"{text} or {column.ignoring()}")
    elif half and half.address:
        others = [column for column in nameless(found.columns) if is_typical(column, ratio)]
        mend = _stirrup_parts(found) if way == "v" else ""
        if others and not mend:
            mend = f"If {quote(others[0].header)} is that: {others[0].read_as(ratio)}"
        mend = mend or f"Add that column, or say that there are none: {flag(ratio, '0')}"
        found.ask(ratio, f"{quote(half.header)} belongs to web bars, but no column gives their {ratio}. {mend}")
    elif half:
        found.notes.append(f"{half.field} is given without {ratio} or {drawn}, so the beam has no such web bars.")
    elif mend := _faint_signs(found, way, drawn):
        found.notes.append(f"No {drawn.replace('_', ' ')} are read. {mend}")


def _faint_signs(found: Evidence, way: str, drawn: str) -> str:
    """Of web bars, in columns that are too doubtful to ask about."""
    if way == "v" and (parts := _stirrup_parts(found)):
        return parts
    for column in unread(found.columns):
        if speaks_of_web(column) == way and {as_label(cell).lower() for cell in column.sample("name").cells} - NO_BARS:
            return f"If {quote(column.header)} belongs to them, add a column rho_{way} or {drawn}."
    for column in nameless(found.columns) if way == "v" else ():
        is_ratio = re.match(r"rh?o", stem(column)) or name_and_unit(column.header)[1] == "%"
        is_other = re.fullmatch(_OTHER_RATIOS, stem(column)) or found.repeats_the_tie(column)
        if is_ratio and not is_other and is_typical(column, "rho_v"):
            return f"If {quote(column.header)} is their ratio: {column.read_as('rho_v')}"
    return ""


def web_bars(found: Evidence, way: str, drawn: str) -> None:
    """`way` is "v" or "h", and `drawn` is the field of those bars as they are drawn."""
    ratio = f"rho_{way}"
    if not found.has(ratio):
        _without_a_ratio(found, way, drawn)
    if any(values_as(column, column.field).size for name in (ratio, drawn) for column in found.reading(name)):
        for name in (name for name in (f"f_{way}", f"E_{way}") if not found.has(name) and not found.asked("f_u")):
            for column in alike(found.columns, name)[:1]:
                text = f"{quote(column.header)} looks like the web bars' {name}, and is not read. Say which:"
                found.ask(name, f"{text} {column.read_as(name)} or {column.ignoring()}")
