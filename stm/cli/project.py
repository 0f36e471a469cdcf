"""`stm check` for several files or a table. The summaries wait in a temporary file, so memory does not grow."""

from __future__ import annotations

import tempfile
from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from stm.base.errors import InputError
from stm.base.progress import task, tracked
from stm.cli import console, writing
from stm.cli.flags import Format
from stm.cli.inputs import CommandInputs, flag_spelling
from stm.cli.kept_parts import KeptParts
from stm.cli.mappings import keep_mapping

if TYPE_CHECKING:
    from stm.base.options import Options
    from stm.io.files.choices import Choices, ToSave
    from stm.io.schedule.table import Schedule
    from stm.studies.project import Summary

ROWS_IN_MEMORY = 500
"""The number of summaries that are held at once. In text, each such part is a table of its own."""


def refuse_table_flags(inputs: CommandInputs) -> None:
    """Refuse the flags that say how to read a table, for a command that has only member files.

    Args:
        inputs: The command's shared flags.

    Raises:
        InputError: One of those flags is used.
    """
    for name, value in inputs.table_flags.items():
        if value:
            raise InputError(f"{flag_spelling(name)} is for a table. Change a member in its file.", name)


def _check_flags(model: str | None, options: Options) -> None:
    """A flag that no member could use is an error of the command, and not of every row."""
    from stm import models
    from stm.codes import CODES
    from stm.studies.batch import check_options

    if model and models.get(model).id not in CODES:
        raise InputError(f"model: name one code of {', '.join(CODES)}.", "model")
    check_options([models.get(code) for code in ([model] if model else CODES)], options)


def _read_table(
    path: Path, typed: Choices, mapping: Path | None, model: str | None, mappings: list[ToSave]
) -> Schedule | InputError:
    """Read a schedule, print how its columns are read and add that to `mappings`, or return why it cannot be used."""
    from stm.codes import CODES
    from stm.io.mapped_schedule import read_mapped_schedule

    try:
        with task("Reading"):
            schedule, notes, to_save = read_mapped_schedule(path, typed, mapping)
    except InputError as error:
        return error
    if not model and not any(column.field == "model" for column in schedule.columns):
        return InputError(f"There is no column for the model. Add one, or give --model with one of {', '.join(CODES)}.")
    console.note(f"Columns of {path}: {'; '.join(schedule.readings)}", *notes, *schedule.grid.notes)
    mappings.append(to_save)
    return schedule


def check_project(
    inputs: CommandInputs,
    files: Sequence[Path],
    model: str | None,
    output_format: Format | None,
    output: Path | None,
    show_all: bool,
) -> int:
    """Check every member of several files or tables, and write one summary row for each.

    Args:
        inputs: The command's shared flags.
        files: Member files and tables, in the order of the output.
        model: A design code's id, which overrides each member's own.
        output_format: The format to print. Default: text, unless there is an output file.
        output: The table file to write, if any. Nothing is written until every member has been checked.
        show_all: Whether the text lists every reason for a failure.

    Returns:
        The exit status: 0 if every member passes, and otherwise 1.

    Raises:
        InputError: A flag cannot be used, the only input is a table that cannot be used, or the output cannot be
            written.
    """
    from stm.base.parallel import ordered_map, worker_count
    from stm.io.mapped_schedule import check_mapping
    from stm.io.schedule.table import Schedule, is_table
    from stm.output.export.project import summary_columns
    from stm.output.text.project import summaries_text, tally_text
    from stm.studies.project import jobs, summarise
    from stm.verdict import PASS

    options = inputs.options()
    _check_flags(model, options)
    table_paths = list(filter(is_table, dict.fromkeys(files)))
    typed = inputs.begin_tables(files)
    if inputs.mapping and table_paths:
        check_mapping(inputs.mapping)
    mappings: list[ToSave] = []
    tables = {path: _read_table(path, typed, inputs.mapping, model, mappings) for path in table_paths}
    if not tables:
        refuse_table_flags(inputs)
    elif len(files) == 1 and isinstance(error := tables[files[0]], InputError):
        raise error.within(files[0])
    if len(mappings) == len(tables):
        keep_mapping(inputs.save_mapping, mappings)
    elif inputs.save_mapping:
        console.note(f"{inputs.save_mapping} is not written, since a table could not be read.")
    count = sum(len(table.grid.lines) if isinstance(table := tables.get(path), Schedule) else 1 for path in files)
    check = partial(summarise, model=model, options=options, units=inputs.units_flag, encoding=inputs.encoding)
    verdicts: Counter[str | None] = Counter()
    errors = console.Listing()
    with tempfile.TemporaryFile() as file:
        parts: KeptParts[list[Summary]] = KeptParts(file)
        with closing(ordered_map(check, jobs(files, tables), worker_count(count))) as checked:
            summaries = tracked(checked, "Checking the members", count)
            while part := list(islice(summaries, ROWS_IN_MEMORY)):
                verdicts.update(summary.verdict for summary in part)
                errors.add(summary.error for summary in part)
                parts.add(part)
        if output:
            writing.save_table(output, map(summary_columns, parts))
        if output_format in (Format.json, Format.csv):
            writing.print_table(map(summary_columns, parts), output_format)
        is_text = output_format == Format.text or not (output_format or output)
        if is_text:
            print(tally_text(verdicts))
            for part in parts:
                print("\n" + summaries_text(part, show_all, inputs.units_flag or "si"), flush=True)
        else:
            console.note(tally_text(verdicts))
    console.report_errors(errors)
    return 0 if verdicts[PASS] == count else 1
