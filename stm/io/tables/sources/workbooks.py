"""The sheets of an xlsx, xls or ods workbook as they are displayed, with formats, merged cells and hidden rows."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import repeat
from typing import TYPE_CHECKING

from stm.base import limits
from stm.base.errors import InputError
from stm.base.numbers import readings
from stm.base.units import is_unit
from stm.io.tables.cells import FormattedNumber, SheetCell
from stm.io.tables.sources.formulas import Formulas, ods_calculation, scan_xlsx_formulas, xls_formulas, xlsx_calculation
from stm.io.tables.sources.number_formats import date_cell, number_cell

if TYPE_CHECKING:
    import odfdo
    import xlrd
    from lxml.etree import _Element as XmlElement
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._read_only import ReadOnlyWorksheet

ZIP_SIGNATURE = b"PK\x03\x04"
"""The first bytes of an xlsx or ods file."""
XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ODS_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"


@dataclass
class SheetMarkup:
    """What a sheet records besides its values. Each entry is filled in by the time that its row is read.

    Rows are counted from 1, as in the sheet, and columns from 0.

    Args:
        merged: By first row, the last row and the columns of each merged cell.
        hidden: The rows that are hidden or filtered out.
        formulas: The formulas whose saved values may not be results.
        row_count: About how many rows the sheet has, or None if that is not known.
    """

    merged: dict[int, list[tuple[int, range]]] = field(default_factory=dict)
    hidden: list[int] = field(default_factory=list)
    formulas: Formulas = field(default_factory=Formulas)
    row_count: int | None = None

    def add_merged_cell(self, first_row: int, last_row: int, columns: range) -> None:
        """Record a merged cell.

        Args:
            first_row, last_row: The first and last rows that it covers, counted from 1.
            columns: The columns that it covers, counted from 0.
        """
        self.merged.setdefault(first_row, []).append((last_row, columns))


SheetRows = Iterator[tuple[int, list[SheetCell]]]
"""Each row's number and cells."""
Sheets = dict[str, Callable[[SheetMarkup], SheetRows]]
"""By sheet name, a function that reads the rows and fills in the markup."""


def too_large_error() -> InputError:
    """Make the error for a table that is over the size limits, for the caller to raise."""
    return InputError(f"The table is over the limit of {limits.ROWS} rows or {limits.CELLS} cells.")


def _scan_xlsx_sheet(archive: zipfile.ZipFile, sheet_path: str, markup: SheetMarkup) -> None:
    """Find the markup that openpyxl's fast mode skips, and refuse a sheet that is too large before it is parsed."""
    from openpyxl.utils import range_boundaries

    row_count = 0
    cell_count = 0
    remainder = b""
    with archive.open(sheet_path) as file:
        while block := file.read(1 << 22):
            xml, row_end, remainder = (remainder + block).rpartition(b"</row>")
            if not row_end and len(remainder) < 1 << 26:
                continue
            xml += row_end
            row_count += xml.count(b"</c></row>")
            cell_count += xml.count(b"</c>")
            if row_count > limits.ROWS + limits.HEADER_ROWS or cell_count > limits.CELLS:
                raise too_large_error()
            scan_xlsx_formulas(xml, markup.formulas)
            if b"hidden=" in xml:
                for tag in re.findall(rb'<row [^>]*hidden="(?:1|true)"[^>]*', xml):
                    markup.hidden += map(int, re.findall(rb' r="([0-9]+)"', tag))
    scan_xlsx_formulas(remainder, markup.formulas)
    markup.row_count = row_count or None
    # Merged cells are listed after the last row.
    for cell_range in re.findall(rb'mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"', remainder):
        left, first_row, right, last_row = range_boundaries(cell_range.decode())
        markup.add_merged_cell(first_row, last_row, range(left - 1, right))


def _xlsx_cell(cell: ReadOnlyCell) -> SheetCell:
    value = cell.value
    if value is None:
        return ""
    if type(value) in (str, bool):
        return str(value)
    if type(value) in (int, float):
        return number_cell(value, cell.number_format)
    return date_cell(value, cell.number_format)


def _xlsx_sheets(content: bytes) -> Sheets:
    from openpyxl.reader.excel import ExcelReader

    reader = ExcelReader(io.BytesIO(content), read_only=True, data_only=True)
    reader.read()
    sheet_paths = {sheet.name: relation.target for sheet, relation in reader.parser.find_sheets()}

    def read_rows(sheet: ReadOnlyWorksheet, markup: SheetMarkup) -> SheetRows:
        markup.formulas.calculation = xlsx_calculation(reader.archive, reader.parser.workbook_part_name)
        _scan_xlsx_sheet(reader.archive, sheet_paths[sheet.title], markup)
        sheet.reset_dimensions()
        for line, row in enumerate(sheet.iter_rows(), 1):
            yield line, [_xlsx_cell(cell) for cell in row]

    return {sheet.title: partial(read_rows, sheet) for sheet in reader.wb.worksheets}


def _xls_sheets(content: bytes) -> Sheets:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())

    def read_cell(cell: xlrd.sheet.Cell) -> SheetCell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return str(bool(cell.value)) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
        number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
        if cell.ctype == xlrd.XL_CELL_DATE:
            return date_cell(xlrd.xldate_as_datetime(cell.value, book.datemode), number_format)
        return number_cell(int(cell.value) if cell.value.is_integer() else cell.value, number_format)

    def read_rows(sheet: xlrd.sheet.Sheet, markup: SheetMarkup) -> SheetRows:
        markup.formulas = xls_formulas(content, book.sheet_names().index(sheet.name))
        markup.row_count = sheet.nrows
        for row_above, last_row, left, right in sheet.merged_cells:
            markup.add_merged_cell(row_above + 1, last_row, range(left, right))
        markup.hidden += sorted(row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden)
        for line, row in enumerate(sheet.get_rows(), 1):
            yield line, [read_cell(cell) for cell in row]

    return {sheet.name: partial(read_rows, sheet) for sheet in book.sheets()}


def _ods_cell(cell: odfdo.Cell) -> SheetCell:
    kind = cell.type
    text = "\n".join(line.inner_text for line in cell.children if line.tag == "text:p")
    if kind == "percentage":
        return number_cell(float(cell.value), "0%")
    if kind not in ("float", "currency") or text.startswith(("#", "Err:")):
        return text or ("" if cell.value is None else str(cell.value))
    value = cell.value if isinstance(cell.value, int) else float(cell.value)
    if text in ("", str(value)):
        return value
    try:
        _, unit = readings(text, None)
    except InputError:
        unit = ""
    return FormattedNumber.of(value, text, unit if is_unit(unit) else "")


def _ods_count(element: XmlElement, attribute: str) -> int:
    """Return the number of rows or columns over which an element is repeated or merged."""
    return int(element.get(_ODS_TABLE + attribute, 1))


def _ods_saved_value(element: XmlElement) -> str:
    """Return the value that is saved with a formula: a number in its shortest form, or else a text."""
    if number := element.get(_ODS_OFFICE + "value"):
        return f"{abs(float(number)):g}"
    return str(element.get(_ODS_OFFICE + "string-value") or "".join(element.itertext())).strip()


def _record_ods_formula(element: XmlElement, line: int, columns: range, formulas: Formulas) -> None:
    lines = range(line, line + _ods_count(element.getparent(), "number-rows-repeated"))
    formulas.add_array(
        range(line, line + _ods_count(element, "number-matrix-rows-spanned")),
        range(columns.start, columns.start + _ods_count(element, "number-matrix-columns-spanned")),
    )
    value = _ods_saved_value(element)
    if value in ("", "0"):
        is_text = len(element) or element.get(_ODS_OFFICE + "value-type") == "string"
        places = formulas.zeros if value else formulas.empty if is_text else formulas.valueless
        for repeated_line in lines[: limits.ROWS]:
            places.setdefault(repeated_line, []).extend(columns)


def _ods_row(row: XmlElement, line: int, markup: SheetMarkup) -> list[SheetCell]:
    from odfdo import Element

    cells: list[SheetCell] = []
    for element in row:
        repeats = _ods_count(element, "number-columns-repeated")
        row_span = _ods_count(element, "number-rows-spanned")
        column_span = _ods_count(element, "number-columns-spanned")
        if row_span * column_span > 1:
            markup.add_merged_cell(line, line + row_span - 1, range(len(cells), len(cells) + column_span))
        cell = _ods_cell(Element.from_tag(element)) if element.tag == _ODS_TABLE + "table-cell" else ""
        max_repeats = max(1, limits.COLUMNS + 1 - len(cells))
        columns = range(len(cells), len(cells) + min(repeats, max_repeats))
        if element.get(_ODS_TABLE + "formula"):
            _record_ods_formula(element, line, columns, markup.formulas)
        cells += repeat(cell, len(columns))
    return cells


def _ods_sheets(archive: zipfile.ZipFile) -> Sheets:
    """Stream the rows to odfdo, which reads the cells. A whole document would take forty times its size in memory."""
    from lxml import etree

    def row_elements() -> Iterator[tuple[str, XmlElement]]:
        """Yield each row of the workbook, with its sheet's name."""
        with archive.open("content.xml") as file:
            for _, row in etree.iterparse(file, tag=_ODS_TABLE + "table-row", resolve_entities=False):
                sheet = next(row.iterancestors(_ODS_TABLE + "table"))
                yield sheet.get(_ODS_TABLE + "name", ""), row
                row.getparent().remove(row)

    row_counts: dict[str, int] = {}
    sheets_with_results = set()
    for name, row in row_elements():
        row_counts.setdefault(name, 0)
        formula_cells = [] if name in sheets_with_results else row.findall(f"*[@{_ODS_TABLE}formula]")
        if any(_ods_saved_value(cell) not in ("", "0") for cell in formula_cells):
            sheets_with_results.add(name)
        if formula_cells or any(len(cell) for cell in row):
            row_counts[name] += _ods_count(row, "number-rows-repeated")

    def read_rows(sheet_name: str, markup: SheetMarkup) -> SheetRows:
        if row_counts[sheet_name] > limits.ROWS + limits.HEADER_ROWS:
            raise too_large_error()
        markup.formulas = Formulas(ods_calculation(archive), has_results=sheet_name in sheets_with_results)
        markup.row_count = row_counts[sheet_name]
        first_line = 1
        for row in (row for name, row in row_elements() if name == sheet_name):
            cells = _ods_row(row, first_line, markup)
            repeats = _ods_count(row, "number-rows-repeated")
            has_content = any(cell != "" for cell in cells) or first_line in markup.formulas.valueless
            lines = range(first_line, first_line + (repeats if has_content else 1))
            if row.get(_ODS_TABLE + "visibility", "visible") != "visible":
                markup.hidden += lines
            yield from ((line, list(cells)) for line in lines)
            first_line += repeats

    return {name: partial(read_rows, name) for name in row_counts}


def open_workbook(content: bytes) -> Sheets:
    """Open a workbook, recognising its format from its content.

    Args:
        content: The bytes of an xlsx, xls or ods file.

    Returns:
        Each sheet's name, with a function that reads it.

    Raises:
        InputError: The workbook unpacks to more than the limit.
        Exception: A damaged workbook can raise any error of the library that reads it.
    """
    if content.startswith(XLS_SIGNATURE):
        return _xls_sheets(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
        raise InputError(f"The workbook unpacks to over the limit of {limits.UNPACKED_BYTES // 10**6} MB.")
    return _ods_sheets(archive) if "content.xml" in archive.namelist() else _xlsx_sheets(content)
