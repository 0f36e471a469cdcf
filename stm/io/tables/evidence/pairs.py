"""Rules for bars whose description is only partly read: a count without a size, or a spacing without a unit."""

import numpy as np

from stm.base import bars
from stm.base.errors import InputError, UnitError, quote
from stm.base.quantities import INCH
from stm.io.tables.columns.likeness import resembling, values_as
from stm.io.tables.evidence.choice import advice_or_choice, choice_among
from stm.io.tables.evidence.findings import Evidence

_SINGLE_BAR_AREAS = np.array(
    [
        *(np.pi * diameter**2 / 4 for diameter in (6, 8, 10, 12, 13, 14, 16, 18, 20, 22, 24, 25, 28, 30, 32, 36, 40)),
        *(area * INCH**2 for _, area in bars.US_BARS.values()),
        *(area for _, area in bars.CANADIAN_BARS.values()),
    ]
)
"""The areas of the standard sizes, mm²."""


def check_bar_count_as_area(evidence: Evidence) -> None:
    """Ask whether a tie area of small whole numbers, beside a column of diameters, is really a count of bars.

    Args:
        evidence: The findings so far. A question may be added.
    """
    column = evidence.recognised_column("area")
    diameters = resembling(evidence.columns, "bar_diameter")
    if column is None or column.unit or not diameters or any(map(bars.DRAWN.search, map(str, column.cells))):
        return
    counts = values_as(column, "area")
    if counts.size and counts.max() <= 50 and not (counts % 1).any():
        problem = f"{quote(column.header)} looks like a count of bars beside {quote(diameters[0].header)}, not an area."
        remedy = advice_or_choice(evidence, {"bar_count": [column], "bar_diameter": diameters})
        evidence.ask("area", f"{problem} {remedy}", column, *diameters)


def _are_single_bar_areas(areas: np.ndarray) -> bool:
    return bool(np.isclose(areas[:, None], _SINGLE_BAR_AREAS, rtol=0.012).any(axis=1).all())


def _is_area_of(areas: np.ndarray, diameters: np.ndarray) -> bool:
    return areas.size == diameters.size and np.allclose(areas, np.pi * diameters**2 / 4, rtol=0.05)


def check_single_bar_area(evidence: Evidence) -> None:
    """Ask whether the tie area is that of one bar, when a count of bars stands beside it.

    The question is asked if every area is a standard bar's, and dividing by the count does not give smaller bars.

    Args:
        evidence: The findings so far. A question may be added.
    """
    column = evidence.recognised_column("area")
    count_columns = resembling(evidence.columns, "bar_count")
    if column is None or not count_columns or "area" in evidence.asked_fields or evidence.columns_for("rho"):
        return
    count = count_columns[0]
    areas = values_as(column, "area")
    counts = values_as(count, "bar_count")
    if areas.size != counts.size or (counts % 1).any():
        return
    if not _are_single_bar_areas(areas) or _are_single_bar_areas(areas / counts):
        return
    problem = f"{quote(column.header)} looks like the area of one bar, beside the count {quote(count.header)}."
    if diameters := resembling(evidence.columns, "bar_diameter"):
        candidates = {"bar_count": count_columns, "bar_diameter": diameters}
        remedy = advice_or_choice(evidence, candidates, column.advice_to_ignore())
        if not any(_is_area_of(areas, values_as(diameter, "bar_diameter")) for diameter in diameters):
            remedy = choice_among([*count_columns, *diameters], *candidates)
        if remedy.startswith("Not read"):
            remedy += f" Then give {quote(column.header)} to the option 'ignore'. To keep it, give area=HEADER."
        evidence.ask("area", f"{problem} {remedy}", column, *count_columns, *diameters)
    else:
        remedy = f"Give all the bars' area. If it is that already: {column.advice_for('area')}"
        evidence.ask("area", f"{problem} {remedy}", column)


def check_spacing_units(evidence: Evidence) -> None:
    """Ask for the unit of a column of web bars as drawn, if most of its spacings are too small to be in mm.

    Args:
        evidence: The findings so far. Questions may be added.
    """
    for column in (*evidence.columns_for("stirrups"), *evidence.columns_for("horizontal_bars")):
        if column.unit or not column.address:
            continue
        texts = [str(cell) for cell in column.sample(column.field).cells]
        needing_unit = []
        for text in texts:
            try:
                bars.web_bars(text)
            except UnitError as error:
                needing_unit.append((text, error))
            except InputError:
                continue
        spacing_count = sum("@" in text or "/" in text for text in texts)
        if 2 * len(needing_unit) > spacing_count:
            first_text, first_error = needing_unit[0]
            unit = "in" if "#" in first_text else "cm"
            remedy = f"If that is {unit}: {column.advice_for(column.field, unit)}"
            evidence.ask(column.field, f"In {quote(column.header)}, {first_error}. {remedy}", column)
