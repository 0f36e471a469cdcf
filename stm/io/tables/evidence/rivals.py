"""An unread column that has as good a claim to a field as the one whose header spells it.

Many columns resemble a field, so each rule needs something in the values to bear the likeness out.
"""

import re

import numpy as np

from stm.base.errors import quote
from stm.base.fields import label
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.likeness import OF_FRP, alike, is_typical, stem, symbol, values_as
from stm.io.tables.evidence.findings import Evidence, median_as


def _read(found: Evidence, name: str) -> Column | None:
    """The table's column that is read as this field by its header, unless it is in question already."""
    column = found.guessed(name)
    return column if column and column.address and not found.asked(name) else None


def _ask(found: Evidence, read: Column, rival: Column, name: str, why: str) -> None:
    """`name` is the rival's field, which may be the other's twin."""
    flags = rival.read_as(name) + ("" if name == read.field else f" {read.ignoring()}")
    text = f"{quote(read.header)} is read as {label(read.field)}, but {why.format(quote(rival.header))}."
    found.ask(read.field, f"{text} Choose: {flags} or {read.read_as(read.field)}")


def _share(rival: Column, read: Column) -> float:
    return median_as(rival, read.field) / median_as(read, read.field)


def better_suited(found: Evidence) -> None:
    """As where a is the aggregate's size, A the section's area, or d the bars' diameter."""
    for name in ("b", "h", "d", "a"):
        read, others = _read(found, name), (found.reading(other) for other in ("b", "d") if other != name)
        if not read or not values_as(read, name).size or is_typical(read, name):
            continue
        in_mm = all(is_typical(column, column.field) for columns in others for column in columns)
        for rival in alike(found.columns, name)[:1] if in_mm else ():
            _ask(found, read, rival, name, "the values of {} suit that far better")


def web_width(found: Evidence) -> None:
    """Beside a web's width, b is the flange's."""
    if read := _read(found, "b"):
        for rival in [column for column in alike(found.columns, "b") if _share(column, read) < 0.67][:1]:
            _ask(found, read, rival, "b", "{} may be the width of a narrower web")


def clear_span(found: Evidence) -> None:
    """av is often the shear span between the plates' edges. One that is twice as long may be the whole span."""
    if (read := _read(found, "a")) and symbol(read) == "av" and not found.reading("a_d"):
        for rival in [column for column in alike(found.columns, "a") if 1.02 < _share(column, read) < 2][:1]:
            _ask(found, read, rival, "a", "{} is longer, and may run between the plates' centres")


def frp_subscript(found: Evidence) -> None:
    """Beside a column that is marked as the FRP's, a plain one belongs to the concrete or to steel."""
    for name in () if "steel" in found.materials() else ("E", "f_u", "area"):
        read = _read(found, name)
        if read and not re.search(r".f", stem(read)):
            marked = (column for column in alike(found.columns, name) if re.search(f"{OF_FRP}$", stem(column)))
            for rival in [column for column in marked if not np.isclose(_share(column, read), 1, rtol=0.02)][:1]:
                _ask(found, read, rival, name, "{} is marked as the bars'")


def second_ratio(found: Evidence) -> None:
    """A ratio that is marked as the tie's has to be the tie's, on b d or b h."""
    read = _read(found, "rho") or _read(found, "area")
    if not read or not (found.reading("rho") or (found.reading("b") and found.reading("d"))):
        return
    marks = r"long|tens|flex|main|^p[sl]%?$" + ("" if "steel" in found.materials() else "|frp")
    sizes = {values_as(each, each.field).size for name in ("b", "d") for each in found.reading(name)}
    for rival in alike(found.columns, "rho"):
        comparable = sizes | {values_as(read, read.field).size} == {values_as(rival, "rho").size}
        if comparable and re.search(marks, stem(rival)) and not found.repeats_the_tie(rival, 0.3):
            _ask(found, read, rival, "rho", "{} gives the tie another size")
            return
