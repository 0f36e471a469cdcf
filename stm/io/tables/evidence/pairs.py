"""Bars of which only a part is read."""

import numpy as np

from stm.base import bars
from stm.base.errors import InputError, UnitError, quote
from stm.base.quantities import INCH
from stm.io.tables.columns.likeness import alike, values_as
from stm.io.tables.evidence.findings import Evidence

_ONE_BAR = np.array(
    [
        *(np.pi * diameter**2 / 4 for diameter in (6, 8, 10, 12, 13, 14, 16, 18, 20, 22, 24, 25, 28, 30, 32, 36, 40)),
        *(area * INCH**2 for _, area in bars.US_BARS.values()),
        *(area for _, area in bars.CANADIAN_BARS.values()),
    ]
)
"""The areas of the standard sizes, mm²."""


def bar_count(found: Evidence) -> None:
    column = found.guessed("area")
    diameters = alike(found.columns, "bar_diameter")
    if column is None or column.unit or not diameters or any(map(bars.DRAWN.search, map(str, column.cells))):
        return
    counts = values_as(column, "area")
    if counts.size and counts.max() <= 50 and not (counts % 1).any():
        text = f"{quote(column.header)} looks like a count of bars beside {quote(diameters[0].header)}, not an area."
        found.ask("area", f"{text} If so: {column.read_as('bar_count')} {diameters[0].read_as('bar_diameter')}")


def _are_one_bar(areas: np.ndarray) -> bool:
    return bool(np.isclose(areas[:, None], _ONE_BAR, rtol=0.012).any(axis=1).all())


def one_bar(found: Evidence) -> None:
    """Areas that are each those of a single bar, beside a count that does not divide them into smaller ones."""
    column, count = found.guessed("area"), next(iter(alike(found.columns, "bar_count")), None)
    if column is None or count is None or found.asked("area") or found.reading("rho"):
        return
    areas, counts = values_as(column, "area"), values_as(count, "bar_count")
    if areas.size != counts.size or (counts % 1).any() or not _are_one_bar(areas) or _are_one_bar(areas / counts):
        return
    text = f"{quote(column.header)} looks like the area of one bar, beside the count {quote(count.header)}."
    mend = f"Give all the bars' area. If it is that already: {column.read_as('area')}"
    if diameters := alike(found.columns, "bar_diameter"):
        mend = f"If so: {count.read_as('bar_count')} {diameters[0].read_as('bar_diameter')} {column.ignoring()}"
    found.ask("area", f"{text} {mend}")


def spacings(found: Evidence) -> None:
    for column in (*found.reading("stirrups"), *found.reading("horizontal_bars")):
        cells, errors = [] if column.unit or not column.address else column.sample(column.field).cells, []
        for cell in cells:
            try:
                bars.web_bars(str(cell))
            except InputError as error:
                errors += [error] if isinstance(error, UnitError) else []
        if errors and 2 * len(errors) > sum("@" in str(cell) or "/" in str(cell) for cell in cells):
            unit = "in" if "#" in str(errors[0]) else "cm"
            mend = f"If that is {unit}: {column.read_as(column.field, unit)}"
            found.ask(column.field, f"In {quote(column.header)}, {errors[0]}. {mend}")
