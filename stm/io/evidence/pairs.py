"""Bars of which only a part is read."""


from stm.base import bars
from stm.base.errors import InputError, UnitError, quote
from stm.io.evidence.found import Evidence
from stm.io.likeness import alike, values_as


def bar_count(found: Evidence) -> None:
    column = found.guessed("area")
    diameters = alike(found.columns, "bar_diameter")
    if column is None or column.unit or not diameters or any(map(bars.DRAWN.search, map(str, column.cells))):
        return
    counts = values_as(column, "area")
    if counts.size and counts.max() <= 50 and not (counts % 1).any():
        text = f"{quote(column.header)} looks like a count of bars beside {quote(diameters[0].header)}, not an area."
        found.ask("area", f"{text} If so: {column.read_as('bar_count')} {diameters[0].read_as('bar_diameter')}")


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
