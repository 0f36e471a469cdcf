"""Many beams, of which some may lack fields or be impossible, in groups that solve as arrays."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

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
    """Columns in N, mm, MPa and fractions, with NaN or '' where a row lacks a field."""

    size: int
    numbers: dict[str, np.ndarray]
    texts: dict[str, list[str]] = field(default_factory=dict)
    extras: dict[str, Sequence[Any]] = field(default_factory=dict)
    """The columns that are only carried through."""
    unreadable: dict[int, str] = field(default_factory=dict)
    source: str = ""
    lines: Sequence[Any] | None = None
    """Where each row stands in its source; None for a single beam."""
    word: str = "line"
    readings: tuple[tuple[str, str], ...] = ()
    """Each header, and how it was read."""
    notes: tuple[str, ...] = ()
    doubts: dict[str, str] = field(default_factory=dict)
    """For a field without a column, why a column that might hold it was not read."""
    hinted: frozenset[str] = frozenset()
    """Those of the doubts that rest on a mere likeness, and stop no model that can do without the field."""
    bare: tuple[str, ...] = ()
    """The fields that were read in mm, MPa or kN for want of a unit."""
    assumed: dict[str, np.ndarray] = field(default_factory=dict)
    """The rows in which each of the height and plates follows the rule."""
    drawn: dict[str, Sequence[Bars | None]] = field(default_factory=dict)
    """Each row's `bars`, `stirrups` and `horizontal_bars`, where they were given as drawn."""
    settings: Settings = field(default_factory=Settings)
    error_units: str = "si"
    cell_faults: tuple[Fault, ...] = ()
    """What makes a single beam unreadable, field by field."""

    @classmethod
    def of(cls, beam: Beam) -> Table:
        size = math.prod(beam.shape)
        flat = {name: np.broadcast_to(value, beam.shape).reshape(size) for name, value in beam.given().items()}
        texts = {name: flat.pop(name).tolist() for name in list(flat) if FIELDS[name].kind in ("text", "bar")}
        drawn: dict[str, Sequence[Bars | None]] = {name: [bars] * size for name, bars in beam.drawn.items()}
        lines = range(size) if beam.shape else None
        return cls(size, flat, texts, lines=lines, word="index", drawn=drawn, settings=beam.settings)

    def has(self, name: str) -> bool:
        known = name in self.numbers or name in self.texts or twin(name) in self.numbers
        return known or (name == "E" and "steel" in self.texts.get("bar", ()))

    def column(self, name: str) -> np.ndarray:
        """A numeric field, worked out from its twin where only that is given."""
        blank = np.full(self.size, math.nan)
        own, other = self.numbers.get(name, blank), self.numbers.get(twin(name) or "")
        if name == "E" and "bar" in self.texts:
            return np.where(np.isnan(own) & (np.array(self.texts["bar"]) == "steel"), E_STEEL, own)
        if other is None:
            return own
        with np.errstate(all="ignore"):
            scale = self.column("d") * (self.column("b") if name in ("rho", "area") else 1.0)
            derived = other * scale if name in ("a", "area") else other / scale
        first, second = (derived, own) if name in ("a_d", "rho") else (own, derived)
        return np.where(np.isnan(first), second, first)

    def words(self, name: str) -> list[str]:
        return self.texts.get(name) or [""] * self.size

    def place(self, row: int) -> str:
        return "" if self.lines is None else f"{self.word} {self.lines[row]}"

    def located(self, row: int, message: str) -> str:
        return f"{self.place(row)}: {message}" if self.lines is not None else message

    @cached_property
    def names(self) -> list[str]:
        return [name or self.place(row) or "beam" for row, name in enumerate(self.words("name"))]

    def changed(self, **columns: Num) -> Table:
        """A copy with new numbers for some fields, in place of those fields and their twins."""
        twins = {twin(name) for name in columns}
        kept = {name: values for name, values in self.numbers.items() if name not in twins}
        return replace(self, numbers=kept | {name: np.broadcast_to(new, self.size) for name, new in columns.items()})

    def without(self, faults: dict[int, str]) -> Table:
        """A copy in which these rows are bad too."""
        return replace(self, unreadable=faults | self.unreadable) if faults else self

    def take(self, rows: Sequence[int]) -> Table:
        """These rows, which may repeat."""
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
        """The table in runs of this many rows."""
        if self.size <= size:
            yield self
            return
        for start in range(0, self.size, size):
            yield self.take(range(start, min(start + size, self.size)))

    def assume_geometry(self, scale: float = 1.0) -> Table:
        """A copy whose missing heights and plates follow the one rule."""
        rule = assumed_geometry(self.column("d"), scale)
        gaps = {name: mask for name in GEOMETRY if (mask := np.isnan(self.column(name))).any()}
        filled = self.changed(**{name: np.where(mask, rule[name], self.column(name)) for name, mask in gaps.items()})
        return replace(filled, assumed=self.assumed | gaps)

    @property
    def assumed_rows(self) -> list[int]:
        return np.flatnonzero(np.any(list(self.assumed.values()), axis=0)).tolist()

    def _alike(self) -> Iterator[np.ndarray]:
        """The readable rows, in sets that give the same fields and can take the same web defaults."""
        bar, web_bar = np.array(self.words("bar")), np.array(self.words("web_bar"))
        marks = [np.isnan(values) for values in self.numbers.values()]
        marks += [
            bar == "",
            (bar == "steel") & np.isnan(self.numbers.get("E", math.nan)),
            web_bar == "",
            web_bar == bar,
            web_bar == "steel",
        ]
        marks += [self.column("rho_v") > 0, self.column("rho_h") > 0]
        key = np.zeros(self.size, dtype=np.int64)
        for mark in marks:
            key = 2 * key + mark
        key[list(self.unreadable)] = -1
        order = np.argsort(key, kind="stable")
        for rows in np.split(order, np.flatnonzero(np.diff(key[order])) + 1):
            if key[rows[0]] >= 0:
                yield rows

    def _given(self, rows: np.ndarray) -> dict[str, np.ndarray]:
        return {name: values[rows] for name, values in self.numbers.items() if not np.isnan(values[rows[0]])}

    def _faults(self, rows: np.ndarray, unread: Sequence[Fault] = ()) -> dict[int, list[Fault]]:
        given = self._given(rows)
        lacking = [*unread, *missing([*given, *(fault.field or "" for fault in unread)])]
        faults = {row: list(lacking) for row in rows.tolist()} if lacking else {}
        typed_us = given.keys() - set(self.bare) if self.error_units == "us" else ()
        with np.errstate(all="ignore"):
            for problem in problems(dict(given), typed_us):
                hit = problem.rows(rows.shape)
                messages = problem.messages(rows.shape, hit, self.error_units)
                for row, message in zip(rows[hit].tolist(), messages, strict=True):
                    fault = Fault(problem.code, message)
                    assumed = any(mask[row] for name, mask in self.assumed.items() if name != "h")
                    faults.setdefault(row, []).append(of_assumed_plates(fault) if assumed else fault)
        return faults

    def _beam(self, rows: np.ndarray) -> Beam:
        given: dict[str, Any] = self._given(rows)
        if len(rows) == 1:
            labels = {name: words[rows[0]] for name, words in self.texts.items() if name in FIELDS and words[rows[0]]}
            drawn = {name: bars for name, column in self.drawn.items() if (bars := column[rows[0]])}
            given = {name: float(values[0]) for name, values in given.items()} | labels
            return Beam(**given).labelled(drawn, self.settings)
        for name in ("bar", "web_bar"):
            if self.words(name)[rows[0]]:
                given[name] = np.array(self.texts[name])[rows]
        return Beam(**given)

    @cached_property
    def _checked(self) -> tuple[list[tuple[np.ndarray, Beam]], dict[int, str]]:
        groups, errors = [], dict(self.unreadable)
        for rows in self._alike():
            faults = self._faults(rows)
            errors.update({row: " ".join(fault.message for fault in found) for row, found in faults.items()})
            sound = rows[~np.isin(rows, list(faults))] if faults else rows
            if sound.size:
                groups.append((sound, self._beam(sound)))
        return groups, errors

    @property
    def groups(self) -> list[tuple[np.ndarray, Beam]]:
        """The possible beams, as arrays, each with its rows. A group of one is a single beam."""
        return self._checked[0]

    @property
    def errors(self) -> dict[int, str]:
        """Why each of the other rows is no beam."""
        return self._checked[1]

    def beam(self, row: int = 0) -> Beam:
        if row in self.errors:
            unread = self.cell_faults or ([Fault(None, self.unreadable[row])] if row in self.unreadable else [])
            raise InputError.of(self._faults(np.array([row]), unread)[row]).within(self.place(row)).within(self.source)
        return self._beam(np.array([row]))

    def error(self, message: str, field: str | None = None) -> InputError:
        return InputError(message, field).within(self.source)
