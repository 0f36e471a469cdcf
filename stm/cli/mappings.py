"""Acting on --save-mapping, and pointing to it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from stm.base.errors import InputError
from stm.base.fields import FILE_FIELDS
from stm.cli.console import note
from stm.io.tables.advice import flag

if TYPE_CHECKING:
    from stm.io.files.choices import ToSave

_READING_FLAGS = {"column", "ignore", "sheet", "encoding", "decimal", *FILE_FIELDS}


def keep_mapping(path: Path | None, readings: Sequence[ToSave]) -> None:
    """Save the choices with which a command has read its tables.

    Args:
        path: The value of --save-mapping. With None, nothing is done.
        readings: One for each table.

    Raises:
        InputError: The flags mean different columns in different tables, or the file cannot be written.
    """
    from stm.io.files.mapping import write_mapping

    if path is None:
        return
    mappings = [to_save() for to_save in readings]
    replaced = list(dict.fromkeys(header for mapping in mappings for header in mapping.replaced))
    first, *others = (replace(mapping, replaced=replaced) for mapping in mappings)
    if any(other != first for other in others):
        raise InputError(
            "--save-mapping: the chosen columns or sheets differ between these tables. Save a mapping from one table "
            "at a time."
        )
    write_mapping(first, path)
    note(f"Wrote {path}. Next time, give {flag('mapping', str(path))}")


def with_advice_to_save(error: InputError) -> InputError:
    """Point to --save-mapping, in an error that asks for several flags to read a table.

    Args:
        error: The command's error.

    Returns:
        The error with one more sentence, or else unchanged.
    """
    names = [name.replace("-", "_") for name in re.findall(r"(?<!\S)--([\w-]+) ", str(error))]
    if sum(name in _READING_FLAGS for name in names) < 2:
        return error
    return InputError(f"{error}\nOnce the table opens, --save-mapping FILE keeps these flags for next time.")
