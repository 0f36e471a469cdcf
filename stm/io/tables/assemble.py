"""Turning a table's columns into its beams' fields."""

from collections.abc import Sequence

import numpy as np

from stm.base.bars import Bars
from stm.base.errors import Fault, InputError, did_you_mean, quote
from stm.base.fields import FILE_FIELDS, PARTS, WORDS, label, loading_advice
from stm.base.units import BARE, is_us
from stm.beam import bar_name
from stm.io.tables.cells import (
    RECALCULATE,
    SUMMARY_LABELS,
    Cell,
    UnprovenZero,
    UnsavedFormula,
    as_label,
    formula_fault,
    is_blank,
)
from stm.io.tables.columns.bare_units import unit_questions
from stm.io.tables.columns.column import NO_BARS, Column, NumericColumns, decimal_mark, read_numbers
from stm.io.tables.columns.derived import derive_fields
from stm.io.tables.evidence import weigh
from stm.io.tables.table import Table

_FaultsByRow = dict[int, list[Fault]]


def _add_faults(faults: _FaultsByRow, field: str, errors: dict[int, str]) -> None:
    for row, error in errors.items():
        faults.setdefault(row, []).append(Fault(field, error))


def _formula_errors(column: Column) -> dict[int, str]:
    """Refuse formulas that were never calculated. They would count as no web bars or no demand."""
    if not isinstance(column.cells, list) or {UnsavedFormula, UnprovenZero}.isdisjoint(map(type, column.cells)):
        return {}
    is_load = FILE_FIELDS[column.field].kind == "force"
    causes = (formula_fault(cell, is_load) for cell in column.cells)
    return {row: f"{label(column.field)}: {cause}." for row, cause in enumerate(causes) if cause}


def _row_message(faults: Sequence[Fault]) -> str:
    """Join a row's faults, saying only once how to recalculate."""
    message = " ".join(fault.message for fault in faults)
    return message.replace(f" {RECALCULATE}.", "", max(message.count(RECALCULATE) - 1, 0))


def _decimal_mark(columns: list[Column], usual_decimal: str | None) -> str | None:
    """Return the decimal mark that the numbers prove, or the usual point if they have no comma, or else None."""
    numeric = (column for column in columns if column.field and FILE_FIELDS[column.field].kind not in WORDS)
    return decimal_mark(numeric, usual_decimal)


def _read_materials(column: Column, faults: _FaultsByRow) -> list[str]:
    """Return each row's bar material in its standard spelling, and add a fault for each unknown one."""
    texts = [as_label(cell) for cell in column.cells]
    materials = {}
    errors = {}
    for text in set(texts):
        has_no_bars = is_blank(text) or (column.field == "web_bar" and text.lower() in NO_BARS)
        try:
            materials[text] = "" if has_no_bars else bar_name(column.field, text)
        except InputError as error:
            materials[text] = ""
            errors[text] = str(error)
    if errors:
        _add_faults(faults, column.field, {row: errors[text] for row, text in enumerate(texts) if text in errors})
    return [materials[text] for text in texts]


def _unread_column_notes(column: Column, absent_fields: set[str]) -> list[str]:
    """Warn of an unread column that describes a loading, or whose header is close to an absent field's name."""
    if column.user_specified:
        return []
    if advice := loading_advice(column.header):
        is_relevant = {"V_u", "V_test"} <= absent_fields or not column.doubt
        return [f"{quote(column.header)} is not read: it {advice}"] if is_relevant else []
    if column.doubt:
        return []
    name = column.header.split("(")[0].split("[")[0].strip()
    hint = did_you_mean(name, absent_fields, 0.85)
    return [f"{quote(column.header)} is not read as a field.{hint}"] if hint else []


def _read_numeric_columns(
    columns: Sequence[Column], decimal: str | None, usual_decimal: str | None, forces_in_kN: bool
) -> NumericColumns:
    """Read every numeric column. One error names all the columns that need a unit."""
    file_decimal = decimal or _decimal_mark([column for column in columns if not column.from_flag], usual_decimal)
    numeric = {}
    faults: list[Fault] = []
    for column in columns:
        if column.field and FILE_FIELDS[column.field].kind not in ("text", "bar"):
            mark = (decimal or _decimal_mark([column], ".")) if column.from_flag else file_decimal
            try:
                numeric[column.field] = (column, read_numbers(column, mark, forces_in_kN))
            except InputError as error:
                faults += error.faults
    if faults:
        raise InputError.of(faults)
    return numeric


def _drop_shear_signs(numeric: NumericColumns) -> list[str]:
    """Replace negative shears by their magnitudes, and return a note for each column that had any."""
    notes = []
    for column, parsed in (numeric[name] for name in ("V_u", "V_test", "total_load") if name in numeric):
        if (parsed.values < 0).any():
            parsed.values = np.abs(parsed.values)
            notes.append(f"{quote(column.header)} is signed: a negative shear is read as its size.")
    return notes


def _summary_row_errors(names: Sequence[str]) -> dict[int, str]:
    return {
        row: f"The name {quote(name)} marks a summary row, not a beam. Remove the row, or rename it."
        for row, name in enumerate(names)
        if name.lower().rstrip(":.") in SUMMARY_LABELS
    }


def _is_typed_in_us_units(numeric: NumericColumns) -> bool:
    return any(
        FILE_FIELDS[name].kind != "drawn" and is_us(f"{column.unit} {column.cells[0]}")
        for name, (column, _) in numeric.items()
    )


def _fields_in_default_units(numeric: NumericColumns) -> tuple[str, ...]:
    """Return the fields that were read in mm, MPa or kN because they name no unit."""
    return tuple(
        name
        for name, (column, parsed) in numeric.items()
        if not column.unit and FILE_FIELDS[name].kind != "ratio" and parsed.unit == BARE.get(FILE_FIELDS[name].kind)
    )


def assemble(
    columns: list[Column],
    lines: Sequence[int] | None,
    *,
    decimal: str | None = None,
    usual_decimal: str | None = ".",
    forces_in_kN: bool = True,
    errors: dict[int, str] | None = None,
    notes: Sequence[str] = (),
    title: str = "",
    judged: bool = True,
) -> Table:
    """Settle what each column holds, and read its cells.

    Args:
        columns: The columns, with the fields and units that their headers name. These may be revised in place.
        lines: Each row's line or row number in its source. None for a single beam.
        decimal: The decimal mark that the user named, or None to detect it.
        usual_decimal: '.' if a point may be assumed where the numbers have no comma, or None if it must be proved.
        forces_in_kN: Whether a force without a unit is in kN. In a DataFrame it may also be in N.
        errors: The rows that are already known to be unreadable, each with its message.
        notes: Earlier notes on how the source was read.
        title: The text above and below the table, which may mention units.
        judged: Whether to question values without a unit that look absurd. Pass False for a lone value,
            which has no beam to be compared with.

    Returns:
        The beams, in N, mm, MPa and fractions. A bad cell makes only its own row unreadable.

    Raises:
        InputError: There are no rows, `decimal` is invalid, a column's meaning or unit is unclear, or a column
            lacks the one that it must be combined with.
    """
    is_single_beam = lines is None
    size = 1 if lines is None else len(lines)
    if size == 0:
        raise InputError("There is no beam under the header.")
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal is {quote(decimal)}: use '.' or ','.")
    evidence = weigh(columns)
    numeric = _read_numeric_columns(columns, decimal, usual_decimal, forces_in_kN)
    notes = [*notes, *evidence.notes, *(parsed.note for _, parsed in numeric.values() if parsed.note)]
    notes += _drop_shear_signs(numeric)

    texts = {}
    readings = []
    extras: dict[str, Sequence[Cell]] = {}
    faults: _FaultsByRow = {}
    absent_fields = FILE_FIELDS.keys() - PARTS.keys() - {column.field for column in columns}
    for column in columns:
        reading = label(column.field)
        if not column.field:
            header = column.header
            while header in extras:
                header += "_"
            extras[header] = column.cells
            reading = "carried through"
            notes += _unread_column_notes(column, absent_fields)
        elif column.field in numeric:
            _, parsed = numeric[column.field]
            _add_faults(faults, column.field, parsed.errors)
            if parsed.unit:
                reading += f" [{parsed.unit}]"
        elif FILE_FIELDS[column.field].kind == "bar":
            texts[column.field] = _read_materials(column, faults)
        else:
            texts[column.field] = [as_label(cell) for cell in column.cells]
        if column.field:
            _add_faults(faults, column.field, _formula_errors(column))
        readings.append((column.header, reading))

    unreadable = {row: _row_message(row_faults) for row, row_faults in faults.items()}
    unreadable |= errors or {}
    if not is_single_beam:
        unreadable |= _summary_row_errors(texts.get("name", ()))
    single_beam_faults = tuple(faults.get(0, ())) if is_single_beam else ()

    numbers = {name: parsed.values for name, (_, parsed) in numeric.items()}
    drawn: dict[str, Sequence[Bars | None]] = {
        "bars" if name == "area" else name: parsed.drawn for name, (_, parsed) in numeric.items() if parsed.drawn
    }
    if "total_load" in numbers:
        notes.append("V_test is taken as half the total load.")
    with np.errstate(all="ignore"):
        derive_fields(numbers, drawn, unreadable)
    if judged and (questions := unit_questions(numeric, numbers, texts, title, unreadable)):
        raise InputError.of([*questions, *single_beam_faults])
    return Table(
        size=size,
        numbers=numbers,
        texts=texts,
        extras=extras,
        unreadable=unreadable,
        lines=lines,
        readings=tuple(readings),
        notes=tuple(notes),
        doubts=evidence.doubts,
        hinted=frozenset(evidence.hinted),
        bare=_fields_in_default_units(numeric),
        drawn=drawn,
        error_units="us" if _is_typed_in_us_units(numeric) else "si",
        cell_faults=single_beam_faults,
    )
