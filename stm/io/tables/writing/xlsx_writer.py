"""Writing an xlsx workbook as a stream.

Each row is one string from a template. That is several times as fast as openpyxl or XlsxWriter, which make an object
of each cell: benchmarks/run.py compares it with openpyxl.
"""

import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice
from pathlib import Path
from xml.sax.saxutils import escape

from stm.io.tables.writing.spool import Spooled

SHEET_ROWS = 1_048_575
"""The maximum number of rows under the header. Further rows go on another sheet."""
_SHEET_BYTES = 1_500_000_000
"""A sheet also ends at this size, to stay within the limit of a plain zip entry."""
_CELL_CHARACTERS = 32_767
"""The maximum length of a cell's text."""

CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_FROZEN = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'


def _cell_xml(value: object) -> str:
    """Write one cell. Text is always an inline string, so a spreadsheet never runs it as a formula."""
    if value is None or value == "":
        return "<c/>"
    if isinstance(value, bool):
        return f'<c t="b"><v>{value:d}</v></c>'
    if isinstance(value, float | int):
        return f"<c><v>{value:.15g}</v></c>"
    text = CONTROL_CHARACTERS.sub("\ufffd", str(value)[:_CELL_CHARACTERS])
    # A spreadsheet decodes _x0041_ as a character, unless its first underscore is itself encoded.
    text = escape(re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text))
    return f'<c t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'


def _column_xml(cells: Sequence[object]) -> tuple[str, Iterable[object]]:
    """Return a column's placeholder in the row template, and its values."""
    types = set(map(type, cells))
    if types == {float}:
        return "<c><v>%.15g</v></c>", cells
    if types <= {str, type(None)}:
        return "%s", map(lru_cache(maxsize=4096)(_cell_xml), cells)
    return "%s", map(_cell_xml, cells)


def _rows_xml(parts: Iterable[Sequence[Sequence[object]]]) -> Iterator[str]:
    for part in parts:
        placeholders, columns = zip(*map(_column_xml, part), strict=True)
        row_template = "".join(placeholders)
        yield from map(row_template.__mod__, zip(*columns, strict=True))


def _links(targets: Iterable[tuple[str, str]]) -> str:
    links = "".join(
        f'<Relationship Id="r{number}" Type="{_LINKS}/{kind}" Target="{target}"/>'
        for number, (kind, target) in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def _package(sheets: range) -> dict[str, str]:
    """Return the XML files that list the workbook's sheets, by their paths in the archive."""
    types = "".join(
        f'<Override PartName="/xl/worksheets/sheet{number}.xml" ContentType="{_TYPE}.worksheet+xml"/>'
        for number in sheets
    )
    names = "".join(
        f'<sheet name="stm{f" {number}" if number > 1 else ""}" sheetId="{number}" r:id="r{number}"/>'
        for number in sheets
    )
    return {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="xml" ContentType="application/xml"/>'
        f'<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>{types}</Types>',
        "_rels/.rels": _links([("officeDocument", "xl/workbook.xml")]),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_LINKS}"><sheets>{names}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": _links(("worksheet", f"worksheets/sheet{number}.xml") for number in sheets),
    }


def write_xlsx(path: Path, table: Spooled) -> None:
    """Write a table as an xlsx workbook with a frozen header row. A table too long for one sheet takes several.

    Args:
        path: The file, which is written directly and not through a draft.
        table: The results.

    Raises:
        OSError: The file cannot be written.
    """
    header = "".join(map(_cell_xml, table.headers))
    rows = _rows_xml(table.parts)
    sheet_count = 0
    sheet_start = (
        f'<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0">{_FROZEN}</sheetView></sheetViews><sheetData>'
    )
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        # A table without rows still gets one sheet, for its header.
        while (first_row := list(islice(rows, 1))) or not sheet_count:
            sheet_count += 1
            numbered_rows = enumerate(chain([header], first_row, islice(rows, SHEET_ROWS - 1)), 1)
            with archive.open(f"xl/worksheets/sheet{sheet_count}.xml", "w") as sheet:
                size = sheet.write((_DECLARATION + sheet_start).encode())
                while size < _SHEET_BYTES and (block := list(islice(numbered_rows, 500))):
                    size += sheet.write("".join(f'<row r="{line}">{row}</row>' for line, row in block).encode())
                sheet.write(b"</sheetData></worksheet>")
        for name, xml in _package(range(1, sheet_count + 1)).items():
            archive.writestr(name, _DECLARATION + xml)
