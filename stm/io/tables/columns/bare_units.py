"""Questioning bare numbers, which name no unit and so are read in mm, MPa and kN.

They are questioned if they would be absurd in those units, or if the title or other columns suggest another unit.
"""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from stm.base.absurd import absurdities, complaint
from stm.base.errors import Fault, quote
from stm.base.fields import FILE_FIELDS
from stm.base.numbers import typed_unit
from stm.base.units import BARE, fits, is_us, unit_size
from stm.io.tables.columns.column import Numbers, NumericColumns, range_text
from stm.io.tables.columns.likeness import TYPICAL_RANGES

_OTHER_UNITS = {
    "length": ("cm", "in", "m"),
    "stress": ("kgf/cm2", "ksi", "psi"),
    "area": ("cm2", "in2"),
    "modulus": ("ksi", "kgf/cm2", "Msi"),
    "force": ("N", "kgf", "lbf"),
}
_EVERYDAY_RANGES = {"fc": (12, 100), "b": (70, 1500), "a": (250, 6000), "span": (600, 20_000), "area": (100, 30_000)}
_EVERYDAY_RANGES |= dict.fromkeys(("h", "d"), (120, 3000))
_EVERYDAY_RANGES |= dict.fromkeys(("support_plate", "load_plate", "spacing_v", "spacing_h"), (45, 1000))
"""In mm and MPa. A value outside these may well be right, unless other columns are in a unit that suits it better."""
UNIT_IN_TITLE = re.compile(
    r"(?:\bin|\bunits?\W|\band|[(\[,;:=])\s*"
    r"(cm|m|ft|feet|inch(?:es)?|in(?=\s*(?:$|[^\w\s]|and\b))|psi|ksi|kgf?/cm[2²]|kips?|lbf?|tf|kgf)(?![\w/])",
    re.I | re.M,
)
"""Finds a unit other than mm, MPa and kN in the text above or below a table."""


def _would_be_typical(name: str, values: np.ndarray, unit: str) -> np.ndarray:
    """Tell which values, now read in the default unit, would be typical if they had been meant in this one."""
    low, high = TYPICAL_RANGES.get(name, (0, np.inf))
    kind = FILE_FIELDS[name].kind
    converted = values * unit_size(unit, kind) / unit_size(BARE[kind], kind)
    return (low <= converted) & (converted <= high)


def _median_suits(name: str, values: np.ndarray, unit: str) -> bool:
    return bool(_would_be_typical(name, np.median(values), unit))


def likely_unit(name: str, values: np.ndarray, us: bool) -> str:
    """Suggest the unit in which some bare numbers were meant.

    Args:
        name: Their field.
        values: The numbers as they were read by default, in N, mm or MPa.
        us: Whether to try US customary units before metric ones.

    Returns:
        The first other unit in which their median is typical of the field, or else the default unit.
    """
    kind = FILE_FIELDS[name].kind
    units = sorted(_OTHER_UNITS.get(kind, ()), key=lambda unit: is_us(unit) != us)
    return next((unit for unit in units if _median_suits(name, values, unit)), BARE[kind])


def is_likelier(name: str, values: np.ndarray, unit: str) -> bool:
    """Tell whether another unit suits some bare numbers better than the default one.

    Args:
        name: Their field.
        values: The numbers as they were read by default, in mm or MPa.
        unit: The other unit.

    Returns:
        Whether their median is an everyday value in that unit, and is not one in the default unit.
    """
    low, high = _EVERYDAY_RANGES.get(name, (0, np.inf))
    kind = FILE_FIELDS[name].kind
    median = np.median(values)
    return fits(unit, kind) and not low <= median <= high and bool(low <= median * unit_size(unit, kind) <= high)


def _typical_in_another_unit(name: str, values: np.ndarray) -> np.ndarray:
    units = _OTHER_UNITS[FILE_FIELDS[name].kind]
    return np.any([_would_be_typical(name, values, unit) for unit in units], axis=0)


def _bare_and_positive(parsed: Numbers) -> np.ndarray:
    return parsed.bare & (parsed.values > 0)


def _remedy(numeric: NumericColumns, name: str, unit: str) -> str:
    """Say how to give a field's unit. If b or d is in another unit, so are the beam's other bare dimensions."""
    names = [name]
    if name in ("b", "d"):
        names = [
            field
            for field, (_, parsed) in numeric.items()
            if FILE_FIELDS[field].kind == "length" and parsed.bare.any() and field not in ("aggregate", "bar_diameter")
        ]
    flags = " ".join(numeric[field][0].advice_for(field, unit) for field in names)
    default_unit = BARE[FILE_FIELDS[name].kind]
    proviso = "" if unit == default_unit else f", even if that is {default_unit}"
    return f"Give its unit{proviso}. For {unit}: {flags}"


def _questions_from_title(numeric: NumericColumns, title: str) -> dict[str, Fault]:
    """Question the bare columns whose values suit a unit that the title mentions."""
    questions = {}
    for unit in dict.fromkeys(UNIT_IN_TITLE.findall(title)):
        for name, (column, parsed) in numeric.items():
            values = parsed.values[_bare_and_positive(parsed)]
            if values.size and fits(unit, FILE_FIELDS[name].kind) and _median_suits(name, values, unit):
                problem = f"{quote(column.header)} has no unit, and the title speaks of {unit}."
                questions[name] = Fault(name, f"{problem} {_remedy(numeric, name, unit)}")
                if name in ("b", "d"):
                    break
    return questions


def _questions_from_other_columns(numeric: NumericColumns, units: Mapping[str, str]) -> Iterator[tuple[str, Fault]]:
    """Question the bare columns that suit another column's unit. `units` has the known or suspected ones, by field."""
    for name, (column, parsed) in numeric.items():
        values = parsed.values[_bare_and_positive(parsed)]
        if not values.size or name in units:
            continue
        for other_field, other_unit in units.items():
            unit = f"{other_unit}2" if name == "area" and fits(other_unit, "length") else other_unit
            if is_likelier(name, values, unit):
                other_header = quote(numeric[other_field][0].header)
                problem = f"{quote(column.header)} has no unit, and may be in {unit}, to go with {other_header}."
                yield name, Fault(name, f"{problem} {_remedy(numeric, name, unit)}")
                break


def _questions_of_forces(numeric: NumericColumns, units: Mapping[str, str]) -> Iterator[tuple[str, Fault]]:
    """Question a table's bare forces beside a section in inches. Any size suits kip as well as it does kN."""
    section = next((name for name in ("b", "d") if is_us(units.get(name, "")) and numeric[name][0].address), None)
    for name, (column, parsed) in numeric.items():
        if section and column.address and FILE_FIELDS[name].kind == "force" and _bare_and_positive(parsed).any():
            other_header = quote(numeric[section][0].header)
            problem = f"{quote(column.header)} has no unit, and may be in kip, to go with {other_header}."
            yield name, Fault(name, f"{problem} {_remedy(numeric, name, 'kip')}")


def _is_asked(name: str, questions: Mapping[str, Fault]) -> bool:
    """Tell whether a field is already questioned. A question about b or d covers every length."""
    return name in questions or (FILE_FIELDS[name].kind == "length" and bool(questions.keys() & {"b", "d"}))


def _suggests_us_units(numeric: NumericColumns) -> bool:
    """Tell whether a column names a US unit, or the concrete's strength can only be in one."""
    if "fc" in numeric:
        _, parsed = numeric["fc"]
        fc = parsed.values[parsed.bare]
        if fc.size and not _median_suits("fc", fc, "MPa") and not _median_suits("fc", fc, "kgf/cm2"):
            return True
    return any(is_us(f"{column.unit} {column.cells[0]}") for column, _ in numeric.values())


def unit_questions(
    numeric: NumericColumns,
    numbers: Mapping[str, np.ndarray],
    texts: Mapping[str, list[str]],
    title: str,
    errors: dict[int, str],
) -> list[Fault]:
    """Find the columns whose unit the user must give.

    Args:
        numeric: The numeric columns as they were read.
        numbers: The beams' numeric fields, including derived ones, in N, mm, MPa and fractions.
        texts: The beams' text fields, of which the bar materials are used.
        title: The text above and below the table.
        errors: The message for each unreadable row. An isolated absurd cell that another unit would explain is
            added here, so that it stops only its own row.

    Returns:
        A question for each bare column that is mostly absurd, or that suits a unit of the title or another column.
    """
    bar = np.array(texts.get("bar", ""))
    web_bar = np.array(texts.get("web_bar", ""))
    us = _suggests_us_units(numeric)
    units = {
        name: unit for name, (column, _) in numeric.items() if (unit := typed_unit(column.cells[0]) or column.unit)
    }
    questions = _questions_from_title(numeric, title)
    with np.errstate(all="ignore"):
        notices = absurdities(numbers, bar, np.where(web_bar == "", bar, web_bar))
    for notice in notices:
        name = notice.code
        if name not in numeric or _is_asked(name, questions):
            continue
        spec = FILE_FIELDS[name]
        column, parsed = numeric[name]
        bare = _bare_and_positive(parsed)
        absurd = notice.when & bare
        absurd_but_possible = absurd & (parsed.values >= spec.low) & (parsed.values <= spec.high)
        is_mostly_absurd = 2 * absurd.sum() > bare.sum()
        if is_mostly_absurd and (column.address or absurd_but_possible.any()):
            values = parsed.values[absurd]
            unit = parsed.unit if parsed.unit != BARE[spec.kind] else likely_unit(name, values, us)
            typed_range = range_text(values / unit_size(parsed.unit, spec.kind))
            problem = f"{quote(column.header)} has no unit, and {typed_range} {parsed.unit}{complaint(notice)}"
            questions[name] = Fault(name, f"{problem} {_remedy(numeric, name, unit)}")
            units[name] = unit
            continue
        rows = np.flatnonzero(absurd_but_possible & _typical_in_another_unit(name, parsed.values))
        for row, message in zip(rows.tolist(), notice.messages(absurd.shape, rows), strict=True):
            errors.setdefault(row, f"{message} Check it; if it is right, give its unit in the cell or the header.")
    for name, question in (*_questions_from_other_columns(numeric, units), *_questions_of_forces(numeric, units)):
        if not _is_asked(name, questions):
            questions[name] = question
    return list(questions.values())
