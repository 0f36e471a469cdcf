"""What is known of a table's columns so far, and what is still to ask."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from stm.base.errors import Fault, InputError, quote
from stm.base.fields import PARTS, label, twin
from stm.base.units import is_unit
from stm.beam import bar_name
from stm.io.tables.cells import as_label
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.likeness import values_as


@dataclass
class Evidence:
    columns: Sequence[Column]
    notes: list[str] = field(default_factory=list)
    questions: list[Fault] = field(default_factory=list)
    doubts: dict[str, str] = field(default_factory=dict)
    """For a field without a column: the column that might hold it, and how to say so."""
    hinted: set[str] = field(default_factory=set)
    """The fields whose doubt rests on a mere likeness."""

    def reading(self, name: str) -> list[Column]:
        return [column for column in self.columns if column.field == name]

    def guessed(self, name: str) -> Column | None:
        """The column that is read as this field on the strength of its header alone."""
        return next((column for column in self.reading(name) if not column.said and not column.flag), None)

    def has(self, name: str) -> bool:
        given = {column.field for column in self.columns}
        return bool({name, twin(name)} & (given | {PARTS[part] for part in given & PARTS.keys()}))

    def asked(self, name: str) -> bool:
        return any(question.field == name for question in self.questions)

    def ask(self, name: str, text: str) -> None:
        self.questions.append(Fault(name, text))

    def read(self, column: Column, name: str, why: str) -> None:
        column.field, column.doubt = name, ""
        column.unit = column.unit if is_unit(column.unit) else ""
        self.notes.append(f"{quote(column.header)} is read as {label(name)}: {why}.")

    def repeats_the_tie(self, column: Column, within: float = 0.05) -> bool:
        """Whether it is the tie's ratio in every row, to within this share."""
        own = values_as(column, "rho")
        read = (each for name in ("b", "d", "area", "rho") for each in self.reading(name))
        known = {each.field: values for each in read if (values := values_as(each, each.field)).size == own.size}
        b, d, area, rho = (known.get(name, np.nan) for name in ("b", "d", "area", "rho"))
        ties = (rho, area / (b * d))
        return any(np.allclose(own * size, tie, rtol=within, atol=0) for size in (1, 0.01, 100) for tie in ties)

    def materials(self) -> set[str]:
        """Those of the ties."""
        found = set()
        for text in {as_label(cell) for column in self.reading("bar") for cell in column.cells}:
            try:
                found.add(bar_name("bar", text))
            except InputError:
                continue
        return found


def median_as(column: Column, name: str) -> float:
    values = values_as(column, name)
    return float(np.median(values)) if values.size else np.nan
