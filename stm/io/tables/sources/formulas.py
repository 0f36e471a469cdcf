"""Finding a workbook's formulas that were never calculated.

A program that writes a workbook does not calculate it, and saves 0, an empty text or nothing for each formula. Such a
value is believed only if the workbook shows that a spreadsheet calculated it. Any other value was supplied on purpose.
"""

import io
import re
import struct
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto

from stm.base import limits
from stm.base.errors import InputError
from stm.io.tables.cells import RECALCULATE, SheetCell, UnprovenZero, UnsavedFormula

_XLSX_FORMULA = re.compile(
    rb"<(?:\w+:)?f(\s[^>]*?)?(?:/>|>[^<]*</(?:\w+:)?f>)\s*(?:<(?:\w+:)?(?:v|is>\s*<(?:\w+:)?t)\b[^>/]*>([^<]*))?"
)
"""A formula's attributes and its saved value."""
_ZERO = re.compile(rb"\s*-?0(\.0*)?\s*")
_SPREADSHEETS = re.compile(rb"generator>[^<]*(Office|Gnumeric|Calligra)")
_XLS_FORMULA = 0x0006
_XLS_END = 0x000A
_XLS_SHEET = 0x0085
_XLS_CALCULATED_BY = 0x01C1


class Calculation(Enum):
    """What a workbook shows of whether it has been calculated."""

    DONE = auto()
    """Excel calculated it."""
    LIKELY = auto()
    """A spreadsheet saved it. LibreOffice may have kept the zeros that it found in another program's file."""
    UNKNOWN = auto()
    """It says nothing."""
    PENDING = auto()
    """It asks to be calculated, or no spreadsheet wrote it."""


@dataclass
class Formulas:
    """One sheet's formulas whose saved values may not be results. Rows are counted from 1, and columns from 0.

    Args:
        calculation: What the workbook shows of its calculation.
        has_results: Whether any formula has a value other than 0 or an empty text.
        valueless: By row, the columns of the formulas with no saved value.
        empty: The same for those saved as an empty text.
        zeros: The same for those saved as 0.
        arrays: The same for the cells that array formulas fill, whatever they hold.
    """

    calculation: Calculation = Calculation.UNKNOWN
    has_results: bool = False
    valueless: dict[int, list[int]] = field(default_factory=dict)
    empty: dict[int, list[int]] = field(default_factory=dict)
    zeros: dict[int, list[int]] = field(default_factory=dict)
    arrays: dict[int, list[range]] = field(default_factory=dict)

    def add_array(self, lines: range, columns: range) -> None:
        """Record the range of an array formula. Only its first cell holds the formula.

        Args:
            lines: Its rows.
            columns: Its columns.
        """
        if len(lines) * len(columns) > 1:
            for line in lines[: limits.ROWS]:
                self.arrays.setdefault(line, []).append(columns[: limits.COLUMNS])

    def mark(self, line: int, cells: list[SheetCell]) -> None:
        """Replace the values that cannot be believed.

        Args:
            line: A row's number.
            cells: Its cells, which are changed in place.
        """
        if not (self.valueless or self.empty or self.zeros or self.arrays):
            return
        is_pending = self.calculation is Calculation.PENDING or (
            self.calculation is Calculation.UNKNOWN and not self.has_results
        )
        unsaved = list(self.valueless.get(line, ()))
        zeros = list(self.zeros.get(line, ()))
        empty = list(self.empty.get(line, ()))
        for columns in self.arrays.get(line, ()):
            zeros += [position for position in columns if position < len(cells) and cells[position] == 0]
            empty += [position for position in columns if position >= len(cells) or cells[position] == ""]
        if is_pending:
            unsaved += zeros + empty
        elif self.calculation is Calculation.LIKELY and not self.has_results:
            for position in zeros:
                if position < len(cells) and cells[position] == 0:
                    cells[position] = UnprovenZero()
        for position in unsaved:
            cells += [""] * (position + 1 - len(cells))
            cells[position] = UnsavedFormula()


def xlsx_calculation(archive: zipfile.ZipFile, workbook_path: str) -> Calculation:
    """Tell whether an xlsx workbook has been calculated.

    Args:
        archive: The workbook.
        workbook_path: The member that holds its settings.

    Returns:
        What its settings show, with the chain of calculation that Excel saves.
    """
    settings = re.search(rb"<(?:\w+:)?calcPr\b[^>]*", archive.read(workbook_path))
    if settings and re.search(rb"""fullCalcOnLoad=["'](1|true)|calcCompleted=["'](0|false)""", settings[0]):
        return Calculation.PENDING
    if any(name.endswith("calcChain.xml") for name in archive.namelist()):
        return Calculation.DONE
    if settings is None:
        return Calculation.UNKNOWN
    return Calculation.PENDING if b"manual" in settings[0] else Calculation.LIKELY


def scan_xlsx_formulas(xml: bytes, formulas: Formulas) -> None:
    """Record the formulas in a part of an xlsx sheet.

    Args:
        xml: Whole rows of the sheet.
        formulas: The record, which is added to.

    Raises:
        InputError: A formula was never calculated, and its cell has no address.
    """
    from openpyxl.utils import column_index_from_string, range_boundaries

    if b"<f" not in xml and b":f" not in xml:
        return
    for match in _XLSX_FORMULA.finditer(xml):
        attributes, value = match.groups(b"")
        cell_range = attributes and re.search(rb"""\bref=["']([A-Z$]+[0-9]+:[A-Z$]+[0-9]+)""", attributes)
        if cell_range and b"shared" not in attributes:
            left, first_row, right, last_row = range_boundaries(cell_range[1].decode())
            formulas.add_array(range(first_row, last_row + 1), range(left - 1, right))
        is_zero = _ZERO.fullmatch(value)
        if value.strip() and not is_zero:
            formulas.has_results = True
            continue
        tag = xml[xml.rfind(b"<", 0, match.start()) : match.start()]
        if not re.match(rb"<(\w+:)?c[\s>]", tag):  # Data validations and sparklines have formulas too.
            continue
        is_text = re.search(rb"""\bt=["'](str|inlineStr)""", tag)
        places = formulas.zeros if is_zero else formulas.empty if is_text else formulas.valueless
        if address := re.search(rb"""\br=["']([A-Z]+)([0-9]+)""", tag):
            places.setdefault(int(address[2]), []).append(column_index_from_string(address[1].decode()) - 1)
        elif places is formulas.valueless or formulas.calculation in (Calculation.PENDING, Calculation.UNKNOWN):
            raise InputError(f"The workbook has formulas that were never calculated. {RECALCULATE}.")


def ods_calculation(archive: zipfile.ZipFile) -> Calculation:
    """Tell whether an ods workbook has been calculated.

    Args:
        archive: The workbook.

    Returns:
        What the name of the program that saved it shows.
    """
    is_from_spreadsheet = "meta.xml" in archive.namelist() and _SPREADSHEETS.search(archive.read("meta.xml"))
    return Calculation.LIKELY if is_from_spreadsheet else Calculation.PENDING


def _xls_records(stream: bytes, start: int) -> Iterator[tuple[int, int]]:
    """Yield the type of each record of one sheet, or of the workbook's head, and the place of its data."""
    while start + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, start)
        if kind == _XLS_END:
            return
        yield kind, start + 4
        start += 4 + size


def xls_formulas(content: bytes, sheet_index: int) -> Formulas:
    """Find the formulas of an xls sheet, which xlrd does not tell from values.

    Args:
        content: The workbook's bytes.
        sheet_index: The worksheet's place among the worksheets, from 0.

    Returns:
        Its formulas that are saved as 0 or as an empty text.
    """
    from xlrd.compdoc import CompDoc

    document = CompDoc(content, logfile=io.StringIO())
    stream = document.get_named_stream("Workbook") or document.get_named_stream("Book")
    head = list(_xls_records(stream, 0))
    sheets = [struct.unpack_from("<IBB", stream, start) for kind, start in head if kind == _XLS_SHEET]
    sheet_start = [start for start, _, sheet_type in sheets if sheet_type == 0][sheet_index]
    formulas = Formulas(Calculation.LIKELY)
    asks_for_calculation = False
    for kind, start in _xls_records(stream, sheet_start):
        if kind != _XLS_FORMULA:
            continue
        row, position, _, value, flags = struct.unpack_from("<HHH8sH", stream, start)
        if value == bytes(8):
            formulas.zeros.setdefault(row + 1, []).append(position)
            asks_for_calculation |= bool(flags & 2)
        elif value[0] == 3 and value.endswith(b"\xff\xff"):
            formulas.empty.setdefault(row + 1, []).append(position)
        else:
            formulas.has_results = True
    is_from_spreadsheet = any(kind == _XLS_CALCULATED_BY for kind, _ in head)
    if not is_from_spreadsheet and (asks_for_calculation or not (formulas.has_results or formulas.zeros)):
        formulas.calculation = Calculation.PENDING
    return formulas
