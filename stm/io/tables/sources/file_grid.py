"""The table in a file of any kind."""

from pathlib import Path

from stm.base import limits
from stm.base.errors import InputError
from stm.io.opening import read_bytes
from stm.io.tables.sources.grid import Grid, HeaderScore
from stm.io.tables.sources.sheet_grid import sheet_grid
from stm.io.tables.sources.text_grid import text_grid
from stm.io.tables.sources.workbooks import XLS_SIGNATURE, ZIP_SIGNATURE


def file_grid(path: Path, score: HeaderScore, sheet: str | None, encoding: str | None) -> Grid:
    """Read a text table or a workbook. The file's content tells which it is.

    Args:
        path: The file.
        score: Counts the fields that a row would name as the header.
        sheet: The name or number of a workbook's sheet. None takes the only sheet that holds a table.
        encoding: A text file's encoding. None detects it.

    Returns:
        The cells under their headings.

    Raises:
        InputError: The file cannot be read or has no header, or a sheet is named for a text file.
    """
    content = read_bytes(path, limits.FILE_BYTES)
    if content.startswith((ZIP_SIGNATURE, XLS_SIGNATURE)):
        return sheet_grid(content, score, sheet)
    if sheet is not None:
        raise InputError("The option 'sheet' applies to a workbook, and this is a text file.")
    return text_grid(content, score, encoding)
