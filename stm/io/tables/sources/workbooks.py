"""The sheets of an xlsx, xls or ods workbook, as they look: formats, merged cells and hidden rows."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import repeat
from typing import Any

from stm.base import limits
from stm.base.errors import InputError
from stm.base.numbers import readings
from stm.base.units import is_unit
from stm.io.tables.cells import Shown, Unsaved
from stm.io.tables.sources.number_formats import date_cell, number_cell

ZIPPED, OLD = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_UNSAVED = re.compile(rb'<c r="([A-Z]+)([0-9]+)"(?![^>]*t="str")[^>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>')
"""A formula without a value. One that gives an empty text is of the type "str"."""


@dataclass
class Looks:
    """What a sheet says about its rows. Each entry is there by the time that its row is read."""

    merged: dict[int, list[tuple[int, range]]] = field(default_factory=dict)
    """By first row: the last row and the columns, which count from 0."""
    hidden: list[int] = field(default_factory=list)
    unsaved: dict[int, list[int]] = field(default_factory=dict)
    """By row: the columns of the formulas that have no saved value."""

    def merge(self, first: int, last: int, columns: range) -> None:
        self.merged.setdefault(first, []).append((last, columns))


Rows = Iterator[tuple[int, list[Any]]]
Sheets = dict[str, Callable[[Looks], Rows]]


def too_large() -> InputError:
    return InputError(f"The table is over the limit of {limits.ROWS} rows or {limits.CELLS} cells.")


def _scan(archive: zipfile.ZipFile, name: str, looks: Looks) -> None:
    """Find what openpyxl's fast mode passes over, and refuse a sheet past a limit before it is parsed."""
    from openpyxl.utils import column_index_from_string, range_boundaries

    rows, cells, rest = 0, 0, b""
    with archive.open(name) as file:
        while block := file.read(1 << 22):
            xml, end, rest = (rest + block).rpartition(b"</row>")
            if not end and len(rest) < 1 << 26:
                continue
            xml += end
            rows, cells = rows + xml.count(b"</c></row>"), cells + xml.count(b"</c>")
            if rows > limits.ROWS + limits.HEADER_ROWS or cells > limits.CELLS:
                raise too_large()
            for letters, line in _UNSAVED.findall(xml) if b"<f" in xml else ():
                looks.unsaved.setdefault(int(line), []).append(column_index_from_string(letters.decode()) - 1)
            for tag in re.findall(rb'<row [^>]*hidden="(?:1|true)"[^>]*', xml) if b"hidden=" in xml else ():
                looks.hidden += map(int, re.findall(rb' r="([0-9]+)"', tag))
    for cells_named in re.findall(rb'mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"', rest):
        left, first, right, last = range_boundaries(cells_named.decode())
        looks.merge(first, last, range(left - 1, right))


def _xlsx_cell(cell: Any) -> Any:
    value = cell.value
    if value is None or type(value) in (str, bool):
        return "" if value is None else str(value)
    return (number_cell if type(value) in (int, float) else date_cell)(value, cell.number_format)


def _xlsx(data: bytes) -> Sheets:
    from openpyxl.reader.excel import ExcelReader

    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=True)
    reader.read()
    parts = {sheet.name: relation.target for sheet, relation in reader.parser.find_sheets()}

    def rows(page: Any, looks: Looks) -> Rows:
        _scan(reader.archive, parts[page.title], looks)
        page.reset_dimensions()
        for line, row in enumerate(page.iter_rows(), 1):
            cells = [_xlsx_cell(cell) for cell in row]
            for place in looks.unsaved.get(line, ()):
                cells[place] = Unsaved()
            yield line, cells

    return {page.title: partial(rows, page) for page in reader.wb.worksheets}


def _xls(data: bytes) -> Sheets:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())

    def shown(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return str(bool(cell.value)) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
        form = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
        if cell.ctype == xlrd.XL_CELL_DATE:
            return date_cell(xlrd.xldate_as_datetime(cell.value, book.datemode), form)
        return number_cell(int(cell.value) if cell.value.is_integer() else cell.value, form)

    def rows(page: Any, looks: Looks) -> Rows:
        for above, last, left, right in page.merged_cells:
            looks.merge(above + 1, last, range(left, right))
        looks.hidden += sorted(row + 1 for row, info in page.rowinfo_map.items() if info.hidden)
        for line, row in enumerate(page.get_rows(), 1):
            yield line, [shown(cell) for cell in row]

    return {page.name: partial(rows, page) for page in book.sheets()}


_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def _ods_cell(cell: Any) -> Any:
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
        unit = readings(text, None)[1]
    except InputError:
        unit = ""
    return Shown.of(value, text, unit if is_unit(unit) else "")


def _ods_row(row: Any, line: int, looks: Looks) -> list[Any]:
    from odfdo import Element

    cells: list[Any] = []
    for element in row:
        count = int(element.get(_TABLE + "number-columns-repeated", 1))
        down, across = (int(element.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            looks.merge(line, line + down - 1, range(len(cells), len(cells) + across))
        shown = _ods_cell(Element.from_tag(element)) if element.tag == _TABLE + "table-cell" else ""
        cells += repeat(shown, min(count, max(1, limits.COLUMNS + 1 - len(cells))))
    return cells


def _ods(archive: zipfile.ZipFile) -> Sheets:
    """odfdo reads the cells. The rows are streamed to it, since a whole document takes forty times its size."""
    from lxml import etree

    def elements() -> Iterator[tuple[str, Any]]:
        """Each row, with its sheet's name."""
        with archive.open("content.xml") as file:
            for _, row in etree.iterparse(file, tag=_TABLE + "table-row", resolve_entities=False):
                yield next(row.iterancestors(_TABLE + "table")).get(_TABLE + "name", ""), row
                row.getparent().remove(row)

    sizes: dict[str, int] = {}
    for title, row in elements():
        filled = any(len(cell) for cell in row)
        sizes[title] = sizes.get(title, 0) + (int(row.get(_TABLE + "number-rows-repeated", 1)) if filled else 0)

    def rows(wanted: str, looks: Looks) -> Rows:
        if sizes[wanted] > limits.ROWS + limits.HEADER_ROWS:
            raise too_large()
        line = 1
        for row in (row for title, row in elements() if title == wanted):
            cells, count = _ods_row(row, line, looks), int(row.get(_TABLE + "number-rows-repeated", 1))
            lines = range(line, line + (count if any(cell != "" for cell in cells) else 1))
            if row.get(_TABLE + "visibility", "visible") != "visible":
                looks.hidden += lines
            yield from ((each, list(cells)) for each in lines)
            line += count

    return {title: partial(rows, title) for title in sizes}


def open_workbook(data: bytes) -> Sheets:
    """Each sheet's name, with a function that reads it."""
    if data.startswith(OLD):
        return _xls(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
        raise InputError(f"The workbook unpacks to over the limit of {limits.UNPACKED_BYTES // 10**6} MB.")
    return _ods(archive) if "content.xml" in archive.namelist() else _xlsx(data)
