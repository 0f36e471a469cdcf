"""A table of beams. Some rows may lack fields or be impossible; the rest are grouped to be solved as arrays."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from stm.base.bars import Bars
from stm.base.errors import Fault, InputError
from stm.base.faults import missing, problems
from stm.base.fields import FIELDS, twin
from stm.base.maths import Num
from stm.base.options import Settings
from stm.beam import E_STEEL, GEOMETRY, Beam, assumed_geometry, of_assumed_plates


@dataclass(frozen=True)
class Table:
    """The fields of many beams, column by column. Rows are counted from 0.

    A field's twin is the other way to give the same quantity, such as a/d for a, or the tie's area for rho.

    Args:
        size: The number of rows.
        numbers: The numeric fields, in N, mm, MPa and fractions, with NaN where a row lacks the field.
        texts: The labels and bar materials, with '' where a row lacks the field.
        extras: The columns that are not read but only carried through to the output, by header.
        unreadable: The message for each row that could not be read.
        source: The name of the file or shipped set, for messages.
        lines: Each row's line number, row number or index label in its source. None for a single beam.
        row_term: What messages call a row: 'line', 'row' or 'index'.
        readings: Each header, with the field and unit that it was read as.
        notes: Notes for the user on how the source was read.
        doubts: For a field without a column, a message about the unread column that might hold it.
        hinted: The fields whose doubt rests only on a resemblance. These stop no model that can do without the field.
        bare: The fields that were read in mm, MPa or kN because they name no unit.
        assumed: For the height and each plate, a mask of the rows in which it was assumed.
        drawn: Each row's `bars`, `stirrups` and `horizontal_bars`, where they were given as on a drawing.
        settings: The model, units and options that a beam file names.
        error_units: The system of units for error messages, 'si' or 'us'.
        cell_faults: The faults that make a single beam unreadable, field by field.
    """

    size: int
    numbers: dict[str, np.ndarray]
    texts: dict[str, list[str]] = field(default_factory=dict)
    extras: dict[str, Sequence[object]] = field(default_factory=dict)
    unreadable: dict[int, str] = field(default_factory=dict)
    source: str = ""
    lines: Sequence[Hashable] | None = None
    row_term: str = "line"
    readings: tuple[tuple[str, str], ...] = ()
    notes: tuple[str, ...] = ()
    doubts: dict[str, str] = field(default_factory=dict)
    hinted: frozenset[str] = frozenset()
    bare: tuple[str, ...] = ()
    assumed: dict[str, np.ndarray] = field(default_factory=dict)
    drawn: dict[str, Sequence[Bars | None]] = field(default_factory=dict)
    settings: Settings = field(default_factory=Settings)
    error_units: str = "si"
    cell_faults: tuple[Fault, ...] = ()

    @classmethod
    def of(cls, beam: Beam) -> Table:
        """Make a table from a `Beam`.

        Args:
            beam: One beam, or an array of beams of any shape.

        Returns:
            A table with one row for each beam, in flat order.
        """
        size = math.prod(beam.shape)
        columns = {name: np.broadcast_to(value, beam.shape).reshape(size) for name, value in beam.given().items()}
        texts = {name: values.tolist() for name, values in columns.items() if FIELDS[name].kind in ("text", "bar")}
        numbers = {name: values for name, values in columns.items() if name not in texts}
        drawn: dict[str, Sequence[Bars | None]] = {name: [bars] * size for name, bars in beam.drawn.items()}
        lines = range(size) if beam.shape else None
        return cls(size, numbers, texts, lines=lines, row_term="index", drawn=drawn, settings=beam.settings)

    def has(self, name: str) -> bool:
        """Tell whether the table gives a field, although some rows may lack it.

        Args:
            name: The field.

        Returns:
            Whether the field or its twin has a column. A steel tie in any row counts as giving E.
        """
        has_column = name in self.numbers or name in self.texts or twin(name) in self.numbers
        return has_column or (name == "E" and "steel" in self.texts.get("bar", ()))

    def column(self, name: str) -> np.ndarray:
        """Get a numeric field, working it out from its twin where necessary.

        Where a row gives both twins, a and the tie's area govern. A steel tie without E gets the modulus of steel.

        Args:
            name: The field.

        Returns:
            Each row's value in N, mm, MPa or as a fraction, with NaN where it is unknown.
        """
        values = self.numbers.get(name, np.full(self.size, math.nan))
        if name == "E" and "bar" in self.texts:
            return np.where(np.isnan(values) & (np.array(self.texts["bar"]) == "steel"), E_STEEL, values)
        twin_values = self.numbers.get(twin(name) or "")
        if twin_values is None:
            return values
        with np.errstate(all="ignore"):
            scale = self.column("d") * (self.column("b") if name in ("rho", "area") else 1.0)
            derived = twin_values * scale if name in ("a", "area") else twin_values / scale
        if name in ("a_d", "rho"):
            return np.where(np.isnan(derived), values, derived)
        return np.where(np.isnan(values), derived, values)

    def words(self, name: str) -> list[str]:
        """Get a text field.

        Args:
            name: The field, such as 'series' or 'bar'.

        Returns:
            Each row's text, with '' where it is not given.
        """
        return self.texts.get(name) or [""] * self.size

    def place(self, row: int) -> str:
        """Say where a row is in the source.

        Args:
            row: The row's index in this table.

        Returns:
            Text such as 'line 7', or '' for a single beam.
        """
        return "" if self.lines is None else f"{self.row_term} {self.lines[row]}"

    def located(self, row: int, message: str) -> str:
        """Put a row's place in front of a message.

        Args:
            row: The row's index in this table.
            message: A message about that row.

        Returns:
            Text such as 'line 7: b is missing.', or the message alone for a single beam.
        """
        return message if self.lines is None else f"{self.place(row)}: {message}"

    @cached_property
    def names(self) -> list[str]:
        """Each beam's name. An unnamed beam is called by its place in the source, or else 'beam'."""
        return [name or self.place(row) or "beam" for row, name in enumerate(self.words("name"))]

    def changed(self, **columns: Num) -> Table:
        """Give some numeric fields new values.

        Args:
            **columns: By field, one value for all rows or one for each, in N, mm, MPa or as a fraction.

        Returns:
            A copy with those values, and without the twins of those fields.
        """
        twins = {twin(name) for name in columns}
        kept = {name: values for name, values in self.numbers.items() if name not in twins}
        new = {name: np.broadcast_to(values, self.size) for name, values in columns.items()}
        return replace(self, numbers=kept | new)

    def without(self, faults: dict[int, str]) -> Table:
        """Mark more rows as unusable. They keep their places in the table.

        Args:
            faults: The message for each such row. A row that is already unreadable keeps its first message.

        Returns:
            A table in which those rows are not solved.
        """
        return replace(self, unreadable=faults | self.unreadable) if faults else self

    def take(self, rows: Sequence[int]) -> Table:
        """Select rows.

        Args:
            rows: Their indices, which may repeat.

        Returns:
            A table of those rows, in that order.
        """
        index = np.asarray(rows)
        return replace(
            self,
            size=len(rows),
            numbers={name: values[index] for name, values in self.numbers.items()},
            texts={name: [values[row] for row in rows] for name, values in self.texts.items()},
            extras={name: [values[row] for row in rows] for name, values in self.extras.items()},
            unreadable={new: self.unreadable[old] for new, old in enumerate(rows) if old in self.unreadable},
            lines=None if self.lines is None else [self.lines[row] for row in rows],
            drawn={name: [values[row] for row in rows] for name, values in self.drawn.items()},
            assumed={name: mask[index] for name, mask in self.assumed.items()},
        )

    def parts(self, size: int) -> Iterator[Table]:
        """Split the table, so that a long one can be solved a part at a time.

        Args:
            size: The maximum number of rows in a part.

        Yields:
            Tables of consecutive rows.
        """
        if self.size <= size:
            yield self
            return
        for start in range(0, self.size, size):
            yield self.take(range(start, min(start + size, self.size)))

    def assume_geometry(self, scale: float = 1.0) -> Table:
        """Fill in missing heights and plate lengths by the rule of `assumed_geometry`.

        Args:
            scale: A factor on the assumed cover and plate lengths.

        Returns:
            A copy with those values, whose `assumed` says which they are.
        """
        assumed_values = assumed_geometry(self.column("d"), scale)
        gaps = {name: mask for name in GEOMETRY if (mask := np.isnan(self.column(name))).any()}
        filled = {name: np.where(mask, assumed_values[name], self.column(name)) for name, mask in gaps.items()}
        return replace(self.changed(**filled), assumed=self.assumed | gaps)

    @property
    def assumed_rows(self) -> list[int]:
        """The rows in which the height or a plate was assumed."""
        return np.flatnonzero(np.any(list(self.assumed.values()), axis=0)).tolist()

    def _similar_rows(self) -> Iterator[np.ndarray]:
        """Group the readable rows that give the same fields and can take the same defaults for their web bars."""
        bar = np.array(self.words("bar"))
        web_bar = np.array(self.words("web_bar"))
        traits = [np.isnan(values) for values in self.numbers.values()]
        traits += [
            bar == "",
            (bar == "steel") & np.isnan(self.numbers.get("E", math.nan)),
            web_bar == "",
            web_bar == bar,
            web_bar == "steel",
            self.column("rho_v") > 0,
            self.column("rho_h") > 0,
        ]
        # Each trait is one bit of a row's group number.
        group = np.zeros(self.size, dtype=np.int64)
        for trait in traits:
            group = 2 * group + trait
        group[list(self.unreadable)] = -1
        order = np.argsort(group, kind="stable")
        for rows in np.split(order, np.flatnonzero(np.diff(group[order])) + 1):
            if group[rows[0]] >= 0:
                yield rows

    def _group_numbers(self, rows: np.ndarray) -> dict[str, np.ndarray]:
        """Return the numeric fields that a group of similar rows gives."""
        return {name: values[rows] for name, values in self.numbers.items() if not np.isnan(values[rows[0]])}

    def _group_faults(self, rows: np.ndarray, reading_faults: Sequence[Fault] = ()) -> dict[int, list[Fault]]:
        """Return the faults of a group of similar rows, by row. An unreadable field is not also called missing."""
        numbers = self._group_numbers(rows)
        unreadable_fields = [fault.field or "" for fault in reading_faults]
        common_faults = [*reading_faults, *missing([*numbers, *unreadable_fields])]
        faults = {row: list(common_faults) for row in rows.tolist()} if common_faults else {}
        typed_us = numbers.keys() - set(self.bare) if self.error_units == "us" else ()
        with np.errstate(all="ignore"):
            for problem in problems(dict(numbers), typed_us):
                affected = problem.rows(rows.shape)
                messages = problem.messages(rows.shape, affected, self.error_units)
                for row, message in zip(rows[affected].tolist(), messages, strict=True):
                    fault = Fault(problem.code, message)
                    has_assumed_plate = any(mask[row] for name, mask in self.assumed.items() if name != "h")
                    faults.setdefault(row, []).append(of_assumed_plates(fault) if has_assumed_plate else fault)
        return faults

    def _group_beam(self, rows: np.ndarray) -> Beam:
        """Return a group of similar rows as an array of beams, or one row as a single beam with its labels."""
        first = rows[0]
        numbers = self._group_numbers(rows)
        fields: dict[str, object] = dict(numbers)
        if len(rows) == 1:
            fields = {name: float(values[0]) for name, values in numbers.items()}
            fields |= {name: texts[first] for name, texts in self.texts.items() if name in FIELDS and texts[first]}
            drawn = {name: bars for name, column in self.drawn.items() if (bars := column[first])}
            return Beam.from_fields(fields).labelled(drawn, self.settings)
        for name in ("bar", "web_bar"):
            if self.words(name)[first]:
                fields[name] = np.array(self.texts[name])[rows]
        return Beam.from_fields(fields)

    @cached_property
    def _groups_and_errors(self) -> tuple[list[tuple[np.ndarray, Beam]], dict[int, str]]:
        groups = []
        errors = dict(self.unreadable)
        for rows in self._similar_rows():
            faults = self._group_faults(rows)
            for row, row_faults in faults.items():
                errors[row] = " ".join(fault.message for fault in row_faults)
            valid_rows = rows[~np.isin(rows, list(faults))] if faults else rows
            if valid_rows.size:
                groups.append((valid_rows, self._group_beam(valid_rows)))
        return groups, errors

    @property
    def groups(self) -> list[tuple[np.ndarray, Beam]]:
        """The valid rows in groups, each with its array of beams. A group of one row has a single beam."""
        return self._groups_and_errors[0]

    @property
    def errors(self) -> dict[int, str]:
        """The message for each row that is unreadable, incomplete or impossible."""
        return self._groups_and_errors[1]

    def beam(self, row: int = 0) -> Beam:
        """Get one row as a beam.

        Args:
            row: The row's index in this table.

        Returns:
            A single `Beam`, with its labels, its bars as drawn and the file's settings.

        Raises:
            InputError: The row is unreadable, incomplete or impossible.
        """
        rows = np.array([row])
        if row not in self.errors:
            return self._group_beam(rows)
        reading_faults = self.cell_faults
        if not reading_faults and row in self.unreadable:
            reading_faults = (Fault(None, self.unreadable[row]),)
        faults = self._group_faults(rows, reading_faults)[row]
        raise InputError.of(faults).within(self.place(row)).within(self.source)

    def error(self, message: str, field: str | None = None) -> InputError:
        """Make an error about the whole table.

        Args:
            message: What is wrong.
            field: The field at fault, if there is one.

        Returns:
            An error whose message starts with the source's name, for the caller to raise.
        """
        return InputError(message, field).within(self.source)
