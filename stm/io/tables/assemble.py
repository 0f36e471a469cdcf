"""Turning a table's columns into its beams' fields."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from stm.base.bars import Bars
from stm.base.errors import Fault, InputError, did_you_mean, quote
from stm.base.fields import FILE_FIELDS, PARTS, WORDS, label, loading_advice
from stm.base.numbers import decimal_marks
from stm.base.units import BARE, is_us
from stm.beam import bar_name
from stm.io.tables.cells import SUMMARIES, Unsaved, as_label, is_blank
from stm.io.tables.columns.bare_units import unit_questions
from stm.io.tables.columns.column import NO_BARS, Column, Numbers, read_numbers
from stm.io.tables.columns.derived import derive_fields
from stm.io.tables.evidence import weigh
from stm.io.tables.table import Table

Faults = dict[int, list[Fault]]


def _add_faults(faults: Faults, field: str, errors: dict[int, str]) -> None:
    for row, error in errors.items():
        faults.setdefault(row, []).append(Fault(field, error))


def _unsaved(column: Column) -> dict[int, str]:
    """Such a cell would count as empty, and so as no web bars or no demand."""
    if not isinstance(column.cells, list) or Unsaved not in set(map(type, column.cells)):
        return {}
    text = f"{label(column.field)}: its formula has no saved value."
    return {row: text for row, cell in enumerate(column.cells) if isinstance(cell, Unsaved)}


def _decimal(columns: list[Column], usual: str | None) -> str | None:
    """The decimal mark that the numbers themselves prove; without proof, the usual one if no comma is seen."""
    numeric = (column for column in columns if column.field and FILE_FIELDS[column.field].kind not in WORDS)
    seen: set[str] = set()
    proved: set[str] = set()
    for text in (column.text for column in numeric):
        seen |= {mark for mark in ".," if mark in text}
        proved |= decimal_marks([text])
    if "," not in seen and (usual or not seen):
        return "."
    return proved.pop() if len(proved) == 1 else None


def _materials(column: Column, found: Faults) -> list[str]:
    texts, names, faults = [as_label(cell) for cell in column.cells], {}, {}
    for text in set(texts):
        try:
            none = is_blank(text) or (column.field == "web_bar" and text.lower() in NO_BARS)
            names[text] = "" if none else bar_name(column.field, text)
        except InputError as error:
            names[text], faults[text] = "", str(error)
    if faults:
        _add_faults(found, column.field, {row: faults[text] for row, text in enumerate(texts) if text in faults})
    return [names[text] for text in texts]


def _unread_notes(column: Column, unused: set[str]) -> list[str]:
    if column.said:
        return []
    if advice := loading_advice(column.header):
        relevant = {"V_u", "V_test"} <= unused or not column.doubt
        return [f"{quote(column.header)} is not read: it {advice}"] if relevant else []
    hint = "" if column.doubt else did_you_mean(column.header.split("(")[0].split("[")[0].strip(), unused, 0.85)
    return [f"{quote(column.header)} is not read as a field.{hint}"] if hint else []


def _read_all(
    columns: Sequence[Column], decimal: str | None, usual_decimal: str | None, force: str | None
) -> dict[str, tuple[Column, Numbers]]:
    """The numeric columns, by field. One error names all that need a unit."""
    of_file = decimal or _decimal([column for column in columns if not column.flag], usual_decimal)
    read, faults = {}, list[Fault]()
    for column in columns:
        if column.field and FILE_FIELDS[column.field].kind not in ("text", "bar"):
            mark = (decimal or _decimal([column], ".")) if column.flag else of_file
            try:
                read[column.field] = (column, read_numbers(column, mark, force))
            except InputError as error:
                faults += error.faults
    if faults:
        raise InputError.of(faults)
    return read


def _unsigned(read: Mapping[str, tuple[Column, Numbers]]) -> list[str]:
    notes = []
    for column, found in (read[name] for name in ("V_u", "V_test", "total_load") if name in read):
        if (found.values < 0).any():
            found.values = np.abs(found.values)
            notes.append(f"{quote(column.header)} is signed: a negative shear is read as its size.")
    return notes


def assemble(
    columns: list[Column],
    lines: Sequence[Any] | None,
    *,
    decimal: str | None = None,
    usual_decimal: str | None = ".",
    force: str | None = "kN",
    errors: dict[int, str] | None = None,
    notes: Sequence[str] = (),
    title: str = "",
    judged: bool = True,
    **described: Any,
) -> Table:
    """`judged` is False for a lone value, which has no beam around it to show whether it is absurd."""
    size = 1 if lines is None else len(lines)
    if size == 0:
        raise InputError("There is no beam under the header.")
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal is {quote(decimal)}: use '.' or ','.")
    evidence = weigh(columns)
    read = _read_all(columns, decimal, usual_decimal, force)
    notes = [*notes, *evidence.notes, *(found.note for _, found in read.values() if found.note), *_unsigned(read)]
    texts, readings = {}, []
    extras: dict[str, Sequence[Any]] = {}
    faults: Faults = {}
    unused = FILE_FIELDS.keys() - PARTS.keys() - {column.field for column in columns}
    for column in columns:
        how = label(column.field)
        if not column.field:
            header = column.header
            while header in extras:
                header += "_"
            extras[header], how = column.cells, "carried through"
            notes += _unread_notes(column, unused)
        elif column.field in read:
            found = read[column.field][1]
            _add_faults(faults, column.field, found.errors | _unsaved(column))
            how += f" [{found.unit}]" if found.unit else ""
        elif FILE_FIELDS[column.field].kind == "bar":
            texts[column.field] = _materials(column, faults)
        else:
            texts[column.field] = [as_label(cell) for cell in column.cells]
        readings.append((column.header, how))
    errors = {row: " ".join(fault.message for fault in found) for row, found in faults.items()} | (errors or {})
    for row, name in enumerate(texts.get("name", ()) if lines else ()):
        if name.lower().rstrip(":.") in SUMMARIES:
            errors[row] = f"The name {quote(name)} marks a summary row, not a beam. Remove the row, or rename it."
    numbers = {name: found.values for name, (_, found) in read.items()}
    drawn: dict[str, Sequence[Bars | None]] = {
        "bars" if name == "area" else name: found.drawn for name, (_, found) in read.items() if found.drawn
    }
    if "total_load" in numbers:
        notes.append("V_test is taken as half the total load.")
    with np.errstate(all="ignore"):
        derive_fields(numbers, drawn, errors)
    if judged and (questions := unit_questions(read, numbers, texts, title, errors)):
        raise InputError.of([*questions, *faults.get(0, ())] if lines is None else questions)
    quantities = [(column, found, FILE_FIELDS[name].kind) for name, (column, found) in read.items()]
    typed_us = any(kind != "drawn" and is_us(f"{column.unit} {column.cells[0]}") for column, _, kind in quantities)
    bare = (
        column.field
        for column, found, kind in quantities
        if found.unit == BARE.get(kind) and not column.unit and kind != "ratio"
    )
    return Table(
        *(size, numbers, texts, extras, errors),
        lines=lines,
        readings=tuple(readings),
        notes=tuple(notes),
        doubts=evidence.doubts,
        hinted=frozenset(evidence.hinted),
        bare=tuple(bare),
        drawn=drawn,
        error_units="us" if typed_us else "si",
        cell_faults=tuple(faults.get(0, ())) if lines is None else (),
        **described,
    )
