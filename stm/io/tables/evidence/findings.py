"""What is known of a table's columns so far, and what the user must still be asked."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from stm.base.errors import Fault, InputError, quote
from stm.base.fields import FILE_FIELDS, PARTS, label, twin
from stm.base.units import fits
from stm.beam import bar_name
from stm.io.tables.cells import as_label
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.likeness import values_as


@dataclass
class Evidence:
    """The findings about one table, which each rule reads and adds to.

    Args:
        columns: The table's columns.
        notes: Notes for the user on what has been settled.
        questions: What the user must answer before the table can be read.
        asked_fields: The fields that those questions concern.
        asked_columns: The columns that those questions concern.
        doubts: For a field without a column, a message about the column that might hold it.
        candidates: The unread column that such a message offers, by field.
        hinted: The fields whose doubt rests only on a resemblance.
    """

    columns: Sequence[Column]
    notes: list[str] = field(default_factory=list)
    questions: list[Fault] = field(default_factory=list)
    asked_fields: set[str] = field(default_factory=set)
    asked_columns: list[Column] = field(default_factory=list)
    doubts: dict[str, str] = field(default_factory=dict)
    candidates: dict[str, Column] = field(default_factory=dict)
    hinted: set[str] = field(default_factory=set)

    def columns_for(self, name: str) -> list[Column]:
        """Find the columns that are at present read as a field.

        Args:
            name: The field.

        Returns:
            Those columns, from left to right.
        """
        return [column for column in self.columns if column.field == name]

    def recognised_column(self, name: str) -> Column | None:
        """Find a column that is read as a field only because of its header, and so may be questioned.

        Args:
            name: The field.

        Returns:
            The first column for it that the user neither chose nor gave as a flag, or None.
        """
        return next(
            (column for column in self.columns_for(name) if not column.user_specified and not column.from_flag), None
        )

    def has(self, name: str) -> bool:
        """Tell whether the table gives a field in any way.

        Args:
            name: The field.

        Returns:
            Whether a column holds the field, its twin (such as a/d for a), or a part of either.
        """
        fields = {column.field for column in self.columns}
        fields |= {PARTS[part] for part in fields & PARTS.keys()}
        return name in fields or twin(name) in fields

    def ask(self, name: str, question: str, *columns: Column) -> None:
        """Add a question for the user.

        Args:
            name: The field that it concerns.
            question: The problem, and what to type to settle it.
            *columns: The columns that it names.
        """
        self.questions.append(Fault(name, question))
        self.asked_fields.add(name)
        self.asked_columns += columns

    def is_asked_about(self, column: Column) -> bool:
        """Tell whether a question already deals with a column, so that other advice on it would conflict.

        Args:
            column: One of the table's columns.

        Returns:
            Whether any question names it.
        """
        return any(column is asked for asked in self.asked_columns)

    def assign(self, column: Column, name: str, reason: str) -> None:
        """Read a column as a field that its header does not name, and say so in a note.

        Args:
            column: The column. A remark that stood in place of its unit is dropped.
            name: The field.
            reason: The evidence, as a clause for the note.
        """
        column.field = name
        column.doubt = ""
        if not fits(column.unit, FILE_FIELDS[name].kind):
            column.unit = ""
        self.notes.append(f"{quote(column.header)} is read as {label(name)}: {reason}.")

    def repeats_tie_ratio(self, column: Column, tolerance: float = 0.05) -> bool:
        """Tell whether a column only repeats the tie's reinforcement ratio, as a fraction or in per cent.

        Args:
            column: An unread column.
            tolerance: The relative difference allowed.

        Returns:
            Whether it agrees with rho, or with the tie's area over b d, in every sampled row.
        """
        ratios = values_as(column, "rho")
        comparable = {}
        for name in ("b", "d", "area", "rho"):
            for field_column in self.columns_for(name):
                values = values_as(field_column, name)
                if values.size == ratios.size:
                    comparable[name] = values
        b, d, area, rho = (comparable.get(name, np.nan) for name in ("b", "d", "area", "rho"))
        tie_ratios = (rho, area / (b * d))
        return any(
            np.allclose(ratios * scale, tie_ratio, rtol=tolerance, atol=0)
            for scale in (1, 0.01, 100)
            for tie_ratio in tie_ratios
        )

    def tie_materials(self) -> set[str]:
        """Return the recognised tie materials of all the rows, in their standard spellings."""
        materials = set()
        for text in {as_label(cell) for column in self.columns_for("bar") for cell in column.cells}:
            try:
                materials.add(bar_name("bar", text))
            except InputError:
                continue
        return materials


def median_as(column: Column, name: str) -> float:
    """Find a column's typical value when it is read as a certain field.

    Args:
        column: Any column.
        name: A numeric field.

    Returns:
        The median of `values_as`, or NaN if the column cannot be read as that field.
    """
    values = values_as(column, name)
    return float(np.median(values)) if values.size else np.nan
