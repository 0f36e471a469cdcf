"""Writing an xlsx workbook as a stream.

Each row is one string from a template. That is several times as fast as openpyxl or XlsxWriter, which make an object
of each cell: benchmarks/run.py compares the first.
"""

import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from stm.io.tables.writing.spool import Spooled

SHEET_ROWS = 1_048_575
"""Under the header. Further rows go on a further sheet."""
_SHEET_BYTES = 1_500_000_000
"""So does what would take a sheet past the size of a plain zip entry."""

CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_FROZEN = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'


def _cell(value: Any) -> str:
    """Text is always an inline string, so a spreadsheet never runs it."""
    if value is None or value == "":
        return "<c/>"
    if isinstance(value, bool):
        return f'<c t="b"><v>{value:d}</v></c>'
    if isinstance(value, float | int):
        return f"<c><v>{value:.15g}</v></c>"
    text = escape(re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", CONTROL.sub("\ufffd", str(value)[:32_767])))
    return f'<c t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'


def _column(cells: Sequence[Any]) -> tuple[str, Iterable[Any]]:
    kinds = set(map(type, cells))
    if kinds == {float}:
        return "<c><v>%.15g</v></c>", cells
    return "%s", map(lru_cache(maxsize=4096)(_cell) if kinds <= {str, type(None)} else _cell, cells)


def _rows(parts: Iterable[Sequence[Sequence[Any]]]) -> Iterator[str]:
    for part in parts:
        places, cells = zip(*map(_column, part), strict=True)
        yield from map("".join(places).__mod__, zip(*cells, strict=True))


def _links(targets: Iterable[tuple[str, str]]) -> str:
    links = "".join(
        f'<Relationship Id="r{number}" Type="{_LINKS}/{kind}" Target="{target}"/>'
        for number, (kind, target) in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def _package(sheets: range) -> dict[str, str]:
    """The parts that say what the workbook holds."""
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
    header, rows, count = "".join(map(_cell, table.headers)), _rows(table.parts), 0
    start = (
        f'<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0">{_FROZEN}</sheetView></sheetViews><sheetData>'
    )
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        while (first := list(islice(rows, 1))) or not count:
            count += 1
            numbered = enumerate(chain([header], first, islice(rows, SHEET_ROWS - 1)), 1)
            with archive.open(f"xl/worksheets/sheet{count}.xml", "w") as sheet:
                size = sheet.write((_DECLARATION + start).encode())
                while size < _SHEET_BYTES and (some := list(islice(numbered, 500))):
                    size += sheet.write("".join(f'<row r="{line}">{row}</row>' for line, row in some).encode())
                sheet.write(b"</sheetData></worksheet>")
        for name, xml in _package(range(1, count + 1)).items():
            archive.writestr(name, _DECLARATION + xml)
