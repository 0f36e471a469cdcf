"""Turning a table's columns into its beams' fields."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from stm.base.bars import Bars
from stm.base.errors import Fault, InputError, did_you_mean, quote
from stm.base.faults import AGREEMENT
from stm.base.fields import FILE_FIELDS, SAME, WEB_BARS, label, loading_advice
from stm.base.numbers import decimal_marks
from stm.base.units import BARE, is_us
from stm.beam import bar_name
from stm.io.columns import Column, is_blank, read_numbers
from stm.io.headers import read_header
from stm.io.layout import WORDS, checked_unit
from stm.io.table import Table

_SUMMARIES = frozenset(["total", "totals", "sum", "mean", "average", "avg", "median", "std", "stdev", "cov"])


Faults = dict[int, list[Fault]]


def _add_faults(faults: Faults, field: str, errors: dict[int, str]) -> None:
    for row, error in errors.items():
        faults.setdefault(row, []).append(Fault(field, error))


def _decimal(columns: list[Column], usual: str | None) -> str | None:
    """The decimal mark that the numbers themselves prove; without proof, the usual one if no comma is seen."""
    numeric = (column for column in columns if column.field and FILE_FIELDS[column.field].kind not in WORDS)
    texts = [column.text for column in numeric]
    if not any("," in text for text in texts) and (usual or not any("." in text for text in texts)):
        return "."
    marks = decimal_marks(texts)
    return marks.pop() if len(marks) == 1 else None


def _label(cell: Any) -> str:
    if isinstance(cell, str):
        return cell.strip()
    return "" if is_blank(cell) else str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


def _materials(column: Column, found: Faults) -> list[str]:
    texts, names, faults = [_label(cell) for cell in column.cells], {}, {}
    for text in set(texts):
        try:
            names[text] = "" if is_blank(text) else bar_name(column.field, text)
        except InputError as error:
            names[text], faults[text] = "", str(error)
    if faults:
        _add_faults(found, column.field, {row: faults[text] for row, text in enumerate(texts) if text in faults})
    return [names[text] for text in texts]


def _merge(numbers: dict[str, np.ndarray], name: str, errors: dict[int, str]) -> None:
    """Put a field that only files have into the beam's field that it stands for."""
    other = SAME[name]
    if other not in numbers:
        return
    with np.errstate(all="ignore"):
        derived = numbers.pop(other) / (2.0 if name == "V_test" else numbers.get("b", np.nan))
        given = numbers.get(name, derived)
        for row in np.flatnonzero(abs(given - derived) > AGREEMENT * given).tolist():
            text = f"{other} makes {name} {derived[row]:.4g}, but {name} is {given[row]:.4g}. Keep one of them."
            errors.setdefault(row, text)
    numbers[name] = np.where(np.isnan(derived), given, derived)


def assemble(
    columns: list[Column],
    lines: Sequence[Any] | None,
    *,
    decimal: str | None = None,
    usual_decimal: str | None = ".",
    force: str | None = "kN",
    errors: dict[int, str] | None = None,
    notes: Sequence[str] = (),
    **described: Any,
) -> Table:
    size = 1 if lines is None else len(lines)
    if size == 0:
        raise InputError("There is no beam under the header.")
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal is {quote(decimal)}: use '.' or ','.")
    of_file = decimal or _decimal([column for column in columns if not column.flag], usual_decimal)
    errors, notes = dict(errors or {}), list(notes)
    numbers, texts, readings, doubts, bare = {}, {}, [], {}, []
    extras: dict[str, Sequence[Any]] = {}
    drawn: dict[str, Sequence[Bars | None]] = {}
    faults: Faults = {}
    typed_us = False
    unused = FILE_FIELDS.keys() - {column.field for column in columns}
    for column in columns:
        kind, how = FILE_FIELDS[column.field].kind if column.field else "", label(column.field)
        if not kind:
            header = column.header
            while header in extras:
                header += "_"
            extras[header], how = column.cells, "carried through"
            if column.doubt:
                doubts[read_header(column.header).field] = column.doubt
            if advice := loading_advice(column.header):
                notes += (
                    [f"{quote(column.header)} is not read: it {advice}"]
                    if {"V_u", "V_test"} <= unused or not column.doubt
                    else []
                )
            elif not column.doubt and (
                hint := did_you_mean(column.header.split("(")[0].split("[")[0].strip(), unused, 0.85)
            ):
                notes.append(f"{quote(column.header)} is not read as a field.{hint}")
        elif kind == "text":
            texts[column.field] = [_label(cell) for cell in column.cells]
        elif kind == "bar":
            texts[column.field] = _materials(column, faults)
        else:
            if column.unit:
                checked_unit(column, column.unit)
            mark = (decimal or _decimal([column], ".")) if column.flag else of_file
            read = read_numbers(column, mark, force)
            numbers[column.field] = read.values
            _add_faults(faults, column.field, read.errors)
            if read.drawn:
                drawn["bars" if column.field == "area" else column.field] = read.drawn
            typed_us = typed_us or (kind != "drawn" and is_us(f"{column.unit} {column.cells[0]}"))
            how += f" [{read.unit}]" if read.unit else ""
            notes += [read.note] if read.note else []
            bare += [column.field] if read.unit == BARE.get(kind) and not column.unit and kind != "ratio" else []
        readings.append((column.header, how))
    errors = {row: " ".join(fault.message for fault in found) for row, found in faults.items()} | errors
    for key, (_, name) in WEB_BARS.items():
        if key in drawn:
            spacing = np.array([bars.spacing if bars else np.nan for bars in drawn[key]])
            numbers[name] = np.fmax(spacing, numbers.get(name, np.nan))
    for row, name in enumerate(texts.get("name", ()) if lines else ()):
        if name.lower().rstrip(":.") in _SUMMARIES:
            errors[row] = f"The name {quote(name)} marks a summary row, not a beam. Remove the row, or rename it."
    if "total_load" in numbers:
        notes.append("V_test is taken as half the total load.")
    for name in ("rho_v", "rho_h", "V_test"):
        _merge(numbers, name, errors)
    for name in ("rho_v", "rho_h"):
        if name in numbers:
            numbers[name] = np.where(np.isnan(numbers[name]), 0.0, numbers[name])
    return Table(
        *(size, numbers, texts, extras, errors),
        lines=lines,
        readings=tuple(readings),
        notes=tuple(notes),
        doubts=doubts,
        bare=tuple(bare),
        drawn=drawn,
        error_units="us" if typed_us else "si",
        cell_faults=tuple(faults.get(0, ())) if lines is None else (),
        **described,
    )
