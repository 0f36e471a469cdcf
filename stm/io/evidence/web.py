"""Web bars that are half read, or not read at all."""

import numpy as np

from stm.base.errors import quote
from stm.io.advice import flag
from stm.io.columns import Column
from stm.io.evidence.found import Evidence
from stm.io.likeness import alike, is_typical, nameless, values_as


def _repeats_the_tie(found: Evidence, column: Column) -> bool:
    """ACI calls the tie's ratio rho_w. It has to be that in every row, to within its rounding."""
    own = values_as(column, "rho")
    read = (each for name in ("b", "d", "area", "rho") for each in found.reading(name))
    known = {each.field: values for each in read if (values := values_as(each, each.field)).size == own.size}
    b, d, area, rho = (known.get(name, np.nan) for name in ("b", "d", "area", "rho"))
    return any(
        np.allclose(own * size, tie, rtol=0.05, atol=0) for size in (1, 0.01, 100) for tie in (rho, area / (b * d))
    )


def web_bars(found: Evidence, way: str, drawn: str) -> None:
    """Web bars that are half read, or not read at all, would leave the beams without them."""
    ratio, strength = f"rho_{way}", f"f_{way}"
    half = next(
        (each for each in map(found.guessed, (strength, f"E_{way}")) if each and is_typical(each, each.field)), None
    )
    if not found.has(ratio):
        ratios, texts = alike(found.columns, ratio), alike(found.columns, drawn)
        ratios = [
            column
            for column in ratios
            if not column.doubt or (found.has("rho") and not _repeats_the_tie(found, column))
        ]
        pair = [*alike(found.columns, "stirrup_area")[:1], *alike(found.columns, "spacing_v")[:1]] if way == "v" else []
        parts = f"{pair[0].read_as('stirrup_area')} {pair[1].read_as('spacing_v')}" if len(pair) == 2 else ""
        if half and len(ratios) == 1:
            found.read(ratios[0], ratio, f"{quote(half.header)} needs a ratio, and its symbol and values suit that")
        elif ratios or texts:
            column, name = (ratios[0], ratio) if ratios else (texts[0], drawn)
            text = f"{quote(column.header)} looks like web bars, and is not read. Say which: {column.read_as(name)}"
            found.ask(ratio, f"{text} or {column.ignoring()}")
        elif half and half.address:
            others = [column for column in nameless(found.columns) if is_typical(column, ratio)]
            mend = f"If {quote(others[0].header)} is that: {others[0].read_as(ratio)}" if others else ""
            mend = f"If {quote(pair[0].header)} is a stirrup's area: {parts}" if parts else mend
            mend = mend or f"Add that column, or say that there are none: {flag(ratio, '0')}"
            found.ask(ratio, f"{quote(half.header)} belongs to web bars, but no column gives their {ratio}. {mend}")
        elif half:
            found.notes.append(f"{half.field} is given without {ratio} or {drawn}, so the beam has no such web bars.")
        elif parts:
            found.notes.append(f"No stirrups are read. If {quote(pair[0].header)} is a stirrup's area: {parts}")
    if any(values_as(column, column.field).size for name in (ratio, drawn) for column in found.reading(name)):
        for name in (name for name in (strength, f"E_{way}") if not found.has(name) and not found.asked("f_u")):
            for column in alike(found.columns, name)[:1]:
                text = f"{quote(column.header)} looks like the web bars' {name}, and is not read. Say which:"
                found.ask(name, f"{text} {column.read_as(name)} or {column.ignoring()}")
