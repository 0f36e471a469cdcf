"""Numbers without a unit that cannot be in mm and MPa: because they would be absurd, or the title says otherwise."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from stm.base.absurd import absurdities, complaint
from stm.base.errors import Fault, quote
from stm.base.fields import FILE_FIELDS
from stm.base.numbers import typed_unit
from stm.base.units import BARE, fits, is_us, unit_size
from stm.io.tables.columns.column import Column, Numbers, span_of
from stm.io.tables.columns.likeness import TYPICAL

Read = Mapping[str, tuple[Column, Numbers]]

_OTHERS = {"length": ("cm", "in", "m"), "stress": ("kgf/cm2", "ksi", "psi"), "area": ("cm2", "in2")}
_OTHERS |= {"modulus": ("ksi", "kgf/cm2", "Msi"), "force": ("N", "kgf", "lbf")}
_EVERYDAY = {"fc": (12, 100), "b": (70, 1500), "a": (250, 6000), "span": (600, 20_000), "area": (100, 30_000)}
_EVERYDAY |= dict.fromkeys(("h", "d"), (120, 3000))
_EVERYDAY |= dict.fromkeys(("support_plate", "load_plate", "spacing_v", "spacing_h"), (45, 1000))
"""In mm and MPa. A value beyond these may well be right, unless its neighbours are in a unit that suits it better."""
_IN_TITLE = re.compile(
    r"(?:\bin|\bunits?\W|\band|[(\[,;:=])\s*"
    r"(cm|m|ft|feet|inch(?:es)?|in(?=\s*(?:$|[^\w\s]|and\b))|psi|ksi|kgf?/cm[2²]|kips?|lbf?|tf|kgf)(?![\w/])",
    re.I | re.M,
)


def _suits(name: str, values: np.ndarray, unit: str) -> bool:
    low, high = TYPICAL.get(name, (0, np.inf))
    kind = FILE_FIELDS[name].kind
    return bool(low <= np.median(values) * unit_size(unit, kind) / unit_size(BARE[kind], kind) <= high)


def likely_unit(name: str, values: np.ndarray, us: bool) -> str:
    """The unit in which these values, now taken as mm or MPa, would be ordinary."""
    kind = FILE_FIELDS[name].kind
    units = sorted(_OTHERS.get(kind, ()), key=lambda unit: is_us(unit) != us)
    return next((unit for unit in units if _suits(name, values, unit)), BARE[kind])


def is_likelier(name: str, values: np.ndarray, unit: str) -> bool:
    """Whether these values, now taken as mm or MPa, are everyday ones in that unit alone."""
    (low, high), kind, median = _EVERYDAY.get(name, (0, np.inf)), FILE_FIELDS[name].kind, np.median(values)
    return fits(unit, kind) and not low <= median <= high and bool(low <= median * unit_size(unit, kind) <= high)


def _explained(name: str, values: np.ndarray) -> np.ndarray:
    """Which values would be ordinary in some other unit."""
    (low, high), kind = TYPICAL.get(name, (0, np.inf)), FILE_FIELDS[name].kind
    others = [values * unit_size(unit, kind) / unit_size(BARE[kind], kind) for unit in _OTHERS[kind]]
    return np.any([(low <= each) & (each <= high) for each in others], axis=0)


def _mend(read: Read, name: str, unit: str) -> str:
    """If the section is in another unit, so is every length that names none."""
    lengths = [each for each, (_, found) in read.items() if FILE_FIELDS[each].kind == "length" and found.bare.any()]
    names = [each for each in lengths if each not in ("aggregate", "bar_diameter")] if name in ("b", "d") else [name]
    flags = " ".join(read[each][0].read_as(each, unit) for each in names)
    usual = BARE[FILE_FIELDS[name].kind]
    return f"Give its unit{'' if unit == usual else f', even if that is {usual}'}. For {unit}: {flags}"


def _by_title(read: Read, title: str) -> Iterator[Fault]:
    for unit in dict.fromkeys(_IN_TITLE.findall(title)):
        for name, (column, found) in read.items():
            values = found.values[found.bare & (found.values > 0)]
            if values.size and fits(unit, FILE_FIELDS[name].kind) and _suits(name, values, unit):
                said = f"{quote(column.header)} has no unit, and the title speaks of {unit}."
                yield Fault(name, f"{said} {_mend(read, name, unit)}")
                if name in ("b", "d"):
                    break


def _by_neighbours(read: Read, units: Mapping[str, str]) -> Iterator[tuple[str, Fault]]:
    """`units` are those that other columns have, or are suspected of."""
    for name, (column, found) in read.items():
        values = found.values[found.bare & (found.values > 0)]
        for other, own in units.items() if values.size and name not in units else ():
            unit = f"{own}2" if name == "area" and fits(own, "length") else own
            if is_likelier(name, values, unit):
                beside = quote(read[other][0].header)
                said = f"{quote(column.header)} has no unit, and may be in {unit}, to go with {beside}."
                yield name, Fault(name, f"{said} {_mend(read, name, unit)}")
                break


def _is_asked(name: str, questions: Mapping[Any, Fault]) -> bool:
    """A question on the section covers every length."""
    return name in questions or (FILE_FIELDS[name].kind == "length" and bool(questions.keys() & {"b", "d"}))


def _is_us(read: Read) -> bool:
    """Whether a unit is a US one, or the concrete's strength can only be in one."""
    fc = read["fc"][1].values[read["fc"][1].bare] if "fc" in read else np.empty(0)
    in_us = fc.size > 0 and not _suits("fc", fc, "MPa") and not _suits("fc", fc, "kgf/cm2")
    return in_us or any(is_us(f"{column.unit} {column.cells[0]}") for column, _ in read.values())


def unit_questions(
    read: Read, numbers: Mapping[str, np.ndarray], texts: Mapping[str, list[str]], title: str, errors: dict[int, str]
) -> list[Fault]:
    """One for each column that is mostly absurd.

    A lone absurd cell that another unit would explain goes into `errors`, and spoils only its row.
    """
    bar = np.array(texts.get("bar", ""))
    web_bar = np.array(texts.get("web_bar", ""))
    us = _is_us(read)
    units = {name: unit for name, (each, _) in read.items() if (unit := typed_unit(each.cells[0]) or each.unit)}
    questions = {fault.field: fault for fault in _by_title(read, title)}
    with np.errstate(all="ignore"):
        notices = absurdities(numbers, bar, np.where(web_bar == "", bar, web_bar))
    for notice in notices:
        name, described = notice.code, FILE_FIELDS[notice.code]
        if name not in read or _is_asked(name, questions):
            continue
        column, found = read[name]
        absurd = notice.when & found.bare & (found.values > 0)
        possible = absurd & (found.values >= described.low) & (found.values <= described.high)
        if 2 * absurd.sum() > (found.bare & (found.values > 0)).sum() and (column.address or possible.any()):
            values = found.values[absurd]
            unit = found.unit if found.unit != BARE[described.kind] else likely_unit(name, values, us)
            said = f"{span_of(values / unit_size(found.unit, described.kind))} {found.unit}{complaint(notice)}"
            questions[name] = Fault(name, f"{quote(column.header)} has no unit, and {said} {_mend(read, name, unit)}")
            units[name] = unit
            continue
        rows = np.flatnonzero(possible & _explained(name, found.values))
        for row, message in zip(rows.tolist(), notice.messages(possible.shape, rows), strict=True):
            errors.setdefault(row, f"{message} Check it; if it is right, give its unit in the cell or the header.")
    for name, fault in _by_neighbours(read, units):
        if not _is_asked(name, questions):
            questions[name] = fault
    return list(questions.values())
